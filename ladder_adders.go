package lifting

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

// This file builds the weighted sums of one step from adders of two inputs.
//
// Each weight is written in signed binary digits, which makes each sum a list of shifted samples. A pair of those
// that occurs twice, at any shift and with either sign, is added once and then used as a sample is. That is Hartley's
// elimination of common subexpressions, and it finds 45 = 3·15. What remains is joined in pairs, the cheapest first.
// A weight can have several shortest forms, such as 2 + 1 and 4 − 1, and each is tried in turn.

// A summand is a sample, or an adder of two terms.
type summand struct {
	sample operand // of a sample
	a, b   shifted // of an adder: a is not negated, and one of the two is not shifted

	// The sample that a step updates can be a summand too, as 2^fill·sample + constant. It is never negated.
	hasOwn   bool
	fill     int
	constant int64

	id    int    // the order in which the summands were made
	size  uint64 // the sum of the sizes of its weights on the samples
	depth int    // the most adders on a path to it
}

func (s *summand) isAdder() bool { return s.a.of != nil }

// addends returns the weight of s on each sample.
func (s *summand) addends() (all []addend) {
	if !s.isAdder() {
		return []addend{s.sample.times(fraction(1<<s.fill, 1))}
	}
	for _, t := range []shifted{s.a, s.b} {
		factor := fraction(1<<t.shift, 1)
		if t.isNegated {
			factor = factor.Neg()
		}
		for _, a := range t.of.addends() {
			a.weight = a.weight.Mul(factor)
			if i := slices.IndexFunc(all, func(b addend) bool { return b.operands[0] == a.operands[0] }); i >= 0 {
				all[i].weight = all[i].weight.Add(a.weight)
			} else {
				all = append(all, a)
			}
		}
	}
	return all
}

// A shifted is a term of a sum: ±2^shift times a summand.
type shifted struct {
	of        *summand
	shift     int
	isNegated bool
}

func (t shifted) size() uint64 { return t.of.size << t.shift }

// A weightedSum is what an adderPlan computes: addends with whole weights, and perhaps the sample that a step updates.
type weightedSum struct {
	addends []addend
	own     shifted
}

// An adderPlan has the adders of some sums.
type adderPlan struct {
	sums     []shifted         // the value of each
	count    int               // of the summands
	inverted map[*summand]bool // those that need a row of inverters, to be subtracted
	shared   map[*summand]bool // those that have more than one use, as every sample may
	cost     int               // an estimate of the look-up tables
	perDepth int               // the cost of a further adder on the longest path
}

// planAdders returns the cheapest plan that it finds for some sums. If isHurried, it shortens
// the longest path too. The function further gives any cost beyond the adders of a plan.
func planAdders(sums []weightedSum, isHurried bool, further func(*adderPlan) int) *adderPlan {
	const mostTried = 48 // past so many digits, each weight keeps its first form
	var forms [][][]shifted
	digits := 0
	for _, sum := range sums {
		for _, a := range sum.addends {
			whole, _ := a.weight.Rat()
			forms = append(forms, signedForms(whole.Num().Int64(), 0))
			digits += len(last(forms)[0])
		}
	}
	chosen := make([]int, len(forms))
	plan := func() *adderPlan {
		p := &adderPlan{inverted: map[*summand]bool{}, shared: map[*summand]bool{}, perDepth: 16 * bitOf(isHurried)}
		p.build(sums, func(i int) []shifted { return forms[i][chosen[i]] })
		p.cost += further(p)
		return p
	}
	best := plan()
	for hasImproved := digits <= mostTried; hasImproved; {
		hasImproved = false
		for i := range forms {
			for k := range forms[i] {
				was := chosen[i]
				chosen[i] = k
				if p := plan(); p.cost < best.cost {
					best, hasImproved = p, true
				} else {
					chosen[i] = was
				}
			}
		}
	}
	return best
}

// signedForms returns some of the ways to write n·2^shift with the fewest signed powers of two, as terms of no summand.
func signedForms(n int64, shift int) (forms [][]shifted) {
	const most = 16
	if n == 0 {
		return [][]shifted{nil}
	}
	zeros := bits.TrailingZeros64(uint64(n))
	n, shift = n>>zeros, shift+zeros
	for _, digit := range []int64{1, -1} {
		if digitCount(n-digit) < digitCount(n) && len(forms) < most {
			for _, rest := range signedForms(n-digit, shift) {
				forms = append(forms, append([]shifted{{shift: shift, isNegated: digit < 0}}, rest...))
			}
		}
	}
	return forms[:min(len(forms), most)]
}

// build makes the adders of the sums, given the digits of each of their addends.
func (p *adderPlan) build(sums []weightedSum, digitsOf func(addend int) []shifted) {
	samples, lists, i := map[operand]*summand{}, make([][]shifted, len(sums)), 0
	for n, sum := range sums {
		for _, a := range sum.addends {
			var group []shifted
			for _, o := range a.operands {
				sample := o.older(0)
				if samples[sample] == nil {
					samples[sample] = p.add(&summand{sample: sample, size: 1})
					p.shared[samples[sample]] = true
				}
				group = append(group, shifted{of: samples[sample], isNegated: o.isNegated})
			}
			digits := digitsOf(i)
			if len(digits) > 1 { // samples that share such a weight are added first
				group = []shifted{p.joinAll(group)}
				p.shared[group[0].of] = true
			}
			for _, d := range digits {
				for _, t := range group {
					lists[n] = append(lists[n], shifted{t.of, d.shift, d.isNegated != t.isNegated})
				}
			}
			i++
		}
	}
	for p.share(lists) {
	}
	depth := 0
	for n, list := range lists {
		if own := sums[n].own; own.of != nil {
			list = append(list, own)
		}
		p.sums = append(p.sums, p.joinAll(list))
		depth = max(depth, last(p.sums).of.depth)
	}
	p.cost += 4 * p.perDepth * depth
}

func (p *adderPlan) add(s *summand) *summand {
	p.count++
	s.id = p.count
	return s
}

// adderOf returns the adder of x and y, and the shift and the sign that make it their sum. If it may choose, its first input is
// the one that is shifted less, whose low bits can then go past it, or else the one that is dearer to invert.
func (p *adderPlan) adderOf(x, y shifted) (adder summand, value shifted) {
	isFree := func(t shifted) int { return bitOf(!p.shared[t.of] || p.inverted[t.of]) }
	order := cmp.Or(bitOf(y.of.hasOwn)-bitOf(x.of.hasOwn), x.shift-y.shift,
		bitOf(x.isNegated != y.isNegated)*(isFree(x)-isFree(y)),
		bitOf(x.isNegated)-bitOf(y.isNegated), x.of.id-y.of.id)
	if order > 0 {
		x, y = y, x
	}
	shift := min(x.shift, y.shift)
	a, b := shifted{x.of, x.shift - shift, false}, shifted{y.of, y.shift - shift, x.isNegated != y.isNegated}
	return summand{
		a: a, b: b, hasOwn: a.of.hasOwn, constant: a.of.constant << a.shift,
		size: a.size() + b.size(), depth: 1 + max(a.of.depth, b.of.depth),
	}, shifted{nil, shift, x.isNegated}
}

// sampleCost is the look-up tables of an adder of samples, at a usual width.
const sampleCost = 12

// costOf estimates the look-up tables of an adder. An adder's own
// tables can give its result inverted, so only a summand with other uses needs inverters.
func (p *adderPlan) costOf(adder summand) int {
	width := func(s summand) int { return sampleCost + bits.Len64(s.size-1) }
	cost := width(adder) - adder.b.shift - adder.a.shift*bitOf(!adder.b.isNegated)
	if b := adder.b; b.isNegated && p.shared[b.of] && !p.inverted[b.of] {
		cost += width(*b.of)
	}
	return cost
}

// join returns the sum of two terms.
func (p *adderPlan) join(x, y shifted) shifted {
	adder, value := p.adderOf(x, y)
	p.cost += p.costOf(adder)
	p.inverted[adder.b.of] = p.inverted[adder.b.of] || adder.b.isNegated
	value.of = p.add(&adder)
	return value
}

// joinAll returns the sum of any terms. Each time it joins the cheapest pair of those that are near in shift.
func (p *adderPlan) joinAll(terms []shifted) shifted {
	const near = 4
	terms = slices.SortedStableFunc(slices.Values(terms), func(x, y shifted) int { return x.shift - y.shift })
	for len(terms) > 1 {
		var first, second, least int
		for i, x := range terms {
			for j := i + 1; j < len(terms); j++ {
				if j >= i+near && !x.of.hasOwn && !terms[j].of.hasOwn {
					continue
				}
				adder, _ := p.adderOf(x, terms[j])
				cost := p.costOf(adder) + p.perDepth*adder.depth + (terms[j].shift+adder.b.shift)/2 // a wide sum makes later ones wider
				if second == 0 || cost < least {
					first, second, least = i, j, cost
				}
			}
		}
		terms[first] = p.join(terms[first], terms[second])
		terms = slices.Delete(terms, second, second+1)
	}
	return terms[0]
}

// share gives one adder to the pair of terms that occurs most often in the lists. It reports whether any occurs twice.
func (p *adderPlan) share(lists [][]shifted) bool {
	const mostTerms = 128 // the work is cubic
	if len(slices.Concat(lists...)) > mostTerms {
		return false
	}
	type pair struct{ list, i, j int }
	pairs := map[summand][]pair{}
	for n, list := range lists {
		for j, y := range list {
			for i, x := range list[:j] {
				adder, _ := p.adderOf(x, y)
				overlaps := func(at pair) bool {
					return at.list == n && slices.ContainsFunc([]int{at.i, at.j}, func(k int) bool { return k == i || k == j })
				}
				if !slices.ContainsFunc(pairs[adder], overlaps) {
					pairs[adder] = append(pairs[adder], pair{n, i, j})
				}
			}
		}
	}
	maps.DeleteFunc(pairs, func(_ summand, at []pair) bool { return len(at) < 2 })
	if len(pairs) == 0 {
		return false
	}
	best := slices.MinFunc(slices.Collect(maps.Keys(pairs)), func(x, y summand) int {
		a, b := pairs[x][0], pairs[y][0]
		dearer := p.costOf(x) + x.b.shift - p.costOf(y) - y.b.shift
		return cmp.Or(len(pairs[y])-len(pairs[x]), dearer, a.list-b.list, a.j-b.j, a.i-b.i)
	})
	for _, at := range pairs[best] {
		list := lists[at.list]
		_, list[at.i] = p.adderOf(list[at.i], list[at.j])
		list[at.j].of = nil
	}
	adder := p.join(best.a, best.b).of
	p.shared[adder] = true
	for _, at := range pairs[best] {
		lists[at.list][at.i].of = adder
	}
	for n := range lists {
		lists[n] = slices.DeleteFunc(lists[n], func(t shifted) bool { return t.of == nil })
	}
	return true
}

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
