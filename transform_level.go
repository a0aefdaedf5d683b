package lifting

// This file runs one level of an image in place, in two passes. A sweep lifts its columns where they
// lie. A permutation moves each row to its band, and transforms it along its length on the way.
// One pass would do for both, but it would have to park half of the image and copy that back.

// An imageLevel is one level of an image, in one direction.
type imageLevel[T Sample] struct {
	img     Image[T]
	x, y    axis
	inverse bool
	work    []T // Width+Height samples

	rowsScale bool // the pass along the rows applies the gains of the columns too
}

func (p *Plan[T]) transformLevel(w *scratch[T], l *imageLevel[T]) {
	parts := w.partsFor(l.img.Width*l.img.Height, p.threads)
	// The shift goes with whichever pass is next to the samples.
	rowShift, columnShift := 0, p.transform.Shift
	if p.transform.Order == RowsFirst {
		rowShift, columnShift = columnShift, rowShift
	}
	// Whichever pass is next to the bands finds the rows in those bands.
	inBands := p.transform.Order == RowsFirst
	l.rowsScale = !inBands && min(l.x.length, l.y.length) > 1 // a lone sample takes another path
	if inBands != l.inverse {
		l.transformRows(w, rowShift, parts)
		l.liftColumns(w, columnShift, inBands, parts)
	} else {
		l.liftColumns(w, columnShift, inBands, parts)
		l.transformRows(w, rowShift, parts)
	}
}

func (l *imageLevel[T]) transformRows(w *scratch[T], shift, parts int) {
	img, pass := l.img, w.newLinePass(l.x, shift, l.inverse)
	if l.rowsScale {
		pass.across = pass.steps.gain
	}
	p := permutation[T]{scratch: w, pix: img.Pix, width: img.Width, stride: img.Stride, rowOrder: newRowOrder(l.y, l.inverse), atOnce: pass.atOnce(1)}
	if parts > 1 {
		pass.shareMoves(p, parts)
		return
	}
	move := mover[T]{pass.transform, pass.transformOne}
	if pass.isFused(1) {
		move.one = pass.transformFused // which spares each row the test
	}
	p.run(l.work[:img.Width], l.work[img.Width:], &move)
}

func (p linePass[T]) shareMoves(moves permutation[T], parts int) {
	moves.share(parts, func(w *scratch[T]) mover[T] {
		own := p
		own.scratch = w
		return mover[T]{own.transform, own.transformOne}
	})
}

// liftColumns lifts the columns, whose rows are in their order, or else in their bands.
func (l *imageLevel[T]) liftColumns(w *scratch[T], shift int, inBands bool, parts int) {
	c := columns[T]{img: l.img, axis: l.y, shift: shift, inBands: inBands, inverse: l.inverse, skipsGains: l.rowsScale}
	if parts > 1 {
		c.share(w.engine, parts)
		return
	}
	c.lift(w)
}

// columns are those of an image, as a sweep lifts them in place.
type columns[T Sample] struct {
	img              Image[T]
	axis             axis
	shift            int
	inBands, inverse bool
	skipsGains       bool
}

// share gives each goroutine its own columns, in whole cache lines.
func (c columns[T]) share(e *engine[T], parts int) {
	lines := ceilDiv(c.img.Width, cacheLine)
	parts = min(parts, lines)
	e.inParts(parts, func(part int, w *scratch[T]) {
		from, to := share(lines, part, parts)
		own := c
		own.img.Pix, own.img.Width = c.img.Pix[from*cacheLine:], min(c.img.Width, to*cacheLine)-from*cacheLine
		own.lift(w)
	})
}

func (c *columns[T]) lift(w *scratch[T]) {
	img := &c.img
	var s sweep[T]
	w.sweepInPlace(&s, w.schedule(c.inverse), c.axis, img.Pix, img.Width, img.Stride)
	if c.inBands && c.axis.length > 1 {
		// Each channel's rows follow each other, the highpass band below the lowpass.
		s.planes[c.axis.first(0)], s.planes[c.axis.first(1)] = img.Pix, img.Pix[c.axis.count(0)*img.Stride:]
		s.pitch = img.Stride
	}
	if c.axis.edge == ZeroPadded {
		s.zeros = w.lines.lend(s.block) // a sweep never loads the strip
		clear(s.zeros)
	}
	enter := func(from, to int) { w.shiftSweep(&s, from, to, img.Width, c.shift) }
	leave := func(from, to int) {
		if !c.skipsGains {
			w.scaleSweep(&s, from, to, img.Width)
		}
	}
	if c.inverse {
		enter, leave = leave, enter
	}
	s.run(enter, leave)
}

// shiftSweep makes the shift of a level in the rows between two places, or undoes it.
func (w *scratch[T]) shiftSweep(s *sweep[T], from, to, width, shift int) {
	if shift > 0 {
		s.eachRun(from, to, func(place, n int) { w.shiftRows(s.rowsAt(place, n, w.more), width, shift, s.inverse) })
	}
}

// scaleSweep applies the gains to the rows between two places. A lone row has none, but may be doubled.
func (w *scratch[T]) scaleSweep(s *sweep[T], from, to, width int) {
	switch {
	case s.axis.length == 1:
		w.scaleLone(rowOf(s.row(0)), width, s.axis, s.inverse)
	case s.gain != [2]T{1, 1}:
		s.eachRun(from, to, func(place, n int) {
			r := s.rowsAt(place, n, w.more)
			w.copyRows(r, r, width, s.gain[s.axis.channel(place)])
		})
	}
}
