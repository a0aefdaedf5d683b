// Code generated from templates/kernel_vector.tmpl by go generate. DO NOT EDIT.

//go:build goexperiment.simd && go1.27 && !go1.28 && arm64

package lifting

import (
	"simd/archsimd"
	"unsafe"
)

const neonSet instructionSet = "neon"

// neon replaces the loops that have a vector form.
func (l *loops[T]) neon() {
	switch l := any(l).(type) {
	case *loops[float32]:
		l.lanes, l.split, l.merge, l.scale = 4, splitFloat32x4, mergeFloat32x4, scaleRowsFloat32x4
		l.addOne, l.addTwo = addOneFloat32x4, addTwoFloat32x4
		l.addSum, l.addDifference = addSumFloat32x4, addDifferenceFloat32x4
	case *loops[float64]:
		l.lanes, l.split, l.merge, l.scale = 2, splitFloat64x2, mergeFloat64x2, scaleRowsFloat64x2
		l.addOne, l.addTwo = addOneFloat64x2, addTwoFloat64x2
		l.addSum, l.addDifference = addSumFloat64x2, addDifferenceFloat64x2
	case *loops[int32]:
		l.lanes, l.split, l.merge, l.scale = 4, splitInt32x4, mergeInt32x4, scaleRowsInt32x4
		l.unshift = unshiftInt32x4
		l.integerKernel = integerLoops{liftPairInt32x4, liftNarrowInt32x4, liftWideInt32x4}.newKernel
		l.means = meanLoops{addHalfInt32x4, subHalfInt32x4, addQuarterInt32x4, subQuarterInt32x4}
		l.line53 = fusedLine{analyze53Int32x4, synthesize53Int32x4}
	}
}

func addDifferenceFloat32x4(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 4 {
		addDifference(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x4(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start+in.width-4))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+4))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+12))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func addOneFloat32x4(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 4 {
		addOne(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x4(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start+in.width-4))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+4))))
				own.Add(a.Mul(x)).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+8))))
				own.Add(a.Mul(x)).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+12))))
				own.Add(a.Mul(x)).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i))))
			own.Add(a.Mul(x)).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func addSumFloat32x4(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 4 {
		addSum(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x4(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start+in.width-4))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+4))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+12))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func addTwoFloat32x4(dst, xs, ys []float32, first, second float32, in area) {
	if in.width < 4 {
		addTwo(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat32x4(first)
	b := archsimd.BroadcastFloat32x4(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]float32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(start+in.width-4))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+4))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+8))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i+12))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(d, 4*(i)))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(yp, 4*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func addDifferenceFloat64x2(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 2 {
		addDifference(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x2(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x2
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[2]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 2)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Sub(y)))
			}
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start+in.width-2))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start+in.width-2))))
			tail = own.Add(a.Mul(x.Sub(y)))
		}
		i, end = start+i, start+end
		for ; i+8 <= end; i += 8 {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+2))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+2))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+2))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+6)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+6))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+6))))
				own.Add(a.Mul(x.Sub(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+6))))
			}
		}
		for ; i < end; i += 2 {
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Sub(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2))))
		}
	}

}

func addOneFloat64x2(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 2 {
		addOne(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x2(first)
	d, xp := within(dst, in), within(xs, in)
	var head, tail archsimd.Float64x2
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[2]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 2)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start))))
				head = own.Add(a.Mul(x))
			}
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start+in.width-2))))
			tail = own.Add(a.Mul(x))
		}
		i, end = start+i, start+end
		for ; i+8 <= end; i += 8 {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+0))))
				own.Add(a.Mul(x)).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+2))))
				own.Add(a.Mul(x)).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+2))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+4))))
				own.Add(a.Mul(x)).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+6)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+6))))
				own.Add(a.Mul(x)).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+6))))
			}
		}
		for ; i < end; i += 2 {
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i))))
			own.Add(a.Mul(x)).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2))))
		}
	}

}

func addSumFloat64x2(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 2 {
		addSum(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x2(first)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x2
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[2]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 2)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x.Add(y)))
			}
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start+in.width-2))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start+in.width-2))))
			tail = own.Add(a.Mul(x.Add(y)))
		}
		i, end = start+i, start+end
		for ; i+8 <= end; i += 8 {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+2))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+2))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+2))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+6)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+6))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+6))))
				own.Add(a.Mul(x.Add(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+6))))
			}
		}
		for ; i < end; i += 2 {
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x.Add(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2))))
		}
	}

}

func addTwoFloat64x2(dst, xs, ys []float64, first, second float64, in area) {
	if in.width < 2 {
		addTwo(dst, xs, ys, first, second, in)
		return
	}
	a := archsimd.BroadcastFloat64x2(first)
	b := archsimd.BroadcastFloat64x2(second)
	d, xp, yp := within(dst, in), within(xs, in), within(ys, in)
	var head, tail archsimd.Float64x2
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[2]float64)(unsafe.Add(d, 8*(start)))), in.width, 8, 2)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start))))
				head = own.Add(a.Mul(x).Add(b.Mul(y)))
			}
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(start+in.width-2))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(start+in.width-2))))
			tail = own.Add(a.Mul(x).Add(b.Mul(y)))
		}
		i, end = start+i, start+end
		for ; i+8 <= end; i += 8 {
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+0)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+0))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+0))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+2)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+2))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+2))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+2))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+4)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+4))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+4))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i+6)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i+6))))
				y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i+6))))
				own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+6))))
			}
		}
		for ; i < end; i += 2 {
			own, x := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(d, 8*(i)))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(i))))
			y := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(yp, 8*(i))))
			own.Add(a.Mul(x).Add(b.Mul(y))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start))))
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(start+in.width-2))))
		}
	}

}

func splitFloat32x4(even, odd []float32, to []int, src []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 4
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x4(evenGain), archsimd.BroadcastFloat32x4(oddGain)
	from, whole := from[:len(to)], (width/2)&^(4-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				p, q := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i+0)+4))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat32()
				a.Mul(u).StoreArray((*[4]float32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[4]float32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i+4))))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i+4)+4))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat32()
				a.Mul(u).StoreArray((*[4]float32)(unsafe.Add(e, 4*(i+4))))
				b.Mul(v).StoreArray((*[4]float32)(unsafe.Add(o, 4*(i+4))))
			}
		}
		for ; i < whole; i += 4 {
			p, q := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(i)+4))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat32()
			a.Mul(u).StoreArray((*[4]float32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[4]float32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(xp, 4*(2*(final)+4))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat32()
			a.Mul(u).StoreArray((*[4]float32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[4]float32)(unsafe.Add(o, 4*(final))))
			(*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}

}

func mergeFloat32x4(dst []float32, to []int, even, odd []float32, from []int, width int, evenGain, oddGain float32) {
	final := width/2 - 4
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat32x4(evenGain), archsimd.BroadcastFloat32x4(oddGain)
	to, whole := to[:len(from)], (width/2)&^(4-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				u, v := a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat32()
				p.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i+0)+4))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(e, 4*(i+4))))), b.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(o, 4*(i+4)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat32()
				p.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i+4)))))
				q.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i+4)+4))))
			}
		}
		for ; i < whole; i += 4 {
			u, v := a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat32()
			p.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(i)+4))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat32()
			p.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[4]float32)(unsafe.Add(xp, 4*(2*(final)+4))))
			(*[1]float32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]float32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}

}

func scaleRowsFloat32x4(dst []float32, to []int, src []float32, from []int, width int, gain float32) {
	if width < 4 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat32x4(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float32x4
	if final := width - 4; final < 4*4 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 4 {
				a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(final))))
		}

		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[4]float32)(unsafe.Add(d, 4*(0)))), width, 4, 4)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(0+width-4)))))
		}
		i, end = 0+i, 0+end
		for ; i+16 <= end; i += 16 {
			{
				a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i+4))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i+8))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i+12))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			a.Mul(archsimd.LoadFloat32x4Array((*[4]float32)(unsafe.Add(s, 4*(i))))).StoreArray((*[4]float32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]float32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[4]float32)(unsafe.Add(d, 4*(0+width-4))))
		}
	}

}

func splitFloat64x2(even, odd []float64, to []int, src []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 2
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x2(evenGain), archsimd.BroadcastFloat64x2(oddGain)
	from, whole := from[:len(to)], (width/2)&^(2-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+4 <= whole; i += 4 {
			{
				p, q := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i+0))))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i+0)+2))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat64(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat64()
				a.Mul(u).StoreArray((*[2]float64)(unsafe.Add(e, 8*(i+0))))
				b.Mul(v).StoreArray((*[2]float64)(unsafe.Add(o, 8*(i+0))))
			}
			{
				p, q := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i+2))))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i+2)+2))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat64(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat64()
				a.Mul(u).StoreArray((*[2]float64)(unsafe.Add(e, 8*(i+2))))
				b.Mul(v).StoreArray((*[2]float64)(unsafe.Add(o, 8*(i+2))))
			}
		}
		for ; i < whole; i += 2 {
			p, q := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i))))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(i)+2))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat64(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat64()
			a.Mul(u).StoreArray((*[2]float64)(unsafe.Add(e, 8*(i))))
			b.Mul(v).StoreArray((*[2]float64)(unsafe.Add(o, 8*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(final))))), archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(xp, 8*(2*(final)+2))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToFloat64(), p.ToBits().ConcatOdd(q.ToBits()).BitsToFloat64()
			a.Mul(u).StoreArray((*[2]float64)(unsafe.Add(e, 8*(final))))
			b.Mul(v).StoreArray((*[2]float64)(unsafe.Add(o, 8*(final))))
			(*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0] = evenGain * (*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0]
		}
	}

}

func mergeFloat64x2(dst []float64, to []int, even, odd []float64, from []int, width int, evenGain, oddGain float64) {
	final := width/2 - 2
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastFloat64x2(evenGain), archsimd.BroadcastFloat64x2(oddGain)
	to, whole := to[:len(from)], (width/2)&^(2-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+4 <= whole; i += 4 {
			{
				u, v := a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(e, 8*(i+0))))), b.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(o, 8*(i+0)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat64()
				p.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i+0)))))
				q.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i+0)+2))))
			}
			{
				u, v := a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(e, 8*(i+2))))), b.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(o, 8*(i+2)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat64()
				p.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i+2)))))
				q.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i+2)+2))))
			}
		}
		for ; i < whole; i += 2 {
			u, v := a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(e, 8*(i))))), b.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(o, 8*(i)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat64()
			p.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i)))))
			q.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(i)+2))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(e, 8*(final))))), b.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(o, 8*(final)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToFloat64(), u.ToBits().InterleaveHi(v.ToBits()).BitsToFloat64()
			p.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(final)))))
			q.StoreArray((*[2]float64)(unsafe.Add(xp, 8*(2*(final)+2))))
			(*[1]float64)(unsafe.Add(xp, 8*((width-1)&^1)))[0] = evenGain * (*[1]float64)(unsafe.Add(e, 8*((width-1)/2)))[0]
		}
	}

}

func scaleRowsFloat64x2(dst []float64, to []int, src []float64, from []int, width int, gain float64) {
	if width < 2 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastFloat64x2(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Float64x2
	if final := width - 2; final < 4*2 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(final)))))
			for i := 0; i < final; i += 2 {
				a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
			}
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(final))))
		}

		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[2]float64)(unsafe.Add(d, 8*(0)))), width, 8, 2)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(0)))))
			}
			tail = a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(0+width-2)))))
		}
		i, end = 0+i, 0+end
		for ; i+8 <= end; i += 8 {
			{
				a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i+0))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+0))))
			}
			{
				a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i+2))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+2))))
			}
			{
				a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i+4))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+4))))
			}
			{
				a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i+6))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i+6))))
			}
		}
		for ; i < end; i += 2 {
			a.Mul(archsimd.LoadFloat64x2Array((*[2]float64)(unsafe.Add(s, 8*(i))))).StoreArray((*[2]float64)(unsafe.Add(d, 8*(i))))
		}
		if isRagged {
			head.StoreArray((*[2]float64)(unsafe.Add(d, 8*(0))))
			tail.StoreArray((*[2]float64)(unsafe.Add(d, 8*(0+width-2))))
		}
	}

}

func splitInt32x4(even, odd []int32, to []int, src []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 4
	if final < 0 {
		split(even, odd, to, src, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x4(evenGain), archsimd.BroadcastInt32x4(oddGain)
	from, whole := from[:len(to)], (width/2)&^(4-1)
	evenRows, oddRows, srcRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(src, width)
	for row, at := range to {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				p, q := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i+0))))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i+0)+4))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
				a.Mul(u).StoreArray((*[4]int32)(unsafe.Add(e, 4*(i+0))))
				b.Mul(v).StoreArray((*[4]int32)(unsafe.Add(o, 4*(i+0))))
			}
			{
				p, q := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i+4))))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i+4)+4))))
				u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
				a.Mul(u).StoreArray((*[4]int32)(unsafe.Add(e, 4*(i+4))))
				b.Mul(v).StoreArray((*[4]int32)(unsafe.Add(o, 4*(i+4))))
			}
		}
		for ; i < whole; i += 4 {
			p, q := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i))))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(i)+4))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
			a.Mul(u).StoreArray((*[4]int32)(unsafe.Add(e, 4*(i))))
			b.Mul(v).StoreArray((*[4]int32)(unsafe.Add(o, 4*(i))))
		}
		if 2*whole < width {
			p, q := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(final))))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*(final)+4))))
			u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
			a.Mul(u).StoreArray((*[4]int32)(unsafe.Add(e, 4*(final))))
			b.Mul(v).StoreArray((*[4]int32)(unsafe.Add(o, 4*(final))))
			(*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0] = evenGain * (*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0]
		}
	}

}

func mergeInt32x4(dst []int32, to []int, even, odd []int32, from []int, width int, evenGain, oddGain int32) {
	final := width/2 - 4
	if final < 0 {
		merge(dst, to, even, odd, from, width, evenGain, oddGain)
		return
	}
	a, b := archsimd.BroadcastInt32x4(evenGain), archsimd.BroadcastInt32x4(oddGain)
	to, whole := to[:len(from)], (width/2)&^(4-1)
	evenRows, oddRows, dstRows := rowStarts(even, (width+1)/2), rowStarts(odd, width/2), rowStarts(dst, width)
	for row, at := range from {
		e, o, xp := unsafe.Pointer(&evenRows[at]), unsafe.Pointer(&oddRows[at]), unsafe.Pointer(&dstRows[to[row]])
		i := 0
		for ; i+8 <= whole; i += 8 {
			{
				u, v := a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(e, 4*(i+0))))), b.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(o, 4*(i+0)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
				p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i+0)))))
				q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i+0)+4))))
			}
			{
				u, v := a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(e, 4*(i+4))))), b.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(o, 4*(i+4)))))
				p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
				p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i+4)))))
				q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i+4)+4))))
			}
		}
		for ; i < whole; i += 4 {
			u, v := a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(e, 4*(i))))), b.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(o, 4*(i)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
			p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i)))))
			q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i)+4))))
		}
		if 2*whole < width {
			u, v := a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(e, 4*(final))))), b.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(o, 4*(final)))))
			p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
			p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(final)))))
			q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(final)+4))))
			(*[1]int32)(unsafe.Add(xp, 4*((width-1)&^1)))[0] = evenGain * (*[1]int32)(unsafe.Add(e, 4*((width-1)/2)))[0]
		}
	}

}

func scaleRowsInt32x4(dst []int32, to []int, src []int32, from []int, width int, gain int32) {
	if width < 4 {
		scaleRows(dst, to, src, from, width, gain)
		return
	}
	a := archsimd.BroadcastInt32x4(gain)
	from = from[:len(to)]
	dstRows, srcRows := rowStarts(dst, width), rowStarts(src, width)
	var head, tail archsimd.Int32x4
	if final := width - 4; final < 4*4 { // so short a row is not worth aligning or unrolling
		for row, at := range to {
			d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
			tail = a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(final)))))
			for i := 0; i < final; i += 4 {
				a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
			}
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(final))))
		}

		return
	}
	for row, at := range to {
		d, s := unsafe.Pointer(&dstRows[at]), unsafe.Pointer(&srcRows[from[row]])
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(0)))), width, 4, 4)
		isRagged := end-i < width
		if isRagged {
			{
				head = a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(0)))))
			}
			tail = a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(0+width-4)))))
		}
		i, end = 0+i, 0+end
		for ; i+16 <= end; i += 16 {
			{
				a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i+0))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i+4))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i+8))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i+12))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			a.Mul(archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(s, 4*(i))))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(0))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(0+width-4))))
		}
	}

}

func unshiftInt32x4(x []int32, shift int) {
	all, allButOne, one := archsimd.BroadcastInt32x4(-int32(shift)), archsimd.BroadcastInt32x4(-int32(shift-1)), archsimd.BroadcastInt32x4(1)
	xp, whole := within(x, oneRow(len(x))), len(x)&^(4-1)
	for i := 0; i < whole; i += 4 {
		v := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
		v.Shift(all).Add(v.Shift(allButOne).And(one)).StoreArray((*[4]int32)(unsafe.Add(xp, 4*(i))))
	}

	unshift(x[whole:], shift)
}

func addHalfInt32x4(dst []int32, src [][]int32, in area) {
	if in.width < 4 {
		addHalf(dst, src, in)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				head = own.Add(mean)
			}
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start+in.width-4))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			tail = own.Add(mean)
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+4))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+12))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			own.Add(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func addQuarterInt32x4(dst []int32, src [][]int32, in area) {
	if in.width < 4 {
		addQuarter(dst, src, in)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				head = own.Add(mean.Sub(mean.Shift(one)))
			}
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start+in.width-4))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			tail = own.Add(mean.Sub(mean.Shift(one)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+4))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+12))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Add(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			own.Add(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func subHalfInt32x4(dst []int32, src [][]int32, in area) {
	if in.width < 4 {
		subHalf(dst, src, in)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				head = own.Sub(mean)
			}
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start+in.width-4))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			tail = own.Sub(mean)
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+4))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+12))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			own.Sub(mean).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func subQuarterInt32x4(dst []int32, src [][]int32, in area) {
	if in.width < 4 {
		subQuarter(dst, src, in)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				head = own.Sub(mean.Sub(mean.Shift(one)))
			}
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start+in.width-4))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			tail = own.Sub(mean.Sub(mean.Shift(one)))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+0))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+4))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+8))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+12))))
				mean := x.And(y).Add(x.Xor(y).Shift(one))
				own.Sub(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i))))
			mean := x.And(y).Add(x.Xor(y).Shift(one))
			own.Sub(mean.Sub(mean.Shift(one))).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

// The last vector of pairs may overlap the one before. Its samples are read first, in case the line is transformed in place.
func analyze53Int32x4(low, high, x []int32, before, after int32) {
	final := len(low) - 4
	if final < 0 {
		analyze53(low, high, x, before, after)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	lastP, lastQ := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*final)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*final+4))))
	earlier := archsimd.BroadcastInt32x4(before)
	for i := 0; i < final; i += 4 {
		p, q, next := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(2*i+4)))), (*[1]int32)(unsafe.Add(xp, 4*(2*i+2*4)))[0]
		u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
		following := archsimd.BroadcastInt32x4(next).ToBits().ReshapeToUint8s().ConcatShiftBytesRight(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
		detail := v.Sub(u.And(following).Add(u.Xor(following).Shift(one)))
		preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRight(earlier.ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
		mean := preceding.And(detail).Add(preceding.Xor(detail).Shift(one))
		u.Add(mean).Sub(mean.Shift(one)).StoreArray((*[4]int32)(unsafe.Add(l, 4*(i))))
		detail.StoreArray((*[4]int32)(unsafe.Add(h, 4*(i))))
		earlier = detail
	}
	if final&(4-1) != 0 {
		earlier = archsimd.BroadcastInt32x4((*[1]int32)(unsafe.Add(h, 4*(final-1)))[0])
	}
	p, q, next := lastP, lastQ, after
	u, v := p.ToBits().ConcatEven(q.ToBits()).BitsToInt32(), p.ToBits().ConcatOdd(q.ToBits()).BitsToInt32()
	following := archsimd.BroadcastInt32x4(next).ToBits().ReshapeToUint8s().ConcatShiftBytesRight(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
	detail := v.Sub(u.And(following).Add(u.Xor(following).Shift(one)))
	preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRight(earlier.ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
	mean := preceding.And(detail).Add(preceding.Xor(detail).Shift(one))
	u.Add(mean).Sub(mean.Shift(one)).StoreArray((*[4]int32)(unsafe.Add(l, 4*(final))))
	detail.StoreArray((*[4]int32)(unsafe.Add(h, 4*(final))))

}

func synthesize53Int32x4(x, low, high []int32, before, after int32) {
	final := len(low) - 4
	if final < 0 {
		synthesize53(x, low, high, before, after)
		return
	}
	one := archsimd.BroadcastInt32x4(-int32(1))
	l, h, xp := unsafe.Pointer(&low[0]), unsafe.Pointer(&high[:len(low)][0]), unsafe.Pointer(&x[:2*len(low)][0])
	earlier, lastDetail := archsimd.BroadcastInt32x4(before), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(h, 4*(final))))
	if final > 0 {
		before = (*[1]int32)(unsafe.Add(h, 4*(final-1)))[0]
	}
	for i := 0; i < final; i += 4 {
		detail := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(h, 4*(i))))
		next := (*[1]int32)(unsafe.Add(l, 4*(i+4)))[0] - quarter((*[1]int32)(unsafe.Add(h, 4*(i-1+4)))[0], (*[1]int32)(unsafe.Add(h, 4*(i+4)))[0])
		preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRight(earlier.ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
		mean := preceding.And(detail).Add(preceding.Xor(detail).Shift(one))
		u := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(l, 4*(i)))).Sub(mean).Add(mean.Shift(one))
		following := archsimd.BroadcastInt32x4(next).ToBits().ReshapeToUint8s().ConcatShiftBytesRight(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
		v := detail.Add(u.And(following).Add(u.Xor(following).Shift(one)))
		p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
		p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i)))))
		q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(i)+4))))
		earlier = detail
	}
	earlier = archsimd.BroadcastInt32x4(before)
	detail, next := lastDetail, after
	preceding := detail.ToBits().ReshapeToUint8s().ConcatShiftBytesRight(earlier.ToBits().ReshapeToUint8s(), 12).ReshapeToUint32s().BitsToInt32()
	mean := preceding.And(detail).Add(preceding.Xor(detail).Shift(one))
	u := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(l, 4*(final)))).Sub(mean).Add(mean.Shift(one))
	following := archsimd.BroadcastInt32x4(next).ToBits().ReshapeToUint8s().ConcatShiftBytesRight(u.ToBits().ReshapeToUint8s(), 4).ReshapeToUint32s().BitsToInt32()
	v := detail.Add(u.And(following).Add(u.Xor(following).Shift(one)))
	p, q := u.ToBits().InterleaveLo(v.ToBits()).BitsToInt32(), u.ToBits().InterleaveHi(v.ToBits()).BitsToInt32()
	p.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(final)))))
	q.StoreArray((*[4]int32)(unsafe.Add(xp, 4*(2*(final)+4))))

}

func liftPairInt32x4(k *vectorKernel, dst []int32, src [][]int32, in area) {
	if in.width < 4 {
		k.kernel32.lift(dst, src, in)
		return
	}
	shift, bias := archsimd.BroadcastInt32x4(-int32(k.shift)), archsimd.BroadcastInt32x4(k.narrowBias)
	mask, weight := archsimd.BroadcastInt32x4(1<<k.shift-1), archsimd.BroadcastInt32x4(k.limbs[0].top)
	d, xp, yp := within(dst, in), within(src[0], in), within(src[1], in)
	var head, tail archsimd.Int32x4
	for start, rows := 0, in.rows; rows > 0; start, rows = start+in.stride, rows-1 {
		i, end := alignedPart(unsafe.Pointer((*[4]int32)(unsafe.Add(d, 4*(start)))), in.width, 4, 4)
		isRagged := end-i < in.width
		if isRagged {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start))))
				whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				head = own.Add(whole).Add(parts.Shift(shift))
			}
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(start+in.width-4))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(start+in.width-4))))
			whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			tail = own.Add(whole).Add(parts.Shift(shift))
		}
		i, end = start+i, start+end
		for ; i+16 <= end; i += 16 {
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+0)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+0))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+0))))
				whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+0))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+4)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+4))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+4))))
				whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+4))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+8)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+8))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+8))))
				whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+8))))
			}
			{
				own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i+12)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i+12))))
				y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i+12))))
				whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
				parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
				own.Add(whole).Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i+12))))
			}
		}
		for ; i < end; i += 4 {
			own, x := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(xp, 4*(i))))
			y := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(yp, 4*(i))))
			whole := weight.Mul(x.Shift(shift).Add(y.Shift(shift)))
			parts := weight.Mul(x.And(mask).Add(y.And(mask))).Add(bias)
			own.Add(whole).Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
		if isRagged {
			head.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start))))
			tail.StoreArray((*[4]int32)(unsafe.Add(d, 4*(start+in.width-4))))
		}
	}

}

func liftNarrowInt32x4(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 4)
	shift, bias := archsimd.BroadcastInt32x4(-int32(k.shift)), archsimd.BroadcastInt32x4(k.narrowBias)
	mask := archsimd.BroadcastInt32x4(1<<k.shift - 1)
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 4 {
			whole, parts := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i)))), bias
			for n := range limbs {
				x, weight := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), archsimd.BroadcastInt32x4(limbs[n].top)
				whole = whole.Add(weight.Mul(x.Shift(shift)))
				parts = parts.Add(weight.Mul(x.And(mask)))
			}
			whole.Add(parts.Shift(shift)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
	}

}

func liftWideInt32x4(k *vectorKernel, dst []int32, src [][]int32, in area) {
	in = k.liftRest(dst, src, in, 4)
	half, mask := archsimd.BroadcastInt32x4(-int32(16)), archsimd.BroadcastInt32x4(1<<16-1)
	lowBias, midBias := archsimd.BroadcastInt32x4(int32(k.bias&(1<<16-1))), archsimd.BroadcastInt32x4(int32(k.bias>>16))
	d, limbs := within(dst, in), k.limbs
	src = allWithin(src[:len(limbs)], in)[:len(limbs)]
	for row := range in.rows {
		for i, end := row*in.stride, row*in.stride+in.width; i < end; i += 4 {
			low, mid, top := lowBias, midBias, archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(d, 4*(i))))
			for n := range limbs {
				x, w := archsimd.LoadInt32x4Array((*[4]int32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(src[n])), 4*(i)))), &limbs[n]
				x0, x1 := x.And(mask), x.Shift(half)
				w0, w1, w2 := archsimd.BroadcastInt32x4(w.low), archsimd.BroadcastInt32x4(w.mid), archsimd.BroadcastInt32x4(w.top)
				p00, p01, p10 := x0.Mul(w0), x0.Mul(w1), x1.Mul(w0)
				low = low.Add(p00.And(mask))
				mid = mid.Add(p00.Shift(half)).Add(p01.And(mask)).Add(p10.And(mask))
				top = top.Add(p01.Shift(half)).Add(p10.Shift(half)).Add(x1.Mul(w1)).Add(x.Mul(w2))
			}
			top.Add(mid.Add(low.Shift(half)).Shift(half)).StoreArray((*[4]int32)(unsafe.Add(d, 4*(i))))
		}
	}

}
