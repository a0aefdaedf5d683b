package lifting

import (
	"errors"
	"fmt"
	"math"
	"math/big"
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

// A cell is the tokens of one entry of a row. An empty one has none.
type cell struct {
	tokens []token
	line   int
	filler bool // it is empty, but only between tabs or bars, which may be for alignment
}

// isEmpty reports whether c has nothing, or only a pair of quotes.
func (c cell) isEmpty() bool {
	isEmptyQuotes := len(c.tokens) == 1 && c.tokens[0].isQuoted() && len(c.tokens[0].inner) == 0
	return len(c.tokens) == 0 || isEmptyQuotes
}

// cellsOf cuts a line into cells. Two separators enclose an empty one. A space ends a
// cell unless it is beside an operator: "1 -2" is two cells, and "1 / 2" is one.
func (r *tapReader) cellsOf(tokens []token) (cells []cell) {
	hasCommas := slices.ContainsFunc(tokens, func(t token) bool { return t.is(",", ";") })
	start := 0 // of the cell that is open
	for i, t := range tokens {
		switch {
		case t.isSeparator():
			cells = append(cells, cell{tokens: tokens[start:i], line: t.line})
			start = i + 1
			continue
		case i == start, t.gap == 0:
		case t.stops > 0, !r.continues(tokens[start:i], tokens[i:], hasCommas):
			cells = append(cells, cell{tokens: tokens[start:i], line: t.line})
			start = i
		}
		empty := t.stops
		if i > 0 {
			empty-- // one stop only ends the cell before
		}
		for n := 0; n < empty && !hasCommas; n++ {
			cells = append(cells, cell{line: t.line, filler: true})
		}
	}
	if start < len(tokens) {
		cells = append(cells, cell{tokens: tokens[start:], line: last(tokens).line})
	}
	return cells
}

// continues reports whether next, after a space, goes on with the expression in open.
func (r *tapReader) continues(open, next []token, hasCommas bool) bool {
	end, t := last(open), next[0]
	switch {
	case end.is("*", "/", "^", "√", "±"), t.is("*", "/", "^"), end.isFunction(rootNames...):
		return true
	case end.is("+", "-"):
		return len(open) > 1 || hasCommas
	case t.is("+", "-") && len(next) > 1 && next[1].gap > 0:
		// Between bare numbers, "1 - 2" may be 1 and −2, as text from a PDF has it.
		isOfFormula := func(t token) bool { return !t.isNumber() && !t.is("+", "-", "/") }
		isFormula := isOfFormula(next[1]) || isOfFormula(end) || slices.ContainsFunc(open[:min(len(open), 8)], isOfFormula)
		return hasCommas || isFormula
	}
	return false
}

// isNumber reports whether a cell stands where a number should, well-formed or not.
func (r *tapReader) isNumber(tokens []token) bool {
	for len(tokens) > 1 && tokens[0].is("+", "-", "±", "√") {
		tokens = tokens[1:]
	}
	if len(tokens) == 0 {
		return false
	}
	switch t := tokens[0]; t.kind {
	case numberToken:
		return !isDate(tokens)
	case groupToken:
		return t.opens(`("'`) && r.isNumber(t.inner) && !anyToken(t.inner, func(t token) bool {
			return t.isWord() && t.gap > 0 && !r.knows(t)
		})
	case wordToken:
		isCall := tokenAt(tokens, 1).opens("[(") && (r.namesList(t.text) || r.knows(t))
		isConstant := r.knows(t) && !t.isFunction(conversionNames...) && !t.isFunction(powerNames...)
		isBroken := mayBeTap(t) || standsForNoNumber(textOf(tokens))
		return isCall || isConstant || isBroken
	}
	return tokens[0].is("...") || len(tokens) == 1 && tokens[0].is("+", "-", "?")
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

// A census counts the cells of a line.
type census struct {
	numbers, words int
	first          int  // the index of the first number
	stray          cell // the first word after a number
}

func (c census) hasStray() bool { return c.stray.tokens != nil }

func (c census) beginsWithNumber() bool { return c.numbers > 0 && c.first == 0 }

// isCount reports whether a line begins as "5 taps" does.
func (c census) isCount() bool { return c.beginsWithNumber() && isNeutralWord(textOf(c.stray.tokens)) }

func (r *tapReader) censusOf(cells []cell) (c census) {
	for i, x := range cells {
		switch {
		case len(x.tokens) == 0:
		case r.isNumber(x.tokens):
			c.numbers++
		case c.numbers == 0:
			c.words++
			c.first = i + 1
		default:
			c.words++
			if c.stray.tokens == nil {
				c.stray = x
			}
		}
	}
	return c
}

// textOfCells joins the text of cells.
func textOfCells(cells []cell) string {
	cells = cells[:min(len(cells), 100)]
	return strings.Join(strings.Fields(joinFunc(cells, " ", func(c cell) string { return textOf(c.tokens) })), " ")
}

// taps evaluates a row of cells, and multiplies them by scale.
func (r *tapReader) taps(cells []cell, scale Number) (taps []tap, err error) {
	for len(cells) > 0 && len(last(cells).tokens) == 0 {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > maxFileRows {
		return nil, errorf(ErrLimit, "line %d: a filter has more than the limit of %d taps", cells[0].line, maxDegree+1)
	}
	r.rows += 1 + len(cells)/8
	if r.rows > maxFileRows {
		return nil, errTooManyRows
	}
	for _, c := range cells {
		t := tap{line: c.line, missing: true, filler: c.filler, precision: exactPrecision}
		if !c.isEmpty() {
			t, err = r.number(c.tokens)
		}
		if err == nil && !scale.Equal(numberOne) {
			t, err = r.times(t, scale)
		}
		if err != nil {
			return nil, err
		}
		taps = append(taps, t)
	}
	return taps, nil
}

// isDate reports whether a cell is three integers such as 2020-01-02 or 1/2/2020, which is no sum or quotient.
func isDate(tokens []token) bool {
	if len(tokens) != 5 || !tokens[1].is("-", "/") || tokens[3].text != tokens[1].text {
		return false
	}
	isYear := func(t token) bool { return len(t.text) == 4 && t.text == leadingDigits(t.text) }
	return isYear(tokens[0]) || isYear(tokens[4])
}

// A tap is a number of the file, with what its text says about its precision.
type tap struct {
	value Number
	precision
	line, column int

	missing bool // the cell is empty
	filler  bool // ... and may only be there to line up the columns
	both    bool // it was typed after ±
	index   int  // its place in its filter, where the file gives that
}

// whole returns the value of t if that is an integer that can be an index or a size.
func (t tap) whole() (int, bool) {
	k, ok := t.value.smallInteger()
	return k, ok && !t.missing
}

// times returns t scaled by a factor of its whole filter. An error in that factor leaves the bank PR.
func (r *tapReader) times(t tap, factor Number) (tap, error) {
	t.value = Number{r.mul(t.value.p, factor.p)}
	if !t.isExact() && !factor.IsZero() {
		t.unit += factor.log2()
	}
	return t, onLine(t.line, r.takeError())
}

// usualConstant returns the square of a constant that C, C++, Go, Java, JavaScript or Rust names, or nil.
func usualConstant(name string) *big.Rat {
	switch unqualified(name) {
	case "m_sqrt2", "sqrt2", "sqrt_2":
		return big.NewRat(2, 1)
	case "m_sqrt1_2", "sqrt1_2", "frac_1_sqrt_2":
		return big.NewRat(1, 2)
	case "m_sqrt3", "sqrt3":
		return big.NewRat(3, 1)
	case "inv_sqrt3":
		return big.NewRat(1, 3)
	}
	return nil
}

// cannotRead returns the error of the calculator, if it has one, as that of some tokens.
func (r *tapReader) cannotRead(tokens []token) error {
	err := r.takeError()
	if err == nil {
		return nil
	}
	if errors.Is(err, ErrLimit) {
		r.overLimit = err
	}
	return fmt.Errorf("line %d: cannot read %q: %w", tokens[0].line, textOf(tokens), err)
}

// evaluate returns the value of tokens, which may be a polynomial in z, and its precision.
func (r *tapReader) evaluate(tokens []token) (laurent, precision, error) {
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
func (r *tapReader) number(tokens []token) (tap, error) {
	t := tap{line: tokens[0].line, column: tokens[0].column}
	if len(tokens) == 1 && tokens[0].isQuoted() && len(tokens[0].inner) > 0 {
		tokens = tokens[0].inner
	}
	if len(tokens) > 1 && tokens[0].is("±") {
		t.both, tokens = true, tokens[1:]
	}
	first := tokens[0]
	enclosesNumber := first.opens("(") && len(first.inner) == 1 && first.inner[0].isNumber()
	switch {
	case first.is("..."):
		return t, errorf(ErrSyntax, `line %d: some taps are left out, as "...": print them all`, t.line)
	case strings.HasPrefix(strings.ToLower(strings.TrimPrefix(textOf(tokens), "-")), "0x"):
		return t, errorf(ErrSyntax, "line %d: %q is hexadecimal, which shows neither a sign nor a scale: "+
			"write signed decimals over their scale, as in lo = [1154, -2800, …]/32768", t.line, textOf(tokens))
	case len(tokens) == 1 && enclosesNumber:
		return t, errorf(ErrSyntax, "line %d: %q may be a spreadsheet's way to write a negative number: give it a sign",
			t.line, textOf(tokens))
	}
	x, p, err := r.evaluate(tokens)
	if err == nil && (x.Degree() > 0 || x.advance != 0) {
		err = errorf(ErrSyntax, "line %d: expected a number, found the polynomial %q", t.line, textOf(tokens))
	}
	t.value, t.precision = Number{x.Poly}, p
	return t, err
}

// valueOf returns the value of a constant.
func (r *tapReader) valueOf(name tree) (x laurent, found bool) {
	if c := r.constants[name.text]; c != nil {
		c.used = true
		r.saw(c.precision)
		return laurent{Poly: c.value.p}, true
	}
	if square := usualConstant(name.text); square != nil {
		return laurent{Poly: r.sqrt(NewNumber(square)).p}, true
	}
	return laurent{}, false
}

// isVariable reports whether t is the z of a polynomial.
func (r *tapReader) isVariable(t token) bool {
	return t.isWord() && strings.EqualFold(t.text, "z") && r.constants[t.text] == nil
}

// knows reports whether a word can be part of a number.
func (r *tapReader) knows(t token) bool {
	isFunction := t.isFunction(rootNames...) || t.isFunction(powerNames...) || t.isFunction(conversionNames...)
	return isFunction || r.constants[t.text] != nil || usualConstant(t.text) != nil
}
