package lifting

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file writes a cascade and reads it back, in the one-line notation and as JSON.

// String returns the factors of c from left to right, on one line that
// [ParseCascade] reads:
//
//	D(2,1/2) U[3/16,3/16]d1 L[-1,-1]d1 U[-1/4,-1/4] J
//
// D holds the gains. U and L are upper and lower steps, each with its filter,
// lowest power first, and dm for the delay z^-m to its right. J is the swap.
// Row delays follow D, and column delays come last, each as Z(m0,m1).
func (c Cascade) String() string { return withField(c.textWith(Number.text), c.f.polys()...) }

// Format implements [fmt.Formatter], and writes each coefficient as [Number.Format] does.
func (c Cascade) Format(state fmt.State, verb rune) { formatValue(state, verb, c, c.textWith) }

// ParseCascade reads the notation of [Cascade.String]. The gains may be left out.
func ParseCascade(s string) (Cascade, error) {
	return newParser("cascade", s).cascade()
}

// MarshalJSON writes c in format version 1, which docs/formats.md describes.
// It fails with [ErrLimit] rather than write what could not be read back.
func (c Cascade) MarshalJSON() ([]byte, error) { return c.marshalWith(nil, nil) }

// UnmarshalJSON reads what [Cascade.MarshalJSON] writes. It does not trust the
// derived keys, and refuses keys that it does not know.
func (c *Cascade) UnmarshalJSON(data []byte) error { return unmarshalJSON(c, data, decodeCascade) }

func (c Cascade) textWith(number func(Number) string) string {
	f := c.Factors()
	words := []string{"D(" + joinFunc(f.Gain[:], ",", number) + ")"}
	addDelays := func(d [2]int) {
		if d != [2]int{} {
			words = append(words, fmt.Sprintf("Z(%d,%d)", d[0], d[1]))
		}
	}
	addDelays(f.Delays.Row)
	for _, s := range slices.Backward(f.Steps) {
		word := "UL"[s.Update:s.Update+1] + "[" + joinFunc(s.Filter.Coeffs(), ",", number) + "]"
		if s.Delay > 0 {
			word += fmt.Sprintf("d%d", s.Delay)
		}
		words = append(words, word)
	}
	if f.Swap {
		words = append(words, "J")
	}
	if len(words) == 1 && f.Delays.Column != [2]int{} {
		words = append(words, "Z(0,0)") // or the column delays would read as row delays
	}
	addDelays(f.Delays.Column)
	return strings.Join(words, " ")
}

func (p *parser) cascade() (Cascade, error) {
	f := Factors{Gain: [2]Number{numberOne, numberOne}}
	if p.rest() == "" {
		p.failExpecting("a factor")
	}
	if p.accept("D") {
		f.Gain = parsePair(&p.scanner, p.number)
	}
	delay := func() int { return p.natural("a delay", maxDegree) }
	if p.accept("Z") {
		f.Delays.Row = parsePair(&p.scanner, delay)
	}
	for len(f.Steps) <= maxSteps && (p.sees("U") || p.sees("L")) {
		step := Step{Update: bitOf(p.sees("L"))}
		p.pos++
		p.expect("[")
		coeffs := []Number{p.number()}
		for p.accept(",") {
			coeffs = append(coeffs, p.number())
			if len(coeffs) > maxDegree+1 {
				p.fail(ErrLimit, "the degree is above the limit of %d", maxDegree)
			}
		}
		p.expect("]")
		step.Filter = p.polyOf(coeffs)
		if p.accept("d") {
			step.Delay = delay()
		}
		f.Steps = append(f.Steps, step)
	}
	if len(f.Steps) > maxSteps {
		p.fail(ErrLimit, "there are more than the limit of %d steps", maxSteps)
	}
	slices.Reverse(f.Steps)
	f.Swap = p.accept("J")
	if p.accept("Z") {
		f.Delays.Column = parsePair(&p.scanner, delay)
	}
	if err := p.finish(); err != nil {
		return Cascade{}, err
	}
	return NewCascade(f)
}

// jsonVersion is the version of the format that docs/formats.md describes.
const jsonVersion = 1

type cascadeJSON struct {
	Version     int         `json:"version"`
	Field       *fieldJSON  `json:"field,omitempty"`
	Gain        []exactJSON `json:"gain"`
	RowDelay    []int       `json:"row_delay"`
	ColumnDelay []int       `json:"column_delay"`
	Swap        bool        `json:"swap"`
	Steps       []stepJSON  `json:"steps"`

	// These are derived: written for readers, and ignored when read.
	Signature json.RawMessage `json:"signature,omitempty"`
	Schema    json.RawMessage `json:"schema,omitempty"`
	Condition json.RawMessage `json:"condition,omitempty"`
}

type fieldJSON struct {
	Minimal []exactJSON `json:"minimal_polynomial"`
	Root    exactJSON   `json:"root"`
}

type stepJSON struct {
	Update *int        `json:"update"`
	Filter []exactJSON `json:"filter"`
	Delay  int         `json:"delay"`
}

// An exactJSON is the text of a number. It is written as a string, and read
// from a string or from the digits of a JSON number.
type exactJSON string

func (x *exactJSON) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(x))
	}
	*x = exactJSON(data)
	return nil
}

func exactList(numbers []Number) []exactJSON {
	list := make([]exactJSON, len(numbers))
	for i, x := range numbers {
		list[i] = exactJSON(x.text())
	}
	return list
}

// marshalWith writes the given schema and signature, or if they are nil those of c, if it has any.
func (c Cascade) marshalWith(schema *Schema, signature *Signature) ([]byte, error) {
	f := c.Factors()
	if _, err := NewCascade(f); err != nil {
		return nil, err
	}
	if err := checkStorable(f.polys()); err != nil {
		return nil, err
	}
	out := cascadeJSON{
		Version: jsonVersion, Gain: exactList(f.Gain[:]), Swap: f.Swap,
		RowDelay: f.Delays.Row[:], ColumnDelay: f.Delays.Column[:], Steps: []stepJSON{},
	}
	if field, _ := commonField(f.polys()...); field != nil {
		out.Field = &fieldJSON{exactList(Poly{rational: field.minimal}.Coeffs()), exactJSON(field.rootText())}
	}
	for _, s := range f.Steps {
		out.Steps = append(out.Steps, stepJSON{&s.Update, exactList(s.Filter.Coeffs()), s.Delay})
	}
	if schema == nil {
		if own, ownSignature, err := c.identify(c.liftingDegrees()); err == nil {
			schema, signature = &own, &ownSignature
		}
	}
	if schema != nil {
		out.Signature = strconv.AppendQuote(nil, signature.String())
		out.Schema = strconv.AppendQuote(nil, schema.String())
	}
	if condition := c.Condition(); !math.IsInf(condition, 0) {
		out.Condition = strconv.AppendFloat(nil, condition, 'g', 6, 64)
	}
	data, err := json.Marshal(out)
	if len(data) > maxFileBytes-maxFileBytes/16 { // with room for indentation
		return nil, errorf(ErrLimit, "the cascade needs more than the limit of %d bytes", maxFileBytes)
	}
	return data, err
}

func decodeCascade(data []byte) (Cascade, error) {
	in := cascadeJSON{RowDelay: []int{0, 0}, ColumnDelay: []int{0, 0}}
	if err := decodeVersioned(data, "cascade", jsonVersion, &in); err != nil {
		return Cascade{}, err
	}
	return in.cascade()
}

func (in cascadeJSON) cascade() (Cascade, error) {
	switch {
	case len(in.Gain) != 2 || len(in.RowDelay) != 2 || len(in.ColumnDelay) != 2:
		return Cascade{}, errorf(ErrSyntax,
			`"gain", "row_delay" and "column_delay" each need two entries, and have %d, %d and %d`,
			len(in.Gain), len(in.RowDelay), len(in.ColumnDelay))
	case in.Steps == nil:
		return Cascade{}, errorf(ErrSyntax, `the cascade has no "steps"`)
	case len(in.Steps) > maxSteps:
		return Cascade{}, errorf(ErrLimit, "the cascade has %d steps, above the limit of %d", len(in.Steps), maxSteps)
	}
	p := newParser("number", "")
	if in.Field != nil {
		minimal, near := p.numbers(in.Field.Minimal), p.numbers([]exactJSON{in.Field.Root})
		if p.err == nil {
			p.defineField(p.polyOf(minimal), near[0])
		}
		if p.err != nil {
			return Cascade{}, fmt.Errorf("field: %w", p.err)
		}
	}
	f := Factors{Delays: Coprimification{[2]int(in.RowDelay), [2]int(in.ColumnDelay)}, Swap: in.Swap}
	copy(f.Gain[:], p.numbers(in.Gain))
	if p.err != nil {
		return Cascade{}, fmt.Errorf("gain: %w", p.err)
	}
	for n, s := range in.Steps {
		if s.Update == nil {
			return Cascade{}, errorf(ErrSyntax, `step %d has no "update"`, n)
		}
		f.Steps = append(f.Steps, Step{*s.Update, p.polyOf(p.numbers(s.Filter)), s.Delay})
		if p.err != nil {
			return Cascade{}, fmt.Errorf("step %d: %w", n, p.err)
		}
	}
	return NewCascade(f)
}

// numbers reads each text as a number, up to the first error.
func (p *parser) numbers(texts []exactJSON) []Number {
	if len(texts) > maxDegree+1 {
		p.err = errorf(ErrLimit, "the degree is above the limit of %d", maxDegree)
	}
	var numbers []Number
	for i := 0; i < len(texts) && p.err == nil; i++ {
		p.start("number", string(texts[i]))
		numbers = append(numbers, p.number())
		p.finish()
	}
	return numbers
}
