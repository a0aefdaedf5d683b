package lifting

// This file runs one level along lines, which it turns into their two bands, or back.
//
// A line too long for a strip is cut into tiles that overlap by a halo. A tile is transformed as
// if it were a whole line, and what its false ends spoil lies within the halo. The true ends are one
// more short line, made of the head and the tail, so that a periodic edge can join them.

// A linePass is one level along one axis, in one direction.
type linePass[T Sample] struct {
	*scratch[T]
	steps *schedule[T]
	axis  axis
	shift int // of the level, which the pass makes as it splits a line, or undoes once it has merged it

	// across is the gains of the axis that the lines lie across, for lowpass lines and highpass ones.
	// Splitting and merging multiply anyway, so they take those for nothing. Without them it is 1 and 1.
	across [2]T
}

func (w *scratch[T]) newLinePass(a axis, shift int, inverse bool) linePass[T] {
	return linePass[T]{scratch: w, steps: w.schedule(inverse), axis: a, shift: shift, across: [2]T{1, 1}}
}

// A lineSet is some lines, and their lowpass and highpass bands.
type lineSet[T Sample] struct {
	x     rows[T]
	bands [2]rows[T]
	lows  int // the lines that take the first of the gains across
}

func (l *lineSet[T]) only(i int) lineSet[T] {
	return lineSet[T]{l.x.only(i), [2]rows[T]{l.bands[0].only(i), l.bands[1].only(i)}, bitOf(i < l.lows)}
}

// atOnce returns how many lines the pass reads before it writes any. If that is 0,
// it takes one at a time, and writes as it reads.
func (p *linePass[T]) atOnce(step int) int {
	if p.isFused(step) {
		return 0
	}
	return p.lines.capacity(p.axis.evenPlaces())
}

// isPlainMirror reports whether the pass is as JPEG 2000 has it: mirrored at two ends, with no shift.
func (p *linePass[T]) isPlainMirror() bool {
	return p.axis.edge == Symmetric && p.axis.length > 1 && p.shift == 0
}

// isFused reports whether one kernel can split, lift and store whole lines whose samples are a step apart.
// The 5/3 has such a kernel, since its steps are so cheap that moving the samples is half of the cost.
func (p *linePass[T]) isFused(step int) bool {
	return p.fused != nil && p.isPlainMirror() && step == 1
}

// transform fills rows from others, which hold their bands side by side, the lowpass first.
// If atOnce is 0, no row may be its own source.
func (p *linePass[T]) transform(dst, src rows[T], lows int) {
	l := lineSet[T]{lows: lows}
	p.setLines(&l, &dst, &src)
	if p.atOnce(src.step) > 0 {
		p.transformShort(&l)
		return
	}
	p.transformLong(&l)
}

func (p *linePass[T]) transformOne(dst, src []T, channel int) {
	if p.isFused(1) {
		p.transformFused(dst, src, channel)
	} else {
		p.transform(rowOf(dst), rowOf(src), 1-channel)
	}
}

// transformFused has no use for the channel, since a fused transform has no gains.
func (p *linePass[T]) transformFused(dst, src []T, _ int) {
	lows, startsOdd := p.axis.count(0), p.axis.channel(0) == 1
	if p.steps.inverse {
		p.fused.inverse(dst, src[:lows], src[lows:], startsOdd)
	} else {
		p.fused.forward(dst[:lows], dst[lows:], src, startsOdd)
	}
}

// setLines makes l the lines of one of dst and src, and the bands that lie side by side in the other.
func (p *linePass[T]) setLines(l *lineSet[T], dst, src *rows[T]) {
	if p.steps.inverse {
		dst, src = src, dst
	}
	l.x, l.bands[0], l.bands[1] = *src, *dst, *dst
	l.bands[1].offset += p.axis.count(0) * dst.step
}

// transformLines runs one level on some lines in place, on up to some threads.
func (p *linePass[T]) transformLines(x rows[T], threads int, work []T) {
	parts := p.partsFor(p.axis.length, threads)
	if isShort := p.lines.capacity(p.axis.evenPlaces()) > 0; parts == 1 || isShort {
		p.transformInPlace(x, work)
		return
	}
	for i := range x.starts {
		p.shareLine(x.only(i), parts)
	}
}

// shareLine transforms a long line from a copy, so that no part writes what another reads.
func (p linePass[T]) shareLine(x rows[T], parts int) {
	given := rowOf(make([]T, p.axis.length))
	p.inParts(parts, func(part int, w *scratch[T]) {
		from, to := share(p.axis.length, part, parts)
		w.copyRows(given.from(from), x.from(from), to-from, 1)
	})
	var l lineSet[T]
	p.setLines(&l, &x, &given)
	p.inParts(parts, func(part int, w *scratch[T]) {
		own := p
		own.scratch = w
		own.transformTiles(&l, part, parts)
	})
}

// transformInPlace needs work space for half a line.
func (p *linePass[T]) transformInPlace(x rows[T], work []T) {
	if n := p.atOnce(x.step); n > 0 {
		for all := x.starts; len(all) > 0; all = all[len(x.starts):] {
			x.starts = all[:min(n, len(all))]
			p.transform(x, x, 0)
		}
		return
	}
	// One band passes through work.
	if p.isFused(x.step) {
		for i := range x.starts {
			p.transformFusedInPlace(x.row(i, p.axis.length), work)
		}
		return
	}
	lows, highs, spare := p.axis.count(0), p.axis.count(1), rowOf(work)
	for i := range x.starts {
		line := x.only(i)
		if p.steps.inverse { // the line grows from its start, over the lowpass band
			p.copyRows(spare, line, lows, 1)
			p.transformLong(&lineSet[T]{x: line, bands: [2]rows[T]{spare, line.from(lows)}})
		} else { // the lowpass band grows half as fast as the line is read, and the highpass would overtake it
			p.transformLong(&lineSet[T]{x: line, bands: [2]rows[T]{line, spare}})
			p.copyRows(line.from(lows), spare, highs, 1)
		}
	}
}

func (p *linePass[T]) transformFusedInPlace(line, work []T) {
	lows, startsOdd := p.axis.count(0), p.axis.channel(0) == 1
	low, high := line[:lows], line[lows:]
	if p.steps.inverse {
		p.scale(work, firstRow, low, firstRow, len(low), 1)
		p.fused.inverse(line, work[:len(low)], high, startsOdd)
	} else {
		p.fused.forward(low, work[:len(high)], line, startsOdd)
		p.scale(high, firstRow, work, firstRow, len(high), 1)
	}
}

func (p *linePass[T]) transformShort(l *lineSet[T]) {
	n, s := p.axis.length, &p.lines
	s.arrange(len(l.x.starts), p.axis.evenPlaces())
	if n == 1 {
		p.transformLone(l, s.rows(0, 0))
		return
	}
	if p.isTiny() {
		p.transformTiny(l)
		return
	}
	p.load(s, 0, l, 0, n)
	s.liftLines(p.steps.steps, p.axis)
	p.store(s, 0, l, 0, n)
}

// transformLone takes lines of one sample, which have no gain.
// They pass through a strip, so that rows can change places.
func (p *linePass[T]) transformLone(l *lineSet[T], strip rows[T]) {
	if p.steps.inverse {
		p.copyRows(strip, l.bands[0], 1, 1)
		p.scaleLone(strip, 1, p.axis, true)
		p.shiftRows(strip, 1, p.shift, true)
		p.copyRows(l.x, strip, 1, 1)
		return
	}
	p.copyRows(strip, l.x, 1, shiftGain[T](p.shift))
	p.scaleLone(strip, 1, p.axis, false)
	p.copyRows(l.bands[0], strip, 1, 1)
}

// scaleLone doubles the samples across an axis of one odd place, or halves them again.
func (e *engine[T]) scaleLone(r rows[T], width int, a axis, inverse bool) {
	for i := 0; i < len(r.starts) && a.channel(0) == 1 && !e.keepsLone; i++ {
		for k := range width {
			if inverse {
				*r.at(i, k) /= 2
			} else {
				*r.at(i, k) *= 2
			}
		}
	}
}

// transformLong takes one line at a time. Going forward, the lowpass band may be
// the start of its line. Going back, the highpass band may be its end.
func (p *linePass[T]) transformLong(l *lineSet[T]) {
	for i := range l.x.starts {
		line := l.only(i)
		p.transformTiles(&line, 0, 1)
	}
}

// transformTiles transforms one of some equal parts of a long line. Part 0 includes the ends.
//
// With one part, the line may be transformed in place. A tile from place a to b
// reads x from a − halo ≥ a/2 on, and the tiles before it wrote only below a/2. Going back it
// writes x below b ≤ n − 2·halo, and so overwrites only highpass samples that no later tile
// reads. The ends are read first and written last.
func (p *linePass[T]) transformTiles(l *lineSet[T], part, parts int) {
	n, halo := p.axis.length, p.halo()
	// The tiles produce the places from head to tail. Both are even, so that every tile begins on one channel.
	head, tail := 2*halo, roundDownToEven(n-2*halo)
	// In the line of the ends, the tail and its halo follow the head and its halo. A plane has half their places.
	tailAt := (head + halo) / 2
	lift := func(s *strip[T], length int) { s.liftLines(p.steps.steps, axis{length, p.axis.origin, p.axis.edge}) }
	p.lines.arrange(1, 0)
	p.ends.arrange(1, 0)
	if part == 0 {
		p.load(&p.ends, 0, l, 0, head+halo)
		p.load(&p.ends, tailAt, l, tail-halo, n)
		lift(&p.ends, head+2*halo+n-tail)
	}
	start, end := share((tail-head)/2, part, parts) // in pairs of places
	tile := 2 * (p.lines.size - p.lines.gap - halo) // a plane also holds a gap, and half of each of two halos
	for from, end := head+2*start, head+2*end; from < end; from += tile {
		to := min(end, from+tile)
		p.load(&p.lines, 0, l, from-halo, to+halo)
		lift(&p.lines, to-from+2*halo)
		p.store(&p.lines, halo/2, l, from, to) // without the halo before it
	}
	if part == 0 {
		p.store(&p.ends, 0, l, 0, head)
		p.store(&p.ends, tailAt+halo/2, l, tail, n)
	}
}

// load brings the places from an even one to another into a strip, at a sample of its lines.
func (p *linePass[T]) load(s *strip[T], at int, l *lineSet[T], from, to int) {
	if p.steps.inverse {
		p.moveBands(s, at, l, from, to)
	} else {
		p.moveLines(s, at, l, from, to)
	}
}

// store takes them out again.
func (p *linePass[T]) store(s *strip[T], at int, l *lineSet[T], from, to int) {
	if !p.steps.inverse {
		p.moveBands(s, at, l, from, to)
		return
	}
	p.moveLines(s, at, l, from, to)
	if p.shift > 0 {
		p.shiftRows(l.x.from(from), to-from, p.shift, true)
	}
}

// moveLines splits the lines into the planes, or going back merges them, with the gains across them.
func (p *linePass[T]) moveLines(s *strip[T], at int, l *lineSet[T], from, to int) {
	even, odd := s.plane(0, at), s.plane(1, at)
	for first, end := 0, 0; first < len(s.starts); first = end {
		// The lowpass lines come first. If the others have the same gain, one call takes them all.
		gain := p.across[bitOf(first >= l.lows)]
		if end = len(s.starts); first < l.lows && gain != p.across[1] {
			end = l.lows
		}
		x := rows[T]{pix: l.x.pix, starts: l.x.starts[first:end], offset: l.x.offset + from*l.x.step, step: l.x.step}
		if p.steps.inverse {
			p.mergeRows(&x, even, odd, s.starts[first:end], to-from, gain, gain)
		} else {
			gain *= shiftGain[T](p.shift) // one of the two is 1
			p.splitRows(even, odd, s.starts[first:end], &x, to-from, gain, gain)
		}
	}
}

// moveBands copies the planes to the bands, or going back the bands to the planes, with the gains of the steps.
func (p *linePass[T]) moveBands(s *strip[T], at int, l *lineSet[T], from, to int) {
	for parity := range 2 {
		channel := p.axis.channel(parity)
		band, gain := &l.bands[channel], p.steps.gain[channel]
		count := (to - from + 1 - parity) / 2 // the even places take the one that is left over
		// copyRows would do for all, but to pass it whole rows takes longer than a small tile does.
		switch isAdjacent := band.step == 1 && count > 0; {
		case isAdjacent && p.steps.inverse:
			p.scale(s.plane(parity, at), s.starts, band.pix[band.offset+from/2:], band.starts, count, gain)
		case isAdjacent:
			p.scale(band.pix[band.offset+from/2:], band.starts, s.plane(parity, at), s.starts, count, gain)
		case p.steps.inverse:
			p.copyRows(s.rows(parity, at), band.from(from/2), count, gain)
		default:
			p.copyRows(band.from(from/2), s.rows(parity, at), count, gain)
		}
	}
}

// A strip holds lines end to end, in one plane for their even places and one for the odd. Between two lines
// is a gap. Before each step, the gaps of the plane that it reads are filled as the edge says. The step is then
// one run over all the lines, gaps included, with no edge to mind. What it leaves in the gaps is never used.
//
// A sweep could lift a line too, with rows of one sample. But it pays for each step and each end of each
// line, and the strip pays once for all its lines, which is most of the time of a tile or of a deep level.
type strip[T Sample] struct {
	planes       [2][]T
	memory       []T // of both
	margin, size int // the room before the first line, and for the lines
	gap, lanes   int
	starts       []int // of the lines, after the margin
	pitch        int   // between those
	src          [][]T // for a kernel
}

// cacheLine is a number of samples that fills whole cache lines, and whole vectors.
const cacheLine = 16

func newStrip[T Sample](size, gap, taps, lanes int) strip[T] {
	margin := roundUp(gap, cacheLine)
	// A load stalls behind a store at the same place in another page, so the planes lie half a page apart.
	page := 4096 / sizeOf[T]()
	needed := margin + size + cacheLine + margin // a run may go on to the end of a vector
	plane := roundUp(needed-page/2, page) + page/2
	both := make([]T, 2*plane)
	return strip[T]{
		memory: both, planes: [2][]T{both[:plane], both[plane:]}, margin: margin, size: size, gap: gap, lanes: lanes,
		starts: make([]int, 0, maxBatch), src: make([][]T, taps),
	}
}

// lend returns n samples of the strip's memory, up to twice its size. They are the borrower's until the strip is next
// loaded or lent. A strip holds nothing between two calls on its lines, so any pass that is not such a call may borrow.
func (s *strip[T]) lend(n int) []T { return s.memory[:n:n] }

// pitchFor returns the distance between lines that have n samples in each plane.
func (s *strip[T]) pitchFor(n int) int {
	if n+s.gap > 8*cacheLine { // a long line is worth a gap that starts it on a cache line
		return roundUp(n+s.gap, cacheLine)
	}
	return n + s.gap
}

// capacity returns how many such lines fit.
func (s *strip[T]) capacity(n int) int { return min(maxBatch, s.size/s.pitchFor(n)) }

// arrange makes room for some lines that have n samples in each plane.
func (s *strip[T]) arrange(lines, n int) {
	if pitch := s.pitchFor(n); pitch != s.pitch || lines > len(s.starts) {
		s.starts, s.pitch = multiples(s.starts[:lines], pitch), pitch
	}
	s.starts = s.starts[:lines]
}

// plane returns the samples of a plane, from sample at of the first line on.
func (s *strip[T]) plane(parity, at int) []T { return s.planes[parity][s.margin+at:] }

// rows returns the lines in a plane, from sample at on.
func (s *strip[T]) rows(parity, at int) rows[T] {
	return rows[T]{pix: s.plane(parity, at), starts: s.starts, step: 1}
}

// lift runs the steps on lines that have n samples in each plane, and whose first place is of the given channel.
// Before step i it calls fillGaps, unless that is nil.
func (s *strip[T]) lift(steps []step[T], firstChannel, n int, fillGaps func(i int)) {
	span := (len(s.starts)-1)*s.pitch + n // from the first sample of the first line to the last of the last
	spare := s.lanes - 1
	all := oneRow((span + spare) &^ spare) // in whole vectors, whose lanes are a power of two
	for i := range steps {
		if fillGaps != nil {
			fillGaps(i)
		}
		step := &steps[i]
		parity := step.update ^ firstChannel
		other := s.planes[1-parity]
		for k, offset := range step.offsets {
			s.src[k] = other[s.margin+sampleAt(parity+offset):] // what lies at that offset from the first place that is updated
		}
		step.lift(s.plane(parity, 0), s.src, all)
	}
}

// liftLines runs the steps on lines along an axis, with its edge.
func (s *strip[T]) liftLines(steps []step[T], a axis) {
	s.lift(steps, a.channel(0), a.evenPlaces(), func(i int) {
		step := &steps[i]
		first := a.first(step.update)
		final := first + 2*(a.count(step.update)-1)
		// The first place that it updates reads furthest before the line, and the final one furthest after it.
		for place := first + step.offsets[0]; place < 0; place += 2 {
			s.fill(place, a.fold(place))
		}
		for place := final + last(step.offsets); place >= a.length; place -= 2 {
			s.fill(place, a.fold(place))
		}
	})
}

// fill gives one place beyond the ends of each line the sample at another.
func (s *strip[T]) fill(place, from int) {
	span, pitch := (len(s.starts)-1)*s.pitch+1, uint(s.pitch) // from the first line's sample to the last's
	to := s.plane(place&1, sampleAt(place))[:span]
	if from == nowhere {
		for i := uint(0); i < uint(len(to)); i += pitch {
			to[i] = 0
		}
		return
	}
	source := s.plane(place&1, sampleAt(from))[:span] // an edge keeps the parity
	for i := uint(0); i < uint(len(to)); i += pitch {
		to[i] = source[i]
	}
}

// The lines of the deepest levels are so short that a strip's calls cost more than their arithmetic. Where each
// step adds a multiple of its two neighbours, as those of the 9/7 do, such lines are lifted as they lie, unsplit.

// tinyLength is the longest line that gains by it.
const tinyLength = 8

func (p *linePass[T]) isTiny() bool {
	return p.axis.length <= tinyLength && p.steps.neighbourTaps != nil && p.isPlainMirror()
}

// transformTiny is transformShort for lines of two samples or more. It reads them all before it writes any.
func (p *linePass[T]) transformTiny(l *lineSet[T]) {
	n := p.axis.length
	pitch := roundUp(n+2, 2) // a line has a mirrored sample at each end, and begins with the same channel as the last
	all := p.lines.lend(pitch * len(l.x.starts))
	p.moveTiny(all, pitch, l, true)
	for i, tap := range p.steps.neighbourTaps {
		for at := 0; at < len(all); at += pitch {
			line := all[at:][:n+2]
			line[0], line[n+1] = line[2], line[n-1] // place q is at q + 1
		}
		// One run takes every line. What it leaves between them is never used.
		for k := 1 + p.axis.first(p.steps.steps[i].update); k < len(all)-1; k += 2 {
			all[k] += T(tap * (all[k-1] + all[k+1]))
		}
	}
	p.moveTiny(all, pitch, l, false)
}

// moveTiny brings lines or their bands in, or takes them out, with the gains of that side.
func (p *linePass[T]) moveTiny(all []T, pitch int, l *lineSet[T], comesIn bool) {
	n, atSamples := p.axis.length, comesIn != p.steps.inverse
	for parity := range 2 {
		channel := p.axis.channel(parity)
		r, offset, step := &l.bands[channel], 0, l.bands[channel].step
		gains := [2]T{p.steps.gain[channel], p.steps.gain[channel]}
		if atSamples { // the places of one parity are every second sample there
			r, offset, step, gains = &l.x, parity*l.x.step, 2*l.x.step, p.across
		}
		for i, start := range r.starts {
			line, gain := all[i*pitch+1:][:n], gains[bitOf(i >= l.lows)]
			for place, at := parity, r.offset+start+offset; place < len(line); place, at = place+2, at+step {
				if comesIn {
					line[place] = gain * r.pix[at]
				} else {
					r.pix[at] = gain * line[place]
				}
			}
		}
	}
}
