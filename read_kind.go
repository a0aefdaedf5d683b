package lifting

import (
	"slices"
	"strings"
)

// This file says what kind of line each statement in a file of taps is. It decides, and read_statement.go acts.

// A lineKind is what a statement is, in a file of taps or of steps.
type lineKind int

const (
	titleLine      lineKind = iota // prose, such as "Table 3: the 9/7 filters"
	openingLine                    // a name whose value follows below, such as MATLAB's "Lo_D ="
	factorLine                     // a factor of the taps below, such as "1.0e-03 *"
	rowLine                        // taps, after any label
	listLine                       // taps in brackets
	polynomialLine                 // taps as a polynomial in z
	sizesLine                      // bare numbers beside lists, such as the length in a C struct
	constantLine                   // one number with a name, or with an index
	formulaLine                    // any other assignment, such as "hi = -g" or "lo /= 8"
	stepLine                       // a lifting step
	damagedRow                     // such as "0.25 O.5 0.25"
	tapsInProse                    // such as "the taps are 0.4830 and 0.8365"
	codeLine                       // it does to something of the file what no reader follows, as "hi.reverse()" does
)

// A clause is what a statement in a file of taps gives one target, with what sorting has found in it.
type clause struct {
	target
	value []token

	cells    []cell
	census   census
	rowLabel string

	// If the value is one cell, it has been evaluated.
	scalar    tap
	scalarErr error
	source    *constant // that the cell only copies, if nothing else has used it
}

func (e *clause) bareValue() []token { return trimSeparators(e.value) }

// whole returns the tokens of both sides.
func (e *clause) whole() []token {
	if e.operator == "" {
		return e.value
	}
	return slices.Concat(e.tokens, e.value)
}

// kindOf sorts a statement.
func (r *tapReader) kindOf(e *clause, in setting) lineKind {
	bare := e.bareValue()
	_, isSize := sizeIn(bare)
	switch {
	case e.updates():
		return r.kindOfUpdate(e)
	case e.operator == "" && len(bare) > 1 && callsMethod(bare[0], bare[1], r.namesList):
		return codeLine
	case len(bare) == 0, e.operator == "=" && isSize:
		return openingLine
	case last(bare).is("*") && r.isNumber(bare):
		return factorLine
	case r.holdsLists(e.target, bare):
		return listLine
	case anyToken(bare, r.isVariable) && r.isPolynomial(e.target, bare):
		return polynomialLine
	}
	r.cutIntoCells(e)
	c := e.census
	hasRoomForWords := c.words == 0 || e.operator == "" // the label of an assignment is its target
	switch isRow := c.numbers > 0 && !c.hasStray() && hasRoomForWords; {
	case !isRow:
		return r.kindOfWords(e)
	case c.numbers == 1 && c.words == 0 && len(e.tokens) > 0:
		return r.kindOfScalar(e)
	case c.numbers == 1 && e.rowLabel != "" && !roleOf(e.rowLabel).hasBand():
		return r.kindOfWords(e) // such as "Table 2"
	case in.inCode && e.rowLabel == "":
		return sizesLine
	}
	return rowLine
}

// cutIntoCells finds the cells of a line outside any list, and its label.
func (r *tapReader) cutIntoCells(e *clause) {
	if bare := e.bareValue(); len(bare) == 1 && bare[0].isQuoted() && r.censusOf(r.cellsOf(bare[0].inner)).numbers > 2 {
		e.value = bare[0].inner // a spreadsheet quotes a whole row that is in one cell
	}
	if len(e.value) > 1 && e.value[0].opens("[") && len(e.value[0].inner) == 1 {
		e.value = e.value[1:] // R prints the index of the first number on each line
	}
	e.cells = r.cellsOf(e.value)
	if e.operator == "" && len(e.cells) > 1 && r.isLabel(e.cells[0], e.cells[1:]) {
		e.target, e.cells = targetOf(e.cells[0].tokens, "", e.cells[0].line), e.cells[1:]
	}
	e.census = r.censusOf(e.cells)
	e.rowLabel = strings.TrimSpace(e.label() + " " + textOfCells(e.cells[:e.census.first]))
}

// isLabel reports whether the first cell of a line names the numbers in the rest.
func (r *tapReader) isLabel(first cell, rest []cell) bool {
	if !tokenAt(first.tokens, 0).isWord() || r.censusOf(rest).words > 0 {
		return false
	}
	// "h[1] 0.5" goes on with the filter that "h[0] 0.5" began.
	b := r.blocksByName[first.tokens[0].text]
	isNextTap := len(rest) == 1 && b != nil && b.kind == indexedBlock
	return isNextTap || !r.isNumber(first.tokens)
}

// kindOfUpdate sorts a statement with an operator such as +=.
func (r *tapReader) kindOfUpdate(e *clause) lineKind {
	hasCounter := anyToken(e.subscript.inner, token.isWord)
	addsSamples := strings.Contains("+-", e.operator[:1]) && anyToken(e.value, func(t token) bool { return t.opens("[(") })
	switch {
	case r.namesList(e.name):
		return formulaLine
	case hasCounter && addsSamples:
		return stepLine
	case r.constants[e.name] != nil, len(e.tokens) == 0 && len(e.bareValue()) == 0:
		return formulaLine
	case mentionsAtTop(e.tokens, r.namesList):
		return codeLine
	}
	*e = clause{value: slices.Concat(e.tokens, e.bareValue()), census: census{words: 1}}
	return r.kindOfWords(e)
}

// kindOfScalar sorts a line that has a label and then one cell, which it evaluates.
func (r *tapReader) kindOfScalar(e *clause) lineKind {
	e.cells = where(e.cells, func(c cell) bool { return len(c.tokens) > 0 })
	value := e.cells[0].tokens
	if c := r.copiedBy(value); c != nil && !c.used {
		e.source = c
	}
	e.scalar, e.scalarErr = r.number(value)
	_, isIndexed := r.indexOf(e.target)
	isNumber, own := e.scalarErr == nil, roleOf(e.label())

	isOfTaps := isIndexed || own.hasBand()
	namesConstant := e.name != "" && (e.operator == ":" || e.isNumbered()) // "N: 5" or "K0 5", but not "Table 2"
	isHeading := !namesConstant
	if !isNumber {
		isHeading = roleOf(e.name).numbered == unknown
	}
	switch {
	case !isNumber && !isIndexed && r.isSynthesisFormula(e.target, value):
		return constantLine
	case isHeading && !isOfTaps && !e.assigns():
		if e.operator == "" && len(e.value) == len(value) {
			e.value = slices.Concat(e.tokens, e.value)
		}
		e.census = census{words: 1}
		return r.kindOfWords(e)
	case !isNumber && !isOfTaps && mentions(e.whole(), r.namesList):
		return formulaLine
	}
	return constantLine
}

// kindOfWords sorts a line that is no row of numbers.
func (r *tapReader) kindOfWords(e *clause) lineKind {
	isOfTaps := e.subscript.kind == groupToken || roleOf(e.label()).hasBand() || r.namesList(e.name)
	switch {
	case looksLikeSteps(e.whole()):
		return stepLine
	case e.assigns() && isOfTaps && !isAllocation(e.value):
		return formulaLine
	case r.isDamagedRow(e):
		return damagedRow
	case countTokens(e.value, mayBeTap) > 1:
		return tapsInProse
	case e.assigns():
		return formulaLine
	case isCode(e.value, r.namesList):
		return codeLine
	}
	return titleLine
}

// isDamagedRow reports whether a word stands among numbers that were meant as taps.
func (r *tapReader) isDamagedRow(e *clause) bool {
	c, taps := e.census, countTokens(e.value, mayBeTap)
	if !c.hasStray() || c.isCount() {
		return false
	}
	if c.numbers > c.words || taps > 1 {
		return true
	}
	// With few numbers, it must begin like a row, and stand where one is expected.
	isAmongRows := e.operator == "" && (len(r.blocks) > 0 || taps > 0)
	return c.beginsWithNumber() && (isAmongRows || roleOf(e.label()).hasBand())
}

// mayHideTaps reports whether a line that is skipped deserves a warning.
func (r *tapReader) mayHideTaps(e *clause) bool {
	c := e.census
	isHalfNumbers := c.beginsWithNumber() && c.numbers == c.words && !c.isCount()
	return isHalfNumbers || anyToken(e.value, mayBeTap) || actsOn(e.value, r.namesList)
}

func (r *tapReader) namesList(name string) bool { return r.blocksByName[name] != nil }

// isAllocation reports whether a value only makes room for taps.
func isAllocation(value []token) bool {
	return anyToken(value, func(t token) bool {
		return t.isFunction("new", "zeros", "empty", "numeric", "make", "malloc", "calloc", "rep")
	})
}

// looksLikeSteps reports whether tokens begin as a row of MATLAB's lifting table does.
func looksLikeSteps(tokens []token) bool {
	return isStepKind(tokenAt(tokens, 0)) && tokenAt(tokens, 1).opens("[")
}
