package lifting

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// The cascade family is a factorization as a value, however it was found. This file has its standard form,
// its cost, and the builder that brings any product of factors to that form. cascade_centered.go
// has the form that codecs run, on floats or on integers, and cascade_encoding.go the
// forms that are printed and stored.

// A Step is a lifting matrix U with the delay matrix Λ to its right.
// It delays channel Update by Delay, then adds Filter times the other channel.
type Step struct {
	Update int  // the update characteristic: 0 is upper triangular, 1 lower
	Filter Poly // the lifting filter
	Delay  int  // deg |Λ|
}

// Matrix returns U·Λ. Its entries are invalid if the step is.
func (s Step) Matrix() Matrix {
	if err := s.check(); err != nil {
		return makeMatrix(func(int, int) Poly { return invalidPoly(err) })
	}
	return s.times(identity)
}

// A Cascade is a PR matrix factored into causal lifting steps,
//
//	H = diag(κ0·z^-ρ0, κ1·z^-ρ1)·U_{N−1}·Λ_{N−1} ⋯ U_1·Λ_1·U_0·P_0·diag(z^-c0, z^-c1),
//
// where upper and lower steps alternate, and P_0 is the identity or the swap J.
// The zero value is the identity, with no steps.
type Cascade struct {
	f Factors // zero gains stand for 1

	// degrees[n] holds the degrees of P_n, where the CCA has proven every
	// P_n with n < N degree-lifting. It saves multiplying them out.
	degrees [][2][2]int
}

// Factors are the parts of a [Cascade], open to change. A [Factoring] is a run of the
// algorithm that is under way, and a [Factorization] is a cascade that a search found.
type Factors struct {
	Gain   [2]Number       // κ0 and κ1
	Delays Coprimification // ρ0, ρ1, c0 and c1
	Steps  []Step          // in order of application, U_0 first
	Swap   bool            // whether P_0 = J
}

// NewCascade returns the cascade with the given factors. The gains and filters
// must be nonzero and lie in one field, the steps must alternate, and step 0
// must have no delay. That leaves one clause of standard form to [Cascade.Validate].
func NewCascade(f Factors) (Cascade, error) {
	if len(f.Steps) > maxSteps {
		return Cascade{}, errorf(ErrLimit, "the cascade has %d steps, above the limit of %d", len(f.Steps), maxSteps)
	}
	if _, err := commonField(f.polys()...); err != nil {
		return Cascade{}, err
	}
	if f.Gain[0].IsZero() || f.Gain[1].IsZero() {
		return Cascade{}, errorf(ErrNotStandard, "a gain is zero")
	}
	if err := f.Delays.check(); err != nil {
		return Cascade{}, err
	}
	degree := 0
	for n, s := range f.Steps {
		err := s.check()
		degree += s.Delay + s.Filter.Degree()
		switch {
		case err != nil:
		case s.Filter.IsZero():
			err = errorf(ErrNotStandard, "the filter is zero")
		case n == 0 && s.Delay != 0:
			err = errorf(ErrNotStandard, "a delay before the first step must be given as a column delay")
		case n > 0 && s.Update == f.Steps[n-1].Update:
			err = errorf(ErrNotStandard, "it updates channel %d, as step %d does, but steps must alternate", s.Update, n-1)
		case degree > maxCascadeDegree:
			err = errorf(ErrLimit, "the delays and degrees so far add up to more than the limit of %d", maxCascadeDegree)
		}
		if err != nil {
			return Cascade{}, fmt.Errorf("step %d: %w", n, err)
		}
	}
	f.Steps = slices.Clone(f.Steps)
	return Cascade{f: f}, nil
}

// Validate returns nil if c is in standard causal lifting form: what lies between
// its row and column delays has coprime rows and columns. Every factorization
// that this package finds is. A cascade that is not can still be run and printed.
func (c Cascade) Validate() error {
	// Only a delay can be a common factor, so the product at z^-1 = 0 decides.
	q := c.first()
	for _, s := range c.f.Steps {
		if s.Delay > 0 {
			q.e[s.Update] = [2]Poly{}
		}
		q = Step{Update: s.Update, Filter: s.Filter.Coeff(0).p}.times(q)
	}
	for k := range 2 {
		if q.rowDelay(k) > 0 {
			return errorf(ErrNotStandard, "the steps leave a common delay in row %d, which belongs in the row delays", k)
		}
		if q.Transpose().rowDelay(k) > 0 {
			return errorf(ErrNotStandard, "the steps leave a common delay in column %d, which belongs in the column delays", k)
		}
	}
	return nil
}

// Factors returns a copy of the parts of c.
func (c Cascade) Factors() Factors {
	return Factors{c.gains(), c.f.Delays, c.Steps(), c.f.Swap}
}

// Steps returns a copy of the steps of c in order of application, U_0 first.
// For the divisions that find them, see the function [Steps].
func (c Cascade) Steps() []Step { return slices.Clone(c.f.Steps) }

// Equal reports whether c and d have the same factors.
func (c Cascade) Equal(d Cascade) bool {
	g, h := c.gains(), d.gains()
	return g[0].Equal(h[0]) && g[1].Equal(h[1]) && c.f.Delays == d.f.Delays && c.f.Swap == d.f.Swap &&
		slices.EqualFunc(c.f.Steps, d.f.Steps, func(s, t Step) bool {
			return s.Update == t.Update && s.Delay == t.Delay && s.Filter.Equal(t.Filter)
		})
}

// PartialProducts yields n and the right partial product
// P_n = U_{n−1}·Λ_{n−1}·P_{n−1}, for n from 0 to N.
func (c Cascade) PartialProducts() iter.Seq2[int, Matrix] {
	return func(yield func(int, Matrix) bool) {
		p := c.first()
		for n := 0; yield(n, p) && n < len(c.f.Steps); n++ {
			p = c.f.Steps[n].times(p)
		}
	}
}

// Matrix returns the product of the factors of c.
func (c Cascade) Matrix() Matrix {
	var last Matrix
	for _, last = range c.PartialProducts() {
	}
	return c.complete(last)
}

// Inverse returns a causal cascade g with g·c = z^-delay·I.
func (c Cascade) Inverse() (g Cascade, delay int) {
	b := newBuilder()
	level := func(d [2]int) {
		b.delay(matching(d))
		delay += max(d[0], d[1])
	}
	level(c.f.Delays.Row)
	for i, gain := range c.gains() {
		b.scale(i, gain.inverse())
	}
	for _, s := range slices.Backward(c.f.Steps) {
		b.lift(s.Update, s.Filter.Neg())
		level(inChannel(s.Update, s.Delay))
	}
	b.swapIf(c.f.Swap)
	level(c.f.Delays.Column)
	return b.cascade(), delay
}

// Transpose returns the cascade whose product is the transpose of c's.
// It turns a right factorization into a left one, and back.
func (c Cascade) Transpose() Cascade {
	b := newBuilder()
	for i, gain := range c.gains() {
		b.scale(i, gain)
	}
	for _, s := range slices.Backward(c.f.Steps) {
		b.lift(1-s.Update, s.Filter)
		b.delay(inChannel(s.Update, s.Delay))
	}
	b.swapIf(c.f.Swap)
	return b.cascadeWithin(c.f.Delays.transpose())
}

// A Downlifting is a cascade as the CCA finds it, with the gains on the right:
//
//	H = diag(z^-ρ0, z^-ρ1)·V_0·Δ_0 ⋯ V_{N−2}·Δ_{N−2}·V_{N−1}·diag(κ0, κ1)·P_0·diag(z^-c0, z^-c1).
type Downlifting struct {
	Delays Coprimification
	Steps  []Step // V_n·Δ_n from the left, V_0 first
	Gain   [2]Number
	Swap   bool
}

// Downlifting returns the downlifting form that is equivalent to c.
func (c Cascade) Downlifting() Downlifting {
	gain := c.gains()
	steps := conjugate(c.f.Steps, gain[0].over(gain[1]))
	slices.Reverse(steps)
	return Downlifting{c.f.Delays, steps, gain, c.f.Swap}
}

// Cascade returns the cascade that is equivalent to d. Its errors are those of
// [NewCascade], with the steps numbered in order of application.
func (d Downlifting) Cascade() (Cascade, error) {
	steps := slices.Clone(d.Steps)
	slices.Reverse(steps)
	c, err := NewCascade(Factors{d.Gain, d.Delays, steps, d.Swap})
	if err != nil {
		return Cascade{}, err
	}
	c.f.Steps = conjugate(steps, d.Gain[1].over(d.Gain[0]))
	return c, nil
}

// A Cost is what it takes to run a cascade.
type Cost struct {
	Steps int

	// Multiplications is per pair of input samples, gains included. A factor of
	// ±2^k, for |k| ≤ 1024, is free, and two taps that mirror each other
	// in a filter, up to sign, count once.
	Multiplications int

	// DelayElements is the sum of all delays and of the filters' degrees, as if none
	// could share a sample with another. What a ladder has to hold is Registers.
	DelayElements int

	// Additions is per pair of input samples, for hardware that only shifts, adds and
	// subtracts, with each factor in its shortest signed digits. It is −1 unless every tap is
	// an integer over a power of two. A gain that is not such needs a multiplier besides.
	Additions int

	// Registers is how many past samples of a stream, or rows of an image, the causal steps must hold.
	// A step reads a channel through a delay line, and the next delay of that channel is a tap of the
	// same line. No structure has fewer than [Matrix.McMillanDegree].
	Registers int

	// PartialSumRegisters is Registers for a ladder whose steps add their oldest taps early, into the delay line
	// of the channel that they update. It is never more, and the integers are the same, but such a register
	// holds a sum with its fractional bits. A step that rounds toward zero cannot do so; see [Transform.Cost].
	PartialSumRegisters int
}

// Cost returns what it takes to run c.
func (c Cascade) Cost() Cost {
	d, gain := c.f.Delays, c.gains()
	cost := Cost{Steps: len(c.f.Steps), DelayElements: d.Row[0] + d.Row[1] + d.Column[0] + d.Column[1]}
	cost.Registers, cost.PartialSumRegisters = c.registers(false), c.registers(true)
	factors := gain[:]
	for _, s := range c.f.Steps {
		taps := s.Filter.Coeffs()
		cost.DelayElements += s.Delay + s.Filter.Degree()
		cost.Additions += len(where(taps, func(x Number) bool { return !x.IsZero() })) // each tap's sample joins a sum
		factors = append(factors, multipliers(taps, Number.IsZero, func(x, y Number) bool {
			return x.Equal(y) || x.Equal(y.Neg())
		})...)
	}
	for _, x := range factors {
		if !x.isShift() || math.Abs(x.log2()) > maxShift {
			cost.Multiplications++
		}
		if x.isDyadic() {
			cost.Additions += signedDigits(x.p.rational.scale.num) - 1
		}
	}
	if slices.ContainsFunc(factors[len(gain):], func(x Number) bool { return !x.isDyadic() }) {
		cost.Additions = -1
	}
	return cost
}

func (s Step) check() error {
	if s.Update != 0 && s.Update != 1 {
		return errorf(ErrNotStandard, "the update characteristic is %d, not 0 or 1", s.Update)
	}
	return checkDelay("delay", s.Delay)
}

// times returns U·Λ·p.
func (s Step) times(p Matrix) Matrix {
	minus := s.Filter.Neg()
	for j := range 2 {
		p.e[s.Update][j] = p.e[s.Update][j].shift(s.Delay).subMul(minus, p.e[1-s.Update][j])
	}
	return p
}

// polys returns every gain and filter.
func (f Factors) polys() []Poly {
	polys := []Poly{f.Gain[0].p, f.Gain[1].p}
	for _, s := range f.Steps {
		polys = append(polys, s.Filter)
	}
	return polys
}

func (c Cascade) gains() [2]Number {
	if c.f.Gain[0].IsZero() {
		return [2]Number{numberOne, numberOne}
	}
	return c.f.Gain
}

// first returns P_0.
func (c Cascade) first() Matrix {
	if c.f.Swap {
		return Matrix{[2][2]Poly{identity.e[1], identity.e[0]}}
	}
	return identity
}

// complete returns P_N with the gains and the row and column delays of c.
func (c Cascade) complete(p Matrix) Matrix {
	gain, d := c.gains(), c.f.Delays
	return makeMatrix(func(i, j int) Poly { return p.e[i][j].Scale(gain[i]).shift(d.Row[i] + d.Column[j]) })
}

// conjugate returns D·U·D⁻¹ for each step U, where D = diag(ratio, 1).
func conjugate(steps []Step, ratio Number) []Step {
	factor := [2]Number{ratio, ratio.inverse()}
	steps = slices.Clone(steps)
	for n, s := range steps {
		steps[n].Filter = s.Filter.Scale(factor[s.Update])
	}
	return steps
}

func (c Cascade) checkReal() error {
	if slices.ContainsFunc(c.f.polys(), func(p Poly) bool { return !p.isReal() }) {
		return errorf(ErrField, "the cascade has complex coefficients, and this needs real ones")
	}
	return nil
}

// maxShift is the largest k for which a factor of 2^±k is free.
const maxShift = 1024

// multipliers returns the nonzero taps of a filter, with one of each mirrored pair.
func multipliers[T any](filter []T, isZero func(T) bool, equalUpToSign func(x, y T) bool) []T {
	var taps []T
	filter = support(filter, isZero)
	for k, x := range filter {
		if mirror := len(filter) - 1 - k; !isZero(x) && (mirror >= k || !equalUpToSign(x, filter[mirror])) {
			taps = append(taps, x)
		}
	}
	return taps
}

// A builder brings any product of gains, delays, swaps and lifting steps to
// irreducible standard form. It takes the factors in order of application,
// which is right to left, and holds their product as
//
//	diag(gain)·diag(w^pending)·steps·P_0·diag(w^column).
//
// It rests on these identities and their mirror images under J:
//
//	υ(S)·diag(κ0, κ1) = diag(κ0, κ1)·υ(S·κ1/κ0)
//	υ(S)·diag(1, w^m) = diag(1, w^m)·υ(w^m·S)
//	υ(S)·diag(w^m, 1)·υ(T) = υ(S + w^m·T)·diag(w^m, 1)
type builder struct {
	gain    [2]Number
	ratio   Number // gain[0]/gain[1], kept up by small factors because the quotient is costly
	pending [2]int
	steps   []Step
	swap    bool
	column  [2]int

	firstWasDelayed bool // the first step merged with a later one, and that one's delay moved into a column
}

func newBuilder() *builder {
	return &builder{gain: [2]Number{numberOne, numberOne}, ratio: numberOne}
}

// inChannel returns a delay of m in the given channel and none in the other.
func inChannel(channel, m int) (d [2]int) {
	d[channel] = m
	return d
}

func (b *builder) scale(channel int, gain Number) {
	b.gain[channel] = b.gain[channel].Mul(gain)
	if channel == 1 {
		gain = gain.inverse()
	}
	b.ratio = b.ratio.Mul(gain)
}

func (b *builder) delay(d [2]int) {
	b.pending[0] += d[0]
	b.pending[1] += d[1]
}

func (b *builder) swapIf(swap bool) {
	if !swap {
		return
	}
	b.gain[0], b.gain[1] = b.gain[1], b.gain[0]
	b.pending[0], b.pending[1] = b.pending[1], b.pending[0]
	b.ratio, b.swap = b.ratio.inverse(), !b.swap
	for n := range b.steps {
		b.steps[n].Update ^= 1
	}
}

func (b *builder) lift(update int, filter Poly) {
	if filter.IsZero() {
		return
	}
	if len(b.steps) == 0 {
		for i, m := range b.pending {
			b.column[b.phase(i)] += m
		}
		b.pending = [2]int{}
	}
	ratio := b.ratio
	if update == 0 {
		ratio = ratio.inverse()
	}
	s := Step{update, filter.Scale(ratio).shift(b.pending[1-update]), b.pending[update]}
	b.pending[update] = 0
	if last := len(b.steps) - 1; last >= 0 && b.steps[last].Update == update {
		s = Step{update, s.Filter.Add(b.steps[last].Filter.shift(s.Delay)), s.Delay + b.steps[last].Delay}
		b.steps = b.steps[:last]
		if s.Filter.IsZero() {
			b.pending[update] = s.Delay
			return
		}
	}
	if len(b.steps) == 0 && s.Delay > 0 {
		b.column[b.phase(update)] += s.Delay
		s.Delay, b.firstWasDelayed = 0, true
	}
	b.steps = append(b.steps, s)
}

// phase returns the column that feeds a channel.
func (b *builder) phase(channel int) int { return channel ^ bitOf(b.swap) }

func (b *builder) cascade() Cascade { return b.cascadeWithin(Coprimification{}) }

// cascadeWithin returns the product so far, between further row and column delays.
func (b *builder) cascadeWithin(d Coprimification) Cascade {
	for i := range 2 {
		d.Row[i] += b.pending[i]
		d.Column[i] += b.column[i]
	}
	return Cascade{f: Factors{b.gain, d, b.steps, b.swap}}
}

// matching returns the delays that undo those of the two channels, by delaying the earlier to match the later.
func matching(d [2]int) [2]int { return [2]int{max(0, d[1]-d[0]), max(0, d[0]-d[1])} }

// signedDigits returns the fewest powers of two, each added or subtracted, that make n.
// In that form the digits stand where the bits of 3n and n differ.
func signedDigits(n *big.Int) (count int) {
	size := new(big.Int).Abs(n)
	triple := new(big.Int).Mul(size, big.NewInt(3))
	for _, word := range triple.Xor(triple, size).Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// digitCount is signedDigits for a small integer, without the allocations that a search cannot afford.
func digitCount(n int64) int {
	size := uint64(max(n, -n))
	return bits.OnesCount64(3*size ^ size)
}
