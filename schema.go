package lifting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Hand is the side from which a lifting step is factored off.
type Hand int

const (
	Left  Hand = iota // a row reduction
	Right             // a column reduction
)

// String returns "L" or "R".
func (h Hand) String() string { return nameOf(h, "Hand", "L", "R") }

// A Choice fixes one downlift. It is the paper's lifting step schema (η, M, δ, ℓ).
type Choice struct {
	Hand     Hand
	M        int // the least delay to take out
	Dividend int // the row to reduce, or for Right the column
	Divisor  int // the column to divide in, or for Right the row
}

// String returns the form "L,1,0,1".
func (c Choice) String() string {
	return fmt.Sprintf("%v,%d,%d,%d", c.Hand, c.M, c.Dividend, c.Divisor)
}

func (c Choice) wellFormed() bool {
	return (c.Hand == Left || c.Hand == Right) && c.M >= 0 && c.Dividend&^1 == 0 && c.Divisor&^1 == 0
}

// A Schema fixes a factorization: a coprimification, and a choice for every
// step but the last. A choice may list, in braces, values that give the same
// step. The zero value takes out no delays and makes no choices.
type Schema struct {
	delays Coprimification
	steps  []bracedChoice
}

// A bracedChoice stands for every combination of its values. Each list is sorted.
type bracedChoice struct {
	hand                    Hand
	ms, dividends, divisors []int
}

func (b bracedChoice) members() []Choice {
	var all []Choice
	for _, m := range b.ms {
		for _, dividend := range b.dividends {
			for _, divisor := range b.divisors {
				all = append(all, Choice{b.hand, m, dividend, divisor})
			}
		}
	}
	return all
}

func (b bracedChoice) String() string {
	return fmt.Sprintf("%v,%s,%s,%s", b.hand, setText(b.ms), setText(b.dividends), setText(b.divisors))
}

// NewSchema returns the schema with the given coprimification and choices.
func NewSchema(delays Coprimification, choices ...Choice) (Schema, error) {
	if err := delays.check(); err != nil {
		return Schema{}, err
	}
	if len(choices) > maxSteps {
		return Schema{}, errorf(ErrLimit, "the schema has %d steps, above the limit of %d", len(choices), maxSteps)
	}
	s := Schema{delays: delays}
	for n, c := range choices {
		if !c.wellFormed() || c.M > maxDegree {
			return Schema{}, errorf(ErrRange, "step %d: (%v) is no choice: M can be 0 to %d, and the indices 0 or 1",
				n, c, maxDegree)
		}
		s.steps = append(s.steps, bracedChoice{c.Hand, []int{c.M}, []int{c.Dividend}, []int{c.Divisor}})
	}
	return s, nil
}

// Coprimification returns the delays that s takes out first.
func (s Schema) Coprimification() Coprimification { return s.delays }

// Choices returns one choice for each step of s, with the least value from each pair of braces.
func (s Schema) Choices() []Choice {
	choices := make([]Choice, len(s.steps))
	for n, b := range s.steps {
		choices[n] = Choice{b.hand, b.ms[0], b.dividends[0], b.divisors[0]}
	}
	return choices
}

// Equal reports whether s and t are written the same. Unequal schemas can give one cascade.
func (s Schema) Equal(t Schema) bool { return s.String() == t.String() }

// transpose returns the schema that does to the transposed matrix what s does.
func (s Schema) transpose() Schema {
	t := Schema{s.delays.transpose(), slices.Clone(s.steps)}
	for n := range t.steps {
		t.steps[n].hand = Right - t.steps[n].hand
	}
	return t
}

// String returns s in the paper's notation, such as "(L,1,0,{0,1}; L,0,1,1)",
// or with a coprimification "(1,0,0,0: L,0,0,0)".
func (s Schema) String() string {
	return "(" + withPrefix(s.delays, joinFunc(s.steps, "; ", bracedChoice.String)) + ")"
}

// withPrefix puts nonzero delays before the body of a schema or signature.
func withPrefix(delays Coprimification, body string) string {
	switch {
	case delays == Coprimification{}:
		return body
	case body == "":
		return delays.String()
	}
	return delays.String() + ": " + body
}

func setText(values []int) string {
	if len(values) == 1 {
		return strconv.Itoa(values[0])
	}
	return "{" + joinFunc(values, ",", strconv.Itoa) + "}"
}

// ParseSchema reads the notation of [Schema.String].
func ParseSchema(s string) (Schema, error) {
	in := newScanner("schema", s)
	var schema Schema
	in.expect("(")
	if in.seesDigit() {
		schema.delays = in.prefix(")")
	}
	for more := !in.sees(")"); more; more = in.accept(";") {
		var b bracedChoice
		switch {
		case in.accept("R"):
			b.hand = Right
		case !in.accept("L"):
			in.failExpecting("L or R")
		}
		in.expect(",")
		b.ms = in.set(func() int { return in.natural("the multiplicity M", maxDegree) })
		in.expect(",")
		b.dividends = in.set(func() int { return in.bit("the dividend index") })
		in.expect(",")
		b.divisors = in.set(func() int { return in.bit("the divisor index") })
		schema.steps = append(schema.steps, b)
		if len(schema.steps) > maxSteps {
			in.fail(ErrLimit, "there are more than the limit of %d steps", maxSteps)
		}
	}
	in.expect(")")
	if err := in.finish(); err != nil {
		return Schema{}, err
	}
	return schema, nil
}

// MarshalText writes s as [Schema.String] does.
func (s Schema) MarshalText() ([]byte, error) { return marshalText(s) }

// UnmarshalText reads what [ParseSchema] does.
func (s *Schema) UnmarshalText(text []byte) error { return unmarshalText(s, text, ParseSchema) }

// UnmarshalJSON reads the text of s from a string. It ignores {}, which is how the
// first release stored a schema; [Cascade.Schema] gives that one again.
func (s *Schema) UnmarshalJSON(data []byte) error { return unmarshalOrIgnore(data, s) }

// prefix reads "ρ0,ρ1,c0,c1", and the colon that follows unless end does.
func (s *scanner) prefix(end string) Coprimification {
	var d [4]int
	for i := range d {
		if i > 0 {
			s.expect(",")
		}
		d[i] = s.natural("a row or column delay", maxDegree)
	}
	if !s.sees(end) {
		s.expect(":")
	}
	return Coprimification{[2]int(d[:2]), [2]int(d[2:])}
}

// set reads one value, or several in braces.
func (s *scanner) set(value func() int) []int {
	if !s.accept("{") {
		return []int{value()}
	}
	values := []int{value()}
	for s.accept(",") {
		values = append(values, value())
		if len(values) > maxDegree+1 {
			s.fail(ErrLimit, "the braces hold more than the limit of %d values", maxDegree+1)
		}
	}
	s.expect("}")
	slices.Sort(values)
	return slices.Compact(values)
}

// choicesText lists choices briefly, giving runs of M as ranges.
func choicesText(choices []Choice) string {
	var groups []string
	for len(choices) > 0 {
		c, n := choices[0], 1
		for n < len(choices) && choices[n] == (Choice{c.Hand, c.M + n, c.Dividend, c.Divisor}) {
			n++
		}
		m := strconv.Itoa(c.M)
		if n > 1 {
			m += ".." + strconv.Itoa(c.M+n-1)
		}
		groups = append(groups, fmt.Sprintf("(%v,%s,%d,%d)", c.Hand, m, c.Dividend, c.Divisor))
		choices = choices[n:]
	}
	return strings.Join(groups, " ")
}
