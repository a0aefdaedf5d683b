package main

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/lifting/lifting"
)

// A panel is a band, and where it goes in the picture of an image.
type panel[T sample] struct {
	band lifting.Image[T]
	at   image.Point
}

func (p panel[T]) row(y int) []T { return p.band.Pix[y*p.band.Stride:][:p.band.Width] }

func (p panel[T]) bounds() image.Rectangle {
	return image.Rect(0, 0, p.band.Width, p.band.Height).Add(p.at)
}

// A picture is some bands, of which the lowpass is first. The channels of a pixel lie side by side in its panel.
type picture[T sample] struct {
	panels   []panel[T]
	channels int // 0 for a signal
}

func (p picture[T]) encode(w io.Writer) error {
	if p.channels == 0 {
		return png.Encode(w, drawSignalBands(p.panels))
	}
	return png.Encode(w, withChannels(drawImageBands(p.panels), p.channels))
}

// checkDrawable returns nil if a transform of r along some axes has a picture.
func checkDrawable[T sample](r raster[T], axes []int) error {
	if r.channels() == 0 || slices.Max(axes) > 1 {
		return fmt.Errorf("--picture draws a signal, "+
			"or an image along its first two axes, and these samples are %s, along the axes %s",
			shapeText(r.shape), axesText(axes))
	}
	return nil
}

// packedPicture returns the bands that a transform leaves in place, from the last level to the first.
func packedPicture[T sample](r raster[T], how *lifting.Applied) (picture[T], error) {
	_, origin, axes := layoutOf(lifting.Transform{Applied: how})
	if err := checkDrawable(r, axes); err != nil {
		return picture[T]{}, err
	}
	p := picture[T]{channels: r.channels()}
	if len(origin) == 1 {
		r, origin, axes, p.channels = newRaster(r.data, len(r.data)), []int{0, origin[0]}, []int{1}, 0
	}
	lowLength := func(axis, levels int) int {
		if !slices.Contains(axes, axis) {
			return r.shape[axis]
		}
		n, _ := lifting.Block{HorizontalLevels: levels, X0: origin[axis]}.LowSize(r.shape[axis], 1)
		return n
	}
	img := r.image()
	var low image.Point
	for level := how.Levels + how.HorizontalLevels; level >= 0; level-- {
		w, h := lowLength(1, level)*r.channels(), lowLength(0, min(level, how.Levels))
		right, below, corner := image.Rect(low.X, 0, w, low.Y), image.Rect(0, low.Y, low.X, h), image.Rect(low.X, low.Y, w, h)
		for _, part := range []image.Rectangle{right, below, corner} {
			if !part.Empty() {
				band := lifting.Image[T]{
					Pix: img.Pix[part.Min.Y*img.Stride+part.Min.X:], Width: part.Dx(), Height: part.Dy(), Stride: img.Stride,
				}
				p.panels = append(p.panels, panel[T]{band, part.Min})
			}
		}
		low = image.Pt(w, h)
	}
	return p, nil
}

// picture places the bands of s as a Block would. They are longer than halves, so gaps may remain.
func (s bandSet) picture() (p picture[float64], err error) {
	if err := checkDrawable(s.bands[0], s.axes); err != nil {
		return p, err
	}
	if !s.bands[0].flat {
		p.channels = s.bands[0].channels()
	}
	var taken image.Rectangle
	var corner image.Point // of the levels so far
	each := 1<<len(s.axes) - 1
	for i, r := range s.bands {
		if r.flat {
			r = newRaster(r.data, len(r.data)) // even if its file had it in a column
		}
		band := r.image()
		if (i-1)%each == 0 {
			corner = image.Pt(max(taken.Max.X, band.Width), max(taken.Max.Y, band.Height))
		}
		highAlong := []image.Point{{0, corner.Y}, {corner.X, 0}}
		var at image.Point
		switch k := (i - 1) % each; {
		case i == 0:
		case k < len(s.axes):
			at = highAlong[s.axes[k]]
		default:
			at = corner
		}
		p.panels = append(p.panels, panel[float64]{band, at})
		taken = taken.Union(p.panels[i].bounds())
	}
	return p, nil
}

// withChannels turns each few samples of a grey picture into one pixel.
// It leaves out alpha, which would hide the bands.
func withChannels(grey *image.Gray, channels int) image.Image {
	if channels == 1 {
		return grey
	}
	colour := image.NewRGBA(image.Rect(0, 0, grey.Rect.Dx()/channels, grey.Rect.Dy()))
	for i := range len(grey.Pix) / channels {
		pixel := grey.Pix[i*channels:]
		c := []uint8{pixel[0], pixel[0], pixel[0], math.MaxUint8}
		if channels >= 3 {
			copy(c, pixel[:3])
		}
		copy(colour.Pix[4*i:], c)
	}
	return colour
}

// shades returns a function that maps a band to [0, 1]. A lowpass band spans its range. In any
// other, zero is in the middle, and the ends are at the largest value or a multiple of the rms.
func (p panel[T]) shades(isLowpass bool, rmsMultiple float64) func(T) float64 {
	least, most := math.Inf(1), math.Inf(-1)
	for y := range p.band.Height {
		least, most = min(least, float64(slices.Min(p.row(y)))), max(most, float64(slices.Max(p.row(y))))
	}
	middle, reach := least/2+most/2, most/2-least/2
	if !isLowpass {
		middle, reach = 0, max(most, -least)
		squares := 0.0
		for y := range p.band.Height {
			for _, v := range p.row(y) {
				squares += float64(v) / reach * float64(v) / reach
			}
		}
		reach *= min(1, rmsMultiple*math.Sqrt(squares/float64(p.band.Width*p.band.Height)))
	}
	if !(reach > 0) {
		reach = 1 // the band is constant
	}
	return func(v T) float64 { return min(max(0.5+(float64(v)-middle)/reach/2, 0), 1) }
}

// drawImageBands draws each band in grey, in its place.
func drawImageBands[T sample](panels []panel[T]) *image.Gray {
	var bounds image.Rectangle
	for _, p := range panels {
		bounds = bounds.Union(p.bounds())
	}
	picture := blankPicture(bounds)
	for i, p := range panels {
		shade := p.shades(i == 0, 4)
		for y := range p.band.Height {
			for x, v := range p.row(y) {
				picture.SetGray(p.at.X+x, p.at.Y+y, color.Gray{Y: uint8(math.Round(255 * shade(v)))})
			}
		}
	}
	return picture
}

// drawSignalBands plots the bands one below the other, each across the whole width.
func drawSignalBands[T sample](panels []panel[T]) *image.Gray {
	const width, height, margin = 1024, 128, 8
	picture := blankPicture(image.Rect(0, 0, width, height*len(panels)))
	for i, p := range panels {
		fill(picture, image.Rect(0, height*i+height/2, width, height*i+height/2+1), color.Gray{Y: 200})
		shade, band := p.shades(i == 0, math.Inf(1)), p.row(0)
		yOf := func(v T) int { return height*(i+1) - margin - int(math.Round(shade(v)*(height-2*margin))) }
		for x := range width {
			// A column spans its samples and the next one, so that the columns join.
			first, next := int64(x)*int64(len(band))/width, int64(x+1)*int64(len(band))/width
			part := band[first:min(int(next)+1, len(band))]
			fill(picture, image.Rect(x, yOf(slices.Max(part)), x+1, yOf(slices.Min(part))+1), color.Black)
		}
	}
	return picture
}

func blankPicture(bounds image.Rectangle) *image.Gray {
	picture := image.NewGray(bounds)
	for i := range picture.Pix {
		picture.Pix[i] = math.MaxUint8
	}
	return picture
}

func fill(picture *image.Gray, part image.Rectangle, c color.Color) {
	draw.Draw(picture, part, image.NewUniform(c), image.Point{}, draw.Src)
}
