package lifting

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
)

//go:embed templates/block.go.tmpl
var goBlockTemplate string

// A goBlock writes a blockSource in Go. The caller formats it.
type goBlock struct{ *blockSource }

func (g goBlock) text() string {
	values := map[string]string{
		"package": g.Package, "Name": g.Name, "type": string(g.Type),
		"steps": "", "times": "", "gain_parameter": "", "gain_argument": "",
	}
	if g.scalesOnTheWay() {
		values["times"], values["gain_parameter"], values["gain_argument"] = "gain * ", ", gain "+string(g.Type), ", l.gain(l.y, y)"
	}
	for way, d := range g.directions {
		for _, s := range d.steps {
			values["steps"] += g.function(d, s)
		}
		values[d.name] = g.table(d)
		values[d.name+"_passes"] = g.passes(way == 1, func(pass, places string) string {
			verb, noun, _ := strings.Cut(pass, "_")
			return fmt.Sprintf("l.%s%s(%s)", verb, capitalized(noun), places)
		})
	}
	var advice []string
	if g.Type.isFloat() {
		advice = []string{"The floats need no compiler flags: " +
			"each conversion forbids a fused multiply-add, which would change them."}
	}
	return g.head(advice...) + g.fill(goBlockTemplate, values)
}

func capitalized(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// private returns a name that no other file of the package is likely to have.
func (g goBlock) private(word string) string { return "lifting" + g.Name + capitalized(word) }

func (g goBlock) function(d blockDirection, s blockStep) string {
	const unrolled = 8
	names := s.operands()
	statements := s.floatStatements("x", names, func(tap float64, factor string) string {
		return fmt.Sprintf("%v(%s * %s)", g.Type, floatDigits(tap, g.Type), factor)
	})
	if !g.Type.isFloat() {
		statements = g.integerStatements(s, s.operands())
	}
	all := append([]string{"x"}, names...)
	lift := func(index string) string {
		samples := joinFunc(all, ", ", func(name string) string { return name + "[" + index + "]" })
		return fmt.Sprintf("x[%s] = step(%s)\n", index, samples)
	}
	var sources []string
	for k := range names {
		sources = append(sources, fmt.Sprintf("in[%d][:len(x)]", k))
	}

	var b strings.Builder
	fmt.Fprintf(&b, "\nfunc %s%d(x []%v, in [%d][]%[3]v) {\n// %[5]s\n",
		g.private(d.name), s.number, g.Type, g.taps, s.legend())
	fmt.Fprintf(&b, "step := func(%s %v) %[2]v {\n%s\nreturn x\n}\n",
		strings.Join(all, ", "), g.Type, strings.Join(statements, "\n"))
	fmt.Fprintf(&b, "i, %s := 0, %s\n", strings.Join(names, ", "), strings.Join(sources, ", "))
	fmt.Fprintf(&b, "for ; i < len(x)-%d; i += %d {\n", unrolled-1, unrolled)
	for k := range unrolled {
		b.WriteString(lift("i" + signedText(k)))
	}
	fmt.Fprintf(&b, "}\nfor ; i < len(x); i++ {\n%s}\n}\n", lift("i"))
	return b.String()
}

func (g goBlock) integerStatements(step blockStep, samples []string) (statements []string) {
	s, value := step.integer, ""
	isOwnType := s.width == ownWidth || g.Type == Int64
	for k := 0; k < len(samples) && s.width == wideWidth; k++ {
		samples[k] = "int64(" + samples[k] + ")"
	}
	switch sum := s.numerator(samples); {
	case s.width == longWidth:
		statements = append(statements, fmt.Sprintf("sum := %s{rest: %d, d: %d}", g.private("longSum"), s.bias, s.divisor))
		for k, weight := range s.usedWeights() {
			statements = append(statements, fmt.Sprintf("sum.add(%d, %s)", weight, samples[k]))
		}
		if value = "sum.whole"; s.truncates {
			statements = append(statements, "if sum.whole < 0 && sum.rest > 0 {\nsum.whole++\n}")
		}
	case s.divisor == 1:
		value = sum
	case s.truncates:
		value = fmt.Sprintf("(%s) / %d", sum, s.divisor)
	case !s.filter().isShift():
		if s.width == ownWidth && g.Type == Int32 {
			sum, isOwnType = "int64("+sum+")", false
		}
		value = fmt.Sprintf("%s(%s, %d)", g.private("floorDivide"), sum, s.divisor)
	default:
		value = fmt.Sprintf("(%s) >> %d", sum, s.filter().shift())
	}
	if !isOwnType {
		value = fmt.Sprintf("%v(%s)", g.Type, value)
	}
	return append(statements, fmt.Sprintf("x %s %s", step.operator(), value))
}

func (g goBlock) table(d blockDirection) string {
	text := fmt.Sprintf("%s{\nlag: %d,\n", g.private("direction"), d.lag)
	if g.hasGains() {
		text += fmt.Sprintf("gain: [2]%v{%s, %s},\n", g.Type, floatDigits(d.gain[0], g.Type), floatDigits(d.gain[1], g.Type))
	}
	text += fmt.Sprintf("steps: []%s{\n", g.private("step"))
	for _, s := range d.steps {
		text += fmt.Sprintf("{lift: %s%d, channel: %d, lag: %d, offsets: []int{%s}},\n",
			g.private(d.name), s.number, s.channel, s.lag, joinFunc(s.offsets, ", ", strconv.Itoa))
	}
	return text + "},\n}"
}
