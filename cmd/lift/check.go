package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file is lift check. It says how some steps differ from a bank, and then gives their figures and their product.

func defineCheck(flags *pflag.FlagSet) func(*app, []string) error {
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
			return slices.Concat(costFacts(s.Transform, product, "the McMillan degree"), degreeFacts(c), unroundedFacts(c), productFacts(c, product)), nil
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
			if s.bank.Repaired() && !t.set { // the steps of such a name are only as good as its table
				t = tolerance{value: tableRounding, set: true}
			}
			comparison, err := await(a.ctx, func() (lifting.Comparison, error) { return s.Compare(bank, t.options()...) })
			verdict, ok := verdictText(comparison, bank), false
			switch {
			case errors.Is(err, lifting.ErrField):
				verdict = "differs: its numbers lie in another field"
			case err != nil:
				return err
			default: // steps that were not given with delays need not match in those
				isDelayed := comparison.Verdict == lifting.VerdictEquivalent && differences(comparison) == ""
				ok = comparison.Verdict == lifting.VerdictEqual || isDelayed && !s.IsJSON
			}
			answer := []fact{{"bank", verdict}}
			if comparison.Culprit != nil {
				answer = append(answer, fact{"culprit", comparison.Culprit.String()})
			}
			if ok && comparison.OtherIntegers != "" {
				answer[0].value = "the filters match, but " + comparison.OtherIntegers
				failure = errors.Join(fmt.Errorf("the integers are not those of %s", operands[1]), failure)
			}
			facts = append(answer, facts...)
			if !ok {
				failure = errors.Join(fmt.Errorf("the product is not the bank %s", sourceName(operands[1])), failure)
			}
		}
		a.printf("%s", table(facts))
		return failure
	}
}

// openSteps reads a file of steps. A name stands for the steps that lift apply runs.
func (a *app) openSteps(operand string) (s source, err error) {
	if !isCatalogName(operand) {
		data, err := a.read(operand)
		if err != nil {
			return s, err
		}
		return a.parseSteps(operand, data)
	}
	if s.Transform, err = lifting.LookupTransform(operand); err == nil {
		s.bank, err = lifting.Lookup(operand)
		s.Rounded = len(s.Transform.Rounding)
	}
	return s, err
}

func productFacts(c lifting.Cascade, product lifting.Matrix) []fact {
	h0, h1 := product.Filters()
	return []fact{
		{"lowpass", briefText(h0.Coeffs())},
		{"highpass", briefText(h1.Coeffs())},
		{"cascade", c.String()},
		{"product", product.String()},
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

// verdictText says how the product stands to a bank.
func verdictText(c lifting.Comparison, bank lifting.Bank) string {
	switch only := differences(c); {
	case c.Verdict == lifting.VerdictDifferent:
		return fmt.Sprintf("differs by up to %.2g in a tap", c.Distance)
	case c.Verdict == lifting.VerdictEqual:
		return matchText(c.Distance)
	case c.Verdict == lifting.VerdictRounded:
		// The least tolerance of one digit, since a larger one would excuse more than these steps need.
		needed := c.Distance / bank.Given().Distance(lifting.Matrix{})
		unit := math.Pow(10, math.Floor(math.Log10(needed)))
		const text = "differs by up to %.2g in a tap, which the typed digits explain: --tolerance %.0e allows that"
		return fmt.Sprintf(text, c.Distance, min(1, (math.Floor(needed/unit)+1)*unit))
	case only == "":
		return matchText(c.Distance) + ", but for a delay of the filters"
	case c.Distance > 0:
		return fmt.Sprintf("differs only in %s, and by %.2g in a tap, which rounding explains", only, c.Distance)
	default:
		return "differs only in " + only
	}
}

func matchText(distance float64) string {
	if distance == 0 {
		return "matches exactly"
	}
	return fmt.Sprintf("matches to within %.2g of each tap", distance)
}

// differences names the gains and the orders of taps in which the product differs from the bank.
func differences(c lifting.Comparison) string {
	var all []string
	one := lifting.NewNumber(big.NewRat(1, 1))
	for i, filter := range []string{"lowpass", "highpass"} {
		switch gain := c.Gain[i]; {
		case gain.Equal(one.Neg()):
			all = append(all, "the sign of the "+filter)
		case !gain.Equal(one):
			all = append(all, fmt.Sprintf("the gain of the %s, which is %.10g times the bank's,", filter, gain))
		}
		if c.Reversed[i] {
			all = append(all, "the order of the taps of the "+filter)
		}
	}
	return strings.TrimSuffix(strings.Join(all, " and "), ",")
}
