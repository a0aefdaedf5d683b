package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/lifting/lifting"
)

// report returns the output for t. The verdict is part of it in text, and remarks otherwise.
func (j *factorJob) report(a *app, name string, s source, t lifting.Transform, verdict []fact) (output string, err error) {
	if t, verdict, err = j.adjust(s.bank, t, verdict); err != nil {
		return "", err
	}
	if !j.asGiven {
		t = j.conventions.over(t, j.flags)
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
	facts := cascadeFacts(t.Cascade)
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
		verdict[0].value = "this cascade was made from another, and for that one the result is: " + verdict[0].value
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
		const text = "to %d fractional bits, after the factorization was chosen; --additions N searches for closer steps at the same cost"
		verdict = append(verdict, labelled(lifting.LabelQuantized, fmt.Sprintf(text, j.quantize)))
		verdict = append(verdict, quantizationFacts(t.Cascade, quantized)...)
		t = withNearestRoundings(t, quantized)
	}
	if isOnlyRepaired := bank.Repaired() && !j.unitGain; quantizes || isOnlyRepaired {
		verdict = append(verdict, labelled(lifting.LabelDistance, fmt.Sprintf("%.2g at most, from each given tap", target.Distance(t.Cascade.Matrix()))))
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
		text := fmt.Sprintf("conditioning %s, %s", conditionText(c), costText(cost))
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
		labelled(lifting.LabelOnIntegers, "these steps and the given ones are different transforms, so one does not undo the other"),
	}
}

func unitGainFact(product lifting.Number) fact {
	if product.Float64() < 0 {
		product = product.Neg()
	}
	return labelled(lifting.LabelUnitGain, "the gains were folded in after the factorization was chosen; the highpass is divided by "+gainText(product))
}

// figuresOfBoth returns the figures of a bank, and of a cascade near it. A bank that is too long has none.
func figuresOfBoth(bank lifting.Bank, c lifting.Cascade) (before, after lifting.Figures, ok bool) {
	before, errBefore := bank.Figures(usualLevels, usualCorrelation)
	after, errAfter := c.Bank().Figures(usualLevels, usualCorrelation)
	return before, after, errBefore == nil && errAfter == nil
}

func codingGainFact(before, after lifting.Figures) fact {
	const text = "%.3f dB, from %.3f (levels %d, AR(1) correlation %g)"
	return labelled(lifting.LabelCodingGain, fmt.Sprintf(text, after.CodingGain, before.CodingGain, usualLevels, usualCorrelation))
}

// quantizationFacts says what quantizing cost.
func quantizationFacts(exact, quantized lifting.Cascade) []fact {
	before, after, ok := figuresOfBoth(exact.Bank(), quantized)
	if !ok {
		return nil
	}
	return []fact{labelled(lifting.LabelDCLeak, fmt.Sprintf("%.3g into the highpass, from %.3g", after.DCGain[1], before.DCGain[1])), codingGainFact(before, after)}
}
