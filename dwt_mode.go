package lifting

import (
	"slices"
	"strings"
)

// A Mode says how a [DWT] extends a signal beyond its ends. For the signal a b c,
// the comments show what comes before it.
//
// The names are those of PyWavelets.
// The [Edge] of a plan that is called [Symmetric] is ModeReflect, and not ModeSymmetric.
type Mode int

const (
	ModeSymmetric     Mode = iota // … c b a | a b c; MATLAB's sym
	ModeReflect                   // … c b | a b c; symw
	ModeAntisymmetric             // … −c −b −a | a b c; asym
	ModeAntireflect               // … 2a−c 2a−b | a b c; asymw
	ModeZero                      // … 0 0 | a b c; zpd
	ModeConstant                  // … a a | a b c; sp0
	ModeSmooth                    // … 3a−2b 2a−b | a b c; sp1
	ModePeriodic                  // … a b c | a b c; ppd

	// ModePeriodization, MATLAB's per, is periodic with the shortest bands: half the
	// signal, rounded up. A signal of odd length first repeats its last sample.
	ModePeriodization
)

var (
	modeNames = []string{
		"symmetric", "reflect", "antisymmetric", "antireflect", "zero", "constant", "smooth", "periodic", "periodization",
	}

	// matlabModeNames are in the same order.
	matlabModeNames = [][]string{
		{"sym", "symh"}, {"symw"}, {"asym", "asymh"}, {"asymw"}, {"zpd"}, {"sp0"}, {"sp1", "spd"}, {"ppd"}, {"per"},
	}
)

// String returns the name that PyWavelets gives m.
func (m Mode) String() string { return nameOf(m, "Mode", modeNames...) }

// ParseMode reads the name that PyWavelets or MATLAB gives a mode, in any letter case.
func ParseMode(name string) (Mode, error) {
	name = strings.ToLower(name)
	for m, names := range matlabModeNames {
		if slices.Contains(names, name) {
			return Mode(m), nil
		}
	}
	var m Mode
	err := parseName(&m, name, ModePeriodization)
	return m, err
}

// A blend is a sample of an extended signal of n samples: weight·x[at] + first·x[0] + last·x[n−1].
type blend struct{ at, weight, first, last int }

// isSample reports whether b is x[at] as it is.
func (b blend) isSample() bool { return b.weight == 1 && b.first == 0 && b.last == 0 }

// sample returns sample i of a signal of n samples, extended.
func (m Mode) sample(i, n int) blend {
	end := n - 1
	needsTwo := m == ModeReflect || m == ModeAntireflect || m == ModeSmooth
	switch {
	case 0 <= i && i <= end:
		return blend{at: i, weight: 1}
	case m == ModeZero:
		return blend{}
	case m == ModeConstant, needsTwo && n == 1:
		return blend{at: min(max(i, 0), end), weight: 1}
	case m == ModePeriodic:
		return blend{at: modulo(i, n), weight: 1}
	case m == ModePeriodization:
		return blend{at: min(modulo(i, n+n%2), end), weight: 1}
	case m == ModeSmooth && i < 0:
		return blend{at: 1, weight: i, first: 1 - i}
	case m == ModeSmooth:
		return blend{at: end - 1, weight: end - i, last: 1 + i - end}
	case !needsTwo: // a mirror between samples, with the period 2n
		i = modulo(i, 2*n)
		if m == ModeAntisymmetric && i > end {
			return blend{at: 2*n - 1 - i, weight: -1}
		}
		return blend{at: min(i, 2*n-1-i), weight: 1}
	}
	// A mirror on the end samples has the period 2·end. Turning the signal
	// over at both ends raises it by 2·(x[end] − x[0]) in each period.
	within := modulo(i, 2*end)
	b := blend{at: min(within, 2*end-within), weight: 1}
	if m == ModeAntireflect {
		periods := (i - within) / (2 * end)
		b.first, b.last = -2*periods, 2*periods
		if within > end {
			b.weight, b.last = -1, b.last+2
		}
	}
	return b
}

// blended returns the value of a blend, given the three samples. One of weight zero
// has no part in it, even if it is not finite.
func blended[T Sample](b blend, at, first, last T) (sum T) {
	if b.weight != 0 {
		sum = T(T(b.weight) * at)
	}
	if b.first != 0 {
		sum += T(T(b.first) * first)
	}
	if b.last != 0 {
		sum += T(T(b.last) * last)
	}
	return sum
}
