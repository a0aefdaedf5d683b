package lifting

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// A Signature is a left lifting signature. With the matrix, it fixes a left
// degree-lifting factorization. The zero value is that of a cascade with no
// steps and no delays.
type Signature struct {
	delays  Coprimification
	columns [][]int // sig(P_n), for n < N
	inner   []int   // deg |Λ_n| at index n−1, for 0 < n < N−1
	update  int     // of U_0
}

// Equal reports whether s = t.
func (s Signature) Equal(t Signature) bool { return s.String() == t.String() }

// Coprimification returns the row and column delays that s takes out first.
func (s Signature) Coprimification() Coprimification { return s.delays }

// Columns returns sig(P_n) for n from 0 to N−1: the columns in which each partial product lifts the degree.
// [Signature.String] has them in the opposite order.
func (s Signature) Columns() [][]int {
	columns := slices.Clone(s.columns)
	for n := range columns {
		columns[n] = slices.Clone(columns[n])
	}
	return columns
}

// Delays returns deg|Λ_n| for n from 1 to N−2. The last delay follows from the determinant, so s leaves it out.
func (s Signature) Delays() []int { return slices.Clone(s.inner) }

// FirstUpdate returns χ_0, the channel that the first step updates. It is 0 if there are no steps.
func (s Signature) FirstUpdate() int { return s.update }

// String returns s in the paper's notation, such as "[{0,1}; 1,{0,1}; 0 : 0]":
//
//	[ρ0,ρ1,c0,c1: sig(P_{N−1}); deg|Λ_{N−2}|,sig(P_{N−2}); …; deg|Λ_1|,sig(P_1); sig(P_0) : χ_0]
//
// Row and column delays that are all zero are left out.
func (s Signature) String() string {
	var entries []string
	for n := len(s.columns) - 1; n >= 0; n-- {
		entry := setText(s.columns[n])
		if 0 < n && n < len(s.columns)-1 {
			entry = fmt.Sprintf("%d,%s", s.inner[n-1], entry)
		}
		entries = append(entries, entry)
	}
	body := strings.Join(entries, "; ")
	if body != "" {
		body += fmt.Sprintf(" : %d", s.update)
	}
	return "[" + withPrefix(s.delays, body) + "]"
}

// ParseSignature reads the notation of [Signature.String].
func ParseSignature(s string) (Signature, error) {
	in := newScanner("signature", s)
	var sig Signature
	in.expect("[")
	// Only a prefix has a comma right after its first number.
	if ahead := in; ahead.seesDigit() && ahead.digits() != "" && ahead.sees(",") {
		sig.delays = in.prefix("]")
	}
	if !in.sees("]") {
		entries := strings.Count(in.rest(), ";") + 1
		if entries > maxSteps {
			in.fail(ErrLimit, "there are more than the limit of %d steps", maxSteps)
			entries = 0
		}
		sig.columns, sig.inner = make([][]int, entries), make([]int, max(0, entries-2))
		for n := entries - 1; n >= 0; n-- {
			if 0 < n && n < entries-1 {
				sig.inner[n-1] = in.natural("a delay", maxDegree)
				in.expect(",")
			}
			sig.columns[n] = in.set(func() int { return in.bit("a column") })
			if n > 0 {
				in.expect(";")
			}
		}
		in.expect(":")
		sig.update = in.bit("the first update characteristic")
	}
	in.expect("]")
	if err := in.finish(); err != nil {
		return Signature{}, err
	}
	return sig, nil
}

// MarshalText writes s as [Signature.String] does.
func (s Signature) MarshalText() ([]byte, error) { return marshalText(s) }

// UnmarshalText reads what [ParseSignature] does.
func (s *Signature) UnmarshalText(text []byte) error { return unmarshalText(s, text, ParseSignature) }

// UnmarshalJSON reads the text of s from a string. It ignores {}, which is how the
// first release stored a signature; [Cascade.Signature] gives that one again.
func (s *Signature) UnmarshalJSON(data []byte) error { return unmarshalOrIgnore(data, s) }

// liftedRow returns χ_{n−1}, the row of P_n that the step before it updated.
func (c Cascade) liftedRow(n int) int { return c.f.Steps[0].Update ^ (n+1)&1 }

// liftingColumns returns the columns in which the given row has the higher degree.
func liftingColumns(degrees [2][2]int, row int) []int {
	var columns []int
	for j := range 2 {
		if degrees[row][j] > degrees[1-row][j] {
			columns = append(columns, j)
		}
	}
	return columns
}

// DegreeSignatures returns sig(P_n) for n from 0 to N: the columns in which each
// partial product is left degree-lifting. A cascade with no steps has none.
func (c Cascade) DegreeSignatures() [][]int {
	if len(c.f.Steps) == 0 {
		return nil
	}
	columns := make([][]int, len(c.f.Steps)+1)
	for n, p := range c.PartialProducts() {
		if p.rowDelay(0) == 0 && p.rowDelay(1) == 0 {
			columns[n] = liftingColumns(p.degrees(), c.liftedRow(n))
		}
	}
	return columns
}

// liftingDegrees returns the degrees of each P_n with n < N, if c is left degree-lifting.
func (c Cascade) liftingDegrees() ([][2][2]int, error) {
	if c.degrees != nil {
		return c.degrees, nil
	}
	all, err := c.degreesOf(c.PartialProducts())
	if err != nil {
		return nil, err
	}
	return all, c.Validate()
}

// degreesOf returns the degrees of all but the last of the partial products, if each is degree-lifting.
func (c Cascade) degreesOf(products iter.Seq2[int, Matrix]) ([][2][2]int, error) {
	all := [][2][2]int{}
	for n, p := range products {
		if n == len(c.f.Steps) {
			break
		}
		row, degrees := c.liftedRow(n), p.degrees()
		if delay := p.rowDelay(row); delay > 0 {
			return nil, errorf(ErrNotDegreeLifting, "partial product P_%d is not degree-lifting: "+
				"its row %d is not coprime, with the common delay z^-%d", n, row, delay)
		}
		if len(liftingColumns(degrees, row)) == 0 {
			return nil, errorf(ErrNotDegreeLifting, "partial product P_%d is not degree-lifting: "+
				"the updated row %d has degrees %v, in neither column above the other row's %v",
				n, row, degrees[row], degrees[1-row])
		}
		all = append(all, degrees)
	}
	return all, nil
}

// identify returns the schema and signature of a cascade whose partial products have the given degrees.
func (c Cascade) identify(degrees [][2][2]int, err error) (schema Schema, signature Signature, _ error) {
	if err != nil {
		return schema, signature, err
	}
	c.degrees = degrees
	schema, _ = c.Schema()
	signature, _ = c.Signature()
	return schema, signature, nil
}

// BeforeRounding returns the schema and signature that c would have if every coefficient of a
// partial product that cancels to 12 digits were zero. So it recognizes a degree-lifting
// cascade whose coefficients were rounded, as by [Bank.Shorten]. That is a judgement, not a proof.
func (c Cascade) BeforeRounding() (Schema, Signature, error) {
	return c.identify(c.degreesOf(func(yield func(int, Matrix) bool) {
		p := c.first()
		for n := 0; yield(n, p) && n < len(c.f.Steps); n++ {
			s, before := c.f.Steps[n], p
			p = s.times(p)
			for j := range 2 {
				own := before.e[s.Update][j].shift(s.Delay)
				p.e[s.Update][j] = withoutCancelled(p.e[s.Update][j], own, s.Filter, before.e[1-s.Update][j])
			}
		}
	}))
}

// withoutCancelled returns sum = own + s·other, without the coefficients that are far smaller than their terms.
func withoutCancelled(sum, own, s, other Poly) Poly {
	const cancelledBits = 40
	sizes := func(p Poly) (logs []float64) {
		for _, x := range p.approx(64) {
			logs = append(logs, x.log2())
		}
		return logs
	}
	largest := slices.Concat(sizes(own), slices.Repeat([]float64{math.Inf(-1)}, s.Degree()+other.Degree()+2))
	others := sizes(other)
	for i, a := range sizes(s) {
		for k, b := range others {
			largest[i+k] = max(largest[i+k], a+b)
		}
	}
	kept := sizes(sum)
	return sum.gather(len(kept), func(k int) int {
		if kept[k] < largest[k]-cancelledBits {
			return -1
		}
		return k
	})
}

// Signature returns the left lifting signature of c. If c is not left
// degree-lifting, the error says which partial product fails, and why.
func (c Cascade) Signature() (Signature, error) {
	degrees, err := c.liftingDegrees()
	if err != nil {
		return Signature{}, err
	}
	s := Signature{delays: c.f.Delays}
	for n, step := range c.f.Steps {
		s.columns = append(s.columns, liftingColumns(degrees[n], c.liftedRow(n)))
		switch {
		case n == 0:
			s.update = step.Update
		case n < len(degrees)-1:
			s.inner = append(s.inner, step.Delay)
		}
	}
	return s, nil
}

// Schema returns a schema for which [Factor] gives c. By the Equivalence Theorem
// a left one exists exactly when c is left degree-lifting. Its braces hold
// every M that gives the step, and each column for which all those M do.
func (c Cascade) Schema() (Schema, error) {
	degrees, err := c.liftingDegrees()
	if err != nil {
		return Schema{}, err
	}
	s := Schema{delays: c.f.Delays}
	for n := len(degrees) - 1; n > 0; n-- {
		step := c.f.Steps[n]
		b := bracedChoice{hand: Left, dividends: []int{step.Update}}
		least := step.Delay + 1
		for j := range 2 {
			switch m, ok := leastMultiplicity(degrees[n], step.Update, j, step.Delay); {
			case ok && m < least:
				least, b.divisors = m, []int{j}
			case ok && m == least:
				b.divisors = append(b.divisors, j)
			}
		}
		for m := least; m <= step.Delay; m++ {
			b.ms = append(b.ms, m)
		}
		s.steps = append(s.steps, b)
	}
	return s, nil
}

// FromSignature returns the one left degree-lifting factorization of h that has
// the signature s.
func FromSignature(h Matrix, s Signature) (Cascade, error) {
	if err := h.CheckPR(); err != nil {
		return Cascade{}, err
	}
	c, err := s.factor(h)
	if err != nil {
		return Cascade{}, errorf(ErrSignature, "no factorization has the signature %s: %v", abridge(s.String()), err)
	}
	return c, nil
}

func (s Signature) factor(h Matrix) (Cascade, error) {
	f, err := Start(h, s.delays)
	if err != nil {
		return Cascade{}, err
	}
	// The signature leaves out deg |Λ_{N−1}|, which is whatever delay remains.
	m := f.detDegree
	for _, delay := range s.inner {
		m -= delay
	}
	if m < 0 {
		return Cascade{}, errorf(ErrSignature,
			"its delays add up to more than %d, the degree of the determinant", f.detDegree)
	}
	for n := len(s.columns) - 1; n > 0; n-- {
		if n < len(s.columns)-1 {
			m = s.inner[n-1]
		}
		c := Choice{Left, m, s.update ^ n&1, s.columns[n][0]}
		if objection := f.objection(c); objection != "" {
			return Cascade{}, errorf(ErrSignature, "it cannot reach P_%d: %s", n, objection)
		}
		f = f.extract(c)
	}
	c, err := f.Finish()
	if err != nil {
		return Cascade{}, errorf(ErrSignature, "it has too few steps")
	}
	if got, err := c.Signature(); err != nil || !got.Equal(s) {
		return Cascade{}, errorf(ErrSignature, "its steps lead to %s instead", abridge(got.String()))
	}
	return c, nil
}
