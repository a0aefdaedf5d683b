package lifting

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// Every error that this package creates matches one of these with [errors.Is].
// Errors from a context or an [io.Reader] are passed on.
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
	remedy  Remedy // or ""
}

func (e *detailedError) Error() string { return e.message }

func (e *detailedError) Unwrap() error { return e.kind }

func (e *detailedError) Is(target error) bool { return e.remedy != "" && target == e.remedy }

// errorf returns an error of some kind. It carries any [Remedy] among the arguments.
func errorf(kind error, format string, args ...any) error {
	e := &detailedError{kind: kind, message: fmt.Sprintf(format, args...)}
	for _, arg := range args {
		if remedy, ok := arg.(Remedy); ok {
			e.remedy = remedy
		}
	}
	return e
}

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
