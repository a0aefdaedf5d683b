package lifting

import (
	"context"
)

// The dwt family is the public face of the engine for those who want the numbers of PyWavelets or MATLAB.
//
// This file, dwt_image.go and dwt_axes.go check the arguments for a signal, an image and an array, and
// hand views of them to dwt_levels.go. That runs each level by dwt_level.go, down to the lines of dwt_line.go.

// A DWT is the discrete wavelet transform as PyWavelets and MATLAB compute it, run by
// lifting. It extends the signal as its [Mode] says, and filters it. For filters
// stored at the length F (see [Bank.Length]) and a signal of N samples,
//
//	band[n] = Σ h[k]·x[2n + 1 − k]    for n < ⌊(N + F − 1)/2⌋,
//	band[n] = Σ h[k]·x[2n + F/2 − k]  for n < ⌈N/2⌉, in ModePeriodization.
//
// So the bands are longer than those of a [Plan], and depend only on the bank.
// A DWT is safe for concurrent use, and must come from [NewDWT].
type DWT[T float32 | float64] struct {
	plan   *Plan[T]
	length int // F
	delay  int
	bandLayout
}

// NewDWT returns the transform of a real bank, run by the cascade that [Bank.Transform] gives.
func NewDWT[T float32 | float64](ctx context.Context, b Bank, mode Mode) (*DWT[T], error) {
	if mode < ModeSymmetric || mode > ModePeriodization {
		return nil, errorf(ErrRange, "%v is no mode", mode)
	}
	t, err := b.Transform(ctx, SearchOptions{})
	if err != nil {
		return nil, err
	}
	return newDWT[T](b, t.Cascade, mode, defaultTuning())
}

func newDWT[T float32 | float64](b Bank, c Cascade, mode Mode, tune tuning) (*DWT[T], error) {
	// No order of arithmetic is published for a DWT. So it takes the gains before the
	// steps, where splitting the samples makes them free, and the steps are scaled to match.
	gainsFirst := Cascade{f: c.f}
	gainsFirst.f.Steps = reversed(c.Downlifting().Steps)
	plan, err := compile[T](Transform{Cascade: gainsFirst}, tune)
	if err != nil {
		return nil, err
	}
	d := &DWT[T]{plan: plan, bandLayout: bandLayout{mode: mode}}
	lag := c.Centered().Lag

	// Restoring x[m] takes the band samples n for which m + D − (2n + 1) is a tap, where D
	// is the delay of the whole bank. Those all exist if the taps lie between D − F + 1 and D.
	h0, h1 := b.exact.Filters()
	whole, first, end := lag[0]+lag[1], min(h0.delay(), h1.delay()), max(h0.Degree(), h1.Degree())
	d.delay = max(0, end-whole)
	d.length = roundUp(max(b.Length(), end+d.delay+1, whole+d.delay-first+1), 2)

	// Match band[n] with low[l] = Σ h0[k]·x[2l + phase + lag[0] − k], and likewise high[l].
	ahead := 1 - d.delay
	if mode == ModePeriodization {
		ahead = d.length/2 - d.delay
	}
	d.phase = (ahead - lag[0]) & 1 // which makes both differences even, since the lags are one even and one odd
	d.start = [2]int{(ahead - lag[0] - d.phase) / 2, (ahead - lag[1] - 1 - d.phase) / 2}
	return d, nil
}

// Padding returns the length F at which d takes the filters, and the number of zeros that it
// puts before them. Those are [Bank.Length] and 0 for every bank of PyWavelets. Filters that
// are not centred in their length get the least padding with which the bands restore the signal.
func (d *DWT[T]) Padding() (length, zeros int) { return d.length, d.delay }

// WithThreads is like [Plan.WithThreads].
func (d *DWT[T]) WithThreads(n int) *DWT[T] {
	shared := *d
	shared.plan = d.plan.WithThreads(n)
	return &shared
}

// BandLength returns the length of the bands that some levels make of n samples.
func (d *DWT[T]) BandLength(n, levels int) int {
	extra := d.length - 1
	if d.mode == ModePeriodization {
		extra = 1
	}
	for range min(levels, MaxLevels) {
		n = int((uint(max(n, 0)) + uint(extra)) / 2) // unsigned, so that the sum cannot overflow
	}
	return n
}

// SignalLength returns the longer of the two lengths of signal whose bands have the given
// length. It is even, and is what idwt returns; the other is one less.
func (d *DWT[T]) SignalLength(band int) int {
	if d.mode == ModePeriodization {
		return 2 * band
	}
	return 2*band - d.length + 2
}

// NewBands returns room for the bands of a signal of n samples, in the order of wavedec: the
// lowpass band of the last level, then the highpass bands from the last level to the first.
// The levels are from 1 to 64; with any other number it returns nil.
func (d *DWT[T]) NewBands(n, levels int) [][]T {
	if levels < 1 || levels > MaxLevels {
		return nil
	}
	bands := make([][]T, levels+1)
	for i := range bands {
		bands[i] = make([]T, d.BandLength(n, levelOfBand(i, levels, 1)))
	}
	return bands
}

// levelOfBand returns the level of band i, where each level has the given number of highpass bands.
func levelOfBand(i, levels, each int) int { return levels - max(0, i-1)/each }

var firstAxis = axisList{n: 1}

// WorkLength returns how many samples of work space a signal of n samples needs.
func (d *DWT[T]) WorkLength(n, levels int) int {
	if d.check() != nil || n < 1 {
		return 0
	}
	w := d.plan.engine.take()
	defer w.release()
	x := w.viewOfSignal(nil)
	x.dims[0].length = n
	return d.workLength(w, x, firstAxis, levels)
}

// Forward is dwt, or wavedec: it fills bands, which has the form that [DWT.NewBands]
// gives and so sets the number of levels. It overwrites work, which needs
// [DWT.WorkLength] samples; only if work is nil does it allocate.
// None of the slices may overlap. After an error, no sample has changed.
func (d *DWT[T]) Forward(bands [][]T, x, work []T) error {
	return d.transformSignal(bands, x, work, false)
}

// Inverse is idwt, or waverec: it fills x from bands, which it leaves as they are. The bands
// must be those of a signal of len(x) samples; see [DWT.SignalLength]. A nil band
// counts as zeros, as None does in PyWavelets. Otherwise it is as [DWT.Forward].
func (d *DWT[T]) Inverse(x []T, bands [][]T, work []T) error {
	return d.transformSignal(bands, x, work, true)
}

var errNoSamples = errorf(ErrRange, "there are no samples to transform")

func (d *DWT[T]) transformSignal(bands [][]T, x, work []T, inverse bool) error {
	levels := len(bands) - 1
	switch err := d.check(); {
	case err != nil:
		return err
	case len(x) == 0:
		return errNoSamples
	case levels < 1 || levels > MaxLevels:
		return errorf(ErrRange, "got %s, and 1 to %d levels have 2 to %d", plural(len(bands), "band"), MaxLevels, MaxLevels+1)
	}
	w := d.plan.engine.take()
	defer w.release()
	views := w.newViews(len(bands))
	for i, band := range bands {
		length := d.BandLength(len(x), levelOfBand(i, levels, 1))
		if len(band) != length && (band != nil || !inverse) {
			return d.errLengths(bands, len(x))
		}
		views[i] = w.viewOfSignal(band)
		views[i].dims[0].length = length
	}
	return d.transformViews(w, w.viewOfSignal(x), views, firstAxis, work, inverse)
}

func (d *DWT[T]) errLengths(bands [][]T, n int) error {
	var got, want []int
	for i, band := range bands {
		got, want = append(got, len(band)), append(want, d.BandLength(n, levelOfBand(i, len(bands)-1, 1)))
	}
	return errorf(ErrRange, "the bands have the lengths %v, but those of %s are %v", got, plural(n, "sample"), want)
}

func (d *DWT[T]) check() error {
	if d.plan == nil {
		return errorf(ErrRange, "the DWT did not come from NewDWT")
	}
	return nil
}
