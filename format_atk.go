package lifting

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// An ATK is the marker segment in which a codestream of JPEG 2000 Part 2 carries a
// transform of its own. This package reads and writes those whose steps each have two
// equal taps, one on each side, with symmetric edges. The layout is as OpenJPH reads it.
// OpenJPH refuses a segment whose last forward step changes the highpass, though the segment is valid.
type ATK struct {
	Index      int  // by which the codestream names the transform, from 2 to 255
	Reversible bool // the steps are on integers, with the transform's roundings and no gains
	Transform  Transform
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

func (a ATK) check(form Centered) error {
	t := a.Transform
	if err := cmp.Or(t.check(), t.Cascade.checkReal()); err != nil {
		return err
	}
	for n, s := range form.Steps {
		switch {
		case !s.isSymmetric():
			return errorf(ErrRange, "step %d is not symmetric, and this package writes only symmetric steps into an ATK segment: "+
				"%v, of a bank with symmetric filters of odd length", n, RemedyLinearPhase)
		case len(s.Taps) > 2:
			return errorf(ErrRange, "step %d has %d taps, and this package writes only one coefficient for each step of an ATK segment: "+
				"%v, if the bank has them", n, len(s.Taps), RemedyTwoTaps)
		}
	}
	switch {
	case a.Index < 2 || a.Index > math.MaxUint8:
		return errorf(ErrRange, "the index of an ATK segment is %d, and must be from 2 to 255", a.Index)
	case len(form.Steps) > math.MaxUint8:
		return errorf(ErrRange, "an ATK segment holds at most 255 steps, and the cascade has %d", len(form.Steps))
	case t.Edge != Symmetric:
		return errorf(ErrRange, "this package writes no ATK segment with %v edges: %v", t.Edge, RemedySymmetricEdge)
	case t.Shift != 0:
		return errorf(ErrRange, "an ATK segment cannot hold a shift: %v", RemedyNoShift)
	case t.KeepLone:
		return errorf(ErrRange, "JPEG 2000 doubles a lone odd sample, and an ATK segment cannot change that: %v", RemedyDoubleLone)
	case t.Order != ColumnsFirst && a.Reversible:
		return errorf(ErrRange, "JPEG 2000 filters the columns first, and an ATK segment cannot change that: %v", RemedyColumnsFirst)
	}
	return nil
}

func (a ATK) encodeFloats(form Centered) (body []byte, err error) {
	if _, err := CompileTransform[float32](a.Transform); err != nil {
		return nil, err
	}
	// One K divides the lowpass and multiplies the highpass.
	if product := form.Gain[0].Mul(form.Gain[1]).Float64(); math.Abs(product-1) > 0x1p-24 {
		return nil, errorf(ErrRange, "an ATK segment has the gains 1/K and K, and the product of these is %.8g: "+
			"divide the highpass by that, or %v, which has no gains", product, RemedyReversible)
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
			return nil, errorf(ErrRange, "step %d rounds toward zero, which an ATK segment cannot hold: use half-up, half-down, floor or ceil", n)
		}
		weight := s.weights[0]
		if !s.exact || !s.filter().isShift() || weight != int64(int16(weight)) || s.bias > math.MaxInt16 {
			return nil, errorf(ErrRange, "step %d has the tap %s, and a reversible ATK segment needs a 16-bit integer over a power of two: "+
				"%v to 14 fractional bits or fewer", n, s.Taps[0].decimalText(8), RemedyQuantize)
		}
		body = append(body, byte(bits.TrailingZeros64(uint64(s.divisor))))
		body = append(binary.BigEndian.AppendUint16(body, uint16(s.bias)), 1)
		body = binary.BigEndian.AppendUint16(body, uint16(weight))
	}
	return body, nil
}
