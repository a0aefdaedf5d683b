package lifting

import (
	"cmp"
	"math"
	"slices"
)

// The transform family is the public face of the engine for codecs. It checks arguments, and compiles exact steps.
//
// A Transform is a cascade with its conventions (transform_catalog.go, transform_json.go,
// transform_rounding.go). It compiles to a Plan (transform_plan.go), which runs in four ways:
//
//	transform_block.go   in place, on a signal or an image; transform_level.go has one level of an image
//	transform_axes.go    in place, along any axes of an array
//	transform_rows.go    on an image that comes and goes a row at a time
//	transform_stream.go  causally, on a signal that arrives in chunks

// A Transform is a cascade with everything else that fixes the numbers that it makes of
// samples. Store its JSON with transformed data. The zero value only separates even samples from odd ones.
type Transform struct {
	Cascade  Cascade
	Rounding []Rounding // of integer steps: none for HalfUp, one for all, or one for each
	Edge     Edge
	Order    Order

	// Shift is how many bits each level shifts its input to the left, from 0 to 30, as
	// VC-2 does. The inverse ends a level with a shift to the right, rounded half up.
	Shift int

	// KeepLone leaves a line of one sample as it is. Otherwise, as JPEG 2000 says, one at an odd
	// coordinate is doubled, and halved again by the inverse. OpenJPEG keeps it in its 9/7 only:
	// its 5/3 follows the standard, so with KeepLone a lossless file would decode wrongly.
	KeepLone bool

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

	// White is the sample that stood for full brightness in an image file, such as 15 for one of 4 bits.
	// It is 0 for the usual 255 and 65535, and for any other samples.
	White int

	// Array is not nil if the samples were transformed by [Plan.ForwardAxes].
	// Then only Levels, Integer and White are used with it, and the other fields are zero.
	Array *AppliedArray
}

// An AppliedArray is the shape and the origin of an [Array], and the axes along which it was transformed.
type AppliedArray struct {
	Shape, Origin []int // one of each for every axis
	Axes          []int // in the order in which a level filters them
}

func (a *Applied) equal(b *Applied) bool {
	if a == nil || b == nil {
		return a == b
	}
	if a.Array == nil || b.Array == nil {
		return *a == *b
	}
	isSameRun := a.Levels == b.Levels && a.Integer == b.Integer && a.White == b.White
	isSameExtent := slices.Equal(a.Array.Shape, b.Array.Shape) && slices.Equal(a.Array.Origin, b.Array.Origin)
	return isSameRun && isSameExtent && slices.Equal(a.Array.Axes, b.Array.Axes)
}

func (a *Applied) check() error {
	if !isWithin(a.White, 0, math.MaxUint16) {
		return errorf(ErrRange, "white cannot have been %d", a.White)
	}
	if a.Array == nil {
		if narrower := min(a.Width, a.Height); narrower < 1 || narrower > 1 && !a.Image {
			return errorf(ErrRange, "the samples cannot have been %d by %d", a.Width, a.Height)
		}
		return Block{Levels: a.Levels, HorizontalLevels: a.HorizontalLevels}.check()
	}
	count, err := countSamples(a.Array.Shape)
	switch {
	case err != nil:
		return err
	case count == 0 || len(a.Array.Origin) != len(a.Array.Shape) || len(a.Array.Axes) == 0:
		return errorf(ErrRange, "the record of an array needs a length of at least 1 and an origin for every axis, and the axes that were transformed")
	case *a != Applied{Levels: a.Levels, Integer: a.Integer, White: a.White, Array: a.Array}:
		return errorf(ErrRange, "the record of an array cannot also have the size, the origin or the horizontal levels of an image")
	}
	_, err = newAxisList(len(a.Array.Shape), a.Array.Axes)
	return cmp.Or(err, Block{Levels: a.Levels}.check())
}

// An Order says which way a level filters an image first. Only rounding can tell.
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
	roundsAlike := errOwn == nil && errOther == nil && slices.Equal(own, other)
	endsAlike := t.Edge == u.Edge && t.KeepLone == u.KeepLone
	levelsAlike := t.Order == u.Order && t.Shift == u.Shift
	hasSameConventions := roundsAlike && endsAlike && levelsAlike
	return hasSameConventions && t.Cascade.Equal(u.Cascade) && t.Applied.equal(u.Applied)
}
