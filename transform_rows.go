package lifting

import "cmp"

// This file runs all levels of an image together, each as a sweep with a ring of its own.
// Going forward, a level pushes its lowpass rows into the next. Going back, it pulls them from there.

// maxRowWidth bounds the rings, which are allocated.
const maxRowWidth = 1 << 24

// ForwardRows transforms an image that need never be whole in memory, with the bits of [Plan.Forward2D].
// It calls read to fill each row of the image, once and in order. It calls write with each row of each band
// that has samples, as soon as that row is final: in order within a band, and with the bands interleaved.
// [Block.Bands] gives their sizes. A row is only lent for the call, which may change it.
//
// It allocates a few rows for each level, whatever the height, and runs on the caller's goroutine.
// An error from read or write stops it, and is returned as it is. The [Periodic] edge needs the whole image, and is refused.
func (p *Plan[T]) ForwardRows(width, height int, b Block, read func(y int, row []T) error, write func(band Band, y int, row []T) error) error {
	r, err := p.orZero().newPipeline(width, height, b, read, write, false)
	if r == nil {
		return err
	}
	defer r.release()
	for y := 0; y < height && r.err == nil; y++ {
		row := r.firstRow(y, width)
		if r.err = read(y, row); r.err == nil {
			r.push(0, y, row)
		}
	}
	return r.err
}

// InverseRows undoes [Plan.ForwardRows], with the bits of [Plan.Inverse2D]. It calls read to fill each row of
// each band that has samples, once and in order within that band, and write with each row of the image, in order.
func (p *Plan[T]) InverseRows(width, height int, b Block, read func(band Band, y int, row []T) error, write func(y int, row []T) error) error {
	r, err := p.orZero().newPipeline(width, height, b, write, read, true)
	if r == nil {
		return err
	}
	defer r.release()
	for y := 0; y < height && r.err == nil; y++ {
		row := r.firstRow(y, width)
		if r.pull(0, y, row); r.err == nil {
			r.err = write(y, row)
		}
	}
	return r.err
}

// A pipeline is the levels of an image that have samples.
type pipeline[T Sample] struct {
	*scratch[T]
	Block
	transform Transform
	levels    []pipelineLevel[T]
	work      []T // a row
	bandRow   func(band Band, y int, row []T) error
	err       error // the first from a callback, after which none is called
}

type pipelineLevel[T Sample] struct {
	sweep[T]
	x        axis
	finished int // the rows that can be pulled
}

// newPipeline returns nil if there is an error, or nothing to do.
func (p *Plan[T]) newPipeline(width, height int, b Block, imageRow func(int, []T) error, bandRow func(Band, int, []T) error, inverse bool) (*pipeline[T], error) {
	b.Edge = cmp.Or(b.Edge, p.transform.Edge)
	switch err := b.check(); {
	case err != nil:
		return nil, err
	case width < 0 || height < 0:
		return nil, Image[T]{Width: width, Height: height}.check()
	case imageRow == nil || bandRow == nil:
		return nil, errorf(ErrRange, "the functions that read and write rows cannot be nil")
	case width > maxRowWidth:
		return nil, errorf(ErrLimit, "the width is %d, above the limit of %d", width, maxRowWidth)
	case b.Edge == Periodic && b.Levels > 0:
		return nil, errorf(ErrRange, "a periodic edge joins the first rows to the last, so it needs the whole image: use Forward2D, or another edge")
	case width == 0 || height == 0:
		return nil, nil
	}
	r := &pipeline[T]{scratch: p.engine.take(), Block: b, transform: p.transform, work: make([]T, width), bandRow: bandRow}
	for level := range b.allLevels() {
		x, y := b.axes(width, height, level)
		if x.length == 0 || y.length == 0 {
			break
		}
		steps := r.schedule(inverse)
		if level >= b.Levels { // its rows only pass through
			steps, y = newSchedule[T](nil, [2]T{1, 1}, inverse), axis{length: y.length}
		}
		s := r.sweepRing(steps, y, make([]T, r.ringLength(x.length)), x.length)
		s.zeros = make([]T, s.block)
		r.levels = append(r.levels, pipelineLevel[T]{sweep: s, x: x})
	}
	return r, nil
}

// firstRow returns where a row of the image lies in the first level.
func (r *pipeline[T]) firstRow(y, width int) []T {
	if len(r.levels) == 0 {
		return r.work
	}
	return r.levels[0].row(y)[:width:width]
}

// push gives a level its next row.
func (r *pipeline[T]) push(level, y int, row []T) {
	if level == len(r.levels) {
		r.err = r.bandRow(Band{level, LL}, y, row)
		return
	}
	l := &r.levels[level]
	if level > 0 {
		copy(l.row(y), row)
	}
	if from, to := l.next(); y+1 == to {
		r.besideSamples(l, from, to)
		l.advance(func(from, to int) {
			r.besideBands(l, from, to)
			r.eachBandRow(level, from, to, r.push)
		})
	}
}

// pull fills a row with the next that a level restores.
func (r *pipeline[T]) pull(level, y int, row []T) {
	if level == len(r.levels) {
		r.err = r.bandRow(Band{level, LL}, y, row)
		return
	}
	l := &r.levels[level]
	for l.finished <= y && r.err == nil {
		from, to := l.next()
		r.eachBandRow(level, from, to, r.pull)
		r.besideBands(l, from, to)
		l.advance(func(from, to int) {
			r.besideSamples(l, from, to)
			l.finished = to
		})
	}
	if level > 0 {
		copy(row, l.row(y))
	}
}

// eachBandRow hands over both halves of the rows between two places: those of the lowpass band to the next level, and the others to the caller.
func (r *pipeline[T]) eachBandRow(level, from, to int, nextLevel func(level, y int, row []T)) {
	l := &r.levels[level]
	lows, width := l.x.count(0), l.x.length
	for place := from; place < to; place++ {
		down, y := l.axis.channel(place), place/2
		if level >= r.Levels {
			down, y = 0, place
		}
		for across, half := range [2][]T{l.row(place)[:lows:lows], l.row(place)[lows:width:width]} {
			switch kind := kindOfBand(across, down); {
			case len(half) == 0 || r.err != nil:
			case kind == LL:
				nextLevel(level+1, y, half)
			default:
				r.err = r.bandRow(Band{level + 1, kind}, y, half)
			}
		}
	}
}

// besideSamples does to some rows what lies between the samples and the steps down the columns.
func (r *pipeline[T]) besideSamples(l *pipelineLevel[T], from, to int) {
	if r.transform.Order == RowsFirst {
		r.alongRows(l, from, to, r.transform.Shift)
	} else {
		r.shiftSweep(&l.sweep, from, to, l.x.length, r.transform.Shift)
	}
}

// besideBands does to some rows what lies between those steps and the bands.
func (r *pipeline[T]) besideBands(l *pipelineLevel[T], from, to int) {
	if !l.inverse {
		r.scaleSweep(&l.sweep, from, to, l.x.length)
	}
	if r.transform.Order == ColumnsFirst {
		r.alongRows(l, from, to, 0)
	}
	if l.inverse {
		r.scaleSweep(&l.sweep, from, to, l.x.length)
	}
}

func (r *pipeline[T]) alongRows(l *pipelineLevel[T], from, to, shift int) {
	pass := r.newLinePass(l.x, shift, l.inverse)
	l.eachRun(from, to, func(place, n int) { pass.transformInPlace(l.rowsAt(place, n, r.more), r.work) })
}
