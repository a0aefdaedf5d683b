package lifting

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func checkCanonical(t failer, p Poly) {
	t.Helper()
	for part := range p.parts() {
		q, content := part.poly, new(big.Int)
		for i := range q.ints {
			content.GCD(nil, nil, content, &q.ints[i])
		}
		if !isOne(content) || q.ints[q.degree()].Sign() <= 0 || q.scale.den.Sign() <= 0 ||
			!isOne(new(big.Int).GCD(nil, nil, q.scale.num, q.scale.den)) {
			t.Fatalf("%v is not in canonical form: %v", p, q)
		}
	}
}

func TestPolynomialsFormARing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		p, q, r := d.poly(4), d.poly(4), d.poly(4)
		same(t, "p+q", p.Add(q), q.Add(p))
		same(t, "pq", p.Mul(q), q.Mul(p))
		same(t, "(pq)r", p.Mul(q).Mul(r), p.Mul(q.Mul(r)))
		same(t, "p(q+r)", p.Mul(q.Add(r)), p.Mul(q).Add(p.Mul(r)))
		same(t, "p+q-q", p.Add(q).Sub(q), p)
		same(t, "coefficients", PolyOf(p.Coeffs()...), p)
		checkCanonical(t, p.Mul(q))
		checkCanonical(t, p.subMul(q, r))
	})
}

func TestFusedUpdateMatchesPlainRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		p, s, f := d.poly(6), d.poly(3), d.poly(5)
		got := p.subMul(s, f)
		for k := range 8 {
			want := p.rational.rat(k)
			for i := range k + 1 {
				want.Sub(want, new(big.Rat).Mul(s.rational.rat(i), f.rational.rat(k-i)))
			}
			same(t, "coefficient", got.rational.rat(k).String(), want.String())
		}
	})
}

func TestIntegerDivisionMatchesTermByTerm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		e, f, m := d.poly(8), d.nonzeroPoly(4), d.upTo(5)
		f = f.shift(-f.delay())
		s, r := e.divide(f, m)
		wantS, wantR := e.divideByTerms(f, m, max(m, e.Degree()-f.Degree()+1))
		same(t, "quotient and remainder", []Poly{s, r}, []Poly{wantS, wantR})
		checkCanonical(t, s)
		checkCanonical(t, r)
	})
}

func TestNumbersFormAFieldInsideC(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		x, y := d.number(), d.nonzero()
		q := must(x.Quo(y))
		same(t, "(x/y)y", q.Mul(y), x)
		want := x.Complex128() / y.Complex128()
		atMost(t, "error of x/y in floating point", cmplx.Abs(q.Complex128()-want), 1e-14*cmplx.Abs(want))
	})
}

func TestGCD(t *testing.T) {
	same(t, "gcd(0, 0)", Poly{}.GCD(Poly{}), Poly{})
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, g := d.pr(3), d.nonzeroPoly(3)
		h = h.without(h.firstCoprimification())
		same(t, "gcd", h.At(0, 0).Mul(g).GCD(h.At(0, 1).Mul(g)), g.Scale(g.leading().inverse()))
	})
}

func TestRadicals(t *testing.T) {
	for _, c := range [][2]string{
		{"sqrt(12)", "2*sqrt(3)"},
		{"sqrt(2)*sqrt(3)", "sqrt(6)"},
		{"sqrt(-2)*sqrt(-3)", "-sqrt(6)"},
		{"sqrt(-4)", "2*sqrt(-1)"},
		{"sqrt(1/2)", "1/2*sqrt(2)"},
		{"sqrt(1000003^2*7)", "1000003*sqrt(7)"},
		{"(1+sqrt(3))/(4*sqrt(2))", "1/8*sqrt(2)+1/8*sqrt(6)"},
		{"1/(sqrt(2)+sqrt(3))", "-sqrt(2)+sqrt(3)"},
		{"a where a = root(x^2-x-1, -0.6)", "1/2-1/2*sqrt(5)"},
		{"a where a = root(x^2+x+1, -sqrt(-1))", "-1/2-1/2*sqrt(-3)"},
		{"a where a = root(2*x-3, 0)", "3/2"},
		{"a^4 where a = root(x^4+1, 1+sqrt(-1))", "-1"},
	} {
		same(t, c[0], num(c[0]).String(), c[1])
	}
	near(t, "a tiny sum of huge parts", num("(sqrt(2)-1)^500").Float64(), math.Pow(math.Sqrt2-1, 500), 1e-12)
	near(t, "the 9/7's alpha", num("a"+cubicField).Float64(), -1.586134342059924, 1e-15)
	same(t, "Float64 of sqrt(-1) is NaN", math.IsNaN(num("sqrt(-1)").Float64()), true)
}

func TestRootChecksItsPolynomial(t *testing.T) {
	for text, fragment := range map[string]string{
		"x^4+4, 1+sqrt(-1)":        "has the factor",
		"(x^3-2)*(x^3-x-1), 1.26":  "has the factor",
		"(x^2-2)^2, 1.4":           "has the factor x^2-2",
		"x^3-x, 1":                 "has the factor x",
		"x^3-2, -1":                "does not single out",
		"5, 1":                     "degree 1 or more",
		"x^3-sqrt(2), 1":           "rational coefficients",
		"(10^9*x-1)*(x^2+10^9), 1": "has the factor",
	} {
		fails(t, errOf(ParseNumber("a where a = root("+text+")")), ErrField, fragment)
	}
	// This one factors modulo every prime, but not over the rationals.
	near(t, "sqrt(2)+sqrt(3)", num("a where a = root(x^4-10*x^2+1, 3.1)").Float64(), math.Sqrt2+math.Sqrt(3), 1e-15)
	fails(t, errOf(ParseNumber("a where a = root(x^13-2, 1)")), ErrLimit, "degree 13")
}

func TestFieldsThatCannotBeCombined(t *testing.T) {
	a, root2 := num("a"+cubicField), num("sqrt(2)")
	fails(t, a.Add(root2).Mul(a).Err(), ErrField, "square roots", "16*x^3")
	fails(t, errOf(NewMatrix(PolyOf(a), Poly{}, Poly{}, PolyOf(root2))), ErrField)
	fails(t, errOf(NewMatrix(PolyOf(a, root2), Poly{}, Poly{}, polyOne)), ErrField)
	h := Polyphase(PolyOf(a), PolyOf(Number{}, root2))
	fails(t, h.Err(), ErrField)
	fails(t, errOf(Factor(h, Schema{})), ErrField)
	fails(t, errOf(FactorAlong(h, Column0)), ErrField)
	fails(t, errOf(EEA(h, Row1)), ErrField)
	fails(t, errOf(ParseNumber("sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17)")), ErrField, "6 independent")
	fails(t, errOf(numberOne.Quo(Number{})), ErrZeroDivisor)
	fails(t, polyOne.Delay(-1).Err(), ErrRange, "not causal")
}

func TestRationalsAreCopiedInAndOut(t *testing.T) {
	r := big.NewRat(3, 7)
	p, x := NewPoly(r, nil, r), NewNumber(r)
	r.SetFrac64(11, 13)
	for _, y := range []Number{x, p.Coeff(0)} {
		out, _ := y.Rat()
		out.Num().SetInt64(5)
		out.Denom().SetInt64(9)
	}
	same(t, "p", p.String(), "(3 + 3z^-2)/7")
	same(t, "x", x.String(), "3/7")
}

func TestPolyphaseAndSynthesis(t *testing.T) {
	same(t, "det LGT(5,3)", lgt53.Det(), poly("z^-1"))
	same(t, "det CDF(7,5)", cdf75.Det(), poly("-z^-2"))
	same(t, "det Daub(4,4)", daub44.Det(), poly("z^-1"))
	same(t, "the paper's bank that is not doubly left justified",
		Polyphase(poly("2 + z^-1 + z^-2"), poly("z^-1 + z^-2")), matrix("[[2 + z^-1, 1], [z^-1, 1]]"))
	fails(t, matrix("[[1, z^-1], [1, 2]]").CheckPR(), ErrNotPR, "determinant is 2 - z^-1")
	fails(t, Matrix{}.CheckPR(), ErrNotPR, "determinant is 0")

	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, x := d.pr(4), d.poly(6)
		h0, h1 := h.Filters()
		same(t, "polyphase", Polyphase(h0, h1), h)
		same(t, "h+h-h", h.Add(h).Sub(h), h)
		g0, g1, delay, err := h.Synthesis()
		same(t, "error", err, nil)
		evenTaps := func(p Poly) Poly { return interleave(Polyphase(p, p).At(0, 0), Poly{}) }
		same(t, "reconstruction", g0.Mul(evenTaps(h0.Mul(x))).Add(g1.Mul(evenTaps(h1.Mul(x)))), x.Delay(delay))
		same(t, "least delay", min(g0.delay(), g1.delay()) <= 1, true)
	})
}

func TestCoprimifications(t *testing.T) {
	h := matrix("[[z^-1, z^-1], [z^-2, 1 + z^-2]]")
	same(t, "the paper's example", slices.Collect(h.Coprimifications()),
		[]Coprimification{{Row: [2]int{1, 0}}, {Column: [2]int{1, 0}}})
	same(t, "of zero", len(slices.Collect(Matrix{}.Coprimifications())), 0)

	rapid.Check(t, func(t *rapid.T) {
		h := rationals(t).pr(2)
		d, want := h.Det().Degree(), map[Coprimification]bool{}
		for k := range (d + 1) * (d + 1) * (d + 1) {
			c := Coprimification{[2]int{k % (d + 1), k / (d + 1) % (d + 1)}, [2]int{k / (d + 1) / (d + 1)}}
			for ; c.Row[0]+c.Row[1]+c.Column[0]+c.Column[1] <= d; c.Column[1]++ {
				causal := true
				for n, p := range h.entries() {
					causal = causal && p.delay() >= c.Row[n/2]+c.Column[n%2]
				}
				if causal && isCoprime(h.without(c)) {
					want[c] = true
				}
			}
		}
		got := slices.Collect(h.Coprimifications())
		same(t, "count", len(got), len(want))
		for _, c := range got {
			same(t, c.String(), want[c], true)
		}
	})
}

func isCoprime(q Matrix) bool {
	for k := range 2 {
		if q.At(k, 0).GCD(q.At(k, 1)).Degree() != 0 || q.At(0, k).GCD(q.At(1, k)).Degree() != 0 {
			return false
		}
	}
	return true
}

func TestRatiosMatchBigRat(t *testing.T) {
	factor := rapid.Custom(func(t *rapid.T) *big.Int {
		n := big.NewInt(rapid.Int64().Filter(func(n int64) bool { return n != 0 }).Draw(t, "n"))
		return n.Lsh(n, rapid.SampledFrom([]uint{0, 0, 1, 31, 63, 64, 130}).Draw(t, "shift"))
	})
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(factor, 6, 6).Draw(t, "factors")
		common := product(x[4], x[5])
		a, b := newRatio(product(x[0], common), product(x[1], common)), newRatio(x[2], x[3])
		want := new(big.Rat).SetFrac(x[0], x[1])
		same(t, "quotient", a.rat().String(), want.String())
		same(t, "product", a.mul(b).rat().String(), want.Mul(want, new(big.Rat).SetFrac(x[2], x[3])).String())
	})
}
