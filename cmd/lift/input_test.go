package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

const inputs = "../../testdata/inputs/"

func TestStepsAsPeopleTypeThem(t *testing.T) {
	const integer53, real53 = "-4 25 -6 5 -29 -2 49 -36\n", "-4.375 25 -6.375 5.25 -29.5 -2.5 49 -36\n"
	const real97 = "-5.3125 24.03125 -5.4375 6.21875 -33.3125 -2.5625 52.8125 -35.9375\n"
	for _, c := range []struct{ file, flags, stdout, stderr string }{
		{"floor-division.txt", "--int", "-5 25 -7 5 -29 -2 49 -36\n", ""},
		{"floor-division.txt", "", real53, "ignore the rounding"},
		{"wrapped-divisor.txt", "", real97, ""},
		{"bare-shift.txt", "--int", "2 19 11 -14 -19 -28 59 -31\n", ""},
		{"verilog-shift.txt", "--int", integer53, ""},
		{"long-suffix.txt", "--int", integer53, ""},
		{"ceil.txt", "--int", "-4 25 -6 5 -30 -3 49 -36\n", ""},
		{"plus-minus-floor.txt", "--int", integer53, ""},
		{"defined-constants.txt", "", real53, ""},
		{"defined-constants.txt", "--int", integer53, ""},
		{"defined-constants.txt", "--int --rounding toward-zero", "-4 26 -7 5 -29 -2 49 -36\n", ""},
		{"scheme-display.txt", "", real53, ""},
		{"mean-and-difference.txt", "--int", "2 19 11 -14 19 28 -59 31\n", "took x as it was"},
		{"negated-difference.txt", "--int", "3 19 12 -13 19 28 -59 31\n", ""},
		{"table-divisor.txt", "", real97, ""},
		{"table-repeated-type.txt", "", "2.3125 14.125 11.6875 -8.625 -19 -28 59 -31\n", "merged"},
		{"table-integer-flag.txt", "--int", "-4 26 -7 5 -29 -2 49 -36\n", ""},
	} {
		t.Run(c.file, func(t *testing.T) {
			lift("", "apply --edge periodic "+c.flags, inputs+c.file, inputs+"x.txt").expect(t, exitDone, c.stdout, c.stderr)
		})
	}
	for file, cause := range map[string]string{
		"modulo.txt":              "line 1",
		"step-in-words.txt":       "line 3",
		"synthesis-steps.txt":     "synthesis steps",
		"forward-and-inverse.txt": "leave out the inverse",
		"in-place-loops.txt":      "x[2n+1] -= (x[2n] + x[2n+2]) >> 1",
	} {
		lift("", "apply", inputs+file, inputs+"x.txt").expect(t, exitFailed, "", cause)
		lift("", "check", inputs+file).expect(t, exitFailed, "", cause)
	}
}

func TestARoundingSaysWhichWayASubtractedQuotientGoes(t *testing.T) {
	apply := func(steps, rounding string) outcome {
		return lift(steps, "apply - "+inputs+"x.txt --int --rounding "+rounding)
	}
	const divided = "d[n] -= (s[n] + s[n+1])/2"
	same(t, apply(divided, "floor").expect(t, exitDone, "", "as written is rounded up: for the other way, give that step ceil").stdout,
		lift("d[n] -= ceil((s[n] + s[n+1])/2)", "apply - "+inputs+"x.txt --int").stdout)
	apply(divided, "ceil").expect(t, exitDone, "", "as written is rounded down")
	apply("d[n] += (s[n] + s[n+1])/2", "floor").expect(t, exitDone, "", "")
	for _, steps := range []string{"d[n] -= s[n]/4*3", "d[n] -= s[n]/2 + s[n+1]", "d[n] -= s[n]/2\nd[n] -= s[n+1]/2"} {
		apply(steps, "toward-zero").expect(t, exitFailed, "", "a step rounds once")
	}
	lift("d[n] -= s[n]/2 + s[n+1]/2\nconventions: --rounding toward-zero", "check -").expect(t, exitFailed, "", "a step rounds once")
}

func TestTapsThatWereOnceMisread(t *testing.T) {
	for _, c := range []struct{ file, cause, mend, mended string }{
		{"reversed.txt", "line 2", "h = h[::-1]", ""},
		{"root-in-divisor.txt", "in brackets", "/4√2", "/(4√2)"},
		{"lost-superscripts.txt", "write z^-1", "z−", "z^-"},
		{"reversed-by-call.txt", "line 3", "hi.reverse()", "# hi.reverse()"},
	} {
		taps := contentOf(t, inputs+c.file)
		lift(taps, "count -").expect(t, exitFailed, "", c.cause)
		if o := lift(strings.ReplaceAll(taps, c.mend, c.mended), "count -"); o.status != exitDone || strings.Contains(o.stderr, "warning") {
			t.Errorf("%s, mended as advised: %+v", c.file, o)
		}
	}
}

func TestTapsAsPeopleTypeThem(t *testing.T) {
	want := lift("", "all lgt53").stdout
	for _, file := range []string{"labelled-rows.csv", "g-before-h.txt", "column-arrays.txt"} {
		same(t, file+lift("", "all", inputs+file).stdout, file+want)
	}
	lift("", "count", inputs+"lowpasses-first.txt").expect(t, exitDone, "8", "highpass [0.482962913145, -0.836516303738")
}

func TestSamplesAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		file           string
		status         int
		stdout, stderr string
	}{
		{"two-arrays.txt", exitDone, "1 2 3 4\n5 6 7 8\n", ""},
		{"matlab-rows.txt", exitDone, "1 2 3\n4 5 6\n", "2 rows of 3"},
		{"index-column.csv", exitDone, "1.5\n2.5\n0.5\n7\n", "left out the first column"},
		{"three-axes.txt", exitDone, "  [9, 10, 11]],\n [[12, 13, 14],\n", ""},
		{"pandas.csv", exitDone, "4.5 -2 8\n1 0.5 3\n", "left out the first column"},
		{"r.txt", exitDone, "1 2 3 4\n", ""},
		{"numpy-scalars.txt", exitDone, "1 2 3 4\n", ""},
		{"divided.txt", exitFailed, "", "/4"},
		{"reshaped.txt", exitFailed, "", "reshape(2, 3)"},
		{"transposed.txt", exitFailed, "", `"';"`},
		{"thousands-space.txt", exitFailed, "", "could group thousands"},
		{"thousands-mark.txt", exitFailed, "", "thousands"},
		{"point-thousands.csv", exitFailed, "", "remove the points and make the commas decimal points"},
	} {
		lift("", "apply lgt53 --levels 0", inputs+"samples-"+c.file).expect(t, c.status, c.stdout, c.stderr)
	}
	mended := strings.NewReplacer(".", "", ",", ".").Replace(contentOf(t, inputs+"samples-point-thousands.csv"))
	same(t, lift(mended, unchanged).stdout, "1234.5 2345.1\n3456 987.25\n")
}

func TestWhatFactorPrintsReadsBackWhole(t *testing.T) {
	inNewFolder(t)
	saved := func(steps string) string {
		lift(steps, "apply - --int --save T.json", file(t, smallImage))
		return contentOf(t, "T.json")
	}
	for _, name := range []string{"vc2-dd97", "vc2-fidelity", "ccsds97m", "ccsds122", "jpeg2000-97", "daub44", "db4", "haar"} {
		lift(smallImage, "apply "+name+" - --int --save T.json")
		want := contentOf(t, "T.json")
		for _, flags := range []string{"", "--causal", "--trace"} {
			if printed := lift("", "factor "+name+" "+flags); printed.status == exitDone || flags != "--trace" {
				same(t, saved(printed.stdout), want)
			}
		}
	}
	for _, flags := range []string{"db2 --unit-gain --quantize 8", "cdf75 --along col0 --eea --trace", "bior1.3 --linear-phase"} {
		checked := lift(lift("", "factor "+flags).stdout, "check -")
		same(t, checked.stderr+checked.stdout, lift(lift("", "factor --format json "+flags).stdout, "check -").stdout)
	}
}

func TestCheckSaysWhatDiffers(t *testing.T) {
	lift("", "check --tolerance 1e-6", inputs+"check-residue.txt", "db4").expect(t, exitDone, "matches to within", "")
	lift("", "check", inputs+"check-residue.txt", "db4").expect(t, exitFailed, "the typed digits explain: --tolerance 9e-11", "not the bank")
	lift("", "check --tolerance 9e-11", inputs+"check-residue.txt", "db4").expect(t, exitDone, "matches to within", "")
	lift("", "check", inputs+"check-sign.txt", "haar").expect(t, exitFailed, "differs only in the sign of the highpass\n", "not the bank")
	lift("D(2,1) U[1/4,1/4]d1 L[-1/2,-1/2]", "check - lgt53").expect(t, exitFailed, "only in the gain of the lowpass, which is 2 times", "not the bank")
	const typed = "{'d', -1.0000, 0; 'p', 0.5000, 0; 1.4142, 0.7071, []}"
	lift(typed, "check - haar").expect(t, exitFailed, "only in the sign of the highpass, and by 6.8e-06", "not the bank")
}

func TestDescribeAllowsForTypedDigits(t *testing.T) {
	lift("", "describe", inputs+"check-residue.txt").expect(t, exitDone, "lowpass 4, highpass 4 (vanishing)\nsymmetry:       lowpass none, highpass none\northogonal:     yes", "")
	const db2 = "{'d', -1.7321, 0; 'p', [-0.0670 0.4330], 1; 'd', 1, -1; 1.9319, 0.5176, []}"
	lift(db2, "describe -").expect(t, exitDone, "lowpass 2, highpass 2", "")
}

func TestDescribeChecksItsLimitFirst(t *testing.T) {
	var steps strings.Builder
	for n := range 2000 {
		fmt.Fprintf(&steps, "d[n] -= s[n]/%d + s[n+1]\ns[n] += d[n]/%[1]d + d[n-1]\n", n+3)
	}
	lift(steps.String(), "describe -").expect(t, exitFailed, "", "limit of 256")
}

// Each file is one that a release misread or refused. If it is refused now, the row mends it as the refusal advises.
func TestStepsThatWereOnceMisread(t *testing.T) {
	const integer53 = "-4 25 -6 5 -29 -2 49 -36\n"
	for _, c := range []struct{ file, flags, remark, mend, mended, stdout string }{
		{file: "numbered-equations.txt", stdout: "-5 25 -7 5 -29 -2 49 -36\n"},
		{file: "numbered-five-three.txt", stdout: integer53},
		{file: "negative-divisor.txt", stdout: "-4 25 -6 5 -30 -3 49 -36\n"},
		{"disabled-step.txt", "", "line 3", "#if 0\nd[n] += (s[n-1] + s[n+2]) >> 4;\n#endif", "", integer53},
		{"int-constant.txt", "", "line 1", "0.47*16", "7", "12 33 -18 2 -27 -2 48 -35\n"},
		{"divide-each.txt", "--rounding toward-zero", "line 1: C and Go round each", "even[n]/2 + even[n+1]/2", "(even[n] + even[n+1])/2", "12 33 -18 2 -29 -2 49 -36\n"},
		{"c-division-offset.txt", "--rounding toward-zero", "line 2: adding a constant before rounding toward zero", " + 2)", ")", "-4 26 -7 5 -29 -2 49 -36\n"},
		{"r-division.txt", "", "line 2", "d[i] %/% 2", "floor(d[i]/2)", "2 19 11 -14 -19 -28 59 -31\n"},
	} {
		t.Run(c.file, func(t *testing.T) {
			steps, command := contentOf(t, inputs+c.file), "apply - "+inputs+"x.txt --int --edge periodic "+c.flags
			if c.mend != "" {
				lift(steps, command).expect(t, exitFailed, "", c.remark)
				steps, c.remark = strings.Replace(steps, c.mend, c.mended, 1), ""
			}
			same(t, lift(steps, command).expect(t, exitDone, "", c.remark).stdout, c.stdout)
		})
	}
}

func TestCheckFindsTheWrongNumber(t *testing.T) {
	for _, c := range []struct{ file, verdict, culprit, has, want string }{
		{"sym8-typo.txt", "differs by up to 0.013 in a tap\n", "line 5: the weight of high[n-3]", "0.1931", "0.1731"},
		{"sym8-gain.txt", "which is 1.0105 times the bank's", "line 10: the gain of the lowpass", "0.9614", "0.9514"},
	} {
		steps := contentOf(t, inputs+c.file)
		o := lift(steps, "check - sym8").expect(t, exitFailed, c.verdict, "not the bank")
		o.expect(t, exitFailed, fmt.Sprintf("culprit:        %s is %s, and should be %s\n", c.culprit, c.has, c.want), "not the bank")
		lift(steps, "check - sym8 --tolerance 9e-05").expect(t, exitFailed, "culprit", "not the bank")

		steps = strings.Replace(steps, c.has, c.want, 1)
		lift(steps, "check - sym8").expect(t, exitFailed, "--tolerance 9e-05 allows that", "not the bank")
		lift(steps, "check - sym8 --tolerance 9e-05").expect(t, exitDone, "matches", "")
	}
}

func TestCheckNeverBlamesARightDigit(t *testing.T) {
	for _, c := range []struct{ steps, bank, verdict string }{
		{inputs + "textbook-97.txt", "cdf97", "differs only in the gain of the lowpass, which is 1.2301741"},
		{inputs + "textbook-97.txt", "cdf97", "bank's, and the gain of the highpass, which is 0.8128930"},
		{"cdf97", "bior4.4", "differs only in the gain of the lowpass, which is 0.7071067812 times"},
		{"bior4.4", "cdf97", "differs only in the gain of the lowpass, which is 1.414213562 times"},
		{inputs + "divided-gain.txt", "jpeg2000-97", "which the typed digits explain"},
		{inputs + "truncated.txt", "jpeg2000-97", "which the typed digits explain"},
	} {
		if o := lift("", "check", c.steps, c.bank).expect(t, exitFailed, c.verdict, "not the bank"); strings.Contains(o.stdout, "culprit") {
			t.Error(o.stdout)
		}
	}
}

const (
	eightSamples = inputs + "x8.txt"
	eightBy53    = "5.5 2.625 -0.625 5.5 5 1.5 4 2\n"
)

func TestFilesOfCThatAReleaseRead(t *testing.T) {
	guarded := contentOf(t, inputs+"include-guard.txt")
	for _, taps := range []string{contentOf(t, inputs+"tab-array.txt"), guarded, strings.Replace(guarded, "!defined(FILTERS_H)", "! defined FILTERS_H", 1)} {
		same(t, lift(taps, "apply -", eightSamples).stdout, eightBy53)
	}
	lift(strings.Replace(guarded, "_H)", "_H) && LONG", 1), "count -").expect(t, exitFailed, "", "may switch off")
}

func TestRowNamesAreNoSamples(t *testing.T) {
	const rows = "130 5\n29 6\n96 7\n"
	for _, frame := range []string{
		contentOf(t, inputs+"row-names.txt"),
		"V1 V2\n1 130 5\n2 29 6\n3 96 7\n",
		"\"a\"\t\"b\"\n\"4\"\t130\t5\n\"7\"\t29\t6\n\"9\"\t96\t7\n",
		"     a  b\n0  130  5\n1   29  6\n2   96  7\n",
		"     0  1\n0  130  5\n1   29  6\n2   96  7\n",
	} {
		same(t, lift(frame, unchanged).expect(t, exitDone, "", "left out the first column").stdout, rows)
	}
	lift("Test image\n1 130 5\n2 29 6\n", unchanged).expect(t, exitDone, "1 130 5\n", "as a heading")
}

func TestWhatMayChangeTheNumbersIsNeverDroppedInSilence(t *testing.T) {
	called := contentOf(t, inputs+"call-with-bang.txt")
	lift(called, "apply -", eightSamples).expect(t, exitFailed, "", `line 2: cannot evaluate "circshift!(lo, 2)"`)
	lift(strings.Replace(called, "circ", "# circ", 1), "count -").expect(t, exitDone, "8\n", "took the one filter")
	lift("", "apply", inputs+"comment-or-divisor.txt", eightSamples).expect(t, exitDone, "7 1 5 6 4 0 7 2\n", "")
}

func TestOrdinaryNames(t *testing.T) {
	lift("", "apply --int", inputs+"ca-cd.txt", eightSamples).expect(t, exitDone, "6 3 0 6 5 2 4 2\n", "")
	taps := contentOf(t, inputs+"lengths.txt")
	lift(taps, "apply -", eightSamples).expect(t, exitDone, eightBy53, "")
}

func TestAdviceOnTapsWorksWhenFollowed(t *testing.T) {
	same(t, rounded(lift("", "dwt", inputs+"noisy-haar.txt", eightSamples, "--mode", "per").stdout),
		rounded(lift("0 0 0.7071067811865475 0.7071067811865475 0 0", "dwt -", eightSamples, "--mode", "per").stdout))
	lift("", "describe", inputs+"noisy-haar.txt").expect(t, exitDone, "lowpass 1, highpass 1", "a tap is 1.1e-16")

	lift("", "count", inputs+"q15-hex.txt").expect(t, exitFailed, "", "line 1: \"0x0482\" is hexadecimal")
	same(t, lift("", "count", inputs+"q15.txt").stdout, lift("", "count db3").stdout)

	const mistyped = "0.4830 0.8365 0.2251 -0.1294"
	lift(mistyped, "count -").expect(t, exitFailed, "", "(--tolerance 5e-04 or")
	lift(mistyped, "count - --tolerance 5e-04").expect(t, exitDone, "8\n", "may have a typo")

	lift("", "count cdf2.2").expect(t, exitFailed, "", "is called bior2.2")
	if o := lift("", "count cdf4.4"); strings.Contains(o.stderr, "same wavelet") {
		t.Error(o.stderr)
	}
}

func TestEveryCommandKnowsStepsThatItCannotRead(t *testing.T) {
	var refusal string
	for _, steps := range []string{
		contentOf(t, inputs+"other-names.txt"),
		"lifting_coeffs = [-1.586134342, -0.05298011854, 0.8829110762, 0.4435068522]",
		"static const float k[4] = {-1.586134342f, -0.05298011854f, 0.8829110762f, 0.4435068522f};",
		"P = [-1 9 9 -1]/16;\nU = [1 1]/4;",
		`{"predict": [-0.5, -0.5], "update": [0.25, 0.25, 0.1]}`,
		"alpha = -1.586\nbeta = -0.053\nK = 1.23",
	} {
		for _, command := range []string{"check -", "factor -", "describe -", "all -", "apply - " + eightSamples, "dwt - " + eightSamples} {
			refusal = lift(steps, command).expect(t, exitFailed, "", "line 1: these look like lifting steps").stderr
			if strings.Contains(refusal, "--tolerance") || !strings.Contains(refusal, "lifting table") {
				t.Errorf("%s on %q: %s", command, steps, refusal)
			}
		}
	}
	forms := regexp.MustCompile(`as in (x\[.*>> 1); .*as in (\{.*\})`).FindStringSubmatch(refusal)
	lift(forms[1], "check -").expect(t, exitDone, "highpass:       [-1/2, 1, -1/2]", "")
	lift(forms[2], "apply -", eightSamples).expect(t, exitDone, eightBy53, "")
	renamed := strings.NewReplacer("a_out", "cD", "b_out", "cA").Replace(contentOf(t, inputs+"other-names.txt"))
	lift(renamed, "apply - --int", eightSamples).expect(t, exitDone, "6 3 0 6 5 2 4 2\n", "")

	lift("", "apply", inputs+"step-lists.txt", eightSamples).expect(t, exitFailed, "", "look like lifting steps")
	lift("alpha = 0.5\nlo = [1 2 3]\nhi = [1 5 7 1]", "count -").expect(t, exitFailed, "", "its determinant is")
}

func TestSamplesThatAreNotPlainDecimals(t *testing.T) {
	lift(contentOf(t, inputs+"binary.mem"), unchanged).expect(t, exitFailed, "", "may be binary")
	for _, samples := range []string{"0 1 1 0", "10 11 10 11", "010 011 012 100", "01 110 10 11"} {
		lift(samples, unchanged).expect(t, exitDone, "", "")
	}

	memory := contentOf(t, inputs+"radix.coe")
	for _, samples := range []string{memory, strings.Replace(memory, "=16;", " = 2;", 1), "DATA_RADIX = HEX;\n10 11", "Hexadecimal dump\n10 11"} {
		lift(samples, unchanged).expect(t, exitFailed, "", "line 1: ").expect(t, exitFailed, "", "not decimal")
	}
	lift(strings.Replace(memory, "=16", "=10", 1), unchanged).expect(t, exitDone, "16\n19\n", "as a heading")
	lift("Output of radix-2 FFT\n10 11", unchanged).expect(t, exitDone, "10 11\n", "as a heading")

	for _, space := range []string{"\u202f", "\u00a0", "\u2009"} {
		grouped := strings.ReplaceAll(contentOf(t, inputs+"narrow-space.txt"), "\u202f", space)
		lift(grouped, unchanged).expect(t, exitFailed, "", "could group thousands")
		lift(strings.ReplaceAll(grouped, space, ""), unchanged).expect(t, exitDone, "12300\n11950\n13120\n12480\n", "")
		lift(strings.ReplaceAll(grouped, space, ","+space), unchanged).expect(t, exitDone, "12 300\n", "")
		lift("# at 1"+space+"000 Hz\n3 7", unchanged).expect(t, exitDone, "3 7\n", "")
	}
	lift("1 300\n2 500\n1 700", unchanged).expect(t, exitDone, "1 300\n", "")
	lift("3\u00a07\u00a012", unchanged).expect(t, exitDone, "3 7 12\n", "")
}

func TestAPolyphaseMatrixIsABank(t *testing.T) {
	matrix := contentOf(t, inputs+"matrix.txt")
	for _, text := range []string{matrix, "# the 5/3\nH(z) = " + strings.ReplaceAll(matrix, "], [", "],\n  [")} {
		same(t, lift(text, "factor -").stdout, lift("", "factor lgt53").stdout)
	}
	lift(matrix, "apply - --int", eightSamples).expect(t, exitDone, "6 3 0 6 5 2 4 2\n", "")
	lift(matrix, "complete - --moments 2").expect(t, exitDone, "", "only the lowpass")
	lift(strings.Replace(matrix, "- z^-2", "+ z^-2", 1), "factor -").expect(t, exitFailed, "", "not perfect reconstruction")
	lift(strings.Replace(matrix, ", 1]]", "]]", 1), "factor -").expect(t, exitFailed, "", "matrix")
	lift("2 * "+matrix, "factor -").expect(t, exitFailed, "", "line 1")
	lift("[[0.4830 + 0.2241z^-1, 0.8365 - 0.1294z^-1], [-0.1294 + 0.8365z^-1, -0.2241 - 0.4830z^-1]]", "count -").
		expect(t, exitDone, "8\n", "repaired")
	for _, name := range []string{"daub44", "cdf97"} {
		product := regexp.MustCompile("product:.*").FindString(lift("", "check", name).stdout)
		lift(product, "check", name, "-").expect(t, exitDone, "matches exactly", "")
	}
}

func TestStepsInOtherHands(t *testing.T) {
	const apply, by53 = "apply - --int " + eightSamples, "6 3 0 6 5 2 4 2\n"
	named := contentOf(t, inputs+"index-name.txt")
	lift("Predict odd (highpass) from even (lowpass)\n"+named, apply).expect(t, exitDone, by53, "as a title")
	lift("id = 3\n"+named, apply).expect(t, exitFailed, "", "line 2: ").expect(t, exitFailed, "", "id is a constant")
	lift(named+"d[last] -= s[last]", apply).expect(t, exitFailed, "", "line 3: ").expect(t, exitFailed, "", "give all steps one")

	inC := contentOf(t, inputs+"floor-of-quotient.txt")
	lift(inC, apply).expect(t, exitFailed, "", "line 1: with integers of C")
	lift(strings.ReplaceAll(inC, "(int)", ""), apply).expect(t, exitDone, by53, "")
	lift(strings.NewReplacer("/ 2", "/ 2.0", "/ 4", "/ 4.0").Replace(inC), apply).expect(t, exitDone, by53, "")

	divided := contentOf(t, inputs+"call-as-divisor.txt")
	for _, divisor := range []string{"pow(2, 1)", "math.pow(2, 1)", "max(k, 2)", "k * 2"} {
		lift(strings.Replace(divided, "pow(2, 1)", divisor, 1), apply).expect(t, exitFailed, "", `line 1: "// `+divisor+`" may be a comment`)
	}

	rounds := contentOf(t, inputs+"round.txt")
	lift(rounds, apply).expect(t, exitFailed, "", "'round' sends ties away from zero in C and MATLAB, and to even in Python")
	lift(strings.ReplaceAll(rounds, "round(", "floor(1/2 + "), apply).expect(t, exitDone, "", "")
}

func TestAdviceOnIndicesFromOneWorksWhenFollowed(t *testing.T) {
	const status = exitFailed
	for _, file := range []string{"from-one.txt", "from-one-in-place.txt"} {
		o := lift("", "apply --int", inputs+file, eightSamples).expect(t, status, "", "indices seem to start at 1, as MATLAB's do")
		steps := ""
		for _, line := range regexp.MustCompile(`line \d as "([^"]*)"`).FindAllStringSubmatch(o.stderr, -1) {
			steps += line[1] + "\n"
		}
		lift(steps, "apply - --int", eightSamples).expect(t, exitDone, "6 3 0 6 5 2 4 2\n", "")
		o.expect(t, status, "", "= x(2*n+1) - floor((x(2*n) + x(2*n+2))/2)")
	}
}
