package lifting

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// The factorizations of CDF(7,5) in Section 3 of the paper.
const (
	cdf75Column0     = "D(-50,-1/50) U[-13e-4,3e-4] L[725,125] U[-1e-2,-5e-2]d2 L[-4,20] J"
	cdf75Column1     = "D(-2,-1/2) U[-13/16,3/16] L[1,1]d2 U[-1/4,-5/4] J"
	cdf75Row0        = "D(-18/169,-169/18) L[144*3/13^4,144*13/13^4]d2 U[169*3/144,-169*13/144] L[121/169,-39/169] U[-5/4,-1/4] J"
	cdf75Row1        = "D(-2,-1/2) U[3/16,-13/16]d2 L[1,1] U[-5/4,-1/4] J"
	cdf75LinearPhase = "D(2,1/2) U[3/16,3/16]d1 L[-1,-1]d1 U[-1/4,-1/4] J"
	cdf75Column0M1   = "D(-2,-1/2) U[3/16,3/16]d1 L[-5,-1] U[1/4,1/4]d1 L[-4] J"
	cdf75Row0M1      = "D(-2,-1/2) L[16/3]d1 U[-3/16,-3/16] L[13/3,-1]d1 U[-1/4,-1/4] J"
)

func TestCDF75Schemas(t *testing.T) {
	for s, want := range map[string]string{
		"(L,0,0,0; L,0,1,0; L,0,0,0)":         cdf75Column0,
		"(L,0,0,{0,1}; L,0,1,1)":              cdf75Column1,
		"(R,0,0,0; R,0,1,0; R,0,0,0)":         cdf75Row0,
		"(R,0,0,{0,1}; R,{0,1,2},1,1)":        cdf75Row1,
		"(R,0,0,{0,1}; R,2,1,0)":              cdf75Row1,
		"(L,1,0,{0,1}; L,{0,1},1,1)":          cdf75LinearPhase,
		"(L,1,0,{0,1}; L,1,1,0)":              cdf75LinearPhase,
		"(R,1,0,1; R,0,1,1)":                  cdf75LinearPhase,
		"(L,1,0,{0,1}; L,0,1,0; L,{0,1},0,0)": cdf75Column0M1,
		"(R,1,0,{0,1}; R,0,1,0; R,{0,1},0,0)": cdf75Row0M1,
	} {
		same(t, s, must(Factor(cdf75, schema(s))), cascade(want))
		same(t, "product", cascade(want).Matrix(), cdf75)
	}
	c := cascade(cdf75Column0M1)
	same(t, "signature", must(c.Signature()).String(), "[{0,1}; 0,0; 1,0; 1 : 1]")
	same(t, "schema", must(c.Schema()).String(), "(L,1,0,{0,1}; L,0,1,0; L,{0,1},0,0)")
}

func TestCDF75AlongEachLine(t *testing.T) {
	for l, want := range []string{cdf75Column0, cdf75Column1, cdf75Row0, cdf75Row1} {
		same(t, "EEA", must(EEA(cdf75, Line(l))), cascade(want))
		same(t, "CCA", must(FactorAlong(cdf75, Line(l))), cascade(want))
	}
	same(t, "schema", must(SchemaAlong(cdf75, Row0)).String(), "(R,0,0,0; R,0,1,0; R,0,0,0)")
}

func TestCDF75Downlifts(t *testing.T) {
	for s, want := range map[string][][3]string{
		"(L,0,0,0; L,0,1,0; L,0,0,0)": {
			{"(-13 + 3z^-1)/4", "0", "[[(1 + 5z^-1)/2, -2], [(1 + 6z^-1 + z^-2)/8, -(1 + z^-1)/2]]"},
			{"(29 + 5z^-1)/100", "0", "[[(1 + 5z^-1)/2, -2], [-1/50, 2*(1 - 5z^-1)/25]]"},
			{"-25*(1 + 5z^-1)", "2", "[[0, -50], [-1/50, 2*(1 - 5z^-1)/25]]"},
			{"(-1 + 5z^-1)/625", "0", "[[0, -50], [-1/50, 0]]"},
		},
		"(R,0,0,0; R,0,1,0; R,0,0,0)": {
			{"-(5 + z^-1)/4", "0", "[[(-3 + 13z^-1)/8, (-3 + 10z^-1 - 3z^-2)/8], [-1/2, -(1 + z^-1)/2]]"},
			{"(121 - 39z^-1)/169", "0", "[[(-3 + 13z^-1)/8, -18/169], [-1/2, -8*(3 + 13z^-1)/169]]"},
			{"169*(3 - 13z^-1)/144", "2", "[[0, -18/169], [-169/18, -8*(3 + 13z^-1)/169]]"},
			{"4*(3 + 13z^-1)/9", "0", "[[0, -18/169], [-169/18, 0]]"},
		},
		"(L,1,0,0; L,0,1,0; L,0,0,0)": {
			{"3*(1 + z^-1)/4", "1", "[[-(1 + z^-1)/2, 2], [(1 + 6z^-1 + z^-2)/8, -(1 + z^-1)/2]]"},
			{"-(5 + z^-1)/4", "0", "[[-(1 + z^-1)/2, 2], [-1/2, 2]]"},
			{"1 + z^-1", "1", "[[0, -2], [-1/2, 2]]"},
			{"-1", "0", "[[0, -2], [-1/2, 0]]"},
		},
	} {
		n := 0
		for d, err := range Steps(cdf75, schema(s)) {
			same(t, "error", err, nil)
			same(t, "filter", d.Filter, poly(want[n][0]))
			same(t, "delay", fmt.Sprint(d.Delay), want[n][1])
			same(t, "quotient", d.Quotient, matrix(want[n][2]))
			n++
			same(t, "last", d.Last, n == len(want))
		}
		same(t, "downlifts", n, len(want))
	}
}

func TestCDF75ConditionNumbers(t *testing.T) {
	for text, want := range map[string][]float64{
		cdf75Column0:   {577.998, 1.06183, 722502, 1.00160},
		cdf75Column0M1: {17.9443, 1.64039, 37.9737, 1.45185},
	} {
		for n, s := range cascade(text).Steps() {
			near(t, "cond(U_n)", s.Condition(), want[n], 5e-6)
		}
	}
	for text, want := range map[string]string{
		cdf75Column0: "1.1e+12", cdf75Row0: "3.4e+05", cdf75Column0M1: "6.5e+03", cdf75Row0M1: "8.8e+03",
	} {
		same(t, "conditioning product", fmt.Sprintf("%.1e", cascade(text).Condition()), want)
	}
	// The paper prints 28 here, which its own Theorem A.1 does not give.
	near(t, "linear phase", cascade(cdf75LinearPhase).Condition(), 4*1.45185*5.82843*1.64039, 1e-5)
}

func TestTable1(t *testing.T) {
	for l, want := range [][2]Operations{
		// The paper itemizes 3 PP adds for the first EEA. Ours reuses a product, and so takes 2.
		{{2, 8, 3, 3}, {2, 6, 2, 2}},
		{{1, 6, 1, 2}, {2, 4, 2, 1}},
		{{2, 6, 3, 3}, {2, 3, 2, 2}},
		{{1, 5, 1, 2}, {2, 2, 2, 1}},
	} {
		byCCA, byEEA, err := CountOperations(cdf75, Line(l))
		same(t, "error", err, nil)
		same(t, Line(l).String(), [2]Operations{byEEA, byCCA}, want)
	}
}

var table2 = []struct{ schema, signature, cascade string }{
	{"(L,0,0,{0,1}; L,{0,1},1,0)", "[{0,1}; 1,0; 1 : 0]", "D((√3-1)/2,1+√3) U[-1] L[(2-√3)/4,-√3/4]d1 U[√3]"},
	{"(L,0,0,{0,1}; L,{0,1},1,1)", "[{0,1}; 1,1; 0 : 0]", "D((3-√3)/2,-(3+√3)/3) U[1/3] L[(-6+3√3)/4,-√3/4]d1 U[√3/3] J"},
	{"(L,0,1,{0,1}; L,{0,1},0,0)", "[{0,1}; 1,0; 1 : 1]", "D((1-√3)/2,1+√3) L[1] U[-(2+√3)/4,-√3/4]d1 L[√3] J"},
	{"(L,0,1,{0,1}; L,{0,1},0,1)", "[{0,1}; 1,1; 0 : 1]", "D((3-√3)/6,3+√3) L[-1/3] U[(6+3√3)/4,-√3/4]d1 L[√3/3]"},
	{"(L,1,0,{0,1}; L,0,1,0)", "[{0,1}; 0,0; 1 : 0]", "D((3+√3)/2,(3-√3)/3) U[1/3]d1 L[√3/4,-(6+3√3)/4] U[-√3/3]"},
	{"(L,1,0,{0,1}; L,0,1,1)", "[{0,1}; 0,1; 0 : 0]", "D(-(1+√3)/2,√3-1) U[-1]d1 L[√3/4,(2+√3)/4] U[-√3] J"},
	{"(L,1,1,{0,1}; L,0,0,0)", "[{0,1}; 0,0; 1 : 1]", "D((3+√3)/6,√3-3) L[-1/3]d1 U[√3/4,(6-3√3)/4] L[-√3/3] J"},
	{"(L,1,1,{0,1}; L,0,0,1)", "[{0,1}; 0,1; 0 : 1]", "D((1+√3)/2,√3-1) L[1]d1 U[√3/4,-(2-√3)/4] L[-√3]"},
}

func TestTable2(t *testing.T) {
	for _, row := range table2 {
		want := cascade(row.cascade)
		same(t, row.schema, must(Factor(daub44, schema(row.schema))), want)
		same(t, row.signature, must(FromSignature(daub44, must(ParseSignature(row.signature)))), want)
		same(t, "signature", must(want.Signature()).String(), row.signature)
		same(t, "schema", must(want.Schema()).String(), row.schema)
		same(t, "sig(P_3)", len(want.DegreeSignatures()[3]), 0)
	}
}

func TestLGT53Schemas(t *testing.T) {
	want := must(EEA(lgt53, Column0))
	same(t, "plain", must(Factor(lgt53, schema("(L,0,0,0; L,0,1,0)"))), want)
	same(t, "braced", must(Factor(lgt53, schema("(L,0,0,0; L,{0,1},1,0)"))), want)
}

func TestTerminationLemma(t *testing.T) {
	for h, want := range map[string]string{
		"[[2, 1+z^-1], [0, 3]]": "D(2,3) U[1/2,1/2]",
		"[[1+z^-1, 2], [3, 0]]": "D(2,3) U[1/2,1/2] J",
		"[[2, 0], [1+z^-1, 3]]": "D(2,3) L[1/3,1/3]",
		"[[0, 2], [3, 1+z^-1]]": "D(2,3) L[1/3,1/3] J",
	} {
		same(t, "by rows", must(Factor(matrix(h), Schema{})), cascade(want))
		same(t, "by columns", must(Factor(matrix(h).Transpose(), Schema{})).Transpose(), cascade(want))
	}
}

// Example 2.1 moves a zero round for ever. Only its first move is allowed.
func TestMovingTheZero(t *testing.T) {
	h := matrix("[[2, 0], [5, 3]]")
	f, d, err := must(Start(h, Coprimification{})).Step(Choice{Left, 0, 0, 0})
	same(t, "error", err, nil)
	same(t, "quotient", d.Quotient, matrix("[[0, -6/5], [5, 3]]"))
	same(t, "choices after", len(f.Choices()), 0)
	same(t, "the cascade that Algorithm 1 misses",
		must(Factor(matrix("[[1, 1], [-1, 0]]"), schema("(L,0,1,0)"))), cascade("L[-1] U[1]"))
}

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
	t.Parallel()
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
		choices := f.accepted()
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
		t.Run(name, func(t *testing.T) { checkInPlace(t, benchBank(name), Column0) })
	}
}

func TestChoicesAreDistinctAndOneHandedWalksEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h, hand := pick(d, d.pr(5), must(Lookup("bior3.3")).Matrix()), Hand(d.upTo(1))
		f, seen := must(Start(h, h.firstCoprimification())), map[string]bool{}
		for !f.Done() {
			seen[f.Quotient().String()] = true
			next := map[string]bool{}
			for _, c := range f.Choices() {
				q := f.extract(c).Quotient().String()
				same(t, "met before", next[fmt.Sprint(c.Hand, q)] || c.Hand == hand && seen[q], false)
				next[fmt.Sprint(c.Hand, q)] = true
			}
			for _, c := range f.accepted() {
				isNewLine := f.taken == nil || f.taken.choice.Hand != c.Hand || f.taken.choice.Dividend != c.Dividend
				same(t, "listed", next[fmt.Sprint(c.Hand, f.extract(c).Quotient().String())], isNewLine)
			}
			f = f.extract(pick(d, where(f.Choices(), func(c Choice) bool { return c.Hand == hand })...))
		}
	})
}

// An irrational factor on both sides sends the same division down the path for any field.
func TestIntegerDivisionMatchesTermByTerm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, root := rationals(t), num("sqrt(2)")
		e, f, m := d.poly(8), d.nonzeroPoly(4), d.upTo(5)
		f = f.shift(-f.delay())
		s, r := e.divide(f, m)
		wantS, wantR := e.Scale(root).divide(f.Scale(root), m)
		same(t, "quotient and remainder", []Poly{s, r.Scale(root)}, []Poly{wantS, wantR})
		checkCanonical(t, s)
		checkCanonical(t, r)
	})
}

func TestSGDAQuotientIsTheOnlySolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		f, m := d.nonzeroPoly(4).shift(d.upTo(2)), d.upTo(4)
		g := min(f.delay(), m)
		e := d.poly(7).shift(g)
		s, r, err := SGDA(e, f, m)
		same(t, "error", err, nil)
		same(t, "e", f.Mul(s).Add(r), e)

		// Every term of e − f·s outside [m, deg f − g + m) must vanish.
		const unknowns = 12
		var rows [][]*big.Rat
		for k := range unknowns + 12 {
			if k < m || k >= f.Degree()-g+m {
				row := []*big.Rat{}
				for j := range unknowns {
					row = append(row, f.rational.rat(k-j))
				}
				rows = append(rows, append(row, e.rational.rat(k)))
			}
		}
		want, unique := solveLinear(rows, unknowns)
		same(t, "unique", unique, true)
		same(t, "quotient", s, NewPoly(want...))
	})
}

func TestDivisionErrors(t *testing.T) {
	sgda := func(e, f string, m int) error {
		_, _, err := SGDA(poly(e), poly(f), m)
		return err
	}
	fails(t, sgda("1", "0", 0), ErrZeroDivisor)
	fails(t, sgda("1", "1", -1), ErrRange, "M = -1")
	fails(t, sgda("1", "1", 1<<30), ErrLimit, "4096")
	fails(t, sgda("z^-1", "z^-2", 2), ErrRange, "at most 1")
	_, _, err := polyOne.QuoRem(Poly{})
	fails(t, err, ErrZeroDivisor)

	pair := func(a, b string) [2]Poly { return [2]Poly{poly(a), poly(b)} }
	fails(t, errOf(Complement(pair("1", "1+z^-1"), poly("z^-1"), 2, 0)), ErrRange, "0 to 1")
	fails(t, errOf(Complement(pair("1", "0"), poly("1"), 0, 1)), ErrZeroDivisor, "F1")
	fails(t, errOf(Complement(pair("1", "1"), poly("1"), 0, 2)), ErrRange, "not 0 or 1")
	fails(t, errOf(Complement(pair("1", "1"), poly("1+z^-1"), 0, 0)), ErrNotPR, "inhomogeneity")
	fails(t, errOf(Complement(pair("z^-2", "z^-3"), poly("z^-1"), 0, 0)), ErrNotPR, "share z^-2")
	fails(t, errOf(ComplementsAgree(pair("1+z^-1", "1-z^-2"), poly("1"), 0)), ErrNotPR, "factor 1 + z^-1")
	_, _, err = ReduceComplement(pair("z^-1", "1"), pair("0", "1"), 1, 0)
	fails(t, err, ErrRange, "left-justified")
}

// complementProblem is the data of the Degree-Reduction Corollary, with one complement e.
type complementProblem struct {
	f, e [2]Poly
	det  Poly
	m    int
}

func (d domain) complementProblem() complementProblem {
	h := d.pr(4)
	return complementProblem{h.e[0], h.e[1], h.Det(), d.upTo(h.Det().Degree() - commonDelay(h.e[0]))}
}

func TestComplementIsTheOnlySolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		p, l := d.complementProblem(), d.upTo(1)
		if p.f[l].IsZero() {
			l = 1 - l
		}
		// The unknowns are the terms from m up of R_l, to its bound, and of the other entry.
		var terms [2]int
		terms[l], terms[1-l] = p.f[l].Degree()-commonDelay(p.f), p.det.Degree()+p.f[1-l].Degree()+2
		var rows [][]*big.Rat
		for k := range p.m + terms[0] + terms[1] + max(p.f[0].Degree(), p.f[1].Degree()) + 1 {
			var row []*big.Rat
			for j := range terms[0] {
				row = append(row, p.f[1].Neg().rational.rat(k-p.m-j))
			}
			for j := range terms[1] {
				row = append(row, p.f[0].rational.rat(k-p.m-j))
			}
			rows = append(rows, append(row, p.det.rational.rat(k)))
		}
		x, unique := solveLinear(rows, terms[0]+terms[1])
		same(t, "unique", unique, true)
		same(t, "complement", must(Complement(p.f, p.det, p.m, l)),
			[2]Poly{NewPoly(x[:terms[0]]...).shift(p.m), NewPoly(x[terms[0]:]...).shift(p.m)})
	})
}

func TestComplementationTheoremFindsTheCorollarysComplement(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyField(t).complementProblem()
		g := commonDelay(p.f)
		for l, divisor := range p.f {
			if divisor.IsZero() || p.m > 0 && divisor.delay() > g {
				continue
			}
			s, r, err := ReduceComplement(p.f, p.e, p.m, l)
			same(t, "error", err, nil)
			same(t, "complement", r, must(Complement(p.f, p.det, p.m, l)))
			same(t, "e", [2]Poly{r[0].Add(s.Mul(p.f[0].shift(-g))), r[1].Add(s.Mul(p.f[1].shift(-g)))}, p.e)
		}
	})
}

func TestCorollaryClauseIII(t *testing.T) {
	seen := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := anyField(t).complementProblem()
		if p.f[0].IsZero() || p.f[1].IsZero() {
			fails(t, errOf(ComplementsAgree(p.f, p.det, p.m)), ErrZeroDivisor)
			return
		}
		r0, r1 := must(Complement(p.f, p.det, p.m, 0)), must(Complement(p.f, p.det, p.m, 1))
		agree := r0[0].Equal(r1[0]) && r0[1].Equal(r1[1])
		same(t, "agreement", must(ComplementsAgree(p.f, p.det, p.m)), agree)
		seen[agree]++
	})
	same(t, "outcomes seen", len(seen), 2)
}

func TestCCAAgreesWithEEAUnlessADelayComesEarly(t *testing.T) {
	t.Parallel()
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

func TestEEAThatIsNotDegreeLifting(t *testing.T) {
	h := matrix("[[1 + z^-1 + z^-2, 1 + z^-1], [1 + z^-2, 1]]")
	byEEA := must(EEA(h, Column0))
	same(t, "EEA", byEEA, cascade("U[1] L[0,1] U[0,1]d3 L[1,0,-1] J"))
	same(t, "CCA", must(FactorAlong(h, Column0)), cascade("D(1,-1) U[-1]d1 L[-1,0,-1]d2 U[1]"))
	fails(t, errOf(byEEA.Signature()), ErrNotDegreeLifting, "P_2", "not coprime")
	same(t, "some sig(P_n) is empty", slices.ContainsFunc(byEEA.DegreeSignatures(), func(s []int) bool { return s == nil }), true)
}
