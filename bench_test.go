package lifting

import (
	"bytes"
	"testing"
)

func benchBank(t testing.TB, name string) Matrix {
	return must(ReadBank(bytes.NewReader(sharedFile(t, "bench/"+name+".txt")))).Matrix()
}
