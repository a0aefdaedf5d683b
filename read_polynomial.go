package lifting

import "slices"

// This file reads filters that are written as polynomials in z.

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
		return errorf(ErrSyntax, "line %d: these numbers follow a polynomial: put a blank line or a label before them", b.rows[0][0].line)
	}
	if r.lostSuperscripts(b.formula) {
		return errorf(ErrSyntax, "line %d: z-1 may be a power that lost its superscript: write z^-1, z^-2 and so on, or else collect the like terms", b.line)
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
