package lifting

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// This file writes and reads the segment by which a JPEG 2000 codestream carries its lifting steps.

// An ATK is the marker segment in which a codestream of JPEG 2000 Part 2 carries a
// transform of its own. This package reads and writes those whose steps each have two
// equal taps, one on each side, with symmetric edges. The layout is as OpenJPH reads it.
// OpenJPH refuses a segment whose last forward step changes the highpass, though the segment is valid.
type ATK struct {
	Index      int  // by which the codestream names the transform, from 2 to 255
	Reversible bool // the steps are on integers, with the transform's roundings and no gains
	Transform  Transform
}

// MarshalBinary returns the segment, marker included. Coefficients are 16-bit
// integers if it is reversible, and are otherwise rounded to float32.
// The error says what a segment cannot hold, and what to do about it.
func (a ATK) MarshalBinary() ([]byte, error) {
	form := a.Transform.Cascade.Centered()
	if err := a.check(form); err != nil {
		return nil, err
	}
	style, encode := atkFloat32<<atkTypeShift, a.encodeFloats
	if a.Reversible {
		style, encode = atkInt16<<atkTypeShift|atkReversible, a.encodeIntegers
	}
	if len(form.Steps) > 0 && last(form.Steps).Update == 1 {
		style |= atkEndsOnHighpass
	}
	body, err := encode(form)
	if err != nil {
		return nil, err
	}
	var data []byte
	for _, word := range []int{atkMarker, 4 + len(body), style | atkSymmetricSteps | atkSymmetricEdges | a.Index} {
		data = binary.BigEndian.AppendUint16(data, uint16(word))
	}
	return append(data, body...), nil
}

// UnmarshalBinary reads one whole segment, marker included.
func (a *ATK) UnmarshalBinary(data []byte) error {
	r := &segmentReader{rest: data}
	marker, length, style := r.field(2), r.field(2), r.field(2)
	kind := style >> atkTypeShift & 7
	read := ATK{Index: int(style & 0xff), Reversible: style&atkReversible != 0}
	isKnownType := kind <= atkInt16 || kind <= atkFloat64 && !read.Reversible
	hasReservedBit := style>>15 != 0
	switch {
	case marker != atkMarker:
		return errorf(ErrSyntax, "an ATK segment begins with ff79, and this with %04x", marker)
	case int(length) != len(data)-2:
		return errorf(ErrSyntax, "the ATK segment gives its length as %d, and has %d bytes after its marker",
			length, len(data)-2)
	case read.Index < 2, !isKnownType, hasReservedBit:
		return errorf(ErrSyntax,
			"the ATK segment has the style %04x, whose index or type of coefficients is not known", style)
	case style&atkSymmetricSteps == 0 || style&atkSymmetricEdges == 0:
		return errorf(ErrRange,
			"the ATK segment has steps or edges that are not symmetric, and this package reads only symmetric ones")
	}
	form, err := read.decodeSteps(r, kind, bitOf(style&atkEndsOnHighpass != 0))
	switch {
	case r.short || err == nil && len(r.rest) > 0:
		return errorf(ErrSyntax, "the steps of the ATK segment do not fill its length of %d bytes exactly", length)
	case err != nil:
		return err
	}
	if read.Transform.Cascade, err = form.Cascade(); err == nil {
		*a = read
	}
	return err
}

// The marker, and the fields of Satk, the word that describes the kernel.
const (
	atkMarker = 0xff79

	atkTypeShift      = 8 // of three bits, for one of the types below
	atkSymmetricSteps = 1 << 11
	atkReversible     = 1 << 12
	atkEndsOnHighpass = 1 << 13 // the first step of synthesis changes the highpass
	atkSymmetricEdges = 1 << 14
)

// The types of coefficients.
const (
	atkInt8 = iota
	atkInt16
	atkFloat32
	atkFloat64
)

func (a ATK) check(form Centered) error {
	t := a.Transform
	if err := cmp.Or(t.check(), t.Cascade.checkReal()); err != nil {
		return err
	}
	for n, s := range form.Steps {
		switch {
		case !s.isSymmetric():
			return advise(errorf(ErrRange, "step %d is not symmetric, and this package writes only symmetric steps into "+
				"an ATK segment: use linear-phase steps, of a bank with symmetric filters of odd length", n), "linear-phase")
		case len(s.Taps) > 2:
			return advise(errorf(ErrRange, "step %d has %d taps, and this package writes only one coefficient for each step of "+
				"an ATK segment: use steps of two taps, if the bank has them", n, len(s.Taps)), "max-taps 2")
		}
	}
	switch {
	case a.Index < 2 || a.Index > math.MaxUint8:
		return errorf(ErrRange, "the index of an ATK segment is %d, and must be from 2 to 255", a.Index)
	case len(form.Steps) > math.MaxUint8:
		return errorf(ErrRange, "an ATK segment holds at most 255 steps, and the cascade has %d", len(form.Steps))
	case t.Edge != Symmetric:
		return advise(errorf(ErrRange, "this package writes no ATK segment with %v edges: use symmetric edges", t.Edge),
			"edge symmetric")
	case t.Shift != 0:
		return advise(errorf(ErrRange, "an ATK segment cannot hold a shift: use no shift"), "shift 0")
	case t.KeepLone:
		return advise(errorf(ErrRange, "an ATK segment cannot keep a lone sample, which JPEG 2000 doubles"), "lone double")
	case t.Order != ColumnsFirst:
		return advise(errorf(ErrRange, "an ATK segment cannot take the rows first: take the columns first"), "order columns")
	}
	return nil
}

func (a ATK) encodeFloats(form Centered) (body []byte, err error) {
	if _, err := CompileTransform[float32](a.Transform); err != nil {
		return nil, err
	}
	// One K divides the lowpass and multiplies the highpass.
	if product := form.Gain[0].Mul(form.Gain[1]).Float64(); math.Abs(product-1) > 0x1p-24 {
		return nil, advise(errorf(ErrRange, "an ATK segment has the gains 1/K and K, and the product of these is %.8g: "+
			"divide the highpass by that, or write a reversible segment, which has no gains", product), "rounding half-up")
	}
	appendFloat := func(x Number) { body = binary.BigEndian.AppendUint32(body, math.Float32bits(float32(x.Float64()))) }
	appendFloat(form.Gain[1])
	body = append(body, byte(len(form.Steps)))
	for _, s := range slices.Backward(form.Steps) {
		body = append(body, 1)
		appendFloat(s.Taps[0])
	}
	return body, nil
}

func (a ATK) encodeIntegers(Centered) (body []byte, err error) {
	c := a.Transform.Cascade
	steps, err := c.integerSteps(a.Transform.Rounding)
	if err != nil {
		return nil, err
	}
	if signs, _ := c.integerGains(); !signs[0].Equal(numberOne) || !signs[1].Equal(numberOne) {
		return nil, errorf(ErrRange, "a reversible ATK segment cannot hold a gain of -1: change the sign of that filter")
	}
	body = []byte{byte(len(steps))}
	for n, s := range slices.Backward(steps) {
		if s.truncates {
			return nil, errorf(ErrRange, "step %d rounds toward zero, which an ATK segment cannot hold: "+
				"use half-up, half-down, floor or ceil", n)
		}
		weight := s.weights[0]
		if !s.exact || !s.filter().isShift() || weight != int64(int16(weight)) || s.bias > math.MaxInt16 {
			return nil, advise(errorf(ErrRange, "step %d has the tap %s, "+
				"and a reversible ATK segment needs a 16-bit integer over a power of two: "+
				"quantize the cascade to 14 fractional bits or fewer", n, s.Taps[0].decimalText(8)), "quantize 14")
		}
		body = append(body, byte(bits.TrailingZeros64(uint64(s.divisor))))
		body = append(binary.BigEndian.AppendUint16(body, uint16(s.bias)), 1)
		body = binary.BigEndian.AppendUint16(body, uint16(weight))
	}
	return body, nil
}

// A segmentReader reads big-endian fields. Past the end they are zero, and it notes that.
type segmentReader struct {
	rest  []byte
	short bool
}

func (r *segmentReader) field(size int) (value uint64) {
	if len(r.rest) < size {
		r.short = true
		return 0
	}
	for _, b := range r.rest[:size] {
		value = value<<8 | uint64(b)
	}
	r.rest = r.rest[size:]
	return value
}

// coefficient returns nil if the number is not finite.
func (r *segmentReader) coefficient(kind uint64) *big.Rat {
	switch kind {
	case atkInt8:
		return big.NewRat(int64(int8(r.field(1))), 1)
	case atkInt16:
		return big.NewRat(int64(int16(r.field(2))), 1)
	case atkFloat32:
		return new(big.Rat).SetFloat64(float64(math.Float32frombits(uint32(r.field(4)))))
	}
	return new(big.Rat).SetFloat64(math.Float64frombits(r.field(8)))
}

// decodeSteps reads the gains and the steps, the last of which updates the given channel. It sets the roundings of a.
func (a *ATK) decodeSteps(r *segmentReader, kind uint64, update int) (form Centered, err error) {
	if !a.Reversible {
		k := NewNumber(r.coefficient(kind))
		if k.IsZero() {
			return form, errorf(ErrSyntax, "the gain K of the ATK segment is zero or not finite")
		}
		form.Gain = [2]Number{k.inverse(), k}
	}
	for range r.field(1) {
		var shift, bias int64
		if a.Reversible {
			shift, bias = int64(r.field(1)), int64(int16(r.field(2)))
		}
		if count := r.field(1); count != 1 {
			return form, errorf(ErrRange,
				"a step of the ATK segment has %d coefficients, and this package reads only steps of one", count)
		}
		unit := NewNumber(ratPower(2, -int(shift)))
		tap := NewNumber(r.coefficient(kind)).Mul(unit)
		form.Steps = slices.Insert(form.Steps, 0, CenteredStep{Update: update, First: update - 1, Taps: []Number{tap, tap}})
		update ^= 1
		if a.Reversible {
			rounding, err := roundingOf([]Number{tap, tap}, fraction(bias, 1).Mul(unit), false)
			if err != nil || shift > fractionBits {
				return form, errorf(ErrRange,
					"a step of the ATK segment adds %d and shifts by %d, which is none of the four roundings", bias, shift)
			}
			a.Transform.Rounding = slices.Insert(a.Transform.Rounding, 0, rounding)
		}
	}
	return form, nil
}
