package lifting

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// This file reads samples from text: one array, or the bands of a DWT under their names. An array is
//
//	{ heading } ( table | list )
//
// Its first lines settle which, and what a comma between digits is. read_samples_layout.go reads the two.

// ReadArray reads decimal samples: a table, or lists in brackets, in the encodings and with the separators and
// comments that [ReadBank] takes. A signal in one row has one axis, any other table has two, and
// nested brackets give more. The notes say what was inferred or skipped.
//
// A missing sample is an error, and so is text that could mean two things, such as 1,300.
// The file is read as a stream, and may hold up to 2^28 samples.
func ReadArray[T Sample](r io.Reader) (a Array[T], notes []string, err error) {
	var samples sampleReader[T]
	if err := eachLine(r, samples.add); err != nil {
		return Array[T]{}, nil, err
	}
	a, err = samples.finish()
	return a, samples.notes, err
}

// ReadBandArrays reads the bands of a [DWT] from text, and says along how many axes they were made.
// Each is read as [ReadArray] reads a file, under a line with its name from [BandNames], such as "# cH2".
// Those of a signal may instead stand one on a line. The limit on samples is on all together.
func ReadBandArrays[T Sample](r io.Reader) (bands []Array[T], axes int, notes []string, err error) {
	var names []string
	var open *sampleReader[T]
	total := 0
	inBand := func(err error) error { return errorf(err, "band %d: %v", len(names), err) }
	finish := func() error {
		if open == nil {
			return nil
		}
		band, err := open.finish()
		if err != nil {
			return inBand(err)
		}
		notes = append(notes, where(open.notes, func(note string) bool { return !slices.Contains(notes, note) })...)
		bands, total, open = append(bands, band), total+len(band.Data), nil
		isOfManyAxes := len(names) > 1 && strings.HasPrefix(names[1], "aa")
		areTooMany := len(bands) > maxBands || len(bands) > 3*maxLevels+1 && !isOfManyAxes
		if total > maxSamples || areTooMany {
			return errorf(ErrLimit, "the file is above the limit of %d samples, or of the bands of %d levels",
				maxSamples, maxLevels)
		}
		return nil
	}
	err = eachLine(r, func(line textLine) error {
		text, name := strings.TrimSpace(line.text), bandName(line.text)
		isBlank := text == "" || text[0] == '#' || text[0] == '%'
		if name != "" || open == nil && !isBlank {
			if err := finish(); err != nil {
				return err
			}
			open, names = new(sampleReader[T]), append(names, name)
		}
		if open == nil {
			return nil
		}
		if err := open.add(line); err != nil {
			return inBand(err)
		}
		if last(names) == "" && !line.goesOn {
			return finish()
		}
		return nil
	})
	if err == nil {
		err = finish()
	}
	if err == nil {
		axes, err = axesOfBands(names)
	}
	if err != nil {
		return nil, 0, nil, err
	}
	return bands, axes, notes, nil
}

// bandName returns the name in a line such as "# cH2" or "# aad1", or "".
func bandName(line string) string {
	name := strings.Trim(line, "# \t,;")
	letters := strings.TrimSuffix(name, trailingDigits(name))
	isKey := len(letters) > 2 && letters != name && strings.Trim(letters, "ad") == ""
	if !strings.HasPrefix(line, "#") || !isKey && !slices.Contains([]string{"cA", "cH", "cV", "cD"}, letters) {
		return ""
	}
	return name
}

// axesOfBands returns how many axes were transformed to make bands with the given names.
// A name may lack its level, and the bands of a signal need none at all.
func axesOfBands(names []string) (int, error) {
	if len(names) < 2 {
		return 0, errorf(ErrSyntax, "the file has %s, and one level has a lowpass band and then a highpass band, "+
			"each on its own line", plural(len(names), "band"))
	}
	if strings.Join(names, "") == "" {
		return 1, nil
	}
	isName := func(name, full string) bool { return name == full || name+trailingDigits(full) == full }
	for axes := 1; 1<<axes <= len(names); axes++ {
		if slices.EqualFunc(names, BandNames(axes, (len(names)-1)/highBands(axes)), isName) {
			return axes, nil
		}
	}
	return 0, errorf(ErrSyntax, "the names of the bands must be cA and then, from the last level to the first, "+
		"cD for a signal, or cH, cV and cD for an image, or aad to ddd for three axes; these are %s",
		abridge(strings.Join(names, ", ")))
}

// sampleHead is how many bytes settle the headings, and what a comma is.
const sampleHead = 1 << 18

// A sampleReader takes the lines of one array.
type sampleReader[T Sample] struct {
	comments  commentFilter
	head      []textLine // the first lines, which wait until the layout is known
	headBytes int
	idle      int // the bytes since the last sample

	layout       sampleLayout // nil until it is known
	decimalComma bool
	samples      []T
	notes        []string
}

// A sampleLayout takes the lines after the headings, and finds the shape of their samples.
type sampleLayout interface {
	take(line textLine) error
	shape() ([]int, error)
}

func (r *sampleReader[T]) add(line textLine) (err error) {
	if r.idle += len(line.text) + 1; r.idle > maxFileBytes {
		return errorf(ErrLimit, "line %d: there is no sample in more than the limit of %d MiB",
			line.number, maxFileBytes>>20)
	}
	if strings.HasPrefix(line.text, "```") { // a fence of Markdown
		return nil
	}
	if line.text, err = r.comments.filter(line); err != nil {
		return err
	}
	if r.layout != nil {
		return r.layout.take(line)
	}
	if text := strings.Trim(line.text, codeSpaces); text != "" || len(r.head) > 0 && line.text == "" {
		r.head, r.headBytes = append(r.head, line), r.headBytes+len(line.text)+1
	}
	if r.headBytes < sampleHead {
		return nil
	}
	return r.start()
}

func (r *sampleReader[T]) finish() (a Array[T], err error) {
	if r.layout == nil {
		err = r.start()
	}
	if err = cmp.Or(err, r.comments.checkClosed()); err != nil {
		return a, err
	}
	if a.Shape, err = r.layout.shape(); err == nil && len(r.samples) == 0 {
		err = errorf(ErrSyntax, "the file holds no samples")
	}
	if err != nil {
		return Array[T]{}, err
	}
	return Array[T]{Data: r.samples, Shape: a.Shape}, nil
}

// start skips the headings, settles the layout and the commas, and reads the lines that have waited.
func (r *sampleReader[T]) start() error {
	table, body := &sampleTable[T]{sampleReader: r}, r.head
	r.layout, r.head = table, nil
	heading := ""
	for ; len(body) > 0; body = body[1:] {
		line, text := body[0], strings.Trim(body[0].text, " \t\f,;\"")
		if at := listStart(line.text); at >= 0 {
			r.layout, body[0].text = newSampleList(r, line.text[:at], line.text[at]), line.text[at:]
			break
		}
		next := ""
		if len(body) > 1 {
			next = body[1].text
		}
		isFrame := heading == "" && headsFrame(line.text, next)
		if !isFrame && text != "" && !isHeading(text, heading == "") {
			break
		}
		if err := checkHeading(text, next); err != nil {
			return onLine(line.number, err)
		}
		if text != "" {
			heading, table.blankLine = line.text, 0
			table.head(heading, next, isFrame)
			r.notes = addNote(r.notes, "skipped line %d as a heading: %q", line.number, abridge(text))
		} else if len(table.header) == 1 {
			table.blankLine = cmp.Or(table.blankLine, line.number)
		}
	}
	if err := cmp.Or(r.settleCommas(heading, body), checkNotBinary(body)); err != nil {
		return onLine(body[0].number, err)
	}
	for _, line := range body {
		if err := r.layout.take(line); err != nil {
			return err
		}
	}
	return nil
}

// settleCommas decides what a comma between digits is, or says why it cannot.
func (r *sampleReader[T]) settleCommas(heading string, body []textLine) error {
	e, isSpaced := commaEvidence{header: strings.TrimRight(heading, " \t\f,;")}, false
	for _, line := range body {
		e.add(line.text)
		isSpaced = isSpaced || strings.Contains(strings.TrimRight(line.text, codeSpaces), ", ")
	}
	_, isList := r.layout.(*sampleList[T])
	isOneColumn := e.widest == 1 && len(sampleFields(e.header)) == 1
	mayBeOneNumber := e.decimal || e.widest == 1 && !isList
	switch err := e.checkPoints(); {
	case !e.seen:
	case err != nil && mayBeOneNumber:
		return err
	case (mayBeOneNumber || isSpaced) && !e.notGroups:
		return errorf(ErrSyntax, "a comma such as that in 1,300 could group thousands, "+
			"be a decimal comma or separate two samples: remove it, make it a decimal point, or put a space after it")
	case e.separator, e.hasPoint, isList && !e.decimal:
	case e.decimal, isOneColumn:
		r.decimalComma, r.notes = true, slices.Insert(r.notes, 0, decimalCommaNote)
	case !isInteger[T]():
		return errorf(ErrSyntax, "each comma between digits could separate two samples or be a decimal comma: "+
			"put a space after the commas, or use decimal points")
	default:
		r.notes = append(r.notes, "read commas between digits as separators, since the samples are integers")
	}
	return nil
}

func sampleFields(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r < 128 && isSampleSeparator(byte(r)) })
}

func isSampleSeparator(b byte) bool {
	switch b {
	case ',', '"', '&', ';', '|', '\\':
		return true
	}
	return b <= ' '
}

// isHeading reports whether a line is mostly words. The first may be like "Run 3",
// but under a heading, or with decimals, that is a sample with a word before it.
func isHeading(line string, isFirst bool) bool {
	fields := sampleFields(line)
	numbers := len(where(fields, standsForSample))
	isWordThenNumber := numbers > 0 && !standsForSample(fields[0])
	isNumberedTitle := isFirst && isWordThenNumber && !strings.Contains(line, ".")
	return 2*numbers < len(fields) || 2*numbers == len(fields) && isNumberedTitle
}

// standsForSample reports whether a field is a number, or a missing, bounded or broken one, such as NaN or <0.5.
func standsForSample(field string) bool {
	bare := strings.TrimLeftFunc(field, func(r rune) bool {
		return r != '#' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	isMissing := strings.Trim(field, "+-.(?") == "" || standsForNoNumber(bare)
	isBound := strings.Count(field, "<")+strings.Count(field, ">") == 1 && strings.IndexAny(field, "<>") == 0
	isNumeric := leadingDigits(bare) != "" || mayBeTap(token{text: bare})
	return isMissing || isBound || isNumeric
}

// checkHeading refuses a line that shows that the numbers are not decimal, or are no table.
func checkHeading(heading, next string) error {
	_, setting, _ := strings.Cut(strings.ToLower(heading), "radix")
	radix, isSet := strings.CutPrefix(strings.TrimSpace(strings.Replace(setting, ":", "=", 1)), "=")
	radix, _, _ = strings.Cut(radix, ";")
	isDecimal := slices.Contains([]string{"10", "dec", "decimal", "uns"}, strings.TrimSpace(radix))
	words := sampleFields(heading + " " + next)
	hasTwoLines := heading != "" && next != ""
	looksHexadecimal := hasTwoLines && len(words[0]) > 1 && areWordsOf("0123456789abcdefABCDEF", words)
	switch {
	case isSet && !isDecimal, hasWord(heading, "hexadecimal", "octal"):
		return errorf(ErrSyntax, "%q says that the numbers are not decimal, and only those are read: "+
			"convert them if that is so, and leave out that line", abridge(heading))
	case looksHexadecimal:
		return errorf(ErrSyntax, "%q may be a heading, or hexadecimal: convert such samples to decimal, "+
			"or put # before a heading", abridge(heading))
	case heading == "P2":
		return errorf(ErrSyntax, "the file is a PGM image, not a table of samples")
	}
	return nil
}

// areWordsOf reports whether all the words have one width, and only the given digits.
func areWordsOf(digits string, words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool {
		return len(word) != len(words[0]) || strings.Trim(word, digits) != ""
	})
}

func checkNotBinary(body []textLine) error {
	const enough = 1 << 10
	var words []string
	for i := 0; i < len(body) && len(words) < enough && areWordsOf("01", words); i++ {
		words = append(words, sampleFields(body[i].text)...)
	}
	areBits := len(words) > 0 && len(words[0]) > 1 && areWordsOf("01", words)
	if !areBits || slices.Min(words)[0] != '0' {
		return nil
	}
	return errorf(ErrSyntax, "words of one width, with only 0 and 1 and leading zeros, may be binary: "+
		"convert them to decimal, or remove the leading zeros")
}

// cellEnd returns the length of the sample with which text begins.
func (r *sampleReader[T]) cellEnd(text string, isQuoted bool, ends func(byte) bool) int {
	for i := 1; i < len(text); i++ {
		if b := text[i]; b < '-' || b > '9' { // no digit, point or minus sign
			isDecimalMark := r.decimalComma && isDigit(text[i-1]) && leadingDigits(text[i+1:]) != ""
			isInside := b == ',' && (isQuoted || isDecimalMark)
			if ends(b) && !isInside {
				return i
			}
		}
	}
	return len(text)
}

// push adds the sample in a cell.
func (r *sampleReader[T]) push(cell string) (err error) {
	v, length := shortDecimal[T](cell)
	if length < len(cell) {
		if v, err = parseSample[T](cell, r.decimalComma); err != nil {
			return err
		}
	}
	return r.pushValue(v)
}

func (r *sampleReader[T]) pushValue(v T) error {
	if n := len(r.samples); n == maxSamples {
		return errorf(ErrLimit, "the file has more than the limit of %d samples", maxSamples)
	} else if n == cap(r.samples) { // room costs nothing until it is used, and a copy does
		r.samples = append(make([]T, 0, min(4*n+64, maxSamples)), r.samples...)
	}
	r.samples, r.idle = append(r.samples, v), 0
	return nil
}

// shortDecimal reads the plain number with which text begins, as most samples are, and returns its length, or 0.
// Its digits and its power of ten are both exact in a float64, so their quotient is rounded correctly.
func shortDecimal[T Sample](text string) (v T, length int) {
	const mostDigits, mostOfInteger = 15, 9 // every type of integer holds that many
	first := bitOf(text[0] == '-')
	end, point, n := first, -1, 0.0
	var whole uint64
	for ; end < len(text); end++ {
		if digit := text[end] - '0'; digit <= 9 {
			whole = 10*whole + uint64(digit)
		} else if text[end] == '.' && point < 0 {
			point = end
		} else {
			break
		}
	}
	switch digits := end - first - bitOf(point >= 0); {
	case digits == 0, digits > mostDigits, isInteger[T]() && (point >= 0 || digits > mostOfInteger):
		return 0, 0
	case point >= 0:
		n = float64(int64(whole)) / math.Pow10(end-point-1)
	default:
		n = float64(int64(whole))
	}
	return T(n * float64(1-2*first)), end
}

func parseSample[T Sample](cell string, decimalComma bool) (T, error) {
	const longest = 1 << 10
	if len(cell) > longest {
		return 0, errorf(ErrLimit, "a sample is longer than the limit of %d characters", longest)
	}
	text := cell
	if cell[0] == '\'' || cell[0] == '`' {
		text = strings.Trim(cell, "'`")
	}
	if decimalComma {
		text = strings.Replace(text, ",", ".", 1)
	}
	if isInteger[T]() {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil && int64(T(n)) == n {
			return T(n), nil
		}
	}
	if number, isOfC := strings.CutSuffix(text, "f"); isOfC && strings.Contains(text, ".") {
		text = number
	}
	v, err := strconv.ParseFloat(text, 64)
	// ParseFloat also takes Inf and NaN, which end in a letter, and hexadecimal, which has an x or an X.
	isHexadecimal := strings.Contains(text, "x") || strings.Contains(text, "X")
	isDecimal := text != "" && text[len(text)-1] <= '9' && !isHexadecimal
	switch {
	case err != nil && strings.ContainsAny(text, "'`"+string(groupSpace)) && leadingDigits(strings.TrimLeft(text, "+-")) != "":
		return 0, errorf(ErrSyntax,
			"the mark or space in %q could group thousands: remove it, or put a comma in its place", cell)
	case !isDecimal || err != nil && !math.IsInf(v, 0):
		return 0, errorf(ErrSyntax, "expected a decimal number, found %q", abridge(cell))
	case isInteger[T]() && v != math.Trunc(v):
		return 0, errorf(ErrSyntax, "expected an integer, found %q", abridge(cell))
	// From 2^53 on, a float64 no longer holds every integer.
	case math.IsInf(v, 0), math.IsInf(float64(T(v)), 0),
		isInteger[T]() && (math.Abs(v) >= 1<<53 || int64(T(int64(v))) != int64(v)):
		return 0, errorf(ErrRange, "%s is out of the range of %T", abridge(cell), T(0))
	}
	return T(v), nil
}
