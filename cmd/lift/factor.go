package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file is the first two stages of lift factor, which find the steps and adjust them. factor_format.go writes them.

// A factorJob is the flags of lift factor.
type factorJob struct {
	flags *pflag.FlagSet

	tolerance         tolerance
	search            searchFlags
	schema, signature string
	along             lifting.Line
	eea, trace        bool
	asGiven           bool

	unitGain bool
	quantize int
	additionsFlags
	conventions conventions

	format format
	source lifting.SourceOptions
	scale  string
	causal bool
}

func defineFactor(flags *pflag.FlagSet) func(*app, []string) error {
	j := &factorJob{flags: flags}
	j.search.define(flags)
	flags.StringVar(&j.schema, "schema", "", "follow the schema `S`, such as '(L,1,0,1; L,0,1,1)'")
	flags.StringVar(&j.signature, "signature", "", "find the cascade with the signature `S`, such as '[{0,1}; 1,{0,1}; 0 : 0]'")
	choiceFlag(flags, &j.along, "along", "divide in one `LINE`, with M = 0", lifting.Column0, lifting.Column1, lifting.Row0, lifting.Row1)
	flags.BoolVar(&j.eea, "eea", false, "with --along, use the Extended Euclidean Algorithm")
	flags.BoolVar(&j.trace, "trace", false, "show each step of the algorithm")
	j.tolerance.define(flags)

	defineUnitGain(flags, &j.unitGain)
	intFlag(flags, &j.quantize, "quantize", "round the filters to `K` fractional bits", 0, 4096)
	j.additionsFlags.define(flags, "search for the closest steps that only shift and add, `N` times at most")
	defineAsGiven(flags, &j.asGiven)
	j.conventions.define(flags)

	choiceFlag(flags, &j.format, "format", "the `FORMAT` of the output", formats()...)
	flags.BoolVar(&j.causal, "causal", false, "in text, write the analysis and the synthesis with past samples only")
	choiceFlag(flags, &j.source.Type, "type", "in Go or C, the type `T` of the samples",
		lifting.Int16, lifting.Int32, lifting.Int64, lifting.Float32, lifting.Float64)
	choiceFlag(flags, &j.source.Direction, "direction", "in code, write only the half `D`", lifting.ForwardOnly, lifting.InverseOnly)
	flags.StringVar(&j.source.Name, "name", "", "in code, put `NAME` into the names of the functions or modules")
	flags.StringVar(&j.source.Package, "package", "", "in Go, call the package `NAME` (default wavelet)")
	flags.BoolVar(&j.source.Rows, "rows", false, "in C, take or give an image a row at a time, with each band in its own buffer")
	flags.BoolVar(&j.source.Stream, "stream", false, "in C, write the causal transform of a signal that comes in chunks")
	flags.BoolVar(&j.source.Pipeline, "pipeline", false, "in Verilog, put a stage of registers after each step")
	flags.StringVar(&j.scale, "scale", "", "in code on floats, a segment or a table, multiply the lowpass and the highpass by `L,H`")
	j.format = formats()[0]

	headFlags(flags, "by", "Find other steps than those that 'lift apply' runs")
	headFlags(flags, "unit-gain", "Adjust the steps and their conventions")
	headFlags(flags, "format", "Write them")
	return j.run
}

// methodFlags replace the search by a method.
var methodFlags = []string{"schema", "signature", "along"}

// checkUsage refuses flags that contradict each other on how to find and adjust the steps.
func (j *factorJob) checkUsage() error {
	methods, search := given(j.flags, methodFlags...), given(j.flags, searchFlagNames...)
	choosers := slices.Concat(methods, given(j.flags, "by"))
	changers := given(j.flags, "quantize", "unit-gain", "trace")
	switch {
	case j.asGiven && len(choosers) > 0:
		return usageError(choosers[0] + " is for finding steps, and --as-given keeps those that are there")
	case has(j.flags, "additions") && len(changers) > 0:
		return usageError(changers[0] + " cannot go with --additions, which chooses the taps and the gains itself")
	case j.allowUnsound && !j.isDesign():
		return usageError("--allow-unsound needs --additions or --quantize")
	case len(methods) > 1:
		return usageError(strings.Join(methods, " and ") + " cannot go together")
	case len(methods) > 0 && len(search) > 0:
		return usageError(fmt.Sprintf("%s steers the search, which %s replaces", search[0], methods[0]))
	case j.eea && !has(j.flags, "along"):
		return usageError("--eea needs --along")
	}
	return nil
}

// isDesign reports whether the steps are only near the bank.
func (j *factorJob) isDesign() bool { return given(j.flags, "quantize", "additions") != nil }

// A factored is the transform that lift factor writes, in whatever format.
type factored struct {
	lifting.Transform
	from     source
	verdict  []fact // on how it was found
	caveat   string // how far it is from the bank, unless that is only by rounding
	trace    string
	hasFlags bool // it has taken the conventions of the command line
}

func (f *factored) say(name, format string, args ...any) {
	f.verdict = append(f.verdict, fact{name, fmt.Sprintf(format, args...)})
}

// statesRounding reports whether f is meant for integers. A stored transform
// always has roundings, so there its record or its taps tell.
func (f *factored) statesRounding(flags *pflag.FlagSet) bool {
	switch s := f.from; {
	case has(flags, "rounding"):
		return true
	case s.Transform.Applied != nil:
		return s.Transform.Applied.Integer
	case s.IsWhole:
		return f.Cascade.Cost().Additions >= 0
	}
	return len(f.Rounding) > 0
}

func (j *factorJob) run(a *app, operands []string) error {
	if err := cmp.Or(j.checkUsage(), j.checkFormatUsage()); err != nil {
		return err
	}
	a.showsEveryRepair, a.rounding = true, j.conventions.rounding
	s, err := a.openWithBank(operands[0], j.tolerance)
	if err != nil {
		return err
	}
	f, isInterrupted, err := j.find(a, s)
	if err != nil {
		return err
	}
	ctx := a.ctx
	if isInterrupted {
		a.stderr.remark("interrupted: using the best factorization found so far")
		ctx = context.WithoutCancel(ctx) // that Ctrl-C asked for this result
	}
	a.stderr.startProgress("writing")
	output, err := await(ctx, func() (string, error) {
		if err := j.adjust(&f); err != nil {
			return "", err
		}
		return j.write(a, f)
	})
	a.printf("%s", output)
	return err
}

// find returns the steps that the flags ask for, with the conventions of their source.
func (j *factorJob) find(a *app, s source) (f factored, isInterrupted bool, err error) {
	var found lifting.Result
	var how string
	isMethod := given(j.flags, methodFlags...) != nil
	isSearch, needsStart := false, j.asGiven || given(j.flags, "by", "max-taps") != nil
	if !isMethod && (needsStart || !has(j.flags, "additions")) {
		isSearch, err = j.search.needsSearch(a, &s)
	}
	switch {
	case err != nil:
	case isSearch && j.asGiven && !has(j.flags, "additions"):
		err = usageError("these steps do not meet the bounds, and --as-given allows no search for others")
	case isMethod:
		found.Factorization, err = j.byMethod(a, s)
	case isSearch && !j.asGiven:
		if found, err = j.search.search(a, s); err == nil {
			how = j.describeSearch(found, s)
		}
	default:
		found.Cascade, how = s.Transform.Cascade, "none: these are the steps that 'lift apply' runs"
	}
	if err != nil {
		return f, false, err
	}
	f = factored{Transform: withSteps(s.Transform, found.Cascade), from: s}
	f.Applied = nil
	isOwn, isAdjusted := !isSearch && !isMethod, j.isDesign() || j.unitGain
	switch {
	case has(j.flags, "additions"):
		return f, false, j.fewAdditions(a, &f, needsStart || isMethod)
	case j.format.isReport && isOwn && !isAdjusted:
		f.say("search", "%s", how)
		j.sayIfSearchDoesBetter(a, &f)
	case j.format.isReport && isSearch, isSearch && !found.Proven:
		f.say("search", "%s", how)
	}
	if j.trace && !found.Interrupted {
		f.trace, err = await(a.ctx, func() (string, error) { return j.traceOf(s, found) })
	}
	return f, found.Interrupted, err
}

// sayIfSearchDoesBetter compares f with the best-conditioned steps, if the bank is short enough for a quick search.
func (j *factorJob) sayIfSearchDoesBetter(a *app, f *factored) {
	const quickTaps, quickStates, much = 24, 2000, 2
	if f.from.bank.Length() > quickTaps {
		return
	}
	bank, opts := f.from.bank, j.search.SearchOptions
	if f.from.hasSteps {
		bank, _ = f.from.IntendedBank() // without a bank, the search fails
	}
	opts.MaxStates = quickStates
	best, err := bank.Best(a.ctx, opts)
	if err == nil && best.Cascade.Log10Condition() < f.Cascade.Log10Condition()-math.Log10(much) {
		f.say("better steps", "--by cond finds %d steps with conditioning %s, which are another transform",
			best.Cascade.Cost().Steps, conditionText(best.Cascade))
	}
}

func (j *factorJob) describeSearch(r lifting.Result, s source) string {
	if r.EvenLength {
		return "the best base found of two filters of one length, then antisymmetric steps; " +
			"such a cascade need not be degree-lifting, and is not proven optimal"
	}
	o, registers, text := j.search, "registers", "the best found"
	if r.Proven {
		text = "proven optimal"
	}
	if o.PartialSums {
		registers += " with partial sums"
	}
	objectives := []string{"conditioning", "steps", "multiplications", "delay elements", registers}
	text += " by " + objectives[o.By] + " among "
	if s.hasSteps && r.Cascade.Equal(s.Transform.Cascade) {
		text += "these, the given steps, and "
	}
	text += "left degree-lifting factorizations"
	if o.LinearPhase || o.MaxTaps > 0 {
		text += " with such steps"
	}
	if o.MaxRegisters > 0 {
		text += fmt.Sprintf(" whose %s are at most %d", registers, o.MaxRegisters)
	}
	count := o.registers(lifting.Transform{Cascade: r.Cascade})
	switch isMinimal := o.By == lifting.ByRegisters && count == s.bank.Matrix().McMillanDegree(); {
	case r.Proven:
	case isMinimal:
		text += "; none has fewer, but its conditioning is not proven optimal"
	default:
		text += "; not proven optimal"
	}
	return text
}

// byMethod returns the cascade that the flags select, with its schema if the trace needs one.
func (j *factorJob) byMethod(a *app, s source) (lifting.Factorization, error) {
	bank, err := a.bankToFactor(s)
	if err != nil {
		return lifting.Factorization{}, err
	}
	a.stderr.startProgress("factoring")
	return await(a.ctx, func() (f lifting.Factorization, err error) {
		switch h := bank.Matrix(); {
		case has(j.flags, "schema"):
			if f.Schema, err = lifting.ParseSchema(j.schema); err == nil {
				f.Cascade, err = lifting.Factor(h, f.Schema)
			}
		case has(j.flags, "signature"):
			if f.Signature, err = lifting.ParseSignature(j.signature); err == nil {
				f.Cascade, err = lifting.FromSignature(h, f.Signature)
			}
		case j.eea:
			f.Cascade, err = lifting.EEA(h, j.along)
		default:
			if f.Cascade, err = lifting.FactorAlong(h, j.along); err == nil && j.trace {
				f.Schema, err = lifting.SchemaAlong(h, j.along)
			}
		}
		if err == nil && j.trace && has(j.flags, "signature") {
			f.Schema, err = f.Cascade.Schema()
		}
		if err == nil {
			f.Cascade = bank.Shorten(f.Cascade)
		}
		return f, err
	})
}

// traceOf returns the text of the downlifts that lead to what was found.
func (j *factorJob) traceOf(s source, found lifting.Result) (trace string, err error) {
	bank, schema := s.bank, found.Schema
	if s.hasSteps && !found.Cascade.Equal(s.Transform.Cascade) {
		bank, _ = s.IntendedBank(s.tolerance.options()...) // it was factored
	}
	if len(schema.Choices()) == 0 && given(j.flags, methodFlags...) == nil {
		if schema, err = found.Cascade.Schema(); bank.Repaired() {
			schema, _, err = found.Cascade.BeforeRounding()
		}
		if err != nil {
			return "", fmt.Errorf("there is no trace, since these steps do not come from the algorithm: %w", err)
		}
	}
	h := bank.Matrix()
	trace = fmt.Sprintf("H = %v\n", h)
	if n := 0; !j.eea {
		for d, err := range lifting.Steps(h, schema) {
			if err != nil {
				return "", err
			}
			choice := "(" + d.Choice.String() + ")"
			if d.Last {
				choice = "the last"
			}
			trace += fmt.Sprintf("step %d, %s: filter %v, delay %d\n  quotient %v\n", n, choice, d.Filter, d.Delay, d.Quotient)
			n++
		}
	}
	if !has(j.flags, "along") {
		return trace, nil
	}
	cca, eea, err := lifting.CountOperations(h, j.along)
	for i, o := range []lifting.Operations{cca, eea} {
		trace += fmt.Sprintf("%s operations: PP adds %d, SP mults %d, PP mults %d, P divs %d\n",
			[]string{"CCA", "EEA"}[i], o.PPAdds, o.SPMults, o.PPMults, o.PDivs)
	}
	return trace, err
}

// fewAdditions carries out --additions, from the steps of f alone or from many factorizations.
func (j *factorJob) fewAdditions(a *app, f *factored, fromOwn bool) (err error) {
	bank, opts := f.from.bank, j.approximateOptions(j.search.SearchOptions)
	if !j.asGiven {
		bank, err = a.bankToFactor(f.from)
	}
	if fromOwn {
		j.takeConventions(f)
		opts.From = &f.Cascade
	}
	if err != nil {
		return err
	}
	all, err := a.approximate(bank, j.additions, opts)
	if err != nil {
		return err
	}
	best := all[len(all)-1]
	if fromOwn {
		f.Transform = withNearestRoundings(f.Transform, best.Cascade)
	} else {
		f.Transform = withSteps(f.Transform, best.Cascade)
	}
	a.remarkOnLowpass(best, j.allowUnsound)
	f.say("additions", "%d, with shifts, and without the gains", best.Additions)
	f.sayHowNear(best)
	f.sayCodingGain(bank, best.Cascade, false)
	f.say("search", "the best found within %d additions; not proven optimal", j.additions)
	return nil
}

// takeConventions gives f those of the flags, if they fit its steps. So a list of
// roundings may be for the steps that are written, or for those that they are made from.
func (j *factorJob) takeConventions(f *factored) {
	if asked := j.conventions.over(f.Transform); asked.Validate() == nil {
		f.Transform, f.hasFlags = asked, true
	}
}

// adjust gives f the conventions of the flags, carries out --unit-gain and --quantize, and checks the result.
func (j *factorJob) adjust(f *factored) (err error) {
	j.takeConventions(f)
	if err := j.changeSteps(f); err != nil {
		return err
	}
	if j.takeConventions(f); !f.hasFlags {
		return j.conventions.over(f.Transform).Validate()
	}
	if most, needed := j.search.MaxRegisters, j.search.registers(f.Transform); most > 0 && needed > most {
		cause := strings.Join(given(j.flags, "unit-gain", "quantize"), " and ") + ", which comes after the search"
		if j.search.registers(lifting.Transform{Cascade: f.Cascade}) <= most {
			cause = "the rounding toward-zero, which allows no partial sums"
		}
		return fmt.Errorf("the steps meet --max-registers %d, but need %d after %s: leave that out, or allow %[2]d", most, needed, cause)
	}
	if j.isDesign() {
		f.verdict = append(f.verdict, integerFacts(f.Transform)...)
	}
	if own := f.from.Transform.Cascade; f.from.hasSteps && !f.Cascade.Equal(own) {
		f.say("given steps", "%s; the new steps have %s", briefCosts(own), briefCosts(f.Cascade))
		f.say("on integers", "these steps and the given ones are different transforms, so one does not undo the other")
	}
	return f.Validate()
}

// changeSteps carries out --unit-gain and --quantize, and says how far f is from the bank.
func (j *factorJob) changeSteps(f *factored) (err error) {
	bank, target, quantizes := f.from.bank, f.from.bank.Given(), has(j.flags, "quantize")
	if len(f.verdict) > 0 && (j.unitGain || quantizes) {
		f.verdict[0].value = "before these steps were adjusted: " + f.verdict[0].value
	}
	if change := bank.Change(); change > tableRounding && f.caveat == "" {
		f.caveat = fmt.Sprintf("these steps only approximate the bank, whose taps were repaired by up to %.2g", change)
	}
	if j.unitGain {
		f.say("unit gain", "the gains were folded in after the factorization was chosen; the highpass is divided by %s",
			gainText(highpassDivisor(f.Cascade)))
		if f.Transform, err = withUnitGain(f.Transform); err != nil {
			return err
		}
		target = f.Cascade.Matrix()
	}
	if quantizes {
		quantized, _, err := f.Cascade.Quantize(j.quantize)
		if err != nil {
			return err
		}
		f.say("quantized", "to %d fractional bits, after the factorization was chosen; "+
			"--additions N searches for closer steps at the same cost", j.quantize)
		if !quantized.Equal(f.Cascade) {
			f.caveat = fmt.Sprintf("these steps only approximate the bank, to within %.2g of each tap", target.Distance(quantized.Matrix()))
		}
		if x, err := f.Cascade.Bank().Measure(quantized); err == nil { // or the bank has no lowpass
			const mostError = 0.25
			if f.sayHowNear(x); x.Error > mostError && !j.allowUnsound {
				return fmt.Errorf("at %d fractional bits the steps have an error of %.2g, above %g, and so make another bank: "+
					"give more bits, choose better-conditioned steps, or add --allow-unsound", j.quantize, x.Error, mostError)
			}
		}
		f.sayCodingGain(f.Cascade.Bank(), quantized, true)
		f.Transform = withNearestRoundings(f.Transform, quantized)
	}
	if isOnlyRepaired := bank.Repaired() && !j.unitGain; quantizes || isOnlyRepaired {
		f.say("distance", "%.2g at most, from each given tap", target.Distance(f.Cascade.Matrix()))
	}
	return nil
}

// sayHowNear says how near some steps are to the bank, and what their lowpass does.
func (f *factored) sayHowNear(x lifting.Approximation) {
	const rounding = 1e-12
	if x.Error > rounding {
		f.caveat = fmt.Sprintf("these steps only approximate the bank, with an error of %.3g", x.Error)
	}
	f.say("error", "%.3g (the rms sine of the angles to the bank's filters)", x.Error)
	f.say("leak", "%.3g (the DC gain of the highpass over that of the lowpass, at one norm)", x.Leak)
	f.say("DC gain", "%.4g in the lowpass without its gain, as integers run it", x.DCGain)
}

// sayCodingGain compares a cascade with the bank that it is near, unless that is too long to have figures.
func (f *factored) sayCodingGain(bank lifting.Bank, c lifting.Cascade, withLeak bool) {
	before, errBefore := bank.Figures(usualLevels, usualCorrelation)
	after, errAfter := c.Bank().Figures(usualLevels, usualCorrelation)
	if errBefore != nil || errAfter != nil {
		return
	}
	if withLeak {
		f.say("DC leak", "%.3g into the highpass, from %.3g", after.DCGain[1], before.DCGain[1])
	}
	f.say("coding gain", "%.3f dB, from %.3f (levels %d, AR(1) correlation %g)",
		after.CodingGain, before.CodingGain, usualLevels, usualCorrelation)
}
