package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file is the last stage of lift factor. Each format holds the whole transform, or refuses.

// A format is a value of --format.
type format struct {
	name     string
	takes    string // the flags that it takes, of those that some format does not
	write    func(j *factorJob, f factored) (string, error)
	remark   func(f factored) string // says what a user of the result must know, if it is not nil
	isReport bool                    // it has the figures and the trace, which otherwise are remarks
}

func (f format) String() string { return f.name }

func formats() []format {
	const (
		conventions = "rounding edge order shift lone "
		code        = conventions + "type direction name scale "
	)
	return []format{
		{name: "text", takes: conventions + "causal", write: writeReport, isReport: true},
		{name: "json", takes: conventions, write: writeStored},
		{name: "latex", takes: conventions, write: writeLaTeX},
		{name: "svg", takes: conventions, write: writeSVG},
		{name: "go", takes: code + "package", write: codeWriter(lifting.Transform.GoSource)},
		{name: "c", takes: code + "stream rows", write: codeWriter(lifting.Transform.CSource)},
		{name: "h", takes: code + "stream rows", write: codeWriter(lifting.Transform.CHeader)},
		{name: "verilog", takes: "rounding shift direction name pipeline", write: codeWriter(lifting.Transform.VerilogSource)},
		{name: "atk", takes: conventions + "scale", write: withScaleAdvice(writeSegment), remark: remarkOnSegment},
		{name: "matlab", takes: conventions + "scale", write: withScaleAdvice(writeTable), remark: remarkOnTable},
	}
}

func (f format) accepts(flag string) bool { return slices.Contains(strings.Fields(f.takes), flag) }

// checkFormatUsage refuses a flag that would have no effect on the output.
func (j *factorJob) checkFormatUsage() error {
	takers := map[string][]string{}
	for _, f := range formats() {
		for _, flag := range strings.Fields(f.takes) {
			takers["--"+flag] = append(takers["--"+flag], f.name)
		}
	}
	for _, flag := range given(j.flags) {
		if takers[flag] != nil && !j.format.accepts(flag[len("--"):]) {
			return usageError(fmt.Sprintf("%s needs --format %s", flag, orText(takers[flag])))
		}
	}
	showsRegisters := j.buildsLadder() || j.causal || j.search.countsRegisters()
	switch ofImages := given(j.flags, "edge", "order", "lone"); {
	case j.format.accepts("type") && j.source.Type == "":
		return usageError("--format " + j.format.name + " needs --type, such as --type int32 or --type float32")
	case j.source.Stream && j.source.Rows:
		return usageError("--stream is for a signal, and --rows for an image: give one of them")
	case j.source.Stream && len(ofImages) > 0:
		return usageError(ofImages[0] + " is for images and their edges, which a stream does not have")
	case j.search.PartialSums && !showsRegisters:
		return usageError("--partial-sums needs --causal, --stream, --format verilog, --by registers or --max-registers")
	case j.scale != "" && j.source.Type != "" && !j.isFloatCode():
		return usageError("--scale needs --type float32 or float64, since code on integers leaves out the gains")
	case has(j.flags, "rounding") && j.isFloatCode():
		return usageError("--rounding needs a --type of integers, since floats do not round their steps")
	}
	return nil
}

func (j *factorJob) buildsLadder() bool { return j.source.Stream || j.format.accepts("pipeline") }

func (j *factorJob) isFloatCode() bool {
	return j.source.Type == lifting.Float32 || j.source.Type == lifting.Float64
}

// write returns f in the format of the flags.
func (j *factorJob) write(a *app, f factored) (string, error) {
	if !j.format.isReport {
		for _, fact := range f.verdict {
			a.stderr.remark("%s: %s", fact.name, fact.value)
		}
		if f.trace != "" {
			a.stderr.remark("trace:\n%s", f.trace)
		}
	}
	scaled, err := f.scaledBy(j.scale)
	if err != nil {
		return "", err
	}
	text, err := j.format.write(j, scaled)
	if err != nil {
		return "", err
	}
	if j.format.remark != nil {
		if remark := j.format.remark(f); remark != "" {
			a.stderr.remark("%s", remark)
		}
	}
	return text, nil
}

// scaledBy returns f with its two filters multiplied as a value of --scale says.
func (f factored) scaledBy(scale string) (_ factored, err error) {
	if scale == "" {
		return f, nil
	}
	low, high, _ := strings.Cut(scale, ",")
	factors := f.Cascade.Factors()
	for i, text := range []string{low, high} {
		by, err := lifting.ParseNumber(text)
		if err != nil || by.IsZero() {
			return f, usageError("--scale takes two numbers that are not zero, with a comma between, such as 1,-1")
		}
		factors.Gain[i] = factors.Gain[i].Mul(by)
	}
	if f.Cascade, err = lifting.NewCascade(factors); err != nil {
		return f, fmt.Errorf("%w: write the numbers of --scale as decimals", err)
	}
	return f, nil
}

// hasConventions reports whether f is more than its cascade.
func (j *factorJob) hasConventions(f factored) bool {
	return f.statesRounding(j.flags) || !f.Equal(lifting.Transform{Cascade: f.Cascade})
}

// title names the bank. A path would tell others of the user's folders.
func (j *factorJob) title(f factored) string {
	title := f.from.baseName()
	if j.scale != "" {
		title += ", scaled by " + j.scale
	}
	return title
}

func (s source) baseName() string {
	if s.isName {
		return s.operand
	}
	return filepath.Base(s.name())
}

// writeReport returns the equations, the figures and the verdict, the exact matrices, and any trace.
func writeReport(j *factorJob, f factored) (equations string, err error) {
	if equations = f.Cascade.Equations(); j.causal {
		form := lifting.LadderOptions{PartialSums: j.search.PartialSums, Integers: f.statesRounding(j.flags)}
		if equations, err = f.CausalEquations(form); err != nil {
			return "", err
		}
	}
	h, bank := f.from.bank.Matrix(), "the McMillan degree"
	if j.isDesign() {
		h, bank = f.Cascade.Matrix(), "the McMillan degree of the rounded bank"
	} else if f.from.hasSteps {
		h = f.Cascade.Matrix()
	}
	facts := costFacts(f.Transform, h, bank)
	if has(j.flags, "additions") { // the verdict has its own count, without the gains
		facts = slices.DeleteFunc(facts, func(f fact) bool { return f.name == "additions" })
	}
	if j.hasConventions(f) {
		f.say("conventions", "%s", f.Conventions())
	}
	parts := []string{equations, table(slices.Concat(facts, f.verdict, degreeFacts(f.Cascade))), f.Cascade.Matrices()}
	if f.trace != "" {
		parts = append(parts, f.trace)
	}
	return strings.Join(parts, "\n"), nil
}

func writeStored(j *factorJob, f factored) (string, error) {
	var stored json.Marshaler = f.Cascade
	whole := f.Transform
	if whole.Applied = f.from.Transform.Applied; !whole.Equal(f.from.Transform) { // so it no longer undoes those samples
		whole.Applied = nil
	}
	if j.hasConventions(f) || f.from.IsWhole {
		stored = whole
	}
	var out strings.Builder
	err := writeJSON(&out, stored)
	return out.String(), err
}

// caveatComment returns the caveat of f as a comment of LaTeX or MATLAB.
func caveatComment(f factored) string {
	if f.caveat == "" {
		return ""
	}
	return "% Note: " + f.caveat + ".\n"
}

func writeLaTeX(j *factorJob, f factored) (string, error) {
	text := caveatComment(f) + f.Cascade.LaTeX()
	if j.hasConventions(f) {
		breakable := strings.NewReplacer("--", "-{}-", ",", `,\allowbreak{}`).Replace(f.Conventions())
		text += `\begin{flushleft}Conventions: \texttt{` + breakable + "}\\end{flushleft}\n"
	}
	return text, nil
}

func writeSVG(j *factorJob, f factored) (string, error) {
	title := j.title(f)
	if f.caveat != "" {
		title += "\nNote: " + f.caveat
	}
	if j.hasConventions(f) {
		title += "\n" + f.Conventions()
	}
	return f.Cascade.SVG(title), nil
}

func codeWriter(write func(lifting.Transform, lifting.SourceOptions) (string, error)) func(*factorJob, factored) (string, error) {
	return func(j *factorJob, f factored) (string, error) {
		opts := j.source
		opts.Title, opts.Remark, opts.PartialSums = j.title(f), f.caveat, j.search.PartialSums && j.buildsLadder()
		if err := j.conventions.checkRounding(f.from); err != nil && !j.isFloatCode() {
			return "", err
		}
		return write(f.Transform, opts)
	}
}

func writeSegment(j *factorJob, f factored) (string, error) {
	const index = 2 // the first that JPEG 2000 leaves free: 0 and 1 are its own 9/7 and 5/3
	segment := lifting.ATK{Index: index, Reversible: f.statesRounding(j.flags), Transform: f.Transform}
	if err := j.conventions.checkRounding(f.from); err != nil && segment.Reversible {
		return "", err
	}
	data, err := segment.MarshalBinary()
	return fmt.Sprintf("%x\n", data), err
}

func remarkOnSegment(f factored) string {
	if steps := f.Cascade.Steps(); len(steps) > 0 && steps[len(steps)-1].Update == 1 {
		return "the last step changes the highpass, which sets bit 13 of the segment: that is valid, but OpenJPH refuses it"
	}
	return ""
}

func writeTable(_ *factorJob, f factored) (string, error) {
	table, err := f.MATLAB()
	return caveatComment(f) + table, err
}

func remarkOnTable(f factored) string {
	plain := lifting.Transform{Cascade: f.Cascade}
	if len(f.Rounding) > 0 {
		plain.Rounding = []lifting.Rounding{lifting.TowardZero}
	}
	if f.Equal(plain) {
		return ""
	}
	return "a table can say only that its steps round toward zero, so MATLAB will not follow " + f.Conventions()
}

// withScaleAdvice returns a writer whose error names a value of --scale with which it succeeds, if there is one.
func withScaleAdvice(write func(*factorJob, factored) (string, error)) func(*factorJob, factored) (string, error) {
	return func(j *factorJob, f factored) (string, error) {
		text, err := write(j, f)
		if err == nil || j.scale != "" {
			return text, err
		}
		gain := f.Cascade.Centered().Gain
		for _, scale := range []string{"1,-1", "-1,1", "-1,-1", fmt.Sprintf("1,%.10g", 1/gain[0].Mul(gain[1]).Float64())} {
			scaled, errScale := f.scaledBy(scale)
			if _, errWrite := write(j, scaled); cmp.Or(errScale, errWrite) == nil {
				return "", fmt.Errorf("%w; --scale %s multiplies the filters so that this format holds them", err, scale)
			}
		}
		return "", err
	}
}
