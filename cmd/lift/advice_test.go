package main

import (
	"os"
	"strings"
	"testing"
)

func TestEachRemedyNamesItsFlags(t *testing.T) {
	for line, flags := range map[string]string{
		"factor dmey":                                            "a larger tolerance (--tolerance)",
		"count dmey":                                             "('lift complete')",
		"factor db2 --format atk":                                "(--linear-phase)",
		"factor ccsds97m --format atk":                           "(--linear-phase --max-taps 2)",
		"factor vc2-legall53 --format atk":                       "(--edge symmetric)",
		"factor lgt53 --format atk --shift 1":                    "(--shift 0)",
		"factor lgt53 --format atk --lone keep":                  "(--lone double)",
		"factor lgt53 --format atk --order rows --rounding ceil": "(--order columns)",
		"factor openjpeg-97 --format atk --lone double":          "(--rounding half-up)",
		"factor jpeg2000-97 --format atk --rounding floor":       "(--quantize 14)",
	} {
		lift("", line).expect(t, exitFailed, "", flags)
	}
}

func TestTheNameOfAFileIsNoRemedy(t *testing.T) {
	inNewFolder(t)
	const name = "use no shift, or a larger tolerance.txt"
	succeeds(t, os.WriteFile(name, []byte("0.5 0.6 0.1 0.3\n0.5 -0.6 0.2 0.1"), 0o666))
	o := lift("", "count", name).expect(t, exitFailed, "", "lift: "+name+": ")
	same(t, strings.Fields(o.stderr[strings.Index(o.stderr, "(--tolerance)"):])[1], "lets")
}
