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

type appliedJSON struct {
	Levels           *int  `json:"levels"`
	HorizontalLevels *int  `json:"horizontal_levels"`
	Origin           []int `json:"origin"`
	Size             []int `json:"size"`
	Image            *bool `json:"image"`
	Integer          *bool `json:"integer"`
}

// MarshalJSON writes all of t, with the rounding of each step spelled out.
func (t Transform) MarshalJSON() ([]byte, error) {
	if err := t.checkWithRecord(); err != nil {
		return nil, err
	}
	out := transformJSON{Version: 1, Cascade: &t.Cascade, Rounding: []string{}, Edge: t.Edge.String(), Order: t.Order.String(), Shift: &t.Shift, KeepLone: t.KeepLone}
	each, _ := roundingOfEach(len(t.Cascade.f.Steps), t.Rounding)
	for _, r := range each {
		out.Rounding = append(out.Rounding, r.String())
	}
	if a := t.Applied; a != nil {
		out.Applied = &appliedJSON{
			Levels: &a.Levels, HorizontalLevels: &a.HorizontalLevels,
			Origin: []int{a.X0, a.Y0}, Size: []int{a.Width, a.Height},
			Image: &a.Image, Integer: &a.Integer,
		}
	}
	return json.Marshal(out)
}

func (t Transform) checkWithRecord() error {
	if err := t.check(); err != nil || t.Applied == nil {
		return err
	}
	a := t.Applied
	if a.Width < 1 || a.Height < 1 || !a.Image && min(a.Width, a.Height) > 1 {
		return errorf(ErrRange, "the samples cannot have been %d by %d", a.Width, a.Height)
	}
	return Block{Levels: a.Levels, HorizontalLevels: a.HorizontalLevels}.check()
}

// UnmarshalJSON reads what [Transform.MarshalJSON] writes. Nothing has a default,
// since a wrong guess would restore the wrong samples.
func (t *Transform) UnmarshalJSON(data []byte) error { return unmarshalJSON(t, data, decodeTransform) }

func decodeTransform(data []byte) (t Transform, err error) {
	var in transformJSON
	if err := decodeVersioned(data, "transform", 1, &in); err != nil {
		return Transform{}, err
	}
	if in.Cascade == nil || in.Rounding == nil || in.Edge == "" || in.Order == "" || in.Shift == nil {
		return Transform{}, errorf(ErrSyntax, `a transform needs "cascade", "rounding", "edge", "order" and "shift"`)
	}
	if steps := len(in.Cascade.f.Steps); len(in.Rounding) != steps {
		return Transform{}, errorf(ErrSyntax, "the transform has %s for %s", plural(len(in.Rounding), "rounding"), plural(steps, "step"))
	}
	t = Transform{Cascade: *in.Cascade, Shift: *in.Shift, KeepLone: in.KeepLone, Rounding: make([]Rounding, len(in.Rounding))}
	errs := []error{parseName(&t.Edge, in.Edge, ZeroPadded), parseName(&t.Order, in.Order, RowsFirst)}
	for n, name := range in.Rounding {
		errs = append(errs, parseName(&t.Rounding[n], name, TowardZero))
	}
	if a := in.Applied; a != nil {
		if a.Levels == nil || a.HorizontalLevels == nil || len(a.Origin) != 2 || len(a.Size) != 2 || a.Image == nil || a.Integer == nil {
			return Transform{}, errorf(ErrSyntax, `"applied" needs "levels", "horizontal_levels", "image" and "integer", and two numbers each for "origin" and "size"`)
		}
		t.Applied = &Applied{
			Levels: *a.Levels, HorizontalLevels: *a.HorizontalLevels,
			X0: a.Origin[0], Y0: a.Origin[1], Width: a.Size[0], Height: a.Size[1],
			Image: *a.Image, Integer: *a.Integer,
		}
	}
	if err := cmp.Or(append(errs, t.checkWithRecord())...); err != nil {
		return Transform{}, err
	}
	return t, nil
}
