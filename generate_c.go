package lifting

import (
	"cmp"
	"fmt"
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
	}
	f, err := newBlockSource(t, opts)
	if err != nil {
		return "", "", err
	}
	syntax := f.cSyntax()
	return f.text(syntax), fmt.Sprintf(cHeader, f.head(), opts.Name, syntax.values["declarations"]), nil
}

const cHeader = `%s
#ifndef LIFTING_%s_H
#define LIFTING_%[2]s_H

%s
#endif
`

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
	private := func(words string) string { return f.Name + "_" + words }
	narrow := "(" + private("sample") + ")(%s)"
	widen, wrap := "(uint%[2]d_t)(int32_t)%[1]s", "%s" // unsigned, so that a sum may wrap around
	if f.Type == Int16 {                               // C promotes these to int, so a sum must be cast back
		widen, wrap = "(int%[2]d_t)(int16_t)%[1]s", narrow
	}
	values := map[string]string{
		"name": f.Name, "type": f.Type.inC(), "count": strconv.Itoa(len(f.directions[0].steps) + 1),
		"needs": f.Type.cNeeds(f.Name), "times": private("times(gain, "), "end_times": ")",
		"gain_parameter": ", " + private("sample gain"), "gain_argument": ", " + private("gain(l, l->y, y)"),
	}
	values["declarations"] = fmt.Sprintf(cLinkage, "\n"+expand("block.h.tmpl", withConditions(values, f.conditions())))
	return blockSyntax{
		template: "block.c.tmpl",
		values:   values,
		private:  private,
		pass:     func(name, rows string) string { return fmt.Sprintf("            %s(l, %s);", private(name), rows) },
		number:   f.cNumber,
		function: f.cFunction,

		table: "{%d, %s{\n%s    {NULL, 0, 0, 0, {0}},\n}}",
		gains: "{%s, %s}, ",
		entry: "    {%[1]s, %[2]d, %[3]d, %[5]d, {%[4]s}},\n",

		sample:      "%s[i]",
		product:     "%s * %s",
		widen:       widen,
		narrow:      narrow,
		wrap:        wrap,
		signed:      "(int%[2]d_t)(%[1]s)",
		shift:       private("shift_right(%s, %d)"),
		floorDivide: private("floor_divide(%s, %d)"),
		startSum:    private("long_sum sum = {0, %d, %d}"),
		addToSum:    private("add(&sum, %d, %s)"),
		truncated:   "sum.whole + (sum.whole >> 63 & (sum.rest > 0))",
	}
}

func (f *blockSource) cNumber(v float64) string {
	if !f.Type.isFloat() { // a gain of ±1
		return fmt.Sprintf("(%s_sample)%g", f.Name, v)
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

func (f *blockSource) cFunction(name string, s blockStep, statements []string) string {
	var pointers []string
	for k, operand := range s.operands() {
		pointers = append(pointers, fmt.Sprintf("*%s = in[%d]", operand, k))
	}
	opening := ""
	if f.Type.isFloat() {
		opening = "\n    " + f.Name + "_unfused"
	}
	body := strings.Join(statements, ";\n        ")
	return fmt.Sprintf(cStep, s.legend(), name, f.Name, opening, strings.Join(pointers, ", "), body)
}

const cStep = `
/* %s */
static void %s(%[3]s_sample *%[3]s_restrict x, const %[3]s_sample *const *in, ptrdiff_t n) {%s
    const %[3]s_sample %[5]s;
    for (ptrdiff_t i = 0; i < n; i++) {
        %s;
    }
}
`
