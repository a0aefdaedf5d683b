package lifting

import "maps"

// This file gives a tree its value where that is linear in some samples, but for one rounding.

// A place is sample n+shift of a channel.
type place struct{ channel, shift int }

// A linear is constant + Σ weights[p]·(the sample at p). No weight is zero.
type linear struct {
	weights  map[place]Number
	constant Number
}

func linearOf(p place) linear { return linear{weights: map[place]Number{p: numberOne}} }

// isWhole reports whether x is an integer wherever the samples are.
func (x linear) isWhole() bool {
	for _, w := range x.weights {
		if !isWhole(w) {
			return false
		}
	}
	return isWhole(x.constant)
}

func isWhole(x Number) bool {
	r, isRational := x.Rat()
	return isRational && r.IsInt()
}

// A form is a linear part, plus perhaps a rounded one.
type form struct {
	linear
	rounded *roundedPart
}

// A roundedPart is weight·⌊inner⌋, or weight times inner without its fraction.
type roundedPart struct {
	weight    Number
	inner     linear
	truncates bool
}

func (f form) isConstant() bool { return len(f.weights) == 0 && f.rounded == nil }

func (f form) isWhole() bool {
	return f.linear.isWhole() && (f.rounded == nil || isWhole(f.rounded.weight))
}

// form evaluates a tree. Sample returns what a name stands for, unless that is a number.
func (c *calculator) form(n tree, sample func(name tree) (linear, bool)) form {
	switch {
	case c.err != nil:
		return form{}
	case n.kind == nameTree:
		if x, found := sample(n); found {
			return form{linear: x}
		}
	case n.kind == negationTree:
		return c.scaled(c.form(n.operands[0], sample), numberOne.Neg())
	case n.kind == chainTree:
		f := c.form(n.operands[0], sample)
		for _, operand := range n.operands[1:] {
			f = c.combineForms(f, operand.operator, c.form(operand, sample))
		}
		return f
	case n.kind == callTree && !n.calls(rootNames...) && !n.calls(powerNames...):
		return c.converted(n, c.form(n.operands[0], sample))
	}
	return form{linear: linear{constant: c.constant(n)}}
}

// converted returns what a function that converts or rounds makes of f.
func (c *calculator) converted(function tree, f form) form {
	minusOne := numberOne.Neg()
	switch {
	case function.calls(floorNames...):
		return c.round(f, false)
	case function.calls(ceilNames...): // ⌈v⌉ = −⌊−v⌋
		return c.scaled(c.round(c.scaled(f, minusOne), false), minusOne)
	case function.calls(truncateNames...):
		return c.round(f, true)
	case function.calls(integerNames...) && !f.isWhole():
		c.fail(ErrSyntax, "%s rounds toward zero in some languages and to the nearest in others: write fix(…) or floor(… + 1/2)", function.text)
	}
	return f
}

// combineForms may change the weights of f.
func (c *calculator) combineForms(f form, operator string, g form) form {
	if operator == "*" && f.isConstant() {
		f, g = g, f
	}
	switch {
	case operator == "+":
		return c.sum(f, g)
	case operator == "-":
		return c.sum(f, c.scaled(g, numberOne.Neg()))
	case !g.isConstant():
		c.fail(ErrSyntax, "it is not a sum of multiples of samples")
		return form{}
	case operator == "//" && !(f.isWhole() && g.isWhole()):
		c.fail(ErrSyntax, "// may divide or begin a comment: write floor(…/…) for the one, and # for the other")
	}
	dividesIntegers := operator == "/" && f.isWhole() && g.isWhole()
	factor := g.constant
	if operator == "<<" || operator == ">>" {
		factor = c.shiftFactor(factor)
	}
	if operator != "*" && operator != "<<" {
		factor = Number{c.inverse(factor.p)}
	}
	f = c.scaled(f, factor)
	if operator == "//" || operator == ">>" {
		return c.round(f, false)
	}
	if dividesIntegers && c.truncatesQuotients && !f.isConstant() {
		return c.round(f, true)
	}
	return f
}

// sum returns f + g. It may change the weights of f.
func (c *calculator) sum(f, g form) form {
	if f.rounded != nil && g.rounded != nil {
		c.fail(ErrRange, "a step can round only once: put its whole sum in one floor(…)")
	}
	if g.rounded != nil {
		f.rounded = g.rounded
	}
	if f.weights == nil {
		f.weights = map[place]Number{}
	}
	for p, w := range g.weights {
		f.weights[p] = Number{c.add(f.weights[p].p, w.p)}
		if f.weights[p].IsZero() {
			delete(f.weights, p)
		}
	}
	f.constant = Number{c.add(f.constant.p, g.constant.p)}
	return f
}

// scaled returns factor·f, with weights of its own.
func (c *calculator) scaled(f form, factor Number) form {
	if factor.IsZero() {
		return form{}
	}
	times := func(x Number) Number { return Number{c.mul(x.p, factor.p)} }
	f.weights, f.constant = maps.Clone(f.weights), times(f.constant)
	for p, w := range f.weights {
		f.weights[p] = times(w)
	}
	if f.rounded != nil {
		f.rounded = &roundedPart{times(f.rounded.weight), f.rounded.inner, f.rounded.truncates}
	}
	return f
}

// round returns ⌊f⌋, or f without its fraction.
func (c *calculator) round(f form, truncates bool) form {
	if f.isWhole() {
		return f
	}
	if r := f.rounded; r != nil {
		// For a whole v and a whole m > 0, ⌊(v + ⌊u⌋)/m⌋ = ⌊(v + u)/m⌋.
		m := Number{c.inverse(r.weight.p)}
		f.rounded = nil
		bothRoundDown := !truncates && !r.truncates
		isDivisor := isWhole(m) && m.Float64() >= 0
		if !bothRoundDown || !isDivisor || !c.scaled(f, m).isWhole() {
			c.fail(ErrRange, "a step can round only once: put its whole sum in one floor(…)")
		}
		f = c.sum(f, c.scaled(form{linear: r.inner}, r.weight))
	}
	if len(f.weights) == 0 {
		c.fail(ErrSyntax, "it rounds a constant: write the result")
	}
	return form{rounded: &roundedPart{weight: numberOne, inner: f.linear, truncates: truncates}}
}
