package lifting

import (
	"fmt"
	"math"
	"slices"
)

// This file lines up two filters as an analysis pair. A second filter may be one
// sample out of line, or be the synthesis lowpass. PR can tell, unless the filters
// are so short that it holds by chance.

// A layout is the filters that someone gave, with what was inferred to find them.
type layout struct {
	filters  []typedFilter
	notes    []string
	centered bool // their indices began below 0, so a delay that both have means nothing
}

// note adds a note, unless l has it.
func (l *layout) note(note string) {
	if note != "" && !slices.Contains(l.notes, note) {
		l.notes = append(slices.Clip(l.notes), note)
	}
}

const (
	twoLowpassNote = "took one filter as the synthesis lowpass, and alternated its signs to get the analysis highpass"
	swappedNote    = "the first filter looks like a highpass and the second like a lowpass; they stay in that order"
)

var errZeroFilter = errorf(ErrNotPR, "a filter has no nonzero tap")

// A reading is one way to take a layout as an analysis lowpass and highpass.
type reading struct {
	filters [2]typedFilter
	notes   []string
}

func (r reading) matrix() Matrix { return Polyphase(r.filters[0].taps, r.filters[1].taps) }

func (r reading) isExact() bool { return r.filters[0].isExact() && r.filters[1].isExact() }

func (r reading) withHigh(taps Poly, note string) reading {
	r.filters[1].taps = taps
	r.notes = append(slices.Clip(r.notes), note)
	return r
}

// readings returns the readings of one or two filters, the plainest first. There is at least one.
func (l layout) readings() ([]reading, error) {
	if slices.ContainsFunc(l.filters, func(f typedFilter) bool { return f.taps.IsZero() }) {
		return nil, errZeroFilter
	}
	low := l.filters[0]
	if len(l.filters) == 1 {
		if !isLowpass(low.taps, 2) {
			return nil, errorf(ErrNotPR, "there is only one filter, and it is not a lowpass: give the analysis lowpass, then the highpass")
		}
		n := frame(low.taps)
		high := modulated(mirrored(low.taps, n+n%2))
		return []reading{reading{filters: [2]typedFilter{low, low}, notes: l.notes}.withHigh(high,
			"took the one filter as an orthogonal analysis lowpass, and its alternating mirror image as the highpass")}, nil
	}

	second := l.filters[1].taps
	if isLowpass(second, waveletRatio) && isLowpass(modulated(low.taps), waveletRatio) {
		l.note(swappedNote)
	}
	plain := reading{filters: [2]typedFilter(l.filters), notes: l.notes}
	shifted := plain.withHigh(second.shift(1), "delayed the second filter by one sample, to line it up with the first")
	if second.delay() > 0 {
		shifted = plain.withHigh(second.shift(-1), "advanced the second filter by one sample, to line it up with the first")
	}
	if slices.Contains(l.notes, twoLowpassNote) {
		shifted.filters[1].taps = shifted.filters[1].taps.Neg() // as if the shift had come before the signs
	}
	all := []reading{plain, shifted}
	if isLowpass(second, 1) {
		for _, r := range all[:2] {
			all = append(all, r.withHigh(modulated(r.filters[1].taps), twoLowpassNote))
		}
	}
	for i := range all {
		f := all[i].filters[:]
		if common := min(f[0].taps.delay(), f[1].taps.delay()); l.centered {
			f[0].taps, f[1].taps = f[0].taps.shift(-common), f[1].taps.shift(-common)
		}
	}
	return all, nil
}

// isNearlyPR reports whether some reading of l is.
func (l layout) isNearlyPR() bool {
	readings, err := l.readings()
	return err == nil && readings[choose(readings)].defect() < farFromPR
}

// String returns the taps of r, rounded, for a message.
func (r reading) String() string {
	taps := func(p Poly) string {
		return abridge(joinFunc(p.Coeffs(), " ", func(x Number) string { return x.decimalText(6) }))
	}
	return fmt.Sprintf("lowpass [%s] with highpass [%s]", taps(r.filters[0].taps), taps(r.filters[1].taps))
}

// waveletRatio is how many times more a wavelet's filter passes at one end of the band than at the other.
const waveletRatio = 100

// isWavelet reports whether r is a true lowpass and a true highpass.
func (r reading) isWavelet() bool {
	return isLowpass(r.filters[0].taps, waveletRatio) && isLowpass(modulated(r.filters[1].taps), waveletRatio)
}

// isConvincing reports whether r being PR would show that it was meant. Unless terms of its
// determinant have to cancel, any taps would be PR, and then only a wavelet convinces.
func (r reading) isConvincing() bool {
	h := r.matrix()
	hasTwoTerms := func(p Poly) bool { return !isScalar(p) }
	return h.zeros() == 0 && slices.ContainsFunc(h.entries(), hasTwoTerms) || r.isWavelet()
}

// determinant returns the sizes of the odd taps of H0(z)·H1(−z), for filters on
// the scale of [floats]. The largest is taken out, as main, from the given place.
func (r reading) determinant() (stray []float64, main float64, at int) {
	h0, h1 := floats(r.filters[0].taps), floats(r.filters[1].taps)
	det := make([]float64, len(h0)+len(h1))
	for a, x := range h0 {
		for b := 1 - a%2; b < len(h1); b += 2 {
			det[a+b] += float64(x * h1[b] * float64(1-2*(b%2)))
		}
	}
	for n := range det {
		det[n] = math.Abs(det[n])
		if det[n] > det[at] {
			at = n
		}
	}
	main, det[at] = det[at], 0
	return det, main, at
}

// defect returns the root sum of squares of the determinant's stray terms over
// its main term: the relative error with which r reconstructs white noise.
func (r reading) defect() (defect float64) {
	stray, main, _ := r.determinant()
	if main == 0 {
		return 1
	}
	for _, x := range stray {
		defect = math.Hypot(defect, x/main)
	}
	return defect
}

// choose returns the index of the first reading that is about as near PR as any.
func choose(readings []reading) int {
	defects := make([]float64, len(readings))
	for i, r := range readings {
		if i > 0 && !r.isConvincing() {
			defects[i] = math.Inf(1)
			continue
		}
		if r.matrix().isPR() {
			defects = defects[:i+1]
			break
		}
		defects[i] = r.defect()
	}
	enough := asNearAs(slices.Min(defects))
	return slices.IndexFunc(defects, func(d float64) bool { return d <= enough })
}

// asNearAs returns the largest defect that rounding could put beside the given one.
func asNearAs(defect float64) float64 {
	const margin, floatNoise = 30, 1e-14
	return max(margin*defect, floatNoise)
}
