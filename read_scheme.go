package lifting

import (
	"maps"
	"math/big"
	"slices"
)

// This file collects the steps and gains that a file lists, in any form, into a transform.

// A scheme is the steps so far, with the gains moved after them.
type scheme struct {
	Centered
	rounding []Rounding
	stated   []bool // the file gave that rounding
}

func newScheme() *scheme { return &scheme{Centered: Centered{Gain: [2]Number{numberOne, numberOne}}} }

// A typedStep adds Σ taps[k]·other[n+k] to a channel.
type typedStep struct {
	update   int
	taps     map[int]Number
	rounding Rounding
	stated   bool
}

func (s typedStep) rounds() bool { return hasFraction(slices.Collect(maps.Values(s.taps))) }

func hasFraction(taps []Number) bool {
	return slices.ContainsFunc(taps, func(x Number) bool { return !isWhole(x) })
}

var errHasInverse = errorf(ErrNotStandard, "this undoes the steps before it: give only the forward transform, and leave out the inverse")

// add appends a step, or merges it with the last if that changes the same channel.
func (s *scheme) add(r *tapReader, step typedStep, line int) error {
	if n := len(s.Steps) - 1; n >= 0 && s.Steps[n].Update == step.update {
		if err := s.mergeLast(r, &step); err != nil {
			return err
		}
		r.notes = addNote(r.notes, "line %d changes the same channel as the step before it, so the two were merged, and round as one", line)
	}
	shifts := slices.Sorted(maps.Keys(step.taps))
	if last(shifts)-shifts[0] > maxDegree || len(s.Steps) == maxSteps {
		return errorf(ErrLimit, "the steps are past the limits of %d in number and %d in degree", maxSteps, maxDegree)
	}
	r.spend(last(shifts)-shifts[0], 0, 0)
	taps := make([]Number, last(shifts)-shifts[0]+1)
	for shift, tap := range step.taps {
		taps[shift-shifts[0]] = tap
	}
	s.Steps = append(s.Steps, CenteredStep{Update: step.update, First: shifts[0], Taps: taps})
	s.rounding, s.stated = append(s.rounding, step.rounding), append(s.stated, step.stated)
	return r.takeError()
}

// mergeLast moves the last step into the next.
func (s *scheme) mergeLast(r *tapReader, next *typedStep) error {
	n := len(s.Steps) - 1
	earlier := s.Steps[n]
	earlierRounds, nextRounds := hasFraction(earlier.Taps), next.rounds()
	for k, tap := range earlier.Taps {
		shift := earlier.First + k
		if next.taps[shift] = (Number{r.add(next.taps[shift].p, tap.p)}); next.taps[shift].IsZero() {
			delete(next.taps, shift)
		}
	}
	// Whole taps pass through any rounding that is the same for both signs.
	isStated := s.stated[n] || next.stated
	earlierTruncates := earlierRounds && s.rounding[n] == TowardZero
	nextTruncates := nextRounds && next.rounding == TowardZero
	switch {
	case r.err != nil:
		return r.takeError()
	case len(next.taps) == 0:
		return errHasInverse
	case isStated && earlierRounds && nextRounds, earlierTruncates, nextTruncates:
		return errorf(ErrNotStandard, "this step changes the same channel as the one before it, and a channel can round only once in a row: write the two as one")
	case !nextRounds:
		next.rounding, next.stated = s.rounding[n], s.stated[n]
	}
	s.Steps, s.rounding, s.stated = s.Steps[:n], s.rounding[:n], s.stated[:n]
	return nil
}

// file returns the transform, with the notes and the precision of its reader.
func (s *scheme) file(r *tapReader) (StepFile, error) {
	c, err := s.Cascade()
	if err != nil {
		return StepFile{}, err
	}
	f := StepFile{Transform: Transform{Cascade: c, Rounding: s.rounding}, Notes: r.notes, typed: r.finest.longer(r.longest)}
	f.isUndelayed = s.Lag == [2]int{}
	for n, step := range c.f.Steps {
		switch {
		case !step.rounds():
		case s.stated[n]:
			f.Rounded++
		default:
			f.Unrounded++
		}
	}
	return f, nil
}

// roundingOf returns the rounding of a step that adds or subtracts ⌊Σ taps·samples + constant⌋.
func roundingOf(taps []Number, constant Number, subtracts bool) (Rounding, error) {
	if filter := PolyOf(taps...); filter.Err() != nil || filter.IsZero() || !filter.isReal() {
		return 0, errorf(ErrRange, "a step can only round a sum of real multiples of samples, not all zero")
	}
	s, ok := newIntegerStep(CenteredStep{Taps: taps})
	if !ok {
		return 0, errorf(ErrRange, "the step is too large to run on integers")
	}
	// The sum is a multiple of 1/d, so only ⌊constant·d⌋ matters.
	if offset, isRational := constant.Rat(); isRational {
		bias := new(big.Int).Div(new(big.Int).Mul(offset.Num(), big.NewInt(s.divisor)), offset.Denom())
		if subtracts { // −⌊a/d⌋ = ⌊(d − 1 − a)/d⌋
			bias.Sub(big.NewInt(s.divisor-1), bias)
		}
		for r := range Ceil + 1 {
			if bias.Cmp(big.NewInt(r.bias(s.divisor))) == 0 {
				return r, nil
			}
		}
	}
	return 0, errorf(ErrRange, "adding %v before rounding down is none of half-up, half-down, floor and ceil", constant)
}
