package lifting

import "math/bits"

// This file decides where the sample and the bias of a step join its adders.

// A stepPlan has the adders of the wires of a step: its partial sums, and then its result.
type stepPlan struct {
	*adderPlan
	heldBias int64 // the bias that the sums hold; any other is a carry into the last adder
}

// planStep chooses the adders of a step. Its sample joins either the sum, or the rounded quotient.
func planStep(wires []*wire, isHurried bool) stepPlan {
	w := last(wires)
	if w.kept == nil {
		// If the oldest tap only shifts a sample that is held anyway, the low bits of
		// the partial sum share that sample's registers. A bias would change them.
		if taps := wires[0].addends[1:]; len(wires) > 1 {
			sample := taps[0].operands[0]
			if taps[0].weight.Equal(fraction(1<<taps[0].shift(), 1)) && sample.from.registers > sample.age {
				return planJoined(wires, 0, isHurried)
			}
		}
		return planJoined(wires, w.bias, isHurried)
	}
	apart := planAdders([]weightedSum{{addends: w.addends}}, isHurried, func(p *adderPlan) int {
		// Some roundings need every bit of the fraction, and which ones depends on the sign of the sum.
		bias, _ := w.roundingOf(p.sums[0].isNegated)
		return sampleCost + 4*p.perDepth + bitOf(bias != 0 && bias != w.divisor/2)*w.fractionBits()
	})
	if isHurried && !w.truncates { // x ± ⌊v⌋ is the floor of one sum, which can have a shorter path
		joined := &wire{divisor: w.divisor, addends: []addend{w.kept.times(fraction(w.divisor, 1))}}
		sign := fraction(int64(1-2*bitOf(w.subtracts)), 1)
		for _, a := range w.addends {
			joined.addends = append(joined.addends, addend{a.weight.Mul(sign), a.operands})
		}
		bias, _ := w.roundingOf(w.subtracts)
		if plan := planJoined([]*wire{joined}, bias, true); plan.cost < apart.cost {
			return plan
		}
	}
	return stepPlan{adderPlan: apart}
}

// planJoined plans wires whose first addend is the sample of their step, or a partial sum. Where the
// sample joins, its fractional bits are zeros, and so it can bring the bias for nothing.
func planJoined(wires []*wire, bias int64, isHurried bool) stepPlan {
	var sums []weightedSum
	for _, w := range wires {
		first := w.addends[0]
		own := shifted{of: &summand{sample: first.operands[0], hasOwn: true, constant: bias}, shift: first.shift()}
		if bias > 0 && own.shift > 0 {
			zeros := bits.TrailingZeros64(uint64(bias))
			own.of.fill, own.of.constant, own.shift = own.shift-zeros, bias>>zeros, zeros
		}
		own.of.size = uint64(last(wires).divisor) >> own.shift
		sums = append(sums, weightedSum{w.addends[1:], own})
	}
	return stepPlan{planAdders(sums, isHurried, func(*adderPlan) int { return 0 }), bias}
}

// shift returns k, if the weight of a is ±2^k.
func (a addend) shift() int {
	weight, _ := a.weight.Rat()
	return weight.Num().BitLen() - 1
}

func (w *wire) fractionBits() int { return bits.TrailingZeros64(uint64(w.divisor)) }

// roundingOf returns the bias of w and whether it subtracts, if it is given its sum or the negative of that.
// Then ⌊(bias − s)/d⌋ = −⌊(s + d − 1 − bias)/d⌋.
func (w *wire) roundingOf(isNegated bool) (bias int64, subtracts bool) {
	if isNegated {
		return w.divisor - 1 - w.bias, !w.subtracts
	}
	return w.bias, w.subtracts
}
