package lifting

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// This file is the figures of merit: what a bank does to signals, and what its steps do to integers.

// Figures say what a real bank does to signals. Arrays hold the lowpass, then the highpass.
type Figures struct {
	// Moments are the zeros of the lowpass at the Nyquist frequency, and those of the
	// highpass at zero frequency. A highpass with K ignores polynomials of degree below K.
	Moments [2]int

	DCGain, NyquistGain [2]Number
	Symmetry            [2]int // 1 for a symmetric filter, −1 for an antisymmetric one, and otherwise 0

	// Orthogonal says that the filters and their even shifts are at right angles.
	// Orthonormal says that they also have norm 1, so that the transform keeps energy.
	Orthogonal, Orthonormal bool

	// Rounded says that some of these hold only to within the rounding of the taps. Otherwise all are exact.
	Rounded bool

	// SynthesisNorms has, for each band, the L2 norm of the signal that a coefficient of 1
	// synthesizes, by which an error in that band is multiplied. The lowpass band comes
	// first, and then the highpass bands from the last level to the first.
	SynthesisNorms []float64

	// CodingGain is in decibels, for a first-order autoregressive source and the best share of bits among the bands.
	CodingGain float64
}

// Figures returns the figures of merit of the real bank b, at some levels of a signal
// whose neighbouring samples have the given correlation. For images 0.95 is usual.
func (b Bank) Figures(levels int, correlation float64) (Figures, error) {
	filters, err := b.allFilters()
	switch {
	case err != nil:
		return Figures{}, err
	case !(math.Abs(correlation) < 1):
		return Figures{}, errorf(ErrRange, "the correlation is %g, and must be between -1 and 1", correlation)
	case !isWithin(levels, 1, maxLevels):
		return Figures{}, errorf(ErrRange, "the number of levels is %d, and must be from 1 to %d", levels, maxLevels)
	}
	// Whatever holds exactly also holds to within rounding.
	f := shapeOf(filters[:2], math.Inf(-1))
	near := shapeOf(filters[:2], b.roundingLevel())
	isOtherwiseOrthogonal := near.Orthogonal != f.Orthogonal || near.Orthonormal != f.Orthonormal
	f.Rounded = near.Moments != f.Moments || near.Symmetry != f.Symmetry || isOtherwiseOrthogonal
	f.Moments, f.Symmetry, f.Orthogonal, f.Orthonormal = near.Moments, near.Symmetry, near.Orthogonal, near.Orthonormal
	for i, h := range filters[:2] {
		f.DCGain[i], f.NyquistGain[i] = h.atUnit(false), h.atUnit(true)
	}

	// Katto and Yasuda's gain: 1/Π (variance·norm²)^rate, over the bands.
	variances := bandVariances([2]floatFilter{floatFilterOf(filters[0]), floatFilterOf(filters[1])}, levels, correlation)
	squares := bandVariances([2]floatFilter{floatFilterOf(filters[2]), floatFilterOf(filters[3])}, levels, 0)
	for i := range levels + 1 {
		level, channel := min(levels, levels+1-i), min(i, 1)
		rate := math.Exp2(-float64(level))
		f.SynthesisNorms = append(f.SynthesisNorms, math.Sqrt(squares[level][channel]))
		f.CodingGain -= 10 * rate * math.Log10(variances[level][channel]*squares[level][channel])
	}
	if math.IsNaN(f.CodingGain) || math.IsInf(f.CodingGain, 0) {
		return Figures{}, errorf(ErrRange, "the figures of this bank are out of the range of a float64")
	}
	return f, nil
}

// RoundingNoise returns the rms error that rounding half up adds in one level of the integer
// transform of the real cascade c, averaged over both bands and scaled by the gains.
// [Transform.RoundingNoise] covers the other roundings.
//
// It is a model: each step adds white noise, which the later steps filter. Its variance is 1/12,
// or less for taps with a small denominator, whose ties add a bias since they round up.
func (c Cascade) RoundingNoise() (float64, error) {
	if err := c.checkDesignable(); err != nil {
		return 0, err
	}
	return c.roundingNoise(), nil
}

// RoundingNoise is [Cascade.RoundingNoise] with the roundings of t. Floor and Ceil add a bias
// to the noise of each step, and TowardZero has four times its variance.
func (t Transform) RoundingNoise() (float64, error) {
	each, err := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	if err = cmp.Or(err, t.Cascade.checkDesignable()); err != nil {
		return 0, err
	}
	return t.Cascade.noiseOf(func(n int, s Step) (mean, variance float64) { return s.roundingError(each[n]) }), nil
}

// StepBits returns how many bits the result of each step of the real cascade c can need, sign
// included, for signed samples of inputBits bits. It holds for any rounding, in one level of a
// stream or away from the ends of a signal. [Transform.Headroom] covers ends, levels and images.
func (c Cascade) StepBits(inputBits int) ([]int, error) {
	if inputBits < 1 || inputBits > 64 {
		return nil, errorf(ErrRange, "the samples have %d bits, and must have from 1 to 64", inputBits)
	}
	if err := c.checkDesignable(); err != nil {
		return nil, err
	}
	// paths[i][j] is the filter to channel i from source j: the two phases, then each rounding.
	paths := [][]floatFilter{{{1}, nil}, {nil, {1}}}
	half := math.Exp2(float64(inputBits - 1))
	var widths []int
	for n, s := range c.f.Steps {
		own, filter := paths[s.Update], floatFilterOf(s.Filter)
		for j, other := range paths[1-s.Update] {
			own[j] = own[j].delayed(s.Delay).plus(filter, other, 0, 1)
		}
		if s.rounds() {
			paths[s.Update], paths[1-s.Update] = append(own, floatFilter{1}), append(paths[1-s.Update], nil)
		}
		// Samples run from −half to half − 1, and each rounding errs by less than 1.
		var above, below float64
		for j, path := range paths[s.Update] {
			positive, negative := path.sums()
			up, down := half-1, half
			if j >= 2 {
				up, down = 1-0x1p-33, 1-0x1p-33
			}
			above, below = above+positive*up+negative*down, below+positive*down+negative*up
		}
		largest := max(math.Floor(above), math.Floor(below)-1)
		if math.IsNaN(largest) || math.IsInf(largest, 0) {
			return nil, errorf(ErrRange, "the values in step %d are out of the range of a float64", n)
		}
		_, bits := math.Frexp(largest)
		widths = append(widths, bits+1)
	}
	return widths, nil
}

// allFilters returns the analysis lowpass and highpass of a real bank, and then the synthesis ones.
func (b Bank) allFilters() ([]Poly, error) {
	g0, g1, _, err := b.exact.Synthesis()
	if err != nil {
		return nil, err
	}
	h0, h1 := b.exact.Filters()
	if !h0.isReal() || !h1.isReal() {
		return nil, errorf(ErrField, "the bank has complex taps, and this needs real ones")
	}
	return []Poly{h0, h1, g0, g1}, nil
}

// roundingLevel returns log2 of the relative error that the taps of b may have. A
// bank that needed no repair may still be the product of a cascade with rounded steps.
func (b Bank) roundingLevel() float64 {
	const floatBits, spareBits = 50, 6
	return max(b.given.Sub(b.exact).log2Largest()-b.exact.log2Largest()+spareBits, math.Log2(b.typed), -floatBits)
}

// shapeOf returns the moments, the symmetry and the orthogonality of the filters.
// It counts a relative error of up to 2^level as none.
func shapeOf(filters []Poly, level float64) (f Figures) {
	isSmall := func(p Poly, size float64) bool { return p.log2Largest() <= size+level }
	f.Orthogonal, f.Orthonormal = true, true
	for i, h := range filters {
		image, size := mirrored(h, frame(h)), h.log2Largest()
		f.Symmetry[i] = bitOf(isSmall(h.Sub(image), size)) - bitOf(isSmall(h.Add(image), size))
		f.Moments[i] = momentsOf([]Poly{modulated(h), h}[i], level)
		// In a PR bank it is enough that each filter is at right angles to its own even shifts.
		correlation, centre := h.Mul(mirrored(h, h.Degree()+1)), h.Degree()
		energy := correlation.Coeff(centre)
		atShifts := Polyphase(correlation.Sub(energy.p.shift(centre)), Poly{}).e[0][centre%2]
		f.Orthogonal = f.Orthogonal && isSmall(atShifts, energy.log2()+2)
		f.Orthonormal = f.Orthonormal && isSmall(energy.Sub(numberOne).p, 2)
	}
	f.Orthonormal = f.Orthonormal && f.Orthogonal
	return f
}

// momentsOf counts the vanishing moments of a highpass, for relative errors of up to 2^level.
func momentsOf(h Poly, level float64) (count int) {
	factor := PolyOf(numberOne, numberOne.Neg())
	for q, r := h.quoRem(factor); r.IsZero(); q, r = q.quoRem(factor) {
		count++
	}
	if math.IsInf(level, -1) {
		return count
	}
	// Powers of the index would magnify the errors of the taps. Gram's polynomials are orthonormal
	// on the n taps, so an error adds no more than its own size to the product with each:
	//
	//	β_{k+1}·p_{k+1}(x) = x·p_k(x) − β_k·p_{k−1}(x),  β_k² = k²·(n² − k²)/(4·(4k² − 1)).
	const prec = 512
	taps, size := h.shift(-h.delay()).approx(prec), h.log2Largest()
	n := int64(len(taps))
	number := func(num, den int64) *big.Float { return newFloat(prec).SetRat(big.NewRat(num, den)) }
	beta := func(k int64) *big.Float { return newFloat(prec).Sqrt(number(k*k*(n*n-k*k), 4*(4*k*k-1))) }
	p := slices.Repeat([]*big.Float{newFloat(prec).Sqrt(number(1, n))}, len(taps))
	before := slices.Repeat([]*big.Float{floatZero}, len(taps))
	for k := range n - 1 {
		product := newFloat(prec)
		for i, tap := range taps {
			product.Add(product, newFloat(prec).Mul(tap.re, p[i]))
		}
		if log2Of(product) > size+level {
			return max(count, int(k))
		}
		own, next := beta(k), beta(k+1)
		for i := range p {
			x := number(2*int64(i)+1-n, 2)
			x.Sub(x.Mul(x, p[i]), newFloat(prec).Mul(own, before[i]))
			before[i], p[i] = p[i], x.Quo(x, next)
		}
	}
	return int(n - 1)
}

// maxDesignSteps bounds the work of this family, which grows as the cube of the steps.
const maxDesignSteps = 256

func (c Cascade) checkDesignable() error {
	if n := len(c.f.Steps); n > maxDesignSteps {
		return errorf(ErrLimit, "the cascade has %d steps, above the limit of %d for this", n, maxDesignSteps)
	}
	return c.checkReal()
}

// roundingError returns the mean and variance of the error of rounding s. Its values are taken
// to fall evenly on the multiples of 1/d, for taps with the denominator d, and on either side of zero.
func (s Step) roundingError(r Rounding) (mean, variance float64) {
	if s.Filter.IsZero() {
		return 0, 0
	}
	if s.Filter.ext != nil {
		return roundingErrorOf(r, 0, false)
	}
	den := s.Filter.rational.scale.den
	d, _ := den.Float64()
	return roundingErrorOf(r, 1/d, den.Bit(0) == 0)
}

// roundingErrorOf returns the mean and variance of the error of r, on values that fall evenly on the multiples
// of spacing. A spacing of 0 stands for any real value. hasTies says that some lie halfway between integers.
func roundingErrorOf(r Rounding, spacing float64, hasTies bool) (mean, variance float64) {
	tie := unfused(float64(bitOf(hasTies)), spacing/2) // the bias that ties give
	variance, fraction := (1-unfused(spacing, spacing))/12, (1-spacing)/2
	switch r {
	case HalfUp:
		return tie, variance
	case HalfDown:
		return -tie, variance
	case Floor:
		return -fraction, variance
	case Ceil:
		return fraction, variance
	}
	return 0, variance + fraction*fraction // toward zero, the bias changes with the sign
}

func (c Cascade) roundingNoise() float64 {
	return c.noiseOf(func(_ int, s Step) (mean, variance float64) { return s.roundingError(HalfUp) })
}

// whiteNoise is roundingNoise with a variance of 1/12 and no bias in every step
// that rounds, even where small denominators would make the error less.
func (c Cascade) whiteNoise() float64 {
	return c.noiseOf(func(_ int, s Step) (mean, variance float64) { return 0, float64(bitOf(s.rounds())) / 12 })
}

// noiseOf returns the rms error in the two bands, after the gains. errorOf gives
// the error that each step's rounding adds.
func (c Cascade) noiseOf(errorOf func(n int, s Step) (mean, variance float64)) float64 {
	// later[j][i] is the filter from channel j, after the step at hand, to band i.
	gain := c.gains()
	later := [][]floatFilter{{floatFilterOf(gain[0].p), nil}, {nil, floatFilterOf(gain[1].p)}}
	variance, bias := 0.0, make([]float64, 2)
	for n, s := range slices.Backward(c.f.Steps) {
		own, other, filter := later[s.Update], later[1-s.Update], floatFilterOf(s.Filter)
		mean, spread := errorOf(n, s)
		for i := range own {
			positive, negative := own[i].sums()
			bias[i] += unfused(mean, positive-negative)
			variance += unfused(spread, dot(own[i], own[i]))
			other[i] = other[i].plus(filter, own[i], 0, 1)
			own[i] = own[i].delayed(s.Delay)
		}
	}
	squared := variance + dot(bias, bias)
	if math.IsNaN(squared) {
		return math.Inf(1) // it overflowed
	}
	return math.Sqrt(squared / 2)
}
