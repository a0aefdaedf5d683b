package main

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
)

const pngMagic = "\x89PNG\r\n\x1a\n"

// The places of two fields in a PNG file, whose first chunk is always its header.
const (
	pngDepthAt      = 24
	pngColourTypeAt = 25
)

// The bits of a colour type. With none of them, an image is grey.
const (
	pngHasPalette = 1 << iota
	pngHasColour
	pngHasAlpha
)

// maxDeflateRatio is the most that Deflate can shrink anything.
const maxDeflateRatio = 1032

func decodePNG[T sample](in io.Reader) (r raster[T], notes []string, err error) {
	var head bytes.Buffer
	config, err := png.DecodeConfig(io.TeeReader(in, &head))
	shape := []int{config.Height, config.Width}
	if err == nil {
		_, err = countSamples(shape)
	}
	if err != nil {
		return r, nil, fmt.Errorf("its PNG header cannot be used: %w", err)
	}
	depth, colourType := int(head.Bytes()[pngDepthAt]), head.Bytes()[pngColourTypeAt]

	// The decoder allocates all that the header claims, so first see that the file could hold it.
	leastBytes := config.Width * config.Height / 8 / maxDeflateRatio * depth
	if _, err := io.CopyN(&head, in, int64(leastBytes-head.Len())); err != nil {
		return r, nil, cutShort(err, shape)
	}
	img, err := png.Decode(io.MultiReader(&head, in))
	if err != nil {
		return r, nil, cutShort(err, shape)
	}
	if colourType&pngHasPalette != 0 {
		depth = 8 // that of its colours, and not of its indices
	}
	if depth < 8 {
		notes = append(notes, fmt.Sprintf("its samples are from 0 to %d, "+
			"as the file has them, and are not scaled to 8 bits", 1<<depth-1))
	}
	r, err = pngSamples[T](img, pngChannels(img, colourType), depth)
	return r, notes, err
}

// pngChannels returns which of red, green, blue and alpha are the channels of an image.
// One that is all grey and opaque has a single channel, however it is stored.
func pngChannels(img image.Image, colourType byte) []int {
	const red, green, blue, alpha = 0, 1, 2, 3
	if colourType&pngHasColour == 0 && !hasAlpha(img) || isOpaqueGrey(img) {
		return []int{red}
	}
	channels := []int{red}
	if colourType&pngHasColour != 0 {
		channels = []int{red, green, blue}
	}
	if hasAlpha(img) {
		channels = append(channels, alpha)
	}
	return channels
}

func isOpaqueGrey(img image.Image) bool {
	size := img.Bounds().Size()
	for y := range size.Y {
		for x := range size.X {
			if p := pixelAt(img, x, y); p != [4]uint16{p[0], p[0], p[0], math.MaxUint16} {
				return false
			}
		}
	}
	return true
}

// hasAlpha reports whether the file has an alpha channel or transparent colours.
// Only then does the decoder use these types.
func hasAlpha(img image.Image) bool {
	switch img := img.(type) {
	case *image.NRGBA, *image.NRGBA64:
		return true
	case *image.Paletted:
		_, isTransparent := img.Palette[0].(color.NRGBA)
		return isTransparent
	}
	return false
}

// pixelAt returns red, green, blue and alpha in 16 bits, with the colours not multiplied by alpha.
func pixelAt(img image.Image, x, y int) [4]uint16 {
	widen := func(c color.NRGBA) [4]uint16 {
		return [4]uint16{0x101 * uint16(c.R), 0x101 * uint16(c.G), 0x101 * uint16(c.B), 0x101 * uint16(c.A)}
	}
	switch img := img.(type) {
	case *image.Gray:
		grey := 0x101 * uint16(img.GrayAt(x, y).Y)
		return [4]uint16{grey, grey, grey, math.MaxUint16}
	case *image.NRGBA:
		return widen(img.NRGBAAt(x, y))
	case *image.NRGBA64:
		c := img.NRGBA64At(x, y)
		return [4]uint16{c.R, c.G, c.B, c.A}
	case *image.Paletted:
		if c, isTransparent := img.At(x, y).(color.NRGBA); isTransparent {
			return widen(c)
		}
	}
	c := img.(image.RGBA64Image).RGBA64At(x, y) // every type of the decoder has the method
	return [4]uint16{c.R, c.G, c.B, c.A}
}

func pngSamples[T sample](img image.Image, channels []int, depth int) (raster[T], error) {
	size := img.Bounds().Size()
	shape := imageShape(size.X, size.Y, len(channels))
	count, err := countSamples(shape)
	if err != nil {
		return raster[T]{}, err
	}
	data := make([]T, 0, count)
	for y := range size.Y {
		for x := range size.X {
			pixel := pixelAt(img, x, y)
			for _, c := range channels {
				data = append(data, T(pixel[c]>>(16-depth))) // widening repeats the bits, so the highest are the sample
			}
		}
	}
	return raster[T]{data: data, shape: shape, isColour: len(channels) > 1, white: 1<<depth - 1}, nil
}

// encodePNG writes a row at a time, each as its difference from the row above.
// Package png would need a copy of the image, and would try five filters on each row.
func encodePNG[T sample](w io.Writer, r raster[T], depth int) error {
	colourTypes := [...]byte{1: 0, 2: pngHasAlpha, 3: pngHasColour, 4: pngHasColour | pngHasAlpha}
	header := binary.BigEndian.AppendUint32(nil, uint32(r.shape[1]))
	header = binary.BigEndian.AppendUint32(header, uint32(r.shape[0]))
	header = append(header, byte(depth), colourTypes[r.channels()], 0, 0, 0) // and the default methods
	if _, err := io.WriteString(w, pngMagic); err != nil {
		return err
	}
	if _, err := (pngChunks{w, "IHDR"}).Write(header); err != nil {
		return err
	}

	const filterUp = 2
	chunks := bufio.NewWriterSize(pngChunks{w, "IDAT"}, 1<<16)
	deflater, _ := zlib.NewWriterLevel(chunks, zlib.BestSpeed) // only a bad level fails
	width := r.image().Width
	above := make([]byte, 1+(width*depth+7)/8)
	row := make([]byte, len(above))
	for pix := range slices.Chunk(r.data, width) {
		row = appendLevels(row[:1], pix, depth)
		for i, b := range row {
			row[i], above[i] = b-above[i], b
		}
		row[0] = filterUp
		if _, err := deflater.Write(row); err != nil {
			return err
		}
	}
	if err := cmp.Or(deflater.Close(), chunks.Flush()); err != nil {
		return err
	}
	_, err := pngChunks{w, "IEND"}.Write(nil)
	return err
}

// pngChunks makes a chunk of each write: its length, its kind, the data and a checksum.
type pngChunks struct {
	w    io.Writer
	kind string
}

func (c pngChunks) Write(data []byte) (int, error) {
	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(data)))
	chunk = append(append(chunk, c.kind...), data...)
	_, err := c.w.Write(binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])))
	return len(data), err
}
