package lifting

// This file runs one level of a DWT along lines. The extension makes a signal endless, so the steps
// meet no edge. A strip takes each line, or each tile of a long one, with the samples that it draws on.

// A bandLayout says which samples of the endless channels are the bands.
type bandLayout struct {
	mode Mode

	// The channels begin at x[phase], and band i at sample start[i] of channel i.
	phase int
	start [2]int

	isMirrored bool // the bands are those of transform_mirror.go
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

// clipped takes n indices that are a step apart from a first on. It returns how many come before 0, and how many then come before end.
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

// storeSignal merges n pairs of the channels, from a first one on, into the signal from sample at on, as far as it goes.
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
