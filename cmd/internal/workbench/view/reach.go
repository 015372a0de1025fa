package view

// What the mappings of a table reach, and what the actions are bound to make of it.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idnvar/idnvar/tables"
)

// Spells reports whether each character of chars may stand anywhere in a primary.
func (v *Table) Spells(chars tables.Sequence) bool {
	return !strings.ContainsFunc(string(chars), func(r rune) bool {
		e := v.Find(tables.Sequence(r))
		return e == nil || e.Standing != Admitted || e.Context.Rule != ""
	})
}

// Contexts returns those in which from has a mapping to another sequence. Two that
// complete each other count as one that always holds.
func (v *Table) Contexts(from, to tables.Sequence) (contexts []tables.Condition) {
	e := v.Find(from)
	if e == nil {
		return nil
	}
	for i := range e.Variants {
		if m := &e.Variants[i]; m.Target == to {
			if m.Context.Rule == "" || slices.Contains(contexts, tables.Condition{Rule: m.Context.Rule, Not: !m.Context.Not}) {
				return []tables.Condition{{}}
			}
			contexts = append(contexts, m.Context)
		}
	}
	return contexts
}

// Bound reports whether whatever takes a mapping of some type gets a disposition, which is
// blocked or invalid, in every mix of types. A rule may still make it invalid instead.
func (v *Table) Bound(kind tables.VariantType, d tables.Disposition) bool {
	for _, a := range v.Actions {
		listed := slices.Contains(a.Types, kind)
		switch {
		case a.Match.Rule == "" && (a.Trigger == tables.NoTrigger || a.Trigger == tables.AnyVariant && listed):
			return a.Disposition == d
		case a.Disposition == d, a.Trigger > tables.AnyVariant && !listed && kind != "":
		case a.Disposition != tables.Invalid || listed:
			return false
		}
	}
	return kind == tables.VariantType(d)
}

// Composes reports whether the mappings of shorter entries lead from one sequence to another
// wherever it stands, with none that is blocked. A blocked mapping between the two would
// relate nothing new, and would overrule them.
func (v *Table) Composes(from, to tables.Sequence) bool {
	if utf8.RuneCountInString(string(from)) < 2 {
		return false
	}
	type place struct{ read, written int }
	reached := []place{{}}
	for i := 0; i < len(reached); i++ {
		at := reached[i]
		for end := at.read + 1; end <= len(from); end++ {
			part := from[at.read:end]
			if part == from || !utf8.ValidString(string(part)) {
				continue
			}
			e := v.Find(part)
			if e == nil || e.Standing != Admitted {
				continue
			}
			write := func(text tables.Sequence) {
				if next := (place{end, at.written + len(text)}); strings.HasPrefix(string(to[at.written:]), string(text)) && !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
			write(part)
			for _, m := range e.Variants {
				if m.Context.Rule == "" && m.Effect != tables.Blocked && m.Effect != tables.Invalid && v.lists(m.Target) {
					write(m.Target)
				}
			}
		}
	}
	return slices.Contains(reached, place{len(from), len(to)})
}

// lists reports whether a variant may hold chars, by its entry or by those of its characters.
func (v *Table) lists(chars tables.Sequence) bool {
	listed := func(chars tables.Sequence) bool { e := v.Find(chars); return e != nil && e.Standing != SwitchedOff }
	return listed(chars) || !strings.ContainsFunc(string(chars), func(r rune) bool { return !listed(tables.Sequence(r)) })
}

// Held returns the code points that stand in the entries of some standings, alone or in a sequence.
func (v *Table) Held(standings ...Standing) map[rune]bool {
	held := map[rune]bool{}
	for i := range v.Entries {
		if e := &v.Entries[i]; slices.Contains(standings, e.Standing) {
			for chars := range e.Members {
				for _, r := range chars {
					held[r] = true
				}
			}
		}
	}
	return held
}

// Within reports whether every code point of chars is among those that are held.
func Within(chars tables.Sequence, held map[rune]bool) bool {
	return !strings.ContainsFunc(string(chars), func(r rune) bool { return !held[r] })
}
