package lifting

// A Rounding says how an integer step turns its filter's output v into the
// integer that it adds.
type Rounding int

// The roundings. JPEG 2000 uses HalfUp in both steps of its 5/3,
// and CCSDS 122 uses HalfDown in both of its 9/7M.
const (
	HalfUp     Rounding = iota // ⌊v + 1/2⌋
	HalfDown                   // ⌈v − 1/2⌉
	Floor                      // ⌊v⌋
	Ceil                       // ⌈v⌉
	TowardZero                 // v without its fraction, as in the division of integers in C and Go
)

// String returns "half-up", "half-down", "floor", "ceil" or "toward-zero".
func (r Rounding) String() string {
	return nameOf(r, "Rounding", "half-up", "half-down", "floor", "ceil", "toward-zero")
}

// bias returns the b for which r rounds a/d to ⌊(a + b)/d⌋. For TowardZero, a must not be negative.
func (r Rounding) bias(d int64) int64 {
	switch r {
	case HalfUp:
		return d / 2
	case HalfDown:
		return (d - 1) / 2
	case Ceil:
		return d - 1
	}
	return 0
}

// roundingOfEach returns a rounding for each of n steps, from none, one or n.
func roundingOfEach(n int, given []Rounding) ([]Rounding, error) {
	if len(given) > 1 && len(given) != n {
		return nil, errorf(ErrRange, "got %d roundings for %s: give one for all, or one for each", len(given), plural(n, "step"))
	}
	for _, r := range given {
		if r < HalfUp || r > TowardZero {
			return nil, errorf(ErrRange, "%v is no rounding", r)
		}
	}
	each := make([]Rounding, n)
	for i := 0; i < n && len(given) > 0; i++ {
		each[i] = given[i%len(given)]
	}
	return each, nil
}
