package lifting

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// This file keeps integers within their range.

// Headroom returns how many bits beyond inputBits the integer form of t may need,
// for signed samples of inputBits bits, along some number of dimensions, at the levels of b. (Count one
// bit more for unsigned samples.) It is an upper bound, for every size, origin, order and
// rounding. It is within a bit or two of the truth for a few levels of a short
// cascade, and looser beyond that.
//
// If the sum is above the width of the type, samples may wrap around. The bands
// then mean nothing as filter outputs, but the inverse still restores the input.
// Where it could not, a [Plan] returns an error.
func (t Transform) Headroom(inputBits, dimensions int, b Block) (int, error) {
	if !isWithin(inputBits, 1, 64) || !isWithin(dimensions, 1, maxAxes) {
		return 0, errorf(ErrRange, "cannot find the headroom for %d input bits in %d dimensions: "+
			"the ranges are 1 to 64, and 1 to %d", inputBits, dimensions, maxAxes)
	}
	if b.edgeOr(t.Edge) == HalfSample {
		return 0, errHalfSampleOnIntegers()
	}
	steps, err := t.Cascade.integerSteps(nil)
	if err := cmp.Or(err, t.check(), b.check()); err != nil || b.allLevels() == 0 {
		return 0, err
	}
	g := growth(steps)
	return t.headroom(g, g.peaks(b.allLevels(), b.edgeOr(t.Edge)), inputBits, dimensions, b), nil
}

// headroom is Headroom, given the growth of t's steps and its peaks, which take most of the time.
func (t Transform) headroom(g growth, peak []float64, inputBits, dimensions int, b Block) int {
	// gainOver returns the gain over some levels, of which at most b.Levels filter the columns.
	gainOver := func(levels int) float64 {
		gain := peak[levels-1] + float64(levels*t.Shift)
		if b.Levels > 0 {
			gain += float64(dimensions-1) * peak[min(levels, b.Levels)-1]
		}
		return gain
	}
	// The input, and the rounding errors of each pass, each grow by the gain of the levels
	// after them. An error comes after the shift of its own level.
	bound := float64(inputBits-1) + gainOver(b.allLevels())
	noise := g.stepwise(math.Inf(-1), 0) + math.Log2(float64(dimensions))
	for levels := 1; levels <= b.allLevels(); levels++ {
		bound = log2Sum(bound, noise+gainOver(levels)-float64(t.Shift))
	}
	const margin = 1e-6 // for the rounding of these floats
	// A size below 2^(k+1) takes k + 1 bits, and one more for the sign.
	return int(bound+margin) + 2 - inputBits
}

// usualGrowth bounds the bits that five levels of c add to an image of 64×64, at any origin.
// It is tighter than the headroom, and quick. Steps that reach far can grow fast at the edges.
func (c Cascade) usualGrowth() float64 {
	const levels, side = 5, 64
	steps, err := c.integerSteps(nil)
	if err != nil {
		return math.Inf(1)
	}
	low, peak, samples := make([]float64, levels), make([]float64, levels), newWeightings(side, levels)
	growth(steps).follow(Symmetric, samples[0], samples[1:], low, peak)
	return 2 * slices.Max(peak)
}

// A growth bounds how much integer steps can amplify a signal. All its gains
// are log2 of a ratio of largest magnitudes.
type growth []integerStep

// stepwise returns a bound on every value in one pass that ignores all
// cancellation, for inputs up to 2^input and errors up to 2^roundoff in each step.
func (g growth) stepwise(input, roundoff float64) float64 {
	bound := []float64{input, input}
	for _, s := range g {
		var sum float64
		for _, w := range s.weights {
			sum += math.Abs(float64(w))
		}
		bound[s.Update] = log2Sum(log2Sum(bound[s.Update], roundoff), bound[1-s.Update]+math.Log2(sum/float64(s.divisor)))
	}
	return slices.Max(bound)
}

// peaks returns the gain from the input to any value up to each level. It follows
// impulses through as many levels as it can afford, and multiplies gains for the rest.
func (g growth) peaks(levels int, edge Edge) []float64 {
	const (
		budget  = 3e8 // products
		maxBits = 30  // past this growth, floats lose sight of cancellation
	)
	reach, taps := 0, 1
	for _, s := range g {
		reach, taps = reach+s.reach(), taps+len(s.weights)
	}
	// In a longer signal the edges do not meet, so it shows nothing new.
	longest := func(levels int) int { return (2*reach + 4) << levels }
	loose, known := g.stepwise(0, math.Inf(-1)), 0
	work := func(levels int) float64 {
		origins := 1 << levels
		// A length n has n samples of n weights each, and the squares up to n add up to n³/3.
		return math.Pow(float64(longest(levels)), 3) / 3 * float64(taps*origins)
	}
	for known < levels && loose <= maxBits && work(known+1) <= budget {
		known++
	}
	low, peak := []float64{loose}, []float64{max(1, loose)} // a lone odd sample is doubled
	if known > 0 {
		low, peak = make([]float64, known), make([]float64, known)
		samples := newWeightings(longest(known), known)
		for n := 1; n <= longest(known); n++ {
			g.follow(edge, samples[0][:n], samples[1:], low, peak)
		}
	}
	for l, period := 1, len(peak); l < levels; l++ {
		if l >= period { // the gain to the lowpass band of the last known level, and then on from there
			peak = append(peak, low[period-1]+peak[l-period])
		}
		peak[l] = max(peak[l], peak[l-1])
	}
	return peak
}

// follow transforms some input from every origin, in the room of each level. An origin is a parity for each level,
// so those that begin alike share their first levels. For each level it raises low to the
// gain to that level's lowpass band, and peak to the gain to any of its values.
func (g growth) follow(edge Edge, input []weighting, room [][]weighting, low, peak []float64) {
	for parity := 0; parity < 2 && len(room) > 0; parity++ {
		a, samples := axis{len(input), parity, edge}, room[0]
		for place := range input {
			samples[place].set(input[place])
		}
		lowNorm, peakNorm := 0.0, 0.0
		if a.length == 1 {
			peakNorm = samples[0].norm() * float64(1+a.channel(0)) // a lone odd sample is doubled
		}
		for _, s := range g {
			for place := a.channel(s.Update); place < a.length && a.length > 1; place += 2 {
				for k, w := range s.weights {
					if from := a.fold(place + s.offset(k)); from != nowhere {
						samples[place].add(samples[from], float64(w)/float64(s.divisor))
					}
				}
				peakNorm = max(peakNorm, samples[place].norm())
			}
		}
		for i := range a.count(0) {
			kept := 2*i + a.channel(0)
			samples[i], samples[kept] = samples[kept], samples[i]
			lowNorm = max(lowNorm, samples[i].norm())
		}
		low[0], peak[0] = max(low[0], math.Log2(lowNorm)), max(peak[0], math.Log2(peakNorm))
		g.follow(edge, samples[:a.count(0)], room[1:], low[1:], peak[1:])
	}
}

// A weighting is a sample as its weights on the input. Only those from first up to end can be other than zero.
type weighting struct {
	weights    []float64
	first, end int
}

// newWeightings returns the impulses on a line, and then room for the samples of each level.
func newWeightings(length, levels int) [][]weighting {
	samples := make([][]weighting, 1+levels)
	for l := range samples {
		for place := range length {
			samples[l] = append(samples[l], weighting{make([]float64, length), place, place + 1})
		}
	}
	for place, impulse := range samples[0] {
		impulse.weights[place] = 1
	}
	return samples
}

func (w *weighting) set(other weighting) {
	clear(w.weights[w.first:w.end])
	w.first, w.end = other.first, other.end
	copy(w.weights[w.first:w.end], other.weights[w.first:])
}

func (w *weighting) add(other weighting, tap float64) {
	addOne(w.weights[other.first:], other.weights[other.first:], nil, tap, 0, oneRow(other.end-other.first))
	w.first, w.end = min(w.first, other.first), max(w.end, other.end)
}

// norm returns the largest size that the sample can have, for inputs of size up to 1.
func (w *weighting) norm() (sum float64) {
	for _, weight := range w.weights[w.first:w.end] {
		sum += math.Abs(weight)
	}
	return sum
}

// The headroom bounds the samples that might overflow. A plan finds those that really do.
//
// A step that wraps around is still undone by its inverse. A shift is not, and nor is the doubling of a lone
// sample, since each drops the highest bits. So a plan looks at the samples before each such pass. If one would
// lose a bit, the plan undoes the passes that it has made, which lost none.

// A guard is what a plan checks before each pass.
type guard int

const (
	unguarded     guard = iota // floats have no bits to lose
	guardLoss                  // what no inverse could undo
	guardOverflow              // any value that does not fit the type
)

// WithOverflowCheck returns a plan like p that fails with [ErrRange] where an integer would wrap around, in
// a signal, an image or an array. Such a plan is slower. After that error a forward transform has changed
// no sample, and an inverse has left its work half done. Rows, windows, streams and floats are not affected.
func (p *Plan[T]) WithOverflowCheck() *Plan[T] {
	q := *p.orZero()
	if isInteger[T]() {
		q.guard, q.checkSteps = guardOverflow, checkSteps[T]
	}
	return &q
}

// undoably runs some stages in order, or for an inverse in reverse order. A stage that fails has
// changed nothing. Going forward, those before it are then undone.
func undoably(stages int, inverse bool, run func(stage int, inverse bool) error) error {
	for n := range stages {
		if err := run(nthLevel(n, stages, inverse), inverse); err != nil {
			for stage := n - 1; stage >= 0 && !inverse; stage-- {
				_ = run(stage, true) // it only restores values that did fit
			}
			return err
		}
	}
	return nil
}

// isDoubled reports whether a has one sample, which a level doubles.
func (a axis) isDoubled(keepsLone bool) bool { return a.length == 1 && a.channel(0) == 1 && !keepsLone }

// checkRoom returns nil if every sample of x can be shifted left by some bits.
func checkRoom[T Sample](x []T, bits int) error {
	if bits == 0 || !isInteger[T]() {
		return nil
	}
	// Adding half the range makes the samples that fit run from 0 up, so that one OR tests them all.
	room := 8*sizeOf[T]() - bits
	half, all := uint64(1)<<(room-1), uint64(0)
	raised := func(v T) uint64 { return uint64(int64(v)) + half }
	for ; len(x) >= 4; x = x[4:] {
		all |= raised(x[0]) | raised(x[1]) | raised(x[2]) | raised(x[3])
	}
	for _, v := range x {
		all |= raised(v)
	}
	if all>>room != 0 {
		return errorf(ErrRange, "a shift, or the doubling of a lone sample, would overflow an %T and could not be undone: "+
			"use fewer levels, smaller samples or a wider type", T(0))
	}
	return nil
}

// checkPass returns nil if the guard of p lets a pass run on v, which has the pass's axis at the given place.
func (p *Plan[T]) checkPass(w *scratch[T], pass axisPass[T], v view[T], along int) error {
	if p.guard == unguarded {
		return nil
	}
	bits := bitOf(!pass.inverse) * (pass.shift + bitOf(pass.axis.isDoubled(w.keepsLone)))
	if err := w.checkView(v, bits); err != nil || p.guard == guardLoss || pass.axis.length == 1 {
		return err
	}
	return p.checkSteps(p.transform, w, pass, v, along, bits)
}

// checkSteps returns nil if no step of a pass overflows on v, after a shift by some bits.
func checkSteps[T Sample](t Transform, w *scratch[T], pass axisPass[T], v view[T], along, bits int) error {
	// This float only decides that no line needs a trial, and has two bits to spare.
	exact, width := newExactLine(t, pass.axis, bits, pass.inverse), 8*sizeOf[T]()
	if most := float64(bits+2) + growth(exact.steps).stepwise(0, 0); most < float64(width) && w.checkView(v, int(most)) == nil {
		return nil
	}
	defer w.drop(w.mark())
	lines := w.linesAlong(v, along)
	for i := range lines.lineCount() {
		line := lines.lines(i, w.to[:1])
		if exact.overflows(width, func(k int) int64 { return int64(*line.at(0, k)) }) {
			return errorf(ErrRange, "these samples overflow an %T in the steps: use fewer levels, smaller samples or floats", T(0))
		}
	}
	return nil
}

// checkView is checkRoom for the samples of a view.
func (w *scratch[T]) checkView(v view[T], bits int) (err error) {
	if bits == 0 {
		return nil
	}
	defer w.drop(w.mark())
	if countOf(v.dims) > 1 {
		v, _ = w.copyOf(v).inMemoryOrder()
	}
	length := last(v.dims).length
	for i := 0; i < v.lineCount() && err == nil; i++ {
		line := v.lines(i, w.to[:1])
		if line.step == 1 {
			err = checkRoom(line.row(0, length), bits)
		}
		for k := 0; k < length && line.step != 1 && err == nil; k++ {
			err = checkRoom([]T{*line.at(0, k)}, bits)
		}
	}
	return err
}

// An exactLine runs one level on a line in unbounded integers, to see whether a value leaves its type.
type exactLine struct {
	axis
	steps   []integerStep // in the order in which they run
	negates [2]bool       // each channel
	shift   int
	inverse bool
}

func newExactLine(t Transform, a axis, shift int, inverse bool) *exactLine {
	steps, _ := t.Cascade.integerSteps(t.Rounding) // the plan has compiled
	signs, _ := t.Cascade.integerGains()
	l := &exactLine{axis: a, steps: steps, shift: shift, inverse: inverse}
	l.negates = [2]bool{!signs[0].Equal(numberOne), !signs[1].Equal(numberOne)}
	if inverse {
		l.steps = reversed(steps)
		for n, s := range l.steps {
			l.steps[n] = s.inverse()
		}
	}
	return l
}

// overflows tries, on integers of some bits, the line that has the given samples, or for an inverse the given bands.
func (l *exactLine) overflows(bits int, sample func(k int) int64) bool {
	x := make([]big.Int, l.length)
	// A value fits if all its bits from the sign of the type on are alike.
	fits := func(v *big.Int) bool { return v.IsInt64() && v.Int64()>>(bits-1) == v.Int64()>>63 }
	negate := func() (overflows bool) {
		for place := range x {
			overflows = overflows || l.negates[l.channel(place)] && !fits(x[place].Neg(&x[place]))
		}
		return overflows
	}
	for place := range x {
		k := place
		if l.inverse {
			k = place/2 + l.channel(place)*l.count(0)
		}
		x[place].SetInt64(sample(k) << l.shift)
	}
	if l.inverse && negate() {
		return true
	}
	var sum, term big.Int
	for _, s := range l.steps {
		divide, divisor := (*big.Int).Div, big.NewInt(s.divisor)
		if s.truncates {
			divide = (*big.Int).Quo
		}
		for place := l.first(s.Update); place < l.length; place += 2 {
			sum.SetInt64(s.bias)
			for k, weight := range s.weights {
				if from := l.fold(place + s.offset(k)); from != nowhere {
					sum.Add(&sum, term.Mul(term.SetInt64(weight), &x[from]))
				}
			}
			if !fits(x[place].Add(&x[place], divide(&sum, &sum, divisor))) {
				return true
			}
		}
	}
	return !l.inverse && negate()
}
