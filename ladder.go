package lifting

import "slices"

// The ladder family is a cascade as someone builds it: delay lines, sums and roundings. The count of
// registers, the causal equations, the stream in C and the circuit in Verilog are all read off it.
//
//	ladder.go        where the registers stand, in each form and each direction
//	ladder_wires.go  the equation of each wire
//	ladder_range.go  how large each wire can get
//	ladder_levels.go the same, over several levels
//	ladder_adders.go the adders that make each sum
//
// A register holds one past value. The steps alternate between the channels, so the channel that one
// step reads is the channel that the next step delays by m and then updates. One delay line serves both:
//
//	──(+)──────┬─z⁻¹─┬─z⁻¹─(+)──
//	   ↑       U0    U1     ↑
//	───┴──────(+)───(+)─────┴───
//
// The first line is the column delay of the channel that the first step updates, and the last is the
// row delay of the channel that the last step reads. The other column delay and row delay stand alone.
//
// In the direct form, a step with the filter U reads deg U past samples from the line after it.
// That line so needs max(m, deg U) registers.
//
// The line before the step holds samples that the step is about to update. In the form with partial sums, the step
// adds its b oldest taps into the last b registers of that line, early, as a transposed FIR filter does.
// It then reads only deg U − b past samples. A register cannot serve both of its neighbours, since the step
// before must read the sample unchanged. So each step takes what that one left free, which is optimal,
// since no later step could use those registers:
//
//	b = min(free, deg U),  the next line has max(m, deg U − b),  and then free = max(0, m − (deg U − b)).
//
// On integers a partial sum keeps the step's fractional bits, and is rounded once, at the end. For a
// sample x, x + round(v) = round(x + v), so both forms have the same bits. That fails for
// rounding toward zero, which needs the sign of v alone, and so such a step takes b = 0.
//
// The synthesis subtracts the same steps in the opposite order, with the same lines between them.

// An outline is the steps and the delays of one direction, in the order in which samples pass them.
type outline struct {
	before [2]int // the delay of each channel before the stages, which no step shares
	stages []stage
	after  [2]int // the delay of each channel after them
}

// A stage is a step as it stands in one direction. Its Delay is the length of the line before it.
type stage struct {
	Step
	number int // the index of the step in its cascade
	early  int // how many taps it adds early into that line: the b of the derivation
}

// outline returns the outline of the analysis or of the synthesis, in the direct form.
func (c Cascade) outline(isSynthesis bool) outline {
	column := c.f.Delays.Column
	if c.f.Swap {
		column = [2]int{column[1], column[0]}
	}
	o := outline{before: column, after: c.f.Delays.Row}
	for n, s := range c.f.Steps {
		o.stages = append(o.stages, stage{Step: s, number: n})
	}
	if isSynthesis {
		o.before, o.after = matching(o.after), matching(o.before)
		for n := 1; n < len(o.stages); n++ {
			o.stages[n-1].Delay, o.stages[n].Delay = o.stages[n].Delay, 0
		}
		slices.Reverse(o.stages)
	}
	if len(o.stages) > 0 {
		first := &o.stages[0]
		first.Delay, o.before[first.Update] = o.before[first.Update], 0
	}
	return o
}

// lineAfter returns the delay of the line from which stage n reads.
func (o outline) lineAfter(n int) int {
	if n+1 < len(o.stages) {
		return o.stages[n+1].Delay
	}
	return o.after[1-o.stages[n].Update]
}

// addPartialSums gives o the form with partial sums, in the steps that do not round toward zero.
// The roundings are one for each step, or none.
func (o *outline) addPartialSums(roundings []Rounding) {
	lengths := make([]int, len(o.stages)) // the length of the line after each stage
	taken := 0                            // how many registers of the line before this stage the stage before reads
	for n, s := range o.stages {
		free := max(0, s.Delay-taken)
		if len(roundings) > 0 && roundings[s.number] == TowardZero && s.rounds() {
			free = 0
		}
		taken = max(0, s.Filter.Degree()-free)
		lengths[n] = max(o.lineAfter(n), taken)
	}
	// A register for a partial sum is wider than one for a sample. So go back through the
	// stages, and use only as many partial sums as it takes to keep the lines at these lengths.
	early := 0
	for n, s := range slices.Backward(o.stages) {
		early = max(0, s.Filter.Degree()-(lengths[n]-early))
		o.stages[n].early = early
	}
}

// registers counts the delays, and what each step reads beyond the delay of the line after it.
func (o outline) registers() int {
	count := o.before[0] + o.before[1] + o.after[0] + o.after[1]
	for n, s := range o.stages {
		count += s.Delay + max(0, s.Filter.Degree()-s.early-o.lineAfter(n))
	}
	return count
}

// registers counts the registers of the analysis, in the direct form or with partial sums.
func (c Cascade) registers(partialSums bool, roundings ...Rounding) int {
	o := c.outline(false)
	if partialSums {
		o.addPartialSums(roundings)
	}
	return o.registers()
}

// latency returns the delay in samples from the input of the analysis to the output of the synthesis.
func (c Cascade) latency() int {
	d := c.f.Delays
	pairs := max(d.Row[0], d.Row[1]) + max(d.Column[0], d.Column[1])
	for _, s := range c.f.Steps {
		pairs += s.Delay
	}
	return 2*pairs + 1 // a pair is complete only with its even sample, which is the later
}
