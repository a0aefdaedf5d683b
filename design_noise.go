package lifting

import (
	"math"
	"slices"
)

// maxDesignSteps bounds the work of this family, which grows as the cube of the steps.
const maxDesignSteps = 256

func (c Cascade) checkDesignable() error {
	if n := len(c.f.Steps); n > maxDesignSteps {
		return errorf(ErrLimit, "the cascade has %d steps, above the limit of %d for this", n, maxDesignSteps)
	}
	return c.checkReal()
}

// rounds reports whether s has to round on integers, as it does unless its taps are integers.
func (s Step) rounds() bool { return s.Filter.ext != nil || !isOne(s.Filter.rational.scale.den) }

// roundingError returns the mean and variance of the error of rounding s. Its values are taken
// to fall evenly on the multiples of 1/d, for taps with the denominator d, and on either side of zero.
func (s Step) roundingError(r Rounding) (mean, variance float64) {
	if s.Filter.IsZero() {
		return 0, 0
	}
	var spacing, tie float64 // 1/d, and the bias that ties give
	if s.Filter.ext == nil {
		den := s.Filter.rational.scale.den
		d, _ := den.Float64()
		if spacing = 1 / d; den.Bit(0) == 0 {
			tie = spacing / 2
		}
	}
	variance, fraction := (1-spacing*spacing)/12, (1-spacing)/2
	switch r {
	case HalfUp:
		return tie, variance
	case HalfDown:
		return -tie, variance
	case Floor:
		return -fraction, variance
	case Ceil:
		return fraction, variance
	}
	return 0, variance + fraction*fraction // toward zero, the bias changes with the sign
}

// RoundingNoise returns the rms error that rounding half up adds in one level of the integer
// transform of the real cascade c, averaged over both bands and scaled by the gains.
// [Transform.RoundingNoise] covers the other roundings.
//
// It is a model: each step adds white noise, which the later steps filter. Its variance is 1/12,
// or less for taps with a small denominator, whose ties add a bias since they round up.
func (c Cascade) RoundingNoise() (float64, error) {
	if err := c.checkDesignable(); err != nil {
		return 0, err
	}
	return c.roundingNoise(), nil
}

func (c Cascade) roundingNoise() float64 { return c.noiseOf(make([]Rounding, len(c.f.Steps))) }

// noiseOf takes a rounding for each step.
func (c Cascade) noiseOf(rounding []Rounding) float64 {
	// later[j][i] is the filter from channel j, after the step at hand, to band i.
	gain := c.gains()
	later := [][]floatFilter{{floatFilterOf(gain[0].p), nil}, {nil, floatFilterOf(gain[1].p)}}
	variance, bias := 0.0, make([]float64, 2)
	for n, s := range slices.Backward(c.f.Steps) {
		own, other, filter := later[s.Update], later[1-s.Update], floatFilterOf(s.Filter)
		mean, spread := s.roundingError(rounding[n])
		for i := range own {
			positive, negative := own[i].sums()
			bias[i] += mean * (positive - negative)
			variance += spread * dot(own[i], own[i])
			other[i] = other[i].plus(filter, own[i], 0, 1)
			own[i] = own[i].delayed(s.Delay)
		}
	}
	squared := variance + dot(bias, bias)
	if math.IsNaN(squared) {
		return math.Inf(1) // it overflowed
	}
	return math.Sqrt(squared / 2)
}

// StepBits returns how many bits the result of each step of the real cascade c can need, sign
// included, for signed samples of inputBits bits. It holds for any rounding, in one level of a
// stream or away from the ends of a signal. [Transform.Headroom] covers ends, levels and images.
func (c Cascade) StepBits(inputBits int) ([]int, error) {
	if inputBits < 1 || inputBits > 64 {
		return nil, errorf(ErrRange, "the samples have %d bits, and must have from 1 to 64", inputBits)
	}
	if err := c.checkDesignable(); err != nil {
		return nil, err
	}
	// paths[i][j] is the filter to channel i from source j: the two phases, then each rounding.
	paths := [][]floatFilter{{{1}, nil}, {nil, {1}}}
	half := math.Exp2(float64(inputBits - 1))
	var widths []int
	for n, s := range c.f.Steps {
		own, filter := paths[s.Update], floatFilterOf(s.Filter)
		for j, other := range paths[1-s.Update] {
			own[j] = own[j].delayed(s.Delay).plus(filter, other, 0, 1)
		}
		if s.rounds() {
			paths[s.Update], paths[1-s.Update] = append(own, floatFilter{1}), append(paths[1-s.Update], nil)
		}
		// Samples run from −half to half − 1, and each rounding errs by less than 1.
		var above, below float64
		for j, path := range paths[s.Update] {
			positive, negative := path.sums()
			up, down := half-1, half
			if j >= 2 {
				up, down = 1-0x1p-33, 1-0x1p-33
			}
			above, below = above+positive*up+negative*down, below+positive*down+negative*up
		}
		largest := max(math.Floor(above), math.Floor(below)-1)
		if math.IsNaN(largest) || math.IsInf(largest, 0) {
			return nil, errorf(ErrRange, "the values in step %d are out of the range of a float64", n)
		}
		_, bits := math.Frexp(largest)
		widths = append(widths, bits+1)
	}
	return widths, nil
}
