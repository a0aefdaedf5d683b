package lifting

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file cuts text into pieces. A lexer makes the tokens of expressions, with matching brackets as
// groups. Schemas, signatures and what stands around an expression need only a scanner, which takes characters.

type tokenKind uint8

const (
	symbolToken tokenKind = iota
	numberToken
	wordToken
	groupToken // its text is the opening bracket or quote
	newlineToken
)

type token struct {
	kind         tokenKind
	text         string
	inner        []token // of a group
	line, column int
	gap          int // the width of the white space before it
	stops        int // the tabs, | and & in that space, which part the columns of a table
}

// is reports whether t is one of the symbols.
func (t token) is(symbols ...string) bool {
	return t.kind == symbolToken && slices.Contains(symbols, t.text)
}

// opens reports whether t is a group in one of the brackets.
func (t token) opens(brackets string) bool {
	return t.kind == groupToken && strings.Contains(brackets, t.text)
}

// isAttached reports whether t is a group in one of the brackets, with no space before it.
func (t token) isAttached(brackets string) bool { return t.opens(brackets) && t.gap == 0 }

func (t token) isQuoted() bool { return t.opens(`"'`) }

func (t token) isSeparator() bool { return t.is(",", ";") || t.kind == newlineToken }

// isFunction reports whether t is one of the names, in any letter case and from any package.
func (t token) isFunction(names ...string) bool {
	return t.kind == wordToken && slices.Contains(names, unqualified(t.text))
}

func (t token) isWord() bool { return t.kind == wordToken }

func (t token) isNumber() bool { return t.kind == numberToken }

// tokenAt returns tokens[i], or beyond their ends a symbol with no text.
func tokenAt(tokens []token, i int) token {
	if i < 0 || i >= len(tokens) {
		return token{}
	}
	return tokens[i]
}

// closerOf returns what ends the group that a bracket or a quote begins.
func closerOf(opener string) string {
	switch opener {
	case "(":
		return ")"
	case "[":
		return "]"
	case "{":
		return "}"
	case "⌊":
		return "⌋"
	case "⌈":
		return "⌉"
	}
	return opener
}

// textOf returns tokens much as they were typed. It stops well past the length that a message shows.
func textOf(tokens []token) string {
	const enough = 400
	var b strings.Builder
	var write func(tokens []token)
	write = func(tokens []token) {
		for i, t := range tokens {
			if b.Len() > enough {
				return
			}
			if i > 0 && t.gap > 0 {
				b.WriteByte(' ')
			}
			b.WriteString(t.text)
			if t.kind == groupToken {
				write(t.inner)
				b.WriteString(closerOf(t.text))
			}
		}
	}
	write(tokens)
	return abridge(b.String())
}

// anyToken reports whether a token, at any depth, passes the test.
func anyToken(tokens []token, test func(token) bool) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return test(t) || anyToken(t.inner, test) })
}

// splitTokens returns the runs between the tokens that pass the test.
func splitTokens(tokens []token, separates func(token) bool) (runs [][]token) {
	for {
		i := slices.IndexFunc(tokens, separates)
		if i < 0 {
			return append(runs, tokens)
		}
		runs = append(runs, tokens[:i])
		tokens = tokens[i+1:]
	}
}

// What separates tokens. In a table, so do the marks of Markdown and LaTeX, which in code are operators.
const (
	codeSpaces  = " \t\f"
	tableSpaces = codeSpaces + "|&"
)

// A lexer collects tokens. Those of the innermost open bracket are at the end.
type lexer struct {
	spaces       string // the characters that only separate tokens
	decimalComma bool   // a comma between digits is a decimal mark
	limit        int    // of tokens

	tokens []token
	open   []int // the places of the brackets that are not yet closed
	count  int
	named  []string // the suffixes of integers that have stood alone, and so are names
}

// addLine adds the tokens of line n. A bracket that is never closed stays a symbol.
func (l *lexer) addLine(line string, n int) error {
	quote := "" // the one that is open
	for rest := line; ; {
		start := strings.TrimLeft(rest, l.spaces)
		if start == "" {
			return nil
		}
		space := rest[:len(rest)-len(start)]
		t := token{line: n, column: len(line) - len(start), gap: len(space)}
		t.stops = strings.Count(space, "\t") + strings.Count(space, "|") + strings.Count(space, "&")
		if rest == line {
			t.gap++ // the line end before it
		}
		t.kind, t.text, rest = l.scan(start)
		l.count++
		switch {
		case l.count > l.limit:
			return errorf(ErrLimit, "there are more than the limit of %d numbers, words and symbols", l.limit)
		case t.text == quote:
			l.close(quote)
			quote = ""
		case quote == "" && t.is(`"`, "'") && l.opensQuote(t, rest):
			quote = t.text
			l.push(t)
		case quote == "" && t.is("(", "[", "{", "⌊", "⌈"):
			l.push(t)
		case quote != "" && t.is("(", "["):
			l.push(t)
		case len(l.open) > 0 && t.is(closerOf(l.tokens[last(l.open)].text)):
			l.close(l.tokens[last(l.open)].text)
		default:
			l.tokens = append(l.tokens, t)
		}
		if len(l.open) > maxNesting {
			return errorf(ErrLimit, "brackets nest deeper than the limit of %d", maxNesting)
		}
	}
}

// opensQuote tells a quote from an apostrophe, which follows its word or list at once.
func (l *lexer) opensQuote(t token, rest string) bool {
	before := tokenAt(l.tokens, len(l.tokens)-1)
	endsValue := before.kind != symbolToken || before.is(".")
	isApostrophe := t.text == "'" && t.gap == 0 && endsValue
	return !isApostrophe && strings.Contains(rest, t.text)
}

func (l *lexer) push(t token) {
	l.open = append(l.open, len(l.tokens))
	l.tokens = append(l.tokens, t)
}

// close makes a group of all since the innermost such opener. Any opened after it stay as symbols.
func (l *lexer) close(opener string) {
	for l.tokens[last(l.open)].text != opener {
		l.open = l.open[:len(l.open)-1]
	}
	i := last(l.open)
	l.tokens[i].kind = groupToken
	l.tokens[i].inner = slices.Clone(l.tokens[i+1:])
	l.tokens, l.open = l.tokens[:i+1], l.open[:len(l.open)-1]
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"

// longSymbols are those of several characters, the longest first.
// The ones with a dot are MATLAB's operators on elements.
var longSymbols = []struct{ typed, meant string }{
	{">>>=", ">>="}, {">>>", ">>"}, // Verilog's shift of a signed number
	{typed: "..."}, {typed: ">>="}, {typed: "<<="}, {typed: "//="},
	{typed: ":="}, {typed: "<-"}, {typed: "+="}, {typed: "-="}, {typed: "*="}, {typed: "/="},
	{typed: "=="}, {typed: "<="}, {typed: ">="}, {typed: "!="}, {typed: ">>"}, {typed: "<<"}, {typed: "//"},
	{"**", "^"}, {".*", "*"}, {"./", "/"}, {".^", "^"}, {".'", "'"},
}

// scan cuts one token off s.
func (l *lexer) scan(s string) (kind tokenKind, text, rest string) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case isDigit(s[0]), s[0] == '.' && leadingDigits(s[1:]) != "":
		text, rest = l.scanNumber(s)
		return numberToken, text, rest
	case isWordStart(r), r == '#':
		text, rest = scanWord(s, size)
		if isIntegerSuffix(text) && !slices.Contains(l.named, text) {
			l.named = append(l.named, text)
		}
		return wordToken, text, rest
	case strings.ContainsRune(superscripts, r):
		rest = strings.TrimLeft(s, superscripts)
		return symbolToken, s[:len(s)-len(rest)], rest
	}
	for _, symbol := range longSymbols {
		if after, found := strings.CutPrefix(s, symbol.typed); found {
			return symbolToken, cmp.Or(symbol.meant, symbol.typed), after
		}
	}
	return symbolToken, s[:size], s[size:]
}

var typeSuffixes = []string{"f", "F", "L", "d", "f32", "f64", "_f32", "_f64", "_dp", "_wp"}

// scanNumber returns a decimal in the notation of [ParseNumber], without any suffix for its type.
func (l *lexer) scanNumber(s string) (text, rest string) {
	if text, rest, ok := l.scanInteger(s); ok {
		return text, rest
	}
	text = leadingDigits(s)
	rest = s[len(text):]
	for _, base := range []string{"'sd", "'d"} { // in Verilog, the digits so far were a width
		if digits, found := strings.CutPrefix(rest, base); found && leadingDigits(digits) != "" {
			return leadingDigits(digits), digits[len(leadingDigits(digits)):]
		}
	}
	isPoint := strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "...")
	isComma := l.decimalComma && strings.HasPrefix(rest, ",") && leadingDigits(rest[1:]) != ""
	if isPoint || isComma {
		fraction := leadingDigits(rest[1:])
		text, rest = text+"."+fraction, rest[1+len(fraction):]
	}
	if len(rest) > 1 && strings.IndexByte("eEdD", rest[0]) >= 0 {
		start := 1
		if rest[1] == '-' || rest[1] == '+' {
			start++
		}
		if digits := leadingDigits(rest[start:]); digits != "" {
			end := start + len(digits)
			text, rest = text+"e"+rest[1:end], rest[end:]
		}
	}
	suffix, after := scanWord(rest, 0)
	isSample := strings.HasPrefix(after, "[") || strings.HasPrefix(after, "(") // as in 2d[n]
	if slices.Contains(typeSuffixes, suffix) && !isSample {
		rest = after
	}
	return text, rest
}

// scanInteger reads an integer of C that is hexadecimal or has a suffix, as only code has them.
func (l *lexer) scanInteger(s string) (text, rest string, ok bool) {
	word, rest := scanWord(s, 0)
	digits := strings.TrimRight(word, "uUlL")
	suffix := word[len(digits):]
	isSample := strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, "(") // as in 2l[n]
	isTyped := isIntegerSuffix(suffix) && !slices.Contains(l.named, suffix)
	isTimesName := isSample || suffix != "" && !isTyped
	if l.spaces != codeSpaces || isTimesName {
		return "", s, false
	}
	if hex, found := strings.CutPrefix(strings.ToLower(digits), "0x"); found {
		n, err := strconv.ParseUint(hex, 16, 64)
		return strconv.FormatUint(n, 10), rest, err == nil
	}
	return digits, rest, isTyped && digits == leadingDigits(digits)
}

func isIntegerSuffix(word string) bool {
	return len(word) <= 3 && slices.Contains([]string{"u", "l", "ll", "ul", "lu", "ull", "llu"}, strings.ToLower(word))
}

func isWordStart(r rune) bool { return r == '_' || r == utf8.RuneError || unicode.IsLetter(r) }

// scanWord returns a name with any qualifiers, such as np.sqrt, std::sqrt or bior4.4.
func scanWord(s string, n int) (text, rest string) {
	inWord := func(at int) bool {
		r, size := utf8.DecodeRuneInString(s[at:])
		return size > 0 && (isWordStart(r) || isDigit(s[at]))
	}
	for {
		switch {
		case inWord(n):
			_, size := utf8.DecodeRuneInString(s[n:])
			n += size
		case n > 0 && strings.HasPrefix(s[n:], ".") && inWord(n+1):
			n++
		case n > 0 && strings.HasPrefix(s[n:], "::") && inWord(n+2):
			n += 2
		default:
			return s[:n], s[n:]
		}
	}
}

// unqualified returns a name in lower case, without its package.
func unqualified(name string) string {
	return strings.ToLower(name[strings.LastIndexAny(name, ".:")+1:])
}

// A scanner reads tokens from text. Its first error sticks and ends the text,
// so that a parser needs to check for one only when it is done.
type scanner struct {
	what string // the kind of text, for messages
	text string
	pos  int
	err  error
}

func newScanner(what, text string) scanner {
	s := scanner{what: what}
	if len(text) > maxFileBytes {
		s.err = errorf(ErrLimit, "the %s is longer than the limit of %d bytes", what, maxFileBytes)
		return s
	}
	s.text = strings.Map(func(r rune) rune {
		switch {
		case r == '−':
			return '-'
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text)
	return s
}

func (s *scanner) fail(kind error, format string, args ...any) {
	if s.err == nil {
		s.err = errorf(kind, "%s %q, column %d: %s", s.what, abridge(s.text),
			1+utf8.RuneCountInString(s.text[:s.pos]), fmt.Sprintf(format, args...))
	}
	s.pos = len(s.text)
}

// failWith fails for the reason in err, if there is one.
func (s *scanner) failWith(err error) {
	if err != nil {
		s.fail(err, "%v", err)
	}
}

func (s *scanner) failExpecting(want string) {
	found := "the end"
	if rest := s.rest(); rest != "" {
		r, _ := utf8.DecodeRuneInString(rest)
		found = strconv.QuoteRune(r)
	}
	s.fail(ErrSyntax, "expected %s, found %s", want, found)
}

// rest skips white space and returns what is left.
func (s *scanner) rest() string {
	rest := strings.TrimLeft(s.text[s.pos:], " ")
	s.pos = len(s.text) - len(rest)
	return rest
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.rest(), token) }

func (s *scanner) accept(token string) bool {
	found := s.sees(token)
	if found {
		s.pos += len(token)
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.failExpecting(strconv.Quote(token))
	}
}

func (s *scanner) seesDigit() bool {
	rest := s.rest()
	return rest != "" && isDigit(rest[0])
}

// digits reads the digits that follow at once, if any.
func (s *scanner) digits() string {
	start := s.pos
	for s.pos < len(s.text) && isDigit(s.text[s.pos]) {
		s.pos++
	}
	return s.text[start:s.pos]
}

// natural reads an integer from 0 to limit.
func (s *scanner) natural(name string, limit int) int {
	if !s.seesDigit() {
		s.failExpecting(name)
		return 0
	}
	digits := s.digits()
	n, err := strconv.Atoi(digits)
	if err != nil || n > limit {
		s.pos -= len(digits)
		s.fail(ErrLimit, "%s is %s, above the limit of %d", name, abridge(digits), limit)
		return 0
	}
	return n
}

// bit reads 0 or 1.
func (s *scanner) bit(name string) int {
	s.rest()
	digits := s.digits()
	if digits != "0" && digits != "1" {
		s.pos -= len(digits)
		s.failExpecting(name + ", 0 or 1")
		return 0
	}
	return int(digits[0] - '0')
}

// finish returns the first error, counting text that is left over as one.
func (s *scanner) finish() error {
	if s.rest() != "" {
		s.failExpecting("the end")
	}
	return s.err
}

func parsePair[T any](s *scanner, item func() T) (pair [2]T) {
	s.expect("(")
	pair[0] = item()
	s.expect(",")
	pair[1] = item()
	s.expect(")")
	return pair
}
