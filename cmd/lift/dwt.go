package main

import (
	"cmp"
	"flag"
	"fmt"
	"runtime/debug"

	"github.com/lifting/lifting"
)

// A dwtJob is the flags of lift dwt.
type dwtJob struct {
	flags     *flag.FlagSet
	tolerance tolerance
	mode      lifting.Mode
	levels    int
	inverse   bool
	size      []int
	out       outputFlags
}

func defineDWT(flags *flag.FlagSet) func(*app, []string) error {
	j := &dwtJob{flags: flags, levels: 1}
	j.tolerance.define(flags)
	j.out.define(flags, ".txt or .npz for bands; .txt, .csv, .npy, .png or .pgm for samples")
	flags.Func("mode", "extend the signal by `M`, as PyWavelets or MATLAB names it (default symmetric)", func(s string) (err error) {
		j.mode, err = lifting.ParseMode(s)
		return err
	})
	intFlag(flags, &j.levels, "levels", "transform `N` levels (default 1)", 1, maxLevels)
	flags.BoolVar(&j.inverse, "inverse", false, "restore samples from bands")
	pairFlag(flags, &j.size, "size", "with --inverse, restore `WIDTH[,HEIGHT]` samples, where an odd size would come back one longer")
	return j.run
}

func (j *dwtJob) run(a *app, operands []string) error {
	what, kinds, transform := "separate bands", bandKinds, j.forward
	if j.inverse {
		what, kinds, transform = "samples", sampleKinds, j.backward
	} else if j.size != nil {
		return usageError("--size needs --inverse")
	}
	kind, err := j.out.check(a, operands, what, kinds)
	if err != nil {
		return err
	}
	bank, err := a.openBank(operands[0], j.tolerance)
	if err != nil {
		return err
	}
	d, err := await(a.ctx, func() (*lifting.DWT[float64], error) { return lifting.NewDWT[float64](a.ctx, bank, j.mode) })
	if err != nil {
		return err
	}
	if length, zeros := d.Padding(); length != bank.Length() || zeros != 0 {
		a.stderr.remark("the filters are not centred in their length, so they are padded to %d taps, with %d of the zeros in front", length, zeros)
	}
	defer collectOften()()
	bands, result, err := transform(a, d, operands[1], kind)
	if err != nil {
		return err
	}
	if j.out.picture == "" {
		return a.write(result)
	}
	return a.write(pictureOutput(j.out.picture, bands.panels(), bands.isImage), result)
}

func (j *dwtJob) forward(a *app, d *lifting.DWT[float64], path string, kind fileKind) (bandSet, output, error) {
	r, err := readSamples[float64](a, path)
	if err != nil {
		return bandSet{}, output{}, err
	}
	debug.FreeOSMemory() // what decoding left, before the bands take as much as the samples
	s, err := await(a.ctx, func() (bandSet, error) { return analyze(d, r, j.levels) })
	return s, s.output(j.out.path, kind), err
}

func analyze(d *lifting.DWT[float64], r raster[float64], levels int) (s bandSet, err error) {
	s.isImage = !r.isLine()
	if total := countCoefficients(d, r, levels); total > maxSamples {
		return s, fmt.Errorf("the bands would have %d samples, above the limit of %d", total, maxSamples)
	}
	if s.isImage {
		s.bands = d.NewBands2D(r.Width, r.Height, levels)
		err = d.Forward2D(s.bands, r.Image, nil)
	} else {
		rows := d.NewBands(len(r.Pix), levels)
		for _, row := range rows {
			s.bands = append(s.bands, newRaster(row, len(row), 1).Image)
		}
		err = d.Forward(rows, r.Pix, nil)
	}
	for _, band := range s.bands {
		err = cmp.Or(err, checkFinite(band.Pix))
	}
	return s, err
}

// countCoefficients returns how many samples the bands of r have in all.
func countCoefficients(d *lifting.DWT[float64], r raster[float64], levels int) (total int64) {
	var band int64
	for level := 1; level <= levels; level++ {
		band = int64(d.BandLength(r.Width, level)) * int64(d.BandLength(r.Height, level))
		if r.isLine() {
			band = int64(d.BandLength(len(r.Pix), level))
		}
		total += band * int64(len(highpassLetters(!r.isLine())))
	}
	return total + band
}

func (j *dwtJob) backward(a *app, d *lifting.DWT[float64], path string, kind fileKind) (bandSet, output, error) {
	s, err := readBands(a, path)
	if err != nil {
		return s, output{}, err
	}
	if has(j.flags, "levels") && j.levels != s.levels() {
		return s, output{}, fmt.Errorf("--levels is %d, but the %d bands in %s make it %d", j.levels, len(s.bands), sourceName(path), s.levels())
	}
	r, err := await(a.ctx, func() (raster[float64], error) { return synthesize(d, s, j.size) })
	return s, sampleOutput(j.out.path, kind, r), err
}

// synthesize restores samples of the given size, or else of the even size that the first level implies.
func synthesize(d *lifting.DWT[float64], s bandSet, size []int) (r raster[float64], err error) {
	first := s.bands[len(s.bands)-1]
	implied := []int{d.SignalLength(first.Width)}
	if s.isImage {
		implied = append(implied, d.SignalLength(first.Height))
	}
	if size == nil {
		size = implied
	}
	if len(size) != len(implied) {
		return r, usageError("--size takes one number for a signal, and two for an image")
	}
	for i, n := range implied {
		if n < 1 {
			return r, fmt.Errorf("the last band is too short for this bank and mode, whose bands have a length of at least %d", d.BandLength(1, 1))
		}
		if size[i] != n && size[i] != n-1 {
			return r, fmt.Errorf("--size has %d where these bands restore %d or %d samples", size[i], n-1, n)
		}
	}
	if s.isImage {
		r = newRaster(make([]float64, size[0]*size[1]), size[0], size[1])
		err = d.Inverse2D(r.Image, s.bands, nil)
	} else {
		var rows [][]float64
		for _, band := range s.bands {
			if min(band.Width, band.Height) > 1 {
				return r, fmt.Errorf("a band of a signal cannot be a table of %d by %d", band.Width, band.Height)
			}
			rows = append(rows, band.Pix)
		}
		r = newRaster(make([]float64, size[0]), size[0], 1)
		r.flat = true
		err = d.Inverse(r.Pix, rows, nil)
	}
	return r, cmp.Or(err, checkFinite(r.Pix))
}
