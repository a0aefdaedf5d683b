package lifting

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// TestMain makes property tests repeatable. With -thorough they see other
// cases, and ten times as many, and with -short fewer. Flags on the command line still win.
func TestMain(m *testing.M) {
	flag.Parse()
	defaults := map[string]string{"rapid.seed": "1", "rapid.checks": "200", "rapid.nofailfile": "true"}
	if *thorough {
		defaults["rapid.seed"], defaults["rapid.checks"] = "20240814", "2000"
	}
	flag.Visit(func(given *flag.Flag) { delete(defaults, given.Name) })
	for name, value := range defaults {
		must(0, flag.Set(name, value))
	}
	os.Exit(m.Run())
}

var thorough = flag.Bool("thorough", false, "run the slow cases too, as .ci/run does")

// skipIfShort marks a test that takes seconds, which -short leaves out.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow")
	}
}

// failer is what *testing.T and *rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// succeeds ends the test if a call failed.
func succeeds(t failer, err error) {
	if err != nil {
		t.Helper()
		t.Fatalf("unexpected error: %v", err)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func same[T any](t failer, what string, got, want T, opts ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, opts...); diff != "" {
		t.Fatalf("%s: got %v, want %v (-want +got):\n%s", what, got, want, diff)
	}
}

func near(t failer, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Fatalf("%s = %.15g, want %.15g to %g", what, got, want, relative)
	}
}

func atMost(t failer, what string, got, bound float64) {
	t.Helper()
	if !(got <= bound) {
		t.Fatalf("%s = %g, want at most %g", what, got, bound)
	}
}

// fails checks the kind of err, and that its message has each of the fragments.
func fails(t failer, err, kind error, fragments ...string) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got error %v, want %q mentioning %q", err, kind, fragments)
	}
	for _, f := range fragments {
		if !strings.Contains(err.Error(), f) {
			t.Fatalf("error %q does not mention %q", err, f)
		}
	}
}

func errOf[T any](_ T, err error) error { return err }

// testFile returns a file of testdata, whose README says how each was made.
func testFile(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", name))) }

func num(s string) Number { return must(ParseNumber(s)) }

func poly(s string) Poly { return must(ParsePoly(s)) }

func matrix(s string) Matrix { return must(ParseMatrix(s)) }

func schema(s string) Schema { return must(ParseSchema(s)) }

func cascade(s string) Cascade { return must(ParseCascade(s)) }

// The paper's banks.
var (
	lgt53  = Polyphase(poly("(-1 + 2z^-1 + 6z^-2 + 2z^-3 - z^-4)/8"), poly("(-1 + 2z^-1 - z^-2)/2"))
	cdf75  = matrix("[[(3 + 5z^-1 + 5z^-2 + 3z^-3)/32, (-3 + 10z^-1 - 3z^-2)/8], [(1 + 6z^-1 + z^-2)/8, -(1 + z^-1)/2]]")
	daub44 = matrix(`[[(1+sqrt(3) + z^-1*(3-sqrt(3)))/8, (3+sqrt(3) + z^-1*(1-sqrt(3)))/8],
		[(sqrt(3)-1 - z^-1*(3+sqrt(3)))/4, (3-sqrt(3) + z^-1*(1+sqrt(3)))/4]]`)
)

const cubicField = " where a = root(16*x^3+36*x^2+20*x+5, -1.586)"

// Small values make coincidences, and so zeros and shared delays, common.
var genRational = rapid.Custom(func(t *rapid.T) Number {
	return fraction(rapid.SampledFrom([]int64{0, 1, -1, 1, 2, -2, 3, 5, -7, 1 << 40}).Draw(t, "num"),
		rapid.SampledFrom([]int64{1, 1, 1, 2, 3, 4}).Draw(t, "den"))
})

var fieldBases = [][]Number{
	nil, nil, nil,
	{num("sqrt(3)")},
	{num("sqrt(-1)")},
	{num("sqrt(2)"), num("sqrt(-6)")},
	{num("a" + cubicField), num("a^2" + cubicField)},
}

// A domain draws values from one field.
type domain struct {
	t     *rapid.T
	basis []Number
}

func anyField(t *rapid.T) domain { return domain{t, rapid.SampledFrom(fieldBases).Draw(t, "field")} }

func rationals(t *rapid.T) domain { return domain{t: t} }

func (d domain) upTo(n int) int { return rapid.IntRange(0, n).Draw(d.t, "n") }

func (d domain) number() Number {
	x := genRational.Draw(d.t, "x")
	for _, b := range d.basis {
		x = x.Add(b.Mul(genRational.Draw(d.t, "x")))
	}
	return x
}

func (d domain) nonzero() Number {
	if x := d.number(); !x.IsZero() {
		return x
	}
	return numberOne
}

func (d domain) poly(maxTerms int) Poly {
	coeffs := make([]Number, d.upTo(maxTerms))
	for k := range coeffs {
		coeffs[k] = d.number()
	}
	return PolyOf(coeffs...)
}

func (d domain) nonzeroPoly(maxTerms int) Poly {
	if p := d.poly(maxTerms); !p.IsZero() {
		return p
	}
	return polyOne
}

// cascade draws any cascade that NewCascade accepts.
func (d domain) cascade(maxSteps int) Cascade {
	f := Factors{Gain: [2]Number{d.nonzero(), d.nonzero()}, Swap: d.upTo(1) == 1}
	if d.upTo(3) == 3 {
		f.Delays = Coprimification{[2]int{d.upTo(2), d.upTo(1)}, [2]int{d.upTo(1), d.upTo(2)}}
	}
	first := d.upTo(1)
	for n := range d.upTo(maxSteps) {
		f.Steps = append(f.Steps, Step{first ^ n&1, d.nonzeroPoly(3), min(n, 1) * d.upTo(2)})
	}
	return must(NewCascade(f))
}

// pr draws a PR matrix.
func (d domain) pr(maxSteps int) Matrix { return d.cascade(maxSteps).Matrix() }

// degreeLifting draws a left degree-lifting cascade, by cutting short one that is not.
func (d domain) degreeLifting(maxSteps int) Cascade {
	f := d.cascade(maxSteps).Factors()
	for ; ; f.Steps = f.Steps[:len(f.Steps)-1] {
		c := must(NewCascade(f))
		if _, err := c.Signature(); err == nil {
			return c
		}
	}
}

// walk makes random valid choices of the given hands until the factoring is done.
func (d domain) walk(h Matrix, hands ...Hand) (Schema, Cascade) {
	delays := rapid.SampledFrom(slices.Collect(h.Coprimifications())).Draw(d.t, "delays")
	f := must(Start(h, delays))
	var made []Choice
	for !f.Done() {
		if len(made) > 12 {
			hands = hands[:1] // mixed steps can go on for ever
		}
		choices := slices.DeleteFunc(f.accepted(), func(c Choice) bool {
			repeats := len(hands) == 1 && len(made) > 0 && made[len(made)-1].Hand == c.Hand && made[len(made)-1].Dividend == c.Dividend
			return !slices.Contains(hands, c.Hand) || repeats
		})
		c := rapid.SampledFrom(choices).Draw(d.t, "choice")
		f, made = f.extract(c), append(made, c)
	}
	return must(NewSchema(delays, made...)), must(f.Finish())
}

// solveLinear is an independent oracle: Gauss–Jordan elimination on big.Rat.
// Each row holds coefficients and then the right-hand side. It returns the
// solution if there is exactly one.
func solveLinear(rows [][]*big.Rat, unknowns int) ([]*big.Rat, bool) {
	for col := range unknowns {
		pivot := slices.IndexFunc(rows[col:], func(r []*big.Rat) bool { return r[col].Sign() != 0 })
		if pivot < 0 {
			return nil, false
		}
		rows[col], rows[col+pivot] = rows[col+pivot], rows[col]
		for i, row := range rows {
			factor := new(big.Rat).Quo(row[col], rows[col][col])
			for k := range row {
				if i != col {
					row[k] = new(big.Rat).Sub(row[k], new(big.Rat).Mul(factor, rows[col][k]))
				}
			}
		}
	}
	x := make([]*big.Rat, unknowns)
	for i, row := range rows {
		if i < unknowns {
			x[i] = new(big.Rat).Quo(row[unknowns], row[i])
		} else if row[unknowns].Sign() != 0 {
			return nil, false
		}
	}
	return x, true
}

func contains(t failer, text string, fragments ...string) {
	t.Helper()
	for _, f := range fragments {
		if !strings.Contains(text, f) {
			t.Fatalf("%q is not in:\n%s", f, text)
		}
	}
}

var update = flag.Bool("update", false, "rewrite generated files, instead of checking them")

// checkGenerated compares a generated file with what it should hold, or under -update writes that.
func checkGenerated(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		succeeds(t, os.WriteFile(path, []byte(want), 0o666))
	}
	stored := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
	if diff := cmp.Diff(want, stored); diff != "" {
		t.Errorf("%s is out of date; run go generate (-want +got):\n%s", path, diff)
	}
}
