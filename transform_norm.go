package lifting

import "math"

// This file follows the power of a signal through the levels, in time linear in their number.
//
// A filter with the autocorrelation R turns a signal's autocorrelation A into A·R, and a level keeps the even
// taps of that. The variance of a band is the middle tap. If A begins as ρ^|k|, it stays geometric past the
// length of the lowpass. For white noise, with ρ = 0, the variance is the squared norm of the band's iterated filter.

// BandNorm returns the L2 norm of the image that a coefficient of 1 in a band of b restores to, away from the edges.
// It is the factor by which an error in that band reaches the image, so a codec divides its quantizer's step by it.
// It follows the plan: it has any shift, and on integers it lacks the gains that they leave out.
// For a signal, give b only horizontal levels. For a band that b does not have, it is NaN; any level has an LL.
func (p *Plan[T]) BandNorm(b Block, band Band) float64 {
	across, down := int(band.Kind%2), int(band.Kind/2)
	if b.check() != nil || !isWithin(int(band.Kind), 0, int(HH)) ||
		!isWithin(band.Level, bitOf(band.Kind != LL), b.Levels+b.HorizontalLevels*(1-down)) {
		return math.NaN()
	}
	squares := bandVariances(p.orZero().synthesisFilters(), band.Level, 0)
	norm := math.Sqrt(squares[band.Level][across]) * math.Sqrt(squares[min(band.Level, b.Levels)][down])
	return math.Ldexp(norm, -band.Level*p.transform.Shift)
}

// synthesisFilters returns the filters that restore the bands of p, which fall short by any omitted gains.
func (p *Plan[T]) synthesisFilters() [2]floatFilter {
	if p.synthesis.Load() == nil {
		g0, g1, _, _ := p.transform.Cascade.Matrix().Synthesis() // a cascade is PR
		omitted := p.OmittedGain()
		p.synthesis.Store(&[2]floatFilter{floatFilterOf(g0.Mul(omitted[0].p)), floatFilterOf(g1.Mul(omitted[1].p))})
	}
	return *p.synthesis.Load()
}

// bandVariances returns the variance of the lowpass and of the highpass at each level from 0,
// for a signal of variance 1 whose samples k apart have the correlation rho^k.
func bandVariances(filters [2]floatFilter, levels int, rho float64) [][2]float64 {
	var r [2][]float64 // from the middle tap on, as a is
	for i, f := range filters {
		for k := range f {
			r[i] = append(r[i], dot(f[k:], f[:len(f)-k]))
		}
	}
	variances, a := [][2]float64{{1, 0}}, []float64{1}
	for range levels {
		for len(a) < 3*len(r[0])+len(r[1]) {
			a = append(a, last(a)*rho)
		}
		filtered := func(r []float64, k int) float64 {
			sum := unfused(r[0], a[k])
			for m := 1; m < len(r); m++ {
				sum += unfused(r[m], a[k+m]+a[max(k-m, m-k)])
			}
			return sum
		}
		next := make([]float64, len(r[0])+1)
		for k := range next {
			next[k] = filtered(r[0], 2*k)
		}
		variances = append(variances, [2]float64{next[0], filtered(r[1], 0)})
		a, rho = next, rho*rho
	}
	return variances
}
