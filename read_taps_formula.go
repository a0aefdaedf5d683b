package lifting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file reads taps that are given by a formula, and not listed: constants, single taps, and polynomials in z.

// A constant is a number with a name.
type constant struct {
	tap
	name, text string
	mayBeTap   bool
	used       bool // in a formula or a list, so it is no tap of its own
}

// isSynthesisFormula reports whether a value only derives a synthesis filter, which the analysis filters fix.
func (r *tapReader) isSynthesisFormula(t target, value []token) bool {
	return roleOf(t.label()).side == synthesis && !anyToken(value, mayBeTap)
}

// readScalar reads one number that is given to a target.
func (r *tapReader) readScalar(e clause) error {
	value, x := e.cells[0].tokens, e.scalar
	index, isIndexed := r.indexOf(e.target)
	isFilter := roleOf(e.label()).hasBand()
	mayBeOfTaps := isFilter || e.isNumbered() || anyToken(value, mayBeTap)
	switch failed := e.scalarErr != nil; {
	case failed && !isIndexed && r.isSynthesisFormula(e.target, value):
		return nil
	case failed && !isIndexed && !mayBeOfTaps:
		r.forget(e.name) // any later use of it stops the reading
		return nil
	case failed:
		return e.scalarErr
	case declaresInteger(e.tokens) && !isWhole(x.value):
		r.forget(e.name)
		if isSizeName(e.label()) {
			return nil
		}
		return checkDeclaredInteger(e.name, x)
	case isIndexed:
		return r.addIndexed(e.target, index, x)
	case e.subscript.opens("[") || r.namesList(e.name):
		return errCannotFollow(e.target)
	case isFilter && !e.isNumbered() && (namesOnlyFilter(e.name) || !e.assigns() && !isSizeName(e.label())):
		return r.addRow(e.label(), e.name, []cell{{tokens: value, line: x.line}}, nil)
	}
	c := &constant{tap: x, name: e.name, text: e.label() + " " + e.operator + " " + textOf(value)}
	isNamedAsTap := isFilter && !isSizeName(e.label())
	c.mayBeTap = anyToken(value, mayBeTap) || r.endsWithIndexedTaps() || isNamedAsTap
	r.constants[e.name] = c
	r.defined = append(r.defined, c)
	r.open = nil
	return nil
}

// declaresInteger reports whether the tokens before a value give it a type of integers, in C, Go, Java,
// Rust or Fortran.
func declaresInteger(declaration []token) bool {
	return len(declaration) > 1 && anyToken(declaration, func(t token) bool {
		stem := strings.TrimRight(strings.TrimSuffix(t.text, "_t"), "0123456789")
		isOfRust := stem == "i" && slices.Contains([]string{"i16", "i32", "i64"}, t.text)
		return isOfRust || t.isWord() && slices.Contains([]string{"int", "uint", "short", "long", "integer"}, stem)
	}) && !anyToken(declaration, func(t token) bool { return t.isFunction(conversionNames...) }) // as in "long double"
}

// checkDeclaredInteger returns nil if a value that is declared as an integer is one.
func checkDeclaredInteger(name string, x tap) error {
	if isWhole(x.value) {
		return nil
	}
	return errorf(ErrSyntax, "line %d: %s is declared as an integer, and is given %s: "+
		"write the integer that it holds, or declare it as a double",
		x.line, abridge(name), x.value.decimalText(6))
}

func (r *tapReader) endsWithIndexedTaps() bool {
	return len(r.blocks) > 0 && last(r.blocks).kind == indexedBlock
}

func (r *tapReader) forget(name string) { delete(r.constants, name) }

// indexOf returns the index in a target such as "h[2]", "h(-1)", "h_{±1}" or "2".
func (r *tapReader) indexOf(t target) (index tap, ok bool) {
	tokens := t.subscript.inner
	if t.name == "" {
		tokens = t.tokens
	}
	isAside := t.subscript.opens("(") && t.subscript.gap > 0 && roleOf(t.label()).hasBand() // as in "lowpass (5)"
	if len(tokens) == 0 || isAside {
		return tap{}, false
	}
	// A name in there is the counter of a loop, whatever value it began with.
	if anyToken(tokens, token.isWord) {
		return tap{}, false
	}
	index, err := r.number(tokens)
	index.index, ok = index.whole()
	return index, ok && err == nil
}

// addIndexed adds one tap to the filter that its target names.
func (r *tapReader) addIndexed(t target, index, x tap) error {
	name := t.name
	if name == "" && len(r.titles) == 0 && r.endsWithIndexedTaps() {
		name = last(r.blocks).name
	} else if name == "" {
		name = fmt.Sprint("the filter from line ", x.line)
	}
	b := r.blocksByName[name]
	if b != nil && b.byIndex == nil {
		if b.formula != nil || !b.isZero() {
			return errCannotFollow(t)
		}
		b.rows = nil // it only made room
		delete(r.blocksByName, name)
		b = nil
	}
	if b == nil {
		var err error
		if b, err = r.startBlock(indexedBlock, t.name, name, x.line); err != nil {
			return err
		}
		b.rows, b.byIndex = [][]tap{nil}, map[int]tap{}
		b.fromOne = t.operator == "<-" || t.subscript.opens("(")
	}
	x.index, x.both = index.index, index.both
	if earlier, repeated := b.byIndex[x.index]; repeated {
		return errRepeated(x, earlier)
	}
	b.byIndex[x.index] = x
	b.rows[0] = append(b.rows[0], x)
	r.titles, r.open = nil, nil
	return nil
}

func errRepeated(t, earlier tap) error {
	return errorf(ErrSyntax, "line %d: the index %d is given again, after line %d", t.line, t.index, earlier.line)
}

func errCannotFollow(t target) error {
	return errorf(ErrSyntax, "line %d: cannot evaluate what is done to %s: write out its taps, or leave the line out",
		t.line, t.name)
}

// readFormula reads an assignment that is not plainly numbers. It can follow a formula for one tap.
// It skips one that defines something else, and stops at any other, such as "hi = -g" or "lo /= 8".
func (r *tapReader) readFormula(e clause) error {
	t, value := e.target, e.bareValue()
	own, hasSubscript := roleOf(t.label()), t.subscript.kind == groupToken
	if !own.hasBand() && !hasSubscript || isAllocation(value) {
		r.forget(t.name) // any later use of it stops the reading
	}
	r.open = nil
	isList := func(t token) bool { return t.isWord() && r.namesList(t.text) }
	for i, x := range value {
		if isList(x) && !tokenAt(value, i+1).isAttached("[(") {
			return errCannotFollow(t)
		}
	}
	_, isIndexed := r.indexOf(t)
	isDerived := own.side == synthesis || isAllocation(value) || isSizeName(t.label())
	switch {
	case t.updates():
		return errCannotFollow(t)
	case isIndexed:
		e.cells = []cell{{tokens: value}}
		e.scalar, e.scalarErr = r.number(value)
		return r.readScalar(e)
	case r.namesList(t.name):
		return errCannotFollow(t)
	case own.hasBand() && !isDerived:
		if _, err := r.number(value); err != nil && !anyToken(value, isList) {
			return err
		}
		return errCannotFollow(t)
	case r.assignsList(t), !hasSubscript && !isDerived && indexes(value, r.namesList):
		return errCode(slices.Concat(t.tokens, []token{{text: " " + t.operator}}, value))
	case hasSubscript && anyToken(value, isList):
		r.noteSkipped(value[0].line, t.label()+" = "+textOf(value))
	case !hasSubscript && !own.hasBand():
		r.noteIfHiding(e)
	}
	return nil
}

// assignsList reports whether a list is among several targets, as in "[lo, hi] = deal(hi, lo)", or a part of it is one.
func (r *tapReader) assignsList(t target) bool {
	if len(t.tokens) == 1 && t.tokens[0].opens("[(") {
		return mentionsAtTop(t.tokens[0].inner, r.namesList)
	}
	return mentionsAtTop(t.tokens, r.namesList)
}

// finishConstants evaluates the polynomials, and accounts for the constants that nothing used.
// Those that share a stem, such as K0 to K3, are the taps of a filter.
func (r *tapReader) finishConstants() error {
	for _, b := range r.blocks {
		if err := r.expand(b); err != nil {
			return err
		}
	}
	stemOf := func(c *constant) string { return strings.TrimSuffix(c.name, trailingDigits(c.name)) }
	members, used := map[string]int{}, map[string]bool{}
	for _, c := range r.defined {
		if stem := stemOf(c); stem != c.name {
			members[stem]++
			used[stem] = used[stem] || c.used
		}
	}
	r.titles = nil
	for _, c := range r.defined {
		var err error
		stem := stemOf(c)
		switch index, tooLong := strconv.Atoi(c.name[len(stem):]); {
		case members[stem] > 1 && !used[stem] && tooLong == nil:
			named := target{name: stem, line: c.line}
			err = r.addIndexed(named, tap{index: index}, c.tap)
		case c.used:
		case !c.value.Equal(numberOne) && (hasWord(c.name, scaleWords...) || strings.EqualFold(c.name, "gain")):
			err = errScale(c.line, c.text)
		case namesOnlyFilter(c.name) || roleOf(c.name).numbered != unknown:
			r.blocks = append(r.blocks, &block{kind: listBlock, label: c.name, line: c.line, rows: [][]tap{{c.tap}}})
		case c.mayBeTap || members[stem] > 0 && len(members) > 1:
			r.noteSkipped(c.line, c.text)
		}
		if err != nil {
			return err
		}
	}
	r.blocks = slices.DeleteFunc(r.blocks, func(b *block) bool { return len(b.rows) == 0 })
	slices.SortStableFunc(r.blocks, func(a, b *block) int { return a.line - b.line })
	return nil
}

// reopen takes back a constant such as "h0 = 0.5" if bare numbers follow on the
// given line, the next: it was the start of a filter.
func (r *tapReader) reopen(line int) error {
	if len(r.defined) == 0 {
		return nil
	}
	c := last(r.defined)
	if c.line != line-1 || roleOf(c.name).numbered == unknown {
		return nil
	}
	b, err := r.startBlock(tableBlock, c.name, c.name, c.line)
	if err == nil {
		b.rows, r.open, r.defined = [][]tap{{c.tap}}, b, r.defined[:len(r.defined)-1]
	}
	return err
}

// scaleWords name a factor of all the taps.
var scaleWords = []string{"scale", "divisor", "denominator", "denom", "den", "factor", "multiplier", "shift"}

// checkNoScale refuses a title or a label that gives a factor, as "divided by 8" and "(×1/8)" do.
func checkNoScale(words []token, line int) error {
	for i, t := range words {
		before, next := tokenAt(words, i-1), tokenAt(words, i+1)
		isOperator := (t.is("*", "/") || t.isFunction("x", "times", "over")) && !before.isNumber()
		isPhrase := t.isFunction("by") && before.isFunction("divide", "divided", "multiply", "multiplied", "scale", "scaled")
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

// isPolynomial reports whether a value that has a z in it is a polynomial, and not prose.
func (r *tapReader) isPolynomial(t target, value []token) bool {
	isProse := anyToken(value, func(t token) bool { return t.isWord() && !r.knows(t) && !r.isVariable(t) })
	isFunctionOfZ := t.operator == "=" && anyToken(t.subscript.inner, r.isVariable)
	isLoneLetter := len(value) == 1 && t.operator == ""
	return isFunctionOfZ || !isProse && !isLoneLetter
}

// readPolynomial reads a filter such as "H0(z) = (1 + z^-1)/2", or more terms of the one above.
func (r *tapReader) readPolynomial(t target, value []token) error {
	if t.operator == "" && r.open.goesOnWith(value) {
		r.open.formula = append(r.open.formula, value...)
		return nil
	}
	b, err := r.startBlock(indexedBlock, t.label(), t.name, value[0].line)
	if err != nil {
		return err
	}
	b.formula, b.absolute = slices.Clone(value), true
	r.open = b
	return nil
}

// goesOnWith reports whether b, which may be nil, is a polynomial that wraps onto a line at a sign.
func (b *block) goesOnWith(line []token) bool {
	if b == nil || b.formula == nil {
		return false
	}
	return last(b.formula).is("+", "-") || b.name != "" && line[0].is("+", "-")
}

// expand gives a block that is a polynomial its taps.
func (r *tapReader) expand(b *block) error {
	if b.formula == nil {
		return nil
	}
	if len(b.rows) > 0 {
		return errorf(ErrSyntax, "line %d: these numbers follow a polynomial: put a blank line or a label before them",
			b.rows[0][0].line)
	}
	if r.lostSuperscripts(b.formula) {
		return errorf(ErrSyntax, "line %d: z-1 may be a power that lost its superscript: "+
			"write z^-1, z^-2 and so on, or else collect the like terms", b.line)
	}
	x, p, err := r.evaluate(b.formula)
	b.rows = [][]tap{nil}
	for k, value := range x.Coeffs() {
		b.rows[0] = append(b.rows[0], tap{value: value, precision: p, line: b.line, index: k - x.advance})
	}
	r.rows += 1 + len(b.rows[0])/8
	if r.rows > maxFileRows {
		return errTooManyRows
	}
	return err
}

// lostSuperscripts reports whether a sum has a z−1 or a z−2 that, as a subtraction, would leave two terms of one power.
func (r *tapReader) lostSuperscripts(sum []token) bool {
	var subtractsFromZ bool
	for i, t := range sum {
		if r.lostSuperscripts(t.inner) {
			return true
		}
		exponent := tokenAt(sum, i+2)
		isExponent := tokenAt(sum, i+1).is("-") && exponent.isNumber() && exponent.gap == 0
		subtractsFromZ = subtractsFromZ || r.isVariable(t) && isExponent
	}
	constants, linear, isExponent := 0, 0, false
	for _, term := range splitTokens(sum, func(t token) bool { return t.is("+", "-") }) {
		n := len(term)
		switch {
		case n == 0, isExponent:
		case !anyToken(term, r.isVariable):
			constants++
		case r.isVariable(term[n-1]) && !tokenAt(term, n-2).is("/"):
			linear++
		}
		isExponent = tokenAt(term, n-1).is("^") // the next piece is the 1 of z^-1
	}
	return subtractsFromZ && max(constants, linear) > 1
}
