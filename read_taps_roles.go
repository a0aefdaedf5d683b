package lifting

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
)

// This file finds which of the filters in a file are the analysis pair.

// A role is what a label says of a filter. Each part may be unknown.
type role struct {
	band     int // lowpass or highpass
	side     int // analysis or synthesis
	numbered int // the band that a name such as h0 or h1 suggests
}

const (
	unknown = 0

	lowpass, highpass   = 1, 2
	analysis, synthesis = 1, 2
)

func (r role) hasBand() bool { return r.band != unknown }

// isNamed reports whether a label has said anything of its filter.
func (r role) isNamed() bool { return r != role{} }

// roleWords are the parts that labels are made of. A letter counts only beside a band, as in Lo_D.
var roleWords = map[string]role{
	"lo": {band: lowpass}, "low": {band: lowpass}, "lp": {band: lowpass}, "scaling": {band: lowpass},
	"hi": {band: highpass}, "high": {band: highpass}, "hp": {band: highpass},
	"d": {side: analysis}, "dec": {side: analysis}, "decom": {side: analysis}, "decomp": {side: analysis},
	"ana": {side: analysis}, "fwd": {side: analysis}, "forward": {side: analysis},
	"r": {side: synthesis}, "rec": {side: synthesis}, "recon": {side: synthesis},
	"syn": {side: synthesis}, "synth": {side: synthesis}, "inv": {side: synthesis}, "inverse": {side: synthesis},
	"f": {}, "my": {}, "pass": {}, "band": {}, "filt": {}, "filter": {}, "filters": {}, "kernel": {},
	"tap": {}, "taps": {}, "coef": {}, "coefs": {}, "coeff": {}, "coeffs": {}, "coefficients": {},
}

// telltales are long enough to count anywhere in a word.
var telltales = map[string]role{
	"lowpass": {band: lowpass}, "highpass": {band: highpass},
	"analy": {side: analysis}, "decompos": {side: analysis}, "synthes": {side: synthesis}, "reconstr": {side: synthesis},
}

// wordsOf returns the words of a label in lower case. A capital after a small letter begins one.
func wordsOf(label string) []string {
	var spaced []rune
	for _, r := range label {
		if unicode.IsUpper(r) && len(spaced) > 0 && unicode.IsLower(last(spaced)) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, r)
	}
	text := strings.NewReplacer("de com", "decom", "re con", "recon").Replace(strings.ToLower(string(spaced)))
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// partsOf returns the roleWords that make up the whole of a word, such as "hi" and "filt", or nil.
func partsOf(word string) []string {
	const longest = 24
	for n := len(word); n > 0 && len(word) <= longest; n-- {
		if _, known := roleWords[word[:n]]; !known {
			continue
		}
		if rest := partsOf(word[n:]); rest != nil || n == len(word) {
			return append(rest, word[:n])
		}
	}
	return nil
}

func isNeutralWord(word string) bool {
	parts := partsOf(strings.ToLower(word))
	return parts != nil && !roleOf(word).isNamed()
}

// namesOnlyFilter reports whether a name is that of a filter, and not of something about one, as lo_total is.
func namesOnlyFilter(name string) bool {
	return roleOf(name).hasBand() && !slices.ContainsFunc(wordsOf(name), func(word string) bool {
		return partsOf(word) == nil && !roleOf(word).isNamed()
	})
}

// roleOf returns the role that a label such as "Hi_D", "lofilt" or "synthesis lowpass" names.
// A label that names both bands, or both sides, names neither.
func roleOf(label string) role {
	var bands, sides, letters int // each a set, since the values are 1 and 2
	for _, word := range wordsOf(label) {
		for _, part := range partsOf(word) {
			bands |= roleWords[part].band
			if len(part) == 1 {
				letters |= roleWords[part].side
			} else {
				sides |= roleWords[part].side
			}
		}
		for telltale, r := range telltales {
			if strings.Contains(word, telltale) {
				bands, sides = bands|r.band, sides|r.side
			}
		}
	}
	if bands != unknown && sides == unknown {
		sides = letters
	}
	r := role{band: bands % 3, side: sides % 3}
	isPunctuation := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for _, word := range strings.FieldsFunc(strings.ReplaceAll(strings.ToLower(label), "h_", "h"), isPunctuation) {
		r.numbered |= slices.Index([]string{"h0", "h1"}, word) + 1
	}
	r.numbered %= 3
	return r
}

// roleOfTitle is roleOf for a line of prose, in which "perfect reconstruction" names no side.
func roleOfTitle(title string) role {
	r := roleOf(title)
	if words := wordsOf(title); r.band == unknown && (len(words) > 3 || slices.Contains(words, "perfect")) {
		r.side = unknown
	}
	return r
}

func hasWord(label string, words ...string) bool {
	return slices.ContainsFunc(wordsOf(label), func(word string) bool { return slices.Contains(words, word) })
}

func isSizeName(label string) bool {
	return hasWord(label, "n", "len", "length", "size", "num", "count", "order", "offset", "delay", "gain", "first",
		"center")
}

func namesSteps(label string) bool {
	return !roleOf(label).hasBand() && hasWord(label, "predict", "prediction", "predictor", "update",
		"step", "steps", "alpha", "beta")
}

// roles returns the role of each filter. Some names have a meaning only beside their partner.
func (l layout) roles() []role {
	roles := make([]role, len(l.filters))
	numbers, hasScaling := 0, false
	for i, f := range l.filters {
		roles[i] = roleOf(f.label)
		numbers |= roles[i].numbered
		hasScaling = hasScaling || hasWord(f.label, "scaling")
	}
	// Beside filters of no stated side, such as g0 and g1, h0 and h1 are the analysis pair.
	isPairNumbered := numbers == lowpass|highpass
	isSideOpen := len(roles) > 2 && !slices.ContainsFunc(roles, func(r role) bool { return r.side == analysis }) &&
		len(where(roles, func(r role) bool { return r.numbered != unknown })) == 2
	for i, f := range l.filters {
		r := &roles[i]
		isOfPair := isPairNumbered && r.numbered != unknown
		if isOfPair && isSideOpen {
			r.side = cmp.Or(r.side, analysis)
		}
		switch {
		case r.hasBand():
		case isOfPair:
			r.band = r.numbered
		case hasScaling && hasWord(f.label, "wavelet"):
			r.band = highpass
		}
	}
	return roles
}

// analysis returns l with only the one or two filters that fix the analysis bank, lowpass first.
func (l layout) analysis() (layout, error) {
	switch f, roles := l.filters[0], l.roles(); {
	case len(roles) > 2:
		return l.fromMany(roles)
	case len(roles) == 2:
		return l.fromTwo(roles)
	case roles[0].band == highpass:
		return layout{}, errorf(ErrNotPR,
			"there is only one filter, and %q names a highpass: give the analysis lowpass too", f.label)
	case roles[0].side == synthesis:
		return l.with("reversed the synthesis lowpass to get the analysis lowpass",
			f.with(mirrored(f.taps, f.taps.Degree()+1))), nil
	}
	return l, nil
}

func (l layout) with(note string, filters ...typedFilter) layout {
	l.note(note)
	l.filters = filters
	return l
}

func (l layout) fromTwo(roles []role) (layout, error) {
	f := slices.Clone(l.filters)
	// Filters of one side have both bands, in the plain order unless a label says otherwise.
	sameSide := (roles[0].side == synthesis) == (roles[1].side == synthesis)
	if sameSide && roles[0].band == roles[1].band {
		roles[0].band, roles[1].band = lowpass, highpass
	}
	for i := range roles {
		switch {
		case roles[i].band != unknown:
		case sameSide:
			roles[i].band = lowpass + highpass - roles[1-i].band
		case isLowpass(f[i].taps, 1):
			roles[i].band = lowpass
		default:
			roles[i].band = highpass
		}
	}
	// A synthesis filter is the analysis filter of the other band, with alternate signs changed.
	pair := make([]typedFilter, 2)
	for i, r := range roles {
		switch {
		case r.side != synthesis:
			pair[r.band-lowpass] = f[i]
		case r.band == lowpass:
			pair[1] = f[i].with(modulated(f[i].taps))
		default:
			pair[0] = f[i].with(modulated(f[i].taps).Neg())
		}
	}
	switch {
	case pair[0].taps.IsZero() || pair[1].taps.IsZero():
		return layout{}, errorf(ErrNotPR, "%q and %q follow from each other, so they do not fix a bank: "+
			"give both analysis filters", f[0].label, f[1].label)
	case !sameSide && roles[0].band == lowpass:
		return l.with(twoLowpassNote, pair...), nil
	case !sameSide || roles[0].side == synthesis:
		return l.with("derived the analysis filters from the synthesis filters", pair...), nil
	case roles[0].band == highpass:
		return l.with("put the analysis lowpass first, as the labels say", pair...), nil
	}
	return l, nil
}

// fromMany finds the analysis pair among three or four filters. Where the labels
// leave it open, the first lowpass is the analysis lowpass.
func (l layout) fromMany(roles []role) (layout, error) {
	count := len(roles)
	filters, roles := append(slices.Clone(l.filters), typedFilter{}), append(roles, role{side: synthesis})
	var allowed [][]typedFilter // in the order of Lo_D, Hi_D, Lo_R and Hi_R
	for digits := range 4 * 4 * 4 * 4 {
		var order []typedFilter
		taken := 0
		for place := range 4 {
			i := digits >> (6 - 2*place) & 3 // each digit in base 4 picks the filter of a place
			band, side := lowpass+place%2, analysis+place/2
			if cmp.Or(roles[i].band, band) == band && cmp.Or(roles[i].side, side) == side {
				order, taken = append(order, filters[i]), taken|1<<i
			}
		}
		if taken == 0b1111 {
			allowed = append(allowed, order)
		}
	}
	isSettled := len(allowed) > 0 && !slices.ContainsFunc(allowed, func(f []typedFilter) bool {
		return f[0].label != allowed[0][0].label || f[1].label != allowed[0][1].label || f[0].label == f[1].label
	})
	for _, f := range allowed {
		pair := l.with("used the two analysis filters of the four; the synthesis filters match them", f[:2]...)
		matches := sameShape(f[2].taps, modulated(f[1].taps)) && sameShape(f[3].taps, modulated(f[0].taps))
		isInOrder := isLowpass(f[0].taps, 10) && !isLowpass(f[1].taps, 1)
		if isBank := isSettled || isInOrder && pair.isNearlyPR(); matches && isBank {
			return pair, nil
		}
	}
	switch {
	case isSettled && count == 4:
		return l.with("used the two analysis filters of the four; the synthesis filters do not match them",
			allowed[0][:2]...), nil
	case isSettled && slices.ContainsFunc(roles[:count], func(r role) bool { return r.side == synthesis }):
		return l.with("used the two analysis filters of the three", allowed[0][:2]...), nil
	case count == 3:
		return layout{}, errFilterCount
	}
	return layout{}, errorf(ErrSyntax,
		"there are four filters, but no two are the synthesis filters of the other two: "+
			"label them, or give only the analysis pair")
}

var errFilterCount = errorf(ErrSyntax, "expected 1, 2 or 4 filters")

// sameShape reports whether p and q are nearly equal up to a gain, a delay and a reversal.
func sameShape(p, q Poly) bool {
	if p.IsZero() || q.IsZero() {
		return false
	}
	a, b := floats(p.shift(-p.delay())), floats(q.shift(-q.delay()))
	if len(a) != len(b) {
		return false
	}
	along := max(math.Abs(dot(a, b)), math.Abs(dot(a, reversed(b))))
	return along > (1-1e-6)*math.Sqrt(dot(a, a)*dot(b, b))
}
