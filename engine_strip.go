package lifting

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
