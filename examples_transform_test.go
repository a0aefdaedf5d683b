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
	"slices"
	"strings"
	"sync"

	"github.com/lifting/lifting"
)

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
