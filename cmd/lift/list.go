package main

import (
	"flag"

	"github.com/lifting/lifting"
)

func defineList(*flag.FlagSet) func(*app, []string) error {
	return func(a *app, _ []string) error {
		for _, name := range lifting.Catalog() {
			a.printf("%s\n", name)
		}
		return nil
	}
}
