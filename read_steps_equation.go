package lifting

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
)

// This file reads lifting steps from equations such as
//
//	high[n] -= (9*(low[n] + low[n+1]) - low[n-1] - low[n+2])/16
//
// Each side is evaluated to a form in the two channels as they then stand. A name that a step
// has since replaced stands for what undoing that step gives. So a mean and a difference,
// which both read the first samples, come out as steps too.

// channelNames are what people call the two channels. The first two are for samples, and the rest for bands.
var channelNames = [2][]string{
	{"even", "e", "low", "lo", "l", "s", "a", "c", "approx", "ca"},
	{"odd", "o", "high", "hi", "h", "d", "detail", "cd"},
}

// A reference is one sample in an equation, such as low[n+1], d1(k) or x[2n+1].
type reference struct {
	place
	name, index   string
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
	*tapReader
	scheme       *scheme
	sampleNames  map[string]bool // in the whole file
	wanted       []Rounding      // what the steps will be given, in place of their own
	changes      []change
	index        string           // of the last equation
	divisionLine int              // see [StepFile]
	born         map[variable]int // after how many changes each had its value
	changed      [2]int           // after how many changes each channel last changed
}

func newEquationReader() *equationReader {
	r := &equationReader{
		tapReader: newTapReader(), scheme: newScheme(), sampleNames: map[string]bool{}, born: map[variable]int{},
	}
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
	const farthest = 1 << 20
	hasOffset := isInteger && isWithin(b, -farthest, farthest)
	if c.err != nil || index.Degree() != 1 || !hasOffset {
		return r, false
	}
	r.name = name
	if a == 2 {
		r.place, r.isSignal, r.isInterleaved = place{channel: b & 1, shift: b >> 1}, true, true
		return r, true
	}
	stem := strings.ToLower(strings.TrimRight(name, "0123456789_"))
	for channel, names := range channelNames {
		if i := slices.Index(names, stem); i >= 0 && a == 1 {
			r.place, r.isSignal = place{channel: channel, shift: b}, i < 2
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
	target reference
	value  form
	gain   Number
	step   typedStep
}

// readEquation reads an equation. After an error that matches errNoStep, r is as it was.
func (r *equationReader) readEquation(equation []token) error {
	line := equation[0].line
	e, err := r.effectOf(equation, usualLevels)
	if anyToken(equation, func(t token) bool { return t.is(">>", "<<") }) {
		e, err = r.settleShifts(equation, e, err)
	}
	if err = cmp.Or(r.checkWanted(equation, e), err); err != nil {
		return err
	}
	if r.index = e.target.index; floorsQuotientInC(equation) {
		return errorf(ErrSyntax, "line %d: with integers of C, / has rounded toward zero before floor or ceil can round: "+
			"write fix(…) for that, or give the divisor a point, as in 2.0", line)
	}
	if !e.step.stated && e.step.rounds() && r.dividesIntegers(equation) {
		r.divisionLine = cmp.Or(r.divisionLine, line)
	}
	return onLine(line, r.apply(e, equation))
}

// floorsQuotientInC reports whether an equation has a cast of C, and gives floor or ceil a quotient of integers.
func floorsQuotientInC(equation []token) bool {
	has := func(test func(token) bool) bool { return anyToken(equation, test) }
	hasCast := has(func(t token) bool { return len(t.inner) == 1 && namesFunction(t.inner[0]) })
	rounds := has(func(t token) bool { return t.isFunction(floorNames...) || t.isFunction(ceilNames...) })
	dividesIntegers := !has(isFloat) && has(func(t token) bool { return t.is("/") })
	return hasCast && rounds && dividesIntegers
}

func isFloat(t token) bool {
	return t.isFunction(conversionNames...) || t.isNumber() && strings.ContainsAny(t.text, ".e")
}

// dividesIntegers reports whether the division of C would round the samples of an equation.
func (r *equationReader) dividesIntegers(equation []token) bool {
	e, err := r.effectInC(equation)
	return (err != nil || e.step.stated) && !anyToken(equation, isFloat)
}

// effectInC evaluates an equation with the division of C, which drops the fraction of each quotient.
func (r *equationReader) effectInC(equation []token) (effect, error) {
	r.truncatesQuotients = true
	defer func() { r.truncatesQuotients = false }()
	return r.effectOf(equation, usualLevels)
}

// settleShifts chooses between the precedence that C and Python give a shift, by which
// an equation has the given effect, and the one that Go gives it.
func (r *equationReader) settleShifts(equation []token, usual effect, errUsual error) (effect, error) {
	inGo, errGo := r.effectOf(equation, goLevels)
	line := equation[0].line
	switch {
	case errGo != nil, errUsual == nil && usual.equal(inGo):
		return usual, errUsual
	case errUsual != nil:
		r.notes = addNote(r.notes,
			"line %d: a shift binds more tightly than a sum, as in Go, since the line is no step otherwise", line)
		return inGo, nil
	case anyToken(equation, func(t token) bool { return t.is(">>", "<<") && t.gap == 0 }): // as gofmt writes it
		return effect{}, errorf(ErrSyntax, "line %d: a shift applies to the whole sum in C and Python, "+
			"and to one term in Go: put what is shifted in parentheses", line)
	}
	r.notes = addNote(r.notes,
		"line %d: a shift applies to the whole sum, as in C and Python, and not to one term, as in Go", line)
	return usual, nil
}

func (e effect) equal(f effect) bool {
	hasSameTaps := maps.EqualFunc(e.step.taps, f.step.taps, Number.Equal)
	return hasSameTaps && e.gain.Equal(f.gain) && e.step.rounding == f.step.rounding
}

// effectOf evaluates an equation, with the given precedence of operators.
func (r *equationReader) effectOf(equation []token, levels [][]string) (effect, error) {
	target, _ := referenceAt(equation)
	value := r.parse(equation[3:], levels)
	if operator := equation[2]; !isPlainAssignment(operator) { // a += b is a = a + (b)
		value.operator = strings.TrimSuffix(operator.text, "=")
		own := tree{kind: nameTree, text: target.name, subscript: &equation[1]}
		value = tree{kind: chainTree, operands: []tree{own, value}}
	}
	f := r.form(value, func(name tree) (linear, bool) { return r.sample(name, target) })
	if err := r.cannotRead(equation[3:]); errors.Is(err, ErrRange) && r.roundsTarget(value, target) {
		return effect{}, onLine(equation[0].line, errDropsBit)
	} else if err != nil {
		return effect{}, err
	}
	e, err := r.asStep(target, f)
	return e, onLine(equation[0].line, errors.Join(err, r.takeError()))
}

// roundsTarget reports whether a value ends by dividing the sample that it replaces.
func (r *equationReader) roundsTarget(value tree, target reference) bool {
	isTarget := func(n tree) bool {
		if n.subscript == nil {
			return false
		}
		s, ok := referenceOf(n.text, *n.subscript)
		return ok && s.place == target.place
	}
	divides := value.kind == chainTree && slices.Contains([]string{">>", "//"}, last(value.operands).operator)
	return (divides || value.calls(floorNames...)) && value.has(isTarget)
}

// sample returns what a name in the equation of a target stands for, if it is a sample.
// Its shifts count from the target.
func (r *equationReader) sample(name tree, target reference) (linear, bool) {
	if name.subscript == nil {
		return linear{}, false
	}
	s, ok := referenceOf(name.text, *name.subscript)
	born, isKnown := r.born[variable{s.name, s.channel}]
	switch {
	case !ok:
		r.fail(ErrSyntax, "'%s' with the index %q is no sample: %s",
			abridge(name.text), textOf(name.subscript.inner), stepsAdvice)
	case len(s.index) > 1 && r.constants[s.index] != nil:
		r.fail(ErrSyntax, "%s is a constant, so it cannot be the index too", s.index)
	case r.index != "" && r.index != s.index && len(r.index+s.index) > 2: // such as a line for d[last] alone
		r.fail(ErrSyntax, "its index is %s, and that of the step before it is %s: give all steps one", s.index, r.index)
	case s.index != target.index:
		r.fail(ErrSyntax, "its samples have both %s and %s for an index", target.index, s.index)
	case !isKnown && s.channel == target.channel && isUndoneBy(s, target):
		r.failWith(r.errSynthesis())
	case !isKnown && r.changed[s.channel] > 0 && !s.isSignal:
		r.fail(ErrSyntax, "%s is given no value, and a step has put that channel under another name", s.name)
	}
	x := form{linear: linearOf(place{s.channel, s.shift - target.shift})}
	if born < r.changed[s.channel] {
		for _, c := range r.changes[born:] {
			x = r.substitute(x, c, s.name)
		}
	}
	return x.linear, true
}

// isUndoneBy reports whether giving a source to a target turns a band back into samples.
// JPEG 2000 calls the bands Y, and the samples X.
func isUndoneBy(source, target reference) bool {
	isBand := !source.isSignal || strings.EqualFold(source.name, "y") && strings.EqualFold(target.name, "x")
	return isBand && target.isSignal
}

func (r *equationReader) errSynthesis() error {
	if len(r.scheme.Steps) > 0 {
		return errHasInverse
	}
	return errorf(ErrSyntax, "these are synthesis steps, which turn bands back into samples: give the forward transform, "+
		"which has them in reverse order, each solved for its band, as in high[n] = x[2n+1] - (x[2n] + x[2n+2])/2")
}

// substitute rewrites x, which is in the channels before a change, in those after it.
func (r *equationReader) substitute(x form, c change, name string) (after form) {
	r.spend(1, 0, 0)
	for p, weight := range x.weights {
		term := linearOf(p)
		if p.channel == c.channel {
			if c.undone.rounded != nil {
				r.fail(ErrSyntax, "%s is out of date, since a step that rounds has replaced that channel", name)
			}
			term.weights = map[place]Number{}
			for q, w := range c.undone.weights {
				term.weights[place{q.channel, q.shift + p.shift}] = w
			}
		}
		if r.err != nil {
			return form{}
		}
		after = r.sum(after, r.scaled(form{linear: term}, weight))
	}
	return after
}

// errNoStep marks an equation that is well formed, but no lifting step where it stands.
var errNoStep = errorf(ErrNotStandard, "no lifting step")

// asStep returns the effect of giving the value f to a target.
func (r *equationReader) asStep(target reference, f form) (effect, error) {
	own := place{channel: target.channel}
	e := effect{target: target, value: f, step: typedStep{update: own.channel, taps: map[int]Number{}}}
	added := r.scaled(f, numberOne)
	e.gain = added.weights[own]
	delete(added.weights, own)
	if f.rounded != nil {
		var err error
		if added, err = r.allInside(added, own, &e.gain); err != nil {
			return e, err
		}
	}
	if f.isConstant() && f.constant.IsZero() {
		return e, errorf(ErrNotStandard, "a gain is zero")
	}
	if e.gain.IsZero() {
		return e, errorf(errNoStep, "the step loses the sample that it replaces, so it cannot be undone; %s", indexAdvice)
	}
	// The gains so far wait behind the steps, so the step is scaled to pass them.
	ownGain := r.mul(r.scheme.Gain[own.channel].p, e.gain.p)
	otherGain := r.scheme.Gain[1-own.channel]
	factor := Number{r.inverse(ownGain)}
	sum := added.linear
	if rounded := added.rounded; rounded != nil {
		if !factor.isSign() || !otherGain.isSign() {
			return e, errorf(errNoStep, "a step that rounds cannot have a gain, or follow one, other than -1")
		}
		sum, factor = rounded.inner, factor.Mul(rounded.weight)
	}
	for p, weight := range sum.weights {
		if p.channel == own.channel {
			return e, errorf(errNoStep, "a lifting step can only add samples of the other channel; %s", indexAdvice)
		}
		e.step.taps[p.shift] = Number{r.mul(r.mul(weight.p, otherGain.p), factor.p)}
	}
	return e, e.step.setRounding(added, factor.Equal(numberOne.Neg()))
}

var errDropsBit = errorf(errNoStep, "the step drops a bit of the sample that it replaces, so it cannot be undone: "+
	"leave out the shift or the division of that sample")

const indexAdvice = "indices start at 0, so x[2n] becomes the lowpass band, and x[2n+1] the highpass band"

// allInside returns f as plus or minus one rounded sum, less the sample at own, whose weight it adds to a gain.
// Whole multiples of samples may pass in and out of ⌊…⌋, but not through a rounding toward zero.
func (r *equationReader) allInside(f form, own place, gain *Number) (form, error) {
	rounded := *f.rounded
	outside := r.scaled(form{linear: f.linear}, rounded.weight)
	inside := rounded.inner.weights[own]
	switch passes := !outside.isConstant() || !outside.constant.IsZero() || !inside.IsZero(); {
	case !isWhole(inside):
		return form{}, errDropsBit
	case !rounded.weight.isSign(), !outside.isWhole(), passes && rounded.truncates:
		return form{}, errorf(ErrRange, "a step must add or subtract one rounded sum: put all that it adds in one floor(…)")
	}
	*gain = gain.Add(inside.Mul(rounded.weight))
	rounded.inner = r.sum(outside, form{linear: rounded.inner}).linear
	delete(rounded.inner.weights, own)
	return form{rounded: &rounded}, nil
}

var errTruncatedOffset = errorf(ErrRange, "adding a constant before rounding toward zero, "+
	"as the / of C does, is none of the roundings, "+
	"since it treats negative sums in a way of its own: leave the constant out, which changes the transform")

// setRounding gives s the rounding of what it adds or subtracts.
func (s *typedStep) setRounding(f form, subtracts bool) (err error) {
	s.stated = f.rounded != nil
	switch {
	case !s.stated && !f.constant.IsZero():
		return errorf(ErrSyntax, "the step adds the constant %v: "+
			"leave it out, or put the whole sum in floor(…) if it rounds down, which the / of C does not", f.constant)
	case !s.stated:
	case !f.rounded.truncates:
		s.rounding, err = roundingOf(slices.Collect(maps.Values(s.taps)), f.rounded.inner.constant, subtracts)
	case !f.rounded.inner.constant.IsZero():
		return errTruncatedOffset
	default:
		s.rounding = TowardZero
	}
	return err
}

// apply records the effect of an equation.
func (r *equationReader) apply(e effect, equation []token) error {
	own := place{channel: e.target.channel}
	for _, s := range referencesIn(equation[3:]) {
		name := variable{s.name, s.channel}
		if _, isKnown := r.born[name]; !isKnown {
			r.born[name] = 0
		}
		if r.born[name] < r.changed[s.channel] {
			r.notes = addNote(r.notes, "line %d: took %s as it was before a step put that channel under another name",
				equation[0].line, s.name)
		}
	}
	// From new = gain·old + rest comes old = (new − rest)/gain.
	rest := r.scaled(e.value, numberOne.Neg())
	rest = r.sum(rest, form{linear: linear{weights: map[place]Number{own: e.gain.Add(numberOne)}}})
	r.changes = append(r.changes, change{own.channel, r.scaled(rest, Number{r.inverse(e.gain.p)})})
	r.born[variable{e.target.name, own.channel}] = len(r.changes)
	if len(e.step.taps) > 0 || !e.gain.Equal(numberOne) {
		r.changed[own.channel] = len(r.changes)
	}

	gain := &r.scheme.Gain[own.channel]
	*gain = Number{r.mul(gain.p, e.gain.p)}
	if !e.gain.Equal(numberOne) {
		r.scheme.gainLines[own.channel] = equation[0].line
	}
	if len(e.step.taps) == 0 || r.err != nil {
		return r.takeError()
	}
	return r.scheme.add(r.tapReader, e.step, equation[0].line)
}

// An equation that is written with / is held to the rounding that it will be given.

// checkWanted returns nil unless that rounding would make another step of the equation than its language does.
func (r *equationReader) checkWanted(equation []token, e effect) error {
	if len(r.wanted) == 0 || e.step.stated {
		return nil
	}
	line, steps := equation[0].line, r.scheme.Steps
	isMerged := len(steps) > 0 && last(steps).Update == e.target.channel
	wanted := r.wanted[(len(steps)-bitOf(isMerged))%len(r.wanted)]
	isOneSided := wanted == Floor || wanted == Ceil
	switch {
	case wanted == TowardZero:
		return r.checkAsC(equation, isMerged)
	case isOneSided && e.step.rounds() && subtracts(equation):
		way, other := "up", Ceil
		if wanted == Ceil {
			way, other = "down", Floor
		}
		r.notes = addNote(r.notes, "line %d subtracts, "+
			"and %v rounds what a step adds, so the quotient as written is rounded %s: "+
			"for the other way, give that step %v", line, wanted, way, other)
	}
	return nil
}

// checkAsC evaluates an equation with the division of C, which drops the fraction of each quotient.
func (r *equationReader) checkAsC(equation []token, isMerged bool) error {
	e, err := r.effectInC(equation)
	joinsDivision := isMerged && e.step.stated && hasFraction(last(r.scheme.Steps).Taps)
	switch {
	case errors.Is(err, errTruncatedOffset):
		return err
	case errors.Is(err, ErrRange), err == nil && joinsDivision:
		return errorf(ErrRange, "line %d: C and Go round each division toward zero, and a step rounds once: "+
			"put all that it adds over one divisor, which changes the transform", equation[0].line)
	}
	return nil
}

// subtracts reports whether an equation is such as "a -= b", or "a = a - b".
func subtracts(equation []token) bool {
	_, beginsWithSample := referenceAt(equation[3:])
	isDifference := isPlainAssignment(equation[2]) && beginsWithSample && tokenAt(equation, 5).is("-")
	return equation[2].is("-=") || isDifference
}

// A side of an equation is linear in some samples, but for one rounding.

// A place is sample n+shift of a channel.
type place struct{ channel, shift int }

// A linear is constant + Σ weights[p]·(the sample at p). No weight is zero.
type linear struct {
	weights  map[place]Number
	constant Number
}

func linearOf(p place) linear { return linear{weights: map[place]Number{p: numberOne}} }

// isWhole reports whether x is an integer wherever the samples are.
func (x linear) isWhole() bool {
	for _, w := range x.weights {
		if !isWhole(w) {
			return false
		}
	}
	return isWhole(x.constant)
}

func isWhole(x Number) bool {
	r, isRational := x.Rat()
	return isRational && r.IsInt()
}

// A form is a linear part, plus perhaps a rounded one.
type form struct {
	linear
	rounded *roundedPart
}

// A roundedPart is weight·⌊inner⌋, or weight times inner without its fraction.
type roundedPart struct {
	weight    Number
	inner     linear
	truncates bool
}

func (f form) isConstant() bool { return len(f.weights) == 0 && f.rounded == nil }

func (f form) isWhole() bool {
	return f.linear.isWhole() && (f.rounded == nil || isWhole(f.rounded.weight))
}

// form evaluates a tree. Sample returns what a name stands for, unless that is a number.
func (c *calculator) form(n tree, sample func(name tree) (linear, bool)) form {
	switch {
	case c.err != nil:
		return form{}
	case n.kind == nameTree:
		if x, found := sample(n); found {
			return form{linear: x}
		}
	case n.kind == negationTree:
		return c.scaled(c.form(n.operands[0], sample), numberOne.Neg())
	case n.kind == chainTree:
		f := c.form(n.operands[0], sample)
		for _, operand := range n.operands[1:] {
			f = c.combineForms(f, operand.operator, c.form(operand, sample))
		}
		return f
	case n.kind == callTree && !n.calls(rootNames...) && !n.calls(powerNames...):
		return c.converted(n, c.form(n.operands[0], sample))
	}
	return form{linear: linear{constant: c.constant(n)}}
}

// converted returns what a function that converts or rounds makes of f.
func (c *calculator) converted(function tree, f form) form {
	minusOne := numberOne.Neg()
	switch {
	case function.calls(floorNames...):
		return c.round(f, false)
	case function.calls(ceilNames...): // ⌈v⌉ = −⌊−v⌋
		return c.scaled(c.round(c.scaled(f, minusOne), false), minusOne)
	case function.calls(truncateNames...):
		return c.round(f, true)
	case function.calls(integerNames...) && !f.isWhole():
		c.fail(ErrSyntax, "%s rounds toward zero in some languages and to the nearest in others: "+
			"write fix(…) or floor(… + 1/2)", function.text)
	}
	return f
}

// combineForms may change the weights of f.
func (c *calculator) combineForms(f form, operator string, g form) form {
	if operator == "*" && f.isConstant() {
		f, g = g, f
	}
	switch {
	case operator == "+":
		return c.sum(f, g)
	case operator == "-":
		return c.sum(f, c.scaled(g, numberOne.Neg()))
	case !g.isConstant():
		c.fail(ErrSyntax, "it is not a sum of multiples of samples")
		return form{}
	case operator == "//" && !(f.isWhole() && g.isWhole()):
		c.fail(ErrSyntax, "// may divide or begin a comment: write floor(…/…) for the one, and # for the other")
	}
	dividesIntegers := operator == "/" && f.isWhole() && g.isWhole()
	factor := g.constant
	if operator == "<<" || operator == ">>" {
		factor = c.shiftFactor(factor)
	}
	if operator != "*" && operator != "<<" {
		factor = Number{c.inverse(factor.p)}
	}
	f = c.scaled(f, factor)
	if operator == "//" || operator == ">>" {
		return c.round(f, false)
	}
	if dividesIntegers && c.truncatesQuotients && !f.isConstant() {
		return c.round(f, true)
	}
	return f
}

// sum returns f + g. It may change the weights of f.
func (c *calculator) sum(f, g form) form {
	if f.rounded != nil && g.rounded != nil {
		c.fail(ErrRange, "a step can round only once: put its whole sum in one floor(…)")
	}
	if g.rounded != nil {
		f.rounded = g.rounded
	}
	if f.weights == nil {
		f.weights = map[place]Number{}
	}
	for p, w := range g.weights {
		f.weights[p] = Number{c.add(f.weights[p].p, w.p)}
		if f.weights[p].IsZero() {
			delete(f.weights, p)
		}
	}
	f.constant = Number{c.add(f.constant.p, g.constant.p)}
	return f
}

// scaled returns factor·f, with weights of its own.
func (c *calculator) scaled(f form, factor Number) form {
	if factor.IsZero() {
		return form{}
	}
	times := func(x Number) Number { return Number{c.mul(x.p, factor.p)} }
	f.weights, f.constant = maps.Clone(f.weights), times(f.constant)
	for p, w := range f.weights {
		f.weights[p] = times(w)
	}
	if f.rounded != nil {
		f.rounded = &roundedPart{times(f.rounded.weight), f.rounded.inner, f.rounded.truncates}
	}
	return f
}

// round returns ⌊f⌋, or f without its fraction.
func (c *calculator) round(f form, truncates bool) form {
	if f.isWhole() {
		return f
	}
	if r := f.rounded; r != nil {
		// For a whole v and a whole m > 0, ⌊(v + ⌊u⌋)/m⌋ = ⌊(v + u)/m⌋.
		m := Number{c.inverse(r.weight.p)}
		f.rounded = nil
		bothRoundDown := !truncates && !r.truncates
		isDivisor := isWhole(m) && m.Float64() >= 0
		if !bothRoundDown || !isDivisor || !c.scaled(f, m).isWhole() {
			c.fail(ErrRange, "a step can round only once: put its whole sum in one floor(…)")
		}
		f = c.sum(f, c.scaled(form{linear: r.inner}, r.weight))
	}
	if len(f.weights) == 0 {
		c.fail(ErrSyntax, "it rounds a constant: write the result")
	}
	return form{rounded: &roundedPart{weight: numberOne, inner: f.linear, truncates: truncates}}
}
