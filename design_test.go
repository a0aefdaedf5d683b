package lifting

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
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

const anyAdditions = 1000

func approximations(b Bank, additions int, opts ApproximateOptions) []Approximation {
	return must(b.Approximate(context.Background(), additions, opts))
}

// recount finds the figures of a cascade from its exact taps, as the manual defines them.
func recount(t failer, b Bank, c Cascade) (additions int, distance, leak float64) {
	for _, s := range c.Centered().Steps {
		for k, tap := range s.Taps {
			n, _ := tap.Mul(fraction(1<<12, 1)).Rat()
			same(t, "an integer over 2^12", n.IsInt(), true)
			image := len(s.Taps) - 1 - k
			isShared := image < k && (tap.Equal(s.Taps[image]) || tap.Equal(s.Taps[image].Neg()))
			if isShared && !tap.IsZero() {
				additions++
			} else {
				additions += signedDigits(n.Num())
			}
		}
	}
	product := func(p, q Poly) (sum Number) {
		for k, x := range p.Coeffs() {
			sum = sum.Add(x.Mul(q.Coeff(k)))
		}
		return sum
	}
	h0, h1 := b.Matrix().Filters()
	g0, g1 := c.Matrix().Filters()
	squaredSine := func(g, h Poly) float64 {
		return numberOne.Sub(product(g, h).Mul(product(g, h)).over(product(g, g).Mul(product(h, h)))).Float64()
	}
	near(t, "DC gain", g0.atUnit(false).Float64(), h0.atUnit(false).Float64(), 1e-15)
	near(t, "scale of the highpass", product(g1, g1).Float64(), product(g1, h1).Float64(), 1e-15)
	dc := g1.atUnit(false).over(g0.atUnit(false)).Float64()
	return additions, math.Sqrt((squaredSine(g0, h0) + squaredSine(g1, h1)) / 2), math.Abs(dc) * math.Sqrt(product(g0, g0).over(product(g1, g1)).Float64())
}

// A behaviour is what a cascade was seen to do when it ran without its gains. No model of the library enters it.
type behaviour struct {
	dcGain float64
	noise  float64 // rms, scaled by the gains
	growth float64 // in bits, over five levels of an image of 64×64
}

func behaviourOf(c Cascade) (b behaviour) {
	steps := c
	steps.f.Gain = [2]Number{}
	exact, integers := must(Compile[float64](steps)), must(Compile[int64](steps))

	const length = 1 << 14
	flat, _ := exact.NewAnalyzer().Append(nil, nil, slices.Repeat([]float64{1}, 256))
	b.dcGain = last(flat)

	random := rand.New(rand.NewPCG(1, 2))
	x, reals := make([]int64, length), make([]float64, length)
	for i := range x {
		x[i] = random.Int64N(1<<20) - 1<<19
		reals[i] = float64(x[i])
	}
	low, high := integers.NewAnalyzer().Append(nil, nil, x)
	realLow, realHigh := exact.NewAnalyzer().Append(nil, nil, reals)
	for n := range low {
		b.noise += math.Pow(c.gains()[0].Float64()*(float64(low[n])-realLow[n]), 2)
		b.noise += math.Pow(c.gains()[1].Float64()*(float64(high[n])-realHigh[n]), 2)
	}
	b.noise = math.Sqrt(b.noise / length)

	// The worst input of a sample has the signs of its weights. An image has that gain along both axes.
	const side, levels = 64, 5
	for origin := 0; origin < 1<<levels; origin += 9 - 8*bitOf(*thorough) {
		worst := make([]float64, side)
		for k := range side {
			impulse := make([]float64, side)
			impulse[k] = 1
			must(0, exact.Forward(impulse, nil, Block{Levels: levels, X0: origin}))
			for i, weight := range impulse {
				worst[i] += math.Abs(weight)
			}
		}
		b.growth = max(b.growth, 2*math.Log2(slices.Max(worst)))
	}
	return b
}

// checkSound runs some designs, and the exact cascade that they were made from, and restates the bounds on integers.
func checkSound(t failer, exact Cascade, designs ...Approximation) {
	own, mostGrowth := behaviourOf(exact), max(22, exact.usualGrowth()+1)
	least, most := 0.95, 2.1
	switch gain := math.Abs(own.dcGain); {
	case gain < least:
		least = 0.95 * gain
	case gain > most:
		most = 1.05 * gain
	}
	for _, x := range designs {
		got := behaviourOf(x.Cascade)
		near(t, "DC gain", x.DCGain, got.dcGain, 1e-9)
		atMost(t, "DC gain", math.Abs(got.dcGain), most+1e-9)
		atMost(t, "least DC gain", least-1e-9, math.Abs(got.dcGain))
		atMost(t, "noise, as reported", must(x.Cascade.RoundingNoise()), 1.5*must(exact.RoundingNoise()))
		const slack = 1.2 // the model takes the roundings of different steps as independent
		atMost(t, "noise", got.noise, slack*1.5*own.noise+1e-6)
		atMost(t, "growth", got.growth, mostGrowth)
	}
}

func TestABankThatIsOutOfTheUsualBoundsIsItsOwnDesign(t *testing.T) {
	for steps, isUnusual := range map[string]func(behaviour) bool{
		"L[-1] U[-1/4]": func(b behaviour) bool { return b.dcGain < minSoundDCGain },
		"L[-1/4] U[2]":  func(b behaviour) bool { return b.dcGain > maxSoundDCGain },
		"U[16] L[-1]":   func(b behaviour) bool { return b.growth > mostSoundGrowth },
	} {
		c := cascade(steps)
		same(t, steps+" is unusual", isUnusual(behaviourOf(c)), true)
		x := last(approximations(c.Bank(), anyAdditions, ApproximateOptions{From: &c}))
		atMost(t, steps+": error", x.Error, 1e-12)
		checkSound(t, c, x)
	}
}

func checkApproximations(t failer, b Bank, opts ApproximateOptions, from Cascade, list []Approximation) {
	for i, x := range list {
		additions, distance, leak := recount(t, b, x.Cascade)
		same(t, "additions", x.Additions, additions)
		atMost(t, "fault in the error", math.Abs(x.Error-distance), 1e-12)
		atMost(t, "fault in the leak", math.Abs(x.Leak-leak), 1e-12*(1+leak))
		atMost(t, "leak", leak, ownLeak(b)+1.0/256+1e-12)
		atMost(t, "fault in Measure", math.Abs(must(b.Measure(x.Cascade)).Error-distance), 1e-12)
		checkSurvivesStorage(t, x.Cascade)
		if i > 0 {
			same(t, "dearer and closer", x.Additions > list[i-1].Additions && x.Error < list[i-1].Error, true)
		}
	}
	a := must(newApproximator(b, opts))
	if !opts.AllowUnsound {
		checkSound(t, from, list...)
		a.keepSound(from)
	}
	for bits := range 13 {
		q, _, _ := from.Quantize(bits)
		plain, isInBounds := a.design(q)
		isAsGood := func(x Approximation) bool { return x.Additions <= plain.Additions && x.Error <= plain.Error+1e-12 }
		if isInBounds && !slices.ContainsFunc(list, isAsGood) {
			t.Fatalf("rounding to %d bits is better than %v", bits, list)
		}
	}
}

// checkOnIntegers runs five levels of a design on images of 8 bits, in int32 and in floats.
// It returns the headroom of the design.
func checkOnIntegers(t failer, x Approximation) int {
	const side, levels = 64, 5
	steps := x.Cascade
	steps.f.Gain = [2]Number{}
	integers, exact := must(Compile[int32](steps)), must(Compile[float64](steps))
	block, headroom := Block{Levels: levels}, must(Transform{Cascade: steps}.Headroom(9, 2, Block{Levels: levels}))
	atMost(t, "bits", 9+steps.usualGrowth(), 32)
	atMost(t, "growth", steps.usualGrowth(), float64(headroom)+1)

	// The signs of the weights of one lowpass sample make the image that raises it most.
	weights := make([]float64, side)
	for k := range weights {
		impulse := make([]float64, side)
		impulse[k] = 1
		succeeds(t, exact.Forward(impulse, nil, block))
		weights[k] = impulse[1]
	}
	for _, isFlat := range []bool{true, false} {
		pix, reals := make([]int32, side*side), make([]float64, side*side)
		for i := range pix {
			pix[i] = 200
			if !isFlat {
				pix[i] = 255 * int32(bitOf(weights[i/side]*weights[i%side] > 0))
			}
			reals[i] = float64(pix[i])
		}
		img := Image[int32]{slices.Clone(pix), side, side, side}
		wide := make([]int64, len(pix))
		for i, v := range pix {
			wide[i] = int64(v)
		}
		succeeds(t, integers.Forward2D(img, nil, block))
		succeeds(t, must(Compile[int64](steps)).Forward2D(Image[int64]{wide, side, side, side}, nil, block))
		same(t, "no overflow", slices.EqualFunc(img.Pix, wide, func(a int32, b int64) bool { return int64(a) == b }), true)
		succeeds(t, exact.Forward2D(Image[float64]{reals, side, side, side}, nil, block))
		near(t, "a lowpass sample", float64(img.Pix[side+1]), reals[side+1], 0.1)
		atMost(t, "its size", math.Abs(float64(img.Pix[side+1])), math.Exp2(float64(8+headroom)))
		if isFlat {
			near(t, "the flat image", float64(img.Pix[0]), 200*math.Pow(x.DCGain, 2*levels), 0.1)
		}
		succeeds(t, integers.Inverse2D(img, nil, block))
		same(t, "restored", slices.Equal(img.Pix, pix), true)
	}
	return headroom
}

func ownLeak(b Bank) float64 {
	h0, h1 := b.Matrix().Filters()
	return math.Abs(signedLeak(floats(h0), floats(h1)))
}

func TestApproximationsReachTheKnownErrors(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, c := range []struct {
		name        string
		linearPhase bool
		errors      map[int]float64
	}{
		{"bior4.4", true, map[int]float64{10: 0.0773, 12: 0.0108, 13: 0.00762, 14: 0.00488, 16: 0.00071}},
		{"db2", false, map[int]float64{8: 0.027}},
		{"db3", false, map[int]float64{9: 0.0334, 12: 0.0120, 16: 0.00225}},
		{"sym4", false, map[int]float64{11: 0.0145, 15: 0.00476, 18: 0.00223}},
		{"sym5", false, map[int]float64{6: 0.0889, 11: 0.0244, 16: 0.00741}},
	} {
		if isQuick := c.name == "bior4.4" || c.name == "db2"; !isQuick && !*thorough {
			continue
		}
		b, opts := catalogBank(c.name), ApproximateOptions{LinearPhase: c.linearPhase}
		list := approximations(b, anyAdditions, opts)
		checkApproximations(t, b, opts, must(b.Best(background, SearchOptions{LinearPhase: c.linearPhase})).Cascade, list)
		for additions, known := range c.errors {
			within := where(list, func(x Approximation) bool { return x.Additions <= additions })
			atMost(t, c.name, last(within).Error, known*1.005) // the known ones have three digits
		}
		for _, x := range list {
			same(t, "standard form", x.Cascade.Validate(), nil)
			same(t, "symmetry kept", !c.linearPhase || countLopsided(x.Cascade) == 0, true)
			headroom := checkOnIntegers(t, x)
			// The bound for every size is loose for two designs whose steps reach far.
			if isLoose := c.name == "sym5" && (x.Additions == 35 || x.Additions == 37); !isLoose {
				atMost(t, "bits", float64(9+headroom), 32)
			}
		}
	}
}

func TestADesignThatGrowsAtTheEdgesIsDropped(t *testing.T) {
	a := must(newApproximator(catalogBank("sym5"), ApproximateOptions{}))
	a.keepSound(catalogBest("sym5"))
	steps := cascade("U[3469/2048]d1 L[321/4096,-1600/4096]d1 U[-8191/2048,-1904/2048]d1 L[2053/4096,607/4096] " +
		"U[-7709/4096,-2040/4096]d1 L[1107/1024] J")
	_, isInOtherBounds := a.design(steps)
	same(t, "in the other bounds", isInOtherBounds, true)
	same(t, "designs", len(a.undominated([]Cascade{steps})), 0)
	near(t, "the growth of Haar's sums", cascade("L[-1/2] U[1]").usualGrowth(), 10, 0.01)
}

func TestUnsoundDesignsCanBeCloser(t *testing.T) {
	x := last(approximations(catalogBank("db2"), 8, ApproximateOptions{AllowUnsound: true}))
	atMost(t, "error", x.Error, 0.0045)
	near(t, "DC gain", math.Abs(x.DCGain), 2.75, 0.01)
}

func TestLinearPhaseKeepsTheSymmetryOfEvenLengths(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for name, closest := range map[string]float64{"bior3.1": 0.32, "bior1.5": 1e-15} {
		list := approximations(catalogBank(name), anyAdditions, ApproximateOptions{LinearPhase: true})
		for _, x := range list {
			g0, g1 := x.Cascade.Matrix().Filters()
			same(t, name, [2]int{symmetryOf(g0), symmetryOf(g1)}, [2]int{1, -1})
		}
		atMost(t, name, last(list).Error, closest)
	}
}

// testSkeleton has a symmetric pair, an antisymmetric one and two taps that are no pair, and is not quite its bank.
func testSkeleton(ties bool) *skeleton {
	c := cascade("L[1/5,1/3]d1 U[2/7,0,-2/7]d1 L[-3/5,-3/5]")
	g0, g1 := c.rounded(3).Matrix().Filters()
	return newSkeleton(c, [2]floatFilter{floatFilterOf(g0), floatFilterOf(g1)}, &bounds{}, ties)
}

func TestMirroredTapsShareAMultiplier(t *testing.T) {
	for ties, want := range map[bool]int{true: 4, false: 6} {
		k := testSkeleton(ties)
		same(t, "multipliers", len(k.multipliers), want)
		d := draft{skeleton: k}
		for _, x := range k.exact {
			d.x = append(d.x, math.Round(x*tapUnit)/tapUnit)
		}
		same(t, "cascade", d.cascade(), k.cascade.rounded(tapBits))
		same(t, "additions", d.freeing(nil).additions, d.cascade().Cost().Additions)
	}
}

func TestMirroredTapsThatWereNotEqualMayBecomeSo(t *testing.T) {
	c := cascade("U[-3/10,171/512]")
	g0, g1 := c.Matrix().Filters()
	anything := &bounds{mostLeak: 1e9, mostGain: 1e9, mostNoise: 1e9, mostWhiteNoise: 1e9}
	b := &beam{fitter: newFitter(newSkeleton(c, [2]floatFilter{floatFilterOf(g0), floatFilterOf(g1)}, anything, false))}
	b.expand(&draft{skeleton: b.skeleton, x: slices.Clone(b.exact), free: []int{1}, additions: 5})
	same(t, "for one more addition", b.found[6].x, []float64{171.0 / 512, -171.0 / 512})
}

func TestMirroredTapsThatWereEqualMayPart(t *testing.T) {
	c := cascade("U[3/8,-3/8]")
	cheapest := last(approximations(c.Bank(), 1, ApproximateOptions{From: &c, AllowUnsound: true}))
	same(t, "additions", cheapest.Additions, 1)
}

func TestGradientsAreTheLimitsOfDifferences(t *testing.T) {
	for _, ties := range []bool{true, false} {
		f := newFitter(testSkeleton(ties))
		free := []int{0, 1, len(f.exact) - 1}
		_, at := f.evaluate(f.exact)
		gradients := floatRows(len(at), len(free))
		f.linearize(f.exact, free, at, gradients)
		var ofSquares []float64
		for row := range free {
			ofSquares = append(ofSquares, 2*dot(f.jacobian[row], f.residual))
		}
		for row, j := range free {
			const h = 1e-6
			x := slices.Clone(f.exact)
			x[j] -= h
			before, atBefore := f.evaluate(x)
			x[j] += 2 * h
			after, atAfter := f.evaluate(x)
			near(t, "gradient of the squares", ofSquares[row], (after-before)/(2*h), 1e-6)
			for k := range at {
				atMost(t, "fault in a gradient", math.Abs(gradients[k][row]-(atAfter[k]-atBefore[k])/(2*h)), 1e-8)
			}
		}
	}
}

func TestAFitKnowsTheNoiseOfItsDraft(t *testing.T) {
	k := testSkeleton(false)
	for _, x := range [][]float64{{-0.5, -0.625, 0.25, -1, 0.375, 0.25}, {-0.5, -0.5, 0, 0, 0.375, 0.25}, {1, -1, 0.5, 0, 2, 0}} {
		f := newFitter(k)
		f.evaluate(x)
		c := draft{skeleton: k, x: x}.cascade()
		for i, g := range f.filters {
			c.f.Gain[i] = NewNumber(new(big.Rat).SetFloat64(k.norm[i] * dot(g, k.target[i]) / dot(g, g)))
		}
		reported, white := f.noise(x, nil)
		near(t, "noise", reported, c.roundingNoise(), 1e-12)
		near(t, "white noise", white, c.whiteNoise(), 1e-12)
	}
}

func TestApproximationsAreWhatTheySay(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	cascades := rapid.Custom(func(t *rapid.T) Cascade {
		var steps []CenteredStep
		for n := range rapid.IntRange(1, 2).Draw(t, "steps") {
			s := CenteredStep{Update: n % 2, First: rapid.IntRange(-1, 1).Draw(t, "first")}
			for _, thousandths := range rapid.SliceOfN(rapid.Int64Range(-999, 999), 1, 2).Draw(t, "taps") {
				s.Taps = append(s.Taps, NewNumber(big.NewRat(2*thousandths+1, 2001)))
			}
			steps = append(steps, s)
		}
		return ofSteps(steps...)
	})
	hasLowpass := func(c Cascade) bool { return ownLeak(c.Bank()) < 100 }
	for seed := range 40 + 460*bitOf(*thorough) { // each is a search, so these are fewer than rapid's own checks
		c := cascades.Filter(hasLowpass).Example(seed)
		opts := ApproximateOptions{From: &c, LinearPhase: seed%2 == 1, AllowUnsound: seed%4 >= 2}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkApproximations(t, c.Bank(), opts, c, approximations(c.Bank(), anyAdditions, opts))
		})
	}
}

func TestFewerAdditionsGiveTheStartOfTheSameList(t *testing.T) {
	b := must(Lookup("db2"))
	var progress []float64
	all := approximations(b, anyAdditions, ApproximateOptions{Progress: func(done float64) { progress = append(progress, done) }})
	same(t, "progress", slices.IsSorted(progress) && last(progress) == 1, true)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	same(t, "list", approximations(b, all[3].Additions, ApproximateOptions{}), all[:4])
}

func TestABoundOnRegistersKeepsEveryDesignThatMeetsIt(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	b := catalogBank("db3")
	within := func(list []Approximation, additions int) Approximation {
		return last(where(list, func(x Approximation) bool { return x.Additions <= additions }))
	}
	unbounded := approximations(b, anyAdditions, ApproximateOptions{})
	bounded, replaced := approximations(b, anyAdditions, ApproximateOptions{MaxRegisters: 2}), 0
	for n := unbounded[0].Additions; n <= last(unbounded).Additions; n++ {
		if x := within(unbounded, n); x.Cascade.Cost().Registers <= 2 {
			same(t, "a design that meets the bound", within(bounded, n), x)
		} else {
			replaced++
		}
	}
	for _, x := range bounded {
		atMost(t, "registers", float64(x.Cascade.Cost().Registers), 2)
	}
	same(t, "the bound binds", replaced > 0, true)
	atMost(t, "the least error", last(bounded).Error, 1e-3)
}

func TestABoundOnADesignCanCountPartialSums(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	c := cascade("U[1/4,1/8]d2 L[-1/2,-1/2,1/8,-1/8] Z(0,1)")
	opts := ApproximateOptions{From: &c, MaxRegisters: c.Cost().PartialSumRegisters, PartialSums: true}
	x := last(approximations(c.Bank(), anyAdditions, opts))
	atMost(t, "error", x.Error, 1e-12)
	same(t, "the direct form is over the bound", x.Cascade.Cost().Registers > opts.MaxRegisters, true)
}

func TestApproximateRefuses(t *testing.T) {
	try := func(b Bank, additions int, opts ApproximateOptions) error {
		return errOf(b.Approximate(context.Background(), additions, opts))
	}
	lgt, haar := must(Lookup("lgt53")), integerHaar()
	fails(t, try(lgt, 1, ApproximateOptions{LinearPhase: true}), ErrNotFound, "the cheapest needs 2")
	fails(t, try(lgt, 9, ApproximateOptions{MaxRegisters: -1}), ErrRange, "negative")
	fails(t, try(lgt, -1, ApproximateOptions{}), ErrRange)
	fails(t, try(lgt, 9, ApproximateOptions{From: &haar}), ErrRange, "not a factorization")
	fails(t, try(Bank{}, 9, ApproximateOptions{}), ErrNotPR)
	fails(t, try(must(NewBank([]float64{1, -1}, []float64{1, 1})), 9, ApproximateOptions{}), ErrRange, "no lowpass")
	long := ofSteps(CenteredStep{Update: 1, Taps: slices.Repeat([]Number{numberOne}, 70)})
	fails(t, try(long.Bank(), 9, ApproximateOptions{}), ErrLimit, "limit of 32")
	fails(t, try(long.Bank(), 9, ApproximateOptions{From: &long}), ErrLimit, "64")
	ctx, cancel := context.WithCancel(context.Background())
	fails(t, errOf(must(Lookup("db2")).Approximate(ctx, 9, ApproximateOptions{Progress: func(float64) { cancel() }})), context.Canceled)
}

func TestRoundDownFindsTheNearestOfFewDigits(t *testing.T) {
	for n := int64(-600); n <= 600; n++ {
		for digits := 1; digits <= 4; digits++ {
			want := n
			for signedDigits(big.NewInt(want)) > digits {
				want--
			}
			same(t, "nearest", roundDown(n, digits), want)
		}
	}
}
