package lifting

import (
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strings"
)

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
		return errorf(ErrSyntax, "the ATK segment gives its length as %d, and has %d bytes after its marker", length, len(data)-2)
	case read.Index < 2, !isKnownType, hasReservedBit:
		return errorf(ErrSyntax, "the ATK segment has the style %04x, whose index or type of coefficients is not known", style)
	case style&atkSymmetricSteps == 0 || style&atkSymmetricEdges == 0:
		return errorf(ErrRange, "the ATK segment has steps or edges that are not symmetric, and this package reads only symmetric ones")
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
			return form, errorf(ErrRange, "a step of the ATK segment has %d coefficients, and this package reads only steps of one", count)
		}
		unit := NewNumber(ratPower(2, -int(shift)))
		tap := NewNumber(r.coefficient(kind)).Mul(unit)
		form.Steps = slices.Insert(form.Steps, 0, CenteredStep{Update: update, First: update - 1, Taps: []Number{tap, tap}})
		update ^= 1
		if a.Reversible {
			rounding, err := roundingOf([]Number{tap, tap}, fraction(bias, 1).Mul(unit), false)
			if err != nil || shift > fractionBits {
				return form, errorf(ErrRange, "a step of the ATK segment adds %d and shifts by %d, which is none of the four roundings", bias, shift)
			}
			a.Transform.Rounding = slices.Insert(a.Transform.Rounding, 0, rounding)
		}
	}
	return form, nil
}

func readHexSegment(text string) (StepFile, error) {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		return StepFile{}, errorf(ErrSyntax, "the ATK segment is not whole bytes in hexadecimal")
	}
	var segment ATK
	err = segment.UnmarshalBinary(data)
	return newStepFile(segment.Transform, segment.Reversible), err
}
