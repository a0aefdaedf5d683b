package lifting

import (
	"cmp"
	"fmt"
	"go/format"
	gotoken "go/token"
	"math/bits"
	"os"
	"slices"
	"strconv"
	"strings"
)

// The generate family writes a transform as one file of Go or C that depends on nothing.
//
// For one type of sample it writes the whole transform. What visits the samples is the same for every transform,
// and is a template in each language. This file fills that in with the arithmetic of each step, which is that of
// a plan, and generate_c.go and generate_go.go have the syntax. With no type, generate_level.go writes one level.
//
// generate_stream.go and generate_verilog.go write the causal ladder instead, as a stream in C and as a circuit.

// SourceOptions steer the methods GoSource, CSource, CHeader and VerilogSource.
type SourceOptions struct {
	// Name goes into the name of each function: ForwardName in Go, and name_forward
	// in C. It is made of ASCII letters, digits and underscores, and starts with a letter.
	Name string

	// Type, unless it is empty, asks for the whole transform on samples of that type. See [Transform.GoSource].
	Type SampleType

	// Direction, unless it is empty, leaves out the functions of the other direction.
	Direction Direction

	// Stream asks for C that runs on one chunk of a signal after another. It needs a Type. See [Transform.CSource].
	Stream bool

	// PartialSums gives a stream or a circuit the form that has [Cost.PartialSumRegisters].
	PartialSums bool

	// Pipeline puts a stage of registers after each step of a circuit.
	Pipeline bool

	Package string // of Go source; the default is "wavelet"
	Title   string // any text, for the first comment

	// Unless they are zero, these replace those of the transform. The zero Edge is [Symmetric], so it
	// cannot replace the clamped edge of a transform such as VC-2's: set [Transform.Edge] for that.
	Edge     Edge
	Rounding []Rounding
}

// GoSource is [Transform.GoSource] for c with the conventions of JPEG 2000.
func (c Cascade) GoSource(opts SourceOptions) (string, error) {
	return Transform{Cascade: c}.GoSource(opts)
}

// CSource is [Transform.CSource] for c with the conventions of JPEG 2000.
func (c Cascade) CSource(opts SourceOptions) (string, error) {
	return Transform{Cascade: c}.CSource(opts)
}

// GoSource returns a Go file that imports nothing, and needs only Go 1.18.
//
// With opts.Type, it has the whole real transform t, with the bits and the layout of [Plan.Forward2D] and
// [Plan.Inverse2D]. These allocate nothing, and panic at bad arguments. The file's head gives the range of integers.
//
//	func WorkSize(width, height int) int
//	func ForwardBlock(x []T, width, height, stride, x0, y0, levels int, work []T)
//	func InverseBlock(x []T, width, height, stride, x0, y0, levels int, work []T)
//
// Without it, the functions Forward and Inverse on float64, and ForwardInt and InverseInt on int32, run one level on a
// signal, in place, from an even origin. Four more, such as Forward2D, do so on an image.
// They compute what a [Plan] does, the integer ones bit for bit, but leave the bands interleaved.
func (t Transform) GoSource(opts SourceOptions) (string, error) {
	opts.Package = cmp.Or(opts.Package, "wavelet")
	if !gotoken.IsIdentifier(opts.Package) || opts.Package == "_" {
		return "", errorf(ErrRange, "%q cannot be the name of a package", abridge(opts.Package))
	}
	if opts.Stream || opts.PartialSums || opts.Pipeline {
		return "", errorf(ErrRange, "a stream, partial sums and a pipeline are not written in Go, which has Plan.NewAnalyzer")
	}
	text, err := t.goText(opts)
	if err != nil {
		return "", err
	}
	formatted, err := format.Source([]byte(text))
	return string(formatted), err
}

// CSource is [Transform.GoSource] for C99, and the default name is "lifting". With opts.Type, the functions end in
// _work_size, _forward_block and _inverse_block, and the last two return −1 for bad arguments, and otherwise 0.
// Without it, they end in _forward, _inverse, _forward_int, _forward_2d and so on.
//
// With opts.Stream, the file has the causal transform of an [Analyzer] and a [Synthesizer] instead, which has no edges.
// A struct of zeros is the start of a signal, and the file's head gives the latency and the safe range of integers.
//
//	size_t lifting_analyze(lifting_analyzer *s, const T *x, size_t n, T *low, T *high);
//	void lifting_synthesize(lifting_synthesizer *s, const T *low, const T *high, size_t n, T *x);
func (t Transform) CSource(opts SourceOptions) (string, error) {
	source, _, err := t.cText(opts)
	return source, err
}

// CHeader returns the header, for C and C++, of the file that [Transform.CSource] writes with the same options.
// That file does not need it.
func (t Transform) CHeader(opts SourceOptions) (string, error) {
	_, header, err := t.cText(opts)
	return header, err
}

// A SampleType is the type of the samples in generated code.
type SampleType string

// The types of sample, by their names in Go. Each but Int16 is a [Sample].
const (
	Int16   SampleType = "int16" // with the integers of a plan on int32, while they fit
	Int32   SampleType = "int32"
	Int64   SampleType = "int64"
	Float32 SampleType = "float32"
	Float64 SampleType = "float64"
)

// String returns the name of t.
func (t SampleType) String() string { return string(t) }

// A Direction is one half of a transform.
type Direction string

// The halves that generated code can have alone.
const (
	ForwardOnly Direction = "forward" // for an encoder
	InverseOnly Direction = "inverse" // for a decoder
)

// String returns the name of d.
func (d Direction) String() string { return string(d) }

// halves returns those that the options ask for. An unknown direction has none.
func (o SourceOptions) halves() []Direction {
	isAsked := func(d Direction) bool { return o.Direction == "" || o.Direction == d }
	return where([]Direction{ForwardOnly, InverseOnly}, isAsked)
}

// applyTo checks the options, and returns t with those that replace its own.
func (o SourceOptions) applyTo(t Transform) (Transform, error) {
	t.Edge = cmp.Or(o.Edge, t.Edge)
	if len(o.Rounding) > 0 {
		t.Rounding = o.Rounding
	}
	switch {
	case !isFunctionName(o.Name):
		return t, errorf(ErrRange, "%q cannot go into the name of a function: "+
			"use up to 64 ASCII letters, digits and underscores, and start with a letter", abridge(o.Name))
	case len(o.halves()) == 0:
		return t, errorf(ErrRange, "the direction %q is neither forward nor inverse", abridge(string(o.Direction)))
	case t.Edge == HalfSample:
		return t, errorf(ErrRange, "generated code applies an edge at each step, "+
			"and the half-sample edge holds only for the whole cascade: use a plan, or another edge")
	}
	return t, nil
}

func isFunctionName(name string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	startsWell := name == "" || strings.Contains(letters, name[:1])
	return len(name) <= 64 && startsWell && strings.Trim(name, letters+"0123456789_") == ""
}

// openingComment marks a file as generated, and gives its title.
func openingComment(title string) string {
	text := "// Code generated by lifting. DO NOT EDIT.\n//\n"
	if title != "" {
		// Quoted, no text can end the comment, continue it or pass for a directive.
		text += fmt.Sprintf("// The bank is %s.\n", strconv.Quote(title))
	}
	return text
}

// integerCaveats says how some code on integers falls short of its bank.
func integerCaveats(code string, steps []integerStep, omitted [2]Number) (caveats []string) {
	if !omitted[0].Equal(numberOne) || !omitted[1].Equal(numberOne) {
		caveats = append(caveats, fmt.Sprintf("The %s leave out gains of %s (lowpass) and %s (highpass).",
			code, floatText(omitted[0]), floatText(omitted[1])))
	}
	if slices.ContainsFunc(steps, func(s integerStep) bool { return !s.exact }) {
		caveats = append(caveats, fmt.Sprintf("The %s round taps to %d fractional bits.", code, fractionBits))
	}
	return caveats
}

// towardSignal returns statements, in both Go and C, that move i towards a signal of n samples.
func towardSignal(e Edge) (fromBefore, fromAfter string) {
	switch e {
	case Symmetric:
		return "i = -i", "i = 2*(n - 1) - i"
	case Clamped:
		return "i += 2", "i -= 2"
	}
	return "i += (n + 1 - (-i)%2) / 2 * 2", "i -= (n + 1 - i%2) / 2 * 2"
}

func (t SampleType) isFloat() bool { return t == Float32 || t == Float64 }

func (t SampleType) bits() int {
	return map[SampleType]int{Int16: 16, Int32: 32, Int64: 64, Float32: 32, Float64: 64}[t]
}

func (t SampleType) check() error {
	if t.bits() == 0 {
		return errorf(ErrRange, "the type %q is none of int16, int32, int64, float32 and float64", abridge(string(t)))
	}
	return nil
}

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

// expand returns a template with each $name replaced by its value. Of the lines from "?if name" to "?end",
// it keeps those before any "?else" if the condition holds, and otherwise those after.
// Values are not read again, so nothing in them can pass for a name or a condition.
//
// The templates are the package's own, so it panics at an unknown name, even in a line that it drops.
func expand(template string, values map[string]string, conditions map[string]bool) string {
	var b strings.Builder
	var holds []bool // of each ?if that is open
	for line := range lines(strings.TrimRight(template, "\r\n")) {
		text := os.Expand(line, func(name string) string { return templateEntry(values, name) })
		switch name, isIf := strings.CutPrefix(line, "?if "); {
		case isIf:
			holds = append(holds, templateEntry(conditions, name))
		case line == "?else":
			holds[len(holds)-1] = !last(holds)
		case line == "?end":
			holds = holds[:len(holds)-1]
		case !slices.Contains(holds, false):
			b.WriteString(text + "\n")
		}
	}
	return b.String()
}

func templateEntry[T string | bool](entries map[string]T, name string) T {
	entry, isKnown := entries[name]
	if !isKnown {
		panic("lifting: a template has the unknown name " + name)
	}
	return entry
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
