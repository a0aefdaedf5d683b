package lifting

import (
	"cmp"
	"encoding/json"
)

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
	switch {
	case a == nil:
		return nil
	case a.Array != nil:
		return &appliedJSON{Levels: &a.Levels, Axes: a.Array.Axes, Origin: a.Array.Origin, Shape: a.Array.Shape, Integer: &a.Integer, White: a.White}
	}
	return &appliedJSON{
		Levels: &a.Levels, HorizontalLevels: &a.HorizontalLevels,
		Origin: []int{a.X0, a.Y0}, Size: []int{a.Width, a.Height},
		Image: &a.Image, Integer: &a.Integer, White: a.White,
	}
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
		if !hasCommonKeys || hasImageKey {
			return nil, errorf(ErrSyntax, `"applied" of an array has "levels", "axes", "origin", "shape", "integer" and perhaps "white", and no other key`)
		}
		return &Applied{Levels: *a.Levels, Integer: *a.Integer, White: a.White, Array: &AppliedArray{Shape: a.Shape, Origin: a.Origin, Axes: a.Axes}}, nil
	case !hasCommonKeys || !isWholeImage:
		return nil, errorf(ErrSyntax, `"applied" needs "levels", "horizontal_levels", "image" and "integer", and two numbers each for "origin" and "size"`)
	}
	return &Applied{
		Levels: *a.Levels, HorizontalLevels: *a.HorizontalLevels,
		X0: a.Origin[0], Y0: a.Origin[1], Width: a.Size[0], Height: a.Size[1],
		Image: *a.Image, Integer: *a.Integer, White: a.White,
	}, nil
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

func (t Transform) checkWithRecord() error {
	if err := t.check(); err != nil || t.Applied == nil {
		return err
	}
	return t.Applied.check()
}

// UnmarshalJSON reads what [Transform.MarshalJSON] writes. Nothing has a default,
// since a wrong guess would restore the wrong samples.
func (t *Transform) UnmarshalJSON(data []byte) error { return unmarshalJSON(t, data, decodeTransform) }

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
		return Transform{}, errorf(ErrSyntax, "the transform has %s for %s", plural(len(in.Rounding), "rounding"), plural(steps, "step"))
	}
	t = Transform{Cascade: *in.Cascade, Shift: *in.Shift, KeepLone: in.KeepLone, Rounding: make([]Rounding, len(in.Rounding))}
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
