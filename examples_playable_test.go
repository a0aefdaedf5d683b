package lifting

import (
	"bytes"
	"go/ast"
	"go/doc"
	"go/format"
	"go/importer"
	goparser "go/parser"
	gotoken "go/token"
	"go/types"
	"path/filepath"
	"testing"
)

// The documentation site runs an example as a program of its own, made from its file alone.
func TestEveryExampleIsAWholeProgram(t *testing.T) {
	t.Parallel()
	positions := gotoken.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(positions, "source", nil)}
	count := 0
	for _, name := range must(filepath.Glob("*_test.go")) {
		for _, example := range doc.Examples(must(goparser.ParseFile(positions, name, nil, goparser.ParseComments))) {
			count++
			if example.Play == nil || example.Output == "" {
				t.Errorf("Example%s cannot be played, or has no output to check", example.Name)
				continue
			}
			var source bytes.Buffer
			succeeds(t, format.Node(&source, positions, example.Play))
			program := must(goparser.ParseFile(positions, "main.go", source.Bytes(), 0))
			if _, err := config.Check("main", positions, []*ast.File{program}, nil); err != nil {
				t.Errorf("Example%s does not compile by itself: %v", example.Name, err)
			}
		}
	}
	if count == 0 {
		t.Error("found no example")
	}
}
