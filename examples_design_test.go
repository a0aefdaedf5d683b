package lifting_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lifting/lifting"
)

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
	// 11 additions: error 0.0284, leak 0.003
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
