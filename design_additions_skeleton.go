package lifting

import (
	"math"
	"slices"
)

// A skeleton is the steps of a cascade with their multipliers left open, and the filters that they should make.
// It holds each filter as the weights of the samples around those of the bands, with x[2l] at origin.
type skeleton struct {
	cascade     Cascade
	form        Centered
	multipliers []multiplier // in the order of the steps
	exact       []float64    // their values in the cascade
	target      [2][]float64
	origin      int
	leakBound   float64
}

// A multiplier scales one tap of a step, or a pair that it keeps equal up to sign.
type multiplier struct {
	step, update int
	taps         []signedTap
	mirror       int // the multiplier of the tap that mirrors this one, or −1
}

// A signedTap is an index into the taps of a step, which reads the other channel at a shift in samples.
type signedTap struct {
	index, shift int
	sign         float64
}

// newSkeleton returns the skeleton of a cascade of the filters h. If ties is set, mirrored pairs stay so.
func newSkeleton(c Cascade, h [2]floatFilter, leakBound float64, ties bool) *skeleton {
	k := &skeleton{cascade: c, form: c.Centered(), leakBound: leakBound}
	first, last := [2]int{0, 1}, [2]int{0, 1} // the samples that each channel draws on
	for n, s := range k.form.Steps {
		k.addMultipliers(n, s, ties)
		own, other := s.Update, 1-s.Update
		first[own] = min(first[own], first[other]+2*s.First)
		last[own] = max(last[own], last[other]+2*(s.First+len(s.Taps)-1))
	}
	// Tap j of filter i weighs the sample at i + Lag[i] − j.
	for i, f := range h {
		delay := slices.IndexFunc(f, func(tap float64) bool { return tap != 0 })
		first[i] = min(first[i], i+k.form.Lag[i]-(len(f)-1))
		last[i] = max(last[i], i+k.form.Lag[i]-delay)
	}
	k.origin = -min(first[0], first[1])
	for i, f := range h {
		k.target[i] = make([]float64, k.origin+max(last[0], last[1])+1)
		for j, tap := range f {
			if tap != 0 {
				k.target[i][k.origin+i+k.form.Lag[i]-j] = tap / math.Sqrt(dot(f, f))
			}
		}
	}
	return k
}

func (k *skeleton) addMultipliers(n int, s CenteredStep, ties bool) {
	owner := slices.Repeat([]int{-1}, len(s.Taps)) // the multiplier of each tap
	for i, tap := range s.Taps {
		value, mirror := tap.Float64(), owner[len(s.Taps)-1-i]
		own := signedTap{index: i, shift: 2 * (s.First + i), sign: 1}
		const rounding = 1e-12
		isPair := mirror >= 0 && math.Abs(math.Abs(value/k.exact[mirror])-1) < rounding
		switch {
		case tap.IsZero():
		case ties && isPair:
			own.sign = math.Copysign(1, value*k.exact[mirror])
			k.multipliers[mirror].taps = append(k.multipliers[mirror].taps, own)
		default:
			owner[i] = len(k.multipliers)
			k.multipliers = append(k.multipliers, multiplier{n, s.Update, []signedTap{own}, mirror})
			k.exact = append(k.exact, value)
			if mirror >= 0 {
				k.multipliers[mirror].mirror = owner[i]
			}
		}
	}
}
