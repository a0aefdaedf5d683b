package lifting

import "iter"

// Steps yields each downlift that [Factor] makes, with the last step, which s
// does not list. It ends after the first error. For the steps of a finished cascade, see [Cascade.Steps].
func Steps(h Matrix, s Schema) iter.Seq2[Downlift, error] {
	return func(yield func(Downlift, error) bool) {
		more := true
		f, err := follow(h, s, func(f Factoring) bool {
			more = yield(f.downlift(), nil)
			return more
		})
		if more && err == nil && !f.Done() {
			_, err = f.Finish()
		}
		switch {
		case !more:
		case err != nil:
			yield(Downlift{}, err)
		case f.q.zeros() == 1:
			yield(f.terminate().downlift(), nil)
		}
	}
}

// follow takes the steps of s, for as long as visit accepts the result of each.
func follow(h Matrix, s Schema, visit func(Factoring) bool) (Factoring, error) {
	f, err := Start(h, s.delays)
	for n := 0; err == nil && n < len(s.steps); n++ {
		if f, err = f.extractBraced(s.steps[n]); err == nil && !visit(f) {
			break
		}
	}
	return f, err
}

// extractBraced takes the step that every member of b must give.
func (f Factoring) extractBraced(b bracedChoice) (Factoring, error) {
	members := b.members()
	for _, c := range members {
		if err := f.check(c); err != nil {
			return Factoring{}, err
		}
	}
	first := members[0]
	next := f.extract(first)
	// Degree-reducing complements are unique, so another choice gives this step
	// exactly when the step meets that choice's conditions.
	degrees := facing(next.q, b.hand).degrees()
	for _, c := range members[1:] {
		least, ok := leastMultiplicity(degrees, first.Dividend, c.Divisor, next.taken.delay)
		if c.Dividend != first.Dividend || !ok || c.M < least || c.M > next.taken.delay {
			return Factoring{}, errorf(ErrSchema, "step %d: the members (%v) and (%v) of (%v) give different steps; %s",
				f.count, first, c, b, f.allowed())
		}
	}
	return next, nil
}

// leastMultiplicity returns the least M for which dividing in the given column
// leaves a quotient of the given degrees after a delay of m is taken from its
// reduced row. Every M from there to m does. It reports false if none does.
func leastMultiplicity(degrees [2][2]int, row, column, m int) (least int, ok bool) {
	r, f := degrees[row][column], degrees[1-row][column]
	if r < 0 {
		return 0, f >= 0
	}
	return max(0, r+m-f+1), r < f
}

// schema returns the choices that f has made.
func (f Factoring) schema() (Schema, error) {
	var latestFirst []Choice
	for x := f.taken; x != nil; x = x.previous {
		latestFirst = append(latestFirst, x.choice)
	}
	return NewSchema(f.delays, reversed(latestFirst)...)
}
