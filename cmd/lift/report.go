package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lifting/lifting"
)

// A fact is one line of a report.
type fact struct{ name, value string }

func table(facts []fact) string {
	var b strings.Builder
	for _, f := range facts {
		fmt.Fprintf(&b, "%-15s %s\n", f.name+":", f.value)
	}
	return b.String()
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	if wrapped := new(json.MarshalerError); errors.As(err, &wrapped) {
		return wrapped.Unwrap() // without the name of a type
	}
	return err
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
			{"degree-lifting", "yes"},
			{"signature", signature.String()},
			{"schema", schema.String()},
		}
	}
	schema, signature, err := c.BeforeRounding()
	if err != nil {
		return []fact{{"degree-lifting", "no: " + reason.Error()}}
	}
	const verdict = "up to rounding: " +
		"only the rounding of its coefficients stands in the way, since terms that should cancel agree to 12 digits"
	return []fact{
		{"degree-lifting", verdict},
		{"signature", signature.String()},
		{"schema", schema.String()},
	}
}

func costText(cost lifting.Cost) string {
	return fmt.Sprintf("steps %d, multiplications %d, delay elements %d (unshared)",
		cost.Steps, cost.Multiplications, cost.DelayElements)
}

// briefCosts returns the main figures of c on one line.
func briefCosts(c lifting.Cascade) string {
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

// memoryFacts says what a stream of c must hold, beside the least for its matrix h, and how long it waits.
func memoryFacts(c lifting.Cascade, cost lifting.Cost, h lifting.Matrix, bound string) []fact {
	text := strconv.Itoa(cost.Registers)
	if cost.PartialSumRegisters < cost.Registers {
		text += fmt.Sprintf(", or %d with --partial-sums", cost.PartialSumRegisters)
	}
	if least := h.McMillanDegree(); cost.PartialSumRegisters <= least {
		text += ", which is minimal: it is " + bound
	} else {
		text += fmt.Sprintf("; no structure has fewer than %d, %s", least, bound)
	}
	facts := []fact{{"registers", text}}
	if plan, err := lifting.Compile[float64](c); err == nil { // or it has no stream
		facts = append(facts,
			fact{"latency", fmt.Sprint(plan.Latency(), " samples, through a stream and back")})
	}
	return facts
}

// costFacts takes the matrix of t too, which can be slow to multiply out, and what to call its McMillan degree.
func costFacts(t lifting.Transform, h lifting.Matrix, bound string) []fact {
	c, cost := t.Cascade, t.Cost()
	facts := []fact{
		{"conditioning", conditionText(c)},
		{"cost", costText(cost)},
	}
	facts = append(facts, memoryFacts(c, cost, h, bound)...)
	if cost.Additions < 0 {
		return facts
	}
	multipliers := "no multiplier"
	for _, gain := range c.Factors().Gain {
		if r, ok := gain.Rat(); !ok || r.Denom().TrailingZeroBits() != uint(r.Denom().BitLen()-1) {
			multipliers = "multipliers for the gains, which " + gainRemedy(c)
		}
	}
	return append(facts, fact{"additions", fmt.Sprintf("%d, with shifts and %s",
		cost.Additions, multipliers)})
}

// gainRemedy says how to do without the gains of some steps that only shift and add, and keep them so.
func gainRemedy(c lifting.Cascade) string {
	if unit, err := c.UnitGain(); err == nil && unit.Cost().Additions >= 0 && checkUnitGain(c) == nil {
		return "--unit-gain removes"
	}
	return "integers leave out"
}

// imageBits is how many bits five levels of an image of 8 bits can add on integers.
func imageBits(t lifting.Transform) (int, error) {
	return t.Headroom(8, 2, lifting.Block{Levels: usualLevels})
}

// integerFacts says what t does to integers, as far as it can run on them.
func integerFacts(t lifting.Transform) (facts []fact) {
	if noise, err := t.RoundingNoise(); err == nil {
		facts = append(facts, noiseFact(noise))
	}
	if bits, err := imageBits(t); err == nil {
		const text = "%d bits at most, which %d levels add to an image of 8"
		facts = append(facts, fact{"headroom", fmt.Sprintf(text, bits, usualLevels)})
	}
	return facts
}

func noiseFact(noise float64) fact {
	return fact{"rounding noise", fmt.Sprintf("%.3f rms in one level on integers, by a model of white noise", noise)}
}
