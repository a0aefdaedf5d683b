package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

func defineComplete(flags *pflag.FlagSet) func(*app, []string) error {
	var moments, delay int
	intFlag(flags, &moments, "moments", "give the highpass `K` vanishing moments (required)", 0, 1<<20)
	intFlag(flags, &delay, "delay",
		"make the determinant z^-`D`, instead of the one with the shortest or the symmetric highpass", 0, 1<<20)
	return func(a *app, operands []string) error {
		if !has(flags, "moments") {
			return usageError("say how many vanishing moments the highpass needs, as in --moments 2")
		}
		lowpass, err := a.openLowpass(operands[0])
		if err != nil {
			return err
		}
		bank, err := await(a.ctx, func() (lifting.Bank, error) {
			if has(flags, "delay") {
				return lifting.CompleteWithDelay(lowpass, moments, delay)
			}
			return lifting.Complete(lowpass, moments)
		})
		if err != nil {
			return err
		}
		a.printf("%s", tapsFile(bank))
		return nil
	}
}

func (a *app) openLowpass(operand string) (lifting.Poly, error) {
	if isCatalogName(operand) {
		// Only the given taps are needed, so even a bank that is far from PR may pass.
		bank, err := await(a.ctx, func() (lifting.Bank, error) { return lifting.Lookup(operand, lifting.Tolerance(1)) })
		lowpass, _ := bank.Given().Filters()
		return lowpass, err
	}
	data, err := a.read(operand)
	if err != nil {
		return lifting.Poly{}, err
	}
	return parse(a, operand, data, func(r io.Reader) (lifting.Poly, error) {
		lowpass, notes, err := lifting.ReadLowpass(r)
		if len(notes) > 0 {
			a.remarkOn(operand, append(notes, "took the lowpass "+tapsText(lowpass, "%.12g")))
		}
		return lowpass, err
	})
}

// tapsFile writes the taps exactly, unless they are roots that such a file has no way to spell.
func tapsFile(bank lifting.Bank) string {
	h0, h1 := bank.Matrix().Filters()
	file := func(verb string) string {
		return fmt.Sprintf("lowpass = %s\nhighpass = %s\n", tapsText(h0, verb), tapsText(h1, verb))
	}
	if exact := file("%v"); !strings.Contains(exact, "where") {
		return exact
	}
	return "# These taps are rounded to forty digits.\n" + file("%.40g")
}
