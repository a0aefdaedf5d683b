package lifting

import (
	"cmp"
	"context"
	"errors"
)

// The search family finds all the factorizations of a bank, their number, and the best.
//
// Quotients that agree up to a gain on each row have the same futures, so the tree of
// choices folds into a graph of states, in which a factorization is a path.
// Best runs in stages, each on a larger part of that graph (search_stage.go):
//
//  1. Build the graph modulo a prime, where numbers do not grow
//     (search_modular.go, search_state.go, search_graph.go).
//  2. Find the size of each step, in floats with error bounds
//     (search_ball.go, search_measure.go).
//  3. Find the cheapest path, from the end backward
//     (search_suffix.go, search_bounds.go, search_multipliers.go).
//  4. Compute that path exactly, and check it (search_path.go).
//
// All and Count are in search_all.go, search_short.go lists only the short ones,
// and search_ranked.go the well conditioned.

// An Objective is what [Best] minimizes. Ties go to the conditioning product.
type Objective int

// The objectives. [Cost] defines the last three.
const (
	ByCondition Objective = iota
	BySteps
	ByMultiplications
	ByDelayElements
)

// String returns "cond", "steps", "mults" or "delay".
func (o Objective) String() string { return nameOf(o, "Objective", "cond", "steps", "mults", "delay") }

// SearchOptions steer [Best]. The zero value asks for the least conditioning product.
type SearchOptions struct {
	By Objective

	// LinearPhase allows only lifting filters whose taps are symmetric or antisymmetric. Such a step need not
	// be centred on the sample that it updates. For filters of even length, [Bank.Best] may begin with other steps.
	LinearPhase bool

	// MaxTaps, if positive, allows only filters with at most that many nonzero taps.
	MaxTaps int

	// MaxStates is the most distinct quotients for which Best tries to prove its
	// result, and so bounds its time and memory. Zero means [DefaultMaxStates].
	// It can be at most 2^21.
	MaxStates int

	// Progress, if not nil, is called with each better result, on the goroutine that called Best.
	Progress func(Result)
}

// DefaultMaxStates is the default of [SearchOptions.MaxStates]. docs/search.md says how far that reaches.
const DefaultMaxStates = 25_000

const (
	suffixesPerState = 80 // a sweep's budget, for each of MaxStates
	firstWidth       = 12 // of the quick sweep that sets a target for the thorough one
)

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
	return best(ctx, h, opts, eitherRow, func(p path) (Cascade, error) { return p.exact(ctx, h) })
}

// A search is the progress of one call of Best.
type search struct {
	SearchOptions
	embedding *embedding
	origins   []*origin
	realize   func(path) (Cascade, error)

	result    Result
	score     score
	exhausted bool // the last stage saw the whole graph
}

// best searches among the factorizations whose last step updates the given row, or eitherRow.
func best(ctx context.Context, h Matrix, opts SearchOptions, ending int, realize func(path) (Cascade, error)) (Result, error) {
	switch {
	case opts.By < ByCondition || opts.By > ByDelayElements:
		return Result{}, errorf(ErrRange, "%v is no objective", opts.By)
	case opts.MaxTaps < 0 || opts.MaxStates < 0:
		return Result{}, errorf(ErrRange, "the most taps (%d) and states (%d) cannot be negative", opts.MaxTaps, opts.MaxStates)
	case opts.MaxStates > maxCountedStates:
		return Result{}, errorf(ErrLimit, "%d states are above the limit of %d", opts.MaxStates, maxCountedStates)
	}
	det, err := h.prDet()
	if err != nil {
		return Result{}, err
	}
	opts.MaxStates = cmp.Or(opts.MaxStates, DefaultMaxStates)
	s := &search{SearchOptions: opts, embedding: newEmbedding(h.entries()), realize: realize, score: score{count: noPath}}
	s.origins = s.embedding.origins(h, det)
	for _, o := range s.origins {
		o.state.dividend = ending
	}

	// One path gives an answer at once. Steps of two taps reach quadratically many
	// states, and nearly always the optimum. The whole graph gives the proof. If
	// that is too large, steps of three taps may still do better.
	shortStates := 4 * max(s.MaxStates, DefaultMaxStates)
	for _, in := range []scope{
		{narrow: balancedMove, maxDelay: 2, maxStates: maxCountedStates},
		{narrow: movesOfAtMost(2), maxDelay: 2, maxStates: min(shortStates, maxCountedStates)},
		{maxDelay: det.Degree(), maxStates: s.MaxStates},
		{narrow: movesOfAtMost(3), maxDelay: 3, maxStates: min(3*s.MaxStates, maxCountedStates)},
	} {
		in.allows = s.allows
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
		return Result{}, errorf(ErrLimit, "found no factorization with %s within the limit of %d states", s.constraints(), s.MaxStates)
	case err != nil:
		return Result{}, err
	}
	return Result{}, errorf(ErrNotFound, "the bank has no left degree-lifting factorization with %s", s.constraints())
}

func (o SearchOptions) constraints() string {
	text := "steps"
	if o.LinearPhase {
		text = "linear-phase steps"
	}
	if o.MaxTaps > 0 {
		text += " of at most " + plural(o.MaxTaps, "tap")
	}
	return text
}
