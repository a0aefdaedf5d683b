package lifting

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"
)

// The plain transforms that every fast path is checked against.

// A plainStep returns what step n adds, given the samples under its taps.
type plainStep[T Sample] func(n int, under []T) T

// plainLine is one level on one line, with each edge walked out a sample at a time.
func plainLine[T Sample](form Centered, add plainStep[T], gain [2]T, x []T, origin int, edge Edge, keepLone bool) {
	if len(x) == 1 {
		if origin&1 == 1 && !keepLone {
			x[0] *= 2
		}
		return
	}
	at := func(q int) T {
		for q < 0 || q >= len(x) {
			inward := 2*bitOf(q < 0) - 1
			switch {
			case edge == ZeroPadded:
				return 0
			case edge == Clamped:
				q += 2 * inward
			case edge == Periodic:
				q += inward * (len(x) + len(x)%2*(1-2*(q&1)))
			case q < 0:
				q = -q
			default:
				q = 2*(len(x)-1) - q
			}
		}
		return x[q]
	}
	for n, s := range form.Steps {
		for q := (s.Update + origin) & 1; q < len(x); q += 2 {
			l, under := (q+origin)>>1, make([]T, len(s.Taps))
			for k := range under {
				under[k] = at(2*(l+s.First+k) + 1 - s.Update - origin)
			}
			x[q] += add(n, under)
		}
	}
	bands := make([][]T, 2)
	for q, v := range x {
		channel := (q + origin) & 1
		bands[channel] = append(bands[channel], v*gain[channel])
	}
	copy(x, slices.Concat(bands...))
}

// plainTransform transforms rows of samples in place; a signal is one row, with flat set.
func plainTransform[T Sample](t Transform, add plainStep[T], gain [2]T, rows [][]T, flat bool, b Block) {
	form, edge := t.Cascade.Centered(), cmp.Or(b.Edge, t.Edge)
	x0, y0, x1, y1 := b.X0, b.Y0, b.X0+len(rows[0]), b.Y0+len(rows)
	for level := range b.Levels + b.HorizontalLevels {
		if x0 == x1 || y0 == y1 {
			return
		}
		hasColumns := !flat && level < b.Levels
		passes := []func(){
			func() {
				for x := 0; x < x1-x0 && hasColumns; x++ {
					column := make([]T, y1-y0)
					for y := range column {
						column[y] = rows[y][x]
					}
					plainLine(form, add, gain, column, y0, edge, t.KeepLone)
					for y, v := range column {
						rows[y][x] = v
					}
				}
			},
			func() {
				for _, row := range rows[:y1-y0] {
					plainLine(form, add, gain, row[:x1-x0], x0, edge, t.KeepLone)
				}
			},
		}
		for _, row := range rows[:y1-y0] {
			scale(row[:x1-x0], T(int64(1)<<t.Shift))
		}
		passes[t.Order]()
		passes[1-t.Order]()
		x0, x1 = (x0+1)>>1, (x1+1)>>1
		if hasColumns {
			y0, y1 = (y0+1)>>1, (y1+1)>>1
		}
	}
}

func plainFloats(t Transform, rows [][]float64, flat bool, b Block) {
	form := t.Cascade.Centered()
	plainTransform(t, func(n int, under []float64) (sum float64) {
		for k, v := range under {
			sum += form.Steps[n].Taps[k].Float64() * v
		}
		return sum
	}, [2]float64{form.Gain[0].Float64(), form.Gain[1].Float64()}, rows, flat, b)
}

// plainIntegers rounds the exact value of each step of a rational cascade.
func plainIntegers[T int32 | int64](t Transform, rows [][]T, flat bool, b Block) {
	form, gain := t.Cascade.Centered(), [2]T{1, 1}
	for i, g := range form.Gain[:] {
		if g.Equal(num("-1")) {
			gain[i] = -1
		}
	}
	floor := func(v *big.Rat) T {
		n := new(big.Int).Div(v.Num(), v.Denom())
		return T(n.And(n, new(big.Int).SetUint64(1<<64-1)).Uint64())
	}
	plainTransform(t, func(n int, under []T) T {
		v, half := new(big.Rat), big.NewRat(1, 2)
		for k, x := range under {
			tap, _ := form.Steps[n].Taps[k].Rat()
			v.Add(v, tap.Mul(tap, big.NewRat(int64(x), 1)))
		}
		switch t.Rounding[n] {
		case HalfUp:
			return floor(v.Add(v, half))
		case HalfDown:
			return -floor(v.Sub(half, v))
		case Ceil:
			return -floor(v.Neg(v))
		case TowardZero:
			if v.Sign() < 0 {
				return -floor(v.Neg(v))
			}
		}
		return floor(v)
	}, gain, rows, flat, b)
}

// noise returns n repeatable samples of at most the given number of bits.
func noise[T Sample](n, bits int) []T {
	random, x := rand.New(rand.NewPCG(uint64(n), 1)), make([]T, n)
	for i := range x {
		x[i] = T(int64(random.Uint64()) >> (64 - bits))
	}
	return x
}

func rowsOf[T Sample](img Image[T]) (rows [][]T) {
	for y := range img.Height {
		rows = append(rows, img.row(y))
	}
	return rows
}

// convolve returns Σ h[k]·x[at−k], where x(i) is sample i.
func convolve(h []float64, x func(int) float64, at int) (sum float64) {
	for k, tap := range h {
		sum += tap * x(at-k)
	}
	return sum
}

func scale[T Sample](x []T, gain T) {
	for i := range x {
		x[i] *= gain
	}
}
