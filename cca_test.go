package lifting

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestGeneratorsReachEdgeCases(t *testing.T) {
	seen := map[string]bool{}
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).degreeLifting(5)
		h, n := c.Matrix(), len(c.Steps())
		for name, holds := range map[string]bool{
			"N = 0": n == 0, "N = 1": n == 1, "N > 3": n > 3, "zero entry": h.zeros() == 1, "complex": !h.e[0][0].isReal(),
			"delayed row": h.rowDelay(0) > 0, "delayed column": h.Transpose().rowDelay(1) > 0,
		} {
			seen[name] = seen[name] || holds
		}
	})
	for name, reached := range seen {
		same(t, name, reached, true)
	}
}

func TestAnyValidSchemaGivesAStandardCascadeForH(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h := d.pr(4)
		s, c := d.walk(h, rapid.SampledFrom([][]Hand{{Left}, {Right}, {Left, Right}}).Draw(t, "hands")...)
		same(t, "Factor", must(Factor(h, s)), c)
		same(t, "product", c.Matrix(), h)
		same(t, "delays", c.Factors().Delays, s.Coprimification())
		same(t, "standard form", must(NewCascade(c.Factors())).Validate(), nil)

		q := h.without(s.Coprimification())
		for down, err := range Steps(h, s) {
			same(t, "error", err, nil)
			hand := down.Choice.Hand
			factor := Step{down.Choice.Dividend, down.Filter, down.Delay}.Matrix()
			same(t, "V·Δ·Q", factor.Mul(facing(down.Quotient, hand)), facing(q, hand))
			q = down.Quotient
			same(t, "quotient is coprime", isCoprime(q), true)
		}
		same(t, "zeros at the end", q.zeros(), 2)
	})
}

func TestBracesHoldExactlyTheChoicesThatAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := rationals(t).pr(5)
		f := must(Start(h, h.firstCoprimification()))
		choices := f.Choices()
		if len(choices) == 0 {
			return
		}
		a, b := rapid.SampledFrom(choices).Draw(t, "a"), rapid.SampledFrom(choices).Draw(t, "b")
		braced := bracedChoice{a.Hand, []int{min(a.M, b.M), max(a.M, b.M)}, []int{a.Dividend}, []int{a.Divisor, b.Divisor}}
		agree := true
		for _, c := range braced.members() {
			_, down, err := f.Step(c)
			agree = agree && err == nil && down.Quotient.Equal(f.extract(a).Quotient())
		}
		same(t, "accepted", errOf(f.extractBraced(braced)) == nil, agree)
	})
}

func TestCCAAgreesWithEEAUnlessADelayComesEarly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, l := d.pr(5), Line(d.upTo(3))
		byCCA, byEEA := must(FactorAlong(h, l)), must(EEA(h, l))
		same(t, "CCA product", byCCA.Matrix(), h)
		same(t, "EEA product", byEEA.Matrix(), h)
		same(t, "EEA form", must(NewCascade(byEEA.Factors())).Validate(), nil)
		s := must(SchemaAlong(h, l))
		same(t, "by schema", must(Factor(h, s)), byCCA)

		early := false
		for down := range Steps(h, s) {
			hand, j, _ := l.split()
			q := facing(down.Quotient, hand)
			early = early || down.Delay > 0 && !q.e[down.Choice.Dividend][j].IsZero()
		}
		// On a constant Q_0 with one zero, Euclid may move the zero.
		if q := h.without(s.delays); !early && (q.zeros() != 1 || len(byEEA.Steps()) == 1) {
			same(t, "EEA", byEEA, byCCA)
		}
	})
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

func TestSchemaErrorsNameTheStep(t *testing.T) {
	for s, fragments := range map[string][]string{
		"(L,1,0,1)":                   {"step 1", "too short", "(L,0..1,1,0)"},
		"(L,1,0,1; L,0,1,1; L,0,0,0)": {"step 2", "too long"},
		"(L,3,0,0)":                   {"step 0", "M is above 2", "(L,0..2,0,0)"},
		"(L,0,1,0)":                   {"step 0", "would be zero", "(L,1..2,1,0)"},
		"(L,0,0,0; L,0,1,{0,1})":      {"step 1", "(L,0,1,0) and (L,0,1,1)", "different steps"},
		"(L,{0,1},0,0)":               {"step 0", "different steps"},
		"(L,1,{0,1},0)":               {"step 0", "different steps"},
		"(1,0,0,0: L,0,0,0)":          {"prefix can be 0,0,0,0"},
	} {
		fails(t, errOf(Factor(cdf75, schema(s))), ErrSchema, fragments...)
		var errs []error
		for _, err := range Steps(cdf75, schema(s)) {
			errs = append(errs, err)
		}
		fails(t, errs[len(errs)-1], ErrSchema, fragments...)
	}
	for s, fragment := range map[string]string{
		"[]": "too few steps", "[{0,1}; 5,0; 0 : 0]": "more than 2", "[0; 1,{0,1}; 0 : 0]": "lead to [{0,1}; 1,{0,1}; 0 : 0]",
	} {
		fails(t, errOf(FromSignature(cdf75, must(ParseSignature(s)))), ErrSignature, fragment)
	}
}

func TestEveryMethodRefusesABankThatIsNotPR(t *testing.T) {
	// The last two have det(1) = det(−1), and so pass the cheap test.
	for _, text := range []string{"[[0, 0], [1, 1]]", "[[1, z^-1], [1, 2]]", "[[2+z^-2, 0], [0, 1]]", "[[3+z^-2, 1], [1, 1]]"} {
		h := matrix(text)
		errs := []error{errOf(Factor(h, Schema{})), errOf(FromSignature(h, Signature{})), errOf(h.Condition())}
		for l := range Row1 + 1 {
			errs = slices.Concat(errs, []error{errOf(FactorAlong(h, l)), errOf(EEA(h, l))})
		}
		for _, err := range errs {
			fails(t, err, ErrNotPR, "determinant is "+h.Det().String())
		}
	}
	fails(t, errOf(FactorAlong(cdf75, 7)), ErrRange, "Line(7)")
}

func checkInPlace(t failer, h Matrix, l Line) {
	plain, err := factorAlong(h, l, false)
	got, gotErr := FactorAlong(h, l)
	if same(t, "error", fmt.Sprint(gotErr), fmt.Sprint(err)); err == nil {
		want := plain.terminate().cascade()
		same(t, "cascade", got, want)
		same(t, "degrees", got.degrees, want.degrees)
	}
}

func TestInPlaceLoopMatchesThePlainOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h := d.pr(8)
		if d.upTo(4) == 0 { // this passes the quick test for PR
			h = h.Mul(matrix("[[1, 0], [0, 2 + z^-2]]"))
		}
		for l := range Row1 + 1 {
			checkInPlace(t, h, l)
		}
	})
	for _, name := range []string{"lattice16", "lattice40", "dyadic16", "dyadic64"} {
		t.Run(name, func(t *testing.T) { checkInPlace(t, benchBank(t, name), Column0) })
	}
}
