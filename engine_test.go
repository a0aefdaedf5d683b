package lifting

import (
	"cmp"
	"slices"
	"testing"
)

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
