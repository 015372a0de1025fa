// Package roster builds a table from rows that each give a character and its
// variants, which is all that the formats before RFC 7940 can say. What is said
// twice is merged.
package roster

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/internal/report"
)

// MaxVariants is how many variants one entry may have.
const MaxVariants = 255

const (
	maxReferences = 100     // that are cited
	maxSpent      = 500_000 // entries, with ranges expanded, and mappings
)

// A Roster collects the rows of one file.
type Roster struct {
	Rows  map[tables.Sequence]*Row
	Cited map[tables.ReferenceID]bool
	Sets  bool // the rows came from a spreadsheet, and so are sets

	mistakes *report.Log[tables.Mistake]
	warnings *report.Log[tables.Warning]
	spent    int
}

// New returns an empty roster that reports to a reader's logs.
func New(mistakes *report.Log[tables.Mistake], warnings *report.Log[tables.Warning]) *Roster {
	return &Roster{Rows: map[tables.Sequence]*Row{}, Cited: map[tables.ReferenceID]bool{}, mistakes: mistakes, warnings: warnings}
}

// A Row is all that the file says of one character or sequence.
type Row struct {
	Chars    tables.Sequence
	Line     int
	Variants []Variant

	note   tables.Note
	listed bool // as an entry, and not only as a variant
	ranged bool // only within a range
	stays  Ways // in which it is one of its own recommended forms
}

// A Variant is allocatable unless it is recommended or blocked.
type Variant struct {
	Chars       tables.Sequence
	Recommended Ways
	Blocked     bool
	Refs        []tables.ReferenceID

	line int
}

// Ways is a set of ways of writing. A table that never tells the two apart has
// one way, with no name.
type Ways uint8

// The ways that published tables have.
const (
	Simplified Ways = 1 << iota
	Traditional
	Always = Simplified | Traditional
)

// Exhausted reports whether there is no point in reading on.
func (r *Roster) Exhausted() bool {
	return r.mistakes.Full() || r.spent > maxSpent || len(r.Cited) > maxReferences
}

func (r *Roster) spend(line int) bool {
	if r.spent++; r.spent == maxSpent+1 {
		r.mistakes.Add(line, fmt.Sprintf("the table has more than %d code points and variants", maxSpent), "Check its ranges.")
	}
	return r.spent <= maxSpent
}

// Row returns the row for chars. A new one is not in the repertoire.
func (r *Roster) Row(chars tables.Sequence, line int) *Row {
	if r.Rows[chars] == nil {
		r.Rows[chars] = &Row{Chars: chars, Line: line}
	}
	return r.Rows[chars]
}

// InOrder returns the rows by ascending code point.
func (r *Roster) InOrder() []*Row {
	return slices.SortedFunc(maps.Values(r.Rows), func(a, b *Row) int { return strings.Compare(string(a.Chars), string(b.Chars)) })
}

// Add lists a character, a sequence or a range. It returns the row of any but a
// range.
func (r *Roster) Add(chars tables.Sequence, last rune, note tables.Note, line int) *Row {
	refs, warned := r.cite(note.Refs, line), false
	one := func(chars tables.Sequence) *Row {
		row := r.Row(chars, line)
		switch {
		case !row.listed:
			row.listed, row.ranged, row.Line, row.note.Comment = true, last != 0, line, note.Comment
		case r.Sets && row.ranged != (last != 0): // a range has no variants, so a member that has needs a row too
			if row.ranged {
				row.ranged, row.Line = false, line
			}
		case !warned:
			warned = true
			r.warnings.Add(line, fmt.Sprintf("%s is already listed on line %d; the two were merged", notation.Describe(string(chars)), row.Line), "Remove one.")
		}
		row.note.Refs = Union(row.note.Refs, refs)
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

func (r *Roster) cite(refs []tables.ReferenceID, line int) []tables.ReferenceID {
	for _, id := range refs {
		r.Cited[id] = true
	}
	if len(r.Cited) > maxReferences {
		r.mistakes.Add(line, fmt.Sprintf("the table cites more than %d references", maxReferences), "Put other numbers after a #.")
		return nil
	}
	return refs
}

// Link gives a row a variant, or adds to what is known of one that it has.
func (r *Roster) Link(from *Row, v Variant, line int) {
	v.Refs = r.cite(v.Refs, line)
	if v.Chars == from.Chars {
		from.stays |= v.Recommended
		from.note.Refs = Union(from.note.Refs, v.Refs)
		return
	}
	switch i := slices.IndexFunc(from.Variants, func(old Variant) bool { return old.Chars == v.Chars }); {
	case !r.spend(line):
	case i >= 0 && from.Variants[i].Blocked != v.Blocked:
		r.mistakes.Add(line, fmt.Sprintf("this row and line %d disagree on whether a pair is blocked", from.Variants[i].line), "Put it in the same column in both.")
	case i >= 0:
		old := &from.Variants[i]
		old.Recommended, old.Refs = old.Recommended|v.Recommended, Union(old.Refs, v.Refs)
	case len(from.Variants) == MaxVariants:
		r.mistakes.Add(line, fmt.Sprintf("a character has more than %d variants", MaxVariants), "Check the line ends.")
	default:
		v.line = line
		from.Variants = append(from.Variants, v)
	}
}

// Admits reports whether a primary can hold chars.
func (r *Roster) Admits(chars tables.Sequence) bool {
	listed := func(chars tables.Sequence) bool { return r.Rows[chars] != nil && r.Rows[chars].listed }
	return listed(chars) || !strings.ContainsFunc(string(chars), func(c rune) bool { return !listed(tables.Sequence(c)) })
}

// Union returns the references of both lists, each once.
func Union(a, b []tables.ReferenceID) []tables.ReferenceID {
	for _, id := range b {
		if !slices.Contains(a, id) {
			a = append(slices.Clip(a), id)
		}
	}
	return a
}
