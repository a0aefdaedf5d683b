package lifting

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// This file writes the ladders of a transform as modules of Verilog. generate_verilog_sums.go has their arithmetic.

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
