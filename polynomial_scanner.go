package lifting

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scanner reads tokens from text. Its first error sticks and ends the text,
// so that a parser needs to check for one only when it is done.
type scanner struct {
	what string // the kind of text, for messages
	text string
	pos  int
	err  error
}

func newScanner(what, text string) scanner {
	s := scanner{what: what}
	if len(text) > MaxFileBytes {
		s.err = errorf(ErrLimit, "the %s is longer than the limit of %d bytes", what, MaxFileBytes)
		return s
	}
	s.text = strings.Map(func(r rune) rune {
		switch {
		case r == '−':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text)
	return s
}

func (s *scanner) fail(kind error, format string, args ...any) {
	if s.err == nil {
		s.err = errorf(kind, "%s %q, column %d: %s", s.what, abridge(s.text),
			1+utf8.RuneCountInString(s.text[:s.pos]), fmt.Sprintf(format, args...))
	}
	s.pos = len(s.text)
}

// failWith fails for the reason in err, if there is one.
func (s *scanner) failWith(err error) {
	if err != nil {
		s.fail(err, "%v", err)
	}
}

func (s *scanner) failExpecting(want string) {
	found := "the end"
	if rest := s.rest(); rest != "" {
		r, _ := utf8.DecodeRuneInString(rest)
		found = strconv.QuoteRune(r)
	}
	s.fail(ErrSyntax, "expected %s, found %s", want, found)
}

// rest skips white space and returns what is left.
func (s *scanner) rest() string {
	rest := strings.TrimLeft(s.text[s.pos:], " ")
	s.pos = len(s.text) - len(rest)
	return rest
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.rest(), token) }

func (s *scanner) accept(token string) bool {
	found := s.sees(token)
	if found {
		s.pos += len(token)
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.failExpecting(strconv.Quote(token))
	}
}

func (s *scanner) seesDigit() bool {
	rest := s.rest()
	return rest != "" && isDigit(rest[0])
}

// digits reads the digits that follow at once, if any.
func (s *scanner) digits() string {
	start := s.pos
	for s.pos < len(s.text) && isDigit(s.text[s.pos]) {
		s.pos++
	}
	return s.text[start:s.pos]
}

// natural reads an integer from 0 to limit.
func (s *scanner) natural(name string, limit int) int {
	if !s.seesDigit() {
		s.failExpecting(name)
		return 0
	}
	digits := s.digits()
	n, err := strconv.Atoi(digits)
	if err != nil || n > limit {
		s.pos -= len(digits)
		s.fail(ErrLimit, "%s is %s, above the limit of %d", name, abridge(digits), limit)
		return 0
	}
	return n
}

// bit reads 0 or 1.
func (s *scanner) bit(name string) int {
	s.rest()
	digits := s.digits()
	if digits != "0" && digits != "1" {
		s.pos -= len(digits)
		s.failExpecting(name + ", 0 or 1")
		return 0
	}
	return int(digits[0] - '0')
}

// finish returns the first error, counting text that is left over as one.
func (s *scanner) finish() error {
	if s.rest() != "" {
		s.failExpecting("the end")
	}
	return s.err
}

func parsePair[T any](s *scanner, item func() T) (pair [2]T) {
	s.expect("(")
	pair[0] = item()
	s.expect(",")
	pair[1] = item()
	s.expect(")")
	return pair
}
