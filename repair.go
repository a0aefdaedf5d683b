package lifting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The repair family turns rounded taps into an exactly PR bank.
//
// It first looks for simple exact taps behind the decimals (repair_snap.go).
// Failing that, it notes the zeros and symmetries to keep (repair_structure.go),
// finds the nearest PR bank at high precision (repair_newton.go), and makes a bank
// of rationals next to that one exactly PR (repair_exact.go).

const (
	farFromPR = 0.01 // the defect from which the determinant is worth showing

	// leastTypo is the least change, relative to the largest tap, that is worth a warning.
	// Published tables often show 16 digits of which only 11 are good.
	leastTypo = 1e-9
)

// repaired returns the bank for r, with all but its given taps.
func (r reading) repaired(o bankOptions) (Bank, error) {
	given := r.matrix()
	notPR := given.CheckPR()
	exact := r.isExact()
	switch {
	case notPR == nil:
		return Bank{exact: given, notes: r.notes}, nil
	case given.Err() != nil, exact && !o.explicit, o.tolerance == 0, !r.filters[0].taps.isReal(), !r.filters[1].taps.isReal():
		return Bank{}, r.explain(notPR)
	}

	defect := r.defect()
	refuse := func(format string, args ...any) (Bank, error) {
		return Bank{}, r.explain(errorf(ErrNotPR, "the bank is not perfect reconstruction: its defect is %.2g (the rest of its determinant, relative to the main term), and "+format,
			append([]any{defect}, args...)...))
	}
	if least := r.leastChange(); least > o.tolerance {
		detail := ""
		if defect > farFromPR {
			detail = "; its determinant is " + abridge(given.Det().toDigits(6).String())
		}
		return refuse("repair would change a tap by at least %.2g of the largest, above the tolerance of %g; %v lets it try%s",
			least, o.tolerance, RemedyTolerance, detail)
	}
	r.sharePrecision()
	b, ok := r.snapped()
	if !ok {
		var err error
		if b, ok, err = r.nearest(); err != nil {
			return Bank{}, err
		}
	}
	if !ok {
		return refuse("no PR bank with the same zero taps was found near it")
	}
	change := math.Exp2(given.Sub(b.exact).log2Largest() - given.log2Largest())
	if change > o.tolerance {
		return refuse("repair would change a tap by %.2g of the largest, above the tolerance of %g; %v allows it", change, o.tolerance, RemedyTolerance)
	}
	b.notes = slices.Concat(r.notes, b.notes)
	b.suspect = b.suspect && !exact && change > leastTypo
	return b, nil
}

// explain adds to err what was inferred on the way to it, and a way out.
func (r reading) explain(err error) error {
	if errors.Is(err, ErrNotPR) && isLowpass(r.filters[0].taps, 10) {
		err = fmt.Errorf("%w; to keep the lowpass as it is, %w that is exactly PR", err, RemedyComplete)
	}
	if len(r.notes) == 0 {
		return err
	}
	return fmt.Errorf("%s; but %w", strings.Join(r.notes, "; "), err)
}

// leastChange returns a lower bound, to first order, on the change that would
// cancel the defect, as a fraction of the largest tap of the filter that changes.
func (r reading) leastChange() float64 {
	stray, main, _ := r.determinant()
	if main == 0 {
		return 1
	}
	var sum, largest [2]float64
	for i, f := range r.filters[:] {
		for _, x := range floats(f.taps) {
			sum[i], largest[i] = sum[i]+math.Abs(x), max(largest[i], math.Abs(x))
		}
	}
	return slices.Max(stray) / (largest[0]*sum[1] + largest[1]*sum[0])
}

// sharePrecision lets a filter such as (-0.5, 1, -0.5), whose short taps say
// little about their precision, take that of its partner.
func (r *reading) sharePrecision() {
	const telling = 4 // digits
	for i := range r.filters {
		f, other := &r.filters[i], &r.filters[1-i]
		if !f.isExact() && f.digits < min(telling, other.digits) {
			f.digits, f.unit = other.digits, other.unit
		}
	}
}

// nearest returns the PR bank nearest r that keeps its structure.
func (r reading) nearest() (b Bank, found bool, err error) {
	released := r.structures(false)
	for i, s := range r.structures(true) {
		n, err := r.solve(s, released[i])
		if err != nil {
			return Bank{}, false, err
		}
		if n == nil {
			continue
		}
		const closeBits, shortBits = 7, 64
		within := n.change() - closeBits
		b = Bank{suspect: !r.explains(n.matrix()), long: true, slack: min(within, r.matrix().log2Largest()-shortBits)}
		if b.exact, found = n.exactify(within); found {
			b.notes = r.lostZeros(b.exact)
			return b, true, nil
		}
	}
	return Bank{}, false, nil
}

// solve returns the first solution that rounding explains, or else the nearest
// that keeps zero taps, or nil.
//
// The tail of a long filter may be zero only by rounding, so the second try
// releases the zeros. The third is for taps that are worse than they look.
func (r reading) solve(kept, released structure) (best *solver, err error) {
	for try, s := range []structure{kept, released, kept} {
		if try == 1 && (s.unknowns == kept.unknowns || s.unknowns > maxRepairUnknowns) {
			continue
		}
		n, err := newSolver(r, s, try == 2)
		switch {
		case err != nil:
			return nil, err
		case !n.converge(firstRepairBits):
		case r.explains(n.matrix()):
			return n, nil
		case try != 1 && (best == nil || n.change() < best.change()):
			best = n
		}
	}
	return best, nil
}

// explains reports whether rounding could have turned h into r. If it did, the
// nearest PR bank is within one uncertainty in the mean square; two allow for truncation.
func (r reading) explains(h Matrix) bool {
	h0, h1 := h.Filters()
	var squares, taps float64
	for i, repaired := range []Poly{h0, h1} {
		f := r.filters[i]
		change := f.taps.Sub(repaired)
		for k, c := range change.approx(64) {
			if !c.isZero() {
				squares += math.Exp2(2 * (c.log2() - f.uncertainty(f.taps.Coeff(k).log2())))
			}
		}
		taps += float64(span(f.taps))
	}
	return squares <= 4*taps
}

// lostZeros returns a note if a zero tap of r is not zero in h.
func (r reading) lostZeros(h Matrix) []string {
	given := r.matrix().entries()
	for i, p := range h.entries() {
		for k := range p.Degree() + 1 {
			if p.has(k) && !given[i].has(k) {
				return []string{"some zero taps became nearly zero: no exactly PR bank was found within the typed digits that keeps them all"}
			}
		}
	}
	return nil
}
