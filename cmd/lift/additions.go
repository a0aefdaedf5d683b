package main

import (
	"flag"
	"fmt"
	"math"

	"github.com/lifting/lifting"
)

// This file is --additions, of lift factor and lift all.

func defineAdditions(flags *flag.FlagSet, value *int, usage string) {
	intFlag(flags, value, "additions", usage, 0, math.MaxInt32)
}

func defineAsGiven(flags *flag.FlagSet, value *bool) {
	flags.BoolVar(value, "as-given", false, "keep the steps of a file or a name, with their conventions, and search for no others")
}

func (a *app) approximate(bank lifting.Bank, additions int, opts lifting.ApproximateOptions) ([]lifting.Approximation, error) {
	a.stderr.startProgress("factoring")
	opts.Progress = func(done float64) {
		a.stderr.startProgress(fmt.Sprintf("searching for few additions; %.0f%% done", 100*done))
	}
	return bank.Approximate(a.ctx, additions, opts)
}

// fewAdditions is find for --additions. Flags that choose a factorization choose the one to begin with.
func (j *factorJob) fewAdditions(a *app, s source, operand string) (found lifting.Result, verdict []fact, err error) {
	opts := lifting.ApproximateOptions{LinearPhase: j.search.LinearPhase}
	if j.asGiven || given(j.flags, "schema", "signature", "along", "by", "max-taps", "max-states") != nil {
		start, _, err := j.factorize(a, s, operand)
		if err != nil {
			return found, nil, err
		}
		opts.From = &start.Cascade
	}
	all, err := a.approximate(s.bank, j.additions, opts)
	if err != nil {
		return found, nil, err
	}
	best := all[len(all)-1]
	found.Cascade = best.Cascade
	verdict = []fact{
		labelled(lifting.LabelAdditions, fmt.Sprintf("%d, with shifts, and without the gains", best.Additions)),
		labelled(lifting.LabelError, fmt.Sprintf("%.3g (the rms sine of the angles to the bank's filters)", best.Error)),
		labelled(lifting.LabelLeak, fmt.Sprintf("%.3g (the DC gain of the highpass over that of the lowpass, at one norm)", best.Leak)),
	}
	if before, after, ok := figuresOfBoth(s.bank, best.Cascade); ok {
		verdict = append(verdict, codingGainFact(before, after))
	}
	return found, append(verdict, labelled(lifting.LabelSearch, fmt.Sprintf("the best found within %d additions; not proven optimal", j.additions))), nil
}

// listApproximations prints the best design for each count of additions at which the error falls.
func (j *allJob) listApproximations(a *app, s source) error {
	opts := lifting.ApproximateOptions{LinearPhase: j.linearPhase}
	if j.asGiven {
		opts.From = &s.Transform.Cascade
	}
	all, err := a.approximate(s.bank, j.additions, opts)
	if err != nil {
		return err
	}
	a.stderr.remark("each is the best found for its additions, and is not proven optimal")
	if j.format == "text" {
		a.printf("%9s  %9s  %9s  %11s  %12s  %s\n", "additions", "error", "leak", "coding gain", "conditioning", "cascade")
	}
	for n, x := range all {
		if n == j.limit {
			a.stderr.remark("stopped at the limit of %d, of %d", j.limit, len(all))
			break
		}
		if j.format == "json" {
			line, err := x.Cascade.MarshalJSON()
			if err != nil {
				return err
			}
			a.printf("%s\n", line)
			continue
		}
		gain := "none"
		if figures, err := x.Cascade.Bank().Figures(usualLevels, usualCorrelation); err == nil {
			gain = fmt.Sprintf("%.3f", figures.CodingGain)
		}
		a.printf("%9d  %9.3g  %9.3g  %11s  %12s  %v\n", x.Additions, x.Error, x.Leak, gain, conditionText(x.Cascade), x.Cascade)
	}
	return nil
}
