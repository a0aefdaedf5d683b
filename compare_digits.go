package lifting

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file knows how each number of some steps was typed, and so how far it may be from the one that was meant.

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
