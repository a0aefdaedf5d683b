package main

import (
	"flag"

	"github.com/lifting/lifting"
)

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
