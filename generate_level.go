package lifting

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// This file is the code for one level, which GoSource and CSource write if they are given no type.
// A sourceFile holds its loops in one language, and a goWriter or a cWriter lays them out.

// A language is the syntax of the statements in generated code. Its strings are formats for fmt.Sprintf.
type language struct {
	beyond, beyondInt string // read a float or an integer whose index may lie beyond an end of the signal
	wide, weight      string // cast a sample, and write a weight, for a sum in 64 bits
	add, divide, sign string // on integers: update a sample, name a sum that is then divided, and negate a sample
	signed, truncate  string // cast a sample to 64 signed bits, and divide a very large sum toward zero
}

var goLanguage = language{
	beyond:    "at%s(x, %s)",
	beyondInt: "atInt%s(x, %s)",
	wide:      "int64(%s)",
	weight:    "%d",
	add:       "x[i] %s= int32(%s)",
	divide:    "v := %s\n%s",
	sign:      "x[i] = -x[i]",
	signed:    "int64(%s)",
	truncate:  "v := %s\nif %s < 0 {\nv += %d\n}\n%s",
}

// Integers in C are summed as unsigned, so that overflow wraps as it does in a Plan.
var cLanguage = language{
	beyond:    "%s_at(x, n, %s)",
	beyondInt: "%s_at_int(x, n, %s)",
	wide:      "(uint64_t)%s",
	weight:    "UINT64_C(%d)",
	add:       "x[i] = (int32_t)((uint32_t)x[i] %s (uint32_t)(%s))",
	divide:    "int64_t v = (int64_t)(%s);\n        %s",
	sign:      "x[i] = (int32_t)-(uint32_t)x[i]",
	signed:    "(int64_t)%s",
	truncate:  "uint64_t v = %s;\n        if (%s < 0)\n            v += %dULL;\n        %s",
}

// A sourceFile is the transform in one language, ready to be laid out.
type sourceFile struct {
	strings.Builder
	Transform
	name   string
	halves []Direction
	forms  []sourceForm

	declarations string // of the functions in C, for a header
}

// line writes a line. The user's text is only ever an argument, and never part of a format.
func (f *sourceFile) line(format string, args ...any) { fmt.Fprintf(f, format+"\n", args...) }

// writePasses writes the passes of a level of an image, in their order.
func (f *sourceFile) writePasses(shift, rows, columns string, inverse bool) {
	passes := inOrder(f.Order == RowsFirst, columns, rows)
	if f.Shift > 0 {
		passes = slices.Insert(passes, 0, shift)
	}
	f.line("%s", strings.Join(inOrder(inverse, passes...), "\n"))
}

func inOrder(reverse bool, parts ...string) []string {
	if reverse {
		return reversed(parts)
	}
	return parts
}

// A sourceForm is the transform on one type.
type sourceForm struct {
	isInteger, readsBeyond bool
	loops                  map[Direction][]sourceLoop
}

// A sourceLoop updates every sample of one channel. From the index Head on, and up to
// Tail places before the end, all the samples that it reads are inside the signal, and
// it runs the statement Inner. Near the ends it runs Outer, which applies the edge.
type sourceLoop struct {
	Channel, Head, Tail int
	Inner, Outer        string
}

// parts yields the loops that make up l, each as its condition and its statement:
// the head, the middle and the tail.
func (l sourceLoop) parts() iter.Seq2[string, string] {
	return func(yield func(condition, statement string) bool) {
		if l.Head > l.Channel && !yield(fmt.Sprintf("i < %d && i < n", l.Head), l.Outer) {
			return
		}
		if l.Tail == 0 {
			yield("i < n", l.Inner)
		} else if yield(fmt.Sprintf("i < n - %d", l.Tail), l.Inner) {
			yield("i < n", l.Outer)
		}
	}
}

// oneLevel returns a file that has its opening comment, and its statements ready.
func (t Transform) oneLevel(l language, opts SourceOptions) (*sourceFile, error) {
	t, err := opts.applyTo(t)
	if err != nil {
		return nil, err
	}
	if _, err := CompileTransform[float64](t); err != nil {
		return nil, err
	}
	file := &sourceFile{Transform: t, name: opts.Name, halves: opts.halves()}
	file.WriteString(openingComment(opts.Title))
	comment := func(format string, args ...any) { file.line("// "+format, args...) }
	form := t.Cascade.Centered()
	comment("One level of lifting, in place, with %v edges. Coefficients are rounded to float64.", t.Edge)
	comment("Afterwards place i holds sum h[k] x[i+lag-k], with lag %d for the lowpass and %d for the highpass.",
		form.Lag[0], form.Lag[1])
	if t.Shift > 0 {
		comment("The level first shifts its input left by %s.", plural(t.Shift, "bit"))
	}
	file.forms = []sourceForm{l.floatForm(form, opts.Name)}

	steps, err := t.Cascade.integerSteps(t.Rounding)
	if err != nil {
		comment("There are no integer functions: %v.", err)
	} else {
		applied, _ := t.Cascade.integerGains()
		for _, caveat := range t.Cascade.integerCaveats("integer functions") {
			comment("%s", caveat)
		}
		file.forms = append(file.forms, l.integerForm(steps, applied, opts.Name))
	}
	return file, nil
}

// add adds a loop to the forward function, and the loop that undoes it to the
// inverse. The function body writes the loop's statement. It is given the sign of
// the update, "+" or "-", and a way to write the sample at an offset.
func (f *sourceForm) add(
	loop sourceLoop, beyond func(index string) string, body func(sign string, sample func(offset int) string) string,
) {
	index := func(offset int) string { return fmt.Sprintf("i%+d", offset) }
	signed := func(sign string) sourceLoop {
		loop.Inner = body(sign, func(offset int) string { return "x[" + index(offset) + "]" })
		if loop.Head > loop.Channel || loop.Tail > 0 {
			loop.Outer = body(sign, func(offset int) string { return beyond(index(offset)) })
			f.readsBeyond = true
		}
		return loop
	}
	f.loops[ForwardOnly] = append(f.loops[ForwardOnly], signed("+"))
	f.loops[InverseOnly] = slices.Insert(f.loops[InverseOnly], 0, signed("-"))
}

func loopOf(s CenteredStep) sourceLoop {
	return sourceLoop{Channel: s.Update, Head: max(0, -s.offset(0)), Tail: max(0, s.offset(len(s.Taps)-1))}
}

func floatText(x Number) string { return strconv.FormatFloat(x.Float64(), 'g', -1, 64) }

func (l language) floatForm(form Centered, name string) sourceForm {
	f := sourceForm{loops: map[Direction][]sourceLoop{}}
	beyond := func(index string) string { return fmt.Sprintf(l.beyond, name, index) }
	for _, s := range form.Steps {
		f.add(loopOf(s), beyond, func(sign string, sample func(int) string) string {
			return "x[i] " + sign + "= " + s.sum(floatText, func(k int) string { return sample(s.offset(k)) })
		})
	}
	for i, gain := range form.Gain[:] {
		if !gain.Equal(numberOne) {
			f.add(sourceLoop{Channel: i}, beyond, func(sign string, _ func(int) string) string {
				return "x[i] " + map[string]string{"+": "*", "-": "/"}[sign] + "= " + floatText(gain)
			})
		}
	}
	return f
}

func (l language) integerForm(steps []integerStep, signs [2]Number, name string) sourceForm {
	f := sourceForm{isInteger: true, loops: map[Direction][]sourceLoop{}}
	beyond := func(index string) string { return fmt.Sprintf(l.beyondInt, name, index) }
	for _, s := range steps {
		// A step whose taps are all below 2^-33 has no weight but zero, and does nothing.
		if slices.ContainsFunc(s.weights, func(w int64) bool { return w != 0 }) {
			f.add(loopOf(s.CenteredStep), beyond, func(sign string, sample func(int) string) string {
				return l.integerStatement(s, sign, sample)
			})
		}
	}
	for i, sign := range signs[:] {
		if !sign.Equal(numberOne) {
			f.add(sourceLoop{Channel: i}, beyond, func(string, func(int) string) string { return l.sign })
		}
	}
	return f
}

// weightedSum writes Σ weights[k]·sample, with the given formats for a weight and for a sample.
func (s integerStep) weightedSum(weights []int64, weight, wide string, sample func(offset int) string) string {
	whole := s.CenteredStep
	whole.Taps = make([]Number, len(weights))
	for k, w := range weights {
		whole.Taps[k] = fraction(w, 1)
	}
	return whole.sum(func(w Number) string {
		r, _ := w.Rat()
		if w.isSign() {
			return r.RatString()
		}
		return fmt.Sprintf(weight, r.Num())
	}, func(k int) string { return fmt.Sprintf(wide, sample(s.offset(k))) })
}

func (l language) integerStatement(s integerStep, sign string, sample func(offset int) string) string {
	value := s.weightedSum(s.weights, l.weight, l.wide, sample)
	if s.bias > 0 {
		value += " + " + fmt.Sprintf(l.weight, s.bias)
	}
	shift := s.filter().shift()
	switch {
	case s.truncates && s.size() < 1<<32: // the sum fits in 64 bits
		return fmt.Sprintf(l.divide, value, fmt.Sprintf(l.add, sign, fmt.Sprintf("v / %d", s.divisor)))
	case s.truncates:
		return fmt.Sprintf(l.truncate, value, l.topOfSum(s, sample), s.divisor-1,
			fmt.Sprintf(l.add, sign, fmt.Sprintf("v >> %d", shift)))
	case !s.filter().isShift(): // see kernel32.liftByTaps
		return fmt.Sprintf(l.divide, value, fmt.Sprintf(l.add, sign, fmt.Sprintf("v/%d + (v%%%[1]d >> 63)", s.divisor)))
	case s.divisor > 1:
		value = fmt.Sprintf("(%s) >> %d", value, shift)
	}
	return fmt.Sprintf(l.add, sign, value)
}

// topOfSum writes ⌊Σ weights·samples/2^32⌋, which has the sign of a sum that may not fit in 64 bits.
// It takes the weights 16 bits at a time, and carries as in long multiplication.
func (l language) topOfSum(s integerStep, sample func(offset int) string) (top string) {
	for _, shift := range []int{0, 16, 32} {
		limbs := make([]int64, len(s.weights))
		for k, w := range s.weights {
			if limbs[k] = w >> shift; shift < 32 {
				limbs[k] &= 1<<16 - 1
			}
		}
		sum := s.weightedSum(limbs, "%d", l.signed, sample)
		if shift > 0 {
			sum += " + ((" + top + ") >> 16)"
		}
		top = sum
	}
	return top
}

func (f *sourceFile) writeGo(packageName string) {
	f.line("\npackage %s", packageName)
	for _, form := range f.forms {
		g := goWriter{sourceFile: f, sample: "float64"}
		if form.isInteger {
			g.sample, g.kind = "int32", "Int"
		}
		for _, d := range f.halves {
			g.writeDirection(form.loops[d], d == InverseOnly)
		}
		if form.readsBeyond {
			g.writeAt()
		}
	}
}

// A goWriter writes the functions on one type of sample, whose names have its kind in them.
type goWriter struct {
	*sourceFile
	sample, kind string
}

func (g goWriter) writeDirection(loops []sourceLoop, inverse bool) {
	suffix := g.kind + g.name
	way, steps, shift := "Forward", "analyze"+suffix, "shift"+suffix
	comment := "puts the lowpass band in the even places of x, and the highpass band in the odd ones"
	shifted := fmt.Sprintf("v * (1 << %d)", g.Shift)
	if inverse {
		way, steps, shift = "Inverse", "synthesize"+suffix, "unshift"+suffix
		comment, shifted = "undoes Forward"+suffix, fmt.Sprintf("v / (1 << %d)", g.Shift)
	}
	switch {
	case g.kind != "" && inverse:
		comment, shifted = comment+" exactly", fmt.Sprintf("v>>%d + v>>(%[1]d-1)&1", g.Shift)
	case g.kind != "":
		comment = "is the reversible form of Forward" + g.name
	}
	g.line("\n// %s %s.\nfunc %[1]s(x []%[3]s) {", way+suffix, comment, g.sample)
	if g.Shift == 0 {
		steps, shift = way+suffix, ""
	} else {
		g.line("%s(x)\n}", strings.Join(inOrder(inverse, shift, steps), "(x)\n"))
		g.line("\nfunc %s(x []%s) {\nfor i, v := range x {\nx[i] = %s\n}\n}", shift, g.sample, shifted)
		g.line("\nfunc %s(x []%s) {", steps, g.sample)
	}
	g.writeLoops(loops)
	g.line("}")

	eachRow := func(function string) string {
		return fmt.Sprintf("for y := 0; y < height; y++ {\n%s(x[y*stride:][:width])\n}", function)
	}
	g.line("\n// %s is %s for an image, whose row y begins at x[y*stride].", way+g.kind+"2D"+g.name, way+suffix)
	g.line("// It overwrites work, which needs height samples.")
	g.line("func %s(x []%s, width, height, stride int, work []%[2]s) {", way+g.kind+"2D"+g.name, g.sample)
	g.writePasses(eachRow(shift), eachRow(steps), fmt.Sprintf(goColumns, steps), inverse)
	g.line("}")
}

const goColumns = `column := work[:height]
for i := 0; i < width; i++ {
	for y := range column {
		column[y] = x[y*stride+i]
	}
	%s(column)
	for y, v := range column {
		x[y*stride+i] = v
	}
}`

func (g goWriter) writeLoops(loops []sourceLoop) {
	if len(loops) > 0 {
		g.line("n := len(x)\nif n < 2 {\nreturn\n}\nvar i int")
	}
	for _, l := range loops {
		g.line("\ni = %d", l.Channel)
		for condition, statement := range l.parts() {
			g.line("for ; %s; i += 2 {\n%s\n}", condition, statement)
		}
	}
}

func (g goWriter) writeAt() {
	g.line("\n// at%s returns x[i], or what stands in for it beyond an end.", g.kind+g.name)
	g.line("func at%s(x []%s, i int) %[2]s {\nn := len(x)", g.kind+g.name, g.sample)
	if before, after := towardSignal(g.Edge); g.Edge == ZeroPadded {
		g.line("if i < 0 || i >= n {\nreturn 0\n}")
	} else {
		g.line("for i < 0 || i >= n {\nif i < 0 {\n%s\n} else {\n%s\n}\n}", before, after)
	}
	g.line("return x[i]\n}")
}

func (f *sourceFile) writeC() {
	f.line("\n#include <stddef.h>\n#include <stdint.h>")
	for _, form := range f.forms {
		sample, kind := Float64, ""
		if form.isInteger {
			sample, kind = Int32, "_int"
		}
		c := cWriter{f, sample.inC(), kind}
		c.WriteString(sample.cNeeds(f.name))
		if form.readsBeyond {
			c.writeAt()
		}
		for _, d := range f.halves {
			c.writeDirection(form.loops[d], d == InverseOnly)
		}
	}
}

// A cWriter writes the functions on one type of sample, whose names end in its kind.
type cWriter struct {
	*sourceFile
	sample, kind string
}

func (c cWriter) named(function string) string { return c.name + "_" + function + c.kind }

// open begins a function that others call, and declares it.
func (c cWriter) open(comment, signature string) {
	c.line("\n/* %s */\n%s {", comment, signature)
	c.declarations += fmt.Sprintf("\n/* %s */\n%s;\n", comment, signature)
}

func (c cWriter) writeAt() {
	c.line("\n/* Returns x[i], or what stands in for it beyond an end. */")
	c.line("static %s %s(const %[1]s *x, ptrdiff_t n, ptrdiff_t i) {", c.sample, c.named("at"))
	if before, after := towardSignal(c.Edge); c.Edge == ZeroPadded {
		c.line("    return i < 0 || i >= n ? 0 : x[i];\n}")
	} else {
		c.line(cBeyond, before, after)
	}
}

const cBeyond = `    while (i < 0 || i >= n) {
        if (i < 0)
            %s;
        else
            %s;
    }
    return x[i];
}`

const cColumns = `    for (ptrdiff_t i = 0; i < width; i++) {
        for (ptrdiff_t y = 0; y < height; y++)
            work[y] = x[y * stride + i];
        %s(work, height);
        for (ptrdiff_t y = 0; y < height; y++)
            x[y * stride + i] = work[y];
    }`

func (c cWriter) writeDirection(loops []sourceLoop, inverse bool) {
	whole, steps, shift := c.named("forward"), c.named("analyze"), c.named("shift")
	comment := "Puts the lowpass band in the even places of x, and the highpass band in the odd ones."
	shifted := "x[i] *= 1L << %d"
	if inverse {
		comment, shifted = "Undoes "+whole+".", "x[i] /= 1L << %d"
		whole, steps, shift = c.named("inverse"), c.named("synthesize"), c.named("unshift")
	}
	switch {
	case c.kind != "" && inverse:
		shifted = "x[i] = (x[i] >> %d) + (x[i] >> (%[1]d - 1) & 1)"
	case c.kind != "":
		comment, shifted = "The reversible form of "+c.name+"_forward.", "x[i] = (int32_t)((uint32_t)x[i] << %d)"
	}
	parameters := "(" + c.sample + " *x, ptrdiff_t n)"
	if c.Shift == 0 {
		steps = whole
		c.open(comment, "void "+whole+parameters)
		c.writeLoops(loops)
	} else {
		c.line("\nstatic void %s%s {\n    for (ptrdiff_t i = 0; i < n; i++)", shift, parameters)
		c.line("        "+shifted+";\n}", c.Shift)
		c.line("\nstatic void %s%s {", steps, parameters)
		c.writeLoops(loops)
		c.open(comment, "void "+whole+parameters)
		c.line("    %s(x, n);\n}", strings.Join(inOrder(inverse, shift, steps), "(x, n);\n    "))
	}

	eachRow := func(function string) string {
		return fmt.Sprintf("    for (ptrdiff_t y = 0; y < height; y++)\n        %s(x + y * stride, width);", function)
	}
	const image = "void %s_2d(%s *x, ptrdiff_t width, ptrdiff_t height, ptrdiff_t stride, %[2]s *work)"
	c.open("The same for an image, whose row y begins at x[y * stride]. It overwrites work, which needs height samples.",
		fmt.Sprintf(image, whole, c.sample))
	c.writePasses(eachRow(shift), eachRow(steps), fmt.Sprintf(cColumns, steps), inverse)
	c.line("}")
}

// writeLoops writes the body of a function, and its closing brace.
func (c cWriter) writeLoops(loops []sourceLoop) {
	if len(loops) > 0 {
		c.line("    ptrdiff_t i;")
	}
	c.line("    if (!x || n < 2)\n        return;")
	for _, l := range loops {
		c.line("\n    i = %d;", l.Channel)
		for condition, statement := range l.parts() {
			c.line("    for (; %s; i += 2) {\n        %s;\n    }", condition, statement)
		}
	}
	c.line("}")
}
