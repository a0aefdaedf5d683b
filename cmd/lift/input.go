package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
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
		return io.ReadAll(io.LimitReader(in, maxFileBytes+1))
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

// isCatalogName reports whether an operand is a name of the catalogue. A file of such a name is written ./name.
func isCatalogName(operand string) bool {
	_, err := lifting.LookupTransform(operand)
	return !errors.Is(err, lifting.ErrNotFound)
}

// A source is what an operand stands for: a name of the catalogue, a file of taps, or a file of steps.
// Its bank and its transform can each take long to find, so it gets them as they are needed.
type source struct {
	operand          string
	tolerance        tolerance
	isName, hasSteps bool

	bank lifting.Bank // of a file of steps, their exact product
	lifting.StepFile
	hasBank, hasTransform bool
}

func (s source) name() string { return sourceName(s.operand) }

// open reads an operand.
func (a *app) open(operand string, t tolerance) (s source, err error) {
	if isCatalogName(operand) {
		if info, err := os.Stat(operand); err == nil && !info.IsDir() {
			a.stderr.remark("using the catalogue's %s; for the file of that name, write ./%[1]s", operand)
		}
		s = source{operand: operand, tolerance: t, isName: true}
		s.Transform, err = lifting.LookupTransform(operand)
		if s.hasTransform = err == nil; !s.hasTransform || t.set {
			err = a.findBank(&s)
		}
		return s, err
	}
	data, err := a.read(operand)
	if err != nil {
		return s, err
	}
	if s, err = a.parseSteps(operand, data); !errors.Is(err, lifting.ErrNotFound) {
		s.tolerance = t
		return s, err
	}
	s = source{operand: operand, tolerance: t, hasBank: true}
	s.bank, err = parse(a, operand, data, func(r io.Reader) (lifting.Bank, error) { return lifting.ReadBank(r, t.options()...) })
	if a.remarkOn(operand, s.bank.Notes()); s.bank.Inferred() {
		h0, h1 := s.bank.Given().Filters()
		a.stderr.remark("%s: took these taps:\n  lowpass  %s\n  highpass %s", s.name(), tapsText(h0, "%.12g"), tapsText(h1, "%.12g"))
	}
	return s, err
}

func (a *app) parseSteps(path string, data []byte) (source, error) {
	f, err := parse(a, path, data, func(r io.Reader) (lifting.StepFile, error) { return lifting.ReadSteps(r, a.rounding...) })
	a.remarkOn(path, f.Notes)
	return source{operand: path, StepFile: f, hasSteps: true, hasTransform: true}, err
}

// tableRounding bounds the repair of a catalogue bank whose table is only rounded.
const tableRounding = 1e-9

// findBank gives s its bank.
func (a *app) findBank(s *source) (err error) {
	if s.hasBank {
		return nil
	}
	own := *s
	s.bank, err = await(a.ctx, func() (lifting.Bank, error) {
		if own.hasSteps {
			return own.StepFile.Bank(), nil
		}
		return lifting.Lookup(own.operand, own.tolerance.options()...)
	})
	if s.hasBank = true; a.showsEveryRepair || s.bank.Change() > tableRounding {
		a.remarkOn(s.operand, s.bank.Notes())
	}
	return err
}

// findOwnSteps gives s its transform: the one that it stands for, unless a flag asks for another.
func (a *app) findOwnSteps(s *source) (err error) {
	if !s.hasTransform {
		s.Transform, err = s.bank.Transform(a.ctx, a.withProgress(lifting.SearchOptions{}))
		s.hasTransform = true
	}
	return err
}

func (a *app) openWithBank(operand string, t tolerance) (s source, err error) {
	if s, err = a.open(operand, t); err == nil {
		err = a.findBank(&s)
	}
	return s, err
}

// bankToFactor returns the bank of s. Steps give the one that they were meant to make.
func (a *app) bankToFactor(s source) (lifting.Bank, error) {
	if !s.hasSteps {
		err := a.findBank(&s)
		return s.bank, err
	}
	bank, err := await(a.ctx, func() (lifting.Bank, error) { return s.IntendedBank(s.tolerance.options()...) })
	a.remarkOn(s.operand, bank.Notes())
	return bank, inFile(s.operand, err)
}

func (a *app) openBank(operand string, t tolerance) (lifting.Bank, error) {
	s, err := a.open(operand, t)
	if err != nil {
		return lifting.Bank{}, err
	}
	return a.bankToFactor(s)
}
