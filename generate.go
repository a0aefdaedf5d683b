package lifting

import (
	"cmp"
	"embed"
	"fmt"
	"go/format"
	gotoken "go/token"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"
	"sync"
	"text/template"
)

// The generate family writes a transform as one file of source code that depends on nothing.
// This file has the options, and what all the writers share.
//
//	generate_block.go    the whole transform of an image, for one type of sample
//	generate_stream.go   the causal ladder, as a stream in C
//	generate_verilog.go  the causal ladder, as a circuit
//
// generate_c.go and generate_go.go choose among these, and have the syntax of a block in each language, and its loops.

// SourceOptions steer the methods GoSource, CSource, CHeader and VerilogSource.
type SourceOptions struct {
	// Name goes into the name of each function: ForwardName in Go, and name_forward
	// in C. It is made of ASCII letters, digits and underscores, and starts with a letter.
	Name string

	// Type is that of the samples. Go and C need one, and a circuit has none.
	Type SampleType

	// Direction, unless it is empty, leaves out the functions of the other direction.
	Direction Direction

	// Stream asks for C that runs on one chunk of a signal after another. See [Transform.CSource].
	Stream bool

	// Rows asks for C that runs on one row of an image after another. See [Transform.CSource].
	Rows bool

	// PartialSums gives a stream or a circuit the form that has [Cost.PartialSumRegisters].
	PartialSums bool

	// Pipeline puts a stage of registers after each step of a circuit.
	Pipeline bool

	Package string // of Go source; the default is "wavelet"
	Title   string // any text, by which the first comment names the bank
	Remark  string // any text, for that comment to add
}

// GoSource returns a Go file that imports nothing, and needs only Go 1.18.
//
// It has the functions below, which run the whole real transform t on an image. Their results
// are those of [Plan.Forward2D] and [Plan.Inverse2D], bit for bit and in the same layout. They allocate nothing,
// and panic at bad arguments. On integers, the comment at the head of the file says which inputs cannot overflow.
//
//	func WorkSize(width, height int) int
//	func ForwardBlock(x []T, width, height, stride, x0, y0, levels int, work []T)
//	func InverseBlock(x []T, width, height, stride, x0, y0, levels int, work []T)
func (t Transform) GoSource(opts SourceOptions) (string, error) {
	opts.Package = cmp.Or(opts.Package, "wavelet")
	if !gotoken.IsIdentifier(opts.Package) || opts.Package == "_" {
		return "", errorf(ErrRange, "%q cannot be the name of a package", abridge(opts.Package))
	}
	if isLadder := opts.Stream || opts.PartialSums || opts.Pipeline; isLadder || opts.Rows {
		return "", errorf(ErrRange, "a stream, rows, partial sums and a pipeline are not written in Go, "+
			"which has Plan.NewAnalyzer and Plan.ForwardRows")
	}
	text, err := t.goText(opts)
	if err != nil {
		return "", err
	}
	formatted, err := format.Source([]byte(text))
	return string(formatted), err
}

// CSource is [Transform.GoSource] for C99, and the default name is "lifting". The functions end in _work_size,
// _forward_block and _inverse_block, and the last two return −1 for bad arguments, and otherwise 0.
//
// With opts.Rows, the file has these functions instead, which take or give the image a row at a time, as
// [Plan.ForwardRows] does. They ask a function of the caller's where each row of each band is. The header describes them.
//
//	typedef T *lifting_band_row(void *user, int level, int band, ptrdiff_t y);
//	ptrdiff_t lifting_rows_work_size(ptrdiff_t width, int levels);
//	int lifting_rows_begin(lifting_rows *s, ptrdiff_t width, ptrdiff_t height, ptrdiff_t x0, ptrdiff_t y0,
//		int levels, lifting_band_row *band_row, void *user, T *work);
//	void lifting_forward_row(lifting_rows *s, const T *row);
//	void lifting_inverse_row(lifting_rows *s, T *row);
//
// With opts.Stream, the file has the causal transform of an [Analyzer] and a [Synthesizer] instead, which has no edges.
// A struct of zeros is the start of a signal, and the file's head gives the latency and the safe range of integers.
//
//	size_t lifting_analyze(lifting_analyzer *s, const T *x, size_t n, T *low, T *high);
//	void lifting_synthesize(lifting_synthesizer *s, const T *low, const T *high, size_t n, T *x);
func (t Transform) CSource(opts SourceOptions) (string, error) {
	source, _, err := t.cText(opts)
	return source, err
}

// CHeader returns the header, for C and C++, of the file that [Transform.CSource] writes with the same options.
// That file does not need it.
func (t Transform) CHeader(opts SourceOptions) (string, error) {
	_, header, err := t.cText(opts)
	return header, err
}

// A SampleType is the type of the samples in generated code.
type SampleType string

// The types of sample, by their names in Go. Each but Int16 is a [Sample].
const (
	Int16   SampleType = "int16" // with the integers of a plan on int32, while they fit
	Int32   SampleType = "int32"
	Int64   SampleType = "int64"
	Float32 SampleType = "float32"
	Float64 SampleType = "float64"
)

// String returns the name of t.
func (t SampleType) String() string { return string(t) }

// A Direction is one half of a transform.
type Direction string

// The halves that generated code can have alone.
const (
	ForwardOnly Direction = "forward" // for an encoder
	InverseOnly Direction = "inverse" // for a decoder
)

// String returns the name of d.
func (d Direction) String() string { return string(d) }

// halves returns the directions that the options ask for: both, one, or none if the direction is unknown.
func (o SourceOptions) halves() []Direction {
	isAsked := func(d Direction) bool { return o.Direction == "" || o.Direction == d }
	return where([]Direction{ForwardOnly, InverseOnly}, isAsked)
}

// check returns nil if o can steer the code of t.
func (o SourceOptions) check(t Transform) error {
	switch {
	case !isFunctionName(o.Name):
		return errorf(ErrRange, "%q cannot go into the name of a function: "+
			"use up to 64 ASCII letters, digits and underscores, and start with a letter", abridge(o.Name))
	case len(o.halves()) == 0:
		return errorf(ErrRange, "the direction %q is neither forward nor inverse", abridge(string(o.Direction)))
	case t.Edge == HalfSample:
		return errorf(ErrRange, "generated code applies an edge at each step, "+
			"and the half-sample edge holds only for the whole cascade: use a plan, or another edge")
	}
	return t.check()
}

func isFunctionName(name string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	startsWell := name == "" || strings.Contains(letters, name[:1])
	return len(name) <= 64 && startsWell && strings.Trim(name, letters+"0123456789_") == ""
}

// openingComment marks a file as generated, and gives its title and its remark.
// Quoted, no text can end the comment, continue it or pass for a directive.
func (o SourceOptions) openingComment() string {
	text := "// Code generated by lifting. DO NOT EDIT.\n//\n"
	if o.Title != "" {
		text += fmt.Sprintf("// The bank is %q.\n", o.Title)
	}
	if o.Remark != "" {
		text += fmt.Sprintf("// Note: %q.\n", o.Remark)
	}
	return text
}

func commentLines(lines []string) string {
	return joinFunc(lines, "", func(line string) string { return "// " + line + "\n" })
}

// integerCaveats returns sentences for the head of a file, on how integers differ from the exact bank: they
// leave out the gains, and may round the taps. The argument code is what the sentences call the generated code.
func (c Cascade) integerCaveats(code string) (caveats []string) {
	steps, _ := c.integerSteps(nil) // if this fails, there is no such code
	_, omitted := c.integerGains()
	if !omitted[0].Equal(numberOne) || !omitted[1].Equal(numberOne) {
		caveats = append(caveats, fmt.Sprintf("The %s leave out gains of %s (lowpass) and %s (highpass).",
			code, floatText(omitted[0]), floatText(omitted[1])))
	}
	if slices.ContainsFunc(steps, func(s integerStep) bool { return !s.exact }) {
		caveats = append(caveats, fmt.Sprintf("The %s round taps to %d fractional bits.", code, fractionBits))
	}
	return caveats
}

// towardSignal returns two statements that are valid in both Go and C. They take an index i that lies before
// or after a signal of n samples, and move it by the rule of the edge. Repeated, they bring it inside.
func towardSignal(e Edge) (fromBefore, fromAfter string) {
	switch e {
	case Symmetric:
		return "i = -i", "i = 2*(n - 1) - i"
	case Clamped:
		return "i += 2", "i -= 2"
	}
	return "i += (n + 1 - (-i)%2) / 2 * 2", "i -= (n + 1 - i%2) / 2 * 2"
}

func (t SampleType) isFloat() bool { return t == Float32 || t == Float64 }

func (t SampleType) bits() int {
	return map[SampleType]int{Int16: 16, Int32: 32, Int64: 64, Float32: 32, Float64: 64}[t]
}

func (t SampleType) check() error {
	if t == "" {
		return advise(errorf(ErrRange, "code needs the type of its samples"), "type float64", "type int32")
	}
	if t.bits() == 0 {
		return errorf(ErrRange, "the type %q is none of int16, int32, int64, float32 and float64", abridge(string(t)))
	}
	return nil
}

func floatText(x Number) string { return strconv.FormatFloat(x.Float64(), 'g', -1, 64) }

//go:embed templates/block.* templates/stream.* templates/circuit.*
var templateFiles embed.FS

// parsed has the templates once they are needed. A sync.OnceValue would link their parser into every program.
var parsed struct {
	sync.Once
	all *template.Template
}

// parseTemplates parses the templates. A line that only opens,
// divides or closes a block of a template leaves no line behind.
func parseTemplates() {
	all := template.New("").Option("missingkey=error")
	files, _ := templateFiles.ReadDir("templates") // they are embedded
	for _, file := range files {
		data, _ := templateFiles.ReadFile("templates/" + file.Name())
		var text strings.Builder
		for line := range lines(strings.TrimRight(string(data), "\r\n")) {
			keyword, _, _ := strings.Cut(strings.TrimSuffix(line, "}}"), " ")
			isControl := slices.Contains([]string{"{{if", "{{else", "{{range", "{{with", "{{define", "{{template", "{{end", "{{/*"}, keyword)
			if text.WriteString(line); !isControl || strings.Count(line, "{{") > 1 {
				text.WriteByte('\n')
			}
		}
		template.Must(all.New(file.Name()).Parse(text.String()))
	}
	parsed.all = all
}

// expand fills in a template. They are the package's own, so one that fails is a bug.
func expand(name string, data any) string {
	var b strings.Builder
	parsed.Do(parseTemplates)
	if err := parsed.all.ExecuteTemplate(&b, name, data); err != nil {
		panic(err)
	}
	return b.String()
}

// stamp returns a name that differs between any two files of C whose texts do.
func stamp(name, text string) string {
	h := fnv.New32a()
	h.Write([]byte(text))
	return fmt.Sprintf("%s_flags_%08x", name, h.Sum32())
}

// safeBitsRemark lists the widest safe input at 1, 2 and more levels.
func safeBitsRemark(bits []int) string {
	var entries []string
	for i, b := range bits {
		if b > 0 {
			entries = append(entries, fmt.Sprintf("%d at %d", b, i+1))
		}
	}
	return "The signed bits of input that are safe at each number of levels are " + strings.Join(entries, ", ") + "."
}
