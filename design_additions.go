package lifting

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
)

// An Approximation is a cascade that only shifts and adds, and how near its bank is to another.
type Approximation struct {
	// Cascade has taps that are integers over 2^12. Its gains give the lowpass
	// the DC gain of the other bank, and the highpass the scale that fits best.
	Cascade Cascade

	// Additions is that of [Cost] without the gains, which a codec folds into its quantizer.
	Additions int

	// Error is the rms, over the two filters, of the sine of the angle between each and the other bank's.
	Error float64

	// Leak is the DC gain of the highpass over that of the lowpass, with both scaled to one norm.
	Leak float64
}

// ApproximateOptions steer [Bank.Approximate]. The zero value searches from many factorizations.
type ApproximateOptions struct {
	// LinearPhase begins with the cascade that [Bank.Best] gives under that option, and keeps the symmetry of its steps.
	LinearPhase bool

	// From, if not nil, is the one factorization of the bank to begin with.
	From *Cascade

	// Progress, if not nil, is told what fraction of the search is done, on the goroutine that called Approximate.
	Progress func(done float64)
}

const (
	tapBits   = 12
	tapUnit   = 1 << tapBits
	leakSlack = 1.0 / 256

	maxApproximateTaps = 32                     // in a filter of the bank
	maxSkeletonTaps    = 2 * maxApproximateTaps // in all the steps of a given cascade, and in the reach of each
)

// Approximate looks for the cascades of at most the given additions whose banks are closest to the real
// bank b, and leak at most 2^-8 more than it does. It returns the best for each count at which the error
// falls, the cheapest first, so the last is the closest. Each is exactly PR.
//
// They are the best found, and are not proven optimal. None is worse than what [Cascade.Quantize] makes of
// the best factorization within the same bounds. The search is the same for any number of additions and of
// cores, so a smaller limit gives the start of the same list. docs/design.md describes the method.
//
// The filters can have up to 32 taps.
// If nothing fits, the error matches [ErrNotFound], and says how many additions would.
func (b Bank) Approximate(ctx context.Context, additions int, opts ApproximateOptions) ([]Approximation, error) {
	a, err := newApproximator(b, opts)
	if err != nil {
		return nil, err
	}
	if additions < 0 {
		return nil, errorf(ErrRange, "the number of additions is %d, and cannot be negative", additions)
	}
	usual, others, err := a.starts(ctx)
	if err != nil {
		return nil, err
	}
	found, err := a.search(ctx, a.skeletons(usual, others))
	if err != nil {
		return nil, err
	}
	all := a.undominated(a.candidates(found, usual))
	fitting := where(all, func(x Approximation) bool { return x.Additions <= additions })
	switch {
	case len(all) == 0:
		return nil, errorf(ErrNotFound, "no steps with taps over 2^%d were found that keep the leak within bounds", tapBits)
	case len(fitting) == 0:
		return nil, errorf(ErrNotFound, "no cascade of at most %s was found that keeps the leak within bounds: "+
			"the cheapest needs %d",
			plural(additions, "addition"), all[0].Additions)
	}
	return fitting, nil
}

// An approximator is one call of Approximate.
type approximator struct {
	ApproximateOptions
	bank      Bank
	filters   [2]floatFilter
	taps      int // of the longer
	leakBound float64
}

func newApproximator(b Bank, opts ApproximateOptions) (*approximator, error) {
	filters, err := b.allFilters()
	if err != nil {
		return nil, err
	}
	taps := max(span(filters[0]), span(filters[1]))
	if taps > maxApproximateTaps && opts.From == nil {
		return nil, errorf(ErrLimit, "a filter has %d taps, above the limit of %d for a search of few additions",
			taps, maxApproximateTaps)
	}
	a := &approximator{
		ApproximateOptions: opts, bank: b, taps: taps, filters: [2]floatFilter{floats(filters[0]), floats(filters[1])},
	}
	leak := math.Abs(signedLeak(a.filters[0], a.filters[1]))
	const hugeLeak = 1 << 20
	if !(leak < hugeLeak) {
		return nil, errorf(ErrRange,
			"the first filter does not pass a constant, so it is no lowpass, and the leak has no bound")
	}
	a.leakBound = leak + leakSlack
	return a, nil
}

// scaled returns an effort that suits 13 taps, or less for longer filters, so that the time grows slowly.
func (a *approximator) scaled(effort int) int {
	const usual = 13
	taps := min(max(a.taps, usual), maxApproximateTaps)
	return effort * usual * usual / (taps * taps)
}

// starts returns the factorizations to begin with:
// those that a user would have quantized, and others that are well conditioned.
func (a *approximator) starts(ctx context.Context) (usual, others []Cascade, err error) {
	if a.From != nil {
		return []Cascade{*a.From}, nil, a.checkFrom()
	}
	if s := standardNamed(a.bank.name); s != nil {
		usual = append(usual, s.cascade())
	}
	h0, h1 := a.bank.exact.Filters()
	searches := []SearchOptions{{LinearPhase: a.LinearPhase}}
	if !a.LinearPhase && symmetryOf(h0)*symmetryOf(h1) != 0 {
		searches = append(searches, SearchOptions{LinearPhase: true})
	}
	for i, opts := range searches {
		switch best, err := a.bank.Best(ctx, opts); {
		case err == nil:
			usual = append(usual, best.Cascade)
		case i == 0:
			return nil, nil, err
		}
	}
	if a.LinearPhase {
		return usual, nil, ctx.Err()
	}
	paths, err := rankedPaths(ctx, a.bank.exact, a.scaled(128))
	for _, p := range paths {
		c, errPath := p.approximate(ctx, 64)
		others, err = append(others, c), cmp.Or(err, errPath)
	}
	return usual, others, err
}

func (a *approximator) checkFrom() error {
	if err := a.From.checkReal(); err != nil {
		return err
	}
	taps, reach := 0, 0
	for _, s := range a.From.Centered().Steps {
		taps, reach = taps+len(s.Taps), max(reach, s.reach())
	}
	if max(taps, reach) > maxSkeletonTaps {
		return errorf(ErrLimit, "the steps have %d taps and reach %d samples away, "+
			"and the limit of each is %d for a search of few additions", taps, reach, maxSkeletonTaps)
	}
	const rounding = 1e-6
	if !(a.measure(*a.From).Error < rounding) {
		return errorf(ErrRange, "the cascade to begin with is not a factorization of the bank")
	}
	return nil
}

func (a *approximator) skeletons(usual, others []Cascade) (all []*skeleton) {
	for _, c := range slices.Concat(usual, others) {
		tied, free := newSkeleton(c, a.filters, a.leakBound, true), newSkeleton(c, a.filters, a.leakBound, false)
		all = append(all, tied)
		if !a.LinearPhase && len(free.multipliers) > len(tied.multipliers) {
			all = append(all, free)
		}
	}
	return all
}

// A beamRound gives a beam of some width to the skeletons that have come nearest to the front.
type beamRound struct{ skeletons, width int }

// search runs rounds of ever wider beams, on ever fewer skeletons.
func (a *approximator) search(ctx context.Context, skeletons []*skeleton) (best front, err error) {
	rounds := []beamRound{{len(skeletons), 2}, {28, a.scaled(24)}, {6, a.scaled(96)}}
	if few := len(skeletons); few <= last(rounds).skeletons {
		rounds = []beamRound{{few, a.scaled(960) / few}}
	}
	var beams []*beam
	for _, k := range skeletons {
		beams = append(beams, &beam{fitter: newFitter(k)})
	}
	done, work := 0, 0
	for _, r := range rounds {
		work += min(r.skeletons, len(beams)) * r.width
	}
	for _, r := range rounds {
		slices.SortStableFunc(beams, func(p, q *beam) int { return cmp.Compare(q.found.merit(best), p.found.merit(best)) })
		rival := slices.Clone(best) // no beam sees another of its round, so the number of cores cannot matter
		for batch := range slices.Chunk(beams[:min(r.skeletons, len(beams))], runtime.GOMAXPROCS(0)) {
			if err := parallel(ctx, batch, func(b *beam) { b.run(ctx, r.width, rival) }); err != nil {
				return nil, err
			}
			for _, b := range batch {
				for _, d := range b.found {
					best.add(d)
				}
			}
			if done += len(batch) * r.width; a.Progress != nil {
				a.Progress(float64(done) / float64(work))
			}
		}
	}
	return best, nil
}

// candidates returns the drafts of a front as exact cascades, and the usual cascades plainly rounded.
func (a *approximator) candidates(found front, usual []Cascade) (all []Cascade) {
	for n, d := range found {
		if d.skeleton != nil && d.additions == n {
			all = append(all, d.cascade())
		}
	}
	lopsided := 0
	for _, c := range usual {
		lopsided = max(lopsided, countLopsided(c))
		for bits := range tapBits + 1 {
			all = append(all, c.rounded(bits))
		}
	}
	// Where a step vanishes, its neighbours merge, and their sum may have no symmetry.
	return where(all, func(c Cascade) bool { return !a.LinearPhase || countLopsided(c) <= lopsided })
}

// countLopsided counts the steps that are neither symmetric nor antisymmetric.
func countLopsided(c Cascade) int {
	return len(where(c.f.Steps, func(s Step) bool { return symmetryOf(s.Filter) == 0 }))
}

// measure returns c with its figures, and its gains as they are.
func (a *approximator) measure(c Cascade) Approximation {
	g0, g1 := c.Matrix().Filters()
	g, squares := [2]floatFilter{floats(g0), floats(g1)}, 0.0
	for i, h := range a.filters {
		shared := min(len(h), len(g[i]))
		scale := dot(h[:shared], g[i]) / dot(g[i], g[i])
		residual := h.plus(floatFilter{-scale}, g[i], 0, 1)
		squares += dot(residual, residual) / dot(h, h)
	}
	steps := Cascade{f: Factors{Steps: c.f.Steps}}
	return Approximation{c, steps.Cost().Additions, math.Sqrt(squares / 2), math.Abs(signedLeak(g[0], g[1]))}
}

// undominated returns those of some cascades that are within the bound on the leak,
// and closer than any that is as cheap.
func (a *approximator) undominated(cascades []Cascade) (kept []Approximation) {
	var all []Approximation
	for _, c := range cascades {
		c.f.Gain = [2]Number{}
		all = append(all, a.measure(c))
	}
	slices.SortStableFunc(all, func(x, y Approximation) int {
		return cmp.Or(x.Additions-y.Additions, cmp.Compare(x.Error, y.Error))
	})
	for _, x := range all {
		const noise = 1e-14
		isCloser := len(kept) == 0 || x.Error < last(kept).Error-noise
		if !isCloser || !(x.Leak <= a.leakBound) {
			continue
		}
		var err error
		if x.Cascade, err = a.withGains(x.Cascade); err == nil {
			kept = append(kept, x)
		}
	}
	return kept
}

// withGains returns c with the gains that fit the bank, and the least delays.
// It fails if the highpass is at right angles to the bank's.
func (a *approximator) withGains(c Cascade) (Cascade, error) {
	h0, h1 := a.bank.exact.Filters()
	g0, g1 := c.Matrix().Filters()
	product := func(p, q Poly) Number { return p.Mul(mirrored(q, q.Degree()+1)).Coeff(q.Degree()) }
	form := c.Centered()
	form.Gain = [2]Number{h0.atUnit(false).over(g0.atUnit(false)), product(h1, g1).over(product(g1, g1))}
	if a.bank.long {
		form.Gain = [2]Number{{form.Gain[0].p.toDigits(shortDigits)}, {form.Gain[1].p.toDigits(shortDigits)}}
	}
	return form.Cascade()
}
