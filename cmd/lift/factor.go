package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"strings"

	"github.com/lifting/lifting"
)

// A factorJob is the flags of lift factor.
type factorJob struct {
	flags             *flag.FlagSet
	tolerance         tolerance
	search            lifting.SearchOptions
	schema, signature string
	along             lifting.Line
	eea, trace        bool
	quantize          int
	format            format
	source            lifting.SourceOptions
}

func defineFactor(flags *flag.FlagSet) func(*app, []string) error {
	j := &factorJob{flags: flags}
	j.tolerance.define(flags)
	defineSearch(flags, &j.search)
	flags.StringVar(&j.schema, "schema", "", "follow the schema `S`, such as '(L,1,0,1; L,0,1,1)'")
	flags.StringVar(&j.signature, "signature", "", "find the cascade with the signature `S`, such as '[{0,1}; 1,{0,1}; 0 : 0]'")
	choiceFlag(flags, &j.along, "along", "divide in one `LINE`, with M = 0", lifting.Column0, lifting.Column1, lifting.Row0, lifting.Row1)
	flags.BoolVar(&j.eea, "eea", false, "with --along, use the Extended Euclidean Algorithm")
	flags.BoolVar(&j.trace, "trace", false, "show each step of the algorithm")
	intFlag(flags, &j.quantize, "quantize", "round the filters to `K` fractional bits", 0, 4096)
	choiceFlag(flags, &j.format, "format", "the `FORMAT` of the output", "text", "json", "latex", "svg", "go", "c")
	flags.StringVar(&j.source.Name, "name", "", "in Go or C, put `NAME` into the names of the functions")
	flags.StringVar(&j.source.Package, "package", "", "in Go, call the package `NAME` (default wavelet)")
	defineEdge(flags, &j.source.Edge)
	defineRounding(flags, &j.source.Rounding)
	return j.run
}

func (j *factorJob) has(name string) bool { return given(j.flags, name) != nil }

func (j *factorJob) checkUsage() error {
	methods, search := given(j.flags, "schema", "signature", "along"), given(j.flags, searchFlags...)
	code := given(j.flags, "name", "package", "edge", "rounding")
	switch {
	case len(methods) > 1:
		return usageError(strings.Join(methods, " and ") + " cannot go together")
	case len(methods) > 0 && len(search) > 0:
		return usageError(fmt.Sprintf("%s steers the search, which %s replaces", search[0], methods[0]))
	case j.eea && !j.has("along"):
		return usageError("--eea needs --along")
	case len(code) > 0 && j.format != "go" && j.format != "c":
		return usageError(code[0] + " needs --format go or c")
	}
	return nil
}

func (j *factorJob) run(a *app, operands []string) error {
	if err := j.checkUsage(); err != nil {
		return err
	}
	bank, err := a.openBank(operands[0], j.tolerance)
	if err != nil {
		return err
	}
	var found lifting.Result
	var verdict []fact
	if given(j.flags, "schema", "signature", "along") == nil {
		found, err = a.best(bank, j.search)
		if j.format == "text" || !found.Proven {
			verdict = []fact{{"search", describeSearch(found, j.search)}}
		}
	} else {
		a.stderr.startProgress("factoring")
		found.Factorization, err = await(a.ctx, func() (lifting.Factorization, error) { return j.byMethod(bank) })
	}
	if err == nil && j.trace && !found.Interrupted {
		err = j.printTrace(a, bank.Matrix(), found.Schema)
	}
	if err != nil {
		return err
	}

	ctx := a.ctx
	if found.Interrupted {
		ctx = context.WithoutCancel(ctx) // that Ctrl-C asked for this result
	}
	a.stderr.startProgress("writing")
	output, err := await(ctx, func() (string, error) { return j.report(a, operands[0], bank, found.Cascade, verdict) })
	a.printf("%s", output)
	return err
}

// report returns the output for c. The verdict is part of it in text, and remarks otherwise.
func (j *factorJob) report(a *app, name string, bank lifting.Bank, c lifting.Cascade, verdict []fact) (output string, err error) {
	if j.has("quantize") {
		if c, _, err = c.Quantize(j.quantize); err != nil {
			return "", err
		}
		verdict = append(verdict, fact{"quantized", fmt.Sprintf("to %d fractional bits, after the factorization was chosen", j.quantize)})
	}
	if j.has("quantize") || bank.Repaired() {
		verdict = append(verdict, fact{"distance", fmt.Sprintf("%.2g at most, from each given tap", bank.Given().Distance(c.Matrix()))})
	}
	if j.format == "text" {
		return c.Text() + "\n" + table(append(describe(c), verdict...)), nil
	}
	for _, f := range verdict {
		a.stderr.remark("%s: %s", f.name, f.value)
	}
	return j.render(c, name)
}

// best searches, with progress.
func (a *app) best(bank lifting.Bank, o lifting.SearchOptions) (lifting.Result, error) {
	a.stderr.startProgress("searching")
	o.Progress = func(r lifting.Result) {
		a.stderr.startProgress(fmt.Sprintf("searching; best so far has %d steps, conditioning %s", r.Cascade.Cost().Steps, conditionText(r.Cascade)))
	}
	r, err := bank.Best(a.ctx, o)
	if r.Interrupted {
		a.stderr.remark("interrupted: using the best factorization found so far")
	}
	return r, err
}

func describeSearch(r lifting.Result, o lifting.SearchOptions) string {
	text := "the best found"
	if r.Proven {
		text = "proven optimal"
	}
	text += " by " + [...]string{"conditioning", "steps", "multiplications", "delay elements"}[o.By] + " among left degree-lifting factorizations"
	if o.LinearPhase || o.MaxTaps > 0 {
		text += " with such steps"
	}
	if !r.Proven {
		text += "; not proven optimal"
	}
	return text
}

// byMethod returns the cascade that the flags select, with its schema if the trace needs one.
func (j *factorJob) byMethod(bank lifting.Bank) (f lifting.Factorization, err error) {
	h := bank.Matrix()
	switch {
	case j.has("schema"):
		if f.Schema, err = lifting.ParseSchema(j.schema); err == nil {
			f.Cascade, err = lifting.Factor(h, f.Schema)
		}
	case j.has("signature"):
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

// printTrace shows the downlifts. They are a remark unless the output is text.
func (j *factorJob) printTrace(a *app, h lifting.Matrix, s lifting.Schema) error {
	trace, err := await(a.ctx, func() (string, error) { return j.traceText(h, s) })
	if err == nil && j.format == "text" {
		a.printf("%s\n", trace)
	} else if err == nil {
		a.stderr.remark("trace:\n%s", trace)
	}
	return err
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
	if j.has("along") {
		cca, eea, err := lifting.CountOperations(h, j.along)
		if err != nil {
			return "", err
		}
		for i, o := range []lifting.Operations{cca, eea} {
			fmt.Fprintf(&b, "%s operations: PP adds %d, SP mults %d, PP mults %d, P divs %d\n", []string{"CCA", "EEA"}[i], o.PPAdds, o.SPMults, o.PPMults, o.PDivs)
		}
	}
	return b.String(), nil
}

func (j *factorJob) render(c lifting.Cascade, bank string) (string, error) {
	j.source.Title, j.source.Rounding = sourceName(bank), roundingFor(bank, j.source.Rounding)
	switch j.format {
	case "latex":
		return c.LaTeX(), nil
	case "svg":
		return c.SVG(j.source.Title), nil
	case "go":
		return c.GoSource(j.source)
	case "c":
		return c.CSource(j.source)
	}
	data, err := c.MarshalJSON()
	if err != nil {
		return "", err
	}
	data, err = json.MarshalIndent(json.RawMessage(data), "", "  ")
	return string(data) + "\n", err
}
