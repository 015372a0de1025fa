package ianatext

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/notation"
	"github.com/idnvar/idnvar/tables/internal/shortform"
)

const (
	maxLineSize   = 64 << 10
	maxLines      = 1_000_000
	maxReferences = 100     // that are cited
	maxSpent      = 500_000 // entries, with ranges expanded, and mappings
	maxVariants   = 255     // of one entry
)

// A row is all that the file says of one character or sequence.
type row struct {
	chars    tables.Sequence
	note     tables.Note
	line     int
	variants []variant
	listed   bool // as an entry, and not only as a variant
	stays    bool // it is one of its own recommended forms
}

type variant struct {
	chars       tables.Sequence
	recommended bool
	blocked     bool
	refs        []tables.ReferenceID
	line        int
}

func (r *reader) spend(line int) bool {
	if r.spent++; r.spent == maxSpent+1 {
		r.mistakes.Add(line, fmt.Sprintf("the table has more than %d code points and variants", maxSpent), "Check its ranges.")
	}
	return r.spent <= maxSpent
}

func (r *reader) row(chars tables.Sequence, line int) *row {
	if r.rows[chars] == nil {
		r.rows[chars] = &row{chars: chars, line: line}
	}
	return r.rows[chars]
}

// add lists a character, a sequence or a range. It returns the row of any but a
// range.
func (r *reader) add(chars tables.Sequence, last rune, note tables.Note, line int) *row {
	refs, warned := r.cite(note.Refs, line), false
	one := func(chars tables.Sequence) *row {
		row := r.row(chars, line)
		if !row.listed {
			row.listed, row.line, row.note.Comment = true, line, note.Comment
		} else if !warned {
			warned = true
			r.warnings.Add(line, fmt.Sprintf("%s is already listed on line %d; the two were merged", notation.Describe(string(chars)), row.line), "Remove one.")
		}
		row.note.Refs = union(row.note.Refs, refs)
		return row
	}
	if last == 0 && r.spend(line) {
		return one(chars)
	}
	for c, _ := utf8.DecodeRuneInString(string(chars)); c <= last && r.spend(line); c++ {
		if utf8.ValidRune(c) {
			one(tables.Sequence(c))
		}
	}
	return nil
}

func (r *reader) cite(refs []tables.ReferenceID, line int) []tables.ReferenceID {
	for _, id := range refs {
		r.cited[id] = true
	}
	if len(r.cited) > maxReferences {
		r.mistakes.Add(line, fmt.Sprintf("the table cites more than %d references", maxReferences), "Put other numbers after a #.")
		return nil
	}
	return refs
}

// link gives a row a variant, or adds to what is known of one that it has.
func (r *reader) link(from *row, v variant, line int) {
	v.refs = r.cite(v.refs, line)
	if v.chars == from.chars {
		from.stays = from.stays || v.recommended
		from.note.Refs = union(from.note.Refs, v.refs)
		return
	}
	switch i := slices.IndexFunc(from.variants, func(old variant) bool { return old.chars == v.chars }); {
	case !r.spend(line):
	case i >= 0 && from.variants[i].blocked != v.blocked:
		r.mistakes.Add(line, fmt.Sprintf("this row and line %d disagree on whether a pair is blocked", from.variants[i].line), "Put it in the same column in both.")
	case i >= 0:
		old := &from.variants[i]
		old.recommended, old.refs = old.recommended || v.recommended, union(old.refs, v.refs)
	case len(from.variants) == maxVariants:
		r.mistakes.Add(line, fmt.Sprintf("a character has more than %d variants", maxVariants), "Check the line ends.")
	default:
		v.line = line
		from.variants = append(from.variants, v)
	}
}

// admits reports whether a primary can hold chars.
func (r *reader) admits(chars tables.Sequence) bool {
	listed := func(chars tables.Sequence) bool { return r.rows[chars] != nil && r.rows[chars].listed }
	return listed(chars) || !strings.ContainsFunc(string(chars), func(c rune) bool { return !listed(tables.Sequence(c)) })
}

// build turns the rows into entries and actions, as package shortform says.
func (r *reader) build() {
	t := r.table
	for _, chars := range slices.Sorted(maps.Keys(r.rows)) {
		for _, v := range r.rows[chars].variants {
			r.reach(v)
		}
	}
	used := map[string]bool{}
	var previous *row
	for _, chars := range slices.Sorted(maps.Keys(r.rows)) {
		row := r.rows[chars]
		e := tables.Entry{Chars: chars, Mappings: r.mappings(row), Note: row.note, Line: row.line}
		if previous != nil && row.continues(previous) && len(e.Mappings) == 0 {
			t.Entries[len(t.Entries)-1].Last = []rune(chars)[0]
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
func (r *reader) reach(v variant) {
	if r.admits(v.chars) {
		return
	}
	r.row(v.chars, v.line)
	if v.recommended { // RFC 3743, section 5.2
		r.warnings.Add(v.line, notation.Describe(string(v.chars))+" is recommended, but is not in the repertoire",
			"List its characters too, or no primary can hold them.")
	}
}

// continues reports whether a row comes next in the same range as another.
func (w *row) continues(before *row) bool {
	a, b := []rune(before.chars), []rune(w.chars)
	return w.line == before.line && len(a) == 1 && len(b) == 1 && a[0]+1 == b[0] && slices.Equal(w.note.Refs, before.note.Refs)
}

func (r *reader) mappings(row *row) []tables.Mapping {
	var mappings []tables.Mapping
	var own tables.VariantType // of the mapping to itself
	for _, v := range row.variants {
		m := tables.Mapping{Target: v.chars, Type: tables.VariantType(tables.Allocatable), Note: tables.Note{Refs: v.refs}, Line: v.line}
		switch {
		case v.blocked:
			m.Type = tables.VariantType(tables.Blocked)
		case v.recommended:
			if m.Type = shortform.Activated; !row.stays {
				own = shortform.Unchanged
			}
		}
		mappings = append(mappings, m)
	}
	if !r.admits(row.chars) {
		own = tables.VariantType(tables.Invalid)
	}
	if own != "" {
		mappings = append(mappings, tables.Mapping{Target: row.chars, Type: own, Line: row.line})
	}
	slices.SortFunc(mappings, func(a, b tables.Mapping) int { return strings.Compare(string(a.Target), string(b.Target)) })
	return mappings
}
