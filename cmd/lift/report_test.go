package main

import (
	"regexp"
	"slices"
	"strings"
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

func TestACheckOpensWithItsVerdictAndItsCulprit(t *testing.T) {
	report := lift("d[n] -= (s[n] + s[n+1])/2\ns[n] += 0.26*(d[n-1] + d[n])", "check - lgt53").stdout
	labels := regexp.MustCompile(`(?m)^[^:]+`).FindAllString(report, -1)
	same(t, strings.Join(slices.Concat(labels[:2], labels[len(labels)-1:]), " "), "bank culprit product")
}
