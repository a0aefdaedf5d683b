package lifting

// The lines of the deepest levels are so short that a strip's calls cost more than their arithmetic. Where each
// step adds a multiple of its two neighbours, as those of the 9/7 do, such lines are lifted as they lie, unsplit.

// tinyLength is the longest line that gains by it.
const tinyLength = 8

func (p *linePass[T]) isTiny() bool {
	return p.axis.length <= tinyLength && p.steps.neighbourTaps != nil && p.isPlainMirror()
}

// transformTiny is transformShort for lines of two samples or more. It reads them all before it writes any.
func (p *linePass[T]) transformTiny(l *lineSet[T]) {
	n := p.axis.length
	pitch := roundUp(n+2, 2) // a line has a mirrored sample at each end, and begins with the same channel as the last
	all := p.lines.lend(pitch * len(l.x.starts))
	p.moveTiny(all, pitch, l, true)
	for i, tap := range p.steps.neighbourTaps {
		for at := 0; at < len(all); at += pitch {
			line := all[at:][:n+2]
			line[0], line[n+1] = line[2], line[n-1] // place q is at q + 1
		}
		// One run takes every line. What it leaves between them is never used.
		for k := 1 + p.axis.first(p.steps.steps[i].update); k < len(all)-1; k += 2 {
			all[k] += T(tap * (all[k-1] + all[k+1]))
		}
	}
	p.moveTiny(all, pitch, l, false)
}

// moveTiny brings lines or their bands in, or takes them out, with the gains of that side.
func (p *linePass[T]) moveTiny(all []T, pitch int, l *lineSet[T], comesIn bool) {
	n, atSamples := p.axis.length, comesIn != p.steps.inverse
	for parity := range 2 {
		channel := p.axis.channel(parity)
		r, offset, step := &l.bands[channel], 0, l.bands[channel].step
		gains := [2]T{p.steps.gain[channel], p.steps.gain[channel]}
		if atSamples { // the places of one parity are every second sample there
			r, offset, step, gains = &l.x, parity*l.x.step, 2*l.x.step, p.across
		}
		for i, start := range r.starts {
			line, gain := all[i*pitch+1:][:n], gains[bitOf(i >= l.lows)]
			for place, at := parity, r.offset+start+offset; place < len(line); place, at = place+2, at+step {
				if comesIn {
					line[place] = gain * r.pix[at]
				} else {
					r.pix[at] = gain * line[place]
				}
			}
		}
	}
}
