package lifting

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// The dwt family is the public face of the engine for those who want the numbers of PyWavelets or MATLAB.
// This file checks the arguments for a signal, an image and an array, and hands views of them to dwt_level.go.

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
	for range min(levels, maxLevels) {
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
	if levels < 1 || levels > maxLevels {
		return nil
	}
	bands := make([][]T, levels+1)
	for i := range bands {
		bands[i] = make([]T, d.BandLength(n, levelOfBand(i, levels, 1)))
	}
	return bands
}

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

// NewBands2D returns room for the bands of an image, in the order of wavedec2: the lowpass
// band of the last level, then three bands for each level from the last to the first. Those are
// cH (highpass down the columns), cV (highpass along the rows) and cD (both).
// The levels are from 1 to 64; with any other number it returns nil.
func (d *DWT[T]) NewBands2D(width, height, levels int) []Image[T] {
	if levels < 1 || levels > maxLevels {
		return nil
	}
	bands := make([]Image[T], 3*levels+1)
	for i := range bands {
		w, h := d.bandSize(width, height, levelOfBand(i, levels, 3))
		bands[i] = Image[T]{Pix: make([]T, w*h), Width: w, Height: h, Stride: w}
	}
	return bands
}

// WorkLength2D returns how many samples of work space an image needs.
func (d *DWT[T]) WorkLength2D(width, height, levels int) int {
	if d.check() != nil || width < 1 || height < 1 {
		return 0
	}
	w := d.plan.engine.take()
	defer w.release()
	return d.workLength(w, w.viewOfImage(Image[T]{Width: width, Height: height, Stride: width}), bothAxes, levels)
}

// Forward2D is dwt2, or wavedec2: it fills bands, which has the form that [DWT.NewBands2D]
// gives. Here work needs [DWT.WorkLength2D] samples; otherwise it is as [DWT.Forward].
func (d *DWT[T]) Forward2D(bands []Image[T], img Image[T], work []T) error {
	return d.transformImage(bands, img, work, false)
}

// Inverse2D is idwt2, or waverec2: it fills img from bands, which it leaves as they are.
// A band whose Pix is nil counts as zeros.
func (d *DWT[T]) Inverse2D(img Image[T], bands []Image[T], work []T) error {
	return d.transformImage(bands, img, work, true)
}

// NewBandsAxes returns room for the bands that some levels make of an array, along the given axes, or along
// all if none is given. They are in the order of [BandNames]: for one axis that of wavedec, and for two that
// of wavedec2. Only the shape of x matters. Bands past the limits of an array are refused before any is allocated.
func (d *DWT[T]) NewBandsAxes(x Array[T], levels int, axes ...int) ([]Array[T], error) {
	_, err := countSamples(x.Shape)
	if err = cmp.Or(d.check(), err); err != nil {
		return nil, err
	}
	list, err := newAxisList(len(x.Shape), axes)
	if err != nil {
		return nil, err
	}
	bands := make([]Array[T], countBands(list.n, levels))
	if len(bands) == 0 {
		return nil, errorf(ErrRange, "%s along %d axes are out of range: there can be 1 to %d, and %d bands in all",
			plural(levels, "level"), list.n, maxLevels, maxBands)
	}
	room := maxArraySamples
	for i := range bands {
		bands[i].Shape = d.bandShape(x.Shape, &list, levelOfBand(i, levels, highBands(list.n)))
		count, err := countSamples(bands[i].Shape)
		if room -= count; err != nil || room < 0 {
			return nil, errorf(ErrLimit, "the bands would have more than the limit of %d samples", maxArraySamples)
		}
	}
	for i := range bands {
		bands[i].Data = make([]T, volume(bands[i].Shape))
	}
	return bands, nil
}

// WorkLengthAxes returns how many samples of work space an array needs, or 0 if the arguments are not valid.
// Only the shape and the strides of x matter. It is a few slabs, or all of an axis that is no
// longer than two filters, and the lowpass bands between the levels.
func (d *DWT[T]) WorkLengthAxes(x Array[T], levels int, axes ...int) int {
	if d.check() != nil {
		return 0
	}
	w := d.plan.engine.take()
	defer w.release()
	v, _, errLayout := w.layoutOf(x)
	list, errAxes := newAxisList(len(v.dims), axes)
	if errLayout != nil || errAxes != nil {
		return 0
	}
	return d.workLength(w, v, list, levels)
}

// ForwardAxes is wavedecn with axes: it fills bands, which has the form that [DWT.NewBandsAxes]
// gives, though with any strides. Here work needs [DWT.WorkLengthAxes] samples; otherwise it is as [DWT.Forward].
func (d *DWT[T]) ForwardAxes(bands []Array[T], x Array[T], work []T, axes ...int) error {
	return d.transformArray(bands, x, work, axes, false)
}

// InverseAxes is waverecn: it fills x from bands, which it leaves as they are.
// A band whose Data is nil counts as zeros.
func (d *DWT[T]) InverseAxes(x Array[T], bands []Array[T], work []T, axes ...int) error {
	return d.transformArray(bands, x, work, axes, true)
}

// BandNames returns the names of the bands that some levels of a [DWT] make along a number of axes,
// in their order. The lowpass band, such as cA2, is first, and then come the levels from the last.
// Each has cD for one axis, and cH, cV and cD for two. For more, it has the keys of wavedecn, such
// as aad, with a for the lowpass or d for the highpass along each axis in turn.
//
// It returns nil unless there are 1 to 64 levels, and at most 4,096 bands.
func BandNames(axes, levels int) []string {
	if countBands(axes, levels) == 0 {
		return nil
	}
	keys := []string{""}
	for range axes {
		var longer []string
		for _, key := range keys {
			longer = append(longer, key+"a", key+"d")
		}
		keys = longer
	}
	switch axes {
	case 1:
		keys = []string{"cA", "cD"}
	case 2:
		keys = []string{"cA", "cH", "cV", "cD"}
	}
	names := []string{fmt.Sprint("cA", levels)}
	for level := levels; level >= 1; level-- {
		for _, key := range keys[1:] {
			names = append(names, fmt.Sprint(key, level))
		}
	}
	return names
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

// levelOfBand returns the level of band i, where each level has the given number of highpass bands.
func levelOfBand(i, levels, each int) int { return levels - max(0, i-1)/each }

var firstAxis = axisList{n: 1}

var errNoSamples = errorf(ErrRange, "there are no samples to transform")

func (d *DWT[T]) transformSignal(bands [][]T, x, work []T, inverse bool) error {
	levels := len(bands) - 1
	switch err := d.check(); {
	case err != nil:
		return err
	case len(x) == 0:
		return errNoSamples
	case levels < 1 || levels > maxLevels:
		return errorf(ErrRange, "got %s, and 1 to %d levels have 2 to %d", plural(len(bands), "band"), maxLevels, maxLevels+1)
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

func (d *DWT[T]) bandSize(width, height, level int) (w, h int) {
	return d.BandLength(width, level), d.BandLength(height, level)
}

var bothAxes = axisList{n: 2, axes: [maxAxes]uint8{0, 1}}

func (d *DWT[T]) transformImage(bands []Image[T], img Image[T], work []T, inverse bool) error {
	levels := len(bands) / 3
	switch err := cmp.Or(d.check(), img.check()); {
	case err != nil:
		return err
	case img.isEmpty():
		return errNoSamples
	case levels < 1 || levels > maxLevels || len(bands)%3 != 1:
		return errorf(ErrRange, "got %s, and an image has one, and three for each of 1 to %d levels",
			plural(len(bands), "band"), maxLevels)
	}
	w := d.plan.engine.take()
	defer w.release()
	views := w.newViews(len(bands))
	for i, band := range bands {
		width, height := d.bandSize(img.Width, img.Height, levelOfBand(i, levels, 3))
		switch err := band.check(); {
		case band.Pix == nil && inverse:
			band = Image[T]{Width: width, Height: height}
		case band.Width != width || band.Height != height:
			return errorf(ErrRange,
				"band %d is %d wide and %d high, but that of an image %d wide and %d high is %d wide and %d high",
				i, band.Width, band.Height, img.Width, img.Height, width, height)
		case err != nil:
			return fmt.Errorf("band %d: %w", i, err)
		}
		views[i] = w.viewOfImage(band)
	}
	return d.transformViews(w, w.viewOfImage(img), views, bothAxes, work, inverse)
}

func (d *DWT[T]) bandShape(shape []int, axes *axisList, level int) []int {
	shape = slices.Clone(shape)
	for i := range axes.n {
		shape[axes.at(i)] = d.BandLength(shape[axes.at(i)], level)
	}
	return shape
}

func (d *DWT[T]) transformArray(bands []Array[T], x Array[T], work []T, given []int, inverse bool) error {
	if err := d.check(); err != nil {
		return err
	}
	w := d.plan.engine.take()
	defer w.release()
	v, err := w.viewOf(x)
	if err != nil {
		return err
	}
	axes, err := newAxisList(len(v.dims), given)
	if err != nil {
		return err
	}
	each := highBands(axes.n)
	levels := (len(bands) - 1) / each
	switch {
	case countOf(v.dims) == 0:
		return errNoSamples
	case len(bands) == 0 || countBands(axes.n, levels) != len(bands):
		return errorf(ErrRange, "got %s, and %d axes make one, and %d for each of 1 to %d levels, up to %d",
			plural(len(bands), "band"), axes.n, each, maxLevels, maxBands)
	case inverse:
		if err := w.checkWritable(v); err != nil {
			return err
		}
	}
	views := w.newViews(len(bands))
	for i, band := range bands {
		if views[i], err = d.viewOfBand(w, band, x.Shape, &axes, levelOfBand(i, levels, each), inverse); err != nil {
			return fmt.Errorf("band %d: %w", i, err)
		}
	}
	return d.transformViews(w, v, views, axes, work, inverse)
}

// viewOfBand returns the view of a band, which must be one of some level of an array of the given shape.
func (d *DWT[T]) viewOfBand(
	w *scratch[T], band Array[T], shape []int, axes *axisList, level int, inverse bool,
) (view[T], error) {
	want := w.newDims(len(shape))
	for i, n := range shape {
		if want[i] = (dim{length: n}); axes.index(i) >= 0 {
			want[i].length = d.BandLength(n, level)
		}
	}
	if band.Data == nil && inverse {
		return view[T]{dims: want}, nil
	}
	if !slices.EqualFunc(band.Shape, want, func(n int, d dim) bool { return n == d.length }) {
		return view[T]{}, errorf(ErrRange, "its shape is %v, but that of an array of the shape %v is %v",
			slices.Clone(band.Shape), slices.Clone(shape), d.bandShape(shape, axes, level))
	}
	v, err := w.viewOf(band)
	if err != nil || inverse {
		return v, err
	}
	return v, w.checkWritable(v)
}

// highBands returns how many highpass bands a level along some axes has: each axis is low or high, and all low is none.
func highBands(axes int) int { return 1<<min(axes, 30) - 1 }

// countBands returns the number of bands, or 0 if that is out of range.
func countBands(axes, levels int) int {
	if !isWithin(axes, 1, bits.Len(maxBands)-1) || !isWithin(levels, 1, maxLevels) {
		return 0
	}
	if n := 1 + levels*highBands(axes); n <= maxBands {
		return n
	}
	return 0
}

// A Mode says how a [DWT] extends a signal beyond its ends. For the signal a b c,
// the comments show what comes before it.
//
// The names are those of PyWavelets.
// The [Edge] of a plan that is called [Symmetric] is ModeReflect, and not ModeSymmetric.
type Mode int

const (
	ModeSymmetric     Mode = iota // … c b a | a b c; MATLAB's sym
	ModeReflect                   // … c b | a b c; symw
	ModeAntisymmetric             // … −c −b −a | a b c; asym
	ModeAntireflect               // … 2a−c 2a−b | a b c; asymw
	ModeZero                      // … 0 0 | a b c; zpd
	ModeConstant                  // … a a | a b c; sp0
	ModeSmooth                    // … 3a−2b 2a−b | a b c; sp1
	ModePeriodic                  // … a b c | a b c; ppd

	// ModePeriodization, MATLAB's per, is periodic with the shortest bands: half the
	// signal, rounded up. A signal of odd length first repeats its last sample.
	ModePeriodization
)

var (
	modeNames = []string{
		"symmetric", "reflect", "antisymmetric", "antireflect", "zero", "constant", "smooth", "periodic", "periodization",
	}

	// matlabModeNames are in the same order.
	matlabModeNames = [][]string{
		{"sym", "symh"}, {"symw"}, {"asym", "asymh"}, {"asymw"}, {"zpd"}, {"sp0"}, {"sp1", "spd"}, {"ppd"}, {"per"},
	}
)

// String returns the name that PyWavelets gives m.
func (m Mode) String() string { return nameOf(m, "Mode", modeNames...) }

// ParseMode reads the name that PyWavelets or MATLAB gives a mode, in any letter case.
func ParseMode(name string) (Mode, error) {
	name = strings.ToLower(name)
	for m, names := range matlabModeNames {
		if slices.Contains(names, name) {
			return Mode(m), nil
		}
	}
	var m Mode
	err := parseName(&m, name, ModePeriodization)
	return m, err
}

// A blend is a sample of an extended signal of n samples: weight·x[at] + first·x[0] + last·x[n−1].
type blend struct{ at, weight, first, last int }

// isSample reports whether b is x[at] as it is.
func (b blend) isSample() bool { return b.weight == 1 && b.first == 0 && b.last == 0 }

// sample returns sample i of a signal of n samples, extended.
func (m Mode) sample(i, n int) blend {
	end := n - 1
	needsTwo := m == ModeReflect || m == ModeAntireflect || m == ModeSmooth
	switch {
	case 0 <= i && i <= end:
		return blend{at: i, weight: 1}
	case m == ModeZero:
		return blend{}
	case m == ModeConstant, needsTwo && n == 1:
		return blend{at: min(max(i, 0), end), weight: 1}
	case m == ModePeriodic:
		return blend{at: modulo(i, n), weight: 1}
	case m == ModePeriodization:
		return blend{at: min(modulo(i, n+n%2), end), weight: 1}
	case m == ModeSmooth && i < 0:
		return blend{at: 1, weight: i, first: 1 - i}
	case m == ModeSmooth:
		return blend{at: end - 1, weight: end - i, last: 1 + i - end}
	case !needsTwo: // a mirror between samples, with the period 2n
		i = modulo(i, 2*n)
		if m == ModeAntisymmetric && i > end {
			return blend{at: 2*n - 1 - i, weight: -1}
		}
		return blend{at: min(i, 2*n-1-i), weight: 1}
	}
	// A mirror on the end samples has the period 2·end. Turning the signal
	// over at both ends raises it by 2·(x[end] − x[0]) in each period.
	within := modulo(i, 2*end)
	b := blend{at: min(within, 2*end-within), weight: 1}
	if m == ModeAntireflect {
		periods := (i - within) / (2 * end)
		b.first, b.last = -2*periods, 2*periods
		if within > end {
			b.weight, b.last = -1, b.last+2
		}
	}
	return b
}

// blended returns the value of a blend, given the three samples. One of weight zero
// has no part in it, even if it is not finite.
func blended[T Sample](b blend, at, first, last T) (sum T) {
	if b.weight != 0 {
		sum = T(T(b.weight) * at)
	}
	if b.first != 0 {
		sum += T(T(b.first) * first)
	}
	if b.last != 0 {
		sum += T(T(b.last) * last)
	}
	return sum
}
