package lifting

// A typedFilter is a filter as someone gave it.
type typedFilter struct {
	taps   Poly
	length int // with any zeros at the end
	label  string
	precision
}

func (f typedFilter) with(taps Poly) typedFilter {
	f.taps = taps
	return f
}

// filterOfDecimals returns the filter whose taps have the given texts.
func filterOfDecimals(texts []string) (typedFilter, error) {
	if len(texts) > maxDegree+1 {
		return typedFilter{}, errorf(ErrLimit, "a filter has %d taps, above the limit of %d", len(texts), maxDegree+1)
	}
	p, typed, values := newParser("tap", ""), exactPrecision, make([]Number, len(texts))
	for k, text := range texts {
		p.start("tap", text)
		p.math.longest = exactPrecision
		values[k] = p.number()
		typed = typed.finer(p.math.longest)
	}
	if p.err != nil {
		return typedFilter{}, p.err
	}
	return p.math.typedFilter(values, typed)
}

// typedFilter returns the filter with the given taps, within the limits of size.
func (c *calculator) typedFilter(values []Number, typed precision) (typedFilter, error) {
	if !fitsInBits(values, maxFilterBits) {
		return typedFilter{}, errorf(ErrLimit, "the taps of a filter need more than the limit of %d bits over their common denominator", maxFilterBits)
	}
	f := typedFilter{taps: c.polyOf(values), length: len(values), precision: typed}
	return f, c.takeError()
}

// fitsInBits reports whether the values, each as long as the longest, fit in the
// given number of bits. It gives up as soon as their common denominator is too long.
func fitsInBits(values []Number, bits int) bool {
	den := bigOne
	for _, x := range values {
		for t := range x.p.parts() {
			den = lcm(den, t.poly.scale.den)
			if max(den.BitLen(), t.poly.bitLen()) > bits/len(values)/partCount(x.p) {
				return false
			}
		}
	}
	return true
}
