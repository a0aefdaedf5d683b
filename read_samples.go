package lifting

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on a file of samples.
const (
	maxSamples    = 1 << 28
	maxSampleText = 1 << 10 // of one sample
	sampleHead    = 1 << 18 // the bytes that settle the headings, and what a comma is
)

// ReadSamples reads a table of decimal numbers, in the encodings and with the
// separators and comments that [ReadBank] takes. A signal in one row has height 1,
// and one in a column has width 1. The notes say what was inferred or skipped.
//
// A missing sample is an error, and so is a comma that could mean two things.
// The file is read as a stream, and may hold up to 2^28 samples.
func ReadSamples[T Sample](r io.Reader) (img Image[T], notes []string, err error) {
	return readTable[T](newTextReader(r), 0)
}

// readTable reads samples from decoded text that follows some lines of a file.
func readTable[T Sample](text *bufio.Reader, linesBefore int) (img Image[T], notes []string, err error) {
	in := bufio.NewReaderSize(newCommentReader(text), sampleHead)
	head, err := in.Peek(sampleHead)
	if err != nil && !errors.Is(err, io.EOF) {
		return Image[T]{}, nil, err
	}
	form, err := sampleFormOf(string(head), isInteger[T]())
	if err != nil {
		return Image[T]{}, nil, err
	}
	form.line += linesBefore
	if _, err := in.Discard(form.start); err != nil {
		return Image[T]{}, nil, err
	}
	t := &sampleTable[T]{sampleForm: form, blankLine: form.gap * bitOf(!form.bracketed)}
	if err := t.read(in); err != nil {
		return Image[T]{}, nil, err
	}
	return t.Image, t.notes, nil
}

// A sampleForm is what the start of a file says about all of it.
type sampleForm struct {
	start, line  int  // where the samples begin
	gap          int  // a blank line between the name of a column and its samples, or 0
	bracketed    bool // rows end at a closing bracket or a semicolon, and not with the line
	declared     int  // the number of samples in "x[8] = {", or 0
	decimalComma bool
	notes        []string
}

func sampleFormOf(head string, integers bool) (f sampleForm, err error) {
	var heading string
	for line, n := range lines(head) {
		f.line = n
		if at := listStart(line); at >= 0 {
			f.bracketed, f.declared = true, declaredCount(line[:at])
			f.start += at
			break
		}
		if text := strings.Trim(line, " \t\f,;\""); isHeading(text, heading == "") {
			heading, f.gap = line, 0
			if len(f.notes) < 4 {
				f.notes = append(f.notes, fmt.Sprintf("skipped line %d as a heading: %q", n, abridge(text)))
			}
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
	couldBeGroups := !e.notGroups && (e.decimal || e.widest == 1 && !f.bracketed)
	switch {
	case !e.seen:
	case couldBeGroups:
		return errorf(ErrSyntax, "a comma such as that in 1,300 could group thousands, be a decimal comma or part two samples: "+
			"remove it, make it a decimal point, or put a space after it")
	case e.separator, f.bracketed && !e.decimal:
	case e.decimal, isOneColumn:
		f.decimalComma = true
		f.notes = slices.Insert(f.notes, 0, decimalCommaNote)
	case !integers:
		return errorf(ErrSyntax, "each comma between digits could part two samples or be a decimal comma: put a space after the commas, or use decimal points")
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
		return -1
	}
	if first, _ := utf8.DecodeRuneInString(rest[1:]); unicode.IsLetter(first) && !standsForNoNumber(rest[1:min(len(rest), 4)]) {
		return -1 // a heading such as [mV]
	}
	return len(line) - len(rest)
}

// declaredCount returns the product of the sizes in a declaration such as "int x[2][4] =", or 0.
func declaredCount(declaration string) int {
	count := 0
	for _, part := range strings.Split(declaration, "[")[1:] {
		size, _, _ := strings.Cut(part, "]")
		n, err := strconv.Atoi(size)
		if err != nil || n < 1 || max(count, 1) > maxSamples/n {
			return 0
		}
		count = max(count, 1) * n
	}
	return count
}

// isHeading reports whether a line is mostly words. The first may be like "Run 3",
// but under a heading, or with decimals, that is a sample with a word before it.
func isHeading(line string, isFirst bool) bool {
	words, numbers, beginsWithWord := 0, 0, false
	for i, field := range strings.FieldsFunc(line, isSampleSeparator) {
		bare := strings.TrimLeft(field, "+-.(")
		if bare == "" || bare == "?" || isDigit(bare[0]) || standsForNoNumber(bare) || mayBeTap(token{text: bare}) {
			numbers++
		} else {
			words++
			beginsWithWord = beginsWithWord || i == 0
		}
	}
	return words > numbers || words == numbers && beginsWithWord && isFirst && !strings.Contains(line, ".")
}

// A sampleTable is an image that is being read.
type sampleTable[T Sample] struct {
	Image[T]
	sampleForm

	cell   []byte
	quoted bool
	depth  int // of brackets

	// What stands between the last sample and the next.
	marks, tabs int  // commas and semicolons; tabs and bars
	hasText     bool // the line is not blank

	rowTabs, indent int // in the first gap of this row; before the first row
	emptyLine       int // the first line since the last row that had only separators
	blankLine       int // ... or nothing
	firstBlank      int
	blankGaps       int // between rows
}

func (t *sampleTable[T]) read(in *bufio.Reader) error {
	for idle, count := 0, 0; ; idle++ {
		b, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return t.finish()
		case err != nil:
			return err
		case '-' <= b && b <= '9' && len(t.cell) < maxSampleText:
			t.cell = append(t.cell, b)
			continue
		case len(t.Pix) > count:
			idle, count = 0, len(t.Pix)
		case idle > maxTextBytes:
			return errorf(ErrLimit, "line %d: there is no sample in more than the limit of %d MiB", t.line, maxTextBytes>>20)
		}
		if b == ')' && t.bracketed && t.depth == 0 {
			return t.finish() // the end of NumPy's array(…)
		}
		if b == 'd' && t.bracketed && t.depth == 0 {
			_, _ = in.ReadSlice(')') // its dtype; any error ends the samples as well
			return t.finish()
		}
		if err := t.take(b, in); err != nil {
			return onLine(t.line, err)
		}
	}
}

// take reads one byte that may end a cell.
func (t *sampleTable[T]) take(b byte, in *bufio.Reader) error {
	isBracket := t.bracketed && strings.IndexByte("[]{}", b) >= 0
	switch {
	case b == ',' && t.decimalComma && len(t.cell) > 0 && isDigit(last(t.cell)) && seesDigit(in):
		t.cell = append(t.cell, '.')
		return nil
	case b != '\n' && !isBracket && (!isSampleSeparator(rune(b)) || t.quoted && b == ',' && len(t.cell) > 0):
		t.cell = append(t.cell, b)
		if len(t.cell) > maxSampleText {
			return errorf(ErrLimit, "a sample is longer than the limit of %d characters", maxSampleText)
		}
		return nil
	}
	if err := t.endCell(); err != nil {
		return err
	}
	t.hasText = t.hasText || b != '\n' && b != ' '
	switch b {
	case '"':
		t.quoted = !t.quoted
	case '\t', '|', '&':
		t.tabs++
	case ',':
		t.marks++
	case ';':
		if t.bracketed {
			return t.endRow()
		}
		t.marks++
	case '[', '{':
		t.depth++
		t.marks, t.tabs = 0, 0
	case ']', '}':
		t.depth--
		return t.endRow()
	case '\n':
		return t.endLine()
	}
	return nil
}

func seesDigit(in *bufio.Reader) bool {
	ahead, _ := in.Peek(1) // an error shows again at the next read
	return len(ahead) == 1 && isDigit(ahead[0])
}

func (t *sampleTable[T]) inRow() int { return len(t.Pix) - t.Width*t.Height }

// endCell adds the sample that is open, if there is one, after checking the gap before it.
func (t *sampleTable[T]) endCell() error {
	if len(t.cell) == 0 {
		return nil
	}
	// Tabs line samples up if every gap has as many, and otherwise enclose an empty cell.
	switch at := t.inRow(); {
	case t.emptyLine > 0:
		t.line = t.emptyLine
		return errorf(ErrSyntax, "the row is empty")
	case at == 0 && t.Height == 0:
		t.indent = t.marks
	case at == 0 && t.marks != t.indent && !t.bracketed:
		return errorf(ErrSyntax, "the first cell of the row is empty, or that of the row before it")
	case at == 1 && t.marks == 0 && !t.bracketed:
		t.rowTabs = t.tabs
	case at > 0 && (t.marks > 1 || t.marks == 0 && !t.bracketed && max(t.tabs, 1) != max(t.rowTabs, 1)):
		return errEmptyCell
	}
	v, err := parseSample[T](t.cell, t.decimalComma)
	if len(t.Pix) == maxSamples {
		return errorf(ErrLimit, "the file has more than the limit of %d samples", maxSamples)
	}
	if len(t.Pix) == cap(t.Pix) {
		t.Pix = slices.Grow(t.Pix, max(len(t.Pix), 64)) // doubling copies less than append would
	}
	t.Pix = append(t.Pix, v)
	t.cell, t.marks, t.tabs, t.hasText = t.cell[:0], 0, 0, true
	return err
}

var errEmptyCell = errorf(ErrSyntax, "a cell between two samples is empty")

func (t *sampleTable[T]) endLine() error {
	switch {
	case t.bracketed:
	case t.inRow() > 0:
		if err := t.endRow(); err != nil {
			return err
		}
	case t.Height == 0:
	case t.marks > 0 || t.tabs > 0 && t.Width > 1:
		t.emptyLine = cmp.Or(t.emptyLine, t.line)
	case !t.hasText || t.tabs > 0:
		t.blankLine = cmp.Or(t.blankLine, t.line)
	}
	if !t.bracketed {
		t.marks = 0
	}
	t.line++
	t.tabs, t.hasText, t.quoted = 0, false, false
	return nil
}

func (t *sampleTable[T]) endRow() error {
	width := t.inRow()
	switch {
	case width == 0:
		return nil
	case t.Height > 0 && width != t.Width:
		return errorf(ErrSyntax, "the row has %s, and those before it have %d", plural(width, "sample"), t.Width)
	case width == 2 && t.rowTabs > 1:
		return errEmptyCell
	}
	if t.blankLine > 0 {
		t.firstBlank = cmp.Or(t.firstBlank, t.blankLine)
		t.blankGaps++
	}
	t.Width, t.Stride, t.Height = width, width, t.Height+1
	t.blankLine, t.rowTabs, t.marks = 0, 0, 0
	return nil
}

func (t *sampleTable[T]) finish() error {
	err := t.endCell()
	if err == nil && !t.bracketed {
		err = t.endRow()
	}
	isDoubleSpaced := t.blankGaps >= t.Height-1 && t.Height > 2
	switch {
	case err != nil:
		return onLine(t.line, err)
	case t.depth > 0:
		return errorf(ErrSyntax, "the last bracket is never closed")
	case t.inRow() > 0:
		return errorf(ErrSyntax, "line %d: there are numbers after the last bracket", t.line)
	case len(t.Pix) == 0:
		return errorf(ErrSyntax, "the file holds no samples")
	case t.Width == 1 && t.blankGaps > 0 && !isDoubleSpaced:
		return errorf(ErrSyntax, "line %d is blank, so a sample of the column is missing", t.firstBlank)
	case t.Height == 1 && t.indent > 0 && !t.bracketed:
		return errorf(ErrSyntax, "the first cell of the row is empty")
	case t.declared > 0 && t.declared != len(t.Pix):
		return errorf(ErrSyntax, "the array is declared with %s, and has %d", plural(t.declared, "sample"), len(t.Pix))
	}
	return nil
}

func parseSample[T Sample](cell []byte, decimalComma bool) (T, error) {
	if isInteger[T]() {
		if n, err := strconv.ParseInt(string(cell), 10, 64); err == nil && int64(T(n)) == n {
			return T(n), nil
		}
	}
	if n := len(cell); n > 2 && cell[n-1] == 'f' && bytes.ContainsRune(cell, '.') {
		cell = cell[:n-1] // a float in C
	}
	isDecimal := !slices.ContainsFunc(cell, func(b byte) bool { return !isDigit(b) && strings.IndexByte("+-.eE", b) < 0 })
	v, err := strconv.ParseFloat(string(cell), 64)
	switch {
	case !isDecimal || err != nil && !math.IsInf(v, 0):
		return 0, errorf(ErrSyntax, "expected a decimal number, found %q", abridge(string(cell)))
	case isInteger[T]() && v != math.Trunc(v) && decimalComma:
		return 0, errorf(ErrSyntax, "expected an integer, found %q, with a decimal comma", strings.Replace(abridge(string(cell)), ".", ",", 1))
	case isInteger[T]() && v != math.Trunc(v):
		return 0, errorf(ErrSyntax, "expected an integer, found %q", abridge(string(cell)))
	// From 2^53 on, a float64 no longer holds every integer.
	case math.IsInf(v, 0), math.IsInf(float64(T(v)), 0), isInteger[T]() && (math.Abs(v) >= 1<<53 || int64(T(int64(v))) != int64(v)):
		return 0, errorf(ErrRange, "%s is out of the range of %T", abridge(string(cell)), T(0))
	}
	return T(v), nil
}
