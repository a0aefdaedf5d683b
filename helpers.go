package lifting

import (
	"bytes"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// General helpers, which know nothing of filters.

func bitOf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// isWithin reports whether least ≤ n ≤ most.
func isWithin(n, least, most int) bool { return least <= n && n <= most }

func reversed[T any](s []T) []T {
	s = slices.Clone(s)
	slices.Reverse(s)
	return s
}

const log2Ten = math.Ln10 / math.Ln2

// log2Sum returns log2(2^x + 2^y).
func log2Sum(x, y float64) float64 {
	if x < y {
		x, y = y, x
	}
	if !(y > x-60) {
		return x
	}
	return x + math.Log1p(math.Exp2(y-x))/math.Ln2
}

// joinFunc joins the text of each item.
func joinFunc[T any](items []T, sep string, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, sep)
}

// plural returns "1 step" or "2 steps".
func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// support returns a filter without the zeros at its start. It has none at its end.
func support[T any](filter []T, isZero func(T) bool) []T {
	for len(filter) > 0 && isZero(filter[0]) {
		filter = filter[1:]
	}
	return filter
}

// last returns the last item of a slice that has one.
func last[T any](items []T) T { return items[len(items)-1] }

func sumOf(x []float64) (sum float64) {
	for _, v := range x {
		sum += v
	}
	return sum
}

// unfused returns x·y, rounded. The conversion keeps a compiler from fusing that with
// an addition, as some do, which would make a result depend on the processor.
func unfused(x, y float64) float64 { return float64(x * y) }

func dot(x, y []float64) (sum float64) {
	for k := range x {
		sum += unfused(x[k], y[k])
	}
	return sum
}

// where returns the items that pass the test, in a new slice.
func where[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// nameOf returns the name of a constant that counts from 0, or its type and number.
func nameOf[T ~int](value T, typeName string, names ...string) string {
	if value < 0 || int(value) >= len(names) {
		return fmt.Sprintf("%s(%d)", typeName, int(value))
	}
	return names[value]
}

// lines yields each line of text with its number. A line may end in LF or in CR LF, and comes without either.
func lines(text string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		rest := text
		for n, more := 1, true; more; n++ {
			var line string
			line, rest, more = strings.Cut(rest, "\n")
			if !yield(strings.TrimSuffix(line, "\r"), n) {
				return
			}
		}
	}
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// leadingDigits returns the digits that s begins with.
func leadingDigits(s string) string {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n]
}

// trailingDigits returns the digits that s ends with.
func trailingDigits(s string) string {
	n := len(s)
	for n > 0 && isDigit(s[n-1]) {
		n--
	}
	return s[n:]
}

// volume returns the product of some lengths.
func volume(lengths []int) int {
	product := 1
	for _, n := range lengths {
		product *= n
	}
	return product
}

// parseName sets value to the constant, from 0 to highest, that has the given name.
func parseName[T interface {
	~int
	fmt.Stringer
}](value *T, name string, highest T) error {
	var names []string
	for c := range highest + 1 {
		if c.String() == name {
			*value = c
			return nil
		}
		names = append(names, c.String())
	}
	return errorf(ErrSyntax, "%q is none of %s", abridge(name), strings.Join(names, ", "))
}

// signedText returns "+2", "-1", or "" for 0.
func signedText(k int) string { return strings.TrimPrefix(fmt.Sprintf("%+d", k), "+0") }

// jsonError restates an error of encoding/json without the names of Go types.
func jsonError(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	var own *detailedError
	switch {
	case errors.As(err, &own):
		return err
	case errors.As(err, &syntax):
		return errorf(ErrSyntax, "line %d is not valid JSON: %v", line(syntax.Offset), err)
	case errors.As(err, &mismatch) && mismatch.Field == "":
		return errorf(ErrSyntax, "expected a JSON object, found a JSON %s", mismatch.Value)
	case errors.As(err, &mismatch):
		return errorf(ErrSyntax, "line %d: %q cannot be a JSON %s",
			line(mismatch.Offset), strings.ToLower(mismatch.Field), abridge(mismatch.Value))
	}
	return errorf(ErrSyntax, "%s", abridge(strings.TrimPrefix(err.Error(), "json: ")))
}

// checkJSONValue refuses what encoding/json would misread in silence:
// a key given twice, and null for a value.
func checkJSONValue(d *json.Decoder, key string, depth int) error {
	if depth > maxNesting {
		return errorf(ErrLimit, "the JSON nests deeper than the limit of %d", maxNesting)
	}
	d.UseNumber()
	token, err := d.Token()
	if err != nil {
		return errorf(ErrSyntax, "the file is not valid JSON: %v", err)
	}
	// Nothing is read from the derived keys of a cascade.
	if token == nil && !slices.Contains([]string{"signature", "schema", "condition"}, key) {
		return errorf(ErrSyntax, "%q cannot be null: give it a value, or leave it out", key)
	}
	if token != json.Delim('{') && token != json.Delim('[') {
		return nil
	}
	seen := map[string]bool{}
	for d.More() {
		if token == json.Delim('{') {
			name, _ := d.Token() // a bad key fails as the next value
			key = strings.ToLower(fmt.Sprint(name))
			if seen[key] {
				return errorf(ErrSyntax, "the key %q is given twice", abridge(key))
			}
			seen[key] = true
		}
		if err := checkJSONValue(d, key, depth+1); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}

// decodeVersioned strictly decodes an object of the given format version, and
// no other, into out. What names the kind of value, for messages.
func decodeVersioned[T any](data []byte, what string, version int, out *T) error {
	if len(data) > maxFileBytes {
		return errorf(ErrLimit, "the %s is longer than the limit of %d bytes", what, maxFileBytes)
	}
	var head struct{ Version *int }
	if err := json.Unmarshal(data, &head); err != nil {
		return jsonError(data, err)
	}
	if head.Version == nil {
		return errorf(ErrSyntax, `the JSON has no "version", so it is not a %s`, what)
	}
	if *head.Version != version {
		return errorf(ErrSyntax, "the %s has format version %d, and this release reads version %d",
			what, *head.Version, version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(out); err != nil {
		return jsonError(data, err)
	}
	return checkJSONValue(json.NewDecoder(bytes.NewReader(data)), "", 0)
}

// unmarshalJSON decodes data into value, which an error leaves as it was. So does
// null, by the convention of encoding/json.
func unmarshalJSON[T any](value *T, data []byte, decode func([]byte) (T, error)) error {
	if string(data) == "null" {
		return nil
	}
	decoded, err := decode(data)
	if err == nil {
		*value = decoded
	}
	return err
}

// unmarshalOrIgnore reads a JSON string into value, and ignores null and {}.
func unmarshalOrIgnore(data []byte, value encoding.TextUnmarshaler) error {
	if bare := string(bytes.Join(bytes.Fields(data), nil)); bare == "null" || bare == "{}" {
		return nil
	}
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return errorf(ErrSyntax, "expected a JSON string, found %s", abridge(string(data)))
	}
	return value.UnmarshalText([]byte(text))
}
