package lifting

import (
	"testing"

	"pgregory.net/rapid"
)

func TestATableOfMATLAB(t *testing.T) {
	same(t, "5/3", must(must(LookupTransform("lgt53")).MATLAB()), "LS = {\n  'd', [-1/2, -1/2], 1;\n  'p', [1/4, 1/4], 0;\n  1, 1, []\n};\n")
	lopsided := must(readTransform("d[n] += fix((s[n-1] + 2*s[n+1])/4)"))
	same(t, "offsets", must(lopsided.MATLAB()), "LS = {\n  'd', [1/2, 0, 1/4], 1;\n  1, 1, 'I'\n};\n")
	contains(t, must(must(LookupTransform("jpeg2000-97")).MATLAB()), "  'd', [-1.586134342059923558428315451337401319856, -1.586134342059923558428315451337401319856], 1;\n")
	fails(t, errOf(Transform{}.MATLAB()), ErrRange, "no steps")
}

func TestATableOfMATLABReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		want := Transform{Cascade: d.cascade(4), Edge: Edge(d.upTo(3)), Order: Order(d.upTo(1)), Shift: d.upTo(1), KeepLone: d.upTo(1) == 1}
		if len(want.Cascade.f.Steps) == 0 {
			t.Skip("no table")
		}
		for range len(want.Cascade.f.Steps) * d.upTo(1) {
			want.Rounding = append(want.Rounding, TowardZero-Rounding(d.upTo(4)))
		}
		got, err := readTransform(must(want.MATLAB()))
		succeeds(t, err)
		form := want.Cascade.Centered()
		form.Lag = [2]int{}
		want.Cascade = must(form.Cascade())
		if f, _ := commonField(want.Cascade.f.polys()...); f != nil {
			for i, p := range got.Cascade.f.polys() {
				atMost(t, "log2 of the rounding", p.Sub(want.Cascade.f.polys()[i].toDigits(60)).log2Largest(), -80)
			}
			got.Cascade = want.Cascade
		}
		same(t, "transform", got, want)
	})
}
