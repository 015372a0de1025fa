package builtin

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

//go:embed *.toml
var files embed.FS

// shelf names the file of every edition, by tag and then from the oldest. Nothing
// is ever taken off it, and no file on it changes: zones depend on that.
const shelf = `ar ar@2 bn bn@2 da de el el@2 es fa fa@2 fr he hi hi@2 it ja ja@2 ko pl pt ru sv ta th tr uk
	vi vi@2 zh zh@2 zh@3 zh-Hans zh-Hans@2 zh-Hans@3 zh-Hant zh-Hant@2 zh-Hant@3`

var editions = sync.OnceValue(func() []Edition {
	var all []Edition
	for name := range strings.FieldsSeq(shelf) {
		tag, _, later := strings.Cut(name, "@")
		e := Edition{language.Make(tag), 1}
		if later {
			e.Number += all[len(all)-1].Number
		}
		all = append(all, e)
	}
	return all
})

// An Edition names one built-in table, which is the same in every version of
// idnvar that has it. A correction to a table is a new edition.
type Edition struct {
	Language language.Tag // one of [Languages]
	Number   int          // from 1
}

// Editions returns every edition, in the order of [Languages] and then from the oldest.
func Editions() []Edition { return slices.Clone(editions()) }

// ParseEdition finds the edition that text names, such as "zh@2" or "zh-TW@2". The
// tag is matched as by [Lookup]. A bare tag is the first edition, so this is how to
// read what is stored, such as a zone file. Every error is an [ErrNoTable].
func ParseEdition(text string) (Edition, error) {
	lang, number, numbered := strings.Cut(text, "@")
	tag, err := tables.ParseLanguage(lang)
	if err != nil {
		return Edition{}, fmt.Errorf("%w: %w", ErrNoTable, err)
	}
	first, err := firstEdition(tag)
	if err != nil || !numbered {
		return first, err
	}
	name := first.Language.String() + "@" + strings.TrimSpace(number)
	var have []string
	for _, e := range editions() {
		if e.String() == name {
			return e, nil
		}
		if e.Language == first.Language {
			have = append(have, e.String())
		}
	}
	return Edition{}, fmt.Errorf("%w %.40q; %s has %s", ErrNoTable, text, first.Language, strings.Join(have, " and "))
}

// ParseNewest is like [ParseEdition], but a bare tag is the newest edition. What it
// gives may change with an upgrade, so it suits previews and not zones.
func ParseNewest(text string) (Edition, error) {
	e, err := ParseEdition(text)
	if err != nil || strings.Contains(text, "@") {
		return e, err
	}
	return e.Newest(), nil
}

// Newest returns the newest edition for the same language, which may be e.
func (e Edition) Newest() Edition {
	for _, other := range editions() {
		if other.Language == e.Language && other.Number > e.Number {
			e = other
		}
	}
	return e
}

// String returns the edition as [ParseEdition] reads it, always with its number.
func (e Edition) String() string { return fmt.Sprintf("%s@%d", e.Language, e.Number) }

// Table returns the table, whose name is its language in every edition. Each call
// gives a table of its own.
func (e Edition) Table() (*tables.Table, error) {
	name, data, err := e.read()
	if err != nil {
		return nil, err
	}
	return tables.Parse("builtin/"+name, data)
}

// Source returns the commented TOML of the table, for somebody to start their own from.
func (e Edition) Source() (string, error) {
	_, data, err := e.read()
	return string(data), err
}

func (e Edition) read() (name string, data []byte, err error) {
	if !slices.Contains(editions(), e) {
		return "", nil, fmt.Errorf("%w %s", ErrNoTable, e)
	}
	name = strings.TrimSuffix(e.String(), "@1") + ".toml"
	data, err = files.ReadFile(name)
	return name, data, err
}
