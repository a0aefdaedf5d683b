package lifting

import (
	"cmp"
	"fmt"
	"strings"
)

// This file writes the adders and the roundings of a circuit.
//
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
