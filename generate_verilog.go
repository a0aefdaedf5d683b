package lifting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file writes the ladders of a transform as circuits in Verilog.
//
// Every sum is computed in just the bits that its result needs. A term may be wider than that,
// and then loses its top bits. This does no harm, since two's complement arithmetic is right
// modulo any power of two. Each term is brought to the width of its sum explicitly, by a
// concatenation, so that the result does not depend on Verilog's rules for signs and widths.

// VerilogSource returns a file of Verilog-2001 with the modules NAME_analysis and NAME_synthesis, which have the
// bits of an [Analyzer] and a [Synthesizer] on integers. The default name is "lifting".
//
// Each module has the parameter BITS, which is the width of its signed inputs, and the ports clock, reset, enable,
// even, odd, low and high. It takes one pair at each enabled clock, and no input can make it overflow.
// It only shifts, adds and subtracts, so every tap must be an integer over a power of two,
// as those of [Cascade.Quantize] and [Bank.Approximate] are.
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
	clocks := "The outputs are combinational: they belong to the pair that is at the inputs."
	if opts.Pipeline {
		clocks = fmt.Sprintf("A stage of registers follows each step, so the outputs of each module have a further delay of %s.",
			plural(len(t.Cascade.f.Steps), "clock"))
	}
	remarks = append(remarks, fmt.Sprintf("The latency is %s: the synthesis gives that many pairs of zeros, and then the signal.",
		plural(t.Cascade.latency()/2, "pair")), clocks)
	var modules string
	for _, d := range opts.halves() {
		c := newCircuit(opts.Name+"_analysis", analysis)
		if d == InverseOnly {
			c = newCircuit(opts.Name+"_synthesis", synthesis)
		}
		modules += c.module()
		remarks = append(remarks, c.summary())
	}
	remarks = append(remarks, "No input overflows at any BITS from 2. A name such as low0_z2 stands for low0[n-2].")
	if opts.Direction == "" {
		modules = "\n// Neither module uses the other.\n/* verilator lint_off MULTITOP */\n" + modules
	}
	return opts.openingComment() + commentLines(remarks) + modules, nil
}

// A circuit is the module for one direction.
//
// Each wire has N + extra bits, where N is the parameter BITS, or leastBits if that is more.
// The floor is needed because on very narrow inputs the rounding errors are a large part of
// a value. Extra bits that were enough for BITS = 2 would be wasted at the usual widths.
type circuit struct {
	ladder
	name      string
	ranges    ranges
	leastBits int
	extra     map[*wire]int
	body      strings.Builder
}

// usualBits is the default of BITS. leastBits is never more, so that the default wastes no bit.
const usualBits = 8

func newCircuit(name string, l ladder) *circuit {
	c := &circuit{ladder: l, name: name, ranges: l.ranges(), leastBits: 2, extra: map[*wire]int{}}
	for _, w := range l.wires {
		for _, e := range []extent{c.ranges[w].value, c.ranges[w].sum} {
			for e.extraBits(c.leastBits) > e.extraBits(usualBits) {
				c.leastBits++
			}
		}
	}
	return c
}

// n returns the name of N, and its value in terms of BITS.
func (c *circuit) n() (name, value string) {
	if c.leastBits == 2 {
		return "BITS", "BITS"
	}
	return "N", fmt.Sprintf("(BITS < %d ? %[1]d : BITS)", c.leastBits)
}

// bit returns the index of bit N + k.
func (c *circuit) bit(k int) string {
	n, _ := c.n()
	return n + signedText(k)
}

// summary returns a sentence that gives the registers of c and the widths of its
// outputs. Call it after module, which works out those widths.
func (c *circuit) summary() string {
	text := fmt.Sprintf("The module %s holds %s; ", c.name, plural(c.registers(), "register")) +
		joinFunc(c.outputs, " and ", func(w *wire) string { return fmt.Sprintf("%s has %s bits", w.name, c.bit(c.extra[w])) })
	if c.leastBits > 2 {
		text += fmt.Sprintf(", where N = max(BITS, %d)", c.leastBits)
	}
	return text + "."
}

func (c *circuit) line(format string, args ...any) { fmt.Fprintf(&c.body, "    "+format+"\n", args...) }

func (c *circuit) module() string {
	name, value := c.n()
	if name != value {
		c.line("localparam N = %s;", value)
	}
	c.writeBlock("The inputs", slices.Concat(c.inputs, c.wires[:2]))
	for rest := c.wires[2 : len(c.wires)-2]; len(rest) > 0; {
		end := 1 + slices.IndexFunc(rest, func(w *wire) bool { return !w.isPartial })
		c.writeBlock(fmt.Sprint("Step ", rest[0].step), rest[:end])
		rest = rest[end:]
	}
	c.writeBlock("The outputs", c.outputs)

	ports := []string{"input  wire clock", "input  wire reset", "input  wire enable"}
	for _, port := range slices.Concat(phaseNames, bandNames) {
		declaration := "input  wire signed [BITS-1:0] " + port
		if i := slices.IndexFunc(c.outputs, func(w *wire) bool { return w.name == port }); i >= 0 {
			declaration = fmt.Sprintf("output wire signed [%s%s:0] %s", value, signedText(c.extra[c.outputs[i]]-1), port)
		}
		ports = append(ports, declaration)
	}
	return fmt.Sprintf("\nmodule %s #(\n    parameter BITS = %d\n) (\n    %s\n);\n%sendmodule\n",
		c.name, usualBits, strings.Join(ports, ",\n    "), c.body.String())
}

// writeBlock writes some wires under their equations, and then their delay lines.
func (c *circuit) writeBlock(title string, wires []*wire) {
	c.body.WriteString("\n")
	c.line("// %s:", title)
	for _, w := range where(wires, func(w *wire) bool { return !w.isInput() }) {
		c.line("//   %s = %s", operand{from: w}.text(), w.equation(Number.text))
	}
	var resets, shifts []string
	for _, w := range wires {
		if !w.isInput() {
			c.writeWire(w)
		}
		for age := 1; age <= w.registers; age++ {
			register := c.busOf(operand{from: w, age: age})
			c.line("reg  signed [%s:0] %s;", c.signBit(register), register.name)
			resets = append(resets, register.name+" <= 0;")
			shifts = append(shifts, fmt.Sprintf("%s <= %s;", register.name, registerName(w.name, age-1)))
		}
	}
	if len(resets) > 0 {
		const nested = "\n            "
		c.line("always @(posedge clock)")
		c.line("    if (reset) begin%s%s", nested, strings.Join(resets, nested))
		c.line("    end else if (enable) begin%s%s", nested, strings.Join(shifts, nested))
		c.line("    end")
	}
}

// A bus is a signed value in Verilog, with what is done to it as a term of a sum.
type bus struct {
	name      string
	extra     int  // it has N + extra bits
	isInput   bool // it has BITS bits instead
	dropped   int  // this many low bits are dropped, which divides it by a power of two
	shift     int  // this many zeros are then appended, which multiplies it
	isNegated bool
}

func (c *circuit) busOf(o operand) bus {
	return bus{name: registerName(o.from.name, o.age), extra: c.extra[o.from], isInput: o.from.isInput(), isNegated: o.isNegated}
}

func (c *circuit) signBit(b bus) string {
	if b.isInput {
		return "BITS-1"
	}
	return c.bit(b.extra - 1)
}

// writeWire writes the sums that make w.
func (c *circuit) writeWire(w *wire) {
	var terms []bus
	for i, a := range w.addends {
		var operands []bus
		for _, o := range a.operands {
			operands = append(operands, c.busOf(o))
		}
		digits := signedDigitsOf(a.weight)
		if len(operands) > 1 && len(digits) > 1 { // samples that share a weight are added first
			sum := c.ranges.responseOf(addend{numberOne, a.operands}).extent(0)
			operands = []bus{c.declare(fmt.Sprint(w.name, "_group", i), sum.extraBits(c.leastBits), operands, "")}
		}
		for _, digit := range digits {
			for _, b := range operands {
				b.shift, b.isNegated = digit.shift, b.isNegated != digit.isNegated
				terms = append(terms, b)
			}
		}
	}
	if w.divisor > 1 {
		terms = c.writeQuotient(w, terms)
	}
	c.extra[w] = c.declare(w.name, c.ranges[w].value.extraBits(c.leastBits), terms, "").extra
}

// writeQuotient declares the sum of the terms, which w divides by a power of two.
// It returns the terms that make w from that sum.
func (c *circuit) writeQuotient(w *wire, terms []bus) []bus {
	shift, _ := w.shift()
	extra := c.roomFor(append(terms, bus{shift: shift}), c.ranges[w].sum.extraBits(c.leastBits))
	fraction := func(bits string) string { return fmt.Sprintf("{{(%s){1'b0}}, %s}", c.bit(extra-shift), bits) }
	var bias string
	switch {
	case w.bias > math.MaxInt32: // a plain number has 32 bits, one of them a sign
		bias = fraction(fmt.Sprintf("%d'd%d", shift, w.bias))
	case w.bias > 0:
		bias = fmt.Sprint(w.bias)
	}
	sum := c.declare(w.name+"_sum", extra, terms, bias)
	if w.truncates { // a negative sum gains a fraction of all ones, so that it rounds up
		ones := fmt.Sprintf("{%d{%s[%s]}}", shift, sum.name, c.signBit(sum))
		sum = c.declare(w.name+"_biased", extra, []bus{sum}, fraction(ones))
	}
	sum.dropped, sum.isNegated = shift, w.subtracts
	if w.kept == nil {
		return []bus{sum}
	}
	return []bus{c.busOf(*w.kept), sum}
}

// roomFor returns extra, raised if need be so that every shifted term keeps at least one bit of its
// own. A term of nothing but zeros would need an empty range of bits, which Verilog does not have.
func (c *circuit) roomFor(terms []bus, extra int) int {
	for _, b := range terms {
		extra = max(extra, b.shift+1-c.leastBits)
	}
	return extra
}

// declare writes a wire that is the sum of some terms and any constant.
func (c *circuit) declare(name string, extra int, terms []bus, constant string) bus {
	extra = c.roomFor(terms, extra)
	var texts []string
	for _, b := range terms {
		texts = append(texts, signedTerm(b.isNegated, c.resized(b, extra)))
	}
	if constant != "" {
		texts = append(texts, constant)
	}
	sum := " " + joinTerms(texts, " ")
	if len(texts) > 2 { // one term a line
		sum = strings.NewReplacer(" + ", "\n        + ", " - ", "\n        - ").Replace("\n         " + sum)
	}
	if slices.ContainsFunc(c.outputs, func(w *wire) bool { return w.name == name }) {
		c.line("assign %s =%s;", name, sum)
	} else {
		c.line("wire signed [%s:0] %s =%s;", c.bit(extra-1), name, sum)
	}
	return bus{name: name, extra: extra}
}

// resized writes b in N + extra bits: with copies of its sign above it, or without its highest bits.
func (c *circuit) resized(b bus, extra int) string {
	sign := fmt.Sprintf("%s[%s]", b.name, c.signBit(b))
	spare := extra - (b.extra - b.dropped + b.shift)
	parts := []string{b.name}
	if b.dropped > 0 || spare < 0 {
		parts[0] = fmt.Sprintf("%s[%s:%d]", b.name, c.bit(b.extra-1+min(spare, 0)), b.dropped)
	}
	switch {
	case b.isInput && c.leastBits > 2: // zero copies are not allowed, so the sign bit itself counts as one
		parts = []string{fmt.Sprintf("{(N-BITS+%d){%s}}", spare+1, sign), b.name + "[BITS-2:0]"}
	case spare == 1:
		parts = []string{sign, parts[0]}
	case spare > 1:
		parts = []string{fmt.Sprintf("{%d{%s}}", spare, sign), parts[0]}
	}
	if b.shift > 0 {
		parts = append(parts, fmt.Sprintf("%d'b0", b.shift))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// A signedDigit is ±2^shift.
type signedDigit struct {
	shift     int
	isNegated bool
}

// signedDigitsOf returns the fewest signed digits that add up to a whole weight, the largest first.
func signedDigitsOf(weight Number) (digits []signedDigit) {
	whole, _ := weight.Rat()
	for n, shift := whole.Num().Int64(), 0; n != 0; n, shift = n>>1, shift+1 {
		if n&1 == 1 {
			digit := 2 - n&3 // ±1, whichever leaves a multiple of 4, so that the next digit is zero
			digits, n = append(digits, signedDigit{shift, digit < 0}), n-digit
		}
	}
	return reversed(digits)
}
