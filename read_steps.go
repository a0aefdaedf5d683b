package lifting

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
)

// ReadTransform reads a file, in UTF-8 or UTF-16, that holds lifting steps in any of these forms:
//
//   - the JSON of a [Transform], or of a [Cascade];
//   - the one-line notation of [Cascade.String];
//   - equations, as [Cascade.Text] prints them or as people type them;
//   - a lifting table of MATLAB;
//   - an [ATK] segment, in hexadecimal.
//
// What the form does not say is as in JPEG 2000. docs/formats.md has the details.
// If the file is in none of these forms, the error matches [ErrNotFound] as well as [ErrSyntax].
func ReadTransform(r io.Reader) (Transform, error) {
	text, err := readText(r, maxTextBytes)
	if err != nil {
		return Transform{}, err
	}
	isObject := strings.HasPrefix(strings.TrimSpace(text), "{") || strings.Contains(text, `"version"`)
	if isObject && (strings.Contains(text, `"steps"`) || strings.Contains(text, `"cascade"`)) {
		return readStepsJSON([]byte(text))
	}
	plain, err := withoutComments(text)
	if err != nil {
		return Transform{}, errNoSteps(err)
	}
	start, _, _ := strings.Cut(strings.TrimSpace(plain), "where")
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(start, prefix) }
	switch {
	case slices.ContainsFunc([]string{"D(", "Z(", "U[", "L["}, hasPrefix) && !strings.ContainsAny(start, "=:<\n") || start == "J":
		c, err := ParseCascade(plain)
		return Transform{Cascade: c}, err
	case hasPrefix("ff79") || hasPrefix("FF79") || hasPrefix("ff 79") || hasPrefix("FF 79"):
		return readHexSegment(plain)
	}
	tokens, err := tokenize(withoutReport(plain), false)
	switch {
	case err != nil && strings.Contains(plain, "[n"):
		return Transform{}, err
	case err != nil:
		return Transform{}, errNoSteps(err)
	case anyToken(tokens, isStepKind):
		return readLiftingTable(tokens)
	case slices.ContainsFunc(equationLines(tokens), isEquation):
		return readEquations(tokens, lagsIn(plain))
	case json.Valid([]byte(text)) || hasPrefix("{"):
		_, err = decodeCascade([]byte(text))
		return Transform{}, errNoSteps(err)
	}
	return Transform{}, errNoSteps(errors.New("the file holds no lifting steps: expected the JSON of a cascade or a transform, " +
		"equations such as high[n] -= (low[n] + low[n+1])/2, the one-line notation, or a lifting table of MATLAB"))
}

func errNoSteps(reason error) error {
	return errorf(errors.Join(ErrNotFound, ErrSyntax, reason), "%v", reason)
}

func readStepsJSON(data []byte) (Transform, error) {
	var keys struct{ Cascade json.RawMessage }
	if json.Unmarshal(data, &keys) == nil && keys.Cascade != nil {
		return decodeTransform(data)
	}
	c, err := decodeCascade(data)
	return Transform{Cascade: c}, err
}

// ReadCascade reads what [ReadTransform] does. It refuses a file that also has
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

// isStepKind reports whether t is the 'd' or 'p' that begins a row of a lifting table.
func isStepKind(t token) bool {
	return t.opens("'") && len(t.inner) == 1 && (t.inner[0].text == "d" || t.inner[0].text == "p")
}

// readLiftingTable reads a table of MATLAB. A row is 'd' to change the highpass or 'p' the lowpass,
// the coefficients from the highest power of z down, and that power. The last row has the gains.
func readLiftingTable(tokens []token) (Transform, error) {
	r := newTapReader()
	var form Centered
	hasGains := false
	for _, row := range splitTokens(withoutBraces(tokens), func(t token) bool { return t.is(";") || t.kind == newlineToken }) {
		if equals := slices.IndexFunc(row, func(t token) bool { return t.is("=") }); equals >= 0 {
			row = row[equals+1:]
		}
		if len(row) == 0 || slices.ContainsFunc(row, func(t token) bool { return t.text == "cell" }) {
			continue // MATLAB prints the size of the table above it
		}
		line, isStep := row[0].line, isStepKind(row[0])
		lists, err := r.tableEntries(row[bitOf(isStep):])
		switch {
		case err != nil:
			return Transform{}, err
		case hasGains:
			return Transform{}, errorf(ErrSyntax, "line %d: the table goes on after its gains", line)
		case len(lists) != 2 || len(lists[1]) != 1 || !isStep && len(lists[0]) != 1:
			return Transform{}, errorf(ErrSyntax, "line %d: expected 'd' or 'p' with coefficients and a power, or the two gains", line)
		case !isStep:
			form.Gain, hasGains = [2]Number{lists[0][0].value, lists[1][0].value}, true
			continue
		}
		power, ok := lists[1][0].whole()
		if !ok {
			return Transform{}, errorf(ErrSyntax, "line %d: the power is no integer", line)
		}
		s := CenteredStep{Update: bitOf(row[0].inner[0].text == "d"), First: power - len(lists[0]) + 1}
		for _, t := range reversed(lists[0]) {
			s.Taps = append(s.Taps, t.value)
		}
		form.Steps = append(form.Steps, s)
	}
	if !hasGains || form.Gain[0].IsZero() {
		return Transform{}, errorf(ErrSyntax, "the lifting table has no last row with its two gains")
	}
	c, err := form.Cascade()
	return Transform{Cascade: c}, err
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

// tableEntries returns the entries of a row that are not empty. Each is a number or a list of them.
func (r *tapReader) tableEntries(row []token) (lists [][]tap, err error) {
	if n := len(row) - 4; n >= 0 && textOf(row[n:]) == "0*0 double" { // how MATLAB prints an empty one
		row = row[:n]
	}
	for _, c := range r.cellsOf(trimSeparators(row)) {
		cells := []cell{c}
		if len(c.tokens) == 1 && c.tokens[0].opens("[") {
			cells = r.cellsOf(c.tokens[0].inner)
		}
		taps, err := r.taps(cells, numberOne)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(taps, func(t tap) bool { return t.missing && !t.filler }) {
			return nil, errorf(ErrSyntax, "line %d: a cell between two taps is empty", c.line)
		}
		if len(taps) > 0 {
			lists = append(lists, filled(taps))
		}
	}
	return lists, nil
}
