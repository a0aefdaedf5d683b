package lifting

import (
	"slices"
	"strings"
)

// This file cuts a line of taps or steps into statements, and tells code from prose.

// A statement gives a value to any number of targets.
type statement struct {
	targets []target
	value   []token
}

// statementsOf cuts a line before the target of each assignment.
func statementsOf(line []token) (all []statement) {
	assigns := slices.ContainsFunc(line, isAssignment) // a colon is then part of a label or a type
	if isMacro(line) {
		return []statement{{[]target{targetOf(line[1:2], "=", line[0].line)}, line[2:]}}
	}
	var open statement
	start := 0
	for i, t := range line {
		if !isAssignment(t) && (assigns || !t.is(":")) {
			continue
		}
		cut := start + targetStart(line[start:i], start == 0)
		open.value = trimSeparators(line[start:cut])
		if len(open.value) > 0 {
			all = append(all, open)
			open = statement{}
		}
		open.targets = append(open.targets, targetOf(line[cut:i], t.text, t.line))
		start = i + 1
	}
	open.value = line[start:]
	return append(all, open)
}

// targetStart returns where, in the tokens before an assignment, its target begins.
func targetStart(tokens []token, startsLine bool) int {
	for i, t := range slices.Backward(tokens) {
		if t.is(";") || t.is(",") && !startsLine {
			return i + 1
		}
	}
	if startsLine {
		return 0
	}
	start := len(tokens)
	for start > 0 && tokens[start-1].isAttached("[({") {
		start--
	}
	for start > 0 && tokens[start-1].kind == wordToken {
		start--
	}
	return start
}

// A target is what stands before an assignment, such as "double h[4]" or "Low pass (5 taps)".
type target struct {
	tokens    []token
	name      string // the last word, or "" if there is none
	subscript token  // the group right after the name, if any
	operator  string
	line      int
}

func targetOf(tokens []token, operator string, line int) target {
	t := target{tokens: trimSeparators(tokens), operator: operator, line: line}
	rest := t.tokens
	colon := slices.IndexFunc(rest, func(t token) bool { return t.is(":") })
	isType := func(t token) bool { return namesFunction(t) || t.isFunction("f32", "f64", "i32", "list") }
	if colon > 0 && rest[colon].gap == 0 && anyToken(rest[colon+1:], isType) { // as in Python and Rust
		rest = rest[:colon]
	}
	if len(rest) == 1 && rest[0].isQuoted() {
		rest = rest[0].inner
	}
	for len(rest) > 1 && last(rest).opens("[({") {
		t.subscript, rest = last(rest), rest[:len(rest)-1]
	}
	if len(rest) > 0 && last(rest).isWord() {
		t.name = last(rest).text
	} else {
		t.subscript = token{}
	}
	return t
}

func (t target) label() string { return textOf(t.tokens) }

// assigns reports whether t is given a value, and is not just a label.
func (t target) assigns() bool { return t.operator != "" && t.operator != ":" }

// declaresInteger reports whether the tokens before a value give it a type of integers, in C, Go, Java,
// Rust or Fortran.
func declaresInteger(declaration []token) bool {
	return len(declaration) > 1 && anyToken(declaration, func(t token) bool {
		stem := strings.TrimRight(strings.TrimSuffix(t.text, "_t"), "0123456789")
		isOfRust := stem == "i" && slices.Contains([]string{"i16", "i32", "i64"}, t.text)
		return isOfRust || t.isWord() && slices.Contains([]string{"int", "uint", "short", "long", "integer"}, stem)
	}) && !anyToken(declaration, func(t token) bool { return t.isFunction(conversionNames...) }) // as in "long double"
}

// Code calls, indexes or assigns something that the file has named. Prose does not.

// onlookers are the functions and the properties that leave what they are given as it is.
var onlookers = []string{
	"print", "println", "printf", "fprintf", "pprint", "disp", "display", "cat", "show", "log", "writeline",
	"assert", "str", "repr", "plot", "stem", "freqz", "fvtool", "save", "savetxt",
	"len", "length", "numel", "size", "sizeof", "shape", "sum", "norm",
}

// declarers stand before a function that is being defined, and not called.
var declarers = []string{"def", "func", "function", "fn", "void", "subroutine", "procedure"}

// isCode reports whether a statement does something to what has a name, and is no sentence about it.
func isCode(statement []token, isNamed func(string) bool) bool {
	const sentence = 3 // words that nothing is applied to
	looseWords := 0
	for i, t := range statement {
		looseWords += bitOf(t.isWord() && !tokenAt(statement, i+1).isAttached("[("))
	}
	isShifted := isNamed(tokenAt(statement, 0).text) && tokenAt(statement, 1).is("<<") // as Ruby appends
	isBang := func(t token) bool { return t.is("!") }
	isChanged := mentionsAtTop(statement, isNamed) && slices.ContainsFunc(statement, isBang)
	isActedOn := isChanged || actsOn(statement, isNamed)
	return isShifted || looseWords < sentence && isActedOn
}

// actsOn reports whether tokens index what has a name, call a method of it, or hand it to a function.
func actsOn(tokens []token, isNamed func(string) bool) bool {
	return indexes(tokens, isNamed) || anyOutsideOnlookers(tokens, func(t, next token) bool {
		endsName := t.isWord() || t.is("!", ".", ">") // as in Julia's f!(x) and f.(x), or the f<T>(x) of C++
		return endsName && next.isAttached("(") && mentions(next.inner, isNamed)
	})
}

// indexes reports whether tokens index what has a name, or take a method or a property of it.
func indexes(tokens []token, isNamed func(string) bool) bool {
	return anyOutsideOnlookers(tokens, func(t, next token) bool {
		isElement := isNamed(t.text) && next.isAttached("[(")
		return t.isWord() && (isElement || isMember(t, isNamed))
	})
}

// mentions reports whether tokens use what has a name for more than a look.
func mentions(tokens []token, isNamed func(string) bool) bool {
	return anyOutsideOnlookers(tokens, func(t, _ token) bool { return mentionsAtTop([]token{t}, isNamed) })
}

// mentionsAtTop is mentions for the tokens outside any bracket.
func mentionsAtTop(tokens []token, isNamed func(string) bool) bool {
	return slices.ContainsFunc(tokens, func(t token) bool {
		return t.isWord() && (isNamed(t.text) || isMember(t, isNamed))
	})
}

// isMember reports whether a word is such as "hi.reverse", or "self.hi.reverse".
func isMember(word token, isNamed func(string) bool) bool {
	first, _, isQualified := strings.Cut(word.text, ".")
	return isQualified && (isNamed(first) || isNamed(word.text[:strings.LastIndexByte(word.text, '.')]))
}

// anyOutsideOnlookers reports whether a token, with the next, passes the test.
// It searches every depth, but not quotes, nor what an onlooker or a declaration takes.
func anyOutsideOnlookers(tokens []token, test func(t, next token) bool) bool {
	for i := 0; i < len(tokens); i++ {
		t, next := tokens[i], tokenAt(tokens, i+1)
		switch {
		case t.isQuoted():
		case t.isFunction(onlookers...), tokenAt(tokens, i-1).isFunction(declarers...):
			i += bitOf(next.is("!")) // a macro of Rust
			i += bitOf(tokenAt(tokens, i+1).opens("[("))
		case test(t, next), anyOutsideOnlookers(t.inner, test):
			return true
		}
	}
	return false
}

func errCode(statement []token) error {
	return errorf(ErrSyntax, "line %d: cannot evaluate %q: "+
		"write out the numbers that result and leave the line out, or put # before it if it changes nothing",
		statement[0].line, textOf(statement))
}

func isMacro(line []token) bool { return len(line) > 2 && line[0].text == "#define" }

// updates reports whether the operator is one such as +=.
func (t target) updates() bool { return t.assigns() && !isPlainAssignment(token{text: t.operator}) }

// before returns the statement that gives t a value.
func (t target) before(value []token) []token {
	if t.operator == "" {
		return slices.Concat(t.tokens, value)
	}
	return slices.Concat(t.tokens, []token{{text: t.operator, line: t.line, gap: bitOf(t.assigns())}}, value)
}

func splitLines(tokens []token) [][]token {
	return splitTokens(tokens, func(t token) bool { return t.kind == newlineToken })
}

func countTokens(tokens []token, test func(token) bool) (n int) {
	for _, t := range tokens {
		n += bitOf(test(t)) + countTokens(t.inner, test)
	}
	return n
}
