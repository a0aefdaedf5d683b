package lifting

import (
	"cmp"
	"encoding/json"
	"strconv"
)

// This file transforms a signal or an image in place, and says where each band then lies.

// An Image is a rectangle of samples. The one at column x of row y is Pix[y*Stride+x].
type Image[T Sample] struct {
	Pix                   []T
	Width, Height, Stride int
}

// A Block says how to transform a finite signal or an image.
//
// Each level puts the samples at even coordinates in the lowpass band, and those
// at odd ones in the highpass band, as [Centered] defines them. It stores the
// lowpass band first, and the next level works on that, from half the origin,
// rounded up. A band of one sample is copied if it is even and doubled if it is
// odd, unless [Transform.KeepLone] is set. All of this is as in JPEG 2000.
type Block struct {
	Levels int // from 0, which changes nothing, to 64

	// Edge is any [Edge], which then replaces that of the plan's [Transform], or nil.
	Edge OptionalEdge

	X0, Y0 int // the coordinates of the first sample

	// HorizontalLevels follow the others, and filter only the rows of the lowpass band,
	// as in VC-2 and JPEG XS. For a signal they are just more levels.
	HorizontalLevels int
}

// An OptionalEdge is an [Edge], or nil for none.
type OptionalEdge interface{ edge() Edge }

func (e Edge) edge() Edge { return e }

// edgeOr returns the edge of b, or the given one if b has none.
func (b Block) edgeOr(e Edge) Edge {
	if b.Edge == nil {
		return e
	}
	return b.Edge.edge()
}

// blockJSON is the stored form of a Block. Its edge is a number, with 0 for none, or the name of [Symmetric].
type blockJSON struct {
	Levels                   int
	Edge                     json.RawMessage
	X0, Y0, HorizontalLevels int
}

// MarshalJSON writes the fields of b.
func (b Block) MarshalJSON() ([]byte, error) {
	edge := strconv.Itoa(int(b.edgeOr(0)))
	if b.Edge == Symmetric {
		edge = strconv.Quote(Symmetric.String())
	}
	return json.Marshal(blockJSON{b.Levels, []byte(edge), b.X0, b.Y0, b.HorizontalLevels})
}

// UnmarshalJSON reads what [Block.MarshalJSON] writes.
func (b *Block) UnmarshalJSON(data []byte) error {
	return unmarshalJSON(b, data, func(data []byte) (Block, error) {
		var in blockJSON
		err := json.Unmarshal(data, &in)
		read := Block{Levels: in.Levels, X0: in.X0, Y0: in.Y0, HorizontalLevels: in.HorizontalLevels}
		switch number, notNumber := strconv.Atoi(cmp.Or(string(in.Edge), "0")); {
		case string(in.Edge) == strconv.Quote(Symmetric.String()):
			read.Edge = Symmetric
		case notNumber != nil:
			err = errorf(ErrSyntax, "%s is no edge", abridge(string(in.Edge)))
		case number != 0:
			read.Edge = Edge(number)
		}
		return read, err
	})
}

// LowSize returns the size of the lowpass band that b leaves of an image.
// For a signal, pass its length as the width and ignore the height.
func (b Block) LowSize(width, height int) (lowWidth, lowHeight int) {
	levels := max(0, min(b.Levels, maxLevels)) + max(0, min(b.HorizontalLevels, maxLevels))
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

// A BandArea is the size of a band, and its place in the image that [Plan.Forward2D] leaves.
type BandArea struct {
	Band
	X, Y, Width, Height int
}

// Bands returns the bands that b makes of an image: the lowpass band, and then
// the others from the last level to the first. Some may have no samples.
func (b Block) Bands(width, height int) []BandArea {
	b.Levels, b.HorizontalLevels = max(0, min(b.Levels, maxLevels)), max(0, min(b.HorizontalLevels, maxLevels))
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

func (img Image[T]) isEmpty() bool { return img.Width == 0 || img.Height == 0 }

func (img Image[T]) check() error {
	switch {
	case img.Width < 0 || img.Height < 0:
		return errorf(ErrRange, "the size is %d by %d, and cannot be negative", img.Width, img.Height)
	case img.isEmpty():
	case img.Stride < img.Width:
		return errorf(ErrRange, "the stride %d is less than the width %d", img.Stride, img.Width)
	case len(img.Pix) < img.Width || (len(img.Pix)-img.Width)/img.Stride < img.Height-1:
		return errorf(ErrRange, "%d samples are too few for %d rows of width %d and stride %d",
			len(img.Pix), img.Height, img.Width, img.Stride)
	}
	return nil
}

func (w *scratch[T]) viewOfImage(img Image[T]) view[T] {
	dims := w.newDims(2)
	dims[0], dims[1] = dim{img.Height, img.Stride}, dim{img.Width, 1}
	return view[T]{pix: img.Pix, dims: dims}
}

func (w *scratch[T]) viewOfSignal(x []T) view[T] {
	dims := w.newDims(1)
	dims[0] = dim{len(x), 1}
	return view[T]{pix: x, dims: dims}
}

func (b Block) check() error {
	for _, levels := range [...]int{b.Levels, b.HorizontalLevels} {
		if levels < 0 || levels > maxLevels {
			return errorf(ErrRange, "the number of levels is %d, and must be from 0 to %d", levels, maxLevels)
		}
	}
	return b.edgeOr(Symmetric).check()
}

func (b Block) allLevels() int { return b.Levels + b.HorizontalLevels }

// axes returns the extent of the lowpass band after some levels.
func (b Block) axes(width, height, levels int) (x, y axis) {
	edge := b.edgeOr(Symmetric)
	x, y = axis{width, b.X0, edge}, axis{height, b.Y0, edge}
	for level := range levels {
		x = x.low()
		if level < b.Levels {
			y = y.low()
		}
	}
	return x, y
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
	b.Edge = b.edgeOr(p.transform.Edge)
	if err := p.checkEdge(axis{len(x), b.X0, b.Edge.edge()}, b.allLevels()); err != nil {
		return err
	}
	w := p.engine.take()
	defer w.release()
	return undoably(b.allLevels(), inverse, func(level int, inverse bool) error {
		a, _ := b.axes(len(x), 1, level)
		if a.length == 0 {
			return nil
		}
		defer w.drop(w.mark())
		pass := p.newAxisPass(a, true, inverse)
		err := p.checkPass(w, pass, w.viewOfSignal(x[:a.length]), 0)
		if err == nil {
			pass.transformLines(w, rowOf(x), p.threads, work)
		}
		return err
	})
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
	b.Edge = b.edgeOr(p.transform.Edge)
	across, down := b.axes(img.Width, img.Height, 0)
	if err := cmp.Or(p.checkEdge(across, b.allLevels()), p.checkEdge(down, b.Levels)); err != nil {
		return err
	}
	return undoably(b.allLevels(), inverse, func(level int, inverse bool) error {
		defer w.drop(mark{})
		x, y := b.axes(img.Width, img.Height, level)
		low := Image[T]{Pix: img.Pix, Width: x.length, Height: y.length, Stride: img.Stride}
		doubles := x.isDoubled(w.keepsLone) || y.isDoubled(w.keepsLone)
		switch isGuarded := p.guard == guardOverflow || p.guard == guardLoss && doubles; {
		case low.isEmpty():
			return nil
		case level >= b.Levels:
			return p.runPass(w, p.newAxisPass(x, true, inverse), w.viewOfImage(low), 1, work)
		case x.edge == HalfSample, isGuarded: // one axis at a time
			first := bitOf(p.transform.Order == RowsFirst) // the axis that is beside the samples
			return undoably(2, inverse, func(k int, inverse bool) error {
				along := first ^ k
				return p.runPass(w, p.newAxisPass([]axis{y, x}[along], k == 0, inverse), w.viewOfImage(low), along, work)
			})
		}
		err := p.checkPass(w, p.newAxisPass(x, true, inverse), w.viewOfImage(low), 1)
		if err == nil {
			p.transformLevel(w, &imageLevel[T]{img: low, x: x, y: y, inverse: inverse, work: work})
		}
		return err
	})
}

// kindOfBand returns the kind of the band that has a channel along the rows, and one down the columns.
func kindOfBand(across, down int) BandKind { return BandKind(across + 2*down) }

// One level of an image takes two passes. A sweep lifts its columns where they
// lie. A permutation moves each row to its band, and transforms it along its length on the way.
// One pass would do for both, but it would have to park half of the image and copy that back.

// An imageLevel is one level of an image, in one direction.
type imageLevel[T Sample] struct {
	img     Image[T]
	x, y    axis
	inverse bool
	work    []T // Width+Height samples

	rowsScale bool // the pass along the rows applies the gains of the columns too
}

func (p *Plan[T]) transformLevel(w *scratch[T], l *imageLevel[T]) {
	parts := w.partsFor(l.img.Width*l.img.Height, p.threads)
	// The shift goes with whichever pass is next to the samples.
	rowShift, columnShift := 0, p.transform.Shift
	if p.transform.Order == RowsFirst {
		rowShift, columnShift = columnShift, rowShift
	}
	// Whichever pass is next to the bands finds the rows in those bands.
	inBands := p.transform.Order == RowsFirst
	l.rowsScale = !inBands && min(l.x.length, l.y.length) > 1 // a lone sample takes another path
	if inBands != l.inverse {
		l.transformRows(w, rowShift, parts)
		l.liftColumns(w, columnShift, inBands, parts)
	} else {
		l.liftColumns(w, columnShift, inBands, parts)
		l.transformRows(w, rowShift, parts)
	}
}

func (l *imageLevel[T]) transformRows(w *scratch[T], shift, parts int) {
	img, pass := l.img, w.newLinePass(l.x, shift, l.inverse)
	if l.rowsScale {
		pass.across = pass.steps.gain
	}
	p := permutation[T]{
		scratch: w, pix: img.Pix, width: img.Width, stride: img.Stride,
		rowOrder: newRowOrder(l.y, l.inverse), atOnce: pass.atOnce(1),
	}
	if parts > 1 {
		pass.shareMoves(p, parts)
		return
	}
	move := mover[T]{pass.transform, pass.transformOne}
	if pass.isFused(1) {
		move.one = pass.transformFused // which spares each row the test
	}
	p.run(l.work[:img.Width], l.work[img.Width:], &move)
}

func (p linePass[T]) shareMoves(moves permutation[T], parts int) {
	moves.share(parts, func(w *scratch[T]) mover[T] {
		own := p
		own.scratch = w
		return mover[T]{own.transform, own.transformOne}
	})
}

// liftColumns lifts the columns, whose rows are in their order, or else in their bands.
func (l *imageLevel[T]) liftColumns(w *scratch[T], shift int, inBands bool, parts int) {
	c := columns[T]{img: l.img, axis: l.y, shift: shift, inBands: inBands, inverse: l.inverse, skipsGains: l.rowsScale}
	if parts > 1 {
		c.share(w.engine, parts)
		return
	}
	c.lift(w)
}

// columns are those of an image, as a sweep lifts them in place.
type columns[T Sample] struct {
	img              Image[T]
	axis             axis
	shift            int
	inBands, inverse bool
	skipsGains       bool
}

// share gives each goroutine its own columns, in whole cache lines.
func (c columns[T]) share(e *engine[T], parts int) {
	lines := ceilDiv(c.img.Width, cacheLine)
	parts = min(parts, lines)
	e.inParts(parts, func(part int, w *scratch[T]) {
		from, to := share(lines, part, parts)
		own := c
		own.img.Pix, own.img.Width = c.img.Pix[from*cacheLine:], min(c.img.Width, to*cacheLine)-from*cacheLine
		own.lift(w)
	})
}

func (c *columns[T]) lift(w *scratch[T]) {
	img := &c.img
	var s sweep[T]
	w.sweepInPlace(&s, w.schedule(c.inverse), c.axis, img.Pix, img.Width, img.Stride)
	if c.inBands && c.axis.length > 1 {
		// Each channel's rows follow each other, the highpass band below the lowpass.
		s.planes[c.axis.first(0)], s.planes[c.axis.first(1)] = img.Pix, img.Pix[c.axis.count(0)*img.Stride:]
		s.pitch = img.Stride
	}
	if c.axis.edge == ZeroPadded {
		s.zeros = w.lines.lend(s.block) // a sweep never loads the strip
		clear(s.zeros)
	}
	enter := func(from, to int) { w.shiftSweep(&s, from, to, img.Width, c.shift) }
	leave := func(from, to int) {
		if !c.skipsGains {
			w.scaleSweep(&s, from, to, img.Width)
		}
	}
	if c.inverse {
		enter, leave = leave, enter
	}
	s.run(enter, leave)
}

// shiftSweep makes the shift of a level in the rows between two places, or undoes it.
func (w *scratch[T]) shiftSweep(s *sweep[T], from, to, width, shift int) {
	if shift > 0 {
		s.eachRun(from, to, func(place, n int) { w.shiftRows(s.rowsAt(place, n, w.more), width, shift, s.inverse) })
	}
}

// scaleSweep applies the gains to the rows between two places. A lone row has none, but may be doubled.
func (w *scratch[T]) scaleSweep(s *sweep[T], from, to, width int) {
	switch {
	case s.axis.length == 1:
		w.scaleLone(rowOf(s.row(0)), width, s.axis, s.inverse)
	case s.gain != [2]T{1, 1}:
		s.eachRun(from, to, func(place, n int) {
			r := s.rowsAt(place, n, w.more)
			w.copyRows(r, r, width, s.gain[s.axis.channel(place)])
		})
	}
}

// One level of a window of an image needs the same window of its bands, with a margin as
// wide as the steps reach. That part is undone as a block of its own, whose false edges spoil only the margin.
// Its lowpass band is a window of the next level.

// InverseWindow restores part of an image of width by height samples, with the bits of [Plan.Inverse2D].
// The window is dst, and its top left is at column x and row y of the image, which count from 0.
//
// It calls read to fill part with the samples of a band from its column x and row y on. That is at most once for
// each band, and only for what the window needs. The part is only lent for the call. An error from read is returned as it is.
//
// It allocates, in proportion to the window. It refuses the edges that [Plan.ForwardRows] does, and checks for no overflow.
func (p *Plan[T]) InverseWindow(
	width, height int, b Block, x, y int, dst Image[T], read func(band Band, x, y int, part Image[T]) error,
) error {
	w := window[T]{plan: *p.orZero(), read: read}
	b.Edge = b.edgeOr(p.transform.Edge)
	switch err := cmp.Or(b.checkInParts(width, height), dst.check()); {
	case err != nil:
		return err
	case read == nil:
		return errorf(ErrRange, "the function that reads the bands cannot be nil")
	case !isWithin(x, 0, width-dst.Width) || !isWithin(y, 0, height-dst.Height):
		return errorf(ErrRange, "a window of %d by %d at %d, %d is not inside an image of %d by %d",
			dst.Width, dst.Height, x, y, width, height)
	}
	w.Block, w.plan.guard = b, unguarded // the margins may overflow
	for _, s := range w.plan.engine.inverse.steps {
		w.margin += reachOf(s.offsets)
	}
	across, down := b.axes(width, height, 0)
	return w.restore(0, across, down, x, y, dst)
}

// checkInParts returns nil if b can run on an image that is never whole.
func (b Block) checkInParts(width, height int) error {
	switch err := b.check(); {
	case err != nil:
		return err
	case width < 0 || height < 0:
		return Image[int32]{Width: width, Height: height}.check()
	case b.Edge == Periodic && b.Levels > 0:
		return errorf(ErrRange, "a periodic edge joins the first rows to the last, so it needs the whole image: "+
			"use Forward2D and Inverse2D, or another edge")
	case b.Edge == HalfSample:
		return errorf(ErrRange, "the half-sample edge needs the whole image: use Forward2D and Inverse2D")
	}
	return nil
}

// A window is one call of InverseWindow.
type window[T Sample] struct {
	Block
	plan   Plan[T]
	margin int
	read   func(band Band, x, y int, part Image[T]) error
}

// restore fills dst from place x, y of the lowpass band after some levels, which has the given axes.
func (w *window[T]) restore(level int, across, down axis, x, y int, dst Image[T]) error {
	if dst.isEmpty() {
		return nil
	}
	if level == w.allLevels() {
		return w.read(Band{level, LL}, x, y, dst)
	}
	columns, left := w.around(across, x, dst.Width)
	b, nextDown := Block{HorizontalLevels: 1, Edge: w.Edge, X0: columns.origin}, down
	rows, top := axis{length: dst.Height}, y
	bandX, bandY := across.before(left), [2]int{y} // where the part begins in each channel
	if level < w.Levels {
		rows, top = w.around(down, y, dst.Height)
		b.Levels, b.HorizontalLevels, b.Y0 = 1, 0, rows.origin
		nextDown, bandY = down.low(), down.before(top)
	}
	size := columns.length * rows.length
	memory := make([]T, size+columns.length+rows.length)
	part := Image[T]{Pix: memory[:size], Width: columns.length, Height: rows.length, Stride: columns.length}
	for _, area := range b.Bands(part.Width, part.Height) {
		var err error
		fromX, fromY := bandX[area.Kind%2], bandY[area.Kind/2]
		if band := part.crop(area.X, area.Y, area.Width, area.Height); area.Kind == LL {
			err = w.restore(level+1, across.low(), nextDown, fromX, fromY, band)
		} else if !band.isEmpty() {
			err = w.read(Band{level + 1, area.Kind}, fromX, fromY, band)
		}
		if err != nil {
			return err
		}
	}
	if err := w.plan.Inverse2D(part, memory[size:], b); err != nil {
		return err
	}
	for row := range dst.Height {
		copy(dst.Pix[row*dst.Stride:], part.crop(x-left, y-top+row, dst.Width, 1).Pix)
	}
	return nil
}

// around returns the part of an axis that n places depend on, and its first place.
func (w *window[T]) around(a axis, place, n int) (part axis, first int) {
	margin := max(1, w.margin) // so that no sample seems lone
	if a.edge == Periodic {
		margin = a.length
	}
	before, after := min(margin, place), min(margin, a.length-place-n)
	return axis{length: before + n + after, origin: a.channel(place - before)}, place - before
}

// before returns how many samples of each channel lie before a place.
func (a axis) before(place int) [2]int {
	a.length = place
	return [2]int{a.count(0), a.count(1)}
}

// crop returns a rectangle of img, whose Pix ends with its last sample.
func (img Image[T]) crop(x, y, width, height int) Image[T] {
	if width == 0 || height == 0 {
		return Image[T]{}
	}
	first := y*img.Stride + x
	end := first + (height-1)*img.Stride + width
	return Image[T]{Pix: img.Pix[first:end:end], Width: width, Height: height, Stride: img.Stride}
}
