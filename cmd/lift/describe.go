package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// The figures of merit are usually quoted for these.
const (
	usualLevels      = 5
	usualCorrelation = 0.95
)

// A describeJob is the flags of lift describe.
type describeJob struct {
	tolerance    tolerance
	format       word
	levels, bits int
	correlation  float64
}

func defineDescribe(flags *pflag.FlagSet) func(*app, []string) error {
	j := &describeJob{format: "text", levels: usualLevels, bits: 8, correlation: usualCorrelation}
	j.tolerance.define(flags)
	choiceFlag(flags, &j.format, "format", "figures, or plots, by `FORMAT`", "text", "svg")
	intFlag(flags, &j.levels, "levels", "give the coding gain and the norms of `N` levels (default 5)", 1, 64)
	intFlag(flags, &j.bits, "bits", "give the bits of each step for signed samples of `N` bits (default 8)", 1, 64)
	flags.Func("correlation", "give the coding gain where neighbouring samples "+
		"have the correlation `R` (default 0.95)", func(s string) (err error) {
		if j.correlation, err = strconv.ParseFloat(s, 64); err != nil || !(math.Abs(j.correlation) < 1) {
			return errors.New("it must be a number between -1 and 1")
		}
		return nil
	})
	return j.run
}

func (j *describeJob) run(a *app, operands []string) error {
	a.showsEveryRepair = true
	s, err := a.open(operands[0], j.tolerance)
	if err == nil && s.isName {
		err = a.findBank(&s)
	}
	if err != nil {
		return err
	}
	text, err := await(a.ctx, func() (string, error) { return j.report(s, operands[0]) })
	a.printf("%s", text)
	return err
}

func (j *describeJob) report(s source, operand string) (string, error) {
	var stepFacts []fact
	if s.isName && s.hasTransform {
		stepFacts = []fact{{"cascade", "the one that 'lift apply " + operand + "' runs"}}
	}
	// These come before the product of the steps, which takes long where they are past their limit.
	if (s.hasSteps || stepFacts != nil) && j.format == "text" {
		more, err := j.stepFacts(s.Transform)
		if err != nil {
			return "", err
		}
		stepFacts = append(stepFacts, more...)
	}
	if s.hasSteps {
		s.bank = s.StepFile.Bank()
	}
	if j.format == "svg" {
		return s.bank.SVG(s.baseName())
	}
	figures, err := s.bank.Figures(j.levels, j.correlation)
	if err != nil {
		return "", err
	}
	return table(append(j.bankFacts(figures), stepFacts...)), nil
}

func (j *describeJob) bankFacts(f lifting.Figures) []fact {
	both := func(low, high string) string { return "lowpass " + low + ", highpass " + high }
	gains := func(g [2]lifting.Number) string { return both(gainText(g[0]), gainText(g[1])) }
	symmetries := map[int]string{1: "symmetric", -1: "antisymmetric", 0: "none"}
	orthogonal := "no"
	switch {
	case f.Orthonormal:
		orthogonal = "yes, and orthonormal"
	case f.Orthogonal:
		orthogonal = "yes, but its filters do not have norm 1"
	}
	facts := []fact{
		{"moments", both(strconv.Itoa(f.Moments[0]), strconv.Itoa(f.Moments[1])) + " (vanishing)"},
		{"symmetry", both(symmetries[f.Symmetry[0]], symmetries[f.Symmetry[1]])},
		{"orthogonal", orthogonal},
	}
	if f.Rounded {
		facts = append(facts, fact{"rounded", "some of the above hold only to within the rounding of the taps"})
	}
	facts = append(facts,
		fact{"DC gain", gains(f.DCGain)},
		fact{"Nyquist gain", gains(f.NyquistGain)},
		fact{"coding gain", fmt.Sprintf("%.3f dB (levels %d, AR(1) correlation %g)", f.CodingGain, j.levels, j.correlation)})
	for i, name := range lifting.BandNames(1, j.levels) {
		facts = append(facts, fact{"synthesis norm", fmt.Sprintf("%.6g for %s", f.SynthesisNorms[i], name)})
	}
	return facts
}

// gainText writes x exactly if that is short.
func gainText(x lifting.Number) string {
	if text := x.String(); len(text) <= 12 {
		return text
	}
	return fmt.Sprintf("about %.10g", x)
}

func (j *describeJob) stepFacts(t lifting.Transform) ([]fact, error) {
	c := t.Cascade
	noise, err := t.RoundingNoise()
	if err != nil {
		return nil, err
	}
	bits, err := c.StepBits(j.bits)
	return append(costFacts(t, c.Matrix(), "the McMillan degree"),
		noiseFact(noise),
		fact{"step bits", fmt.Sprintf("%s, sign included, for signed samples of %d bits", listText(bits, "%d"), j.bits)}), err
}
