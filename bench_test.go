package lifting

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"
)

// bench/run sets these beside their peers, and docs/performance.md has the results.

var benchBanks = []string{"lattice16", "lattice40", "lattice80", "dyadic16", "dyadic64", "dyadic160"}

var bankFolder = flag.String("banks", "", "write the banks of the benchmarks into this folder, for their peers")

// benchBank returns a repeatable random bank. A lattice is orthogonal, with the given number
// of taps and rotations of 12 bits. A dyadic bank is that many steps of two 8-bit taps.
func benchBank(name string) Matrix {
	random := rand.New(rand.NewPCG(1, 1))
	odd := func(bits int) Number { return fraction(2*random.Int64N(1<<bits)-1<<bits+1, 1<<(bits-1)) }
	if steps, ok := strings.CutPrefix(name, "dyadic"); ok {
		f := Cascade{}.Factors()
		for n := range must(strconv.Atoi(steps)) {
			f.Steps = append(f.Steps, Step{Update: n % 2, Filter: PolyOf(odd(8), odd(8))})
		}
		return must(NewCascade(f)).Matrix()
	}
	h := identity
	for k := range must(strconv.Atoi(strings.TrimPrefix(name, "lattice"))) / 2 {
		t, delay := odd(12).p, min(k, 1)
		h = Matrix{[2][2]Poly{{polyOne, t.shift(delay)}, {t.Neg(), polyOne.shift(delay)}}}.Mul(h)
	}
	return h
}

func TestBenchBanksReadBackFromTheirFiles(t *testing.T) {
	t.Parallel()
	folder := cmp.Or(*bankFolder, t.TempDir())
	for _, name := range benchBanks {
		h, text := benchBank(name), ""
		h0, h1 := h.Filters()
		for _, p := range []Poly{h0, h1} {
			text += joinFunc(p.Coeffs(), " ", func(x Number) string { return x.nearRat(0).RatString() }) + "\n"
		}
		writeFile(folder, name+".txt", text)
		same(t, name, must(readBank(text)).Matrix(), h)
	}
}

func repeat(b *testing.B, work func()) {
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		work()
	}
}

func benchBanksWith(b *testing.B, names []string, work func(Matrix)) {
	for _, name := range names {
		b.Run(name, func(b *testing.B) {
			h := benchBank(name)
			repeat(b, func() { work(h) })
		})
	}
}

func BenchmarkFactorAlong(b *testing.B) {
	benchBanksWith(b, benchBanks, func(h Matrix) { must(FactorAlong(h, Column0)) })
}

// BenchmarkPlainCCA has the same arithmetic under it as BenchmarkEEA.
func BenchmarkPlainCCA(b *testing.B) {
	benchBanksWith(b, benchBanks, func(h Matrix) { must(factorAlong(h, Column0, false)).terminate().cascade() })
}

func BenchmarkEEA(b *testing.B) {
	benchBanksWith(b, benchBanks, func(h Matrix) { must(EEA(h, Column0)) })
}

func BenchmarkCount(b *testing.B) {
	benchBanksWith(b, benchBanks[:1], func(h Matrix) { must(Count(background, h)) })
}

func BenchmarkBest(b *testing.B) {
	benchBanksWith(b, benchBanks[:2], func(h Matrix) { must(Best(background, h, SearchOptions{})) })
}

// BenchmarkGrowth factors products of random two-tap steps with 8-bit taps, which it finds again.
func BenchmarkGrowth(b *testing.B) {
	for _, steps := range []int{16, 32, 64, 96, 128, 160} {
		b.Run(fmt.Sprint(steps), func(b *testing.B) {
			h, c := benchBank(fmt.Sprint("dyadic", steps)), Cascade{}
			repeat(b, func() { c = must(FactorAlong(h, Column0)) })
			b.ReportMetric(bytesIn(h.entries()), "input-B")
			b.ReportMetric(bytesIn(c.f.polys()), "output-B")
		})
	}
}

// bytesIn returns the size of the numerators and denominators of rational polynomials.
func bytesIn(polys []Poly) (bytes float64) {
	for _, p := range polys {
		for _, x := range p.Coeffs() {
			r, _ := x.Rat()
			bytes += float64(r.Num().BitLen()+r.Denom().BitLen()) / 8
		}
	}
	return bytes
}

// leastTime reports the least time a sample of work, since noise only ever adds. Before each
// call, and off the clock, it restores the samples, which repeated transforms would overflow.
func leastTime(b *testing.B, samples int, restore, work func()) {
	least := time.Hour
	work() // so that every page exists
	repeat(b, func() {
		restore()
		start := time.Now()
		work()
		least = min(least, time.Since(start))
	})
	b.ReportMetric(float64(least.Nanoseconds())/float64(samples), "ns/sample")
}

// benchBlock times a plan both ways, on an image, or on a signal if the height is 1.
func benchBlock[T Sample](b *testing.B, name string, p *Plan[T], width, height int, block Block) {
	img, work := Image[T]{make([]T, width*height), width, height, width}, make([]T, width+height)
	for direction, transform := range []func() error{
		func() error { return p.Forward2D(img, work, block) },
		func() error { return p.Inverse2D(img, work, block) },
		func() error { return p.Forward(img.Pix, work, block) },
		func() error { return p.Inverse(img.Pix, work, block) },
	} {
		if direction/2 == bitOf(height == 1) {
			b.Run(fmt.Sprintf("%s/%dx%dx%d/%s", name, width, height, block.Levels, directions[direction%2]), func(b *testing.B) {
				leastTime(b, len(img.Pix), func() { fill(img.Pix) }, func() { succeeds(b, transform()) })
			})
		}
	}
}

// fill writes samples as the peer's driver does. A copy would bypass the cache, and leave them in main memory.
func fill[T Sample](x []T) {
	for i := range x {
		x[i] = T(i % 255)
	}
}

var directions = []string{"forward", "inverse"}

func standardPlan[T Sample](name string) *Plan[T] {
	return must(CompileTransform[T](must(LookupTransform(name))))
}

var blockSizes = flag.String("sizes", "32x32,64x64,96x64,128x128,256x256,512x512,1920x1080,3840x2160", "those at which BenchmarkBlock times one level")

func BenchmarkBlock(b *testing.B) {
	sizes := [][3]int{{1920, 1080, 5}, {3840, 2160, 5}, {64, 64, 5}, {1 << 20, 1, 1}, {32, 1, 1}}
	for _, text := range strings.Split(*blockSizes, ",") {
		size := [3]int{2: 1}
		if _, err := fmt.Sscanf(text, "%dx%d", &size[0], &size[1]); err != nil {
			b.Fatalf("%q is no size: %v", text, err)
		}
		sizes = append(sizes, size)
	}
	for _, size := range sizes {
		benchBlock(b, "53", standardPlan[int32]("jpeg2000-53"), size[0], size[1], Block{Levels: size[2]})
		benchBlock(b, "97", standardPlan[float32]("jpeg2000-97"), size[0], size[1], Block{Levels: size[2]})
	}
	for _, name := range where(Catalog(), func(name string) bool { return strings.HasPrefix(name, "vc2-") }) {
		benchBlock(b, name, standardPlan[int32](name), 1920, 1080, Block{Levels: 1})
	}
}

func BenchmarkThreads(b *testing.B) {
	for _, threads := range []int{1, 2} {
		benchBlock(b, fmt.Sprint("53/", threads), standardPlan[int32]("jpeg2000-53").WithThreads(threads), 4096, 4096, Block{Levels: 1})
		benchBlock(b, fmt.Sprint("97/", threads), standardPlan[float32]("jpeg2000-97").WithThreads(threads), 4096, 4096, Block{Levels: 1})
	}
}

// benchShared times work on the range from 0 to n, shared among threads as a plan shares it.
func benchShared(b *testing.B, samples, n, threads int, work func(start, end int)) {
	p := must(Compile[int32](Cascade{}))
	leastTime(b, samples, func() {}, func() {
		p.engine.inParts(threads, func(part int, _ *scratch[int32]) { work(share(n, part, threads)) })
	})
}

// BenchmarkCopy is the physical limit: every sample read once and written once.
func BenchmarkCopy(b *testing.B) {
	for _, size := range [][3]int{{4096, 4096, 1}, {4096, 4096, 2}} {
		b.Run(fmt.Sprintf("%dx%d/%d", size[0], size[1], size[2]), func(b *testing.B) {
			from, to := noise[int32](size[0]*size[1], 8), make([]int32, size[0]*size[1])
			copy(to, from) // so that its pages exist
			benchShared(b, len(from), len(from), size[2], func(start, end int) {
				copy(to[start:end], from[start:end])
			})
		})
	}
}

// BenchmarkScatter is the limit for a pass that moves rows to their bands:
// the least work on each row, in an order that memory cannot foresee.
func BenchmarkScatter(b *testing.B) {
	const side = 4096
	img := Image[int32]{noise[int32](side*side, 8), side, side, side}
	unshift := must(Compile[int32](Cascade{})).engine.unshift
	rows := rand.New(rand.NewPCG(side, 1)).Perm(side)
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint(threads), func(b *testing.B) {
			benchShared(b, side*side, side, threads, func(start, end int) {
				for _, y := range rows[start:end] {
					unshift(img.row(y), 1)
				}
			})
		})
	}
}

func BenchmarkLookupTransform(b *testing.B) {
	repeat(b, func() { must(LookupTransform("coif17")) })
}

func BenchmarkDWT(b *testing.B) {
	const side = 1024
	img := Image[float64]{noise[float64](side*side, 8), side, side, side}
	for _, name := range []string{"bior4.4", "db4", "db10"} {
		d := must(NewDWT[float64](background, catalogBank(name), ModeSymmetric))
		bands, planes, work := d.NewBands(side*side, 1), d.NewBands2D(side, side, 1), make([]float64, d.WorkLength2D(side, side, 1))
		for n, transform := range []func() error{
			func() error { return d.Forward(bands, img.Pix, work) },
			func() error { return d.Inverse(img.Pix, bands, work) },
			func() error { return d.Forward2D(planes, img, work) },
			func() error { return d.Inverse2D(img, planes, work) },
		} {
			b.Run(fmt.Sprintf("%s/%dD/%s", name, 1+n/2, directions[n%2]), func(b *testing.B) {
				leastTime(b, side*side, func() {}, func() { succeeds(b, transform()) })
			})
		}
	}
}

// BenchmarkRows copies each row from an image, and each row of a band into the packed layout, or back.
func BenchmarkRows(b *testing.B) {
	for _, size := range [][2]int{{64, 64}, {3840, 2160}} {
		benchRows(b, fmt.Sprintf("53/%dx%d", size[0], size[1]), standardPlan[int32]("jpeg2000-53"), size[0], size[1])
		benchRows(b, fmt.Sprintf("97/%dx%d", size[0], size[1]), standardPlan[float32]("jpeg2000-97"), size[0], size[1])
	}
}

func benchRows[T Sample](b *testing.B, name string, p *Plan[T], width, height int) {
	block := Block{Levels: 5}
	img, packed := Image[T]{make([]T, width*height), width, height, width}, Image[T]{make([]T, width*height), width, height, width}
	var areas [6][4]BandArea // a map would cost as much as a step
	for _, area := range block.Bands(width, height) {
		areas[area.Level][area.Kind] = area
	}
	bandRow := func(band Band, y int) []T {
		area := &areas[band.Level][band.Kind]
		return packed.row(area.Y + y)[area.X:]
	}
	b.Run(name+"/forward", func(b *testing.B) {
		read := func(y int, row []T) error { copy(row, img.row(y)); return nil }
		write := func(band Band, y int, row []T) error { copy(bandRow(band, y), row); return nil }
		leastTime(b, width*height, func() { fill(img.Pix) }, func() { succeeds(b, p.ForwardRows(width, height, block, read, write)) })
	})
	b.Run(name+"/inverse", func(b *testing.B) {
		read := func(band Band, y int, row []T) error { copy(row, bandRow(band, y)); return nil }
		write := func(y int, row []T) error { copy(img.row(y), row); return nil }
		leastTime(b, width*height, func() { fill(packed.Pix) }, func() { succeeds(b, p.InverseRows(width, height, block, read, write)) })
	})
}

func BenchmarkAxes(b *testing.B) {
	d := must(NewDWT[float64](background, catalogBank("db4"), ModeSymmetric))
	for name, c := range map[string]struct{ shape, axes []int }{
		"volume": {[]int{160, 160, 160}, nil},
		"first":  {[]int{4096, 256}, []int{0}},
		"last":   {[]int{4096, 256}, []int{1}},
		"colour": {[]int{512, 512, 3}, []int{0, 1}},
	} {
		x := Array[float64]{Data: noise[float64](volume(c.shape), 8), Shape: c.shape}
		bands, work := must(d.NewBandsAxes(x, 1, c.axes...)), make([]float64, d.WorkLengthAxes(x, 1, c.axes...))
		b.Run(name+"/forward", func(b *testing.B) {
			leastTime(b, len(x.Data), func() {}, func() { succeeds(b, d.ForwardAxes(bands, x, work, c.axes...)) })
		})
		b.Run(name+"/inverse", func(b *testing.B) {
			leastTime(b, len(x.Data), func() {}, func() { succeeds(b, d.InverseAxes(x, bands, work, c.axes...)) })
		})
	}
}

func BenchmarkStream(b *testing.B) {
	benchStream(b, "53", standardPlan[int32]("jpeg2000-53"))
	benchStream(b, "db4", standardPlan[float64]("db4"))
}

func benchStream[T Sample](b *testing.B, name string, p *Plan[T]) {
	const n = 1 << 14
	x, low, high := noise[T](n, 8), make([]T, n/2), make([]T, n/2)
	analyzer, synthesizer := p.NewAnalyzer(), p.NewSynthesizer()
	for _, chunk := range []int{16, 4096} {
		b.Run(fmt.Sprintf("%s/%d/forward", name, chunk), func(b *testing.B) {
			leastTime(b, n, func() {}, func() {
				for at := 0; at < n; at += chunk {
					analyzer.Append(low[:at/2], high[:at/2], x[at:at+chunk])
				}
			})
		})
		b.Run(fmt.Sprintf("%s/%d/inverse", name, chunk), func(b *testing.B) {
			leastTime(b, n, func() {}, func() {
				for at := 0; at < n; at += chunk {
					must(synthesizer.Append(x[:at], low[at/2:][:chunk/2], high[at/2:][:chunk/2]))
				}
			})
		})
	}
}

// BenchmarkWindow restores 256×256 of a large image from eight levels of the 9/7, beside a whole image of that size.
func BenchmarkWindow(b *testing.B) {
	const side = 256
	p, block := must(Compile[float32](cdf97())), Block{Levels: 8}
	img := Image[float32]{Pix: make([]float32, side*side), Width: side, Height: side, Stride: side}
	read, work := func(Band, int, int, Image[float32]) error { return nil }, make([]float32, 2*side)
	b.Run("window", func(b *testing.B) {
		for range b.N {
			succeeds(b, p.InverseWindow(1<<20, 1<<20, block, 12345, 54321, img, read))
		}
	})
	b.Run("whole", func(b *testing.B) {
		for range b.N {
			succeeds(b, p.Inverse2D(img, work, block))
		}
	})
}
