package lifting

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The read family reads users' files, as people type and paste them. It keeps four rules:
//
//  1. Every token is accounted for: it is understood, or reported, or stops the reading.
//  2. What the file says comes before any guess.
//  3. Where two readings remain, the file is refused, with the way to settle it.
//  4. Whatever was inferred or skipped is noted.
//
// The readers begin at read_taps.go, read_steps.go and read_samples.go. This file has the way from bytes to
// tokens, which they share. A file is decoded and, unless it is JSON, loses its comments (read_comment.go).
// Taps and steps then become tokens, whatever console or document they were copied from. read_statement.go
// cuts those into statements, and read_number.go finds the numbers, by the grammar of notation_parser.go.

const (
	maxFileRows   = 4 * (maxDegree + 2)
	maxChain      = 16 // targets in "a = b = 1"
	maxFileTokens = 1 << 18
)

var errTooManyRows = errorf(ErrLimit, "the file has more than the limit of %d rows of numbers", maxFileRows)

// readText returns a whole text file, as eachChunk gives it.
func readText(r io.Reader) (string, error) {
	var text strings.Builder
	limited := &io.LimitedReader{R: r, N: maxFileBytes + 1}
	err := eachChunk(limited, func(chunk string, _ bool) error {
		_, err := text.WriteString(chunk)
		return err
	})
	if limited.N == 0 {
		return "", errorf(ErrLimit, "the file is longer than the limit of %d MiB", maxFileBytes>>20)
	}
	return text.String(), err
}

// A textLine is a line without its end, or a part of a very long one.
type textLine struct {
	text   string
	number int  // from 1
	goesOn bool // the next part is of the same line
}

// eachLine calls use with each line of a text file of any length.
func eachLine(r io.Reader, use func(textLine) error) error {
	line := textLine{number: 1}
	err := eachChunk(r, func(chunk string, isLast bool) error {
		for chunk != "" {
			var hasEnd bool
			line.text, chunk, hasEnd = strings.Cut(chunk, "\n")
			line.goesOn = !hasEnd && !isLast
			if err := use(line); err != nil {
				return err
			}
			line.number += bitOf(hasEnd)
		}
		return nil
	})
	if err == nil && line.goesOn {
		return use(textLine{number: line.number})
	}
	return err
}

// eachChunk decodes a file as editors and spreadsheets save it. It calls use with one piece after another,
// in UTF-8 with plain line ends, spaces and minus signs. A piece ends with a line, or failing that after a separator.
func eachChunk(r io.Reader, use func(chunk string, isLast bool) error) error {
	const shortest, longest = 1 << 16, 1 << 20 // bytes, unless they have no separator
	in := bufio.NewScanner(transform.NewReader(r, xunicode.BOMOverride(transform.Nop)))
	in.Buffer(nil, maxFileBytes+2)
	isLast, wanted := false, shortest
	in.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if len(data) < wanted && !atEOF { // the decoder gives a little at a time, and a search for each would be quadratic
			return 0, nil, nil
		}
		if bytes.IndexByte(data, 0) >= 0 {
			return 0, nil, errorf(ErrSyntax, "the file holds a zero byte, so it is not text, "+
				"or it is in UTF-32, or in UTF-16 with no byte-order mark: save it as UTF-8")
		}
		end := bytes.LastIndexByte(data, '\n') + 1
		for _, separators := range []string{"\r", " \t;", ","} {
			if end == 0 && len(data) >= longest {
				end = bytes.LastIndexAny(data[:len(data)-1], separators) + 1 // the last byte may be the CR of a CR LF
			}
		}
		if isLast = atEOF; atEOF {
			end = len(data)
		}
		if wanted = shortest; end == 0 {
			wanted = min(2*len(data), maxFileBytes+1)
			return 0, nil, nil
		}
		return end, data[:end], nil
	})
	for in.Scan() {
		if err := use(plainText(in.Text()), isLast); err != nil {
			return err
		}
	}
	if errors.Is(in.Err(), bufio.ErrTooLong) {
		return errorf(ErrLimit, "the file has no separator in more than the limit of %d MiB", maxFileBytes>>20)
	}
	return in.Err()
}

// groupSpace stands for a space that joins two groups of digits. It separates nothing, and no number can hold it.
const groupSpace = '\u202f'

// plainText returns text with each character in its plain form. In a legacy code page only titles
// and labels go beyond ASCII, so any such byte may become a character that no number can hold.
func plainText(text string) string {
	text, start := strings.ReplaceAll(text, "\r\n", "\n"), 0
	isPlain := func(b byte) bool { return b-' ' < '~'-' ' || b == '\n' || b == '\t' }
	for start < len(text) && isPlain(text[start]) {
		start++
	}
	if start == len(text) {
		return text
	}
	var plain strings.Builder
	for i, r := range text {
		// A web page may part any two numbers by a no-break space, so that one must have three digits after it.
		if isNarrow := strings.ContainsRune("\u2006\u2007\u2009\u200a\u202f", r); isNarrow || r == '\u00a0' {
			digits := len(leadingDigits(text[i+utf8.RuneLen(r):]))
			isGroup := digits == 3 || isNarrow && digits > 0
			if i > 0 && isDigit(text[i-1]) && isGroup {
				plain.WriteRune(groupSpace)
				continue
			}
		}
		if r = plainRune(r); r >= 0 {
			plain.WriteRune(r)
		}
	}
	return plain.String()
}

// plainRune returns the plain form of r, or −1 if r is invisible.
func plainRune(r rune) rune {
	switch r {
	case '\n', '\t':
		return r
	case '\r', '\u0085', '\u2028', '\u2029':
		return '\n'
	case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013':
		return '-'
	case '“', '”':
		return '"'
	case '\ufeff', '\u200b', '\u200e', '\u200f', '\u2060', '\x1a':
		return -1
	}
	if unicode.IsSpace(r) {
		return ' '
	}
	if '！' <= r && r <= '～' { // the full-width forms of ASCII
		return r - '！' + '!'
	}
	return r
}

// trimSeparators returns tokens without separators at either end.
func trimSeparators(tokens []token) []token {
	for len(tokens) > 0 && tokens[0].isSeparator() {
		tokens = tokens[1:]
	}
	for len(tokens) > 0 && last(tokens).isSeparator() {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

// respelled replaces other ways to write a symbol by the usual one, or by a space.
func respelled(text string) string {
	return strings.NewReplacer(
		"×", "*", "·", "*", `\cdot`, "*", "+/-", "±", `\pm`, "±", "…", "...", "←", "=", "&=", " =", "'{", "{", "(/", "[", "/)", "]",
		"$", " ", `\\`, " ", `\hline`, " ", `\toprule`, " ", `\midrule`, " ", `\bottomrule`, " ",
	).Replace(text)
}

// tokenize returns the tokens that l makes of text without comments.
func (l *lexer) tokenize(text string) ([]token, error) {
	l.limit = maxFileTokens
	blanks := 0 // the lines since the last token
	for line, n := range lines(respelled(text)) {
		if blanks++; strings.Trim(line, codeSpaces) != "" {
			blanks = 0
		}
		if blanks > maxFileRows { // a longer gap says no more
			continue
		}
		line, continued := withoutContinuation(l.withoutPrompts(line))
		if err := l.addLine(line, n); err != nil {
			return nil, onLine(n, err)
		}
		if !continued {
			l.tokens = append(l.tokens, token{kind: newlineToken, text: " ", line: n})
		}
	}
	// Prose may leave a parenthesis open, but a list may not.
	for _, i := range l.open {
		if t := l.tokens[i]; t.text != "(" || i+1 < len(l.tokens) && l.tokens[i+1].opens("[") {
			return nil, errorf(ErrSyntax, "line %d: the '%s' is never closed", t.line, t.text)
		}
	}
	return l.tokens, nil
}

// withoutPrompts removes what consoles put before a line.
func (l *lexer) withoutPrompts(line string) string {
	for _, prompt := range []string{">>>", ">>", "> ", "... "} {
		after, found := strings.CutPrefix(strings.TrimLeft(line, " "), prompt)
		// In code, a prompt comes before an assignment. Otherwise >> is a shift that was wrapped.
		goesOn := strings.TrimSpace(after) != "" || len(l.open) > 0
		mayBeShift := prompt == ">>" || prompt == ">>>" && leadingDigits(strings.TrimSpace(after)) != ""
		continuesCode := l.spaces == codeSpaces && goesOn && !strings.Contains(after, "=")
		isShift := mayBeShift && continuesCode
		if found && !isShift {
			line = after
		}
	}
	return line
}

// withoutContinuation removes the mark that continues a line.
func withoutContinuation(line string) (rest string, continued bool) {
	line = strings.TrimRight(line, " \f")
	for _, mark := range []string{"...", `\`} {
		// After a word, dots are those of prose.
		rest, found := strings.CutSuffix(line, mark)
		if found && strings.TrimRightFunc(rest, unicode.IsLetter) == rest && rest != "" {
			return rest, true
		}
	}
	return line, false
}
