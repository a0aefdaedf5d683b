package lifting

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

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

// Values of two fields meet in any call that takes two, and an invalid value can be passed to any call at all.
func TestNoMethodPanicsOnValuesOfOtherFieldsOrInvalidOnes(t *testing.T) {
	t.Parallel()
	numbers := []Number{num("sqrt(3)"), num("a" + cubicField), num("sqrt(-1)")}
	numbers = append(numbers, numbers[0].Add(numbers[1]))
	pool := map[reflect.Type][]reflect.Value{}
	add := func(values ...any) {
		for _, v := range values {
			pool[reflect.TypeOf(v)] = append(pool[reflect.TypeOf(v)], reflect.ValueOf(v))
		}
	}
	for _, x := range numbers {
		p := PolyOf(x, numberOne, x)
		add(x, p, Polyphase(p, polyOne))
		if c, err := NewCascade(Factors{Gain: [2]Number{x, x}, Steps: []Step{{1, p, 0}, {0, p, 1}}}); err == nil {
			add(c, c.Matrix(), c.Bank(), Transform{Cascade: c}, StepFile{Transform: Transform{Cascade: c}})
		}
	}
	add(catalogBank("db4"), must(ReadSteps(strings.NewReader(textbook97+"s[n] *= sqrt(2)/1.2302"))), 1, Column0)
	var call func(name string, method reflect.Value, args []reflect.Value)
	call = func(name string, method reflect.Value, args []reflect.Value) {
		if f := method.Type(); len(args) < f.NumIn()-bitOf(f.IsVariadic()) {
			for _, arg := range pool[f.In(len(args))] {
				call(name, method, append(args, arg))
			}
			return
		}
		defer func() {
			if cause := recover(); cause != nil {
				t.Errorf("%s panics: %v", name, cause)
			}
		}()
		method.Call(args)
	}
	for kind, values := range pool {
		for i := range kind.NumMethod() {
			for _, v := range values {
				call(kind.Name()+"."+kind.Method(i).Name, v.Method(i), nil)
			}
		}
	}
	for _, function := range []any{Polyphase, NewMatrix, SGDA, EEA, FactorAlong, Complete} {
		call(reflect.TypeOf(function).String(), reflect.ValueOf(function), nil)
	}
	same(t, "distance", math.IsNaN(daub44.Distance(cdf97().Matrix())), true)
}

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

func TestGCD(t *testing.T) {
	same(t, "gcd(0, 0)", Poly{}.GCD(Poly{}), Poly{})
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, g := d.pr(3), d.nonzeroPoly(3)
		h = h.without(h.firstCoprimification())
		same(t, "gcd", h.At(0, 0).Mul(g).GCD(h.At(0, 1).Mul(g)), g.Scale(g.leading().inverse()))
	})
}

func TestPolynomialsOfDifferentFieldsDiffer(t *testing.T) {
	const text = "1 + a*z^-1 where a = root(%s, 1.3)"
	p, q := poly(fmt.Sprintf(text, "x^3-2")), poly(fmt.Sprintf(text, "x^3-x-1"))
	same(t, "equal", p.Equal(q), false)
	same(t, "equal to its own text", p.Equal(poly(p.String())), true)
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

// Lemma 2.1: a column that is coprime in H = F·Q is coprime in Q, and so is a row in H = Q·F.
func TestCoprimalityLemma(t *testing.T) {
	isCoprimeColumn := func(m Matrix, j int) bool { return m.At(0, j).GCD(m.At(1, j)).Degree() == 0 }
	coprime, lostOnTheWay := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).cascade(5)
		c.f.Delays = Coprimification{}
		// The columns of the transposed cascade are the rows of c, and its right quotients are left ones of c.
		for _, c := range []Cascade{c, c.Transpose()} {
			h := c.Matrix()
			for _, q := range c.PartialProducts() {
				for j := range 2 {
					if isCoprimeColumn(h, j) {
						same(t, "coprime in the quotient", isCoprimeColumn(q, j), true)
					}
					coprime += bitOf(isCoprimeColumn(h, j))
					lostOnTheWay += bitOf(isCoprimeColumn(q, j) && !isCoprimeColumn(h, j))
				}
			}
		}
	})
	same(t, "cases of the lemma, and cases against its converse", []bool{coprime > 0, lostOnTheWay > 0}, []bool{true, true})
}

func TestPrintThenParse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		x, p, c := d.number(), d.poly(5), d.cascade(4)
		same(t, "number", num(x.String()), x)
		same(t, "polynomial", poly(p.String()), p)
		same(t, "matrix", matrix(c.Matrix().String()), c.Matrix())
		same(t, "cascade", cascade(c.String()), c)
		var read Cascade
		same(t, "JSON error", json.Unmarshal(must(json.Marshal(c)), &read), nil)
		same(t, "JSON", read, c)

		c = d.degreeLifting(5)
		mixed, _ := d.walk(c.Matrix(), Left, Right)
		for _, s := range []Schema{must(c.Schema()), mixed} {
			same(t, "schema", schema(s.String()), s)
		}
		signature := must(c.Signature())
		same(t, "signature", must(ParseSignature(signature.String())), signature)
	})
}

func TestNotation(t *testing.T) {
	for _, c := range [][2]string{
		{"010/3", "10/3"}, // not octal
		{"−.5e1", "-5"},
		{"-2^2", "-4"},
		{"0.123456789012 + z^{-1}", "0.123456789012 + z^-1"},
		{"3/4z^-2", "3z^-2/4"},
		{"(1+z^-1)(1+z^-1)", "1 + 2z^-1 + z^-2"},
		{"z(z^-1 + z**-2)^2", "z^-1 + 2z^-2 + z^-3"},
		{"3*az^-1" + cubicField, "3*az^-1 where a = root(16*x^3+36*x^2+20*x+5, -1.5861343420599237)"},
		{"(1+z^-1)^2/4", "(1 + 2z^-1 + z^-2)/4"},
		{"√3/2 - z^(-1)√3", "(sqrt(3) + (-2*sqrt(3))z^-1)/2"},
	} {
		same(t, c[0], poly(c[0]).String(), c[1])
	}
}

func TestMalformedText(t *testing.T) {
	for _, c := range []struct {
		err, kind error
		fragment  string
	}{
		{errOf(ParsePoly("")), ErrSyntax, "expected a number, found the end"},
		{errOf(ParsePoly("1 + 2 3")), ErrSyntax, "column 7"},
		{errOf(ParseNumber("0.48(2)")), ErrSyntax, "column 5"},
		{errOf(ParseNumber("1 & 2")), ErrSyntax, "found '& 2'"},
		{errOf(ParseNumber("5 // 2")), ErrSyntax, "divide with /"},
		{errOf(ParseNumber(strings.Repeat("√", 1000) + "2")), ErrLimit, "nest"},
		{errOf(ParsePoly("1 + z")), ErrSyntax, "not causal"},
		{errOf(ParsePoly("1/(1+z^-1)")), ErrSyntax, "divide by a polynomial"},
		{errOf(ParsePoly("1/(2-2)")), ErrZeroDivisor, "division by zero"},
		{errOf(ParsePoly("z^-5000")), ErrLimit, "degree"},
		{errOf(ParsePoly("(1e9000+z^-1)^4000")), ErrLimit, ""},
		{errOf(ParseNumber("z^-1")), ErrSyntax, "expected a number"},
		{errOf(ParseNumber("0x10")), ErrSyntax, "found 'x10'"},
		{errOf(ParseNumber("1e1000000")), ErrLimit, "exponent"},
		{errOf(ParseNumber("(9^9999)^9999")), ErrLimit, ""},
		{errOf(ParseNumber(strings.Repeat("1", maxDigits+1))), ErrLimit, "digits"},
		{errOf(ParseNumber(strings.Repeat("(", 1000))), ErrLimit, "nest"},
		{errOf(ParseNumber("sqrt(1+sqrt(2))")), ErrField, "irrational"},
		{errOf(ParseNumber("sqrt(1000003*1000033*1000037)")), ErrLimit, "square factors"},
		{errOf(ParseMatrix("[[1, 0], [0]]")), ErrSyntax, `expected ","`},
		{errOf(ParseSchema("(X,0,0,0)")), ErrSyntax, "L or R"},
		{errOf(ParseSchema("(L,0,2,0)")), ErrSyntax, "dividend index"},
		{errOf(ParseSchema("(L,{},0,0)")), ErrSyntax, "multiplicity"},
		{errOf(ParseSchema("(L,99999999999999999999,0,0)")), ErrLimit, "4096"},
		{errOf(ParseSchema("(" + strings.Repeat("L,0,0,0;", 5000))), ErrLimit, "steps"},
		{errOf(ParseSignature("[0; 1]")), ErrSyntax, `expected ":"`},
		{errOf(ParseSignature("[0; 1; 0 : 0]")), ErrSyntax, `expected ","`},
		{errOf(ParseCascade("U[1] D(1,1)")), ErrSyntax, "found 'D'"},
	} {
		fails(t, c.err, c.kind, c.fragment)
	}
}

// Files in format version 1 must open in every later release.
const (
	version1Rational = `{"version":1,"gain":["2","1/2"],"row_delay":[0,0],"column_delay":[0,0],"swap":true,"steps":[` +
		`{"update":0,"filter":["-1/4","-1/4"],"delay":0},{"update":1,"filter":["-1","-1"],"delay":1},{"update":0,"filter":["3/16","3/16"],"delay":1}],` +
		`"signature":"[{0,1}; 1,{0,1}; 0 : 0]","schema":"(L,1,0,{0,1}; L,{0,1},1,1)","condition":55.5238}`
	version1Algebraic = `{"version":1,"field":{"minimal_polynomial":["5","20","36","16"],"root":"-1.5861343420599237"},` +
		`"gain":["1","1/2-a^2"],"row_delay":[1,0],"column_delay":[0,2],"swap":false,"steps":[{"update":1,"filter":["a","0","-3*a"],"delay":0}],` +
		`"signature":"[1,0,0,2: 0 : 1]","schema":"(1,0,0,2)","condition":85.1271}`
)

// fuzzParser checks that text either fails with a known error or survives printing.
func fuzzParser[T fmt.Stringer](f *testing.F, parse func(string) (T, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v, err := parse(text)
		if err != nil {
			checkKnownError(t, err)
			return
		}
		again, err := parse(v.String())
		if !errors.Is(err, ErrLimit) {
			same(t, "error on "+abridge(v.String()), err, nil)
			same(t, "read back", again, v)
		}
	})
}

func checkKnownError(t failer, err error) {
	t.Helper()
	if known := new(*detailedError); !errors.As(err, known) {
		t.Fatalf("error %q matches none of the package's errors", err)
	}
}

func FuzzParseNumber(f *testing.F) {
	fuzzParser(f, ParseNumber, "-1/4", "1e-3", "(1+sqrt(3))/(4*sqrt(2))", "1/a"+cubicField, "2^{-3}", "((", "√-1")
}

func FuzzParsePoly(f *testing.F) {
	fuzzParser(f, ParsePoly, "(3 + 5z^-1)/32", "z^-4096", "(sqrt(-1)+z^-1)^3", "z")
}

func FuzzParseMatrix(f *testing.F) {
	fuzzParser(f, ParseMatrix, cdf75.String(), daub44.String(), "[[")
}

func FuzzParseSchema(f *testing.F) {
	fuzzParser(f, ParseSchema, "()", "(1,0,0,2)", "(0,1,0,0: R,{0,1,2},1,{0,1}; L,0,0,0)", "(L,")
}

func FuzzParseSignature(f *testing.F) {
	fuzzParser(f, ParseSignature, "[]", "[1,0,0,0]", "[0 : 1]", "[1,0,0,0: {0,1}; 0,0; 1,0; 1 : 1]", "[;")
}

func FuzzParseCascade(f *testing.F) {
	fuzzParser(f, ParseCascade, cdf75Column0, table2[0].cascade, "Z(0,0) Z(1,2)", "U[")
}

// throughJSON returns what comes back from storing v.
func throughJSON[T any](v T) (back T) {
	must(0, json.Unmarshal(must(json.Marshal(v)), &back))
	return back
}

func TestEveryValueSurvivesJSON(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		c := d.degreeLifting(4)
		type values struct {
			Number      Number
			Poly        Poly
			Matrix      Matrix
			Result      Result
			Centered    Centered
			Factors     Factors
			Downlifting Downlifting
		}
		v := values{d.number(), d.poly(4), c.Matrix(), Result{Factorization: newFactorization(c), Proven: true}, c.Centered(), c.Factors(), c.Downlifting()}
		same(t, "values", throughJSON(v), v)

		s, _ := d.walk(c.Matrix(), Left, Right)
		for _, f := range []Factoring{{}, must(follow(c.Matrix(), s, func(Factoring) bool { return d.upTo(1) == 1 }))} {
			same(t, "quotient", throughJSON(f).Quotient(), f.Quotient())
			same(t, "choices", throughJSON(f).Choices(), f.Choices())
		}
	})
}

func TestBanksSurviveJSON(t *testing.T) {
	typo := must(readBank("0.48296291 0.83651630 0.22414378 -0.12941952"))
	for _, b := range []Bank{{}, catalogBank("cdf97"), catalogBank("db20"), typo} {
		same(t, "bank", throughJSON(b), b)
		same(t, "notes", throughJSON(b).Notes(), b.Notes())
	}
	same(t, "best", must(throughJSON(typo).Best(background, SearchOptions{})), must(typo.Best(background, SearchOptions{})))
	fails(t, json.Unmarshal([]byte(`{"version":1,"matrix":"[[1, 1], [1, 1]]"}`), new(Bank)), ErrNotPR)
	fails(t, json.Unmarshal([]byte(`{}`), new(Bank)), ErrSyntax, "not a bank")
}

func TestWhatCannotBeReadBackIsNotWritten(t *testing.T) {
	fails(t, errOf(json.Marshal(num("sqrt(2)").Add(num("a"+cubicField)))), ErrField)
	fails(t, errOf(json.Marshal(polyOne.shift(maxDegree+1))), ErrLimit)
}

func TestFormatVerbs(t *testing.T) {
	for _, c := range []struct {
		format string
		value  fmt.Formatter
		want   string
	}{
		{"%.3f", num("2/3"), "0.667"},
		{"%+8.2f|", num("sqrt(2)"), "   +1.41|"},
		{"%.30f", num("1/3"), "0." + strings.Repeat("3", 30)},
		{"%g", num("1/10"), "0.1"},
		{"%.2e", num("1e999"), "1.00e+999"},
		{"%.1f", Number{}, "0.0"},
		{"%.1f", num("1-sqrt(-4)"), "(1.0-2.0*sqrt(-1))"},
		{"%-6v|", num("1/4"), "1/4   |"},
		{"%q", num("1/4"), `"1/4"`},
		{"%d", num("12"), "12"},
		{"%.2f", poly("1/3 - z^-2"), "0.33 - 1.00 z^-2"},
		{"%.1f", identity, "[[1.0, 0], [0, 1.0]]"},
		{"%.2f", cascade("U[1/3]"), "D(1.00,1.00) U[0.33]"},
	} {
		same(t, c.format, fmt.Sprintf(c.format, c.value), c.want)
	}
}
