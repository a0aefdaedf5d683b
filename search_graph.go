package lifting

import (
	"context"
	"errors"
	"slices"
)

// A graph holds the states of a search, and the moves that it may take between them.
type graph struct {
	*embedding
	origins []*origin
	roots   []*node   // one for each origin
	layers  [][]*node // by distance from the roots
	heights [][]*node // by longest distance to an end, so that every arc leads to a lower one
	size    int
	partial bool // some allowed move was left out
}

type node struct {
	*state
	out, in []*arc
	source  *arc // the arc that found it
	height  int

	balls [2]*ballRow // while its layer is being measured
	lead  [2]float64  // log of the rows' leading coefficients, in a form of the quotient with the bank's determinant

	prefixCount int // the least count from a root
	suffixes    []suffix
}

type arc struct {
	*move
	from, to *node

	// The step's filter in standard form has norm exp(above ∓ t) for the t of from, and
	// exp(below ∓ t) for the t of to, with − for an upper step. See suffix for t.
	above, below float64
	floor        float64 // see boundPrefixes

	count       int      // towards the objective; for multiplications, a lower bound
	multipliers []uint64 // see prepareMultipliers
	gain        uint64
}

// A scope limits the moves of a graph.
type scope struct {
	allows    func(*move) bool              // the caller's constraints
	narrow    func(*state, []*move) []*move // the search's own, or nil
	maxDelay  int
	maxStates int
}

// maxWordsPerState bounds the mean size of a state, and with it the memory and time of a search.
const maxWordsPerState = 256

var errTooManyStates = errors.New("too many states")

// explore builds the graph of everything in scope, a layer at a time.
func explore(ctx context.Context, e *embedding, origins []*origin, in scope) (*graph, error) {
	g := &graph{embedding: e, origins: origins}
	for _, o := range origins {
		g.roots = append(g.roots, &node{state: o.state})
	}
	known, words := map[stateKey]*node{}, 0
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
					key := n.keyAfter(x.move)
					x.to = known[key]
					if x.to == nil {
						x.to = &node{source: x}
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

func (n *node) addArcs(e *embedding, in scope) {
	var moves []*move
	for m := range e.moves(n.state, in.maxDelay) {
		if in.allows(m) {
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
