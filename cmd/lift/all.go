package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"runtime/debug"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file is lift all and lift count.

// An allJob is the flags of lift all.
type allJob struct {
	flags     *pflag.FlagSet
	tolerance tolerance
	format    word
	limit     int
	options   lifting.ListOptions

	additionsFlags
	constraints lifting.SearchOptions // on the designs
	asGiven     bool
}

func defineAll(flags *pflag.FlagSet) func(*app, []string) error {
	j := &allJob{flags: flags, limit: -1, format: "text"}
	j.tolerance.define(flags)
	choiceFlag(flags, &j.format, "format", "a table, or one cascade a line, by `FORMAT`", "text", "json")
	intFlag(flags, &j.limit, "limit", "stop after `N` factorizations", 0, math.MaxInt32)
	intFlag(flags, &j.options.MaxSteps, "max-steps", "list only those of at most `N` steps, short steps first", 1, 1<<20)
	intFlag(flags, &j.options.MaxTaps, "max-taps",
		"list only those whose steps have at most `K` taps, short steps first", 1, 1<<20)
	flags.BoolVar(&j.options.Right, "right", false, "list right factorizations instead")
	j.additionsFlags.define(flags,
		"list instead the closest steps that only shift and add, for each count of additions up to `N`")
	flags.BoolVar(&j.constraints.LinearPhase, "linear-phase", false, "with --additions, keep the filters symmetric")
	defineRegisters(flags, &j.constraints)
	defineAsGiven(flags, &j.asGiven)
	return j.run
}

// slowLength is the length of filters from which the first factorizations in the full order take seconds.
const slowLength = 36

func (j *allJob) run(a *app, operands []string) error {
	ofAdditions := given(j.flags, "linear-phase", "max-registers", "as-given", "allow-unsound")
	ofList := given(j.flags, "max-steps", "max-taps", "right")
	switch approximates := has(j.flags, "additions"); {
	case !approximates && ofAdditions != nil:
		return usageError(ofAdditions[0] + " needs --additions")
	case j.constraints.PartialSums && j.constraints.MaxRegisters == 0:
		return usageError("--partial-sums needs --additions and --max-registers here, since the table always has both counts")
	case approximates && ofList != nil:
		return usageError(ofList[0] + " cannot go with --additions")
	}
	s, err := a.openWithBank(operands[0], j.tolerance)
	if err == nil && j.asGiven {
		err = a.findOwnSteps(&s)
	} else if err == nil {
		s.bank, err = a.bankToFactor(s)
	}
	if err != nil {
		return err
	}
	if has(j.flags, "additions") {
		return j.listApproximations(a, s)
	}
	bank := s.bank
	if j.format == "text" {
		a.printf("%6s  %5s  %5s  %5s  %12s  %9s  %12s  %-32s  %s\n",
			"#", "steps", "mults", "delay", "conditioning", "registers", "partial-sums", "signature", "schema")
	}
	if err := a.stdout.Flush(); err != nil {
		return err
	}
	if bank.Length() >= slowLength && !j.isShort() {
		a.stderr.remark("listing in the full order, which is slow for so long a bank; " +
			"--max-taps 2 or --max-steps N lists short factorizations at once")
	}
	return j.list(a, bank)
}

func (j *allJob) isShort() bool { return j.options.MaxSteps > 0 || j.options.MaxTaps > 0 }

// factorizations returns the list. A table shows no coefficients, so it is spared the work of shortening them.
func (j *allJob) factorizations(ctx context.Context, bank lifting.Bank) iter.Seq2[lifting.Factorization, error] {
	switch {
	case j.format == "json" || j.isShort():
		return bank.List(ctx, j.options)
	case j.options.Right:
		return lifting.AllRight(ctx, bank.Matrix())
	}
	return lifting.All(ctx, bank.Matrix())
}

// listMemory makes the collector keep the process within the library's limit of 512 MiB.
const listMemory = 448 << 20

func (j *allJob) list(a *app, bank lifting.Bank) error {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(listMemory))
	a.stderr.startProgress("listed 0")
	n := 0
	for x, err := range interruptibly(a.ctx, j.factorizations(a.ctx, bank)) {
		if n == j.limit {
			a.stderr.remark("stopped at the limit of %d; 'lift count' says how many there are", j.limit)
			return nil
		}
		if err != nil {
			return err
		}
		n++
		if err := a.printFactorization(n, x, j.format); err != nil {
			return err
		}
		if !a.watching {
			a.stderr.startProgress(fmt.Sprintf("listed %d", n))
		}
	}
	if n == 0 {
		a.stderr.remark("no factorization is so short")
	}
	return nil
}

// interruptibly yields what all does, and gives up at Ctrl-C even in the midst of one factorization.
func interruptibly(
	ctx context.Context, all iter.Seq2[lifting.Factorization, error],
) iter.Seq2[lifting.Factorization, error] {
	return func(yield func(lifting.Factorization, error) bool) {
		next, stop := iter.Pull2(all)
		for {
			x, err := await(ctx, func() (lifting.Factorization, error) {
				x, err, more := next()
				if !more {
					err = io.EOF
				}
				return x, err
			})
			if ctx.Err() != nil {
				yield(lifting.Factorization{}, ctx.Err()) // next may still be running, so it cannot be stopped
				return
			}
			if errors.Is(err, io.EOF) || !yield(x, err) {
				stop()
				return
			}
		}
	}
}

// printFactorization flushes its line, so that a reader need not wait, and a closed pipe ends the list.
func (a *app) printFactorization(n int, x lifting.Factorization, f word) error {
	line, err := await(a.ctx, func() ([]byte, error) {
		if f == "json" {
			return x.CascadeJSON()
		}
		cost := x.Cascade.Cost()
		return fmt.Appendf(nil, "%6d  %5d  %5d  %5d  %12s  %9d  %12d  %-32v  %v",
			n, cost.Steps, cost.Multiplications, cost.DelayElements, conditionText(x.Cascade),
			cost.Registers, cost.PartialSumRegisters, x.Signature, x.Schema), nil
	})
	if err != nil {
		return err
	}
	a.printf("%s\n", line)
	return a.stdout.Flush()
}

// listApproximations prints the best design for each count of additions at which the error falls.
func (j *allJob) listApproximations(a *app, s source) error {
	opts := j.approximateOptions(j.constraints)
	if j.asGiven {
		opts.From = &s.Transform.Cascade
	}
	all, err := a.approximate(s.bank, j.additions, opts)
	if err != nil {
		return err
	}
	a.stderr.remark("each is the best found for its additions, and is not proven optimal")
	if j.format == "text" {
		a.printf("%9s  %9s  %9s  %11s  %12s  %8s  %6s  %4s  %9s  %12s  %s\n", "additions", "error", "leak",
			"coding gain", "conditioning", "DC gain", "noise", "bits", "registers", "partial-sums", "cascade")
	}
	for n, x := range all {
		if n == j.limit {
			a.stderr.remark("stopped at the limit of %d, of %d", j.limit, len(all))
			break
		}
		a.remarkOnLowpass(x, j.allowUnsound && n == len(all)-1)
		if j.format == "json" {
			line, err := x.Cascade.MarshalJSON()
			if err != nil {
				return err
			}
			a.printf("%s\n", line)
			continue
		}
		gain, bits := "none", "none"
		if figures, err := x.Cascade.Bank().Figures(usualLevels, usualCorrelation); err == nil {
			gain = fmt.Sprintf("%.3f", figures.CodingGain)
		}
		if n, err := imageBits(lifting.Transform{Cascade: x.Cascade}); err == nil {
			bits = strconv.Itoa(n)
		}
		noise, _ := x.Cascade.RoundingNoise() // a design is real, and has few steps
		cost := x.Cascade.Cost()
		a.printf("%9d  %9.3g  %9.3g  %11s  %12s  %8.4g  %6.3f  %4s  %9d  %12d  %v\n", x.Additions, x.Error, x.Leak,
			gain, conditionText(x.Cascade), x.DCGain, noise, bits, cost.Registers, cost.PartialSumRegisters, x.Cascade)
	}
	return nil
}

func defineCount(flags *pflag.FlagSet) func(*app, []string) error {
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

// remarkOnLowpass says what the integers of a design do to a flat image, if nothing bounded that or it is unusual.
func (a *app) remarkOnLowpass(x lifting.Approximation, isUnbounded bool) {
	const least, most = 0.95, 2.1 // see [lifting.Approximation.DCGain]
	if gain := math.Abs(x.DCGain); isUnbounded || gain < least || gain > most {
		a.stderr.remark("on integers, the lowpass of the design of %d additions multiplies a flat image by %.3g "+
			"at each level, and by %.3g in %d, unless you rescale between levels",
			x.Additions, gain*gain, math.Pow(gain, 2*usualLevels), usualLevels)
	}
}

func (a *app) approximate(bank lifting.Bank, additions int, opts lifting.ApproximateOptions) ([]lifting.Approximation, error) {
	a.stderr.startProgress("factoring")
	opts.Progress = func(done float64) {
		a.stderr.startProgress(fmt.Sprintf("searching for few additions; %.0f%% done", 100*done))
	}
	return bank.Approximate(a.ctx, additions, opts)
}
