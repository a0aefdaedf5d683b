package lifting

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// This file writes the ladders of a transform as a stream in C. A call loads the registers
// into variables, runs the equations once for each pair of samples, and stores the registers again.

// ladders checks what a stream and a circuit both need, and returns the analysis and the synthesis that o asks for.
func (o SourceOptions) ladders(t Transform, onIntegers bool) (analysis, synthesis ladder, err error) {
	t.Edge = Symmetric // a stream has no edges
	if err := cmp.Or(o.check(t), t.Cascade.checkReal(), t.Cascade.checkBuildable()); err != nil {
		return analysis, synthesis, err
	}
	return t.Cascade.ladders(ladderForm{o.PartialSums, o.Pipeline, onIntegers, t.Rounding, t.Shift})
}

// ladderRemarks returns what the head of a stream and that of a circuit both say.
func (t Transform) ladderRemarks(onIntegers bool) []string {
	remarks := []string{"The bands are low[n] = sum h0[k] x[2n-k] and high[n] = sum h1[k] x[2n-k], with zeros before the signal."}
	if t.Shift > 0 {
		remarks = append(remarks, fmt.Sprintf("The analysis first shifts its input left by %s.", plural(t.Shift, "bit")))
	}
	if onIntegers {
		remarks = append(remarks, t.Cascade.integerCaveats("steps")...)
	}
	return remarks
}

// registerName names the value that a wire had some pairs ago, in C and in Verilog.
func registerName(wire string, age int) string {
	if age == 0 {
		return wire
	}
	return fmt.Sprint(wire, "_z", age)
}

// A cStream is one direction of a stream.
type cStream struct {
	ladder
	sample  SampleType
	sumBits map[*wire]int // on integers, the width in which each wire's sum is computed
}

func (t Transform) cStreamText(opts SourceOptions) (source, header string, err error) {
	onIntegers := !opts.Type.isFloat()
	analysis, synthesis, err := opts.ladders(t, onIntegers)
	if err := cmp.Or(err, t.checkStreamType(opts.Type)); err != nil {
		return "", "", err
	}
	streams := map[Direction]*cStream{
		ForwardOnly: {ladder: analysis, sample: opts.Type}, InverseOnly: {ladder: synthesis, sample: opts.Type},
	}
	accuracy := []string{"It agrees to rounding with Analyzer and Synthesizer in the lifting library."}
	if onIntegers {
		if accuracy, err = chooseSums(streams[ForwardOnly], streams[InverseOnly], opts.Direction); err != nil {
			return "", "", err
		}
	}
	remarks := []string{fmt.Sprintf("This is one level of a wavelet transform by lifting, on a stream of %s.", opts.Type)}
	remarks = append(remarks, accuracy...)
	remarks = append(remarks, t.ladderRemarks(onIntegers)...)
	remarks = append(remarks, fmt.Sprintf("The latency is %s: the synthesis gives that many zeros, and then the signal.",
		plural(t.Cascade.latency(), "sample")))

	s := streams[ForwardOnly]
	values := map[string]string{
		"name": opts.Name, "type": opts.Type.inC(), "word": s.word(), "to_word": s.cast(s.word()), "needs": opts.Type.cNeeds(opts.Name),
	}
	conditions := map[string]bool{"integer": onIntegers, "inverse_has_state": synthesis.registers() > 0}
	for d, s := range streams {
		conditions[d.String()] = slices.Contains(opts.halves(), d)
		values[d.String()+"_body"] = s.body()
		values[d.String()+"_fields"], values[d.String()+"_load"], values[d.String()+"_store"] = s.state()
	}
	head := opts.openingComment() + commentLines(remarks) + "\n"
	values["declarations"] = fmt.Sprintf(cLinkage, expand("stream.h.tmpl", withConditions(values, conditions)))
	return head + expand("stream.c.tmpl", withConditions(values, conditions)), head + values["declarations"], nil
}

// checkStreamType refuses a type that is missing or unknown, and a float type that cannot hold the taps of t.
func (t Transform) checkStreamType(sample SampleType) (err error) {
	switch sample {
	case Float32:
		_, err = Compile[float32](t.Cascade)
	case Float64:
		_, err = Compile[float64](t.Cascade)
	default:
		err = sample.check()
	}
	return err
}

// chooseSums chooses the width of every sum in both directions. It returns
// sentences, for the head of the file, that say for which inputs nothing overflows.
//
// The synthesis is bounded for two kinds of input. One is any pair of bands of a given width. The other is what
// the analysis makes of a signal of that width: those bands are wider, but cannot take every value at once.
func chooseSums(analysis, synthesis *cStream, only Direction) (remarks []string, err error) {
	ofSignal, ofBands := analysis.ranges(), synthesis.ranges()
	band := func(i int) response { return ofSignal[analysis.outputs[i]].response }
	ofBoth := synthesis.rangesFrom(band(0), band(1))
	analysis.chooseSums(ofSignal)
	synthesis.chooseSums(ofBands, ofBoth)

	signalBits := analysis.safeBits(ofSignal)
	if only != ForwardOnly {
		signalBits = min(signalBits, synthesis.safeBits(ofBoth))
	}
	if signalBits < 2 {
		return nil, errorf(ErrRange, "these steps can overflow a stream of %s on a signal of 2 bits: "+
			"use a wider type, floats, or better-conditioned steps", analysis.sample)
	}
	remarks = []string{
		"Within the safe range it has the integers of Analyzer and Synthesizer in the lifting library.",
		fmt.Sprintf("That range is a signal of up to %d bits, sign included. Past it, values wrap around.", signalBits),
	}
	if only != ForwardOnly {
		remarks = append(remarks, fmt.Sprintf("The synthesis is safe on the bands of such a signal, and on any bands of up to %d bits.",
			synthesis.safeBits(ofBands)))
	}
	return remarks, nil
}

// chooseSums keeps a sum in 32 bits if it cannot then overflow, in any of the
// cases, on inputs of 16 bits, or of 8 on int16. Other sums have 64 bits.
func (s *cStream) chooseSums(cases ...ranges) {
	promised := max(8, s.sample.bits()-16)
	s.sumBits = map[*wire]int{}
	var bits int
	for _, w := range slices.Backward(s.wires) {
		if !w.isPartial { // a partial sum has the bits of the sum that it joins, and may wrap around on the way
			overflows := func(r ranges) bool { return r[w].sum.bits(promised) > 32 }
			bits = s.wordBits()
			if w.divisor > 1<<30 || w.divisor > 1 && slices.ContainsFunc(cases, overflows) {
				bits = 64
			}
		}
		s.sumBits[w] = bits
	}
}

// safeBits returns the widest input for which no sample overflows its type, and no sum its width.
func (s *cStream) safeBits(r ranges) int {
	safe := s.sample.bits()
	for _, w := range s.wires {
		overflows := func() bool { return r[w].value.bits(safe) > s.sample.bits() || r[w].sum.bits(safe) > s.sumBits[w] }
		for !w.isPartial && safe > 0 && overflows() {
			safe--
		}
	}
	return safe
}

func (s *cStream) wordBits() int { return max(32, s.sample.bits()) }

// word returns the type in which samples are computed.
func (s *cStream) word() string {
	if s.sample.isFloat() {
		return s.sample.inC()
	}
	return fmt.Sprintf("uint%d_t", s.wordBits())
}

// typeOf returns the type of w. That is the word, except for a partial sum of integers, which has the width of its sum.
func (s *cStream) typeOf(w *wire) string {
	if w.isPartial && !s.sample.isFloat() {
		return fmt.Sprintf("uint%d_t", s.sumBits[w])
	}
	return s.word()
}

// cast returns the C that casts a value to the given type. On floats it is empty, since they need no cast.
func (s *cStream) cast(to string) string {
	if s.sample.isFloat() {
		return ""
	}
	return "(" + to + ")"
}

// variable returns the name in C of an operand. The inputs low and high are
// renamed, since the parameters of the function have those names.
func (s *cStream) variable(o operand) string {
	if o.age == 0 && slices.Contains(bandNames, o.from.name) {
		return o.from.name + "_in"
	}
	return registerName(o.from.name, o.age)
}

// state returns the fields that hold the registers, and the statements that load and store them.
func (s *cStream) state() (fields, load, store string) {
	for _, w := range slices.Concat(s.inputs, s.wires) {
		stored, toWord, toStored := s.sample.inC(), s.cast(s.word()), s.cast(s.sample.inC())
		if w.isPartial {
			stored, toWord, toStored = s.typeOf(w), "", ""
		}
		for age := 1; age <= w.registers; age++ {
			name := registerName(w.name, age)
			fields += fmt.Sprintf("\n    %s %s;", stored, name)
			load += fmt.Sprintf("\n    %s %s = %ss->%[2]s;", s.typeOf(w), name, toWord)
			store += fmt.Sprintf("\n    s->%s = %s%[1]s;", name, toStored)
		}
	}
	return strings.TrimPrefix(fields, "\n"), strings.TrimPrefix(load, "\n"), strings.TrimPrefix(store, "\n")
}

// body returns the statements for one pair.
func (s *cStream) body() string {
	places := map[string]string{"low": "low[i]", "high": "high[i]", "odd": "x[2 * i]", "even": "x[2 * i + 1]"}
	// Only later pairs read a partial sum. If it comes last, its register is done with, and needs no copy.
	partialsLast := func(a, b *wire) int { return bitOf(a.isPartial) - bitOf(b.isPartial) }
	var lines []string
	for _, w := range slices.SortedStableFunc(slices.Values(s.wires), partialsLast) {
		value := s.sum(w)
		if w.divisor > 1 {
			lines = append(lines, fmt.Sprintf("const int%d_t %s_sum = (int%[1]d_t)(%[3]s);", s.sumBits[w], w.name, value))
			value = s.quotient(w)
		}
		if place, isOutput := places[w.name]; !isOutput {
			lines = append(lines, fmt.Sprintf("const %s %s = %s;", s.typeOf(w), w.name, value))
		} else if s.sample.isFloat() {
			lines = append(lines, fmt.Sprintf("%s = %s;", place, value))
		} else {
			lines = append(lines, fmt.Sprintf("%s = (%s)%s;", place, s.sample.inC(), grouped(value)))
		}
	}
	for _, w := range slices.Concat(s.inputs, s.wires) {
		for age := w.registers; age > 0; age-- {
			lines = append(lines, fmt.Sprintf("%s = %s;", registerName(w.name, age), s.variable(operand{from: w, age: age - 1})))
		}
	}
	return joinFunc(lines, "\n", func(line string) string { return "        " + line })
}

// sum writes the addends and the bias of w.
func (s *cStream) sum(w *wire) string {
	weight := func(x Number) string {
		if s.sample.isFloat() && !x.isSign() {
			return s.sample.cFloat(x.Float64())
		}
		return x.text()
	}
	text := w.sumText(weight, " * ", func(o operand) string {
		if s.sumBits[w] > s.wordBits() && !o.from.isPartial {
			return "(uint64_t)(int32_t)" + s.variable(o)
		}
		return s.variable(o)
	})
	if rest, isNegative := strings.CutPrefix(text, "-"); isNegative && !s.sample.isFloat() {
		return "0 - " + rest // C warns at a negative factor of an unsigned value
	}
	return text
}

// quotient writes the value of w from its sum. Division in C rounds toward zero.
func (s *cStream) quotient(w *wire) string {
	sum := w.name + "_sum"
	text := fmt.Sprintf("%s / %d", sum, w.divisor)
	switch shift, isShift := w.shift(); {
	case w.truncates:
	case isShift:
		text = fmt.Sprintf("%s >> %d", sum, shift)
	default:
		text += fmt.Sprintf(" - (%s %% %d < 0)", sum, w.divisor)
	}
	text = s.cast(s.word()) + grouped(text)
	if w.kept == nil {
		return text
	}
	return joinTerms([]string{s.variable(*w.kept), signedTerm(w.subtracts, text)}, " ")
}
