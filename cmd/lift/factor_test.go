package main

import (
	"os"
	"strings"
	"testing"
)

func TestOwnStepsAreFactoredAnew(t *testing.T) {
	const steps = inputs + "own-steps-db6.txt"
	o := lift("", "factor --by cond", steps).expect(t, exitDone, "conditioning:   31.", "residues of up to")
	o.expect(t, exitDone, "given steps:    conditioning 6.77209e+73", "residues").expect(t, exitDone, "different transforms", "residues")
	lift(o.stdout, "check -").expect(t, exitDone, "conditioning:   31.", "")
	lift("", "factor --by cond --format json", steps).expect(t, exitDone, "", "the new steps have conditioning 31.")
	lift("", "factor --by cond", inputs+"verilog-shift.txt").expect(t, exitDone, "among these, the given steps, and", "")
	same(t, lift("", "count", steps).stdout, lift("", "count db6").stdout)
	same(t, rounded(lift("", "dwt", steps, inputs+"x.txt").stdout), rounded(lift("", "dwt db6", inputs+"x.txt").stdout))
	same(t, lift("", "all", inputs+"verilog-shift.txt").stdout, lift("", "all lgt53").stdout)
}

func TestAsGivenKeepsTheTransformInEveryFormat(t *testing.T) {
	skipIfShort(t)
	const steps = "d[n] -= (s[n] + s[n+1] + 1) >> 1\ns[n] += (d[n-1] + d[n]) >> 2\n"
	applied := func(steps string) string {
		return lift(steps, "apply - --int --levels 2", inputs+"x.txt").expect(t, exitDone, "", "").stdout
	}
	for _, format := range []string{"text", "json", "matlab", "atk"} {
		given := steps
		if format != "atk" {
			given += "conventions: --edge clamp --shift 1"
		}
		for _, flags := range []string{"", "--quantize 4", "--unit-gain", "--additions 4"} {
			same(t, applied(lift(given, "factor - --as-given --format "+format+" "+flags).stdout), applied(given))
		}
	}
	lift(steps, "factor - --as-given --format svg").expect(t, exitDone, ">--rounding half-down,floor", "")
	lift("", "factor cdf97 --as-given --rounding floor,ceil").expect(t, exitFailed, "", "2 roundings for 4 steps")
	lift("", "factor cdf97 --as-given --rounding floor,ceil,floor,ceil --linear-phase --additions 4").expect(t, exitDone, "--rounding floor,ceil --edge", "")
	lift("", "factor vc2-daub97 --allow-unsound --quantize 2").expect(t, exitDone, "--rounding half-down,half-up --edge clamp", "")
	lift(steps+"s[n] *= 3\nd[n] *= 1/3", "factor - --as-given --unit-gain").expect(t, exitDone, "--rounding half-down,floor,half-down", "")
}

func TestAsGivenKeepsTheRecordOfASavedTransform(t *testing.T) {
	inNewFolder(t)
	lift(smallImage, "apply vc2-dd97 - --int --save T.json")
	same(t, lift("", "factor T.json --as-given --format json").stdout, string(must(os.ReadFile("T.json"))))
}

func TestFewAdditions(t *testing.T) {
	skipIfShort(t)
	o := lift("", "factor cdf97 --linear-phase --additions 12")
	for _, line := range []string{"-111/64", "additions:      12,", "error:          0.0108", "leak: ", "coding gain: ", "the best found within 12"} {
		o.expect(t, exitDone, line, "")
	}
	lift(o.stdout, "check -").expect(t, exitDone, "-111/64", "")
	lift("", "all cdf97 --linear-phase --additions 12").expect(t, exitDone, "       12     0.0108", "best found")
	listed := lift("", "all jpeg2000-97 --as-given --linear-phase --additions 12 --format json --limit 3").stdout
	lines := strings.Split(strings.TrimSpace(listed), "\n")
	lift(lines[len(lines)-1], "check -").expect(t, exitDone, "steps 2", "")
	along := func(line string) string {
		return lift("", "factor db2 --additions 20 --format json --along", line).stdout
	}
	if along("col0") == along("row1") {
		t.Error("the search did not begin with the steps that --along gives")
	}
	lift("", "factor cdf97 --linear-phase --quantize 6").expect(t, exitDone, "--additions", "")
	lift("", "factor cdf97 --linear-phase --additions 1").expect(t, exitFailed, "", "the cheapest needs 2")
	lift("", "factor db20 --additions 30").expect(t, exitFailed, "", "limit of 32")
}

func TestFlagsThatContradictEachOther(t *testing.T) {
	for line, cause := range map[string]string{
		"factor lgt53 --additions 4 --quantize 3": "cannot go with --additions",
		"factor lgt53 --as-given --by steps":      "--by is for finding steps",
		"all lgt53 --as-given":                    "needs --additions",
		"all lgt53 --additions 4 --right":         "cannot go with --additions",
	} {
		lift("1 1\n1 -1", line).expect(t, exitUsage, "", cause)
	}
}

func TestEveryLineOfAReportIsKnownToTheReader(t *testing.T) {
	for _, line := range []string{
		"factor db2 --along col0 --trace --unit-gain --quantize 9", "factor vc2-dd97 --linear-phase --additions 6", "factor " + inputs + "own-steps-db6.txt",
	} {
		lift(lift("", line).stdout, "check -").expect(t, exitDone, "", "")
	}
}

func TestRoundingsGoWithTheStepsThatAreReplaced(t *testing.T) {
	const steps = "d[n] -= (s[n] + s[n+1] + 1) >> 1\ns[n] += (d[n-1] + d[n]) >> 2\nconventions: --edge clamp"
	lift(steps, "factor -").expect(t, exitDone, "--rounding half-down,floor --edge clamp", "")
	lift(steps, "factor - --along col0").expect(t, exitDone, "--rounding half-up --edge clamp", "")
}

func TestRegisters(t *testing.T) {
	o := lift("", "factor cdf97 --by registers").expect(t, exitDone, "registers:      4, which is minimal", "")
	for _, line := range []string{"conditioning:   234.138", "latency:        7 samples", "proven optimal by registers"} {
		o.expect(t, exitDone, line, "")
	}
	lift(o.stdout, "check -").expect(t, exitDone, "registers:      4, which is minimal", "")
	lift("", "factor cdf97 --by delay").expect(t, exitDone, "registers:      5; no structure has fewer than 4", "")
	lift("", "factor db6 --max-registers 6 --max-taps 2").expect(t, exitDone, "156.587", "repaired")
	lift("", "factor ccsds97m --max-registers 4").expect(t, exitFailed, "", "it takes 5")
	lift("", "factor cdf97 --max-registers 4 --along col0").expect(t, exitUsage, "", "steers the search")
	const x = "3 1 4 1 5 9 2 6"
	same(t, lift(x, "apply cdf97 - --max-registers 4").stdout, lift(x, "apply cdf97 - --by steps").stdout)
}

func TestABoundOnRegistersHoldsForThePrintedSteps(t *testing.T) {
	skipIfShort(t)
	lift("", "factor cdf75 --max-registers 3 --unit-gain").expect(t, exitFailed, "", "need 4 after --unit-gain")
	for _, line := range []string{"factor db2 --additions 8", "factor jpeg2000-97", "all lgt53 --additions 4"} {
		same(t, lift("", line+" --max-registers 99").stdout, lift("", line).stdout)
	}
	lift("", "factor db2 --additions 8 --max-registers 1").expect(t, exitDone, "registers:      1,", "repaired")
	lift("", "all lgt53 --max-registers 2").expect(t, exitUsage, "", "needs --additions")
}

func TestUnitGainIsAdvisedOnlyWhereTheStepsStillShiftAndAdd(t *testing.T) {
	const steps = "d[n] -= (s[n] + s[n+1]) >> 1\ns[n] += (d[n-1] + d[n]) >> 2\n"
	lift(steps+"s[n] *= 3", "describe -").expect(t, exitDone, "additions:      5, with shifts and no multiplier", "")
	lift(steps+"s[n] *= 1/3", "describe -").expect(t, exitDone, "the gains, which integers leave out", "")
	lift(steps+"d[n] *= 1/3", "describe -").expect(t, exitDone, "the gains, which --unit-gain removes", "")
}

func TestADesignSaysWhatItDoesToIntegers(t *testing.T) {
	skipIfShort(t)
	for _, flags := range []string{"--additions 12", "--quantize 4"} {
		o := lift("", "factor cdf97 --linear-phase "+flags)
		for _, label := range []string{"error:  ", "leak:  ", "DC gain:        1.", "rounding noise: 0.", "headroom:  "} {
			o.expect(t, exitDone, "\n"+label, "")
		}
	}
	lift("", "factor cdf97 --linear-phase --quantize 4").expect(t, exitDone, "error:          0.08", "")
	lift("", "all lgt53 --additions 4").expect(t, exitDone, "4.29459         1   0.370     4  ", "best found")
	const grows = "multiplies a flat image by 7.56 at each level"
	lift("", "factor db2 --additions 8 --allow-unsound").expect(t, exitDone, "DC gain:        2.749", grows)
	lift("", "all db2 --additions 8 --allow-unsound").expect(t, exitDone, "2.749", grows)
	lift("", "factor db2 --allow-unsound").expect(t, exitUsage, "", "needs --additions")
}

func TestEachFormatWritesWhatItSays(t *testing.T) {
	const floors, unrounded = inputs + "floors.txt", inputs + "unrounded.txt"
	segment := lift("", "factor --format atk", floors).expect(t, exitDone, "", "").stdout
	same(t, segment, lift("", "factor --format atk --as-given", floors).stdout)
	same(t, lift(segment, "apply - --int", eightSamples).stdout, lift("", "apply --int", floors, eightSamples).stdout)
	lift("", "factor ccsds97m --format latex").expect(t, exitDone, "-{}-rounding half-down", "")
	lift("", "factor vc2-dd97 --format matlab").expect(t, exitDone, "conventions = ", "MATLAB will not follow")
	lift("", "factor --format c --type float32", floors).expect(t, exitDone, "float", "")

	const code = "factor --as-given --format c --type int32"
	lift("", code, unrounded).expect(t, exitFailed, "", "give --rounding")
	lift("", code+" --rounding toward-zero", unrounded).expect(t, exitDone, "int32_t", "")

	for _, format := range []string{"json", "text", "matlab", "latex"} {
		lift("", "factor lgt53 --as-given --edge half-sample --format", format).expect(t, exitFailed, "", "take the symmetric edge")
	}
	saved := lift("", "factor bior1.3 --as-given --edge half-sample --format json").stdout
	lift(saved, "apply -", eightSamples).expect(t, exitDone, "\n", "")

	const table = "factor haar --unit-gain --rounding toward-zero --format matlab"
	lift("", table).expect(t, exitFailed, "", "--scale 1,-1 multiplies")
	lift("", table+" --scale 1,-1").expect(t, exitDone, "  1, 1, 'I'\n", "unit gain")
}

func TestGeneratedCodeTakesAScaleADirectionAndAHeader(t *testing.T) {
	// K is 1.230174104914001. The inverse multiplies the lowpass by K, and now the highpass by 2/K.
	const decoder = "factor jpeg2000-97 --scale 1,1/2 --direction inverse --format "
	lift("", decoder+"c --type float64").expect(t, exitDone, "{1.2301741049140007, 1.625786132231922}", "")
	lift("", decoder+"go --type float32").expect(t, exitDone, "{1.2301741, 1.6257862}", "")
	lift("", decoder+"h --type float32").expect(t, exitDone, `"jpeg2000-97, scaled by 1,1/2"`, "")
	lift("", decoder+"c --type float64 --scale sqrt(2),1").expect(t, exitFailed, "", "as decimals")
	lift("", decoder+"c --type float64 --scale 1.41421356,1").expect(t, exitDone, "0.86986", "")
	lift("", decoder+"c --type int16").expect(t, exitUsage, "", "--type float32 or float64")
	lift("", "factor jpeg2000-53 --direction inverse").expect(t, exitUsage, "", "--direction needs --format")
	lift("", "factor jpeg2000-53 --format h --type int16").expect(t, exitDone, "__VA_ARGS__))\n\n#ifdef", "")
}
