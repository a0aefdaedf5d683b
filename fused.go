package lifting

// A fusedLine transforms a line of two or more samples in one loop, with
// symmetric edges and no gains. The slice low may be the start of x.
type fusedLine[T Sample] interface {
	forward(low, high, x []T, odd bool)
	inverse(x, low, high []T, odd bool)
}

// A predictUpdate is any two dyadic steps that each weigh a sample's two
// neighbours alike, highpass first. Each step is so little work that moving the
// samples would otherwise be most of the cost.
type predictUpdate struct{ predict, predictBias, update, updateBias int64 }

// fuse returns the fused form of the steps, or nil if they have none.
func fuse(steps []integerStep) fusedLine[int32] {
	if len(steps) != 2 || steps[0].Update != 1 {
		return nil
	}
	var kernels []integerKernel
	for _, s := range steps {
		k := s.kernel(true)
		if !s.isDyadic() || !s.isSymmetric() || len(s.Taps) != 2 || len(k.taps) != 2 {
			return nil
		}
		kernels = append(kernels, k)
	}
	return &predictUpdate{kernels[0].taps[0].weight, kernels[0].bias, kernels[1].taps[0].weight, kernels[1].bias}
}

func (f *predictUpdate) predicted(a, b int32) int32 {
	return weighted(int64(a), int64(b), f.predict, f.predictBias)
}

func (f *predictUpdate) updated(a, b int32) int32 {
	return weighted(int64(a), int64(b), f.update, f.updateBias)
}

func (f *predictUpdate) forward(low, high, x []int32, odd bool) {
	var detail int32 // the highpass sample before x[0]
	if odd {
		detail = x[0] + f.predicted(x[1], x[1])
		high[0], high, x = detail, high[1:], x[1:]
	} else {
		detail = x[1] + f.predicted(x[0], x[2*min(1, len(x)-2)])
	}
	inner := (len(x) - 1) / 2 // pairs with an even sample after them
	detail = f.forwardPairs(low[:inner], high, x, detail)
	even, next := x[2*inner], detail
	if len(x)%2 == 0 {
		next = x[2*inner+1] + f.predicted(even, even)
		high[inner] = next
	}
	low[inner] = even + f.updated(detail, next)
}

func (f *predictUpdate) forwardPairs(low, high, x []int32, last int32) int32 {
	p, pBias, u, uBias := f.predict, f.predictBias, f.update, f.updateBias
	even, detail := int64(x[0]), int64(last)
	high, x = high[:len(low)], x[1:]
	for i := range low {
		nextEven := int64(x[2*i+1])
		next := x[2*i] + weighted(even, nextEven, p, pBias)
		low[i], high[i] = int32(even)+weighted(detail, int64(next), u, uBias), next
		even, detail = nextEven, int64(next)
	}
	return int32(detail)
}

// inverse runs from the end, so that it overwrites only lowpass samples that it has read.
func (f *predictUpdate) inverse(x, low, high []int32, odd bool) {
	whole, first := x, high[0]
	if odd {
		high, x = high[1:], x[1:]
	}
	inner := (len(x) - 1) / 2
	before := first
	if inner > 0 {
		before = high[inner-1]
	}
	after := before
	if len(x)%2 == 0 {
		after = high[inner]
	}
	even := low[inner] - f.updated(before, after)
	if len(x)%2 == 0 {
		x[2*inner+1] = after - f.predicted(even, even)
	}
	if inner > 0 {
		even = f.inversePairs(x[3:], low[1:inner], high, even)
		next := even
		even = low[0] - f.updated(first, high[0])
		x[1], x[2] = high[0]-f.predicted(even, next), next
	}
	if x[0] = even; odd {
		whole[0] = first - f.predicted(even, even)
	}
}

// inversePairs restores each odd sample with the even one after it, and returns the even one before them all.
func (f *predictUpdate) inversePairs(x, low, high []int32, last int32) int32 {
	p, pBias, u, uBias := f.predict, f.predictBias, f.update, f.updateBias
	next, detail := int64(last), int64(high[len(low)])
	high = high[:len(low)]
	for i := len(low) - 1; i >= 0; i-- {
		before := int64(high[i])
		even := int64(low[i] - weighted(before, detail, u, uBias))
		x[2*i+1], x[2*i] = int32(next), int32(detail)-weighted(even, next, p, pBias)
		next, detail = even, before
	}
	return int32(next)
}
