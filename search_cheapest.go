package lifting

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"
)

// This file finds the cheapest path through the graph. The cost of a path is the log of its conditioning product.
//
// The cost of a step in standard form depends on the gains, which are known only at the
// end of the path. So the cheapest path cannot be found arc by arc from the root, but
// it can from the other end. Call the part of a path from a state to its end a suffix,
// and the part before that state a prefix. A suffix fixes its own steps, and also
//
//	t = log|κ0/κ1|, where the state is diag(κ0, κ1)·P_n.
//
// The cost of any prefix is then a convex function of t alone: |t + c| for the gains, and stepCost(±t
// + c) for each step. So a node need keep only the suffixes that are the best for some such function.

// A suffix is a path from a state to a final state. It holds its first arc, and a link to the rest.
type suffix struct {
	t, cost   float64   // cost is the log of the conditioning product
	gain      [2]uint64 // κ0 and κ1 as residues, where multiplications are counted
	count     int32     // its total towards the objective
	arc, next int32     // the first arc, and the index of the rest among the suffixes at its end
	bound     float32   // the least cost of a whole path that ends so, to rank suffixes by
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
	ranks  bool            // the runners-up are wanted too, and not only the best
	cut    atomic.Bool     // a suffix that might have won was dropped, to stay within width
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

// hopeless reports whether every path with at least this count and cost fails to beat the target.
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
		slices.SortStableFunc(kept, func(a, b suffix) int {
			return cmp.Or(cmp.Compare(a.count, b.count), cmp.Compare(a.bound, b.bound))
		})
		kept = kept[:s.width]
		s.cut.Store(true)
	}
	n.suffixes = slices.Clone(kept)
}

// Some bounds let a search drop a suffix and still call its
// result proven. Write φ(s) = stepCost(s) = 2·asinh(e^s/2) for the cost of a step
// whose filter has norm e^s. With u = e^s/2,
//
//	φ′ = 2u/√(1 + u²),  φ″ = 2u/(1 + u²)^(3/2).
//
// Three facts follow:
//
//	(a) φ is convex, and 0 < φ′ < 2.
//	(b) φ′ and φ″ are both below φ.
//	(c) Over a distance d, φ′ grows at most e^d times, and φ″ at most e^2d times.
//
// A prefix whose steps have sizes s_1 … s_k, and whose gains have the log ratio T,
// costs |T| + Σ φ(s_i). Each s_i is a constant ± t, with alternating signs, and T is
// a constant + t.

// boundPrefixes gives each arc a floor: a lower bound on the cost of the gains,
// the steps before it, and half its own step, whatever t is. That cost is
//
//	|T| + φ(s_1)/2 + Σ (φ(s_i) + φ(s_{i+1}))/2.
//
// By (a), each term of the sum is at least φ((s_i + s_{i+1})/2), in which t cancels.
// And by (a) again, |T| + φ(s_1)/2 is least at T = 0.
func (g *graph) boundPrefixes(ctx context.Context) error {
	for _, level := range slices.Backward(g.heights) {
		err := parallel(ctx, level, func(n *node) {
			for _, x := range n.out {
				x.floor = math.Inf(1)
				if len(n.in) == 0 {
					// The size of the first step where T = 0.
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

// lowerEnvelope drops each suffix that is needless: whatever prefix brings it to a
// total cost below ceiling does at least as well with another suffix.
//
// Let F(t) be the cost of a prefix that keeps the suffix b under the ceiling. Its steps
// then cost at most room = ceiling − b.cost at b.t. By (b) and (c), within a distance d
// of b.t their slope is below room·e^d, and their curvature below room·e^2d.
func lowerEnvelope(suffixes []suffix, ceiling float64) []suffix {
	slices.SortFunc(suffixes, func(a, b suffix) int {
		return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.arc, b.arc), cmp.Compare(a.next, b.next))
	})
	// The gains add a slope of ±1, so F(by.t) − F(b.t) ≤ d·(1 + room·e^d).
	// If b costs that much more, no prefix prefers it.
	outdone := func(b, by suffix) bool {
		d, room := math.Abs(b.t-by.t), ceiling-b.cost
		return b.cost >= by.cost && (d == 0 || d < 1 && b.cost-by.cost >= d*(1+room*math.Exp(d)))
	}
	// At b.t, F lies below its chord from a.t to c.t by at most left·right times half its
	// curvature, plus 2·left·right/(left + right) for the corner of |T|. If b lies that
	// far above the chord of the suffixes' costs, every prefix prefers a or c.
	between := func(a, b, c suffix) bool {
		left, right, room := b.t-a.t, c.t-b.t, ceiling-b.cost
		excess := b.cost - (a.cost*right+c.cost*left)/(left+right)
		return excess > 0 && excess >= left*right*(2/(left+right)+room*math.Exp(2*max(left, right))/2)
	}
	kept := suffixes[:0]
	for _, l := range suffixes {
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

// Whether a tap is a free ±2^k depends on the exact final gains. So a search for
// the fewest multiplications carries the gains as residues, and can merge two
// suffixes only if their gains are equal.

func isZeroResidue(x uint64) bool { return x == 0 }

// shiftResidues returns the residues of every ±2^k that is free.
func (p modulus) shiftResidues() map[uint64]bool {
	shifts := make(map[uint64]bool, 4*maxShift+2)
	for _, base := range []uint64{2, p.inv(2)} {
		for k, x := 0, uint64(1); k <= maxShift; k, x = k+1, p.mul(x, base) {
			shifts[x], shifts[p.sub(0, x)] = true, true
		}
	}
	return shifts
}

// prepareMultipliers sets x.multipliers to the taps that may need a multiplication,
// each divided by the determinant. Two taps that mirror each other share one.
//
// It also sets x.count to a lower bound on the step's multiplications. The gains scale all the taps
// alike, so at best they make free the largest group of taps that differ from each other by factors ±2^k.
func (x *arc) prepareMultipliers(p modulus, shifts map[uint64]bool) {
	x.multipliers = multipliers(x.filter(), isZeroResidue, func(a, b uint64) bool { return a == b || p.add(a, b) == 0 })
	x.gain = p.mul(x.from.det, p.inv(x.to.det))
	overDet, free := p.inv(x.from.det), 0
	for i, tap := range x.multipliers {
		inverse, together := p.inv(tap), 0
		for _, other := range x.multipliers[i:] {
			together += bitOf(shifts[p.mul(other, inverse)])
		}
		x.multipliers[i], free = p.mul(tap, overDet), max(free, together)
	}
	x.count = len(x.multipliers) - free
}

// costly counts the taps that need a multiplication, because tap·scale is not ±2^k.
func (s *suffixSweep) costly(taps []uint64, scale uint64) (n int) {
	for _, tap := range taps {
		n += bitOf(!s.shifts[s.p.mul(tap, scale)])
	}
	return n
}

// addMultiplications updates the gains and the count of l, as the arc x is put in front of it.
func (s *suffixSweep) addMultiplications(l *suffix, x *arc) {
	i := x.choice.Dividend
	l.gain[i] = s.p.mul(l.gain[i], x.gain)
	// The filter is scaled by κ_other/κ_i, and κ0·κ1 is the determinant.
	l.count += int32(s.costly(x.multipliers, s.p.mul(l.gain[1-i], l.gain[1-i])))
}

// withDistinctGains keeps the best suffix of those whose gains are equal up to sign.
func (s *suffixSweep) withDistinctGains(suffixes []suffix) []suffix {
	magnitude := func(l suffix) uint64 { return min(l.gain[0], s.p.sub(0, l.gain[0])) }
	slices.SortStableFunc(suffixes, func(a, b suffix) int {
		return cmp.Or(cmp.Compare(magnitude(a), magnitude(b)), cmp.Compare(a.count, b.count), cmp.Compare(a.cost, b.cost))
	})
	return slices.CompactFunc(suffixes, func(a, b suffix) bool { return magnitude(a) == magnitude(b) })
}

// Where registers are the cost or have a bound, they are counted along the paths, as ladder.go does for one cascade.
//
// The delays of every path add up to the degree of the determinant, and each is one register. A step needs more
// only where its filter is longer than the delay lines that it can use, and those further registers are called its
// excess. Which lines are free depends on the move before, and so the count is not a function of the state alone.
//
// A path runs from the last step of a cascade to the first. A move first uses what is free of the line after
// its step. With partial sums it then uses the line before, and leaves the rest of that to the next move. That
// order is the mirror image of the one in ladder.go, and is optimal for the same reason, so the counts agree.

// A budget is what a path has left: the delay lines that its moves can still use, and the registers to spare.
type budget struct {
	free  freeLines
	spare int
}

// freeLines are the lengths of the delay lines that are not yet taken.
type freeLines struct {
	next        [2]int // the line on each channel that the next move can read from
	column      [2]int // the column delays, if partial sums can use them
	partialSums bool
}

// budgetAt returns the budget of the paths that begin at o.
func (in scope) budgetAt(o *origin) budget {
	b := budget{freeLines{next: o.delays.Row, partialSums: in.partialSums}, in.spare}
	if in.partialSums {
		b.free.column = o.delays.Column
	}
	return b
}

// after returns what is left after the move m from the state s.
func (b budget) after(s *state, m *move) budget {
	own, divisors := m.choice.Dividend, s.rows[1-m.choice.Dividend]
	// unmet counts the past samples that the filter needs, and that the line after the step does not hold.
	unmet := max(0, m.degree()-b.free.next[1-own])
	before := m.choice.M
	// The line before the first step of a cascade is a column delay: that of the
	// column where the divisors have their zero.
	if isFirstStep := divisors.hasZero(); isFirstStep {
		before = b.free.column[bitOf(len(divisors.entries[1]) == 0)]
	}
	// early counts those that partial sums supply, from the line before the step.
	early := 0
	if b.free.partialSums {
		early = min(unmet, before)
	}
	b.free.next = inChannel(own, max(0, m.choice.M-early))
	b.spare -= unmet - early
	return b
}

// excess returns the registers that the move m from s needs beyond the delays.
func (b budget) excess(s *state, m *move) int { return b.spare - b.after(s, m).spare }

// leastExcess returns a lower bound on the excess of every path from n to an end. It is
// McMillan's: a circuit has at least as many registers as the degree of any entry of its matrix.
func (n *node) leastExcess() (least int) {
	free := n.budget.free
	for i, row := range n.degrees() {
		for j, degree := range row[:] {
			// The lines of the other row and the other column count as registers, and add nothing to this entry.
			least = max(least, degree-free.next[1-i]-free.column[1-j]-n.detDegree)
		}
	}
	return least
}

// A spending is the least and the most excess on the paths from a node to an end.
type spending struct{ least, most int }

// withinBudget returns a copy of the measured graph g that has only the paths whose
// excess is at most in.spare. With onlyLeast, it has only those of the least excess.
// A node of g is copied once for each budget with which a path can reach it.
func (g *graph) withinBudget(in scope, onlyLeast bool) (*graph, error) {
	type place struct {
		*node
		budget
	}
	spent := map[place]spending{}
	var spendingFrom func(n *node, free freeLines) spending
	spendingFrom = func(n *node, free freeLines) spending {
		at := place{n, budget{free: free}}
		s, isKnown := spent[at]
		if isKnown || n.isFinal() {
			return s
		}
		s.least = noPath
		for _, x := range n.out {
			rest, excess := spendingFrom(x.to, at.after(n.state, x.move).free), at.excess(n.state, x.move)
			s = spending{min(s.least, rest.least+excess), max(s.most, rest.most+excess)}
		}
		spent[at] = s
		return s
	}
	least := noPath - 1 // so that a dead end is never within it
	for i, root := range g.roots {
		least = min(least, spendingFrom(root, in.budgetAt(g.origins[i]).free).least)
	}
	if in.spare = min(in.spare, noPath-1); onlyLeast {
		in.spare = min(in.spare, least)
	}

	var nodes []*node
	maxNodes := max(1<<19, 4*g.size)
	known := map[place]*node{}
	var copyOf func(n *node, b budget) *node
	copyOf = func(n *node, b budget) *node {
		b.spare = min(b.spare, spendingFrom(n, b.free).most) // no path could spend more, so larger budgets share a node
		own := known[place{n, b}]
		if own != nil {
			return own
		}
		own = &node{state: n.state, lead: n.lead, budget: b}
		known[place{n, b}], nodes = own, append(nodes, own)
		for _, x := range n.out {
			if next := b.after(n.state, x.move); spendingFrom(x.to, next.free).least <= next.spare && len(nodes) <= maxNodes {
				own.out = append(own.out, &arc{move: x.move, from: own, to: copyOf(x.to, next), above: x.above, below: x.below})
			}
		}
		return own
	}
	within := &graph{embedding: g.embedding, origins: g.origins, partial: g.partial}
	for i, root := range g.roots {
		within.roots = append(within.roots, copyOf(root, in.budgetAt(g.origins[i])))
	}
	if len(nodes) > maxNodes {
		return nil, errTooManyStates
	}
	within.layers, within.size = [][]*node{nodes}, len(nodes)
	return within, nil
}
