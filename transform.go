package lifting

import (
	"cmp"
	"slices"
)

// The transform family runs a cascade on samples.
//
// A Transform is a cascade with its conventions (transform_catalog.go,
// transform_json.go, transform_rounding.go, transform_edge.go). It compiles to a
// Plan (transform_plan.go), which runs in three ways:
//
//	transform_block.go   in place, on a signal or an image; one level of an image is a
//	                     pass of transform_columns.go and one of transform_rows.go
//	transform_stream.go  causally, on a signal that arrives in chunks
//	transform_dwt.go     as PyWavelets and MATLAB do
//
// Each moves short lines into a strip that stays in cache (transform_strip.go), so
// that a step is one run of a kernel (transform_kernel.go) with no edges in it. Kernels
// call the innermost loops: plain (transform_loops.go) or vector (transform_vector.go).

// A Transform is a cascade with everything else that fixes the numbers that it makes of
// samples. Store its JSON with transformed data. The zero value only parts even samples from odd ones.
type Transform struct {
	Cascade  Cascade
	Rounding []Rounding // of integer steps: none for HalfUp, one for all, or one for each
	Edge     Edge
	Order    Order

	// Shift is how many bits each level shifts its input to the left, from 0 to 30, as
	// VC-2 does. The inverse ends a level with a shift to the right, rounded half up.
	Shift int

	// Applied, if not nil, records the samples that were transformed. Only storage uses it.
	Applied *Applied
}

// Applied says how a [Transform] was run on some samples, so that they can be restored.
type Applied struct {
	Levels, HorizontalLevels int // as in a [Block]
	X0, Y0                   int
	Width, Height            int
	Image                    bool // the samples were an image, and not a signal
	Integer                  bool // the transform was the reversible one
}

// An Order says which way a level filters an image first. Only integers, which round, can tell.
type Order int

const (
	ColumnsFirst Order = iota // as in JPEG 2000
	RowsFirst                 // as in VC-2 and CCSDS 122
)

// String returns "columns" or "rows".
func (o Order) String() string { return nameOf(o, "Order", "columns", "rows") }

const maxLevelShift = 30

// check returns nil if the conventions of t are valid.
func (t Transform) check() error {
	if t.Order != ColumnsFirst && t.Order != RowsFirst {
		return errorf(ErrRange, "%v is no order", t.Order)
	}
	if t.Shift < 0 || t.Shift > maxLevelShift {
		return errorf(ErrRange, "the shift is %d, and must be from 0 to %d", t.Shift, maxLevelShift)
	}
	_, err := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	return cmp.Or(err, t.Edge.check())
}

// Equal reports whether t and u have the same cascade, conventions and record.
// One rounding for all steps equals the same rounding given for each.
func (t Transform) Equal(u Transform) bool {
	own, errOwn := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	other, errOther := roundingOfEach(len(u.Cascade.f.Steps), u.Rounding)
	sameRecord := t.Applied == u.Applied || t.Applied != nil && u.Applied != nil && *t.Applied == *u.Applied
	return errOwn == nil && errOther == nil && slices.Equal(own, other) && sameRecord &&
		t.Cascade.Equal(u.Cascade) && t.Edge == u.Edge && t.Order == u.Order && t.Shift == u.Shift
}

func isInteger[T Sample]() bool { return T(1)/2 == 0 }
