// Codec is the least that a codec does with the library.
package main

import (
	"fmt"

	"github.com/lifting/lifting"
)

func main() {
	transform, err := lifting.LookupTransform("jpeg2000-53")
	if err != nil {
		panic(err)
	}
	plan, err := lifting.CompileTransform[int32](transform)
	if err != nil {
		panic(err)
	}
	img := lifting.Image[int32]{Pix: []int32{1, 2, 3, 4}, Width: 2, Height: 2, Stride: 2}
	block := lifting.Block{Levels: 1}
	fmt.Println(plan.Forward2D(img, nil, block), plan.Inverse2D(img, nil, block), img.Pix)
}
