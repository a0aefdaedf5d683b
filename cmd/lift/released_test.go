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

func TestApplyKeepsItsReleasedIntegers(t *testing.T) {
	for _, line := range slices.Concat(linesOf(t, "testdata/released-apply.txt"), linesOf(t, "testdata/6ca1efc/apply.txt")) {
		words := strings.Fields(line)
		words[2] = "testdata/" + words[2]
		hash := sha256.Sum256([]byte(lift("", "apply", words[1:]...).stdout))
		same(t, fmt.Sprintf("%x %s", hash[:8], words[1]), words[0]+" "+words[1])
	}
}

// Each line of commands.txt is "COMMAND BANK SAMPLES FLAGS… -o BANDS", and apply has "--save FILE" just before -o.
func TestReleasedBandsRestoreTheirSamples(t *testing.T) {
	const folder = "testdata/6ca1efc/"
	for _, line := range linesOf(t, folder+"commands.txt") {
		words := strings.Fields(line)
		n, samples := len(words), contentOf(t, folder+words[2])
		bands, again := folder+words[n-1], filepath.Join(t.TempDir(), words[n-1])
		if words[0] == "dwt" {
			command := slices.Concat(words[1:2], words[3:n-2])
			size := map[string]string{"signal.txt": "9", "image.txt": "5,3"}[words[2]]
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
