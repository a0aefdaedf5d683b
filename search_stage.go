package lifting

import (
	"context"
	"math"
	"slices"
)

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

// movesOfAtMost keeps the moves with at most that many taps, or else the shortest.
func movesOfAtMost(taps int) func(*state, []*move) []*move {
	return func(_ *state, moves []*move) []*move {
		most := max(taps, slices.MinFunc(moves, func(a, b *move) int { return a.taps() - b.taps() }).taps())
		return slices.DeleteFunc(moves, func(m *move) bool { return m.taps() > most })
	}
}

// balancedMove keeps the one short move that is least out of balance.
func balancedMove(s *state, moves []*move) []*move {
	return []*move{slices.MinFunc(movesOfAtMost(2)(s, moves), func(a, b *move) int { return s.imbalance(a) - s.imbalance(b) })}
}

// imbalance returns how far m is from spreading the delay evenly over the steps that remain.
func (s *state) imbalance(m *move) int {
	divisors := s.degrees()[1-m.choice.Dividend]
	excess := s.detDegree - m.choice.M - max(divisors[0], divisors[1])
	return max(excess, -excess)
}

// stage searches one graph for a better result.
func (s *search) stage(ctx context.Context, in scope) error {
	g, err := explore(ctx, s.embedding, s.origins, in)
	if err == nil {
		err = g.measure(ctx)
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
	for _, width := range []int{firstWidth, max(2*firstWidth, suffixesPerState*max(s.MaxStates, DefaultMaxStates)/g.size)} {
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

// weigh prepares g for the objective. Steps and delay elements add up arc by
// arc, so it keeps only the paths with the least count, and returns that as
// base. For multiplications it returns the residues that are free.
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
				x.count = len(x.filter()) - 1 // the delay matrices add up to the same on every path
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
