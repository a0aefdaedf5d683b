package lifting

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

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
		g, err = explore(ctx, e, origins, scope{allows: anyMove, narrow: movesOfAtMost(2), maxDelay: 2, maxStates: maxCountedStates})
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
	slices.SortStableFunc(paths, func(a, b path) int { return cmp.Compare(a.score.cost, b.score.cost) })
	return paths[:min(count, len(paths))], nil
}
