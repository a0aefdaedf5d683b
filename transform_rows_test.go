package lifting

import (
	"cmp"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// throughRows transforms an image through ForwardRows or InverseRows, and checks that each row comes once, in order,
// and with no capacity into which a callback could append.
func throughRows[T Sample](t failer, p *Plan[T], inverse bool) func(Image[T], []T, Block) error {
	return func(img Image[T], _ []T, b Block) error {
		given := Image[T]{slices.Clone(img.Pix), img.Width, img.Height, img.Stride}
		areas, next, imageRows := map[Band]BandArea{}, map[Band]int{}, 0
		for _, area := range b.Bands(img.Width, img.Height) {
			areas[area.Band] = area
		}
		bandRow := func(from Image[T], band Band, y int, row []T) []T {
			same(t, "row and width", []int{y, len(row), cap(row)}, []int{next[band], areas[band].Width, areas[band].Width})
			next[band]++
			return from.row(areas[band].Y + y)[areas[band].X:]
		}
		imageRow := func(from Image[T], y int, row []T) []T {
			same(t, "row and width", []int{y, len(row), cap(row)}, []int{imageRows, img.Width, img.Width})
			imageRows++
			return from.row(y)
		}
		var err error
		if inverse {
			err = p.InverseRows(img.Width, img.Height, b,
				func(band Band, y int, row []T) error { copy(row, bandRow(given, band, y, row)); return nil },
				func(y int, row []T) error { copy(imageRow(img, y, row), row); clear(row); return nil })
		} else {
			err = p.ForwardRows(img.Width, img.Height, b,
				func(y int, row []T) error { copy(row, imageRow(given, y, row)); return nil },
				func(band Band, y int, row []T) error { copy(bandRow(img, band, y, row), row); clear(row); return nil })
		}
		same(t, "rows of the image", imageRows, img.Height)
		for band, area := range areas {
			same(t, "rows of a band", next[band], area.Height*min(1, area.Width))
		}
		return err
	}
}

func checkRows[T Sample](t *rapid.T) {
	d := rationals(t)
	tr, r := d.transform(), drawTrial[T](d, 12)
	if r.flat = false; cmp.Or(r.Edge, tr.Edge) == Periodic && r.Levels > 0 {
		r.Edge = pick(d, Clamped, ZeroPadded)
	}
	if !isInteger[T]() {
		r.Levels, r.HorizontalLevels = min(r.Levels, 2), min(r.HorizontalLevels, 1) // so that nothing overflows
	}
	p := drawPlan[T](d, tr)
	sameSamples(t, "forward", r.run(t, nil, throughRows(t, p, false)).Pix, r.run(t, nil, p.Forward2D).Pix)
	sameSamples(t, "inverse", r.run(t, nil, throughRows(t, p, true)).Pix, r.run(t, nil, p.Inverse2D).Pix)
}

func TestRowsGiveTheBitsOfAWholeImage(t *testing.T) {
	rapid.Check(t, checkRows[int32])
	rapid.Check(t, checkRows[float64])
}

func TestAnErrorFromACallbackStopsTheRows(t *testing.T) {
	p, b, stop := standardPlan[int32]("jpeg2000-53"), Block{Levels: 2}, errors.New("stop")
	for failing := range 40 {
		calls := 0
		call := func() error {
			if calls++; calls > failing {
				return stop
			}
			return nil
		}
		imageRow, bandRow := func(int, []int32) error { return call() }, func(Band, int, []int32) error { return call() }
		same(t, "forward stopped", p.ForwardRows(9, 14, b, imageRow, bandRow) == stop && calls == failing+1, true)
		calls = 0
		same(t, "inverse stopped", p.InverseRows(9, 14, b, bandRow, imageRow) == stop && calls == failing+1, true)
	}
}

func TestRowsReuseTheirMemory(t *testing.T) {
	p := standardPlan[float32]("jpeg2000-97")
	imageRow, bandRow := func(int, []float32) error { return nil }, func(Band, int, []float32) error { return nil }
	allocations := func(height int) float64 {
		return testing.AllocsPerRun(2, func() {
			succeeds(t, p.ForwardRows(40, height, Block{Levels: 3}, imageRow, bandRow))
			succeeds(t, p.InverseRows(40, height, Block{Levels: 3}, bandRow, imageRow))
		})
	}
	same(t, "allocations", []float64{allocations(5000), allocations(50)}, []float64{0, 0})
	fails(t, p.ForwardRows(4, 4, Block{Levels: 1, Edge: Periodic}, imageRow, bandRow), ErrRange, "whole image")
	fails(t, p.InverseRows(4, -1, Block{}, bandRow, imageRow), ErrRange, "4 by -1")
	fails(t, p.InverseRows(4, 4, Block{}, nil, imageRow), ErrRange, "nil")
	fails(t, p.ForwardRows(1<<25, 4, Block{}, imageRow, bandRow), ErrLimit, "width")
}

func TestBandsTileTheImage(t *testing.T) {
	same(t, "bands", Block{Levels: 1, HorizontalLevels: 1, Y0: 1}.Bands(5, 3), []BandArea{
		{Band{2, LL}, 0, 0, 2, 1}, {Band{2, HL}, 2, 0, 1, 1},
		{Band{1, HL}, 3, 0, 2, 1}, {Band{1, LH}, 0, 1, 3, 2}, {Band{1, HH}, 3, 1, 2, 2},
	})
}
