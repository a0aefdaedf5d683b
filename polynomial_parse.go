package lifting

import (
	"cmp"
	"strings"
)

// Expressions are read by one grammar, in three stages: polynomial_token.go makes tokens,
// polynomial_tree.go makes a tree of those, and polynomial_evaluate.go gives the tree a value,
// with the arithmetic of polynomial_calculator.go. This file reads the notation of String with
// them, and the read family reads taps and steps. Schemas and signatures have only a scanner
// (polynomial_scanner.go), and samples are plain decimals.

// ParseNumber reads an exact number: integers, decimals such as 0.25 and 1e-3,
// sqrt of a rational, + - * / ^ and parentheses. It also reads the "where"
// clause that [Number.String] writes.
func ParseNumber(s string) (Number, error) {
	p := newParser("number", s)
	x := p.number()
	if err := p.finish(); err != nil {
		return Number{}, err
	}
	return x, nil
}

// ParsePoly reads a polynomial in z^-1, such as "(3 + 5z^-1 - z^-2)/32" or "(1+z^-1)(1-z^-1)",
// with coefficients as for [ParseNumber].
func ParsePoly(s string) (Poly, error) {
	p := newParser("polynomial", s)
	poly := p.poly()
	if err := p.finish(); err != nil {
		return Poly{}, err
	}
	return poly, nil
}

// ParseMatrix reads "[[h00, h01], [h10, h11]]", with entries as for [ParsePoly].
func ParseMatrix(s string) (Matrix, error) {
	p := newParser("matrix", s)
	h := p.matrix()
	if err := p.finish(); err != nil {
		return Matrix{}, err
	}
	return h, nil
}

// maxExpressionTokens bounds one number or polynomial in the notation.
const maxExpressionTokens = 1 << 20

// A parser reads a notation that has expressions between its brackets and commas.
type parser struct {
	scanner
	math *calculator
}

func newParser(what, text string) *parser {
	p := &parser{math: newCalculator()}
	p.start(what, text)
	if body, clause, found := strings.Cut(p.text, "where"); found {
		p.start(what, clause)
		p.readField()
		if p.finish() == nil {
			p.start(what, body)
		}
	}
	return p
}

// start turns to new text. The error and the budget carry over.
func (p *parser) start(what, text string) {
	earlier := p.err
	p.scanner = newScanner(what, text)
	p.err = cmp.Or(earlier, p.err)
	p.math.allow(text)
}

// define makes a name stand for a value, in place of any other name.
func (p *parser) define(name string, value Poly) {
	p.math.lookup = func(n tree) (laurent, bool) { return laurent{Poly: value}, n.text == name }
}

// readField reads "a = root(polynomial in x, approximate value)".
func (p *parser) readField() {
	for _, token := range []string{fieldSymbol, "=", "root", "("} {
		p.expect(token)
	}
	p.define("x", polyOne.shift(1))
	minimal := p.poly()
	p.expect(",")
	near := p.number()
	p.expect(")")
	p.defineField(minimal, near)
}

func (p *parser) defineField(minimal Poly, near Number) {
	if p.err == nil {
		p.define(fieldSymbol, p.math.root(minimal, near).p)
		p.failWith(p.math.takeError())
	}
}

func (p *parser) polyOf(coeffs []Number) Poly {
	x := p.math.polyOf(coeffs)
	p.failWith(p.math.takeError())
	return x
}

func (p *parser) matrix() (h Matrix) {
	for i, before := range [2]string{"[", ","} {
		p.expect(before)
		p.expect("[")
		h.e[i][0] = p.poly()
		p.expect(",")
		h.e[i][1] = p.poly()
		p.expect("]")
	}
	p.expect("]")
	p.failWith(h.Err())
	return h
}

func (p *parser) number() Number {
	return Number{p.expression(func(x laurent) Poly { return p.math.scalar(x).p })}
}

func (p *parser) poly() Poly { return p.expression(p.math.causal) }

// expression evaluates the text up to the next comma or closing bracket that is not its own.
func (p *parser) expression(convert func(laurent) Poly) Poly {
	text := p.rest()
	text = text[:expressionEnd(text)]
	if p.err != nil {
		return Poly{}
	}
	l := &lexer{spaces: " ", limit: maxExpressionTokens}
	p.math.at = 0
	p.math.failWith(l.addLine(strings.ReplaceAll(text, fieldSymbol+"z", fieldSymbol+" z"), 1)) // String writes az^-1
	x := convert(p.math.value(p.math.parse(l.tokens, usualLevels)))
	if err := p.math.takeError(); err != nil {
		p.pos += min(p.math.at, len(text))
		p.failWith(err)
		return Poly{}
	}
	p.pos += len(text)
	return x
}

func expressionEnd(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth < 0 || depth == 0 && text[i] == ',' {
			return i
		}
	}
	return len(text)
}
