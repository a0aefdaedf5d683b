package lifting

import (
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// This file is Algorithm 1 of the paper, the Causal Complementation Algorithm.
//
// Take the common delays out of the rows and columns of H, leaving the quotient
// Q_0. While Q_n has no zero entry, choose a row E to reduce by the other row F, a
// column to divide in, and a multiplicity M. The SGDA gives the filter S for which
// R = E − S·F is a multiple of w^M and shorter than F allows (complement.go). Take
// the whole common delay w^m out of R, and put the rest in the place of E:
//
//	Q_n = V·Δ·Q_{n+1},  V the lifting step by S,  Δ the delay w^m.
//
// Once Q_n has a zero, one more step leaves only gains and perhaps a swap. A right
// step does the same to columns.
//
// The choices come from a schema (Factor and Steps), from the caller (Start), or from a rule that
// always divides in one line (FactorAlong). For rational banks, cca_inplace.go follows that rule faster.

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
// does not list. It ends after the first error. For the steps of a finished cascade, see [Cascade.Steps].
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

// A Factoring is Algorithm 1 part of the way through, for a caller who makes
// the choices one at a time. It is immutable: to go back, keep the earlier value.
// The zero value is a finished factoring of the identity.
//
// It ends in a [Cascade], whose parts are its [Factors]. A [Factorization] is what a search yields.
type Factoring struct {
	delays Coprimification

	// q is the quotient Q_n up to a gain on each row and column. The gains are
	// kept apart in taken, where each is small. Multiplied into q they would
	// grow quadratically with n, and dominate every step.
	q         Matrix
	detDegree int
	taken     *extraction
	count     int
	work      Operations
}

// A Downlift is one step of Algorithm 1: Q_n = V·Δ·Q_{n+1} if Choice.Hand is
// Left, and Q_n = Q_{n+1}·Δ·V if it is Right.
type Downlift struct {
	Choice   Choice
	Filter   Poly   // the lifting filter of V
	Delay    int    // deg |Δ|, which is at least Choice.M
	Quotient Matrix // Q_{n+1}
	Last     bool   // the step that ends the factorization, which no schema lists
}

// Start begins to factor the PR matrix h, by taking out the given delays.
func Start(h Matrix, delays Coprimification) (Factoring, error) {
	det, err := h.prDet()
	if err != nil {
		return Factoring{}, err
	}
	if !delays.fits(h.delays()) {
		const most = 8
		var allowed []string
		for c := range h.Coprimifications() {
			allowed = append(allowed, c.String())
			if len(allowed) > most {
				allowed[most] = "..."
				break
			}
		}
		return Factoring{}, errorf(ErrSchema, "the delays %v do not leave coprime rows and columns; the prefix can be %s",
			delays, strings.Join(allowed, " or "))
	}
	return startAt(h, delays, det.Degree()), nil
}

// Done reports whether the quotient has a zero, so that [Factoring.Finish] can end the work.
func (f Factoring) Done() bool { return f.q.zeros() > 0 }

// Quotient returns what is left to factor, Q_n.
func (f Factoring) Quotient() Matrix {
	f = f.orIdentity()
	gain := f.gains()
	return makeMatrix(func(i, j int) Poly { return f.q.e[i][j].Scale(gain[Left][i]).Scale(gain[Right][j]) })
}

// Choices returns one choice for each step that can come next, the left ones first. Of several that
// give the same step, it has the one with the lowest divisor and then the lowest M. It has none that reduces
// the line that the last step reduced, since that would undo the last step, and take another in its place.
//
// A walk that keeps to one hand always ends. One that changes hands need not, so give it a limit.
//
// Once f is done there are no choices, with one exception: a constant Q_0 with one
// zero also has a two-step factorization, which Algorithm 1 misses.
func (f Factoring) Choices() (choices []Choice) {
	var taken []*extraction
	for _, c := range f.accepted() {
		reducesSameLine := func(x *extraction) bool { return x.choice.Hand == c.Hand && x.choice.Dividend == c.Dividend }
		if f.taken != nil && reducesSameLine(f.taken) {
			continue
		}
		next := f.extract(c).taken
		if !slices.ContainsFunc(taken, func(x *extraction) bool { return reducesSameLine(x) && x.filter.Equal(next.filter) }) {
			choices, taken = append(choices, c), append(taken, next)
		}
	}
	return choices
}

// accepted returns every choice that [Factoring.Step] accepts.
func (f Factoring) accepted() (choices []Choice) {
	for _, hand := range []Hand{Left, Right} {
		for lines := range 4 {
			for m := range f.detDegree + 1 {
				if c := (Choice{hand, m, lines / 2, lines % 2}); f.objection(c) == "" {
					choices = append(choices, c)
				}
			}
		}
	}
	return choices
}

// Step factors off the lifting step that c selects.
func (f Factoring) Step(c Choice) (Factoring, Downlift, error) {
	if err := f.check(c); err != nil {
		return Factoring{}, Downlift{}, err
	}
	f = f.extract(c)
	return f, f.downlift(), nil
}

// Finish takes the last step, which needs no choice, and returns the whole
// factorization in irreducible standard form. It fails unless f is done.
func (f Factoring) Finish() (Cascade, error) {
	if !f.Done() {
		return Cascade{}, errorf(ErrSchema, "step %d: the schema is too short: the quotient has no zero yet; %s",
			f.count, f.allowed())
	}
	return f.orIdentity().terminate().cascade(), nil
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
func (l Line) String() string { return nameOf(l, "Line", "col0", "col1", "row0", "row1") }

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
	return f.schema()
}

// MarshalJSON writes the matrix that f began with, and the choices made so far.
func (f Factoring) MarshalJSON() ([]byte, error) {
	schema, err := f.schema()
	if err != nil {
		return nil, err
	}
	return json.Marshal(factoringJSON{Version: 1, Matrix: f.original(), Schema: schema})
}

// UnmarshalJSON reads what [Factoring.MarshalJSON] writes, and makes the choices again.
func (f *Factoring) UnmarshalJSON(data []byte) error {
	return unmarshalJSON(f, data, func(data []byte) (Factoring, error) {
		var in factoringJSON
		if err := decodeVersioned(data, "factoring", 1, &in); err != nil {
			return Factoring{}, err
		}
		return follow(in.Matrix, in.Schema, func(Factoring) bool { return true })
	})
}

// An extraction is a step taken off a quotient: Q = V·Δ·G·Q' for Left, and
// Q = Q'·G·Δ·V for Right, where Δ·G delays and scales line choice.Dividend.
type extraction struct {
	previous *extraction
	choice   Choice
	filter   Poly
	delay    int
	gain     Number
	degrees  [2][2]int // of Q'
}

func startAt(h Matrix, d Coprimification, detDegree int) Factoring {
	return Factoring{delays: d, q: h.without(d), detDegree: detDegree - d.Row[0] - d.Row[1] - d.Column[0] - d.Column[1]}
}

func (f Factoring) orIdentity() Factoring {
	if f.q.zeros() == 4 {
		f.q = identity
	}
	return f
}

// gains returns the gains that Q_n has beyond q, on its rows (Left) and columns (Right).
func (f Factoring) gains() [2][2]Number {
	gain := [2][2]Number{{numberOne, numberOne}, {numberOne, numberOne}}
	for x := f.taken; x != nil; x = x.previous {
		g := &gain[x.choice.Hand][x.choice.Dividend]
		*g = g.Mul(x.gain)
	}
	return gain
}

// facing returns q such that its rows are the lines that the hand reduces.
func facing(q Matrix, hand Hand) Matrix {
	if hand == Right {
		return q.Transpose()
	}
	return q
}

// objection returns why c is no valid choice, or "".
//
// Line 7 of Algorithm 1 needs no check. If M > 0, Q at z^-1 = 0 is singular
// with no zero row or column, so none of its entries is zero.
func (f Factoring) objection(c Choice) string {
	if !c.wellFormed() {
		return "M cannot be negative, and the indices are 0 or 1"
	}
	q := facing(f.q, c.Hand)
	e, divisor := q.e[c.Dividend], q.e[1-c.Dividend][c.Divisor]
	movesZero := f.count == 0 && q.zeros() == 1 && e[1-c.Divisor].IsZero() && divisor.Degree() == 0
	switch {
	case f.Done() && !movesZero:
		return "the quotient has a zero, so only the last step is left, and that takes no choice"
	case c.M > f.detDegree:
		return fmt.Sprintf("M is above %d, the degree of the quotient's determinant", f.detDegree)
	case c.M == 0 && e[c.Divisor].Degree() < divisor.Degree():
		return "the dividend has lower degree than the divisor, so the lifting filter would be zero"
	}
	return ""
}

func (f Factoring) check(c Choice) error {
	objection := f.objection(c)
	if objection == "" {
		return nil
	}
	return errorf(ErrSchema, "step %d: (%v) is not allowed: %s; %s", f.count, c, objection, f.allowed())
}

func (f Factoring) allowed() string {
	choices := f.accepted()
	if len(choices) == 0 {
		return fmt.Sprintf("the schema is too long and must end after %s", plural(f.count, "step"))
	}
	return "allowed there: " + choicesText(choices)
}

// extract is lines 8 to 15 of Algorithm 1, for a valid choice.
func (f Factoring) extract(c Choice) Factoring {
	f.q = facing(f.q, c.Hand)
	line := &f.q.e[c.Dividend]
	e, divisors := *line, f.q.e[1-c.Dividend]
	s, r := complement(divisors, e, c.M, c.Divisor)
	f.work.countDivision(e[c.Divisor], divisors[c.Divisor])
	f.work.countMulAdd(e[1-c.Divisor], s, divisors[1-c.Divisor])
	if c.Hand == Left {
		f.work.countProduct(s, polyOne) // the gains will pass through this step
	}

	x := &extraction{previous: f.taken, choice: c, filter: s, delay: commonDelay(r)}
	*line = [2]Poly{r[0].shift(-x.delay), r[1].shift(-x.delay)}
	lead := bitOf(line[0].IsZero())
	x.gain, line[lead] = line[lead].split()
	line[1-lead] = line[1-lead].Scale(x.gain.inverse())

	f.q = facing(f.q, c.Hand)
	x.degrees = f.q.degrees()
	f.taken, f.count, f.detDegree = x, f.count+1, f.detDegree-x.delay
	return f
}

// downlift describes the latest step with its true gains.
func (f Factoring) downlift() Downlift {
	x := f.taken
	gain := Factoring{taken: x.previous}.gains()[x.choice.Hand]
	return Downlift{
		Choice:   x.choice,
		Filter:   x.filter.Scale(gain[x.choice.Dividend].over(gain[1-x.choice.Dividend])),
		Delay:    x.delay,
		Quotient: f.Quotient(),
		Last:     f.q.zeros() == 2,
	}
}

// terminate takes the step of the termination lemma, if f needs one: it
// divides the entry opposite the zero by the constant in its column.
func (f Factoring) terminate() Factoring {
	if f.q.zeros() != 1 {
		return f
	}
	zero := slices.IndexFunc(f.q.entries(), Poly.IsZero)
	i, j := zero/2, zero%2
	work := f.work
	work.countDivision(f.q.e[1-i][1-j], f.q.e[i][1-j])
	f = f.extract(Choice{Left, 0, 1 - i, 1 - j})
	f.work = work // dividing by the final gain leaves this step in standard form
	return f
}

// cascade returns the standard form of a terminated factoring.
func (f Factoring) cascade() Cascade {
	latestFirst := make([]*extraction, 0, f.count)
	for x := f.taken; x != nil; x = x.previous {
		latestFirst = append(latestFirst, x)
	}
	b := newBuilder()
	b.steps = make([]Step, 0, f.count)
	for _, x := range slices.Backward(latestFirst) {
		if line := x.choice.Dividend; x.choice.Hand == Right {
			b.lift(1-line, x.filter)
			b.delay(inChannel(line, x.delay))
			b.scale(line, x.gain)
		}
	}
	swap := f.q.e[0][0].IsZero()
	b.swapIf(swap)
	for i := range 2 {
		b.scale(i, Number{f.q.e[i][i^bitOf(swap)]})
	}
	degrees := make([][2][2]int, 0, f.count)
	for _, x := range latestFirst {
		if line := x.choice.Dividend; x.choice.Hand == Left {
			b.scale(line, x.gain)
			b.delay(inChannel(line, x.delay))
			b.lift(line, x.filter)
			degrees = append(degrees, x.degrees)
		}
	}
	c := b.cascadeWithin(f.delays)
	// The Equivalence Theorem holds if all steps are left steps and none merged.
	if len(degrees) == f.count && len(c.f.Steps) == f.count {
		c.degrees = degrees
	}
	return c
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

// schema returns the choices that f has made.
func (f Factoring) schema() (Schema, error) {
	var latestFirst []Choice
	for x := f.taken; x != nil; x = x.previous {
		latestFirst = append(latestFirst, x.choice)
	}
	return NewSchema(f.delays, reversed(latestFirst)...)
}

// split returns the hand of the steps that divide in l, and its index.
func (l Line) split() (hand Hand, index int, err error) {
	if l < Column0 || l > Row1 {
		return 0, 0, errorf(ErrRange, "%v is no row or column", l)
	}
	return Hand(l / 2), int(l % 2), nil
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
	c := Choice{Hand: hand, Dividend: bitOf(degrees[0][index] < degrees[1][index]), Divisor: index}
	rational := !slices.ContainsFunc(h.entries(), func(p Poly) bool { return p.ext != nil })
	ok := true
	switch {
	case inPlace && rational && !f.Done():
		f, ok = f.alongIntegers(c)
	case mayBePR(h):
		for ; !f.Done(); c.Dividend ^= 1 {
			f = f.extract(c)
		}
	default:
		ok = false
	}
	if !ok || f.q.Det().Degree() != 0 {
		return Factoring{}, h.CheckPR()
	}
	return f, nil
}

// factoringJSON stores a factoring as the way to reach it.
type factoringJSON struct {
	Version int    `json:"version"`
	Matrix  Matrix `json:"matrix"`
	Schema  Schema `json:"schema"`
}

// original multiplies the steps of f back onto its quotient.
func (f Factoring) original() Matrix {
	q := f.orIdentity().q
	for x := f.taken; x != nil; x = x.previous {
		line := x.choice.Dividend
		q = facing(q, x.choice.Hand)
		q.e[line] = [2]Poly{q.e[line][0].Scale(x.gain), q.e[line][1].Scale(x.gain)}
		q = facing(Step{Update: line, Filter: x.filter, Delay: x.delay}.times(q), x.choice.Hand)
	}
	return Cascade{f: Factors{Delays: f.delays}}.complete(q)
}
