package lifting

import "cmp"

// ForwardAxes transforms an array in place, along the given axes, or along all if none is given.
// Each level filters the axes in the order given, whatever the [Order] of the plan, and leaves the lowpass
// band at the start of each. The next level works on that corner, and takes the other axes whole.
// So the axes 0, 1 of an image give what [Plan.Forward2D] does with [ColumnsFirst], and 0 alone filters only its columns.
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

	for n := range levels {
		var extents [MaxAxes]axis
		for i := range axes.n {
			e := a.axis(axes.at(i), p.transform.Edge)
			for range nthLevel(n, levels, inverse) {
				e = e.low()
			}
			extents[i], v.dims[axes.at(i)].length = e, e.length
		}
		for k := 0; k < axes.n && countOf(v.dims) > 0; k++ {
			i := nthLevel(k, axes.n, inverse)
			isBesideSamples := i == 0
			p.newAxisPass(extents[i], isBesideSamples, inverse).transform(w, v, axes.at(i), work)
		}
	}
	return nil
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
	lines          view[T] // the array, with that axis last and the others in memory order
}

// newAxisPass returns a pass whose edge has been checked. The one that is beside the samples makes the shift of its level.
func (p *Plan[T]) newAxisPass(a axis, isBesideSamples, inverse bool) axisPass[T] {
	pass := axisPass[T]{axis: a, shift: bitOf(isBesideSamples) * p.transform.Shift, threads: p.threads, inverse: inverse}
	if a.edge == HalfSample {
		pass.mirror, _ = p.mirror()
	}
	return pass
}

// narrowest is the fewest adjacent samples that are worth taking as a row.
const narrowest = 8

func (p axisPass[T]) transform(w *scratch[T], v view[T], along int, work []T) {
	defer w.drop(w.mark())
	others, _ := w.part(v, along, 0, 1, 1).inMemoryOrder()
	p.lines = view[T]{others.pix, others.at, append(others.dims, v.dims[along])} // in the room that the axis left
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
		img := Image[T]{Pix: p.lines.pix[p.lines.at+offsetOf(others, first):], Width: width, Height: p.axis.length, Stride: stride}
		c := columns[T]{img: img, axis: p.axis, shift: p.shift, inverse: p.inverse}
		if !p.inverse {
			c.lift(w)
		}
		rowsToBands := permutation[T]{scratch: w, pix: img.Pix, width: width, stride: stride, rowOrder: newRowOrder(p.axis, p.inverse)}
		rowsToBands.run(w.lines.lend(width), work, &mover[T]{one: func(dst, src []T, _ int) { w.scale(dst, firstRow, src, firstRow, width, 1) }})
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
