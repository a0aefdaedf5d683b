package lifting

import (
	"math/bits"
	"slices"
)

// Only the plain loops use this file. With vectors, a strip is the faster.

// A fusedLine transforms a line of two or more samples in one loop, with
// symmetric edges and no gains. Going forward, low may be the start of x.
// Going back, high may be its end.
type fusedLine[T Sample] interface {
	forward(low, high, x []T, odd bool)
	inverse(x, low, high []T, odd bool)
}

// A predictUpdate is a step that takes from each odd sample the sum of its
// neighbours over a power of two, and then one that adds the like to each even
// sample, with any roundings. Such steps are so little work that moving the
// samples would otherwise be most of the cost.
type predictUpdate struct{ predict, update shiftStep }

// A shiftStep is the value ⌊(a + b + bias)/2^shift⌋.
type shiftStep struct{ bias, shift int64 }

func (s shiftStep) of(a, b int64) int32 { return int32((a + b + s.bias) >> (s.shift & 63)) }

// fuse returns the fused form of the steps, or nil if they have none.
func fuse(steps []integerStep) fusedLine[int32] {
	if len(steps) != 2 || steps[0].Update != 1 {
		return nil
	}
	var both []shiftStep
	for _, s := range []integerStep{steps[0].inverse(), steps[1]} {
		if !s.isShift() || !s.isSymmetric() || !slices.Equal(s.weights, []int64{1, 1}) {
			return nil
		}
		both = append(both, shiftStep{s.bias, int64(bits.TrailingZeros64(uint64(s.divisor)))})
	}
	return &predictUpdate{both[0], both[1]}
}

func (f *predictUpdate) predicted(a, b int32) int32 { return -f.predict.of(int64(a), int64(b)) }

func (f *predictUpdate) updated(a, b int32) int32 { return f.update.of(int64(a), int64(b)) }

func (f *predictUpdate) forward(low, high, x []int32, odd bool) {
	var detail int32 // the highpass sample before x[0]
	if odd {
		detail = x[0] + f.predicted(x[1], x[1])
		high[0], high, x = detail, high[1:], x[1:]
	} else {
		detail = x[1] + f.predicted(x[0], x[2*min(1, len(x)-2)])
	}
	inner := (len(x) - 1) / 2 // pairs with an even sample after them
	detail = f.forwardPairs(low[:inner], high, x, detail)
	even, next := x[2*inner], detail
	if len(x)%2 == 0 {
		next = x[2*inner+1] + f.predicted(even, even)
		high[inner] = next
	}
	low[inner] = even + f.updated(detail, next)
}

func (f *predictUpdate) forwardPairs(low, high, x []int32, last int32) int32 {
	predict, update := f.predict, f.update
	even, detail := int64(x[0]), int64(last)
	for len(low) > 8 && len(high) > 8 && len(x) > 16 {
		var nextEven, next int64
		nextEven = int64(x[2])
		next = int64(x[1] - predict.of(even, nextEven))
		low[0], high[0] = int32(even)+update.of(detail, next), int32(next)
		even = int64(x[4])
		detail = int64(x[3] - predict.of(even, nextEven))
		low[1], high[1] = int32(nextEven)+update.of(detail, next), int32(detail)
		nextEven = int64(x[6])
		next = int64(x[5] - predict.of(even, nextEven))
		low[2], high[2] = int32(even)+update.of(detail, next), int32(next)
		even = int64(x[8])
		detail = int64(x[7] - predict.of(even, nextEven))
		low[3], high[3] = int32(nextEven)+update.of(detail, next), int32(detail)
		nextEven = int64(x[10])
		next = int64(x[9] - predict.of(even, nextEven))
		low[4], high[4] = int32(even)+update.of(detail, next), int32(next)
		even = int64(x[12])
		detail = int64(x[11] - predict.of(even, nextEven))
		low[5], high[5] = int32(nextEven)+update.of(detail, next), int32(detail)
		nextEven = int64(x[14])
		next = int64(x[13] - predict.of(even, nextEven))
		low[6], high[6] = int32(even)+update.of(detail, next), int32(next)
		even = int64(x[16])
		detail = int64(x[15] - predict.of(even, nextEven))
		low[7], high[7] = int32(nextEven)+update.of(detail, next), int32(detail)
		low, high, x = low[8:], high[8:], x[16:]
	}
	high = high[:len(low)]
	for i := range low {
		nextEven := int64(x[2*i+2])
		next := int64(x[2*i+1] - predict.of(even, nextEven))
		low[i], high[i] = int32(even)+update.of(detail, next), int32(next)
		even, detail = nextEven, next
	}
	return int32(detail)
}

func (f *predictUpdate) inverse(x, low, high []int32, odd bool) {
	before := high[0] // the highpass sample before low[0]
	if odd {
		high = high[1:]
	}
	after := before
	if len(high) > 0 {
		after = high[0]
	}
	even := low[0] - f.updated(before, after)
	if odd {
		x[0], x = before-f.predicted(even, even), x[1:]
	}
	if len(high) == 0 {
		x[0] = even
		return
	}
	inner := len(high) - 1 // pairs with a highpass sample after them
	detail := high[inner]
	even = f.inversePairs(x, low, high, even)
	nextEven := even
	if len(low) > len(high) {
		nextEven = low[inner+1] - f.updated(detail, detail)
		x[2*inner+2] = nextEven
	}
	x[2*inner], x[2*inner+1] = even, detail-f.predicted(even, nextEven)
}

func (f *predictUpdate) inversePairs(x, low, high []int32, first int32) int32 {
	predict, update := f.predict, f.update
	even, detail := int64(first), int64(high[0])
	for len(low) > 8 && len(high) > 8 && len(x) > 16 {
		var nextEven, next int64
		next = int64(high[1])
		nextEven = int64(low[1] - update.of(detail, next))
		x[0], x[1] = int32(even), int32(detail)+predict.of(even, nextEven)
		detail = int64(high[2])
		even = int64(low[2] - update.of(detail, next))
		x[2], x[3] = int32(nextEven), int32(next)+predict.of(even, nextEven)
		next = int64(high[3])
		nextEven = int64(low[3] - update.of(detail, next))
		x[4], x[5] = int32(even), int32(detail)+predict.of(even, nextEven)
		detail = int64(high[4])
		even = int64(low[4] - update.of(detail, next))
		x[6], x[7] = int32(nextEven), int32(next)+predict.of(even, nextEven)
		next = int64(high[5])
		nextEven = int64(low[5] - update.of(detail, next))
		x[8], x[9] = int32(even), int32(detail)+predict.of(even, nextEven)
		detail = int64(high[6])
		even = int64(low[6] - update.of(detail, next))
		x[10], x[11] = int32(nextEven), int32(next)+predict.of(even, nextEven)
		next = int64(high[7])
		nextEven = int64(low[7] - update.of(detail, next))
		x[12], x[13] = int32(even), int32(detail)+predict.of(even, nextEven)
		detail = int64(high[8])
		even = int64(low[8] - update.of(detail, next))
		x[14], x[15] = int32(nextEven), int32(next)+predict.of(even, nextEven)
		low, high, x = low[8:], high[8:], x[16:]
	}
	first = int32(even)
	for i := range len(high) - 1 {
		next := low[i+1] - f.updated(high[i], high[i+1])
		x[2*i], x[2*i+1], first = first, high[i]-f.predicted(first, next), next
	}
	return first
}
