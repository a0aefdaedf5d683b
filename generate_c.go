package lifting

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// This file is the C that CSource and CHeader write, and the syntax of a whole transform in it.

// cText returns both the C source of t and its header. They are made together,
// from the same declarations, so that the header always matches the source.
func (t Transform) cText(opts SourceOptions) (source, header string, err error) {
	opts.Name = cmp.Or(opts.Name, "lifting")
	switch {
	case opts.Pipeline:
		return "", "", errorf(ErrRange, "only a circuit has a pipeline, and C does not")
	case opts.Stream:
		return t.cStreamText(opts)
	case opts.PartialSums:
		return "", "", errorf(ErrRange, "in C, only a stream has partial sums")
	case opts.Rows && t.Edge == Periodic:
		return "", "", advise(errorf(ErrRange, "a periodic edge joins the first rows to the last, so it needs the whole image: "+
			"write a block, or use another edge"), "edge symmetric")
	}
	f, err := newBlockSource(t, opts)
	if err != nil {
		return "", "", err
	}
	values := f.cValues()
	text := func(template string) string {
		return f.head() + strings.NewReplacer("lifting_", f.Name+"_", "LIFTING_H", "LIFTING_"+f.Name+"_H").Replace(expand(template, values))
	}
	return text("block.c.tmpl"), text("block.h.tmpl"), nil
}

// cValues returns what the templates of a block take. They are written for the name "lifting".
func (f *blockSource) cValues() map[string]any {
	values, ring, scratch := f.values(), 0, 1
	var directions []cDirection
	unrolls := false
	for _, d := range f.written(f.cSyntax()) {
		c := f.cDirection(d)
		directions, ring, scratch = append(directions, c), max(ring, c.Span+1), max(scratch, min(2, len(c.Stages)))
		unrolls = unrolls || slices.ContainsFunc(c.Stages, func(s *cStage) bool { return len(s.Ends) > 0 })
	}
	sample, enter, leave := f.Type.inC(), "%s", "%s"
	if !f.Type.isFloat() {
		sample = "u" + sample
	}
	if isFirstPass := f.Rows || f.Order == RowsFirst; f.Shift > 0 && isFirstPass { // then a split shifts, and so does a merge
		enter, leave = "lifting_shifted(%s, 0)", "lifting_shifted(%s, 1)"
	}
	maps.Copy(values, map[string]any{
		"type": f.Type.inC(), "sample": sample, "needs": f.Type.cNeeds("lifting"), "enter": enter, "leave": leave,
		"directions": directions, "ring": ring, "scratch": scratch, "unrolls": unrolls, "scales": directions[0].Scaled != "",
	})
	return values
}

const cLinkage = `#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
%s
#ifdef __cplusplus
}
#endif
`

func (t SampleType) inC() string {
	return cmp.Or(map[SampleType]string{Float32: "float", Float64: "double"}[t], string(t)+"_t")
}

// cNeeds returns declarations that fail to compile on a machine where C would get other results for samples of
// type t. C99 has no static assertion, so there they declare an array of size −1, whose name gives the reason.
func (t SampleType) cNeeds(name string) string {
	const check = "\n/* %s */\ntypedef char %s_needs_%s[%s ? 1 : -1];\n"
	switch t {
	case Float32:
		return ""
	case Float64:
		return fmt.Sprintf(check, "Where double is narrower, generate the code for the type float32 or for integers.",
			name, "a_double_of_64_bits", "sizeof(double) >= 8")
	}
	return fmt.Sprintf(check, "C99 leaves both of these to the compiler.",
		name, "an_arithmetic_shift_and_wrapping_conversions", "-2 >> 1 == -1 && (int32_t)UINT32_MAX == -1")
}

func (f *blockSource) cSyntax() blockSyntax {
	const narrow = "(lifting_sample)(%s)"
	widen, wrap := "(uint%[2]d_t)(int32_t)%[1]s", "%s" // unsigned, so that a sum may wrap around
	if f.Type == Int16 {                               // C promotes these to int, so a sum must be cast back
		widen, wrap = "(int%[2]d_t)(int16_t)%[1]s", narrow
	}
	return blockSyntax{
		number:      f.cNumber,
		product:     "%s * %s",
		widen:       widen,
		narrow:      narrow,
		wrap:        wrap,
		signed:      "(int%[2]d_t)(%[1]s)",
		shift:       "lifting_shift_right(%s, %d)",
		floorDivide: "lifting_floor_divide(%s, %d)",
		startSum:    "lifting_long_sum sum = {0, %d, %d}",
		addToSum:    "lifting_add(&sum, %d, %s)",
		halves:      []string{"lifting_shift_right(%[1]s, %[2]d)", "(%[1]s & %[3]du)"},
		truncated:   "sum.whole + (sum.whole >> 63 & (sum.rest > 0))",
	}
}

func (f *blockSource) cNumber(v float64) string {
	if !f.Type.isFloat() { // a gain of ±1
		return fmt.Sprintf("(lifting_sample)%g", v)
	}
	return f.Type.cFloat(v)
}

// cFloat writes a constant of the type t.
func (t SampleType) cFloat(v float64) string {
	text := strconv.FormatFloat(v, 'g', -1, t.bits())
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	if t == Float32 {
		text += "f"
	}
	return text
}

// In C, steps share loops. A loop for each step is bound by its loads and stores,
// and a fused one keeps the values between steps in registers. The templates say how each kind of loop runs.

// A cDirection is one direction of a transform in C.
type cDirection struct {
	blockDirection
	Channel int // of the rows at which the steps down the columns take a turn
	Span    int // how far behind that row a turn reads
	Kernels []cKernel
	Stages  []*cStage
	Least   int // the fewest pairs of a line that the stages can run on

	hasGains, isRowsFirst bool

	// A block moves its rows before or after the steps down the columns. A gain or a shift that
	// lies on the other side of those steps has a pass of its own, which sets x[i] to Scaled.
	MovesFirst, ScalesBefore, ScalesAfter bool
	Scaled                                string
}

// A cKernel is some steps down the columns.
type cKernel struct {
	Name  string
	Steps []blockStep
	Rows  []int // the lags of those that the steps touch
}

// A cStage is up to two steps along a row. First updates the channel Other, and Second then updates Channel.
type cStage struct {
	Name             string
	First, Second    *blockStep
	Channel, Other   int
	From, To         string // the two channels, as arguments
	FromGain, ToGain string // and their gains
	TakesGain        bool

	Before, After int    // how many pairs it reads on either side
	Ends          []cEnd // the straight code for those that read beyond an end, if there is any
}

// A cEnd lists the pairs that read beyond one end of a line, if that end has some parity.
type cEnd struct {
	If, Seen string
	Pairs    []int
}

func (s blockStep) reach() int { return reachOf(s.Offsets) }

// Pairs returns the index in C of each pair that s reads to update pair j.
func (s blockStep) Pairs() (indices []string) {
	for _, offset := range s.Offsets {
		switch k := sampleAt(s.Channel + offset); k {
		case 0:
			indices = append(indices, "j")
		default:
			indices = append(indices, joinTerms([]string{"j", scaled(fmt.Sprint(k), " * ", "l->one")}, " "))
		}
	}
	return indices
}

// A cRead is a row that a step down the columns reads.
type cRead struct {
	Name, Offset string
	Lag          int
}

// Reads returns the rows that s reads.
func (s blockStep) Reads() (rows []cRead) {
	for k, name := range s.Operands() {
		rows = append(rows, cRead{name, joinTerms([]string{" ", fmt.Sprint(s.Offsets[k])}, " ")[1:], s.Lag - s.Offsets[k]})
	}
	return rows
}

func (f *blockSource) cDirection(d blockDirection) cDirection {
	c := cDirection{blockDirection: d, hasGains: f.hasGains(), isRowsFirst: f.Order == RowsFirst}
	c.MovesFirst = c.isRowsFirst != (d.IsInverse == 1)
	switch {
	case f.Order == RowsFirst && f.hasGains():
		c.Scaled = fmt.Sprintf("lifting_times(%s, x[i])", c.GainOf("y"))
	case f.Order == ColumnsFirst && f.Shift > 0:
		c.Scaled = fmt.Sprintf("lifting_shifted(x[i], %d)", d.IsInverse)
	}
	c.ScalesBefore, c.ScalesAfter = c.Scaled != "" && !c.MovesFirst, c.Scaled != "" && c.MovesFirst
	c.setLags()
	if f.Edge != Periodic {
		f.fuseColumns(&c)
	}
	f.fuseRows(&c)
	return c
}

// FromGain and ToGain return the C for the gains of the two channels, before and after all the stages.
func (c cDirection) FromGain() string { return c.Stages[0].FromGain }

func (c cDirection) ToGain() string { return last(c.Stages).ToGain }

// GainOf returns the C for the gain that the steps down the columns have in a row.
func (c cDirection) GainOf(row string) string {
	if !c.hasGains {
		return "1"
	}
	return fmt.Sprintf("lifting_%v_gain(l, %s)", c.Name, row)
}

// GainAlong is GainOf if the stages along that row apply it, which they do if it lies between the two directions.
func (c cDirection) GainAlong(row string) string {
	if c.isRowsFirst {
		return "1"
	}
	return c.GainOf(row)
}

// setLags puts each step so far behind the one before that neither reads a row that the other has yet to
// change, or has changed too soon. An edge can mirror a row, so a step reaches equally far on both sides.
func (c *cDirection) setLags() {
	c.Lag, c.Span = 1, 1
	for n := range c.Steps {
		s := &c.Steps[n]
		if s.Lag = s.reach(); n > 0 {
			before := c.Steps[n-1]
			s.Lag = before.Lag + max(s.reach(), before.reach()) + bitOf(s.Channel == before.Channel)
		}
		c.Channel, c.Lag, c.Span = 1-c.Steps[0].Channel, s.Lag, s.Lag+s.reach()
	}
}

// fuseColumns gives each kernel as many steps as leave a register for each of its rows.
// A step with a wide sum is bound by its arithmetic, and stays alone.
func (f *blockSource) fuseColumns(c *cDirection) {
	const mostRows = 10
	with := func(k cKernel, s blockStep) cKernel {
		rows := append([]int{s.Lag}, k.Rows...)
		for _, read := range s.Reads() {
			rows = append(rows, read.Lag)
		}
		return cKernel{k.Name, append(k.Steps, s), slices.Compact(slices.Sorted(slices.Values(rows)))}
	}
	for i, s := range c.Steps {
		staysApart := i == 0 || f.isWide(s) || f.isWide(c.Steps[i-1])
		if n := len(c.Kernels); staysApart || len(with(c.Kernels[n-1], s).Rows) > mostRows {
			c.Kernels = append(c.Kernels, cKernel{Name: fmt.Sprintf("%v_kernel_%d", c.Name, n+1)})
		}
		c.Kernels[len(c.Kernels)-1] = with(last(c.Kernels), s)
	}
}

func (f *blockSource) isWide(s blockStep) bool {
	return s.integer.bits > f.Type.bits() && !s.integer.splits(f.Type.bits())
}

// paysToFuse reports whether computing the first step again, wherever the second reads it, is cheaper than storing it.
func (f *blockSource) paysToFuse(first, second blockStep) bool {
	const mostTaps = 4
	again := len(second.Offsets) - bitOf(slices.Contains(second.Pairs(), "j"))
	return first.Channel != second.Channel && again*len(first.Offsets) <= mostTaps*bitOf(!f.isWide(first))
}

// fuseRows makes the stages, which pass the channels to and fro between two rows of scratch.
func (f *blockSource) fuseRows(c *cDirection) {
	for rest := c.Steps; len(rest) > 0 || len(c.Stages) == 0; {
		s := &cStage{Name: fmt.Sprintf("%v_stage_%d", c.Name, len(c.Stages)+1), FromGain: "1, 1", ToGain: "1, 1"}
		if len(rest) > 1 && f.paysToFuse(rest[0], rest[1]) {
			s.First, rest = &rest[0], rest[1:]
		}
		if len(rest) > 0 {
			s.Second, s.Channel, rest = &rest[0], rest[0].Channel, rest[1:]
		}
		s.Other = 1 - s.Channel
		c.Least = max(c.Least, s.findEnds(f.Edge))
		c.Stages = append(c.Stages, s)
	}
	scratch := []string{"l->scratch, l->scratch + lows", "l->scratch + l->pitch, l->scratch + l->pitch + lows"}
	for n, s := range c.Stages {
		n += c.IsInverse * len(c.Stages) // the forward may begin in the first row, and the inverse may end there
		s.From, s.To = scratch[n%2], scratch[1-n%2]
	}
	first, final := c.Stages[0], last(c.Stages)
	first.From, final.To = "low, high", "to_low, to_high"
	switch gains := c.Gain[0] + ", " + c.Gain[1]; {
	case !f.hasGains():
	case c.IsInverse == 1:
		first.FromGain, final.ToGain, final.TakesGain = gains, "gain, gain", true
	default:
		first.FromGain, final.ToGain, first.TakesGain = "gain, gain", gains, true
	}
}

// findEnds works out which pairs of s read beyond an end, and lists them if they are few.
// It returns the fewest pairs of a line on which none reads beyond both ends.
func (s *cStage) findEnds(edge Edge) (least int) {
	const mostReads = 128
	reach, reads := 0, 1 // in coordinates, and in samples for one pair
	for _, step := range []*blockStep{s.Second, s.First} {
		if step != nil {
			s.Before += max(0, -sampleAt(step.Channel+step.Offsets[0]))
			s.After += max(0, sampleAt(step.Channel+last(step.Offsets)))
			reach, reads = reach+step.reach(), reads*len(step.Offsets)
		}
	}
	// An edge mirrors or clamps a read to within the reach of the sample that it is for.
	least = max(s.Before+s.After, max(s.Before, s.After)+(reach+1)/2, 1)
	if (s.Before+s.After)*reads > mostReads {
		return least
	}
	pairs := func(from, to int) (all []int) {
		for j := from; j < to; j++ {
			all = append(all, j)
		}
		return all
	}
	first, final := fmt.Sprint(-2*least-1), fmt.Sprint(2*least+1)
	if edge == Periodic {
		first, final = "l.first - 2 * whole", "l.last"
	}
	s.Ends = where([]cEnd{
		{"a.is_odd", "0, -1, " + final, pairs(-1, s.Before)},
		{"!a.is_odd", "0, 0, " + final, pairs(0, s.Before)},
		{"l.last & 1", "whole, " + first + ", -1", pairs(-s.After, 0)},
		{"!(l.last & 1)", "whole, " + first + ", 0", pairs(-s.After, 1)},
	}, func(end cEnd) bool { return len(end.Pairs) > 0 })
	return least
}
