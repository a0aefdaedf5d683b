package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file is lift check. It gives the product of some steps, and says how that differs from a bank.

func defineCheck(flags *flag.FlagSet) func(*app, []string) error {
	var t tolerance
	t.define(flags)
	return func(a *app, operands []string) error {
		s, err := a.openSteps(operands[0])
		if err != nil {
			return err
		}
		c := s.Transform.Cascade
		product, err := await(a.ctx, func() (lifting.Matrix, error) { return c.Matrix(), nil })
		if err != nil {
			return err
		}
		facts, err := await(a.ctx, func() ([]fact, error) {
			return slices.Concat(productFacts(c, product), degreeFacts(c), unroundedFacts(c), costFacts(c, product)), nil
		})
		if err != nil {
			return err
		}
		failure := c.Validate()
		if failure != nil {
			failure = fmt.Errorf("the cascade is not in standard form: %w", failure)
		}
		if len(operands) == 2 {
			bank, err := a.openBank(operands[1], t)
			if err != nil {
				return err
			}
			verdict, ok := compareWithBank(product, bank, t, s)
			facts = append(facts, fact{"bank", verdict})
			if !ok {
				failure = errors.Join(fmt.Errorf("the product is not the bank %s", sourceName(operands[1])), failure)
			}
		}
		a.printf("%s", table(facts))
		return failure
	}
}

// openSteps reads a file of steps. Where there is no such file, a name stands for the steps that lift apply runs.
func (a *app) openSteps(operand string) (source, error) {
	data, err := a.read(operand)
	if err == nil {
		return a.parseSteps(operand, data)
	}
	if t, unknown := lifting.LookupTransform(operand); unknown == nil {
		return source{StepFile: lifting.StepFile{Transform: t}, hasSteps: true}, nil
	}
	return source{}, err
}

func productFacts(c lifting.Cascade, product lifting.Matrix) []fact {
	h0, h1 := product.Filters()
	return []fact{
		{"cascade", c.String()},
		{"product", product.String()},
		{"lowpass", briefText(h0.Coeffs())},
		{"highpass", briefText(h1.Coeffs())},
	}
}

// unroundedFacts gives the schema from which c seems to be rounded, where rounding has given it another.
func unroundedFacts(c lifting.Cascade) []fact {
	own, errOwn := c.Schema()
	schema, signature, err := c.BeforeRounding()
	if errOwn != nil || err != nil || schema.String() == own.String() {
		return nil
	}
	return []fact{{
		"unrounded",
		fmt.Sprintf("with terms that cancel to 12 digits taken as zero, the signature is %v and the schema %v",
			signature, schema),
	}}
}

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
		return fmt.Sprintf("differs only in %s, and by %.2g in a tap, which the typed digits explain",
			strings.Join(differences, " and "), distance), false
	case !isWithin:
		enough := math.Pow(10, math.Ceil(math.Log10(distance/largest)))
		return fmt.Sprintf("differs by up to %.2g in a tap, which the typed digits explain: --tolerance %.0e allows that",
			distance, enough), false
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
