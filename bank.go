package lifting

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
)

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

type bankOptions struct {
	tolerance float64
	explicit  bool
}

// defaultTolerance admits taps typed to four decimals.
const defaultTolerance = 3e-4

// Tolerance sets the largest change that repair may make to a tap, as a fraction
// of the largest tap. The default is 3e-4. Zero forbids repair. Taps given as
// integers, fractions and square roots are repaired only under this option.
func Tolerance(fraction float64) BankOption {
	return func(o *bankOptions) { *o = bankOptions{fraction, true} }
}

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
		b.notes = append(b.notes, fmt.Sprintf("the taps are not exactly PR, so they were repaired: the largest change to a tap is %.2g", b.Change()))
	}
	return b, nil
}

// Bank returns the bank that c computes.
func (c Cascade) Bank() Bank {
	h := c.Matrix()
	return Bank{given: h, exact: h}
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

// String returns the matrix of b.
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

// Notes returns a sentence for each thing that was inferred or repaired, and a
// warning if b is suspect. Show them to whoever gave the taps.
func (b Bank) Notes() []string {
	notes := slices.Clone(b.notes)
	if b.suspect {
		notes = append(notes, "warning: that is more than the typed digits explain; a tap may have a typo, or fewer good digits than it shows")
	}
	return notes
}
