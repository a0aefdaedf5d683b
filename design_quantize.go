package lifting

const maxQuantizeBits = 4096

// Quantize rounds every lifting filter of a real cascade to the nearest multiple
// of 2^-bits, with ties away from zero. The gains stay as they are. The result is
// exactly PR, and distance is the largest change to a tap of the bank.
//
// A step that rounds to zero is dropped, and its neighbours merge. The delays stay with their steps
// where they can, so the result may fail [Cascade.Validate], though it runs and can be stored.
func (c Cascade) Quantize(bits int) (q Cascade, distance float64, err error) {
	if bits < 0 || bits > maxQuantizeBits {
		return Cascade{}, 0, errorf(ErrRange, "cannot quantize to %d fractional bits: the range is 0 to %d", bits, maxQuantizeBits)
	}
	if err := c.checkReal(); err != nil {
		return Cascade{}, 0, err
	}
	q = c.rounded(bits)
	return q, c.Matrix().Distance(q.Matrix()), nil
}

func (c Cascade) rounded(bits int) Cascade {
	unit, steps := ratPower(2, -bits), c.Steps()
	for n, s := range steps {
		steps[n].Filter = s.Filter.mapCoeffs(func(x Number) Number { return x.toMultiple(unit) })
	}
	return c.withSteps(steps)
}

// withSteps returns c with other steps, of which any may be zero.
func (c Cascade) withSteps(steps []Step) Cascade {
	b := newBuilder()
	b.swapIf(c.f.Swap)
	for _, s := range steps {
		b.delay(inChannel(s.Update, s.Delay))
		b.lift(s.Update, s.Filter)
	}
	for i, gain := range c.gains() {
		b.scale(i, gain)
	}
	q := b.cascadeWithin(c.f.Delays)
	// Delays stay where they were, since stored results depend on that. If some had to move, all take their standard places.
	if b.firstWasDelayed {
		if standard, err := q.Centered().Cascade(); err == nil {
			return standard
		}
	}
	return q
}
