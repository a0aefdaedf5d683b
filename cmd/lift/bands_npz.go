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
	data, err := io.ReadAll(io.LimitReader(in, 9*lifting.MaxSamples))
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
		if total += len(band.data); total > lifting.MaxSamples {
			return nil, 0, fmt.Errorf("its bands are above the limit of %d samples", lifting.MaxSamples)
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
		return nil, 0, fmt.Errorf("it has %d bands, and a transform along %d axes makes one, and %d for each of 1 to %d levels: "+
			"if it was along fewer, say which with --axes", len(bands), axes, each, lifting.MaxLevels)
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
	if n < 2 || n > lifting.MaxBands {
		return nil, 0, fmt.Errorf("it has %d arrays, and the bands of a transform are from 2 to %d", n, lifting.MaxBands)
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
		if hasAll(lifting.BandNames(axes, (n-1)/(1<<axes-1)), "") || hasAll(lifting.BandNames(axes, 1), "1") || hasAll(dwtnKeys(axes), "") {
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
