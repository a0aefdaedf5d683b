package lifting

import (
	"cmp"
	"fmt"
	"slices"
)

// NewBandsAxes returns room for the bands that some levels make of an array, along the given axes, or along
// all if none is given. They are in the order of [BandNames]: for one axis that of wavedec, and for two that
// of wavedec2. Only the shape of x matters. Bands past the limits of an array are refused before any is allocated.
func (d *DWT[T]) NewBandsAxes(x Array[T], levels int, axes ...int) ([]Array[T], error) {
	_, err := countSamples(x.Shape)
	if err = cmp.Or(d.check(), err); err != nil {
		return nil, err
	}
	list, err := newAxisList(len(x.Shape), axes)
	if err != nil {
		return nil, err
	}
	bands := make([]Array[T], countBands(list.n, levels))
	if len(bands) == 0 {
		return nil, errorf(ErrRange, "%s along %d axes are out of range: there can be 1 to %d, and %d bands in all", plural(levels, "level"), list.n, MaxLevels, MaxBands)
	}
	room := maxArraySamples
	for i := range bands {
		bands[i].Shape = d.bandShape(x.Shape, &list, levelOfBand(i, levels, highBands(list.n)))
		count, err := countSamples(bands[i].Shape)
		if room -= count; err != nil || room < 0 {
			return nil, errorf(ErrLimit, "the bands would have more than the limit of %d samples", maxArraySamples)
		}
	}
	for i := range bands {
		bands[i].Data = make([]T, volume(bands[i].Shape))
	}
	return bands, nil
}

func (d *DWT[T]) bandShape(shape []int, axes *axisList, level int) []int {
	shape = slices.Clone(shape)
	for i := range axes.n {
		shape[axes.at(i)] = d.BandLength(shape[axes.at(i)], level)
	}
	return shape
}

// WorkLengthAxes returns how many samples of work space an array needs, or 0 if the arguments are not valid.
// Only the shape and the strides of x matter. It is a few slabs, or all of an axis that is no
// longer than two filters, and the lowpass bands between the levels.
func (d *DWT[T]) WorkLengthAxes(x Array[T], levels int, axes ...int) int {
	if d.check() != nil {
		return 0
	}
	w := d.plan.engine.take()
	defer w.release()
	v, _, errLayout := w.layoutOf(x)
	list, errAxes := newAxisList(len(v.dims), axes)
	if errLayout != nil || errAxes != nil {
		return 0
	}
	return d.workLength(w, v, list, levels)
}

// ForwardAxes is wavedecn with axes: it fills bands, which has the form that [DWT.NewBandsAxes]
// gives, though with any strides. Here work needs [DWT.WorkLengthAxes] samples; otherwise it is as [DWT.Forward].
func (d *DWT[T]) ForwardAxes(bands []Array[T], x Array[T], work []T, axes ...int) error {
	return d.transformArray(bands, x, work, axes, false)
}

// InverseAxes is waverecn: it fills x from bands, which it leaves as they are. A band whose Data is nil counts as zeros.
func (d *DWT[T]) InverseAxes(x Array[T], bands []Array[T], work []T, axes ...int) error {
	return d.transformArray(bands, x, work, axes, true)
}

func (d *DWT[T]) transformArray(bands []Array[T], x Array[T], work []T, given []int, inverse bool) error {
	if err := d.check(); err != nil {
		return err
	}
	w := d.plan.engine.take()
	defer w.release()
	v, err := w.viewOf(x)
	if err != nil {
		return err
	}
	axes, err := newAxisList(len(v.dims), given)
	if err != nil {
		return err
	}
	each := highBands(axes.n)
	levels := (len(bands) - 1) / each
	switch {
	case countOf(v.dims) == 0:
		return errNoSamples
	case len(bands) == 0 || countBands(axes.n, levels) != len(bands):
		return errorf(ErrRange, "got %s, and %d axes make one, and %d for each of 1 to %d levels, up to %d", plural(len(bands), "band"), axes.n, each, MaxLevels, MaxBands)
	case inverse:
		if err := w.checkWritable(v); err != nil {
			return err
		}
	}
	views := w.newViews(len(bands))
	for i, band := range bands {
		if views[i], err = d.viewOfBand(w, band, x.Shape, &axes, levelOfBand(i, levels, each), inverse); err != nil {
			return fmt.Errorf("band %d: %w", i, err)
		}
	}
	return d.transformViews(w, v, views, axes, work, inverse)
}

// viewOfBand returns the view of a band, which must be one of some level of an array of the given shape.
func (d *DWT[T]) viewOfBand(w *scratch[T], band Array[T], shape []int, axes *axisList, level int, inverse bool) (view[T], error) {
	want := w.newDims(len(shape))
	for i, n := range shape {
		if want[i] = (dim{length: n}); axes.index(i) >= 0 {
			want[i].length = d.BandLength(n, level)
		}
	}
	if band.Data == nil && inverse {
		return view[T]{dims: want}, nil
	}
	if !slices.EqualFunc(band.Shape, want, func(n int, d dim) bool { return n == d.length }) {
		return view[T]{}, errorf(ErrRange, "its shape is %v, but that of an array of the shape %v is %v",
			slices.Clone(band.Shape), slices.Clone(shape), d.bandShape(shape, axes, level))
	}
	v, err := w.viewOf(band)
	if err != nil || inverse {
		return v, err
	}
	return v, w.checkWritable(v)
}
