package lifting

import (
	"math"
	"strings"
	"testing"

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
