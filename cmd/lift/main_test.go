package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/google/go-cmp/cmp"
)

// Property tests are repeatable. Flags on the command line still win.
func init() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		must(0, flag.Set(name, value))
	}
}

var thorough = flag.Bool("thorough", false, "run the slow cases too")

// skipIfShort marks a test that takes seconds, which -short leaves out.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow")
	}
}

type outcome struct {
	status         int
	stdout, stderr string
}

// lift runs a command line whose arguments are separated by spaces. In an argument, _ stands for a space.
func lift(stdin, line string, more ...string) outcome {
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "_", " ")
	}
	var stdout, stderr strings.Builder
	status := run(context.Background(), append(args, more...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func (o outcome) expect(t *testing.T, status int, inStdout, inStderr string) outcome {
	t.Helper()
	if o.status != status || !strings.Contains(o.stdout, inStdout) || !strings.Contains(o.stderr, inStderr) || inStderr == "" && o.stderr != "" {
		t.Errorf("want status %d, %q on standard output and %q on standard error; got %+v", status, inStdout, inStderr, o)
	}
	return o
}

func same(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// succeeds ends the test if a call failed.
func succeeds(t rapid.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatalf("unexpected error: %v", err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// inNewFolder runs the rest of a test in an empty folder.
func inNewFolder(t *testing.T) {
	old := must(os.Getwd())
	succeeds(t, os.Chdir(t.TempDir()))
	t.Cleanup(func() { succeeds(t, os.Chdir(old)) })
}

func file(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCommands(t *testing.T) {
	for _, c := range []struct {
		stdin, line    string
		status         int
		stdout, stderr string
	}{
		{"", "factor cdf75 --by cond", 0, "search:         proven optimal", ""},
		{"", "factor cdf75 --schema (L,1,0,1;_L,0,1,1)", 0, "signature:      [{0,1}; 1,{0,1}; 0 : 0]\nschema:         (L,1,0,{0,1}; L,{0,1},1,1)", ""},
		{"", "factor --signature [{0,1};0,0;1:1] DAUB44", 0, "7.38935", ""},
		{"", "factor cdf75 --along col0 --trace", 0, "step 2, (L,0,0,0): filter -25 - 125z^-1, delay 2", ""},
		{"", "factor cdf75 --along=row0 --eea --trace", 0, "EEA operations", ""},
		{"1 1 1 1 1\n1 1 0 0 1", "factor - --along col0 --eea", 0, "degree-lifting: no: partial product", ""},
		{"", "factor cdf75 --trace --format json", 0, `"version": 1`, "quotient"},
		{"0.4830 0.8365 0.2241 -0.1294", "count -", 0, "8\n", "lowpass  [0.483, 0.8365, 0.2241, -0.1294]"},
		{"", "factor cdf97 --by steps", 0, "steps 4,", ""},
		{"", "factor cdf97 --linear-phase --quantize 4", 0, "-25/16*(low[n] + low[n+1])", ""},
		{"", "factor db4", 0, "distance:", "repaired"},
		{"", "factor db8 --by cond --max-states 10 --format latex", 0, `\begin{bmatrix}`, "not proven optimal"},
		{"", "factor lgt53 --format svg", 0, "<svg", ""},
		{"", "factor ccsds97m --format go --type int32 --package p --name M", 0, "9*(b+c)) >> 4", ""},
		{"", "factor lgt53 --format c --type int32 --rounding floor,ceil", 0, " + 3, 2)", ""},
		{"0.4830 0.8365 0.2241 -0.1294", "factor -", 0, "conditioning:   5.71", "standard input: took the one filter"},
		{"", "all daub44", 0, "     8      3      5      2       38.3965          1             1  [{0,1}; 0,1; 0 : 1]", ""},
		{"", "all lgt53 --right --limit 1", 0, "(R,", "stopped at the limit of 1"},
		{"", "count cdf75", 0, "15\n", ""},
		{"", "list", 0, "lgt53\ncdf75\n", ""},
		{"", "help", 0, "lift apply BANK|CASCADE FILE", ""},
		{"", "apply -h", 0, "--origin X[,Y…]", ""},

		{"130 29 96 3 -15 12 -25 9", "apply lgt53 - --int", 0, "88 66 -16 -8 -84 -37 32 34\n", ""},
		{"130\n29\n96\n3\n-15\n12\n-25\n9", "apply lgt53 - --int --origin 1", 0, "74\n18\n-2\n-8\n101\n80\n-22\n-35\n", ""},
		{"3 3", "apply lgt53 - --int --origin 0,1", 0, "6 0\n", ""},
		{"1 2 3 4", "apply lgt53 - --edge periodic", 0, "1.5 3.5 0 2\n", ""},
		{"1 2 3 4", "apply cdf75 - --int", 0, "\n", "leaves out gains of 2 (lowpass) and 0.5"},

		{"", "count db2", 0, "8\n", ""},
		{"", "describe db2", 0, "moments", "repaired"},
		{"", "all dmey --tolerance 2e-3 --max-taps 2 --limit 0", 0, "schema", "repaired"},
		{"", "count 5/3", 0, "4\n", ""},
		{"", "factor ccsds97m --format json", 0, `"half-down"`, ""},
		{"", "factor vc2-dd97", 0, "conventions:    --rounding half-down,half-up --edge clamp --order rows --shift 1", ""},
		{"", "factor jpeg2000-97 --format c --type float64", 0, "-1.586134342059923", ""},
		{"", "factor lgt53 --format atk --rounding half-up", 0, "ff79001159020202000201000101000101ffff\n", ""},
		{"", "factor 9/7 --linear-phase --format atk", 0, "ff79001d4a023f9d765804", ""},
		{"", "factor lgt53 --causal", 0, "high0[n]  = x[2n-1]", ""},
		{"", "factor bior1.3 --linear-phase", 0, "need not be degree-lifting", ""},
		{"", "factor db2 --unit-gain --quantize 8", 0, "with shifts and no multiplier", "repaired"},
		{"", "factor cdf97 --linear-phase --quantize 6", 0, "DC leak:", ""},
		{"", "all db38 --max-taps 2 --limit 1", 0, "     1     39", "stopped at the limit"},
		{"", "all db4 --max-steps 3", 0, "schema", "no factorization is so short"},
		{"", "describe cdf97", 0, "moments:        lowpass 4, highpass 4", ""},
		{"U[1/4,1/4]d1 L[-1/2,-1/2]", "describe - --bits 12", 0, "step bits:      [13, 13]", ""},
		{"", "describe haar --format svg", 0, "<svg", ""},
		{"1 2 1", "complete - --moments 2", 0, "lowpass = [1, 2, 1]\nhighpass = [", ""},
		{"", "check vc2-haar0", 0, "highpass:       [1, -1]", ""},
		{"", "help apply", 0, "non-orthogonal", ""},
		{"1 2 3 4", "apply lgt53 - --int --edge zero --shift 1", 0, "2 7 0 5\n", ""},
		{"1 2\n3 4", "apply ccsds97m - --int", 0, "\n", "use ccsds122"},
		{"1 2 3 4", "apply vc2-haar0 -", 0, "1.5 3.5 1 1\n", "need --int"},
		{"8 8 8 8", "apply db2 - --int --unit-gain --edge periodic", 0, "11 11 ", ""},

		{"", "factor db2 --format atk", 1, "", "--linear-phase"},
		{"", "factor bior1.3 --linear-phase --trace", 1, "", "no trace"},
		{"1 2 1", "complete - --moments 1", 1, "", "ask for 2"},
		{"1 1 1 1", "complete - --moments 1", 1, "", "share a factor"},
		{"", "complete haar", 2, "", "--moments"},
		{"", "apply vc2-dd97 - --by steps", 2, "", "steers the search"},
		{"", "factor haar --causal --format c", 2, "", "--format text"},
		{"", "factor cdf57", 1, "", "did you mean"},
		{"", "factor ./missing", 1, "", "missing"},
		{"", "factor dmey", 1, "", "--tolerance"},
		{"1 2 3\n1 5 7 1", "count -", 1, "", "its determinant is"},
		{"", "factor cdf75 --schema (L,9,0,0)", 1, "", "step 0"},
		{"", "factor daub44 --linear-phase", 1, "", "no left degree-lifting factorization"},
		{"// mine\n" + `{"version": 1, "steps": []}`, "apply - x", 1, "", "not valid JSON"},
		{`{"steps": []}`, "factor -", 1, "", "version"},
		{"1 2\n3", "apply lgt53 -", 1, "", "standard input: line 2"},
		{"1e308 -1e308", "apply lgt53 -", 1, "", "overflowed"},

		{"", "", 2, "", "no command"},
		{"", "frob", 2, "", "unknown command"},
		{"", "factor", 2, "", "lift factor BANK"},
		{"", "list x", 2, "", "operands"},
		{"", "factor cdf75 --nope", 2, "", "-nope"},
		{"", "factor cdf75 --by luck", 2, "", "cond, steps, mults, delay"},
		{"", "factor cdf75 --eea", 2, "", "--along"},
		{"", "factor cdf75 --along col0 --schema ()", 2, "", "cannot go together"},
		{"", "factor cdf75 --along col0 --linear-phase", 2, "", "--linear-phase steers"},
		{"", "factor cdf75 --name x", 2, "", "--format go, c, h or verilog"},
		{"", "factor cdf75 --tolerance NaN", 2, "", "from 0 to 1"},
		{"", "all cdf75 --limit -1", 2, "", "from 0"},
		{"", "apply lgt53 - --levels 65", 2, "", "from 0 to 64"},
		{"", "apply - -", 2, "", "only one"},
	} {
		t.Run(c.line, func(t *testing.T) {
			o := lift(c.stdin, c.line).expect(t, c.status, c.stdout, c.stderr)
			if c.status != exitDone {
				same(t, o.stdout, "")
			}
		})
	}
}

func TestCheck(t *testing.T) {
	exact := lift("", "factor cdf75 --format json").stdout
	lift(exact, "check - cdf75").expect(t, 0, "bank:           matches exactly", "")
	lift(exact, "check - lgt53").expect(t, 1, "differs by up to", "not the bank lgt53")
	lift(exact, "factor -").expect(t, 0, "55.5238", "")
	lift(strings.Replace(exact, "55.5238", "1", 1), "check -").expect(t, 0, "conditioning:   55.5238", "")
	lift(lift("", "factor db6 --format json").stdout, "check - db6").expect(t, 0, "matches to within", "")

	quantized := lift("", "factor cdf97 --linear-phase --quantize 12 --format json").stdout
	lift(quantized, "check - cdf97").expect(t, 1, "differs", "not the bank")
	lift(quantized, "check - cdf97 --tolerance 1e-3").expect(t, 0, "matches to within", "")

	lines := strings.Split(strings.TrimSpace(lift("", "all cdf75 --format json").stdout), "\n")
	if len(lines) != 15 {
		t.Fatalf("got %d cascades, want 15", len(lines))
	}
	for _, line := range lines {
		lift(line, "check - cdf75").expect(t, 0, "degree-lifting: yes", "")
	}
	const delayed = `{"version":1,"gain":["1","1"],"steps":[{"update":0,"filter":["1"]},{"update":1,"filter":["0","1"],"delay":1}]}`
	lift(delayed, "check -").expect(t, 1, "product:", "not in standard form")
}

func TestCheckTakesEveryFormOfSteps(t *testing.T) {
	const typed = "high[n] -= (9*(low[n] + low[n+1]) - low[n-1] - low[n+2])/16\nlow[n] += (high[n-1] + high[n])/4\n"
	lift(typed, "check - ccsds97m").expect(t, 0, "highpass:       [1/16, 0, -9/16, 1, -9/16, 0, 1/16]", "")
	lift(lift("", "factor cdf75").stdout, "check - cdf75").expect(t, 0, "matches exactly", "")
	lift(lift("", "factor lgt53 --format atk").stdout, "check - lgt53").expect(t, 0, "matches exactly", "")

	delayed := file(t, "[0 0 -1 2 6 2 -1]/8\n[0 0 -1 2 -1]/2")
	lift("U[1/4,1/4]d1 L[-1/2,-1/2]", "check -", delayed).expect(t, 0, "but for a delay", "")
	lift(lift("", "factor lgt53 --format json").stdout, "check -", delayed).expect(t, 1, "but for a delay", "not the bank")
}

func TestListedFactorizationsKeepTheirSchemas(t *testing.T) {
	for _, line := range strings.Split(strings.TrimSpace(lift("", "all db4 --format json").stdout), "\n") {
		var listed struct{ Schema string }
		if err := json.Unmarshal([]byte(line), &listed); err != nil || listed.Schema == "" {
			t.Fatalf("no schema in %s: %v", line, err)
		}
		lift(line, "check -").expect(t, 0, " "+listed.Schema+"\n", "")
	}
}

func TestCompletedBanksAreReadBack(t *testing.T) {
	for _, c := range []struct{ stdin, line, remark string }{
		{"1 3 3 1", "complete - --moments 3", ""},
		{"1 3 3 1", "complete - --moments 2 --delay 3", ""},
		{"0.028220367 -0.060394127 -0.07388188 0.41394752 0.7984298 0.41394752 -0.07388188 -0.060394127 0.028220367", "complete - --moments 2", ""},
		{"", "complete daub44 --moments 2", ""},
		{"", "complete cdf97 --moments 4", "repaired"},
	} {
		taps := lift(c.stdin, c.line).expect(t, 0, "highpass = ", "").stdout
		lift(taps, "describe -").expect(t, 0, ", highpass "+strings.Fields(c.line)[3]+" (vanishing)", c.remark)
	}
}

func TestANameIsTheBankAndAPathIsTheFile(t *testing.T) {
	inNewFolder(t)
	for _, name := range []string{"lgt53", "cdf53", "ccsds122"} {
		succeeds(t, os.WriteFile(name, []byte("1 1\n1 -1"), 0o666))
		lift("1 2", "apply "+name+" -").expect(t, 0, "1.5 1\n", "write ./"+name)
		lift("1 2", "apply ./"+name+" -").expect(t, 0, "3 1\n", "")
	}
}

func TestApplyThenInverse(t *testing.T) {
	const image = "12 -7 3 90 4\n8 8 -100 2 0\n5 31 6 -6 77\n"
	cascade := file(t, lift("", "factor db3 --format json").stdout)
	const flags = "apply --int --levels 3 --origin 1,2 --edge periodic"
	bands := lift(image, flags, cascade, "-").stdout
	if bands == image {
		t.Errorf("the transform changed nothing")
	}
	same(t, lift(bands, flags+" --inverse db3 -").stdout, image)
}

func TestApplyGivesThe97ItsSymmetricSteps(t *testing.T) {
	const signal = "3 1 4 1 5 9 2 6 5"
	cascade := file(t, lift("", "factor cdf97 --linear-phase --format json").stdout)
	same(t, lift(signal, "apply cdf97 -").stdout, lift(signal, "apply", cascade, "-").expect(t, 0, " ", "").stdout)
}

// A writerFunc lets a test act when something is written.
type writerFunc func(text string) error

func (f writerFunc) Write(p []byte) (int, error) { return len(p), f(string(p)) }

func TestInterruptEndsAListing(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var stderr strings.Builder
	status := run(ctx, []string{"all", "bior3.9"}, nil, writerFunc(func(string) error { cancel(); return nil }), &stderr)
	outcome{status, "", stderr.String()}.expect(t, exitFailed, "", "lift: interrupted\n")
}

func TestFailedOutputIsAnError(t *testing.T) {
	for _, args := range [][]string{{"list"}, {"all", "db10"}} {
		var stderr strings.Builder
		status := run(context.Background(), args, nil, writerFunc(func(string) error { return errors.New("disk full") }), &stderr)
		outcome{status, "", stderr.String()}.expect(t, exitFailed, "", "disk full")
	}
}

func TestProgressIsErasedBeforeARemark(t *testing.T) {
	written := make(chan string, 8)
	c := &console{out: writerFunc(func(text string) error { written <- text; return nil }), terminal: true, updateTime: time.Hour}
	c.startProgress("counting")
	_, progress, _ := strings.Cut(<-written, " ")
	c.remark("note")
	c.stopProgress()
	same(t, progress+<-written+<-written, "s: counting (Ctrl-C stops)\r\x1b[Klift: note\n")

	silent := &console{out: io.Discard}
	if silent.startProgress("counting"); silent.timer != nil {
		t.Errorf("progress is on without a terminal")
	}
}

func TestAdviceOnSegmentsWorksWhenFollowed(t *testing.T) {
	for line, advice := range map[string]string{
		"bior4.4 --linear-phase":                        "--scale 1,-1",
		"openjpeg-97 --lone double":                     "--scale 1,1.9999",
		"openjpeg-97 --scale 1,1.99993392":              "--lone double",
		"cdf97 --by cond":                               "--linear-phase",
		"cdf97 --linear-phase --rounding half-up":       "--quantize 14",
		"vc2-legall53 --order columns --shift 0":        "--edge symmetric",
		"vc2-legall53 --order columns --edge symmetric": "--shift 0",
	} {
		refusal := lift("", "factor --format atk "+line).expect(t, exitFailed, "", advice).stderr
		_, rest, _ := strings.Cut(refusal, advice)
		advice += rest[:strings.IndexAny(rest+" ", ") ")]
		if o := lift("", "factor --format atk "+line+" "+advice); o.status != exitDone {
			t.Errorf("%s %s: %s", line, advice, o.stderr)
		}
	}
	lift("", "factor rbio2.2 --linear-phase --format atk --rounding half-up").expect(t, exitDone, "ff79", "OpenJPH refuses")
}

func TestTheCommandsVoice(t *testing.T) {
	lift("", "").expect(t, exitUsage, "", "lift describe")
	lift("", "factor db2 --by cond --unit-gain").expect(t, exitDone, "before these steps were adjusted: proven optimal", "repaired")
	lift("", "factor", "../../testdata/inputs/near-pr-qmf.txt").expect(t, exitFailed, "", "'lift complete'")
	report := lift("", "factor openjpeg-97").expect(t, exitDone, "--lone keep", "").stdout
	same(t, lift("5", "apply --origin 1", file(t, report), "-").stdout, "5\n")
	same(t, lift("5", "apply --origin 1 --lone double", file(t, report), "-").stdout, "10\n")
}

func TestEachRemedyNamesItsFlags(t *testing.T) {
	for line, flags := range map[string]string{
		"factor dmey":                                            "(--tolerance 4e-03 or",
		"count dmey":                                             "'lift complete')",
		"factor db2 --format atk":                                "(--linear-phase)",
		"factor ccsds97m --format atk":                           "(--max-taps 2)",
		"factor vc2-legall53 --format atk":                       "(--edge symmetric)",
		"factor lgt53 --format atk --shift 1":                    "(--shift 0)",
		"factor lgt53 --format atk --lone keep":                  "(--lone double)",
		"factor lgt53 --format atk --order rows --rounding ceil": "(--order columns)",
		"factor openjpeg-97 --format atk --lone double":          "(--rounding half-up)",
		"factor jpeg2000-97 --format atk --rounding floor":       "(--quantize 14)",
	} {
		lift("", line).expect(t, exitFailed, "", flags)
	}
}

func TestVersionIsThatOfTheBuild(t *testing.T) {
	lift("", "version").expect(t, exitDone, "built by:       "+runtime.Version(), "")
	same(t, lift("", "--version").stdout, lift("", "version").stdout)
	build := debug.BuildInfo{
		Main:     debug.Module{Version: "v1.2.3"},
		Settings: []debug.BuildSetting{{Key: "-compiler", Value: "gc"}, {Key: "vcs.revision", Value: "abc"}},
	}
	same(t, table(versionFacts(&build)[:2]), "version:        v1.2.3\ncommit:         abc\n")
}
