package lifting

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func readTransform(text string) (Transform, error) { return ReadTransform(strings.NewReader(text)) }

func readCascade(r io.Reader) (Cascade, error) {
	t, err := ReadTransform(r)
	return t.Cascade, err
}

var stepsOf53 = []string{
	"U[1/4,1/4]d1 L[-1/2,-1/2] # the 5/3",
	"high[n] -= (low[n] + low[n+1])/2\nlow[n] += (high[n-1] + high[n])/4",
	"LeGall 5/3\npredict: d(k) = d(k) - 0.5(s(k) + s(k+1));\nupdate: s(k) = s(k) + 0.25*d(k-1)\n  + 0.25*d(k);",
	"a = -1/2; b = a^2\nodd[i-1] += a*even[i-1] + a*even[i]\neven[i] += b*(odd[i] + odd[i-1])",
	"d[n] = x[2n+1] - floor((x[2n] + x[2n+2])/2)\ns[n] = x[2n] + floor((d[n-1] + d[n] + 2)/4)",
	"x[2*n+1] -= (x[2*n] + x[2*n+2]) >> 1\nx[2*n] += (x[2*n-1] + x[2*n+1] + 2) >> 2",
	"high[n] = 2*high[n] - low[n] - low[n+1]\nlow[n] += (high[n-1] + high[n])/8\nhigh[n] /= 2",
	"d[n] -= s[n]/4 + s[n+1]/2 + s[n]/4\ns[n] += d[n-1]/4\ns[n] += d[n]/4",
	"s[n] = (-x[2n-2] + 2x[2n-1] + 6x[2n] + 2x[2n+1] - x[2(n+1)])/8\nd[n] = x[1+2n] - (x[2n] + x[2n+2])/2",
	"const double A = -0.5, B = 0.25; // 2 taps\n1. d[n] += A(s[n] + s[n+1]),\n2. s[n] += B (d[n-1] + d[n])",
	"const (\n A float64 = -0.5\n B = 2\n)\nd[n] += A*(s[n] + s[n+1]) // A\ns[n] += (d[n-1] + d[n] + B) \\\n >> B",
	"for n in range(N):\n d[n] = d[n] - ((s[n] + s[n+1]) // 2)\nfor n in range(N):\n s[n] += (((d[n-1] + d[n]) >> 1) + 1) // 2",
	"d[n] -= (s[n] + s[n+1]) >> 1\ns[n] = s[n] + (d[n-1]+d[n]+2)>>2",
	"d[n] &= x[2n+1] - (x[2n] + x[2n+2])/2 \\\\\ns[n] &= x[2n] + (d[n-1] + d[n])/4",
	"q = 1/4;\nLS = {...\n'd' -[1 1]/2 [1]\n'p' q*[1 1] [0]\n[1] [1] []\n};",
	"{'d', [-1/2 -1/2], 1; 'p', [1/4 1/4], 0; 1, 1, []}",
	"```\n{'d', [-1 -1]/2, 1\n'p', [1 1]/4, 0\n1, 1, []}\n```",
	"| high[n] -= (low[n] + low[n+1])/2 |\n| low[n] += (high[n-1] + high[n])/4 |",
	"ls =\n\n  3×3 cell array\n\n {'d'} {[-0.5 -0.5]} {[1]}\n {'p'} {[0.25 0.25]} {[0]}\n {[1]} {[1]} {0×0 double}",
	"ff79 0011 5902 02 02 0002 01 0001 01 0001 01 ffff",
	"FF7900134A023F80000002013E80000001BF000000",
}

func TestStepsAsPeopleHaveThem(t *testing.T) {
	for _, text := range stepsOf53 {
		got, err := readTransform(text)
		same(t, text+": error", err, nil)
		same(t, text, got, Transform{Cascade: legall53()})
	}
	same(t, "MATLAB's table", must(readCascade(bytes.NewReader(testFile("inputs/steps-table.txt")))),
		cascade("D(1.41421356,0.70710678) U[1/4,1/4]d1 L[-1/2,-1/2]"))

	const ccsds = "D[j] = x[2j+1] - ⌊(9(x[2j] + x[2j+2]) - (x[2j-2] + x[2j+4]) + 8)/16⌋\nC[j] = x[2j] + floor((D[j-1] + D[j] + 1)/4)"
	same(t, "roundings", must(readTransform(ccsds)), must(LookupTransform("ccsds97m")))
}

func TestTheCommandAboveASchemeIsReported(t *testing.T) {
	display := string(testFile("inputs/scheme-display.txt"))
	f := must(ReadSteps(strings.NewReader("scheme = liftingScheme('Wavelet', 'custom')\n" + display)))
	contains(t, strings.Join(f.Notes, ""), "skipped line 1 as the command")
	fails(t, errOf(readTransform("negate the liftingScheme\n"+display)), ErrSyntax, "line 1")
}

func TestPrintedTextReadsBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(3)
		for _, text := range []string{c.Text(), c.CausalText()} {
			f, err := ReadSteps(strings.NewReader(text))
			same(t, text+"error", err, nil)
			same(t, text, f.Transform.Cascade, c)
			same(t, text+"notes", f.Notes, nil)
		}
	})
}

func TestPrintedEquationsReadBackWithoutTheirMatrices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).runnable()
		if text := c.Text(); len(c.f.Steps) > 0 {
			text = text[strings.Index(text, "From low[n] = x[2n] and high[n] = x[2n+1], in this order:"):]
			same(t, text, must(readCascade(strings.NewReader(text))).Centered(), c.Centered())
		}
	})
}

func TestEquationsMustAgreeWithTheirMatrices(t *testing.T) {
	c := legall53()
	edit := func(text, weight string) string { return strings.Replace(text, "1/4*", weight, 1) }
	for _, text := range []string{c.Text(), c.CausalText()} {
		fails(t, errOf(readTransform(edit(text, "1/8*"))), ErrSyntax, "something else than the matrices")
	}
	fails(t, errOf(readTransform(strings.Replace(c.Text(), "/4]", "/8]", 1))), ErrSyntax, "something else than the matrices")
	fails(t, errOf(readTransform(strings.Replace(c.Text(), "[[1, (1", "[[2, (1", 1))), ErrNotStandard, "not the factors")
	same(t, "rewritten", must(readTransform(edit(c.Text(), "0.25*"))).Cascade, c)
	same(t, "with other figures", must(readTransform(c.Text()+"\nnew figure: 3, or [2]\n")).Cascade, c)
	same(t, "without the matrices", must(readTransform(edit(c.Equations(), "1/8*"))).Cascade, cascade("U[1/8,1/8]d1 L[-1/2,-1/2]"))
}

func TestLongFilesOfStepsAreRefusedAtTheirLimits(t *testing.T) {
	fails(t, errOf(readTransform(strings.Repeat("d[n] -= s[n]\ns[n] += d[n]/3\n", 3000))), ErrLimit, "4096")
	fails(t, errOf(readTransform("d[n] -= s[n]"+strings.Repeat(" + s[n]", 100_000))), ErrLimit, "symbols")
	fails(t, errOf(readTransform("d[n] -= "+strings.Repeat("(double)", 200)+"s[n]")), ErrLimit, "nests")
}

func TestBadStepsNameTheCause(t *testing.T) {
	const first = "high[n] -= low[n]\n"
	for text, fragment := range map[string]string{
		first + "lwo[n] += high[n]/2":                                                      "line 2: expected an equation",
		first + "low[n] += hihg[n]/2":                                                      "'hihg'",
		first + "low[n] += high[n]*high[n-1]":                                              "not a sum of multiples",
		first + "low[n] += (high[n] + 1)/2":                                                "floor",
		first + "low[n] += (high[n] + 5) >> 3":                                             "none of half-up",
		first + "low[n] += low[n-1]":                                                       "other channel",
		first + "low[n] = high[n]":                                                         "cannot be undone",
		"d[n] -= s[n] >> 1\nd[n] += s[n+1] >> 2":                                           "write the two as one",
		first + "high[n] += low[n]":                                                        "leave out the inverse",
		first + "low[n] += high[k]/2":                                                      "both n and k",
		first + "low[n] += d[n]/2":                                                         "given no value",
		first + "low[n] += high[n] & (3)":                                                  "found '& (3)'",
		first + "low[n] += high[n]/2 (2)":                                                  "found '(2)'",
		first + "low[n] += high[n]/2 // 2":                                                 "may divide or begin a comment",
		first + "low[n] += 3*high[n]*2%4":                                                  "remainder",
		first + "low[n] += round(high[n]/2)":                                               "'round'",
		first + "low[n] += int32(high[n]/2)":                                               "in some languages",
		first + "low[n] += fix((high[n] + 1)/2)":                                           "toward zero",
		first + "low[n] += 2*floor(high[n]/4)":                                             "one rounded sum",
		first + "low[n] += floor(high[n]/4) + floor(high[n+1]/4)":                          "only once",
		first + "low[n] += high[n] + high[n+1]>>1":                                         "in parentheses",
		first + "low[n] = (low[n] + high[n]) >> 1":                                         "cannot be undone",
		first + "high[n] *= 2\nlow[n] += high[n] >> 2":                                     "follow one",
		first + "low[n] += high[n]/2;\n16":                                                 "line 3",
		first + "swap the channels":                                                        "line 2",
		first + "if n > 0:\n low[n] += high[n]/2":                                          "line 2",
		first + "conventions: --edge mirror":                                               `line 2: "mirror" is none of`,
		first + "conventions: --levels 2":                                                  "no convention",
		"Inverse transform\n" + first:                                                      "synthesis steps",
		"X(2n) = Y(2n) - floor((Y(2n-1) + Y(2n+1) + 2)/4)":                                 "synthesis steps",
		"{'d', -1, 0; 1, 1, []}\nLS{1,2} = 3":                                              "line 2",
		"{'d', [1 1] + 1, 0; 1, 1, []}":                                                    "cannot evaluate",
		"{'d', 0.5, 0; 'd', 0.5, 1; 1, 1, 'I'}":                                            "write the two as one",
		"LiftingSteps : [2 × 1] liftingStep\nType: 'update'\nCoefficients: 1\nMaxOrder: 0": "shows 1 step",
		first + "low[n] *= 0":                                                              "gain is zero",
		first + "low[n] += (high[n]/2":                                                     "line 2",
		"d[n] = x[2n+1] - (x[2n] >> 1)\ns[n] = x[2n] + x[2n+1]/2":                          "out of date",
		"{'d', [1 1], 0}":                                                                  "two gains",
		"{'d', [1x2 double], 0; 1, 1, []}":                                                 "line 1",
		"ff79 0013 4a02":                                                                   "length",
		"ff79 000b 5902 01 03 0002 01 0001":                                                "none of the four roundings",
		"ff79 000b 5102 01 01 0001 01 0001":                                                "not symmetric",
	} {
		err := errOf(readTransform(text))
		checkKnownError(t, err)
		contains(t, err.Error(), fragment)
	}
	for _, file := range filesOf53 {
		fails(t, errOf(readTransform(file[0])), ErrNotFound)
	}
}

func TestMalformedTransformJSON(t *testing.T) {
	tr := must(LookupTransform("vc2-dd97"))
	tr.Applied = &Applied{Levels: 2, Shape: []int{4, 3}, Origin: []int{0, 0}, Image: true}
	text := string(must(json.Marshal(tr)))
	same(t, "read", must(readTransform(text)), tr)
	for _, c := range [][3]string{
		{`"edge":"clamp",`, ``, `needs "cascade"`},
		{`"clamp"`, `"mirror"`, `"mirror" is none of`},
		{`"half-down",`, ``, "1 rounding for 2 steps"},
		{`"levels":2,`, ``, `"applied" needs`},
		{`"shift":1`, `"shift":1,"scale":2`, `"scale"`},
		{`{"version":1,"cascade"`, `{"version":2,"cascade"`, "transform has format version 2"},
	} {
		fails(t, errOf(readTransform(strings.Replace(text, c[0], c[1], 1))), ErrSyntax, c[2])
	}
}

func FuzzReadTransform(f *testing.F) {
	for _, text := range stepsOf53 {
		f.Add(text)
	}
	f.Add(string(must(json.Marshal(must(LookupTransform("vc2-haar1"))))))
	f.Fuzz(func(t *testing.T, text string) {
		tr, err := readTransform(text)
		if err != nil {
			checkKnownError(t, err)
		} else if data, err := tr.MarshalJSON(); err == nil {
			same(t, "read back", must(decodeTransform(data)), tr)
		}
	})
}

func TestIntegersAndShiftsOfOtherLanguages(t *testing.T) {
	want := must(readTransform("d[n] -= (10*s[n] + 10*s[n+1]) >> 4"))
	for _, text := range []string{
		"d[n] -= (0xA*s[n] + 0XaUL*s[n+1]) >>> 4;",
		"d[n] -= (10u*s[n] + 10LL*s[n+1])\n  >>> 4ull;",
		"#define K 0xa\nd[n] -= (K*(s[n] + s[n+1])) >> 0x4L;",
		"u = 5\nd[n] -= (2u*s[n] + 10*s[n+1]) >> 4",
		">>> d[n] -= (10*s[n] + 10*s[n+1]) >> 4",
	} {
		same(t, text, must(readTransform(text)), want)
	}
	for _, number := range []string{"0x", "0xG", "0x10000000000000000", "0x1.8p1", "2lul"} {
		fails(t, errOf(readTransform("d[n] -= "+number+"*s[n]")), ErrSyntax, "line 1")
	}
}

func TestOnlyAFloorMergesIntoTheFloorAroundIt(t *testing.T) {
	same(t, "two floors", must(readTransform("d[n] += (s[n] + (s[n+1] >> 1)) >> 1")), must(readTransform("d[n] += (2*s[n] + s[n+1]) >> 2")))
	for _, sum := range []string{
		"(s[n] - (s[n+1] >> 1)) >> 1", "floor((s[n] + ceil(s[n+1]/2))/2)",
		"(s[n] + fix(s[n+1]/2)) >> 1", "fix((s[n] + (s[n+1] >> 1))/2)", "fix((s[n] + fix(s[n+1]/2))/2)",
	} {
		fails(t, errOf(readTransform("d[n] += "+sum)), ErrRange, "round only once")
	}
}

func TestAFileOfCommentsIsRefusedAtTheLimit(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, idle := range []string{"#\n", "\n", "/* some words */"} {
		text := strings.Repeat(idle, 2*maxTapFileBytes/len(idle)) + "d[n] -= s[n]"
		fails(t, errOf(readTransform(text)), ErrLimit, "4 MiB")
	}
	fails(t, errOf(readTransform("d[n] -= s[n]"+strings.Repeat("\n", 20_000)+"d[n] -= y")), ErrSyntax, "line 20001")
}

// A dialect is the syntax of one language.
type dialect struct {
	brackets, end, comment, wrap string
	floor, ceil, truncate        string
	constant                     string
	hasCompound, hasShift        bool
	floorDivision                string
}

var dialects = []dialect{
	{"[]", ";", "//", "\n", "floor", "ceil", "(int)", "#define %s %d\n", true, true, ""},
	{"[]", "", "#", " \\\n", "math.floor", "np.ceil", "int", "%s = %d\n", true, true, "//"},
	{"[]", "", "//", "\n", "math.Floor", "math.Ceil", "math.Trunc", "const %s = %d\n", true, true, ""},
	{"()", ";", "%", " ...\n", "floor", "ceil", "fix", "%s = %d;\n", false, false, ""},
}

// An expression is its text, in the usual precedence, and its value given the samples of the other channel.
type expression struct {
	text  string
	value func(other func(shift int) int64) *big.Rat
}

// A coder writes random steps in one dialect.
type coder struct {
	domain
	dialect
	names     [2]string // or none, for x[2n] and x[2n+1]
	constants string
}

func (c *coder) sample(channel, shift int) string {
	name, index := c.names[channel], "n"+signedText(shift)
	if name == "" {
		name, index = "x", "2*n"+signedText(2*shift+channel)
	}
	return name + c.brackets[:1] + index + c.brackets[1:]
}

// binary joins two texts, and may wrap the line on either side of the operator.
func (c *coder) binary(left, operator, right string) string {
	before, after := pick(c.domain, " ", " ", " ", c.wrap+"  "), pick(c.domain, " ", " ", " ", c.wrap+"  ")
	return left + before + operator + after + right
}

func (c *coder) integer(n int64) string {
	if c.upTo(4) > 0 {
		return fmt.Sprint(n)
	}
	name := fmt.Sprint("K", len(c.constants))
	c.constants += fmt.Sprintf(c.constant, name, n)
	return name
}

func mapped(text string, x expression, f func(v *big.Rat) *big.Rat) expression {
	return expression{text, func(other func(int) int64) *big.Rat { return f(x.value(other)) }}
}

// wholeSum draws a sum of whole multiples of samples, which may name a sample twice.
func (c *coder) wholeSum(channel, depth int) expression {
	if depth == 0 {
		shift := c.upTo(4) - 2
		return expression{c.sample(channel, shift), func(other func(int) int64) *big.Rat { return big.NewRat(other(shift), 1) }}
	}
	x, y, k := c.wholeSum(channel, depth-1), c.wholeSum(channel, c.upTo(depth-1)), int64(2+c.upTo(7))
	sign := pick[int64](c.domain, 1, -1)
	text := c.binary(x.text, map[int64]string{1: "+", -1: "-"}[sign], c.integer(k)+"*("+y.text+")")
	return expression{text, func(other func(int) int64) *big.Rat {
		term := new(big.Rat).Mul(big.NewRat(sign*k, 1), y.value(other))
		return term.Add(term, x.value(other))
	}}
}

func floorOf(v *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(v.Num(), v.Denom())) }

func minus(v *big.Rat) *big.Rat { return new(big.Rat).Neg(v) }

// rounded draws a sum over a divisor, rounded in one of the ways that the dialect has.
func (c *coder) rounded(channel int) expression {
	bits := int64(1 + c.upTo(3))
	divisor := int64(1) << bits
	sum := c.wholeSum(channel, c.upTo(2))
	over := func(bias int64) expression {
		text := "(" + sum.text + ")"
		if bias != 0 {
			text = "(" + c.binary(sum.text, "+", c.integer(bias)) + ")"
		}
		return mapped(text, sum, func(v *big.Rat) *big.Rat {
			return new(big.Rat).Quo(new(big.Rat).Add(v, big.NewRat(bias, 1)), big.NewRat(divisor, 1))
		})
	}
	x := over(pick(c.domain, 0, divisor/2, divisor/2-1, divisor-1))
	divided := func(x expression) string { return "(" + c.binary(x.text, "/", c.integer(divisor)) + ")" }
	switch kind := c.upTo(4); {
	case kind == 0 && c.hasShift:
		return mapped("("+c.binary(x.text, ">>", c.integer(bits))+")", x, floorOf)
	case kind == 1 && c.floorDivision != "":
		return mapped(x.text+" // "+c.integer(divisor), x, floorOf)
	case kind == 2:
		x = over(0)
		return mapped(c.ceil+divided(x), x, func(v *big.Rat) *big.Rat { return minus(floorOf(minus(v))) })
	case kind == 3:
		x = over(0)
		return mapped(c.truncate+divided(x), x, func(v *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Quo(v.Num(), v.Denom())) })
	}
	return mapped(c.floor+divided(x), x, floorOf)
}

// drawScript returns the text of some steps, and a function that runs their trees on a periodic signal.
func drawScript(d domain) (text string, run func(x []int64) []int64) {
	c := &coder{domain: d, dialect: pick(d, dialects...), names: pick(d, [2]string{}, [2]string{"s", "d"}, [2]string{"low", "high"})}
	first, added := d.upTo(1), []expression{}
	for n := range 1 + d.upTo(3) {
		own := first ^ n&1
		x, operator, target := c.rounded(1-own), pick(d, "+", "-"), c.sample(own, 0)
		// A step whose taps all cancel is no step.
		isZero := true
		for shift := -2; shift <= 2; shift++ {
			isZero = isZero && x.value(func(k int) int64 { return int64(1024 * bitOf(k == shift)) }).Sign() == 0
		}
		if isZero {
			return drawScript(d)
		}
		line := target + " = " + c.binary(target, operator, x.text)
		if c.hasCompound && d.upTo(1) == 0 {
			line = target + " " + operator + "= " + x.text
		}
		if operator == "-" {
			x = mapped("", x, minus)
		}
		added = append(added, x)
		text += pick(d, "", "", "step: ", c.comment+" the next step\n", "\n") + line + c.end + pick(d, "", " "+c.comment+" lifts one channel") + "\n"
	}
	return c.constants + text, func(x []int64) []int64 {
		half := len(x) / 2
		channels := [][]int64{make([]int64, half), make([]int64, half)}
		for i, v := range x {
			channels[i%2][i/2] = v
		}
		for n, step := range added {
			own := first ^ n&1
			for i := range half {
				channels[own][i] += step.value(func(shift int) int64 { return channels[1-own][(i+shift+half)%half] }).Num().Int64()
			}
		}
		return slices.Concat(channels...)
	}
}

func periodicBands(t Transform) []int64 {
	x := noise[int64](24, 9)
	must(0, must(CompileTransform[int64](t)).Forward(x, nil, Block{Levels: 1, Edge: Periodic}))
	return x
}

func TestStepsInEveryDialectAreTheirTrees(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			text, run := drawScript(rationals(t))
			f, err := ReadSteps(strings.NewReader(text))
			same(t, text+"error", err, nil)
			same(t, text, periodicBands(f.Transform), run(noise[int64](24, 9)))
			same(t, text+"unrounded steps", f.Unrounded, 0)
		}
	})
}

// What is added to a text.
var (
	busyTokens = []string{"2", "-", "* 2", "/ 2", "// 2", "% 2", ">> 1", "<< 1", "+ 3", "& 1", "| 1", "K", "n", "(2)", "[0]", "'", "!", "abs", "0.5"}
	busyLines  = []string{"/ 16", "// 2;", ">> 1", "- 1", "16", "scale s by 2", "then negate d", "s *= 2", "K = 3", "swap(s, d)", "x = x/2", "return -x"}
)

func TestNoTokenOrLineIsDroppedInSilence(t *testing.T) {
	t.Parallel()
	gaps := regexp.MustCompile(` |\n`)
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		text, run := drawScript(d)
		before, err := ReadSteps(strings.NewReader(text))
		if err != nil {
			t.Skip(err)
		}
		for n := 0; n < 10 && len(before.Notes) == 0; n++ { // a constant that is not used may change
			at := pick(d, gaps.FindAllStringIndex(text, -1)...)[0]
			extra := " " + pick(d, busyTokens...)
			if text[at] == '\n' && d.upTo(1) == 0 {
				extra = "\n" + pick(d, busyLines...)
			}
			changed := text[:at] + extra + text[at:]
			f, err := ReadSteps(strings.NewReader(changed))
			if err != nil {
				checkKnownError(t, err)
				continue
			}
			line := text[strings.LastIndex(text[:at], "\n")+1 : at]
			divides := strings.ContainsAny(text[at+1:min(at+2, len(text))], "0123456789")
			endsInComment := strings.Contains(line, " the") || strings.Contains(line, " lifts") || strings.HasSuffix(line, "//") && !divides ||
				strings.HasSuffix(line, "#") || strings.HasSuffix(line, "%")
			isComment := extra[0] == ' ' && endsInComment || strings.ContainsAny(extra, "%") && strings.HasSuffix(strings.TrimSpace(text[:at]), ";")
			isRemarked := len(f.Notes) > 0
			isSame := f.Transform.Equal(before.Transform)
			switch {
			case isComment && !isRemarked:
				same(t, changed, periodicBands(f.Transform), run(noise[int64](24, 9)))
			case isSame && !isRemarked && !mayChangeNothing(text[:at], extra, text[at:]):
				t.Fatalf("%q was dropped from:\n%s", extra, changed)
			}
		}
	})
}

// mayChangeNothing reports whether an addition can be read in full, and still leave the same steps:
// a comment where no operand precedes it, or a change to a bias that no sum can tell.
func mayChangeNothing(before, extra, after string) bool {
	before = strings.TrimRight(before, " \n")
	followsOperand := before != "" && strings.ContainsAny(before[len(before)-1:], ")]0123456789")
	restOfLine, _, _ := strings.Cut(after, "\n")
	isComment := strings.Contains(extra, "//") || strings.Contains(extra, "%")
	isBeforeName := strings.HasPrefix(after, " K") && strings.Contains(restOfLine, " = ") // any words may stand there
	statement := before[max(0, strings.LastIndex(before, "=")):]
	isRounded := regexp.MustCompile(`(?i)floor|ceil|fix|trunc|int\(|⌊|⌈|>>|//`).MatchString(statement) // so a number is that of the equation
	isSwapped := extra == " >> 1" && strings.HasPrefix(after, " // 2")                                 // the one rounding for the other
	return isBeforeName || isSwapped || isComment && (!followsOperand || isRounded || strings.Contains(restOfLine, "lifts")) || !isComment && strings.Count(before, "(") > strings.Count(before, ")")
}

func intendedBank(text string, opts ...BankOption) Bank {
	return must(must(ReadSteps(strings.NewReader(text))).IntendedBank(opts...))
}

// typedSteps returns the equations of c, with its taps to some digits.
func typedSteps(c Cascade, digits int) string {
	var b strings.Builder
	c.writeCentered(&b, &numberStyle{digits: digits})
	equations, _, _ := strings.Cut(strings.Replace(b.String(), "From low[n] = x[2n] and high[n] = x[2n+1], in this order:", "", 1), "Then low[n] = sum h0[k]")
	return equations
}

func TestRoundedStepsStandForTheirBank(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	ctx := context.Background()
	for _, name := range []string{"db2", "db4", "sym5", "coif1", "bior4.4", "bior3.5"} {
		b := must(Lookup(name))
		want := must(b.Best(ctx, SearchOptions{})).Cascade
		texts := []string{typedSteps(want, 5), typedSteps(want, 9), string(must(want.MarshalJSON())), want.Text(), must(Transform{Cascade: want}.MATLAB())}
		for line := range Line(4) {
			c := b.Shorten(must(FactorAlong(b.Matrix(), line)))
			texts = append(texts, typedSteps(c, 15), string(must(c.MarshalJSON())))
		}
		h0, h1 := b.Matrix().Filters()
		for i, text := range texts {
			what, got := fmt.Sprint(name, " ", i), intendedBank(text)
			g0, g1 := got.Matrix().Filters()
			same(t, what, []int{span(g0), span(g1), symmetryOf(g0), symmetryOf(g1)}, []int{span(h0), span(h1), symmetryOf(h0), symmetryOf(h1)})
			near(t, what, must(got.Best(ctx, SearchOptions{})).Cascade.Condition(), want.Condition(), 0.01)
		}
	}
}

func TestResiduesAreReportedAndCanBeKept(t *testing.T) {
	text := string(testFile("inputs/own-steps-db6.txt"))
	b := intendedBank(text)
	contains(t, b.Notes()[0], "15 digits", "residues of up to 5.5e-12")
	atMost(t, "distance from db6", b.Matrix().Distance(must(Lookup("db6")).Matrix()), 1e-10)
	kept := intendedBank(text, Tolerance(0))
	same(t, "as it is", []int{kept.Length(), len(kept.Notes())}, []int{20, 0})
}

func TestExactStepsAreNotAltered(t *testing.T) {
	for _, text := range []string{"d[n] -= 0.5625*(s[n] + s[n+1]) - 0.0625*(s[n-1] + s[n+2])\ns[n] += 0.25*(d[n-1] + d[n])", "d[n] -= s[n]\ns[n] += d[n]/2 + d[n+1]/1000000"} {
		b := intendedBank(text)
		same(t, text, b.Matrix(), must(readTransform(text)).Cascade.Matrix())
		same(t, "notes", len(b.Notes()), 0)
	}
}
