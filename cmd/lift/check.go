package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"

	"github.com/lifting/lifting"
)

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
			return slices.Concat(productFacts(c, product), degreeFacts(c), unroundedFacts(c), costFacts(c)), nil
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
	return []fact{{"unrounded", fmt.Sprintf("with terms that cancel to 12 digits taken as zero, the signature is %v and the schema %v", signature, schema)}}
}
