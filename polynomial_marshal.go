package lifting

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// MarshalText writes x as [Number.String] does. It fails if x is invalid, or too long to read back.
func (x Number) MarshalText() ([]byte, error) { return marshalText(x, x.p) }

// UnmarshalText reads what [ParseNumber] does.
func (x *Number) UnmarshalText(text []byte) error { return unmarshalText(x, text, ParseNumber) }

// MarshalText writes p as [Poly.String] does. It fails if p is invalid, or too long to read back.
func (p Poly) MarshalText() ([]byte, error) { return marshalText(p, p) }

// UnmarshalText reads what [ParsePoly] does.
func (p *Poly) UnmarshalText(text []byte) error { return unmarshalText(p, text, ParsePoly) }

// MarshalText writes h as [Matrix.String] does. It fails if h is invalid, or too long to read back.
func (h Matrix) MarshalText() ([]byte, error) { return marshalText(h, h.entries()...) }

// UnmarshalText reads what [ParseMatrix] does.
func (h *Matrix) UnmarshalText(text []byte) error { return unmarshalText(h, text, ParseMatrix) }

// marshalText returns the notation of a value that is made of polys.
func marshalText(value fmt.Stringer, polys ...Poly) ([]byte, error) {
	if err := checkStorable(polys); err != nil {
		return nil, err
	}
	text := value.String()
	if len(text) > MaxFileBytes {
		return nil, errorf(ErrLimit, "the value needs more than the limit of %d bytes", MaxFileBytes)
	}
	return []byte(text), nil
}

// checkStorable returns nil if the text of polys can be read back.
func checkStorable(polys []Poly) error {
	if _, err := commonField(polys...); err != nil {
		return err
	}
	if slices.ContainsFunc(polys, func(p Poly) bool { return p.bitLen() > 3*maxDigits || p.Degree() > maxDegree }) {
		return errorf(ErrLimit, "a filter is past the limits of %d digits in a number and degree %d", maxDigits, maxDegree)
	}
	return nil
}

// unmarshalText parses text into value, which an error leaves as it was.
func unmarshalText[T any](value *T, text []byte, parse func(string) (T, error)) error {
	parsed, err := parse(string(text))
	if err == nil {
		*value = parsed
	}
	return err
}

// Format implements [fmt.Formatter]. The verbs %e, %f and %g write x as a rounded
// decimal, as they would a float of any precision. Other verbs act on [Number.String].
func (x Number) Format(state fmt.State, verb rune) {
	if isFloatVerb(verb) && x.Err() == nil && x.p.isReal() {
		x.forPrinting(state).Format(state, verb)
		return
	}
	formatValue(state, verb, x, func(number func(Number) string) string { return number(x) })
}

// Format implements [fmt.Formatter], and writes each coefficient as [Number.Format] does.
func (p Poly) Format(state fmt.State, verb rune) { formatValue(state, verb, p, p.textWith) }

// Format implements [fmt.Formatter], and writes each coefficient as [Number.Format] does.
func (h Matrix) Format(state fmt.State, verb rune) {
	formatValue(state, verb, h, func(number func(Number) string) string {
		return h.textWith(func(p Poly) string { return p.textWith(number) })
	})
}

func (p Poly) textWith(number func(Number) string) string {
	if p.Err() != nil {
		return p.String()
	}
	return joinTerms(p.termTexts(number, causalPower), " ")
}

func isFloatVerb(verb rune) bool { return strings.ContainsRune("eEfFgG", verb) }

// formatValue writes a value for fmt. Under a float verb it is what rounded makes of it.
func formatValue(state fmt.State, verb rune, value fmt.Stringer, rounded func(number func(Number) string) string) {
	if !isFloatVerb(verb) {
		if verb == 'v' || verb == 'd' {
			verb = 's'
		}
		fmt.Fprintf(state, fmt.FormatString(state, verb), value.String())
		return
	}
	format := fmt.FormatString(state, verb)
	fmt.Fprint(state, rounded(func(x Number) string {
		switch {
		case x.Err() != nil:
			return x.String()
		case x.p.isReal():
			return fmt.Sprintf(format, x)
		}
		return x.complexText(func(part Number) string { return fmt.Sprintf(format, part) })
	}))
}

// forPrinting returns a real x with more bits than its digits need. With no
// precision given, %g gives the shortest text that tells a float64 from the next.
func (x Number) forPrinting(state fmt.State) *big.Float {
	digits, given := state.Precision()
	if !given {
		return x.approx(128).withPrec(53).re
	}
	return x.approx(uint(4*digits + 128 + int(max(0, x.log2())))).re
}
