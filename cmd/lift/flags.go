package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file is the flags that several commands share, and the kinds of value that flags take.

// oneOf returns the choice whose text is s.
func oneOf[T fmt.Stringer](s string, choices ...T) (choice T, err error) {
	var names []string
	for _, c := range choices {
		names = append(names, c.String())
		if strings.EqualFold(s, c.String()) {
			return c, nil
		}
	}
	return choice, fmt.Errorf("the choices are %s", strings.Join(names, ", "))
}

// choiceFlag declares a flag that takes one of the choices.
func choiceFlag[T fmt.Stringer](flags *pflag.FlagSet, value *T, name, usage string, choices ...T) {
	flags.Func(name, usage+": "+strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", "),
		func(s string) (err error) {
			*value, err = oneOf(s, choices...)
			return err
		})
}

// intFlag declares a flag that takes an integer from least to most.
func intFlag(flags *pflag.FlagSet, value *int, name, usage string, least, most int) {
	flags.Func(name, usage, func(s string) (err error) {
		*value, err = strconv.Atoi(s)
		if err != nil || *value < least || *value > most {
			return fmt.Errorf("it must be an integer from %d to %d", least, most)
		}
		return nil
	})
}

// listFlag declares a flag that takes one integer or more.
func listFlag(flags *pflag.FlagSet, values *[]int, name, usage string) {
	flags.Func(name, usage, func(s string) error {
		*values = nil
		for _, field := range strings.Split(s, ",") {
			n, err := strconv.Atoi(strings.TrimSpace(field))
			if err != nil {
				return errors.New("it must be one integer, or several with commas between")
			}
			*values = append(*values, n)
		}
		return nil
	})
}

// A tolerance is the value of --tolerance, which may be absent.
type tolerance struct {
	value   float64
	set     bool
	isLoose bool // it is absent, but any repair will do
}

func (t *tolerance) define(flags *pflag.FlagSet) {
	flags.Func("tolerance",
		"let repair change a tap by up to `X` times the largest (default 3e-4)", func(s string) (err error) {
			if t.value, err = strconv.ParseFloat(s, 64); err != nil || !(t.value >= 0 && t.value <= 1) {
				return fmt.Errorf("it must be a number from 0 to 1")
			}
			t.set = true
			return nil
		})
}

// orAnyFor returns t, or if there is none, any for a bank that a record will vouch for.
func (t tolerance) orAnyFor(record string) tolerance {
	if !t.set && record != "" {
		t.isLoose = true
	}
	return t
}

func (t tolerance) options() []lifting.BankOption {
	if t.isLoose {
		return []lifting.BankOption{lifting.Tolerance(1)}
	}
	if !t.set {
		return nil
	}
	return []lifting.BankOption{lifting.Tolerance(t.value)}
}

func has(flags *pflag.FlagSet, name string) bool { return flags.Changed(name) }

// given returns those of the named flags that are on the command line, or with no names all that are.
func given(flags *pflag.FlagSet, names ...string) (set []string) {
	flags.Visit(func(f *pflag.Flag) {
		if names == nil || slices.Contains(names, f.Name) {
			set = append(set, "--"+f.Name)
		}
	})
	return set
}

// additionsFlags steer the search for steps that only shift and add.
type additionsFlags struct {
	additions    int
	allowUnsound bool
}

func (f *additionsFlags) define(flags *pflag.FlagSet, usage string) {
	intFlag(flags, &f.additions, "additions", usage, 0, math.MaxInt32)
	flags.BoolVar(&f.allowUnsound, "allow-unsound", false,
		"allow steps that are far from the bank, or have any DC gain and rounding noise")
}

// approximateOptions returns those of the flags, with the constraints that they share with the exact search.
func (f *additionsFlags) approximateOptions(o lifting.SearchOptions) lifting.ApproximateOptions {
	return lifting.ApproximateOptions{
		LinearPhase: o.LinearPhase, MaxRegisters: o.MaxRegisters, PartialSums: o.PartialSums, AllowUnsound: f.allowUnsound,
	}
}

func defineAsGiven(flags *pflag.FlagSet, value *bool) {
	flags.BoolVar(value, "as-given", false,
		"with --additions, begin from the steps of the operand alone")
}

// withFlags returns the message of an error, with the flags that carry out any advice of the library.
func withFlags(err error) string {
	var advised interface{ Settings() []string }
	if !errors.As(err, &advised) {
		return err.Error()
	}
	var flags []string
	for _, setting := range advised.Settings() {
		if setting == "complete" {
			flags = append(flags, "'lift complete'")
		} else {
			flags = append(flags, "--"+setting)
		}
	}
	return fmt.Sprintf("%v (%s)", err, orText(flags))
}

// orText returns "a, b or c".
func orText(choices []string) string {
	if n := len(choices) - 1; n > 0 {
		return strings.Join(choices[:n], ", ") + " or " + choices[n]
	}
	return choices[0]
}

// headFlags puts a heading before a flag, and so before those that were defined after it, in the help.
func headFlags(flags *pflag.FlagSet, first, heading string) {
	flags.Lookup(first).Annotations = map[string][]string{"heading": {heading}}
}

// A word is a value of a flag that stands for itself.
type word string

func (w word) String() string { return string(w) }
