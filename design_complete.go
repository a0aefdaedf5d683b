package lifting

// This file finds a highpass for a given lowpass h0, since the Causal
// Complementation Theorem can build banks as well as factor them.
//
// A highpass with K vanishing moments is h1 = (1 − w)^K·R. Let A = (1 + w)^K·h0. The determinant of the bank
// is the odd part of h0(w)·h1(−w) = A(w)·R(−w). So h1 makes a PR bank with h0 exactly when R is a complement
// to the two phases of A. For each delay of the determinant, the degree-reducing complement is the shortest.

// maxCompletedTaps bounds the taps of a lowpass plus the moments.
const maxCompletedTaps = 256

// Complete returns the PR bank with the given lowpass whose highpass is the shortest
// with at least the given number of vanishing moments. Its determinant is a pure delay.
// The even and odd taps of the lowpass must have no common factor but a delay.
//
// A symmetric lowpass gets a linear-phase highpass: symmetric if its length is odd, and then
// the moments must be even in number, or antisymmetric, and then they must be odd.
func Complete(lowpass Poly, moments int) (Bank, error) {
	c, err := newCompletion(lowpass, moments)
	if err != nil {
		return Bank{}, err
	}
	degree := span(lowpass) - 1 + moments // of A
	first, final := 0, max(0, degree-2)
	if symmetryOf(lowpass) == 1 {
		if degree%2 == 1 {
			kind := [2]string{
				"an antisymmetric highpass, whose vanishing moments are odd",
				"a symmetric highpass, whose vanishing moments are even",
			}[span(lowpass)%2]
			return Bank{}, errorf(ErrRange, "a symmetric lowpass of %s has %s in number, so it cannot have %d: "+
				"ask for %d, or choose a delay",
				plural(span(lowpass), "tap"), kind, moments, moments+1)
		}
		first, final = final/2, final/2
	}
	// Among equally short ones, the most central is the best balanced.
	offCentre := func(delay int) int { return max(2*delay-final, final-2*delay) }
	best, bestDelay := c.highpass(first), first
	for delay := first + 1; delay <= final; delay++ {
		if h := c.highpass(delay); span(h) < span(best) || span(h) == span(best) && offCentre(delay) < offCentre(bestDelay) {
			best, bestDelay = h, delay
		}
	}
	return c.bank(best), nil
}

// CompleteWithDelay is [Complete] for the determinant z^-delay. It asks for no symmetry.
func CompleteWithDelay(lowpass Poly, moments, delay int) (Bank, error) {
	c, err := newCompletion(lowpass, moments)
	if err != nil {
		return Bank{}, err
	}
	if least := lowpass.delay(); delay < least || delay > least+maxCompletedTaps {
		return Bank{}, errorf(ErrRange, "the delay is %d, and for this lowpass must be from %d to %d",
			delay, least, least+maxCompletedTaps)
	}
	return c.bank(c.highpass(delay - lowpass.delay())), nil
}

// A completion holds what the highpasses of all delays have in common.
type completion struct {
	lowpass        Poly
	zeros          Poly    // (1 − w)^K
	phases, bezout [2]Poly // the phases of A, without its delay, and their complement for the determinant 1
}

func newCompletion(lowpass Poly, moments int) (c completion, err error) {
	switch {
	case lowpass.Err() != nil:
		return c, lowpass.Err()
	case lowpass.IsZero():
		return c, errZeroFilter
	case moments < 0:
		return c, errorf(ErrRange, "the number of vanishing moments is %d, and cannot be negative", moments)
	case moments > maxCompletedTaps-span(lowpass):
		return c, errorf(ErrLimit, "%d taps and %d vanishing moments are together above the limit of %d",
			span(lowpass), moments, maxCompletedTaps)
	case moments > 0 && lowpass.atUnit(false).IsZero():
		return c, errorf(ErrNotPR, "the taps of the lowpass sum to zero, so no highpass with a vanishing moment makes it PR")
	}
	c = completion{lowpass: lowpass, zeros: polyOne}
	a := lowpass.shift(-lowpass.delay())
	for range moments {
		a, c.zeros = a.Add(a.shift(1)), c.zeros.Sub(c.zeros.shift(1))
	}
	c.phases = Polyphase(a, Poly{}).e[0]
	if c.bezout, err = bezout(c.phases); err != nil {
		return c, errorf(ErrNotPR,
			"no highpass makes this lowpass PR, since its even taps and its odd taps share a factor: %v", err)
	}
	return c, nil
}

// highpass returns the shortest highpass whose determinant has the given delay, if
// the lowpass is taken to have none.
func (c *completion) highpass(delay int) (shortest Poly) {
	for l, phase := range c.phases[:] {
		if phase.IsZero() {
			continue
		}
		_, r := complement(c.phases, [2]Poly{c.bezout[0].shift(delay), c.bezout[1].shift(delay)}, 0, l)
		if h := interleave(r[0], r[1]); shortest.IsZero() || span(h) < span(shortest) {
			shortest = h
		}
	}
	return shortest.Mul(c.zeros)
}

func (c *completion) bank(highpass Poly) Bank {
	delay := c.lowpass.delay()
	if delay%2 == 1 {
		highpass = highpass.Neg() // delaying both filters by a sample exchanges the columns
	}
	h := Polyphase(c.lowpass, highpass.shift(delay))
	return Bank{given: h, exact: h}
}
