//go:build goexperiment.simd && go1.27 && !go1.28 && (amd64 || arm64)

package lifting

import (
	"math/bits"
	"unsafe"
)

// This file holds what the vector loops share. The loops are written once, in
// transform_vector.tmpl, since generic code cannot use the vector types.
//
// Float loops do the operations of the plain ones, in the same order, with no fused
// multiply-add. Integer loops must match a sum of 64 bits, in lanes of 32. Both ways
// to do so cut each sample x in two, so that no sum that is shifted can overflow.
//
// Narrow, for small weights w over 2^s. With x = 2^s·h + l and 0 ≤ l < 2^s,
//
//	⌊(Σ w·x + bias)/2^s⌋ = Σ w·h + ⌊(Σ w·l + bias)/2^s⌋.
//
// The first sum may wrap around, as the result does. The second fits if (1 + Σ|w|)·2^s ≤ 2^31.
//
// Wide, for any weights over 2^32. With x = 2^16·x1 + x0 and w = 2^32·w2 + 2^16·w1 + w0,
//
//	w·x = 2^32·(w2·x + w1·x1) + 2^16·(w1·x0 + w0·x1) + w0·x0.
//
// Since 0 ≤ x0 < 2^16 and |x1|, |w0|, |w1| ≤ 2^15, each of the last three products fits in a
// lane. Their halves are summed in columns of 16 bits, and the carries taken at the end.

// within returns the start of x, and panics unless the area lies in it. That is the one
// bounds check of a vector loop, which then reaches the area through the pointer.
func within[T Sample](x []T, in area) unsafe.Pointer {
	if in.width > 0 {
		_ = x[(in.rows-1)*in.stride+in.width-1]
	}
	return unsafe.Pointer(unsafe.SliceData(x))
}

// allWithin makes that check on each source.
func allWithin(src [][]int32, in area) [][]int32 {
	for _, x := range src {
		within(x, in)
	}
	return src
}

// after returns the area without its first samples of each row.
func (a area) after(samples int) area {
	return area{width: a.width - samples, rows: a.rows, stride: a.stride}
}

// planes returns the area in a plane that holds the first samples of each line.
func (d deal) planes(samples int) area { return area{width: samples, rows: d.rows, stride: d.pitch} }

// An integerLoop lifts an area whose width is a whole number of vectors.
type integerLoop func(k *vectorKernel, dst []int32, src [][]int32, in area)

// integerLoops are those of one width. Pair is narrow, for two equal weights.
type integerLoops struct {
	lanes              int
	pair, narrow, wide integerLoop

	// The steps of the 5/3 need less. The mean m = ⌊(x + y)/2⌋ is the bits that x and y
	// share plus half of the others, and ⌊(x + y + 2)/4⌋ = ⌈m/2⌉ = m − ⌊m/2⌋.
	addHalf, subHalf, addQuarter, subQuarter integerLoop
}

// A vectorKernel runs a dyadic step on whole vectors, and leaves the rest of each row to the plain kernel.
type vectorKernel struct {
	*kernel32
	loop  integerLoop
	lanes int
	limbs []limbs

	shift      int // s, if the kernel is narrow
	narrowBias int32
}

// limbs are w0, w1 and w2. A narrow weight is all in top.
type limbs struct{ low, mid, top int32 }

func (l integerLoops) newKernel(s integerStep) kernel[int32] {
	const mostWideTaps = 1 << 12 // past this, a column could overflow
	plain, own := newKernel32(s), s.kernel()
	if !s.isShift() || len(own.weights) > mostWideTaps {
		return plain // vectors have no integer division
	}
	k := &vectorKernel{kernel32: plain, lanes: l.lanes, shift: bits.TrailingZeros64(uint64(s.divisor))}
	size := int64(1)
	for _, w := range own.weights {
		size += max(w, -w)
	}
	if size > 1<<31>>k.shift {
		for _, w := range plain.weights {
			w0 := int64(int16(w))
			w1 := int64(int16((w - w0) >> 16))
			k.limbs = append(k.limbs, limbs{low: int32(w0), mid: int32(w1), top: int32((w - w0 - w1<<16) >> 32)})
		}
		k.loop = l.wide
		return k
	}
	for _, w := range own.weights {
		k.limbs = append(k.limbs, limbs{top: int32(w)})
	}
	k.loop, k.narrowBias = l.narrow, int32(s.bias)
	if len(own.weights) == 2 && own.weights[0] == own.weights[1] {
		k.loop = l.pairLoop(own.weights[0], s.bias, s.divisor)
	}
	return k
}

// pairLoop returns the loop that adds ⌊(weight·(x + y) + bias)/divisor⌋.
func (l integerLoops) pairLoop(weight, bias, divisor int64) integerLoop {
	switch [3]int64{weight, bias, divisor} {
	case [3]int64{1, 0, 2}:
		return l.addHalf
	case [3]int64{-1, 1, 2}:
		return l.subHalf
	case [3]int64{1, 2, 4}:
		return l.addQuarter
	case [3]int64{-1, 1, 4}:
		return l.subQuarter
	}
	return l.pair
}

func (k *vectorKernel) lift(dst []int32, src [][]int32, in area) {
	width := in.width
	in.width &^= k.lanes - 1
	k.loop(k, dst, src, in)
	for row := 0; row < in.rows && in.width < width; row++ {
		at := row * in.stride
		k.liftRun(dst[at+in.width:at+width], src, at+in.width)
	}
}
