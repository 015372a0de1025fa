package builtin

import (
	_ "embed" // for the table

	"github.com/idnvar/idnvar/tables"
)

//go:embed lookalikes.toml
var lookalikes []byte

// Lookalikes returns the table named "lookalikes", which pairs letters of different
// scripts that read as the same in lower case, such as the Latin and the Cyrillic o.
// It is for relating names, and is no language. It never relates two ASCII names.
// Each call gives a table of its own.
func Lookalikes() (*tables.Table, error) {
	return tables.Parse("builtin/lookalikes", lookalikes)
}
