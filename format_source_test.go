package lifting

import (
	"fmt"
	goparser "go/parser"
	gotoken "go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestTitlesStayCommentsAndNamesAreChecked(t *testing.T) {
	source := must(cdf97().GoSource(SourceOptions{Title: hostileTitle}))
	contains(t, source, "// The bank is "+strconv.Quote(hostileTitle)+".\n")
	same(t, "declarations", len(must(goparser.ParseFile(gotoken.NewFileSet(), "", source, 0)).Decls), 10)
	contains(t, must(cdf97().GoSource(SourceOptions{Package: "MYNAMES", Name: "NAME"})), "package MYNAMES\n", "func ForwardNAME(")
	fails(t, errOf(cdf97().CSource(SourceOptions{Name: "a b"})), ErrRange, `"a b"`)
	fails(t, errOf(cdf97().GoSource(SourceOptions{Package: "func"})), ErrRange, `"func"`)
	fails(t, errOf(cdf97().GoSource(SourceOptions{Edge: 5})), ErrRange, "Edge(5)")
	fails(t, errOf(cascade("U[sqrt(-1)]").CSource(SourceOptions{})), ErrField)
	contains(t, must(cascade("U[1e30]").GoSource(SourceOptions{})), "no integer functions: step 0 is too large")
}

// A generated is a cascade with the options for its code.
type generated struct {
	Transform
	options SourceOptions
}

func generatedCases() (cases []generated) {
	for _, c := range []Cascade{
		{}, catalogBest("lgt53"), cdf97(), catalogBest("ccsds97m"), catalogBest("db4"), catalogBest("bior3.5"),
		cascade("D(-1,-1) Z(1,0) U[1/3,-1,0,1/6]d3 L[-1] J Z(0,1)"), cascade("L[1,1]d1 U[1e-12]"), cascade("U[1/4,0,-1/4]"),
	} {
		for edge := range ZeroPadded + 1 {
			n := len(cases)
			t := Transform{Cascade: c, Rounding: []Rounding{Rounding(n / 2 % 5)}, Edge: edge, Order: Order(n / 5 % 2), Shift: n % 3}
			cases = append(cases, generated{t, SourceOptions{Name: fmt.Sprint("W", n), Package: "main", Title: hostileTitle}})
		}
	}
	return cases
}

// The drivers transform samples i·1000003² >> shift, for shifts of 0 and 20, as a signal
// of each length up to this, and then as images 5 wide. They print both bands and the inverse of those.
const longestDriven = 12

const goDriver = `package main

import "fmt"

func drive[T int32 | float64](forward, inverse func([]T), forward2D, inverse2D func([]T, int, int, int, []T)) {
	for n := range 2*%d + 6 {
		x := make([]T, 1+n/2)
		if n >= 2*%[1]d {
			height := n/2 - %[1]d + 2
			x = make([]T, 5*height)
			forward = func(x []T) { forward2D(x, 5, height, 5, make([]T, height)) }
			inverse = func(x []T) { inverse2D(x, 5, height, 5, make([]T, height)) }
		}
		for i := range x {
			x[i] = T(int32(int64(i+1)*1000003*1000003) >> (n %% 2 * 20))
		}
		forward(x)
		fmt.Println(x)
		inverse(x)
		fmt.Println(x)
	}
}

func main() {
%s}
`

const cDriver = `#include <stdio.h>
#define DRIVE(T, FORWARD, INVERSE) for (int n = 0; n < 2 * %d + 6; n++) { \
	T x[64], work[8]; \
	int height = n / 2 - %[1]d + 2, size = height < 2 ? 1 + n / 2 : 5 * height; \
	for (int i = 0; i < size; i++) x[i] = (int32_t)((i + 1) * 1000003LL * 1000003LL) >> (n %% 2 * 20); \
	if (height < 2) FORWARD(x, size); else FORWARD##_2d(x, 5, height, 5, work); \
	for (int i = 0; i < size; i++) printf("%%.17g ", (double)x[i]); \
	if (height < 2) INVERSE(x, size); else INVERSE##_2d(x, 5, height, 5, work); \
	for (int i = 0; i < size; i++) printf("%%.17g ", (double)x[i]); \
}
int main(void) {
%s	return 0;
}
`

// checkDriven compares the next numbers that a driver printed with the plan, and returns the rest.
func checkDriven[T int32 | float64](t *testing.T, g generated, printed []string, tolerance float64) []string {
	p := must(CompileTransform[T](g.Transform))
	for n := range 2*longestDriven + 6 {
		r := trial[T]{Block: Block{Levels: 1}, flat: n < 2*longestDriven}
		r.Width, r.Height = 1+n/2, 1
		if !r.flat {
			r.Width, r.Height = 5, n/2-longestDriven+2
		}
		r.Stride = r.Width
		for i := range r.Width * r.Height {
			r.Pix = append(r.Pix, T(int32(int64(i+1)*1000003*1000003)>>(n%2*20)))
		}
		bands := r.run(t, p.Forward, p.Forward2D)
		var want []T
		inBand := func(place, n int) int { return place/2 + place%2*((n+1)/2) }
		for i := range r.Pix {
			want = append(want, bands.row(inBand(i/r.Width, r.Height))[inBand(i%r.Width, r.Width)])
		}
		want = append(want, bands.run(t, p.Inverse, p.Inverse2D).Pix...)
		got := make([]T, len(want))
		for i := range got {
			got[i] = T(must(strconv.ParseFloat(strings.Trim(printed[i], "[]"), 64)))
		}
		atMost(t, fmt.Sprintf("%s on %T, case %d: error", g.options.Name, got, n), maxError(got, want), tolerance*maxError(want, make([]T, len(want))))
		printed = printed[len(got):]
	}
	return printed
}

func runIn(t *testing.T, dir string, command ...string) string {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOFLAGS=", "GOWORK=off")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

func checkPrinted(t *testing.T, output string) {
	printed := strings.Fields(output)
	for _, g := range generatedCases() {
		printed = checkDriven[int32](t, g, checkDriven[float64](t, g, printed, 1e-12), 0)
	}
	same(t, "numbers left over", len(printed), 0)
}

func writeFile(dir, name, text string) {
	must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func TestGoSourceMatchesThePlan(t *testing.T) {
	t.Parallel()
	dir, calls := t.TempDir(), ""
	for _, g := range generatedCases() {
		writeFile(dir, g.options.Name+".go", must(g.GoSource(g.options)))
		calls += fmt.Sprintf("drive(Forward%s, Inverse%[1]s, Forward2D%[1]s, Inverse2D%[1]s)\ndrive(ForwardInt%[1]s, InverseInt%[1]s, ForwardInt2D%[1]s, InverseInt2D%[1]s)\n", g.options.Name)
	}
	writeFile(dir, "main.go", fmt.Sprintf(goDriver, longestDriven, calls))
	writeFile(dir, "go.mod", "module generated\n\ngo 1.23\n")
	checkPrinted(t, runIn(t, dir, "go", "run", "."))
}

func TestCSourceMatchesThePlan(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("there is no C compiler")
	}
	dir, source, calls := t.TempDir(), "", ""
	for _, g := range generatedCases() {
		source += must(g.CSource(g.options))
		calls += fmt.Sprintf("\tDRIVE(double, %s_forward, %[1]s_inverse)\n\tDRIVE(int32_t, %[1]s_forward_int, %[1]s_inverse_int)\n", g.options.Name)
	}
	writeFile(dir, "main.c", source+fmt.Sprintf(cDriver, longestDriven, calls))
	runIn(t, dir, "cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Wno-trigraphs", "-o", "main.exe", "main.c")
	checkPrinted(t, runIn(t, dir, filepath.Join(dir, "main.exe")))
}
