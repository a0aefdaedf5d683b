package main

import (
	"fmt"
	"slices"

	"github.com/lifting/lifting"
)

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
			return usageError(fmt.Sprintf("--%s contradicts %s, which has %s: leave the flag out", s.flag, sourceName(path), s.stored))
		}
	}
	return nil
}
