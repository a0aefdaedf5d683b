package lifting

import (
	"context"
	"math"
	"math/big"
	"sync/atomic"
)

// Residues say which coefficients are zero, but not how large the others are.
// This file repeats the divisions in floating point, with error bounds, and
// raises the precision until the bounds are good enough.

// A ball is a floating-point number with a bound on its error. The zero value is exactly zero.
type ball struct {
	mid       bigComplex
	size, err float64 // the base-2 logarithms of |mid| and of the bound on its error
}

func (b ball) isZero() bool { return b.mid.re == nil }

// A ballMath does arithmetic on balls, and notes when a result that must be
// nonzero has too few good bits. It is for one goroutine.
type ballMath struct {
	prec   uint    // the working precision, in bits
	needed float64 // how many bits of each result must be right
	short  bool    // some result had fewer, so no later one can be trusted

	// These are scratch space for residual.
	term, sum, spare big.Float
}

// exact returns the coefficients of p as balls, with no error but that of the working precision.
func (m *ballMath) exact(p Poly) []ball {
	balls := make([]ball, p.Degree()+1)
	for k := range balls {
		if p.has(k) {
			balls[k] = m.result(p.approxCoeff(k, m.prec), math.Inf(-1))
		}
	}
	return balls
}

// result returns the ball around mid whose error is at most 2^err. It drops the bits
// of mid that lie below that error, since they would only slow later arithmetic.
func (m *ballMath) result(mid bigComplex, err float64) ball {
	size := mid.log2()
	good := min(size-err, float64(m.prec))
	if !(good >= m.needed) {
		m.short = true
		return ball{mid: newBigComplex(1, 64)}
	}
	const spareBits = 12 // rounding then adds under 2^−9 to the log of the error
	return ball{mid.withPrec(uint(good) + spareBits), size, size - good + 1.0/256}
}

// residual returns e − Σ a[i]·b[len(b)−1−i], for a and b of one length.
func (m *ballMath) residual(e ball, a, b []ball) ball {
	err, largest, real := math.Inf(-1), math.Inf(-1), e.mid.isReal()
	if !e.isZero() {
		err, largest = e.err, e.size
	}
	for i, x := range a {
		if y := b[len(b)-1-i]; !x.isZero() && !y.isZero() {
			err = log2Sum(err, log2Sum(x.size+y.err, x.err+y.size))
			largest, real = max(largest, x.size+y.size), real && x.mid.isReal() && y.mid.isReal()
		}
	}
	if math.IsInf(largest, -1) {
		return m.result(bigComplex{re: floatZero}, 0)
	}
	// At this precision all the rounding fits in the margin that result adds.
	prec := uint(max(0, largest-err)) + 16 + uint(2*math.Log2(float64(len(a)+1)))
	sum, spare := m.sum.SetPrec(0).SetPrec(prec), m.spare.SetPrec(0).SetPrec(prec)
	if !real {
		total := bigComplex{re: sum.SetInt64(0)}
		if !e.isZero() {
			total = total.add(e.mid)
		}
		for i, x := range a {
			if y := b[len(b)-1-i]; !x.isZero() && !y.isZero() {
				total = total.sub(x.mid.withPrec(prec).mul(y.mid))
			}
		}
		return m.result(total, err)
	}
	// Real banks spend most of a search here, so this path does not allocate.
	sum.SetInt64(0)
	if !e.isZero() {
		sum.Set(e.mid.re)
	}
	m.term.SetPrec(0).SetPrec(prec)
	for i, x := range a {
		if y := b[len(b)-1-i]; !x.isZero() && !y.isZero() {
			sum, spare = spare.Sub(sum, m.term.Mul(x.mid.re, y.mid.re)), sum
		}
	}
	return m.result(bigComplex{re: sum}, err)
}

// coefficient returns term k of e − s·f.
func (m *ballMath) coefficient(e, s, f []ball, k int) ball {
	var first ball
	if k < len(e) {
		first = e[k]
	}
	low, high := max(0, k-len(f)+1), min(len(s), k+1)
	if low >= high {
		return m.residual(first, nil, nil)
	}
	return m.residual(first, s[low:high], f[k-high+1:k-low+1])
}

// quo returns a/b for b ≠ 0.
func (m *ballMath) quo(a, b ball) ball {
	if a.isZero() {
		return a
	}
	relative := log2Sum(a.err-a.size, b.err-b.size)
	return m.result(a.mid.withPrec(uint(max(0, -relative))+16).quo(b.mid), a.size-b.size+relative)
}

// divideSeries returns the first terms of the power series e/f. The residues are the same terms
// modulo the prime. They say how many to compute, and which are exactly zero, as floats cannot.
func (m *ballMath) divideSeries(e, f []ball, residues []uint64) []ball {
	q := make([]ball, len(residues))
	for k, residue := range residues {
		if residue != 0 {
			q[k] = m.quo(m.coefficient(e, q[:k], f, k), f[0])
		}
	}
	return q
}

// maxBallBits is the precision at which a search gives up.
const maxBallBits = 1 << 16

// A ballRow is a row of a quotient, with the gain that the divisions leave it.
type ballRow struct{ entries [2][]ball }

func (r *ballRow) logLead() float64 { return leadingOf(r.entries[0], r.entries[1]).size * math.Ln2 }

func (m *ballMath) rows(q Matrix) [2]*ballRow {
	row := func(r [2]Poly) *ballRow { return &ballRow{[2][]ball{m.exact(r[0]), m.exact(r[1])}} }
	return [2]*ballRow{row(q.e[0]), row(q.e[1])}
}

// lowTerms returns the first n terms of the series that x's filter begins with.
func (m *ballMath) lowTerms(rows []*ballRow, x *move, n int) []ball {
	return m.divideSeries(rows[x.choice.Dividend].entries[0], rows[1-x.choice.Dividend].entries[0], x.low[:n])
}

// highTerms returns the classical quotient that x's filter ends with.
func (m *ballMath) highTerms(rows []*ballRow, x *move) []ball {
	top := func(row int) []ball {
		entry := rows[row].entries[x.choice.Divisor]
		return reversed(entry[max(0, len(entry)-len(x.high)):])
	}
	return reversed(m.divideSeries(top(x.choice.Dividend), top(1-x.choice.Dividend), reversed(x.high)))
}

// reduce returns the row that is left when the move x, with the given filter, has been taken
// out. The state next, to which x leads, says which coefficients of that row are zero.
func (m *ballMath) reduce(rows []*ballRow, x *move, filter []ball, next *state) *ballRow {
	i, row := x.choice.Dividend, new(ballRow)
	for j, residues := range next.rows[i].entries[:] {
		row.entries[j] = make([]ball, len(residues))
		for k, residue := range residues {
			if residue != 0 {
				row.entries[j][k] = m.coefficient(rows[i].entries[j], filter, rows[1-i].entries[j], k+x.choice.M)
			}
		}
	}
	return row
}

// withEnoughBits calls try with more and more precision, until it succeeds.
func withEnoughBits(first uint, try func(prec uint) (ok bool, err error)) error {
	for prec := first; prec <= maxBallBits; prec *= 2 {
		if ok, err := try(prec); ok || err != nil {
			return err
		}
	}
	return errorf(ErrLimit, "the search needs more than the limit of %d bits of precision", maxBallBits)
}

// measure finds the size of the step on every arc.
func (g *graph) measure(ctx context.Context) error {
	const goodBits = 44
	return withEnoughBits(uint(128+8*len(g.layers)), func(prec uint) (bool, error) {
		var short atomic.Bool
		for i, root := range g.roots {
			m := &ballMath{prec: prec, needed: goodBits}
			root.balls = m.rows(g.origins[i].q)
			root.lead = [2]float64{root.balls[0].logLead(), root.balls[1].logLead()}
		}
		for _, layer := range g.layers {
			err := parallel(ctx, layer, func(n *node) {
				if m := (&ballMath{prec: prec, needed: goodBits}); !short.Load() && !n.measure(m) {
					short.Store(true)
				}
			})
			if err != nil || short.Load() {
				return false, err
			}
		}
		for _, layer := range g.layers {
			for _, n := range layer {
				for _, x := range n.out {
					// The reduced row's gain is the ratio of the determinants of the two states.
					x.below = x.above + (n.lead[0] + n.lead[1]) - (x.to.lead[0] + x.to.lead[1])
				}
			}
		}
		return true, nil
	})
}

// measure finds the size of each step from n, and gives their rows to the nodes
// that were first reached from n. It reports whether the precision was enough.
func (n *node) measure(m *ballMath) bool {
	rows := n.balls[:]
	var low, high []ball
	for k, x := range n.out {
		c := x.choice
		if newRow := k == 0 || n.out[k-1].choice.Dividend != c.Dividend; newRow || n.out[k-1].choice.Divisor != c.Divisor {
			high = m.highTerms(rows, x.move)
			if newRow {
				terms := 0
				for _, other := range n.out[k:] {
					if other.choice.Dividend == c.Dividend {
						terms = max(terms, other.choice.M)
					}
				}
				low = m.lowTerms(rows, x.move, terms)
			}
		}
		filter := splice(low, high, c.M)
		x.above = logNormOfBalls(filter) + n.lead[1-c.Dividend] - n.lead[c.Dividend]
		if x.to.source == x {
			row := m.reduce(rows, x.move, filter, x.to.state)
			x.to.balls, x.to.lead = n.balls, n.lead
			x.to.balls[c.Dividend], x.to.lead[c.Dividend] = row, row.logLead()
		}
	}
	n.balls = [2]*ballRow{}
	return !m.short
}

// logNormOfBalls returns the logarithm of the filter's norm. It scales the taps first, so that they fit a float64.
func logNormOfBalls(filter []ball) float64 {
	largest := math.Inf(-1)
	for _, b := range filter {
		if !b.isZero() {
			largest = max(largest, b.size)
		}
	}
	scaled := make([]complex128, len(filter))
	for k, b := range filter {
		if !b.isZero() {
			scaled[k] = b.mid.complex128(-int(largest))
		}
	}
	return math.Log(supNorm(scaled)) + float64(int(largest))*math.Ln2
}
