package lifting

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// The number family is exact arithmetic on single numbers. A Number is a constant Poly, so the two
// share one implementation. Under both lie the rationals of this file, which are cheap to multiply.
// number_field.go has the irrational numbers, and number_approx.go the floats near any number.

// A Number is an exact rational or algebraic number. The zero value is 0.
//
// Rationals combine with every Number. Square roots from [Sqrt] combine with
// each other, up to six independent ones. A number from [Root] combines with
// others made from the same root. Any other sum or product is invalid and
// spreads like a NaN; see [Number.Err].
type Number struct{ p Poly } // a constant polynomial

// NewNumber returns a copy of r as a Number. It reads nil as zero.
func NewNumber(r *big.Rat) Number {
	if r == nil || r.Sign() == 0 {
		return Number{}
	}
	return numberFromRatio(ratio{new(big.Int).Set(r.Num()), new(big.Int).Set(r.Denom())})
}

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

var numberOne = Number{polyOne}

func numberFromRatio(r ratio) Number { return Number{Poly{rational: constantRatPoly(r)}} }

func fraction(num, den int64) Number { return NewNumber(big.NewRat(num, den)) }

// over returns x/y for y ≠ 0.
func (x Number) over(y Number) Number { return x.Mul(y.inverse()) }

// inverse returns 1/x for x ≠ 0. An invalid x stays so.
func (x Number) inverse() Number {
	switch {
	case x.Err() != nil:
		return x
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

// isDyadic reports whether x is a nonzero integer over a power of two.
func (x Number) isDyadic() bool {
	return x.p.ext == nil && !x.IsZero() && isPowerOfTwo(x.p.rational.scale.den)
}

// isShift reports whether x = ±2^k, so that multiplying by it is a shift.
func (x Number) isShift() bool { return x.isDyadic() && isPowerOfTwo(x.p.rational.scale.num) }

// Shared constants. No *big.Int held by a value of this package is ever modified.
var (
	bigOne     = big.NewInt(1)
	ratioOne   = ratio{bigOne, bigOne}
	wordPowers = powersOfTwo()
)

// A ratio is an immutable nonzero rational in lowest terms, with den > 0.
//
// It stands in for big.Rat, which reduces a product by one gcd of the full
// numerator and denominator. Scales in a long factorization are huge numbers
// times small ones, and reducing crosswise first makes that cheap.
type ratio struct{ num, den *big.Int }

// newRatio returns num/den, and keeps both arguments.
func newRatio(num, den *big.Int) ratio {
	if r, ok := shortRatio(num, den); ok {
		return r
	}
	g := gcd(num, den)
	num, den = exactQuo(num, g), exactQuo(den, g)
	if den.Sign() < 0 {
		return ratio{new(big.Int).Neg(num), new(big.Int).Neg(den)}
	}
	return ratio{num, den}
}

// shortRatio returns num/den if that has a short form. It guesses one from the
// continued fraction of the leading words, and checks the guess exactly.
func shortRatio(num, den *big.Int) (ratio, bool) {
	const limit = 1 << (bits.UintSize * 3 / 8)
	shift := uint(max(0, max(num.BitLen(), den.BitLen())-bits.UintSize))
	x, y := wordAt(num, shift), wordAt(den, shift)
	p, lastP, q, lastQ := uint(1), uint(0), uint(0), uint(1)
	for y > 0 && x/y < limit && max(p, q) < limit {
		term := x / y
		x, y = y, x-term*y
		p, lastP, q, lastQ = term*p+lastP, p, term*q+lastQ, q
	}
	// The lowest words rule out nearly every wrong guess.
	if p == 0 || q == 0 || wordAt(num, 0)*q != wordAt(den, 0)*p {
		return ratio{}, false
	}
	r := ratio{wordInt(p, num.Sign() != den.Sign()), wordInt(q, false)}
	var buffer [32]big.Word
	words := max(len(num.Bits()), len(den.Bits())) + 1
	difference := wordSum(slices.Grow(buffer[:0], words)[:words])
	difference.add(num, r.den, false)
	difference.add(den, r.num, true)
	return r, slices.Max(difference) == 0
}

// wordAt returns the word of |x| that starts at the given bit.
func wordAt(x *big.Int, bit uint) (word uint) {
	words := x.Bits()[min(int(bit/bits.UintSize), len(x.Bits())):]
	for i, w := range words[:min(2, len(words))] {
		if i == 0 {
			word = uint(w) >> (bit % bits.UintSize)
		} else {
			word |= uint(w) << (bits.UintSize - bit%bits.UintSize)
		}
	}
	return word
}

// wordInt returns ±w, with one allocation or none.
func wordInt(w uint, negative bool) *big.Int {
	if w&(w-1) == 0 && w != 0 && !negative {
		return wordPowers[bits.TrailingZeros(w)]
	}
	x := &struct {
		big.Int
		words [1]big.Word
	}{words: [1]big.Word{big.Word(w)}}
	x.SetBits(x.words[:])
	if negative {
		x.Neg(&x.Int)
	}
	return &x.Int
}

func (a ratio) mul(b ratio) ratio {
	if isOne(b.num) && isOne(b.den) {
		return a
	}
	if a.isShort() && b.isShort() {
		num, den := wordAt(a.num, 0)*wordAt(b.num, 0), wordAt(a.den, 0)*wordAt(b.den, 0)
		g := gcdWord(num, den)
		return ratio{wordInt(num/g, a.num.Sign() != b.num.Sign()), wordInt(den/g, false)}
	}
	g, h := gcd(a.num, b.den), gcd(b.num, a.den)
	return ratio{
		product(exactQuo(a.num, g), exactQuo(b.num, h)),
		product(exactQuo(a.den, h), exactQuo(b.den, g)),
	}
}

// isShort reports whether both parts of a fit in half a word.
func (a ratio) isShort() bool { return max(a.num.BitLen(), a.den.BitLen()) <= bits.UintSize/2 }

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
	case len(a.Bits()) == 1 && len(b.Bits()) == 1:
		if high, low := bits.Mul(wordAt(a, 0), wordAt(b, 0)); high == 0 {
			return wordInt(low, a.Sign() != b.Sign())
		}
	}
	return new(big.Int).Mul(a, b)
}

// exactQuo returns a/g for a positive divisor g of a. The result may be a.
func exactQuo(a, g *big.Int) *big.Int {
	switch {
	case isOne(g):
		return a
	case len(a.Bits()) == 1:
		return wordInt(wordAt(a, 0)/wordAt(g, 0), a.Sign() < 0)
	case isPowerOfTwo(g):
		return new(big.Int).Rsh(a, g.TrailingZeroBits())
	}
	return new(big.Int).Quo(a, g)
}

// gcd returns the positive greatest common divisor of nonzero a and b.
func gcd(a, b *big.Int) *big.Int {
	if x, y := a.Bits(), b.Bits(); len(x) == 1 && len(y) == 1 {
		return wordInt(gcdWord(uint(x[0]), uint(y[0])), false)
	}
	if isPowerOfTwo(a) || isPowerOfTwo(b) {
		return powerOfTwo(min(a.TrailingZeroBits(), b.TrailingZeroBits()))
	}
	return new(big.Int).GCD(nil, nil, a, b)
}

// gcdWord is the binary gcd of two nonzero words.
func gcdWord(a, b uint) uint {
	twos := bits.TrailingZeros(a | b)
	for a >>= bits.TrailingZeros(a); b != 0 && a != 1; {
		b >>= bits.TrailingZeros(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << twos
}

func lcm(a, b *big.Int) *big.Int { return product(a, exactQuo(b, gcd(a, b))) }

func powerOfTwo(k uint) *big.Int {
	if k < bits.UintSize {
		return wordInt(1<<k, false)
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

// powersOfTwo returns those that fit a word. They share their storage, since every program pays for them as it starts.
func powersOfTwo() []*big.Int {
	words, ints, powers := make([]big.Word, bits.UintSize), make([]big.Int, bits.UintSize), make([]*big.Int, bits.UintSize)
	for k := range powers {
		words[k] = 1 << k
		powers[k] = ints[k].SetBits(words[k : k+1 : k+1])
	}
	return powers
}
