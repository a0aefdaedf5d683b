package lifting

import (
	"encoding/hex"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTextMarksRoundedNumbers(t *testing.T) {
	contains(t, cdf97().Text(), "where a = root(16*x^3+36*x^2+20*x+5", "high[n] += -1.5861343420599237*(low[n] + low[n+1])", "rounded to float64")
	contains(t, cascade("U[0.33333333333333331822] L[0.44350685204397115,1/3]").Text(),
		"[[1, 0.33333333333333331822], [0, 1]]", "+= 0.3333333333333333*high", "1/3*low[n] + 0.44350685204397115*low[n+1]")
	contains(t, cascade("D(1e999,1+sqrt(-4)) Z(1,0) U[1] Z(0,2)").Text(), "H = D U0 C\n", "*= 1e999", "*= (1+2*sqrt(-1))")
	contains(t, Cascade{}.Text(), "H = I\n")
}

const hostileTitle = "a*/ \\\n+build x\n</text><script>&\x00\xff??/ NAME %d \\"

func TestLaTeX(t *testing.T) {
	same(t, "Daub(4,4)", cascade(table2[0].cascade).LaTeX(), `% This needs \usepackage{amsmath}.
\begin{align*}
\mathbf{H}(z) = {}&
\begin{bmatrix} (-1+\sqrt{3})/2 & 0 \\ 0 & 1+\sqrt{3} \end{bmatrix}
\begin{bmatrix} 1 & -1 \\ 0 & 1 \end{bmatrix}
\displaybreak[0] \\ &\cdot
\begin{bmatrix} 1 & 0 \\ (2-\sqrt{3} + (-\sqrt{3})z^{-1})/4 & 1 \end{bmatrix}
\begin{bmatrix} 1 & 0 \\ 0 & z^{-1} \end{bmatrix}
\displaybreak[0] \\ &\cdot
\begin{bmatrix} 1 & \sqrt{3} \\ 0 & 1 \end{bmatrix}
\end{align*}
\begin{align*}
\operatorname{schema} = {}& (L,0,0,\{0,1\};\,L,\{0,1\},1,0)
\displaybreak[0] \\ \operatorname{lift\,sig} = {}& [\{0,1\};\,1,0;\,1 : 0]
\end{align*}
`)
	listed := collect(catalogBank("db3").List(background, ListOptions{}))
	spoiled := listed[slices.IndexFunc(listed, func(f Factorization) bool { return errOf(f.Cascade.Signature()) != nil })]
	contains(t, spoiled.Cascade.LaTeX(), "before its coefficients were rounded", `\operatorname{lift\,sig}`)
	contains(t, cascade("U[1] L[1] U[1]").LaTeX(), "no schema and no signature")
	contains(t, cdf97().LaTeX(), `\text{where } 16a^{3}+36a^{2}+20a+5 = 0`)
	contains(t, catalogBest("bior2.8").LaTeX(), `1 & S_{1}(z) \\`, `S_{1}(z) = {}& (`, ")/16384")
	contains(t, cascade("U[1/3^200,2]").LaTeX(), `\approx`, `3.7648619 \times 10^{-96} + 2 z^{-1}`)
}

// svgTexts returns the text elements of a well-formed diagram.
func svgTexts(t *testing.T, svg string) (texts []string) {
	var width, height int
	for d := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		start, ok := must(token, err).(xml.StartElement)
		attr := func(i int) int { return must(strconv.Atoi(start.Attr[i].Value)) }
		switch {
		case !ok:
		case start.Name.Local == "svg":
			width, height = attr(1), attr(2)
		case start.Name.Local == "text":
			same(t, "inside the picture", 0 < attr(0) && attr(0) < width && 0 < attr(1) && attr(1) < height, true)
			texts = append(texts, string(must(d.Token()).(xml.CharData)))
		default:
			same(t, "element "+start.Name.Local, slices.Contains([]string{"title", "rect", "g", "path", "circle"}, start.Name.Local), true)
		}
	}
}

func TestSVG(t *testing.T) {
	same(t, "labels", svgTexts(t, cascade("D(2,1) Z(0,3) U[1/3,0,-1]d12 L[√2] J Z(2,0)").SVG("")),
		[]string{"x", "z⁻¹", "↓2", "↓2", "z⁻²", "1.4142", "z⁻¹²", "1/3", "- z⁻²", "z⁻³", "×2", "low", "high", "Decimals are rounded to 5 digits."})
	long := catalogBest("db19").SVG("db19")
	same(t, "a long ladder wraps", slices.Contains(svgTexts(t, long), "3b"), true)
	contains(t, strings.Join(svgTexts(t, Cascade{}.SVG(hostileTitle)), ""), "</text><script>&")
}

func TestGeneratedLadderDiagram(t *testing.T) {
	checkGenerated(t, "docs/cdf75.svg", catalogBest("cdf75").SVG("cdf75"))
}

func TestGeneratedPlot(t *testing.T) {
	plot := must(catalogBank("cdf97").SVG("cdf97"))
	contains(t, strings.Join(svgTexts(t, plot), "\n"), "Analysis filters", "Synthesis functions", "wavelet", "frequency", "gain")
	contains(t, svgTexts(t, must(cascade("U[-1]").Bank().SVG(hostileTitle)))[0], "</text><script>&")
	fails(t, errOf(cascade("D(1e999,1)").Bank().SVG("")), ErrRange)
	if *update { // the last digits of sines differ between processors, so the stored plot is not compared
		checkGenerated(t, "docs/cdf97.svg", plot)
	}
}

func TestATableOfMATLAB(t *testing.T) {
	same(t, "5/3", must(must(LookupTransform("lgt53")).MATLAB()), "LS = {\n  'd', [-1/2, -1/2], 1;\n  'p', [1/4, 1/4], 0;\n  1, 1, []\n};\n")
	lopsided := must(readTransform("d[n] += fix((s[n-1] + 2*s[n+1])/4)"))
	same(t, "offsets", must(lopsided.MATLAB()), "LS = {\n  'd', [1/2, 0, 1/4], 1;\n  1, 1, 'I'\n};\n")
	contains(t, must(must(LookupTransform("jpeg2000-97")).MATLAB()), "  'd', [-1.586134342059923558428315451337401319856, -1.586134342059923558428315451337401319856], 1;\n")
	// MATLAB would take a numerator and a denominator of 400 digits each as infinite.
	long := ofSteps(CenteredStep{Update: 1, Taps: []Number{num("(10^400 + 1)/(3*10^400)")}})
	contains(t, must(Transform{Cascade: long}.MATLAB()), "'d', [0.333333333333333333333333333333333333", "are rounded")
	fails(t, errOf(Transform{}.MATLAB()), ErrRange, "no steps")
}

func TestATableOfMATLABReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		want := Transform{Cascade: d.cascade(4), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: d.upTo(1), KeepLone: d.upTo(1) == 1}
		if len(want.Cascade.f.Steps) == 0 {
			t.Skip("no table")
		}
		for range len(want.Cascade.f.Steps) * d.upTo(1) {
			want.Rounding = append(want.Rounding, TowardZero-Rounding(d.upTo(4)))
		}
		table, err := want.MATLAB()
		if err != nil {
			fails(t, err, ErrRange, "a gain of -1")
			same(t, "roundings", slices.Compact(want.Rounding), []Rounding{TowardZero})
			return
		}
		got, err := readTransform(table)
		succeeds(t, err)
		form := want.Cascade.Centered()
		form.Lag = [2]int{}
		want.Cascade = must(form.Cascade())
		if f, _ := commonField(want.Cascade.f.polys()...); f != nil {
			for i, p := range got.Cascade.f.polys() {
				atMost(t, "log2 of the rounding", p.Sub(want.Cascade.f.polys()[i].toDigits(60)).log2Largest(), -80)
			}
			got.Cascade = want.Cascade
		}
		same(t, "transform", got, want)
	})
}

func TestSegmentsOfThe53(t *testing.T) {
	for reversible, want := range map[bool]string{true: "ff79001159020202000201000101000101ffff", false: "ff7900134a023f80000002013e80000001bf000000"} {
		segment := ATK{Index: 2, Reversible: reversible, Transform: Transform{Cascade: legall53()}}
		same(t, "segment", hex.EncodeToString(must(segment.MarshalBinary())), want)
	}
}

func TestSegmentsKeepTheIntegers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		written, form := ATK{Index: 2 + d.upTo(253), Reversible: true}, Centered{}
		for n, first := 0, d.upTo(1); n <= d.upTo(4); n++ {
			form.Steps = append(form.Steps, symmetricStep(first^n&1, 1<<d.upTo(15), int64(2*d.upTo(100)-101)))
			written.Transform.Rounding = append(written.Transform.Rounding, Rounding(d.upTo(3)))
		}
		written.Transform.Cascade = must(form.Cascade())
		var read ATK
		succeeds(t, read.UnmarshalBinary(must(written.MarshalBinary())))
		same(t, "index", read.Index, written.Index)
		r := drawTrial[int32](d, 8)
		got, want := must(CompileTransform[int32](read.Transform)), must(CompileTransform[int32](written.Transform))
		got.guard, want.guard = unguarded, unguarded
		sameSamples(t, "bands", r.run(t, got.Forward, got.Forward2D).Pix, r.run(t, want.Forward, want.Forward2D).Pix)
	})
}

func TestWhatASegmentCannotHoldHasARemedy(t *testing.T) {
	named := func(name string) Transform { return must(LookupTransform(name)) }
	for remedy, segment := range map[string]ATK{
		"use linear-phase steps": {2, false, named("db2")},
		"use steps of two taps":  {2, true, named("ccsds97m")},
		"quantize the cascade":   {2, true, named("cdf97")},
		"use symmetric edges":    {2, true, named("vc2-legall53")},
		"use no shift":           {2, true, Transform{Shift: 1}},
		"take the columns first": {2, true, Transform{Order: RowsFirst}},
		"divide the highpass":    {2, false, Transform{Cascade: cascade("D(2,1)")}},
		"change the sign":        {2, true, Transform{Cascade: cascade("D(1,-1)")}},
		"from 2 to 255":          {1, true, Transform{}},
	} {
		fails(t, errOf(segment.MarshalBinary()), ErrRange, remedy)
	}
}

func TestSegmentsHoldSignedFieldsOfTheirSize(t *testing.T) {
	same(t, "the 5/3 in int8", must(readTransform("ff79 000f 5802 02 02 0002 01 01 01 0001 01 ff")), Transform{Cascade: legall53()})
	tiny := Transform{Cascade: ofSteps(symmetricStep(0, 1<<16, 1))}
	fails(t, errOf(ATK{2, true, tiny}.MarshalBinary()), ErrRange, "16-bit")
	tiny.Rounding = []Rounding{HalfDown} // its bias is 2^15 − 1
	var read ATK
	succeeds(t, read.UnmarshalBinary(must(ATK{2, true, tiny}.MarshalBinary())))
	same(t, "the largest bias", read.Transform, tiny)
	tiny.Rounding = []Rounding{TowardZero}
	fails(t, errOf(ATK{2, true, tiny}.MarshalBinary()), ErrRange, "toward zero")
}

func TestLaTeXSetsAFractionApartFromItsRoot(t *testing.T) {
	same(t, "i/3", inLaTeX("1/3*sqrt(-1)"), `\tfrac{1}{3}\sqrt{-1}`)
}

func TestLaTeXFitsThePage(t *testing.T) {
	needs(t, "pdflatex")
	dir, page := t.TempDir(), `\documentclass{article}\usepackage{amsmath}\begin{document}`+"\n"
	for _, name := range []string{"db4", "cdf97", "daub44", "sym8", "bior3.9", "bior6.8", "vc2-fidelity"} {
		page += catalogBest(name).LaTeX() + must(LookupTransform(name)).Cascade.LaTeX()
	}
	writeFile(dir, "page.tex", page+`\end{document}`)
	same(t, "overflows", strings.Contains(runIn(t, dir, "pdflatex", "-halt-on-error", "page.tex"), "Overfull"), false)
}
