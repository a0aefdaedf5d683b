package lifting

import "cmp"

// A Block says how to transform a finite signal or an image.
//
// Each level puts the samples at even coordinates in the lowpass band, and those
// at odd ones in the highpass band, as [Centered] defines them. It stores the
// lowpass band first, and the next level works on that, from half the origin,
// rounded up. A band of one sample is copied if it is even and doubled if it is
// odd, unless [Transform.KeepLone] is set. All of this is as in JPEG 2000.
type Block struct {
	Levels int // from 0, which changes nothing, to 64

	// Edge replaces the edge of the plan's [Transform], unless it is zero. The zero Edge is [Symmetric], so it
	// cannot replace the clamped edge of a transform such as VC-2's: set [Transform.Edge] before compiling for that.
	Edge Edge

	X0, Y0 int // the coordinates of the first sample

	// HorizontalLevels follow the others, and filter only the rows of the lowpass band,
	// as in VC-2 and JPEG XS. For a signal they are just more levels.
	HorizontalLevels int
}

func (b Block) check() error {
	for _, levels := range [...]int{b.Levels, b.HorizontalLevels} {
		if levels < 0 || levels > MaxLevels {
			return errorf(ErrRange, "the number of levels is %d, and must be from 0 to %d", levels, MaxLevels)
		}
	}
	return b.Edge.check()
}

func (b Block) allLevels() int { return b.Levels + b.HorizontalLevels }

// axes returns the extent of the lowpass band after some levels.
func (b Block) axes(width, height, levels int) (x, y axis) {
	x, y = axis{width, b.X0, b.Edge}, axis{height, b.Y0, b.Edge}
	for level := range levels {
		x = x.low()
		if level < b.Levels {
			y = y.low()
		}
	}
	return x, y
}

// LowSize returns the size of the lowpass band that b leaves of an image.
// For a signal, pass its length as the width and ignore the height.
func (b Block) LowSize(width, height int) (lowWidth, lowHeight int) {
	levels := max(0, min(b.Levels, MaxLevels)) + max(0, min(b.HorizontalLevels, MaxLevels))
	x, y := b.axes(max(0, width), max(0, height), levels)
	return x.length, y.length
}

// Forward transforms the signal x in place. It overwrites work, which needs
// (len(x)+1)/2 samples apart from x; only if work is nil does it allocate.
// After an error, no sample has changed. With no samples, it does nothing and succeeds.
func (p *Plan[T]) Forward(x, work []T, b Block) error {
	return p.orZero().transformSignal(x, work, b, false)
}

// Inverse undoes [Plan.Forward], and takes the same arguments.
func (p *Plan[T]) Inverse(x, work []T, b Block) error {
	return p.orZero().transformSignal(x, work, b, true)
}

// Forward2D transforms an image in place: at each level its columns and its rows, in the
// [Order] of the plan. The lowpass band ends at the top left. Here work needs Width+Height
// samples; otherwise it is as [Plan.Forward].
func (p *Plan[T]) Forward2D(img Image[T], work []T, b Block) error {
	return p.orZero().transformImage(img, work, b, false)
}

// Inverse2D undoes [Plan.Forward2D], and takes the same arguments.
func (p *Plan[T]) Inverse2D(img Image[T], work []T, b Block) error {
	return p.orZero().transformImage(img, work, b, true)
}

var errWorkOverlaps = errorf(ErrRange, "the work space overlaps the samples, and must be apart from them")

// workSpace returns the given number of samples of work, or new ones if it is nil.
func workSpace[T Sample](work []T, size int) ([]T, error) {
	switch {
	case work == nil:
		return make([]T, size), nil
	case len(work) < size:
		return nil, errorf(ErrRange, "the work space has %d samples, and needs %d", len(work), size)
	}
	return work[:size:size], nil
}

// nthLevel returns the level that comes nth, in one direction or the other.
func nthLevel(n, levels int, inverse bool) int {
	if inverse {
		return levels - 1 - n
	}
	return n
}

func (p *Plan[T]) transformSignal(x, work []T, b Block, inverse bool) error {
	if err := b.check(); err != nil || len(x) == 0 {
		return err
	}
	work, err := workSpace(work, (len(x)+1)/2)
	if err != nil {
		return err
	}
	if overlap(x, work) {
		return errWorkOverlaps
	}
	b.Edge = cmp.Or(b.Edge, p.transform.Edge)
	if err := p.checkEdge(axis{len(x), b.X0, b.Edge}, b.allLevels()); err != nil {
		return err
	}
	w := p.engine.take()
	defer w.release()
	for n := range b.allLevels() {
		a, _ := b.axes(len(x), 1, nthLevel(n, b.allLevels(), inverse))
		if a.length > 0 {
			pass := p.newAxisPass(a, true, inverse)
			pass.transformLines(w, rowOf(x), p.threads, work)
		}
	}
	return nil
}

func (p *Plan[T]) transformImage(img Image[T], work []T, b Block, inverse bool) error {
	if err := cmp.Or(img.check(), b.check()); err != nil || img.isEmpty() {
		return err
	}
	work, err := workSpace(work, img.Width+img.Height)
	if err != nil {
		return err
	}
	w := p.engine.take()
	defer w.release()
	if overlap(img.Pix, work) && w.overlaps(w.viewOfImage(img), w.viewOfSignal(work)) {
		return errWorkOverlaps
	}
	b.Edge = cmp.Or(b.Edge, p.transform.Edge)
	across, down := b.axes(img.Width, img.Height, 0)
	if err := cmp.Or(p.checkEdge(across, b.allLevels()), p.checkEdge(down, b.Levels)); err != nil {
		return err
	}
	for n := range b.allLevels() {
		level := nthLevel(n, b.allLevels(), inverse)
		x, y := b.axes(img.Width, img.Height, level)
		low := Image[T]{Pix: img.Pix, Width: x.length, Height: y.length, Stride: img.Stride}
		switch {
		case low.isEmpty():
		case level >= b.Levels:
			p.newAxisPass(x, true, inverse).transform(w, w.viewOfImage(low), 1, work)
		case b.Edge == HalfSample:
			first := bitOf(p.transform.Order == RowsFirst) // the axis that is beside the samples
			for k := range 2 {
				along := first ^ nthLevel(k, 2, inverse)
				p.newAxisPass([]axis{y, x}[along], along == first, inverse).transform(w, w.viewOfImage(low), along, work)
			}
		default:
			p.transformLevel(w, &imageLevel[T]{img: low, x: x, y: y, inverse: inverse, work: work})
		}
		w.drop(mark{})
	}
	return nil
}
