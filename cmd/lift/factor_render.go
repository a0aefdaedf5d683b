package main

import (
	"encoding/json"
	"strings"

	"github.com/lifting/lifting"
)

// render returns t in a format other than text.
func (j *factorJob) render(a *app, name string, s source, t lifting.Transform) (string, error) {
	j.source.Title = sourceName(name)
	if isDrawing := j.format == "latex" || j.format == "svg"; isDrawing && j.asGiven && hasConventions(t) {
		a.stderr.remark("--format %s shows the steps, and leaves out their conventions: %s", j.format, t.Conventions())
	}
	switch j.format {
	case "latex":
		return t.Cascade.LaTeX(), nil
	case "svg":
		return t.Cascade.SVG(j.source.Title), nil
	case "go":
		return t.GoSource(j.source)
	case "c":
		return t.CSource(j.source)
	case "atk":
		return j.segment(a, s, t)
	case "matlab":
		return t.MATLAB()
	}
	var stored json.Marshaler = t.Cascade
	switch {
	case j.asGiven && (hasConventions(t) || s.isWhole):
		if t.Equal(withoutRecord(s.Transform)) {
			t.Applied = s.Transform.Applied // it still undoes those samples
		}
		stored = t
	case hasConventions(t):
		a.stderr.remark("the JSON of a cascade leaves out what else %s brings (%s): 'lift apply --save' stores a transform whole", name, t.Conventions())
	}
	var text strings.Builder
	err := writeJSON(&text, stored)
	return text.String(), err
}

func withoutRecord(t lifting.Transform) lifting.Transform {
	t.Applied = nil
	return t
}
