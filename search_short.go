package lifting

import (
	"cmp"
	"context"
	"slices"
)

// ListOptions restrict a list of factorizations. The zero value lists all the left ones.
type ListOptions struct {
	MaxSteps int  // if positive, the most steps
	MaxTaps  int  // if positive, the most nonzero taps in a step
	Right    bool // list right factorizations, as [AllRight] does
}

// maxFruitlessMoves bounds the work between one short factorization and the next.
const maxFruitlessMoves = 1 << 20

// A shortLister walks the graph of states modulo a prime, depth first, and tries the
// most balanced moves first. Those lead straight to a factorization of few short steps.
type shortLister struct {
	ListOptions
	*embedding
	ctx   context.Context
	yield func(path) bool

	path      path
	barren    map[stateKey]int // the most steps within which a state is known to have no end
	fruitless int
	err       error
}

// shortPaths calls yield with each path of the PR matrix h that is within the options, until it returns false.
func shortPaths(ctx context.Context, h Matrix, opts ListOptions, yield func(path) bool) error {
	det, err := h.prDet()
	if err != nil {
		return err
	}
	l := &shortLister{ListOptions: opts, embedding: newEmbedding(h.entries()), ctx: ctx, yield: yield, barren: map[stateKey]int{}}
	steps := opts.MaxSteps
	if steps == 0 {
		steps = maxSteps
	}
	for _, o := range l.origins(h, det) {
		for _, delays := range o.copies {
			l.path.origin = &origin{delays: delays, q: o.q, state: o.state}
			if _, more := l.descend(&node{state: o.state}, steps); !more {
				return l.err
			}
		}
	}
	return nil
}

// descend yields the paths that end within some steps of n. It reports whether there were any, and whether to go on.
func (l *shortLister) descend(n *node, steps int) (found, more bool) {
	if n.isFinal() {
		l.fruitless = 0
		return true, l.yield(l.path)
	}
	if steps == 0 {
		return false, true
	}
	var moves []*move
	for m := range l.moves(n.state, n.detDegree) {
		l.fruitless++
		if l.MaxTaps == 0 || m.taps() <= l.MaxTaps {
			moves = append(moves, m)
		}
	}
	if l.err = l.ctx.Err(); l.err == nil && l.fruitless > maxFruitlessMoves {
		l.err = errorf(ErrLimit, "found no further factorization that is so short within the limit of %d steps tried", maxFruitlessMoves)
	}
	if l.err != nil {
		return false, false
	}
	ranks := map[*move][2]int{}
	for _, m := range moves {
		ranks[m] = [2]int{max(2, m.taps()), n.imbalance(m)}
	}
	slices.SortStableFunc(moves, func(a, b *move) int { return cmp.Or(ranks[a][0]-ranks[b][0], ranks[a][1]-ranks[b][1]) })
	for _, m := range moves {
		key := n.keyAfter(m)
		if within, known := l.barren[key]; known && within >= steps-1 {
			continue
		}
		next := &node{state: l.after(n.state, m)}
		l.path.arcs = append(l.path.arcs, &arc{move: m, from: n, to: next})
		ends, more := l.descend(next, steps-1)
		l.path.arcs = l.path.arcs[:len(l.path.arcs)-1]
		if !more {
			return false, false
		}
		if !ends && len(l.barren) < maxCountedStates {
			l.barren[key] = max(steps-1, 0)
			if l.MaxSteps == 0 {
				l.barren[key] = max(steps-1, maxSteps)
			}
		}
		found = found || ends
	}
	return found, true
}
