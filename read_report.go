package lifting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file reads what stands around the equations in Cascade.Text, and in the reports that embed it.

// A report is the parts of such a text.
type report struct {
	script      string            // what is left for the reader of equations, with its lines in their places
	printed     []string          // the lines that Cascade.Text would have written
	order       []string          // the names of the matrices, from the left
	matrices    map[string]string // their text, by name
	field       string            // the clause that defines a
	lag         [2]int
	conventions string
	line        int // of the conventions
}

func squeezed(line string) string { return strings.Join(strings.Fields(line), " ") }

func reportOf(text string) (r report, err error) {
	isReport := strings.Contains(text, centeredIntro) || strings.Contains(text, lagIntro)
	r.matrices = map[string]string{}
	var script strings.Builder
	isTrace := false
	for whole, n := range lines(text) {
		line := squeezed(whole)
		conventions, isConventions := conventionsIn(line)
		label, _, hasColon := strings.Cut(line, ":")
		isDerived := hasColon && slices.Contains(labelTexts[:], label)
		// A trace of the algorithm begins with the bank's matrix, and ends before its factors. It has no equations.
		goesOn := line != "" && !strings.HasPrefix(line, "H = ") && !strings.Contains(line, "[n")
		isTrace = strings.HasPrefix(line, "H = [[") || isTrace && goesOn
		switch {
		case isConventions && r.line > 0:
			return r, errorf(ErrSyntax, "line %d: the conventions are given again, after line %d", n, r.line)
		case isConventions:
			r.conventions, r.line = conventions, n
		case !isReport:
			script.WriteString(whole)
		case line == "", isTrace, isDerived:
		default:
			r.printed = append(r.printed, line)
			if !r.takeLine(line) {
				script.WriteString(whole)
			}
		}
		script.WriteByte('\n')
	}
	r.script = script.String()
	return r, nil
}

// conventionsIn returns the conventions on a line of a report, or in the string that follows a table of MATLAB.
func conventionsIn(line string) (conventions string, found bool) {
	if quoted, found := strings.CutPrefix(line, LabelConventions.String()+" = '"); found {
		return strings.CutSuffix(strings.TrimSuffix(quoted, ";"), "'")
	}
	return strings.CutPrefix(line, LabelConventions.String()+":")
}

// takeLine takes a line of Cascade.Text that is no equation, and reports whether it is one.
func (r *report) takeLine(line string) bool {
	name, value, _ := strings.Cut(line, " = ")
	switch {
	case name == "H" && strings.Trim(value, "DUZJCI0123456789 ") == "":
		r.order = strings.Fields(value)
	case len(name) < 6 && strings.Trim(name, "DUZJCI0123456789") == "" && strings.HasPrefix(value, "[["):
		r.matrices[name] = value
	case name == "where "+fieldSymbol:
		r.field = line
	case strings.HasPrefix(line, lagIntro):
		return r.takeLags(line)
	default:
		return line == centeredIntro || line == causalIntro || line == fmt.Sprintf(roundedRemark, printedDigits)
	}
	return true
}

func (r *report) takeLags(line string) bool {
	parts := strings.Split(line, "x[2n")
	for i := 0; i < len(r.lag) && i+1 < len(parts); i++ {
		text, _, _ := strings.Cut(parts[i+1], "-k]")
		r.lag[i], _ = strconv.Atoi(text) // none is 0, and anything else fails the comparison below
	}
	r.lag[1]--
	return max(r.lag[0], -r.lag[0], r.lag[1], -r.lag[1]) < 1<<20 && line == lagText(r.lag)
}

// exact returns the cascade of the matrices, if the text is just what that cascade prints.
// The equations may have rounded decimals, and the matrices never do.
func (r *report) exact() (c Cascade, ok bool) {
	if len(r.order) == 0 || len(r.order) > 2*maxSteps+3 {
		return Cascade{}, false
	}
	p, f := newParser("matrix", r.field), Cascade{}.Factors()
	delay := 0
	for _, name := range slices.Backward(r.order) {
		p.start("matrix", r.matrices[name])
		m := p.matrix()
		if p.finish() != nil {
			return Cascade{}, false
		}
		diagonal := [2]int{max(0, m.e[0][0].Degree()), max(0, m.e[1][1].Degree())}
		switch name[0] {
		case 'C':
			f.Delays.Column = diagonal
		case 'J':
			f.Swap = true
		case 'Z':
			delay = diagonal[0] + diagonal[1]
		case 'U':
			update := bitOf(m.e[0][1].IsZero())
			f.Steps, delay = append(f.Steps, Step{update, m.e[update][1-update], delay}), 0
		case 'D':
			f.Delays.Row, f.Gain = diagonal, [2]Number{m.e[0][0].Coeff(diagonal[0]), m.e[1][1].Coeff(diagonal[1])}
		}
	}
	c, err := NewCascade(f)
	return c, err == nil && (r.prints(c.Text()) || r.prints(c.CausalText()))
}

func (r *report) prints(text string) bool {
	own, _ := reportOf(text) // it has no conventions
	return slices.Equal(own.printed, r.printed)
}

// applyConventions gives f the conventions of a line such as "--edge clamp --shift 1".
func (r *report) applyConventions(f *StepFile) error {
	t := &f.Transform
	var seen []string
	for words := strings.Fields(r.conventions); len(words) > 0; words = words[2:] {
		if len(words) < 2 || slices.Contains(seen, words[0]) {
			return errorf(ErrSyntax, "the convention %q needs one value", abridge(words[0]))
		}
		seen = append(seen, words[0])
		var err error
		switch value := words[1]; words[0] {
		case "--rounding":
			err = f.setRoundings(value)
		case "--edge":
			err = parseName(&t.Edge, value, HalfSample)
		case "--order":
			err = parseName(&t.Order, value, RowsFirst)
		case "--lone":
			if t.KeepLone = value == "keep"; !t.KeepLone && value != "double" {
				err = errorf(ErrSyntax, "%q is none of double, keep", abridge(value))
			}
		case "--shift":
			if t.Shift, err = strconv.Atoi(value); err != nil {
				err = errorf(ErrSyntax, "the shift %q is no whole number", abridge(value))
			}
		default:
			err = errorf(ErrSyntax, "%q is no convention", abridge(words[0]))
		}
		if err != nil {
			return err
		}
	}
	return t.check()
}

// roundings returns those that the conventions give, if they give any.
func (r *report) roundings() []Rounding {
	words := strings.Fields(r.conventions)
	if i := slices.Index(words, "--rounding") + 1; 0 < i && i < len(words) {
		each, _ := parseRoundings(words[i]) // applyConventions reports any error
		return each
	}
	return nil
}

func parseRoundings(list string) (each []Rounding, err error) {
	for _, name := range strings.Split(list, ",") {
		var r Rounding
		if err := parseName(&r, name, TowardZero); err != nil {
			return nil, err
		}
		each = append(each, r)
	}
	return each, nil
}

func (f *StepFile) setRoundings(list string) (err error) {
	typed := f.Transform
	if f.Transform.Rounding, err = parseRoundings(list); err != nil {
		return err
	}
	if f.Rounded > 0 && !typed.Equal(f.Transform) {
		return errorf(ErrSyntax, "the equations say how they round, and so do the conventions: leave out one or the other")
	}
	f.Rounded, f.Unrounded = f.Rounded+f.Unrounded, 0
	return nil
}
