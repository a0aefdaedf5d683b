package lifting

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCascadeLaws(t *testing.T) {
	same(t, "zero value", Cascade{}.Matrix(), identity)
	same(t, "zero Factoring", must(Factoring{}.Finish()), Cascade{})
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(5)
		h := c.Matrix()
		inverse, delay := c.Inverse()
		same(t, "inverse", must(NewCascade(inverse.Factors())).Matrix().Mul(h),
			makeMatrix(func(i, j int) Poly { return identity.e[i][j].shift(delay) }))
		same(t, "transpose", must(NewCascade(c.Transpose().Factors())).Matrix(), h.Transpose())
		same(t, "downlifting and back", must(c.Downlifting().Cascade()), c)
		same(t, "standard form", c.Validate() == nil, isCoprime(h.without(c.Factors().Delays)))
	})
}

func TestCascadeErrors(t *testing.T) {
	for text, fragment := range map[string]string{
		"D(0,1)": "gain is zero", "U[0]": "step 0: the filter is zero", "U[1] U[1]": "must alternate", "U[1]d1": "column delay",
	} {
		fails(t, errOf(ParseCascade(text)), ErrNotStandard, fragment)
	}
	gain := [2]Number{numberOne, numberOne}
	fails(t, errOf(NewCascade(Factors{Gain: gain, Steps: []Step{{2, polyOne, 0}}})), ErrNotStandard, "characteristic is 2")
	fails(t, errOf(NewCascade(Factors{Gain: gain, Delays: Coprimification{Row: [2]int{-1, 0}}})), ErrRange, "negative")
	fails(t, cascade("U[0,1]d1 L[1]").Validate(), ErrNotStandard, "row 0")
	fails(t, errOf(cascade("U[1] L[1] U[1]").Schema()), ErrNotDegreeLifting, "P_2", "neither column")
}

func TestCost(t *testing.T) {
	same(t, "cost", cascade("D(3,-1/2) Z(1,0) U[3,5,-3]d2 L[0,1/4,7]").Cost(), Cost{Steps: 2, Multiplications: 4, DelayElements: 7, Additions: 9, Registers: 5, PartialSumRegisters: 5})
	for text, additions := range map[string]int{"U[1/4,1/4]d1 L[-1/2,-1/2]": 4, "D(√2,1) U[9/16,-9/16]": 3, "U[255/256]": 2, "U[1/3] L[1]": -1} {
		same(t, text, cascade(text).Cost().Additions, additions)
	}
}

func TestCenteredFormAndCascadeAreInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).cascade(5)
		form := c.Centered()
		back := must(form.Cascade())
		same(t, "centred form", back.Centered(), form)
		same(t, "bank", back.Matrix(), c.Matrix())

		form.Lag = [2]int{}
		least := must(form.Cascade())
		same(t, "steps", least.Centered().Steps, form.Steps)
		atMost(t, "delay", float64(least.Matrix().Det().Degree()), float64(c.Matrix().Det().Degree()))
	})
}

func TestDegreeLiftingStepsAreKnownFromTheirCenteredForm(t *testing.T) {
	for _, h := range []Matrix{lgt53, cdf75, daub44, named("ccsds97m"), lattice(6)} {
		for _, f := range collect(All(background, h)) {
			back := must(f.Cascade.Centered().Cascade())
			same(t, f.Cascade.String(), errOf(back.Signature()), nil)
		}
	}
}

func TestCenteredErrors(t *testing.T) {
	step := CenteredStep{Update: 1, Taps: []Number{numberOne, numberOne}}
	fails(t, errOf(Centered{Steps: []CenteredStep{step}, Lag: [2]int{1, 0}}.Cascade()), ErrRange, "below [1 2]")
	fails(t, errOf(Centered{Steps: []CenteredStep{step, step}}.Cascade()), ErrNotStandard, "alternate")
	fails(t, errOf(Centered{Steps: []CenteredStep{{}}}.Cascade()), ErrNotStandard, "zero")
	fails(t, errOf(Centered{Steps: []CenteredStep{{Update: 2}}}.Cascade()), ErrNotStandard, "not 0 or 1")
	fails(t, errOf(Centered{Steps: []CenteredStep{{First: math.MinInt, Taps: step.Taps}}}.Cascade()), ErrLimit)
}

func TestJSONVersion1(t *testing.T) {
	for text, want := range map[string]Cascade{
		version1Rational:  cascade(cdf75LinearPhase),
		version1Algebraic: cascade("D(1,1/2-a^2) Z(1,0) L[a,0,-3*a] Z(0,2)" + cubicField),
	} {
		same(t, "read", must(readCascade(strings.NewReader(text))), want)
		same(t, "written", string(must(json.Marshal(want))), text)
	}
	lying := strings.NewReplacer("55.5238", "1", "[{0,1}; 1,{0,1}; 0 : 0]", "nonsense", `"1/2"`, "0.5").Replace(version1Rational)
	same(t, "derived keys are ignored", must(readCascade(strings.NewReader("\ufeff"+lying))), cascade(cdf75LinearPhase))
}

func TestMalformedJSON(t *testing.T) {
	for _, c := range [][3]string{
		{`"version":1`, `"version":2`, "format version 2"},
		{`"version":1,`, ``, `no "version"`},
		{`"swap":true`, `"swop":true`, `"swop"`},
		{`"swap":true`, `"swap":true,"swap":false`, "twice"},
		{`"swap":true`, `"swap":1`, `"swap" cannot be a JSON number`},
		{`"row_delay":[0,0]`, `"row_delay":[0,0,1]`, "two entries"},
		{`"row_delay":[0,0]`, `"row_delay":[null,0]`, "null"},
		{`"swap":true`, `"swap":true,"field":null`, `"field" cannot be null`},
		{`"update":1,`, ``, `step 1 has no "update"`},
		{`"3/16"`, `"3/x"`, "step 2"},
		{`55.5238}`, `55.5238} {}`, "not valid JSON"},
	} {
		fails(t, errOf(readCascade(strings.NewReader(strings.Replace(version1Rational, c[0], c[1], 1)))), ErrSyntax, c[2])
	}
}

func FuzzReadCascade(f *testing.F) {
	f.Add(version1Rational)
	f.Add(version1Algebraic)
	f.Add(`{"version":1,"gain":[1,[]],"steps":[null]}`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := readCascade(strings.NewReader(text))
		if err != nil {
			checkKnownError(t, err)
		} else if data, err := c.MarshalJSON(); err == nil {
			same(t, "read back", must(decodeCascade(data)), c)
		}
	})
}

func TestKnownRegisters(t *testing.T) {
	same(t, "9/7", cdf97().Cost().Registers, 4)
	for name, want := range map[string]int{"haar": 0, "lgt53": 2, "cdf97": 4, "ccsds97m": 4, "db6": 5} {
		same(t, name, catalogBank(name).Matrix().McMillanDegree(), want)
	}
	same(t, "a determinant above the entries", matrix("[[z^-1, 0], [0, z^-2]]").McMillanDegree(), 3)
}
