package lifting

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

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
