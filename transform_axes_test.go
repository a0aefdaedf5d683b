package lifting

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func (d domain) permutation(n int) []int {
	return rapid.Permutation(multiples(make([]int, n), 1)).Draw(d.t, "order")
}

// drawShape returns one of 1 to 4 axes, and some of those axes in any order.
func drawShape(d domain) (shape, axes []int) {
	for range 1 + d.upTo(3) {
		shape = append(shape, 1+d.upTo(5))
	}
	shape[d.upTo(len(shape)-1)] += pick(d, 0, 9, 70, 400/len(shape)/len(shape))
	return shape, d.permutation(len(shape))[:1+d.upTo(len(shape)-1)]
}

// drawArray returns an array of a shape, as a view of a larger one: its axes lie in any order, with gaps, and some run backward.
func drawArray[T Sample](d domain, shape []int, bits int) Array[T] {
	a, extent := Array[T]{Shape: shape}, volume(shape)
	if d.upTo(2) > 0 {
		a.Stride, extent = make([]int, len(shape)), pick(d, 1, 1, 1, 3)
		for _, axis := range d.permutation(len(shape)) {
			a.Stride[axis] = extent * pick(d, 1, 1, 1, -1)
			extent = extent*shape[axis] + pick(d, 0, 0, 2)
		}
	}
	a.Data = noise[T](extent, bits)
	return a
}

// placesOf returns where each sample of a is in its data, with the last axis the fastest.
func placesOf[T Sample](a Array[T]) []int {
	places := []int{0}
	for axis, n := range a.Shape {
		stride := volume(a.Shape[axis+1:])
		if a.Stride != nil {
			stride = a.Stride[axis]
		}
		var more []int
		for _, place := range places {
			for i := range n {
				more = append(more, place+i*stride-min(0, (n-1)*stride))
			}
		}
		places = more
	}
	return places
}

func samplesOf[T Sample](a Array[T]) (samples []T) {
	for _, place := range placesOf(a) {
		samples = append(samples, a.Data[place])
	}
	return samples
}

// mapLines replaces each line of a packed array along an axis, and returns the new array.
func mapLines[T Sample](a Array[T], axis int, f func(first int, line []T) []T) Array[T] {
	n, inner := a.Shape[axis], volume(a.Shape[axis+1:])
	out := Array[T]{Shape: slices.Clone(a.Shape)}
	for outer := range volume(a.Shape[:axis]) {
		for i := range inner {
			line := make([]T, n)
			for k := range line {
				line[k] = a.Data[(outer*n+k)*inner+i]
			}
			if line = f(outer*n*inner+i, line); out.Data == nil {
				out.Shape[axis] = len(line)
				out.Data = make([]T, volume(out.Shape))
			}
			for k, v := range line {
				out.Data[(outer*len(line)+k)*inner+i] = v
			}
		}
	}
	return out
}

// plainAxes transforms each line in turn by the plain reference.
func plainAxes(tr Transform, a Array[int32], levels int, axes []int) []int32 {
	packed, low, origin := Array[int32]{Data: samplesOf(a), Shape: a.Shape}, slices.Clone(a.Shape), slices.Clone(a.Origin)
	isInLow := func(index int) bool {
		for axis, n := range slices.Backward(a.Shape) {
			if index%n >= low[axis] {
				return false
			}
			index /= n
		}
		return true
	}
	for range levels {
		for i, along := range axes {
			own := tr
			own.Shift *= bitOf(i == 0)
			packed = mapLines(packed, along, func(first int, line []int32) []int32 {
				if isInLow(first) {
					plainIntegers(own, [][]int32{line[:low[along]]}, true, Block{Levels: 1, X0: origin[along]})
				}
				return line
			})
		}
		for _, along := range axes {
			start, end := (origin[along]+1)>>1, (origin[along]+low[along]+1)>>1
			origin[along], low[along] = start, end-start
		}
	}
	return packed.Data
}

func TestAxesAreEachLineInTurn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		shape, axes := drawShape(d)
		tr, a, levels := d.transform(), drawArray[int32](d, shape, 6), d.upTo(2)
		for range shape {
			a.Origin = append(a.Origin, d.upTo(4)-2)
		}
		p, given, want := drawPlan[int32](d, tr), slices.Clone(a.Data), slices.Clone(a.Data)
		bands := plainAxes(tr, a, levels, axes)
		for i, place := range placesOf(a) {
			want[place] = bands[i]
		}
		axes[0] -= pick(d, 0, len(shape))
		same(t, "error", p.ForwardAxes(a, nil, levels, axes...), nil)
		sameSamples(t, "the bands, and the samples around them", a.Data, want)
		// Only a shift, or the doubling of a lone sample, can lose a bit.
		if tr.Shift == 0 && tr.KeepLone || maxError(bands, make([]int32, len(bands))) < 1<<20 {
			same(t, "error", p.InverseAxes(a, nil, levels, axes...), nil)
			sameSamples(t, "round trip", a.Data, given)
		}
	})
}

func TestTwoAxesAreAnImage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		tr, r := d.transform(), drawTrial[float64](d, 8)
		r.flat, r.Edge, r.Levels, r.HorizontalLevels = false, Symmetric, min(r.Levels, 2), 0
		p := drawPlan[float64](d, tr)
		a := Array[float64]{slices.Clone(r.Pix), []int{r.Height, r.Width}, []int{r.Stride, 1}, []int{r.Y0, r.X0}}
		same(t, "error", p.ForwardAxes(a, nil, r.Levels, int(tr.Order), 1-int(tr.Order)), nil)
		sameSamples(t, "bands", a.Data, r.run(t, nil, p.Forward2D).Pix)
	})
}

func TestBadArraysAreRefused(t *testing.T) {
	p, data := standardPlan[int32]("jpeg2000-53"), noise[int32](12, 8)
	shaped := func(shape, stride []int) Array[int32] { return Array[int32]{Data: data, Shape: shape, Stride: stride} }
	table := shaped([]int{3, 4}, nil)
	for fragment, err := range map[string]error{
		"no axes":           p.ForwardAxes(shaped(nil, nil), nil, 1),
		"length -1":         p.ForwardAxes(shaped([]int{-1}, nil), nil, 1),
		"which need 13":     p.ForwardAxes(shaped([]int{13}, nil), nil, 1),
		"1 strides":         p.ForwardAxes(shaped([]int{3, 4}, []int{1}), nil, 1),
		"too large":         p.ForwardAxes(shaped([]int{3}, []int{math.MinInt}), nil, 1),
		"keep its samples":  p.InverseAxes(shaped([]int{3, 4}, []int{2, 1}), nil, 1),
		"no axis 2":         p.ForwardAxes(table, nil, 1, 2),
		"1 is given twice":  p.ForwardAxes(table, nil, 1, 1, -1),
		"levels is 65":      p.ForwardAxes(table, nil, 65),
		"needs 3":           p.ForwardAxes(table, make([]int32, 2), 1, 0),
		"overlaps the samp": p.ForwardAxes(table, data[8:], 1),
	} {
		fails(t, err, ErrRange, fragment)
	}
	fails(t, p.ForwardAxes(shaped(slices.Repeat([]int{1}, 33), nil), nil, 1), ErrLimit, "33 axes")
	fails(t, p.ForwardAxes(shaped([]int{1 << 16, 1 << 16}, nil), nil, 1), ErrLimit, "samples")
	same(t, "samples", data, noise[int32](12, 8))
}
