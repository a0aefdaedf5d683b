package lifting

import (
	"context"
	"fmt"
	"strings"
	"testing"
)

func intendedBank(text string, opts ...BankOption) Bank {
	return must(must(ReadSteps(strings.NewReader(text))).IntendedBank(opts...))
}

// typedSteps returns the equations of c, with its taps to some digits.
func typedSteps(c Cascade, digits int) string {
	var b strings.Builder
	c.writeCentered(&b, &numberStyle{digits: digits})
	equations, _, _ := strings.Cut(strings.Replace(b.String(), centeredIntro, "", 1), lagIntro)
	return equations
}

func TestRoundedStepsStandForTheirBank(t *testing.T) {
	t.Parallel()
	ctx := context.Background()
	for _, name := range []string{"db2", "db4", "sym5", "coif1", "bior4.4", "bior3.5"} {
		b := must(Lookup(name))
		want := must(b.Best(ctx, SearchOptions{})).Cascade
		texts := []string{typedSteps(want, 5), typedSteps(want, 9), string(must(want.MarshalJSON())), want.Text(), must(Transform{Cascade: want}.MATLAB())}
		for line := range Line(4) {
			c := b.Shorten(must(FactorAlong(b.Matrix(), line)))
			texts = append(texts, typedSteps(c, 15), string(must(c.MarshalJSON())))
		}
		h0, h1 := b.Matrix().Filters()
		for i, text := range texts {
			what, got := fmt.Sprint(name, " ", i), intendedBank(text)
			g0, g1 := got.Matrix().Filters()
			same(t, what, []int{span(g0), span(g1), symmetryOf(g0), symmetryOf(g1)}, []int{span(h0), span(h1), symmetryOf(h0), symmetryOf(h1)})
			near(t, what, must(got.Best(ctx, SearchOptions{})).Cascade.Condition(), want.Condition(), 0.01)
		}
	}
}

func TestResiduesAreReportedAndCanBeKept(t *testing.T) {
	text := string(testFile("inputs/own-steps-db6.txt"))
	b := intendedBank(text)
	contains(t, b.Notes()[0], "15 digits", "residues of up to 5.5e-12")
	atMost(t, "distance from db6", b.Matrix().Distance(must(Lookup("db6")).Matrix()), 1e-10)
	kept := intendedBank(text, Tolerance(0))
	same(t, "as it is", []int{kept.Length(), len(kept.Notes())}, []int{20, 0})
}

func TestExactStepsAreNotAltered(t *testing.T) {
	for _, text := range []string{"d[n] -= 0.5625*(s[n] + s[n+1]) - 0.0625*(s[n-1] + s[n+2])\ns[n] += 0.25*(d[n-1] + d[n])", "d[n] -= s[n]\ns[n] += d[n]/2 + d[n+1]/1000000"} {
		b := intendedBank(text)
		same(t, text, b.Matrix(), must(readTransform(text)).Cascade.Matrix())
		same(t, "notes", len(b.Notes()), 0)
	}
}
