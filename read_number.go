package lifting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file finds the numbers of a line. It settles what a comma between digits is, cuts
// the line into cells, tells numbers from words, and evaluates the expression in a cell exactly.

// A commaEvidence collects what the lines of a file say about commas between digits.
// Such a comma may part two numbers, be a decimal mark, or group thousands.
type commaEvidence struct {
	seen       bool // there is one
	separator  bool // one must part numbers
	decimal    bool // one cannot be parting numbers
	notGroups  bool // one cannot be grouping thousands
	hasPoint   bool // a number has a point too
	widest     int  // the most of them in a line
	header     string
	headerUsed bool
}

const decimalCommaNote = "read commas between digits as decimal commas"

// add weighs one line. Titles and labels, such as CDF(9,7), have no say.
func (e *commaEvidence) add(line string) {
	line = strings.TrimRight(line[strings.LastIndexAny(line, "=:")+1:], " \t\f,;|'")
	numbers := withoutLabel(line)
	if trailingDigits(strings.TrimRight(numbers, `"]})`)) == "" {
		if !e.headerUsed && line != "" {
			e.header = strings.TrimSpace(line)
		}
		return
	}
	count, separated := 0, false
	for i := 1; i < len(numbers)-1; i++ {
		before, after := numbers[:i], numbers[i+1:]
		switch c, next := numbers[i], after[0]; {
		case c == '.' && isDigit(next):
			e.hasPoint = true
			e.separator = e.separator || !mayGroupThousands(before, after)
		case !isDigit(numbers[i-1]):
		case c == ',' && (next == '-' || next == '+'):
			e.separator = true
		case c == ',' && isDigit(next):
			count++
			e.weigh(before, after)
		case strings.IndexByte(" \t;", c) >= 0:
			separated = true
		}
	}
	if count > 0 && separated && !strings.ContainsAny(numbers, "[]{}") {
		e.decimal = true
	}
	// A header with as many commas as the row below it says that they part columns.
	hasOnlyCommas := count > 0 && !separated
	if !e.headerUsed && hasOnlyCommas && strings.Count(e.header, ",") == strings.Count(numbers, ",") {
		e.separator, e.notGroups = true, true
	}
	e.headerUsed = true
	e.seen = e.seen || count > 0
	e.widest = max(e.widest, count)
}

// mayGroupThousands reports whether a point between two texts could be that of 1.234,50.
func mayGroupThousands(before, after string) bool {
	whole := trailingDigits(before)
	before = strings.TrimSuffix(before, whole)
	isLaterGroup := strings.HasSuffix(before, ".")
	isFirstGroup := isWithin(len(whole), 1, 3) && whole[0] != '0' && !strings.HasSuffix(before, ",")
	return (isFirstGroup || isLaterGroup) && len(leadingDigits(after)) == 3
}

// checkPoints returns nil unless the points and the commas could both be within numbers.
func (e *commaEvidence) checkPoints() error {
	if !e.seen || !e.hasPoint || e.separator {
		return nil
	}
	return errorf(ErrSyntax, "a number such as 1.234,50 could have a point that groups thousands, or be two numbers: "+
		"remove the points and make the commas decimal points, or put a space after each comma")
}

// withoutLabel returns a line from its first field that begins like a number or a list.
func withoutLabel(line string) string {
	inLabel := false // within the parentheses of one, as in CDF(9,7)
	for i := range len(line) {
		startsField := i == 0 || !inLabel && strings.IndexByte(" \t\f,;|", line[i-1]) >= 0
		rest := strings.TrimLeft(line[i:min(len(line), i+8)], `"(+-.`)
		startsNumber := startsField && leadingDigits(rest) != ""
		if line[i] == '[' || line[i] == '{' || startsNumber {
			return line[i:]
		}
		inLabel = line[i] == '(' || inLabel && line[i] != ')'
	}
	return ""
}

// weigh looks at the text on both sides of one comma between digits.
func (e *commaEvidence) weigh(before, after string) {
	whole, fraction := trailingDigits(before), leadingDigits(after)
	before, after = strings.TrimSuffix(before, whole), after[len(fraction):]
	exponent := strings.TrimLeft(after[:min(len(after), 8)], "eE+-0123456789")
	isChained := len(exponent) > 1 && exponent[0] == ',' && strings.IndexByte(` "`, exponent[1]) < 0
	if isChained || strings.HasSuffix(before, "/") || strings.HasPrefix(after, "/") {
		e.separator = true
	}
	isQuoted := strings.HasSuffix(strings.TrimRight(before, "+-"), `"`) && strings.HasPrefix(exponent, `"`)
	isMinusZero := whole == "0" && strings.HasSuffix(before, "-")
	isPadded := len(fraction) > 1 && fraction[0] == '0'
	if isQuoted || isMinusZero || isPadded {
		e.decimal = true
	}
	hasGroupSizes := len(whole) <= 3 && len(fraction) == 3
	beginsWithZero := whole[0] == '0' && !strings.HasSuffix(before, ",")
	if !hasGroupSizes || beginsWithZero || strings.HasSuffix(before, ".") {
		e.notGroups = true
	}
}

// marks returns what a comma between digits may be: true for a decimal mark, and false for a separator.
func (e *commaEvidence) marks() []bool {
	switch {
	case !e.seen || e.separator || e.hasPoint:
		return []bool{false}
	case e.decimal:
		return []bool{true}
	}
	return []bool{false, true}
}

// A cell is the tokens of one entry of a row.
type cell struct {
	tokens   []token
	place    int  // how many cells stand before it, with the empty ones
	afterGap bool // two commas enclose an empty cell before it; two tabs may only be for alignment
}

// cellsOf cuts tokens into cells, and leaves out the empty ones. A space ends a
// cell unless it is beside an operator: "1 -2" is two cells, and "1 / 2" is one.
func cellsOf(tokens []token) (cells []cell) {
	tokens = where(tokens, func(t token) bool { return t.kind != newlineToken && (!t.isQuoted() || len(t.inner) > 0) })
	byCommas := hasCommas(tokens)
	place, commas := -1, 1 // the commas since the last cell
	for i, t := range tokens {
		isNear := commas == 0 && t.stops == 0
		switch {
		case t.isSeparator():
			commas++
			continue
		case isNear && (t.gap == 0 || continues(last(cells).tokens, tokens[i:], byCommas)):
			open := &cells[len(cells)-1]
			open.tokens = tokens[i-len(open.tokens) : i+1]
			continue
		case byCommas:
			place += max(1, commas)
		default:
			place += max(1, t.stops+bitOf(i == 0))
		}
		cells, commas = append(cells, cell{tokens[i : i+1], place, commas > 1 && len(cells) > 0}), 0
	}
	return cells
}

func hasCommas(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.is(",", ";") })
}

// continues reports whether next, after a space, goes on with the expression in open.
func continues(open, next []token, byCommas bool) bool {
	end, t := last(open), next[0]
	switch {
	case end.is("*", "/", "^", "√", "±"), t.is("*", "/", "^"), end.isFunction(rootNames...):
		return true
	case end.is("+", "-"):
		return len(open) > 1 || byCommas
	case t.is("+", "-") && len(next) > 1 && next[1].gap > 0:
		// Between bare numbers, "1 - 2" may be 1 and −2, as text from a PDF has it.
		isOfFormula := func(t token) bool { return !t.isNumber() && !t.is("+", "-", "/") }
		isFormula := isOfFormula(next[1]) || isOfFormula(end) ||
			slices.ContainsFunc(open[:min(len(open), 8)], isOfFormula)
		return byCommas || isFormula
	}
	return false
}

// A tap is a number of the file, with what its text says about its precision.
type tap struct {
	value Number
	precision
	line, column int

	index    int  // its place in its row, and later in its filter
	afterGap bool // an empty cell parts it from the tap before
	both     bool // it was typed after ±
}

func hasGap(row []tap) bool { return slices.ContainsFunc(row, func(t tap) bool { return t.afterGap }) }

// A constant is a number with a name.
type constant struct {
	tap
	name      string
	statement []token // that defines it
	used      bool
}

// A numberReader evaluates the numbers of one file, within one budget of work.
type numberReader struct {
	*calculator
	finest    precision // of the longest decimal before the last evaluation
	constants map[string]*constant
	defined   []*constant // in order
	notes     []string
}

func newNumberReader() *numberReader {
	r := &numberReader{calculator: newCalculator(), constants: map[string]*constant{}}
	r.allowApprox, r.lookup = true, r.valueOf
	return r
}

// valueOf returns the value of a constant: of the file, or of C, C++, Go, Java, JavaScript or Rust.
func (r *numberReader) valueOf(name tree) (x laurent, found bool) {
	if c := r.constants[name.text]; c != nil {
		c.used = true
		r.saw(c.precision)
		return laurent{Poly: c.value.p}, true
	}
	if square := usualSquare(name.text); !square.IsZero() {
		return laurent{Poly: r.sqrt(square).p}, true
	}
	return laurent{}, false
}

func usualSquare(name string) Number {
	switch unqualified(name) {
	case "m_sqrt2", "sqrt2", "sqrt_2":
		return fraction(2, 1)
	case "m_sqrt1_2", "sqrt1_2", "frac_1_sqrt_2":
		return fraction(1, 2)
	case "m_sqrt3", "sqrt3":
		return fraction(3, 1)
	case "inv_sqrt3":
		return fraction(1, 3)
	}
	return Number{}
}

// define gives a name a value. If the statement declares an integer, it must be one.
func (r *numberReader) define(c *constant, isInteger bool) error {
	r.constants[c.name], r.defined = c, append(r.defined, c)
	return checkDeclared(c.name, isInteger, c.tap)
}

func checkDeclared(name string, isInteger bool, taps ...tap) error {
	if i := slices.IndexFunc(taps, func(x tap) bool { return !isWhole(x.value.p) }); isInteger && i >= 0 {
		return errorf(ErrSyntax, "line %d: %s is declared as an integer, and is given %s: write the integer "+
			"that it holds, or declare it as a double", taps[i].line, abridge(name), taps[i].value.decimalText(6))
	}
	return nil
}

// isUnknown reports whether t is a word that can be no part of a number.
func (r *numberReader) isUnknown(t token) bool {
	return t.isWord() && !namesFunction(t) && !r.isConstant(t.text)
}

func (r *numberReader) isConstant(name string) bool {
	return r.constants[name] != nil || !usualSquare(name).IsZero()
}

// isNumber reports whether a cell stands where a number should, well-formed or not.
func (r *numberReader) isNumber(tokens []token) bool {
	for len(tokens) > 1 && tokens[0].is("+", "-", "±", "√") {
		tokens = tokens[1:]
	}
	switch t := tokenAt(tokens, 0); t.kind {
	case numberToken:
		return !isDate(tokens)
	case groupToken:
		inner := t.inner
		for tokenAt(inner, 0).opens("(") {
			inner = inner[0].inner
		}
		isProse := func(t token) bool { return t.gap > 0 && r.isUnknown(t) }
		return t.opens(`("'`) && r.isNumber(inner) && !anyToken(t.inner, isProse)
	case wordToken:
		isType := namesFunction(t) && !t.isFunction(rootNames...) && !tokenAt(tokens, 1).opens("(")
		isBroken := mayBeTap(t) || standsForNoNumber(textOf(tokens))
		return !r.isUnknown(t) && !isType || isBroken
	default:
		return t.is("...") || len(tokens) == 1 && t.is("+", "-", "?")
	}
}

// isDate reports whether a cell is three integers such as 2020-01-02 or 1/2/2020, which is no sum or quotient.
func isDate(tokens []token) bool {
	isYear := func(t token) bool { return len(t.text) == 4 && t.text == leadingDigits(t.text) }
	hasTwoMarks := len(tokens) == 5 && tokens[1].is("-", "/") && tokens[3].text == tokens[1].text
	return hasTwoMarks && (isYear(tokens[0]) || isYear(tokens[4]))
}

// standsForNoNumber reports whether text is what programs print for a missing or broken number.
func standsForNoNumber(text string) bool {
	words := []string{"nan", "inf", "infinity", "na", "n/a", "null", "none"}
	return strings.HasPrefix(text, "#") && len(text) > 1 || slices.Contains(words, strings.ToLower(text))
}

// mayBeTap reports whether a token has the decimals of a tap, and not those of a version.
func mayBeTap(t token) bool {
	whole, fraction, _ := strings.Cut(t.text, ".")
	places := len(leadingDigits(fraction))
	hasLetterForDigit := slices.Contains([]string{"O", "o", "l"}, whole)
	return places >= 3 || places > 0 && hasLetterForDigit
}

// cannotRead returns the error of the calculator, if it has one, as that of some tokens.
func (r *numberReader) cannotRead(tokens []token) error {
	if err := r.takeError(); err != nil {
		return fmt.Errorf("line %d: cannot read %q: %w", tokens[0].line, textOf(tokens), err)
	}
	return nil
}

// evaluate returns the value of tokens, which may be a polynomial in z, and its precision.
func (r *numberReader) evaluate(tokens []token) (laurent, precision, error) {
	r.finest, r.longest = r.finest.longer(r.longest), exactPrecision
	x := r.value(r.parse(tokens, usualLevels))
	p := r.longest
	isProduct := anyToken(tokens, func(t token) bool { return t.is("*", "/", "^", "√") || t.opens("(") })
	if !p.isExact() && isProduct {
		p.unit = math.Inf(-1) // the last place of a factor says nothing about the tap's
	}
	return x, p, r.cannotRead(tokens)
}

// number evaluates a cell that must be one number.
func (r *numberReader) number(tokens []token) (tap, error) {
	t := tap{line: tokens[0].line, column: tokens[0].column}
	if len(tokens) == 1 && tokens[0].isQuoted() && len(tokens[0].inner) > 0 {
		tokens = tokens[0].inner
	}
	if len(tokens) > 1 && tokens[0].is("±") {
		t.both, tokens = true, tokens[1:]
	}
	switch text := textOf(tokens); {
	case tokens[0].is("..."):
		return t, errorf(ErrSyntax, `line %d: some taps are left out, as "...": print them all`, t.line)
	case strings.HasPrefix(strings.ToLower(strings.TrimPrefix(text, "-")), "0x"):
		return t, errorf(ErrSyntax, "line %d: %q is hexadecimal, which shows neither a sign nor a scale: "+
			"write signed decimals over their scale, as in lo = [1154, -2800, …]/32768", t.line, text)
	}
	x, p, err := r.evaluate(tokens)
	t.value, t.precision = r.scalar(x), p
	return t, cmp.Or(err, r.cannotRead(tokens))
}

// taps evaluates a row of cells, and multiplies them by a factor. An error in that factor leaves a bank PR.
func (r *numberReader) taps(cells []cell, factor Number) (taps []tap, err error) {
	if len(cells) > maxFileRows {
		return nil, errorf(ErrLimit, "line %d: a filter has more than the limit of %d taps",
			cells[0].tokens[0].line, maxDegree+1)
	}
	for _, c := range cells {
		t, err := r.number(c.tokens)
		if inner := tokenAt(c.tokens[0].inner, 0); inner.isNumber() && textOf(c.tokens) == "("+inner.text+")" {
			err = errorf(ErrSyntax, "line %d: %q may be a spreadsheet's way to write a negative number: give it a sign",
				t.line, textOf(c.tokens))
		}
		t.index, t.afterGap = c.place, c.afterGap
		if !factor.Equal(numberOne) {
			t.value = Number{r.mul(t.value.p, factor.p)}
		}
		if !t.isExact() && !factor.IsZero() {
			t.unit += factor.log2()
		}
		if err := cmp.Or(err, onLine(t.line, r.takeError())); err != nil {
			return nil, err
		}
		taps = append(taps, t)
	}
	return taps, nil
}

// factorOf returns the factor that the tokens around a list apply to it.
// With z^-1 for the list, they must make a multiple of that.
func (r *numberReader) factorOf(before []token, list token, after []token) (Number, error) {
	if len(before) == 0 && len(after) == 0 {
		return numberOne, r.cannotRead([]token{list})
	}
	const listName = "[…]" // no word of a file can be the same
	r.constants[listName] = &constant{tap: tap{value: Number{polyOne.shift(1)}}}
	name := token{kind: wordToken, text: listName, line: list.line, gap: list.gap}
	x, _, err := r.evaluate(slices.Concat(before, []token{name}, after))
	tellsMore := errors.Is(err, errAfterDivisor) || !errors.Is(err, ErrSyntax) || anyToken(before, r.isUnknown)
	switch {
	case err != nil && tellsMore:
		return Number{}, err
	case err != nil || x.advance != 0 || !x.Equal(x.Coeff(1).p.shift(1)):
		return Number{}, errListChanged(list.line)
	}
	return x.Coeff(1), nil
}

func errListChanged(line int) error {
	return errorf(ErrSyntax, "line %d: cannot evaluate what is done to this list: "+
		"only * and / by a number are understood, and another list needs a comma before it", line)
}
