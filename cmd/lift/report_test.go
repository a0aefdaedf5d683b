package main

import (
	"regexp"
	"testing"
)

func TestAReportOpensWithItsStepsAndEndsWithItsMatrices(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"factor cdf97", "factor db2 --causal", "factor jpeg2000-53", "factor db2 --quantize 4"} {
		report := lift("", line).stdout
		pattern := `^.*\n\n(.*\n){0,2}  (low|high)1?\[n\] +\+?= (?s:.*)\nconditioning:(?s:.*)\n\nH = [^\n]*\n\n(  .*\n)+$`
		if !regexp.MustCompile(pattern).MatchString(report) {
			t.Errorf("%s gives\n%s", line, report)
		}
	}
}
