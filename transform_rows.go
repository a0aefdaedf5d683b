package lifting

import (
	"slices"
)

// This file runs all levels of an image together, each as a sweep with a ring of its own.
// Going forward, a level pushes its lowpass rows into the next. Going back, it pulls them from there.

// maxRowWidth bounds the rings, which are allocated.
const maxRowWidth = 1 << 24

// ForwardRows transforms an image that need never be whole in memory, with the bits of [Plan.Forward2D].
// It calls read to fill each row of the image, once and in order. It calls write with each row of each band
// that has samples, as soon as that row is final: in order within a band, and with the bands interleaved.
// [Block.Bands] gives their sizes. A row is only lent for the call, which may change it.
//
// It holds a few rows for each level, whatever the height, which the plan reuses,
// and it runs on the caller's goroutine.
// An error from read or write stops it, and is returned as it is. So does an overflow that could not be undone.
// The [Periodic] and [HalfSample] edges are refused.
func (p *Plan[T]) ForwardRows(
	width, height int, b Block, read func(y int, row []T) error, write func(band Band, y int, row []T) error,
) error {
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
func (p *Plan[T]) InverseRows(
	width, height int, b Block, read func(band Band, y int, row []T) error, write func(y int, row []T) error,
) error {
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
	order       Order
	guards      bool // against an overflow that could not be undone
	shift       int
	home        *shelf[pipeline[T]]
	levels      []pipelineLevel[T]
	memory      []T         // for the rings and the rows below; it is kept from call to call
	work, zeros []T         // a row of each
	passThrough schedule[T] // of no steps, for the columns of a horizontal level
	bandRow     func(band Band, y int, row []T) error
	err         error // the first from a callback, after which none is called
}

type pipelineLevel[T Sample] struct {
	sweep[T]
	x        axis
	finished int // the rows that can be pulled
}

// newPipeline returns nil if there is an error, or nothing to do.
func (p *Plan[T]) newPipeline(
	width, height int, b Block, imageRow func(int, []T) error, bandRow func(Band, int, []T) error, inverse bool,
) (*pipeline[T], error) {
	b.Edge = b.edgeOr(p.transform.Edge)
	switch err := b.checkInParts(width, height); {
	case err != nil:
		return nil, err
	case imageRow == nil || bandRow == nil:
		return nil, errorf(ErrRange, "the functions that read and write rows cannot be nil")
	case width > maxRowWidth:
		return nil, errorf(ErrLimit, "the width is %d, above the limit of %d", width, maxRowWidth)
	case width == 0 || height == 0:
		return nil, nil
	}
	r := p.pipelines.take()
	if r == nil {
		r = &pipeline[T]{home: p.pipelines}
	}
	r.scratch, r.Block, r.order, r.shift = p.engine.take(), b, p.transform.Order, p.transform.Shift
	r.guards = p.guard != unguarded && !inverse
	r.bandRow, r.passThrough = bandRow, schedule[T]{gain: [2]T{1, 1}, inverse: inverse}
	r.addLevels(width, height, inverse)
	return r, nil
}

// addLevels gives each level that has samples its ring.
func (r *pipeline[T]) addLevels(width, height int, inverse bool) {
	pitch := roundUp(width, cacheLine)
	size, levels := 2*pitch, 0 // for work and zeros
	for ; levels < r.allLevels(); levels++ {
		x, y := r.axes(width, height, levels)
		if x.length == 0 || y.length == 0 {
			break
		}
		size += r.ringLength(x.length, y.length)
	}
	r.memory = slices.Grow(r.memory[:0], size)[:size]
	clear(r.memory) // so that no call sees the samples of another
	free := r.memory[2*pitch:]
	r.work, r.zeros = r.memory[:width:width], r.memory[pitch:2*pitch]
	for level := range levels {
		x, y := r.axes(width, height, level)
		steps, ring := r.schedule(inverse), free[:r.ringLength(x.length, y.length)]
		if level >= r.Levels {
			steps, y = &r.passThrough, axis{length: y.length}
		}
		s := r.sweepRing(steps, y, ring, x.length)
		s.zeros, free = r.zeros, free[len(ring):]
		r.levels = append(r.levels, pipelineLevel[T]{sweep: s, x: x})
	}
}

func (r *pipeline[T]) release() {
	r.scratch.release()
	r.scratch, r.levels, r.bandRow, r.err = nil, r.levels[:0], nil, nil
	const mostKept = 1 << 22 // samples, so that one very wide image does not hold its memory for good
	if cap(r.memory) <= mostKept {
		r.home.put(r)
	}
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
	if level > 0 { // the caller fills the first level's ring itself
		copy(l.row(y), row)
	}
	if from, to := l.next(); y+1 == to { // this row completes a batch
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

// eachBandRow hands over both halves of the rows between two places:
// those of the lowpass band to the next level, and the others to the caller.
func (r *pipeline[T]) eachBandRow(level, from, to int, nextLevel func(level, y int, row []T)) {
	l := &r.levels[level]
	lows, width := l.x.count(0), l.x.length
	for place := from; place < to; place++ {
		down, y := l.axis.channel(place), place/2
		if level >= r.Levels { // a horizontal level leaves every row a lowpass row
			down, y = 0, place
		}
		// The capacities are clipped, so that a callback that appends cannot reach the next half or row.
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
	if r.order == RowsFirst {
		r.alongRows(l, from, to, r.shift)
	} else {
		r.checkRoom(l, from, to, r.shift, axis{})
		r.shiftSweep(&l.sweep, from, to, l.x.length, r.shift)
	}
}

// besideBands does to some rows what lies between those steps and the bands.
func (r *pipeline[T]) besideBands(l *pipelineLevel[T], from, to int) {
	if !l.inverse {
		r.checkRoom(l, from, to, 0, l.axis)
		r.scaleSweep(&l.sweep, from, to, l.x.length)
	}
	if r.order == ColumnsFirst {
		r.alongRows(l, from, to, 0)
	}
	if l.inverse {
		r.scaleSweep(&l.sweep, from, to, l.x.length)
	}
}

func (r *pipeline[T]) alongRows(l *pipelineLevel[T], from, to, shift int) {
	r.checkRoom(l, from, to, shift, l.x)
	pass := r.newLinePass(l.x, shift, l.inverse)
	l.eachRun(from, to, func(place, n int) { pass.transformInPlace(l.rowsAt(place, n, r.more), r.work) })
}

// checkRoom stops r unless some rows can take a shift, and the doubling of a lone sample along an axis.
func (r *pipeline[T]) checkRoom(l *pipelineLevel[T], from, to, shift int, a axis) {
	bits := shift + bitOf(a.isDoubled(r.keepsLone))
	mayLose := bits > 0 && r.guards
	for place := from; place < to && mayLose && r.err == nil; place++ {
		r.err = checkRoom(l.row(place)[:l.x.length], bits)
	}
}
