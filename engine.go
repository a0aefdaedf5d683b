package lifting

import (
	"sync"
	"sync/atomic"
	"unsafe"
)

// The engine family decides the order in which steps visit samples. It sees only ints and slices.
//
// A schedule is the compiled steps of one direction. The engine runs it along an axis, with an edge
// rule (engine_edge.go), on rows that come from a source and go to a sink (engine_sweep.go). A row is
// whatever lies across the axis: a row of an image, or a slab of a volume.
//
// Along the axis on which samples lie side by side, such a row would be one sample, and no vector could
// be filled. So lines along it are laid end to end in a strip, and lifted all at once (engine_strip.go).
//
// Around those two, engine_lines.go cuts long lines into tiles, engine_tiny.go takes the shortest, engine_permute.go
// moves rows to their bands in place, engine_view.go addresses arrays, and engine_threads.go shares work among goroutines.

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

// sampleAt returns which sample of its channel lies at a place. It rounds down before the start too, where place/2 would not.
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
