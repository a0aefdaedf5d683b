package lifting

import (
	"encoding/binary"
	"hash/fnv"
	"math/big"
	"math/bits"
	"slices"
)

// A modulus is a prime between 2^61 and 2^62.
type modulus uint64

func (p modulus) add(a, b uint64) uint64 { return p.sub(a, uint64(p)-b) }

func (p modulus) sub(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + uint64(p)&-borrow // −borrow is all ones if a < b, and then p is added back
}

func (p modulus) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, rem := bits.Div64(hi, lo, uint64(p))
	return rem
}

// inv returns 1/a, or 0 if a is 0.
func (p modulus) inv(a uint64) uint64 {
	var lastU, u int64 = 0, 1
	for lastR := uint64(p); a > 1; {
		q := lastR / a
		lastR, a = a, lastR-q*a
		lastU, u = u, lastU-int64(q)*u
	}
	if u < 0 {
		u += int64(p)
	}
	return uint64(u) * a // a is now 1, unless it was 0
}

func (p modulus) big() *big.Int { return new(big.Int).SetUint64(uint64(p)) }

func (p modulus) of(x *big.Int) uint64 { return new(big.Int).Mod(x, p.big()).Uint64() }

// Polynomials modulo p are slices of coefficients, lowest first, with no zero at the top.

func trimResidues(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (p modulus) evaluate(a []uint64, x uint64) (v uint64) {
	for _, c := range slices.Backward(a) {
		v = p.add(p.mul(v, x), c)
	}
	return v
}

// subMul returns e − s·f.
func (p modulus) subMul(e, s, f []uint64) []uint64 {
	r := make([]uint64, max(len(e), len(s)+len(f)))
	copy(r, e)
	for i, c := range s {
		for j, d := range f {
			r[i+j] = p.sub(r[i+j], p.mul(c, d))
		}
	}
	return trimResidues(r)
}

// divideSeries returns n terms of e/f as power series, read upward from term 0,
// or if downward is set, down from the highest terms.
func (p modulus) divideSeries(e, f []uint64, n int, downward bool) []uint64 {
	if n <= 0 {
		return nil
	}
	at := func(a []uint64, k int) uint64 {
		if downward {
			return a[len(a)-1-k]
		}
		return a[k]
	}
	q, inverse := make([]uint64, n), p.inv(at(f, 0))
	for k := range q {
		var c uint64
		if k < len(e) {
			c = at(e, k)
		}
		for j := max(0, k-len(f)+1); j < k; j++ {
			c = p.sub(c, p.mul(q[j], at(f, k-j)))
		}
		q[k] = p.mul(c, inverse)
	}
	return q
}

// quotient returns the quotient of e by f, in classical division.
func (p modulus) quotient(e, f []uint64) []uint64 {
	q := p.divideSeries(e, f, len(e)-len(f)+1, true)
	slices.Reverse(q)
	return q
}

func (p modulus) remainder(e, f []uint64) []uint64 { return p.subMul(e, p.quotient(e, f), f) }

// root looks for a root of f, by the method of Cantor and Zassenhaus: about
// half the roots of f are also roots of (x + δ)^((p−1)/2) − 1.
func (p modulus) root(f []uint64) (uint64, bool) {
	mulMod := func(a, b []uint64) []uint64 {
		minusProduct := p.subMul(nil, a, b)
		return p.remainder(p.subMul(nil, minusProduct, []uint64{1}), f)
	}
	for delta := uint64(0); len(f) > 2 && delta < 16; delta++ {
		power, square := []uint64{1}, []uint64{delta, 1}
		for k := p / 2; k > 0; k /= 2 {
			if k%2 == 1 {
				power = mulMod(power, square)
			}
			square = mulMod(square, square)
		}
		g, rest := f, p.subMul(power, []uint64{1}, []uint64{1})
		for len(rest) > 0 {
			g, rest = rest, p.remainder(g, rest)
		}
		if len(g) > 1 {
			f = g
		}
	}
	if len(f) != 2 {
		return 0, false
	}
	return p.sub(0, p.mul(f[0], p.inv(f[1]))), true
}

// An embedding maps the field of some polynomials into the integers modulo a
// prime, keeping sums and products. Equal numbers have equal residues. Unequal
// ones collide about once in 2^61 tries: the prime comes from a hash of the
// polynomials, so the outcome repeats but no input can aim at it.
type embedding struct {
	p       modulus
	point   uint64     // where to evaluate a polynomial for its fingerprint
	indices []*big.Int // name the elements of the field's basis, as the parts of a Poly do
	images  []uint64   // the residue of each of those elements
}

func newEmbedding(polys []Poly) *embedding {
	hash := fnv.New128a()
	for _, p := range polys {
		for t := range p.parts() {
			for _, x := range append([]big.Int{*t.index, *t.poly.scale.num, *t.poly.scale.den}, t.poly.ints...) {
				hash.Write(append(x.Bytes(), byte(x.Sign())))
			}
		}
	}
	seed := hash.Sum(nil)
	first := binary.BigEndian.Uint64(seed)>>4 | 1<<61 | 1
	for p := modulus(first); ; p += 2 {
		e := &embedding{p: p, point: binary.BigEndian.Uint64(seed[8:]) % uint64(p)}
		if p.big().ProbablyPrime(0) && e.mapBasis(polys) && !slices.ContainsFunc(polys, e.losesTerms) {
			return e
		}
	}
}

// mapBasis finds the residue of each element of the field's basis. It reports
// false if a root that the field is made from does not exist modulo p.
func (e *embedding) mapBasis(polys []Poly) bool {
	e.indices, e.images = []*big.Int{bigOne}, []uint64{1}
	if f, _ := commonField(polys...); f != nil {
		a, ok := e.p.root(e.reduce(Poly{rational: f.minimal}))
		for k := 1; k < f.minimal.degree(); k++ {
			e.indices = append(e.indices, big.NewInt(int64(k+1)))
			e.images = append(e.images, e.p.mul(e.images[k-1], a))
		}
		return ok
	}
	e.indices, _ = radicalGroup(polys)
	for n := 1; n < len(e.indices); n *= 2 {
		root := new(big.Int).ModSqrt(e.indices[n], e.p.big())
		if root == nil {
			return false
		}
		for i := range n {
			factor, _ := mulRadicals(e.indices[i], e.indices[n])
			e.images = append(e.images, e.p.mul(e.p.mul(e.images[i], root.Uint64()), e.p.inv(e.p.of(factor))))
		}
	}
	return true
}

// losesTerms reports whether a nonzero coefficient of p becomes zero modulo the prime.
func (e *embedding) losesTerms(p Poly) bool {
	residues := e.reduce(p)
	for k := range p.Degree() + 1 {
		if p.has(k) != (k < len(residues) && residues[k] != 0) {
			return true
		}
	}
	return false
}

func (e *embedding) reduce(p Poly) []uint64 {
	residues := make([]uint64, p.Degree()+1)
	for t := range p.parts() {
		scale := e.p.mul(e.p.of(t.poly.scale.num), e.p.inv(e.p.of(t.poly.scale.den)))
		scale = e.p.mul(scale, e.images[indexOfInt(e.indices, t.index)])
		for k := range t.poly.ints {
			residues[k] = e.p.add(residues[k], e.p.mul(scale, e.p.of(&t.poly.ints[k])))
		}
	}
	return trimResidues(residues)
}
