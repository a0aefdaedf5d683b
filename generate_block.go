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
	name  Direction
	steps []blockStep
	gain  [2]float64
	lag   int
}

// A blockStep is a step of a schedule. On floats it is described by floats, and on integers by integer.
type blockStep struct {
	number, channel, lag int
	offsets              []int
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
		d := blockDirection{name: name, gain: [2]float64{float64(s.gain[0]), float64(s.gain[1])}, lag: s.lag}
		for i, step := range s.steps {
			n := nthLevel(i, len(s.steps), s.inverse)
			own := blockStep{number: n + 1, channel: step.update, lag: step.lag}
			if isInteger[T]() {
				own.integer, own.offsets = sums[n], sums[n].offsets
				own.subtracts = sums[n].isNegated != s.inverse
			} else {
				own.floats, own.offsets = floatSums(floatTerms[float64](centered[n], 1)), step.offsets
				own.subtracts = s.inverse
			}
			if len(own.offsets) > 0 { // a step has none if all its taps round to the integer weight 0
				d.steps, f.taps = append(d.steps, own), max(f.taps, len(own.offsets))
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

// passes returns the calls that the generated code makes for each batch of rows, as it sweeps down
// an image. The passes have their names in C, and call writes one of them in the language at hand.
//
// The steps down the columns finish a row only some rows after it arrives. So the passes up to that
// one work on the rows that have just arrived, and the passes after it on the rows that are finished.
func (f *blockSource) passes(inverse bool, call func(pass, places string) string) string {
	passes := []string{"lift_columns", "transform_rows"}
	if f.Order == RowsFirst {
		slices.Reverse(passes)
		if f.hasGains() { // with the columns first, they are applied as the rows are split or merged
			passes = append(passes, "scale_columns")
		}
	}
	if f.Shift > 0 {
		passes = slices.Insert(passes, 0, "shift_rows")
	}
	var calls []string
	places := "from, to"
	if inverse {
		slices.Reverse(passes)
	}
	for _, pass := range passes {
		calls = append(calls, call(pass, places))
		if pass == "lift_columns" {
			places = "done, finished"
		}
	}
	return strings.Join(calls, "\n")
}

// A blockSyntax is how one language writes the parts of a whole transform. The strings
// from table on are formats for fmt.Sprintf, and their comments name the arguments.
type blockSyntax struct {
	template string
	values   map[string]string // the values of the $names that only this template uses

	private  func(words string) string      // makes a private name from words such as "long_sum"
	pass     func(name, rows string) string // writes a call of a pass
	number   func(float64) string
	function func(name string, s blockStep, statements []string) string

	table string // the table of one direction: its lag, its gains, its entries
	gains string // the gains in the table: lowpass, highpass
	entry string // one step in the table: its function, channel, lag, offsets, their count

	sample, product    string // the current sample of an operand: its name; a product of floats: tap, factor
	widen, narrow      string // a sample cast for a wider sum: sample, bits; a quotient cast back: quotient
	wrap               string // a sum in the samples' own type, cast to a sample if the language needs it: sum
	signed             string // a sum made signed, so that it can be divided: sum, bits
	shift, floorDivide string // a sum divided and rounded down: sum, then the shift or the divisor
	startSum, addToSum string // the start of a long sum: bias, divisor; and each of its terms: weight, sample
	truncated          string // the quotient of a long sum, rounded toward zero
}

// text returns the file in a language.
func (f *blockSource) text(l blockSyntax) string {
	// The generated code works in two buffers, called planes, which have this size for a large image.
	// Both, and the rows that fill them, then stay in the first-level cache. They also lie an odd number
	// of half pages apart, since a load stalls behind a store to the same offset in another page.
	const planeBytes = 6 << 10
	values := l.values
	values["gap"], values["taps"], values["shift"] = strconv.Itoa(f.gap), strconv.Itoa(f.taps), strconv.Itoa(f.Shift)
	values["plane"] = strconv.Itoa(8 * planeBytes / f.Type.bits())
	values["before"], values["after"] = towardSignal(f.Edge)
	values["steps"] = ""
	if scalesAsItSplits := f.hasGains() && f.Order == ColumnsFirst; !scalesAsItSplits {
		values["times"], values["end_times"], values["gain_parameter"], values["gain_argument"] = "", "", "", ""
	}
	for _, d := range f.directions {
		var entries, gains string
		for _, s := range d.steps {
			name := l.private(fmt.Sprintf("%v_%d", d.name, s.number))
			if slices.Contains(f.halves(), d.name) {
				values["steps"] += l.function(name, s, f.statements(l, s))
			}
			offsets := joinFunc(s.offsets, ", ", strconv.Itoa)
			entries += fmt.Sprintf(l.entry, name, s.channel, s.lag, offsets, len(s.offsets))
		}
		if f.hasGains() {
			gains = fmt.Sprintf(l.gains, l.number(d.gain[0]), l.number(d.gain[1]))
		}
		values[string(d.name)] = fmt.Sprintf(l.table, d.lag, gains, entries)
		values[string(d.name)+"_passes"] = f.passes(d.name == InverseOnly, l.pass)
	}
	return f.head() + expand(l.template, withConditions(values, f.conditions()))
}

// conditions returns the value of each name that a template can test with ?if.
func (f *blockSource) conditions() map[string]bool {
	isFloat, edge := f.Type.isFloat(), f.Edge
	conditions := map[string]bool{
		"float": isFloat, "doubles": !f.KeepLone, "shifts": f.Shift > 0,
		"gains": f.hasGains(), "scales_columns": f.hasGains() && f.Order == RowsFirst,
		"zero_edge": edge == ZeroPadded, "periodic": edge == Periodic,
		"forward": f.Direction != InverseOnly, "inverse": f.Direction != ForwardOnly,
		"shift_right": f.Shift > 0 && !isFloat, "floor_divide": false, "long_sum": false,
	}
	for _, step := range f.directions[0].steps {
		switch s := step.integer; {
		case isFloat: // its steps call nothing
		case s.bits == longSum:
			conditions["long_sum"], conditions["floor_divide"] = true, true
		case s.divisor == 1 || s.truncates: // the language has an operator
		case !s.filter().isShift():
			conditions["floor_divide"] = true
		case s.bits == f.Type.bits():
			conditions["shift_right"] = true
		}
	}
	return conditions
}

// operands returns the names of the samples that s reads.
func (s blockStep) operands() (names []string) {
	const letters = "abcdefgh" // i, n and x are taken
	for k := range s.offsets {
		if len(s.offsets) <= len(letters) {
			names = append(names, letters[k:k+1])
		} else {
			names = append(names, fmt.Sprint("a", k))
		}
	}
	return names
}

// legend returns a comment for the generated step, which says what sample each operand stands for.
func (s blockStep) legend() string {
	var samples []string
	for k, name := range s.operands() {
		samples = append(samples, fmt.Sprintf("%s = %s[n%s]",
			name, bandNames[1-s.channel], signedText(sampleAt(s.channel+s.offsets[k]))))
	}
	return fmt.Sprintf("x = %s[n], %s", bandNames[s.channel], strings.Join(samples, ", "))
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
	x, samples := fmt.Sprintf(l.sample, "x"), s.operands()
	for k, name := range samples {
		samples[k] = fmt.Sprintf(l.sample, name)
	}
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
