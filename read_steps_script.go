package lifting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file accounts for every statement in a file of equations. Each is an equation, a constant or
// a title, or it stops the reading.

const stepsAdvice = "write each step as an equation on a line of its own, with no loop around it, and with " +
	"low and high, s and d, cA and cD, or x[2n] and x[2n+1] for the channels, as in x[2n+1] -= (x[2n] + x[2n+2]) >> 1; " +
	"or write a lifting table of MATLAB, as in {'d', [-1 -1]/2, 1; 'p', [1 1]/4, 0; 1, 1, []}"

// scriptOf cuts tokens into statements. One goes on over a line end beside an operator.
func scriptOf(tokens []token) (script [][]token) {
	isOperator := func(t token) bool { return t.is("+", "-", "*", "/", "//", "%", "^", ">>", "<<") || isAssignment(t) }
	isOpen := false // the last statement has an assignment, and no semicolon has ended it
	for _, line := range splitTokens(tokens, func(t token) bool { return t.kind == newlineToken }) {
		line = withoutTableMarks(line)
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

// withoutTableMarks removes the bars around a row of Markdown, and the & that lines up an equation in LaTeX.
func withoutTableMarks(line []token) (kept []token) {
	isRow := tokenAt(line, 0).is("|", "&") && (last(line).is("|") || slices.ContainsFunc(line, isAssignment))
	for i, t := range line {
		isEnd := (i == 0 || i == len(line)-1) && isRow
		alignsNext := t.is("&") && isAssignment(tokenAt(line, i+1))
		if !(isEnd && t.is("|", "&")) && !alignsNext {
			kept = append(kept, t)
		}
	}
	return kept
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
		return nil, nil
	}
	return statement[:start], statement[start:]
}

func hasEquation(statement []token) bool {
	_, equation := splitLabel(statement)
	return equation != nil
}

// readScript reads all the statements of a file.
func (r *equationReader) readScript(script [][]token) error {
	for _, statement := range script {
		for _, sample := range referencesIn(statement) {
			r.sampleNames[sample.name] = true
		}
	}
	var heading []token // the last title that says which way the steps go
	for i := 0; i < len(script); i++ {
		label, equation := splitLabel(script[i])
		if equation == nil {
			label = script[i]
		}
		if roleOfTitle(textOf(label)).side != unknown || hasWord(textOf(label), decoderWords...) {
			heading = label
		}
		var err error
		switch r.kindOf(script[i]) {
		case titleLine:
			r.notes = addNote(r.notes, "skipped line %d as a title: %q", script[i][0].line, textOf(script[i]))
		case constantLine:
			err = r.readDeclaration(script[i])
		case stepLine:
			if namesSynthesis(textOf(heading)) {
				return errorf(ErrSyntax, "line %d, under the title %q: %v", equation[0].line, textOf(heading), r.errSynthesis())
			}
			err = r.readEquation(equation)
		default:
			err = errNotEquation(script[i])
		}
		// A mean comes before its difference as often as after it.
		if errors.Is(err, errNoStep) && i+1 < len(script) && r.kindOf(script[i+1]) == stepLine {
			_, next := splitLabel(script[i+1])
			if areIndependent(equation, next) && r.readEquation(next) == nil && r.readEquation(equation) == nil {
				i, err = i+1, nil
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// kindOf sorts a statement of a file of steps.
func (r *equationReader) kindOf(statement []token) lineKind {
	label, equation := splitLabel(statement)
	isAboutConstant := len(statement) < 3 && slices.ContainsFunc(statement, func(t token) bool {
		return r.constants[t.text] != nil
	})
	switch {
	case equation != nil && (len(label) == 0 || isLabel(label)):
		return stepLine
	case equation != nil:
		return codeLine
	case isMacro(statement), isDeclarationGroup(statement), slices.ContainsFunc(statement, isPlainAssignment):
		return constantLine
	case isAboutConstant, !isTitle(statement), isCode(statement, func(name string) bool { return r.sampleNames[name] }):
		return codeLine
	}
	return titleLine
}

func isMacro(statement []token) bool { return len(statement) > 2 && statement[0].text == "#define" }

// isDeclarationGroup reports whether a statement is Go's "const ( … )".
func isDeclarationGroup(statement []token) bool {
	return len(statement) == 2 && statement[0].isFunction("const", "var") && statement[1].opens("(")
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
	isBullet := text == "-" || text == "*" || text == "•"
	isCount := strings.ContainsAny(text, ".):") && strings.Trim(text, "0123456789.():") == ""
	isName := last(label).is(":") && isTitle(label) && !label[0].isFunction("for")
	return isBullet || isCount || isName
}

// readDeclaration reads a statement that defines constants.
func (r *equationReader) readDeclaration(statement []token) error {
	switch {
	case isMacro(statement):
		return r.define(statement[1].text, statement[2:])
	case isDeclarationGroup(statement):
		return r.readScript(scriptOf(statement[1].inner))
	}
	return r.readConstants(statement)
}

// readConstants reads a statement such as "const double A = -0.5, B = 0.25".
func (r *tapReader) readConstants(statement []token) error {
	isInteger := false // a type holds for the rest of its statement
	for _, s := range statementsOf(statement) {
		value := trimSeparators(s.value)
		if len(s.targets) == 0 || len(value) == 0 {
			return errNotEquation(statement)
		}
		for _, t := range s.targets {
			name := declaredName(t.tokens)
			if name == "" || !isPlainAssignment(token{text: t.operator}) {
				return errNotEquation(statement)
			}
			if err := r.define(name, value); err != nil {
				return err
			}
			isInteger = isInteger || declaresInteger(t.tokens)
			if err := checkDeclaredInteger(name, r.constants[name].tap); err != nil && isInteger {
				return err
			}
		}
	}
	return nil
}

// declaredName returns the name in a declaration, or "". Any words may stand before it, and a type may follow it.
func declaredName(declaration []token) (name string) {
	for i, t := range declaration {
		isType := i > 0 && (namesFunction(t) || t.isFunction("f32", "f64", "i32"))
		switch {
		case t.is(":") && i == len(declaration)-2: // as in Rust and Python
			return name
		case isControl(t), !t.isWord() && !t.is(":") && !(t.opens("[(") && i < len(declaration)-1):
			return ""
		case t.isWord() && !isType:
			name = t.text
		}
	}
	return name
}

func (r *tapReader) define(name string, value []token) error {
	if value[0].opens("(") && len(value) == 1 && len(value[0].inner) > 0 {
		value = value[0].inner // around a macro, these are no spreadsheet's sign
	}
	x, err := r.number(value)
	c := &constant{tap: x, name: name}
	r.constants[name], r.defined = c, append(r.defined, c)
	return err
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

// finish returns what the equations make, unless they were surely meant otherwise.
func (r *equationReader) finish(script [][]token) (StepFile, error) {
	for _, c := range r.defined {
		if !c.used {
			r.notes = addNote(r.notes, "line %d defines %s, which no step uses", c.line, c.name)
		}
	}
	if r.scheme.beginsWithHighpass() {
		if err := r.errFirstBand(script); err != nil {
			return StepFile{}, onLine(r.scheme.stepLines[0], err)
		}
	}
	f, err := r.scheme.file(r.tapReader)
	f.DivisionLine = r.divisionLine
	return f, err
}

// errFirstBand refuses steps whose first band is a highpass, if another reading makes a wavelet of them.
func (r *equationReader) errFirstBand(script [][]token) error {
	const cause = "as written, the first band is a highpass"
	undone := Centered{Steps: reversed(r.scheme.Steps)}
	for n, s := range undone.Steps {
		undone.Steps[n].Taps = PolyOf(s.Taps...).Neg().Coeffs()
	}
	ofConstant, _ := undone.sizesFor(1)
	ofAlternating, _ := undone.sizesFor(-1)
	switch advice := adviceIfFromOne(script); {
	case r.scheme.Lag != [2]int{}: // a report has its bands where it says
	case advice != "":
		return errorf(ErrSyntax, "%s%s", cause, advice)
	case undone.isWavelet() && ofAlternating < ofConstant/2:
		return errorf(ErrSyntax, "%s, so these seem to be a decoder's steps: give those of the forward transform, "+
			"which are in reverse order, with += and -= exchanged", cause)
	}
	return nil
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
	if r := newEquationReader(); len(changed) == 0 || r.readScript(moved) != nil || !r.scheme.isWavelet() {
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
			line, _ := (&lexer{}).tokenize("2*" + s.index + signedText(2*s.shift+s.channel+1))
			moved[i].inner = line[:len(line)-1] // without its line end
		}
	}
	return moved
}

// sizesFor returns the sizes of the two bands of a signal whose even samples are 1, and whose odd ones are as given.
func (f Centered) sizesFor(odd float64) (low, high float64) {
	channels := []float64{1, odd}
	for _, s := range f.Steps {
		for _, tap := range s.Taps {
			channels[s.Update] += real(tap.Complex128()) * channels[1-s.Update]
		}
	}
	return math.Abs(channels[0]), math.Abs(channels[1])
}

// beginsWithHighpass reports whether the first band takes less of a constant signal than the second does.
func (f Centered) beginsWithHighpass() bool {
	low, high := f.sizesFor(1)
	return low < high
}

// isWavelet reports whether a constant signal goes to the first band alone, or nearly so.
func (f Centered) isWavelet() bool {
	low, high := f.sizesFor(1)
	return high*waveletRatio < min(low, 1)
}
