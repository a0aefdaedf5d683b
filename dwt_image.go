package lifting

import (
	"cmp"
	"fmt"
)

// NewBands2D returns room for the bands of an image, in the order of wavedec2: the lowpass
// band of the last level, then three bands for each level from the last to the first. Those are
// cH (highpass down the columns), cV (highpass along the rows) and cD (both).
// The levels are from 1 to 64; with any other number it returns nil.
func (d *DWT[T]) NewBands2D(width, height, levels int) []Image[T] {
	if levels < 1 || levels > MaxLevels {
		return nil
	}
	bands := make([]Image[T], 3*levels+1)
	for i := range bands {
		w, h := d.bandSize(width, height, levelOfBand(i, levels, 3))
		bands[i] = Image[T]{Pix: make([]T, w*h), Width: w, Height: h, Stride: w}
	}
	return bands
}

func (d *DWT[T]) bandSize(width, height, level int) (w, h int) {
	return d.BandLength(width, level), d.BandLength(height, level)
}

var bothAxes = axisList{n: 2, axes: [MaxAxes]uint8{0, 1}}

// WorkLength2D returns how many samples of work space an image needs.
func (d *DWT[T]) WorkLength2D(width, height, levels int) int {
	if d.check() != nil || width < 1 || height < 1 {
		return 0
	}
	w := d.plan.engine.take()
	defer w.release()
	return d.workLength(w, w.viewOfImage(Image[T]{Width: width, Height: height, Stride: width}), bothAxes, levels)
}

// Forward2D is dwt2, or wavedec2: it fills bands, which has the form that [DWT.NewBands2D]
// gives. Here work needs [DWT.WorkLength2D] samples; otherwise it is as [DWT.Forward].
func (d *DWT[T]) Forward2D(bands []Image[T], img Image[T], work []T) error {
	return d.transformImage(bands, img, work, false)
}

// Inverse2D is idwt2, or waverec2: it fills img from bands, which it leaves as they are.
// A band whose Pix is nil counts as zeros.
func (d *DWT[T]) Inverse2D(img Image[T], bands []Image[T], work []T) error {
	return d.transformImage(bands, img, work, true)
}

func (d *DWT[T]) transformImage(bands []Image[T], img Image[T], work []T, inverse bool) error {
	levels := len(bands) / 3
	switch err := cmp.Or(d.check(), img.check()); {
	case err != nil:
		return err
	case img.isEmpty():
		return errNoSamples
	case levels < 1 || levels > MaxLevels || len(bands)%3 != 1:
		return errorf(ErrRange, "got %s, and an image has one, and three for each of 1 to %d levels", plural(len(bands), "band"), MaxLevels)
	}
	w := d.plan.engine.take()
	defer w.release()
	views := w.newViews(len(bands))
	for i, band := range bands {
		width, height := d.bandSize(img.Width, img.Height, levelOfBand(i, levels, 3))
		switch err := band.check(); {
		case band.Pix == nil && inverse:
			band = Image[T]{Width: width, Height: height}
		case band.Width != width || band.Height != height:
			return errorf(ErrRange, "band %d is %d wide and %d high, but that of an image %d wide and %d high is %d wide and %d high",
				i, band.Width, band.Height, img.Width, img.Height, width, height)
		case err != nil:
			return fmt.Errorf("band %d: %w", i, err)
		}
		views[i] = w.viewOfImage(band)
	}
	return d.transformViews(w, w.viewOfImage(img), views, bothAxes, work, inverse)
}
