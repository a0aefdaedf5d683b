package main

import (
	"flag"
	"fmt"
	"math"

	"github.com/lifting/lifting"
)

func defineList(*flag.FlagSet) func(*app, []string) error {
	return func(a *app, _ []string) error {
		for _, name := range lifting.Catalog() {
			a.printf("%s\n", name)
		}
		return nil
	}
}

func defineCount(flags *flag.FlagSet) func(*app, []string) error {
	var t tolerance
	t.define(flags)
	right := flags.Bool("right", false, "count right factorizations instead")
	return func(a *app, operands []string) error {
		bank, err := a.openBank(operands[0], t)
		if err != nil {
			return err
		}
		h := bank.Matrix()
		if *right {
			h = h.Transpose()
		}
		a.stderr.startProgress("counting")
		n, err := lifting.Count(a.ctx, h)
		if err == nil {
			a.printf("%v\n", n)
		}
		return err
	}
}

func defineAll(flags *flag.FlagSet) func(*app, []string) error {
	var t tolerance
	var f format
	limit := -1
	t.define(flags)
	choiceFlag(flags, &f, "format", "a table, or one cascade a line, by `FORMAT`", "text", "json")
	intFlag(flags, &limit, "limit", "stop after `N` factorizations", 0, math.MaxInt32)
	right := flags.Bool("right", false, "list right factorizations instead")
	return func(a *app, operands []string) error {
		bank, err := a.openBank(operands[0], t)
		if err != nil {
			return err
		}
		all := lifting.All
		if *right {
			all = lifting.AllRight
		}
		if f == "text" {
			a.printf("%6s  %5s  %5s  %5s  %12s  %-32s  %s\n", "#", "steps", "mults", "delay", "conditioning", "signature", "schema")
		}
		n := 0
		for x, err := range all(a.ctx, bank.Matrix()) {
			if err != nil {
				return err
			}
			if n == limit {
				a.stderr.remark("stopped at the limit of %d; 'lift count' says how many there are", limit)
				break
			}
			n++
			if err := a.printFactorization(n, bank, x, f); err != nil {
				return err
			}
			if !a.watching {
				a.stderr.startProgress(fmt.Sprintf("listed %d", n))
			}
		}
		return nil
	}
}

// printFactorization flushes its line, so that a reader need not wait, and a closed pipe ends the list.
func (a *app) printFactorization(n int, bank lifting.Bank, x lifting.Factorization, f format) error {
	if f == "json" {
		data, err := await(a.ctx, func() ([]byte, error) { return bank.Shorten(x.Cascade).MarshalJSON() })
		if err != nil {
			return err
		}
		a.printf("%s\n", data)
	} else {
		cost := x.Cascade.Cost()
		a.printf("%6d  %5d  %5d  %5d  %12s  %-32v  %v\n", n, cost.Steps, cost.Multiplications, cost.DelayElements, conditionText(x.Cascade), x.Signature, x.Schema)
	}
	return a.stdout.Flush()
}
