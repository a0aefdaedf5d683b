package lifting

import (
	"slices"
	"strconv"
	"strings"
)

// This file reads the statements of a file of taps, and accounts for every number
// in them. clauseOf decides what kind of line a statement is, and readValue acts on that.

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
	r.allowApprox, r.lookup = true, r.valueOf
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
	switch {
	case isBlankOrRule(line) && textOf(line) != "-":
		if !r.sticky {
			r.open = nil
		}
		return nil
	case isColumnsRemark(line):
		return nil
	case isMacro(line):
		return r.assign([]target{targetOf(line[1:2], "=", line[0].line)}, line[2:], in)
	}
	for _, s := range statementsOf(line) {
		if err := r.assign(s.targets, s.value, in); err != nil {
			return err
		}
	}
	return nil
}

// isBlankOrRule reports whether a line has nothing but the marks that underline or fence a table.
func isBlankOrRule(line []token) bool {
	return !anyToken(line, func(t token) bool {
		return !t.is("-", "+", "=", "==", "-=", "+=", ":", ",", ";", "*", "^") && strings.Trim(t.text, `_"`) != ""
	})
}

// isColumnsRemark reports whether a line is MATLAB's "Columns 1 through 3".
func isColumnsRemark(line []token) bool {
	beginsSo := strings.TrimSuffix(tokenAt(line, 0).text, "s") == "Column" && tokenAt(line, 1).kind == numberToken
	isOneOrRange := len(line) < 4 || len(line) <= 5 && line[2].isWord()
	return beginsSo && isOneOrRange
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
	for start > 0 && tokens[start-1].isAttached("[({") {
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
	colon := slices.IndexFunc(rest, func(t token) bool { return t.is(":") })
	if colon > 0 && rest[colon].gap == 0 && isType(rest[colon+1:]) {
		rest = rest[:colon]
	}
	if len(rest) == 1 && rest[0].isQuoted() {
		rest = rest[0].inner
	}
	for len(rest) > 1 && last(rest).opens("[({") {
		t.subscript, rest = last(rest), rest[:len(rest)-1]
	}
	if len(rest) > 0 && last(rest).isWord() {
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

// assigns reports whether t is given a value, and is not just a label.
func (t target) assigns() bool { return t.operator != "" && t.operator != ":" }

// updates reports whether the operator is one such as +=.
func (t target) updates() bool {
	return len(t.operator) == 2 && strings.Contains("+-*/", t.operator[:1])
}

// isNumbered reports whether the name is one such as h0 or K3.
func (t target) isNumbered() bool { return trailingDigits(t.name) != "" }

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
		isAllNumbers := c.numbers > 1 && c.words == 0
		isMostlyTaps := c.numbers >= c.words && slices.ContainsFunc(t.tokens, mayBeTap)
		if isAllNumbers || isMostlyTaps {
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
	e, kind := r.clauseOf(t, value, in)
	switch kind {
	case openingLine:
		if size, found := sizeIn(e.bareValue()); found {
			r.size = size
		}
		r.addTitle(title{e.tokens, e.name})
		r.sticky = e.operator == "="
	case titleLine:
		r.noteIfHiding(e)
		r.addTitle(title{tokens: e.whole()})
		return checkNoScale(e.whole(), tokenAt(e.whole(), 0).line)
	case factorLine:
		return r.takeFactor(e.target, e.bareValue())
	case rowLine:
		return r.addRow(e.rowLabel, e.name, e.cells[e.census.first:], e.value)
	case listLine:
		return r.readLists(e.target, e.bareValue(), in)
	case polynomialLine:
		return r.readPolynomial(e.target, e.bareValue())
	case sizesLine:
		return checkSizes(e.cells, in)
	case constantLine:
		return r.readScalar(e)
	case formulaLine:
		return r.readFormula(e)
	case stepLine:
		return errSteps(e.whole()[0].line)
	case damagedRow:
		return errorf(ErrSyntax, "line %d: expected a number, found %q", e.whole()[0].line, textOf(e.census.stray.tokens))
	case tapsInProse:
		return errorf(ErrSyntax, "line %d: %q may hold taps, but is no row or list of numbers; "+
			"if it is a remark, put # before it", e.whole()[0].line, textOf(e.whole()))
	case codeLine:
		return errCode(e.whole())
	}
	return nil
}

// noteIfHiding reports a line that is about to be skipped, if it may bear on the taps.
func (r *tapReader) noteIfHiding(e clause) {
	if whole := e.whole(); r.mayHideTaps(e) {
		r.noteSkipped(whole[0].line, textOf(whole))
	}
}

// sizeIn returns the "4×2" that MATLAB prints before a matrix, if that is the value.
func sizeIn(value []token) (size [2]int, found bool) {
	rows, columns, hasTimes := strings.Cut(strings.Replace(textOf(value[:min(3, len(value))]), "x", "*", 1), "*")
	height, errRows := strconv.Atoi(rows)
	width, errColumns := strconv.Atoi(strings.TrimSuffix(columns, " double"))
	areSizes := hasTimes && errRows == nil && errColumns == nil
	return [2]int{height, width}, areSizes && (len(value) <= 3 || value[3].isWord())
}

// takeFactor takes a factor of the taps that follow, such as MATLAB's "1.0e-03 *".
func (r *tapReader) takeFactor(t target, value []token) error {
	if t.name != "" {
		r.addTitle(title{t.tokens, t.name})
	}
	x, err := r.number(value[:len(value)-1])
	r.scale, r.open = x.value, nil
	return err
}

func (r *tapReader) addTitle(t title) {
	breaksBareRows := r.open != nil && r.open.label == ""
	if breaksBareRows && len(t.tokens) > 0 && !roleOf(textOf(t.tokens)).isNamed() {
		r.between = &t
	}
	r.titles = append(r.titles, t)
	r.open, r.sticky = nil, false
}

// checkSizes accounts for bare numbers beside lists, such as the length in a C struct.
func checkSizes(cells []cell, in setting) error {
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
		return errorf(ErrSyntax, "line %d: expected a number, found %q; if it is a label, put a blank line before it",
			r.between.tokens[0].line, textOf(r.between.tokens))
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

func countTokens(tokens []token, test func(token) bool) (n int) {
	for _, t := range tokens {
		if test(t) {
			n++
		}
		n += countTokens(t.inner, test)
	}
	return n
}

func (r *tapReader) noteSkipped(line int, text string) {
	r.notes = addNote(r.notes, "skipped line %d, which is not a row of taps: %q", line, text)
}

func errSteps(line int) error {
	return errorf(ErrSyntax, "line %d: these look like lifting steps, not the taps of filters: %s", line, stepsAdvice)
}

// A lineKind is what a statement is, in a file of taps or of steps.
type lineKind int

const (
	titleLine      lineKind = iota // prose, such as "Table 3: the 9/7 filters"
	openingLine                    // a name whose value follows below, such as MATLAB's "Lo_D ="
	factorLine                     // a factor of the taps below, such as "1.0e-03 *"
	rowLine                        // taps, after any label
	listLine                       // taps in brackets
	polynomialLine                 // taps as a polynomial in z
	sizesLine                      // bare numbers beside lists, such as the length in a C struct
	constantLine                   // one number with a name, or with an index
	formulaLine                    // any other assignment, such as "hi = -g" or "lo /= 8"
	stepLine                       // a lifting step
	damagedRow                     // such as "0.25 O.5 0.25"
	tapsInProse                    // such as "the taps are 0.4830 and 0.8365"
	codeLine                       // it does to something of the file what no reader follows, as "hi.reverse()" does

	// These kinds say only what clauseOf must look at next.
	cellsLine  // it has no list, so its cells decide
	scalarLine // it has a label and one cell, whose value decides
	wordsLine  // what looked like a label or an update is only words
)

// A clause is what a statement in a file of taps gives one target, with the parts that it was cut into.
type clause struct {
	target
	value []token

	cells    []cell
	census   census
	rowLabel string

	// If the value is one cell, it has been evaluated.
	scalar    tap
	scalarErr error
}

func (e clause) bareValue() []token { return trimSeparators(e.value) }

// whole returns the tokens of both sides.
func (e clause) whole() []token {
	if e.operator == "" {
		return e.value
	}
	return slices.Concat(e.tokens, e.value)
}

// clauseOf takes a statement apart, only as far as it must to know its kind.
func (r *tapReader) clauseOf(t target, value []token, in setting) (clause, lineKind) {
	e := clause{target: t, value: value}
	kind := r.kindOf(e)
	if kind == cellsLine {
		e = r.cutIntoCells(e)
		kind = r.kindOfCells(e, in)
	}
	if kind == scalarLine {
		e = r.withScalar(e)
		kind = r.kindOfScalar(e)
	}
	if kind == wordsLine {
		e = e.asWords()
		kind = r.kindOfWords(e)
	}
	return e, kind
}

// kindOf sorts a statement by its operator and its brackets.
func (r *tapReader) kindOf(e clause) lineKind {
	bare := e.bareValue()
	_, isSize := sizeIn(bare)
	switch {
	case e.updates():
		return r.kindOfUpdate(e)
	case e.operator == "" && len(bare) > 1 && callsMethod(bare[0], bare[1], r.namesList):
		return codeLine
	case len(bare) == 0, e.operator == "=" && isSize:
		return openingLine
	case last(bare).is("*") && r.isNumber(bare):
		return factorLine
	case r.holdsLists(e.target, bare):
		return listLine
	case anyToken(bare, r.isVariable) && r.isPolynomial(e.target, bare):
		return polynomialLine
	}
	return cellsLine
}

// kindOfCells sorts a line by the numbers and the words in its cells.
func (r *tapReader) kindOfCells(e clause, in setting) lineKind {
	c := e.census
	hasRoomForWords := c.words == 0 || e.operator == "" // the label of an assignment is its target
	switch isRow := c.numbers > 0 && !c.hasStray() && hasRoomForWords; {
	case !isRow:
		return r.kindOfWords(e)
	case c.numbers == 1 && c.words == 0 && len(e.tokens) > 0:
		return scalarLine
	case c.numbers == 1 && e.rowLabel != "" && !roleOf(e.rowLabel).hasBand():
		return r.kindOfWords(e) // such as "Table 2"
	case in.inCode && e.rowLabel == "":
		return sizesLine
	}
	return rowLine
}

// cutIntoCells returns a line outside any list with its cells, and its label.
func (r *tapReader) cutIntoCells(e clause) clause {
	if bare := e.bareValue(); len(bare) == 1 && bare[0].isQuoted() && r.censusOf(r.cellsOf(bare[0].inner)).numbers > 2 {
		e.value = bare[0].inner // a spreadsheet quotes a whole row that is in one cell
	}
	if len(e.value) > 1 && e.value[0].opens("[") && len(e.value[0].inner) == 1 {
		e.value = e.value[1:] // R prints the index of the first number on each line
	}
	e.cells = r.cellsOf(e.value)
	if e.operator == "" && len(e.cells) > 1 && r.isLabel(e.cells[0], e.cells[1:]) {
		e.target, e.cells = targetOf(e.cells[0].tokens, "", e.cells[0].line), e.cells[1:]
	}
	e.census = r.censusOf(e.cells)
	e.rowLabel = strings.TrimSpace(e.label() + " " + textOfCells(e.cells[:e.census.first]))
	return e
}

// isLabel reports whether the first cell of a line names the numbers in the rest.
func (r *tapReader) isLabel(first cell, rest []cell) bool {
	if !tokenAt(first.tokens, 0).isWord() || r.censusOf(rest).words > 0 {
		return false
	}
	// "h[1] 0.5" goes on with the filter that "h[0] 0.5" began.
	b := r.blocksByName[first.tokens[0].text]
	isNextTap := len(rest) == 1 && b != nil && b.kind == indexedBlock
	return isNextTap || !r.isNumber(first.tokens)
}

// kindOfUpdate sorts a statement with an operator such as +=.
func (r *tapReader) kindOfUpdate(e clause) lineKind {
	hasCounter := anyToken(e.subscript.inner, token.isWord)
	addsSamples := strings.Contains("+-", e.operator[:1]) && anyToken(e.value, func(t token) bool { return t.opens("[(") })
	switch {
	case r.namesList(e.name):
		return formulaLine
	case hasCounter && addsSamples:
		return stepLine
	case r.constants[e.name] != nil:
		return formulaLine
	case mentionsAtTop(e.tokens, r.namesList):
		return codeLine
	}
	return wordsLine
}

// asWords returns e as prose, in which no operator or label stands apart.
func (e clause) asWords() clause {
	switch {
	case e.updates():
		e = clause{value: slices.Concat(e.tokens, e.bareValue())}
	case e.operator == "" && len(e.value) == len(e.cells[0].tokens):
		e.value = slices.Concat(e.tokens, e.value)
	}
	e.census = census{words: 1}
	return e
}

// withScalar returns a line that has a label and then one cell, with that cell evaluated.
func (r *tapReader) withScalar(e clause) clause {
	e.cells = where(e.cells, func(c cell) bool { return len(c.tokens) > 0 })
	value := e.cells[0].tokens
	e.scalar, e.scalarErr = r.number(value)
	return e
}

// kindOfScalar sorts such a line.
func (r *tapReader) kindOfScalar(e clause) lineKind {
	_, isIndexed := r.indexOf(e.target)
	isNumber, own := e.scalarErr == nil, roleOf(e.label())

	isOfTaps := isIndexed || own.hasBand()
	namesConstant := e.name != "" && (e.operator == ":" || e.isNumbered()) // "N: 5" or "K0 5", but not "Table 2"
	isHeading := !namesConstant
	if !isNumber {
		isHeading = roleOf(e.name).numbered == unknown
	}
	switch {
	case e.name == "" && e.assigns() && mentionsAtTop(e.tokens, r.namesList): // such as Julia's "g .*= -1"
		return codeLine
	case !isNumber && !isIndexed && r.isSynthesisFormula(e.target, e.cells[0].tokens):
		return constantLine
	case isHeading && !isOfTaps && !e.assigns():
		return wordsLine
	case !isNumber && !isOfTaps && mentions(e.whole(), r.namesList):
		return formulaLine
	}
	return constantLine
}

// kindOfWords sorts a line that is no row of numbers.
func (r *tapReader) kindOfWords(e clause) lineKind {
	isOfTaps := e.subscript.kind == groupToken || roleOf(e.label()).hasBand() || r.namesList(e.name)
	switch {
	case looksLikeSteps(e.whole()):
		return stepLine
	case e.assigns() && isOfTaps && !isAllocation(e.value):
		return formulaLine
	case r.isDamagedRow(e):
		return damagedRow
	case countTokens(e.value, mayBeTap) > 1:
		return tapsInProse
	case e.assigns():
		return formulaLine
	case isCode(e.value, r.namesList):
		return codeLine
	}
	return titleLine
}

// isDamagedRow reports whether a word stands among numbers that were meant as taps.
func (r *tapReader) isDamagedRow(e clause) bool {
	c, taps := e.census, countTokens(e.value, mayBeTap)
	if !c.hasStray() || c.isCount() {
		return false
	}
	if c.numbers > c.words || taps > 1 {
		return true
	}
	// With few numbers, it must begin like a row, and stand where one is expected.
	isAmongRows := e.operator == "" && (len(r.blocks) > 0 || taps > 0)
	return c.beginsWithNumber() && (isAmongRows || roleOf(e.label()).hasBand())
}

// mayHideTaps reports whether a line that is skipped deserves a note.
func (r *tapReader) mayHideTaps(e clause) bool {
	c := e.census
	isHalfNumbers := c.beginsWithNumber() && c.numbers == c.words && !c.isCount()
	return isHalfNumbers || anyToken(e.value, mayBeTap) || actsOn(e.value, r.namesList)
}

func (r *tapReader) namesList(name string) bool { return r.blocksByName[name] != nil }

// isAllocation reports whether a value only makes room for taps.
func isAllocation(value []token) bool {
	return anyToken(value, func(t token) bool {
		return t.isFunction("new", "zeros", "empty", "numeric", "make", "malloc", "calloc", "rep")
	})
}

// looksLikeSteps reports whether tokens begin as a row of MATLAB's lifting table does.
func looksLikeSteps(tokens []token) bool {
	return isStepKind(tokenAt(tokens, 0)) && tokenAt(tokens, 1).opens("[")
}
