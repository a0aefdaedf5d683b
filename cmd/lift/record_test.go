package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lifting/lifting"
)

func TestARoundTripRestoresItsInputOrIsRefused(t *testing.T) {
	steps := must(filepath.Abs(traps + "two-six.txt"))
	inNewFolder(t)
	succeeds(t, os.WriteFile("rgb.ppm", []byte("P6 5 3 255 "+strings.Repeat("a rainbow", 5)), 0o666))
	succeeds(t, os.WriteFile("table.txt", []byte(rampOf(7, 2)), 0o666))
	succeeds(t, os.WriteFile("signal.txt", []byte(rampOf(9)), 0o666))
	succeeds(t, os.WriteFile("steps.txt", []byte(contentOf(t, steps)), 0o666))
	for _, c := range []struct{ command, samples, flags, others string }{
		{"apply lgt53", "rgb.ppm", "--int", "--levels 2|--axes 0,1,2|--int=false|--edge zero|--origin 1"},
		{"apply vc2-dd97", "rgb.ppm", "--int --levels 2 --edge symmetric", "--shift 0|--rounding floor|--edge clamp"},
		{"apply db2", "table.txt", "--int --unit-gain --axes 0 --origin 3", "--axes 1|--unit-gain=false"},
		{"apply cdf97", "signal.txt", "--by cond --levels 3", "--int|--by steps|--linear-phase|--unit-gain"},
		{"apply steps.txt", "signal.txt", "--int --lone keep --horizontal-levels 2", "--lone double|--order rows"},
		{"dwt db2", "rgb.ppm", "--mode per --levels 2", "--mode zero|--levels 1|--axes 1,0|--size 6,4"},
		{"dwt bior2.2", "table.txt", "--axes 0", "--axes 1|--size 8"},
		{"dwt sym4", "signal.txt", "--mode reflect", "--mode symmetric"},
	} {
		verb, _, _ := strings.Cut(c.command, " ")
		for _, bands := range []string{"b.txt", map[string]string{"apply": "b.npy", "dwt": "b.npz"}[verb]} {
			same(t, fmt.Sprint(lift("", c.command+" "+c.flags+" -o "+bands, c.samples).status), "0")
			inverse := c.command + " --inverse " + bands + " "
			for _, flags := range []string{"", c.flags} {
				lift("", inverse+flags+" -o back.npy").expect(t, exitDone, "", "")
				same(t, roundedArray(asText(t, "", "back.npy")), roundedArray(asText(t, "", c.samples)))
			}
			for _, other := range strings.Split(c.others, "|") {
				if o := lift("", inverse+other); o.status == exitDone || !strings.Contains(o.stderr, "contradicts") {
					t.Errorf("%s%s gives %+v", inverse, other, o)
				}
			}
			lift("", verb+" db3 --inverse "+bands).expect(t, exitFailed, "", "db3 contradicts "+bands+".lift.json")
		}
	}
	lift("", "apply lgt53 --inverse b.txt").expect(t, exitFailed, "", "with the command that made them")
}

func roundedArray(text string) string {
	return rounded(strings.NewReplacer("[", "[ ", "]", " ]", ",", " ,").Replace(text))
}

func TestARecordIsWhatSaveWritesAndGoesWithItsBands(t *testing.T) {
	inNewFolder(t)
	lift("3 1 4 1 5", "apply lgt53 - --int --levels 2 -o x.txt --save T.json").expect(t, exitDone, "", "")
	same(t, contentOf(t, "x.txt.lift.json"), contentOf(t, "T.json"))
	lift("", "apply lgt53 x.txt --inverse -o x.txt").expect(t, exitDone, "", "")
	same(t, contentOf(t, "x.txt"), "3 1 4 1 5\n")
	same(t, strings.Join(must(filepath.Glob("*")), " "), "T.json x.txt")
}

// oneTransformCases returns the names of up to 20 taps, and the files of steps that run on integers as they stand.
func oneTransformCases() (operands []string) {
	for i, name := range lifting.Catalog() {
		t, err := lifting.LookupTransform(name)
		if err == nil && t.Cascade.Bank().Length() <= 20 && (!testing.Short() || i%4 == 0) {
			operands = append(operands, name)
		}
	}
	for _, path := range append(must(filepath.Glob(inputs+"*.txt")), must(filepath.Glob(traps+"*.txt"))...) {
		if lift("", "check", path).status == exitDone && lift("", "apply --int", path, traps+"x.txt").status == exitDone {
			operands = append(operands, path)
		}
	}
	return operands
}

func TestEveryFormatGivesTheIntegersOfApply(t *testing.T) {
	t.Parallel()
	const image, apply = "130 29 96 3 -15\n12 -25 9 44 7\n0 81 -3 60 2\n", "apply --int --levels 2 --origin 1,0 --edge periodic"
	samples, dir := file(t, image), t.TempDir()
	var calls, want string
	for n, operand := range oneTransformCases() {
		bands := lift("", apply, operand, samples).stdout
		for _, flags := range []string{"--format text", "--format json", "--causal"} {
			same(t, operand+" "+lift(lift("", "factor --edge periodic "+flags, operand).stdout, apply+" -", samples).stdout, operand+" "+bands)
		}
		code := lift("", fmt.Sprint("factor --edge periodic --format go --type int64 --package main --name W", n), operand).stdout
		succeeds(t, os.WriteFile(filepath.Join(dir, fmt.Sprint("w", n, ".go")), []byte(code), 0o666))
		calls, want = calls+fmt.Sprintf("run(ForwardBlockW%d, WorkSizeW%[1]d)\n", n), want+fmt.Sprintln(strings.Fields(bands))
	}
	succeeds(t, os.WriteFile(filepath.Join(dir, "main.go"), fmt.Appendf(nil, `package main
		import "fmt"
		func run(forward func([]int64, int, int, int, int, int, int, []int64), size func(int, int) int) {
			x := []int64{%s}
			forward(x, 5, 3, 5, 1, 0, 2, make([]int64, size(5, 3)))
			fmt.Println(x)
		}
		func main() { %s }`, strings.Join(strings.Fields(image), ", "), calls), 0o666))
	printed, err := exec.Command("go", append([]string{"run", "-gcflags=-N -l"}, must(filepath.Glob(dir+"/*.go"))...)...).CombinedOutput()
	same(t, string(printed), want)
	succeeds(t, err)
}
