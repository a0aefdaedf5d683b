package lifting

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func quantized(name string, bits int) Transform {
	c, _, err := catalogBest(name).Quantize(bits)
	return Transform{Cascade: must(c, err)}
}

// ladderCases returns banks that people build, oddities, and random steps with the given denominators.
func ladderCases(denominators ...int64) []Transform {
	cases := []Transform{
		must(LookupTransform("jpeg2000-53")), must(LookupTransform("ccsds97m")), must(LookupTransform("vc2-dd137")),
		quantized("db4", 8), {}, {Cascade: integerHaar(), Rounding: []Rounding{TowardZero}},
		{Cascade: cascade("U[3] L[-1/4]"), Rounding: []Rounding{TowardZero}}, // its rounding undoes a cancellation
		{Cascade: cascade("U[1/4096]d1 L[1/1099511627776,0,5]"), Rounding: []Rounding{Ceil}},
		{Cascade: cascade("U[1/4,-1/4,1/4,3]d3 L[3/4294967296,7/8]"), Rounding: []Rounding{TowardZero, Ceil}},
	}
	for seed := range 6 + 14*bitOf(*thorough) {
		cases = append(cases, randomLadder(denominators...).Example(seed))
	}
	return cases
}

// hardPairs returns noise of some bits, and then the inputs that drive each wire and each sum of l highest and lowest.
func hardPairs(l ladder, bits int) (inputs map[string][]int64) {
	first, second, all := l.inputs[0].name, l.inputs[1].name, noise[int64](60, bits)
	inputs = map[string][]int64{first: all[:30:30], second: all[30:]}
	r, top := l.ranges(), int64(1)<<(bits-1)-1
	for _, w := range l.wires {
		for _, paths := range []response{r[w].response, r.responseOf(w.addends...)} {
			for _, flip := range []int64{0, -1} {
				for age := max(paths[l.inputs[0]].Degree(), paths[l.inputs[1]].Degree()); age >= 0; age-- {
					for _, input := range l.inputs {
						isNegative := paths[input].Coeff(age).Float64() < 0
						inputs[input.name] = append(inputs[input.name], top^flip^-int64(bitOf(isNegative)))
					}
				}
			}
		}
	}
	return inputs
}

// signalOf returns the samples of some pairs. The first odd one would be x[−1], which is zero.
func signalOf(pairs map[string][]int64) (x []int64) {
	pairs["odd"][0] = 0
	for n, even := range pairs["even"] {
		x = append(x, pairs["odd"][n], even)
	}
	return x[1:]
}

// numberIn returns the number that a pattern finds in the head of a file.
func numberIn(source, pattern string) int {
	return must(strconv.Atoi(regexp.MustCompile(pattern).FindStringSubmatch(source)[1]))
}

// The driver reads a count and then samples, for each call. It feeds them in chunks of 0, 1, 2 and more.
const streamDriver = `
#include <stdio.h>
#include <stdlib.h>
#define DRIVE(T, name) { \
	static T x[1 << 16], low[1 << 15], high[1 << 15]; \
	static name##_analyzer a; \
	int64_t n; \
	size_t done = 0, size; \
	if (!fread(&n, 8, 1, stdin) || !fread(x, sizeof(T), (size_t)n, stdin)) exit(1); \
	for (size_t i = 0, k = 0; i < (size_t)n; i += size, k++) { \
		size = k %% 7 < (size_t)n - i ? k %% 7 : (size_t)n - i; \
		done += name##_analyze(&a, x + i, size, low + done, high + done); \
	} \
	fwrite(low, sizeof(T), done, stdout); \
	fwrite(high, sizeof(T), done, stdout); \
	static name##_synthesizer s; \
	if (!fread(&n, 8, 1, stdin) || !fread(low, sizeof(T), (size_t)n, stdin) || !fread(high, sizeof(T), (size_t)n, stdin)) exit(1); \
	for (size_t i = 0, k = 0; i < (size_t)n; i += size, k++) { \
		size = k %% 5 < (size_t)n - i ? k %% 5 : (size_t)n - i; \
		name##_synthesize(&s, low + i, high + i, size, x + 2 * i); \
	} \
	fwrite(x, sizeof(T), 2 * (size_t)n, stdout); \
}
int main(void) {
%s}
`

func converted[U, T int16 | Sample](x []T) []U {
	y := make([]U, len(x))
	for i, v := range x {
		y[i] = U(v)
	}
	return y
}

// addStreamCalls writes the input of the driver for a stream of S, and returns the check of its output.
// It uses the widest inputs that the head of the file calls safe. A plan on T, which is wide, is the judge.
func addStreamCalls[S int16 | Sample, T int64 | float64](
	t *testing.T, calls *bytes.Buffer, g generated, source string,
) (check func(output *bytes.Reader)) {
	signalBits, bandBits, tolerance := 12, 12, map[SampleType]float64{Float32: 1e-4, Float64: 1e-12}[g.options.Type]
	if isInteger[T]() {
		signalBits, bandBits = numberIn(source, `signal of up to (\d+)`), numberIn(source, `bands of up to (\d+)`)
	}
	analysis, synthesis, err := g.options.ladders(g.Transform, true)
	p, bands := must(CompileTransform[T](g.Transform)), hardPairs(must(synthesis, err), bandBits)
	x := converted[T](append(signalOf(hardPairs(analysis, signalBits)), make([]int64, 1+2*synthesis.registers())...))
	low, high := p.NewAnalyzer().Append(nil, nil, x)
	// The bands of the signal come first, and zeros keep them apart from the others.
	gap := make([]T, g.Cascade.Cost().DelayElements)
	lowIn, highIn := slices.Concat(low, gap, converted[T](bands["low"])), slices.Concat(high, gap, converted[T](bands["high"]))
	want := slices.Concat(low, high, must(p.NewSynthesizer().Append(nil, lowIn, highIn)))
	for _, data := range []any{int64(len(x)), converted[S](x), int64(len(lowIn)), converted[S](lowIn), converted[S](highIn)} {
		succeeds(t, binary.Write(calls, binary.NativeEndian, data))
	}
	return func(output *bytes.Reader) {
		got := make([]S, len(want))
		succeeds(t, binary.Read(output, binary.NativeEndian, got))
		size := math.Abs(float64(slices.Max(want)))
		for i, v := range converted[T](got) {
			if v != want[i] && !(math.Abs(float64(v-want[i])) < tolerance*size) {
				t.Fatalf("output %d is %v, want %v, from\n%s", i, v, want[i], source)
			}
		}
	}
}

func TestAStreamInCHasTheBitsOfAnAnalyzerAndASynthesizer(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	needs(t, "cc")
	var calls bytes.Buffer
	var checks []func(*bytes.Reader)
	var sources, integerSources, drivers string
	for n, u := range append(ladderCases(1, 2, 3, 16, 1000, 4096), Transform{Cascade: cdf97()}, Transform{Cascade: catalogBest("db4")}) {
		for k, sample := range []SampleType{Int32, Int32, Int16, Int64, []SampleType{Float32, Float64}[n%2]} {
			opts := SourceOptions{Name: fmt.Sprint("s", len(checks)), Type: sample, Stream: true, Title: hostileTitle}
			opts.PartialSums = (k+n/2)%2 == 0
			source := must(u.CSource(opts))
			add := map[SampleType]func(*testing.T, *bytes.Buffer, generated, string) func(*bytes.Reader){
				Int16: addStreamCalls[int16, int64], Int32: addStreamCalls[int32, int64], Int64: addStreamCalls[int64, int64],
				Float32: addStreamCalls[float32, float64], Float64: addStreamCalls[float64, float64],
			}[sample]
			checks = append(checks, add(t, &calls, generated{u, opts}, source))
			sources += must(u.CHeader(opts)) + source
			drivers += fmt.Sprintf("\tDRIVE(%s, %s)\n", sample.inC(), opts.Name)
			if !sample.isFloat() {
				integerSources += source
			}
		}
	}
	dir, strict := t.TempDir(), append(slices.Clone(cWarnings), "-Wconversion")
	writeFile(dir, "main.c", sources+fmt.Sprintf(streamDriver, drivers))
	runIn(t, dir, slices.Concat([]string{"cc", "-std=c99", "-o", "main.exe", "main.c"}, strings.Fields(*cFlags), strict)...)
	driver := exec.Command(filepath.Join(dir, "main.exe"))
	driver.Stdin = &calls
	output := bytes.NewReader(must(driver.Output()))
	for _, check := range checks {
		check(output)
	}
	writeFile(dir, "integers.c", integerSources)
	for compiler, arguments := range map[string]string{"c++": "-xc++ main.c", "clang": "main.c", "avr-gcc": "-std=c99 integers.c"} {
		t.Run(compiler, func(t *testing.T) {
			needs(t, compiler)
			runIn(t, dir, slices.Concat([]string{compiler, "-fsyntax-only"}, strings.Fields(arguments), strict)...)
		})
	}
}

func TestTheStateOfAStreamIsItsRegisters(t *testing.T) {
	fields := func(source string) int {
		return len(regexp.MustCompile(`(?m)^    \w+ \w+_z\d+;`).FindAllString(source, -1))
	}
	for _, u := range ladderCases(2, 3) {
		opts := SourceOptions{Type: Int32, Stream: true, Direction: ForwardOnly}
		atMost(t, "fields", float64(fields(must(u.CHeader(opts)))), float64(u.Cost().Registers))
		opts.PartialSums = true
		atMost(t, "fields", float64(fields(must(u.CHeader(opts)))), float64(u.Cost().PartialSumRegisters))
	}
	source := must(quantized("db4", 8).CSource(SourceOptions{Type: Int32, Stream: true, PartialSums: true, Direction: InverseOnly}))
	same(t, "fields, and the other half", fmt.Sprint(fields(source), strings.Contains(source, "_analyze")), "3 false")
	contains(t, source, "The latency is 7 samples")
	same(t, "headers", regexp.MustCompile(`#include.*`).FindAllString(source, -1), []string{"#include <stddef.h>", "#include <stdint.h>"})
}

func TestDb4NeedsNoLibraryOnACortexM0(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for n, rounding := range []Rounding{HalfUp, Floor, TowardZero} {
		opts := SourceOptions{Type: Int32, Stream: true, PartialSums: n != 1}
		source := must(Transform{Cascade: quantized("db4", 8).Cascade, Rounding: []Rounding{rounding}}.CSource(opts))
		same(t, "has 64 bits", strings.Contains(source, "int64_t"), false)
		atMost(t, "the bits promised", 16, float64(numberIn(source, `signal of up to (\d+)`)))
		for _, level := range []string{"-O0", "-Os", "-O2"} {
			t.Run(rounding.String()+level, func(t *testing.T) {
				needs(t, "arm-none-eabi-gcc")
				dir := t.TempDir()
				writeFile(dir, "db4.c", source)
				runIn(t, dir, "arm-none-eabi-gcc", "-mcpu=cortex-m0", "-ffreestanding", level, "-c", "db4.c")
				same(t, "undefined symbols", runIn(t, dir, "arm-none-eabi-nm", "-u", "db4.o"), "")
			})
		}
	}
}

func TestSumsWidenBeforeTheInputFallsBelow16Bits(t *testing.T) {
	for _, name := range []string{"db2", "db4", "sym5"} {
		for bits := 10; bits <= 18; bits++ {
			source := must(quantized(name, bits).CSource(SourceOptions{Type: Int32, Stream: true, PartialSums: bits%2 == 0}))
			atMost(t, "the bits promised", 16, float64(min(numberIn(source, `signal of up to (\d+)`), numberIn(source, `bands of up to (\d+)`))))
		}
	}
}

func TestAStreamRefuses(t *testing.T) {
	stream := func(steps string, sample SampleType) error {
		return errOf(Transform{Cascade: cascade(steps)}.CSource(SourceOptions{Stream: true, Type: sample}))
	}
	fails(t, stream("U[1]", ""), ErrRange, "needs the type")
	fails(t, stream("U[1]", "int8"), ErrRange, "none of")
	fails(t, stream("U[sqrt(-1)]", Float64), ErrField)
	fails(t, stream("U[1e60]", Float32), ErrRange)
	fails(t, stream("U[100000]", Int16), ErrRange, "wider type")
	fails(t, stream("U[1]d600 L[1]", Int32), ErrLimit, "600 registers")
	fails(t, errOf(Transform{Cascade: cdf97()}.GoSource(SourceOptions{Stream: true})), ErrRange, "NewAnalyzer")
	fails(t, errOf(Transform{Cascade: cdf97()}.CSource(SourceOptions{PartialSums: true})), ErrRange, "only a stream")
	fails(t, errOf(Transform{Cascade: cdf97()}.CSource(SourceOptions{Pipeline: true, Stream: true, Type: Int32})), ErrRange, "only a circuit")
	succeeds(t, errOf(Transform{Cascade: cdf97(), Edge: HalfSample}.CSource(SourceOptions{Stream: true, Type: Float32})))
}

// The program gives full-scale noise whole and a sample at a time. It says whether the bands differ, and whether samples are lost.
const overflowDriver = `
#include <stdio.h>
#define CHECK(T, name) { \
	enum { N = 400 }; \
	static T x[N], y[N], low[2][N], high[2][N]; \
	static name##_analyzer whole, piecewise; \
	static name##_synthesizer s; \
	size_t n = 0, chunked = 0, lost = 0; \
	for (uint32_t i = 0, r = 1; i < N; i++) x[i] = (T)((r = r * 1664525u + 1013904223u) >> (32 - 8 * sizeof(T))); \
	name##_analyze(&whole, x, N, low[0], high[0]); \
	for (int i = 0; i < N; i++) n += name##_analyze(&piecewise, x + i, 1, low[1] + n, high[1] + n); \
	for (size_t i = 0; i < n; i++) chunked += low[0][i] != low[1][i] || high[0][i] != high[1][i]; \
	name##_synthesize(&s, low[0], high[0], n, y); \
	for (int i = name##_LATENCY; i < N; i++) lost += y[i] != x[i - name##_LATENCY]; \
	printf("%%d %%d\n", chunked > 0, lost > 0); \
}
int main(void) {
%s}
`

func TestAStreamThatOverflowsComesBackUnlessItsHeadSaysOtherwise(t *testing.T) {
	t.Parallel()
	needs(t, "cc")
	var sources, checks, want string
	for _, u := range []Transform{must(LookupTransform("ccsds97m")), quantized("db4", 8), quantized("db2", 14), {Cascade: cascade("U[1/3,1/3]d2 L[2/7,1/7,3/7]")}} {
		for k := range 4 {
			opts := SourceOptions{Name: fmt.Sprint("s", len(want)), Type: []SampleType{Int16, Int32}[k%2], Stream: true, PartialSums: k > 1}
			source := must(u.CSource(opts))
			sources, checks = sources+source, checks+fmt.Sprintf("\tCHECK(%s, %s)\n", opts.Type.inC(), opts.Name)
			want += []string{"0 0\n", "0 [01]\n"}[bitOf(opts.PartialSums && strings.Contains(source, "cannot undo the overflow"))]
		}
	}
	dir := t.TempDir()
	writeFile(dir, "main.c", sources+fmt.Sprintf(overflowDriver, checks))
	runIn(t, dir, "cc", "-o", "main.exe", "main.c")
	got := runIn(t, dir, filepath.Join(dir, "main.exe"))
	same(t, got+"matches\n"+want, regexp.MustCompile("^"+want+"$").MatchString(got), true)
	contains(t, got, "0 1")
}

func TestAHeaderAndASourceOfOtherFlagsDoNotBuild(t *testing.T) {
	t.Parallel()
	needs(t, "cc")
	dir, db4, opts := t.TempDir(), quantized("db4", 8), SourceOptions{Type: Int32, Stream: true}
	writeFile(dir, "w.h", must(db4.CHeader(opts)))
	writeFile(dir, "main.c", "#include \"w.h\"\nint main(void) { lifting_analyzer s = {0}; return (int)lifting_analyze(&s, 0, 0, 0, 0); }\n")
	builds := func(u Transform, opts SourceOptions) bool {
		writeFile(dir, "w.c", must(u.CSource(opts)))
		cc := exec.Command("cc", "-O2", "main.c", "w.c")
		cc.Dir = dir
		return cc.Run() == nil
	}
	same(t, "one half, under a title", builds(db4, SourceOptions{Type: Int32, Stream: true, Direction: ForwardOnly, Title: "db4"}), true)
	same(t, "partial sums", builds(db4, SourceOptions{Type: Int32, Stream: true, PartialSums: true}), false)
	same(t, "another type", builds(db4, SourceOptions{Type: Int64, Stream: true}), false)
	same(t, "other steps", builds(quantized("db5", 8), opts), false)
}

// At each level, the signal is the worst case of one band: its samples have the signs of that band's weights.
func TestTheSafeBitsOfSeveralLevelsAreSafeAndTight(t *testing.T) {
	for _, u := range []Transform{must(LookupTransform("vc2-dd97")), must(LookupTransform("jpeg2000-53")), quantized("db4", 8)} {
		source, p := must(u.CHeader(SourceOptions{Type: Int16, Stream: true})), must(CompileTransform[int64](u))
		for levels := 1; levels <= 4; levels++ {
			lastOf := func(x []int64) [2]int64 {
				var high []int64
				for range levels {
					x, high = p.NewAnalyzer().Append(nil, nil, x)
				}
				return [2]int64{last(x), last(high)}
			}
			const n = 257
			safe, peak := numberIn(source, fmt.Sprintf(`(\d+) at %d`, levels)), int64(0)
			worst := [2][]int64{make([]int64, n), make([]int64, n)}
			for i := range n {
				impulse := make([]int64, n)
				impulse[i] = 1 << 30
				for band, weight := range lastOf(impulse) {
					worst[band][i] = (1<<(safe-1) - 1) * int64(cmp.Compare(weight, 0))
				}
			}
			for band, x := range worst {
				peak = max(peak, lastOf(x)[band])
			}
			atMost(t, "the worst band", float64(peak), math.MaxInt16)
			atMost(t, "a quarter of the range", math.MaxInt16/4, float64(peak))
		}
	}
}

// A testbench gives a module each pair once enabled, after once giving it junk while it is not.
// It runs all the pairs twice, with a reset before each time.
const testbench = `
module test_%[1]s_%[2]d;
    reg clock = 0, reset = 0, enable = 0;
    reg signed [%[2]d-1:0] a, b;
    integer faults = 0;
    %[1]s #(.BITS(%[2]d)) dut (.clock(clock), .reset(reset), .enable(enable), .%[3]s(a), .%[4]s(b), .%[5]s(), .%[6]s());
    task tick; begin #1 clock = 1; #1 clock = 0; end endtask
    task pair(input signed [63:0] nextA, nextB, wantFirst, wantSecond); begin
        enable = 0; a = $random; b = $random; tick;
        enable = 1; a = nextA; b = nextB;
        #1 if (dut.%[5]s !== wantFirst || dut.%[6]s !== wantSecond) faults = faults + 1;
        tick;
    end endtask
    initial begin
        repeat (2) begin
            reset = 1; tick; reset = 0;
%[7]s
            enable = 0;
        end
        $display("%%0d faults in %[1]s at %[2]d bits", faults);
    end
endmodule
`

// testbenchOf drives a module with noise and with the worst case of each wire. A stream on int64 is the judge.
func testbenchOf(u Transform, module string, l ladder, bits, clocks int) string {
	p, ports := must(CompileTransform[int64](u)), hardPairs(l, bits)
	in, out := phaseNames, bandNames
	if ports["even"] != nil {
		ports["low"], ports["high"] = p.NewAnalyzer().Append(nil, nil, signalOf(ports))
	} else {
		in, out = out, in
		for pair := range slices.Chunk(must(p.NewSynthesizer().Append(nil, ports["low"], ports["high"])), 2) {
			ports["odd"], ports["even"] = append(ports["odd"], pair[0]), append(ports["even"], pair[1])
		}
	}
	for _, name := range out {
		ports[name] = append(make([]int64, clocks), ports[name]...)
	}
	var calls strings.Builder
	for n := range ports[in[0]] {
		fmt.Fprintf(&calls, "pair(64'h%x, 64'h%x, 64'h%x, 64'h%x);\n",
			uint64(ports[in[0]][n]), uint64(ports[in[1]][n]), uint64(ports[out[0]][n]), uint64(ports[out[1]][n]))
	}
	return fmt.Sprintf(testbench, module, bits, in[0], in[1], out[0], out[1], calls.String())
}

func TestCircuitsHaveTheBitsOfAnAnalyzerAndASynthesizer(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	var sources, benches string
	for n, u := range ladderCases(1, 2, 16, 256) {
		for form := range 2 + 2*bitOf(*thorough) {
			opts := SourceOptions{Name: fmt.Sprint("w", n, "_", form), Title: hostileTitle}
			opts.PartialSums, opts.Pipeline = form%2 == 1, (n+form+form/2)%2 == 1
			source, clocks := must(u.VerilogSource(opts)), 0
			if sources += source; opts.Pipeline {
				clocks = numberIn(source, `delay of (\d+) clock`)
			}
			analysis, synthesis, _ := opts.ladders(u, true)
			for _, bits := range []int{2, 3 + (n+form)%6, 24} {
				benches += testbenchOf(u, opts.Name+"_analysis", analysis, bits, clocks)
				benches += testbenchOf(u, opts.Name+"_synthesis", synthesis, bits, clocks)
			}
		}
	}
	same(t, "multiplications and divisions", regexp.MustCompile(`(?m)^ +(wire|assign|[-+{]).*[*/%]`).FindString(sources), "")
	dir := t.TempDir()
	writeFile(dir, "circuits.v", sources)
	writeFile(dir, "benches.v", benches)
	t.Run("simulated", func(t *testing.T) {
		needs(t, "iverilog")
		same(t, "warnings", runIn(t, dir, "iverilog", "-g2001", "-Wall", "-o", "benches", "circuits.v", "benches.v"), "")
		results := strings.Split(strings.TrimSpace(runIn(t, dir, "vvp", "benches")), "\n")
		same(t, "results", len(results), strings.Count(benches, "endmodule"))
		for _, line := range results {
			same(t, line, strings.HasPrefix(line, "0 faults"), true)
		}
	})
	t.Run("linted", func(t *testing.T) {
		needs(t, "verilator")
		for _, bits := range []string{"2", "8", "40"} {
			writeFile(dir, "lint.v", strings.ReplaceAll(sources, "parameter BITS = 8", "parameter BITS = "+bits))
			runIn(t, dir, "verilator", "--lint-only", "-Wall", "--default-language", "1364-2001", "lint.v") // it fails at any warning
		}
	})
}

// The figures are those of a plain circuit of the same steps, through Yosys 0.23.
func TestCircuitsAreSmallerThanPlainOnes(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	needs(t, "yosys")
	ccsds, nineSeven := must(LookupTransform("ccsds97m")), cascade("U[7/16,7/16]d1 L[1,1]d1 U[-3/64,-3/64]d1 L[-111/64,-111/64]")
	for _, c := range []struct {
		Transform
		partialSums     bool
		flipFlops, luts float64
	}{
		{ccsds, true, 55, 165},
		{Transform{Cascade: catalogBest("lgt53")}, false, 26, 82},
		{Transform{Cascade: nineSeven}, false, 54, 245},
		{ccsds, false, 62, 153},
		{quantized("db4", 8), false, 66, 641},
		{quantized("db4", 8), true, 55, 647},
		{quantized("db10", 10), false, 166, 1638},
		{quantized("db10", 10), true, 151, 1688},
		{quantized("db20", 12), false, 369, 4064},
		{quantized("db20", 12), true, 380, 4242},
	} {
		dir := t.TempDir()
		writeFile(dir, "w.v", must(c.VerilogSource(SourceOptions{Name: "w", PartialSums: c.partialSums})))
		runIn(t, dir, "yosys", "-q", "-p", "chparam -set BITS 12 w_analysis; synth_ice40 -top w_analysis; tee -o cells stat", "w.v")
		cells := string(must(os.ReadFile(filepath.Join(dir, "cells"))))
		flipFlops, luts := 0, numberIn(cells, `SB_LUT4 +(\d+)`)
		for _, kind := range regexp.MustCompile(`SB_DFF\w* +\d+`).FindAllString(cells, -1) {
			flipFlops += numberIn(kind, `(\d+)`)
		}
		t.Logf("%d flip-flops against %g, and %d LUTs against %g", flipFlops, c.flipFlops, luts, c.luts)
		atMost(t, "flip-flops", float64(flipFlops), c.flipFlops)
		atMost(t, "LUTs", float64(luts), 0.9*c.luts)
		if !*thorough {
			break
		}
	}
}

func TestACircuitSaysItsWidthsAndRefusesWhatItCannotBuild(t *testing.T) {
	source := must(must(LookupTransform("jpeg2000-53")).VerilogSource(SourceOptions{Direction: ForwardOnly}))
	contains(t, source, "lifting_analysis has 4 adders and holds 2 registers; low has BITS+1 bits and high has BITS+1 bits.",
		"//   high1[n] = high0[n] - ((low0[n] + low0[n-1]) >> 1)\n", "wire signed [BITS:0] high1_sum = ",
		"`define lifting_LATENCY 3\n", "`define lifting_HIGH_BITS(bits) ((bits)+1)\n")
	same(t, "has the other half", strings.Contains(source, "_synthesis"), false)
	for _, c := range []Cascade{cdf97(), catalogBest("db4"), cascade("U[1/3]")} {
		fails(t, errOf(Transform{Cascade: c}.VerilogSource(SourceOptions{})), ErrRange, "round the taps")
	}
	fails(t, errOf(Transform{}.VerilogSource(SourceOptions{Type: Int32})), ErrRange, "BITS")
	fails(t, errOf(Transform{}.VerilogSource(SourceOptions{Name: "a b"})), ErrRange, "name")
	fails(t, errOf(Transform{Cascade: cascade("U[sqrt(-1)]")}.VerilogSource(SourceOptions{})), ErrField)
}

func TestSumsAreShared(t *testing.T) {
	for steps, want := range map[string]int{
		"U[45/64]":          2 + 1, // 45 = 3·15, and then the sample
		"U[85/128]":         2 + 1,
		"U[45/64,45/64]":    1 + 2 + 1,
		"U[5/64,10/64]":     2 + 1, // 5·(a + 2b)
		"U[1/2,1/4,1/8,-1]": 3 + 1,
	} {
		source := must(Transform{Cascade: cascade(steps)}.VerilogSource(SourceOptions{Direction: ForwardOnly}))
		same(t, steps, numberIn(source, `has (\d+) adders`), want)
	}
}
