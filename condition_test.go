package lifting

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"
)

// plainSup maximizes f on the unit circle by sampling and ternary search.
func plainSup(f func(z complex128) float64) float64 {
	const n = 512
	at := func(x float64) float64 { return f(cmplx.Rect(1, 2*math.Pi*x/n)) }
	best := 0.0
	for i := range n {
		a, b := float64(i-1), float64(i+1)
		if v := at(float64(i)); v < at(a) || v < at(b) {
			continue
		}
		for range 40 {
			if third := (b - a) / 3; at(a+third) < at(b-third) {
				a += third
			} else {
				b -= third
			}
		}
		best = max(best, at(a))
	}
	return best
}

func frequencyResponse(p Poly) func(complex128) complex128 {
	var coeffs []complex128
	for _, c := range p.Coeffs() {
		coeffs = append(coeffs, c.Complex128())
	}
	return func(z complex128) (v complex128) {
		for k := range coeffs {
			v = v*z + coeffs[len(coeffs)-1-k]
		}
		return v
	}
}

func TestNormIsTheSupremum(t *testing.T) {
	near(t, "below the sum of magnitudes", poly("1 + z^-1 - z^-2").Norm(), math.Sqrt(5), 1e-11)
	near(t, "a narrow peak", poly("1 + z^-700 - z^-1400").Norm(), math.Sqrt(5), 1e-10)
	near(t, "nearly flat", poly("1 + 1e-7z^-50 + 1e-7z^-100").Norm(), 1+2e-7, 1e-11)
	near(t, "a peak between the samples", cascade("U[-3,3,4,3,4,-4,1]").Condition(), 130.8, 1e-4)
	same(t, "zero", Poly{}.Norm(), 0)
	rapid.Check(t, func(t *rapid.T) {
		p := anyField(t).poly(12)
		at := frequencyResponse(p)
		near(t, "norm", p.Norm(), plainSup(func(z complex128) float64 { return cmplx.Abs(at(z)) }), 1e-9)
	})
}

func TestBankCondition(t *testing.T) {
	t.Parallel()
	near(t, "Daub(4,4) is orthogonal up to a gain of 2", must(daub44.Condition()), 2, 1e-12)
	near(t, "orthonormal", must(matrix("[[3/5, 4/5], [-4z^-1/5, 3z^-1/5]]").Condition()), 1, 1e-12)
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(3)
		h := c.Matrix()
		var entries []func(complex128) complex128
		for _, p := range h.entries() {
			entries = append(entries, frequencyResponse(p))
		}
		frobenius := plainSup(func(z complex128) (sum float64) {
			for _, e := range entries {
				sum += math.Pow(cmplx.Abs(e(z)), 2)
			}
			return sum
		})
		got := must(h.Condition())
		near(t, "cond + 1/cond", got+1/got, frobenius/cmplx.Abs(h.Det().leading().Complex128()), 1e-9)
		atMost(t, "the bank's condition number", got, c.Condition()*(1+1e-9))
	})
}

func TestExtremeCoefficientsGiveNoNaN(t *testing.T) {
	huge, tiny := cascade("U[1e5000,1e5000,1e5000]"), cascade("D(1e-5000,1e-5000) U[1e-5000,1e-5000,1e-9000]")
	same(t, "huge", huge.Condition(), math.Inf(1))
	near(t, "its logarithm", huge.Log10Condition(), 10000+2*math.Log10(3), 1e-12)
	same(t, "its bank", must(huge.Matrix().Condition()), math.Inf(1))
	same(t, "tiny", tiny.Condition(), 1)
	near(t, "its bank", must(tiny.Matrix().Condition()), 1, 1e-12)
	near(t, "huge gains", cascade("D(3e5000,1e5000)").Condition(), 3, 1e-9)
}

// The cost has a shortcut for huge norms, which must begin only where it is right to the last bits.
func TestTheCostOfAStepIsTheFormulaAtEveryNorm(t *testing.T) {
	for logNorm := -5.0; logNorm < 40; logNorm += 0.25 {
		near(t, fmt.Sprint("cost at e^", logNorm), stepCost(logNorm), 2*math.Asinh(math.Exp(logNorm)/2), 1e-13)
	}
}
