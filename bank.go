package lifting

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
)

// The bank family goes from two filters, exact or rounded, to a matrix that is exactly PR. This file lines them
// up as an analysis pair, hands them to repair if they need it, and stores the result. bank_best.go factors it.

// A Bank is a pair of analysis filters as someone gave them, with the exactly PR
// matrix that stands for them. Taps that are exactly PR are never altered. Taps
// that are nearly so, as rounded decimals are, get repaired. The zero value has
// zero filters, and is not PR.
type Bank struct {
	given, exact Matrix
	name         string // in the catalogue, or ""
	length       int    // at which the filters were stored, if that is longer than they are
	notes        []string
	inferred     bool
	suspect      bool

	// slack is log2 of how far a cascade's product may lie from exact.
	// It is set if long is, which says that exact has very long coefficients.
	long  bool
	slack float64

	// typed is the relative error that steps typed as decimals may have left in the taps.
	typed float64
}

// A BankOption changes how taps become a [Bank]. A nil option changes nothing.
type BankOption func(*bankOptions)

// Tolerance sets the largest change that repair may make to a tap, as a fraction
// of the largest tap. The default is 3e-4. Zero forbids repair. Taps given as
// integers, fractions and square roots are repaired only under this option.
func Tolerance(fraction float64) BankOption {
	return func(o *bankOptions) { *o = bankOptions{fraction, true} }
}

// NewBank returns the bank with analysis lowpass h0 and highpass h1, tap 0 first.
// If h1 is empty, h0 must be an orthogonal lowpass. Like [ReadBank], it also
// takes two lowpass filters, or a highpass that is one sample out of line.
//
// Each tap counts as good to the digits of its shortest decimal form, or to 7 if all of its filter fit a float32.
func NewBank(h0, h1 []float64, opts ...BankOption) (Bank, error) {
	o, err := resolve(opts)
	if err != nil {
		return Bank{}, err
	}
	var decimal, binary layout
	for i, values := range [][]float64{h0, h1}[:1+min(1, len(h1))] {
		texts, exact := make([]string, len(values)), make([]Number, len(values))
		for k, v := range values {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return Bank{}, errorf(ErrRange, "tap %d of filter %d is %v", k, i, v)
			}
			texts[k] = strconv.FormatFloat(v, 'e', -1, 64)
			exact[k] = NewNumber(new(big.Rat).SetFloat64(v))
		}
		f, err := filterOfDecimals(texts)
		if err != nil {
			return Bank{}, err
		}
		if !slices.ContainsFunc(values, func(v float64) bool { return float64(float32(v)) != v }) {
			const float32Digits = 7 // converting to a float64 adds digits, and no precision
			f.digits = min(f.digits, float32Digits)
		}
		decimal.filters = append(decimal.filters, f)
		f.taps = PolyOf(exact...)
		binary.filters = append(binary.filters, f)
	}
	readings, err := decimal.readings()
	if err != nil {
		return Bank{}, err
	}
	chosen := choose(readings)
	// The same reading of the binary values is what the caller really gave.
	twins, err := binary.readings()
	if err != nil {
		return Bank{}, err
	}
	twin := twins[min(chosen, len(twins)-1)]
	if twin.matrix().isPR() {
		return twin.bank(o)
	}
	return readings[chosen].bankFor(twin.matrix(), o)
}

// Bank returns the bank that c computes.
func (c Cascade) Bank() Bank {
	h := c.Matrix()
	return Bank{given: h, exact: h}
}

// Bank returns the bank whose polyphase matrix is h, with its filters in the order and the
// places that h gives them. It fails unless h is PR, or a [Tolerance] lets it be repaired.
func (h Matrix) Bank(opts ...BankOption) (Bank, error) {
	o, err := resolve(opts)
	if err := cmp.Or(err, h.Err()); err != nil {
		return Bank{}, err
	}
	return h.typedBank(exactPrecision, o)
}

// typedBank returns the bank of a matrix whose numbers were typed to some precision.
func (h Matrix) typedBank(typed precision, o bankOptions) (Bank, error) {
	h0, h1 := h.Filters()
	if h0.IsZero() || h1.IsZero() {
		return Bank{}, errZeroFilter
	}
	return reading{filters: [2]typedFilter{{taps: h0, precision: typed}, {taps: h1, precision: typed}}}.bank(o)
}

// Length returns the length at which the filters of b were stored: that of the longer,
// with any zeros at its end, rounded up to be even. It fixes the bands of a [DWT].
func (b Bank) Length() int {
	h0, h1 := b.exact.Filters()
	n := max(b.length, h0.Degree()+1, h1.Degree()+1)
	return n + n%2
}

// Matrix returns the polyphase matrix of b, which is exactly PR.
func (b Bank) Matrix() Matrix { return b.exact }

// Given returns the polyphase matrix of the taps before any repair.
func (b Bank) Given() Matrix { return b.given }

// String returns the matrix of b, which [ParseMatrix] reads. To store a bank for [ReadBank], use its JSON.
func (b Bank) String() string { return b.exact.String() }

// Format implements [fmt.Formatter], and writes the matrix of b as [Matrix.Format] does.
func (b Bank) Format(state fmt.State, verb rune) { b.exact.Format(state, verb) }

// Equal reports whether b and c have the same taps, before and after repair.
func (b Bank) Equal(c Bank) bool { return b.given.Equal(c.given) && b.exact.Equal(c.exact) }

// Repaired reports whether any tap had to change.
func (b Bank) Repaired() bool { return !b.exact.Equal(b.given) }

// Change returns the largest change that repair made to a tap.
func (b Bank) Change() float64 { return b.given.Distance(b.exact) }

// Inferred reports whether anything about the taps had to be inferred, such as their
// order or a missing highpass. If so, show [Bank.Given] to whoever gave them.
func (b Bank) Inferred() bool { return b.inferred }

// Suspect reports whether repair changed the taps by more than their rounding
// explains, as it must after a typo, and by more than 1e-9 of the largest.
func (b Bank) Suspect() bool { return b.suspect }

// Notes returns a sentence for each thing that was inferred or repaired, and one
// more if b is suspect. Show them to whoever gave the taps.
func (b Bank) Notes() []string {
	notes := slices.Clone(b.notes)
	if b.suspect {
		notes = append(notes, "that is more than the typed digits explain; "+
			"a tap may have a typo, or fewer good digits than it shows")
	}
	return notes
}

// MarshalJSON writes all of b: its matrix in the notation of [Matrix.String],
// the taps before any repair, and the notes.
func (b Bank) MarshalJSON() ([]byte, error) {
	out := bankJSON{
		Version: 1, Matrix: &b.exact, Name: b.name, Length: b.length,
		Inferred: b.inferred, Suspect: b.suspect, Notes: b.notes,
	}
	if b.Repaired() {
		out.Given = &b.given
	}
	if b.long {
		out.Slack = &b.slack
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what [Bank.MarshalJSON] writes.
func (b *Bank) UnmarshalJSON(data []byte) error { return unmarshalJSON(b, data, decodeBank) }

type bankOptions struct {
	tolerance float64
	explicit  bool
}

// defaultTolerance admits taps typed to four decimals.
const defaultTolerance = 3e-4

func resolve(opts []BankOption) (bankOptions, error) {
	o := bankOptions{tolerance: defaultTolerance}
	for _, set := range opts {
		if set != nil {
			set(&o)
		}
	}
	if !(0 <= o.tolerance && o.tolerance <= 1) {
		return o, errorf(ErrRange, "the tolerance is %g, and must be from 0 to 1", o.tolerance)
	}
	return o, nil
}

func (r reading) bank(o bankOptions) (Bank, error) { return r.bankFor(r.matrix(), o) }

// bankFor returns the bank of r as the stand-in for the given taps, with a note of any repair.
func (r reading) bankFor(given Matrix, o bankOptions) (Bank, error) {
	b, err := r.repaired(o)
	if err != nil {
		return Bank{}, err
	}
	b.given = given
	b.length = max(r.filters[0].length, r.filters[1].length)
	b.inferred = len(r.notes) > 0
	if b.Repaired() {
		b.notes = append(b.notes, fmt.Sprintf("the taps are not exactly PR, so they were repaired: "+
			"the largest change to a tap is %.2g", b.Change()))
	}
	return b, nil
}

// bankJSON is version 1 of the stored form of a bank, which docs/formats.md describes.
type bankJSON struct {
	Version  int      `json:"version"`
	Matrix   *Matrix  `json:"matrix"`
	Given    *Matrix  `json:"given,omitempty"`
	Name     string   `json:"name,omitempty"`
	Length   int      `json:"length,omitempty"`
	Slack    *float64 `json:"slack,omitempty"`
	Inferred bool     `json:"inferred,omitempty"`
	Suspect  bool     `json:"suspect,omitempty"`
	Notes    []string `json:"notes,omitempty"`
}

func decodeBank(data []byte) (Bank, error) {
	var in bankJSON
	if err := decodeVersioned(data, "bank", 1, &in); err != nil {
		return Bank{}, err
	}
	if in.Matrix == nil {
		return Bank{}, errorf(ErrSyntax, `the bank has no "matrix"`)
	}
	if err := in.Matrix.CheckPR(); err != nil && !in.Matrix.Equal(Matrix{}) {
		return Bank{}, err
	}
	b := Bank{
		exact: *in.Matrix, given: *cmp.Or(in.Given, in.Matrix), inferred: in.Inferred, suspect: in.Suspect, notes: in.Notes,
	}
	if in.Length < 0 || in.Length > maxDegree+1 {
		return Bank{}, errorf(ErrRange, "the length of the filters is %d, and must be from 0 to %d", in.Length, maxDegree+1)
	}
	b.name, b.length = in.Name, in.Length
	if in.Name != "" { // it brings a transform, which must be one of this bank
		if named, err := Lookup(in.Name, Tolerance(1)); err != nil || named.name != in.Name || !named.Equal(b) {
			return Bank{}, errorf(ErrSyntax, "the matrix is not that of %q", abridge(in.Name))
		}
	}
	if in.Slack != nil {
		b.long, b.slack = true, *in.Slack
	}
	return b, nil
}

// A typedFilter is a filter as someone gave it.
type typedFilter struct {
	taps   Poly
	length int // with any zeros at the end
	label  string
	precision
}

func (f typedFilter) with(taps Poly) typedFilter {
	f.taps = taps
	return f
}

// filterOfDecimals returns the filter whose taps have the given texts.
func filterOfDecimals(texts []string) (typedFilter, error) {
	if len(texts) > maxDegree+1 {
		return typedFilter{}, errorf(ErrLimit, "a filter has %d taps, above the limit of %d", len(texts), maxDegree+1)
	}
	p, typed, values := newParser("tap", ""), exactPrecision, make([]Number, len(texts))
	for k, text := range texts {
		p.start("tap", text)
		p.math.longest = exactPrecision
		values[k] = p.number()
		typed = typed.finer(p.math.longest)
	}
	if p.err != nil {
		return typedFilter{}, p.err
	}
	return p.math.typedFilter(values, typed)
}

// typedFilter returns the filter with the given taps, within the limits of size.
func (c *calculator) typedFilter(values []Number, typed precision) (typedFilter, error) {
	if !fitsInBits(values, maxFilterBits) {
		return typedFilter{}, errorf(ErrLimit,
			"the taps of a filter need more than the limit of %d bits over their common denominator", maxFilterBits)
	}
	f := typedFilter{taps: c.polyOf(values), length: len(values), precision: typed}
	return f, c.takeError()
}

// fitsInBits reports whether the values, each as long as the longest, fit in the
// given number of bits. It gives up as soon as their common denominator is too long.
func fitsInBits(values []Number, bits int) bool {
	den := bigOne
	for _, x := range values {
		for t := range x.p.parts() {
			den = lcm(den, t.poly.scale.den)
			if max(den.BitLen(), t.poly.bitLen()) > bits/len(values)/partCount(x.p) {
				return false
			}
		}
	}
	return true
}

// A second filter may be one sample out of line, or be the synthesis lowpass.
// PR can tell, unless the filters are so short that it holds by chance.

// A layout is the filters that someone gave, with what was inferred to find them.
type layout struct {
	filters  []typedFilter
	notes    []string
	centered bool // their indices began below 0, so a delay that both have means nothing
}

// note adds a note, unless l has it.
func (l *layout) note(note string) {
	if note != "" && !slices.Contains(l.notes, note) {
		l.notes = append(slices.Clip(l.notes), note)
	}
}

const (
	twoLowpassNote = "took one filter as the synthesis lowpass, and alternated its signs to get the analysis highpass"
	swappedNote    = "the first filter looks like a highpass and the second like a lowpass; they stay in that order"
)

var errZeroFilter = errorf(ErrNotPR, "a filter has no nonzero tap")

// A reading is one way to take a layout as an analysis lowpass and highpass.
type reading struct {
	filters [2]typedFilter
	notes   []string
}

func exactReading(h0, h1 Poly) reading {
	return reading{filters: [2]typedFilter{{taps: h0, precision: exactPrecision}, {taps: h1, precision: exactPrecision}}}
}

func (r reading) matrix() Matrix { return Polyphase(r.filters[0].taps, r.filters[1].taps) }

func (r reading) isExact() bool { return r.filters[0].isExact() && r.filters[1].isExact() }

func (r reading) withHigh(taps Poly, note string) reading {
	r.filters[1].taps = taps
	r.notes = append(slices.Clip(r.notes), note)
	return r
}

// readings returns the readings of one or two filters, the plainest first. There is at least one.
func (l layout) readings() ([]reading, error) {
	if slices.ContainsFunc(l.filters, func(f typedFilter) bool { return f.taps.IsZero() }) {
		return nil, errZeroFilter
	}
	low := l.filters[0]
	if len(l.filters) == 1 {
		if !isLowpass(low.taps, 2) {
			return nil, errorf(ErrNotPR, "there is only one filter, and it is not a lowpass: "+
				"give the analysis lowpass, then the highpass")
		}
		n := frame(low.taps)
		high := modulated(mirrored(low.taps, n+n%2))
		return []reading{reading{filters: [2]typedFilter{low, low}, notes: l.notes}.withHigh(high,
			"took the one filter as an orthogonal analysis lowpass, and its alternating mirror image as the highpass")}, nil
	}

	second := l.filters[1].taps
	if isLowpass(second, waveletRatio) && isLowpass(modulated(low.taps), waveletRatio) {
		l.note(swappedNote)
	}
	plain := reading{filters: [2]typedFilter(l.filters), notes: l.notes}
	shifted := plain.withHigh(second.shift(1), "delayed the second filter by one sample, to line it up with the first")
	if second.delay() > 0 {
		shifted = plain.withHigh(second.shift(-1), "advanced the second filter by one sample, to line it up with the first")
	}
	if slices.Contains(l.notes, twoLowpassNote) {
		shifted.filters[1].taps = shifted.filters[1].taps.Neg() // as if the shift had come before the signs
	}
	all := []reading{plain, shifted}
	if isLowpass(second, 1) {
		for _, r := range all[:2] {
			all = append(all, r.withHigh(modulated(r.filters[1].taps), twoLowpassNote))
		}
	}
	for i := range all {
		f := all[i].filters[:]
		if common := min(f[0].taps.delay(), f[1].taps.delay()); l.centered {
			f[0].taps, f[1].taps = f[0].taps.shift(-common), f[1].taps.shift(-common)
		}
	}
	return all, nil
}

// isNearlyPR reports whether some reading of l is.
func (l layout) isNearlyPR() bool {
	readings, err := l.readings()
	return err == nil && readings[choose(readings)].defect() < farFromPR
}

// String returns the taps of r, rounded, for a message.
func (r reading) String() string {
	taps := func(p Poly) string {
		return abridge(joinFunc(p.Coeffs(), " ", func(x Number) string { return x.decimalText(6) }))
	}
	return fmt.Sprintf("lowpass [%s] with highpass [%s]", taps(r.filters[0].taps), taps(r.filters[1].taps))
}

// waveletRatio is how many times more a wavelet's filter passes at one end of the band than at the other.
const waveletRatio = 100

// isWavelet reports whether r is a true lowpass and a true highpass.
func (r reading) isWavelet() bool {
	return isLowpass(r.filters[0].taps, waveletRatio) && isLowpass(modulated(r.filters[1].taps), waveletRatio)
}

// isConvincing reports whether r being PR would show that it was meant. Unless terms of its
// determinant have to cancel, any taps would be PR, and then only a wavelet convinces.
func (r reading) isConvincing() bool {
	h := r.matrix()
	hasTwoTerms := func(p Poly) bool { return !isScalar(p) }
	return h.zeros() == 0 && slices.ContainsFunc(h.entries(), hasTwoTerms) || r.isWavelet()
}

// determinant returns the sizes of the odd taps of H0(z)·H1(−z), for filters on
// the scale of [floats]. The largest is taken out, as main, from the given place.
func (r reading) determinant() (stray []float64, main float64, at int) {
	h0, h1 := floats(r.filters[0].taps), floats(r.filters[1].taps)
	det := make([]float64, len(h0)+len(h1))
	for a, x := range h0 {
		for b := 1 - a%2; b < len(h1); b += 2 {
			det[a+b] += float64(x * h1[b] * float64(1-2*(b%2)))
		}
	}
	for n := range det {
		det[n] = math.Abs(det[n])
		if det[n] > det[at] {
			at = n
		}
	}
	main, det[at] = det[at], 0
	return det, main, at
}

// defect returns the root sum of squares of the determinant's stray terms over
// its main term: the relative error with which r reconstructs white noise.
func (r reading) defect() (defect float64) {
	stray, main, _ := r.determinant()
	if main == 0 {
		return 1
	}
	for _, x := range stray {
		defect = math.Hypot(defect, x/main)
	}
	return defect
}

// choose returns the index of the first reading that is about as near PR as any.
func choose(readings []reading) int {
	defects := make([]float64, len(readings))
	for i, r := range readings {
		if i > 0 && !r.isConvincing() {
			defects[i] = math.Inf(1)
			continue
		}
		if r.matrix().isPR() {
			defects = defects[:i+1]
			break
		}
		defects[i] = r.defect()
	}
	enough := asNearAs(slices.Min(defects))
	return slices.IndexFunc(defects, func(d float64) bool { return d <= enough })
}

// asNearAs returns the largest defect that rounding could put beside the given one.
func asNearAs(defect float64) float64 {
	const margin, floatNoise = 30, 1e-14
	return max(margin*defect, floatNoise)
}
