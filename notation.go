package lifting

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// The notation family is the text of numbers, polynomials and matrices. String writes it, a Parse
// function reads it back, and fmt and encoding/json get the same through Format and MarshalText.
//
// One grammar reads every expression, here and in users' files. notation_lexer.go makes tokens,
// notation_parser.go makes a tree of those, and notation_eval.go gives the tree a value.

// String returns x in a form that [ParseNumber] reads, such as "-1/4" or
// "1/2-1/4*sqrt(3)". A number made from [Root] is a polynomial in a, followed
// by "where a = root(...)".
func (x Number) String() string { return withField(x.text(), x.p) }

// String returns p in a form that [ParsePoly] reads, such as "(3 + 5z^-1)/32".
func (p Poly) String() string { return withField(p.text(), p) }

// String returns h in a form that [ParseMatrix] reads, such as "[[1, z^-1], [0, 1]]".
func (h Matrix) String() string {
	return withField(h.text(), h.entries()...)
}

// ParseNumber reads an exact number: integers, decimals such as 0.25 and 1e-3,
// sqrt of a rational, + - * / ^ and parentheses. It also reads the "where"
// clause that [Number.String] writes.
func ParseNumber(s string) (Number, error) {
	p := newParser("number", s)
	x := p.number()
	if err := p.finish(); err != nil {
		return Number{}, err
	}
	return x, nil
}

// ParsePoly reads a polynomial in z^-1, such as "(3 + 5z^-1 - z^-2)/32" or "(1+z^-1)(1-z^-1)",
// with coefficients as for [ParseNumber].
func ParsePoly(s string) (Poly, error) {
	p := newParser("polynomial", s)
	poly := p.poly()
	if err := p.finish(); err != nil {
		return Poly{}, err
	}
	return poly, nil
}

// ParseMatrix reads "[[h00, h01], [h10, h11]]", with entries as for [ParsePoly].
func ParseMatrix(s string) (Matrix, error) {
	p := newParser("matrix", s)
	h := p.matrix()
	if err := p.finish(); err != nil {
		return Matrix{}, err
	}
	return h, nil
}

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

// fieldSymbol names the generator of a field made by Root.
const fieldSymbol = "a"

func (h Matrix) text() string { return h.textWith(Poly.text) }

func (h Matrix) textWith(entry func(Poly) string) string {
	return fmt.Sprintf("[[%s, %s], [%s, %s]]", entry(h.e[0][0]), entry(h.e[0][1]), entry(h.e[1][0]), entry(h.e[1][1]))
}

// withField adds the definition of a to text, if polys need it.
func withField(text string, polys ...Poly) string {
	f, err := commonField(polys...)
	switch {
	case err != nil:
		return fmt.Sprintf("invalid (%v)", err)
	case f != nil:
		return text + " where " + fieldSymbol + " = " + f.String()
	}
	return text
}

func (f *field) String() string {
	return fmt.Sprintf("root(%s, %s)", minimalText(f.minimal), f.rootText())
}

func (f *field) rootText() string {
	z := f.root.complex128(0)
	text := strconv.FormatFloat(real(z), 'g', -1, 64)
	if !f.root.isReal() {
		text += fmt.Sprintf("%+g*sqrt(-1)", imag(z))
	}
	return text
}

// minimalText returns the integer coefficients of p as a polynomial in x.
func minimalText(p ratPoly) string {
	var terms []string
	for k := p.degree(); k >= 0; k-- {
		if p.has(k) {
			terms = append(terms, scaled(p.ints[k].String(), "*", powerText("x", k)))
		}
	}
	return joinTerms(terms, "")
}

func powerText(symbol string, k int) string {
	switch k {
	case 0:
		return ""
	case 1:
		return symbol
	}
	return symbol + "^" + strconv.Itoa(k)
}

// scaled returns coeff times symbol, leaving out a factor of 1.
func scaled(coeff, times, symbol string) string {
	switch {
	case symbol == "":
		return coeff
	case coeff == "1" || coeff == "-1":
		return strings.TrimSuffix(coeff, "1") + symbol
	}
	return coeff + times + symbol
}

// joinTerms returns the sum of signed terms, with pad on both sides of each operator.
func joinTerms(terms []string, pad string) string {
	if len(terms) == 0 {
		return "0"
	}
	var b strings.Builder
	b.WriteString(terms[0])
	for _, t := range terms[1:] {
		op := "+"
		if rest, negative := strings.CutPrefix(t, "-"); negative {
			op, t = "-", rest
		}
		b.WriteString(pad + op + pad + t)
	}
	return b.String()
}

// text is String without the definition of the field.
func (x Number) text() string {
	var terms []string
	for t := range x.p.parts() {
		symbol := ""
		switch {
		case x.p.field() != nil:
			symbol = powerText(fieldSymbol, powerOf(t.index))
		case !isOne(t.index):
			symbol = "sqrt(" + t.index.String() + ")"
		}
		terms = append(terms, scaled(t.poly.scale.text(), "*", symbol))
	}
	return joinTerms(terms, "")
}

// text returns a as a fraction, or as a decimal if it is a long one.
func (a ratio) text() string {
	if isOne(a.den) {
		return a.num.String()
	}
	if places, ok := a.longDecimal(); ok {
		return a.rat().FloatString(places)
	}
	return a.num.String() + "/" + a.den.String()
}

// longDecimal returns the number of decimal places of a, if it is better read
// as a decimal than as a fraction: it has a large denominator near a power of ten.
func (a ratio) longDecimal() (places int, ok bool) {
	const largeBits, hugeBits = 20, 4096
	if n := a.den.BitLen(); n <= largeBits || n > hugeBits || isPowerOfTwo(a.den) {
		return 0, false
	}
	places, exact := a.rat().FloatPrec()
	return places, exact && places <= 2*len(a.den.String())
}

// commonDenominator returns p = whole/den, where every part of whole has integer coefficients.
func (p Poly) commonDenominator() (whole Poly, den *big.Int) {
	den = bigOne
	for t := range p.parts() {
		if _, decimal := t.poly.scale.longDecimal(); decimal {
			return p, bigOne
		}
		den = lcm(den, t.poly.scale.den)
	}
	return p.Scale(numberFromRatio(ratio{den, bigOne})), den
}

// text is String without the definition of the field.
func (p Poly) text() string {
	if p.Degree() <= 0 {
		return Number{p}.text()
	}
	return p.fractionText()
}

// fractionText writes p over its common denominator.
func (p Poly) fractionText() string {
	whole, den := p.commonDenominator()
	var terms []string
	for k, c := range whole.Coeffs() {
		if c.IsZero() {
			continue
		}
		coeff, symbol := c.text(), ""
		if k > 0 {
			symbol = "z^-" + strconv.Itoa(k)
			if len(slices.Collect(c.p.parts())) > 1 || strings.ContainsAny(coeff, "/(") {
				coeff = "(" + coeff + ")"
			}
		}
		terms = append(terms, scaled(coeff, "", symbol))
	}
	text := joinTerms(terms, " ")
	switch {
	case isOne(den):
		return text
	case len(terms) > 1 || p.Degree() == 0 && len(slices.Collect(p.parts())) > 1:
		text = "(" + text + ")"
	}
	return text + "/" + den.String()
}

// decimalText returns x to the given number of digits, at any magnitude.
func (x Number) decimalText(digits int) string {
	if !x.p.isReal() {
		return x.complexText(func(part Number) string { return part.decimalText(digits) })
	}
	// Formatting a huge exponent in full would take quadratic time.
	if exponent := math.Floor(x.log2() / log2Ten); !x.IsZero() && math.Abs(exponent) > 300 {
		return fmt.Sprintf("%se%.0f", x.Mul(NewNumber(ratPower(10, -int(exponent)))).decimalText(digits), exponent)
	}
	return x.approx(128).re.Text('g', digits)
}

func causalPower(k int) string { return powerText("z", -k) }

// termTexts returns each nonzero term of p, given the text of a coefficient and of z^-k.
func (p Poly) termTexts(coeff func(Number) string, power func(k int) string) (terms []string) {
	for k, c := range p.Coeffs() {
		if !c.IsZero() {
			terms = append(terms, scaled(coeff(c), " ", power(k)))
		}
	}
	return terms
}

// complexText returns x from the text of its real and imaginary parts, which are rounded.
func (x Number) complexText(part func(Number) string) string {
	const bits = 256
	z := x.approx(bits)
	terms := []string{part(numberOfFloat(z.re, bits)), part(numberOfFloat(z.imag(), bits)) + "*sqrt(-1)"}
	return "(" + joinTerms(terms, "") + ")"
}

// maxExpressionTokens bounds one number or polynomial in the notation.
const maxExpressionTokens = 1 << 20

// A parser reads a notation that has expressions between its brackets and commas.
type parser struct {
	scanner
	math *calculator
}

func newParser(what, text string) *parser {
	p := &parser{math: newCalculator()}
	p.start(what, text)
	if body, clause, found := strings.Cut(p.text, "where"); found {
		p.start(what, clause)
		p.readField()
		if p.finish() == nil {
			p.start(what, body)
		}
	}
	return p
}

// start turns to new text. The error and the budget carry over.
func (p *parser) start(what, text string) {
	earlier := p.err
	p.scanner = newScanner(what, text)
	p.err = cmp.Or(earlier, p.err)
	p.math.allow(text)
}

// define makes a name stand for a value, in place of any other name.
func (p *parser) define(name string, value Poly) {
	p.math.lookup = func(n tree) (laurent, bool) { return laurent{Poly: value}, n.text == name }
}

// readField reads "a = root(polynomial in x, approximate value)".
func (p *parser) readField() {
	for _, token := range []string{fieldSymbol, "=", "root", "("} {
		p.expect(token)
	}
	p.define("x", polyOne.shift(1))
	minimal := p.poly()
	p.expect(",")
	near := p.number()
	p.expect(")")
	p.defineField(minimal, near)
}

func (p *parser) defineField(minimal Poly, near Number) {
	if p.err == nil {
		p.define(fieldSymbol, p.math.root(minimal, near).p)
		p.failWith(p.math.takeError())
	}
}

func (p *parser) polyOf(coeffs []Number) Poly {
	x := p.math.polyOf(coeffs)
	p.failWith(p.math.takeError())
	return x
}

func (p *parser) matrix() (h Matrix) {
	for i, before := range [2]string{"[", ","} {
		p.expect(before)
		p.expect("[")
		h.e[i][0] = p.poly()
		p.expect(",")
		h.e[i][1] = p.poly()
		p.expect("]")
	}
	p.expect("]")
	p.failWith(h.Err())
	return h
}

func (p *parser) number() Number {
	return Number{p.expression(func(x laurent) Poly { return p.math.scalar(x).p })}
}

func (p *parser) poly() Poly { return p.expression(p.math.causal) }

// expression evaluates the text up to the next comma or closing bracket that is not its own.
func (p *parser) expression(convert func(laurent) Poly) Poly {
	text := p.rest()
	text = text[:expressionEnd(text)]
	if p.err != nil {
		return Poly{}
	}
	l := &lexer{spaces: " ", limit: maxExpressionTokens}
	p.math.at = 0
	p.math.failWith(l.addLine(strings.ReplaceAll(text, fieldSymbol+"z", fieldSymbol+" z"), 1)) // String writes az^-1
	x := convert(p.math.value(p.math.parse(l.tokens, usualLevels)))
	if err := p.math.takeError(); err != nil {
		p.pos += min(p.math.at, len(text))
		p.failWith(err)
		return Poly{}
	}
	p.pos += len(text)
	return x
}

func expressionEnd(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth < 0 || depth == 0 && text[i] == ',' {
			return i
		}
	}
	return len(text)
}

// marshalText returns the notation of a value that is made of polys.
func marshalText(value fmt.Stringer, polys ...Poly) ([]byte, error) {
	if err := checkStorable(polys); err != nil {
		return nil, err
	}
	text := value.String()
	if len(text) > maxFileBytes {
		return nil, errorf(ErrLimit, "the value needs more than the limit of %d bytes", maxFileBytes)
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
