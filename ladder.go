package lifting

import (
	"cmp"
	"fmt"
	"slices"
)

// The ladder family is a cascade as someone builds it: delay lines, sums and roundings. The count of
// registers, the causal equations, the stream in C and the circuit in Verilog are all read off it.
//
//	ladder.go        where the registers stand, in each form and each direction, and the equation of each wire
//	ladder_range.go  how large each wire can get, in one level or several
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

// A ladder is written out as wires, each with one equation. The registers follow from
// the equations: a wire has a delay line as long as the oldest of its values that another wire reads.

// A ladderForm is all that fixes the ladders of a cascade.
type ladderForm struct {
	partialSums bool
	pipeline    bool // a stage of registers follows each step
	onIntegers  bool
	rounding    []Rounding // on integers: none, one for all steps, or one for each
	shift       int        // the bits by which the analysis first shifts its input left
}

// A ladder takes one pair of samples at a time, and gives one pair.
// On the side of the signal, pair n is even = x[2n] and odd = x[2n−1]. On the other side it is low and high.
type ladder struct {
	ladderForm
	inputs, outputs []*wire
	wires           []*wire // all but the inputs, in the order in which they are computed
}

// A wire has one value for each pair of samples. An input has no equation. For
// any other, the value is the sum of the addends if the divisor is 1, and otherwise
//
//	kept ± ⌊(Σ addends + bias)/divisor⌋.
type wire struct {
	name      string
	role      wireRole
	port      port // of an input or an output
	step      int  // of a partial sum or a step: the index of the step in its cascade
	registers int

	addends       []addend
	bias, divisor int64
	truncates     bool     // it rounds toward zero instead, with no bias
	kept          *operand // the sample that the step updates, or nil if that is the first addend
	subtracts     bool     // the quotient is subtracted from kept
}

// A wireRole is the part that a wire plays in its ladder.
type wireRole int

const (
	inputRole   wireRole = iota
	entryRole            // an input as the first step takes it, after any gain or shift
	partialRole          // a partial sum, with the fractional bits of its step
	stepRole             // the result of a step
	outputRole
)

// A port is an input or an output of a ladder.
type port int

const (
	evenPort port = iota
	oddPort
	lowPort
	highPort
)

func (p port) String() string { return slices.Concat(phaseNames, bandNames)[p] }

func (p port) isBand() bool { return p >= lowPort }

// An addend is a weight times one operand, or times a sum of several whose weights were equal up to sign.
type addend struct {
	weight   Number
	operands []operand
}

// An operand is the value that a wire had some pairs ago.
type operand struct {
	from      *wire
	age       int
	isNegated bool
}

func (o operand) older(pairs int) operand { return operand{from: o.from, age: o.age + pairs} }

func (o operand) times(weight Number) addend { return addend{weight, []operand{o}} }

var (
	phaseNames = []string{"even", "odd"}
	bandNames  = []string{"low", "high"}
)

// ladders returns both directions of c. It fails only on integers.
func (c Cascade) ladders(form ladderForm) (analysis, synthesis ladder, err error) {
	analysis, errAnalysis := c.ladder(form, false)
	synthesis, errSynthesis := c.ladder(form, true)
	return analysis, synthesis, cmp.Or(errAnalysis, errSynthesis)
}

func (c Cascade) ladder(form ladderForm, isSynthesis bool) (l ladder, err error) {
	l.ladderForm = form
	gains, roundings := c.gains(), []Rounding(nil)
	var integers []integerStep
	if form.onIntegers {
		if integers, err = c.integerSteps(form.rounding); err != nil {
			return l, err
		}
		roundings, _ = roundingOfEach(len(integers), form.rounding) // integerSteps has checked them
		gains, _ = c.integerGains()
	}
	o := c.outline(isSynthesis)
	if form.partialSums {
		o.addPartialSums(roundings)
	}
	if len(o.stages) > 0 { // of the first line, only the partial sums belong to a step
		first := &o.stages[0]
		o.before[first.Update], first.Delay = first.Delay-first.early, first.early
	}

	// The port and the factor at each end, of each channel.
	shift, swap := fraction(1<<form.shift, 1), bitOf(c.f.Swap)
	from, to := []port{port(swap), port(1 - swap)}, []port{lowPort, highPort}
	inGain, outGain := []Number{shift, shift}, gains[:]
	if isSynthesis {
		from, to = to, from
		inGain, outGain = []Number{gains[0].inverse(), gains[1].inverse()}, []Number{shift.inverse(), shift.inverse()}
	}

	channels := make([]operand, 2) // where the current sample of each channel is
	for i := range channels {
		l.inputs = append(l.inputs, &wire{name: from[i].String(), role: inputRole, port: from[i]})
		input := operand{from: l.inputs[i], age: o.before[i]}
		channels[i] = l.add(unrounded(to[i].String()+"0", entryRole, input.times(inGain[i])))
	}
	for n, s := range o.stages {
		w, filter := unrounded(fmt.Sprintf("%v%d", to[s.Update], 1+n/2), stepRole), s.Filter
		w.step = s.number
		switch {
		case form.onIntegers && isSynthesis:
			filter = w.roundAs(integers[s.number].inverse(), s)
		case form.onIntegers:
			filter = w.roundAs(integers[s.number], s)
		case isSynthesis:
			filter = filter.Neg()
		}
		own, other := channels[s.Update].older(s.Delay-s.early), channels[1-s.Update]
		channels[s.Update] = l.addStep(w, s, filter, own, other)
		if form.pipeline {
			channels = []operand{channels[0].older(1), channels[1].older(1)}
		}
	}
	for i, channel := range channels {
		channel = channel.older(o.after[i])
		output := unrounded(to[i].String(), outputRole, channel.times(outGain[i]))
		output.port = to[i]
		if form.onIntegers && isSynthesis { // integers undo the shift by rounding half up
			output.addends, output.divisor = []addend{channel.times(numberOne)}, 1<<form.shift
			output.bias = HalfUp.bias(output.divisor)
		}
		l.outputs = append(l.outputs, l.add(output).from)
	}
	return l, nil
}

// unrounded returns a wire that does not round.
func unrounded(name string, r wireRole, addends ...addend) *wire {
	return &wire{name: name, role: r, addends: addends, divisor: 1}
}

// add appends a wire, lengthens the delay lines that it reads, and returns its current value.
func (l *ladder) add(w *wire) operand {
	for _, o := range w.operands() {
		o.from.registers = max(o.from.registers, o.age)
	}
	l.wires = append(l.wires, w)
	return operand{from: w}
}

func (w *wire) operands() (all []operand) {
	if w.kept != nil {
		all = append(all, *w.kept)
	}
	for _, a := range w.addends {
		all = append(all, a.operands...)
	}
	return all
}

// roundAs gives w the rounding of a stage on integers, and returns its filter, which has whole weights.
func (w *wire) roundAs(step integerStep, s stage) Poly {
	if step.size() == 0 { // its taps are too small to change an integer
		return Poly{}
	}
	// Steps are published with −⌊(a + b)/2⌋, and not with ⌊(1 − a − b)/2⌋.
	if hasQuotient := step.divisor > 1 && s.early == 0; hasQuotient && step.isNegative() {
		step, w.subtracts = step.inverse(), true
	}
	w.bias, w.divisor, w.truncates = step.bias, step.divisor, step.truncates
	var weights []Number
	for _, weight := range slices.Backward(step.weights) { // they begin with the oldest sample
		weights = append(weights, fraction(weight, 1))
	}
	return PolyOf(weights...).shift(s.Filter.delay())
}

// addStep adds the wire w of a step, which adds the filtered channel other to the
// sample own. Any partial sums that the stage has come before it.
func (l *ladder) addStep(w *wire, s stage, filter Poly, own, other operand) operand {
	oldestRead := s.Filter.Degree() - s.early
	w.addends = l.addendsOf(filter, oldestRead, other)
	if w.divisor > 1 && s.early == 0 {
		w.kept = &own
		return l.add(w)
	}
	// The sample joins the sum, with the step's fractional bits. On its way through the
	// last registers of its line, the sum takes in the oldest taps, one at each register.
	sum, weight := own, fraction(w.divisor, 1)
	for k := s.Filter.Degree(); k > oldestRead; k-- {
		if tap := filter.Coeff(k); !tap.IsZero() {
			partial := unrounded(fmt.Sprint(w.name, "_part", k), partialRole, sum.times(weight), other.older(oldestRead).times(tap))
			partial.step = w.step
			sum, weight = l.add(partial), numberOne
		}
		sum = sum.older(1)
	}
	w.addends = slices.Insert(w.addends, 0, sum.times(weight))
	return l.add(w)
}

// addendsOf returns the taps of a filter up to some age, on the samples of a channel. Weights that are equal up to
// sign share an addend if they mirror each other, as in a [Cost]. On integers they share one wherever they are.
func (l *ladder) addendsOf(filter Poly, oldest int, samples operand) (all []addend) {
	for k := range oldest + 1 {
		weight, sample := filter.Coeff(k), samples.older(k)
		shared := slices.IndexFunc(all, func(a addend) bool {
			isMirrored := a.operands[0].age-samples.age+k == filter.delay()+filter.Degree()
			isEqualUpToSign := weight.Equal(a.weight) || weight.Equal(a.weight.Neg())
			return isEqualUpToSign && (isMirrored || l.onIntegers)
		})
		if shared >= 0 {
			sample.isNegated = !weight.Equal(all[shared].weight)
			all[shared].operands = append(all[shared].operands, sample)
		} else if !weight.IsZero() {
			all = append(all, sample.times(weight))
		}
	}
	return all
}

// registers counts the registers of all the wires.
func (l ladder) registers() (count int) {
	for _, w := range slices.Concat(l.inputs, l.wires) {
		count += w.registers
	}
	return count
}

// sumText writes Σ addends + bias, given the text of a weight, of the sign of multiplication, and of an operand.
func (w *wire) sumText(weight func(Number) string, times string, sample func(operand) string) string {
	var terms []string
	for _, a := range w.addends {
		var samples []string
		for _, o := range a.operands {
			samples = append(samples, signedTerm(o.isNegated, sample(o)))
		}
		factor := joinTerms(samples, " ")
		if isWholeSum := len(w.addends) == 1 && a.weight.Equal(numberOne); len(samples) > 1 && !isWholeSum {
			factor = "(" + factor + ")"
		}
		terms = append(terms, scaled(weight(a.weight), times, factor))
	}
	if w.bias != 0 {
		terms = append(terms, fmt.Sprint(w.bias))
	}
	return joinTerms(terms, " ")
}

// signedTerm returns a term for joinTerms.
func signedTerm(isNegated bool, term string) string {
	if isNegated {
		return "-" + term
	}
	return term
}

// wiresIn returns the wires of l that have a role.
func (l ladder) wiresIn(r wireRole) []*wire {
	return where(l.wires, func(w *wire) bool { return w.role == r })
}
