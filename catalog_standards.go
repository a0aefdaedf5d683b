package lifting

import "slices"

// A standard is a bank that is defined by its lifting steps. The transform family has its other conventions.
type standard struct {
	name    string
	cascade func() Cascade
}

var standards = []standard{
	{"jpeg2000-53", legall53},
	{"jpeg2000-97", cdf97},
	{"ccsds122", deslauriers97},
	{"vc2-dd97", deslauriers97},
	{"vc2-legall53", legall53},
	{"vc2-dd137", func() Cascade { return ofSteps(symmetricStep(1, -16, 9, -1), symmetricStep(0, 32, 9, -1)) }},
	{"vc2-haar0", integerHaar},
	{"vc2-haar1", integerHaar},
	{"vc2-fidelity", func() Cascade {
		return ofSteps(symmetricStep(0, 256, 161, -46, 21, -8), symmetricStep(1, -256, 81, -25, 10, -2))
	}},
	{"vc2-daub97", func() Cascade {
		return ofSteps(symmetricStep(1, -4096, 6497), symmetricStep(0, -4096, 217), symmetricStep(1, 4096, 3616), symmetricStep(0, 4096, 1817))
	}},
	{"openjpeg-97", openJPEG97},
}

// openJPEG97 is the 9/7 whose synthesis multiplies the highpass by OpenJPEG's 13318/8192, which is near 2/K.
func openJPEG97() Cascade {
	c := cdf97()
	c.f.Gain[1] = fraction(8192, 13318)
	return c
}

func legall53() Cascade { return ofSteps(symmetricStep(1, -2, 1), symmetricStep(0, 4, 1)) }

func deslauriers97() Cascade { return ofSteps(symmetricStep(1, -16, 9, -1), symmetricStep(0, 4, 1)) }

func integerHaar() Cascade {
	return ofSteps(CenteredStep{Update: 1, Taps: []Number{fraction(-1, 1)}}, CenteredStep{Update: 0, Taps: []Number{fraction(1, 2)}})
}

// symmetricStep returns the step with the given weights on each side, from the nearest outward.
func symmetricStep(update int, divisor int64, weights ...int64) CenteredStep {
	var side []Number
	for _, w := range weights {
		side = append(side, fraction(w, divisor))
	}
	return CenteredStep{Update: update, First: update - len(side), Taps: append(reversed(side), side...)}
}

func ofSteps(steps ...CenteredStep) Cascade {
	c, _ := Centered{Steps: steps}.Cascade() // these steps are valid
	return c
}

// standardNamed returns the standard that has a name, or nil.
func standardNamed(name string) *standard {
	if i := slices.IndexFunc(standards, func(s standard) bool { return s.name == name }); i >= 0 {
		return &standards[i]
	}
	return nil
}

// IsStandard reports whether b came from the name of a standard, which fixes its steps too.
func (b Bank) IsStandard() bool { return standardNamed(b.name) != nil }
