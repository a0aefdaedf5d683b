package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A fileKind is a form of output, named by its usual extension.
type fileKind string

const (
	textFile fileKind = ".txt"
	csvFile  fileKind = ".csv"
	npyFile  fileKind = ".npy"
	npzFile  fileKind = ".npz"
	pngFile  fileKind = ".png"
	pgmFile  fileKind = ".pgm"
	ppmFile  fileKind = ".ppm"
)

var (
	sampleKinds = []fileKind{textFile, csvFile, npyFile, pngFile, pgmFile, ppmFile}
	bandKinds   = []fileKind{textFile, npzFile}
)

func (k fileKind) isImage() bool { return k == pngFile || k == pgmFile || k == ppmFile }

// kindOf returns the kind that the extension of path asks for, which must be among those that can hold what.
func kindOf(path, what string, kinds []fileKind) (fileKind, error) {
	kind := fileKind(strings.ToLower(filepath.Ext(path)))
	if kind == "" || kind == ".dat" {
		kind = textFile
	}
	if !slices.Contains(kinds, kind) {
		return "", usageError(fmt.Sprintf("cannot write %s as %s: the extension must be one of %v", what, path, kinds))
	}
	return kind, nil
}

// sampleOutput returns the output of r to a file of one of sampleKinds.
func sampleOutput[T sample](a *app, to outputFlags, r raster[T]) output {
	return output{to.path, func(w io.Writer) error {
		switch {
		case to.kind == npyFile:
			return encodeNPY(w, r.array())
		case to.kind.isImage():
			return encodeImage(a, w, r, to)
		case to.kind == csvFile && len(r.shape) > 2:
			return fmt.Errorf("a table cannot hold samples of %s: write .npy or .txt", shapeText(r.shape))
		case to.kind == csvFile:
			return encodeText(w, r, ", ") // without the space, 1,300 could be one number
		}
		return encodeText(w, r, " ")
	}}
}

// encodeText writes a table, or nested brackets if there are more than two axes.
func encodeText[T sample](w io.Writer, r raster[T], separator string) error {
	if len(r.shape) > 2 {
		return encodeNested(w, r)
	}
	var text []byte
	for i, v := range r.data {
		text = appendSample(text[:0], v)
		if (i+1)%r.shape[1] == 0 {
			text = append(text, '\n')
		} else {
			text = append(text, separator...)
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// encodeNested writes lists within lists, as JSON and Python have them, with the innermost on a line each.
func encodeNested[T sample](w io.Writer, r raster[T]) error {
	text := []byte(strings.Repeat("[", len(r.shape)))
	for i, v := range r.data {
		ended := 0 // the lists that end with this sample
		for count := i + 1; ended < len(r.shape) && count%r.shape[len(r.shape)-1-ended] == 0; ended++ {
			count /= r.shape[len(r.shape)-1-ended]
		}
		text = append(appendSample(text, v), strings.Repeat("]", ended)...)
		switch ended {
		case 0:
			text = append(text, ", "...)
		case len(r.shape):
			text = append(text, '\n')
		default:
			text = fmt.Appendf(text, ",\n%*s", len(r.shape), strings.Repeat("[", ended))
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		text = text[:0]
	}
	return nil
}

// appendSample writes the fewest digits that read back as v.
func appendSample[T sample](text []byte, v T) []byte {
	size := math.Abs(float64(v))
	switch {
	case isInteger[T]():
		return strconv.AppendInt(text, int64(v), 10)
	case size == 0 || 1e-5 <= size && size < 1e21:
		return strconv.AppendFloat(text, float64(v), 'f', -1, 64)
	}
	return strconv.AppendFloat(text, float64(v), 'g', -1, 64)
}

func isInteger[T sample]() bool { return T(1)/2 == 0 }
