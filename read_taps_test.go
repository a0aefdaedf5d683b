package lifting

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

const clean53 = "-0.125 0.25 0.75 0.25 -0.125\n-0.5 1 -0.5\n"

// Each is the 5/3, with a fragment of the note that it must bring, or "" for none.
var filesOf53 = map[string][2]string{
	"clean":                  {clean53},
	"tabs and CRLF":          {"-0.125\t0.25\t0.75\t0.25\t-0.125\r\n-0.5\t1\t-0.5\t\t\r\n"},
	"commas":                 {"-0.125,0.25,0.75,0.25,-0.125\n-0.5,1,-0.5,,"},
	"quoted":                 {`"low","-0.125","0.25","0.75","0.25","-0.125"` + "\n" + `"high","-0.5","1","-0.5"`},
	"semicolons":             {"-0.125;0.25;0.75;0.25;-0.125\n-0.5;1;-0.5"},
	"one line":               {"-0.125 0.25 0.75 0.25 -0.125; -0.5 1 -0.5"},
	"decimal commas":         {"-0,125;0,25;0,75;0,25;-0,125\n-0,5;1;-0,5", "decimal commas"},
	"spaced commas":          {"CDF(5,3) v1.0\n-0,125, 0,25, 0,75, 0,25, -0,125\n-0,5, 1, -0,5", "decimal commas"},
	"BOM and minus":          {"\ufeff" + strings.ReplaceAll(clean53, "-", "−")},
	"UTF-16":                 {inUTF16("\ufeff"+clean53, binary.LittleEndian)},
	"title":                  {"LeGall 5/3\n5/3 filter bank, Table 2 (from [12])\nN = 5\n-----\n\n" + clean53 + "\nSource: JPEG 2000 (2001)\n"},
	"labels":                 {"Low pass (5 taps): -1/8 1/4 3/4 1/4 -1/8\nh1 -1/2 1 -1/2"},
	"labels above":           {"lowpass\n-1/8\n1/4\n3/4\n1/4\n-1/8\n\nhighpass\n-1/2\n1\n-1/2"},
	"highpass first":         {"hi = -1/2 1 -1/2\nlo = -1/8 1/4 3/4 1/4 -1/8", "labels say"},
	"full width":             {"－０．１２５　0.25 0.75 0.25 -0.125\n-0.5 1 -0.5"},
	"a stray decimal":        {"K = 1.2302\n" + clean53, "skipped line 1"},
	"comments":               {"# 1 2 3\n-0.125 0.25 0.75 0.25 -0.125 % low\n/* 4\n5 */ -0.5 1 -0.5 // high"},
	"exponents":              {"-1.25e-1 2.5E-01 +.75 25e-2 -0.125\n-5e-1 1e0 -5e-1"},
	"expressions":            {"-1 / 8  2^-2  (1 + 2) / 4  sqrt(1/16)  -1/8\n-1/2 1 -1/2"},
	"padding":                {"-0.125 0.25 0.75 0.25 -0.125 0\n-0.5 1 -0.5 0.0 -0.0 0"},
	"wrapped":                {"-0.125 0.25 0.75\n0.25 -0.125\n\n-0.5 1\n-0.5"},
	"columns":                {"low high\n-0.125 -0.5\n0.25 1\n0.75 -0.5\n0.25\n-0.125", "column"},
	"centred columns":        {"k,lo,hi\n-2,-0.125,\n-1,0.25,-0.5\n0,0.75,1\n1,0.25,-0.5\n2,-0.125,", "count the taps"},
	"swapped columns":        {"Hi_D\tLo_D\n-0.5\t-0.125\n1\t0.25\n-0.5\t0.75\n\t0.25\n\t-0.125", "labels say"},
	"markdown":               {"| h0 | h1 |\n|---|---|\n| -1/8 | -1/2 |\n| 1/4 | 1 |\n| 3/4 | -1/2 |\n| 1/4 | 0 |\n| -1/8 | 0 |", "column"},
	"half a table":           {"i  h0  h1\n0  6/8  1\n±1  2/8  -1/2\n±2  -1/8", "mirrored"},
	"a tap a line":           {"h[0] = -0.125;\nh[1] = 0.25;\nh[2] = 0.75;\nh[3] = 0.25;\nh[4] = -0.125;\ng[0] = -0.5;\ng[1] = 1;\ng[2] = -0.5;"},
	"MATLAB":                 {"Lo_D = [-1 2 6 ...\n 2 -1]/8;\nHi_D = 1/2*[-1; 2; -1]';"},
	"MATLAB matrix":          {"H = [-1 2 6 2 -1; -4 8 -4 0 0] ./ 8"},
	"MATLAB output":          {">> Lo_D\n\nLo_D =\n\n  Columns 1 through 3\n\n -0.1250 0.2500 0.7500\n\n  Columns 4 through 5\n\n 0.2500 -0.1250\n\nHi_D =\n\n -0.5000 1.0000 -0.5000\n"},
	"NumPy":                  {"import numpy as np\nlo = np.array([-1,  2,  6,\n   2, -1], dtype=float) / 8\nhi = -np.array([1., -2., 1.]) / np.sqrt(4)"},
	"NumPy scalars":          {"[np.float64(-0.125), np.float64(0.25), 0.75, 0.25, -0.125]\n(-0.5, 1.0, -0.5)"},
	"nested lists":           {"array([[-1, 2, 6, 2, -1],\n       [-4, 8, -4, 0, 0]])/8"},
	"list of pairs":          {"[[-0.125,-0.5],[0.25,1],[0.75,-0.5],[0.25,0],[-0.125,0]]", "column"},
	"C":                      {"#define N 5\nstatic const float h0[5] = {\n -0.125f, 0.25f, 0.75f,\n 0.25f, -0.125f,\n};\nconst double h1[] = { -1.0/2, 1.0, -.5 };"},
	"Go":                     {"lo := []float64{-0.125, 0.25, 0.75, 0.25, -0.125}\nhi := [3]float64{-0.5, 1, -0.5}"},
	"JSON":                   {`{"name": "lgt", "length": 5, "dec_hi": [-0.5, 1, -0.5], "dec_lo": ["-1/8", "1/4", "3/4", "1/4", "-1/8"]}`, "labels say"},
	"four by label":          {`"x": {"rec_lo": [0.5,1,0.5], "dec_hi": [-0.5,1,-0.5], "dec_lo": [-0.125,0.25,0.75,0.25,-0.125], "rec_hi": [-0.125,-0.25,0.75,-0.25,-0.125]},`, "synthesis filters match"},
	"four rows":              {clean53 + "1 2 1\n-1 -2 6 -2 -1", "synthesis filters match"},
	"four, lows first":       {"[-1 2 6 2 -1]/8\n[1 2 1]/2\n[-1 2 -1]/2\n[1 2 -6 2 1]/8", "synthesis filters match"},
	"four, mismatched":       {"Lo_D=[-1 2 6 2 -1]/8\nHi_D=[-1 2 -1]/2\nLo_R=[1 3 1]\nHi_R=[1 2]", "do not match"},
	"synthesis pair":         {"rec_lo = [1 2 1]/2\nrec_hi = [-1 -2 6 -2 -1]/8", "from the synthesis"},
	"two lowpass":            {"[-1 2 6 2 -1]/8\n[1 2 1]/2", "synthesis lowpass"},
	"two lowpass, late":      {"[-1 2 6 2 -1]/8\n[0 1 2 1 0]/2", "synthesis lowpass"},
	"two taps a line":        {"h[0] = -1/8   g[0] = -1/2\nh[1] = 1/4   g[1] = 1\nh[2] = 3/4, g[2] = -1/2\nh[3] = 1/4; h[4] = -1/8"},
	"mirrored indices":       {"h[0] = 3/4\nh[-1] = h[1] = 1/4\nh(±2) = -1/8\ng[0] = 1\ng[±1] = -1/2", "mirrored"},
	"Rust":                   {"const LO: [f64; 5] = [-0.125, 0.25, 0.75, 0.25, -0.125];\nlet hi = vec![-0.5_f64, 1.0, -0.5];"},
	"Fortran":                {"lo = (/ -0.125d0, 0.25d0, &\n 0.75d0, 0.25d0, -0.125d0 /)\nhi = (/ -0.5d0, 1d0, -0.5d0 /)"},
	"index last":             {"hi,lo,k\n-0.5,-0.125,0\n1,0.25,1\n-0.5,0.75,2\n,0.25,3\n,-0.125,4", "count the taps"},
	"unpacked":               {"hi, lo = [-0.5, 1, -0.5], [-0.125, 0.25, 0.75, 0.25, -0.125]", "labels say"},
	"usual constants":        {"lo = M_SQRT2*Math.sqrt(2)/16*[-1, 2, 6, 2, -1]\nhi = [-M_SQRT1_2/math.Sqrt2, pow(2, 0.5)/2**0.5, -1/2]"},
	"noncausal":              {"H0(z) = -z^2/8 + z/4 + 3/4\n + z⁻¹/4 - 1/(8z^2)\nH1(z) = (-z + 2 - z^{-1})/2", "advanced"},
	"common factor":          {"Lo_D =\n\n 1.0e-01 *\n\n -1.25 2.5 7.5 2.5 -1.25\n\nHi_D =\n\n -0.5 1 -0.5"},
	"LaTeX":                  {"$k$ & $h_0$ & $h_1$ \\\\ \\hline\n0 & 3/4 & 1 \\\\\n$\\pm 1$ & 1/4 & -1/2 \\\\\n$\\pm 2$ & -1/8 & \\\\", "mirrored"},
	"index row":              {"n 0 1 2 3 4\nlo -1/8 1/4 3/4 1/4 -1/8\nhi -1/2 1 -1/2", "count the taps"},
	"PR in the title":        {"Perfect reconstruction filters\n" + clean53},
	"columns in a tuple":     {"(array([[-0.125],\n [ 0.25 ],\n [0.75], [0.25], [-0.125]]), array([[-0.5], [1.], [-0.5]]))"},
	"numbered, g first":      {"g0 = [1 2 1]/2\ng1 = [-1 -2 6 -2 -1]/8\nh0 = [-1 2 6 2 -1]/8\nh1 = [-1 2 -1]/2", "synthesis filters match"},
	"index over labels":      {",0,1,2,3,4\nlowpass,-0.125,0.25,0.75,0.25,-0.125\nhighpass,-0.5,1,-0.5,0,0", "count the taps"},
	"a label as a comment":   {"lo = [-1 2 6 2 -1]/8 % 5/3\nhi = [-1 2 -1]/2"},
	"a wrapped polynomial":   {"H0(z) = (-1 +\n 2z^-1 + 6z^-2 + 2z^-3 - z^-4)/8\nH1(z) = (-1 + 2z^-1 - z^-2)/2"},
	"a product, and no size": {"K = 2*4.0\nlo = [-1 2 6 2 -1]/K\nhi = [-4 8 -4]/K"},
	"NumPy integers":         {"[np.int64(-1), np.int64(2), np.int64(6), np.int64(2), np.int64(-1)]/8\n[-1 2 -1]/2"},
	"a constant of C++":      {"K = std::numbers::inv_sqrt3*sqrt(3)/8\nlo = K*[-1, 2, 6, 2, -1]\nhi = K*[-4, 8, -4]"},
	"a class":                {"class W:\n  def __init__(self):\n    self.lo = np.array([-1, 2, 6, 2, -1])/8\n    self.hi = (-0.5, 1, -0.5)"},
	"a struct":               {"struct w lgt = {\"lgt\", 5, {-0.125, 0.25, 0.75, 0.25, -0.125}, {-0.5, 1, -0.5}};"},
	"R's console":            {"> lo\n[1] -0.125 0.25 0.75\n[4] 0.25 -0.125\n> hi\n[1] -0.5 1 -0.5"},
	"under an index row":     {"n\t-2\t-1\t0\t1\t2\nlo\t-0.125\t0.25\t0.75\t0.25\t-0.125\nhi\t\t-0.5\t1\t-0.5\t", "count the taps"},
	"highpass late":          {"[-1 2 6 2 -1]/8\n[0 -1 2 -1 0]/2", "advanced"},
}

func checkNote(t *testing.T, name string, b Bank, fragment string) {
	t.Helper()
	if fragment == "" {
		same(t, name+": notes", b.Notes(), nil)
	} else if !slices.ContainsFunc(b.Notes(), func(note string) bool { return strings.Contains(note, fragment) }) {
		t.Errorf("%s: notes %q do not mention %q", name, b.Notes(), fragment)
	}
}

func TestFilesAsPeopleHaveThem(t *testing.T) {
	for name, file := range filesOf53 {
		t.Run(name, func(t *testing.T) {
			b, err := readBank(file[0])
			same(t, "error", err, nil)
			same(t, "matrix", b.Matrix(), lgt53)
			checkNote(t, name, b, file[1])
		})
	}
}

func TestOrthogonalFiles(t *testing.T) {
	const low, high = "-0.12940952 0.22414387 0.83651630 0.48296291", "-0.48296291 0.83651630 -0.22414387 -0.12940952"
	want := must(readBank(low + "\n" + high))
	rec := joinFunc(reversed(strings.Fields(low)), " ", strings.Clone)
	for text, note := range map[string]string{
		low:                                "one filter",
		low + " 0 0":                       "one filter",
		strings.ReplaceAll(low, " ", "\n"): "one filter",
		strings.NewReplacer(" ", "\n", ".", ",").Replace(low): "decimal commas",
		"[" + strings.Replace(low, " ", "\n", 1) + "]":        "one filter",
		"rec_lo: " + rec + " 0":                               "reversed",
		"rec_lo: " + rec:                                      "reversed",
		low + "\n" + rec:                                      "synthesis lowpass",
		"-0.12940952 -0.48296291\n0.22414387 0.83651630\n0.83651630 -0.22414387\n0.48296291 -0.12940952": "column",
	} {
		b := must(readBank(text))
		same(t, text, b, want)
		checkNote(t, text, b, note)
	}
}

func TestRadicalsStayExact(t *testing.T) {
	b := must(readBank("(1+sqrt(3))/(4*sqrt(2))  (3 + sqrt(3)) / (4 * sqrt(2))  (3-√3)/(4√2)  (1-sqrt(3))/(4*sqrt(2))"))
	same(t, "determinant, repaired", []bool{Number{b.Matrix().Det().shift(-1)}.isSign(), b.Repaired()}, []bool{true, false})

	const r, s = "sqrt(10)", "sqrt(5+2*sqrt(10))"
	b = must(readBank("[1+" + r + "+" + s + ", 5+" + r + "+3*" + s + ", 10-2*" + r + "+2*" + s + ", 10-2*" + r + "-2*" + s +
		", 5+" + r + "-3*" + s + ", 1+" + r + "-" + s + "]/(16*sqrt(2))"))
	atMost(t, "change to nested radicals", b.Change(), 1e-50)
	near(t, "condition", must(b.Best(background, SearchOptions{})).Cascade.Condition(), 7.35709, 1e-5)
}

func TestSquareTables(t *testing.T) {
	haar := matrix("[[1, 1], [-1, 1]]")
	for text, note := range map[string]string{"1 1\n-1 1": "", "lo hi\n1 -1\n1 1": "column", "[1 1]\n[-1 1]": ""} {
		b := must(readBank(text))
		same(t, text, b.Matrix(), haar)
		checkNote(t, text, b, note)
	}
	fails(t, errOf(readBank("1 -1\n1 1")), ErrSyntax, "two different banks")
}

func TestLeadingZerosAreADelay(t *testing.T) {
	h0, h1 := lgt53.Filters()
	b := must(readBank("[0 -1 2 6 2 -1]/8\n[-1 2 -1]/2"))
	same(t, "matrix", b.Matrix(), Polyphase(h0.Delay(1), h1.Delay(1)))
	checkNote(t, "early highpass", b, "delayed")
}

func unlikeFractions(n int) string {
	return joinFunc(noise[int64](n, 64), " ", func(den int64) string { return fmt.Sprint("1/", den|1) })
}

func TestBadFilesNameTheCause(t *testing.T) {
	for _, c := range []struct {
		text     string
		kind     error
		fragment string
	}{
		{"", ErrSyntax, "no taps"},
		{"just words", ErrSyntax, "no taps"},
		{"1 2 1\n4 5 6 7\n7 8 -9 1 -2 3", ErrSyntax, "3 rows"},
		{"1 2 1\n1 0.2x 1", ErrSyntax, "line 2"},
		{"lo = [1 1]\nhi = [1 -1]\nx 0.7071 = 3", ErrSyntax, "line 3: expected a number, found '='"},
		{"1 2 1\n1 two 1", ErrSyntax, `"two"`},
		{"(0.125) 0.25 0.75 0.25 (0.125)\n(0.5) 1 (0.5)", ErrSyntax, "negative number"},
		{"lo,hi,state\n0.7071,-0.7071,checked\n0.7071,0.7071,checked", ErrSyntax, `line 2: expected a number, found "checked"`},
		{"1 2 1\n1 NaN 1", ErrSyntax, "NaN"},
		{"1,2,1\n1,#N/A,1", ErrSyntax, "#N/A"},
		{"1,2,,1,2,4,5\n1,-2,1,1,1,1", ErrSyntax, "empty"},
		{"1 2 1\n1 1/0 1", ErrZeroDivisor, "line 2"},
		{"[0.1, 0.2, ..., 0.3]", ErrSyntax, "left out"},
		{"x = [1 2 1\ny = 3", ErrSyntax, "never closed"},
		{"a = [1 1]\nb = [1 -1] + 1", ErrSyntax, "line 2: cannot evaluate"},
		{"a = [1 1]\nb = fliplr([1 -1])", ErrSyntax, "line 2: cannot evaluate"},
		{"a = [1 1]\nb = [1, -1][::-1]", ErrSyntax, "line 2: cannot evaluate"},
		{"lo = np.array([2, 2]) // 2\nhi = [1, -1]", ErrSyntax, `line 1: "// 2" may be a comment`},
		{"lo = [5, 5] % 4\nhi = [1, -1]", ErrSyntax, `line 1: "% 4" may be a comment`},
		{"a = s*[1 1]\nb = [1 -1]", ErrSyntax, "found 's'"},
		{"1;2;;1;2;4;5\n1;-2;1;1;1;1", ErrSyntax, "empty"},
		{"lo = [1 1]\nhi = qmf(lo)", ErrSyntax, "line 2: cannot evaluate \"hi = qmf(lo)\""},
		{"h[0] = 1; h[1] = 1\nfor (i = 0; i < 2; i++) h[i] /= sqrt(2);", ErrSyntax, "line 2: cannot evaluate"},
		{"lo = [1 1]\nhi = [1 -1]\nlo = [2 2]", ErrSyntax, "line 3: lo is given again"},
		{"double lo[2] = {1, 1, 0};", ErrSyntax, "declared with 2 taps"},
		{"h = [1 1]; h = [1 -1]", ErrSyntax, "line 1: h is given again"},
		{"h = [1 1]\ng[i] = 0.5", ErrSyntax, "line 2: cannot evaluate"},
		{"[np.int64(0.5), np.int64(1)]", ErrSyntax, "can round"},
		{"[[1 1] [1 -1]]", ErrSyntax, "needs a comma"},
		{"1\n1\nabc\n1\n-1", ErrSyntax, `line 3: expected a number, found "abc"`},
		{"the taps are 0.4830 and 0.8365 and so on", ErrSyntax, "line 1"},
		{"a = 0.7071\nb = 0.7071", ErrSyntax, "defines constants"},
		{"alpha = -1.586\nbeta = -0.0529", ErrSyntax, "lifting steps"},
		{"high[n] -= (low[n] + low[n+1])/2", ErrSyntax, "lifting steps"},
		{"1 2\n2 4", ErrNotPR, "determinant is 0"},
		{"0 0 0\n1 2 1", ErrNotPR, "no nonzero tap"},
		{"1 -2 1", ErrNotPR, "not a lowpass"},
		{"1 2 1", ErrNotPR, "one filter"},
		{"1 2 3\n1 5 7 1", ErrNotPR, "determinant is"},
		{"1 2 1 1 1 1\n1 -2 1 1 1 1\n1 2 5 1 1 1\n1 7 1 1 1 1", ErrSyntax, "four filters"},
		{"1 1e99999\n1 1", ErrLimit, "exponent"},
		{strings.Repeat("[", 200), ErrLimit, "nest"},
		{strings.Repeat("1 ", 5000), ErrLimit, "5000 taps"},
		{strings.Repeat("1\n", 100_000), ErrLimit, "rows"},
		{strings.Repeat(" ", 5<<20), ErrLimit, "4 MiB"},
		{unlikeFractions(4096), ErrLimit, "common denominator"},
		{"x = " + strings.Repeat("[", 95) + strings.Repeat("a,", 20_000) + "[1, 1]" + strings.Repeat("]", 95), ErrLimit, "too much"},
		{"1 2\x00\x00 1", ErrSyntax, "not text"},
	} {
		t.Run(c.fragment, func(t *testing.T) { fails(t, errOf(readBank(c.text)), c.kind, c.fragment) })
	}
}

func FuzzReadBank(f *testing.F) {
	for _, file := range filesOf53 {
		f.Add(file[0])
	}
	f.Add("0.4830 0.8365 0.2241 -0.1294")
	f.Fuzz(func(t *testing.T, text string) {
		if b, err := readBank(text); err != nil {
			checkKnownError(t, err)
		} else {
			same(t, "PR", b.Matrix().CheckPR(), nil)
		}
	})
}

func TestFilesThatWereOnceMisread(t *testing.T) {
	const d4 = "0.48296 0.83652 0.22414 -0.12941"
	const legall = "-1 2 6 2 -1\n-1 2 -1"
	for name, want := range map[string]string{
		"wrapped-four-taps.txt": d4, "descending-indices.txt": d4, "c-defines.txt": d4, "r-indexed-assignment.txt": d4, "float-indices.txt": d4,
		"synthesis-listed-first.txt": legall, "highpass-listed-first.txt": legall, "named-gain.txt": legall, "polynomials.txt": legall,
		"four-in-source-order.txt": legall, "stacked-half-tables.txt": legall, "word-in-comment.txt": legall,
		"named-constant-dropped.txt": "-0.08839 0.08839 0.69588 0.69588 0.08839 -0.08839 0.01123 0.01123",
		"omitted-zeros.txt":          "1 1\n1 -1 0 0 1/8 1/8",
		"haar-indexed.csv":           "1 1\n-1 1",
		"c-math-constant.txt":        "1 1\n1 -1",
		"fraction-cols.csv":          "-3/4 -1\n-12 -12 16/3 64/9",
		"two-column-matrices.txt":    "-0.12941 0.22414 0.83652 0.48296",
	} {
		t.Run(name, func(t *testing.T) {
			got0, got1 := must(readBank(string(testFile("inputs/" + name)))).Matrix().Filters()
			want0, want1 := must(readBank(want)).Matrix().Filters()
			// The filters may differ by a delay, the lowpass by a positive gain and the highpass by any.
			shape := func(p Poly, signed bool) []float64 {
				taps := floats(p.shift(-p.delay()))
				first := taps[0]
				if signed {
					first = math.Abs(first)
				}
				for k := range taps {
					taps[k] /= first
				}
				return taps
			}
			same(t, "lowpass", shape(got0, true), shape(want0, true), cmpopts.EquateApprox(1e-3, 0))
			same(t, "highpass", shape(got1, want != d4), shape(want1, want != d4), cmpopts.EquateApprox(1e-3, 0))
		})
	}
	for name, fragment := range map[string]string{
		"repeated-index.txt": "line 4", "steps-read-as-taps.txt": "lifting steps", "steps-table.txt": "lifting steps", "near-pr-qmf.txt": "complete it with",
	} {
		contains(t, fmt.Sprint(errOf(readBank(string(testFile("inputs/"+name))))), fragment)
	}
}

func TestTwoBanksAreRefusedAndShown(t *testing.T) {
	for _, text := range []string{"0.4830 0.8365\n0.2241 -0.1294", "0.4830\n0.8365\n\n0.2241\n-0.1294"} {
		fails(t, errOf(readBank(text)), ErrSyntax, "two different banks", "lowpass [0.483 0.8365] ", "lowpass [0.483 0.8365 0.2241 -0.1294] ", "lo = [")
	}
}

func TestOnlyWhatMayBeATypoIsSuspect(t *testing.T) {
	same(t, "a published table", must(readBank(typedAs("%.16f", catalogBank("sym8").Given()))).Suspect(), false)
}

func TestLowpassesFirstKeepTheirHighpass(t *testing.T) {
	text := string(testFile("inputs/lowpasses-first.txt"))
	rows := strings.Split(text, "\n")
	want := must(readBank(rows[0] + "\n" + rows[2]))
	same(t, "with names", must(readBank(text)), want)
	same(t, "without", must(readBank(strings.NewReplacer("h0 =", "", "h1 =", "", "g0 =", "", "g1 =", "").Replace(text))), want)
}

func TestABankReadsItsOwnJSON(t *testing.T) {
	for _, b := range []Bank{catalogBank("cdf97"), must(readBank("0.4830 0.8365 0.2241 -0.1294 0 0"))} {
		text := string(must(json.MarshalIndent(b, "", "  ")))
		same(t, "bank", bankContent(must(readBank(text))), bankContent(b))
		fails(t, errOf(readTransform(text)), ErrNotFound)
	}
}

func TestTextWithTwoReadingsIsRefused(t *testing.T) {
	for text, advice := range map[string]string{
		"[1 1]/2√2":                          "brackets",
		"1/2sqrt(2) 1/2sqrt(2)":              "brackets",
		"K = 3\nlo = [1/2K, 1/2K]":           "brackets",
		"1.234,50;1.234,50\n1;-1":            "1.234,50",
		"const int A = 0.47*16;\nlo = {A,A}": "line 1: A is declared as an integer",
		"int16_t lo[] = {0.5, 0.5};":         "line 1: lo is declared as an integer",
	} {
		fails(t, errOf(readBank(text)), ErrSyntax, advice)
	}
	for _, text := range []string{"[1 1]/(2√2)", "[1 1]/2*√2", "H0(z) = 1/2 + 1/2z^-1", "long double lo[] = {0.5, 0.5};", "int n = 5/2;\nint lo[] = {1, 1};"} {
		same(t, text, errOf(readBank(text)), nil)
	}
	fails(t, errOf(readTransform("K = 3\nd[n] -= s[n]\ns[n] *= 1/2K")), ErrSyntax, "line 3", "brackets")
	fails(t, errOf(readTransform("int A = 1, B = 1/2;\nd[n] -= B*s[n]")), ErrSyntax, "line 1: B is declared")
	fails(t, errOf(readSamples[float64]("1.234,50\n2.345,10")), ErrSyntax, "1.234,50")
	for _, text := range []string{"t,x\n1.234,50\n2.345,10", "1.234, 50\n2.345, 10", "1.234,50\n0.345,10", "[[1.234,50],[2.345,10]]"} {
		same(t, text, must(readSamples[float64](text)).Width, 2)
	}
}

func TestALostSuperscriptIsToldFromASubtraction(t *testing.T) {
	for _, lowpass := range []string{"1 + z-1", "(1+z −1)/2", "z + z-1", "z-1 + z-2", "z^2 + 1 + z-1"} {
		fails(t, errOf(readBank("H0(z) = "+lowpass+"\nH1(z) = 1 - z^-1")), ErrSyntax, "line 1", "z^-1")
	}
	for _, text := range []string{"H0(z) = (z+1)/2\nH1(z) = z-1", "H0(z) = (-z^2+2z+6+2z^-1-z^-2)/8\nH1(z) = z-2+z^-1", "H0(z) = 1\nH1(z) = z-2+1/z"} {
		same(t, text, errOf(readBank(text)), nil)
	}
}

func TestHalvesOfSymmetricFiltersAreToldAsSuch(t *testing.T) {
	for _, name := range []string{"lgt53", "cdf97", "bior1.3", "bior3.5", "bior6.8", "ccsds97m"} {
		h0, h1 := catalogBank(name).Given().Filters()
		for _, centreIsFirst := range []bool{true, false} {
			half := func(h Poly) string {
				taps := h.shift(-h.delay()).Coeffs()
				if taps = taps[len(taps)/2:]; !centreIsFirst {
					taps = reversed(taps)
				}
				return joinFunc(taps, ", ", func(x Number) string { return x.decimalText(9) })
			}
			b, err := readBank(fmt.Sprintf("[%s]\n[%s]", half(h0), half(h1)))
			contains(t, fmt.Sprint(name, b.Notes(), err), "as halves of symmetric filters")
		}
	}
}

func TestABankThatIsLabelledOrHasNoOtherReadingIsReadAsItStands(t *testing.T) {
	for text, want := range map[string]string{
		string(testFile("inputs/half-filters.txt")): "[[(6 - z^-1)/8, 1/4], [-z^-1/2, 1]]",
		"1 1 1 1 1\n1 1 0 0 1":                      "[[1 + z^-1 + z^-2, 1 + z^-1], [1 + z^-2, 1]]",
		"1\n0 1":                                    "[[1, 0], [0, 1]]",
	} {
		same(t, text, must(readBank(text)).Matrix(), matrix(want))
	}
	fails(t, errOf(readBank(string(testFile("inputs/index-and-value.txt")))), ErrSyntax, "two different banks")
}

// A typist writes the taps of a bank in one of the forms that people use.
type typist struct {
	domain
	taps  [2][]string
	names [2]string
	order [2]int // in which the filters are written
}

func pick[T any](d domain, choices ...T) T { return choices[d.upTo(len(choices)-1)] }

// shortBank draws a PR bank of a few short rational steps.
func (d domain) shortBank() Matrix {
	for {
		h := d.pr(d.upTo(3))
		h0, h1 := h.Filters()
		if h0.has(0) || h1.has(0) { // or indices could as well count from 1
			return h
		}
	}
}

func newTypist(d domain, h Matrix) *typist {
	p := &typist{domain: d, order: pick(d, [2]int{0, 1}, [2]int{1, 0})}
	p.names = pick(d, [2]string{"lo", "hi"}, [2]string{"Lo_D", "Hi_D"}, [2]string{"lofilt", "hifilt"},
		[2]string{"dec_lo", "dec_hi"}, [2]string{"myLowPass", "myHighPass"}, [2]string{"h0", "h1"})
	h0, h1 := h.Filters()
	for i, f := range []Poly{h0, h1} {
		for _, x := range f.Coeffs() {
			p.taps[i] = append(p.taps[i], x.String())
		}
	}
	return p
}

// each joins the text of both filters.
func (p *typist) each(separator string, text func(name string, taps []string) string) string {
	return joinFunc(p.order[:], separator, func(i int) string { return text(p.names[i], p.taps[i]) })
}

// wrap joins taps, and breaks the line at random.
func (p *typist) wrap(taps []string, separator, lineBreak string) string {
	text := taps[0]
	for _, x := range taps[1:] {
		text += pick(p.domain, separator, separator, separator+lineBreak) + x
	}
	return text
}

func (p *typist) plain() string {
	separator := pick(p.domain, " ", "  ", "\t", ", ", "; ")
	return strings.Join(p.taps[0], separator) + "\n" + strings.Join(p.taps[1], separator) + "\n"
}

func (p *typist) labelledRows() string {
	colon := pick(p.domain, ": ", " = ", " ")
	return p.each("\n", func(name string, taps []string) string { return name + colon + p.wrap(taps, " ", "\n") })
}

func (p *typist) lists() string {
	style := pick(p.domain,
		[3]string{"%s = [%s];", " ", "...\n"}, [3]string{"%s = np.array([%s])", ", ", "\n"},
		[3]string{"static const double %s[] = {\n%s\n};", ", ", "\n"}, [3]string{"%s := []float64{%s}", ", ", "\n"},
		[3]string{"%s <- c(%s, 0)", ", ", "\n"})
	return p.each("\n", func(name string, taps []string) string {
		return fmt.Sprintf(style[0], name, p.wrap(taps, style[1], style[2]))
	})
}

func (p *typist) json() string {
	return "{" + p.each(",\n", func(name string, taps []string) string {
		return fmt.Sprintf("%q: [\"%s\"]", name, strings.Join(taps, `", "`))
	}) + "}"
}

// places returns the indices of some taps, perhaps shuffled and without the zeros.
func (p *typist) places(n int, isZero func(k int) bool) (places []int) {
	omit := pick(p.domain, true, false)
	for k := range n {
		if !omit || !isZero(k) {
			places = append(places, k)
		}
	}
	return pick(p.domain, places, reversed(places), rapid.Permutation(places).Draw(p.t, "order"))
}

func (p *typist) indexed() string {
	format := pick(p.domain, "%s[%d] = %s", "%s[%d] = %s;", "%s(%d) = %s", "%s[%d]: %s", "%s[%d]\t%s")
	return p.each("\n", func(name string, taps []string) string {
		return joinFunc(p.places(len(taps), func(k int) bool { return taps[k] == "0" }), "\n", func(k int) string {
			return fmt.Sprintf(format, name, k, taps[k])
		})
	})
}

func (p *typist) table() string {
	separator, blank := pick(p.domain, ",", "\t", ";", " ", " | "), pick(p.domain, "0", "")
	if separator == " " {
		blank = "0"
	}
	at := func(i, k int) string {
		if k < len(p.taps[i]) {
			return p.taps[i][k]
		}
		return blank
	}
	rows := [][]string{{"k", p.names[p.order[0]], p.names[p.order[1]]}}
	n, hasIndex := max(len(p.taps[0]), len(p.taps[1])), pick(p.domain, true, false)
	for _, k := range p.places(n, func(k int) bool { return hasIndex && at(0, k) == "0" && at(1, k) == "0" }) {
		rows = append(rows, []string{strconv.Itoa(k), at(p.order[0], k), at(p.order[1], k)})
	}
	if !hasIndex {
		slices.SortFunc(rows[1:], func(a, b []string) int { return must(strconv.Atoi(a[0])) - must(strconv.Atoi(b[0])) })
	}
	return joinFunc(rows, "\n", func(row []string) string { return strings.Join(row[bitOf(!hasIndex):], separator) })
}

func (p *typist) polynomials() string {
	return p.each("\n", func(name string, taps []string) string {
		return name + "(z) = " + poly(joinFunc(p.places(len(taps), func(int) bool { return false }), "+", func(k int) string {
			return fmt.Sprintf("(%s)*z^-%d", taps[k], k)
		})).String()
	})
}

func (p *typist) constants() string {
	define := pick(p.domain, "#define %s %s\n", "%s = %s\n", "const double %s = %s;\n")
	definitions := ""
	for i, name := range []string{"first", "other"} {
		k := p.upTo(len(p.taps[i]) - 1)
		definitions += fmt.Sprintf(define, name, p.taps[i][k])
		p.taps[i][k] = name
	}
	return definitions + p.lists()
}

// labelledForms are those that name both filters.
var labelledForms = []func(*typist) string{
	(*typist).labelledRows, (*typist).lists, (*typist).json, (*typist).indexed, (*typist).table, (*typist).polynomials, (*typist).constants,
}

func TestRandomBanksReadBackInEveryForm(t *testing.T) {
	t.Parallel()
	for n, form := range append(labelledForms, (*typist).plain) {
		t.Run(strconv.Itoa(n), rapid.MakeCheck(func(t *rapid.T) {
			d := rationals(t)
			h := d.shortBank()
			p := newTypist(d, h)
			text := form(p)
			b, err := readBank(text)
			nonzero := slices.DeleteFunc(slices.Concat(p.taps[:]...), func(tap string) bool { return tap == "0" })
			if n == len(labelledForms) && (err != nil || b.Inferred()) && len(nonzero) <= 4 {
				return // so few bare numbers may fairly be refused, or read with a note
			}
			same(t, text+"\nerror", err, nil)
			same(t, text, b.Matrix(), h)
		}))
	}
}

var (
	tapText      = regexp.MustCompile(`-?[0-9]+\.[0-9]+`)
	anyNumber    = regexp.MustCompile(tapText.String() + `| [0-9]{4,}`)
	brokenNumber = regexp.MustCompile(`[0-9]x|O\.|NaN|\?|#REF|\.[0-9]+\.5`)
)

func TestDamageIsNeverSilent(t *testing.T) {
	t.Parallel()
	forms := append(labelledForms[:5:5], (*typist).plain)
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			d := rationals(t)
			bank := catalogBank(pick(d, "haar", "db2", "db3", "bior2.2", "bior1.3", "cdf97"))
			p := newTypist(d, bank.Matrix())
			for i, taps := range floatTaps(bank.Matrix()) {
				p.taps[i] = strings.Fields(joinFunc(taps, " ", func(x float64) string { return fmt.Sprintf("%.8f", x) }))
			}
			text := pick(d, forms...)(p)
			must(readBank(text))

			at := pick(d, tapText.FindAllStringIndex(text, -1)...)
			x := text[at[0]:at[1]]
			damaged := text[:at[0]] + pick(d, x+"x", "O"+strings.TrimLeft(x, "-0"), "NaN", "?", "#REF!", x+".5", "abc", x[:5]+" "+x[5:]) + text[at[1]:]
			if rows := strings.Split(text, "\n"); d.upTo(2) == 0 {
				n := d.upTo(len(rows) - 1)
				damaged = strings.Join(slices.Delete(rows, n, n+1), "\n")
			}
			b, err := readBank(damaged)
			if err != nil || b.Inferred() || b.Suspect() {
				continue
			}
			// What is left can still be PR. Then its taps must be just the numbers that are left.
			taps := floatTaps(b.Given())
			var stated []float64
			for _, x := range anyNumber.FindAllString(damaged, -1) {
				stated = append(stated, must(strconv.ParseFloat(strings.TrimSpace(x), 64)))
			}
			nonzero := func(all []float64) []float64 {
				return slices.Sorted(slices.Values(where(all, func(x float64) bool { return x != 0 })))
			}
			same(t, damaged, nonzero(slices.Concat(taps[0], taps[1])), nonzero(stated))
			same(t, damaged+" has a broken number", brokenNumber.MatchString(damaged), false)
		}
	})
}
