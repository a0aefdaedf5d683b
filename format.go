package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// The format family writes a cascade for people and for other tools. This file writes it as
// text: its equations and its matrices.
//
//	format_latex.go   the same for a paper
//	format_svg.go     pictures
//	format_matlab.go  a lifting table
//	format_atk.go     a segment of a JPEG 2000 codestream

// Conventions returns all that fixes the numbers of t beside its cascade, as the flags of the command lift.
// [ReadSteps] takes that text on a line that begins with "conventions:".
func (t Transform) Conventions() string {
	rounding := cmp.Or(joinFunc(t.Rounding, ",", Rounding.String), HalfUp.String())
	text := fmt.Sprintf("--rounding %s --edge %v --order %v --shift %d", rounding, t.Edge, t.Order, t.Shift)
	if t.KeepLone {
		text += " --lone keep"
	}
	return text
}

// conventionsLabel is what stands before those in a file.
const conventionsLabel = "conventions"

// Text returns c for a person to read: its [Cascade.Matrices], and then its [Cascade.Equations].
// [ReadSteps] reads the text back exactly.
func (c Cascade) Text() string { return c.Matrices() + "\n" + c.Equations() }

// A namedMatrix is one factor of a cascade.
type namedMatrix struct {
	name string
	Matrix
}

// matrices returns the factors of c from left to right, without those that are the identity.
func (c Cascade) matrices() []namedMatrix {
	diagonal := func(a, b Poly) Matrix { return Matrix{[2][2]Poly{{a, {}}, {{}, b}}} }
	delays := func(d [2]int) Matrix { return diagonal(polyOne.shift(d[0]), polyOne.shift(d[1])) }
	all := []namedMatrix{{"D", c.gainMatrix()}}
	for n, s := range slices.Backward(c.f.Steps) {
		all = append(all, namedMatrix{fmt.Sprint("U", n), Step{Update: s.Update, Filter: s.Filter}.Matrix()},
			namedMatrix{fmt.Sprint("Z", n), delays(inChannel(s.Update, s.Delay))})
	}
	all = append(all, namedMatrix{"J", c.first()}, namedMatrix{"C", delays(c.f.Delays.Column)})
	all = slices.DeleteFunc(all, func(m namedMatrix) bool { return m.Equal(identity) })
	if len(all) == 0 {
		return []namedMatrix{{"I", identity}}
	}
	return all
}

// gainMatrix returns diag(κ0·z^-ρ0, κ1·z^-ρ1).
func (c Cascade) gainMatrix() Matrix {
	return Cascade{f: Factors{Gain: c.f.Gain, Delays: Coprimification{Row: c.f.Delays.Row}}}.Matrix()
}

// float64Digits is enough digits for any float64.
const float64Digits = 17

// shortestDigits stands for the fewest digits that give the nearest float64.
const shortestDigits = -1

// lagText says which outputs of the filters the bands are, as in [Centered].
func lagText(lag [2]int) string {
	return fmt.Sprintf("Then low[n] = sum h0[k] x[2n%s-k] and high[n] = sum h1[k] x[2n%s-k].",
		signedText(lag[0]), signedText(lag[1]+1))
}

// Matrices returns the factors of c as exact matrices, under a line that gives their order.
func (c Cascade) Matrices() string {
	var b strings.Builder
	factors := c.matrices()
	fmt.Fprintf(&b, "H = %s\n\n", joinFunc(factors, " ", func(m namedMatrix) string { return m.name }))
	width := len(strconv.Itoa(max(0, len(c.f.Steps)-1))) + 1
	for _, m := range factors {
		fmt.Fprintf(&b, "  %-*s = %s\n", width, m.name, m.text())
	}
	if f, _ := commonField(c.f.polys()...); f != nil {
		fmt.Fprintf(&b, "  where %s = %v\n", fieldSymbol, f)
	}
	return b.String()
}

// equationsText returns what write writes, and says so if it rounded any number.
func equationsText(write func(*strings.Builder, *numberStyle)) string {
	var b strings.Builder
	numbers := &numberStyle{longest: 24, digits: shortestDigits}
	if write(&b, numbers); numbers.rounded {
		b.WriteString("The decimals in these equations are rounded to float64.\n")
	}
	return b.String()
}

// Equations returns the [Centered] form of c as equations to type into a codec.
// A long number has just the digits that a float64 needs.
func (c Cascade) Equations() string { return equationsText(c.writeCentered) }

func (c Cascade) writeCentered(b *strings.Builder, numbers *numberStyle) {
	form := c.Centered()
	b.WriteString("From low[n] = x[2n] and high[n] = x[2n+1], in this order:\n\n")
	for _, s := range form.Steps {
		sum := s.sum(numbers.text, func(k int) string {
			return fmt.Sprintf("%s[n%s]", bandNames[1-s.Update], signedText(s.First+k))
		})
		fmt.Fprintf(b, "  %-7s += %s\n", bandNames[s.Update]+"[n]", sum)
	}
	for i, gain := range form.Gain[:] {
		if !gain.Equal(numberOne) {
			fmt.Fprintf(b, "  %-7s *= %s\n", bandNames[i]+"[n]", numbers.text(gain))
		}
	}
	b.WriteString("\n" + lagText(form.Lag) + "\n")
}

// sum writes the filter of s, given the text of a tap and of the sample under tap k.
func (s CenteredStep) sum(tap func(Number) string, sample func(k int) string) string {
	var terms []string
	for _, t := range s.terms() {
		operator := " + "
		if t.opposite {
			operator = " - "
		}
		samples := joinFunc(t.indices, operator, sample)
		if len(t.indices) > 1 {
			samples = "(" + samples + ")"
		}
		terms = append(terms, scaled(tap(t.tap), "*", samples))
	}
	return joinTerms(terms, " ")
}

// A numberStyle writes short rationals exactly and other numbers as decimals, and notes when it has rounded.
type numberStyle struct {
	longest, digits int
	rounded         bool
}

func (s *numberStyle) text(x Number) string {
	if x.p.ext == nil && x.p.bitLen() < 4*s.longest {
		exact := x.text()
		mantissa, _, _ := strings.Cut(exact, "e")
		digits := strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-0")
		isFinerThanFloat64 := strings.Contains(mantissa, ".") && len(digits) > float64Digits
		if len(exact) <= s.longest && !(s.digits == shortestDigits && isFinerThanFloat64) {
			return exact
		}
	}
	s.rounded = true
	if s.digits != shortestDigits {
		return x.decimalText(s.digits)
	}
	if isNormalFloat64 := x.p.isReal() && math.Abs(x.log2()) < 1000; isNormalFloat64 {
		return strconv.FormatFloat(x.Float64(), 'g', -1, 64)
	}
	return x.decimalText(float64Digits)
}

// The equations of a ladder use past samples only.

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
