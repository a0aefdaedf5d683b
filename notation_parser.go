package lifting

import (
	"slices"
	"strings"
)

// This file is the grammar of expressions, in the notation and in files of taps and steps:
//
//	expression = sum { (">>" | "<<") sum }
//	sum        = product { ("+" | "-") product }
//	product    = signed { ("*" | "/" | "//" | nothing, before a name) signed }
//	signed     = { "+" | "-" } atom [ "^" { "+" | "-" } atom | superscript ]
//	atom       = number | name [ subscript ] | function "(" arguments ")" | "(" expression ")"
//	           | "(" type ")" signed | "√" atom | "⌊" expression "⌋" | "⌈" expression "⌉"

// The operators at each level of precedence, from the loosest. Go binds a shift as it does a product.
var (
	usualLevels = [][]string{{">>", "<<"}, {"+", "-"}, {"*", "/", "//"}}
	goLevels    = [][]string{{"+", "-"}, {"*", "/", "//", ">>", "<<"}}
)

// The names of functions, in lower case and without their packages.
var (
	rootNames       = []string{"sqrt", "sqrtf", "sqrtl", "dsqrt"}
	powerNames      = []string{"pow", "powf", "power"}
	conversionNames = []string{"float", "double", "float32", "float64", "real", "single"}
	floorNames      = []string{"floor", "floorf"}
	ceilNames       = []string{"ceil", "ceilf", "ceiling"}
	truncateNames   = []string{"fix", "trunc", "truncf", "int"}
	integerNames    = []string{"int16", "int32", "int64", "int16_t", "int32_t", "int64_t", "long"}

	functionNames = [][]string{rootNames, powerNames, conversionNames, floorNames, ceilNames, truncateNames, integerNames}
)

func namesFunction(t token) bool {
	return slices.ContainsFunc(functionNames, func(names []string) bool { return t.isFunction(names...) })
}

type treeKind uint8

const (
	numberTree   treeKind = iota
	nameTree              // with the tokens of any subscript
	callTree              // of a function on its operands
	negationTree          // of its one operand
	chainTree             // operands of one precedence, combined from the left
)

// A tree is an expression.
type tree struct {
	kind      treeKind
	text      string // of a number, a name or a function
	column    int
	subscript *token
	operands  []tree
	operator  string // in a chain, what stands before it
}

func (n tree) calls(names ...string) bool {
	return n.kind == callTree && slices.Contains(names, n.text)
}

// has reports whether any part of n passes the test.
func (n tree) has(test func(tree) bool) bool {
	return test(n) || slices.ContainsFunc(n.operands, func(operand tree) bool { return operand.has(test) })
}

func call(function string, column int, operands ...tree) tree {
	return tree{kind: callTree, text: function, column: column, operands: operands}
}

// A treeParser makes a tree of some tokens. Errors stick in its calculator.
type treeParser struct {
	*calculator
	levels [][]string
	tokens []token
	depth  int
}

// parse returns the tree of an expression. It takes time in proportion to the tokens.
func (c *calculator) parse(tokens []token, levels [][]string) tree {
	return (&treeParser{calculator: c, levels: levels}).whole(tokens)
}

// whole reads all of some tokens as one expression.
func (p *treeParser) whole(tokens []token) tree {
	outer := p.tokens
	p.tokens = tokens
	n := p.chain(0)
	if p.next().text != "" {
		p.failExpecting("an operator or the end")
	}
	p.tokens = outer
	return n
}

func (p *treeParser) failExpecting(want string) {
	t := p.next()
	switch {
	case p.err != nil:
		return
	case t.text == "":
		p.fail(ErrSyntax, "expected %s, found the end", want)
		return
	case t.is("%"):
		p.fail(ErrSyntax, "a remainder, such as %% gives, is not linear; if this is a comment, begin it with #")
	case t.is("(", "[", "{", "⌊", "⌈"):
		p.fail(ErrSyntax, "the '%s' is never closed", t.text)
	default:
		p.fail(ErrSyntax, "expected %s, found '%s'", want, textOf(p.tokens))
	}
	p.at = t.column
}

// next returns the next token, which after an error or at the end has no text.
func (p *treeParser) next() token {
	for len(p.tokens) > 0 && p.tokens[0].kind == newlineToken {
		p.tokens = p.tokens[1:]
	}
	if p.err != nil || len(p.tokens) == 0 {
		return token{}
	}
	return p.tokens[0]
}

func (p *treeParser) take() token {
	t := p.next()
	if t.text != "" {
		p.at, p.tokens = t.column, p.tokens[1:]
	}
	return t
}

// chain reads operands with the operators of one level between them.
func (p *treeParser) chain(level int) tree {
	if level == len(p.levels) {
		return p.signed()
	}
	first := p.chain(level + 1)
	var operands []tree
	for {
		start := p.next()
		operator := p.operator(level)
		if operator == "" {
			break
		}
		if operands == nil {
			operands = []tree{first}
		}
		next := p.chain(level + 1)
		next.operator = operator
		if isImplied := !start.is(operator); isImplied && last(operands).operator == "/" {
			p.checkAfterDivisor(start, next)
		}
		operands = append(operands, next)
	}
	if operands == nil {
		return first
	}
	return tree{kind: chainTree, column: first.column, operands: operands}
}

// checkAfterDivisor refuses a constant factor that follows a divisor with no sign between, since people mean
// /4√2 as /(4√2), and programs do not. A sample or a power of z is no part of a divisor, as in 1/4 z^-1.
func (p *treeParser) checkAfterDivisor(start token, factor tree) {
	isVariable := func(n tree) bool { return n.subscript != nil || n.kind == nameTree && strings.EqualFold(n.text, "z") }
	isRoot := func(n tree) bool { return n.calls(rootNames...) }
	isTight := start.gap == 0 && start.text != fieldSymbol // String writes 1/2az^-1
	if !factor.has(isVariable) && (isTight || factor.has(isRoot)) {
		p.fail(errAfterDivisor, "%v", errAfterDivisor)
	}
}

var errAfterDivisor = errorf(ErrSyntax, "what follows a divisor may be part of it or not: "+
	"put the whole divisor in brackets, as in /(4√2), or write * before the factor")

// operator takes an operator of the given level, or returns "". A product needs none before
// a name. Before bare numbers it does, since 0.48(2) may be an uncertainty, or an equation's number.
func (p *treeParser) operator(level int) string {
	t := p.next()
	enclosesName := t.opens("(⌊⌈") && anyToken(t.inner, token.isWord)
	hasName := t.isWord() || t.is("√") || enclosesName
	switch {
	case t.is(p.levels[level]...):
		return p.take().text
	case hasName && level == len(p.levels)-1:
		return "*"
	}
	return ""
}

func (p *treeParser) signed() tree {
	negative := p.signs()
	n := p.atom()
	switch t := p.next(); {
	case t.is("^"):
		p.take()
		inverted := p.signs()
		n = call("pow", t.column, n, negatedIf(inverted, p.atom()))
	case t.kind == symbolToken && t.text != "" && strings.Trim(t.text, superscripts) == "":
		n = call("pow", t.column, n, p.superscript(p.take()))
	}
	return negatedIf(negative, n)
}

func (p *treeParser) signs() (negative bool) {
	for p.next().is("+", "-") {
		negative = negative != p.take().is("-")
	}
	return negative
}

func negatedIf(negative bool, n tree) tree {
	if !negative {
		return n
	}
	return tree{kind: negationTree, column: n.column, operands: []tree{n}}
}

func (p *treeParser) superscript(t token) tree {
	raised := []rune(superscripts)
	plain := strings.Map(func(r rune) rune { return rune("0123456789-"[slices.Index(raised, r)]) }, t.text)
	digits, negative := strings.CutPrefix(plain, "-")
	if digits == "" || digits != leadingDigits(digits) {
		p.fail(ErrSyntax, "'%s' is no exponent", abridge(t.text))
	}
	return negatedIf(negative, tree{kind: numberTree, text: digits, column: t.column})
}

func (p *treeParser) atom() tree {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxNesting+1 {
		p.fail(ErrLimit, "the expression nests deeper than the limit of %d", maxNesting)
	}
	t := p.next()
	if isTerm := t.isNumber() || t.isWord() || t.is("√"); !isTerm && !t.opens("({⌊⌈") {
		p.failExpecting("a number")
		return tree{}
	}
	p.take()
	switch {
	case t.kind == numberToken:
		return tree{kind: numberTree, text: t.text, column: t.column}
	case t.isWord():
		return p.named(t)
	case t.is("√"):
		return call("sqrt", t.column, p.atom())
	case t.opens("⌊"):
		return call("floor", t.column, p.whole(t.inner))
	case t.opens("⌈"):
		return call("ceil", t.column, p.whole(t.inner))
	case len(t.inner) == 1 && namesFunction(t.inner[0]): // a cast
		return call(unqualified(t.inner[0].text), t.column, p.signed())
	}
	return p.whole(t.inner)
}

// named reads what begins with a name, which has been taken.
func (p *treeParser) named(name token) tree {
	n := tree{kind: nameTree, text: name.text, column: name.column}
	switch group := p.next(); {
	case group.opens("({") && namesFunction(name):
		p.take()
		n = call(unqualified(name.text), name.column)
		for _, argument := range splitTokens(group.inner, func(t token) bool { return t.is(",") }) {
			n.operands = append(n.operands, p.whole(argument))
		}
		want := 1
		if n.calls(powerNames...) {
			want = 2
		}
		if len(n.operands) != want {
			p.fail(ErrSyntax, "%s takes %s", abridge(name.text), plural(want, "argument"))
		}
	case group.opens("[(") && p.takesSubscript != nil && p.takesSubscript(name, group):
		p.take()
		n.subscript = &group
	}
	return n
}
