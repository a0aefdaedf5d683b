package lifting

import (
	"math/big"
)

// This file bounds the wires of several ladders in a tower, each of which analyzes the lowpass band of the one before.
//
// Bounds that are chained level by level are far too wide, since no signal is the worst case of every level at once.
// So follow the signal through all of them. With H0 the lowpass, and A_m(z) = A_(m−1)(z)·H0(z^(2^(m−1))), a value with
// the filter W has the filter A_m(z)·W(z^(2^m)) after m levels. The roundings of a level add a bounded error to its
// lowpass band, which then passes the later levels as a signal does.

// listedLevels is the most levels for which the head of a file gives the safe bits.
const listedLevels = 8

// A tower has what the levels before any one do to the signal.
type tower struct {
	inputs  []*wire       // those of the analysis
	lowpass []floatFilter // A_m
	noise   float64       // bounds the error that one level adds to its lowpass band
}

// tower returns the tower of an analysis. It has fewer than listedLevels if the filters are very long.
func (l ladder) tower(r ranges) tower {
	const mostProducts = 1 << 20 // for one wire, at the last level but one
	low := r[l.outputs[0]]
	t := tower{inputs: l.inputs, lowpass: []floatFilter{{1}}, noise: low.value.noise()}
	h0 := t.filterOf(low.response)
	for m := 0; m+1 < listedLevels && len(h0)*len(t.lowpass[m]) <= mostProducts; m++ {
		t.lowpass = append(t.lowpass, t.after(m, h0))
	}
	return t
}

// noise bounds the part of a value within e that does not grow with the input.
func (e extent) noise() float64 {
	size := new(big.Rat).Abs(e.centre)
	noise, _ := size.Add(size.Add(size, e.radius), e.gain).Float64() // the inputs took up to the gain from the radius
	return noise
}

// filterOf returns the filter from the signal to a value.
func (t tower) filterOf(r response) floatFilter {
	taps := make(floatFilter, 2*max(r[t.inputs[0]].Degree(), r[t.inputs[1]].Degree(), 0)+2)
	for _, input := range t.inputs {
		for k := range r[input].Degree() + 1 {
			taps[2*k+bitOf(input.port == oddPort)] = r[input].Coeff(k).Float64()
		}
	}
	return taps
}

// after returns the filter from the signal to a value that has the given filter at the level after m others.
func (t tower) after(m int, filter floatFilter) floatFilter {
	return floatFilter{}.plus(filter, t.lowpass[m], 0, 1<<m)
}

// extents bounds a value at each level, given its response and its extent at the first.
func (t tower) extents(r response, first extent) []extent {
	all, filter, radius := []extent{first}, t.filterOf(r), first.noise()
	gain, _ := first.gain.Float64()
	for m := 1; m < len(t.lowpass); m++ {
		radius += unfused(gain, t.noise)
		positive, negative := t.after(m, filter).sums()
		gain = positive + negative
		all = append(all, extent{centre: new(big.Rat), radius: ratAbove(radius), gain: ratAbove(gain)})
	}
	return all
}

// ratAbove returns a bound that is past the rounding errors of x, or else past the range of every type.
func ratAbove(x float64) *big.Rat {
	const margin, huge = 1 + 1e-9, 0x1p100
	if x < huge { // which a NaN is not
		return new(big.Rat).SetFloat64(x * margin)
	}
	return new(big.Rat).SetFloat64(huge)
}
