package lifting

import (
	"slices"
	"strings"
)

// This file takes out of a text what is not meant to be read: its comments, and the lines that are switched off.
//
// A comment is in /* */ or MATLAB's %{ %}, or runs from #, % or // to the end of its line. The last two are
// operators too. After an operand they begin a comment before words, or before the number of an equation.
// Otherwise // divides in a step, and anything else is refused.

// commentMark stands for a comment. It is white space that plain text never has,
// so a line with only a comment can be told from a blank one.
const commentMark = "\f"

// A commentFilter takes the comments out of one line after another.
type commentFilter struct {
	isSteps   bool            // so a statement may wrap, and // may divide
	names     map[string]bool // those of lists and integers, which an operator could take
	statement string          // in a file of steps, the end of the text since the last assignment

	closer       string // what ends the comment that is open: "*/", "\n" or ""
	blocks       []int  // the line of each %{ that is open
	conditionals []conditional
	removed      int // the bytes in comments and line ends
}

// A conditional is an #if that no #endif has closed. Until one does, it may be a comment that begins with "if".
type conditional struct {
	line         int
	isTaken      bool // its lines so far are surely compiled, as under the guard of a header
	hasUnsureUse bool // a number or an assignment stands where it may not be
}

// withoutComments returns a whole file of taps or steps, with its lines in their places.
func withoutComments(text string, isSteps bool) (string, error) {
	c := commentFilter{isSteps: isSteps, names: map[string]bool{}}
	var kept strings.Builder
	for line, n := range lines(text) {
		code, err := c.filter(textLine{text: line, number: n})
		if err != nil {
			return "", err
		}
		if c.removed > maxTapFileBytes {
			return "", errorf(ErrLimit, "the comments and line ends of the file are above the limit of %d MiB",
				maxTapFileBytes>>20)
		}
		c.remember(code)
		kept.WriteString(code + "\n")
	}
	return strings.TrimSuffix(kept.String(), "\n"), c.checkClosed()
}

// filter returns a line with a commentMark for each comment.
func (c *commentFilter) filter(line textLine) (code string, err error) {
	code = line.text
	if hasCommentMark(code) || c.closer != "" || len(c.blocks) > 0 {
		if code, err = c.cut(line); err != nil {
			return "", err
		}
	}
	for i := 0; i < len(c.conditionals) && strings.ContainsAny(code, "0123456789="); i++ {
		open := &c.conditionals[i]
		open.hasUnsureUse = open.hasUnsureUse || !open.isTaken
	}
	if c.closer == "\n" && !line.goesOn {
		c.closer = ""
	}
	c.removed += max(0, len(line.text)-len(code)) + 1
	return code, nil
}

func (c *commentFilter) cut(line textLine) (string, error) {
	if c.closer == "" {
		if err := c.takeSwitch(strings.TrimSpace(line.text), line.number); err != nil {
			return "", err
		}
	}
	if c.closer == "\n" || len(c.blocks) > 0 {
		return commentMark, nil
	}
	var code strings.Builder
	isQuoted, before := false, byte(' ')
	for rest := line.text; rest != ""; {
		if c.closer == "*/" || strings.HasPrefix(rest, "/*") && !isQuoted {
			_, after, isClosed := strings.Cut(rest[2*bitOf(c.closer == ""):], "*/")
			if !isClosed {
				c.closer = "*/"
				return code.String() + commentMark, nil
			}
			c.closer, rest, before = "", after, commentMark[0]
			code.WriteByte(before)
			continue
		}
		// A comment starts a line or follows a separator, so 12% is none.
		if !isQuoted && strings.IndexByte("\f \t,;[]){}", before) >= 0 {
			if isComment, err := c.opensComment(code.String(), rest); isComment || err != nil {
				c.closer = "\n"
				return code.String() + commentMark, onLine(line.number, err)
			}
		}
		isQuoted, before, rest = isQuoted != (rest[0] == '"'), rest[0], rest[1:]
		code.WriteByte(before)
	}
	return code.String(), nil
}

// opensComment reports whether the rest of a line is a comment, given the code before it.
func (c *commentFilter) opensComment(code, rest string) (bool, error) {
	isMark := func(mark string) bool { return strings.HasPrefix(rest, mark) }
	if isMark("#") {
		// These are a definition in C, the errors of a spreadsheet, and how a narrow cell shows a number.
		notComments := []string{"#define ", "#define\t", "#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}
		isOverflow := isMark("####") && code != "" && !strings.HasSuffix(code, " ")
		return !isOverflow && !slices.ContainsFunc(notComments, isMark), nil
	}
	if !isMark("%") && !isMark("//") {
		return false, nil
	}
	const enough = 256 // bytes, to tell an operand from words
	rest, _, _ = strings.Cut(rest[:min(len(rest), enough)], "#")
	left, right := c.lastStatement(code), codeTokens(strings.TrimLeft(rest, "%/"))
	isPipe := slices.ContainsFunc([]string{"%/%", "%*%", "%>%"}, isMark) // these are operators of R
	isBracketed := len(right) == 1 && right[0].opens("(")
	if isBracketed {
		right = right[0].inner
	}
	number := textOf(right)
	isNumber := len(right) == 1 && right[0].isNumber() && len(leadingDigits(number)) < len("256")
	isComplete := endsInRounding(left) || isBracketed && anyToken(left, isFractional)
	isSectioned := isNumber && isBracketed && strings.Contains(number, ".")
	isFormula := tokenAt(right, 0).isWord() &&
		(tokenAt(right, 1).isAttached("(") || tokenAt(right, 1).is("*", "^", "<<"))
	switch {
	case !c.endsInOperand(left), c.isSteps && isNumber && isComplete, isSectioned:
		return true, nil
	case isPipe, isBracketed && isNumber, c.isSteps && isFormula:
	case !c.isOperand(right):
		return true, nil
	case c.isSteps && isMark("//"):
		return false, nil
	}
	return false, errorf(ErrSyntax,
		"%q may be a comment, or be done to what stands before it: begin a comment with #, "+
			"and write out the result of arithmetic that rounds, in a step with floor(…)", strings.TrimSpace(rest))
}

// keptCode is how many bytes of a statement are looked at, which is more than people type in one.
const keptCode = 1 << 10

// remember takes note of a line without its comments.
func (c *commentFilter) remember(code string) {
	if c.isSteps && strings.Trim(code, codeSpaces) != "" {
		c.statement += " " + code
		c.statement = c.statement[max(0, len(c.statement)-keptCode):]
	}
	code = strings.Replace(code[:min(len(code), keptCode)], "<-", "=", 1)
	if words := strings.Fields(code); len(words) > 2 && words[0] == "#define" {
		code = words[1] + "=" + words[2]
	}
	for _, statement := range strings.FieldsFunc(code, func(r rune) bool { return r == ';' || r == ',' }) {
		target, value, _ := strings.Cut(statement, "=")
		isOperand := strings.Contains(value, "[")
		if c.isSteps {
			isOperand = strings.ContainsAny(value, "0123456789") && !strings.ContainsAny(value, "./[")
		}
		for _, name := range strings.Fields(strings.ReplaceAll(target, ":", " ")) {
			c.names[name] = c.names[name] || isOperand
		}
	}
}

// lastStatement returns the tokens before a mark, from the last assignment on.
func (c *commentFilter) lastStatement(code string) []token {
	code = c.statement + " " + code[max(0, len(code)-keptCode):]
	return codeTokens(code[max(0, strings.LastIndexByte(code, '=')):])
}

// codeTokens returns the tokens of a short text, as far as it has any.
func codeTokens(text string) []token {
	l := &lexer{spaces: codeSpaces, limit: len(text)}
	_ = l.addLine(text, 1) // brackets that nest too deep are refused later
	return l.tokens
}

// endsInOperand reports whether code ends with what an operator on integers could take. A bare row of numbers does not.
func (c *commentFilter) endsInOperand(code []token) bool {
	end := tokenAt(code, len(code)-1)
	isCode := c.isSteps || anyToken(code, func(t token) bool { return t.is("=", "(", "[") || t.opens("([") })
	isInteger := end.isNumber() && !strings.Contains(end.text, ".")
	mayBeWhole := isInteger || end.opens("([⌊⌈") || end.is(")", "]")
	return c.names[end.text] || isCode && mayBeWhole
}

// isOperand reports whether tokens could go on with an expression: they have no words, and are no label such as 5/3.
func (c *commentFilter) isOperand(tokens []token) bool {
	if tokenAt(tokens, 0).is("=") { // as in //=
		tokens = tokens[1:]
	}
	first, second := tokenAt(tokens, 0), tokenAt(tokens, 1)
	takesSign := (second.gap == 0 || second.isNumber()) && !strings.Contains(second.text, ".")
	isSigned := first.is("-", "+") && takesSign
	begins := isSigned || first.kind != symbolToken && !first.opens("[")
	isLabel := len(tokens) == 3 && second.is("/")
	return begins && !isLabel && !c.hasWords(tokens)
}

func (c *commentFilter) hasWords(tokens []token) bool {
	for i, t := range tokens {
		before, after := tokenAt(tokens, i-1), tokenAt(tokens, i+1)
		isApplied := after.isAttached("[(") && i > 0
		isIndex := before.isWord() && t.gap == 0
		switch {
		case t.is(";"):
			return false
		case t.isWord() && !c.names[t.text] && !isApplied, t.is(",", ":", "="),
			!c.isSteps && t.isNumber() && before.isNumber():
			return true
		case !isIndex && c.hasWords(t.inner):
			return true
		}
	}
	return false
}

func isRoundingName(t token) bool {
	return t.isFunction(floorNames...) || t.isFunction(ceilNames...) || t.isFunction("fix", "trunc")
}

// isFractional reports whether a token shows that a sum is already divided, or rounded.
func isFractional(t token) bool {
	isDecimal := t.isNumber() && strings.Contains(t.text, ".")
	rounds := t.opens("⌊⌈") || isRoundingName(t)
	return t.is("/", ">>", "//") || isDecimal || rounds
}

// endsInRounding reports whether the last operand of a sum is rounded, or the whole of it is shifted.
func endsInRounding(sum []token) bool {
	end, before := tokenAt(sum, len(sum)-1), tokenAt(sum, len(sum)-2)
	isShifted := func(sum []token) bool { return slices.ContainsFunc(sum, func(t token) bool { return t.is(">>") }) }
	switch {
	case end.opens("⌊⌈"), isShifted(sum), before.is("//"):
		return true
	case !end.opens("("):
		return false
	case before.isWord():
		return isRoundingName(before)
	}
	return isShifted(end.inner) || len(end.inner) <= 2 && endsInRounding(end.inner)
}

// takeSwitch takes a line that may be one of MATLAB's block comments or of C's conditionals.
func (c *commentFilter) takeSwitch(line string, n int) error {
	words, open := append(strings.Fields(line[:min(len(line), keptCode)]), "", ""), len(c.conditionals)
	switch word := words[0]; {
	case (line == "%{" || line == "#{") && len(c.blocks) < maxNesting:
		c.blocks = append(c.blocks, n)
	case (line == "%}" || line == "#}") && len(c.blocks) > 0:
		c.blocks = c.blocks[:len(c.blocks)-1]
	case len(c.blocks) > 0:
	case word == "#if", word == "#ifdef", word == "#ifndef":
		isGuard := word == "#ifndef" ||
			strings.HasPrefix(words[1]+words[2], "!defined") && !strings.ContainsAny(line, "&|")
		c.conditionals = append(c.conditionals[max(0, open-maxNesting):],
			conditional{line: n, isTaken: isGuard || words[1] == "1"})
	case open == 0:
	case word == "#else", word == "#elif":
		c.conditionals[open-1].isTaken = false
	case word == "#endif":
		closed := last(c.conditionals)
		if c.conditionals = c.conditionals[:open-1]; closed.hasUnsureUse {
			return errorf(ErrSyntax, "line %d: this #if may switch off lines up to line %d: "+
				"leave out those that are not meant, with the #if and its #endif", closed.line, n)
		}
	}
	return nil
}

// checkClosed returns nil unless a comment is open at the end of the file.
func (c *commentFilter) checkClosed() error {
	switch {
	case len(c.blocks) > 0:
		return errorf(ErrSyntax, "line %d: the block comment is never closed: end it with %%} on a line of its own",
			c.blocks[0])
	case c.closer == "*/":
		return errorf(ErrSyntax, "the last comment is never closed")
	}
	return nil
}

func hasCommentMark(line string) bool {
	if len(line) > 32 { // three fast passes then beat one plain one
		return strings.Contains(line, "#") || strings.Contains(line, "%") || strings.Contains(line, "/")
	}
	for i := range len(line) {
		if b := line[i]; b == '#' || b == '%' || b == '/' {
			return true
		}
	}
	return false
}
