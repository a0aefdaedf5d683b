package lifting

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestCCAAgreesWithEEAUnlessADelayComesEarly(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, l := d.pr(5), Line(d.upTo(3))
		byCCA, byEEA := must(FactorAlong(h, l)), must(EEA(h, l))
		same(t, "CCA product", byCCA.Matrix(), h)
		same(t, "EEA product", byEEA.Matrix(), h)
		same(t, "EEA form", must(NewCascade(byEEA.Factors())).Validate(), nil)
		s := must(SchemaAlong(h, l))
		same(t, "by schema", must(Factor(h, s)), byCCA)

		early := false
		for down := range Steps(h, s) {
			hand, j, _ := l.split()
			q := facing(down.Quotient, hand)
			early = early || down.Delay > 0 && !q.e[down.Choice.Dividend][j].IsZero()
		}
		// On a constant Q_0 with one zero, Euclid may move the zero.
		if q := h.without(s.delays); !early && (q.zeros() != 1 || len(byEEA.Steps()) == 1) {
			same(t, "EEA", byEEA, byCCA)
		}
	})
}

func TestEEAThatIsNotDegreeLifting(t *testing.T) {
	h := matrix("[[1 + z^-1 + z^-2, 1 + z^-1], [1 + z^-2, 1]]")
	byEEA := must(EEA(h, Column0))
	same(t, "EEA", byEEA, cascade("U[1] L[0,1] U[0,1]d3 L[1,0,-1] J"))
	same(t, "CCA", must(FactorAlong(h, Column0)), cascade("D(1,-1) U[-1]d1 L[-1,0,-1]d2 U[1]"))
	fails(t, errOf(byEEA.Signature()), ErrNotDegreeLifting, "P_2", "not coprime")
	same(t, "some sig(P_n) is empty", slices.ContainsFunc(byEEA.DegreeSignatures(), func(s []int) bool { return s == nil }), true)
}
