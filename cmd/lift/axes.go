package main

import (
	"flag"
	"fmt"
	"slices"
)

func defineAxes(flags *flag.FlagSet, axes *[]int) {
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

// remarkOnLastAxis says if the default axes of r include one that is short enough to hold channels or columns.
func remarkOnLastAxis[T sample](a *app, r raster[T]) {
	isImageFile, last := r.isColour || r.depth > 0, r.shape[len(r.shape)-1]
	if !isImageFile && !r.isLine() && 2 <= last && last <= maxChannels {
		a.stderr.remark("the last axis has only %d samples, and is transformed too: "+
			"if it holds channels or columns, give --axes %s",
			last, axesText(firstAxes(len(r.shape)-1)))
	}
}

// widthFirst returns the axes in the order of --origin and --size, which is X, Y, Z: from the last to the first.
func widthFirst(axes []int) []int {
	sorted := slices.Sorted(slices.Values(axes))
	slices.Reverse(sorted)
	return sorted
}

func axesText(axes []int) string { return joinInts(axes, ",") }
