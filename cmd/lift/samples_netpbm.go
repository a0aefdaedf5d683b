package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// A PGM file has "P2" or "P5", then its width, height and largest value as text, and then
// its samples: as text after P2, and after P5 packed in one byte, or two with the high one first.
// A PPM file is alike, with P3 and P6, and has red, green and blue for each pixel.

const netpbmSpace = " \t\r\n\v\f"

// beginsNetpbm reports whether the input starts with P, one of the digits, and then a number.
// A table whose first column is headed P2 has a word there, or rows that do not fit.
func beginsNetpbm(in *bufio.Reader, digits string) bool {
	head, _ := in.Peek(256) // an error shows again at the next read
	if len(head) < 3 || head[0] != 'P' || strings.IndexByte(digits, head[1]) < 0 {
		return false
	}
	rest := strings.TrimLeft(string(head[2:]), netpbmSpace)
	return len(rest) > 0 && (rest[0] == '#' || len(rest) < len(head)-2 && isDigit(rest[0]))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// netpbmNumber reads a number, after any spaces and comments, and the one space or comment that ends it.
func netpbmNumber(in *bufio.Reader) (int, error) {
	n, digits, inComment := 0, 0, false
	for range maxFileBytes {
		c, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && digits > 0:
			return n, nil
		case err != nil:
			return 0, err
		case c == '#' || inComment && c != '\n' && c != '\r':
			inComment = true
		case isDigit(c) && n <= maxSamples/10:
			n, digits = 10*n+int(c-'0'), digits+1
		case isDigit(c):
			return 0, fmt.Errorf("it has a number above the limit of %d", maxSamples)
		case strings.IndexByte(netpbmSpace, c) < 0:
			return 0, fmt.Errorf("it has %q where a PGM or PPM file has a whole number", c)
		case digits > 0:
			return n, nil
		default:
			inComment = false
		}
	}
	return 0, fmt.Errorf("it has no number in more than the limit of %d MiB", maxFileBytes>>20)
}

func decodeNetpbm[T sample](in *bufio.Reader) (r raster[T], err error) {
	isPacked, isColour := begins(in, "P5", "P6"), begins(in, "P3", "P6")
	if _, err := in.Discard(len("P5")); err != nil {
		return r, err
	}
	hasCRLF := begins(in, "\r\n")
	var width, height, largest int
	for _, field := range []*int{&width, &height, &largest} {
		if *field, err = netpbmNumber(in); err != nil {
			return r, fmt.Errorf("its header cannot be read: %w", err)
		}
	}
	if largest < 1 || largest > math.MaxUint16 {
		return r, fmt.Errorf("its header gives the largest value as %d, which must be from 1 to 65535", largest)
	}
	size := depthFor(largest) / 8
	shape := imageShape(width, height, 1)
	if isColour {
		shape = imageShape(width, height, 3)
	}
	if isPacked {
		if in, err = afterHeader(in, shape, size, hasCRLF); err != nil {
			return r, err
		}
	}
	if r, in, err = reserve[T](in, shape, size); err != nil {
		return r, err
	}
	r.isColour, r.white = isColour, largest
	if isPacked {
		err = eachPacked(in, r, size, func(i int, packed []byte) error {
			for _, b := range packed {
				r.data[i] = 256*r.data[i] + T(b)
			}
			return nil
		})
	} else {
		err = readPlainNetpbm(in, r)
	}
	if i := slices.IndexFunc(r.data, func(v T) bool { return v > T(largest) }); err == nil && i >= 0 {
		err = fmt.Errorf("sample %d is %v, above the largest value of %d that its header gives", i+1, r.data[i], largest)
	}
	return r, err
}

// afterHeader returns the input from the first packed sample on. One byte of white space ends a header,
// but some programs end it with CR and LF, or a space and LF. Such an LF is a sample wherever the length
// of the rest allows that, unless the header's first line ended in CR and LF too.
func afterHeader(in *bufio.Reader, shape []int, size int, hasCRLF bool) (*bufio.Reader, error) {
	_ = in.UnreadByte() // that fails only at the end of the file, which shows again below
	end, _ := in.ReadByte()
	if end == '\n' || !begins(in, "\n", "\r\n") {
		return in, nil
	}
	count, err := countSamples(shape)
	if err != nil {
		return nil, err
	}
	length := count * size
	rest, err := io.ReadAll(io.LimitReader(in, int64(length)+8))
	after := string(rest[min(length, len(rest)):])
	isAllowed, endsAsItsFirstLine := after == "\n" || after == "\r\n", hasCRLF && end == '\r'
	if after != "" && (!isAllowed || endsAsItsFirstLine) {
		rest = rest[1+bytes.IndexByte(rest, '\n'):]
	}
	return bufio.NewReader(bytes.NewReader(rest)), err
}

func readPlainNetpbm[T sample](in *bufio.Reader, r raster[T]) error {
	for i := range r.data {
		v, err := netpbmNumber(in)
		if err != nil {
			return fmt.Errorf("sample %d: %w", i+1, cutShort(err, r.shape))
		}
		r.data[i] = T(v)
	}
	if _, err := netpbmNumber(in); !errors.Is(err, io.EOF) {
		return errors.New("it goes on after the samples that its header claims")
	}
	return nil
}

func encodeNetpbm[T sample](w io.Writer, r raster[T], white int) error {
	magic := "P5"
	if r.channels() == 3 {
		magic = "P6"
	}
	data := fmt.Appendf(nil, "%s\n%d %d\n%d\n", magic, r.shape[1], r.shape[0], white)
	depth := depthFor(white)
	for chunk := range slices.Chunk(r.data, 1<<13) {
		data = appendLevels(data, chunk, depth)
		if _, err := w.Write(data); err != nil {
			return err
		}
		data = data[:0]
	}
	return nil
}
