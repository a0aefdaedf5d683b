package lifting

import (
	"math"
	"slices"
)

// This file fits the free multipliers of some steps to a bank, in floats.
//
// Let g be a filter that the steps make, and let t be the bank's, scaled to norm 1. At
// the best scale s = ⟨g, t⟩/⟨g, g⟩, the length of the residual r = s·g − t is the sine of
// the angle between them. The Gauss–Newton method treats both residuals, and the leak, as
// linear in the multipliers x. Let J be the Jacobian of the residuals, μ a damping, and
// C = (JᵀJ + μ·I)⁻¹. If x* is the best fit, the squared error at x is then larger by
//
//	(x − x*)ᵀ·C⁻¹·(x − x*).
//
// Now force a linear function aᵀx to differ by d from its value at x*. The best fit
// moves by C·a·d/(aᵀCa), and its squared error grows by d²/(aᵀCa). This one formula
// serves both to fix a multiplier, and to keep the leak and the DC gain in bounds.

// A skeleton is the shape of a cascade's steps, with the values of their taps left
// open, and the filters that they should make.
//
// A filter is held as the weights of the input samples, in order of time. For the
// outputs low[l] and high[l], the weight of x[2l] is at the index origin.
type skeleton struct {
	cascade     Cascade
	form        Centered
	multipliers []multiplier // in the order of the steps
	exact       []float64    // their values in the cascade
	target      [2][]float64
	origin      int
	norm        [2]float64 // the norms of the bank's filters, which were divided out of target
	*bounds
}

// A multiplier is one unknown of a skeleton: a tap of a step, or two mirrored taps that stay equal up to sign.
type multiplier struct {
	step, update int
	taps         []signedTap
	mirror       int // the multiplier of the tap that mirrors this one, or −1
}

// A signedTap is a tap that a multiplier sets, to its own value times sign. It is
// tap index of its step, and reads the other channel shift input samples later.
type signedTap struct {
	index, shift int
	sign         float64
}

// newSkeleton returns the skeleton of c, which is a cascade for the filters h. If
// ties is set, two mirrored taps that are equal up to sign share one multiplier.
func newSkeleton(c Cascade, h [2]floatFilter, within *bounds, ties bool) *skeleton {
	k := &skeleton{cascade: c, form: c.Centered(), bounds: within}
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
		k.norm[i] = math.Sqrt(dot(f, f))
		for j, tap := range f {
			if tap != 0 {
				k.target[i][k.origin+i+k.form.Lag[i]-j] = tap / k.norm[i]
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
		dst[i] += unfused(a, v)
	}
}

// evaluate computes the filters that the multipliers x make. It returns their
// squared error, and their DC gain and leak.
func (f *fitter) evaluate(x []float64) (squares float64, at constrained) {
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
			r[p] = unfused(scale, g[p]) - f.target[i][p]
		}
	}
	return dot(f.residual, f.residual), constrained{sumOf(f.filters[0]), signedLeak(f.filters[0], f.filters[1])}
}

// noise returns roundingNoise and whiteNoise for the filters that were
// last evaluated. It counts only the roundings that the fixed multipliers need.
func (f *fitter) noise(x []float64, free []int) (reported, white float64) {
	for i, g := range f.filters {
		gain := f.norm[i] * dot(g, f.target[i]) / dot(g, g)
		bias, channel, spacing := 0.0, 0, 1.0 // the sums of the step at hand are multiples of spacing
		endStep := func() {
			if spacing < 1 {
				mean, variance := roundingErrorOf(HalfUp, spacing, true)
				energy := gain * gain * dot(f.adjoint[channel], f.adjoint[channel])
				bias += unfused(gain*mean, sumOf(f.adjoint[channel]))
				reported, white = reported+unfused(variance, energy), white+energy/12
			}
		}
		f.startAdjoint(i)
		for j := len(x) - 1; j >= 0; j-- {
			m := &f.multipliers[j]
			if x[j] == 0 {
				continue // so the neighbours of a step that has vanished are one step
			}
			if m.update != channel {
				endStep()
				channel, spacing = m.update, 1
			}
			if n := int64(x[j] * tapUnit); !slices.Contains(free, j) {
				spacing = min(spacing, float64(n&-n)/tapUnit) // its lowest bit
			}
			f.passBack(m, x[j])
		}
		endStep()
		reported += unfused(bias, bias)
	}
	return math.Sqrt(reported / 2), math.Sqrt(white / 2)
}

func signedLeak(low, high []float64) float64 {
	return sumOf(high) / sumOf(low) * math.Sqrt(dot(low, low)/dot(high, high))
}

// differentiate puts the change of filter i by each free multiplier into half of its row of the Jacobian.
// It goes back through the steps with the adjoint of each channel: how much of it reaches that filter, at each shift.
func (f *fitter) differentiate(x []float64, free []int, i int) {
	width := len(f.filters[i])
	f.startAdjoint(i)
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
		f.passBack(m, x[j])
	}
}

func (f *fitter) startAdjoint(i int) {
	clear(f.adjoint[0])
	clear(f.adjoint[1])
	f.adjoint[i][len(f.filters[i])] = 1 // a shift of d is at the width of a filter, plus d
}

// passBack takes the adjoints from after a multiplier to before it.
func (f *fitter) passBack(m *multiplier, value float64) {
	for _, t := range m.taps {
		addShifted(f.adjoint[1-m.update], f.adjoint[m.update], t.sign*value, t.shift)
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

// A constrained holds one value for each of the two figures that a fit keeps in bounds.
type constrained [2]float64

// The constrained figures, both with their signs.
const (
	dcGainFigure = iota // of the lowpass, without the gains
	leakFigure
)

// A quadraticModel predicts the effect of moving the free multipliers from a point. It treats the
// squared error as quadratic in them, and the constrained figures as linear. Its slices have an element
// for each free multiplier, and their names in the comments are those at the head of this file.
type quadraticModel struct {
	optimum
	minimum        []float64    // x*
	inverseHessian [][]float64  // C
	steps          [2][]float64 // C·a, for the gradient a of each constrained figure
}

// An optimum is the squared error and the figures that a model predicts at its minimum.
type optimum struct {
	squares float64
	figures constrained
	rates   [2]constrained // aᵀCb: rates[k][l] is how much figure l changes along steps[k]
}

// linearize fills the Jacobian at the filters that were last evaluated, and the gradient of each constrained figure.
func (f *fitter) linearize(x []float64, free []int, at constrained, gradients [][]float64) {
	width, leak := len(f.filters[0]), at[leakFigure]
	for i, g := range f.filters {
		f.differentiate(x, free, i)
		energy := dot(g, g)
		scale := dot(g, f.target[i]) / energy
		perDC, perNorm := -leak/at[dcGainFigure], leak // the leak's derivatives by the DC gain, and by the log of the norm
		if i == 1 {
			perDC, perNorm = math.Sqrt(dot(f.filters[0], f.filters[0])/energy)/at[dcGainFigure], -leak
		}
		for row := range free {
			change := f.jacobian[row][i*width:][:width]
			dc, along := sumOf(change), dot(change, g)/energy
			if i == 0 {
				gradients[dcGainFigure][row] = dc
			}
			gradients[leakFigure][row] += unfused(perDC, dc) + unfused(perNorm, along)
			// A change along g is undone by the scale.
			for p := range change {
				change[p] = scale * (change[p] - unfused(along, g[p]))
			}
		}
	}
}

// modelAt returns the model around x, and the squared error at x.
func (f *fitter) modelAt(x []float64, free []int) (b *quadraticModel, squares float64) {
	n := len(free)
	rows := floatRows(n+6, n)
	hessian, gradient, gradients := rows[:n], rows[n], rows[n+1:n+3]
	b = &quadraticModel{inverseHessian: hessian, minimum: rows[n+3], steps: [2][]float64(rows[n+4:])}
	squares, b.figures = f.evaluate(x)
	f.linearize(x, free, b.figures, gradients)
	for row := range n {
		for column := range row + 1 {
			hessian[row][column] = dot(f.jacobian[row], f.jacobian[column])
			hessian[column][row] = hessian[row][column]
		}
		// The damping μ keeps steps short where the fit is poor, or where a vanished step makes two multipliers alike.
		hessian[row][row] += unfused(0.5, squares) + 1e-12
		gradient[row] = dot(f.jacobian[row], f.residual)
	}
	invertPositive(hessian)
	b.squares = squares
	for row, j := range free {
		step := dot(b.inverseHessian[row], gradient)
		b.minimum[row] = x[j] - step
		b.squares -= unfused(step, gradient[row])
		for k, own := range gradients {
			b.steps[k][row] = dot(b.inverseHessian[row], own)
			b.figures[k] -= unfused(step, own[row])
			for l, other := range gradients {
				b.rates[k][l] += unfused(b.steps[k][row], other[row])
			}
		}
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

// project finds the minimum of a model among the points whose figures are in bounds. It returns the squared error
// there, and the Lagrange multipliers, which say how far to go along each of the model's steps to get there.
//
// It uses Hildreth's method: each figure in turn is brought within its bounds,
// while the other's multiplier is held.
func (o *optimum) project(within *bounds) (lagrange constrained, squares float64) {
	// Rounding may leave a rate below zero where nothing that is free can change its figure.
	own := constrained{max(o.rates[0][0], 1e-12), max(o.rates[1][1], 1e-12)}
	const sweeps = 4
	for range sweeps {
		before := lagrange
		for k := range lagrange {
			value := o.figures[k] + unfused(lagrange[1-k], o.rates[0][1])
			lagrange[k] = (within.nearest(k, value) - value) / own[k]
		}
		if lagrange == before {
			break
		}
	}
	added := unfused(2*lagrange[0]*lagrange[1], o.rates[0][1])
	for k, l := range lagrange {
		added += unfused(l*l, own[k])
	}
	return lagrange, o.squares + math.Abs(added)
}

// holding returns the optimum of b with one multiplier held at a value.
func (b *quadraticModel) holding(row int, value float64) optimum {
	d, variance := value-b.minimum[row], b.inverseHessian[row][row]
	o := b.optimum
	o.squares += d * d / variance
	for k := range o.figures {
		o.figures[k] += d * b.steps[k][row] / variance
		for l := range o.figures {
			o.rates[k][l] -= b.steps[k][row] * b.steps[l][row] / variance
		}
	}
	return o
}

// shift returns how far the steps of the constrained figures move one multiplier.
func (b *quadraticModel) shift(row int, lagrange constrained) float64 {
	return unfused(lagrange[0], b.steps[0][row]) + unfused(lagrange[1], b.steps[1][row])
}
