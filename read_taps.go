package lifting

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// This file reads a bank from its taps, which pass through these stages:
//
//	read_taps_statement.go  what each statement adds to the blocks of numbers,
//	                        with read_taps_list.go and read_taps_formula.go
//	read_taps_table.go      the ways to group those blocks into filters
//	read_taps_roles.go      which filters are the analysis pair
//
// Each way gives a candidate. One must remain, and it is doubted if it makes no sense.

// ReadBank reads a file of taps: the analysis lowpass, then the analysis highpass,
// tap 0 first. It also takes tables, indexed taps, polynomials in z, and the lists and
// constants of MATLAB, Python, R, C, Go and JSON, a polyphase matrix as [ParseMatrix]
// reads it, and the JSON of a [Bank].
// docs/formats.md has the details.
//
// If the file can be read as two different banks, the error shows both.
// [Bank.Notes] says what was inferred.
func ReadBank(r io.Reader, opts ...BankOption) (Bank, error) {
	o, err := resolve(opts)
	if err != nil {
		return Bank{}, err
	}
	text, err := readText(r, MaxFileBytes)
	if err != nil {
		return Bank{}, err
	}
	if b, isWhole, err := wholeBankIn(text, o); isWhole {
		return b, err
	}
	all, err := readCandidates(text)
	var chosen candidate
	if err == nil {
		chosen, err = settle(all)
	}
	var b Bank
	if err == nil {
		b, err = chosen.doubtedBank(o)
	}
	if err == nil && chosen.isHaarByGuess() {
		b.notes = append(b.notes, "warning: this is Haar only by a guess, since any two rows of two taps are PR; "+
			"if they are lifting steps, "+stepsAdvice)
	}
	return b, asSteps(text, err)
}

// asSteps returns an error in reading taps, or in its place the advice for steps, if the file looks like those.
func asSteps(text string, err error) error {
	if err == nil || errors.Is(err, ErrLimit) {
		return err
	}
	if line := lineLikeSteps(text); line > 0 {
		return errorf(errors.Join(ErrSyntax, err), "%v. If they are filters after all, call them lo and hi",
			errUnreadSteps(line))
	}
	return err
}

// ReadLowpass reads a file of taps that holds one lowpass, which need not be part of a PR
// bank, as [Complete] takes it. Of a file with a whole bank it returns the analysis lowpass.
// The notes say what was inferred.
func ReadLowpass(r io.Reader) (lowpass Poly, notes []string, err error) {
	text, err := readText(r, MaxFileBytes)
	if err != nil {
		return Poly{}, nil, err
	}
	if b, isWhole, err := wholeBankIn(text, bankOptions{tolerance: defaultTolerance}); isWhole {
		lowpass, _ = b.Given().Filters()
		return lowpass, []string{onlyLowpassNote}, err
	}
	all, err := readCandidates(text)
	if err != nil {
		return Poly{}, nil, asSteps(text, err)
	}
	// PR cannot vouch for one filter. So a second must be named, or be nearly its partner.
	const nearly = 0.1
	found := where(all, func(c candidate) bool {
		f := c.layout.filters
		isVouchedPair := len(f) == 2 && (c.distance < nearly || roleOf(f[0].label).isNamed())
		return len(f) == 1 || isVouchedPair
	})
	if len(found) == 0 {
		err := cmp.Or(all[0].err,
			errorf(ErrSyntax, `the file has several filters: give only the lowpass, or name it, as "lo = [...]"`))
		return Poly{}, nil, asSteps(text, err)
	}
	first := found[0].layout
	for _, c := range found {
		if c.grouping.rank == found[0].grouping.rank && !c.layout.filters[0].taps.Equal(first.filters[0].taps) {
			return Poly{}, nil, errorf(ErrSyntax,
				`the file can be read as two different filters: write the lowpass in brackets, as "lo = [...]"`)
		}
	}
	if len(first.filters) > 1 {
		first.note(onlyLowpassNote)
	}
	return first.filters[0].taps, first.notes, nil
}

// A candidate is the reading that one grouping gives, or why it gives none.
type candidate struct {
	reading
	grouping grouping
	layout   layout // its one or two analysis filters, before they are lined up
	isPR     bool
	distance float64 // from PR: the defect, but 0 if exactly PR and +Inf after an error
	err      error
}

// wholeBankIn reads text that is meant as what [Bank.MarshalJSON] writes, or as a matrix that [ParseMatrix] reads.
// A matrix of plain numbers is left to the other readers, for its rows are its filters.
func wholeBankIn(text string, o bankOptions) (b Bank, isWhole bool, err error) {
	var keys struct {
		Version json.RawMessage
		Matrix  *string
	}
	if json.Unmarshal([]byte(text), &keys) == nil && keys.Version != nil && keys.Matrix != nil {
		b, err = decodeBank([]byte(text))
		return b, true, err
	}
	text, _ = newCommentReader(strings.NewReader(text)).readAll() // the other readers report its errors
	name, rows, _ := strings.Cut(strings.Join(strings.Fields(text), ""), "[[")
	isAlone := slices.Contains([]string{"", "H=", "H(z)=", "product:", "matrix:"}, name)
	if isPlain := !strings.Contains(rows, "z^") && !strings.Contains(rows, "where"); isPlain || !isAlone {
		return b, false, nil
	}
	p := newParser("matrix", squeezed(text[strings.IndexByte(text, '['):]))
	p.math.longest = exactPrecision // the digits of a root are none of a tap
	if h := p.matrix(); p.finish() == nil {
		b, err = h.typedBank(p.math.longest, o)
	}
	return b, true, cmp.Or(p.finish(), err)
}

const onlyLowpassNote = "took only the lowpass of the bank"

// readCandidates returns at least one candidate, the likeliest first, or an error.
func readCandidates(text string) ([]candidate, error) {
	if len(text) > maxTapFileBytes {
		return nil, errorf(ErrLimit, "the file is longer than the limit of %d MiB", maxTapFileBytes>>20)
	}
	comments := newCommentReader(strings.NewReader(text))
	comments.operands = namesIn(text, isListText)
	text, err := comments.readAll()
	if err = cmp.Or(err, comments.checkSettled()); err != nil {
		return nil, err
	}
	var commas commaEvidence
	for line := range lines(text) {
		commas.add(line)
	}
	if err := commas.checkPoints(); err != nil && commas.decimal {
		return nil, err
	}
	var all []candidate
	var firstErr error
	for _, decimalComma := range commas.marks() {
		found, err := candidatesOf(text, decimalComma)
		all, firstErr = append(all, found...), cmp.Or(firstErr, err)
	}
	if len(all) == 0 {
		return nil, firstErr
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return int(a.grouping.rank - b.grouping.rank) })
	return all, nil
}

// candidatesOf returns at least one candidate, or an error.
func candidatesOf(text string, decimalComma bool) (all []candidate, err error) {
	tokens, err := (&lexer{spaces: tableSpaces, decimalComma: decimalComma}).tokenize(text)
	if err != nil {
		return nil, err
	}
	r := newTapReader()
	if decimalComma {
		r.notes = []string{decimalCommaNote}
	}
	if err := r.readFile(tokens); err != nil {
		return nil, err
	}
	for _, b := range r.blocks {
		if count := len(filled(b.whole().taps)); b.size != [2]int{} && count != b.size[0]*b.size[1] {
			return nil, errorf(ErrSyntax, "line %d: the size is given as %d×%d, but there are %s",
				b.line, b.size[0], b.size[1], plural(count, "number"))
		}
	}
	for _, g := range groupings(r.blocks) {
		if len(g.filters) > 4 {
			continue
		}
		c := r.candidateOf(g)
		switch {
		case errors.Is(c.err, ErrLimit) && (g.rank == stated || r.budget < 0):
			return nil, c.err
		case !errors.Is(c.err, errFilterCount):
			all = append(all, c)
		}
	}
	// Far from PR, a table that was only joined into one filter says nothing of the fault.
	isTwoColumns := len(r.blocks) == 1 && r.blocks[0].width() == 2
	isTelling := func(c candidate) bool {
		isOnlyJoined := len(c.grouping.filters) <= 1 && c.grouping.rank != stated
		return !isOnlyJoined || c.distance < farFromPR || isTwoColumns
	}
	if !slices.ContainsFunc(all, isTelling) {
		return nil, r.shapeError(tokens)
	}
	return where(all, isTelling), nil
}

func (r *tapReader) candidateOf(g grouping) candidate {
	c := candidate{grouping: g, distance: math.Inf(1)}
	l, err := r.filters(g)
	if err == nil && slices.ContainsFunc(l.filters, func(f typedFilter) bool { return f.taps.IsZero() }) {
		err = errZeroFilter
	}
	if err == nil {
		c.layout, err = l.analysis()
	}
	var readings []reading
	if err == nil {
		readings, err = c.layout.readings()
	}
	if c.err = err; err == nil {
		c.reading = readings[choose(readings)]
		c.isPR = c.matrix().isPR()
		c.distance = 0
		if !c.isPR {
			c.distance = c.defect()
		}
	}
	return c
}

// shapeError says why no filters were found.
func (r *tapReader) shapeError(tokens []token) error {
	if len(r.blocks) > 0 {
		rows, width := 0, 0
		for _, b := range r.blocks {
			rows += len(joinRows(b.rows, b.kind == listBlock))
			width = max(width, b.width())
		}
		return errorf(ErrSyntax, "expected 1, 2 or 4 filters, as rows, columns or lists; "+
			"found %s of up to %s, from line %d to line %d",
			plural(rows, "row"), plural(width, "number"), r.blocks[0].line, last(last(last(r.blocks).rows)).line)
	}
	if len(r.defined) > 0 {
		return errorf(ErrSyntax, "the file defines constants, from line %d, but no filter: "+
			"put them in a list, such as lo = [%s, ...]", r.defined[0].line, r.defined[0].name)
	}
	hasNumber := func(t token) bool { return anyToken([]token{t}, func(t token) bool { return t.kind == numberToken }) }
	if i := slices.IndexFunc(tokens, hasNumber); i >= 0 {
		return errorf(ErrSyntax, "the numbers in the file, from line %d, all stand among words: "+
			"put the taps in rows, columns or lists", tokens[i].line)
	}
	return errorf(ErrSyntax, "the file holds no taps")
}

// settle returns the candidate of the first rank that has one near PR, if it has only one.
// If none is near, it returns the likeliest, whose fault is the one to tell.
func settle(all []candidate) (candidate, error) {
	// To overrule a better rank, a reading must be more than PR by chance.
	viable := where(all, func(c candidate) bool {
		return c.distance < farFromPR && (c.grouping.rank == all[0].grouping.rank || c.isConvincing())
	})
	if len(viable) == 0 {
		return all[0], all[0].err
	}
	// Exact taps are meant to be exactly PR.
	if meant := where(viable, func(c candidate) bool { return c.isPR || !c.isExact() }); len(meant) > 0 {
		viable = meant
	}
	rivals := rivalsOf(viable)
	for _, c := range rivals[1:] {
		if !c.matrix().Equal(rivals[0].matrix()) {
			return candidate{}, errorf(ErrSyntax, "the file can be read as two different banks: %v; or %v. "+
				`To settle it, write each filter in brackets after its name, as "lo = [...]" and "hi = [...]"`,
				rivals[0].reading, c.reading)
		}
	}
	return rivals[0], nil
}

// rivalsOf returns those of the viable candidates that have the best claim.
func rivalsOf(viable []candidate) []candidate {
	first := viable[0]
	if first.grouping.plain && !first.isConvincing() {
		// Two short lines are PR by chance. They are not the plain form if the first is a
		// highpass, and may not be if together they are an orthogonal wavelet's lowpass.
		wavelets := where(viable, candidate.isWavelet)
		if len(wavelets) > 0 && isLowpass(modulated(first.filters[0].taps), waveletRatio) {
			return wavelets
		}
		wrapped := where(viable, func(c candidate) bool {
			return c.isWavelet() && len(c.grouping.filters) == 1 && span(c.filters[0].taps) > 2
		})
		return append(viable[:1:1], wrapped...)
	}
	if first.grouping.plain {
		return viable[:1]
	}
	viable = where(viable, func(c candidate) bool { return c.grouping.rank == first.grouping.rank })
	// Only a reading that PR vouches for can show that another is too far from it.
	least := math.Inf(1)
	for _, c := range where(viable, candidate.isConvincing) {
		least = min(least, c.distance)
	}
	return where(viable, func(c candidate) bool { return c.distance <= asNearAs(least) })
}

// Any two short rows may be PR by chance, so PR does not show that a file was read rightly.

// doubtedBank is the bank of c, with a warning if its highpass is none.
func (c candidate) doubtedBank(o bankOptions) (Bank, error) {
	b, err := c.bank(o)
	switch {
	case errors.Is(err, ErrNotPR) && c.halvesRemark() != "":
		return Bank{}, fmt.Errorf("%w%s", err, c.halvesRemark())
	case err == nil && c.highpassPassesConstant():
		b.notes = append(b.notes, "warning: the highpass passes a constant about as well as the lowpass does, "+
			"so the file may not have been read as it was meant"+c.halvesRemark())
	}
	return b, err
}

// isHaarByGuess reports whether c has two taps in each filter, and took the second as a lowpass though no name says so.
func (c candidate) isHaarByGuess() bool {
	isShort := span(c.filters[0].taps) <= 2 && span(c.filters[1].taps) <= 2
	isNamed := slices.ContainsFunc(c.layout.filters, func(f typedFilter) bool { return roleOf(f.label).isNamed() })
	return isShort && !isNamed && slices.Contains(c.notes, twoLowpassNote)
}

// highpassPassesConstant compares the DC gains of the filters, each scaled to norm 1.
// A bank whose filters have changed places has a note of its own.
func (r reading) highpassPassesConstant() bool {
	const fraction = 0.25 // a wavelet that is rounded to a few bits stays below this
	var gain [2]float64
	for i, f := range r.filters[:] {
		taps := floats(f.taps)
		gain[i] = math.Abs(sumOf(taps)) / math.Sqrt(dot(taps, taps))
	}
	return gain[1] > fraction*gain[0] && !slices.Contains(r.notes, swappedNote)
}

// halvesRemark says which wavelet the rows of c make as halves of symmetric filters, or is empty if they make none.
func (c candidate) halvesRemark() string {
	if len(c.layout.filters) != 2 {
		return ""
	}
	low, high := c.layout.filters[0], c.layout.filters[1]
	for _, centreIsFirst := range []bool{true, false} {
		// Both filters have a centre tap, or neither has. Then the second is antisymmetric, unless it is a lowpass too.
		for _, mirror := range [][2]mirroring{{aboutTap, aboutTap}, {betweenTaps, turnedOver}, {betweenTaps, betweenTaps}} {
			whole := layout{filters: []typedFilter{
				low.with(unfolded(low.taps, centreIsFirst, mirror[0])),
				high.with(unfolded(high.taps, centreIsFirst, mirror[1])),
			}}
			readings, _ := whole.readings() // no filter is zero
			if r := readings[choose(readings)]; r.isWavelet() && r.defect() < farFromPR {
				return fmt.Sprintf("; as halves of symmetric filters, the rows make the wavelet of %v: "+
					"if that is meant, write out both halves", r)
			}
		}
	}
	return ""
}

// A mirroring is how one half of a filter gives the other.
type mirroring int

const (
	aboutTap    mirroring = iota // b a b
	betweenTaps                  // b a a b
	turnedOver                   // −b −a a b
)

// unfolded returns the whole filter of which the nonzero taps of p are a half.
func unfolded(p Poly, centreIsFirst bool, m mirroring) Poly {
	right := p.shift(-p.delay()).Coeffs()
	if !centreIsFirst {
		right = reversed(right)
	}
	left := reversed(right[bitOf(m == aboutTap):])
	for k := 0; k < len(left) && m == turnedOver; k++ {
		left[k] = left[k].Neg()
	}
	return PolyOf(slices.Concat(left, right)...)
}
