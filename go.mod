module github.com/lifting/lifting

go 1.23.0

require (
	github.com/google/go-cmp v0.7.0
	github.com/spf13/pflag v1.1.0
	golang.org/x/text v0.28.0
	pgregory.net/rapid v1.3.0
)
