package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// This file is lift apply. It settles the transform and the layout of the samples, from the flags or a saved file,
// and runs it.

// An applyJob is the flags of lift apply.
type applyJob struct {
	flags        *flag.FlagSet
	tolerance    tolerance
	search       lifting.SearchOptions
	conventions  conventions
	block        lifting.Block
	origin, axes []int
	out          outputFlags
	save         string

	integer, inverse, unitGain bool
}

func defineApply(flags *flag.FlagSet) func(*app, []string) error {
	j := &applyJob{flags: flags, block: lifting.Block{Levels: 1}}
	j.tolerance.define(flags)
	j.conventions.define(flags)
	j.out.define(flags, ".txt, .csv, .npy, .png, .pgm or .ppm")
	defineSearch(flags, &j.search)
	defineUnitGain(flags, &j.unitGain)
	flags.BoolVar(&j.integer, "int", false, "run the reversible transform on integers")
	flags.BoolVar(&j.inverse, "inverse", false, "undo the transform")
	flags.StringVar(&j.save, "save", "",
		"store the whole transform in `FILE.json`, which undoes it with no flag but --inverse")
	intFlag(flags, &j.block.Levels, "levels", "transform `N` levels (default 1)", 0, lifting.MaxLevels)
	intFlag(flags, &j.block.HorizontalLevels, "horizontal-levels",
		"then transform `N` more along the rows only (default 0)", 0, lifting.MaxLevels)
	listFlag(flags, &j.origin, "origin",
		"put the first sample at `X[,Y…]`, with X along the last axis that is transformed (default 0)")
	defineAxes(flags, &j.axes)
	return j.run
}

func (j *applyJob) run(a *app, operands []string) error {
	if err := j.out.check(a, operands, "one array of samples", sampleKinds, j.save); err != nil {
		return err
	}
	if others := given(j.flags, "order", "horizontal-levels"); j.axes != nil && others != nil {
		return usageError(fmt.Sprintf("%s cannot go with --axes, "+
			"which gives the axes of every level and their order", others[0]))
	}
	if j.search.PartialSums && j.search.By != lifting.ByRegisters && j.search.MaxRegisters == 0 {
		return usageError("--partial-sums needs --by registers or --max-registers here, since both forms give the same samples")
	}
	origin := slices.Concat(j.origin, []int{0, 0})
	j.block.X0, j.block.Y0 = origin[0], origin[1]
	a.rounding = j.conventions.rounding
	t, err := j.transform(a, operands[0])
	switch {
	case err != nil:
		return err
	case has(j.flags, "rounding") && !j.integer:
		return usageError("--rounding needs --int")
	case j.integer:
		return apply[int64](a, j, t, operands[0], operands[1])
	}
	return apply[float64](a, j, t, operands[0], operands[1])
}

// transform returns what the operand and the flags ask for.
func (j *applyJob) transform(a *app, operand string) (lifting.Transform, error) {
	s, err := j.open(a, operand)
	if err != nil {
		return lifting.Transform{}, err
	}
	t := s.Transform
	if j.unitGain {
		if t, err = await(a.ctx, func() (lifting.Transform, error) { return withUnitGain(t) }); err != nil {
			return t, err
		}
	}
	if s.isWhole {
		return t, j.adopt(s.Transform, t, operand)
	}
	j.remarkOnRounding(a, s, operand)
	return j.conventions.over(t, j.flags), nil
}

// remarkOnRounding says where the steps will not round as their file has them.
func (j *applyJob) remarkOnRounding(a *app, s source, path string) {
	switch {
	case has(j.flags, "rounding"):
	case j.integer && s.Unrounded > 0:
		a.stderr.remark("%s", unroundedRemark(path, "--int"))
	case !j.integer && s.Rounded > 0:
		a.stderr.remark("this ran on floats, which ignore the rounding that %s states: --int follows it", sourceName(path))
	}
}

func unroundedRemark(path, rounder string) string {
	return fmt.Sprintf("%s does not say how each step rounds, so %s rounds those half up: "+
		"--rounding chooses, as toward-zero does for the / of C and Go", sourceName(path), rounder)
}

// open returns a source with its transform.
func (j *applyJob) open(a *app, operand string) (s source, err error) {
	steered := given(j.flags, searchFlags...)
	isName := a.isName(operand)
	if isName && steered == nil && !j.tolerance.set {
		s.Transform, err = lifting.LookupTransform(operand)
		return s, err
	}
	s, err = a.openAs(operand, isName, j.tolerance)
	switch {
	case err != nil:
		return s, err
	case steered != nil && (s.hasSteps || s.bank.IsStandard()):
		return s, usageError(fmt.Sprintf("%s steers the search, which a cascade does not need: the steps of %s are given",
			steered[0], sourceName(operand)))
	case s.hasSteps:
		return s, nil
	case steered != nil: // even "--by cond" must not look like no options
		j.search.MaxStates = cmp.Or(j.search.MaxStates, lifting.DefaultMaxStates)
	}
	s.Transform, err = s.bank.Transform(a.ctx, a.withProgress(j.search))
	return s, err
}

func withUnitGain(t lifting.Transform) (lifting.Transform, error) {
	unit, err := t.Cascade.UnitGain()
	if len(t.Rounding) > 1 && len(t.Rounding) != len(unit.Steps()) {
		t.Rounding = slices.Compact(slices.Clone(t.Rounding))
		if len(t.Rounding) > 1 {
			return t, usageError("--unit-gain adds steps, and this transform has a rounding of its own for each of the old ones")
		}
	}
	t.Cascade = unit
	return t, err
}

func apply[T sample](a *app, j *applyJob, t lifting.Transform, name, path string) error {
	plan, err := lifting.CompileTransform[T](t)
	if err != nil {
		return err
	}
	defer collectOften()()
	r, err := readSamples[T](a, path)
	if err != nil {
		return err
	}
	stored := t.Applied
	if t.Applied, err = record(a, j, t, &r); err != nil {
		return err
	}
	// Bands have no white. It is saved with the transform, and comes back with the samples.
	t.Applied.White, r.white = r.white, 0
	if stored != nil && j.inverse {
		t.Applied.White, r.white = stored.White, stored.White
	}
	j.remarkOnStandards(a, strings.ToLower(name), t)
	if j.integer && !j.inverse {
		j.remarkOnIntegers(a, t, plan.OmittedGain(), int64(slices.Min(r.data)), int64(slices.Max(r.data)))
	}

	var outputs []output
	if j.save != "" {
		outputs = append(outputs, output{j.save, func(w io.Writer) error { return writeJSON(w, t) }})
	}
	if j.out.picture != "" {
		bands := r
		if j.inverse {
			bands.data = slices.Clone(r.data) // the inverse overwrites them
		}
		picture, err := packedPicture(bands, t.Applied)
		if err != nil {
			return err
		}
		outputs = append(outputs, output{j.out.picture, picture.encode})
	}
	a.stderr.startProgress("transforming")
	if _, err := await(a.ctx, func() (raster[T], error) { return r, runPlan(plan, r, t.Applied, j.inverse) }); err != nil {
		return err
	}
	return a.write(append(outputs, sampleOutput(a, j.out, r))...)
}

func blockOf(how *lifting.Applied) lifting.Block {
	return lifting.Block{Levels: how.Levels, HorizontalLevels: how.HorizontalLevels, X0: how.X0, Y0: how.Y0}
}

func runPlan[T sample](plan *lifting.Plan[T], r raster[T], how *lifting.Applied, inverse bool) (err error) {
	onArray, onImage, onSignal := plan.ForwardAxes, plan.Forward2D, plan.Forward
	if inverse {
		onArray, onImage, onSignal = plan.InverseAxes, plan.Inverse2D, plan.Inverse
	}
	switch {
	case how.Array != nil:
		err = onArray(lifting.Array[T]{
			Data: r.data, Shape: how.Array.Shape, Origin: how.Array.Origin,
		}, nil, how.Levels, how.Array.Axes...)
	case how.Image:
		err = onImage(r.image(), nil, blockOf(how))
	default:
		err = onSignal(r.data, nil, blockOf(how))
	}
	return cmp.Or(err, checkFinite(r.data))
}

// remarkOnStandards warns of a name that does not give the numbers that it suggests.
func (j *applyJob) remarkOnStandards(a *app, name string, t lifting.Transform) {
	isReversible := name == "jpeg2000-53" || name == "ccsds122" || strings.HasPrefix(name, "vc2-")
	switch {
	case name == "ccsds97m" && t.Applied.Image && t.Order == lifting.ColumnsFirst:
		a.stderr.remark("ccsds97m takes the columns of an image first, and CCSDS 122 takes the rows first: " +
			"for the standard's integers, use ccsds122")
	case isReversible && !j.integer && isCatalogName(name):
		a.stderr.remark("this ran on floats, with no rounding: the integers of %s need --int", name)
	}
}

func (j *applyJob) remarkOnIntegers(a *app, t lifting.Transform, omitted [2]lifting.Number, least, most int64) {
	if low, high := omitted[0].Float64(), omitted[1].Float64(); low != 1 || high != 1 {
		a.stderr.remark("the integer transform leaves out gains of %.17g (lowpass) and %.17g (highpass); "+
			"--unit-gain folds them into the steps", low, high)
	}
	inputBits, dimensions := 1+bits.Len64(uint64(max(most, ^least))), 1
	if t.Applied.Array != nil {
		dimensions = len(t.Applied.Array.Axes)
	} else if t.Applied.Image {
		dimensions = 2
	}
	if headroom, err := t.Headroom(inputBits, dimensions, j.block); err == nil && inputBits+headroom > 64 {
		a.stderr.remark("warning: samples of %d bits may need up to %d more, and would wrap around past 64",
			inputBits, headroom)
	}
}

// adopt takes the settings of a stored transform, and refuses a flag that says otherwise.
func (j *applyJob) adopt(stored, afterUnitGain lifting.Transform, path string) error {
	asked := j.conventions.over(stored, j.flags)
	rounded := stored
	rounded.Rounding = asked.Rounding
	type setting struct {
		flag   string
		agrees bool
		stored string
	}
	settings := []setting{
		{"unit-gain", afterUnitGain.Cascade.Equal(stored.Cascade), "other gains"},
		{"rounding", rounded.Equal(stored), fmt.Sprint(stored.Rounding)},
		{"edge", asked.Edge == stored.Edge, stored.Edge.String()},
		{"order", asked.Order == stored.Order, stored.Order.String()},
		{"shift", asked.Shift == stored.Shift, fmt.Sprint(stored.Shift)},
		{"lone", asked.KeepLone == stored.KeepLone, fmt.Sprintf(`"keep_lone": %t`, stored.KeepLone)},
	}
	if r := stored.Applied; r != nil {
		shape, origin, axes := layoutOf(stored)
		askedAxes, _ := countAxesFromZero(j.axes, len(shape)) // any that are out of range disagree
		askedOrigin, _ := originOf(j.origin, shape, axes)
		settings = append(settings,
			setting{"levels", j.block.Levels == r.Levels, fmt.Sprint(r.Levels)},
			setting{"horizontal-levels", j.block.HorizontalLevels == r.HorizontalLevels, fmt.Sprint(r.HorizontalLevels)},
			setting{"origin", slices.Equal(askedOrigin, origin), originText(r) + " for " + samplesText(r)},
			setting{"axes", slices.Equal(askedAxes, axes), axesText(axes)},
			setting{"int", j.integer == r.Integer, fmt.Sprintf(`"integer": %t`, r.Integer)})
		j.block, j.integer = blockOf(r), r.Integer
	}
	for _, s := range settings {
		if has(j.flags, s.flag) && !s.agrees {
			return usageError(fmt.Sprintf("--%s contradicts %s, which has %s: leave the flag out",
				s.flag, sourceName(path), s.stored))
		}
	}
	return nil
}

// layoutOf returns the record of a transform in the terms of an array.
func layoutOf(t lifting.Transform) (shape, origin, axes []int) {
	r := t.Applied
	switch {
	case r.Array != nil:
		axes, _ = countAxesFromZero(r.Array.Axes, len(r.Array.Shape)) // the library has checked them
		return r.Array.Shape, r.Array.Origin, axes
	case r.Image:
		return []int{r.Height, r.Width}, []int{r.Y0, r.X0}, inOrder(firstAxes(2), t.Order)
	}
	return []int{r.Width * r.Height}, []int{r.X0}, firstAxes(1)
}

// inOrder returns the axes that no flag named, as the order of a transform takes them.
func inOrder(axes []int, order lifting.Order) []int {
	if order == lifting.RowsFirst {
		return widthFirst(axes)
	}
	return axes
}

// originOf returns the origin along every axis, from the coordinates of --origin.
func originOf(coordinates, shape, axes []int) ([]int, error) {
	isImage := len(shape) == 2 || len(shape) == 3 && shape[2] <= maxChannels && !slices.Contains(axes, 2)
	if isImage && len(coordinates) == 2 {
		axes = firstAxes(2) // X and Y keep their meaning, even if only one of them matters
	}
	if len(coordinates) > len(axes) {
		return nil, usageError(fmt.Sprintf("--origin has %d coordinates, and the transform is along %d of the axes",
			len(coordinates), len(axes)))
	}
	origin := make([]int, len(shape))
	for i, c := range coordinates {
		origin[widthFirst(axes)[i]] = c
	}
	return origin, nil
}

func originText(r *lifting.Applied) string {
	if r.Array != nil {
		return fmt.Sprintf(`"origin": %v`, r.Array.Origin)
	}
	return fmt.Sprintf("%d,%d", r.X0, r.Y0)
}

func samplesText(r *lifting.Applied) string {
	switch {
	case r.Array != nil:
		return "an array of " + shapeText(r.Array.Shape)
	case r.Image:
		return fmt.Sprintf("an image of %d by %d", r.Width, r.Height)
	}
	return fmt.Sprintf("a signal of length %d", int64(r.Width)*int64(r.Height))
}

// record says how the samples will be transformed, and gives them the shape that
// they are taken to have. Only those of the stored size can be restored.
func record[T sample](a *app, j *applyJob, t lifting.Transform, r *raster[T]) (how *lifting.Applied, err error) {
	stored := t.Applied
	hasAxes := j.axes != nil
	if stored != nil {
		hasAxes = stored.Array != nil
	}
	if !hasAxes {
		*r = r.squeezed()
	}
	if hasAxes || len(r.shape) > 2 {
		how, err = recordArray(a, j, t, r)
	} else {
		how, err = recordPlane(j, stored, r)
	}
	switch {
	case err != nil:
		return nil, err
	case stored == nil && !hasAxes && how.Levels > 0:
		remarkOnLastAxis(a, *r)
	case stored != nil && j.inverse && samplesText(how) != samplesText(stored):
		return nil, fmt.Errorf("the samples are %s, but the transform was saved for %s",
			samplesText(how), samplesText(stored))
	}
	return how, nil
}

// recordPlane is record for a signal or a grey image, along all its axes.
func recordPlane[T sample](j *applyJob, stored *lifting.Applied, r *raster[T]) (*lifting.Applied, error) {
	if _, err := originOf(j.origin, r.shape, firstAxes(2)); err != nil {
		return nil, err
	}
	// Two coordinates make even a single row or column an image.
	isImage := !r.isLine() || len(j.origin) == 2 || stored != nil && stored.Image
	r.flat = r.flat && !isImage
	b := j.block
	return &lifting.Applied{
		Levels: b.Levels, HorizontalLevels: b.HorizontalLevels,
		X0: b.X0, Y0: b.Y0, Width: r.shape[1], Height: r.shape[0],
		Image: isImage, Integer: j.integer,
	}, nil
}

func recordArray[T sample](a *app, j *applyJob, t lifting.Transform, r *raster[T]) (how *lifting.Applied, err error) {
	if j.block.HorizontalLevels > 0 {
		return nil, fmt.Errorf("horizontal levels are for a signal or a grey image, and these samples are %s",
			shapeText(r.shape))
	}
	array := &lifting.AppliedArray{Shape: r.array().Shape}
	how = &lifting.Applied{Levels: j.block.Levels, Integer: j.integer, Array: array}
	switch {
	case t.Applied != nil:
		return how, reuseLayout(array, t, r)
	case j.axes != nil:
		if array.Axes, err = countAxesFromZero(j.axes, len(array.Shape)); err != nil {
			return nil, err
		}
	default:
		if j.inverse && j.out.kind.isImage() && r.channels() > 1 && !r.isColour {
			a.stderr.remark("the output is an image, so the last axis is taken as its channels: --axes says otherwise")
			r.isColour = true
		}
		array.Axes = inOrder(defaultAxes(*r), t.Order)
	}
	array.Origin, err = originOf(j.origin, array.Shape, array.Axes)
	return how, err
}

// reuseLayout gives an array the axes and the origin that a transform was saved with.
func reuseLayout[T sample](array *lifting.AppliedArray, t lifting.Transform, r *raster[T]) error {
	var shape []int
	shape, array.Origin, array.Axes = layoutOf(t)
	withoutOnes := func(shape []int) []int {
		return slices.DeleteFunc(slices.Clone(shape), func(n int) bool { return n == 1 })
	}
	switch {
	case len(array.Shape) == len(shape):
	case slices.Equal(withoutOnes(array.Shape), withoutOnes(shape)): // text and image files do not keep such axes
		*r, array.Shape = newRaster(r.data, shape...), shape
	case t.Applied.Image && r.channels() > 1:
		array.Origin = append(array.Origin, 0)
	default:
		return fmt.Errorf("the samples are an array of %s, but the transform was saved for %s",
			shapeText(array.Shape), samplesText(t.Applied))
	}
	return nil
}
