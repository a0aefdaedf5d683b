package lifting

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// parallel calls work for each item, on every core, and stops early if ctx
// ends. Results must not depend on the order of the calls.
func parallel[T any](ctx context.Context, items []T, work func(T)) error {
	var next atomic.Int64
	run := func() {
		for i := int(next.Add(1)) - 1; i < len(items) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			work(items[i])
		}
	}
	var wg sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			run()
		}()
	}
	run()
	wg.Wait()
	return ctx.Err()
}
