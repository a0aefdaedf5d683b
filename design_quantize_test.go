package lifting

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestQuantize(t *testing.T) {
	q, distance, err := cdf97().Quantize(4)
	same(t, "steps", must(q, err).Steps(), cascade("U[7/16,7/16]d1 L[7/8,7/8]d1 U[-1/16,-1/16]d1 L[-25/16,-25/16]").Steps())
	worst, exact := 0.0, floatTaps(named("cdf97"))
	for i, taps := range floatTaps(q.Matrix()) {
		for k, x := range taps {
			worst = max(worst, math.Abs(x-exact[i][k]))
		}
	}
	near(t, "distance", distance, worst, 1e-12)

	q, _, _ = cascade("U[1]d1 L[1/100]d1 U[1/2,-1/2]").Quantize(0)
	same(t, "a step that vanishes", q.Matrix(), matrix("[[z^-1, z^-1*(1 - z^-1) + z^-1], [0, z^-1]]"))
	_, _, err = q.Quantize(-1)
	fails(t, err, ErrRange)
	_, _, err = cascade("U[sqrt(-1)]").Quantize(8)
	fails(t, err, ErrField, "complex")
}

func TestQuantizedCascadesStayPR(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		c, bits := d.cascade(5), d.upTo(3)
		q, _, err := c.Quantize(bits)
		same(t, "determinant", must(q, err).Matrix().Det(), c.Matrix().Det())
		for _, s := range q.Steps() {
			_, den := s.Filter.Scale(fraction(1<<bits, 1)).commonDenominator()
			same(t, "denominator left", den.Int64(), 1)
		}
	})
}

func checkSurvivesStorage(t failer, c Cascade) {
	t.Helper()
	data, err := c.MarshalJSON()
	succeeds(t, err)
	var stored Cascade
	succeeds(t, stored.UnmarshalJSON(data))
	same(t, "from JSON", stored, c)
	parsed, err := ParseCascade(c.String())
	succeeds(t, err)
	same(t, "from its text", parsed, c)
}

func TestAFirstStepThatMergesKeepsNoDelay(t *testing.T) {
	best := must(must(Lookup("bior5.5")).Best(context.Background(), SearchOptions{LinearPhase: true}))
	q, _, err := best.Cascade.Quantize(6)
	succeeds(t, err)
	succeeds(t, q.Validate())
	checkSurvivesStorage(t, q)

	q, _, _ = cascade("U[1]d2 L[1/9]d1 U[1]").Quantize(1)
	checkSurvivesStorage(t, q)
	same(t, "product", q.Matrix(), matrix("[[z^-2, z^-1 + z^-2], [0, z^-1]]"))
}

func TestEveryCascadeThatIsReturnedSurvivesStorage(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		c := d.cascade(5)
		inverse, _ := c.Inverse()
		quantized, _, err := c.Quantize(d.upTo(2))
		succeeds(t, err)
		h := d.pr(3)
		_, walked := d.walk(h, Left, Right)
		for _, made := range []Cascade{
			inverse, quantized, walked, c.Transpose(), quantized.Transpose(), must(c.UnitGain()), must(quantized.UnitGain()),
			must(c.Centered().Cascade()), must(c.Downlifting().Cascade()), must(EEA(h, Line(d.upTo(3)))), must(FactorAlong(h, Line(d.upTo(3)))),
			must(Best(context.Background(), h, SearchOptions{})).Cascade,
		} {
			checkSurvivesStorage(t, made)
		}
	})
}
