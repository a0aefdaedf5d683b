package lifting

import (
	"fmt"
	"math/bits"
)

// BandNames returns the names of the bands that some levels of a [DWT] make along a number of axes,
// in their order. The lowpass band, such as cA2, is first, and then come the levels from the last.
// Each has cD for one axis, and cH, cV and cD for two. For more, it has the keys of wavedecn, such
// as aad, with a for the lowpass or d for the highpass along each axis in turn.
//
// It returns nil unless there are 1 to 64 levels, and at most 4,096 bands.
func BandNames(axes, levels int) []string {
	if countBands(axes, levels) == 0 {
		return nil
	}
	keys := []string{""}
	for range axes {
		var longer []string
		for _, key := range keys {
			longer = append(longer, key+"a", key+"d")
		}
		keys = longer
	}
	switch axes {
	case 1:
		keys = []string{"cA", "cD"}
	case 2:
		keys = []string{"cA", "cH", "cV", "cD"}
	}
	names := []string{fmt.Sprint("cA", levels)}
	for level := levels; level >= 1; level-- {
		for _, key := range keys[1:] {
			names = append(names, fmt.Sprint(key, level))
		}
	}
	return names
}

// highBands returns how many highpass bands a level along some axes has: each axis is low or high, and all low is none.
func highBands(axes int) int { return 1<<min(axes, 30) - 1 }

// countBands returns the number of bands, or 0 if that is out of range.
func countBands(axes, levels int) int {
	if !isWithin(axes, 1, bits.Len(MaxBands)-1) || !isWithin(levels, 1, MaxLevels) {
		return 0
	}
	if n := 1 + levels*highBands(axes); n <= MaxBands {
		return n
	}
	return 0
}
