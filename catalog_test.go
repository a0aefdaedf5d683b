package lifting

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// cached returns f, remembering its result for each name.
func cached[T any](f func(name string) T) func(string) T {
	var results sync.Map
	return func(name string) T {
		result, _ := results.LoadOrStore(name, sync.OnceValue(func() T { return f(name) }))
		return result.(func() T)()
	}
}

var catalogBank = cached(func(name string) Bank { return must(Lookup(name)) })

// catalogBest returns the best-conditioned cascade of a bank. For most, the table has it.
var catalogBest = cached(func(name string) Cascade {
	if h0, _ := named(name).Filters(); symmetryOf(h0) == 0 {
		return must(LookupTransform(name)).Cascade
	}
	return must(catalogBank(name).Best(background, SearchOptions{})).Cascade
})

func TestCatalogueHoldsThePapersBanks(t *testing.T) {
	same(t, "names", len(Catalog()), 106+5+11)
	same(t, "lgt53", named("LGT53"), lgt53)
	for alias, name := range map[string]string{"CDF53": "lgt53", "LeGall53": "lgt53", "5/3": "lgt53", "9/7": "cdf97"} {
		same(t, alias, named(alias), named(name))
	}
	same(t, "cdf75", named("Cdf75"), cdf75)
	same(t, "daub44", named("daub44"), daub44)
	same(t, "ccsds97m", catalogBest("ccsds97m"), cascade("U[1/4,1/4]d2 L[1/16,-9/16,-9/16,1/16] Z(0,1)"))
}

// zerosAt counts the zeros of p at w = ±1.
func zerosAt(p Poly, factor string) (n int) {
	for q, r := p.divide(poly(factor), 0); r.IsZero(); q, r = q.divide(poly(factor), 0) {
		n++
	}
	return n
}

func TestExactBanksHaveTheirVanishingMoments(t *testing.T) {
	want := map[string][2]int{"cdf97": {4, 4}, "haar": {1, 1}, "ccsds97m": {2, 4}}
	for _, order := range splineOrders {
		n, m := int(order[0]-'0'), int(order[2]-'0')
		want["bior"+order], want["rbio"+order] = [2]int{m, n}, [2]int{n, m}
	}
	for name, moments := range want {
		b := must(Lookup(name))
		h0, h1 := b.Matrix().Filters()
		same(t, name, [2]int{zerosAt(h0, "1 + z^-1"), zerosAt(h1, "1 - z^-1")}, moments)
		same(t, name+": PR", b.Matrix().CheckPR(), nil)
		same(t, name+": notes", b.Notes(), nil)
	}
}

func TestDmeyNeedsATolerance(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	fails(t, errOf(Lookup("dmey")), ErrNotPR, "dmey", "defect is 0.0021", "a larger tolerance")
	b := must(Lookup("dmey", Tolerance(2e-3)))
	same(t, "PR", b.Matrix().CheckPR(), nil)
	atMost(t, "change", b.Change(), 1e-3)
}

func TestUnknownNamesGetSuggestions(t *testing.T) {
	for name, hint := range map[string]string{"bior44": "bior4.4", "cdf9/7": "cdf97", "har": "haar", "db39": "db3", "symlet_of_order_4": "sym2"} {
		fails(t, errOf(Lookup(name)), ErrNotFound, "did you mean", hint)
	}
	same(t, "nothing near", errOf(Lookup("zzzzzz")).Error(), `no bank is named "zzzzzz"`)
}

var writeTable = flag.Bool("table", false, "factor every bank of the catalogue in full, and rewrite docs/banks.tsv")

// A record is the reference data for the banks of PyWavelets.
type record struct {
	taps             map[string]map[string][]float64
	condition, moved map[string]float64 // the least conditioning known, and the change that repair needed
}

func readRecord(t testing.TB) record {
	r := record{condition: map[string]float64{}, moved: map[string]float64{}}
	same(t, "error", json.Unmarshal(testFile("pywavelets-taps.json"), &r.taps), nil)
	same(t, "banks", len(r.taps), 106)
	for line := range lines(string(testFile("best-known.tsv"))) {
		if f := strings.Split(line, "\t"); len(f) == 3 && f[0] != "name" {
			r.condition[f[0]], r.moved[f[0]] = must(strconv.ParseFloat(f[1], 64)), must(strconv.ParseFloat(f[2], 64))
		}
	}
	return r
}

// check holds a cascade to the float taps of its bank and to the record, and returns its distance from the taps.
func (r record) check(t failer, name string, c Cascade) float64 {
	bound := 1e-15
	switch name[:3] {
	case "sym":
		bound = 3 * cmp.Or(r.moved[name], r.moved["sym20"])
	case "bio", "rbi":
		bound = 1e-10
	}
	distance := r.bank(name).Given().Distance(c.Matrix())
	atMost(t, name+": distance", distance, bound)
	if known := r.condition[name]; known > 0 {
		atMost(t, name+": conditioning", c.Condition(), 1.02*known)
	}
	return distance
}

func (r record) bank(name string) Bank {
	return must(NewBank(r.taps[name]["dec_lo"], r.taps[name]["dec_hi"]))
}

func TestCatalogueMatchesPyWaveletsAndTheBestKnown(t *testing.T) {
	r := readRecord(t)
	delete(r.taps, "dmey")
	for name := range r.taps {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r.check(t, name, catalogBest(name))
		})
	}
}

func TestBankTable(t *testing.T) {
	if !*writeTable {
		t.Skip("this takes a minute, and runs only with -table")
	}
	r, table := readRecord(t), "Bank\tTaps\tSteps\tConditioning\tOver best known\tProven\tDistance\tSeconds\tConvolution\tRound trip\n"
	for _, name := range Catalog() {
		start, open := time.Now(), r.bank
		if name == "dmey" {
			continue
		} else if r.taps[name] == nil {
			open = func(name string) Bank { return must(Lookup(name)) }
		}
		b := open(name)
		best := must(b.Best(background, SearchOptions{}))
		seconds, c, distance, over := time.Since(start).Seconds(), best.Cascade, 0.0, ""
		if r.taps[name] != nil {
			distance = r.check(t, name, c)
		}
		if known := r.condition[name]; known > 0 {
			over = fmt.Sprintf("%.3f", c.Condition()/known)
		}
		same(t, name+": signature", must(c.Signature()), best.Signature)
		h0, h1 := b.Matrix().Filters()
		convolution, roundTrip := transformErrors(b.Matrix(), c)
		table += fmt.Sprintf("%s\t%d\t%d\t%.6g\t%s\t%s\t%.2g\t%.2f\t%.0e\t%.0e\n", name, max(span(h0), span(h1)),
			len(c.f.Steps), c.Condition(), over, []string{"no", "yes"}[bitOf(best.Proven)], distance, seconds, convolution, roundTrip)
	}
	succeeds(t, os.WriteFile("docs/banks.tsv", []byte(strings.ReplaceAll(table, "0e+00", "0")), 0o666))
}

func TestTheHintForANameByTapsHalvesThem(t *testing.T) {
	for name, want := range map[string]string{"d6": "db3", "D8": "db4", "Daub4": "db2", "d20": "db10"} {
		fails(t, errOf(Lookup(name)), ErrNotFound, "is called "+want+" here")
	}
}
