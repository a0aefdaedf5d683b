package lifting

import "strings"

// A commaEvidence collects what the lines of a file say about commas between digits.
// Such a comma may part two numbers, be a decimal mark, or group thousands.
type commaEvidence struct {
	seen       bool // there is one
	separator  bool // one must part numbers
	decimal    bool // one cannot be parting numbers
	notGroups  bool // one cannot be grouping thousands
	hasPoint   bool // a number has a point too
	widest     int  // the most of them in a line
	header     string
	headerUsed bool
}

const decimalCommaNote = "read commas between digits as decimal commas"

// add weighs one line. Titles and labels, such as CDF(9,7), have no say.
func (e *commaEvidence) add(line string) {
	line = strings.TrimRight(line[strings.LastIndexAny(line, "=:")+1:], " \t\f,;|'")
	numbers := withoutLabel(line)
	if trailingDigits(strings.TrimRight(numbers, `"]})`)) == "" {
		if !e.headerUsed && line != "" {
			e.header = strings.TrimSpace(line)
		}
		return
	}
	count, separated := 0, false
	for i := 1; i < len(numbers)-1; i++ {
		before, after := numbers[:i], numbers[i+1:]
		switch c, next := numbers[i], after[0]; {
		case c == '.' && isDigit(next):
			e.hasPoint = true
			e.separator = e.separator || !mayGroupThousands(before, after)
		case !isDigit(numbers[i-1]):
		case c == ',' && (next == '-' || next == '+'):
			e.separator = true
		case c == ',' && isDigit(next):
			count++
			e.weigh(before, after)
		case strings.IndexByte(" \t;", c) >= 0:
			separated = true
		}
	}
	if count > 0 && separated && !strings.ContainsAny(numbers, "[]{}") {
		e.decimal = true
	}
	// A header with as many commas as the row below it says that they part columns.
	hasOnlyCommas := count > 0 && !separated
	if !e.headerUsed && hasOnlyCommas && strings.Count(e.header, ",") == strings.Count(numbers, ",") {
		e.separator, e.notGroups = true, true
	}
	e.headerUsed = true
	e.seen = e.seen || count > 0
	e.widest = max(e.widest, count)
}

// mayGroupThousands reports whether a point between two texts could be that of 1.234,50.
func mayGroupThousands(before, after string) bool {
	whole := trailingDigits(before)
	before = strings.TrimSuffix(before, whole)
	isLaterGroup := strings.HasSuffix(before, ".")
	isFirstGroup := isWithin(len(whole), 1, 3) && whole[0] != '0' && !strings.HasSuffix(before, ",")
	return (isFirstGroup || isLaterGroup) && len(leadingDigits(after)) == 3
}

// checkPoints returns nil unless the points and the commas could both be within numbers.
func (e *commaEvidence) checkPoints() error {
	if !e.seen || !e.hasPoint || e.separator {
		return nil
	}
	return errorf(ErrSyntax, "a number such as 1.234,50 could have a point that groups thousands, or be two numbers: "+
		"remove the points and make the commas decimal points, or put a space after each comma")
}

// withoutLabel returns a line from its first field that begins like a number or a list.
func withoutLabel(line string) string {
	inLabel := false // within the parentheses of one, as in CDF(9,7)
	for i := range len(line) {
		startsField := i == 0 || !inLabel && strings.IndexByte(" \t\f,;|", line[i-1]) >= 0
		rest := strings.TrimLeft(line[i:min(len(line), i+8)], `"(+-.`)
		startsNumber := startsField && leadingDigits(rest) != ""
		if line[i] == '[' || line[i] == '{' || startsNumber {
			return line[i:]
		}
		inLabel = line[i] == '(' || inLabel && line[i] != ')'
	}
	return ""
}

// weigh looks at the text on both sides of one comma between digits.
func (e *commaEvidence) weigh(before, after string) {
	whole, fraction := trailingDigits(before), leadingDigits(after)
	before, after = strings.TrimSuffix(before, whole), after[len(fraction):]
	exponent := strings.TrimLeft(after[:min(len(after), 8)], "eE+-0123456789")
	isChained := len(exponent) > 1 && exponent[0] == ',' && strings.IndexByte(` "`, exponent[1]) < 0
	if isChained || strings.HasSuffix(before, "/") || strings.HasPrefix(after, "/") {
		e.separator = true
	}
	isQuoted := strings.HasSuffix(strings.TrimRight(before, "+-"), `"`) && strings.HasPrefix(exponent, `"`)
	isMinusZero := whole == "0" && strings.HasSuffix(before, "-")
	isPadded := len(fraction) > 1 && fraction[0] == '0'
	if isQuoted || isMinusZero || isPadded {
		e.decimal = true
	}
	hasGroupSizes := len(whole) <= 3 && len(fraction) == 3
	beginsWithZero := whole[0] == '0' && !strings.HasSuffix(before, ",")
	if !hasGroupSizes || beginsWithZero || strings.HasSuffix(before, ".") {
		e.notGroups = true
	}
}

// marks returns what a comma between digits may be: true for a decimal mark, and false for a separator.
func (e *commaEvidence) marks() []bool {
	switch {
	case !e.seen || e.separator || e.hasPoint:
		return []bool{false}
	case e.decimal:
		return []bool{true}
	}
	return []bool{false, true}
}
