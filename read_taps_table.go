package lifting

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// This file takes the blocks of a file as filters: whole, by rows or by columns. Names and headers
// say which. Failing those, the shape of a table leaves a few ways. Where the taps have indices, it places them by those.

type blockKind int

const (
	tableBlock   blockKind = iota // bare rows, which may be filters, columns, or one wrapped filter
	listBlock                     // one list, with a row for each line that it wraps over
	matrixBlock                   // a list of lists
	indexedBlock                  // one row of taps that know their indices
)

// A block is numbers that stand together.
type block struct {
	kind        blockKind
	label, name string
	line        int
	rows        [][]tap
	header      []token // the line of words right above
	scale       Number  // a factor that stood above
	size        [2]int  // the rows and columns that the file says it has, or zeros

	hasRowLabel bool // its label stood on its first row

	bracket string // of a list of lists
	wraps   bool   // its rows so far are the lines of its first list

	byIndex  map[int]tap
	formula  []token // of a polynomial
	fromOne  bool    // its language counts from 1
	absolute bool    // its indices are powers of z^-1
}

// startBlock begins a block. Without a label of its own, it takes one from the titles above.
func (r *tapReader) startBlock(kind blockKind, label, name string, line int) (*block, error) {
	b := &block{kind: kind, label: label, name: name, line: line, scale: r.scale, size: r.size}
	own := roleOf(label)
	for _, t := range slices.Backward(r.titles[max(0, len(r.titles)-3):]) {
		text := textOf(t.tokens)
		if b.header == nil && label == "" {
			b.header, b.name = t.tokens, cmp.Or(name, t.name)
		}
		above := roleOfTitle(text)
		addsBand := !own.hasBand() && above.hasBand()
		addsSide := own.side == unknown && above.side != unknown && !above.hasBand()
		addsName := b.label == "" && t.name != ""
		if addsBand || addsSide || addsName {
			b.label = strings.TrimSpace(text + " " + b.label)
			own = roleOf(b.label)
		}
	}
	isConsoleResult := b.name == "ans" || b.name == "Out"
	if earlier := r.blocksByName[b.name]; earlier != nil && earlier.label == b.label && !isConsoleResult {
		return nil, errorf(ErrSyntax, "line %d: %s is given again, after line %d", line, b.name, earlier.line)
	}
	if namesSteps(label) {
		return nil, errSteps(line)
	}
	if err := checkNoScale(codeTokens(label), line); err != nil {
		return nil, err
	}
	if len(r.blocks) >= maxFileRows {
		return nil, errTooManyRows
	}
	r.blocks = append(r.blocks, b)
	r.register(b)
	r.titles, r.between, r.scale, r.size = nil, nil, numberOne, [2]int{}
	return b, nil
}

// register makes the name of b, if it has one, stand for b.
func (r *tapReader) register(b *block) {
	if b.name != "" {
		r.blocksByName[b.name] = b
		r.forget(b.name)
	}
}

func (b *block) isZero() bool {
	return !slices.ContainsFunc(slices.Concat(b.rows...), func(t tap) bool { return !t.value.IsZero() })
}

// A series is the taps of one filter.
type series struct {
	label string
	taps  []tap

	indexed, fromOne, absolute bool // see block
}

// A grouping is one way to take the blocks of a file as filters.
type grouping struct {
	filters    []series
	notes      []string
	isPlain    bool // it is two bare lines
	isRefilled bool // it puts the numbers of short rows in other columns than they stand under
	isJoined   bool // it joins the rows of a table that has no name
}

func (g *grouping) note(note string) {
	if !slices.Contains(g.notes, note) {
		g.notes = append(g.notes, note)
	}
}

// groupings returns the ways to take the blocks that their names and their shape leave, the likeliest first.
func groupings(blocks []*block) (all []grouping) {
	all = waysToTake(blocks)
	// Blank lines may part filters, or only space out the rows of one table.
	merged := mergeBlocks(blocks)
	if len(merged) < len(blocks) {
		all = append(all, waysToTake(merged)...)
	}
	// Text that has lost its alignment does not show which columns a short row fills.
	for columns := range uint(1) << maxColumns {
		if g := byColumns(merged, columns); g.isRefilled {
			all = append(all, g)
		}
	}
	return where(all, func(g grouping) bool {
		isFilter := func(s series) bool { return len(s.taps) > 1 || s.label != "" || s.indexed }
		return len(g.filters) <= 4 && slices.ContainsFunc(g.filters, isFilter)
	})
}

func waysToTake(blocks []*block) []grouping {
	var whole grouping
	tables := where(blocks, func(b *block) bool { return !b.isOneFilter() })
	for _, b := range blocks {
		whole.filters = append(whole.filters, b.whole())
	}
	whole.isJoined = len(blocks) == 1 && len(tables) == 1
	hasColumns := func(b *block) bool { return b.columnLabels() != nil || b.size[0] > 1 }
	switch rows := byRows(blocks); {
	case len(tables) == 0:
		whole.isPlain = len(blocks) == 2 && blocks[0].isUnlabelledTable() && blocks[1].isUnlabelledTable()
		return []grouping{withIndexRow(whole), whole}
	case len(where(tables, hasColumns)) == len(tables):
		return []grouping{byColumns(blocks, 0)}
	case len(blocks) > 1:
		return []grouping{whole, withIndexRow(rows), rows, byColumns(blocks, 0)}
	case rows.isPlain:
		return []grouping{rows, withIndexRow(rows), byColumns(blocks, 0), whole}
	default:
		return []grouping{withIndexRow(rows), rows, byColumns(blocks, 0), whole}
	}
}

// mergeBlocks joins tables that only blank lines part.
func mergeBlocks(blocks []*block) (merged []*block) {
	for _, b := range blocks {
		followsTable := len(merged) > 0 && last(merged).kind == tableBlock
		if followsTable && b.isUnlabelledTable() && b.header == nil {
			last(merged).rows = append(last(merged).rows, b.rows...)
			continue
		}
		own := *b
		own.rows = slices.Clip(b.rows)
		merged = append(merged, &own)
	}
	return merged
}

func (b *block) isUnlabelledTable() bool { return b.kind == tableBlock && b.label == "" }

// isNamed reports whether b has a name, or a label that says its band.
func (b *block) isNamed() bool { return b.name != "" || roleOf(b.label).hasBand() }

// isNarrow reports whether b can only be one filter, since it has one row or one column.
func (b *block) isNarrow() bool { return len(b.rows) == 1 || b.width() == 1 }

// width returns the most numbers in a row.
func (b *block) width() (width int) {
	for _, row := range b.rows {
		width = max(width, len(filled(row)))
	}
	return width
}

// filled returns the taps of a row that are not missing.
func filled(row []tap) []tap { return where(row, func(t tap) bool { return !t.missing }) }

func (b *block) whole() series {
	return series{
		label: b.label, taps: slices.Concat(b.rows...),
		indexed: b.kind == indexedBlock, fromOne: b.fromOne, absolute: b.absolute,
	}
}

// isOneFilter reports whether the file says that b is one filter.
func (b *block) isOneFilter() bool {
	hasColumns := b.columnLabels() != nil || b.size[0] > 1
	isWrappedRow := b.kind == tableBlock && b.isNamed() && !hasColumns
	return b.isNarrow() || b.kind == listBlock || isWrappedRow
}

// byRows takes each row as a filter.
func byRows(blocks []*block) (g grouping) {
	g.isPlain = true
	for _, b := range blocks {
		isBareTable := b.kind == tableBlock && !b.isNamed()
		isBareMatrix := b.kind == matrixBlock && !roleOf(b.label).hasBand()
		g.isPlain = g.isPlain && (isBareTable || isBareMatrix)
		if len(b.rows) == 1 {
			g.filters = append(g.filters, b.whole())
			continue
		}
		for i, row := range b.rows {
			g.filters = append(g.filters, series{label: b.labelOfPart(i, len(b.rows)), taps: row})
		}
	}
	g.isPlain = g.isPlain && len(g.filters) == 2
	return g
}

// labelOfPart returns the label of one of n filters in b. Like MATLAB's Lo and Hi,
// two that share a band are the analysis filter and then the synthesis filter.
func (b *block) labelOfPart(i, n int) string {
	isFromProgram := b.size[0] > 0 || b.name != ""
	switch own := roleOf(b.label); {
	case !own.hasBand():
		return b.label
	case n == 2 && own.side == unknown && isFromProgram:
		return b.label + []string{" analysis", " synthesis"}[i]
	case i == 0:
		return b.label
	}
	return ""
}

const maxColumns = 5 // an index and four filters

// columnLabels returns a label for each column of b, if the line above it is a header.
func (b *block) columnLabels() []string {
	width := b.width()
	if width < 2 || width > maxColumns || len(b.rows) < 2 {
		return nil
	}
	// Labels may have spaces in them, if something wider separates them.
	for _, gap := range []int{2, 1} {
		labels := splitHeader(b.header, gap)
		if len(labels) == width-1 && width > 2 && !isIndexName(labels[0]) {
			labels = slices.Insert(labels, 0, "") // an index has no name
		}
		if len(labels) != width {
			continue
		}
		isProse := func(label string) bool {
			return len(label) > 2 && !isIndexName(label) && !roleOf(label).isNamed()
		}
		isLaidOutAsTable := gap == 2 && len(b.rows) > 2
		if slices.ContainsFunc(labels, isIndexName) || !slices.ContainsFunc(labels, isProse) || isLaidOutAsTable {
			return labels
		}
	}
	return nil
}

// splitHeader cuts a line of words at separators, and at spaces of at least the given width.
func splitHeader(header []token, gap int) (labels []string) {
	for _, field := range splitTokens(header, token.isSeparator) {
		start := 0
		for i := 1; i <= len(field); i++ {
			if i == len(field) || field[i].stops > 0 || field[i].gap >= gap {
				labels = append(labels, strings.Trim(textOf(field[start:i]), `"'`))
				start = i
			}
		}
	}
	return slices.DeleteFunc(labels, func(label string) bool { return label == "" })
}

func isIndexName(label string) bool {
	return slices.Contains([]string{
		"k", "n", "i", "j", "m", "idx", "index", "tap", "no", "no.", "#",
	}, strings.ToLower(label))
}

// byColumns takes each column as a filter. Where filters differ in length some rows are
// short, and fill the given set of columns if it has as many, or else those that they stand under.
func byColumns(blocks []*block, given uint) (g grouping) {
	for _, b := range blocks {
		width := b.width()
		if width > maxColumns {
			return grouping{}
		}
		if b.isNarrow() {
			g.filters = append(g.filters, b.whole())
			continue
		}
		model := b.rows[slices.IndexFunc(b.rows, func(row []tap) bool { return len(filled(row)) == width })]
		columns := make([]series, width)
		for i, row := range b.rows {
			for j := range columns {
				columns[j].taps = append(columns[j].taps, tap{missing: true, line: row[0].line, precision: exactPrecision})
			}
			places := columnsUnder(model, row)
			if len(places) < width && len(places) == bits.OnesCount(given) && given < 1<<width {
				g.isRefilled, places = true, where([]int{0, 1, 2, 3, 4}, func(j int) bool { return given>>j&1 == 1 })
			}
			for k, j := range places {
				columns[j].taps[i] = filled(row)[k]
			}
		}
		b.addColumns(&g, columns)
	}
	return g
}

// columnsUnder returns the column of each number in a row, given a row that has them all.
// It goes by the empty cells if there are any, and otherwise by where the numbers start.
func columnsUnder(model, row []tap) (columns []int) {
	positions := func(row []tap, byCell bool) (at []int) {
		for i, t := range row {
			switch {
			case t.missing:
			case byCell:
				at = append(at, i)
			default:
				at = append(at, t.column)
			}
		}
		return at
	}
	isMissing := func(t tap) bool { return t.missing }
	byCell := slices.ContainsFunc(row, isMissing) || slices.ContainsFunc(model, isMissing)
	want, have := positions(model, byCell), positions(row, byCell)
	distance := func(j, at int) int { return max(want[j]-at, at-want[j]) }
	j := 0
	for k, at := range have {
		for j+len(have)-k < len(want) && distance(j+1, at) < distance(j, at) {
			j++
		}
		columns = append(columns, j)
		j++
	}
	return columns
}

// addColumns adds the columns of b to g, each with its label and any indices.
func (b *block) addColumns(g *grouping, columns []series) {
	labels, width := b.columnLabels(), len(columns)
	if j := slices.IndexFunc(labels, isIndexName); j > 0 { // the index goes first
		labels = slices.Concat(labels[j:j+1], labels[:j], labels[j+1:])
		columns = slices.Concat(columns[j:j+1], columns[:j], columns[j+1:])
	}
	isIndex := labels != nil && isIndexName(labels[0])
	mayBeIndex := (labels == nil || !roleOf(labels[0]).isNamed()) && countsTaps(columns[0].taps, width)
	// Filters come in pairs, and any two taps may count, though hardly from 0 in a list of pairs.
	isListFromZero := columns[0].taps[0].value.IsZero() && b.kind == matrixBlock
	isBeyondChance := width%2 == 1 || len(b.rows) > 2 || isListFromZero
	if isIndex || mayBeIndex && isBeyondChance {
		columns = placedBy(columns[0], columns[1:])
		g.note(indexNote)
	}
	for j := range columns {
		columns[j].label = b.labelOfPart(j, len(columns))
		if labels != nil && (len(columns) > 1 || !roleOf(b.label).hasBand()) {
			columns[j].label = labels[width-len(columns)+j]
			if own := roleOf(b.label); own.band == unknown && own.side != unknown {
				columns[j].label += " " + b.label
			}
		}
	}
	g.note("took a filter from each column")
	g.filters = append(g.filters, columns...)
}

const indexNote = "placed the taps by the numbers that count the taps"

// countsTaps reports whether numbers without a header are indices: they go up or down
// by one from near 0. If one series must be left out anyway, they may have gaps.
func countsTaps(numbers []tap, series int) bool {
	var steps []int
	least := math.MaxInt
	for i, t := range numbers {
		k, ok := t.whole()
		if !ok {
			return false
		}
		least = min(least, k)
		if i > 0 {
			before, _ := numbers[i-1].whole()
			steps = append(steps, k-before)
		}
	}
	if len(steps) == 0 {
		return false
	}
	low, high := slices.Min(steps), slices.Max(steps)
	goesByOne := low == high && max(low, -low) == 1
	isMonotonic := low > 0 || high < 0
	if series%2 == 1 {
		return isMonotonic
	}
	return goesByOne && least <= 1
}

// placedBy gives each tap of the filters the index that stands beside it.
// One that is no integer becomes badIndex.
func placedBy(indices series, filters []series) []series {
	filters = slices.Clone(filters)
	for j, s := range filters {
		s.taps, s.indexed = slices.Clone(s.taps), true
		for i := range s.taps {
			s.taps[i].index = badIndex
			if i < len(indices.taps) {
				if k, ok := indices.taps[i].whole(); ok {
					s.taps[i].index, s.taps[i].both = k, indices.taps[i].both
				}
			}
		}
		s.taps = filled(s.taps)
		filters[j] = s
	}
	return filters
}

const badIndex = math.MinInt32

// withIndexRow returns g with its first row as the indices of the others, or nothing if it cannot be.
func withIndexRow(g grouping) grouping {
	if len(g.filters) < 2 || g.filters[0].indexed {
		return grouping{}
	}
	first := g.filters[0]
	hasName := isIndexName(first.label)
	looksLikeIndex := len(first.taps) >= 3 && !roleOf(first.label).isNamed() && countsTaps(filled(first.taps), 0)
	if !hasName && !looksLikeIndex {
		return grouping{}
	}
	// Above the first row with a label, an empty cell stands in for one.
	rows := slices.Clone(g.filters)
	for i := range slices.IndexFunc(rows, func(s series) bool { return s.label != "" }) {
		if rows[i].taps[0].missing {
			rows[i].taps = rows[i].taps[1:]
		}
	}
	return grouping{filters: placedBy(rows[0], rows[1:]), notes: []string{indexNote}}
}

// filters turns the series of g into filters that begin at tap 0.
func (r *tapReader) filters(g grouping) (l layout, err error) {
	l.notes = slices.Concat(r.notes, g.notes)
	all := slices.Clone(g.filters)
	for i := range all {
		if all[i].taps, err = l.ordered(all[i]); err != nil {
			return layout{}, err
		}
	}
	origin := l.origin(all)
	for _, s := range all {
		first := 0
		if s.indexed {
			first = origin
		}
		if length := last(s.taps).index - first + 1; length > maxDegree+1 {
			return layout{}, errorf(ErrLimit, "line %d: a filter has %d taps, above the limit of %d",
				s.taps[0].line, length, maxDegree+1)
		}
		values, p := make([]Number, last(s.taps).index-first+1), exactPrecision
		for _, t := range s.taps {
			values[t.index-first], p = t.value, p.finer(t.precision)
		}
		if len(values) > len(s.taps) && origin >= 0 {
			l.note("took the taps whose indices are left out as zeros")
		}
		f, err := r.typedFilter(values, p)
		if err != nil {
			return layout{}, err
		}
		f.label = s.label
		l.filters = append(l.filters, f)
	}
	return l, nil
}

// ordered returns the taps of s, each with its index, in the order of those.
func (l *layout) ordered(s series) (taps []tap, err error) {
	for i, t := range s.taps {
		switch {
		case t.missing && (t.filler || !slices.ContainsFunc(s.taps[i:], func(t tap) bool { return !t.missing })):
		case t.missing && len(taps) > 0:
			return nil, errorf(ErrSyntax, "line %d: a cell between two taps is empty", t.line)
		case t.missing:
		case t.index == badIndex:
			return nil, errorf(ErrSyntax, "line %d: this tap has no integer for an index", t.line)
		case t.both && !s.indexed:
			return nil, errorf(ErrSyntax, "line %d: ± belongs before an index, and this stands where a tap should", t.line)
		case !s.indexed:
			t.index = len(taps)
			taps = append(taps, t)
		case t.both && t.index != 0:
			l.note("mirrored each filter about tap 0, as the ± signs say")
			image := t
			image.index = -t.index
			taps = append(taps, t, image)
		default:
			taps = append(taps, t)
		}
	}
	if len(taps) == 0 {
		return nil, errorf(ErrNotPR, "a filter has no nonzero tap")
	}
	slices.SortStableFunc(taps, func(a, b tap) int { return a.index - b.index })
	for i := 1; i < len(taps); i++ {
		if taps[i].index == taps[i-1].index {
			return nil, errRepeated(taps[i], taps[i-1])
		}
	}
	return taps, nil
}

// origin returns the index that becomes tap 0. It is 0, unless some index is negative,
// or the indices count from 1: their language does, or all run from 1 without a gap.
func (l *layout) origin(all []series) int {
	least, fromOne, gapless := math.MaxInt, false, true
	for _, s := range all {
		if s.indexed {
			least = min(least, s.taps[0].index)
			fromOne = fromOne || s.fromOne
			runsFromOne := s.taps[0].index == 1 && last(s.taps).index == len(s.taps)
			gapless = gapless && runsFromOne && !s.absolute
		}
	}
	switch {
	case least == math.MaxInt, least == 0:
		return 0
	case least < 0:
		l.centered = true
		return least
	case fromOne || gapless:
		l.note("counted the indices from 1")
		return 1
	}
	return 0
}
