package lifting

// A pair R is a causal complement to a pair F, for the inhomogeneity a·z^-d, if
//
//	F0·R1 − F1·R0 = a·z^-d.
//
// It is degree-reducing modulo M in F_l if z^-M divides both R0 and R1, and
//
//	deg R_l < deg F_l − deg gcd(F0, F1) + M.

// ReduceComplement is the Causal Complementation Theorem. From any causal
// complement e to f, it returns the filter s and the one complement
//
//	r = e − s·f/gcd(f[0], f[1])
//
// that is degree-reducing modulo m in f[l]. If m > 0, f[l] must have no more
// delay than f[1−l]; [Complement] has no such need.
func ReduceComplement(f, e [2]Poly, m, l int) (s Poly, r [2]Poly, err error) {
	det, err := Matrix{[2][2]Poly{f, e}}.prDet()
	if err != nil {
		return Poly{}, r, err
	}
	coprime, err := checkComplement(f, det, m, l)
	if err != nil {
		return Poly{}, r, err
	}
	if m > 0 && !coprime[l].has(0) {
		return Poly{}, r, errorf(ErrRange, "with M = %d the divisor must be left-justified, and F%d is not: "+
			"divide by F%d", m, l, 1-l)
	}
	s, r = complement(coprime, e, m, l)
	return s, r, nil
}

// complement is the theorem for a coprime f and valid arguments.
func complement(f, e [2]Poly, m, l int) (s Poly, r [2]Poly) {
	s, r[l] = e[l].divide(f[l], m)
	r[1-l] = e[1-l].subMul(s, f[1-l])
	return s, r
}

// Complement is the Degree-Reduction Corollary. It returns the one pair r with
//
//	f[0]·r[1] − f[1]·r[0] = inhomogeneity
//
// that is degree-reducing modulo m in f[l]: z^-m divides r[0] and r[1], and
// deg r[l] < deg f[l] − deg gcd(f[0], f[1]) + m. The inhomogeneity is a single
// term a·z^-d, the gcd is a delay z^-g, and 0 ≤ m ≤ d − g.
func Complement(f [2]Poly, inhomogeneity Poly, m, l int) (r [2]Poly, err error) {
	coprime, err := checkComplement(f, inhomogeneity, m, l)
	if err != nil {
		return r, err
	}
	e, err := bezout(coprime)
	if err != nil {
		return r, err
	}
	// As in the proof: reduce the complement for a·z^-(d−m), then delay it by m.
	target := inhomogeneity.shift(-m - commonDelay(f))
	_, r = complement(coprime, [2]Poly{e[0].Mul(target), e[1].Mul(target)}, 0, l)
	return [2]Poly{r[0].shift(m), r[1].shift(m)}, nil
}

// ComplementsAgree is clause (iii) of the Degree-Reduction Corollary. For
// nonzero f[0] and f[1], it reports whether [Complement] gives the same pair for
// l = 0 and l = 1, which it does exactly when
//
//	d < deg f[0] + deg f[1] − deg gcd(f[0], f[1]) + m.
func ComplementsAgree(f [2]Poly, inhomogeneity Poly, m int) (bool, error) {
	var coprime [2]Poly
	var err error
	for l := range 2 {
		if coprime, err = checkComplement(f, inhomogeneity, m, l); err != nil {
			return false, err
		}
	}
	if _, err := bezout(coprime); err != nil {
		return false, err
	}
	return inhomogeneity.Degree() < f[0].Degree()+f[1].Degree()-commonDelay(f)+m, nil
}

func commonDelay(f [2]Poly) int { return min(f[0].delay(), f[1].delay()) }

// checkComplement checks the corollary's hypotheses, all but that the gcd of f
// is a delay, and returns f without its common delay.
func checkComplement(f [2]Poly, inhomogeneity Poly, m, l int) (coprime [2]Poly, err error) {
	if _, err := commonField(f[0], f[1], inhomogeneity); err != nil {
		return coprime, err
	}
	d, g := inhomogeneity.Degree(), commonDelay(f)
	switch {
	case l != 0 && l != 1:
		return coprime, errorf(ErrRange, "the divisor index is %d, not 0 or 1", l)
	case f[l].IsZero():
		return coprime, errorf(ErrZeroDivisor, "the divisor F%d is zero", l)
	case !inhomogeneity.isMonomial():
		return coprime, errorf(ErrNotPR, "the inhomogeneity is %s, not a single nonzero term",
			abridge(inhomogeneity.String()))
	case g > d:
		return coprime, errorf(ErrNotPR, "there is no complement: F0 and F1 share z^-%d, which does not divide %s",
			g, abridge(inhomogeneity.String()))
	case m < 0 || m > d-g:
		return coprime, errorf(ErrRange, "multiplicity M = %d is out of range: it can be 0 to %d", m, d-g)
	}
	return [2]Poly{f[0].shift(-g), f[1].shift(-g)}, nil
}

// bezout returns a pair e with f[0]·e[1] − f[1]·e[0] = 1.
func bezout(f [2]Poly) (e [2]Poly, err error) {
	// Each remainder r[i] equals f[0]·c[i][1] − f[1]·c[i][0].
	r, c := f, [2][2]Poly{{{}, polyOne}, {polyOne.Neg(), {}}}
	for !r[1].IsZero() {
		q, rest := r[0].quoRem(r[1])
		gain, shape := rest.split()
		unscale := gain.inverse()
		next := [2]Poly{c[0][0].subMul(q, c[1][0]).Scale(unscale), c[0][1].subMul(q, c[1][1]).Scale(unscale)}
		r, c = [2]Poly{r[1], shape}, [2][2]Poly{c[1], next}
	}
	unscale := r[0].leading().inverse()
	if r[0].Degree() > 0 {
		return e, errorf(ErrNotPR, "there is no complement: F0 and F1 share the factor %s",
			abridge(r[0].Scale(unscale).String()))
	}
	return [2]Poly{c[0][0].Scale(unscale), c[0][1].Scale(unscale)}, nil
}
