package lifting

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/doc"
	"go/format"
	"go/importer"
	goparser "go/parser"
	gotoken "go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These tests read the source, and hold it to what its documentation says.

// go doc lists a function under the one type of this package that it returns. It takes error for such a type once a
// declaration has the form "var err error = …", and then every constructor returns two, and stands loose.
func TestGoDocListsConstructorsUnderTheirTypes(t *testing.T) {
	positions := gotoken.NewFileSet()
	var files []*ast.File
	for _, name := range must(build.ImportDir(".", 0)).GoFiles {
		files = append(files, must(goparser.ParseFile(positions, name, nil, goparser.ParseComments)))
	}
	// The command reads every declaration, and hides the unexported ones afterwards.
	p := must(doc.NewFromFiles(positions, files, "lifting", doc.AllDecls))
	under := map[string]string{}
	for _, typ := range p.Types {
		for _, f := range typ.Funcs {
			under[f.Name] = typ.Name
		}
	}
	for function, typ := range map[string]string{"Lookup": "Bank", "ReadBank": "Bank", "Compile": "Plan", "NewDWT": "DWT", "Factor": "Cascade", "ReadSteps": "StepFile"} {
		same(t, function, under[function], typ)
	}
	loose := slices.DeleteFunc(p.Funcs, func(f *doc.Func) bool { return !gotoken.IsExported(f.Name) })
	atMost(t, "loose functions", float64(len(loose)), 15)
}

// The documentation site runs an example as a program of its own, made from its file alone.
func TestEveryExampleIsAWholeProgram(t *testing.T) {
	skipIfShort(t)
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

// layers lists the families of each layer. A family may use its own layer and those before it.
var layers = [][]string{
	{"doc", "errors", "helpers", "number", "polynomial", "matrix", "notation"},
	{"sgda", "complement", "cascade", "schema", "cca", "eea", "signature", "condition", "ladder"},
	{"search"},
	{"bank", "repair", "catalog"},
	{"kernel", "engine"},
	{"transform", "dwt"},
	{"design"},
	{"read", "compare", "format", "generate"},
}

// layerOf returns the layer of a file, or −1 if its family has none.
func layerOf(file string) int {
	family, _, _ := strings.Cut(strings.TrimSuffix(file, ".go"), "_")
	return slices.IndexFunc(layers, func(families []string) bool { return slices.Contains(families, family) })
}

func TestNoFamilyUsesALaterLayer(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	positions := gotoken.NewFileSet()
	var files []*ast.File
	for _, name := range must(build.ImportDir(".", 0)).GoFiles {
		if layerOf(name) < 0 {
			t.Fatalf("%s belongs to no family", name)
		}
		files = append(files, must(goparser.ParseFile(positions, name, nil, 0)))
	}
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer.ForCompiler(positions, "source", nil)}
	pkg := must(config.Check("lifting", positions, files, info))
	for use, object := range info.Uses {
		user, home := positions.Position(use.Pos()), positions.Position(object.Pos())
		if object.Pkg() == pkg && layerOf(home.Filename) > layerOf(user.Filename) {
			t.Errorf("%v uses %s, which is in the later layer of %s", user, use.Name, home.Filename)
		}
	}
}
