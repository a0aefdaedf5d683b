package lifting

import "slices"

// This file is filters in floats, for figures that need not be exact.

// A floatFilter is the taps of a real filter, rounded. Figures of merit need no more.
type floatFilter []float64

func floatFilterOf(p Poly) floatFilter {
	f := make(floatFilter, p.Degree()+1)
	for k, c := range p.approx(64) {
		f[k] = real(c.complex128(0))
	}
	return f
}

// plus returns f + w^delay·g(w^spacing)·h.
func (f floatFilter) plus(g, h floatFilter, delay, spacing int) floatFilter {
	if len(g) == 0 || len(h) == 0 {
		return f
	}
	sum := make(floatFilter, max(len(f), delay+spacing*(len(g)-1)+len(h)))
	copy(sum, f)
	for j, a := range g {
		for k, b := range h {
			sum[delay+spacing*j+k] += unfused(a, b)
		}
	}
	return sum
}

func (f floatFilter) delayed(m int) floatFilter { return floatFilter{}.plus(floatFilter{1}, f, m, 1) }

// sums returns the sum of the positive taps, and the size of that of the negative ones.
func (f floatFilter) sums() (positive, negative float64) {
	for _, x := range f {
		positive, negative = positive+max(x, 0), negative+max(-x, 0)
	}
	return positive, negative
}

// iterated returns the filters from a signal to each band of some levels, in the
// order of a wavelet transform: the lowpass, then the highpass from the last level to the first.
func iterated(low, high floatFilter, levels int) []floatFilter {
	bands := []floatFilter{{1}}
	for level := range levels {
		bands = slices.Concat([]floatFilter{
			floatFilter{}.plus(low, bands[0], 0, 1<<level),
			floatFilter{}.plus(high, bands[0], 0, 1<<level),
		}, bands[1:])
	}
	return bands
}
