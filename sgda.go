package lifting

import "math/big"

// SGDA is the Slightly Generalized Division Algorithm. It returns the one
// quotient s whose remainder r = e − f·s is a multiple of z^-m with
//
//	deg r < deg f − g + m,  where z^-g = gcd(f, z^-m).
//
// It needs f ≠ 0, 0 ≤ m ≤ 4096, and z^-g to divide e. With m = 0 it is classical division.
func SGDA(e, f Poly, m int) (s, r Poly, err error) {
	if err := checkDivision(e, f); err != nil {
		return Poly{}, Poly{}, err
	}
	if err := checkDelay("multiplicity M =", m); err != nil {
		return Poly{}, Poly{}, err
	}
	g := min(f.delay(), m)
	if e.delay() < g {
		return Poly{}, Poly{}, errorf(ErrRange,
			"multiplicity M = %d is out of range: z^-%d divides the divisor but not the dividend, so M can be at most %d",
			m, g, e.delay())
	}
	s, r = e.shift(-g).divide(f.shift(-g), m-g)
	return s, r.shift(g), nil
}

// divide is the SGDA for g = 0. It returns the s for which r = e − f·s is a
// multiple of w^m with deg r < deg f + m. If m > 0, f(0) ≠ 0.
//
// The lowest m terms of s are those of the power series e/f, which cancel the
// lowest m terms of e. They reach no higher in f·s than deg f + m − 1, so they do
// not disturb classical division of the terms above. The two ends of s can
// therefore be found apart, each from its own end of e and f.
func (e Poly) divide(f Poly, m int) (s, r Poly) {
	switch {
	case m == 0:
		return e.quoRem(f)
	case e.ext == nil && f.ext == nil:
		q := e.rational.splicedQuotient(f.rational, m)
		return Poly{rational: q}, Poly{rational: e.rational.subMulBelow(q, f.rational, f.Degree()+m)}
	}
	inverse := f.Coeff(0).inverse()
	for k := range m {
		term := e.Coeff(k).Mul(inverse).p.shift(k)
		s, e = s.Add(term), e.subMul(term, f)
	}
	high, r := e.shift(-m).quoRem(f)
	return s.Add(high.shift(m)), r.shift(m)
}

// splicedQuotient returns the quotient of divide for m > 0. It finds both ends
// in integers, and so takes one gcd in all instead of one for each term.
func (e ratPoly) splicedQuotient(f ratPoly, m int) ratPoly {
	if e.isZero() {
		return ratPoly{}
	}
	ints := make([]big.Int, max(m, e.degree()-f.degree()+1))
	low, high := ints[:m], ints[m:]
	lowDen := divideSeries(low, e.ints, f.ints, 0, 0, 1)
	highDen := divideFromTop(high, e.ints, f.ints)
	// Bring both ends over one denominator.
	multiplyInts(low, highDen)
	multiplyInts(high, lowDen)
	return primitive(ints, bigOne, product(lowDen, highDen)).times(e.scale.mul(f.scale.inv()))
}
