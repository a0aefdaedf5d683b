package lifting

import (
	"math"
	"math/big"
)

// A Number is an exact rational or algebraic number. The zero value is 0.
//
// Rationals combine with every Number. Square roots from [Sqrt] combine with
// each other, up to six independent ones. A number from [Root] combines with
// others made from the same root. Any other sum or product is invalid and
// spreads like a NaN; see [Number.Err].
type Number struct{ p Poly } // a constant polynomial

var numberOne = Number{polyOne}

// NewNumber returns a copy of r as a Number. It reads nil as zero.
func NewNumber(r *big.Rat) Number {
	if r == nil || r.Sign() == 0 {
		return Number{}
	}
	return numberFromRatio(ratio{new(big.Int).Set(r.Num()), new(big.Int).Set(r.Denom())})
}

func numberFromRatio(r ratio) Number { return Number{Poly{rational: constantRatPoly(r)}} }

// numberOfFloat returns x rounded to the given number of bits.
func numberOfFloat(x *big.Float, prec uint) Number {
	r, _ := newFloat(prec).Set(x).Rat(nil)
	return NewNumber(r)
}

func fraction(num, den int64) Number { return NewNumber(big.NewRat(num, den)) }

// Err returns nil, or why x is invalid.
func (x Number) Err() error { return x.p.Err() }

// IsZero reports whether x = 0.
func (x Number) IsZero() bool { return x.p.IsZero() }

// Equal reports whether x = y. An invalid Number equals nothing, and nor do
// two numbers that cannot be combined.
func (x Number) Equal(y Number) bool { return x.p.Equal(y.p) }

// Neg returns −x.
func (x Number) Neg() Number { return Number{x.p.Neg()} }

// Add returns x + y.
func (x Number) Add(y Number) Number { return Number{x.p.Add(y.p)} }

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return Number{x.p.Sub(y.p)} }

// Mul returns x·y.
func (x Number) Mul(y Number) Number { return Number{x.p.Mul(y.p)} }

// Quo returns x/y.
func (x Number) Quo(y Number) (Number, error) {
	if err := checkDivision(x.p, y.p); err != nil {
		return Number{}, err
	}
	return x.over(y), nil
}

// over returns x/y for a valid y ≠ 0.
func (x Number) over(y Number) Number { return x.Mul(y.inverse()) }

// inverse returns 1/x for a valid x ≠ 0.
func (x Number) inverse() Number {
	switch {
	case x.p.ext == nil:
		return numberFromRatio(x.p.rational.scale.inv())
	case x.p.ext.field != nil:
		return x.p.ext.field.inverse(x)
	}
	conjugate := radicalConjugate(x)
	return conjugate.Mul(x.Mul(conjugate).inverse())
}

// isSign reports whether x = ±1.
func (x Number) isSign() bool { return x.Equal(numberOne) || x.Equal(numberOne.Neg()) }

// isShift reports whether x = ±2^k, so that multiplying by it is a shift.
func (x Number) isShift() bool {
	return x.p.ext == nil && !x.IsZero() &&
		isPowerOfTwo(x.p.rational.scale.num) && isPowerOfTwo(x.p.rational.scale.den)
}

// Rat returns a copy of x and true if x is rational, and nil and false if not.
func (x Number) Rat() (*big.Rat, bool) {
	if x.p.ext != nil {
		return nil, false
	}
	return x.p.rational.rat(0), true
}

// Float64 returns x, rounded. It is NaN if x is invalid or not real.
func (x Number) Float64() float64 {
	if r, ok := x.Rat(); ok {
		f, _ := r.Float64()
		return f
	}
	if !x.p.isReal() {
		return math.NaN()
	}
	return real(x.Complex128())
}

// Complex128 returns x, rounded. It is NaN if x is invalid.
func (x Number) Complex128() complex128 {
	if x.Err() != nil {
		return complex(math.NaN(), math.NaN())
	}
	return x.approx(128).complex128(0)
}

// log2 returns log2|x|, at any magnitude.
func (x Number) log2() float64 { return x.approx(64).log2() }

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
