package main

import (
	"bufio"
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/lifting/lifting"
)

// stream runs a reader on a file, or on standard input for "-".
func stream[T any](a *app, path string, reader func(*bufio.Reader) (T, error)) (T, error) {
	a.stderr.stopProgress() // someone may be typing
	defer a.stderr.startProgress("working")
	return await(a.ctx, func() (value T, err error) {
		in := a.stdin
		if path != "-" {
			f, err := os.Open(path)
			if err != nil {
				return value, err
			}
			defer f.Close()
			in = f
		}
		value, err = reader(bufio.NewReaderSize(in, 1<<16))
		return value, inFile(path, err)
	})
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", sourceName(path), err)
}

// sourceName returns what messages call an operand.
func sourceName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func (a *app) remarkOn(path string, notes []string) {
	for _, note := range notes {
		a.stderr.remark("%s: %s", sourceName(path), note)
	}
}

// read returns the contents of a file of taps or steps. If there is none, the operand may be a mistyped name.
func (a *app) read(path string) ([]byte, error) {
	data, err := stream(a, path, func(in *bufio.Reader) ([]byte, error) {
		return io.ReadAll(io.LimitReader(in, lifting.MaxFileBytes+1))
	})
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(path, `/\`) {
		if _, unknown := lifting.Lookup(path); unknown != nil {
			err = fmt.Errorf("there is no such file, and %w", unknown)
		}
	}
	return data, err
}

// parse runs a reader of the library on the contents of a file.
func parse[T any](a *app, path string, data []byte, reader func(io.Reader) (T, error)) (T, error) {
	value, err := await(a.ctx, func() (T, error) { return reader(bytes.NewReader(data)) })
	return value, inFile(path, err)
}

// namesAboveFiles win over a file of the same name, as they have since the first release.
// A file wins over any other name, so that a new one breaks no script. So this list never grows.
//
//go:embed tables/names_above_files.txt
var namesAboveFiles string

func isCatalogName(operand string) bool {
	_, err := lifting.LookupTransform(operand)
	return !errors.Is(err, lifting.ErrNotFound)
}

// isName reports whether an operand stands for a bank of the catalogue, and not for a file.
func (a *app) isName(operand string) bool {
	if info, err := os.Stat(operand); err != nil || info.IsDir() {
		return isCatalogName(operand)
	}
	wins := slices.Contains(strings.Fields(namesAboveFiles), strings.ToLower(operand))
	switch {
	case wins:
		a.stderr.remark("using the catalogue's %s; for the file of that name, write ./%[1]s", operand)
	case isCatalogName(operand):
		a.stderr.remark("using the file %s, and not the catalogue's bank of that name", operand)
	}
	return wins
}

// A source is a bank, or else steps.
type source struct {
	bank   lifting.Bank
	isName bool

	lifting.StepFile
	hasSteps bool
	isJSON   bool // so it states every delay
	isWhole  bool // it is the JSON of a transform, which states every convention too
}

// open reads an operand that names a bank of the catalogue, a file of taps or a file of steps.
func (a *app) open(operand string, t tolerance) (source, error) {
	return a.openAs(operand, a.isName(operand), t)
}

// tableRounding bounds the repair of a catalogue bank whose table is only rounded.
const tableRounding = 1e-9

func (a *app) openAs(operand string, isName bool, t tolerance) (s source, err error) {
	if isName {
		s.isName = true
		s.bank, err = await(a.ctx, func() (lifting.Bank, error) { return lifting.Lookup(operand, t.options()...) })
	} else {
		s, err = a.openFile(operand, t)
	}
	if !isName || a.showsEveryRepair || s.bank.Change() > tableRounding {
		a.remarkOn(operand, s.bank.Notes())
	}
	if s.bank.Inferred() {
		h0, h1 := s.bank.Given().Filters()
		a.stderr.remark("%s: took these taps:\n  lowpass  %s\n  highpass %s",
			sourceName(operand), tapsText(h0, "%.12g"), tapsText(h1, "%.12g"))
	}
	return s, err
}

func (a *app) openFile(path string, t tolerance) (s source, err error) {
	data, err := a.read(path)
	if err != nil {
		return s, err
	}
	if s, err = a.parseSteps(path, data); errors.Is(err, lifting.ErrNotFound) {
		s = source{}
		s.bank, err = parse(a, path, data, func(r io.Reader) (lifting.Bank, error) {
			return lifting.ReadBank(r, t.options()...)
		})
	}
	return s, err
}

func (a *app) parseSteps(path string, data []byte) (source, error) {
	f, err := parse(a, path, data, func(r io.Reader) (lifting.StepFile, error) {
		return lifting.ReadStepsFor(r, a.rounding...)
	})
	a.remarkOn(path, f.Notes)
	// Dropping zero bytes and any byte-order mark lets this see through UTF-16.
	ascii := bytes.TrimLeft(bytes.ReplaceAll(data, []byte{0}, nil), "\xff\xfe\ufeff")
	var keys struct{ Cascade json.RawMessage }
	isJSON := json.Unmarshal(ascii, &keys) == nil
	return source{StepFile: f, hasSteps: true, isJSON: isJSON, isWhole: keys.Cascade != nil}, err
}

// openBank reads an operand as a bank. Steps give the one that they stand for.
func (a *app) openBank(operand string, t tolerance) (lifting.Bank, error) {
	s, err := a.openWithBank(operand, t, false)
	return s.bank, err
}

// openWithBank returns a source that has a bank, and for a name its steps too.
// If asGiven is set, the steps must exist, and the bank of a file is just their product.
func (a *app) openWithBank(operand string, t tolerance, asGiven bool) (source, error) {
	s, err := a.open(operand, t)
	switch {
	case err != nil:
	case s.isName:
		named, errNamed := lifting.LookupTransform(operand)
		if s.Transform = named; asGiven {
			err = errNamed
		}
	case s.hasSteps && asGiven:
		s.bank, err = await(a.ctx, func() (lifting.Bank, error) { return s.StepFile.Bank(), nil })
	case s.hasSteps:
		s.bank, err = await(a.ctx, func() (lifting.Bank, error) { return s.IntendedBank(t.options()...) })
		a.remarkOn(operand, s.bank.Notes())
		err = inFile(operand, err)
	case asGiven:
		err = usageError(fmt.Sprintf("--as-given keeps steps, and %s holds taps", sourceName(operand)))
	}
	return s, err
}
