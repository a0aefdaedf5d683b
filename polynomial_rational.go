package lifting

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// This file is polynomials over the rationals, each held as one scale times integer coefficients.

// A ratPoly is an immutable polynomial over the rationals, held as one scale
// times integer coefficients with no common factor and a positive leading one.
// That form is unique. The zero polynomial has no coefficients and no scale.
//
// By Gauss's lemma a product needs no gcd of coefficients, and scaling does
// not touch them at all. Only a sum must look for a common factor.
type ratPoly struct {
	scale ratio
	ints  []big.Int
}

var (
	unitInts   = []big.Int{*bigOne}
	ratPolyOne = constantRatPoly(ratioOne)
)

func constantRatPoly(r ratio) ratPoly { return ratPoly{r, unitInts} }

// newRatPoly copies coeffs. A nil coefficient is zero.
func newRatPoly(coeffs []*big.Rat) ratPoly {
	den := bigOne
	for _, c := range coeffs {
		if c != nil {
			den = lcm(den, c.Denom())
		}
	}
	ints := make([]big.Int, len(coeffs))
	for i, c := range coeffs {
		if c != nil {
			ints[i].Mul(c.Num(), exactQuo(den, c.Denom()))
		}
	}
	return primitive(ints, bigOne, new(big.Int).Set(den))
}

// newInts returns n zeros that can each grow to the given number of words
// without allocating.
func newInts(n, words int) []big.Int {
	ints := make([]big.Int, n)
	slab := make([]big.Word, n*words)
	for i := range ints {
		ints[i].SetBits(slab[i*words : i*words : (i+1)*words])
	}
	return ints
}

func maxWords(ints []big.Int) int {
	words := 0
	for i := range ints {
		words = max(words, len(ints[i].Bits()))
	}
	return words
}

func trimInts(ints []big.Int) []big.Int {
	for len(ints) > 0 && ints[len(ints)-1].Sign() == 0 {
		ints = ints[:len(ints)-1]
	}
	return ints
}

// firstNonzero returns the index of the first nonzero integer. There is one.
func firstNonzero(ints []big.Int) (k int) {
	for ints[k].Sign() == 0 {
		k++
	}
	return k
}

// primitive returns (num/den)·ints for coprime num and den > 0. It takes ints over.
func primitive(ints []big.Int, num, den *big.Int) ratPoly {
	ints = trimInts(ints)
	if len(ints) == 0 {
		return ratPoly{}
	}
	content := removeContent(0, ints)
	if ints[len(ints)-1].Sign() < 0 {
		for i := range ints {
			ints[i].Neg(&ints[i])
		}
		content = negated(content)
	}
	g := gcd(content, den)
	return ratPoly{ratio{product(num, exactQuo(content, g)), exactQuo(den, g)}, ints}
}

// removeContent divides some trimmed lists, not all empty, by the gcd of all
// their integers, and returns it. If bound is not 0, the gcd's odd part divides it.
//
// A chain of gcds would cost far more than the divisions. So the power of two comes
// from the trailing zeros, and the odd part from a guess that is a multiple of it:
// the bound, or else the gcd of the two ends, which is nearly always right.
func removeContent(bound uint, lists ...[]big.Int) *big.Int {
	var first, last *big.Int
	twos := uint(math.MaxUint)
	for _, ints := range lists {
		for i := range ints {
			x := &ints[i]
			if x.Sign() == 0 {
				continue
			}
			first, last = cmp.Or(first, x), x
			if twos > 0 {
				twos = min(twos, x.TrailingZeroBits())
			}
		}
	}
	if twos > 0 {
		for _, ints := range lists {
			for i := range ints {
				ints[i].Rsh(&ints[i], twos)
			}
		}
	}
	guess := wordInt(bound, false)
	if bound == 0 {
		guess = gcd(first, last)
		guess = exactQuo(guess, powerOfTwo(guess.TrailingZeroBits()))
	}
	return product(divideByCommonPart(guess, lists), powerOfTwo(twos))
}

// divideByCommonPart divides the lists by the gcd of g and all their integers, and returns it.
//
// Throughout, g is the gcd of the first g and the integers seen so far, and each of
// those has been divided by g. A remainder shrinks g to a divisor of itself, and
// multiplying them by the part that was lost makes that true again.
func divideByCommonPart(g *big.Int, lists [][]big.Int) *big.Int {
	var quo, rem big.Int
	for n, ints := range lists {
		for i := 0; i < len(ints) && !isOne(g); i++ {
			x := &ints[i]
			quo.QuoRem(x, g, &rem)
			if rem.Sign() != 0 {
				smaller := gcd(g, &rem)
				lost := exactQuo(g, smaller)
				for _, seen := range lists[:n] {
					multiplyInts(seen, lost)
				}
				multiplyInts(ints[:i], lost)
				g = smaller
				quo.Quo(x, g)
			}
			x.Set(&quo)
		}
	}
	return g
}

func multiplyInts(ints []big.Int, factor *big.Int) {
	var product big.Int
	for i := range ints {
		ints[i].Set(product.Mul(&ints[i], factor))
	}
}

func (p ratPoly) isZero() bool { return len(p.ints) == 0 }

func (p ratPoly) degree() int { return len(p.ints) - 1 }

// has reports whether coefficient k is nonzero.
func (p ratPoly) has(k int) bool { return 0 <= k && k < len(p.ints) && p.ints[k].Sign() != 0 }

func (p ratPoly) coeff(k int) ratPoly {
	if !p.has(k) {
		return ratPoly{}
	}
	return constantRatPoly(p.scale.mul(ratio{&p.ints[k], bigOne}))
}

func (p ratPoly) rat(k int) *big.Rat {
	if !p.has(k) {
		return new(big.Rat)
	}
	return p.coeff(k).scale.rat()
}

func (p ratPoly) equal(q ratPoly) bool {
	return slices.EqualFunc(p.ints, q.ints, func(a, b big.Int) bool { return a.Cmp(&b) == 0 }) &&
		(p.isZero() || p.scale.equal(q.scale))
}

func (p ratPoly) times(r ratio) ratPoly {
	if p.isZero() {
		return p
	}
	return ratPoly{p.scale.mul(r), p.ints}
}

func (p ratPoly) neg() ratPoly {
	if p.isZero() {
		return p
	}
	return ratPoly{p.scale.neg(), p.ints}
}

// shift returns w^k·p. For k < 0, w^−k must divide p.
func (p ratPoly) shift(k int) ratPoly {
	switch {
	case p.isZero():
		return p
	case k <= 0:
		return ratPoly{p.scale, p.ints[-k:]}
	}
	return ratPoly{p.scale, append(make([]big.Int, k, k+len(p.ints)), p.ints...)}
}

// gather returns the polynomial of n terms whose coefficient k is p's coefficient from(k).
func (p ratPoly) gather(n int, from func(k int) int) ratPoly {
	if p.isZero() {
		return p
	}
	ints := make([]big.Int, n)
	for k := range ints {
		if i := from(k); p.has(i) {
			ints[k].Set(&p.ints[i])
		}
	}
	return primitive(ints, p.scale.num, p.scale.den)
}

func (p ratPoly) mul(q ratPoly) ratPoly {
	switch {
	case p.isZero() || q.isZero():
		return ratPoly{}
	case p.degree() == 0:
		return q.times(p.scale)
	case q.degree() == 0:
		return p.times(q.scale)
	}
	ints := newInts(len(p.ints)+len(q.ints)-1, maxWords(p.ints)+maxWords(q.ints)+2)
	addConvolution(ints, p.ints, q.ints)
	return ratPoly{p.scale.mul(q.scale), ints}
}

// addConvolution adds the first len(sum) terms of a·b to sum.
func addConvolution(sum, a, b []big.Int) {
	var t big.Int
	for i := range a {
		if a[i].Sign() == 0 {
			continue
		}
		for j := range b[:max(0, min(len(b), len(sum)-i))] {
			sum[i+j].Add(&sum[i+j], t.Mul(&a[i], &b[j]))
		}
	}
}

func (p ratPoly) add(q ratPoly) ratPoly { return p.subMul(ratPolyOne.neg(), q) }

// subMul returns p − s·f.
func (p ratPoly) subMul(s, f ratPoly) ratPoly {
	return p.subMulBelow(s, f, max(len(p.ints), len(s.ints)+len(f.ints)-1))
}

// subMulBelow returns p − s·f, which the caller knows to have at most n terms.
func (p ratPoly) subMulBelow(s, f ratPoly, n int) ratPoly {
	switch {
	case s.isZero() || f.isZero():
		return p
	case p.isZero():
		return s.mul(f).neg()
	}
	// With a = p.scale and b = s.scale·f.scale, take out the largest common
	// rational g: p − s·f = g·((a/g)·P − (b/g)·S·F), and a/g and b/g are integers.
	a, b := p.scale, s.scale.mul(f.scale)
	nums, dens := gcd(a.num, b.num), gcd(a.den, b.den)
	bDen := exactQuo(b.den, dens)
	pFactor := product(exactQuo(a.num, nums), bDen)
	sFactor := negated(product(exactQuo(b.num, nums), exactQuo(a.den, dens)))

	scaled := newInts(len(s.ints), maxWords(s.ints)+len(sFactor.Bits()))
	for k := range scaled {
		scaled[k].Mul(sFactor, &s.ints[k])
	}
	ints := newInts(n, 2+max(maxWords(p.ints)+len(pFactor.Bits()), maxWords(scaled)+maxWords(f.ints)))
	for k := range min(n, len(p.ints)) {
		ints[k].Mul(pFactor, &p.ints[k])
	}
	addConvolution(ints, scaled, f.ints)
	return primitive(ints, nums, product(a.den, bDen))
}

// divideSeries divides e by f as power series, read from positions eAt and fAt
// in the given direction. It stores the leading terms in q as integers over a
// common denominator, which it returns.
func divideSeries(q, e, f []big.Int, eAt, fAt, direction int) *big.Int {
	den, pivot := bigOne, &f[fAt]
	var t big.Int
	for k := range q {
		// q[:k]/den are the terms so far. Term k is (e_k − Σ q_j·f_{k−j})/f_0.
		if i := eAt + direction*k; 0 <= i && i < len(e) {
			q[k].Mul(&e[i], den)
		}
		for j := max(0, k-len(f)+1); j < k; j++ {
			q[k].Sub(&q[k], t.Mul(&q[j], &f[fAt+direction*(k-j)]))
		}
		if q[k].Sign() == 0 {
			continue
		}
		term := newRatio(&q[k], pivot)
		q[k].Set(term.num)
		if !isOne(term.den) {
			multiplyInts(q[:k], term.den)
			den = product(den, term.den)
		}
	}
	return den
}

// divideFromTop stores the highest terms of the classical quotient e/f in q,
// lowest first, as integers over a common denominator, which it returns.
func divideFromTop(q, e, f []big.Int) *big.Int {
	den := divideSeries(q, e, f, len(e)-1, len(f)-1, -1)
	slices.Reverse(q)
	return den
}

// quoRem is classical division by a nonzero f.
func (e ratPoly) quoRem(f ratPoly) (q, r ratPoly) {
	if e.degree() < f.degree() {
		return ratPoly{}, e
	}
	ints := make([]big.Int, e.degree()-f.degree()+1)
	den := divideFromTop(ints, e.ints, f.ints)
	q = primitive(ints, bigOne, den).times(e.scale.mul(f.scale.inv()))
	return q, e.subMulBelow(q, f, f.degree())
}

// bitLen bounds the bits in the numerator or denominator of any coefficient.
func (p ratPoly) bitLen() int {
	if p.isZero() {
		return 0
	}
	n := 0
	for i := range p.ints {
		n = max(n, p.ints[i].BitLen())
	}
	return max(n+p.scale.num.BitLen(), p.scale.den.BitLen())
}

// atUnit returns the value of p at w = 1, or at w = −1.
func (p ratPoly) atUnit(minusOne bool) ratPoly {
	sum := sumAtUnit(p.ints, minusOne)
	if sum.Sign() == 0 {
		return ratPoly{}
	}
	return constantRatPoly(p.scale.mul(ratio{sum, bigOne}))
}

// sumOfSizes returns Σ |coefficient|.
func (p ratPoly) sumOfSizes() *big.Rat {
	if p.isZero() {
		return new(big.Rat)
	}
	var sum, size big.Int
	for k := range p.ints {
		sum.Add(&sum, size.Abs(&p.ints[k]))
	}
	return new(big.Rat).SetFrac(sum.Mul(&sum, size.Abs(p.scale.num)), p.scale.den)
}

func sumAtUnit(ints []big.Int, minusOne bool) *big.Int {
	n := maxWords(ints) + 1
	words := make([]big.Word, 2*n)
	sum, value := wordSum(words[:n]), new(big.Int).SetBits(words[n:])
	for k := range ints {
		sum.add(&ints[k], bigOne, minusOne && k%2 == 1)
	}
	sum.moveTo(value)
	return value
}

// A wordSum adds up products of a long integer and a one-word integer, in two's
// complement. On numbers of a few words, big.Int spends most of its time on signs,
// lengths and temporaries, which this does without. It must be long enough for the sum.
type wordSum []big.Word

// add adds x·y to s, or subtracts it if minus is set. The integer y has at most one word.
func (s wordSum) add(x, y *big.Int, minus bool) {
	words, factor := x.Bits(), y.Bits()
	if len(words) == 0 || len(factor) == 0 {
		return
	}
	// s − t = ^(^s + t), so subtracting is adding under a mask.
	var mask, carry uint
	if minus != (x.Sign() != y.Sign()) {
		mask--
	}
	low, rest, f := s[:len(words)], s[len(words):], uint(factor[0])
	for i, w := range words {
		hi, lo := bits.Mul(uint(w), f)
		lo, c := bits.Add(lo, uint(low[i])^mask, 0)
		hi, _ = bits.Add(hi, 0, c)
		lo, c = bits.Add(lo, carry, 0)
		carry, _ = bits.Add(hi, 0, c)
		low[i] = big.Word(lo ^ mask)
	}
	for i := 0; i < len(rest) && carry != 0; i++ {
		var w uint
		w, carry = bits.Add(uint(rest[i])^mask, carry, 0)
		rest[i] = big.Word(w ^ mask)
	}
}

// moveTo sets z to s, and s to zero. They must not share words.
func (s wordSum) moveTo(z *big.Int) {
	sign := uint(s[len(s)-1]) >> (bits.UintSize - 1)
	words, mask, carry := z.Bits()[:0], -sign, sign
	for i, w := range s {
		var magnitude uint
		magnitude, carry = bits.Add(uint(w)^mask, 0, carry)
		words = append(words, big.Word(magnitude))
		s[i] = 0
	}
	z.SetBits(words)
	if sign != 0 {
		z.Neg(z)
	}
}
