package lifting

// The kernel family is the innermost loops. It sees only ints and slices. This file chooses
// among them, and has those that only move samples: they split, merge, copy and scale rows.
//
//	kernel_float.go    the arithmetic of a step on floats
//	kernel_integer.go  the same on integers, and a whole level of the 5/3 along a line
//	kernel_vector.go   all of those again, on vectors
//
// The compiler does not unroll, so the plain loops do, in the form that it turns into constant offsets with
// no bounds checks. Conversions T(…) forbid fused multiply-add, so that floats too give the same bits everywhere.

// A Sample is a type that a [Plan] can transform.
type Sample interface {
	float32 | float64 | int32 | int64
}

// Loops returns which innermost loops transforms use: "plain", "avx2", "avx512" or "neon".
// All give the same bits. The vector loops need the whole program to be built by Go 1.27 with
// GOEXPERIMENT=simd, and the widest that the processor has are chosen.
func Loops() string { return string(widestSet()) }

func isInteger[T Sample]() bool { return T(1)/2 == 0 }

// A kernel does the arithmetic of one step. For each sample of an area of dst, it adds
// the filter's output, whose nonzero tap k lies over the same sample of src[k].
type kernel[T Sample] interface {
	lift(dst []T, src [][]T, in area)
}

// An area is rows of samples, each a stride after the last.
type area struct{ width, rows, stride int }

func oneRow(width int) area { return area{width: width, rows: 1} }

// An instructionSet names the loops for one kind of processor. All sets give the same bits.
type instructionSet string

const plainSet instructionSet = "plain"

// widestSet returns the fastest set that this program and processor have.
func widestSet() instructionSet { return last(instructionSets()) }

// loops are those of one instruction set, for one type of sample. They take rows that
// begin at the given indices, and whose samples lie side by side.
type loops[T Sample] struct {
	lanes int // a width that is a multiple of this has no slow end

	split   func(even, odd []T, to []int, src []T, from []int, width int, evenGain, oddGain T)
	merge   func(dst []T, to []int, even, odd []T, from []int, width int, evenGain, oddGain T)
	scale   func(dst []T, to []int, src []T, from []int, width int, gain T) // a row may be its own source
	unshift func(x []T, shift int)

	// Floats have these.
	addOne, addSum, addDifference, addTwo floatLoop[T]

	// Integers may have this, for a filter that divides by a shift.
	integerKernel func(integerFilter) kernel[T]

	// The 5/3 on int32 has these.
	means  meanLoops
	line53 fusedLine
}

func newLoops[T Sample](set instructionSet) *loops[T] {
	l := &loops[T]{
		lanes: 1,
		split: split[T], merge: merge[T], scale: scaleRows[T], unshift: unshift[T],
		addOne: addOne[T], addSum: addSum[T], addDifference: addDifference[T], addTwo: addTwo[T],
		means:  meanLoops{addHalf, subHalf, addQuarter, subQuarter},
		line53: fusedLine{analyze53, synthesize53},
	}
	l.vectorize(set)
	return l
}

// rows are lines of samples at any places in a slice. Sample k of row i is pix[offset+starts[i]+k*step].
type rows[T Sample] struct {
	pix          []T
	starts       []int
	offset, step int
}

var firstRow = []int{0}

func rowOf[T Sample](x []T) rows[T] { return rows[T]{pix: x, starts: firstRow, step: 1} }

// from returns r without its first k samples in each row.
func (r rows[T]) from(k int) rows[T] {
	r.offset += k * r.step
	return r
}

// only returns row i of r.
func (r rows[T]) only(i int) rows[T] {
	r.offset, r.starts = r.offset+r.starts[i], firstRow
	return r
}

// alternate returns every other sample of r, from sample 0 or 1.
func (r rows[T]) alternate(first int) rows[T] {
	r = r.from(first)
	r.step *= 2
	return r
}

func (r *rows[T]) at(i, k int) *T { return &r.pix[r.offset+r.starts[i]+k*r.step] }

// row returns n samples of row i, which must lie side by side.
func (r *rows[T]) row(i, n int) []T { return r.pix[r.offset+r.starts[i]:][:n] }

// copyRows sets width samples in each row of dst to gain times those of src, or to zero if src has no samples.
func (l *loops[T]) copyRows(dst, src rows[T], width int, gain T) {
	switch {
	case width <= 0:
	case src.pix == nil:
		for i := range dst.starts {
			clear(dst.row(i, width)) // only a strip or a ring is cleared, and those have a step of 1
		}
	case dst.step == 1 && src.step == 1:
		l.scale(dst.pix[dst.offset:], dst.starts, src.pix[src.offset:], src.starts, width, gain)
	default:
		for i := range dst.starts {
			to, from := dst.offset+dst.starts[i], src.offset+src.starts[i]
			for range width {
				dst.pix[to] = gain * src.pix[from]
				to, from = to+dst.step, from+src.step
			}
		}
	}
}

// splitRows puts the even and odd samples of each row of x at the same start in two planes, times a gain for each.
func (l *loops[T]) splitRows(even, odd []T, starts []int, x *rows[T], width int, evenGain, oddGain T) {
	if x.step == 1 {
		l.split(even, odd, starts, x.pix[x.offset:], x.starts, width, evenGain, oddGain)
		return
	}
	l.copyRows(rows[T]{pix: even, starts: starts, step: 1}, x.alternate(0), (width+1)/2, evenGain)
	l.copyRows(rows[T]{pix: odd, starts: starts, step: 1}, x.alternate(1), width/2, oddGain)
}

// mergeRows undoes splitRows.
func (l *loops[T]) mergeRows(x *rows[T], even, odd []T, starts []int, width int, evenGain, oddGain T) {
	if x.step == 1 {
		l.merge(x.pix[x.offset:], x.starts, even, odd, starts, width, evenGain, oddGain)
		return
	}
	l.copyRows(x.alternate(0), rows[T]{pix: even, starts: starts, step: 1}, (width+1)/2, evenGain)
	l.copyRows(x.alternate(1), rows[T]{pix: odd, starts: starts, step: 1}, width/2, oddGain)
}

func shiftGain[T Sample](shift int) T { return T(int64(1) << shift) }

// shiftRows multiplies rows by 2^shift, or going back divides them.
func (l *loops[T]) shiftRows(r rows[T], width, shift int, inverse bool) {
	switch {
	case shift == 0:
	case !inverse:
		l.copyRows(r, r, width, shiftGain[T](shift))
	case !isInteger[T]():
		l.copyRows(r, r, width, 1/shiftGain[T](shift))
	case r.step == 1:
		for i := range r.starts {
			l.unshift(r.row(i, width), shift)
		}
	default:
		for i := range r.starts {
			for k := range width {
				*r.at(i, k) = unshifted(*r.at(i, k), shift)
			}
		}
	}
}

// unshifted divides an integer by 2^shift, for a shift above 0, and rounds half up.
// The last bit that is shifted out says whether to add 1, so nothing overflows.
func unshifted[T Sample](v T, shift int) T {
	allButOne := int64(v) >> ((shift - 1) & 63) // the mask spares the shift a test of its range
	quotient, lastBit := allButOne>>1, allButOne&1
	return T(quotient + lastBit)
}

func unshift[T Sample](x []T, shift int) {
	for i, v := range x {
		x[i] = unshifted(v, shift)
	}
}

func split[T Sample](evens, odds []T, to []int, src []T, from []int, width int, a, b T) {
	for row, at := range to {
		x := src[from[row]:][:width]
		even, odd := evens[at:][:(width+1)/2], odds[at:][:width/2]
		for len(even) > 4 && len(odd) > 4 && len(x) > 8 {
			even[0], odd[0] = a*x[0], b*x[1]
			even[1], odd[1] = a*x[2], b*x[3]
			even[2], odd[2] = a*x[4], b*x[5]
			even[3], odd[3] = a*x[6], b*x[7]
			even, odd, x = even[4:], odd[4:], x[8:]
		}
		for i := range odd {
			even[i], odd[i] = a*x[2*i], b*x[2*i+1]
		}
		if n := len(odd); n < len(even) {
			even[n] = a * x[2*n]
		}
	}
}

func merge[T Sample](dst []T, to []int, evens, odds []T, from []int, width int, a, b T) {
	for row, at := range from {
		x := dst[to[row]:][:width]
		even, odd := evens[at:][:(width+1)/2], odds[at:][:width/2]
		for len(even) > 4 && len(odd) > 4 && len(x) > 8 {
			x[0], x[1] = a*even[0], b*odd[0]
			x[2], x[3] = a*even[1], b*odd[1]
			x[4], x[5] = a*even[2], b*odd[2]
			x[6], x[7] = a*even[3], b*odd[3]
			even, odd, x = even[4:], odd[4:], x[8:]
		}
		for i := range odd {
			x[2*i], x[2*i+1] = a*even[i], b*odd[i]
		}
		if n := len(odd); n < len(even) {
			x[2*n] = a * even[n]
		}
	}
}

func scaleRows[T Sample](dsts []T, to []int, srcs []T, from []int, width int, gain T) {
	const piece = 128 // a longer copy takes an instruction that waits for its stores, and measures slower
	for row, at := range to {
		dst, src := dsts[at:][:width], srcs[from[row]:][:width]
		if gain == 1 {
			for ; len(dst) > piece; dst, src = dst[piece:], src[piece:] {
				copy(dst[:piece], src)
			}
			copy(dst, src)
			continue
		}
		for len(dst) > 8 && len(src) > 8 {
			dst[0], dst[1], dst[2], dst[3] = gain*src[0], gain*src[1], gain*src[2], gain*src[3]
			dst[4], dst[5], dst[6], dst[7] = gain*src[4], gain*src[5], gain*src[6], gain*src[7]
			dst, src = dst[8:], src[8:]
		}
		for i := range dst {
			dst[i] = gain * src[i]
		}
	}
}
