package lifting

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestPolyphaseAndSynthesis(t *testing.T) {
	same(t, "det LGT(5,3)", lgt53.Det(), poly("z^-1"))
	same(t, "det CDF(7,5)", cdf75.Det(), poly("-z^-2"))
	same(t, "det Daub(4,4)", daub44.Det(), poly("z^-1"))
	same(t, "the paper's bank that is not doubly left justified",
		Polyphase(poly("2 + z^-1 + z^-2"), poly("z^-1 + z^-2")), matrix("[[2 + z^-1, 1], [z^-1, 1]]"))
	fails(t, matrix("[[1, z^-1], [1, 2]]").CheckPR(), ErrNotPR, "determinant is 2 - z^-1")
	fails(t, Matrix{}.CheckPR(), ErrNotPR, "determinant is 0")

	rapid.Check(t, func(t *rapid.T) {
		d := anyField(t)
		h, x := d.pr(4), d.poly(6)
		h0, h1 := h.Filters()
		same(t, "polyphase", Polyphase(h0, h1), h)
		same(t, "h+h-h", h.Add(h).Sub(h), h)
		g0, g1, delay, err := h.Synthesis()
		same(t, "error", err, nil)
		evenTaps := func(p Poly) Poly { return interleave(Polyphase(p, p).At(0, 0), Poly{}) }
		same(t, "reconstruction", g0.Mul(evenTaps(h0.Mul(x))).Add(g1.Mul(evenTaps(h1.Mul(x)))), x.Delay(delay))
		same(t, "least delay", min(g0.delay(), g1.delay()) <= 1, true)
	})
}

func TestCoprimifications(t *testing.T) {
	h := matrix("[[z^-1, z^-1], [z^-2, 1 + z^-2]]")
	same(t, "the paper's example", slices.Collect(h.Coprimifications()),
		[]Coprimification{{Row: [2]int{1, 0}}, {Column: [2]int{1, 0}}})
	same(t, "of zero", len(slices.Collect(Matrix{}.Coprimifications())), 0)

	rapid.Check(t, func(t *rapid.T) {
		h := rationals(t).pr(2)
		d, want := h.Det().Degree(), map[Coprimification]bool{}
		for k := range (d + 1) * (d + 1) * (d + 1) {
			c := Coprimification{[2]int{k % (d + 1), k / (d + 1) % (d + 1)}, [2]int{k / (d + 1) / (d + 1)}}
			for ; c.Row[0]+c.Row[1]+c.Column[0]+c.Column[1] <= d; c.Column[1]++ {
				causal := true
				for n, p := range h.entries() {
					causal = causal && p.delay() >= c.Row[n/2]+c.Column[n%2]
				}
				if causal && isCoprime(h.without(c)) {
					want[c] = true
				}
			}
		}
		got := slices.Collect(h.Coprimifications())
		same(t, "count", len(got), len(want))
		for _, c := range got {
			same(t, c.String(), want[c], true)
		}
	})
}

func isCoprime(q Matrix) bool {
	for k := range 2 {
		if q.At(k, 0).GCD(q.At(k, 1)).Degree() != 0 || q.At(0, k).GCD(q.At(1, k)).Degree() != 0 {
			return false
		}
	}
	return true
}

// Lemma 2.1: a column that is coprime in H = F·Q is coprime in Q, and so is a row in H = Q·F.
func TestCoprimalityLemma(t *testing.T) {
	isCoprimeColumn := func(m Matrix, j int) bool { return m.At(0, j).GCD(m.At(1, j)).Degree() == 0 }
	coprime, lostOnTheWay := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		c := rationals(t).cascade(5)
		c.f.Delays = Coprimification{}
		// The columns of the transposed cascade are the rows of c, and its right quotients are left ones of c.
		for _, c := range []Cascade{c, c.Transpose()} {
			h := c.Matrix()
			for _, q := range c.PartialProducts() {
				for j := range 2 {
					if isCoprimeColumn(h, j) {
						same(t, "coprime in the quotient", isCoprimeColumn(q, j), true)
					}
					coprime += bitOf(isCoprimeColumn(h, j))
					lostOnTheWay += bitOf(isCoprimeColumn(q, j) && !isCoprimeColumn(h, j))
				}
			}
		}
	})
	same(t, "cases of the lemma, and cases against its converse", []bool{coprime > 0, lostOnTheWay > 0}, []bool{true, true})
}
