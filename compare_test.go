package lifting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A typedTable is some steps as a table has them: a line for each, and then one for each gain.
type typedTable struct {
	form    Centered
	numbers [][]string // of each line
	divides bool       // the lines of the gains give divisors
}

// A typing is one way to type the numbers of some steps.
type typing struct {
	places, gainPlaces  int // the gains are left out if they have none
	isCut, dividesGains bool
}

func typeOut(c Cascade, places int) typedTable {
	return typing{places: places, gainPlaces: places}.table(c)
}

func (way typing) table(c Cascade) typedTable {
	table := typedTable{form: c.Centered(), divides: way.dividesGains}
	line := func(places int, values ...Number) {
		var texts []string
		for _, x := range values {
			const more = 30
			text := x.nearRat(256).FloatString(places + more*bitOf(way.isCut))
			texts = append(texts, text[:len(text)-more*bitOf(way.isCut)])
		}
		table.numbers = append(table.numbers, texts)
	}
	for _, s := range table.form.Steps {
		line(way.places, s.Taps...)
	}
	for _, gain := range table.form.Gain[:2*bitOf(way.gainPlaces > 0)] {
		if way.dividesGains {
			gain = gain.inverse()
		}
		line(way.gainPlaces, gain)
	}
	return table
}

func (table typedTable) String() string {
	var text strings.Builder
	for n, s := range table.form.Steps {
		fmt.Fprintf(&text, "%s[n] += 0", bandNames[s.Update])
		for k, tap := range table.numbers[n] {
			fmt.Fprintf(&text, " + %s*%s[n%+d]", tap, bandNames[1-s.Update], s.First+k)
		}
		text.WriteString("\n")
	}
	for i, gain := range table.numbers[len(table.form.Steps):] {
		fmt.Fprintf(&text, "%s[n] %c= %s\n", bandNames[i], "*/"[bitOf(table.divides)], gain[0])
	}
	return text.String()
}

func compareText(steps string, b Bank, opts ...BankOption) Comparison {
	return must(must(ReadSteps(strings.NewReader(steps))).Compare(b, opts...))
}

// compareTable is compareText for random steps, which by chance can be a decoder's.
func compareTable(t *rapid.T, table typedTable, b Bank) Comparison {
	f, err := ReadSteps(strings.NewReader(table.String()))
	if strings.Contains(fmt.Sprint(err), "a decoder's steps") {
		t.Skip(err)
	}
	return must(must(f, err).Compare(b))
}

// drawTable types out the best steps of a bank of the catalogue, or random ones of about the same sizes.
func drawTable(d domain) (typedTable, Bank, int) {
	places := pick(d, 4, 7, 10)
	if name := pick(d, "", "", "db2", "db4", "sym6", "coif2", "bior4.4", "db9"); name != "" {
		return typeOut(catalogBest(name), places), catalogBank(name), places
	}
	value := func() Number { // from 0.3 to 1.3 in size, with endless digits
		return fraction(int64(pick(d, -1, 1)*(3001+d.upTo(10000))), 10007)
	}
	form, first := Centered{Gain: [2]Number{value(), value()}}, d.upTo(1)
	for n := range 2 + d.upTo(3) {
		s := CenteredStep{Update: (first + n) % 2, First: d.upTo(2) - 1, Taps: []Number{value(), value()}}
		form.Steps = append(form.Steps, s)
	}
	c := must(form.Cascade())
	return typeOut(c, places), c.Bank(), places
}

func TestRoundedStepsAreNotBlamed(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		table, b, _ := drawTable(rationals(t))
		c := compareTable(t, table, b)
		same(t, "verdict", c.Verdict, VerdictRounded)
		same(t, "culprit", c.Culprit == nil, true)
		atMost(t, "distance", c.Distance, must(ReadSteps(strings.NewReader(table.String()))).Uncertainty()+2*b.Change())
	})
}

// drawTyping types the steps of a bank in any ordinary way. The bank has any kind of number, and may have other gains.
func drawTyping(d domain) (typedTable, typing, Bank) {
	way := typing{places: pick(d, 6, 9, 12), isCut: d.upTo(1) == 1, dividesGains: d.upTo(1) == 1}
	way.gainPlaces = pick(d, way.places, 4, 0)
	var c Cascade
	var b Bank
	if name := pick(d, "", "", "cdf97", "daub44", "db4", "sym6", "bior4.4"); name != "" {
		c, b = catalogBest(name), catalogBank(name)
	} else {
		root := pick(d, numberOne, num("sqrt(3)/2"), num("a/2"+cubicField))
		value := func() Number { return fraction(int64(pick(d, -1, 1)*(4001+d.upTo(10000))), 10007).Mul(root) }
		form, first := Centered{Gain: [2]Number{value(), value()}}, d.upTo(1)
		for n := range 2 + d.upTo(2) {
			form.Steps = append(form.Steps, CenteredStep{(first + n) % 2, d.upTo(2) - 1, []Number{value(), value()}})
		}
		c = must(form.Cascade())
		b = c.Bank()
	}
	return way.table(c), way, b
}

func TestNoOrdinaryWayOfTypingIsBlamed(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		table, way, b := drawTyping(d)
		c := compareTable(t, table, b)
		want := []Verdict{VerdictRounded, VerdictEquivalent}[bitOf(way.gainPlaces == 0)]
		if c.Verdict != want && c.Distance > 2*b.Change() || c.Culprit != nil {
			t.Fatalf("%+v, with the culprit %v, for\n%s", c, c.Culprit, table)
		}
		if way.gainPlaces == 0 {
			near(t, "gain", c.Gain[1].Float64(), 1/table.form.Gain[1].Float64(), 1e-3)
		}
		// Any other bank gets a verdict too, or is in another field.
		if name := pick(d, "", "", "", "", "", "", "cdf97", "daub44", "db2"); name != "" {
			if _, err := must(ReadSteps(strings.NewReader(table.String()))).Compare(catalogBank(name)); err != nil {
				fails(t, err, ErrField)
			}
		}
	})
}

func TestOneWrongDigitIsFoundHoweverTheRestWereTyped(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		table, _, b := drawTyping(d)
		line := d.upTo(len(table.numbers) - 1)
		number := &table.numbers[line][d.upTo(len(table.numbers[line])-1)]
		right, digits := num(*number), []byte(*number)
		point := strings.IndexByte(*number, '.')
		at := point + 1 + d.upTo(len(digits)-point-5) // an error in the last three may be no more than cutting does
		digits[at] = '0' + (digits[at]-'0'+1+byte(d.upTo(8)))%10
		if *number = string(digits); num(*number).IsZero() || right.IsZero() {
			t.Skip("the tap is gone")
		}
		c := compareTable(t, table, b).Culprit
		if c == nil || c.Line != line+1 {
			t.Fatalf("%v does not find %s for %v in\n%s", c, *number, right, table)
		}
		// The value is a decimal, and is right to its last place.
		_, want, _ := strings.Cut(c.String(), "is "+*number+", and should be ")
		want, _, _ = strings.Cut(want, ";")
		_, places, _ := strings.Cut(want, ".")
		atMost(t, "error of "+c.String(), math.Abs(num(want).Sub(right).Float64()), 2.01*math.Pow10(-len(places)))
	})
}

func TestACulpritIsGivenAsItWasTyped(t *testing.T) {
	coarse := strings.NewReplacer("-1.586134342", "-1.5861", "-0.052980119", "-0.05298", "0.443506852", "0.4435")
	for _, c := range []struct{ steps, want string }{
		{textbook97 + "s[n] /= 1.2402\nd[n] *= 1.2302", "line 5: the divisor of the lowpass is 1.2402, and should be 1.2302"},
		{"K = 1.2402\n" + textbook97 + "s[n] /= K\nd[n] *= K", "line 1: the divisor of the lowpass is 1.2402, and should be 1.2302"},
		{textbook97 + "s[n] *= 2/2.4703\nd[n] *= 1.2302", "line 5: the gain of the lowpass is 0.809618265, and should be 0.813"},
		{strings.Replace(textbook97, "0.443506852 * (d[n-1] + d[n])", "(d[n-1] + d[n])/2.354757", 1),
			"line 4: the divisor of high[n-1] is 2.354757, and should be 2.254757;"},
		{strings.Replace(coarse.Replace(textbook97), "0.882911076", "0.893517076", 1),
			"line 3: the weight of low[n] is 0.893517076, and should be 0.883;"},
		{textbook97 + "s[n] *= 0.813\nd[n] *= 1.23", "<nil>"},
		{textbook97 + "s[n] *= sqrt(2)/1.2302\nd[n] *= 1.2302/sqrt(2)", "<nil>"},
		{textbook97 + "d[n] *= 1.2302", "<nil>"},
	} {
		contains(t, fmt.Sprint(compareText(c.steps, catalogBank("cdf97")).Culprit), c.want)
	}
	rounded := must(readBank("-0.1294 0.2241 0.8365 0.4830"))
	same(t, "against rounded taps", compareText(typeOut(catalogBest("db2"), 12).String(), rounded).Culprit, nil)
}

func TestDigitsThatExplainAnythingBearOutNoCulprit(t *testing.T) {
	b := catalogBank("sym5")
	c := compareText(typeOut(b.Shorten(must(FactorAlong(b.Matrix(), Column0))), 4).String(), b)
	same(t, "verdict and culprit", fmt.Sprint(c.Verdict, c.Culprit), "different <nil>")
}

func TestOneWrongDigitIsFound(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		table, b, places := drawTable(d)
		line := d.upTo(len(table.numbers) - 1)
		number := &table.numbers[line][d.upTo(len(table.numbers[line])-1)]
		right, digits := *number, []byte(*number)
		at := len(digits) - 3 - d.upTo(places-3) // an error in the last two may be no more than rounding does
		digits[at] = '0' + (digits[at]-'0'+1+byte(d.upTo(8)))%10
		if *number = string(digits); num(*number).IsZero() || num(right).IsZero() {
			t.Skip("the tap is gone")
		}
		c := compareTable(t, table, b)
		if c.Culprit == nil {
			t.Fatalf("%+v does not find %s for %s in\n%s", c, *number, right, table)
		}
		same(t, "line", c.Culprit.Line, line+1)
		same(t, "numbers", []Number{c.Culprit.Has, c.Culprit.Want}, []Number{num(*number), num(right)})
		contains(t, c.Culprit.String(), fmt.Sprintf("is %s, and should be %s", *number, right))
	})
}

func TestAWrongSignOrOffsetIsFound(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		table, b, _ := drawTable(d)
		right := must(readTransform(table.String())).Cascade
		n, offset := d.upTo(len(table.form.Steps)-1), d.upTo(2)-1
		table.form.Steps[n].First += offset
		if offset == 0 {
			for k, text := range table.numbers[n][:1+d.upTo(len(table.numbers[n])-1)] {
				if k > 0 && len(table.numbers[n]) > 2 {
					break
				}
				table.numbers[n][k] = strings.TrimPrefix("-"+text, "--")
			}
		}
		c := compareTable(t, table, b).Culprit
		if c == nil {
			t.Fatalf("step %d is not blamed in\n%s", n, table)
		}
		same(t, "line, step and offset", []int{c.Line, c.Step, c.Offset}, []int{n + 1, n, -offset})
		same(t, "mended", c.Mended, right)
	})
}

func TestCulpritsInEachFormOfSteps(t *testing.T) {
	const constants = "a = -1.586134342\nb = -0.052980119\nc = 0.882911076\ne = 0.443506852\n" +
		"d[n] += a*(s[n] + s[n+1])\ns[n] += b*(d[n-1] + d[n])\nd[n] += c*(s[n] + s[n+1])\ns[n] += e*(d[n-1] + d[n])\n" +
		"s[n] *= 1/1.230174105\nd[n] *= 1.230174105"
	for _, c := range []struct{ steps, bank, want string }{
		{strings.Replace(constants, "882911", "882191", 1), "cdf97", "line 3: the weight of low[n] is 0.882191076, and should be 0.882911076; the weight of low[n+1] is"},
		{strings.Replace(constants, "882911", "882191", 1), "bior4.4", "line 3: "}, // whose gains are others
		{"d[n] -= (s[n] + s[n+1])/2\ns[n] += (d[n-1] + d[n])/8", "lgt53", "line 2: the weight of high[n-1] is 1/8, and should be 1/4"},
		{"d[n] += (s[n] + s[n+1])/2\ns[n] += (d[n-1] + d[n])/4", "lgt53", "line 1: the weight of low[n] is 1/2, and should be -1/2"},
		{"{'d', [-1 -1]/2, 1;\n'p', [1 1]/4, 1;\n1, 1, []}", "lgt53", "line 2: step 2 reads from high[n] on, and should read from high[n-1] on"},
		{"{'d', [-1 -1]/2, 1;\n'p', [1 1]/4, 0;\n1, -1, []}", "lgt53", "line 3: the gain of the highpass is -1, and should be 1"},
		{"U[1/4,1/5]d1 L[-1/2,-1/2]", "lgt53", "the weight of high[n-1] is 1/5, and should be 1/4"},
	} {
		contains(t, fmt.Sprint(compareText(c.steps, catalogBank(c.bank)).Culprit), c.want)
	}
	same(t, "the right constants", compareText(constants, catalogBank("cdf97")).Verdict, VerdictRounded)
	twice := compareText("d[n] -= (s[n] + s[n+1])/3\ns[n] += (d[n-1] + d[n])/8", catalogBank("lgt53"))
	same(t, "two slips", fmt.Sprint(twice.Verdict, twice.Culprit), "different <nil>")
}

func TestComparisonsSayWhatDiffers(t *testing.T) {
	lgt, one := catalogBank("lgt53"), [2]Number{numberOne, numberOne}
	same(t, "equal", compareText("U[1/4,1/4]d1 L[-1/2,-1/2]", lgt), Comparison{Verdict: VerdictEqual, Gain: one})
	delayed := Comparison{Verdict: VerdictEquivalent, Gain: [2]Number{num("3"), num("-1/3")}, Delay: [2]int{2, 0}}
	same(t, "gains and a delay", compareText("D(3,-1/3) Z(1,0) U[1/4,1/4]d1 L[-1/2,-1/2]", lgt), delayed)

	h0, h1 := daub44.Filters()
	turned := compareText(catalogBest("daub44").String(), must(Polyphase(mirrored(h0, 4), mirrored(h1, 4)).Bank()))
	same(t, "reversed", fmt.Sprint(turned.Verdict, turned.Reversed), "equivalent [true true]")

	const near = "U[1/4,1001/4000]d1 L[-1/2,-1/2]"
	same(t, "verdicts", []Verdict{compareText(near, lgt).Verdict, compareText(near, lgt, Tolerance(1e-3)).Verdict},
		[]Verdict{VerdictDifferent, VerdictEqual})
	fails(t, errOf(StepFile{Transform: Transform{Cascade: cdf97()}}.Compare(catalogBank("daub44"))), ErrField)
	fails(t, errOf(StepFile{}.Compare(Bank{})), ErrNotPR)
}

func TestTapsInTheOtherOrderAreNeitherPlainNorAnObstacle(t *testing.T) {
	h0, h1 := catalogBank("db4").Matrix().Filters()
	turned, table := must(Polyphase(mirrored(h0, 8), mirrored(h1, 8)).Bank()), typeOut(catalogBest("db4"), 7)
	c := compareText(table.String(), turned)
	same(t, "verdict", fmt.Sprint(c.Verdict, c.Reversed, c.Culprit), "equivalent [true true] <nil>")

	right := table.numbers[2][0]
	table.numbers[2][0] = num(right).Add(num("0.3")).nearRat(64).FloatString(7)
	contains(t, fmt.Sprint(compareText(table.String(), turned).Culprit), "line 3: ", "should be "+right)
}

func TestOnlyPowersOfRootTwoAreConventionalGains(t *testing.T) {
	const steps = "d[n] -= (s[n] + s[n+1])/2\ns[n] += (d[n-1] + d[n])/%d\ns[n] *= %s\nd[n] *= %s"
	culprit := func(divisor int, low, high string) *Culprit {
		return compareText(fmt.Sprintf(steps, divisor, low, high), catalogBank("lgt53")).Culprit
	}
	gain := culprit(4, "2", "3")
	same(t, "line, step and numbers", fmt.Sprint(gain.Line, gain.Step, gain.Has, gain.Want), "4 -1 3 1")
	same(t, "a step, under gains by convention", culprit(8, "2", "-1/2").Step, 1)
	same(t, "a step, and a gain too", culprit(8, "2", "3"), nil)
}

func TestComplexStepsGetAVerdictAndNoCulprit(t *testing.T) {
	b := cascade("U[1/4,1/4]d1 L[-1/2,-1/2]").Bank()
	c := compareText("U[1/4,1/4+sqrt(-1)/1000]d1 L[-1/2,-1/2]", b)
	same(t, "verdict", fmt.Sprint(c.Verdict, c.Culprit), "different <nil>")
	c = compareText("D(1,-1) U[1/4,sqrt(-1)]d1 L[-1/2,-1/2]", cascade("U[1/4,sqrt(-1)]d1 L[-1/2,-1/2]").Bank())
	same(t, "a gain", fmt.Sprint(c.Verdict, c.Gain, c.Culprit), "equivalent [1 -1] <nil>")
}

// Each tap's bound is the most that rounding can do, to first order, so the worst of all roundings comes near it.
func TestTheBoundOfEachTapIsReached(t *testing.T) {
	f := must(ReadSteps(strings.NewReader(typeOut(catalogBest("db3"), 6).String())))
	c := f.Transform.Cascade
	low, _ := c.Matrix().Filters()
	bounds, worst := f.typedNumbers().leeways(c)[0].ofEachTap(low), make(floatFilter, 20)
	add := func(moved Factors) {
		other, _ := must(NewCascade(moved)).Matrix().Filters()
		worst = worst.plus(floatFilter{1}, tapSizes(other.Sub(low)), 0, 1)
	}
	half, moved := num("5e-7"), c.Factors()
	moved.Gain[0] = moved.Gain[0].Add(half)
	add(moved)
	for n, s := range c.f.Steps {
		for k := s.Filter.delay(); k <= s.Filter.Degree(); k++ {
			moved := c.Factors()
			moved.Steps[n].Filter = s.Filter.Add(half.p.shift(k))
			add(moved)
		}
	}
	for k, bound := range bounds {
		atMost(t, "fault in a bound", math.Abs(bound-1.05*worst[k]), 1e-12)
	}
	atMost(t, "largest", slices.Max(bounds), f.Uncertainty())
}

func BenchmarkCompare(b *testing.B) {
	table, bank := typeOut(catalogBest("db20"), 10), catalogBank("db20")
	table.numbers[7][0] = strings.TrimPrefix("-"+table.numbers[7][0], "--")
	f := must(ReadSteps(strings.NewReader(table.String())))
	for range b.N {
		same(b, "line", must(f.Compare(bank)).Culprit.Line, 8)
	}
}

// textbook97 is the four steps of the 9/7 as most papers print them, without the gains.
const textbook97 = `d[n] += -1.586134342 * (s[n] + s[n+1])
s[n] += -0.052980119 * (d[n-1] + d[n])
d[n] += 0.882911076 * (s[n] + s[n+1])
s[n] += 0.443506852 * (d[n-1] + d[n])
`
