package lifting

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

// The repair family turns rounded taps into an exactly PR bank.
//
// It first looks for simple exact taps behind the decimals. Failing that, it notes the zeros
// and symmetries to keep, and repair_newton.go finds the nearest PR bank that has them.

const (
	farFromPR = 0.01 // the defect from which the determinant is worth showing

	// leastTypo is the least change, relative to the largest tap, that is worth a warning.
	// Published tables often show 16 digits of which only 11 are good.
	leastTypo = 1e-9
)

// repaired returns the bank for r, with all but its given taps.
func (r reading) repaired(o bankOptions) (Bank, error) {
	b, err := r.repairedAsTyped(o)
	if !errors.Is(err, ErrNotPR) || o.tolerance == 0 {
		return b, err
	}
	// A tap that should be zero may hold only the noise of floats, in as many digits as any other.
	const floatBits = 48
	quiet, noise := r, math.Inf(-1)
	for i, f := range r.filters {
		floor := f.taps.log2Largest() - floatBits
		quiet.filters[i].taps = f.taps.mapCoeffs(func(x Number) Number {
			if f.isExact() || x.IsZero() || x.log2() > floor {
				return x
			}
			noise = max(noise, x.log2()-floor-floatBits)
			return Number{}
		})
	}
	if noise > math.Inf(-1) && noise <= math.Log2(o.tolerance) {
		if b, errQuiet := quiet.repairedAsTyped(o); errQuiet == nil {
			return b, nil
		}
	}
	return Bank{}, err
}

// repairedAsTyped takes every digit of every tap as meant.
func (r reading) repairedAsTyped(o bankOptions) (Bank, error) {
	given := r.matrix()
	notPR := given.CheckPR()
	exact := r.isExact()
	switch {
	case notPR == nil:
		return Bank{exact: given, notes: r.notes}, nil
	case given.Err() != nil, o.tolerance == 0, !r.filters[0].taps.isReal(), !r.filters[1].taps.isReal():
		return Bank{}, r.explain(notPR)
	case exact && !o.explicit:
		// Fractions may be the taps of a fixed-point table, and so rounded after all.
		b, err := r.repairedAsTyped(bankOptions{farFromPR, true})
		if err == nil {
			enough := toleranceFor(given, b.exact)
			notPR = fmt.Errorf("%w; if the taps are rounded, a tolerance of %s allows their repair", notPR, enough)
			notPR = advise(notPR, "tolerance "+enough)
		}
		return Bank{}, r.explain(notPR)
	}

	defect := r.defect()
	refusal := func(format string, args ...any) error {
		return errorf(ErrNotPR, "the bank is not perfect reconstruction: "+
			"its defect is %.2g (the rest of its determinant, relative to the main term), and "+format,
			append([]any{defect}, args...)...)
	}
	if least := r.leastChange(); least > o.tolerance {
		detail := ""
		if defect > farFromPR {
			detail = "; its determinant is " + abridge(given.Det().toDigits(6).String())
		}
		err := refusal("repair would change a tap by at least %.2g of the largest, above the tolerance of %g; "+
			"a larger tolerance lets it try%s", least, o.tolerance, detail)
		return Bank{}, r.explain(advise(err, fmt.Sprintf("tolerance %.0e", min(1, 10*least))))
	}
	r.sharePrecision()
	b, ok := r.snapped()
	if !ok {
		var err error
		if b, ok, err = r.nearest(); err != nil {
			return Bank{}, err
		}
	}
	if !ok {
		return Bank{}, r.explain(refusal("no PR bank with the same zero taps was found near it"))
	}
	change := math.Exp2(given.Sub(b.exact).log2Largest() - given.log2Largest())
	const another = 0.1 // a change from which the result is another bank
	switch {
	case change > max(o.tolerance, another):
		return Bank{}, r.explain(refusal("repair would change a tap by %.2g of the largest, and so make another bank", change))
	case change > o.tolerance:
		enough := toleranceFor(given, b.exact)
		err := refusal("repair would change a tap by %.2g of the largest, above the tolerance of %g; "+
			"a larger tolerance of %s allows it", change, o.tolerance, enough)
		return Bank{}, r.explain(advise(err, "tolerance "+enough))
	}
	b.notes = slices.Concat(r.notes, b.notes)
	b.suspect = b.suspect && !exact && change > leastTypo
	return b, nil
}

// toleranceFor returns the least tolerance of one digit that allows a repair.
func toleranceFor(given, repaired Matrix) string {
	change := given.Sub(repaired).log2Largest() - given.log2Largest()
	unit := math.Pow(10, math.Floor(change/log2Ten))
	return fmt.Sprintf("%.0e", (math.Floor(math.Exp2(change)/unit)+1)*unit)
}

// explain adds to err what was inferred on the way to it, and a way out.
func (r reading) explain(err error) error {
	if errors.Is(err, ErrNotPR) && isLowpass(r.filters[0].taps, 10) {
		err = advise(fmt.Errorf("%w; to keep the lowpass as it is, complete it with a new highpass", err), "complete")
	}
	if len(r.notes) == 0 {
		return err
	}
	return fmt.Errorf("%s; but %w", strings.Join(r.notes, "; "), err)
}

// leastChange returns a lower bound, to first order, on the change that would
// cancel the defect, as a fraction of the largest tap of the filter that changes.
func (r reading) leastChange() float64 {
	stray, main, _ := r.determinant()
	if main == 0 {
		return 1
	}
	var sum, largest [2]float64
	for i, f := range r.filters[:] {
		for _, x := range floats(f.taps) {
			sum[i], largest[i] = sum[i]+math.Abs(x), max(largest[i], math.Abs(x))
		}
	}
	return slices.Max(stray) / (largest[0]*sum[1] + largest[1]*sum[0])
}

// sharePrecision lets a filter such as (-0.5, 1, -0.5), whose short taps say
// little about their precision, take that of its partner.
func (r *reading) sharePrecision() {
	const telling = 4 // digits
	for i := range r.filters {
		f, other := &r.filters[i], &r.filters[1-i]
		if !f.isExact() && f.digits < min(telling, other.digits) {
			f.digits, f.unit = other.digits, other.unit
		}
	}
}

// nearest returns the PR bank nearest r that keeps its structure.
func (r reading) nearest() (b Bank, found bool, err error) {
	released := r.structures(false)
	for i, s := range r.structures(true) {
		n, err := r.solve(s, released[i])
		if err != nil {
			return Bank{}, false, err
		}
		if n == nil {
			continue
		}
		const closeBits, shortBits = 7, 64
		within := n.change() - closeBits
		b = Bank{suspect: !r.explains(n.matrix()), long: true, slack: min(within, r.matrix().log2Largest()-shortBits)}
		if b.exact, found = n.exactify(within); found {
			b.notes = r.lostZeros(b.exact)
			return b, true, nil
		}
	}
	return Bank{}, false, nil
}

// solve returns the first solution that rounding explains, or else the nearest
// that keeps zero taps, or nil.
//
// The tail of a long filter may be zero only by rounding, so the second try
// releases the zeros. The third is for taps that are worse than they look.
func (r reading) solve(kept, released structure) (best *solver, err error) {
	for try, s := range []structure{kept, released, kept} {
		if try == 1 && (s.unknowns == kept.unknowns || s.unknowns > maxRepairUnknowns) {
			continue
		}
		n, err := newSolver(r, s, try == 2)
		switch {
		case err != nil:
			return nil, err
		case !n.converge(firstRepairBits):
		case r.explains(n.matrix()):
			return n, nil
		case try != 1 && (best == nil || n.change() < best.change()):
			best = n
		}
	}
	return best, nil
}

// explains reports whether rounding could have turned h into r. If it did, the
// nearest PR bank is within one uncertainty in the mean square; two allow for truncation.
func (r reading) explains(h Matrix) bool {
	h0, h1 := h.Filters()
	var squares, taps float64
	for i, repaired := range []Poly{h0, h1} {
		f := r.filters[i]
		change := f.taps.Sub(repaired)
		for k, c := range change.approx(64) {
			if !c.isZero() {
				squares += math.Exp2(2 * (c.log2() - f.uncertainty(f.taps.Coeff(k).log2())))
			}
		}
		taps += float64(span(f.taps))
	}
	return squares <= 4*taps
}

// lostZeros returns a note if a zero tap of r is not zero in h.
func (r reading) lostZeros(h Matrix) []string {
	given := r.matrix().entries()
	for i, p := range h.entries() {
		for k := range p.Degree() + 1 {
			if p.has(k) && !given[i].has(k) {
				return []string{"some zero taps became nearly zero: " +
					"no exactly PR bank was found within the typed digits that keeps them all"}
			}
		}
	}
	return nil
}

// snapped looks for a PR bank in which each filter is a gain times simple
// fractions, within the rounding of r's taps. The spline banks are such.
func (r reading) snapped() (Bank, bool) {
	h := Polyphase(r.filters[0].snapped(), r.filters[1].snapped())
	return Bank{exact: h}, h.isPR() && r.explains(h)
}

func (f typedFilter) snapped() Poly {
	if f.isExact() {
		return f.taps
	}
	taps, top := f.taps.Coeffs(), 0
	for k, x := range taps {
		if x.log2() > taps[top].log2() {
			top = k
		}
	}
	// An exact filter has far shorter ratios than its rounded taps do. Without
	// this limit on their common denominator, it could grow with every tap.
	size := taps[top].log2()
	slack := f.uncertainty(size) - size
	ratios, den := make([]*big.Rat, len(taps)), bigOne
	for k, x := range taps {
		if !x.IsZero() {
			radius := log2Sum(f.uncertainty(x.log2()), slack+x.log2()) - size
			ratios[k] = convergentWithin(x.over(taps[top]).nearRat(approxBits), radius)
			den = lcm(den, ratios[k].Denom())
			if float64(den.BitLen()) > -slack {
				return f.taps
			}
		}
	}
	shape := NewPoly(ratios...)
	return withUsualGain(shape.Scale(taps[top]), slack)
}

// withUsualGain rescales p, by a relative amount of at most about 2^slack, if that
// makes its gain at zero frequency or at the Nyquist frequency a power of √2.
func withUsualGain(p Poly, slack float64) Poly {
	for _, nyquist := range []bool{false, true} {
		gain := p.atUnit(nyquist)
		halves := math.Round(2 * gain.log2())
		if gain.IsZero() || math.Abs(halves) > 64 || gain.p.field() != nil {
			continue
		}
		usual, _ := Sqrt(ratPower(2, int(halves)))
		if gain.approx(64).re.Sign() < 0 {
			usual = usual.Neg()
		}
		if factor := usual.over(gain); factor.Sub(numberOne).log2() <= slack {
			return p.Scale(factor)
		}
	}
	return p
}

// convergentWithin returns the first convergent of x's continued fraction that is within 2^radius of x.
func convergentWithin(x *big.Rat, radius float64) *big.Rat {
	num, den := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p, lastP, q, lastQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	for {
		term, rest := new(big.Int).QuoRem(num, den, new(big.Int))
		num, den = den, rest
		p, lastP = lastP.Add(lastP, product(term, p)), p
		q, lastQ = lastQ.Add(lastQ, product(term, q)), q
		convergent := new(big.Rat).SetFrac(p, q)
		if NewNumber(new(big.Rat).Sub(x, convergent)).log2() <= radius {
			return convergent
		}
	}
}

// A structure is what repair keeps of a bank. It makes each tap zero, or plus or
// minus one of fewer unknowns.
type structure struct {
	links    [][]link // for each tap of each filter
	unknowns int

	// In an orthogonal bank the highpass is also scaled, by highGain.
	orthogonal bool
	highGain   Number
}

// A link says that a tap is sign times an unknown. The zero value is a zero tap.
type link struct{ unknown, sign int }

// structures returns the structures that r has, within its noise, the richest
// first. Unless keepZeros is set, zero taps become unknowns like any other.
func (r reading) structures(keepZeros bool) (all []structure) {
	defect := r.defect()
	alike := func(f typedFilter, p Poly) bool {
		size := f.taps.log2Largest()
		return f.taps.Sub(p).log2Largest() <= max(f.uncertainty(size)+2, math.Log2(8*defect)+size)
	}
	low, high := r.filters[0], r.filters[1]

	plain, symmetric, symmetries := structure{highGain: numberOne}, structure{highGain: numberOne}, 0
	for _, f := range r.filters[:] {
		image, sign := mirrored(f.taps, frame(f.taps)), 0
		if alike(f, image) {
			sign = 1
		} else if alike(f, image.Neg()) {
			sign = -1
		}
		plain.add(f, 0, keepZeros)
		symmetric.add(f, sign, keepZeros)
		symmetries += sign * sign
	}
	if symmetries > 0 {
		all = append(all, symmetric)
	}

	n := high.taps.delay() + low.taps.Degree() + 1
	image := modulated(mirrored(low.taps, n))
	gain := fitGain(image, high.taps, approxBits)
	if power := NewNumber(ratPower(2, int(math.Round(max(gain.log2(), -maxShift))))); alike(high, image.Scale(power)) {
		gain = power
	} else if alike(high, image.Scale(power.Neg())) {
		gain = power.Neg()
	}
	if !gain.IsZero() && alike(high, image.Scale(gain)) && low.isExact() == high.isExact() {
		s := structure{orthogonal: true, highGain: gain}
		low.length = min(low.length, n)
		s.add(low, 0, keepZeros)
		links := make([]link, n)
		for k, l := range s.links[0] {
			links[n-1-k] = link{l.unknown, l.sign * (2*((n-1-k)%2) - 1)}
		}
		s.links = append(s.links, links)
		all = append(all, s)
	}
	return append(all, plain)
}

// add links a filter, in which each tap is sign times its mirror image unless sign is 0.
func (s *structure) add(f typedFilter, sign int, keepZeros bool) {
	p, links := f.taps, make([]link, max(f.length, f.taps.Degree()+1))
	moves := func(k int) bool { return p.has(k) || !keepZeros && 0 <= k && k < len(links) }
	for k := range links {
		switch image := frame(p) - 1 - k; {
		case !moves(k), sign != 0 && !moves(image), sign < 0 && image == k:
		case sign != 0 && image < k:
			links[k] = link{links[image].unknown, sign}
		default:
			links[k] = link{s.unknowns, 1}
			s.unknowns++
		}
	}
	s.links = append(s.links, links)
}

// fitGain returns the gain that brings p closest to target, to the given number of bits.
func fitGain(p, target Poly, bits uint) Number {
	prec := 2 * bits
	along, norm := newFloat(prec), newFloat(prec)
	for k, x := range p.approx(prec) {
		along.Add(along, newFloat(prec).Mul(x.re, target.approxCoeff(k, prec).re))
		norm.Add(norm, newFloat(prec).Mul(x.re, x.re))
	}
	return numberOfFloat(along.Quo(along, norm), bits)
}
