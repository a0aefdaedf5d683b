package lifting

import (
	"cmp"
	"math/bits"
	"slices"
)

// This file runs the levels of a DWT, for signals, images and arrays alike, from the outermost loop to the
// innermost. Between levels, the lowpass band takes turns with two buffers at the start of the work space.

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
	for level := 1; level <= min(levels, maxLevels); level++ {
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
func (d *DWT[T]) transformViews(
	w *scratch[T], x view[T], bands []view[T], axes axisList, work []T, inverse bool,
) error {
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

// checkApart returns nil if the samples, the bands and the work space share no memory.
// Bands that are only read may share some.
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
			return errorf(ErrRange,
				"band %d overlaps the samples, the work space or another band, and must be apart from them", i)
		}
	}
	return nil
}

// One level along several axes takes one pass over memory.
//
// A sweep runs along the first axis that is filtered, and takes a slab of the array as a row. Going forward, a slab
// is transformed along the other axes as it enters the ring, and going back as it leaves. So a row of the ring
// holds the bands of a slab, one after another. The last axis ends that recursion, with lines.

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

// extend fills a row with a slab of the extended axis.
// The inner transform is linear, so a blend of slabs becomes one of rows.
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

// Along a line, the extension makes the signal endless, so the steps
// meet no edge. A strip takes each line, or each tile of a long one, with the samples that it draws on.

// A bandLayout says which samples of the endless channels are the bands.
type bandLayout struct {
	mode Mode

	// The channels begin at x[phase], and band i at sample start[i] of channel i.
	phase int
	start [2]int

	isMirrored bool // the bands are those of transform_halfsample.go
}

// An extendedPass is one direction of some steps on extended lines, on one goroutine.
type extendedPass[T Sample] struct {
	*bandLayout
	w     *scratch[T]
	steps *schedule[T]
	scale T // the gains of the axes before those at hand
}

// gain returns what the samples of a channel are multiplied by, between it and the signal. A DWT has its gains there.
func (p *extendedPass[T]) gain(channel int) T {
	if p.isMirrored {
		return p.scale
	}
	return p.scale * p.steps.gain[channel]
}

// bandGain returns the same between a channel and its band. A plan has its gains there.
func (p *extendedPass[T]) bandGain(channel int) T {
	if p.isMirrored {
		return p.steps.gain[channel]
	}
	return 1
}

// extent returns the samples of the channels that a level must produce, for a signal and bands of the given lengths.
func (p *extendedPass[T]) extent(signal, band int) (from, to int) {
	if p.steps.inverse { // sample l of the channels holds x[2l + phase] and the one after it
		return -p.phase, ceilDiv(signal-p.phase, 2)
	}
	// The two bands may begin at different samples, and one run produces both.
	return min(p.start[0], p.start[1]), max(p.start[0], p.start[1]) + band
}

// dwtLines are some lines and their bands, with the lengths of both.
type dwtLines[T Sample] struct {
	lineSet[T]
	signal int
	band   [2]int
}

// transformLines transforms one of some equal parts of the lines of x, or of each line if they are long.
func (p *extendedPass[T]) transformLines(x, low, high *view[T], part, parts int) {
	w, s := p.w, &p.w.lines
	l := dwtLines[T]{signal: last(x.dims).length, band: [2]int{last(low.dims).length, last(high.dims).length}}
	from, to := p.extent(l.signal, l.band[0])
	first, end := 0, x.lineCount()
	atOnce := s.capacity(to - from + p.steps.around())
	if atOnce > 0 { // the lines fit in a strip, so each part takes whole ones
		first, end = share(end, part, parts)
	} else {
		start, stop := share(to-from, part, parts)
		atOnce, from, to = 1, from+start, from+stop
	}
	for ; first < end; first += atOnce {
		n := min(atOnce, end-first)
		l.x, l.bands[0], l.bands[1] = x.lines(first, w.from[:n]), low.lines(first, w.to[:n]), high.lines(first, w.more[:n])
		p.transformTiles(&l, from, to)
	}
}

// transformTiles produces the samples of the channels from one to another, as many at a time as a strip holds.
func (p *extendedPass[T]) transformTiles(l *dwtLines[T], from, to int) {
	for tile := p.w.lines.size - p.steps.around(); from < to; from += tile {
		p.transformTile(l, from, min(to, from+tile))
	}
}

func (p *extendedPass[T]) transformTile(l *dwtLines[T], from, to int) {
	s, before := &p.w.lines, p.steps.before
	n := to - from + p.steps.around() // the strip begins at sample from − before of the channels
	s.arrange(len(l.x.starts), n)
	if p.steps.inverse {
		p.loadBand(l, 0, from-before-p.start[0], n)
		p.loadBand(l, 1, from-before-p.start[1], n)
		s.lift(p.steps.steps, 0, n, nil)
		p.storeSignal(l, before, 2*from+p.phase, to-from)
		return
	}
	p.loadSignal(l, 2*(from-before)+p.phase, n)
	s.lift(p.steps.steps, 0, n, nil)
	for channel := range 2 {
		at := from - p.start[channel] // in the band, which has no room for what lies before or after it
		if skip, count := clipped(at, 1, to-from, l.band[channel]); count > 0 {
			p.w.copyRows(l.bands[channel].from(at+skip), s.rows(channel, before+skip), count, p.bandGain(channel))
		}
	}
}

// clipped takes n indices that are a step apart from a first on.
// It returns how many come before 0, and how many then come before end.
func clipped(first, step, n, end int) (skip, count int) {
	below := func(bound int) int { return min(n, max(0, ceilDiv(bound-first, step))) }
	skip = below(0)
	return skip, max(0, below(end)-skip)
}

// loadSignal splits n pairs of the extended signal, from sample at on, into the two channels.
func (p *extendedPass[T]) loadSignal(l *dwtLines[T], at, n int) {
	s := &p.w.lines
	skip, count := clipped(at, 2, n, l.signal-1) // the pairs that lie wholly within the signal
	if count > 0 {
		x := l.x.from(at + 2*skip)
		p.w.splitRows(s.plane(0, skip), s.plane(1, skip), s.starts, &x, 2*count, p.gain(0), p.gain(1))
	}
	for _, beyond := range [2][2]int{{0, skip}, {skip + count, n}} {
		for place := 2 * beyond[0]; place < 2*beyond[1]; place++ {
			extendLines(s.plane(place&1, sampleAt(place)), s.starts, l, p.mode.sample(at+place, l.signal), p.gain(place&1))
		}
	}
}

// extendLines puts one sample of each extended line, times a gain, at its start in a plane.
func extendLines[T Sample](plane []T, starts []int, l *dwtLines[T], b blend, gain T) {
	x := &l.x
	if b.isSample() {
		pix, at, from := x.pix, x.offset+b.at*x.step, x.starts[:len(starts)]
		for i, start := range starts {
			plane[start] = gain * pix[at+from[i]]
		}
		return
	}
	for i, start := range starts {
		plane[start] = gain * blended(b, *x.at(i, b.at), *x.at(i, 0), *x.at(i, l.signal-1))
	}
}

// storeSignal merges n pairs of the channels, from a first one on, into the signal from sample at on,
// as far as it goes.
func (p *extendedPass[T]) storeSignal(l *dwtLines[T], first, at, n int) {
	s := &p.w.lines
	if at < 0 { // with a phase of 1, x[0] is the odd half of the pair before the first whole one
		p.w.copyRows(l.x, s.rows(1, first), 1, p.gain(1))
		first, at, n = first+1, 1, n-1
	}
	if width := min(2*n, l.signal-at); width > 0 {
		x := l.x.from(at)
		p.w.mergeRows(&x, s.plane(0, first), s.plane(1, first), s.starts, width, p.gain(0), p.gain(1))
	}
}

// bandRun returns where the samples of a band stand from index i on, or nowhere, and for how long.
func (b *bandLayout) bandRun(i, length int) (from, n int) {
	switch {
	case b.mode == ModePeriodization:
		i = modulo(i, length)
	case i < 0:
		return nowhere, -i
	case i >= length:
		return nowhere, maxArraySamples
	}
	return i, length - i
}

// loadBand fills n samples of a channel from its band, from sample at on.
func (p *extendedPass[T]) loadBand(l *dwtLines[T], channel, at, n int) {
	for i := 0; i < n; {
		from, count, sign := 0, 0, 1
		if p.isMirrored {
			from, count, sign = mirroredRun(at+i, channel, l.signal)
		} else {
			from, count = p.bandRun(at+i, l.band[channel])
		}
		count = min(count, n-i)
		var band rows[T]
		if from != nowhere {
			band = l.bands[channel].from(from)
		}
		p.w.copyRows(p.w.lines.rows(channel, i), band, count, T(sign)*p.bandGain(channel))
		i += count
	}
}
