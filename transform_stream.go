package lifting

import "slices"

// streamPairs is how many samples of each channel a stream handles at a time.
const streamPairs = 512

// A stream runs a causal cascade on one chunk after another, in a strip of one line.
// Its edge rule is its past: before each step, it recalls what came before the chunk.
type stream[T Sample] struct {
	*loops[T]
	gain     [2]T // of each channel, in its direction
	shift    int
	strip    strip[T]
	chunks   [2][]T // of each channel, in the strip
	steps    []step[T]
	memories [][]memory[T] // those before each step, and then those after the last
	swap     int           // 1 if channel 0 takes the odd samples
}

// A memory is the last samples of one channel, which it delays, or keeps for a step to read.
type memory[T Sample] struct {
	channel int
	samples []T
	delays  bool
	plane   []T // that of the channel, from where the samples go
}

func (s *stream[T]) remember(channel, samples int, delays bool) {
	if n := len(s.steps); samples > 0 {
		s.memories[n] = append(s.memories[n], memory[T]{channel: channel, samples: make([]T, samples), delays: delays})
	}
}

// add adds a step, with its taps moved back in time so that the earliest lies the given degree ago.
func (s *stream[T]) add(step step[T], degree int) {
	s.remember(1-step.update, degree, false)
	// The other channel's sample of the same time is 1 place after an even sample, and 1 before an odd one.
	sameTime := 1 - 2*step.update
	back := step.offsets[0] - (sameTime - 2*degree)
	step.offsets = slices.Clone(step.offsets)
	for k := range step.offsets {
		step.offsets[k] -= back
	}
	s.steps = append(s.steps, step)
}

func (p *Plan[T]) newStream(inverse bool, addStages func(s *stream[T], f Factors)) stream[T] {
	f := p.transform.Cascade.f
	s := stream[T]{
		loops: p.engine.loops, gain: p.engine.schedule(inverse).gain, shift: p.transform.Shift, swap: bitOf(f.Swap),
	}
	s.memories = make([][]memory[T], len(f.Steps)+1)
	addStages(&s, f)
	longest := 0
	for _, m := range slices.Concat(s.memories...) {
		longest = max(longest, len(m.samples))
	}
	s.strip = newStrip[T](streamPairs, longest, longest+1, p.engine.lanes)
	s.strip.arrange(1, 0)
	s.chunks = [2][]T{s.strip.plane(0, 0), s.strip.plane(1, 0)}
	for _, memories := range s.memories {
		for i, m := range memories {
			memories[i].plane = s.strip.plane(m.channel, -len(m.samples))
		}
	}
	return s
}

// lift passes the first n samples of both channels through every stage.
func (s *stream[T]) lift(n int) {
	s.strip.lift(s.steps, 0, n, func(i int) { recall(s.memories[i], n) })
	recall(s.memories[len(s.steps)], n)
}

// recall puts each memory before a chunk of n samples, and remembers the end of that chunk instead.
func recall[T Sample](memories []memory[T], n int) {
	for i := range memories {
		m := &memories[i]
		copy(m.plane, m.samples)
		copy(m.samples, m.plane[n:]) // the last of the memory and the chunk together
		if m.delays {                // the chunk becomes the first n of those
			copy(m.plane[len(m.samples):][:n], m.plane)
		}
	}
}

func (s *stream[T]) reset() {
	for _, memories := range s.memories {
		for _, m := range memories {
			clear(m.samples)
		}
	}
}

// copyScaled sets dst to gain times as many samples of src.
func (s *stream[T]) copyScaled(dst, src []T, gain T) {
	if gain == 1 {
		copy(dst, src)
	} else {
		s.scale(dst, firstRow, src, firstRow, len(dst), gain)
	}
}

// An Analyzer runs the causal analysis bank on a signal that arrives in chunks:
//
//	low[n] = Σ h0[k]·x[2n−k],  high[n] = Σ h1[k]·x[2n−k],
//
// with zeros before x[0], times the shift of the plan's [Transform]. The size of the chunks never changes the output,
// and the state has a fixed size. An Analyzer is for one goroutine at a time, and must come from [Plan.NewAnalyzer].
type Analyzer[T Sample] struct {
	stream  stream[T]
	odd     T    // the sample before the next even one
	nextOdd bool // the next sample has an odd index
}

// NewAnalyzer returns an Analyzer at the start of a signal.
func (p *Plan[T]) NewAnalyzer() *Analyzer[T] {
	p = p.orZero()
	return &Analyzer[T]{stream: p.newStream(false, func(s *stream[T], f Factors) {
		for phase, m := range f.Delays.Column {
			s.remember(phase^s.swap, m, true)
		}
		for n, step := range f.Steps {
			s.remember(step.Update, step.Delay, true)
			s.add(p.engine.forward.steps[n], step.Filter.Degree())
		}
		for channel, m := range f.Delays.Row {
			s.remember(channel, m, true)
		}
	})}
}

// Append takes the next samples of the signal, and appends one sample to low and
// to high for each that has an even index. It allocates only if they lack capacity,
// or would grow into x or each other.
func (a *Analyzer[T]) Append(low, high, x []T) (newLow, newHigh []T) {
	s, count := &a.stream, (len(x)+1)/2 // of even samples
	if a.nextOdd {
		count = len(x) / 2
	}
	low = apartFrom(low, count, x, high)
	high = apartFrom(high, count, x, low[:min(cap(low), len(low)+count)])
	for len(x) > 0 {
		if a.nextOdd {
			a.odd, a.nextOdd, x = x[0], false, x[1:]
			continue
		}
		n := min(streamPairs, (len(x)+1)/2)
		even, odd := s.chunks[s.swap], s.chunks[1-s.swap]
		gain := shiftGain[T](s.shift)
		// An odd sample goes with the even one after it.
		// So the chunk ends on an even sample, and begins with the odd one kept.
		s.split(even, odd[1:], firstRow, x, firstRow, 2*n-1, gain, gain)
		odd[0] = gain * a.odd
		a.nextOdd, x = true, x[2*n-1:]
		s.lift(n)
		low, high = slices.Grow(low, n)[:len(low)+n], slices.Grow(high, n)[:len(high)+n]
		s.copyScaled(low[len(low)-n:], s.chunks[0], s.gain[0])
		s.copyScaled(high[len(high)-n:], s.chunks[1], s.gain[1])
	}
	return low, high
}

// Reset returns a to the start of a signal.
func (a *Analyzer[T]) Reset() {
	a.stream.reset()
	a.odd, a.nextOdd = 0, false
}

// A Synthesizer undoes an [Analyzer]: its output is the signal, after
// [Plan.Latency] zeros. It is for one goroutine at a time, and must come from
// [Plan.NewSynthesizer].
type Synthesizer[T Sample] struct{ stream stream[T] }

// NewSynthesizer returns a Synthesizer at the start of a signal.
func (p *Plan[T]) NewSynthesizer() *Synthesizer[T] {
	p = p.orZero()
	return &Synthesizer[T]{p.newStream(true, func(s *stream[T], f Factors) {
		for channel, m := range matching(f.Delays.Row) {
			s.remember(channel, m, true)
		}
		for n, step := range reversed(f.Steps) {
			s.add(p.engine.inverse.steps[n], step.Filter.Degree())
			s.remember(1-step.Update, step.Delay, true)
		}
		for phase, m := range matching(f.Delays.Column) {
			s.remember(phase^s.swap, m, true)
		}
	})}
}

// Latency returns the delay in samples from the input of an [Analyzer] to the
// output of a [Synthesizer]. To flush a signal, analyze that many zeros after it.
func (p *Plan[T]) Latency() int { return p.transform.Cascade.latency() }

// Append takes the next samples of both bands, which must be equally many, and
// appends two samples to x for each pair. It allocates only if x lacks capacity,
// or would grow into a band.
func (y *Synthesizer[T]) Append(x, low, high []T) ([]T, error) {
	if len(low) != len(high) {
		return x, errorf(ErrRange, "got %d lowpass and %d highpass samples, which must be equally many", len(low), len(high))
	}
	s := &y.stream
	x = apartFrom(x, 2*len(low), low, high)
	for len(low) > 0 {
		n := min(streamPairs, len(low))
		s.copyScaled(s.chunks[0][:n], low, s.gain[0])
		s.copyScaled(s.chunks[1][:n], high, s.gain[1])
		s.lift(n)
		x, low, high = slices.Grow(x, 2*n)[:len(x)+2*n], low[n:], high[n:]
		restored := x[len(x)-2*n:]
		s.merge(restored, firstRow, s.chunks[1-s.swap], s.chunks[s.swap], firstRow, 2*n, 1, 1)
		if s.shift > 0 {
			s.shiftRows(rowOf(restored), 2*n, s.shift, true)
		}
	}
	return x, nil
}

// Reset returns y to the start of a signal.
func (y *Synthesizer[T]) Reset() { y.stream.reset() }

// apartFrom returns dst, without its capacity if appending n samples would overwrite any of the others.
func apartFrom[T Sample](dst []T, n int, others ...[]T) []T {
	room := dst[len(dst):min(cap(dst), len(dst)+n)]
	for _, other := range others {
		if overlap(room, other) {
			return slices.Clip(dst)
		}
	}
	return dst
}
