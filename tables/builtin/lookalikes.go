package builtin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables"
)

// Lookalikes returns the first edition of the table named "lookalikes", which pairs
// letters of different scripts that read as the same in lower case, such as the Latin and
// the Cyrillic o. It is for relating names, and is no language. It never relates two
// ASCII names. Each call gives a table of its own.
func Lookalikes() (*tables.Table, error) { return ParseLookalikes("lookalikes") }

// LookalikesEditions returns the name of each edition of [Lookalikes], from the oldest.
func LookalikesEditions() []string { return []string{"lookalikes", "lookalikes@2"} }

// ParseLookalikes returns the edition of [Lookalikes] that text names, in any letter case.
// The bare name is the first edition, as is "lookalikes@1". If there is no such edition,
// the error is an [ErrNoTable].
func ParseLookalikes(text string) (*tables.Table, error) {
	name, number, numbered := strings.Cut(strings.ToLower(text), "@")
	name, number = strings.TrimSpace(name), strings.TrimSpace(number)
	if numbered && number != "1" {
		name += "@" + number
	}
	if have := LookalikesEditions(); !slices.Contains(have, name) {
		return nil, fmt.Errorf("%w %.40q; the editions are %s", ErrNoTable, text, strings.Join(have, " and "))
	}
	data, err := files.ReadFile(name + ".toml")
	if err != nil {
		return nil, err
	}
	return tables.Parse("builtin/"+name, data)
}
