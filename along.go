package lifting

import (
	"math/big"
	"math/bits"
	"slices"
)

// This file is FactorAlong's loop for rational banks. It takes the same steps as
// Factoring.extract, but on integer rows that it changes in place.

// An intRow is a row of a quotient: scale times two polynomials with integer coefficients.
type intRow struct {
	scale   ratio
	entries [2][]big.Int
}

func newIntRow(row [2]Poly) *intRow {
	a, b := row[0].rational, row[1].rational
	r := &intRow{scale: ratio{gcd(a.scale.num, b.scale.num), lcm(a.scale.den, b.scale.den)}}
	for j, p := range []ratPoly{a, b} {
		factor := product(exactQuo(p.scale.num, r.scale.num), exactQuo(r.scale.den, p.scale.den))
		r.entries[j] = newInts(len(p.ints), maxWords(p.ints)+len(factor.Bits())+3)
		for k := range p.ints {
			r.entries[j][k].Mul(factor, &p.ints[k])
		}
	}
	return r
}

func (r *intRow) hasZero() bool { return len(r.entries[0]) == 0 || len(r.entries[1]) == 0 }

// detAtUnit returns the determinant of two rows, without their scales, at w = 1 or w = −1.
func detAtUnit(rows []*intRow, minusOne bool) *big.Int {
	at := func(i, j int) *big.Int { return sumAtUnit(rows[i].entries[j], minusOne) }
	det, a, b := at(0, 0), at(0, 1), at(1, 0)
	return det.Sub(det.Mul(det, at(1, 1)), a.Mul(a, b))
}

// alongIntegers divides in one column until the quotient has a zero, as it does
// not yet. It reports false if it finds at once that the bank is not PR.
func (f Factoring) alongIntegers(c Choice) (Factoring, bool) {
	q := facing(f.q, c.Hand)
	rows := []*intRow{newIntRow(q.e[0]), newIntRow(q.e[1])}
	det := detAtUnit(rows, false)
	if det.Sign() == 0 || det.CmpAbs(detAtUnit(rows, true)) != 0 {
		return f, false
	}
	// The content of a row divides the determinant. While that has a small odd
	// part, as it has for banks made of short dyadic steps, it spares a long gcd.
	bound := oddWord(det)
	for ; !rows[0].hasZero() && !rows[1].hasZero(); c.Dividend ^= 1 {
		row, divisors := rows[c.Dividend], rows[1-c.Dividend]
		e, divisor := row.entries[c.Divisor], divisors.entries[c.Divisor]
		s := newInts(len(e)-len(divisor)+1, len(e[len(e)-1].Bits())+2)
		den := divideSeries(s, e, divisor, len(e)-1, len(divisor)-1, -1)
		den = new(big.Int).Set(den) // it may be one of the divisor's integers, which will change
		slices.Reverse(s)

		for j, entry := range row.entries[:] {
			n := max(len(entry), len(s)+len(divisors.entries[j])-1)
			if j == c.Divisor {
				n = len(divisor) - 1
			}
			entry = append(entry, make([]big.Int, max(0, n-len(entry)))...)[:n]
			row.entries[j] = trimInts(scaleAndSubtract(entry, den, s, divisors.entries[j]))
		}
		x := &extraction{previous: f.taken, choice: c, delay: row.takeDelay()}
		if x.delay == unboundedDelay {
			return f, false
		}
		if high, low := bits.Mul(bound, oddWord(den)); high == 0 {
			bound = low
		} else {
			bound = 0
		}
		content := removeContent(bound, row.entries[:]...)
		bound /= max(1, oddWord(content))

		x.filter.rational = primitive(s, bigOne, den).times(row.scale.mul(divisors.scale.inv()))
		x.gain, row.scale = numberFromRatio(newRatio(content, den).mul(row.scale)), ratioOne
		for i, r := range rows {
			x.degrees[i] = [2]int{len(r.entries[0]) - 1, len(r.entries[1]) - 1}
		}
		if c.Hand == Right {
			x.degrees[0][1], x.degrees[1][0] = x.degrees[1][0], x.degrees[0][1]
		}
		f.taken, f.count = x, f.count+1
	}
	f.q = facing(makeMatrix(func(i, j int) Poly {
		return Poly{rational: primitive(rows[i].entries[j], rows[i].scale.num, rows[i].scale.den)}
	}), c.Hand)
	return f, true
}

// scaleAndSubtract sets each term of e to that of den·e − s·f, and returns e.
func scaleAndSubtract(e []big.Int, den *big.Int, s, f []big.Int) []big.Int {
	const shortWords = 24 // past this, big.Int's assembly is the faster
	var buffer [shortWords + 2]big.Word
	var sum wordSum
	if words := max(maxWords(e), maxWords(f)); words <= shortWords && len(den.Bits()) == 1 && maxWords(s) == 1 {
		sum = buffer[:words+2]
	}
	var total, term big.Int
	for k := range e {
		first, last := max(0, k-len(f)+1), min(k, len(s)-1)
		if sum != nil {
			sum.add(&e[k], den, false)
			for i := first; i <= last; i++ {
				sum.add(&f[k-i], &s[i], true)
			}
			sum.moveTo(&e[k])
			continue
		}
		total.Mul(&e[k], den)
		for i := first; i <= last; i++ {
			total.Sub(&total, term.Mul(&s[i], &f[k-i]))
		}
		e[k].Set(&total)
	}
	return e
}

// takeDelay divides the common delay out of r, and returns it.
func (r *intRow) takeDelay() int {
	delay := unboundedDelay
	for _, entry := range r.entries[:] {
		if len(entry) > 0 {
			delay = min(delay, firstNonzero(entry))
		}
	}
	for j, entry := range r.entries[:] {
		r.entries[j] = entry[min(delay, len(entry)):]
	}
	return delay
}

// oddWord returns the odd part of |x|, or 0 if that does not fit in a word.
func oddWord(x *big.Int) uint {
	twos := x.TrailingZeroBits()
	if x.BitLen()-int(twos) > bits.UintSize {
		return 0
	}
	return wordAt(x, twos)
}
