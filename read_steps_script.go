package lifting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file accounts for every statement in a file of equations. Each is an equation, a constant or
// a title, or it stops the reading.

const stepsAdvice = "write each step as an equation on a line of its own, with no loop around it, and with " +
	"low and high, s and d, cA and cD, or x[2n] and x[2n+1] for the channels, " +
	"as in x[2n+1] -= (x[2n] + x[2n+2]) >> 1; " +
	"or write a lifting table of MATLAB, as in {'d', [-1 -1]/2, 1; 'p', [1 1]/4, 0; 1, 1, []}"

// scriptOf cuts tokens into statements. One goes on over a line end beside an operator.
func scriptOf(tokens []token) (script [][]token) {
	isOperator := func(t token) bool { return t.is("+", "-", "*", "/", "//", "%", "^", ">>", "<<") || isAssignment(t) }
	isOpen := false // the last statement has an assignment, and no semicolon has ended it
	for _, line := range splitLines(tokens) {
		if len(line) > 2 && line[0].is("|") && last(line).is("|") { // a row of Markdown
			line = line[1 : len(line)-1]
		}
		if isRule(line) {
			continue
		}
		for i, part := range splitTokens(line, func(t token) bool { return t.is(";") }) {
			isOpen = isOpen && i == 0
			if len(part) == 0 {
				continue
			}
			assigns := slices.ContainsFunc(part[1:], isAssignment)
			beginsWithOperator := isOperator(part[0]) && !assigns
			goesOn := isOpen && (beginsWithOperator || isOperator(last(last(script))))
			if goesOn || len(script) > 0 && isAssignment(part[0]) {
				script[len(script)-1] = append(last(script), part...)
			} else {
				script = append(script, slices.Clip(part))
			}
			isOpen = isOpen || assigns || isAssignment(part[0])
		}
	}
	return script
}

// isRule reports whether a line is blank, or only underlines or fences the text around it.
func isRule(line []token) bool {
	text := textOf(line)
	return len(line) == 0 || len(text) > 2 && strings.Trim(text, "-=*_~`:|^ ") == ""
}

// splitLabel returns what stands before an equation, such as "predict:" or "2.", and the equation, or nil.
func splitLabel(statement []token) (label, equation []token) {
	for len(statement) > 0 && last(statement).is(",", ".") {
		statement = statement[:len(statement)-1]
	}
	start := slices.IndexFunc(statement, isAssignment) - 2
	if start < 0 || !isEquation(statement[start:]) {
		return statement, nil
	}
	return statement[:start], statement[start:]
}

func hasEquation(statement []token) bool {
	_, equation := splitLabel(statement)
	return equation != nil
}

// readScript reads all the statements of a file.
func (r *equationReader) readScript(script [][]token) (err error) {
	for _, sample := range referencesIn(slices.Concat(script...)) {
		r.sampleNames[sample.name] = true
	}
	heading := "" // the last title that says which way the steps go
	for i := 0; i < len(script) && err == nil; i++ {
		label, equation := splitLabel(script[i])
		if text := textOf(label); roleOfTitle(text).side != unknown || hasWord(text, decoderWords...) {
			heading = text
		}
		switch {
		case equation == nil:
			err = r.readOther(script[i])
		case !isLabel(label):
			err = errNotEquation(script[i])
		case namesSynthesis(heading):
			err = errorf(ErrSyntax, "line %d, under the title %q: %v", equation[0].line, heading, r.errSynthesis())
		default:
			err = r.readEquation(equation)
		}
		// A mean comes before its difference as often as after it.
		if errors.Is(err, errNoStep) && i+1 < len(script) {
			label, next := splitLabel(script[i+1])
			isFree := next != nil && isLabel(label) && areIndependent(equation, next)
			if isFree && r.readEquation(next) == nil && r.readEquation(equation) == nil {
				i, err = i+1, nil
			}
		}
	}
	return err
}

// readOther reads a statement that is no equation.
func (r *equationReader) readOther(statement []token) error {
	isAboutConstant := len(statement) < 3 && slices.ContainsFunc(statement, func(t token) bool {
		return r.constants[t.text] != nil
	})
	switch {
	case len(statement) == 2 && statement[0].isFunction("const", "var") && statement[1].opens("("): // as in Go
		return r.readScript(scriptOf(statement[1].inner))
	case isMacro(statement), slices.ContainsFunc(statement, isPlainAssignment):
		return r.readConstants(statement)
	case isAboutConstant, !isTitle(statement), isCode(statement, func(name string) bool { return r.sampleNames[name] }):
		return errNotEquation(statement)
	}
	r.notes = addNote(r.notes, "skipped line %d as a title: %q", statement[0].line, textOf(statement))
	return nil
}

var decoderWords = []string{"decoder", "decoding", "decode", "backward", "reverse", "undo", "idwt"}

func namesSynthesis(title string) bool {
	side := roleOfTitle(title).side
	namesOnlyDecoder := hasWord(title, decoderWords...) && !hasWord(title, "encoder", "forward")
	return side == synthesis || side == unknown && namesOnlyDecoder
}

func errNotEquation(statement []token) error {
	return errorf(ErrSyntax, "line %d: expected an equation, found %q; "+
		"if it is a remark, put # before it, and otherwise %s",
		statement[0].line, textOf(statement), stepsAdvice)
}

// isLabel reports whether the tokens before an equation only name it or number it.
func isLabel(label []token) bool {
	text := textOf(label)
	isCount := strings.ContainsAny(text, ".):") && strings.Trim(text, "0123456789.():") == ""
	isName := strings.HasSuffix(text, ":") && isTitle(label) && !label[0].isFunction("for")
	return slices.Contains([]string{"", "-", "*", "•"}, text) || isCount || isName
}

// readConstants reads a statement such as "const double A = -0.5, B = 0.25". Any words may stand before a name.
func (r *numberReader) readConstants(statement []token) error {
	isInteger := false // a type holds for the rest of its statement
	for _, s := range statementsOf(statement) {
		value := trimSeparators(s.value)
		if len(s.targets) == 0 || len(value) == 0 {
			return errNotEquation(statement)
		}
		for _, t := range s.targets {
			if n := len(t.tokens); n > 1 && namesFunction(t.tokens[n-1]) { // Go has the type last
				t.name = t.tokens[n-2-bitOf(n > 2 && t.tokens[n-2].is(":"))].text
			}
			isName := t.name != "" && t.subscript.kind != groupToken
			if !isName || t.updates() || len(where(t.tokens, isOfDeclaration)) < len(t.tokens) {
				return errNotEquation(statement)
			}
			isInteger = isInteger || declaresInteger(t.tokens)
			x, err := r.number(value)
			if err = cmp.Or(err, r.define(&constant{tap: x, name: t.name}, isInteger)); err != nil {
				return err
			}
		}
	}
	return nil
}

func isOfDeclaration(t token) bool {
	isOfType := t.is(":") || t.opens("[(")
	return isOfType || t.isWord() && !isControl(t)
}

func isControl(t token) bool {
	return t.isWord() && slices.Contains([]string{
		"for", "parfor", "while", "do", "if", "else", "elif", "elseif", "switch",
	}, t.text)
}

// actionWords say that something is done to samples.
var actionWords = []string{
	"scale", "scaled", "rescale", "multiply", "multiplied", "times", "divide", "divided", "double", "halve",
	"negate", "negated", "normalize", "normalise",
	"add", "added", "subtract", "subtracted", "plus", "minus", "shift", "delay", "round", "rounded",
	"swap", "exchange", "flip", "repeat", "twice", "clip", "clamp", "mod", "modulo",
}

// isTitle reports whether a statement is words that could not be a step, or part of one.
func isTitle(statement []token) bool {
	text := textOf(statement)
	isArithmetic := func(t token) bool {
		isOperator := t.kind == symbolToken && strings.ContainsAny(t.text, "=+*^%<>√⌊⌈{}")
		return isOperator || t.opens("[⌊⌈") || mayBeTap(t)
	}
	hasCall := false
	for i := 1; i < len(statement); i++ {
		hasCall = hasCall || statement[i].opens("(") && namesFunction(statement[i-1])
	}
	words := wordsOf(text)
	switch {
	case anyToken(statement, isArithmetic), hasCall, len(referencesIn(statement)) > 0:
		return false
	case isControl(statement[0]): // but a loop over every index changes nothing
		return statement[0].text == "for" && !anyToken(statement, func(t token) bool {
			return t.kind == numberToken || t.is(",")
		})
	case len(words) == 0:
		return len(statement) == 3 && statement[1].is("/") // such as 5/3
	case hasWord(text, actionWords...): // alone, such a word heads its equations
		hasObject := hasWord(text,
			slices.Concat(channelNames[0], channelNames[1], []string{"by", "twice", "swap", "repeat"})...)
		hasAmount := anyToken(statement, token.isNumber) && !hasWord(text, "step")
		return len(words) <= 2 && !hasObject && !hasAmount
	}
	return true
}

// finish returns what the equations make. If their first band is a highpass, and another reading
// makes a wavelet of them, they are refused. But a report has its bands where it says.
func (r *equationReader) finish(script [][]token) (StepFile, error) {
	for _, c := range where(r.defined, func(c *constant) bool { return !c.used }) {
		r.notes = addNote(r.notes, "line %d defines %s, which no step uses", c.line, c.name)
	}
	if low, high := r.sizesFor(1, false); low < high && r.lag == [2]int{} {
		cause := fmt.Sprintf("line %d: as written, the first band is a highpass", r.steps[0].line)
		if advice := adviceIfFromOne(script); advice != "" {
			return StepFile{}, errorf(ErrSyntax, "%s%s", cause, advice)
		}
		ofConstant, high := r.sizesFor(1, true)
		if ofAlternating, _ := r.sizesFor(-1, true); areOfWavelet(ofConstant, high) && ofAlternating < ofConstant/2 {
			return StepFile{}, errorf(ErrSyntax,
				"%s, so these seem to be a decoder's steps: give those of the forward "+
					"transform, which are in reverse order, with += and -= exchanged", cause)
		}
	}
	f, err := r.file()
	f.DivisionLine = r.divisionLine
	return f, err
}

// adviceIfFromOne returns how to write a script whose signal starts at x(1), or "" unless it then gives a lowpass.
func adviceIfFromOne(script [][]token) string {
	var moved [][]token
	var changed []string
	for _, statement := range script {
		if moved = append(moved, countedFromZero(statement)); textOf(last(moved)) != textOf(statement) {
			changed = append(changed, fmt.Sprintf("line %d as %q", statement[0].line, textOf(last(moved))))
		}
	}
	r := newEquationReader()
	if len(changed) == 0 || r.readScript(moved) != nil || !areOfWavelet(r.sizesFor(1, false)) {
		return ""
	}
	const most = 8
	return ". The indices seem to start at 1, as MATLAB's do, so add 1 to each index of the signal: write " +
		strings.Join(changed[:min(most, len(changed))], ", and ")
}

// countedFromZero returns tokens with each x(2n−1) as x(2n), and each x(2n) as x(2n+1).
func countedFromZero(tokens []token) []token {
	moved := slices.Clone(tokens)
	for i, t := range tokens {
		moved[i].inner = countedFromZero(t.inner)
		if s, ok := referenceAt(tokens[max(0, i-1):]); ok && i > 0 && s.isInterleaved {
			moved[i].inner = codeTokens("2*" + s.index + signedText(2*s.shift+s.channel+1))
		}
	}
	return moved
}

// sizesFor returns the sizes of the two bands that the steps, or their inverse, make
// of a signal whose even samples are 1, and whose odd ones are as given.
func (s *scheme) sizesFor(odd float64, isUndone bool) (low, high float64) {
	channels, steps, sign := []float64{1, odd}, s.steps, 1.0
	if isUndone {
		steps, sign = reversed(steps), -1
	}
	for _, step := range steps {
		for _, tap := range step.taps.Coeffs() {
			channels[step.update] += sign * real(tap.Complex128()) * channels[1-step.update]
		}
	}
	return math.Abs(channels[0]), math.Abs(channels[1])
}

// areOfWavelet reports whether a constant signal has gone to the first band alone, or nearly so.
func areOfWavelet(low, high float64) bool { return high*waveletRatio < min(low, 1) }
