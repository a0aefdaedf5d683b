// Code generated from templates/kernel_mean.tmpl by go generate. DO NOT EDIT.

package lifting

func addHalf(dsts []int32, src [][]int32, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], src[0][at:], src[1][at:]
		for len(dst) > 16 && len(x) > 16 && len(y) > 16 {
			dst[0] += half(x[0], y[0])
			dst[1] += half(x[1], y[1])
			dst[2] += half(x[2], y[2])
			dst[3] += half(x[3], y[3])
			dst[4] += half(x[4], y[4])
			dst[5] += half(x[5], y[5])
			dst[6] += half(x[6], y[6])
			dst[7] += half(x[7], y[7])
			dst[8] += half(x[8], y[8])
			dst[9] += half(x[9], y[9])
			dst[10] += half(x[10], y[10])
			dst[11] += half(x[11], y[11])
			dst[12] += half(x[12], y[12])
			dst[13] += half(x[13], y[13])
			dst[14] += half(x[14], y[14])
			dst[15] += half(x[15], y[15])
			dst, x, y = dst[16:], x[16:], y[16:]
		}
		x, y = x[:len(dst)], y[:len(dst)]
		if len(dst) == 16 {
			dst[0] += half(x[0], y[0])
			dst[1] += half(x[1], y[1])
			dst[2] += half(x[2], y[2])
			dst[3] += half(x[3], y[3])
			dst[4] += half(x[4], y[4])
			dst[5] += half(x[5], y[5])
			dst[6] += half(x[6], y[6])
			dst[7] += half(x[7], y[7])
			dst[8] += half(x[8], y[8])
			dst[9] += half(x[9], y[9])
			dst[10] += half(x[10], y[10])
			dst[11] += half(x[11], y[11])
			dst[12] += half(x[12], y[12])
			dst[13] += half(x[13], y[13])
			dst[14] += half(x[14], y[14])
			dst[15] += half(x[15], y[15])
			continue
		}
		for i := range dst {
			dst[i] += half(x[i], y[i])
		}
	}
}

func addQuarter(dsts []int32, src [][]int32, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], src[0][at:], src[1][at:]
		for len(dst) > 16 && len(x) > 16 && len(y) > 16 {
			dst[0] += quarter(x[0], y[0])
			dst[1] += quarter(x[1], y[1])
			dst[2] += quarter(x[2], y[2])
			dst[3] += quarter(x[3], y[3])
			dst[4] += quarter(x[4], y[4])
			dst[5] += quarter(x[5], y[5])
			dst[6] += quarter(x[6], y[6])
			dst[7] += quarter(x[7], y[7])
			dst[8] += quarter(x[8], y[8])
			dst[9] += quarter(x[9], y[9])
			dst[10] += quarter(x[10], y[10])
			dst[11] += quarter(x[11], y[11])
			dst[12] += quarter(x[12], y[12])
			dst[13] += quarter(x[13], y[13])
			dst[14] += quarter(x[14], y[14])
			dst[15] += quarter(x[15], y[15])
			dst, x, y = dst[16:], x[16:], y[16:]
		}
		x, y = x[:len(dst)], y[:len(dst)]
		if len(dst) == 16 {
			dst[0] += quarter(x[0], y[0])
			dst[1] += quarter(x[1], y[1])
			dst[2] += quarter(x[2], y[2])
			dst[3] += quarter(x[3], y[3])
			dst[4] += quarter(x[4], y[4])
			dst[5] += quarter(x[5], y[5])
			dst[6] += quarter(x[6], y[6])
			dst[7] += quarter(x[7], y[7])
			dst[8] += quarter(x[8], y[8])
			dst[9] += quarter(x[9], y[9])
			dst[10] += quarter(x[10], y[10])
			dst[11] += quarter(x[11], y[11])
			dst[12] += quarter(x[12], y[12])
			dst[13] += quarter(x[13], y[13])
			dst[14] += quarter(x[14], y[14])
			dst[15] += quarter(x[15], y[15])
			continue
		}
		for i := range dst {
			dst[i] += quarter(x[i], y[i])
		}
	}
}

func subHalf(dsts []int32, src [][]int32, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], src[0][at:], src[1][at:]
		for len(dst) > 16 && len(x) > 16 && len(y) > 16 {
			dst[0] -= half(x[0], y[0])
			dst[1] -= half(x[1], y[1])
			dst[2] -= half(x[2], y[2])
			dst[3] -= half(x[3], y[3])
			dst[4] -= half(x[4], y[4])
			dst[5] -= half(x[5], y[5])
			dst[6] -= half(x[6], y[6])
			dst[7] -= half(x[7], y[7])
			dst[8] -= half(x[8], y[8])
			dst[9] -= half(x[9], y[9])
			dst[10] -= half(x[10], y[10])
			dst[11] -= half(x[11], y[11])
			dst[12] -= half(x[12], y[12])
			dst[13] -= half(x[13], y[13])
			dst[14] -= half(x[14], y[14])
			dst[15] -= half(x[15], y[15])
			dst, x, y = dst[16:], x[16:], y[16:]
		}
		x, y = x[:len(dst)], y[:len(dst)]
		if len(dst) == 16 {
			dst[0] -= half(x[0], y[0])
			dst[1] -= half(x[1], y[1])
			dst[2] -= half(x[2], y[2])
			dst[3] -= half(x[3], y[3])
			dst[4] -= half(x[4], y[4])
			dst[5] -= half(x[5], y[5])
			dst[6] -= half(x[6], y[6])
			dst[7] -= half(x[7], y[7])
			dst[8] -= half(x[8], y[8])
			dst[9] -= half(x[9], y[9])
			dst[10] -= half(x[10], y[10])
			dst[11] -= half(x[11], y[11])
			dst[12] -= half(x[12], y[12])
			dst[13] -= half(x[13], y[13])
			dst[14] -= half(x[14], y[14])
			dst[15] -= half(x[15], y[15])
			continue
		}
		for i := range dst {
			dst[i] -= half(x[i], y[i])
		}
	}
}

func subQuarter(dsts []int32, src [][]int32, in area) {
	for row := range in.rows {
		at := row * in.stride
		dst, x, y := dsts[at:][:in.width], src[0][at:], src[1][at:]
		for len(dst) > 16 && len(x) > 16 && len(y) > 16 {
			dst[0] -= quarter(x[0], y[0])
			dst[1] -= quarter(x[1], y[1])
			dst[2] -= quarter(x[2], y[2])
			dst[3] -= quarter(x[3], y[3])
			dst[4] -= quarter(x[4], y[4])
			dst[5] -= quarter(x[5], y[5])
			dst[6] -= quarter(x[6], y[6])
			dst[7] -= quarter(x[7], y[7])
			dst[8] -= quarter(x[8], y[8])
			dst[9] -= quarter(x[9], y[9])
			dst[10] -= quarter(x[10], y[10])
			dst[11] -= quarter(x[11], y[11])
			dst[12] -= quarter(x[12], y[12])
			dst[13] -= quarter(x[13], y[13])
			dst[14] -= quarter(x[14], y[14])
			dst[15] -= quarter(x[15], y[15])
			dst, x, y = dst[16:], x[16:], y[16:]
		}
		x, y = x[:len(dst)], y[:len(dst)]
		if len(dst) == 16 {
			dst[0] -= quarter(x[0], y[0])
			dst[1] -= quarter(x[1], y[1])
			dst[2] -= quarter(x[2], y[2])
			dst[3] -= quarter(x[3], y[3])
			dst[4] -= quarter(x[4], y[4])
			dst[5] -= quarter(x[5], y[5])
			dst[6] -= quarter(x[6], y[6])
			dst[7] -= quarter(x[7], y[7])
			dst[8] -= quarter(x[8], y[8])
			dst[9] -= quarter(x[9], y[9])
			dst[10] -= quarter(x[10], y[10])
			dst[11] -= quarter(x[11], y[11])
			dst[12] -= quarter(x[12], y[12])
			dst[13] -= quarter(x[13], y[13])
			dst[14] -= quarter(x[14], y[14])
			dst[15] -= quarter(x[15], y[15])
			continue
		}
		for i := range dst {
			dst[i] -= quarter(x[i], y[i])
		}
	}
}
