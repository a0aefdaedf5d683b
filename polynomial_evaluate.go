package lifting

import "math/big"

// This file gives a tree its value, where that is a number or a polynomial.

// A laurent is z^advance times a polynomial in z^-1.
type laurent struct {
	Poly
	advance int
}

// value evaluates a tree.
func (c *calculator) value(n tree) laurent {
	if c.err != nil {
		return laurent{}
	}
	c.at = n.column
	switch n.kind {
	case numberTree:
		return laurent{Poly: c.decimal(n.text).p}
	case nameTree:
		return c.valueOfName(n)
	case callTree:
		return c.valueOfCall(n)
	case negationTree:
		x := c.value(n.operands[0])
		return laurent{x.Neg(), x.advance}
	}
	x := c.value(n.operands[0])
	for _, operand := range n.operands[1:] {
		x = c.combine(x, operand.operator, c.value(operand))
	}
	return x
}

// constant evaluates a tree that must be a number.
func (c *calculator) constant(n tree) Number { return c.scalar(c.value(n)) }

func (c *calculator) valueOfName(n tree) laurent {
	if c.lookup != nil {
		if x, found := c.lookup(n); found {
			return x
		}
	}
	if n.text == "z" || n.text == "Z" {
		return laurent{polyOne, 1}
	}
	c.fail(ErrSyntax, "expected a number, found '%s', which is not defined as one", abridge(n.text))
	return laurent{}
}

func (c *calculator) valueOfCall(n tree) laurent {
	x := c.value(n.operands[0])
	switch {
	case n.calls(rootNames...):
		return laurent{Poly: c.sqrt(c.scalar(x)).p}
	case n.calls(conversionNames...):
		return x
	case n.calls(powerNames...) && len(n.operands) == 2:
		return c.raise(x, c.constant(n.operands[1]))
	}
	c.fail(ErrSyntax, "only a lifting step can round, as %s does", n.text)
	return laurent{}
}

func (c *calculator) combine(x laurent, operator string, y laurent) laurent {
	switch operator {
	case "-":
		y.Poly = y.Neg()
		fallthrough
	case "+":
		advance := max(x.advance, y.advance)
		return laurent{c.add(x.shift(advance-x.advance), y.shift(advance-y.advance)), advance}
	case "<<":
		return c.combine(x, "*", laurent{Poly: c.shiftFactor(c.scalar(y)).p})
	case "/":
		y = laurent{c.inverse(y.Poly), -y.advance}
		fallthrough
	case "*":
		return c.bounded(laurent{c.mul(x.Poly, y.Poly), x.advance + y.advance})
	}
	c.fail(ErrSyntax, "only a lifting step can round, as %s does: divide with /", operator)
	return laurent{}
}

// shiftFactor returns 2^bits.
func (c *calculator) shiftFactor(bits Number) Number {
	k, ok := bits.smallInteger()
	if !ok || k < 0 || k > maxExponent {
		c.fail(ErrSyntax, "a shift must be by a whole number of bits, from 0 to %d", maxExponent)
		return numberOne
	}
	return NewNumber(new(big.Rat).SetInt(powerOfTwo(uint(k))))
}

// bounded passes on a result whose power of z is within the limit.
func (c *calculator) bounded(x laurent) laurent {
	if max(x.advance, -x.advance) > maxDegree {
		c.fail(ErrLimit, "the degree is above the limit of %d", maxDegree)
		return laurent{}
	}
	return x
}

// raise returns x to a power that is a multiple of a half.
func (c *calculator) raise(x laurent, exponent Number) laurent {
	halves, ok := exponent.Add(exponent).smallInteger()
	switch {
	case exponent.log2() > 20 || max(halves, -halves) > 2*maxExponent:
		c.fail(ErrLimit, "the exponent is above the limit of %d", maxExponent)
	case !ok:
		c.fail(ErrSyntax, "an exponent must be an integer or half of one")
	case halves%2 != 0:
		return laurent{Poly: c.power(c.sqrt(c.scalar(x)).p, halves)}
	default:
		return c.bounded(laurent{c.power(x.Poly, halves/2), x.advance * (halves / 2)})
	}
	return laurent{}
}

// scalar returns x, which must be a number.
func (c *calculator) scalar(x laurent) Number {
	if !x.IsZero() && (x.Degree() != x.advance || !x.isMonomial()) {
		c.fail(ErrSyntax, "expected a number, found a polynomial")
		return Number{}
	}
	return x.Coeff(max(0, x.advance))
}

// causal returns x, which must have no positive power of z.
func (c *calculator) causal(x laurent) Poly {
	switch {
	case x.IsZero():
		return Poly{}
	case x.advance > x.delay():
		c.fail(ErrSyntax, "a positive power of z is not causal: write z^-1, z^-2, ...")
		return Poly{}
	}
	return c.checked(x.shift(-x.advance))
}

// smallInteger returns x if it is an integer that can be an index or a size.
func (x Number) smallInteger() (int, bool) {
	r, ok := x.Rat()
	if !ok || !r.IsInt() || r.Num().BitLen() > 30 {
		return 0, false
	}
	return int(r.Num().Int64()), true
}
