package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
)

// A clipDepth is the value of --clip: 8 or 16 bits, or clipToFit, or 0 if the flag is absent.
type clipDepth int

const clipToFit clipDepth = -1

func (c *clipDepth) String() string   { return "" }
func (c *clipDepth) IsBoolFlag() bool { return true }

func (c *clipDepth) Set(s string) error {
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
	var depth int
	var err error
	if to.clip != 0 {
		depth = clip(a, r, to.clip)
	} else if depth, err = depthOf(r.data); err != nil {
		return err
	}
	white := 1<<depth - 1
	if r.white > 0 && int(levelOf(slices.Max(r.data))) <= r.white && to.clip <= 0 {
		white = r.white
	}
	if to.kind != pngFile {
		return encodeNetpbm(w, r, white)
	}
	return encodePNG(w, r, fitToPNG(a, r, white, depth))
}

// fitToPNG returns the bits of a PNG file in which samples up to white look as they should. It may scale them.
// Where there is no such file, it says so and returns the bits that hold them.
func fitToPNG[T sample](a *app, r raster[T], white, depth int) int {
	isShallow := white == 1 || white == 3 || white == 15
	switch {
	case unusualWhite(white) == 0:
	case isShallow && r.channels() == 1:
		return bits.Len(uint(white))
	case isShallow:
		for i, v := range r.data {
			r.data[i] = T(int(levelOf(v)) * math.MaxUint8 / white)
		}
		a.stderr.remark("a PNG file with several channels has 8 bits or more, so the samples from 0 to %d are scaled to 255: .npy and text keep them", white)
	default:
		a.stderr.remark("white is %d in these samples, which a PNG file cannot say, so it may look dark: .pgm and .ppm keep it", white)
	}
	return depth
}

// unusualWhite returns the largest value of an image file, or 0 if that is the largest of 8 or 16 bits.
func unusualWhite(largest int) int {
	if largest == math.MaxUint8 || largest == math.MaxUint16 {
		return 0
	}
	return largest
}

// depthFor returns the bits, 8 or 16, that hold a value.
func depthFor(largest int) int {
	if largest > math.MaxUint8 {
		return 16
	}
	return 8
}

// depthOf returns the bits, 8 or 16, of an image file that holds all of the samples. A
// float may be off a whole number by the rounding errors of an inverse transform.
func depthOf[T sample](data []T) (int, error) {
	const roundingError = 1e-6
	for i, v := range data {
		whole := math.Round(float64(v))
		if whole < 0 || whole > math.MaxUint16 || math.Abs(float64(v)-whole) > roundingError {
			return 0, fmt.Errorf("an image file holds whole numbers from 0 to 65535, but sample %d is %v: "+
				"write .npy or text, round the samples with --clip, or look at the bands with --picture", i+1, v)
		}
	}
	return depthFor(int(levelOf(slices.Max(data)))), nil
}

// clip rounds the samples into the range of an image file, and returns its bits. Unless the flag or the
// input gives those, they are 8, if no sample is further above 255 than the ringing of a filter explains.
func clip[T sample](a *app, r raster[T], asked clipDepth) int {
	const highestRinging = 511
	depth := 8
	switch {
	case asked != clipToFit:
		depth = int(asked)
	case r.depth > 8, r.depth == 0 && slices.Max(r.data) > highestRinging:
		depth = 16
	}
	most, clipped := float64(int(1)<<depth-1), 0
	for i, v := range r.data {
		whole := math.Round(float64(v))
		if whole < 0 || whole > most {
			clipped++
		}
		r.data[i] = T(min(max(whole, 0), most))
	}
	if clipped > 0 && asked == clipToFit {
		a.stderr.remark("clipped %d of %d samples to the range from 0 to %v: --clip=8 or --clip=16 chooses the bits", clipped, len(r.data), most)
	}
	return depth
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
