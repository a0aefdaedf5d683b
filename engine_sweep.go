package lifting

import (
	"math"
	"math/bits"
)

// A sweep runs a schedule along an axis, on rows that arrive in order.
//
// The result is that of finishing each step before the next. But each step follows its lag behind
// the newest row, while the rows are in cache, and a row is finished once the last has passed it.
// So the rows may be those of a whole image, lifted in place, or take turns in a small ring.
type sweep[T Sample] struct {
	*schedule[T]
	axis axis

	planes       [2][]T // of the even and the odd places
	width, pitch int    // of a row, and between two in a plane
	mask         int    // that wraps the index of a row in its plane; −1 if there is no ring
	batch        int    // the places that arrive at a time; it is even
	block        int    // the samples across that all steps take before the next
	zeros        []T    // a block of them, if the edge reads any
	src          [][]T  // for a kernel

	arrived int
}

// sweepInPlace makes s a sweep over rows that lie a stride apart.
func (w *scratch[T]) sweepInPlace(s *sweep[T], steps *schedule[T], a axis, pix []T, width, stride int) {
	s.schedule, s.axis, s.mask = steps, a, -1
	s.planes[0], s.planes[1] = pix, pix[min(stride, len(pix)):] // one row may be shorter than its stride
	s.width, s.pitch = width, 2*stride
	s.batch = max(w.fewestRows, roundDownToEven(w.batchBytes/sizeOf[T]()/width))
	w.ready(s)
}

// ringLength returns how many samples a ring needs, for an axis of up to so many rows of up to the given width.
func (e *engine[T]) ringLength(width, rows int) int {
	pitch := roundUp(width, cacheLine)
	batch := max(1, e.batchBytes/2/sizeOf[T]()/pitch) // in each plane
	// A row stays in its plane until the last step has passed it, while one more batch arrives.
	depth := batch + e.halo()/2 - 1
	// A plane that has room for all its rows needs none for the lag.
	depth = min(depth, rows-rows/2)
	return 2 * ceilPowerOfTwo(depth) * pitch // so that a mask wraps the index
}

// endless is a number of rows that no ring holds whole.
const endless = math.MaxInt

func ceilPowerOfTwo(n int) int { return 1 << bits.Len(uint(n-1)) }

// sweepRing returns a sweep whose rows take turns in a ring. Its edge cannot be periodic.
func (w *scratch[T]) sweepRing(s *schedule[T], a axis, ring []T, width int) sweep[T] {
	pitch := roundUp(width, cacheLine)
	depth := ceilPowerOfTwo(len(ring)/2/pitch+1) / 2 // the most rows in a plane that fit, and that a mask can wrap
	planes := [2][]T{ring[:depth*pitch], ring[depth*pitch:][:depth*pitch]}
	batch := 2 * depth
	if batch < a.length { // rows take turns, so those within the lag must stay
		batch = roundDownToEven(batch - s.lag)
	}
	inRing := sweep[T]{schedule: s, axis: a, planes: planes, width: pitch, pitch: pitch, mask: depth - 1, batch: batch}
	w.ready(&inRing)
	return inRing
}

func (w *scratch[T]) ready(s *sweep[T]) {
	// Blocks are nearly equal, so that none is too narrow for a vector.
	const page = 4096 // bytes; a shorter run defeats the processor's prefetching
	s.block, s.src = s.width, w.lines.src
	if s.width*sizeOf[T]() <= page && s.width <= w.lines.size {
		return
	}
	if widest := min(w.lines.size, max(w.batchBytes/s.batch, page)/sizeOf[T]()); s.width > widest {
		blocks := ceilDiv(s.width, widest-cacheLine) // which leaves room to round each up
		s.block = roundUp(ceilDiv(s.width, blocks), cacheLine)
	}
}

// row returns the samples from the row at a place on.
func (s *sweep[T]) row(place int) []T { return s.rowFrom(place, 0) }

func (s *sweep[T]) rowFrom(place, column int) []T {
	return s.planes[place&1][s.index(place)*s.pitch+column:]
}

// index returns which row of its plane holds a place. Each plane has every second one, and a ring wraps around.
func (s *sweep[T]) index(place int) int { return sampleAt(place) & s.mask }

// inLine returns how many rows, up to n, follow each other in a plane from a place on.
func (s *sweep[T]) inLine(place, n int) int {
	if s.mask < 0 {
		return n
	}
	depth := s.mask + 1
	return min(n, depth-s.index(place))
}

// eachRun calls use for the rows between two places, a run of one channel at a time.
func (s *sweep[T]) eachRun(from, to int, use func(place, n int)) {
	for first := from; first < min(from+2, to); first++ {
		for place, n := first, 0; place < to; place += 2 * n {
			left := ceilDiv(to-place, 2) // the rows of this channel
			n = s.inLine(place, min(maxBatch, left))
			use(place, n)
		}
	}
}

// rowsAt returns a run of rows, with their starts in the given room.
func (s *sweep[T]) rowsAt(place, n int, starts []int) rows[T] {
	return rows[T]{pix: s.row(place), starts: multiples(starts[:n], s.pitch), step: 1}
}

func multiples(starts []int, stride int) []int {
	for i := range starts {
		starts[i] = i * stride
	}
	return starts
}

// next returns the places of the rows that are to arrive next.
func (s *sweep[T]) next() (from, to int) { return s.arrived, min(s.arrived+s.batch, s.axis.length) }

func (s *sweep[T]) isDone() bool { return s.arrived == s.axis.length }

// run has the source fill the rows between two places, and hands finished ones to the sink, until all are done.
func (s *sweep[T]) run(source, sink func(from, to int)) {
	for !s.isDone() {
		source(s.next())
		s.advance(sink)
	}
}

// advance lifts what the next rows allow, and hands the sink those that are then finished.
func (s *sweep[T]) advance(sink func(from, to int)) {
	before := s.arrived
	_, s.arrived = s.next()
	for column := 0; column < s.width && s.axis.length > 1; column += s.block {
		for i := range s.steps {
			step := &s.steps[i]
			head, from, to := s.due(before, step.lag)
			if head > 0 {
				s.lift(step, 0, head, column)
			}
			s.lift(step, from, to, column)
		}
	}
	head, from, to := s.due(before, s.lag)
	if head > 0 {
		sink(0, head)
	}
	if from < to {
		sink(from, to)
	}
}

// due returns the places that whatever runs at some lag takes in this advance:
// those below head, and those from one to another.
//
// With a periodic edge the first rows read the last, so each step leaves as many as it lags to the end. The last rows
// read the first too, up to the place of their reach r if the length is odd. Whatever follows lags by 2r or more, and
// so has not touched those yet.
func (s *sweep[T]) due(before, lag int) (head, from, to int) {
	if s.axis.edge == Periodic {
		head = min(lag, s.axis.length)
	}
	from = max(head, before-lag) // where the last advance stopped
	if !s.isDone() {
		return 0, from, s.arrived - lag
	}
	return head, from, s.axis.length
}

// lift runs one step on a block of those rows between two places that it updates.
func (s *sweep[T]) lift(step *step[T], from, to, column int) {
	// Between these places, no tap falls beyond an end.
	inner, outer := -step.offsets[0], min(to, s.axis.length-last(step.offsets))
	width, src := min(s.block, s.width-column), s.src[:len(step.offsets)]
	first := from + s.axis.channel(from^step.update) // 1 more if the row at from is of the other channel
	for place, rows := first, 0; place < to; place += 2 * rows {
		rows = 1
		if inner <= place && place < outer {
			rows = s.inLine(place, ceilDiv(outer-place, 2)) // all up to outer, unless the ring wraps first
		}
		for k, offset := range step.offsets {
			tap := place + offset
			if tap < 0 || tap >= s.axis.length {
				tap = s.axis.fold(tap)
			}
			if tap == nowhere {
				src[k] = s.zeros
			} else {
				src[k], rows = s.rowFrom(tap, column), s.inLine(tap, rows)
			}
		}
		if width == s.pitch { // the rows touch, so they make one
			step.lift(s.row(place), src, oneRow(rows*width))
		} else {
			step.lift(s.rowFrom(place, column), src, area{width, rows, s.pitch})
		}
	}
}
