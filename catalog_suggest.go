package lifting

import (
	"slices"
	"strings"
)

func errNoBank(name string, names []string) error {
	return errorf(ErrNotFound, "no bank is named %q%s", abridge(name), suggest(name, names))
}

// suggest returns a hint of the names that are nearest to name, if any are near.
func suggest(name string, names []string) string {
	const longest, most = 32, 6
	name = strings.ToLower(name[:min(len(name), longest)])
	least := len(name) / 2
	for _, known := range names {
		least = min(least, editDistance(name, known))
	}
	family := name[:min(len(name), 3)]
	near := slices.DeleteFunc(slices.Clone(names), func(known string) bool { return editDistance(name, known) > least })
	if len(near) == 0 && len(family) == 3 {
		near = slices.DeleteFunc(names, func(known string) bool { return !strings.HasPrefix(known, family) })
	}
	if len(near) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(near[:min(len(near), most)], ", ") + "?"
}

// editDistance counts the insertions, deletions and substitutions that turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			diagonal, row[j+1] = row[j+1], min(row[j]+1, row[j+1]+1, diagonal+bitOf(a[i] != b[j]))
		}
	}
	return row[len(b)]
}
