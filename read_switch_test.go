package lifting

import "testing"

func TestLinesThatAreSwitchedOffAreNeverRead(t *testing.T) {
	const steps, more = "d[n] -= (s[n] + s[n+1])/2\ns[n] += (d[n-1] + d[n])/4\n", "d[n] += s[n+2]/16\n"
	for _, text := range []string{
		steps + "%{\n" + more + "%}",
		" %{ \n%{\n%}\n" + more + "%}\n" + steps,
		"#ifndef STEPS_H\n" + steps + "#endif",
		"#if 1\n" + steps + "#endif",
		"#if you like, read on\n%{ is no block\n" + steps,
		"#ifdef _WIN32\n#include <math.h>\n#endif\n" + steps,
	} {
		got, err := readTransform(text)
		same(t, text+": error", err, nil)
		same(t, text, got, Transform{Cascade: legall53()})
	}
	for text, fragment := range map[string]string{
		steps + "#if 0\n" + more + "#endif":             "line 3: this #if",
		steps + "#ifdef EXTRA\n" + more + "#endif":      "line 3: this #if",
		"#if 1\n" + steps + "#else\n" + more + "#endif": "line 1: this #if",
		steps + "%{\n" + more:                           "line 3: the block comment is never closed",
	} {
		fails(t, errOf(readTransform(text)), ErrSyntax, fragment)
	}
	same(t, "taps", must(readBank(clean53+"%{\n1 2 3\n%}")).Matrix(), lgt53)
	fails(t, errOf(readBank("lo = {1,\n#if 0\n2,\n#endif\n1}")), ErrSyntax, "line 2: this #if")
	same(t, "samples", must(readSamples[int32]("1\n%{\n2\n%}\n3")).Pix, []int32{1, 3})
}
