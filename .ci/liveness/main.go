// Liveness finds code that the Go compiler gets wrong, by reading the output of
// go build -gcflags=-live=2 on standard input.
//
// Go 1.26.8 computes the address of a[i] once for both calls in
//
//	a := [2]T{x, y} // T holds pointers
//	use(a[i])
//	use(a[i])
//
// and then takes a to be dead during the first, so the collector may free what
// it points to. A program full of 2×2 arrays meets this often, and the symptom
// is a rare wrong number. To mend a report, index a through a slice or a pointer,
// or load a[i] into a variable once.
package main

import (
	"bufio"
	"fmt"
	"log"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A value is one line of the compiler's SSA listing.
type value struct {
	position, id, op string
	rest             string   // there are millions of values, so this is parsed only for the few that matter
	live             []string // for a call, the variables that the collector will see
}

func (v *value) args() []string { return argument.FindAllString(v.rest, -1) }

// symbol returns the variable that v names, if there is one.
func (v *value) symbol() string {
	if s := symbolText.FindStringSubmatch(v.rest); s != nil && !strings.HasPrefix(v.rest, appendBuffer) {
		return s[1]
	}
	return ""
}

type block struct {
	preds  []string
	values []*value
}

type function struct {
	blocks  map[string]*block
	values  map[string]*value
	tracked map[string]bool // variables that hold pointers
	lines   map[string]bool // as file:line
}

var (
	blockLine     = regexp.MustCompile(`^bb#(\d+) pred=(\S*)`)
	symbolText    = regexp.MustCompile(`\} *$|> (?:\[-?\d+\] )?\{([^{}]+)\}`)
	argument      = regexp.MustCompile(`\bv\d+\b`)
	objectLine    = regexp.MustCompile(`^(\S+): stack object (\S+)`)
	variablesLine = regexp.MustCompile(`^\t(live|uevar)=(\S+)`)
	addressOp     = regexp.MustCompile(`^(LEA[QL]\d?|MOV[DW]addr)$`)
	passingOp     = regexp.MustCompile(`^(LEA|ADD|Copy|Phi|StoreReg|LoadReg)`)
)

// appendBuffer begins the type of the room that append takes on the stack. That
// is always a stack object, but the listing may place it on no line of its function.
const appendBuffer = "<*struct { _ [0]uintptr;"

func main() {
	functions, objects := read(bufio.NewScanner(os.Stdin))
	reports := map[string]bool{}
	for _, f := range functions {
		for name := range f.tracked {
			// The collector follows pointers into a stack object, so those are safe.
			if slices.ContainsFunc(objects[name], func(line string) bool { return f.lines[line] }) {
				delete(f.tracked, name)
			}
		}
		f.check(reports)
	}
	if len(reports) > 0 {
		log.Fatalf("miscompiled:\n%s", strings.Join(slices.Sorted(maps.Keys(reports)), "\n"))
	}
}

// read returns the functions in a listing, and the lines that declare a stack object of each name.
func read(in *bufio.Scanner) (functions []*function, objects map[string][]string) {
	var f *function
	var b *block
	var last *value
	objects = map[string][]string{}
	in.Buffer(nil, 1<<26)
	for in.Scan() {
		text := in.Text()
		if strings.HasPrefix(text, "liveness: ") {
			f = &function{map[string]*block{}, map[string]*value{}, map[string]bool{}, map[string]bool{}}
			functions, last = append(functions, f), &value{}
		} else if line, hasPosition := strings.CutPrefix(text, "("); hasPosition {
			position, statement, _ := strings.Cut(line, ") ")
			f.lines[sourceLine(position)] = true
			if id, operation, isValue := strings.Cut(statement, " = "); isValue {
				op, rest, _ := strings.Cut(operation, " ")
				last = &value{position: position, id: id, op: op, rest: rest}
				b.values, f.values[id] = append(b.values, last), last
			}
		} else if m := objectLine.FindStringSubmatch(text); m != nil {
			objects[m[2]] = append(objects[m[2]], sourceLine(m[1]))
		} else if m := blockLine.FindStringSubmatch(text); m != nil {
			b = &block{preds: strings.Split(m[2], ",")}
			f.blocks[m[1]] = b
		} else if m := variablesLine.FindStringSubmatch(text); m != nil {
			names := strings.Split(m[2], ",")
			if m[1] == "live" {
				last.live = names
			}
			for _, name := range names {
				f.tracked[name] = true
			}
		}
	}
	if in.Err() != nil || len(functions) == 0 {
		log.Fatalf("no liveness listing on standard input (read error: %v)", in.Err())
	}
	return functions, objects
}

// sourceLine returns the file:line of a position, without its directory or any column.
func sourceLine(position string) string {
	file, rest, _ := strings.Cut(path.Base(position), ":")
	line, _, _ := strings.Cut(rest, ":")
	return file + ":" + line
}

// origin returns the variable that v points into, if there is one.
func (f *function) origin(v *value, seen map[string]bool) string {
	switch {
	case v == nil || seen[v.id]:
		return ""
	case addressOp.MatchString(v.op) && v.symbol() != "":
		return v.symbol()
	case !passingOp.MatchString(v.op):
		return ""
	}
	seen[v.id] = true
	for _, arg := range v.args() {
		if name := f.origin(f.values[arg], seen); name != "" {
			return name
		}
	}
	return ""
}

// indexed reports whether the address v has a variable offset.
func (f *function) indexed(v *value, seen map[string]bool) bool {
	if v == nil || seen[v.id] || !passingOp.MatchString(v.op) {
		return false
	}
	seen[v.id] = true
	return len(v.args()) > 1 && v.op != "Phi" ||
		slices.ContainsFunc(v.args(), func(arg string) bool { return f.indexed(f.values[arg], seen) })
}

// check reports each call that a spilled pointer outlasts, and its variable does not.
func (f *function) check(reports map[string]bool) {
	for _, b := range f.blocks {
		for i, load := range b.values {
			if load.op != "LoadReg" {
				continue
			}
			name, spill := f.origin(load, map[string]bool{}), load.args()[0]
			if !f.tracked[name] || !f.indexed(load, map[string]bool{}) {
				continue
			}
			visited := map[*block]bool{}
			var walkBack func(b *block, values []*value)
			walkBack = func(b *block, values []*value) {
				for _, v := range slices.Backward(values) {
					if v.id == spill {
						return
					}
					if strings.HasPrefix(v.op, "CALL") && !slices.Contains(v.live, name) {
						reports[fmt.Sprintf("%s: %s is used here after the collector lost sight of it", load.position, name)] = true
					}
				}
				for _, id := range b.preds {
					if pred := f.blocks[id]; pred != nil && !visited[pred] {
						visited[pred] = true
						walkBack(pred, pred.values)
					}
				}
			}
			walkBack(b, b.values[:i])
		}
	}
}
