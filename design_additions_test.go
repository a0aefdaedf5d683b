package lifting

import (
	"context"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

const anyAdditions = 1000

func approximations(b Bank, additions int, opts ApproximateOptions) []Approximation {
	return must(b.Approximate(context.Background(), additions, opts))
}

// recount finds the figures of a cascade from its exact taps, as the manual defines them.
func recount(t failer, b Bank, c Cascade) (additions int, distance, leak float64) {
	for _, s := range c.Centered().Steps {
		for k, tap := range s.Taps {
			n, _ := tap.Mul(fraction(1<<12, 1)).Rat()
			same(t, "an integer over 2^12", n.IsInt(), true)
			image := len(s.Taps) - 1 - k
			isShared := image < k && (tap.Equal(s.Taps[image]) || tap.Equal(s.Taps[image].Neg()))
			if isShared && !tap.IsZero() {
				additions++
			} else {
				additions += signedDigits(n.Num())
			}
		}
	}
	product := func(p, q Poly) (sum Number) {
		for k, x := range p.Coeffs() {
			sum = sum.Add(x.Mul(q.Coeff(k)))
		}
		return sum
	}
	h0, h1 := b.Matrix().Filters()
	g0, g1 := c.Matrix().Filters()
	squaredSine := func(g, h Poly) float64 {
		return numberOne.Sub(product(g, h).Mul(product(g, h)).over(product(g, g).Mul(product(h, h)))).Float64()
	}
	near(t, "DC gain", g0.atUnit(false).Float64(), h0.atUnit(false).Float64(), 1e-15)
	near(t, "scale of the highpass", product(g1, g1).Float64(), product(g1, h1).Float64(), 1e-15)
	dc := g1.atUnit(false).over(g0.atUnit(false)).Float64()
	return additions, math.Sqrt((squaredSine(g0, h0) + squaredSine(g1, h1)) / 2), math.Abs(dc) * math.Sqrt(product(g0, g0).over(product(g1, g1)).Float64())
}

func checkApproximations(t failer, b Bank, from Cascade, list []Approximation) {
	for i, x := range list {
		additions, distance, leak := recount(t, b, x.Cascade)
		same(t, "additions", x.Additions, additions)
		atMost(t, "fault in the error", math.Abs(x.Error-distance), 1e-12)
		atMost(t, "fault in the leak", math.Abs(x.Leak-leak), 1e-12*(1+leak))
		atMost(t, "leak", leak, ownLeak(b)+1.0/256+1e-12)
		checkSurvivesStorage(t, x.Cascade)
		if i > 0 {
			same(t, "dearer and closer", x.Additions > list[i-1].Additions && x.Error < list[i-1].Error, true)
		}
	}
	a := must(newApproximator(b, ApproximateOptions{}))
	for bits := range 13 {
		q, _, _ := from.Quantize(bits)
		plain := a.measure(q)
		isAsGood := func(x Approximation) bool { return x.Additions <= plain.Additions && x.Error <= plain.Error+1e-12 }
		if plain.Leak <= a.leakBound && !slices.ContainsFunc(list, isAsGood) {
			t.Fatalf("rounding to %d bits is better than %v", bits, list)
		}
	}
}

func ownLeak(b Bank) float64 {
	h0, h1 := b.Matrix().Filters()
	return math.Abs(signedLeak(floats(h0), floats(h1)))
}

func TestApproximationsReachTheKnownErrors(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name        string
		linearPhase bool
		errors      map[int]float64
	}{
		{"bior4.4", true, map[int]float64{10: 0.0773, 12: 0.0108, 15: 0.00358}},
		{"db3", false, map[int]float64{9: 0.0316, 12: 0.0108, 16: 0.00225}},
		{"sym4", false, map[int]float64{11: 0.0187, 15: 0.00547, 19: 0.00173}},
	} {
		b := must(Lookup(c.name))
		list := approximations(b, anyAdditions, ApproximateOptions{LinearPhase: c.linearPhase})
		checkApproximations(t, b, must(b.Best(context.Background(), SearchOptions{LinearPhase: c.linearPhase})).Cascade, list)
		for additions, known := range c.errors {
			within := where(list, func(x Approximation) bool { return x.Additions <= additions })
			atMost(t, c.name, last(within).Error, known*1.005) // the known ones have three digits
		}
		for _, x := range list {
			same(t, "standard form", x.Cascade.Validate(), nil)
			same(t, "symmetry kept", !c.linearPhase || countLopsided(x.Cascade) == 0, true)
		}
	}
}

func TestApproximationsAreWhatTheySay(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		var steps []CenteredStep
		for n := range rapid.IntRange(1, 2).Draw(t, "steps") {
			s := CenteredStep{Update: n % 2, First: rapid.IntRange(-1, 1).Draw(t, "first")}
			for _, thousandths := range rapid.SliceOfN(rapid.Int64Range(-999, 999), 1, 2).Draw(t, "taps") {
				s.Taps = append(s.Taps, NewNumber(big.NewRat(2*thousandths+1, 2001)))
			}
			steps = append(steps, s)
		}
		c := ofSteps(steps...)
		if !(ownLeak(c.Bank()) < 100) {
			t.Skip("no lowpass")
		}
		opts := ApproximateOptions{From: &c, LinearPhase: rapid.Bool().Draw(t, "linear phase")}
		checkApproximations(t, c.Bank(), c, approximations(c.Bank(), anyAdditions, opts))
	})
}

func TestFewerAdditionsGiveTheStartOfTheSameList(t *testing.T) {
	b := must(Lookup("db2"))
	var progress []float64
	all := approximations(b, anyAdditions, ApproximateOptions{Progress: func(done float64) { progress = append(progress, done) }})
	same(t, "progress", slices.IsSorted(progress) && last(progress) == 1, true)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	same(t, "list", approximations(b, all[3].Additions, ApproximateOptions{}), all[:4])
}

func TestApproximateRefuses(t *testing.T) {
	try := func(b Bank, additions int, opts ApproximateOptions) error {
		return errOf(b.Approximate(context.Background(), additions, opts))
	}
	lgt, haar := must(Lookup("lgt53")), integerHaar()
	fails(t, try(lgt, 1, ApproximateOptions{LinearPhase: true}), ErrNotFound, "the cheapest needs 2")
	fails(t, try(lgt, -1, ApproximateOptions{}), ErrRange)
	fails(t, try(lgt, 9, ApproximateOptions{From: &haar}), ErrRange, "not a factorization")
	fails(t, try(Bank{}, 9, ApproximateOptions{}), ErrNotPR)
	fails(t, try(must(NewBank([]float64{1, -1}, []float64{1, 1})), 9, ApproximateOptions{}), ErrRange, "no lowpass")
	long := ofSteps(CenteredStep{Update: 1, Taps: slices.Repeat([]Number{numberOne}, 70)})
	fails(t, try(long.Bank(), 9, ApproximateOptions{}), ErrLimit, "limit of 32")
	fails(t, try(long.Bank(), 9, ApproximateOptions{From: &long}), ErrLimit, "64")
	ctx, cancel := context.WithCancel(context.Background())
	fails(t, errOf(must(Lookup("db2")).Approximate(ctx, 9, ApproximateOptions{Progress: func(float64) { cancel() }})), context.Canceled)
}

func TestRoundDownFindsTheNearestOfFewDigits(t *testing.T) {
	for n := int64(-600); n <= 600; n++ {
		for digits := 1; digits <= 4; digits++ {
			want := n
			for signedDigits(big.NewInt(want)) > digits {
				want--
			}
			same(t, "nearest", roundDown(n, digits), want)
		}
	}
}
