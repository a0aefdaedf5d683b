package lifting

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
)

//go:embed templates/block.c.tmpl
var cBlockTemplate string

// A cBlock writes a blockSource in C.
type cBlock struct{ *blockSource }

func (c cBlock) text() string {
	values := map[string]string{
		"name": c.Name, "type": c.cType(), "count": strconv.Itoa(len(c.directions[0].steps) + 1),
		"steps": "", "times": "", "gain_parameter": "", "gain_argument": "",
	}
	if c.scalesOnTheWay() {
		values["times"], values["gain_parameter"] = "gain * ", ", "+c.Name+"_sample gain"
		values["gain_argument"] = ", " + c.Name + "_gain(l, l->y, y)"
	}
	for way, d := range c.directions {
		for _, s := range d.steps {
			values["steps"] += c.function(d, s)
		}
		values[d.name] = c.table(d)
		values[d.name+"_passes"] = c.passes(way == 1, func(pass, places string) string {
			return fmt.Sprintf("            %s_%s(l, %s);", c.Name, pass, places)
		})
	}
	advice := []string{"For speed, compile it with -O2 or -O3 and your processor's vectors, such as -march=x86-64-v3."}
	if c.Type.isFloat() {
		advice = append(advice,
			"The floats keep those bits with -ffp-contract=off, which a pragma below asks for too, and without -ffast-math.",
			"On 32-bit x86 add -msse2 -mfpmath=sse, and with MSVC use /fp:precise.")
	}
	return c.head(advice...) + c.fill(cBlockTemplate, values)
}

func (c cBlock) cType() string {
	return map[SampleType]string{Int32: "int32_t", Int64: "int64_t", Float32: "float", Float64: "double"}[c.Type]
}

func (c cBlock) number(v float64) string {
	if !c.Type.isFloat() { // a gain of ±1
		return fmt.Sprintf("(%s_sample)%g", c.Name, v)
	}
	text := floatDigits(v, c.Type)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	if c.Type == Float32 {
		text += "f"
	}
	return text
}

func (c cBlock) function(d blockDirection, s blockStep) string {
	var pointers, samples []string
	for k, name := range s.operands() {
		pointers, samples = append(pointers, fmt.Sprintf("*%s = in[%d]", name, k)), append(samples, name+"[i]")
	}
	statements := s.floatStatements("x[i]", samples, func(tap float64, factor string) string {
		return c.number(tap) + " * " + factor
	})
	if !c.Type.isFloat() {
		statements = c.integerStatements(s, samples)
	}
	opening := ""
	if c.Type.isFloat() {
		opening = "\n    " + c.Name + "_unfused"
	}
	return fmt.Sprintf(cStep, c.Name, d.name, s.number, s.legend(), strings.Join(pointers, ", "),
		strings.Join(statements, ";\n        "), opening)
}

const cStep = `
/* %[4]s */
static void %[1]s_%[2]s_%[3]d(%[1]s_sample *%[1]s_restrict x, const %[1]s_sample *const *in, ptrdiff_t n) {%[7]s
    const %[1]s_sample %[5]s;
    for (ptrdiff_t i = 0; i < n; i++) {
        %[6]s;
    }
}
`

func (c cBlock) integerStatements(step blockStep, samples []string) (statements []string) {
	s, value, signed := step.integer, "", c.cType()
	if s.width == wideWidth {
		signed = "int64_t"
		for k, sample := range samples {
			samples[k] = fmt.Sprintf("%s_wide(%s)", c.Name, sample)
		}
	}
	switch sum := s.numerator(samples); {
	case s.width == longWidth:
		statements = append(statements, fmt.Sprintf("%s_long_sum sum = {0, %d, %d}", c.Name, s.bias, s.divisor))
		for k, weight := range s.usedWeights() {
			statements = append(statements, fmt.Sprintf("%s_add(&sum, %d, %s)", c.Name, weight, samples[k]))
		}
		if value = "sum.whole"; s.truncates {
			value = "sum.whole + (sum.whole >> 63 & (sum.rest > 0))"
		}
	case s.divisor == 1:
		value = sum
	case s.truncates:
		value = fmt.Sprintf("(%s)(%s) / %d", signed, sum, s.divisor)
	case !s.filter().isShift():
		value = fmt.Sprintf("%s_floor_divide((%s)(%s), %d)", c.Name, signed, sum, s.divisor)
	case s.width == wideWidth:
		value = fmt.Sprintf("(%s) >> %d", sum, s.filter().shift())
	default:
		value = fmt.Sprintf("%s_shift_right(%s, %d)", c.Name, sum, s.filter().shift())
	}
	if isSample := s.width == ownWidth && s.filter().isShift(); !isSample {
		value = fmt.Sprintf("(%s_sample)(%s)", c.Name, value)
	}
	return append(statements, fmt.Sprintf("x[i] %s %s", step.operator(), value))
}

func (c cBlock) table(d blockDirection) string {
	text := fmt.Sprintf("{%d, ", d.lag)
	if c.hasGains() {
		text += fmt.Sprintf("{%s, %s}, ", c.number(d.gain[0]), c.number(d.gain[1]))
	}
	text += "{\n"
	for _, s := range d.steps {
		text += fmt.Sprintf("    {%s_%s_%d, %d, %d, %d, {%s}},\n",
			c.Name, d.name, s.number, s.channel, s.lag, len(s.offsets), joinFunc(s.offsets, ", ", strconv.Itoa))
	}
	return text + "    {NULL, 0, 0, 0, {0}},\n}}"
}
