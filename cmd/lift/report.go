package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lifting/lifting"
)

// A fact is one line of a report.
type fact struct{ name, value string }

// labelled returns a line of lift factor. The library reads those back, and so it has their labels.
func labelled(label lifting.Label, value string) fact { return fact{label.String(), value} }

func table(facts []fact) string {
	var b strings.Builder
	for _, f := range facts {
		fmt.Fprintf(&b, "%-15s %s\n", f.name+":", f.value)
	}
	return b.String()
}

func writeJSON(w io.Writer, value json.Marshaler) error {
	data, err := value.MarshalJSON() // called directly, so that its error is not wrapped in the name of a type
	if err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(json.RawMessage(data))
}

// listText writes each value by a verb, in brackets.
func listText[T lifting.Number | float64 | int](values []T, verb string) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, fmt.Sprintf(verb, v))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func joinInts(values []int, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", separator)
}

func tapsText(p lifting.Poly, verb string) string { return listText(p.Coeffs(), verb) }

// briefText writes numbers exactly if they are all short, and otherwise as decimals, marked as approximate.
func briefText(numbers []lifting.Number) string {
	for _, x := range numbers {
		if len(x.String()) > 24 {
			return "about " + listText(numbers, "%.16g")
		}
	}
	return listText(numbers, "%v")
}

func conditionText(c lifting.Cascade) string {
	if condition := c.Condition(); !math.IsInf(condition, 0) {
		return fmt.Sprintf("%.6g", condition)
	}
	exponent, fraction := math.Modf(c.Log10Condition())
	return fmt.Sprintf("%.3fe+%.0f", math.Pow(10, fraction), exponent)
}

func degreeFacts(c lifting.Cascade) []fact {
	signature, reason := c.Signature()
	if reason == nil {
		schema, _ := c.Schema() // it fails only where Signature does
		return []fact{
			labelled(lifting.LabelDegreeLifting, "yes"),
			labelled(lifting.LabelSignature, signature.String()),
			labelled(lifting.LabelSchema, schema.String()),
		}
	}
	schema, signature, err := c.BeforeRounding()
	if err != nil {
		return []fact{labelled(lifting.LabelDegreeLifting, "no: "+reason.Error())}
	}
	const verdict = "up to rounding: " +
		"only the rounding of its coefficients stands in the way, since terms that should cancel agree to 12 digits"
	return []fact{
		labelled(lifting.LabelDegreeLifting, verdict),
		labelled(lifting.LabelSignature, signature.String()),
		labelled(lifting.LabelSchema, schema.String()),
	}
}

func costText(cost lifting.Cost) string {
	return fmt.Sprintf("steps %d, multiplications %d, delay elements %d (unshared)",
		cost.Steps, cost.Multiplications, cost.DelayElements)
}

// memoryFacts says what a stream of c must hold, beside the least for its matrix h, and how long it waits.
func memoryFacts(c lifting.Cascade, cost lifting.Cost, h lifting.Matrix) []fact {
	text := strconv.Itoa(cost.Registers)
	if cost.PartialSumRegisters < cost.Registers {
		text += fmt.Sprintf(", or %d with --partial-sums", cost.PartialSumRegisters)
	}
	if least := h.McMillanDegree(); cost.PartialSumRegisters <= least {
		text += ", which is minimal: it is the McMillan degree"
	} else {
		text += fmt.Sprintf("; no structure has fewer than %d, the McMillan degree", least)
	}
	facts := []fact{labelled(lifting.LabelRegisters, text)}
	if plan, err := lifting.Compile[float64](c); err == nil { // or it has no stream
		facts = append(facts,
			labelled(lifting.LabelLatency, fmt.Sprint(plan.Latency(), " samples, through a stream and back")))
	}
	return facts
}

// costFacts takes the matrix of t too, which can be slow to multiply out.
func costFacts(t lifting.Transform, h lifting.Matrix) []fact {
	c, cost := t.Cascade, t.Cost()
	facts := []fact{
		labelled(lifting.LabelConditioning, conditionText(c)),
		labelled(lifting.LabelCost, costText(cost)),
	}
	facts = append(facts, memoryFacts(c, cost, h)...)
	if cost.Additions < 0 {
		return facts
	}
	multipliers := "no multiplier"
	for _, gain := range c.Factors().Gain {
		if r, ok := gain.Rat(); !ok || r.Denom().TrailingZeroBits() != uint(r.Denom().BitLen()-1) {
			multipliers = "multipliers for the gains, which " + gainRemedy(c)
		}
	}
	return append(facts, labelled(lifting.LabelAdditions, fmt.Sprintf("%d, with shifts and %s",
		cost.Additions, multipliers)))
}

// gainRemedy says how to do without the gains of some steps that only shift and add, and keep them so.
func gainRemedy(c lifting.Cascade) string {
	if unit, err := c.UnitGain(); err == nil && unit.Cost().Additions >= 0 {
		return "--unit-gain removes"
	}
	return "integers leave out"
}

// imageBits is how many bits five levels of an image of 8 bits can add on integers.
func imageBits(t lifting.Transform) (int, error) {
	return t.Headroom(8, 2, lifting.Block{Levels: usualLevels})
}

// approximationFacts says how near some steps are to a bank, and what their lowpass does.
func approximationFacts(x lifting.Approximation) []fact {
	const leak = "%.3g (the DC gain of the highpass over that of the lowpass, at one norm)"
	return []fact{
		labelled(lifting.LabelError, fmt.Sprintf("%.3g (the rms sine of the angles to the bank's filters)", x.Error)),
		labelled(lifting.LabelLeak, fmt.Sprintf(leak, x.Leak)),
		labelled(lifting.LabelDCGain, fmt.Sprintf("%.4g in the lowpass without its gain, as integers run it", x.DCGain)),
	}
}

// integerFacts says what t does to integers, as far as it can run on them.
func integerFacts(t lifting.Transform) (facts []fact) {
	if noise, err := t.RoundingNoise(); err == nil {
		facts = append(facts, noiseFact(noise))
	}
	if bits, err := imageBits(t); err == nil {
		const text = "%d bits at most, which %d levels add to an image of 8"
		facts = append(facts, labelled(lifting.LabelHeadroom, fmt.Sprintf(text, bits, usualLevels)))
	}
	return facts
}

func noiseFact(noise float64) fact {
	return labelled(lifting.LabelNoise, fmt.Sprintf("%.3f rms in one level on integers, by a model of white noise", noise))
}
