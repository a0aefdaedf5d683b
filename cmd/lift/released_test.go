package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These tests keep the promise that stored data stays good. Earlier releases wrote
// the files that they read, which must never be written again.

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func linesOf(t *testing.T, path string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(contentOf(t, path)), "\n")
}

func hashOf(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }

func TestApplyKeepsItsReleasedIntegers(t *testing.T) {
	skipIfShort(t)
	var lines []string
	for _, path := range []string{"released-apply.txt", "6ca1efc/apply.txt", "d210a67/apply.txt"} {
		lines = append(lines, linesOf(t, "testdata/"+path)...)
	}
	for _, line := range lines {
		words := strings.Fields(line)
		words[2] = "testdata/" + words[2]
		o := lift("", "apply", words[1:]...)
		if strings.Contains(o.stderr, "the default edge spoils") { // see the changelog
			o = lift("", "apply --edge symmetric", words[1:]...)
		}
		same(t, hashOf(o.stdout)+" "+words[1], words[0]+" "+words[1])
	}
}

func TestReleasedBandsRestoreTheirSamples(t *testing.T) {
	checkReleasedBands(t, "testdata/6ca1efc/")
	checkReleasedBands(t, "testdata/d210a67/")
	checkReleasedBands(t, "testdata/c4d2a5f/")
	checkReleasedBands(t, "testdata/dcfc49a/")
	checkReleasedBands(t, "testdata/5e2aadf/")
}

func TestAReleasedTransformKeepsItsWhite(t *testing.T) {
	const folder = "testdata/c4d2a5f/"
	restored, saved := filepath.Join(t.TempDir(), "x.pgm"), filepath.Join(t.TempDir(), "saved.json")
	lift("", "apply --inverse -o", restored, folder+"white.json", folder+"white.txt").expect(t, exitDone, "", "")
	same(t, contentOf(t, restored), contentOf(t, folder+"restored.pgm"))
	bands := lift("", "apply lgt53 --int --levels 2 --save", saved, folder+"shallow.pgm").stdout
	same(t, bands, contentOf(t, folder+"white.txt"))
	same(t, contentOf(t, saved), contentOf(t, folder+"white.json"))
}

// Each line of commands.txt is "COMMAND BANK SAMPLES FLAGS… -o BANDS", and apply has "--save FILE" just before -o.
func checkReleasedBands(t *testing.T, folder string) {
	for _, line := range linesOf(t, folder+"commands.txt") {
		words := strings.Fields(line)
		n, samples := len(words), contentOf(t, folder+words[2])
		bands, again := folder+words[n-1], filepath.Join(t.TempDir(), words[n-1])
		if words[0] == "dwt" {
			command := slices.Concat(words[1:2], words[3:n-2])
			size := map[string]string{"signal.txt": "9", "image.txt": "5,3", "volume.txt": "5,3,4"}[words[2]]
			same(t, rounded(lift("", "dwt --inverse --size "+size, append(command, bands)...).stdout), rounded(samples))
			continue
		}
		saved := folder + words[n-3]
		same(t, rounded(lift("", "apply --inverse", saved, bands).stdout), rounded(samples))

		savedAgain := filepath.Join(t.TempDir(), "saved.json")
		lift(samples, "apply", slices.Concat(words[1:2], words[3:n-4], []string{"-", "--save", savedAgain, "-o", again})...)
		same(t, contentOf(t, savedAgain), contentOf(t, saved))
		const show = "apply lgt53 --levels 0"
		same(t, rounded(lift("", show, again).stdout), rounded(lift("", show, bands).stdout))
	}
}

// Each report, or table of MATLAB, stands under the hash of the transform that it holds, and the command that printed it.
func TestReleasedReportsReadBackWhole(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "saved.json")
	for _, release := range []string{"3afce01", "6ca1efc", "d210a67", "c4d2a5f", "dcfc49a", "5e2aadf"} {
		for _, section := range strings.Split(contentOf(t, "testdata/reports/"+release+".txt"), "=== ")[1:] {
			heading, report, _ := strings.Cut(section, "\n")
			hash, command, _ := strings.Cut(heading, " ")
			t.Run(release+" "+command, func(t *testing.T) {
				lift(report, "check -").expect(t, exitDone, "cascade:", "")
				lift(report, "apply - testdata/signal.txt --levels 0 --int --save", saved)
				same(t, hashOf(contentOf(t, saved)), hash)
			})
		}
	}
}

// Each line of upgrades.txt is "BANK SAMPLES FLAGS… -o BANDS | FLAGS…", with the flags that the changelog now asks for.
func TestReleasedBandsInvertWithTheFlagsOfTheChangelog(t *testing.T) {
	const folder = "testdata/5e2aadf/"
	for _, line := range linesOf(t, folder+"upgrades.txt") {
		command, flags, _ := strings.Cut(line, "|")
		words := strings.Fields(command)
		if strings.HasSuffix(words[0], ".txt") {
			words[0] = folder + words[0]
		}
		n := len(words)
		back := lift("", "apply --inverse"+flags, slices.Concat(words[:1], []string{folder + words[n-1]}, words[2:n-2])...)
		same(t, line+back.stdout, line+contentOf(t, folder+words[1]))
	}
}
