package lifting

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// This file is what a call can fail with: the kinds of error, the advice that they carry, and the limits on input.

// Every error that this package creates matches one of these with [errors.Is].
// Errors from a context or an [io.Reader] are passed on. Where another setting would avoid an error, [errors.As]
// finds in it a method Settings() []string, which lists each with its value, such as "edge symmetric".
var (
	// ErrSyntax is malformed text.
	ErrSyntax = errors.New("malformed text")
	// ErrLimit is input past one of the stated limits of size.
	ErrLimit = errors.New("limit exceeded")
	// ErrRange is an argument outside its range.
	ErrRange = errors.New("argument out of range")
	// ErrZeroDivisor is a division by zero.
	ErrZeroDivisor = errors.New("division by zero")
	// ErrField is a number that has no place in the field at hand.
	ErrField = errors.New("number outside the field")
	// ErrNotPR is a bank without perfect reconstruction.
	ErrNotPR = errors.New("not perfect reconstruction")
	// ErrSchema is a schema or choice that does not fit the matrix.
	ErrSchema = errors.New("schema does not fit")
	// ErrSignature is a signature that no factorization of the matrix has.
	ErrSignature = errors.New("signature does not fit")
	// ErrNotStandard is a cascade outside standard causal lifting form.
	ErrNotStandard = errors.New("not in standard causal lifting form")
	// ErrNotDegreeLifting is a cascade that is not left degree-lifting.
	ErrNotDegreeLifting = errors.New("not left degree-lifting")
	// ErrNotFound is a search or a catalogue look-up without a result.
	ErrNotFound = errors.New("not found")
)

// A detailedError is one of the errors above, told in the caller's terms.
type detailedError struct {
	kind    error
	message string
}

func (e *detailedError) Error() string { return e.message }

func (e *detailedError) Unwrap() error { return e.kind }

func errorf(kind error, format string, args ...any) error {
	return &detailedError{kind, fmt.Sprintf(format, args...)}
}

// An advisedError says a way out in its message, and carries that for a program too.
type advisedError struct {
	cause    error
	settings []string
}

// advise adds to err some settings that would each avoid it, such as "edge symmetric".
func advise(err error, settings ...string) error {
	if earlier := new(advisedError); errors.As(err, &earlier) {
		settings = slices.Concat(earlier.settings, settings)
	}
	return &advisedError{err, settings}
}

func (e *advisedError) Error() string { return e.cause.Error() }

func (e *advisedError) Unwrap() error { return e.cause }

func (e *advisedError) Settings() []string { return e.settings }

// abridge cuts text that is too long for a message.
func abridge(s string) string {
	const head, tail = 120, 40
	if utf8.RuneCountInString(s) <= head+tail+5 {
		return s
	}
	r := []rune(s)
	return string(r[:head]) + " ... " + string(r[len(r)-tail:])
}

// onLine adds a line number to an error, if there is one.
func onLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", line, err)
}

// The limits on input, which docs/limits.md lists.
const (
	maxFileBytes = 64 << 20 // of any text that is read whole
	maxSamples   = 1 << 28  // in a file of samples or of bands
	maxAxes      = 32       // of an [Array]
	maxLevels    = 64       // of a transform
	maxBands     = 1 << 12  // of one [DWT]; a level along k axes adds 2^k − 1

	maxDegree     = 4096    // of a polynomial in text, and of any delay
	maxSteps      = 4096    // in a schema, signature or cascade
	maxNesting    = 100     // of parentheses and brackets
	maxExponent   = 10_000  // after e or ^
	maxDigits     = 1 << 19 // of one number in text
	maxNumberBits = 1 << 21 // of any number computed while parsing
	maxParseWork  = 1 << 31 // in word products, beyond what the text's own digits need

	maxCascadeDegree = 4 * maxDegree // all delays and filter degrees of a cascade together

	maxTapFileBytes   = 4 << 20 // of a file of taps
	maxFilterBits     = 1 << 23 // of the taps of one filter in a file
	maxRepairUnknowns = 192     // taps that repair can move independently

	maxRadicals        = 6   // independent square roots in one field
	maxRadicandBits    = 512 // of a number under a square root
	maxFieldDegree     = 12  // of a minimal polynomial
	maxFieldCoeffsBits = 128 // of its integer coefficients
)
