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
