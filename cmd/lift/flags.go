package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lifting/lifting"
)

// This file is the flags that several commands share, and those that carry out the library's remedies.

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

// choiceFlag declares a flag that takes one of the choices. The first is the default.
func choiceFlag[T fmt.Stringer](flags *flag.FlagSet, value *T, name, usage string, choices ...T) {
	*value = choices[0]
	flags.Func(name, usage+": "+strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", "),
		func(s string) (err error) {
			*value, err = oneOf(s, choices...)
			return err
		})
}

// intFlag declares a flag that takes an integer from least to most.
func intFlag(flags *flag.FlagSet, value *int, name, usage string, least, most int) {
	flags.Func(name, usage, func(s string) (err error) {
		*value, err = strconv.Atoi(s)
		if err != nil || *value < least || *value > most {
			return fmt.Errorf("it must be an integer from %d to %d", least, most)
		}
		return nil
	})
}

// listFlag declares a flag that takes one integer or more.
func listFlag(flags *flag.FlagSet, values *[]int, name, usage string) {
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

// A format is a value of --format.
type format string

func (f format) String() string { return string(f) }

// A tolerance is the value of --tolerance, which may be absent.
type tolerance struct {
	value float64
	set   bool
}

func (t *tolerance) define(flags *flag.FlagSet) {
	flags.Func("tolerance",
		"let repair change a tap by up to `X` times the largest (default 3e-4)", func(s string) (err error) {
			if t.value, err = strconv.ParseFloat(s, 64); err != nil || !(t.value >= 0 && t.value <= 1) {
				return fmt.Errorf("it must be a number from 0 to 1")
			}
			t.set = true
			return nil
		})
}

func (t tolerance) options() []lifting.BankOption {
	if !t.set {
		return nil
	}
	return []lifting.BankOption{lifting.Tolerance(t.value)}
}

var searchFlags = []string{"by", "linear-phase", "max-taps", "max-registers", "max-states"}

func defineSearch(flags *flag.FlagSet, o *lifting.SearchOptions) {
	choiceFlag(flags, &o.By, "by", "the `COST` to minimize, of which registers are the memory",
		lifting.ByCondition, lifting.BySteps, lifting.ByMultiplications, lifting.ByDelayElements, lifting.ByRegisters)
	defineRegisters(flags, o)
	flags.BoolVar(&o.LinearPhase, "linear-phase", false, "allow only symmetric and antisymmetric steps")
	intFlag(flags, &o.MaxTaps, "max-taps", "allow only steps of at most `K` taps", 1, 1<<20)
	intFlag(flags, &o.MaxStates, "max-states", fmt.Sprintf("search up to `N` quotients for a proof (default %d)",
		lifting.DefaultMaxStates), 1, 1<<21)
}

func defineRegisters(flags *flag.FlagSet, o *lifting.SearchOptions) {
	intFlag(flags, &o.MaxRegisters, "max-registers", "allow only cascades that hold at most `K` past samples", 1, 1<<20)
	flags.BoolVar(&o.PartialSums, "partial-sums", false, "count and build the form with partial sums, which needs fewer registers")
}

func defineUnitGain(flags *flag.FlagSet, value *bool) {
	flags.BoolVar(value, "unit-gain", false, "fold the gains into the steps, so that integers keep the true scaling")
}

// conventions are the flags that fix the numbers of a transform, beside its cascade.
type conventions struct {
	rounding []lifting.Rounding
	edge     lifting.Edge
	order    lifting.Order
	shift    int
	lone     loneRule
}

// A loneRule is a value of --lone. It is true if a lone sample is kept.
type loneRule bool

func (keep loneRule) String() string {
	if keep {
		return "keep"
	}
	return "double"
}

func (c *conventions) define(flags *flag.FlagSet) {
	choiceFlag(flags, &c.edge, "edge", "the `KIND` of edge", lifting.Symmetric, lifting.Periodic, lifting.Clamped,
		lifting.ZeroPadded, lifting.HalfSample)
	choiceFlag(flags, &c.order, "order", "the `AXIS` of an image to filter first", lifting.ColumnsFirst, lifting.RowsFirst)
	choiceFlag(flags, &c.lone, "lone", "the `RULE` for a line of one sample at an odd coordinate", false, true)
	intFlag(flags, &c.shift, "shift", "shift the input of each level left by `N` bits", 0, 30)
	flags.Func("rounding", "round integer steps by `R`: "+
		"half-up, half-down, floor, ceil or toward-zero; or a list, one for each step", func(s string) error {
		c.rounding = nil
		for _, name := range strings.Split(s, ",") {
			r, err := oneOf(strings.TrimSpace(name), lifting.HalfUp, lifting.HalfDown, lifting.Floor,
				lifting.Ceil, lifting.TowardZero)
			if err != nil {
				return err
			}
			c.rounding = append(c.rounding, r)
		}
		return nil
	})
}

// over returns t with those of c that are on the command line.
func (c *conventions) over(t lifting.Transform, flags *flag.FlagSet) lifting.Transform {
	if has(flags, "rounding") {
		t.Rounding = c.rounding
	}
	if has(flags, "edge") {
		t.Edge = c.edge
	}
	if has(flags, "order") {
		t.Order = c.order
	}
	if has(flags, "shift") {
		t.Shift = c.shift
	}
	if has(flags, "lone") {
		t.KeepLone = bool(c.lone)
	}
	return t
}

func has(flags *flag.FlagSet, name string) bool { return given(flags, name) != nil }

// given returns those of the named flags that are on the command line.
func given(flags *flag.FlagSet, names ...string) (set []string) {
	flags.Visit(func(f *flag.Flag) {
		if slices.Contains(names, f.Name) {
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

func (f *additionsFlags) define(flags *flag.FlagSet, usage string) {
	intFlag(flags, &f.additions, "additions", usage, 0, math.MaxInt32)
	flags.BoolVar(&f.allowUnsound, "allow-unsound", false,
		"with --additions, allow any DC gain and rounding noise, if you rescale between levels")
}

// approximateOptions returns those of the flags, with the constraints that they share with the exact search.
func (f *additionsFlags) approximateOptions(o lifting.SearchOptions) lifting.ApproximateOptions {
	return lifting.ApproximateOptions{
		LinearPhase: o.LinearPhase, MaxRegisters: o.MaxRegisters, PartialSums: o.PartialSums, AllowUnsound: f.allowUnsound,
	}
}

func defineAsGiven(flags *flag.FlagSet, value *bool) {
	flags.BoolVar(value, "as-given", false,
		"keep the steps of a file or a name, with their conventions, and search for no others")
}

// remedyFlags has the flags or the command that carry out each remedy of the library.
var remedyFlags = map[lifting.Remedy]string{
	lifting.RemedyTolerance:     "--tolerance",
	lifting.RemedyComplete:      "'lift complete'",
	lifting.RemedyLinearPhase:   "--linear-phase",
	lifting.RemedyTwoTaps:       "--linear-phase --max-taps 2",
	lifting.RemedySymmetricEdge: "--edge symmetric",
	lifting.RemedyNoShift:       "--shift 0",
	lifting.RemedyDoubleLone:    "--lone double",
	lifting.RemedyColumnsFirst:  "--order columns",
	lifting.RemedyReversible:    "--rounding half-up",
	lifting.RemedyQuantize:      "--quantize 14",
	lifting.RemedyDyadicTaps:    "--quantize 8, or --additions 20",
}

// withFlags returns the message of an error, with the flags after each remedy that it carries.
func withFlags(err error) string {
	text := err.Error()
	for remedy, flags := range remedyFlags {
		// The name of a file, which may hold any words, comes before the cause.
		if at := strings.LastIndex(text, string(remedy)); at >= 0 && errors.Is(err, remedy) {
			end := at + len(remedy)
			rest := text[end:]
			if value, hasValue := strings.CutPrefix(rest, " of "); hasValue { // as in "a larger tolerance of 2e-05 allows it"
				value, rest, _ = strings.Cut(value, " ")
				flags, rest = flags+" "+value, " "+rest
			}
			text = text[:end] + " (" + flags + ")" + rest
		}
	}
	return text
}
