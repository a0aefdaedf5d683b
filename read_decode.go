package lifting

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// This file is the one place that decodes text files.

// readText returns a whole text file as newTextReader gives it.
func readText(r io.Reader, limit int) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err != nil {
		return "", err
	}
	if len(data) > limit {
		return "", errorf(ErrLimit, "the file is longer than the limit of %d MiB", limit>>20)
	}
	if !slices.ContainsFunc(data, needsDecoding) {
		return string(data), nil
	}
	text, err := io.ReadAll(newTextReader(bytes.NewReader(data)))
	return string(text), err
}

func needsDecoding(b byte) bool {
	isPrintable := ' ' <= b && b <= '~'
	return !isPrintable && b != '\n' && b != '\t'
}

// A textReader reads a file as editors and spreadsheets save it, and gives UTF-8
// with plain line ends, spaces and minus signs.
type textReader struct {
	in      *bufio.Reader
	utf16   binary.ByteOrder // nil for UTF-8
	afterCR bool
	err     error
}

func newTextReader(r io.Reader) *bufio.Reader {
	t := &textReader{in: bufio.NewReader(r)}
	head, err := t.in.Peek(256)
	if !errors.Is(err, io.EOF) {
		t.err = err
	}
	// Without a byte-order mark, the zero halves of ASCII characters show UTF-16.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		t.err = errorf(ErrSyntax, "the file is in UTF-32: save it as UTF-8")
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[0] == 0 && zeros[1] > len(head)/4:
		t.utf16 = binary.LittleEndian
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[1] == 0 && zeros[0] > len(head)/4:
		t.utf16 = binary.BigEndian
	}
	return bufio.NewReader(t)
}

// Read needs room for one character, which its bufio.Reader gives it.
func (t *textReader) Read(p []byte) (n int, err error) {
	for t.err == nil && n+utf8.UTFMax <= len(p) {
		var r rune
		r, t.err = t.next()
		endOfCRLF := t.afterCR && r == '\n'
		t.afterCR = r == '\r'
		switch {
		case t.err != nil, endOfCRLF:
		case ' ' <= r && r < utf8.RuneSelf:
			p[n] = byte(r)
			n++
		case r == 0:
			t.err = errorf(ErrSyntax, "the file is not text: it holds a zero byte")
		case plainRune(r) >= 0:
			n += utf8.EncodeRune(p[n:], plainRune(r))
		}
	}
	if n > 0 {
		return n, nil
	}
	return 0, t.err
}

// next returns the next character. In a legacy code page only titles and labels go
// beyond ASCII, so any other such byte may become a character that no number can hold.
func (t *textReader) next() (rune, error) {
	if t.utf16 == nil {
		r, _, err := t.in.ReadRune()
		return r, err
	}
	units, err := t.in.Peek(4)
	switch {
	case len(units) == 1:
		return 0, errorf(ErrSyntax, "the file is in UTF-16 but ends in the middle of a character")
	case len(units) == 0, err != nil && !errors.Is(err, io.EOF):
		return 0, err
	}
	r, size := rune(t.utf16.Uint16(units)), 2
	if len(units) == 4 && utf16.IsSurrogate(r) {
		r, size = utf16.DecodeRune(r, rune(t.utf16.Uint16(units[2:]))), 4
	}
	_, err = t.in.Discard(size)
	return r, err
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
