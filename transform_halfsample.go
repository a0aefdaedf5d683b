package lifting

import (
	"slices"
)

// This file is the half-sample edge. No rule for each step gives it, so the steps run on the extended signal, as
// those of a DWT do (dwt_level.go). With x[−1−k] = x[k] and x[N+k] = x[N−1−k], band sample n lies at 2n + 1/2, and so
//
//	low[−1−n] = low[N−1−n] = low[n],  high[−1−n] = high[N−1−n] = −high[n].
//
// The inverse extends the bands by those rules, and N samples of them hold all.

func errHalfSampleOnIntegers() error {
	return errorf(ErrRange, "the half-sample edge needs floats: "+
		"the bands have mirror images only for the whole cascade, and rounding in each step breaks those")
}

// halfSampleLayout returns where the bands of that edge lie in the channels of c, or why it has none.
func halfSampleLayout[T Sample](c Cascade) (*bandLayout, error) {
	if isInteger[T]() {
		return nil, errHalfSampleOnIntegers()
	}
	// The steps may have been rounded, which leaves residues in the filters.
	rounding := 1e-9
	if sizeOf[T]() == 4 {
		rounding = 1e-6
	}
	h0, h1 := c.Matrix().Filters()
	var late [2]int // how far sample l of each channel lies after 2l + 1/2
	for i, h := range []Poly{h0, h1} {
		first, end, ok := mirroredSupport(floats(h), float64(1-2*i), rounding)
		if !ok || (end-first)%2 != 0 {
			return nil, errorf(ErrRange, "the half-sample edge needs a symmetric lowpass and an antisymmetric highpass, "+
				"both of even length, "+
				"and the %spass is not such: filters of odd length take the symmetric edge", []string{"low", "high"}[i])
		}
		late[i] = i + c.Centered().Lag[i] - (first+end)/2
	}
	// By PR the two have one parity. If it is odd, the channels begin at x[1].
	phase := late[0] & 1
	return &bandLayout{
		mode: ModeSymmetric, phase: phase, start: [2]int{(-late[0] - phase) / 2, (-late[1] - phase) / 2}, isMirrored: true,
	}, nil
}

// checkEdge returns nil if p can run some levels along an axis, with its edge.
func (p *Plan[T]) checkEdge(a axis, levels int) error {
	if a.edge != HalfSample {
		return nil
	}
	_, err := p.mirror()
	for level := 1; level <= levels && err == nil; level, a = level+1, a.low() {
		if a.channel(0) == 1 {
			return errorf(ErrRange, "the half-sample edge needs an even origin, and at level %d it is %d", level, a.origin)
		}
	}
	return err
}

// transformMirrored runs one level on some lines in place.
// Lines too long for a strip need one of work space, or else allocate it.
func (p *extendedPass[T]) transformMirrored(x rows[T], n int, work []T) {
	l := dwtLines[T]{signal: n, band: [2]int{n - n/2, n / 2}}
	from, to := p.extent(n, l.band[0])
	atOnce := p.w.lines.capacity(to - from + p.steps.around())
	for x.starts = range slices.Chunk(x.starts, max(1, atOnce)) {
		given := x
		if atOnce == 0 { // a tile would overwrite what the next one reads
			work = slices.Grow(work[:0], n)[:n]
			given = rowOf(work)
			p.w.copyRows(given, x, n, 1)
		}
		signal, bands := given, x
		if p.steps.inverse {
			signal, bands = x, given
		}
		l.x, l.bands = signal, [2]rows[T]{bands, bands.from(l.band[0])}
		p.transformTiles(&l, from, to)
	}
}

// mirroredRun is bandRun for those bands of a signal of some length. It also returns the sign of the samples.
func mirroredRun(i, channel, signal int) (from, n, sign int) {
	length := (signal + 1 - channel) / 2
	switch i = modulo(i, signal); {
	case i < length:
		return i, length - i, 1
	case 2*i == signal-1: // a highpass sample that is its own image is zero
		return nowhere, 1, 1
	}
	return signal - 1 - i, 1, 1 - 2*channel
}
