package lifting

import (
	"math"
	"math/big"
	"math/cmplx"
	"reflect"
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
