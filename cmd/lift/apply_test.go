package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

const smallImage = "12 -7 3 90 4\n8 8 -100 2 0\n5 31 6 -6 77\n"

func TestASavedTransformRestoresItsInput(t *testing.T) {
	inNewFolder(t)
	for _, samples := range []string{"130 29 96 3 -15 12 -25 9\n", "1\n50\n2\n", smallImage} {
		for _, flags := range []string{
			"cdf97", "ccsds97m --levels 2", "bior5.5 --origin 1,3", "vc2-daub97 --levels 1 --horizontal-levels 2",
			"db3 --unit-gain --edge zero --order rows --shift 2 --rounding ceil --origin -3",
		} {
			bands := lift(samples, "apply "+flags+" - --int --save T.json").stdout
			if bands == samples {
				t.Errorf("%s changed nothing", flags)
			}
			same(t, lift(bands, "apply T.json - --inverse").expect(t, 0, "\n", "").stdout, samples)
			same(t, lift(samples, "apply T.json -").stdout, bands)
		}
	}
}

func TestAFlagCannotContradictASavedTransform(t *testing.T) {
	inNewFolder(t)
	const flags = "--int --levels 2 --horizontal-levels 1 --origin 1,2 --edge clamp --order rows --shift 1 --rounding floor"
	bands := lift(smallImage, "apply cdf97 - --save T.json "+flags).stdout
	lift(bands, "apply T.json - --inverse "+flags).expect(t, 0, smallImage, "")
	for _, flag := range []string{
		"--int=false", "--levels 1", "--horizontal-levels 0", "--origin 1", "--edge symmetric",
		"--order columns", "--shift 0", "--rounding half-up", "--unit-gain",
	} {
		lift(bands, "apply T.json - --inverse "+flag).expect(t, exitUsage, "", "contradicts T.json")
	}
	lift("1 2 3\n4 5 6", "apply T.json - --inverse").expect(t, 1, "", "saved for an image of 5 by 3")
	lift("1 2", "apply haar - --save T.json").expect(t, 0, " ", "")
	lift("1 2", "apply T.json - --inverse --int").expect(t, exitUsage, "", `"integer": false`)
}

func TestInterruptEndsATransform(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// The remark on the omitted gains comes after the reading, and before the transform.
	var stderr strings.Builder
	remarks := io.MultiWriter(&stderr, writerFunc(func(string) error { cancel(); return nil }))
	var stdout strings.Builder
	status := run(ctx, []string{"apply", "db4", "-", "--int"}, strings.NewReader(smallImage), &stdout, remarks)
	same(t, outcome{status, stdout.String(), stderr.String()}.expect(t, exitFailed, "", "interrupted").stdout, "")
}

func rowsText(rows [][]float64) string {
	var text strings.Builder
	for _, row := range rows {
		must(0, encodeText(&text, newRaster(row, len(row)), " "))
	}
	return text.String()
}

// rounded returns the words of a text, with numbers rounded to six decimals.
func rounded(text string) string {
	var words []string
	for _, word := range strings.Fields(strings.NewReplacer("\n", " | ", "[", "[ ", "]", " ]").Replace(text)) {
		var v float64
		if _, err := fmt.Sscan(word, &v); err == nil {
			word = fmt.Sprintf("%.6f", v+1e-7) // keeps whole numbers and zero from ties and signs
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestDWTGivesTheBandsOfPyWavelets(t *testing.T) {
	var cases []struct {
		Bank, Mode                      string
		Levels                          int
		Input, Bands, Altered, Restored [][]float64
	}
	succeeds(t, json.Unmarshal(must(os.ReadFile("../../testdata/pywavelets-dwt.json")), &cases))
	for _, c := range cases[:9] { // the signals
		command := fmt.Sprintf("dwt %s - --mode %s", c.Bank, c.Mode)
		same(t, rounded(lift(rowsText(c.Input), command, "--levels", fmt.Sprint(c.Levels)).stdout), rounded(rowsText(c.Bands)))
		same(t, rounded(lift(rowsText(c.Altered), command+" --inverse").stdout), rounded(rowsText(c.Restored)))
	}
}

func TestDWTReadsBackItsBands(t *testing.T) {
	inNewFolder(t)
	for samples, size := range map[string]string{smallImage: "5,3", "3 1 4 1 5\n": "5", "1 2\n3 4\n": "2,2"} {
		for _, path := range []string{"bands.txt", "bands.npz"} {
			for _, bank := range []string{"haar", "bior2.2"} {
				lift(samples, "dwt "+bank+" - --levels 3 --mode per --picture bands.png -o "+path).expect(t, 0, "", "")
				inverse := "dwt " + bank + " --inverse --mode periodization --size " + size
				same(t, rounded(lift("", inverse, path).stdout), rounded(samples))
				same(t, rounded(lift(string(must(os.ReadFile(path))), inverse, "-").stdout), rounded(samples))
			}
		}
	}
}

func TestDWTRefusals(t *testing.T) {
	for _, c := range []struct {
		stdin, flags string
		status       int
		stderr       string
	}{
		{"1 2 3\n1 2", "--inverse", 1, "its shape is [3]"},
		{"1 2 3", "--inverse", 1, "has 1 band"},
		{"1 2\n1 ? 2", "--inverse", 1, "band 2: line 2"},
		{"1 2\n1 2", "--inverse --levels 2", 1, "--levels is 2"},
		{"1 2\n1 2", "--inverse --size 7", 1, "restore 3 or 4"},
		{"# cA1\n1\n# cV1\n1\n# cH1\n1\n# cD1\n1", "--inverse", 1, "cH, cV and cD"},
		{"1e308 1.7e308", "", 1, "overflowed"},
		{"1 2", "--mode mirror", 2, "periodization"},
		{"1 2", "--size 2", 2, "needs --inverse"},
		{"1 2", "-o bands.npy", 2, ".npz"},
	} {
		lift(c.stdin, "dwt haar - "+c.flags).expect(t, c.status, "", c.stderr)
	}
	lift("1\n1", "dwt bior2.2 - --inverse").expect(t, 1, "", "at least 3")
	lift("1 2", "dwt lgt53 -").expect(t, 0, "\n", "padded to 6 taps")
}
