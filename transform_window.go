package lifting

import "cmp"

// This file restores a window of an image. One level of it needs the same window of its bands, with a margin as
// wide as the steps reach. That part is undone as a block of its own, whose false edges spoil only the margin.
// Its lowpass band is a window of the next level.

// InverseWindow restores part of an image of width by height samples, with the bits of [Plan.Inverse2D].
// The window is dst, and its top left is at column x and row y of the image, which count from 0.
//
// It calls read to fill part with the samples of a band from its column x and row y on. That is at most once for
// each band, and only for what the window needs. The part is only lent for the call. An error from read is returned as it is.
//
// It allocates, in proportion to the window. It refuses the edges that [Plan.ForwardRows] does, and checks for no overflow.
func (p *Plan[T]) InverseWindow(
	width, height int, b Block, x, y int, dst Image[T], read func(band Band, x, y int, part Image[T]) error,
) error {
	w := window[T]{plan: *p.orZero(), read: read}
	b.Edge = b.edgeOr(p.transform.Edge)
	switch err := cmp.Or(b.checkInParts(width, height), dst.check()); {
	case err != nil:
		return err
	case read == nil:
		return errorf(ErrRange, "the function that reads the bands cannot be nil")
	case !isWithin(x, 0, width-dst.Width) || !isWithin(y, 0, height-dst.Height):
		return errorf(ErrRange, "a window of %d by %d at %d, %d is not inside an image of %d by %d",
			dst.Width, dst.Height, x, y, width, height)
	}
	w.Block, w.plan.guard = b, unguarded // the margins may overflow
	for _, s := range w.plan.engine.inverse.steps {
		w.margin += max(-s.offsets[0], last(s.offsets))
	}
	across, down := b.axes(width, height, 0)
	return w.restore(0, across, down, x, y, dst)
}

// checkInParts returns nil if b can run on an image that is never whole.
func (b Block) checkInParts(width, height int) error {
	switch err := b.check(); {
	case err != nil:
		return err
	case width < 0 || height < 0:
		return Image[int32]{Width: width, Height: height}.check()
	case b.Edge == Periodic && b.Levels > 0:
		return errorf(ErrRange, "a periodic edge joins the first rows to the last, so it needs the whole image: "+
			"use Forward2D and Inverse2D, or another edge")
	case b.Edge == HalfSample:
		return errorf(ErrRange, "the half-sample edge needs the whole image: use Forward2D and Inverse2D")
	}
	return nil
}

// A window is one call of InverseWindow.
type window[T Sample] struct {
	Block
	plan   Plan[T]
	margin int
	read   func(band Band, x, y int, part Image[T]) error
}

// restore fills dst from place x, y of the lowpass band after some levels, which has the given axes.
func (w *window[T]) restore(level int, across, down axis, x, y int, dst Image[T]) error {
	if dst.isEmpty() {
		return nil
	}
	if level == w.allLevels() {
		return w.read(Band{level, LL}, x, y, dst)
	}
	columns, left := w.around(across, x, dst.Width)
	b, nextDown := Block{HorizontalLevels: 1, Edge: w.Edge, X0: columns.origin}, down
	rows, top := axis{length: dst.Height}, y
	bandX, bandY := across.before(left), [2]int{y} // where the part begins in each channel
	if level < w.Levels {
		rows, top = w.around(down, y, dst.Height)
		b.Levels, b.HorizontalLevels, b.Y0 = 1, 0, rows.origin
		nextDown, bandY = down.low(), down.before(top)
	}
	size := columns.length * rows.length
	memory := make([]T, size+columns.length+rows.length)
	part := Image[T]{Pix: memory[:size], Width: columns.length, Height: rows.length, Stride: columns.length}
	for _, area := range b.Bands(part.Width, part.Height) {
		var err error
		fromX, fromY := bandX[area.Kind%2], bandY[area.Kind/2]
		if band := part.crop(area.X, area.Y, area.Width, area.Height); area.Kind == LL {
			err = w.restore(level+1, across.low(), nextDown, fromX, fromY, band)
		} else if !band.isEmpty() {
			err = w.read(Band{level + 1, area.Kind}, fromX, fromY, band)
		}
		if err != nil {
			return err
		}
	}
	if err := w.plan.Inverse2D(part, memory[size:], b); err != nil {
		return err
	}
	for row := range dst.Height {
		copy(dst.Pix[row*dst.Stride:], part.crop(x-left, y-top+row, dst.Width, 1).Pix)
	}
	return nil
}

// around returns the part of an axis that n places depend on, and its first place.
func (w *window[T]) around(a axis, place, n int) (part axis, first int) {
	margin := max(1, w.margin) // so that no sample seems lone
	if a.edge == Periodic {
		margin = a.length
	}
	before, after := min(margin, place), min(margin, a.length-place-n)
	return axis{length: before + n + after, origin: a.channel(place - before)}, place - before
}

// before returns how many samples of each channel lie before a place.
func (a axis) before(place int) [2]int {
	a.length = place
	return [2]int{a.count(0), a.count(1)}
}

// crop returns a rectangle of img, whose Pix ends with its last sample.
func (img Image[T]) crop(x, y, width, height int) Image[T] {
	if width == 0 || height == 0 {
		return Image[T]{}
	}
	first := y*img.Stride + x
	end := first + (height-1)*img.Stride + width
	return Image[T]{Pix: img.Pix[first:end:end], Width: width, Height: height, Stride: img.Stride}
}
