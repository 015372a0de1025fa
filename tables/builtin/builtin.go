package builtin

import (
	_ "embed" // for the blank table
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

//go:generate go run ./internal/gen

// ErrNoTable is the error for a language, or an edition, that has no built-in table.
var ErrNoTable = errors.New("there is no built-in table")

// Languages returns the tags of the built-in tables, in alphabetical order.
func Languages() []language.Tag {
	var tags []language.Tag
	for _, e := range editions() {
		if e.Number == 1 {
			tags = append(tags, e.Language)
		}
	}
	return tags
}

// Lookup returns the first edition of the table that best serves a language, as
// [tables.MatchLanguage] has it. Each call gives a table of its own.
func Lookup(tag language.Tag) (*tables.Table, error) {
	e, err := firstEdition(tag)
	if err != nil {
		return nil, err
	}
	return e.Table()
}

// Source returns the commented TOML of the table that [Lookup] would give, for
// somebody to start their own from.
func Source(tag language.Tag) (string, error) {
	e, err := firstEdition(tag)
	if err != nil {
		return "", err
	}
	return e.Source()
}

func firstEdition(want language.Tag) (Edition, error) {
	have := Languages()
	i, ok := tables.MatchLanguage(want, have)
	if !ok {
		return Edition{}, fmt.Errorf("%w for %s; there are %s", ErrNoTable, want, strings.Trim(fmt.Sprint(have), "[]"))
	}
	return Edition{have[i], 1}, nil
}

//go:embed blank.txt
var blank string

// Blank returns the commented TOML of a new table for a language, which may be
// [language.Und]. It accepts ASCII letters, digits and the hyphen.
func Blank(tag language.Tag) string {
	return strings.Replace(blank, `"und"`, `"`+tag.String()+`"`, 1)
}
