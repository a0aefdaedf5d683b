package lifting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func readBank(text string, opts ...BankOption) (Bank, error) {
	return ReadBank(strings.NewReader(text), opts...)
}

func named(name string) Matrix { return catalogBank(name).Matrix() }

func floatTaps(h Matrix) (taps [2][]float64) {
	h0, h1 := h.Filters()
	for i, p := range []Poly{h0, h1} {
		for _, c := range p.Coeffs() {
			taps[i] = append(taps[i], c.Float64())
		}
	}
	return taps
}

// typedAs returns the taps of h as two rows, each tap in the given format.
func typedAs(format string, h Matrix) string {
	taps := floatTaps(h)
	return joinFunc(taps[:], "\n", func(row []float64) string {
		return joinFunc(row, " ", func(x float64) string { return fmt.Sprintf(format, x) })
	})
}

func TestTyped97GivesTheStepsOfJPEG2000(t *testing.T) {
	want := []float64{-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971}
	const k = 1.230174104914001
	for _, places := range []int{6, 8, 12, 17} {
		b := must(Lookup("cdf97"))
		if places < 17 {
			b = must(readBank(typedAs(fmt.Sprintf("%%.%df", places), b.Matrix())))
		}
		same(t, "repaired, suspect", [2]bool{b.Repaired(), b.Suspect()}, [2]bool{places < 17, false})
		f := must(b.Best(background, SearchOptions{LinearPhase: true})).Cascade.Factors()
		bound := max(100*math.Pow10(-places), 2e-15)
		same(t, "steps", len(f.Steps), 4)
		for n, s := range f.Steps {
			same(t, "filter", s.Filter, PolyOf(s.Filter.Coeff(0), s.Filter.Coeff(0)))
			atMost(t, "error of a step", math.Abs(s.Filter.Coeff(0).Float64()-want[n]), bound)
		}
		atMost(t, "error of the gains", math.Abs(f.Gain[0].Float64()-1/k)+math.Abs(f.Gain[1].Float64()-k), bound)
	}
}

func isOrthogonal(h Matrix) bool {
	h0, h1 := h.Filters()
	return h1.Equal(modulated(mirrored(h0, h1.delay()+h0.Degree()+1)))
}

func TestRepairKeepsOrthogonalityAndStaysWithinTheDigits(t *testing.T) {
	for _, name := range []string{"db2", "db4", "sym6", "coif2", "db10", "coif3"} {
		for _, places := range []int{4, 7, 12} {
			b := must(readBank(typedAs(fmt.Sprintf("%%.%df", places), named(name))))
			same(t, name+": PR", b.Matrix().CheckPR(), nil)
			same(t, name+": orthogonal, suspect", [2]bool{isOrthogonal(b.Matrix()), b.Suspect()}, [2]bool{true, false})
			atMost(t, name+": change", b.Change(), math.Pow10(-places))
		}
	}
}

func TestRoundedBanksAreRepaired(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := domain{t, []Number{num("sqrt(2)/7")}}
		f, symmetric := Factors{Gain: [2]Number{numberOne, num("sqrt(3)")}}, d.upTo(1) == 1
		tap := func() Number { return fraction(int64(1+d.upTo(40)), 29).Mul(num("sqrt(2)")).Sub(numberOne) }
		for n := range 2 + d.upTo(3) {
			first, second := tap(), tap()
			if symmetric {
				second = first
			}
			f.Steps = append(f.Steps, Step{1 - n%2, PolyOf(first, second), min(n, 1)})
		}
		h := must(NewCascade(f)).Matrix()
		b := must(readBank(typedAs("%.9e", h)))
		same(t, "PR", b.Matrix().CheckPR(), nil)
		same(t, "suspect", b.Suspect(), false)
		atMost(t, "change", b.Change(), 2e-9*math.Exp2(h.log2Largest()))
		same(t, "degrees", b.Matrix().degrees(), h.degrees())
		if h0, _ := b.Matrix().Filters(); symmetric {
			same(t, "mirror image", mirrored(h0, h0.Degree()+1), h0)
		}
	})
}

func TestRepairKeepsInnerZeros(t *testing.T) {
	h := cascade("U[√2/5,√2/5]d2 L[√3/9,-√5/4,-√5/4,√3/9] Z(0,1)").Matrix()
	b := must(readBank(typedAs("%.8f", h)))
	h0, h1 := b.Matrix().Filters()
	same(t, "repaired", b.long, true)
	same(t, "zeros", []bool{h0.has(1), h0.has(7), h1.has(1), h1.has(5)}, make([]bool, 4))
}

func TestRepairHoldsAnExactFilter(t *testing.T) {
	b := must(readBank("-0.141421356 0.282842712 0.717157288 0.282842713 -0.141421356\n-1/2 1 -1/2"))
	_, h1 := b.Matrix().Filters()
	same(t, "highpass", h1, poly("(-1 + 2z^-1 - z^-2)/2"))
	atMost(t, "change", b.Change(), 1e-9)
}

func TestSplineDecimalsSnapToTheExactBank(t *testing.T) {
	for _, name := range []string{"bior2.4", "rbio2.6", "bior3.9"} {
		same(t, name, must(readBank(typedAs("%.14f", named(name)))).Matrix(), named(name))
	}
}

func TestTypoIsSuspectOrRefused(t *testing.T) {
	clean := typedAs("%.10f", named("cdf97"))
	b := must(readBank(strings.Replace(clean, "0.2668641184", "0.2668614184", 1)))
	same(t, "suspect", b.Suspect(), true)
	same(t, "warned", strings.Contains(b.Notes()[1], "typo"), true)
	gross := strings.Replace(clean, "0.2668641184", "0.2686641184", 1)
	fails(t, errOf(readBank(gross)), ErrNotPR, "defect", "a larger tolerance")
	atMost(t, "change", must(readBank(gross, Tolerance(0.01))).Change(), 0.002)
	fails(t, errOf(readBank(clean, Tolerance(0))), ErrNotPR)
}

func TestSameTapsInAnyOrderOfMagnitude(t *testing.T) {
	for _, exponent := range []string{"e-900", "e900"} {
		b := must(readBank(typedAs("%.8f"+exponent, named("db3"))))
		near(t, "condition", must(b.Best(background, SearchOptions{})).Cascade.Condition(), 7.35709, 1e-4)
		same(t, "notes", slices.ContainsFunc(b.Notes(), func(s string) bool { return strings.Contains(s, "NaN") }), false)
	}
}

func TestToleranceBoundsTheRealChange(t *testing.T) {
	text := typedAs("%.5f", named("db3"))
	b := must(readBank(text))
	change := b.Change() / b.Given().Distance(Matrix{})
	same(t, "just enough", must(readBank(text, Tolerance(1.01*change))), b)
	fails(t, errOf(readBank(text, Tolerance(0.99*change))), ErrNotPR, "repair would change a tap by", "allows it")
}
