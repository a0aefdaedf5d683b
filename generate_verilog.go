package lifting

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// This file writes the ladders of a transform as modules of Verilog.

// VerilogSource returns a file of Verilog-2001 with the modules NAME_analysis and NAME_synthesis, which have the
// bits of an [Analyzer] and a [Synthesizer] on integers. The default name is "lifting".
//
// Each module has the parameter BITS, which is the width of its signed inputs, and the ports clock, reset, enable,
// even, odd, low and high. It takes one pair at each enabled clock, and no input can make it overflow.
// It only shifts, adds and subtracts, so every tap must be an integer over a power of two,
// as those of [Cascade.Quantize] and [Bank.Approximate] are. For a wrapper, the file defines the macros NAME_LATENCY and
// NAME_PIPELINE, and the width of each output, as in NAME_LOW_BITS(bits).
func (t Transform) VerilogSource(opts SourceOptions) (string, error) {
	opts.Name = cmp.Or(opts.Name, "lifting")
	analysis, synthesis, err := opts.ladders(t, true)
	switch {
	case opts.Type != "":
		return "", errorf(ErrRange, "a circuit has no type of sample: its parameter BITS sets the width")
	case t.Cascade.checkReal() == nil && t.Cascade.Cost().Additions < 0:
		return "", advise(errorf(ErrRange, "a circuit only shifts and adds, so its taps must be integers over a power of two: "+
			"round the taps, or search for steps of few additions"), "quantize 8", "additions 20")
	case err != nil:
		return "", err
	}
	remarks := append([]string{
		"This is one level of a wavelet transform by lifting, with the bits of Analyzer and Synthesizer in the lifting library.",
		"Pair n of the signal is even = x[2n] and odd = x[2n-1]. A module takes one pair at each rising edge of",
		"the clock while enable is high. The reset is synchronous and active high, and starts a new signal.",
	}, t.ladderRemarks(true)...)
	clocks, timing := 0, "The outputs are combinational: they belong to the pair that is at the inputs."
	if opts.Pipeline {
		clocks = len(t.Cascade.f.Steps)
		timing = fmt.Sprintf("A stage of registers follows each step, so the outputs of each module have a further delay of %s.",
			plural(clocks, "clock"))
	}
	remarks = append(remarks, fmt.Sprintf("The latency is %s: the synthesis gives that many pairs of zeros, and then the signal.",
		plural(t.Cascade.latency()/2, "pair")), timing)
	file := circuitFile{Name: opts.Name, Latency: t.Cascade.latency() + 4*clocks, Clocks: clocks}
	for _, d := range opts.halves() {
		name, l := "_analysis", analysis
		if d == InverseOnly {
			name, l = "_synthesis", synthesis
		}
		c := newCircuit(opts.Name+name, l)
		file.Modules, remarks = append(file.Modules, c), append(remarks, c.summary())
	}
	remarks = append(remarks, "No input overflows at any BITS from 2. A name such as low0_z2 stands for low0[n-2].")
	return opts.openingComment() + commentLines(remarks) + expand("circuit.v.tmpl", file), nil
}

// A circuitFile is what the template takes.
type circuitFile struct {
	Name            string
	Latency, Clocks int
	Modules         []*circuit
}

// A circuit is the module for one direction.
type circuit struct {
	ladder
	sizing
	ranges  ranges
	plans   map[int]stepPlan    // of each step
	extents map[*summand]extent // of each adder in them

	Name   string
	Blocks []*circuitBlock
	buses  map[*wire]*bus
	sums   map[*summand]*bus
	adders int
}

// A circuitBlock has some wires under their equations, and then their delay lines.
type circuitBlock struct {
	Title     string
	Equations []string
	Buses     []*bus // in the order of their declarations
	Registers []*bus // those of them that are
}

func newCircuit(name string, l ladder) *circuit {
	c := &circuit{ladder: l, Name: name, ranges: l.ranges(), plans: map[int]stepPlan{}, extents: map[*summand]extent{}}
	c.sizing = c.ranges.sizing()
	for written := (sizing{}); written != c.sizing; { // an adder can raise the floor under the widths
		written = c.sizing
		c.Blocks, c.buses, c.sums, c.adders = nil, map[*wire]*bus{}, map[*summand]*bus{}, 0
		c.addBlock("The inputs", slices.Concat(l.inputs, l.wiresIn(entryRole)))
		for _, result := range l.wiresIn(stepRole) {
			partials := where(l.wiresIn(partialRole), func(w *wire) bool { return w.step == result.step })
			wires := append(partials, result)
			if _, isPlanned := c.plans[result.step]; !isPlanned {
				c.plans[result.step] = planStep(wires, l.pipeline)
			}
			c.addBlock(fmt.Sprint("Step ", result.step), wires)
		}
		c.addBlock("The outputs", l.outputs)
	}
	return c
}

func (c *circuit) addBlock(title string, wires []*wire) {
	block := &circuitBlock{Title: title}
	c.Blocks = append(c.Blocks, block)
	for i, w := range wires {
		b, start := &bus{Name: w.name, Top: "BITS-1", isInput: true}, "0"
		switch w.role {
		case inputRole:
		case entryRole, outputRole:
			b = c.writeEnd(w)
		default:
			b = c.writeStep(w, c.plans[w.step], c.plans[w.step].sums[i])
		}
		if bias := c.plans[w.step].heldBias; w.role == partialRole && bias > 0 { // it holds the bias of its step, even before the signal
			start = fmt.Sprintf("{{(%s){1'b0}}, %d'd%d}", c.bit(b.extra-bits.Len64(uint64(bias))), bits.Len64(uint64(bias)), bias)
		}
		if c.buses[w] = b; w.role != inputRole {
			block.Equations = append(block.Equations, operand{from: w}.text()+" = "+w.equation(Number.text))
		}
		for age := 1; age <= w.registers; age++ {
			before := c.busOf(operand{from: w, age: age - 1})
			register := &bus{Name: registerName(w.name, age), Top: b.Top, Value: before.whole(), Start: start, extra: b.extra, isInput: b.isInput}
			before.delayed = register
			block.Buses, block.Registers = append(block.Buses, register), append(block.Registers, register)
		}
	}
}

func (c *circuit) busOf(o operand) *bus {
	b := c.buses[o.from]
	for range o.age {
		b = b.delayed
	}
	return b
}

// bit returns the index of bit N + k.
func (c *circuit) bit(k int) string {
	if c.Floor() == 0 {
		return "BITS" + signedText(k)
	}
	return "N" + signedText(k)
}

// Floor returns the least N, or 0 if N is always BITS.
func (c *circuit) Floor() int { return c.leastBits * bitOf(c.leastBits > 2) }

// HasRegisters reports whether c uses its clock.
func (c *circuit) HasRegisters() bool { return c.registers() > 0 }

// A circuitPort is a port that carries samples. Only an output has a macro, which gives its width.
type circuitPort struct{ Name, Macro, Width, Top string }

// Ports returns the ports that carry samples, in their order.
func (c *circuit) Ports() []circuitPort {
	ports := make([]circuitPort, 4)
	for _, w := range c.inputs {
		ports[w.port].Name = w.name
	}
	for _, w := range c.outputs {
		extra := c.buses[w].extra
		ports[w.port] = circuitPort{w.name, strings.ToUpper(w.name) + "_BITS", c.widthText(extra, "(bits)"), c.widthText(extra-1, "BITS")}
	}
	return ports
}

// summary returns a sentence that gives the size of c and the widths of its outputs.
func (c *circuit) summary() string {
	text := fmt.Sprintf("The module %s has %s and holds %s; ", c.Name, plural(c.adders, "adder"), plural(c.registers(), "register")) +
		joinFunc(c.outputs, " and ", func(w *wire) string { return fmt.Sprintf("%s has %s bits", w.name, c.bit(c.buses[w].extra)) })
	if c.Floor() > 0 {
		text += fmt.Sprintf(", where N = max(BITS, %d)", c.Floor())
	}
	return text + "."
}

// Every adder has two inputs, and just the bits that its result needs. An input may be wider than that,
// and then loses its top bits. This does no harm, since two's complement arithmetic is right
// modulo any power of two. Each input is brought to the width of its adder explicitly, by a
// concatenation, so that the result does not depend on Verilog's rules for signs and widths.

// A bus is a signed wire or register in Verilog.
type bus struct {
	Name, Top string // Top is the index of its sign
	Value     string // of a wire, or the next of a register
	Meaning   string // of an adder, in the terms of the equations
	Start     string // of a register, after a reset
	IsOutput  bool
	IsAllRead bool // a linter warns at one that is not

	extra   int  // it has N + extra bits
	isInput bool // it has BITS bits instead
	delayed *bus // the register that follows it
	base    *bus // if not nil, it is a positive multiple of this one
}

func (b *bus) whole() string {
	b.IsAllRead = true
	return b.Name
}

// declare adds a wire to the last block.
func (c *circuit) declare(name string, extra int, value string) *bus {
	b := &bus{Name: name, Top: c.bit(extra - 1), Value: value, extra: extra}
	last(c.Blocks).Buses = append(last(c.Blocks).Buses, b)
	return b
}

// extraFor returns the extra bits of a value within e. They are more if it would otherwise have only
// its low bits at some N, since Verilog has no empty range of bits for the rest.
func (c *circuit) extraFor(e extent, lowBits int) int {
	c.fit(e)
	extra := e.extraBits(usualBits)
	c.leastBits = max(c.leastBits, min(usualBits, lowBits+1-extra))
	return max(extra, lowBits+1-c.leastBits)
}

// resized writes ⌊b·2^shift⌋ in N + extra bits: with copies of its sign above it, or without its highest bits.
func (c *circuit) resized(b *bus, shift, extra int) string {
	var parts []string
	spare := extra - b.extra - shift
	if spare > 0 {
		parts = []string{b.signCopies(spare)}
	}
	switch {
	case b.isInput && c.Floor() > 0: // zero copies are not allowed, so the sign bit itself counts as one
		parts = []string{fmt.Sprintf("{(N-BITS+%d){%s}}", spare+1, b.signCopies(1)), b.whole() + "[BITS-2:0]"}
	case shift < 0 || spare < 0:
		parts = append(parts, fmt.Sprintf("%s[%s:%d]", b.Name, c.bit(b.extra-1+min(spare, 0)), max(0, -shift)))
	default:
		parts = append(parts, b.whole())
	}
	if shift > 0 {
		parts = append(parts, fmt.Sprintf("%d'b0", shift))
	}
	return concatenation(parts)
}

// widened returns b·2^shift as a bus that has a bit above its low bits at every N.
func (c *circuit) widened(b *bus, shift, lowBits int) *bus {
	c.leastBits = max(c.leastBits, min(usualBits, lowBits+1-b.extra-shift))
	extra := max(b.extra+shift, lowBits+1-c.leastBits)
	if extra == b.extra {
		return b
	}
	return c.declare(fmt.Sprint(b.Name, "_wide", len(last(c.Blocks).Buses)), extra, c.resized(b, shift, extra))
}

// A shiftedBus is ±2^shift times a bus.
type shiftedBus struct {
	*bus
	shift     int
	isNegated bool
}

// add declares a + b, which is within e. Only b may be negated. The low bits of
// the input that is shifted less go past the adder, unless they are subtracted.
func (c *circuit) add(name string, e extent, a, b shiftedBus) *bus {
	c.adders++
	if a.shift > b.shift && !b.isNegated {
		a, b = b, a
	}
	base, past := cmp.Or(a.base, a.bus), b.shift
	hasOneSign := base == cmp.Or(b.base, b.bus) && !b.isNegated
	lowBits := max(a.shift, b.shift) + bitOf(hasOneSign)
	extra := c.extraFor(e, lowBits)
	var passed []string
	if past > 0 {
		a.bus = c.widened(a.bus, 0, lowBits)
		isSignAdded := a.extra < min(extra, b.extra+past) || !hasOneSign && a.extra <= extra
		a.IsAllRead = a.IsAllRead || isSignAdded
		a.shift, b.shift, passed = -past, 0, []string{fmt.Sprintf("%s[%d:0]", a.Name, past-1)}
	}
	inputs := func(extra int) (string, string) {
		return c.resized(a.bus, a.shift, extra), c.resized(b.bus, b.shift, extra)
	}
	if !hasOneSign {
		x, y := inputs(extra - past)
		added := joinTerms([]string{x, signedTerm(b.isNegated, y)}, " ")
		return c.declare(name, extra, concatenation(append([]string{added}, passed...)))
	}
	// The sum has the sign of its inputs, so only the bits below those are added. That also keeps one
	// net from both inputs of a carry cell, which nextpnr cannot route on an iCE40.
	below := min(extra-past, max(a.extra+a.shift, b.extra)) - 1
	x, y := inputs(below)
	added := x + " + " + y
	if below < extra-past-1 {
		added, below = fmt.Sprintf("{1'b0, %s} + {1'b0, %s}", x, y), below+1
	}
	b.IsAllRead = b.IsAllRead || b.extra <= extra-past
	sum := c.declare(name, extra, concatenation(append([]string{b.signCopies(extra - past - below), added}, passed...)))
	sum.base = base
	return sum
}

func (b *bus) signCopies(n int) string {
	sign := b.Name + "[" + b.Top + "]"
	if n == 1 {
		return sign
	}
	return fmt.Sprintf("{%d{%s}}", n, sign)
}

func concatenation(parts []string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// writeSummand returns the bus of s, and first declares its adders if they are new.
func (c *circuit) writeSummand(s *summand, prefix, name string) *bus {
	if c.sums[s] != nil {
		return c.sums[s]
	}
	if !s.isAdder() {
		b := c.busOf(s.sample)
		if s.fill > 0 {
			b = c.declare(prefix+"_biased", b.extra+s.fill, fmt.Sprintf("{%s, %d'd%d}", b.whole(), s.fill, s.constant))
		}
		return b
	}
	a, b := c.writeSummand(s.a.of, prefix, ""), c.writeSummand(s.b.of, prefix, "")
	addends := s.addends()
	if _, isKnown := c.extents[s]; !isKnown {
		c.extents[s] = c.ranges.responseOf(addends...).extent(s.constant)
	}
	name = cmp.Or(name, fmt.Sprint(prefix, "_add", len(last(c.Blocks).Buses)))
	c.sums[s] = c.add(name, c.extents[s], shiftedBus{a, s.a.shift, false}, shiftedBus{b, s.b.shift, s.b.isNegated})
	c.sums[s].Meaning = (&wire{addends: addends, bias: s.constant}).sumText(Number.text, "*", operand.text)
	return c.sums[s]
}

// writeEnd writes an entry or an output: a sample that is shifted either way, and may be negated.
func (c *circuit) writeEnd(w *wire) *bus {
	sample, shift := c.busOf(w.addends[0].operands[0]), w.addends[0].shift()
	isNegated := w.addends[0].weight.Equal(fraction(-1<<shift, 1))
	extra := c.extraFor(c.ranges[w].value, shift)
	var value string
	if k := w.fractionBits(); k > 0 { // the half is a carry into any adder before it
		sumExtra := c.extraFor(c.ranges[w].sum, k) - (k - 1)
		halves := c.resized(c.widened(sample, 0, k), 1-k, sumExtra)
		value, c.adders = c.resized(c.declare(w.name+"_sum", sumExtra, halves+" + 1"), -1, extra), c.adders+1
	} else if value = c.resized(sample, shift, extra); isNegated {
		value, c.adders = "-"+value, c.adders+1
	}
	b := c.declare(w.name, extra, value)
	b.IsOutput, b.IsAllRead = w.role == outputRole, w.role == outputRole
	return b
}

// writeStep writes a wire of a step, given its sum in the plan of that step.
func (c *circuit) writeStep(w *wire, plan stepPlan, sum shifted) *bus {
	name := w.name
	if w.divisor > 1 || sum.shift > 0 {
		name += "_sum"
	}
	total := shiftedBus{c.writeSummand(sum.of, w.name, name), sum.shift, sum.isNegated}
	if total.Name == w.name {
		return total.bus
	}
	extra := c.extraFor(c.ranges[w].value, 0)
	switch k := w.fractionBits(); {
	case !sum.of.hasOwn:
		return c.declare(w.name, extra, c.rounded(w, c.resized(c.busOf(*w.kept), 0, extra), total, extra))
	case k == 0:
		return c.declare(w.name, total.extra+total.shift, c.resized(total.bus, total.shift, total.extra+total.shift))
	case plan.heldBias == 0 && w.kept == nil && w.bias > 0:
		return c.declare(w.name, extra, c.rounded(w, "", total, extra))
	default:
		return c.declare(w.name, extra, c.resized(c.widened(total.bus, total.shift, k), -k, extra))
	}
}

// rounded writes the value of w from its sum, and from the text of any sample that it keeps. The bias needs no
// adder: it only decides whether the fraction carries into the quotient, and that carry enters the last adder.
func (c *circuit) rounded(w *wire, kept string, sum shiftedBus, extra int) string {
	c.adders++
	k := w.fractionBits()
	b := c.widened(sum.bus, sum.shift, k)
	bias, subtracts := w.roundingOf(sum.isNegated)
	var carry string
	switch half := fmt.Sprintf("%s[%d]", b.Name, k-1); {
	case w.truncates:
		carry = fmt.Sprintf("%s[%s] & (|%[1]s[%[3]d:0])", b.Name, b.Top, k-1)
	case bias == 0:
	case bias == w.divisor/2:
		carry = half
	case bias == w.divisor-1:
		carry = fmt.Sprintf("(|%s[%d:0])", b.Name, k-1)
	default: // a tie goes down
		carry = fmt.Sprintf("%s & (|%s[%d:0])", half, b.Name, k-2)
	}
	quotient := c.resized(b, -k, extra)
	terms := []string{signedTerm(subtracts, quotient)}
	if carry != "" {
		if subtracts { // −q − c = ~q + !c, and tools make one adder only of that
			quotient, carry = "~"+quotient, "!"+grouped(carry)
		}
		terms = []string{quotient, fmt.Sprintf("{{(%s){1'b0}}, %s}", c.bit(extra-1), carry)}
	}
	if kept != "" {
		terms = append([]string{kept}, terms...)
	}
	return joinTerms(terms, " ")
}
