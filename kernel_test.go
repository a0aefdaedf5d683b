package lifting

import (
	"bytes"
	"cmp"
	"fmt"
	goformat "go/format"
	"slices"
	"strings"
	"testing"
	"text/template"

	"pgregory.net/rapid"
)

// A vectorType is a vector of N numbers of some kind, for templates/kernel_vector.tmpl.
type vectorType struct {
	kind    string // Float, Int or Uint
	bits, N int
}

func (v vectorType) V() string { return fmt.Sprintf("%s%dx%d", v.kind, v.bits, v.N) }

func (v vectorType) Elem() string { return fmt.Sprint(strings.ToLower(v.kind), v.bits) }

func (v vectorType) FromBits() string { return fmt.Sprint("BitsTo", v.kind, v.bits) }

func (v vectorType) Index() vectorType { return vectorType{"Uint", v.bits, v.N} }

// Load and Store reach the vector at "p, i": sample i after the pointer p. They are
// written out, since each call of a helper would leave a no-op in the loop.
func (v vectorType) Load(at string) string {
	return fmt.Sprintf("archsimd.Load%sArray(%s)", v.V(), v.place(at))
}

func (v vectorType) Store(at string) string { return fmt.Sprintf("StoreArray(%s)", v.place(at)) }

// Sample reaches the one sample there.
func (v vectorType) Sample(at string) string {
	v.N = 1
	return v.place(at) + "[0]"
}

func (v vectorType) place(at string) string {
	pointer, index, _ := strings.Cut(at, ", ")
	return fmt.Sprintf("(*[%d]%s)(unsafe.Add(%s, %d*(%s)))", v.N, v.Elem(), pointer, v.bits/8, index)
}

// A vectorSet is the vectors of one processor.
type vectorSet struct {
	Name, Arch string
	width      int
}

func (s vectorSet) of(kind string, bits int) vectorType {
	return vectorType{kind, bits, s.width / bits}
}

func (s vectorSet) Int32() vectorType { return s.of("Int", 32) }

func (s vectorSet) Floats() []vectorType { return []vectorType{s.of("Float", 32), s.of("Float", 64)} }

func (s vectorSet) All() []vectorType { return append(s.Floats(), s.Int32()) }

// Across writes the loops that run some statements for each whole vector below an index, from i on. Where a short loop
// lies in memory can halve its speed, and Go does not align loops. So the first takes several vectors at a time.
func (v vectorType) Across(end string, several int, statements func(i string) string) string {
	var unrolled string
	for k := range several {
		unrolled += fmt.Sprintf("{\n%s\n}\n", statements(fmt.Sprintf("i+%d", k*v.N)))
	}
	return fmt.Sprintf("for ; i+%d <= %s; i += %[1]d {\n%[3]s}\nfor ; i < %[2]s; i += %[4]d {\n%[5]s\n}", several*v.N, end, unrolled, v.N, statements("i"))
}

// InPlace writes the loops that replace each vector of an area by the last line of some statements.
// In those, own is that vector, and x and y are the vectors of the sources.
func (v vectorType) InPlace(statements string) string {
	at := func(index, use string) string {
		text := fmt.Sprintf("own, x := %s, %s\n", v.Load("d, "+index), v.Load("xp, "+index))
		if strings.Contains(statements, "(y") {
			text += fmt.Sprintf("y := %s\n", v.Load("yp, "+index))
		}
		lines := strings.Split(statements, "\n")
		lines[len(lines)-1] = fmt.Sprintf(use, last(lines))
		return text + strings.Join(lines, "\n")
	}
	return fmt.Sprintf(`var head, tail archsimd.%s
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		%s
	}`, v.V(), v.Row("start", "in.width", at))
}

// Row writes the statements that fill a row of d. At gives those that compute the vector at an index, and then use it.
func (v vectorType) Row(start, width string, at func(index, use string) string) string {
	final := fmt.Sprintf("%s+%s-%d", start, width, v.N)
	return fmt.Sprintf(`i, end := alignedPart(unsafe.Pointer(%s), %s, %d, %d)
	isRagged := end-i < %[2]s
	if isRagged {
		{
			%[5]s
		}
		%s
	}
	i, end = %s+i, %[7]s+end
	%s
	if isRagged {
		head.%s
		tail.%s
	}`, v.place("d, "+start), width, v.bits/8, v.N, at(start, "head = %s"), at(final, "tail = %s"), start,
		v.Across("end", 4, func(i string) string { return at(i, "%s."+v.Store("d, "+i)) }), v.Store("d, "+start), v.Store("d, "+final))
}

// ScaleRow writes the statements that set a row of d to a times one of s.
func (v vectorType) ScaleRow() string {
	return v.Row("0", "width", func(i, use string) string { return fmt.Sprintf(use, "a.Mul("+v.Load("s, "+i)+")") })
}

func (s vectorSet) SplitAcross(v vectorType) string {
	return v.Across("whole", 2, func(i string) string { return s.Split(v, i) })
}

func (s vectorSet) MergeAcross(v vectorType) string {
	return v.Across("whole", 2, func(i string) string { return s.Merge(v, i) })
}

// FloatLoops gives what each loop makes of a vector.
func (s vectorSet) FloatLoops() map[string]string {
	return map[string]string{
		"addOne":        "own.Add(a.Mul(x))",
		"addSum":        "own.Add(a.Mul(x.Add(y)))",
		"addDifference": "own.Add(a.Mul(x.Sub(y)))",
		"addTwo":        "own.Add(a.Mul(x).Add(b.Mul(y)))",
	}
}

// MeanLoops gives what each does with the mean of two samples, rounded down.
func (s vectorSet) MeanLoops() map[string]string {
	mean := "mean := " + s.mean("x", "y") + "\n"
	quarter := fmt.Sprintf("mean.Sub(mean.%s(one))", s.Right())
	return map[string]string{
		"addHalf":    mean + "own.Add(mean)",
		"subHalf":    mean + "own.Sub(mean)",
		"addQuarter": mean + "own.Add(" + quarter + ")",
		"subQuarter": mean + "own.Sub(" + quarter + ")",
	}
}

func (s vectorSet) PairLoop() string {
	return fmt.Sprintf(`whole := weight.Mul(x.%s(shift).Add(y.%[1]s(shift)))
		parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
		own.Add(whole).Add(parts.%[1]s(shift))`, s.Right())
}

// Split writes the statements that split two vectors of xp into one each of e and o, at an index.
func (s vectorSet) Split(v vectorType, i string) string {
	return fmt.Sprintf("p, q := %s, %s\n%s\na.Mul(u).%s\nb.Mul(v).%s",
		v.Load("xp, 2*("+i+")"), v.Load(fmt.Sprintf("xp, 2*(%s)+%d", i, v.N)), s.deinterleave(v), v.Store("e, "+i), v.Store("o, "+i))
}

// deinterleave writes the statements that give u and v the even and odd lanes of p and q.
func (s vectorSet) deinterleave(v vectorType) string {
	switch {
	case s.Name == "avx512":
		return "u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)"
	case s.Name == "neon":
		return fmt.Sprintf("u, v := p.ToBits().ConcatEven(q.ToBits()).%s(), p.ToBits().ConcatOdd(q.ToBits()).%[1]s()", v.FromBits())
	case v.N == 8:
		return swapHalves + "\nu, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)"
	}
	return swapHalves + "\nu, v := p.ConcatPermuteScalarsGrouped(0, 2, q), p.ConcatPermuteScalarsGrouped(1, 3, q)"
}

// AVX2 shuffles within halves, so each half must be brought to its side.
const swapHalves = "p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)"

// Merge writes the statements that undo those of Split.
func (s vectorSet) Merge(v vectorType, i string) string {
	return fmt.Sprintf("u, v := a.Mul(%s), b.Mul(%s)\n%s", v.Load("e, "+i), v.Load("o, "+i), s.interleave(v, i))
}

// interleave writes the statements that store the lanes of u and v in turn, at an index of pairs in xp.
func (s vectorSet) interleave(v vectorType, i string) string {
	byHalves := "p, q := u.ToBits().InterleaveLo%s(v.ToBits()).%s(), u.ToBits().InterleaveHi%[1]s(v.ToBits()).%[2]s()"
	shuffle := map[string]string{
		"avx512": "p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)",
		"avx2":   fmt.Sprintf(byHalves, "Grouped", v.FromBits()) + "\n" + swapHalves,
		"neon":   fmt.Sprintf(byHalves, "", v.FromBits()),
	}[s.Name]
	return fmt.Sprintf("%s\np.%s\nq.%s", shuffle, v.Store("xp, 2*("+i+")"), v.Store(fmt.Sprintf("xp, 2*(%s)+%d", i, v.N)))
}

// window writes the vector that begins at lane 1 of one and goes on into another, or else at its last lane.
func (s vectorSet) window(first, second string, fromLast bool) string {
	join := func(low, high, method string, bytes int) string {
		return fmt.Sprintf("%s.ToBits().ReshapeToUint8s().%s(%s.ToBits().ReshapeToUint8s(), %d).ReshapeToUint32s().BitsToInt32()", high, method, low, bytes)
	}
	middle := fmt.Sprintf("%s.ConcatPermute128Scalars(1, 2, %s)", first, second)
	return map[string]map[bool]string{
		"avx512": {false: first + ".ConcatPermute(" + second + ", down)", true: first + ".ConcatPermute(" + second + ", up)"},
		"avx2":   {false: join(first, middle, "ConcatShiftBytesRightGrouped", 4), true: join(middle, second, "ConcatShiftBytesRightGrouped", 12)},
		"neon":   {false: join(first, second, "ConcatShiftBytesRight", 4), true: join(first, second, "ConcatShiftBytesRight", 12)},
	}[s.Name][fromLast]
}

func (s vectorSet) mean(x, y string) string {
	return fmt.Sprintf("%s.And(%s).Add(%[1]s.Xor(%[2]s).%s(one))", x, y, s.Right())
}

// Analyze writes both steps of the 5/3 on the pairs in p and q, which next follows, and whose details follow those in earlier.
func (s vectorSet) Analyze(i string) string {
	v := s.Int32()
	return strings.Join([]string{
		s.deinterleave(v),
		"following := " + s.window("u", "archsimd.Broadcast"+v.V()+"(next)", false),
		"detail := v.Sub(" + s.mean("u", "following") + ")",
		"preceding := " + s.window("earlier", "detail", true),
		"mean := " + s.mean("preceding", "detail"),
		"u.Add(mean).Sub(mean." + s.Right() + "(one))." + v.Store("l, "+i),
		"detail." + v.Store("h, "+i),
	}, "\n")
}

// Synthesize writes the statements that undo those of Analyze.
func (s vectorSet) Synthesize(i string) string {
	v := s.Int32()
	return strings.Join([]string{
		"preceding := " + s.window("earlier", "detail", true),
		"mean := " + s.mean("preceding", "detail"),
		"u := " + v.Load("l, "+i) + ".Sub(mean).Add(mean." + s.Right() + "(one))",
		"following := " + s.window("u", "archsimd.Broadcast"+v.V()+"(next)", false),
		"v := detail.Add(" + s.mean("u", "following") + ")",
		s.interleave(v, i),
	}, "\n")
}

// Narrower returns the end of the name of the loop that takes what is too short for v.
func (s vectorSet) Narrower(v vectorType) string {
	if s.Name != "avx512" {
		return ""
	}
	v.N /= 2
	return v.V()
}

// Leave ends vector code. Scalar code after it would be slow on some x86 processors otherwise.
func (s vectorSet) Leave() string {
	return map[string]string{"amd64": "archsimd.ClearAVXUpperBits()"}[s.Arch]
}

// Right is the method that shifts right, and Count makes its argument. A count in
// each lane spares the loop from moving one into a vector register every time.
func (s vectorSet) Right() string {
	return map[string]string{"amd64": "ShiftRight", "arm64": "Shift"}[s.Arch]
}

func (s vectorSet) Count(bits string) string {
	if s.Arch == "arm64" {
		return fmt.Sprintf("archsimd.Broadcast%s(-int32(%s))", s.Int32().V(), bits)
	}
	return fmt.Sprintf("archsimd.Broadcast%s(uint32(%s))", s.Int32().Index().V(), bits)
}

func TestGeneratedVectorLoops(t *testing.T) {
	loops := must(template.ParseFiles("templates/kernel_vector.tmpl"))
	for _, set := range []vectorSet{{"avx2", "amd64", 256}, {"avx512", "amd64", 512}, {"neon", "arm64", 128}} {
		var source bytes.Buffer
		succeeds(t, loops.Execute(&source, set))
		checkGenerated(t, "kernel_vector_"+set.Name+".go", string(must(goformat.Source(source.Bytes()))))
	}
}

func TestGeneratedMeanLoops(t *testing.T) {
	var source bytes.Buffer
	changes := map[string]string{"addHalf": "+= half", "subHalf": "-= half", "addQuarter": "+= quarter", "subQuarter": "-= quarter"}
	loops := template.New("kernel_mean.tmpl").Funcs(template.FuncMap{"unrolled": func() []int { return make([]int, 16) }})
	succeeds(t, must(loops.ParseFiles("templates/kernel_mean.tmpl")).Execute(&source, changes))
	checkGenerated(t, "kernel_mean.go", string(must(goformat.Source(source.Bytes()))))
}

// withLoops returns a plan on the given loops.
func withLoops[T Sample](set instructionSet, tune tuning, t Transform) *Plan[T] {
	tune.set = set
	return must(compile[T](t, tune))
}

func checkSameBits[T Sample](d domain, set instructionSet, tr Transform) {
	tune, _ := drawTuning(d)
	r := drawTrial[T](d, 32)
	r.Levels, r.HorizontalLevels = min(r.Levels, 2), 0
	results := func(p *Plan[T]) []T {
		p.guard = unguarded // so that the arithmetic is tried on every bit
		low, high := p.NewAnalyzer().Append(nil, nil, r.Pix)
		restored := must(p.NewSynthesizer().Append(nil, low, high))
		return slices.Concat(r.run(d.t, p.Forward, p.Forward2D).Pix, r.run(d.t, p.Inverse, p.Inverse2D).Pix, low, high, restored)
	}
	got, want := results(withLoops[T](set, tune, tr)), results(withLoops[T](plainSet, tune, tr))
	sameSamples(d.t, fmt.Sprintf("%s on %T", set, got), got, want)
}

func TestVectorLoopsGiveThePlainBits(t *testing.T) {
	same(t, "loops", Loops(), string(last(instructionSets())))
	for _, set := range instructionSets()[1:] {
		t.Run(string(set), rapid.MakeCheck(func(t *rapid.T) {
			d := rationals(t)
			tr := d.transform()
			if d.upTo(3) == 0 {
				tr = Transform{Cascade: catalogBest(pick(d, "db4", "cdf97", "bior3.9", "ccsds97m"))}
			}
			checkSameBits[float32](d, set, tr)
			checkSameBits[float64](d, set, tr)
			checkSameBits[int32](d, set, tr)
			checkSameBits[int32](d, set, Transform{Cascade: legall53()})
			// These lie at the ends of the narrow form, and of the limbs.
			weight := pick(d, "32767/2^15", "65535/2^15", "1073741823", "-32768/2^32", "2147450879/2^32", "536870911/2^1")
			checkSameBits[int32](d, set, Transform{Cascade: cascade(fmt.Sprintf("U[%s] L[%[1]s/2,%[1]s/2]", weight)), Rounding: []Rounding{Rounding(d.upTo(3))}})
		}))
	}
}

// With a periodic edge each end reads the other, and an odd length wraps one channel a place further.
func TestAPeriodicSweepOfFewRowsAtATimeIsThatOfAllAtOnce(t *testing.T) {
	oneSided := func(update, first int) CenteredStep {
		return CenteredStep{Update: update, First: first, Taps: []Number{fraction(3, 4)}}
	}
	cascades := []Cascade{legall53(), cdf97(), deslauriers97(), catalogBest("db3")}
	for first := -2; first <= 2; first++ {
		for second := -2; second <= 2; second++ {
			cascades = append(cascades, ofSteps(oneSided(1, first), oneSided(0, second)), ofSteps(oneSided(0, first), oneSided(1, second), oneSided(0, 0)))
		}
	}
	few, all := defaultTuning(), defaultTuning()
	few.batchBytes, few.fewestRows = 0, 2
	for _, c := range cascades {
		c.f.Gain = [2]Number{fraction(2, 1), fraction(3, 1)} // so that finished rows change too
		tr := Transform{Cascade: c, Edge: Periodic, Order: RowsFirst}
		swept, whole := must(compile[float64](tr, few)), must(compile[float64](tr, all))
		for n := range 2 * 30 {
			height, b := 1+n/2, Block{Levels: 1, Y0: n % 2}
			got := Image[float64]{noise[float64](height, 8), 1, height, 1}
			want := Image[float64]{slices.Clone(got.Pix), 1, height, 1}
			succeeds(t, cmp.Or(swept.Forward2D(got, nil, b), whole.Forward2D(want, nil, b)))
			same(t, "bands", slices.Equal(got.Pix, want.Pix), true)
			succeeds(t, cmp.Or(swept.Inverse2D(got, nil, b), whole.Inverse2D(want, nil, b)))
			same(t, "samples", slices.Equal(got.Pix, want.Pix), true)
		}
	}
}
