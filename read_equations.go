package lifting

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file reads lifting steps from equations such as
//
//	high[n] -= (9*(low[n] + low[n+1]) - low[n-1] - low[n+2])/16

// channelNames are what people call the two channels.
var channelNames = [2][]string{
	{"low", "lo", "l", "even", "e", "s", "a", "c", "approx"},
	{"high", "hi", "h", "odd", "o", "d", "detail"},
}

// A reference is one sample in an equation: sample n+shift of a channel.
type reference struct {
	name           string
	channel, shift int
}

var indexText = regexp.MustCompile(`^(2\*?)?[a-z]([-+][0-9]{1,6})?$`)

// referenceAt returns the sample that tokens begin with: one of a channel, such
// as low[n+1] or d1(k), or one of the whole signal, such as x[2n+1].
func referenceAt(tokens []token) (r reference, ok bool) {
	if len(tokens) < 2 || tokens[0].kind != wordToken || !tokens[1].opens("[(") {
		return r, false
	}
	m := indexText.FindStringSubmatch(strings.ReplaceAll(textOf(tokens[1].inner), " ", ""))
	if m == nil {
		return r, false
	}
	r.name = tokens[0].text
	r.shift, _ = strconv.Atoi(m[2]) // none is 0
	if m[1] != "" {
		r.channel, r.shift = r.shift&1, r.shift>>1
		return r, true
	}
	stem := strings.ToLower(strings.TrimRight(r.name, "0123456789_"))
	r.channel = bitOf(slices.Contains(channelNames[1], stem))
	return r, slices.Contains(channelNames[r.channel], stem)
}

// isEquation reports whether a line gives a sample a value that is made of samples.
func isEquation(line []token) bool {
	_, ok := referenceAt(line)
	if !ok || len(line) < 4 {
		return false
	}
	var samples []reference
	withPowersOfZ(line[3:], &samples, 0)
	return line[2].is("+=", "-=", "*=", "/=") || line[2].is("=", ":=", "<-") && len(samples) > 0
}

// equationLines cuts tokens into statements. One goes on over a line end beside an operator.
func equationLines(tokens []token) (lines [][]token) {
	for _, line := range splitTokens(tokens, func(t token) bool { return t.is(";") || t.kind == newlineToken }) {
		if colon := slices.IndexFunc(line, func(t token) bool { return t.is(":") }); colon >= 0 && isEquation(line[colon+1:]) {
			line = line[colon+1:] // after a label, such as "predict:"
		}
		switch line = trimSeparators(line); {
		case len(line) == 0:
		case len(lines) > 0 && (line[0].is("+", "-") || last(last(lines)).is("+", "-", "*", "/", "=", "+=", "-=")):
			lines[len(lines)-1] = append(last(lines), line...)
		default:
			lines = append(lines, slices.Clip(line))
		}
	}
	return lines
}

// Lines that Cascade.Text and lift put around the equations.
var (
	reportLine = regexp.MustCompile(`^\s*(H = [A-Z0-9 ]+$|[A-Z][0-9]* *= \[\[|where a = |From low\[n\] = x|Then low\[n\] = sum|The decimals|[a-z -]+: )`)
	lagLine    = regexp.MustCompile(`Then low\[n\] = sum h0\[k\] x\[2n([-+][0-9]{1,6})?-k\] and high\[n\] = sum h1\[k\] x\[2n([-+][0-9]{1,6})?-k\]`)
)

// withoutReport blanks those lines, if text is such a report.
func withoutReport(text string) string {
	if !strings.Contains(text, "From low[n] = x") && !strings.Contains(text, "Then low[n] = sum") {
		return text
	}
	var kept strings.Builder
	for line := range lines(text) {
		if !reportLine.MatchString(line) {
			kept.WriteString(line)
		}
		kept.WriteByte('\n')
	}
	return kept.String()
}

// lagsIn returns the lags that a report gives, or zeros.
func lagsIn(text string) (lag [2]int) {
	if m := lagLine.FindStringSubmatch(text); m != nil {
		lag[0], _ = strconv.Atoi(m[1])
		lag[1], _ = strconv.Atoi(m[2])
		lag[1]--
	}
	return lag
}

// An equationReader holds the steps so far, with the gains moved after them.
type equationReader struct {
	*tapReader
	form     Centered
	rounding []Rounding
	names    [2]string // under which each channel was last written
}

func readEquations(tokens []token, lag [2]int) (Transform, error) {
	r := &equationReader{tapReader: newTapReader(), form: Centered{Gain: [2]Number{numberOne, numberOne}, Lag: lag}}
	for _, line := range equationLines(tokens) {
		if err := r.readLine(line); err != nil {
			return Transform{}, err
		}
	}
	c, err := r.form.Cascade()
	return Transform{Cascade: c, Rounding: r.rounding}, err
}

// readLine reads an equation, a constant or a title.
func (r *equationReader) readLine(line []token) error {
	n := line[0].line
	switch {
	case isEquation(line):
		return r.readEquation(line)
	case len(line) > 2 && line[0].kind == wordToken && line[1].is("=", ":=", "<-"):
		x, err := r.number(line[2:])
		r.constants[line[0].text] = &constant{tap: x}
		return err
	case anyToken(line, func(t token) bool {
		return t.kind == symbolToken && strings.Contains(t.text, "=") || t.opens("[") || mayBeTap(t)
	}):
		return errorf(ErrSyntax, "line %d: expected an equation such as high[n] -= (low[n] + low[n+1])/2, found %q", n, textOf(line))
	}
	return nil
}

func (r *equationReader) readEquation(line []token) error {
	target, _ := referenceAt(line)
	n, operator, value := line[0].line, line[2].text, line[3:]
	own := target.channel
	defer func() { r.names[own] = target.name }()
	if operator == "*=" || operator == "/=" {
		x, err := r.number(value)
		switch {
		case err != nil:
			return err
		case x.value.IsZero():
			return errorf(ErrNotStandard, "line %d: a gain is zero", n)
		case operator == "/=":
			x.value = x.value.inverse()
		}
		return r.scaleChannel(own, x.value, n)
	}

	// Write "x = x − floor(v)" as "x −= floor(v)".
	if first, ok := referenceAt(value); ok && operator[0] != '+' && operator[0] != '-' && len(value) > 3 && value[2].is("+", "-") &&
		first.channel == own && first.shift == target.shift && r.isCurrent(first) {
		if _, floors := r.withoutFloor(value[3:]); floors {
			operator, value = value[2].text+"=", value[3:]
		}
	}
	value, floors := r.withoutFloor(value)
	weights, constant, err := r.linearForm(value)
	if err != nil {
		return err
	}
	rounding, err := roundingOf(floors, operator == "-=", constant, weights)
	if err != nil {
		return onLine(n, err)
	}
	gain, taps := fraction(int64(bitOf(operator == "+=" || operator == "-=")), 1), map[int]Number{}
	for _, w := range weights {
		if operator == "-=" {
			w.weight = w.weight.Neg()
		}
		switch {
		case !r.isCurrent(w.reference):
			return errorf(ErrSyntax, "line %d: %s is out of date, since a step has put that channel in %s", n, w.name, r.names[w.channel])
		case w.channel != own:
			taps[w.shift-target.shift] = taps[w.shift-target.shift].Add(w.weight)
		case w.shift != target.shift || floors:
			return errorf(ErrNotStandard, "line %d: a lifting step can only add samples of the other channel", n)
		default:
			gain = gain.Add(w.weight)
		}
	}
	if gain.IsZero() {
		return errorf(ErrNotStandard, "line %d: the step loses the sample that it replaces, so it cannot be undone", n)
	}
	return cmp.Or(r.scaleChannel(own, gain, n), r.addStep(own, taps, rounding, floors, n))
}

func (r *equationReader) isCurrent(sample reference) bool {
	return r.names[sample.channel] == "" || r.names[sample.channel] == sample.name
}

func (r *equationReader) scaleChannel(channel int, gain Number, line int) error {
	r.form.Gain[channel] = Number{r.mul(r.form.Gain[channel].p, gain.p)}
	return onLine(line, r.err)
}

// addStep adds a step with the given taps, by their shifts, unless there are none.
func (r *equationReader) addStep(update int, taps map[int]Number, rounding Rounding, floors bool, line int) error {
	if len(taps) == 0 || r.err != nil {
		return nil
	}
	shifts := slices.Sorted(maps.Keys(taps))
	ratio := r.form.Gain[1-update].over(r.form.Gain[update])
	switch {
	case last(shifts)-shifts[0] > maxDegree || len(r.form.Steps) == maxSteps:
		return errorf(ErrLimit, "line %d: the steps are past the limits of %d in number and %d in degree", line, maxSteps, maxDegree)
	case len(r.form.Steps) > 0 && last(r.form.Steps).Update == update:
		return errorf(ErrNotStandard, "line %d: this step changes the same channel as the one before it: write the two as one", line)
	case floors && !(r.form.Gain[0].Equal(numberOne) && r.form.Gain[1].Equal(numberOne)):
		return errorf(ErrNotStandard, "line %d: a step that rounds cannot follow a gain", line)
	}
	s := CenteredStep{Update: update, First: shifts[0], Taps: make([]Number, last(shifts)-shifts[0]+1)}
	for shift, tap := range taps {
		s.Taps[shift-s.First] = tap.Mul(ratio)
	}
	r.form.Steps = append(r.form.Steps, s)
	r.rounding = append(r.rounding, rounding)
	return nil
}

// withoutFloor returns v for "floor(v)", "⌊v⌋" or "(2^k·v) >> k", and otherwise the value as it is.
func (r *equationReader) withoutFloor(value []token) (inner []token, floors bool) {
	for len(value) == 1 && value[0].opens("(") && len(value[0].inner) > 0 {
		value = value[0].inner
	}
	n := len(value)
	switch {
	case n == 2 && isFunction(value[0], []string{"floor"}) && value[1].opens("("):
		return value[1:], true
	case n > 2 && value[0].is("⌊") && value[n-1].is("⌋"):
		return value[1 : n-1], true
	case n == 4 && value[0].opens("(") && value[1].is(">") && value[2].is(">") && value[3].kind == numberToken:
		return []token{value[0], {text: "/"}, {kind: numberToken, text: "2"}, {text: "^"}, value[3]}, true
	}
	return value, false
}

// A weightedSample is one term of a linear form.
type weightedSample struct {
	reference
	weight Number
}

// linearForm evaluates a sum of multiples of samples, and a constant.
//
// It writes the m samples as the powers of z^-1 from m to 2m − 1, and evaluates that
// polynomial. A product of samples then shows as a higher power.
func (r *equationReader) linearForm(value []token) (terms []weightedSample, constant Number, err error) {
	var samples []reference
	withPowersOfZ(value, &samples, 0)
	m := len(samples)
	samples = nil
	line := value[0].line
	if anyToken(value, r.isVariable) {
		return nil, Number{}, errorf(ErrSyntax, "line %d: an equation has samples such as low[n+1], and no z", line)
	}
	sum := r.valueOf(withPowersOfZ(value, &samples, m))
	if r.err != nil {
		return nil, Number{}, fmt.Errorf("line %d: cannot read %q: %w", line, textOf(value), r.err)
	}
	if sum.advance != 0 || sum.Degree() >= max(1, 2*m) {
		return nil, Number{}, errorf(ErrSyntax, "line %d: %q is not a sum of multiples of samples", line, textOf(value))
	}
	for i, sample := range samples {
		terms = append(terms, weightedSample{sample, sum.Coeff(m + i)})
	}
	return terms, sum.Coeff(0), nil
}

// withPowersOfZ appends the samples in tokens to a list, and replaces sample i by z^-(first+i).
func withPowersOfZ(tokens []token, samples *[]reference, first int) (replaced []token) {
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if sample, ok := referenceAt(tokens[i:]); ok {
			t = token{kind: sampleToken, text: t.text, line: t.line, gap: t.gap, column: first + len(*samples)}
			*samples = append(*samples, sample)
			i++
		}
		t.inner = withPowersOfZ(t.inner, samples, first)
		replaced = append(replaced, t)
	}
	return replaced
}

// roundingOf returns the rounding of a step that adds or subtracts ⌊Σ weights·samples + constant⌋.
func roundingOf(floors, subtracts bool, constant Number, weights []weightedSample) (Rounding, error) {
	if !floors && constant.IsZero() {
		return HalfUp, nil
	}
	if !floors {
		return 0, errorf(ErrSyntax, "the step adds the constant %v: leave it out, or put the whole sum in floor(…) to say how it rounds", constant)
	}
	// The sum is a multiple of 1/d, so only ⌊constant·d⌋ matters.
	var taps []Number
	for _, w := range weights {
		taps = append(taps, w.weight)
	}
	if filter := PolyOf(taps...); filter.Err() != nil || filter.IsZero() || !filter.isReal() {
		return 0, errorf(ErrRange, "a step can only round a sum of real multiples of samples, not all zero")
	}
	s, ok := newIntegerStep(CenteredStep{Taps: taps})
	if !ok {
		return 0, errorf(ErrRange, "the step is too large to run on integers")
	}
	if offset, isRational := constant.Rat(); isRational {
		bias := new(big.Int).Div(new(big.Int).Mul(offset.Num(), big.NewInt(s.divisor)), offset.Denom())
		if subtracts { // as in integerStep.inverse
			bias.Sub(big.NewInt(s.divisor-1), bias)
		}
		for r := range Ceil + 1 {
			if bias.Cmp(big.NewInt(r.bias(s.divisor))) == 0 {
				return r, nil
			}
		}
	}
	return 0, errorf(ErrRange, "adding %v before rounding down is none of half-up, half-down, floor and ceil", constant)
}
