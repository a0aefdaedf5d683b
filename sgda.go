package lifting

// SGDA is the Slightly Generalized Division Algorithm. It returns the one
// quotient s whose remainder r = e − f·s is a multiple of z^-m with
//
//	deg r < deg f − g + m,  where z^-g = gcd(f, z^-m).
//
// It needs f ≠ 0, 0 ≤ m ≤ 4096, and z^-g to divide e. With m = 0 it is classical division.
func SGDA(e, f Poly, m int) (s, r Poly, err error) {
	if err := checkDivision(e, f); err != nil {
		return Poly{}, Poly{}, err
	}
	if err := checkDelay("multiplicity M =", m); err != nil {
		return Poly{}, Poly{}, err
	}
	g := min(f.delay(), m)
	if e.delay() < g {
		return Poly{}, Poly{}, errorf(ErrRange,
			"multiplicity M = %d is out of range: z^-%d divides the divisor but not the dividend, so M can be at most %d", m, g, e.delay())
	}
	s, r = e.shift(-g).divide(f.shift(-g), m-g)
	return s, r.shift(g), nil
}
