package view

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/tables"
)

// A Summary is a table as data: its numbers, and its repertoire with the ranges expanded.
type Summary struct {
	Name       string        `json:"name"`
	Languages  []string      `json:"languages"`
	Version    string        `json:"version"`
	Digest     tables.Digest `json:"digest"`
	Entries    int           `json:"entries"`
	Varied     int           `json:"entries_with_variants"`
	Rules      int           `json:"rules"`
	Actions    int           `json:"actions"`
	Repertoire []Member      `json:"repertoire"`

	Description    string    `json:"description,omitempty"` // plain text, whatever the table has
	VersionComment string    `json:"version_comment,omitempty"`
	Comments       []Comment `json:"comments,omitempty"`
}

// A Comment is what a table says of one of its classes, rules or actions.
type Comment struct {
	Class   tables.Identifier `json:"class,omitempty"`
	Rule    tables.Identifier `json:"rule,omitempty"`
	Action  int               `json:"action,omitempty"` // from 1
	Comment string            `json:"comment"`
}

// A Member is a character or a sequence of the repertoire.
type Member struct {
	Chars    tables.Sequence `json:"chars"`
	Standing Standing        `json:"standing"`
	Context
	Comment  string   `json:"comment,omitempty"`
	Variants []Target `json:"variants,omitempty"`
}

// A Target is a variant of a [Member].
type Target struct {
	Chars       tables.Sequence    `json:"chars"`
	Type        tables.VariantType `json:"type,omitempty"`
	Disposition tables.Disposition `json:"disposition"`
	Context
	Differs string `json:"differs,omitempty"` // the code points, if it could be mistaken for another form
	Comment string `json:"comment,omitempty"`
}

// A Context is a condition as data. At most one of its rules is set.
type Context struct {
	When    tables.Identifier `json:"when,omitempty"`
	NotWhen tables.Identifier `json:"not_when,omitempty"`
}

// ContextOf returns c as data.
func ContextOf(c tables.Condition) Context {
	if c.Not {
		return Context{NotWhen: c.Rule}
	}
	return Context{When: c.Rule}
}

// Summary returns v as data.
func (v *Table) Summary() Summary {
	doc := Summary{
		Name: v.Name(), Languages: []string{}, Version: v.Meta.Version, Digest: v.Digest(),
		Entries: v.Size(), Rules: len(v.Rules), Actions: len(v.Actions), Repertoire: make([]Member, 0, v.Size()),
		Description: strings.Join(v.Description(), "\n"), VersionComment: v.Meta.VersionComment, Comments: v.comments(),
	}
	for _, tag := range v.Meta.Languages {
		doc.Languages = append(doc.Languages, tag.String())
	}
	for i := range v.Entries {
		e := &v.Entries[i]
		entry := Member{Standing: e.Standing, Context: ContextOf(e.Context), Comment: e.Comment}
		for _, m := range e.Variants {
			entry.Variants = append(entry.Variants, Target{m.Target, m.Type, m.Effect, ContextOf(m.Context), e.Contrast(m.Target), m.Comment})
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

func (v *Table) comments() (all []Comment) {
	for _, d := range v.Classes {
		all = append(all, Comment{Class: d.Name, Comment: d.Expr.Comment})
	}
	for _, d := range v.Rules {
		all = append(all, Comment{Rule: d.Name, Comment: d.Expr.Comment})
	}
	for i, a := range v.Actions {
		all = append(all, Comment{Action: i + 1, Comment: a.Comment})
	}
	return slices.DeleteFunc(all, func(c Comment) bool { return c.Comment == "" })
}
