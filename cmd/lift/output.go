package main

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"sync"

	"github.com/spf13/pflag"
)

// This file writes results. Each goes to a draft first, so that a failure leaves the old files as they were.

// An output is a file to write. The path "-" is standard output, and "" is nowhere.
// With no function to write it, the file is removed.
type output struct {
	path  string
	write func(io.Writer) error
}

// outputFlags say where the results of a transform go.
type outputFlags struct {
	path, picture string
	clip          clipDepth
	kind          fileKind // of path, once it is checked
}

func (o *outputFlags) define(flags *pflag.FlagSet, extensions string) {
	flags.StringVarP(&o.path, "output", "o", "-", "write to `FILE`, in the form that its extension names: "+extensions)
	flags.StringVar(&o.picture, "picture", "", "also draw the bands in `FILE.png`")
	flags.BoolFunc("clip", "round and clip the samples for an image file; --clip=8 or --clip=16 sets its bits", o.clip.set)
}

// check finds the kind of the main output. It refuses outputs that would overwrite one another, or an
// operand. Only -o may replace the samples, which are the last operand, and so transform them in place.
func (o *outputFlags) check(a *app, operands []string, what string, kinds []fileKind, others ...string) (err error) {
	if o.picture != "" {
		if _, err := kindOf(o.picture, "a picture", []fileKind{pngFile}); err != nil {
			return err
		}
	}
	if o.path == "" {
		return usageError("-o needs the name of a file")
	}
	var targets []string
	for i, path := range append([]string{o.path, o.picture}, others...) {
		if path == "" {
			continue
		}
		if slices.Contains(targets, targetOf(path)) {
			return usageError(fmt.Sprintf("two outputs cannot both go to %s", path))
		}
		targets = append(targets, targetOf(path))
		if a.isInput(path, operands[0]) || i > 0 && a.isInput(path, operands[1]) {
			return usageError(fmt.Sprintf("%s is an input, and would be overwritten: write to another file", path))
		}
	}
	if record := recordPath(o.path); record != "" && slices.Contains(targets, targetOf(record)) {
		return usageError(fmt.Sprintf("%s is where the record of %s goes: write to another file", record, o.path))
	}
	if o.kind, err = kindOf(o.path, what, kinds); err == nil && o.clip != 0 && !o.kind.isImage() {
		return usageError("--clip is for samples that go to an image file: give -o a name that ends in .png, .pgm or .ppm")
	}
	return err
}

// isInput reports whether an output would replace the file that an operand reads.
func (a *app) isInput(path, operand string) bool {
	input, err := os.Stat(operand)
	if stdin, isFile := a.stdin.(*os.File); isFile && operand == "-" {
		input, err = stdin.Stat()
	}
	output, errOutput := os.Stat(targetOf(path))
	return path != "-" && err == nil && errOutput == nil && output.Mode().IsRegular() && os.SameFile(input, output)
}

// targetOf returns the file that path names, through any links, even if that file is not there yet.
// It stops at the name of an open descriptor, and returns "-" for standard output.
func targetOf(path string) string {
	const mostLinks = 40
	for n := 0; n < mostLinks && path != "-"; n++ {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(cmp.Or(folder, ".")); err == nil {
			folder, _ = filepath.Abs(resolved)
			path = filepath.Join(folder, name)
		}
		link, err := os.Readlink(path)
		switch {
		case isDescriptor(path) && name == "1":
			return "-"
		case err != nil, isDescriptor(path):
			return path
		case filepath.IsAbs(link):
			path = link
		default:
			path = folder + string(filepath.Separator) + link
		}
	}
	return path
}

// isDescriptor reports whether a path with no links in it is one such as /dev/fd/3.
func isDescriptor(path string) bool {
	folder := filepath.Dir(path)
	return folder == "/dev/fd" || folder == fmt.Sprintf("/proc/%d/fd", os.Getpid())
}

// write writes each file under a temporary name, and renames them only when all
// are whole. So a failure or a signal leaves the old files.
func (a *app) write(outputs ...output) error {
	a.stderr.startProgress("writing")
	var pending drafts
	var outdated []string
	defer pending.discard()
	for _, o := range outputs {
		if o.path == "" || o.write == nil {
			outdated = append(outdated, o.path)
			continue
		}
		target := targetOf(o.path)
		if target == "-" {
			if a.watching {
				a.stderr.stopProgress()
			}
			if err := o.writeTo(a.ctx, a.stdout); err != nil {
				return err
			}
			continue
		}
		f, err := pending.create(target)
		if err == nil {
			err = errors.Join(o.writeTo(a.ctx, f), f.Close())
		}
		if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
			err = pathErr.Err // its path is the temporary one
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", o.path, err)
		}
	}
	if err := a.stdout.Flush(); err != nil {
		return err
	}
	err := pending.commit()
	for i := 0; i < len(outdated) && err == nil; i++ {
		if err = os.Remove(outdated[i]); errors.Is(err, fs.ErrNotExist) {
			err = nil
		}
	}
	return err
}

func (o output) writeTo(ctx context.Context, w io.Writer) error {
	buffered := bufio.NewWriterSize(interruptible{ctx, w}, 1<<16)
	if err := o.write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// An interruptible is a writer that fails after Ctrl-C.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(p []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(p)
}

// drafts are files under temporary names, which wait to replace their targets.
type drafts struct {
	mu             sync.Mutex
	paths, targets []string
	signals        chan os.Signal // nil until there is a draft
}

// create opens a draft beside a target, with the permissions of any old file there.
// A device, a pipe or an open descriptor cannot be replaced, so it opens that itself, to append.
func (d *drafts) create(target string) (*os.File, error) {
	old, err := os.Stat(target)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case isDescriptor(target), err == nil && !old.Mode().IsRegular():
		return os.OpenFile(target, os.O_WRONLY|os.O_APPEND, 0)
	}
	var random [8]byte
	if _, err := rand.Read(random[:]); err != nil {
		return nil, err
	}
	permissions := fs.FileMode(0o666)
	if old != nil {
		permissions = old.Mode().Perm()
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.watchSignals()
	path := filepath.Join(filepath.Dir(target), fmt.Sprintf(".lift-%x", random))
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return nil, err
	}
	d.paths, d.targets = append(d.paths, path), append(d.targets, target)
	if old != nil {
		_ = f.Chmod(permissions) // it restores what the umask took; a file system that fails here has no such bits
	}
	return f, nil
}

// watchSignals makes a signal that would end the program first remove the drafts.
func (d *drafts) watchSignals() {
	if d.signals != nil {
		return
	}
	d.signals = make(chan os.Signal, 1)
	for _, s := range endingSignals {
		if !signal.Ignored(s) {
			signal.Notify(d.signals, s)
		}
	}
	go func() {
		if _, caught := <-d.signals; caught {
			d.mu.Lock() // for good, so that nothing more is made or renamed
			d.remove()
			os.Exit(exitFailed)
		}
	}()
}

func (d *drafts) remove() {
	for _, path := range d.paths {
		os.Remove(path) // it is gone already, unless something failed
	}
}

func (d *drafts) commit() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	for i, path := range d.paths {
		if err := os.Rename(path, d.targets[i]); err != nil {
			return err
		}
	}
	return nil
}

// discard removes whatever was not committed.
func (d *drafts) discard() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.remove()
	if d.signals != nil {
		signal.Stop(d.signals)
		close(d.signals)
	}
}
