package lifting

import (
	"fmt"
	"math"
	"slices"
)

// This file finds the bank that some steps were meant to make. Steps that were typed as decimals are
// rounded, so terms of their product that should cancel leave residues, and those lengthen its filters.

const (
	fewestRoundedDigits = 4         // a decimal of fewer is taken as exact
	loosestRounding     = 1.0 / 256 // of the largest tap; past this, any filter would pass for a smooth one
)

// Uncertainty bounds, to first order, how far a tap of the steps' product may lie from the one that was meant,
// if the steps were typed as rounded decimals. It is 0 for fractions, and for decimals of under four digits.
func (f StepFile) Uncertainty() float64 {
	if f.typed.digits < fewestRoundedDigits {
		return 0
	}
	room := f.typedNumbers().leeways(f.Transform.Cascade)
	h0, h1 := f.Transform.Cascade.Matrix().Filters()
	return slices.Max(slices.Concat(room[0].ofEachTap(h0), room[1].ofEachTap(h1)))
}

// Bank is [Cascade.Bank] for the steps of f. Its [Bank.Figures] allow for their [StepFile.Uncertainty].
func (f StepFile) Bank() Bank {
	b := f.Transform.Cascade.Bank()
	if relative := f.Uncertainty() / math.Exp2(b.exact.log2Largest()); relative > 0 {
		b.typed = min(relative, loosestRounding)
	}
	return b
}

// IntendedBank returns the bank that the steps of f stand for, to be factored anew. It is their product, without
// the taps and the lack of symmetry that the rounding of their decimals explains,
// and then repaired as [ReadBank] would.
// [Bank.Notes] reports the change, and a [Tolerance] of 0 forbids it.
//
// Where the file states no delays, as equations do not, the filters have the least.
func (f StepFile) IntendedBank(opts ...BankOption) (Bank, error) {
	o, err := resolve(opts)
	if err != nil {
		return Bank{}, err
	}
	c := f.Transform.Cascade
	r := exactReading(c.Matrix().Filters())
	typed := f.typed.longer(decimalsOf(c))
	isRounded := typed.digits >= fewestRoundedDigits && c.checkReal() == nil
	if isRounded && o.tolerance > 0 {
		// Sizes that cannot cancel leave room for a table that was computed from rounded values.
		errorOf := func(_ int, tap Number) float64 { return roundingError(tap, typed) }
		residue := math.Inf(-1)
		for i, bounds := range tapErrors(c, derivatives(c, tapSizes), errorOf) {
			own := &r.filters[i]
			cleaned, worst := withoutResidues(own.taps, bounds)
			residue = max(residue, own.taps.Sub(cleaned).log2Largest())
			own.taps, own.precision = cleaned, precision{digits: typed.digits, unit: math.Log2(2 * worst)}
			if !o.explicit {
				o.tolerance = max(o.tolerance, 2*worst/math.Exp2(cleaned.log2Largest()))
			}
		}
		if !math.IsInf(residue, -1) {
			r.notes = []string{fmt.Sprintf("the steps are rounded to %d digits, "+
				"so their product has residues of up to %.2g in a tap, which were dropped",
				typed.digits, math.Exp2(residue))}
		}
	}
	if f.isUndelayed {
		r.advance()
	}
	b, err := r.bank(o)
	if err != nil {
		return Bank{}, fmt.Errorf("%w; a tolerance of 0 takes the product of the steps as it is", err)
	}
	b.inferred, b.typed = false, f.Bank().typed
	return b, nil
}

// advance gives the filters of r the least delays that keep them in line.
func (r *reading) advance() {
	common := min(r.filters[0].taps.delay(), r.filters[1].taps.delay())
	for i, f := range r.filters {
		own := f.taps.delay() - common
		r.filters[i].taps = f.taps.shift(-common - (own - own%2))
	}
}

// decimalsOf returns the precision of the long decimals in the steps of c,
// which is all that a stored cascade says of it.
func decimalsOf(c Cascade) precision {
	typed := exactPrecision
	for _, s := range c.f.Steps {
		for _, tap := range where(s.Filter.Coeffs(), func(x Number) bool { return !x.IsZero() && x.p.ext == nil }) {
			if places, ok := tap.p.rational.scale.longDecimal(); ok {
				digits := places + 1 + int(math.Floor(tap.log2()/log2Ten))
				typed = typed.longer(precision{digits: digits, unit: -float64(places) * log2Ten})
			}
		}
	}
	return typed
}

// withoutResidues sets to zero each tap that is within its bound, and makes the filter
// symmetric or antisymmetric if it nearly is. It also returns the largest bound.
func withoutResidues(h Poly, bounds floatFilter) (cleaned Poly, worst float64) {
	taps, most := h.Coeffs(), loosestRounding*math.Exp2(h.log2Largest())
	for k := range min(len(taps), len(bounds)) {
		bound := min(cutError*bounds[k], most)
		if worst = max(worst, bound); math.Abs(taps[k].Float64()) <= bound {
			taps[k] = Number{}
		}
	}
	cleaned = PolyOf(taps...)
	image := mirrored(cleaned, frame(cleaned))
	for _, twin := range []Poly{image, image.Neg()} {
		if math.Exp2(cleaned.Sub(twin).log2Largest()) <= 2*worst {
			return cleaned.Add(twin).Scale(fraction(1, 2)), worst
		}
	}
	return cleaned, worst
}
