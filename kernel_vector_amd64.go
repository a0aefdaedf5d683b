//go:build goexperiment.simd && go1.27 && !go1.28

package lifting

import "simd/archsimd"

// instructionSets returns those that the processor can run, the widest last.
func instructionSets() []instructionSet {
	sets := []instructionSet{plainSet}
	if archsimd.X86.AVX2() {
		sets = append(sets, avx2Set)
	}
	if archsimd.X86.AVX2() && archsimd.X86.AVX512() {
		sets = append(sets, avx512Set)
	}
	return sets
}

func (l *loops[T]) vectorize(set instructionSet) {
	switch set {
	case avx2Set:
		l.avx2()
	case avx512Set:
		l.avx512()
	}
}

// The lanes of two vectors that AVX-512 picks, to split them and to merge them.
var (
	evenLanes16 = [16]uint32{0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30}
	oddLanes16  = [16]uint32{1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31}
	lowLanes16  = [16]uint32{0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23}
	highLanes16 = [16]uint32{8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31}

	evenLanes8 = [8]uint64{0, 2, 4, 6, 8, 10, 12, 14}
	oddLanes8  = [8]uint64{1, 3, 5, 7, 9, 11, 13, 15}
	lowLanes8  = [8]uint64{0, 8, 1, 9, 2, 10, 3, 11}
	highLanes8 = [8]uint64{4, 12, 5, 13, 6, 14, 7, 15}
)

// The lanes that move a vector up by one, after the last of another, and down by one, before the first of another.
var (
	upLanes16   = [16]uint32{15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30}
	downLanes16 = [16]uint32{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
)
