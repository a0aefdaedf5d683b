//go:build !unix

package main

import (
	"os"
	"syscall"
)

// endingSignals has no hangup and no broken pipe here, since only Unix sends those.
var endingSignals = []os.Signal{syscall.SIGTERM}
