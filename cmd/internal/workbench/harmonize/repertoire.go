package harmonize

// A mapping needs an entry at both ends, and a new entry can change which labels a table
// accepts (RFC 7940, section 8.1) and how it derives them. This file says when it cannot.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

type repertoire struct {
	*view.Table
	admitted  map[rune]bool // in some primary
	known     map[rune]bool // in some primary or variant
	offered   map[rune]bool // changed or written by a mapping that is not always blocked
	sequences []*view.Entry
	wanted    map[tables.Sequence]bool // by the mappings of other tables
	blocks    map[tables.VariantType]bool
}

func newRepertoire(t *view.Table) *repertoire {
	r := &repertoire{
		Table: t, admitted: t.Held(view.Admitted), known: t.Held(view.Admitted, view.VariantOnly),
		offered: map[rune]bool{}, wanted: map[tables.Sequence]bool{}, blocks: map[tables.VariantType]bool{},
	}
	for i := range t.Entries {
		e := &t.Entries[i]
		if e.Standing != view.SwitchedOff && isSequence(e.Chars) {
			r.sequences = append(r.sequences, e)
		}
		for _, v := range e.Variants {
			if r.offers(e, v) {
				for _, c := range e.Chars + v.Target {
					r.offered[c] = true
				}
			}
		}
	}
	return r
}

func isSequence(chars tables.Sequence) bool { return utf8.RuneCountInString(string(chars)) > 1 }

// offers reports whether a variant that takes v can be anything but blocked.
func (r *repertoire) offers(e *view.Entry, v view.Variant) bool {
	return e.Standing != view.SwitchedOff && view.Within(e.Chars, r.admitted) && view.Within(v.Target, r.known) && !r.blocked(v.Type)
}

func (r *repertoire) blocked(kind tables.VariantType) bool {
	if _, ok := r.blocks[kind]; !ok {
		r.blocks[kind] = r.Bound(kind, tables.Blocked)
	}
	return r.blocks[kind]
}

// holds reports whether chars is made of the table's own characters.
func (r *repertoire) holds(chars tables.Sequence) bool {
	return chars != "" && view.Within(chars, r.admitted)
}

// foreign reports whether chars is in no primary, and in no variant but a blocked one.
func (r *repertoire) foreign(chars tables.Sequence) bool {
	return strings.ContainsFunc(string(chars), func(c rune) bool { return !r.admitted[c] && !r.offered[c] })
}

// wakes reports whether e is switched off, and must become eligible to be blocked.
func (r *repertoire) wakes(e *view.Entry, chars tables.Sequence) bool {
	return e.Standing == view.SwitchedOff && r.wanted[chars] && r.foreign(chars)
}

// obstacle says why chars cannot be given an entry, if it needs one and cannot.
func (r *repertoire) obstacle(chars tables.Sequence) string {
	e := r.Find(chars)
	switch {
	case chars == "" || r.foreign(chars) || e != nil && (e.Standing != view.SwitchedOff || !r.wanted[chars]):
		return ""
	case e != nil:
		return view.Chars(chars) + " is switched off, and to list it for variants could change which labels are accepted"
	case !isSequence(chars):
		if slices.ContainsFunc(r.sequences, func(s *view.Entry) bool { return strings.Contains(string(s.Chars), string(chars)) && r.fragile(s) }) {
			return view.Chars(chars) + " stands only in sequences, and an entry of its own could change which labels are accepted"
		}
	case !r.Spells(chars):
		return view.Chars(chars) + " holds a character that is not allowed everywhere, so it needs an entry with a context"
	default:
		if s := r.cuts(chars); s != nil {
			return fmt.Sprintf("an entry for %s could cut into the sequence %s, and change which labels are accepted", view.Chars(chars), view.Chars(s.Chars))
		}
		if _, ok := r.keeping(chars); !ok {
			return "an entry for " + view.Chars(chars) + " could change dispositions, since its characters map to themselves with different types"
		}
	}
	return ""
}

// fragile reports whether a label that the table derives can hold the characters of s
// without s being taken for them.
func (r *repertoire) fragile(s *view.Entry) bool {
	return s.Context.Rule != "" || strings.ContainsFunc(string(s.Chars), func(c rune) bool { return r.offered[c] }) ||
		slices.ContainsFunc(r.sequences, func(other *view.Entry) bool {
			return overlaps(other.Chars, s.Chars) || other != s && strings.HasPrefix(string(other.Chars), string(s.Chars))
		})
}

// overlaps reports whether b can begin inside a, after its start.
func overlaps(a, b tables.Sequence) bool {
	for i := range a {
		if i > 0 && compatible(a[i:], b) {
			return true
		}
	}
	return false
}

// compatible reports whether one of the two begins with the other.
func compatible(a, b tables.Sequence) bool { n := min(len(a), len(b)); return a[:n] == b[:n] }

// cuts returns a sequence without which some label is not eligible, and which an entry for
// chars could keep from being taken, since the longest entry wins.
func (r *repertoire) cuts(chars tables.Sequence) *view.Entry {
	reached := []tables.Sequence{chars}
	for i := 0; i < len(reached); i++ {
		for _, s := range r.sequences {
			if !overlaps(reached[i], s.Chars) || slices.Contains(reached, s.Chars) {
				continue
			}
			if !r.Spells(s.Chars) && !r.foreign(s.Chars) {
				return s
			}
			reached = append(reached, s.Chars)
		}
	}
	return nil
}

// keeping returns the mappings to itself with which an entry for chars records the same
// as its characters do when they are left as they are.
func (r *repertoire) keeping(chars tables.Sequence) (_ []tables.Mapping, ok bool) {
	var kept []tables.Mapping
	unmapped := false
	for _, c := range chars {
		own := r.Find(tables.Sequence(c)).Reflexive()
		kept, unmapped = append(kept, own...), unmapped || len(own) == 0
	}
	if len(kept) == 0 {
		return nil, true
	}
	ok = !slices.ContainsFunc(kept, func(m tables.Mapping) bool { return m.Type != kept[0].Type || m.Context.Rule != "" }) &&
		(!unmapped || !slices.ContainsFunc(r.Actions, func(a tables.Action) bool { return a.Trigger == tables.OnlyVariants }))
	return []tables.Mapping{{Target: chars, Type: kept[0].Type}}, ok
}
