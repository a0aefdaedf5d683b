package lifting

import (
	"math"
)

// The design family goes from a cascade or a filter to a better one, and says how good each is.
// This file fits a given cascade to integers: it folds the gains into the steps, and rounds their taps.
//
//	design_additions.go  the closest steps of few additions
//	design_complete.go   a highpass for a lowpass
//	design_figures.go    what a bank does to signals, and a cascade to integers

// UnitGain returns a cascade whose gains are ±1, so that its integer transform leaves
// none out. It has exactly the lowpass of the real cascade c, and the highpass divided by
// |κ0·κ1|, which is 1 for an orthonormal bank.
//
// It costs at most one more step if c has a step of one constant tap, as the best
// cascades of orthogonal banks do, and otherwise at most two if c has two steps or more.
// Among those it takes the one with the least [Cascade.RoundingNoise]. The result need
// not be degree-lifting, and its steps need not be symmetric.
func (c Cascade) UnitGain() (Cascade, error) {
	if err := c.checkDesignable(); err != nil {
		return Cascade{}, err
	}
	f := c.Factors()
	product := f.Gain[0].Mul(f.Gain[1])
	if product.approx(64).re.Sign() < 0 {
		product = product.Neg()
	}
	f.Gain[1] = f.Gain[1].over(product)
	if f.Gain[0].isSign() {
		return NewCascade(f)
	}
	if len(f.Steps) == 0 {
		f.Steps = []Step{{}} // a zero filter, from which to borrow a tap
	}
	var best Cascade
	bestSteps, bestNoise := math.MaxInt, 0.0
	for n := range f.Steps {
		for _, k := range []Number{f.Gain[0], f.Gain[0].Neg()} {
			for _, restFirst := range []bool{true, false} {
				folded := f.foldGain(n, k, restFirst)
				// A result with one step more than c counts as no longer than c, since it may be much less noisy.
				steps, noise := max(len(folded.f.Steps), len(c.f.Steps)+1), folded.roundingNoise()
				const tie = 1e-9
				if steps < bestSteps || steps == bestSteps && noise < bestNoise*(1-tie) {
					best, bestSteps, bestNoise = folded, steps, noise
				}
			}
		}
	}
	return NewCascade(best.Factors())
}

// Quantize rounds every lifting filter of a real cascade to the nearest multiple
// of 2^-bits, with ties away from zero. The gains stay as they are. The result is
// exactly PR, and distance is the largest change to a tap of the bank.
//
// A step that rounds to zero is dropped, and its neighbours merge. The delays stay with their steps
// where they can, so the result may fail [Cascade.Validate], though it runs and can be stored.
func (c Cascade) Quantize(bits int) (q Cascade, distance float64, err error) {
	if bits < 0 || bits > maxQuantizeBits {
		return Cascade{}, 0, errorf(ErrRange, "cannot quantize to %d fractional bits: the range is 0 to %d",
			bits, maxQuantizeBits)
	}
	if err := c.checkReal(); err != nil {
		return Cascade{}, 0, err
	}
	q = c.rounded(bits)
	return q, c.Matrix().Distance(q.Matrix()), nil
}

// foldGain returns the cascade f with the gains diag(k, 1/k) moved into its steps. It builds
// them from the constant tap c of step n, by this identity for an upper step, where b = k·c:
//
//	diag(k, 1/k)·υ(c) = λ((1/k − 1)/b)·υ(b)·λ((k − 1)/b).
//
// The other taps of step n become a step of their own, which goes before these three if
// restFirst is set, and otherwise after. Each outer step merges with its neighbour in f,
// unless that step stands between them. All three are constants, so they need no more delay.
func (f Factors) foldGain(n int, k Number, restFirst bool) Cascade {
	b := newBuilder()
	b.swapIf(f.Swap)
	for i, s := range f.Steps {
		own, other := s.Update, 1-s.Update
		b.delay(inChannel(own, s.Delay))
		if i != n {
			b.lift(own, s.Filter)
			continue
		}
		if own == 1 {
			k = k.inverse()
		}
		tap := s.Filter.Coeff(0)
		if tap.IsZero() {
			tap = numberOne
		}
		rest, middle := s.Filter.Sub(tap.p), k.Mul(tap)
		if restFirst {
			b.lift(own, rest)
		}
		b.lift(other, k.Sub(numberOne).over(middle).p)
		b.lift(own, middle.p)
		b.lift(other, k.inverse().Sub(numberOne).over(middle).p)
		b.scale(own, k.inverse()) // the product stays the same, and these cancel the gains of f
		b.scale(other, k)
		if !restFirst {
			b.lift(own, rest)
		}
	}
	for i, gain := range f.Gain[:] {
		b.scale(i, gain)
	}
	return b.cascadeWithin(f.Delays)
}

const maxQuantizeBits = 4096

// rounded returns c with each tap of its steps rounded to a multiple of 2^-bits.
func (c Cascade) rounded(bits int) Cascade {
	unit, steps := ratPower(2, -bits), c.Steps()
	for n, s := range steps {
		steps[n].Filter = s.Filter.mapCoeffs(func(x Number) Number { return x.toMultiple(unit) })
	}
	return c.withSteps(steps)
}

// withSteps returns c with its steps replaced. A step whose filter is zero is dropped, and its neighbours merge.
func (c Cascade) withSteps(steps []Step) Cascade {
	b := newBuilder()
	b.swapIf(c.f.Swap)
	for _, s := range steps {
		b.delay(inChannel(s.Update, s.Delay))
		b.lift(s.Update, s.Filter)
	}
	for i, gain := range c.gains() {
		b.scale(i, gain)
	}
	q := b.cascadeWithin(c.f.Delays)
	// Delays stay where they were, since stored results depend on that.
	// If some had to move, all take their standard places.
	if b.firstWasDelayed {
		if standard, err := q.Centered().Cascade(); err == nil {
			return standard
		}
	}
	return q
}
