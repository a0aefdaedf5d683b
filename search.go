package lifting

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// The search family finds all the factorizations of a bank, their number, and the best.
//
// A quotient is the matrix that is left once some steps have been taken out of the bank. Two quotients that
// differ only by a gain on each row allow the same choices from there on. So the tree of all choices folds
// into a graph, whose nodes are such classes of quotients, called states. A factorization is a path in it.
// Best runs in stages, each on a larger part of that graph:
//
//  1. Build the graph (search_graph.go) modulo a prime, where numbers do not grow (search_modular.go).
//  2. Find the size of each step, in floats with error bounds (search_ball.go).
//  3. Find the cheapest path, from the end backward (search_cheapest.go).
//  4. Compute that path exactly, and check it.
//
// search_all.go lists and counts the paths.

// An Objective is what [Best] minimizes. Ties go to the conditioning product.
type Objective int

// The objectives. [Cost] defines all but the first. For the least memory use ByRegisters, and not ByDelayElements.
const (
	ByCondition Objective = iota
	BySteps
	ByMultiplications
	ByDelayElements
	ByRegisters
)

// String returns "cond", "steps", "mults", "delay" or "registers".
func (o Objective) String() string {
	return nameOf(o, "Objective", "cond", "steps", "mults", "delay", "registers")
}

// SearchOptions steer [Best]. The zero value asks for the least conditioning product.
type SearchOptions struct {
	By Objective

	// LinearPhase allows only lifting filters whose taps are symmetric or antisymmetric. Such a step need not
	// be centred on the sample that it updates. For filters of even length, [Bank.Best] may begin with other steps.
	LinearPhase bool

	// MaxTaps, if positive, allows only filters with at most that many nonzero taps.
	MaxTaps int

	// MaxStates is the most distinct quotients for which Best tries to prove its
	// result, and so bounds its time and memory. Zero means 25,000.
	// It can be at most 2^21.
	MaxStates int

	// Progress, if not nil, is called with each better result, on the goroutine that called Best.
	Progress func(Result)

	// MaxRegisters, if positive, allows only cascades whose [Cost] has at most that many
	// registers. If there is none, the error says how many are needed.
	MaxRegisters int

	// PartialSums makes ByRegisters and MaxRegisters count [Cost.PartialSumRegisters]. It changes nothing else.
	PartialSums bool

	// From, if not nil, is steps of the same bank that are at hand. If the options allow them, they are
	// the result unless the search finds better ones. They need not be degree-lifting.
	From *Cascade
}

func (o SearchOptions) check() error {
	switch {
	case o.By < ByCondition || o.By > ByRegisters:
		return errorf(ErrRange, "%v is no objective", o.By)
	case o.MaxTaps < 0 || o.MaxStates < 0:
		return errorf(ErrRange, "the most taps (%d) and states (%d) cannot be negative",
			o.MaxTaps, o.MaxStates)
	case o.MaxRegisters < 0:
		return errorf(ErrRange, "the most registers (%d) cannot be negative", o.MaxRegisters)
	case o.MaxStates > maxCountedStates:
		return errorf(ErrLimit, "%d states are above the limit of %d", o.MaxStates, maxCountedStates)
	}
	return nil
}

// Allows reports whether c meets the bounds of o: LinearPhase, MaxTaps and MaxRegisters.
func (o SearchOptions) Allows(c Cascade) bool {
	isBarred := func(s Step) bool {
		taps := len(where(s.Filter.Coeffs(), func(x Number) bool { return !x.IsZero() }))
		isTooLong := o.MaxTaps > 0 && taps > o.MaxTaps
		return isTooLong || o.LinearPhase && symmetryOf(s.Filter) == 0
	}
	fits := o.MaxRegisters <= 0 || c.registers(o.PartialSums) <= o.MaxRegisters
	return fits && !slices.ContainsFunc(c.f.Steps, isBarred)
}

// orGiven returns the outcome of a search, or o.From if that is allowed and no worse.
func (o SearchOptions) orGiven(r Result, err error) (Result, error) {
	switch {
	case o.From == nil || !o.Allows(*o.From), err != nil && !errors.Is(err, ErrNotFound):
		return r, err
	case err == nil && o.scoreOf(r.Cascade).beats(o.scoreOf(*o.From)):
		return r, nil
	}
	return Result{Factorization: newFactorization(*o.From), Proven: r.Proven, Interrupted: r.Interrupted}, nil
}

// defaultMaxStates is the default of [SearchOptions.MaxStates]. docs/search.md says how far that reaches.
const defaultMaxStates = 25_000

// A Result is what [Best] found.
type Result struct {
	Factorization

	// Proven says that no left degree-lifting factorization within the options is
	// better, where conditioning products within 1e-9 of each other tie.
	// Otherwise this is only the best that was found.
	Proven bool

	// Interrupted says that the context ended the search early.
	Interrupted bool

	// EvenLength says that this is the linear-phase form that [Bank.Best] gives filters of even
	// length. It need not be degree-lifting, and if not, it has a zero Schema and Signature.
	EvenLength bool `json:",omitempty"`
}

// Best returns the best left degree-lifting factorization of the PR matrix h.
// The cascade is exact, and has been multiplied out and compared with h. The
// result does not depend on the number of cores. For any other cost, range over [All].
//
// If ctx ends, Best returns the best so far, marked Interrupted, or ctx's error
// if there is none yet. It fails with [ErrNotFound] if the options rule out every
// factorization. docs/search.md describes the method.
func Best(ctx context.Context, h Matrix, opts SearchOptions) (Result, error) {
	return opts.orGiven(best(ctx, h, opts, eitherRow, func(p path) (Cascade, error) { return p.exact(ctx, h) }))
}

const (
	// suffixesPerState is how many suffixes a sweep may keep in all, for each state that MaxStates allows.
	suffixesPerState = 80
	// firstWidth is how many suffixes each node keeps in the quick sweep, whose result the thorough one must beat.
	firstWidth = 12
)

// A search is the progress of one call of Best.
type search struct {
	SearchOptions
	embedding *embedding
	origins   []*origin                   // where paths begin
	detDegree int                         // the degree of the determinant, which is the total delay of every path
	realize   func(path) (Cascade, error) // computes the cascade along a path

	result    Result // the best so far, which has the score below
	score     score
	exhausted bool // the last stage saw the whole graph
}

// best searches among the factorizations whose last step updates the given row, or eitherRow.
func best(
	ctx context.Context, h Matrix, opts SearchOptions, ending int, realize func(path) (Cascade, error),
) (Result, error) {
	if err := opts.check(); err != nil {
		return Result{}, err
	}
	det, err := h.prDet()
	if err != nil {
		return Result{}, err
	}
	opts.MaxStates = cmp.Or(opts.MaxStates, defaultMaxStates)
	e := newEmbedding(h.entries())
	newSearch := func(opts SearchOptions) *search {
		s := &search{SearchOptions: opts, embedding: e, realize: realize, score: score{count: noPath}}
		s.origins, s.detDegree = e.origins(h, det), det.Degree()
		for _, o := range s.origins {
			o.state.dividend = ending
		}
		if opts.PartialSums && opts.countsRegisters() {
			s.origins = eachCopyOf(s.origins)
		}
		return s
	}
	return withinRegisters(ctx, opts, func(opts SearchOptions) (Result, error) {
		s := newSearch(opts)
		if opts.PartialSums && opts.By == ByRegisters {
			// With partial sums, the best-conditioned cascade of most banks is minimal, and then nothing beats it.
			opts.By, opts.Progress = ByCondition, nil
			first, err := newSearch(opts).run(ctx)
			if err != nil {
				return Result{}, err
			}
			s.beginFrom(first)
			if first.Cascade.registers(true) == h.McMillanDegree() {
				return first, nil
			}
		}
		return s.run(ctx)
	})
}

// beginFrom makes r the result to beat, in a search by registers.
func (s *search) beginFrom(r Result) {
	s.result, s.score = Result{Factorization: r.Factorization}, s.scoreOf(r.Cascade)
	s.score.count -= s.detDegree // the search leaves out the delays, which are the same on every path
	if s.Progress != nil {
		s.Progress(s.result)
	}
}

// withinRegisters returns the best result that has at most opts.MaxRegisters
// registers. It calls run for each search that it needs.
//
// A search that keeps track of registers along each path has a far larger graph than one that does
// not, unless the bound is tight and rules most paths out. So two cheaper searches come first:
//
//  1. A search for the fewest registers. If even its result is over the bound, nothing meets the bound.
//  2. The caller's search, without the bound. If its result happens to meet the bound, that is the answer.
//  3. Only if it does not, the caller's search with the bound.
//
// If the second or third search is cut short, the result is the best cascade seen
// that meets the bound. It is then not marked as proven.
func withinRegisters(ctx context.Context, opts SearchOptions, run func(SearchOptions) (Result, error)) (Result, error) {
	if opts.MaxRegisters == 0 {
		return run(opts)
	}
	fits := func(r Result) bool { return r.Cascade.registers(opts.PartialSums) <= opts.MaxRegisters }

	// The caller hears only of results that meet the bound, and of none that is worse than one before it.
	var leader Result
	lead, progress := score{count: noPath}, opts.Progress
	opts.Progress = func(r Result) {
		if own := opts.scoreOf(r.Cascade); fits(r) && own.beats(lead) {
			leader, lead = r, own
			if progress != nil {
				progress(r)
			}
		}
	}
	unbounded := opts
	unbounded.MaxRegisters = 0
	byRegisters := unbounded
	if opts.By != ByRegisters {
		byRegisters.By, byRegisters.Progress = ByRegisters, nil
	}

	fewest, err := run(byRegisters)
	switch {
	case err != nil:
		return Result{}, err
	case !fits(fewest):
		return Result{}, cmp.Or(ctx.Err(), opts.errTooFewRegisters(fewest))
	case opts.By == ByRegisters:
		return fewest, nil
	}
	r, err := run(unbounded)
	if err == nil && !fits(r) {
		r, err = run(opts)
	}
	isCutShort := err != nil && (ctx.Err() != nil || errors.Is(err, ErrLimit))
	if isCutShort || err == nil && !fits(r) {
		opts.Progress(fewest)
		leader.Proven, leader.Interrupted = false, ctx.Err() != nil
		return leader, nil
	}
	return r, err
}

// scoreOf returns the score that a search under o gives to c.
func (o SearchOptions) scoreOf(c Cascade) score {
	cost := c.Cost()
	counts := map[Objective]int{
		BySteps: cost.Steps, ByMultiplications: cost.Multiplications,
		ByDelayElements: cost.DelayElements, ByRegisters: c.registers(o.PartialSums),
	}
	return score{counts[o.By], c.logCondition()}
}

func (o SearchOptions) errTooFewRegisters(fewest Result) error {
	most, needed := plural(o.MaxRegisters, "register"), fewest.Cascade.registers(o.PartialSums)
	if !fewest.Proven {
		return errorf(ErrNotFound, "found no factorization%s that has at most %s: the fewest found need %d",
			o.withSteps(), most, needed)
	}
	return errorf(ErrNotFound, "no left degree-lifting factorization%s has at most %s: it takes %d",
		o.withSteps(), most, needed)
}

func (o SearchOptions) countsRegisters() bool { return o.By == ByRegisters || o.MaxRegisters > 0 }

// spareRegisters returns how many registers a path may have, beyond those of its
// delays, and still be the result. It returns noPath if there is no such limit.
func (s *search) spareRegisters() int {
	switch {
	case s.By == ByRegisters && s.score.count != noPath:
		return s.score.count
	case s.MaxRegisters > 0:
		return s.MaxRegisters - s.detDegree
	}
	return noPath
}

// run searches ever larger parts of the graph, until it has seen the whole of it or has reached a limit.
func (s *search) run(ctx context.Context) (Result, error) {
	// The stages follow, in order:
	//
	//  1. One path alone, which gives an answer at once.
	//  2. The steps of at most two taps. Their states grow only as the square of the bank's length,
	//     and they nearly always hold the optimum.
	//  3. The whole graph, which proves the result.
	//  4. If that graph is too large, the steps of at most three taps, which may still do better.
	shortStates := 4 * max(s.MaxStates, defaultMaxStates)
	scopes := []scope{
		{narrow: balancedMove, maxDelay: 2, maxStates: maxCountedStates},
		{narrow: movesOfAtMost(2), maxDelay: 2, maxStates: min(shortStates, maxCountedStates)},
		{maxDelay: s.detDegree, maxStates: s.MaxStates},
		{narrow: movesOfAtMost(3), maxDelay: 3, maxStates: min(3*s.MaxStates, maxCountedStates)},
	}
	if s.countsRegisters() {
		// If few registers are to spare, few paths stay within them. A search of only
		// those is small, and is a proof too.
		scopes = slices.Insert(scopes, 2, scope{maxDelay: s.detDegree, maxStates: s.MaxStates, isBudgeted: true})
	}
	var err error
	for _, in := range scopes {
		in.allows, in.spare, in.partialSums = s.allows, s.spareRegisters(), s.PartialSums
		err = s.stage(ctx, in)
		if s.exhausted || err != nil && !errors.Is(err, errTooManyStates) {
			break
		}
	}
	switch found := s.score.count != noPath; {
	case found && (err == nil || errors.Is(err, errTooManyStates) || errors.Is(err, ErrLimit)):
		return s.result, nil
	case found && errors.Is(err, ctx.Err()):
		s.result.Interrupted = true
		return s.result, nil
	case errors.Is(err, errTooManyStates), err == nil && !s.exhausted:
		return Result{}, errorf(ErrLimit, "found no factorization%s within the limit of %d states",
			s.withSteps(), s.MaxStates)
	case err != nil:
		return Result{}, err
	}
	return Result{}, errorf(ErrNotFound, "the bank has no left degree-lifting factorization%s", s.withSteps())
}

// withSteps returns words to follow "factorization" that say which steps o allows. If it allows all, there are none.
func (o SearchOptions) withSteps() (text string) {
	switch {
	case o.LinearPhase:
		text = " with linear-phase steps"
	case o.MaxTaps > 0:
		text = " with steps"
	}
	if o.MaxTaps > 0 {
		text += " of at most " + plural(o.MaxTaps, "tap")
	}
	return text
}

func (s *search) allows(m *move) bool {
	if s.MaxTaps > 0 && m.taps() > s.MaxTaps {
		return false
	}
	if !s.LinearPhase {
		return true
	}
	filter := support(m.filter(), isZeroResidue)
	opposite := func(a, b uint64) bool { return s.embedding.p.add(a, b) == 0 }
	return slices.Equal(filter, reversed(filter)) || slices.EqualFunc(filter, reversed(filter), opposite)
}

// taps counts the nonzero taps of m's filter.
func (m *move) taps() (n int) {
	for _, c := range m.filter() {
		n += bitOf(c != 0)
	}
	return n
}

// movesOfAtMost returns a function that keeps the moves with at most that many taps. If
// every move has more, it keeps those with the fewest, so that a path can always go on.
func movesOfAtMost(taps int) func(*state, []*move) []*move {
	return func(_ *state, moves []*move) []*move {
		most := max(taps, slices.MinFunc(moves, func(a, b *move) int { return a.taps() - b.taps() }).taps())
		return slices.DeleteFunc(moves, func(m *move) bool { return m.taps() > most })
	}
}

// balancedMove keeps a single move: of the short ones, that with the least imbalance.
func balancedMove(s *state, moves []*move) []*move {
	return []*move{slices.MinFunc(movesOfAtMost(2)(s, moves), func(a, b *move) int {
		return s.imbalance(a) - s.imbalance(b)
	})}
}

// imbalance returns how far m is from spreading the delay evenly over the steps that remain.
func (s *state) imbalance(m *move) int {
	divisors := s.degrees()[1-m.choice.Dividend]
	excess := s.detDegree - m.choice.M - max(divisors[0], divisors[1])
	return max(excess, -excess)
}

// stage builds the part of the graph that is in scope, and replaces s.result if that part holds a better one.
func (s *search) stage(ctx context.Context, in scope) error {
	g, err := explore(ctx, s.embedding, s.origins, in)
	if err == nil {
		err = g.measure(ctx)
	}
	if err == nil && s.countsRegisters() {
		g, err = g.withinBudget(in, s.By == ByRegisters)
	}
	if err != nil {
		return err
	}
	base, shifts, err := s.weigh(ctx, g)
	if err == nil {
		err = g.boundPrefixes(ctx)
	}
	if err != nil {
		return err
	}
	s.exhausted = !g.partial
	if base == noPath {
		return nil
	}

	winner, cut := path{score: s.score}, false
	widest := max(2*firstWidth, suffixesPerState*max(s.MaxStates, defaultMaxStates)/g.size)
	for _, width := range []int{firstWidth, widest} {
		target := score{winner.score.count - base, winner.score.cost}
		if shifts == nil && target.count > 0 {
			target = score{0, math.Inf(1)} // every path that is left has a better count
		}
		pass := &suffixSweep{graph: g, target: target, width: width, shifts: shifts}
		p, found, err := pass.run(ctx)
		if err != nil {
			return err
		}
		if found {
			winner, winner.score.count = p, p.score.count+base
		}
		cut = pass.cut.Load()
		if !cut {
			break
		}
	}
	if winner.origin != nil {
		c, err := s.realize(winner)
		if err != nil {
			return err
		}
		s.result, s.score = Result{Factorization: winner.describe(c)}, winner.score
		if s.Progress != nil {
			s.Progress(s.result)
		}
	}
	// A suffix is dropped either by a bound, which proves that it cannot win, or for
	// lack of room. So the whole graph, swept without a cut, is a proof.
	s.result.Proven = s.exhausted && !cut
	return nil
}

// weigh gives each arc of g its count, which is what the step adds to the objective.
//
// Steps, delay elements and registers add up arc by arc. For those, weigh removes every path but the ones
// with the least total, and returns that total as base. Multiplications depend on the final gains, so no path
// can be removed yet. For those, it returns the residues of the taps ±2^k, which need no multiplication.
func (s *search) weigh(ctx context.Context, g *graph) (base int, shifts map[uint64]bool, err error) {
	if s.By == ByMultiplications {
		shifts = g.p.shiftResidues()
	}
	err = parallel(ctx, slices.Concat(g.layers...), func(n *node) {
		for _, x := range n.out {
			switch s.By {
			case BySteps:
				x.count = 1
			case ByDelayElements:
				x.count = x.degree() // the delays are left out, since their total is the same on every path
			case ByRegisters:
				x.count = n.budget.excess(n.state, x.move) // the delays are left out here too
			case ByMultiplications:
				x.prepareMultipliers(g.p, shifts)
			}
		}
	})
	if shifts == nil {
		return g.keepShortest(), nil, err
	}
	g.order()
	g.countPrefixes()
	return 0, shifts, err
}

// A path is a factorization in a graph.
type path struct {
	origin *origin
	arcs   []*arc
	score  score
}

// exact returns the cascade along p, checked against h.
func (p path) exact(ctx context.Context, h Matrix) (Cascade, error) {
	f := Factoring{delays: p.origin.delays, q: p.origin.q, detDegree: p.origin.state.detDegree}
	for _, x := range p.arcs {
		if ctx.Err() != nil {
			return Cascade{}, ctx.Err()
		}
		if f.q.degrees() != x.from.degrees() {
			break
		}
		f = f.extract(x.choice)
	}
	if f.q.zeros() == 2 {
		c := f.cascade()
		for n, product := range c.PartialProducts() {
			if ctx.Err() != nil {
				return Cascade{}, ctx.Err()
			}
			if n == len(c.f.Steps) && c.complete(product).Equal(h) {
				return c, nil
			}
		}
	}
	return Cascade{}, errFailedCheck
}

var errFailedCheck = errorf(ErrNotFound, "the search's result failed its exact check; please report this bank")

// describe returns the factorization with the cascade c, and with the schema and signature of
// p. It takes the degrees of the quotients from p, since the coefficients of c may be rounded.
func (p path) describe(c Cascade) Factorization {
	known := c
	known.degrees = make([][2][2]int, 0, len(p.arcs))
	for _, x := range slices.Backward(p.arcs) {
		known.degrees = append(known.degrees, x.to.degrees())
	}
	f := newFactorization(known)
	f.Cascade = c
	return f
}

// approximate returns the cascade along a path through a real bank, with every
// coefficient good to the given number of bits. It costs far less than the exact one.
func (p path) approximate(ctx context.Context, goodBits uint) (c Cascade, err error) {
	err = withEnoughBits(2*goodBits+uint(8*len(p.arcs)), func(prec uint) (bool, error) {
		m := &ballMath{prec: prec, needed: float64(goodBits)}
		first := m.rows(p.origin.q)
		rows := first[:]
		filters := make([][]ball, len(p.arcs))
		for n, x := range p.arcs {
			if m.short || ctx.Err() != nil {
				return false, ctx.Err()
			}
			filters[n] = splice(m.lowTerms(rows, x.move, x.choice.M), m.highTerms(rows, x.move), x.choice.M)
			rows[x.choice.Dividend] = m.reduce(rows, x.move, filters[n], x.to.state)
		}
		number := func(b ball) Number {
			if b.isZero() {
				return Number{}
			}
			return numberOfFloat(b.mid.re, goodBits)
		}
		gain := []ball{leadingOf(rows[0].entries[0], rows[0].entries[1]), leadingOf(rows[1].entries[0], rows[1].entries[1])}
		f := Factors{
			Gain: [2]Number{number(gain[0]), number(gain[1])}, Delays: p.origin.delays, Swap: len(rows[0].entries[0]) == 0,
		}
		for n, x := range slices.Backward(p.arcs) {
			i := x.choice.Dividend
			ratio, coeffs := m.quo(gain[i], gain[1-i]), make([]Number, len(filters[n]))
			for k, b := range filters[n] {
				coeffs[k] = number(m.quo(b, ratio))
			}
			f.Steps = append(f.Steps, Step{i, PolyOf(coeffs...), x.choice.M})
		}
		c = Cascade{f: f}
		return !m.short, nil
	})
	return c, err
}

// parallel calls work for each item, on every core, and stops early if ctx
// ends. Results must not depend on the order of the calls.
func parallel[T any](ctx context.Context, items []T, work func(T)) error {
	var next atomic.Int64
	run := func() {
		for i := int(next.Add(1)) - 1; i < len(items) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			work(items[i])
		}
	}
	var wg sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			run()
		}()
	}
	run()
	wg.Wait()
	return ctx.Err()
}
