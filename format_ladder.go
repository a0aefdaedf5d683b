package lifting

import (
	"fmt"
	"math/bits"
	"strings"
)

// This file writes a ladder as equations that use past samples only.

// LadderOptions steer [Transform.CausalText].
type LadderOptions struct {
	// PartialSums selects the form that has [Cost.PartialSumRegisters].
	PartialSums bool

	// Integers writes each step as integers run it, with the roundings and the shift of the transform.
	// The equations then have the bits of an [Analyzer] and a [Synthesizer].
	Integers bool
}

// CausalText is [Cascade.Text] with equations that use past samples only, as a pipeline runs them.
// [Transform.CausalText] gives the synthesis too, and the equations on integers.
func (c Cascade) CausalText() string {
	analysis, _ := c.ladder(ladderForm{}, false) // only integers can fail
	return c.Matrices() + "\n" + equationsText(func(b *strings.Builder, numbers *numberStyle) {
		analysis.write(b, numbers, causalIntro, lagText([2]int{0, -1}))
	})
}

const causalIntro = "For each n, in this order, with zeros before the signal:"

// CausalText is [Cascade.Matrices], and then [Transform.CausalEquations].
func (t Transform) CausalText(opts LadderOptions) (string, error) {
	equations, err := t.CausalEquations(opts)
	if err != nil {
		return "", err
	}
	return t.Cascade.Matrices() + "\n" + equations, nil
}

// CausalEquations returns the analysis and the synthesis as equations that use past samples only. Each wire
// needs as many registers as the oldest of its past values that an equation reads.
func (t Transform) CausalEquations(opts LadderOptions) (string, error) {
	if err := t.check(); err != nil {
		return "", err
	}
	form := ladderForm{partialSums: opts.PartialSums}
	bands := lagText([2]int{0, -1})
	if opts.Integers {
		form.onIntegers, form.rounding, form.shift = true, t.Rounding, t.Shift
		bands = t.integerBandsText()
	}
	analysis, synthesis, err := t.Cascade.ladders(form)
	if err != nil {
		return "", err
	}
	return equationsText(func(b *strings.Builder, numbers *numberStyle) {
		analysis.write(b, numbers, causalIntro, bands)
		synthesis.write(b, numbers, "\nThe synthesis, likewise:", fmt.Sprintf("Then y[n] = x[n-%d].", t.Cascade.latency()))
	}), nil
}

// integerBandsText says how to read equations on integers, and how they fall short of the bank.
func (t Transform) integerBandsText() string {
	const operators = "These are on integers: >> and floor round down, and trunc rounds toward zero."
	return strings.Join(append([]string{operators}, t.Cascade.integerCaveats("equations")...), "\n")
}

func (l ladder) write(b *strings.Builder, numbers *numberStyle, intro, conclusion string) {
	width := len("high10[n]")
	for _, w := range l.wires {
		width = max(width, len(operand{from: w}.text()))
	}
	fmt.Fprintf(b, "%s\n\n", intro)
	for _, w := range l.wires {
		fmt.Fprintf(b, "  %-*s = %s\n", width, operand{from: w}.text(), w.equation(numbers.text))
	}
	fmt.Fprintf(b, "\n%s\n", conclusion)
}

// text writes o with its index. The two phases are written as samples of the signal x, or of the restored signal y.
func (o operand) text() string {
	isOdd := o.from.port == oddPort
	switch isPhase := !o.from.port.isBand(); {
	case isPhase && o.from.role == inputRole:
		return fmt.Sprintf("x[2n%s]", signedText(-2*o.age-bitOf(isOdd)))
	case isPhase && o.from.role == outputRole: // the odd sample of a pair is the earlier
		return fmt.Sprintf("y[2n%s]", signedText(bitOf(!isOdd)))
	}
	return fmt.Sprintf("%s[n%s]", o.from.name, signedText(-o.age))
}

// grouped puts an expression in parentheses if it has any operator between spaces.
func grouped(expression string) string {
	if strings.Contains(expression, " ") {
		return "(" + expression + ")"
	}
	return expression
}

// equation writes the value of w, given the text of a weight.
func (w *wire) equation(weight func(Number) string) string {
	sum := w.sumText(weight, "*", operand.text)
	if w.divisor == 1 {
		return sum
	}
	syntax := divisionSyntax{truncated: "trunc(%s/%d)", floored: "floor(%s/%d)", shifted: "(%s >> %d)"}
	if w.kept == nil {
		syntax.shifted = "%s >> %d"
		return syntax.quotient(grouped(sum), w.divisor, w.truncates)
	}
	quotient := syntax.quotient(grouped(sum), w.divisor, w.truncates)
	return joinTerms([]string{w.kept.text(), signedTerm(w.subtracts, quotient)}, " ")
}

// A divisionSyntax has the formats in which a language writes a rounded quotient, from the sum and the divisor.
type divisionSyntax struct {
	truncated, floored string
	shifted            string // it takes the exponent of the divisor instead
}

func (d divisionSyntax) quotient(sum string, divisor int64, truncates bool) string {
	switch shift := bits.TrailingZeros64(uint64(divisor)); {
	case truncates:
		return fmt.Sprintf(d.truncated, sum, divisor)
	case divisor == 1<<shift:
		return fmt.Sprintf(d.shifted, sum, shift)
	}
	return fmt.Sprintf(d.floored, sum, divisor)
}
