package lifting

import (
	"strings"
	"testing"
)

func TestCodeThatIsNotUnderstoodStopsTheReading(t *testing.T) {
	const taps = "h = [1, 1]\ng = [1, -1]\n"
	for _, code := range []string{
		"g.reverse()", "g = g[::-1]", "g = g(end:-1:1);", "k = g[::-1]", "g.insert(0, 0.5)", "del g[0]", "slices.Reverse(g)",
		"std::reverse(g.begin(), g.end());", "[h, g] = deal(g, h);", "h, k = g, h", "g <<= 1", "g.data *= 2", "g.reverse!", "call flip(g)",
	} {
		fails(t, errOf(readBank(taps+code)), ErrSyntax, "line 3", "cannot evaluate")
		same(t, code+" as a comment", must(readBank(taps+"# "+code)), must(readBank(taps)))
	}
	const steps = "d[n] -= s[n]\ns[n] += d[n]/2\n"
	for _, code := range []string{"d.sort()", "whiten(d)", "np.negative(s, s)"} {
		fails(t, errOf(readTransform(steps+code)), ErrSyntax, "line 3", "put # before it")
	}
	for _, code := range []string{"x.reverse()", "random.shuffle(x)"} {
		fails(t, errOf(readSamples[float64]("x = [1, 2]\n"+code)), ErrSyntax, "line 2", "cannot evaluate")
	}
}

func TestProseAndOnlookersAreSkipped(t *testing.T) {
	const taps = "h = [1, 1]\ng = [1, -1]\n"
	for line, isReported := range map[string]bool{
		"print(g)": false, "stem(h)": false, "n = len(h)": false, "L = h.shape[0]": false, "return h, g": false, "rec_lo = h[::-1]": false,
		"y = conv(x, h)": true, "Here g[n] is the difference": true,
	} {
		b, err := readBank(taps + line)
		same(t, line+": error", err, nil)
		same(t, line, b, must(readBank(taps)))
		same(t, line+": reported", strings.Contains(strings.Join(b.Notes(), ""), "skipped line 3"), isReported)
	}
	same(t, "steps", errOf(readTransform("def forward(s, d):\n d[n] -= s[n]\n print(d)")), nil)
}
