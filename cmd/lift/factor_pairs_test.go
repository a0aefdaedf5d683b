package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// A trial is a flag of lift factor with a value, and the other flags that it needs.
type trial struct{ flag, needs string }

var trials = []trial{
	{"--by steps", ""}, {"--linear-phase", ""}, {"--max-taps 2", ""}, {"--max-registers 3", ""}, {"--max-states 1", "--by cond"},
	{"--schema (L,0,0,0;_L,0,1,0)", ""}, {"--signature [{0,1};0,0;1:1]", ""}, {"--along col0", ""},
	{"--eea", "--along col0"}, {"--trace", ""}, {"--as-given", "--additions 6"}, {"--tolerance 0", ""},
	{"--quantize 3", ""}, {"--unit-gain", ""}, {"--additions 6", ""}, {"--allow-unsound", "--additions 6"},
	{"--causal", ""}, {"--format latex", ""}, {"--format json", ""}, {"--format matlab", ""}, {"--format go", "--type int32"},
	{"--format c", "--type int32"}, {"--format h", "--type int32"}, {"--format svg", ""}, {"--format atk", ""},
	{"--name own", "--format c --type int32"}, {"--package own", "--format go --type int32"}, {"--type float32", "--format c"},
	{"--direction inverse", "--format c --type int32"}, {"--scale 2,1/2", "--format c --type float32"},
	{"--edge clamp", "--format c --type int32"}, {"--rounding ceil", "--format c --type int32"}, {"--order rows", "--format c --type int32"},
	{"--shift 1", "--format c --type int32"}, {"--lone keep", "--format c --type int32"},
	{"--format verilog", ""}, {"--pipeline", "--format verilog"}, {"--stream", "--format c --type int32"}, {"--rows", "--format c --type int32"}, {"--partial-sums", "--causal"},
}

func (x trial) name() string { return strings.Fields(x.flag)[0] }

// isBound reports whether x can show its effect by a failure too.
func (x trial) isBound() bool {
	return strings.HasPrefix(x.flag, "--max-") || x.name() == "--tolerance"
}

func TestEveryFlagOfFactorHasATrial(t *testing.T) {
	flags := pflag.NewFlagSet("factor", pflag.ContinueOnError)
	defineFactor(flags)
	flags.VisitAll(func(f *pflag.Flag) {
		if !slices.ContainsFunc(trials, func(x trial) bool { return x.name() == "--"+f.Name }) {
			t.Errorf("--%s has no trial", f.Name)
		}
	})
}

// A flag has its effect if leaving it out changes the output for some bank. No one bank shows them all.
func TestEachPairOfFlagsIsRefusedOrBothHaveTheirEffect(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	banks := []string{
		"lgt53", file(t, "-0.1768 0.3536 1.0607 0.3536 -0.1768\n-0.3536 0.7071 -0.3536"), "cdf75",
		file(t, "1 1 1 1 1\n1 1 0 0 1"), "db2", "daub44", "cdf97", "jpeg2000-97", "bior2.4", "bior1.3",
	}
	known := map[string]outcome{}
	factor := func(bank string, flags ...string) outcome {
		line := strings.Join(strings.Fields(strings.Join(flags, " ")), " ")
		if _, isKnown := known[bank+line]; !isKnown {
			known[bank+line] = lift("", "factor "+line, bank)
		}
		return known[bank+line]
	}
	hasEffect := func(x, beside trial) bool {
		needs, isAlwaysRefused := x.needs+" "+beside.needs, true
		likely := map[string]int{"--eea": 3}[x.name()] // the one bank for which it differs
		for _, bank := range slices.Concat(banks[likely:], banks[:likely]) {
			both := factor(bank, needs, min(x.flag, beside.flag), max(x.flag, beside.flag))
			without := factor(bank, needs, beside.flag)
			if both.status == exitUsage || both != without && (min(both.status, without.status) == exitDone || x.isBound()) {
				return true
			}
			isAlwaysRefused = isAlwaysRefused && both.status != exitDone
		}
		return isAlwaysRefused
	}
	for i, x := range trials {
		for j, y := range trials {
			isRepeated := x.name() == y.name() || strings.Contains(y.needs+" ", x.name()+" ")
			// A header takes the flags of its file, though it shows nothing of the arithmetic.
			isForTheFile := y.flag == "--format h" && slices.Contains([]string{"--rounding", "--order", "--lone"}, x.name())
			// A segment holds only the usual steps of a bank, which then meet any bound.
			isForTheFile = isForTheFile || y.flag == "--format atk" && slices.Contains([]string{"--by", "--linear-phase"}, x.name())
			// Each design is a search, and code on integers must find its headroom. So only some of their pairs run.
			flags, needs := x.flag+y.flag, x.needs+y.needs
			isSlow := !*thorough && (strings.Contains(flags, "--additions") || strings.Contains(needs, "--type int") && (i+j)%4 > 0)
			if strings.Contains(needs, "--additions") {
				isSlow = !*thorough || !strings.Contains(flags, "--format json")
			}
			if !isRepeated && !isForTheFile && !isSlow && !hasEffect(x, y) {
				t.Errorf("%s has no effect beside %s %s", x.flag, y.flag, y.needs)
			}
		}
	}
}
