package lifting_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"log"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/lifting/lifting"
)

// These examples follow the paper, in the order of the package's overview.

func ExamplePolyphase() {
	h0, err := lifting.ParsePoly("(-1 + 2z^-1 + 6z^-2 + 2z^-3 - z^-4)/8")
	if err != nil {
		log.Fatal(err)
	}
	h1 := lifting.NewPoly(big.NewRat(-1, 2), big.NewRat(1, 1), big.NewRat(-1, 2))
	h := lifting.Polyphase(h0, h1)
	fmt.Println(h)
	fmt.Println("determinant", h.Det())
	fmt.Println(lifting.Polyphase(h0, h0.Delay(1)).CheckPR())
	// Output:
	// [[(-1 + 6z^-1 - z^-2)/8, (1 + z^-1)/4], [(-1 - z^-1)/2, 1]]
	// determinant z^-1
	// the bank is not perfect reconstruction: its determinant is (1 - 16z^-1 + 30z^-2 - 16z^-3 + z^-4)/64, not a single nonzero term
}

func ExampleMatrix_Synthesis() {
	bank, err := lifting.Lookup("lgt53")
	if err != nil {
		log.Fatal(err)
	}
	g0, g1, delay, err := bank.Matrix().Synthesis()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("g0 = %v\ng1 = %v\ndelay %d\n", g0, g1, delay)
	// Output:
	// g0 = (1 + 2z^-1 + z^-2)/2
	// g1 = (-1 - 2z^-1 + 6z^-2 - 2z^-3 - z^-4)/8
	// delay 3
}

// Definition 1.1: a cascade in standard causal lifting form.
func ExampleNewCascade() {
	one := lifting.NewNumber(big.NewRat(1, 1))
	c, err := lifting.NewCascade(lifting.Factors{
		Gain: [2]lifting.Number{one, one},
		Steps: []lifting.Step{
			{Update: 1, Filter: lifting.NewPoly(big.NewRat(-1, 2), big.NewRat(-1, 2))},
			{Update: 0, Filter: lifting.NewPoly(big.NewRat(1, 4), big.NewRat(1, 4)), Delay: 1},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Matrix().Filters())
	inverse, delay := c.Inverse()
	fmt.Println(inverse.Matrix().Mul(c.Matrix()), delay)
	// Output:
	// (-1 + 2z^-1 + 6z^-2 + 2z^-3 - z^-4)/8 (-1 + 2z^-1 - z^-2)/2
	// [[z^-1, 0], [0, z^-1]] 1
}

// With m = 1 the remainder is a multiple of z^-1, which the CCA takes out as a delay.
func ExampleSGDA() {
	e, err := lifting.ParsePoly("-3 + 10z^-1 - 3z^-2")
	if err != nil {
		log.Fatal(err)
	}
	f, err := lifting.ParsePoly("-4 - 4z^-1")
	if err != nil {
		log.Fatal(err)
	}
	for m := range 2 {
		s, r, err := lifting.SGDA(e, f, m)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("m = %d: quotient %v, remainder %v\n", m, s, r)
	}
	// Output:
	// m = 0: quotient (-13 + 3z^-1)/4, remainder -16
	// m = 1: quotient (3 + 3z^-1)/4, remainder 16z^-1
}

// A coprimification takes the common delays out of the rows and columns. This matrix can lose its delay in two ways.
func ExampleMatrix_Coprimifications() {
	h, err := lifting.ParseMatrix("[[z^-1, 0], [0, 1]]")
	if err != nil {
		log.Fatal(err)
	}
	for delays := range h.Coprimifications() {
		fmt.Println("rows", delays.Row, "columns", delays.Column)
	}
	// Output:
	// rows [1 0] columns [0 0]
	// rows [0 0] columns [1 0]
}

// A signature can be read part by part.
func ExampleSignature_Columns() {
	s, err := lifting.ParseSignature("[{0,1}; 1,{0,1}; 0 : 1]")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Columns(), s.Delays(), s.FirstUpdate())
	// Output: [[0] [0 1] [0 1]] [1] 1
}

// Corollary 2.2: the one row that completes f to a given determinant, and is shorter in column 0.
func ExampleComplement() {
	f0, err := lifting.ParsePoly("(1 + 6z^-1 + z^-2)/8")
	if err != nil {
		log.Fatal(err)
	}
	f1, err := lifting.ParsePoly("-(1 + z^-1)/2")
	if err != nil {
		log.Fatal(err)
	}
	determinant := lifting.NewPoly(big.NewRat(1, 1)).Delay(2)
	r, err := lifting.Complement([2]lifting.Poly{f0, f1}, determinant, 1, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r[0], "and", r[1])
	fmt.Println(f0.Mul(r[1]).Sub(f1.Mul(r[0])))
	// Output:
	// (-z^-1 - z^-2)/2 and 2z^-1
	// z^-2
}

// Clause (iii) of Corollary 2.2 says when the two columns give the same complement.
func ExampleComplementsAgree() {
	one := big.NewRat(1, 1)
	f := [2]lifting.Poly{lifting.NewPoly(one, one), lifting.NewPoly(one, big.NewRat(2, 1))}
	for delay := range 3 {
		agree, err := lifting.ComplementsAgree(f, lifting.NewPoly(one).Delay(delay), 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("determinant z^-%d: %t\n", delay, agree)
	}
	// Output:
	// determinant z^-0: true
	// determinant z^-1: true
	// determinant z^-2: false
}

// Theorem 2.3: one division turns any complement into the degree-reducing one, and its quotient is a lifting filter.
func ExampleReduceComplement() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	h := bank.Matrix()
	lowpass := [2]lifting.Poly{h.At(0, 0), h.At(0, 1)}
	highpass := [2]lifting.Poly{h.At(1, 0), h.At(1, 1)}
	filter, r, err := lifting.ReduceComplement(highpass, lowpass, 1, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("filter", filter)
	fmt.Println("complement", r[0], "and", r[1])
	// Output:
	// filter (3 + 3z^-1)/4
	// complement (-z^-1 - z^-2)/2 and 2z^-1
}

// The paper's linear-phase factorization of CDF(7,5).
func ExampleFactor() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	schema, err := lifting.ParseSchema("(L,1,0,1; L,0,1,1)")
	if err != nil {
		log.Fatal(err)
	}
	c, err := lifting.Factor(bank.Matrix(), schema)
	if err != nil {
		log.Fatal(err)
	}
	signature, err := c.Signature()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c)
	fmt.Printf("signature %v, conditioning %.2f, exact %t\n", signature, c.Condition(), c.Matrix().Equal(bank.Matrix()))
	// Output:
	// D(2,1/2) U[3/16,3/16]d1 L[-1,-1]d1 U[-1/4,-1/4] J
	// signature [{0,1}; 1,{0,1}; 0 : 0], conditioning 55.52, exact true
}

// Definition 2.4: each downlift leaves a shorter quotient.
func ExampleSteps() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	schema, err := lifting.ParseSchema("(L,1,0,1; L,0,1,1)")
	if err != nil {
		log.Fatal(err)
	}
	for d, err := range lifting.Steps(bank.Matrix(), schema) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("filter %v, delay %d, leaves %v\n", d.Filter, d.Delay, d.Quotient)
	}
	// Output:
	// filter (3 + 3z^-1)/4, delay 1, leaves [[(-1 - z^-1)/2, 2], [(1 + 6z^-1 + z^-2)/8, (-1 - z^-1)/2]]
	// filter (-1 - z^-1)/4, delay 1, leaves [[(-1 - z^-1)/2, 2], [1/2, 0]]
	// filter -1 - z^-1, delay 0, leaves [[0, 2], [1/2, 0]]
}

// Drive the algorithm one choice at a time, here always with the first that is valid.
func ExampleStart() {
	bank, err := lifting.Lookup("lgt53")
	if err != nil {
		log.Fatal(err)
	}
	f, err := lifting.Start(bank.Matrix(), lifting.Coprimification{})
	if err != nil {
		log.Fatal(err)
	}
	for !f.Done() {
		choices := f.Choices()
		next, step, err := f.Step(choices[0])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("took (%v) of %d choices: filter %v\n", step.Choice, len(choices), step.Filter)
		f = next
	}
	c, err := f.Finish()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c)
	// Output:
	// took (L,0,0,0) of 6 choices: filter (-7 + z^-1)/4
	// took (L,0,1,0) of 5 choices: filter (1 + z^-1)/2
	// D(-1,-1) U[-7/4,1/4] L[1/2,1/2]d1 U[-2]
}

// A walk over the choices reaches mixed schemas too, which change hands. One of
// three choices is better conditioned than any left factorization, whose best has 7.389.
func ExampleFactoring_Choices() {
	bank, err := lifting.Lookup("daub44")
	if err != nil {
		log.Fatal(err)
	}
	start, err := lifting.Start(bank.Matrix(), lifting.Coprimification{})
	if err != nil {
		log.Fatal(err)
	}
	var best []lifting.Choice
	least := math.Inf(1)
	var walk func(f lifting.Factoring, made []lifting.Choice)
	walk = func(f lifting.Factoring, made []lifting.Choice) {
		if c, err := f.Finish(); err == nil && c.Condition() < least-1e-9 {
			best, least = slices.Clone(made), c.Condition()
		}
		if len(made) == 3 { // a mixed walk need not end by itself
			return
		}
		for _, choice := range f.Choices() {
			next, _, err := f.Step(choice)
			if err != nil {
				log.Fatal(err)
			}
			walk(next, append(made, choice))
		}
	}
	walk(start, nil)
	schema, err := lifting.NewSchema(lifting.Coprimification{}, best...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.3f\n", schema, least)
	// Output: (L,0,0,0; R,0,1,1; L,0,1,1) 6.541
}

// Lemma 2.4: once the quotient has a zero, one step at most is left, and it needs no division.
func ExampleFactoring_Finish() {
	h, err := lifting.ParseMatrix("[[2, 0], [1 + z^-1, 1/2]]")
	if err != nil {
		log.Fatal(err)
	}
	f, err := lifting.Start(h, lifting.Coprimification{})
	if err != nil {
		log.Fatal(err)
	}
	c, err := f.Finish()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Done(), c)
	// Output:
	// true D(2,1/2) L[2,2]
}

// The Euclidean algorithm has four variants, and for CDF(7,5) none is well conditioned.
func ExampleEEA() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range []lifting.Line{lifting.Column0, lifting.Column1, lifting.Row0, lifting.Row1} {
		byEEA, err := lifting.EEA(bank.Matrix(), line)
		if err != nil {
			log.Fatal(err)
		}
		byCCA, err := lifting.FactorAlong(bank.Matrix(), line)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: conditioning %.2g, the CCA agrees: %t\n", line, byEEA.Condition(), byEEA.Equal(byCCA))
	}
	// Output:
	// col0: conditioning 1.1e+12, the CCA agrees: true
	// col1: conditioning 2.4e+02, the CCA agrees: true
	// row0: conditioning 3.4e+05, the CCA agrees: true
	// row1: conditioning 2.4e+02, the CCA agrees: true
}

// Table 1: the operations that the CCA and the Euclidean algorithm take to reach the same cascade.
func ExampleCountOperations() {
	bank, err := lifting.Lookup("cdf75")
	if err != nil {
		log.Fatal(err)
	}
	byCCA, byEEA, err := lifting.CountOperations(bank.Matrix(), lifting.Column0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("CCA %+v\nEEA %+v\n", byCCA, byEEA)
	// Output:
	// CCA {PPAdds:2 SPMults:6 PPMults:2 PDivs:2}
	// EEA {PPAdds:2 SPMults:8 PPMults:3 PDivs:3}
}

// Definitions 4.1 and 4.2, and Theorem 4.3: the 5/3 is degree-lifting, and no lifting of the identity is.
func ExampleCascade_Signature() {
	for _, text := range []string{"U[1/4,1/4]d1 L[-1/2,-1/2]", "U[-1] L[1] U[-1] L[1] U[-1] L[1] U[-1] L[1] U[-1] L[1] U[-1] L[1]"} {
		c, err := lifting.ParseCascade(text)
		if err != nil {
			log.Fatal(err)
		}
		if signature, err := c.Signature(); err == nil {
			fmt.Println(c.Matrix(), "has the signature", signature)
		} else {
			fmt.Println(c.Matrix(), "has none:", err)
		}
	}
	// Output:
	// [[(-1 + 6z^-1 - z^-2)/8, (1 + z^-1)/4], [(-1 - z^-1)/2, 1]] has the signature [{0,1}; 0 : 1]
	// [[1, 0], [0, 1]] has none: partial product P_2 is not degree-lifting: the updated row 0 has degrees [-1 0], in neither column above the other row's [0 0]
}

// Theorem 4.2: the CCA reaches every degree-lifting cascade, whoever made it.
func ExampleCascade_Schema() {
	c, err := lifting.ParseCascade("D(2,1/2) U[3/16,3/16]d1 L[-1,-1]d1 U[-1/4,-1/4] J")
	if err != nil {
		log.Fatal(err)
	}
	schema, err := c.Schema()
	if err != nil {
		log.Fatal(err)
	}
	again, err := lifting.Factor(c.Matrix(), schema)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(schema, again.Equal(c))
	// Output:
	// (L,1,0,{0,1}; L,{0,1},1,1) true
}

// Theorem 4.4: a signature fixes the cascade.
func ExampleFromSignature() {
	bank, err := lifting.Lookup("daub44")
	if err != nil {
		log.Fatal(err)
	}
	signature, err := lifting.ParseSignature("[{0,1}; 1,0; 1 : 0]")
	if err != nil {
		log.Fatal(err)
	}
	c, err := lifting.FromSignature(bank.Matrix(), signature)
	if err != nil {
		log.Fatal(err)
	}
	schema, err := c.Schema()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c)
	fmt.Println(schema)
	// Output:
	// D(-1/2+1/2*sqrt(3),1+sqrt(3)) U[-1] L[1/2-1/4*sqrt(3),-1/4*sqrt(3)]d1 U[sqrt(3)]
	// (L,0,0,{0,1}; L,{0,1},1,0)
}

// Table 2: the eight degree-lifting factorizations of Daub(4,4).
func ExampleAll_table2() {
	bank, err := lifting.Lookup("daub44")
	if err != nil {
		log.Fatal(err)
	}
	for f, err := range lifting.All(context.Background(), bank.Matrix()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Signature, f.Schema)
	}
	// Output:
	// [{0,1}; 1,0; 1 : 0] (L,0,0,{0,1}; L,{0,1},1,0)
	// [{0,1}; 1,1; 0 : 0] (L,0,0,{0,1}; L,{0,1},1,1)
	// [{0,1}; 1,0; 1 : 1] (L,0,1,{0,1}; L,{0,1},0,0)
	// [{0,1}; 1,1; 0 : 1] (L,0,1,{0,1}; L,{0,1},0,1)
	// [{0,1}; 0,0; 1 : 0] (L,1,0,{0,1}; L,0,1,0)
	// [{0,1}; 0,1; 0 : 0] (L,1,0,{0,1}; L,0,1,1)
	// [{0,1}; 0,0; 1 : 1] (L,1,1,{0,1}; L,0,0,0)
	// [{0,1}; 0,1; 0 : 1] (L,1,1,{0,1}; L,0,0,1)
}

// Theorem A.1 gives the condition number of each step. Their product bounds that of the bank.
func ExampleCascade_Condition() {
	c, err := lifting.ParseCascade("U[1/4,1/4]d1 L[-1/2,-1/2]")
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range c.Steps() {
		fmt.Printf("step %.4f\n", step.Condition())
	}
	ofBank, err := c.Matrix().Condition()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("product %.4f, bank %.4f\n", c.Condition(), ofBank)
	// Output:
	// step 2.6180
	// step 1.6404
	// product 4.2946, bank 2.0000
}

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

// A plan on floats applies the gains, and one on integers rounds each step.
func ExampleCompile() {
	c, err := lifting.ParseCascade("U[1/4,1/4]d1 L[-1/2,-1/2]")
	if err != nil {
		log.Fatal(err)
	}
	onFloats, err := lifting.Compile[float64](c)
	if err != nil {
		log.Fatal(err)
	}
	onIntegers, err := lifting.Compile[int32](c)
	if err != nil {
		log.Fatal(err)
	}
	x, n := []float64{3, 7, 2, 1}, []int32{3, 7, 2, 1}
	if err := onFloats.Forward(x, nil, lifting.Block{Levels: 1}); err != nil {
		log.Fatal(err)
	}
	if err := onIntegers.Forward(n, nil, lifting.Block{Levels: 1}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(x, n)
	// Output:
	// [5.25 2.875 4.5 -1] [6 3 5 -1]
}

// Two levels of a signal, in place. The lowpass band comes first, and the finest highpass band last.
func ExamplePlan_Forward() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	x := []int32{130, 29, 96, 3, -15, 12, -25, 9}
	block := lifting.Block{Levels: 2}
	if err := plan.Forward(x, nil, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(x[:2], x[2:4], x[4:])
	if err := plan.Inverse(x, nil, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(x)
	// Output:
	// [103 -6] [30 8] [-84 -37 32 34]
	// [130 29 96 3 -15 12 -25 9]
}

// A lossless round trip of a small image.
func ExamplePlan_Forward2D() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	img := lifting.Image[int32]{Width: 5, Height: 3, Stride: 5, Pix: []int32{
		10, 12, 14, 16, 18,
		11, 13, 90, 17, 19,
		12, 14, 16, 18, 20,
	}}
	block := lifting.Block{Levels: 2}
	work := make([]int32, img.Width+img.Height)
	if err := plan.Forward2D(img, work, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(img.Pix[:5], img.Pix[5:10], img.Pix[10:])
	if err := plan.Inverse2D(img, work, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(img.Pix[:5], img.Pix[5:10], img.Pix[10:])
	// Output:
	// [21 29 38 -19 -19] [2 2 0 -19 -19] [-18 57 -18 -37 -37]
	// [10 12 14 16 18] [11 13 90 17 19] [12 14 16 18 20]
}

// Each channel of a colour image is transformed where it lies.
func ExamplePlan_ForwardAxes() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	rgb := lifting.Array[int32]{Shape: []int{2, 2, 3}, Data: []int32{
		200, 10, 50, 200, 20, 50,
		100, 10, 50, 100, 20, 50,
	}}
	if err := plan.ForwardAxes(rgb, nil, 1, 0, 1); err != nil {
		log.Fatal(err)
	}
	fmt.Println("LL", rgb.Data[:3], "HL", rgb.Data[3:6], "LH", rgb.Data[6:9], "HH", rgb.Data[9:])
	// Output:
	// LL [150 15 50] HL [0 10 0] LH [-100 0 0] HH [0 0 0]
}

// An image of 100,000 rows is made and transformed a row at a time, and is never whole in memory.
func ExamplePlan_ForwardRows() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	const width, height = 64, 100_000
	read := func(y int, row []int32) error {
		for x := range row {
			row[x] = int32(x * y % 256)
		}
		return nil
	}
	rows := map[lifting.Band]int{}
	write := func(band lifting.Band, y int, row []int32) error {
		rows[band]++ // a codec would code the row here
		return nil
	}
	block := lifting.Block{Levels: 2}
	if err := plan.ForwardRows(width, height, block, read, write); err != nil {
		log.Fatal(err)
	}
	for _, area := range block.Bands(width, height) {
		fmt.Printf("%v%d: %d rows of %d\n", area.Kind, area.Level, rows[area.Band], area.Width)
	}
	// Output:
	// LL2: 25000 rows of 16
	// HL2: 25000 rows of 16
	// LH2: 25000 rows of 16
	// HH2: 25000 rows of 16
	// HL1: 50000 rows of 32
	// LH1: 50000 rows of 32
	// HH1: 50000 rows of 32
}

// A viewer restores a few samples of a large image, and reads only the coefficients around them.
func ExamplePlan_InverseWindow() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	const width, height = 1000, 600
	bands := lifting.Image[int32]{Pix: make([]int32, width*height), Width: width, Height: height, Stride: width}
	for i := range bands.Pix {
		bands.Pix[i] = int32(i) // so a sample shows its row and its column
	}
	block := lifting.Block{Levels: 3}
	if err := plan.Forward2D(bands, nil, block); err != nil {
		log.Fatal(err)
	}
	areas := map[lifting.Band]lifting.BandArea{}
	for _, area := range block.Bands(width, height) {
		areas[area.Band] = area
	}

	count := 0
	read := func(band lifting.Band, x, y int, part lifting.Image[int32]) error {
		for row := range part.Height { // a codec would decode the blocks that cover the part
			from := (areas[band].Y+y+row)*width + areas[band].X + x
			count += copy(part.Pix[row*part.Stride:], bands.Pix[from:from+part.Width])
		}
		return nil
	}
	window := lifting.Image[int32]{Pix: make([]int32, 3*2), Width: 3, Height: 2, Stride: 3}
	if err := plan.InverseWindow(width, height, block, 700, 400, window, read); err != nil {
		log.Fatal(err)
	}
	fmt.Println(window.Pix, "from", count, "coefficients")
	// Output: [400700 400701 400702 401700 401701 401702] from 130 coefficients
}

// A lossy codec divides its step by the norm of each band, so that all bands add the same error.
// The error of the image is then that of one uniform quantizer, step/√12.
func ExamplePlan_BandNorm() {
	transform, err := lifting.LookupTransform("jpeg2000-97")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[float64](transform)
	if err != nil {
		log.Fatal(err)
	}
	const side, step = 256, 4.0
	original := make([]float64, side*side)
	for i := range original {
		original[i] = float64(i % 1009 * (i % 1013) % 251)
	}
	img := lifting.Image[float64]{Pix: slices.Clone(original), Width: side, Height: side, Stride: side}
	block := lifting.Block{Levels: 3}
	if err := plan.Forward2D(img, nil, block); err != nil {
		log.Fatal(err)
	}
	for _, area := range block.Bands(side, side) {
		own := step / plan.BandNorm(block, area.Band)
		for y := area.Y; y < area.Y+area.Height; y++ {
			for x := area.X; x < area.X+area.Width; x++ {
				img.Pix[y*side+x] = own * math.Round(img.Pix[y*side+x]/own)
			}
		}
	}
	if err := plan.Inverse2D(img, nil, block); err != nil {
		log.Fatal(err)
	}
	var squares float64
	for i, v := range img.Pix {
		squares += (v - original[i]) * (v - original[i])
	}
	fmt.Printf("the rms error is %.1f, and step/√12 is %.1f\n", math.Sqrt(squares)/side, step/math.Sqrt(12))
	// Output: the rms error is 1.2, and step/√12 is 1.2
}

// From the name of a standard to a lossless round trip of a 16-bit image.
func ExampleLookupTransform() {
	const width, height = 37, 21
	picture := image.NewGray16(image.Rect(0, 0, width, height))
	samples := lifting.Image[int32]{Pix: make([]int32, width*height), Width: width, Height: height, Stride: width}
	for i := range samples.Pix {
		picture.SetGray16(i%width, i/width, color.Gray16{Y: uint16(i * i)})
		samples.Pix[i] = int32(picture.Gray16At(i%width, i/width).Y)
	}

	transform, err := lifting.LookupTransform("vc2-dd97")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	block := lifting.Block{Levels: 3}
	work := make([]int32, width+height)
	if err := plan.Forward2D(samples, work, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(block.LowSize(width, height)) // the lowpass band, at the top left
	if err := plan.Inverse2D(samples, work, block); err != nil {
		log.Fatal(err)
	}

	restored := image.NewGray16(picture.Rect)
	for i, v := range samples.Pix {
		restored.SetGray16(i%width, i/width, color.Gray16{Y: uint16(v)})
	}
	fmt.Println("lossless:", slices.Equal(restored.Pix, picture.Pix))
	// Output:
	// 5 3
	// lossless: true
}

// A decoder of JPEG 2000 restores a tile that starts at odd coordinates, first at half its resolution.
func ExampleLookupTransform_jpeg2000() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	reversible, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}

	// The tile-component covers [tcx0, tcx1) × [tcy0, tcy1).
	const tcx0, tcx1, tcy0, tcy1, levels = 3, 9, 3, 7, 2
	const width, height = tcx1 - tcx0, tcy1 - tcy0
	block := lifting.Block{Levels: levels, X0: tcx0, Y0: tcy0}
	tile := lifting.Image[int32]{Pix: make([]int32, width*height), Width: width, Height: height, Stride: width}

	coded := map[lifting.Band][]int32{
		{Level: 2, Kind: lifting.LL}: {40, 80},
		{Level: 2, Kind: lifting.HL}: {4},
	}
	for _, band := range block.Bands(width, height) {
		for i, v := range coded[band.Band] {
			tile.Pix[(band.Y+i/band.Width)*tile.Stride+band.X+i%band.Width] = v
		}
	}

	const skipped = 1 // levels
	reduced := tile
	reduced.Width, reduced.Height = lifting.Block{Levels: skipped, X0: tcx0, Y0: tcy0}.LowSize(width, height)
	coarse := lifting.Block{
		Levels: levels - skipped,
		X0:     (tcx0 + 1<<skipped - 1) >> skipped,
		Y0:     (tcy0 + 1<<skipped - 1) >> skipped,
	}
	if err := reversible.Inverse2D(reduced, nil, coarse); err != nil {
		log.Fatal(err)
	}
	fmt.Println(reduced.Width, "by", reduced.Height, reduced.Pix[:reduced.Width])

	// The levels that were skipped finish the tile.
	block.Levels = skipped
	if err := reversible.Inverse2D(tile, nil, block); err != nil {
		log.Fatal(err)
	}
	fmt.Println(tile.Width, "by", tile.Height, tile.Pix[:tile.Width])
	// Output:
	// 3 by 2 [38 62 78]
	// 6 by 4 [38 38 50 62 70 78]
}

// OpenJPEG's decoder takes highpass bands of about half the size that the standard gives them.
func ExampleLookupTransform_openJPEG() {
	for _, name := range []string{"jpeg2000-97", "openjpeg-97"} {
		transform, err := lifting.LookupTransform(name)
		if err != nil {
			log.Fatal(err)
		}
		irreversible, err := lifting.CompileTransform[float32](transform)
		if err != nil {
			log.Fatal(err)
		}
		tile := lifting.Image[float32]{Pix: []float32{100, 8}, Width: 2, Height: 1, Stride: 2}
		if err := irreversible.Inverse2D(tile, nil, lifting.Block{Levels: 1}); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.2f\n", name, tile.Pix)
	}
	// Output:
	// jpeg2000-97: [96.00 104.00]
	// openjpeg-97: [92.00 108.00]
}

// Three levels of a 16-bit image fit an int32.
func ExampleTransform_Headroom() {
	transform, err := lifting.LookupTransform("vc2-dd97")
	if err != nil {
		log.Fatal(err)
	}
	const bits, dimensions = 17, 2 // with a sign, of an image
	extra, err := transform.Headroom(bits, dimensions, lifting.Block{Levels: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(extra, "more bits; fits an int32:", bits+extra <= 32)
	// Output:
	// 7 more bits; fits an int32: true
}

// Symmetric taps get symmetric steps, as a codec wants them.
func ExampleBank_Transform() {
	bank, err := lifting.NewBank([]float64{-0.125, 0.25, 0.75, 0.25, -0.125}, []float64{-0.5, 1, -0.5})
	if err != nil {
		log.Fatal(err)
	}
	t, err := bank.Transform(context.Background(), lifting.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Cascade, t.Edge)
	// Output:
	// D(1,1) U[1/4,1/4]d1 L[-1/2,-1/2] symmetric
}

// The JSON of a transform holds all that fixes its numbers.
func ExampleTransform_MarshalJSON() {
	transform, err := lifting.LookupTransform("ccsds122")
	if err != nil {
		log.Fatal(err)
	}
	stored, err := json.Marshal(transform)
	if err != nil {
		log.Fatal(err)
	}

	var t lifting.Transform
	if err := json.Unmarshal(stored, &t); err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Rounding, t.Edge, t.Order, t.Shift)
	// Output: [half-down half-down] symmetric rows 0
}

// Published steps, and the taps and the schema that they stand for.
func ExampleReadTransform() {
	t, err := lifting.ReadTransform(strings.NewReader(`
		high[n] -= (9*(low[n] + low[n+1]) - low[n-1] - low[n+2])/16
		low[n] += (high[n-1] + high[n])/4`))
	if err != nil {
		log.Fatal(err)
	}
	schema, err := t.Cascade.Schema()
	if err != nil {
		log.Fatal(err)
	}
	_, highpass := t.Cascade.Matrix().Filters()
	fmt.Println(highpass.Coeffs())
	fmt.Println(schema)
	// Output:
	// [1/16 0 -9/16 1 -9/16 0 1/16]
	// (0,0,0,1: L,{0,1,2},0,{0,1})
}

func ExampleATK() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	segment, err := lifting.ATK{Index: 2, Reversible: true, Transform: transform}.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", segment)
	// Output: ff79001159020202000201000101000101ffff
}

func ExampleAnalyzer() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		log.Fatal(err)
	}
	analyzer, synthesizer := plan.NewAnalyzer(), plan.NewSynthesizer()
	var low, high, restored []int32
	for _, chunk := range [][]int32{{5, 6, 7}, {8}, {9, 10}, make([]int32, plan.Latency())} {
		low, high = analyzer.Append(low[:0], high[:0], chunk)
		restored, err = synthesizer.Append(restored, low, high)
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(plan.Latency(), restored)
	// Output:
	// 3 [0 0 0 5 6 7 8 9 10 0]
}

// Compiling takes exact arithmetic. In a package variable, every program would pay for it
// at its start, and sync.OnceValue leaves it to those that transform something.
func ExampleCompileTransform_once() {
	reversible := sync.OnceValue(func() *lifting.Plan[int32] { // as a package variable
		transform, err := lifting.LookupTransform("jpeg2000-53")
		if err != nil {
			panic(err) // the name is a constant
		}
		plan, err := lifting.CompileTransform[int32](transform)
		if err != nil {
			panic(err)
		}
		return plan
	})
	x := []int32{130, 29, 96, 3, -15, 12, -25, 9}
	if err := reversible().Forward(x, nil, lifting.Block{Levels: 1}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(x)
	// Output: [88 66 -16 -8 -84 -37 32 34]
}

// With a type, the file has the whole transform, and needs nothing of this package.
func ExampleTransform_GoSource() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		log.Fatal(err)
	}
	source, err := transform.GoSource(lifting.SourceOptions{Type: lifting.Int32, Package: "codec"})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range strings.Split(source, "\n") {
		if strings.HasPrefix(line, "func ForwardBlock") || strings.HasPrefix(line, "\t\tx -= ") {
			fmt.Println(strings.Trim(line, "\t {"))
		}
	}
	// Output:
	// func ForwardBlock(x []int32, width, height, stride, x0, y0, levels int, work []int32)
	// x -= (a + b) >> 1
	// x -= (a + b + 2) >> 2
}

// The outputs from here on are those of PyWavelets, which bench/compare_pywt.py --examples prints.

// This is pywt.wavedec(x, "db2", level=2), and then pywt.waverec.
func ExampleDWT() {
	bank, err := lifting.Lookup("db2")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModeSymmetric)
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{3, 7, 1, 1, -2, 5, 4, 6}
	bands := dwt.NewBands(len(x), 2)
	if err := dwt.Forward(bands, x, nil); err != nil {
		log.Fatal(err)
	}
	for _, band := range bands {
		fmt.Printf("%.4f\n", band)
	}

	restored := make([]float64, len(x))
	if err := dwt.Inverse(restored, bands, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g\n", restored)
	// Output:
	// [8.6160 8.5401 3.6364 10.9821]
	// [-1.0670 -3.8146 1.9731 -0.0670]
	// [-2.4495 -1.6037 -4.4414 -0.4136 1.2247]
	// [3 7 1 1 -2 5 4 6]
}

// This is pywt.wavedec(x, "haar", level=1, axis=0), on two signals in the columns of a table.
func ExampleDWT_ForwardAxes() {
	bank, err := lifting.Lookup("haar")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModeSymmetric)
	if err != nil {
		log.Fatal(err)
	}
	x := lifting.Array[float64]{Shape: []int{4, 2}, Data: []float64{3, 7, 1, 1, -2, 5, 4, 6}}
	const levels, axis = 1, 0
	bands, err := dwt.NewBandsAxes(x, levels, axis)
	if err != nil {
		log.Fatal(err)
	}
	if err := dwt.ForwardAxes(bands, x, nil, axis); err != nil {
		log.Fatal(err)
	}
	for _, band := range bands {
		fmt.Printf("%.3f\n", band.Data)
	}
	// Output:
	// [2.828 5.657 1.414 7.778]
	// [1.414 4.243 -4.243 -0.707]
}

// Soft thresholding, as by pywt.threshold, shrinks the highpass bands, where noise outweighs the signal.
func ExampleDWT_denoise() {
	bank, err := lifting.Lookup("db2")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModeSymmetric)
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{3, 7, 1, 1, -2, 5, 4, 6}
	bands := dwt.NewBands(len(x), 2)
	if err := dwt.Forward(bands, x, nil); err != nil {
		log.Fatal(err)
	}
	const threshold = 1.5
	for _, band := range bands[1:] {
		for i, v := range band {
			band[i] = math.Copysign(max(math.Abs(v)-threshold, 0), v)
		}
	}
	if err := dwt.Inverse(x, bands, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", x)
	// Output:
	// [3.806 5.137 2.570 1.262 -0.661 3.671 3.807 5.068]
}

// The part of a signal that cD2 holds, as MATLAB's wrcoef gives it. A nil band counts as zeros.
func ExampleDWT_oneBand() {
	bank, err := lifting.Lookup("db2")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModeSymmetric)
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{3, 7, 1, 1, -2, 5, 4, 6}
	bands := dwt.NewBands(len(x), 2)
	if err := dwt.Forward(bands, x, nil); err != nil {
		log.Fatal(err)
	}
	part := make([]float64, len(x))
	if err := dwt.Inverse(part, [][]float64{nil, bands[1], nil}, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", part)
	// Output:
	// [0.572 1.198 -1.357 -3.060 -0.096 1.617 1.115 1.207]
}

// Wavelet packets split the highpass bands too. These are the nodes aa, ad, da and dd of pywt.WaveletPacket.
func ExampleDWT_packets() {
	bank, err := lifting.Lookup("db2")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModeSymmetric)
	if err != nil {
		log.Fatal(err)
	}
	nodes := [][]float64{{3, 7, 1, 1, -2, 5, 4, 6}}
	for range 2 {
		var children [][]float64
		for _, node := range nodes {
			halves := dwt.NewBands(len(node), 1)
			if err := dwt.Forward(halves, node, nil); err != nil {
				log.Fatal(err)
			}
			children = append(children, halves...)
		}
		nodes = children
	}
	for _, node := range nodes {
		fmt.Printf("%.3f\n", node)
	}
	// Output:
	// [8.616 8.540 3.636 10.982]
	// [-1.067 -3.815 1.973 -0.067]
	// [-3.165 -3.467 -2.375 2.098]
	// [-0.518 -2.839 1.100 1.366]
}

// The stationary transform keeps the outputs that the DWT drops, so every band is as long as the signal.
// This is pywt.swt(x, "db2", 2), in the order cD1, cD2 and cA2.
func ExampleDWT_stationary() {
	bank, err := lifting.Lookup("db2")
	if err != nil {
		log.Fatal(err)
	}
	dwt, err := lifting.NewDWT[float64](context.Background(), bank, lifting.ModePeriodization)
	if err != nil {
		log.Fatal(err)
	}
	low := []float64{3, 7, 1, 1, -2, 5, 4, 6}
	n := len(low)
	for _, gap := range []int{1, 2} { // between the taps, at each level
		twice := slices.Concat(low, low) // so that a shift wraps around
		high := make([]float64, n)
		for _, shift := range []int{0, gap} {
			// Each column is a signal of samples that lie a gap apart, and fills every other row of the bands.
			x := lifting.Array[float64]{Data: twice[shift:], Shape: []int{n / gap, gap}}
			shape, stride := []int{n / gap / 2, gap}, []int{2 * gap, 1}
			bands := []lifting.Array[float64]{
				{Data: low[shift:], Shape: shape, Stride: stride},
				{Data: high[shift:], Shape: shape, Stride: stride},
			}
			if err := dwt.ForwardAxes(bands, x, nil, 0); err != nil {
				log.Fatal(err)
			}
		}
		fmt.Printf("%.3f\n", high)
	}
	fmt.Printf("%.3f\n", low)
	// Output:
	// [3.924 -1.604 0.672 -4.441 2.570 -0.414 2.027 -2.734]
	// [1.811 -3.952 -5.675 -1.461 1.836 1.269 2.028 4.144]
	// [10.101 9.052 6.238 3.640 2.399 3.448 6.262 8.860]
}

// Optimization needs the adjoint of the transform W: the map W* with ⟨W·x, y⟩ = ⟨x, W*·y⟩. It is the inverse whose
// synthesis filters are the analysis filters reversed: that of rbio for bior, and for an orthogonal bank its own.
//
// That holds in ModeZero, and in ModePeriodization if the length is even at every level. The other modes
// extend the signal with copies of its samples, and their adjoint would have to add those back.
func ExampleDWT_adjoint() {
	newDWT := func(name string, mode lifting.Mode) *lifting.DWT[float64] {
		bank, err := lifting.Lookup(name)
		if err != nil {
			log.Fatal(err)
		}
		dwt, err := lifting.NewDWT[float64](context.Background(), bank, mode)
		if err != nil {
			log.Fatal(err)
		}
		return dwt
	}
	dot := func(a, b []float64) (sum float64) {
		for i := range a {
			sum += a[i] * b[i]
		}
		return sum
	}
	x := []float64{3, 7, 1, 1, -2, 5, 4, 6, 0, 2, -3, 8}
	for _, mode := range []lifting.Mode{lifting.ModeZero, lifting.ModePeriodization, lifting.ModeSymmetric} {
		w, reversed := newDWT("bior2.2", mode), newDWT("rbio2.2", mode)
		wx, y := w.NewBands(len(x), 2), w.NewBands(len(x), 2)
		for b, band := range y {
			for i := range band {
				band[i] = float64((i + b) % 4)
			}
		}
		adjointY := make([]float64, len(x))
		if err := errors.Join(w.Forward(wx, x, nil), reversed.Inverse(adjointY, y, nil)); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.6f and %.6f\n", mode, dot(slices.Concat(wx...), slices.Concat(y...)), dot(x, adjointY))
	}
	// Output:
	// zero: 19.354816 and 19.354816
	// periodization: -22.970536 and -22.970536
	// symmetric: 61.812527 and 19.354816
}
