package lifting

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file reads what Cascade.Text and the command print around some equations. The matrices are exact, so they give
// the steps, and the equations must agree with them. No sentence and no figure is read, apart from the conventions.

// A report is a file of steps, sorted into its parts. A file that someone typed may have only the script.
type report struct {
	script      string            // the equations and whatever else is left, with each line in its place
	order       []string          // the names of the matrices, from the left
	matrices    map[string]string // their text, by name
	field       string            // the clause that defines a
	lag         [2]int
	conventions []string
	line        int // of the conventions
}

func squeezed(line string) string { return strings.Join(strings.Fields(line), " ") }

// The marks by which a report is known, with or without its matrices.
const (
	phasesMark = "high[n] = x[2n+1],"
	lagsMark   = "low[n] = sum h0[k]"
	causalMark = "low0[n]"
)

func reportOf(text string) (r report, err error) {
	isIn := func(mark string) bool { return strings.Contains(text, mark) }
	isReport := slices.ContainsFunc([]string{phasesMark, lagsMark, causalIntro, " = [["}, isIn)
	r.matrices = map[string]string{}
	var script strings.Builder
	isTrace := false
	for whole, n := range lines(text) {
		line := squeezed(whole)
		label, value, hasColon := strings.Cut(line, ":")
		if quoted, isOfMATLAB := strings.CutPrefix(line, conventionsLabel+" = '"); isOfMATLAB {
			label, value = conventionsLabel, strings.TrimRight(quoted, "';")
		}
		isFigure := hasColon && !strings.ContainsAny(label, "[(=") && !strings.Contains(value, "[n")
		beginsWith := func(start string) bool { return strings.HasPrefix(line, start) }
		isSentence := slices.ContainsFunc([]string{"From low[n]", "Then low[n]", "Then y[n]", "The "}, beginsWith)
		// A trace of the algorithm begins with the bank's matrix, and ends before its factors. It has no equations.
		goesOn := line != "" && !strings.HasPrefix(line, "H = ") && !strings.Contains(line, "[n")
		isTrace = strings.HasPrefix(line, "H = [[") || isTrace && goesOn
		switch {
		case label == conventionsLabel && r.line > 0:
			return r, errorf(ErrSyntax, "line %d: the conventions are given again, after line %d", n, r.line)
		case label == conventionsLabel:
			r.conventions, r.line = strings.Fields(value), n
		case isReport && strings.Contains(line, lagsMark):
			r.takeLags(line)
		case isReport && (isTrace || isFigure), isReport && (isSentence || r.takeFactor(line)):
		default:
			script.WriteString(whole)
		}
		script.WriteByte('\n')
	}
	r.script = script.String()
	return r, nil
}

// takeFactor takes a line of the matrices, and reports whether it is one.
func (r *report) takeFactor(line string) bool {
	name, value, _ := strings.Cut(line, " = ")
	switch {
	case name == "H" && strings.Trim(value, "DUZJCI0123456789 ") == "":
		r.order = strings.Fields(value)
	case len(name) < 6 && strings.Trim(name, "DUZJCI0123456789") == "" && strings.HasPrefix(value, "[["):
		r.matrices[name] = value
	case name == "where "+fieldSymbol:
		r.field = line
	default:
		return false
	}
	return true
}

// takeLags reads the line of lagText.
func (r *report) takeLags(line string) {
	const farthest = 1 << 20
	for i, part := range strings.SplitN(line, "x[2n", 3)[1:] {
		text, _, _ := strings.Cut(part, "-k]")
		lag, _ := strconv.Atoi(text) // none is 0
		r.lag[i] = min(max(lag, -farthest), farthest) - i
	}
}

// cascade returns the product that the matrices make.
func (r *report) cascade() (Cascade, error) {
	if len(r.order) > 2*maxSteps+3 {
		return Cascade{}, errorf(ErrLimit, "the report has more than the limit of %d steps", maxSteps)
	}
	p, f := newParser("matrix", r.field), Cascade{}.Factors()
	var given []Matrix
	delay := 0
	for _, name := range slices.Backward(r.order) {
		p.start("matrix "+name, r.matrices[name])
		m := p.matrix()
		if err := p.finish(); err != nil {
			return Cascade{}, err
		}
		diagonal := [2]int{max(0, m.e[0][0].Degree()), max(0, m.e[1][1].Degree())}
		switch given = append(given, m); name[0] {
		case 'C':
			f.Delays.Column = diagonal
		case 'J':
			f.Swap = true
		case 'Z':
			delay = diagonal[0] + diagonal[1]
		case 'U':
			update := bitOf(m.e[0][1].IsZero())
			f.Steps, delay = append(f.Steps, Step{update, m.e[update][1-update], delay}), 0
		case 'D':
			f.Delays.Row, f.Gain = diagonal, [2]Number{m.e[0][0].Coeff(diagonal[0]), m.e[1][1].Coeff(diagonal[1])}
		}
	}
	c, err := NewCascade(f)
	isGiven := func(own namedMatrix, m Matrix) bool { return own.Equal(m) }
	if err == nil && !slices.EqualFunc(c.matrices(), reversed(given), isGiven) {
		err = errorf(ErrNotStandard,
			"the matrices are not the factors of a cascade: leave them out, and the equations are read")
	}
	return c, err
}

// exact returns the transform of the matrices and the conventions, if the equations say the same.
func (r *report) exact() (StepFile, error) {
	c, err := r.cascade()
	if err != nil {
		return StepFile{}, err
	}
	f := newStepFile(Transform{Cascade: c}, false)
	if err := r.applyConventions(&f); err != nil {
		return StepFile{}, err
	}
	line := r.otherLine(f.Transform)
	if line == 0 || r.isRewritingOf(c) {
		return f, nil
	}
	return StepFile{}, errorf(ErrSyntax,
		"line %d: the equations say something else than the matrices: to change the steps, "+
			"edit the equations that begin from x[2n] and x[2n+1], and leave out the matrices, from \"H =\" on", line)
}

// isRewritingOf reports whether the script has the equations of c, though not as they are printed.
func (r *report) isRewritingOf(c Cascade) bool {
	own, _ := reportOf(c.Equations())
	given, errGiven := readScriptText(r.script, cmp.Or(r.lag, own.lag), nil)
	want, errWant := readScriptText(own.script, own.lag, nil)
	return cmp.Or(errGiven, errWant) == nil && given.Rounded == 0 && given.Transform.Equal(want.Transform)
}

// otherLine returns the first line of the script that is not an equation of t, or 0.
func (r *report) otherLine(t Transform) (line int) {
	own := []string{t.Cascade.Equations()}
	if strings.Contains(r.script, causalMark) {
		own = []string{t.Cascade.CausalText()}
		forms := []LadderOptions{{}, {PartialSums: true}, {Integers: true}, {PartialSums: true, Integers: true}}
		for _, form := range forms {
			text, _ := t.CausalEquations(form) // steps that cannot run on integers have no such equations
			own = append(own, text)
		}
	}
	given := equationsIn(r.script)
	for _, text := range own {
		printed, _ := reportOf(text) // it has no conventions
		want, n := equationsIn(printed.script), 0
		for n < min(len(given), len(want)) && areAlike(given[n], want[n]) {
			n++
		}
		if n == len(want) && n == len(given) || len(given) == 0 {
			return 0
		}
		line = max(line, given[min(n, len(given)-1)][0].line)
	}
	return line
}

// equationsIn returns the tokens of each line that has any.
// Those of a line that is past a limit differ from all others.
func equationsIn(script string) (all [][]token) {
	for line, n := range lines(script) {
		l := &lexer{spaces: codeSpaces, limit: maxFileTokens}
		if err := l.addLine(line, n); err != nil || len(l.tokens) > 0 {
			all = append(all, append(l.tokens, token{kind: newlineToken, line: n}))
		}
	}
	return all
}

// areAlike reports whether two equations are the same, but for the digits that a float64 does not hold.
func areAlike(a, b []token) bool {
	return slices.EqualFunc(a, b, func(s, t token) bool {
		if s.text != t.text && s.isNumber() && t.isNumber() {
			x, errX := strconv.ParseFloat(s.text, 64)
			y, errY := strconv.ParseFloat(t.text, 64)
			return cmp.Or(errX, errY) == nil && math.Abs(x-y) <= 0x1p-51*y
		}
		return s.text == t.text && areAlike(s.inner, t.inner)
	})
}

// applyConventions gives f the conventions of a line such as "--edge clamp --shift 1".
func (r *report) applyConventions(f *StepFile) (err error) {
	t := &f.Transform
	for words := r.conventions; len(words) > 0 && err == nil; words = words[2:] {
		if len(words) < 2 || slices.Contains(words[2:], words[0]) {
			return errorf(ErrSyntax, "line %d: the convention %q needs one value", r.line, abridge(words[0]))
		}
		switch name, value := words[0], words[1]; {
		case name == "--rounding":
			err = f.setRoundings(value)
		case name == "--edge":
			err = parseName(&t.Edge, value, HalfSample)
		case name == "--order":
			err = parseName(&t.Order, value, RowsFirst)
		case name == "--lone" && (value == "keep" || value == "double"):
			t.KeepLone = value == "keep"
		case name == "--shift" && len(value) < 3 && value == leadingDigits(value):
			t.Shift, err = strconv.Atoi(value)
		default:
			err = errorf(ErrSyntax, "%q is no convention", abridge(name+" "+value))
		}
	}
	return onLine(r.line, cmp.Or(err, t.check()))
}

// roundings returns those that the conventions give, if they give any.
func (r *report) roundings() (each []Rounding) {
	if i := slices.Index(r.conventions, "--rounding") + 1; 0 < i && i < len(r.conventions) {
		each, _ = parseRoundings(r.conventions[i]) // applyConventions reports any error
	}
	return each
}

func parseRoundings(list string) (each []Rounding, err error) {
	for _, name := range strings.Split(list, ",") {
		var r Rounding
		if err := parseName(&r, name, TowardZero); err != nil {
			return nil, err
		}
		each = append(each, r)
	}
	return each, nil
}

func (f *StepFile) setRoundings(list string) (err error) {
	typed := f.Transform
	if f.Transform.Rounding, err = parseRoundings(list); err != nil {
		return err
	}
	if f.Rounded > 0 && !typed.Equal(f.Transform) {
		return errorf(ErrSyntax, "the equations say how they round, and so do the conventions: "+
			"leave out one or the other")
	}
	f.Rounded, f.Unrounded, f.DivisionLine = f.Rounded+f.Unrounded, 0, 0
	return nil
}
