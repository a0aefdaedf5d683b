package lifting

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
)

// This file takes the comments out of text. read_doubt.go tells a comment
// from an operator, and read_switch.go follows what switches whole lines off.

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
	return &commentReader{in: bufio.NewReader(in), last: '\n', line: 1, doubtfulMarks: doubtfulMarks{isComment: map[string]bool{}}}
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
	return "", errorf(ErrLimit, "the comments and line ends of the file are above the limit of %d MiB", maxTapFileBytes>>20)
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
