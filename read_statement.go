package lifting

import (
	"slices"
	"strconv"
	"strings"
)

// This file reads the statements of a file, and accounts for every number in them.

// A tapReader collects what a file says.
type tapReader struct {
	*calculator           // exact arithmetic, within one budget of work
	finest      precision // of the longest decimal before the last evaluation
	overLimit   error     // the first limit that an evaluation passed

	blocks       []*block
	blocksByName map[string]*block
	constants    map[string]*constant
	defined      []*constant     // in order
	containers   map[*token]bool // by the first token of a group
	notes        []string
	rows         int

	// What carries from one line to the next.
	titles  []title // the lines of words since the last block
	scale   Number  // a factor for the next block
	open    *block  // the block that a bare row goes on with
	sticky  bool    // it goes on past blank lines, as after MATLAB's "Lo_D ="
	size    [2]int  // the rows and columns that MATLAB says the next block has
	between *title  // words that broke into a block
}

// A title is a line of words: a heading, a label, or the header of a table.
type title struct {
	tokens []token
	name   string // if it is an assignment that goes on below
}

func newTapReader() *tapReader {
	r := &tapReader{
		calculator:   newCalculator(),
		scale:        numberOne,
		blocksByName: map[string]*block{},
		constants:    map[string]*constant{},
		containers:   map[*token]bool{},
	}
	r.allowApprox, r.lookup, r.takesSubscript = true, r.valueOf, r.hasSubscript
	return r
}

// A setting is what the code around a statement says of the taps in it.
type setting struct {
	target
	scale  Number
	nested *block // the list of lists that it is in, or nil
	inCode bool
}

// readFile reads every line of a file.
func (r *tapReader) readFile(tokens []token) error {
	for _, line := range splitTokens(tokens, func(t token) bool { return t.kind == newlineToken }) {
		if err := r.readLine(line, setting{scale: numberOne}); err != nil {
			return err
		}
		if r.overLimit != nil {
			return r.overLimit
		}
	}
	return r.finishConstants()
}

func (r *tapReader) readLine(line []token, in setting) error {
	isRule := !anyToken(line, func(t token) bool {
		return !t.is("-", "+", "=", "==", "-=", "+=", ":", ",", ";", "*", "^") && strings.Trim(t.text, `_"`) != ""
	})
	switch {
	case isRule && textOf(line) != "-":
		if !r.sticky {
			r.open = nil
		}
		return nil
	case isColumnsRemark(line):
		return nil
	case len(line) > 2 && line[0].text == "#define":
		return r.assign([]target{targetOf(line[1:2], "=", line[0].line)}, line[2:], in)
	}
	for _, s := range statementsOf(line) {
		if err := r.assign(s.targets, s.value, in); err != nil {
			return err
		}
	}
	return nil
}

// isColumnsRemark reports whether a line is MATLAB's "Columns 1 through 3".
func isColumnsRemark(line []token) bool {
	return len(line) > 1 && len(line) <= 5 && strings.TrimSuffix(line[0].text, "s") == "Column" && line[1].kind == numberToken &&
		(len(line) < 4 || line[2].kind == wordToken)
}

// A statement gives a value to any number of targets.
type statement struct {
	targets []target
	value   []token
}

// statementsOf cuts a line before the target of each assignment.
func statementsOf(line []token) (all []statement) {
	operators := []string{"=", ":=", "<-", "+=", "-=", "*=", "/="}
	if !slices.ContainsFunc(line, func(t token) bool { return t.is(operators...) }) {
		operators = []string{":"} // otherwise a colon is part of a label or a type
	}
	var open statement
	start := 0
	for i, t := range line {
		if !t.is(operators...) {
			continue
		}
		cut := start + targetStart(line[start:i], start == 0)
		open.value = trimSeparators(line[start:cut])
		if len(open.value) > 0 {
			all = append(all, open)
			open = statement{}
		}
		open.targets = append(open.targets, targetOf(line[cut:i], t.text, t.line))
		start = i + 1
	}
	open.value = line[start:]
	return append(all, open)
}

// targetStart returns where, in the tokens before an assignment, its target begins.
func targetStart(tokens []token, startsLine bool) int {
	for i, t := range slices.Backward(tokens) {
		if t.is(";") || t.is(",") && !startsLine {
			return i + 1
		}
	}
	if startsLine {
		return 0
	}
	start := len(tokens)
	for start > 0 && tokens[start-1].opens("[({") && tokens[start-1].gap == 0 {
		start--
	}
	for start > 0 && tokens[start-1].kind == wordToken {
		start--
	}
	return start
}

// A target is what stands before an assignment, such as "double h[4]" or "Low pass (5 taps)".
type target struct {
	tokens    []token
	name      string // the last word, or "" if there is none
	subscript token  // the group right after the name, if any
	operator  string
	line      int
}

func targetOf(tokens []token, operator string, line int) target {
	t := target{tokens: trimSeparators(tokens), operator: operator, line: line}
	rest := t.tokens
	if colon := slices.IndexFunc(rest, func(t token) bool { return t.is(":") }); colon > 0 && rest[colon].gap == 0 && isType(rest[colon+1:]) {
		rest = rest[:colon]
	}
	if len(rest) == 1 && rest[0].isQuoted() {
		rest = rest[0].inner
	}
	for len(rest) > 1 && last(rest).opens("[({") {
		t.subscript, rest = last(rest), rest[:len(rest)-1]
	}
	if len(rest) > 0 && last(rest).kind == wordToken {
		t.name = last(rest).text
	} else {
		t.subscript = token{}
	}
	return t
}

// isType reports whether tokens are the type of a declaration in Python or Rust.
func isType(tokens []token) bool {
	return anyToken(tokens, func(t token) bool {
		return t.isFunction(conversionNames...) || t.isFunction("f32", "f64", "int", "list")
	})
}

func (t target) label() string { return textOf(t.tokens) }

// assign reads one statement.
func (r *tapReader) assign(targets []target, value []token, in setting) error {
	if len(targets) == 0 {
		return r.readValue(target{}, value, in)
	}
	if len(targets) > maxChain {
		return errorf(ErrLimit, "one value is given to more than the limit of %d names", maxChain)
	}
	for _, t := range targets {
		c := r.censusOf(r.cellsOf(t.tokens))
		if c.numbers > 1 && c.words == 0 || slices.ContainsFunc(t.tokens, mayBeTap) && c.numbers >= c.words {
			return errorf(ErrSyntax, "line %d: expected a number, found '%s'", t.line, t.operator)
		}
		if err := r.readValue(t, value, in); err != nil {
			return err
		}
	}
	return nil
}

// readValue reads what is given to a target, or stands alone if the target is empty.
func (r *tapReader) readValue(t target, value []token, in setting) error {
	bare := trimSeparators(value)
	switch {
	case len(t.operator) == 2 && strings.Contains("+-*/", t.operator[:1]):
		return r.update(t, bare)
	case len(bare) == 0 || t.operator == "=" && r.takeSize(bare):
		r.addTitle(title{t.tokens, t.name})
		r.sticky = t.operator == "="
		return nil
	case last(bare).is("*") && r.isNumber(bare):
		return r.takeFactor(t, bare[:len(bare)-1])
	case r.holdsLists(t, bare):
		return r.readLists(t, bare, in)
	case anyToken(bare, r.isVariable) && r.isPolynomial(t, bare):
		return r.readPolynomial(t, bare)
	}
	if len(bare) == 1 && bare[0].isQuoted() && r.censusOf(r.cellsOf(bare[0].inner)).numbers > 2 {
		value = bare[0].inner // a spreadsheet quotes a whole row that is in one cell
	}
	return r.readRow(t, value, in)
}

// takeSize takes the "4×2" that MATLAB prints before a matrix.
func (r *tapReader) takeSize(value []token) bool {
	rows, columns, found := strings.Cut(strings.Replace(textOf(value[:min(3, len(value))]), "x", "*", 1), "*")
	height, errRows := strconv.Atoi(rows)
	width, errColumns := strconv.Atoi(strings.TrimSuffix(columns, " double"))
	if !found || errRows != nil || errColumns != nil || len(value) > 3 && value[3].kind != wordToken {
		return false
	}
	r.size = [2]int{height, width}
	return true
}

// takeFactor takes a factor of the taps that follow, such as MATLAB's "1.0e-03 *".
func (r *tapReader) takeFactor(t target, factor []token) error {
	if t.name != "" {
		r.addTitle(title{t.tokens, t.name})
	}
	x, err := r.number(factor)
	r.scale, r.open = x.value, nil
	return err
}

func (r *tapReader) addTitle(t title) {
	if r.open != nil && r.open.label == "" && roleOf(textOf(t.tokens)) == (role{}) && len(t.tokens) > 0 {
		r.between = &t
	}
	r.titles = append(r.titles, t)
	r.open, r.sticky = nil, false
}

// readRow reads a line outside any list: words, or numbers after an optional label.
func (r *tapReader) readRow(t target, value []token, in setting) error {
	if len(value) > 1 && value[0].opens("[") && len(value[0].inner) == 1 {
		value = value[1:] // R prints the index of the first number on each line
	}
	cells := r.cellsOf(value)
	if t.operator == "" && len(cells) > 1 && r.isLabel(cells[0], cells[1:]) {
		t = targetOf(cells[0].tokens, "", cells[0].line)
		cells = cells[1:]
	}
	c := r.censusOf(cells)
	isRow := c.numbers > 0 && c.stray.tokens == nil && (c.words == 0 || t.operator == "")
	label := strings.TrimSpace(t.label() + " " + textOfCells(cells[:c.first]))
	switch {
	case !isRow:
		return r.readWords(t, value, c)
	case c.numbers == 1 && c.words == 0 && len(t.tokens) > 0:
		return r.readScalar(t, slices.DeleteFunc(cells, func(c cell) bool { return len(c.tokens) == 0 })[0].tokens, value)
	case c.numbers == 1 && label != "" && roleOf(label).band == unknown:
		return r.readWords(t, value, c) // such as "Table 2"
	case in.inCode && label == "":
		return r.checkSizes(cells, in)
	}
	return r.addRow(label, t.name, cells[c.first:], value)
}

// isLabel reports whether the first cell of a line names the numbers in the rest.
func (r *tapReader) isLabel(first cell, rest []cell) bool {
	if len(first.tokens) == 0 || first.tokens[0].kind != wordToken || r.censusOf(rest).words > 0 {
		return false
	}
	// "h[1] 0.5" goes on with the filter that "h[0] 0.5" began.
	b := r.blocksByName[first.tokens[0].text]
	return !r.isNumber(first.tokens) || len(rest) == 1 && b != nil && b.kind == indexedBlock
}

// checkSizes accounts for bare numbers beside lists, such as the length in a C struct.
func (r *tapReader) checkSizes(cells []cell, in setting) error {
	for _, c := range cells {
		if text := textOf(c.tokens); text != leadingDigits(text) || in.nested != nil && in.nested.bracket == "[" {
			return errorf(ErrSyntax, "line %d: %q stands beside lists of taps, and is in none of them", c.line, text)
		}
	}
	return nil
}

// addRow adds a row of numbers to the open block, or starts a block with it.
// Semicolons part rows if they part runs of numbers, and cells otherwise.
func (r *tapReader) addRow(label, name string, cells []cell, value []token) error {
	if r.between != nil && label == "" && r.open == nil {
		return errorf(ErrSyntax, "line %d: expected a number, found %q; if it is a label, put a blank line before it", r.between.tokens[0].line, textOf(r.between.tokens))
	}
	if label == "" && r.open == nil {
		if err := r.reopen(cells[0].line); err != nil {
			return err
		}
	}
	if label != "" || r.open == nil {
		b, err := r.startBlock(tableBlock, label, name, cells[0].line)
		if err != nil {
			return err
		}
		r.open, r.sticky = b, r.sticky && label == ""
		b.hasRowLabel = label != ""
	}
	if label == "" && r.open.hasRowLabel && len(cells[0].tokens) == 0 {
		cells = cells[1:] // it stands under that label
	}
	rows := [][]cell{cells}
	if parts := r.rowsAtSemicolons(value); parts != nil {
		rows = parts
		rows[0] = rows[0][r.censusOf(rows[0]).first:]
	}
	return r.addRows(r.open, rows, r.open.scale)
}

// rowsAtSemicolons returns the rows that semicolons part, or nil if they only part cells.
func (r *tapReader) rowsAtSemicolons(tokens []token) (rows [][]cell) {
	partsRows := false
	for _, part := range splitTokens(trimSeparators(tokens), func(t token) bool { return t.is(";") }) {
		rows = append(rows, r.cellsOf(trimSeparators(part)))
		partsRows = partsRows || r.censusOf(last(rows)).numbers > 1
	}
	if !partsRows || len(rows) < 2 {
		return nil
	}
	return rows
}

func (r *tapReader) addRows(b *block, rows [][]cell, scale Number) error {
	for _, cells := range rows {
		taps, err := r.taps(cells, scale)
		if err != nil {
			return err
		}
		if len(taps) > 0 {
			b.rows = append(b.rows, taps)
		}
	}
	return nil
}

// readWords accounts for a line that is no row of numbers. It is a title, or code
// that has no bearing on the taps. Otherwise it stops the reading.
func (r *tapReader) readWords(t target, value []token, c census) error {
	whole := slices.Concat(t.tokens, value)
	if t.operator == "" {
		whole = value
	}
	line, ownRole := whole[0].line, roleOf(t.label())
	beginsWithNumber := c.numbers > 0 && c.first == 0
	isCount := beginsWithNumber && isNeutralWord(textOf(c.stray.tokens)) // such as "5 taps"
	tapCount := countTokens(value, mayBeTap)
	assigns := t.operator != "" && t.operator != ":"
	switch {
	case looksLikeSteps(whole):
		return errSteps(line)
	case assigns && (t.subscript.kind == groupToken || ownRole.band != unknown || r.blocksByName[t.name] != nil) && !isAllocation(value):
		return r.readFormula(t, trimSeparators(value))
	case c.stray.tokens != nil && !isCount && (c.numbers > c.words || tapCount > 1 ||
		beginsWithNumber && (ownRole.band != unknown || t.operator == "" && (len(r.blocks) > 0 || tapCount > 0))):
		return errorf(ErrSyntax, "line %d: expected a number, found %q", line, textOf(c.stray.tokens))
	case tapCount > 1:
		return errorf(ErrSyntax, "line %d: %q may hold taps, but is no row or list of numbers; if it is a remark, put # before it", line, textOf(whole))
	case tapCount > 0, beginsWithNumber && c.numbers == c.words && !isCount:
		r.noteSkipped(line, textOf(whole))
	}
	if assigns {
		r.forget(t.name)
		return r.readFormula(t, trimSeparators(value))
	}
	r.addTitle(title{tokens: whole})
	return nil
}

func countTokens(tokens []token, test func(token) bool) (n int) {
	for _, t := range tokens {
		if test(t) {
			n++
		}
		n += countTokens(t.inner, test)
	}
	return n
}

// isAllocation reports whether a value only makes room for taps.
func isAllocation(value []token) bool {
	return anyToken(value, func(t token) bool {
		return t.isFunction("new", "zeros", "empty", "numeric", "make", "malloc", "calloc", "rep")
	})
}

func (r *tapReader) noteSkipped(line int, text string) {
	r.notes = addNote(r.notes, "warning: skipped line %d, which is not a row of taps: %q", line, text)
}

// looksLikeSteps reports whether tokens name the parts of a lifting scheme.
func looksLikeSteps(tokens []token) bool {
	return len(tokens) > 1 && tokens[0].isQuoted() && slices.Contains([]string{"d", "p"}, textOf(tokens[0].inner)) && tokens[1].opens("[")
}

func errSteps(line int) error {
	return errorf(ErrSyntax, "line %d: these look like lifting steps, not the taps of filters; %s", line, stepsAdvice)
}
