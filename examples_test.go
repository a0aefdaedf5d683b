package lifting_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"
	"slices"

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
