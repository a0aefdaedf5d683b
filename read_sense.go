package lifting

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// This file doubts a bank that makes no sense. Any two short rows may be PR by chance, so PR does not show that a file was read rightly.

// doubtedBank is the bank of c, with a warning if its highpass is none.
func (c candidate) doubtedBank(o bankOptions) (Bank, error) {
	b, err := c.bank(o)
	switch {
	case errors.Is(err, ErrNotPR) && c.halvesRemark() != "":
		return Bank{}, fmt.Errorf("%w%s", err, c.halvesRemark())
	case err == nil && c.highpassPassesConstant():
		b.notes = append(b.notes, "warning: the highpass passes a constant about as well as the lowpass does, so the file may not have been read as it was meant"+c.halvesRemark())
	}
	return b, err
}

// highpassPassesConstant compares the DC gains of the filters, each scaled to norm 1.
// A bank whose filters have changed places has a note of its own.
func (r reading) highpassPassesConstant() bool {
	const fraction = 0.25 // a wavelet that is rounded to a few bits stays below this
	var gain [2]float64
	for i, f := range r.filters[:] {
		taps := floats(f.taps)
		gain[i] = math.Abs(sumOf(taps)) / math.Sqrt(dot(taps, taps))
	}
	return gain[1] > fraction*gain[0] && !slices.Contains(r.notes, swappedNote)
}

// halvesRemark says which wavelet the rows of c make as halves of symmetric filters, or is empty if they make none.
func (c candidate) halvesRemark() string {
	if len(c.layout.filters) != 2 {
		return ""
	}
	low, high := c.layout.filters[0], c.layout.filters[1]
	for _, centreIsFirst := range []bool{true, false} {
		// Both filters have a centre tap, or neither has. Then the second is antisymmetric, unless it is a lowpass too.
		for _, mirror := range [][2]mirroring{{aboutTap, aboutTap}, {betweenTaps, turnedOver}, {betweenTaps, betweenTaps}} {
			whole := layout{filters: []typedFilter{low.with(unfolded(low.taps, centreIsFirst, mirror[0])), high.with(unfolded(high.taps, centreIsFirst, mirror[1]))}}
			readings, _ := whole.readings() // no filter is zero
			if r := readings[choose(readings)]; r.isWavelet() && r.defect() < farFromPR {
				return fmt.Sprintf("; as halves of symmetric filters, the rows make the wavelet of %v: if that is meant, write out both halves", r)
			}
		}
	}
	return ""
}

// A mirroring is how one half of a filter gives the other.
type mirroring int

const (
	aboutTap    mirroring = iota // b a b
	betweenTaps                  // b a a b
	turnedOver                   // −b −a a b
)

// unfolded returns the whole filter of which the nonzero taps of p are a half.
func unfolded(p Poly, centreIsFirst bool, m mirroring) Poly {
	right := p.shift(-p.delay()).Coeffs()
	if !centreIsFirst {
		right = reversed(right)
	}
	left := reversed(right[bitOf(m == aboutTap):])
	for k := 0; k < len(left) && m == turnedOver; k++ {
		left[k] = left[k].Neg()
	}
	return PolyOf(slices.Concat(left, right)...)
}
