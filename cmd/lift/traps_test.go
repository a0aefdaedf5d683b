package main

import (
	"os"
	"strings"
	"testing"
)

// These files have a second reading, or a transform that a default could lose.

const traps = "testdata/traps/"

const fiveThree = "88 65.625 -16.375 -8.5 -84 -37.5 32 34\n"

func TestEachTrapGivesItsRightResultOrIsRefused(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		line           string
		status         int
		stdout, stderr string
	}{
		{"apply @two-six.txt @x.txt --int", 0, "79 49 -2 -8 -101 -73 41 36\n", ""},
		{"factor @two-six.txt --format c --type int32", 0, "forward_3(", ""},
		{"factor @two-six.txt --format verilog", 0, "Step 2", ""},
		{"factor @two-six.txt --format json", 0, `"rounding"`, ""},
		{"factor @two-six.txt --by cond", 0, "conditioning:   7.04", ""},
		{"check @no-offset.txt jpeg2000-53", 1, "match, but line 2 rounds down, where the standard adds 2 first", "integers"},
		{"check @no-offset.txt lgt53", 0, "matches exactly", ""},
		{"check @shared-constant.txt bior4.4", 1, "culprit:        line 7: the sign is wrong here", "not the bank"},
		{"apply @scaled-taps.txt @x.txt --int --unit-gain", 1, "", "divide the highpass by 65536"},
		{"apply @scaled-taps.txt @x.txt --int", 0, "88 66", "256 (highpass)\n"},

		{"apply @title-and-division.txt @x.txt --int", 0, "79 49 -2 -8 -101 -93 27 34\n", ""},
		{"apply @c-division.txt @x.txt --int", 1, "", "line 1: / rounds toward zero in C"},
		{"factor @c-division.txt --format verilog", 1, "", "--rounding toward-zero"},
		{"apply @c-division.txt @x.txt --int --rounding half-up", 0, "88 66 -16 -8 -84 -37 32 34\n", ""},
		{"apply @c-division.txt @x.txt", 0, fiveThree, ""},
		{"apply @from-one.txt @x.txt --int", 1, "", `line 1 as "x(2*n+1) = x(2*n+1) - (x(2*n) + x(2*n+2))/2"`},
		{"apply @decoder.txt @x.txt --int", 1, "", "a decoder's steps"},
		{"apply @halved-highpass.txt @x.txt --int", 1, "", "line 1: the step drops a bit"},
		{"apply @class-constants.txt @x.txt --int", 0, "88 66 -16 -8 -84 -37 32 34\n", ""},

		{"apply @scale.txt @x.txt", 1, "", `line 1: "scale = 1/8" may be a factor`},
		{"apply @scale-in-title.txt @x.txt", 1, "", "may be a factor"},
		{"apply @halves.txt @x.txt", 1, "", "as halves of symmetric filters"},
		{"apply @step-weights.txt @x.txt", 1, "", "weights of lifting steps"},
		{"apply @two-by-two.txt @x.txt", 1, "", "two different banks"},
		{"apply @scalars.h @x.txt", 0, fiveThree, "skipped line 4"},
		{"apply @systemverilog.svh @x.txt", 0, "704 525 -131 -68 -672 -300 256 272\n", ""},
		{"dwt @fixed-point.h @x.txt", 0, "1051187.07", "repaired"}, // db3 gives 1051178, and decimals of these digits this

		{"apply lgt53 @below-limit.txt --levels 0", 1, "", "line 1"},
		{"apply lgt53 @hex.txt --levels 0", 1, "", "hexadecimal"},
		{"apply lgt53 @binary.txt --levels 0", 1, "", "may be binary"},
		{"apply lgt53 @octal.c --levels 0", 1, "", "octal"},
		{"apply lgt53 @thousands-in-list.txt --levels 0", 1, "", "thousands"},
		{"apply lgt53 @index-from-five.csv --levels 0", 0, "10\n20\n15\n7\n", "an index"},
		{"apply lgt53 @time-and-value.csv", 1, "", "--axes 0"},

		{"factor db10 --by registers --quantize 8", 1, "", "--allow-unsound"},
		{"factor db4 --quantize 8 --format c --type int32", 0, "only approximate the bank, with an error of 0.00", "error"},
		{"factor db4 --quantize 8", 0, "minimal: it is the McMillan degree of the rounded bank", "repaired"},
		{"factor @two-six.txt --format h --type int32", 0, `The bank is "two-six.txt"`, ""},
		{"factor jpeg2000-53 --format atk", 0, "ff79001159020202000201000101000101ffff", ""},
		{"factor jpeg2000-53 --causal", 0, "+ 2) >> 2)", ""},
		{"factor cdf97", 0, "better steps:   --by cond finds 7 steps", ""},
		{"apply coif15 @x.txt", 1, "", "--edge periodic"},
	} {
		t.Run(c.line, func(t *testing.T) {
			lift("", strings.ReplaceAll(c.line, "@", traps)).expect(t, c.status, c.stdout, c.stderr)
		})
	}
}

func TestOtherFilesOfThoseKinds(t *testing.T) {
	t.Parallel()
	const taps = "lo = [-1 2 6 2 -1]/8\nhi = [-1 2 -1]/2\n"
	for text, isRead := range map[string]bool{
		"#define COEFF_SHIFT 3\n" + taps: false, "Coefficients (x 1/8)\n" + taps: false, "In units of 1/8\n" + taps: false,
		"The 5/3 bank, Table 2\n" + taps: true, "scale = 1\n" + taps: true, "Scaled to a DC gain of 1\n" + taps: true,
		"-1/2 1 -1/2\n-1/8 1/4 3/4 1/4 -1/8": false, "{{0, 0.5}, {1, 0.5}}": false, taps + "hi = -hi": false,
		"localparam LO [5] = '{-8'sd1, 8'sd2, 8'sd6, 8'sd2, -8'sd1}/8;\nhi = [-1 2 -1]/2": true,
		strings.Repeat("# a comment\n", 1<<19) + "d[n] -= s[n]":                           false,
	} {
		o := lift(text, "apply -", traps+"x.txt")
		if o.stdout == fiveThree != isRead || o.status == exitDone != isRead {
			t.Errorf("%.80q gives %+v", text, o)
		}
	}
	for _, descr := range []string{"=f8", "<d", "d", "float64"} {
		one := npyOf("{'descr': '"+descr+"', 'fortran_order': False, 'shape': (1,), }", "\x00\x00\x00\x00\x00\x00\xf0\x3f")
		lift(one, unchanged).expect(t, exitDone, "1\n", "")
	}
}

func TestAnImageKeepsItsWhite(t *testing.T) {
	image := contentOf(t, traps+"ten-bits.pgm")
	inNewFolder(t)
	lift(image, unchanged+" -o same.pgm").expect(t, exitDone, "", "")
	same(t, contentOf(t, "same.pgm"), "P5\n2 2\n1023\n\x00\x00\x00\x64\x00\xc8\x03\xff")
	const dark = "P5\n3 1\n65535\n\x00\x01\x00\x02\x00\x07"
	succeeds(t, os.WriteFile("dark.pgm", []byte(dark), 0o666))
	for command, bands := range map[string]string{"apply lgt53": "b.npy", "dwt db2": "b.npz"} {
		lift("", command+" dark.pgm -o "+bands).expect(t, exitDone, "", "")
		lift("", command+" --inverse -o back.pgm "+bands).expect(t, exitDone, "", "")
		same(t, contentOf(t, "back.pgm"), dark)
	}
}

func TestABudgetOrABoundThatIsMetChangesNothing(t *testing.T) {
	t.Parallel()
	for _, bank := range []string{"cdf97", "jpeg2000-53", traps + "two-six.txt", traps + "scaled-taps.txt"} {
		for _, flags := range []string{"--max-states 25000", "--max-taps 2", "--max-registers 9", "--linear-phase"} {
			same(t, lift("", "apply --int "+flags, bank, traps+"x.txt").stdout, lift("", "apply --int", bank, traps+"x.txt").stdout)
			same(t, lift("", "factor --format json "+flags, bank).stdout, lift("", "factor --format json", bank).stdout)
		}
	}
}

func TestSamplesThatOverflowAreRefused(t *testing.T) {
	t.Parallel()
	const large = "9223372036854775807 -9223372036854775807 9223372036854775807"
	lift(large, "apply lgt53 - --int").expect(t, exitFailed, "", "overflow")
	lift(large, "apply lgt53 - --int --inverse").expect(t, exitFailed, "", "overflow")
	lift("9223372036854775807 9223372036854775806", "apply lgt53 - --int").expect(t, exitDone, "9223372036854775807 -1\n", "")
}
