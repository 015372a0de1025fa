package tables

import (
	"cmp"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/internal/notation"
)

// Name returns what to call the table in a message: its first language tag, or
// else the name of its file.
func (t *Table) Name() string {
	switch {
	case len(t.Meta.Languages) > 0:
		return t.Meta.Languages[0].String()
	case t.File != "":
		return filepath.Base(t.File)
	}
	return "unnamed"
}

// Size returns the number of code points and sequences in the repertoire, with
// ranges expanded. Entries that are [Entry.Outside] it do not count.
func (t *Table) Size() int {
	size := 0
	for i := range t.Entries {
		switch e := &t.Entries[i]; {
		case e.Last != 0:
			size += int(e.Last-e.Chars.first()) + 1
		case e.Chars != "" && !e.Outside():
			size++
		}
	}
	return size
}

// Outside reports whether e is listed only so that it can be a variant of other
// entries. Such an entry maps to itself with the type "invalid", so no primary
// can hold it (compare RFC 7940, section 7.2.1).
func (e *Entry) Outside() bool {
	return slices.ContainsFunc(e.Mappings, func(m Mapping) bool {
		return m.Type == typeInvalid && m.Target == e.Chars && m.Context == Condition{}
	})
}

// The variant types that the default actions know (RFC 7940, section 7.6).
const (
	typeInvalid     = VariantType(Invalid)
	typeBlocked     = VariantType(Blocked)
	typeAllocatable = VariantType(Allocatable)
	typeActivated   = VariantType(Activated)
)

func (s Sequence) first() rune {
	r, _ := utf8.DecodeRuneInString(string(s))
	return r
}

func (s Sequence) isSingle() bool {
	_, size := utf8.DecodeRuneInString(string(s))
	return size > 0 && size == len(s)
}

func (s Sequence) describe() string { return notation.Describe(string(s)) }

// span returns the code points of an entry that is not a sequence.
func (e *Entry) span() (Range, bool) {
	first := e.Chars.first()
	return Range{first, max(first, e.Last)}, e.Chars.isSingle()
}

// part returns the entry for some of the code points of a range.
func (e *Entry) part(r Range) Entry {
	part := *e
	part.Chars, part.Last = Sequence(r.First), 0
	if r.Last != r.First {
		part.Last = r.Last
	}
	return part
}

// inOrder returns the entries by ascending code point, leaving them in place.
func inOrder(entries []Entry) []*Entry {
	sorted := make([]*Entry, len(entries))
	for i := range entries {
		sorted[i] = &entries[i]
	}
	slices.SortFunc(sorted, func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.Chars, b.Chars), cmp.Compare(a.Line, b.Line))
	})
	return sorted
}

func compareMappings(a, b Mapping) int {
	return cmp.Or(cmp.Compare(a.Target, b.Target), cmp.Compare(a.Context.key(), b.Context.key()))
}

func (c Condition) key() string {
	if c.Not {
		return "!" + string(c.Rule)
	}
	return string(c.Rule)
}

// merged returns the same code points as the fewest ranges, in order.
func merged(ranges []Range) []Range {
	var out []Range
	for _, r := range slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.First, b.First) }) {
		if n := len(out) - 1; n >= 0 && r.First <= out[n].Last+1 {
			out[n].Last = max(out[n].Last, r.Last)
		} else {
			out = append(out, r)
		}
	}
	return out
}
