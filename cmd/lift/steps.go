package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file settles which steps an operand stands for. lift apply and lift factor share it, so they always agree.

// searchFlags ask for other steps than the operand's own.
type searchFlags struct {
	flags *pflag.FlagSet
	lifting.SearchOptions
}

var searchFlagNames = []string{"by", "linear-phase", "max-taps", "max-registers", "max-states"}

func (o *searchFlags) define(flags *pflag.FlagSet) {
	o.flags = flags
	choiceFlag(flags, &o.By, "by", "search for the steps of least `COST`, of which registers are the memory",
		lifting.ByCondition, lifting.BySteps, lifting.ByMultiplications, lifting.ByDelayElements, lifting.ByRegisters)
	flags.BoolVar(&o.LinearPhase, "linear-phase", false, "allow only symmetric and antisymmetric steps")
	intFlag(flags, &o.MaxTaps, "max-taps", "allow only steps of at most `K` taps", 1, 1<<20)
	defineRegisters(flags, &o.SearchOptions)
	intFlag(flags, &o.MaxStates, "max-states", "let a search visit `N` quotients for a proof (default 25000)", 1, 1<<21)
}

func defineRegisters(flags *pflag.FlagSet, o *lifting.SearchOptions) {
	intFlag(flags, &o.MaxRegisters, "max-registers", "allow only cascades that hold at most `K` past samples", 1, 1<<20)
	flags.BoolVar(&o.PartialSums, "partial-sums", false, "count and build the form with partial sums, which needs fewer registers")
}

func (o *searchFlags) countsRegisters() bool {
	return o.By == lifting.ByRegisters || o.MaxRegisters > 0
}

// registers counts those of t, in the form that the flags select.
func (o *searchFlags) registers(t lifting.Transform) int {
	if o.PartialSums {
		return t.Cost().PartialSumRegisters
	}
	return t.Cost().Registers
}

// needsSearch reports whether the flags ask for a search. A budget does not, and nor does a bound that the
// operand's own steps meet. Unless it is sure to search, it gives s those steps.
func (o *searchFlags) needsSearch(a *app, s *source) (bool, error) {
	if has(o.flags, "by") {
		return true, nil
	}
	err := a.findOwnSteps(s)
	return !o.Allows(s.Transform.Cascade), err
}

// search returns the best steps that the flags allow, which are never worse than those of a file.
func (o *searchFlags) search(a *app, s source) (lifting.Result, error) {
	bank, err := a.bankToFactor(s)
	if err != nil {
		return lifting.Result{}, err
	}
	opts := a.withProgress(o.SearchOptions)
	if s.hasSteps { // a name is no start, since stored bands depend on what its search finds
		opts.From = &s.Transform.Cascade
	}
	return bank.Best(a.ctx, opts)
}

// withProgress returns o, set to show how its search goes.
func (a *app) withProgress(o lifting.SearchOptions) lifting.SearchOptions {
	a.stderr.startProgress("searching")
	o.Progress = func(r lifting.Result) {
		a.stderr.startProgress(fmt.Sprintf("searching; best so far has %d steps, conditioning %s",
			r.Cascade.Cost().Steps, conditionText(r.Cascade)))
	}
	return o
}

// withSteps returns t with another factorization of its bank. A rounding for each step belongs to the old ones.
func withSteps(t lifting.Transform, c lifting.Cascade) lifting.Transform {
	if len(t.Rounding) > 1 && !t.Cascade.Equal(c) {
		t.Rounding = nil
	}
	t.Cascade = c
	return t
}

// withNearestRoundings returns t with a cascade that was made from its own. Where steps
// came or went, each rounds as the old step on the same channel whose taps have the nearest sum.
func withNearestRoundings(t lifting.Transform, c lifting.Cascade) lifting.Transform {
	old, steps := t.Cascade.Steps(), c.Steps()
	t.Cascade = c
	if len(t.Rounding) < 2 || len(t.Rounding) != len(old) || len(steps) == len(old) {
		return t
	}
	sum := func(s lifting.Step) (total float64) {
		for _, tap := range s.Filter.Coeffs() {
			total += tap.Float64()
		}
		return total
	}
	roundings := make([]lifting.Rounding, len(steps))
	for n, s := range steps {
		least := math.Inf(1)
		for m, was := range old {
			if distance := math.Abs(sum(s) - sum(was)); was.Update == s.Update && distance < least {
				roundings[n], least = t.Rounding[m], distance
			}
		}
	}
	t.Rounding = roundings
	return t
}

func defineUnitGain(flags *pflag.FlagSet, value *bool) {
	flags.BoolVar(value, "unit-gain", false, "fold the gains into the steps, so that integers keep the true scaling")
}

// highpassDivisor returns what unit gains divide the highpass of c by: the size of the product of its gains.
func highpassDivisor(c lifting.Cascade) lifting.Number {
	gain := c.Factors().Gain
	product := gain[0].Mul(gain[1])
	if product.Float64() > 0 {
		return product
	}
	return product.Neg()
}

// checkUnitGain refuses a bank whose taps carry a scale, which would leave one band of integers with few bits or none.
func checkUnitGain(c lifting.Cascade) error {
	const most = 4 // the usual normalizations need 1 or 2
	if divisor := highpassDivisor(c); math.Abs(math.Log2(divisor.Float64())) > math.Log2(most) {
		return fmt.Errorf("--unit-gain would divide the highpass by %s, since these taps carry a scale: "+
			"divide the taps of both filters by %.10g, or leave the flag out", gainText(divisor), math.Sqrt(divisor.Float64()))
	}
	return nil
}

func withUnitGain(t lifting.Transform) (lifting.Transform, error) {
	unit, err := t.Cascade.UnitGain()
	if err != nil {
		return t, err
	}
	return withNearestRoundings(t, unit), checkUnitGain(t.Cascade)
}

// conventions are the flags that fix the numbers of a transform, beside its cascade.
type conventions struct {
	flags    *pflag.FlagSet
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

func (c *conventions) define(flags *pflag.FlagSet) {
	c.flags = flags
	flags.Func("rounding", "round integer steps by `R`: "+
		"half-up, half-down, floor, ceil or toward-zero; or a list, one for each step", func(s string) error {
		c.rounding = nil
		for _, name := range strings.Split(s, ",") {
			r, err := oneOf(strings.TrimSpace(name), lifting.HalfUp, lifting.HalfDown, lifting.Floor, lifting.Ceil, lifting.TowardZero)
			if err != nil {
				return err
			}
			c.rounding = append(c.rounding, r)
		}
		return nil
	})
	choiceFlag(flags, &c.edge, "edge", "the `KIND` of edge",
		lifting.Symmetric, lifting.Periodic, lifting.Clamped, lifting.ZeroPadded, lifting.HalfSample)
	choiceFlag(flags, &c.order, "order", "the `AXIS` of an image to filter first", lifting.ColumnsFirst, lifting.RowsFirst)
	intFlag(flags, &c.shift, "shift", "shift the input of each level left by `N` bits", 0, 30)
	choiceFlag(flags, &c.lone, "lone", "the `RULE` for a line of one sample at an odd coordinate", false, true)
}

// over returns t with those of c that are on the command line.
func (c *conventions) over(t lifting.Transform) lifting.Transform {
	if has(c.flags, "rounding") {
		t.Rounding = slices.Clone(c.rounding)
	}
	if has(c.flags, "edge") {
		t.Edge = c.edge
	}
	if has(c.flags, "order") {
		t.Order = c.order
	}
	if has(c.flags, "shift") {
		t.Shift = c.shift
	}
	if has(c.flags, "lone") {
		t.KeepLone = bool(c.lone)
	}
	return t
}

// checkRounding refuses to run steps on integers if their file can be read with two roundings.
func (c *conventions) checkRounding(s source) error {
	if s.DivisionLine == 0 || has(c.flags, "rounding") {
		return nil
	}
	return fmt.Errorf("%s: line %d: / rounds toward zero in C and Go, and does not round on paper: "+
		"give --rounding toward-zero for the one, or a rounding such as --rounding half-up", s.name(), s.DivisionLine)
}
