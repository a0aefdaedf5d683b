package lifting

import (
	"cmp"
	"fmt"
	"go/format"
	gotoken "go/token"
	"iter"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// SourceOptions steer the methods GoSource and CSource.
type SourceOptions struct {
	// Name goes into the name of each function: ForwardName in Go, and name_forward
	// in C. It is made of ASCII letters, digits and underscores, and starts with a letter.
	Name string

	Package string // of Go source; the default is "wavelet"
	Title   string // any text, for the first comment

	// Unless they are zero, these replace those of the transform. The zero Edge is [Symmetric], so it
	// cannot replace the clamped edge of a transform such as VC-2's: set [Transform.Edge] for that.
	Edge     Edge
	Rounding []Rounding
}

// GoSource is [Transform.GoSource] for c with the conventions of JPEG 2000.
func (c Cascade) GoSource(opts SourceOptions) (string, error) {
	return Transform{Cascade: c}.GoSource(opts)
}

// CSource is [Transform.CSource] for c with the conventions of JPEG 2000.
func (c Cascade) CSource(opts SourceOptions) (string, error) {
	return Transform{Cascade: c}.CSource(opts)
}

// GoSource returns a Go file that imports nothing. Its functions Forward and Inverse on
// float64, and ForwardInt and InverseInt on int32, run one level of the real transform t on a
// signal, in place, from an even origin. Four more, such as Forward2D, do so on an image.
// They compute what a [Plan] does, the integer ones bit for bit, but leave the bands interleaved.
func (t Transform) GoSource(opts SourceOptions) (string, error) {
	opts.Package = cmp.Or(opts.Package, "wavelet")
	if !gotoken.IsIdentifier(opts.Package) || opts.Package == "_" {
		return "", errorf(ErrRange, "%q cannot be the name of a package", abridge(opts.Package))
	}
	f, err := t.source(goLanguage, opts)
	if err != nil {
		return "", err
	}
	f.writeGo(opts.Package)
	formatted, err := format.Source([]byte(f.String()))
	return string(formatted), err
}

// CSource is [Transform.GoSource] for C99. The functions end in _forward, _inverse,
// _forward_int, _forward_2d and so on, and the default name is "lifting".
func (t Transform) CSource(opts SourceOptions) (string, error) {
	opts.Name = cmp.Or(opts.Name, "lifting")
	f, err := t.source(cLanguage, opts)
	if err != nil {
		return "", err
	}
	f.writeC()
	return f.String(), nil
}

// A language is the syntax of the statements in generated code. Its strings are formats.
type language struct {
	beyond, beyondInt string // a sample that may lie beyond an end, from the name and the index
	wide, weight      string // a sample in 64 bits, and a weight
	add, divide, sign string // of integers
	signed, truncate  string // a sample in 64 bits with its sign, and a division toward zero
}

var goLanguage = language{
	beyond:    "at%s(x, %s)",
	beyondInt: "atInt%s(x, %s)",
	wide:      "int64(%s)",
	weight:    "%d",
	add:       "x[i] %s= int32(%s)",
	divide:    "v := %s\n%s",
	sign:      "x[i] = -x[i]",
	signed:    "int64(%s)",
	truncate:  "v := %s\nif %s < 0 {\nv += %d\n}\n%s",
}

// Integers in C are summed as unsigned, so that overflow wraps as it does in a Plan.
var cLanguage = language{
	beyond:    "%s_at(x, n, %s)",
	beyondInt: "%s_at_int(x, n, %s)",
	wide:      "(uint64_t)%s",
	weight:    "%dULL",
	add:       "x[i] = (int32_t)((uint32_t)x[i] %s (uint32_t)(%s))",
	divide:    "int64_t v = (int64_t)(%s);\n        %s",
	sign:      "x[i] = (int32_t)-(uint32_t)x[i]",
	signed:    "(int64_t)%s",
	truncate:  "uint64_t v = %s;\n        if (%s < 0)\n            v += %dULL;\n        %s",
}

// A sourceFile is the transform in one language, ready to be laid out by format_source_go.go or format_source_c.go.
type sourceFile struct {
	strings.Builder
	Transform
	name  string
	forms []sourceForm
}

// line writes a line. The user's text is only ever an argument, and never part of a format.
func (f *sourceFile) line(format string, args ...any) { fmt.Fprintf(f, format+"\n", args...) }

// towardSignal returns statements, in both Go and C, that move i towards a signal of n samples.
func (f *sourceFile) towardSignal() (fromBefore, fromAfter string) {
	switch f.Edge {
	case Symmetric:
		return "i = -i", "i = 2*(n - 1) - i"
	case Clamped:
		return "i += 2", "i -= 2"
	}
	return "i += (n + 1 - (-i)%2) / 2 * 2", "i -= (n + 1 - i%2) / 2 * 2"
}

// writePasses writes the passes of a level of an image, in their order.
func (f *sourceFile) writePasses(shift, rows, columns string, inverse bool) {
	passes := inOrder(f.Order == RowsFirst, columns, rows)
	if f.Shift > 0 {
		passes = slices.Insert(passes, 0, shift)
	}
	f.line("%s", strings.Join(inOrder(inverse, passes...), "\n"))
}

func inOrder(reverse bool, parts ...string) []string {
	if reverse {
		return reversed(parts)
	}
	return parts
}

// A sourceForm is the transform on one type.
type sourceForm struct {
	isInteger, readsBeyond bool
	forward, inverse       []sourceLoop
}

// A sourceLoop updates one channel. Inner serves where no tap is beyond an end:
// from place Head on, and up to Tail places before the end. Outer serves elsewhere.
type sourceLoop struct {
	Channel, Head, Tail int
	Inner, Outer        string
}

// parts yields the condition and the statement of each stretch of l.
func (l sourceLoop) parts() iter.Seq2[string, string] {
	return func(yield func(condition, statement string) bool) {
		if l.Head > l.Channel && !yield(fmt.Sprintf("i < %d && i < n", l.Head), l.Outer) {
			return
		}
		if l.Tail == 0 {
			yield("i < n", l.Inner)
		} else if yield(fmt.Sprintf("i < n - %d", l.Tail), l.Inner) {
			yield("i < n", l.Outer)
		}
	}
}

func isFunctionName(name string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	return name == "" || len(name) <= 64 && strings.Contains(letters, name[:1]) && strings.Trim(name, letters+"0123456789_") == ""
}

// source returns a file that has its opening comment, and its statements ready.
func (t Transform) source(l language, opts SourceOptions) (*sourceFile, error) {
	if !isFunctionName(opts.Name) {
		return nil, errorf(ErrRange, "%q cannot go into the name of a function: use up to 64 ASCII letters, digits and underscores, and start with a letter", abridge(opts.Name))
	}
	t.Edge = cmp.Or(opts.Edge, t.Edge)
	if len(opts.Rounding) > 0 {
		t.Rounding = opts.Rounding
	}
	if _, err := CompileTransform[float64](t); err != nil {
		return nil, err
	}
	file := &sourceFile{Transform: t, name: opts.Name}
	file.line("// Code generated by lifting. DO NOT EDIT.\n//")
	comment := func(format string, args ...any) { file.line("// "+format, args...) }
	if opts.Title != "" {
		// Quoted, no text can end the comment, continue it or pass for a directive.
		comment("The bank is %s.", strconv.Quote(opts.Title))
	}
	form := t.Cascade.Centered()
	comment("One level of lifting, in place, with %v edges. Coefficients are rounded to float64.", t.Edge)
	comment("Afterwards place i holds sum h[k] x[i+lag-k], with lag %d for the lowpass and %d for the highpass.", form.Lag[0], form.Lag[1])
	if t.Shift > 0 {
		comment("The level first shifts its input left by %s.", plural(t.Shift, "bit"))
	}
	file.forms = []sourceForm{l.floatForm(form, opts.Name)}

	steps, err := t.Cascade.integerSteps(t.Rounding)
	if err != nil {
		comment("There are no integer functions: %v.", err)
	} else {
		applied, omitted := t.Cascade.integerGains()
		if !omitted[0].Equal(numberOne) || !omitted[1].Equal(numberOne) {
			comment("The integer functions leave out gains of %s (lowpass) and %s (highpass).", floatText(omitted[0]), floatText(omitted[1]))
		}
		if slices.ContainsFunc(steps, func(s integerStep) bool { return !s.exact }) {
			comment("The integer functions round taps to %d fractional bits.", fractionBits)
		}
		file.forms = append(file.forms, l.integerForm(steps, applied, opts.Name))
	}
	file.line("")
	return file, nil
}

// add adds a loop to the forward function, and the loop that undoes it to the inverse.
// Its body is given the sign with which to apply it, and the text of the sample at an offset.
func (f *sourceForm) add(loop sourceLoop, beyond func(index string) string, body func(sign string, sample func(offset int) string) string) {
	index := func(offset int) string { return fmt.Sprintf("i%+d", offset) }
	signed := func(sign string) sourceLoop {
		loop.Inner = body(sign, func(offset int) string { return "x[" + index(offset) + "]" })
		if loop.Head > loop.Channel || loop.Tail > 0 {
			loop.Outer = body(sign, func(offset int) string { return beyond(index(offset)) })
			f.readsBeyond = true
		}
		return loop
	}
	f.forward = append(f.forward, signed("+"))
	f.inverse = slices.Insert(f.inverse, 0, signed("-"))
}

func loopOf(s CenteredStep) sourceLoop {
	return sourceLoop{Channel: s.Update, Head: max(0, -s.offset(0)), Tail: max(0, s.offset(len(s.Taps)-1))}
}

func floatText(x Number) string { return strconv.FormatFloat(x.Float64(), 'g', -1, 64) }

func (l language) floatForm(form Centered, name string) sourceForm {
	var f sourceForm
	beyond := func(index string) string { return fmt.Sprintf(l.beyond, name, index) }
	for _, s := range form.Steps {
		f.add(loopOf(s), beyond, func(sign string, sample func(int) string) string {
			return "x[i] " + sign + "= " + s.sum(floatText, func(k int) string { return sample(s.offset(k)) })
		})
	}
	for i, gain := range form.Gain[:] {
		if !gain.Equal(numberOne) {
			f.add(sourceLoop{Channel: i}, beyond, func(sign string, _ func(int) string) string {
				return "x[i] " + map[string]string{"+": "*", "-": "/"}[sign] + "= " + floatText(gain)
			})
		}
	}
	return f
}

func (l language) integerForm(steps []integerStep, signs [2]Number, name string) sourceForm {
	f := sourceForm{isInteger: true}
	beyond := func(index string) string { return fmt.Sprintf(l.beyondInt, name, index) }
	for _, s := range steps {
		if slices.ContainsFunc(s.weights, func(w int64) bool { return w != 0 }) { // or every tap is below 2^-33
			f.add(loopOf(s.CenteredStep), beyond, func(sign string, sample func(int) string) string { return l.integerStatement(s, sign, sample) })
		}
	}
	for i, sign := range signs[:] {
		if !sign.Equal(numberOne) {
			f.add(sourceLoop{Channel: i}, beyond, func(string, func(int) string) string { return l.sign })
		}
	}
	return f
}

// weightedSum writes Σ weights[k]·sample, with the given formats for a weight and for a sample.
func (s integerStep) weightedSum(weights []int64, weight, wide string, sample func(offset int) string) string {
	whole := s.CenteredStep
	whole.Taps = make([]Number, len(weights))
	for k, w := range weights {
		whole.Taps[k] = fraction(w, 1)
	}
	return whole.sum(func(w Number) string {
		r, _ := w.Rat()
		if w.isSign() {
			return r.RatString()
		}
		return fmt.Sprintf(weight, r.Num())
	}, func(k int) string { return fmt.Sprintf(wide, sample(s.offset(k))) })
}

func (l language) integerStatement(s integerStep, sign string, sample func(offset int) string) string {
	value := s.weightedSum(s.weights, l.weight, l.wide, sample)
	if s.bias > 0 {
		value += " + " + fmt.Sprintf(l.weight, s.bias)
	}
	shift, size := bits.TrailingZeros64(uint64(s.divisor)), int64(0)
	for _, w := range s.weights {
		size += max(w, -w)
	}
	switch {
	case s.truncates && size < 1<<32: // the sum fits in 64 bits
		return fmt.Sprintf(l.divide, value, fmt.Sprintf(l.add, sign, fmt.Sprintf("v / %d", s.divisor)))
	case s.truncates:
		return fmt.Sprintf(l.truncate, value, l.topOfSum(s, sample), s.divisor-1, fmt.Sprintf(l.add, sign, fmt.Sprintf("v >> %d", shift)))
	case !s.filter().isShift(): // see kernel32.liftByTaps
		return fmt.Sprintf(l.divide, value, fmt.Sprintf(l.add, sign, fmt.Sprintf("v/%d + (v%%%[1]d >> 63)", s.divisor)))
	case s.divisor > 1:
		value = fmt.Sprintf("(%s) >> %d", value, shift)
	}
	return fmt.Sprintf(l.add, sign, value)
}

// topOfSum writes ⌊Σ weights·samples/2^32⌋, which has the sign of a sum that may not fit in 64 bits.
// It takes the weights 16 bits at a time, and carries as in long multiplication.
func (l language) topOfSum(s integerStep, sample func(offset int) string) (top string) {
	for _, shift := range []int{0, 16, 32} {
		limbs := make([]int64, len(s.weights))
		for k, w := range s.weights {
			if limbs[k] = w >> shift; shift < 32 {
				limbs[k] &= 1<<16 - 1
			}
		}
		sum := s.weightedSum(limbs, "%d", l.signed, sample)
		if shift > 0 {
			sum += " + ((" + top + ") >> 16)"
		}
		top = sum
	}
	return top
}
