package lifting

import (
	"cmp"
	"slices"
)

// This file runs all the levels of a DWT, for signals, images and arrays alike. Between
// levels, the lowpass band takes turns with two buffers at the start of the work space.

// A dwtLayout is the order in which a DWT takes the axes of an array. Filtering is linear,
// so the order is free, and it follows memory.
type dwtLayout struct {
	given    axisList // those that are filtered
	order    axisList // all
	filtered axisSet  // by their places in order
}

func newLayout(dims []dim, given axisList) dwtLayout {
	l := dwtLayout{given: given}
	l.order, _ = newAxisList(len(dims), nil) // all axes are valid
	order := l.order.axes[:len(dims)]
	span := func(axis uint8) int { return max(dims[axis].stride, -dims[axis].stride) }
	slices.SortStableFunc(order, func(a, b uint8) int { return cmp.Compare(span(b), span(a)) })

	// A few samples after the last filtered axis, such as colours, make too narrow a row. They go before it.
	lastFiltered, after := len(order)-1, 1
	for ; given.index(int(order[lastFiltered])) < 0; lastFiltered-- {
		after *= dims[order[lastFiltered]].length
	}
	if axis := order[lastFiltered]; after < narrowest {
		copy(order[lastFiltered:], order[lastFiltered+1:])
		order[len(order)-1] = axis
	}
	for i, axis := range order {
		if given.index(int(axis)) >= 0 {
			l.filtered |= 1 << i
		}
	}
	return l
}

// bandIndex returns where a band comes among those of its level, given its key in the order of l.
// For two axes, wavedec2 has the first as the fastest, and for more, wavedecn has the last.
func (l *dwtLayout) bandIndex(key int) (index int) {
	for i := l.order.n - 1; i >= 0; i-- {
		bit := l.given.index(l.order.at(i))
		if bit < 0 {
			continue
		}
		if l.given.n > 2 {
			bit = l.given.n - 1 - bit
		}
		isHigh := key & 1 // along the last axis of the order that is left
		index, key = index|isHigh<<bit, key>>1
	}
	return index
}

func (w *scratch[T]) reordered(v view[T], l *dwtLayout) view[T] {
	dims := w.newDims(len(v.dims))
	for i := range dims {
		dims[i] = v.dims[l.order.at(i)]
	}
	return view[T]{v.pix, v.at, dims}
}

// lowOf returns the axes of the lowpass band that one level makes, with no gaps.
func (d *DWT[T]) lowOf(w *scratch[T], dims []dim, filtered axisSet) []dim {
	low := w.copyOf(view[T]{dims: dims}).dims
	for i := range low {
		if filtered.has(i) {
			low[i].length = d.BandLength(low[i].length, 1)
		}
	}
	pack(low)
	return low
}

// workShape returns the lengths of the two buffers, for the odd and the even levels, and of the rings.
func (d *DWT[T]) workShape(w *scratch[T], x view[T], l *dwtLayout, levels int) (odd, even, rings int) {
	defer w.drop(w.mark())
	dims := w.reordered(x, l).dims
	for level := 1; level <= min(levels, MaxLevels); level++ {
		rings = max(rings, d.ringsLength(dims, l.filtered))
		switch dims = d.lowOf(w, dims, l.filtered); {
		case level == levels:
		case level%2 == 1:
			odd = max(odd, countOf(dims))
		default:
			even = max(even, countOf(dims))
		}
	}
	return odd, even, rings
}

func (d *DWT[T]) workLength(w *scratch[T], x view[T], axes axisList, levels int) int {
	if countOf(x.dims) == 0 {
		return 0
	}
	l := newLayout(x.dims, axes)
	odd, even, rings := d.workShape(w, x, &l, levels)
	return odd + even + rings
}

// transformViews runs every level, on bands whose shapes have been checked.
func (d *DWT[T]) transformViews(w *scratch[T], x view[T], bands []view[T], axes axisList, work []T, inverse bool) error {
	l, each := newLayout(x.dims, axes), highBands(axes.n)
	levels := (len(bands) - 1) / each
	odd, even, rings := d.workShape(w, x, &l, levels)
	work, err := workSpace(work, odd+even+rings)
	if err = cmp.Or(err, w.checkApart(x, bands, work, inverse)); err != nil {
		return err
	}
	// Level n turns lows[n−1] into lows[n] and its highpass bands.
	lows := w.newViews(levels + 1)
	lows[0], lows[levels] = w.reordered(x, &l), w.reordered(bands[0], &l)
	for level := 1; level < levels; level++ {
		buffer := (1 - level%2) * odd // that of the even levels follows that of the odd
		lows[level] = view[T]{pix: work[buffer:], dims: d.lowOf(w, lows[level-1].dims, l.filtered)}
	}
	for n := range levels {
		level, m := 1+nthLevel(n, levels, inverse), w.mark()
		own := w.newViews(each + 1)
		own[0] = lows[level]
		coarser := each * (levels - level) // the highpass bands that come before those of this level
		for key := 1; key <= each; key++ {
			own[key] = w.reordered(bands[coarser+l.bandIndex(key)], &l)
		}
		pass := d.newPass(w, inverse)
		if parts := w.partsFor(countOf(lows[level-1].dims), d.plan.threads); parts > 1 {
			pass.share(lows[level-1], own, l.filtered, parts)
		} else {
			pass.transform(lows[level-1], own, l.filtered, work[odd+even:], 0, 1)
		}
		w.drop(m)
	}
	return nil
}

func (p dwtPass[T]) share(x view[T], bands []view[T], filtered axisSet, parts int) {
	p.w.inParts(parts, func(part int, w *scratch[T]) {
		own := p.dwt.newPass(w, p.steps.inverse)
		own.transform(x, bands, filtered, make([]T, p.dwt.ringsLength(x.dims, filtered)), part, parts)
	})
}

// checkApart returns nil if the samples, the bands and the work space share no memory. Bands that are only read may share some.
func (w *scratch[T]) checkApart(x view[T], bands []view[T], work []T, inverse bool) error {
	spare := w.viewOfSignal(work)
	if w.overlaps(x, spare) {
		return errWorkOverlaps
	}
	for i, band := range bands {
		shares := w.overlaps(band, x) || w.overlaps(band, spare)
		for j := 0; j < i && !shares && !inverse; j++ {
			shares = w.overlaps(band, bands[j])
		}
		if shares {
			return errorf(ErrRange, "band %d overlaps the samples, the work space or another band, and must be apart from them", i)
		}
	}
	return nil
}
