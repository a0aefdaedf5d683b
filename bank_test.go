package lifting

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestExactInputIsNeverAltered(t *testing.T) {
	for _, b := range []Bank{
		must(NewBank([]float64{-0.125, 0.25, 0.75, 0.25, -0.125}, []float64{-0.5, 1, -0.5})),
		must(NewBank([]float64{-0.05, 0.1, 0.9, 0.1, -0.05}, []float64{-0.5, 1, -0.5})),
		must(readBank("-0.05 0.1 0.9 0.1 -0.05\n-0.5 1 -0.5")),
	} {
		same(t, "notes", b.Notes(), nil)
		same(t, "repaired", b.Repaired(), false)
	}
	const fixedPoint = "-4240 7345 27411 15826\n-15826 27411 -7345 -4240"
	same(t, "in fixed point", isOrthogonal(must(readBank(fixedPoint)).Matrix()), true)
	fails(t, errOf(readBank(strings.Replace(fixedPoint, "7345", "7365", 1))), ErrNotPR, "its determinant is")
	fails(t, errOf(readBank("-17 29 107 62\n-62 107 -29 -17")), ErrNotPR, "its determinant is")
	same(t, "with a tolerance", isOrthogonal(must(readBank(fixedPoint, Tolerance(1e-4))).Matrix()), true)
}

func TestRepairedCascadesAreShort(t *testing.T) {
	b := must(Lookup("db8"))
	r := must(b.Best(background, SearchOptions{}))
	for _, c := range []Cascade{r.Cascade, b.Shorten(must(FactorAlong(b.Matrix(), Column1)))} {
		for _, p := range c.f.polys() {
			atMost(t, "bits in a coefficient", float64(p.bitLen()), 200)
		}
		atMost(t, "distance", b.Matrix().Distance(c.Matrix()), b.Change()/100)
	}
	same(t, "the exact cascade, shortened", b.Shorten(must(FromSignature(b.Matrix(), r.Signature))), r.Cascade)
	other := must(FactorAlong(lattice(16), Row0))
	same(t, "a cascade of another bank", b.Shorten(other), other)
}

func TestNilOptionChangesNothing(t *testing.T) {
	same(t, "bank", must(Lookup("db2", nil)), catalogBank("db2"))
}

func TestBankErrors(t *testing.T) {
	fails(t, errOf(NewBank(nil, nil)), ErrNotPR, "no nonzero tap")
	fails(t, errOf(NewBank([]float64{1, math.NaN()}, nil)), ErrRange, "tap 1", "NaN")
	fails(t, errOf(NewBank([]float64{1, 1}, nil, Tolerance(math.NaN()))), ErrRange, "tolerance")
	fails(t, errOf(NewBank(make([]float64, 5000), nil)), ErrLimit)
	fails(t, errOf(NewBank([]float64{0.1, 0.2, 0.3}, []float64{0.4, 0.7, -0.1, 0.2})), ErrNotPR, "determinant is")
	h0, h1 := lattice(maxRepairUnknowns + 2).Filters()
	fails(t, errOf(NewBank(floats(h0), floats(h1))), ErrLimit, "limit of 192")
	fails(t, errOf(Bank{}.Best(background, SearchOptions{})), ErrNotPR)
}

func throughFloat32(taps []float64) []float64 {
	for k, tap := range taps {
		taps[k] = float64(float32(tap))
	}
	return taps
}

func TestTapsOfAFloat32AreNotSuspect(t *testing.T) {
	for _, name := range []string{"db2", "db6", "cdf97", "bior4.4", "coif2"} {
		h0, h1 := catalogBank(name).Matrix().Filters()
		low, high := throughFloat32(floatFilterOf(h0)), throughFloat32(floatFilterOf(h1))
		same(t, name, must(NewBank(low, high)).Suspect(), false)
		low[2] += 1e-5
		same(t, name+" with a typo", must(NewBank(throughFloat32(low), high)).Suspect(), true)
	}
}

func TestEvenLengthBanksGetABaseAndAntisymmetricSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A lattice of equal lengths, then steps on alternate filters.
		d := rationals(t)
		p := polyOne.Add(polyOne.shift(1).Scale(fraction(int64(d.upTo(3)), 5)))
		a, b := polyOne, polyOne.shift(1)
		for range d.upTo(2) {
			k := p.Coeff(1).Add(fraction(1, 7))
			a, b = a.Add(b.shift(2).Scale(k)), a.Scale(k).Add(b.shift(2))
		}
		filters, first, count := []Poly{a.Add(b), a.Sub(b)}, d.upTo(1), d.upTo(3)
		for n := range count {
			own, other := filters[first^n&1], filters[1^first^n&1]
			reach := 1 + d.upTo(1)
			lifted := other.Sub(other.shift(4 * reach)).Scale(d.nonzero())
			filters[first^n&1] = lifted.Add(own.shift((frame(lifted) - frame(own)) / 2))
		}
		delay := d.upTo(3)
		h := Polyphase(filters[0].shift(delay), filters[1].shift(delay+2*d.upTo(1)))
		r := must(Bank{given: h, exact: h}.evenLinearPhase(background, SearchOptions{LinearPhase: true}))
		same(t, "product", r.Cascade.Matrix(), h)
		for _, s := range r.Cascade.Steps()[len(r.Cascade.f.Steps)-count:] {
			same(t, "antisymmetric, of odd length", [2]int{symmetryOf(s.Filter), span(s.Filter) % 2}, [2]int{-1, 1})
		}
	})
}

func TestTheStepsThatCodecsUse(t *testing.T) {
	const haar = "high[n] -= low[n]\nlow[n] += high[n]/2\n"
	for taps, steps := range map[string]string{
		"[1 1]/2\n[-1 -1 8 -8 1 1]/8":                     haar + "high[n] += (low[n-1] - low[n+1])/4",
		"[0 0 0 1 1]/2\n[0 -1 -1 8 -8 1 1]/8":             haar + "high[n] += (low[n-1] - low[n+1])/4",
		"[1 1]/2\n[3 3 -22 -22 128 -128 22 22 -3 -3]/128": haar + "high[n] += (22*(low[n-1] - low[n+1]) + 3*(low[n+2] - low[n-2]))/64",
	} {
		r := must(must(readBank(taps)).Best(background, SearchOptions{LinearPhase: true}))
		same(t, taps, r.Cascade.Centered().Steps, must(readTransform(steps)).Cascade.Centered().Steps)
		same(t, "marked, proven", []bool{r.EvenLength, r.Proven}, []bool{true, false})
	}
}

func TestEveryEvenSplineBankHasALinearPhaseForm(t *testing.T) {
	for _, name := range where(Catalog(), func(name string) bool { return strings.Contains(name, "1.") || strings.Contains(name, "3.") }) {
		same(t, name, must(catalogBank(name).Best(background, SearchOptions{LinearPhase: true})).Cascade.Matrix(), named(name))
	}
	rounded := must(readBank(typedAs("%.9f", cascade("D(√3,1) U[-√2/9,0,√2/9]d1 L[-1/2]").Matrix().Mul(cascade("U[1] J").Matrix()))))
	r := must(rounded.Best(background, SearchOptions{LinearPhase: true}))
	atMost(t, "distance from rounded taps", rounded.Given().Distance(r.Cascade.Matrix()), 1e-8)
	fails(t, errOf(catalogBank("bior1.5").Best(background, SearchOptions{LinearPhase: true, MaxTaps: 2})), ErrNotFound, "4 taps")
}

func TestShorteningOutlastsALuckyRounding(t *testing.T) {
	// The product of this cascade is no nearer with 22 digits than with 20.
	b, n := catalogBank("db10"), 0
	succeeds(t, shortPaths(background, b.exact, ListOptions{MaxTaps: 2}, func(p path) bool {
		if n++; n < 1315 {
			return true
		}
		c, err := b.realize(background, p)
		succeeds(t, err)
		atMost(t, "distance", c.Matrix().Distance(b.exact), 0x1p-64)
		return false
	}))
	same(t, "paths", n, 1315)
}

func TestAMatrixMakesItsBank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := anyField(t).pr(4)
		b := must(h.Bank())
		same(t, "matrices", []Matrix{b.Matrix(), b.Given()}, []Matrix{h, h})
		same(t, "notes", len(b.Notes()), 0)
	})
	nearly := lgt53.Add(matrix("[[1/1000, 0], [0, 0]]"))
	fails(t, errOf(nearly.Bank()), ErrNotPR)
	fails(t, errOf(Matrix{}.Bank(Tolerance(1))), ErrNotPR)
	same(t, "repaired", must(nearly.Bank(Tolerance(0.01))).Matrix().CheckPR(), nil)
}

// cached returns f, remembering its result for each name.
func cached[T any](f func(name string) T) func(string) T {
	var results sync.Map
	return func(name string) T {
		result, _ := results.LoadOrStore(name, sync.OnceValue(func() T { return f(name) }))
		return result.(func() T)()
	}
}

var catalogBank = cached(func(name string) Bank { return must(Lookup(name)) })

// catalogBest returns the best-conditioned cascade of a bank. For most, the table has it.
var catalogBest = cached(func(name string) Cascade {
	if h0, _ := named(name).Filters(); symmetryOf(h0) == 0 {
		return must(LookupTransform(name)).Cascade
	}
	return must(catalogBank(name).Best(background, SearchOptions{})).Cascade
})

func TestCatalogueHoldsThePapersBanks(t *testing.T) {
	same(t, "names", len(Catalog()), 106+5+11)
	same(t, "lgt53", named("LGT53"), lgt53)
	for alias, name := range map[string]string{"CDF53": "lgt53", "LeGall53": "lgt53", "5/3": "lgt53", "9/7": "cdf97"} {
		same(t, alias, named(alias), named(name))
	}
	same(t, "cdf75", named("Cdf75"), cdf75)
	same(t, "daub44", named("daub44"), daub44)
	same(t, "ccsds97m", catalogBest("ccsds97m"), cascade("U[1/4,1/4]d2 L[1/16,-9/16,-9/16,1/16] Z(0,1)"))
}

// zerosAt counts the zeros of p at w = ±1.
func zerosAt(p Poly, factor string) (n int) {
	for q, r := p.divide(poly(factor), 0); r.IsZero(); q, r = q.divide(poly(factor), 0) {
		n++
	}
	return n
}

func TestExactBanksHaveTheirVanishingMoments(t *testing.T) {
	want := map[string][2]int{"cdf97": {4, 4}, "haar": {1, 1}, "ccsds97m": {2, 4}}
	for _, order := range splineOrders {
		n, m := int(order[0]-'0'), int(order[2]-'0')
		want["bior"+order], want["rbio"+order] = [2]int{m, n}, [2]int{n, m}
	}
	for name, moments := range want {
		b := must(Lookup(name))
		h0, h1 := b.Matrix().Filters()
		same(t, name, [2]int{zerosAt(h0, "1 + z^-1"), zerosAt(h1, "1 - z^-1")}, moments)
		same(t, name+": PR", b.Matrix().CheckPR(), nil)
		same(t, name+": notes", b.Notes(), nil)
	}
}

func TestDmeyNeedsATolerance(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	fails(t, errOf(Lookup("dmey")), ErrNotPR, "dmey", "defect is 0.0021", "a larger tolerance")
	b := must(Lookup("dmey", Tolerance(2e-3)))
	same(t, "PR", b.Matrix().CheckPR(), nil)
	atMost(t, "change", b.Change(), 1e-3)
}

func TestUnknownNamesGetSuggestions(t *testing.T) {
	for name, hint := range map[string]string{"bior44": "bior4.4", "cdf9/7": "cdf97", "har": "haar", "db39": "db3", "symlet_of_order_4": "sym2"} {
		fails(t, errOf(Lookup(name)), ErrNotFound, "did you mean", hint)
	}
	same(t, "nothing near", errOf(Lookup("zzzzzz")).Error(), `no bank is named "zzzzzz"`)
}

var writeTable = flag.Bool("table", false, "factor every bank of the catalogue in full, and rewrite docs/banks.tsv")

// A record is the reference data for the banks of PyWavelets.
type record struct {
	taps             map[string]map[string][]float64
	condition, moved map[string]float64 // the least conditioning known, and the change that repair needed
}

func readRecord(t testing.TB) record {
	r := record{condition: map[string]float64{}, moved: map[string]float64{}}
	same(t, "error", json.Unmarshal(testFile("pywavelets-taps.json"), &r.taps), nil)
	same(t, "banks", len(r.taps), 106)
	for line := range lines(string(testFile("best-known.tsv"))) {
		if f := strings.Split(line, "\t"); len(f) == 3 && f[0] != "name" {
			r.condition[f[0]], r.moved[f[0]] = must(strconv.ParseFloat(f[1], 64)), must(strconv.ParseFloat(f[2], 64))
		}
	}
	return r
}

// check holds a cascade to the float taps of its bank and to the record, and returns its distance from the taps.
func (r record) check(t failer, name string, c Cascade) float64 {
	bound := 1e-15
	switch name[:3] {
	case "sym":
		bound = 3 * cmp.Or(r.moved[name], r.moved["sym20"])
	case "bio", "rbi":
		bound = 1e-10
	}
	distance := r.bank(name).Given().Distance(c.Matrix())
	atMost(t, name+": distance", distance, bound)
	if known := r.condition[name]; known > 0 {
		atMost(t, name+": conditioning", c.Condition(), 1.02*known)
	}
	return distance
}

func (r record) bank(name string) Bank {
	return must(NewBank(r.taps[name]["dec_lo"], r.taps[name]["dec_hi"]))
}

func TestCatalogueMatchesPyWaveletsAndTheBestKnown(t *testing.T) {
	r := readRecord(t)
	delete(r.taps, "dmey")
	for name := range r.taps {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r.check(t, name, catalogBest(name))
		})
	}
}

func TestBankTable(t *testing.T) {
	if !*writeTable {
		t.Skip("this takes a minute, and runs only with -table")
	}
	r, table := readRecord(t), "Bank\tTaps\tSteps\tConditioning\tOver best known\tProven\tDistance\tSeconds\tConvolution\tRound trip\n"
	for _, name := range Catalog() {
		start, open := time.Now(), r.bank
		if name == "dmey" {
			continue
		} else if r.taps[name] == nil {
			open = func(name string) Bank { return must(Lookup(name)) }
		}
		b := open(name)
		best := must(b.Best(background, SearchOptions{}))
		seconds, c, distance, over := time.Since(start).Seconds(), best.Cascade, 0.0, ""
		if r.taps[name] != nil {
			distance = r.check(t, name, c)
		}
		if known := r.condition[name]; known > 0 {
			over = fmt.Sprintf("%.3f", c.Condition()/known)
		}
		same(t, name+": signature", must(c.Signature()), best.Signature)
		h0, h1 := b.Matrix().Filters()
		convolution, roundTrip := transformErrors(b.Matrix(), c)
		table += fmt.Sprintf("%s\t%d\t%d\t%.6g\t%s\t%s\t%.2g\t%.2f\t%.0e\t%.0e\n", name, max(span(h0), span(h1)),
			len(c.f.Steps), c.Condition(), over, []string{"no", "yes"}[bitOf(best.Proven)], distance, seconds, convolution, roundTrip)
	}
	succeeds(t, os.WriteFile("docs/banks.tsv", []byte(strings.ReplaceAll(table, "0e+00", "0")), 0o666))
}

func TestTheHintForANameByTapsHalvesThem(t *testing.T) {
	for name, want := range map[string]string{"d6": "db3", "D8": "db4", "Daub4": "db2", "d20": "db10"} {
		fails(t, errOf(Lookup(name)), ErrNotFound, "is called "+want+" here")
	}
}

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
