package lifting

import (
	"context"
	_ "embed"
	"errors"
	"strings"
)

//go:generate go test -run ^TestGenerated -update . ./cmd/lift

// cascadeTable has a line for each bank of the catalogue that is no standard and is PR: its
// name, and the cascade that a search gave. Stored data depends on it, so no line may ever change.
//
//go:embed transform_catalog.txt
var cascadeTable string

// LookupTransform returns the transform that a name of the catalogue stands for.
// It takes no search. Later releases keep its integers exactly, and its floats to rounding.
//
// The names of standards bring their own steps and conventions:
//
//   - jpeg2000-53 and jpeg2000-97, the reversible and irreversible transforms of JPEG 2000;
//   - openjpeg-97, whose inverse in float32 is the 9/7 decoder of OpenJPEG, bit for bit;
//   - ccsds122, the integer transform of CCSDS 122;
//   - vc2-dd97, vc2-legall53, vc2-dd137, vc2-haar0, vc2-haar1, vc2-fidelity and
//     vc2-daub97, the kernels of VC-2.
//
// Any other name has the conventions of JPEG 2000, except that ccsds97m rounds half down.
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
		return Transform{}, errorf(ErrNotPR, "dmey is so far from perfect reconstruction that it has no transform until it is repaired, with a tolerance of 2e-3")
	}
	return Transform{}, errNoBank(name, transformNames())
}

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

// Transform returns the usual transform of b. For a bank of the catalogue that is
// what [LookupTransform] gives. For any other it is the best-conditioned cascade, with the
// conventions of JPEG 2000. Symmetric filters of odd length get linear-phase steps
// if they have them, since only those mirror an edge as codecs do.
//
// Options that are not zero steer the search instead. They are an error for a
// standard, whose steps are fixed. If ctx ends, so does the search, with ctx's error.
func (b Bank) Transform(ctx context.Context, opts SearchOptions) (Transform, error) {
	restrictsSteps := opts.LinearPhase || opts.MaxTaps != 0
	steered := opts.By != ByCondition || restrictsSteps || opts.MaxStates != 0
	switch {
	case steered && b.IsStandard():
		return Transform{}, errorf(ErrRange, "the steps of %s are fixed by its standard, so there is no search to steer", b.name)
	case steered:
		return b.search(ctx, opts)
	case b.name != "" && b.name != "dmey":
		return LookupTransform(b.name)
	}
	return b.searchDefault(ctx, opts)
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
