package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
)

// This file compares some steps with a bank, and finds the number that is wrong.
//
// The product of a cascade is affine in each coefficient c: it is A + c·B, where B is the product
// with that step replaced by its derivative. If rounding moved each coefficient by up to u, it moved
// a tap by up to Σ u·|B|, to first order. And if one coefficient is wrong, the difference from the
// bank is a multiple of its B. So the B that leaves the least of that difference names the culprit,
// and the projection onto it is the correction.

// A Verdict says how the product of some steps stands to a bank.
type Verdict int

// The verdicts. Taps count as equal if they are within twice the bank's own repair, or within a [Tolerance].
const (
	VerdictDifferent  Verdict = iota
	VerdictEqual              // tap for tap
	VerdictEquivalent         // but for a delay, or else for a gain or the order of taps, and perhaps the typed digits too
	VerdictRounded            // to within what the typed digits explain, perhaps after a delay
)

// String returns "different", "equal", "equivalent" or "rounded".
func (v Verdict) String() string {
	return nameOf(v, "Verdict", "different", "equal", "equivalent", "rounded")
}

// A Comparison is what [StepFile.Compare] found. Arrays hold the lowpass, then the highpass.
type Comparison struct {
	Verdict Verdict

	// Each filter of the product is the bank's, with its taps perhaps reversed, times a gain and after
	// a delay in samples. A gain is exact only if the taps are. Distance is what that leaves in a tap.
	Reversed [2]bool
	Gain     [2]Number
	Delay    [2]int
	Distance float64

	// Culprit is nil unless one change brings the product within the typed digits of the bank. A delay, the order of taps,
	// and gains that are powers of √2 up to sign may remain, since tables differ in those by convention.
	Culprit *Culprit
}

// A Culprit is the one thing in a file of steps that is wrong: a number, or where a step reads.
type Culprit struct {
	Line      int     // from 1, or 0 if the file has no line for it
	Step      int     // from 0, in order of application, or −1 for a gain
	Has, Want Number  // of the first weight that is wrong, if any is
	Offset    int     // to add to each index that the step reads
	Mended    Cascade // with that change, and the least delays

	text string
}

// String says what is wrong, as in "line 5: the weight of high[n-3] is 0.1931, and should be 0.1731".
func (c Culprit) String() string {
	if c.Line == 0 {
		return c.text
	}
	return fmt.Sprintf("line %d: %s", c.Line, c.text)
}

// Compare sets the product of the steps of f beside the taps that b was given. It looks for a culprit if both are
// real, and the bank has up to 128 taps. It fails with [ErrField] if their numbers lie in different fields.
func (f StepFile) Compare(b Bank, opts ...BankOption) (Comparison, error) {
	o, err := resolve(opts)
	if err := cmp.Or(err, b.exact.CheckPR()); err != nil {
		return Comparison{}, err
	}
	c := &comparer{bank: b, typed: f.typedNumbers(), allowed: 2 * b.Change()}
	if o.explicit {
		c.allowed = max(c.allowed, o.tolerance*c.largest())
	}
	steps := f.Transform.Cascade
	result, err := c.compare(steps)
	switch {
	case err != nil || steps.checkReal() != nil:
	case result.Verdict == VerdictDifferent:
		result.Culprit = c.wrongStep(steps)
	case result.Verdict == VerdictEquivalent:
		result.Culprit = c.wrongGain(steps, result.Gain)
	}
	return result, err
}

// typedNumbers are the decimals of a file of steps, by the text of their values.
type typedNumbers struct {
	precision // of the longest
	typedPlaces
	decimals map[string][]tap
}

func (f StepFile) typedNumbers() typedNumbers {
	t := typedNumbers{f.typed, f.typedPlaces, map[string][]tap{}}
	c := newCalculator()
	anyToken(f.tokens, func(x token) bool {
		if c.longest = exactPrecision; x.kind == numberToken && strings.ContainsAny(x.text, ".e") {
			value := c.decimal(x.text)
			t.decimals[value.String()] = append(t.decimals[value.String()],
				tap{value: value, precision: c.longest, line: x.line})
		}
		return c.err != nil
	})
	return t
}

func (t typedNumbers) lineOfStep(n int) int {
	if n < len(t.stepLines) {
		return t.stepLines[n]
	}
	return 0
}

// decimalOf returns the decimal that x or −x was typed as: on the given line if it is there, and otherwise first.
func (t typedNumbers) decimalOf(x Number, line int) (typed tap, found bool) {
	all := slices.Concat(t.decimals[x.String()], t.decimals[x.Neg().String()])
	if len(all) == 0 || x.IsZero() {
		return tap{}, false
	}
	return all[max(0, slices.IndexFunc(all, func(d tap) bool { return d.line == line }))], true
}

// find returns the line of a number whose step is on the given one, and its decimal places,
// or 0 if it was typed otherwise.
func (t typedNumbers) find(x Number, stepLine int) (line, places int) {
	typed, found := t.decimalOf(x, stepLine)
	if !found {
		return stepLine, 0
	}
	if typed.digits < fewestRoundedDigits && t.digits >= fewestRoundedDigits {
		typed.unit = min(typed.unit, t.unit) // it may have lost zeros at its end
	}
	return typed.line, max(1, int(math.Round(-typed.unit/log2Ten)))
}

// errorOf returns half a unit in the last place of a number on some line.
func (t typedNumbers) errorOf(x Number, line int) float64 {
	switch typed, found := t.decimalOf(x, line); {
	case found && typed.digits >= fewestRoundedDigits:
		return math.Exp2(typed.uncertainty(x.log2()))
	case !found && !x.isDyadic():
		return 2 * roundingError(x, t.precision) // it is made of several, as 1/K is
	}
	return roundingError(x, t.precision)
}

// near returns x with the digits of the file, and then with more.
func (t typedNumbers) near(x float64) (all []Number) {
	for _, digits := range []int{max(t.digits, fewestRoundedDigits), t.digits + 3, printedDigits} {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', digits, 64))
		all = append(all, NewNumber(r)) // which is zero if x is not finite
	}
	return all
}

// tapBounds returns what the typed digits explain in each tap of the filters of c, or nothing if they are exact.
func (t typedNumbers) tapBounds(c Cascade) (bounds [2]floatFilter) {
	if t.digits < fewestRoundedDigits {
		return bounds
	}
	floatsOf := floatFilterOf
	if c.checkReal() != nil {
		floatsOf = tapSizes
	}
	bounds = tapErrors(c, derivatives(c, floatsOf), func(n int, tap Number) float64 {
		return t.errorOf(tap, t.lineOfStep(n))
	})
	h0, h1 := c.Matrix().Filters()
	for i, h := range []Poly{h0, h1} {
		const spare = 1.05 // for the terms of higher order
		gain := c.gains()[i]
		relative := t.errorOf(gain, t.gainLines[i]) / math.Exp2(gain.log2())
		bounds[i] = floatFilter{}.plus(floatFilter{spare}, bounds[i].plus(floatFilter{relative}, tapSizes(h), 0, 1), 0, 1)
	}
	return bounds
}

// A comparer is one call of Compare.
type comparer struct {
	bank    Bank
	typed   typedNumbers
	allowed float64 // in any tap, whatever was typed
}

func (c *comparer) largest() float64 { return math.Exp2(c.bank.given.log2Largest()) }

// compare is Compare without the culprit.
func (c *comparer) compare(steps Cascade) (result Comparison, err error) {
	product, given := steps.Matrix(), c.bank.given
	difference := product.Sub(given)
	result = Comparison{Verdict: VerdictEqual, Gain: [2]Number{numberOne, numberOne}, Distance: product.Distance(given)}
	isEqual := product.Equal(given) || c.allowed > 0 && result.Distance <= c.allowed
	if isEqual || difference.Err() != nil {
		return result, difference.Err()
	}
	got0, got1 := product.Filters()
	want0, want1 := given.Filters()
	bounds := c.typed.tapBounds(steps)
	fits := []filterFit{c.bestFit(got0, want0, bounds[0]), c.bestFit(got1, want1, bounds[1])}
	result.Distance = max(fits[0].distance, fits[1].distance)
	isPlain := true
	for i, f := range fits {
		result.Reversed[i], result.Gain[i], result.Delay[i] = f.isReversed, f.gain, f.delay
		isPlain = isPlain && !f.isReversed && f.gain.Equal(numberOne)
	}
	switch {
	case !fits[0].isWithin || !fits[1].isWithin:
		result.Verdict = VerdictDifferent
	case isPlain && result.Distance > c.allowed:
		result.Verdict = VerdictRounded
	default:
		result.Verdict = VerdictEquivalent
	}
	return result, nil
}

// A filterFit says how one filter of the bank becomes that of the product.
type filterFit struct {
	isReversed bool
	gain       Number
	delay      int
	distance   float64 // what is left in a tap
	isWithin   bool    // each tap is within its bound
}

// bestFit returns the plainest fit that is within the bounds of the taps of got, or else that of a delay alone.
func (c *comparer) bestFit(got, want Poly, bounds floatFilter) (plainest filterFit) {
	for way, bank := range []Poly{want, mirrored(want, frame(want))} {
		delay, peak := alignment(got, bank)
		own, other := got.shift(max(0, -delay)), bank.shift(max(0, delay))
		boundOf := func(k int) float64 {
			if k += min(0, delay); isWithin(k, 0, len(bounds)-1) {
				return c.allowed + bounds[k]
			}
			return c.allowed
		}
		ratio := own.Coeff(peak + max(0, delay)).over(bank.Coeff(peak))
		gains := []Number{numberOne, numberOne.Neg(), ratio}
		if isRounded := c.allowed > 0 || len(bounds) > 0; isRounded && own.isReal() && other.isReal() {
			fitted := likeliestGain(floatFilterOf(own), floatFilterOf(other), boundOf)
			gains = slices.Concat(gains[:2], []Number{conventionalGain(fitted)}, c.typed.near(fitted), gains[2:])
		}
		for n, gain := range gains {
			rest := own.Sub(other.Scale(gain))
			f := filterFit{way == 1, gain, delay, math.Exp2(rest.log2Largest()), rest.Err() == nil && !gain.IsZero()}
			for k, x := range rest.Coeffs() {
				f.isWithin = f.isWithin && (x.IsZero() || x.log2() <= math.Log2(boundOf(k)))
			}
			if f.isWithin {
				return f
			}
			if way == 0 && n == 0 {
				plainest = f
			}
		}
	}
	return plainest
}

// alignment returns the delay at which want is most like got, and the place of its largest tap.
// It goes by all the taps, since rounding leaves residues where a filter should have ended.
func alignment(got, want Poly) (delay, peak int) {
	scaledGot, _ := toUnitScale(got.approx(64))
	scaledWant, _ := toUnitScale(want.approx(64))
	x, y := scaledGot[0], scaledWant[0]
	for k := range y {
		if cmplx.Abs(y[k]) > cmplx.Abs(y[peak]) {
			peak = k
		}
	}
	best := 0.0
	for shift := 1 - len(y); shift < len(x); shift++ {
		var correlation complex128
		for k := max(0, -shift); k < min(len(y), len(x)-shift); k++ {
			correlation += x[k+shift] * cmplx.Conj(y[k])
		}
		if size := cmplx.Abs(correlation); size > best {
			best, delay = size, shift
		}
	}
	return delay, peak
}

// likeliestGain returns the gain of got over want by least squares,
// moved to where it keeps each tap in bounds if any does.
func likeliestGain(got, want floatFilter, boundOf func(k int) float64) float64 {
	got = append(got, make(floatFilter, max(0, len(want)-len(got)))...)
	least, most := math.Inf(-1), math.Inf(1)
	for k, tap := range want {
		const inside = 0.9 // of the bound, so that the gain can still be rounded
		if radius := inside * boundOf(k) / math.Abs(tap); tap != 0 {
			least, most = max(least, got[k]/tap-radius), min(most, got[k]/tap+radius)
		}
	}
	return min(max(dot(want, got)/dot(want, want), least), most)
}

// conventionalGain returns the power of √2 that is nearest to x, with its sign. Tables differ by such gains.
func conventionalGain(x float64) Number {
	const mostHalves = 8
	halves := math.Round(2 * math.Log2(math.Abs(x)))
	if !(math.Abs(halves) <= mostHalves) {
		return numberOne
	}
	gain, _ := Sqrt(ratPower(2, int(halves))) // a small power of two has a root
	if x < 0 {
		return gain.Neg()
	}
	return gain
}

func isConventional(gain Number) bool { return gain.Equal(conventionalGain(gain.Float64())) }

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
	if err == nil {
		result, err = c.compare(mended)
	}
	// Steps can be so ill conditioned that their digits explain anything, and then no change is borne out.
	const telling = 1.0 / 32
	isNear := err == nil && result.Verdict != VerdictDifferent && result.Distance <= c.allowed+telling*c.largest()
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
