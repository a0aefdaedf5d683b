package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file finds the one number that is wrong in some steps.
//
// If a single coefficient is wrong, the product differs from the bank by a multiple of that
// coefficient's derivative, the B of compare.go. So the difference is projected onto each B in turn. The
// one that leaves the least of it names the culprit, and the size of the projection is the correction.

// omitsGain reports whether the file gave no gain for filter i of some steps.
func (c *comparer) omitsGain(steps Cascade, i int) bool {
	return c.typed.gainLines[i] == 0 && steps.gains()[i].Equal(numberOne)
}

// wrongGain returns the gain that is at fault, or nil if no single one is. The
// ratios are those of the product's filters to the bank's.
//
// It suspects the gains whose ratio is not conventional, or if there are none, those whose ratio
// is not 1. Two suspects count as one if they are made of the same decimal, as K and 1/K are.
func (c *comparer) wrongGain(steps Cascade, ratios []Number) *Culprit {
	suspects := where([]int{0, 1}, func(i int) bool { return !isConventional(ratios[i]) })
	if len(suspects) == 0 {
		suspects = where([]int{0, 1}, func(i int) bool { return !ratios[i].Equal(numberOne) })
	}
	form := steps.Centered()
	gain := form.Gain[:] // a slice, for the reason that .ci/liveness gives
	var typed []typedNumber
	for _, i := range suspects {
		if c.omitsGain(steps, i) {
			return nil
		}
		typed = append(typed, c.typed.find(gain[i], c.typed.gainLines[i]))
	}
	isOneDecimal := len(typed) == 2 && !typed[0].isExact() && typed[0].value.over(typed[1].value).isSign()
	if len(typed) != 1 && !isOneDecimal {
		return nil
	}
	first, has := suspects[0], typed[0]
	culprit := &Culprit{Line: c.lineToMend(steps, has, len(suspects), c.typed.gainLines[first]), Step: -1, Has: has.coefficient()}
	want, found := c.correct(has, culprit.Has.over(ratios[first]), func(want typedNumber) bool {
		for n, i := range suspects {
			gain[i] = typed[n].flipped(typed[n].value.over(has.value).Mul(want.value))
		}
		mended, result, ok := c.mends(form)
		if ok = ok && result.Gain[first].Equal(numberOne); ok {
			culprit.Mended = mended
		}
		return ok
	})
	if !found {
		return nil
	}
	culprit.Want, culprit.text = want.coefficient(), isAndShouldBe("gain", "the "+bandNames[first]+"pass", has, want)
	if culprit.Line != has.line && want.value.Equal(has.value.Neg()) {
		culprit.text = "the sign is wrong here: " + culprit.text
	}
	return culprit
}

// lineToMend returns the line of a wrong number, of which some uses must change. If it has other uses,
// which are right, then the number itself must stay, and the line to mend is the given one that uses it.
func (c *comparer) lineToMend(steps Cascade, wrong typedNumber, changed, line int) int {
	uses := 0
	for i, gain := range steps.gains() {
		uses += bitOf(c.typed.find(gain, c.typed.gainLines[i]).isFrom(wrong))
	}
	for n, s := range steps.f.Steps {
		for _, tap := range s.Filter.Coeffs() {
			uses += bitOf(c.typed.find(tap, c.typed.lineOfStep(n)).isFrom(wrong))
		}
	}
	if uses > changed {
		return cmp.Or(line, wrong.line)
	}
	return wrong.line
}

// isFrom reports whether n and m come from one number of the file.
func (n typedNumber) isFrom(m typedNumber) bool {
	return n.line == m.line && n.value.over(m.value).isSign()
}

// mends reports whether the steps of form, in which a change has been tried, now match
// the bank. They may still differ by what their typed digits explain, and by convention.
func (c *comparer) mends(form Centered) (mended Cascade, result Comparison, ok bool) {
	form.Lag = [2]int{}
	mended, err := form.Cascade()
	if err != nil {
		return mended, result, false
	}
	result = c.compare(mended)
	// In badly conditioned steps, rounding could explain any difference, and so every change would seem to
	// mend them. A change counts only if the product comes within this fraction of the bank's largest tap.
	const telling = 1.0 / 32
	ok = result.Verdict != VerdictDifferent && result.Distance <= c.allowed+telling*c.largest()
	for i, gain := range result.Gain[:] {
		ok = ok && (isConventional(gain) || c.omitsGain(mended, i))
	}
	return mended, result, ok
}

// correct returns the number that should have been typed in place of has, given an estimate
// of the right coefficient. It calls mends to try each candidate. The result is the last
// one that mends accepted, so whatever mends records on success belongs to the result.
func (c *comparer) correct(has typedNumber, estimate Number, mends func(typedNumber) bool) (want typedNumber, ok bool) {
	if estimate.Err() != nil || estimate.IsZero() {
		return has, false
	}
	estimate = has.flipped(estimate)
	// A value that is far from the estimate is not worth an exact product.
	reach := math.Abs(estimate.Float64()-has.value.Float64()) / 2
	try := func(x typedNumber) bool {
		if x.value.IsZero() || !(math.Abs(x.value.Float64()-estimate.Float64()) < reach) {
			return false
		}
		if !x.isExact() {
			c.typed.add(x.tap) // it is as inexact as the decimal that it replaces
		}
		return mends(x)
	}
	for _, slip := range c.slips(has, estimate) {
		if x := has.with(slip, has.shown); try(x) {
			return x, true
		}
	}
	// No simple slip explains the number, so only the estimate is known. Round it to ever fewer places,
	// for as long as it still mends the steps: the other numbers support no more digits than that.
	for places := cmp.Or(has.shown, float64Digits); places > 0; places-- {
		x := has.with(estimate.toMultiple(ratPower(10, -places)), places)
		if !try(x) {
			break
		}
		want, ok = x, true
	}
	return want, ok
}

// slips returns what the number may have been before a common slip of the pen, the likeliest
// first. Those are a wrong sign, a wrong simple factor, and one or two wrong digits.
func (c *comparer) slips(has typedNumber, estimate Number) []Number {
	all := []Number{has.value.Neg()}
	if !c.isRounded() && has.isExact() {
		// Everything is exact, so a fraction or a root was mistyped. Either it is off by a
		// rational factor, which the floats reveal, or the estimate is itself the exact value.
		const floatBits = 44
		return append(all, has.value.Mul(simpleRatio(estimate, has.value, floatBits)), estimate)
	}
	if has.shown == 0 {
		const plainBits = 10 // so few bits allow only a simple factor, such as 2 or 3/4
		return append(all, has.value.Mul(simpleRatio(estimate, has.value, plainBits)))
	}
	// A slip in one digit, or in two neighbours, leaves the later digits as they were typed. They can
	// be offered as right only if the bank and the other numbers have enough digits to confirm them.
	unit := ratPower(10, -has.shown)
	isBankCoarser := c.allowed+c.tapError > 100*math.Pow10(-has.shown)
	if has.isExact() || isBankCoarser || c.typed.hasCoarserThan(has.tap) {
		return all
	}
	for _, digits := range []int{1, 2} {
		change, _ := new(big.Rat).SetString(strconv.FormatFloat(estimate.Float64()-has.value.Float64(), 'e', digits-1, 64))
		all = append(all, has.value.Add(NewNumber(change)).toMultiple(unit))
	}
	return all
}

// simpleRatio returns the simplest fraction that is x/y to some bits after the point, or 0 if there is none.
func simpleRatio(x, y Number, bits float64) Number {
	ratio := new(big.Rat).SetFloat64(x.Float64() / y.Float64())
	if ratio == nil {
		return Number{}
	}
	return NewNumber(convergentWithin(ratio, -bits))
}

// isAndShouldBe says what is wrong with the weight or the gain of something, or with its divisor if it has one.
func isAndShouldBe(noun, of string, has, want typedNumber) string {
	if has.isDivisor {
		noun = "divisor"
	}
	return fmt.Sprintf("the %s of %s is %v, and should be %v", noun, of, has, want)
}

// A suspect is one change that might mend a step. It multiplies some of the step's taps
// by one factor, or, if offset is not zero, it moves all the samples that the step reads.
type suspect struct {
	step, offset int
	taps         []int          // the indices of those taps, in the centred step
	direction    [2]floatFilter // what doubling those taps, or moving the step, adds to the product

	// The factor that fits the bank best, and the sum of the squared differences that it leaves.
	factor, rest float64
}

// The limits of the search for a culprit, whose work grows as the cube of the taps.
const (
	maxCulpritTaps  = 128
	maxCulpritSteps = 2 * maxCulpritTaps
)

// wrongStep returns the mistake in one step that explains the difference, or nil.
// It ranks all the suspects in floats, and then tries the likeliest few exactly.
func (c *comparer) wrongStep(steps Cascade) *Culprit {
	h0, h1 := c.bank.given.Filters()
	hasFewSteps := len(steps.f.Steps) <= maxCulpritSteps && steps.Cost().DelayElements <= 2*maxCulpritSteps
	if isReal := h0.isReal() && h1.isReal(); !isReal || !hasFewSteps || c.bank.Length() > maxCulpritTaps {
		return nil
	}
	suspects := c.ranked(steps)
	const tries = 3
	for _, s := range suspects[:min(tries, len(suspects))] {
		if culprit := c.blame(steps, s); culprit != nil {
			return culprit
		}
	}
	return nil
}

// productMargin is how many zero taps pad each end of a product, so that a step can be moved by one place.
const productMargin = 2

// suspectsOf returns the changes that could undo one slip. Since a number may be typed once for
// several taps, they include each tap alone, each group of taps of equal size, and the whole step.
func suspectsOf(c Cascade) (all []suspect) {
	unit := derivatives(c, floatFilterOf)
	for n, s := range c.Centered().Steps {
		// sum returns Σ tap·B over some taps, read some places later.
		sum := func(taps []int, offset int) (d [2]floatFilter) {
			for _, k := range taps {
				power := c.f.Steps[n].Filter.Degree() - k - offset
				for i := range d {
					d[i] = d[i].plus(floatFilter{s.Taps[k].Float64()}, unit[n][i], productMargin+2*power, 1)
				}
			}
			return d
		}
		var every []int
		var groups [][]int
		for k, tap := range s.Taps {
			if tap.IsZero() {
				continue
			}
			alike := where(every, func(j int) bool { return s.Taps[j].Equal(tap) || s.Taps[j].Equal(tap.Neg()) })
			every, groups = append(every, k), append(groups, []int{k})
			if len(alike) > 0 {
				groups = append(groups, append(alike, k))
			}
		}
		if len(last(groups)) < len(every) {
			groups = append(groups, every)
		}
		for _, taps := range groups {
			all = append(all, suspect{step: n, taps: taps, direction: sum(taps, 0)})
		}
		for _, offset := range []int{-1, 1} {
			moved, own := sum(every, offset), sum(every, 0)
			for i := range moved {
				moved[i] = moved[i].plus(floatFilter{-1}, own[i], 0, 1)
			}
			all = append(all, suspect{step: n, offset: offset, direction: moved})
		}
	}
	return all
}

// ranked returns the suspects, the likeliest first. With a large mistake in the
// steps, one cannot tell how the bank lines up with the product. So each suspect
// is tried at every delay of the bank, and with its taps in either order.
func (c *comparer) ranked(steps Cascade) []suspect {
	suspects, product := suspectsOf(steps), steps.Matrix()
	got0, got1 := product.Filters()
	width := max(got0.Degree(), got1.Degree()) + 1 + 2*productMargin
	for _, s := range suspects {
		width = max(width, len(s.direction[0]), len(s.direction[1]))
	}
	padded := func(f floatFilter) floatFilter { return append(f, make(floatFilter, width-len(f))...) }
	got := [2]floatFilter{
		padded(floatFilterOf(got0.shift(productMargin))),
		padded(floatFilterOf(got1.shift(productMargin))),
	}
	for n, s := range suspects {
		suspects[n].direction = [2]floatFilter{padded(s.direction[0]), padded(s.direction[1])}
		suspects[n].rest = math.Inf(1)
	}
	h0, h1 := c.bank.given.Filters()
	var drift []float64 // the relative amount by which each gain may miss a conventional one
	for i, room := range c.typed.leeways(steps) {
		if drift = append(drift, cutError*room.gain); c.omitsGain(steps, i) {
			drift[i] = math.Inf(1)
		}
	}
	length, bankDegree := c.bank.Length(), c.bank.exact.Det().Degree()
	for way, bank := range [][]Poly{{h0, h1}, {mirrored(h0, length), mirrored(h1, length)}} {
		// No step changes the determinant, so its degree fixes the sum of the two delays.
		degree := []int{bankDegree, length - 2 - bankDegree}[way]
		delays := 2*(product.Det().Degree()-degree) + 2*productMargin
		for delay := -bank[0].delay(); delay+bank[0].Degree() < width; delay++ {
			if other := delays - delay; other+bank[1].delay() >= 0 && other+bank[1].Degree() < width {
				want := [2]floatFilter{padded(floatFilterOf(bank[0].shift(delay))), padded(floatFilterOf(bank[1].shift(other)))}
				for n := range suspects {
					suspects[n].project(got, want, drift)
				}
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.rest, b.rest) })
	return suspects
}

// project finds the factor that brings got + (factor − 1)·direction nearest to want, and stores it in s if it
// is the best fit so far. Each filter of want may be scaled by a conventional gain, give or take its drift.
func (s *suspect) project(got, want [2]floatFilter, drift []float64) {
	var gains []float64
	along, norm := 0.0, 0.0
	for i, d := range s.direction[:] {
		// The change can only move the product along d. So the gain is estimated from what it
		// cannot move: the parts of the product p and the target t that are at right angles to d.
		p, t, dd, dt := got[i], want[i], dot(d, d), dot(d, want[i])
		gain := dot(p, t) / dot(t, t)
		if area := dot(t, t)*dd - dt*dt; area > 1e-9*dot(t, t)*dd {
			gain = (dot(p, t)*dd - dot(p, d)*dt) / area
		}
		conventional := math.Exp2(math.Round(2*math.Log2(math.Abs(gain))) / 2)
		size := min(max(math.Abs(gain), conventional*(1-drift[i])), conventional*(1+drift[i]))
		gains = append(gains, math.Copysign(size, gain))
		along, norm = along+gains[i]*dt-dot(p, d), norm+dd
	}
	amount, rest := along/norm, 0.0
	if s.offset != 0 {
		amount = 1
	}
	for i, d := range s.direction[:] {
		for k, change := range d {
			left := (got[i][k]+amount*change)/gains[i] - want[i][k]
			rest += left * left
		}
	}
	if rest < s.rest {
		s.factor, s.rest = 1+amount, rest
	}
}

// blame tries the change of a suspect in exact arithmetic. It returns the culprit
// if that mends the steps, or else nil.
func (c *comparer) blame(steps Cascade, s suspect) *Culprit {
	form := steps.Centered()
	step := form.Steps[s.step]
	culprit := &Culprit{Line: c.typed.lineOfStep(s.step), Step: s.step, Offset: s.offset}
	var ok bool
	if s.offset != 0 {
		form.Steps[s.step].First += s.offset
		sample := func(first int) string { return fmt.Sprintf("%s[n%s]", bandNames[1-step.Update], signedText(first)) }
		culprit.text = fmt.Sprintf("step %d reads from %s on, and should read from %s on",
			s.step+1, sample(step.First), sample(step.First+s.offset))
		if culprit.Mended, _, ok = c.mends(form); ok {
			return culprit
		}
		return nil
	}
	has := c.typed.find(step.Taps[s.taps[0]], culprit.Line)
	estimate := has.coefficient().Mul(NewNumber(new(big.Rat).SetFloat64(s.factor)))
	_, ok = c.correct(has, estimate, func(want typedNumber) bool {
		taps, texts := slices.Clone(step.Taps), []string{}
		for _, k := range s.taps {
			taps[k] = step.Taps[k].over(has.coefficient()).Mul(want.coefficient())
			sample := fmt.Sprintf("%s[n%s]", bandNames[1-step.Update], signedText(step.First+k))
			texts = append(texts, isAndShouldBe("weight", sample,
				has.with(has.flipped(step.Taps[k]), has.shown), want.with(want.flipped(taps[k]), want.shown)))
		}
		form.Steps[s.step].Taps = taps
		mended, _, ok := c.mends(form)
		if ok {
			culprit.Line = c.lineToMend(steps, has, len(s.taps), c.typed.lineOfStep(s.step))
			culprit.Has, culprit.Want = has.coefficient(), want.coefficient()
			culprit.Mended, culprit.text = mended, strings.Join(texts, "; ")
		}
		return ok
	})
	if !ok {
		return nil
	}
	return culprit
}
