package lifting

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// This file is the Go that GoSource writes, before it is formatted, and the syntax of a step in it.

func (t Transform) goText(opts SourceOptions) (string, error) {
	f, err := newBlockSource(t, opts)
	if err != nil {
		return "", err
	}
	// The generated code works in two buffers, called planes, which have this size for a large image.
	// Both, and the rows that fill them, then stay in the first-level cache. They also lie an odd number
	// of half pages apart, since a load stalls behind a store to the same offset in another page.
	const planeBytes = 6 << 10
	values, directions := f.values(), []goDirection{}
	for _, d := range f.written(f.goSyntax()) {
		directions = append(directions, goDirection{d, strings.ToUpper(string(d.Name[:1])) + string(d.Name[1:])})
	}
	maps.Copy(values, map[string]any{
		"package": f.Package, "Name": f.Name, "type": f.Type, "directions": directions,
		"gap": f.gap, "taps": f.taps, "plane": 8 * planeBytes / f.Type.bits(), "unrolled": []int{1, 2, 3, 4, 5, 6, 7},
		"forward_passes": f.goPasses(false), "inverse_passes": f.goPasses(true),
		"times": "", "gain_parameter": "", "gain_argument": "",
	})
	if scalesAsItSplits := f.hasGains() && f.Order == ColumnsFirst; scalesAsItSplits {
		values["times"], values["gain_parameter"], values["gain_argument"] = "gain * ", ", gain "+f.Type, ", l.gain(l.y, y)"
	}
	return f.head() + expand("block.go.tmpl", values), nil
}

// A goDirection is one direction of a transform in Go.
type goDirection struct {
	blockDirection
	Title string // its name, with a capital
}

// goPasses returns the calls that the generated code makes for each batch of rows, as it sweeps down an image.
//
// The steps down the columns finish a row only some rows after it arrives. So the passes up to that
// one work on the rows that have just arrived, and the passes after it on the rows that are finished.
func (f *blockSource) goPasses(inverse bool) string {
	passes := []string{"liftColumns", "transformRows"}
	if f.Order == RowsFirst {
		slices.Reverse(passes)
		if f.hasGains() { // with the columns first, they are applied as the rows are split or merged
			passes = append(passes, "scaleColumns")
		}
	}
	if f.Shift > 0 {
		passes = slices.Insert(passes, 0, "shiftRows")
	}
	if inverse {
		slices.Reverse(passes)
	}
	places := "from, to"
	return joinFunc(passes, "\n", func(pass string) string {
		call := fmt.Sprintf("l.%s(%s)", pass, places)
		if pass == "liftColumns" {
			places = "done, finished"
		}
		return call
	})
}

func (f *blockSource) goSyntax() blockSyntax {
	private := "lifting" + f.Name // this keeps names from clashing with those in other files of the user's package
	sample := string(f.Type)
	return blockSyntax{
		number:      f.floatDigits,
		product:     sample + "(%s * %s)",
		widen:       "int%[2]d(%[1]s)",
		narrow:      sample + "(%s)",
		wrap:        "%s",
		signed:      "(%[1]s)",
		shift:       "(%s) >> %d",
		floorDivide: private + "FloorDivide(int64%s, %d)",
		startSum:    "sum := " + private + "LongSum{rest: %d, d: %d}",
		addToSum:    "sum.add(%d, %s)",
		truncated:   "sum.truncated()",
	}
}
