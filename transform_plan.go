package lifting

import (
	"fmt"
	"math"
	"slices"
)

// A Sample is a type that a [Plan] can transform.
type Sample interface {
	float32 | float64 | int32 | int64
}

// A Plan is a real cascade made ready to run on samples. It is safe for
// concurrent use, and its transforms use no big numbers. The zero value is the
// plan of the zero Cascade, which only parts even samples from odd ones.
//
// On integers the transform is reversible, with the same bits on every platform.
// Each step rounds once. Its taps are exact if they are fractions of modest size,
// and are otherwise rounded to 32 fractional bits. Samples wrap around if they
// overflow; see [Transform.Headroom]. docs/transforms.md has the details.
type Plan[T Sample] struct {
	transform Transform
	omitted   [2]Number
	threads   int

	// standard is the cascade as it stands. line does the same to a line of samples: floats take
	// the gains first, where they cost nothing, and steps that are scaled to match.
	standard, line pass[T]
	fused          fusedLine[T] // may be nil

	loops *loops[T]
	shelf *shelf[T]
}

// A pass is a gain on each channel, a sequence of steps, and another gain.
type pass[T Sample] struct {
	before, after    gains[T]
	forward, inverse []step[T]
}

// gains are a factor for each channel, and its reciprocal.
type gains[T Sample] struct{ factor, reciprocal [2]T }

func unitGains[T Sample]() gains[T] { return gains[T]{[2]T{1, 1}, [2]T{1, 1}} }

// A step lifts one channel, from samples that lie some places away.
type step[T Sample] struct {
	kernel[T]
	update  int
	offsets []int // of each nonzero tap, rising; all are odd
	lag     int   // see liftColumns
}

func (s *step[T]) reach() int { return max(-s.offsets[0], last(s.offsets)) }

// Compile returns the plan of a real cascade, with the conventions of JPEG 2000. For
// an integer type it takes one rounding for all steps, or one for each; the default is
// [HalfUp]. Floats ignore them.
//
// It fails if a step or a gain is out of the range of T.
func Compile[T Sample](c Cascade, rounding ...Rounding) (*Plan[T], error) {
	return CompileTransform[T](Transform{Cascade: c, Rounding: rounding})
}

// CompileTransform is [Compile] for a cascade with conventions of its own.
func CompileTransform[T Sample](t Transform) (*Plan[T], error) {
	if err := t.Cascade.checkReal(); err != nil {
		return nil, err
	}
	if err := t.check(); err != nil {
		return nil, err
	}
	p := &Plan[T]{transform: t, threads: 1}
	var err error
	switch p := any(p).(type) {
	case *Plan[float32]:
		err = compileFloats(p, chosenLoops.float32)
	case *Plan[float64]:
		err = compileFloats(p, chosenLoops.float64)
	case *Plan[int32]:
		var steps []integerStep
		steps, err = compileIntegers(p, chosenLoops.int32, func(s integerStep) kernel[int32] {
			if s.truncates {
				k := kernel128[int32](s.kernel())
				return &k
			}
			return chosenLoops.newKernel32(s)
		})
		if chosenLoops == &plainLoops {
			p.fused = fuse(steps)
		}
	case *Plan[int64]:
		_, err = compileIntegers(p, newPlainLoops[int64](), newKernel64)
	}
	if err != nil {
		return nil, err
	}
	for _, steps := range [][]step[T]{p.standard.forward, p.standard.inverse, p.line.forward, p.line.inverse} {
		setLags(steps)
	}
	p.shelf = newShelf(p.line.forward)
	return p, nil
}

// orZero returns p, compiled if it is the zero value.
func (p *Plan[T]) orZero() *Plan[T] {
	if p.shelf == nil {
		p, _ = Compile[T](Cascade{}) // that cannot fail
	}
	return p
}

// OmittedGain returns the factors by which the lowpass and highpass outputs fall
// short of the bank's. They are 1, except where an integer plan leaves out a gain other than ±1.
// [Cascade.UnitGain] gives a cascade that has none to leave out.
func (p *Plan[T]) OmittedGain() [2]Number { return Cascade{f: Factors{Gain: p.omitted}}.gains() }

// shiftGain returns the factor by which each level shifts its input.
func (p *Plan[T]) shiftGain() T { return T(int64(1) << p.transform.Shift) }

func (p *pass[T]) add(s CenteredStep, forward, inverse kernel[T]) {
	var offsets []int
	for k, tap := range s.Taps {
		if !tap.IsZero() {
			offsets = append(offsets, s.offset(k))
		}
	}
	p.forward = append(p.forward, step[T]{kernel: forward, update: s.Update, offsets: offsets})
	p.inverse = slices.Insert(p.inverse, 0, step[T]{kernel: inverse, update: s.Update, offsets: offsets})
}

func compileIntegers[T int32 | int64](p *Plan[T], l *loops[T], newKernel func(integerStep) kernel[T]) ([]integerStep, error) {
	c := p.transform.Cascade
	steps, err := c.integerSteps(p.transform.Rounding)
	for _, s := range steps {
		p.standard.add(s.CenteredStep, newKernel(s), newKernel(s.inverse()))
	}
	applied, omitted := c.integerGains()
	signs := [2]T{T(applied[0].Float64()), T(applied[1].Float64())}
	p.standard.before, p.standard.after = unitGains[T](), gains[T]{signs, signs}
	p.line, p.omitted, p.loops = p.standard, omitted, l
	return steps, err
}

func compileFloats[T float32 | float64](p *Plan[T], l *floatLoops[T]) error {
	c := p.transform.Cascade
	gainsFirst := Cascade{f: c.f}
	gainsFirst.f.Steps = reversed(c.Downlifting().Steps)

	var g gains[T]
	for i, gain := range c.gains() {
		if err := checkRange[T]("a gain", gain.p, gain.inverse().p); err != nil {
			return err
		}
		g.factor[i], g.reciprocal[i] = T(gain.Float64()), T(gain.inverse().Float64())
	}
	for n, s := range c.f.Steps {
		if err := checkRange[T](fmt.Sprint("step ", n), s.Filter, gainsFirst.f.Steps[n].Filter); err != nil {
			return err
		}
	}
	p.standard = pass[T]{before: unitGains[T](), after: g}
	for _, s := range c.Centered().Steps {
		p.standard.add(s, newFloatKernel(s, 1, l), newFloatKernel(s, -1, l))
	}
	p.line = pass[T]{before: g, after: unitGains[T]()}
	for _, s := range gainsFirst.Centered().Steps {
		p.line.add(s, newFloatKernel(s, 1, l), newFloatKernel(s, -1, l))
	}
	p.loops = &l.loops
	return nil
}

// checkRange returns nil if T holds the largest tap of each filter to full precision.
// A smaller tap then loses no more to underflow than the largest does to rounding.
func checkRange[T float32 | float64](what string, filters ...Poly) error {
	smallest := 0x1p-1022
	if _, isSingle := any(T(0)).(float32); isSingle {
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
