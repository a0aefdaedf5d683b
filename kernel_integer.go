package lifting

import (
	"math/bits"
	"slices"
)

// This file is the arithmetic of a step on integers.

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

// A fast path is taken only if a type assertion holds, which would fail in silence if its type lost a method.
var (
	_ kernel[int32]     = integerLoop(nil)
	_ kernel[int32]     = (*kernel32)(nil)
	_ kernel[int64]     = (*pairKernel64)(nil)
	_ lineKernel[int32] = (*fusedLine)(nil)
)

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

// The steps of JPEG 2000's 5/3 are so little work that moving the samples through a strip is half the cost of a level
// along a line. So that one transform has a second path, which keeps each sample in a register through both steps.

// A lineKernel runs a whole level along a line, whose first sample is an odd one or not.
type lineKernel[T Sample] interface {
	forward(low, high, x []T, startsOdd bool)
	inverse(x, low, high []T, startsOdd bool)
}

// A fusedLine is the 5/3 on a line of two or more samples, with symmetric edges. It takes the ends itself,
// and leaves the pairs of an even and an odd sample to its loops. Those are given the highpass sample
// before the first pair, and the even sample after the last.
//
// Going forward, low may be the start of x. Going back, high may be its end.
type fusedLine struct {
	analyze    func(low, high, x []int32, before, after int32)
	synthesize func(x, low, high []int32, before, after int32)
}

// fuse returns the kernel for a step that adds one filter to the odd samples,
// and one that adds another to the even ones, or nil.
func (l *loops[T]) fuse(predict, update integerFilter) lineKernel[T] {
	fused, isInt32 := any(&l.line53).(lineKernel[T])
	if !isInt32 || predict.pairForm() != subHalfForm || update.pairForm() != addQuarterForm {
		return nil
	}
	return fused
}

// half is ⌊(a + b)/2⌋. The sum has 64 bits, so it cannot overflow.
func half(a, b int32) int32 { return int32((int64(a) + int64(b)) >> 1) }

// quarter is ⌊(a + b + 2)/4⌋, likewise.
func quarter(a, b int32) int32 { return int32((int64(a) + int64(b) + 2) >> 2) }

func (f *fusedLine) forward(low, high, x []int32, startsOdd bool) {
	var before int32
	if startsOdd { // both neighbours of the first sample are x[1]
		before = x[0] - x[1]
		high[0], high, x = before, high[1:], x[1:]
	} else { // the highpass sample before the line mirrors the first, and in a line of two, x[2] mirrors x[0]
		before = x[1] - half(x[0], x[2*min(1, len(x)-2)])
	}
	// The even sample after the last pair is the last one of the line, as it stands or mirrored.
	lastEven := (len(x) - 1) &^ 1
	pairs, after := len(high), x[lastEven]
	f.analyze(low[:pairs], high, x, before, after)
	if pairs < len(low) { // that even sample ends the line
		if pairs > 0 {
			before = high[pairs-1]
		}
		low[pairs] = after + quarter(before, before)
	}
}

func (f *fusedLine) inverse(x, low, high []int32, startsOdd bool) {
	// The last even sample has the last highpass sample on one side, and on the other too if it ends the line.
	before, final := high[0], high[len(high)-1]
	line, pairs := x, len(high)
	if startsOdd {
		line, pairs = x[1:], pairs-1
	}
	neighbour := final
	if pairs == len(low) { // an odd sample ends the line, so the one before that is the other neighbour
		neighbour = high[max(0, len(high)-2)]
	}
	after := low[len(low)-1] - quarter(neighbour, final)
	f.synthesize(line, low[:pairs], high[len(high)-pairs:], before, after)
	if pairs < len(low) {
		line[2*pairs] = after
	}
	if startsOdd {
		x[0] = before + x[1]
	}
}

func analyze53(low, high, x []int32, detail, after int32) {
	even := x[0]
	for len(low) > 4 && len(high) > 4 && len(x) > 8 {
		nextEven := x[2]
		next := x[1] - half(even, nextEven)
		low[0], high[0] = even+quarter(detail, next), next
		even = x[4]
		detail = x[3] - half(even, nextEven)
		low[1], high[1] = nextEven+quarter(detail, next), detail
		nextEven = x[6]
		next = x[5] - half(even, nextEven)
		low[2], high[2] = even+quarter(detail, next), next
		even = x[8]
		detail = x[7] - half(even, nextEven)
		low[3], high[3] = nextEven+quarter(detail, next), detail
		low, high, x = low[4:], high[4:], x[8:]
	}
	for i := range low {
		nextEven := after
		if i+1 < len(low) {
			nextEven = x[2*i+2]
		}
		next := x[2*i+1] - half(even, nextEven)
		low[i], high[i] = even+quarter(detail, next), next
		even, detail = nextEven, next
	}
}

func synthesize53(x, low, high []int32, before, after int32) {
	if len(low) == 0 {
		return
	}
	detail := high[0]
	even := low[0] - quarter(before, detail)
	for len(low) > 4 && len(high) > 4 && len(x) > 8 {
		next := high[1]
		nextEven := low[1] - quarter(detail, next)
		x[0], x[1] = even, detail+half(even, nextEven)
		detail = high[2]
		even = low[2] - quarter(detail, next)
		x[2], x[3] = nextEven, next+half(even, nextEven)
		next = high[3]
		nextEven = low[3] - quarter(detail, next)
		x[4], x[5] = even, detail+half(even, nextEven)
		detail = high[4]
		even = low[4] - quarter(detail, next)
		x[6], x[7] = nextEven, next+half(even, nextEven)
		low, high, x = low[4:], high[4:], x[8:]
	}
	for i := range low {
		next, nextEven := detail, after
		if i+1 < len(low) {
			next = high[i+1]
			nextEven = low[i+1] - quarter(detail, next)
		}
		x[2*i], x[2*i+1] = even, detail+half(even, nextEven)
		even, detail = nextEven, next
	}
}
