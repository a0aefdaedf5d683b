package lifting

import (
	"cmp"
	"slices"
	"strings"
)

// This file finds the ways to take the blocks of a file as filters.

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
	used        bool    // it only served to define another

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

// element returns element k of a block. A list counts from 1 if k was in parentheses.
func (b *block) element(k int, fromOne bool) (tap, bool) {
	if b.kind == indexedBlock {
		t, found := b.byIndex[k]
		return t, found
	}
	if fromOne {
		k--
	}
	for _, row := range b.rows {
		if 0 <= k && k < len(row) && b.kind != matrixBlock {
			return row[k], true
		}
		k -= len(row)
	}
	return tap{}, false
}

// A rank says how well the file supports a grouping. A lower one is tried first.
type rank int

const (
	stated     rank = iota // brackets, names, a header, or the plain form say so
	guessed                // the file leaves it open
	lastResort             // it goes against how the file is laid out
)

// A series is the taps of one filter.
type series struct {
	label string
	taps  []tap

	indexed, fromOne, absolute bool // see block
}

// A grouping is one way to take the blocks of a file as filters.
type grouping struct {
	filters []series
	rank    rank
	plain   bool // it is two bare lines
	notes   []string
}

func (g *grouping) add(r rank, note string, filters ...series) {
	g.filters = append(g.filters, filters...)
	g.rank = max(g.rank, r)
	if note != "" && !slices.Contains(g.notes, note) {
		g.notes = append(g.notes, note)
	}
}

// groupings returns each way to take the blocks, the likeliest first.
func groupings(blocks []*block) (all []grouping) {
	variants := [][]*block{blocks}
	if merged := mergeBlocks(blocks); len(merged) < len(blocks) {
		variants = append(variants, merged)
	}
	for n, blocks := range variants {
		ways := []grouping{joined(blocks), byRows(blocks)}
		if len(blocks) == 1 && !blocks[0].isNarrow() || n > 0 {
			slices.Reverse(ways)
		}
		for _, g := range slices.Concat(ways, byColumns(blocks)) {
			if n > 0 && !g.plain && blocks[0].columnLabels() == nil {
				g.rank = max(g.rank, guessed)
			}
			all = append(all, g, withIndexRow(g), withoutCounts(g))
		}
	}
	all = slices.DeleteFunc(all, func(g grouping) bool {
		return !slices.ContainsFunc(g.filters, func(s series) bool { return len(s.taps) > 1 || s.label != "" || s.indexed })
	})
	slices.SortStableFunc(all, func(a, b grouping) int { return int(a.rank - b.rank) })
	return all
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
	return series{label: b.label, taps: slices.Concat(b.rows...), indexed: b.kind == indexedBlock, fromOne: b.fromOne, absolute: b.absolute}
}

// isOneFilter reports whether the file says that b is one filter.
func (b *block) isOneFilter() bool {
	hasColumns := b.columnLabels() != nil || b.size[0] > 1
	isWrappedRow := b.kind == tableBlock && b.isNamed() && !hasColumns
	return b.isNarrow() || b.kind == listBlock || isWrappedRow
}

// joined takes each block as one filter.
func joined(blocks []*block) (g grouping) {
	for _, b := range blocks {
		switch {
		case b.isOneFilter():
			g.add(stated, "", b.whole())
		case b.kind == matrixBlock || b.columnLabels() != nil:
			g.add(lastResort, "joined the rows into one filter", b.whole())
		default:
			g.add(guessed, "", b.whole())
		}
	}
	// A blank line in a column may part two filters, or be a slip in one.
	if len(blocks) > 1 && blocks[1].isUnlabelledTable() && blocks[1].width() == 1 {
		g.rank = max(g.rank, guessed)
	}
	g.plain = isPlain(blocks) && len(blocks) == 2
	return g
}

// isPlain reports whether the blocks are two bare lines.
func isPlain(blocks []*block) bool {
	rows := 0
	for _, b := range blocks {
		if b.kind != tableBlock || b.isNamed() || b.columnLabels() != nil {
			return false
		}
		rows += len(b.rows)
	}
	return rows == 2
}

// byRows takes each row as a filter.
func byRows(blocks []*block) (g grouping) {
	g.plain = isPlain(blocks)
	for _, b := range blocks {
		if len(b.rows) == 1 {
			g.add(stated, "", b.whole())
			continue
		}
		rank, note := guessed, ""
		if b.kind == matrixBlock || g.plain {
			rank = stated
		}
		isTwoByTwo := len(b.rows) == 2 && len(b.rows[0]) == 2 && len(b.rows[1]) == 2
		if isTwoByTwo && b.kind == tableBlock {
			note = "a table of two rows and two columns can be read both ways: took a filter from each row"
		}
		for i, row := range b.rows {
			g.add(rank, note, series{label: b.labelOfPart(i, len(b.rows)), taps: row})
		}
	}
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

// withoutCounts returns g without the count that stands before each filter, or nothing if there is none.
func withoutCounts(g grouping) (rest grouping) {
	const note = "left out the count before each filter"
	rest.add(max(g.rank, guessed), "")
	for i := 0; i < len(g.filters); i++ {
		s := g.filters[i]
		if len(s.taps) == 1 && i+1 < len(g.filters) { // the count has a line of its own
			i++
			s = series{label: cmp.Or(g.filters[i].label, s.label), taps: slices.Concat(s.taps, g.filters[i].taps)}
		}
		if s.indexed || len(s.taps) < 3 || s.taps[0].line == s.taps[1].line {
			return grouping{}
		}
		if count, ok := s.taps[0].whole(); !ok || count != len(s.taps)-1 {
			return grouping{}
		}
		rest.add(guessed, note, series{label: s.label, taps: s.taps[1:]})
	}
	return rest
}
