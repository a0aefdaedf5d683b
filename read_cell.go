package lifting

import (
	"slices"
	"strings"
)

// This file cuts a line into cells, and tells numbers from words.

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
		return t.opens(`("'`) && r.isNumber(t.inner) && !anyToken(t.inner, func(t token) bool { return t.isWord() && t.gap > 0 && !r.knows(t) })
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
