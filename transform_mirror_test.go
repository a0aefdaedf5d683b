package lifting

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// filteredWithMirrors is one level of the half-sample edge, by its definition.
func filteredWithMirrors(b Bank, x []float64) (bands []float64) {
	h0, h1 := b.Matrix().Filters()
	for i, h := range []Poly{h0, h1} {
		taps := floatFilterOf(h.shift(-h.delay()))
		for n := range (len(x) + 1 - i) / 2 {
			sum := 0.0
			for k, tap := range taps {
				at := modulo(2*n+len(taps)/2-k, 2*len(x))
				sum += tap * x[min(at, 2*len(x)-1-at)]
			}
			bands = append(bands, sum)
		}
	}
	return bands
}

func TestTheHalfSampleEdgeFiltersTheMirroredSignal(t *testing.T) {
	t.Parallel()
	type source struct {
		bank    Bank
		cascade Cascade
	}
	var sources []source
	for _, name := range []string{"haar", "bior1.3", "bior3.1", "rbio3.5"} {
		b := catalogBank(name)
		sources = append(sources, source{b, catalogBest(name)}, source{b, must(b.Best(background, SearchOptions{LinearPhase: true})).Cascade})
		for line := range Line(4) {
			sources = append(sources, source{b, must(FactorAlong(b.Matrix(), line))})
		}
	}
	h0, h1 := catalogBank("bior3.5").Matrix().Filters()
	rounded := must(NewBank(throughFloat32(floatFilterOf(h0)), throughFloat32(floatFilterOf(h1))))
	sources = append(sources, source{rounded, must(rounded.Best(background, SearchOptions{})).Cascade})
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		s, r := rapid.SampledFrom(sources).Draw(t, "source"), drawTrial[float64](d, 8)
		tune, threads := drawTuning(d)
		tr := Transform{Cascade: s.cascade, Order: Order(d.upTo(1)), Shift: d.upTo(1)}
		p := must(compile[float64](tr, tune)).WithThreads(threads)
		r.Edge, r.X0, r.Y0 = HalfSample, 64*r.X0, 64*r.Y0

		want, width, height := r.clone(), r.Width, r.Height
		for level := range r.allLevels() {
			for y := range height {
				row := want.row(y)[:width]
				for i, v := range filteredWithMirrors(s.bank, row) {
					row[i] = v * shiftGain[float64](tr.Shift)
				}
			}
			if level < r.Levels && !r.flat {
				for x := range width {
					var column []float64
					for y := range height {
						column = append(column, want.row(y)[x])
					}
					for y, v := range filteredWithMirrors(s.bank, column) {
						want.row(y)[x] = v
					}
				}
				height -= height / 2
			}
			width -= width / 2
		}
		bands := r.run(t, p.Forward, p.Forward2D)
		atMost(t, "error", maxError(bands.Pix, want.Pix), 1e-9*(1+slices.Max(want.Pix)-slices.Min(want.Pix)))
		atMost(t, "error of the inverse", maxError(bands.run(t, p.Inverse, p.Inverse2D).Pix, r.Pix), 1e-6)
	})
}

func TestTheHalfSampleEdgeAlongAxesIsThatOfAnImage(t *testing.T) {
	tr := Transform{Cascade: catalogBest("bior3.3"), Edge: HalfSample}
	p := must(CompileTransform[float32](tr))
	img := Image[float32]{noise[float32](21*10, 8), 21, 10, 21}
	array := Array[float32]{Data: slices.Clone(img.Pix), Shape: []int{10, 21}}
	succeeds(t, p.Forward2D(img, nil, Block{Levels: 3}))
	succeeds(t, p.ForwardAxes(array, nil, 3))
	same(t, "bands", array.Data, img.Pix)
	same(t, "stored", must(readTransform(string(must(tr.MarshalJSON())))), tr)
}

func TestTheHalfSampleEdgeRefuses(t *testing.T) {
	even, x := Transform{Cascade: catalogBest("bior1.3"), Edge: HalfSample}, make([]float64, 8)
	p := must(CompileTransform[float64](even))
	fails(t, errOf(CompileTransform[int32](even)), ErrRange, "needs floats")
	fails(t, errOf(even.Headroom(8, 2, Block{Levels: 1})), ErrRange, "needs floats")
	fails(t, errOf(even.GoSource(SourceOptions{Type: Float32})), ErrRange, "use a plan")
	fails(t, p.Forward(x, nil, Block{Levels: 2, X0: 2}), ErrRange, "at level 2 it is 1")
	fails(t, p.Inverse2D(Image[float64]{x, 2, 4, 2}, nil, Block{Levels: 1, Y0: -1}), ErrRange, "even origin")
	fails(t, p.ForwardAxes(Array[float64]{Data: x, Shape: []int{8}, Origin: []int{1}}, nil, 1), ErrRange, "even origin")
	fails(t, p.ForwardRows(2, 2, Block{Levels: 1}, func(int, []float64) error { return nil }, func(Band, int, []float64) error { return nil }), ErrRange, "Forward2D")
	for _, name := range []string{"cdf97", "db2"} {
		fails(t, must(Compile[float64](catalogBest(name))).Forward(x, nil, Block{Levels: 1, Edge: HalfSample}), ErrRange, "even length")
	}
}
