package roster

import (
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/shortform"
)

// Build gives t the entries and actions for the rows, as package shortform says.
func (r *Roster) Build(t *tables.Table) {
	named := false
	for _, row := range r.InOrder() {
		for _, v := range row.Variants {
			r.reach(v)
			named = named || v.Recommended == Simplified || v.Recommended == Traditional ||
				v.Recommended != 0 && (row.stays == Simplified || row.stays == Traditional)
		}
	}
	used := map[string]bool{}
	var previous *Row
	for _, row := range r.InOrder() {
		e := tables.Entry{Chars: row.Chars, Mappings: r.mappings(row, named), Note: row.note, Line: row.Line}
		if previous != nil && row.continues(previous) && len(e.Mappings) == 0 {
			t.Entries[len(t.Entries)-1].Last = []rune(row.Chars)[0]
		} else {
			t.Entries = append(t.Entries, e)
		}
		if previous = row; len(e.Mappings) > 0 {
			previous = nil
		}
		for _, m := range e.Mappings {
			used[string(m.Type)] = true
		}
	}

	actions := shortform.Actions(used)
	if used[string(tables.Invalid)] {
		actions = slices.Insert(actions, 0, shortform.Outside())
	}
	for _, a := range actions {
		action := tables.Action{Disposition: tables.Disposition(a.Disposition), Trigger: tables.AnyVariant, Note: tables.Note{Comment: a.Comment}}
		if a.All {
			action.Trigger = tables.AllVariants
		}
		for _, name := range a.Types {
			action.Types = append(action.Types, tables.VariantType(name))
		}
		t.Actions = append(t.Actions, action)
	}
}

// reach gives a variant outside the repertoire a row, without which no variant
// label could hold it (RFC 7940, section 8.3).
func (r *Roster) reach(v Variant) {
	if r.Admits(v.Chars) {
		return
	}
	r.Row(v.Chars, v.line)
	if v.Recommended != 0 { // RFC 3743, section 5.2
		r.warnings.Add(v.line, notation.Describe(string(v.Chars))+" is recommended, but is not in the repertoire",
			"List its characters too, or no primary can hold them.")
	}
}

// continues reports whether a row comes next in the same range as another.
func (w *Row) continues(before *Row) bool {
	a, b := []rune(before.Chars), []rune(w.Chars)
	return w.Line == before.Line && len(a) == 1 && len(b) == 1 && a[0]+1 == b[0] &&
		(w.note.Comment == "" || w.note.Comment == before.note.Comment) && slices.Equal(w.note.Refs, before.note.Refs)
}

func (r *Roster) mappings(row *Row, named bool) []tables.Mapping {
	var mappings []tables.Mapping
	var changes Ways
	for _, v := range row.Variants {
		m := tables.Mapping{Target: v.Chars, Type: tables.VariantType(tables.Allocatable), Note: tables.Note{Refs: v.Refs}, Line: v.line}
		switch {
		case v.Blocked:
			m.Type = tables.VariantType(tables.Blocked)
		case v.Recommended != 0:
			m.Type = v.Recommended.variantType(shortform.Activated, named)
			changes |= v.Recommended
		}
		mappings = append(mappings, m)
	}
	own := tables.Mapping{Target: row.Chars, Line: row.Line}
	if !r.Admits(row.Chars) {
		own.Type = tables.VariantType(tables.Invalid)
	} else if must := changes &^ row.stays; must != 0 {
		own.Type = (Always &^ must).variantType(shortform.Unchanged, named)
	}
	if own.Type != "" {
		mappings = append(mappings, own)
	}
	slices.SortFunc(mappings, func(a, b tables.Mapping) int { return strings.Compare(string(a.Target), string(b.Target)) })
	return mappings
}

func (w Ways) variantType(stem string, named bool) tables.VariantType {
	var names []string
	for i, name := range []string{"simplified", "traditional"} {
		if named && w&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return tables.VariantType(shortform.Type(stem, names))
}
