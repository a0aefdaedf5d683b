package lifting

import (
	"fmt"
	"strings"
)

// This file is the Go that GoSource writes, before it is formatted, and the syntax of a whole transform in it.

func (t Transform) goText(opts SourceOptions) (string, error) {
	f, err := newBlockSource(t, opts)
	if err != nil {
		return "", err
	}
	return f.text(f.goSyntax()), nil
}

func (f *blockSource) goSyntax() blockSyntax {
	// The prefix keeps private names from clashing with those in other files of the user's package.
	private := func(words string) string { return "lifting" + f.Name + mixedCaps("_"+words) }
	sample := string(f.Type)
	return blockSyntax{
		template: "block.go.tmpl",
		values: map[string]string{
			"package": f.Package, "Name": f.Name, "type": sample,
			"times": "gain * ", "gain_parameter": ", gain " + sample, "gain_argument": ", l.gain(l.y, y)",
		},
		private:  private,
		pass:     func(name, rows string) string { return fmt.Sprintf("l.%s(%s)", mixedCaps(name), rows) },
		number:   f.floatDigits,
		function: f.goFunction,

		table: private("direction") + "{\nlag: %d,\n%ssteps: []" + private("step") + "{\n%s},\n}",
		gains: "gain: [2]" + sample + "{%s, %s},\n",
		entry: "{lift: %[1]s, channel: %[2]d, lag: %[3]d, offsets: []int{%[4]s}},\n",

		sample:      "%s",
		product:     sample + "(%s * %s)",
		widen:       "int%[2]d(%[1]s)",
		narrow:      sample + "(%s)",
		wrap:        "%s",
		signed:      "(%[1]s)",
		shift:       "(%s) >> %d",
		floorDivide: private("floor_divide") + "(int64%s, %d)",
		startSum:    "sum := " + private("long_sum") + "{rest: %d, d: %d}",
		addToSum:    "sum.add(%d, %s)",
		truncated:   "sum.truncated()",
	}
}

// mixedCaps replaces each underscore by the capital of the letter after it.
func mixedCaps(name string) string {
	words := strings.Split(name, "_")
	return words[0] + joinFunc(words[1:], "", func(word string) string { return strings.ToUpper(word[:1]) + word[1:] })
}

func (f *blockSource) goFunction(name string, s blockStep, statements []string) string {
	const unrolled = 8
	operands := s.operands()
	all := append([]string{"x"}, operands...)
	lift := func(index string) string {
		samples := joinFunc(all, ", ", func(name string) string { return name + "[" + index + "]" })
		return fmt.Sprintf("x[%s] = step(%s)\n", index, samples)
	}
	var sources []string
	for k := range operands {
		sources = append(sources, fmt.Sprintf("in[%d][:len(x)]", k))
	}

	var b strings.Builder
	fmt.Fprintf(&b, "\nfunc %s(x []%v, in [%d][]%[2]v) {\n// %[4]s\n", name, f.Type, f.taps, s.legend())
	fmt.Fprintf(&b, "step := func(%s %v) %[2]v {\n%s\nreturn x\n}\n",
		strings.Join(all, ", "), f.Type, strings.Join(statements, "\n"))
	fmt.Fprintf(&b, "i, %s := 0, %s\n", strings.Join(operands, ", "), strings.Join(sources, ", "))
	fmt.Fprintf(&b, "for ; i < len(x)-%d; i += %d {\n", unrolled-1, unrolled)
	for k := range unrolled {
		b.WriteString(lift("i" + signedText(k)))
	}
	fmt.Fprintf(&b, "}\nfor ; i < len(x); i++ {\n%s}\n}\n", lift("i"))
	return b.String()
}
