package builtin

import (
	"embed"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

//go:generate go run ./internal/gen

//go:embed *.toml
var files embed.FS

// ErrNoTable is the error for a language that has no built-in table.
var ErrNoTable = errors.New("there is no built-in table")

// Languages returns the tags of the built-in tables, in alphabetical order.
func Languages() []language.Tag {
	var tags []language.Tag
	for tag := range strings.FieldsSeq("ar de el es fa fr he ja ko pl ru sv zh zh-Hans zh-Hant") {
		tags = append(tags, language.Make(tag))
	}
	return tags
}

// Lookup returns the table that best serves a language, as
// [tables.MatchLanguage] has it. Each call gives a table of its own.
func Lookup(tag language.Tag) (*tables.Table, error) {
	name, data, err := read(tag)
	if err != nil {
		return nil, err
	}
	return tables.Parse("builtin/"+name, data)
}

// Source returns the commented TOML of the table that [Lookup] would give, for
// somebody to start their own from.
func Source(tag language.Tag) (string, error) {
	_, data, err := read(tag)
	return string(data), err
}

func read(want language.Tag) (name string, data []byte, err error) {
	have := Languages()
	i, ok := tables.MatchLanguage(want, have)
	if !ok {
		return "", nil, fmt.Errorf("%w for %s; there are %s", ErrNoTable, want, strings.Trim(fmt.Sprint(have), "[]"))
	}
	name = have[i].String() + ".toml"
	data, err = files.ReadFile(name)
	return name, data, err
}

//go:embed blank.txt
var blank string

// Blank returns the commented TOML of a new table for a language, which may be
// [language.Und]. It accepts ASCII letters, digits and the hyphen.
func Blank(tag language.Tag) string {
	return strings.Replace(blank, `"und"`, `"`+tag.String()+`"`, 1)
}
