package lifting

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
)

// This file evaluates the expression in one cell, exactly.

// A tap is a number of the file, with what its text says about its precision.
type tap struct {
	value Number
	precision
	line, column int

	missing bool // the cell is empty
	filler  bool // ... and may only be there to line up the columns
	both    bool // it was typed after ±
	index   int  // its place in its filter, where the file gives that
}

// whole returns the value of t if that is an integer that can be an index or a size.
func (t tap) whole() (int, bool) {
	k, ok := t.value.smallInteger()
	return k, ok && !t.missing
}

// times returns t scaled by a factor of its whole filter. An error in that factor leaves the bank PR.
func (r *tapReader) times(t tap, factor Number) (tap, error) {
	t.value = Number{r.mul(t.value.p, factor.p)}
	if !t.isExact() && !factor.IsZero() {
		t.unit += factor.log2()
	}
	return t, onLine(t.line, r.takeError())
}

// usualConstant returns the square of a constant that C, C++, Go, Java, JavaScript or Rust names, or nil.
func usualConstant(name string) *big.Rat {
	switch unqualified(name) {
	case "m_sqrt2", "sqrt2", "sqrt_2":
		return big.NewRat(2, 1)
	case "m_sqrt1_2", "sqrt1_2", "frac_1_sqrt_2":
		return big.NewRat(1, 2)
	case "m_sqrt3", "sqrt3":
		return big.NewRat(3, 1)
	case "inv_sqrt3":
		return big.NewRat(1, 3)
	}
	return nil
}

// cannotRead returns the error of the calculator, if it has one, as that of some tokens.
func (r *tapReader) cannotRead(tokens []token) error {
	err := r.takeError()
	if err == nil {
		return nil
	}
	if errors.Is(err, ErrLimit) {
		r.overLimit = err
	}
	return fmt.Errorf("line %d: cannot read %q: %w", tokens[0].line, textOf(tokens), err)
}

// evaluate returns the value of tokens, which may be a polynomial in z, and its precision.
func (r *tapReader) evaluate(tokens []token) (laurent, precision, error) {
	r.finest, r.longest = r.finest.longer(r.longest), exactPrecision
	x := r.value(r.parse(tokens, usualLevels))
	p := r.longest
	isProduct := anyToken(tokens, func(t token) bool { return t.is("*", "/", "^", "√") || t.opens("(") })
	if !p.isExact() && isProduct {
		p.unit = math.Inf(-1) // the last place of a factor says nothing about the tap's
	}
	return x, p, r.cannotRead(tokens)
}

// number evaluates a cell that must be one number.
func (r *tapReader) number(tokens []token) (tap, error) {
	t := tap{line: tokens[0].line, column: tokens[0].column}
	if len(tokens) == 1 && tokens[0].isQuoted() && len(tokens[0].inner) > 0 {
		tokens = tokens[0].inner
	}
	if len(tokens) > 1 && tokens[0].is("±") {
		t.both, tokens = true, tokens[1:]
	}
	first := tokens[0]
	enclosesNumber := first.opens("(") && len(first.inner) == 1 && first.inner[0].isNumber()
	switch {
	case first.is("..."):
		return t, errorf(ErrSyntax, `line %d: some taps are left out, as "...": print them all`, t.line)
	case len(tokens) == 1 && enclosesNumber:
		return t, errorf(ErrSyntax, "line %d: %q may be a spreadsheet's way to write a negative number: give it a sign", t.line, textOf(tokens))
	}
	x, p, err := r.evaluate(tokens)
	if err == nil && (x.Degree() > 0 || x.advance != 0) {
		err = errorf(ErrSyntax, "line %d: expected a number, found the polynomial %q", t.line, textOf(tokens))
	}
	t.value, t.precision = Number{x.Poly}, p
	return t, err
}

// hasSubscript reports whether a name and a group are an element of a filter, or its sum or norm.
func (r *tapReader) hasSubscript(name, group token) bool {
	isElement := r.constants[name.text] == nil && r.blocksByName[name.text] != nil && group.gap == 0
	return isElement || name.isFunction("sum", "norm") && group.opens("(")
}

// valueOf returns the value of a constant, or of what hasSubscript accepts.
func (r *tapReader) valueOf(name tree) (x laurent, found bool) {
	var t tap
	switch c, b := r.constants[name.text], r.blocksByName[name.text]; {
	case name.subscript != nil && b == nil:
		t.value = r.total(name)
	case name.subscript != nil:
		k, isIndex := r.constant(r.parse(name.subscript.inner, usualLevels)).smallInteger()
		if t, found = b.element(k, name.subscript.opens("(")); !isIndex || !found {
			r.fail(ErrSyntax, "%s has no element %s", name.text, textOf(name.subscript.inner))
		}
	case c != nil:
		t, c.used = c.tap, true
	case usualConstant(name.text) != nil:
		t.value = r.sqrt(NewNumber(usualConstant(name.text)))
	default:
		return laurent{}, false
	}
	r.saw(t.precision)
	return laurent{Poly: t.value.p}, true
}

// total returns the sum or the norm of a filter.
func (r *tapReader) total(function tree) Number {
	b := r.blocksByName[textOf(function.subscript.inner)]
	if b == nil {
		r.fail(ErrSyntax, "%s takes the name of a list", function.text)
		return Number{}
	}
	isNorm := unqualified(function.text) == "norm"
	var sum Poly
	for _, t := range b.whole().taps {
		if isNorm {
			t.value = Number{r.mul(t.value.p, t.value.p)}
		}
		sum = r.add(sum, t.value.p)
	}
	if isNorm {
		return r.sqrt(Number{sum})
	}
	return Number{sum}
}

// isVariable reports whether t is the z of a polynomial.
func (r *tapReader) isVariable(t token) bool {
	return t.isWord() && strings.EqualFold(t.text, "z") && r.constants[t.text] == nil
}

// knows reports whether a word can be part of a number.
func (r *tapReader) knows(t token) bool {
	isFunction := t.isFunction(rootNames...) || t.isFunction(powerNames...) || t.isFunction(conversionNames...)
	return isFunction || r.constants[t.text] != nil || usualConstant(t.text) != nil
}
