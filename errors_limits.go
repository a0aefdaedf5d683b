package lifting

// The limits that a caller may want to check for itself. docs/limits.md lists them all.
const (
	MaxFileBytes = 64 << 20 // of any text that is read whole
	MaxSamples   = 1 << 28  // in a file of samples or of bands
	MaxAxes      = 32       // of an [Array]
	MaxLevels    = 64       // of a transform
	MaxBands     = 1 << 12  // of one [DWT]; a level along k axes adds 2^k − 1
)

// Other limits on input. Past any of them the error is [ErrLimit].
const (
	maxDegree     = 4096    // of a polynomial in text, and of any delay
	maxSteps      = 4096    // in a schema, signature or cascade
	maxNesting    = 100     // of parentheses and brackets
	maxExponent   = 10_000  // after e or ^
	maxDigits     = 1 << 19 // of one number in text
	maxNumberBits = 1 << 21 // of any number computed while parsing
	maxParseWork  = 1 << 31 // in word products, beyond what the text's own digits need

	maxCascadeDegree = 4 * maxDegree // all delays and filter degrees of a cascade together

	maxTapFileBytes   = 4 << 20 // of a file of taps
	maxFilterBits     = 1 << 23 // of the taps of one filter in a file
	maxRepairUnknowns = 192     // taps that repair can move independently

	maxRadicals        = 6   // independent square roots in one field
	maxRadicandBits    = 512 // of a number under a square root
	maxFieldDegree     = 12  // of a minimal polynomial
	maxFieldCoeffsBits = 128 // of its integer coefficients
)
