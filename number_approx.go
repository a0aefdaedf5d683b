package lifting

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// A bigComplex is an immutable floating-point complex number. The result of an
// operation has the precision of the receiver. A nil im is zero, so that real
// numbers cost no more than a big.Float.
type bigComplex struct{ re, im *big.Float }

var floatZero = new(big.Float)

func newFloat(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

func newBigComplex(z complex128, prec uint) bigComplex {
	c := bigComplex{re: newFloat(prec).SetFloat64(real(z))}
	if imag(z) != 0 {
		c.im = newFloat(prec).SetFloat64(imag(z))
	}
	return c
}

func (a bigComplex) isReal() bool { return a.im == nil }

func (a bigComplex) isZero() bool { return a.re.Sign() == 0 && a.imag().Sign() == 0 }

func (a bigComplex) imag() *big.Float {
	if a.im == nil {
		return floatZero
	}
	return a.im
}

// blank returns a zero of a's precision.
func (a bigComplex) blank() *big.Float { return newFloat(a.re.Prec()) }

func (a bigComplex) withPrec(prec uint) bigComplex {
	c := bigComplex{re: newFloat(prec).Set(a.re)}
	if a.im != nil {
		c.im = newFloat(prec).Set(a.im)
	}
	return c
}

func (a bigComplex) add(b bigComplex) bigComplex { return a.partwise((*big.Float).Add, b) }

func (a bigComplex) sub(b bigComplex) bigComplex { return a.partwise((*big.Float).Sub, b) }

func (a bigComplex) partwise(op func(z, x, y *big.Float) *big.Float, b bigComplex) bigComplex {
	c := bigComplex{re: op(a.blank(), a.re, b.re)}
	if a.im != nil || b.im != nil {
		c.im = op(a.blank(), a.imag(), b.imag())
	}
	return c
}

func (a bigComplex) mul(b bigComplex) bigComplex {
	re := a.blank().Mul(a.re, b.re)
	if a.im == nil && b.im == nil {
		return bigComplex{re: re}
	}
	im := a.blank().Mul(a.re, b.imag())
	return bigComplex{
		re.Sub(re, a.blank().Mul(a.imag(), b.imag())),
		im.Add(im, a.blank().Mul(a.imag(), b.re)),
	}
}

// quo returns a/b for b ≠ 0.
func (a bigComplex) quo(b bigComplex) bigComplex {
	divisor := b.re
	if b.im != nil {
		conjugate := bigComplex{b.re, b.blank().Neg(b.im)}
		a, divisor = a.mul(conjugate), b.mul(conjugate).re
	}
	c := bigComplex{re: a.blank().Quo(a.re, divisor)}
	if a.im != nil {
		c.im = a.blank().Quo(a.im, divisor)
	}
	return c
}

// log2 returns log2|a|, which is −Inf only for zero.
func (a bigComplex) log2() float64 {
	if a.im == nil {
		return log2Of(a.re)
	}
	return log2Sum(2*log2Of(a.re), 2*log2Of(a.im)) / 2
}

// complex128 returns a·2^shift, rounded.
func (a bigComplex) complex128(shift int) complex128 {
	re, _ := new(big.Float).SetMantExp(a.re, shift).Float64()
	im, _ := new(big.Float).SetMantExp(a.imag(), shift).Float64()
	return complex(re, im)
}

// numberOfFloat returns x rounded to the given number of bits.
func numberOfFloat(x *big.Float, prec uint) Number {
	r, _ := newFloat(prec).Set(x).Rat(nil)
	return NewNumber(r)
}

// log2 returns log2|x|, at any magnitude. It is NaN if x is invalid.
func (x Number) log2() float64 {
	if x.Err() != nil {
		return math.NaN()
	}
	return x.approx(64).log2()
}

func (x Number) approx(prec uint) bigComplex { return x.p.approxCoeff(0, prec) }

// approxCoeff returns coefficient k with a relative error below 2^−prec,
// however much its parts cancel.
func (p Poly) approxCoeff(k int, prec uint) bigComplex {
	const guard = 24
	for work := prec + 2*guard; ; work *= 2 {
		sum, largest := bigComplex{re: newFloat(work)}, math.Inf(-1)
		for t := range p.parts() {
			if !t.poly.has(k) {
				continue
			}
			c := newFloat(work).SetInt(&t.poly.ints[k])
			c.Mul(c, newFloat(work).SetInt(t.poly.scale.num))
			c.Quo(c, newFloat(work).SetInt(t.poly.scale.den))
			term := bigComplex{re: c}
			if p.ext == nil {
				return term
			}
			term = term.mul(p.ext.field.approxBasis(t.index, work))
			sum, largest = sum.add(term), max(largest, term.log2())
		}
		if sum.log2() >= largest-float64(work-prec-guard) {
			return sum
		}
	}
}

// approx returns every coefficient with a relative error below 2^−prec.
func (p Poly) approx(prec uint) []bigComplex {
	coeffs := make([]bigComplex, p.Degree()+1)
	for k := range coeffs {
		coeffs[k] = p.approxCoeff(k, prec)
	}
	return coeffs
}

// nearRat returns a real x as a rational: exactly if it is one, and otherwise
// to prec bits both relatively and after the point.
func (x Number) nearRat(prec uint) *big.Rat {
	r, ok := x.Rat()
	if !ok {
		r, _ = x.approx(prec + uint(max(0, x.log2()))).re.Rat(nil)
	}
	return r
}

// log2Of returns log2|x|, which is finite for every nonzero x.
func log2Of(x *big.Float) float64 {
	var mant big.Float
	exp := x.MantExp(&mant)
	m, _ := mant.Float64()
	return float64(exp) + math.Log2(math.Abs(m))
}

// toMultiple rounds a real x to the nearest multiple of unit. Ties go away from zero.
func (x Number) toMultiple(unit *big.Rat) Number {
	units := x.over(NewNumber(unit))
	// An irrational number is no tie, so enough precision settles which way it goes.
	for prec := uint(64); ; prec *= 2 {
		near := units.nearRat(prec)
		n := new(big.Rat).SetInt(nearestInt(near))
		gap := new(big.Rat).Sub(n, near)
		if units.p.ext == nil || NewNumber(gap.Sub(gap.Abs(gap), big.NewRat(1, 2))).log2() > 4-float64(prec) {
			return NewNumber(n.Mul(n, unit))
		}
	}
}

// toDigits rounds each coefficient of a real p to the given number of significant digits, unless p is short.
func (p Poly) toDigits(digits int) Poly {
	if p.bitLen() <= 32 || !p.isReal() {
		return p
	}
	// Going through floats spares the gcds that taking a long coefficient out of p would cost.
	prec := uint(4*digits + 32)
	coeffs := make([]Number, p.Degree()+1)
	for k, c := range p.approx(prec) {
		if !c.isZero() {
			coeffs[k] = numberOfFloat(c.re, prec).toMultiple(ratPower(10, int(math.Floor(c.log2()/log2Ten))+1-digits))
		}
	}
	return PolyOf(coeffs...)
}

// log2Largest returns log2 of the size of the largest coefficient. It is NaN if p is invalid.
func (p Poly) log2Largest() float64 {
	switch {
	case p.Err() != nil:
		return math.NaN()
	case p.IsZero():
		return math.Inf(-1)
	}
	return slices.MaxFunc(p.approx(64), func(a, b bigComplex) int { return cmp.Compare(a.log2(), b.log2()) }).log2()
}

// toUnitScale returns the filters divided by e^logScale, which brings the
// largest coefficient near 1.
func toUnitScale(filters ...[]bigComplex) (scaled [][]complex128, logScale float64) {
	largest := math.Inf(-1)
	for _, f := range filters {
		for _, c := range f {
			largest = max(largest, c.log2())
		}
	}
	shift := 0
	if !math.IsInf(largest, -1) {
		shift = int(largest)
	}
	for _, f := range filters {
		s := make([]complex128, len(f))
		for k, c := range f {
			s[k] = c.complex128(-shift)
		}
		scaled = append(scaled, s)
	}
	return scaled, float64(shift) * math.Ln2
}

// A floatFilter is the taps of a real filter, rounded. Figures of merit need no more.
type floatFilter []float64

func floatFilterOf(p Poly) floatFilter {
	f := make(floatFilter, p.Degree()+1)
	for k, c := range p.approx(64) {
		f[k] = real(c.complex128(0))
	}
	return f
}

// plus returns f + w^delay·g(w^spacing)·h.
func (f floatFilter) plus(g, h floatFilter, delay, spacing int) floatFilter {
	if len(g) == 0 || len(h) == 0 {
		return f
	}
	sum := make(floatFilter, max(len(f), delay+spacing*(len(g)-1)+len(h)))
	copy(sum, f)
	for j, a := range g {
		for k, b := range h {
			sum[delay+spacing*j+k] += unfused(a, b)
		}
	}
	return sum
}

func (f floatFilter) delayed(m int) floatFilter { return floatFilter{}.plus(floatFilter{1}, f, m, 1) }

// sums returns the sum of the positive taps, and the size of that of the negative ones.
func (f floatFilter) sums() (positive, negative float64) {
	for _, x := range f {
		positive, negative = positive+max(x, 0), negative+max(-x, 0)
	}
	return positive, negative
}

// iterated returns the filters from a signal to each band of some levels, in the
// order of a wavelet transform: the lowpass, then the highpass from the last level to the first.
func iterated(low, high floatFilter, levels int) []floatFilter {
	bands := []floatFilter{{1}}
	for level := range levels {
		bands = slices.Concat([]floatFilter{
			floatFilter{}.plus(low, bands[0], 0, 1<<level),
			floatFilter{}.plus(high, bands[0], 0, 1<<level),
		}, bands[1:])
	}
	return bands
}
