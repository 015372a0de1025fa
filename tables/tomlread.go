package tables

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/internal/tomlfile"
	"github.com/idnvar/idnvar/tables/internal/metadata"
	"github.com/idnvar/idnvar/tables/internal/report"
)

const formatVersion = 1

// Parse reads a table in TOML, in the short form, the long form or both. The
// file's name is only for messages. The error is a [Mistakes].
func Parse(file string, data []byte) (*Table, error) {
	p := parser{Log: report.Log[Mistake]{File: file}, table: &Table{File: file}}
	if text, ok := p.Decode(data, "", MaxFileSize); ok {
		if root := tomlfile.Parse(text, p.Add); root != nil && root.Format(formatVersion) {
			p.read(root)
		}
	}
	if !p.Empty() {
		return nil, Mistakes(p.List())
	}
	return p.table, nil
}

type parser struct {
	report.Log[Mistake]
	table *Table
}

func (p *parser) read(root *tomlfile.Table) {
	// Sections are read once every key of the root is known, so that they can
	// recognise one that has slipped under their header.
	p.meta(root)
	repertoire, equivalent, blocked := root.Get("repertoire"), root.Get("equivalent"), root.Get("blocked")
	recommended, notes := root.Get("recommended"), root.Get("notes")
	references, entries, examples := root.Get("reference"), root.Get("entry"), root.Get("example")
	classes, rules, actions := root.Get("class"), root.Get("rule"), root.Get("action")
	root.Close()

	t := p.table
	check := metadata.Checker{Report: p.Add}
	t.Meta.References = sections(references, func(s *tomlfile.Table) (Reference, bool) {
		id := s.Require("id", `id = "1"`)
		r := Reference{ID: ReferenceID(id.Token()), Text: s.Get("text").Text(), Comment: s.Get("comment").Text()}
		return r, id.IsScalar() && check.Declare(string(r.ID), id.Line)
	})
	t.Classes, t.Rules = readDefinitions(classes, rules, p.Add)
	t.Actions = sections(actions, readAction)
	t.Examples = sections(examples, readExample)

	short := shortForm{report: p.Add}
	short.readSets(equivalent, typeAllocatable)
	short.readSets(blocked, typeBlocked)
	short.readRecommended(recommended)
	short.expand(t, readRepertoire(repertoire), sections(entries, readEntry))
	annotate(t.Entries, notes)

	// Without a repertoire that could be read, all else would seem wrong too.
	if len(t.Entries) > 0 || p.Empty() {
		p.Include(t.mistakes())
	}
}

// sections reads each [[section]] of a kind, and keeps those that are usable.
func sections[T any](v tomlfile.Value, read func(*tomlfile.Table) (T, bool)) []T {
	var all []T
	for _, item := range v.List() {
		section := item.Table()
		if value, ok := read(section); ok {
			all = append(all, value)
		}
		section.Close()
	}
	return all
}

func (p *parser) meta(root *tomlfile.Table) {
	m, check := &p.table.Meta, metadata.Checker{Report: p.Add}
	for _, v := range root.Get("language").List() {
		if tag, ok := readLanguage(v); ok {
			m.Languages = append(m.Languages, tag)
		}
	}
	checked := func(key string, valid func(string, int) bool) string {
		v := root.Get(key)
		if text := v.Token(); text != "" && valid(text, v.Line) {
			return text
		}
		return ""
	}
	m.Version, m.VersionComment = root.Get("version").Token(), root.Get("version_comment").Text()
	m.Description, m.DescriptionType = root.Get("description").Text(), root.Get("description_type").Text()
	m.Date = Date(checked("date", check.Date))
	m.ValidityStart = Date(checked("validity_start", check.Date))
	m.ValidityEnd = Date(checked("validity_end", check.Date))
	m.UnicodeVersion = checked("unicode_version", check.UnicodeVersion)
	for _, v := range root.Get("scope").List() {
		scope := Scope{Type: "domain"}
		if v.IsTable() {
			scope = Scope{Type: v.Table().Get("type").Token(), Value: v.Table().Get("value").Token()}
			v.Table().Close()
		} else {
			scope.Value = v.Token()
		}
		if check.Scope(scope.Type, scope.Value, v.Line) {
			m.Scopes = append(m.Scopes, scope)
		}
	}
}

func readLanguage(v tomlfile.Value) (language.Tag, bool) {
	text := v.Token()
	tag, err := ParseLanguage(text)
	if err != nil {
		if v.IsScalar() {
			v.Fault(err.Error(), "Use the two-letter code of the language, or und and the code of a script.")
		}
		return tag, false
	}
	// An older tag such as iw stays as it is, but ger is no tag at all.
	if raw, err := language.Raw.Parse(text); err == nil {
		if base, _, _ := raw.Raw(); len(base.String()) == 2 {
			return raw, true
		}
	}
	return tag, true
}

func readExample(s *tomlfile.Table) (Example, bool) {
	label := s.Require("label", `label = "grüße"`)
	e := Example{
		Label:       readLabel(label),
		Refused:     s.Get("refused").Bool(),
		Recommended: readLabels(s.Get("recommended")),
		Reserved:    readLabels(s.Get("reserved")),
		Allocatable: readLabels(s.Get("allocatable")),
		Comment:     s.Get("comment").Text(),
		Line:        s.Line,
	}
	if e.Refused && len(e.Recommended)+len(e.Reserved)+len(e.Allocatable) > 0 {
		label.Fault("a label that is refused has no variants", "Remove either the lists or the line refused = true.")
	}
	return e, label.Exists()
}

func readLabels(v tomlfile.Value) []string {
	if !v.Exists() {
		return nil
	}
	labels := []string{}
	for _, item := range v.List() {
		labels = append(labels, readLabel(item))
	}
	return labels
}

// readLabel accepts any text, since an example may be of what must be refused.
func readLabel(v tomlfile.Value) string {
	text := v.Text()
	if !strings.Contains(text, "U+") {
		text = plainLabel(text)
	} else if chars, ok := readChars(v, text); ok {
		text = string(chars)
	}
	if text == "" && v.IsScalar() {
		v.Fault(fmt.Sprintf("%q has an empty label", v.Key), "Give one, or write [] for a list of none.")
	}
	return text
}

func plainLabel(text string) string {
	return notation.Compose(strings.TrimSpace(notation.Undirected(text)))
}
