package lifting

import (
	"cmp"
	"slices"
	"strings"
)

// This file reads lists in brackets, as source code and JSON have them.

// A setting is what the code around a statement says of the lists in it.
type setting struct {
	target
	factor  Number
	bracket string // of the group that holds the statement, or ""
}

// nextList returns the index of the first group in a value that is a list or holds one, or −1.
func (r *tapReader) nextList(t target, value []token) int {
	if !r.spend(32*len(value), 0, 0) { // deep nesting is searched again at every level
		return -1
	}
	for i := range value {
		if value[i].opens("[({") && (r.isContainer(value[i]) || r.isList(t, value, i)) {
			return i
		}
	}
	return -1
}

// isContainer reports whether a group holds lists or statements, and not numbers.
func (r *tapReader) isContainer(g token) bool {
	isCode := g.opens("{") && slices.ContainsFunc(g.inner, func(t token) bool { return isAssignment(t) || t.is(":") })
	return isCode || r.nextList(target{operator: "="}, g.inner) >= 0 || r.err != nil
}

// isList reports whether the group at value[i] is a list of numbers, and not an
// index, a size, a citation or part of an expression.
func (r *tapReader) isList(t target, value []token, i int) bool {
	g, before, after := value[i], tokenAt(value, i-1), tokenAt(value, i+1)
	c := r.censusOf(cellsOf(g.inner))
	areCounts := hasOnlyCounts(g.inner)
	switch {
	case c.numbers == 0, c.numbers < c.words, before.is("^"), before.isFunction(powerNames...):
		return false
	case g.opens("["):
		takesSubscript := before.isWord() || before.opens("[") && c.numbers == 1
		isInProse := before.isWord() || before.is(".") || after.isWord()
		isReference := isInProse || r.isNumber([]token{after}) // R numbers its lines so
		isSubscript, isCitation := takesSubscript && g.gap == 0, areCounts && c.numbers == 1 && isReference
		return !isSubscript && !isCitation
	case g.opens("{"): // unless it is LaTeX's h_{2} or sqrt{2}
		return !strings.HasSuffix(before.text, "_") && !before.isFunction(rootNames...)
	case c.numbers == 1, c.numbers == c.words, areCounts && isForeignCall(before, g): // such as subplot(2,1,1)
		return false
	case !hasCommas(g.inner): // it may be a sum, such as (1 +sqrt(3))
		return !anyToken(g.inner, func(t token) bool { return t.is("+", "√") || t.isWord() || t.opens("(") })
	}
	// A pair such as (9,7) is a size, unless it is all that a filter is given.
	beginsValue := i == 0 || isWrapper(before) || before.is("*")
	isOfFilter := t.operator != ":" || roleOf(t.label()).hasBand()
	isGiven := beginsValue && !after.isWord() && isOfFilter
	return !areCounts || c.numbers > 2 || isGiven
}

func hasOnlyCounts(tokens []token) bool { return strings.Trim(textOf(tokens), "0123456789, ") == "" }

// isForeignCall reports whether a group is given to a function that neither makes a list nor names a filter.
func isForeignCall(name, g token) bool {
	isCall := name.isWord() && g.isAttached("(")
	return isCall && !isWrapper(name) && !roleOf(name.text).isNamed()
}

// isWrapper reports whether a word is a function that only makes a list of its arguments.
func isWrapper(t token) bool {
	isPart := func(part string) bool { return strings.Contains(unqualified(t.text), part) }
	parts := []string{"array", "list", "vec", "tensor", "matrix", "tuple", "dict", "struct", "wavelet"}
	return t.isFunction("c", "of", "seq", "constant") || slices.ContainsFunc(parts, isPart)
}

// readLists reads a value with one list or several. As many names before it, as in "lo, hi =", are theirs.
func (r *tapReader) readLists(t target, value []token, in setting) (err error) {
	parts := where(splitTokens(value, token.isSeparator), func(part []token) bool { return len(part) > 0 })
	names := splitTokens(t.tokens, token.isSeparator)
	for n := 0; n < len(parts) && err == nil; n++ {
		own := target{line: parts[n][0].line}
		if len(names) == len(parts) {
			own = targetOf(names[n], t.operator, t.line)
		} else if n == 0 {
			own = t
		}
		if i := r.nextList(t, parts[n]); i >= 0 {
			err = r.readList(own, parts[n], i, in)
		} else {
			err = r.readValue(target{line: own.line}, parts[n], setting{bracket: cmp.Or(in.bracket, "(")})
		}
	}
	return err
}

// readList reads the group at value[i], with the factor and the words around it.
// Lists that have no label of their own are the rows of the group that holds them.
func (r *tapReader) readList(t target, value []token, i int, in setting) error {
	g, isContainer := value[i], r.isContainer(value[i])
	if isBlock := g.opens("{") && isContainer; isBlock && len(value) > 1 && !t.assigns() { // the body of a function
		err := r.readContainer(g, setting{factor: numberOne})
		r.open = nil
		return cmp.Or(err, r.readLine(value[i+1:], in))
	}
	before, words, after := r.wordsAround(value[:i], value[i+1:])
	factor, err := r.factorOf(before, g, after)
	if isForeignCall(tokenAt(value, i-1), g) {
		err = errListChanged(g.line)
	}
	if err != nil {
		return err
	}
	if !t.assigns() {
		t.tokens = slices.Concat(t.tokens, words)
	}
	isRow := in.bracket != "" && t.operator == "" && !roleOf(t.label()).isNamed()
	if !isRow && roleOf(t.label()).side == unknown && roleOf(in.label()).side != unknown {
		t.tokens = slices.Concat(in.tokens, []token{{text: " "}}, t.tokens) // as in {"synthesis": {"lo": …}}
	}
	if in.factor = in.factor.Mul(factor); !isRow || in.line == 0 {
		in.target = t
	}
	if standsAlone := !isRow || isContainer && !g.opens("("); standsAlone {
		r.open, r.isConsole = nil, false
		defer func() { r.open = nil }()
	}
	if isContainer {
		return r.readContainer(g, in)
	}
	if r.open == nil || !r.open.isBracketed {
		if r.open, err = r.startBlock(in.target); err != nil {
			return err
		}
	}
	b, first := r.open, len(r.open.rows)
	b.isBracketed = true
	err = r.addRows(b, g.inner, in.factor)
	isInteger := g.opens("{") && in.name != "" && declaresInteger(in.tokens)
	taps := slices.Concat(b.rows[first:]...)
	if err = cmp.Or(err, checkDeclared(in.name, isInteger, taps...)); err != nil || isRow || !g.opens("{") {
		return err
	}
	return r.checkDeclaredSize(t, len(taps))
}

// checkDeclaredSize compares a list with the size in "double h[4] = {…}". C fills a shorter one with zeros.
func (r *tapReader) checkDeclaredSize(t target, count int) error {
	isMatrix := countTokens(t.tokens, func(t token) bool { return t.opens("[") }) > 1
	if isMatrix || !t.subscript.opens("[") || len(t.subscript.inner) == 0 {
		return nil
	}
	declared, err := r.number(t.subscript.inner)
	if size, ok := declared.value.smallInteger(); err == nil && ok && count > size {
		return errorf(ErrSyntax, "line %d: %s is declared with %s, and has %d", t.line, t.name, plural(size, "tap"), count)
	}
	return nil
}

// wordsAround takes a label, a type and a transposition from the tokens around a list, which leaves any factor.
func (r *tapReader) wordsAround(before, after []token) (left, words, right []token) {
	isOfType := func(t token) bool {
		isPunctuation := t.opens(`["'`) || t.is("<", ">", ">>", "!")
		return r.isUnknown(t) || t.isFunction(conversionNames...) || isPunctuation
	}
	for len(before) > 0 && isOfType(last(before)) {
		words, before = slices.Insert(words, 0, last(before)), before[:len(before)-1]
	}
	standsApart := func(next token) bool { return next.gap > 0 && !next.is("*", "/", "^") }
	for len(before) > 1 && r.isUnknown(before[0]) && standsApart(before[1]) {
		words, before = append(words, before[0]), before[1:]
	}
	switch member := tokenAt(after, 1).text; {
	case tokenAt(after, 0).is("'"):
		after = after[1:]
	case tokenAt(after, 0).is(".") && (member == "T" || member == "astype"):
		after = after[min(len(after), 2+bitOf(member == "astype")):]
	}
	if tokenAt(after, 0).gap > 0 && !anyToken(after, func(t token) bool { return !r.isUnknown(t) && !t.opens("(") }) {
		return before, append(words, after...), nil
	}
	return before, words, after
}

// readContainer reads the statements in a group.
func (r *tapReader) readContainer(g token, in setting) error {
	in.bracket = g.text
	isCode := g.opens("{") && slices.ContainsFunc(g.inner, func(t token) bool { return t.is(";") })
	for _, part := range splitTokens(g.inner, func(t token) bool { return t.isSeparator() && !(isCode && t.is(",")) }) {
		if len(part) == 0 {
			continue
		}
		if err := r.readLine(part, in); err != nil {
			return err
		}
	}
	return nil
}
