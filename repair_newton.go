package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// This file finds the nearest PR bank at high precision, and then makes a bank of rationals next to it exactly PR.
//
// A bank is PR when every odd tap of H0(z)·H1(−z) but one is zero. Those are
// quadratic equations, fewer than the unknowns. Each step of Newton's method
// takes the least change that solves them to first order, with every unknown
// measured in its own uncertainty.

// Precisions of the solver, in bits.
const (
	firstRepairBits = 256
	maxRepairBits   = 8192
)

// A solver moves the unknowns of a structure to a PR bank.
type solver struct {
	structure
	reading   reading
	main      int          // the tap of H0(z)·H1(−z) that stays
	x, spread []*big.Float // the value and uncertainty of each unknown
	equations [][]monomial // each sums to zero
	prec      uint
	damping   float64 // if positive, see damp
}

// A monomial is coeff·x[i]·x[j], with i ≤ j.
type monomial struct{ i, j, coeff int }

// newSolver starts each unknown at the mean of its taps. If uniform is set, all
// the taps of a filter count as equally uncertain, and the first steps are damped.
func newSolver(r reading, s structure, uniform bool) (*solver, error) {
	if s.unknowns > maxRepairUnknowns {
		return nil, errorf(ErrLimit, "the bank is not exactly PR, and has %d independent taps, "+
			"above the limit of %d for repair", s.unknowns, maxRepairUnknowns)
	}
	n := &solver{structure: s, reading: r, x: make([]*big.Float, s.unknowns), spread: make([]*big.Float, s.unknowns)}
	_, _, n.main = r.determinant()
	if uniform {
		n.damping = min(max(1, -math.Log2(r.defect())/2-4), firstRepairBits)
	}
	n.links = [][]link{slices.Clone(s.links[0]), slices.Clone(s.links[1])}
	sums, counts := make([]Number, s.unknowns), make([]int64, s.unknowns)
	spreads := make([]float64, s.unknowns)
	for i, f := range r.filters[:] {
		unscale := []Number{numberOne, s.highGain.inverse()}[i]
		largest := f.taps.log2Largest()
		held := f.isExact() && !r.filters[1-i].isExact()
		for k, l := range n.links[i] {
			if l.sign == 0 {
				continue
			}
			tap := f.taps.Coeff(k)
			spread := f.uncertainty(tap.log2())
			if !held && (uniform || f.isExact()) {
				spread = largest
			}
			spread += unscale.log2()
			if counts[l.unknown] == 0 || spread < spreads[l.unknown] {
				spreads[l.unknown] = spread
			}
			sums[l.unknown] = sums[l.unknown].Add(tap.Mul(unscale).Mul(fraction(int64(l.sign), 1)))
			counts[l.unknown]++
		}
	}
	for j, sum := range sums {
		n.x[j], n.spread[j] = sum.Mul(fraction(1, counts[j])).approx(firstRepairBits).re, newFloat(64)
		if spread := spreads[j] - math.Log2(float64(counts[j]))/2; !math.IsInf(spread, 0) {
			// A few bits of the weight suffice, and leave the last bits of Exp2 no say.
			whole, part := math.Modf(spread)
			n.spread[j].SetMantExp(big.NewFloat(math.Round(64*math.Exp2(part))), int(whole))
		}
	}
	for n.setEquations() {
	}
	return n, nil
}

// setEquations writes out the distinct equations. One with a single term can
// hold only if a factor is zero; then it zeroes the likelier one, and reports true.
func (n *solver) setEquations() (again bool) {
	n.equations = nil
	seen := map[string]bool{}
	for tap := 1; tap < len(n.links[0])+len(n.links[1]); tap += 2 {
		e := n.equation(tap)
		if tap == n.main || len(e) == 0 {
			continue
		}
		if len(e) == 1 {
			n.zero(slices.MinFunc([]int{e[0].i, e[0].j}, func(a, b int) int {
				return cmp.Compare(log2Of(n.x[a])-log2Of(n.spread[a]), log2Of(n.x[b])-log2Of(n.spread[b]))
			}))
			return true
		}
		if key := fmt.Sprint(e); !seen[key] {
			seen[key] = true
			n.equations = append(n.equations, e)
		}
	}
	return false
}

// equation returns one tap of H0(z)·H1(−z), in order and with its first term positive.
func (n *solver) equation(tap int) (e []monomial) {
	coeffs := map[[2]int]int{}
	for a, low := range n.links[0] {
		if b := tap - a; 0 <= b && b < len(n.links[1]) {
			high := n.links[1][b]
			coeffs[[2]int{
				min(low.unknown, high.unknown),
				max(low.unknown, high.unknown),
			}] += low.sign * high.sign * (1 - 2*(b%2))
		}
	}
	for pair, coeff := range coeffs {
		if coeff != 0 {
			e = append(e, monomial{pair[0], pair[1], coeff})
		}
	}
	slices.SortFunc(e, func(a, b monomial) int { return cmp.Or(a.i-b.i, a.j-b.j) })
	for k := len(e) - 1; k >= 0 && e[0].coeff < 0; k-- {
		e[k].coeff = -e[k].coeff
	}
	return e
}

func (n *solver) zero(unknown int) {
	for _, links := range n.links {
		for k, l := range links {
			if l.unknown == unknown {
				links[k] = link{}
			}
		}
	}
}

// converge solves the equations to nearly prec bits, and reports whether it could.
func (n *solver) converge(prec uint) bool {
	const maxSteps, lostBits = 80, 24
	n.prec = prec
	for _, x := range n.x {
		x.SetPrec(prec)
	}
	for range maxSteps {
		var rows []linearized
		worst := math.Inf(-1)
		for _, e := range n.equations {
			row, size := n.linearize(e)
			rows = append(rows, row)
			if row.value.Sign() != 0 {
				worst = max(worst, log2Of(row.value)-size)
			}
		}
		if worst < lostBits-float64(prec) {
			return true
		}
		if n.damping > 0 && n.damping < float64(prec) {
			n.damp(rows)
		}
		n.step(rows)
	}
	return false
}

// damp is the method of Levenberg and Marquardt. It gives each equation an
// unknown of its own, with 2^−damping of the largest slope, so that equations
// which are nearly dependent wait for the others. It then lessens the damping.
func (n *solver) damp(rows []linearized) {
	steepest := math.Inf(-1)
	for i := range rows {
		for k := range rows[i].gradient {
			steepest = max(steepest, log2Of(&rows[i].gradient[k]))
		}
	}
	for i := range rows {
		rows[i].gradient = append(rows[i].gradient, make([]big.Float, len(rows))...)
		rows[i].gradient[len(n.x)+i].SetMantExp(newFloat(n.prec).SetInt64(1), int(steepest-n.damping))
	}
	n.damping += 0.5 + n.damping/12
}

// A linearized equation says value + gradient·(change/spread) = 0.
type linearized struct {
	value    *big.Float
	gradient []big.Float
	norm     *big.Float // gradient·gradient
}

// linearize also returns log2 of the largest term of e.
func (n *solver) linearize(e []monomial) (row linearized, size float64) {
	row, size = linearized{value: newFloat(n.prec), gradient: make([]big.Float, len(n.x))}, math.Inf(-1)
	for _, m := range e {
		coeff := newFloat(n.prec).SetInt64(int64(m.coeff))
		for _, pair := range [][2]int{{m.i, m.j}, {m.j, m.i}} {
			slope, g := newFloat(n.prec).Mul(coeff, n.x[pair[1]]), &row.gradient[pair[0]]
			g.Add(g, slope.Mul(slope, n.spread[pair[0]]))
		}
		term := coeff.Mul(coeff, n.x[m.i])
		row.value.Add(row.value, term.Mul(term, n.x[m.j]))
		size = max(size, log2Of(term))
	}
	return row, size
}

// step makes the gradients orthogonal, by Gram and Schmidt, so that each
// equation can be solved along its own. One that depends on the others drops out.
func (n *solver) step(rows []linearized) {
	var done []linearized
	term, spare := newFloat(n.prec), newFloat(n.prec)
	dot := func(a, b []big.Float) *big.Float {
		sum := newFloat(n.prec)
		for k := range a {
			if a[k].Sign() != 0 && b[k].Sign() != 0 {
				sum, spare = spare.Add(sum, term.Mul(&a[k], &b[k])), sum
			}
		}
		return sum
	}
	subMul := func(x, a, b *big.Float) {
		if b.Sign() != 0 {
			x.Set(spare.Sub(x, term.Mul(a, b)))
		}
	}
	for _, row := range rows {
		before := dot(row.gradient, row.gradient)
		for _, other := range done {
			share := dot(row.gradient, other.gradient)
			share.Quo(share, other.norm)
			for k := range row.gradient {
				subMul(&row.gradient[k], share, &other.gradient[k])
			}
			subMul(row.value, share, other.value)
		}
		row.norm = dot(row.gradient, row.gradient)
		if log2Of(row.norm) > log2Of(before)-1.5*float64(n.prec) {
			done = append(done, row)
		}
	}
	for _, row := range done {
		length := newFloat(n.prec).Quo(row.value, row.norm)
		for k, x := range n.x {
			subMul(x, newFloat(n.prec).Mul(length, n.spread[k]), &row.gradient[k])
		}
	}
}

// linked returns the filter that links make of the given values of the unknowns.
func linked(links []link, value func(unknown int) Number) Poly {
	taps := make([]Number, len(links))
	for k, l := range links {
		if l.sign != 0 {
			taps[k] = value(l.unknown).Mul(fraction(int64(l.sign), 1))
		}
	}
	return PolyOf(taps...)
}

// rounded returns filter i, before any gain, with taps of the given number of bits.
func (n *solver) rounded(i int, bits uint) Poly {
	return linked(n.links[i], func(unknown int) Number { return numberOfFloat(n.x[unknown], bits) })
}

// matrix returns the bank as it stands, which is PR only to the solver's precision.
func (n *solver) matrix() Matrix {
	return Polyphase(n.rounded(0, n.prec), n.rounded(1, n.prec).Scale(n.highGain))
}

// change returns log2 of the largest change to a tap so far.
func (n *solver) change() float64 { return n.reading.matrix().Sub(n.matrix()).log2Largest() }

// exactify returns an exactly PR bank of rationals, with the solver's structure,
// whose taps are within 2^within of the solver's. Either method can amplify
// errors greatly, so it raises the precision until the result is near enough.
func (n *solver) exactify(within float64) (Matrix, bool) {
	near := func(h Matrix) bool { return h.Sub(n.matrix()).log2Largest() <= within && h.CheckPR() == nil }
	largest := n.matrix().log2Largest()
	bits := uint(min(max(largest-within, 8), maxRepairBits)) + 8
	if n.orthogonal {
		for prec := n.prec; prec <= maxRepairBits && n.converge(prec); prec *= 2 {
			if h := n.byLattice(bits); near(h) {
				return h, true
			}
		}
		return Matrix{}, false
	}
	for _, keepZeros := range []bool{true, false} {
		for _, held := range n.holdable() {
			for bits := bits; bits <= maxRepairBits/8 && n.converge(max(n.prec, 2*bits)); bits *= 2 {
				h, solvable := n.bySolving(held, bits, keepZeros)
				if !solvable {
					break
				}
				if near(h) {
					return h, true
				}
			}
		}
	}
	return Matrix{}, false
}

// byLattice rounds the rotations that make up an orthogonal bank. With
// m(h)[k] = (−1)^(k+1)·h[L−1−k], the filter h + t·m(h) is orthogonal for every t
// if h is, and one t shortens it by two taps.
func (n *solver) byLattice(bits uint) Matrix {
	low := n.rounded(0, n.prec)
	if low.IsZero() {
		return Matrix{}
	}
	var h []*big.Float
	for _, c := range low.shift(-low.delay()).approx(n.prec) {
		h = append(h, c.re)
	}
	var tangents []Number
	for h = append(h, floatZero)[:len(h)+len(h)%2]; len(h) > 0; h = h[:len(h)-2] {
		last := len(h) - 1
		t := newFloat(n.prec).Quo(h[last], h[0])
		if len(tangents) > 0 && log2Of(t) < -float64(n.prec)/2 {
			t = floatZero // what is left of a zero tap
		}
		next := make([]*big.Float, len(h))
		for k := range next {
			image := newFloat(n.prec).Mul(t, h[last-k])
			if k%2 == 1 {
				image.Neg(image)
			}
			next[k] = image.Add(h[k], image)
		}
		h = next
		tangents = append(tangents, numberOfFloat(t, bits))
	}
	shape := polyOne
	for k, t := range reversed(tangents) {
		shape = shape.Add(modulated(mirrored(shape, 2*k+2)).Scale(t))
	}
	shape = shape.shift(low.delay())
	low = shape.Scale(fitGain(shape, low, bits))
	return Polyphase(low, modulated(mirrored(low, len(n.links[1]))).Scale(n.highGain))
}

// holdable returns the filters that bySolving may hold: an exact one, or else
// the shorter first, which leaves more unknowns than equations.
func (n *solver) holdable() []int {
	low, high := n.reading.filters[0], n.reading.filters[1]
	if low.isExact() != high.isExact() {
		return []int{bitOf(high.isExact())}
	}
	shorter := bitOf(span(high.taps) < span(low.taps))
	return []int{shorter, 1 - shorter}
}

// bySolving rounds one filter. The equations are then linear in the other, which
// it rounds as far as they allow, and solves for the rest.
func (n *solver) bySolving(held int, bits uint, keepZeros bool) (h Matrix, solvable bool) {
	fixed, links := n.rounded(held, bits), slices.Clone(n.links[1-held])
	if f := n.reading.filters[held]; f.isExact() && f.taps.ext == nil && !n.reading.filters[1-held].isExact() {
		fixed = f.taps
	}
	values := make([]Number, len(n.x))
	for j, x := range n.x {
		values[j] = numberOfFloat(x, bits)
	}
	if free := n.rounded(1-held, bits); !keepZeros {
		for k := free.delay(); k < free.Degree(); k++ {
			if links[k].sign == 0 {
				links[k] = link{len(values), 1}
				values = append(values, Number{})
			}
		}
	}

	// Each equation is held as a polynomial, with a coefficient for each unknown.
	var rows []ratPoly
	alternating := modulated(fixed).Coeffs()
	for tap := 1; tap < len(alternating)+len(links); tap += 2 {
		row := make([]Number, len(values))
		for k, l := range links {
			if a := tap - k; l.sign != 0 && 0 <= a && a < len(alternating) && tap != n.main {
				row[l.unknown] = row[l.unknown].Add(alternating[a].Mul(fraction(int64(l.sign), 1)))
			}
		}
		rows = append(rows, PolyOf(row...).rational)
	}
	x := Poly{rational: solveNear(rows, PolyOf(values...).rational)}
	filters := []Poly{fixed, linked(links, x.Coeff)}
	return Polyphase(filters[held], filters[1-held]), !filters[1].IsZero()
}

// solveNear returns a solution of the homogeneous equations that agrees with x
// in every unknown that they leave free.
func solveNear(rows []ratPoly, x ratPoly) ratPoly {
	pivots := make([]int, len(rows))
	for i := range rows {
		size := math.MinInt
		for j := range rows[i].ints {
			if n := rows[i].ints[j].BitLen(); n > size {
				pivots[i], size = j, n
			}
		}
		for k := i + 1; k < len(rows) && !rows[i].isZero(); k++ {
			if j := pivots[i]; rows[k].has(j) {
				scaled := ratPoly{ratio{&rows[i].ints[j], bigOne}, rows[k].ints}
				factor := constantRatPoly(ratio{&rows[k].ints[j], bigOne})
				rows[k] = scaled.subMul(factor, ratPoly{ratioOne, rows[i].ints})
			}
		}
	}
	for i, row := range slices.Backward(rows) {
		residual, term := new(big.Int), new(big.Int)
		for j := range min(len(row.ints), len(x.ints)) {
			residual.Add(residual, term.Mul(&row.ints[j], &x.ints[j]))
		}
		if residual.Sign() != 0 {
			excess := newRatio(residual, &row.ints[pivots[i]]).mul(x.scale)
			x = x.subMul(constantRatPoly(excess), ratPolyOne.shift(pivots[i]))
		}
	}
	return x
}
