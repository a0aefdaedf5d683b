package lifting

import "testing"

func TestALostSuperscriptIsToldFromASubtraction(t *testing.T) {
	for _, lowpass := range []string{"1 + z-1", "(1+z −1)/2", "z + z-1", "z-1 + z-2", "z^2 + 1 + z-1"} {
		fails(t, errOf(readBank("H0(z) = "+lowpass+"\nH1(z) = 1 - z^-1")), ErrSyntax, "line 1", "z^-1")
	}
	for _, text := range []string{"H0(z) = (z+1)/2\nH1(z) = z-1", "H0(z) = (-z^2+2z+6+2z^-1-z^-2)/8\nH1(z) = z-2+z^-1", "H0(z) = 1\nH1(z) = z-2+1/z"} {
		same(t, text, errOf(readBank(text)), nil)
	}
}
