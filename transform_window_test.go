package lifting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// bandReader returns a function that reads the bands of an image, and counts the samples that it gives.
func bandReader[T Sample](bands Image[T], b Block, count *int) func(Band, int, int, Image[T]) error {
	areas := b.Bands(bands.Width, bands.Height)
	return func(band Band, x, y int, part Image[T]) error {
		area := areas[slices.IndexFunc(areas, func(a BandArea) bool { return a.Band == band })]
		if part.isEmpty() || x < 0 || y < 0 || x+part.Width > area.Width || y+part.Height > area.Height {
			return fmt.Errorf("%d by %d at %d, %d is not in %v", part.Width, part.Height, x, y, area)
		}
		for row := range part.Height {
			copy(part.Pix[row*part.Stride:], bands.crop(area.X+x, area.Y+y+row, part.Width, 1).Pix)
		}
		*count += part.Width * part.Height
		return nil
	}
}

func checkWindow[T Sample](t *rapid.T) {
	d := rationals(t)
	u := Transform{Cascade: d.cascade(4), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: d.upTo(1), KeepLone: d.upTo(1) == 1}
	b := Block{Levels: d.upTo(4) * bitOf(u.Edge != Periodic), HorizontalLevels: d.upTo(2), X0: d.upTo(16) - 8, Y0: d.upTo(16) - 8}
	p, err := CompileTransform[T](u)
	if err != nil {
		t.Skip(err)
	}
	width, height := 1+d.upTo(90), 1+d.upTo(60)
	bands := Image[T]{Pix: noise[T](width*height, 10), Width: width, Height: height, Stride: width}
	whole := bands
	whole.Pix = slices.Clone(bands.Pix)
	succeeds(t, p.Inverse2D(whole, nil, b))

	x, y := d.upTo(width-1), d.upTo(height-1)
	dst := Image[T]{Width: 1 + d.upTo(width-x-1), Height: 1 + d.upTo(height-y-1), Stride: width + 1}
	dst.Pix = make([]T, dst.Height*dst.Stride)
	want := slices.Clone(dst.Pix)
	for row := range dst.Height {
		copy(want[row*dst.Stride:], whole.crop(x, y+row, dst.Width, 1).Pix)
	}
	succeeds(t, p.InverseWindow(width, height, b, x, y, dst, bandReader(bands, b, new(int))))
	same(t, "the window", fmt.Sprint(dst.Pix), fmt.Sprint(want))
}

func TestAWindowHasTheBitsOfTheWholeInverse(t *testing.T) {
	t.Parallel()
	t.Run("int32", rapid.MakeCheck(checkWindow[int32]))
	t.Run("float32", rapid.MakeCheck(checkWindow[float32]))
}

func TestAWindowReadsLittleMoreThanItsSize(t *testing.T) {
	p, count := must(Compile[float32](cdf97())), 0
	dst := Image[float32]{Pix: make([]float32, 256*256), Width: 256, Height: 256, Stride: 256}
	read := func(_ Band, _, _ int, part Image[float32]) error {
		count += part.Width * part.Height
		return nil
	}
	succeeds(t, p.InverseWindow(math.MaxInt, math.MaxInt, Block{Levels: 8, X0: math.MaxInt}, 1<<20+3, 1<<29, dst, read))
	atMost(t, "samples read", float64(count), 1.2*256*256)

	fails(t, p.InverseWindow(300, 300, Block{}, 45, 0, dst, read), ErrRange, "not inside")
	fails(t, p.InverseWindow(300, 300, Block{}, 0, -1, dst, read), ErrRange, "not inside")
	fails(t, p.InverseWindow(300, 300, Block{}, 0, 0, dst, nil), ErrRange, "nil")
	fails(t, p.InverseWindow(300, 300, Block{Levels: 1, Edge: Periodic}, 0, 0, dst, read), ErrRange, "whole image")
	fails(t, p.InverseWindow(300, 300, Block{Levels: 1, Edge: HalfSample}, 0, 0, dst, read), ErrRange, "whole image")
	lost := errors.New("lost")
	same(t, "the error of read", p.InverseWindow(300, 300, Block{Levels: 2}, 0, 0, dst, func(Band, int, int, Image[float32]) error { return lost }) == lost, true)
}

// checkNorms restores one large coefficient in the middle of each band.
func checkNorms[T Sample](t *testing.T, u Transform) {
	const width, height, large = 256, 128, 1 << 28
	p, b := must(CompileTransform[T](u)), Block{Levels: 2, HorizontalLevels: 1}
	for _, area := range b.Bands(width, height) {
		img := Image[T]{Pix: make([]T, width*height), Width: width, Height: height, Stride: width}
		img.Pix[(area.Y+area.Height/2)*width+area.X+area.Width/2] = large
		succeeds(t, p.Inverse2D(img, nil, b))
		x := converted[float64](img.Pix)
		near(t, fmt.Sprint(area.Band), p.BandNorm(b, area.Band), math.Sqrt(dot(x, x))/large, 1e-6)
	}
}

func TestABandNormIsThatOfARestoredCoefficient(t *testing.T) {
	for _, name := range []string{"jpeg2000-97", "openjpeg-97", "vc2-dd97", "db4", "bior3.3"} {
		checkNorms[float64](t, must(LookupTransform(name)))
		checkNorms[int64](t, must(LookupTransform(name)))
	}
	p, deep := must(CompileTransform[float32](must(LookupTransform("jpeg2000-97")))), Block{HorizontalLevels: 24}
	near(t, "the lowpass at level 24", p.BandNorm(deep, Band{24, LL}), 4218.53, 0.005)
	near(t, "the highpass at level 24", p.BandNorm(deep, Band{24, HL}), 2137.82, 0.005)
	same(t, "no level", new(Plan[int32]).BandNorm(Block{}, Band{}), 1.0)
	for _, band := range []Band{{25, LL}, {1, LH}, {0, HL}, {1, 4}, {1, -1}} {
		same(t, fmt.Sprint(band), math.IsNaN(p.BandNorm(deep, band)), true)
	}
	figures := must(catalogBank("db4").Figures(64, 0.95))
	near(t, "an orthonormal bank at 64 levels", figures.SynthesisNorms[0], 1, 1e-9)
	near(t, "its coding gain", figures.CodingGain, must(catalogBank("db4").Figures(20, 0.95)).CodingGain, 1e-4)
}
