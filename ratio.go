package lifting

import (
	"math"
	"math/big"
	"math/bits"
)

// Shared constants. No *big.Int held by a value of this package is ever modified.
var (
	bigOne      = big.NewInt(1)
	bigMinusOne = big.NewInt(-1)
	ratioOne    = ratio{bigOne, bigOne}
)

// A ratio is an immutable nonzero rational in lowest terms, with den > 0.
//
// It stands in for big.Rat, which reduces a product by one gcd of the full
// numerator and denominator. Scales in a long factorization are huge numbers
// times small ones, and reducing crosswise first makes that cheap.
type ratio struct{ num, den *big.Int }

// newRatio returns num/den, and keeps both arguments.
func newRatio(num, den *big.Int) ratio {
	g := gcd(num, den)
	num, den = exactQuo(num, g), exactQuo(den, g)
	if den.Sign() < 0 {
		return ratio{new(big.Int).Neg(num), new(big.Int).Neg(den)}
	}
	return ratio{num, den}
}

func (a ratio) mul(b ratio) ratio {
	g, h := gcd(a.num, b.den), gcd(b.num, a.den)
	return ratio{
		product(exactQuo(a.num, g), exactQuo(b.num, h)),
		product(exactQuo(a.den, h), exactQuo(b.den, g)),
	}
}

func (a ratio) inv() ratio {
	if a.num.Sign() < 0 {
		return ratio{negated(a.den), negated(a.num)}
	}
	return ratio{a.den, a.num}
}

func (a ratio) neg() ratio { return ratio{negated(a.num), a.den} }

func (a ratio) equal(b ratio) bool { return a.num.Cmp(b.num) == 0 && a.den.Cmp(b.den) == 0 }

// rat returns a copy of a, without reducing it again.
func (a ratio) rat() *big.Rat {
	r := new(big.Rat).SetInt(a.num)
	r.Denom().Set(a.den)
	return r
}

func isOne(x *big.Int) bool {
	words := x.Bits()
	return len(words) == 1 && words[0] == 1 && x.Sign() > 0
}

// isPowerOfTwo reports whether x = ±2^k.
func isPowerOfTwo(x *big.Int) bool { return int(x.TrailingZeroBits())+1 == x.BitLen() }

// negated returns −x, sharing its words.
func negated(x *big.Int) *big.Int {
	y := new(big.Int).SetBits(x.Bits())
	if x.Sign() > 0 {
		y.Neg(y)
	}
	return y
}

// product returns a·b, which may be one of its arguments.
func product(a, b *big.Int) *big.Int {
	switch {
	case isOne(a):
		return b
	case isOne(b):
		return a
	}
	return new(big.Int).Mul(a, b)
}

// exactQuo returns a/g for a positive divisor g of a. The result may be a.
func exactQuo(a, g *big.Int) *big.Int {
	switch {
	case isOne(g):
		return a
	case isPowerOfTwo(g):
		return new(big.Int).Rsh(a, g.TrailingZeroBits())
	}
	return new(big.Int).Quo(a, g)
}

// gcd returns the positive greatest common divisor of nonzero a and b.
func gcd(a, b *big.Int) *big.Int {
	if isPowerOfTwo(a) || isPowerOfTwo(b) {
		return powerOfTwo(min(a.TrailingZeroBits(), b.TrailingZeroBits()))
	}
	if x, y := a.Bits(), b.Bits(); len(x) == 1 && len(y) == 1 {
		g := gcdWord(uint(x[0]), uint(y[0]))
		if g == 1 {
			return bigOne
		}
		return new(big.Int).SetUint64(uint64(g))
	}
	return new(big.Int).GCD(nil, nil, a, b)
}

// gcdWord is the binary gcd of two nonzero words.
func gcdWord(a, b uint) uint {
	twos := bits.TrailingZeros(a | b)
	for a >>= bits.TrailingZeros(a); b != 0; {
		b >>= bits.TrailingZeros(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << twos
}

func lcm(a, b *big.Int) *big.Int { return product(a, exactQuo(b, gcd(a, b))) }

func powerOfTwo(k uint) *big.Int {
	if k == 0 {
		return bigOne
	}
	return new(big.Int).Lsh(bigOne, k)
}

func intPower(base int64, k int) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(k)), nil)
}

// ratPower returns base^k for k of either sign.
func ratPower(base int64, k int) *big.Rat {
	r := new(big.Rat).SetInt(intPower(base, max(k, -k)))
	if k < 0 {
		r.Inv(r)
	}
	return r
}

// nearestInt returns the integer nearest r. Ties go away from zero, so that
// rounding commutes with negation.
func nearestInt(r *big.Rat) *big.Int {
	n := new(big.Int).Lsh(r.Num(), 1)
	if r.Sign() < 0 {
		n.Sub(n, r.Denom())
	} else {
		n.Add(n, r.Denom())
	}
	return n.Quo(n, new(big.Int).Lsh(r.Denom(), 1))
}

// log2Of returns log2|x|, which is finite for every nonzero x.
func log2Of(x *big.Float) float64 {
	var mant big.Float
	exp := x.MantExp(&mant)
	m, _ := mant.Float64()
	return float64(exp) + math.Log2(math.Abs(m))
}
