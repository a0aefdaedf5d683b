package lifting

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// This file takes the blocks of a file as filters. A name, a header or a narrow shape says how.
// Only a bare table leaves a choice: by rows, by columns, or whole, as one filter that wraps.
// Taps that have indices are then placed by those.

// A block is numbers that stand together.
type block struct {
	label, name  string
	line, column int // of its label
	rows         [][]tap
	header       []token // the line of words right above
	factor       Number  // that stood above
	size         [2]int  // the rows and columns that the file says it has, or zeros

	isBracketed bool // so each row is a whole list, and none wraps
	isConstant  bool // it began as one, such as "h0 = 0.5"
	indexing
}

// An indexing says what the indices of some taps mean.
type indexing struct {
	isIndexed    bool // the file gave them
	fromOne      bool // in a language that counts from 1
	isPolynomial bool // as powers of z^-1
}

// A series is the taps of one filter.
type series struct {
	label string
	taps  []tap
	indexing
}

func (b *block) whole() series { return series{b.label, slices.Concat(b.rows...), b.indexing} }

func (b *block) widest() []tap {
	return slices.MaxFunc(b.rows, func(x, y []tap) int { return len(x) - len(y) })
}

func (b *block) isRagged() bool {
	return slices.ContainsFunc(b.rows, func(row []tap) bool { return len(row) != len(b.rows[0]) })
}

func (b *block) isNamed() bool { return b.name != "" || roleOf(b.label).hasBand() }

func (b *block) isTable() bool { return !b.isBracketed && !b.isIndexed }

func (b *block) hasColumns() bool { return b.columnLabels() != nil || b.size[0] > 1 }

// isOneFilter reports whether b has one row or one column, or is a row with a name that wraps.
func (b *block) isOneFilter() bool {
	isWrapped := b.isNamed() && !b.isBracketed && !b.hasColumns()
	return len(b.rows) == 1 || len(b.widest()) == 1 || isWrapped
}

// A way is how to take a bare table. One above byColumns is that plus a set of columns. Short rows
// then fill those, since text that has lost its alignment does not show where they belong.
type way int

const (
	asWhole way = iota
	byRows
	byColumns

	maxColumns = 5 // an index and four filters
)

// A grouping is the filters that one way makes of a file.
type grouping struct {
	filters    []series
	notes      []string
	isPlain    bool // it is two bare rows
	isJoined   bool // it joins the rows of the only table
	isRefilled bool // it puts the numbers of short rows in other columns than they stand under
}

// groupings returns those that the names and the shape of some blocks leave, the likeliest first.
func groupings(blocks []*block) (all []grouping) {
	ways := []way{asWhole, byRows, byColumns}
	if len(blocks) == 1 {
		ways = []way{byRows, byColumns, asWhole}
	}
	if !slices.ContainsFunc(blocks, func(b *block) bool { return !b.isOneFilter() && !b.hasColumns() }) {
		ways = ways[:1]
	}
	for _, w := range ways {
		all = append(all, takenAs(blocks, w)...)
	}
	// Blank lines may part filters, or only space out the rows of one table.
	if merged := mergeBlocks(blocks); len(merged) < len(blocks) {
		return append(all, groupings(merged)...)
	}
	if !slices.ContainsFunc(blocks, (*block).isRagged) {
		return all
	}
	for columns := range way(1 << maxColumns) {
		all = append(all, where(takenAs(blocks, byColumns+columns), func(g grouping) bool { return g.isRefilled })...)
	}
	return all
}

// mergeBlocks joins tables that only blank lines part.
func mergeBlocks(blocks []*block) (merged []*block) {
	for _, b := range blocks {
		isBare := b.isTable() && b.label == "" && b.header == nil
		if isBare && len(merged) > 0 && last(merged).isTable() {
			last(merged).rows = append(last(merged).rows, b.rows...)
			continue
		}
		own := *b
		own.rows = slices.Clip(b.rows)
		merged = append(merged, &own)
	}
	return merged
}

// takenAs takes the blocks in one way. If the first row or column may count the taps, it returns both readings.
func takenAs(blocks []*block, w way) []grouping {
	g := grouping{isPlain: true}
	hasColumns := false
	for _, b := range blocks {
		isBare := !roleOf(b.label).hasBand() && (b.name == "" || b.isBracketed)
		switch {
		case b.isOneFilter(), w == asWhole && !b.hasColumns():
			g.filters, g.isJoined = append(g.filters, b.whole()), len(blocks) == 1 && !b.isOneFilter()
			isBare = b.label == "" && b.isTable() && b.isOneFilter()
		case w == byRows && !b.hasColumns():
			g.filters = append(g.filters, b.labelled(b.rows, nil)...)
		case len(b.widest()) > maxColumns:
			return nil
		default:
			g.addColumns(b, uint(max(0, w-byColumns)))
			isBare, hasColumns = false, true
		}
		g.isPlain = g.isPlain && isBare
	}
	g.isPlain = g.isPlain && len(g.filters) == 2
	hasIndices := slices.ContainsFunc(g.filters, func(s series) bool { return s.isIndexed })
	if hasIndices || len(g.filters) < 2 || !g.filters[0].counts(hasColumns, len(g.filters)) {
		return []grouping{g}
	}
	counted := g
	counted.filters, counted.notes = placedBy(g.filters[0], g.filters[1:]), append(slices.Clip(g.notes), indexNote)
	if counted.isPlain = false; g.isPlain {
		return []grouping{g, counted}
	}
	return []grouping{counted, g}
}

const indexNote = "placed the taps by the numbers that count the taps"

// counts reports whether s may be indices: it is named so, or its numbers go up or down by one from near 0.
// If one of the series must be left out anyway, since filters come in pairs, they may have gaps.
func (s series) counts(isColumn bool, all int) bool {
	if isIndexName(s.label) || roleOf(s.label).isNamed() {
		return isIndexName(s.label)
	}
	var indices, steps []int
	for i, t := range s.taps {
		k, ok := t.value.smallInteger()
		if !ok {
			return false
		}
		if indices = append(indices, k); i > 0 {
			steps = append(steps, k-indices[i-1])
		}
	}
	if len(steps) == 0 {
		return false
	}
	low, high := slices.Min(steps), slices.Max(steps)
	if isColumn && all%2 == 1 {
		return low > 0 || high < 0
	}
	isBeyondChance := len(steps) > 1 || isColumn && indices[0] == 0
	return low*high == 1 && slices.Min(indices) <= 1 && isBeyondChance
}

// placedBy gives each tap of the filters the index that stands in line with it.
// One that is no integer becomes badIndex.
func placedBy(indices series, filters []series) (placed []series) {
	margin := indices.taps[0].index // the empty cells before them all
	for _, s := range filters {
		margin = min(margin, s.taps[0].index)
	}
	for _, s := range filters {
		s.taps, s.isIndexed = slices.Clone(s.taps), true
		isFull := len(s.taps) == len(indices.taps) && !hasGap(s.taps)
		for i, t := range s.taps {
			if isFull {
				t.index = margin + i
			}
			s.taps[i].index = badIndex
			if at := t.index - margin; at < len(indices.taps) {
				if k, ok := indices.taps[at].value.smallInteger(); ok {
					s.taps[i].index, s.taps[i].both = k, indices.taps[at].both
				}
			}
		}
		placed = append(placed, s)
	}
	return placed
}

const badIndex = math.MinInt32

// labelled gives a label to each row or column of b: its own in a header, or else one from that of b.
// Like those in MATLAB's Lo and Hi, two that share a band are the analysis filter and then the synthesis filter.
func (b *block) labelled(parts [][]tap, labels []string) (all []series) {
	own := roleOf(b.label)
	isOneFilter := len(labels) == 2 && isIndexName(labels[0]) && own.hasBand() // so that label is the one to keep
	for i, taps := range parts {
		s := series{label: b.label, taps: taps}
		switch isSideOnly := !own.hasBand() && own.side != unknown; {
		case isOneFilter && i == 1:
		case labels != nil && isSideOnly && !isIndexName(labels[i]):
			s.label = labels[i] + " " + b.label
		case labels != nil:
			s.label = labels[i]
		case !own.hasBand():
		case len(parts) == 2 && own.side == unknown && b.name != "":
			s.label += []string{" analysis", " synthesis"}[i]
		case i > 0:
			s.label = ""
		}
		all = append(all, s)
	}
	return all
}

// columnLabels returns a label for each column of b, if the line above it is a header.
func (b *block) columnLabels() []string {
	width := len(b.widest())
	// Labels may have spaces in them, if something wider separates them.
	for gap := 2; gap > 0 && isWithin(width, 2, maxColumns) && len(b.rows) > 1; gap-- {
		var labels []string
		for _, field := range splitTokens(b.header, token.isSeparator) {
			for start, end := 0, 1; end <= len(field); end++ {
				if end == len(field) || field[end].stops > 0 || field[end].gap >= gap {
					labels, start = append(labels, strings.Trim(textOf(field[start:end]), `"'`)), end
				}
			}
		}
		if len(labels) == width-1 && width > 2 && !isIndexName(labels[0]) {
			labels = slices.Insert(labels, 0, "") // an index has no name
		}
		isProse := func(label string) bool { return len(label) > 2 && !roleOf(label).isNamed() }
		isLaidOutAsTable := gap == 2 && len(b.rows) > 2
		isHeader := slices.ContainsFunc(labels, isIndexName) || !slices.ContainsFunc(labels, isProse) ||
			isLaidOutAsTable
		if len(labels) == width && isHeader {
			return labels
		}
	}
	return nil
}

func isIndexName(label string) bool {
	return slices.Contains([]string{"k", "n", "i", "j", "m", "idx", "index", "tap", "no", "no.", "#"},
		strings.ToLower(label))
}

// addColumns adds each column of b to g, placed by any that is named as an index. Where filters differ in length some
// rows are short, and fill the given set of columns if it has as many, or else those that they stand under.
func (g *grouping) addColumns(b *block, given uint) {
	model := b.widest()
	columns := make([][]tap, len(model))
	for y, row := range b.rows {
		places := columnsUnder(model, row)
		if len(row) < len(model) && len(row) == bits.OnesCount(given) && given < 1<<len(model) {
			g.isRefilled, places = true, where([]int{0, 1, 2, 3, 4}, func(j int) bool { return given>>j&1 == 1 })
		}
		for k, j := range places {
			t := row[k]
			t.index, t.afterGap = y, len(columns[j]) > 0 && last(columns[j]).index < y-1
			columns[j] = append(columns[j], t)
		}
	}
	all := b.labelled(columns, b.columnLabels())
	if j := slices.IndexFunc(all, func(s series) bool { return isIndexName(s.label) }); j >= 0 {
		g.notes, all = append(g.notes, indexNote), placedBy(all[j], slices.Concat(all[:j], all[j+1:]))
	}
	g.notes, g.filters = append(g.notes, "took a filter from each column"), append(g.filters, all...)
}

// columnsUnder returns the column of each number in a row, given a row that has them all.
// It goes by the empty cells if there are any, and otherwise by where the numbers start.
func columnsUnder(model, row []tap) (columns []int) {
	hasEmptyCells := last(row).index >= len(row) || last(model).index >= len(model)
	distance := func(j int, t tap) int {
		if hasEmptyCells {
			return max(model[j].index-t.index, t.index-model[j].index)
		}
		return max(model[j].column-t.column, t.column-model[j].column)
	}
	j := 0
	for k, t := range row {
		for j+len(row)-k < len(model) && distance(j+1, t) < distance(j, t) {
			j++
		}
		columns, j = append(columns, j), j+1
	}
	return columns
}

// layoutOf turns the series of g into filters that begin at tap 0.
func (r *tapReader) layoutOf(g grouping) (l layout, err error) {
	for _, note := range slices.Concat(r.notes, g.notes) {
		l.note(note)
	}
	all := slices.Clone(g.filters)
	for i := range all {
		if all[i].taps, err = l.ordered(all[i]); err != nil {
			return layout{}, err
		}
	}
	origin := l.origin(where(all, func(s series) bool { return s.isIndexed }))
	for _, s := range all {
		first := origin * bitOf(s.isIndexed)
		length, p := last(s.taps).index-first+1, exactPrecision
		if length > maxDegree+1 {
			return layout{}, errorf(ErrLimit, "line %d: a filter has %d taps, above the limit of %d",
				s.taps[0].line, length, maxDegree+1)
		}
		values := make([]Number, length)
		for _, t := range s.taps {
			values[t.index-first], p = t.value, p.finer(t.precision)
		}
		if length > len(s.taps) && origin >= 0 {
			l.note("took the taps whose indices are left out as zeros")
		}
		f, errFilter := r.typedFilter(values, p)
		if f.label = s.label; errFilter != nil || f.taps.IsZero() {
			return layout{}, cmp.Or(errFilter, errZeroFilter)
		}
		l.filters = append(l.filters, f)
	}
	return l, nil
}

// ordered returns the taps of s, each with its index, in the order of those.
func (l *layout) ordered(s series) (taps []tap, err error) {
	for i, t := range s.taps {
		switch {
		case t.index == badIndex:
			return nil, errorf(ErrSyntax, "line %d: this tap has no integer for an index", t.line)
		case s.isIndexed && t.both && t.index != 0:
			l.note("mirrored each filter about tap 0, as the ± signs say")
			taps, t.index = append(taps, t), -t.index
		case s.isIndexed:
		case t.afterGap && i > 0:
			return nil, errorf(ErrSyntax, "line %d: a cell between two taps is empty", t.line)
		case t.both:
			return nil, errorf(ErrSyntax, "line %d: ± belongs before an index, and this stands where a tap should",
				t.line)
		default:
			t.index = i
		}
		taps = append(taps, t)
	}
	slices.SortStableFunc(taps, func(a, b tap) int { return a.index - b.index })
	for i, t := range taps[1:] {
		if t.index == taps[i].index {
			return nil, errorf(ErrSyntax, "line %d: the index %d is given again, after line %d",
				t.line, t.index, taps[i].line)
		}
	}
	return taps, nil
}

// origin returns the index that becomes tap 0. It is 0, unless some index is negative,
// or the indices count from 1: their language does, or all run from 1 without a gap.
func (l *layout) origin(indexed []series) int {
	least, fromOne, runFromOne := 1, false, len(indexed) > 0
	for _, s := range indexed {
		least, fromOne = min(least, s.taps[0].index), fromOne || s.fromOne
		runFromOne = runFromOne && last(s.taps).index == len(s.taps) && !s.isPolynomial
	}
	if l.centered = least < 0; least == 1 && (fromOne || runFromOne) {
		l.note("counted the indices from 1")
		return 1
	}
	return min(least, 0)
}
