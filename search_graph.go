package lifting

import (
	"context"
	"errors"
	"iter"
	"slices"
)

// This file builds the graph of the search. A state is a quotient up to a gain on each row, and a move
// is a left choice that leads from one state to another. Both are held modulo a prime, where numbers do not grow.

// A graph holds the states of a search, and the moves that it may take between them.
type graph struct {
	*embedding
	origins []*origin
	roots   []*node   // one for each origin
	layers  [][]*node // the nodes, grouped by their distance from the roots
	heights [][]*node // the nodes, grouped by their height, so that every arc leads to a lower group
	size    int       // the number of nodes
	partial bool      // some allowed move was left out
}

// A node is a state, with what the search has learned about it.
type node struct {
	*state
	out, in []*arc
	source  *arc   // the arc by which explore first reached it, or nil for a root
	height  int    // the number of arcs on its longest path to an end
	budget  budget // what the paths that reach it have left, if registers are counted

	// balls holds the two rows in floating point, only while the node's layer is being measured.
	balls [2]*ballRow
	// lead holds the logarithms of the leading coefficients of the rows, with the gains that the divisions left.
	lead [2]float64

	prefixCount int      // the least total count of a path from a root to here
	suffixes    []suffix // the paths from here to an end that may still win
}

// An arc is a move between two nodes. It stands for one lifting step.
type arc struct {
	*move
	from, to *node

	// The norm of the step's filter, in standard form, depends on t, the log of the
	// ratio of the gains (see suffix). It is exp(above ∓ t) with the t of the node from,
	// and exp(below ∓ t) with the t of the node to. The sign is − for an upper step.
	above, below float64
	floor        float64 // a lower bound on the cost of a path up to here; see boundPrefixes

	count       int      // what the step adds to the objective; for multiplications, at least that
	multipliers []uint64 // the taps that may need a multiplication; see prepareMultipliers
	gain        uint64   // the factor by which the reduced row was divided, to make it lead with 1
}

// A scope limits the moves of a graph.
type scope struct {
	allows    func(*move) bool              // says which moves the caller's options allow
	narrow    func(*state, []*move) []*move // picks some of those, to keep the graph small; nil keeps all
	maxDelay  int                           // the largest delay that one move may take out
	maxStates int

	spare       int  // the registers that a path may have beyond its delays
	partialSums bool // registers are counted as for a ladder with partial sums
	isBudgeted  bool // explore follows only the paths that stay within spare
}

// A nodeKey identifies a node.
type nodeKey struct {
	stateKey
	budget
}

// maxWordsPerState bounds the mean size of a state, and with it the memory and time of a search.
const maxWordsPerState = 256

var errTooManyStates = errors.New("too many states")

// explore builds the graph of everything in scope, a layer at a time.
func explore(ctx context.Context, e *embedding, origins []*origin, in scope) (*graph, error) {
	g := &graph{embedding: e, origins: origins}
	for _, o := range origins {
		g.roots = append(g.roots, &node{state: o.state, budget: in.budgetAt(o)})
	}
	known, words := map[nodeKey]*node{}, 0
	for layer := g.roots; len(layer) > 0; {
		g.layers = append(g.layers, layer)
		g.size = g.size + len(layer)
		var next []*node
		// Batches keep a layer that is far too wide from being built whole.
		for batch := range slices.Chunk(layer, 1024) {
			err := parallel(ctx, batch, func(n *node) {
				if n.source != nil {
					n.state = e.after(n.source.from.state, n.source.move)
				}
				n.addArcs(e, in)
			})
			if err != nil {
				return nil, err
			}
			for _, n := range batch {
				words += n.words()
				for _, x := range n.out {
					key := nodeKey{stateKey: n.keyAfter(x.move)}
					if in.isBudgeted {
						key.budget = n.budget.after(n.state, x.move)
					}
					x.to = known[key]
					if x.to == nil {
						x.to = &node{source: x, budget: key.budget}
						known[key] = x.to
						next = append(next, x.to)
					}
				}
			}
			if g.size+len(next) > in.maxStates || words/maxWordsPerState > in.maxStates {
				return nil, errTooManyStates
			}
		}
		layer = next
	}
	g.partial = in.narrow != nil
	return g, nil
}

// addArcs gives n an arc for each move that is in scope. The caller fills in where each one leads.
func (n *node) addArcs(e *embedding, in scope) {
	if in.isBudgeted && n.budget.spare < n.leastExcess() {
		return
	}
	var moves []*move
	for m := range e.moves(n.state, in.maxDelay) {
		isTooLong := in.isBudgeted && n.budget.after(n.state, m).spare < 0
		if !isTooLong && in.allows(m) {
			moves = append(moves, m)
		}
	}
	if in.narrow != nil && len(moves) > 0 {
		moves = in.narrow(n.state, moves)
	}
	for _, m := range moves {
		n.out = append(n.out, &arc{move: m, from: n})
	}
}

// order fills in the heights and incoming arcs of the nodes that a root reaches.
func (g *graph) order() {
	seen := make(map[*node]bool, g.size)
	var visit func(n *node)
	visit = func(n *node) {
		seen[n], n.in, n.height = true, nil, 0
		for _, x := range n.out {
			if !seen[x.to] {
				visit(x.to)
			}
			x.to.in = append(x.to.in, x)
			n.height = max(n.height, x.to.height+1)
		}
		if n.height == len(g.heights) {
			g.heights = append(g.heights, nil)
		}
		g.heights[n.height] = append(g.heights[n.height], n)
	}
	g.heights = nil
	for _, root := range g.roots {
		visit(root)
	}
}

// noPath is the count of a path that does not exist.
const noPath = 1 << 29

// keepShortest drops every arc that is on no path of least count from a root
// to a final state, and returns that count.
func (g *graph) keepShortest() int {
	g.order()
	g.countPrefixes()
	rest := make(map[*node]int, g.size)
	for _, level := range g.heights {
		for _, n := range level {
			least := noPath
			if n.isFinal() {
				least = 0
			}
			for _, x := range n.out {
				least = min(least, x.count+rest[x.to])
			}
			rest[n] = least
		}
	}
	least := noPath
	for _, root := range g.roots {
		least = min(least, rest[root])
	}
	for n := range rest {
		n.out = slices.DeleteFunc(n.out, func(x *arc) bool {
			return least == noPath || n.prefixCount+x.count+rest[x.to] > least
		})
	}
	g.order()
	return least
}

// countPrefixes finds the least count from a root to each node.
func (g *graph) countPrefixes() {
	for _, level := range slices.Backward(g.heights) {
		for _, n := range level {
			n.prefixCount = noPath
			if len(n.in) == 0 {
				n.prefixCount = 0
			}
			for _, x := range n.in {
				n.prefixCount = min(n.prefixCount, x.from.prefixCount+x.count)
			}
		}
	}
}

// A state is a quotient modulo the prime, up to its row gains.
type state struct {
	rows      [2]*residueRow
	dividend  int    // the row to reduce next, or eitherRow
	detDegree int    // the degree of the determinant, which is a single term
	det       uint64 // the coefficient of that term, up to sign
}

const eitherRow = 2

// A residueRow is a row of a state, scaled so that its leading coefficient is 1. The
// leading coefficient of a row is the highest coefficient of its first nonzero entry.
type residueRow struct {
	entries [2][]uint64
	values  [2]uint64 // the entries, evaluated at the embedding's point
	print   uint64    // the fingerprint; see stateKey
}

// A stateKey identifies a state. A coprime row is fixed, up to a gain, by the
// ratio of its entries, so that ratio at one point is the row's fingerprint.
type stateKey struct {
	prints   [2]uint64
	dividend uint8
}

func (s *state) key() stateKey {
	return stateKey{[2]uint64{s.rows[0].print, s.rows[1].print}, uint8(s.dividend)}
}

func (r *residueRow) hasZero() bool { return len(r.entries[0]) == 0 || len(r.entries[1]) == 0 }

// isFinal reports whether s is diagonal or antidiagonal.
func (s *state) isFinal() bool { return s.rows[0].hasZero() && s.rows[1].hasZero() }

func (s *state) degrees() (d [2][2]int) {
	for i, row := range s.rows[:] {
		d[i] = [2]int{len(row.entries[0]) - 1, len(row.entries[1]) - 1}
	}
	return d
}

// leadingOf returns the leading coefficient of the row (first, second).
func leadingOf[T any](first, second []T) T {
	if len(first) > 0 {
		return first[len(first)-1]
	}
	return second[len(second)-1]
}

// fingerprint returns first/second. For second = 0 it returns the prime, which no residue can equal.
func (e *embedding) fingerprint(first, second uint64) uint64 {
	if second == 0 {
		return uint64(e.p)
	}
	return e.p.mul(first, e.p.inv(second))
}

// newRow makes a row of the two entries, which it divides in place by the leading
// coefficient. It also returns the inverse of that coefficient.
func (e *embedding) newRow(first, second []uint64) (row *residueRow, unscale uint64) {
	row, unscale = &residueRow{entries: [2][]uint64{first, second}}, e.p.inv(leadingOf(first, second))
	for j, entry := range row.entries[:] {
		for k := range entry {
			entry[k] = e.p.mul(entry[k], unscale)
		}
		row.values[j] = e.p.evaluate(entry, e.point)
	}
	row.print = e.fingerprint(row.values[0], row.values[1])
	return row, unscale
}

// An origin is where paths begin: a quotient that is left when delays are taken out of the bank's rows
// and columns, until each has coprime entries. Several coprimifications can leave the same quotient.
type origin struct {
	delays Coprimification   // the first of the copies; it has the most row delays, which a step can share
	copies []Coprimification // every coprimification that leaves q
	q      Matrix
	state  *state
	gain   [2]uint64 // row i of q is gain[i] times row i of state
}

// origins returns the distinct coprime quotients of the PR matrix h.
func (e *embedding) origins(h Matrix, det Poly) []*origin {
	var all []*origin
	byDelays, delays := map[[2][2]int]*origin{}, h.delays()
	for c := range h.Coprimifications() {
		var taken [2][2]int
		for n := range 4 {
			if i, j := n/2, n%2; delays[i][j] != unboundedDelay {
				taken[i][j] = c.Row[i] + c.Column[j]
			}
		}
		o := byDelays[taken]
		if o == nil {
			start := startAt(h, c, det.Degree())
			o = &origin{delays: c, q: start.q}
			o.state = &state{dividend: eitherRow, detDegree: start.detDegree, det: e.reduce(det)[det.Degree()]}
			for i := range 2 {
				row, unscale := e.newRow(e.reduce(o.q.e[i][0]), e.reduce(o.q.e[i][1]))
				o.state.rows[i] = row
				o.state.det = e.p.mul(o.state.det, unscale)
				o.gain[i] = e.p.inv(unscale)
			}
			byDelays[taken] = o
			all = append(all, o)
		}
		o.copies = append(o.copies, c)
	}
	return all
}

// eachCopyOf returns an origin for every coprimification. Partial sums can use a column
// delay where they cannot use a row delay, so no one of them is always the best.
func eachCopyOf(origins []*origin) (all []*origin) {
	for _, o := range origins {
		for _, delays := range o.copies {
			own := *o
			own.delays = delays
			all = append(all, &own)
		}
	}
	return all
}

// A move is one distinct step from a state. Its choice has M equal to the delay
// that it takes out, and column 0 where both columns give it.
//
// The filter is the first M terms of the power series E/F, then the terms of
// the classical quotient from M up; see Poly.divide.
type move struct {
	choice      Choice
	low, high   []uint64 // the power series and the classical quotient
	fingerprint uint64   // that of the row that the step leaves
}

// splice returns the filter that takes m terms from low and the rest from high.
func splice[T any](low, high []T, m int) []T {
	return append(slices.Clone(low[:m]), high[min(m, len(high)):]...)
}

func (m *move) filter() []uint64 { return trimResidues(splice(m.low, m.high, m.choice.M)) }

func (m *move) degree() int { return len(m.filter()) - 1 }

// moves yields the moves from s that take out a delay of at most maxDelay.
// Each costs a few products: the reduced row is evaluated, not built.
func (e *embedding) moves(s *state, maxDelay int) iter.Seq[*move] {
	return func(yield func(*move) bool) {
		for dividend := range 2 {
			if s.isFinal() || s.dividend == 1-dividend {
				continue
			}
			reduced, divisors := s.rows[dividend], s.rows[1-dividend]
			top := min(maxDelay, s.detDegree)
			// The columns' series agree below the degree of the determinant.
			low := e.p.divideSeries(reduced.entries[0], divisors.entries[0], min(top+1, s.detDegree), false)
			for column := range 2 {
				f, last := divisors.entries[column], top
				if len(f) == 0 {
					continue
				}
				if column == 1 && len(divisors.entries[0]) > 0 {
					// Clause (iii) of the corollary: for larger M, column 0 gave this step.
					last = min(top, s.detDegree-(len(f)-1)-(len(divisors.entries[0])-1))
				}
				if last < 0 {
					continue
				}
				high := e.p.quotient(reduced.entries[column], f)
				value, power := e.p.evaluate(high, e.point), uint64(1)
				for m := 0; m <= last; m++ {
					// gap is the change in term m of the filter from M = m to M = m + 1. If it is
					// zero, both give the same filter, and the move is yielded for the larger M alone.
					gap := uint64(1)
					if m < len(low) {
						gap = low[m]
						if m < len(high) {
							gap = e.p.sub(gap, high[m])
						}
					}
					if gap != 0 && (m > 0 || len(high) > 0) {
						print := e.fingerprint(
							e.p.sub(reduced.values[0], e.p.mul(value, divisors.values[0])),
							e.p.sub(reduced.values[1], e.p.mul(value, divisors.values[1])))
						if !yield(&move{Choice{Left, m, dividend, column}, low, high, print}) {
							return
						}
					}
					value, power = e.p.add(value, e.p.mul(gap, power)), e.p.mul(power, e.point)
				}
			}
		}
	}
}

// keyAfter returns the key of the state that m leads to.
func (s *state) keyAfter(m *move) stateKey {
	key := s.key()
	key.prints[m.choice.Dividend], key.dividend = m.fingerprint, uint8(1-m.choice.Dividend)
	return key
}

// after returns the state that m leads to.
func (e *embedding) after(s *state, m *move) *state {
	filter, reduced, divisors := m.filter(), s.rows[m.choice.Dividend], s.rows[1-m.choice.Dividend]
	remainder := func(j int) []uint64 {
		r := e.p.subMul(reduced.entries[j], filter, divisors.entries[j])
		return slices.Clone(r[min(len(r), m.choice.M):])
	}
	row, unscale := e.newRow(remainder(0), remainder(1))
	next := &state{
		rows:      s.rows,
		dividend:  1 - m.choice.Dividend,
		detDegree: s.detDegree - m.choice.M,
		det:       e.p.mul(s.det, unscale),
	}
	next.rows[m.choice.Dividend] = row
	return next
}

// words returns the size of s in residues.
func (s *state) words() int {
	d := s.degrees()
	return d[0][0] + d[0][1] + d[1][0] + d[1][1] + 4
}
