package lifting

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// This file reads lifting steps from equations such as
//
//	high[n] -= (9*(low[n] + low[n+1]) - low[n-1] - low[n+2])/16
//
// Each is evaluated to a form in the two channels as they then stand. A name that a step has since
// replaced stands for what undoing that step gives. So a mean and a difference come out as steps too.

// channelNames are what people call the two channels. The first two are for samples, and the rest for bands.
var channelNames = [2][]string{
	{"even", "e", "low", "lo", "l", "s", "a", "c", "approx", "ca"},
	{"odd", "o", "high", "hi", "h", "d", "detail", "cd"},
}

// A reference is one sample in an equation, such as low[n+1], d1(k) or x[2n+1].
type reference struct {
	variable
	index         string
	shift         int  // from that index
	isSignal      bool // it names the samples before a transform, and not a band
	isInterleaved bool // it is such as x[2n+1]
}

// A variable is a name for one channel. The name of the whole signal makes two.
type variable struct {
	name    string
	channel int
}

// A change is what an equation did to a channel.
type change struct {
	channel int
	undone  form // sample n as it was, in the channels as they became
}

// An equationReader evaluates one equation after another.
type equationReader struct {
	*scheme
	sampleNames  map[string]bool // in the whole file
	wanted       []Rounding      // what the steps will be given, in place of their own
	changes      []change
	index        string           // of the last equation
	divisionLine int              // see [StepFile]
	born         map[variable]int // after how many changes each had its value
	changed      [2]int           // after how many changes each channel last changed

	target     reference // of the equation at hand
	dividesAsC bool      // a whole sum of samples over an integer loses its fraction
}

func newEquationReader() *equationReader {
	r := &equationReader{scheme: newScheme(), sampleNames: map[string]bool{}, born: map[variable]int{}}
	r.takesSubscript = func(name, group token) bool {
		_, isSample := referenceOf(name.text, group)
		return isSample || group.opens("[")
	}
	r.lookup = func(name tree) (laurent, bool) {
		if name.subscript != nil {
			r.fail(ErrSyntax, "it is not a sum of multiples of samples")
		} else if slices.Contains([]string{"round", "roundf", "lround", "rint", "nint"}, unqualified(name.text)) {
			r.fail(ErrSyntax, "'round' sends ties away from zero in C and MATLAB, and to even in Python, "+
				"and no step does either: write floor(v + 1/2) for round(v), which differs only at ties")
		}
		return r.valueOf(tree{text: name.text})
	}
	return r
}

// referenceOf returns the sample that a name and a subscript stand for, if they do.
func referenceOf(name string, subscript token) (r reference, ok bool) {
	const longestIndex = 16
	every := func(token) bool { return true }
	if len(subscript.inner) > longestIndex || countTokens(subscript.inner, every) > longestIndex {
		return r, false
	}
	// With z^-1 for its name, an index a·n + b is a polynomial.
	c := &calculator{budget: 1 << 16}
	c.lookup = func(letter tree) (laurent, bool) {
		isName := len(letter.text) == 1 || subscript.gap == 0 && letter.text != "end" // "odd (highpass)" is prose
		isIndex := isName && (r.index == "" || r.index == letter.text)
		r.index = letter.text
		return laurent{Poly: polyOne.shift(1)}, isIndex
	}
	index := c.causal(c.value(c.parse(subscript.inner, usualLevels)))
	b, isInteger := index.Coeff(0).smallInteger()
	a, _ := index.Coeff(1).smallInteger()
	if c.err != nil || index.Degree() != 1 || !isInteger {
		return r, false
	}
	r.name = name
	if a == 2 {
		r.channel, r.shift, r.isSignal, r.isInterleaved = b&1, b>>1, true, true
		return r, true
	}
	stem := strings.ToLower(strings.TrimRight(name, "0123456789_"))
	for channel, names := range channelNames {
		if i := slices.Index(names, stem); i >= 0 && a == 1 {
			r.channel, r.shift, r.isSignal = channel, b, i < 2
			return r, true
		}
	}
	return r, false
}

func referenceAt(tokens []token) (reference, bool) {
	if len(tokens) < 2 || !tokens[0].isWord() || !tokens[1].opens("[(") {
		return reference{}, false
	}
	return referenceOf(tokens[0].text, tokens[1])
}

// referencesIn returns the samples in tokens, at any depth.
func referencesIn(tokens []token) (all []reference) {
	for i, t := range tokens {
		if r, ok := referenceAt(tokens[i:]); ok {
			all = append(all, r)
		}
		all = append(all, referencesIn(t.inner)...)
	}
	return all
}

func isPlainAssignment(t token) bool { return t.is("=", ":=", "<-") }

func isAssignment(t token) bool {
	return isPlainAssignment(t) || t.is("+=", "-=", "*=", "/=", "//=", ">>=", "<<=")
}

// isEquation reports whether a statement gives a sample a value that is made of samples.
func isEquation(statement []token) bool {
	if len(statement) < 4 || !isAssignment(statement[2]) {
		return false
	}
	_, hasTarget := referenceAt(statement)
	return hasTarget && (!isPlainAssignment(statement[2]) || len(referencesIn(statement[3:])) > 0)
}

// areIndependent reports whether two equations mean the same in either order.
func areIndependent(a, b []token) bool {
	names := func(equation []token, name string) bool {
		return anyToken(equation, func(t token) bool { return t.isWord() && t.text == name })
	}
	return !names(a, b[0].text) && !names(b, a[0].text)
}

// An effect is what an equation does: it multiplies its channel by a gain, and then perhaps takes a step.
type effect struct {
	typedStep
	value form
	gain  Number
}

// readEquation reads an equation. After an error that matches errNoStep, r is as it was.
func (r *equationReader) readEquation(equation []token) error {
	r.target, _ = referenceAt(equation)
	e, err := r.settleShifts(equation)
	if !e.stated {
		err = cmp.Or(r.checkDivision(equation, e), err)
	}
	if err != nil {
		return err
	}
	has := func(test func(token) bool) bool { return anyToken(equation, test) }
	hasCast := has(func(t token) bool { return len(t.inner) == 1 && namesFunction(t.inner[0]) })
	rounds := has(func(t token) bool { return t.isFunction(floorNames...) || t.isFunction(ceilNames...) })
	dividesIntegers := !has(isFloat) && has(func(t token) bool { return t.is("/") })
	if hasCast && rounds && dividesIntegers {
		return errorf(ErrSyntax, "line %d: with integers of C, / has rounded toward zero before floor or ceil "+
			"can round: write fix(…) for that, or give the divisor a point, as in 2.0", e.line)
	}
	return onLine(e.line, r.apply(e, equation))
}

func isFloat(t token) bool {
	return t.isFunction(conversionNames...) || t.isNumber() && strings.ContainsAny(t.text, ".e")
}

// checkDivision takes an equation that states no rounding, and reads it again with the division of C. It returns
// nil unless the rounding that the step will be given would make another step of it than its language does.
func (r *equationReader) checkDivision(equation []token, e effect) error {
	if !e.rounds() && len(r.wanted) == 0 {
		return nil
	}
	r.dividesAsC = true
	inC, err := r.effectOf(equation, usualLevels)
	r.dividesAsC = false
	if roundsInC := err != nil || inC.stated; roundsInC && e.rounds() && !anyToken(equation, isFloat) {
		r.divisionLine = cmp.Or(r.divisionLine, e.line)
	}
	if len(r.wanted) == 0 {
		return nil
	}
	isMerged := len(r.steps) > 0 && last(r.steps).update == r.target.channel
	joinsDivision := isMerged && inC.stated && last(r.steps).rounds()
	isDifference := tokenAt(equation, 5).is("-") && equation[3].isWord() && equation[4].opens("[(")
	subtractsQuotient := (equation[2].is("-=") || isDifference) && e.rounds()
	switch wanted := r.wanted[(len(r.steps)-bitOf(isMerged))%len(r.wanted)]; {
	case wanted == TowardZero && errors.Is(err, errTruncatedOffset):
		return err
	case wanted == TowardZero && errors.Is(err, ErrRange), wanted == TowardZero && err == nil && joinsDivision:
		return errorf(ErrRange, "line %d: C and Go round each division toward zero, and a step rounds once: "+
			"put all that it adds over one divisor, which changes the transform", equation[0].line)
	case (wanted == Floor || wanted == Ceil) && subtractsQuotient:
		way := map[Rounding]string{Floor: "up", Ceil: "down"}[wanted]
		r.notes = addNote(r.notes, "line %d subtracts, and %v rounds what a step adds, so the quotient as written "+
			"is rounded %s: for the other way, give that step %v", e.line, wanted, way, Floor+Ceil-wanted)
	}
	return nil
}

// settleShifts evaluates an equation with the precedence that C and Python give a shift, or else with that of Go.
func (r *equationReader) settleShifts(equation []token) (effect, error) {
	usual, errUsual := r.effectOf(equation, usualLevels)
	if !anyToken(equation, func(t token) bool { return t.is(">>", "<<") }) {
		return usual, errUsual
	}
	inGo, errGo := r.effectOf(equation, goLevels)
	areSame := r.combine(usual.taps, "-", inGo.taps).IsZero() && usual.gain.Equal(inGo.gain)
	switch line := equation[0].line; {
	case errGo != nil, errUsual == nil && areSame && usual.rounding == inGo.rounding:
	case errUsual != nil:
		r.notes = addNote(r.notes,
			"line %d: a shift binds more tightly than a sum, as in Go, since the line is no step otherwise", line)
		return inGo, nil
	case anyToken(equation, func(t token) bool { return t.is(">>", "<<") && t.gap == 0 }): // as gofmt writes it
		return usual, errorf(ErrSyntax, "line %d: a shift applies to the whole sum in C and Python, "+
			"and to one term in Go: put what is shifted in parentheses", line)
	default:
		r.notes = addNote(r.notes,
			"line %d: a shift applies to the whole sum, as in C and Python, and not to one term, as in Go", line)
	}
	return usual, errUsual
}

// effectOf evaluates an equation, with the given precedence of operators.
func (r *equationReader) effectOf(equation []token, levels [][]string) (effect, error) {
	value := r.parse(equation[3:], levels)
	if operator := equation[2]; !isPlainAssignment(operator) { // a += b is a = a + (b)
		value.operator = strings.TrimSuffix(operator.text, "=")
		own := tree{kind: nameTree, text: r.target.name, subscript: &equation[1]}
		value = tree{kind: chainTree, operands: []tree{own, value}}
	}
	e := effect{typedStep: typedStep{update: r.target.channel, line: equation[0].line}, value: r.form(value)}
	if err := r.cannotRead(equation[3:]); errors.Is(err, errDropsBit) {
		return e, onLine(e.line, errDropsBit)
	} else if err != nil {
		return e, err
	}
	err := r.findStep(&e)
	return e, onLine(e.line, cmp.Or(r.takeError(), err))
}

// sample returns what a name with a subscript stands for. Its shifts count from the target.
func (r *equationReader) sample(name tree) form {
	s, ok := referenceOf(name.text, *name.subscript)
	born, isKnown := r.born[s.variable]
	// JPEG 2000 calls the bands Y, and the samples X.
	isBand := !s.isSignal || strings.EqualFold(s.name, "y") && strings.EqualFold(r.target.name, "x")
	isUndone := isBand && r.target.isSignal && s.channel == r.target.channel
	switch {
	case !ok:
		r.fail(ErrSyntax, "'%s' with the index %q is no sample: %s",
			abridge(name.text), textOf(name.subscript.inner), stepsAdvice)
	case len(s.index) > 1 && r.constants[s.index] != nil:
		r.fail(ErrSyntax, "%s is a constant, so it cannot be the index too", s.index)
	case r.index != "" && r.index != s.index && len(r.index+s.index) > 2: // such as a line for d[last] alone
		r.fail(ErrSyntax, "its index is %s, and that of the step before it is %s: give all steps one", s.index, r.index)
	case s.index != r.target.index:
		r.fail(ErrSyntax, "its samples have both %s and %s for an index", r.target.index, s.index)
	case !isKnown && isUndone:
		r.failWith(r.errSynthesis())
	case !isKnown && r.changed[s.channel] > 0 && !s.isSignal:
		r.fail(ErrSyntax, "%s is given no value, and a step has put that channel under another name", s.name)
	}
	x := formOf(s.channel, r.bounded(laurent{polyOne, s.shift - r.target.shift}))
	for i := born; born < r.changed[s.channel] && i < len(r.changes) && r.spend(1, 0, 0); i++ {
		c := r.changes[i]
		if weights := x.weights[c.channel]; !weights.IsZero() {
			x = r.plus(x.without(c.channel), weights, c.undone)
		}
		if x.rounds() {
			r.fail(ErrSyntax, "%s is out of date, since a step that rounds has replaced that channel", s.name)
		}
	}
	return x
}

func (r *equationReader) errSynthesis() error {
	if len(r.steps) > 0 {
		return errHasInverse
	}
	return errorf(ErrSyntax, "these are synthesis steps, which turn bands back into samples: give the forward "+
		"transform, which has them in reverse order, each solved for its band, as in high[n] = x[2n+1] - (x[2n] + x[2n+2])/2")
}

// errNoStep marks an equation that is well formed, but no lifting step where it stands.
var errNoStep = errorf(ErrNotStandard, "no lifting step")

const indexAdvice = "indices start at 0, so x[2n] becomes the lowpass band, and x[2n+1] the highpass band"

var errTruncatedOffset = errorf(ErrRange,
	"adding a constant before rounding toward zero, as the / of C does, is none of the "+
		"roundings, since it treats negative sums in a way of its own: leave the constant out, which changes the transform")

// findStep writes the value of e as gain·own + sign·sum, where the sum may be rounded.
func (r *equationReader) findStep(e *effect) (err error) {
	own, other, f := e.update, 1-e.update, e.value
	withoutOwn := func(f form) form {
		return r.plus(f, times(f.weights[own].atZero().Neg()), formOf(own, times(numberOne)))
	}
	sum, sign := withoutOwn(f), numberOne
	e.gain, e.stated = f.weights[own].atZero(), f.rounds()
	if e.stated {
		// Whole multiples of samples may pass in and out of ⌊…⌋, but not through a rounding toward zero.
		outside, inside := sum.without(roundedTerm), f.inner.weights[own].atZero()
		passes := !outside.isConstant() || !outside.constant().IsZero() || !inside.IsZero()
		mayPass := outside.isWhole() && !f.truncates
		if sign = f.weights[roundedTerm].atZero(); !sign.isSign() || passes && !mayPass {
			return errorf(ErrRange, "a step must add or subtract one rounded sum: put all that it adds in one floor(…)")
		}
		sum, e.gain = r.plus(withoutOwn(*f.inner), times(sign), outside), e.gain.Add(sign.Mul(inside))
	}
	switch {
	case f.isConstant() && f.constant().IsZero():
		return errorf(ErrNotStandard, "a gain is zero")
	case e.gain.IsZero():
		return errorf(errNoStep, "the step loses the sample that it replaces, so it cannot be undone; %s", indexAdvice)
	}
	// The gains so far wait behind the steps, so the step is scaled to pass them.
	factor := Number{r.mul(sign.p, r.inverse(r.mul(r.gain[own].p, e.gain.p)))}
	e.taps = r.combine(sum.weights[other], "*", laurent{Poly: r.mul(r.gain[other].p, factor.p)})
	switch constant := sum.constant(); {
	case e.stated && (!factor.isSign() || !r.gain[other].isSign()):
		return errorf(errNoStep, "a step that rounds cannot have a gain, or follow one, other than -1")
	case !sum.weights[own].IsZero():
		return errorf(errNoStep, "a lifting step can only add samples of the other channel; %s", indexAdvice)
	case e.stated && !f.truncates:
		e.rounding, err = roundingOf(e.taps.Coeffs(), constant, !factor.Equal(numberOne))
	case e.stated && !constant.IsZero():
		return errTruncatedOffset
	case e.stated:
		e.rounding = TowardZero
	case !constant.IsZero():
		return errorf(ErrSyntax, "the step adds the constant %v: "+
			"leave it out, or put the whole sum in floor(…) if it rounds down, which the / of C does not", constant)
	}
	return err
}

// apply records the effect of an equation.
func (r *equationReader) apply(e effect, equation []token) error {
	for _, s := range referencesIn(equation[3:]) {
		born := r.born[s.variable] // a new name is that of the first samples
		if r.born[s.variable] = born; born < r.changed[s.channel] {
			r.notes = addNote(r.notes, "line %d: took %s as it was before a step put that channel under another name",
				e.line, s.name)
		}
	}
	// From new = gain·old + rest comes old = (new − rest)/gain.
	difference := r.plus(formOf(e.update, times(e.gain.Add(numberOne))), times(numberOne.Neg()), e.value)
	r.changes = append(r.changes, change{e.update, r.scaled(difference, Number{r.inverse(e.gain.p)})})
	r.index, r.born[r.target.variable] = r.target.index, len(r.changes)
	if !e.gain.Equal(numberOne) {
		r.gain[e.update], r.gainLines[e.update] = Number{r.mul(r.gain[e.update].p, e.gain.p)}, e.line
	}
	if !e.taps.IsZero() || !e.gain.Equal(numberOne) {
		r.changed[e.update] = len(r.changes)
	}
	if e.taps.IsZero() || r.err != nil {
		return r.takeError()
	}
	return r.addStep(e.typedStep)
}

// One side of an equation is linear in the samples but for one rounding.
// With z for an advance of one sample, the weights of a channel are a polynomial: s[n+1] − 2·s[n] is (z − 2)·s.

// The terms of a form, after the two channels.
const (
	constantTerm = 2
	roundedTerm  = 3
)

// A form is a weighted sum of the two channels, of 1, and of ⌊inner⌋, or inner without its fraction.
type form struct {
	weights   [4]laurent
	inner     *form
	truncates bool
}

func formOf(term int, weight laurent) (f form) {
	f.weights[term] = weight
	return f
}

func times(x Number) laurent { return laurent{Poly: x.p} }

// atZero returns the weight of sample n itself, which is the coefficient of z^0.
func (x laurent) atZero() Number {
	if x.advance < 0 {
		return Number{}
	}
	return x.Coeff(x.advance)
}

func (f form) constant() Number { return f.weights[constantTerm].atZero() }

func (f form) rounds() bool { return !f.weights[roundedTerm].IsZero() }

func (f form) isConstant() bool { return f.weights[0].IsZero() && f.weights[1].IsZero() && !f.rounds() }

// isWhole reports whether f is an integer wherever the samples are.
func (f form) isWhole() bool {
	return !slices.ContainsFunc(f.weights[:], func(w laurent) bool { return !isWhole(w.Poly) })
}

func (f form) without(term int) form {
	f.weights[term] = laurent{}
	return f
}

var errRoundsTwice = errorf(ErrRange, "a step can round only once: put its whole sum in one floor(…)")

// plus returns f + factor·g.
func (c *calculator) plus(f form, factor laurent, g form) form {
	if g.rounds() {
		if f.rounds() {
			c.failWith(errRoundsTwice)
		}
		f.inner, f.truncates = g.inner, g.truncates
	}
	for term, w := range g.weights[:] {
		if !w.IsZero() {
			f.weights[term] = c.combine(f.weights[term], "+", c.combine(factor, "*", w))
		}
	}
	return f
}

func (c *calculator) scaled(f form, factor Number) form { return c.plus(form{}, times(factor), f) }

// form evaluates a tree.
func (r *equationReader) form(n tree) form {
	switch {
	case r.err != nil:
		return form{}
	case n.kind == nameTree && n.subscript != nil:
		return r.sample(n)
	case n.kind == negationTree:
		return r.scaled(r.form(n.operands[0]), numberOne.Neg())
	case n.kind == chainTree:
		isLongSum := len(n.operands) > 2 && strings.Contains("+-", n.operands[1].operator)
		if half := len(n.operands) / 2; isLongSum { // term by term, the work would be quadratic
			n.operands = []tree{{kind: chainTree, operands: n.operands[:half]}, {kind: chainTree, operands: n.operands[half:]}}
		}
		var f form
		for _, operand := range n.operands {
			f = r.combineForms(f, cmp.Or(operand.operator, "+"), r.form(operand))
		}
		return f
	case n.kind != callTree, n.calls(rootNames...), n.calls(powerNames...):
		return formOf(constantTerm, times(r.constant(n)))
	}
	f := r.form(n.operands[0])
	switch {
	case n.calls(floorNames...), n.calls(truncateNames...):
		return r.round(f, n.calls(truncateNames...))
	case n.calls(ceilNames...): // ⌈v⌉ = −⌊−v⌋
		return r.scaled(r.round(r.scaled(f, numberOne.Neg()), false), numberOne.Neg())
	case n.calls(integerNames...) && !f.isWhole():
		r.fail(ErrSyntax, "%s rounds toward zero in some languages and to the nearest in others: "+
			"write fix(…) or floor(… + 1/2)", n.text)
	}
	return f
}

func (r *equationReader) combineForms(f form, operator string, g form) form {
	if operator == "*" && f.isConstant() {
		f, g = g, f
	}
	areWhole, factor := f.isWhole() && g.isWhole(), g.constant()
	switch {
	case operator == "+":
		return r.plus(f, times(numberOne), g)
	case operator == "-":
		return r.plus(f, times(numberOne.Neg()), g)
	case !g.isConstant():
		r.fail(ErrSyntax, "it is not a sum of multiples of samples")
	case operator == "//" && !areWhole:
		r.fail(ErrSyntax, "// may divide or begin a comment: write floor(…/…) for the one, and # for the other")
	case operator == "<<", operator == ">>":
		factor = r.shiftFactor(factor)
	}
	if operator == "*" || operator == "<<" {
		return r.scaled(f, factor)
	}
	f = r.scaled(f, Number{r.inverse(factor.p)})
	if isAsInC := r.dividesAsC && areWhole && !f.isConstant(); operator != "/" || isAsInC {
		return r.round(f, operator == "/")
	}
	return f
}

// round returns ⌊f⌋, or f without its fraction.
func (r *equationReader) round(f form, truncates bool) form {
	switch {
	case f.isWhole():
		return f
	case f.isConstant():
		r.fail(ErrSyntax, "it rounds a constant: write the result")
	case !isWhole(f.weights[r.target.channel].atZero().p):
		r.failWith(errDropsBit)
	case f.rounds():
		// For a whole v and a whole m > 0, ⌊(v + ⌊u⌋)/m⌋ = ⌊(v + u)/m⌋.
		weight := f.weights[roundedTerm]
		m := Number{r.inverse(weight.atZero().p)}
		isDivisor := isWhole(m.p) && m.Float64() >= 0 && r.scaled(f, m).isWhole()
		if truncates || f.truncates || !isDivisor {
			r.failWith(errRoundsTwice)
		}
		f = r.plus(f.without(roundedTerm), weight, *f.inner)
	}
	return form{[4]laurent{roundedTerm: times(numberOne)}, &f, truncates}
}

var errDropsBit = errorf(errNoStep, "the step drops a bit of the sample that it replaces, so it cannot be undone: "+
	"leave out the shift or the division of that sample")
