// Code generated from templates/kernel_vector.tmpl by go generate. DO NOT EDIT.

//go:build goexperiment.simd && go1.27 && !go1.28 && amd64

package lifting

import (
	"simd/archsimd"
	"unsafe"
)

const avx512Set instructionSet = "avx512"

// avx512 replaces the loops that have a vector form.
func (l *loops[T]) avx512() {
	switch l := any(l).(type) {
	case *loops[float32]:
		l.lanes, l.split, l.merge, l.scale = 16, splitFloat32x16, mergeFloat32x16, scaleRowsFloat32x16
		l.addOne, l.addTwo = addOneFloat32x16, addTwoFloat32x16
		l.addSum, l.addDifference = addSumFloat32x16, addDifferenceFloat32x16
	case *loops[float64]:
		l.lanes, l.split, l.merge, l.scale = 8, splitFloat64x8, mergeFloat64x8, scaleRowsFloat64x8
		l.addOne, l.addTwo = addOneFloat64x8, addTwoFloat64x8
		l.addSum, l.addDifference = addSumFloat64x8, addDifferenceFloat64x8
	case *loops[int32]:
		l.lanes, l.split, l.merge, l.scale = 16, splitInt32x16, mergeInt32x16, scaleRowsInt32x16
		l.unshift = unshiftInt32x16
		l.integerKernel = integerLoops{liftPairInt32x16, liftNarrowInt32x16, liftWideInt32x16}.newKernel
		l.means = meanLoops{addHalfInt32x16, subHalfInt32x16, addQuarterInt32x16, subQuarterInt32x16}
		l.line53 = fusedLine{analyze53Int32x16, synthesize53Int32x16}
	}
}

func addDifferenceFloat32x16(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 16 {
		addDifferenceFloat32x8(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x16(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start+in.width-16))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+32))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+48))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addOneFloat32x16(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 16 {
		addOneFloat32x8(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x16(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start+in.width-16))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+16))))
				own.Add(a.Mul(x)).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+32))))
				own.Add(a.Mul(x)).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+48))))
				own.Add(a.Mul(x)).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i))))
			own.Add(a.Mul(x)).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addSumFloat32x16(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 16 {
		addSumFloat32x8(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x16(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start+in.width-16))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+32))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+48))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addTwoFloat32x16(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 16 {
		addTwoFloat32x8(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x16(first)
	b := archsimd.BroadcastFloat32x16(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(start+in.width-16))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+32))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i+48))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addDifferenceFloat64x8(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 8 {
		addDifferenceFloat64x4(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x8(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start+in.width-8))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start+in.width-8))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+16)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+16))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+16))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+24)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+24))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+24))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addOneFloat64x8(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 8 {
		addOneFloat64x4(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x8(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float64x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start+in.width-8))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+8))))
				own.Add(a.Mul(x)).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+16)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+16))))
				own.Add(a.Mul(x)).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+24)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+24))))
				own.Add(a.Mul(x)).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i))))
			own.Add(a.Mul(x)).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addSumFloat64x8(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 8 {
		addSumFloat64x4(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x8(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start+in.width-8))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start+in.width-8))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+16)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+16))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+16))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+24)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+24))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+24))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addTwoFloat64x8(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 8 {
		addTwoFloat64x4(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x8(first)
	b := archsimd.BroadcastFloat64x8(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(start+in.width-8))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(start+in.width-8))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+16)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+16))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+16))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i+24)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i+24))))
				y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i+24))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitFloat32x16(even, odd []float32, to []int, src []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 16
	if final < 0 {
		splitFloat32x8(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x16(evenGain), archsimd.BroadcastFloat32x16(oddGain)
	evens, odds := archsimd.LoadUint32x16Array(&evenLanes16), archsimd.LoadUint32x16Array(&oddLanes16)
	from, whole := from[:len(to)], (width/2)&^(16-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+32 <= whole; i += 32 {
			{
				p, q := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i+0)+16))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[16]float32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[16]float32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i+16))))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i+16)+16))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[16]float32)(unsafe.Add(e, 4*(i+16))))
				b.Mul(v).StoreArray((*[16]float32)(unsafe.Add(o, 4*(i+16))))
			}
		}
		for ; i < whole; i += 16 {
			p, q := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(i)+16))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[16]float32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[16]float32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(xp, 4*(2*(final)+16))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[16]float32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[16]float32)(unsafe.Add(o, 4*(final))))
			(*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeFloat32x16(dst []float32, to []int, even, odd []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 16
	if final < 0 {
		mergeFloat32x8(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x16(evenGain), archsimd.BroadcastFloat32x16(oddGain)
	lows, highs := archsimd.LoadUint32x16Array(&lowLanes16), archsimd.LoadUint32x16Array(&highLanes16)
	to, whole := to[:len(from)], (width/2)&^(16-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+32 <= whole; i += 32 {
			{
				u, v := a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i+0)+16))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(e, 4*(i+16))))), b.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(o, 4*(i+16)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i+16)))))
				q.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i+16)+16))))
			}
		}
		for ; i < whole; i += 16 {
			u, v := a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(i)+16))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[16]float32)(unsafe.Add(xp, 4*(2*(final)+16))))
			(*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsFloat32x16(dst []float32, to []int, src []float32, from []int, width int, gain float32) {
	if width < 16 {
		scaleRowsFloat32x8(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat32x16(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float32x16
	if final := width - 16; final < 4*16 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 16 {
				a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[16]float32)(unsafe.Add(d, 4*(0)))), width, 4, 16)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(0+width-16)))))
		}
		i, end = 0+i, 0+end
		for ; i+64 <= end; i += 64 {
			{
				a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i+16))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i+32))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i+48))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			a.Mul(archsimd.LoadFloat32x16Array((*[16]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[16]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]float32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[16]float32)(unsafe.Add(d, 4*(0+width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitFloat64x8(even, odd []float64, to []int, src []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 8
	if final < 0 {
		splitFloat64x4(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x8(evenGain), archsimd.BroadcastFloat64x8(oddGain)
	evens, odds := archsimd.LoadUint64x8Array(&evenLanes8), archsimd.LoadUint64x8Array(&oddLanes8)
	from, whole := from[:len(to)], (width/2)&^(8-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				p, q := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i+0))))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i+0)+8))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[8]float64)(unsafe.Add(e, 8*(i+0))))
				b.Mul(v).StoreArray((*[8]float64)(unsafe.Add(o, 8*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i+8))))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i+8)+8))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[8]float64)(unsafe.Add(e, 8*(i+8))))
				b.Mul(v).StoreArray((*[8]float64)(unsafe.Add(o, 8*(i+8))))
			}
		}
		for ; i < whole; i += 8 {
			p, q := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i))))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(i)+8))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[8]float64)(unsafe.Add(e, 8*(i))))
			b.Mul(v).StoreArray((*[8]float64)(unsafe.Add(o, 8*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(final))))), archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(xp, 8*(2*(final)+8))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[8]float64)(unsafe.Add(e, 8*(final))))
			b.Mul(v).StoreArray((*[8]float64)(unsafe.Add(o, 8*(final))))
			(*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0] = evenGain * (*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeFloat64x8(dst []float64, to []int, even, odd []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 8
	if final < 0 {
		mergeFloat64x4(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x8(evenGain), archsimd.BroadcastFloat64x8(oddGain)
	lows, highs := archsimd.LoadUint64x8Array(&lowLanes8), archsimd.LoadUint64x8Array(&highLanes8)
	to, whole := to[:len(from)], (width/2)&^(8-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				u, v := a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(e, 8*(i+0))))), b.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(o, 8*(i+0)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i+0)))))
				q.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i+0)+8))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(e, 8*(i+8))))), b.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(o, 8*(i+8)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i+8)))))
				q.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i+8)+8))))
			}
		}
		for ; i < whole; i += 8 {
			u, v := a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(e, 8*(i))))), b.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(o, 8*(i)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i)))))
			q.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(i)+8))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(e, 8*(final))))), b.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(o, 8*(final)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(final)))))
			q.StoreArray((*[8]float64)(unsafe.Add(xp, 8*(2*(final)+8))))
			(*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0] = evenGain * (*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsFloat64x8(dst []float64, to []int, src []float64, from []int, width int, gain float64) {
	if width < 8 {
		scaleRowsFloat64x4(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat64x8(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float64x8
	if final := width - 8; final < 4*8 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(final)))))
			for i := 0; i < final; i += 8 {
				a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
			}
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[8]float64)(unsafe.Add(d, 8*(0)))), width, 8, 8)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(0+width-8)))))
		}
		i, end = 0+i, 0+end
		for ; i+32 <= end; i += 32 {
			{
				a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i+0))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i+8))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i+16))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+16))))
			}
			{
				a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i+24))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			a.Mul(archsimd.LoadFloat64x8Array((*[8]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[8]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float64)(unsafe.Add(d, 8*(0))))
			tail.StoreArray((*[8]float64)(unsafe.Add(d, 8*(0+width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitInt32x16(even, odd []int32, to []int, src []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 16
	if final < 0 {
		splitInt32x8(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x16(evenGain), archsimd.BroadcastInt32x16(oddGain)
	evens, odds := archsimd.LoadUint32x16Array(&evenLanes16), archsimd.LoadUint32x16Array(&oddLanes16)
	from, whole := from[:len(to)], (width/2)&^(16-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+32 <= whole; i += 32 {
			{
				p, q := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i+0)+16))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[16]int32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[16]int32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i+16))))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i+16)+16))))
				u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
				a.Mul(u).StoreArray((*[16]int32)(unsafe.Add(e, 4*(i+16))))
				b.Mul(v).StoreArray((*[16]int32)(unsafe.Add(o, 4*(i+16))))
			}
		}
		for ; i < whole; i += 16 {
			p, q := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(i)+16))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[16]int32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[16]int32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*(final)+16))))
			u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
			a.Mul(u).StoreArray((*[16]int32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[16]int32)(unsafe.Add(o, 4*(final))))
			(*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeInt32x16(dst []int32, to []int, even, odd []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 16
	if final < 0 {
		mergeInt32x8(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x16(evenGain), archsimd.BroadcastInt32x16(oddGain)
	lows, highs := archsimd.LoadUint32x16Array(&lowLanes16), archsimd.LoadUint32x16Array(&highLanes16)
	to, whole := to[:len(from)], (width/2)&^(16-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+32 <= whole; i += 32 {
			{
				u, v := a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i+0)+16))))
			}
			{
				u, v := a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(e, 4*(i+16))))), b.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(o, 4*(i+16)))))
				p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
				p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i+16)))))
				q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i+16)+16))))
			}
		}
		for ; i < whole; i += 16 {
			u, v := a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i)+16))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
			p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(final)+16))))
			(*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsInt32x16(dst []int32, to []int, src []int32, from []int, width int, gain int32) {
	if width < 16 {
		scaleRowsInt32x8(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastInt32x16(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Int32x16
	if final := width - 16; final < 4*16 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 16 {
				a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(0)))), width, 4, 16)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(0+width-16)))))
		}
		i, end = 0+i, 0+end
		for ; i+64 <= end; i += 64 {
			{
				a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i+16))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i+32))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i+48))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			a.Mul(archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(0+width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func unshiftInt32x16(x []int32, shift int) {
	all, allButOne, one := archsimd.BroadcastUint32x16(uint32(shift)), archsimd.BroadcastUint32x16(uint32(shift-1)), archsimd.BroadcastInt32x16(1)
	xp, whole := within(x, oneRow(len(x))), len(x)&^(16-1)
	for i := 0; i < whole; i += 16 {
		v := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
		v.ShiftRight(all).Add(v.ShiftRight(allButOne).And(one)).StoreArray((*[16]int32)(unsafe.Add(xp, 4*(i))))
	}
	archsimd.ClearAVXUpperBits()
	unshift(x[whole:], shift)
}

func addHalfInt32x16(dst []int32, src [][]int32, in area) {
	if in.width < 16 {
		addHalfInt32x8(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Add(mean)
			}
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start+in.width-16))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Add(mean)
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+32))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+48))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Add(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addQuarterInt32x16(dst []int32, src [][]int32, in area) {
	if in.width < 16 {
		addQuarterInt32x8(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Add(mean.Sub(mean.ShiftRight(one)))
			}
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start+in.width-16))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Add(mean.Sub(mean.ShiftRight(one)))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+32))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+48))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func subHalfInt32x16(dst []int32, src [][]int32, in area) {
	if in.width < 16 {
		subHalfInt32x8(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Sub(mean)
			}
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start+in.width-16))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Sub(mean)
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+32))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+48))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Sub(mean).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func subQuarterInt32x16(dst []int32, src [][]int32, in area) {
	if in.width < 16 {
		subQuarterInt32x8(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Sub(mean.Sub(mean.ShiftRight(one)))
			}
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start+in.width-16))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Sub(mean.Sub(mean.ShiftRight(one)))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+32))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+48))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

// The last vector of pairs may overlap the one before. Its samples are read first, in case the line is transformed in place.
func analyze53Int32x16(low, high, x []int32, before, after int32) {
	final := len(low) - 16
	if final < 0 {
		analyze53Int32x8(low, high, x, before, after)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	up, down := archsimd.LoadUint32x16Array(&upLanes16), archsimd.LoadUint32x16Array(&downLanes16)
	evens, odds := archsimd.LoadUint32x16Array(&evenLanes16), archsimd.LoadUint32x16Array(&oddLanes16)
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	lastP, lastQ := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*final)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*final+16))))
	earlier := archsimd.BroadcastInt32x16(before)
	for i := 0; i < final; i += 16 {
		p, q, next := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(2*i+16)))), (*[1]int32)(unsafe.Add(xp, 4*(2*i+2*16)))[0]
		u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
		following := u.ConcatPermute(archsimd.BroadcastInt32x16(next), down)
		detail := v.Sub(u.And(following).Add(u.Xor(following).ShiftRight(one)))
		preceding := earlier.ConcatPermute(detail, up)
		mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
		u.Add(mean).Sub(mean.ShiftRight(one)).StoreArray((*[16]int32)(unsafe.Add(l, 4*(i))))
		detail.StoreArray((*[16]int32)(unsafe.Add(h, 4*(i))))
		earlier = detail
	}
	if final&(16-1) != 0 {
		earlier = archsimd.BroadcastInt32x16((*[1]int32)(unsafe.Add(h, 4*(final-1)))[0])
	}
	p, q, next := lastP, lastQ, after
	u, v := p.ConcatPermute(q, evens), p.ConcatPermute(q, odds)
	following := u.ConcatPermute(archsimd.BroadcastInt32x16(next), down)
	detail := v.Sub(u.And(following).Add(u.Xor(following).ShiftRight(one)))
	preceding := earlier.ConcatPermute(detail, up)
	mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
	u.Add(mean).Sub(mean.ShiftRight(one)).StoreArray((*[16]int32)(unsafe.Add(l, 4*(final))))
	detail.StoreArray((*[16]int32)(unsafe.Add(h, 4*(final))))
	archsimd.ClearAVXUpperBits()
}

func synthesize53Int32x16(x, low, high []int32, before, after int32) {
	final := len(low) - 16
	if final < 0 {
		synthesize53Int32x8(x, low, high, before, after)
		return
	}
	one := archsimd.BroadcastUint32x16(uint32(1))
	up, down := archsimd.LoadUint32x16Array(&upLanes16), archsimd.LoadUint32x16Array(&downLanes16)
	lows, highs := archsimd.LoadUint32x16Array(&lowLanes16), archsimd.LoadUint32x16Array(&highLanes16)
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	earlier, lastDetail := archsimd.BroadcastInt32x16(before), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(h, 4*(final))))
	if final > 0 {
		before = (*[1]int32)(unsafe.Add(h, 4*(final-1)))[0]
	}
	for i := 0; i < final; i += 16 {
		detail := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(h, 4*(i))))
		next := (*[1]int32)(unsafe.Add(l, 4*(i+16)))[0] - quarter((*[1]int32)(unsafe.Add(h, 4*(i-1+16)))[0], (*[1]int32)(unsafe.Add(h, 4*(i+16)))[0])
		preceding := earlier.ConcatPermute(detail, up)
		mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
		u := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(l, 4*(i)))).Sub(mean).Add(mean.ShiftRight(one))
		following := u.ConcatPermute(archsimd.BroadcastInt32x16(next), down)
		v := detail.Add(u.And(following).Add(u.Xor(following).ShiftRight(one)))
		p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
		p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i)))))
		q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(i)+16))))
		earlier = detail
	}
	earlier = archsimd.BroadcastInt32x16(before)
	detail, next := lastDetail, after
	preceding := earlier.ConcatPermute(detail, up)
	mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
	u := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(l, 4*(final)))).Sub(mean).Add(mean.ShiftRight(one))
	following := u.ConcatPermute(archsimd.BroadcastInt32x16(next), down)
	v := detail.Add(u.And(following).Add(u.Xor(following).ShiftRight(one)))
	p, q := u.ConcatPermute(v, lows), u.ConcatPermute(v, highs)
	p.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(final)))))
	q.StoreArray((*[16]int32)(unsafe.Add(xp, 4*(2*(final)+16))))
	archsimd.ClearAVXUpperBits()
}

func liftPairInt32x16(k *vectorKernel, dst []int32, src [][]int32, in area) {
	if in.width < 16 {
		k.kernel32.lift(dst, src, in)
		return
	}
	shift, bias := archsimd.BroadcastUint32x16(uint32(k.shift)), archsimd.BroadcastInt32x16(k.narrowBias)
	mask, weight := archsimd.BroadcastInt32x16(1<<k.shift-1), archsimd.BroadcastInt32x16(k.limbs[0].top)
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x16
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[16]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 16)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				head = own.Add(whole).Add(parts.ShiftRight(shift))
			}
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(start+in.width-16))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(start+in.width-16))))
			whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			tail = own.Add(whole).Add(parts.ShiftRight(shift))
		}
		i, end = start+i, start+end
		for ; i+64 <= end; i += 64 {
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+0))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+16))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+32)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+32))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+32))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+32))))
			}
			{
				own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i+48)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i+48))))
				y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i+48))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i+48))))
			}
		}
		for ; i < end; i += 16 {
			own, x := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(yp, 4*(i))))
			whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[16]int32)(unsafe.Add(d, 4*(start+in.width-16))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func liftNarrowInt32x16(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 16)
	shift, bias := archsimd.BroadcastUint32x16(uint32(k.shift)), archsimd.BroadcastInt32x16(k.narrowBias)
	mask := archsimd.BroadcastInt32x16(1<<k.shift - 1)
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 16 {
			whole, parts := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i)))), bias
			for n := range limbs {
				x, weight := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), archsimd.BroadcastInt32x16(limbs[n].top)
				whole = whole.Add(weight.Mul(x.ShiftRight(shift)))
				parts = parts.Add(weight.Mul(x.And(mask)))
			}
			whole.Add(parts.ShiftRight(shift)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func liftWideInt32x16(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 16)
	half, mask := archsimd.BroadcastUint32x16(uint32(16)), archsimd.BroadcastInt32x16(1<<16-1)
	lowBias, midBias := archsimd.BroadcastInt32x16(int32(k.bias&(1<<16-1))), archsimd.BroadcastInt32x16(int32(k.bias>>16))
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 16 {
			low, mid, top := lowBias, midBias, archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(d, 4*(i))))
			for n := range limbs {
				x, w := archsimd.LoadInt32x16Array((*[16]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), &limbs[n]
				x0, x1 := x.And(mask), x.ShiftRight(half)
				w0, w1, w2 := archsimd.BroadcastInt32x16(w.low), archsimd.BroadcastInt32x16(w.mid), archsimd.BroadcastInt32x16(w.top)
				p00, p01, p10 := x0.Mul(w0), x0.Mul(w1), x1.Mul(w0)
				low = low.Add(p00.And(mask))
				mid = mid.Add(p00.ShiftRight(half)).Add(p01.And(mask)).Add(p10.And(mask))
				top = top.Add(p01.ShiftRight(half)).Add(p10.ShiftRight(half)).Add(x1.Mul(w1)).Add(x.Mul(w2))
			}
			top.Add(mid.Add(low.ShiftRight(half)).ShiftRight(half)).StoreArray((*[16]int32)(unsafe.Add(d, 4*(i))))
		}
	}
	archsimd.ClearAVXUpperBits()
}
