package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lifting/lifting"
)

// A .npy file has its magic, two bytes of version, the length of a header, the header, and the
// packed samples. The header is a Python dictionary of their type, memory order and shape.
const (
	npyMagic     = "\x93NUMPY"
	maxNPYHeader = 1 << 16
)

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([\w?]+)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

// npyTypes gives the kind and the size of each type, by the names that NumPy takes for it.
var npyTypes = []string{
	"b1 ? bool", "i1 b int8", "i2 h int16", "i4 i int32", "i8 q l int64",
	"u1 B uint8", "u2 H uint16", "u4 I uint32", "u8 Q L uint64", "f2 e float16", "f4 f float32", "f8 d float64",
}

type npyHeader struct {
	kind      byte // b, i, u or f
	size      int  // in bytes
	bigEndian bool
	byColumns bool
	shape     []int
}

func readNPYHeader(in io.Reader) (string, error) {
	var start [len(npyMagic) + 2]byte
	if _, err := io.ReadFull(in, start[:]); err != nil || string(start[:len(npyMagic)]) != npyMagic {
		return "", errors.New("it does not begin as a .npy file does")
	}
	version, length := start[len(npyMagic)], make([]byte, 4)
	switch version {
	case 1:
		length = length[:2]
	case 2, 3:
	default:
		return "", fmt.Errorf("it is in version %d of the .npy format, and lift reads 1 to 3", version)
	}
	_, errLength := io.ReadFull(in, length)
	size := binary.LittleEndian.Uint32(length[:4])
	if size > maxNPYHeader {
		return "", fmt.Errorf("its header has %d bytes, above the limit of %d", size, maxNPYHeader)
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(in, text); err != nil || errLength != nil {
		return "", errors.New("it ends within its header")
	}
	return string(text), nil
}

func parseNPYHeader(text string) (h npyHeader, err error) {
	kind := npyType.FindStringSubmatch(text)
	order := npyOrder.FindStringSubmatch(text)
	shape := npyShape.FindStringSubmatch(text)
	known := slices.IndexFunc(npyTypes, func(names string) bool { return kind != nil && slices.Contains(strings.Fields(names), kind[2]) })
	switch {
	case order == nil || shape == nil:
		return h, fmt.Errorf("its header gives no shape or no memory order: %.80q", text)
	case known < 0:
		return h, fmt.Errorf("its type is not an integer or a real float of up to 64 bits: %.80q", strings.TrimSpace(text))
	}
	isNativeBig := kind[1] != "<" && binary.NativeEndian.Uint16([]byte{0, 1}) == 1
	h = npyHeader{kind: npyTypes[known][0], size: int(npyTypes[known][1] - '0'), byColumns: order[1] == "True"}
	h.bigEndian = kind[1] == ">" || isNativeBig
	for _, field := range strings.FieldsFunc(shape[1], func(r rune) bool { return r == ',' || r == ' ' }) {
		n, err := strconv.Atoi(strings.TrimSuffix(field, "L"))
		if err != nil {
			return h, fmt.Errorf("its shape has %.30q, which is no size within the limit of %d samples",
				field, maxSamples)
		}
		h.shape = append(h.shape, n)
	}
	return h, nil
}

func decodeNPY[T sample](in *bufio.Reader) (raster[T], error) {
	text, err := readNPYHeader(in)
	if err != nil {
		return raster[T]{}, err
	}
	h, err := parseNPYHeader(text)
	if err != nil {
		return raster[T]{}, err
	}
	r, in, err := reserve[T](in, h.shape, h.size)
	if err != nil {
		return r, err
	}
	return r, eachPacked(in, r, h.size, func(i int, packed []byte) (err error) {
		if h.byColumns {
			i = indexByRows(i, h.shape)
		}
		r.data[i], err = unpack[T](&h, packed)
		return err
	})
}

// indexByRows returns where a sample lies if the last axis is the fastest, from where it lies if the first is.
func indexByRows(byColumns int, shape []int) (index int) {
	for _, n := range shape {
		index = index*n + byColumns%n
		byColumns /= n
	}
	return index
}

// unpack returns a sample exactly, or says why a T cannot hold it.
func unpack[T sample](h *npyHeader, packed []byte) (T, error) {
	if h.bigEndian {
		slices.Reverse(packed)
	}
	var word [8]byte
	copy(word[:], packed)
	bits := binary.LittleEndian.Uint64(word[:])
	switch {
	case h.kind == 'i':
		spare := 64 - 8*h.size
		return fromInteger[T](int64(bits<<spare) >> spare)
	case h.kind != 'f' && bits > math.MaxInt64:
		return 0, fmt.Errorf("%d does not fit a signed integer of 64 bits", bits)
	case h.kind != 'f':
		return fromInteger[T](int64(bits))
	case h.size == 2:
		return fromFloat[T](halfFloat(uint16(bits)))
	case h.size == 4:
		return fromFloat[T](float64(math.Float32frombits(uint32(bits))))
	}
	return fromFloat[T](math.Float64frombits(bits))
}

// halfFloat decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN() // or an infinity, which is no sample either
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

func fromInteger[T sample](v int64) (T, error) {
	const exactLimit = 1 << 53
	if !isInteger[T]() && (v > exactLimit || v < -exactLimit) {
		return 0, fmt.Errorf("the integer %d is above 2^53, so a float64 could round it", v)
	}
	return T(v), nil
}

func fromFloat[T sample](v float64) (T, error) {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return 0, errors.New("it is missing or not finite")
	case isInteger[T]() && (v != math.Trunc(v) || math.Abs(v) >= 1<<63):
		return 0, fmt.Errorf("%v is no integer of 64 bits, as --int needs", v)
	}
	return T(v), nil
}

func encodeNPY[T sample](w io.Writer, a lifting.Array[T]) error {
	kind, shape := "<f8", joinInts(a.Shape, ", ")
	if isInteger[T]() {
		kind = "<i8"
	}
	if len(a.Shape) == 1 {
		shape += ","
	}
	// NumPy pads the header so that the samples are aligned.
	const start, alignment = len(npyMagic) + 4, 64
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", kind, shape)
	headerBytes := (start+len(header))/alignment*alignment + alignment - start
	data := binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), uint16(headerBytes))
	data = fmt.Appendf(data, "%-*s\n", headerBytes-1, header)
	for chunk := range slices.Chunk(a.Data, 1<<13) {
		for _, v := range chunk {
			bits := math.Float64bits(float64(v))
			if isInteger[T]() {
				bits = uint64(int64(v))
			}
			data = binary.LittleEndian.AppendUint64(data, bits)
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
		data = data[:0]
	}
	return nil
}
