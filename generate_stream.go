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
	if o.Rows {
		return analysis, synthesis, errorf(ErrRange, "a stream or a circuit takes a signal, which has no rows")
	}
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
	sample   SampleType
	stepBits map[int]int // on integers, the width in which the sum of each step is computed

	Stamp string
}

// A streamFile is what the templates of a stream take.
type streamFile struct {
	Name, Type, Needs string
	Word, ToWord      string // the type in which samples are computed, and the cast to it
	Latency           int
	Widths            []string // on integers, a macro for each band
	Forward, Inverse  *cStream // nil if left out
}

func (t Transform) cStreamText(opts SourceOptions) (source, header string, err error) {
	onIntegers := !opts.Type.isFloat()
	analysis, synthesis, err := opts.ladders(t, onIntegers)
	if err := cmp.Or(err, t.checkStreamType(opts.Type)); err != nil {
		return "", "", err
	}
	stepBits := map[int]int{} // both directions must wrap around alike
	s := &cStream{ladder: analysis, sample: opts.Type, stepBits: stepBits}
	file := streamFile{
		Name: opts.Name, Type: opts.Type.inC(), Needs: opts.Type.cNeeds(opts.Name),
		Word: s.word(), ToWord: s.cast(s.word()), Latency: t.Cascade.latency(),
		Forward: s, Inverse: &cStream{ladder: synthesis, sample: opts.Type, stepBits: stepBits},
	}
	accuracy := []string{"It agrees to rounding with Analyzer and Synthesizer in the lifting library."}
	if onIntegers {
		if accuracy, err = file.chooseSums(opts.Direction); err != nil {
			return "", "", err
		}
	}
	remarks := []string{fmt.Sprintf("This is one level of a wavelet transform by lifting, on a stream of %s.", opts.Type)}
	remarks = append(remarks, accuracy...)
	remarks = append(remarks, t.ladderRemarks(onIntegers)...)
	remarks = append(remarks, fmt.Sprintf("The latency is %s: the synthesis gives that many zeros, and then the signal.",
		plural(file.Latency, "sample")))

	code := fmt.Sprint(opts.Type, opts.PartialSums, file.Forward.Statements(), file.Inverse.Statements())
	file.Forward.Stamp, file.Inverse.Stamp = stamp(opts.Name+"_analyzer", code), stamp(opts.Name+"_synthesizer", code)
	switch opts.Direction {
	case ForwardOnly:
		file.Inverse = nil
	case InverseOnly:
		file.Forward = nil
	}
	header = opts.openingComment() + commentLines(remarks) + "\n" + fmt.Sprintf(cLinkage, "\n"+expand("stream.h.tmpl", file))
	return header + expand("stream.c.tmpl", file), header, nil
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
func (f *streamFile) chooseSums(only Direction) (remarks []string, err error) {
	analysis, synthesis := f.Forward, f.Inverse
	ofSignal, ofBands := analysis.ranges(), synthesis.ranges()
	band := func(i int) response { return ofSignal[analysis.outputs[i]].response }
	ofBoth := synthesis.rangesFrom(band(0), band(1))
	analysis.widenSums(ofSignal)
	synthesis.widenSums(ofBands)
	synthesis.widenSums(ofBoth)
	sizing := ofSignal.sizing()
	for _, w := range analysis.outputs {
		width := sizing.widthText(ofSignal[w].value.extraBits(usualBits), "(bits)")
		f.Widths = append(f.Widths, fmt.Sprintf("%s_%s_BITS(bits) (%s)", f.Name, strings.ToUpper(w.name), width))
	}

	levels := analysis.tower(ofSignal)
	safe := analysis.safeBits(ofSignal, levels)
	if only != ForwardOnly {
		for i, bits := range synthesis.safeBits(ofBoth, levels) {
			safe[i] = min(safe[i], bits)
		}
	}
	if safe[0] < 2 {
		return nil, errorf(ErrRange, "these steps can overflow a stream of %s on a signal of 2 bits: "+
			"use a wider type, floats, or better-conditioned steps", analysis.sample)
	}
	remarks = []string{
		"Within the safe range it has the integers of Analyzer and Synthesizer in the lifting library.",
		fmt.Sprintf("At one level, that range is a signal of up to %d bits, sign included.", safe[0]),
		safeBitsRemark(safe),
	}
	if only != ForwardOnly {
		remarks = append(remarks, fmt.Sprintf("The synthesis is safe on the bands of such a signal, and on any bands of up to %d bits.",
			synthesis.safeBits(ofBands, tower{lowpass: levels.lowpass[:1], inputs: synthesis.inputs})[0]))
	}
	overflow := "Past that range values wrap around. The synthesis undoes a step that overflowed, but not a shift that did."
	if analysis.losesBits() || synthesis.losesBits() {
		overflow = "Past that range values wrap around. A partial sum then loses bits, and the synthesis cannot undo the overflow."
	}
	return append(remarks, overflow), nil
}

// widenSums gives 64 bits to each sum that could overflow 32 on inputs of 16 bits, or of 8 on int16.
func (s *cStream) widenSums(r ranges) {
	promised := max(8, s.sample.bits()-16)
	for _, w := range s.wiresIn(stepRole) {
		if w.divisor > 1<<30 || w.divisor > 1 && r[w].sum.bits(promised) > 32 {
			s.stepBits[w.step] = 64
		}
	}
}

// sumBits returns the width of the sum of w. A partial sum has that of the sum that it joins, and may wrap around on the way.
func (s *cStream) sumBits(w *wire) int {
	if w.role == stepRole || w.role == partialRole {
		return max(s.wordBits(), s.stepBits[w.step])
	}
	return s.wordBits()
}

// safeBits returns, for each number of levels, the widest input for which no sample overflows its type, and no sum its width.
func (s *cStream) safeBits(r ranges, levels tower) []int {
	safe := slices.Repeat([]int{s.sample.bits()}, len(levels.lowpass))
	narrow := func(extents []extent, room int) {
		for i, e := range extents {
			safe[i] = slices.Min(safe[:i+1]) // more levels never allow more
			for safe[i] > 0 && e.bits(safe[i]) > room {
				safe[i]--
			}
		}
	}
	for _, w := range where(s.wires, func(w *wire) bool { return w.role != partialRole }) {
		narrow(levels.extents(r[w].response, r[w].value), s.sample.bits())
		narrow(levels.extents(r.responseOf(w.addends...), r[w].sum), s.sumBits(w))
	}
	return safe
}

// losesBits reports whether a step can lose the top bits of its sample, which its partial sums hold shifted left.
func (s *cStream) losesBits() bool {
	return slices.ContainsFunc(s.wiresIn(stepRole), func(w *wire) bool {
		spare := s.sumBits(w) - s.sample.bits()
		if isShift := w.divisor&(w.divisor-1) == 0; isShift || w.kept != nil {
			return w.kept == nil && spare < w.fractionBits()
		}
		return spare < 32 // the divisor, and the weights together, are below 2^31
	})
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
	if w.role == partialRole && !s.sample.isFloat() {
		return fmt.Sprintf("uint%d_t", s.sumBits(w))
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
	if o.age == 0 && o.from.role == inputRole && o.from.port.isBand() {
		return o.from.name + "_in"
	}
	return registerName(o.from.name, o.age)
}

// A cRegister is a field of the state, and the variable that holds it during a call.
type cRegister struct {
	Name             string
	Type, Stored     string // of the variable, and of the field
	ToType, ToStored string // the casts between them
}

// Registers returns the state of s.
func (s *cStream) Registers() (all []cRegister) {
	for _, w := range slices.Concat(s.inputs, s.wires) {
		r := cRegister{Type: s.typeOf(w), Stored: s.typeOf(w)}
		if w.role != partialRole {
			r.Stored, r.ToType, r.ToStored = s.sample.inC(), s.cast(s.word()), s.cast(s.sample.inC())
		}
		for age := 1; age <= w.registers; age++ {
			r.Name = registerName(w.name, age)
			all = append(all, r)
		}
	}
	return all
}

// Statements returns the statements for one pair.
func (s *cStream) Statements() (lines []string) {
	places := [...]string{evenPort: "x[2 * i + 1]", oddPort: "x[2 * i]", lowPort: "low[i]", highPort: "high[i]"}
	// Only later pairs read a partial sum. If it comes last, its register is done with, and needs no copy.
	partialsLast := func(a, b *wire) int { return bitOf(a.role == partialRole) - bitOf(b.role == partialRole) }
	for _, w := range slices.SortedStableFunc(slices.Values(s.wires), partialsLast) {
		value := s.sum(w)
		if w.divisor > 1 {
			lines = append(lines, fmt.Sprintf("const int%d_t %s_sum = (int%[1]d_t)(%[3]s);", s.sumBits(w), w.name, value))
			value = s.quotient(w)
		}
		asSample := s.cast(s.sample.inC()) + grouped(value)
		switch {
		case w.role == outputRole:
			lines = append(lines, fmt.Sprintf("%s = %s;", places[w.port], asSample))
			continue
		case w.role != partialRole && s.sample == Int16: // it must wrap around now, as it will when it is stored
			value = s.cast(s.word()) + asSample
		}
		lines = append(lines, fmt.Sprintf("const %s %s = %s;", s.typeOf(w), w.name, value))
	}
	for _, w := range slices.Concat(s.inputs, s.wires) {
		for age := w.registers; age > 0; age-- {
			lines = append(lines, fmt.Sprintf("%s = %s;", registerName(w.name, age), s.variable(operand{from: w, age: age - 1})))
		}
	}
	return lines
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
		if s.sumBits(w) > s.wordBits() && o.from.role != partialRole {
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
	syntax := divisionSyntax{truncated: "%s / %d", floored: "%s / %d - (%[1]s %% %[2]d < 0)", shifted: "%s >> %d"}
	text := syntax.quotient(w.name+"_sum", w.divisor, w.truncates)
	text = s.cast(s.word()) + grouped(text)
	if w.kept == nil {
		return text
	}
	return joinTerms([]string{s.variable(*w.kept), signedTerm(w.subtracts, text)}, " ")
}
