package lifting

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// plainExtension returns sample i of x in a mode, by walking back one end at a time.
func plainExtension(x []float64, i int, m Mode) float64 {
	n := len(x)
	if 0 <= i && i < n {
		return x[i]
	}
	end, inward := (n-1)*bitOf(i > 0), 1-2*bitOf(i > 0)
	at := func(i int) float64 { return plainExtension(x, i, m) }
	switch {
	case m == ModeZero:
		return 0
	case m == ModeSymmetric:
		return at(2*end - inward - i)
	case m == ModeAntisymmetric:
		return -at(2*end - inward - i)
	case m == ModeConstant, n == 1, m == ModePeriodization && i == n && n%2 == 1:
		return x[end]
	case m == ModeReflect:
		return at(2*end - i)
	case m == ModeAntireflect:
		return 2*x[end] - at(2*end-i)
	case m == ModeSmooth:
		return x[end] + float64(inward*(end-i))*(x[end]-x[end+inward])
	case m == ModePeriodization:
		return at(i + inward*(n+n%2))
	}
	return at(i + inward*n)
}

// plainBand filters x by one filter of the DWT.
func plainBand(d *DWT[float64], h, x []float64) []float64 {
	length, zeros := d.Padding()
	band, ahead := make([]float64, (len(x)+length-1)/2), 1
	if d.mode == ModePeriodization {
		band, ahead = make([]float64, (len(x)+1)/2), length/2
	}
	for n := range band {
		band[n] = convolve(h, func(i int) float64 { return plainExtension(x, i, d.mode) }, 2*n+ahead-zeros)
	}
	return band
}

func transposed(rows [][]float64) [][]float64 {
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for i, v := range row {
			columns[i] = append(columns[i], v)
		}
	}
	return columns
}

// drawDWT returns the DWT of any bank by any cascade, and a bound on the errors of a level.
func drawDWT(d domain) (dwt *DWT[float64], taps [2][]float64, bound float64) {
	c := d.runnable()
	b := c.Bank()
	b.length = b.Length() + pick(d, 0, 0, 3)
	tune, threads := drawTuning(d)
	return must(newDWT[float64](b, c, Mode(d.upTo(8)), tune)).WithThreads(threads), floatTaps(b.Matrix()), 1e-10 * c.Condition()
}

func TestDWTConvolvesAndRestoresWhateverTheCascade(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		dwt, taps, bound := drawDWT(d)
		x, levels := noise[float64](1+d.upTo(12)+300*d.upTo(1), 4), 1+d.upTo(3)
		bands, back := dwt.NewBands(len(x), levels), make([]float64, len(x))
		succeeds(t, dwt.Forward(bands, x, nil))
		succeeds(t, dwt.Inverse(back, bands, nil))
		low := x
		for level := range levels {
			bound *= max(1, maxError(low, make([]float64, len(low)))/8)
			want := plainBand(dwt, taps[1], low)
			same(t, "length", len(bands[levels-level]), len(want))
			atMost(t, "error of the highpass", maxError(bands[levels-level], want), bound)
			low = plainBand(dwt, taps[0], low)
		}
		atMost(t, "error of the lowpass", maxError(bands[0], low), bound)
		atMost(t, "error of the round trip", maxError(back, x), bound*math.Pow(dwt.plan.transform.Cascade.Condition(), float64(levels)))
	})
}

func TestDWTOfAnImageIsThatOfItsRowsAndColumns(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		dwt, taps, bound := drawDWT(d)
		bound *= 100 * dwt.plan.transform.Cascade.Condition()
		width, height := 1+d.upTo(20), 1+d.upTo(20)
		img := Image[float64]{noise[float64]((width+1)*height, 4), width, height, width + 1}
		bands := dwt.NewBands2D(width, height, 1)
		succeeds(t, dwt.Forward2D(bands, img, nil))
		for i, band := range bands {
			want := rowsOf(img)
			for _, h := range [][]float64{taps[i/2], taps[i%2]} {
				for y := range want {
					want[y] = plainBand(dwt, h, want[y])
				}
				want = transposed(want)
			}
			atMost(t, "error", maxError(band.Pix, slices.Concat(want...)), bound)
		}
		back := Image[float64]{make([]float64, width*height), width, height, width}
		succeeds(t, dwt.Inverse2D(back, bands, nil))
		atMost(t, "error of the round trip", maxError(back.Pix, slices.Concat(rowsOf(img)...)), bound)
	})
}

var pyWaveletsCases = flag.String("pywavelets", "testdata/pywavelets-dwt.json", "the file of cases that PyWavelets computed")

func checkPyWavelets[T float32 | float64](t *testing.T, tolerance float64) {
	var cases []struct {
		Bank, Mode               string
		Levels                   int
		Input, Altered, Restored [][]T // Altered is a flattened band a row
		Bands                    [][]T
	}
	succeeds(t, json.Unmarshal(must(os.ReadFile(*pyWaveletsCases)), &cases))
	atMost(t, "the least number of cases", 18, float64(len(cases)))
	for _, c := range cases {
		d := must(NewDWT[T](background, catalogBank(c.Bank), must(ParseMode(c.Mode))))
		agrees := func(what string, got, want [][]T) {
			all := slices.Concat(want...)
			same(t, "samples", len(slices.Concat(got...)), len(all))
			atMost(t, c.Bank+" "+c.Mode+": error of "+what, maxError(slices.Concat(got...), all), tolerance*maxError(all, make([]T, len(all))))
		}
		width, height := len(c.Restored[0]), len(c.Restored)
		back := Image[T]{make([]T, width*height), width, height, width}
		if len(c.Input) == 1 {
			bands := d.NewBands(len(c.Input[0]), c.Levels)
			succeeds(t, d.Forward(bands, c.Input[0], nil))
			agrees("the bands", bands, c.Bands)
			succeeds(t, d.Inverse(back.Pix, c.Altered, nil))
		} else {
			img := Image[T]{slices.Concat(c.Input...), len(c.Input[0]), len(c.Input), len(c.Input[0])}
			bands := d.NewBands2D(img.Width, img.Height, c.Levels)
			succeeds(t, d.Forward2D(bands, img, nil))
			var got [][]T
			for i, band := range bands {
				got = append(got, slices.Clone(band.Pix))
				copy(band.Pix, c.Altered[i])
			}
			agrees("the bands", got, c.Bands)
			succeeds(t, d.Inverse2D(back, bands, nil))
		}
		agrees("the inverse", rowsOf(back), c.Restored)
	}
}

func TestDWTMatchesPyWavelets(t *testing.T) {
	checkPyWavelets[float64](t, 1e-9)
}

func TestDWTMatchesPyWaveletsInFloat32(t *testing.T) {
	checkPyWavelets[float32](t, 1e-4)
}

var pyWaveletsAxes = flag.String("pywavelets-axes", "testdata/pywavelets-axes.json", "the file of cases that wavedecn computed")

func TestDWTAlongAxesMatchesPyWavelets(t *testing.T) {
	var cases []struct {
		Bank, Mode      string
		Levels          int
		Axes            []int
		Input, Restored Array[float64]
		Bands, Altered  []Array[float64] // one of those that are altered is nil
	}
	succeeds(t, json.Unmarshal(must(os.ReadFile(*pyWaveletsAxes)), &cases))
	atMost(t, "the least number of cases", 9, float64(len(cases)))
	for _, c := range cases {
		what := fmt.Sprint(c.Bank, " ", c.Mode, " ", c.Input.Shape, " along ", c.Axes)
		agrees := func(got, want []Array[float64]) {
			same(t, what+": bands", len(got), len(want))
			var allGot, allWanted []float64
			for i := range min(len(got), len(want)) {
				same(t, what+": shape", got[i].Shape, want[i].Shape)
				allGot, allWanted = append(allGot, got[i].Data...), append(allWanted, want[i].Data...)
			}
			atMost(t, what+": error", maxError(allGot, allWanted), 1e-9*maxError(allWanted, make([]float64, len(allWanted))))
		}
		d := must(NewDWT[float64](background, catalogBank(c.Bank), must(ParseMode(c.Mode))))
		bands := must(d.NewBandsAxes(c.Input, c.Levels, c.Axes...))
		succeeds(t, d.ForwardAxes(bands, c.Input, nil, c.Axes...))
		agrees(bands, c.Bands)

		back := Array[float64]{Data: make([]float64, len(c.Restored.Data)), Shape: c.Restored.Shape}
		succeeds(t, d.InverseAxes(back, c.Altered, nil, c.Axes...))
		agrees([]Array[float64]{back}, []Array[float64]{c.Restored})
	}
}

func TestPaddingIsThatOfPyWavelets(t *testing.T) {
	padding := func(b Bank) [2]int {
		length, zeros := must(NewDWT[float64](background, b, ModeZero)).Padding()
		return [2]int{length, zeros}
	}
	r := readRecord(t)
	for _, name := range []string{"haar", "bior1.5", "rbio2.8", "bior3.1", "bior5.5", "rbio6.8", "db3"} {
		want := [2]int{len(r.taps[name]["dec_lo"]), 0}
		same(t, name, padding(catalogBank(name)), want)
		same(t, name+" from its taps", padding(throughJSON(r.bank(name))), want)
	}
	same(t, "the 5/3, as bior2.2 has it", padding(catalogBank("lgt53")), [2]int{6, 1})
	same(t, "zeros at the end", padding(must(readBank("1 1 0 0\n1 -1 0 0"))), [2]int{4, 0})
}

func TestBadBandsGetTheRightLengths(t *testing.T) {
	d, x := must(NewDWT[float64](background, catalogBank("db2"), ModeSymmetric)), make([]float64, 20)
	img := Image[float64]{x, 5, 4, 5}
	for fragment, err := range map[string]error{
		"[7 7 12], but those of 20 samples are [7 7 11]": d.Inverse(x, [][]float64{make([]float64, 7), make([]float64, 7), make([]float64, 12)}, nil),
		"is 4 wide and 3 high":                           d.Forward2D(d.NewBands2D(5, 5, 1), img, nil),
		"got 0 bands":                                    d.Forward(d.NewBands(20, 0), x, nil),
		"got 2 bands":                                    d.Inverse2D(img, make([]Image[float64], 2), nil),
		"no samples":                                     d.Forward(d.NewBands(0, 1), nil, nil),
		"needs 11":                                       d.Forward(d.NewBands(20, 2), x, make([]float64, 10)),
		"band 1 overlaps":                                d.Forward([][]float64{make([]float64, 11), x[:11]}, x, nil),
		"NewDWT":                                         new(DWT[float64]).Forward(nil, x, nil),
		"Mode(9)":                                        errOf(NewDWT[float32](background, Bank{}, 9)),
	} {
		fails(t, err, ErrRange, fragment)
	}
	fails(t, errOf(ParseMode("mirror")), ErrSyntax, "periodization")
}

func TestDWTDoesNotAllocate(t *testing.T) {
	d := must(NewDWT[float32](background, catalogBank("db4"), ModeSmooth))
	img := Image[float32]{make([]float32, 9000), 90, 100, 90}
	bands, planes := d.NewBands(9000, 3), d.NewBands2D(90, 100, 3)
	work, work2D := make([]float32, d.WorkLength(9000, 3)), make([]float32, d.WorkLength2D(90, 100, 3))
	same(t, "allocations", testing.AllocsPerRun(3, func() {
		succeeds(t, d.Forward(bands, img.Pix, work))
		succeeds(t, d.Inverse(img.Pix, bands, work))
		succeeds(t, d.Forward2D(planes, img, work2D))
		succeeds(t, d.Inverse2D(img, planes, work2D))
	}), 0)
}

func TestDWTOfAnArrayIsThatOfEachLineInTurn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		dwt, taps, _ := drawDWT(d)
		shape, axes := drawShape(d)
		axes = axes[:min(len(axes), 3)]
		x, levels := drawArray[float64](d, shape, 4), 1+d.upTo(1)*bitOf(len(axes) < 3)
		bands := must(dwt.NewBandsAxes(x, levels, axes...))
		for i := range bands {
			bands[i] = drawArray[float64](d, bands[i].Shape, 4)
		}
		given := slices.Clone(bands[0].Data)
		work := slices.Repeat([]float64{math.NaN()}, dwt.WorkLengthAxes(x, levels, axes...))
		same(t, "error", dwt.ForwardAxes(bands, x, work, axes...), nil)

		growth := math.Pow(30*dwt.plan.transform.Cascade.Condition(), float64(levels*len(axes)))
		keys := strings.NewReplacer("cA", strings.Repeat("a", len(axes)), "cH", "da", "cV", "ad", "cD", strings.Repeat("d", len(axes)))
		for i, name := range BandNames(len(axes), levels) {
			key, level := keys.Replace(name), int(name[len(name)-1]-'0')
			want := Array[float64]{Data: samplesOf(x), Shape: shape}
			for l := 1; l <= level; l++ {
				for k, axis := range axes {
					h := taps[bitOf(l == level && key[k] == 'd')]
					want = mapLines(want, axis, func(_ int, line []float64) []float64 { return plainBand(dwt, h, line) })
				}
			}
			same(t, name+": shape", bands[i].Shape, want.Shape)
			atMost(t, name+": error", maxError(samplesOf(bands[i]), want.Data), 1e-13*growth)
		}
		for _, place := range placesOf(bands[0]) {
			given[place] = bands[0].Data[place]
		}
		sameSamples(t, "the samples around a band", bands[0].Data, given)

		back := drawArray[float64](d, shape, 8)
		same(t, "error", dwt.InverseAxes(back, bands, nil, axes...), nil)
		atMost(t, "error of the round trip", maxError(samplesOf(back), samplesOf(x)), 1e-13*growth*growth)

		lost := d.upTo(len(bands) - 1)
		clear(bands[lost].Data)
		same(t, "error", dwt.InverseAxes(back, bands, nil, axes...), nil)
		want := slices.Clone(back.Data)
		bands[lost] = Array[float64]{}
		same(t, "error", dwt.InverseAxes(back, bands, nil, axes...), nil)
		sameSamples(t, "with a nil band", back.Data, want)
	})
}

func TestANilBandOfASignalOrAnImageIsZeros(t *testing.T) {
	d := must(NewDWT[float64](background, catalogBank("haar"), ModeZero))
	x := make([]float64, 4)
	same(t, "error", d.Inverse(x, [][]float64{{math.Sqrt2, 0}, nil}, nil), nil)
	atMost(t, "error of the signal", maxError(x, []float64{1, 1, 0, 0}), 1e-15)
	same(t, "error", d.Inverse2D(Image[float64]{x, 2, 2, 2}, []Image[float64]{{}, {[]float64{2}, 1, 1, 1}, {}, {}}, nil), nil)
	atMost(t, "error of the image", maxError(x, []float64{1, 1, -1, -1}), 1e-15)
}

func TestArraysPastALimitAreRefusedBeforeAnythingIsAllocated(t *testing.T) {
	d := must(NewDWT[float64](background, catalogBank("db20"), ModeZero))
	shaped := func(n, axes int) Array[float64] { return Array[float64]{Shape: slices.Repeat([]int{n}, axes)} }
	fails(t, errOf(d.NewBandsAxes(shaped(1, 33), 1)), ErrLimit, "33 axes")
	fails(t, errOf(d.NewBandsAxes(shaped(1<<11, 3), 1)), ErrLimit, "samples")
	fails(t, errOf(d.NewBandsAxes(shaped(2, 7), 1)), ErrLimit, "the bands would have")
	fails(t, errOf(d.NewBandsAxes(shaped(2, 13), 1)), ErrRange, "4096 bands")

	x := Array[float64]{Data: make([]float64, 6), Shape: []int{2, 3}}
	bands := must(d.NewBandsAxes(x, 1, 0))
	fails(t, d.ForwardAxes(bands, x, nil, 1), ErrRange, "band 0: its shape is [20 3]", "is [2 21]")
	fails(t, d.ForwardAxes(bands, x, nil), ErrRange, "got 2 bands")
	fails(t, d.ForwardAxes([]Array[float64]{bands[0], bands[0]}, x, nil, 0), ErrRange, "band 1 overlaps")
}

func TestArraysDoNotAllocate(t *testing.T) {
	d, p := must(NewDWT[float32](background, catalogBank("db4"), ModeSmooth)), standardPlan[float32]("jpeg2000-97")
	x := Array[float32]{Data: make([]float32, 6000), Shape: []int{10, 20, 30}}
	for _, axes := range [][]int{nil, {0}, {2, 1}} {
		bands, work := must(d.NewBandsAxes(x, 2, axes...)), make([]float32, 30+d.WorkLengthAxes(x, 2, axes...))
		same(t, "allocations", testing.AllocsPerRun(3, func() {
			succeeds(t, d.ForwardAxes(bands, x, work, axes...))
			succeeds(t, d.InverseAxes(x, bands, work, axes...))
			succeeds(t, p.ForwardAxes(x, work, 2, axes...))
			succeeds(t, p.InverseAxes(x, work, 2, axes...))
		}), 0)
	}
}

func TestOnlyWhatIsWrittenMustHaveItsOwnSamples(t *testing.T) {
	d := must(NewDWT[float64](background, catalogBank("haar"), ModeZero))
	array := func(n int) Array[float64] { return Array[float64]{Data: make([]float64, n), Shape: []int{n}} }
	repeated := func(n int) Array[float64] {
		return Array[float64]{Data: []float64{1}, Shape: []int{n}, Stride: []int{0}}
	}
	shared := array(2)
	for _, bands := range [][]Array[float64]{{repeated(2), array(2)}, {shared, shared}} {
		fails(t, d.ForwardAxes(bands, array(4), nil), ErrRange, "band")
		succeeds(t, d.InverseAxes(array(4), bands, nil))
	}
	succeeds(t, d.ForwardAxes([]Array[float64]{array(2), array(2)}, repeated(4), nil))
	fails(t, d.InverseAxes(repeated(4), []Array[float64]{array(2), array(2)}, nil), ErrRange)
}
