package lifting_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/lifting/lifting"
)

// These examples go from taps to the best steps, and design new ones.

// From a name to JPEG 2000's reversible transform.
func Example() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	x := []int32{130, 29, 96, 3, -15, 12, -25, 9}
	if err := plan.Forward(x, nil, lifting.Block{Levels: 1}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(x) // [88 66 -16 -8 -84 -37 32 34]
	fmt.Println(transform.Cascade)
	// Output:
	// [88 66 -16 -8 -84 -37 32 34]
	// D(1,1) U[1/4,1/4]d1 L[-1/2,-1/2]
}

func ExampleLookup() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	lowpass, highpass := bank.Matrix().Filters()
	fmt.Println(lowpass.Coeffs())
	fmt.Println(highpass.Coeffs())
	// Output:
	// [3/32 -3/8 5/32 5/4 5/32 -3/8 3/32]
	// [1/8 -1/2 3/4 -1/2 1/8]
}

// Six decimals of the 9/7 give back the lifting constants of JPEG 2000.
func ExampleNewBank() {
	bank, err := lifting.NewBank(
		[]float64{0.026749, -0.016864, -0.078223, 0.266864, 0.602949, 0.266864, -0.078223, -0.016864, 0.026749},
		[]float64{0.091272, -0.057544, -0.591272, 1.115087, -0.591272, -0.057544, 0.091272})
	if err != nil {
		log.Fatal(err)
	}
	best, err := bank.Best(context.Background(), lifting.SearchOptions{LinearPhase: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range best.Cascade.Steps() {
		fmt.Printf("%.4f\n", step.Filter.Coeff(0).Float64())
	}
	fmt.Printf("within %.0e of each tap\n", bank.Given().Distance(best.Cascade.Matrix()))
	// Output:
	// -1.5861
	// -0.0530
	// 0.8829
	// 0.4435
	// within 2e-07 of each tap
}

func ExampleReadBank() {
	bank, err := lifting.ReadBank(strings.NewReader("Lo_D = [-0.1294 0.2241 0.8365 0.4830];"))
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range bank.Notes() {
		fmt.Println(note)
	}
	// Output:
	// took the one filter as an orthogonal analysis lowpass, and its alternating mirror image as the highpass
	// the taps are not exactly PR, so they were repaired: the largest change to a tap is 2.3e-06
}

func ExampleAll() {
	bank, err := lifting.Lookup("lgt53")
	if err != nil {
		log.Fatal(err)
	}
	for f, err := range lifting.All(context.Background(), bank.Matrix()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-6.2f  %v\n", f.Cascade.Condition(), f.Cascade)
	}
	// Output:
	// 88.94   D(-1,-1) U[-7/4,1/4] L[1/2,1/2]d1 U[-2]
	// 62.73   D(2,-1/2) U[7/16,-1/16] L[-2]d1 U[-1/2] J
	// 4.29    D(1,1) U[1/4,1/4]d1 L[-1/2,-1/2]
	// 528.20  D(-1,-1) L[4]d1 U[-1/4,-1/4] L[7/2,-1/2]
}

func ExampleCount() {
	bank, err := lifting.Lookup("db8")
	if err != nil {
		log.Fatal(err)
	}
	count, err := lifting.Count(context.Background(), bank.Matrix())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(count)
	// Output:
	// 858936
}

func ExampleBest() {
	bank, err := lifting.Lookup("cdf97")
	if err != nil {
		log.Fatal(err)
	}
	for _, by := range []lifting.Objective{lifting.ByCondition, lifting.BySteps} {
		best, err := lifting.Best(context.Background(), bank.Matrix(), lifting.SearchOptions{By: by})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("by %v: %d steps, conditioning %.1f, proven %t\n", by, best.Cascade.Cost().Steps, best.Cascade.Condition(), best.Proven)
	}
	// Output:
	// by cond: 7 steps, conditioning 113.0, proven true
	// by steps: 4 steps, conditioning 234.1, proven true
}

// A long bank has too many factorizations to list, but those with short steps come at once.
func ExampleBank_List() {
	bank, err := lifting.Lookup("db20")
	if err != nil {
		log.Fatal(err)
	}
	for f, err := range bank.List(context.Background(), lifting.ListOptions{MaxTaps: 2}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Cascade.Cost().Steps, "steps")
		break
	}
	// Output:
	// 21 steps
}

func ExampleSqrt() {
	root2, err := lifting.Sqrt(big.NewRat(2, 1))
	if err != nil {
		log.Fatal(err)
	}
	root3, err := lifting.Sqrt(big.NewRat(3, 1))
	if err != nil {
		log.Fatal(err)
	}
	quotient, err := root2.Quo(root2.Add(root3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(quotient)
	// Output:
	// -2+sqrt(6)
}

// The constants of the 9/7 lie in the field of this root.
func ExampleRoot() {
	cubic := []*big.Rat{big.NewRat(5, 1), big.NewRat(20, 1), big.NewRat(36, 1), big.NewRat(16, 1)}
	alpha, err := lifting.Root(cubic, -1.6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(alpha.Mul(alpha).Mul(alpha))

	root2, err := lifting.Sqrt(big.NewRat(2, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(errors.Is(alpha.Add(root2).Err(), lifting.ErrField))
	// Output:
	// -5/16-5/4*a-9/4*a^2 where a = root(16*x^3+36*x^2+20*x+5, -1.5861343420599237)
	// true
}

func ExampleCascade_Centered() {
	c, err := lifting.ParseCascade("U[1/4,1/4]d1 L[-1/2,-1/2]")
	if err != nil {
		log.Fatal(err)
	}
	form := c.Centered()
	for _, step := range form.Steps {
		fmt.Printf("%+v\n", step)
	}
	fmt.Println(form.Lag)
	// Output:
	// {Update:1 First:0 Taps:[-1/2 -1/2]}
	// {Update:0 First:-1 Taps:[1/4 1/4]}
	// [2 1]
}

func ExampleCascade_Text() {
	c, err := lifting.ParseCascade("U[1/4,1/4]d1 L[-1/2,-1/2]")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(c.Text())
	// Output:
	// H = U1 Z1 U0
	//
	//   U1 = [[1, (1 + z^-1)/4], [0, 1]]
	//   Z1 = [[z^-1, 0], [0, 1]]
	//   U0 = [[1, 0], [(-1 - z^-1)/2, 1]]
	//
	// From low[n] = x[2n] and high[n] = x[2n+1], in this order:
	//
	//   high[n] += -1/2*(low[n] + low[n+1])
	//   low[n]  += 1/4*(high[n-1] + high[n])
	//
	// Then low[n] = sum h0[k] x[2n+2-k] and high[n] = sum h1[k] x[2n+2-k].
}

func ExampleCascade_MarshalJSON() {
	c, err := lifting.ParseCascade("U[1/2] L[-1]")
	if err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", data)

	var stored lifting.Cascade
	if err := json.Unmarshal(data, &stored); err != nil {
		log.Fatal(err)
	}
	fmt.Println(stored)
	// Output:
	// {"version":1,"gain":["1","1"],"row_delay":[0,0],"column_delay":[0,0],"swap":false,"steps":[{"update":1,"filter":["-1"],"delay":0},{"update":0,"filter":["1/2"],"delay":0}],"signature":"[1; 0 : 1]","schema":"(L,0,0,1)","condition":4.29459}
	// D(1,1) U[1/2] L[-1]
}

// With its gains folded into its steps, db2 keeps its scaling on integers.
func ExampleCascade_UnitGain() {
	t, err := lifting.LookupTransform("db2")
	if err != nil {
		log.Fatal(err)
	}
	folded, err := t.Cascade.UnitGain()
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range []lifting.Cascade{t.Cascade, folded} {
		noise, err := c.RoundingNoise()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d steps, gains %.3f, noise %.3f\n", c.Cost().Steps, c.Factors().Gain, noise)
	}
	// Output:
	// 3 steps, gains [0.897 1.115], noise 0.362
	// 4 steps, gains [1.000 1.000], noise 0.414
}

// The cubic B-spline, with the shortest highpass that ignores straight lines.
func ExampleComplete() {
	lowpass, err := lifting.ParsePoly("(1 + z^-1)^4/16")
	if err != nil {
		log.Fatal(err)
	}
	bank, err := lifting.Complete(lowpass, 2)
	if err != nil {
		log.Fatal(err)
	}
	_, highpass := bank.Matrix().Filters()
	fmt.Println(highpass.Coeffs())
	// Output:
	// [-3/16 -3/4 -5/16 5/2 -5/16 -3/4 -3/16]
}

func ExampleBank_Figures() {
	bank, err := lifting.Lookup("lgt53")
	if err != nil {
		log.Fatal(err)
	}
	figures, err := bank.Figures(1, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("moments %v, coding gain %.3f dB, norms %.4f\n", figures.Moments, figures.CodingGain, figures.SynthesisNorms)
	// Output:
	// moments [2 2], coding gain 6.277 dB, norms [1.2247 0.8478]
}

// The 2/6 has filters of even length. Its steps are Haar's, and then an antisymmetric one.
func ExampleBank_Best_evenLength() {
	bank, err := lifting.NewBank([]float64{0.5, 0.5}, []float64{-0.125, -0.125, 1, -1, 0.125, 0.125})
	if err != nil {
		log.Fatal(err)
	}
	best, err := bank.Best(context.Background(), lifting.SearchOptions{LinearPhase: true})
	if err != nil {
		log.Fatal(err)
	}
	channels := []string{"low", "high"}
	for _, step := range best.Cascade.Centered().Steps {
		fmt.Println(channels[step.Update], step.Taps)
	}
	// Output:
	// high [-1]
	// low [1/2]
	// high [1/4 0 -1/4]
}

func ExampleCascade_Quantize() {
	t, err := lifting.LookupTransform("cdf97")
	if err != nil {
		log.Fatal(err)
	}
	quantized, distance, err := t.Cascade.Quantize(8)
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range quantized.Steps() {
		fmt.Println(step.Filter)
	}
	fmt.Printf("distance %.1g, PR %t\n", distance, quantized.Matrix().CheckPR() == nil)
	// Output:
	// (-203 - 203z^-1)/128
	// (-7 - 7z^-1)/128
	// (113 + 113z^-1)/128
	// (57 + 57z^-1)/128
	// distance 0.009, PR true
}

// The 9/7 in 12 additions, and what fewer would give.
func ExampleBank_Approximate() {
	bank, err := lifting.Lookup("bior4.4")
	if err != nil {
		log.Fatal(err)
	}
	designs, err := bank.Approximate(context.Background(), 12, lifting.ApproximateOptions{LinearPhase: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range designs[len(designs)-3:] {
		fmt.Printf("%d additions: error %.3g, leak %.1g\n", d.Additions, d.Error, d.Leak)
	}
	for _, step := range designs[len(designs)-1].Cascade.Centered().Steps {
		fmt.Println(step.Taps)
	}
	// Output:
	// 10 additions: error 0.0773, leak 0.003
	// 11 additions: error 0.0238, leak 0.004
	// 12 additions: error 0.0108, leak 0.004
	// [-111/64 -111/64]
	// [-3/64 -3/64]
	// [1 1]
	// [7/16 7/16]
}

// What a hardware pipeline of the 5/3 needs.
func ExampleCascade_CausalText() {
	t, err := lifting.LookupTransform("lgt53")
	if err != nil {
		log.Fatal(err)
	}
	bits, err := t.Cascade.StepBits(8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(t.Cascade.CausalText())
	fmt.Println("additions:", t.Cascade.Cost().Additions, "bits:", bits)
	// Output:
	// H = U1 Z1 U0
	//
	//   U1 = [[1, (1 + z^-1)/4], [0, 1]]
	//   Z1 = [[z^-1, 0], [0, 1]]
	//   U0 = [[1, 0], [(-1 - z^-1)/2, 1]]
	//
	// For each n, in this order, with zeros before the signal:
	//
	//   low0[n]   = x[2n]
	//   high0[n]  = x[2n-1]
	//   high1[n]  = high0[n] - 1/2*(low0[n] + low0[n-1])
	//   low1[n]   = low0[n-1] + 1/4*(high1[n] + high1[n-1])
	//   low[n]    = low1[n]
	//   high[n]   = high1[n]
	//
	// Then low[n] = sum h0[k] x[2n-k] and high[n] = sum h1[k] x[2n-k].
	// additions: 4 bits: [9 9]
}

// The best-conditioned steps of db4 need five registers, and with partial sums only three, which is the least possible.
func ExampleTransform_VerilogSource() {
	t, err := lifting.LookupTransform("db4")
	if err != nil {
		log.Fatal(err)
	}
	if t.Cascade, _, err = t.Cascade.Quantize(8); err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Cost().Registers, t.Cost().PartialSumRegisters)

	source, err := t.VerilogSource(lifting.SourceOptions{PartialSums: true, Direction: lifting.ForwardOnly})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range strings.Split(source, "\n") {
		if strings.HasPrefix(line, "    reg ") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// 5 3
	// reg  signed [N+8:0] low1_part1_z1;
	// reg  signed [N+1:0] low1_z1;
	// reg  signed [N+9:0] low2_part1_z1;
}

// These are well-known steps of db2, typed to ten digits. The same filters have better ones.
func ExampleStepFile_IntendedBank() {
	file, err := lifting.ReadSteps(strings.NewReader(`
		low[n]  += 1.732050808*high[n]
		high[n] -= 0.4330127019*low[n] - 0.06698729811*low[n-1]
		low[n]  -= high[n+1]
		low[n]  *= 0.5176380902
		high[n] *= 1.931851653`))
	if err != nil {
		log.Fatal(err)
	}
	bank, err := file.IntendedBank()
	if err != nil {
		log.Fatal(err)
	}
	best, err := bank.Best(context.Background(), lifting.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("conditioning %.3g, from %.3g\n", best.Cascade.Condition(), file.Transform.Cascade.Condition())
	// Output: conditioning 5.72, from 76.8
}

func ExampleTransform_MATLAB() {
	t, err := lifting.LookupTransform("ccsds97m")
	if err != nil {
		log.Fatal(err)
	}
	table, err := t.MATLAB()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(table)
	// Output:
	// LS = {
	//   'd', [1/16, -9/16, -9/16, 1/16], 2;
	//   'p', [1/4, 1/4], 0;
	//   1, 1, []
	// };
	// conventions = '--rounding half-down --edge symmetric --order columns --shift 0';
}

func ExampleMatrix_Bank() {
	h, err := lifting.ParseMatrix("[[(-1 + 6z^-1 - z^-2)/8, (1 + z^-1)/4], [(-1 - z^-1)/2, 1]]")
	if err != nil {
		log.Fatal(err)
	}
	bank, err := h.Bank()
	if err != nil {
		log.Fatal(err)
	}
	figures, err := bank.Figures(1, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("vanishing moments:", figures.Moments)
	// Output:
	// vanishing moments: [2 2]
}

// The best-conditioned steps of the 9/7 hold five past samples, or five rows of an image. JPEG 2000's hold four.
func ExampleBank_Best_registers() {
	bank, err := lifting.Lookup("cdf97")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("no structure has fewer than", bank.Matrix().McMillanDegree())
	for _, opts := range []lifting.SearchOptions{{}, {By: lifting.ByRegisters}} {
		best, err := bank.Best(context.Background(), opts)
		if err != nil {
			log.Fatal(err)
		}
		cost := best.Cascade.Cost()
		fmt.Printf("%d registers, %d steps, conditioning %.0f\n", cost.Registers, cost.Steps, best.Cascade.Condition())
	}
	// Output:
	// no structure has fewer than 4
	// 5 registers, 7 steps, conditioning 113
	// 4 registers, 4 steps, conditioning 234
}

func ExampleStepFile_Compare() {
	const table = `
		high[n] += -1.5861*(low[n] + low[n+1])
		low[n]  += -0.0530*(high[n-1] + high[n])
		high[n] +=  0.8829*(low[n] + low[n+1])
		low[n]  +=  0.4345*(high[n-1] + high[n])
		low[n]  *=  0.8129
		high[n] *=  1.2302`
	steps, err := lifting.ReadSteps(strings.NewReader(table))
	if err != nil {
		log.Fatal(err)
	}
	bank, err := lifting.Lookup("cdf97")
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := steps.Compare(bank)
	if err != nil {
		log.Fatal(err)
	}
	culprit := comparison.Culprit
	fmt.Printf("%v: on line %d, %.4f should be %.4f\n", comparison.Verdict, culprit.Line, culprit.Has, culprit.Want)
	// Output:
	// different: on line 5, 0.4345 should be 0.4435
}
