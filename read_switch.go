package lifting

import (
	"bytes"
	"strings"
)

// This file follows the marks that switch whole lines off: MATLAB's block comments, and the conditionals of C.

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
		isTrue := word == "ifndef" || len(words) > 1 && words[1] == "1"
		s.conditionals = append(s.conditionals[max(0, open-maxNesting):], conditional{line: line, isTaken: isTrue})
	case open == 0:
	case word == "else", word == "elif":
		s.conditionals[open-1].isTaken = false
	case word == "endif":
		closed := last(s.conditionals)
		s.conditionals = s.conditionals[:open-1]
		if closed.hasUnsureUse {
			return errorf(ErrSyntax, "line %d: this #if may switch off lines up to line %d: leave out those that are not meant, with the #if and its #endif", closed.line, line)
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
		return errorf(ErrSyntax, "line %d: the block comment is never closed: end it with %%} on a line of its own", s.blockLine)
	}
	return nil
}
