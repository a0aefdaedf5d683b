package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// The compare family checks whether some lifting steps, as someone typed them, multiply out
// to a bank. This file gives the verdict. compare_digits.go says how much of a difference the
// rounding of the typed numbers can explain, and compare_culprit.go looks for a wrong number.
//
// Both rest on one fact. As a function of any one coefficient c, the product of a cascade is
// A + c·B, where B is the product with that step replaced by its derivative. So if rounding moved
// each coefficient by up to u, it moved a tap of the product by up to Σ u·|B|, to first order.

// A Verdict says whether some steps multiply out to a bank, and if not quite, how near they come.
type Verdict int

// The verdicts. The product is the pair of filters that the steps multiply out to. Two taps count as equal if they
// differ by no more than twice the change that repaired the bank (see [Bank.Change]), or than a [Tolerance] allows.
const (
	// VerdictDifferent means that none of the other verdicts holds.
	VerdictDifferent Verdict = iota

	// VerdictEqual means that every tap of the product equals that of the bank.
	VerdictEqual

	// VerdictEquivalent means that the product is the bank in another convention: a filter is
	// delayed, or scaled by a gain, or has its taps in reverse order. If a filter is scaled or
	// reversed, its taps may also be off by as much as the rounding of the typed numbers explains.
	VerdictEquivalent

	// VerdictRounded means that the taps differ, but by no more than the rounding of the typed
	// numbers explains. A filter may also be delayed, but it is neither scaled nor reversed.
	VerdictRounded
)

// String returns "different", "equal", "equivalent" or "rounded".
func (v Verdict) String() string {
	return nameOf(v, "Verdict", "different", "equal", "equivalent", "rounded")
}

// A Comparison is what [StepFile.Compare] found. Arrays hold the lowpass, then the highpass.
type Comparison struct {
	Verdict Verdict

	// These say how to turn each filter of the bank into that of the product: reverse its taps if Reversed is set,
	// multiply them by Gain, and delay them by Delay samples. The gain is exact only if the taps are.
	// Distance is the largest difference that is then left in any tap.
	Reversed [2]bool
	Gain     [2]Number
	Delay    [2]int
	Distance float64

	// Culprit is the one mistake that explains the difference, or nil if no single change to the steps does.
	//
	// Once it is mended, the product need only be as near the bank as the typed digits allow. It
	// may also differ as tables do by convention: by a delay, by the order of the taps, or by gains
	// that are powers of √2 up to sign. If the file gives no gain for a filter, any gain will do. A
	// decimal is never blamed if rounding it, or cutting it short, explains the difference.
	Culprit *Culprit

	// OtherIntegers says why the steps do not give the integers of the standard that the bank is, though
	// the filters match. It is empty if they do, or if the file or the bank does not say how it rounds.
	OtherIntegers string
}

// A Culprit is the one thing in a file of steps that is wrong: a number, or where a step reads.
type Culprit struct {
	Line      int     // the line of the file, counted from 1, or 0 if there is none
	Step      int     // the step, counted from 0 in order of application, or −1 for a gain
	Has, Want Number  // the first wrong weight or gain as it is, and as it should be
	Offset    int     // what to add to each index, if the step reads the wrong samples
	Mended    Cascade // the steps with the mistake put right, and with the least delays

	text string
}

// String says what is wrong, as in "line 5: the weight of high[n-3] is 0.1931, and should be 0.1731".
func (c Culprit) String() string {
	if c.Line == 0 {
		return c.text
	}
	return fmt.Sprintf("line %d: %s", c.Line, c.text)
}

// Compare multiplies out the steps of f, and compares the product with the taps that b was given, before
// any repair. It looks for a culprit if both are real and the bank has at most 128 taps. If nothing
// explains their difference, and their numbers lie in different fields, it fails with [ErrField].
func (f StepFile) Compare(b Bank, opts ...BankOption) (Comparison, error) {
	o, err := resolve(opts)
	if err := cmp.Or(err, b.exact.CheckPR()); err != nil {
		return Comparison{}, err
	}
	c := &comparer{bank: b, typed: f.typedNumbers(), allowed: 2 * b.Change(), tapError: b.tapError()}
	if o.explicit {
		c.allowed = max(c.allowed, o.tolerance*c.largest())
	}
	steps := f.Transform.Cascade
	result := c.compare(steps)
	switch {
	case steps.checkReal() != nil:
	case result.Verdict == VerdictDifferent:
		result.Culprit = c.wrongStep(steps)
	case result.Verdict == VerdictEquivalent:
		result.Culprit = c.wrongGain(steps, result.Gain[:])
	}
	if result.Verdict != VerdictDifferent {
		result.OtherIntegers = f.otherIntegers(b)
	}
	if result.Verdict == VerdictDifferent && result.Culprit == nil {
		_, err = commonField(append(steps.f.polys(), b.given.entries()...)...)
	}
	return result, err
}

// otherIntegers names the first step of f that states another rounding than the standard that b is.
func (f StepFile) otherIntegers(b Bank) string {
	standard, err := LookupTransform(b.name)
	own, errOwn := f.Transform.Cascade.integerSteps(f.Transform.Rounding)
	areStated := len(standard.Rounding) > 0 && f.Rounded > 0
	if cmp.Or(err, errOwn) != nil || !areStated {
		return ""
	}
	want, _ := standard.Cascade.integerSteps(standard.Rounding) // a standard runs on integers
	if !slices.EqualFunc(own, want, func(s, t integerStep) bool {
		readAlike := s.Update == t.Update && s.First == t.First
		return readAlike && s.divisor == t.divisor && slices.Equal(s.weights, t.weights)
	}) {
		return "these are other steps than the standard's, so they round to other integers"
	}
	for n, s := range own {
		isStated := f.steps == nil || f.steps[n].stated || f.Unrounded == 0
		if !isStated || s.bias == want[n].bias && s.truncates == want[n].truncates {
			continue
		}
		place := fmt.Sprint("step ", n+1)
		if f.steps != nil {
			place = fmt.Sprint("line ", f.steps[n].line)
		}
		return fmt.Sprintf("%s %s, where the standard %s", place, s.roundingText(), want[n].roundingText())
	}
	return ""
}

// roundingText says how s rounds, in the form in which steps are published.
func (s integerStep) roundingText() string {
	if s.isNegative() {
		s = s.inverse()
	}
	switch {
	case s.truncates:
		return "rounds toward zero"
	case s.bias == 0:
		return "rounds down"
	}
	return fmt.Sprintf("adds %d first", s.bias)
}

// A comparer is one call of Compare.
type comparer struct {
	bank     Bank
	typed    typedNumbers
	allowed  float64 // two taps this close count as equal, however the steps were typed
	tapError float64 // how far a tap may be off because the bank itself was typed in decimals
}

// largest returns the size of the bank's largest tap.
func (c *comparer) largest() float64 { return math.Exp2(c.bank.given.log2Largest()) }

// isRounded reports whether the steps or the bank may be inexact.
func (c *comparer) isRounded() bool {
	return c.allowed+c.tapError > 0 || c.typed.digits >= fewestRoundedDigits
}

// compare is Compare without the culprit.
func (c *comparer) compare(steps Cascade) (result Comparison) {
	product, given := steps.Matrix(), c.bank.given
	result = Comparison{Verdict: VerdictEqual, Gain: [2]Number{numberOne, numberOne}, Distance: product.Distance(given)}
	isEqual := product.Equal(given) || c.allowed > 0 && result.Distance <= c.allowed
	if isEqual {
		return result
	}
	got0, got1 := product.Filters()
	want0, want1 := given.Filters()
	room := c.typed.leeways(steps)
	fits := []filterFit{c.bestFit(got0, want0, room[0].times(cutError)), c.bestFit(got1, want1, room[1].times(cutError))}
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
	return result
}

// A filterFit says how one filter of the bank becomes that of the product.
type filterFit struct {
	isReversed bool
	gain       Number
	delay      int
	distance   float64 // the largest difference that is left in a tap
	isWithin   bool    // rounding explains what is left in every tap
}

// bestFit looks for a way to turn the bank's filter, want, into the product's, got, that leaves each tap
// within its leeway. It tries the plainest ways first: the taps in their order before reversed, and a gain
// of ±1 before any other. If none fits, it returns the fit of a delay alone, which is not within bounds.
func (c *comparer) bestFit(got, want Poly, room leeway) (plainest filterFit) {
	areReal := got.isReal() && want.isReal()
	// An error in a typed gain moves all the taps together. For real filters it is
	// fitted below as one number, and so is kept out of the leeway of each tap. That
	// fit is made in floats, so a little stays in, for their rounding.
	fitted := room.gain * float64(bitOf(areReal)) * (1 - 0x1p-40)
	room = leeway{leeway{room.taps, room.gain - fitted}.ofEachTap(got), fitted}
	// An error in the bank grows with the gain from the bank to the product.
	ofBank := (c.allowed + c.tapError) * max(1, math.Exp2(got.log2Largest()-want.log2Largest()))
	for way, bank := range []Poly{want, mirrored(want, frame(want))} {
		delay, peak := alignment(got, bank)
		own, other := got.shift(max(0, -delay)), bank.shift(max(0, delay))
		boundOf := func(k int) float64 {
			if k += min(0, delay); isWithin(k, 0, len(room.taps)-1) {
				return ofBank + room.taps[k]
			}
			return ofBank
		}
		ratio := own.Coeff(peak + max(0, delay)).over(bank.Coeff(peak))
		gains := []Number{numberOne, numberOne.Neg(), ratio}
		if c.isRounded() && areReal {
			likeliest := likeliestGain(floatFilterOf(own), floatFilterOf(other), boundOf)
			gains = slices.Concat(gains[:2], []Number{conventionalGain(likeliest)}, c.typed.near(likeliest), gains[2:])
		}
		for n, gain := range gains {
			rest := lessMultiple(own, gain, other)
			f := filterFit{way == 1, gain, delay, math.Exp2(rest.log2Largest()), rest.Err() == nil && !gain.IsZero()}
			if most := room.gain * math.Abs(gain.Float64()); most > 0 && f.isWithin {
				// The error of the typed gain adds a small multiple of the whole filter.
				drift := min(max(likeliestGain(floatFilterOf(rest), floatFilterOf(other), boundOf), -most), most)
				rest = lessMultiple(rest, NewNumber(new(big.Rat).SetFloat64(drift)), other)
			}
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

// lessMultiple returns p − gain·q. Real numbers of different fields have no exact difference,
// so fractions stand in for them, with far more digits than anyone types.
func lessMultiple(p Poly, gain Number, q Poly) Poly {
	rest := p.Sub(q.Scale(gain))
	areReal := p.isReal() && q.isReal() && gain.p.isReal()
	if rest.Err() == nil || gain.Err() != nil || !areReal {
		return rest
	}
	const bits = 256
	near := func(x Number) Number { return NewNumber(x.nearRat(bits)) }
	return p.mapCoeffs(near).Sub(q.mapCoeffs(near).Scale(near(gain)))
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

// likeliestGain returns the gain that takes want nearest to got, by least squares. If that gain
// leaves a tap out of bounds, and another would leave none, it returns the nearest such gain.
func likeliestGain(got, want floatFilter, boundOf func(k int) float64) float64 {
	got = append(got, make(floatFilter, max(0, len(want)-len(got)))...)
	least, most := math.Inf(-1), math.Inf(1)
	for k, tap := range want {
		const inside = 0.96 // use only this much of the bound, so that the gain can still be rounded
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
