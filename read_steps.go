package lifting

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// This file tells the forms of lifting steps apart, and hands each to its reader:
//
//	read_report.go     what Cascade.Text prints around equations
//	read_script.go     statements: titles, constants, and the equations of read_equations.go
//	read_matlab.go     MATLAB's tables and schemes; like equations, they add to read_scheme.go
//	read_atk.go        a segment of a JPEG 2000 codestream
//
// read_product.go then finds the bank that the steps stand for.

// A StepFile is a transform as a file gave it.
type StepFile struct {
	Transform Transform

	// Notes say what was inferred or skipped. Show them to whoever gave the file.
	Notes []string

	// Of the steps that round on integers, the file said how for Rounded, and not for Unrounded, which round half up.
	Rounded, Unrounded int

	typed       precision
	isUndelayed bool // the file gave the steps in centred form, with no lags
}

// newStepFile returns t as a file that states all its roundings, or none.
func newStepFile(t Transform, statesRounding bool) StepFile {
	rounds := len(where(t.Cascade.f.Steps, Step.rounds))
	if statesRounding {
		return StepFile{Transform: t, Rounded: rounds}
	}
	return StepFile{Transform: t, Unrounded: rounds}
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
func ReadSteps(r io.Reader) (StepFile, error) { return ReadStepsFor(r) }

// ReadStepsFor is [ReadSteps] for a caller who will then give the steps other roundings: one for all, or one for each.
// It refuses equations that those would misread, such as two divisions of C in a step that rounds [TowardZero],
// and it notes where [Floor] or [Ceil] turns a quotient that is subtracted the other way.
func ReadStepsFor(r io.Reader, rounding ...Rounding) (StepFile, error) {
	text, err := readText(r, MaxFileBytes)
	if err != nil {
		return StepFile{}, err
	}
	isObject := strings.HasPrefix(strings.TrimSpace(text), "{") || strings.Contains(text, `"version"`)
	if isObject && (strings.Contains(text, `"steps"`) || strings.Contains(text, `"cascade"`)) {
		return readStepsJSON([]byte(text))
	}
	plain, comments, err := withoutStepComments(text)
	if err != nil {
		return StepFile{}, errNoSteps(err)
	}
	f, err := readStepsText(plain, rounding)
	switch {
	case errors.Is(err, ErrNotFound) && (json.Valid([]byte(text)) || isObject):
		_, err = decodeCascade([]byte(text))
		return StepFile{}, errNoSteps(err)
	case errors.Is(err, ErrNotFound):
		return StepFile{}, err
	}
	if err := cmp.Or(comments.checkSettled(), err); err != nil {
		return StepFile{}, err
	}
	for _, d := range comments.doubts {
		f.Notes = addNote(f.Notes, "line %d: took %q as a comment, and not as an operator", d.line, d.mark+d.rest)
	}
	return f, nil
}

// ReadTransform is [ReadSteps] without the notes.
func ReadTransform(r io.Reader) (Transform, error) {
	f, err := ReadSteps(r)
	return f.Transform, err
}

// ReadCascade reads what [ReadSteps] does. It refuses a file that also has
// conventions other than those of JPEG 2000, since a cascade would lose them.
func ReadCascade(r io.Reader) (Cascade, error) {
	t, err := ReadTransform(r)
	if err != nil {
		return Cascade{}, err
	}
	if !t.Equal(Transform{Cascade: t.Cascade}) {
		return Cascade{}, errorf(ErrSyntax, "the file holds roundings or other conventions as well as a cascade: read it with ReadTransform")
	}
	return t.Cascade, nil
}

// withoutStepComments takes the comments out of a file of steps. Where no // must be a comment, each divides.
func withoutStepComments(text string) (plain string, comments *commentReader, err error) {
	integers := namesIn(text, isIntegerText)
	for _, divides := range []bool{true, false} {
		comments = newCommentReader(strings.NewReader(text))
		comments.operands, comments.isSteps, comments.divides = integers, true, divides
		if plain, err = comments.readAll(); err != nil || !comments.isComment["//"] {
			break
		}
	}
	return plain, comments, err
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
		return f, err
	case hasPrefix("ff79", "FF79", "ff 79", "FF 79"):
		return readHexSegment(text)
	}
	report, err := reportOf(text)
	if err != nil {
		return StepFile{}, err
	}
	if len(rounding) == 0 {
		rounding = report.roundings()
	}
	f, err := report.steps(rounding)
	if err != nil {
		return StepFile{}, err
	}
	return f, onLine(report.line, report.applyConventions(&f))
}

// steps reads the steps of a report, or of a file that is nothing but steps.
func (r *report) steps(rounding []Rounding) (StepFile, error) {
	if c, ok := r.exact(); ok {
		return newStepFile(Transform{Cascade: c}, false), nil
	}
	if slices.Contains(r.printed, causalIntro) {
		return StepFile{}, errorf(ErrSyntax, "equations with past samples only are read just as they were printed, with their matrices: "+
			"to change the steps, begin from the centred equations")
	}
	tokens, err := (&lexer{spaces: codeSpaces}).tokenize(r.script)
	script := scriptOf(tokens)
	switch {
	case err != nil && strings.Contains(r.script, "[n"):
		return StepFile{}, err
	case err != nil:
		return StepFile{}, errNoSteps(err)
	case isSchemeDisplay(tokens):
		return readSchemeDisplay(tokens)
	case slices.ContainsFunc(script, hasEquation):
	case isLiftingTable(tokens):
		return readLiftingTable(tokens)
	default:
		return StepFile{}, errNoSteps(errors.New("the file holds no lifting steps: give the JSON of a cascade or a transform, " +
			"the one-line notation or a lifting table of MATLAB, or " + stepsAdvice))
	}
	equations := newEquationReader()
	equations.scheme.Lag, equations.wanted = r.lag, rounding
	if len(r.matrices) > 0 {
		equations.notes = []string{"skipped the matrices, and read the equations, since the text is not just what those matrices print"}
	}
	if err := equations.readScript(script); err != nil {
		return StepFile{}, err
	}
	return equations.finish()
}

func errNoSteps(reason error) error {
	return errorf(errors.Join(ErrNotFound, ErrSyntax, reason), "%v", reason)
}

func readStepsJSON(data []byte) (StepFile, error) {
	var keys struct{ Cascade json.RawMessage }
	if json.Unmarshal(data, &keys) == nil && keys.Cascade != nil {
		t, err := decodeTransform(data)
		return newStepFile(t, true), err
	}
	c, err := decodeCascade(data)
	return newStepFile(Transform{Cascade: c}, false), err
}

// addNote appends a note, or once there are many, says so instead.
func addNote(notes []string, format string, args ...any) []string {
	const most = 20
	switch {
	case len(notes) < most:
		return append(notes, fmt.Sprintf(format, args...))
	case len(notes) == most:
		return append(notes, "warning: there are more such remarks, which are not shown")
	}
	return notes
}
