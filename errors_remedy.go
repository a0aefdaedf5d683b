package lifting

// A Remedy is a way out that an error suggests. The error matches it with [errors.Is], and has its
// text in its message. So a program can tell its users how to carry that out, whatever the wording.
type Remedy string

// The remedies. The first two are for a bank that is not PR, and the others for a transform that no [ATK] segment holds.
const (
	RemedyTolerance     Remedy = "a larger tolerance"
	RemedyComplete      Remedy = "complete it with a new highpass"
	RemedyLinearPhase   Remedy = "use linear-phase steps"
	RemedyTwoTaps       Remedy = "use steps of two taps"
	RemedySymmetricEdge Remedy = "use symmetric edges"
	RemedyNoShift       Remedy = "use no shift"
	RemedyDoubleLone    Remedy = "do not keep lone samples"
	RemedyColumnsFirst  Remedy = "take the columns first"
	RemedyReversible    Remedy = "write a reversible segment"
	RemedyQuantize      Remedy = "quantize the cascade"
)

// Error returns the text of r.
func (r Remedy) Error() string { return string(r) }
