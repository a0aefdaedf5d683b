package lifting

import "sync"

// This file shares the passes of a large transform among goroutines. Each sample
// gets the same operations in the same order, so the bits do not change.

// partsFor returns how many of some threads should share some samples.
func (t tuning) partsFor(samples, threads int) int {
	if threads == 1 {
		return 1
	}
	return max(1, min(threads, samples/t.samplesPerThread))
}

// share returns one of some nearly equal parts of the range from 0 to n.
func share(n, part, parts int) (from, to int) {
	if parts == 1 {
		return 0, n
	}
	bound := func(part int) int { return n/parts*part + min(part, n%parts) }
	return bound(part), bound(part + 1)
}

// inParts does each part of some work on a goroutine of its own, with a scratch of its own.
func (e *engine[T]) inParts(parts int, work func(part int, w *scratch[T])) {
	var wg sync.WaitGroup
	do := func(part int) {
		defer wg.Done()
		w := e.take()
		defer w.release()
		work(part, w)
	}
	wg.Add(parts)
	for part := 1; part < parts; part++ {
		go do(part)
	}
	do(0)
	wg.Wait()
}
