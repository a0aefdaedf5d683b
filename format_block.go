package lifting

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// This file writes a whole transform as one file of source code, for one type of sample. What visits the
// samples is the same for every transform, and is a template in each language. A blockSource fills it in:
//
//	format_block_step.go  the arithmetic of each step, which is that of a plan
//	format_block_c.go     the syntax of C, with format_block_c.tmpl
//	format_block_go.go    the syntax of Go, with format_block_go.tmpl

// A SampleType names a [Sample].
type SampleType string

// The types of sample, by their names in Go.
const (
	Int32   SampleType = "int32"
	Int64   SampleType = "int64"
	Float32 SampleType = "float32"
	Float64 SampleType = "float64"
)

// String returns the name of t.
func (t SampleType) String() string { return string(t) }

func (t SampleType) isFloat() bool { return t == Float32 || t == Float64 }

func (t SampleType) bits() int { return 32 << bitOf(t == Int64 || t == Float64) }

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
	name  string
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
	switch opts.Type {
	case Int32:
		return blockSourceOf[int32](t, opts)
	case Int64:
		return blockSourceOf[int64](t, opts)
	case Float32:
		return blockSourceOf[float32](t, opts)
	case Float64:
		return blockSourceOf[float64](t, opts)
	}
	return nil, errorf(ErrRange, "the type %q is none of int32, int64, float32 and float64", abridge(string(opts.Type)))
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
		sums = f.integerSums(p.OmittedGain())
	}
	for way, name := range []string{"forward", "inverse"} {
		s := p.engine.schedule(way == 1)
		d := blockDirection{name: name, gain: [2]float64{float64(s.gain[0]), float64(s.gain[1])}, lag: s.lag}
		for i, step := range s.steps {
			n := nthLevel(i, len(s.steps), s.inverse)
			own := blockStep{number: n + 1, channel: step.update, lag: step.lag, offsets: step.offsets, subtracts: s.inverse}
			if isInteger[T]() {
				own.integer, own.offsets = sums[n], sums[n].offsets
				own.subtracts = sums[n].isNegated != s.inverse
			} else {
				own.floats = floatSums(floatTerms[float64](centered[n], 1))
			}
			if len(own.offsets) > 0 { // or every tap is too small for an integer weight
				d.steps, f.taps = append(d.steps, own), max(f.taps, len(own.offsets))
			}
		}
		f.directions[way] = d
	}
	return f, nil
}

// head returns the comment that opens the file. The last remarks are those of the language.
func (f *blockSource) head(last ...string) string {
	text := openingComment(f.Title)
	lone := "doubled"
	if f.KeepLone {
		lone = "kept"
	}
	lag := f.Cascade.Centered().Lag
	for _, line := range slices.Concat([]string{
		fmt.Sprintf("This is a wavelet transform by lifting, on %v. It has the bits of Forward2D and Inverse2D in the", f.Type),
		fmt.Sprintf("lifting library. The edge is %v, the %v go first, and a lone odd sample is %s.", f.Transform.Edge, f.Order, lone),
		fmt.Sprintf("The bands are low[n] = sum h0[k] x[2n%s-k] and high[n] = sum h1[k] x[2n%s-k].", signedText(lag[0]), signedText(lag[1]+1)),
	}, f.remarks, last) {
		text += "// " + line + "\n"
	}
	return text + "\n"
}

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

// fill returns a template with each $name replaced by its value. Of the lines from "?if name" to "?end",
// it keeps those before any "?else" if the condition holds, and otherwise those after.
// Values are not read again, so nothing in them can pass for a name or a condition.
func (f *blockSource) fill(template string, values map[string]string) string {
	// Both planes, and the rows that fill them, stay in the first-level cache. And they lie half a page
	// apart, since a load stalls behind a store at the same place in another page.
	const planeBytes = 6 << 10
	values["gap"], values["taps"], values["shift"] = strconv.Itoa(f.gap), strconv.Itoa(f.taps), strconv.Itoa(f.Shift)
	values["plane"] = strconv.Itoa(8 * planeBytes / f.Type.bits())
	values["before"], values["after"] = towardSignal(f.Transform.Edge)
	if f.Transform.Edge == ZeroPadded {
		values["zeros"] = " + width"
	}
	conditions := map[string]bool{
		"float": f.Type.isFloat(), "gains": f.hasGains(), "scales_columns": f.hasGains() && f.Order == RowsFirst,
		"zero_edge": f.Transform.Edge == ZeroPadded, "periodic": f.Transform.Edge == Periodic,
		"doubles": !f.KeepLone, "shifts": f.Shift > 0, "shift_right": f.Shift > 0 && !f.Type.isFloat(),
	}
	for _, s := range f.directions[0].steps {
		for _, helper := range s.integer.helpers() {
			conditions[helper] = true
		}
	}
	var b strings.Builder
	var holds []bool // of each ?if that is open
	for line := range lines(strings.TrimSuffix(template, "\n")) {
		switch name, isIf := strings.CutPrefix(line, "?if "); {
		case isIf:
			holds = append(holds, conditions[name])
		case line == "?else":
			holds[len(holds)-1] = !last(holds)
		case line == "?end":
			holds = holds[:len(holds)-1]
		case !slices.Contains(holds, false):
			b.WriteString(os.Expand(line, func(name string) string { return values[name] }) + "\n")
		}
	}
	return b.String()
}

// scalesOnTheWay reports whether the gains of the columns are applied as the rows are split or merged.
func (f *blockSource) scalesOnTheWay() bool { return f.hasGains() && f.Order == ColumnsFirst }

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
		samples = append(samples, fmt.Sprintf("%s = %s[n%s]", name, bandNames[1-s.channel], signedText(sampleAt(s.channel+s.offsets[k]))))
	}
	return fmt.Sprintf("x = %s[n], %s", bandNames[s.channel], strings.Join(samples, ", "))
}

func (s blockStep) operator() string {
	if s.subtracts {
		return "-="
	}
	return "+="
}

// floatDigits returns the fewest digits that read back as v in the type t.
func floatDigits(v float64, t SampleType) string {
	if t == Float32 {
		v = float64(float32(v))
	}
	return strconv.FormatFloat(v, 'g', -1, t.bits())
}
