package lifting

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file reads the two layouts of samples: a table, with a row on each line, and lists in brackets.

// A sampleTable is rows of one width.
type sampleTable[T Sample] struct {
	*sampleReader[T]
	header        []string // the cells of the last heading
	hasIndex      bool     // that heading is of pandas or R, whose first column is no sample
	width, height int

	marks, tabs     int // since the last sample: commas and semicolons; tabs and bars
	isQuoted        bool
	rowTabs, indent int // the tabs in the first gap of this row; the marks before the first row

	emptyLine, blankLine  int // the first line since the last row that had only separators, or nothing
	firstBlank, blankGaps int // between rows
	spaces                spaceEvidence
}

// headsFrame reports whether a line is how pandas writes or prints the heading of columns
// that have no names: ",0,1,2" or " 0 1 2", over a row that has an index too.
func headsFrame(heading, row string) bool {
	numbers := sampleFields(heading)
	for i, number := range numbers {
		if number != strconv.Itoa(i) {
			return false
		}
	}
	isWritten := strings.HasPrefix(heading, ",") && len(numbers) > 0
	return leadingDigits(row) != "" && (isWritten || leavesOutIndex(heading, row))
}

// leavesOutIndex reports whether a heading leaves the first column without a name. A title may
// be one word short too, so it must be quoted or numbered as R has it, or lined up as pandas has.
func leavesOutIndex(heading, row string) bool {
	names := sampleFields(heading)
	isOfR := strings.Count(heading, `"`) == 2*len(names) || strings.HasPrefix(heading, "V1")
	isLinedUp := strings.HasPrefix(heading, " ") && len(heading) == len(row)
	lacksAName := len(names) > 0 && len(names)+1 == len(sampleFields(row))
	return lacksAName && (isOfR || isLinedUp)
}

// head takes a heading, and the line under it.
func (t *sampleTable[T]) head(heading, row string, isFrame bool) {
	beginsEmpty := strings.IndexAny(strings.TrimLeft(heading, `" `), ",;\t") == 0
	t.header, t.hasIndex = sampleFields(heading), isFrame || !beginsEmpty && leavesOutIndex(heading, row)
	if beginsEmpty || t.hasIndex {
		t.header = slices.Insert(t.header, 0, "")
	}
}

func (t *sampleTable[T]) take(line textLine) error {
	for text := line.text; text != ""; {
		end := 1
		switch b := text[0]; {
		case !isSampleSeparator(b):
			if t.emptyLine > 0 {
				return errorf(ErrSyntax, "line %d: the row is empty", t.emptyLine)
			}
			var err error
			if end, err = t.takeCell(text); err != nil {
				return onLine(line.number, err)
			}
		case b == ',', b == ';':
			t.marks++
		case b == '\t', b == '|', b == '&':
			t.tabs++
		case b == '"':
			t.isQuoted = !t.isQuoted
		}
		text = text[end:]
	}
	if line.goesOn {
		return nil
	}
	return onLine(line.number, t.endLine(line))
}

var errEmptyCell = errorf(ErrSyntax, "a cell between two samples is empty")

// takeCell adds the sample with which text begins, after checking the gap before it. It returns the length of its cell.
func (t *sampleTable[T]) takeCell(text string) (int, error) {
	column := len(t.samples) - t.width*t.height
	// Tabs line samples up if every gap has as many, and otherwise enclose an empty cell.
	switch {
	case column == 0 && t.height == 0:
		t.indent = t.marks
	case column == 0 && t.marks != t.indent:
		return 0, errorf(ErrSyntax, "the first cell of the row is empty, or that of the row before it")
	case column == 1 && t.marks == 0:
		t.rowTabs = t.tabs
	case column > 0 && t.skipsACell():
		return 0, errEmptyCell
	}
	v, end := shortDecimal[T](text)
	commaEnds := !t.isQuoted && !t.decimalComma
	endsAtSpace := end == len(text) || text[end] <= ' '
	isShort := endsAtSpace || text[end] == ',' && commaEnds
	if !isShort {
		end = t.cellEnd(text, t.isQuoted, isSampleSeparator)
	}
	if t.spaces.others == 0 {
		t.spaces.add(text[:end], column == 0, t.marks+t.tabs > 0)
	}
	if t.marks, t.tabs = 0, 0; isShort {
		return end, t.pushValue(v)
	}
	return end, t.push(text[:end])
}

func (t *sampleTable[T]) endLine(line textLine) error {
	switch width := len(t.samples) - t.width*t.height; {
	case width > 0 && t.height > 0 && width != t.width:
		return errorf(ErrSyntax, "the row has %s, and those before it have %d", plural(width, "sample"), t.width)
	case width == 2 && t.rowTabs > 1:
		return errEmptyCell
	case width > 0:
		t.firstBlank, t.blankGaps = cmp.Or(t.firstBlank, t.blankLine), t.blankGaps+bitOf(t.blankLine > 0)
		t.width, t.height, t.blankLine, t.rowTabs = width, t.height+1, 0, 0
	case t.height == 0:
	case t.marks > 0 || t.tabs > 0 && t.width > 1:
		t.emptyLine = cmp.Or(t.emptyLine, line.number)
	case strings.Trim(line.text, " \t") == "" || line.text == `""`:
		t.blankLine = cmp.Or(t.blankLine, line.number)
	}
	t.marks, t.tabs, t.isQuoted = 0, 0, false
	return nil
}

func (t *sampleTable[T]) shape() ([]int, error) {
	isDoubleSpaced := t.blankGaps >= t.height-1 && t.height > 2
	switch e := t.spaces; {
	case t.width == 1 && t.blankGaps > 0 && !isDoubleSpaced:
		return nil, errorf(ErrSyntax, "line %d is blank, so a sample of the column is missing", t.firstBlank)
	case t.height == 1 && t.indent > 0:
		return nil, errorf(ErrSyntax, "the first cell of the row is empty")
	case e.groups > 0 && e.others == 0 && e.isUnlikeATable:
		return nil, errorf(ErrSyntax,
			"a space such as that in 1 300 could group thousands or separate two samples: remove it, "+
				"or put a comma before it")
	}
	if isNamed := len(t.header) == t.width && t.width > 1; isNamed && (t.header[0] == "" || isIndexName(t.header[0])) {
		if err := t.dropIndex(); err != nil {
			return nil, err
		}
	}
	if t.height == 1 {
		return []int{t.width}, nil
	}
	return []int{t.height, t.width}, nil
}

// dropIndex drops a first column whose heading is empty or names an index, if it counts the rows.
func (t *sampleTable[T]) dropIndex() error {
	counts := t.height > 1
	for y := 1; y < t.height && counts; y++ {
		counts = t.samples[y*t.width] == t.samples[0]+T(y)
	}
	isSurelyIndex := t.header[0] == "" || len(t.header[0]) > 1 // a letter may name any column
	switch {
	case !counts && !t.hasIndex && isSurelyIndex:
		return errorf(ErrSyntax, "line 1: the first column is headed as an index, but does not count the rows: "+
			"remove that column, or give it another heading if it holds samples")
	case counts, t.hasIndex:
		kept := t.samples[:0]
		for row := range slices.Chunk(t.samples, t.width) {
			kept = append(kept, row[1:]...)
		}
		t.samples, t.width, t.notes = kept, t.width-1, append(t.notes, "left out the first column, which is an index")
	}
	return nil
}

// A spaceEvidence collects whether the spaces between samples could be grouping thousands, as in 1 300.
// Even so, they separate samples in a table that has only those spaces and no padded number, as the command writes it.
type spaceEvidence struct {
	groups, others int    // spaces that could, and that could not
	isUnlikeATable bool   // other marks separate samples too, or a group is such as 050
	previous       string // the sample before
	isInGroup      bool   // that was a group
}

// add weighs the gap before a sample.
func (e *spaceEvidence) add(cell string, startsRow, afterMark bool) {
	if startsRow || afterMark {
		e.isUnlikeATable, e.previous, e.isInGroup = e.isUnlikeATable || !startsRow, cell, false
		return
	}
	head, whole := strings.TrimLeft(e.previous, "+-"), leadingDigits(cell)
	opensGroup := isWithin(len(head), 1, 3) && (e.isInGroup || head[0] != '0')
	if leadingDigits(head) != head || !opensGroup || len(whole) != 3 {
		e.others++
		return
	}
	e.groups++
	e.isUnlikeATable, e.previous, e.isInGroup = e.isUnlikeATable || whole[0] == '0', cell, true
}

// listStart returns the place of the bracket that opens a list of samples on a line, or −1.
func listStart(line string) int {
	plain := strings.Replace(line, "<-", "= ", 1)
	from := strings.IndexByte(plain[:strings.IndexAny(plain+"{", "{,")], '=') + 1
	rest := strings.TrimLeft(plain[from:], codeSpaces)
	for _, prefix := range []string{"np.", "numpy.", "array("} {
		rest = strings.TrimPrefix(rest, prefix)
	}
	// Headings such as "c(1), c(2)" and "[mV]" are no lists.
	isHeading := func(list string) bool { return from == 0 && (strings.Contains(list, "c(") || !standsForSample(list)) }
	if list, isOfR := strings.CutPrefix(rest, "c("); isOfR && !isHeading(list) {
		return len(line) - len(list) - 1
	}
	if strings.IndexAny(rest, "[{") != 0 {
		return -1
	}
	first, _ := utf8.DecodeRuneInString(rest[1:])
	if unicode.IsLetter(first) && !strings.HasPrefix(rest[1:], "np.") && !standsForNoNumber(rest[1:min(len(rest), 4)]) {
		return -1
	}
	return len(line) - len(rest)
}

// A sampleList is lists in brackets, nested to one depth. Several outermost lists make an axis too.
type sampleList[T Sample] struct {
	*sampleReader[T]
	opener, closer string // the brackets
	name           string // that the list is given, or ""
	declared       []int  // the shape in "x[2][4] = {", or nil
	mayBeMATLAB    bool   // the list is given to a name, with no function around it

	counts  []int // the items so far in each list that is open, after those of the whole file
	lengths []int // the items in a list at each depth, or 0 until one is closed
	depth   int   // at which the samples are, or 0 until there is one
	commas  int   // since the last item

	rows, wrapped rowCounter // of the samples between semicolons, and on each line
	hasEndComma   bool       // a line ends with one
	lastLine      int        // that had a part of a list
	outside       string     // the text since the last list was closed, on this line
}

// A rowCounter sees whether some runs of samples all have one width.
type rowCounter struct {
	end, width, count int
	isRagged          bool
}

func (c *rowCounter) endAt(samples int) {
	if width := samples - c.end; width > 0 {
		c.isRagged = c.isRagged || c.count > 0 && width != c.width
		c.end, c.width, c.count = samples, width, c.count+1
	}
}

// newSampleList returns the reader of a list that follows a declaration such as "int x[2][4] =".
func newSampleList[T Sample](r *sampleReader[T], before string, bracket byte) *sampleList[T] {
	l := &sampleList[T]{sampleReader: r, opener: "[{", closer: "]}", counts: []int{0}}
	if bracket == '(' {
		l.opener, l.closer = "(", ")"
	}
	l.mayBeMATLAB = bracket == '[' && strings.HasSuffix(strings.TrimRight(before, codeSpaces), "=")
	declaration, _, _ := strings.Cut(strings.Replace(before, "<-", "=", 1), "=")
	parts := strings.Split(declaration, "[")
	l.name = last(slices.Insert(strings.Fields(strings.TrimRight(parts[0], ": ")), 0, ""))
	for _, part := range parts[1:] {
		size, _, _ := strings.Cut(part, "]")
		n, _ := strconv.Atoi(size)
		l.declared = append(l.declared, n)
	}
	if count, err := countSamples(l.declared); err != nil || count == 0 { // such as x[] or x[N]
		l.declared = nil
	}
	return l
}

func (l *sampleList[T]) take(line textLine) error {
	isBracket := func(b byte) bool { return strings.IndexByte(l.opener, b) >= 0 || strings.IndexByte(l.closer, b) >= 0 }
	if len(l.counts) > 1 {
		l.lastLine = line.number
	}
	for text := line.text; text != ""; {
		end := 1
		var err error
		switch b := text[0]; {
		case strings.IndexByte(l.opener, b) >= 0 && !l.isAfterListOfR():
			l.lastLine, err = line.number, l.open()
		case len(l.counts) == 1:
			end = 1 + strings.IndexAny(text[1:]+"[", "[{")
			l.outside += text[:end]
		case isBracket(b):
			err = l.close()
		case !isSampleSeparator(b):
			end = l.cellEnd(text, false, func(b byte) bool { return isSampleSeparator(b) || isBracket(b) })
			err = l.takeCell(text[:end])
		case b == ',':
			l.commas++
		case b == ';':
			l.rows.endAt(len(l.samples))
		}
		if text = text[end:]; err != nil {
			return onLine(line.number, err)
		}
	}
	if line.goesOn {
		return nil
	}
	l.hasEndComma = l.hasEndComma || l.commas > 0 && len(l.samples) > l.wrapped.end
	l.wrapped.endAt(len(l.samples))
	err := l.checkOutside()
	if err != nil && l.lastLine < line.number && !l.isCode(line.text) {
		l.notes, err = addNote(l.notes, "skipped line %d, after the samples: %q", line.number, abridge(line.text)), nil
	}
	return onLine(line.number, err)
}

// isAfterListOfR reports whether a c(…) has been closed. Later parentheses begin no list.
func (l *sampleList[T]) isAfterListOfR() bool {
	return l.opener == "(" && len(l.counts) == 1 && l.counts[0] > 0
}

func (l *sampleList[T]) open() error {
	switch isOutermost := len(l.counts) == 1; {
	case len(l.counts) > maxAxes:
		return errorf(ErrLimit, "the lists nest deeper than the limit of %d axes", maxAxes)
	case l.depth > 0 && len(l.counts) > l.depth:
		return errorf(ErrSyntax, "a list begins among the samples of another")
	case isOutermost && l.outside == "" && len(l.samples) > l.wrapped.end: // it indexes the list before it
		return errOutside("[…]")
	}
	l.counts[len(l.counts)-1]++
	l.counts, l.commas = append(l.counts, 0), 0
	return l.checkOutside()
}

func (l *sampleList[T]) close() error {
	depth, count := len(l.counts)-2, last(l.counts)
	l.counts, l.commas = l.counts[:depth+1], 0
	l.lengths = append(l.lengths, make([]int, max(0, depth+1-len(l.lengths)))...)
	if count == 0 || count != cmp.Or(l.lengths[depth], count) {
		return errorf(ErrSyntax, "the list has %s, so it is empty or unlike those before it", plural(count, "item"))
	}
	l.lengths[depth] = count
	l.rows.endAt(len(l.samples))
	return nil
}

func (l *sampleList[T]) takeCell(cell string) error {
	depth := len(l.counts) - 1
	if l.depth = cmp.Or(l.depth, depth); l.depth != depth {
		return errorf(ErrSyntax, "the lists do not all nest to the same depth")
	}
	if l.commas > 1 {
		return errEmptyCell
	}
	// These are R's 1L, and NumPy's np.int64(1).
	if kind, number, isCall := strings.Cut(cell, "("); isCall && isScalarType(kind) && len(number) > 1 {
		cell = strings.TrimSuffix(number, ")")
	} else if l.opener == "(" && len(cell) > 1 {
		cell = strings.TrimSuffix(cell, "L")
	}
	if digits := strings.TrimLeft(cell, "+-"); len(digits) > 1 && digits[0] == '0' && digits == leadingDigits(digits) {
		return errorf(ErrSyntax, "%s is octal in C and Go, and decimal elsewhere: write it in decimal, "+
			"with no leading zero", abridge(cell))
	}
	l.counts[depth]++
	l.commas = 0
	return l.push(cell)
}

func isScalarType(name string) bool {
	return slices.Contains([]string{"np.int", "np.uint", "np.float"}, strings.TrimSuffix(name, trailingDigits(name)))
}

func errOutside(text string) error {
	return errorf(ErrSyntax, "cannot evaluate %q, which follows a list of samples: "+
		"give the numbers that result, or begin a remark with #", abridge(text))
}

// checkOutside returns nil if the text outside the lists changes no sample, as ", dtype=float32)" does not.
func (l *sampleList[T]) checkOutside() error {
	text := l.outside
	l.outside = ""
	isTable := l.rows.count > 1 || l.mayBeMATLAB && min(l.wrapped.count, l.wrapped.width) > 1
	if isTable && strings.HasPrefix(strings.TrimLeft(text, ".)"), "'") {
		return errOutside(text)
	}
	hasFraction := func(v T) bool { return float64(v) != math.Trunc(float64(v)) }
	isPunctuation := func(r rune) bool { return strings.ContainsRune(" \t\f(),;=.'\"", r) }
	harmless := []string{"np", "numpy", "array", "dtype", "astype", "float", "double", "single", "shape"}
	for _, word := range strings.FieldsFunc(text, isPunctuation) {
		switch stem := strings.TrimRight(word, "0123456789_"); {
		case slices.Contains(harmless, stem):
		case (stem == "int" || stem == "uint") && !slices.ContainsFunc(l.samples, hasFraction):
		case stem == "" && strings.Contains(text, " shape="), word == "T" && !isTable:
		default:
			return errOutside(strings.TrimSpace(text))
		}
	}
	return nil
}

// isCode reports whether a line after the list computes anything, or does something to the list.
func (l *sampleList[T]) isCode(line string) bool {
	isNamed := func(name string) bool { return name == l.name }
	return strings.ContainsAny(line, "0123456789=+-*/^[]'") || len(line) > keptCode || isCode(codeTokens(line), isNamed)
}

func (l *sampleList[T]) shape() ([]int, error) {
	shape := slices.Concat(l.counts[:bitOf(l.counts[0] > 1)], l.lengths)
	// In MATLAB each line of one list is a row, and elsewhere the list is only wrapped.
	isInLines := len(shape) == 1 && min(l.wrapped.count, l.wrapped.width) > 1 && !l.wrapped.isRagged
	switch {
	case len(l.counts) > 1:
		return nil, errorf(ErrSyntax, "the last bracket is never closed")
	case l.declared != nil && volume(l.declared) != len(l.samples):
		return nil, errorf(ErrSyntax, "the array is declared with %s, and has %d",
			plural(volume(l.declared), "sample"), len(l.samples))
	case l.declared != nil:
		return l.declared, nil
	case l.rows.isRagged:
		return nil, errorf(ErrSyntax, "the rows between the semicolons are not all of one length")
	case l.rows.width < last(shape):
		return append(shape[:len(shape)-1], last(shape)/l.rows.width, l.rows.width), nil
	case isInLines && l.mayBeMATLAB && !l.hasEndComma:
		l.notes = addNote(l.notes, "took the list as %d rows of %d, as MATLAB does; "+
			"for one signal, put a comma at the end of each line", l.wrapped.count, l.wrapped.width)
		return []int{l.wrapped.count, l.wrapped.width}, nil
	case isInLines:
		l.notes = addNote(l.notes,
			"took the list as one signal of %d samples; for %d rows, put each in brackets of its own",
			len(l.samples), l.wrapped.count)
	}
	return shape, nil
}

// skipsACell reports whether the gap since the last sample has more separators than one between cells does.
func (t *sampleTable[T]) skipsACell() bool {
	return t.marks > 1 || t.marks == 0 && max(t.tabs, 1) != max(t.rowTabs, 1)
}
