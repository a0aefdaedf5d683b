package lifting

// A Band names one of the bands that a [Block] makes of an image.
type Band struct {
	Level int // from 1, the finest; the lowpass band has the last level, or 0 if there is none
	Kind  BandKind
}

// A BandKind says which filters made a band: first that along the rows, and then that down the columns.
type BandKind int

// The kinds have the names and the order of JPEG 2000. A horizontal level has only HL.
const (
	LL BandKind = iota // the lowpass band
	HL                 // highpass along the rows
	LH                 // highpass down the columns
	HH                 // highpass both ways
)

// String returns "LL", "HL", "LH" or "HH".
func (k BandKind) String() string { return nameOf(k, "BandKind", "LL", "HL", "LH", "HH") }

// kindOfBand returns the kind of the band that has a channel along the rows, and one down the columns.
func kindOfBand(across, down int) BandKind { return BandKind(across + 2*down) }

// A BandArea is the size of a band, and its place in the image that [Plan.Forward2D] leaves.
type BandArea struct {
	Band
	X, Y, Width, Height int
}

// Bands returns the bands that b makes of an image: the lowpass band, and then
// the others from the last level to the first. Some may have no samples.
func (b Block) Bands(width, height int) []BandArea {
	b.Levels, b.HorizontalLevels = max(0, min(b.Levels, MaxLevels)), max(0, min(b.HorizontalLevels, MaxLevels))
	lowWidth, lowHeight := b.LowSize(width, height)
	bands := []BandArea{{Band: Band{b.allLevels(), LL}, Width: lowWidth, Height: lowHeight}}
	for level := b.allLevels(); level > 0; level-- {
		x, y := b.axes(max(0, width), max(0, height), level-1)
		highWidth, highHeight := x.length-lowWidth, y.length-lowHeight
		bands = append(bands, BandArea{Band{level, HL}, lowWidth, 0, highWidth, lowHeight})
		if level <= b.Levels {
			bands = append(bands,
				BandArea{Band{level, LH}, 0, lowHeight, lowWidth, highHeight},
				BandArea{Band{level, HH}, lowWidth, lowHeight, highWidth, highHeight})
		}
		lowWidth, lowHeight = x.length, y.length
	}
	return bands
}
