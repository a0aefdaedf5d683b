package lifting

import (
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCascadeLaws(t *testing.T) {
	same(t, "zero value", Cascade{}.Matrix(), identity)
	same(t, "zero Factoring", must(Factoring{}.Finish()), Cascade{})
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(5)
		h := c.Matrix()
		inverse, delay := c.Inverse()
		same(t, "inverse", must(NewCascade(inverse.Factors())).Matrix().Mul(h),
			makeMatrix(func(i, j int) Poly { return identity.e[i][j].shift(delay) }))
		same(t, "transpose", must(NewCascade(c.Transpose().Factors())).Matrix(), h.Transpose())
		same(t, "downlifting and back", must(c.Downlifting().Cascade()), c)
		same(t, "standard form", c.Validate() == nil, isCoprime(h.without(c.Factors().Delays)))
	})
}

func TestCascadeErrors(t *testing.T) {
	for text, fragment := range map[string]string{
		"D(0,1)": "gain is zero", "U[0]": "step 0: the filter is zero", "U[1] U[1]": "must alternate", "U[1]d1": "column delay",
	} {
		fails(t, errOf(ParseCascade(text)), ErrNotStandard, fragment)
	}
	gain := [2]Number{numberOne, numberOne}
	fails(t, errOf(NewCascade(Factors{Gain: gain, Steps: []Step{{2, polyOne, 0}}})), ErrNotStandard, "characteristic is 2")
	fails(t, errOf(NewCascade(Factors{Gain: gain, Delays: Coprimification{Row: [2]int{-1, 0}}})), ErrRange, "negative")
	fails(t, cascade("U[0,1]d1 L[1]").Validate(), ErrNotStandard, "row 0")
	fails(t, errOf(cascade("U[1] L[1] U[1]").Schema()), ErrNotDegreeLifting, "P_2", "neither column")
}

func TestCost(t *testing.T) {
	same(t, "cost", cascade("D(3,-1/2) Z(1,0) U[3,5,-3]d2 L[0,1/4,7]").Cost(), Cost{Steps: 2, Multiplications: 4, DelayElements: 7, Additions: 9, Registers: 5, PartialSumRegisters: 5})
	for text, additions := range map[string]int{"U[1/4,1/4]d1 L[-1/2,-1/2]": 4, "D(√2,1) U[9/16,-9/16]": 3, "U[255/256]": 2, "U[1/3] L[1]": -1} {
		same(t, text, cascade(text).Cost().Additions, additions)
	}
}

func TestCenteredFormAndCascadeAreInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(5)
		form := c.Centered()
		back := must(form.Cascade())
		same(t, "centred form", back.Centered(), form)
		same(t, "bank", back.Matrix(), c.Matrix())

		form.Lag = [2]int{}
		least := must(form.Cascade())
		same(t, "steps", least.Centered().Steps, form.Steps)
		atMost(t, "delay", float64(least.Matrix().Det().Degree()), float64(c.Matrix().Det().Degree()))
	})
}

func TestDegreeLiftingStepsAreKnownFromTheirCenteredForm(t *testing.T) {
	for _, h := range []Matrix{lgt53, cdf75, daub44, named("ccsds97m"), lattice(6)} {
		for _, f := range collect(All(background, h)) {
			back := must(f.Cascade.Centered().Cascade())
			same(t, f.Cascade.String(), errOf(back.Signature()), nil)
		}
	}
}

func TestCenteredErrors(t *testing.T) {
	step := CenteredStep{Update: 1, Taps: []Number{numberOne, numberOne}}
	fails(t, errOf(Centered{Steps: []CenteredStep{step}, Lag: [2]int{1, 0}}.Cascade()), ErrRange, "below [1 2]")
	fails(t, errOf(Centered{Steps: []CenteredStep{step, step}}.Cascade()), ErrNotStandard, "alternate")
	fails(t, errOf(Centered{Steps: []CenteredStep{{}}}.Cascade()), ErrNotStandard, "zero")
	fails(t, errOf(Centered{Steps: []CenteredStep{{Update: 2}}}.Cascade()), ErrNotStandard, "not 0 or 1")
	fails(t, errOf(Centered{Steps: []CenteredStep{{First: math.MinInt, Taps: step.Taps}}}.Cascade()), ErrLimit)
}

func TestJSONVersion1(t *testing.T) {
	for text, want := range map[string]Cascade{
		version1Rational:  cascade(cdf75LinearPhase),
		version1Algebraic: cascade("D(1,1/2-a^2) Z(1,0) L[a,0,-3*a] Z(0,2)" + cubicField),
	} {
		same(t, "read", must(readCascade(strings.NewReader(text))), want)
		same(t, "written", string(must(json.Marshal(want))), text)
	}
	lying := strings.NewReplacer("55.5238", "1", "[{0,1}; 1,{0,1}; 0 : 0]", "nonsense", `"1/2"`, "0.5").Replace(version1Rational)
	same(t, "derived keys are ignored", must(readCascade(strings.NewReader("\ufeff"+lying))), cascade(cdf75LinearPhase))
}

func TestMalformedJSON(t *testing.T) {
	for _, c := range [][3]string{
		{`"version":1`, `"version":2`, "format version 2"},
		{`"version":1,`, ``, `no "version"`},
		{`"swap":true`, `"swop":true`, `"swop"`},
		{`"swap":true`, `"swap":true,"swap":false`, "twice"},
		{`"swap":true`, `"swap":1`, `"swap" cannot be a JSON number`},
		{`"row_delay":[0,0]`, `"row_delay":[0,0,1]`, "two entries"},
		{`"row_delay":[0,0]`, `"row_delay":[null,0]`, "null"},
		{`"swap":true`, `"swap":true,"field":null`, `"field" cannot be null`},
		{`"update":1,`, ``, `step 1 has no "update"`},
		{`"3/16"`, `"3/x"`, "step 2"},
		{`55.5238}`, `55.5238} {}`, "not valid JSON"},
	} {
		fails(t, errOf(readCascade(strings.NewReader(strings.Replace(version1Rational, c[0], c[1], 1)))), ErrSyntax, c[2])
	}
}

func FuzzReadCascade(f *testing.F) {
	f.Add(version1Rational)
	f.Add(version1Algebraic)
	f.Add(`{"version":1,"gain":[1,[]],"steps":[null]}`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := readCascade(strings.NewReader(text))
		if err != nil {
			checkKnownError(t, err)
		} else if data, err := c.MarshalJSON(); err == nil {
			same(t, "read back", must(decodeCascade(data)), c)
		}
	})
}

func TestKnownRegisters(t *testing.T) {
	same(t, "9/7", cdf97().Cost().Registers, 4)
	for name, want := range map[string]int{"haar": 0, "lgt53": 2, "cdf97": 4, "ccsds97m": 4, "db6": 5} {
		same(t, name, catalogBank(name).Matrix().McMillanDegree(), want)
	}
	same(t, "a determinant above the entries", matrix("[[z^-1, 0], [0, z^-2]]").McMillanDegree(), 3)
}

func TestLeftCCAGivesDegreeLiftingCascades(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h := d.pr(5)
		_, c := d.walk(h, Left)
		// A rebuilt cascade must earn its signature from its partial products.
		same(t, "signature", must(must(NewCascade(c.Factors())).Signature()), must(c.Signature()))
	})
}

func TestDegreeLiftingCascadesComeFromTheLeftCCA(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).degreeLifting(6)
		h, s := c.Matrix(), must(c.Schema())
		same(t, "by schema", must(Factor(h, s)), c)
		same(t, "by signature", must(FromSignature(h, must(c.Signature()))), c)

		// Lemma 4.1: the quotients are the partial products, up to the gains.
		var products []Matrix
		for _, p := range c.PartialProducts() {
			products = append(products, Cascade{f: Factors{Gain: c.gains()}}.complete(p))
		}
		n, form := len(products)-1, c.Downlifting()
		for down := range Steps(h, s) {
			same(t, "V_n", down.Filter, form.Steps[len(products)-1-n].Filter)
			n--
			same(t, "quotient", down.Quotient, products[n])
		}
	})
}

func TestNoLiftingOfTheIdentity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Two factorizations of one matrix give a cascade for the identity.
		d := rationals(t)
		f := d.cascade(5).Factors()
		f.Delays = Coprimification{}
		for n := range f.Steps {
			f.Steps[n].Delay = 0
		}
		c := must(NewCascade(f))
		_, other := d.walk(c.Matrix(), Left, Right)
		inverse, _ := other.Inverse()
		b := newBuilder()
		for _, f := range []Factors{c.Factors(), inverse.Factors()} {
			b.swapIf(f.Swap)
			for _, s := range f.Steps {
				b.lift(s.Update, s.Filter)
			}
			b.scale(0, f.Gain[0])
			b.scale(1, f.Gain[1])
		}
		loop := b.cascade()
		same(t, "product", loop.Matrix(), identity)
		if len(loop.Steps()) > 0 {
			fails(t, errOf(loop.Signature()), ErrNotDegreeLifting)
		}
	})
}

func TestEqualSignaturesMeanEqualCascades(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h := d.pr(4)
		_, a := d.walk(h, Left)
		_, b := d.walk(h, Left)
		same(t, "same signature", must(a.Signature()).Equal(must(b.Signature())), a.Equal(b))
	})
}

func TestThePartsOfASignatureAreThoseOfItsCascade(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).degreeLifting(5)
		s, steps := must(c.Signature()), c.Steps()
		same(t, "delays outside", s.Coprimification(), c.Factors().Delays)
		same(t, "columns", fmt.Sprint(s.Columns()), fmt.Sprint(c.DegreeSignatures()[:len(steps)]))
		same(t, "count of delays", len(s.Delays()), max(0, len(steps)-2))
		for n, delay := range s.Delays() {
			same(t, "delay", delay, steps[n+1].Delay)
		}
		if len(steps) > 0 {
			same(t, "first update", s.FirstUpdate(), steps[0].Update)
			s.Columns()[0][0] = 7
			same(t, "after a change to a copy", s, must(c.Signature()))
		}
	})
}

// The product's corner is 1 + S·T, in which the constant terms nearly cancel.
func TestOnlyTermsThatAgreeToTwelveDigitsCancel(t *testing.T) {
	for gap, want := range map[string]string{"1e-11": "1e-11 + z^-1", "1e-13": "z^-1"} {
		s := poly(gap + " - 1 + z^-1")
		same(t, gap, withoutCancelled(polyOne.Add(s), polyOne, s, polyOne), poly(want))
	}
}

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
