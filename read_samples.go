package lifting

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file reads samples from text, as a stream: one array, or the bands of a DWT under their names.

// ReadSamples reads a table of decimal numbers, in the encodings and with the
// separators and comments that [ReadBank] takes. A signal in one row has height 1,
// and one in a column has width 1. The notes say what was inferred or skipped.
//
// A missing sample is an error, and so is text that could mean two things, such as 1,300.
// The file is read as a stream, and may hold up to 2^28 samples.
func ReadSamples[T Sample](r io.Reader) (img Image[T], notes []string, err error) {
	a, notes, err := ReadArray[T](r)
	if err != nil {
		return Image[T]{}, nil, err
	}
	img, err = imageOf(a)
	return img, notes, err
}

// ReadArray is [ReadSamples] for samples with any number of axes, which nested brackets give.
// A signal in one row has one axis, and any other table has two.
func ReadArray[T Sample](r io.Reader) (a Array[T], notes []string, err error) {
	return readTable[T](newTextReader(r), 0)
}

// ReadBands reads the bands of a [DWT] from text, in the order of wavedec or wavedec2.
// Those of a signal stand one on a line, and have height 1. Those of an image are tables,
// each under a line with its name: "# cA2", then "# cH2", "# cV2", "# cD2", "# cH1" and so on.
// Each band is read as [ReadSamples] reads a file, and the limit is on all together.
func ReadBands[T Sample](r io.Reader) (bands []Image[T], isImage bool, notes []string, err error) {
	arrays, axes, notes, err := ReadBandArrays[T](r)
	if err == nil && axes > 2 {
		err = errorf(ErrSyntax, "the bands are those of %d axes, and an image has two: read them as arrays", axes)
	}
	bands = make([]Image[T], len(arrays))
	for i := 0; i < len(arrays) && err == nil; i++ {
		bands[i], err = imageOf(arrays[i])
	}
	if err != nil {
		return nil, false, nil, err
	}
	return bands, axes == 2, notes, nil
}

// ReadBandArrays is [ReadBands] for a transform along any number of axes, which it returns too.
// Each band is read as [ReadArray] reads a file, under its name from [BandNames].
func ReadBandArrays[T Sample](r io.Reader) (bands []Array[T], axes int, notes []string, err error) {
	text := &bandText{in: newTextReader(r)}
	var names []string
	for total := 0; ; {
		name, err := text.next()
		switch {
		case errors.Is(err, io.EOF):
			axes, err = axesOfBands(names)
			return bands, axes, notes, err
		case err != nil:
			return nil, 0, nil, err
		}
		band, more, err := readTable[T](text, text.lines)
		if err != nil {
			return nil, 0, nil, errorf(err, "band %d: %v", len(bands)+1, err)
		}
		bands, names, total = append(bands, band), append(names, name), total+len(band.Data)
		isOfManyAxes := len(names) > 1 && strings.HasPrefix(names[1], "aa")
		hasTooManyLevels := len(bands) > 3*MaxLevels+1 && !isOfManyAxes
		if total > MaxSamples || len(bands) > MaxBands || hasTooManyLevels {
			return nil, 0, nil, errorf(ErrLimit, "the file is above the limit of %d samples, or of the bands of %d levels",
				MaxSamples, MaxLevels)
		}
		notes = append(notes, where(more, func(note string) bool { return !slices.Contains(notes, note) })...)
	}
}

// Limits on a file of samples.
const (
	maxSampleText = 1 << 10 // of one sample
	sampleHead    = 1 << 18 // the bytes that settle the headings, and what a comma is
)

// imageOf returns an array that has been read as an image.
func imageOf[T Sample](a Array[T]) (Image[T], error) {
	width := last(a.Shape)
	height := len(a.Data) / width
	if n := len(a.Shape); n > 2 && a.Shape[n-2] != height {
		return Image[T]{}, errorf(ErrSyntax, "the samples have the shape %v, and an image has two axes: "+
			"read them as an array", a.Shape)
	}
	return Image[T]{Pix: a.Data, Width: width, Height: height, Stride: width}, nil
}

// readTable reads samples from decoded text that follows some lines of a file.
func readTable[T Sample](text io.Reader, linesBefore int) (a Array[T], notes []string, err error) {
	comments := newCommentReader(text)
	comments.line += linesBefore
	in := bufio.NewReaderSize(comments, sampleHead)
	head, err := in.Peek(sampleHead)
	if err != nil && !errors.Is(err, io.EOF) {
		return Array[T]{}, nil, err
	}
	form, err := sampleFormOf(string(head), linesBefore, isInteger[T]())
	if err != nil {
		return Array[T]{}, nil, err
	}
	if _, err := in.Discard(form.start); err != nil {
		return Array[T]{}, nil, err
	}
	t := &sampleTable[T]{sampleForm: form}
	if !form.bracketed {
		t.blankLine = form.gap
	}
	if err := cmp.Or(t.read(in), comments.checkSettled()); err != nil {
		return Array[T]{}, nil, err
	}
	a, err = t.array()
	return a, t.notes, err
}

// A sampleTable is an image that is being read.
type sampleTable[T Sample] struct {
	Image[T]
	sampleForm

	cell   []byte
	quoted bool

	nesting
	outside []byte // the text since the last list was closed
	spaces  spaceEvidence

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
		case isOfDecimal(b) && len(t.cell) < maxSampleText && !t.isOutside():
			t.cell = append(t.cell, b)
			continue
		case len(t.Pix) > count:
			idle, count = 0, len(t.Pix)
		case idle > MaxFileBytes:
			return errorf(ErrLimit, "line %d: there is no sample in more than the limit of %d MiB", t.line, MaxFileBytes>>20)
		}
		if err := t.take(b, in); err != nil {
			return onLine(t.line, err)
		}
	}
}

// isOfDecimal is a quick test for a digit, a point or a minus sign. It lets / pass too.
func isOfDecimal(b byte) bool { return '-' <= b && b <= '9' }

// take reads one byte that may end a cell.
func (t *sampleTable[T]) take(b byte, in *bufio.Reader) error {
	if i := strings.IndexByte("()", b); t.isR && i >= 0 && !t.isOutside() {
		b = "[]"[i]
	}
	isBracket := t.bracketed && strings.IndexByte("[]{}", b) >= 0
	if t.isOutside() {
		if b != '[' && b != '{' {
			t.outside = append(t.outside, b)
			return nil
		}
		if err := t.readOutside(true); err != nil {
			return err
		}
	}
	followsDigit := len(t.cell) > 0 && isDigit(last(t.cell))
	isApostrophe := b == '\'' || b == '`'
	isDecimalMark := b == ',' && t.decimalComma
	isQuotedComma := b == ',' && t.quoted && len(t.cell) > 0
	endsCell := b == '\n' || isBracket || isSampleSeparator(rune(b))
	switch {
	case isApostrophe && followsDigit && seesDigit(in):
		return errorf(ErrSyntax, "the mark after %s may group thousands: remove it, or put a comma and a space in its place",
			abridge(string(t.cell)))
	case isDecimalMark && followsDigit && seesDigit(in):
		t.cell = append(t.cell, '.')
		return nil
	case !endsCell, isQuotedComma:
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
		if t.inRow() > 0 {
			return errorf(ErrSyntax, "a list begins among the samples of another")
		}
		t.marks, t.tabs = 0, 0
		return t.open(t.Height)
	case ']', '}':
		if err := t.endRow(); err != nil {
			return err
		}
		return t.close(t.Height)
	case '\n':
		return t.endLine()
	}
	return nil
}

// isOutside reports whether the text at hand follows a list, and is in none.
func (t *sampleTable[T]) isOutside() bool { return len(t.starts) == 0 && t.bracketed && t.spans != nil }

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
	isPartedByTabs := t.marks == 0 && !t.bracketed
	hasOtherTabs := max(t.tabs, 1) != max(t.rowTabs, 1)
	switch at := t.inRow(); {
	case t.emptyLine > 0:
		t.line = t.emptyLine
		return errorf(ErrSyntax, "the row is empty")
	case at == 0 && t.Height == 0:
		t.indent = t.marks
	case at == 0 && t.marks != t.indent && !t.bracketed:
		return errorf(ErrSyntax, "the first cell of the row is empty, or that of the row before it")
	case at == 1 && isPartedByTabs:
		t.rowTabs = t.tabs
	case at > 0 && t.marks > 1, at > 0 && isPartedByTabs && hasOtherTabs:
		return errEmptyCell
	}
	if !t.bracketed {
		t.spaces.add(t.cell, t.inRow() == 0, t.marks+t.tabs > 0)
	}
	v, err := parseSample[T](t.withoutType(t.cell), t.decimalComma)
	if len(t.Pix) == MaxSamples {
		return errorf(ErrLimit, "the file has more than the limit of %d samples", MaxSamples)
	}
	if len(t.Pix) == cap(t.Pix) {
		t.Pix = slices.Grow(t.Pix, max(len(t.Pix), 64)) // doubling copies less than append would
	}
	t.Pix = append(t.Pix, v)
	t.cell, t.marks, t.tabs, t.hasText = t.cell[:0], 0, 0, true
	return err
}

// withoutType returns the number in R's 1L, or in NumPy's np.int64(1).
func (f *sampleForm) withoutType(cell []byte) []byte {
	switch end := len(cell) - 1; {
	case f.isR && cell[end] == 'L':
		return cell[:end]
	case f.bracketed && cell[end] == ')':
		if number, found := cutScalarType(string(cell[:end])); found {
			return []byte(number)
		}
	}
	return cell
}

var errEmptyCell = errorf(ErrSyntax, "a cell between two samples is empty")

func (t *sampleTable[T]) endLine() error {
	switch {
	case t.bracketed:
		t.wrap(len(t.Pix), t.marks > 0)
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
	switch {
	case err != nil:
	case t.isOutside():
		err = t.readOutside(false)
	case !t.bracketed:
		err = t.endRow()
	}
	isDoubleSpaced := t.blankGaps >= t.Height-1 && t.Height > 2
	switch {
	case err != nil:
		return onLine(t.line, err)
	case len(t.starts) > 0:
		return errorf(ErrSyntax, "the last bracket is never closed")
	case len(t.Pix) == 0:
		return errorf(ErrSyntax, "the file holds no samples")
	case t.Width == 1 && t.blankGaps > 0 && !isDoubleSpaced:
		return errorf(ErrSyntax, "line %d is blank, so a sample of the column is missing", t.firstBlank)
	case t.Height == 1 && t.indent > 0 && !t.bracketed:
		return errorf(ErrSyntax, "the first cell of the row is empty")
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
	case !isDecimal && bytes.ContainsRune(cell, groupSpace):
		return 0, errGroupSpace
	case !isDecimal || err != nil && !math.IsInf(v, 0):
		return 0, errorf(ErrSyntax, "expected a decimal number, found %q", abridge(string(cell)))
	case isInteger[T]() && v != math.Trunc(v) && decimalComma:
		return 0, errorf(ErrSyntax, "expected an integer, found %q, with a decimal comma",
			strings.Replace(abridge(string(cell)), ".", ",", 1))
	case isInteger[T]() && v != math.Trunc(v):
		return 0, errorf(ErrSyntax, "expected an integer, found %q", abridge(string(cell)))
	// From 2^53 on, a float64 no longer holds every integer.
	case math.IsInf(v, 0), math.IsInf(float64(T(v)), 0),
		isInteger[T]() && (math.Abs(v) >= 1<<53 || int64(T(int64(v))) != int64(v)):
		return 0, errorf(ErrRange, "%s is out of the range of %T", abridge(string(cell)), T(0))
	}
	return T(v), nil
}

// axesOfBands returns how many axes were transformed to make bands with the given names.
// A name may lack its level, and the bands of a signal need none at all.
func axesOfBands(names []string) (int, error) {
	if len(names) < 2 {
		return 0, errorf(ErrSyntax, "the file has %s, and one level has a lowpass band and then a highpass band, "+
			"each on its own line", plural(len(names), "band"))
	}
	if strings.Join(names, "") == "" {
		return 1, nil
	}
	isName := func(name, full string) bool { return name == full || name+trailingDigits(full) == full }
	for axes := 1; 1<<axes <= len(names); axes++ {
		if slices.EqualFunc(names, BandNames(axes, (len(names)-1)/highBands(axes)), isName) {
			return axes, nil
		}
	}
	return 0, errorf(ErrSyntax, "the names of the bands must be cA and then, from the last level to the first, "+
		"cD for a signal, or cH, cV and cD for an image, or aad to ddd for three axes; these are %s",
		abridge(strings.Join(names, ", ")))
}

// bandName returns the name in a line such as "# cH2" or "# aad1" at the start of some text,
// and the length of that line.
func bandName(text []byte) (name string, length int) {
	if len(text) == 0 || text[0] != '#' {
		return "", 0
	}
	line, _, _ := strings.Cut(string(text), "\n")
	name = strings.Trim(line[1:], " \t,;")
	letters := strings.TrimSuffix(name, trailingDigits(name))
	isKey := len(letters) > 2 && letters != name && strings.Trim(letters, "ad") == ""
	if !isKey && !slices.Contains([]string{"cA", "cH", "cV", "cD"}, letters) {
		return "", 0
	}
	return name, min(len(text), len(line)+1)
}

// A bandText reads the text of one band at a time.
type bandText struct {
	in    *bufio.Reader
	lines int  // that have been read
	named bool // the band ends at the next name, and not with its line
	ended bool
}

// peekLine returns the start of what is next, which is enough to hold a name.
func (b *bandText) peekLine() []byte {
	head, _ := b.in.Peek(64) // an error shows again at the next read
	return head
}

func (b *bandText) seesName() bool {
	name, _ := bandName(b.peekLine())
	return name != ""
}

// next skips blank lines and comments up to a band, and returns its name, if it has one.
func (b *bandText) next() (name string, err error) {
	b.named, b.ended = false, false
	for inComment, skipped := false, 0; skipped < MaxFileBytes; skipped++ {
		if name, length := bandName(b.peekLine()); name != "" && !inComment {
			b.named = true
			b.lines++
			_, err = b.in.Discard(length)
			b.ended = b.seesName()
			return name, err
		}
		c, err := b.in.ReadByte()
		switch {
		case err != nil:
			return "", err
		case c == '\n':
			inComment = false
			b.lines++
		case c == '#' || c == '%':
			inComment = true
		case !inComment && c != ' ' && c != '\t':
			return "", b.in.UnreadByte()
		}
	}
	return "", errorf(ErrLimit, "line %d: there is no band in more than the limit of %d MiB", b.lines+1, MaxFileBytes>>20)
}

// Read returns no more than a line, so that it can look for the end of the band after each.
func (b *bandText) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	if _, err := b.in.Peek(1); err != nil {
		return 0, err
	}
	ahead, _ := b.in.Peek(min(len(p), b.in.Buffered()))
	end := bytes.IndexByte(ahead, '\n')
	if end < 0 {
		return b.in.Read(p[:len(ahead)])
	}
	n, err := b.in.Read(p[:end+1])
	b.lines++
	b.ended = !b.named || b.seesName()
	return n, err
}
