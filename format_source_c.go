package lifting

import (
	"fmt"
	"strings"
)

// This file lays out generated C.

func (f *sourceFile) writeC() {
	f.line("#include <stddef.h>\n#include <stdint.h>")
	for _, form := range f.forms {
		c := cWriter{sourceFile: f, sample: "double"}
		if form.isInteger {
			c.sample, c.kind = "int32_t", "_int"
		}
		if form.readsBeyond {
			c.writeAt()
		}
		c.writeDirection(form.forward, false)
		c.writeDirection(form.inverse, true)
	}
}

// A cWriter writes the functions on one type of sample, whose names end in its kind.
type cWriter struct {
	*sourceFile
	sample, kind string
}

func (c cWriter) named(function string) string { return c.name + "_" + function + c.kind }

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
	signature := "(" + c.sample + " *x, ptrdiff_t n) {"
	if c.Shift == 0 {
		steps = whole
		c.line("\n/* %s */\nvoid %s%s", comment, whole, signature)
		c.writeLoops(loops)
	} else {
		c.line("\nstatic void %s%s\n    for (ptrdiff_t i = 0; i < n; i++)", shift, signature)
		c.line("        "+shifted+";\n}", c.Shift)
		c.line("\nstatic void %s%s", steps, signature)
		c.writeLoops(loops)
		c.line("\n/* %s */\nvoid %s%s", comment, whole, signature)
		c.line("    %s(x, n);\n}", strings.Join(inOrder(inverse, shift, steps), "(x, n);\n    "))
	}

	eachRow := func(function string) string {
		return fmt.Sprintf("    for (ptrdiff_t y = 0; y < height; y++)\n        %s(x + y * stride, width);", function)
	}
	c.line("\n/* The same for an image, whose row y begins at x[y * stride]. It overwrites work, which needs height samples. */")
	c.line("void %s_2d(%s *x, ptrdiff_t width, ptrdiff_t height, ptrdiff_t stride, %[2]s *work) {", whole, c.sample)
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
