package lifting

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// This file writes the whole transform of an image, for one type of sample. The loops that visit the samples are the
// same for every transform, so each language has them in a template. This file fills the template in with the
// arithmetic of each step, which is that of a plan.

// A blockSource is a transform, ready to be written in either language.
type blockSource struct {
	Transform
	SourceOptions
	directions [2]blockDirection // the forward transform, and then the inverse
	gap        int               // see schedule
	taps       int               // the most samples that any step reads
	remarks    []string          // sentences on the arithmetic, for the head of the file
}

// A blockDirection is the schedule of one direction of a plan, with its numbers in
// the form in which they are written.
type blockDirection struct {
	Name      Direction
	IsInverse int // 0 or 1, as C has it
	Steps     []blockStep
	Gain      [2]string
	Lag       int
	gain      [2]float64
}

// A blockStep is a step of a schedule. On floats it is described by floats, and on integers by integer.
type blockStep struct {
	Name                 string
	Number, Channel, Lag int
	Offsets              []int
	Statements           []string // they update the sample x
	subtracts            bool
	floats               [][]floatTerm[float64] // sums that are added to the sample one after another, as a plan does
	integer              integerSum
}

func newBlockSource(t Transform, opts SourceOptions) (*blockSource, error) {
	if err := opts.check(t); err != nil {
		return nil, err
	}
	switch opts.Type {
	case Int16, Int32:
		return blockSourceOf[int32](t, opts)
	case Int64:
		return blockSourceOf[int64](t, opts)
	case Float32:
		return blockSourceOf[float32](t, opts)
	case Float64:
		return blockSourceOf[float64](t, opts)
	}
	return nil, opts.Type.check()
}

// blockSourceOf compiles a plan for samples of type T, and copies the order of its steps
// and their lags. So the generated code does the same arithmetic in the same order.
func blockSourceOf[T Sample](t Transform, opts SourceOptions) (*blockSource, error) {
	p, err := CompileTransform[T](t)
	if err != nil {
		return nil, err
	}
	f := &blockSource{Transform: t, SourceOptions: opts, gap: max(1, p.engine.forward.gap), taps: 1}
	centered := t.Cascade.Centered().Steps
	var sums []integerSum
	if isInteger[T]() {
		if sums, err = f.integerSums(); err != nil {
			return nil, err
		}
	}
	for way, name := range []Direction{ForwardOnly, InverseOnly} {
		s := p.engine.schedule(way == 1)
		d := blockDirection{Name: name, IsInverse: way, gain: [2]float64{float64(s.gain[0]), float64(s.gain[1])}, Lag: s.lag}
		for i, step := range s.steps {
			n := nthLevel(i, len(s.steps), s.inverse)
			own := blockStep{Name: fmt.Sprintf("%v_%d", name, n+1), Number: n + 1, Channel: step.update, Lag: step.lag}
			if isInteger[T]() {
				own.integer, own.Offsets = sums[n], sums[n].offsets
				own.subtracts = sums[n].isNegated != s.inverse
			} else {
				own.floats, own.Offsets = floatSums(floatTerms[float64](centered[n], 1)), step.offsets
				own.subtracts = s.inverse
			}
			if len(own.Offsets) > 0 { // a step has none if all its taps round to the integer weight 0
				d.Steps, f.taps = append(d.Steps, own), max(f.taps, len(own.Offsets))
			}
		}
		f.directions[way] = d
	}
	return f, nil
}

// head returns the comment that opens the file.
func (f *blockSource) head() string {
	lone := "doubled"
	if f.KeepLone {
		lone = "kept"
	}
	lag := f.Cascade.Centered().Lag
	about := fmt.Sprintf(blockHead, f.Type, f.Edge, f.Order, lone, signedText(lag[0]), signedText(lag[1]+1))
	return f.openingComment() + about + commentLines(f.remarks)
}

const blockHead = `// This is a wavelet transform by lifting, on %v. It has the bits of Forward2D and Inverse2D in the
// lifting library. The edge is %v, the %v go first, and a lone odd sample is %s.
// The bands are low[n] = sum h0[k] x[2n%s-k] and high[n] = sum h1[k] x[2n%s-k].
`

func (f *blockSource) hasGains() bool {
	return f.directions[0].gain != [2]float64{1, 1} || f.directions[1].gain != [2]float64{1, 1}
}

// A blockSyntax is how one language writes the arithmetic of a step. The strings
// are formats for fmt.Sprintf, and their comments name the arguments.
type blockSyntax struct {
	number func(float64) string

	product            string   // of floats: tap, factor
	widen, narrow      string   // a sample cast for a wider sum: sample, bits; a quotient cast back: quotient
	wrap               string   // a sum in the samples' own type, cast to a sample if the language needs it: sum
	signed             string   // a sum made signed, so that it can be divided: sum, bits
	shift, floorDivide string   // a sum divided and rounded down: sum, then the shift or the divisor
	startSum, addToSum string   // the start of a long sum: bias, divisor; and each of its terms: weight, sample
	halves             []string // if the language has vectors, the whole part and the fraction of a sample: sample, shift, mask
	truncated          string   // the quotient of a long sum, rounded toward zero
}

// written returns the directions that the options ask for, in the syntax of a language.
func (f *blockSource) written(l blockSyntax) (all []blockDirection) {
	for _, d := range f.directions {
		d.Steps, d.Gain = slices.Clone(d.Steps), [2]string{l.number(d.gain[0]), l.number(d.gain[1])}
		for n, s := range d.Steps {
			d.Steps[n].Statements = f.statements(l, s)
		}
		if slices.Contains(f.halves(), d.Name) {
			all = append(all, d)
		}
	}
	return all
}

// values returns what the templates of both languages take.
func (f *blockSource) values() map[string]any {
	before, after := towardSignal(f.Edge)
	return map[string]any{"is": f.conditions(), "shift": f.Shift, "before": before, "after": after}
}

// conditions returns the value of each name that a template can test.
func (f *blockSource) conditions() map[string]bool {
	isFloat, edge := f.Type.isFloat(), f.Edge
	conditions := map[string]bool{
		"float": isFloat, "doubles": !f.KeepLone, "shifts": f.Shift > 0,
		"gains": f.hasGains(), "rows_first": f.Order == RowsFirst, "rows": f.Rows, "steps": len(f.directions[0].Steps) > 0,
		"zero_edge": edge == ZeroPadded, "periodic": edge == Periodic,
		"forward": f.Direction != InverseOnly, "inverse": f.Direction != ForwardOnly,
		"shift_right": f.Shift > 0 && !isFloat, "floor_divide": false, "long_sum": false,
	}
	for _, step := range f.directions[0].Steps {
		switch s := step.integer; {
		case isFloat: // its steps call nothing
		case s.bits == longSum:
			conditions["long_sum"], conditions["floor_divide"] = true, true
		case s.divisor == 1 || s.truncates: // the language has an operator
		case !s.filter().isShift():
			conditions["floor_divide"] = true
		case s.bits == f.Type.bits(), s.splits(f.Type.bits()):
			conditions["shift_right"] = true
		}
	}
	return conditions
}

// Operands returns the names of the samples that s reads.
func (s blockStep) Operands() (names []string) {
	const letters = "abcdefgh" // i, n and x are taken
	for k := range s.Offsets {
		if len(s.Offsets) <= len(letters) {
			names = append(names, letters[k:k+1])
		} else {
			names = append(names, fmt.Sprint("a", k))
		}
	}
	return names
}

// Legend returns a comment for the generated step, which says what sample each operand stands for.
func (s blockStep) Legend() string {
	var samples []string
	for k, name := range s.Operands() {
		samples = append(samples, fmt.Sprintf("%s = %s[n%s]",
			name, bandNames[1-s.Channel], signedText(sampleAt(s.Channel+s.Offsets[k]))))
	}
	return fmt.Sprintf("x = %s[n], %s", bandNames[s.Channel], strings.Join(samples, ", "))
}

func (s blockStep) operator() string {
	if s.subtracts {
		return "-="
	}
	return "+="
}

// floatDigits returns the fewest digits that read back as v in the type of the samples.
func (f *blockSource) floatDigits(v float64) string {
	return strconv.FormatFloat(v, 'g', -1, max(32, f.Type.bits())) // on integers, v is a gain of ±1
}

// An integerSum says how generated code computes a step on integers: a weighted sum of samples, plus a
// bias, over a divisor. The step adds that quotient to its sample, or subtracts it if isNegated is set.
type integerSum struct {
	integerStep
	offsets   []int // where the samples lie whose weights are not zero
	isNegated bool
	bits      int // the width of the sum; that of the samples is the fastest, and is how standards write it
}

// longSum is the value of integerSum.bits for a sum that may not fit in 64 bits.
// Such a sum is kept as a quotient and a remainder, and so cannot overflow.
const longSum = 128

// A promise is the range of input on which generated code for integers must not overflow: images whose signed
// samples have up to bits bits, at up to levels levels. Each sum gets the narrowest type that keeps it.
type promise struct {
	bits, levels int
	growth       int // the bits that the transform adds to such an image

	headroom func(bits, levels int) int // returns the growth for other bits and levels
}

const promisedLevels = 5 // on int16, fewer are promised if five could overflow

// promise returns the promise for the given steps. It fails if an int16 cannot hold even one level of them.
func (f *blockSource) promise(steps growth) (promise, error) {
	p := promise{bits: max(8, f.Type.bits()-16), levels: promisedLevels}
	peaks := steps.peaks(listedLevels, f.Edge) // this is slow, so every headroom shares it
	p.headroom = func(bits, levels int) int { return f.headroom(steps, peaks, bits, 2, Block{Levels: levels}) }
	for ; p.levels > 0; p.levels-- {
		p.growth = p.headroom(p.bits, p.levels)
		if f.Type != Int16 || p.bits+p.growth <= 16 {
			return p, nil
		}
	}
	return p, errorf(ErrRange, "one level of these steps may take an image of %d bits to %d, "+
		"which an int16 cannot hold: use int32", p.bits, p.bits+p.growth)
}

// integerSums chooses how to compute each step on integers. It also sets
// f.remarks, which say for what range of input the results are those of a plan.
func (f *blockSource) integerSums() (sums []integerSum, err error) {
	steps, _ := f.Cascade.integerSteps(f.Rounding) // it cannot fail, since the plan compiled
	p, err := f.promise(steps)
	if err != nil {
		return nil, err
	}
	own := f.Type.bits()
	valueBits := own // the most bits that a value may have, so that no sum in the samples' own type overflows
	for _, s := range steps {
		sum := integerSum{integerStep: s}
		for k, w := range s.weights {
			if w != 0 {
				sum.offsets = append(sum.offsets, s.offset(k))
			}
		}
		if s.isNegative() { // write −⌊(a + b)/2⌋, as standards do, and not ⌊(1 − a − b)/2⌋
			sum.integerStep, sum.isNegated = s.inverse(), true
		}
		needed := bits.Len64(uint64(s.size())) // the bits that the weights add to a sample
		// The bias is below the divisor. So a divisor below the largest promised sample adds no bit to the sum.
		fitsOwn := p.bits+p.growth+needed <= own && s.divisor < 1<<(p.bits-1)
		fits32 := own+needed < 32 && s.divisor <= 1<<16 // the products stay below 2^30, which leaves room for the bias
		// For an int32, a sum that is only shifted may wrap around at 64 bits: the bits
		// that are kept lie below those.
		fits64 := own+needed < 64 || own == 32 && s.filter().isShift()
		switch {
		case s.divisor == 1 && needed < own: // with no division, wrapping around changes nothing
			sum.bits = own
		case fitsOwn:
			sum.bits, valueBits = own, min(valueBits, own-needed)
		case fits32:
			sum.bits = 32
		case fits64:
			sum.bits = 64
		default:
			sum.bits = longSum
		}
		sums = append(sums, sum)
	}
	f.remarks = append(f.rangeRemarks(sums, valueBits, p), f.Cascade.integerCaveats("steps")...)
	return sums, nil
}

func (f *blockSource) rangeRemarks(sums []integerSum, valueBits int, p promise) (remarks []string) {
	losesSign := func(s integerSum) bool { return s.bits == longSum && s.truncates && f.Type == Int64 }
	switch {
	case valueBits < f.Type.bits() || f.Type == Int16:
		remarks = []string{
			fmt.Sprintf("The integers are the library's while every value fits in %d bits, sign included. At up to %s,",
				valueBits, plural(p.levels, "level")),
			fmt.Sprintf("signed samples of %d bits ensure that. Past that range values wrap around.", valueBits-p.growth),
		}
		if f.Type == Int16 {
			remarks = append(remarks, safeBitsRemark(p.safeBits(valueBits)))
		}
	case slices.ContainsFunc(sums, losesSign):
		remarks = []string{"The integers are the library's for any range of samples in which no value overflows 64 bits."}
	default:
		remarks = []string{"The integers are the library's for the whole range of samples, and wrap around if they overflow."}
	}
	remarks = append(remarks,
		"The inverse undoes a step that overflowed, but not a shift or the doubling of a lone sample that did.")
	if f.Shift > 0 {
		remarks = append(remarks, fmt.Sprintf("Each level first shifts its input left by %s.", plural(f.Shift, "bit")))
	}
	return remarks
}

// safeBits returns how many bits an image may have at each number of levels, if every value is to fit in valueBits.
func (p promise) safeBits(valueBits int) (safe []int) {
	for levels, bits := 1, valueBits; levels <= listedLevels; levels++ {
		for bits > 0 && bits+p.headroom(bits, levels) > valueBits {
			bits-- // more levels never allow more
		}
		safe = append(safe, bits)
	}
	return safe
}

// splits reports whether s is a wide sum of int32, which is narrow on the fractional parts of its samples.
func (s integerSum) splits(ownBits int) bool {
	isWide := ownBits == 32 && s.bits == 64
	fractionsFit := s.divisor > 1 && s.size()+1 < 1<<31/s.divisor // each is below the divisor, and so is the bias
	return isWide && s.filter().isShift() && fractionsFit
}

// usedWeights returns the weights of the samples at the offsets of s.
func (s integerSum) usedWeights() []int64 {
	return where(s.weights, func(w int64) bool { return w != 0 })
}

// numerator writes Σ weight·sample + bias, given the text of the sample at each offset.
func (s integerSum) numerator(samples []string) string {
	whole := CenteredStep{Taps: make([]Number, len(s.weights))}
	for k, w := range s.weights {
		whole.Taps[k] = fraction(w, 1)
	}
	sum := whole.sum(Number.text, func(k int) string { return samples[slices.Index(s.offsets, s.offset(k))] })
	if isOnePair := len(samples) == 2 && slices.Equal(s.usedWeights(), []int64{1, 1}); isOnePair {
		sum = samples[0] + " + " + samples[1]
	}
	if rest, isNegative := strings.CutPrefix(sum, "-"); isNegative { // C warns at a negative factor of unsigned samples
		return fmt.Sprintf("%d - %s", s.bias, rest)
	}
	if s.bias > 0 {
		return fmt.Sprintf("%s + %d", sum, s.bias)
	}
	return sum
}

// statements returns the statements with which s updates one sample.
func (f *blockSource) statements(l blockSyntax, s blockStep) []string {
	const x = "x"
	samples := s.Operands()
	if f.Type.isFloat() {
		return s.floatStatements(l, x, samples)
	}
	statements, quotient := s.integer.quotient(l, samples, f.Type.bits())
	return append(statements, fmt.Sprintf("%s %s %s", x, s.operator(), quotient))
}

// quotient returns an expression for the quotient of s, in the type of the samples,
// which has ownBits bits. A long sum also needs statements to come before it.
func (s integerSum) quotient(l blockSyntax, samples []string, ownBits int) (statements []string, value string) {
	isOwn := s.bits == ownBits
	if k := s.filter().shift(); l.halves != nil && s.splits(ownBits) {
		// Vectors are slow at 64 bits. With a = whole·2^k + fraction, only the sum of the fractions is divided, and that fits 32.
		part := func(format string) (parts []string) {
			for _, sample := range samples {
				parts = append(parts, fmt.Sprintf(format, sample, k, s.divisor-1))
			}
			return parts
		}
		wholes := s
		wholes.bias = 0
		return nil, wholes.numerator(part(l.halves[0])) + " + " + fmt.Sprintf(l.shift, s.numerator(part(l.halves[1])), k)
	}
	if isWide := !isOwn && s.bits != longSum; isWide {
		for k, sample := range samples {
			samples[k] = fmt.Sprintf(l.widen, sample, s.bits)
		}
	}
	switch sum := s.numerator(samples); {
	case s.bits == longSum:
		statements = []string{fmt.Sprintf(l.startSum, s.bias, s.divisor)}
		for k, weight := range s.usedWeights() {
			statements = append(statements, fmt.Sprintf(l.addToSum, weight, samples[k]))
		}
		if value = "sum.whole"; s.truncates {
			value = l.truncated
		}
	case s.divisor == 1 && isOwn:
		return nil, fmt.Sprintf(l.wrap, sum)
	case s.divisor == 1:
		value = sum
	case isOwn && s.filter().isShift():
		return nil, fmt.Sprintf(l.shift, fmt.Sprintf(l.wrap, sum), s.filter().shift())
	default:
		signed := fmt.Sprintf(l.signed, sum, s.bits)
		if s.filter().isShift() { // the bits that are kept are the same with or without a sign
			signed = "(" + sum + ")"
		}
		value = divisionSyntax{"%s / %d", l.floorDivide, "%s >> %d"}.quotient(signed, s.divisor, s.truncates)
	}
	return statements, fmt.Sprintf(l.narrow, value)
}

// floatStatements returns the statements that update the float x. There is one for
// each sum that a plan adds, so that the roundings are the same.
func (s blockStep) floatStatements(l blockSyntax, x string, samples []string) (statements []string) {
	product := func(tap float64, factor string) string { return fmt.Sprintf(l.product, l.number(tap), factor) }
	for _, terms := range s.floats {
		t := terms[0]
		switch {
		case len(terms) == 2:
			// Subtracting a sum of zero would give another sign of zero than a plan, which negates the taps.
			sign := float64(1 - 2*bitOf(s.subtracts))
			statements = append(statements, fmt.Sprintf("%s += %s + %s",
				x, product(sign*t.tap, samples[t.i]), product(sign*terms[1].tap, samples[terms[1].i])))
		case t.i == t.j:
			statements = append(statements, fmt.Sprintf("%s %s %s", x, s.operator(), product(t.tap, samples[t.i])))
		default:
			pair := fmt.Sprintf("(%s %c %s)", samples[t.i], "+-"[bitOf(t.opposite)], samples[t.j])
			statements = append(statements, fmt.Sprintf("%s %s %s", x, s.operator(), product(t.tap, pair)))
		}
	}
	return statements
}
