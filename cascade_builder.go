package lifting

// A builder brings any product of gains, delays, swaps and lifting steps to
// irreducible standard form. It takes the factors in order of application,
// which is right to left, and holds their product as
//
//	diag(gain)·diag(w^pending)·steps·P_0·diag(w^column).
//
// It rests on these identities and their mirror images under J:
//
//	υ(S)·diag(κ0, κ1) = diag(κ0, κ1)·υ(S·κ1/κ0)
//	υ(S)·diag(1, w^m) = diag(1, w^m)·υ(w^m·S)
//	υ(S)·diag(w^m, 1)·υ(T) = υ(S + w^m·T)·diag(w^m, 1)
type builder struct {
	gain    [2]Number
	ratio   Number // gain[0]/gain[1], kept up by small factors because the quotient is costly
	pending [2]int
	steps   []Step
	swap    bool
	column  [2]int

	firstWasDelayed bool // the first step merged with a later one, and that one's delay moved into a column
}

func newBuilder() *builder {
	return &builder{gain: [2]Number{numberOne, numberOne}, ratio: numberOne}
}

// inChannel returns a delay of m in the given channel and none in the other.
func inChannel(channel, m int) (d [2]int) {
	d[channel] = m
	return d
}

func (b *builder) scale(channel int, gain Number) {
	b.gain[channel] = b.gain[channel].Mul(gain)
	if channel == 1 {
		gain = gain.inverse()
	}
	b.ratio = b.ratio.Mul(gain)
}

func (b *builder) delay(d [2]int) {
	b.pending[0] += d[0]
	b.pending[1] += d[1]
}

func (b *builder) swapIf(swap bool) {
	if !swap {
		return
	}
	b.gain[0], b.gain[1] = b.gain[1], b.gain[0]
	b.pending[0], b.pending[1] = b.pending[1], b.pending[0]
	b.ratio, b.swap = b.ratio.inverse(), !b.swap
	for n := range b.steps {
		b.steps[n].Update ^= 1
	}
}

func (b *builder) lift(update int, filter Poly) {
	if filter.IsZero() {
		return
	}
	if len(b.steps) == 0 {
		for i, m := range b.pending {
			b.column[b.phase(i)] += m
		}
		b.pending = [2]int{}
	}
	ratio := b.ratio
	if update == 0 {
		ratio = ratio.inverse()
	}
	s := Step{update, filter.Scale(ratio).shift(b.pending[1-update]), b.pending[update]}
	b.pending[update] = 0
	if last := len(b.steps) - 1; last >= 0 && b.steps[last].Update == update {
		s = Step{update, s.Filter.Add(b.steps[last].Filter.shift(s.Delay)), s.Delay + b.steps[last].Delay}
		b.steps = b.steps[:last]
		if s.Filter.IsZero() {
			b.pending[update] = s.Delay
			return
		}
	}
	if len(b.steps) == 0 && s.Delay > 0 {
		b.column[b.phase(update)] += s.Delay
		s.Delay, b.firstWasDelayed = 0, true
	}
	b.steps = append(b.steps, s)
}

// phase returns the column that feeds a channel.
func (b *builder) phase(channel int) int { return channel ^ bitOf(b.swap) }

func (b *builder) cascade() Cascade { return b.cascadeWithin(Coprimification{}) }

// cascadeWithin returns the product so far, between further row and column delays.
func (b *builder) cascadeWithin(d Coprimification) Cascade {
	for i := range 2 {
		d.Row[i] += b.pending[i]
		d.Column[i] += b.column[i]
	}
	return Cascade{f: Factors{b.gain, d, b.steps, b.swap}}
}
