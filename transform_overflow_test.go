package lifting

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAPlanRefusesWhatItCouldNotUndo(t *testing.T) {
	audio, p := noise[int32](4096, 24), must(CompileTransform[int32](must(LookupTransform("vc2-legall53"))))
	for i := range audio {
		audio[i] = 1<<23 - 1 - int32(i%7)
	}
	bands := slices.Clone(audio)
	fails(t, p.Forward(bands, nil, Block{Levels: 9}), ErrRange, "could not be undone")
	sameSamples(t, "the samples", bands, audio)
	succeeds(t, p.Forward(bands, nil, Block{Levels: 7}))

	refusals := 0
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		tr, r := d.transform(), drawTrial[int32](d, 26+d.upTo(6))
		p, wrapping := drawPlan[int32](d, tr), must(CompileTransform[int32](tr))
		wrapping.guard = unguarded
		got, back := r.clone(), r.run(t, wrapping.Forward, wrapping.Forward2D).run(t, wrapping.Inverse, wrapping.Inverse2D)
		err := p.Forward2D(got.Image, nil, r.Block)
		if r.flat {
			got = r.clone()
			err = p.Forward(got.Pix, nil, r.Block)
		}
		same(t, "refused", errors.Is(err, ErrRange), !slices.Equal(back.Pix, r.Pix))
		if err != nil {
			refusals++
			sameSamples(t, "the samples", got.Pix, r.Pix)
		}
		if !r.flat && r.edgeOr(tr.Edge) != Periodic {
			read := func(y int, row []int32) error { copy(row, r.Pix[y*r.Stride:]); return nil }
			errRows := p.ForwardRows(r.Width, r.Height, r.Block, read, func(Band, int, []int32) error { return nil })
			same(t, "refused by rows", errRows != nil, err != nil)
		}
		a := Array[int32]{Data: slices.Clone(r.Pix), Shape: []int{r.Height, r.Width}, Stride: []int{r.Stride, 1}, Origin: []int{r.Y0, r.X0}}
		if p.ForwardAxes(a, nil, r.Levels) == nil {
			succeeds(t, p.InverseAxes(a, nil, r.Levels))
		}
		sameSamples(t, "the array", a.Data, r.Pix)
	})
	same(t, "some were refused", refusals > 0, true)
}

// An int64 holds whatever an int32 overflows to, so it shows which samples do.
func TestTheOverflowCheckRefusesOnlyRealOverflows(t *testing.T) {
	p := must(CompileTransform[int32](must(LookupTransform("jpeg2000-53")))).WithOverflowCheck()
	wide := must(CompileTransform[int64](must(LookupTransform("jpeg2000-53"))))
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Int32(), 2, 6).Draw(t, "x")
		for _, inverse := range []bool{false, true} {
			var exact []int64
			for i, v := range x {
				x[i] = v ^ int32(rapid.IntRange(0, 3).Draw(t, "top")<<30)
				exact = append(exact, int64(x[i]))
			}
			succeeds(t, wide.transformSignal(exact, nil, Block{Levels: 1}, inverse))
			overflows := slices.ContainsFunc(exact, func(v int64) bool { return big.NewInt(max(v, ^v)).BitLen() > 31 })
			same(t, "refused", p.transformSignal(slices.Clone(x), nil, Block{Levels: 1}, inverse) != nil, overflows)
		}
	})
}

func TestTheEdgeOfABlockReplacesThatOfItsPlan(t *testing.T) {
	clamped := must(LookupTransform("vc2-dd97"))
	mirrored := clamped
	mirrored.Edge = Symmetric
	got, want := noise[int32](9, 8), noise[int32](9, 8)
	succeeds(t, must(CompileTransform[int32](clamped)).Forward(got, nil, Block{Levels: 1, Edge: Symmetric}))
	succeeds(t, must(CompileTransform[int32](mirrored)).Forward(want, nil, Block{Levels: 1}))
	sameSamples(t, "bands", got, want)
	for stored, edge := range map[string]OptionalEdge{"0": nil, "1": Periodic, `"symmetric"`: Symmetric} {
		var b Block
		text := `{"Levels":2,"Edge":` + stored + `,"X0":3,"Y0":0,"HorizontalLevels":1}`
		succeeds(t, b.UnmarshalJSON([]byte(text)))
		same(t, "read", b, Block{Levels: 2, Edge: edge, X0: 3, HorizontalLevels: 1})
		same(t, "written", string(must(b.MarshalJSON())), text)
	}
}
