package lifting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// latexWidth is how many characters of this package's notation fit on a line of a page.
const latexWidth = 54

// LaTeX returns c as a product of matrices, in an align* environment of the
// amsmath package. A filter too long for its matrix is named there, and written
// out below. If a single coefficient is too long for a line, all are rounded to
// 8 digits, and the equals sign becomes \approx. The schema and the signature
// follow, as the paper sets them, if c is left degree-lifting.
func (c Cascade) LaTeX() string {
	relation, entry := "=", Poly.fractionText
	if slices.ContainsFunc(c.f.polys(), func(p Poly) bool {
		return p.bitLen() > 8*latexWidth || slices.ContainsFunc(strings.Fields(entry(p)), func(s string) bool {
			return len(s) > latexWidth-8 // with room for the matrix around it
		})
	}) {
		relation, entry = `\approx`, func(p Poly) string {
			return joinTerms(p.termTexts(func(x Number) string { return x.decimalText(8) }, causalPower), " ")
		}
	}

	var factors, below []string
	var widths []int
	for _, m := range c.matrices() {
		e := []string{entry(m.e[0][0]), entry(m.e[0][1]), entry(m.e[1][0]), entry(m.e[1][1])}
		for i := range e {
			name, room := "S_{"+m.name[1:]+"}(z)", latexWidth-8
			if isGain := m.name == "D"; isGain {
				name, room = fmt.Sprintf("K_{%d}", i/2), room/2
			}
			if len(e[i]) > room {
				below = append(below, name+" "+relation+" {}& "+wrappedSum(e[i]))
				e[i] = name
			}
		}
		widths = append(widths, max(len(e[0]), len(e[2]))+max(len(e[1]), len(e[3]))+5)
		factors = append(factors, fmt.Sprintf(`\begin{bmatrix} %s & %s \\ %s & %s \end{bmatrix}`,
			inLaTeX(e[0]), inLaTeX(e[1]), inLaTeX(e[2]), inLaTeX(e[3])))
	}
	if f, _ := commonField(c.f.polys()...); f != nil && relation == "=" {
		below = append(below, fmt.Sprintf(`&\text{where } %s = 0,\ %s \approx %s`,
			inLaTeX(strings.ReplaceAll(minimalText(f.minimal), "x", fieldSymbol)), fieldSymbol, inLaTeX(f.rootText())))
	}
	product := `\mathbf{H}(z) ` + relation + " {}&\n" + wrapped(factors, widths, "\n", latexBreak+"&\\cdot\n")
	return "% This needs \\usepackage{amsmath}.\n" + aligned(append([]string{product}, below...)...) + c.latexSchemaAndSignature()
}

func aligned(rows ...string) string {
	return "\\begin{align*}\n" + strings.Join(rows, latexBreak) + "\n\\end{align*}\n"
}

// latexSchemaAndSignature sets those of c, or says in a comment that it has none.
func (c Cascade) latexSchemaAndSignature() (text string) {
	schema, signature, err := c.identify(c.liftingDegrees())
	if err != nil {
		if schema, signature, err = c.BeforeRounding(); err != nil {
			return "% The cascade is not left degree-lifting, so it has no schema and no signature.\n"
		}
		text = "% The schema and the signature are those of the cascade before its coefficients were rounded.\n"
	}
	row := func(operator string, value fmt.Stringer) string {
		entries := strings.SplitAfter(value.String(), "; ")
		widths := make([]int, len(entries))
		for i, entry := range entries {
			entries[i], widths[i] = strings.NewReplacer("{", `\{`, "}", `\}`, "; ", `;\,`).Replace(entry), len(entry)
		}
		return `\operatorname{` + operator + "} = {}& " + wrapped(entries, widths, "", latexBreak+"& ")
	}
	return text + aligned(row("schema", schema), row(`lift\,sig`, signature))
}

const latexBreak = "\n\\displaybreak[0] \\\\ "

// wrapped joins items of the given widths with a space, or with a break where a line is full.
func wrapped(items []string, widths []int, space, lineBreak string) string {
	var b strings.Builder
	used := 0
	for i, item := range items {
		used += widths[i]
		switch {
		case i == 0:
		case used > latexWidth:
			b.WriteString(lineBreak)
			used = widths[i]
		default:
			b.WriteString(space)
		}
		b.WriteString(item)
	}
	return b.String()
}

// wrappedSum breaks a polynomial before its operators, which alone have spaces on both sides.
func wrappedSum(text string) string {
	terms := strings.Split(strings.NewReplacer(" + ", "\n+ ", " - ", "\n- ").Replace(text), "\n")
	widths := make([]int, len(terms))
	for i, term := range terms {
		terms[i], widths[i] = inLaTeX(term), len(term)
	}
	return wrapped(terms, widths, " ", latexBreak+"& ")
}

// inLaTeX translates this package's notation for a polynomial.
func inLaTeX(text string) string {
	// Each replaces an integer, with what stands around it.
	rewrite := func(prefix, suffix string, with func(integer string) string) {
		parts := strings.Split(text, prefix)
		for i, part := range parts[1:] {
			rest := strings.TrimLeft(strings.TrimLeft(part, "+-"), "0123456789")
			parts[1+i] = with(strings.TrimSuffix(part, rest)) + strings.TrimPrefix(rest, suffix)
		}
		text = strings.Join(parts, "")
	}
	rewrite("e", "", func(exponent string) string {
		power, _ := strconv.Atoi(exponent) // a decimal has no other e
		return fmt.Sprintf(` \times 10^%d`, power)
	})
	rewrite("^", "", func(power string) string { return "^{" + power + "}" })
	rewrite("sqrt(", ")", func(radicand string) string { return `\sqrt{` + radicand + "}" })
	// Without its sign of multiplication, 1/3*x would read as 1/(3x).
	parts := strings.Split(text, "*")
	for i, part := range parts[:len(parts)-1] {
		below := trailingDigits(part)
		if before, isFraction := strings.CutSuffix(part, "/"+below); isFraction {
			above := trailingDigits(before)
			parts[i] = strings.TrimSuffix(before, above) + `\tfrac{` + above + "}{" + below + "}"
		}
	}
	return strings.Join(parts, "")
}
