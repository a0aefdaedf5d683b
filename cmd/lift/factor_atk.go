package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lifting/lifting"
)

// atkIndex is the first that JPEG 2000 leaves free: 0 and 1 are its own 9/7 and 5/3.
const atkIndex = 2

// segment returns the kernel segment of t, in hexadecimal.
func (j *factorJob) segment(a *app, s source, t lifting.Transform) (string, error) {
	isReversible := has(j.flags, "rounding") || j.asGiven && isForIntegers(s, t)
	kernel := lifting.ATK{Index: atkIndex, Reversible: isReversible, Transform: t}
	data, err := marshalScaled(kernel, cmp.Or(j.scale, "1,1"))
	if err != nil {
		return "", j.withScaleAdvice(err, kernel)
	}
	if steps := t.Cascade.Centered().Steps; len(steps) > 0 && steps[len(steps)-1].Update == 1 {
		a.stderr.remark("the last step changes the highpass, which sets bit 13 of the segment: that is valid, but OpenJPH refuses it")
	}
	return fmt.Sprintf("%x\n", data), nil
}

// isForIntegers reports whether a file says that its steps run on integers. A saved transform always has roundings, so its record or its taps tell.
func isForIntegers(s source, t lifting.Transform) bool {
	switch {
	case s.Transform.Applied != nil:
		return s.Transform.Applied.Integer
	case s.isWhole:
		return t.Cascade.Cost().Additions >= 0
	}
	return s.Rounded > 0
}

// marshalScaled returns the segment of a kernel with its two filters multiplied as a value of --scale says.
func marshalScaled(kernel lifting.ATK, scale string) (data []byte, err error) {
	low, high, _ := strings.Cut(scale, ",")
	factors := kernel.Transform.Cascade.Factors()
	for i, text := range []string{low, high} {
		by, err := lifting.ParseNumber(text)
		if err != nil || by.IsZero() {
			return nil, usageError("--scale takes two numbers that are not zero, with a comma between, such as 1,-1")
		}
		factors.Gain[i] = factors.Gain[i].Mul(by)
	}
	if kernel.Transform.Cascade, err = lifting.NewCascade(factors); err != nil {
		return nil, err
	}
	return kernel.MarshalBinary()
}

// withScaleAdvice adds to err a value of --scale with which a kernel has a segment, if there is one.
func (j *factorJob) withScaleAdvice(err error, kernel lifting.ATK) error {
	if j.scale != "" {
		return err
	}
	gain := kernel.Transform.Cascade.Centered().Gain
	scales := []string{"1,-1", "-1,1", "-1,-1", fmt.Sprintf("1,%.10g", 1/gain[0].Mul(gain[1]).Float64())}
	for _, scale := range scales {
		if _, errScaled := marshalScaled(kernel, scale); errScaled == nil {
			return fmt.Errorf("%w; --scale %s multiplies the filters so that a segment holds them", err, scale)
		}
	}
	return err
}
