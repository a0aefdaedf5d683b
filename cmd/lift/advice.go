package main

import (
	"errors"
	"strings"

	"github.com/lifting/lifting"
)

// remedyFlags has the flags or the command that carry out each remedy of the library.
var remedyFlags = map[lifting.Remedy]string{
	lifting.RemedyTolerance:     "--tolerance",
	lifting.RemedyComplete:      "'lift complete'",
	lifting.RemedyLinearPhase:   "--linear-phase",
	lifting.RemedyTwoTaps:       "--linear-phase --max-taps 2",
	lifting.RemedySymmetricEdge: "--edge symmetric",
	lifting.RemedyNoShift:       "--shift 0",
	lifting.RemedyDoubleLone:    "--lone double",
	lifting.RemedyColumnsFirst:  "--order columns",
	lifting.RemedyReversible:    "--rounding half-up",
	lifting.RemedyQuantize:      "--quantize 14",
}

// withFlags returns the message of an error, with the flags after each remedy that it carries.
func withFlags(err error) string {
	text := err.Error()
	for remedy, flags := range remedyFlags {
		// The name of a file, which may hold any words, comes before the cause.
		if at := strings.LastIndex(text, string(remedy)); at >= 0 && errors.Is(err, remedy) {
			end := at + len(remedy)
			text = text[:end] + " (" + flags + ")" + text[end:]
		}
	}
	return text
}
