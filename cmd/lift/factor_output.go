package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file makes a transform of the steps that lift factor found, and writes it as a report or in another format.

// report returns the output for t. The verdict is part of it in text, and remarks otherwise.
func (j *factorJob) report(
	a *app, name string, s source, t lifting.Transform, verdict []fact,
) (output string, err error) {
	if t, verdict, err = j.adjust(s.bank, t, verdict); err != nil {
		return "", err
	}
	if !j.asGiven {
		t = j.conventions.over(t, j.flags)
	}
	isDesign := given(j.flags, "quantize", "additions") != nil
	if isDesign {
		verdict = append(verdict, integerFacts(t)...)
	}
	if isKept := j.asGiven && t.Cascade.Equal(s.Transform.Cascade); s.hasSteps && !isKept {
		verdict = append(verdict, givenFacts(s.Transform.Cascade, t.Cascade, j.format != "text")...)
	}
	if j.format != "text" {
		for _, f := range verdict {
			a.stderr.remark("%s: %s", f.name, f.value)
		}
		return j.render(a, name, s, t)
	}
	statesRounding := j.asGiven && s.Rounded > 0
	if s.bank.IsStandard() || hasConventions(t) || statesRounding {
		verdict = append(verdict, labelled(lifting.LabelConventions, t.Conventions()))
	}
	equations := t.Cascade.Text
	if j.causal {
		equations = t.Cascade.CausalText
	}
	h := s.bank.Matrix()
	if isDesign {
		h = t.Cascade.Matrix()
	}
	facts := append(degreeFacts(t.Cascade), costFacts(t.Cascade, h)...)
	if has(j.flags, "additions") { // the verdict has its own count, without the gains
		facts = slices.DeleteFunc(facts, func(f fact) bool { return f.name == lifting.LabelAdditions.String() })
	}
	return equations() + "\n" + table(append(facts, verdict...)), nil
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

// render returns t in a format other than text.
func (j *factorJob) render(a *app, name string, s source, t lifting.Transform) (string, error) {
	j.source.Title = sourceName(name)
	if isDrawing := j.format == "latex" || j.format == "svg"; isDrawing && j.asGiven && hasConventions(t) {
		a.stderr.remark("--format %s shows the steps, and leaves out their conventions: %s", j.format, t.Conventions())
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
	case "atk":
		return j.segment(a, s, t)
	case "matlab":
		return t.MATLAB()
	}
	var stored json.Marshaler = t.Cascade
	switch {
	case j.asGiven && (hasConventions(t) || s.isWhole):
		if t.Equal(withoutRecord(s.Transform)) {
			t.Applied = s.Transform.Applied // it still undoes those samples
		}
		stored = t
	case hasConventions(t):
		a.stderr.remark("the JSON of a cascade leaves out what else %s brings (%s): "+
			"'lift apply --save' stores a transform whole", name, t.Conventions())
	}
	var text strings.Builder
	err := writeJSON(&text, stored)
	return text.String(), err
}

func withoutRecord(t lifting.Transform) lifting.Transform {
	t.Applied = nil
	return t
}

// atkIndex is the first that JPEG 2000 leaves free: 0 and 1 are its own 9/7 and 5/3.
const atkIndex = 2

// segment returns the kernel segment of t, in hexadecimal.
func (j *factorJob) segment(a *app, s source, t lifting.Transform) (string, error) {
	isReversible := has(j.flags, "rounding") || j.asGiven && isForIntegers(s, t)
	kernel := lifting.ATK{Index: atkIndex, Reversible: isReversible, Transform: t}
	data, err := marshalScaled(kernel, cmp.Or(j.scale, "1,1"))
	if err != nil {
		return "", j.withScaleAdvice(err, kernel)
	}
	if steps := t.Cascade.Centered().Steps; len(steps) > 0 && steps[len(steps)-1].Update == 1 {
		a.stderr.remark("the last step changes the highpass, which sets bit 13 of the segment: " +
			"that is valid, but OpenJPH refuses it")
	}
	return fmt.Sprintf("%x\n", data), nil
}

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

// marshalScaled returns the segment of a kernel with its two filters multiplied as a value of --scale says.
func marshalScaled(kernel lifting.ATK, scale string) (data []byte, err error) {
	low, high, _ := strings.Cut(scale, ",")
	factors := kernel.Transform.Cascade.Factors()
	for i, text := range []string{low, high} {
		by, err := lifting.ParseNumber(text)
		if err != nil || by.IsZero() {
			return nil, usageError("--scale takes two numbers that are not zero, with a comma between, such as 1,-1")
		}
		factors.Gain[i] = factors.Gain[i].Mul(by)
	}
	if kernel.Transform.Cascade, err = lifting.NewCascade(factors); err != nil {
		return nil, err
	}
	return kernel.MarshalBinary()
}

// withScaleAdvice adds to err a value of --scale with which a kernel has a segment, if there is one.
func (j *factorJob) withScaleAdvice(err error, kernel lifting.ATK) error {
	if j.scale != "" {
		return err
	}
	gain := kernel.Transform.Cascade.Centered().Gain
	scales := []string{"1,-1", "-1,1", "-1,-1", fmt.Sprintf("1,%.10g", 1/gain[0].Mul(gain[1]).Float64())}
	for _, scale := range scales {
		if _, errScaled := marshalScaled(kernel, scale); errScaled == nil {
			return fmt.Errorf("%w; --scale %s multiplies the filters so that a segment holds them", err, scale)
		}
	}
	return err
}
