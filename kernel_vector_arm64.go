//go:build goexperiment.simd && go1.27 && !go1.28

package lifting

// instructionSets returns the plain one, and the one that every such processor has.
func instructionSets() []instructionSet { return []instructionSet{plainSet, neonSet} }

func (l *loops[T]) vectorize(set instructionSet) {
	if set == neonSet {
		l.neon()
	}
}
