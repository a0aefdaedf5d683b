package lifting

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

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
