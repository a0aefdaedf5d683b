package lifting

import (
	"cmp"
	"math"
	"slices"
)

// This file transforms an array of any shape and strides in place, along the axes that the caller names.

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

// ForwardAxes transforms an array in place, along the given axes, or along all if none is given.
// Each level filters the axes in the order given, whatever the [Order] of the plan, and leaves the lowpass
// band at the start of each. The next level works on that corner, and takes the other axes whole.
// So the axes 0, 1 of an image give what [Plan.Forward2D] does with [ColumnsFirst],
// and 0 alone filters only its columns.
//
// The edge is that of the plan's [Transform]. Here work needs as many samples as the longest of the axes
// has; otherwise it is as [Plan.Forward]. No sample outside the array is read or written.
func (p *Plan[T]) ForwardAxes(a Array[T], work []T, levels int, axes ...int) error {
	return p.orZero().transformArray(a, work, levels, axes, false)
}

// InverseAxes undoes [Plan.ForwardAxes], and takes the same arguments.
func (p *Plan[T]) InverseAxes(a Array[T], work []T, levels int, axes ...int) error {
	return p.orZero().transformArray(a, work, levels, axes, true)
}

const maxArraySamples = math.MaxInt32

// countSamples returns the number of samples in a shape, if that is within the limits.
func countSamples(shape []int) (int, error) {
	switch {
	case len(shape) == 0:
		return 0, errorf(ErrRange, "the array has no axes")
	case len(shape) > maxAxes:
		return 0, errorf(ErrLimit, "the array has %d axes, above the limit of %d", len(shape), maxAxes)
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
		return v, 0, errorf(ErrRange, "the array has %d lengths, %d strides and %d origins: "+
			"give one of each for every axis, or none",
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
		err = errorf(ErrRange, "%d samples are too few for the shape and the strides of the array, which need %d",
			len(a.Data), extent)
	}
	return v, err
}

// checkWritable returns nil if no sample of v can have two indices.
func (w *scratch[T]) checkWritable(v view[T]) error {
	defer w.drop(w.mark())
	if _, isNested := w.copyOf(v).inMemoryOrder(); !isNested {
		return errorf(ErrRange, "the strides of an array that is written must keep its samples apart: "+
			"each must span all the smaller ones")
	}
	return nil
}

// An axisList is some axes of an array, counted from 0, in the order in which they were given.
type axisList struct {
	n    int
	axes [maxAxes]uint8
}

// newAxisList returns the given ones of some number of axes, or all of them if none is given.
func newAxisList(count int, given []int) (l axisList, err error) {
	for axis := 0; axis < count && len(given) == 0; axis++ {
		l.axes[axis], l.n = uint8(axis), axis+1
	}
	for _, axis := range given {
		if axis < -count || axis >= count {
			return l, errorf(ErrRange, "there is no axis %d: those of the array are from 0 to %d, or back from -1 to %d",
				axis, count-1, -count)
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

func (p *Plan[T]) transformArray(a Array[T], work []T, levels int, given []int, inverse bool) error {
	w := p.engine.take()
	defer w.release()
	v, err := w.viewOf(a)
	if err != nil {
		return err
	}
	axes, err := newAxisList(len(v.dims), given)
	if err := cmp.Or(err, Block{Levels: levels}.check()); err != nil || countOf(v.dims) == 0 {
		return err
	}
	longest := 0
	for i := range axes.n {
		longest = max(longest, a.Shape[axes.at(i)])
		if err := p.checkEdge(a.axis(axes.at(i), p.transform.Edge), levels); err != nil {
			return err
		}
	}
	if work, err = workSpace(work, longest); err != nil {
		return err
	}
	if err := w.checkWritable(v); err != nil {
		return err
	}
	if w.overlaps(v, w.viewOfSignal(work)) {
		return errWorkOverlaps
	}

	return undoably(levels*axes.n, inverse, func(stage int, inverse bool) error {
		level, nth := stage/axes.n, stage%axes.n
		var own axis
		for i := range axes.n {
			e := a.axis(axes.at(i), p.transform.Edge)
			for range level {
				e = e.low()
			}
			if v.dims[axes.at(i)].length = e.length; i == nth {
				own = e
			}
		}
		if countOf(v.dims) == 0 {
			return nil
		}
		return p.runPass(w, p.newAxisPass(own, nth == 0, inverse), v, axes.at(nth), work)
	})
}

// runPass makes a pass along one axis of v, unless the guard of p forbids it.
func (p *Plan[T]) runPass(w *scratch[T], pass axisPass[T], v view[T], along int, work []T) error {
	err := p.checkPass(w, pass, v, along)
	if err == nil {
		pass.transform(w, v, along, work)
	}
	return err
}

// axis returns the extent of a along one of its axes.
func (a Array[T]) axis(i int, edge Edge) axis {
	e := axis{length: a.Shape[i], edge: edge}
	if a.Origin != nil {
		e.origin = a.Origin[i]
	}
	return e
}

// An axisPass is one level along one axis of an array, in place.
type axisPass[T Sample] struct {
	axis           axis
	shift, threads int
	mirror         *bandLayout // for the half-sample edge, and otherwise nil
	inverse        bool
	lines          view[T]
}

// newAxisPass returns a pass whose edge has been checked.
// The one that is beside the samples makes the shift of its level.
func (p *Plan[T]) newAxisPass(a axis, isBesideSamples, inverse bool) axisPass[T] {
	pass := axisPass[T]{axis: a, shift: bitOf(isBesideSamples) * p.transform.Shift, threads: p.threads, inverse: inverse}
	if a.edge == HalfSample {
		pass.mirror, _ = p.mirror()
	}
	return pass
}

// narrowest is the fewest adjacent samples that are worth taking as a row.
const narrowest = 8

// linesAlong returns v with the given axis last, and the others in memory order.
func (w *scratch[T]) linesAlong(v view[T], along int) view[T] {
	others, _ := w.part(v, along, 0, 1, 1).inMemoryOrder()
	return view[T]{others.pix, others.at, append(others.dims, v.dims[along])} // in the room that the axis left
}

func (p axisPass[T]) transform(w *scratch[T], v view[T], along int, work []T) {
	defer w.drop(w.mark())
	p.lines = w.linesAlong(v, along)
	if parts := min(w.partsFor(countOf(v.dims), p.threads), p.lines.lineCount()); parts > 1 {
		p.share(w.engine, parts)
		return
	}
	p.transformPart(w, work, 0, 1)
}

func (p axisPass[T]) share(e *engine[T], parts int) {
	e.inParts(parts, func(part int, w *scratch[T]) {
		p.transformPart(w, make([]T, p.axis.length), part, parts)
	})
}

// transformPart transforms one of some equal parts of the lines.
func (p *axisPass[T]) transformPart(w *scratch[T], work []T, part, parts int) {
	dims := p.lines.dims
	others, stride := dims[:len(dims)-1], last(dims).stride
	first, end := share(countOf(others), part, parts)
	areSideBySide := len(others) > 0 && last(others).stride == 1 && last(others).length >= narrowest
	canSweep := stride > 0 && p.axis.length > 1 && p.mirror == nil
	if !areSideBySide || !canSweep {
		for ; first < end; first += maxBatch {
			p.transformLines(w, p.lines.lines(first, w.to[:min(maxBatch, end-first)]), p.threads/parts, work)
		}
		return
	}
	// Lines that lie side by side are the columns of an image.
	across := last(others).length
	for first < end {
		// The image ends with this part, with the lines that lie side by side, or with the row that the strip can lend.
		width := min(end-first, across-first%across, w.lines.size)
		img := Image[T]{
			Pix: p.lines.pix[p.lines.at+offsetOf(others, first):], Width: width, Height: p.axis.length, Stride: stride,
		}
		c := columns[T]{img: img, axis: p.axis, shift: p.shift, inverse: p.inverse}
		if !p.inverse {
			c.lift(w)
		}
		rowsToBands := permutation[T]{
			scratch: w, pix: img.Pix, width: width, stride: stride, rowOrder: newRowOrder(p.axis, p.inverse),
		}
		rowsToBands.run(w.lines.lend(width), work, &mover[T]{one: func(dst, src []T, _ int) {
			w.scale(dst, firstRow, src, firstRow, width, 1)
		}})
		if p.inverse {
			c.lift(w)
		}
		first += width
	}
}

func (p *axisPass[T]) transformLines(w *scratch[T], x rows[T], threads int, work []T) {
	if p.mirror == nil {
		pass := w.newLinePass(p.axis, p.shift, p.inverse)
		pass.transformLines(x, threads, work)
		return
	}
	pass := extendedPass[T]{bandLayout: p.mirror, w: w, steps: w.schedule(p.inverse), scale: shiftGain[T](p.shift)}
	if p.inverse {
		pass.scale = 1 / pass.scale
	}
	pass.transformMirrored(x, p.axis.length, work)
}
