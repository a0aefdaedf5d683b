package lifting

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"
)

// The cost of a step in standard form depends on the final gains, so a cheapest
// path cannot be found arc by arc from the root. From the other end it can.
// A path from a state to a final state, a suffix, fixes its own steps and
//
//	t = log|κ0/κ1|, where the state is diag(κ0, κ1)·P_n,
//
// and the cost of any prefix that leads to the state is then a convex function
// of t alone: |t + c| for the gains, and stepCost(±t + c) for each step.
// So each node keeps the suffixes that some such function could prefer.

// A suffix is a path from a state to a final state, as a link to the rest of it.
type suffix struct {
	t, cost   float64   // cost is the log of the conditioning product
	gain      [2]uint64 // κ0 and κ1 as residues, where multiplications are counted
	count     int32
	arc, next int32   // the first arc, and the index of the rest among the suffixes at its end
	bound     float32 // ranks the suffix when there are too many
}

// A score orders cascades: by the objective's count, and then by cost.
type score struct {
	count int
	cost  float64
}

// tie is the difference in cost below which two cascades count as equally good.
const tie = 1e-10

func (s score) beats(other score) bool {
	return s.count < other.count || s.count == other.count && s.cost < other.cost-tie
}

// side returns the sign with which t enters the size of a step on x.
func (x *arc) side() float64 { return float64(2*x.choice.Dividend - 1) }

// A suffixSweep is one pass of suffixes from the final states up to the roots.
type suffixSweep struct {
	*graph
	target score           // only a path that beats this is wanted
	width  int             // the most suffixes that a node keeps
	shifts map[uint64]bool // the residues of ±2^k, if multiplications are counted
	ranks  bool            // the paths behind the best are wanted too
	cut    atomic.Bool     // width forced out a suffix that might have won
}

// run returns the best path found, if it beats the target.
func (s *suffixSweep) run(ctx context.Context) (best path, found bool, err error) {
	if err := s.sweep(ctx); err != nil {
		return path{}, false, err
	}
	best.score = s.target
	for i, root := range s.roots {
		for _, l := range root.suffixes {
			if s.total(i, l).beats(best.score) {
				best, found = s.pathOf(i, l), true
			}
		}
	}
	return best, found, nil
}

func (s *suffixSweep) sweep(ctx context.Context) error {
	for _, level := range s.heights {
		if err := parallel(ctx, level, s.extend); err != nil {
			return err
		}
	}
	return nil
}

// total returns the score of a suffix of root i, with its gains.
func (s *suffixSweep) total(i int, l suffix) score {
	root, o := s.roots[i], s.origins[i]
	total := score{int(l.count), l.cost + math.Abs(l.t+root.lead[0]-root.lead[1])}
	if s.shifts != nil {
		total.count += s.costly(o.gain[:1], l.gain[0]) + s.costly(o.gain[1:], l.gain[1])
	}
	return total
}

// pathOf follows a suffix of root i to its end.
func (s *suffixSweep) pathOf(i int, l suffix) path {
	p := path{origin: s.origins[i], score: s.total(i, l)}
	for n := s.roots[i]; !n.isFinal(); {
		x := n.out[l.arc]
		p.arcs = append(p.arcs, x)
		n, l = x.to, x.to.suffixes[l.next]
	}
	return p
}

// hopeless reports whether no path can win that has at least this count and cost.
func (s *suffixSweep) hopeless(count int, cost float64) bool {
	return !score{count, cost - tie}.beats(s.target)
}

// extend gives n its suffixes, from those of the nodes below it.
func (s *suffixSweep) extend(n *node) {
	var suffixes []suffix
	if n.isFinal() {
		suffixes = append(suffixes, suffix{gain: [2]uint64{1, 1}})
	}
	prefix := 0
	if s.shifts != nil {
		prefix = n.prefixCount
	}
	for e, x := range n.out {
		for next, l := range x.to.suffixes {
			size := x.below + x.side()*l.t
			cost := stepCost(size)
			if s.shifts != nil {
				s.addMultiplications(&l, x)
			}
			if !s.hopeless(prefix+int(l.count), l.cost+cost/2+x.floor) {
				suffixes = append(suffixes, suffix{
					t:     x.side() * (size - x.above),
					cost:  l.cost + cost,
					gain:  l.gain,
					count: l.count,
					arc:   int32(e),
					next:  int32(next),
				})
			}
		}
	}
	switch {
	case s.shifts != nil:
		suffixes = s.withDistinctGains(suffixes)
	case !s.ranks:
		suffixes = lowerEnvelope(suffixes, s.target.cost)
	}
	kept := suffixes[:0]
	for _, l := range suffixes {
		bound := n.prefixBound(l.t) + l.cost
		l.bound = float32(bound)
		if !s.hopeless(prefix+int(l.count), bound) {
			kept = append(kept, l)
		}
	}
	// A root's suffixes go no further, so it can keep them all.
	if len(kept) > s.width && len(n.in) > 0 {
		slices.SortStableFunc(kept, func(a, b suffix) int { return cmp.Or(cmp.Compare(a.count, b.count), cmp.Compare(a.bound, b.bound)) })
		kept = kept[:s.width]
		s.cut.Store(true)
	}
	n.suffixes = slices.Clone(kept)
}
