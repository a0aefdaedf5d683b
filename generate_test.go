package lifting

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"flag"
	"fmt"
	goparser "go/parser"
	gotoken "go/token"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var cFlags = flag.String("cflags", "", "more flags for the compiler of generated C, such as those of the sanitizers")

var cWarnings = []string{"-pedantic", "-Wall", "-Wextra", "-Werror", "-Wno-trigraphs"}

// needs skips a test unless some programs are installed.
func needs(t testing.TB, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(program, "is not installed")
		}
	}
}

// blockCases returns the standards, and seeded cascades with every kind of convention.
func blockCases() (cases []generated) {
	add := func(t Transform, types ...SampleType) {
		for _, sample := range types {
			if sample == Int16 && must(t.Headroom(8, 2, Block{Levels: 1})) > 8 {
				continue
			}
			opts := SourceOptions{Name: fmt.Sprint("W", len(cases)), Package: "main", Title: "*/ \\\n??/", Type: sample}
			cases = append(cases, generated{t, opts})
		}
	}
	for _, s := range standards {
		switch t := must(LookupTransform(s.name)); {
		case strings.HasSuffix(s.name, "-97"):
			add(t, Float32)
		case *thorough || s.name == "jpeg2000-53" || s.name == "vc2-dd97":
			add(t, Int32, Int16)
		default:
			add(t, Int32)
		}
	}
	add(Transform{}, Int32)
	add(Transform{Cascade: cascade("L[1,1]d1 U[1e-12]")}, Int32)
	add(Transform{Cascade: cdf97(), Rounding: []Rounding{TowardZero}}, Int16, Int32, Int64)
	add(Transform{Cascade: catalogBest("db4"), Order: RowsFirst, Shift: 1, Edge: Periodic}, Int64, Float64)
	add(Transform{Cascade: cascade("D(-1,1) U[1,2,3,4,5,6,7,8,9]d2 L[1/3,1/7]"), Order: RowsFirst}, Int32, Float32)
	add(Transform{Cascade: cascade("D(-1,-1) U[1/3,-1/3]d1 L[-1/2,-1/2]"), Rounding: []Rounding{Floor, TowardZero}, Shift: 1}, Int16)
	add(Transform{Cascade: cascade("U[100/301,100/301] L[-1/65537]"), Rounding: []Rounding{HalfUp, TowardZero}}, Int16)
	random := rapid.Custom(func(t *rapid.T) Transform {
		d := rationals(t)
		u := Transform{Cascade: d.cascade(4), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: d.upTo(2), KeepLone: d.upTo(1) == 1}
		for range u.Cascade.f.Steps {
			u.Rounding = append(u.Rounding, Rounding(d.upTo(4)))
		}
		if d.upTo(1) == 1 {
			u.Cascade = u.Cascade.rounded(1 + d.upTo(4))
			u.Rounding = u.Rounding[:len(u.Cascade.f.Steps)]
		}
		return u
	})
	for seed := range 10 + 30*bitOf(*thorough) {
		add(random.Example(seed), []SampleType{Int32, Float32, Int64, Int32, Float64}[seed%5])
		if seed%4 == 0 || *thorough {
			add(random.Example(seed), Int16)
		}
	}
	// Some cases come again, with one half alone.
	for n, whole := 0, len(cases); n < whole; n += 7 - 4*bitOf(*thorough) {
		half := cases[n]
		half.options.Name += "Half"
		half.options.Direction = []Direction{ForwardOnly, InverseOnly}[n%2]
		cases = append(cases, half)
	}
	return cases
}

// A blockScript is calls for a driver to make, and what a plan gives for each.
//
// A call is nine int64: the file, the direction, the count of samples, and then the six arguments between
// x and work. The samples follow. The driver answers with the samples that the call leaves.
type blockScript struct {
	calls   bytes.Buffer
	names   []string
	answers [][]byte
	ignored []bool // the samples were beyond the promised range, or overflowed to NaN, so the call need only survive
}

// addCalls scripts a file on samples of type S, which has the bits of a plan on T.
func addCalls[S int16 | Sample, T Sample](s *blockScript, file int, g generated, source string) {
	p, random := must(CompileTransform[T](g.Transform)), rand.New(rand.NewPCG(1, uint64(file)))
	p.guard = unguarded // generated code wraps around everywhere
	isNaN := func(v T) bool { return math.IsNaN(float64(v)) }
	stored := func(x []T) []byte {
		samples := make([]S, len(x))
		for i, v := range x {
			samples[i] = S(v)
		}
		return must(binary.Append(nil, binary.NativeEndian, samples))
	}
	allBits := g.options.Type.bits()
	promised, levels := allBits, promisedLevels
	if found := regexp.MustCompile(`up to (\d) levels?,\n.*samples of (\d+) bits`).FindStringSubmatch(source); found != nil {
		levels, promised = must(strconv.Atoi(found[1])), must(strconv.Atoi(found[2]))
	} else if strings.Contains(source, "no value overflows") {
		promised -= must(g.Headroom(1, 2, Block{Levels: levels}))
	} else if !isInteger[T]() {
		promised = 12
	}
	for call := range 60 {
		sizes := [][2]int{{4, 4}, {9, 9}, {40, 40}, {3, 150}, {150, 3}, {90, 70}}[call%6]
		if call == 0 {
			sizes = [2]int{9000, 2}
		}
		img := Image[T]{Width: 1 + random.IntN(sizes[0]), Height: 1 + random.IntN(sizes[1])}
		img.Stride = img.Width + random.IntN(3)
		b := Block{Levels: random.IntN(levels + 1), X0: random.IntN(17) - 8, Y0: random.IntN(17) - 8}
		bits := max(1, promised)
		if call%10 == 9 && isInteger[T]() {
			bits = allBits
		}
		img.Pix = make([]T, (img.Height-1)*img.Stride+img.Width)
		for i := range img.Pix {
			word := int64(random.Uint64())
			if isExtreme := call%4 == 1; isExtreme {
				word = word>>63 ^ math.MaxInt64
			}
			img.Pix[i] = T(word >> (64 - bits))
		}
		for direction, transform := range []func(Image[T], []T, Block) error{p.Forward2D, p.Inverse2D} {
			if !slices.Contains(g.options.halves(), []Direction{ForwardOnly, InverseOnly}[direction]) {
				must(0, transform(img, nil, b))
				continue
			}
			header := []int{file, direction, len(img.Pix), img.Width, img.Height, img.Stride, b.X0, b.Y0, b.Levels}
			for _, n := range header {
				must(0, binary.Write(&s.calls, binary.NativeEndian, int64(n)))
			}
			s.calls.Write(stored(img.Pix))
			must(0, transform(img, nil, b))
			s.answers = append(s.answers, stored(img.Pix))
			s.names = append(s.names, fmt.Sprint(g.Cascade, " ", g.Conventions(), " on ", g.options.Type, header))
			s.ignored = append(s.ignored, bits > promised || slices.ContainsFunc(img.Pix, isNaN))
		}
	}
}

func (s *blockScript) add(file int, g generated, source string) {
	map[SampleType]func(*blockScript, int, generated, string){
		Int16: addCalls[int16, int32], Int32: addCalls[int32, int32], Int64: addCalls[int64, int64],
		Float32: addCalls[float32, float32], Float64: addCalls[float64, float64],
	}[g.options.Type](s, file, g, source)
}

// blockFunctions returns the two functions of a file, from a format of their names. One alone stands for both.
func blockFunctions(g generated, format string) string {
	halves := g.options.halves()
	return joinFunc([]Direction{halves[0], last(halves)}, ", ", func(d Direction) string {
		return fmt.Sprintf(format, g.options.Name, d, strings.ToUpper(string(d[:1]))+string(d[1:]))
	})
}

func (s *blockScript) check(t *testing.T, driver string) {
	var complaints strings.Builder
	cmd := exec.Command(driver)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(s.calls.Bytes()), &complaints
	output, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	for i, want := range s.answers {
		if !s.ignored[i] && !bytes.HasPrefix(output, want) {
			t.Fatalf("%s: the bits differ from a plan's", s.names[i])
		}
		output = output[len(want):]
	}
}

func TestGoBlocksHaveTheBitsOfAPlan(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	var script blockScript
	dir, drivers := t.TempDir(), ""
	for file, g := range blockCases() {
		source := must(g.GoSource(g.options))
		writeFile(dir, g.options.Name+".go", source)
		script.add(file, g, source)
		drivers += fmt.Sprintf("\t\tdriver(WorkSize%s, %s),\n", g.options.Name, blockFunctions(g, "%[3]sBlock%[1]s"))
	}
	writeFile(dir, "main.go", strings.Replace(string(testFile("block_driver.go.txt")), "\t\t// DRIVERS\n", drivers, 1))
	writeFile(dir, "go.mod", "module generated\n\ngo 1.18\n")
	runIn(t, dir, "go", "vet", ".")
	runIn(t, dir, "go", "build", "-o", "main.exe", ".")
	script.check(t, filepath.Join(dir, "main.exe"))
}

func TestCBlocksHaveTheBitsOfAPlan(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	needs(t, "cc")
	for cases := range slices.Chunk(blockCases(), 20) { // a compiler uses one core, so several run side by side
		t.Run("from "+cases[0].options.Name, func(t *testing.T) {
			t.Parallel()
			checkCBlocks(t, cases)
		})
	}
}

// rowsCases returns those of blockCases that can run by rows, or unless the tests are thorough, every second one.
func rowsCases() (cases []generated) {
	for n, g := range blockCases() {
		if g.options.Rows = true; g.Edge != Periodic && (n%2 == 0 || *thorough) {
			cases = append(cases, g)
		}
	}
	return cases
}

func TestCBlocksByRowsHaveTheBitsOfAPlan(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	needs(t, "cc")
	for cases := range slices.Chunk(rowsCases(), 20) {
		t.Run("from "+cases[0].options.Name, func(t *testing.T) {
			t.Parallel()
			checkCBlocks(t, cases)
		})
	}
	rows := SourceOptions{Type: Int32, Rows: true}
	fails(t, errOf(Transform{Edge: Periodic}.CSource(rows)), ErrRange, "whole image")
	fails(t, errOf(Transform{}.GoSource(rows)), ErrRange, "ForwardRows")
	fails(t, errOf(Transform{}.VerilogSource(SourceOptions{Rows: true})), ErrRange, "no rows")
}

// checkCBlocks compiles the C of some cases into one program, and runs it beside their plans.
func checkCBlocks(t *testing.T, cases []generated) {
	var script blockScript
	dir, sources, drivers := t.TempDir(), "", ""
	for file, g := range cases {
		source := must(g.CSource(g.options))
		script.add(file, g, source)
		if sources += source; g.options.Rows {
			if file == 0 {
				sources += string(testFile("rows_driver.c"))
			}
			sources += fmt.Sprintf("WORK(%s, %s)\n", g.options.Type.inC(), g.options.Name)
			for _, d := range g.options.halves() {
				sources += fmt.Sprintf("BLOCK(%s, %s, %s, %d)\n", g.options.Type.inC(), g.options.Name, d, bitOf(d == InverseOnly))
			}
		}
		drivers += fmt.Sprintf("        DRIVE(%d, %s, %s, %s)\n",
			file, g.options.Type.inC(), g.options.Name, blockFunctions(g, "%[1]s_%[2]s_block"))
	}
	writeFile(dir, "main.c", sources+strings.Replace(string(testFile("block_driver.c")), "        // DRIVERS\n", drivers, 1))
	strict := slices.Concat(cWarnings, []string{"main.c"})
	runIn(t, dir, slices.Concat([]string{"cc", "-std=c99", "-o", "main.exe"}, strings.Fields(*cFlags), strict, []string{"-lm"})...)
	script.check(t, filepath.Join(dir, "main.exe"))
	if _, err := exec.LookPath("c++"); err == nil {
		runIn(t, dir, slices.Concat([]string{"c++", "-fsyntax-only", "-x", "c++"}, strict)...)
	}
}

func TestCHasNoWarningOnAnyWidthOfInt(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	cases := []generated{
		{Transform{Cascade: catalogBest("cdf75")}, SourceOptions{Type: Int16}},
		{must(LookupTransform("vc2-fidelity")), SourceOptions{Type: Int32}},
	}
	for n, g := range append(blockCases(), rowsCases()...) {
		if n%3 == 0 || *thorough {
			cases = append(cases, g)
		}
	}
	var withDoubles, withoutDoubles string
	for n, g := range cases {
		g.options.Name = fmt.Sprint("W", n)
		if source := must(g.CSource(g.options)); g.options.Type == Float64 {
			withDoubles += source
		} else {
			withoutDoubles += source
		}
	}
	for compiler, source := range map[string]string{
		"gcc":     withoutDoubles + withDoubles,
		"clang":   withoutDoubles + withDoubles,
		"avr-gcc": withoutDoubles, // its int has 16 bits, and its double 32
	} {
		t.Run(compiler, func(t *testing.T) {
			needs(t, compiler)
			dir := t.TempDir()
			writeFile(dir, "all.c", source)
			runIn(t, dir, slices.Concat([]string{compiler, "-std=c99", "-Wconversion", "-fsyntax-only", "all.c"}, cWarnings)...)
		})
	}
}

func TestANarrowDoubleFailsToCompileWithTheReason(t *testing.T) {
	needs(t, "avr-gcc")
	for _, sample := range []SampleType{Float64} {
		compiler := exec.Command("avr-gcc", "-std=c99", "-fsyntax-only", "-x", "c", "-")
		compiler.Stdin = strings.NewReader(must(Transform{Cascade: cdf97()}.CSource(SourceOptions{Type: sample})))
		output, err := compiler.CombinedOutput()
		same(t, "fails", err != nil, true)
		contains(t, string(output), "lifting_needs_a_double_of_64_bits")
	}
}

// assembly returns what a compiler for x86-64 makes of some C, at the options of a distribution with AVX2.
func assembly(t *testing.T, compiler, source string) string {
	if _, err := exec.LookPath(compiler); err != nil || runtime.GOARCH != "amd64" {
		t.Skip("there is no such compiler for x86-64")
	}
	dir := t.TempDir()
	writeFile(dir, "file.c", source)
	return runIn(t, dir, compiler, "-O2", "-mavx2", "-mfma", "-Wall", "-Werror", "-S", "-o", "-", "file.c")
}

func TestThePragmasOfCAskForVectorsAndEndWithTheFile(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	const including = "float later(float a, float b, float c) { return a * b + c; }\n"
	source := must(Transform{Cascade: cdf97()}.CSource(SourceOptions{Type: Float32}))
	fused, vector := regexp.MustCompile(`vfn?m(add|sub)`), regexp.MustCompile(`vaddps.*ymm`)
	for _, compiler := range []string{"gcc", "clang"} {
		t.Run(compiler, func(t *testing.T) {
			both, alone := assembly(t, compiler, source+including), assembly(t, compiler, including)
			same(t, "fused operations", fused.FindAllString(both, -1), fused.FindAllString(alone, -1))
			same(t, "adds vectors", vector.MatchString(both), true)
		})
	}
}

func TestABlockIsWrittenAsItsStepsArePublished(t *testing.T) {
	reversible := must(LookupTransform("jpeg2000-53"))
	source := must(reversible.GoSource(SourceOptions{Type: Int32, Title: "{{.type}}\n{{end}}"}))
	for _, once := range []string{"x -= (a + b) >> 1\n", "x += (a + b + 2) >> 2\n", "x -= (a + b + 2) >> 2\n", "x += (a + b) >> 1\n", `"{{.type}}\n{{end}}"`} {
		same(t, once, strings.Count(source, once), 1)
	}
	contains(t, source, "func WorkSize(width, height int) int", "fits in 30 bits", "not a shift or the doubling")
	contains(t, must(reversible.CSource(SourceOptions{Type: Int32})), "x -= lifting_shift_right(a + b, 1);", "int lifting_forward_block(")
	contains(t, must(Transform{Cascade: cdf97()}.CSource(SourceOptions{Type: Float32})), "-1.5861343f * (a + b)", "-ffp-contract=off")
	fails(t, errOf(reversible.CSource(SourceOptions{Type: "int8"})), ErrRange, `"int8"`)
	fails(t, errOf(Transform{Cascade: cascade("U[1e30]")}.GoSource(SourceOptions{Type: Int64})), ErrRange, "too large")
}

func TestInt16SaysItsRangeAndWidensItsSums(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	on16 := func(name string) string {
		return must(must(LookupTransform(name)).GoSource(SourceOptions{Type: Int16}))
	}
	contains(t, on16("jpeg2000-53"), "x -= (a + b) >> 1\n", "up to 5 levels,\n// signed samples of 10 bits")
	contains(t, on16("jpeg2000-53"), "levels are 11 at 1, 11 at 2, 11 at 3, 11 at 4, 10 at 5, 9 at 6, 9 at 7, 9 at 8.")
	haar := must(LookupTransform("vc2-haar1"))
	head := on16("vc2-haar1")
	valueBits := numberIn(head, `fits in (\d+) bits`)
	for levels := 1; levels <= 3; levels++ {
		bits := numberIn(head, fmt.Sprintf(`(\d+) at %d,`, levels))
		fits := func(bits int) bool { return bits+must(haar.Headroom(bits, 2, Block{Levels: levels})) <= valueBits }
		same(t, "the safe bits, and one more", []bool{fits(bits), fits(bits + 1)}, []bool{true, false})
	}
	contains(t, on16("vc2-dd97"), "int32(a)", "up to 4 levels,\n// signed samples of 8 bits")
	contains(t, must(Transform{Cascade: cascade("U[65537/65536]")}.GoSource(SourceOptions{Type: Int16})), "65537*int64(a)")
	fails(t, errOf(Transform{Cascade: cascade("U[20]")}.CSource(SourceOptions{Type: Int16})), ErrRange, "8 bits to 17", "use int32")
}

func TestADirectionLeavesOutTheOtherHalf(t *testing.T) {
	others := map[Direction]*regexp.Regexp{
		ForwardOnly: regexp.MustCompile(`(?m)^(func |static |int |void ).*([iI]nverse(Block|Int|_[b0-9i]|[0-9(])|[mM]erge)`),
		InverseOnly: regexp.MustCompile(`(?m)^(func |static |int |void ).*([fF]orward|[sS]plit)`),
	}
	for _, write := range []func(SourceOptions) (string, error){(Transform{Cascade: cdf97()}).GoSource, (Transform{Cascade: cdf97()}).CSource} {
		for _, sample := range []SampleType{Float32} {
			whole := must(write(SourceOptions{Type: sample}))
			for direction, other := range others {
				half := must(write(SourceOptions{Type: sample, Direction: direction}))
				same(t, "the whole has the other half", other.MatchString(whole), true)
				same(t, string(direction)+" has", other.FindString(half), "")
				contains(t, strings.ToLower(half), string(direction))
			}
		}
		fails(t, errOf(write(SourceOptions{Direction: "both"})), ErrRange, `"both"`)
	}
}

func TestAHeaderDeclaresItsFileForCAndCPlusPlus(t *testing.T) {
	t.Parallel()
	needs(t, "c++")
	dir, includes, sources := t.TempDir(), "", ""
	for _, opts := range []SourceOptions{{Name: "a", Type: Int16}, {Name: "A", Type: Float32, Direction: InverseOnly}} {
		opts.Title = "*/ \\\n"
		header := fmt.Sprint("h", len(includes), ".h")
		writeFile(dir, header, must(Transform{Cascade: cdf97()}.CHeader(opts)))
		includes += strings.Repeat("#include \""+header+"\"\n", 2)
		sources += must(Transform{Cascade: cdf97()}.CSource(opts))
	}
	writeFile(dir, "files.c", includes+sources)
	writeFile(dir, "headers.c", includes)
	writeFile(dir, "main.cpp", includes+`int main() {
		return a_forward_block(NULL, 0, 0, 0, 0, 0, 0, NULL) + A_inverse_block(NULL, 0, 0, 0, 0, 0, 0, NULL);
	}`)
	runIn(t, dir, "cc", "-Werror", "-Wredundant-decls", "-fsyntax-only", "headers.c") // a guard keeps out the second copy
	runIn(t, dir, "cc", "-Werror", "-Wmissing-prototypes", "-c", "files.c")
	runIn(t, dir, "c++", "-o", "main.exe", "main.cpp", "files.o")
	runIn(t, dir, filepath.Join(dir, "main.exe"))
}

func TestTitlesStayCommentsAndNamesAreChecked(t *testing.T) {
	write := Transform{Cascade: cdf97()}.GoSource
	declarations := func(source string) int {
		return len(must(goparser.ParseFile(gotoken.NewFileSet(), "", source, 0)).Decls)
	}
	source := must(write(SourceOptions{Type: Float64, Title: hostileTitle, Remark: hostileTitle}))
	contains(t, source, "// The bank is "+strconv.Quote(hostileTitle)+".\n")
	same(t, "declarations", declarations(source), declarations(must(write(SourceOptions{Type: Float64}))))
	contains(t, must(write(SourceOptions{Type: Float64, Package: "MYNAMES", Name: "NAME"})), "package MYNAMES\n", "func ForwardBlockNAME(")
	fails(t, errOf(write(SourceOptions{Name: "a b"})), ErrRange, `"a b"`)
	fails(t, errOf(write(SourceOptions{Package: "func"})), ErrRange, `"func"`)
	fails(t, errOf(write(SourceOptions{})), ErrRange, "needs the type")
	fails(t, errOf(Transform{Edge: 5}.GoSource(SourceOptions{Type: Int32})), ErrRange, "Edge(5)")
	fails(t, errOf(Transform{Cascade: cascade("U[sqrt(-1)]")}.CSource(SourceOptions{Type: Float64})), ErrField)
}

// A generated is a cascade with the options for its code.
type generated struct {
	Transform
	options SourceOptions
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

func writeFile(dir, name, text string) {
	must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func TestTheHeadSaysWhichSamplesMakeEachBand(t *testing.T) {
	formula := regexp.MustCompile(`sum h\d\[k\] x\[2n([-+]\d+)?-k\]`)
	for _, name := range []string{"lgt53", "db2", "bior1.3"} {
		c := catalogBest(name)
		x := noise[float64](32, 8)
		bands := slices.Clone(x)
		succeeds(t, must(Compile[float64](c)).Forward(bands, nil, Block{Levels: 1}))
		h0, h1 := c.Matrix().Filters()
		formulas := formula.FindAllStringSubmatch(must(Transform{Cascade: c}.CSource(SourceOptions{Type: Float64})), -1)
		for i, h := range []Poly{h0, h1} {
			const n = 8
			lag, sum := must(strconv.Atoi(cmp.Or(formulas[i][1], "0"))), 0.0
			for k, tap := range h.Coeffs() {
				sum += tap.Float64() * x[2*n+lag-k]
			}
			near(t, name+" "+formulas[i][0], sum, bands[i*len(x)/2+n], 1e-12)
		}
	}
}
