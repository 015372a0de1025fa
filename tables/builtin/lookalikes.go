package builtin

import "github.com/idnvar/idnvar/tables"

// Lookalikes returns the table named "lookalikes", which pairs letters of different
// scripts that read as the same in lower case, such as the Latin and the Cyrillic o.
// It is for relating names, and is no language. It never relates two ASCII names.
// Each call gives a table of its own.
func Lookalikes() (*tables.Table, error) {
	data, err := files.ReadFile("lookalikes.toml")
	if err != nil {
		return nil, err
	}
	return tables.Parse("builtin/lookalikes", data)
}
