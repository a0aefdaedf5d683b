package lifting

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file reads lifting steps. It tells their forms apart, and reads JSON, a kernel segment, and what
// a report prints around its equations. Other forms add their steps and gains to a scheme, which makes the transform:
//
//	read_steps_script.go  statements: titles, constants, and the equations of read_steps_equation.go
//	read_steps_matlab.go  MATLAB's tables and schemes
//
// read_steps_product.go then finds the bank that the steps stand for.

// A StepFile is a transform as a file gave it.
type StepFile struct {
	Transform Transform

	// Notes say what was inferred or skipped. Show them to whoever gave the file.
	Notes []string

	// Rounded and Unrounded count the steps that must round on integers, because they have
	// a tap that is not whole. Rounded counts those for which the file says how to round.
	// Unrounded counts those for which it does not, and which therefore round half up.
	Rounded, Unrounded int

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
		f, err := readStepsJSON([]byte(text))
		if errors.Is(err, ErrSyntax) && !strings.Contains(text, `"version"`) { // so it is another program's
			err = fmt.Errorf("%w; to give other lifting steps, %s", err, stepsAdvice)
		}
		return f, err
	}
	plain, comments, err := withoutStepComments(text)
	if err != nil {
		return StepFile{}, errNoSteps(err)
	}
	f, err := readStepsText(plain, rounding)
	switch {
	case errors.Is(err, ErrNotFound) && (json.Valid([]byte(text)) || isObject) && lineLikeSteps(text) == 0:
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
		return Cascade{}, errorf(ErrSyntax, "the file holds roundings or other conventions as well as a cascade: "+
			"read it with ReadTransform")
	}
	return t.Cascade, nil
}

// newStepFile returns a StepFile for t. Either the file states the rounding of every step, or it states none.
func newStepFile(t Transform, statesRounding bool) StepFile {
	rounds := len(where(t.Cascade.f.Steps, Step.rounds))
	if statesRounding {
		return StepFile{Transform: t, Rounded: rounds}
	}
	return StepFile{Transform: t, Unrounded: rounds}
}

// withoutStepComments takes the comments out of a file of steps. A // may divide, as in Python, or
// begin a comment. The first reading takes it as a division wherever it could be one. If that reading
// meets a // that can only begin a comment, the text is read again, with every // as a comment.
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
		f.tokens, _ = (&lexer{spaces: codeSpaces}).tokenize(text) // without them, a number only has no line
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
func (r *report) steps(rounding []Rounding) (f StepFile, err error) {
	if c, ok := r.exact(); ok {
		return newStepFile(Transform{Cascade: c}, false), nil
	}
	if slices.Contains(r.printed, causalIntro) {
		return StepFile{}, errorf(ErrSyntax, "equations with past samples only are read just as they were printed, "+
			"with their matrices: to change the steps, begin from the centred equations")
	}
	tokens, err := (&lexer{spaces: codeSpaces}).tokenize(r.script)
	defer func() { f.tokens = tokens }()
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
		if line := lineLikeSteps(r.script); line > 0 {
			return StepFile{}, errNoSteps(errUnreadSteps(line))
		}
		return StepFile{}, errNoSteps(errors.New("the file holds no lifting steps: " + stepsAdvice))
	}
	equations := newEquationReader()
	equations.scheme.Lag, equations.wanted = r.lag, rounding
	equations.isC = anyToken(tokens, func(t token) bool { return t.is(";") })
	if len(r.matrices) > 0 {
		equations.notes = []string{"skipped the matrices, and read the equations, " +
			"since the text is not just what those matrices print"}
	}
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
	text, _, _ = withoutStepComments(text) // what cannot be cut into tokens suggests nothing
	tokens, _ := (&lexer{spaces: codeSpaces}).tokenize(text)
	lineOf, samples, namesFilter := map[string]int{}, map[int]int{}, false
	var visit func(tokens []token)
	visit = func(tokens []token) {
		for i, t := range tokens {
			visit(t.inner)
			name, next := strings.ToLower(textOf([]token{t})), tokenAt(tokens, i+1)
			isGiven := (t.isWord() || t.isQuoted()) && (isAssignment(next) || next.is(":") || next.isAttached("["))
			samples[t.line] += bitOf(t.isWord() && next.isAttached("[(") && anyToken(next.inner, isIndexLetter))
			if isGiven {
				lineOf[name], namesFilter = t.line, namesFilter || roleOf(name).hasBand() && !isSizeName(name)
			}
			isStep := isGiven && (namesSteps(name) || strings.Contains(name, "lift"))
			if isStep || samples[t.line] > 2 || strings.HasPrefix(t.text, "1.5861") {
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

func readHexSegment(text string) (StepFile, error) {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		return StepFile{}, errorf(ErrSyntax, "the ATK segment is not whole bytes in hexadecimal")
	}
	var segment ATK
	err = segment.UnmarshalBinary(data)
	return newStepFile(segment.Transform, segment.Reversible), err
}

// A report is a file of steps, sorted into the parts that Cascade.Text and the
// command print. A file that someone typed may have only the script.
type report struct {
	script      string            // what is left for the reader of equations, with its lines in their places
	printed     []string          // the lines that Cascade.Text would have written, apart from the matrices
	factors     []string          // the lines of the matrices, which may come before those or after
	order       []string          // the names of the matrices, from the left
	matrices    map[string]string // their text, by name
	field       string            // the clause that defines a
	lag         [2]int
	conventions string
	line        int // of the conventions
}

func squeezed(line string) string { return strings.Join(strings.Fields(line), " ") }

func reportOf(text string) (r report, err error) {
	isReport := strings.Contains(text, centeredIntro) || strings.Contains(text, causalIntro) || strings.Contains(text, lagIntro)
	r.matrices = map[string]string{}
	var script strings.Builder
	isTrace := false
	for whole, n := range lines(text) {
		line := squeezed(whole)
		conventions, isConventions := conventionsIn(line)
		label, _, hasColon := strings.Cut(line, ":")
		isDerived := hasColon && slices.Contains(labelTexts[:], label)
		// A trace of the algorithm begins with the bank's matrix, and ends before its factors. It has no equations.
		goesOn := line != "" && !strings.HasPrefix(line, "H = ") && !strings.Contains(line, "[n")
		isTrace = strings.HasPrefix(line, "H = [[") || isTrace && goesOn
		switch {
		case isConventions && r.line > 0:
			return r, errorf(ErrSyntax, "line %d: the conventions are given again, after line %d", n, r.line)
		case isConventions:
			r.conventions, r.line = conventions, n
		case !isReport:
			script.WriteString(whole)
		case line == "", isTrace, isDerived:
		case r.takeFactor(line):
			r.factors = append(r.factors, line)
		default:
			r.printed = append(r.printed, line)
			if !r.takeSentence(line) {
				script.WriteString(whole)
			}
		}
		script.WriteByte('\n')
	}
	r.script = script.String()
	return r, nil
}

// conventionsIn returns the conventions on a line of a report, or in the string that follows a table of MATLAB.
func conventionsIn(line string) (conventions string, found bool) {
	if quoted, found := strings.CutPrefix(line, LabelConventions.String()+" = '"); found {
		return strings.CutSuffix(strings.TrimSuffix(quoted, ";"), "'")
	}
	return strings.CutPrefix(line, LabelConventions.String()+":")
}

// takeFactor takes a line of the matrices of Cascade.Text, and reports whether it is one.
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

// takeSentence takes one of the sentences around the equations, and reports whether the line is one.
func (r *report) takeSentence(line string) bool {
	if strings.HasPrefix(line, lagIntro) {
		return r.takeLags(line)
	}
	return slices.Contains([]string{centeredIntro, causalIntro, float64Remark, storedRemark}, line)
}

func (r *report) takeLags(line string) bool {
	parts := strings.Split(line, "x[2n")
	for i := 0; i < len(r.lag) && i+1 < len(parts); i++ {
		text, _, _ := strings.Cut(parts[i+1], "-k]")
		r.lag[i], _ = strconv.Atoi(text) // none is 0, and anything else fails the comparison below
	}
	r.lag[1]--
	return max(r.lag[0], -r.lag[0], r.lag[1], -r.lag[1]) < 1<<20 && line == lagText(r.lag)
}

// exact returns the cascade of the matrices, if the text is just what that cascade prints.
// The equations may have rounded decimals, and the matrices never do.
func (r *report) exact() (c Cascade, ok bool) {
	if len(r.order) == 0 || len(r.order) > 2*maxSteps+3 {
		return Cascade{}, false
	}
	p, f := newParser("matrix", r.field), Cascade{}.Factors()
	delay := 0
	for _, name := range slices.Backward(r.order) {
		p.start("matrix", r.matrices[name])
		m := p.matrix()
		if p.finish() != nil {
			return Cascade{}, false
		}
		diagonal := [2]int{max(0, m.e[0][0].Degree()), max(0, m.e[1][1].Degree())}
		switch name[0] {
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
	if err != nil {
		return Cascade{}, false
	}
	printsWith := func(digits int) bool {
		return r.prints(c.textAround(c.writeCentered, digits)) || r.prints(c.textAround(c.writeCausal, digits))
	}
	// Stored reports have 17 digits, where new ones have the fewest.
	return c, printsWith(shortestDigits) || printsWith(float64Digits) || r.printsLadders(c)
}

// printsLadders reports whether the text is that of both ladders of c, in any form, with the report's conventions.
func (r *report) printsLadders(c Cascade) bool {
	f := StepFile{Transform: Transform{Cascade: c}}
	if !slices.Contains(r.printed, synthesisIntro) || r.applyConventions(&f) != nil {
		return false
	}
	return slices.ContainsFunc([]LadderOptions{{}, {true, false}, {false, true}, {true, true}}, func(o LadderOptions) bool {
		text, err := f.Transform.CausalText(o)
		return err == nil && r.prints(text)
	})
}

func (r *report) prints(text string) bool {
	own, _ := reportOf(text) // it has no conventions
	return slices.Equal(own.printed, r.printed) && slices.Equal(own.factors, r.factors)
}

// applyConventions gives f the conventions of a line such as "--edge clamp --shift 1".
func (r *report) applyConventions(f *StepFile) error {
	t := &f.Transform
	var seen []string
	for words := strings.Fields(r.conventions); len(words) > 0; words = words[2:] {
		if len(words) < 2 || slices.Contains(seen, words[0]) {
			return errorf(ErrSyntax, "the convention %q needs one value", abridge(words[0]))
		}
		seen = append(seen, words[0])
		var err error
		switch value := words[1]; words[0] {
		case "--rounding":
			err = f.setRoundings(value)
		case "--edge":
			err = parseName(&t.Edge, value, HalfSample)
		case "--order":
			err = parseName(&t.Order, value, RowsFirst)
		case "--lone":
			if t.KeepLone = value == "keep"; !t.KeepLone && value != "double" {
				err = errorf(ErrSyntax, "%q is none of double, keep", abridge(value))
			}
		case "--shift":
			if t.Shift, err = strconv.Atoi(value); err != nil {
				err = errorf(ErrSyntax, "the shift %q is no whole number", abridge(value))
			}
		default:
			err = errorf(ErrSyntax, "%q is no convention", abridge(words[0]))
		}
		if err != nil {
			return err
		}
	}
	return t.check()
}

// roundings returns those that the conventions give, if they give any.
func (r *report) roundings() []Rounding {
	words := strings.Fields(r.conventions)
	if i := slices.Index(words, "--rounding") + 1; 0 < i && i < len(words) {
		each, _ := parseRoundings(words[i]) // applyConventions reports any error
		return each
	}
	return nil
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
		return errorf(ErrSyntax, "the equations say how they round, and so do the conventions: leave out one or the other")
	}
	f.Rounded, f.Unrounded = f.Rounded+f.Unrounded, 0
	return nil
}

// A typedPlaces is where a file has its steps, its gains and its decimals. Lines count from 1.
type typedPlaces struct {
	stepLines []int
	gainLines [2]int
	tokens    []token
}

// A scheme is the steps so far, with the gains moved after them.
type scheme struct {
	Centered
	rounding []Rounding
	stated   []bool // the file gave that rounding
	typedPlaces
}

func newScheme() *scheme { return &scheme{Centered: Centered{Gain: [2]Number{numberOne, numberOne}}} }

// A typedStep adds Σ taps[k]·other[n+k] to a channel.
type typedStep struct {
	update   int
	taps     map[int]Number
	rounding Rounding
	stated   bool
}

func (s typedStep) rounds() bool { return hasFraction(slices.Collect(maps.Values(s.taps))) }

func hasFraction(taps []Number) bool {
	return slices.ContainsFunc(taps, func(x Number) bool { return !isWhole(x) })
}

var errHasInverse = errorf(ErrNotStandard, "this undoes the steps before it: "+
	"give only the forward transform, and leave out the inverse")

// add appends a step, or merges it with the last if that changes the same channel.
func (s *scheme) add(r *tapReader, step typedStep, line int) error {
	if n := len(s.Steps) - 1; n >= 0 && s.Steps[n].Update == step.update {
		if err := s.mergeLast(r, &step); err != nil {
			return err
		}
		r.notes = addNote(r.notes,
			"line %d changes the same channel as the step before it, so the two were merged, and round as one", line)
	}
	shifts := slices.Sorted(maps.Keys(step.taps))
	if last(shifts)-shifts[0] > maxDegree || len(s.Steps) == maxSteps {
		return errorf(ErrLimit, "the steps are past the limits of %d in number and %d in degree", maxSteps, maxDegree)
	}
	r.spend(last(shifts)-shifts[0], 0, 0)
	taps := make([]Number, last(shifts)-shifts[0]+1)
	for shift, tap := range step.taps {
		taps[shift-shifts[0]] = tap
	}
	s.Steps = append(s.Steps, CenteredStep{Update: step.update, First: shifts[0], Taps: taps})
	s.rounding, s.stated = append(s.rounding, step.rounding), append(s.stated, step.stated)
	s.stepLines = append(s.stepLines[:len(s.Steps)-1], line)
	return r.takeError()
}

// mergeLast moves the last step into the next.
func (s *scheme) mergeLast(r *tapReader, next *typedStep) error {
	n := len(s.Steps) - 1
	earlier := s.Steps[n]
	earlierRounds, nextRounds := hasFraction(earlier.Taps), next.rounds()
	for k, tap := range earlier.Taps {
		shift := earlier.First + k
		if next.taps[shift] = (Number{r.add(next.taps[shift].p, tap.p)}); next.taps[shift].IsZero() {
			delete(next.taps, shift)
		}
	}
	// Whole taps pass through any rounding that is the same for both signs.
	isStated := s.stated[n] || next.stated
	earlierTruncates := earlierRounds && s.rounding[n] == TowardZero
	nextTruncates := nextRounds && next.rounding == TowardZero
	switch {
	case r.err != nil:
		return r.takeError()
	case len(next.taps) == 0:
		return errHasInverse
	case isStated && earlierRounds && nextRounds, earlierTruncates, nextTruncates:
		return errorf(ErrNotStandard, "this step changes the same channel as the one before it, "+
			"and a channel can round only once in a row: write the two as one")
	case !nextRounds:
		next.rounding, next.stated = s.rounding[n], s.stated[n]
	}
	s.Steps, s.rounding, s.stated = s.Steps[:n], s.rounding[:n], s.stated[:n]
	return nil
}

// file returns the transform, with the notes and the precision of its reader.
func (s *scheme) file(r *tapReader) (StepFile, error) {
	c, err := s.Cascade()
	if err != nil {
		return StepFile{}, err
	}
	f := StepFile{
		Transform: Transform{Cascade: c, Rounding: s.rounding}, Notes: r.notes, typed: r.finest.longer(r.longest),
	}
	f.isUndelayed, f.typedPlaces = s.Lag == [2]int{}, s.typedPlaces
	for n, step := range c.f.Steps {
		switch {
		case !step.rounds():
		case s.stated[n]:
			f.Rounded++
		default:
			f.Unrounded++
		}
	}
	return f, nil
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
