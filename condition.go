package lifting

import (
	"math"
	"math/cmplx"
	"slices"
)

// This file is the paper's appendix: the condition number of a step, which follows from the
// largest response of its filter on the unit circle, and the product of those over a cascade.
//
// Condition numbers are computed as logarithms, so that exact coefficients of
// any size give a finite sum. Results are rounded: good to about 1e-9, relative.

// Norm returns the supremum of |p| on the unit circle, to 1e-9 relative.
// It is NaN only if p is invalid.
func (p Poly) Norm() float64 { return math.Exp(p.logNorm()) }

// Condition returns the condition number of the step, by Theorem A.1.
func (s Step) Condition() float64 { return math.Exp(stepCost(s.Filter.logNorm())) }

// Condition returns the conditioning product of c: the condition number of the
// gain matrix times that of each step. It bounds the growth of relative error.
// It is +Inf past the range of a float64; [Cascade.Log10Condition] never is.
func (c Cascade) Condition() float64 { return math.Exp(c.logCondition()) }

// Log10Condition returns log10 of the conditioning product:
// the number of digits that c can lose.
func (c Cascade) Log10Condition() float64 { return c.logCondition() / math.Ln10 }

// Condition returns the condition number ‖H‖·‖H⁻¹‖ of the PR bank h. No cascade
// for h has a smaller conditioning product.
func (h Matrix) Condition() (float64, error) {
	det, err := h.prDet()
	if err != nil {
		return 0, err
	}
	// On the unit circle σmax·σmin = |det| is constant, so both norms are reached
	// where σmax − σmin is largest. With u = det/|det| that gap is free of cancellation:
	//
	//	(σmax − σmin)² = |H00 − u·conj(H11)|² + |H01 + u·conj(H10)|².
	e, logScale := toUnitScale(h.e[0][0].approx(64), h.e[0][1].approx(64), h.e[1][0].approx(64), h.e[1][1].approx(64))
	a := det.leading().approx(64)
	u := a.complex128(-int(a.log2()))
	u /= complex(cmplx.Abs(u), 0)
	mirrorSum := func(p, q []complex128, factor complex128) []complex128 {
		d := det.Degree()
		sum := make([]complex128, len(q)+max(len(p), d+1))
		copy(sum[len(q):], p)
		for k, c := range q {
			sum[len(q)+d-k] += factor * cmplx.Conj(c)
		}
		return sum
	}
	gap := supNorm(mirrorSum(e[0], e[3], -u), mirrorSum(e[1], e[2], u))
	return math.Exp(stepCost(math.Log(gap) + logScale - a.log2()*math.Ln2/2)), nil
}

func (p Poly) logNorm() float64 {
	if p.Err() != nil {
		return math.NaN()
	}
	filters, logScale := toUnitScale(p.approx(64))
	return logScale + math.Log(supNorm(filters...))
}

// stepCost returns log cond(U) for a filter of norm e^logNorm. Theorem A.1 says
//
//	cond(U) = 1 + s²/2 + √(s² + s⁴/4) = exp(2·asinh(s/2)),  s = ‖S‖∞.
func stepCost(logNorm float64) float64 {
	if logNorm > 20 {
		return 2 * logNorm
	}
	half := math.Exp(logNorm) / 2
	return 2 * math.Log(half+math.Sqrt(1+half*half))
}

func (c Cascade) logCondition() float64 {
	gain := c.gains()
	sum := math.Abs(gain[0].log2()-gain[1].log2()) * math.Ln2
	for _, s := range c.f.Steps {
		sum += stepCost(s.Filter.logNorm())
	}
	return sum
}

// supNorm returns the square root of the supremum of T(θ) = Σ|f(e^iθ)|², summed
// over the filters, to 1e-11 relative. The coefficients are of moderate size.
//
// T is a trigonometric polynomial of degree n, so |T″| ≤ n²·sup T (Bernstein).
// That rules out most cells of a coarse grid. In each cell that is left, a
// Taylor series stands in for T, and bisection with the series' own bound on T″
// finds the maximum. No peak can hide between samples.
func supNorm(filters ...[]complex128) float64 {
	n, terms, sum := 0, 0, 0.0
	trimmed := make([][]complex128, 0, len(filters))
	for _, f := range filters {
		first, last := 0, 0
		for k, c := range f {
			if c != 0 {
				if last == 0 {
					first = k
				}
				last, terms, sum = k+1, terms+1, sum+cmplx.Abs(c)
			}
		}
		if last > 0 {
			trimmed = append(trimmed, f[first:last])
			n = max(n, last-first-1)
		}
	}
	if len(trimmed) <= 1 && terms <= 2 {
		return sum // two terms come into phase somewhere
	}

	cells := 8 * (n + 1)
	radius := math.Pi / float64(cells)
	samples := make([]float64, cells)
	for i := range samples {
		z := cmplx.Rect(1, 2*radius*float64(i))
		for _, f := range trimmed {
			var v complex128
			for _, c := range slices.Backward(f) {
				v = v*z + c
			}
			samples[i] += real(v)*real(v) + imag(v)*imag(v)
		}
	}
	best := slices.Max(samples)
	// The cell with the supremum has its centre within radius of it, where T′ = 0.
	floor := best * (1 - math.Pow(float64(n)*radius, 2)/2)
	for i, sample := range samples {
		if sample >= floor {
			series := taylorSeries(trimmed, 2*radius*float64(i), radius)
			best = series.raise(best)
		}
	}
	return math.Sqrt(best)
}

// A localSeries is T(θ + radius·u) as a polynomial in u, for |u| ≤ 1. Each
// filter turns by less than π/16 over that range, so few terms give full precision.
type localSeries [taylorTerms]float64

const taylorTerms = 14

func taylorSeries(filters [][]complex128, theta, radius float64) (t localSeries) {
	z := cmplx.Rect(1, theta)
	for _, f := range filters {
		var a [taylorTerms]complex128
		phase := complex(1, 0)
		for k, c := range f {
			rate := (float64(k) - float64(len(f)-1)/2) * radius
			term := c * phase
			for j := range a {
				a[j] += term
				term *= complex(0, rate/float64(j+1))
			}
			phase *= z
		}
		for i := range a {
			for j := range a[:taylorTerms-i] {
				t[i+j] += real(a[i])*real(a[j]) + imag(a[i])*imag(a[j])
			}
		}
	}
	return t
}

func (t *localSeries) at(u float64) (v float64) {
	for j := len(t) - 1; j >= 0; j-- {
		v = v*u + t[j]
	}
	return v
}

// raise returns the larger of best and the maximum of t.
func (t *localSeries) raise(best float64) float64 {
	const tolerance = 1e-11
	curvature := 0.0
	for j, c := range t {
		curvature += float64(j*(j-1)) * math.Abs(c)
	}
	var bisect func(a, b, atA, atB float64)
	bisect = func(a, b, atA, atB float64) {
		best = max(best, atA, atB)
		if !(max(atA, atB)+curvature*(b-a)*(b-a)/8 > best*(1+tolerance)) {
			return
		}
		mid := (a + b) / 2
		atMid := t.at(mid)
		if atA > atB { // the higher half first, so that it can rule out the other
			bisect(a, mid, atA, atMid)
			bisect(mid, b, atMid, atB)
		} else {
			bisect(mid, b, atMid, atB)
			bisect(a, mid, atA, atMid)
		}
	}
	bisect(-1, 1, t.at(-1), t.at(1))
	return best
}
