package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file reads and writes the bands of lift dwt, as text and as NumPy's archives.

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
		return fmt.Errorf("the names of its bands are those of a transform along %d of the axes, and --axes gives %d",
			count, len(given))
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
		return fmt.Errorf("the names of its bands are those of a transform along %d axes, and the arrays have only %d",
			count, dimensions)
	case count < dimensions:
		return fmt.Errorf("its bands are of %s, and were transformed along only %d of those axes: say which with --axes",
			shapeText(s.bands[0].shape), count)
	}
	s.axes = firstAxes(count)
	return nil
}

// A .npz file is a zip archive of .npy files, as numpy.savez writes it.
const zipMagic = "PK\x03\x04"

func (s bandSet) encodeNPZ(w io.Writer) error {
	archive := zip.NewWriter(w)
	for i, name := range s.names() {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy", Method: zip.Store})
		if err != nil {
			return err
		}
		if err := encodeNPY(member, s.bands[i].array()); err != nil {
			return err
		}
	}
	return archive.Close()
}

// readNPZ returns the bands of an archive, and along how many axes they were made. It is told how many
// --axes gives, or 0. The index of an archive is at its end, so one from a pipe has to be held in memory.
func readNPZ(path string, in io.Reader, given int) (bands []raster[float64], axes int, err error) {
	if info, err := os.Stat(path); err == nil && path != "-" && info.Mode().IsRegular() {
		archive, err := zip.OpenReader(path)
		if err != nil {
			return nil, 0, err
		}
		defer archive.Close()
		return decodeNPZ(&archive.Reader, given)
	}
	data, err := io.ReadAll(io.LimitReader(in, 9*maxSamples))
	if err != nil {
		return nil, 0, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, 0, err
	}
	return decodeNPZ(archive, given)
}

func decodeNPZ(archive *zip.Reader, given int) (bands []raster[float64], axes int, err error) {
	members, axes, err := inBandOrder(archive.File)
	if err != nil {
		return nil, 0, err
	}
	total := 0
	for _, member := range members {
		band, err := decodeMember(member)
		if err != nil {
			return nil, 0, fmt.Errorf("%q: %w", member.Name, err)
		}
		if total += len(band.data); total > maxSamples {
			return nil, 0, fmt.Errorf("its bands are above the limit of %d samples", maxSamples)
		}
		bands = append(bands, band)
	}
	if axes > 0 {
		return bands, axes, nil
	}
	if unstacked, ok := unstack(bands); ok {
		bands, axes = unstacked, 2
	} else {
		axes = cmp.Or(given, len(bands[0].squeezed().array().Shape))
	}
	if each := 1<<min(axes, 30) - 1; len(lifting.BandNames(axes, (len(bands)-1)/each)) != len(bands) {
		return nil, 0, fmt.Errorf("it has %d bands, "+
			"and a transform along %d axes makes one, and %d for each of 1 to %d levels: "+
			"if it was along fewer, say which with --axes", len(bands), axes, each, maxLevels)
	}
	return bands, axes, nil
}

// unstack separates cH, cV and cD, if each level has them in one array, as numpy.savez makes of wavedec2's tuples.
func unstack(arrays []raster[float64]) (bands []raster[float64], ok bool) {
	bands = append(bands, arrays[0])
	for _, stack := range arrays[1:] {
		if arrays[0].flat || len(stack.shape) != len(arrays[0].shape)+1 || stack.shape[0] != 3 {
			return nil, false
		}
		for data := range slices.Chunk(stack.data, len(stack.data)/3) {
			bands = append(bands, newRaster(data, stack.shape[1:]...))
		}
	}
	return bands, true
}

func decodeMember(member *zip.File) (raster[float64], error) {
	in, err := member.Open()
	if err != nil {
		return raster[float64]{}, err
	}
	defer in.Close()
	return decodeNPY[float64](bufio.NewReader(in))
}

// dwtnKeys returns the keys that PyWavelets' dwtn gives the bands of one level, in our order.
func dwtnKeys(axes int) []string {
	switch axes {
	case 1:
		return []string{"a", "d"}
	case 2:
		return []string{"aa", "da", "ad", "dd"} // cH is the highpass along the first axis
	}
	keys := []string{strings.Repeat("a", axes)}
	for _, name := range lifting.BandNames(axes, 1)[1:] {
		keys = append(keys, strings.TrimSuffix(name, "1"))
	}
	return keys
}

// inBandOrder sorts the members of an archive by their names, and returns along how many axes those say that
// the bands were made. A name may lack its level if there is one. Those that numpy.savez gives a list say nothing.
func inBandOrder(members []*zip.File) (ordered []*zip.File, axes int, err error) {
	n := len(members)
	if n < 2 || n > maxBands {
		return nil, 0, fmt.Errorf("it has %d arrays, and the bands of a transform are from 2 to %d", n, maxBands)
	}
	byName := make(map[string]*zip.File)
	for _, m := range members {
		byName[m.Name] = m
	}
	hasAll := func(names []string, level string) bool {
		ordered = nil
		for _, name := range names {
			ordered = append(ordered, byName[strings.TrimSuffix(name, level)+".npy"])
		}
		return len(ordered) == n && !slices.Contains(ordered, nil)
	}
	for axes = 1; 1<<axes <= n; axes++ {
		levels := (n - 1) / (1<<axes - 1) // each adds 2^axes − 1 bands to the lowpass
		isOneLevel := func() bool { return hasAll(lifting.BandNames(axes, 1), "1") || hasAll(dwtnKeys(axes), "") }
		if hasAll(lifting.BandNames(axes, levels), "") || isOneLevel() {
			return ordered, axes, nil
		}
	}
	listed := make([]string, n)
	for i := range listed {
		listed[i] = fmt.Sprint("arr_", i)
	}
	if hasAll(listed, "") {
		return ordered, 0, nil
	}
	return nil, 0, errors.New("the names of its arrays do not say which band is which: name them as cA2, cD2 and cD1, " +
		"with cH and cV too for an image and aad2 to ddd1 for a volume, or save them in order with numpy.savez(file, *bands)")
}
