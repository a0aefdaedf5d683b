package lifting

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// This file is the polyphase matrix of a bank: its arithmetic, the test for perfect reconstruction,
// and the delays that come out of its rows and columns before it is factored.

// A Matrix is a 2×2 matrix of causal filters: the polyphase-with-delay matrix
// of a two-channel bank. The zero value is the zero matrix.
type Matrix struct{ e [2][2]Poly }

// NewMatrix returns the matrix with rows (h00, h01) and (h10, h11).
// It fails if their fields cannot be combined.
func NewMatrix(h00, h01, h10, h11 Poly) (Matrix, error) {
	h := Matrix{[2][2]Poly{{h00, h01}, {h10, h11}}}
	if err := h.Err(); err != nil {
		return Matrix{}, err
	}
	return h, nil
}

// Polyphase returns the matrix of the bank with analysis lowpass h0 and
// highpass h1. Row i holds the even taps, then the odd taps, of filter i:
//
//	H_i(z) = H_i0(z²) + z^-1·H_i1(z²).
//
// If the fields of h0 and h1 cannot be combined, [Matrix.Err] says so.
func Polyphase(h0, h1 Poly) Matrix {
	var h Matrix
	for i, filter := range [2]Poly{h0, h1} {
		for j := range 2 {
			h.e[i][j] = filter.gather(filter.Degree()/2+1, func(k int) int { return 2*k + j })
		}
	}
	return h
}

// Filters returns the analysis filters of h. It undoes [Polyphase].
func (h Matrix) Filters() (h0, h1 Poly) {
	return interleave(h.e[0][0], h.e[0][1]), interleave(h.e[1][0], h.e[1][1])
}

// Err returns nil, or why the entries of h cannot be combined.
func (h Matrix) Err() error {
	_, err := commonField(h.entries()...)
	return err
}

// At returns the entry in row i and column j. It panics unless both are 0 or 1.
func (h Matrix) At(i, j int) Poly { return h.e[i][j] }

// Equal reports whether h = g.
func (h Matrix) Equal(g Matrix) bool {
	return h.e[0][0].Equal(g.e[0][0]) && h.e[0][1].Equal(g.e[0][1]) &&
		h.e[1][0].Equal(g.e[1][0]) && h.e[1][1].Equal(g.e[1][1])
}

// Add returns h + g.
func (h Matrix) Add(g Matrix) Matrix {
	return makeMatrix(func(i, j int) Poly { return h.e[i][j].Add(g.e[i][j]) })
}

// Sub returns h − g.
func (h Matrix) Sub(g Matrix) Matrix {
	return makeMatrix(func(i, j int) Poly { return h.e[i][j].Sub(g.e[i][j]) })
}

// Mul returns h·g.
func (h Matrix) Mul(g Matrix) Matrix {
	return makeMatrix(func(i, j int) Poly { return h.e[i][0].Mul(g.e[0][j]).Add(h.e[i][1].Mul(g.e[1][j])) })
}

// Transpose returns the transpose of h.
func (h Matrix) Transpose() Matrix {
	h.e[0][1], h.e[1][0] = h.e[1][0], h.e[0][1]
	return h
}

// Det returns the determinant of h.
func (h Matrix) Det() Poly { return h.e[0][0].Mul(h.e[1][1]).subMul(h.e[0][1], h.e[1][0]) }

// McMillanDegree returns the fewest registers with which any structure can compute h, each holding one past
// sample. It is the largest degree among the entries and the determinant. A cascade whose [Cost] has that
// many is minimal, but not every bank has such a cascade.
func (h Matrix) McMillanDegree() int {
	degree := max(0, h.Det().Degree())
	for _, p := range h.entries() {
		degree = max(degree, p.Degree())
	}
	return degree
}

// CheckPR returns nil if h has perfect reconstruction: its determinant is
// a·z^-d with a ≠ 0. Otherwise the error gives the determinant.
func (h Matrix) CheckPR() error {
	_, err := h.prDet()
	return err
}

// Inverse returns the causal g with g·h = z^-delay·I and the least delay.
func (h Matrix) Inverse() (g Matrix, delay int, err error) {
	det, err := h.prDet()
	if err != nil {
		return Matrix{}, 0, err
	}
	common, scale := min(h.rowDelay(0), h.rowDelay(1)), det.leading().inverse()
	g = makeMatrix(func(i, j int) Poly {
		cofactor := h.e[1-j][1-i].shift(-common).Scale(scale)
		if i != j {
			return cofactor.Neg()
		}
		return cofactor
	})
	return g, det.Degree() - common, nil
}

// Synthesis returns the causal synthesis filters of h and their delay in
// samples. With subbands y_i[n] = Σ h_i[k]·x[2n−k],
//
//	Σ g0[n−2k]·y_0[k] + g1[n−2k]·y_1[k] = x[n−delay].
func (h Matrix) Synthesis() (g0, g1 Poly, delay int, err error) {
	g, d, err := h.Inverse()
	if err != nil {
		return Poly{}, Poly{}, 0, err
	}
	return interleave(g.e[1][0], g.e[0][0]), interleave(g.e[1][1], g.e[0][1]), 2*d + 1, nil
}

// Distance returns the largest difference between a tap of h and the same tap
// of g, rounded. It is NaN if their fields cannot be combined.
func (h Matrix) Distance(g Matrix) float64 { return math.Exp2(h.Sub(g).log2Largest()) }

// A Coprimification is a way to take delays out of a PR matrix,
//
//	H = diag(z^-Row[0], z^-Row[1])·Q·diag(z^-Column[0], z^-Column[1]),
//
// that leaves Q causal with coprime rows and columns. The zero value takes none out.
type Coprimification struct{ Row, Column [2]int }

// String returns "ρ0,ρ1,c0,c1", as in the prefix of a schema.
func (c Coprimification) String() string {
	return fmt.Sprintf("%d,%d,%d,%d", c.Row[0], c.Row[1], c.Column[0], c.Column[1])
}

// Coprimifications yields every coprimification of the PR matrix h. The first
// takes all that it can from the rows. It yields none if a row or column is zero.
func (h Matrix) Coprimifications() iter.Seq[Coprimification] {
	return func(yield func(Coprimification) bool) {
		d := h.delays()
		if max(h.rowDelay(0), h.rowDelay(1), h.Transpose().rowDelay(0), h.Transpose().rowDelay(1)) == unboundedDelay {
			return
		}
		for r0 := h.rowDelay(0); r0 >= 0; r0-- {
			for r1 := min(d[1][0], d[1][1]); r1 >= 0; r1-- {
				c := Coprimification{[2]int{r0, r1}, [2]int{min(d[0][0]-r0, d[1][0]-r1), min(d[0][1]-r0, d[1][1]-r1)}}
				if c.fits(d) && !yield(c) {
					return
				}
			}
		}
	}
}

var identity = Matrix{[2][2]Poly{{polyOne, {}}, {{}, polyOne}}}

// interleave returns even(z²) + z^-1·odd(z²).
func interleave(even, odd Poly) Poly {
	spread := func(p Poly) Poly {
		return p.gather(2*p.Degree()+2, func(k int) int {
			if k%2 == 1 {
				return -1
			}
			return k / 2
		})
	}
	return spread(even).Add(spread(odd).shift(1))
}

func (h Matrix) entries() []Poly { return []Poly{h.e[0][0], h.e[0][1], h.e[1][0], h.e[1][1]} }

func makeMatrix(entry func(i, j int) Poly) Matrix {
	return Matrix{[2][2]Poly{{entry(0, 0), entry(0, 1)}, {entry(1, 0), entry(1, 1)}}}
}

// prDet returns the determinant of a PR matrix.
func (h Matrix) prDet() (Poly, error) {
	if err := h.Err(); err != nil {
		return Poly{}, err
	}
	det := h.Det()
	if !det.isMonomial() {
		return Poly{}, errorf(ErrNotPR, "the bank is not perfect reconstruction: "+
			"its determinant is %s, not a single nonzero term",
			abridge(det.String()))
	}
	return det, nil
}

// rowDelay returns the delay that both entries of row i share.
func (h Matrix) rowDelay(i int) int {
	row := h.e[i] // indexed once, or the compiler loses sight of h on arm64: see .ci/liveness
	return min(row[0].delay(), row[1].delay())
}

// degrees returns the degree of each entry.
func (h Matrix) degrees() (d [2][2]int) {
	for i := range 2 {
		d[i] = [2]int{h.e[i][0].Degree(), h.e[i][1].Degree()}
	}
	return d
}

// zeros counts the zero entries.
func (h Matrix) zeros() int {
	n := 0
	for _, p := range h.entries() {
		if p.IsZero() {
			n++
		}
	}
	return n
}

// log2Largest returns log2 of the size of the largest tap.
func (h Matrix) log2Largest() float64 {
	if h.Err() != nil {
		return math.NaN()
	}
	return slices.Max([]float64{
		h.e[0][0].log2Largest(),
		h.e[0][1].log2Largest(),
		h.e[1][0].log2Largest(),
		h.e[1][1].log2Largest(),
	})
}

// isPR is CheckPR without the message, and quick to say no.
func (h Matrix) isPR() bool { return h.Err() == nil && mayBePR(h) && h.CheckPR() == nil }

// mayBePR is a cheap test that every PR matrix passes, and few others:
// |det(1)| = |det(−1)| ≠ 0.
func mayBePR(h Matrix) bool {
	detAt := func(minusOne bool) Poly {
		return makeMatrix(func(i, j int) Poly { return h.e[i][j].atUnit(minusOne).p }).Det()
	}
	plus, minus := detAt(false), detAt(true)
	return !plus.IsZero() && (plus.Equal(minus) || plus.Equal(minus.Neg()))
}

func (c Coprimification) transpose() Coprimification { return Coprimification{c.Column, c.Row} }

func (c Coprimification) check() error {
	for _, k := range []int{c.Row[0], c.Row[1], c.Column[0], c.Column[1]} {
		if err := checkDelay("row or column delay", k); err != nil {
			return err
		}
	}
	return nil
}

// delays returns the delay of each entry.
func (h Matrix) delays() (d [2][2]int) {
	for i := range 2 {
		d[i] = [2]int{h.e[i][0].delay(), h.e[i][1].delay()}
	}
	return d
}

// fits reports whether c coprimifies a PR matrix whose entries have the given
// delays. A common factor of a row or column divides the determinant, so only
// a delay can be one.
func (c Coprimification) fits(delays [2][2]int) bool {
	left := func(i, j int) int { return delays[i][j] - c.Row[i] - c.Column[j] }
	for k := range 2 {
		if min(c.Row[k], c.Column[k]) < 0 || min(left(k, 0), left(k, 1)) != 0 || min(left(0, k), left(1, k)) != 0 {
			return false
		}
	}
	return true
}

// firstCoprimification returns the one that takes all it can from the rows.
func (h Matrix) firstCoprimification() Coprimification {
	for c := range h.Coprimifications() {
		return c
	}
	return Coprimification{}
}

// without returns h with the delays of c taken out.
func (h Matrix) without(c Coprimification) Matrix {
	return makeMatrix(func(i, j int) Poly { return h.e[i][j].shift(-c.Row[i] - c.Column[j]) })
}
