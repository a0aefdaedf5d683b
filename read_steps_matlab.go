package lifting

import (
	"cmp"
	"slices"
	"strings"
)

// This file reads lifting steps as MATLAB holds them: in a table, or as it shows a liftingScheme.
// Either gives, for each step, its kind, its coefficients from the highest power of z down, and that power.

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

// readLiftingTable reads a table, and the constants before it.
func readLiftingTable(tokens []token) (StepFile, error) {
	s := newScheme()
	var rows [][]token
	for _, statement := range splitTokens(tokens, isLineEnd) {
		equals := slices.IndexFunc(statement, isPlainAssignment)
		switch value := statement[equals+1:]; {
		case equals >= 0 && rows != nil, equals > 1 && tokenAt(value, 0).opens("{"):
			return StepFile{}, errorf(ErrSyntax,
				"line %d: cannot evaluate what is done to the table: give it whole, once", statement[0].line)
		case equals >= 0 && len(value) > 0 && !value[0].opens("{"):
			if err := s.readConstants(statement); err != nil {
				return StepFile{}, err
			}
		case !isRule(value) && !strings.HasSuffix(textOf(value), " cell array"): // MATLAB prints the size above it
			isRow := func(row []token) bool { return len(cellsOf(row)) > 0 }
			rows = append(rows, where(splitTokens(withoutBraces(value), isLineEnd), isRow)...)
		}
	}
	return s.readRows(rows)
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

// readRows reads a row for each step: 'd' changes the highpass, and 'p' the lowpass.
// The last row has the gains, and then 'I' if the steps are for integers.
func (s *scheme) readRows(rows [][]token) (StepFile, error) {
	if len(rows) == 0 || isStepKind(last(rows)[0]) {
		return StepFile{}, errorf(ErrSyntax, "the lifting table has no last row with its two gains")
	}
	gains := trimSeparators(last(rows))
	truncates, n := isQuotedWord(last(gains), "I"), len(gains)
	if n > 4 && textOf(gains[n-4:]) == "0*0 double" { // how MATLAB prints an empty one
		gains = gains[:n-4]
	}
	for _, row := range rows[:len(rows)-1] {
		line := row[0].line
		taps, highest, err := s.twoEntries(row[1:], line)
		power, isPower := highest.smallInteger()
		step := typedStep{update: bitOf(isQuotedWord(row[0], "d")), line: line}
		if step.taps = s.bounded(laurent{s.polyOf(taps), power}); truncates {
			step.rounding, step.stated = TowardZero, true
		}
		switch err = cmp.Or(err, onLine(line, s.takeError())); {
		case !isStepKind(row[0]), err == nil && !isPower:
			err = errRow(line)
		case err == nil && step.taps.IsZero():
			err = errorf(ErrNotStandard, "line %d: the filter is zero: leave the step out", line)
		case err == nil:
			err = onLine(line, s.addStep(step))
		}
		if err != nil {
			return StepFile{}, err
		}
	}
	line := gains[0].line
	first, second, err := s.twoEntries(gains[:len(gains)-bitOf(truncates)], line)
	switch s.gain, s.gainLines = append(first, second), [2]int{line, line}; {
	case err != nil || len(first) != 1:
		return StepFile{}, cmp.Or(err, errRow(line))
	case slices.ContainsFunc(s.gain, Number.IsZero):
		return StepFile{}, errorf(ErrNotStandard, "line %d: a gain is zero", line)
	}
	return s.file()
}

func errRow(line int) error {
	return errorf(ErrSyntax, "line %d: expected 'd' or 'p' with coefficients and a whole power, "+
		"or at last the two gains", line)
}

// twoEntries returns those of a row that are not empty: a list of
// numbers with any factor, or one number; and then one more.
func (s *scheme) twoEntries(row []token, line int) (first []Number, second Number, err error) {
	var entries [][]Number
	for _, c := range cellsOf(row) {
		cells, factor := []cell{c}, numberOne
		if i := slices.IndexFunc(c.tokens, func(t token) bool { return t.opens("[") }); i >= 0 {
			cells = cellsOf(c.tokens[i].inner)
			factor, err = s.factorOf(c.tokens[:i], c.tokens[i], c.tokens[i+1:])
		}
		taps, errTaps := s.taps(cells, factor)
		if err = cmp.Or(err, errTaps); err != nil || len(taps) > 1 && hasGap(taps) {
			return nil, second, cmp.Or(err, errRow(line))
		}
		var entry []Number
		for _, t := range taps {
			entry = append(entry, t.value)
		}
		entries = append(entries, entry)
	}
	entries = where(entries, func(entry []Number) bool { return entry != nil })
	if len(entries) != 2 || len(entries[1]) != 1 {
		return nil, second, errRow(line)
	}
	return entries[0], entries[1][0], nil
}

func isSchemeDisplay(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.text == "MaxOrder" })
}

// readSchemeDisplay makes the rows of a table from lines of "Property: value".
// A step is a Type, its Coefficients and its MaxOrder.
func readSchemeDisplay(tokens []token) (StepFile, error) {
	var rows [][]token
	var gains []token
	s, count, next := newScheme(), "", "Type"
	for _, line := range where(splitLines(tokens), func(line []token) bool { return len(line) > 0 }) {
		property, value, text := "", line, textOf(line)
		if len(line) > 2 && line[1].is(":") {
			property, value = line[0].text, line[2:]
		}
		namesKind := len(value) == 1 && isQuotedWord(value[0], "predict", "update")
		switch {
		case property == next && next == "Type" && namesKind:
			value[0].inner = codeTokens([]string{"p", "d"}[bitOf(isQuotedWord(value[0], "predict"))])
			rows, next = append(rows, slices.Clip(value)), "Coefficients"
		case property == next && next != "Type":
			rows[len(rows)-1] = slices.Concat(last(rows), []token{{text: ","}}, value)
			next = map[string]string{"Coefficients": "MaxOrder", "MaxOrder": "Type"}[next]
		case property == "NormalizationFactors" && gains == nil && len(value) == 1:
			gains = trimSeparators(value[0].inner)
		case property == "LiftingSteps":
			count = tokenAt(value[0].inner, 0).text
		case property == "Wavelet", property == "CustomLowpassFilter": // the steps follow from these
		case len(line) == 2 && line[1].is("="), strings.HasPrefix(text, "Details of LiftingSteps"):
		case text == "liftingScheme with properties:":
		case property == "" && rows == nil && strings.Contains(text, "liftingScheme("):
			s.notes = addNote(s.notes, "skipped line %d as the command: %q", line[0].line, text)
		default:
			return StepFile{}, errorf(ErrSyntax, "line %d: expected the next part of a liftingScheme, found %q; "+
				"if it is a remark, put # before it", line[0].line, text)
		}
	}
	switch steps := plural(len(rows), "step"); {
	case count != "" && leadingDigits(steps) != count:
		return StepFile{}, errorf(ErrSyntax, "the scheme is said to have %s LiftingSteps, and shows %s", count, steps)
	case len(gains) == 0:
		return StepFile{}, errorf(ErrSyntax,
			"the scheme has no line with its gains, such as NormalizationFactors : [1 1]")
	}
	return s.readRows(append(rows, gains))
}
