package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"sync"
	"syscall"
)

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
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE} {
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
