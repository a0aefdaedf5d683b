package lifting

import (
	"fmt"
	"iter"
	"slices"
)

// Factor runs the Causal Complementation Algorithm on the PR matrix h with the
// choices in s, and returns the factorization in standard form.
// Steps are numbered from 0 in its errors.
func Factor(h Matrix, s Schema) (Cascade, error) {
	f, err := follow(h, s, func(Factoring) bool { return true })
	if err != nil {
		return Cascade{}, err
	}
	return f.Finish()
}

// Steps yields each downlift that [Factor] makes, with the last step, which s
// does not list. It ends after the first error.
func Steps(h Matrix, s Schema) iter.Seq2[Downlift, error] {
	return func(yield func(Downlift, error) bool) {
		more := true
		f, err := follow(h, s, func(f Factoring) bool {
			more = yield(f.downlift(), nil)
			return more
		})
		if more && err == nil && !f.Done() {
			_, err = f.Finish()
		}
		switch {
		case !more:
		case err != nil:
			yield(Downlift{}, err)
		case f.q.zeros() == 1:
			yield(f.terminate().downlift(), nil)
		}
	}
}

// follow takes the steps of s, for as long as visit accepts the result of each.
func follow(h Matrix, s Schema, visit func(Factoring) bool) (Factoring, error) {
	f, err := Start(h, s.delays)
	for n := 0; err == nil && n < len(s.steps); n++ {
		if f, err = f.extractBraced(s.steps[n]); err == nil && !visit(f) {
			break
		}
	}
	return f, err
}

// extractBraced takes the step that every member of b must give.
func (f Factoring) extractBraced(b bracedChoice) (Factoring, error) {
	members := b.members()
	for _, c := range members {
		if err := f.check(c); err != nil {
			return Factoring{}, err
		}
	}
	first := members[0]
	next := f.extract(first)
	// Degree-reducing complements are unique, so another choice gives this step
	// exactly when the step meets that choice's conditions.
	degrees := facing(next.q, b.hand).degrees()
	for _, c := range members[1:] {
		least, ok := leastMultiplicity(degrees, first.Dividend, c.Divisor, next.taken.delay)
		if c.Dividend != first.Dividend || !ok || c.M < least || c.M > next.taken.delay {
			return Factoring{}, errorf(ErrSchema, "step %d: the members (%v) and (%v) of (%v) give different steps; %s",
				f.count, first, c, b, f.allowed())
		}
	}
	return next, nil
}

// leastMultiplicity returns the least M for which dividing in the given column
// leaves a quotient of the given degrees after a delay of m is taken from its
// reduced row. Every M from there to m does. It reports false if none does.
func leastMultiplicity(degrees [2][2]int, row, column, m int) (least int, ok bool) {
	r, f := degrees[row][column], degrees[1-row][column]
	if r < 0 {
		return 0, f >= 0
	}
	return max(0, r+m-f+1), r < f
}

// A Line is a column or row of a matrix.
type Line int

// The lines that [FactorAlong] and [EEA] can divide in.
const (
	Column0 Line = iota
	Column1
	Row0
	Row1
)

// String returns "col0", "col1", "row0" or "row1".
func (l Line) String() string {
	if l < Column0 || l > Row1 {
		return fmt.Sprintf("Line(%d)", int(l))
	}
	return [...]string{"col0", "col1", "row0", "row1"}[l]
}

// split returns the hand of the steps that divide in l, and its index.
func (l Line) split() (hand Hand, index int, err error) {
	if l < Column0 || l > Row1 {
		return 0, 0, errorf(ErrRange, "%v is no row or column", l)
	}
	return Hand(l / 2), int(l % 2), nil
}

// FactorAlong is the CCA with M = 0 and every division in the line l. It takes
// the first of h's coprimifications, and first divides the entry of higher
// degree, or entry 0 if they tie.
func FactorAlong(h Matrix, l Line) (Cascade, error) {
	f, err := factorAlong(h, l, true)
	if err != nil {
		return Cascade{}, err
	}
	return f.terminate().cascade(), nil
}

// SchemaAlong returns the schema of the choices that [FactorAlong] makes.
func SchemaAlong(h Matrix, l Line) (Schema, error) {
	f, err := factorAlong(h, l, true)
	if err != nil {
		return Schema{}, err
	}
	choices := make([]Choice, f.count)
	for x, n := f.taken, f.count-1; x != nil; x, n = x.previous, n-1 {
		choices[n] = x.choice
	}
	return NewSchema(f.delays, choices...)
}

// factorAlong runs up to the last step, in place if it may and h is rational. It
// does without the determinant, which can cost more than the factorization:
// reaching the end proves h PR.
func factorAlong(h Matrix, l Line, inPlace bool) (Factoring, error) {
	hand, index, err := l.split()
	if err != nil {
		return Factoring{}, err
	}
	if err := h.Err(); err != nil {
		return Factoring{}, err
	}
	f := startAt(h, h.firstCoprimification(), 0)
	degrees := facing(f.q, hand).degrees()
	c, ok := Choice{hand, 0, bitOf(degrees[0][index] < degrees[1][index]), index}, false
	if inPlace && !f.Done() && !slices.ContainsFunc(h.entries(), func(p Poly) bool { return p.ext != nil }) {
		f, ok = f.alongIntegers(c)
	} else if ok = mayBePR(h); ok {
		for ; !f.Done(); c.Dividend ^= 1 {
			f = f.extract(c)
		}
	}
	if !ok || f.q.Det().Degree() != 0 {
		return Factoring{}, h.CheckPR()
	}
	return f, nil
}

// isPR is CheckPR without the message, and quick to say no.
func (h Matrix) isPR() bool { return h.Err() == nil && mayBePR(h) && h.CheckPR() == nil }

// mayBePR is a cheap test that every PR matrix passes, and few others:
// |det(1)| = |det(−1)| ≠ 0.
func mayBePR(h Matrix) bool {
	detAt := func(minusOne bool) Poly {
		return makeMatrix(func(i, j int) Poly {
			return h.e[i][j].mapParts(func(p ratPoly) ratPoly { return p.atUnit(minusOne) })
		}).Det()
	}
	plus, minus := detAt(false), detAt(true)
	return !plus.IsZero() && (plus.Equal(minus) || plus.Equal(minus.Neg()))
}
