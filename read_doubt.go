package lifting

import (
	"bytes"
	"slices"
	"strings"
)

// This file tells whether % or // begins a comment. In some languages each is an operator.
// One that stands between two operands is doubtful, and the file settles it as
// a comment only if the same mark also stands where no operator could.

// doubtfulMarks is what a file has shown so far about those marks.
type doubtfulMarks struct {
	operands map[string]bool // the names that such an operator could take
	isSteps  bool            // so a statement may wrap before an operator
	divides  bool            // a // that could divide is left in the text

	code   []byte // the end of the text so far, with its white space squeezed
	isCode bool   // the line has an assignment or a bracket
	judged int    // the steps that have been searched for a rounding

	doubts    []doubt
	isComment map[string]bool // by its mark: it has stood where no operator could
}

// A doubt is a comment that could be an operator and its operand.
type doubt struct {
	line       int
	mark, rest string
}

// checkSettled returns nil if all that was taken as a comment must be one.
func (m *doubtfulMarks) checkSettled() error {
	for _, d := range m.doubts {
		if !m.isComment[d.mark] {
			return errorf(ErrSyntax, "line %d: %q may be a comment, or be done to what stands before it: "+
				"begin a comment with #, and write out the result of arithmetic that rounds, in a step with floor(…)", d.line, d.mark+d.rest)
		}
	}
	return nil
}

// remember takes note of a byte that is in no comment.
func (m *doubtfulMarks) remember(b byte) {
	const kept = 1 << 10 // bytes, which is more than any step that people type
	switch b {
	case '=', '(', '[':
		m.isCode = true
	case '\n':
		m.isCode = false
	}
	if b <= ' ' && (len(m.code) == 0 || last(m.code) == ' ') {
		return
	}
	if len(m.code) == 2*kept {
		m.code = append(m.code[:0], m.code[kept:]...)
	}
	m.code = append(m.code, max(b, ' '))
}

// takeAsComment decides whether a mark begins a comment, given what follows it on its line.
func (m *doubtfulMarks) takeAsComment(mark string, line []byte, n int) bool {
	if !m.followsOperand() {
		m.isComment[mark] = true
		return true
	}
	rest, _, _ := strings.Cut(string(line), "#")
	rest = strings.TrimRight(rest, " \t")
	isRemarked := true
	switch m.senseOf(mark, rest) {
	case proseSense:
		m.isComment[mark], isRemarked = true, leadingDigits(strings.TrimSpace(rest)) != ""
	case numberingSense:
		m.isComment[mark], isRemarked = true, false
	case secondRoundingSense:
		m.isComment[mark] = true
	case divisionSense:
		if m.divides {
			return false
		}
	}
	const mostDoubts = 100
	if isRemarked && len(m.doubts) < mostDoubts {
		m.doubts = append(m.doubts, doubt{n, mark, rest})
	}
	return true
}

// A sense is what a mark after an operand can mean, with the rest of its line.
type sense int

const (
	proseSense          sense = iota // "// the update"
	numberingSense                   // "// (3.1)", which can only number an equation
	secondRoundingSense              // "floor(…) // 3", where a division would round the step twice
	divisionSense                    // "// 2"
	openSense                        // "% 2", or "// (2)" after a whole sum
)

func (m *doubtfulMarks) senseOf(mark, rest string) sense {
	// R has operators such as %/% and %>%. The // of //= is no comment either.
	if name, _, isClosed := strings.Cut(rest, "%"); mark == "%" && isClosed && slices.Contains([]string{"/", "*", ">"}, name) {
		return openSense
	}
	operand := m.operandIn(strings.TrimPrefix(strings.TrimPrefix(rest, "%"), "="))
	if operand == nil {
		return proseSense
	}
	isBracketed := len(operand) == 1 && operand[0].opens("(") && isEquationNumber(operand[0].inner)
	if isBracketed {
		operand = operand[0].inner
	}
	number := textOf(operand)
	isOne, isDotted := strings.TrimSuffix(number, ".") == "1", number != leadingDigits(number)
	isNoDivisor := isBracketed && (isDotted || mark == "%")
	if isOne || isNoDivisor {
		return numberingSense
	}
	if !m.isSteps {
		return openSense
	}
	// A remainder would be one that wraps samples around, by 256 or more.
	isNumbering := isEquationNumber(operand) && len(leadingDigits(number)) < len("256")
	switch step := m.stepSoFar(); {
	case isBracketed && !anyToken(step, isFractional):
		return openSense
	case isBracketed:
		return numberingSense
	case isNumbering && endsInRounding(step):
		return secondRoundingSense
	case mark == "%":
		return openSense
	}
	return divisionSense
}

// isEquationNumber reports whether tokens are such as 2 or 3.1.
func isEquationNumber(tokens []token) bool { return len(tokens) == 1 && tokens[0].kind == numberToken }

func isRoundingName(t token) bool {
	return t.isFunction(floorNames...) || t.isFunction(ceilNames...) || t.isFunction("fix", "trunc")
}

// isFractional reports whether a token shows that a sum is already divided, or rounded.
func isFractional(t token) bool {
	isDecimal := t.kind == numberToken && strings.Contains(t.text, ".")
	rounds := t.is(">>", "//") || t.opens("⌊⌈") || isRoundingName(t)
	return t.is("/") || isDecimal || rounds
}

// endsInRounding reports whether the last operand of a sum is rounded, or the whole of it is shifted.
func endsInRounding(sum []token) bool {
	n := len(sum)
	switch {
	case n == 0:
		return false
	case sum[n-1].opens("⌊⌈"), slices.ContainsFunc(sum, func(t token) bool { return t.is(">>") }):
		return true
	case !sum[n-1].opens("("):
		return false
	case n > 1 && sum[n-2].isWord():
		return isRoundingName(sum[n-2])
	}
	inner := sum[n-1].inner
	isShifted := slices.ContainsFunc(inner, func(t token) bool { return t.is(">>") })
	return isShifted || len(inner) <= 2 && endsInRounding(inner)
}

// stepSoFar returns the tokens since the last assignment, or nothing within a bracket or past the limit of steps.
func (m *doubtfulMarks) stepSoFar() []token {
	if m.judged++; m.judged > 2*maxSteps {
		return nil
	}
	l := &lexer{spaces: codeSpaces, limit: len(m.code)}
	if l.addLine(string(m.code[bytes.LastIndexByte(m.code, '=')+1:]), 1) != nil || len(l.open) > 0 {
		return nil
	}
	return l.tokens
}

// followsOperand reports whether the code so far ends with what an integer operator could take.
// In a file of steps, that may be on the line before.
func (m *doubtfulMarks) followsOperand() bool {
	code := bytes.TrimSuffix(m.code, []byte(" "))
	before := bytes.TrimRightFunc(code, func(r rune) bool { return isWordStart(r) || '0' <= r && r <= '9' })
	word := code[len(before):]
	switch {
	case len(code) == 0:
		return false
	case m.operands[string(word)]:
		return true
	case !m.isCode && !m.isSteps:
		return false
	case len(word) == 0:
		return bytes.ContainsAny(code[len(code)-1:], ")]") || bytes.HasSuffix(code, []byte("⌋")) || bytes.HasSuffix(code, []byte("⌉"))
	}
	isFraction := bytes.HasSuffix(before, []byte(".")) && len(trailingDigits(string(word))) == len(word)
	isSuffixed := m.isSteps && isDigit(word[0]) && !bytes.HasSuffix(before, []byte(".")) // such as 16LL
	return isDigit(last(word)) && !isFraction || isSuffixed
}

// operandIn returns the tokens of text if that could go on with an expression: it has no prose, and is no label such as 5/3.
func (m *doubtfulMarks) operandIn(text string) []token {
	text, _, _ = strings.Cut(text, ";")
	l := &lexer{spaces: codeSpaces, limit: len(text)}
	if l.addLine(text, 1) != nil || len(l.tokens) == 0 {
		return nil
	}
	unsigned := l.tokens
	if len(unsigned) > 1 && unsigned[0].is("-", "+") {
		unsigned = unsigned[1:]
		if unsigned[0].gap > 0 || strings.Contains(unsigned[0].text, ".") {
			return nil // a dash, or the value of a tap
		}
	}
	beginsOperand := unsigned[0].kind != symbolToken && !unsigned[0].opens("[")
	isLabel := len(unsigned) == 3 && unsigned[1].is("/")
	if !beginsOperand || isLabel || m.hasProse(unsigned) {
		return nil
	}
	return l.tokens
}

func (m *doubtfulMarks) hasProse(tokens []token) bool {
	for i, t := range tokens {
		before, after := tokenAt(tokens, i-1), tokenAt(tokens, i+1)
		isSample := i > 0 && after.isAttached("[(")
		isIndex := before.isWord() && t.gap == 0
		switch {
		case t.isWord() && !m.operands[t.text] && !isSample:
			return true
		case t.kind == symbolToken && !t.is("+", "-", "*", "/", "//", "%", "^", "<<", ">>", ")", "]", `\`, "..."):
			return true
		case t.kind == numberToken && before.kind == numberToken:
			return true
		case !isIndex && m.hasProse(t.inner):
			return true
		}
	}
	return false
}

// namesIn returns the names to which text gives a value that passes the test.
func namesIn(text string, test func(value string) bool) map[string]bool {
	names := map[string]bool{}
	isEnd := func(r rune) bool { return r == '\n' || r == ';' || r == ',' }
	text = strings.ReplaceAll(text[:min(len(text), maxTapFileBytes)], "<-", "=")
	for _, statement := range strings.FieldsFunc(text, isEnd) {
		target, value, _ := strings.Cut(statement, "=")
		value, _, _ = strings.Cut(value, "#")
		words := strings.FieldsFunc(target, func(r rune) bool { return r == ' ' || r == '\t' || r == ':' })
		if len(words) > 2 && words[0] == "#define" {
			words, value = words[1:2], words[2]
		}
		if len(words) > 0 && test(value) {
			for _, word := range words {
				names[word] = true
			}
		}
	}
	return names
}

func isIntegerText(value string) bool {
	return strings.ContainsAny(value, "0123456789") && !strings.ContainsAny(value, "./[")
}

func isListText(value string) bool { return strings.Contains(value, "[") }
