package lifting

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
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
// and are otherwise rounded to 32 fractional bits. A step that overflows wraps around, and
// its inverse undoes that; see [Transform.Headroom] and [Plan.WithOverflowCheck]. A shift or the doubling of
// a lone sample could not be undone, so there an overflow is an error. docs/transforms.md has the details.
type Plan[T Sample] struct {
	transform Transform
	omitted   [2]Number
	threads   int
	guard     guard
	engine    *engine[T]
	pipelines *shelf[pipeline[T]]

	// mirror returns how the half-sample edge runs.
	// Few plans need that, and it takes big numbers, so it waits to be asked.
	mirror func() (*bandLayout, error)

	// These are set by the methods that need them, so that other programs do not link their big numbers.
	checkSteps func(t Transform, w *scratch[T], pass axisPass[T], v view[T], along, bits int) error
	synthesis  *atomic.Pointer[[2]floatFilter]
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
	p.synthesis = new(atomic.Pointer[[2]floatFilter])
	compileSteps := p.compileFloats
	if isInteger[T]() {
		compileSteps, p.guard = p.compileIntegers, guardLoss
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

// The norm of a band follows the power of a signal through the levels, in time linear in their number.
//
// A filter with the autocorrelation R turns a signal's autocorrelation A into A·R, and a level keeps the even
// taps of that. The variance of a band is the middle tap. If A begins as ρ^|k|, it stays geometric past the
// length of the lowpass. For white noise, with ρ = 0, the variance is the squared norm of the band's iterated filter.

// BandNorm returns the L2 norm of the image that a coefficient of 1 in a band of b restores to, away from the edges.
// It is the factor by which an error in that band reaches the image, so a codec divides its quantizer's step by it.
// It follows the plan: it has any shift, and on integers it lacks the gains that they leave out.
// For a signal, give b only horizontal levels. For a band that b does not have, it is NaN; any level has an LL.
func (p *Plan[T]) BandNorm(b Block, band Band) float64 {
	across, down := int(band.Kind%2), int(band.Kind/2)
	if b.check() != nil || !isWithin(int(band.Kind), 0, int(HH)) ||
		!isWithin(band.Level, bitOf(band.Kind != LL), b.Levels+b.HorizontalLevels*(1-down)) {
		return math.NaN()
	}
	squares := bandVariances(p.orZero().synthesisFilters(), band.Level, 0)
	norm := math.Sqrt(squares[band.Level][across]) * math.Sqrt(squares[min(band.Level, b.Levels)][down])
	return math.Ldexp(norm, -band.Level*p.transform.Shift)
}

// synthesisFilters returns the filters that restore the bands of p, which fall short by any omitted gains.
func (p *Plan[T]) synthesisFilters() [2]floatFilter {
	if p.synthesis.Load() == nil {
		g0, g1, _, _ := p.transform.Cascade.Matrix().Synthesis() // a cascade is PR
		omitted := p.OmittedGain()
		p.synthesis.Store(&[2]floatFilter{floatFilterOf(g0.Mul(omitted[0].p)), floatFilterOf(g1.Mul(omitted[1].p))})
	}
	return *p.synthesis.Load()
}

// bandVariances returns the variance of the lowpass and of the highpass at each level from 0,
// for a signal of variance 1 whose samples k apart have the correlation rho^k.
func bandVariances(filters [2]floatFilter, levels int, rho float64) [][2]float64 {
	var r [2][]float64 // from the middle tap on, as a is
	for i, f := range filters {
		for k := range f {
			r[i] = append(r[i], dot(f[k:], f[:len(f)-k]))
		}
	}
	variances, a := [][2]float64{{1, 0}}, []float64{1}
	for range levels {
		for len(a) < 3*len(r[0])+len(r[1]) {
			a = append(a, last(a)*rho)
		}
		filtered := func(r []float64, k int) float64 {
			sum := unfused(r[0], a[k])
			for m := 1; m < len(r); m++ {
				sum += unfused(r[m], a[k+m]+a[max(k-m, m-k)])
			}
			return sum
		}
		next := make([]float64, len(r[0])+1)
		for k := range next {
			next[k] = filtered(r[0], 2*k)
		}
		variances = append(variances, [2]float64{next[0], filtered(r[1], 0)})
		a, rho = next, rho*rho
	}
	return variances
}
