package lifting

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file accounts for the text around the samples of a file,
// and takes from it what their commas are and what shape they have.

// A sampleForm is what the start of a file says about all of it.
type sampleForm struct {
	start, line  int      // where the samples begin
	gap          int      // a blank line between the name of a column and its samples, or 0
	bracketed    bool     // rows end at a closing bracket or a semicolon, and not with the line
	isR          bool     // the list is R's c(…), so its brackets are round
	hasIndex     bool     // the heading is that of pandas or R, whose first column is no sample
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
			if namesOtherBase(text) {
				return f, errorf(ErrSyntax, "line %d: %q says that the numbers are not decimal, and only those are read: "+
					"convert them if that is so, and leave out that line", n, abridge(text))
			}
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
	if looksBinary(head[f.start:]) {
		f.notes = append(f.notes, "warning: words of one width, of only 0 and 1 and with leading zeros, "+
			"look binary, and were read as decimal; if they are binary, convert them")
	}
	f.header = strings.FieldsFunc(heading, isSampleSeparator)
	if cell := strings.TrimLeft(heading, `" `); cell != "" && strings.IndexByte(",;\t", cell[0]) >= 0 {
		f.header = slices.Insert(f.header, 0, "")
	} else if firstRow, _, _ := strings.Cut(head[f.start:], "\n"); !f.bracketed && headsRowNames(heading, firstRow) {
		f.header, f.hasIndex = slices.Insert(f.header, 0, ""), true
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
		return errorf(ErrSyntax, "a comma such as that in 1,300 could group thousands, "+
			"be a decimal comma or separate two samples: remove it, make it a decimal point, or put a space after it")
	case e.separator, e.hasPoint, f.bracketed && !e.decimal:
	case e.decimal, isOneColumn:
		f.decimalComma = true
		f.notes = slices.Insert(f.notes, 0, decimalCommaNote)
	case !integers:
		return errorf(ErrSyntax, "each comma between digits could separate two samples or be a decimal comma: "+
			"put a space after the commas, or use decimal points")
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

// beginsDataFrame reports whether text begins as pandas writes or prints a table whose
// columns have no names: with ",0,1,2" or " 0 1 2", and then a row that has an index too.
func beginsDataFrame(text string) bool {
	heading, rows, _ := strings.Cut(text, "\n")
	firstRow, _, _ := strings.Cut(rows, "\n")
	numbers := strings.FieldsFunc(heading, isSampleSeparator)
	for i, number := range numbers {
		if number != strconv.Itoa(i) {
			return false
		}
	}
	isWritten := strings.HasPrefix(heading, ",") && len(numbers) > 0
	return leadingDigits(rows) != "" && (isWritten || headsRowNames(heading, firstRow))
}

// headsRowNames reports whether a heading leaves the first column without a name. A title may
// be one word short too, so it must be quoted or numbered as R has it, or lined up as pandas has.
func headsRowNames(heading, row string) bool {
	names := strings.FieldsFunc(heading, isSampleSeparator)
	isOfR := strings.Count(heading, `"`) == 2*len(names) || strings.HasPrefix(heading, "V1")
	isLinedUp := strings.HasPrefix(heading, " ") && len(heading) == len(row)
	return len(names) > 0 && len(names)+1 == len(strings.FieldsFunc(row, isSampleSeparator)) && (isOfR || isLinedUp)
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

// namesOtherBase reports whether a heading says that the numbers are not decimal, as a file for a memory may.
func namesOtherBase(heading string) bool {
	_, setting, _ := strings.Cut(strings.ToLower(heading), "radix")
	radix, isSet := strings.CutPrefix(strings.TrimSpace(strings.Replace(setting, ":", "=", 1)), "=")
	radix, _, _ = strings.Cut(radix, ";")
	isDecimal := slices.Contains([]string{"10", "dec", "decimal", "uns"}, strings.TrimSpace(radix))
	return isSet && !isDecimal || hasWord(heading, "hexadecimal", "octal")
}

func looksBinary(samples string) bool {
	const enough = 1 << 12 // bytes, of which the last word may be cut
	words := strings.Fields(strings.ReplaceAll(samples[:min(len(samples), enough)], ",", " "))
	words = words[:max(0, len(words)-bitOf(len(samples) > enough))]
	isOther := func(word string) bool { return len(word) != len(words[0]) || strings.Trim(word, "01") != "" }
	return !slices.ContainsFunc(words, isOther) && len(words) > 0 && len(words[0]) > 1 && slices.Min(words)[0] == '0'
}

// standsForSample reports whether a field is a number, or a missing or a broken one.
func standsForSample(field string) bool {
	bare := strings.TrimLeft(field, "+-.(")
	isMissing := bare == "" || bare == "?" || standsForNoNumber(bare)
	return isMissing || isDigit(bare[0]) || mayBeTap(token{text: bare})
}

// A nesting follows the brackets around rows of samples.
type nesting struct {
	starts []int // the rows before each bracket that is open
	spans  []int // the rows within a list, at each depth; nil until one is closed

	// The lines over which a single list wraps.
	wrapped, lineWidth int // the samples before the last line end, and on each line; −1 if those differ
	hasEndComma        bool
}

func (n *nesting) open(rows int) error {
	if len(n.starts) == MaxAxes {
		return errorf(ErrLimit, "the lists nest deeper than the limit of %d axes", MaxAxes)
	}
	n.starts = append(n.starts, rows)
	return nil
}

func (n *nesting) close(rows int) error {
	depth := len(n.starts) - 1
	span := rows - n.starts[depth]
	n.starts = n.starts[:depth]
	for len(n.spans) <= depth {
		n.spans = append(n.spans, 0)
	}
	if span == 0 || n.spans[depth] != 0 && n.spans[depth] != span {
		return errorf(ErrSyntax, "the list has %s, so it is empty or unlike those before it", plural(span, "row"))
	}
	n.spans[depth] = span
	return nil
}

// wrap takes note of a line that ends, within a list, after some samples in all.
func (n *nesting) wrap(samples int, afterComma bool) {
	switch width := samples - n.wrapped; {
	case width == 0:
		return
	case n.lineWidth == 0:
		n.lineWidth = width
	case n.lineWidth != width:
		n.lineWidth = -1
	}
	n.wrapped, n.hasEndComma = samples, n.hasEndComma || afterComma
}

// readOutside accounts for the text after a list, up to the next or to the end.
func (t *sampleTable[T]) readOutside(isBeforeList bool) error {
	text := string(t.outside)
	t.outside = t.outside[:0]
	if text == "" && isBeforeList {
		return errOutside("[…]")
	}
	for line, n := range lines(text) {
		if n > 1 {
			t.line++
		}
		switch err := t.checkWrapper(line); {
		case err == nil:
		case n == 1 || isBeforeList || t.isCodeAfterList(line):
			return err
		default:
			t.notes = addNote(t.notes, "skipped line %d, after the samples: %q", t.line, abridge(line))
		}
	}
	return nil
}

// isCodeAfterList reports whether a line computes anything, or does something to the list.
func (t *sampleTable[T]) isCodeAfterList(line string) bool {
	if strings.ContainsAny(line, "0123456789=+-*/^[]'") || strings.Contains(line, ".T") {
		return true
	}
	l := &lexer{spaces: codeSpaces, limit: maxSampleText}
	return l.addLine(line, 1) == nil && isCode(l.tokens, func(name string) bool { return name == t.name })
}

func errOutside(text string) error {
	return errorf(ErrSyntax, "cannot evaluate %q, which follows a list of samples: "+
		"give the numbers that result, or begin a remark with #", abridge(text))
}

// checkWrapper returns nil if a line outside the lists changes no sample, as ", dtype=float32)" does not.
func (t *sampleTable[T]) checkWrapper(line string) error {
	isTable := t.Width > 1 && t.Height > 1
	hasFraction := func(v T) bool { return float64(v) != math.Trunc(float64(v)) }
	if isTable && (strings.Contains(line, "]'") || strings.HasPrefix(strings.TrimLeft(line, ".)"), "'")) {
		return errOutside(line)
	}
	for _, word := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\f(),;=.'\"", r) }) {
		switch stem := strings.TrimRight(word, "0123456789_"); {
		case slices.Contains([]string{"np", "numpy", "array", "dtype", "astype", "float", "double", "single", "shape"}, stem):
		case (stem == "int" || stem == "uint") && !slices.ContainsFunc(t.Pix, hasFraction):
		case stem == "" && strings.Contains(line, " shape="), word == "T" && !isTable:
		default:
			return errOutside(strings.TrimSpace(line))
		}
	}
	return nil
}

// A spaceEvidence collects whether the spaces between samples could be grouping thousands, as in 1 300.
type spaceEvidence struct {
	groups, others  int  // spaces that could, and that could not
	hasMarks        bool // commas, semicolons or tabs separate samples too
	hasLongStart    bool // a number would begin with three digits
	hasPaddedGroup  bool // such as 050
	previousIsGroup bool // the sample before could be followed by a group
}

var errGroupSpace = errorf(ErrSyntax,
	"a space such as that in 1 300 could group thousands or separate two samples: remove it, or put a comma before it")

// add weighs the gap before a sample.
func (e *spaceEvidence) add(cell []byte, startsRow, afterMark bool) {
	if e.others > 0 {
		return
	}
	digits := bytes.TrimLeft(cell, "+-")
	whole, _, hasPoint := bytes.Cut(digits, []byte("."))
	switch {
	case startsRow || afterMark:
		e.hasMarks = e.hasMarks || !startsRow
		e.hasLongStart = e.hasLongStart || len(whole) == 3
		e.previousIsGroup = !hasPoint && isWithin(len(whole), 1, 3) && whole[0] != '0'
	case e.previousIsGroup && len(whole) == 3 && len(digits) == len(cell):
		e.groups++
		e.hasPaddedGroup = e.hasPaddedGroup || whole[0] == '0'
		e.previousIsGroup = !hasPoint
	default:
		e.others++
	}
}

// array returns the samples that have been read, in their shape.
func (t *sampleTable[T]) array() (Array[T], error) {
	if e := t.spaces; e.groups > 0 && e.others == 0 {
		// Any table with single spaces may be what the command wrote, so it must be read.
		if e.hasMarks || e.hasPaddedGroup {
			return Array[T]{}, errGroupSpace
		}
		mayBeOneNumber := t.Width <= 3 && !e.hasLongStart
		mayBeOneColumn := t.Height > 2 && t.Width == 2
		if mayBeOneNumber || mayBeOneColumn {
			t.notes = append(t.notes, "warning: took each space as a separator; if it groups thousands, remove it")
		}
	}
	shape := []int{t.Height, t.Width}
	switch {
	case t.declared != nil:
		if count := volume(t.declared); count != len(t.Pix) {
			return Array[T]{}, errorf(ErrSyntax, "the array is declared with %s, and has %d",
				plural(count, "sample"), len(t.Pix))
		}
		if len(t.declared) > 1 {
			shape = t.declared
		}
	case !t.bracketed:
		shape = t.withoutIndex()
	case t.Height == 1:
		shape = t.unwrapped()
	}
	if len(t.spans) > 1 && t.declared == nil {
		shape = t.nestedShape(t.Height, t.Width)
	}
	switch {
	case volume(shape) != len(t.Pix):
		return Array[T]{}, errorf(ErrSyntax, "the lists do not all nest to the same depth")
	case len(shape) == 2 && shape[0] == 1 && len(t.spans) < 2:
		shape = shape[1:]
	}
	return Array[T]{Data: t.Pix, Shape: shape}, nil
}

// nestedShape returns the shape of lists of lists. Several outermost lists make an
// axis, and so do rows that semicolons separate in the innermost.
func (n *nesting) nestedShape(rows, width int) (shape []int) {
	for depth, span := range n.spans {
		if depth > 0 || rows > span {
			shape = append(shape, rows/span)
		}
		rows = span
	}
	if rows > 1 {
		shape = append(shape, rows)
	}
	return append(shape, width)
}

// unwrapped returns the shape of one list. In MATLAB each of its lines is a row, and elsewhere it is only wrapped.
func (t *sampleTable[T]) unwrapped() []int {
	t.wrap(len(t.Pix), false)
	lines := len(t.Pix) / max(1, t.lineWidth)
	switch {
	case t.lineWidth < 2 || lines < 2:
	case t.mayBeMATLAB && !t.hasEndComma:
		t.notes = addNote(t.notes, "took the list as %d rows of %d, as MATLAB does; "+
			"for one signal, put a comma at the end of each line", lines, t.lineWidth)
		return []int{lines, t.lineWidth}
	default:
		t.notes = addNote(t.notes, "took the list as one signal of %d samples; for %d rows, put each in brackets of its own",
			len(t.Pix), lines)
	}
	return []int{1, len(t.Pix)}
}

// withoutIndex drops a first column that counts the rows, if its heading is empty or names an index.
// It returns the shape.
func (t *sampleTable[T]) withoutIndex() []int {
	isTable := t.Width > 1 && t.Height > 1
	counts := isTable && (t.Pix[0] == 0 || t.Pix[0] == 1)
	for y := 1; y < t.Height && counts; y++ {
		counts = t.Pix[y*t.Width] == t.Pix[0]+T(y)
	}
	isNamed := len(t.header) == t.Width && (t.header[0] == "" || isIndexName(t.header[0]))
	switch {
	case counts && isNamed, t.hasIndex && isNamed:
		kept := t.Pix[:0]
		for row := range slices.Chunk(t.Pix, t.Width) {
			kept = append(kept, row[1:]...)
		}
		t.Pix, t.Width = kept, t.Width-1
		t.notes = append(t.notes, "left out the first column, which is an index")
	case isNamed && t.Width > 1, counts && (t.Height > 3 || len(t.header) == t.Width-1):
		t.notes = append(t.notes, "took the first column as samples, though it may be an index")
	}
	return []int{t.Height, t.Width}
}
