package lifting

// An Edge says what a step reads beyond the ends of a signal.
type Edge int

const (
	// Symmetric mirrors about the end sample, at every step, as JPEG 2000 does.
	// If all steps are symmetric, that is the same as mirroring the signal.
	// If not, it is no filtering of any extended signal, and an orthogonal bank
	// is not orthogonal near the ends. In a [DWT] this mirror is [ModeReflect], and not [ModeSymmetric].
	Symmetric Edge = iota

	// Periodic wraps around. If the length is odd, the even samples and
	// the odd samples each wrap around by themselves.
	Periodic

	// Clamped repeats the nearest sample of the same channel, as VC-2 does.
	Clamped

	// ZeroPadded reads zeros.
	ZeroPadded

	// HalfSample mirrors the signal between samples, … b a | a b …, as WSQ does for filters of even length.
	// It takes floats, and any cascade whose lowpass is symmetric and whose highpass is antisymmetric.
	// The bands are those of the filters, each centred between x[2n] and x[2n+1], so even a lone sample
	// takes the lowpass's gain. The origin must be even at every level. A long signal allocates a copy of itself.
	HalfSample
)

// String returns "symmetric", "periodic", "clamp", "zero" or "half-sample".
func (e Edge) String() string {
	return nameOf(e, "Edge", "symmetric", "periodic", "clamp", "zero", "half-sample")
}

func (e Edge) check() error {
	if e < Symmetric || e > HalfSample {
		return errorf(ErrRange, "%v is no edge", e)
	}
	return nil
}

// An axis is a signal's extent. Places on it count from 0, whatever the origin,
// so place q is sample q/2 of its channel.
type axis struct {
	length, origin int
	edge           Edge
}

// channel returns 0 if the place is that of a lowpass sample, and 1 if not. That is the
// parity of origin + place, which is the low bit of their exclusive or, and cannot overflow.
func (a axis) channel(place int) int { return (a.origin ^ place) & 1 }

// first returns the first place of a channel, 0 or 1.
func (a axis) first(channel int) int { return a.channel(channel) }

// count returns the number of samples in a channel: the places from its first on, by twos.
func (a axis) count(channel int) int { return int(uint(a.length+1-a.first(channel)) / 2) }

// evenPlaces returns how many there are, which is the longer of the two planes of a line.
func (a axis) evenPlaces() int { return a.length - a.length/2 }

// low returns the axis of the lowpass band. Its origin is half of a's, rounded up:
// the shift rounds down, for either sign, and the low bit is what it lost.
func (a axis) low() axis {
	half, lost := a.origin>>1, a.origin&1
	return axis{length: a.count(0), origin: half + lost, edge: a.edge}
}

// nowhere is the place of a sample that reads as zero.
const nowhere = -1

// fold returns the place, of the same channel, that stands in for one beyond the ends.
// The axis has two places or more.
func (a axis) fold(place int) int {
	parity, end := place&1, a.length-1
	switch {
	case 0 <= place && place <= end:
		return place
	case a.edge == ZeroPadded:
		return nowhere
	case a.edge == Clamped && place < 0:
		return parity
	case a.edge == Clamped:
		if end&1 != parity { // the last place is of the other channel
			end--
		}
		return end
	case a.edge == Periodic:
		// Each channel wraps by itself. If the length is odd, their periods differ by 2.
		return modulo(place, 2*a.count(a.channel(place)))
	}
	// Mirroring about both ends has the period 2·end, which is even, so it keeps the channel.
	place = modulo(place, 2*end)
	return min(place, 2*end-place)
}

// modulo returns n mod period, from 0 to period − 1. Most calls need no division.
func modulo(n, period int) int {
	if n < -period || n >= period {
		n %= period
	}
	if n < 0 {
		n += period
	}
	return n
}
