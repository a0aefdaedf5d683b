package lifting

import (
	"fmt"
	"strings"
)

// This file lays out generated Go. The caller formats it.

func (f *sourceFile) writeGo(packageName string) {
	f.line("package %s", packageName)
	for _, form := range f.forms {
		g := goWriter{sourceFile: f, sample: "float64"}
		if form.isInteger {
			g.sample, g.kind = "int32", "Int"
		}
		g.writeDirection(form.forward, false)
		g.writeDirection(form.inverse, true)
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
