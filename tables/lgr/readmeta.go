package lgr

import (
	"fmt"
	"strings"

	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/metadata"
)

func (r *reader) meta(parent *element) {
	meta, check := &r.table.Meta, metadata.Checker{Report: r.Add}
	dates := map[string]*tables.Date{"date": &meta.Date, "validity-start": &meta.ValidityStart, "validity-end": &meta.ValidityEnd}
	seen := map[string]bool{}
	var e element
	for r.next(parent, &e, nil) {
		name := e.name.Local
		if e.foreign && name == "scope" { // RFC 7940, section 4.3.4
			r.skip(&e)
			continue
		}
		if r.draft && r.draftMeta(&e) {
			continue
		}
		if !r.is(&e, "version", "date", "language", "scope", "validity-start", "validity-end", "unicode-version", "description", "references") {
			continue
		}
		if seen[name] && name != "language" && name != "scope" {
			r.Add(e.line, e.tag()+" is given twice", "Remove one.")
		}
		seen[name] = true

		switch name {
		case "version":
			r.allow(&e, "comment")
			meta.Version, meta.VersionComment = strings.TrimSpace(r.text(&e)), r.note(&e).Comment
		case "description":
			r.allow(&e, "type")
			meta.DescriptionType, _ = e.attr("type")
			meta.Description = r.text(&e)
		case "scope":
			r.allow(&e, "type")
			scope := tables.Scope{Type: r.word(&e, "type"), Value: strings.TrimSpace(r.text(&e))}
			if check.Scope(scope.Type, scope.Value, e.line) {
				meta.Scopes = append(meta.Scopes, scope)
			}
		case "references":
			r.references(&e, &check)
		case "language":
			r.language(&e)
		case "unicode-version":
			r.versioned = true
			if version := r.value(&e); check.UnicodeVersion(version, e.line) {
				meta.UnicodeVersion = version
			}
		default:
			if date := r.value(&e); check.Date(date, e.line) {
				*dates[name] = tables.Date(date)
			}
		}
	}
}

// value returns the text of an element that has nothing else.
func (r *reader) value(e *element) string {
	r.allow(e)
	return strings.TrimSpace(r.text(e))
}

func (r *reader) language(e *element) {
	text := r.value(e)
	tag, err := language.Raw.Parse(text)
	if err != nil {
		r.Add(e.line, fmt.Sprintf("%.60q is not a language tag", text), "Use a tag such as de, zh-Hant or und-Cyrl.")
		return
	}
	r.table.Meta.Languages = append(r.table.Meta.Languages, tag)
}

func (r *reader) references(parent *element, check *metadata.Checker) {
	r.allow(parent)
	var e element
	for r.next(parent, &e, nil) {
		if !r.is(&e, "reference") {
			continue
		}
		r.allow(&e, "id", "comment")
		text := r.text(&e)
		if id, ok := r.required(&e, "id"); ok && check.Declare(id, e.line) {
			r.table.Meta.References = append(r.table.Meta.References,
				tables.Reference{ID: tables.ReferenceID(id), Text: text, Comment: r.note(&e).Comment})
		}
	}
}
