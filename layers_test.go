package lifting

import (
	"go/ast"
	"go/build"
	"go/importer"
	goparser "go/parser"
	gotoken "go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

// layers lists the families of each layer. A family may use its own layer and those before it.
var layers = [][]string{
	{"doc", "errors", "helpers", "number", "polynomial", "matrix", "notation"},
	{"sgda", "complement", "cascade", "schema", "cca", "eea", "signature", "condition"},
	{"search"},
	{"bank", "repair", "catalog"},
	{"design"},
	{"kernel", "engine"},
	{"transform", "dwt"},
	{"read", "format", "generate"},
}

// layerOf returns the layer of a file, or −1 if its family has none.
func layerOf(file string) int {
	family, _, _ := strings.Cut(strings.TrimSuffix(file, ".go"), "_")
	return slices.IndexFunc(layers, func(families []string) bool { return slices.Contains(families, family) })
}

func TestNoFamilyUsesALaterLayer(t *testing.T) {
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
	config := types.Config{Importer: importer.Default()}
	pkg := must(config.Check("lifting", positions, files, info))
	for use, object := range info.Uses {
		user, home := positions.Position(use.Pos()), positions.Position(object.Pos())
		if object.Pkg() == pkg && layerOf(home.Filename) > layerOf(user.Filename) {
			t.Errorf("%v uses %s, which is in the later layer of %s", user, use.Name, home.Filename)
		}
	}
}
