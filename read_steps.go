package lifting

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
)

// This file reads lifting steps. It tells their forms apart, and reads JSON and a kernel segment. read_steps_report.go
// reads what a report prints around its equations. Other forms add their steps to a scheme, which makes the transform:
//
//	read_steps_script.go  statements: titles, constants, and the equations of read_steps_equation.go
//	read_steps_matlab.go  MATLAB's tables and schemes

// A StepFile is a transform as a file gave it.
type StepFile struct {
	Transform Transform

	// Notes say what was inferred or skipped. Show them to whoever gave the file.
	Notes []string

	// Rounded and Unrounded count the steps that must round on integers, because they have
	// a tap that is not whole. Rounded counts those for which the file says how to round.
	// Unrounded counts those for which it does not, and which therefore round half up.
	Rounded, Unrounded int
	// DivisionLine is the first line with such a step that divides whole samples by /, or 0. That is exact on
	// paper, and rounds toward zero in C and Go, so ask for a rounding before running the steps on integers.
	DivisionLine int

	// IsJSON says that the file is JSON, which states every delay.
	// IsWhole says that it is that of a [Transform], which states every convention too.
	IsJSON, IsWhole bool

	typed precision
	typedPlaces
	isUndelayed bool // the file gave the steps in centred form, with no lags
}

// ReadSteps reads a file, in UTF-8 or UTF-16, that holds lifting steps in any of these forms:
//
//   - the JSON of a [Transform], or of a [Cascade];
//   - the one-line notation of [Cascade.String];
//   - equations, as [Cascade.Text] prints them or as people type them;
//   - a lifting table of MATLAB, or what it shows of a liftingScheme;
//   - an [ATK] segment, in hexadecimal.
//
// What the form does not say is as in JPEG 2000. docs/formats.md has the details.
// If the file is in none of these forms, the error matches [ErrNotFound] as well as [ErrSyntax].
//
// A caller who will give the steps roundings of its own should pass them: one for all, or one for each. Equations
// that those would misread are then refused, such as two divisions of C in a step that rounds [TowardZero].
func ReadSteps(r io.Reader, rounding ...Rounding) (StepFile, error) {
	text, err := readText(r)
	if err != nil {
		return StepFile{}, err
	}
	isObject := strings.HasPrefix(strings.TrimSpace(text), "{") || strings.Contains(text, `"version"`)
	if isObject && (strings.Contains(text, `"steps"`) || strings.Contains(text, `"cascade"`)) {
		f, err := readStepsJSON([]byte(text))
		if errors.Is(err, ErrSyntax) && !strings.Contains(text, `"version"`) { // so it is another program's
			err = fmt.Errorf("%w; to give other lifting steps, %s", err, stepsAdvice)
		}
		return f, err
	}
	plain, err := withoutComments(text, true)
	switch {
	case errors.Is(err, ErrLimit), err != nil && strings.Contains(text, "[n"):
		return StepFile{}, err
	case err != nil:
		return StepFile{}, errNoSteps(err)
	}
	f, err := readStepsText(plain, rounding)
	isJSON := func() bool { return isObject || json.Valid([]byte(text)) }
	if errors.Is(err, ErrNotFound) && isJSON() && lineLikeSteps(text) == 0 {
		_, err = decodeCascade([]byte(text))
		err = errNoSteps(err)
	}
	if err != nil {
		return StepFile{}, err
	}
	return f, nil
}

// ReadTransform is [ReadSteps] without the notes.
func ReadTransform(r io.Reader) (Transform, error) {
	f, err := ReadSteps(r)
	return f.Transform, err
}

// newStepFile returns a StepFile for t. Either the file states the rounding of every step, or it states none.
func newStepFile(t Transform, statesRounding bool) StepFile {
	rounds := len(where(t.Cascade.f.Steps, Step.rounds))
	if statesRounding {
		return StepFile{Transform: t, Rounded: rounds}
	}
	return StepFile{Transform: t, Unrounded: rounds}
}

// readStepsText reads text without comments.
func readStepsText(text string, rounding []Rounding) (StepFile, error) {
	start, _, _ := strings.Cut(strings.TrimSpace(text), "where")
	hasPrefix := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(start, prefix) })
	}
	switch {
	case hasPrefix("D(", "Z(", "U[", "L[") && !strings.ContainsAny(start, "=:<\n") || start == "J":
		p := newParser("cascade", text)
		c, err := p.cascade()
		f := newStepFile(Transform{Cascade: c}, false)
		f.typed = p.math.longest
		f.tokens, _ = (&lexer{spaces: codeSpaces}).tokenize(text) // without them, a number only has no line
		return f, err
	case hasPrefix("ff79", "FF79", "ff 79", "FF 79"):
		return readHexSegment(text)
	}
	report, err := reportOf(text)
	switch {
	case err != nil:
		return StepFile{}, err
	case len(report.order) > 0:
		return report.exact()
	case strings.Contains(report.script, causalMark) && strings.Contains(text, causalIntro):
		return StepFile{}, errorf(ErrSyntax, "equations with past samples only are read just with their matrices: "+
			"to change the steps, begin from the centred equations")
	case len(rounding) == 0:
		rounding = report.roundings()
	}
	f, err := readScriptText(report.script, report.lag, rounding)
	if err != nil {
		return StepFile{}, err
	}
	return f, report.applyConventions(&f)
}

// readScriptText reads equations, or the steps of MATLAB.
func readScriptText(text string, lag [2]int, rounding []Rounding) (f StepFile, err error) {
	tokens, err := (&lexer{spaces: codeSpaces}).tokenize(text)
	defer func() { f.tokens = tokens }()
	script := scriptOf(tokens)
	switch {
	case err != nil && strings.Contains(text, "[n"):
		return StepFile{}, err
	case err != nil:
		return StepFile{}, errNoSteps(err)
	case isSchemeDisplay(tokens):
		return readSchemeDisplay(tokens)
	case slices.ContainsFunc(script, hasEquation):
	case isLiftingTable(tokens):
		return readLiftingTable(tokens)
	default:
		if line := lineLikeSteps(text); line > 0 {
			return StepFile{}, errNoSteps(errUnreadSteps(line))
		}
		return StepFile{}, errNoSteps(errors.New("the file holds no lifting steps: " + stepsAdvice))
	}
	equations := newEquationReader()
	equations.lag, equations.wanted = lag, rounding
	if err := equations.readScript(script); errors.Is(err, errNoStep) {
		return StepFile{}, fmt.Errorf("%w%s", err, adviceIfFromOne(script))
	} else if err != nil {
		return StepFile{}, err
	}
	return equations.finish(script)
}

func errUnreadSteps(line int) error {
	return fmt.Errorf("line %d: these look like lifting steps, but are in no form that is read: %s", line, stepsAdvice)
}

// lineLikeSteps returns the first line that suggests steps, in a file that names no filter, or 0. It has a name such
// as alpha, or P beside U, or the first constant of the 9/7, or else several samples as an equation does.
func lineLikeSteps(text string) (line int) {
	text, _ = withoutComments(text, true) // what cannot be cut into tokens suggests nothing
	tokens, _ := (&lexer{spaces: codeSpaces}).tokenize(text)
	lineOf, samples, namesFilter := map[string]int{}, map[int]int{}, false
	var visit func(tokens []token)
	visit = func(tokens []token) {
		for i, t := range tokens {
			visit(t.inner)
			name, next := strings.ToLower(textOf([]token{t})), tokenAt(tokens, i+1)
			takesValue := isAssignment(next) || next.is(":") || next.isAttached("[")
			isGiven := (t.isWord() || t.isQuoted()) && takesValue
			if isSample := t.isWord() && next.isAttached("[(") && anyToken(next.inner, isIndexLetter); isSample {
				samples[t.line]++
			} else if isGiven {
				lineOf[name], namesFilter = t.line, namesFilter || roleOf(name).hasBand() && !isSizeName(name)
			}
			isStep := isGiven && (namesSteps(name) || strings.Contains(name, "lift"))
			isOfTable := isStepKind(t) && !next.is(":") || strings.HasPrefix(t.text, "1.5861")
			if isStep || isOfTable || samples[t.line] > 2 {
				line = cmp.Or(line, t.line)
			}
		}
	}
	if visit(tokens); namesFilter {
		return 0
	}
	return cmp.Or(line, min(lineOf["p"], lineOf["u"]))
}

func isIndexLetter(t token) bool { return t.isWord() && len(t.text) == 1 }

func errNoSteps(reason error) error {
	return errorf(errors.Join(ErrNotFound, ErrSyntax, reason), "%v", reason)
}

func readStepsJSON(data []byte) (f StepFile, err error) {
	var keys struct{ Cascade json.RawMessage }
	var t Transform
	isWhole := json.Unmarshal(data, &keys) == nil && keys.Cascade != nil
	if isWhole {
		t, err = decodeTransform(data)
	} else {
		t.Cascade, err = decodeCascade(data)
	}
	f = newStepFile(t, isWhole)
	f.IsJSON, f.IsWhole = true, isWhole
	return f, err
}

// addNote appends a note, or once there are many, says so instead.
func addNote(notes []string, format string, args ...any) []string {
	const most = 20
	switch {
	case len(notes) < most:
		return append(notes, fmt.Sprintf(format, args...))
	case len(notes) == most:
		return append(notes, "there are more such remarks, which are not shown")
	}
	return notes
}

func readHexSegment(text string) (StepFile, error) {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		return StepFile{}, errorf(ErrSyntax, "the ATK segment is not whole bytes in hexadecimal")
	}
	var segment ATK
	err = segment.UnmarshalBinary(data)
	return newStepFile(segment.Transform, segment.Reversible), err
}

// A typedPlaces is where a file has its steps, its gains and its decimals. Lines count from 1.
type typedPlaces struct {
	steps     []typedStep // nil unless they were typed one by one
	gainLines [2]int
	tokens    []token
}

// A typedStep adds a filter of the other channel to a channel. In its taps, z advances by a sample.
type typedStep struct {
	update, line int
	taps         laurent
	rounding     Rounding
	stated       bool // the file gave that rounding
}

func (s typedStep) rounds() bool { return !isWhole(s.taps.Poly) }

// A scheme is the steps so far, with the gains moved after them.
type scheme struct {
	*numberReader
	typedPlaces
	gain []Number
	lag  [2]int
}

func newScheme() *scheme {
	return &scheme{numberReader: newNumberReader(), gain: []Number{numberOne, numberOne}}
}

var errHasInverse = errorf(ErrNotStandard, "this undoes the steps before it: "+
	"give only the forward transform, and leave out the inverse")

// addStep appends a step, or merges it with the last if that changes the same channel.
func (s *scheme) addStep(step typedStep) error {
	if len(s.steps) == maxSteps {
		return errorf(ErrLimit, "there are more than the limit of %d steps", maxSteps)
	}
	if len(s.steps) == 0 || last(s.steps).update != step.update {
		s.steps = append(s.steps, step)
		return nil
	}
	// Whole taps pass through any rounding that is the same for both signs.
	earlier := &s.steps[len(s.steps)-1]
	truncates := func(s typedStep) bool { return s.rounds() && s.rounding == TowardZero }
	isStated := earlier.stated || step.stated
	switch sum := s.combine(earlier.taps, "+", step.taps); {
	case sum.IsZero():
		return cmp.Or(s.takeError(), errHasInverse)
	case isStated && earlier.rounds() && step.rounds(), truncates(*earlier), truncates(step):
		return errorf(ErrNotStandard, "this step changes the same channel as the one before it, "+
			"and a channel can round only once in a row: write the two as one")
	case step.rounds():
		*earlier = step
		fallthrough
	default:
		earlier.taps, earlier.line = sum, step.line
	}
	s.notes = addNote(s.notes, "line %d changes the same channel as the step before it, so the two were merged, "+
		"and round as one", step.line)
	return nil
}

func (s *scheme) centered() Centered {
	form := Centered{Gain: [2]Number(s.gain), Lag: s.lag}
	for _, step := range s.steps {
		taps := reversed(support(step.taps.Coeffs(), Number.IsZero))
		first := step.taps.advance - step.taps.Degree()
		form.Steps = append(form.Steps, CenteredStep{Update: step.update, First: first, Taps: taps})
	}
	return form
}

// file returns the transform, with the notes and the precision of its numbers.
func (s *scheme) file() (f StepFile, err error) {
	f = StepFile{Notes: s.notes, typedPlaces: s.typedPlaces}
	f.typed, f.isUndelayed = s.finest.longer(s.longest), s.lag == [2]int{}
	statesAny := slices.ContainsFunc(s.steps, func(step typedStep) bool { return step.stated })
	for _, step := range s.steps {
		f.Rounded += bitOf(step.rounds() && step.stated)
		f.Unrounded += bitOf(step.rounds() && !step.stated)
		if statesAny {
			f.Transform.Rounding = append(f.Transform.Rounding, step.rounding)
		}
	}
	f.Transform.Cascade, err = s.centered().Cascade()
	return f, err
}

// roundingOf returns the rounding of a step that adds or subtracts ⌊Σ taps·samples + constant⌋.
func roundingOf(taps []Number, constant Number, subtracts bool) (Rounding, error) {
	if filter := PolyOf(taps...); filter.Err() != nil || filter.IsZero() || !filter.isReal() {
		return 0, errorf(ErrRange, "a step can only round a sum of real multiples of samples, not all zero")
	}
	s, ok := newIntegerStep(CenteredStep{Taps: taps})
	if !ok {
		return 0, errorf(ErrRange, "the step is too large to run on integers")
	}
	// The sum is a multiple of 1/d, so only ⌊constant·d⌋ matters.
	if offset, isRational := constant.Rat(); isRational {
		bias := new(big.Int).Div(new(big.Int).Mul(offset.Num(), big.NewInt(s.divisor)), offset.Denom())
		if subtracts { // −⌊a/d⌋ = ⌊(d − 1 − a)/d⌋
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
