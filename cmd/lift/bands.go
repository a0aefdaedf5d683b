package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/lifting/lifting"
)

// A bandSet is the bands of a DWT along some axes, in the order of [lifting.BandNames].
type bandSet struct {
	bands []raster[float64]
	axes  []int
}

func (s bandSet) levels() int { return (len(s.bands) - 1) / (1<<len(s.axes) - 1) }

func (s bandSet) names() []string { return lifting.BandNames(len(s.axes), s.levels()) }

func (s bandSet) arrays() (arrays []lifting.Array[float64]) {
	for _, band := range s.bands {
		arrays = append(arrays, band.array())
	}
	return arrays
}

// output returns the output of s to a file of one of bandKinds.
func (s bandSet) output(to outputFlags) output {
	if to.kind == npzFile {
		return output{to.path, s.encodeNPZ}
	}
	return output{to.path, s.encodeText}
}

// encodeText writes the bands of a signal a line each, and any others under their names.
func (s bandSet) encodeText(w io.Writer) error {
	for i, name := range s.names() {
		band := s.bands[i]
		if !band.flat {
			if _, err := fmt.Fprintf(w, "# %s\n", name); err != nil {
				return err
			}
		}
		var err error
		if len(s.axes) == 1 && !band.flat && band.isLine() {
			err = encodeNested(w, band) // as a table, it would pass for a band of a signal
		} else {
			err = encodeText(w, band, " ")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readBands reads a file of bands, whose content tells its kind. The axes are those of the flag, if any.
func readBands(a *app, path string, axes []int) (bandSet, error) {
	return stream(a, path, func(in *bufio.Reader) (s bandSet, err error) {
		var count int // of the axes that were transformed
		switch {
		case begins(in, zipMagic):
			s.bands, count, err = readNPZ(path, in, len(axes))
		case begins(in, npyMagic, pngMagic), beginsNetpbm(in, "2356"):
			err = errors.New("it holds one array, and the inverse takes separate bands, as text or .npz")
		default:
			s.bands, count, err = readTextBands(a, path, in)
		}
		if err != nil {
			return s, err
		}
		return s, s.findAxes(a, count, axes)
	})
}

func readTextBands(a *app, path string, in io.Reader) (bands []raster[float64], axes int, err error) {
	arrays, axes, notes, err := lifting.ReadBandArrays[float64](in)
	a.remarkOn(path, notes)
	for _, array := range arrays {
		band := newRaster(array.Data, array.Shape...)
		band.isText = true
		band.flat = band.flat && axes == 1 // a row of an image is a table too
		bands = append(bands, band)
	}
	return bands, axes, err
}

// findAxes settles along which axes the bands were made, given how many their names show.
func (s *bandSet) findAxes(a *app, count int, given []int) (err error) {
	if given != nil && len(given) != count {
		return fmt.Errorf("the names of its bands are those of a transform along %d of the axes, and --axes gives %d", count, len(given))
	}
	if given == nil && count <= 2 {
		for i, band := range s.bands {
			band = band.squeezed()
			if band.isText && band.isLine() { // a row or a column is a signal, unless its name says otherwise
				band.flat = count == 1
			}
			s.bands[i] = band
		}
	}
	dimensions := len(s.bands[0].array().Shape)
	for _, band := range s.arrays() {
		if len(band.Shape) != dimensions {
			return fmt.Errorf("some of its arrays have %d dimensions, and some have %d", dimensions, len(band.Shape))
		}
	}
	switch {
	case given != nil:
		s.axes, err = countAxesFromZero(given, dimensions)
		return err
	case count == 2 && s.bands[0].channels() > 1:
		a.stderr.remark("the last axis of the bands is taken as the channels of a colour image: --axes says otherwise")
	case count > dimensions:
		return fmt.Errorf("the names of its bands are those of a transform along %d axes, and the arrays have only %d", count, dimensions)
	case count < dimensions:
		return fmt.Errorf("its bands are of %s, and were transformed along only %d of those axes: say which with --axes", shapeText(s.bands[0].shape), count)
	}
	s.axes = firstAxes(count)
	return nil
}
