package lifting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// This file is a beam search, which gives the multipliers of a skeleton cheap values, one at a time. A
// value is cheap if it has few signed binary digits, since each digit after the first costs an addition.
//
// A draft has some multipliers fixed, and the rest still free. To extend it, the search picks a free multiplier,
// and tries the values nearest to its ideal one, for each number of digits. The other free multipliers are then
// fitted again, to make up for the change. For each count of additions, only the best few drafts go on.
//
// A multiplier that was fixed early cannot make up for one that was fixed late. So later rounds
// take the best finished drafts, set some of their multipliers free, and fix those anew.

// A draft is a skeleton with some multipliers fixed.
type draft struct {
	skeleton  *skeleton
	x         []float64 // the value of each multiplier
	free      []int     // the indices of those that are not yet fixed, in order
	additions int       // what the fixed ones cost
	squares   float64   // the squared error: the sum of the squared sines of Approximation.Error
}

// A front holds the best finished drafts. Element n is the best with at most n
// additions, and the last element also stands for every larger n.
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

// merit says how near f comes to the best front: the nearer, the larger. Drafts of few additions weigh the most.
func (f front) merit(best front) (sum float64) {
	const noise, fewest = 1e-20, 4
	for n, d := range best {
		if d.skeleton != nil {
			ratio := (d.squares + noise) / (f.squaresAt(n) + noise)
			sum += ratio * ratio / float64(n+fewest) // squared, so that the best at one count is worth a wider beam
		}
	}
	return sum
}

// A proposal is a value for the next multiplier of a draft, with the error that the draft's model predicts for it.
type proposal struct {
	from      *draft
	model     *quadraticModel
	row       int // the multiplier, as an index into from.free
	value     float64
	additions int
	squares   float64
}

// A round is one run of the leading beams, and says how much effort each spends.
type round struct {
	beams    int // how many beams run
	width    int // how many drafts go on, for each count of additions
	eachSide int // how many values are tried above and below the ideal one, for each number of digits
	reopens  int // how many multipliers of a finished draft to set free, or 0 to begin afresh
}

// everyNonzero reopens all the multipliers but those that have vanished.
const everyNonzero = math.MaxInt32

// A beam is the search of one skeleton, with one rule for which multiplier to fix next.
type beam struct {
	*fitter
	round
	// fixesLoosest picks the multiplier whose change the others can best make up for.
	// Otherwise the beam picks the one whose change they can least make up for.
	fixesLoosest bool

	rival front // the best drafts of all beams, as they stood before this round
	found front // the best drafts of this beam

	next [][]proposal // for each count of additions, the best proposals so far, the best first
}

// toBeat returns the least squared error of any finished draft with at most that many additions. A
// draft whose error is already as large can be dropped, since fixing more multipliers only adds to it.
func (b *beam) toBeat(additions int) float64 {
	return min(b.rival.squaresAt(additions), b.found.squaresAt(additions))
}

// firstDrafts returns the drafts with which the round begins.
func (b *beam) firstDrafts() (drafts []draft) {
	all := make([]int, len(b.multipliers))
	for j := range all {
		all[j] = j
	}
	if b.reopens == 0 {
		return []draft{{skeleton: b.skeleton, x: slices.Clone(b.exact), free: all}}
	}
	const nearly = 4
	random := rand.New(rand.NewPCG(uint64(b.reopens), 0))
	for n, d := range b.found {
		isContender := d.skeleton != nil && d.additions == n && d.squares <= nearly*b.rival.squaresAt(n)
		if !isContender {
			continue
		}
		nonzero := where(all, func(j int) bool { return d.x[j] != 0 })
		if b.reopens == everyNonzero && len(nonzero) > 0 {
			drafts = append(drafts, d.freeing(nonzero))
		}
		// Each multiplier has its turn, with others that are drawn at random.
		for j := 0; j < len(all) && b.reopens < len(all); j++ {
			free := random.Perm(len(all))[:b.reopens]
			if !slices.Contains(free, j) {
				free[0] = j
			}
			slices.Sort(free)
			drafts = append(drafts, d.freeing(free))
		}
	}
	return drafts
}

// freeing returns a finished draft with some multipliers free again.
func (d draft) freeing(free []int) draft {
	open := draft{skeleton: d.skeleton, x: slices.Clone(d.x), free: free}
	for j, m := range d.skeleton.multipliers {
		followsMirror := isWithin(m.mirror, 0, j) && !slices.Contains(free, m.mirror)
		switch {
		case d.x[j] == 0 || slices.Contains(free, j):
		case followsMirror && math.Abs(d.x[m.mirror]) == math.Abs(d.x[j]):
			open.additions++
		default:
			open.additions += m.additions(int64(d.x[j] * tapUnit))
		}
	}
	return open
}

// additions returns the cost of m with the nonzero value n/tapUnit: an addition
// for each of its taps, and one for each signed digit after the first.
func (m *multiplier) additions(n int64) int { return len(m.taps) + digitCount(n) - 1 }

// run does one round of the search, and adds the drafts that it finishes to b.found.
func (b *beam) run(ctx context.Context, r round, rival front) {
	b.round, b.rival = r, rival
	for drafts := b.firstDrafts(); len(drafts) > 0 && len(b.multipliers) > 0 && ctx.Err() == nil; {
		for i := range drafts {
			b.expand(&drafts[i])
		}
		drafts = nil // the proposals point into the old ones
		for additions, proposals := range b.next {
			for _, p := range proposals {
				drafts = append(drafts, p.draft(b.bounds))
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
		lagrange, after := w.project(b.bounds)
		for row, j := range d.free {
			d.x[j] = w.minimum[row] + w.shift(row, lagrange)
		}
		d.squares = after
		if math.Abs(before-after) <= unfused(settled, after)+noise || try == mostTries {
			return w
		}
	}
}

// expand offers the values that are worth trying for the next multiplier of d.
func (b *beam) expand(d *draft) {
	w := b.refit(d)
	// Fixing more multipliers nearly always adds noise, so a draft that is too noisy now can be dropped.
	// The allowance is for the cases where the free multipliers then move so as to pass on a little less.
	const allowance = 1.1
	if !(d.squares < b.toBeat(d.additions)) || b.isTooNoisy(d, allowance) {
		return
	}
	next := 0
	for row := range d.free {
		if isTighter := w.inverseHessian[row][row] < w.inverseHessian[next][next]; isTighter != b.fixesLoosest {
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
	for _, n := range nearbyNumerators(best*tapUnit, b.eachSide) {
		if value := float64(n) / tapUnit; n != 0 && value != shared {
			try(value, m.additions(n))
		}
	}
}

// offer keeps a proposal if it is among the best of its count. One that finishes a draft is judged at once.
func (b *beam) offer(p proposal) {
	held := p.model.holding(p.row, p.value)
	if !(held.squares < b.toBeat(p.additions)) {
		return
	}
	if len(p.from.free) == 1 {
		b.finish(p.draft(b.bounds))
		return
	}
	_, p.squares = held.project(b.bounds)
	for len(b.next) <= p.additions {
		b.next = append(b.next, nil)
	}
	kept := b.next[p.additions]
	place := sort.Search(len(kept), func(i int) bool { return p.squares < kept[i].squares })
	if place < b.width && p.squares < b.toBeat(p.additions) {
		b.next[p.additions] = slices.Insert(kept[:min(len(kept), b.width-1)], place, p)
	}
}

// finish keeps a draft with no free multiplier, if it is the best so far and in bounds.
func (b *beam) finish(d draft) {
	var at constrained
	d.squares, at = b.evaluate(d.x)
	isNearer := d.squares < b.toBeat(d.additions)
	isInBounds := at == constrained{b.nearest(dcGainFigure, at[dcGainFigure]), b.nearest(leakFigure, at[leakFigure])}
	if !isNearer || !isInBounds {
		return
	}
	for i, sign := range b.symmetry {
		const rounding = 1e-12
		if sign == 0 {
			continue
		}
		if _, _, isMirrored := mirroredSupport(b.filters[i], float64(sign), rounding); !isMirrored {
			return
		}
	}
	if !b.isTooNoisy(&d, 1) {
		b.found.add(d)
	}
}

// isTooNoisy reports whether the noise of d is above the given multiple of either
// bound. The draft d must be the one that was last evaluated.
func (b *beam) isTooNoisy(d *draft, multiple float64) bool {
	reported, white := b.noise(d.x, d.free)
	return reported > multiple*b.mostNoise || white > multiple*b.mostWhiteNoise
}

// draft returns the draft that results from p. Its free multipliers are moved to
// where the model predicts the best fit.
func (p proposal) draft(within *bounds) draft {
	w, held := p.model, p.model.holding(p.row, p.value)
	lagrange, _ := held.project(within)
	d := draft{skeleton: p.from.skeleton, x: slices.Clone(p.from.x), additions: p.additions}
	for row, j := range p.from.free {
		follows := w.inverseHessian[p.row][row] / w.inverseHessian[p.row][p.row] // how far this one moves with the fixed one
		moved := p.value - w.minimum[p.row] - w.shift(p.row, lagrange)
		d.x[j] = w.minimum[row] + w.shift(row, lagrange) + unfused(follows, moved)
	}
	d.x[p.from.free[p.row]] = p.value
	d.free = slices.Delete(slices.Clone(p.from.free), p.row, p.row+1)
	return d
}

// nearbyNumerators returns cheap integers near v. For each number of signed digits, it takes
// the eachSide nearest integers above v that have at most that many, and as many below.
func nearbyNumerators(v float64, eachSide int) (nearby []int64) {
	const largest = 1 << 52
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
