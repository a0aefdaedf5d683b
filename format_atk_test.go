package lifting

import (
	"encoding/hex"
	"testing"

	"pgregory.net/rapid"
)

func TestSegmentsOfThe53(t *testing.T) {
	for reversible, want := range map[bool]string{true: "ff79001159020202000201000101000101ffff", false: "ff7900134a023f80000002013e80000001bf000000"} {
		segment := ATK{Index: 2, Reversible: reversible, Transform: Transform{Cascade: legall53()}}
		same(t, "segment", hex.EncodeToString(must(segment.MarshalBinary())), want)
	}
}

func TestSegmentsKeepTheIntegers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		written, form := ATK{Index: 2 + d.upTo(253), Reversible: true}, Centered{}
		for n, first := 0, d.upTo(1); n <= d.upTo(4); n++ {
			form.Steps = append(form.Steps, symmetricStep(first^n&1, 1<<d.upTo(15), int64(2*d.upTo(100)-101)))
			written.Transform.Rounding = append(written.Transform.Rounding, Rounding(d.upTo(3)))
		}
		written.Transform.Cascade = must(form.Cascade())
		var read ATK
		succeeds(t, read.UnmarshalBinary(must(written.MarshalBinary())))
		same(t, "index", read.Index, written.Index)
		r := drawTrial[int32](d, 8)
		got, want := must(CompileTransform[int32](read.Transform)), must(CompileTransform[int32](written.Transform))
		sameSamples(t, "bands", r.run(t, got.Forward, got.Forward2D).Pix, r.run(t, want.Forward, want.Forward2D).Pix)
	})
}

func TestWhatASegmentCannotHoldHasARemedy(t *testing.T) {
	named := func(name string) Transform { return must(LookupTransform(name)) }
	for remedy, segment := range map[string]ATK{
		"use linear-phase steps": {2, false, named("db2")},
		"use steps of two taps":  {2, true, named("ccsds97m")},
		"quantize the cascade":   {2, true, named("cdf97")},
		"use symmetric edges":    {2, true, named("vc2-legall53")},
		"use no shift":           {2, true, Transform{Shift: 1}},
		"take the columns first": {2, true, Transform{Order: RowsFirst}},
		"divide the highpass":    {2, false, Transform{Cascade: cascade("D(2,1)")}},
		"change the sign":        {2, true, Transform{Cascade: cascade("D(1,-1)")}},
		"from 2 to 255":          {1, true, Transform{}},
	} {
		fails(t, errOf(segment.MarshalBinary()), ErrRange, remedy)
	}
}

func TestSegmentsHoldSignedFieldsOfTheirSize(t *testing.T) {
	same(t, "the 5/3 in int8", must(readTransform("ff79 000f 5802 02 02 0002 01 01 01 0001 01 ff")), Transform{Cascade: legall53()})
	tiny := Transform{Cascade: ofSteps(symmetricStep(0, 1<<16, 1))}
	fails(t, errOf(ATK{2, true, tiny}.MarshalBinary()), ErrRange, "16-bit")
	tiny.Rounding = []Rounding{HalfDown} // its bias is 2^15 − 1
	var read ATK
	succeeds(t, read.UnmarshalBinary(must(ATK{2, true, tiny}.MarshalBinary())))
	same(t, "the largest bias", read.Transform, tiny)
	tiny.Rounding = []Rounding{TowardZero}
	fails(t, errOf(ATK{2, true, tiny}.MarshalBinary()), ErrRange, "toward zero")
}
