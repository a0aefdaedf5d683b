package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file makes a transform of the steps that lift factor found, and writes it as a report or in another format.

// A settled is the transform that lift factor writes, in whatever format.
type settled struct {
	lifting.Transform
	verdict []fact // on how it was found

	// Where the steps of a file were kept, so was what it said of their rounding.
	statesRounding, leavesRounding bool
}

// output settles the transform of the steps that were found, and writes it.
func (j *factorJob) output(a *app, name string, s source, found lifting.Cascade, verdict []fact) (string, error) {
	t, err := j.settle(s, found, verdict)
	if err != nil {
		return "", err
	}
	if j.format == "text" {
		return j.report(s, t)
	}
	for _, f := range t.verdict {
		a.stderr.remark("%s: %s", f.name, f.value)
	}
	text, err := j.renderScaled(name, s, t, j.scale)
	if err != nil {
		return "", j.withScaleAdvice(err, name, s, t)
	}
	if loss := j.loss(name, s, t); loss != "" {
		a.stderr.remark("%s", loss)
	}
	if steps := t.Cascade.Steps(); j.format == "atk" && len(steps) > 0 && steps[len(steps)-1].Update == 1 {
		a.stderr.remark("the last step changes the highpass, which sets bit 13 of the segment: " +
			"that is valid, but OpenJPH refuses it")
	}
	return text, nil
}

// settle gives the steps their conventions, from the source and the flags, adjusts them, and checks the result.
func (j *factorJob) settle(s source, found lifting.Cascade, verdict []fact) (t settled, err error) {
	// A name or a file brings its conventions, but a rounding for each step belongs to those steps.
	t.Transform = withoutRecord(s.Transform)
	keepsSteps := j.asGiven || t.Cascade.Equal(found)
	switch {
	case j.asGiven:
		t.Transform = j.conventions.over(t.Transform, j.flags) // so a list of roundings is for the given steps
		if err := t.Validate(); err != nil {
			return t, err
		}
		t.Transform = withNearestRoundings(t.Transform, found)
	case len(t.Rounding) > 1 && !keepsSteps:
		t.Rounding = nil
	}
	t.Cascade = found
	if t.Transform, t.verdict, err = j.adjust(s.bank, t.Transform, verdict); err != nil {
		return t, err
	}
	if !j.asGiven {
		t.Transform = j.conventions.over(t.Transform, j.flags)
	}
	if !j.fits(t.Transform) {
		cause := strings.Join(given(j.flags, "unit-gain", "quantize"), " and ") + ", which comes after the search"
		if j.fits(lifting.Transform{Cascade: t.Cascade}) {
			cause = "the rounding toward-zero, which allows no partial sums"
		}
		return t, fmt.Errorf("the steps meet --max-registers %d, but need %d after %s: leave that out, or allow %[2]d",
			j.search.MaxRegisters, j.registers(t.Transform), cause)
	}
	t.statesRounding = has(j.flags, "rounding") || keepsSteps && isForIntegers(s, t.Transform)
	t.leavesRounding = !has(j.flags, "rounding") && keepsSteps && s.Unrounded > 0
	if j.isDesign() {
		t.verdict = append(t.verdict, integerFacts(t.Transform)...)
	}
	if isKept := j.asGiven && t.Cascade.Equal(s.Transform.Cascade); s.hasSteps && !isKept {
		t.verdict = append(t.verdict, givenFacts(s.Transform.Cascade, t.Cascade, j.format != "text")...)
	}
	return t, t.Validate()
}

// isDesign reports whether the steps are only near the bank.
func (j *factorJob) isDesign() bool { return given(j.flags, "quantize", "additions") != nil }

// report returns t as text: its equations, its figures and verdict, and last its exact matrices.
func (j *factorJob) report(s source, t settled) (text string, err error) {
	if s.bank.IsStandard() || hasConventions(t.Transform) || t.statesRounding {
		t.verdict = append(t.verdict, labelled(lifting.LabelConventions, t.Conventions()))
	}
	if text, err = j.equations(t.Transform); err != nil {
		return "", err
	}
	h := s.bank.Matrix()
	if j.isDesign() {
		h = t.Cascade.Matrix()
	}
	facts := costFacts(t.Transform, h)
	if has(j.flags, "additions") { // the verdict has its own count, without the gains
		facts = slices.DeleteFunc(facts, func(f fact) bool { return f.name == lifting.LabelAdditions.String() })
	}
	paragraphs := strings.SplitN(text, "\n\n", 3)
	matrices, equations := paragraphs[0]+"\n\n"+paragraphs[1], paragraphs[2]
	return equations + "\n" + table(slices.Concat(facts, t.verdict, degreeFacts(t.Cascade))) + "\n" + matrices + "\n", nil
}

func (j *factorJob) equations(t lifting.Transform) (string, error) {
	if j.causal {
		return t.CausalText(lifting.LadderOptions{PartialSums: j.search.PartialSums, Integers: j.isBitTrue()})
	}
	return t.Cascade.Text(), nil
}

func hasConventions(t lifting.Transform) bool { return !t.Equal(lifting.Transform{Cascade: t.Cascade}) }

// adjust carries out --unit-gain and --quantize, and adds to the verdict how far t is from the bank.
func (j *factorJob) adjust(bank lifting.Bank, t lifting.Transform, verdict []fact) (lifting.Transform, []fact, error) {
	target, quantizes := bank.Given(), has(j.flags, "quantize")
	if len(verdict) > 0 && (j.unitGain || quantizes) {
		verdict[0].value = "before these steps were adjusted: " + verdict[0].value
	}
	if j.unitGain {
		gain := t.Cascade.Factors().Gain
		unit, err := t.Cascade.UnitGain()
		if err != nil {
			return t, nil, err
		}
		t, target = withNearestRoundings(t, unit), unit.Matrix()
		verdict = append(verdict, unitGainFact(gain[0].Mul(gain[1])))
	}
	if quantizes {
		quantized, _, err := t.Cascade.Quantize(j.quantize)
		if err != nil {
			return t, nil, err
		}
		const text = "to %d fractional bits, after the factorization was chosen; " +
			"--additions N searches for closer steps at the same cost"
		verdict = append(verdict, labelled(lifting.LabelQuantized, fmt.Sprintf(text, j.quantize)))
		if x, err := bank.Measure(quantized); err == nil { // or the bank has no lowpass
			verdict = append(verdict, approximationFacts(x)...)
		}
		verdict = append(verdict, quantizationFacts(t.Cascade, quantized)...)
		t = withNearestRoundings(t, quantized)
	}
	if isOnlyRepaired := bank.Repaired() && !j.unitGain; quantizes || isOnlyRepaired {
		verdict = append(verdict, labelled(lifting.LabelDistance, fmt.Sprintf("%.2g at most, from each given tap",
			target.Distance(t.Cascade.Matrix()))))
	}
	return t, verdict, nil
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

// givenFacts sets the steps of a file beside those that were made from them. Where
// the output is no report, the new steps' figures have no other place, and come too.
func givenFacts(given, made lifting.Cascade, withMade bool) []fact {
	figures := func(c lifting.Cascade) string {
		cost := c.Cost()
		text := fmt.Sprintf("conditioning %s, %s, registers %d", conditionText(c), costText(cost), cost.Registers)
		if cost.PartialSumRegisters < cost.Registers {
			text += fmt.Sprintf(" (%d with partial sums)", cost.PartialSumRegisters)
		}
		if cost.Additions >= 0 {
			text += fmt.Sprintf(", additions %d", cost.Additions)
		}
		return text
	}
	text := figures(given)
	if made.Equal(given) {
		return []fact{labelled(lifting.LabelGivenSteps, text+"; the result is the same steps")}
	}
	if withMade {
		text += "; the new steps have " + figures(made)
	}
	return []fact{
		labelled(lifting.LabelGivenSteps, text),
		labelled(lifting.LabelOnIntegers,
			"these steps and the given ones are different transforms, so one does not undo the other"),
	}
}

func unitGainFact(product lifting.Number) fact {
	if product.Float64() < 0 {
		product = product.Neg()
	}
	return labelled(lifting.LabelUnitGain, "the gains were folded in after the factorization was chosen; "+
		"the highpass is divided by "+gainText(product))
}

// figuresOfBoth returns the figures of a bank, and of a cascade near it. A bank that is too long has none.
func figuresOfBoth(bank lifting.Bank, c lifting.Cascade) (before, after lifting.Figures, ok bool) {
	before, errBefore := bank.Figures(usualLevels, usualCorrelation)
	after, errAfter := c.Bank().Figures(usualLevels, usualCorrelation)
	return before, after, errBefore == nil && errAfter == nil
}

func codingGainFact(before, after lifting.Figures) fact {
	const text = "%.3f dB, from %.3f (levels %d, AR(1) correlation %g)"
	return labelled(lifting.LabelCodingGain,
		fmt.Sprintf(text, after.CodingGain, before.CodingGain, usualLevels, usualCorrelation))
}

// quantizationFacts says what quantizing cost.
func quantizationFacts(exact, quantized lifting.Cascade) []fact {
	before, after, ok := figuresOfBoth(exact.Bank(), quantized)
	if !ok {
		return nil
	}
	return []fact{
		labelled(lifting.LabelDCLeak, fmt.Sprintf("%.3g into the highpass, from %.3g", after.DCGain[1], before.DCGain[1])),
		codingGainFact(before, after),
	}
}

// renderScaled returns t in a format other than text, with its two filters multiplied as a value of --scale says.
func (j *factorJob) renderScaled(name string, s source, t settled, scale string) (text string, err error) {
	j.source.Title = sourceName(name)
	if scale != "" {
		j.source.Title += ", scaled by " + scale
		low, high, _ := strings.Cut(scale, ",")
		factors := t.Cascade.Factors()
		for i, text := range []string{low, high} {
			by, err := lifting.ParseNumber(text)
			if err != nil || by.IsZero() {
				return "", usageError("--scale takes two numbers that are not zero, with a comma between, such as 1,-1")
			}
			factors.Gain[i] = factors.Gain[i].Mul(by)
		}
		if t.Cascade, err = lifting.NewCascade(factors); err != nil {
			return "", fmt.Errorf("%w: write the numbers of --scale as decimals", err)
		}
	}
	switch j.format {
	case "latex":
		return t.Cascade.LaTeX(), nil
	case "svg":
		return t.Cascade.SVG(j.source.Title), nil
	case "go":
		return t.GoSource(j.source)
	case "c":
		return t.CSource(j.source)
	case "h":
		return t.CHeader(j.source)
	case "verilog":
		return t.VerilogSource(j.source)
	case "atk":
		data, err := lifting.ATK{Index: atkIndex, Reversible: t.statesRounding, Transform: t.Transform}.MarshalBinary()
		return fmt.Sprintf("%x\n", data), err
	case "matlab":
		return t.MATLAB()
	}
	var stored json.Marshaler = t.Cascade
	if j.storesWhole(s, t) {
		if t.Equal(withoutRecord(s.Transform)) {
			t.Applied = s.Transform.Applied // it still undoes those samples
		}
		stored = t.Transform
	}
	var out strings.Builder
	err = writeJSON(&out, stored)
	return out.String(), err
}

// storesWhole reports whether the JSON is that of a transform, and not only of its cascade.
func (j *factorJob) storesWhole(s source, t settled) bool {
	return j.asGiven && (hasConventions(t.Transform) || s.isWhole)
}

// loss says what of t the format cannot hold, or had to assume, if there is any such thing.
func (j *factorJob) loss(name string, s source, t settled) string {
	isRounded := hasConventions(lifting.Transform{Cascade: t.Cascade, Rounding: t.Rounding})
	switch j.format {
	case "latex", "svg":
		if hasConventions(t.Transform) {
			return fmt.Sprintf("--format %s shows the steps, and leaves out their conventions: %s", j.format, t.Conventions())
		}
	case "json":
		if hasConventions(t.Transform) && !j.storesWhole(s, t) {
			return fmt.Sprintf("the JSON of a cascade leaves out what else %s brings (%s): "+
				"'lift apply --save' stores a transform whole", name, t.Conventions())
		}
	case "matlab":
		held := lifting.Transform{Cascade: t.Cascade, Rounding: []lifting.Rounding{lifting.TowardZero}}
		if (hasConventions(t.Transform) || t.statesRounding) && !t.Equal(held) {
			return fmt.Sprintf("a table can say only that its steps round toward zero, so MATLAB will not follow %s",
				t.Conventions())
		}
	case "atk":
		switch {
		case !t.statesRounding && isRounded:
			return "the segment is irreversible, so it leaves out how the steps round: --rounding makes it reversible"
		case t.statesRounding && t.leavesRounding:
			return unroundedRemark(name, "the segment")
		case t.Order != lifting.ColumnsFirst:
			return "a segment cannot say that the rows go first, which changes floats only by their rounding"
		}
	case "go", "c", "verilog":
		switch {
		case j.isFloatCode() && t.statesRounding:
			return "this code runs on floats, which ignore how the steps round: --type int32 follows that"
		case !j.isFloatCode() && t.leavesRounding:
			return unroundedRemark(name, "the code")
		case has(j.flags, "lone") && j.source.Type == "":
			return "code for one level starts at an even coordinate, so --lone matters only with --type"
		}
	}
	return ""
}

func withoutRecord(t lifting.Transform) lifting.Transform {
	t.Applied = nil
	return t
}

// atkIndex is the first that JPEG 2000 leaves free: 0 and 1 are its own 9/7 and 5/3.
const atkIndex = 2

// isForIntegers reports whether a file says that its steps run on integers.
// A saved transform always has roundings, so its record or its taps tell.
func isForIntegers(s source, t lifting.Transform) bool {
	switch {
	case s.Transform.Applied != nil:
		return s.Transform.Applied.Integer
	case s.isWhole:
		return t.Cascade.Cost().Additions >= 0
	}
	return s.Rounded > 0
}

// withScaleAdvice adds to err a value of --scale with which a segment or a table holds t, if there is one.
func (j *factorJob) withScaleAdvice(err error, name string, s source, t settled) error {
	holder := map[format]string{"atk": "a segment", "matlab": "a table"}[j.format]
	if j.scale != "" || holder == "" {
		return err
	}
	gain := t.Cascade.Centered().Gain
	for _, scale := range []string{"1,-1", "-1,1", "-1,-1", fmt.Sprintf("1,%.10g", 1/gain[0].Mul(gain[1]).Float64())} {
		if _, errScaled := j.renderScaled(name, s, t, scale); errScaled == nil {
			return fmt.Errorf("%w; --scale %s multiplies the filters so that %s holds them", err, scale, holder)
		}
	}
	return err
}
