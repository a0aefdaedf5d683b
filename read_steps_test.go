package lifting

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func readTransform(text string) (Transform, error) { return ReadTransform(strings.NewReader(text)) }

var stepsOf53 = []string{
	"U[1/4,1/4]d1 L[-1/2,-1/2] # the 5/3",
	"high[n] -= (low[n] + low[n+1])/2\nlow[n] += (high[n-1] + high[n])/4",
	"LeGall 5/3\npredict: d(k) = d(k) - 0.5(s(k) + s(k+1));\nupdate: s(k) = s(k) + 0.25*d(k-1)\n  + 0.25*d(k);",
	"a = -1/2; b = a^2\nodd[i-1] += a*even[i-1] + a*even[i]\neven[i] += b*(odd[i] + odd[i-1])",
	"d[n] = x[2n+1] - floor((x[2n] + x[2n+2])/2)\ns[n] = x[2n] + floor((d[n-1] + d[n] + 2)/4)",
	"x[2*n+1] -= (x[2*n] + x[2*n+2]) >> 1\nx[2*n] += (x[2*n-1] + x[2*n+1] + 2) >> 2",
	"high[n] = 2*high[n] - low[n] - low[n+1]\nlow[n] += (high[n-1] + high[n])/8\nhigh[n] /= 2",
	"{'d', [-1/2 -1/2], 1; 'p', [1/4 1/4], 0; 1, 1, []}",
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
	same(t, "MATLAB's table", must(ReadCascade(bytes.NewReader(testFile("inputs/steps-table.txt")))),
		cascade("D(1.41421356,0.70710678) U[1/4,1/4]d1 L[-1/2,-1/2]"))

	const ccsds = "D[j] = x[2j+1] - ⌊(9(x[2j] + x[2j+2]) - (x[2j-2] + x[2j+4]) + 8)/16⌋\nC[j] = x[2j] + floor((D[j-1] + D[j] + 1)/4)"
	same(t, "roundings", must(readTransform(ccsds)), must(LookupTransform("ccsds97m")))
	fails(t, errOf(ReadCascade(strings.NewReader(ccsds))), ErrSyntax, "ReadTransform")
}

func TestPrintedEquationsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).runnable()
		if len(c.f.Steps) > 0 {
			same(t, c.Text(), must(ReadCascade(strings.NewReader(c.Text()))).Centered(), c.Centered())
		}
	})
}

func TestBadStepsNameTheCause(t *testing.T) {
	const first = "high[n] -= low[n]\n"
	for text, fragment := range map[string]string{
		first + "lwo[n] += high[n]/2":                      "line 2: expected an equation",
		first + "low[n] += hihg[n]/2":                      "'hihg'",
		first + "low[n] += high[n]*high[n-1]":              "not a sum of multiples",
		first + "low[n] += (high[n] + 1)/2":                "floor",
		first + "low[n] += (high[n] + 5) >> 3":             "none of half-up",
		first + "low[n] += low[n-1]":                       "other channel",
		first + "low[n] = high[n]":                         "cannot be undone",
		first + "high[n] += low[n+1]":                      "write the two as one",
		first + "low[n] *= 0":                              "gain is zero",
		first + "low[n] += (high[n]/2":                     "line 2",
		"d[n] = x[2n+1] - x[2n]\ns[n] = x[2n] + x[2n+1]/2": "out of date",
		"{'d', [1 1], 0}":                                  "two gains",
		"{'d', [1x2 double], 0; 1, 1, []}":                 "line 1",
		"ff79 0013 4a02":                                   "length",
		"ff79 000b 5902 01 03 0002 01 0001":                "none of the four roundings",
		"ff79 000b 5102 01 01 0001 01 0001":                "not symmetric",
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
	tr.Applied = &Applied{Levels: 2, Width: 3, Height: 4, Image: true}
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
