package main

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file compares the product of some steps with a bank, and says how they differ.

// compareWithBank holds an exact bank to equality, and a repaired one to twice its own repair,
// unless a tolerance allows more. Steps that were not given with delays need not match in those.
func compareWithBank(product lifting.Matrix, bank lifting.Bank, t tolerance, steps source) (verdict string, ok bool) {
	given := bank.Given()
	largest := given.Distance(lifting.Matrix{})
	allowed := max(2*bank.Change(), t.value*largest)
	switch distance := given.Distance(product); {
	case math.IsNaN(distance):
		return "differs: its numbers lie in another field", false
	case product.Equal(given), allowed > 0 && distance <= allowed:
		return matchText(distance), true
	}

	near := allowed + steps.Uncertainty()
	got0, got1 := product.Filters()
	want0, want1 := given.Filters()
	low, high := bestFit(got0, want0, near), bestFit(got1, want1, near)
	distance := max(low.distance, high.distance)
	differences := slices.Concat(low.differences("lowpass"), high.differences("highpass"))
	isWithin := low.isWithin(allowed) && high.isWithin(allowed)
	switch {
	case !low.isWithin(near) || !high.isWithin(near):
		return fmt.Sprintf("differs by up to %.2g in a tap", distance), false
	case len(differences) > 0 && isWithin:
		return "differs only in " + strings.Join(differences, " and "), false
	case len(differences) > 0:
		return fmt.Sprintf("differs only in %s, and by %.2g in a tap, which the typed digits explain", strings.Join(differences, " and "), distance), false
	case !isWithin:
		enough := math.Pow(10, math.Ceil(math.Log10(distance/largest)))
		return fmt.Sprintf("differs by up to %.2g in a tap, which the typed digits explain: --tolerance %.0e allows that", distance, enough), false
	}
	return matchText(distance) + ", but for a delay of the filters", !steps.isJSON
}

func matchText(distance float64) string {
	if distance == 0 {
		return "matches exactly"
	}
	return fmt.Sprintf("matches to within %.2g of each tap", distance)
}

// A fit says how one filter becomes another, after a delay.
type fit struct {
	gain       lifting.Number // of the filter, over that of the other
	isReversed bool
	isExact    bool
	distance   float64 // what is left in a tap
}

func (f fit) isWithin(bound float64) bool { return f.isExact || bound > 0 && f.distance <= bound }

func (f fit) differences(filter string) (all []string) {
	one := lifting.NewNumber(big.NewRat(1, 1))
	switch {
	case f.gain.Equal(one.Neg()):
		all = append(all, "the sign of the "+filter)
	case !f.gain.Equal(one):
		all = append(all, fmt.Sprintf("the gain of the %s, which is %.10g times the bank's", filter, f.gain))
	}
	if f.isReversed {
		all = append(all, "the order of the taps of the "+filter)
	}
	return all
}

// bestFit returns the plainest fit of got to want that is within a bound. If none is, it returns that of a delay alone.
func bestFit(got, want lifting.Poly, bound float64) fit {
	one := lifting.NewNumber(big.NewRat(1, 1))
	var fits []fit
	taps := got.Coeffs()
	for _, isReversed := range []bool{false, true} {
		if isReversed {
			slices.Reverse(taps)
		}
		own, other, peak := aligned(taps, want.Coeffs())
		ratio, _ := own.Coeff(peak).Quo(other.Coeff(peak)) // the peak is not zero
		for _, gain := range []lifting.Number{one, one.Neg(), ratio} {
			rest := own.Sub(other.Scale(gain))
			f := fit{gain: gain, isReversed: isReversed, isExact: rest.IsZero()}
			f.distance = lifting.Polyphase(rest, lifting.Poly{}).Distance(lifting.Matrix{})
			fits = append(fits, f)
		}
	}
	return fits[max(0, slices.IndexFunc(fits, func(f fit) bool { return f.isWithin(bound) }))]
}

// aligned delays one of two filters so that they are most alike, and returns the place of the second's largest tap.
// It goes by all the taps, since rounding leaves residues where a filter should have ended.
func aligned(a, b []lifting.Number) (first, second lifting.Poly, peak int) {
	x, y := make([]complex128, len(a)), make([]complex128, len(b))
	for i := range a {
		x[i] = a[i].Complex128()
	}
	for i := range b {
		if y[i] = b[i].Complex128(); cmplx.Abs(y[i]) > cmplx.Abs(y[peak]) {
			peak = i
		}
	}
	best, lead := 0.0, 0 // a[i+lead] lies over b[i]
	for shift := 1 - len(b); shift < len(a); shift++ {
		var correlation complex128
		for i := max(0, -shift); i < min(len(b), len(a)-shift); i++ {
			correlation += x[i+shift] * cmplx.Conj(y[i])
		}
		if size := cmplx.Abs(correlation); size > best {
			best, lead = size, shift
		}
	}
	delayed := func(taps []lifting.Number, delay int) lifting.Poly {
		return lifting.PolyOf(append(make([]lifting.Number, max(0, delay)), taps...)...)
	}
	return delayed(a, -lead), delayed(b, lead), peak + max(0, lead)
}
