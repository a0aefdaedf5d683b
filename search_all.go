package lifting

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"
)

// This file lists and counts factorizations: all of them, only the short ones, or those that are well conditioned.

// A Factorization is a cascade with the schema and signature that fix it. For the
// parts of that cascade, see [Factors], and for a run of the algorithm, [Factoring].
type Factorization struct {
	Cascade   Cascade
	Schema    Schema
	Signature Signature
}

// CascadeJSON returns the JSON of the cascade of f, with the schema and signature of f. The
// cascade's own JSON works them out again, which can fail once its coefficients are rounded.
func (f Factorization) CascadeJSON() ([]byte, error) {
	return f.Cascade.marshalWith(&f.Schema, &f.Signature)
}

// All yields every left degree-lifting factorization of the PR matrix h, over
// every coprimification, once each. They come in the order of
// [Matrix.Coprimifications], and then, step by step from the left, by delay,
// dividend and divisor. It ends after the first error.
//
// There can be a great many: see [Count]. Each is computed as it is needed. The first
// ones have the most steps and the longest numbers, and one that would need over
// 512 MiB ends the list with [ErrLimit]. For a long bank, use [Bank.List] with limits.
func All(ctx context.Context, h Matrix) iter.Seq2[Factorization, error] {
	return func(yield func(Factorization, error) bool) {
		det, err := h.prDet()
		if err != nil {
			yield(Factorization{}, err)
			return
		}
		for delays := range h.Coprimifications() {
			if !descend(ctx, startAt(h, delays, det.Degree()), footprint{}, yield) {
				return
			}
		}
	}
}

// AllRight is [All] for right factorizations, which are the transposes of the
// left factorizations of h's transpose. Each has a schema of right steps,
// and the left signature of its transposed cascade.
func AllRight(ctx context.Context, h Matrix) iter.Seq2[Factorization, error] {
	return func(yield func(Factorization, error) bool) {
		for f, err := range All(ctx, h.Transpose()) {
			if !yield(f.transpose(), err) {
				return
			}
		}
	}
}

// Count returns the number of factorizations that [All] yields, without making
// them. To count right factorizations, pass the transpose.
//
// It counts paths through the distinct quotients, and fails with [ErrLimit] past
// 2^21 of those, which a generic orthogonal bank passes at 44 taps. Quotients
// are told apart modulo a 62-bit prime that is drawn from a hash of h, so a
// miscount is possible in principle: docs/search.md bounds its chance.
func Count(ctx context.Context, h Matrix) (*big.Int, error) {
	return count(ctx, h, maxCountedStates)
}

// ListOptions restrict a list of factorizations. The zero value lists all the left ones.
type ListOptions struct {
	MaxSteps int  // if positive, the most steps
	MaxTaps  int  // if positive, the most nonzero taps in a step
	Right    bool // list right factorizations, as [AllRight] does
}

// Limits on the memory of All and Count.
const (
	maxCountedStates = 1 << 21
	maxPathBytes     = 1 << 29 // for the work on one factorization
)

var errPathLimit = errorf(ErrLimit, "the next factorization needs more than the limit of %d MiB: "+
	"list only short ones, by their steps or their taps", maxPathBytes>>20)

// A footprint estimates the memory that one path needs, in bytes.
type footprint struct {
	quotients int64 // for the quotients along the path
	gains     int64 // for the product of the gains so far
	cascade   int64 // for the steps, each of which is scaled by such a product
}

// with returns the footprint once the path has reached f.
func (m footprint) with(f Factoring) footprint {
	for _, p := range f.q.entries() {
		m.quotients += int64((p.Degree()+1)*partCount(p)) * int64(32+p.bitLen()/8) / 2 // each row is in two quotients
	}
	if x := f.taken; x != nil {
		m.gains += int64(partCount(x.gain.p) * x.gain.p.bitLen() / 8)
		m.cascade += m.gains
	}
	return m
}

// fits reports whether the path stays within maxPathBytes. Its factors allow for the
// heap, which grows to twice what is live, and for the products that are made on the way.
func (m footprint) fits() bool { return 2*m.quotients+3*m.cascade <= maxPathBytes }

// newFactorization describes c. Its schema and signature are zero unless it is left degree-lifting.
func newFactorization(c Cascade) Factorization {
	schema, signature, _ := c.identify(c.liftingDegrees())
	return Factorization{Cascade: c, Schema: schema, Signature: signature}
}

// transpose turns a left factorization of a matrix into the right one of its transpose.
func (f Factorization) transpose() Factorization {
	return Factorization{Cascade: f.Cascade.Transpose(), Schema: f.Schema.transpose(), Signature: f.Signature}
}

// descend yields the factorizations that extend f, and reports whether to go on.
func descend(ctx context.Context, f Factoring, held footprint, yield func(Factorization, error) bool) bool {
	held = held.with(f)
	err := ctx.Err()
	if err == nil && !held.fits() {
		err = errPathLimit
	}
	if err != nil {
		yield(Factorization{}, err)
		return false
	}
	if f.Done() && !yield(newFactorization(f.terminate().cascade()), nil) {
		return false
	}
	degrees := f.q.degrees()
	for n := range 4 * (f.detDegree + 1) {
		c := Choice{Left, n / 4, n / 2 % 2, n % 2}
		divisors := degrees[1-c.Dividend]
		switch {
		case f.taken != nil && f.taken.choice.Dividend == c.Dividend, f.objection(c) != "":
			continue
		case c.Divisor == 1 && f.detDegree < divisors[0]+divisors[1]+c.M:
			continue // by clause (iii) of the corollary, column 0 gave this step
		}
		// A step that takes out more than M is also the step for that larger M.
		if next := f.extract(c); next.taken.delay == c.M && !descend(ctx, next, held, yield) {
			return false
		}
	}
	return true
}

// count is [Count], with a limit on the states.
func count(ctx context.Context, h Matrix, maxStates int) (*big.Int, error) {
	det, err := h.prDet()
	if err != nil {
		return nil, err
	}
	e := newEmbedding(h.entries())
	known := map[stateKey]*big.Int{}
	var paths func(s *state, heldBytes int) (*big.Int, error)
	paths = func(s *state, heldBytes int) (*big.Int, error) {
		heldBytes += 8 * (s.words() + s.detDegree)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case len(known) >= maxStates:
			return nil, errorf(ErrLimit, "too many factorizations to count: "+
				"they pass through more than the limit of %d distinct quotients", maxStates)
		case heldBytes > maxPathBytes:
			return nil, errorf(ErrLimit, "the quotients along one factorization need more than the limit of %d MiB",
				maxPathBytes>>20)
		}
		total := big.NewInt(int64(bitOf(s.isFinal())))
		for m := range e.moves(s, s.detDegree) {
			key := s.keyAfter(m)
			n := known[key]
			if n == nil {
				var err error
				if n, err = paths(e.after(s, m), heldBytes); err != nil {
					return nil, err
				}
				known[key] = n
			}
			total.Add(total, n)
		}
		return total, nil
	}
	total := new(big.Int)
	for _, o := range e.origins(h, det) {
		n, err := paths(o.state, 0)
		if err != nil {
			return nil, err
		}
		total.Add(total, n.Mul(n, big.NewInt(int64(len(o.copies)))))
	}
	return total, nil
}

// maxFruitlessMoves bounds the work between one short factorization and the next.
const maxFruitlessMoves = 1 << 20

// A shortLister walks the graph of states modulo a prime, depth first, and tries the
// most balanced moves first. Those lead straight to a factorization of few short steps.
type shortLister struct {
	ListOptions
	*embedding
	ctx   context.Context
	yield func(path) bool

	path path
	// barren holds dead ends: from such a state, no path ends within that many steps.
	barren    map[stateKey]int
	fruitless int // the moves tried since the last factorization
	err       error
}

// shortPaths calls yield with each path of the PR matrix h that is within the options, until it returns false.
func shortPaths(ctx context.Context, h Matrix, opts ListOptions, yield func(path) bool) error {
	det, err := h.prDet()
	if err != nil {
		return err
	}
	l := &shortLister{
		ListOptions: opts, embedding: newEmbedding(h.entries()), ctx: ctx, yield: yield, barren: map[stateKey]int{},
	}
	steps := opts.MaxSteps
	if steps == 0 {
		steps = maxSteps
	}
	for _, o := range l.origins(h, det) {
		for _, delays := range o.copies {
			l.path.origin = &origin{delays: delays, q: o.q, state: o.state}
			if _, more := l.descend(&node{state: o.state}, steps); !more {
				return l.err
			}
		}
	}
	return nil
}

// descend yields the paths from n that end within the given number of steps. It
// reports whether there were any, and whether to go on.
func (l *shortLister) descend(n *node, steps int) (found, more bool) {
	if n.isFinal() {
		l.fruitless = 0
		return true, l.yield(l.path)
	}
	if steps == 0 {
		return false, true
	}
	var moves []*move
	for m := range l.moves(n.state, n.detDegree) {
		l.fruitless++
		if l.MaxTaps == 0 || m.taps() <= l.MaxTaps {
			moves = append(moves, m)
		}
	}
	if l.err = l.ctx.Err(); l.err == nil && l.fruitless > maxFruitlessMoves {
		l.err = errorf(ErrLimit, "found no further factorization that is so short within the limit of %d steps tried",
			maxFruitlessMoves)
	}
	if l.err != nil {
		return false, false
	}
	ranks := map[*move][2]int{}
	for _, m := range moves {
		ranks[m] = [2]int{max(2, m.taps()), n.imbalance(m)}
	}
	slices.SortStableFunc(moves, func(a, b *move) int { return cmp.Or(ranks[a][0]-ranks[b][0], ranks[a][1]-ranks[b][1]) })
	for _, m := range moves {
		key := n.keyAfter(m)
		if within, known := l.barren[key]; known && within >= steps-1 {
			continue
		}
		next := &node{state: l.after(n.state, m)}
		l.path.arcs = append(l.path.arcs, &arc{move: m, from: n, to: next})
		ends, more := l.descend(next, steps-1)
		l.path.arcs = l.path.arcs[:len(l.path.arcs)-1]
		if !more {
			return false, false
		}
		if !ends && len(l.barren) < maxCountedStates {
			l.barren[key] = max(steps-1, 0)
			if l.MaxSteps == 0 {
				l.barren[key] = max(steps-1, maxSteps)
			}
		}
		found = found || ends
	}
	return found, true
}

// rankedPaths returns up to count paths of the PR matrix h, the best conditioned first.
// They are the best that a narrow sweep finds, and are not proven so.
func rankedPaths(ctx context.Context, h Matrix, count int) ([]path, error) {
	det, err := h.prDet()
	if err != nil {
		return nil, err
	}
	const fewStates = 500
	e, anyMove := newEmbedding(h.entries()), func(*move) bool { return true }
	origins := e.origins(h, det)
	g, err := explore(ctx, e, origins, scope{allows: anyMove, maxDelay: det.Degree(), maxStates: fewStates})
	if errors.Is(err, errTooManyStates) {
		g, err = explore(ctx, e, origins, scope{
			allows: anyMove, narrow: movesOfAtMost(2), maxDelay: 2, maxStates: maxCountedStates,
		})
	}
	if err != nil {
		return nil, err
	}
	if err := g.measure(ctx); err != nil {
		return nil, err
	}
	g.keepShortest() // nothing is counted, so this only drops dead ends
	s := &suffixSweep{graph: g, target: score{cost: math.Inf(1)}, width: count, ranks: true}
	if err := cmp.Or(g.boundPrefixes(ctx), s.sweep(ctx)); err != nil {
		return nil, err
	}
	var paths []path
	for i, root := range g.roots {
		for _, l := range root.suffixes {
			paths = append(paths, s.pathOf(i, l))
		}
	}
	// The last bits of a cost depend on the processor, and must not order paths that tie.
	slices.SortStableFunc(paths, func(a, b path) int { return cmp.Compare(float32(a.score.cost), float32(b.score.cost)) })
	return paths[:min(count, len(paths))], nil
}
