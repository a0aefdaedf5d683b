//go:build goexperiment.simd && go1.27 && !go1.28 && (amd64 || arm64)

package lifting

import (
	"unsafe"
)

// This file holds what the vector loops share. The loops are written once, in
// templates/kernel_vector.tmpl, since generic code cannot use the vector types.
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
//
// The steps of the 5/3 need less. The mean m = ⌊(x + y)/2⌋ is the bits that x and y
// share plus half of the others, and ⌊(x + y + 2)/4⌋ = ⌈m/2⌉ = m − ⌊m/2⌋.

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

// alignedPart returns the samples of a row that whole vectors cover. In a long row, it leaves out those
// before the first vector that lies within one cache line, since a store across two takes twice as long.
func alignedPart(row unsafe.Pointer, width, size, lanes int) (from, to int) {
	if width >= 8*lanes {
		// The samples up to the next multiple of a vector's size are minus the address, modulo the lanes.
		from = int(-uintptr(row)/uintptr(size)) & (lanes - 1)
	}
	whole := (width - from) &^ (lanes - 1) // rounded down, since the lanes are a power of two
	return from, from + whole
}

// rowStarts returns the samples of x at which a row of the given width can begin.
// An index in that checks the whole row.
func rowStarts[T Sample](x []T, width int) []T { return x[: len(x)-width+1 : len(x)] }

// A vectorLoop lifts an area, with the weights of a kernel.
type vectorLoop func(k *vectorKernel, dst []int32, src [][]int32, in area)

// integerLoops are those of one width. Pair is narrow, for two equal weights.
type integerLoops struct{ pair, narrow, wide vectorLoop }

// A vectorKernel runs a step that divides by a shift. It leaves to the plain kernel what fills no vector.
type vectorKernel struct {
	*kernel32
	loop  vectorLoop
	limbs []limbs

	shift      int // s, if the kernel is narrow
	narrowBias int32
}

// limbs are w0, w1 and w2. A narrow weight is all in top.
type limbs struct{ low, mid, top int32 }

func (l integerLoops) newKernel(own integerFilter) kernel[int32] {
	const mostWideTaps = 1 << 12 // past this, a column could overflow
	plain := newKernel32(own)
	if len(own.weights) > mostWideTaps {
		return plain
	}
	k := &vectorKernel{kernel32: plain, shift: own.shift()}
	size := int64(1)
	for _, w := range own.weights {
		size += max(w, -w)
	}
	if isWide := size > 1<<31>>k.shift; isWide { // see the bound for narrow weights, above
		for _, w := range plain.weights {
			// Each limb is signed, so the next takes what is left once it is subtracted.
			w0 := int64(int16(w))
			w1 := int64(int16((w - w0) >> 16))
			w2 := (w - w0 - w1<<16) >> 32 // which leaves no remainder
			k.limbs = append(k.limbs, limbs{low: int32(w0), mid: int32(w1), top: int32(w2)})
		}
		k.loop = l.wide
		return k
	}
	for _, w := range own.weights {
		k.limbs = append(k.limbs, limbs{top: int32(w)})
	}
	k.loop, k.narrowBias = l.narrow, int32(own.bias)
	if own.isPair() {
		k.loop = l.pair
	}
	return k
}

func (k *vectorKernel) lift(dst []int32, src [][]int32, in area) { k.loop(k, dst, src, in) }

// liftRest lifts the samples of each row that follow its whole vectors, and returns the area of those.
func (k *vectorKernel) liftRest(dst []int32, src [][]int32, in area, lanes int) area {
	whole := in.width &^ (lanes - 1)
	for row := 0; row < in.rows && whole < in.width; row++ {
		at := row * in.stride
		k.liftRun(dst[at+whole:at+in.width], src, at+whole)
	}
	in.width = whole
	return in
}
