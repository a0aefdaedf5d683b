package lifting

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// worstCase returns the largest size that any input of the given bits gives to an output.
func worstCase(c Cascade, n, bits int, b Block) (worst float64) {
	f := c.Factors()
	f.Gain = [2]Number{numberOne, numberOne}
	reals, ints := must(Compile[float64](must(NewCascade(f)))), must(Compile[int64](c))
	responses := make([][]float64, n)
	for i := range responses {
		responses[i] = make([]float64, n)
		responses[i][i] = 1
		must(0, reals.Forward(responses[i], nil, b))
	}
	for output := range n {
		x := make([]int64, n)
		for i := range x {
			x[i] = -1<<(bits-1) + int64(bitOf(responses[i][output] < 0))*(1<<bits-1)
		}
		must(0, ints.Forward(x, nil, b))
		worst = max(worst, math.Abs(float64(x[output])))
	}
	return worst
}

func TestHeadroomCoversTheWorstInput(t *testing.T) {
	t.Parallel()
	const bits = 12
	for _, name := range []string{"lgt53", "ccsds97m", "cdf97", "db3", "bior3.3"} {
		for n := range 4 {
			c, b, worst := catalogBest(name), Block{Levels: 1 + 3*(n/2), Edge: Edge(n % 2)}, 0.0
			for _, length := range []int{1, 2, 3, 6, 23, 70} {
				for b.X0 = range 4 {
					worst = max(worst, worstCase(c, length, bits, b))
				}
			}
			headroom := must(c.Headroom(bits, b.Levels, 1, b.Edge))
			atMost(t, name+": largest output", worst, math.Exp2(float64(bits+headroom-1)))
			atMost(t, name+": bits to spare", float64(bits+headroom-1)-math.Log2(worst), 3)
		}
	}
	same(t, "5/3, 5 levels of an image", must(catalogBest("lgt53").Headroom(8, 5, 2, Symmetric)), 4)
	same(t, "no levels", must(catalogBest("lgt53").Headroom(8, 0, 2, Symmetric)), 0)
	atMost(t, "a long cascade", 10, float64(must(catalogBest("db20").Headroom(8, 1, 2, Periodic))))
}

// The filters of this cascade are near the identity, so all its growth comes from rounding.
func TestHeadroomCoversRoundingErrors(t *testing.T) {
	c := cascade(strings.Repeat("U[1/1000] L[1/1000] ", 20))
	x := []int32{1, 1}
	succeeds(t, must(Compile[int32](c, Ceil)).Forward(x, nil, Block{Levels: 1}))
	same(t, "bands", x, []int32{21, 21})
	atMost(t, "bits that they need", 6, float64(2+must(c.Headroom(2, 1, 1, Symmetric))))
}

func TestHeadroomCoversShiftsEdgesAndHorizontalLevels(t *testing.T) {
	const bits, side = 10, 12
	for _, name := range []string{"vc2-dd97", "vc2-haar1", "vc2-fidelity"} {
		for _, b := range []Block{{Levels: 2}, {Levels: 1, HorizontalLevels: 1}, {HorizontalLevels: 2, Edge: ZeroPadded}} {
			tr := must(LookupTransform(name))
			// The worst input for an output has the signs of its weights.
			weights := make([]Image[float64], side*side)
			for i := range weights {
				weights[i] = Image[float64]{make([]float64, side*side), side, side, side}
				weights[i].Pix[i] = 1
				succeeds(t, must(CompileTransform[float64](tr)).Forward2D(weights[i], nil, b))
			}
			worst, p := 0.0, must(CompileTransform[int64](tr))
			for output := range weights {
				img := Image[int64]{make([]int64, side*side), side, side, side}
				for i := range img.Pix {
					img.Pix[i] = -1<<(bits-1) + int64(bitOf(weights[i].Pix[output] < 0))*(1<<bits-1)
				}
				succeeds(t, p.Forward2D(img, nil, b))
				worst = max(worst, math.Abs(float64(img.Pix[output])))
			}
			spare := float64(bits+must(tr.Headroom(bits, 2, b))-1) - math.Log2(worst)
			same(t, fmt.Sprintf("%s, %+v: %.1f bits to spare", name, b, spare), 0 <= spare && spare < 4, true)
		}
	}
}
