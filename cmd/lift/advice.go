package main

import "strings"

// withFlags adds to each remedy in an error of the library the flag or the command that carries it out.
func withFlags(err error) string {
	text := err.Error()
	for _, advice := range []struct{ remedy, flags string }{
		{"a larger tolerance", "--tolerance"},
		{"complete it with a new highpass", "'lift complete'"},
		{"use linear-phase steps", "--linear-phase"},
		{"use steps of two taps", "--linear-phase --max-taps 2"},
		{"use symmetric edges", "--edge symmetric"},
		{"use no shift", "--shift 0"},
		{"do not keep lone samples", "--lone double"},
		{"take the columns first", "--order columns"},
		{"write a reversible segment", "--rounding half-up"},
		{"quantize the cascade", "--quantize 14"},
	} {
		text = strings.Replace(text, advice.remedy, advice.remedy+" ("+advice.flags+")", 1)
	}
	return text
}
