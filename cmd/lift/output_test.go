//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// TestMain lets a test run the command as a process of its own.
func TestMain(m *testing.M) {
	if os.Getenv("LIFT_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

func process(stdin, line string) *exec.Cmd {
	cmd := exec.Command(must(os.Executable()), strings.Fields(line)...)
	cmd.Env, cmd.Stdin = append(os.Environ(), "LIFT_AS_COMMAND=1"), strings.NewReader(stdin)
	return cmd
}

func TestADescriptorIsAppendedTo(t *testing.T) {
	for _, path := range []string{"/dev/stdout", "/dev/stderr", "/dev/fd/3"} {
		name := file(t, "old\n")
		log := must(os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0))
		cmd := process("1 2", unchanged+" -o "+path)
		cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = log, log, []*os.File{log}
		same(t, fmt.Sprint(cmd.Run(), log.Close()), "<nil> <nil>")
		same(t, contentOf(t, name), "old\n1 2\n")
	}
}

func TestAReplacedFileKeepsItsPermissions(t *testing.T) {
	for _, mode := range []os.FileMode{0o600, 0o777} {
		name := file(t, "old")
		succeeds(t, os.Chmod(name, mode))
		lift("1 2", unchanged+" -o", name).expect(t, exitDone, "", "")
		same(t, must(os.Stat(name)).Mode().String()+contentOf(t, name), mode.String()+"1 2\n")
	}
}

func TestALinkIsWrittenThrough(t *testing.T) {
	inNewFolder(t)
	succeeds(t, os.Symlink("missing.txt", "link.txt"))
	succeeds(t, os.Symlink("loop.txt", "loop.txt"))
	lift("1 2", unchanged+" -o link.txt").expect(t, exitDone, "", "")
	same(t, must(os.Readlink("link.txt"))+" "+contentOf(t, "missing.txt"), "missing.txt 1 2\n")
	lift("1 2", unchanged+" -o loop.txt").expect(t, exitFailed, "", "cannot write loop.txt")
}

func TestOnlyTheResultMayReplaceTheSamples(t *testing.T) {
	inNewFolder(t)
	succeeds(t, os.WriteFile("x.png", []byte("1 2"), 0o666))
	succeeds(t, os.WriteFile("steps", []byte("d[n] -= s[n]"), 0o666))
	succeeds(t, os.Link("x.png", "twin"))
	for _, flags := range []string{"--save x.png", "--save twin", "--picture x.png", "--save steps", "-o steps"} {
		lift("", "apply steps x.png "+flags).expect(t, exitUsage, "", "would be overwritten")
	}
	lift("", "apply steps twin -o twin").expect(t, exitDone, "", "")
	same(t, contentOf(t, "x.png")+contentOf(t, "twin"), "1 21 1\n")
}

func TestNoSignalLeavesADraft(t *testing.T) {
	inNewFolder(t)
	for _, closesPipe := range []bool{false, true} {
		cmd := process(strings.Repeat("12345 ", 1<<17), unchanged+" --save T.json")
		stdout := must(cmd.StdoutPipe())
		succeeds(t, cmd.Start())
		must(stdout.Read(make([]byte, 1))) // by now there is a draft, and the rest of the output fills the pipe
		if closesPipe {
			succeeds(t, stdout.Close())
		} else {
			succeeds(t, cmd.Process.Signal(syscall.SIGTERM))
		}
		same(t, fmt.Sprint(cmd.Wait(), must(filepath.Glob("*"))), "exit status 1 []")
	}
}
