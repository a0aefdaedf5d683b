package lifting

// A Label begins a line that follows [Cascade.Text] in a report of the command lift, as in "cost: steps 2".
// [ReadSteps] reads such reports, so the text of a label is a stored format, and must stay as it is.
type Label int

// LabelConventions begins the text of [Transform.Conventions], which is read. The other
// lines follow from the steps or say how they were found, and a reader passes over them.
const (
	LabelConventions Label = iota
	LabelDegreeLifting
	LabelSignature
	LabelSchema
	LabelConditioning
	LabelCost
	LabelAdditions
	LabelSearch
	LabelUnitGain
	LabelQuantized
	LabelDCLeak
	LabelCodingGain
	LabelDistance
	LabelError
	LabelLeak
	LabelGivenSteps
	LabelOnIntegers
)

var labelTexts = [...]string{
	LabelConventions:   "conventions",
	LabelDegreeLifting: "degree-lifting",
	LabelSignature:     "signature",
	LabelSchema:        "schema",
	LabelConditioning:  "conditioning",
	LabelCost:          "cost",
	LabelAdditions:     "additions",
	LabelSearch:        "search",
	LabelUnitGain:      "unit gain",
	LabelQuantized:     "quantized",
	LabelDCLeak:        "DC leak",
	LabelCodingGain:    "coding gain",
	LabelDistance:      "distance",
	LabelError:         "error",
	LabelLeak:          "leak",
	LabelGivenSteps:    "given steps",
	LabelOnIntegers:    "on integers",
}

// String returns the text of l, without its colon.
func (l Label) String() string { return nameOf(l, "Label", labelTexts[:]...) }
