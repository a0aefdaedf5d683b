package lifting

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"
)

// The cost of a step in standard form depends on the final gains, so a cheapest
// path cannot be found edge by edge from the root. From the other end it can.
// A path from a state to a final state, a suffix, fixes its own steps and
//
//	t = log|κ0/κ1|, where the state is diag(κ0, κ1)·P_n,
//
// and the cost of any prefix that leads to the state is then a convex function
// of t alone: |t + c| for the gains, and stepCost(±t + c) for each step.
// So each node keeps the suffixes that some such function could prefer.

// A label stands for a suffix.
type label struct {
	t, cost    float64   // cost is the log of the conditioning product
	gain       [2]uint64 // κ0 and κ1 as residues, where multiplications are counted
	count      int32
	edge, next int32   // the suffix's first edge, and its label at that edge's end
	bound      float32 // ranks the label when there are too many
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

// A path is a factorization in a graph.
type path struct {
	origin *origin
	edges  []*edge
	score  score
}

// side returns the sign with which t enters the size of a step on x.
func (x *edge) side() float64 { return float64(2*x.choice.Dividend - 1) }

// boundPrefixes gives each edge a floor: a lower bound on the cost of the gains,
// the steps before it, and half its own step. Adjacent steps move in opposite
// ways with t, so by convexity the mean of their costs is at least the cost at
// their mean size, whatever t is.
func (g *graph) boundPrefixes(ctx context.Context) error {
	for _, level := range slices.Backward(g.heights) {
		err := parallel(ctx, level, func(n *node) {
			for _, x := range n.out {
				x.floor = math.Inf(1)
				if len(n.in) == 0 {
					// The gains cost more than half a step can save by unbalancing them.
					x.floor = stepCost(x.above+x.side()*(n.lead[1]-n.lead[0])) / 2
				}
				for _, before := range n.in {
					if before.floor < x.floor {
						x.floor = min(x.floor, before.floor+stepCost((before.below+x.above)/2))
					}
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// A labelSweep is one pass of labels from the final states up to the roots.
type labelSweep struct {
	*graph
	target score           // only a path that beats this is wanted
	width  int             // the most labels that a node keeps
	shifts map[uint64]bool // the residues of ±2^k, if multiplications are counted
	cut    atomic.Bool     // width forced out a label that might have won
}

// run returns the best path found, if it beats the target.
func (s *labelSweep) run(ctx context.Context) (best path, found bool, err error) {
	for _, level := range s.heights {
		if err := parallel(ctx, level, s.label); err != nil {
			return path{}, false, err
		}
	}
	best.score = s.target
	for i, root := range s.roots {
		o := s.origins[i]
		for _, l := range root.labels {
			total := score{int(l.count), l.cost + math.Abs(l.t+root.lead[0]-root.lead[1])}
			if s.shifts != nil {
				total.count += s.costly(o.gain[:1], l.gain[0]) + s.costly(o.gain[1:], l.gain[1])
			}
			if total.beats(best.score) {
				best, found = path{origin: o, score: total}, true
				for n := root; !n.isFinal(); {
					x := n.out[l.edge]
					best.edges, n, l = append(best.edges, x), x.to, x.to.labels[l.next]
				}
			}
		}
	}
	return best, found, nil
}

// hopeless reports whether no path can win that has at least this count and cost.
func (s *labelSweep) hopeless(count int, cost float64) bool {
	return !score{count, cost - tie}.beats(s.target)
}

// label gives n its labels, from those of the nodes below it.
func (s *labelSweep) label(n *node) {
	var labels []label
	if n.isFinal() {
		labels = append(labels, label{gain: [2]uint64{1, 1}})
	}
	prefix := n.prefixCount * bitOf(s.shifts != nil)
	for e, x := range n.out {
		for next, l := range x.to.labels {
			size := x.below + x.side()*l.t
			cost := stepCost(size)
			if s.shifts != nil {
				s.addMultiplications(&l, x)
			}
			if !s.hopeless(prefix+int(l.count), l.cost+cost/2+x.floor) {
				labels = append(labels, label{x.side() * (size - x.above), l.cost + cost, l.gain, l.count, int32(e), int32(next), 0})
			}
		}
	}
	if s.shifts != nil {
		labels = s.withDistinctGains(labels)
	} else {
		labels = lowerEnvelope(labels, s.target.cost)
	}
	kept := labels[:0]
	for _, l := range labels {
		bound := n.prefixBound(l.t) + l.cost
		if l.bound = float32(bound); !s.hopeless(prefix+int(l.count), bound) {
			kept = append(kept, l)
		}
	}
	// A root's labels go no further, so it can keep them all.
	if len(kept) > s.width && len(n.in) > 0 {
		slices.SortStableFunc(kept, func(a, b label) int { return cmp.Or(cmp.Compare(a.count, b.count), cmp.Compare(a.bound, b.bound)) })
		kept = kept[:s.width]
		s.cut.Store(true)
	}
	n.labels = slices.Clone(kept)
}

// prefixBound returns a lower bound on the cost of any prefix of n, for the given t.
func (n *node) prefixBound(t float64) float64 {
	if len(n.in) == 0 {
		return 0
	}
	bound := math.Inf(1)
	for _, x := range n.in {
		if x.floor < bound {
			bound = min(bound, x.floor+stepCost(x.below+x.side()*t)/2)
		}
	}
	return bound
}

// lowerEnvelope drops labels that cannot be the only way to a total below ceiling.
//
// Let f be the cost of a prefix that keeps b under the ceiling. Its steps then
// cost at most room = ceiling − b.cost at b.t. The slope and the curvature of
// stepCost are both below its value, and grow at most e^d and e^2d times over a
// distance d. The gains add a slope of ±1. That bounds how much f can favour b
// over one neighbour, or over the better of two that lie on either side.
func lowerEnvelope(labels []label, ceiling float64) []label {
	slices.SortFunc(labels, func(a, b label) int {
		return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.edge, b.edge), cmp.Compare(a.next, b.next))
	})
	outdone := func(b, by label) bool {
		d := math.Abs(b.t - by.t)
		return b.cost >= by.cost && (d == 0 || d < 1 && b.cost-by.cost >= d*(1+(ceiling-b.cost)*math.Exp(d)))
	}
	between := func(a, b, c label) bool {
		left, right := b.t-a.t, c.t-b.t
		excess := b.cost - (a.cost*right+c.cost*left)/(left+right)
		return excess > 0 && excess >= left*right*(2/(left+right)+(ceiling-b.cost)*math.Exp(2*max(left, right))/2)
	}
	kept := labels[:0]
	for _, l := range labels {
		if len(kept) > 0 && outdone(l, kept[len(kept)-1]) {
			continue
		}
		for n := len(kept); n > 0 && (outdone(kept[n-1], l) || n > 1 && between(kept[n-2], kept[n-1], l)); n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, l)
	}
	return kept
}
