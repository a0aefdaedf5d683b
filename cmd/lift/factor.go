package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file is lift factor, as far as finding the steps and showing how. factor_output.go writes them.

// A factorJob is the flags of lift factor.
type factorJob struct {
	flags             *flag.FlagSet
	tolerance         tolerance
	search            lifting.SearchOptions
	schema, signature string
	scale             string
	along             lifting.Line
	eea, trace        bool
	causal, unitGain  bool
	quantize          int
	additionsFlags
	asGiven     bool
	conventions conventions
	format      format
	source      lifting.SourceOptions
}

func defineFactor(flags *flag.FlagSet) func(*app, []string) error {
	j := &factorJob{flags: flags}
	j.tolerance.define(flags)
	defineSearch(flags, &j.search)
	flags.StringVar(&j.schema, "schema", "", "follow the schema `S`, such as '(L,1,0,1; L,0,1,1)'")
	flags.StringVar(&j.signature, "signature", "", "find the cascade with the signature `S`, such as '[{0,1}; "+
		"1,{0,1}; 0 : 0]'")
	choiceFlag(flags, &j.along, "along", "divide in one `LINE`, with M = 0", lifting.Column0, lifting.Column1,
		lifting.Row0, lifting.Row1)
	flags.BoolVar(&j.eea, "eea", false, "with --along, use the Extended Euclidean Algorithm")
	flags.BoolVar(&j.trace, "trace", false, "show each step of the algorithm")
	intFlag(flags, &j.quantize, "quantize", "round the filters to `K` fractional bits", 0, 4096)
	j.additionsFlags.define(flags, "search for the closest steps that only shift and add, `N` times at most")
	defineAsGiven(flags, &j.asGiven)
	choiceFlag(flags, &j.format, "format", "the `FORMAT` of the output", "text", "json", "latex", "svg",
		"go", "c", "h", "verilog", "atk", "matlab")
	flags.StringVar(&j.source.Name, "name", "", "in code, put `NAME` into the names of the functions or modules")
	flags.Func("type", "in Go or C, write the whole transform for samples of type `T`: "+
		"int16, int32, int64, float32 or float64", func(s string) (err error) {
		j.source.Type, err = oneOf(s, lifting.Int16, lifting.Int32, lifting.Int64, lifting.Float32, lifting.Float64)
		return err
	})
	flags.Func("direction", "in code, write only the half `D`: forward or inverse", func(s string) (err error) {
		j.source.Direction, err = oneOf(s, lifting.ForwardOnly, lifting.InverseOnly)
		return err
	})
	flags.BoolVar(&j.source.Stream, "stream", false, "in C, write the causal transform of a signal that comes in chunks")
	flags.BoolVar(&j.source.Pipeline, "pipeline", false, "in Verilog, put a stage of registers after each step")
	flags.StringVar(&j.source.Package, "package", "", "in Go, call the package `NAME` (default wavelet)")
	flags.StringVar(&j.scale, "scale", "",
		"in code on floats, a segment or a table, multiply the lowpass and the highpass by `L,H`")
	flags.BoolVar(&j.causal, "causal", false,
		"write the analysis and the synthesis with past samples only, and with --rounding as integers run them")
	defineUnitGain(flags, &j.unitGain)
	j.conventions.define(flags)
	return j.run
}

// Some flags replace the search by a method. Those, and some that steer it, choose one factorization.
var (
	methodFlags  = []string{"schema", "signature", "along"}
	chooserFlags = append([]string{"by", "max-taps", "max-states"}, methodFlags...)
)

func (j *factorJob) checkUsage() error { return cmp.Or(j.checkSearchUsage(), j.checkOutputUsage()) }

// checkSearchUsage refuses flags that contradict each other on how to find the steps.
func (j *factorJob) checkSearchUsage() error {
	methods, search := given(j.flags, methodFlags...), given(j.flags, searchFlags...)
	choosers := slices.Concat(given(j.flags, chooserFlags...), given(j.flags, "max-registers", "trace"))
	changers := given(j.flags, "quantize", "unit-gain", "trace")
	switch {
	case j.asGiven && len(choosers) > 0:
		return usageError(choosers[0] + " is for finding steps, and --as-given keeps those that are there")
	case j.asGiven && j.search.LinearPhase && !has(j.flags, "additions"):
		return usageError("--linear-phase with --as-given needs --additions")
	case has(j.flags, "additions") && len(changers) > 0:
		return usageError(changers[0] + " cannot go with --additions, which chooses the taps and the gains itself")
	case j.allowUnsound && !has(j.flags, "additions"):
		return usageError("--allow-unsound needs --additions")
	case len(methods) > 1:
		return usageError(strings.Join(methods, " and ") + " cannot go together")
	case len(methods) > 0 && len(search) > 0:
		return usageError(fmt.Sprintf("%s steers the search, which %s replaces", search[0], methods[0]))
	case j.eea && !has(j.flags, "along"):
		return usageError("--eea needs --along")
	}
	return nil
}

// checkOutputUsage refuses flags that the output could not follow.
func (j *factorJob) checkOutputUsage() error {
	names := given(j.flags, "name", "direction")
	ofImages, ofIntegers := given(j.flags, "edge", "order", "lone"), given(j.flags, "rounding", "shift")
	isC, isVerilog := j.format == "c" || j.format == "h", j.format == "verilog"
	isProgram := isC || j.format == "go"
	holdsConventions := isProgram || j.format == "atk" || j.format == "matlab"
	runsIntegers := holdsConventions || isVerilog || j.isBitTrue()
	switch {
	case j.causal && j.format != "text":
		return usageError("--causal needs --format text")
	case j.source.Stream && !isC:
		return usageError("--stream needs --format c or h")
	case j.source.Stream && j.source.Type == "":
		return usageError("--stream needs --type, such as --type int32")
	case j.source.Pipeline && !isVerilog:
		return usageError("--pipeline needs --format verilog")
	case len(names) > 0 && !isProgram && !isVerilog:
		return usageError(names[0] + " needs --format go, c, h or verilog")
	case j.source.Type != "" && !isProgram:
		return usageError("--type needs --format go, c or h")
	case has(j.flags, "package") && j.format != "go":
		return usageError("--package needs --format go, the only one with packages: --name sets a prefix in the others")
	case len(ofImages) > 0 && j.buildsLadder():
		return usageError(ofImages[0] + " is for images and their edges, which a stream and a circuit do not have")
	case len(ofImages) > 0 && !holdsConventions && !j.asGiven:
		return usageError(ofImages[0] + " needs --as-given, or --format go, c, h, atk or matlab")
	case len(ofIntegers) > 0 && !runsIntegers && !j.asGiven:
		return usageError(ofIntegers[0] + " needs --as-given, or --causal with --rounding, " +
			"or --format go, c, h, verilog, atk or matlab")
	case j.scale != "" && !holdsConventions:
		return usageError("--scale needs --format go, c, h, atk or matlab")
	case j.scale != "" && j.source.Type != "" && !j.isFloatCode():
		return usageError("--scale needs --type float32 or float64, since code on integers leaves out the gains")
	}
	return nil
}

// isBitTrue reports whether the equations are to be those that integers run.
func (j *factorJob) isBitTrue() bool { return j.causal && has(j.flags, "rounding") }

func (j *factorJob) buildsLadder() bool { return j.source.Stream || j.format == "verilog" }

func (j *factorJob) isFloatCode() bool {
	return j.source.Type == lifting.Float32 || j.source.Type == lifting.Float64
}

func (j *factorJob) run(a *app, operands []string) error {
	if err := j.checkUsage(); err != nil {
		return err
	}
	name := operands[0]
	j.source.PartialSums = j.search.PartialSums && j.buildsLadder()
	a.showsEveryRepair, a.rounding = true, j.conventions.rounding
	s, err := a.openWithBank(name, j.tolerance, j.asGiven)
	if err != nil {
		return err
	}
	found, verdict, err := j.find(a, s, name)
	var trace string
	if err == nil && j.trace && !found.Interrupted {
		trace, err = j.traceOf(a, s.bank, found)
	}
	if err != nil {
		return err
	}
	ctx := a.ctx
	if found.Interrupted {
		ctx = context.WithoutCancel(ctx) // that Ctrl-C asked for this result
	}
	a.stderr.startProgress("writing")
	output, err := await(ctx, func() (string, error) { return j.output(a, name, s, found.Cascade, verdict) })
	a.printf("%s", output)
	switch {
	case err != nil || trace == "":
	case j.format == "text":
		a.printf("\n%s", trace)
	default:
		a.stderr.remark("trace:\n%s", trace)
	}
	return err
}

// find returns the factorization that the flags ask for, and what to say of how it was found.
func (j *factorJob) find(a *app, s source, operand string) (found lifting.Result, verdict []fact, err error) {
	if has(j.flags, "additions") {
		return j.fewAdditions(a, s, operand)
	}
	return j.factorize(a, s, operand)
}

// factorize is find for an exact factorization.
func (j *factorJob) factorize(a *app, s source, operand string) (found lifting.Result, verdict []fact, err error) {
	// A bound that the steps of a standard meet is no reason to search for others.
	standardFits := s.bank.IsStandard() && j.fits(s.Transform)
	isBounded := has(j.flags, "max-registers") && !standardFits
	isSteered := j.search.LinearPhase || given(j.flags, chooserFlags...) != nil || isBounded
	switch {
	case j.asGiven:
		found.Cascade = s.Transform.Cascade
		if j.format == "text" {
			verdict = []fact{labelled(lifting.LabelSearch, "none: these are the given steps")}
		}
		return found, verdict, nil
	case given(j.flags, methodFlags...) != nil:
		a.stderr.startProgress("factoring")
		found.Factorization, err = await(a.ctx, func() (lifting.Factorization, error) { return j.byMethod(s.bank) })
		return found, nil, err
	case s.bank.IsStandard() && !isSteered:
		found.Cascade = s.Transform.Cascade
		if j.format == "text" {
			verdict = []fact{labelled(lifting.LabelSearch, "none: these are the steps of the standard")}
		}
		return found, verdict, nil
	}
	found, err = s.bank.Best(a.ctx, a.withProgress(j.search))
	switch {
	case err != nil:
		return found, nil, err
	case found.Interrupted:
		a.stderr.remark("interrupted: using the best factorization found so far")
	case !isSteered && !s.hasSteps:
		remarkOnApply(a, s, operand, found.Cascade)
	}
	if j.format == "text" || !found.Proven {
		verdict = []fact{labelled(lifting.LabelSearch, j.describeSearch(found, s.bank))}
	}
	if isPrintedAsFound := j.format == "text" && !j.isDesign() && !j.unitGain; isPrintedAsFound {
		verdict = append(verdict, j.fewerStepsFacts(a.ctx, s, found.Cascade)...)
	}
	return found, verdict, nil
}

// fewerStepsFacts points to the steps of a standard, or else to symmetric ones, if they are fewer than those found.
func (j *factorJob) fewerStepsFacts(ctx context.Context, s source, found lifting.Cascade) []fact {
	other, how := s.Transform.Cascade, "--as-given, with no search, gives the standard's"
	if !s.bank.IsStandard() {
		figures, err := s.bank.Figures(1, 0)
		if isSymmetric := err == nil && !slices.Contains(figures.Symmetry[:], 0); !isSymmetric || j.search.LinearPhase {
			return nil
		}
		opts := j.search
		opts.LinearPhase = true
		symmetric, err := s.bank.Best(ctx, opts)
		if err != nil || symmetric.Interrupted {
			return nil
		}
		other, how = symmetric.Cascade, "--linear-phase gives symmetric ones"
	}
	cost := other.Cost()
	if cost.Steps >= found.Cost().Steps {
		return nil
	}
	return []fact{labelled(lifting.LabelFewerSteps, fmt.Sprintf("%s: %d steps, %d multiplications, %d registers, conditioning %s",
		how, cost.Steps, cost.Multiplications, cost.Registers, conditionText(other)))}
}

// fits reports whether t meets any bound on registers.
func (j *factorJob) fits(t lifting.Transform) bool {
	return j.search.MaxRegisters == 0 || j.registers(t) <= j.search.MaxRegisters
}

// registers counts those of t, in the form that the flags select.
func (j *factorJob) registers(t lifting.Transform) int {
	if j.search.PartialSums {
		return t.Cost().PartialSumRegisters
	}
	return t.Cost().Registers
}

// remarkOnApply warns if lift apply runs a cascade other than the best one, as it may for symmetric filters.
func remarkOnApply(a *app, s source, operand string, best lifting.Cascade) {
	applied := s.Transform
	if !s.isName {
		figures, err := s.bank.Figures(1, 0)
		if err != nil || figures.Symmetry != [2]int{1, 1} {
			return
		}
		if applied, err = s.bank.Transform(a.ctx, lifting.SearchOptions{}); err != nil {
			return
		}
	}
	if len(applied.Cascade.Steps()) > 0 && !applied.Cascade.Equal(best) {
		a.stderr.remark("'lift apply %s' runs another cascade, which --linear-phase gives here", operand)
	}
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

func (j *factorJob) describeSearch(r lifting.Result, bank lifting.Bank) string {
	if r.EvenLength {
		return "the best base found of two filters of one length, then antisymmetric steps; " +
			"such a cascade need not be degree-lifting, and is not proven optimal"
	}
	text := "the best found"
	if r.Proven {
		text = "proven optimal"
	}
	o, registers := j.search, "registers"
	if o.PartialSums {
		registers += " with partial sums"
	}
	objectives := []string{"conditioning", "steps", "multiplications", "delay elements", registers}
	text += " by " + objectives[o.By] + " among left degree-lifting factorizations"
	if o.LinearPhase || o.MaxTaps > 0 {
		text += " with such steps"
	}
	if o.MaxRegisters > 0 {
		text += fmt.Sprintf(" whose %s are at most %d", registers, o.MaxRegisters)
	}
	count := j.registers(lifting.Transform{Cascade: r.Cascade})
	switch isMinimal := o.By == lifting.ByRegisters && count == bank.Matrix().McMillanDegree(); {
	case r.Proven:
	case isMinimal:
		text += "; none has fewer, but its conditioning is not proven optimal"
	default:
		text += "; not proven optimal"
	}
	return text
}

// byMethod returns the cascade that the flags select, with its schema if the trace needs one.
func (j *factorJob) byMethod(bank lifting.Bank) (f lifting.Factorization, err error) {
	h := bank.Matrix()
	switch {
	case has(j.flags, "schema"):
		if f.Schema, err = lifting.ParseSchema(j.schema); err == nil {
			f.Cascade, err = lifting.Factor(h, f.Schema)
		}
	case has(j.flags, "signature"):
		if f.Signature, err = lifting.ParseSignature(j.signature); err == nil {
			f.Cascade, err = lifting.FromSignature(h, f.Signature)
		}
		if err == nil && j.trace {
			f.Schema, err = f.Cascade.Schema()
		}
	case j.eea:
		f.Cascade, err = lifting.EEA(h, j.along)
	default:
		if f.Cascade, err = lifting.FactorAlong(h, j.along); err == nil && j.trace {
			f.Schema, err = lifting.SchemaAlong(h, j.along)
		}
	}
	if err == nil {
		f.Cascade = bank.Shorten(f.Cascade)
	}
	return f, err
}

// fewAdditions is find for --additions. Flags that choose a factorization choose the one to begin with.
func (j *factorJob) fewAdditions(a *app, s source, operand string) (found lifting.Result, verdict []fact, err error) {
	opts := j.approximateOptions(j.search)
	if j.asGiven || given(j.flags, chooserFlags...) != nil {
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
	a.remarkOnLowpass(best, j.allowUnsound)
	verdict = append([]fact{
		labelled(lifting.LabelAdditions, fmt.Sprintf("%d, with shifts, and without the gains", best.Additions)),
	}, approximationFacts(best)...)
	if before, after, ok := figuresOfBoth(s.bank, best.Cascade); ok {
		verdict = append(verdict, codingGainFact(before, after))
	}
	const text = "the best found within %d additions; not proven optimal"
	return found, append(verdict, labelled(lifting.LabelSearch, fmt.Sprintf(text, j.additions))), nil
}

// remarkOnLowpass says what the integers of a design do to a flat image, if nothing bounded that or it is unusual.
func (a *app) remarkOnLowpass(x lifting.Approximation, isUnbounded bool) {
	if gain := math.Abs(x.DCGain); isUnbounded || gain < lifting.MinSoundDCGain || gain > lifting.MaxSoundDCGain {
		a.stderr.remark("on integers, the lowpass of the design of %d additions multiplies a flat image by %.3g "+
			"at each level, and by %.3g in %d, unless you rescale between levels",
			x.Additions, gain*gain, math.Pow(gain, 2*usualLevels), usualLevels)
	}
}

func (a *app) approximate(
	bank lifting.Bank, additions int, opts lifting.ApproximateOptions,
) ([]lifting.Approximation, error) {
	a.stderr.startProgress("factoring")
	opts.Progress = func(done float64) {
		a.stderr.startProgress(fmt.Sprintf("searching for few additions; %.0f%% done", 100*done))
	}
	return bank.Approximate(a.ctx, additions, opts)
}

// traceOf returns the text of the downlifts that lead to what was found.
func (j *factorJob) traceOf(a *app, bank lifting.Bank, found lifting.Result) (trace string, err error) {
	if found.EvenLength || bank.IsStandard() && !j.eea {
		if found.Schema, err = found.Cascade.Schema(); err != nil {
			return "", fmt.Errorf("there is no trace, since these steps do not come from the algorithm: %w", err)
		}
	}
	return await(a.ctx, func() (string, error) { return j.traceText(bank.Matrix(), found.Schema) })
}

func (j *factorJob) traceText(h lifting.Matrix, s lifting.Schema) (string, error) {
	var b strings.Builder
	fmt.Fprintf(&b, "H = %v\n", h)
	if n := 0; !j.eea {
		for d, err := range lifting.Steps(h, s) {
			if err != nil {
				return "", err
			}
			choice := "(" + d.Choice.String() + ")"
			if d.Last {
				choice = "the last"
			}
			fmt.Fprintf(&b, "step %d, %s: filter %v, delay %d\n  quotient %v\n", n, choice, d.Filter, d.Delay, d.Quotient)
			n++
		}
	}
	if has(j.flags, "along") {
		cca, eea, err := lifting.CountOperations(h, j.along)
		if err != nil {
			return "", err
		}
		for i, o := range []lifting.Operations{cca, eea} {
			fmt.Fprintf(&b, "%s operations: PP adds %d, SP mults %d, PP mults %d, P divs %d\n",
				[]string{"CCA", "EEA"}[i], o.PPAdds, o.SPMults, o.PPMults, o.PDivs)
		}
	}
	return b.String(), nil
}
