package lifting

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCodeThatIsNotUnderstoodStopsTheReading(t *testing.T) {
	const taps = "h = [1, 1]\ng = [1, -1]\n"
	for _, code := range []string{
		"g.reverse()", "g = g[::-1]", "g = g(end:-1:1);", "k = g[::-1]", "g.insert(0, 0.5)", "del g[0]", "slices.Reverse(g)",
		"std::reverse(g.begin(), g.end());", "[h, g] = deal(g, h);", "h, k = g, h", "g <<= 1", "g.data *= 2", "g.reverse!", "call flip(g)",
		"h, k += 1", "circshift!(g, 2)", "abs.(g)", "reverse<float>(g);", "g .= reverse(g)", "g .*= -1", "g |> reverse!",
	} {
		fails(t, errOf(readBank(taps+code)), ErrSyntax, "line 3", "cannot evaluate")
		same(t, code+" as a comment", must(readBank(taps+"# "+code)), must(readBank(taps)))
	}
	const steps = "d[n] -= s[n]\ns[n] += d[n]/2\n"
	for _, code := range []string{"d.sort()", "whiten(d)", "np.negative(s, s)"} {
		fails(t, errOf(readTransform(steps+code)), ErrSyntax, "line 3", "put # before it")
	}
	for _, code := range []string{"x.reverse()", "random.shuffle(x)"} {
		fails(t, errOf(readSamples[float64]("x = [1, 2]\n"+code)), ErrSyntax, "line 2", "cannot evaluate")
	}
}

func TestProseAndOnlookersAreSkipped(t *testing.T) {
	const taps = "h = [1, 1]\ng = [1, -1]\n"
	for line, isReported := range map[string]bool{
		"print(g)": false, "println!(\"{:?}\", g);": false, "stem(h)": false, "n = len(h)": false, "L = h.shape[0]": false, "return h, g": false, "rec_lo = h[::-1]": false,
		"y = conv(x, h)": true, "Here g[n] is the difference": true,
	} {
		b, err := readBank(taps + line)
		same(t, line+": error", err, nil)
		same(t, line, b, must(readBank(taps)))
		same(t, line+": reported", strings.Contains(strings.Join(b.Notes(), ""), "skipped line 3"), isReported)
	}
	same(t, "steps", errOf(readTransform("def forward(s, d):\n d[n] -= s[n]\n print(d)")), nil)
}

func TestNumberingTheEquationsChangesNoStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		comment := pick(d, "// %s", "%% %s", "# %s", "/* %s */")
		number, first := pick(d, "(%d)", "(3.%d)", "%d", "[%d]", "eq. %d", "(%da)"), 1+d.upTo(3)
		var plain, numbered string
		for n := range 1 + d.upTo(2) {
			names := []string{"d", "s", "d"}[n%2:]
			sum := fmt.Sprintf(pick(d, "(%s[n] + %[1]s[n+1])", "(%s[n-1] + %[1]s[n] + 2)"), names[1])
			step := names[0] + "[n] " + pick(d, "+= ", "-= ") + fmt.Sprintf(pick(d, "floor(%s/4)", "%s >> 2", "(%s >> 2)", "⌊%s/4⌋"), sum)
			plain += step + "\n"
			numbered += step + " " + fmt.Sprintf(comment, fmt.Sprintf(number, first+n)) + "\n"
		}
		got, err := readTransform(numbered)
		same(t, numbered+"error", err, nil)
		same(t, numbered, got, must(readTransform(plain)))
	})
}

func TestAMarkBetweenOperandsIsNeverDropped(t *testing.T) {
	for text, meant := range map[string]string{
		"d[n] += (s[n] + s[n+1]) // -2":                  "d[n] += floor(-(s[n] + s[n+1])/2)",
		"K = 3\nd[n] += s[n]*K // 4":                     "d[n] += floor(3*s[n]/4)",
		"d[n] += (1 + (s[n] >> 1)) // 2":                 "d[n] += floor((s[n] + 2)/4)",
		"d[n] -= (s[n] + s[n+1])/2 // (2)":               "d[n] -= (s[n] + s[n+1])/2",
		"a = -0.5\nd[n] += a*(s[n] + s[n+1]) // -0.5000": "d[n] -= (s[n] + s[n+1])/2",
	} {
		same(t, text, must(readTransform(text)), must(readTransform(meant)))
	}
	for _, text := range []string{"d[n] += s[n] // (2)", "d[n] += s[n] %/% 2", "d[n] += s[n] %% 2", "d[n] += floor(s[n]/2) % 256"} {
		fails(t, errOf(readTransform(text)), ErrSyntax, "line 1", "may be a comment")
	}
	for _, last := range []string{"hi = hi // 2", "hi //= 2", "hi %= 2", "hi = c(2, -2) %>% rev()"} {
		fails(t, errOf(readBank("lo = [1, 1]\nhi = [2, -2]\n"+last)), ErrSyntax, "line 3", "may be a comment")
	}
	same(t, "after a rounding", must(readTransform("d[n] -= floor(s[n]/2) // 3")), must(readTransform("d[n] -= s[n] >> 1")))
}

func TestLinesThatAreSwitchedOffAreNeverRead(t *testing.T) {
	const steps, more = "d[n] -= (s[n] + s[n+1])/2\ns[n] += (d[n-1] + d[n])/4\n", "d[n] += s[n+2]/16\n"
	for _, text := range []string{
		steps + "%{\n" + more + "%}",
		" %{ \n%{\n%}\n" + more + "%}\n" + steps,
		"#ifndef STEPS_H\n" + steps + "#endif",
		"#if 1\n" + steps + "#endif",
		"#if you like, read on\n%{ is no block\n" + steps,
		"#ifdef _WIN32\n#include <math.h>\n#endif\n" + steps,
	} {
		got, err := readTransform(text)
		same(t, text+": error", err, nil)
		same(t, text, got, Transform{Cascade: legall53()})
	}
	for text, fragment := range map[string]string{
		steps + "#if 0\n" + more + "#endif":             "line 3: this #if",
		steps + "#ifdef EXTRA\n" + more + "#endif":      "line 3: this #if",
		"#if 1\n" + steps + "#else\n" + more + "#endif": "line 1: this #if",
		steps + "%{\n" + more:                           "line 3: the block comment is never closed",
	} {
		fails(t, errOf(readTransform(text)), ErrSyntax, fragment)
	}
	same(t, "taps", must(readBank(clean53+"%{\n1 2 3\n%}")).Matrix(), lgt53)
	fails(t, errOf(readBank("lo = {1,\n#if 0\n2,\n#endif\n1}")), ErrSyntax, "line 2: this #if")
	same(t, "samples", must(readSamples[int32]("1\n%{\n2\n%}\n3")).Pix, []int32{1, 3})
}

func readSamples[T Sample](text string) (Image[T], error) {
	a, _, err := ReadArray[T](strings.NewReader(text))
	if err != nil {
		return Image[T]{}, err
	}
	return Image[T]{a.Data, last(a.Shape), len(a.Data) / last(a.Shape), last(a.Shape)}, nil
}

var filesOfAnImage = []string{
	"1.5 -2 3\n4 5 60",
	"\ufeffx,y,z\r\n1.5,−2,3\r\n\r\n4,5,6e1,\r\n",
	"Run 3\n# a comment\n1,5;-2;3\n4;5;60",
	`"1,5","-2","3"` + "\n" + `"4","5","60"`,
	"[[1.5, -2,\n  3],\n [4, 5, 60]]",
	"[1.5 -2 3; 4 5 60]",
	"float x[2][3] = {\n{1.5f, -2, 3}, // top\n{4, 5, 60},\n};",
	"array([[1.5, -2, 3],\n [4, 5, 60]], dtype=float32)",
	"x = [1.5 -2 3\n 4 5 60];",
	"float x[2][3] = {1.5, -2, 3, 4, 5, 60};",
	"array([1.5, -2, 3])\narray([4, 5, 60])\nprint(x)",
	",a,b,c\n0,1.5,-2,3\n1,4,5,60",
	"[[[1.5, -2, 3], [4, 5, 60]]]",
	",1.5,-2,3,,\n,4,5,60,,\n,,,,,\n",
	"1.5\t\t-2\t\t3\n4\t\t5\t\t60",
	inUTF16("\ufeff1.5\t-2\t+3\n4\t5.\t60\n", binary.LittleEndian),
}

func TestSampleFiles(t *testing.T) {
	for _, text := range filesOfAnImage {
		same(t, text, must(readSamples[float64](text)), Image[float64]{[]float64{1.5, -2, 3, 4, 5, 60}, 3, 2, 3})
	}
	same(t, "a column", must(readSamples[int64]("9223372036854775807\n-2.0")), Image[int64]{[]int64{1<<63 - 1, -2}, 1, 2, 1})
	same(t, "integer pairs", must(readSamples[int32]("0,12\n3,4")), Image[int32]{[]int32{0, 12, 3, 4}, 2, 2, 2})
	_, notes, _ := ReadArray[float32](strings.NewReader("title\n0,25 1"))
	same(t, "notes", notes, []string{decimalCommaNote, `skipped line 1 as a heading: "title"`})
}

func TestBadSampleFiles(t *testing.T) {
	for text, fragment := range map[string]string{
		"":                                     "no samples",
		"1 2\n3":                               "line 2: the row has 1 sample, and those before it have 2",
		"1\nabc\n3":                            `line 2: expected a decimal number, found "abc"`,
		"1 NaN":                                "NaN",
		"NaN\n1":                               "NaN",
		"1 12% 3":                              "12%",
		"1 0x10":                               "0x10",
		"1\t\t3":                               "empty",
		", 2, 3":                               "first cell",
		"1,300":                                "1,300",
		"1,300;2,900":                          "1,300",
		"1,5, 2,5":                             "decimal comma",
		"1.5 \"2,5\"":                          `"2,5"`,
		"x[3] = {1, 2};":                       "declared with 3 samples",
		"P2\n2 1 255 1 2":                      "PGM",
		"1 /* 2":                               "never closed",
		"value\n\n2\n3":                        "line 2 is blank",
		"value\nabout 1\n2":                    `"about"`,
		"1;;3":                                 "empty",
		"1,,3":                                 "empty",
		"12,5\n13,25\n":                        "decimal comma",
		"np.array([1, 2])/4":                   `")/4"`,
		"x = [1 2]\nx = x*2":                   "line 2",
		"np.array([1, 2, 3, 4]).reshape(2, 2)": "reshape",
		"np.array([1.5, 2], dtype=int)":        "dtype=int",
		"np.array([[1, 2], [3, 4]]).T":         ").T",
		"np.array([8, 4]) // 2":                "may be a comment",
		"[1 2; 3 4]'":                          "cannot evaluate",
		"[1, 2][0, 1]":                         "cannot evaluate",
		"[1, 2, [3, 4]]":                       "among the samples",
		"[[[1, 2], [3, 4]], [[5, 6]]]":         "unlike those before",
		"1'300\n2'500":                         "thousands",
		"1 300;2 500":                          "thousands",
		"120 050":                              "thousands",
		"[1 2":                                 "never closed",
	} {
		fails(t, errOf(readSamples[float64](text)), ErrSyntax, fragment)
	}
	fails(t, errOf(readSamples[int32]("1 2.5")), ErrSyntax, "expected an integer")
	fails(t, errOf(readSamples[int32]("3000000000")), ErrRange, "int32")
	fails(t, errOf(readSamples[int64]("9007199254740993.0")), ErrRange, "9007199254740993.0")
	fails(t, errOf(readSamples[int64]("1e19")), ErrRange, "int64")
	fails(t, errOf(readSamples[float32]("1e39")), ErrRange, "float32")
}

func FuzzReadSamples(f *testing.F) {
	for _, text := range filesOfAnImage {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if img, err := readSamples[float32](text); err != nil {
			checkKnownError(t, err)
		} else {
			same(t, "error", new(Plan[float32]).Forward2D(img, nil, Block{Levels: 1}), nil)
		}
	})
}

func TestSampleFilesThatWereOnceMisread(t *testing.T) {
	file := func(name string) string { return string(testFile("inputs/samples-" + name)) }
	for name, fragment := range map[string]string{
		"empty-cell.tsv": "line 1", "empty-row.csv": "line 2", "gap.csv": "line 4", "thousands.csv": "comma", "quoted.csv": "comma",
	} {
		fails(t, errOf(readSamples[float64](file(name))), ErrSyntax, fragment)
		fails(t, errOf(readSamples[int64](file(name))), ErrSyntax, fragment)
	}
	fails(t, errOf(readSamples[int64](file("decimal-comma.csv"))), ErrSyntax, "line 2", `"12,5"`)
	same(t, "decimal commas", must(readSamples[float64](file("decimal-comma.csv"))).Pix, []float64{12.5, 13.25, 14.75, 15.5})
	same(t, "C array", must(readSamples[int32](file("c-array.txt"))).Pix, []int32{130, 29, 96, 3, -15, 12, -25, 9})
}

func TestReadBands(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\n3 4": "false [[1 2] [3 4]]",
		"% bands\r\n\r\n1, 2\r\n\r\n3, 4 # last\r\n": "false [[1 2] [3 4]]",
		"\xff\xfe1\x00\n\x002\x00":                   "false [[1] [2]]",
		"# cA1\n1\n2\n# cD1\n3\n4\n":                 "false [[1 2] [3 4]]",
		"# cA\n1 2\n3 4\n\n#cH\n5\n# cV\n6\n# cD\n7": "true [[1 2 3 4] [5] [6] [7]]",
	} {
		bands, axes, _, err := ReadBandArrays[float64](strings.NewReader(text))
		succeeds(t, err)
		var pix [][]float64
		for _, band := range bands {
			pix = append(pix, band.Data)
		}
		same(t, text, fmt.Sprint(axes == 2, pix), want)
	}
	for text, cause := range map[string]string{
		"":                             "0 bands",
		"1 2\n\n3,,4":                  "band 2: line 3",
		"1 2\n# cD1\n3 4":              "names",
		"# cA1\n# cD1\n1\n# cD1\n2":    "band 1",
		"# cA2\n1\n# cD1\n2\n# cD2\n3": "cA2, cD1, cD2",
		"# cA1\n1\n# cH1\n2\n# cD1\n3": "names",
	} {
		_, _, _, err := ReadBandArrays[float64](strings.NewReader(text))
		fails(t, err, ErrSyntax, cause)
	}
	_, _, _, err := ReadBandArrays[float64](strings.NewReader(strings.Repeat("1\n", 200)))
	fails(t, err, ErrLimit, "64 levels")
}

func TestShapesAreThoseThatTheFileStates(t *testing.T) {
	for _, c := range []struct {
		text  string
		shape []int
		note  string
	}{
		{string(testFile("inputs/samples-three-axes.txt")), []int{2, 4, 3}, ""},
		{"[[1, 2, 3]]", []int{1, 3}, ""},
		{"x = [1 2 3]';", []int{3}, ""},
		{"[1 2 3\n 4 5 6]", []int{6}, "one signal"},
		{"x = [1, 2, 3,\n 4, 5, 6]", []int{6}, "one signal"},
		{"x = [1 2 3\n 4 5]", []int{5}, ""},
		{"x = [1 2 3\n 4 5 6]", []int{2, 3}, "as MATLAB does"},
		{"100 200 255\n120 130 140", []int{2, 3}, ""},
		{"0 5\n1 7\n2 3\n3 9", []int{4, 2}, ""},
		{"n,x\n1,5.5\n2,7", []int{2, 1}, "left out the first column"},
	} {
		a, notes, err := ReadArray[float64](strings.NewReader(c.text))
		same(t, c.text+": error", err, nil)
		same(t, c.text, a.Shape, c.shape)
		same(t, c.text+": has notes", len(notes) > 0, c.note != "")
		contains(t, strings.Join(notes, "\n"), c.note)
	}
}

func TestSamplesAsPandasAndRAndNumPyWriteThem(t *testing.T) {
	for text, want := range map[string]Array[float64]{
		",0,1,2\n0,4.5,-2.0,8.0\n1,1.0,0.5,3.0\n": {Data: []float64{4.5, -2, 8, 1, 0.5, 3}, Shape: []int{2, 3}},
		",0,1\r\n0,100,200\r\n":                   {Data: []float64{100, 200}, Shape: []int{2}},
		",0\n3,7\n9,8\n":                          {Data: []float64{7, 8}, Shape: []int{2, 1}},
		",0,1\n,2,3.0\n":                          {Data: []float64{0, 1, 2, 3}, Shape: []int{2, 2}},
		"x <- c(1, 2,\n  3, -4.5)\n":              {Data: []float64{1, 2, 3, -4.5}, Shape: []int{4}},
		"```csv\n1, 2\n3, 4\n```\n":               {Data: []float64{1, 2, 3, 4}, Shape: []int{2, 2}},
		"c(1L,2L,3L)":                             {Data: []float64{1, 2, 3}, Shape: []int{3}},
		"c(1), c(2)\n5, 6\n7, 8":                  {Data: []float64{5, 6, 7, 8}, Shape: []int{2, 2}},
		"[np.float64(1.5), np.uint8(2)]":          {Data: []float64{1.5, 2}, Shape: []int{2}},
		"[[np.int64(1)], [np.int64(-2)]]":         {Data: []float64{1, -2}, Shape: []int{2, 1}},
	} {
		got, _, err := ReadArray[float64](strings.NewReader(text))
		same(t, text, err, nil)
		same(t, text, got, want)
	}
	for _, text := range []string{
		"x <- c(1, 2)/4", "x <- c(1:4)", "x <- c(1, NA)", "x <- c(1, 2)\nx <- rev(x)", "x <- matrix(c(1, 2, 3, 4), nrow = 2)",
		"x <- matrix(data = c(1, 2, 3, 4), 2)", "x <- c(c(1, 2), 3)", "x <- c(1, 2", "y <- rev(x = c(1, 2))",
		"[np.complex128(1+2j)]", "[np.float64(nan)]",
	} {
		fails(t, errOf(readSamples[float64](text)), ErrSyntax)
	}
}

func TestDecimalsOfAnyLengthAreRoundedCorrectly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringMatching(`-?[0-9]{1,9}\.[0-9]{1,9}`), 40, 40).Draw(t, "cells")
		got, _, err := ReadArray[float64](strings.NewReader(strings.Join(cells, " ")))
		succeeds(t, err)
		for i, cell := range cells {
			same(t, cell, math.Float64bits(got.Data[i]), math.Float64bits(must(strconv.ParseFloat(cell, 64))))
		}
	})
}
