package main

import (
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// This file settles along which axes samples are transformed, and from which origin.

func defineAxes(flags *pflag.FlagSet, axes *[]int) {
	listFlag(flags, axes, "axes",
		"transform along the axes `A[,B…]`, counted as in NumPy (default all, but not the channels of a colour image)")
}

// countAxesFromZero returns the given ones of some number of axes, with none negative.
func countAxesFromZero(given []int, count int) ([]int, error) {
	var axes []int
	for _, axis := range given {
		if axis < -count || axis >= count {
			return nil, fmt.Errorf("there is no axis %d: those of these samples are from 0 to %d, or back from -1 to %d",
				axis, count-1, -count)
		}
		if axis = (axis + count) % count; slices.Contains(axes, axis) {
			return nil, usageError(fmt.Sprintf("--axes gives axis %d twice", axis))
		}
		axes = append(axes, axis)
	}
	return axes, nil
}

// firstAxes returns 0, 1, 2 and so on.
func firstAxes(count int) []int {
	axes := make([]int, count)
	for i := range axes {
		axes[i] = i
	}
	return axes
}

// defaultAxes returns every axis of r but that of its channels.
func defaultAxes[T sample](r raster[T]) []int {
	if r.isColour {
		return firstAxes(2)
	}
	return firstAxes(len(r.shape))
}

// checkLastAxis refuses to take all the axes of r if the last is short enough to hold channels or columns.
func checkLastAxis[T sample](r raster[T], order lifting.Order) error {
	isImageFile, last := r.isColour || r.white > 0, r.shape[len(r.shape)-1]
	mayBeChannels := 2 <= last && last <= maxChannels && slices.Max(r.shape) > maxChannels
	if isImageFile || !mayBeChannels {
		return nil
	}
	return fmt.Errorf("the last axis has only %d samples, so it may hold channels or columns: "+
		"give --axes %s to keep those apart, or --axes %s to transform along it too",
		last, axesText(inOrder(firstAxes(len(r.shape)-1), order)), axesText(inOrder(firstAxes(len(r.shape)), order)))
}

// widthFirst returns the axes in the order of --origin and --size, which is X, Y, Z: from the last to the first.
func widthFirst(axes []int) []int {
	sorted := slices.Sorted(slices.Values(axes))
	slices.Reverse(sorted)
	return sorted
}

func axesText(axes []int) string { return joinInts(axes, ",") }

// inOrder returns the axes that no flag named, as the order of a transform takes them.
func inOrder(axes []int, order lifting.Order) []int {
	if order == lifting.RowsFirst {
		return widthFirst(axes)
	}
	return axes
}

// originOf returns the origin along every axis, from the coordinates of --origin.
func originOf(coordinates, shape, axes []int) ([]int, error) {
	isColour := len(shape) == 3 && shape[2] <= maxChannels && !slices.Contains(axes, 2)
	isImage := len(shape) == 2 || isColour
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

func blockOf(how *lifting.Applied) lifting.Block {
	b := lifting.Block{Levels: how.Levels, HorizontalLevels: how.HorizontalLevels}
	if how.Axes == nil {
		b.X0, b.Y0 = how.Origin[1], how.Origin[0]
	}
	return b
}

// layoutOf returns the record of a transform in the terms of an array.
func layoutOf(t lifting.Transform) (shape, origin, axes []int) {
	r := t.Applied
	switch {
	case r.Axes != nil:
		axes, _ = countAxesFromZero(r.Axes, len(r.Shape)) // the library has checked them
		return r.Shape, r.Origin, axes
	case r.Image:
		return r.Shape, r.Origin, inOrder(firstAxes(2), t.Order)
	}
	return []int{r.Shape[0] * r.Shape[1]}, r.Origin[1:], firstAxes(1)
}

func originText(r *lifting.Applied) string {
	if r.Axes != nil {
		return fmt.Sprintf(`"origin": %v`, r.Origin)
	}
	return fmt.Sprintf("%d,%d", r.Origin[1], r.Origin[0])
}

func samplesText(r *lifting.Applied) string {
	switch {
	case r.Axes != nil:
		return "an array of " + shapeText(r.Shape)
	case r.Image:
		return fmt.Sprintf("an image of %d by %d", r.Shape[1], r.Shape[0])
	}
	return fmt.Sprintf("a signal of length %d", r.Shape[0]*r.Shape[1])
}

// layOut says how lift apply will transform some samples, and gives them the shape that
// they are taken to have. Only those of a stored size can be restored.
func layOut[T sample](j *applyJob, t lifting.Transform, r *raster[T]) (how *lifting.Applied, err error) {
	stored, hasAxes := t.Applied, j.axes != nil
	if stored != nil {
		hasAxes = stored.Axes != nil
	}
	if !hasAxes {
		*r = r.squeezed()
	}
	// An image file has channels, and so has what becomes one.
	becomesImage := j.inverse && j.out.kind.isImage()
	r.isColour = r.isColour || becomesImage && r.channels() > 1
	isImage := len(r.shape) == 2 && (len(j.origin) == 2 || given(j.flags, "order", "horizontal-levels") != nil)
	isKnownImage := isImage || becomesImage
	isSettled := stored != nil || hasAxes || isKnownImage
	if err := checkLastAxis(*r, t.Order); err != nil && !isSettled && j.block.Levels > 0 {
		return nil, err
	}
	how = &lifting.Applied{Levels: j.block.Levels, HorizontalLevels: j.block.HorizontalLevels, Integer: j.integer}
	if hasAxes || len(r.shape) > 2 {
		err = layOutArray(j, t, how, r)
	} else {
		// Two coordinates make even a single row or column an image.
		wasImage := stored != nil && stored.Image
		how.Image = !r.isLine() || len(j.origin) == 2 || wasImage
		how.Shape, how.Origin, r.flat = r.shape, []int{j.block.Y0, j.block.X0}, r.flat && !how.Image
		_, err = originOf(j.origin, r.shape, firstAxes(2))
	}
	switch {
	case err != nil || stored == nil || !j.inverse:
	case samplesText(how) != samplesText(stored):
		err = fmt.Errorf("the samples are %s, but the transform was saved for %s", samplesText(how), samplesText(stored))
	case how.Axes == nil:
		r.shape = stored.Shape // a column comes back as one
	}
	return how, err
}

func layOutArray[T sample](j *applyJob, t lifting.Transform, how *lifting.Applied, r *raster[T]) (err error) {
	how.Shape = r.array().Shape
	switch {
	case how.HorizontalLevels > 0:
		return fmt.Errorf("horizontal levels are for a signal or a grey image, and these samples are %s", shapeText(r.shape))
	case t.Applied != nil:
		return reuseLayout(how, t, r)
	case j.axes != nil:
		if how.Axes, err = countAxesFromZero(j.axes, len(how.Shape)); err != nil {
			return err
		}
	default:
		how.Axes = inOrder(defaultAxes(*r), t.Order)
	}
	how.Origin, err = originOf(j.origin, how.Shape, how.Axes)
	return err
}

// reuseLayout gives an array the axes and the origin that a transform was saved with.
func reuseLayout[T sample](how *lifting.Applied, t lifting.Transform, r *raster[T]) error {
	var shape []int
	shape, how.Origin, how.Axes = layoutOf(t)
	withoutOnes := func(shape []int) []int {
		return slices.DeleteFunc(slices.Clone(shape), func(n int) bool { return n == 1 })
	}
	switch {
	case len(how.Shape) == len(shape):
	case slices.Equal(withoutOnes(how.Shape), withoutOnes(shape)): // text and image files do not keep such axes
		white := r.white
		*r, how.Shape = newRaster(r.data, shape...), shape
		r.white = white
	case t.Applied.Image && r.channels() > 1:
		how.Origin = append(slices.Clip(how.Origin), 0)
	default:
		return fmt.Errorf("the samples are an array of %s, but the transform was saved for %s",
			shapeText(how.Shape), samplesText(t.Applied))
	}
	return nil
}
