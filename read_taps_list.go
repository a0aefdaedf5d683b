package lifting

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// This file reads lists in brackets, as source code and JSON have them.

// holdsLists reports whether any token of a value is a list, or has one inside.
func (r *tapReader) holdsLists(t target, value []token) bool { return r.nextList(t, value, 0) >= 0 }

// nextList returns the index of the first such token from a given one on, or −1.
func (r *tapReader) nextList(t target, value []token, from int) int {
	for i := from; i < len(value); i++ {
		if value[i].opens("[({") && (r.isContainer(value[i]) || r.isList(t, value, i)) {
			return i
		}
	}
	return -1
}

// isContainer reports whether a group holds lists or statements, and not numbers.
// It remembers, so that deep nesting is not searched again at every level.
func (r *tapReader) isContainer(g token) bool {
	if len(g.inner) == 0 {
		return false
	}
	answer, known := r.containers[&g.inner[0]]
	if !known {
		isCode := g.opens("{") && slices.ContainsFunc(g.inner, func(t token) bool {
			return t.is("=", ":=", "<-", ":", "*=", "/=")
		})
		answer = isCode || r.holdsLists(target{operator: "="}, g.inner)
		r.containers[&g.inner[0]] = answer
	}
	return answer
}

// isList reports whether the group at value[i] is a list of numbers, and not an
// index, a size, a citation or part of an expression.
func (r *tapReader) isList(t target, value []token, i int) bool {
	g, before, after := value[i], tokenAt(value, i-1), tokenAt(value, i+1)
	c := r.censusOf(r.cellsOf(g.inner))
	isProse := c.numbers < c.words || c.numbers == c.words && g.opens("(")
	switch {
	case c.numbers == 0, isProse:
		return false
	case g.opens("[") && before.opens("[") && c.numbers > 1: // lists side by side
		return true
	case g.opens("["):
		return !isSubscript(before, g) && !r.isCitation(before, g, after)
	case g.opens("{"):
		return !isLaTeXArgument(before, g)
	case c.numbers == 1, isSum(g), before.isFunction(powerNames...), isCallOnCounts(before, g):
		return false
	}
	// A pair such as CDF(9,7) is a size, unless it is all that a filter is given.
	isSize := len(g.inner) == 3 && strings.Count(textOf(g.inner), ",") <= 1 && hasOnlyCounts(g)
	beginsValue := i == 0 || isWrapper(before) || before.is("*")
	isOfFilter := t.operator != ":" || roleOf(t.label()).hasBand()
	isGiven := beginsValue && !after.isWord() && isOfFilter
	return !isSize || isGiven
}

// isSubscript reports whether a group belongs to the token before it, as in h[2], h[0][1] or z^[2].
func isSubscript(before, g token) bool {
	takesOne := before.isWord() || before.opens("[") || before.is("^")
	return takesOne && g.gap == 0
}

// isCitation reports whether a group such as [12] stands in prose, or numbers a line as R does.
func (r *tapReader) isCitation(before, g, after token) bool {
	followsProse := before.isWord() || before.is(".")
	precedesMore := after.isWord() || r.isNumber([]token{after})
	isCount := len(g.inner) == 1 && g.inner[0].isNumber() && hasOnlyCounts(g)
	return isCount && (followsProse || precedesMore)
}

// isLaTeXArgument reports whether braces are those of z^{2}, sqrt{2} or h_{2}.
func isLaTeXArgument(before, g token) bool {
	isIndex := isSubscript(before, g) && strings.HasSuffix(before.text, "_")
	return isIndex || before.is("^") || before.isFunction(rootNames...)
}

// isSum reports whether parentheses hold one expression, such as (1 + sqrt(3)), and not numbers side by side.
func isSum(g token) bool {
	isOfFormula := func(t token) bool { return t.is("+", "√") || t.isWord() || t.opens("(") }
	return !slices.ContainsFunc(g.inner, func(t token) bool { return t.is(",", ";") }) && anyToken(g.inner, isOfFormula)
}

// isCallOnCounts reports whether a word and a group are such as subplot(2,1,1).
func isCallOnCounts(name, g token) bool { return isForeignCall(name, g) && hasOnlyCounts(g) }

// isForeignCall reports whether a group is given to a function that neither makes a list nor names a filter.
func isForeignCall(name, g token) bool {
	isCall := name.isWord() && g.isAttached("(")
	return isCall && !isWrapper(name) && !roleOf(name.text).isNamed()
}

func hasOnlyCounts(g token) bool { return strings.Trim(textOf(g.inner), "0123456789, ") == "" }

// isWrapper reports whether a word is a function that only makes a list of its arguments.
func isWrapper(t token) bool {
	name := unqualified(t.text)
	parts := []string{"array", "list", "vec", "tensor", "matrix", "tuple", "dict", "struct", "wavelet"}
	return t.isWord() && (slices.Contains([]string{"c", "of", "seq", "constant"}, name) ||
		slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(name, part) }))
}

// readLists reads a value with one list or several, each perhaps with a factor and a label.
func (r *tapReader) readLists(t target, value []token, in setting) error {
	var parts [][]token
	for _, part := range splitTokens(value, token.isSeparator) {
		// Lists side by side need no separator.
		for i := r.nextList(t, part, 0); i >= 0 && areSideBySide(part[i], tokenAt(part, i+1)); i = 0 {
			parts, part = append(parts, part[:i+1]), part[i+1:]
		}
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	names := splitTokens(t.tokens, token.isSeparator)
	for n, part := range parts {
		own := t
		if len(names) == len(parts) {
			own = targetOf(names[n], t.operator, t.line)
		} else if n > 0 {
			own = target{}
		}
		var err error
		if i := r.nextList(t, part, 0); i >= 0 {
			err = r.readList(own, part, i, in)
		} else {
			err = r.readValue(target{}, part, setting{inCode: true, nested: in.nested})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func areSideBySide(list, next token) bool { return next.opens(list.text) && next.gap > 0 }

// readList reads the group at value[i], with what stands around it.
func (r *tapReader) readList(t target, value []token, i int, in setting) error {
	g, before, after := value[i], value[:i], value[i+1:]
	if looksLikeSteps(value) {
		return errSteps(g.line)
	}
	isContainer := r.isContainer(g)
	isAssigned := t.operator == "=" || t.operator == ":="
	holdsStatements := g.opens("{") && isContainer
	if holdsStatements && len(value) > 1 && !isAssigned {
		// The body of a function, a class or a branch.
		if err := r.readContainer(g, setting{scale: numberOne}); err != nil || len(after) == 0 {
			return err
		}
		return r.readLine(after, in)
	}
	if isForeignCall(tokenAt(value, i-1), g) {
		return errListChanged(g.line)
	}
	scale, words, err := r.scaleAround(before, after)
	if err != nil {
		return cmp.Or(r.overLimit, err)
	}
	if t.operator == "" || t.operator == ":" {
		t.tokens = slices.Concat(t.tokens, words)
	}
	isUnnamedRow := in.nested != nil && t.operator == "" && !roleOf(t.label()).isNamed()
	if len(t.tokens) > 0 && !isUnnamedRow {
		if in.nested != nil && roleOf(t.label()).side == unknown && roleOf(in.label()).side != unknown {
			t.tokens = slices.Concat(in.tokens, t.tokens) // as in {"synthesis": {"lo": …}}
		}
		in.target, in.nested = t, nil
	}
	in.scale = in.scale.Mul(scale)
	if cells, isColumn := columnCells(g); isColumn && in.nested != nil {
		g.inner = cells
	} else if isContainer {
		return r.readContainer(g, in)
	}
	return r.addList(g, in)
}

// columnCells returns the numbers of a column such as [[1], [2]], as those of a plain list.
func columnCells(g token) (cells []token, isColumn bool) {
	beginsCell := func(t token) bool { return t.gap > 0 || t.isSeparator() }
	for _, t := range g.inner {
		switch {
		case t.isSeparator():
		case !t.opens("[") || len(t.inner) == 0 || slices.ContainsFunc(t.inner[1:], beginsCell):
			return nil, false
		default:
			cells = append(append(cells, t.inner...), token{text: ",", line: t.line})
		}
	}
	return cells, g.opens("[") && !slices.ContainsFunc(cells, func(t token) bool { return t.opens("[") })
}

func errListChanged(line int) error {
	return errorf(ErrSyntax, "line %d: cannot evaluate what is done to this list: "+
		"only * and / by a number are understood", line)
}

// scaleAround returns the factor that the tokens around a list apply to it, and the words among them.
func (r *tapReader) scaleAround(before, after []token) (scale Number, words []token, err error) {
	isWord := func(t token) bool { return t.isWord() && !r.knows(t) }
	isPartOfType := func(t token) bool {
		isPunctuation := t.opens(`["'`) || t.is("<", ">", ">>", "!")
		return isWord(t) || t.isFunction(conversionNames...) || isPunctuation
	}
	end := len(before)
	for end > 0 && isPartOfType(before[end-1]) {
		end--
	}
	words, before = slices.Clone(before[end:]), before[:end]
	standsApart := func(next token) bool { return next.gap > 0 && !next.is("*", "/", "^") }
	for len(before) > 1 && isWord(before[0]) && standsApart(before[1]) {
		words, before = append(words, before[0]), before[1:]
	}
	// Transposing changes no tap, and nor does converting.
	for len(after) > 0 && after[0].is("'") {
		after = after[1:]
	}
	if len(after) > 1 && after[0].is(".") && slices.Contains([]string{"T", "astype"}, after[1].text) {
		hasArguments := after[1].text == "astype" && len(after) > 2
		if after = after[2:]; hasArguments {
			after = after[1:]
		}
	}
	if len(after) > 0 && after[0].gap > 0 && !anyToken(after, func(t token) bool { return !isWord(t) && !t.opens("(") }) {
		words, after = append(words, after...), nil
	}
	if len(before) == 0 && len(after) == 0 {
		return numberOne, words, nil
	}
	// The rest must make a multiple of the list.
	line := slices.Concat(before, after)[0].line
	list := place{}
	whole := slices.Concat(before, []token{{kind: wordToken, text: listName, line: line}}, after)
	parsed := r.parse(whole, usualLevels)
	switch err := r.takeError(); {
	case errors.Is(err, errAfterDivisor):
		return Number{}, nil, onLine(line, errAfterDivisor)
	case err != nil:
		return Number{}, nil, errListChanged(line)
	}
	f := r.form(parsed, func(name tree) (linear, bool) { return linearOf(list), name.text == listName })
	if err := r.cannotRead(whole); err != nil {
		return Number{}, nil, err
	}
	if f.rounded != nil || !f.constant.IsZero() {
		return Number{}, nil, errListChanged(line)
	}
	return f.weights[list], words, nil
}

// listName stands for a list in the expression around it. No word of a file can be the same.
const listName = "[…]"

// readContainer reads the statements in a group. Its lists that have no label are the rows of one block.
func (r *tapReader) readContainer(g token, in setting) error {
	if in.nested == nil {
		in.nested = &block{kind: matrixBlock, bracket: g.text}
	}
	in.inCode = true
	isCode := slices.ContainsFunc(g.inner, func(t token) bool { return t.is(";") }) && g.opens("{")
	for _, part := range splitTokens(g.inner, func(t token) bool { return t.isSeparator() && !(isCode && t.is(",")) }) {
		if err := r.readLine(part, in); err != nil {
			return err
		}
	}
	return nil
}

// addList adds a list of numbers, as a block of its own or as a row of the list that it is in.
func (r *tapReader) addList(g token, in setting) error {
	b, isRow := in.nested, in.nested != nil && !(len(r.titles) > 0 && last(r.titles).name != "")
	if !isRow || b.line == 0 {
		started, err := r.startBlock(listBlock, in.label(), in.name, g.line)
		if err != nil {
			return err
		}
		if isRow {
			started.bracket = b.bracket
			*b = *started
			r.blocks[len(r.blocks)-1] = b
			r.register(b)
		} else {
			b = started
		}
	}
	r.open, r.sticky = nil, false
	scale := in.scale.Mul(b.scale)
	if rows := r.rowsAtSemicolons(g.inner); rows != nil {
		b.kind = matrixBlock
		return r.addRows(b, rows, scale)
	}
	first, hasCommas := len(b.rows), slices.ContainsFunc(g.inner, func(t token) bool { return t.is(",") })
	for _, line := range splitTokens(g.inner, func(t token) bool { return t.kind == newlineToken }) {
		if len(line) > 0 && line[0].is(",") && len(b.rows) > first {
			line = line[1:] // some styles begin a line with the comma
		}
		if len(line) > 0 && hasCommas {
			line[0].stops = 0 // so tabs only indent it, and enclose no empty cell
		}
		if err := r.addRows(b, [][]cell{r.cellsOf(line)}, scale); err != nil {
			return err
		}
	}
	if first > 0 {
		b.kind = matrixBlock
		b.rows = slices.Concat(joinRows(b.rows[:first], b.wraps), [][]tap{slices.Concat(b.rows[first:]...)})
	}
	b.wraps = first == 0
	if isDeclared := in.operator == "=" && in.name != "" && declaresInteger(in.tokens); isDeclared && g.opens("{") {
		for _, t := range slices.Concat(b.rows[max(0, min(first, len(b.rows)-1)):]...) {
			if err := checkDeclaredInteger(in.name, t); err != nil {
				return err
			}
		}
	}
	return r.checkDeclaredSize(in, g, b, !isRow)
}

// joinRows returns rows, or if they are the lines of one list, that list.
func joinRows(rows [][]tap, areLines bool) [][]tap {
	if areLines {
		return [][]tap{slices.Concat(rows...)}
	}
	return rows
}

// checkDeclaredSize compares a list with the size in "double h[4] = {…}".
func (r *tapReader) checkDeclaredSize(in setting, g token, b *block, isWhole bool) error {
	isMatrix := countTokens(in.tokens, func(t token) bool { return t.opens("[") }) > 1
	declaresSize := g.opens("{") && in.subscript.opens("[") && len(in.subscript.inner) > 0
	if !isWhole || isMatrix || !declaresSize {
		return nil
	}
	declared, err := r.number(in.subscript.inner)
	size, ok := declared.whole()
	if count := len(filled(slices.Concat(b.rows...))); err == nil && ok && count > size { // C fills a shorter list with zeros
		return errorf(ErrSyntax, "line %d: %s is declared with %s, and has %d", g.line, in.name, plural(size, "tap"), count)
	}
	return nil
}
