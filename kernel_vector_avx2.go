// Code generated from templates/kernel_vector.tmpl by go generate. DO NOT EDIT.

//go:build goexperiment.simd && go1.27 && !go1.28 && amd64

package lifting

import (
	"simd/archsimd"
	"unsafe"
)

const avx2Set instructionSet = "avx2"

// avx2 replaces the loops that have a vector form.
func (l *loops[T]) avx2() {
	switch l := any(l).(type) {
	case *loops[float32]:
		l.lanes, l.split, l.merge, l.scale = 8, splitFloat32x8, mergeFloat32x8, scaleRowsFloat32x8
		l.addOne, l.addTwo = addOneFloat32x8, addTwoFloat32x8
		l.addSum, l.addDifference = addSumFloat32x8, addDifferenceFloat32x8
	case *loops[float64]:
		l.lanes, l.split, l.merge, l.scale = 4, splitFloat64x4, mergeFloat64x4, scaleRowsFloat64x4
		l.addOne, l.addTwo = addOneFloat64x4, addTwoFloat64x4
		l.addSum, l.addDifference = addSumFloat64x4, addDifferenceFloat64x4
	case *loops[int32]:
		l.lanes, l.split, l.merge, l.scale = 8, splitInt32x8, mergeInt32x8, scaleRowsInt32x8
		l.unshift = unshiftInt32x8
		l.integerKernel = integerLoops{liftPairInt32x8, liftNarrowInt32x8, liftWideInt32x8}.newKernel
		l.means = meanLoops{addHalfInt32x8, subHalfInt32x8, addQuarterInt32x8, subQuarterInt32x8}
		l.line53 = fusedLine{analyze53Int32x8, synthesize53Int32x8}
	}
}

func addDifferenceFloat32x8(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 8 {
		addDifference(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x8(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start+in.width-8))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+24))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addOneFloat32x8(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 8 {
		addOne(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x8(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start+in.width-8))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+8))))
				own.Add(a.Mul(x)).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+16))))
				own.Add(a.Mul(x)).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+24))))
				own.Add(a.Mul(x)).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i))))
			own.Add(a.Mul(x)).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addSumFloat32x8(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 8 {
		addSum(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x8(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start+in.width-8))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+24))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addTwoFloat32x8(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 8 {
		addTwo(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x8(first)
	b := archsimd.BroadcastFloat32x8(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(start+in.width-8))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+16))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i+24))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addDifferenceFloat64x4(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 4 {
		addDifference(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x4(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start+in.width-4))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start+in.width-4))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+12)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+12))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+12))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addOneFloat64x4(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 4 {
		addOne(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x4(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float64x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start+in.width-4))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+4))))
				own.Add(a.Mul(x)).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+8))))
				own.Add(a.Mul(x)).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+12)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+12))))
				own.Add(a.Mul(x)).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i))))
			own.Add(a.Mul(x)).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addSumFloat64x4(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 4 {
		addSum(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x4(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start+in.width-4))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start+in.width-4))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+12)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+12))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+12))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addTwoFloat64x4(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 4 {
		addTwo(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x4(first)
	b := archsimd.BroadcastFloat64x4(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(start+in.width-4))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(start+in.width-4))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+8)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+8))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+8))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i+12)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i+12))))
				y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i+12))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(start+in.width-4))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitFloat32x8(even, odd []float32, to []int, src []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 8
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x8(evenGain), archsimd.BroadcastFloat32x8(oddGain)
	from, whole := from[:len(to)], (width/2)&^(8-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				p, q := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i+0)+8))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
				a.Mul(u).StoreArray((*[8]float32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[8]float32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i+8))))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i+8)+8))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
				a.Mul(u).StoreArray((*[8]float32)(unsafe.Add(e, 4*(i+8))))
				b.Mul(v).StoreArray((*[8]float32)(unsafe.Add(o, 4*(i+8))))
			}
		}
		for ; i < whole; i += 8 {
			p, q := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(i)+8))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
			a.Mul(u).StoreArray((*[8]float32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[8]float32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(xp, 4*(2*(final)+8))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
			a.Mul(u).StoreArray((*[8]float32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[8]float32)(unsafe.Add(o, 4*(final))))
			(*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeFloat32x8(dst []float32, to []int, even, odd []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 8
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x8(evenGain), archsimd.BroadcastFloat32x8(oddGain)
	to, whole := to[:len(from)], (width/2)&^(8-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				u, v := a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat32()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i+0)+8))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(e, 4*(i+8))))), b.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(o, 4*(i+8)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat32()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i+8)))))
				q.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i+8)+8))))
			}
		}
		for ; i < whole; i += 8 {
			u, v := a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat32()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(i)+8))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat32()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[8]float32)(unsafe.Add(xp, 4*(2*(final)+8))))
			(*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsFloat32x8(dst []float32, to []int, src []float32, from []int, width int, gain float32) {
	if width < 8 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat32x8(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float32x8
	if final := width - 8; final < 4*8 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 8 {
				a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[8]float32)(unsafe.Add(d, 4*(0)))), width, 4, 8)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(0+width-8)))))
		}
		i, end = 0+i, 0+end
		for ; i+32 <= end; i += 32 {
			{
				a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i+8))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i+16))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i+24))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			a.Mul(archsimd.LoadFloat32x8Array((*[8]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[8]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]float32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[8]float32)(unsafe.Add(d, 4*(0+width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitFloat64x4(even, odd []float64, to []int, src []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 4
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x4(evenGain), archsimd.BroadcastFloat64x4(oddGain)
	from, whole := from[:len(to)], (width/2)&^(4-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				p, q := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i+0))))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i+0)+4))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, q), p.ConcatPermuteScalarsGrouped(1, 3, q)
				a.Mul(u).StoreArray((*[4]float64)(unsafe.Add(e, 8*(i+0))))
				b.Mul(v).StoreArray((*[4]float64)(unsafe.Add(o, 8*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i+4))))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i+4)+4))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, q), p.ConcatPermuteScalarsGrouped(1, 3, q)
				a.Mul(u).StoreArray((*[4]float64)(unsafe.Add(e, 8*(i+4))))
				b.Mul(v).StoreArray((*[4]float64)(unsafe.Add(o, 8*(i+4))))
			}
		}
		for ; i < whole; i += 4 {
			p, q := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i))))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(i)+4))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, q), p.ConcatPermuteScalarsGrouped(1, 3, q)
			a.Mul(u).StoreArray((*[4]float64)(unsafe.Add(e, 8*(i))))
			b.Mul(v).StoreArray((*[4]float64)(unsafe.Add(o, 8*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(final))))), archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(xp, 8*(2*(final)+4))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, q), p.ConcatPermuteScalarsGrouped(1, 3, q)
			a.Mul(u).StoreArray((*[4]float64)(unsafe.Add(e, 8*(final))))
			b.Mul(v).StoreArray((*[4]float64)(unsafe.Add(o, 8*(final))))
			(*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0] = evenGain * (*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeFloat64x4(dst []float64, to []int, even, odd []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 4
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x4(evenGain), archsimd.BroadcastFloat64x4(oddGain)
	to, whole := to[:len(from)], (width/2)&^(4-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				u, v := a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(e, 8*(i+0))))), b.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(o, 8*(i+0)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat64()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i+0)))))
				q.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i+0)+4))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(e, 8*(i+4))))), b.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(o, 8*(i+4)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat64()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i+4)))))
				q.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i+4)+4))))
			}
		}
		for ; i < whole; i += 4 {
			u, v := a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(e, 8*(i))))), b.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(o, 8*(i)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat64()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i)))))
			q.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(i)+4))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(e, 8*(final))))), b.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(o, 8*(final)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToFloat64()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(final)))))
			q.StoreArray((*[4]float64)(unsafe.Add(xp, 8*(2*(final)+4))))
			(*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0] = evenGain * (*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsFloat64x4(dst []float64, to []int, src []float64, from []int, width int, gain float64) {
	if width < 4 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat64x4(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float64x4
	if final := width - 4; final < 4*4 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(final)))))
			for i := 0; i < final; i += 4 {
				a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
			}
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[4]float64)(unsafe.Add(d, 8*(0)))), width, 8, 4)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(0+width-4)))))
		}
		i, end = 0+i, 0+end
		for ; i+16 <= end; i += 16 {
			{
				a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i+0))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i+4))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i+8))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+8))))
			}
			{
				a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i+12))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			a.Mul(archsimd.LoadFloat64x4Array((*[4]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[4]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float64)(unsafe.Add(d, 8*(0))))
			tail.StoreArray((*[4]float64)(unsafe.Add(d, 8*(0+width-4))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func splitInt32x8(even, odd []int32, to []int, src []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 8
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x8(evenGain), archsimd.BroadcastInt32x8(oddGain)
	from, whole := from[:len(to)], (width/2)&^(8-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				p, q := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i+0)+8))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
				a.Mul(u).StoreArray((*[8]int32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[8]int32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i+8))))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i+8)+8))))
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
				a.Mul(u).StoreArray((*[8]int32)(unsafe.Add(e, 4*(i+8))))
				b.Mul(v).StoreArray((*[8]int32)(unsafe.Add(o, 4*(i+8))))
			}
		}
		for ; i < whole; i += 8 {
			p, q := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(i)+8))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
			a.Mul(u).StoreArray((*[8]int32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[8]int32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*(final)+8))))
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
			a.Mul(u).StoreArray((*[8]int32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[8]int32)(unsafe.Add(o, 4*(final))))
			(*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func mergeInt32x8(dst []int32, to []int, even, odd []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 8
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x8(evenGain), archsimd.BroadcastInt32x8(oddGain)
	to, whole := to[:len(from)], (width/2)&^(8-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+16 <= whole; i += 16 {
			{
				u, v := a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i+0)+8))))
			}
			{
				u, v := a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(e, 4*(i+8))))), b.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(o, 4*(i+8)))))
				p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
				p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
				p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i+8)))))
				q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i+8)+8))))
			}
		}
		for ; i < whole; i += 8 {
			u, v := a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i)+8))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
			p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
			p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(final)+8))))
			(*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}
	archsimd.ClearAVXUpperBits()
}

func scaleRowsInt32x8(dst []int32, to []int, src []int32, from []int, width int, gain int32) {
	if width < 8 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastInt32x8(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Int32x8
	if final := width - 8; final < 4*8 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 8 {
				a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(final))))
		}
		archsimd.ClearAVXUpperBits()
		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(0)))), width, 4, 8)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(0+width-8)))))
		}
		i, end = 0+i, 0+end
		for ; i+32 <= end; i += 32 {
			{
				a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i+8))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i+16))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i+24))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			a.Mul(archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(0+width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func unshiftInt32x8(x []int32, shift int) {
	all, allButOne, one := archsimd.BroadcastUint32x8(uint32(shift)), archsimd.BroadcastUint32x8(uint32(shift-1)), archsimd.BroadcastInt32x8(1)
	xp, whole := within(x, oneRow(len(x))), len(x)&^(8-1)
	for i := 0; i < whole; i += 8 {
		v := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
		v.ShiftRight(all).Add(v.ShiftRight(allButOne).And(one)).StoreArray((*[8]int32)(unsafe.Add(xp, 4*(i))))
	}
	archsimd.ClearAVXUpperBits()
	unshift(x[whole:], shift)
}

func addHalfInt32x8(dst []int32, src [][]int32, in area) {
	if in.width < 8 {
		addHalf(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Add(mean)
			}
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start+in.width-8))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Add(mean)
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+24))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Add(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func addQuarterInt32x8(dst []int32, src [][]int32, in area) {
	if in.width < 8 {
		addQuarter(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Add(mean.Sub(mean.ShiftRight(one)))
			}
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start+in.width-8))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Add(mean.Sub(mean.ShiftRight(one)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+24))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Add(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func subHalfInt32x8(dst []int32, src [][]int32, in area) {
	if in.width < 8 {
		subHalf(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Sub(mean)
			}
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start+in.width-8))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Sub(mean)
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+24))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Sub(mean).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func subQuarterInt32x8(dst []int32, src [][]int32, in area) {
	if in.width < 8 {
		subQuarter(dst, src, in)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				head = own.Sub(mean.Sub(mean.ShiftRight(one)))
			}
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start+in.width-8))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			tail = own.Sub(mean.Sub(mean.ShiftRight(one)))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+16))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+24))))
				mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
				own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).ShiftRight(one))
			own.Sub(mean.Sub(mean.ShiftRight(one))).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

// The last vector of pairs may overlap the one before. Its samples are read first, in case the line is transformed in place.
func analyze53Int32x8(low, high, x []int32, before, after int32) {
	final := len(low) - 8
	if final < 0 {
		analyze53(low, high, x, before, after)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	lastP, lastQ := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*final)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*final+8))))
	earlier := archsimd.BroadcastInt32x8(before)
	for i := 0; i < final; i += 8 {
		p, q, next := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(2*i+8)))), (*[1]int32)(unsafe.Add(xp, 4*(2*i+2*8)))[0]
		p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
		u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
		following := u.ConcatPermute128Scalars(1, 2, archsimd.BroadcastInt32x8(next)).ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
		detail := v.Sub(u.And(following).Add(u.Xor(following).ShiftRight(one)))
		preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(earlier.ConcatPermute128Scalars(1, 2, detail).ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
		mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
		u.Add(mean).Sub(mean.ShiftRight(one)).StoreArray((*[8]int32)(unsafe.Add(l, 4*(i))))
		detail.StoreArray((*[8]int32)(unsafe.Add(h, 4*(i))))
		earlier = detail
	}
	if final&(8-1) != 0 {
		earlier = archsimd.BroadcastInt32x8((*[1]int32)(unsafe.Add(h, 4*(final-1)))[0])
	}
	p, q, next := lastP, lastQ, after
	p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
	u, v := p.ConcatPermuteScalarsGrouped(0, 2, 4, 6, q), p.ConcatPermuteScalarsGrouped(1, 3, 5, 7, q)
	following := u.ConcatPermute128Scalars(1, 2, archsimd.BroadcastInt32x8(next)).ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
	detail := v.Sub(u.And(following).Add(u.Xor(following).ShiftRight(one)))
	preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(earlier.ConcatPermute128Scalars(1, 2, detail).ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
	mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
	u.Add(mean).Sub(mean.ShiftRight(one)).StoreArray((*[8]int32)(unsafe.Add(l, 4*(final))))
	detail.StoreArray((*[8]int32)(unsafe.Add(h, 4*(final))))
	archsimd.ClearAVXUpperBits()
}

func synthesize53Int32x8(x, low, high []int32, before, after int32) {
	final := len(low) - 8
	if final < 0 {
		synthesize53(x, low, high, before, after)
		return
	}
	one := archsimd.BroadcastUint32x8(uint32(1))
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	earlier, lastDetail := archsimd.BroadcastInt32x8(before), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(h, 4*(final))))
	if final > 0 {
		before = (*[1]int32)(unsafe.Add(h, 4*(final-1)))[0]
	}
	for i := 0; i < final; i += 8 {
		detail := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(h, 4*(i))))
		next := (*[1]int32)(unsafe.Add(l, 4*(i+8)))[0] - quarter((*[1]int32)(unsafe.Add(h, 4*(i-1+8)))[0], (*[1]int32)(unsafe.Add(h, 4*(i+8)))[0])
		preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(earlier.ConcatPermute128Scalars(1, 2, detail).ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
		mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
		u := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(l, 4*(i)))).Sub(mean).Add(mean.ShiftRight(one))
		following := u.ConcatPermute128Scalars(1, 2, archsimd.BroadcastInt32x8(next)).ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
		v := detail.Add(u.And(following).Add(u.Xor(following).ShiftRight(one)))
		p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
		p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
		p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i)))))
		q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(i)+8))))
		earlier = detail
	}
	earlier = archsimd.BroadcastInt32x8(before)
	detail, next := lastDetail, after
	preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(earlier.ConcatPermute128Scalars(1, 2, detail).ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
	mean := preceding.And(detail).Add(preceding.Xor(detail).ShiftRight(one))
	u := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(l, 4*(final)))).Sub(mean).Add(mean.ShiftRight(one))
	following := u.ConcatPermute128Scalars(1, 2, archsimd.BroadcastInt32x8(next)).ToBits().ReshapeToUint8s().ConcatShiftBytesRightGrouped(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
	v := detail.Add(u.And(following).Add(u.Xor(following).ShiftRight(one)))
	p, q := u.ToBits().InterleaveLoGrouped(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHiGrouped(v.ToBits()).BitsToInt32()
	p, q = p.ConcatPermute128Scalars(0, 2, q), p.ConcatPermute128Scalars(1, 3, q)
	p.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(final)))))
	q.StoreArray((*[8]int32)(unsafe.Add(xp, 4*(2*(final)+8))))
	archsimd.ClearAVXUpperBits()
}

func liftPairInt32x8(k *vectorKernel, dst []int32, src [][]int32, in area) {
	if in.width < 8 {
		k.kernel32.lift(dst, src, in)
		return
	}
	shift, bias := archsimd.BroadcastUint32x8(uint32(k.shift)), archsimd.BroadcastInt32x8(k.narrowBias)
	mask, weight := archsimd.BroadcastInt32x8(1<<k.shift-1), archsimd.BroadcastInt32x8(k.limbs[0].top)
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x8
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[8]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 8)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				head = own.Add(whole).Add(parts.ShiftRight(shift))
			}
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(start+in.width-8))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(start+in.width-8))))
			whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			tail = own.Add(whole).Add(parts.ShiftRight(shift))
		}
		i, end = start+i, start+end
		for ; i+32 <= end; i += 32 {
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+0))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+8))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+16)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+16))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+16))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+16))))
			}
			{
				own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i+24)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i+24))))
				y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i+24))))
				whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i+24))))
			}
		}
		for ; i < end; i += 8 {
			own, x := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(yp, 4*(i))))
			whole := weight.Mul(x.ShiftRight(shift).Add(y.ShiftRight(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			own.Add(whole).Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[8]int32)(unsafe.Add(d, 4*(start+in.width-8))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func liftNarrowInt32x8(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 8)
	shift, bias := archsimd.BroadcastUint32x8(uint32(k.shift)), archsimd.BroadcastInt32x8(k.narrowBias)
	mask := archsimd.BroadcastInt32x8(1<<k.shift - 1)
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 8 {
			whole, parts := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i)))), bias
			for n := range limbs {
				x, weight := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), archsimd.BroadcastInt32x8(limbs[n].top)
				whole = whole.Add(weight.Mul(x.ShiftRight(shift)))
				parts = parts.Add(weight.Mul(x.And(mask)))
			}
			whole.Add(parts.ShiftRight(shift)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
	}
	archsimd.ClearAVXUpperBits()
}

func liftWideInt32x8(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 8)
	half, mask := archsimd.BroadcastUint32x8(uint32(16)), archsimd.BroadcastInt32x8(1<<16-1)
	lowBias, midBias := archsimd.BroadcastInt32x8(int32(k.bias&(1<<16-1))), archsimd.BroadcastInt32x8(int32(k.bias>>16))
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 8 {
			low, mid, top := lowBias, midBias, archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(d, 4*(i))))
			for n := range limbs {
				x, w := archsimd.LoadInt32x8Array((*[8]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), &limbs[n]
				x0, x1 := x.And(mask), x.ShiftRight(half)
				w0, w1, w2 := archsimd.BroadcastInt32x8(w.low), archsimd.BroadcastInt32x8(w.mid), archsimd.BroadcastInt32x8(w.top)
				p00, p01, p10 := x0.Mul(w0), x0.Mul(w1), x1.Mul(w0)
				low = low.Add(p00.And(mask))
				mid = mid.Add(p00.ShiftRight(half)).Add(p01.And(mask)).Add(p10.And(mask))
				top = top.Add(p01.ShiftRight(half)).Add(p10.ShiftRight(half)).Add(x1.Mul(w1)).Add(x.Mul(w2))
			}
			top.Add(mid.Add(low.ShiftRight(half)).ShiftRight(half)).StoreArray((*[8]int32)(unsafe.Add(d, 4*(i))))
		}
	}
	archsimd.ClearAVXUpperBits()
}
