package lifting

// The steps of JPEG 2000's 5/3 are so little work that moving the samples through a strip is half the cost of a level
// along a line. So that one transform has a second path, which keeps each sample in a register through both steps.

// A lineKernel runs a whole level along a line, whose first sample is an odd one or not.
type lineKernel[T Sample] interface {
	forward(low, high, x []T, startsOdd bool)
	inverse(x, low, high []T, startsOdd bool)
}

// A fusedLine is the 5/3 on a line of two or more samples, with symmetric edges. It takes the ends itself,
// and leaves the pairs of an even and an odd sample to its loops. Those are given the highpass sample
// before the first pair, and the even sample after the last.
//
// Going forward, low may be the start of x. Going back, high may be its end.
type fusedLine struct {
	analyze    func(low, high, x []int32, before, after int32)
	synthesize func(x, low, high []int32, before, after int32)
}

// fuse returns the kernel for a step that adds one filter to the odd samples, and one that adds another to the even ones, or nil.
func (l *loops[T]) fuse(predict, update integerFilter) lineKernel[T] {
	fused, isInt32 := any(&l.line53).(lineKernel[T])
	if !isInt32 || predict.pairForm() != subHalfForm || update.pairForm() != addQuarterForm {
		return nil
	}
	return fused
}

// half is ⌊(a + b)/2⌋. The sum has 64 bits, so it cannot overflow.
func half(a, b int32) int32 { return int32((int64(a) + int64(b)) >> 1) }

// quarter is ⌊(a + b + 2)/4⌋, likewise.
func quarter(a, b int32) int32 { return int32((int64(a) + int64(b) + 2) >> 2) }

func (f *fusedLine) forward(low, high, x []int32, startsOdd bool) {
	var before int32
	if startsOdd { // both neighbours of the first sample are x[1]
		before = x[0] - x[1]
		high[0], high, x = before, high[1:], x[1:]
	} else { // the highpass sample before the line mirrors the first, and in a line of two, x[2] mirrors x[0]
		before = x[1] - half(x[0], x[2*min(1, len(x)-2)])
	}
	// The even sample after the last pair is the last one of the line, as it stands or mirrored.
	lastEven := (len(x) - 1) &^ 1
	pairs, after := len(high), x[lastEven]
	f.analyze(low[:pairs], high, x, before, after)
	if pairs < len(low) { // that even sample ends the line
		if pairs > 0 {
			before = high[pairs-1]
		}
		low[pairs] = after + quarter(before, before)
	}
}

func (f *fusedLine) inverse(x, low, high []int32, startsOdd bool) {
	// The last even sample has the last highpass sample on one side, and on the other too if it ends the line.
	before, final := high[0], high[len(high)-1]
	line, pairs := x, len(high)
	if startsOdd {
		line, pairs = x[1:], pairs-1
	}
	neighbour := final
	if pairs == len(low) { // an odd sample ends the line, so the one before that is the other neighbour
		neighbour = high[max(0, len(high)-2)]
	}
	after := low[len(low)-1] - quarter(neighbour, final)
	f.synthesize(line, low[:pairs], high[len(high)-pairs:], before, after)
	if pairs < len(low) {
		line[2*pairs] = after
	}
	if startsOdd {
		x[0] = before + x[1]
	}
}

func analyze53(low, high, x []int32, detail, after int32) {
	even := x[0]
	for len(low) > 4 && len(high) > 4 && len(x) > 8 {
		nextEven := x[2]
		next := x[1] - half(even, nextEven)
		low[0], high[0] = even+quarter(detail, next), next
		even = x[4]
		detail = x[3] - half(even, nextEven)
		low[1], high[1] = nextEven+quarter(detail, next), detail
		nextEven = x[6]
		next = x[5] - half(even, nextEven)
		low[2], high[2] = even+quarter(detail, next), next
		even = x[8]
		detail = x[7] - half(even, nextEven)
		low[3], high[3] = nextEven+quarter(detail, next), detail
		low, high, x = low[4:], high[4:], x[8:]
	}
	for i := range low {
		nextEven := after
		if i+1 < len(low) {
			nextEven = x[2*i+2]
		}
		next := x[2*i+1] - half(even, nextEven)
		low[i], high[i] = even+quarter(detail, next), next
		even, detail = nextEven, next
	}
}

func synthesize53(x, low, high []int32, before, after int32) {
	if len(low) == 0 {
		return
	}
	detail := high[0]
	even := low[0] - quarter(before, detail)
	for len(low) > 4 && len(high) > 4 && len(x) > 8 {
		next := high[1]
		nextEven := low[1] - quarter(detail, next)
		x[0], x[1] = even, detail+half(even, nextEven)
		detail = high[2]
		even = low[2] - quarter(detail, next)
		x[2], x[3] = nextEven, next+half(even, nextEven)
		next = high[3]
		nextEven = low[3] - quarter(detail, next)
		x[4], x[5] = even, detail+half(even, nextEven)
		detail = high[4]
		even = low[4] - quarter(detail, next)
		x[6], x[7] = nextEven, next+half(even, nextEven)
		low, high, x = low[4:], high[4:], x[8:]
	}
	for i := range low {
		next, nextEven := detail, after
		if i+1 < len(low) {
			next = high[i+1]
			nextEven = low[i+1] - quarter(detail, next)
		}
		x[2*i], x[2*i+1] = even, detail+half(even, nextEven)
		even, detail = nextEven, next
	}
}
