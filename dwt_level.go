package lifting

import "math/bits"

// This file runs one level of a DWT along several axes, in one pass over memory.
//
// A sweep runs along the first axis that is filtered, and takes a slab of the array as a row. Going forward, a slab
// is transformed along the other axes as it enters the ring, and going back as it leaves. So a row of the ring
// holds the bands of a slab, one after another. The last axis ends that recursion, with the lines of dwt_line.go.

// A dwtPass is one direction of a DWT, on one goroutine.
type dwtPass[T float32 | float64] struct {
	extendedPass[T]
	dwt *DWT[T]
}

func (d *DWT[T]) newPass(w *scratch[T], inverse bool) dwtPass[T] {
	return dwtPass[T]{extendedPass[T]{bandLayout: &d.bandLayout, w: w, steps: w.schedule(inverse), scale: 1}, d}
}

// An axisSet has bit i set if axis i of some views is filtered.
type axisSet uint64

func (s axisSet) has(axis int) bool { return s>>axis&1 == 1 }

func (s axisSet) first() int { return bits.TrailingZeros64(uint64(s)) }

// transform runs one of some equal parts of a level. The bands are in the order
// of their keys, with the first axis the slowest. Rings has room for ringsLength samples.
func (p *dwtPass[T]) transform(x view[T], bands []view[T], filtered axisSet, rings []T, part, parts int) {
	w, along := p.w, filtered.first()
	switch {
	case filtered == 0 && p.steps.inverse:
		w.copyView(x, bands[0], p.scale)
		return
	case filtered == 0:
		w.copyView(bands[0], x, p.scale)
		return
	case along == len(x.dims)-1:
		p.transformLines(&x, &bands[0], &bands[1], part, parts)
		return
	}
	across := x.dims[along+1].length
	piece, width := p.dwt.rowShape(x.dims, along, filtered)
	pieces := ceilDiv(across, piece)
	first, end := 0, countOf(x.dims[:along])*pieces
	if end >= parts { // each part takes whole sweeps; otherwise it takes a stretch of every one
		first, end = share(end, part, parts)
		part, parts = 0, 1
	}
	ringLength, heldLength := w.ringLength(width, endless), p.dwt.heldRows(x.dims[along].length)*width
	for item := first; item < end; item++ {
		// The sweep takes one index of the axes before its own, and one piece of the axis after it.
		narrowed := func(v view[T]) view[T] {
			v = w.copyOf(view[T]{v.pix, v.at + offsetOf(v.dims[:along], item/pieces), v.dims[along:]})
			if start := item % pieces * piece; pieces > 1 {
				v.at, v.dims[1].length = v.at+start*v.dims[1].stride, min(piece, across-start)
			}
			return v
		}
		m := w.mark()
		own := w.newViews(len(bands))
		for i := range bands {
			own[i] = narrowed(bands[i])
		}
		slabSweep[T]{
			dwtPass: *p, x: narrowed(x), bands: own, inner: filtered >> along &^ 1,
			held: rings[ringLength:][:heldLength], rings: rings[ringLength+heldLength:],
		}.run(rings[:ringLength], part, parts)
		w.drop(m)
	}
}

// rowShape returns how much of the next axis a sweep along one takes at a time, and the width of its rows.
// If that axis is not filtered, a page at a time keeps the ring in cache.
func (d *DWT[T]) rowShape(dims []dim, along int, filtered axisSet) (piece, width int) {
	const page = 4096
	bands, slab := 1, 1 // that the inner axes make of a slab, and the samples of each
	for i := along + 1; i < len(dims); i++ {
		if filtered.has(i) {
			bands, slab = 2*bands, slab*d.BandLength(dims[i].length, 1)
		} else if i > along+1 {
			slab *= dims[i].length
		}
	}
	piece = dims[along+1].length
	if !filtered.has(along + 1) {
		piece = min(piece, max(1, page/sizeOf[T]()/(bands*slab)))
		slab *= piece
	}
	return piece, bands * roundUp(slab, cacheLine) // each band begins on a cache line
}

// isShort reports whether much of an axis, once extended, lies beyond its ends.
func (d *DWT[T]) isShort(length int) bool { return length <= 2*d.length }

// heldRows returns how many transformed slabs a sweep holds beside its ring. The extension repeats those of a
// short axis, and to transform them each time would multiply the work at every axis. So it holds them all.
func (d *DWT[T]) heldRows(length int) int {
	if d.isShort(length) {
		return length
	}
	return 1
}

// ringsLength returns the samples in the rings of a level, each with the rows that it holds.
func (d *DWT[T]) ringsLength(dims []dim, filtered axisSet) (length int) {
	for along := range len(dims) - 1 {
		if filtered.has(along) {
			_, width := d.rowShape(dims, along, filtered)
			length += d.plan.engine.ringLength(width, endless) + d.heldRows(dims[along].length)*width
		}
	}
	return length
}

// A slabSweep runs along axis 0 of its views.
type slabSweep[T float32 | float64] struct {
	dwtPass[T]
	x     view[T]
	bands []view[T] // the first half are lowpass along this axis
	inner axisSet
	held  []T // see heldRows
	rings []T // of the inner axes

	ring     sweep[T]
	slab     int // the room for each band in a row
	base     int // the sample of the channels that is at place 0
	from, to int // those that are to be produced
}

func (s slabSweep[T]) run(ring []T, part, parts int) {
	first, end := s.extent(s.x.dims[0].length, s.bands[0].dims[0].length)
	start, stop := share(end-first, part, parts)
	if start == stop {
		return
	}
	s.from, s.to = first+start, first+stop
	// The ring runs over those samples and all that they draw on, as two places for each.
	s.base, s.slab = s.from-s.steps.before, roundUp(countOf(s.bands[0].dims[1:]), cacheLine)
	// What the edge spoils lies outside the samples that are produced, so any edge will do.
	extended := axis{length: 2 * (s.to + s.steps.after - s.base), edge: Clamped}
	s.ring = s.w.sweepRing(s.steps, extended, ring, len(s.bands)/2*s.slab)
	if length := s.x.dims[0].length; s.dwt.isShort(length) && !s.steps.inverse {
		m := s.w.mark()
		s.transform(s.x, s.bandsIn(s.held, length), s.inner, s.rings, 0, 1)
		s.w.drop(m)
	}
	source := func(from, to int) { s.ring.eachRun(from, to, s.enter) }
	firstWanted, endWanted := 2*(s.from-s.base), 2*(s.to-s.base)
	sink := func(from, to int) { s.ring.eachRun(max(from, firstWanted), min(to, endWanted), s.leave) }
	s.ring.run(source, sink)
}

// bandsIn returns n rows of the ring, or held ones, as the bands of as many slabs.
func (s *slabSweep[T]) bandsIn(row []T, n int) []view[T] {
	dims := s.w.copyOf(s.bands[0]).dims
	pack(dims[1:])
	dims[0] = dim{n, s.ring.pitch}
	views := s.w.newViews(len(s.bands) / 2)
	for i := range views {
		views[i] = view[T]{row, i * s.slab, dims}
	}
	return views
}

// pack sets the strides of an array with no gaps.
func pack(dims []dim) {
	for i, stride := len(dims)-1, 1; i >= 0; i-- {
		dims[i].stride = stride
		stride *= dims[i].length
	}
}

// transformSlabs transforms n slabs of x, two apart from y on, into rows of a channel, or out of them.
func (s *slabSweep[T]) transformSlabs(row []T, channel, y, n int) {
	m, inner := s.w.mark(), s.dwtPass
	inner.scale = s.gain(channel)
	inner.transform(s.w.part(s.x, 0, y, 2, n), s.bandsIn(row, n), s.inner, s.rings, 0, 1)
	s.w.drop(m)
}

// copyBands copies n slabs of each band of a channel, from y on, into rows, or out of them.
func (s *slabSweep[T]) copyBands(row []T, channel, y, n int) {
	m := s.w.mark()
	for i, src := range s.bandsIn(row, n) {
		dst := s.w.part(s.bands[channel*len(s.bands)/2+i], 0, y, 1, n)
		if s.steps.inverse {
			dst, src = src, dst
		}
		s.w.copyView(dst, src, 1)
	}
	s.w.drop(m)
}

// indices returns where the row at a place belongs in the signal, and in the bands of its channel.
func (s *slabSweep[T]) indices(place int) (signal, band int) {
	sample, channel := s.base+sampleAt(place), place&1
	return 2*sample + channel + s.phase, sample - s.start[channel]
}

// enter fills n rows of one channel.
func (s *slabSweep[T]) enter(place, n int) {
	for done := 0; n > 0; place, n = place+2*done, n-done {
		row, length := s.ring.row(place), s.x.dims[0].length
		y, inBand := s.indices(place)
		switch {
		case s.steps.inverse:
			y, done = s.bandRun(inBand, s.bands[0].dims[0].length)
			if done = min(done, n); y == nowhere {
				clear(row[:done*s.ring.pitch])
			} else {
				s.copyBands(row, place&1, y, done)
			}
		case 0 <= y && y < length && !s.dwt.isShort(length):
			done = min(n, ceilDiv(length-y, 2)) // the slabs of this channel, up to the end
			s.transformSlabs(row, place&1, y, done)
		default:
			done = 1
			s.extend(row[:s.ring.pitch], place&1, s.mode.sample(y, length))
		}
	}
}

// extend fills a row with a slab of the extended axis. The inner transform is linear, so a blend of slabs becomes one of rows.
func (s *slabSweep[T]) extend(row []T, channel int, b blend) {
	length := s.x.dims[0].length
	if b.isSample() && !s.dwt.isShort(length) {
		s.transformSlabs(row, channel, b.at, 1)
		return
	}
	clear(row)
	for _, term := range [...]struct{ y, weight int }{{b.at, b.weight}, {0, b.first}, {length - 1, b.last}} {
		switch {
		case term.weight == 0:
		case s.dwt.isShort(length): // it was transformed without the gain of this axis
			s.w.addOne(row, s.held[term.y*len(row):], s.held, T(term.weight)*s.steps.gain[channel], 0, oneRow(len(row)))
		default:
			s.transformSlabs(s.held, channel, term.y, 1)
			s.w.addOne(row, s.held, s.held, T(term.weight), 0, oneRow(len(row)))
		}
	}
}

// leave stores those of n rows of one channel that have a place.
func (s *slabSweep[T]) leave(place, n int) {
	y, inBand := s.indices(place)
	if s.steps.inverse {
		if skip, count := clipped(y, 2, n, s.x.dims[0].length); count > 0 {
			s.transformSlabs(s.ring.row(place+2*skip), place&1, y+2*skip, count)
		}
	} else if skip, count := clipped(inBand, 1, n, s.bands[0].dims[0].length); count > 0 {
		s.copyBands(s.ring.row(place+2*skip), place&1, inBand+skip, count)
	}
}
