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
	directions [2]blockDirection // forward, and then back
	gap        int               // see schedule
	taps       int               // the most that a step reads
	remarks    []string          // on the arithmetic, for the head of the file
}

// A blockDirection is a schedule, with its numbers as they are to be written.
type blockDirection struct {
	name  Direction
	steps []blockStep
	gain  [2]float64
	lag   int
}

// A blockStep is a step of a schedule. It has float sums or an integer sum.
type blockStep struct {
	number, channel, lag int
	offsets              []int
	subtracts            bool
	floats               [][]floatTerm[float64] // added in turn
	integer              integerSum
}

func newBlockSource(t Transform, opts SourceOptions) (*blockSource, error) {
	t, err := opts.applyTo(t)
	if err != nil {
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

// blockSourceOf takes the order of the steps, and their lags, from a plan.
func blockSourceOf[T Sample](t Transform, opts SourceOptions) (*blockSource, error) {
	p, err := CompileTransform[T](t)
	if err != nil {
		return nil, err
	}
	f := &blockSource{Transform: t, SourceOptions: opts, gap: max(1, p.engine.forward.gap), taps: 1}
	centered := t.Cascade.Centered().Steps
	var sums []integerSum
	if isInteger[T]() {
		if sums, err = f.integerSums(p.OmittedGain()); err != nil {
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
			if len(own.offsets) > 0 { // or every tap is too small for an integer weight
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
	text := openingComment(f.Title) +
		fmt.Sprintf(blockHead, f.Type, f.Transform.Edge, f.Order, lone, signedText(lag[0]), signedText(lag[1]+1))
	for _, remark := range f.remarks {
		text += "// " + remark + "\n"
	}
	return text
}

const blockHead = `// This is a wavelet transform by lifting, on %v. It has the bits of Forward2D and Inverse2D in the
// lifting library. The edge is %v, the %v go first, and a lone odd sample is %s.
// The bands are low[n] = sum h0[k] x[2n%s-k] and high[n] = sum h1[k] x[2n%s-k].
`

func (f *blockSource) hasGains() bool {
	return f.directions[0].gain != [2]float64{1, 1} || f.directions[1].gain != [2]float64{1, 1}
}

// passes returns what a sweep does to each batch, in the words of the C. The passes before the
// steps down the columns take the rows that arrive, and those after take the rows that are finished.
func (f *blockSource) passes(inverse bool, call func(pass, places string) string) string {
	passes := []string{"lift_columns", "transform_rows"}
	if f.Order == RowsFirst {
		slices.Reverse(passes)
		if f.hasGains() { // otherwise splitting and merging the rows applies them
			passes = append(passes, "scale_columns")
		}
	}
	if f.Shift > 0 {
		passes = slices.Insert(passes, 0, "shift_rows")
	}
	var calls []string
	places := "from, to"
	for _, pass := range inOrder(inverse, passes...) {
		calls = append(calls, call(pass, places))
		if pass == "lift_columns" {
			places = "done, finished"
		}
	}
	return strings.Join(calls, "\n")
}

// A blockSyntax is how one language says the parts of a whole transform. After the functions, its strings are formats.
type blockSyntax struct {
	template string
	values   map[string]string // of the names that are the template's own

	private  func(words string) string      // the name of a part, from words that underscores join
	pass     func(name, rows string) string // a call of a pass
	number   func(float64) string
	function func(name string, s blockStep, statements []string) string

	table string // a direction, from its lag, its gains and its entries
	gains string
	entry string // a step, from its function, channel, lag, offsets and their count

	sample, product    string // an operand from its name, and a float times a tap
	widen, narrow      string // a sample in a sum of more bits, and a quotient as a sample
	wrap               string // a sum in the samples' own type, as a sample
	signed             string // a sum of some bits, ready to be divided
	shift, floorDivide string // of a sum in the samples' own type, and of a signed one
	startSum, addToSum string // a long sum from its bias and divisor, and a weight times a sample
	truncated          string // the quotient of a long sum, toward zero
}

// text returns the file in a language.
func (f *blockSource) text(l blockSyntax) string {
	// Both planes, and the rows that fill them, stay in the first-level cache. And they lie half a page
	// apart, since a load stalls behind a store at the same place in another page.
	const planeBytes = 6 << 10
	values := l.values
	values["gap"], values["taps"], values["shift"] = strconv.Itoa(f.gap), strconv.Itoa(f.taps), strconv.Itoa(f.Shift)
	values["plane"] = strconv.Itoa(8 * planeBytes / f.Type.bits())
	values["before"], values["after"] = towardSignal(f.Transform.Edge)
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
	return f.head() + expand(l.template, values, f.conditions())
}

// conditions returns those that choose the lines of a template.
func (f *blockSource) conditions() map[string]bool {
	isFloat, edge := f.Type.isFloat(), f.Transform.Edge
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

// legend says which samples the operands of s are.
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

// An integerSum is the quotient that a step adds, or that it subtracts if it is negated.
type integerSum struct {
	integerStep
	offsets   []int // of the weights that are not zero
	isNegated bool
	bits      int // of its arithmetic; the samples' own are the fastest, and are how steps are published
}

// longSum stands for the bits of a sum that is held as a quotient and a remainder, which hold any.
const longSum = 128

// A promise is the least that code on integers must hold: images of some signed bits, at up to some levels.
type promise struct {
	bits, levels int
	growth       int // the bits that those levels add

	headroom func(bits, levels int) int // the same for any other image
}

const (
	promisedLevels = 5 // unless they overflow an int16
	listedLevels   = 8 // the head of a file on int16 gives the safe bits for each number of levels up to this
)

// promise returns the range for which the sums of some steps are chosen.
func (f *blockSource) promise(steps growth) (promise, error) {
	p := promise{bits: max(8, f.Type.bits()-16), levels: promisedLevels}
	peaks := steps.peaks(listedLevels, f.Transform.Edge) // this is slow, so every headroom shares it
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

// integerSums returns the sum of each step, and remarks on the range in which they are those of a plan.
func (f *blockSource) integerSums(omitted [2]Number) (sums []integerSum, err error) {
	steps, _ := f.Cascade.integerSteps(f.Transform.Rounding) // the plan has them
	p, err := f.promise(steps)
	if err != nil {
		return nil, err
	}
	own := f.Type.bits()
	valueBits := own // that leave room for every sum in the samples' own type
	for _, s := range steps {
		sum := integerSum{integerStep: s}
		var total int64
		for k, w := range s.weights {
			if total += w; w != 0 {
				sum.offsets = append(sum.offsets, s.offset(k))
			}
		}
		if total < 0 { // as it is published: −⌊(a + b)/2⌋, and not ⌊(1 − a − b)/2⌋
			sum.integerStep, sum.isNegated = s.inverse(), true
		}
		needed := bits.Len64(uint64(s.size())) // the bits that the weights add to a sample
		// The bias is below the divisor. So a divisor below the largest promised sample adds no bit to the sum.
		fitsOwn := p.bits+p.growth+needed <= own && s.divisor < 1<<(p.bits-1)
		fits32 := own+needed < 32 && s.divisor <= 1<<16 // the products stay below 2^30, which leaves room for the bias
		// An int32 keeps only bits of the sum below the 64th, so a shift needs no more.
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
	f.remarks = append(f.rangeRemarks(sums, valueBits, p), integerCaveats("steps", steps, omitted)...)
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
			remarks = append(remarks, p.safeBitsRemark(valueBits))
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

// safeBitsRemark says how many bits an image may have at each number of levels, if every value is to fit in valueBits.
func (p promise) safeBitsRemark(valueBits int) string {
	var entries []string
	for levels, bits := 1, valueBits; levels <= listedLevels && bits > 0; {
		if bits+p.headroom(bits, levels) > valueBits {
			bits-- // more levels never allow more
			continue
		}
		entries = append(entries, fmt.Sprintf("%d at %d", bits, levels))
		levels++
	}
	return "The signed bits of input that are safe at each number of levels are " + strings.Join(entries, ", ") + "."
}

// usedWeights returns the weights of the samples at the offsets of s.
func (s integerSum) usedWeights() []int64 {
	return where(s.weights, func(w int64) bool { return w != 0 })
}

// numerator writes Σ weight·sample + bias, given the text of the sample at each offset.
func (s integerSum) numerator(samples []string) string {
	sum := s.weightedSum(s.weights, "%d", "%s", func(offset int) string {
		return samples[slices.Index(s.offsets, offset)]
	})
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

// statements returns those with which s lifts one sample.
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

// quotient writes the value of s in the type of its samples, which has some bits, after any statements that it needs.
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
	case s.truncates:
		value = fmt.Sprintf("%s / %d", fmt.Sprintf(l.signed, sum, s.bits), s.divisor)
	case !s.filter().isShift():
		value = fmt.Sprintf(l.floorDivide, fmt.Sprintf(l.signed, sum, s.bits), s.divisor)
	case isOwn:
		return nil, fmt.Sprintf(l.shift, fmt.Sprintf(l.wrap, sum), s.filter().shift())
	default:
		value = fmt.Sprintf("(%s) >> %d", sum, s.filter().shift())
	}
	return statements, fmt.Sprintf(l.narrow, value)
}

// floatStatements returns those that lift x, one for each sum of a plan.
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
