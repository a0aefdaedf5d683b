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
//	read_taps_statement.go  what each statement adds to the blocks of numbers, with read_taps_list.go
//	read_taps_table.go      how the names and the shape of those blocks make filters of them
//	read_taps_roles.go      which filters are the analysis pair
//
// Names and shape leave one way, or a few. Of a few, one must stand out as a bank, or the file is refused.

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
	text, err := readText(r)
	if err != nil {
		return Bank{}, err
	}
	if b, isWhole, err := wholeBankIn(text, o); isWhole {
		return b, err
	}
	all, err := readCandidates(text)
	if err != nil {
		return Bank{}, asSteps(text, err)
	}
	chosen, err := settle(all)
	if err != nil {
		return Bank{}, asSteps(text, err)
	}
	b, err := chosen.checkedBank(o)
	return b, asSteps(text, onLine(chosen.line, err))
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
	text, err := readText(r)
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
		err := errorf(ErrSyntax, `the file has several filters: give only the lowpass, or name it, as "lo = [...]"`)
		return Poly{}, nil, asSteps(text, cmp.Or(all[0].err, err))
	}
	first := found[0].layout
	isOther := func(c candidate) bool { return c.isWavelet() && !c.layout.filters[0].taps.Equal(first.filters[0].taps) }
	isOutdone := !found[0].isWavelet() && slices.ContainsFunc(found, isOther)
	if isOutdone || len(found) > 1 && found[1].hasOtherCommas {
		return Poly{}, nil, errorf(ErrSyntax,
			`the file can be read as two different filters: write the lowpass in brackets, as "lo = [...]"`)
	}
	if len(first.filters) > 1 {
		first.note(onlyLowpassNote)
	}
	return first.filters[0].taps, first.notes, nil
}

// A candidate is the reading that one grouping gives, or why it gives none.
type candidate struct {
	reading
	layout   layout  // its one or two analysis filters, before they are lined up
	distance float64 // from PR: the defect, but 0 if exactly PR and +Inf after an error
	line     int     // where it begins
	err      error

	isPlain        bool // it is two bare lines
	hasOtherCommas bool // it takes decimal commas, and an earlier candidate does not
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
	text, _ = withoutComments(text, false) // the other readers report its errors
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
	text, err := withoutComments(text, false)
	if err != nil {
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
		for i := range found {
			found[i].hasOtherCommas = len(all) > 0
		}
		all, firstErr = append(all, found...), cmp.Or(firstErr, err)
	}
	if len(all) == 0 {
		return nil, firstErr
	}
	return all, nil
}

// candidatesOf returns at least one candidate, or an error.
func candidatesOf(text string, decimalComma bool) (all []candidate, err error) {
	tokens, err := (&lexer{spaces: tableSpaces, decimalComma: decimalComma}).tokenize(text)
	if err != nil {
		return nil, err
	}
	r, err := readBlocks(tokens)
	if err != nil {
		return nil, err
	}
	if decimalComma {
		r.notes = slices.Insert(r.notes, 0, decimalCommaNote)
	}
	for _, g := range groupings(r.blocks) {
		isFilter := func(s series) bool { return len(s.taps) > 1 || s.label != "" || s.isIndexed }
		isNeedless := g.isRefilled && slices.ContainsFunc(all, candidate.isNearlyPR)
		if isNeedless || len(g.filters) > 4 || !slices.ContainsFunc(g.filters, isFilter) {
			continue
		}
		switch c := r.candidateOf(g); {
		case errors.Is(c.err, ErrLimit) && (all == nil || r.budget < 0):
			return nil, c.err
		case errors.Is(c.err, errFilterCount):
		case (g.isJoined || g.isRefilled) && !c.isNearlyPR(): // such a guess then says nothing of the fault
		case !g.isRefilled || c.isConvincing():
			all = append(all, c)
		}
	}
	if len(all) == 0 {
		return nil, r.shapeError(tokens)
	}
	return all, nil
}

func (c candidate) isNearlyPR() bool { return c.distance < farFromPR }

func (r *tapReader) candidateOf(g grouping) candidate {
	c := candidate{distance: math.Inf(1), line: r.blocks[0].line, isPlain: g.isPlain}
	var readings []reading
	if c.layout, c.err = r.layoutOf(g); c.err == nil {
		c.layout, c.err = c.layout.analysis()
	}
	if c.err == nil {
		readings, c.err = c.layout.readings()
	}
	if c.err == nil {
		c.reading = readings[choose(readings)]
		if c.distance = 0; !c.matrix().isPR() {
			c.distance = c.defect()
		}
	}
	return c
}

// shapeError says why no filters were found.
func (r *tapReader) shapeError(tokens []token) error {
	rows, width := 0, 0
	for _, b := range r.blocks {
		rows, width = rows+len(b.rows), max(width, len(b.widest()))
	}
	switch {
	case rows > 0:
		return errorf(ErrSyntax, "expected 1, 2 or 4 filters, as rows, columns or lists; "+
			"found %s of up to %s, from line %d to line %d",
			plural(rows, "row"), plural(width, "number"), r.blocks[0].line, last(last(last(r.blocks).rows)).line)
	case len(r.defined) > 0:
		return errorf(ErrSyntax, "the file defines constants, from line %d, but no filter: "+
			"put them in a list, such as lo = [%s, ...]", r.defined[0].line, r.defined[0].name)
	case anyToken(tokens, token.isNumber):
		return errorf(ErrSyntax, "the numbers in the file all stand among words: put the taps in rows, "+
			"columns or lists")
	}
	return errorf(ErrSyntax, "the file holds no taps")
}

const nameTheFilters = `write each filter whole, in brackets after its name, as "lo = [...]" and "hi = [...]"`

// settle returns the one candidate that stands out as a bank. If none is near PR, it returns
// the likeliest, whose fault is the one to tell.
func settle(all []candidate) (candidate, error) {
	first := all[0]
	if first.isPlain && first.isNearlyPR() && first.isConvincing() {
		return first, nil
	}
	// A wavelet has the best claim, and then a bank that is PR by more than chance.
	rivals := where(all, func(c candidate) bool { return c.distance == 0 || c.isNearlyPR() && !c.isExact() })
	for _, isBetter := range []func(candidate) bool{candidate.isConvincing, candidate.isWavelet} {
		if better := where(rivals, isBetter); len(better) > 0 {
			rivals = better
		}
	}
	if len(rivals) == 0 {
		near := append(where(all, candidate.isNearlyPR), first)
		return near[0], near[0].err
	}
	least := slices.MinFunc(rivals, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) }).distance
	rivals = where(rivals, func(c candidate) bool { return c.distance <= asNearAs(least) })
	if first.isPlain && first.isNearlyPR() {
		if !rivals[0].isWavelet() {
			return first, nil
		}
		rivals = slices.Insert(rivals, 0, first)
	}
	for _, c := range rivals[1:] {
		if !c.matrix().Equal(rivals[0].matrix()) {
			return candidate{}, errorf(ErrSyntax,
				"line %d: the file can be read as two different banks: %v; or %v. To settle it, %s",
				c.line, rivals[0].reading, c.reading, nameTheFilters)
		}
	}
	return rivals[0], nil
}

// checkedBank returns the bank of c. Any two short rows may be PR by chance. So unless the file names them,
// they are refused if they are no wavelet as they stand, and another reading makes them one.
func (c candidate) checkedBank(o bankOptions) (Bank, error) {
	b, err := c.bank(o)
	if errors.Is(err, ErrNotPR) && c.isExact() && !o.explicit {
		if rounded, errRounded := c.asFixedPoint().bank(o); errRounded == nil && !rounded.suspect {
			return rounded, nil
		}
	}
	isNamed := slices.ContainsFunc(c.layout.filters, func(f typedFilter) bool { return roleOf(f.label).isNamed() })
	hasTwoTaps := span(c.filters[0].taps) <= 2 && span(c.filters[1].taps) <= 2
	switch {
	case isNamed && err == nil:
	case hasTwoTaps && !isNamed && slices.Contains(c.notes, twoLowpassNote):
		return Bank{}, errorf(ErrSyntax,
			"two rows of two equal taps may be the weights of lifting steps, or the lowpass "+
				"filters of Haar: for filters, %s; for steps, %s", nameTheFilters, stepsAdvice)
	case !isNamed && slices.Contains(c.notes, swappedNote):
		return Bank{}, errorf(ErrSyntax, "the first filter looks like a highpass, and the second like a lowpass: %s",
			nameTheFilters)
	case !c.isWavelet():
		if whole, areHalves := c.asHalves(); areHalves {
			err = cmp.Or(err, errorf(ErrSyntax, "as they stand these filters are no wavelet"))
			return Bank{}, fmt.Errorf("%w; as halves of symmetric filters they make the wavelet of %v: %s",
				err, whole, nameTheFilters)
		}
	}
	return b, err
}

// asFixedPoint returns r with taps that are integers of many bits, over any power of two, taken as rounded to those.
func (r reading) asFixedPoint() reading {
	const fewestBits, mostBits = 10, 32
	for i, f := range r.filters[:] {
		whole, den := f.taps.commonDenominator()
		isFixedPoint := f.taps.ext == nil && isPowerOfTwo(den)
		if bits := whole.log2Largest(); isFixedPoint && fewestBits < bits && bits <= mostBits {
			r.filters[i].precision = precision{digits: 1 + int(bits/log2Ten), unit: float64(1 - den.BitLen())}
		}
	}
	return r
}

// asHalves returns the wavelet that two rows make as halves of symmetric filters, if they make one.
func (c candidate) asHalves() (reading, bool) {
	// Both filters have a centre tap, or neither has. Then the second is antisymmetric, unless it is a lowpass too.
	for way := 0; way < 6 && len(c.layout.filters) == 2 && span(c.filters[0].taps)+span(c.filters[1].taps) > 2; way++ {
		centreIsFirst, hasCentre, isAntisymmetric := way < 3, way%3 == 0, way%3 == 1
		var whole layout
		for i, f := range c.layout.filters {
			right := f.taps.shift(-f.taps.delay()).Coeffs()
			if !centreIsFirst {
				right = reversed(right)
			}
			left := reversed(right[bitOf(hasCentre):])
			for k := 0; k < len(left) && i == 1 && isAntisymmetric; k++ {
				left[k] = left[k].Neg()
			}
			whole.filters = append(whole.filters, f.with(PolyOf(slices.Concat(left, right)...)))
		}
		readings, _ := whole.readings() // no filter is zero
		if r := readings[choose(readings)]; r.isWavelet() && r.defect() < farFromPR {
			return r, true
		}
	}
	return reading{}, false
}
