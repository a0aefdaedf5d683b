package lifting

import (
	"math"
	"testing"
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
	fails(t, errOf(readBank(fixedPoint)), ErrNotPR, "its determinant is")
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
