package lifting

import (
	"cmp"
	_ "embed"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file is the banks that have names: those that a formula gives, those of a table, and the steps of standards.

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

// IsStandard reports whether b came from the name of a standard, which fixes its steps too.
func (b Bank) IsStandard() bool { return standardNamed(b.name) != nil }

// tapTable has a line for each bank that has no formula here: its name and taps.
//
//go:embed tables/taps.txt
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
	for line := range lines(tapTable) {
		switch fields := strings.SplitN(line, " ", 2); {
		case line == "" || line[0] == '#':
		case strings.HasPrefix(line, "bior"):
			pairs = append(pairs, fields)
		default:
			entries = append(entries, entry{fields[0], func(o bankOptions) (Bank, error) {
				return tabulated(fields[1], false, o)
			}})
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

// A lowpassPair is a biorthogonal bank, with both filters padded to one length.
type lowpassPair struct {
	analysis, synthesis Poly
	length              int
}

// biorthogonal returns the analysis filters of a pair, or of the bank that
// exchanges its analysis and synthesis.
func biorthogonal(exchange bool, p lowpassPair) (h0, h1 Poly) {
	if exchange {
		return mirrored(p.synthesis, p.length), modulated(mirrored(p.analysis, p.length))
	}
	return p.analysis, modulated(p.synthesis)
}

// spline returns the bank of Cohen, Daubechies and Feauveau with a B-spline of
// order n for synthesis and m zeros at the Nyquist frequency for analysis. With
// c = (1 + w)/2, y = sin²(ω/2) and K = (n + m)/2, its lowpass filters are
//
//	√2·c^n  and  √2·c^m·Σ_{k<K} C(K−1+k, k)·y^k.
func spline(n, m int) lowpassPair {
	root2, _ := Sqrt(big.NewRat(2, 1))
	bSpline := func(order int) Poly {
		p := root2.p
		for range order {
			p = p.Mul(PolyOf(fraction(1, 2), fraction(1, 2)))
		}
		return p
	}
	terms, sum := int64(n+m)/2, Poly{}
	wy := PolyOf(fraction(-1, 4), fraction(1, 2), fraction(-1, 4)) // y, delayed to be causal
	for k := terms - 1; k >= 0; k-- {
		sum = sum.Mul(wy).Add(NewPoly(new(big.Rat).SetInt(new(big.Int).Binomial(terms-1+k, k))).shift(int(terms - 1 - k)))
	}
	// PyWavelets centres both in an even length.
	analysis, odd := bSpline(m).Mul(sum), 1-n%2
	length := analysis.Degree() + 1 + odd
	return lowpassPair{analysis.shift(odd), bSpline(n).shift((length - n - 1) / 2), length}
}

// cdf97 returns the lifting steps of the 9/7. Each filter has four zeros at the
// end of its stopband, which fixes all five constants in terms of α.
func cdf97() Cascade {
	minimal := []*big.Rat{big.NewRat(5, 1), big.NewRat(20, 1), big.NewRat(36, 1), big.NewRat(16, 1)}
	alpha, _ := Root(minimal, -1.586)
	two := fraction(2, 1)
	// What a constant signal of ones becomes after the first and second steps.
	odd := numberOne.Add(two.Mul(alpha))
	beta := fraction(-1, 4).over(odd.Mul(odd))
	k := numberOne.Add(two.Mul(beta).Mul(odd))
	gamma := odd.Neg().over(two.Mul(k))
	// The same for an alternating signal, which the last step must cancel.
	odd = two.Mul(alpha).Sub(numberOne)
	even := numberOne.Add(two.Mul(beta).Mul(odd))
	delta := even.Neg().over(two.Mul(odd.Add(two.Mul(gamma).Mul(even))))

	f := Factors{Gain: [2]Number{k.inverse(), k}}
	for n, x := range []Number{alpha, beta, gamma, delta} {
		f.Steps = append(f.Steps, Step{1 - n%2, PolyOf(x, x), min(n, 1)})
	}
	return Cascade{f: f}
}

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
		return ofSteps(symmetricStep(1, -4096, 6497), symmetricStep(0, -4096, 217),
			symmetricStep(1, 4096, 3616), symmetricStep(0, 4096, 1817))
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
	return ofSteps(CenteredStep{Update: 1, Taps: []Number{fraction(-1, 1)}},
		CenteredStep{Update: 0, Taps: []Number{fraction(1, 2)}})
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

func errNoBank(name string, names []string) error {
	return errorf(ErrNotFound, "no bank is named %q%s", abridge(name), suggest(name, names))
}

// suggest returns a hint of the names that are nearest to name, if any are near.
func suggest(name string, names []string) string {
	const longest, most = 32, 6
	name = strings.ToLower(name[:min(len(name), longest)])
	// MATLAB's lifting functions call the spline banks so. From order 4 on, bior is another family.
	if order, isCDF := strings.CutPrefix(name, "cdf"); isCDF && slices.Contains(splineOrders, order) {
		return "; the same wavelet is called bior" + order + " here"
	}
	// Daubechies's wavelets are also named by their taps, which are twice their order.
	digits := trailingDigits(name)
	taps, _ := strconv.Atoi(digits)
	countsTaps := slices.Contains([]string{"d", "daub"}, strings.TrimSuffix(name, digits)) && taps%2 == 0
	if same := fmt.Sprint("db", taps/2); countsTaps && slices.Contains(names, same) {
		return fmt.Sprintf("; the wavelet of Daubechies with %d taps is called %s here", taps, same)
	}
	least := len(name) / 2
	for _, known := range names {
		least = min(least, editDistance(name, known))
	}
	family := name[:min(len(name), 3)]
	near := slices.DeleteFunc(slices.Clone(names), func(known string) bool { return editDistance(name, known) > least })
	if len(near) == 0 && len(family) == 3 {
		near = slices.DeleteFunc(names, func(known string) bool { return !strings.HasPrefix(known, family) })
	}
	if len(near) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(near[:min(len(near), most)], ", ") + "?"
}

// editDistance counts the insertions, deletions and substitutions that turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			diagonal, row[j+1] = row[j+1], min(row[j]+1, row[j+1]+1, diagonal+bitOf(a[i] != b[j]))
		}
	}
	return row[len(b)]
}
