package workbench

import (
	"strings"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/variants"
)

// EditionOf returns the edition that t is, if it is a built-in table of a language.
func EditionOf(t *tables.Table) (builtin.Edition, bool) {
	name, ok := strings.CutPrefix(t.File, "builtin/")
	if !ok {
		return builtin.Edition{}, false
	}
	edition, err := builtin.ParseEdition(strings.TrimSuffix(name, ".toml"))
	return edition, err == nil && edition.Language.String() == t.Name()
}

// Builtin compiles an edition of a built-in table.
func Builtin(edition builtin.Edition) (Table, error) {
	t, err := edition.Table()
	if err != nil {
		return Table{}, err
	}
	compiled, err := variants.Compile(t)
	return Table{Compiled: compiled, Languages: t.Meta.Languages, Edition: edition}, err
}
