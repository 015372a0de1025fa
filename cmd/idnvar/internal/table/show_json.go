package table

import (
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/view"
	"github.com/idnvar/idnvar/tables"
)

type tableJSON struct {
	Name       string        `json:"name"`
	Languages  []string      `json:"languages"`
	Version    string        `json:"version"`
	Digest     tables.Digest `json:"digest"`
	Entries    int           `json:"entries"`
	Varied     int           `json:"entries_with_variants"`
	Rules      int           `json:"rules"`
	Actions    int           `json:"actions"`
	Repertoire []entryJSON   `json:"repertoire"`
}

type entryJSON struct {
	Chars    tables.Sequence `json:"chars"`
	Standing view.Standing   `json:"standing"`
	contextJSON
	Variants []variantJSON `json:"variants,omitempty"`
}

type variantJSON struct {
	Chars       tables.Sequence    `json:"chars"`
	Type        tables.VariantType `json:"type,omitempty"`
	Disposition tables.Disposition `json:"disposition"`
	contextJSON
}

type contextJSON struct {
	When    tables.Identifier `json:"when,omitempty"`
	NotWhen tables.Identifier `json:"not_when,omitempty"`
}

func contextOf(c tables.Condition) contextJSON {
	if c.Not {
		return contextJSON{NotWhen: c.Rule}
	}
	return contextJSON{When: c.Rule}
}

func tableDocument(t *view.Table) tableJSON {
	doc := tableJSON{
		Name: t.Name(), Languages: []string{}, Version: t.Meta.Version, Digest: t.Digest(),
		Entries: t.Size(), Rules: len(t.Rules), Actions: len(t.Actions), Repertoire: make([]entryJSON, 0, t.Size()),
	}
	for _, tag := range t.Meta.Languages {
		doc.Languages = append(doc.Languages, tag.String())
	}
	for i := range t.Entries {
		e := &t.Entries[i]
		entry := entryJSON{Standing: e.Standing, contextJSON: contextOf(e.Context)}
		for _, v := range e.Variants {
			entry.Variants = append(entry.Variants, variantJSON{v.Target, v.Type, v.Effect, contextOf(v.Context)})
		}
		if len(e.Variants) > 0 && !e.Outside() {
			doc.Varied++
		}
		for entry.Chars = range e.Members {
			doc.Repertoire = append(doc.Repertoire, entry)
		}
	}
	return doc
}
