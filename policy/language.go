package policy

import (
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

// A Language picks one of a zone's tables, as an applicant writes it: a language
// tag (de, ger, de-AT), a script (Latn) or the table's name, in any letter case.
// The empty string, "und" and "undefined" pick none.
type Language string

func (l Language) undefined() bool {
	return l == "" || strings.EqualFold(string(l), "und") || strings.EqualFold(string(l), "undefined")
}

// A TableRef identifies a table as it was at one time.
type TableRef struct {
	Name    Language // its first language tag, or else the name of its file
	Version string
	Digest  tables.Digest
}

// A languageIndex lists every language of every table in a zone.
type languageIndex struct {
	tags   []language.Tag
	tables []int // for each tag, the place of its table
}

func (x *languageIndex) add(table int, tags []language.Tag) {
	for _, tag := range tags {
		x.tags, x.tables = append(x.tags, tag), append(x.tables, table)
	}
}

// named returns the place of the table with that very name, or -1.
func (z *Zone) named(l Language) int {
	return slices.IndexFunc(z.refs, func(r TableRef) bool { return strings.EqualFold(string(r.Name), string(l)) })
}

// tableFor returns the place of the table that l picks, or -1.
func (z *Zone) tableFor(l Language) int {
	if i := z.named(l); i >= 0 {
		return i
	}
	if i := z.named("und-" + l); i >= 0 {
		return i
	}
	if tag, err := tables.ParseLanguage(string(l)); err == nil {
		if i, ok := tables.MatchLanguage(tag, z.languages.tags); ok {
			return z.languages.tables[i]
		}
	}
	return -1
}

func joinNames(refs []TableRef) string {
	names := make([]string, len(refs))
	for i, r := range refs {
		names[i] = string(r.Name)
	}
	return strings.Join(names, ", ")
}
