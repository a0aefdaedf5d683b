package lifting

import (
	"cmp"
	"math/big"
)

// This file is a cascade as integers run it: whole weights over a divisor, and a bias that makes each rounding a floor.

// fractionBits is the precision of a tap that is no fraction with a small denominator.
const fractionBits = 32

// rounds reports whether s has to round on integers, as it does unless its taps are integers.
func (s Step) rounds() bool { return s.Filter.ext != nil || !isOne(s.Filter.rational.scale.den) }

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

// isNegative reports whether the weights add up to less than zero, or to zero with a negative last one.
// Of a step and its inverse, it holds for just one.
func (s integerStep) isNegative() bool {
	var total int64
	for _, w := range s.weights {
		total += w
	}
	return cmp.Or(total, last(s.weights)) < 0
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
