package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"slices"

	"github.com/lifting/lifting"
)

// maxChannels is those of red, green, blue and alpha.
const maxChannels = 4

// A sample is what the command computes with: int64 for --int, and otherwise float64.
type sample interface{ int64 | float64 }

// A raster is the samples of a file. It has no gaps, and two axes or more, so a signal is one row or one column.
type raster[T sample] struct {
	data  []T
	shape []int

	flat     bool // as an array it has one axis
	isText   bool
	isColour bool // it is height × width × channels, from an image file
	depth    int  // the bits of each sample in that file
	white    int  // see [lifting.Applied.White]
}

func newRaster[T sample](data []T, shape ...int) raster[T] {
	if len(shape) == 1 {
		return raster[T]{data: data, shape: []int{1, shape[0]}, flat: true}
	}
	return raster[T]{data: data, shape: shape}
}

func (r raster[T]) array() lifting.Array[T] {
	if r.flat {
		return lifting.Array[T]{Data: r.data, Shape: []int{len(r.data)}}
	}
	return lifting.Array[T]{Data: r.data, Shape: r.shape}
}

// image returns r with all but its first axis as a row, so the channels of a pixel lie side by side.
func (r raster[T]) image() lifting.Image[T] {
	width := len(r.data) / r.shape[0]
	return lifting.Image[T]{Pix: r.data, Width: width, Height: r.shape[0], Stride: width}
}

// isLine reports whether r is one row or one column.
func (r raster[T]) isLine() bool { return len(r.shape) == 2 && slices.Contains(r.shape, 1) }

// channels returns how many samples a pixel has, or 0 if r cannot be an image.
func (r raster[T]) channels() int {
	switch {
	case len(r.shape) == 2:
		return 1
	case len(r.shape) == 3 && r.shape[2] <= maxChannels:
		return r.shape[2]
	}
	return 0
}

// squeezed returns r without the axes that only wrap an image: outer brackets, or a lone channel.
func (r raster[T]) squeezed() raster[T] {
	for r.isText && len(r.shape) > 2 && r.shape[0] == 1 {
		r.shape = r.shape[1:]
	}
	if r.channels() == 1 {
		r.shape = r.shape[:2]
	}
	r.flat = r.flat || r.isText && r.isLine()
	return r
}

// textRaster returns an array that was read from text, where a column is a signal too.
func textRaster[T sample](a lifting.Array[T]) raster[T] {
	r := newRaster(a.Data, a.Shape...)
	r.flat = r.flat || len(r.shape) == 2 && r.shape[1] == 1
	r.isText = true
	return r
}

func shapeText(shape []int) string { return joinInts(shape, " × ") }

// collectOften keeps garbage small beside the samples, until the returned function is called.
// That costs little, since the collector has no pointers to follow in them.
func collectOften() (restore func()) {
	old := debug.SetGCPercent(15)
	return func() { debug.SetGCPercent(old) }
}

// readSamples reads a file of samples, whose content tells its kind.
func readSamples[T sample](a *app, path string) (raster[T], error) {
	return stream(a, path, func(in *bufio.Reader) (raster[T], error) {
		r, notes, err := decodeSamples[T](in)
		a.remarkOn(path, notes)
		return r, err
	})
}

func decodeSamples[T sample](in *bufio.Reader) (r raster[T], notes []string, err error) {
	const byteOrderMark = "\ufeff" // which an editor may put before a plain PGM or PPM
	if begins(in, byteOrderMark+"P2", byteOrderMark+"P3") {
		_, _ = in.Discard(len(byteOrderMark)) // it is buffered, so that cannot fail
	}
	switch {
	case begins(in, pngMagic):
		return decodePNG[T](in)
	case begins(in, npyMagic):
		r, err = decodeNPY[T](in)
	case beginsNetpbm(in, "2356"):
		r, err = decodeNetpbm[T](in)
	case beginsNetpbm(in, "147"), begins(in, "\xff\xd8\xff", "GIF8", "II*\x00", "MM\x00*"):
		err = errors.New("it is an image of a kind that lift does not read: convert it to PNG, PGM or PPM")
	case begins(in, zipMagic):
		err = errors.New("it is an archive, such as the .npz of bands that 'lift dwt --inverse' takes: give one array, as .npy")
	default:
		var a lifting.Array[T]
		if a, notes, err = lifting.ReadArray[T](in); err == nil {
			r = textRaster(a)
		}
	}
	return r, notes, err
}

// begins reports whether the input starts with any of the prefixes.
func begins(in *bufio.Reader, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool {
		head, _ := in.Peek(len(prefix)) // an error shows again at the next read
		return string(head) == prefix
	})
}

// countSamples returns how many samples a shape has, if that is within the limits.
func countSamples(shape []int) (int, error) {
	if len(shape) < 1 || len(shape) > lifting.MaxAxes {
		return 0, fmt.Errorf("it has %d dimensions, and a transform takes from 1 to the limit of %d", len(shape), lifting.MaxAxes)
	}
	if slices.Min(shape) < 1 {
		return 0, fmt.Errorf("its shape is %s, so it has no samples", shapeText(shape))
	}
	count := 1
	for _, n := range shape {
		if n > lifting.MaxSamples/count {
			return 0, fmt.Errorf("its shape is %s, above the limit of %d samples", shapeText(shape), lifting.MaxSamples)
		}
		count *= n
	}
	return count, nil
}

// reserve returns room for the samples that a header claims, each of at least the given
// number of bytes. It first waits for a sixteenth of those bytes, so that a short
// file cannot claim much memory. The reader that it returns gives them again.
func reserve[T sample](in io.Reader, shape []int, bytesEach int) (raster[T], *bufio.Reader, error) {
	count, err := countSamples(shape)
	if err != nil {
		return raster[T]{}, nil, err
	}
	var head bytes.Buffer
	if _, err := io.CopyN(&head, in, int64(count/16*bytesEach)); err != nil {
		return raster[T]{}, nil, cutShort(err, shape)
	}
	return newRaster(make([]T, count), shape...), bufio.NewReaderSize(io.MultiReader(&head, in), 1<<16), nil
}

// cutShort explains an early end of the input.
func cutShort(err error, shape []int) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("it ends before the %s samples that its header claims", shapeText(shape))
	}
	return err
}

// eachPacked calls use with the index and the bytes of each sample of r, and checks that nothing follows them.
func eachPacked[T sample](in *bufio.Reader, r raster[T], size int, use func(i int, packed []byte) error) error {
	chunk := make([]byte, size<<13)
	for i := 0; i < len(r.data); {
		chunk = chunk[:size*min(len(r.data)-i, len(chunk)/size)]
		if _, err := io.ReadFull(in, chunk); err != nil {
			return cutShort(err, r.array().Shape)
		}
		for at := 0; at < len(chunk); at += size {
			if err := use(i, chunk[at:at+size]); err != nil {
				return fmt.Errorf("sample %d: %w", i+1, err)
			}
			i++
		}
	}
	return checkEnd(in)
}

// checkEnd allows only a line ending after the samples.
func checkEnd(in *bufio.Reader) error {
	rest, err := io.ReadAll(io.LimitReader(in, 3))
	if err == nil && len(rest) > 0 && string(rest) != "\n" && string(rest) != "\r\n" {
		return errors.New("it goes on after the samples that its header claims")
	}
	return err
}

func checkFinite[T sample](pix []T) error {
	if slices.ContainsFunc(pix, func(v T) bool { return math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) }) {
		return errors.New("the transform overflowed the range of a float64")
	}
	return nil
}
