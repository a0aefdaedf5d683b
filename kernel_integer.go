package lifting

import (
	"math/bits"
	"slices"
)

// fractionBits is the precision of a tap that is no fraction with a small denominator.
const fractionBits = 32

// An integerFilter gives ⌊(Σ weights[k]·src[k] + bias)/divisor⌋, or that quotient without its fraction.
type integerFilter struct {
	weights       []int64
	bias, divisor int64
	truncates     bool
}

// isShift reports whether f divides by a shift to the right.
func (f integerFilter) isShift() bool { return f.divisor&(f.divisor-1) == 0 && !f.truncates }

func (f integerFilter) shift() int { return bits.TrailingZeros64(uint64(f.divisor)) }

func (f integerFilter) isPair() bool { return len(f.weights) == 2 && f.weights[0] == f.weights[1] }

// A pairForm is a filter that gives ⌊(weight·(x + y) + bias)/divisor⌋.
type pairForm struct{ weight, bias, divisor int64 }

// The steps of the 5/3 and their inverses have loops of their own.
var (
	addHalfForm, subHalfForm       = pairForm{1, 0, 2}, pairForm{-1, 1, 2}
	addQuarterForm, subQuarterForm = pairForm{1, 2, 4}, pairForm{-1, 1, 4}
)

// pairForm returns the form of f, which is zero unless f is a pair that divides by a shift.
func (f integerFilter) pairForm() pairForm {
	if !f.isPair() || !f.isShift() {
		return pairForm{}
	}
	return pairForm{f.weights[0], f.bias, f.divisor}
}

// An integerLoop lifts an area as a kernel does.
type integerLoop func(dst []int32, src [][]int32, in area)

func (l integerLoop) lift(dst []int32, src [][]int32, in area) { l(dst, src, in) }

// meanLoops are those of the four forms above.
type meanLoops struct{ addHalf, subHalf, addQuarter, subQuarter integerLoop }

func (l meanLoops) of(form pairForm) integerLoop {
	switch form {
	case addHalfForm:
		return l.addHalf
	case subHalfForm:
		return l.subHalf
	case addQuarterForm:
		return l.addQuarter
	case subQuarterForm:
		return l.subQuarter
	}
	return nil
}

// newIntegerKernel returns the kernel that adds f, for an integer type T.
func (l *loops[T]) newIntegerKernel(f integerFilter) kernel[T] {
	// Each assertion holds only for the one type that its kernel is written for.
	mean := l.means.of(f.pairForm())
	if k, isInt32 := any(mean).(kernel[T]); isInt32 && mean != nil {
		return k
	}
	if l.integerKernel != nil && f.isShift() {
		return l.integerKernel(f)
	}
	if k, isInt32 := any(newKernel32(f)).(kernel[T]); isInt32 && !f.truncates {
		return k
	}
	// Two low parts are below twice the divisor, so their product with the weight stays below 2^62.
	isSmallPair := f.isShift() && f.isPair() && max(f.weights[0], -f.weights[0]) < 1<<61/f.divisor
	if k, isInt64 := any(&pairKernel64{f.weights[0], f.bias, f.shift()}).(kernel[T]); isInt64 && isSmallPair {
		return k
	}
	return (*kernel128[T])(&f)
}

// sumsAtOnce is how many sums a kernel with many taps keeps on its stack.
const sumsAtOnce = 64

// A kernel32 sums in 64 bits.
type kernel32 integerFilter

// newKernel32 brings a dyadic step to the divisor 2^32, which makes the shift a constant.
// An int32 then keeps bits 32 to 63 of the sum. Those depend only on the sum modulo
// 2^64, so they are right even if the weights, or the sum, wrap around.
func newKernel32(f integerFilter) *kernel32 {
	k := kernel32(f)
	if f.isShift() {
		scale := 1 << fractionBits / f.divisor
		k.weights = slices.Clone(f.weights)
		k.bias, k.divisor = k.bias*scale, 1<<fractionBits
		for i := range k.weights {
			k.weights[i] *= scale
		}
	}
	return &k
}

func (k *kernel32) lift(dst []int32, src [][]int32, in area) {
	for row := range in.rows {
		at := row * in.stride
		k.liftRun(dst[at:at+in.width], src, at)
	}
}

// liftRun lifts dst from the samples of src that begin at the given index.
func (k *kernel32) liftRun(dst []int32, src [][]int32, at int) {
	w := k.weights
	switch isDyadic := k.divisor == 1<<fractionBits; {
	case isDyadic && len(w) == 1:
		addTwoWeighted(dst, src[0][at:], src[0][at:], w[0], 0, k.bias)
	case isDyadic && len(w) == 2 && w[0] == w[1]:
		addWeightedSum(dst, src[0][at:], src[1][at:], w[0], k.bias)
	case isDyadic && len(w) == 2:
		addTwoWeighted(dst, src[0][at:], src[1][at:], w[0], w[1], k.bias)
	default:
		k.liftByTaps(dst, src, at)
	}
}

func (k *kernel32) liftByTaps(dst []int32, src [][]int32, at int) {
	var buffer [sumsAtOnce]int64
	for start := 0; start < len(dst); start += sumsAtOnce {
		out := dst[start:min(len(dst), start+sumsAtOnce)]
		sums := buffer[:len(out)]
		for i := range sums {
			sums[i] = k.bias
		}
		for n, weight := range k.weights {
			for i, x := range src[n][at+start:][:len(sums)] {
				sums[i] += weight * int64(x)
			}
		}
		for i, sum := range sums {
			if k.divisor == 1<<fractionBits {
				out[i] += int32(sum >> fractionBits)
			} else {
				// Division rounds towards zero. It rounded up just if the remainder is
				// negative, and shifting that by 63 then gives −1, and otherwise 0.
				roundedUp := (sum % k.divisor) >> 63
				out[i] += int32(sum/k.divisor + roundedUp)
			}
		}
	}
}

// weighted returns ⌊(weight·(x + y) + bias)/2^32⌋.
func weighted(x, y int32, weight, bias int64) int32 {
	sum := weight*(int64(x)+int64(y)) + bias // may wrap around; see newKernel32
	return int32(sum >> fractionBits)
}

func addWeightedSum(dst, x, y []int32, weight, bias int64) {
	for len(dst) > 8 && len(x) > 8 && len(y) > 8 {
		dst[0] += weighted(x[0], y[0], weight, bias)
		dst[1] += weighted(x[1], y[1], weight, bias)
		dst[2] += weighted(x[2], y[2], weight, bias)
		dst[3] += weighted(x[3], y[3], weight, bias)
		dst[4] += weighted(x[4], y[4], weight, bias)
		dst[5] += weighted(x[5], y[5], weight, bias)
		dst[6] += weighted(x[6], y[6], weight, bias)
		dst[7] += weighted(x[7], y[7], weight, bias)
		dst, x, y = dst[8:], x[8:], y[8:]
	}
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] += weighted(x[i], y[i], weight, bias)
	}
}

func addTwoWeighted(dst, x, y []int32, a, b, bias int64) {
	x, y = x[:len(dst)], y[:len(dst)] // which spares the loop its bounds checks
	for i := range dst {
		sum := a*int64(x[i]) + b*int64(y[i]) + bias
		dst[i] += int32(sum >> fractionBits)
	}
}

// A kernel128 sums in 128 bits, and so also knows the sign of any sum.
type kernel128[T Sample] integerFilter

// A pairKernel64 has two equal taps, so small that it needs no 128 bits. With x = 2^shift·h + l,
// the high parts h pass through the division whole, and the sum of the low parts l cannot overflow.
type pairKernel64 struct {
	weight, bias int64
	shift        int
}

func (k *pairKernel64) lift(dst []int64, src [][]int64, in area) {
	weight, bias, shift := k.weight, k.bias, k.shift&63 // the mask spares each shift a test of its range
	mask := int64(1)<<shift - 1
	for row := range in.rows {
		at := row * in.stride
		out := dst[at:][:in.width]
		x, y := src[0][at:][:len(out)], src[1][at:][:len(out)]
		for i := range out {
			highs := x[i]>>shift + y[i]>>shift                 // may wrap around, as the result does
			lows := x[i]&mask + y[i]&mask                      // below twice the divisor
			out[i] += weight*highs + (weight*lows+bias)>>shift // the divisor is 2^shift
		}
	}
}

func (k *kernel128[T]) lift(dst []T, src [][]T, in area) {
	var buffer [sumsAtOnce]int128
	for row := range in.rows {
		end := row*in.stride + in.width
		for start := row * in.stride; start < end; start += sumsAtOnce {
			out := dst[start:min(end, start+sumsAtOnce)]
			sums := buffer[:len(out)]
			for i := range sums {
				sums[i] = int128{low: uint64(k.bias)}
			}
			for n, weight := range k.weights {
				addProducts(sums, src[n][start:], weight)
			}
			for i := 0; i < len(sums) && k.truncates; i++ {
				if sums[i].high < 0 { // toward zero is then up
					sums[i] = sums[i].addProduct(1, k.divisor-1)
				}
			}
			addQuotients(out, sums, k.divisor)
		}
	}
}

// These loops stand apart so that their values stay in registers.
//
//go:noinline
func addProducts[T Sample](sums []int128, x []T, weight int64) {
	for i, v := range x[:len(sums)] {
		sums[i] = sums[i].addProduct(weight, int64(v))
	}
}

func addQuotients[T Sample](out []T, sums []int128, divisor int64) {
	shift := bits.TrailingZeros64(uint64(divisor)) & 63
	if divisor != 1<<shift {
		for i, sum := range sums[:len(out)] {
			out[i] += T(sum.floorDiv(divisor))
		}
		return
	}
	for i, sum := range sums[:len(out)] {
		// This is the low word of sum >> shift. Two shifts below 64 make 64 − shift, with no test for shift = 0.
		out[i] += T(sum.high<<1<<(63-shift) | int64(sum.low>>shift))
	}
}

// An int128 is high·2^64 + low.
type int128 struct {
	high int64
	low  uint64
}

// addProduct returns s + a·b.
//
// As unsigned, a negative a reads as a + 2^64, which makes the product 2^64·b too
// large. So b comes off the high word if a < 0, and likewise a if b < 0. The mask
// a>>63 is all ones just in that case.
func (s int128) addProduct(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	excess := a>>63&b + b>>63&a // b if a < 0, plus a if b < 0
	low, carry := bits.Add64(s.low, low, 0)
	return int128{high: s.high + int64(high+carry) - excess, low: low}
}

// floorDiv returns the low 64 bits of ⌊s/d⌋, for d > 0.
//
// Write high = q·d + r with 0 ≤ r < d. Then q adds only a multiple of 2^64 to the
// quotient, and r·2^64 + low is not negative, so unsigned division rounds it down.
func (s int128) floorDiv(d int64) int64 {
	r := s.high % d
	if r < 0 {
		r += d
	}
	quotient, _ := bits.Div64(uint64(r), s.low, uint64(d))
	return int64(quotient)
}
