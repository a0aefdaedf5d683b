package lifting

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestNumberingTheEquationsChangesNoStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rationals(t)
		comment := pick(d, "// %s", "%% %s", "# %s", "/* %s */")
		number, first := pick(d, "(%d)", "(3.%d)", "%d", "[%d]", "eq. %d", "(%da)"), 1+d.upTo(3)
		var plain, numbered string
		for n := range 1 + d.upTo(2) {
			names := []string{"d", "s", "d"}[n%2:]
			sum := fmt.Sprintf(pick(d, "(%s[n] + %[1]s[n+1])", "(%s[n-1] + %[1]s[n] + 2)"), names[1])
			step := names[0] + "[n] " + pick(d, "+= ", "-= ") + fmt.Sprintf(pick(d, "floor(%s/4)", "%s >> 2", "(%s >> 2)", "⌊%s/4⌋"), sum)
			plain += step + "\n"
			numbered += step + " " + fmt.Sprintf(comment, fmt.Sprintf(number, first+n)) + "\n"
		}
		got, err := readTransform(numbered)
		same(t, numbered+"error", err, nil)
		same(t, numbered, got, must(readTransform(plain)))
	})
}

func TestAMarkBetweenOperandsIsNeverDropped(t *testing.T) {
	for text, meant := range map[string]string{
		"d[n] += (s[n] + s[n+1]) // -2":                  "d[n] += floor(-(s[n] + s[n+1])/2)",
		"K = 3\nd[n] += s[n]*K // 4":                     "d[n] += floor(3*s[n]/4)",
		"d[n] += (1 + (s[n] >> 1)) // 2":                 "d[n] += floor((s[n] + 2)/4)",
		"d[n] -= (s[n] + s[n+1])/2 // (2)":               "d[n] -= (s[n] + s[n+1])/2",
		"d[n] -= s[n] // (1)\ns[n] += d[n] // (2)":       "d[n] -= s[n]\ns[n] += d[n]",
		"a = -0.5\nd[n] += a*(s[n] + s[n+1]) // -0.5000": "d[n] -= (s[n] + s[n+1])/2",
	} {
		same(t, text, must(readTransform(text)), must(readTransform(meant)))
	}
	for _, text := range []string{"d[n] += s[n] // (2)", "d[n] += s[n] %/% 2", "d[n] += s[n] %% 2", "d[n] += floor(s[n]/2) % 256"} {
		fails(t, errOf(readTransform(text)), ErrSyntax, "line 1", "may be a comment")
	}
	for _, last := range []string{"hi = hi // 2", "hi //= 2", "hi %= 2", "hi = c(2, -2) %>% rev()"} {
		fails(t, errOf(readBank("lo = [1, 1]\nhi = [2, -2]\n"+last)), ErrSyntax, "line 3", "may be a comment")
	}
	f := must(ReadSteps(strings.NewReader("d[n] -= floor(s[n]/2) // 3")))
	contains(t, strings.Join(f.Notes, "\n"), `took "// 3" as a comment`)
}
