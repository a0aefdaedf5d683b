package lifting

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// ReadBands reads the bands of a [DWT] from text, in the order of wavedec or wavedec2.
// Those of a signal stand one on a line, and have height 1. Those of an image are tables,
// each under a line with its name: "# cA2", then "# cH2", "# cV2", "# cD2", "# cH1" and so on.
// Each band is read as [ReadSamples] reads a file, and the limit is on all together.
func ReadBands[T Sample](r io.Reader) (bands []Image[T], isImage bool, notes []string, err error) {
	arrays, axes, notes, err := ReadBandArrays[T](r)
	if err == nil && axes > 2 {
		err = errorf(ErrSyntax, "the bands are those of %d axes, and an image has two: read them as arrays", axes)
	}
	bands = make([]Image[T], len(arrays))
	for i := 0; i < len(arrays) && err == nil; i++ {
		bands[i], err = imageOf(arrays[i])
	}
	if err != nil {
		return nil, false, nil, err
	}
	return bands, axes == 2, notes, nil
}

// ReadBandArrays is [ReadBands] for a transform along any number of axes, which it returns too.
// Each band is read as [ReadArray] reads a file, under its name from [BandNames].
func ReadBandArrays[T Sample](r io.Reader) (bands []Array[T], axes int, notes []string, err error) {
	text := &bandText{in: newTextReader(r)}
	var names []string
	for total := 0; ; {
		name, err := text.next()
		switch {
		case errors.Is(err, io.EOF):
			axes, err = axesOfBands(names)
			return bands, axes, notes, err
		case err != nil:
			return nil, 0, nil, err
		}
		band, more, err := readTable[T](text, text.lines)
		if err != nil {
			return nil, 0, nil, errorf(err, "band %d: %v", len(bands)+1, err)
		}
		bands, names, total = append(bands, band), append(names, name), total+len(band.Data)
		isOfManyAxes := len(names) > 1 && strings.HasPrefix(names[1], "aa")
		hasTooManyLevels := len(bands) > 3*MaxLevels+1 && !isOfManyAxes
		if total > MaxSamples || len(bands) > MaxBands || hasTooManyLevels {
			return nil, 0, nil, errorf(ErrLimit, "the file is above the limit of %d samples, or of the bands of %d levels", MaxSamples, MaxLevels)
		}
		notes = append(notes, where(more, func(note string) bool { return !slices.Contains(notes, note) })...)
	}
}

// axesOfBands returns how many axes were transformed to make bands with the given names.
// A name may lack its level, and the bands of a signal need none at all.
func axesOfBands(names []string) (int, error) {
	if len(names) < 2 {
		return 0, errorf(ErrSyntax, "the file has %s, and one level has a lowpass band and then a highpass band, each on its own line", plural(len(names), "band"))
	}
	if strings.Join(names, "") == "" {
		return 1, nil
	}
	isName := func(name, full string) bool { return name == full || name+trailingDigits(full) == full }
	for axes := 1; 1<<axes <= len(names); axes++ {
		if slices.EqualFunc(names, BandNames(axes, (len(names)-1)/highBands(axes)), isName) {
			return axes, nil
		}
	}
	return 0, errorf(ErrSyntax, "the names of the bands must be cA and then, from the last level to the first, "+
		"cD for a signal, or cH, cV and cD for an image, or aad to ddd for three axes; these are %s", abridge(strings.Join(names, ", ")))
}

// bandName returns the name in a line such as "# cH2" or "# aad1" at the start of some text, and the length of that line.
func bandName(text []byte) (name string, length int) {
	if len(text) == 0 || text[0] != '#' {
		return "", 0
	}
	line, _, _ := strings.Cut(string(text), "\n")
	name = strings.Trim(line[1:], " \t,;")
	letters := strings.TrimSuffix(name, trailingDigits(name))
	isKey := len(letters) > 2 && letters != name && strings.Trim(letters, "ad") == ""
	if !isKey && !slices.Contains([]string{"cA", "cH", "cV", "cD"}, letters) {
		return "", 0
	}
	return name, min(len(text), len(line)+1)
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

func (b *bandText) seesName() bool {
	name, _ := bandName(b.peekLine())
	return name != ""
}

// next skips blank lines and comments up to a band, and returns its name, if it has one.
func (b *bandText) next() (name string, err error) {
	b.named, b.ended = false, false
	for inComment, skipped := false, 0; skipped < MaxFileBytes; skipped++ {
		if name, length := bandName(b.peekLine()); name != "" && !inComment {
			b.named = true
			b.lines++
			_, err = b.in.Discard(length)
			b.ended = b.seesName()
			return name, err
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
	return "", errorf(ErrLimit, "line %d: there is no band in more than the limit of %d MiB", b.lines+1, MaxFileBytes>>20)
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
	b.ended = !b.named || b.seesName()
	return n, err
}
