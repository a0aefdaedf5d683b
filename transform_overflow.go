package lifting

import (
	"math/big"
)

// This file finds the samples that really overflow, where transform_headroom.go bounds those that might.
//
// A step that wraps around is still undone by its inverse. A shift is not, and nor is the doubling of a lone
// sample, since each drops the highest bits. So a plan looks at the samples before each such pass. If one would
// lose a bit, the plan undoes the passes that it has made, which lost none.

// A guard is what a plan checks before each pass.
type guard int

const (
	unguarded     guard = iota // floats have no bits to lose
	guardLoss                  // what no inverse could undo
	guardOverflow              // any value that does not fit the type
)

// WithOverflowCheck returns a plan like p that fails with [ErrRange] where an integer would wrap around, in
// a signal, an image or an array. Such a plan is slower. After that error a forward transform has changed
// no sample, and an inverse has left its work half done. Rows, windows, streams and floats are not affected.
func (p *Plan[T]) WithOverflowCheck() *Plan[T] {
	q := *p.orZero()
	if isInteger[T]() {
		q.guard, q.checkSteps = guardOverflow, checkSteps[T]
	}
	return &q
}

// undoably runs some stages in order, or for an inverse in reverse order. A stage that fails has
// changed nothing. Going forward, those before it are then undone.
func undoably(stages int, inverse bool, run func(stage int, inverse bool) error) error {
	for n := range stages {
		if err := run(nthLevel(n, stages, inverse), inverse); err != nil {
			for stage := n - 1; stage >= 0 && !inverse; stage-- {
				_ = run(stage, true) // it only restores values that did fit
			}
			return err
		}
	}
	return nil
}

// isDoubled reports whether a has one sample, which a level doubles.
func (a axis) isDoubled(keepsLone bool) bool { return a.length == 1 && a.channel(0) == 1 && !keepsLone }

// checkRoom returns nil if every sample of x can be shifted left by some bits.
func checkRoom[T Sample](x []T, bits int) error {
	if bits == 0 || !isInteger[T]() {
		return nil
	}
	// Adding half the range makes the samples that fit run from 0 up, so that one OR tests them all.
	room := 8*sizeOf[T]() - bits
	half, all := uint64(1)<<(room-1), uint64(0)
	raised := func(v T) uint64 { return uint64(int64(v)) + half }
	for ; len(x) >= 4; x = x[4:] {
		all |= raised(x[0]) | raised(x[1]) | raised(x[2]) | raised(x[3])
	}
	for _, v := range x {
		all |= raised(v)
	}
	if all>>room != 0 {
		return errorf(ErrRange, "a shift, or the doubling of a lone sample, would overflow an %T and could not be undone: "+
			"use fewer levels, smaller samples or a wider type", T(0))
	}
	return nil
}

// checkPass returns nil if the guard of p lets a pass run on v, which has the pass's axis at the given place.
func (p *Plan[T]) checkPass(w *scratch[T], pass axisPass[T], v view[T], along int) error {
	if p.guard == unguarded {
		return nil
	}
	bits := bitOf(!pass.inverse) * (pass.shift + bitOf(pass.axis.isDoubled(w.keepsLone)))
	if err := w.checkView(v, bits); err != nil || p.guard == guardLoss || pass.axis.length == 1 {
		return err
	}
	return p.checkSteps(p.transform, w, pass, v, along, bits)
}

// checkSteps returns nil if no step of a pass overflows on v, after a shift by some bits.
func checkSteps[T Sample](t Transform, w *scratch[T], pass axisPass[T], v view[T], along, bits int) error {
	// This float only decides that no line needs a trial, and has two bits to spare.
	exact, width := newExactLine(t, pass.axis, bits, pass.inverse), 8*sizeOf[T]()
	if most := float64(bits+2) + growth(exact.steps).stepwise(0, 0); most < float64(width) && w.checkView(v, int(most)) == nil {
		return nil
	}
	defer w.drop(w.mark())
	lines := w.linesAlong(v, along)
	for i := range lines.lineCount() {
		line := lines.lines(i, w.to[:1])
		if exact.overflows(width, func(k int) int64 { return int64(*line.at(0, k)) }) {
			return errorf(ErrRange, "these samples overflow an %T in the steps: use fewer levels, smaller samples or floats", T(0))
		}
	}
	return nil
}

// checkView is checkRoom for the samples of a view.
func (w *scratch[T]) checkView(v view[T], bits int) (err error) {
	if bits == 0 {
		return nil
	}
	defer w.drop(w.mark())
	if countOf(v.dims) > 1 {
		v, _ = w.copyOf(v).inMemoryOrder()
	}
	length := last(v.dims).length
	for i := 0; i < v.lineCount() && err == nil; i++ {
		line := v.lines(i, w.to[:1])
		if line.step == 1 {
			err = checkRoom(line.row(0, length), bits)
		}
		for k := 0; k < length && line.step != 1 && err == nil; k++ {
			err = checkRoom([]T{*line.at(0, k)}, bits)
		}
	}
	return err
}

// An exactLine runs one level on a line in unbounded integers, to see whether a value leaves its type.
type exactLine struct {
	axis
	steps   []integerStep // in the order in which they run
	negates [2]bool       // each channel
	shift   int
	inverse bool
}

func newExactLine(t Transform, a axis, shift int, inverse bool) *exactLine {
	steps, _ := t.Cascade.integerSteps(t.Rounding) // the plan has compiled
	signs, _ := t.Cascade.integerGains()
	l := &exactLine{axis: a, steps: steps, shift: shift, inverse: inverse}
	l.negates = [2]bool{!signs[0].Equal(numberOne), !signs[1].Equal(numberOne)}
	if inverse {
		l.steps = reversed(steps)
		for n, s := range l.steps {
			l.steps[n] = s.inverse()
		}
	}
	return l
}

// overflows tries, on integers of some bits, the line that has the given samples, or for an inverse the given bands.
func (l *exactLine) overflows(bits int, sample func(k int) int64) bool {
	x := make([]big.Int, l.length)
	// A value fits if all its bits from the sign of the type on are alike.
	fits := func(v *big.Int) bool { return v.IsInt64() && v.Int64()>>(bits-1) == v.Int64()>>63 }
	negate := func() (overflows bool) {
		for place := range x {
			overflows = overflows || l.negates[l.channel(place)] && !fits(x[place].Neg(&x[place]))
		}
		return overflows
	}
	for place := range x {
		k := place
		if l.inverse {
			k = place/2 + l.channel(place)*l.count(0)
		}
		x[place].SetInt64(sample(k) << l.shift)
	}
	if l.inverse && negate() {
		return true
	}
	var sum, term big.Int
	for _, s := range l.steps {
		divide, divisor := (*big.Int).Div, big.NewInt(s.divisor)
		if s.truncates {
			divide = (*big.Int).Quo
		}
		for place := l.first(s.Update); place < l.length; place += 2 {
			sum.SetInt64(s.bias)
			for k, weight := range s.weights {
				if from := l.fold(place + s.offset(k)); from != nowhere {
					sum.Add(&sum, term.Mul(term.SetInt64(weight), &x[from]))
				}
			}
			if !fits(x[place].Add(&x[place], divide(&sum, &sum, divisor))) {
				return true
			}
		}
	}
	return !l.inverse && negate()
}
