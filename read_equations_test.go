package lifting

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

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
	gaps := regexp.MustCompile(` |\n`)
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		text, run := drawScript(d)
		before := must(ReadSteps(strings.NewReader(text)))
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
			endsInComment := strings.Contains(line, " the") || strings.Contains(line, " lifts") || strings.HasSuffix(line, "//") ||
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
	return isComment && (!followsOperand || strings.Contains(restOfLine, "lifts")) || !isComment && strings.Count(before, "(") > strings.Count(before, ")")
}
