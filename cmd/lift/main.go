// Lift factors two-channel perfect-reconstruction filter banks into causal
// lifting steps, and runs them. See "lift help", and docs/lift.md.
package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lifting/lifting"
)

// The limits on the command's own input, which docs/limits.md lists. They are those of the library's readers.
const (
	maxFileBytes = 64 << 20
	maxSamples   = 1 << 28
	maxAxes      = 32
	maxLevels    = 64
	maxBands     = 1 << 12
)

// Exit statuses.
const (
	exitDone = iota
	exitFailed
	exitUsage
)

// A command is one verb of lift.
type command struct {
	name, operands string
	// define declares the flags, and returns what runs once they are parsed.
	define  func(flags *pflag.FlagSet) func(a *app, operands []string) error
	summary string
	advice  string // for its help
}

// takes reports whether c takes n operands. Those in brackets may be left out.
func (c command) takes(n int) bool {
	most := len(strings.Fields(c.operands))
	return most-strings.Count(c.operands, "[") <= n && n <= most
}

var commands = []command{
	{"factor", "BANK", defineFactor, "write the steps of a bank, or search for better ones", ""},
	{"all", "BANK", defineAll, "list every left degree-lifting factorization", ""},
	{"count", "BANK", defineCount, "count them", ""},
	{"check", "CASCADE [BANK]", defineCheck, "give the taps of some steps, and compare them with a bank", ""},
	{"describe", "BANK|CASCADE", defineDescribe, "give figures of merit, or plots", ""},
	{"complete", "LOWPASS", defineComplete, "design the highpass that completes a lowpass", ""},
	{"apply", "BANK|CASCADE FILE", defineApply, "transform samples, as codecs do", applyAdvice},
	{"dwt", "BANK FILE", defineDWT, "transform samples, as PyWavelets and MATLAB do", dwtAdvice},
	{"list", "", defineList, "name the banks of the catalogue", ""},
	{"version", "", defineVersion, "say which build this is", ""},
}

const applyAdvice = `  Use apply for a codec's numbers: as many coefficients as samples, and lossless with --int.
  For the numbers of PyWavelets or MATLAB, use 'lift dwt'.

  The default edge mirrors the samples at each step. That always inverts, but it makes an
  orthogonal bank such as db4 non-orthogonal near the ends. --edge periodic keeps it
  orthogonal wherever the length is even.
  Beside a file of bands goes its record, FILE.lift.json, from which --inverse takes the flags.

`

const dwtAdvice = `  Use dwt for the numbers of wavedec, wavedec2 and wavedecn. For a codec's numbers, or for
  integers, use 'lift apply'. The modes, with MATLAB's names, are symmetric (sym),
  reflect (symw), antisymmetric (asym), antireflect (asymw), zero (zpd), constant (sp0),
  smooth (sp1), periodic (ppd) and periodization (per).

`

// An app is one run of lift.
type app struct {
	ctx      context.Context
	stdin    io.Reader
	stdout   *bufio.Writer
	stderr   *console
	watching bool // standard output is a terminal

	showsEveryRepair bool               // even of a name of the catalogue
	rounding         []lifting.Rounding // that a file of steps will be given
}

// A usageError is a mistake in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{
		ctx: ctx, stdin: stdin, stdout: bufio.NewWriter(stdout), stderr: newConsole(stderr), watching: isTerminal(stdout),
	}
	err := a.dispatch(args)
	a.stderr.stopProgress()
	if flushErr := a.stdout.Flush(); err == nil {
		err = flushErr
	}
	var usage usageError
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &usage):
		a.stderr.remark("%v\nRun 'lift help' for usage.", err)
		return exitUsage
	case errors.Is(err, context.Canceled):
		a.stderr.remark("interrupted")
	default:
		a.stderr.remark("%s", withFlags(err))
	}
	return exitFailed
}

func (a *app) dispatch(args []string) error {
	if len(args) == 0 {
		return usageError("no command given; these are the commands:\n\n" + commandList())
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 || args[1] == args[0] {
			a.printUsage()
			return nil
		}
		args = []string{args[1], "--help"}
	}
	if args[0] == "--version" || args[0] == "-version" {
		args = []string{"version"}
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		return usageError(fmt.Sprintf("unknown command %q", args[0]))
	}
	c := commands[i]
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	action := c.define(flags)
	err := flags.Parse(args[1:])
	operands := flags.Args()
	switch {
	case errors.Is(err, pflag.ErrHelp):
		a.printHelp(c, flags)
		return nil
	case err != nil:
		return usageError(err.Error())
	case !c.takes(len(operands)):
		return usageError(strings.TrimSpace(fmt.Sprintf("wrong number of operands: the form is lift %s %s",
			c.name, c.operands)))
	case len(operands) == 2 && operands[0] == "-" && operands[1] == "-":
		return usageError("only one operand can be standard input")
	}
	a.stderr.startProgress("working")
	return action(a, operands)
}

func commandList() string {
	var list strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&list, "  lift %-24s %s\n", c.name+" "+c.operands, c.summary)
	}
	return list.String()
}

func (a *app) printUsage() {
	a.printf("Lift factors two-channel filter banks into causal lifting steps.\n\n%s", commandList())
	a.printf("\nBANK is a name from 'lift list', a file of taps or of steps, or - for standard input.\n")
	a.printf("CASCADE is a file of steps: equations, a table of MATLAB, what factor prints, or a saved transform.\n")
	a.printf("FILE holds samples as text, PNG, PGM, PPM or .npy.\nRun 'lift help COMMAND' for its flags.\n")
}

func (a *app) printHelp(c command, flags *pflag.FlagSet) {
	a.printf("%s\n\n  %s\n\n%s", strings.TrimSpace("lift "+c.name+" "+c.operands), c.summary, c.advice)
	flags.VisitAll(func(f *pflag.Flag) {
		for _, heading := range f.Annotations["heading"] {
			a.printf("\n%s:\n", heading)
		}
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand
		}
		value, usage := pflag.UnquoteUsage(f)
		a.printf("  %-22s %s\n", name+" "+value, usage)
	})
}

// printf writes a result. Any error in writing shows when the output is flushed.
func (a *app) printf(format string, args ...any) {
	if a.watching {
		a.stderr.stopProgress()
	}
	fmt.Fprintf(a.stdout, format, args...)
}

// await runs work that takes no context, and gives up on it at Ctrl-C.
func await[T any](ctx context.Context, work func() (T, error)) (result T, err error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		return result, ctx.Err()
	}
}

func defineList(*pflag.FlagSet) func(*app, []string) error {
	return func(a *app, _ []string) error {
		for _, name := range lifting.Catalog() {
			a.printf("%s\n", name)
		}
		return nil
	}
}

func defineVersion(*pflag.FlagSet) func(*app, []string) error {
	return func(a *app, _ []string) error {
		build, ok := debug.ReadBuildInfo()
		if !ok {
			return errors.New("this program was built without its version")
		}
		a.printf("%s", table(versionFacts(build)))
		return nil
	}
}

// versionFacts gives what the go command recorded. It knows the commit only if it built in a clone.
func versionFacts(build *debug.BuildInfo) []fact {
	facts := []fact{{"version", cmp.Or(build.Main.Version, "(devel)")}}
	names := map[string]string{"vcs.revision": "commit", "vcs.time": "committed", "vcs.modified": "modified"}
	for _, setting := range build.Settings {
		if name := names[setting.Key]; name != "" {
			facts = append(facts, fact{name, setting.Value})
		}
	}
	platform := runtime.GOOS + "/" + runtime.GOARCH
	return append(facts, fact{"built by", build.GoVersion + " for " + platform}, fact{"loops", lifting.Loops()})
}
