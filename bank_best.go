package lifting

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
)

// This file searches and lists the factorizations of a bank, and keeps the numbers of a repaired one short.

// Best is the function [Best] on b.Matrix(), with the cascade as [Bank.Shorten]
// leaves it. For a long repaired bank it is far faster than those two calls,
// because it never forms the exact cascade.
//
// The schema, the signature and any proof are those of b.Matrix().
//
// Linear-phase filters of even length have no linear-phase steps, Haar aside. For them,
// opts.LinearPhase gives the best base of two filters of one length, followed by
// antisymmetric steps, and the result is marked EvenLength.
func (b Bank) Best(ctx context.Context, opts SearchOptions) (Result, error) {
	r, err := best(ctx, b.exact, opts, eitherRow, func(p path) (Cascade, error) { return b.realize(ctx, p) })
	isFruitless := errors.Is(err, ErrNotFound) || errors.Is(err, ErrLimit)
	if isFruitless && opts.LinearPhase && isEvenLinearPhase(b.exact) {
		r, err = withinRegisters(ctx, opts, func(opts SearchOptions) (Result, error) { return b.evenLinearPhase(ctx, opts) })
	}
	return opts.orGiven(r, err)
}

// List yields factorizations of b, with each cascade as [Bank.Shorten] leaves it, and with the
// schema and signature that it has before that. It ends after the first error.
//
// Without a limit on steps or taps, these are those of [All] or [AllRight], in their order.
// With one, it tries short and balanced steps first, so that even a long bank gives results
// at once. It then tells quotients apart modulo a prime, as [Count] does.
func (b Bank) List(ctx context.Context, opts ListOptions) iter.Seq2[Factorization, error] {
	return func(yield func(Factorization, error) bool) {
		left, turn := b, func(f Factorization) Factorization { return f }
		if opts.Right {
			left.exact, turn = b.exact.Transpose(), Factorization.transpose
		}
		var err error
		switch {
		case opts.MaxSteps < 0 || opts.MaxTaps < 0:
			err = errorf(ErrRange, "the most steps (%d) and taps (%d) cannot be negative", opts.MaxSteps, opts.MaxTaps)
		case opts.MaxSteps == 0 && opts.MaxTaps == 0:
			for f, err := range All(ctx, left.exact) {
				f = turn(f)
				f.Cascade = b.Shorten(f.Cascade)
				if !yield(f, err) {
					return
				}
			}
		default:
			err = shortPaths(ctx, left.exact, opts, func(p path) bool {
				c, err := left.realize(ctx, p)
				if err != nil {
					yield(Factorization{}, err)
					return false
				}
				f := turn(p.describe(c))
				if opts.Right { // transposing moves the gains through the steps, which lengthens them
					f.Cascade = b.Shorten(f.Cascade)
				}
				return yield(f, nil)
			})
		}
		if err != nil {
			yield(Factorization{}, err)
		}
	}
}

// Shorten rounds a factorization of b.Matrix() whose coefficients are long only
// because of repair. It keeps 20 significant digits, or as many more as bring the
// product within 2^-64 of the largest tap and a hundredth of the repair's own change.
// The result is exactly PR, as every cascade is, and
//
//	b.Given().Distance(c.Matrix())
//
// is its distance from the given taps. Any other cascade comes back as it is.
func (b Bank) Shorten(c Cascade) Cascade {
	if b.long {
		if short, ok := b.shorten(c, maxShortDigits); ok {
			return short
		}
	}
	return c
}

// realize returns the cascade along a path, shortened, and checked against b.
func (b Bank) realize(ctx context.Context, p path) (Cascade, error) {
	if !b.long {
		return p.exact(ctx, b.exact)
	}
	for bits := uint(256); bits <= maxBallBits; bits *= 2 {
		c, err := p.approximate(ctx, bits)
		if err != nil {
			return Cascade{}, err
		}
		if short, ok := b.shorten(c, int(bits/4)); ok {
			return short, nil
		}
	}
	return Cascade{}, errFailedCheck
}

const (
	shortDigits    = 20
	maxShortDigits = 2000
)

func (b Bank) shorten(c Cascade, maxDigits int) (Cascade, bool) {
	// One rounding can be lucky, so a few more digits need not do better. If this many do not, c is no cascade of b.
	const patience = 12
	least, leastAt := math.Inf(1), shortDigits
	for digits := shortDigits; digits <= maxDigits; {
		f := c.Factors()
		f.Gain = [2]Number{{f.Gain[0].p.toDigits(digits)}, {f.Gain[1].p.toDigits(digits)}}
		for n, s := range f.Steps {
			f.Steps[n].Filter = s.Filter.toDigits(digits)
		}
		short := Cascade{f: f}
		excess := short.Matrix().Sub(b.exact).log2Largest() - b.slack
		if excess <= 0 {
			return short, true
		}
		if excess < least-1 {
			least, leastAt = excess, digits
		} else if digits >= leastAt+patience || math.IsInf(least, 1) {
			break
		}
		digits += 2 + int(excess/log2Ten)
	}
	return Cascade{}, false
}

// A bank whose filters are symmetric and antisymmetric, of even length, has no cascade of
// symmetric steps, Haar aside. But their lengths differ by a multiple of 4, and an antisymmetric
// step of odd length shortens the longer filter while keeping its symmetry. That ends with a base
// of two equal lengths, which is factored like any bank (Brislawn and Wohlberg).

// isEvenLinearPhase reports whether the filters of h have even length and opposite symmetries.
func isEvenLinearPhase(h Matrix) bool {
	h0, h1 := h.Filters()
	return !h0.IsZero() && !h1.IsZero() && span(h0)%2 == 0 && span(h1)%2 == 0 && symmetryOf(h0)*symmetryOf(h1) == -1
}

// peelAntisymmetric returns the base of such a bank, without delays, and the steps that
// make the bank of it, in order. The middle tap of each lies over the sample that it updates.
func peelAntisymmetric(h Matrix) (base []Poly, steps []CenteredStep) {
	h0, h1 := h.Filters()
	base = []Poly{h0.shift(-h0.delay()), h1.shift(-h1.delay())}
	for base[0].Degree() != base[1].Degree() {
		long := bitOf(base[1].Degree() > base[0].Degree())
		rest, other := base[long], base[1-long]
		reach := (rest.Degree() - other.Degree()) / 4
		taps := make([]Number, 2*reach+1)
		// Cancelling the first tap cancels the last by symmetry, and their neighbours by PR.
		for k := range reach {
			t := rest.Coeff(2 * k).over(other.Coeff(0))
			taps[2*reach-k], taps[k] = t, t.Neg()
			rest = rest.subMul(t.p.shift(2*k).Sub(t.p.shift(4*reach-2*k)), other)
		}
		base[long] = rest.shift(-rest.delay())
		steps = slices.Insert(steps, 0, CenteredStep{Update: long, First: -reach, Taps: taps})
	}
	return base, steps
}

// evenLinearPhase returns the best base of b, followed by antisymmetric steps.
func (b Bank) evenLinearPhase(ctx context.Context, opts SearchOptions) (Result, error) {
	base, steps := peelAntisymmetric(b.exact)
	// If the base ended on the channel of the next step, the two would merge into one with no symmetry.
	ending := eitherRow
	if len(steps) > 0 {
		ending = 1 - steps[0].Update
	}
	result := Result{EvenLength: true}
	form, isHaar := haarBase(base, ending)
	if !isHaar {
		h := Polyphase(base[0], base[1])
		opts.LinearPhase, opts.Progress = false, nil
		found, err := best(ctx, h, opts, ending, func(p path) (Cascade, error) { return p.exact(ctx, h) })
		if err != nil {
			return Result{}, err
		}
		form, result.Interrupted = found.Cascade.Centered(), found.Interrupted
	}
	for _, s := range steps {
		own, other := s.Update, 1-s.Update
		if taps := len(where(s.Taps, func(x Number) bool { return !x.IsZero() })); opts.MaxTaps > 0 && taps > opts.MaxTaps {
			return Result{}, errorf(ErrNotFound, "the bank's linear-phase form needs an antisymmetric step of %d taps", taps)
		}
		// Channel i of the base holds its output at the time 2l + i + Lag[i], before its gain.
		s.First += (own + form.Lag[own] - other - form.Lag[other]) / 2
		s.Taps = PolyOf(s.Taps...).Scale(form.Gain[other].over(form.Gain[own])).Coeffs()
		form.Steps = append(form.Steps, s)
	}
	h0, h1 := b.exact.Filters()
	for i, h := range []Poly{h0, h1} {
		form.Lag[i] += (frame(h) - frame(base[i])) / 2 // how much later its centre is
	}
	c, err := form.Cascade()
	if err != nil || !c.Matrix().Equal(b.exact) {
		return Result{}, errFailedCheck
	}
	result.Factorization = newFactorization(c)
	result.Cascade = b.Shorten(c)
	return result, nil
}

// haarBase returns the steps that codecs use for a base of two taps, which pair x[2l] with
// x[2l+1]: a difference and then a mean, or to end on the highpass, a sum and then half a difference.
func haarBase(base []Poly, ending int) (form Centered, ok bool) {
	if base[0].Degree() != 1 || symmetryOf(base[0]) != 1 {
		return form, false
	}
	two := fraction(2, 1)
	form = Centered{Gain: [2]Number{base[0].Coeff(0), base[1].Coeff(0)}, Lag: [2]int{1, 0}}
	if ending == 1 {
		form.Steps = []CenteredStep{{Update: 0, Taps: []Number{numberOne}}, {Update: 1, Taps: []Number{fraction(-1, 2)}}}
		form.Gain[1] = form.Gain[1].Mul(two)
	} else {
		form.Steps = integerHaar().Centered().Steps
		form.Gain[0] = form.Gain[0].Mul(two)
	}
	return form, true
}
