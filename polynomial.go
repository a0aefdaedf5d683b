package lifting

import (
	"iter"
	"math"
	"math/big"
	"slices"
)

// The polynomial family is exact arithmetic on filters. A Poly is a sum of parts, each a rational polynomial
// times one element of a basis of its field. So all the heavy work is done on integers, in polynomial_rational.go.

// A Poly is a causal filter: a polynomial in w = z^-1 with exact coefficients.
// The zero value is the zero polynomial.
//
// Arithmetic on polynomials whose fields cannot be combined gives an invalid
// Poly, which spreads like a NaN. [Poly.Err] reports it, and so does every
// function that receives one and returns an error.
type Poly struct {
	rational ratPoly
	ext      *extension // nil for a valid rational polynomial
}

// NewPoly returns the polynomial with the given rational coefficients,
// lowest power of z^-1 first. It copies them, and reads nil as zero.
func NewPoly(coeffs ...*big.Rat) Poly { return Poly{rational: newRatPoly(coeffs)} }

// PolyOf returns the polynomial with the given coefficients, lowest power of z^-1 first.
func PolyOf(coeffs ...Number) Poly {
	// Summing by halves keeps the work near linear.
	switch len(coeffs) {
	case 0:
		return Poly{}
	case 1:
		return coeffs[0].p
	}
	half := len(coeffs) / 2
	return PolyOf(coeffs[:half]...).Add(PolyOf(coeffs[half:]...).shift(half))
}

// Err returns nil, or why p is invalid.
func (p Poly) Err() error {
	if p.ext == nil {
		return nil
	}
	return p.ext.err
}

// IsZero reports whether p = 0.
func (p Poly) IsZero() bool { return p.ext == nil && p.rational.isZero() }

// Degree returns the highest power of z^-1 in p, or −1 if there is none.
func (p Poly) Degree() int {
	d := p.rational.degree()
	for _, t := range p.irrationalParts() {
		d = max(d, t.poly.degree())
	}
	return d
}

// Coeff returns the coefficient of z^-k, which is zero outside 0 ≤ k ≤ p.Degree().
func (p Poly) Coeff(k int) Number {
	return Number{p.mapParts(func(q ratPoly) ratPoly { return q.coeff(k) })}
}

// Coeffs returns the coefficients up to the degree, lowest power of z^-1 first.
func (p Poly) Coeffs() []Number {
	coeffs := make([]Number, p.Degree()+1)
	for k := range coeffs {
		coeffs[k] = p.Coeff(k)
	}
	return coeffs
}

// Equal reports whether p = q. An invalid Poly equals nothing.
func (p Poly) Equal(q Poly) bool {
	return p.Err() == nil && q.Err() == nil && p.field().equal(q.field()) &&
		p.rational.equal(q.rational) &&
		slices.EqualFunc(p.irrationalParts(), q.irrationalParts(), func(a, b part) bool {
			return a.index.Cmp(b.index) == 0 && a.poly.equal(b.poly)
		})
}

// Neg returns −p.
func (p Poly) Neg() Poly { return p.mapParts(ratPoly.neg) }

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	f, err := commonField(p, q)
	if err != nil {
		return invalidPoly(err)
	}
	sum := partSum{p.rational, slices.Clone(p.irrationalParts())}
	for t := range q.parts() {
		sum.add(t)
	}
	return sum.poly(f)
}

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	if p.ext == nil && q.ext == nil {
		return Poly{rational: p.rational.mul(q.rational)}
	}
	f, err := commonField(p, q)
	if err != nil {
		return invalidPoly(err)
	}
	var sum partSum
	for a := range p.parts() {
		for b := range q.parts() {
			f.addProduct(&sum, a, b)
		}
	}
	return sum.poly(f)
}

// Scale returns c·p.
func (p Poly) Scale(c Number) Poly { return p.Mul(c.p) }

// Delay returns z^-k·p. The result is invalid unless 0 ≤ k ≤ 4096.
func (p Poly) Delay(k int) Poly {
	if err := checkDelay("delay", k); err != nil {
		return invalidPoly(err)
	}
	return p.shift(k)
}

// QuoRem is classical division: p = f·q + r with deg r < deg f.
func (p Poly) QuoRem(f Poly) (q, r Poly, err error) {
	if err := checkDivision(p, f); err != nil {
		return Poly{}, Poly{}, err
	}
	q, r = p.quoRem(f)
	return q, r, nil
}

// GCD returns the greatest common divisor of p and q, with leading
// coefficient 1. It is zero only if both are.
func (p Poly) GCD(q Poly) Poly {
	if _, err := commonField(p, q); err != nil {
		return invalidPoly(err)
	}
	for !q.IsZero() {
		_, r := p.quoRem(q)
		p = q
		_, q = r.split()
	}
	if p.IsZero() {
		return p
	}
	return p.Scale(p.leading().inverse())
}

// An extension is the irrational part of a Poly: Σ basis element × rational polynomial.
type extension struct {
	field *field // nil for square roots
	parts []part // nonzero, in order of index
	err   error
}

// A part is a rational polynomial times one element of the field's basis.
// The element is √index for a square-free index, or a^(index−1) in a field Q(a).
// Either way index 1 is the number 1.
type part struct {
	index *big.Int
	poly  ratPoly
}

var polyOne = Poly{rational: ratPolyOne}

func invalidPoly(err error) Poly { return Poly{ext: &extension{err: err}} }

func (p Poly) field() *field {
	if p.ext == nil {
		return nil
	}
	return p.ext.field
}

func (p Poly) irrationalParts() []part {
	if p.ext == nil {
		return nil
	}
	return p.ext.parts
}

// parts yields the nonzero parts of p, the rational one first.
func (p Poly) parts() iter.Seq[part] {
	return func(yield func(part) bool) {
		if !p.rational.isZero() && !yield(part{bigOne, p.rational}) {
			return
		}
		for _, t := range p.irrationalParts() {
			if !yield(t) {
				return
			}
		}
	}
}

// A partSum collects parts into a Poly.
type partSum struct {
	rational ratPoly
	parts    []part
}

func (s *partSum) add(t part) {
	if isOne(t.index) {
		s.rational = s.rational.add(t.poly)
		return
	}
	i, found := slices.BinarySearchFunc(s.parts, t, func(a, b part) int { return a.index.Cmp(b.index) })
	if found {
		s.parts[i].poly = s.parts[i].poly.add(t.poly)
	} else {
		s.parts = slices.Insert(s.parts, i, t)
	}
}

func (s *partSum) poly(f *field) Poly {
	parts := slices.DeleteFunc(s.parts, func(t part) bool { return t.poly.isZero() })
	if len(parts) == 0 {
		return Poly{rational: s.rational}
	}
	return Poly{s.rational, &extension{field: f, parts: parts}}
}

// mapParts applies a rational-linear map to p.
func (p Poly) mapParts(f func(ratPoly) ratPoly) Poly {
	switch {
	case p.ext == nil:
		return Poly{rational: f(p.rational)}
	case p.ext.err != nil:
		return p
	}
	var sum partSum
	for t := range p.parts() {
		sum.add(part{t.index, f(t.poly)})
	}
	return sum.poly(p.ext.field)
}

// has reports whether coefficient k is nonzero.
func (p Poly) has(k int) bool {
	return p.rational.has(k) || slices.ContainsFunc(p.irrationalParts(), func(t part) bool { return t.poly.has(k) })
}

// unboundedDelay is the delay of the zero polynomial, which every w^k divides.
const unboundedDelay = math.MaxInt32 / 4

// delay returns the largest k for which w^k divides p.
func (p Poly) delay() int {
	for k := range p.Degree() + 1 {
		if p.has(k) {
			return k
		}
	}
	return unboundedDelay
}

// isMonomial reports whether p has exactly one nonzero term.
func (p Poly) isMonomial() bool { return p.delay() == p.Degree() }

func (p Poly) leading() Number { return p.Coeff(p.Degree()) }

// subMul returns p − s·f.
func (p Poly) subMul(s, f Poly) Poly {
	if p.ext == nil && s.ext == nil && f.ext == nil {
		return Poly{rational: p.rational.subMul(s.rational, f.rational)}
	}
	return p.Sub(s.Mul(f))
}

func checkDelay(name string, k int) error {
	switch {
	case k < 0:
		return errorf(ErrRange, "%s %d is negative, which is not causal", name, k)
	case k > maxDegree:
		return errorf(ErrLimit, "%s %d is above the limit of %d", name, k, maxDegree)
	}
	return nil
}

// shift returns w^k·p. For k < 0, w^−k must divide p.
func (p Poly) shift(k int) Poly {
	if k == 0 {
		return p
	}
	return p.mapParts(func(q ratPoly) ratPoly { return q.shift(k) })
}

// gather returns the polynomial of n terms whose coefficient k is p's coefficient from(k).
func (p Poly) gather(n int, from func(k int) int) Poly {
	return p.mapParts(func(q ratPoly) ratPoly { return q.gather(n, from) })
}

// quoRem is classical division by a valid f ≠ 0.
func (p Poly) quoRem(f Poly) (q, r Poly) {
	if p.ext == nil && f.ext == nil {
		q.rational, r.rational = p.rational.quoRem(f.rational)
		return q, r
	}
	inverse := f.leading().inverse()
	for r = p; r.Degree() >= f.Degree(); {
		term := r.leading().Mul(inverse).p.shift(r.Degree() - f.Degree())
		q, r = q.Add(term), r.subMul(term, f)
	}
	return q, r
}

func checkDivision(e, f Poly) error {
	if _, err := commonField(e, f); err != nil {
		return err
	}
	if f.IsZero() {
		return errorf(ErrZeroDivisor, "cannot divide %s by zero", abridge(e.String()))
	}
	return nil
}

// split returns p = gain·shape, where shape has small coefficients that do not
// depend on the scale of p. Dividing shapes instead of polynomials keeps the
// ever larger scales of a Euclidean sequence out of its arithmetic.
func (p Poly) split() (gain Number, shape Poly) {
	switch {
	case p.IsZero():
		return numberOne, p
	case p.ext == nil:
		return numberFromRatio(p.rational.scale), Poly{rational: ratPoly{ratioOne, p.rational.ints}}
	}
	gain = p.leading()
	return gain, p.Scale(gain.inverse())
}

// isReal reports whether every coefficient is known to be real.
func (p Poly) isReal() bool {
	if f := p.field(); f != nil {
		return f.root.isReal()
	}
	return !slices.ContainsFunc(p.irrationalParts(), func(t part) bool { return t.index.Sign() < 0 })
}

// bitLen bounds the bits in the numerator or denominator of any coefficient.
func (p Poly) bitLen() int {
	n := 0
	for t := range p.parts() {
		n = max(n, t.poly.bitLen())
	}
	return n
}

func partCount(x Poly) int { return 1 + len(x.irrationalParts()) }

// span counts the coefficients from the lowest nonzero one to the highest.
func span(x Poly) int { return max(1, x.Degree()-x.delay()+1) }

func (p Poly) mapCoeffs(f func(Number) Number) Poly {
	coeffs := p.Coeffs()
	for k, c := range coeffs {
		coeffs[k] = f(c)
	}
	return PolyOf(coeffs...)
}

// As a filter, a polynomial is a row of taps with a frequency response.

// modulated returns the filter with tap k times (−1)^(k+1). That turns a synthesis
// lowpass into the analysis highpass, with the sign of PyWavelets and JPEG 2000.
func modulated(p Poly) Poly {
	phases := Polyphase(p, Poly{}).e[0]
	return interleave(phases[0].Neg(), phases[1])
}

// mirrored returns the first n taps of p in reverse.
func mirrored(p Poly, n int) Poly { return p.gather(n, func(k int) int { return n - 1 - k }) }

// frame returns the n for which mirroring p leaves its nonzero taps where they are.
func frame(p Poly) int { return p.delay() + p.Degree() + 1 }

// floats returns the real parts of the taps, on a scale that brings the largest near 1.
func floats(p Poly) []float64 {
	scaled, _ := toUnitScale(p.approx(64))
	taps := make([]float64, len(scaled[0]))
	for k, c := range scaled[0] {
		taps[k] = real(c)
	}
	return taps
}

// isLowpass reports whether p passes at least ratio times as much at zero
// frequency as at the Nyquist frequency.
func isLowpass(p Poly, ratio float64) bool {
	var sums [2]float64
	for k, x := range floats(p) {
		sums[k%2] += x
	}
	return math.Abs(sums[0]+sums[1]) > ratio*math.Abs(sums[0]-sums[1])
}

// atUnit returns the response of p at zero frequency, or at the Nyquist frequency.
func (p Poly) atUnit(nyquist bool) Number {
	return Number{p.mapParts(func(q ratPoly) ratPoly { return q.atUnit(nyquist) })}
}

// symmetryOf returns 1 if the nonzero p is its own mirror image, −1 if it is minus that, and otherwise 0.
func symmetryOf(p Poly) int {
	image := mirrored(p, frame(p))
	return bitOf(p.Equal(image)) - bitOf(p.Equal(image.Neg()))
}

// mirroredSupport returns the taps between which a filter lies, and whether those are
// sign times their mirror image. Both hold to within some rounding, for taps of a size near 1.
func mirroredSupport(taps []float64, sign, rounding float64) (first, end int, ok bool) {
	isTap := func(x float64) bool { return math.Abs(x) > rounding }
	first, end = slices.IndexFunc(taps, isTap), len(taps)-slices.IndexFunc(reversed(taps), isTap)
	for k := first; k < end; k++ {
		if first < 0 || isTap(taps[k]-unfused(sign, taps[first+end-1-k])) {
			return 0, 0, false
		}
	}
	return first, end, true
}
