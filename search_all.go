package lifting

import (
	"context"
	"iter"
	"math/big"
)

// Limits on the memory of All and Count.
const (
	maxCountedStates = 1 << 21
	maxPathBytes     = 1 << 29 // for the work on one factorization
)

var errPathLimit = errorf(ErrLimit, "the next factorization needs more than the limit of %d MiB: "+
	"list only short ones, by their steps or their taps", maxPathBytes>>20)

// A footprint estimates the memory that one path needs, in bytes.
type footprint struct {
	quotients int64
	gains     int64 // the product of those so far
	cascade   int64 // each step of which is scaled by such a product
}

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

// fits allows for the heap, which grows to twice what is live, and for the products that are made on the way.
func (m footprint) fits() bool { return 2*m.quotients+3*m.cascade <= maxPathBytes }

// A Factorization is a cascade with the schema and signature that fix it. For the
// parts of that cascade, see [Factors], and for a run of the algorithm, [Factoring].
type Factorization struct {
	Cascade   Cascade
	Schema    Schema
	Signature Signature
}

// newFactorization describes c. Its schema and signature are zero unless it is left degree-lifting.
func newFactorization(c Cascade) Factorization {
	schema, signature, _ := c.identify(c.liftingDegrees())
	return Factorization{Cascade: c, Schema: schema, Signature: signature}
}

// transpose turns a left factorization of a matrix into the right one of its transpose.
func (f Factorization) transpose() Factorization {
	return Factorization{Cascade: f.Cascade.Transpose(), Schema: f.Schema.transpose(), Signature: f.Signature}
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
			return nil, errorf(ErrLimit, "too many factorizations to count: they pass through more than the limit of %d distinct quotients", maxStates)
		case heldBytes > maxPathBytes:
			return nil, errorf(ErrLimit, "the quotients along one factorization need more than the limit of %d MiB", maxPathBytes>>20)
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
