package lifting

import (
	"slices"
	"strings"
)

// This file reads lifting steps as MATLAB holds them: in a table, or as it shows a liftingScheme.
// Either gives, for each step, its kind, its coefficients from the highest power of z down, and that power.

// A matlabReader collects those steps.
type matlabReader struct {
	*tapReader
	steps     []typedStep
	lines     []int // of the steps
	gain      []tap
	truncates bool
}

// isStepKind reports whether t is the 'd' or 'p' that begins a row of a lifting table.
func isStepKind(t token) bool { return isQuotedWord(t, "d", "p") }

func isQuotedWord(t token, words ...string) bool {
	return t.isQuoted() && len(t.inner) == 1 && slices.Contains(words, t.inner[0].text)
}

func isLineEnd(t token) bool { return t.is(";") || t.kind == newlineToken }

// isLiftingTable reports whether a 'd' or 'p' in tokens is followed by something other than a colon,
// as the key of a list is.
func isLiftingTable(tokens []token) bool {
	for i, t := range tokens {
		if isStepKind(t) && !tokenAt(tokens, i+1).is(":") || isLiftingTable(t.inner) {
			return true
		}
	}
	return false
}

// readLiftingTable reads a row for each step: 'd' changes the highpass, and 'p' the lowpass.
// The last row has the gains, and then 'I' if the steps are for integers.
func readLiftingTable(tokens []token) (StepFile, error) {
	r := &matlabReader{tapReader: newTapReader()}
	for _, statement := range splitTokens(tokens, isLineEnd) {
		equals := slices.IndexFunc(statement, isPlainAssignment)
		value := statement[equals+1:]
		var err error
		switch {
		case equals >= 0 && len(value) > 0 && !value[0].opens("{"):
			err = r.readConstants(statement)
		case equals >= 0 && (equals != 1 || len(r.steps) > 0):
			err = errorf(ErrSyntax, "line %d: cannot evaluate what is done to the table: give it whole, once", statement[0].line)
		case strings.HasSuffix(textOf(value), " cell array") && len(r.steps) == 0: // MATLAB prints the size above it
		default:
			for _, row := range splitTokens(withoutBraces(value), isLineEnd) {
				if err := r.readRow(trimSeparators(row)); err != nil {
					return StepFile{}, err
				}
			}
		}
		if err != nil {
			return StepFile{}, err
		}
	}
	if r.gain == nil {
		return StepFile{}, errorf(ErrSyntax, "the lifting table has no last row with its two gains")
	}
	return r.finish()
}

// withoutBraces returns tokens with each pair of braces replaced by what it holds.
func withoutBraces(tokens []token) (flat []token) {
	for _, t := range tokens {
		if !t.opens("{") {
			flat = append(flat, t)
			continue
		}
		first := len(flat)
		flat = append(flat, withoutBraces(t.inner)...)
		if first < len(flat) {
			flat[first].gap++
		}
	}
	return flat
}

func (r *matlabReader) readRow(row []token) error {
	if len(row) == 0 {
		return nil
	}
	line, kind := row[0].line, row[0]
	switch n := len(row); {
	case r.gain != nil:
		return errorf(ErrSyntax, "line %d: the table goes on after its gains", line)
	case isStepKind(kind):
		row = row[1:]
	case isQuotedWord(row[n-1], "I"):
		row, r.truncates = row[:n-1], true
	case n >= 4 && textOf(row[n-4:]) == "0*0 double": // how MATLAB prints an empty one
		row = row[:n-4]
	}
	entries, err := r.entries(row)
	endsInOneNumber := len(entries) == 2 && len(entries[1]) == 1
	switch {
	case err != nil:
		return err
	case !endsInOneNumber, !isStepKind(kind) && len(entries[0]) != 1:
		return errorf(ErrSyntax, "line %d: expected 'd' or 'p' with coefficients and a power, or the two gains", line)
	case isStepKind(kind):
		return r.addStep(isQuotedWord(kind, "d"), entries[0], entries[1][0])
	}
	r.gain = slices.Concat(entries...)
	return nil
}

// entries returns those of a row that are not empty. Each is a number, or a list of them with any factor.
func (r *matlabReader) entries(row []token) (entries [][]tap, err error) {
	for _, c := range r.cellsOf(trimSeparators(row)) {
		cells, scale := []cell{c}, numberOne
		if i := slices.IndexFunc(c.tokens, func(t token) bool { return t.opens("[") }); i >= 0 {
			var words []token
			if scale, words, err = r.scaleAround(c.tokens[:i], c.tokens[i+1:]); err != nil {
				return nil, err
			}
			if len(words) > 0 {
				return nil, errListChanged(c.line)
			}
			cells = r.cellsOf(c.tokens[i].inner)
		}
		taps, err := r.taps(cells, scale)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(taps, func(t tap) bool { return t.missing && !t.filler }) {
			return nil, errorf(ErrSyntax, "line %d: a cell between two taps is empty", c.line)
		}
		if len(taps) > 0 {
			entries = append(entries, filled(taps))
		}
	}
	return entries, nil
}

func (r *matlabReader) addStep(changesHighpass bool, coefficients []tap, highest tap) error {
	power, ok := highest.whole()
	if !ok {
		return errorf(ErrSyntax, "line %d: the power is no integer", highest.line)
	}
	step := typedStep{update: bitOf(changesHighpass), taps: map[int]Number{}}
	for k, c := range coefficients {
		if !c.value.IsZero() {
			step.taps[power-k] = c.value
		}
	}
	if len(step.taps) == 0 {
		return errorf(ErrNotStandard, "line %d: the filter is zero: leave the step out", highest.line)
	}
	r.steps, r.lines = append(r.steps, step), append(r.lines, highest.line)
	return nil
}

func (r *matlabReader) finish() (StepFile, error) {
	s := newScheme()
	s.Gain, s.gainLines = [2]Number{r.gain[0].value, r.gain[1].value}, [2]int{r.gain[0].line, r.gain[1].line}
	if s.Gain[0].IsZero() || s.Gain[1].IsZero() {
		return StepFile{}, errorf(ErrNotStandard, "line %d: a gain is zero", r.gain[0].line)
	}
	for n, step := range r.steps {
		if r.truncates {
			step.rounding, step.stated = TowardZero, true
		}
		if err := s.add(r.tapReader, step, r.lines[n]); err != nil {
			return StepFile{}, onLine(r.lines[n], err)
		}
	}
	return s.file(r.tapReader)
}

func isSchemeDisplay(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.text == "MaxOrder" })
}

// readSchemeDisplay reads lines of "Property: value". A step is a Type, its Coefficients and its MaxOrder.
func readSchemeDisplay(tokens []token) (StepFile, error) {
	r := &matlabReader{tapReader: newTapReader()}
	var kind token
	var coefficients []tap
	count := ""
	for _, line := range splitTokens(tokens, func(t token) bool { return t.kind == newlineToken }) {
		if len(line) == 0 {
			continue
		}
		property, value := "", line
		if len(line) > 2 && line[1].is(":") {
			property, value = line[0].text, line[2:]
		}
		var entries [][]tap
		if slices.Contains([]string{"Coefficients", "MaxOrder", "NormalizationFactors"}, property) {
			var err error
			if entries, err = r.entries(value); err != nil {
				return StepFile{}, err
			}
		}
		numbers, text := slices.Concat(entries...), textOf(line)
		namesKind := len(value) == 1 && isQuotedWord(value[0], "predict", "update")
		switch {
		case property == "Type" && kind.text == "" && namesKind:
			kind = value[0]
		case property == "Coefficients" && kind.text != "" && coefficients == nil:
			coefficients = numbers
		case property == "MaxOrder" && coefficients != nil && len(numbers) == 1:
			if err := r.addStep(isQuotedWord(kind, "predict"), coefficients, numbers[0]); err != nil {
				return StepFile{}, err
			}
			kind, coefficients = token{}, nil
		case property == "NormalizationFactors" && r.gain == nil && len(numbers) == 2:
			r.gain = numbers
		case property == "LiftingSteps" && len(value[0].inner) > 0:
			count = value[0].inner[0].text
		case property == "Wavelet", property == "CustomLowpassFilter": // the steps follow from these
		case len(line) == 2 && line[1].is("="), strings.HasPrefix(text, "Details of LiftingSteps"),
			text == "liftingScheme with properties:":
		case property == "" && len(r.steps) == 0 && strings.Contains(text, "liftingScheme("):
			r.notes = addNote(r.notes, "skipped line %d as the command: %q", line[0].line, text)
		default:
			return StepFile{}, errorf(ErrSyntax, "line %d: expected the next part of a liftingScheme, found %q; "+
				"if it is a remark, put # before it", line[0].line, text)
		}
	}
	switch steps := plural(len(r.steps), "step"); {
	case kind.text != "":
		return StepFile{}, errorf(ErrSyntax, "line %d: the step needs its Coefficients and its MaxOrder", kind.line)
	case count != "" && leadingDigits(steps) != count:
		return StepFile{}, errorf(ErrSyntax, "the scheme is said to have %s LiftingSteps, and shows %s", count, steps)
	case r.gain == nil:
		return StepFile{}, errorf(ErrSyntax, "the scheme has no line with its gains, such as NormalizationFactors : [1 1]")
	}
	return r.finish()
}
