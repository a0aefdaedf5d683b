package lifting

import "errors"

// This file holds an equation that is written with / to the rounding that it will be given.

// checkWanted returns nil unless that rounding would make another step of the equation than its language does.
func (r *equationReader) checkWanted(equation []token, e effect) error {
	if len(r.wanted) == 0 || e.step.stated {
		return nil
	}
	line, steps := equation[0].line, r.scheme.Steps
	isMerged := len(steps) > 0 && last(steps).Update == e.target.channel
	wanted := r.wanted[(len(steps)-bitOf(isMerged))%len(r.wanted)]
	isOneSided := wanted == Floor || wanted == Ceil
	switch {
	case wanted == TowardZero:
		return r.checkAsC(equation, isMerged)
	case isOneSided && e.step.rounds() && subtracts(equation):
		way, other := "up", Ceil
		if wanted == Ceil {
			way, other = "down", Floor
		}
		r.notes = addNote(r.notes, "line %d subtracts, and %v rounds what a step adds, so the quotient as written is rounded %s: "+
			"for the other way, give that step %v", line, wanted, way, other)
	}
	return nil
}

// checkAsC evaluates an equation with the division of C, which drops the fraction of each quotient.
func (r *equationReader) checkAsC(equation []token, isMerged bool) error {
	r.truncatesQuotients = true
	defer func() { r.truncatesQuotients = false }()
	e, err := r.effectOf(equation, usualLevels)
	joinsDivision := isMerged && e.step.stated && hasFraction(last(r.scheme.Steps).Taps)
	switch {
	case errors.Is(err, errTruncatedOffset):
		return err
	case errors.Is(err, ErrRange), err == nil && joinsDivision:
		return errorf(ErrRange, "line %d: C and Go round each division toward zero, and a step rounds once: "+
			"put all that it adds over one divisor, which changes the transform", equation[0].line)
	}
	return nil
}

// subtracts reports whether an equation is such as "a -= b", or "a = a - b".
func subtracts(equation []token) bool {
	_, beginsWithSample := referenceAt(equation[3:])
	isDifference := isPlainAssignment(equation[2]) && beginsWithSample && tokenAt(equation, 5).is("-")
	return equation[2].is("-=") || isDifference
}
