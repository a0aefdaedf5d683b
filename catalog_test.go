package lifting

import (
	"sync"
	"testing"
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
