package lifting

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"
)

// This file fixes the multipliers of a skeleton one at a time. A draft takes the multiplier that the
// others can least make up for, and tries for it the nearest values of each number of signed digits.
// The free ones are fitted again, and for each count of additions only the best few drafts go on.

// A draft is a skeleton with some multipliers fixed.
type draft struct {
	skeleton  *skeleton
	x         []float64
	free      []int   // the multipliers that are not, in order
	additions int     // that the fixed ones take
	squares   float64 // the sum of the two squared sines
}

// A front has, for each count of additions, the best finished draft with at most that many.
// Its last is also that of every larger count.
type front []draft

func (f front) squaresAt(additions int) float64 {
	if len(f) == 0 {
		return math.Inf(1)
	}
	return f[min(additions, len(f)-1)].squares
}

func (f *front) add(d draft) {
	if !(d.squares < f.squaresAt(d.additions)) {
		return
	}
	for len(*f) <= d.additions {
		longest := draft{squares: math.Inf(1)}
		if len(*f) > 0 {
			longest = last(*f)
		}
		*f = append(*f, longest)
	}
	for n := d.additions; n < len(*f) && d.squares < (*f)[n].squares; n++ {
		(*f)[n] = d
	}
}

// merit is the larger the nearer f comes to the best front, above all at few additions.
func (f front) merit(best front) (sum float64) {
	const noise, fewest = 1e-20, 4
	for n, d := range best {
		if d.skeleton != nil {
			sum += (d.squares + noise) / (f.squaresAt(n) + noise) / float64(n+fewest)
		}
	}
	return sum
}

// A proposal is a value for the next multiplier of a draft, with the error that the model foresees.
type proposal struct {
	from      *draft
	model     *quadraticModel
	row       int
	value     float64
	additions int
	squares   float64
}

// A beam is the search of one skeleton.
type beam struct {
	*fitter
	width int   // the drafts that go on, for each count of additions
	rival front // what other searches have found
	found front

	next [][]proposal // for each count of additions, the best so far, in order
}

// toBeat returns the squared error from which a draft is of no use, since fixing more only adds to it.
func (b *beam) toBeat(additions int) float64 {
	return min(b.rival.squaresAt(additions), b.found.squaresAt(additions))
}

func (b *beam) run(ctx context.Context, width int, rival front) {
	b.width, b.rival = width, rival
	drafts := []draft{{skeleton: b.skeleton, x: slices.Clone(b.exact)}}
	for j := range b.multipliers {
		drafts[0].free = append(drafts[0].free, j)
	}
	for len(drafts) > 0 && len(b.multipliers) > 0 && ctx.Err() == nil {
		for i := range drafts {
			b.expand(&drafts[i])
		}
		drafts = nil // the proposals point into the old ones
		for additions, proposals := range b.next {
			for _, p := range proposals {
				drafts = append(drafts, p.draft(b.leakBound))
			}
			b.next[additions] = proposals[:0]
		}
	}
}

// refit moves the free multipliers of d to where they fit best, and returns the model there.
func (b *beam) refit(d *draft) *quadraticModel {
	const mostTries, settled, noise = 3, 0.3, 1e-14
	for try := 1; ; try++ {
		w, before := b.modelAt(d.x, d.free)
		lagrange, after := w.project(b.leakBound)
		for row, j := range d.free {
			d.x[j] = w.minimum[row] + lagrange*w.leakStep[row]
		}
		d.squares = after
		if math.Abs(before-after) <= settled*after+noise || try == mostTries {
			return &w
		}
	}
}

// expand offers the values that are worth trying for the next multiplier of d.
func (b *beam) expand(d *draft) {
	w := b.refit(d)
	if !(d.squares < b.toBeat(d.additions)) {
		return
	}
	next := 0
	for row := range d.free {
		if w.inverseHessian[row][row] < w.inverseHessian[next][next] {
			next = row
		}
	}
	try := func(value float64, additions int) {
		b.offer(proposal{from: d, model: w, row: next, value: value, additions: d.additions + additions})
	}
	try(0, 0)
	m, best, shared := &b.multipliers[d.free[next]], d.x[d.free[next]], 0.0
	mirrorIsFixed := m.mirror >= 0 && !slices.Contains(d.free, m.mirror)
	if mirrorIsFixed && d.x[m.mirror] != 0 { // the two taps can share a multiplier
		shared = math.Copysign(d.x[m.mirror], best)
		try(shared, 1)
	}
	for _, n := range nearbyNumerators(best * tapUnit) {
		if value := float64(n) / tapUnit; n != 0 && value != shared {
			try(value, len(m.taps)+digitCount(n)-1)
		}
	}
}

// offer keeps a proposal if it is among the best of its count. One that finishes a draft is judged at once.
func (b *beam) offer(p proposal) {
	held := p.model.constrained(p.row, p.value)
	if !(held.squares < b.toBeat(p.additions)) {
		return
	}
	if len(p.from.free) == 1 {
		d := p.draft(b.leakBound)
		squares, leak := b.evaluate(d.x)
		if d.squares = squares; math.Abs(leak) <= b.leakBound {
			b.found.add(d)
		}
		return
	}
	_, p.squares = held.project(b.leakBound)
	for len(b.next) <= p.additions {
		b.next = append(b.next, nil)
	}
	kept := b.next[p.additions]
	place := sort.Search(len(kept), func(i int) bool { return p.squares < kept[i].squares })
	if place < b.width && p.squares < b.toBeat(p.additions) {
		b.next[p.additions] = slices.Insert(kept[:min(len(kept), b.width-1)], place, p)
	}
}

// draft returns the draft of p, with its free multipliers where the model foresees them.
func (p proposal) draft(leakBound float64) draft {
	w, held := p.model, p.model.constrained(p.row, p.value)
	lagrange, _ := held.project(leakBound)
	d := draft{skeleton: p.from.skeleton, x: slices.Clone(p.from.x), additions: p.additions}
	for row, j := range p.from.free {
		follows := w.inverseHessian[p.row][row] / w.inverseHessian[p.row][p.row] // how far this one moves with the fixed one
		d.x[j] = w.minimum[row] + follows*(p.value-w.minimum[p.row]) + lagrange*(w.leakStep[row]-follows*w.leakStep[p.row])
	}
	d.x[p.from.free[p.row]] = p.value
	d.free = slices.Delete(slices.Clone(p.from.free), p.row, p.row+1)
	return d
}

// digitCount is signedDigits for a small integer.
func digitCount(n int64) int {
	size := uint64(max(n, -n))
	return bits.OnesCount64(3*size ^ size)
}

// nearbyNumerators returns, for each number of signed digits, the integers of at most so many that are nearest to v,
// a few on each side.
func nearbyNumerators(v float64) (nearby []int64) {
	const eachSide, largest = 3, 1 << 52
	if !(math.Abs(v) < largest) {
		return nil
	}
	below := int64(math.Floor(v))
	for digits := 1; digits <= max(digitCount(below), digitCount(below+1)); digits++ {
		down, up := below+1, below
		for range eachSide {
			down, up = roundDown(down-1, digits), -roundDown(-up-1, digits)
			nearby = append(nearby, down, up)
		}
	}
	slices.Sort(nearby)
	return slices.Compact(nearby)
}

// roundDown returns the greatest integer up to n that has at most so many signed digits, which must be 1 or more.
func roundDown(n int64, digits int) int64 {
	// Clearing the lowest bit that is set passes over no integer with fewer digits than n.
	for digitCount(n) > digits {
		n -= n & -n
	}
	return n
}

// cascade returns a finished draft exactly.
func (d draft) cascade() Cascade {
	c := d.skeleton.cascade
	steps := c.Steps()
	for n := range steps {
		steps[n].Filter = Poly{}
	}
	for j, m := range d.skeleton.multipliers {
		for _, t := range m.taps {
			tap := fraction(int64(t.sign*d.x[j]*tapUnit), tapUnit)
			steps[m.step].Filter = steps[m.step].Filter.Add(tap.p.shift(c.f.Steps[m.step].Filter.Degree() - t.index))
		}
	}
	return c.withSteps(steps)
}
