package lifting

import (
	"fmt"
	"go/ast"
	goparser "go/parser"
	gotoken "go/token"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// randomLadder draws short steps with long delays, any roundings and a shift. Each filter has one of the denominators.
func randomLadder(denominators ...int64) *rapid.Generator[Transform] {
	return rapid.Custom(func(t *rapid.T) Transform {
		d := rationals(t)
		gain := rapid.SampledFrom([]Number{numberOne, numberOne.Neg(), fraction(3, 2)})
		f := Factors{Gain: [2]Number{gain.Draw(t, "gain"), gain.Draw(t, "gain")}, Swap: d.upTo(1) == 1}
		f.Delays = Coprimification{[2]int{d.upTo(2), d.upTo(2)}, [2]int{d.upTo(2), d.upTo(2)}}
		u, first := Transform{Shift: d.upTo(2)}, d.upTo(1)
		for n := range 5 - d.upTo(5) {
			den := rapid.SampledFrom(denominators).Draw(t, "denominator")
			taps := make([]Number, 1+d.upTo(3))
			for k := range taps {
				taps[k] = fraction(rapid.Int64Range(-den, den).Draw(t, "tap"), den)
			}
			f.Steps = append(f.Steps, Step{first ^ n&1, PolyOf(append(taps, fraction(1, den))...), min(n, 1) * d.upTo(3)})
			u.Rounding = append(u.Rounding, Rounding(d.upTo(4)))
		}
		u.Cascade = must(NewCascade(f))
		return u
	})
}

// typedEquations are the lines of one direction, run as someone would who typed them in.
type typedEquations struct {
	values map[string]map[int]*big.Rat // by name and index
	oldest map[string]int              // how many pairs back each name is read
	n      int
}

// runEquations runs the lines after intro for some pairs, on signals that are given by name.
func runEquations(text, intro string, pairs int, given map[string][]*big.Rat) *typedEquations {
	e := &typedEquations{values: map[string]map[int]*big.Rat{}, oldest: map[string]int{}}
	for name, samples := range given {
		for i, v := range samples {
			e.set(name, i, v)
		}
	}
	_, text, _ = strings.Cut(text, intro+"\n\n")
	text, _, _ = strings.Cut(text, "\n\n")
	var sides []ast.Expr
	for _, side := range regexp.MustCompile(" = |\n").Split(strings.ReplaceAll(text, "2n", "2*n"), -1) {
		sides = append(sides, must(goparser.ParseExpr(side)))
	}
	for e.n = range pairs {
		for equation := range slices.Chunk(sides, 2) {
			name, index := e.place(equation[0].(*ast.IndexExpr))
			e.set(name, index, e.value(equation[1]))
		}
	}
	return e
}

func (e *typedEquations) set(name string, index int, v *big.Rat) {
	if e.values[name] == nil {
		e.values[name] = map[int]*big.Rat{}
	}
	e.values[name][index] = v
}

func (e *typedEquations) place(x *ast.IndexExpr) (name string, index int) {
	return x.X.(*ast.Ident).Name, int(e.value(x.Index).Num().Int64())
}

func (e *typedEquations) value(x ast.Expr) *big.Rat {
	v := new(big.Rat)
	floor := func(r *big.Rat) *big.Rat { return v.SetInt(new(big.Int).Div(r.Num(), r.Denom())) }
	switch x := x.(type) {
	case *ast.Ident:
		return v.SetInt64(int64(e.n))
	case *ast.BasicLit:
		v.SetString(x.Value)
		return v
	case *ast.ParenExpr:
		return e.value(x.X)
	case *ast.UnaryExpr:
		return v.Neg(e.value(x.X))
	case *ast.IndexExpr:
		name, index := e.place(x)
		line, age := name, e.n-index
		if name == "x" { // each phase has its own line
			line, age = fmt.Sprint(name, index&1), (2*e.n-index)/2
		}
		e.oldest[line] = max(e.oldest[line], age)
		if known := e.values[name][index]; known != nil {
			return known
		}
		return v
	case *ast.CallExpr:
		r := e.value(x.Args[0])
		if x.Fun.(*ast.Ident).Name == "trunc" {
			return v.SetInt(new(big.Int).Quo(r.Num(), r.Denom()))
		}
		return floor(r)
	}
	binary := x.(*ast.BinaryExpr)
	a, b := e.value(binary.X), e.value(binary.Y)
	if binary.Op == gotoken.SHR {
		return floor(new(big.Rat).Quo(a, big.NewRat(1<<b.Num().Int64(), 1)))
	}
	return map[gotoken.Token]func(a, b *big.Rat) *big.Rat{
		gotoken.ADD: v.Add, gotoken.SUB: v.Sub, gotoken.MUL: v.Mul, gotoken.QUO: v.Quo,
	}[binary.Op](a, b)
}

func (e *typedEquations) signal(name string) (samples []*big.Rat) {
	for i := range len(e.values[name]) {
		samples = append(samples, e.values[name][i])
	}
	return samples
}

func (e *typedEquations) registers() (count int) {
	for _, age := range e.oldest {
		count += age
	}
	return count
}

func ratsOf(x []int64) (rats []*big.Rat) {
	for _, v := range x {
		rats = append(rats, big.NewRat(v, 1))
	}
	return rats
}

func TestTypedEquationsHaveTheBitsOfAStreamAndTheCountedRegisters(t *testing.T) {
	t.Parallel()
	const pairs = 20
	rapid.Check(t, func(t *rapid.T) {
		u := randomLadder(1, 2, 3, 16, 256).Draw(t, "transform")
		p, x := must(CompileTransform[int64](u)), noise[int64](2*pairs, 10)
		low, high := p.NewAnalyzer().Append(nil, nil, x)
		y := must(p.NewSynthesizer().Append(nil, x[:pairs], x[pairs:])) // bands of noise show more than those of a signal
		for partialSums, registers := range map[bool]int{false: u.Cost().Registers, true: u.Cost().PartialSumRegisters} {
			text := must(u.CausalText(LadderOptions{PartialSums: partialSums, Integers: true}))
			analysis := runEquations(text, causalIntro, pairs, map[string][]*big.Rat{"x": ratsOf(x)})
			same(t, "bands", fmt.Sprint(analysis.signal("low"), analysis.signal("high")), fmt.Sprint(ratsOf(low), ratsOf(high)))
			same(t, "registers", analysis.registers(), registers)
			bands := map[string][]*big.Rat{"low": ratsOf(x[:pairs]), "high": ratsOf(x[pairs:])}
			same(t, "signal", fmt.Sprint(runEquations(text, "The synthesis, likewise:", pairs, bands).signal("y")), fmt.Sprint(ratsOf(y)))
			same(t, "read back", must(ReadTransform(strings.NewReader(text+"conventions: "+u.Conventions()))), u)
		}
	})
}

func TestRealEquationsAreTheFiltersAndRestoreTheSignal(t *testing.T) {
	t.Parallel()
	const pairs = 20
	rapid.Check(t, func(t *rapid.T) {
		c, x := randomLadder(1, 2, 3, 16).Draw(t, "transform").Cascade, ratsOf(noise[int64](2*pairs, 10))
		cost := c.Cost()
		atMost(t, "McMillan degree", float64(c.Matrix().McMillanDegree()), float64(cost.PartialSumRegisters))
		atMost(t, "registers", float64(cost.Registers), float64(cost.DelayElements))
		for partialSums, registers := range map[bool]int{false: cost.Registers, true: cost.PartialSumRegisters} {
			text := must(Transform{Cascade: c}.CausalText(LadderOptions{PartialSums: partialSums}))
			analysis := runEquations(text, causalIntro, pairs, map[string][]*big.Rat{"x": x})
			same(t, "registers", analysis.registers(), registers)
			same(t, "has partial sums", strings.Contains(strings.Split(text, "The synthesis, likewise:")[0], "_part"), registers < cost.Registers)
			bands := map[string][]*big.Rat{"low": analysis.signal("low"), "high": analysis.signal("high")}
			h0, h1 := c.Matrix().Filters()
			for name, h := range map[string]Poly{"low": h0, "high": h1} {
				filtered := h.Mul(Poly{rational: newRatPoly(x)})
				for n, v := range bands[name] {
					same(t, name, NewNumber(v), filtered.Coeff(2*n))
				}
			}
			latency := must(strconv.Atoi(regexp.MustCompile(`y\[n\] = x\[n-(\d+)\]`).FindStringSubmatch(text)[1]))
			delayed := append(ratsOf(make([]int64, latency)), x...)[:2*pairs]
			same(t, "signal", fmt.Sprint(runEquations(text, "The synthesis, likewise:", pairs, bands).signal("y")), fmt.Sprint(delayed))
		}
	})
}

func TestBitTrueEquationsAreWrittenAsStandardsDo(t *testing.T) {
	text := must(must(LookupTransform("jpeg2000-53")).CausalText(LadderOptions{Integers: true}))
	contains(t, text, "= high0[n] - ((low0[n] + low0[n-1]) >> 1)\n", "= low0[n-1] + ((high1[n] + high1[n-1] + 2) >> 2)\n",
		"= even0[n] - ((odd0[n] + odd0[n-1] + 2) >> 2)\n")
	text = must(Transform{Cascade: cdf97()}.CausalText(LadderOptions{Integers: true}))
	contains(t, text, "leave out gains of 0.81", "round taps to 32 fractional bits")
	fails(t, errOf(Transform{Cascade: cascade("U[sqrt(-1)]")}.CausalText(LadderOptions{Integers: true})), ErrField)
	fails(t, errOf(Transform{Shift: -1}.CausalText(LadderOptions{})), ErrRange, "shift")
}

func TestKnownRegistersWithPartialSums(t *testing.T) {
	for name, want := range map[string][2]int{
		"lgt53": {2, 2}, "ccsds97m": {5, 4}, "bior2.4": {6, 4}, "cdf97": {5, 5}, "db4": {5, 3}, "db8": {10, 8}, "db10": {12, 9},
	} {
		cost := catalogBest(name).Cost()
		same(t, name, [2]int{cost.Registers, cost.PartialSumRegisters}, want)
	}
	for rounding, want := range map[Rounding]int{Ceil: 3, TowardZero: 5} {
		u := Transform{Cascade: catalogBest("db4"), Rounding: []Rounding{rounding}}
		same(t, rounding.String(), u.Cost().PartialSumRegisters, want)
	}
	whole := Transform{Cascade: cascade("L[1,2] Z(0,1)"), Rounding: []Rounding{TowardZero}}
	same(t, "a step that has nothing to round", whole.Cost().PartialSumRegisters, 1)
}

func TestEachWireComesWithinABitOfItsRange(t *testing.T) {
	t.Parallel()
	for _, u := range ladderCases(1, 2, 3, 16) {
		l := must(u.Cascade.ladder(ladderForm{partialSums: true, onIntegers: true, rounding: u.Rounding, shift: u.Shift}, false))
		text, r := must(u.CausalText(LadderOptions{PartialSums: true, Integers: true})), l.ranges()
		for _, bits := range []int{2, 16} {
			x := signalOf(hardPairs(l, bits))
			run := runEquations(text, causalIntro, len(x)/2+1, map[string][]*big.Rat{"x": ratsOf(x)})
			for _, w := range l.wires {
				seen, e := 1, r[w].value
				reach := new(big.Rat).Add(e.radius, new(big.Rat).Mul(e.gain, big.NewRat(1<<(bits-1), 1)))
				for _, v := range run.signal(w.name) {
					distance := new(big.Rat).Sub(v, e.centre)
					same(t, w.name+" is within its extent", distance.Abs(distance).Cmp(reach) <= 0, true)
					n := v.Num().Int64()
					seen = max(seen, 1+big.NewInt(max(n, ^n)).BitLen())
				}
				bound := e.bits(bits)
				atMost(t, "the bits of "+w.name, float64(seen), float64(bound))
				same(t, w.name+" is within a bit of its bound", bits == 2 || seen >= bound-1, true)
			}
		}
	}
}
