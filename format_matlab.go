package lifting

import (
	"fmt"
	"slices"
	"strings"
)

// MATLAB returns the steps of t as a lifting table of MATLAB. A row has 'd' if it changes the highpass and 'p' if it
// changes the lowpass, then the coefficients from the highest power of z down, and then that power.
// The last row has the gains.
//
// A table can say only that its steps round toward zero. Other conventions follow it in a string, which MATLAB's
// transforms do not use, and [ReadSteps] does. So that reads back the same steps, with the least delays.
// MATLAB runs such a table on integers with no gain at all, so one with a gain of −1 is refused.
// Numbers are exact, unless a comment says that they are rounded.
func (t Transform) MATLAB() (string, error) {
	if err := t.check(); err != nil {
		return "", err
	}
	form := t.Cascade.Centered()
	if len(form.Steps) == 0 {
		return "", errorf(ErrRange, "the cascade has no steps, and a lifting table needs one")
	}
	const longest, digits = 300, 40 // a longer integer could overflow a double
	var b strings.Builder
	isRounded := false
	number := func(x Number) string {
		if text := x.text(); x.p.field() == nil && len(text) <= longest {
			return text
		}
		isRounded = true
		return x.decimalText(digits)
	}
	b.WriteString("LS = {\n")
	for _, s := range form.Steps {
		// The power d reads the other channel d places ahead.
		fmt.Fprintf(&b, "  '%c', [%s], %d;\n",
			"pd"[s.Update], joinFunc(reversed(s.Taps), ", ", number), s.First+len(s.Taps)-1)
	}
	plain, integers := Transform{Cascade: t.Cascade}, "[]"
	if len(t.Rounding) > 0 && !slices.ContainsFunc(t.Rounding, func(r Rounding) bool { return r != TowardZero }) {
		plain.Rounding, integers = t.Rounding, "'I'"
		if i := slices.IndexFunc(form.Gain[:], numberOne.Neg().Equal); i >= 0 {
			return "", errorf(ErrRange, "the %spass has a gain of -1, which MATLAB leaves out of a table for integers",
				bandNames[i])
		}
	}
	fmt.Fprintf(&b, "  %s, %s, %s\n};\n", number(form.Gain[0]), number(form.Gain[1]), integers)
	if t.Applied = nil; !t.Equal(plain) {
		fmt.Fprintf(&b, "%s = '%s';\n", conventionsLabel, t.Conventions())
	}
	if isRounded {
		fmt.Fprintf(&b, "%% The decimals are rounded to %d digits.\n", digits)
	}
	return b.String(), nil
}
