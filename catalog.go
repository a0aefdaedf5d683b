package lifting

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"
)

// tapTable has a line for each bank that has no formula here: its name and taps.
//
//go:embed catalog.txt
var tapTable string

// exactBanks holds the exact banks other than the splines.
var exactBanks = []struct {
	name   string
	matrix func() Matrix
}{
	{"lgt53", func() Matrix { return ofTaps("-1/8 1/4 3/4 1/4 -1/8", "-1/2 1 -1/2") }},
	{"cdf75", func() Matrix { return ofTaps("3/32 -3/8 5/32 5/4 5/32 -3/8 3/32", "1/8 -1/2 3/4 -1/2 1/8") }},
	{"daub44", func() Matrix {
		return ofTaps("(1+√3)/8 (3+√3)/8 (3-√3)/8 (1-√3)/8", "(√3-1)/4 (3-√3)/4 -(3+√3)/4 (1+√3)/4")
	}},
	{"cdf97", func() Matrix { return cdf97().Matrix() }},
	{"ccsds97m", func() Matrix { return ofTaps("1/64 0 -1/8 1/4 23/32 1/4 -1/8 0 1/64", "1/16 0 -9/16 1 -9/16 0 1/16") }},
}

// ofTaps returns the matrix of two filters whose taps are valid numbers, with spaces between them.
func ofTaps(lowpass, highpass string) Matrix {
	h0, _ := filterOfDecimals(strings.Fields(lowpass))
	h1, _ := filterOfDecimals(strings.Fields(highpass))
	return Polyphase(h0.taps, h1.taps)
}

// splineOrders names the Cohen–Daubechies–Feauveau spline banks of PyWavelets.
var splineOrders = []string{"1.1", "1.3", "1.5", "2.2", "2.4", "2.6", "2.8", "3.1", "3.3", "3.5", "3.7", "3.9"}

// An entry is a bank of the catalogue.
type entry struct {
	name string
	open func(bankOptions) (Bank, error)
}

func catalogEntries() (entries []entry) {
	addExact := func(name string, matrix func() Matrix) {
		entries = append(entries, entry{name, func(bankOptions) (Bank, error) {
			h := matrix()
			return Bank{given: h, exact: h}, nil
		}})
	}
	for _, f := range exactBanks {
		addExact(f.name, f.matrix)
	}
	for _, name := range []string{"haar", "db1"} {
		addExact(name, func() Matrix { return Polyphase(biorthogonal(false, spline(1, 1))) })
	}
	// The table has one lowpass for an orthogonal bank, and two for the others.
	var pairs [][]string
	for _, line := range strings.Split(tapTable, "\n") {
		switch fields := strings.SplitN(line, " ", 2); {
		case line == "" || line[0] == '#':
		case strings.HasPrefix(line, "bior"):
			pairs = append(pairs, fields)
		default:
			entries = append(entries, entry{fields[0], func(o bankOptions) (Bank, error) { return tabulated(fields[1], false, o) }})
		}
	}
	for _, family := range []string{"bior", "rbio"} {
		for _, order := range splineOrders {
			addExact(family+order, func() Matrix {
				return Polyphase(biorthogonal(family == "rbio", spline(int(order[0]-'0'), int(order[2]-'0'))))
			})
		}
		for _, fields := range pairs {
			entries = append(entries, entry{family + fields[0][len(family):], func(o bankOptions) (Bank, error) {
				return tabulated(fields[1], family == "rbio", o)
			}})
		}
	}
	for _, s := range standards {
		addExact(s.name, func() Matrix { return s.cascade().Matrix() })
	}
	return entries
}

// Catalog returns the names that [Lookup] knows, without aliases. New ones come at the end.
func Catalog() []string {
	var names []string
	for _, e := range catalogEntries() {
		names = append(names, e.name)
	}
	return names
}

// Lookup returns the bank of the catalogue that has the given name, in any letter case:
//
//   - lgt53, cdf75 and daub44, normalized as in the paper;
//   - cdf97, the 9/7 of JPEG 2000, exact in its cubic field;
//   - ccsds97m, the 9/7M of CCSDS 122;
//   - the 106 discrete wavelets of PyWavelets, with its scaling and padding;
//   - the transforms of standards, which [LookupTransform] lists.
//
// It also knows lgt53 as cdf53, legall53 and 5/3, and cdf97 as 9/7.
//
// Haar and the spline banks, bior and rbio 1.1 to 3.9, are exact. The others of
// PyWavelets are repaired from its taps. One, dmey, is so far from PR that it
// needs a [Tolerance].
func Lookup(name string, opts ...BankOption) (Bank, error) {
	name = canonicalName(name)
	o, err := resolve(opts)
	if err != nil {
		return Bank{}, err
	}
	for _, e := range catalogEntries() {
		if e.name == name {
			b, err := e.open(o)
			if err != nil {
				return Bank{}, fmt.Errorf("%s: %w", e.name, err)
			}
			b.name = name
			return b, nil
		}
	}
	return Bank{}, errNoBank(name, Catalog())
}

// tabulated returns the bank for a line of the table.
func tabulated(line string, exchange bool, o bankOptions) (Bank, error) {
	var filters []typedFilter
	for _, text := range strings.Split(line, ";") {
		f, err := filterOfDecimals(strings.Fields(text))
		if err != nil {
			return Bank{}, err
		}
		filters = append(filters, f)
	}
	first, last := filters[0], filters[len(filters)-1]
	pair := lowpassPair{first.taps, last.taps, first.length}
	if len(filters) == 1 {
		pair.synthesis = mirrored(first.taps, first.length)
	}
	if exchange {
		first, last = last, first
	}
	h0, h1 := biorthogonal(exchange, pair)
	b, err := reading{filters: [2]typedFilter{first.with(h0), last.with(h1)}}.bank(o)
	b.suspect = false // dmey is far from PR by design
	return b, err
}

// aliases are other names by which people know a bank.
var aliases = map[string]string{"cdf53": "lgt53", "legall53": "lgt53", "5/3": "lgt53", "9/7": "cdf97"}

// canonicalName returns the spelling that the catalogue has, if name is in it.
func canonicalName(name string) string {
	name = strings.ToLower(name)
	return cmp.Or(aliases[name], name)
}
