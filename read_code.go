package lifting

import (
	"slices"
	"strings"
)

// This file tells code from prose, for every reader. Code calls, indexes or assigns something that the file has named.

// onlookers are the functions and the properties that leave what they are given as it is.
var onlookers = []string{
	"print", "println", "printf", "fprintf", "pprint", "disp", "display", "cat", "show", "log", "writeline", "assert", "str", "repr",
	"plot", "stem", "freqz", "fvtool", "save", "savetxt", "len", "length", "numel", "size", "sizeof", "shape", "sum", "norm",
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
	isShifted := isNamed(tokenAt(statement, 0).text) && tokenAt(statement, 1).is("<<", "<<=", ">>=", "//=")
	return isShifted || looseWords < sentence && actsOn(statement, isNamed)
}

// actsOn reports whether tokens index what has a name, call a method of it, or hand it to a function.
func actsOn(tokens []token, isNamed func(string) bool) bool {
	return indexes(tokens, isNamed) || anyOutsideOnlookers(tokens, func(t, next token) bool {
		return t.isWord() && next.isAttached("(") && mentions(next.inner, isNamed)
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
	return slices.ContainsFunc(tokens, func(t token) bool { return t.isWord() && (isNamed(t.text) || isMember(t, isNamed)) })
}

// callsMethod reports whether a word and a group are such as "hi.append(0.5)".
func callsMethod(word, group token, isNamed func(string) bool) bool {
	return isMember(word, isNamed) && group.isAttached("(") && !word.isFunction(onlookers...)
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
			i += bitOf(next.opens("[("))
		case test(t, next), anyOutsideOnlookers(t.inner, test):
			return true
		}
	}
	return false
}

func errCode(statement []token) error {
	return errorf(ErrSyntax, "line %d: cannot evaluate %q: write out the numbers that result and leave the line out, or put # before it if it changes nothing",
		statement[0].line, textOf(statement))
}
