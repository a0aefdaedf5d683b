package lifting

import (
	"go/ast"
	"go/build"
	"go/doc"
	goparser "go/parser"
	gotoken "go/token"
	"slices"
	"testing"
)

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
