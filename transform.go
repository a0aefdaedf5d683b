package lifting

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
)

// The transform family is the public face of the engine for codecs. It checks arguments, and compiles exact steps.
//
// This file is a Transform: a cascade with its conventions, as a name or a stored file gives
// it. That compiles to a Plan (transform_plan.go), which runs in four ways:
//
//	transform_block.go   in place, on a signal or an image
//	transform_array.go   in place, along any axes of an array
//	transform_rows.go    on an image that comes and goes a row at a time
//	transform_stream.go  causally, on a signal that arrives in chunks

//go:generate go test -run ^TestGenerated -update . ./cmd/lift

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
	Levels, HorizontalLevels int   // as in a [Block]
	Shape, Origin            []int // one of each for every axis, as in an [Array]
	// Axes are those that [Plan.ForwardAxes] was given. If they are nil, the shape is a height and a width,
	// and Image says whether the samples were an image, or a signal in one row or column.
	Axes    []int
	Image   bool
	Integer bool // the transform was the reversible one
	White   int  // the sample that stood for full brightness in an image file, or 0 if that is not known
}

// An Order says which way a level filters an image first. Only rounding can tell.
type Order int

const (
	ColumnsFirst Order = iota // as in JPEG 2000
	RowsFirst                 // as in VC-2 and CCSDS 122
)

// String returns "columns" or "rows".
func (o Order) String() string { return nameOf(o, "Order", "columns", "rows") }

// Validate returns nil if the conventions of t are in range, and fit its steps: a list of roundings has one
// for each step, and the half-sample edge has filters that it can mirror, to the precision of a float64.
func (t Transform) Validate() error {
	err := t.checkWithRecord()
	if err == nil && t.Edge == HalfSample {
		_, err = CompileTransform[float64](t)
	}
	return err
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

// LookupTransform returns the transform that a name of the catalogue stands for.
// It takes no search. Later releases keep its integers exactly, and its floats to rounding.
//
// The names of standards bring their own steps and conventions:
//
//   - jpeg2000-53 and jpeg2000-97, the reversible and irreversible transforms of JPEG 2000;
//   - openjpeg-97, whose inverse in float32 is the 9/7 decoder of OpenJPEG, bit for bit
//     where that was built without fused multiplications;
//   - ccsds122, the integer transform of CCSDS 122;
//   - vc2-dd97, vc2-legall53, vc2-dd137, vc2-haar0, vc2-haar1, vc2-fidelity and
//     vc2-daub97, the kernels of VC-2.
//
// Any other name has the conventions of JPEG 2000, except that ccsds97m rounds half down.
// A name has a Rounding only if it is meant for integers.
// For dmey, which is not PR, use [Lookup] with a [Tolerance] and then [Bank.Transform].
func LookupTransform(name string) (Transform, error) {
	name = canonicalName(name)
	if s := standardNamed(name); s != nil {
		return withConventions(name, s.cascade()), nil
	}
	for line := range lines(cascadeTable) {
		if first, text, _ := strings.Cut(line, " "); first == name && strings.HasPrefix(text, "D(") {
			c, err := ParseCascade(text)
			return withConventions(name, c), err
		}
	}
	if name == "dmey" {
		return Transform{}, errorf(ErrNotPR,
			"dmey is so far from perfect reconstruction that it has no transform until it is repaired, with a tolerance of 2e-3")
	}
	return Transform{}, errNoBank(name, transformNames())
}

// Transform returns the usual transform of b. For a bank of the catalogue that is
// what [LookupTransform] gives. For any other it is the best-conditioned cascade, with the
// conventions of JPEG 2000. Symmetric filters of odd length get linear-phase steps
// if they have them, since only those mirror an edge as codecs do.
//
// A budget changes nothing, and nor does a bound that this transform meets. Any other bound, and any objective
// but the default, start a search, as in [Bank.Best]. That is an error for a standard, whose steps are fixed.
// If ctx ends, so does a search, with ctx's error.
func (b Bank) Transform(ctx context.Context, opts SearchOptions) (Transform, error) {
	if err := opts.check(); err != nil {
		return Transform{}, err
	}
	if opts.By == ByCondition {
		t, err := LookupTransform(b.name)
		if err != nil {
			t, err = b.searchDefault(ctx, SearchOptions{Progress: opts.Progress})
		}
		if err != nil {
			return Transform{}, err
		}
		if opts.Allows(t.Cascade) {
			return t, nil
		}
	}
	if b.IsStandard() {
		return Transform{}, errorf(ErrRange,
			"the steps of %s are fixed by its standard, so there is no search to steer", b.name)
	}
	return b.search(ctx, opts)
}

// Cost is [Cascade.Cost] with the roundings of t: a step that rounds [TowardZero] has no partial sums.
// Roundings that [Transform.Validate] refuses are ignored.
func (t Transform) Cost() Cost {
	cost := t.Cascade.Cost()
	each, _ := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	cost.PartialSumRegisters = t.Cascade.registers(true, each...)
	return cost
}

// MarshalJSON writes all of t, with the rounding of each step spelled out.
func (t Transform) MarshalJSON() ([]byte, error) {
	if err := t.checkWithRecord(); err != nil {
		return nil, err
	}
	out := transformJSON{
		Version: 1, Cascade: &t.Cascade, Rounding: []string{},
		Edge: t.Edge.String(), Order: t.Order.String(), Shift: &t.Shift, KeepLone: t.KeepLone,
		Applied: encodeApplied(t.Applied),
	}
	each, _ := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	for _, r := range each {
		out.Rounding = append(out.Rounding, r.String())
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what [Transform.MarshalJSON] writes. Nothing has a default,
// since a wrong guess would restore the wrong samples.
func (t *Transform) UnmarshalJSON(data []byte) error { return unmarshalJSON(t, data, decodeTransform) }

func (a *Applied) equal(b *Applied) bool {
	if a == nil || b == nil {
		return a == b
	}
	hasSameLevels := a.Levels == b.Levels && a.HorizontalLevels == b.HorizontalLevels
	hasSameSamples := a.Image == b.Image && a.Integer == b.Integer && a.White == b.White
	hasSameLayout := slices.Equal(a.Shape, b.Shape) && slices.Equal(a.Origin, b.Origin) && slices.Equal(a.Axes, b.Axes)
	return hasSameLevels && hasSameSamples && hasSameLayout
}

func (a *Applied) check() error {
	if _, err := countSamples(a.Shape); err != nil {
		return err
	}
	_, errAxes := newAxisList(len(a.Shape), a.Axes)
	isPlane := len(a.Shape) == 2 && (a.Image || slices.Contains(a.Shape, 1))
	switch {
	case !isWithin(a.White, 0, math.MaxUint16):
		return errorf(ErrRange, "white cannot have been %d", a.White)
	case len(a.Origin) != len(a.Shape), len(a.Axes) == 0 && !isPlane, slices.Min(a.Shape) < 1:
		return errorf(ErrRange, "the samples cannot have had the shape %v and the origin %v", a.Shape, a.Origin)
	case a.Axes != nil && (a.Image || a.HorizontalLevels != 0):
		return errorf(ErrRange, "the record of an array cannot also be that of an image, or have horizontal levels")
	}
	return cmp.Or(errAxes, Block{Levels: a.Levels, HorizontalLevels: a.HorizontalLevels}.check())
}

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

// cascadeTable has a line for each bank of the catalogue that is no standard and is PR: its
// name, and the cascade that a search gave. Stored data depends on it, so no line may ever change.
//
//go:embed tables/cascades.txt
var cascadeTable string

// transformNames returns the names of [Catalog]. It reads them here, so that
// a program that only looks up transforms need not carry the taps, nor their repair.
func transformNames() []string {
	names := []string{"dmey"}
	for line := range lines(cascadeTable) {
		if name, text, _ := strings.Cut(line, " "); strings.HasPrefix(text, "D(") {
			names = append(names, name)
		}
	}
	for _, s := range standards {
		names = append(names, s.name)
	}
	return names
}

// withConventions returns c with the conventions that a name brings.
func withConventions(name string, c Cascade) Transform {
	t := Transform{Cascade: c}
	switch {
	case name == "jpeg2000-53":
		t.Rounding = []Rounding{HalfUp}
	case name == "ccsds97m":
		t.Rounding = []Rounding{HalfDown}
	case name == "openjpeg-97":
		t.KeepLone = true
	case name == "ccsds122":
		t.Rounding, t.Order = []Rounding{HalfDown}, RowsFirst
	case strings.HasPrefix(name, "vc2-"):
		t.Edge, t.Order = Clamped, RowsFirst
		if name != "vc2-haar0" && name != "vc2-fidelity" {
			t.Shift = 1
		}
		// VC-2 rounds half up, and then adds or subtracts. A step subtracts if its taps sum to less than 0.
		for _, s := range c.f.Steps {
			rounding := HalfUp
			if s.Filter.atUnit(false).Float64() < 0 {
				rounding = HalfDown
			}
			t.Rounding = append(t.Rounding, rounding)
		}
	}
	return t
}

func (b Bank) searchDefault(ctx context.Context, opts SearchOptions) (Transform, error) {
	h0, h1 := b.exact.Filters()
	isOddSymmetric := func(p Poly) bool { return symmetryOf(p) == 1 && span(p)%2 == 1 }
	opts.LinearPhase = isOddSymmetric(h0) && isOddSymmetric(h1)
	t, err := b.search(ctx, opts)
	if opts.LinearPhase && errors.Is(err, ErrNotFound) {
		opts.LinearPhase = false
		return b.search(ctx, opts)
	}
	return t, err
}

func (b Bank) search(ctx context.Context, opts SearchOptions) (Transform, error) {
	r, err := b.Best(ctx, opts)
	switch {
	case err != nil:
		return Transform{}, err
	case r.Interrupted:
		return Transform{}, ctx.Err() // another run could not undo this one
	}
	return withConventions(b.name, r.Cascade), nil
}

// transformJSON is version 1 of the stored form of a transform, which docs/formats.md describes.
type transformJSON struct {
	Version  int          `json:"version"`
	Cascade  *Cascade     `json:"cascade"`
	Rounding []string     `json:"rounding"`
	Edge     string       `json:"edge"`
	Order    string       `json:"order"`
	Shift    *int         `json:"shift"`
	KeepLone bool         `json:"keep_lone,omitempty"`
	Applied  *appliedJSON `json:"applied,omitempty"`
}

// appliedJSON has the fields of an image or else those of an array.
type appliedJSON struct {
	Levels           *int  `json:"levels"`
	HorizontalLevels *int  `json:"horizontal_levels,omitempty"`
	Axes             []int `json:"axes,omitempty"`
	Origin           []int `json:"origin"`
	Shape            []int `json:"shape,omitempty"`
	Size             []int `json:"size,omitempty"`
	Image            *bool `json:"image,omitempty"`
	Integer          *bool `json:"integer"`
	White            int   `json:"white,omitempty"`
}

func encodeApplied(a *Applied) *appliedJSON {
	if a == nil {
		return nil
	}
	out := &appliedJSON{Levels: &a.Levels, Axes: a.Axes, Origin: a.Origin, Shape: a.Shape, Integer: &a.Integer, White: a.White}
	if len(a.Axes) == 0 {
		out.HorizontalLevels, out.Image = &a.HorizontalLevels, &a.Image
		out.Origin, out.Size, out.Shape = reversed(a.Origin), reversed(a.Shape), nil
	}
	return out
}

func decodeApplied(a *appliedJSON) (*Applied, error) {
	if a == nil {
		return nil, nil
	}
	hasCommonKeys := a.Levels != nil && a.Integer != nil
	hasImageKey := a.HorizontalLevels != nil || a.Size != nil || a.Image != nil
	hasPairs := len(a.Origin) == 2 && len(a.Size) == 2
	isWholeImage := a.HorizontalLevels != nil && a.Image != nil && hasPairs
	switch {
	case a.Axes != nil || a.Shape != nil:
		if !hasCommonKeys || hasImageKey || len(a.Axes) == 0 {
			return nil, errorf(ErrSyntax,
				`"applied" of an array has "levels", "axes", "origin", "shape", "integer" and perhaps "white", and no other key`)
		}
		return &Applied{Levels: *a.Levels, Shape: a.Shape, Origin: a.Origin, Axes: a.Axes, Integer: *a.Integer, White: a.White}, nil
	case !hasCommonKeys || !isWholeImage:
		return nil, errorf(ErrSyntax,
			`"applied" needs "levels", "horizontal_levels", "image" and "integer", and two numbers each for "origin" and "size"`)
	}
	return &Applied{
		Levels: *a.Levels, HorizontalLevels: *a.HorizontalLevels,
		Shape: reversed(a.Size), Origin: reversed(a.Origin),
		Image: *a.Image, Integer: *a.Integer, White: a.White,
	}, nil
}

func (t Transform) checkWithRecord() error {
	if err := t.check(); err != nil || t.Applied == nil {
		return err
	}
	return t.Applied.check()
}

func decodeTransform(data []byte) (t Transform, err error) {
	var in transformJSON
	if err := decodeVersioned(data, "transform", 1, &in); err != nil {
		return Transform{}, err
	}
	hasConventions := in.Edge != "" && in.Order != "" && in.Shift != nil
	if in.Cascade == nil || in.Rounding == nil || !hasConventions {
		return Transform{}, errorf(ErrSyntax, `a transform needs "cascade", "rounding", "edge", "order" and "shift"`)
	}
	if steps := len(in.Cascade.f.Steps); len(in.Rounding) != steps {
		return Transform{}, errorf(ErrSyntax, "the transform has %s for %s",
			plural(len(in.Rounding), "rounding"), plural(steps, "step"))
	}
	t = Transform{
		Cascade: *in.Cascade, Shift: *in.Shift, KeepLone: in.KeepLone, Rounding: make([]Rounding, len(in.Rounding)),
	}
	errs := []error{parseName(&t.Edge, in.Edge, HalfSample), parseName(&t.Order, in.Order, RowsFirst)}
	for n, name := range in.Rounding {
		errs = append(errs, parseName(&t.Rounding[n], name, TowardZero))
	}
	if t.Applied, err = decodeApplied(in.Applied); err != nil {
		return Transform{}, err
	}
	if err := cmp.Or(append(errs, t.checkWithRecord())...); err != nil {
		return Transform{}, err
	}
	return t, nil
}
