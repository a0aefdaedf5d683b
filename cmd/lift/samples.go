package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/lifting/lifting"
)

// This file reads and writes an array of samples.
// It tells the kinds of file apart, and the other samples files have one kind each.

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
		err = errors.New("it is an archive, such as the .npz of bands that 'lift dwt --inverse' takes: " +
			"give one array, as .npy")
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
	if len(shape) < 1 || len(shape) > maxAxes {
		return 0, fmt.Errorf("it has %d dimensions, and a transform takes from 1 to the limit of %d",
			len(shape), maxAxes)
	}
	if slices.Min(shape) < 1 {
		return 0, fmt.Errorf("its shape is %s, so it has no samples", shapeText(shape))
	}
	count := 1
	for _, n := range shape {
		if n > maxSamples/count {
			return 0, fmt.Errorf("its shape is %s, above the limit of %d samples", shapeText(shape), maxSamples)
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

// A fileKind is a form of output, named by its usual extension.
type fileKind string

const (
	textFile fileKind = ".txt"
	csvFile  fileKind = ".csv"
	npyFile  fileKind = ".npy"
	npzFile  fileKind = ".npz"
	pngFile  fileKind = ".png"
	pgmFile  fileKind = ".pgm"
	ppmFile  fileKind = ".ppm"
)

var (
	sampleKinds = []fileKind{textFile, csvFile, npyFile, pngFile, pgmFile, ppmFile}
	bandKinds   = []fileKind{textFile, npzFile}
)

func (k fileKind) isImage() bool { return k == pngFile || k == pgmFile || k == ppmFile }

// kindOf returns the kind that the extension of path asks for, which must be among those that can hold what.
func kindOf(path, what string, kinds []fileKind) (fileKind, error) {
	kind := fileKind(strings.ToLower(filepath.Ext(path)))
	if kind == "" || kind == ".dat" {
		kind = textFile
	}
	if !slices.Contains(kinds, kind) {
		return "", usageError(fmt.Sprintf("cannot write %s as %s: the extension must be one of %v", what, path, kinds))
	}
	return kind, nil
}

// sampleOutput returns the output of r to a file of one of sampleKinds.
func sampleOutput[T sample](a *app, to outputFlags, r raster[T]) output {
	return output{to.path, func(w io.Writer) error {
		switch {
		case to.kind == npyFile:
			return encodeNPY(w, r.array())
		case to.kind.isImage():
			return encodeImage(a, w, r, to)
		case to.kind == csvFile && len(r.shape) > 2:
			return fmt.Errorf("a table cannot hold samples of %s: write .npy or .txt", shapeText(r.shape))
		case to.kind == csvFile:
			return encodeText(w, r, ", ") // without the space, 1,300 could be one number
		}
		return encodeText(w, r, " ")
	}}
}

// encodeText writes a table, or nested brackets if there are more than two axes.
func encodeText[T sample](w io.Writer, r raster[T], separator string) error {
	if len(r.shape) > 2 {
		return encodeNested(w, r)
	}
	var text []byte
	for i, v := range r.data {
		text = appendSample(text[:0], v)
		if (i+1)%r.shape[1] == 0 {
			text = append(text, '\n')
		} else {
			text = append(text, separator...)
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// encodeNested writes lists within lists, as JSON and Python have them, with the innermost on a line each.
func encodeNested[T sample](w io.Writer, r raster[T]) error {
	text := []byte(strings.Repeat("[", len(r.shape)))
	for i, v := range r.data {
		ended := 0 // the lists that end with this sample
		for count := i + 1; ended < len(r.shape) && count%r.shape[len(r.shape)-1-ended] == 0; ended++ {
			count /= r.shape[len(r.shape)-1-ended]
		}
		text = append(appendSample(text, v), strings.Repeat("]", ended)...)
		switch ended {
		case 0:
			text = append(text, ", "...)
		case len(r.shape):
			text = append(text, '\n')
		default:
			text = fmt.Appendf(text, ",\n%*s", len(r.shape), strings.Repeat("[", ended))
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		text = text[:0]
	}
	return nil
}

// appendSample writes the fewest digits that read back as v.
func appendSample[T sample](text []byte, v T) []byte {
	size := math.Abs(float64(v))
	switch {
	case isInteger[T]():
		return strconv.AppendInt(text, int64(v), 10)
	case size == 0 || 1e-5 <= size && size < 1e21:
		return strconv.AppendFloat(text, float64(v), 'f', -1, 64)
	}
	return strconv.AppendFloat(text, float64(v), 'g', -1, 64)
}

func isInteger[T sample]() bool { return T(1)/2 == 0 }

// A clipDepth is the value of --clip: 8 or 16 bits, or clipToFit, or 0 if the flag is absent.
type clipDepth int

const clipToFit clipDepth = -1

func (c *clipDepth) set(s string) error {
	depth, ok := map[string]clipDepth{"true": clipToFit, "false": 0, "8": 8, "16": 16}[s]
	if !ok {
		return errors.New("write --clip, --clip=8 or --clip=16")
	}
	*c = depth
	return nil
}

// encodeImage writes a PNG, PGM or PPM file.
func encodeImage[T sample](a *app, w io.Writer, r raster[T], to outputFlags) error {
	channels := r.channels()
	switch {
	case channels == 0:
		return fmt.Errorf("an image file cannot hold samples of %s: write .npy or text", shapeText(r.shape))
	case to.kind == pgmFile && channels != 1, to.kind == ppmFile && channels != 3:
		return fmt.Errorf("a .pgm file has 1 channel and a .ppm file 3, and these samples have %d: write .png", channels)
	}
	var white int
	var err error
	if to.clip != 0 {
		white = clip(a, r, to.clip)
	} else if white, err = whiteFor(r); err != nil {
		return err
	}
	if to.kind != pngFile {
		return encodeNetpbm(w, r, white)
	}
	return encodePNG(w, r, fitToPNG(a, r, white))
}

// fitToPNG returns the bits of a PNG file in which samples up to white look as they should. It may scale them.
// Where there is no such file, it says so and returns the bits that hold them.
func fitToPNG[T sample](a *app, r raster[T], white int) int {
	isShallow := white == 1 || white == 3 || white == 15
	switch {
	case white == math.MaxUint8, white == math.MaxUint16:
	case isShallow && r.channels() == 1:
		return bits.Len(uint(white))
	case isShallow:
		for i, v := range r.data {
			r.data[i] = T(int(levelOf(v)) * math.MaxUint8 / white)
		}
		a.stderr.remark("a PNG file with several channels has 8 bits or more, "+
			"so the samples from 0 to %d are scaled to 255: .npy and text keep them", white)
	default:
		a.stderr.remark("white is %d in these samples, which a PNG file cannot say, so it may look dark: "+
			".pgm and .ppm keep it", white)
	}
	return depthFor(white)
}

// depthFor returns the bits, 8 or 16, that hold a value.
func depthFor(largest int) int {
	if largest > math.MaxUint8 {
		return 16
	}
	return 8
}

// whiteFor returns the white of r if the samples fit it, and otherwise the largest value of 8 or 16 bits.
// A float may be off a whole number by the rounding errors of an inverse transform.
func whiteFor[T sample](r raster[T]) (int, error) {
	const roundingError = 1e-6
	for i, v := range r.data {
		whole := math.Round(float64(v))
		if whole < 0 || whole > math.MaxUint16 || math.Abs(float64(v)-whole) > roundingError {
			return 0, fmt.Errorf("an image file holds whole numbers from 0 to 65535, but sample %d is %v: "+
				"write .npy or text, round the samples with --clip, or look at the bands with --picture", i+1, v)
		}
	}
	if largest := int(levelOf(slices.Max(r.data))); largest > r.white || r.white == 0 {
		return 1<<depthFor(largest) - 1, nil
	}
	return r.white, nil
}

// clip rounds the samples into the range of an image file, and returns its white. Unless the flag or the
// input gives that, it is 255, if no sample is further above than the ringing of a filter explains.
func clip[T sample](a *app, r raster[T], asked clipDepth) int {
	const highestRinging = 511
	white := cmp.Or(r.white, math.MaxUint8)
	switch {
	case asked != clipToFit:
		white = 1<<asked - 1
	case r.white == 0 && slices.Max(r.data) > highestRinging:
		white = math.MaxUint16
	}
	most, clipped := float64(white), 0
	for i, v := range r.data {
		whole := math.Round(float64(v))
		if whole < 0 || whole > most {
			clipped++
		}
		r.data[i] = T(min(max(whole, 0), most))
	}
	if clipped > 0 && asked == clipToFit {
		a.stderr.remark("clipped %d of %d samples to the range from 0 to %v: --clip=8 or --clip=16 chooses the bits",
			clipped, len(r.data), most)
	}
	return white
}

func levelOf[T sample](v T) uint16 { return uint16(float64(v) + 0.5) }

// appendLevels packs samples as image files do, with the high bits first.
func appendLevels[T sample](packed []byte, data []T, depth int) []byte {
	for i, v := range data {
		used := i * depth % 8 // the bits of the last byte that earlier samples have taken
		switch {
		case depth == 16:
			packed = binary.BigEndian.AppendUint16(packed, levelOf(v))
		case used == 0:
			packed = append(packed, byte(levelOf(v))<<(8-depth))
		default: // the depth divides 8, so the sample fits below those
			packed[len(packed)-1] |= byte(levelOf(v)) << (8 - depth - used)
		}
	}
	return packed
}

// imageShape returns the shape of an image, which has no axis for a lone channel.
func imageShape(width, height, channels int) []int {
	if channels == 1 {
		return []int{height, width}
	}
	return []int{height, width, channels}
}
