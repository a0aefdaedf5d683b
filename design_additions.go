package lifting

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
)

// An Approximation is a cascade that only shifts and adds, with figures that say
// how near it comes to a target bank.
type Approximation struct {
	// Cascade has taps that are integers over 2^12. Its gains give the lowpass the DC
	// gain of the target, and the highpass the scale that fits the target best.
	Cascade Cascade

	// Additions counts as [Cost] does, but leaves out the gains, which a codec folds into its quantizer.
	Additions int

	// Error says how far the filters are from the target's, whatever their scale. Each filter, as a
	// vector of taps, makes an angle with its target. Error is the root mean square of the two sines.
	Error float64

	// Leak says how much of a constant signal reaches the highpass band. It is the DC gain of
	// the highpass over that of the lowpass, once both filters are scaled to the same norm.
	Leak float64

	// DCGain is the factor by which the steps alone, without the gains, multiply a constant signal in the
	// lowpass band. Integers run the steps so, and the factor applies at each level and along each axis.
	// A design is sound on integers only if its size is from 0.95 to 2.1, or near that of the exact steps.
	DCGain float64
}

// In a design that is sound on integers, the absolute value of [Approximation.DCGain] lies between these.
// It is 1 for the 5/3, 1.41 for an orthonormal bank, and 2 for a lowpass that adds two samples.
const (
	minSoundDCGain = 0.95
	maxSoundDCGain = 2.1
)

// ApproximateOptions steer [Bank.Approximate]. The zero value searches from many factorizations.
type ApproximateOptions struct {
	// LinearPhase begins with the cascade that [Bank.Best] gives under that option.
	// Each design has the symmetry of the bank's filters. If their lengths are odd, its steps keep theirs too.
	LinearPhase bool

	// From, if not nil, is the one factorization of the bank to begin with.
	From *Cascade

	// Progress, if not nil, is told what fraction of the search is done, on the goroutine that called Approximate.
	// It starts again if MaxRegisters calls for a second search.
	Progress func(done float64)

	// AllowUnsound lifts the bounds on the DC gain and the rounding noise, for a caller who rescales between levels.
	AllowUnsound bool

	// MaxRegisters, if positive, allows only designs whose [Cost] has at most that many registers.
	//
	// The search first runs without the bound, and every design that meets the bound stays. To replace the others,
	// a second search begins from the factorizations that meet it, and judges soundness against the best of those.
	MaxRegisters int

	// PartialSums makes MaxRegisters count [Cost.PartialSumRegisters].
	PartialSums bool
}

const (
	tapBits   = 12 // every tap of a design is an integer over 2^tapBits
	tapUnit   = 1 << tapBits
	leakSlack = 1.0 / 256 // a design may leak this much more than the bank

	// A sound design has at most this many times the rounding noise of the exact cascade.
	mostSoundNoise = 1.5
	// It lets 8-bit samples grow by at most this many bits. With the sign, that leaves
	// one bit of an int32 to spare.
	mostSoundGrowth = 22

	maxTapsInBothOrders = 16                     // up to this length, multipliers are fixed in two orders; see beam
	maxApproximateTaps  = 32                     // the longest filter that a bank may have
	maxSkeletonTaps     = 2 * maxApproximateTaps // the most taps that given steps may have in all, or reach across
)

// Approximate looks for cascades that only shift and add, with at most the given number of additions, and that come
// as close as they can to the real bank b. It returns a list, the cheapest first, in which each design is closer than
// the one before. So the last is the closest. Each is exactly PR, and leaks at most 2^-8 more than b does.
//
// Each is also sound on integers, where the gains are left out. Soundness is judged against an exact cascade,
// which is opts.From, or else the best factorization of b. It means three things:
//
//   - The DC gain has an absolute value from 0.95 to 2.1. If that of the exact cascade lies outside this range,
//     the range is widened to reach 5% past it.
//   - [Cascade.RoundingNoise] is at most 1.5 times that of the exact cascade.
//   - Five levels of a 64×64 image of 8 bits fit an int32, provided that with the exact cascade they fit
//     with two bits to spare.
//
// They are the best found, and are not proven optimal. None is worse than what [Cascade.Quantize] makes of
// the best factorization within the same bounds. The search is the same for any number of additions and of
// cores, and on every processor, so a smaller limit gives the start of the same list. A later release may
// find better designs, so store the one that you use. docs/design.md works through an example.
//
// The filters can have up to 32 taps.
// If nothing fits, the error matches [ErrNotFound], and says how many additions would.
func (b Bank) Approximate(ctx context.Context, additions int, opts ApproximateOptions) ([]Approximation, error) {
	a, err := newApproximator(b, opts)
	switch {
	case err != nil:
		return nil, err
	case a.taps > maxApproximateTaps && opts.From == nil:
		return nil, errorf(ErrLimit, "a filter has %d taps, above the limit of %d for a search of few additions",
			a.taps, maxApproximateTaps)
	case additions < 0:
		return nil, errorf(ErrRange, "the number of additions is %d, and cannot be negative", additions)
	case opts.MaxRegisters < 0:
		return nil, errorf(ErrRange, "the most registers (%d) cannot be negative", opts.MaxRegisters)
	}
	unbounded := *a
	unbounded.MaxRegisters = 0
	all, err := unbounded.designs(ctx)
	if err == nil && slices.ContainsFunc(all, func(x Approximation) bool { return !a.fits(x.Cascade) }) {
		all, err = a.boundRegisters(ctx, all)
	}
	if err != nil {
		return nil, err
	}
	fitting := where(all, func(x Approximation) bool { return x.Additions <= additions })
	switch {
	case len(all) == 0:
		return nil, errorf(ErrNotFound, "no steps with taps over 2^%d were found %s", tapBits, a.demands())
	case len(fitting) == 0:
		return nil, errorf(ErrNotFound, "no steps of at most %s were found %s: the cheapest needs %d",
			plural(additions, "addition"), a.demands(), all[0].Additions)
	}
	return fitting, nil
}

// Measure returns the figures of any real cascade as an approximation of b, so that it
// can be compared with the designs of [Bank.Approximate]. Its filters must have the
// delays of b's, as those of a quantized factorization do. Its gains stay as they are.
func (b Bank) Measure(c Cascade) (Approximation, error) {
	a, err := newApproximator(b, ApproximateOptions{})
	if err := cmp.Or(err, c.checkReal()); err != nil {
		return Approximation{}, err
	}
	return a.measure(c), nil
}

// bounds are the limits that a design must keep within. The noise is limited twice: as reports
// give it, and as whiteNoise does, which changes smoothly with the taps and so can guide a fit.
type bounds struct {
	mostLeak                  float64
	leastGain, mostGain       float64 // for the absolute value of the DC gain
	mostNoise, mostWhiteNoise float64
	mostGrowth                float64 // in bits; see usualGrowth
	symmetry                  [2]int  // the symmetry that each filter must have, as in Figures, or 0 for any
}

// nearest clamps a value of the leak or of the DC gain to its bounds.
func (b *bounds) nearest(figure int, value float64) float64 {
	if figure == leakFigure {
		return min(max(value, -b.mostLeak), b.mostLeak)
	}
	return math.Copysign(min(max(math.Abs(value), b.leastGain), b.mostGain), value)
}

// keepSound narrows the bounds to those of a sound design, which depend on the
// exact cascade. See [Bank.Approximate].
func (b *bounds) keepSound(exact Cascade) {
	const spare = 0.05
	b.leastGain, b.mostGain = minSoundDCGain, maxSoundDCGain
	switch gain := math.Abs(exact.dcGain()); {
	case gain < b.leastGain:
		b.leastGain = (1 - spare) * gain
	case gain > b.mostGain:
		b.mostGain = (1 + spare) * gain
	}
	b.mostNoise, b.mostWhiteNoise = mostSoundNoise*exact.roundingNoise(), mostSoundNoise*exact.whiteNoise()
	b.mostGrowth = max(mostSoundGrowth, exact.usualGrowth()+1)
}

// dcGain returns the DC gain of the lowpass that the steps of c make, without the gains of c.
func (c Cascade) dcGain() float64 {
	channels := []Number{numberOne, numberOne}
	for _, s := range c.f.Steps {
		channels[s.Update] = channels[s.Update].Add(s.Filter.atUnit(false).Mul(channels[1-s.Update]))
	}
	return channels[0].Float64()
}

// An approximator is one call of Approximate.
type approximator struct {
	ApproximateOptions
	bank    Bank
	filters [2]floatFilter
	taps    int // the length of the longer filter
	bounds
}

func newApproximator(b Bank, opts ApproximateOptions) (*approximator, error) {
	filters, err := b.allFilters()
	if err != nil {
		return nil, err
	}
	taps := max(span(filters[0]), span(filters[1]))
	a := &approximator{ApproximateOptions: opts, bank: b, taps: taps}
	a.filters = [2]floatFilter{floatFilterOf(filters[0]), floatFilterOf(filters[1])}
	leak := math.Abs(signedLeak(a.filters[0], a.filters[1]))
	const hugeLeak = 1 << 20
	if !(leak < hugeLeak) {
		return nil, errorf(ErrRange,
			"the first filter does not pass a constant, so it is no lowpass, and the leak has no bound")
	}
	a.bounds = bounds{
		mostLeak: leak + leakSlack, mostGain: math.Inf(1), mostNoise: math.Inf(1), mostWhiteNoise: math.Inf(1),
	}
	if opts.LinearPhase {
		a.symmetry = shapeOf(filters[:2], b.roundingLevel()).Symmetry
	}
	return a, nil
}

// designs runs the search, and returns the closest design for each count of additions at which the error falls.
func (a *approximator) designs(ctx context.Context) ([]Approximation, error) {
	usual, err := a.usualStarts(ctx)
	if err != nil {
		return nil, err
	}
	if !a.AllowUnsound {
		a.keepSound(usual[0])
	}
	others, err := a.otherStarts(ctx)
	if err != nil {
		return nil, err
	}
	found, err := a.search(ctx, a.skeletons(usual, others))
	if err != nil {
		return nil, err
	}
	return a.undominated(a.candidates(found, usual)), nil
}

// fits reports whether c meets any bound on registers.
func (a *approximator) fits(c Cascade) bool {
	return a.MaxRegisters == 0 || c.registers(a.PartialSums) <= a.MaxRegisters
}

// boundRegisters takes the designs that were found with no bound on registers,
// and replaces those that have too many by the designs of a search within the bound.
func (a *approximator) boundRegisters(ctx context.Context, unbounded []Approximation) ([]Approximation, error) {
	bounded, err := a.designs(ctx)
	if err != nil && !errors.Is(err, ErrNotFound) { // a design can be smaller than any exact factorization
		return nil, err
	}
	var kept []Approximation
	for i, x := range unbounded {
		if !a.fits(x.Cascade) {
			continue
		}
		// x is the answer up to the additions of the next design, and nothing may take its place there.
		kept = append(kept, x)
		bounded = slices.DeleteFunc(bounded, func(y Approximation) bool {
			return y.Error < x.Error && (i+1 == len(unbounded) || y.Additions < unbounded[i+1].Additions)
		})
	}
	return everCloser(append(kept, bounded...), func(Approximation) bool { return true }), nil
}

// demands returns the conditions on a design, as a clause for an error message.
func (a *approximator) demands() string {
	text := "that keep the leak within bounds"
	if a.MaxRegisters > 0 {
		text += ", need at most " + plural(a.MaxRegisters, "register")
	}
	if !a.AllowUnsound {
		text += ", and are sound on integers"
	}
	return text
}

// scaled takes an amount of effort that suits filters of up to 11 taps, and reduces it
// for longer ones, so that the time of a search grows only slowly with their length.
func (a *approximator) scaled(effort int) int {
	const usual = 11
	taps := min(max(a.taps, usual), maxApproximateTaps)
	return effort * usual * usual / (taps * taps)
}

// usualStarts returns the factorizations that a user would round by hand: the given one, or else the best, the
// best with symmetric steps, and a standard's. The first of them is the one that soundness is judged against.
func (a *approximator) usualStarts(ctx context.Context) (usual []Cascade, err error) {
	if a.From != nil {
		return []Cascade{*a.From}, a.checkFrom()
	}
	h0, h1 := a.bank.exact.Filters()
	opts := SearchOptions{LinearPhase: a.LinearPhase, MaxRegisters: a.MaxRegisters, PartialSums: a.PartialSums}
	searches := []SearchOptions{opts}
	if !a.LinearPhase && symmetryOf(h0)*symmetryOf(h1) != 0 {
		opts.LinearPhase = true
		searches = append(searches, opts)
	}
	for i, opts := range searches {
		switch best, err := a.bank.Best(ctx, opts); {
		case err == nil:
			usual = append(usual, best.Cascade)
		case i == 0:
			return nil, err
		}
	}
	if s := standardNamed(a.bank.name); s != nil {
		usual = append(usual, s.cascade())
	}
	return usual, ctx.Err()
}

// otherStarts returns more factorizations that are well conditioned, unless the options allow only the usual ones.
func (a *approximator) otherStarts(ctx context.Context) (others []Cascade, err error) {
	if a.From != nil || a.keepsStepSymmetry() {
		return nil, nil
	}
	paths, err := rankedPaths(ctx, a.bank.exact, a.scaled(128))
	for _, p := range paths {
		c, errPath := p.approximate(ctx, 64)
		others, err = append(others, c), cmp.Or(err, errPath)
	}
	// Steps with no symmetry give filters that have it only if they are exact, as short taps can be.
	return where(others, func(c Cascade) bool { return a.fits(c) && a.keepsSymmetry(c.rounded(tapBits)) }), err
}

// keepsStepSymmetry reports whether each symmetric step must stay symmetric. That
// is not asked for filters of even length, whose steps cannot all be symmetric.
func (a *approximator) keepsStepSymmetry() bool {
	return a.LinearPhase && !isEvenLinearPhase(a.bank.exact)
}

// keepsSymmetry reports whether the filters of c have the symmetry that the options demand, if they demand any.
func (a *approximator) keepsSymmetry(c Cascade) bool {
	if a.symmetry == [2]int{} {
		return true
	}
	g0, g1 := c.Matrix().Filters()
	has := func(g Poly, symmetry int) bool { return symmetry == 0 || symmetryOf(g) == symmetry }
	return has(g0, a.symmetry[0]) && has(g1, a.symmetry[1])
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

// skeletons returns a skeleton for each cascade, in which mirrored taps stay equal up to sign. Unless linear
// phase is asked for, a cascade with such taps gets a second skeleton, in which they are independent.
func (a *approximator) skeletons(usual, others []Cascade) (all []*skeleton) {
	for _, c := range slices.Concat(usual, others) {
		tied, free := newSkeleton(c, a.filters, &a.bounds, true), newSkeleton(c, a.filters, &a.bounds, false)
		all = append(all, tied)
		if !a.LinearPhase && len(free.multipliers) > len(tied.multipliers) {
			all = append(all, free)
		}
	}
	return all
}

// rounds returns the plan of a search that has the given number of beams. At first every beam runs,
// narrowly. Then fewer and fewer run, each more widely. The last rounds reopen the best finished drafts.
func (a *approximator) rounds(beams int) (all []round) {
	const few = 12
	if beams <= few { // there is time to try many values for each multiplier, far from its best one
		all = append(all, round{beams: beams, width: a.scaled(960) / beams, eachSide: 20})
	}
	finalists := min(beams, max(6, a.scaled(10)))
	all = append(all,
		round{beams: beams, width: 2, eachSide: 3},
		round{beams: beams, width: max(2, a.scaled(4)), eachSide: 3, reopens: everyNonzero},
		round{beams: min(beams, max(28, a.scaled(40))), width: max(2, a.scaled(16)), eachSide: 3},
		round{beams: finalists, width: a.scaled(96) * max(1, 6/finalists), eachSide: 3})
	for _, count := range []int{everyNonzero, 3, 5, 2, 4, 6, everyNonzero, 1} {
		all = append(all, round{beams: min(beams, a.scaled(60)), width: max(2, a.scaled(8)), eachSide: 3, reopens: count})
	}
	return all
}

// search runs the rounds, and returns the best drafts of all the beams. Before each round it
// ranks the beams by how near their own results come to the best, and only the leading ones run.
func (a *approximator) search(ctx context.Context, skeletons []*skeleton) (best front, err error) {
	var beams []*beam
	for _, k := range skeletons {
		beams = append(beams, &beam{fitter: newFitter(k)})
		if a.taps <= maxTapsInBothOrders {
			beams = append(beams, &beam{fitter: newFitter(k), fixesLoosest: true})
		}
	}
	rounds, done, work := a.rounds(len(beams)), 0, 0
	for _, r := range rounds {
		work += r.beams * r.width
	}
	for _, r := range rounds {
		slices.SortStableFunc(beams, func(p, q *beam) int { return cmp.Compare(q.found.merit(best), p.found.merit(best)) })
		rival := slices.Clone(best) // no beam sees another of its round, so the number of cores cannot matter
		for batch := range slices.Chunk(beams[:r.beams], 4*runtime.GOMAXPROCS(0)) {
			if err := parallel(ctx, batch, func(b *beam) { b.run(ctx, r, rival) }); err != nil {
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

// candidates returns the drafts of a front as exact cascades. It adds the usual cascades,
// rounded to each number of bits, so that no design is worse than plain rounding.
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
	return where(all, func(c Cascade) bool { return !a.keepsStepSymmetry() || countLopsided(c) <= lopsided })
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
	return Approximation{c, steps.Cost().Additions, math.Sqrt(squares / 2), math.Abs(signedLeak(g[0], g[1])), c.dcGain()}
}

// design gives the steps of c the gains that fit the bank, measures the result,
// and reports whether it is in bounds.
func (a *approximator) design(c Cascade) (x Approximation, ok bool) {
	c.f.Gain = [2]Number{}
	x = a.measure(c)
	if !(x.Leak <= a.mostLeak) || x.DCGain != a.nearest(dcGainFigure, x.DCGain) || !a.keepsSymmetry(c) {
		return x, false
	}
	var err error
	x.Cascade, err = a.withGains(c)
	if err != nil || !a.fits(x.Cascade) {
		return x, false
	}
	return x, x.Cascade.roundingNoise() <= a.mostNoise && x.Cascade.whiteNoise() <= a.mostWhiteNoise
}

// undominated makes a design of each cascade. It returns those that are in bounds,
// and for which no other is both as cheap and as close.
func (a *approximator) undominated(cascades []Cascade) []Approximation {
	var all []Approximation
	for _, c := range cascades {
		if x, ok := a.design(c); ok {
			all = append(all, x)
		}
	}
	// The growth is slow to compute, so it is asked only of a design that would be kept.
	return everCloser(all, func(x Approximation) bool { return a.AllowUnsound || x.Cascade.usualGrowth() <= a.mostGrowth })
}

// everCloser sorts designs by their additions, and keeps each that is allowed and closer than all before it.
func everCloser(all []Approximation, isAllowed func(Approximation) bool) (kept []Approximation) {
	slices.SortStableFunc(all, func(x, y Approximation) int {
		return cmp.Or(x.Additions-y.Additions, cmp.Compare(x.Error, y.Error))
	})
	for _, x := range all {
		const noise = 1e-14
		isCloser := len(kept) == 0 || x.Error < last(kept).Error-noise
		if isCloser && isAllowed(x) {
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
