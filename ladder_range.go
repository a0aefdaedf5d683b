package lifting

import (
	"fmt"
	"math/big"
	"slices"
)

// This file bounds the wires of a ladder on integers, in exact arithmetic.
//
// A wire is a linear function of the present and past inputs, and of the errors of the roundings before it. It is
// largest when each of those is at the end of its range that has the sign of its weight. Some input signal does
// reach those ends. The roundings may not all be at their worst at once, so the bound can be a few units too high.

// A response has the filter that leads to some value from each source: an input, or the rounding of a wire.
type response map[*wire]Poly

// An extent bounds a value. For signed inputs of b bits, it is within radius + gain·2^(b−1) of the centre.
type extent struct{ centre, radius, gain *big.Rat }

// A wireRange has the extent of a wire, and that of its sum before the division.
type wireRange struct {
	response   response
	value, sum extent
}

type ranges map[*wire]wireRange

// Past these sizes the exact ranges take too long, and unrolled code is of no use.
const (
	maxBuiltSteps     = 128
	maxBuiltRegisters = 512
)

// checkBuildable refuses a cascade that is too large to be written as a stream or a circuit.
func (c Cascade) checkBuildable() error {
	if steps, registers := len(c.f.Steps), c.registers(false); steps > maxBuiltSteps || registers > maxBuiltRegisters {
		return errorf(ErrLimit, "the cascade has %s and %s, and a stream or a circuit can have at most %d and %d",
			plural(steps, "step"), plural(registers, "register"), maxBuiltSteps, maxBuiltRegisters)
	}
	return nil
}

// ranges returns the range of each wire of l, for inputs that can take any value.
func (l ladder) ranges() ranges {
	return l.rangesFrom(response{l.inputs[0]: polyOne}, response{l.inputs[1]: polyOne})
}

// rangesFrom returns the range of each wire of l, for inputs that have the given
// responses, as the outputs of another ladder do.
func (l ladder) rangesFrom(inputs ...response) ranges {
	r := ranges{}
	for i, w := range l.inputs {
		e := inputs[i].extent(0)
		r[w] = wireRange{inputs[i], e, e}
	}
	for _, w := range l.wires {
		value := r.responseOf(w.addends...)
		sum := value.extent(w.bias)
		if w.divisor > 1 {
			scale := fraction(1, w.divisor)
			if w.subtracts {
				scale = scale.Neg()
			}
			value[w] = polyOne // its own rounding, which errs by up to a divisor in the sum
			quotient := value
			value = response{}
			if w.kept != nil {
				value = r.responseOf(w.kept.times(numberOne))
			}
			value.add(quotient, scale.p)
		}
		r[w] = wireRange{value, value.extent(0), sum}
	}
	return r
}

func (r ranges) responseOf(addends ...addend) response {
	sum := response{}
	for _, a := range addends {
		for _, o := range a.operands {
			filter := a.weight.p.shift(o.age)
			if o.isNegated {
				filter = filter.Neg()
			}
			sum.add(r[o.from].response, filter)
		}
	}
	return sum
}

// add adds to r the response other, passed through a filter.
func (r response) add(other response, filter Poly) {
	for source, path := range other {
		r[source] = r[source].Add(path.Mul(filter))
	}
}

// extent bounds a value that has the response r, plus a constant.
func (r response) extent(constant int64) extent {
	e := extent{big.NewRat(constant, 1), new(big.Rat), new(big.Rat)}
	for source, path := range r {
		sum, _ := path.atUnit(false).Rat()
		size := path.rational.sumOfSizes()
		// Rounding makes a + bias a multiple of d, so it adds from bias − (d − 1) to bias.
		twiceCentre, twiceRadius := 2*source.bias-(source.divisor-1), source.divisor-1
		switch {
		case source.role == inputRole: // it runs from −2^(b−1) to 2^(b−1) − 1
			twiceCentre, twiceRadius = -1, -1
			e.gain.Add(e.gain, size)
		case source.truncates:
			twiceCentre, twiceRadius = 0, 2*twiceRadius
		}
		e.centre.Add(e.centre, sum.Mul(sum, big.NewRat(twiceCentre, 2)))
		e.radius.Add(e.radius, size.Mul(size, big.NewRat(twiceRadius, 2)))
	}
	return e
}

// bits returns how many bits a value within e needs, sign included, if the signed inputs have inputBits bits.
func (e extent) bits(inputBits int) int {
	reach := new(big.Rat).SetInt(powerOfTwo(uint(inputBits - 1)))
	reach.Add(reach.Mul(reach, e.gain), e.radius)
	floor := func(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }
	above, below := floor(new(big.Rat).Add(reach, e.centre)), floor(new(big.Rat).Sub(reach, e.centre))
	// k bits and a sign hold from −2^k to 2^k − 1.
	return 1 + slices.MaxFunc([]*big.Int{above, below.Sub(below, bigOne), new(big.Int)}, (*big.Int).Cmp).BitLen()
}

// extraBits returns how many bits more than the inputs are enough for e, at leastBits and at every greater width.
// The bound is linear in 2^(b−1), so it is enough that it holds at the start, and that its slope does.
func (e extent) extraBits(leastBits int) int {
	extra := max(0, e.bits(leastBits)-leastBits)
	for e.gain.Cmp(new(big.Rat).SetInt(powerOfTwo(uint(extra)))) > 0 {
		extra++
	}
	return extra
}

// A sizing gives each value N + extra bits, where N is the width of the inputs, or leastBits if that is more.
// The floor is needed because on very narrow inputs the rounding errors are a large part of
// a value. Extra bits that were enough for inputs of 2 bits would be wasted at the usual widths.
type sizing struct{ leastBits int }

// usualBits is the most that leastBits can be, so that no bit is wasted from there on.
const usualBits = 8

func (r ranges) sizing() sizing {
	s := sizing{leastBits: 2}
	for _, w := range r {
		s.fit(w.value)
		s.fit(w.sum)
	}
	return s
}

// fit raises the floor until a value within e wastes no bit.
func (s *sizing) fit(e extent) {
	for usual := e.extraBits(usualBits); e.extraBits(s.leastBits) > usual; {
		s.leastBits++
	}
}

// widthText writes N + extra in C or Verilog, given the text of the inputs' width.
func (s sizing) widthText(extra int, bits string) string {
	if s.leastBits > 2 {
		bits = fmt.Sprintf("(%s < %d ? %[2]d : %[1]s)", bits, s.leastBits)
	}
	return bits + signedText(extra)
}

// In a tower of several ladders, each analyzes the lowpass band of the one before.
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
