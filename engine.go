package lifting

import (
	"sync"
	"sync/atomic"
	"unsafe"
)

// The engine family decides the order in which steps visit samples. It sees only ints and slices.
//
// A schedule is the compiled steps of one direction, and an axis has a length, an origin and an edge rule.
// The engine runs a schedule along an axis, on rows that come from a source and go to a sink
// (engine_sweep.go). A row is whatever lies across the axis: a row of an image, or a slab of a volume.
//
// Along the axis on which samples lie side by side, such a row would be one sample, and no vector could
// be filled. So lines along it are laid end to end in a strip, and lifted all at once (engine_lines.go).
//
// Around those two, engine_permute.go moves rows to their bands in place, and engine_view.go addresses arrays.

// An Edge says what a step reads beyond the ends of a signal.
type Edge int

const (
	// Symmetric mirrors about the end sample, at every step, as JPEG 2000 does.
	// If all steps are symmetric, that is the same as mirroring the signal.
	// If not, it is no filtering of any extended signal, and an orthogonal bank
	// is not orthogonal near the ends. In a [DWT] this mirror is [ModeReflect], and not [ModeSymmetric].
	Symmetric Edge = iota

	// Periodic wraps around. If the length is odd, the even samples and
	// the odd samples each wrap around by themselves.
	Periodic

	// Clamped repeats the nearest sample of the same channel, as VC-2 does.
	Clamped

	// ZeroPadded reads zeros.
	ZeroPadded

	// HalfSample mirrors the signal between samples, … b a | a b …, as WSQ does for filters of even length.
	// It takes floats, and any cascade whose lowpass is symmetric and whose highpass is antisymmetric.
	// The bands are those of the filters, each centred between x[2n] and x[2n+1], so even a lone sample
	// takes the lowpass's gain. The origin must be even at every level. A long signal allocates a copy of itself.
	HalfSample
)

// String returns "symmetric", "periodic", "clamp", "zero" or "half-sample".
func (e Edge) String() string {
	return nameOf(e, "Edge", "symmetric", "periodic", "clamp", "zero", "half-sample")
}

// A step lifts one channel, from samples that lie some places away.
type step[T Sample] struct {
	kernel[T]
	update  int
	offsets []int // of each nonzero tap, rising; all are odd
	lag     int   // how many places it runs behind the newest row of a sweep
}

// A schedule is steps in the order in which they run. Whoever runs it applies its gains, on the way in or out.
type schedule[T Sample] struct {
	steps   []step[T]
	gain    [2]T // of each channel
	inverse bool

	neighbourTaps []T // the tap of each step, if all are on floats and add a multiple of their two neighbours

	lag           int // how many places behind the newest row of a sweep no step reads or writes
	before, after int // how many samples of each channel, on either side, an output draws on
	gap           int // the samples between two lines of a strip
}

// newSchedule works out how far the steps reach. An edge may mirror a tap, so a lag allows for both sides.
func newSchedule[T Sample](steps []step[T], gain [2]T, inverse bool) *schedule[T] {
	s := &schedule[T]{steps: steps, gain: gain, inverse: inverse}
	var before, after [2]int // of each channel so far
	lastReach := 0
	for i := range steps {
		step := &steps[i]
		first, final := step.offsets[0], last(step.offsets)

		// The step before has written all that this one reads, and read all that it writes.
		reach := max(-first, final)
		step.lag = s.lag - lastReach + max(reach, lastReach)
		s.lag, lastReach = step.lag+reach, reach

		// The step reads the other channel, and so draws on all that those samples drew on.
		own, other := step.update, 1-step.update
		before[own] = max(before[own], before[other]-sampleAt(own+first))
		after[own] = max(after[own], after[other]+sampleAt(own+final))

		// A gap holds what one line reads past its end and the next before its start. A plane
		// has every second place, and each of the two odd distances may round up.
		s.gap = max(s.gap, (max(0, -first)+max(0, final))/2+1)
	}
	s.before, s.after = max(before[0], before[1]), max(after[0], after[1])
	return s
}

// sampleAt returns which sample of its channel lies at a place.
// It rounds down before the start too, where place/2 would not.
func sampleAt(place int) int { return place >> 1 }

// around returns the samples of each channel that some outputs draw on, beyond their own.
func (s *schedule[T]) around() int { return s.before + s.after }

// A tuning is how an engine cuts up its work. No choice changes a bit of any result.
type tuning struct {
	set              instructionSet
	planeBytes       int // of each plane of a strip, so that both stay in the first-level cache
	batchBytes       int // of the rows that each step of a sweep takes in turn
	fewestRows       int // in such a batch
	samplesPerThread int // the least work that repays a goroutine
}

func defaultTuning() tuning {
	t := tuning{set: widestSet(), planeBytes: 16 << 10, batchBytes: 32 << 10, fewestRows: 8, samplesPerThread: 1 << 16}
	if t.set == plainSet {
		// Vectors wait for memory, and gain by using each row twice while it is near. Plain loops
		// are slow enough for the processor to fetch ahead, if they take whole rows in order.
		t.fewestRows = 4
	}
	return t
}

// An engine is both directions of a transform, and the scratches that are not in use.
type engine[T Sample] struct {
	*loops[T]
	tuning
	forward, inverse *schedule[T]
	fused            lineKernel[T] // may be nil
	keepsLone        bool          // a lone odd sample is not doubled

	scratches shelf[scratch[T]]
}

// A shelf keeps values that are not in use. It holds one for good, so that
// only a goroutine that runs beside another ever has to allocate.
type shelf[V any] struct {
	own    atomic.Pointer[V]
	others sync.Pool
}

// take returns a value, or nil if there is none.
func (s *shelf[V]) take() *V {
	if v := s.own.Swap(nil); v != nil {
		return v
	}
	v, _ := s.others.Get().(*V)
	return v
}

func (s *shelf[V]) put(v *V) {
	if !s.own.CompareAndSwap(nil, v) {
		s.others.Put(v)
	}
}

func (e *engine[T]) schedule(inverse bool) *schedule[T] {
	if inverse {
		return e.inverse
	}
	return e.forward
}

// halo bounds how many places the false end of a line can spoil: no more than the lag, which is at least all
// the steps' reaches together. It is even, so that a tile begins on the channel that its line does, and never 0.
func (e *engine[T]) halo() int { return roundUp(max(e.forward.lag, e.inverse.lag)+2, 2) }

// A scratch is what one goroutine needs to run an engine.
type scratch[T Sample] struct {
	*engine[T]
	lines, ends strip[T]
	to, from    []int // the starts of some rows
	more        []int
	dims        []dim // of the views that are in use
	views       []view[T]
}

// maxBatch is the most rows that are moved at once.
const maxBatch = 256

func (e *engine[T]) newScratch() *scratch[T] {
	const expected = 32 // dims and views; only a DWT of many axes needs more
	halo, taps := e.halo(), 0
	for _, s := range e.forward.steps {
		taps = max(taps, len(s.offsets))
	}
	// A strip holds tiles that are mostly not halo, and the two ends of a line.
	// Each is counted in samples of a plane, which has half the places, and has room to begin on a cache line.
	least := 4*halo + e.forward.gap + 2*cacheLine
	return &scratch[T]{
		engine: e,
		lines:  newStrip[T](max(least, e.planeBytes/sizeOf[T]()), e.forward.gap, taps, e.lanes),
		ends:   newStrip[T](least, e.forward.gap, taps, e.lanes),
		to:     make([]int, maxBatch), from: make([]int, maxBatch), more: make([]int, maxBatch),
		dims: make([]dim, 0, 2*expected), views: make([]view[T], 0, expected),
	}
}

func (e *engine[T]) take() *scratch[T] {
	if w := e.scratches.take(); w != nil {
		return w
	}
	return e.newScratch()
}

func (w *scratch[T]) release() {
	clear(w.lines.src) // or it would keep the caller's samples alive
	w.drop(mark{})
	w.scratches.put(w)
}

func sizeOf[T Sample]() int { return int(unsafe.Sizeof(T(0))) }

func roundDownToEven(n int) int { return n &^ 1 }

func ceilDiv(n, d int) int { return (n + d - 1) / d }

func roundUp(n, multiple int) int { return ceilDiv(n, multiple) * multiple }

func (e Edge) check() error {
	if e < Symmetric || e > HalfSample {
		return errorf(ErrRange, "%v is no edge", e)
	}
	return nil
}

// An axis is a signal's extent. Places on it count from 0, whatever the origin,
// so place q is sample q/2 of its channel.
type axis struct {
	length, origin int
	edge           Edge
}

// channel returns 0 if the place is that of a lowpass sample, and 1 if not. That is the
// parity of origin + place, which is the low bit of their exclusive or, and cannot overflow.
func (a axis) channel(place int) int { return (a.origin ^ place) & 1 }

// first returns the first place of a channel, 0 or 1.
func (a axis) first(channel int) int { return a.channel(channel) }

// count returns the number of samples in a channel: the places from its first on, by twos.
func (a axis) count(channel int) int { return int(uint(a.length+1-a.first(channel)) / 2) }

// evenPlaces returns how many there are, which is the longer of the two planes of a line.
func (a axis) evenPlaces() int { return a.length - a.length/2 }

// low returns the axis of the lowpass band. Its origin is half of a's, rounded up:
// the shift rounds down, for either sign, and the low bit is what it lost.
func (a axis) low() axis {
	half, lost := a.origin>>1, a.origin&1
	return axis{length: a.count(0), origin: half + lost, edge: a.edge}
}

// nowhere is the place of a sample that reads as zero.
const nowhere = -1

// fold returns the place, of the same channel, that stands in for one beyond the ends.
// The axis has two places or more.
func (a axis) fold(place int) int {
	parity, end := place&1, a.length-1
	switch {
	case 0 <= place && place <= end:
		return place
	case a.edge == ZeroPadded:
		return nowhere
	case a.edge == Clamped && place < 0:
		return parity
	case a.edge == Clamped:
		if end&1 != parity { // the last place is of the other channel
			end--
		}
		return end
	case a.edge == Periodic:
		// Each channel wraps by itself. If the length is odd, their periods differ by 2.
		return modulo(place, 2*a.count(a.channel(place)))
	}
	// Mirroring about both ends has the period 2·end, which is even, so it keeps the channel.
	place = modulo(place, 2*end)
	return min(place, 2*end-place)
}

// modulo returns n mod period, from 0 to period − 1. Most calls need no division.
func modulo(n, period int) int {
	if n < -period || n >= period {
		n %= period
	}
	if n < 0 {
		n += period
	}
	return n
}

// Goroutines may share the passes of a large transform. Each sample gets
// the same operations in the same order, so the bits do not change.

// partsFor returns how many of some threads should share some samples.
func (t tuning) partsFor(samples, threads int) int {
	if threads == 1 {
		return 1
	}
	return max(1, min(threads, samples/t.samplesPerThread))
}

// share returns one of some nearly equal parts of the range from 0 to n.
func share(n, part, parts int) (from, to int) {
	if parts == 1 {
		return 0, n
	}
	bound := func(part int) int { return n/parts*part + min(part, n%parts) }
	return bound(part), bound(part + 1)
}

// inParts does each part of some work on a goroutine of its own, with a scratch of its own.
func (e *engine[T]) inParts(parts int, work func(part int, w *scratch[T])) {
	var wg sync.WaitGroup
	do := func(part int) {
		defer wg.Done()
		w := e.take()
		defer w.release()
		work(part, w)
	}
	wg.Add(parts)
	for part := 1; part < parts; part++ {
		go do(part)
	}
	do(0)
	wg.Wait()
}
