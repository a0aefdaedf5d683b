package lifting

import "slices"

// A floatTerm is tap·src[i] if j is i, and otherwise tap·(src[i] + src[j]),
// or tap·(src[i] − src[j]) if they are opposite.
type floatTerm[T Sample] struct {
	tap      T
	i, j     int
	opposite bool
}

// A floatLoop adds a·x, a·(x + y), a·(x − y) or a·x + b·y to an area of dst.
type floatLoop[T Sample] func(dst, x, y []T, a, b T, in area)

// A floatKernel takes its taps two at a time, so that it passes over dst half as often.
type floatKernel[T Sample] struct{ pairs []tapPair[T] }

// A tapPair adds a·src[i] + b·src[j], by the loop that suits a and b.
type tapPair[T Sample] struct {
	loop floatLoop[T]
	a, b T
	i, j int
}

// floatSums returns what a step adds in turn, which fixes its bits:
// each mirrored pair, and then the other taps two at a time.
func floatSums[T Sample](terms []floatTerm[T]) [][]floatTerm[T] {
	mirrored := where(terms, func(t floatTerm[T]) bool { return t.i != t.j })
	others := where(terms, func(t floatTerm[T]) bool { return t.i == t.j })
	return slices.AppendSeq(slices.Collect(slices.Chunk(mirrored, 1)), slices.Chunk(others, 2))
}

func (l *loops[T]) newFloatKernel(terms []floatTerm[T]) kernel[T] {
	k := new(floatKernel[T])
	for _, sum := range floatSums(terms) {
		t := sum[0]
		p := tapPair[T]{loop: l.addSum, a: t.tap, i: t.i, j: t.j}
		switch {
		case len(sum) == 2:
			p.loop, p.b, p.j = l.addTwo, sum[1].tap, sum[1].i
		case t.opposite:
			p.loop = l.addDifference
		case t.i == t.j:
			p.loop = l.addOne
		}
		k.pairs = append(k.pairs, p)
	}
	if len(k.pairs) == 1 { // as in most steps, whose short runs are then spared the loop
		return &k.pairs[0]
	}
	return k
}

func (p *tapPair[T]) lift(dst []T, src [][]T, in area) { p.loop(dst, src[p.i], src[p.j], p.a, p.b, in) }

func (k *floatKernel[T]) lift(dst []T, src [][]T, in area) {
	for n := range k.pairs {
		k.pairs[n].lift(dst, src, in)
	}
}

func addOne[T Sample](dsts, xs, _ []T, a, _ T, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x := dsts[at:][:in.width], xs[at:]
		for len(dst) > 8 && len(x) > 8 {
			dst[0] += T(a * x[0])
			dst[1] += T(a * x[1])
			dst[2] += T(a * x[2])
			dst[3] += T(a * x[3])
			dst[4] += T(a * x[4])
			dst[5] += T(a * x[5])
			dst[6] += T(a * x[6])
			dst[7] += T(a * x[7])
			dst, x = dst[8:], x[8:]
		}
		for i := range dst {
			dst[i] += T(a * x[i])
		}
	}
}

func addSum[T Sample](dsts, xs, ys []T, a, _ T, in area) {
	if areNeighbours(xs, ys, in) {
		addNeighbourSum(dsts[:in.width], xs, a)
		return
	}
	row := 0
	if yIsNextRowOfX := in.rows > 1 && &xs[in.stride] == &ys[0]; yIsNextRowOfX {
		for ; row+1 < in.rows; row += 2 {
			at, next := row*in.stride, (row+1)*in.stride
			addTwoSums(dsts[at:][:in.width], dsts[next:], xs[at:], ys[at:], ys[next:], a)
		}
	}
	for ; row < in.rows; row++ {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], xs[at:], ys[at:]
		for len(dst) > 8 && len(x) > 8 && len(y) > 8 {
			dst[0] += T(a * (x[0] + y[0]))
			dst[1] += T(a * (x[1] + y[1]))
			dst[2] += T(a * (x[2] + y[2]))
			dst[3] += T(a * (x[3] + y[3]))
			dst[4] += T(a * (x[4] + y[4]))
			dst[5] += T(a * (x[5] + y[5]))
			dst[6] += T(a * (x[6] + y[6]))
			dst[7] += T(a * (x[7] + y[7]))
			dst, x, y = dst[8:], x[8:], y[8:]
		}
		for i := range dst {
			dst[i] += T(a * (x[i] + y[i]))
		}
	}
}

// addTwoSums lifts two rows from the three that lie around them, and so loads the middle one once.
func addTwoSums[T Sample](upper, lower, x, y, z []T, a T) {
	lower, x, y, z = lower[:len(upper)], x[:len(upper)], y[:len(upper)], z[:len(upper)]
	i := 0
	for ; i < len(upper)-3; i += 4 {
		y0, y1, y2, y3 := y[i], y[i+1], y[i+2], y[i+3]
		upper[i] += T(a * (x[i] + y0))
		upper[i+1] += T(a * (x[i+1] + y1))
		upper[i+2] += T(a * (x[i+2] + y2))
		upper[i+3] += T(a * (x[i+3] + y3))
		lower[i] += T(a * (y0 + z[i]))
		lower[i+1] += T(a * (y1 + z[i+1]))
		lower[i+2] += T(a * (y2 + z[i+2]))
		lower[i+3] += T(a * (y3 + z[i+3]))
	}
	for ; i < len(upper); i++ {
		upper[i] += T(a * (x[i] + y[i]))
		lower[i] += T(a * (y[i] + z[i]))
	}
}

func addDifference[T Sample](dsts, xs, ys []T, a, _ T, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], xs[at:], ys[at:]
		for len(dst) > 8 && len(x) > 8 && len(y) > 8 {
			dst[0] += T(a * (x[0] - y[0]))
			dst[1] += T(a * (x[1] - y[1]))
			dst[2] += T(a * (x[2] - y[2]))
			dst[3] += T(a * (x[3] - y[3]))
			dst[4] += T(a * (x[4] - y[4]))
			dst[5] += T(a * (x[5] - y[5]))
			dst[6] += T(a * (x[6] - y[6]))
			dst[7] += T(a * (x[7] - y[7]))
			dst, x, y = dst[8:], x[8:], y[8:]
		}
		for i := range dst {
			dst[i] += T(a * (x[i] - y[i]))
		}
	}
}

func addTwo[T Sample](dsts, xs, ys []T, a, b T, in area) {
	if areNeighbours(xs, ys, in) {
		addTwoNeighbours(dsts[:in.width], xs, a, b)
		return
	}
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], xs[at:], ys[at:]
		for len(dst) > 8 && len(x) > 8 && len(y) > 8 {
			dst[0] += T(a*x[0]) + T(b*y[0])
			dst[1] += T(a*x[1]) + T(b*y[1])
			dst[2] += T(a*x[2]) + T(b*y[2])
			dst[3] += T(a*x[3]) + T(b*y[3])
			dst[4] += T(a*x[4]) + T(b*y[4])
			dst[5] += T(a*x[5]) + T(b*y[5])
			dst[6] += T(a*x[6]) + T(b*y[6])
			dst[7] += T(a*x[7]) + T(b*y[7])
			dst, x, y = dst[8:], x[8:], y[8:]
		}
		for i := range dst {
			dst[i] += T(a*x[i]) + T(b*y[i])
		}
	}
}

// areNeighbours reports whether y is x, one sample on, as it is for most steps along a line.
// A loop can then load each sample once instead of twice.
func areNeighbours[T Sample](x, y []T, in area) bool {
	haveSamples := len(x) > 1 && len(y) > 0
	return in.rows == 1 && haveSamples && &x[1] == &y[0]
}

func addNeighbourSum[T Sample](dst, x []T, a T) {
	var x1 T
	x0 := x[0]
	for len(dst) > 8 && len(x) > 8 {
		x1 = x[1]
		dst[0] += T(a * (x0 + x1))
		x0 = x[2]
		dst[1] += T(a * (x1 + x0))
		x1 = x[3]
		dst[2] += T(a * (x0 + x1))
		x0 = x[4]
		dst[3] += T(a * (x1 + x0))
		x1 = x[5]
		dst[4] += T(a * (x0 + x1))
		x0 = x[6]
		dst[5] += T(a * (x1 + x0))
		x1 = x[7]
		dst[6] += T(a * (x0 + x1))
		x0 = x[8]
		dst[7] += T(a * (x1 + x0))
		dst, x = dst[8:], x[8:]
	}
	for i := range dst {
		dst[i] += T(a * (x[i] + x[i+1]))
	}
}

func addTwoNeighbours[T Sample](dst, x []T, a, b T) {
	var x1 T
	x0 := x[0]
	for len(dst) > 8 && len(x) > 8 {
		x1 = x[1]
		dst[0] += T(a*x0) + T(b*x1)
		x0 = x[2]
		dst[1] += T(a*x1) + T(b*x0)
		x1 = x[3]
		dst[2] += T(a*x0) + T(b*x1)
		x0 = x[4]
		dst[3] += T(a*x1) + T(b*x0)
		x1 = x[5]
		dst[4] += T(a*x0) + T(b*x1)
		x0 = x[6]
		dst[5] += T(a*x1) + T(b*x0)
		x1 = x[7]
		dst[6] += T(a*x0) + T(b*x1)
		x0 = x[8]
		dst[7] += T(a*x1) + T(b*x0)
		dst, x = dst[8:], x[8:]
	}
	for i := range dst {
		dst[i] += T(a*x[i]) + T(b*x[i+1])
	}
}
