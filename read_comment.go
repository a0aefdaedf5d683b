package lifting

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// This file takes the comments out of text.

// commentMark stands for a comment. It is white space that plain text never has,
// so a line with only a comment can be told from a blank one.
const commentMark = '\f'

// A commentReader replaces each comment in plain text by a commentMark, and keeps the line ends.
// A comment is in /* */, or runs from #, % or // to the end of the line.
//
// In some languages % and // are operators. One that stands between two operands is doubtful,
// and the file settles it as a comment only if the same mark also stands where no operator could.
type commentReader struct {
	in     *bufio.Reader
	last   byte
	quoted bool
	closer string // what ends the comment that is open, or ""

	line   int
	recent []byte // the end of the text so far, without white space
	isCode bool   // the line has an assignment or a bracket

	integers   map[string]bool // names that could be divisors
	divides    bool            // a doubtful // is left in the text
	doubts     []doubt
	hasComment map[string]bool // by its mark
}

// A doubt is a comment that could be an operator and its operand.
type doubt struct {
	line       int
	mark, rest string
}

func newCommentReader(in io.Reader) *commentReader {
	return &commentReader{in: bufio.NewReader(in), last: '\n', line: 1, hasComment: map[string]bool{}}
}

func (c *commentReader) readAll() (string, error) {
	data, err := io.ReadAll(c)
	return string(data), err
}

// checkSettled returns nil if all that was taken as a comment must be one.
func (c *commentReader) checkSettled() error {
	for _, d := range c.doubts {
		if !c.hasComment[d.mark] {
			return errorf(ErrSyntax, "line %d: %q may be a comment, or be done to what stands before it: "+
				"begin a comment with #, and write out the result of arithmetic that rounds", d.line, d.mark+d.rest)
		}
	}
	return nil
}

func (c *commentReader) Read(p []byte) (n int, err error) {
	for n < len(p) {
		b, err := c.in.ReadByte()
		if errors.Is(err, io.EOF) && c.closer == "*/" {
			return n, errorf(ErrSyntax, "the last comment is never closed")
		}
		if err != nil {
			return n, err
		}
		if c.closer != "" || b <= '%' && b != ' ' || b == '/' {
			b = c.filter(b)
		}
		if b != 0 {
			p[n] = b
			n++
			c.remember(b)
		}
	}
	return n, nil
}

func (c *commentReader) remember(b byte) {
	const enough = 64
	c.last = b
	c.isCode = c.isCode || b == '=' || b == '(' || b == '['
	switch {
	case b == '\n':
		c.line++
		c.isCode = false
	case b <= ' ':
	case len(c.recent) == enough:
		c.recent = append(c.recent[:0], c.recent[enough/2:]...)
		fallthrough
	default:
		c.recent = append(c.recent, b)
	}
}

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
	case b == '"':
		c.quoted = !c.quoted
	case c.quoted && c.last != '"':
	case b == '/' && c.skip("*"):
		c.closer = "*/"
		return commentMark
	case c.opensComment(b) && (b == '#' || c.isMeant(b)):
		c.closer = "\n"
		return commentMark
	}
	return b
}

// opensComment reports whether b begins a comment. One starts a line or follows a
// separator, so 12% is none. Nor is a definition in C, or an error in a spreadsheet.
func (c *commentReader) opensComment(b byte) bool {
	if strings.IndexByte("\n\f \t,;[]){}", c.last) < 0 {
		return false
	}
	notComments := []string{"define ", "define\t", "N/A", "DIV/0", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!"}
	overflow := c.last != '\n' && c.last != ' ' && c.sees("###") // how a narrow cell shows a number
	return b == '%' || b == '/' && c.sees("/") || b == '#' && !overflow && !slices.ContainsFunc(notComments, c.sees)
}

// isMeant reports whether to take % or //, of which the first byte has been read, as a comment.
func (c *commentReader) isMeant(first byte) bool {
	const longest, most = 256, 100
	ahead, _ := c.in.Peek(longest) // an error shows again at the next read
	line, _, _ := bytes.Cut(ahead, []byte("\n"))
	mark, rest := "%", string(line)
	if first == '/' {
		mark, rest = "//", rest[1:]
	}
	rest, _, _ = strings.Cut(rest, "#")
	mayBeOperator := c.followsOperand() && c.isOperand(rest)
	if mayBeOperator && c.divides && mark == "//" {
		return false
	}
	c.hasComment[mark] = c.hasComment[mark] || !mayBeOperator
	beginsLikeOne := c.followsOperand() && leadingDigits(strings.TrimSpace(rest)) != ""
	if (mayBeOperator || beginsLikeOne) && len(c.doubts) < most {
		c.doubts = append(c.doubts, doubt{c.line, mark, strings.TrimRight(rest, " \t")})
	}
	return true
}

// followsOperand reports whether the code so far ends with what an integer operator could take.
// In a file of steps, that may be on the line before.
func (c *commentReader) followsOperand() bool {
	if len(c.recent) == 0 || !c.isCode && c.integers == nil {
		return false
	}
	code := string(c.recent)
	whole := strings.TrimSuffix(code, trailingDigits(code))
	return !strings.HasSuffix(whole, ".") && (whole != code || strings.ContainsRune(")]", rune(last(c.recent))))
}

// isOperand reports whether text could go on with an expression: it has no prose, and is no label such as 5/3.
func (c *commentReader) isOperand(text string) bool {
	text, _, _ = strings.Cut(text, ";")
	l := &lexer{spaces: codeSpaces, limit: len(text)}
	if l.addLine(text, 1) != nil || len(l.tokens) == 0 || l.tokens[0].kind == symbolToken || l.tokens[0].opens("[") {
		return false
	}
	isLabel := len(l.tokens) == 3 && l.tokens[1].is("/")
	return !isLabel && !c.hasProse(l.tokens)
}

func (c *commentReader) hasProse(tokens []token) bool {
	for i, t := range tokens {
		isSample := i+1 < len(tokens) && tokens[i+1].opens("[(") && tokens[i+1].gap == 0
		isIndex := i > 0 && tokens[i-1].isWord() && t.gap == 0
		switch {
		case t.isWord() && !c.integers[t.text] && (i == 0 || !isSample):
			return true
		case t.kind == symbolToken && !t.is("+", "-", "*", "/", "//", "%", "^", "<<", ">>", ")", "]", `\`, "..."):
			return true
		case i > 0 && t.kind == numberToken && tokens[i-1].kind == numberToken:
			return true
		case !isIndex && c.hasProse(t.inner):
			return true
		}
	}
	return false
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
