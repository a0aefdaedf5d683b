package lifting

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"sort"
)

// This file is a cascade as codecs publish and run it:
// with shifts of index in place of delays, and a rounding for each step.

// A Centered is a cascade in noncausal form, as Daubechies and Sweldens print
// one: its delays have become shifts of index. It works in place on
//
//	low[l] = x[2l],  high[l] = x[2l+1].
//
// After the steps and then the gains, those hold the outputs of the bank's filters,
//
//	low[l] = Σ h0[k]·x[2l + Lag[0] − k],  high[l] = Σ h1[k]·x[2l + 1 + Lag[1] − k].
//
// For symmetric steps, Lag[i] is the centre of filter i.
type Centered struct {
	Steps []CenteredStep
	Gain  [2]Number
	Lag   [2]int
}

// A CenteredStep adds to channel Update, 0 for low and 1 for high, a filtered copy of the other:
//
//	target[l] += Σ Taps[k]·other[l + First + k].
//
// The first and last taps are nonzero.
type CenteredStep struct {
	Update int
	First  int
	Taps   []Number
}

// Centered returns the noncausal form of c.
func (c Cascade) Centered() Centered {
	// At time n, channel i holds the sample at 2n − lag[i].
	lag := make([]int, 2)
	for i := range lag {
		phase := i ^ bitOf(c.f.Swap)
		lag[i] = phase + 2*c.f.Delays.Column[phase]
	}
	form := Centered{Gain: c.gains()}
	for _, s := range c.f.Steps {
		lag[s.Update] += 2 * s.Delay
		offset := lag[s.Update] - lag[1-s.Update] - 2*s.Filter.Degree()
		form.Steps = append(form.Steps, CenteredStep{
			s.Update, (offset + s.Update) >> 1, reversed(support(s.Filter.Coeffs(), Number.IsZero)),
		})
	}
	form.Lag = [2]int{lag[0] + 2*c.f.Delays.Row[0], lag[1] + 2*c.f.Delays.Row[1]}
	return form
}

// Cascade returns the causal cascade that has the centred form f. Gains that are both
// zero stand for 1, and a step may have zeros at the ends of its taps.
//
// If Lag is zero, which no centred form has, the cascade gets the least delays that make
// it causal. Otherwise it gets the given lags, and fails if they are too small for that.
func (f Centered) Cascade() (Cascade, error) {
	if f.Gain[0].IsZero() && f.Gain[1].IsZero() {
		f.Gain = [2]Number{numberOne, numberOne}
	}
	f.Steps = slices.Clone(f.Steps)
	for n, s := range f.Steps {
		filter := PolyOf(s.Taps...)
		switch err := cmp.Or(filter.Err(), Step{Update: s.Update}.check()); {
		case err != nil:
			return Cascade{}, fmt.Errorf("step %d: %w", n, err)
		case filter.IsZero():
			return Cascade{}, errorf(ErrNotStandard, "step %d: the filter is zero", n)
		case s.First < -2*maxCascadeDegree || s.First > 2*maxCascadeDegree:
			return Cascade{}, errorf(ErrLimit, "step %d reaches %d samples away, which needs more delay than the limit of %d",
				n, s.First, maxCascadeDegree)
		}
		f.Steps[n] = CenteredStep{s.Update, s.First + filter.delay(), s.Taps[filter.delay() : filter.Degree()+1]}
	}
	// Either channel may take the odd samples.
	start := [2]int{0, 1}
	plain, swapped := f.lagsFrom([2]int{0, 1}), f.lagsFrom([2]int{1, 0})
	if f.Lag[0]&1 == 1 || f.Lag == [2]int{} && swapped[0]+swapped[1] < plain[0]+plain[1] {
		start = [2]int{1, 0}
	}
	least := f.lagsFrom(start)
	if f.Lag == [2]int{} {
		f.Lag = least
	}
	if (f.Lag[0]^f.Lag[1])&1 == 0 || f.Lag[0] < least[0] || f.Lag[1] < least[1] {
		return Cascade{}, errorf(ErrRange, "no causal cascade has these steps and the lags %v: "+
			"one must be even and one odd, and they cannot be below %v", f.Lag, least)
	}
	// Standard form puts a delay that a whole column shares before the steps. So delay
	// each channel at the start, for as long as that adds no delay at the end.
	for channel := range 2 {
		start[channel] += 2 * sort.Search(maxDegree, func(m int) bool {
			later := start
			later[channel] += 2 * (m + 1)
			return f.lagsFrom(later) != least
		})
	}
	factors := f.causalFrom(start)
	factors.Delays.Row = [2]int{(f.Lag[0] - least[0]) / 2, (f.Lag[1] - least[1]) / 2}
	return NewCascade(factors)
}

// A Rounding says how an integer step turns its filter's output v into the
// integer that it adds.
type Rounding int

// The roundings. JPEG 2000 uses HalfUp in both steps of its 5/3,
// and CCSDS 122 uses HalfDown in both of its 9/7M.
const (
	HalfUp     Rounding = iota // ⌊v + 1/2⌋
	HalfDown                   // ⌈v − 1/2⌉
	Floor                      // ⌊v⌋
	Ceil                       // ⌈v⌉
	TowardZero                 // v without its fraction, as in the division of integers in C and Go
)

// String returns "half-up", "half-down", "floor", "ceil" or "toward-zero".
func (r Rounding) String() string {
	return nameOf(r, "Rounding", "half-up", "half-down", "floor", "ceil", "toward-zero")
}

// lagsFrom returns the least lags after the steps, from the given ones before them.
// A step is causal if its channel lags the other by as much as its last tap looks ahead.
func (f Centered) lagsFrom(lag [2]int) [2]int {
	for _, s := range f.Steps {
		lag[s.Update] = max(lag[s.Update], lag[1-s.Update]+s.offset(len(s.Taps)-1))
	}
	return lag
}

// causalFrom returns the factors that have those lags, without row delays.
func (f Centered) causalFrom(lag [2]int) Factors {
	lag = Centered{Steps: f.Steps[:min(1, len(f.Steps))]}.lagsFrom(lag) // the first step has no delay of its own
	factors := Factors{Gain: f.Gain, Swap: lag[0]&1 == 1}
	for _, m := range lag {
		factors.Delays.Column[m&1] = m / 2
	}
	for _, s := range f.Steps {
		next := Centered{Steps: []CenteredStep{s}}.lagsFrom(lag)
		spare := next[s.Update] - next[1-s.Update] - s.offset(len(s.Taps)-1)
		filter := PolyOf(reversed(s.Taps)...).shift(min(spare/2, maxCascadeDegree+1))
		factors.Steps = append(factors.Steps, Step{
			Update: s.Update, Filter: filter, Delay: (next[s.Update] - lag[s.Update]) / 2,
		})
		lag = next
		if filter.Degree() > maxCascadeDegree {
			break // NewCascade refuses it
		}
	}
	return factors
}

// offset returns how many samples tap k lies after the sample that s updates. It is odd.
func (s CenteredStep) offset(k int) int { return 2*(s.First+k) + 1 - 2*s.Update }

// reach returns the distance in samples to the farthest tap.
func (s CenteredStep) reach() int { return reachOf([]int{s.offset(0), s.offset(len(s.Taps) - 1)}) }

// reachOf returns how far the farthest of some rising offsets lies.
func reachOf(offsets []int) int { return max(-offsets[0], last(offsets)) }

// isSymmetric reports whether s treats both sides of a sample alike.
func (s CenteredStep) isSymmetric() bool {
	return s.offset(0) == -s.offset(len(s.Taps)-1) && PolyOf(s.Taps...).Equal(PolyOf(reversed(s.Taps)...))
}

// A term is one tap of a step, or two that mirror each other and share a multiplication.
type term struct {
	tap      Number
	indices  []int
	opposite bool // the second tap is minus the first
}

// terms returns the nonzero taps of s. Mirrored ones that are equal up to sign are paired, as in a [Cost].
func (s CenteredStep) terms() (terms []term) {
	for k, tap := range s.Taps {
		image := len(s.Taps) - 1 - k
		opposite := tap.Equal(s.Taps[image].Neg())
		switch {
		case tap.IsZero():
		case image == k || !opposite && !tap.Equal(s.Taps[image]):
			terms = append(terms, term{tap: tap, indices: []int{k}})
		case k < image:
			terms = append(terms, term{tap: tap, indices: []int{k, image}, opposite: opposite})
		}
	}
	return terms
}

// bias returns the b for which r rounds a/d to ⌊(a + b)/d⌋. For TowardZero, a must not be negative.
func (r Rounding) bias(d int64) int64 {
	switch r {
	case HalfUp:
		return d / 2
	case HalfDown:
		return (d - 1) / 2
	case Ceil:
		return d - 1
	}
	return 0
}

// roundingOfEach returns a rounding for each of n steps, from none, one or n.
func roundingOfEach(n int, given []Rounding) ([]Rounding, error) {
	if len(given) > 1 && len(given) != n {
		return nil, errorf(ErrRange, "got %d roundings for %s: give one for all, or one for each",
			len(given), plural(n, "step"))
	}
	for _, r := range given {
		if r < HalfUp || r > TowardZero {
			return nil, errorf(ErrRange, "%v is no rounding", r)
		}
	}
	each := make([]Rounding, n)
	for i := 0; i < n && len(given) > 0; i++ {
		each[i] = given[i%len(given)]
	}
	return each, nil
}

// On integers a step has whole weights over a divisor, and a bias that makes each rounding a floor.

// fractionBits is the precision of a tap that is no fraction with a small denominator.
const fractionBits = 32

// rounds reports whether s has to round on integers, as it does unless its taps are integers.
func (s Step) rounds() bool { return s.Filter.ext != nil || !isOne(s.Filter.rational.scale.den) }

// An integerStep adds ⌊(Σ weights[k]·other[l + First + k] + bias)/divisor⌋.
// No float has a part in it, so it gives the same bits everywhere.
type integerStep struct {
	CenteredStep
	weights       []int64
	bias, divisor int64
	truncates     bool // it rounds toward zero instead, with no bias
	exact         bool // the taps are weights/divisor, and not just near
}

// size returns the sum of the sizes of the weights.
func (s integerStep) size() (size int64) {
	for _, w := range s.weights {
		size += max(w, -w)
	}
	return size
}

// isNegative reports whether the weights add up to less than zero, or to zero with a negative last one.
// Of a step and its inverse, it holds for just one.
func (s integerStep) isNegative() bool {
	var total int64
	for _, w := range s.weights {
		total += w
	}
	return cmp.Or(total, last(s.weights)) < 0
}

// integerSteps returns the steps of c on integers.
func (c Cascade) integerSteps(rounding []Rounding) ([]integerStep, error) {
	if err := c.checkReal(); err != nil {
		return nil, err
	}
	each, err := roundingOfEach(len(c.f.Steps), rounding)
	if err != nil {
		return nil, err
	}
	var steps []integerStep
	for n, centered := range c.Centered().Steps {
		s, ok := newIntegerStep(centered)
		if !ok {
			return nil, errorf(ErrRange, "step %d is too large to run on integers: the sizes of its taps add up to 2^%d or more",
				n, 62-fractionBits)
		}
		s.bias = each[n].bias(s.divisor)
		s.truncates = each[n] == TowardZero && s.divisor > 1
		steps = append(steps, s)
	}
	return steps, nil
}

func newIntegerStep(centered CenteredStep) (s integerStep, ok bool) {
	s.CenteredStep = centered
	// The bounds on the weights keep a true division within 64 bits for int32,
	// and every sum within 128 for int64.
	if filter := PolyOf(s.Taps...); filter.ext == nil {
		den := filter.rational.scale.den
		isExactShift := isPowerOfTwo(den) && den.BitLen() <= fractionBits+1 && s.weigh(den, 62)
		if isExactShift || den.BitLen() <= 31 && s.weigh(den, 31) {
			s.exact = true
			return s, true
		}
	}
	ok = s.weigh(powerOfTwo(fractionBits), 62)
	return s, ok
}

// weigh sets the weights for a divisor, and reports whether their sizes add up to less than 2^bits.
func (s *integerStep) weigh(divisor *big.Int, bits int) bool {
	s.divisor, s.weights = divisor.Int64(), make([]int64, len(s.Taps))
	unit, sum := new(big.Rat).SetFrac(bigOne, divisor), new(big.Int)
	for k, tap := range s.Taps {
		r, _ := tap.toMultiple(unit).Rat()
		weight := r.Quo(r, unit).Num()
		s.weights[k] = weight.Int64()
		sum.Add(sum, weight.Abs(weight))
	}
	return sum.BitLen() <= bits
}

// inverse returns the step that undoes s, by −⌊a/d⌋ = ⌊(d − 1 − a)/d⌋.
func (s integerStep) inverse() integerStep {
	weights := make([]int64, len(s.weights))
	for k, w := range s.weights {
		weights[k] = -w
	}
	s.weights = weights
	if !s.truncates { // which treats both signs alike
		s.bias = s.divisor - 1 - s.bias
	}
	return s
}

// integerGains returns the part of each gain that integers can apply, ±1, and the part that they omit.
func (c Cascade) integerGains() (applied, omitted [2]Number) {
	applied, omitted = [2]Number{numberOne, numberOne}, c.gains()
	for i, gain := range c.gains() {
		if gain.isSign() {
			applied[i], omitted[i] = gain, numberOne
		}
	}
	return applied, omitted
}
