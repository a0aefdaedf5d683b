package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/lifting/lifting"
)

// This file is the record of a file of bands: a small file beside it, which says all that the inverse must know.
// That of lift apply is what --save writes, and that of lift dwt is a dwtRecord.

// recordPath returns where the record of a file lies, or "" for a device or a pipe, which has none.
func recordPath(path string) string {
	target := targetOf(path)
	isStream := target == "-" || isDescriptor(target)
	if info, err := os.Stat(target); isStream || err == nil && !info.Mode().IsRegular() {
		return ""
	}
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		path = target
	}
	return path + ".lift.json"
}

// recordOutput returns the output that records the bands in a file. With no
// record to write, it removes any old one, which was of what the file held before.
func recordOutput(bands string, record any) output {
	if record == nil {
		return output{path: recordPath(bands)}
	}
	return output{recordPath(bands), func(w io.Writer) error { return writeJSON(w, record) }}
}

// readRecord decodes the record of a file of bands, and returns its path, or "" if there is none.
func readRecord(a *app, bands string, decode func(io.Reader) error) (path string, err error) {
	path = recordPath(bands)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	data, err := a.read(path)
	if err == nil {
		err = decode(bytes.NewReader(data))
	}
	if err != nil {
		return "", fmt.Errorf("%s is no record that this command wrote (%w): undo the bands "+
			"with the command that made them, or delete that file and give the flags", path, err)
	}
	return path, nil
}

// A setting is what a record has for a flag.
type setting struct {
	flag   string
	agrees bool
	stored any
}

// checkSettings refuses a flag that says something else than a record.
func checkSettings(isGiven func(flag string) bool, path string, settings []setting) error {
	for _, s := range settings {
		if isGiven(s.flag) && !s.agrees {
			return usageError(fmt.Sprintf("--%s contradicts %s, which has %v: leave the flag out", s.flag, sourceName(path), s.stored))
		}
	}
	return nil
}

func errOtherBank(operand, record string) error {
	return fmt.Errorf("%s contradicts %s, which has another transform: give the bank that made these bands, "+
		"or delete that file if it is of other bands", sourceName(operand), record)
}

// A dwtRecord is version 1 of the record of lift dwt, which docs/formats.md describes.
type dwtRecord struct {
	Version  int       `json:"version"`
	Lowpass  []float64 `json:"lowpass"` // the analysis filters, at the length at which they are stored
	Highpass []float64 `json:"highpass"`
	Mode     string    `json:"mode"`
	Levels   int       `json:"levels"`
	Axes     []int     `json:"axes"`
	Shape    []int     `json:"shape"`
	White    int       `json:"white,omitempty"`
}

func (r *dwtRecord) decode(in io.Reader) error {
	decoder := json.NewDecoder(in)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(r); err != nil {
		return err
	}
	_, errMode := lifting.ParseMode(r.Mode)
	_, errShape := countSamples(r.Shape)
	axes, errAxes := countAxesFromZero(r.Axes, len(r.Shape))
	hasWhite := 0 <= r.White && r.White <= math.MaxUint16
	if r.Version != 1 || len(axes) == 0 || !hasWhite {
		return errors.New("it needs version 1, some axes, and a white of at most 65535")
	}
	r.Axes = axes
	return errors.Join(errMode, errShape, errAxes)
}

// storedTaps returns the analysis filters of a bank, as a record has them.
func storedTaps(bank lifting.Bank) (lowpass, highpass []float64) {
	h0, h1 := bank.Matrix().Filters()
	for k := range bank.Length() {
		lowpass, highpass = append(lowpass, h0.Coeff(k).Float64()), append(highpass, h1.Coeff(k).Float64())
	}
	return lowpass, highpass
}

// isOf reports whether r has the filters of a bank, to within the rounding of a table.
func (r *dwtRecord) isOf(bank lifting.Bank) bool {
	lowpass, highpass := storedTaps(bank)
	largest := bank.Matrix().Distance(lifting.Matrix{})
	isNear := func(x, y float64) bool { return math.Abs(x-y) <= tableRounding*largest }
	return slices.EqualFunc(lowpass, r.Lowpass, isNear) && slices.EqualFunc(highpass, r.Highpass, isNear)
}

// size returns what --size would be.
func (r *dwtRecord) size() (size []int) {
	for _, axis := range widthFirst(r.Axes) {
		size = append(size, r.Shape[axis])
	}
	return size
}
