package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// A console is standard error. It carries remarks and, on a terminal, a line of
// progress that appears once work has taken a while.
type console struct {
	out      io.Writer
	terminal bool

	quietTime, updateTime time.Duration // before progress shows, and between updates

	mu     sync.Mutex
	status string
	timer  *time.Timer // nil unless progress is on
	shown  bool
}

func newConsole(out io.Writer) *console {
	return &console{out: out, terminal: isTerminal(out), quietTime: time.Second, updateTime: 250 * time.Millisecond}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func (c *console) remark(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.out, "lift: %s\n", fmt.Sprintf(format, args...))
}

func (c *console) erase() {
	if c.shown {
		fmt.Fprint(c.out, "\r\x1b[K")
	}
	c.shown = false
}

// startProgress starts the clock, unless it is running, and sets the status.
func (c *console) startProgress(status string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.status = status
	if !c.terminal || c.timer != nil {
		return
	}
	start := time.Now()
	c.timer = time.AfterFunc(c.quietTime, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.timer != nil {
			c.erase()
			fmt.Fprintf(c.out, "%.0f s: %s (Ctrl-C stops)", time.Since(start).Seconds(), c.status)
			c.shown = true
			c.timer.Reset(c.updateTime)
		}
	})
}

func (c *console) stopProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	c.erase()
}
