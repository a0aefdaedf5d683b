// Hello only prints. It is what .ci/footprint/check measures the library against.
package main

import "fmt"

func main() { fmt.Println("hello") }
