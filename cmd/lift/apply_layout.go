package main

import (
	"fmt"
	"slices"

	"github.com/lifting/lifting"
)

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
		return nil, usageError(fmt.Sprintf("--origin has %d coordinates, and the transform is along %d of the axes", len(coordinates), len(axes)))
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
		return nil, fmt.Errorf("the samples are %s, but the transform was saved for %s", samplesText(how), samplesText(stored))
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
		return nil, fmt.Errorf("horizontal levels are for a signal or a grey image, and these samples are %s", shapeText(r.shape))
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
		return fmt.Errorf("the samples are an array of %s, but the transform was saved for %s", shapeText(array.Shape), samplesText(t.Applied))
	}
	return nil
}
