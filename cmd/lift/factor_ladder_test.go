package main

import (
	"strings"
	"testing"
)

func TestLadders(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		line           string
		status         int
		stdout, stderr string
	}{
		{"factor db4", 0, "registers:      5, or 3 with --partial-sums, which is minimal: it is the McMillan degree", "lift: "},
		{"factor db8", 0, "registers:      10, or 8 with --partial-sums; no structure has fewer than 7", "lift: "},
		{"factor db4 --by registers --partial-sums", 0, "conditioning:   16.5769", "lift: "},
		{"factor db4 --by cond --max-states 10", 0, "; not proven optimal", "lift: "},
		{"factor db8 --by registers --partial-sums --max-states 10", 0, "none has fewer, but its conditioning is not proven", "lift: "},
		{"factor db4 --by cond --max-registers 3 --partial-sums", 0, "whose registers with partial sums are at most 3", "lift: "},
		{"factor db4 --max-registers 2 --partial-sums", 1, "", "it takes 3"},
		{"factor ccsds122 --max-registers 4 --partial-sums", 0, "these are the steps that 'lift apply' runs", ""},
		{"factor db4 --max-registers 3 --partial-sums --causal --rounding toward-zero", 1, "", "need 5 after the rounding toward-zero"},
		{"factor db4 --causal --rounding toward-zero", 0, "registers:      5; no structure", "lift: "},
		{"factor db4 --quantize 8 --causal --rounding half-up --partial-sums", 0, "(low1_part1[n-1] + 188*high1[n] + 128) >> 8", "lift: "},
		{"factor lgt53 --causal", 0, "Then y[n] = x[n-3].", ""},
		{"factor lgt53 --causal --rounding floor --shift 2", 0, "= 4*x[2n]", ""},
		{"factor lgt53 --format c --type int32 --partial-sums", 2, "", "--partial-sums needs"},
		{"factor lgt53 --format h --stream --type int16 --name a", 0, "size_t a_analyze(a_analyzer *s, const int16_t *x", ""},
		{"factor vc2-dd97 --format c --stream --type float32 --scale 1,2", 0, "2.0f * high1", ""},
		{"factor lgt53 --format c --stream", 2, "", "needs --type"},
		{"factor lgt53 --format go --stream --type int32", 2, "", "--stream needs --format c or h"},
		{"factor lgt53 --format verilog --edge zero", 2, "", "--edge needs --format"},
		{"factor lgt53 --format verilog --pipeline --direction inverse", 0, "delay of 2 clocks", ""},
		{"factor db2 --format verilog", 1, "", "(--quantize 8 or --additions 20)"},
		{"factor db2 --format verilog --quantize 8", 0, "module lifting_synthesis", "lift: "},
		{"all lgt53 --limit 1", 0, "conditioning  registers  partial-sums  signature", "lift: "},
		{"all lgt53 --partial-sums", 2, "", "the table always has both counts"},
		{"apply lgt53 - --partial-sums", 2, "", "both forms give the same samples"},
	} {
		lift("", c.line).expect(t, c.status, c.stdout, c.stderr)
	}
}

func TestAReportOfALadderReadsBack(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"", "--partial-sums", "--rounding floor --shift 1", "--partial-sums --rounding ceil"} {
		report := lift("", "factor daub44 --causal "+flags).stdout
		again := lift(report, "factor - --as-given --causal "+flags)
		equations, _, _ := strings.Cut(report, "conditioning:")
		again.expect(t, exitDone, equations, "")
		lift(strings.Replace(report, "odd0[n]", "odd0[n-1]", 2), "check -").expect(t, 1, "", "something else than the matrices")
	}
}
