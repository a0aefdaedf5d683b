package lifting

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
)

// ReadBands reads the bands of a [DWT] from text, in the order of wavedec or wavedec2.
// Those of a signal stand one on a line, and have height 1. Those of an image are tables,
// each under a line with its name: "# cA2", then "# cH2", "# cV2", "# cD2", "# cH1" and so on.
// Each band is read as [ReadSamples] reads a file, and the limit is on all together.
func ReadBands[T Sample](r io.Reader) (bands []Image[T], isImage bool, notes []string, err error) {
	text := &bandText{in: newTextReader(r)}
	kinds, total := "", 0
	for {
		kind, err := text.next()
		switch {
		case errors.Is(err, io.EOF):
			isImage, err = checkBandKinds(kinds, len(bands))
			return bands, isImage, notes, err
		case err != nil:
			return nil, false, nil, err
		}
		band, more, err := readTable[T](bufio.NewReader(text), text.lines)
		if err != nil {
			return nil, false, nil, errorf(err, "band %d: %v", len(bands)+1, err)
		}
		bands, kinds, total = append(bands, band), kinds+kind, total+len(band.Pix)
		if total > maxSamples || len(bands) > 3*maxLevels+1 {
			return nil, false, nil, errorf(ErrLimit, "the file is above the limit of %d samples, or of the bands of %d levels", maxSamples, maxLevels)
		}
		notes = append(notes, where(more, func(note string) bool { return !slices.Contains(notes, note) })...)
	}
}

var (
	bandName    = regexp.MustCompile(`^#[ \t]*c([AHVD])\d*[ \t,;]*(\n|$)`)
	signalKinds = regexp.MustCompile(`^(AD+)?$`)
	imageKinds  = regexp.MustCompile(`^A(HVD)+$`)
)

// checkBandKinds checks the second letters of the names of some bands.
func checkBandKinds(kinds string, bands int) (isImage bool, err error) {
	switch {
	case bands < 2:
		return false, errorf(ErrSyntax, "the file has %s, and one level has a lowpass band and then a highpass band, each on its own line", plural(bands, "band"))
	case kinds != "" && len(kinds) != bands, !signalKinds.MatchString(kinds) && !imageKinds.MatchString(kinds):
		return false, errorf(ErrSyntax, "the names of the bands must be cA and then, for each level, cD for a signal or cH, cV and cD for an image")
	}
	return imageKinds.MatchString(kinds), nil
}

// A bandText reads the text of one band at a time.
type bandText struct {
	in    *bufio.Reader
	lines int  // that have been read
	named bool // the band ends at the next name, and not with its line
	ended bool
}

// peekLine returns the start of what is next, which is enough to hold a name.
func (b *bandText) peekLine() []byte {
	head, _ := b.in.Peek(64) // an error shows again at the next read
	return head
}

// next skips blank lines and comments up to a band, and returns the second letter of its name, if it has one.
func (b *bandText) next() (kind string, err error) {
	b.named, b.ended = false, false
	for inComment, skipped := false, 0; skipped < maxTextBytes; skipped++ {
		if name := bandName.FindSubmatch(b.peekLine()); name != nil && !inComment {
			kind, b.named = string(name[1]), true
			b.lines++
			_, err = b.in.Discard(len(name[0]))
			b.ended = bandName.Match(b.peekLine())
			return kind, err
		}
		c, err := b.in.ReadByte()
		switch {
		case err != nil:
			return "", err
		case c == '\n':
			inComment = false
			b.lines++
		case c == '#' || c == '%':
			inComment = true
		case !inComment && c != ' ' && c != '\t':
			return "", b.in.UnreadByte()
		}
	}
	return "", errorf(ErrLimit, "line %d: there is no band in more than the limit of %d MiB", b.lines+1, maxTextBytes>>20)
}

// Read returns no more than a line, so that it can look for the end of the band after each.
func (b *bandText) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	if _, err := b.in.Peek(1); err != nil {
		return 0, err
	}
	ahead, _ := b.in.Peek(min(len(p), b.in.Buffered()))
	end := bytes.IndexByte(ahead, '\n')
	if end < 0 {
		return b.in.Read(p[:len(ahead)])
	}
	n, err := b.in.Read(p[:end+1])
	b.lines++
	b.ended = !b.named || bandName.Match(b.peekLine())
	return n, err
}
