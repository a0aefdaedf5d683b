package lifting

import (
	"math"
	"slices"
)

// An Array is samples with any number of axes: a batch of signals, a colour image or a volume.
// Its axes count from 0, or back from −1, as NumPy counts them.
type Array[T Sample] struct {
	Data  []T
	Shape []int // the length of each axis

	// Stride is how many samples apart two neighbours along each axis are. If it is nil, the array
	// has no gaps, and its last axis is the fastest. Data begins with the sample that is first in
	// memory, so an axis with a negative stride begins at its far end.
	Stride []int

	// Origin is the coordinate of the first sample along each axis, as X0 and Y0
	// are in a [Block]. If it is nil, all are 0. Only a [Plan] uses it.
	Origin []int
}

const maxArraySamples = math.MaxInt32

// countSamples returns the number of samples in a shape, if that is within the limits.
func countSamples(shape []int) (int, error) {
	switch {
	case len(shape) == 0:
		return 0, errorf(ErrRange, "the array has no axes")
	case len(shape) > MaxAxes:
		return 0, errorf(ErrLimit, "the array has %d axes, above the limit of %d", len(shape), MaxAxes)
	case slices.Min(shape) < 0:
		return 0, errorf(ErrRange, "the array has an axis of length %d", slices.Min(shape))
	}
	count := 1
	for _, n := range shape {
		if max(n, 1) > maxArraySamples/count {
			return 0, errorf(ErrLimit, "the array has more than the limit of %d samples", maxArraySamples)
		}
		count *= max(n, 1)
	}
	return volume(shape), nil
}

// layoutOf returns the view of an array, and how many samples of its data that needs.
func (w *scratch[T]) layoutOf(a Array[T]) (v view[T], extent int, err error) {
	count, err := countSamples(a.Shape)
	if err != nil {
		return v, 0, err
	}
	isAllOrNone := func(values []int) bool { return values == nil || len(values) == len(a.Shape) }
	if !isAllOrNone(a.Stride) || !isAllOrNone(a.Origin) {
		return v, 0, errorf(ErrRange, "the array has %d lengths, %d strides and %d origins: give one of each for every axis, or none",
			len(a.Shape), len(a.Stride), len(a.Origin))
	}
	v = view[T]{pix: a.Data, dims: w.newDims(len(a.Shape))}
	extent = 1
	for i, n := range slices.Backward(a.Shape) {
		stride := extent
		if a.Stride != nil && n > 1 {
			stride = a.Stride[i]
		}
		// The axis adds n − 1 strides to the extent, which must not overflow.
		if most := (math.MaxInt - extent) / max(1, n-1); stride > most || stride < -most {
			return v, 0, errorf(ErrRange, "the stride %d is too large for an axis of length %d", stride, n)
		}
		span := max(0, n-1) * stride
		v.dims[i], v.at = dim{n, stride}, v.at-min(0, span)
		extent += max(span, -span)
	}
	if count == 0 {
		extent = 0
	}
	return v, extent, nil
}

func (w *scratch[T]) viewOf(a Array[T]) (view[T], error) {
	v, extent, err := w.layoutOf(a)
	if err == nil && len(a.Data) < extent {
		err = errorf(ErrRange, "%d samples are too few for the shape and the strides of the array, which need %d", len(a.Data), extent)
	}
	return v, err
}

// checkWritable returns nil if no sample of v can have two indices.
func (w *scratch[T]) checkWritable(v view[T]) error {
	defer w.drop(w.mark())
	if _, isNested := w.copyOf(v).inMemoryOrder(); !isNested {
		return errorf(ErrRange, "the strides of an array that is written must keep its samples apart: each must span all the smaller ones")
	}
	return nil
}

// An axisList is some axes of an array, counted from 0, in the order in which they were given.
type axisList struct {
	n    int
	axes [MaxAxes]uint8
}

// newAxisList returns the given ones of some number of axes, or all of them if none is given.
func newAxisList(count int, given []int) (l axisList, err error) {
	for axis := 0; axis < count && len(given) == 0; axis++ {
		l.axes[axis], l.n = uint8(axis), axis+1
	}
	for _, axis := range given {
		if axis < -count || axis >= count {
			return l, errorf(ErrRange, "there is no axis %d: those of the array are from 0 to %d, or back from -1 to %d", axis, count-1, -count)
		}
		if axis = modulo(axis, count); l.index(axis) >= 0 {
			return l, errorf(ErrRange, "axis %d is given twice", axis)
		}
		l.axes[l.n] = uint8(axis)
		l.n++
	}
	return l, nil
}

func (l *axisList) at(i int) int { return int(l.axes[i]) }

// index returns the place of an axis in l, or −1.
func (l *axisList) index(axis int) int { return slices.Index(l.axes[:l.n], uint8(axis)) }
