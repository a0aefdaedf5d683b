package lifting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file reads what is given a name: constants, single taps, and polynomials.

// A constant is a number with a name.
type constant struct {
	tap
	name, text string
	mayBeTap   bool
	used       bool // in a formula or a list, so it is no tap of its own
}

// readScalar reads one number that is given to a target.
func (r *tapReader) readScalar(t target, value, whole []token) error {
	var copied *constant
	if len(value) == 1 || len(value) == 2 && value[0].is("-", "+") {
		copied = r.constants[last(value).text]
	}
	wasUsed := copied != nil && copied.used
	x, err := r.number(value)
	index, isIndexed := r.indexOf(t)
	isNumbered, isFilter := trailingDigits(t.name) != "", roleOf(t.label()).band != unknown
	isHeading := (t.operator == "" || t.operator == ":") && !isIndexed && !isFilter && (roleOf(t.name).numbered == unknown || err == nil)
	switch {
	case err != nil && !isIndexed && roleOf(t.label()).side == synthesis && !anyToken(value, mayBeTap):
		return nil // a formula for a synthesis filter, which the analysis filters fix
	case isHeading && (err != nil || t.operator == "" && !isNumbered || t.name == ""):
		if t.operator == "" && len(whole) == len(value) {
			whole = slices.Concat(t.tokens, whole)
		}
		return r.readWords(t, whole, census{words: 1})
	case err != nil && !isIndexed && !isFilter && !isNumbered && !anyToken(value, mayBeTap):
		r.forget(t.name) // any later use of it stops the reading
		return nil
	case err != nil:
		return err
	case isIndexed:
		return r.addIndexed(t, index, x)
	case t.subscript.opens("[") || r.blocksByName[t.name] != nil:
		return errCannotFollow(t)
	case isFilter && !isNumbered && !isSizeName(t.label()):
		return r.addRow(t.label(), t.name, []cell{{tokens: value, line: x.line}}, nil)
	}
	if copied != nil && isNumbered {
		copied.used = wasUsed // after "g0 = h3", h3 is still a tap of h
	}
	c := &constant{tap: x, name: t.name, text: t.label() + " " + t.operator + " " + textOf(value)}
	c.mayBeTap = anyToken(value, mayBeTap) || len(r.blocks) > 0 && last(r.blocks).kind == indexedBlock
	r.constants[t.name] = c
	r.defined = append(r.defined, c)
	r.open = nil
	return nil
}

func (r *tapReader) forget(name string) { delete(r.constants, name) }

// indexOf returns the index in a target such as "h[2]", "h(-1)", "h_{±1}" or "2".
func (r *tapReader) indexOf(t target) (index tap, ok bool) {
	tokens := t.subscript.inner
	if t.name == "" {
		tokens = t.tokens
	}
	if len(tokens) == 0 || t.subscript.opens("(") && t.subscript.gap > 0 && roleOf(t.label()).band != unknown {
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
	if name == "" && len(r.titles) == 0 && len(r.blocks) > 0 && last(r.blocks).kind == indexedBlock {
		name = last(r.blocks).name
	} else if name == "" {
		name = fmt.Sprint("the filter from line ", x.line)
	}
	b := r.blocksByName[name]
	if b != nil && b.byIndex == nil && (b.formula != nil || !b.isZero()) {
		return errCannotFollow(t)
	}
	if b == nil || b.byIndex == nil {
		if b != nil {
			b.used = true // it only made room
			delete(r.blocksByName, name)
		}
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
	return errorf(ErrSyntax, "line %d: cannot evaluate what is done to %s: write out its taps, or leave the line out", t.line, t.name)
}

// update reads a statement such as "lo /= 8".
func (r *tapReader) update(t target, value []token) error {
	isStep := anyToken(t.subscript.inner, token.isWord) &&
		anyToken(value, func(t token) bool { return t.opens("[(") }) && strings.Contains("+-", t.operator[:1])
	switch b := r.blocksByName[t.name]; {
	case b == nil && isStep:
		return errSteps(t.line)
	case len(t.tokens) == 0 && len(value) == 0:
		return nil
	case b == nil && r.constants[t.name] == nil:
		return r.readWords(target{}, slices.Concat(t.tokens, value), census{words: 1})
	case len(value) == 0 || t.subscript.kind == groupToken:
		return errCannotFollow(t)
	}
	line := value[0].line
	formula := []token{
		{kind: wordToken, text: t.name, line: line},
		{text: t.operator[:1], line: line},
		{kind: groupToken, text: "(", inner: value, line: line},
	}
	t.operator = "="
	return r.readValue(t, formula, setting{scale: numberOne})
}

// readFormula reads an assignment that is not plainly numbers. It can follow a
// formula for one number, or a multiple of an earlier list.
func (r *tapReader) readFormula(t target, value []token) error {
	r.open = nil
	isList := func(t token) bool { return t.kind == wordToken && r.blocksByName[t.text] != nil }
	if i := slices.IndexFunc(value, isList); i >= 0 && t.subscript.kind != groupToken {
		if scale, _, err := r.scaleAround(value[:i], value[i+1:]); err == nil {
			return r.copyBlock(t, r.blocksByName[value[i].text], scale)
		}
	}
	ownRole := roleOf(t.label())
	_, isIndexed := r.indexOf(t)
	switch {
	case isIndexed:
		return r.readScalar(t, value, value)
	case r.blocksByName[t.name] != nil:
		return errCannotFollow(t)
	case ownRole.band != unknown && ownRole.side != synthesis && !isAllocation(value) && !isSizeName(t.label()):
		if _, err := r.number(value); err != nil && !anyToken(value, isList) {
			return err
		}
		return errCannotFollow(t)
	case t.subscript.kind == groupToken && anyToken(value, isList):
		r.noteSkipped(value[0].line, t.label()+" = "+textOf(value))
	}
	return nil
}

// copyBlock reads "hi = -g" or "lo = lo/8".
func (r *tapReader) copyBlock(t target, from *block, scale Number) error {
	if from.name == t.name {
		delete(r.blocksByName, t.name)
	}
	from.used = from.name == t.name || roleOf(from.label).band == unknown
	b, err := r.startBlock(from.kind, t.label(), t.name, t.line)
	if err != nil {
		return err
	}
	b.fromOne, b.absolute = from.fromOne, from.absolute
	for _, row := range from.rows {
		r.rows += 1 + len(row)/8
		if r.rows > maxFileRows {
			return errTooManyRows
		}
		scaled := make([]tap, len(row))
		for k, x := range row {
			if scaled[k], err = r.times(x, scale); err != nil {
				return err
			}
		}
		b.rows = append(b.rows, scaled)
	}
	if from.name == t.name { // it keeps its place among the filters
		*from = *b
		r.register(from)
		r.blocks = r.blocks[:len(r.blocks)-1]
	}
	return nil
}

// isPolynomial reports whether a value that has a z in it is a polynomial, and not prose.
func (r *tapReader) isPolynomial(t target, value []token) bool {
	isProse := anyToken(value, func(t token) bool { return t.kind == wordToken && !r.knows(t) && !r.isVariable(t) })
	return !isProse && (len(value) > 1 || t.operator != "") || t.operator == "=" && anyToken(t.subscript.inner, r.isVariable)
}

// readPolynomial reads a filter such as "H0(z) = (1 + z^-1)/2", or more terms of the one above.
func (r *tapReader) readPolynomial(t target, value []token) error {
	if b := r.open; b != nil && b.formula != nil && t.operator == "" && (b.name != "" && value[0].is("+", "-") || last(b.formula).is("+", "-")) {
		b.formula = append(b.formula, value...)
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
		case roleOf(c.name).band != unknown || roleOf(c.name).numbered != unknown:
			r.blocks = append(r.blocks, &block{kind: listBlock, label: c.name, line: c.line, rows: [][]tap{{c.tap}}})
		case c.mayBeTap || members[stem] > 0 && len(members) > 1:
			r.noteSkipped(c.line, c.text)
		}
		if err != nil {
			return err
		}
	}
	r.blocks = slices.DeleteFunc(r.blocks, func(b *block) bool { return b.used || len(b.rows) == 0 })
	slices.SortStableFunc(r.blocks, func(a, b *block) int { return a.line - b.line })
	return nil
}

// expand gives a block that is a polynomial its taps.
func (r *tapReader) expand(b *block) error {
	if b.formula == nil {
		return nil
	}
	if len(b.rows) > 0 {
		return errorf(ErrSyntax, "line %d: these numbers follow a polynomial: put a blank line or a label before them", b.rows[0][0].line)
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
