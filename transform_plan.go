package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sync"
)

// This file compiles the exact steps of a transform for the engine:
// to floats, or to integer weights with their rounding.

// A Plan is a real cascade made ready to run on samples. It is safe for
// concurrent use, and its transforms use no big numbers. The zero value is the
// plan of the zero Cascade, which only separates even samples from odd ones.
//
// On floats, each axis in turn takes its steps as they stand and then its gains,
// and every sum and product is rounded to T. The inverse does the opposite.
//
// On integers the transform is reversible, with the same bits on every platform.
// Each step rounds once. Its taps are exact if they are fractions of modest size,
// and are otherwise rounded to 32 fractional bits. Samples wrap around if they
// overflow; see [Transform.Headroom]. docs/transforms.md has the details.
type Plan[T Sample] struct {
	transform Transform
	omitted   [2]Number
	threads   int
	engine    *engine[T]
	pipelines *shelf[pipeline[T]]

	// mirror returns how the half-sample edge runs.
	// Few plans need that, and it takes big numbers, so it waits to be asked.
	mirror func() (*bandLayout, error)
}

// Compile returns the plan of a real cascade, with the conventions of JPEG 2000. For
// an integer type it takes one rounding for all steps, or one for each; the default is
// [HalfUp]. Floats ignore them.
//
// It fails if a step or a gain is out of the range of T.
func Compile[T Sample](c Cascade, rounding ...Rounding) (*Plan[T], error) {
	return CompileTransform[T](Transform{Cascade: c, Rounding: rounding})
}

// CompileTransform is [Compile] for a cascade with conventions of its own.
func CompileTransform[T Sample](t Transform) (*Plan[T], error) { return compile[T](t, defaultTuning()) }

// WithThreads returns a plan like p whose transforms of large signals, images and arrays use up to
// n goroutines, or one for each core if n ≤ 0. The results are the same, bit for bit.
// Such a call allocates, for a signal as much as the signal's size.
func (p *Plan[T]) WithThreads(n int) *Plan[T] {
	q := *p.orZero()
	q.threads = n
	if n <= 0 {
		q.threads = runtime.GOMAXPROCS(0)
	}
	return &q
}

// OmittedGain returns the factors by which the lowpass and highpass outputs fall
// short of the bank's. They are 1, except where an integer plan leaves out a gain other than ±1.
// [Cascade.UnitGain] gives a cascade that has none to leave out.
func (p *Plan[T]) OmittedGain() [2]Number { return Cascade{f: Factors{Gain: p.omitted}}.gains() }

func compile[T Sample](t Transform, tune tuning) (*Plan[T], error) {
	if err := cmp.Or(t.Cascade.checkReal(), t.check()); err != nil {
		return nil, err
	}
	e := &engine[T]{loops: newLoops[T](tune.set), tuning: tune, keepsLone: t.KeepLone}
	p := &Plan[T]{transform: t, threads: 1, engine: e, pipelines: new(shelf[pipeline[T]])}
	p.mirror = sync.OnceValues(func() (*bandLayout, error) { return halfSampleLayout[T](t.Cascade) })
	compileSteps := p.compileFloats
	if isInteger[T]() {
		compileSteps = p.compileIntegers
	}
	if err := cmp.Or(compileSteps(), p.checkEdge(axis{edge: t.Edge}, 0)); err != nil {
		return nil, err
	}
	e.scratches.put(e.newScratch())
	return p, nil
}

// orZero returns p, compiled if it is the zero value.
func (p *Plan[T]) orZero() *Plan[T] {
	if p.engine == nil {
		p, _ = Compile[T](Cascade{}) // that cannot fail
	}
	return p
}

// setSchedules gives the engine both directions of some steps, with the kernels that make each and undo it.
func (p *Plan[T]) setSchedules(
	steps []CenteredStep, gain, reciprocal [2]T, kernels func(n int) (forward, inverse kernel[T]),
) {
	forward, inverse := make([]step[T], len(steps)), make([]step[T], len(steps))
	for n, s := range steps {
		var offsets []int
		for k, tap := range s.Taps {
			if !tap.IsZero() {
				offsets = append(offsets, s.offset(k))
			}
		}
		makes, undoes := kernels(n)
		forward[n] = step[T]{kernel: makes, update: s.Update, offsets: offsets}
		inverse[len(steps)-1-n] = step[T]{kernel: undoes, update: s.Update, offsets: offsets}
	}
	p.engine.forward, p.engine.inverse = newSchedule(forward, gain, false), newSchedule(inverse, reciprocal, true)
}

func (p *Plan[T]) compileIntegers() error {
	c, e := p.transform.Cascade, p.engine
	steps, err := c.integerSteps(p.transform.Rounding)
	if err != nil {
		return err
	}
	var applied [2]Number
	applied, p.omitted = c.integerGains()
	signs := [2]T{T(applied[0].Float64()), T(applied[1].Float64())}
	p.setSchedules(c.Centered().Steps, signs, signs, func(n int) (forward, inverse kernel[T]) {
		return e.newIntegerKernel(steps[n].filter()), e.newIntegerKernel(steps[n].inverse().filter())
	})
	isPredictUpdate := len(steps) == 2 && steps[0].Update == 1
	if isPredictUpdate && max(steps[0].reach(), steps[1].reach()) == 1 && signs == [2]T{1, 1} {
		e.fused = e.fuse(steps[0].filter(), steps[1].filter())
	}
	return nil
}

// compileFloats keeps the steps as they stand, and the gains after them, since codecs test for the bits of that order.
func (p *Plan[T]) compileFloats() error {
	c := p.transform.Cascade
	var gain, reciprocal [2]T
	for i, g := range c.gains() {
		if err := checkRange[T]("a gain", g.p, g.inverse().p); err != nil {
			return err
		}
		gain[i], reciprocal[i] = T(g.Float64()), T(g.inverse().Float64())
	}
	for n, s := range c.f.Steps {
		if err := checkRange[T](fmt.Sprint("step ", n), s.Filter); err != nil {
			return err
		}
	}
	steps := c.Centered().Steps
	p.setSchedules(steps, gain, reciprocal, func(n int) (forward, inverse kernel[T]) {
		return p.engine.newFloatKernel(floatTerms[T](steps[n], 1)), p.engine.newFloatKernel(floatTerms[T](steps[n], -1))
	})
	if !slices.ContainsFunc(steps, func(s CenteredStep) bool { return s.reach() > 1 || !s.isSymmetric() }) {
		e := p.engine
		for n := range steps {
			e.forward.neighbourTaps = append(e.forward.neighbourTaps, T(steps[n].Taps[0].Float64()))
			e.inverse.neighbourTaps = append(e.inverse.neighbourTaps, -T(steps[len(steps)-1-n].Taps[0].Float64()))
		}
	}
	return nil
}

// floatTerms returns the terms of a step, times a sign.
func floatTerms[T Sample](s CenteredStep, sign T) (terms []floatTerm[T]) {
	source := make([]int, len(s.Taps)) // the index of each tap among the nonzero ones
	for k := 1; k < len(s.Taps); k++ {
		if source[k] = source[k-1]; !s.Taps[k-1].IsZero() {
			source[k]++
		}
	}
	for _, t := range s.terms() {
		terms = append(terms, floatTerm[T]{
			sign * T(t.tap.Float64()), source[t.indices[0]], source[last(t.indices)], t.opposite,
		})
	}
	return terms
}

// checkRange returns nil if T holds the largest tap of each filter to full precision.
// A smaller tap then loses no more to underflow than the largest does to rounding.
func checkRange[T Sample](what string, filters ...Poly) error {
	smallest := 0x1p-1022
	if sizeOf[T]() == 4 {
		smallest = 0x1p-126
	}
	for _, f := range filters {
		size := f.log2Largest()
		if v := float64(T(math.Exp2(size))); v < smallest || math.IsInf(v, 0) {
			return errorf(ErrRange, "%s needs a factor near 1e%.0f, which is out of the range of %T", what, size/log2Ten, T(0))
		}
	}
	return nil
}

// An integerStep adds ⌊(Σ weights[k]·other[l + First + k] + bias)/divisor⌋.
// No float has a part in it, so it gives the same bits everywhere.
type integerStep struct {
	CenteredStep
	weights       []int64
	bias, divisor int64
	truncates     bool // it rounds toward zero instead, with no bias
	exact         bool // the taps are weights/divisor, and not just near
}

// size returns the sum of the sizes of the weights.
func (s integerStep) size() (size int64) {
	for _, w := range s.weights {
		size += max(w, -w)
	}
	return size
}

// integerSteps returns the steps of c on integers.
func (c Cascade) integerSteps(rounding []Rounding) ([]integerStep, error) {
	if err := c.checkReal(); err != nil {
		return nil, err
	}
	each, err := roundingOfEach(len(c.f.Steps), rounding)
	if err != nil {
		return nil, err
	}
	var steps []integerStep
	for n, centered := range c.Centered().Steps {
		s, ok := newIntegerStep(centered)
		if !ok {
			return nil, errorf(ErrRange, "step %d is too large to run on integers: the sizes of its taps add up to 2^%d or more",
				n, 62-fractionBits)
		}
		s.bias = each[n].bias(s.divisor)
		s.truncates = each[n] == TowardZero && s.divisor > 1
		steps = append(steps, s)
	}
	return steps, nil
}

func newIntegerStep(centered CenteredStep) (s integerStep, ok bool) {
	s.CenteredStep = centered
	// The bounds on the weights keep a true division within 64 bits for int32,
	// and every sum within 128 for int64.
	if filter := PolyOf(s.Taps...); filter.ext == nil {
		den := filter.rational.scale.den
		isExactShift := isPowerOfTwo(den) && den.BitLen() <= fractionBits+1 && s.weigh(den, 62)
		if isExactShift || den.BitLen() <= 31 && s.weigh(den, 31) {
			s.exact = true
			return s, true
		}
	}
	ok = s.weigh(powerOfTwo(fractionBits), 62)
	return s, ok
}

// weigh sets the weights for a divisor, and reports whether their sizes add up to less than 2^bits.
func (s *integerStep) weigh(divisor *big.Int, bits int) bool {
	s.divisor, s.weights = divisor.Int64(), make([]int64, len(s.Taps))
	unit, sum := new(big.Rat).SetFrac(bigOne, divisor), new(big.Int)
	for k, tap := range s.Taps {
		r, _ := tap.toMultiple(unit).Rat()
		weight := r.Quo(r, unit).Num()
		s.weights[k] = weight.Int64()
		sum.Add(sum, weight.Abs(weight))
	}
	return sum.BitLen() <= bits
}

// inverse returns the step that undoes s, by −⌊a/d⌋ = ⌊(d − 1 − a)/d⌋.
func (s integerStep) inverse() integerStep {
	weights := make([]int64, len(s.weights))
	for k, w := range s.weights {
		weights[k] = -w
	}
	s.weights = weights
	if !s.truncates { // which treats both signs alike
		s.bias = s.divisor - 1 - s.bias
	}
	return s
}

// filter returns s as a kernel takes it.
func (s integerStep) filter() integerFilter {
	f := integerFilter{bias: s.bias, divisor: s.divisor, truncates: s.truncates}
	for k, weight := range s.weights {
		if !s.Taps[k].IsZero() {
			f.weights = append(f.weights, weight)
		}
	}
	return f
}

// integerGains returns the part of each gain that integers can apply, ±1, and the part that they omit.
func (c Cascade) integerGains() (applied, omitted [2]Number) {
	applied, omitted = [2]Number{numberOne, numberOne}, c.gains()
	for i, gain := range c.gains() {
		if gain.isSign() {
			applied[i], omitted[i] = gain, numberOne
		}
	}
	return applied, omitted
}
