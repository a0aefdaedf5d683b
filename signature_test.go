package lifting

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

func TestLeftCCAGivesDegreeLiftingCascades(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h := d.pr(5)
		_, c := d.walk(h, Left)
		// A rebuilt cascade must earn its signature from its partial products.
		same(t, "signature", must(must(NewCascade(c.Factors())).Signature()), must(c.Signature()))
	})
}

func TestDegreeLiftingCascadesComeFromTheLeftCCA(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyField(t).degreeLifting(6)
		h, s := c.Matrix(), must(c.Schema())
		same(t, "by schema", must(Factor(h, s)), c)
		same(t, "by signature", must(FromSignature(h, must(c.Signature()))), c)

		// Lemma 4.1: the quotients are the partial products, up to the gains.
		var products []Matrix
		for _, p := range c.PartialProducts() {
			products = append(products, Cascade{f: Factors{Gain: c.gains()}}.complete(p))
		}
		n, form := len(products)-1, c.Downlifting()
		for down := range Steps(h, s) {
			same(t, "V_n", down.Filter, form.Steps[len(products)-1-n].Filter)
			n--
			same(t, "quotient", down.Quotient, products[n])
		}
	})
}

func TestNoLiftingOfTheIdentity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Two factorizations of one matrix give a cascade for the identity.
		d := rationals(t)
		f := d.cascade(5).Factors()
		f.Delays = Coprimification{}
		for n := range f.Steps {
			f.Steps[n].Delay = 0
		}
		c := must(NewCascade(f))
		_, other := d.walk(c.Matrix(), Left, Right)
		inverse, _ := other.Inverse()
		b := newBuilder()
		for _, f := range []Factors{c.Factors(), inverse.Factors()} {
			b.swapIf(f.Swap)
			for _, s := range f.Steps {
				b.lift(s.Update, s.Filter)
			}
			b.scale(0, f.Gain[0])
			b.scale(1, f.Gain[1])
		}
		loop := b.cascade()
		same(t, "product", loop.Matrix(), identity)
		if len(loop.Steps()) > 0 {
			fails(t, errOf(loop.Signature()), ErrNotDegreeLifting)
		}
	})
}

func TestEqualSignaturesMeanEqualCascades(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		h := d.pr(4)
		_, a := d.walk(h, Left)
		_, b := d.walk(h, Left)
		same(t, "same signature", must(a.Signature()).Equal(must(b.Signature())), a.Equal(b))
	})
}

func TestThePartsOfASignatureAreThoseOfItsCascade(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).degreeLifting(5)
		s, steps := must(c.Signature()), c.Steps()
		same(t, "delays outside", s.Coprimification(), c.Factors().Delays)
		same(t, "columns", fmt.Sprint(s.Columns()), fmt.Sprint(c.DegreeSignatures()[:len(steps)]))
		same(t, "count of delays", len(s.Delays()), max(0, len(steps)-2))
		for n, delay := range s.Delays() {
			same(t, "delay", delay, steps[n+1].Delay)
		}
		if len(steps) > 0 {
			same(t, "first update", s.FirstUpdate(), steps[0].Update)
			s.Columns()[0][0] = 7
			same(t, "after a change to a copy", s, must(c.Signature()))
		}
	})
}

// The product's corner is 1 + S·T, in which the constant terms nearly cancel.
func TestOnlyTermsThatAgreeToTwelveDigitsCancel(t *testing.T) {
	for gap, want := range map[string]string{"1e-11": "1e-11 + z^-1", "1e-13": "z^-1"} {
		s := poly(gap + " - 1 + z^-1")
		same(t, gap, withoutCancelled(polyOne.Add(s), polyOne, s, polyOne), poly(want))
	}
}
