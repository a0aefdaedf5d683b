package lifting

import (
	"fmt"
	"strings"
	"testing"
)

func TestHalvesOfSymmetricFiltersAreToldAsSuch(t *testing.T) {
	for _, name := range []string{"lgt53", "cdf97", "bior1.3", "bior3.5", "bior6.8", "ccsds97m"} {
		h0, h1 := catalogBank(name).Given().Filters()
		for _, centreIsFirst := range []bool{true, false} {
			half := func(h Poly) string {
				taps := h.shift(-h.delay()).Coeffs()
				if taps = taps[len(taps)/2:]; !centreIsFirst {
					taps = reversed(taps)
				}
				return joinFunc(taps, ", ", func(x Number) string { return x.decimalText(9) })
			}
			b, err := readBank(fmt.Sprintf("lo = [%s]\nhi = [%s]", half(h0), half(h1)))
			contains(t, fmt.Sprint(name, b.Notes(), err), "as halves of symmetric filters")
		}
	}
}

func TestOnlyAHighpassThatPassesAConstantIsDoubted(t *testing.T) {
	isDoubted := func(text string) bool {
		return strings.Contains(fmt.Sprint(must(readBank(text)).Notes()), "warning: the highpass passes a constant")
	}
	same(t, "halves", isDoubted(string(testFile("inputs/half-filters.txt"))), true)
	same(t, "pairs of index and value", isDoubted(string(testFile("inputs/index-and-value.txt"))), true)
	coarse, _, _ := must(LookupTransform("cdf97")).Cascade.Quantize(5)
	same(t, "a coarse wavelet", isDoubted(typedAs("%.17g", coarse.Matrix())), false)
}
