package lifting

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func isOrthogonalName(name string) bool {
	return slices.ContainsFunc([]string{"db", "sym", "coif", "haar"}, func(family string) bool { return strings.HasPrefix(name, family) })
}

func checkUnitGain(t failer, c Cascade) Cascade {
	unit := must(c.UnitGain())
	gain := unit.gains()
	same(t, "gains are signs", gain[0].isSign() && gain[1].isSign(), true)
	h0, h1 := c.Matrix().Filters()
	product := c.gains()[0].Mul(c.gains()[1])
	if product.Float64() < 0 {
		product = product.Neg()
	}
	same(t, "bank", unit.Matrix().Equal(Polyphase(h0, h1.Scale(product.inverse()))), true)
	return unit
}

func TestUnitGainKeepsTheBank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := domain{t, []Number{num("sqrt(2)")}}.cascade(4)
		unit := checkUnitGain(t, c)
		atMost(t, "steps", float64(len(unit.f.Steps)), float64(max(len(c.f.Steps)+2, 4)))
	})
}

func TestUnitGainIsCheapForTheCatalogue(t *testing.T) {
	for _, name := range where(Catalog(), func(name string) bool { return name != "dmey" }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := must(LookupTransform(name)).Cascade
			unit := checkUnitGain(t, c)
			atMost(t, "more steps", float64(len(unit.f.Steps)-len(c.f.Steps)), float64(2-bitOf(isOrthogonalName(name))))
			if isOrthogonalName(name) {
				atMost(t, "times the noise", unit.roundingNoise()/c.roundingNoise(), 1.2)
			}
		})
	}
}

func TestRoundingNoiseMatchesASimulation(t *testing.T) {
	for name, known := range map[string]float64{"db2": 0.362, "db4": 0.488, "db10": 0.700, "coif17": 1.596} {
		near(t, name, must(catalogBest(name).RoundingNoise()), known, 2e-3)
	}
	for _, name := range []string{"haar", "lgt53", "ccsds97m", "cdf97", "db2", "db4", "db10", "coif17"} {
		c := must(LookupTransform(name)).Cascade

		const n = 1 << 15
		ints, reals, b := noise[int64](n, 24), noise[float64](n, 24), Block{Levels: 1, Edge: Periodic}
		succeeds(t, must(Compile[int64](c)).Forward(ints, nil, b))
		succeeds(t, must(Compile[float64](c)).Forward(reals, nil, b))
		for i := range reals {
			reals[i] -= float64(ints[i]) * c.gains()[i/(n/2)].Float64()
		}
		near(t, name+", simulated", math.Sqrt(dot(reals, reals)/n), must(c.RoundingNoise()), 0.04)
	}
	same(t, "integer steps", must(cascade("U[2,-3] L[1]").RoundingNoise()), 0)
}

func TestStepBitsHoldTheWorstInput(t *testing.T) {
	same(t, "the 5/3", must(legall53().StepBits(8)), []int{9, 9})
	for _, name := range []string{"cdf97", "db3", "vc2-fidelity"} {
		f := must(LookupTransform(name)).Cascade.Factors()
		for n, bits := range must(must(NewCascade(f)).StepBits(10)) {
			partial := must(NewCascade(Factors{Gain: Cascade{}.gains(), Delays: f.Delays, Steps: f.Steps[:n+1], Swap: f.Swap}))
			taps := floatTaps(partial.Matrix())[f.Steps[n].Update]
			x := make([]int64, 2*len(taps)+1)
			for k, tap := range taps {
				x[len(x)-1-k] = []int64{511, -512}[bitOf(tap < 0)]
			}
			low, high := must(Compile[int64](partial, Ceil)).NewAnalyzer().Append(nil, nil, x)
			worst := float64(last([][]int64{low, high}[f.Steps[n].Update]))
			same(t, fmt.Sprint(name, ": bits of step ", n), bits, int(math.Log2(worst))+2)
		}
	}
}

func TestFiguresOfTheCatalogue(t *testing.T) {
	for _, name := range where(Catalog(), isOrthogonalName) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, order := must(catalogBank(name).Figures(2, 0.95)), must(strconv.Atoi(cmp.Or(trailingDigits(name), "1")))
			order *= 1 + bitOf(name[0] == 'c')
			same(t, "moments", f.Moments, [2]int{order, order})
			same(t, "orthonormal, rounded", []bool{f.Orthonormal, f.Rounded}, []bool{true, order > 1})
			same(t, "norms", f.SynthesisNorms, []float64{1, 1, 1}, cmpopts.EquateApprox(0, 1e-9))
		})
	}
	for name, moments := range map[string][2]int{"bior4.4": {4, 4}, "bior5.5": {4, 6}, "bior6.8": {8, 6}, "bior3.9": {9, 3}, "vc2-daub97": {0, 0}} {
		same(t, name, must(catalogBank(name).Figures(1, 0)).Moments, moments)
	}
	same(t, "the 5/3", must(catalogBank("lgt53").Figures(1, 0.95)), Figures{
		Moments: [2]int{2, 2}, Symmetry: [2]int{1, 1}, DCGain: [2]Number{numberOne, {}}, NyquistGain: [2]Number{{}, num("-2")},
		SynthesisNorms: []float64{math.Sqrt(1.5), math.Sqrt(46.0 / 64)}, CodingGain: 6.277,
	}, cmpopts.EquateApprox(0, 5e-4))
	daub := must(catalogBank("daub44").Figures(1, 0))
	same(t, "orthogonal, orthonormal, rounded", []bool{daub.Orthogonal, daub.Orthonormal, daub.Rounded}, []bool{true, false, false})
	fails(t, errOf(catalogBank("haar").Figures(0, 0)), ErrRange, "from 1 to 64")
	fails(t, errOf(catalogBank("haar").Figures(1, 1)), ErrRange, "correlation")
}

// codingGainBySpectrum finds the gain of one level in another way than Figures does. It integrates each filter's
// power against the spectrum of the source. In a bank with a determinant of size 1, ‖g0‖ = ‖h1‖ and ‖g1‖ = ‖h0‖.
func codingGainBySpectrum(h Matrix, rho float64) float64 {
	const points = 1 << 12
	h0, h1 := h.Filters()
	product := 1 / math.Pow(h.Det().leading().Float64(), 4)
	for _, filter := range []Poly{h0, h1} {
		var variance, energy float64
		for k := range points {
			z := cmplx.Rect(1, 2*math.Pi*float64(k)/points)
			var response complex128
			for _, tap := range filter.Coeffs() {
				response = response*z + tap.Complex128()
			}
			power := math.Pow(cmplx.Abs(response), 2) / points
			variance += power * (1 - rho*rho) / (1 - 2*rho*real(z) + rho*rho)
			energy += power
		}
		product *= variance * energy
	}
	return -5 * math.Log10(product)
}

func TestCodingGainAgreesWithTheSpectrum(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	near(t, "Haar's, which is 1/√(1 − ρ²)", must(catalogBank("haar").Figures(1, 0.95)).CodingGain, -5*math.Log10(1-0.95*0.95), 1e-9)
	for name, decibels := range map[string]float64{"lgt53": 6.277, "cdf97": 5.916, "ccsds97m": 6.181, "rbio1.3": 5.651} {
		bank := catalogBank(name)
		near(t, name, codingGainBySpectrum(bank.Matrix(), 0.95), decibels, 2e-4)
		for _, rho := range []float64{0.95, 0.3, -0.6} {
			near(t, fmt.Sprint(name, " at ", rho), must(bank.Figures(1, rho)).CodingGain, codingGainBySpectrum(bank.Matrix(), rho), 1e-9)
		}
	}
}

// sameUpToGainAndDelay compares two filters.
func sameUpToGainAndDelay(t failer, what string, got, want Poly) {
	t.Helper()
	shape := func(p Poly) Poly { return p.shift(-p.delay()).Scale(p.leading().inverse()) }
	same(t, what, shape(got), shape(want))
}

func TestBSplinesCompleteToTheSplineBanks(t *testing.T) {
	for _, order := range append(splineOrders, "4.4", "5.7", "8.8") {
		n, m := int(order[0]-'0'), int(order[2]-'0')
		h0, h1 := biorthogonal(true, spline(n, m))
		b := must(Complete(h0, m))
		got0, got1 := b.Matrix().Filters()
		same(t, order+": lowpass", got0, h0)
		sameUpToGainAndDelay(t, order+": highpass", got1, h1)
		same(t, order+": determinant", b.Matrix().Det().leading(), numberOne)
		fails(t, errOf(Complete(h0, m+1)), ErrRange, "in number", "ask for")
	}
}

func TestCompletionIsPRAndNoLongerThanAnyOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h0, h1 := d.pr(3).Filters()
		moments := momentsOf(h1, math.Inf(-1))
		if symmetryOf(h0) != 1 {
			_, shortest := must(Complete(h0, moments)).Matrix().Filters()
			atMost(t, "taps", float64(span(shortest)), float64(span(h1)))
		}
		if delay := h0.delay() + d.upTo(6); !h0.atUnit(false).IsZero() {
			h := must(CompleteWithDelay(h0, 2, delay)).Matrix()
			same(t, "determinant", h.Det(), polyOne.shift(delay))
			_, highpass := h.Filters()
			atMost(t, "moments", 2, float64(momentsOf(highpass, math.Inf(-1))))
		}
	})
}

func TestCompleteFindsTheOrthogonalPartner(t *testing.T) {
	h0, h1 := daub44.Filters()
	_, got := must(Complete(h0, 2)).Matrix().Filters()
	sameUpToGainAndDelay(t, "highpass", got, h1)
	fails(t, errOf(Complete(poly("1 + z^-1 + z^-2 + z^-3"), 1)), ErrNotPR, "share a factor")
	fails(t, errOf(Complete(poly("1 - z^-1"), 1)), ErrNotPR, "sum to zero")
	fails(t, errOf(Complete(h0, 1000)), ErrLimit)
	fails(t, errOf(CompleteWithDelay(h0, 1, -1)), ErrRange, "delay")
}

func TestNoiseOfEachRoundingMatchesASimulation(t *testing.T) {
	const n = 1 << 15
	for rounding := range TowardZero + 1 {
		for _, c := range []Cascade{legall53(), cascade("U[1/3,1/3]d1 L[-2/5,-3/5]")} {
			tr := Transform{Cascade: c, Rounding: []Rounding{rounding}}
			whole, exact := noise[int32](n, 12), noise[float64](n, 12)
			succeeds(t, must(CompileTransform[int32](tr)).Forward(whole, nil, Block{Levels: 1}))
			succeeds(t, must(CompileTransform[float64](tr)).Forward(exact, nil, Block{Levels: 1}))
			for i := range exact {
				exact[i] -= float64(whole[i])
			}
			near(t, rounding.String(), must(tr.RoundingNoise()), math.Sqrt(dot(exact, exact)/n), 0.08)
		}
	}
}

func TestQuantize(t *testing.T) {
	q, distance, err := cdf97().Quantize(4)
	same(t, "steps", must(q, err).Steps(), cascade("U[7/16,7/16]d1 L[7/8,7/8]d1 U[-1/16,-1/16]d1 L[-25/16,-25/16]").Steps())
	worst, exact := 0.0, floatTaps(named("cdf97"))
	for i, taps := range floatTaps(q.Matrix()) {
		for k, x := range taps {
			worst = max(worst, math.Abs(x-exact[i][k]))
		}
	}
	near(t, "distance", distance, worst, 1e-12)

	q, _, _ = cascade("U[1]d1 L[1/100]d1 U[1/2,-1/2]").Quantize(0)
	same(t, "a step that vanishes", q.Matrix(), matrix("[[z^-1, z^-1*(1 - z^-1) + z^-1], [0, z^-1]]"))
	_, _, err = q.Quantize(-1)
	fails(t, err, ErrRange)
	_, _, err = cascade("U[sqrt(-1)]").Quantize(8)
	fails(t, err, ErrField, "complex")
}

func TestQuantizedCascadesStayPR(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		c, bits := d.cascade(5), d.upTo(3)
		q, _, err := c.Quantize(bits)
		same(t, "determinant", must(q, err).Matrix().Det(), c.Matrix().Det())
		for _, s := range q.Steps() {
			_, den := s.Filter.Scale(fraction(1<<bits, 1)).commonDenominator()
			same(t, "denominator left", den.Int64(), 1)
		}
	})
}

func checkSurvivesStorage(t failer, c Cascade) {
	t.Helper()
	data, err := c.MarshalJSON()
	succeeds(t, err)
	var stored Cascade
	succeeds(t, stored.UnmarshalJSON(data))
	same(t, "from JSON", stored, c)
	parsed, err := ParseCascade(c.String())
	succeeds(t, err)
	same(t, "from its text", parsed, c)
}

func TestAFirstStepThatMergesKeepsNoDelay(t *testing.T) {
	best := must(must(Lookup("bior5.5")).Best(context.Background(), SearchOptions{LinearPhase: true}))
	q, _, err := best.Cascade.Quantize(6)
	succeeds(t, err)
	succeeds(t, q.Validate())
	checkSurvivesStorage(t, q)

	q, _, _ = cascade("U[1]d2 L[1/9]d1 U[1]").Quantize(1)
	checkSurvivesStorage(t, q)
	same(t, "product", q.Matrix(), matrix("[[z^-2, z^-1 + z^-2], [0, z^-1]]"))
}

func TestEveryCascadeThatIsReturnedSurvivesStorage(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		c := d.cascade(5)
		inverse, _ := c.Inverse()
		quantized, _, err := c.Quantize(d.upTo(2))
		succeeds(t, err)
		h := d.pr(3)
		_, walked := d.walk(h, Left, Right)
		for _, made := range []Cascade{
			inverse, quantized, walked, c.Transpose(), quantized.Transpose(), must(c.UnitGain()), must(quantized.UnitGain()),
			must(c.Centered().Cascade()), must(c.Downlifting().Cascade()), must(EEA(h, Line(d.upTo(3)))), must(FactorAlong(h, Line(d.upTo(3)))),
			must(Best(context.Background(), h, SearchOptions{})).Cascade,
		} {
			checkSurvivesStorage(t, made)
		}
	})
}
