package lifting

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file reads what stands before the samples of a file, and settles what its commas are.

// A sampleForm is what the start of a file says about all of it.
type sampleForm struct {
	start, line  int      // where the samples begin
	gap          int      // a blank line between the name of a column and its samples, or 0
	bracketed    bool     // rows end at a closing bracket or a semicolon, and not with the line
	isR          bool     // the list is R's c(…), so its brackets are round
	hasIndex     bool     // the heading is that of pandas, whose first column is no sample
	declared     []int    // the shape in "x[2][4] = {", or nil
	name         string   // that the list is given, or ""
	mayBeMATLAB  bool     // the list is given to a name, with no function around it
	header       []string // the cells of the last heading
	decimalComma bool
	notes        []string
}

func sampleFormOf(head string, linesBefore int, integers bool) (f sampleForm, err error) {
	var heading string
	for line, n := range lines(head) {
		n += linesBefore
		f.line = n
		if at := listStart(line); at >= 0 {
			f.bracketed, f.isR, f.declared = true, line[at] == '(', declaredShape(line[:at])
			before := strings.TrimRight(line[:at], " \t\f")
			f.name = nameBefore(before)
			f.mayBeMATLAB = line[at] == '[' && strings.HasSuffix(before, "=")
			if strings.Count(before, "=") > 1 || strings.ContainsAny(strings.Replace(before, "<-", "=", 1), "+-/") {
				f.notes = addNote(f.notes, "skipped what stands before the list on line %d: %q", n, abridge(before))
			}
			f.start += at
			break
		}
		isFrame := heading == "" && beginsDataFrame(head[f.start:])
		if text := strings.Trim(line, " \t\f,;\""); isFrame || isHeading(text, heading == "") {
			f.hasIndex = isFrame
			heading, f.gap = line, 0
			f.notes = addNote(f.notes, "skipped line %d as a heading: %q", n, abridge(text))
		} else if text != "" {
			break
		} else if len(strings.FieldsFunc(heading, isSampleSeparator)) == 1 && !strings.ContainsRune(line, commentMark) {
			f.gap = cmp.Or(f.gap, n)
		}
		f.start = min(len(head), f.start+len(line)+1)
	}
	if fields := strings.Fields(head[:min(len(head), 64)]); len(fields) > 1 && fields[0] == "P2" {
		return f, errorf(ErrSyntax, "the file is a PGM image, not a table of samples")
	}
	f.header = strings.FieldsFunc(heading, isSampleSeparator)
	if cell := strings.TrimLeft(heading, `" `); cell != "" && strings.IndexByte(",;\t", cell[0]) >= 0 {
		f.header = slices.Insert(f.header, 0, "")
	}
	commas := commaEvidence{header: strings.TrimRight(heading, " \t\f,;")}
	for line := range lines(head[f.start:]) {
		commas.add(line)
	}
	err = f.settleCommas(commas, integers)
	return f, err
}

// settleCommas decides what a comma between digits is, or says why it cannot.
func (f *sampleForm) settleCommas(e commaEvidence, integers bool) error {
	isOneColumn := e.widest == 1 && len(strings.FieldsFunc(e.header, isSampleSeparator)) == 1
	mayBeOneNumber := e.decimal || e.widest == 1 && !f.bracketed
	couldBeGroups := mayBeOneNumber && !e.notGroups
	switch err := e.checkPoints(); {
	case !e.seen:
	case err != nil && mayBeOneNumber:
		return err
	case couldBeGroups:
		return errorf(ErrSyntax, "a comma such as that in 1,300 could group thousands, be a decimal comma or separate two samples: "+
			"remove it, make it a decimal point, or put a space after it")
	case e.separator, e.hasPoint, f.bracketed && !e.decimal:
	case e.decimal, isOneColumn:
		f.decimalComma = true
		f.notes = slices.Insert(f.notes, 0, decimalCommaNote)
	case !integers:
		return errorf(ErrSyntax, "each comma between digits could separate two samples or be a decimal comma: put a space after the commas, or use decimal points")
	default:
		f.notes = append(f.notes, "read commas between digits as separators, since the samples are integers")
	}
	return nil
}

func isSampleSeparator(r rune) bool { return strings.ContainsRune(" \t\f,;|&\"'`\\", r) }

// listStart returns the place of the bracket that opens a list of samples on a line, or −1.
func listStart(line string) int {
	from := strings.LastIndexByte(line[:max(0, strings.IndexAny(line+"{", "{,"))], '=') + 1
	rest := strings.TrimLeft(line[from:], " \t\f")
	for _, prefix := range []string{"np.", "numpy.", "array("} {
		rest = strings.TrimPrefix(rest, prefix)
	}
	if !strings.HasPrefix(rest, "[") && !strings.HasPrefix(rest, "{") {
		return vectorStart(line)
	}
	first, _ := utf8.DecodeRuneInString(rest[1:])
	_, isScalar := cutScalarType(rest[1:])
	if unicode.IsLetter(first) && !isScalar && !standsForNoNumber(rest[1:min(len(rest), 4)]) {
		return -1 // a heading such as [mV]
	}
	return len(line) - len(rest)
}

// vectorStart returns the place of the bracket in R's "x <- c(1, 2)", or −1. Headings such as "c(1), c(2)" have none.
func vectorStart(line string) int {
	before, list, found := strings.Cut(line, "c(")
	before = strings.TrimSpace(before)
	isAssigned := strings.HasSuffix(before, "<-") || strings.HasSuffix(before, "=")
	isArgument := strings.Contains(before, "(")
	isOneList := strings.Contains(list, ",") && !strings.Contains(list, "c(")
	standsAlone := before == "" && isOneList && standsForSample(list)
	isWholeValue := !isArgument && (isAssigned || standsAlone)
	if found && isWholeValue {
		return len(line) - len(list) - 1
	}
	return -1
}

// cutScalarType removes the "np.float64(" with which NumPy 2 prints a real scalar.
func cutScalarType(text string) (rest string, found bool) {
	for _, kind := range []string{"np.int", "np.uint", "np.float"} {
		if sized, ok := strings.CutPrefix(text, kind); ok {
			return strings.CutPrefix(strings.TrimLeft(sized, "0123456789"), "(")
		}
	}
	return text, false
}

// beginsDataFrame reports whether text begins as pandas writes a table whose columns have no names:
// with ",0,1,2", and then a row that has an index in the cell that is empty there.
func beginsDataFrame(text string) bool {
	heading, rows, _ := strings.Cut(text, "\n")
	numbers, found := strings.CutPrefix(heading, ",")
	if !found || leadingDigits(rows) == "" {
		return false
	}
	for i, number := range strings.Split(numbers, ",") {
		if number != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// nameBefore returns the name in the start of an assignment, such as "int x[4] =", or "".
func nameBefore(list string) string {
	declaration, _, _ := strings.Cut(strings.Replace(list, "<-", "=", 1), "=")
	declaration, _, _ = strings.Cut(declaration, "[")
	return last(slices.Insert(strings.Fields(strings.TrimRight(declaration, ": ")), 0, ""))
}

// declaredShape returns the sizes in a declaration such as "int x[2][4] =", or nil.
func declaredShape(declaration string) (shape []int) {
	count := 1
	for _, part := range strings.Split(declaration, "[")[1:] {
		size, _, _ := strings.Cut(part, "]")
		n, err := strconv.Atoi(size)
		if err != nil || !isWithin(n, 1, MaxSamples/count) || len(shape) == MaxAxes {
			return nil
		}
		count, shape = count*n, append(shape, n)
	}
	return shape
}

// isHeading reports whether a line is mostly words. The first may be like "Run 3",
// but under a heading, or with decimals, that is a sample with a word before it.
func isHeading(line string, isFirst bool) bool {
	words, numbers, beginsWithWord := 0, 0, false
	for i, field := range strings.FieldsFunc(line, isSampleSeparator) {
		if standsForSample(field) {
			numbers++
		} else {
			words++
			beginsWithWord = beginsWithWord || i == 0
		}
	}
	isNumberedTitle := isFirst && beginsWithWord && !strings.Contains(line, ".")
	return words > numbers || words == numbers && isNumberedTitle
}

// standsForSample reports whether a field is a number, or a missing or a broken one.
func standsForSample(field string) bool {
	bare := strings.TrimLeft(field, "+-.(")
	isMissing := bare == "" || bare == "?" || standsForNoNumber(bare)
	return isMissing || isDigit(bare[0]) || mayBeTap(token{text: bare})
}
