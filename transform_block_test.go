package lifting

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

func maxError[T Sample](got, want []T) (worst float64) {
	for i := range want {
		worst = max(worst, math.Abs(float64(got[i])-float64(want[i])))
	}
	return worst
}

// runnable draws a real cascade with taps of moderate size. Some have the shape of the 5/3.
func (d domain) runnable() Cascade {
	dens := rapid.SampledFrom([][]int64{{1, 2, 4}, {1, 4, 1 << 32}, {1, 2, 3, 10}}).Draw(d.t, "denominators")
	tap := func() Number { return fraction(int64(d.upTo(8)-4), rapid.SampledFrom(dens).Draw(d.t, "den")) }
	f := d.cascade(4).Factors()
	f.Gain = [2]Number{fraction(int64(2*d.upTo(2)-1), 1), fraction(1, int64(2*d.upTo(2)-1))}
	for n := range f.Steps {
		taps := make([]Number, 1+d.upTo(4))
		for k := range taps {
			if taps[k] = tap(); 2*k >= len(taps) && d.upTo(1) == 1 {
				taps[k] = taps[len(taps)-1-k].Mul(fraction(pick[int64](d, 1, 1, -1), 1))
			}
		}
		f.Steps[n].Filter = PolyOf(taps...)
	}
	if d.upTo(4) == 0 {
		neighbours := func(sign int64) Poly { return poly("1 + z^-1").Scale(fraction(sign, 1<<d.upTo(4))) }
		f = Factors{Gain: f.Gain, Steps: []Step{{1, neighbours(-1), 0}, {0, neighbours(1), 1}}}
	}
	for n, s := range f.Steps {
		if s.Filter.IsZero() {
			f.Steps[n].Filter = polyOne
		}
	}
	return must(NewCascade(f))
}

// transform draws a runnable cascade with any conventions.
func (d domain) transform() Transform {
	t := Transform{Cascade: d.runnable(), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: pick(d, 0, 0, 1, 3), KeepLone: d.upTo(3) == 0}
	for range t.Cascade.f.Steps {
		t.Rounding = append(t.Rounding, Rounding(d.upTo(4)))
	}
	if d.upTo(4) == 4 { // this one has loops of its own
		t.Cascade, t.Rounding, t.Edge = legall53(), []Rounding{HalfUp, HalfUp}, pick(d, Symmetric, t.Edge)
	}
	return t
}

// A trial is a random signal or image, with a way to transform it.
type trial[T Sample] struct {
	Image[T]
	Block
	flat bool
}

func drawTrial[T Sample](d domain, bits int) trial[T] {
	r := trial[T]{flat: d.upTo(1) == 0}
	r.Block = Block{Levels: d.upTo(4), HorizontalLevels: pick(d, 0, 0, 1, 2), Edge: pick[OptionalEdge](d, nil, nil, Symmetric, Periodic), X0: d.upTo(9) - 4, Y0: d.upTo(9) - 4}
	switch d.upTo(2) {
	case 0:
		r.Width, r.Height = 1+d.upTo(7), 1+d.upTo(12)+50*d.upTo(1)
	case 1:
		r.Width, r.Height = 1+d.upTo(40), 1+d.upTo(12)
	default:
		r.Width, r.Height = 1+d.upTo(40)+300*d.upTo(1), 1+d.upTo(3)
	}
	r.Stride = r.Width + d.upTo(2)
	if r.flat {
		r.Width = 1 + d.upTo(30) + 400*d.upTo(2)
		r.Height, r.Stride = 1, r.Width
	}
	r.Pix = noise[T]((r.Height-1)*r.Stride+r.Width, bits)
	return r
}

func (r trial[T]) clone() trial[T] {
	r.Pix = slices.Clone(r.Pix)
	return r
}

func (r trial[T]) run(t failer, line func(x, work []T, b Block) error, image func(Image[T], []T, Block) error) trial[T] {
	r = r.clone()
	if r.flat {
		same(t, "error", line(r.Pix, nil, r.Block), nil)
	} else {
		same(t, "error", image(r.Image, nil, r.Block), nil)
	}
	return r
}

// drawTuning returns one that may make small signals take the paths of long ones, and a number of threads.
func drawTuning(d domain) (tune tuning, threads int) {
	tune = defaultTuning()
	tune.set = pick(d, instructionSets()...)
	tune.planeBytes, tune.batchBytes, tune.samplesPerThread = pick(d, 0, 512, tune.planeBytes), pick(d, 0, 256, tune.batchBytes), 8
	return tune, pick(d, 1, 1, 2, 5)
}

// drawPlan compiles t with such a tuning.
func drawPlan[T Sample](d domain, t Transform) *Plan[T] {
	tune, threads := drawTuning(d)
	return must(compile[T](t, tune)).WithThreads(threads)
}

func sameSamples[T Sample](t failer, what string, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		same(t, what, got, want)
	}
}

func checkIntegers[T int32 | int64](width int) func(*rapid.T) {
	return func(t *rapid.T) {
		d := rationals(t)
		tr, bits := d.transform(), pick(d, 8, width)
		r, p := drawTrial[T](d, bits), drawPlan[T](d, tr)
		p.guard = unguarded // so that the arithmetic is tried on every bit
		got, want := r.run(t, p.Forward, p.Forward2D), r.clone()
		plainIntegers(tr, rowsOf(want.Image), r.flat, r.Block)
		sameSamples(t, "forward", got.Pix, want.Pix)
		// Only a shift, or the doubling of a lone sample, can lose a bit.
		x, y := r.axes(r.Width, r.Height, r.allLevels())
		if tr.Shift == 0 && x.length > 0 && (r.flat || y.length > 0) || maxError(got.Pix, make([]T, len(r.Pix))) < 1<<20 && bits == 8 {
			saved := drawPlan[T](d, throughJSON(tr))
			sameSamples(t, "round trip", got.run(t, saved.Inverse, saved.Inverse2D).Pix, r.Pix)
		}
	}
}

func TestIntegerTransformsMatchExactRoundingAndInvert(t *testing.T) {
	t.Parallel()
	rapid.Check(t, checkIntegers[int32](32))
	rapid.Check(t, checkIntegers[int64](64))
}

func TestFloatTransformsMatchThePlainOneAndInvert(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		tr, r := d.transform(), drawTrial[float64](d, 10)
		r.Levels = min(r.Levels, 2)
		p := must(CompileTransform[float64](tr))
		got, want := r.run(t, p.Forward, p.Forward2D), r.clone()
		plainFloats(tr, rowsOf(want.Image), r.flat, r.Block)
		growth := math.Pow(3*tr.Cascade.Condition()*math.Exp2(float64(tr.Shift)), float64(r.allLevels()*(2-bitOf(r.flat))))
		atMost(t, "error", maxError(got.Pix, want.Pix), 1e-11*growth)
		back := got.run(t, p.Inverse, p.Inverse2D)
		atMost(t, "error of the round trip", maxError(back.Pix, r.Pix), 1e-11*growth)

		p = drawPlan[float64](d, tr)
		sameSamples(t, "with another tuning", r.run(t, p.Forward, p.Forward2D).Pix, got.Pix)
		sameSamples(t, "back with another tuning", got.run(t, p.Inverse, p.Inverse2D).Pix, back.Pix)
	})
}

func TestEverySmallSizeInverts(t *testing.T) {
	p, single := must(Compile[int32](catalogBest("db4"))), must(Compile[float32](catalogBest("cdf97")))
	for n := range 10 * 10 * 8 {
		width, height, b := 1+n%10, 1+n/10%10, Block{Levels: 5, Edge: Edge(n / 100 & 1), X0: n / 200 & 1, Y0: n / 400}
		ints := trial[int32]{Image[int32]{noise[int32](width*height, 8), width, height, width}, b, false}
		sameSamples(t, "integers", ints.run(t, nil, p.Forward2D).run(t, nil, p.Inverse2D).Pix, ints.Pix)
		reals := trial[float32]{Image[float32]{noise[float32](width*height, 8), width, height, width}, b, false}
		atMost(t, "error in float32", maxError(reals.run(t, nil, single.Forward2D).run(t, nil, single.Inverse2D).Pix, reals.Pix), 2e-3)
	}
}

func TestJPEG2000Vectors(t *testing.T) {
	p := must(Compile[int32](catalogBest("lgt53")))
	signal := []int32{130, 29, 96, 3, -15, 12, -25, 9}
	for _, c := range []struct {
		x, want []int32
		origin  int
	}{
		{signal, []int32{88, 66, -16, -8, -84, -37, 32, 34}, 0},
		{signal, []int32{74, 18, -2, -8, 101, 80, -22, -35}, 1},
		{[]int32{7}, []int32{7}, 4},
		{[]int32{-7}, []int32{-14}, 5},
	} {
		r := trial[int32]{Image[int32]{Pix: c.x}, Block{Levels: 1, X0: c.origin}, true}
		same(t, "bands", r.run(t, p.Forward, nil).Pix, c.want)
	}
}

func TestLowpassBandsOfOpenJPEG(t *testing.T) {
	var cases []struct {
		X0, Y0, Levels int
		Image, LL      [][]int32
	}
	same(t, "error", json.Unmarshal(testFile("openjpeg-lowpass.json"), &cases), nil)
	atMost(t, "the least number of cases", 1, float64(len(cases)))
	for _, c := range cases {
		for _, set := range instructionSets() {
			p := withLoops[int32](set, defaultTuning(), Transform{Cascade: catalogBest("lgt53")})
			b := Block{Levels: c.Levels, X0: c.X0, Y0: c.Y0}
			img := Image[int32]{slices.Concat(c.Image...), len(c.Image[0]), len(c.Image), len(c.Image[0])}
			same(t, "error", p.Forward2D(img, nil, b), nil)
			img.Width, img.Height = b.LowSize(img.Width, img.Height)
			same(t, "lowpass band", rowsOf(img), c.LL)
		}
	}
}

func TestCDF97IsTheTransformOfJPEG2000(t *testing.T) {
	form := must(Best(background, named("cdf97"), SearchOptions{LinearPhase: true})).Cascade.Centered()
	same(t, "lag", form.Lag, [2]int{4, 3})
	same(t, "steps", len(form.Steps), 4)
	for n, want := range []float64{-1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971} {
		s := form.Steps[n]
		same(t, "update, first, taps", []int{s.Update, s.First, len(s.Taps), bitOf(s.isSymmetric())}, []int{1 - n%2, -(n % 2), 2, 1})
		atMost(t, "error", math.Abs(s.Taps[0].Float64()-want), 1e-15)
	}
	near(t, "K", form.Gain[1].Float64(), 1.230174104914001, 1e-15)
	same(t, "product of the gains", form.Gain[0].Mul(form.Gain[1]), numberOne)
}

func TestCCSDS97M(t *testing.T) {
	const n = 40
	x := noise[int32](2*n, 12)
	at := func(i int) int32 { return x[min(max(i, -i), 2*(2*n-1)-i)] }
	d := func(j int) int32 { return at(2*j+1) - (9*(at(2*j)+at(2*j+2))-(at(2*j-2)+at(2*j+4))+8)>>4 }
	want := make([]int32, 2*n)
	for j := range n {
		want[j], want[n+j] = x[2*j]-(2-d(j-1)-d(j))>>2, d(j)
	}
	same(t, "error", must(Compile[int32](catalogBest("ccsds97m"), HalfDown)).Forward(x, nil, Block{Levels: 1}), nil)
	same(t, "bands", x, want)
}

// transformErrors returns the largest errors of one periodic level against
// convolution and in a round trip, for samples of size up to 1.
func transformErrors(h Matrix, c Cascade) (convolution, roundTrip float64) {
	const n = 1024
	x := noise[float64](n, 53)
	scale(x, 0x1p-52)
	p, taps, lag, want := must(Compile[float64](c)), floatTaps(h), c.Centered().Lag, make([]float64, n)
	for place := range n {
		want[place/2+place%2*n/2] = convolve(taps[place%2], func(i int) float64 { return x[i&(n-1)] }, place+lag[place%2])
	}
	got, b := slices.Clone(x), Block{Levels: 1, Edge: Periodic}
	must(0, p.Forward(got, nil, b))
	convolution = maxError(got, want)
	must(0, p.Inverse(got, nil, b))
	return convolution, maxError(got, x)
}

func TestEveryCatalogueBankConvolvesAndInverts(t *testing.T) {
	for _, name := range slices.DeleteFunc(Catalog(), func(name string) bool { return name == "dmey" }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const bound = 4e-15
			convolution, roundTrip := transformErrors(catalogBank(name).Matrix(), catalogBest(name))
			atMost(t, "error against convolution", convolution, bound)
			atMost(t, "error of the round trip", roundTrip, bound)
		})
	}
}

func TestCenteredFormComputesTheFilters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).runnable()
		convolution, _ := transformErrors(c.Matrix(), c)
		atMost(t, "error", convolution, 1e-13*c.Condition())
	})
}

func TestBadArgumentsChangeNothing(t *testing.T) {
	p, pix := must(Compile[int32](catalogBest("lgt53"))), noise[int32](12, 8)
	one := Block{Levels: 1}
	for fragment, err := range map[string]error{
		"-1 by 3":                          p.Inverse2D(Image[int32]{pix, -1, 3, 4}, nil, one),
		"stride 3":                         p.Forward2D(Image[int32]{pix, 4, 3, 3}, nil, one),
		"too few":                          p.Forward2D(Image[int32]{pix, 4, 3, 5}, nil, one),
		"too few for 3":                    p.Forward2D(Image[int32]{pix, 4, 3, math.MaxInt}, nil, one),
		"needs 6":                          p.Inverse(pix, make([]int32, 5), one),
		"needs 7":                          p.Forward2D(Image[int32]{pix, 4, 3, 4}, make([]int32, 6), one),
		"levels is -1":                     p.Forward(pix, nil, Block{Levels: -1}),
		"levels is 65":                     p.Inverse(pix, nil, Block{Levels: 65}),
		"Edge(5)":                          p.Forward(pix, nil, Block{Levels: 1, Edge: Edge(5)}),
		"levels is -2":                     p.Forward(pix, nil, Block{HorizontalLevels: -2}),
		"overlaps":                         p.Forward(pix, pix, one),
		"overlaps the samples":             p.Inverse2D(Image[int32]{pix, 2, 3, 4}, pix[6:], one),
		"Order(2)":                         errOf(CompileTransform[int32](Transform{Order: 2})),
		"shift is 31":                      errOf(CompileTransform[int32](Transform{Shift: 31})),
		"step 1 needs a factor near 1e-60": errOf(Compile[float32](cascade("U[1e-60] L[1]"))),
		"a gain needs a factor near 1e-50": errOf(Compile[float32](cascade("D(1e-50,1) U[1]"))),
		"3 roundings":                      errOf(Compile[int32](catalogBest("lgt53"), Floor, Floor, Floor)),
		"Rounding(7)":                      errOf(Compile[float64](Cascade{}, 7)),
		"float32":                          errOf(Compile[float32](cascade("U[1e60]"))),
		"step 0 is too":                    errOf(Compile[int64](cascade("U[1e60]"))),
		"0 input bits":                     errOf(Transform{Cascade: Cascade{}}.Headroom(0, 1, Block{Levels: 1, Edge: Symmetric})),
		"33 dimensions":                    errOf(Transform{Cascade: Cascade{}}.Headroom(8, 33, Block{Levels: 1, Edge: Symmetric})),
		"equally many":                     errOf(p.NewSynthesizer().Append(nil, pix, nil)),
	} {
		fails(t, err, ErrRange, fragment)
	}
	same(t, "samples", pix, noise[int32](12, 8))
	fails(t, errOf(Compile[float64](cascade("U[sqrt(-1)]"))), ErrField, "complex")
}

func TestZeroPlanPartsEvenFromOdd(t *testing.T) {
	x := []float32{0, 1, 2, 3, 4}
	same(t, "error", new(Plan[float32]).Forward(x, nil, Block{Levels: 1}), nil)
	same(t, "bands", x, []float32{0, 2, 4, 1, 3})
}

func TestOmittedGain(t *testing.T) {
	c := cascade("D(-1,-3) U[1/2]")
	same(t, "integers", must(Compile[int32](c)).OmittedGain(), [2]Number{numberOne, num("-3")})
	same(t, "floats", must(Compile[float64](c)).OmittedGain(), [2]Number{numberOne, numberOne})
}

func checkNoAllocation[T Sample](t *testing.T, name string) {
	p, b := must(Compile[T](catalogBest(name))), Block{Levels: 3, X0: 1}
	x, work, low, high := make([]T, 5000), make([]T, 2500), make([]T, 0, 2500), make([]T, 0, 2500)
	img, analyzer, synthesizer := Image[T]{x, 50, 100, 50}, p.NewAnalyzer(), p.NewSynthesizer()
	same(t, fmt.Sprintf("allocations for %s on %T", name, x), testing.AllocsPerRun(3, func() {
		succeeds(t, p.Forward(x, work, b))
		succeeds(t, p.Inverse(x, work, b))
		succeeds(t, p.Forward2D(img, work, b))
		succeeds(t, p.Inverse2D(img, work, b))
		low, high := analyzer.Append(low, high, x)
		must(synthesizer.Append(x[:0], low, high))
	}), 0)
}

func TestTransformsDoNotAllocate(t *testing.T) {
	for _, name := range []string{"lgt53", "ccsds97m", "db4"} {
		checkNoAllocation[float32](t, name)
		checkNoAllocation[float64](t, name)
		checkNoAllocation[int32](t, name)
		checkNoAllocation[int64](t, name)
	}
}

func TestAPlanCanBeShared(t *testing.T) {
	p, b := must(Compile[float64](catalogBest("db4"))), Block{Levels: 3}
	results := make([][]float64, 8)
	var wg sync.WaitGroup
	for i := range results {
		results[i] = noise[float64](50_000, 16)
		wg.Add(1)
		go func() {
			defer wg.Done()
			succeeds(t, p.Forward(results[i], nil, b))
		}()
	}
	wg.Wait()
	for _, x := range results[1:] {
		sameSamples(t, "bands", x, results[0])
	}
}

func TestWorkSpaceMayLieBetweenRows(t *testing.T) {
	p, pix := must(Compile[int32](catalogBest("lgt53"))), []int32{1, 2, 0, 0, 0, 0, 3, 4}
	same(t, "error", p.Forward2D(Image[int32]{pix, 2, 2, 6}, pix[2:], Block{Levels: 1}), nil)
	same(t, "bands", slices.Concat(pix[:2], pix[6:]), []int32{3, 1, 2, 0})
}

// A plan does as many multiplications as Cost says: one for each term.
func TestMirroredTapsShareAMultiplication(t *testing.T) {
	c := cascade("U[3,5,7,5,-3]")
	same(t, "terms", len(c.Centered().Steps[0].terms()), c.Cost().Multiplications)
	contains(t, c.Text(), "-3*(high[n-5] - high[n-1])")
}

func TestNoSamplesAreNoError(t *testing.T) {
	p, b := standardPlan[int32]("jpeg2000-53"), Block{Levels: 3, X0: 1}
	called := func(Band, int, []int32) error { return ErrRange }
	same(t, "errors", errors.Join(
		p.Forward(nil, nil, b), p.Inverse([]int32{}, []int32{}, b),
		p.Forward2D(Image[int32]{Height: 5}, []int32{}, b), p.Inverse2D(Image[int32]{Width: 5}, nil, b),
		p.ForwardAxes(Array[int32]{Shape: []int{3, 0}}, nil, 2),
		p.InverseRows(0, 4, b, called, func(int, []int32) error { return ErrRange }),
	), nil)
	fails(t, p.Forward(nil, nil, Block{Levels: -1}), ErrRange, "levels")
}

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

func TestTheHalfSampleEdgeAllowsForThePrecisionOfItsSamples(t *testing.T) {
	tr := Transform{Cascade: catalogBest("bior3.3").rounded(26), Edge: HalfSample}
	succeeds(t, errOf(CompileTransform[float32](tr)))
	fails(t, errOf(CompileTransform[float64](tr)), ErrRange, "even length")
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

// The plain transforms that every fast path is checked against.

// A plainStep returns what step n adds, given the samples under its taps.
type plainStep[T Sample] func(n int, under []T) T

// plainLine is one level on one line, with each edge walked out a sample at a time.
func plainLine[T Sample](form Centered, add plainStep[T], gain [2]T, x []T, origin int, edge Edge, keepLone bool) {
	if len(x) == 1 {
		if origin&1 == 1 && !keepLone {
			x[0] *= 2
		}
		return
	}
	at := func(q int) T {
		for q < 0 || q >= len(x) {
			inward := 2*bitOf(q < 0) - 1
			switch {
			case edge == ZeroPadded:
				return 0
			case edge == Clamped:
				q += 2 * inward
			case edge == Periodic:
				q += inward * (len(x) + len(x)%2*(1-2*(q&1)))
			case q < 0:
				q = -q
			default:
				q = 2*(len(x)-1) - q
			}
		}
		return x[q]
	}
	for n, s := range form.Steps {
		for q := (s.Update + origin) & 1; q < len(x); q += 2 {
			l, under := (q+origin)>>1, make([]T, len(s.Taps))
			for k := range under {
				under[k] = at(2*(l+s.First+k) + 1 - s.Update - origin)
			}
			x[q] += add(n, under)
		}
	}
	bands := make([][]T, 2)
	for q, v := range x {
		channel := (q + origin) & 1
		bands[channel] = append(bands[channel], v*gain[channel])
	}
	copy(x, slices.Concat(bands...))
}

// plainTransform transforms rows of samples in place; a signal is one row, with flat set.
func plainTransform[T Sample](t Transform, add plainStep[T], gain [2]T, rows [][]T, flat bool, b Block) {
	form, edge := t.Cascade.Centered(), b.edgeOr(t.Edge)
	x0, y0, x1, y1 := b.X0, b.Y0, b.X0+len(rows[0]), b.Y0+len(rows)
	for level := range b.Levels + b.HorizontalLevels {
		if x0 == x1 || y0 == y1 {
			return
		}
		hasColumns := !flat && level < b.Levels
		passes := []func(){
			func() {
				for x := 0; x < x1-x0 && hasColumns; x++ {
					column := make([]T, y1-y0)
					for y := range column {
						column[y] = rows[y][x]
					}
					plainLine(form, add, gain, column, y0, edge, t.KeepLone)
					for y, v := range column {
						rows[y][x] = v
					}
				}
			},
			func() {
				for _, row := range rows[:y1-y0] {
					plainLine(form, add, gain, row[:x1-x0], x0, edge, t.KeepLone)
				}
			},
		}
		for _, row := range rows[:y1-y0] {
			scale(row[:x1-x0], T(int64(1)<<t.Shift))
		}
		passes[t.Order]()
		passes[1-t.Order]()
		x0, x1 = (x0+1)>>1, (x1+1)>>1
		if hasColumns {
			y0, y1 = (y0+1)>>1, (y1+1)>>1
		}
	}
}

func plainFloats(t Transform, rows [][]float64, flat bool, b Block) {
	form := t.Cascade.Centered()
	plainTransform(t, func(n int, under []float64) (sum float64) {
		for k, v := range under {
			sum += form.Steps[n].Taps[k].Float64() * v
		}
		return sum
	}, [2]float64{form.Gain[0].Float64(), form.Gain[1].Float64()}, rows, flat, b)
}

// plainIntegers rounds the exact value of each step of a rational cascade.
func plainIntegers[T int32 | int64](t Transform, rows [][]T, flat bool, b Block) {
	form, gain := t.Cascade.Centered(), [2]T{1, 1}
	for i, g := range form.Gain[:] {
		if g.Equal(num("-1")) {
			gain[i] = -1
		}
	}
	floor := func(v *big.Rat) T {
		n := new(big.Int).Div(v.Num(), v.Denom())
		return T(n.And(n, new(big.Int).SetUint64(1<<64-1)).Uint64())
	}
	plainTransform(t, func(n int, under []T) T {
		v, half := new(big.Rat), big.NewRat(1, 2)
		for k, x := range under {
			tap, _ := form.Steps[n].Taps[k].Rat()
			v.Add(v, tap.Mul(tap, big.NewRat(int64(x), 1)))
		}
		switch t.Rounding[n] {
		case HalfUp:
			return floor(v.Add(v, half))
		case HalfDown:
			return -floor(v.Sub(half, v))
		case Ceil:
			return -floor(v.Neg(v))
		case TowardZero:
			if v.Sign() < 0 {
				return -floor(v.Neg(v))
			}
		}
		return floor(v)
	}, gain, rows, flat, b)
}

// noise returns n repeatable samples of at most the given number of bits.
func noise[T Sample](n, bits int) []T {
	random, x := rand.New(rand.NewPCG(uint64(n), 1)), make([]T, n)
	for i := range x {
		x[i] = T(int64(random.Uint64()) >> (64 - bits))
	}
	return x
}

func (img Image[T]) row(y int) []T { return img.Pix[y*img.Stride:][:img.Width] }

func rowsOf[T Sample](img Image[T]) (rows [][]T) {
	for y := range img.Height {
		rows = append(rows, img.row(y))
	}
	return rows
}

// convolve returns Σ h[k]·x[at−k], where x(i) is sample i.
func convolve(h []float64, x func(int) float64, at int) (sum float64) {
	for k, tap := range h {
		sum += tap * x(at-k)
	}
	return sum
}

func scale[T Sample](x []T, gain T) {
	for i := range x {
		x[i] *= gain
	}
}

// bandReader returns a function that reads the bands of an image, and counts the samples that it gives.
func bandReader[T Sample](bands Image[T], b Block, count *int) func(Band, int, int, Image[T]) error {
	areas := b.Bands(bands.Width, bands.Height)
	return func(band Band, x, y int, part Image[T]) error {
		area := areas[slices.IndexFunc(areas, func(a BandArea) bool { return a.Band == band })]
		if part.isEmpty() || x < 0 || y < 0 || x+part.Width > area.Width || y+part.Height > area.Height {
			return fmt.Errorf("%d by %d at %d, %d is not in %v", part.Width, part.Height, x, y, area)
		}
		for row := range part.Height {
			copy(part.Pix[row*part.Stride:], bands.crop(area.X+x, area.Y+y+row, part.Width, 1).Pix)
		}
		*count += part.Width * part.Height
		return nil
	}
}

func checkWindow[T Sample](t *rapid.T) {
	d := rationals(t)
	u := Transform{Cascade: d.cascade(4), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: d.upTo(1), KeepLone: d.upTo(1) == 1}
	b := Block{Levels: d.upTo(4) * bitOf(u.Edge != Periodic), HorizontalLevels: d.upTo(2), X0: d.upTo(16) - 8, Y0: d.upTo(16) - 8}
	p, err := CompileTransform[T](u)
	if err != nil {
		t.Skip(err)
	}
	width, height := 1+d.upTo(90), 1+d.upTo(60)
	bands := Image[T]{Pix: noise[T](width*height, 10), Width: width, Height: height, Stride: width}
	whole := bands
	whole.Pix = slices.Clone(bands.Pix)
	succeeds(t, p.Inverse2D(whole, nil, b))

	x, y := d.upTo(width-1), d.upTo(height-1)
	dst := Image[T]{Width: 1 + d.upTo(width-x-1), Height: 1 + d.upTo(height-y-1), Stride: width + 1}
	dst.Pix = make([]T, dst.Height*dst.Stride)
	want := slices.Clone(dst.Pix)
	for row := range dst.Height {
		copy(want[row*dst.Stride:], whole.crop(x, y+row, dst.Width, 1).Pix)
	}
	succeeds(t, p.InverseWindow(width, height, b, x, y, dst, bandReader(bands, b, new(int))))
	same(t, "the window", fmt.Sprint(dst.Pix), fmt.Sprint(want))
}

func TestAWindowHasTheBitsOfTheWholeInverse(t *testing.T) {
	t.Parallel()
	t.Run("int32", rapid.MakeCheck(checkWindow[int32]))
	t.Run("float32", rapid.MakeCheck(checkWindow[float32]))
}

func TestAWindowReadsLittleMoreThanItsSize(t *testing.T) {
	p, count := must(Compile[float32](cdf97())), 0
	dst := Image[float32]{Pix: make([]float32, 256*256), Width: 256, Height: 256, Stride: 256}
	read := func(_ Band, _, _ int, part Image[float32]) error {
		count += part.Width * part.Height
		return nil
	}
	succeeds(t, p.InverseWindow(math.MaxInt, math.MaxInt, Block{Levels: 8, X0: math.MaxInt}, 1<<20+3, 1<<29, dst, read))
	atMost(t, "samples read", float64(count), 1.2*256*256)

	fails(t, p.InverseWindow(300, 300, Block{}, 45, 0, dst, read), ErrRange, "not inside")
	fails(t, p.InverseWindow(300, 300, Block{}, 0, -1, dst, read), ErrRange, "not inside")
	fails(t, p.InverseWindow(300, 300, Block{}, 0, 0, dst, nil), ErrRange, "nil")
	fails(t, p.InverseWindow(300, 300, Block{Levels: 1, Edge: Periodic}, 0, 0, dst, read), ErrRange, "whole image")
	fails(t, p.InverseWindow(300, 300, Block{Levels: 1, Edge: HalfSample}, 0, 0, dst, read), ErrRange, "whole image")
	lost := errors.New("lost")
	same(t, "the error of read", p.InverseWindow(300, 300, Block{Levels: 2}, 0, 0, dst, func(Band, int, int, Image[float32]) error { return lost }) == lost, true)
}

// checkNorms restores one large coefficient in the middle of each band.
func checkNorms[T Sample](t *testing.T, u Transform) {
	const width, height, large = 256, 128, 1 << 28
	p, b := must(CompileTransform[T](u)), Block{Levels: 2, HorizontalLevels: 1}
	for _, area := range b.Bands(width, height) {
		img := Image[T]{Pix: make([]T, width*height), Width: width, Height: height, Stride: width}
		img.Pix[(area.Y+area.Height/2)*width+area.X+area.Width/2] = large
		succeeds(t, p.Inverse2D(img, nil, b))
		x := converted[float64](img.Pix)
		near(t, fmt.Sprint(area.Band), p.BandNorm(b, area.Band), math.Sqrt(dot(x, x))/large, 1e-6)
	}
}

func TestABandNormIsThatOfARestoredCoefficient(t *testing.T) {
	for _, name := range []string{"jpeg2000-97", "openjpeg-97", "vc2-dd97", "db4", "bior3.3"} {
		checkNorms[float64](t, must(LookupTransform(name)))
		checkNorms[int64](t, must(LookupTransform(name)))
	}
	p, deep := must(CompileTransform[float32](must(LookupTransform("jpeg2000-97")))), Block{HorizontalLevels: 24}
	near(t, "the lowpass at level 24", p.BandNorm(deep, Band{24, LL}), 4218.53, 0.005)
	near(t, "the highpass at level 24", p.BandNorm(deep, Band{24, HL}), 2137.82, 0.005)
	same(t, "no level", new(Plan[int32]).BandNorm(Block{}, Band{}), 1.0)
	for _, band := range []Band{{25, LL}, {1, LH}, {0, HL}, {1, 4}, {1, -1}} {
		same(t, fmt.Sprint(band), math.IsNaN(p.BandNorm(deep, band)), true)
	}
	figures := must(catalogBank("db4").Figures(64, 0.95))
	near(t, "an orthonormal bank at 64 levels", figures.SynthesisNorms[0], 1, 1e-9)
	near(t, "its coding gain", figures.CodingGain, must(catalogBank("db4").Figures(20, 0.95)).CodingGain, 1e-4)
}
