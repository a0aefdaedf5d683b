package lifting

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
)

// This file knows how each number of some steps was typed, and so how far they may be from the bank that was meant.

// typedNumbers records how the numbers in a file of steps were typed.
type typedNumbers struct {
	precision // that of the decimal with the most digits
	typedPlaces
	decimals   map[string][]tap // every decimal in the file, keyed by the text of its value
	worstError float64          // the largest relative error of a decimal that is long enough to be rounded
}

// cutError is the error of a decimal that was cut short, over that of one that was
// rounded: a whole unit in the last place, against half a unit.
const cutError = 2

func (f StepFile) typedNumbers() typedNumbers {
	t := typedNumbers{precision: f.typed, typedPlaces: f.typedPlaces, decimals: map[string][]tap{}}
	c := newCalculator()
	anyToken(f.tokens, func(x token) bool {
		if c.longest = exactPrecision; x.kind == numberToken && strings.ContainsAny(x.text, ".e") {
			value := c.decimal(x.text)
			d := tap{value: value, precision: c.longest, line: x.line}
			if t.add(d); d.digits >= fewestRoundedDigits && !value.IsZero() {
				t.worstError = max(t.worstError, t.relativeError(d))
			}
		}
		return c.err != nil
	})
	return t
}

func (t typedNumbers) add(d tap) {
	t.decimals[d.value.String()] = append(t.decimals[d.value.String()], d)
}

func (t typedNumbers) lineOfStep(n int) int {
	if n < len(t.steps) {
		return t.steps[n].line
	}
	return 0
}

// decimalOf finds the decimal in the file that is ±x, or else ±1/x, in which case it was typed
// as a divisor. If there are several, it takes the one on the given line, or else the first.
func (t typedNumbers) decimalOf(x Number, line int) (typed tap, isDivisor, found bool) {
	if x.IsZero() {
		return tap{}, false, false
	}
	withSize := func(x Number) []tap { return slices.Concat(t.decimals[x.String()], t.decimals[x.Neg().String()]) }
	factors := withSize(x)
	all := slices.Concat(factors, withSize(x.inverse()))
	if len(all) == 0 {
		return tap{}, false, false
	}
	i := max(0, slices.IndexFunc(all, func(d tap) bool { return d.line == line }))
	return all[i], i >= len(factors), true
}

// mayBeRounded reports whether a decimal may stand for a longer number, as 1.23 and 0.053 may.
// Others, such as 0.5 and 0.125, are exact, or have only lost zeros at their end.
func (d tap) mayBeRounded() bool {
	isNearlyLong := max(d.digits, d.places()) >= fewestRoundedDigits-1
	return d.digits >= fewestRoundedDigits || isNearlyLong && !d.value.isDyadic()
}

// places returns how many decimal places a number of this precision has, and at least 1.
func (p precision) places() int { return max(1, int(math.Round(-p.unit/log2Ten))) }

// relativeError returns half a unit in the last place of a decimal, over its size.
func (t typedNumbers) relativeError(d tap) float64 {
	size := d.value.log2()
	if d.mayBeRounded() {
		return math.Exp2(d.uncertainty(size) - size)
	}
	return roundingError(d.value, t.precision) / math.Exp2(size)
}

// errorOf returns how far the coefficient x may be off because it was rounded. Its step is on the given line. A
// divisor is treated like a factor, since to first order a number and its reciprocal have the same relative error.
func (t typedNumbers) errorOf(x Number, line int) float64 {
	size := math.Exp2(x.log2())
	switch typed, _, found := t.decimalOf(x, line); {
	case found:
		return size * t.relativeError(typed)
	case x.IsZero(), x.isDyadic():
		return roundingError(x, t.precision)
	}
	// It is made of several numbers, as √2/K is, and any of the decimals may be among them.
	return 2 * max(roundingError(x, t.precision), size*t.worstError)
}

// near returns candidates for the decimal that x stands for: x rounded to as many
// digits as the file uses, and then to more.
func (t typedNumbers) near(x float64) (all []Number) {
	for _, digits := range []int{max(t.digits, fewestRoundedDigits), t.digits + 3, float64Digits} {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', digits, 64))
		all = append(all, NewNumber(r)) // which is zero if x is not finite
	}
	return all
}

// A leeway is how far one filter of a product may be off because the typed numbers were rounded.
type leeway struct {
	taps floatFilter // a bound for each tap, from the rounding of the steps' coefficients
	gain float64     // a relative bound for all the taps together, from the rounding of the gain
}

// leeways returns the leeway of each of the two filters of c. Both are zero if the typed numbers are exact.
func (t typedNumbers) leeways(c Cascade) []leeway {
	all := make([]leeway, 2)
	if t.digits < fewestRoundedDigits {
		return all
	}
	floatsOf := floatFilterOf
	if c.checkReal() != nil {
		floatsOf = tapSizes
	}
	bounds := tapErrors(c, derivatives(c, floatsOf), func(n int, tap Number) float64 {
		return t.errorOf(tap, t.lineOfStep(n))
	})
	for i, gain := range c.gains() {
		const spare = 1.05 // for the terms of higher order
		all[i] = leeway{bounds[i], t.errorOf(gain, t.gainLines[i]) / math.Exp2(gain.log2())}.times(spare)
	}
	return all
}

func (l leeway) times(factor float64) leeway {
	return leeway{floatFilter{}.plus(floatFilter{factor}, l.taps, 0, 1), factor * l.gain}
}

// ofEachTap returns a bound for each tap of the filter h that includes the error of the gain.
func (l leeway) ofEachTap(h Poly) floatFilter {
	return l.taps.plus(floatFilter{l.gain}, tapSizes(h), 0, 1)
}

// roundingError returns how far a tap of a step may be off because it was rounded. That is half a
// unit in the last place of the tap, or in the last place that its file uses, whichever is less.
func roundingError(tap Number, typed precision) float64 {
	if tap.IsZero() {
		return 0
	}
	if r, ok := tap.Rat(); ok {
		if places, isDecimal := r.FloatPrec(); isDecimal {
			typed.unit = min(typed.unit, -float64(places)*log2Ten)
		}
	}
	return math.Exp2(typed.uncertainty(tap.log2()))
}

// derivatives returns, for each step, the derivatives of the two filters with
// respect to the step's constant tap. That is the product of the factors after the
// step and of those before it. floatsOf turns their entries into floats.
func derivatives(c Cascade, floatsOf func(Poly) floatFilter) [][2]floatFilter {
	var before []Matrix
	for _, p := range c.PartialProducts() {
		before = append(before, p)
	}
	all, after := make([][2]floatFilter, len(c.f.Steps)), c.gainMatrix()
	for n, s := range slices.Backward(c.f.Steps) {
		for j, column := range c.f.Delays.Column {
			read := floatsOf(before[n].e[1-s.Update][j])
			for i := range 2 {
				entry := floatFilter{}.plus(floatsOf(after.e[i][s.Update]), read, column, 1)
				all[n][i] = all[n][i].plus(entry, floatFilter{1}, j, 2) // column j holds every second tap
			}
		}
		after = after.Mul(s.Matrix())
	}
	return all
}

func tapSizes(p Poly) (sizes floatFilter) {
	for _, tap := range p.approx(64) {
		sizes = append(sizes, cmplx.Abs(tap.complex128(0)))
	}
	return sizes
}

// tapErrors returns a bound on the error of each tap of the two filters: the sum,
// over every tap of every step, of that tap's error times the size of its derivative.
func tapErrors(
	c Cascade, derivatives [][2]floatFilter, errorOf func(step int, tap Number) float64,
) (bounds [2]floatFilter) {
	for n, s := range c.f.Steps {
		var change floatFilter
		for _, tap := range s.Filter.Coeffs() {
			change = append(change, errorOf(n, tap))
		}
		for i, own := range derivatives[n][:] {
			for k := range own {
				own[k] = math.Abs(own[k])
			}
			bounds[i] = bounds[i].plus(change, own, 0, 2)
		}
	}
	return bounds
}

// A typedNumber is a coefficient in the form in which it was typed.
type typedNumber struct {
	tap            // the typed value, with the coefficient's sign; exact unless it is one decimal
	isDivisor bool // the file divides by it, so the coefficient is its reciprocal
	shown     int  // the decimal places with which to write it, or 0 to write it exactly
}

// find returns the form in which the coefficient x was typed. Its step is on the given line.
func (t typedNumbers) find(x Number, stepLine int) typedNumber {
	typed, isDivisor, found := t.decimalOf(x, stepLine)
	if !found {
		n := typedNumber{tap: tap{value: x, precision: exactPrecision, line: stepLine}}
		if isMadeOfDecimals := !t.isExact() && len(x.String()) > len("-111/128"); isMadeOfDecimals {
			n.shown = t.places()
		}
		return n
	}
	if !typed.mayBeRounded() && t.digits >= fewestRoundedDigits {
		typed.unit = min(typed.unit, t.unit) // it may have lost zeros at its end
	}
	n := typedNumber{typed, isDivisor, typed.places()}
	n.value = n.flipped(x)
	return n
}

// flipped turns a coefficient into the number that is typed for it, or back.
func (n typedNumber) flipped(x Number) Number {
	if n.isDivisor {
		return x.inverse()
	}
	return x
}

func (n typedNumber) coefficient() Number { return n.flipped(n.value) }

// with returns n with another value, to be written to some places.
func (n typedNumber) with(value Number, places int) typedNumber {
	n.value, n.shown = value, places
	return n
}

func (n typedNumber) String() string {
	const longest = 24
	if n.shown > 0 {
		return n.value.nearRat(64).FloatString(n.shown)
	}
	if exact := n.value.String(); len(exact) <= longest {
		return exact
	}
	return n.value.decimalText(float64Digits)
}

// hasCoarserThan reports whether some decimal was rounded at least two digits earlier than d.
func (t typedNumbers) hasCoarserThan(d tap) bool {
	for _, alike := range t.decimals {
		for _, other := range alike {
			if other.digits >= fewestRoundedDigits && other.digits < d.digits-1 && other.places() < d.places()-1 {
				return true
			}
		}
	}
	return false
}

// tapError returns how far a tap of b may be off because it was rounded or cut short before it was given.
func (b Bank) tapError() float64 {
	if !b.Repaired() {
		return cutError * b.typed * math.Exp2(b.given.log2Largest())
	}
	most := 0
	for _, entry := range b.given.entries() {
		for _, tap := range entry.Coeffs() {
			r, isRational := tap.Rat()
			if !isRational {
				return 0
			}
			places, isDecimal := r.FloatPrec()
			if !isDecimal {
				return 0
			}
			most = max(most, places)
		}
	}
	return math.Pow10(-most)
}

// Steps that were typed as decimals are rounded, so terms of their product
// that should cancel leave residues, and those lengthen its filters.

const (
	fewestRoundedDigits = 4         // a decimal of fewer is taken as exact
	loosestRounding     = 1.0 / 256 // of the largest tap; past this, any filter would pass for a smooth one
)

// Uncertainty bounds, to first order, how far a tap of the steps' product may lie from the one that was meant,
// if the steps were typed as rounded decimals. It is 0 for fractions, and for decimals of under four digits.
func (f StepFile) Uncertainty() float64 {
	if f.typed.digits < fewestRoundedDigits {
		return 0
	}
	room := f.typedNumbers().leeways(f.Transform.Cascade)
	h0, h1 := f.Transform.Cascade.Matrix().Filters()
	return slices.Max(slices.Concat(room[0].ofEachTap(h0), room[1].ofEachTap(h1)))
}

// Bank is [Cascade.Bank] for the steps of f. Its [Bank.Figures] allow for their [StepFile.Uncertainty].
func (f StepFile) Bank() Bank {
	b := f.Transform.Cascade.Bank()
	if relative := f.Uncertainty() / math.Exp2(b.exact.log2Largest()); relative > 0 {
		b.typed = min(relative, loosestRounding)
	}
	return b
}

// IntendedBank returns the bank that the steps of f stand for, to be factored anew. It is their product, without
// the taps and the lack of symmetry that the rounding of their decimals explains,
// and then repaired as [ReadBank] would.
// [Bank.Notes] reports the change, and a [Tolerance] of 0 forbids it.
//
// Where the file states no delays, as equations do not, the filters have the least.
func (f StepFile) IntendedBank(opts ...BankOption) (Bank, error) {
	o, err := resolve(opts)
	if err != nil {
		return Bank{}, err
	}
	c := f.Transform.Cascade
	r := exactReading(c.Matrix().Filters())
	typed := f.typed.longer(decimalsOf(c))
	isRounded := typed.digits >= fewestRoundedDigits && c.checkReal() == nil
	if isRounded && o.tolerance > 0 {
		// Sizes that cannot cancel leave room for a table that was computed from rounded values.
		errorOf := func(_ int, tap Number) float64 { return roundingError(tap, typed) }
		residue := math.Inf(-1)
		for i, bounds := range tapErrors(c, derivatives(c, tapSizes), errorOf) {
			own := &r.filters[i]
			cleaned, worst := withoutResidues(own.taps, bounds)
			residue = max(residue, own.taps.Sub(cleaned).log2Largest())
			own.taps, own.precision = cleaned, precision{digits: typed.digits, unit: math.Log2(2 * worst)}
			if !o.explicit {
				o.tolerance = max(o.tolerance, 2*worst/math.Exp2(cleaned.log2Largest()))
			}
		}
		if !math.IsInf(residue, -1) {
			r.notes = []string{fmt.Sprintf("the steps are rounded to %d digits, "+
				"so their product has residues of up to %.2g in a tap, which were dropped",
				typed.digits, math.Exp2(residue))}
		}
	}
	if f.isUndelayed {
		r.advance()
	}
	b, err := r.bank(o)
	if err != nil {
		return Bank{}, fmt.Errorf("%w; a tolerance of 0 takes the product of the steps as it is", err)
	}
	b.inferred, b.typed = false, f.Bank().typed
	return b, nil
}

// advance gives the filters of r the least delays that keep them in line.
func (r *reading) advance() {
	common := min(r.filters[0].taps.delay(), r.filters[1].taps.delay())
	for i, f := range r.filters {
		own := f.taps.delay() - common
		r.filters[i].taps = f.taps.shift(-common - (own - own%2))
	}
}

// decimalsOf returns the precision of the long decimals in the steps of c,
// which is all that a stored cascade says of it.
func decimalsOf(c Cascade) precision {
	typed := exactPrecision
	for _, s := range c.f.Steps {
		for _, tap := range where(s.Filter.Coeffs(), func(x Number) bool { return !x.IsZero() && x.p.ext == nil }) {
			if places, ok := tap.p.rational.scale.longDecimal(); ok {
				digits := places + 1 + int(math.Floor(tap.log2()/log2Ten))
				typed = typed.longer(precision{digits: digits, unit: -float64(places) * log2Ten})
			}
		}
	}
	return typed
}

// withoutResidues sets to zero each tap that is within its bound, and makes the filter
// symmetric or antisymmetric if it nearly is. It also returns the largest bound.
func withoutResidues(h Poly, bounds floatFilter) (cleaned Poly, worst float64) {
	taps, most := h.Coeffs(), loosestRounding*math.Exp2(h.log2Largest())
	for k := range min(len(taps), len(bounds)) {
		bound := min(cutError*bounds[k], most)
		if worst = max(worst, bound); math.Abs(taps[k].Float64()) <= bound {
			taps[k] = Number{}
		}
	}
	cleaned = PolyOf(taps...)
	image := mirrored(cleaned, frame(cleaned))
	for _, twin := range []Poly{image, image.Neg()} {
		if math.Exp2(cleaned.Sub(twin).log2Largest()) <= 2*worst {
			return cleaned.Add(twin).Scale(fraction(1, 2)), worst
		}
	}
	return cleaned, worst
}
