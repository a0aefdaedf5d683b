package main

import (
	"cmp"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// A dwtJob is the flags of lift dwt.
type dwtJob struct {
	flags      *pflag.FlagSet
	tolerance  tolerance
	mode       lifting.Mode
	levels     int
	inverse    bool
	size, axes []int
	out        outputFlags
	record     dwtRecord // of the bands that are read or written
}

func defineDWT(flags *pflag.FlagSet) func(*app, []string) error {
	j := &dwtJob{flags: flags, levels: 1}
	j.tolerance.define(flags)
	j.out.define(flags, ".txt or .npz for bands; .txt, .csv, .npy, .png, .pgm or .ppm for samples")
	flags.Func("mode",
		"extend the signal by `M`, as PyWavelets or MATLAB names it (default symmetric)", func(s string) (err error) {
			j.mode, err = lifting.ParseMode(s)
			return err
		})
	intFlag(flags, &j.levels, "levels", "transform `N` levels (default 1)", 1, maxLevels)
	flags.BoolVar(&j.inverse, "inverse", false, "restore samples from bands")
	listFlag(flags, &j.size, "size",
		"with --inverse, restore `WIDTH[,HEIGHT…]` samples, where an odd size would come back one longer")
	defineAxes(flags, &j.axes)
	return j.run
}

func (j *dwtJob) run(a *app, operands []string) error {
	what, kinds, transform := "separate bands", bandKinds, j.forward
	if j.inverse {
		what, kinds, transform = "samples", sampleKinds, j.backward
	} else if j.size != nil {
		return usageError("--size needs --inverse")
	}
	if err := j.out.check(a, operands, what, kinds); err != nil {
		return err
	}
	bank, err := j.open(a, operands[0], operands[1])
	if err != nil {
		return err
	}
	d, err := await(a.ctx, func() (*lifting.DWT[float64], error) { return lifting.NewDWT[float64](a.ctx, bank, j.mode) })
	if err != nil {
		return err
	}
	if length, zeros := d.Padding(); length != bank.Length() || zeros != 0 {
		a.stderr.remark("the filters are not centred in their length, "+
			"so they are padded to %d taps, with %d of the zeros in front", length, zeros)
	}
	defer collectOften()()
	bands, result, err := transform(a, d, operands[1])
	if err != nil {
		return err
	}
	outputs := []output{recordOutput(j.out.path, j.record), result}
	if j.inverse {
		outputs[0] = recordOutput(j.out.path, nil)
	}
	if j.out.picture != "" {
		picture, err := bands.picture()
		if err != nil {
			return err
		}
		outputs = append(outputs, output{j.out.picture, picture.encode})
	}
	return a.write(outputs...)
}

// open returns the bank. For an inverse it takes what the flags leave out from the record of the bands, if they have one.
func (j *dwtJob) open(a *app, operand, samples string) (bank lifting.Bank, err error) {
	var path string
	if j.inverse {
		if path, err = readRecord(a, samples, j.record.decode); err != nil {
			return bank, err
		}
	}
	r := &j.record
	if bank, err = a.openBank(operand, j.tolerance.orAnyFor(path)); err != nil || path == "" {
		r.Lowpass, r.Highpass = storedTaps(bank)
		return bank, err
	}
	if !r.isOf(bank) {
		return bank, errOtherBank(operand, path)
	}
	mode, _ := lifting.ParseMode(r.Mode)               // the record has been checked
	axes, _ := countAxesFromZero(j.axes, len(r.Shape)) // any that are out of range disagree
	err = checkSettings(j.flags.Changed, path, []setting{
		{"mode", j.mode == mode, mode},
		{"levels", j.levels == r.Levels, r.Levels},
		{"axes", slices.Equal(axes, r.Axes), axesText(r.Axes)},
		{"size", slices.Equal(j.size, r.size()), axesText(r.size())},
	})
	if j.mode, j.size = mode, r.size(); !slices.Equal(r.Axes, firstAxes(len(r.Shape))) {
		j.axes = r.Axes
	}
	return bank, err
}

func (j *dwtJob) forward(a *app, d *lifting.DWT[float64], path string) (s bandSet, result output, err error) {
	r, err := readSamples[float64](a, path)
	if err != nil {
		return s, result, err
	}
	var axes []int
	if j.axes != nil {
		axes, err = countAxesFromZero(j.axes, len(r.array().Shape))
	} else if r = r.squeezed(); r.isLine() {
		r.flat, axes = true, firstAxes(1)
	} else {
		axes, err = defaultAxes(r), inFile(path, checkLastAxis(r, lifting.ColumnsFirst))
	}
	if err != nil {
		return s, result, err
	}
	j.record.Version, j.record.Mode, j.record.Levels = 1, j.mode.String(), j.levels
	j.record.Axes, j.record.Shape, j.record.White = axes, r.array().Shape, r.white
	debug.FreeOSMemory() // what decoding left, before the bands take as much as the samples
	s, err = await(a.ctx, func() (bandSet, error) { return analyze(d, r.array(), j.levels, axes) })
	return s, s.output(j.out), err
}

func analyze(d *lifting.DWT[float64], x lifting.Array[float64], levels int, axes []int) (s bandSet, err error) {
	if total := countCoefficients(d, x, levels, axes); total > maxSamples {
		return s, fmt.Errorf("the bands would have %.0f samples, above the limit of %d", total, maxSamples)
	}
	bands, err := d.NewBandsAxes(x, levels, axes...)
	if err != nil {
		return s, err
	}
	s.axes, err = axes, d.ForwardAxes(bands, x, nil, axes...)
	for _, band := range bands {
		s.bands = append(s.bands, newRaster(band.Data, band.Shape...))
		err = cmp.Or(err, checkFinite(band.Data))
	}
	return s, err
}

// countCoefficients returns how many samples the bands of x have in all. Many axes could overflow an integer.
func countCoefficients(d *lifting.DWT[float64], x lifting.Array[float64], levels int, axes []int) (total float64) {
	var band float64
	for level := 1; level <= levels; level++ {
		band = 1
		for axis, n := range x.Shape {
			if slices.Contains(axes, axis) {
				n = d.BandLength(n, level)
			}
			band *= float64(n)
		}
		total += band * (math.Ldexp(1, len(axes)) - 1)
	}
	return total + band
}

func (j *dwtJob) backward(a *app, d *lifting.DWT[float64], path string) (bandSet, output, error) {
	s, err := readBands(a, path, j.axes)
	if err != nil {
		return s, output{}, err
	}
	if has(j.flags, "levels") && j.levels != s.levels() {
		return s, output{}, fmt.Errorf("--levels is %d, but the %d bands in %s make it %d",
			j.levels, len(s.bands), sourceName(path), s.levels())
	}
	r, err := await(a.ctx, func() (raster[float64], error) { return synthesize(d, s, j.size) })
	r.white = j.record.White
	return s, sampleOutput(a, j.out, r), err
}

// synthesize restores samples of the given size, or else of the even size that the first level implies.
func synthesize(d *lifting.DWT[float64], s bandSet, size []int) (r raster[float64], err error) {
	if size != nil && len(size) != len(s.axes) {
		return r, usageError("--size takes one number for a signal, and two for an image: " +
			"one for each axis that is transformed, from the last to the first")
	}
	shape := slices.Clone(s.bands[len(s.bands)-1].array().Shape)
	for i, axis := range widthFirst(s.axes) {
		n := d.SignalLength(shape[axis])
		switch {
		case n < 1:
			return r, fmt.Errorf("the last band is too short for this bank and mode, whose bands have a length of at least %d",
				d.BandLength(1, 1))
		case size == nil:
			shape[axis] = n
		case size[i] == n || size[i] == n-1:
			shape[axis] = size[i]
		default:
			return r, fmt.Errorf("--size has %d where these bands restore %d or %d samples", size[i], n-1, n)
		}
	}
	count, err := countSamples(shape)
	if err != nil {
		return r, fmt.Errorf("the bands restore an array that cannot be held: %w", err)
	}
	r = newRaster(make([]float64, count), shape...)
	err = d.InverseAxes(r.array(), s.arrays(), nil, s.axes...)
	return r, cmp.Or(err, checkFinite(r.data))
}
