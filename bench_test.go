package lifting

import (
	"strings"
	"testing"
)

func benchBank(t testing.TB, n string) Matrix {
	var p []Poly
	for _, x := range strings.Split(strings.TrimSpace(string(sharedFile(t, "bench/"+n+".txt"))), "\n") {
		var c []Number
		for _, f := range strings.Fields(x) {
			c = append(c, num(f))
		}
		p = append(p, PolyOf(c...))
	}
	return Polyphase(p[0], p[1])
}
