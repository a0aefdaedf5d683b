package lifting

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// This file takes out of a text what is not meant to be read: its comments, and the lines that are switched off.

// commentMark stands for a comment. It is white space that plain text never has,
// so a line with only a comment can be told from a blank one.
const commentMark = '\f'

// A commentReader replaces each comment in plain text by a commentMark, and keeps the line ends.
// A comment is in /* */, or runs from #, % or // to the end of the line.
type commentReader struct {
	in     *bufio.Reader
	last   byte
	quoted bool
	closer string // what ends the comment that is open, or ""
	line   int
	isLed  bool // something other than white space has come on this line
	idle   int  // the bytes so far in comments and in line ends

	doubtfulMarks
	switches
}

func newCommentReader(in io.Reader) *commentReader {
	return &commentReader{
		in: bufio.NewReader(in), last: '\n', line: 1, doubtfulMarks: doubtfulMarks{isComment: map[string]bool{}},
	}
}

// readAll returns a whole file of taps or steps. It stops early at one that is mostly comments or blank lines.
func (c *commentReader) readAll() (string, error) {
	var text strings.Builder
	for c.idle <= maxTapFileBytes {
		switch _, err := io.CopyN(&text, c, 1<<16); {
		case errors.Is(err, io.EOF):
			return text.String(), nil
		case err != nil:
			return "", err
		}
	}
	return "", errorf(ErrLimit, "the comments and line ends of the file are above the limit of %d MiB",
		maxTapFileBytes>>20)
}

func (c *commentReader) Read(p []byte) (n int, err error) {
	for n < len(p) {
		b, err := c.in.ReadByte()
		if errors.Is(err, io.EOF) && c.closer == "*/" {
			return n, errorf(ErrSyntax, "the last comment is never closed")
		}
		if err != nil {
			return n, cmp.Or(c.checkClosed(), err)
		}
		if mayBeSwitch := b == '#' || b == '%'; mayBeSwitch && !c.isLed && c.closer == "" {
			if err := c.take(b, c.peekLine(), c.line); err != nil {
				return n, err
			}
		}
		c.isLed = b > ' ' || c.isLed && b != '\n'
		if c.closer != "" || c.blocks > 0 || mayBeMark(b) {
			b = c.filter(b)
		}
		c.idle += bitOf(b == 0 || b == '\n' || b == commentMark)
		if b != 0 {
			p[n] = b
			n++
			c.last = b
			c.line += bitOf(b == '\n')
			c.remember(b)
			c.see(b)
		}
	}
	return n, nil
}

// mayBeMark is a quick test that passes the line end, the quote, and the first byte of every comment.
func mayBeMark(b byte) bool { return b <= '%' && b != ' ' || b == '/' }

// filter returns what stands for b in the output, or 0 for nothing.
func (c *commentReader) filter(b byte) byte {
	switch {
	case b == '\n':
		c.quoted = false
		if c.closer == "\n" {
			c.closer = ""
		}
		return b
	case c.closer == "*/" && b == '*' && c.skip("/"):
		c.closer = ""
		return commentMark
	case c.closer != "":
		return 0
	case c.blocks > 0:
		return commentMark
	case b == '"':
		c.quoted = !c.quoted
	case c.quoted && c.last != '"':
	case b == '/' && c.skip("*"):
		c.closer = "*/"
		return commentMark
	case c.opensComment(b):
		c.closer = "\n"
		return commentMark
	}
	return b
}

// opensComment reports whether b begins a comment. One starts a line or follows a separator, so 12% is none.
func (c *commentReader) opensComment(b byte) bool {
	if strings.IndexByte("\n\f \t,;[]){}", c.last) < 0 {
		return false
	}
	switch {
	case b == '#':
		// These are a definition in C, the errors of a spreadsheet, and how a narrow cell shows a number.
		notComments := []string{"define ", "define\t", "N/A", "DIV/0", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!"}
		isOverflow := c.last != '\n' && c.last != ' ' && c.sees("###")
		return !isOverflow && !slices.ContainsFunc(notComments, c.sees)
	case b == '%':
		return c.takeAsComment("%", c.peekLine(), c.line)
	case b == '/' && c.sees("/"):
		return c.takeAsComment("//", c.peekLine()[1:], c.line)
	}
	return false
}

// peekLine returns enough of the rest of the line to tell an operand from prose.
func (c *commentReader) peekLine() []byte {
	const enough = 256
	ahead, _ := c.in.Peek(enough) // an error shows again at the next read
	if end := slices.Index(ahead, '\n'); end >= 0 {
		return ahead[:end]
	}
	return ahead
}

func (c *commentReader) sees(text string) bool {
	ahead, _ := c.in.Peek(len(text)) // an error shows again at the next read
	return string(ahead) == text
}

func (c *commentReader) skip(text string) bool {
	found := c.sees(text)
	if found {
		_, _ = c.in.Discard(len(text)) // these bytes are in the buffer
	}
	return found
}

// In some languages % and // begin a comment, and in others they are operators.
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
				"begin a comment with #, and write out the result of arithmetic that rounds, "+
				"in a step with floor(…)", d.line, d.mark+d.rest)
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
		// After a step, a lone word, a call or a product may be made of names that the file does not define.
		words := append(strings.Fields(rest), "", "")
		isTerm := words[0] != "" && words[1] == "" || strings.Contains(words[0], "(")
		mayBeOperand := m.isSteps && (isTerm || slices.Contains([]string{"*", "**", "^", "<<"}, words[1]))
		m.isComment[mark], isRemarked = true, mayBeOperand || leadingDigits(words[0]) != ""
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
	name, _, isClosed := strings.Cut(rest, "%")
	if mark == "%" && isClosed && slices.Contains([]string{"/", "*", ">"}, name) {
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
		closing, _ := utf8.DecodeLastRune(code)
		return strings.ContainsRune(")]⌋⌉", closing)
	}
	isFraction := bytes.HasSuffix(before, []byte(".")) && len(trailingDigits(string(word))) == len(word)
	isSuffixed := m.isSteps && isDigit(word[0]) && !bytes.HasSuffix(before, []byte(".")) // such as 16LL
	return isDigit(last(word)) && !isFraction || isSuffixed
}

// operandIn returns the tokens of text if that could go on with an expression:
// it has no prose, and is no label such as 5/3.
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

// MATLAB's block comments and the conditionals of C switch whole lines off.

// switches are those marks that are open.
type switches struct {
	blocks       int // the depth of %{ … %}, within which all is a comment
	blockLine    int // where the outermost began
	conditionals []conditional
}

// A conditional is an #if that no #endif has closed. Until one does, it may be a comment that begins with "if".
type conditional struct {
	line         int
	isTaken      bool // its lines so far are surely compiled, as under the guard of a header
	hasUnsureUse bool // a number or an assignment stands where it may not be
}

// take takes a line that begins with # or %.
func (s *switches) take(mark byte, rest []byte, line int) error {
	if len(rest) == 0 || bytes.IndexByte([]byte("{}ie"), rest[0]) < 0 { // most comments are none of these
		return nil
	}
	words := strings.Fields(string(rest))
	isAlone, open := len(words) == 1, len(s.conditionals)
	switch word := words[0]; {
	case word == "{" && isAlone:
		if s.blocks++; s.blocks == 1 {
			s.blockLine = line
		}
	case word == "}" && isAlone:
		s.blocks = max(0, s.blocks-1)
	case mark != '#', s.blocks > 0:
	case word == "if", word == "ifdef", word == "ifndef":
		condition := strings.Join(words[1:], "")
		isGuard := word == "ifndef" || strings.HasPrefix(condition, "!defined") && !strings.ContainsAny(condition, "&|")
		isTrue := isGuard || len(words) > 1 && words[1] == "1"
		s.conditionals = append(s.conditionals[max(0, open-maxNesting):], conditional{line: line, isTaken: isTrue})
	case open == 0:
	case word == "else", word == "elif":
		s.conditionals[open-1].isTaken = false
	case word == "endif":
		closed := last(s.conditionals)
		s.conditionals = s.conditionals[:open-1]
		if closed.hasUnsureUse {
			return errorf(ErrSyntax, "line %d: this #if may switch off lines up to line %d: "+
				"leave out those that are not meant, with the #if and its #endif", closed.line, line)
		}
	}
	return nil
}

// see takes note of a byte that is in no comment.
func (s *switches) see(b byte) {
	for i := 0; i < len(s.conditionals) && (isDigit(b) || b == '='); i++ {
		c := &s.conditionals[i]
		c.hasUnsureUse = c.hasUnsureUse || !c.isTaken
	}
}

// checkClosed returns nil unless a block comment is open at the end of the file.
func (s *switches) checkClosed() error {
	if s.blocks > 0 {
		return errorf(ErrSyntax, "line %d: the block comment is never closed: "+
			"end it with %%} on a line of its own", s.blockLine)
	}
	return nil
}
