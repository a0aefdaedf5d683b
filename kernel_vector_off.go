//go:build !(goexperiment.simd && go1.27 && !go1.28 && (amd64 || arm64))

package lifting

// instructionSets returns the plain one alone, since the API of the simd experiment changes between releases of Go.
func instructionSets() []instructionSet { return []instructionSet{plainSet} }

func (l *loops[T]) vectorize(instructionSet) {}
