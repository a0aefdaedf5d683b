package lifting

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

var background = context.Background()

func collect(all iter.Seq2[Factorization, error]) (list []Factorization) {
	for f, err := range all {
		list = append(list, must(f, err))
	}
	return list
}

// lattice returns a generic orthogonal bank with the given even number of taps.
func lattice(taps int) Matrix {
	h := identity
	for k := range int64(taps / 2) {
		c, s := fraction(3*k*k+7, 1).p, fraction(11*k+2, 1).p
		h = Matrix{[2][2]Poly{{c, s.shift(min(1, int(k)))}, {s.Neg(), c.shift(min(1, int(k)))}}}.Mul(h)
	}
	return h
}

// smallBank draws a bank whose factorizations can be listed quickly.
func smallBank(d domain) Matrix {
	for f := d.cascade(4).Factors(); ; f.Steps = f.Steps[:len(f.Steps)-1] {
		if h := must(NewCascade(f)).Matrix(); must(Count(background, h)).Cmp(big.NewInt(50)) <= 0 {
			return h
		}
	}
}

func TestKnownCounts(t *testing.T) {
	for want, h := range map[int64]Matrix{
		4: lgt53, 15: cdf75, 8: daub44, 1: identity,
		44: lattice(6), 164: lattice(8), 1320: lattice(10), 7560: lattice(12), 101844: lattice(14), 858936: lattice(16),
	} {
		same(t, "count", must(Count(background, h)).Int64(), want)
		if want <= 1320 {
			same(t, "listed", int64(len(collect(All(background, h)))), want)
		}
	}
}

func TestKnownOptima(t *testing.T) {
	for _, c := range []struct {
		h         Matrix
		cascade   string
		condition float64
	}{
		{lgt53, "U[1/4,1/4]d1 L[-1/2,-1/2]", 4.29459},
		{cdf75, cdf75LinearPhase, 55.5238},
		{daub44, table2[6].cascade, 7.38935},
	} {
		r := must(Best(background, c.h, SearchOptions{}))
		same(t, "cascade", r.Cascade, cascade(c.cascade))
		near(t, "condition", r.Cascade.Condition(), c.condition, 2e-6)
		same(t, "proven", r.Proven, true)
	}
}

func TestSixteenTapsAreCountedAndProven(t *testing.T) {
	h := benchBank("lattice16")
	same(t, "count", must(Count(background, h)).Int64(), 858936)
	same(t, "proven", must(Best(background, h, SearchOptions{})).Proven, true)
}

func TestAllOfDaub44IsTable2(t *testing.T) {
	all := collect(All(background, daub44))
	for i, row := range table2 {
		same(t, "row", all[i], Factorization{cascade(row.cascade), schema(row.schema), must(ParseSignature(row.signature))})
	}
}

func TestAllHoldsTheCascadeThatAlgorithm1Misses(t *testing.T) {
	h := matrix("[[1, 1], [-1, 0]]")
	same(t, "listed", slices.ContainsFunc(collect(All(background, h)), func(f Factorization) bool {
		return f.Cascade.Equal(cascade("L[-1] U[1]"))
	}), true)
}

func TestAllListsEachFactorizationOnceAndCountAgrees(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		h := smallBank(anyField(t))
		seen := map[string]bool{}
		for _, f := range collect(All(background, h)) {
			same(t, "repeated", seen[f.Cascade.String()], false)
			seen[f.Cascade.String()] = true
			same(t, "product", f.Cascade.Matrix(), h)
			same(t, "signature", f.Signature, must(cascade(f.Cascade.String()).Signature()))
			same(t, "from its schema", must(Factor(h, f.Schema)), f.Cascade)
		}
		same(t, "count", must(Count(background, h)).Int64(), int64(len(seen)))
	})
}

func TestAllHoldsEveryDegreeLiftingCascade(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).degreeLifting(4)
		for f, err := range All(background, c.Matrix()) {
			if must(f, err).Cascade.Equal(c) {
				return
			}
		}
		t.Fatalf("All lacks %v", c)
	})
}

func TestRightFactorizationsAreTransposes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := smallBank(rationals(t))
		right := collect(AllRight(background, h.Transpose()))
		same(t, "count", int64(len(right)), must(Count(background, h)).Int64())
		for _, f := range right {
			same(t, "product", f.Cascade.Matrix(), h.Transpose())
			same(t, "from its schema", must(Factor(h.Transpose(), f.Schema)).Matrix(), h.Transpose())
		}
	})
}

// permits restates the constraints of o on exact filters.
func (o SearchOptions) permits(c Cascade) bool {
	return !slices.ContainsFunc(c.Steps(), func(s Step) bool {
		taps := support(s.Filter.Coeffs(), Number.IsZero)
		filter, mirror := PolyOf(taps...), PolyOf(reversed(taps)...)
		return o.LinearPhase && !filter.Equal(mirror) && !filter.Equal(mirror.Neg()) ||
			o.MaxTaps > 0 && len(slices.DeleteFunc(taps, Number.IsZero)) > o.MaxTaps
	}) && (o.MaxRegisters == 0 || c.registers(o.PartialSums) <= o.MaxRegisters)
}

// rank restates the objective of o.
func (o SearchOptions) rank(c Cascade) score {
	cost := c.Cost()
	if o.PartialSums {
		cost.Registers = cost.PartialSumRegisters
	}
	return score{[...]int{0, cost.Steps, cost.Multiplications, cost.DelayElements, cost.Registers}[o.By], c.logCondition()}
}

func checkBest(t failer, h Matrix, all []Factorization, opts SearchOptions) {
	t.Helper()
	want := score{count: noPath}
	for _, f := range all {
		if s := opts.rank(f.Cascade); opts.permits(f.Cascade) && s.beats(want) {
			want = s
		}
	}
	r, err := Best(background, h, opts)
	if want.count == noPath {
		fails(t, err, ErrNotFound, "no left degree-lifting factorization")
		return
	}
	got := opts.rank(must(r, err).Cascade)
	same(t, fmt.Sprint("count by ", opts.By), got.count, want.count)
	atMost(t, "error in the log of the condition", math.Abs(got.cost-want.cost), 1e-8)
	same(t, "proven and permitted", r.Proven && opts.permits(r.Cascade), true)
	same(t, "from its signature", must(FromSignature(h, r.Signature)), r.Cascade)
}

func TestBestIsTheMinimumOverAll(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h := smallBank(d)
		all := collect(All(background, h))
		opts := SearchOptions{LinearPhase: d.upTo(3) == 3, MaxTaps: d.upTo(3)}
		for opts.By = range ByRegisters + 1 {
			checkBest(t, h, all, opts)
		}
		opts.By, opts.PartialSums = ByRegisters, true
		checkBest(t, h, all, opts)
	})
}

func TestALimitOnRegistersGivesTheMinimumOverAllWithinIt(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h := smallBank(d)
		all := collect(All(background, h))
		opts := SearchOptions{By: Objective(d.upTo(4)), LinearPhase: d.upTo(5) == 5, MaxTaps: d.upTo(3)}
		opts.PartialSums = d.upTo(1) == 1
		var counts []int
		for _, f := range all {
			if opts.permits(f.Cascade) {
				counts = append(counts, f.Cascade.registers(opts.PartialSums))
			}
		}
		for opts.MaxRegisters = 1; len(counts) > 0 && opts.MaxRegisters <= slices.Max(counts); opts.MaxRegisters++ {
			checkBest(t, h, all, opts)
			if fewest := slices.Min(counts); opts.MaxRegisters < fewest {
				fails(t, errOf(Best(background, h, opts)), ErrNotFound, fmt.Sprint("it takes ", fewest))
			}
		}
	})
}

func TestPartialSumsMakeTheBestConditionedCascadeMinimal(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	r := must(catalogBank("db20").Best(background, SearchOptions{By: ByRegisters, PartialSums: true}))
	same(t, "registers", r.Cascade.Cost().PartialSumRegisters, 19)
	atMost(t, "conditioning", r.Cascade.Condition(), catalogBest("db20").Condition()*(1+1e-9))
}

func TestSearchesWithPartialSumsAgreeWithAll(t *testing.T) {
	t.Parallel()
	check := func(t failer, h Matrix) {
		all := collect(All(background, h))
		checkBest(t, h, all, SearchOptions{By: ByRegisters, PartialSums: true})
		for spare := range 3 {
			checkBest(t, h, all, SearchOptions{MaxRegisters: h.McMillanDegree() + spare, PartialSums: true})
		}
	}
	for _, name := range []string{"cdf75", "bior2.4", "bior3.5"} {
		check(t, catalogBank(name).Matrix())
	}
	// A delay that every entry shares can stand in the rows or in the columns, and here only a column can use it.
	check(t, cascade("U[1]d1 L[1,2,3] Z(1,1)").Matrix())
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h, column := smallBank(d), []int{d.upTo(2), d.upTo(2)}
		check(t, makeMatrix(func(i, j int) Poly { return h.At(i, j).shift(column[j]) }))
	})
}

func TestKnownOptimaWithinRegisters(t *testing.T) {
	t.Parallel()
	for name, conditions := range map[string]map[int]float64{
		"cdf97": {4: 234.138, 5: 112.958},
		"db4":   {3: 579.771, 4: 16.5769},
		"db6":   {5: 53744.8, 6: 156.587, 7: 31.0776},
	} {
		for most, want := range conditions {
			r := must(catalogBank(name).Best(background, SearchOptions{MaxRegisters: most}))
			near(t, name, r.Cascade.Condition(), want, 5e-6)
			same(t, "proven", r.Proven, true)
		}
	}
	r := must(catalogBank("db20").Best(background, SearchOptions{By: ByRegisters}))
	same(t, "db20", fmt.Sprint(r.Cascade.Cost().Registers, r.Proven), "19 true")
	fails(t, errOf(Best(background, lgt53, SearchOptions{MaxRegisters: -1})), ErrRange, "negative")

	even := SearchOptions{LinearPhase: true, By: ByRegisters}
	fewest := must(catalogBank("bior3.5").Best(background, even)).Cascade.Cost().Registers
	even.By, even.MaxRegisters = ByCondition, fewest
	same(t, "even length", must(catalogBank("bior3.5").Best(background, even)).Cascade.Cost().Registers, fewest)
	even.MaxRegisters--
	fails(t, errOf(catalogBank("bior3.5").Best(background, even)), ErrNotFound, fmt.Sprint("need ", fewest))
}

func TestProgressIsToldOfBetterResultsWithinABound(t *testing.T) {
	told := func(opts SearchOptions) (all []Cascade, r Result) {
		opts.Progress = func(r Result) { all = append(all, r.Cascade) }
		r = must(catalogBank("db6").Best(background, opts))
		return all, r
	}
	for by := range ByRegisters + 1 {
		unbounded, _ := told(SearchOptions{By: by})
		loose, _ := told(SearchOptions{By: by, MaxRegisters: 99})
		same(t, "under a bound that does not bind", loose, unbounded)

		opts := SearchOptions{By: by, MaxRegisters: 6}
		all, r := told(opts)
		near(t, "the last", last(all).Condition(), r.Cascade.Condition(), 1e-9)
		for i, c := range all {
			same(t, "within the bound, and better", opts.permits(c) && (i == 0 || SearchOptions{By: by}.rank(c).beats(SearchOptions{By: by}.rank(all[i-1]))), true)
		}
	}
}

func TestACancelledSearchWithinABoundIsNotProven(t *testing.T) {
	b := catalogBank("db4")
	for finished := 1; finished <= 2; finished++ { // of the three searches
		ctx, cancel := context.WithCancel(background)
		runs := 0
		r := must(withinRegisters(ctx, SearchOptions{MaxRegisters: 3}, func(opts SearchOptions) (Result, error) {
			if runs++; runs > finished {
				cancel()
			}
			return b.Best(ctx, opts)
		}))
		cancel()
		same(t, "registers, proven, interrupted", fmt.Sprint(r.Cascade.Cost().Registers, r.Proven, r.Interrupted), "3 false true")
	}
}

func TestARefusalNamesOnlyTheConstraintsThatWereSet(t *testing.T) {
	for want, opts := range map[string]SearchOptions{
		"factorization has at most 3 registers: it takes 4":      {MaxRegisters: 3},
		"factorization with steps of at most 2 taps has at most": {MaxRegisters: 3, MaxTaps: 2},
		"factorization with linear-phase steps has at most":      {MaxRegisters: 3, LinearPhase: true},
	} {
		fails(t, errOf(catalogBank("cdf97").Best(background, opts)), ErrNotFound, want)
	}
}

func TestBestIsTheMinimumOverAThousand(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	h := lattice(10)
	all := collect(All(background, h))
	for by := range ByRegisters + 1 {
		checkBest(t, h, all, SearchOptions{By: by})
		checkBest(t, h, all, SearchOptions{By: by, MaxRegisters: 5})
	}
}

func TestBestDoesNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	opts := SearchOptions{MaxStates: 500}
	for _, h := range []Matrix{lattice(12), lattice(22)} {
		runtime.GOMAXPROCS(1)
		want := must(Best(background, h, opts))
		runtime.GOMAXPROCS(7)
		same(t, "result", must(Best(background, h, opts)), want)
	}
}

func TestBestSaysWhenItHasNoProof(t *testing.T) {
	r := must(Best(background, lattice(16), SearchOptions{MaxStates: 100}))
	same(t, "proven", r.Proven, false)
	same(t, "product", r.Cascade.Matrix(), lattice(16))
}

func TestCancelledSearchKeepsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	h := lattice(24)
	r := must(Best(ctx, h, SearchOptions{Progress: func(Result) { cancel() }}))
	same(t, "interrupted, proven", [2]bool{r.Interrupted, r.Proven}, [2]bool{true, false})
	same(t, "product", r.Cascade.Matrix(), h)

	fails(t, errOf(Best(ctx, h, SearchOptions{})), context.Canceled)
	fails(t, errOf(Count(ctx, h)), context.Canceled)
	next, stop := iter.Pull2(All(ctx, h))
	defer stop()
	_, err, _ := next()
	fails(t, err, context.Canceled)
}

func TestSearchErrors(t *testing.T) {
	notPR := matrix("[[1, 1], [1, z^-1]]")
	fails(t, errOf(Best(background, notPR, SearchOptions{})), ErrNotPR, "-1 + z^-1")
	fails(t, errOf(Count(background, notPR)), ErrNotPR)
	var last error
	for _, last = range AllRight(background, notPR) {
	}
	same(t, "AllRight refuses", errors.Is(last, ErrNotPR), true)
	fails(t, errOf(Best(background, lgt53, SearchOptions{By: 9})), ErrRange, "Objective(9)")
	fails(t, errOf(Best(background, lgt53, SearchOptions{MaxTaps: -1})), ErrRange)
	fails(t, errOf(Best(background, lgt53, SearchOptions{MaxStates: 1 << 30})), ErrLimit)
	fails(t, errOf(count(background, lattice(16), 100)), ErrLimit, "100 distinct quotients")
}

func TestASweepThatRanOutOfRoomIsNoProof(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	h := lattice(18)
	same(t, "the whole graph fits", must(Best(background, h, SearchOptions{})).Proven, true)
	same(t, "proven by multiplications", must(Best(background, h, SearchOptions{By: ByMultiplications})).Proven, false)
}

func TestShortListsAreTheShortOnesOfAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h := smallBank(d)
		b, opts := Bank{given: h, exact: h}, ListOptions{MaxSteps: d.upTo(5), MaxTaps: d.upTo(3), Right: d.upTo(3) == 0}
		texts := func(all []Factorization) (texts []string) {
			for _, f := range all {
				texts = append(texts, fmt.Sprint(f))
			}
			slices.Sort(texts)
			return texts
		}
		want := where(collect(b.List(background, ListOptions{Right: opts.Right})), func(f Factorization) bool {
			return SearchOptions{MaxTaps: opts.MaxTaps}.permits(f.Cascade) && (opts.MaxSteps == 0 || len(f.Cascade.f.Steps) <= opts.MaxSteps)
		})
		same(t, "factorizations", texts(collect(b.List(background, opts))), texts(want))
	})
}

func TestListedCascadesKeepTheirSchemas(t *testing.T) {
	b, lost := catalogBank("db4"), 0
	for _, f := range collect(b.List(background, ListOptions{})) {
		data := must(f.CascadeJSON())
		contains(t, string(data), f.Schema.String(), f.Signature.String())
		c := must(decodeCascade(data))
		lost += bitOf(errOf(c.Signature()) != nil)
		schema, signature, err := c.BeforeRounding()
		same(t, "before rounding", Factorization{c, must(schema, err), signature}, f)
	}
	same(t, "cascades that rounding spoiled", lost, 56)
	_, _, err := must(EEA(matrix("[[1 + z^-1 + z^-2, 1 + z^-1], [1 + z^-2, 1]]"), Column0)).BeforeRounding()
	fails(t, err, ErrNotDegreeLifting)
}

func TestAFactorizationPastTheLimitOfMemoryIsRefused(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, err := range catalogBank("db30").List(background, ListOptions{}) {
		fails(t, err, ErrLimit, "512 MiB", "short ones")
		return
	}
	t.Error("the list is empty")
}

func TestResiduesMatchBigInt(t *testing.T) {
	p := newEmbedding([]Poly{polyOne}).p
	residue := rapid.OneOf(rapid.Uint64Max(uint64(p)-1), rapid.Just(uint64(p)-1))
	rapid.Check(t, func(t *rapid.T) {
		a, b := residue.Draw(t, "a"), residue.Draw(t, "b")
		x, y := new(big.Int).SetUint64(a), new(big.Int).SetUint64(b)
		same(t, "sum", p.add(a, b), p.of(new(big.Int).Add(x, y)))
		same(t, "difference", p.sub(a, b), p.of(new(big.Int).Sub(x, y)))
		same(t, "product", p.mul(a, b), p.of(new(big.Int).Mul(x, y)))
		same(t, "a times its inverse", p.mul(a, p.inv(a)), min(a, 1))
	})
}

func TestEmbeddingKeepsProductsAndQuotients(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		a, s, f := d.poly(6), d.poly(3), d.nonzeroPoly(3)
		e := newEmbedding([]Poly{a, s, f})
		sameResidues := func(what string, got []uint64, want Poly) {
			same(t, what, trimResidues(got), e.reduce(want), cmpopts.EquateEmpty())
		}
		sameResidues("a − s·f", e.p.subMul(e.reduce(a), e.reduce(s), e.reduce(f)), a.subMul(s, f))
		q, r := a.quoRem(f)
		sameResidues("quotient", e.p.quotient(e.reduce(a), e.reduce(f)), q)
		sameResidues("remainder", e.p.remainder(e.reduce(a), e.reduce(f)), r)
		if f.has(0) {
			series, _ := a.divide(f, 8)
			sameResidues("power series", e.p.divideSeries(e.reduce(a), e.reduce(f), 8, false), series)
		}
	})
}

func TestAPrimeThatLosesATermIsRefused(t *testing.T) {
	e := newEmbedding([]Poly{polyOne})
	multiple := PolyOf(numberOne, NewNumber(new(big.Rat).SetInt(e.p.big())))
	same(t, "loses terms", []bool{e.losesTerms(multiple), e.losesTerms(polyOne)}, []bool{true, false})
}

// checkEncloses checks that the exact number lies in the ball.
func checkEncloses(t failer, b ball, exact Number) {
	t.Helper()
	const prec = 1024
	atMost(t, "log2 of the error", exact.approx(prec).sub(b.mid).log2(), b.err)
}

func TestBallsEncloseTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, m := anyField(t), &ballMath{prec: 96, needed: 8}
		x := d.nonzero()
		b := m.exact(x.p)[0]
		// Errors build up along a chain of (e − s·x)/f.
		for range 6 {
			e, s, f := d.nonzero(), d.nonzero(), d.nonzero()
			x = e.Sub(s.Mul(x)).over(f)
			b = m.quo(m.residual(m.exact(e.p)[0], m.exact(s.p), []ball{b}), m.exact(f.p)[0])
			if m.short {
				return
			}
			checkEncloses(t, b, x)
		}
	})
}

func TestCancellationIsNoticed(t *testing.T) {
	third, nearThird := num("1/3"), num("1/3 + 2^-80")
	for prec, short := range map[uint]bool{100: true, 140: false} {
		m := &ballMath{prec: prec, needed: 44}
		b := m.residual(m.exact(nearThird.p)[0], m.exact(third.p), m.exact(polyOne))
		same(t, "too few good bits", m.short, short)
		if !short {
			checkEncloses(t, b, num("2^-80"))
		}
	}
}

// The suffix that is best after some prefix must survive, or one that ties with it.
func TestLowerEnvelopeKeepsWhatAnyPrefixPrefers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(low, high float64) float64 {
			return low + (high-low)*float64(rapid.IntRange(0, 1000).Draw(t, "x"))/1000
		}
		gain, up, down := between(-1, 1), between(-3, 3), between(-3, 3)
		prefix := func(t float64) float64 { return math.Abs(t+gain) + stepCost(up+t) + stepCost(down-t) }
		// Suffixes that nearly tie for this prefix are the hardest to tell apart.
		suffixes := make([]suffix, 12)
		for i := range suffixes {
			at := between(-1, 1)
			suffixes[i] = suffix{t: at, cost: 20 - prefix(at) + between(0, 0.05), next: int32(i)}
		}
		least := func(all []suffix) float64 {
			total := math.Inf(1)
			for _, s := range all {
				total = min(total, prefix(s.t)+s.cost)
			}
			return total
		}
		want := least(suffixes)
		near(t, "least total", least(lowerEnvelope(suffixes, want+1e-6)), want, 1e-12)
	})
}
