package lifting

import "testing"

func TestKnownRegistersWithPartialSums(t *testing.T) {
	for name, want := range map[string][2]int{
		"lgt53": {2, 2}, "ccsds97m": {5, 4}, "bior2.4": {6, 4}, "cdf97": {5, 5}, "db4": {5, 3}, "db8": {10, 8}, "db10": {12, 9},
	} {
		cost := catalogBest(name).Cost()
		same(t, name, [2]int{cost.Registers, cost.PartialSumRegisters}, want)
	}
	for rounding, want := range map[Rounding]int{Ceil: 3, TowardZero: 5} {
		u := Transform{Cascade: catalogBest("db4"), Rounding: []Rounding{rounding}}
		same(t, rounding.String(), u.Cost().PartialSumRegisters, want)
	}
	whole := Transform{Cascade: cascade("L[1,2] Z(0,1)"), Rounding: []Rounding{TowardZero}}
	same(t, "a step that has nothing to round", whole.Cost().PartialSumRegisters, 1)
}
