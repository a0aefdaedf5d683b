package lifting

// This file runs one level of the transform along a line of samples, and down
// the columns of an image.

// runPairs is how many samples of each channel a step handles at a time in a
// long line. Tests lower it.
var runPairs = 1024

// sweep calls visit for every step and every unit, which is a run of samples or a
// row. A step reads reach(step) units to either side.
//
// The result is that of finishing each step before the next, but each follows
// close behind the last, while the samples are still in cache. A periodic signal
// is a ring, so there the units are taken from both ends in turn.
func sweep[T Sample](steps []step[T], units int, edge Edge, reach func(*step[T]) int, visit func(s *step[T], unit int)) {
	gap := func(n int) int {
		r := max(reach(&steps[n]), reach(&steps[n-1]))
		if edge == Periodic {
			r = 2*r + 5 // an odd length can move a wrapped sample two places
		}
		return min(r, units-1)
	}
	// Each step from done to begun has work at this time, lag units behind the first.
	for time, done, lag := 0, 0, 0; done < len(steps); time++ {
		for n, unit := done, time-lag; unit >= 0; unit -= gap(n) {
			switch {
			case edge != Periodic:
				visit(&steps[n], unit)
			case unit%2 == 0:
				visit(&steps[n], unit/2)
			default:
				visit(&steps[n], units-1-unit/2)
			}
			if n++; unit == units-1 {
				if done = n; n < len(steps) {
					lag += gap(n)
				}
			}
			if n == len(steps) {
				break
			}
		}
	}
}

// liftLine runs the steps on the two channels of a line.
func liftLine[T Sample](steps []step[T], low, high []T, a axis) {
	runs := max(1, a.length/(2*runPairs))
	reach := func(s *step[T]) int { return (s.reach() + 2*runPairs - 1) / (2 * runPairs) }
	sweep(steps, runs, a.edge, reach, func(s *step[T], run int) {
		dst, src, parity := low, high, a.channel(s.update)
		if s.update == 1 {
			dst, src = high, low
		}
		start, end := run*runPairs, (run+1)*runPairs
		if run == runs-1 {
			end = len(dst)
		}
		// Between these two, no tap falls beyond an end.
		inner, outer := (1-parity-s.first)>>1, (a.length+1-parity-s.last)>>1
		for i, n := start, 0; i < end; i += n {
			if n = 1; inner <= i && i < outer {
				n = min(outer, end) - i
			}
			s.lift(dst[i:i+n], src, window{axis: a, place: 2*i + parity})
		}
	})
}

// liftColumns runs the steps down the columns of an image, in place, a whole row at a time.
func liftColumns[T Sample](steps []step[T], img Image[T], a axis) {
	sweep(steps, a.length, a.edge, (*step[T]).reach, func(s *step[T], y int) {
		if a.channel(y) == s.update {
			s.lift(img.row(y), img.Pix, window{a, y, img.Stride})
		}
	})
}

// forwardLine transforms gain·x into low and high. The slice low may be the start of x.
func (p *Plan[T]) forwardLine(low, high, x []T, a axis, gain T) {
	odd := a.origin&1 == 1
	switch {
	case len(x) == 1 && odd:
		high[0] = 2 * gain * x[0]
		return
	case len(x) == 1:
		low[0] = gain * x[0]
		return
	case p.fused != nil && a.edge == Symmetric && gain == 1:
		p.fused.forward(low, high, x, odd)
	default:
		lowGain, highGain := gain*p.before.of(0, false), gain*p.before.of(1, false)
		if odd {
			split(high, low, x, highGain, lowGain)
		} else {
			split(low, high, x, lowGain, highGain)
		}
		liftLine(p.line.forward, low, high, a)
	}
	scale(low, p.after.of(0, false))
	scale(high, p.after.of(1, false))
}

// inverseLine undoes forwardLine, for the reciprocal gain. It overwrites low and high.
func (p *Plan[T]) inverseLine(x, low, high []T, a axis, gain T) {
	odd := a.origin&1 == 1
	switch {
	case len(x) == 1 && odd:
		x[0] = high[0] / 2 * gain
		return
	case len(x) == 1:
		x[0] = low[0] * gain
		return
	}
	scale(low, p.after.of(0, true))
	scale(high, p.after.of(1, true))
	if p.fused != nil && a.edge == Symmetric && gain == 1 {
		p.fused.inverse(x, low, high, odd)
		return
	}
	liftLine(p.line.inverse, low, high, a)
	lowGain, highGain := gain*p.before.of(0, true), gain*p.before.of(1, true)
	if odd {
		merge(x, high, low, highGain, lowGain)
	} else {
		merge(x, low, high, lowGain, highGain)
	}
}

// split deals x into first and second, times a and b. Either may be the start of x.
func split[T Sample](first, second, x []T, a, b T) {
	pairs := first[:len(second)]
	for i := range second {
		pair := x[2*i : 2*i+2 : 2*i+2]
		pairs[i], second[i] = a*pair[0], b*pair[1]
	}
	if len(first) > len(second) {
		first[len(second)] = a * x[len(x)-1]
	}
}

// merge undoes split.
func merge[T Sample](x, first, second []T, a, b T) {
	if len(first) > len(second) {
		x[len(x)-1] = a * first[len(second)]
	}
	first = first[:len(second)]
	for i := len(second) - 1; i >= 0; i-- {
		pair := x[2*i : 2*i+2 : 2*i+2]
		pair[0], pair[1] = a*first[i], b*second[i]
	}
}

func scale[T Sample](x []T, gain T) {
	if gain != 1 {
		for i := range x {
			x[i] *= gain
		}
	}
}
