package lifting

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
)

// This file chooses how generated code computes each step, and writes what is alike in both languages.

// A sumWidth is the arithmetic in which a step on integers sums its samples.
type sumWidth int

const (
	ownWidth  sumWidth = iota + 1 // that of the samples, which is the fastest, and is how steps are published
	wideWidth                     // 64 bits, for samples of 32
	longWidth                     // a quotient and a remainder, which hold any sum
)

// An integerSum is the quotient that a step adds, or that it subtracts if it is negated.
type integerSum struct {
	integerStep
	offsets   []int // of the weights that are not zero
	isNegated bool
	width     sumWidth
}

// The levels and the spare bits that a sum in the samples' own width must allow for: 16-bit samples in an int32.
const (
	promisedLevels = 5
	spareBits      = 16
)

// integerSums returns the sum of each step, and remarks on the range in which they are those of a plan.
func (f *blockSource) integerSums(omitted [2]Number) (sums []integerSum) {
	steps, _ := f.Cascade.integerSteps(f.Transform.Rounding) // the plan has them
	width := f.Type.bits()
	growth, _ := f.Headroom(width-spareBits, 2, Block{Levels: promisedLevels}) // these arguments are valid
	sumBits := 0                                                               // the most that a sum in the own width adds to its samples
	for _, s := range steps {
		sum := integerSum{integerStep: s}
		var total int64
		for k, w := range s.weights {
			if total += w; w != 0 {
				sum.offsets = append(sum.offsets, s.offset(k))
			}
		}
		if total < 0 { // as it is published: −⌊(a + b)/2⌋, and not ⌊(1 − a − b)/2⌋
			sum.integerStep, sum.isNegated = s.inverse(), true
		}
		// The bias is below the divisor, and so counts as no more than one more sample.
		needed := bits.Len64(uint64(s.size()))
		largestSample := int64(1) << (width - spareBits - 1) // a promised sample has the bits that are not spare, and one is its sign
		fitsOwn := growth+needed <= spareBits && s.divisor < largestSample
		// An int32 keeps only bits of the sum below the 64th, so a shift needs no more.
		fitsWide := width == 32 && (s.size() < 1<<31 || s.filter().isShift())
		switch {
		case s.divisor == 1 && needed < width: // with no division, wrapping around changes nothing
			sum.width = ownWidth
		case fitsOwn:
			sum.width, sumBits = ownWidth, max(sumBits, needed)
		case fitsWide:
			sum.width = wideWidth
		default:
			sum.width = longWidth
		}
		sums = append(sums, sum)
	}
	f.remarks = append(f.integerRemarks(sums, sumBits, growth), integerCaveats("steps", steps, omitted)...)
	return sums
}

func (f *blockSource) integerRemarks(sums []integerSum, sumBits, growth int) (remarks []string) {
	valueBits := f.Type.bits() - sumBits
	losesSign := func(s integerSum) bool { return s.width == longWidth && s.truncates && f.Type == Int64 }
	switch {
	case sumBits > 0:
		remarks = append(remarks,
			fmt.Sprintf("The integers are the library's while every value fits in %d bits, sign included. At up to %d levels,", valueBits, promisedLevels),
			fmt.Sprintf("samples of %d bits ensure that. Past that range sums wrap around, and the steps still undo each other.", valueBits-growth))
	case slices.ContainsFunc(sums, losesSign):
		remarks = append(remarks, "The integers are the library's for any range of samples in which no value overflows 64 bits.")
	default:
		remarks = append(remarks, "The integers are the library's for the whole range of samples, and wrap around if they overflow.")
	}
	if f.Shift > 0 {
		remarks = append(remarks, fmt.Sprintf("Each level first shifts its input left by %s.", plural(f.Shift, "bit")))
	}
	return remarks
}

// helpers returns the conditions of a template that hold the functions which s calls.
func (s integerSum) helpers() (names []string) {
	switch isShift := s.width != 0 && s.filter().isShift(); {
	case s.width == longWidth:
		return []string{"long_sum", "floor_divide"}
	case s.width == ownWidth && isShift && s.divisor > 1:
		names = append(names, "shift_right")
	case s.width != 0 && !isShift && !s.truncates:
		names = append(names, "floor_divide")
	}
	if s.width == wideWidth {
		names = append(names, "wide")
	}
	return names
}

// usedWeights returns the weights of the samples at the offsets of s.
func (s integerSum) usedWeights() []int64 {
	return where(s.weights, func(w int64) bool { return w != 0 })
}

// numerator writes Σ weight·sample + bias, given the text of the sample at each offset.
func (s integerSum) numerator(samples []string) string {
	sum := s.weightedSum(s.weights, "%d", "%s", func(offset int) string { return samples[slices.Index(s.offsets, offset)] })
	if isOnePair := len(samples) == 2 && slices.Equal(s.usedWeights(), []int64{1, 1}); isOnePair {
		sum = samples[0] + " + " + samples[1]
	}
	if s.bias > 0 {
		sum += " + " + strconv.FormatInt(s.bias, 10)
	}
	return sum
}

// floatStatements returns those that lift x, one for each sum of a plan. A product is written from its tap and its factor.
func (s blockStep) floatStatements(x string, samples []string, product func(tap float64, factor string) string) (statements []string) {
	for _, terms := range s.floats {
		t := terms[0]
		switch {
		case len(terms) == 2:
			// Subtracting a sum of zero would give another sign of zero than a plan, which negates the taps.
			sign := float64(1 - 2*bitOf(s.subtracts))
			statements = append(statements, fmt.Sprintf("%s += %s + %s", x, product(sign*t.tap, samples[t.i]), product(sign*terms[1].tap, samples[terms[1].i])))
		case t.i == t.j:
			statements = append(statements, fmt.Sprintf("%s %s %s", x, s.operator(), product(t.tap, samples[t.i])))
		default:
			pair := fmt.Sprintf("(%s %c %s)", samples[t.i], "+-"[bitOf(t.opposite)], samples[t.j])
			statements = append(statements, fmt.Sprintf("%s %s %s", x, s.operator(), product(t.tap, pair)))
		}
	}
	return statements
}
