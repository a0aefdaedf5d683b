package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// An output is a file to write. The path "-" is standard output.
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

func (o *outputFlags) define(flags *flag.FlagSet, extensions string) {
	flags.StringVar(&o.path, "o", "-", "write to `FILE`, in the form that its extension names: "+extensions)
	flags.StringVar(&o.picture, "picture", "", "also draw the bands in `FILE.png`")
	flags.Var(&o.clip, "clip", "round and clip the samples for an image file; --clip=8 or --clip=16 sets its bits")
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
	defer pending.discard()
	for _, o := range outputs {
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
	return pending.commit()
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
