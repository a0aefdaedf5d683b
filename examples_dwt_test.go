package lifting_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/lifting/lifting"
)

// The outputs here are those of PyWavelets, which bench/compare_pywt.py --examples prints.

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
