package lifting

import (
	"slices"
	"unsafe"
)

// This file addresses the samples of an array with any strides.

// A dim is one axis of a view.
type dim struct{ length, stride int }

// A view is an array whose first sample is pix[at]. Its lines run along its last axis.
type view[T Sample] struct {
	pix  []T // nil if all samples are zero
	at   int
	dims []dim
}

func countOf(dims []dim) int {
	count := 1
	for _, d := range dims {
		count *= d.length
	}
	return count
}

// offsetOf returns where an item lies, if items are numbered with the last axis the fastest.
func offsetOf(dims []dim, item int) (offset int) {
	if len(dims) == 0 {
		return 0
	}
	for i := len(dims) - 1; i > 0; i-- {
		offset += item % dims[i].length * dims[i].stride
		item /= dims[i].length
	}
	return offset + item*dims[0].stride
}

func (v *view[T]) lineCount() int { return countOf(v.dims[:len(v.dims)-1]) }

// lines returns as many lines of v, from a given one on, as there is room for their starts.
func (v *view[T]) lines(first int, starts []int) rows[T] {
	for i := range starts {
		starts[i] = v.at + offsetOf(v.dims[:len(v.dims)-1], first+i)
	}
	return rows[T]{pix: v.pix, starts: starts, step: last(v.dims).stride}
}

// copyView sets dst to gain times src, which has its shape.
func (w *scratch[T]) copyView(dst, src view[T], gain T) {
	// The last axes make one line, for as long as they have no gaps in either view.
	width, dstStep, srcStep := last(dst.dims).length, last(dst.dims).stride, last(src.dims).stride
	for i := len(dst.dims) - 2; i >= 0 && dst.dims[i].stride == width*dstStep && src.dims[i].stride == width*srcStep; i-- {
		width *= dst.dims[i].length
		dst.dims, src.dims = dst.dims[:i+1], src.dims[:i+1]
	}
	for first, n := 0, dst.lineCount(); first < n; first += maxBatch {
		count := min(maxBatch, n-first)
		to, from := dst.lines(first, w.to[:count]), src.lines(first, w.from[:count])
		to.step, from.step = dstStep, srcStep
		w.copyRows(to, from, width, gain)
	}
}

// The axes and views that a call makes lie on two stacks in its scratch, so that it need not allocate.

// A mark is the height of those stacks.
type mark struct{ dims, views int }

func (w *scratch[T]) mark() mark { return mark{len(w.dims), len(w.views)} }

func (w *scratch[T]) drop(m mark) {
	clear(w.views[m.views:])
	w.dims, w.views = w.dims[:m.dims], w.views[:m.views]
}

func (w *scratch[T]) newDims(n int) []dim {
	w.dims = slices.Grow(w.dims, n)[:len(w.dims)+n]
	return slices.Clip(w.dims[len(w.dims)-n:]) // so that appending cannot reach those above them
}

func (w *scratch[T]) newViews(n int) []view[T] {
	w.views = slices.Grow(w.views, n)[:len(w.views)+n]
	return w.views[len(w.views)-n:]
}

// copyOf returns v with axes of its own.
func (w *scratch[T]) copyOf(v view[T]) view[T] {
	dims := w.newDims(len(v.dims))
	copy(dims, v.dims)
	return view[T]{v.pix, v.at, dims}
}

// part returns v with only n places along an axis, which are some steps apart from a first one on.
func (w *scratch[T]) part(v view[T], axis, first, step, n int) view[T] {
	v = w.copyOf(v)
	stride := v.dims[axis].stride
	v.at, v.dims[axis] = v.at+first*stride, dim{n, step * stride}
	return v
}

// inMemoryOrder returns a view of the same samples whose strides are positive and fall, with
// no axis that adds nothing. It changes the axes of v. If isNested, no two indices name one sample.
func (v view[T]) inMemoryOrder() (sorted view[T], isNested bool) {
	dims, isNested := v.dims[:0], true
	for _, d := range v.dims {
		if d.stride < 0 { // begin at the other end
			v.at, d.stride = v.at+(d.length-1)*d.stride, -d.stride
		}
		if d.length > 1 {
			dims = append(dims, d)
		}
	}
	slices.SortFunc(dims, func(a, b dim) int { return b.stride - a.stride })
	extent := 1 // of the axes after i, which a step along i must clear
	for i := len(dims) - 1; i >= 0; i-- {
		isNested = isNested && dims[i].stride >= extent
		extent += (dims[i].length - 1) * dims[i].stride
		if i+1 < len(dims) && dims[i].stride == dims[i+1].length*dims[i+1].stride { // the two make one
			dims[i] = dim{dims[i].length * dims[i+1].length, dims[i+1].stride}
			dims = slices.Delete(dims, i+1, i+2)
		}
	}
	return view[T]{v.pix, v.at, dims}, isNested
}

// extent returns the samples of v from the first in memory to the last.
func (v view[T]) extent() []T {
	if v.pix == nil || countOf(v.dims) == 0 {
		return nil
	}
	low, high := v.at, v.at
	for _, d := range v.dims {
		span := (d.length - 1) * d.stride
		low, high = low+min(0, span), high+max(0, span)
	}
	return v.pix[low : high+1]
}

// overlaps reports whether two views may share a sample. Their lines may lie between each other's.
func (w *scratch[T]) overlaps(a, b view[T]) bool {
	if !overlap(a.extent(), b.extent()) {
		return false
	}
	defer w.drop(w.mark())
	a, isNestedA := w.copyOf(a).inMemoryOrder()
	b, isNestedB := w.copyOf(b).inMemoryOrder()
	if !isNestedA || !isNestedB {
		return true
	}
	// The stretches of both rise in memory, so they are compared as two sorted lists are merged.
	for i, j := 0, 0; ; {
		own, other := a.stretch(i), b.stretch(j)
		switch {
		case own == nil || other == nil:
			return false
		case overlap(own, other):
			return true
		case address(own) < address(other):
			i++
		default:
			j++
		}
	}
}

// stretch returns the nth stretch of adjacent samples of a view in memory order, or nil if there are no more.
func (v view[T]) stretch(n int) []T {
	outer, length := v.dims, 1
	if len(outer) > 0 && last(outer).stride == 1 {
		outer, length = outer[:len(outer)-1], last(outer).length
	}
	if n >= countOf(outer) {
		return nil
	}
	return v.pix[v.at+offsetOf(outer, n):][:length]
}

// overlap reports whether x and y share memory.
func overlap[T Sample](x, y []T) bool {
	if len(x) == 0 || len(y) == 0 {
		return false
	}
	// Each begins no later than the other ends.
	return address(x) <= address(y[len(y)-1:]) && address(y) <= address(x[len(x)-1:])
}

func address[T Sample](x []T) uintptr { return uintptr(unsafe.Pointer(&x[0])) }
