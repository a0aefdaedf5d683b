package lifting

// The kernel family is the innermost loops. It sees only ints and slices.
//
//	kernel_float.go    the arithmetic of a step on floats
//	kernel_integer.go  ... and on integers
//	kernel_move.go     splitting, merging and copying rows
//	kernel_fused.go    a whole level of the 5/3 along a line
//	kernel_vector.go   all of those again, on vectors
//
// The compiler does not unroll, so the plain loops do, in the form that it turns into constant offsets
// with no bounds checks. Conversions T(…) forbid fused multiply-add, so that floats too give the same bits everywhere.

// A Sample is a type that a [Plan] can transform.
type Sample interface {
	float32 | float64 | int32 | int64
}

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

// Loops returns which innermost loops transforms use: "plain", "avx2", "avx512" or "neon".
// All give the same bits. The vector loops need the whole program to be built by Go 1.27 with
// GOEXPERIMENT=simd, and the widest that the processor has are chosen.
func Loops() string { return string(widestSet()) }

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
