package policy

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
)

// A Language picks one of a zone's tables, as an applicant writes it: a language
// tag (de, ger, de-AT), a script (Latn), the table's name or an alias, in any letter case.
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

// byScript is the alias for every language that is usually written in a table's script.
const byScript = "script"

// A languageIndex finds a parent's tables by the tags that they state, and by their aliases.
type languageIndex struct {
	tags    []language.Tag
	tables  []int                // for each tag, the place of its table
	claims  map[language.Tag]int // the same, by canonical tag
	scripts map[string]int       // and by script, for the tables that have the alias "script"
}

// indexLanguages adds to found what is wrong with the aliases.
func (c Config) indexLanguages(p VariantZone, found *badSettings) languageIndex {
	x := languageIndex{claims: map[language.Tag]int{}, scripts: map[string]int{}}
	for i, t := range p.Tables {
		for _, tag := range t.Meta.Languages {
			x.add(tag, i)
		}
	}
	for i, t := range p.Tables {
		info, place := c.infoFor(p.Name, t)
		for _, alias := range info.Aliases {
			if err := x.alias(alias, i, p.Tables); err != nil {
				found.add("table_info", place, `Use tags such as "de" or the word "script", each for one table.`, "%v", err)
			}
		}
	}
	return x
}

// alias makes l pick the table at a place, unless it picks another already.
func (x *languageIndex) alias(l Language, place int, all []*tables.Table) error {
	t := all[place]
	if strings.EqualFold(string(l), byScript) {
		script := ""
		if len(t.Meta.Languages) > 0 {
			script = scriptOf(t.Meta.Languages[0])
		}
		if script == "" {
			return fmt.Errorf(`table %s has the alias "script", but no language tag that says which script`, t.Name())
		}
		if other, claimed := x.scripts[script]; claimed && other != place {
			return fmt.Errorf("tables %s and %s both claim the languages of the script %s", all[other].Name(), t.Name(), script)
		}
		x.scripts[script] = place
		return nil
	}
	tag, ok := l.tag()
	if !ok {
		return fmt.Errorf("the alias %.40q of table %s is not a language tag", string(l), t.Name())
	}
	if other, claimed := x.claims[canonical(tag)]; claimed && other != place {
		return fmt.Errorf("tables %s and %s both claim the language %s", all[other].Name(), t.Name(), l)
	}
	x.add(tag, place)
	return nil
}

func (x *languageIndex) add(tag language.Tag, place int) {
	x.tags, x.tables, x.claims[canonical(tag)] = append(x.tags, tag), append(x.tables, place), place
}

// tag reads a language tag, or a script alone.
func (l Language) tag() (language.Tag, bool) {
	tag, err := tables.ParseLanguage(string(l))
	if _, noScript := language.ParseScript(string(l)); noScript == nil {
		tag, err = tables.ParseLanguage("und-" + string(l))
	}
	return tag, err == nil && tag != language.Und
}

// canonical folds the other codes of a language into one, as cmn into zh.
func canonical(tag language.Tag) language.Tag {
	if folded, err := language.All.Canonicalize(tag); err == nil {
		return folded
	}
	return tag
}

// scriptOf returns the script that a tag names, or that its language is usually written in.
// It is empty if that is not known.
func scriptOf(tag language.Tag) string {
	const unknown = "Zzzz"
	base, _, _ := tag.Raw()
	script, confidence := canonical(tag).Script()
	if script.String() == unknown || base == (language.Base{}) && confidence != language.Exact {
		return ""
	}
	return script.String()
}

// standIns gives the script whose table serves for another that has none (ISO 15924).
var standIns = map[string]string{"Hans": "Hani", "Hant": "Hani", "Hira": "Jpan", "Kana": "Jpan", "Hrkt": "Jpan", "Hang": "Kore", "Kore": "Hang"}

// find returns the place of the table for a tag, or -1.
func (x *languageIndex) find(tag language.Tag) int {
	if i, ok := tables.MatchLanguage(tag, x.tags); ok {
		return x.tables[i]
	}
	script := scriptOf(tag)
	for _, s := range []string{script, standIns[script]} {
		if place, ok := x.scripts[s]; ok {
			return place
		}
	}
	return -1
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
	if tag, ok := l.tag(); ok {
		return z.languages.find(tag)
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
