package lifting

import "math/bits"

// A kernel does the arithmetic of one step. For each sample of an area of dst, it adds
// the filter's output, whose nonzero tap k lies over the same sample of src[k].
// So one kernel serves a run of a line, rows of an image, and a stream.
type kernel[T Sample] interface {
	lift(dst []T, src [][]T, in area)
}

// An area is rows of samples, each a stride after the last.
type area struct{ width, rows, stride int }

// run returns the area of n samples in a row.
func run(n int) area { return area{width: n, rows: 1} }

// A floatKernel takes its taps two at a time, so that it passes over dst half as often.
type floatKernel[T float32 | float64] struct{ pairs []tapPair[T] }

// A tapPair adds a·src[i] + b·src[j], by the loop that suits a and b.
type tapPair[T float32 | float64] struct {
	loop floatLoop[T]
	a, b T
	i, j int
}

func newFloatKernel[T float32 | float64](s CenteredStep, sign T, l *floatLoops[T]) kernel[T] {
	source := make([]int, len(s.Taps)) // the index of each tap among the nonzero ones
	for k := 1; k < len(s.Taps); k++ {
		source[k] = source[k-1] + bitOf(!s.Taps[k-1].IsZero())
	}
	var mirrored, others []tapPair[T]
	hasPartner := true
	for _, t := range s.terms() {
		tap, i, j := sign*T(t.tap.Float64()), source[t.indices[0]], source[last(t.indices)]
		switch {
		case t.opposite:
			mirrored = append(mirrored, tapPair[T]{loop: l.addDifference, a: tap, i: i, j: j})
		case i != j:
			mirrored = append(mirrored, tapPair[T]{loop: l.addSum, a: tap, i: i, j: j})
		case hasPartner:
			others = append(others, tapPair[T]{loop: l.addOne, a: tap, i: i, j: i})
			hasPartner = false
		default:
			p := &others[len(others)-1]
			p.loop, p.b, p.j = l.addTwo, tap, i
			hasPartner = true
		}
	}
	return &floatKernel[T]{append(mirrored, others...)}
}

func (k *floatKernel[T]) lift(dst []T, src [][]T, in area) {
	for n := range k.pairs {
		p := &k.pairs[n]
		p.loop(dst, src[p.i], src[p.j], p.a, p.b, in)
	}
}

// An integerKernel adds ⌊(Σ weights[k]·src[k] + bias)/divisor⌋.
type integerKernel struct {
	weights       []int64
	bias, divisor int64
	truncates     bool
}

func (s integerStep) kernel() integerKernel {
	k := integerKernel{bias: s.bias, divisor: s.divisor, truncates: s.truncates}
	for i, weight := range s.weights {
		if !s.Taps[i].IsZero() {
			k.weights = append(k.weights, weight)
		}
	}
	return k
}

// sumsAtOnce is how many sums a kernel with many taps keeps on its stack.
const sumsAtOnce = 64

// A kernel32 sums in 64 bits.
type kernel32 integerKernel

// newKernel32 brings a dyadic step to the divisor 2^32, which makes the shift a constant.
// An int32 then keeps bits 32 to 63 of the sum. Those depend only on the sum modulo
// 2^64, so they are right even if the weights, or the sum, wrap around.
func newKernel32(s integerStep) *kernel32 {
	k := kernel32(s.kernel())
	if s.isShift() {
		scale := 1 << fractionBits / s.divisor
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
				out[i] += int32(sum/k.divisor + sum%k.divisor>>63)
			}
		}
	}
}

// A kernel128 sums in 128 bits, and so also knows the sign of any sum.
type kernel128[T int32 | int64] integerKernel

func newKernel64(s integerStep) kernel[int64] {
	k := kernel128[int64](s.kernel())
	if w := k.weights; s.isShift() && len(w) == 2 && w[0] == w[1] && max(w[0], -w[0]) < 1<<61/k.divisor {
		return &pairKernel64{weight: w[0], bias: k.bias, shift: bits.TrailingZeros64(uint64(k.divisor))}
	}
	return &k
}

// A pairKernel64 has two equal taps, so small that it needs no 128 bits. With x = 2^shift·h + l,
// the high parts h pass through the division whole, and the sum of the low parts l cannot overflow.
type pairKernel64 struct {
	weight, bias int64
	shift        int
}

func (k *pairKernel64) lift(dst []int64, src [][]int64, in area) {
	weight, bias, shift := k.weight, k.bias, k.shift&63
	mask := int64(1)<<shift - 1
	for row := range in.rows {
		at := row * in.stride
		out := dst[at:][:in.width]
		x, y := src[0][at:][:len(out)], src[1][at:][:len(out)]
		for i := range out {
			out[i] += weight*(x[i]>>shift+y[i]>>shift) + (weight*(x[i]&mask+y[i]&mask)+bias)>>shift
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
func addProducts[T int32 | int64](sums []int128, x []T, weight int64) {
	for i, v := range x[:len(sums)] {
		sums[i] = sums[i].addProduct(weight, int64(v))
	}
}

func addQuotients[T int32 | int64](out []T, sums []int128, divisor int64) {
	shift := bits.TrailingZeros64(uint64(divisor)) & 63
	if divisor != 1<<shift {
		for i, sum := range sums[:len(out)] {
			out[i] += T(sum.floorDiv(divisor))
		}
		return
	}
	for i, sum := range sums[:len(out)] {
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
	excess := a>>63&b + b>>63&a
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
