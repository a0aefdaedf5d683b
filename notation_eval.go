package lifting

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// This file gives a tree its value, where that is a number or a polynomial.
// A calculator does the arithmetic exactly, within the limits of size and work.

// A calculator evaluates expressions. Its first error sticks, and all results are then zero.
type calculator struct {
	err    error
	at     int     // the column of what it was working on
	budget float64 // word products left

	// lookup returns the value of a name, with its subscript if it has one.
	// If it is nil or finds none, z is the only name.
	lookup func(name tree) (x laurent, found bool)

	// takesSubscript reports whether the group after a name is its index. It may be nil.
	takesSubscript func(name, group token) bool

	allowApprox bool      // lets sqrt take an irrational number
	longest     precision // of the decimal with most digits
}

func newCalculator() *calculator { return &calculator{budget: maxParseWork, longest: exactPrecision} }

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
	case n.calls(conversionNames...), n.calls(integerNames...) && isWhole(x.Poly):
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

// isWhole reports whether every coefficient of p is an integer.
func isWhole(p Poly) bool { return p.IsZero() || p.ext == nil && isOne(p.rational.scale.den) }

// smallInteger returns x if it is an integer that can be an index or a size.
func (x Number) smallInteger() (int, bool) {
	r, ok := x.Rat()
	if !ok || !r.IsInt() || r.Num().BitLen() > 30 {
		return 0, false
	}
	return int(r.Num().Int64()), true
}

// approxBits is the precision of a nested radical.
const approxBits = 200

func (c *calculator) fail(kind error, format string, args ...any) {
	if c.err == nil {
		c.err = errorf(kind, format, args...)
	}
}

// failWith fails for the reason in err, if there is one.
func (c *calculator) failWith(err error) {
	if err != nil {
		c.fail(err, "%v", err)
	}
}

// takeError returns the error, and lets c go on.
func (c *calculator) takeError() error {
	err := c.err
	c.err = nil
	return err
}

// allow adds to the budget what it may take to combine the numbers that some text spells out.
func (c *calculator) allow(text string) {
	c.budget += float64(len(text)) * min(float64(len(text)), maxDigits) / 8
}

// spend reports whether the budget covers the given number of products of
// numbers of a and b bits.
func (c *calculator) spend(products, a, b int) bool {
	const overhead = 8 // in words
	c.budget -= float64(products) * float64(a/64+overhead) * float64(b/64+overhead)
	if c.budget < 0 {
		c.fail(ErrLimit, "too much arithmetic: write the numbers out")
	}
	return c.err == nil
}

// checked passes on a result that is valid and within the limits.
func (c *calculator) checked(x Poly) Poly {
	switch {
	case x.Err() != nil:
		c.failWith(x.Err())
	case x.Degree() > maxDegree:
		c.fail(ErrLimit, "the degree is above the limit of %d", maxDegree)
	case x.bitLen() > maxNumberBits:
		c.fail(ErrLimit, "a number has more than the limit of %d bits", maxNumberBits)
	default:
		return x
	}
	return Poly{}
}

func (c *calculator) add(x, y Poly) Poly {
	terms := max(x.Degree(), y.Degree()) + 1
	if !c.spend(2+terms*max(partCount(x), partCount(y)), x.bitLen(), y.bitLen()) {
		return Poly{}
	}
	return c.checked(x.Add(y))
}

func (c *calculator) mul(x, y Poly) Poly {
	if !c.spend(2*partCount(x)*partCount(y)*span(x)*span(y), x.bitLen(), y.bitLen()) ||
		!c.spend(1+max(0, x.Degree())+max(0, y.Degree()), 0, 0) {
		return Poly{}
	}
	return c.checked(x.Mul(y))
}

func (c *calculator) inverse(x Poly) Poly {
	n := partCount(x)
	if f := x.field(); f != nil {
		n = f.minimal.degree()
	} else if group, ok := radicalGroup([]Poly{x}); ok {
		n = len(group)
	}
	switch {
	case x.IsZero():
		c.fail(ErrZeroDivisor, "division by zero")
	case x.Degree() > 0:
		c.fail(ErrSyntax, "cannot divide by a polynomial")
	case n == 1 || c.spend(8*n*n, n*x.bitLen(), n*x.bitLen()):
		return c.checked(Number{x}.inverse().p)
	}
	return Poly{}
}

func (c *calculator) power(x Poly, k int) Poly {
	if k < 0 {
		x, k = c.inverse(x), -k
	}
	result := polyOne
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			result = c.mul(result, x)
		}
		if k > 1 {
			x = c.mul(x, x)
		}
	}
	return result
}

func (c *calculator) sqrt(x Number) Number {
	const trialDivisions = 1 << 16
	r, rational := x.Rat()
	if !c.spend(min(trialDivisions, 1<<min(x.p.bitLen()/3, 16)), x.p.bitLen(), 0) {
		return Number{}
	}
	var err error
	if rational {
		var root Number
		if root, err = Sqrt(r); err == nil {
			return root
		}
	} else {
		err = errorf(ErrField, "the square root of an irrational number is not exact here")
	}
	if c.allowApprox && x.p.isReal() {
		if f := x.approx(approxBits).re; f.Sign() > 0 {
			c.saw(precision{digits: approxBits * 3 / 10})
			r, _ := f.Sqrt(f).Rat(nil)
			return NewNumber(r)
		}
	}
	c.failWith(err)
	return Number{}
}

// polyOf is PolyOf within the limits: many unlike denominators make a large common one.
func (c *calculator) polyOf(coeffs []Number) Poly {
	if len(coeffs) < 2 {
		return PolyOf(coeffs...)
	}
	half := len(coeffs) / 2
	return c.add(c.polyOf(coeffs[:half]), c.polyOf(coeffs[half:]).shift(half))
}

func (c *calculator) root(minimal Poly, near Number) Number {
	if minimal.ext != nil {
		c.fail(ErrField, "a minimal polynomial needs rational coefficients")
	}
	if c.err != nil {
		return Number{}
	}
	coeffs := make([]*big.Rat, min(minimal.Degree(), maxDegree)+1)
	for k := range coeffs {
		coeffs[k] = minimal.rational.rat(k)
	}
	a, err := Root(coeffs, near.Complex128())
	c.failWith(err)
	return a
}

// A precision is what the text of some taps says about their rounding.
type precision struct {
	digits int     // the most significant digits in any tap, and 0 if none was a decimal
	unit   float64 // log2 of the smallest last place in any tap
}

var exactPrecision = precision{unit: math.Inf(1)}

func (p precision) isExact() bool { return p.digits == 0 }

// finer returns the precision of two sets of taps together.
func (p precision) finer(q precision) precision {
	return precision{digits: max(p.digits, q.digits), unit: min(p.unit, q.unit)}
}

// uncertainty returns log2 of the error that rounding may have left in a tap of
// size 2^size. Tables keep a fixed number of places, or of significant digits,
// and most have passed through a few operations on float64s.
func (p precision) uncertainty(size float64) float64 {
	if p.isExact() {
		return math.Inf(-1)
	}
	const floatBits = 50
	lastDigit := (math.Floor(size/log2Ten) - float64(p.digits-1)) * log2Ten
	return max(p.unit-1, lastDigit-1, size-floatBits)
}

// saw takes note of a number that may have been rounded.
func (c *calculator) saw(p precision) { c.longest = c.longest.longer(p) }

// longer returns whichever of p and q has more digits.
func (p precision) longer(q precision) precision {
	if q.digits > p.digits {
		return q
	}
	return p
}

// decimal returns the value of a number token.
func (c *calculator) decimal(text string) Number {
	mantissa, power, hasPower := strings.Cut(text, "e")
	whole, fraction, hasPoint := strings.Cut(mantissa, ".")
	exponent, err := strconv.Atoi(cmp.Or(power, "0"))
	switch {
	case len(whole)+len(fraction) > maxDigits:
		c.fail(ErrLimit, "a number has more than the limit of %d digits", maxDigits)
	case err != nil || exponent < -maxExponent || exponent > maxExponent:
		c.fail(ErrLimit, "the exponent is %s, above the limit of %d", abridge(power), maxExponent)
	}
	c.allow(text)
	digits := strings.TrimLeft(whole+fraction, "0")
	exponent -= len(fraction)
	if bits := 4 * max(exponent, -exponent); c.err != nil || digits == "" || !c.spend(1, bits, bits) {
		return Number{}
	}
	if hasPoint || hasPower {
		c.saw(precision{digits: len(digits), unit: float64(exponent) * log2Ten})
	}
	n, _ := new(big.Int).SetString(digits, 10)
	return numberFromRatio(ratio{n, bigOne}).Mul(NewNumber(ratPower(10, exponent)))
}
