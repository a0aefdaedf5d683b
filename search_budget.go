package lifting

// This file counts the registers of the paths in a graph, as ladder.go does for one cascade.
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
