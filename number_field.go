package lifting

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// This file is the two kinds of field beyond the rationals: sums of square roots, and polynomials in one root of an
// irreducible polynomial. In each a number has one form, so equality is exact. For the first kind, that is
// because the square roots of distinct square-free integers are linearly independent over the rationals.

// Sqrt returns the square root of r; for r < 0, the one with a positive
// imaginary part. It fails with [ErrLimit] if r cannot be freed of square
// factors without factoring a large integer. Numerators and denominators
// below 2^48 always can.
func Sqrt(r *big.Rat) (Number, error) {
	if r == nil || r.Sign() == 0 {
		return Number{}, nil
	}
	// √(n/d) = (a/b)·√(s/t) = a/(b·t)·√(s·t), for n = a²s and d = b²t.
	a, s, okNum := splitSquare(new(big.Int).Abs(r.Num()))
	b, t, okDen := splitSquare(new(big.Int).Set(r.Denom()))
	if !okNum || !okDen {
		return Number{}, errorf(ErrLimit, "sqrt(%s) is too large to free of square factors", abridge(r.RatString()))
	}
	index := product(s, t)
	if r.Sign() < 0 {
		index = negated(index)
	}
	var sum partSum
	sum.add(part{index, constantRatPoly(newRatio(a, product(b, t)))})
	return Number{sum.poly(nil)}, nil
}

// Root returns the root of a polynomial that lies nearest to near. The
// coefficients are given lowest power first, and must be those of an irreducible
// polynomial of degree 1 to 12, whose integer form has coefficients of at most
// 128 bits. The root must be at least twice as near as any other.
//
// The root of a quadratic is returned in terms of a square root.
func Root(minimal []*big.Rat, near complex128) (Number, error) {
	p := ratPoly{ratioOne, newRatPoly(minimal).ints}
	switch {
	case p.degree() < 1:
		return Number{}, errorf(ErrField, "a minimal polynomial needs degree 1 or more")
	case p.degree() > maxFieldDegree:
		return Number{}, errorf(ErrLimit, "the minimal polynomial has degree %d, above the limit of %d",
			p.degree(), maxFieldDegree)
	case p.bitLen() > maxFieldCoeffsBits+1:
		return Number{}, errorf(ErrLimit, "the minimal polynomial has coefficients of more than %d bits", maxFieldCoeffsBits)
	case cmplx.IsNaN(near) || cmplx.IsInf(near):
		return Number{}, errorf(ErrRange, "cannot find the root nearest %v", near)
	case p.degree() == 1:
		return Number{Poly{rational: p.coeff(0)}}.over(Number{Poly{rational: p.coeff(1)}}).Neg(), nil
	}
	roots, err := irreducibleRoots(p)
	if err != nil {
		return Number{}, err
	}
	which, ok := nearestRoot(roots, near)
	if ok {
		// The root is printed as a complex128, which must pick it out again.
		again, clear := nearestRoot(roots, roots[which].complex128(0))
		ok = clear && again == which
	}
	if !ok {
		return Number{}, errorf(ErrField, "%v does not single out a root of %s", near, minimalText(p))
	}
	if x, ok := quadraticRoot(p, roots[which]); ok {
		return x, nil
	}
	f := &field{minimal: p, which: which, root: roots[which]}
	for k := range 2*p.degree() - 1 {
		_, power := ratPolyOne.shift(k).quoRem(p)
		f.powers = append(f.powers, power)
	}
	return f.number(f.powers[1]), nil
}

// splitSquare returns n = root²·free with free square-free, and consumes n.
func splitSquare(n *big.Int) (root, free *big.Int, ok bool) {
	const trialBits = 16
	if n.BitLen() > maxRadicandBits {
		return nil, nil, false
	}
	root, free = bigOne, bigOne
	var quo, rem, prime big.Int
	for p := int64(2); p < 1<<trialBits && !(n.IsInt64() && n.Int64() < p*p*p); p += 1 + p&1 {
		prime.SetInt64(p)
		count := 0
		for quo.QuoRem(n, &prime, &rem); rem.Sign() == 0; quo.QuoRem(n, &prime, &rem) {
			n.Set(&quo)
			count++
		}
		if count > 0 {
			root, free = product(root, intPower(p, count/2)), product(free, intPower(p, count%2))
		}
	}
	if s := new(big.Int).Sqrt(n); quo.Mul(s, s).Cmp(n) == 0 {
		return product(root, s), free, true
	}
	// Below the cube of the trial bound, what is left has at most two prime factors.
	return root, product(free, n), n.BitLen() <= 3*trialBits || n.ProbablyPrime(8)
}

// mulRadicals returns √a·√b = factor·√c.
func mulRadicals(a, b *big.Int) (factor, c *big.Int) {
	factor = gcd(a, b)
	c = product(exactQuo(a, factor), exactQuo(b, factor))
	if a.Sign() < 0 && b.Sign() < 0 {
		factor = negated(factor)
	}
	return factor, c
}

// radicalGroup returns the indices of a basis for the field that the square
// roots in polys generate. Index 2^k of the result is the kth independent root,
// and index 2^k + i is its product with index i. It reports false if there are
// too many independent roots.
func radicalGroup(polys []Poly) ([]*big.Int, bool) {
	group := []*big.Int{bigOne}
	for _, p := range polys {
		for _, t := range p.irrationalParts() {
			if indexOfInt(group, t.index) >= 0 {
				continue
			}
			if len(group) == 1<<maxRadicals {
				return nil, false
			}
			for _, member := range group {
				_, c := mulRadicals(member, t.index)
				group = append(group, c)
			}
		}
	}
	return group, true
}

func indexOfInt(list []*big.Int, x *big.Int) int {
	return slices.IndexFunc(list, func(y *big.Int) bool { return x.Cmp(y) == 0 })
}

// radicalConjugate returns x = u + v·√r with the sign of v changed, for one of
// the independent roots √r in x. Their product u² − r·v² has one root fewer.
func radicalConjugate(x Number) Number {
	group, _ := radicalGroup([]Poly{x.p})
	var sum partSum
	for t := range x.p.parts() {
		if indexOfInt(group, t.index) >= len(group)/2 {
			t.poly = t.poly.neg()
		}
		sum.add(t)
	}
	return Number{sum.poly(nil)}
}

func approxRadical(index *big.Int, prec uint) bigComplex {
	root := newFloat(prec).SetInt(index)
	root.Sqrt(root.Abs(root))
	if index.Sign() < 0 {
		return bigComplex{newFloat(prec), root}
	}
	return bigComplex{re: root}
}

// A field is Q(a) for one root a of an irreducible polynomial. Its methods
// take a nil field to be that of the square roots of rationals.
type field struct {
	minimal ratPoly    // with scale 1
	which   int        // a's place among the roots, in the order of findRoots
	root    bigComplex // a, close enough for Newton's method
	powers  []ratPoly  // a^k as a polynomial of lower degree than minimal
}

func nearestRoot(roots []bigComplex, near complex128) (which int, clear bool) {
	nearest, second := math.Inf(1), math.Inf(1)
	for i, root := range roots {
		switch d := root.sub(newBigComplex(near, 64)).log2(); {
		case d < nearest:
			which, nearest, second = i, d, nearest
		case d < second:
			second = d
		}
	}
	return which, second >= nearest+1
}

// quadraticRoot writes a root of ax² + bx + c as (−b ± √(b² − 4ac))/2a.
func quadraticRoot(p ratPoly, root bigComplex) (Number, bool) {
	if p.degree() != 2 {
		return Number{}, false
	}
	coeffs := Poly{rational: p}.Coeffs()
	c, b, twoA := coeffs[0], coeffs[1], coeffs[2].Add(coeffs[2])
	discriminant, _ := b.Mul(b).Sub(twoA.Mul(c.Add(c))).Rat()
	radical, err := Sqrt(discriminant)
	if err != nil {
		return Number{}, false
	}
	x, y := radical.Sub(b).over(twoA), radical.Add(b).Neg().over(twoA)
	if prec := root.re.Prec(); root.sub(x.approx(prec)).log2() > root.sub(y.approx(prec)).log2() {
		x = y
	}
	return x, true
}

func (f *field) equal(g *field) bool {
	return f == g || f != nil && g != nil && f.which == g.which && f.minimal.equal(g.minimal)
}

// commonField returns the field that holds every coefficient of polys.
func commonField(polys ...Poly) (*field, error) {
	var first *extension
	parts := 0
	for _, p := range polys {
		switch {
		case p.ext == nil:
			continue
		case p.ext.err != nil:
			return nil, p.ext.err
		case first == nil:
			first = p.ext
		case !first.field.equal(p.ext.field):
			return nil, errorf(ErrField, "cannot combine numbers made from %s with numbers made from %s",
				first.field.describe(), p.ext.field.describe())
		}
		parts += len(p.ext.parts)
	}
	if first == nil {
		return nil, nil
	}
	if first.field == nil && parts > maxRadicals {
		if _, ok := radicalGroup(polys); !ok {
			return nil, errorf(ErrField, "cannot combine more than %d independent square roots", maxRadicals)
		}
	}
	return first.field, nil
}

func (f *field) describe() string {
	if f == nil {
		return "square roots"
	}
	return f.String()
}

// powerOf returns the k for which a basis index stands for a^k.
func powerOf(index *big.Int) int { return int(index.Int64()) - 1 }

// addProduct adds a·b to sum.
func (f *field) addProduct(sum *partSum, a, b part) {
	poly := a.poly.mul(b.poly)
	if f == nil {
		factor, index := mulRadicals(a.index, b.index)
		sum.add(part{index, poly.times(ratio{factor, bigOne})})
		return
	}
	sum.addInPowers(f.powers[powerOf(a.index)+powerOf(b.index)], poly)
}

// addInPowers adds inA(a)·poly to s.
func (s *partSum) addInPowers(inA, poly ratPoly) {
	for k := range inA.ints {
		if inA.has(k) {
			s.add(part{big.NewInt(int64(k + 1)), poly.mul(inA.coeff(k))})
		}
	}
}

// number returns inA(a), for a polynomial of lower degree than the field's.
func (f *field) number(inA ratPoly) Number {
	var sum partSum
	sum.addInPowers(inA, ratPolyOne)
	return Number{sum.poly(f)}
}

// inverse returns 1/x by the extended Euclidean algorithm: u·x ≡ r modulo the
// minimal polynomial throughout, and r ends as a nonzero constant.
func (f *field) inverse(x Number) Number {
	var r, lastU ratPoly
	for t := range x.p.parts() {
		r = r.add(t.poly.shift(powerOf(t.index)))
	}
	lastR, u := f.minimal, ratPolyOne
	for r.degree() > 0 {
		q, rest := lastR.quoRem(r)
		lastR, r = r, rest
		lastU, u = u, lastU.subMul(q, u)
	}
	return f.number(u.times(r.scale.inv()))
}

// approxBasis returns the basis element with the given index, to nearly prec bits.
func (f *field) approxBasis(index *big.Int, prec uint) bigComplex {
	if f == nil {
		return approxRadical(index, prec)
	}
	a := polishRoot(f.minimal, f.root, prec)
	power := newBigComplex(1, prec)
	for range powerOf(index) {
		power = power.mul(a)
	}
	return power
}

// irreducibleRoots returns the roots of the integer polynomial p, or an error
// that shows a factor of it.
func irreducibleRoots(p ratPoly) ([]bigComplex, error) {
	reducible := func(factor ratPoly) error {
		return errorf(ErrField, "%s is no minimal polynomial: it has the factor %s", minimalText(p), minimalText(factor))
	}
	if !p.has(0) {
		return nil, reducible(ratPolyOne.shift(1))
	}
	if repeated := (Poly{rational: p}).GCD(Poly{rational: derivative(p)}); repeated.Degree() > 0 {
		return nil, reducible(repeated.rational)
	}
	// This many bits are far more than separate any two roots (Mahler's bound),
	// or fix the integer coefficients of any factor (Mignotte's).
	bits := uint(128 + 2*p.degree()*(p.bitLen()+2))
	roots, ok := findRoots(p, bits)
	if !ok {
		return nil, errorf(ErrLimit, "cannot separate the roots of %s", minimalText(p))
	}
	lead := bigComplex{re: newFloat(2 * bits).SetInt(&p.ints[p.degree()])}
	if factor, ok := findFactor(p, []bigComplex{lead}, roots); ok {
		return nil, reducible(factor)
	}
	return roots, nil
}

func derivative(p ratPoly) ratPoly {
	coeffs := make([]*big.Rat, p.degree())
	for k := range coeffs {
		c := p.rat(k + 1)
		coeffs[k] = c.Mul(c, big.NewRat(int64(k+1), 1))
	}
	return newRatPoly(coeffs)
}

// evaluate returns the value and slope at z of p's integer coefficients.
func evaluate(p ratPoly, z bigComplex) (value, slope bigComplex) {
	value, slope = bigComplex{re: z.blank()}, bigComplex{re: z.blank()}
	for k := p.degree(); k >= 0; k-- {
		slope = slope.mul(z).add(value)
		value = value.mul(z).add(bigComplex{re: z.blank().SetInt(&p.ints[k])})
	}
	return value, slope
}

// findRoots returns the simple, nonzero roots of p to the given relative
// precision, by Weierstrass's simultaneous iteration. Each root lies within
// deg p times the last correction of its estimate.
func findRoots(p ratPoly, bits uint) ([]bigComplex, bool) {
	const maxRounds = 2000
	n := p.degree()
	roots := make([]bigComplex, n)
	for i := range roots {
		roots[i] = newBigComplex(cmplx.Rect(1+float64(i)/8, 0.4+2*math.Pi*float64(i)/float64(n)), 64)
	}
	refine := func(bits uint) bool {
		lead := bigComplex{re: newFloat(2 * bits).SetInt(&p.ints[n])}
		for i := range roots {
			roots[i] = roots[i].withPrec(2 * bits)
		}
		for range maxRounds {
			settled := true
			for i, z := range roots {
				spread := lead
				for j, other := range roots {
					if j != i {
						spread = spread.mul(z.sub(other))
					}
				}
				if spread.isZero() {
					return false
				}
				value, _ := evaluate(p, z)
				correction := value.quo(spread)
				roots[i] = z.sub(correction)
				settled = settled && correction.log2() < z.log2()-float64(bits)
			}
			if settled {
				return true
			}
		}
		return false
	}
	refine(64) // the long approach needs few bits
	if !refine(bits) {
		return nil, false
	}
	for i, z := range roots {
		// A root nearer its own conjugate than two roots can lie is real.
		if log2Of(z.imag()) < z.log2()-float64(bits)+16 {
			roots[i].im = nil
		}
	}
	return roots, true
}

// findFactor looks for a proper factor of p that is partial times (x − r) over
// some of the given roots r. A candidate counts only if it divides p exactly.
func findFactor(p ratPoly, partial, roots []bigComplex) (ratPoly, bool) {
	if len(partial) > 1 {
		coeffs := make([]*big.Rat, len(partial))
		for k, c := range partial {
			exact, _ := c.re.Rat(nil)
			coeffs[k] = new(big.Rat).SetInt(nearestInt(exact))
		}
		factor := newRatPoly(coeffs)
		if _, rest := p.quoRem(factor); rest.isZero() {
			return factor, true
		}
	}
	if len(partial) > p.degree()/2 {
		return ratPoly{}, false
	}
	for i, root := range roots {
		longer := append([]bigComplex{{re: root.blank()}}, partial...)
		for k, c := range partial {
			longer[k] = longer[k].sub(c.mul(root))
		}
		if factor, ok := findFactor(p, longer, roots[i+1:]); ok {
			return factor, true
		}
	}
	return ratPoly{}, false
}

// polishRoot returns a root from findRoots to prec bits, by Newton's method.
func polishRoot(p ratPoly, root bigComplex, prec uint) bigComplex {
	for good := root.re.Prec() / 2; good < prec; good += good / 2 {
		root = root.withPrec(4 * good)
		value, slope := evaluate(p, root)
		root = root.sub(value.quo(slope))
	}
	return root.withPrec(prec)
}
