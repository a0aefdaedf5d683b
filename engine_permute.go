package lifting

import (
	"slices"
	"sync/atomic"
)

// A permutation moves rows to their bands in place, or back, and may transform them on the way.
//
// It follows cycles. The first row of a cycle is saved. Each row is then filled from its source, which
// is thereby free to be filled in turn, and the last from the one that was saved. A cycle whose rows
// can all be read before any is written needs none saved.
type permutation[T Sample] struct {
	*scratch[T]
	pix           []T
	width, stride int
	rowOrder
	atOnce      int // the rows that its mover reads before it writes any; if 0, it takes one at a time
	waiting     int // the moves in to and from
	waitingLows int // those of lowpass rows, which come first
}

// A rowOrder puts the places of an axis in their bands, or back.
type rowOrder struct {
	length, lows int
	firstLow     int // the place of the first lowpass row
	inverse      bool
}

func newRowOrder(a axis, inverse bool) rowOrder {
	return rowOrder{a.length, a.count(0), a.first(0), inverse}
}

// source returns the row that a row is filled from.
func (o rowOrder) source(row int) int {
	switch {
	case o.inverse: // place q is row q/2 of its band, and the highpass band follows the lowpass
		channel := (row ^ o.firstLow) & 1
		return sampleAt(row) + channel*o.lows
	case row < o.lows:
		return 2*row + o.firstLow
	}
	firstHigh := 1 - o.firstLow
	return 2*(row-o.lows) + firstHigh
}

// cycleLength returns how many rows are in the cycle of one, or 1 more than a limit.
func (o rowOrder) cycleLength(first, limit int) int {
	length := 1
	for row := first; length <= limit; length++ {
		if row = o.source(row); row == first {
			break
		}
	}
	return length
}

// channel returns that of the row which is moved from one place to another.
func (o rowOrder) channel(to, from int) int {
	if o.inverse {
		return bitOf(from >= o.lows)
	}
	return bitOf(to >= o.lows)
}

// A mover fills rows from others: some at once, of which the first few are
// lowpass rows, or one of some channel from a source that is not itself.
type mover[T Sample] struct {
	many func(dst, src rows[T], lows int)
	one  func(dst, src []T, channel int)
}

// run moves every row. It needs a spare row, and a sample for each row to mark it as filled.
func (p *permutation[T]) run(spare, filled []T, move *mover[T]) {
	n := p.length
	if n <= p.atOnce {
		p.moveAll(move)
		return
	}
	clear(filled[:n])
	for first := range n {
		if filled[first] != 0 {
			continue
		}
		length := p.cycleLength(first, p.atOnce)
		if p.waiting+length > p.atOnce { // a cycle that is moved at once cannot be cut by a flush
			p.flush(move)
		}
		if length > p.atOnce {
			copy(spare, p.row(first))
			p.follow(first, first, spare, filled, move)
			continue
		}
		for row := first; filled[row] == 0; {
			from := p.source(row)
			p.add(row, from)
			filled[row], row = 1, from
		}
	}
	p.flush(move)
}

// moveAll moves every row at once.
func (p *permutation[T]) moveAll(move *mover[T]) {
	inBands, inOrder := multiples(p.to[:p.length], p.stride), p.from[:p.length]
	lows, highs := inOrder[:p.lows], inOrder[p.lows:]
	for i := range lows {
		lows[i] = (2*i + p.firstLow) * p.stride
	}
	for i := range highs {
		highs[i] = (2*i + 1 - p.firstLow) * p.stride
	}
	if p.inverse {
		inBands, inOrder = inOrder, inBands
	}
	move.many(rows[T]{pix: p.pix, starts: inBands, step: 1}, rows[T]{pix: p.pix, starts: inOrder, step: 1}, p.lows)
}

// follow fills rows along a cycle, from first until it has used the saved copy of the row at stop.
func (p *permutation[T]) follow(first, stop int, saved, filled []T, move *mover[T]) {
	row, dst := first, p.row(first)
	for from := p.source(row); from != stop; row, from = from, p.source(from) {
		filled[row] = 1
		src := p.row(from)
		if p.atOnce == 0 {
			move.one(dst, src, p.channel(row, from))
		} else if p.add(row, from); p.waiting == p.atOnce {
			p.flush(move)
		}
		dst = src
	}
	p.flush(move) // the rows that wait may read the last one, so they go before it
	move.one(dst, saved[:p.width], p.channel(row, stop))
	filled[row] = 1
}

func (p *permutation[T]) row(i int) []T { return p.pix[i*p.stride:][:p.width] }

func (p *permutation[T]) add(to, from int) {
	at := p.waiting
	if p.channel(to, from) == 0 { // the first highpass row makes room
		at = p.waitingLows
		p.to[p.waiting], p.from[p.waiting] = p.to[at], p.from[at]
		p.waitingLows++
	}
	p.to[at], p.from[at] = to*p.stride, from*p.stride
	p.waiting++
}

func (p *permutation[T]) flush(move *mover[T]) {
	if n := p.waiting; n > 0 {
		move.many(rows[T]{pix: p.pix, starts: p.to[:n], step: 1},
			rows[T]{pix: p.pix, starts: p.from[:n], step: 1}, p.waitingLows)
	}
	p.waiting, p.waitingLows = 0, 0
}

// A chain is a stretch of a cycle. If it is not the whole cycle, the row at
// which it stops belongs to another chain, and is saved before any is written.
type chain[T Sample] struct {
	first, stop int
	saved       []T
}

// share is run on some goroutines, each with its own chains and its own mover.
func (p permutation[T]) share(parts int, newMover func(*scratch[T]) mover[T]) {
	n := p.length
	longest := max(1, n/(8*parts)) // so that each goroutine gets several chains, and all end at about one time
	var chains []chain[T]
	seen := make([]bool, n)
	for first := range n {
		for row := first; !seen[row]; {
			c := chain[T]{first: row}
			for k := 0; k < longest && !seen[row]; k++ {
				seen[row], row = true, p.source(row)
			}
			if c.stop = row; c.stop != c.first {
				c.saved = slices.Clone(p.row(c.stop))
			}
			chains = append(chains, c)
		}
	}
	var next atomic.Int64
	p.inParts(parts, func(_ int, w *scratch[T]) {
		own, spare, filled, move := p, make([]T, p.width), make([]T, n), newMover(w)
		own.scratch = w
		for i := int(next.Add(1)) - 1; i < len(chains); i = int(next.Add(1)) - 1 {
			c := chains[i]
			if c.saved == nil {
				c.saved = spare
				copy(spare, p.row(c.stop))
			}
			own.follow(c.first, c.stop, c.saved, filled, &move)
		}
	})
}
