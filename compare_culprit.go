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
// If one coefficient is wrong, the difference from the bank is a multiple of its B, which compare.go defines.
// So the B that leaves the least of that difference names the culprit, and the projection onto it is the correction.

// wrongGain blames the one gain that no convention explains, or else the only one that differs.
func (c *comparer) wrongGain(steps Cascade, gains [2]Number) *Culprit {
	suspects := where([]int{0, 1}, func(i int) bool { return !isConventional(gains[i]) })
	if len(suspects) == 0 {
		suspects = where([]int{0, 1}, func(i int) bool { return !gains[i].Equal(numberOne) })
	}
	if len(suspects) != 1 {
		return nil
	}
	i, form := suspects[0], steps.Centered()
	gain := form.Gain[:] // a slice, for the reason that .ci/liveness gives
	has, factor := gain[i], gains[i]
	line, places := c.typed.find(has, c.typed.gainLines[i])
	for _, want := range append(corrections(has, has.Float64()/factor.Float64(), places), has.over(factor)) {
		gain[i] = want
		if mended, result, ok := c.mends(form); ok && result.Gain[i].Equal(numberOne) {
			text := fmt.Sprintf("the gain of the %spass %s", bandNames[i], isAndShouldBe(has, want, places))
			return &Culprit{Line: line, Step: -1, Has: has, Want: want, Mended: mended, text: text}
		}
	}
	return nil
}

// mends reports whether some steps differ from the bank only by their typed digits and by convention.
func (c *comparer) mends(form Centered) (mended Cascade, result Comparison, ok bool) {
	form.Lag = [2]int{}
	mended, err := form.Cascade()
	if err != nil {
		return mended, result, false
	}
	result = c.compare(mended)
	// Steps can be so ill conditioned that their digits explain anything, and then no change is borne out.
	const telling = 1.0 / 32
	isNear := result.Verdict != VerdictDifferent && result.Distance <= c.allowed+telling*c.largest()
	return mended, result, isNear && isConventional(result.Gain[0]) && isConventional(result.Gain[1])
}

// corrections returns what a number may have been meant as, given an estimate. The likeliest slips come first: its
// sign, one digit, two neighbouring digits, any of those that were typed, and a simple factor.
func corrections(has Number, estimate float64, places int) []Number {
	change, factor := estimate-has.Float64(), new(big.Rat).SetFloat64(estimate/has.Float64())
	if factor == nil {
		return nil
	}
	plus := func(format byte, digits int) Number {
		rounded, _ := new(big.Rat).SetString(strconv.FormatFloat(change, format, digits, 64)) // it is finite
		return has.Add(NewNumber(rounded))
	}
	const floatBits = 44
	all := []Number{has.Neg(), has.Mul(NewNumber(convergentWithin(factor, -floatBits)))}
	if places > 0 {
		all = slices.Insert(all, 1, plus('e', 0), plus('e', 1), plus('f', places))
	}
	// A value that is far from the estimate is not worth an exact product.
	return where(all, func(x Number) bool {
		isTypable := places == 0 || x.Equal(x.toMultiple(ratPower(10, -places)))
		return isTypable && math.Abs(x.Float64()-estimate) < math.Abs(change)/2
	})
}

func isAndShouldBe(has, want Number, places int) string {
	text := func(x Number) string {
		const longest = 24
		if r, isRational := x.Rat(); isRational && places > 0 {
			return r.FloatString(places)
		} else if exact := x.String(); len(exact) <= longest {
			return exact
		}
		return x.decimalText(printedDigits)
	}
	return fmt.Sprintf("is %s, and should be %s", text(has), text(want))
}

// A suspect is one change to a step: a common factor on some of its taps, or else a shift of all.
type suspect struct {
	step, offset int
	taps         []int          // of the centred step
	direction    [2]floatFilter // the change of the product, for a factor of 2 or for the shift

	factor, rest float64 // that fits best, and the squares that it leaves
}

// The limits of the search for a culprit, whose work grows as the cube of the taps.
const (
	maxCulpritTaps  = 128
	maxCulpritSteps = 2 * maxCulpritTaps
)

// wrongStep tries the few changes to one step that leave the least of the difference.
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

// productMargin is the room in samples on each side of a product, in which a step may move by one place.
const productMargin = 2

// suspectsOf returns the changes that one slip can make. A number may be typed once for several taps.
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

// ranked returns the suspects, the likeliest first. A large error hides how the bank
// lies under the product, so each is projected at every delay, with the taps in either order.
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
	length, bankDegree := c.bank.Length(), c.bank.exact.Det().Degree()
	for way, bank := range [][]Poly{{h0, h1}, {mirrored(h0, length), mirrored(h1, length)}} {
		// No step changes the determinant, so its degree fixes the sum of the two delays.
		degree := []int{bankDegree, length - 2 - bankDegree}[way]
		delays := 2*(product.Det().Degree()-degree) + 2*productMargin
		for delay := -bank[0].delay(); delay+bank[0].Degree() < width; delay++ {
			if other := delays - delay; other+bank[1].delay() >= 0 && other+bank[1].Degree() < width {
				want := [2]floatFilter{padded(floatFilterOf(bank[0].shift(delay))), padded(floatFilterOf(bank[1].shift(other)))}
				for n := range suspects {
					suspects[n].project(got, want)
				}
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.rest, b.rest) })
	return suspects
}

// project fits got + (factor − 1)·direction to want, with a conventional gain on each filter,
// and keeps the best fit so far.
func (s *suspect) project(got, want [2]floatFilter) {
	var gains []float64
	along, norm := 0.0, 0.0
	for i, d := range s.direction[:] {
		// The gain is that of the parts of both filters that are at right angles to the direction.
		p, t, dd, dt := got[i], want[i], dot(d, d), dot(d, want[i])
		gain := dot(p, t) / dot(t, t)
		if area := dot(t, t)*dd - dt*dt; area > 1e-9*dot(t, t)*dd {
			gain = (dot(p, t)*dd - dot(p, d)*dt) / area
		}
		gains = append(gains, math.Copysign(math.Exp2(math.Round(2*math.Log2(math.Abs(gain)))/2), gain))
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

// blame returns the culprit that a suspect is, or nil if no such change mends the steps.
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
	has := step.Taps[s.taps[0]]
	line, places := c.typed.find(has, culprit.Line)
	for _, want := range corrections(has, s.factor*has.Float64(), places) {
		taps, texts := slices.Clone(step.Taps), []string{}
		for _, k := range s.taps {
			taps[k] = step.Taps[k].over(has).Mul(want)
			texts = append(texts, fmt.Sprintf("the weight of %s[n%s] %s",
				bandNames[1-step.Update], signedText(step.First+k), isAndShouldBe(step.Taps[k], taps[k], places)))
		}
		form.Steps[s.step].Taps = taps
		if culprit.Mended, _, ok = c.mends(form); ok {
			culprit.Line, culprit.Has, culprit.Want, culprit.text = line, has, want, strings.Join(texts, "; ")
			return culprit
		}
	}
	return nil
}
