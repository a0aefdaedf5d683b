package lifting

import (
	"fmt"
	"slices"
	"strings"
)

// String returns the factors of c from left to right, on one line that
// [ParseCascade] reads:
//
//	D(2,1/2) U[3/16,3/16]d1 L[-1,-1]d1 U[-1/4,-1/4] J
//
// D holds the gains. U and L are upper and lower steps, each with its filter,
// lowest power first, and dm for the delay z^-m to its right. J is the swap.
// Row delays follow D, and column delays come last, each as Z(m0,m1).
func (c Cascade) String() string { return withField(c.textWith(Number.text), c.f.polys()...) }

// Format implements [fmt.Formatter], and writes each coefficient as [Number.Format] does.
func (c Cascade) Format(state fmt.State, verb rune) { formatValue(state, verb, c, c.textWith) }

func (c Cascade) textWith(number func(Number) string) string {
	f := c.Factors()
	words := []string{"D(" + joinFunc(f.Gain[:], ",", number) + ")"}
	addDelays := func(d [2]int) {
		if d != [2]int{} {
			words = append(words, fmt.Sprintf("Z(%d,%d)", d[0], d[1]))
		}
	}
	addDelays(f.Delays.Row)
	for _, s := range slices.Backward(f.Steps) {
		word := "UL"[s.Update:s.Update+1] + "[" + joinFunc(s.Filter.Coeffs(), ",", number) + "]"
		if s.Delay > 0 {
			word += fmt.Sprintf("d%d", s.Delay)
		}
		words = append(words, word)
	}
	if f.Swap {
		words = append(words, "J")
	}
	if len(words) == 1 && f.Delays.Column != [2]int{} {
		words = append(words, "Z(0,0)") // or the column delays would read as row delays
	}
	addDelays(f.Delays.Column)
	return strings.Join(words, " ")
}

// ParseCascade reads the notation of [Cascade.String]. The gains may be left out.
func ParseCascade(s string) (Cascade, error) {
	return newParser("cascade", s).cascade()
}

func (p *parser) cascade() (Cascade, error) {
	f := Factors{Gain: [2]Number{numberOne, numberOne}}
	if p.rest() == "" {
		p.failExpecting("a factor")
	}
	if p.accept("D") {
		f.Gain = parsePair(&p.scanner, p.number)
	}
	delay := func() int { return p.natural("a delay", maxDegree) }
	if p.accept("Z") {
		f.Delays.Row = parsePair(&p.scanner, delay)
	}
	for len(f.Steps) <= maxSteps && (p.sees("U") || p.sees("L")) {
		step := Step{Update: bitOf(p.sees("L"))}
		p.pos++
		p.expect("[")
		coeffs := []Number{p.number()}
		for p.accept(",") {
			coeffs = append(coeffs, p.number())
			if len(coeffs) > maxDegree+1 {
				p.fail(ErrLimit, "the degree is above the limit of %d", maxDegree)
			}
		}
		p.expect("]")
		step.Filter = p.polyOf(coeffs)
		if p.accept("d") {
			step.Delay = delay()
		}
		f.Steps = append(f.Steps, step)
	}
	if len(f.Steps) > maxSteps {
		p.fail(ErrLimit, "there are more than the limit of %d steps", maxSteps)
	}
	slices.Reverse(f.Steps)
	f.Swap = p.accept("J")
	if p.accept("Z") {
		f.Delays.Column = parsePair(&p.scanner, delay)
	}
	if err := p.finish(); err != nil {
		return Cascade{}, err
	}
	return NewCascade(f)
}
