package lifting

import (
	"bufio"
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
type commentReader struct {
	in     *bufio.Reader
	last   byte
	quoted bool
	closer string // what ends the comment that is open, or ""
}

func newCommentReader(in *bufio.Reader) *commentReader { return &commentReader{in: in, last: '\n'} }

// withoutComments is a commentReader for text that is at hand.
func withoutComments(text string) (string, error) {
	data, err := io.ReadAll(newCommentReader(bufio.NewReader(strings.NewReader(text))))
	return string(data), err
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
			p[n], c.last = b, b
			n++
		}
	}
	return n, nil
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
	case c.opensComment(b):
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
