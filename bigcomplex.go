package lifting

import (
	"math"
	"math/big"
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

// log2Sum returns log2(2^x + 2^y).
func log2Sum(x, y float64) float64 {
	if x < y {
		x, y = y, x
	}
	if !(y > x-60) {
		return x
	}
	return x + math.Log1p(math.Exp2(y-x))/math.Ln2
}
