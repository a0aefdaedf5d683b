package lifting

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"
)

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
