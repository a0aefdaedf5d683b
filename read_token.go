package lifting

import (
	"strings"
	"unicode"
)

// This file turns the lines of a file into tokens, whatever console or document they were copied from.

// trimSeparators returns tokens without separators at either end.
func trimSeparators(tokens []token) []token {
	for len(tokens) > 0 && tokens[0].isSeparator() {
		tokens = tokens[1:]
	}
	for len(tokens) > 0 && last(tokens).isSeparator() {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

// respelled replaces other ways to write a symbol by the usual one, or by a space.
func respelled(text string) string {
	return strings.NewReplacer(
		"×", "*", "·", "*", `\cdot`, "*", "+/-", "±", `\pm`, "±", "…", "...", "←", "=", "(/", "[", "/)", "]",
		"$", " ", `\\`, " ", `\hline`, " ", `\toprule`, " ", `\midrule`, " ", `\bottomrule`, " ",
	).Replace(text)
}

// tokenize returns the tokens that l makes of text without comments.
func (l *lexer) tokenize(text string) ([]token, error) {
	l.limit = maxFileTokens
	blanks := 0 // the lines since the last token
	for line, n := range lines(respelled(text)) {
		if blanks++; strings.Trim(line, codeSpaces) != "" {
			blanks = 0
		}
		if blanks > maxFileRows { // a longer gap says no more
			continue
		}
		line, continued := withoutContinuation(l.withoutPrompts(line))
		if err := l.addLine(line, n); err != nil {
			return nil, onLine(n, err)
		}
		if !continued {
			l.tokens = append(l.tokens, token{kind: newlineToken, text: " ", line: n})
		}
	}
	// Prose may leave a parenthesis open, but a list may not.
	for _, i := range l.open {
		if t := l.tokens[i]; t.text != "(" || i+1 < len(l.tokens) && l.tokens[i+1].opens("[") {
			return nil, errorf(ErrSyntax, "line %d: the '%s' is never closed", t.line, t.text)
		}
	}
	return l.tokens, nil
}

// withoutPrompts removes what consoles put before a line.
func (l *lexer) withoutPrompts(line string) string {
	for _, prompt := range []string{">>>", ">>", "> ", "... "} {
		after, found := strings.CutPrefix(strings.TrimLeft(line, " "), prompt)
		// In code, a prompt comes before an assignment. Otherwise >> is a shift that was wrapped.
		goesOn := strings.TrimSpace(after) != "" || len(l.open) > 0
		mayBeShift := prompt == ">>" || prompt == ">>>" && leadingDigits(strings.TrimSpace(after)) != ""
		continuesCode := l.spaces == codeSpaces && goesOn && !strings.Contains(after, "=")
		isShift := mayBeShift && continuesCode
		if found && !isShift {
			line = after
		}
	}
	return line
}

// withoutContinuation removes the mark that continues a line.
func withoutContinuation(line string) (rest string, continued bool) {
	line = strings.TrimRight(line, " \f")
	for _, mark := range []string{"...", `\`} {
		// After a word, dots are those of prose.
		if rest, found := strings.CutSuffix(line, mark); found && strings.TrimRightFunc(rest, unicode.IsLetter) == rest && rest != "" {
			return rest, true
		}
	}
	return line, false
}
