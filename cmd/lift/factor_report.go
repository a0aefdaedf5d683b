package main

import (
	"fmt"
	"strings"

	"github.com/lifting/lifting"
)

// report returns the output for t. The verdict is part of it in text, and remarks otherwise.
func (j *factorJob) report(a *app, name string, bank lifting.Bank, t lifting.Transform, verdict []fact) (output string, err error) {
	target := bank.Given()
	if len(verdict) > 0 && (j.unitGain || has(j.flags, "quantize")) {
		verdict[0].value = "this cascade was made from another, and for that one the result is: " + verdict[0].value
	}
	if j.unitGain {
		gain := t.Cascade.Factors().Gain
		if t, err = withUnitGain(t); err != nil {
			return "", err
		}
		target = t.Cascade.Matrix()
		verdict = append(verdict, unitGainFact(gain[0].Mul(gain[1])))
	}
	if has(j.flags, "quantize") {
		exact := t.Cascade
		if t.Cascade, _, err = exact.Quantize(j.quantize); err != nil {
			return "", err
		}
		verdict = append(verdict, fact{"quantized", fmt.Sprintf("to %d fractional bits, after the factorization was chosen", j.quantize)})
		verdict = append(verdict, quantizationFacts(exact, t.Cascade)...)
	}
	if has(j.flags, "quantize") || bank.Repaired() && !j.unitGain {
		verdict = append(verdict, fact{"distance", fmt.Sprintf("%.2g at most, from each given tap", target.Distance(t.Cascade.Matrix()))})
	}
	if j.format != "text" {
		for _, f := range verdict {
			a.stderr.remark("%s: %s", f.name, f.value)
		}
		return j.render(a, j.conventions.over(t, j.flags), name)
	}
	if bank.IsStandard() || !t.Equal(lifting.Transform{Cascade: t.Cascade}) {
		verdict = append(verdict, fact{"conventions", conventionsText(t)})
	}
	equations := t.Cascade.Text
	if j.causal {
		equations = t.Cascade.CausalText
	}
	return equations() + "\n" + table(append(cascadeFacts(t.Cascade), verdict...)), nil
}

func unitGainFact(product lifting.Number) fact {
	if product.Float64() < 0 {
		product = product.Neg()
	}
	return fact{"unit gain", "the gains were folded in after the factorization was chosen; the highpass is divided by " + gainText(product)}
}

// quantizationFacts says what quantizing cost. A bank too long for its figures gets none.
func quantizationFacts(exact, quantized lifting.Cascade) []fact {
	before, errBefore := exact.Bank().Figures(usualLevels, usualCorrelation)
	after, errAfter := quantized.Bank().Figures(usualLevels, usualCorrelation)
	if errBefore != nil || errAfter != nil {
		return nil
	}
	return []fact{
		{"DC leak", fmt.Sprintf("%.3g into the highpass, from %.3g", after.DCGain[1], before.DCGain[1])},
		{"coding gain", fmt.Sprintf("%.3f dB, from %.3f (levels %d, AR(1) correlation %g)", after.CodingGain, before.CodingGain, usualLevels, usualCorrelation)},
	}
}

func (j *factorJob) render(a *app, t lifting.Transform, name string) (string, error) {
	j.source.Title = sourceName(name)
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
		return j.segment(a, t)
	}
	var text strings.Builder
	err := writeJSON(&text, t.Cascade)
	return text.String(), err
}
