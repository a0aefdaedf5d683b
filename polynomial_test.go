package lifting

import (
	"fmt"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func checkCanonical(t failer, p Poly) {
	t.Helper()
	for part := range p.parts() {
		q, content := part.poly, new(big.Int)
		for i := range q.ints {
			content.GCD(nil, nil, content, &q.ints[i])
		}
		if !isOne(content) || q.ints[q.degree()].Sign() <= 0 || q.scale.den.Sign() <= 0 ||
			!isOne(new(big.Int).GCD(nil, nil, q.scale.num, q.scale.den)) {
			t.Fatalf("%v is not in canonical form: %v", p, q)
		}
	}
}

func TestPolynomialsFormARing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		p, q, r := d.poly(4), d.poly(4), d.poly(4)
		same(t, "p+q", p.Add(q), q.Add(p))
		same(t, "pq", p.Mul(q), q.Mul(p))
		same(t, "(pq)r", p.Mul(q).Mul(r), p.Mul(q.Mul(r)))
		same(t, "p(q+r)", p.Mul(q.Add(r)), p.Mul(q).Add(p.Mul(r)))
		same(t, "p+q-q", p.Add(q).Sub(q), p)
		same(t, "coefficients", PolyOf(p.Coeffs()...), p)
		checkCanonical(t, p.Mul(q))
		checkCanonical(t, p.subMul(q, r))
	})
}

func TestFusedUpdateMatchesPlainRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		p, s, f := d.poly(6), d.poly(3), d.poly(5)
		got := p.subMul(s, f)
		for k := range 8 {
			want := p.rational.rat(k)
			for i := range k + 1 {
				want.Sub(want, new(big.Rat).Mul(s.rational.rat(i), f.rational.rat(k-i)))
			}
			same(t, "coefficient", got.rational.rat(k).String(), want.String())
		}
	})
}

func TestGCD(t *testing.T) {
	same(t, "gcd(0, 0)", Poly{}.GCD(Poly{}), Poly{})
	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, g := d.pr(3), d.nonzeroPoly(3)
		h = h.without(h.firstCoprimification())
		same(t, "gcd", h.At(0, 0).Mul(g).GCD(h.At(0, 1).Mul(g)), g.Scale(g.leading().inverse()))
	})
}

func TestPolynomialsOfDifferentFieldsDiffer(t *testing.T) {
	const text = "1 + a*z^-1 where a = root(%s, 1.3)"
	p, q := poly(fmt.Sprintf(text, "x^3-2")), poly(fmt.Sprintf(text, "x^3-x-1"))
	same(t, "equal", p.Equal(q), false)
	same(t, "equal to its own text", p.Equal(poly(p.String())), true)
}
