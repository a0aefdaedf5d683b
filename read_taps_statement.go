package lifting

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file reads the statements of a file of taps into blocks, and accounts for every number in them.
// A statement is a row, lists, a polynomial, a tap with its index, or a constant. Any other must be harmless to skip.

// A tapReader collects what a file says.
type tapReader struct {
	*numberReader
	blocks []*block
	named  map[string]*block
	rows   int

	// What carries from one line to the next.
	titles    []target // the lines of words since the last block
	between   []token  // those that broke into a block
	factor    Number   // of the next block, such as MATLAB's "1.0e-03 *"
	size      [2]int   // the rows and columns that MATLAB says the next block has
	open      *block   // the block that a bare row goes on with
	isConsole bool     // it goes on past blank lines, as after MATLAB's "Lo_D ="
}

// readBlocks reads every line of a file.
func readBlocks(tokens []token) (*tapReader, error) {
	r := &tapReader{numberReader: newNumberReader(), named: map[string]*block{}, factor: numberOne}
	for _, line := range r.unwrapped(splitLines(tokens)) {
		if err := r.readLine(line, setting{factor: numberOne}); err != nil {
			return nil, err
		}
	}
	return r, r.finish()
}

// unwrapped joins the lines of each polynomial that wraps at a sign.
func (r *tapReader) unwrapped(lines [][]token) (joined [][]token) {
	var open statement // the last one, if it is a polynomial
	for _, line := range lines {
		beginsWithSign := open.targets != nil && tokenAt(line, 0).is("+", "-")
		if open.value != nil && (beginsWithSign || last(last(joined)).is("+", "-")) {
			joined[len(joined)-1] = append(last(joined), line...)
			continue
		}
		joined, open = append(joined, slices.Clip(line)), last(statementsOf(line))
		if !anyToken(open.value, r.isVariable) {
			open = statement{}
		}
	}
	return joined
}

func (r *tapReader) readLine(line []token, in setting) error {
	text := textOf(line)
	if strings.Trim(text, `-+=:,;*^_" `) == "" && text != "-" { // it is blank, or a rule
		if !r.isConsole {
			r.open = nil
		}
		return nil
	}
	isRange := len(line) == 2 || len(line) == 4 && line[2].isWord()
	if isRange && line[0].isFunction("column", "columns") && line[1].isNumber() { // as in "Columns 1 through 3"
		return nil
	}
	for _, s := range statementsOf(line) {
		if len(s.targets) > maxChain {
			return errorf(ErrLimit, "one value is given to more than the limit of %d names", maxChain)
		}
		if s.targets == nil {
			s.targets = []target{{line: line[0].line}}
		}
		for _, t := range s.targets {
			if err := r.readValue(t, s.value, in); err != nil {
				return err
			}
		}
	}
	return nil
}

// readValue reads what is given to a target, or stands alone if the target is empty.
func (r *tapReader) readValue(t target, value []token, in setting) error {
	bare, before := trimSeparators(value), r.censusOf(cellsOf(t.tokens))
	size, isSize := sizeIn(bare)
	switch {
	case before.numbers > 1 && before.words == 0,
		before.numbers >= before.words && slices.ContainsFunc(t.tokens, mayBeTap):
		return errorf(ErrSyntax, "line %d: expected a number, found '%s'", t.line, t.operator)
	case t.updates():
		return r.skip(t, bare)
	case len(bare) == 0, isSize && t.operator == "=":
		r.addTitle(t)
		r.size, r.isConsole = size, t.operator == "="
		return nil
	case last(bare).is("*") && r.isNumber(bare):
		x, err := r.number(bare[:len(bare)-1])
		r.titles, r.factor, r.open = append(r.titles, t), x.value, nil
		return err
	case r.nextList(t, bare) >= 0:
		return r.readLists(t, bare, in)
	case r.isPolynomial(t, bare):
		return r.readPolynomial(t, bare)
	case len(bare) == 1 && bare[0].isQuoted() && r.censusOf(cellsOf(bare[0].inner)).numbers > 2:
		value = bare[0].inner // a spreadsheet quotes a whole row that is in one cell
	case len(bare) > 1 && bare[0].opens("[") && len(bare[0].inner) == 1:
		value = bare[1:] // R prints the index of the first number on each line
	}
	return r.readCells(t, value, in)
}

// sizeIn returns the "4×2" that MATLAB prints before a matrix, if that is the value. Words may follow it.
func sizeIn(value []token) (size [2]int, found bool) {
	text, _, _ := strings.Cut(strings.Replace(textOf(value), "x", "*", 1), " ")
	_, err := fmt.Sscanf(text+";", "%d*%d;", &size[0], &size[1])
	return size, err == nil && (len(value) <= 3 || value[3].isWord())
}

// A census counts the cells of a line.
type census struct {
	numbers, words int
	label, stray   []token // the words before the first number, and the first after it
}

func (r *tapReader) censusOf(cells []cell) (c census) {
	for _, x := range cells {
		switch {
		case r.isNumber(x.tokens):
			c.numbers++
			continue
		case c.numbers == 0:
			c.label = append(c.label, x.tokens...)
		case c.stray == nil:
			c.stray = x.tokens
		}
		c.words++
	}
	return c
}

// readCells reads a value that has no list. Words before its numbers are their label.
func (r *tapReader) readCells(t target, value []token, in setting) error {
	cells := cellsOf(value)
	c := r.censusOf(cells)
	if hasTwoLabels := c.words > 0 && t.operator != ""; c.numbers == 0 || c.stray != nil || hasTwoLabels {
		return r.skip(t, value)
	}
	if c.words > 0 {
		t = targetOf(c.label, "", t.line)
	}
	switch {
	case c.numbers == 1 && len(t.tokens) > 0:
		return r.readScalar(t, last(cells))
	case in.bracket == "" || len(t.tokens) > 0:
		return r.addRow(t, value)
	case in.bracket == "[" || !hasOnlyCounts(value): // a C struct may hold a length
		return errorf(ErrSyntax, "line %d: %q stands beside lists of taps, and is in none of them",
			t.line, textOf(value))
	}
	return nil
}

// addRow adds a row of numbers to the open block, or starts a block with it.
func (r *tapReader) addRow(t target, value []token) (err error) {
	switch isLabelled := len(t.tokens) > 0; {
	case !isLabelled && r.open == nil && r.between != nil:
		return errorf(ErrSyntax, "line %d: expected a number, found %q; if it is a label, put a blank line before it",
			r.between[0].line, textOf(r.between))
	case isLabelled, r.open == nil:
		r.open, err = r.startBlock(t)
		r.isConsole = r.isConsole && !isLabelled
	}
	if err != nil {
		return err
	}
	return r.addRows(r.open, value, numberOne)
}

// addRows adds the numbers after any label. Semicolons part rows if they part runs of numbers, and cells otherwise.
func (r *tapReader) addRows(b *block, value []token, factor Number) error {
	rows := splitTokens(trimSeparators(value), func(t token) bool { return t.is(";") })
	isRun := func(row []token) bool { return r.censusOf(cellsOf(row)).numbers > 1 }
	if len(rows) == 1 || !slices.ContainsFunc(rows, isRun) {
		rows = [][]token{value}
	}
	for _, row := range rows {
		cells := cellsOf(row)
		if label := slices.IndexFunc(cells, func(c cell) bool { return r.isNumber(c.tokens) }); label > 0 && !b.isBracketed {
			for i := label; i < len(cells); i++ { // places count from after the label
				cells[i].place -= cells[label-1].place + 1
			}
			cells = cells[label:]
		}
		taps, err := r.taps(cells, factor.Mul(b.factor))
		if err = cmp.Or(err, r.addTaps(b, taps)); err != nil {
			return err
		}
	}
	return nil
}

func (r *tapReader) addTaps(b *block, row []tap) error {
	if r.rows += 1 + len(row)/8; r.rows > maxFileRows {
		return errTooManyRows
	}
	if len(row) > 0 {
		b.rows = append(b.rows, row)
	}
	return nil
}

// readScalar reads one number that has a label: a tap with its index, a filter of one tap, a constant, or a title.
func (r *tapReader) readScalar(t target, c cell) error {
	x, err := r.number(c.tokens)
	index, isIndexed := r.indexOf(t)
	own, isNumbered := roleOf(t.label()), trailingDigits(t.name) != ""
	isWholeFilter := namesOnlyFilter(t.name) || !t.assigns() && !isSizeName(t.label())
	isFilter := own.hasBand() && isWholeFilter && !isNumbered
	mayBeOneTap := isNumbered && t.assigns() && !isAllocation(c.tokens)
	switch {
	case err != nil && (isIndexed || mayBeOneTap), errors.Is(err, ErrLimit):
		return err
	case isIndexed:
		return cmp.Or(checkDeclared(t.name, declaresInteger(t.tokens), x), r.addIndexed(t, index, x))
	case t.subscript.opens("[") && err == nil:
		return errCode(t.before(c.tokens))
	case t.subscript.opens("["), err != nil && own.side == synthesis:
		return r.skip(t, c.tokens)
	case isFilter:
		return r.addRow(t, c.tokens)
	case err != nil, t.name == "", r.isNamed(t.name), t.operator == "" && !isNumbered:
		return r.skip(t, c.tokens) // such as "Table 2"
	}
	if r.open = nil; own.numbered != unknown { // "h0 = 0.5" may begin a filter
		r.open = &block{label: t.name, line: t.line, rows: [][]tap{{x}}, factor: numberOne, isConstant: true}
		r.blocks = append(r.blocks, r.open)
	}
	isInteger := declaresInteger(t.tokens) && !isSizeName(t.name)
	return r.define(&constant{tap: x, name: t.name, statement: t.before(c.tokens)}, isInteger)
}

// indexOf returns the index in a target such as "h[2]", "h(-1)", "h_{±1}" or "2".
func (r *tapReader) indexOf(t target) (index tap, ok bool) {
	tokens := t.subscript.inner
	if t.name == "" {
		tokens = t.tokens
	}
	isAside := t.subscript.opens("(") && t.subscript.gap > 0 && roleOf(t.label()).hasBand() // as in "lowpass (5)"
	// A name in there is the counter of a loop, whatever value it began with.
	if len(tokens) == 0 || isAside || anyToken(tokens, token.isWord) {
		return tap{}, false
	}
	index, err := r.number(tokens)
	index.index, ok = index.value.smallInteger()
	return index, ok && err == nil
}

// addIndexed adds one tap to the filter that its target names. Bare indices go on until a title.
func (r *tapReader) addIndexed(t target, index, x tap) (err error) {
	b := r.named[t.name]
	if followsTap := len(r.blocks) > 0 && last(r.blocks).isIndexed; followsTap && t.name == "" && r.titles == nil {
		b = last(r.blocks)
	}
	if b != nil && !b.isIndexed && !slices.ContainsFunc(b.whole().taps, func(t tap) bool { return !t.value.IsZero() }) {
		b.rows, r.named[t.name], b = nil, nil, nil // it only made room
	}
	if b == nil {
		if b, err = r.startBlock(target{tokens: codeTokens(t.name), name: t.name, line: t.line}); err != nil {
			return err
		}
		b.rows, b.isIndexed, b.fromOne = [][]tap{nil}, true, t.operator == "<-" || t.subscript.opens("(")
	}
	if !b.isIndexed || b.isPolynomial {
		return errCode(t.tokens)
	}
	x.index, x.both = index.index, index.both
	b.rows[0], r.titles, r.open = append(b.rows[0], x), nil, nil
	return nil
}

// isVariable reports whether t is the z of a polynomial.
func (r *tapReader) isVariable(t token) bool { return strings.EqualFold(t.text, "z") && r.isUnknown(t) }

// isPolynomial reports whether a value has a z in it, and is no prose.
func (r *tapReader) isPolynomial(t target, value []token) bool {
	if !anyToken(value, r.isVariable) {
		return false
	}
	isProse := anyToken(value, func(t token) bool { return r.isUnknown(t) && !r.isVariable(t) })
	isFunctionOfZ := t.operator == "=" && anyToken(t.subscript.inner, r.isVariable)
	isProse = isProse || len(value) == 1 && t.operator == "" // a lone letter
	return isFunctionOfZ || !isProse
}

// readPolynomial reads a filter such as "H0(z) = (1 + z^-1)/2".
func (r *tapReader) readPolynomial(t target, value []token) error {
	x, p, errValue := r.evaluate(value)
	b, err := r.startBlock(t)
	if err = cmp.Or(err, errValue); err != nil {
		return err
	}
	if r.lostSuperscript(value) {
		return errorf(ErrSyntax, "line %d: z-1 may be a power that lost its superscript: "+
			"write z^-1, z^-2 and so on, or else collect the like terms", t.line)
	}
	taps := []tap{{precision: p, line: t.line}} // of the zero polynomial
	for k, value := range x.Coeffs() {
		taps = append(taps[:k], tap{value: value, precision: p, line: t.line, index: k - x.advance})
	}
	b.isIndexed, b.isPolynomial, r.open = true, true, nil
	return r.addTaps(b, taps)
}

// lostSuperscript reports whether a sum has a z−1 or a z−2 that, as a subtraction, would leave two terms of one power.
func (r *tapReader) lostSuperscript(sum []token) bool {
	terms, subtractsFromZ := 1, false
	for i, t := range sum {
		before, after := tokenAt(sum, i-1), tokenAt(sum, i+1)
		terms += bitOf(t.is("+", "-") && i > 0 && !before.is("^"))
		isExponent := t.is("-") && after.isNumber() && after.gap == 0
		subtractsFromZ = subtractsFromZ || r.isVariable(before) && isExponent
		if r.lostSuperscript(t.inner) {
			return true
		}
	}
	if !subtractsFromZ {
		return false
	}
	x, _, _ := r.evaluate(sum) // it is part of a value that has been read
	return len(slices.DeleteFunc(x.Coeffs(), Number.IsZero)) < terms
}

// skip accounts for a statement that gives no taps. It is refused if it may have been meant to, or may change some.
func (r *tapReader) skip(t target, value []token) error {
	whole, own := t.before(value), roleOf(t.label())
	c, decimals := r.censusOf(cellsOf(value)), countTokens(value, mayBeTap)
	hasStray := c.stray != nil && (c.label != nil || !isNeutralWord(textOf(c.stray))) // but not as in "5 taps"
	isAmongRows := t.operator == "" && (len(r.blocks) > 0 || decimals > 0)
	beginsLikeRow := hasStray && c.label == nil
	isDamaged := hasStray && (c.numbers > c.words || decimals > 1)
	switch {
	case t.assigns() && r.changesTaps(t, value), !t.assigns() && isCode(whole, r.isNamed):
		return errCode(whole)
	case isDamaged, beginsLikeRow && (isAmongRows || own.hasBand()):
		return errorf(ErrSyntax, "line %d: expected a number, found %q", t.line, textOf(c.stray))
	case decimals > 1:
		return errorf(ErrSyntax, "line %d: %q may hold taps, but is no row or list of numbers; "+
			"if it is a remark, put # before it", t.line, textOf(whole))
	case decimals > 0, beginsLikeRow && c.numbers == c.words, own.side != synthesis && actsOn(value, r.isNamed):
		r.noteSkipped(t.line, textOf(whole))
	}
	if !t.assigns() {
		r.addTitle(target{tokens: slices.Concat(t.tokens, value)})
		return checkNoScale(whole, t.line)
	}
	r.open = nil
	delete(r.constants, t.name) // any later use of it stops the reading
	return nil
}

// changesTaps reports whether an assignment that cannot be evaluated gives taps, or copies or changes a list.
// One that makes room, or derives a size or a synthesis filter, does not matter.
func (r *tapReader) changesTaps(t target, value []token) bool {
	own, targets := roleOf(t.label()), t.tokens
	if len(targets) == 1 && targets[0].opens("[(") { // as in "[lo, hi] = deal(hi, lo)"
		targets = targets[0].inner
	}
	mayMatter := t.subscript.kind == groupToken || r.constants[t.name] != nil
	if mentionsAtTop(targets, r.isNamed) || t.updates() && mayMatter {
		return true
	}
	_, isIndexed := r.indexOf(t)
	copiesList := slices.ContainsFunc(value, func(t token) bool { return r.isNamed(t.text) }) ||
		indexes(value, r.isNamed)
	isDerived := own.side == synthesis && !anyToken(value, mayBeTap) || isSizeName(t.label())
	isOfTaps := own.hasBand() || isIndexed || copiesList
	return isOfTaps && !isDerived && !isAllocation(value)
}

func (r *tapReader) isNamed(name string) bool { return r.named[name] != nil }

// isAllocation reports whether a value only makes room for taps.
func isAllocation(value []token) bool {
	return anyToken(value, func(t token) bool {
		return t.isFunction("new", "zeros", "empty", "numeric", "make", "malloc", "calloc", "rep")
	})
}

func (r *tapReader) noteSkipped(line int, text string) {
	r.notes = addNote(r.notes, "skipped line %d, which is not a row of taps: %q", line, text)
}

func (r *tapReader) addTitle(t target) {
	breaksBareRows := r.open != nil && r.open.label == ""
	if breaksBareRows && len(t.tokens) > 0 && !roleOf(t.label()).isNamed() {
		r.between = t.tokens
	}
	r.titles, r.open, r.isConsole = append(r.titles, t), nil, false
}

// startBlock begins a block. What its own label does not say, the titles above it may.
func (r *tapReader) startBlock(t target) (*block, error) {
	b := &block{label: t.label(), name: t.name, line: t.line, factor: r.factor, size: r.size}
	b.column = tokenAt(t.tokens, 0).column
	for _, title := range slices.Backward(r.titles[max(0, len(r.titles)-3):]) {
		if b.header == nil && len(t.tokens) == 0 {
			b.header, b.name = title.tokens, title.name
		}
		own, above := roleOf(b.label), roleOfTitle(title.label())
		addsBand := !own.hasBand() && above.hasBand()
		addsSide := own.side == unknown && above.side != unknown && !above.hasBand()
		if addsName := b.label == "" && title.name != ""; addsBand || addsSide || addsName {
			b.label = strings.TrimSpace(title.label() + " " + b.label)
		}
	}
	earlier, isConsoleResult := r.named[b.name], b.name == "ans" || b.name == "Out"
	isOfOneValue := earlier != nil && earlier.line == b.line && earlier.column == b.column // which may have several lists
	isRepeated := earlier != nil && earlier.label == b.label && !isOfOneValue
	switch {
	case isRepeated && !isConsoleResult:
		return nil, errorf(ErrSyntax, "line %d: %s is given again, after line %d", t.line, b.name, earlier.line)
	case namesSteps(t.label()):
		return nil, errorf(ErrSyntax, "%v", errUnreadSteps(t.line))
	case len(r.blocks) >= maxFileRows:
		return nil, errTooManyRows
	case b.name != "":
		r.named[b.name] = b
		delete(r.constants, b.name)
	}
	r.blocks, r.titles, r.between, r.factor, r.size = append(r.blocks, b), nil, nil, numberOne, [2]int{}
	return b, checkNoScale(t.tokens, t.line)
}

// finish accounts for the constants that nothing used.
// Those that share a stem, such as K0 to K3, are the taps of a filter.
func (r *tapReader) finish() (err error) {
	members, isInUse, beginsFilter := map[string]int{}, map[string]bool{}, map[string]bool{}
	for _, b := range r.blocks {
		beginsFilter[b.label] = b.isConstant && len(b.rows) > 1
	}
	constants := where(r.defined, func(c *constant) bool { return !beginsFilter[c.name] })
	stemOf := func(name string) string { return strings.TrimRight(name, "0123456789") }
	for _, c := range constants {
		if stem := stemOf(c.name); stem != c.name {
			members[stem], isInUse[stem] = members[stem]+1, isInUse[stem] || c.used
		}
	}
	r.titles, err = nil, r.err
	for _, c := range where(constants, func(c *constant) bool { return !c.used }) {
		stem := stemOf(c.name)
		index, tooLong := strconv.Atoi(c.name[len(stem):])
		mayMatter := !isWhole(c.value.p) || stem != c.name || roleOf(c.name).hasBand()
		switch {
		case members[stem] > 1 && !isInUse[stem] && tooLong == nil:
			err = cmp.Or(err, r.addIndexed(target{name: stem, line: c.line}, tap{index: index}, c.tap))
		case !c.value.Equal(numberOne) && (hasWord(c.name, scaleWords...) || strings.EqualFold(c.name, "gain")):
			err = cmp.Or(err, errScale(c.line, textOf(c.statement)))
		case roleOf(c.name).numbered != unknown:
			beginsFilter[c.name] = true
		case mayMatter && !isSizeName(c.name):
			r.noteSkipped(c.line, textOf(c.statement))
		}
	}
	r.blocks = where(r.blocks, func(b *block) bool {
		return len(b.rows) > 0 && (!b.isConstant || beginsFilter[b.label])
	})
	for _, b := range r.blocks {
		if count := len(b.whole().taps); b.size[1] > 0 && count != b.size[0]*b.size[1] {
			return errorf(ErrSyntax, "line %d: the size is given as %d×%d, but there are %s",
				b.line, b.size[0], b.size[1], plural(count, "number"))
		}
	}
	slices.SortStableFunc(r.blocks, func(a, b *block) int { return a.line - b.line })
	return err
}

// scaleWords name a factor of all the taps.
var scaleWords = []string{"scale", "divisor", "denominator", "denom", "den", "factor", "multiplier", "shift"}

// checkNoScale refuses a title or a label that gives a factor, as "divided by 8" and "(×1/8)" do.
func checkNoScale(words []token, line int) error {
	for i, t := range words {
		before, next := tokenAt(words, i-1), tokenAt(words, i+1)
		isOperator := (t.is("*", "/") || t.isFunction("x", "times", "over")) && !before.isNumber()
		isPhrase := t.isFunction("by") &&
			before.isFunction("divide", "divided", "multiply", "multiplied", "scale", "scaled")
		followsNoun := before.isFunction("units") || before.isFunction(scaleWords...)
		isNoun := t.isFunction(scaleWords...) || t.isFunction("of") && followsNoun
		scales := isOperator || isPhrase || isNoun
		isAmount := next.isNumber() || next.is("√") || next.isFunction(rootNames...)
		if scales && isAmount || checkNoScale(t.inner, line) != nil {
			return errScale(line, textOf(words))
		}
	}
	return nil
}

func errScale(line int, text string) error {
	return errorf(ErrSyntax, "line %d: %q may be a factor that the taps still need: write it on each list instead, "+
		"as in lo = [-1 2 6 2 -1]/8, or put # before it if it changes nothing", line, text)
}
