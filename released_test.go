package lifting

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
)

// These tests keep the promise that stored data stays good. Earlier releases wrote
// everything in testdata/released, which must never be written again.

// digest returns a hash of what c makes of samples that fill T, so that sums overflow.
func digest[T int32 | int64](c Cascade, bits int) string {
	hash := sha256.New()
	for _, rounding := range []Rounding{HalfUp, HalfDown, Floor, Ceil} {
		p := must(Compile[T](c, rounding))
		p.guard = unguarded // the releases let a lone sample overflow too
		for _, b := range []Block{{Levels: 3}, {Levels: 7, X0: 1, Y0: 3}, {Levels: 4, Edge: Periodic, X0: -5, Y0: 2}} {
			for _, size := range [][2]int{{1, 1}, {2, 5}, {37, 22}, {150, 171}} {
				width, height := size[0], size[1]
				signal, pix := noise[T](width*height, bits), noise[T](width*height, bits)
				must(0, p.Forward(signal, nil, b))
				must(0, p.Forward2D(Image[T]{pix, width, height, width}, nil, b))
				low, high := p.NewAnalyzer().Append(nil, nil, signal)
				must(0, binary.Write(hash, binary.LittleEndian, slices.Concat(signal, pix, low, high)))
			}
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// A releasedPlan is what the first release made of a stored cascade.
type releasedPlan struct {
	Cascade      string
	Int32, Int64 string
	Floats       []float64
}

func runReleased(c Cascade) releasedPlan {
	img := Image[float64]{noise[float64](30, 8), 5, 6, 5}
	must(0, must(Compile[float64](c)).Forward2D(img, nil, Block{Levels: 2, X0: 1}))
	return releasedPlan{c.String(), digest[int32](c, 32), digest[int64](c, 64), img.Pix}
}

func TestStoredCascadesTransformAsReleased(t *testing.T) {
	t.Parallel()
	var plans map[string]releasedPlan
	succeeds(t, json.Unmarshal(testFile("released/plans.json"), &plans))
	same(t, "cascades", len(plans), 7)
	for name, want := range plans {
		c := must(readCascade(bytes.NewReader(testFile("released/" + name + ".json"))))
		same(t, name, runReleased(c), want, cmpopts.EquateApprox(1e-14*c.Condition(), 1e-11))
	}
}

// The first release stored the schema and signature of a Result as {}.
func TestStoredResultOpens(t *testing.T) {
	var r Result
	succeeds(t, json.Unmarshal(testFile("released/result.json"), &r))
	same(t, "result", r, Result{Factorization: Factorization{Cascade: cascade(cdf75LinearPhase)}, Proven: true})
}

// transformDigest returns a hash of what t makes of samples that fill T, in both directions.
func transformDigest[T int32 | int64](t Transform, bits int) string {
	hash, p := sha256.New(), must(CompileTransform[T](t))
	p.guard = unguarded // the releases let a shift overflow too
	blocks := []Block{
		{Levels: 3},
		{Levels: 2, HorizontalLevels: 2, X0: 1, Y0: 3},
		{Levels: 7, Edge: ZeroPadded, X0: -5, Y0: 2},
		{Levels: 2, Edge: Periodic, X0: 3},
	}
	for _, b := range blocks {
		for _, size := range [][2]int{{1, 1}, {1, 4}, {2, 5}, {37, 22}, {150, 171}} {
			width, height := size[0], size[1]
			fresh := func() []T { return noise[T](width*height, bits) }
			signal, back, pix, pixBack := fresh(), fresh(), fresh(), fresh()
			must(0, p.Forward(signal, nil, b))
			must(0, p.Inverse(back, nil, b))
			must(0, p.Forward2D(Image[T]{pix, width, height, width}, nil, b))
			must(0, p.Inverse2D(Image[T]{pixBack, width, height, width}, nil, b))
			low, high := p.NewAnalyzer().Append(nil, nil, fresh())
			restored := must(p.NewSynthesizer().Append(nil, fresh(), signal))
			must(0, binary.Write(hash, binary.LittleEndian, slices.Concat(signal, back, pix, pixBack, low, high, restored)))
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

func runTransform(t Transform) releasedPlan {
	img := Image[float64]{noise[float64](30, 8), 5, 6, 5}
	must(0, must(CompileTransform[float64](t)).Forward2D(img, nil, Block{Levels: 2, X0: 1}))
	return releasedPlan{t.Cascade.String(), transformDigest[int32](t, 32), transformDigest[int64](t, 64), img.Pix}
}

// A storedValue is the JSON that 6ca1efc wrote of a value, with what that value held.
type storedValue[Content any] struct {
	JSON    json.RawMessage
	Content Content
}

// checkStored opens each value in a file, compares its content, and expects it to be written as it was.
func checkStored[T, Content any](t *testing.T, file string, count int, content func(T) Content) {
	t.Helper()
	var stored map[string]storedValue[Content]
	same(t, "error", json.Unmarshal(testFile("released/6ca1efc/"+file), &stored), nil)
	same(t, "values", len(stored), count)
	for name, want := range stored {
		var value T
		same(t, name+": error", json.Unmarshal(want.JSON, &value), nil)
		same(t, name, content(value), want.Content, cmpopts.EquateApprox(1e-12, 1e-10))
		same(t, name+" written again", string(must(json.Marshal(value))), string(want.JSON))
	}
}

func bankContent(b Bank) string {
	return fmt.Sprint(b.Matrix(), b.Given(), b.Length(), b.Notes(), b.Inferred(), b.IsStandard())
}

func factoringContent(f Factoring) string { return fmt.Sprint(f.Quotient(), f.Done()) }

func TestStoredValuesOpenAndAreWrittenAsReleased(t *testing.T) {
	t.Parallel()
	checkStored(t, "transforms.json", 17, runTransform)
	checkStored(t, "banks.json", 5, bankContent)
	checkStored(t, "factorings.json", 3, factoringContent)
}

// releasedCallers has, for each release, the options of the generated files that its program calls.
var releasedCallers = map[string]map[string]SourceOptions{
	"c4d2a5f": {
		"jpeg2000-53": {Type: Int32},
		"jpeg2000-97": {Type: Float32, Name: "Lossy"},
	},
	"dcfc49a": {
		"vc2-dd97":    {Type: Int16, Name: "Narrow"},
		"jpeg2000-97": {Type: Float32, Name: "Decoder", Direction: InverseOnly},
	},
}

// runReleasedCallers builds the programs that released generated files served, with today's files in their place.
func runReleasedCallers(t *testing.T, caller string, write func(Transform, SourceOptions) (string, error), compiler ...string) {
	for release, files := range releasedCallers {
		dir, main, stored := t.TempDir(), strings.TrimSuffix(caller, ".txt"), "released/"+release+"/"
		// Each program ends with calls of the code that had no type, which the changelog tells users to keep.
		writeFile(dir, main, regexp.MustCompile(`(?m)^.*(Level|Encoder).*$`).ReplaceAllString(string(testFile(stored+caller)), ""))
		build := append(slices.Clone(compiler), main)
		for name, options := range files {
			transform, file := must(LookupTransform(name)), name+filepath.Ext(main)
			options.Package = "main"
			writeFile(dir, file, must(write(transform, options)))
			writeFile(dir, options.Name+".h", must(transform.CHeader(options)))
			build = append(build, file)
		}
		runIn(t, dir, build...)
		printed := runIn(t, dir, filepath.Join(dir, "main.exe"))
		want := strings.SplitAfter(string(testFile(stored+"caller.txt")), "\n")[:map[string]int{"c4d2a5f": 4, "dcfc49a": 3}[release]]
		same(t, release, strings.Fields(printed), strings.Fields(strings.Join(want, "")))
	}
}

func TestReleasedCallersOfGeneratedGoStillRun(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	runReleasedCallers(t, "caller.go.txt", Transform.GoSource, "go", "build", "-o", "main.exe")
}

func TestReleasedCallersOfGeneratedCStillRun(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("there is no C compiler")
	}
	runReleasedCallers(t, "caller.c", Transform.CSource, "cc", "-o", "main.exe")
}
