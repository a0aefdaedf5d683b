package lifting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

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
