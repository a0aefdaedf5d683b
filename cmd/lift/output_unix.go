//go:build unix

package main

import (
	"os"
	"syscall"
)

// endingSignals are those that end the program unless it catches them. An interrupt is caught elsewhere.
var endingSignals = []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE}
