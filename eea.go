package lifting

import (
	"slices"
)

// This file is the Extended Euclidean Algorithm, and the counts of operations by which Table 1 sets it beside the CCA.

// EEA factors the PR matrix h by the causal Extended Euclidean Algorithm in the
// line l, after the first of h's coprimifications.
//
// It gives the same cascade as [FactorAlong], unless a pair of remainders there
// shares a delay before the last division. The CCA takes that delay out, and the
// EEA, which sees only one of the pair, does not.
func EEA(h Matrix, l Line) (Cascade, error) {
	c, _, err := eea(h, l)
	return c, err
}

// Operations counts polynomial operations, as in Table 1 of the paper.
// A single term counts as a scalar (S), and anything longer as a polynomial (P).
// Operations on scalars alone are free, and so is adding a scalar.
type Operations struct {
	PPAdds, SPMults, PPMults, PDivs int
}

// CountOperations runs [FactorAlong] and [EEA] on h, and returns the work of each.
func CountOperations(h Matrix, l Line) (byCCA, byEEA Operations, err error) {
	f, err := factorAlong(h, l, false)
	if err != nil {
		return byCCA, byEEA, err
	}
	_, byEEA, err = eea(h, l)
	return f.terminate().work, byEEA, err
}

func eea(h Matrix, l Line) (Cascade, Operations, error) {
	hand, j, err := l.split()
	if err != nil {
		return Cascade{}, Operations{}, err
	}
	det, err := h.prDet()
	if err != nil {
		return Cascade{}, Operations{}, err
	}
	start := startAt(h, h.firstCoprimification(), det.Degree())
	q := facing(start.q, hand)
	var work Operations

	// Euclid in column j. Its matrices M_i = [[q_i, 1], [1, 0]] are lifting steps
	// on alternate rows, and m is their product. As in the CCA, each remainder
	// gives up a gain, so that the two algorithms differ only in the paper's terms.
	r := []Poly{q.e[0][j], q.e[1][j]}
	var steps []extraction
	m := identity
	mDet := numberOne
	for i := bitOf(r[0].Degree() < r[1].Degree()); !r[0].IsZero() && !r[1].IsZero(); i ^= 1 {
		work.countDivision(r[i], r[1-i])
		x := extraction{choice: Choice{Dividend: i}}
		x.filter, r[i] = r[i].quoRem(r[1-i])
		x.gain, r[i] = r[i].split()
		for row := range m.e {
			e := &m.e[row]
			if len(steps) > 0 && (len(steps) > 1 || row != i) { // or a factor is the identity's 0 or 1
				work.countMulAdd(e[1-i], x.filter, e[i])
			}
			e[1-i], e[i] = e[1-i].subMul(x.filter.Neg(), e[i]), e[i].Scale(x.gain)
		}
		steps = append(steps, x)
		mDet = mDet.Mul(x.gain)
	}

	// Augment the gcd, which is in row g, with the entry that gives
	// H' = m·augmented the determinant of q.
	g := bitOf(r[0].IsZero())
	extra := det.leading().over(mDet.Mul(Number{r[g]}))
	if g != j {
		extra = extra.Neg()
	}
	var augmented Matrix
	augmented.e[g][j], augmented.e[1-g][1-j] = r[g], extra.p.shift(start.detDegree)
	lifted := m.Mul(augmented)
	for _, entry := range m.entries() {
		work.countProduct(entry, polyOne)
	}

	// H' and q share column j and a determinant, so by the Lifting Theorem they
	// differ by one step, which adds a multiple of column j to the other.
	row := bitOf(lifted.e[0][j].IsZero())
	want, have, shared := q.e[row][1-j], lifted.e[row][1-j], lifted.e[row][j]
	work.countSum(want, have)
	difference := want.Sub(have)
	work.countDivision(difference, shared)
	last, _ := difference.quoRem(shared)

	b := newBuilder()
	b.lift(j, last)
	b.swapIf(g != j)
	b.scale(g, Number{r[g]})
	b.scale(1-g, extra)
	b.delay(inChannel(1-g, start.detDegree))
	for _, x := range slices.Backward(steps) {
		b.scale(x.choice.Dividend, x.gain)
		b.lift(x.choice.Dividend, x.filter)
		if hand == Left {
			work.countProduct(x.filter, polyOne) // the gains pass through the steps to their left
		}
	}
	if hand == Left {
		return b.cascadeWithin(start.delays), work, nil
	}
	work.countProduct(last, polyOne)
	return b.cascadeWithin(start.delays.transpose()).Transpose(), work, nil
}

func isScalar(p Poly) bool { return p.IsZero() || p.isMonomial() }

func (o *Operations) countSum(p, q Poly) {
	if !isScalar(p) && !isScalar(q) {
		o.PPAdds++
	}
}

func (o *Operations) countProduct(p, q Poly) {
	switch {
	case p.IsZero() || q.IsZero():
	case !isScalar(p) && !isScalar(q):
		o.PPMults++
	case !isScalar(p) || !isScalar(q):
		o.SPMults++
	}
}

// countMulAdd counts e ± s·f.
func (o *Operations) countMulAdd(e, s, f Poly) {
	o.countProduct(s, f)
	if isScalar(s) {
		s, f = f, s
	}
	if !f.IsZero() {
		o.countSum(e, s)
	}
}

func (o *Operations) countDivision(e, f Poly) {
	if isScalar(f) {
		o.countProduct(e, f)
	} else {
		o.PDivs++
	}
}
