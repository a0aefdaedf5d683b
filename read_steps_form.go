package lifting

import "slices"

// This file evaluates one side of an equation, which is linear in the samples but for one rounding.
// With z for an advance of one sample, the weights of a channel are a polynomial: s[n+1] − 2·s[n] is (z − 2)·s.

// The terms of a form, after the two channels.
const (
	constantTerm = 2
	roundedTerm  = 3
)

// A form is a weighted sum of the two channels, of 1, and of ⌊inner⌋, or inner without its fraction.
type form struct {
	weights   [4]laurent
	inner     *form
	truncates bool
}

func formOf(term int, weight laurent) (f form) {
	f.weights[term] = weight
	return f
}

func times(x Number) laurent { return laurent{Poly: x.p} }

// at returns the weight of the sample that lies some places ahead.
func (x laurent) at(shift int) Number {
	if shift > x.advance {
		return Number{}
	}
	return x.Coeff(x.advance - shift)
}

func (f form) constant() Number { return f.weights[constantTerm].at(0) }

func (f form) rounds() bool { return !f.weights[roundedTerm].IsZero() }

func (f form) isConstant() bool { return f.weights[0].IsZero() && f.weights[1].IsZero() && !f.rounds() }

// isWhole reports whether f is an integer wherever the samples are.
func (f form) isWhole() bool {
	return !slices.ContainsFunc(f.weights[:], func(w laurent) bool { return !isWhole(w.Poly) })
}

func (f form) without(term int) form {
	f.weights[term] = laurent{}
	return f
}

var errRoundsTwice = errorf(ErrRange, "a step can round only once: put its whole sum in one floor(…)")

// plus returns f + factor·g.
func (c *calculator) plus(f form, factor laurent, g form) form {
	if g.rounds() {
		if f.rounds() {
			c.failWith(errRoundsTwice)
		}
		f.inner, f.truncates = g.inner, g.truncates
	}
	for term, w := range g.weights[:] {
		if !w.IsZero() {
			f.weights[term] = c.combine(f.weights[term], "+", c.combine(factor, "*", w))
		}
	}
	return f
}

func (c *calculator) scaled(f form, factor Number) form { return c.plus(form{}, times(factor), f) }

// form evaluates a tree.
func (r *equationReader) form(n tree) form {
	switch {
	case r.err != nil:
		return form{}
	case n.kind == nameTree && n.subscript != nil:
		return r.sample(n)
	case n.kind == negationTree:
		return r.scaled(r.form(n.operands[0]), numberOne.Neg())
	case n.kind == chainTree:
		f := r.form(n.operands[0])
		for _, operand := range n.operands[1:] {
			f = r.combineForms(f, operand.operator, r.form(operand))
		}
		return f
	case n.kind != callTree, n.calls(rootNames...), n.calls(powerNames...):
		return formOf(constantTerm, times(r.constant(n)))
	}
	f := r.form(n.operands[0])
	switch {
	case n.calls(floorNames...), n.calls(truncateNames...):
		return r.round(f, n.calls(truncateNames...))
	case n.calls(ceilNames...): // ⌈v⌉ = −⌊−v⌋
		return r.scaled(r.round(r.scaled(f, numberOne.Neg()), false), numberOne.Neg())
	case n.calls(integerNames...) && !f.isWhole():
		r.fail(ErrSyntax, "%s rounds toward zero in some languages and to the nearest in others: "+
			"write fix(…) or floor(… + 1/2)", n.text)
	}
	return f
}

func (r *equationReader) combineForms(f form, operator string, g form) form {
	if operator == "*" && f.isConstant() {
		f, g = g, f
	}
	areWhole, factor := f.isWhole() && g.isWhole(), g.constant()
	switch {
	case operator == "+":
		return r.plus(f, times(numberOne), g)
	case operator == "-":
		return r.plus(f, times(numberOne.Neg()), g)
	case !g.isConstant():
		r.fail(ErrSyntax, "it is not a sum of multiples of samples")
	case operator == "//" && !areWhole:
		r.fail(ErrSyntax, "// may divide or begin a comment: write floor(…/…) for the one, and # for the other")
	case operator == "<<", operator == ">>":
		factor = r.shiftFactor(factor)
	}
	if operator == "*" || operator == "<<" {
		return r.scaled(f, factor)
	}
	f = r.scaled(f, Number{r.inverse(factor.p)})
	if isAsInC := r.dividesAsC && areWhole && !f.isConstant(); operator != "/" || isAsInC {
		return r.round(f, operator == "/")
	}
	return f
}

// round returns ⌊f⌋, or f without its fraction.
func (r *equationReader) round(f form, truncates bool) form {
	switch {
	case f.isWhole():
		return f
	case f.isConstant():
		r.fail(ErrSyntax, "it rounds a constant: write the result")
	case !isWhole(f.weights[r.target.channel].at(0).p):
		r.failWith(errDropsBit)
	case f.rounds():
		// For a whole v and a whole m > 0, ⌊(v + ⌊u⌋)/m⌋ = ⌊(v + u)/m⌋.
		weight := f.weights[roundedTerm]
		m := Number{r.inverse(weight.at(0).p)}
		isDivisor := isWhole(m.p) && m.Float64() >= 0 && r.scaled(f, m).isWhole()
		if truncates || f.truncates || !isDivisor {
			r.failWith(errRoundsTwice)
		}
		f = r.plus(f.without(roundedTerm), weight, *f.inner)
	}
	return form{[4]laurent{roundedTerm: times(numberOne)}, &f, truncates}
}

var errDropsBit = errorf(errNoStep, "the step drops a bit of the sample that it replaces, so it cannot be undone: "+
	"leave out the shift or the division of that sample")
