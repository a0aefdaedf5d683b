package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These tests keep the manual true.

// manualPages returns the text of each page, by its path.
func manualPages() map[string]string {
	pages := map[string]string{}
	others := []string{"../../README.md", "../../CONTRIBUTING.md", "../../CHANGELOG.md", "../../testdata/README.md"}
	for _, path := range append(must(filepath.Glob("../../docs/*.md")), others...) {
		pages[path] = strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
	}
	return pages
}

func blocksOf(page, language string) (blocks []string) {
	for _, m := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

// runShown runs a line of a session, and returns what a terminal would show. The line is "lift ARGUMENTS",
// perhaps with "> FILE", or "echo 'TEXT' > FILE" with > or >>, or another program.
func runShown(line string) string {
	words := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1)
	for i := range words {
		words[i] = strings.Trim(words[i], "'")
	}
	var shown strings.Builder
	switch n := len(words); {
	case words[0] == "echo":
		text := words[1] + "\n"
		if words[2] == ">>" {
			text = string(must(os.ReadFile(words[3]))) + text
		}
		must(0, os.WriteFile(words[3], []byte(text), 0o666))
	case words[0] != "lift":
		output, err := exec.Command(words[0], words[1:]...).CombinedOutput()
		if shown.Write(output); err != nil {
			shown.WriteString(err.Error())
		}
	case words[n-2] == ">":
		file := must(os.Create(words[n-1]))
		defer file.Close()
		run(context.Background(), words[1:n-2], nil, file, &shown)
	default:
		run(context.Background(), words[1:], nil, &shown, &shown)
	}
	return shown.String()
}

// lacksATool reports whether a session calls a compiler that is not installed.
func lacksATool(session string) bool {
	return slices.ContainsFunc([]string{"cc", "iverilog"}, func(tool string) bool {
		_, err := exec.LookPath(tool)
		return err != nil && strings.Contains(session, "$ "+tool+" ")
	})
}

func TestSessionsInTheManualRunAsShown(t *testing.T) {
	pages := manualPages()
	inNewFolder(t)
	for path, page := range pages {
		for _, program := range append(blocksOf(page, "c"), blocksOf(page, "verilog")...) {
			name := strings.Fields(program)[1] // from its first comment
			succeeds(t, os.WriteFile(name, []byte(program), 0o666))
		}
		for _, block := range blocksOf(page, "console") {
			if lacksATool(block) {
				continue
			}
			for _, turn := range strings.Split(block, "$ ")[1:] {
				line, want, _ := strings.Cut(turn, "\n")
				pattern := strings.ReplaceAll(regexp.QuoteMeta(want), regexp.QuoteMeta("...\n"), "(?s:.*)")
				if got := runShown(line); !regexp.MustCompile("^" + pattern + "$").MatchString(got) {
					t.Errorf("%s: %s gives\n%s", path, line, got)
				}
			}
		}
	}
}

func TestCodeInTheManualIsFromTheExamples(t *testing.T) {
	// The manual leaves out the indentation, and the lines that only stop at an error.
	var source []byte
	for _, path := range must(filepath.Glob("../../examples*_test.go")) {
		source = append(source, must(os.ReadFile(path))...)
	}
	unindent := strings.NewReplacer("\t", "", "\r", "", "if err != nil {\nlog.Fatal(err)\n}\n", "").Replace
	examples := unindent(unindent(string(source)))
	examples = regexp.MustCompile(`if err := (.*); err != nil {\nlog.Fatal\(err\)\n}`).ReplaceAllString(examples, "err = $1")
	for path, page := range manualPages() {
		for _, block := range blocksOf(page, "go") {
			if !strings.HasPrefix(block, "package") && !strings.Contains(examples, unindent(block)) {
				t.Errorf("%s has code that no example runs:\n%s", path, block)
			}
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	notInAnchors := regexp.MustCompile(`[^-\w\n#]`)
	for path, page := range manualPages() {
		page = regexp.MustCompile("(?s)```.*?```").ReplaceAllString(page, "")
		for _, link := range regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`).FindAllStringSubmatch(page, -1) {
			if strings.HasPrefix(link[1], "https://") {
				continue
			}
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			data, err := os.ReadFile(target)
			anchors := notInAnchors.ReplaceAllString(strings.ToLower(strings.ReplaceAll(string(data), " ", "-")), "")
			if err != nil || link[2] != "" && !strings.Contains(anchors, "#-"+link[2]+"\n") {
				t.Errorf("%s links to %s#%s, which is not there", path, link[1], link[2])
			}
		}
	}
}

func TestTheProgramOfTheREADMEPrintsWhatItSays(t *testing.T) {
	program := blocksOf(manualPages()["../../README.md"], "go")[0]
	path := filepath.Join(t.TempDir(), "main.go")
	succeeds(t, os.WriteFile(path, []byte(program), 0o666))
	printed, err := exec.Command("go", "run", path).CombinedOutput()
	succeeds(t, err)
	const steps = "(3 + 3z^-1)/4\n(-1 - z^-1)/4\n-1 - z^-1"
	var said []string
	for _, comment := range regexp.MustCompile(`Println.*// (.*)`).FindAllStringSubmatch(program, -1) {
		said = append(said, strings.Replace(comment[1], "s, and two more", steps, 1)+"\n")
	}
	same(t, string(printed), strings.Join(said, ""))
}
