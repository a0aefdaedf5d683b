package lifting

import (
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
