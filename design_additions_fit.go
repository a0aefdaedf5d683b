package lifting

import (
	"math"
	"slices"
)

// This file fits the free multipliers of some steps to a bank, in floats.
//
// Let g be a filter that the steps make, and t the bank's, with norm 1. At the best scale
// s = ⟨g, t⟩/⟨g, g⟩, the residual r = s·g − t has the length of the sine between them.
// Gauss and Newton take both residuals and the leak as linear in the multipliers x. With J
// the residuals' Jacobian and C = (JᵀJ + μ·I)⁻¹, the squared error then grows from its least as
//
//	(x − x*)ᵀ·C⁻¹·(x − x*).
//
// So to force a linear function aᵀx by d from its value at x* adds d²/(aᵀCa), and moves
// the rest by C·a·d/(aᵀCa). That serves both to fix one multiplier, and to project onto the bound on the leak.

// A skeleton is the steps of a cascade with their multipliers left open, and the filters that they should make.
// It holds each filter as the weights of the samples around those of the bands, with x[2l] at origin.
type skeleton struct {
	cascade     Cascade
	form        Centered
	multipliers []multiplier // in the order of the steps
	exact       []float64    // their values in the cascade
	target      [2][]float64
	origin      int
	leakBound   float64
}

// A multiplier scales one tap of a step, or a pair that it keeps equal up to sign.
type multiplier struct {
	step, update int
	taps         []signedTap
	mirror       int // the multiplier of the tap that mirrors this one, or −1
}

// A signedTap is an index into the taps of a step, which reads the other channel at a shift in samples.
type signedTap struct {
	index, shift int
	sign         float64
}

// newSkeleton returns the skeleton of a cascade of the filters h. If ties is set, mirrored pairs stay so.
func newSkeleton(c Cascade, h [2]floatFilter, leakBound float64, ties bool) *skeleton {
	k := &skeleton{cascade: c, form: c.Centered(), leakBound: leakBound}
	first, last := [2]int{0, 1}, [2]int{0, 1} // the samples that each channel draws on
	for n, s := range k.form.Steps {
		k.addMultipliers(n, s, ties)
		own, other := s.Update, 1-s.Update
		first[own] = min(first[own], first[other]+2*s.First)
		last[own] = max(last[own], last[other]+2*(s.First+len(s.Taps)-1))
	}
	// Tap j of filter i weighs the sample at i + Lag[i] − j.
	for i, f := range h {
		delay := slices.IndexFunc(f, func(tap float64) bool { return tap != 0 })
		first[i] = min(first[i], i+k.form.Lag[i]-(len(f)-1))
		last[i] = max(last[i], i+k.form.Lag[i]-delay)
	}
	k.origin = -min(first[0], first[1])
	for i, f := range h {
		k.target[i] = make([]float64, k.origin+max(last[0], last[1])+1)
		for j, tap := range f {
			if tap != 0 {
				k.target[i][k.origin+i+k.form.Lag[i]-j] = tap / math.Sqrt(dot(f, f))
			}
		}
	}
	return k
}

func (k *skeleton) addMultipliers(n int, s CenteredStep, ties bool) {
	owner := slices.Repeat([]int{-1}, len(s.Taps)) // the multiplier of each tap
	for i, tap := range s.Taps {
		value, mirror := tap.Float64(), owner[len(s.Taps)-1-i]
		own := signedTap{index: i, shift: 2 * (s.First + i), sign: 1}
		const rounding = 1e-12
		isPair := mirror >= 0 && math.Abs(math.Abs(value/k.exact[mirror])-1) < rounding
		switch {
		case tap.IsZero():
		case ties && isPair:
			own.sign = math.Copysign(1, value*k.exact[mirror])
			k.multipliers[mirror].taps = append(k.multipliers[mirror].taps, own)
		default:
			owner[i] = len(k.multipliers)
			k.multipliers = append(k.multipliers, multiplier{n, s.Update, []signedTap{own}, mirror})
			k.exact = append(k.exact, value)
			if mirror >= 0 {
				k.multipliers[mirror].mirror = owner[i]
			}
		}
	}
}

// A fitter is the memory in which one goroutine fits a skeleton.
type fitter struct {
	*skeleton
	filters   [2][]float64
	read      [][]float64  // for each step, the channel that it read
	adjoint   [2][]float64 // see differentiate
	convolved []float64    // see convolveRead
	jacobian  [][]float64  // for each multiplier, the change of both residuals
	residual  []float64
}

func newFitter(k *skeleton) *fitter {
	width := len(k.target[0])
	return &fitter{
		skeleton:  k,
		filters:   [2][]float64(floatRows(2, width)),
		read:      floatRows(len(k.form.Steps), width),
		adjoint:   [2][]float64(floatRows(2, 2*width)),
		convolved: make([]float64, 3*width),
		jacobian:  floatRows(len(k.multipliers), 2*width),
		residual:  make([]float64, 2*width),
	}
}

func floatRows(count, width int) [][]float64 {
	rows, all := make([][]float64, count), make([]float64, count*width)
	for i := range rows {
		rows[i] = all[i*width:][:width:width]
	}
	return rows
}

// addShifted adds a·src[i] to dst[i + shift], wherever both exist.
func addShifted(dst, src []float64, a float64, shift int) {
	dst, src = dst[min(max(shift, 0), len(dst)):], src[min(max(-shift, 0), len(src)):]
	src = src[:min(len(src), len(dst))]
	dst = dst[:len(src)]
	for i, v := range src {
		dst[i] += a * v
	}
}

// evaluate makes the filters of x, and returns their squared error and their leak, with its sign.
func (f *fitter) evaluate(x []float64) (squares, leak float64) {
	for i, g := range f.filters {
		clear(g)
		g[f.origin+i] = 1
	}
	for j, m := range f.multipliers {
		copy(f.read[m.step], f.filters[1-m.update])
		for _, t := range m.taps {
			addShifted(f.filters[m.update], f.read[m.step], t.sign*x[j], t.shift)
		}
	}
	for i, g := range f.filters {
		scale, r := dot(g, f.target[i])/dot(g, g), f.residual[i*len(g):][:len(g)]
		for p := range g {
			r[p] = scale*g[p] - f.target[i][p]
		}
	}
	return dot(f.residual, f.residual), signedLeak(f.filters[0], f.filters[1])
}

func signedLeak(low, high []float64) float64 {
	return sumOf(high) / sumOf(low) * math.Sqrt(dot(low, low)/dot(high, high))
}

// differentiate puts the change of filter i by each free multiplier into half of its row of the Jacobian.
// It goes back through the steps with the adjoint of each channel: how much of it reaches that filter, at each shift.
func (f *fitter) differentiate(x []float64, free []int, i int) {
	width := len(f.filters[i])
	clear(f.adjoint[0])
	clear(f.adjoint[1])
	f.adjoint[i][width] = 1 // a shift of d is at width + d
	convolvedStep, row := -1, len(free)-1
	for j := len(f.multipliers) - 1; row >= 0; j-- {
		m := &f.multipliers[j]
		if j == free[row] {
			if convolvedStep != m.step {
				f.convolveRead(m)
				convolvedStep = m.step
			}
			change := f.jacobian[row][i*width:][:width]
			clear(change)
			for _, t := range m.taps {
				addShifted(change, f.convolved, t.sign, t.shift-width)
			}
			row--
		}
		for _, t := range m.taps {
			addShifted(f.adjoint[1-m.update], f.adjoint[m.update], t.sign*x[j], t.shift)
		}
	}
}

// convolveRead convolves the channel that a step read with the adjoint of the one that it updated.
func (f *fitter) convolveRead(m *multiplier) {
	clear(f.convolved)
	for at, weight := range f.adjoint[m.update] {
		if weight != 0 {
			addShifted(f.convolved, f.read[m.step], weight, at)
		}
	}
}

// A quadraticModel is the squared error near a point, as a quadratic in the free multipliers.
// Its slices are in their order.
type quadraticModel struct {
	minimum        []float64   // x*
	squares        float64     // there
	leak           float64     // there
	inverseHessian [][]float64 // C
	leakStep       []float64   // C·a, where a is the gradient of the leak
	leakRate       float64     // aᵀCa, by which that step changes the leak
}

// modelAt returns the model around x, and the squared error at x.
func (f *fitter) modelAt(x []float64, free []int) (b quadraticModel, squares float64) {
	squares, leak := f.evaluate(x)
	n, width := len(free), len(f.filters[0])
	rows := floatRows(n+4, n)
	gradient, leakGradient := rows[n], rows[n+1]
	b = quadraticModel{inverseHessian: rows[:n], minimum: rows[n+2], leakStep: rows[n+3]}
	for i, g := range f.filters {
		f.differentiate(x, free, i)
		energy, dc := dot(g, g), sumOf(g)
		scale := dot(g, f.target[i]) / energy
		perDC, perNorm := -leak/dc, leak // the leak's derivatives by the DC gain, and by the log of the norm
		if i == 1 {
			perDC, perNorm = math.Sqrt(dot(f.filters[0], f.filters[0])/energy)/sumOf(f.filters[0]), -leak
		}
		for row := range n {
			change := f.jacobian[row][i*width:][:width]
			along := dot(change, g) / energy
			leakGradient[row] += perDC*sumOf(change) + perNorm*along
			// A change along g is undone by the scale.
			for p := range change {
				change[p] = scale * (change[p] - along*g[p])
			}
		}
	}
	for row := range n {
		for column := range row + 1 {
			b.inverseHessian[row][column] = dot(f.jacobian[row], f.jacobian[column])
			b.inverseHessian[column][row] = b.inverseHessian[row][column]
		}
		// The damping μ keeps steps short where the fit is poor, or where a vanished step makes two multipliers alike.
		b.inverseHessian[row][row] += 0.3*squares + 1e-12
		gradient[row] = dot(f.jacobian[row], f.residual)
	}
	invertPositive(b.inverseHessian)
	b.squares, b.leak = squares, leak
	for row, j := range free {
		step := dot(b.inverseHessian[row], gradient)
		b.minimum[row], b.leakStep[row] = x[j]-step, dot(b.inverseHessian[row], leakGradient)
		b.squares -= step * gradient[row]
		b.leak -= step * leakGradient[row]
		b.leakRate += b.leakStep[row] * leakGradient[row]
	}
	return b, squares
}

// invertPositive inverts a positive definite matrix in place, by Gauss and Jordan. It needs no pivoting.
func invertPositive(a [][]float64) {
	for k, pivot := range a {
		inverse := 1 / pivot[k]
		pivot[k] = 1
		for i := range pivot {
			pivot[i] *= inverse
		}
		for i, row := range a {
			if factor := row[k]; i != k {
				row[k] = 0
				addShifted(row, pivot, -factor, 0)
			}
		}
	}
}

// project finds the least of the model among the points whose leak is within a bound. It returns
// the Lagrange multiplier, by which leakStep takes the minimum there, and the squared error.
func (b *quadraticModel) project(bound float64) (lagrange, squares float64) {
	excess := b.leak - min(max(b.leak, -bound), bound)
	lagrange = -excess / max(b.leakRate, 1e-12)
	return lagrange, b.squares - lagrange*excess
}

// constrained returns the squares, the leak and the leakRate at the minimum of b, with one multiplier held at a value.
func (b *quadraticModel) constrained(row int, value float64) quadraticModel {
	d, variance := value-b.minimum[row], b.inverseHessian[row][row]
	return quadraticModel{
		squares:  b.squares + d*d/variance,
		leak:     b.leak + d*b.leakStep[row]/variance,
		leakRate: b.leakRate - b.leakStep[row]*b.leakStep[row]/variance,
	}
}
