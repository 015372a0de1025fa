package edit

// Removing variants, and what has no use without them.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// family returns chars and its variants.
func (e *editor) family(chars tables.Sequence) []tables.Sequence {
	members := []tables.Sequence{chars}
	if entry := e.before.Find(chars); entry != nil {
		for _, m := range entry.Variants {
			members = append(members, m.Target)
		}
	}
	return members
}

func (e *editor) removeVariant(chars, variant tables.Sequence) (promise, error) {
	if e.before.mappingOf(chars, variant) == nil {
		return promise{}, fmt.Errorf("%s is no variant of %s", view.Chars(variant), view.Chars(chars))
	}
	within := among(e.family(chars))
	cut := func(from, to tables.Sequence) bool { return within(from, to) && (from == variant || to == variant) }
	e.removeMembers(func(_ setKind, set *node, member tables.Sequence) bool {
		return member == variant && set.find(chars) != nil
	})
	return e.unrelate(chars, cut), nil
}

func (e *editor) removeSets(chars tables.Sequence) (promise, error) {
	family := e.family(chars)
	if len(family) == 1 {
		return promise{}, fmt.Errorf("%s has no variants", view.Chars(chars))
	}
	e.remove(where(slices.Concat(e.sets(equivalent), e.sets(blocked)), func(set *node) bool { return set.find(chars) != nil })...)
	return e.unrelate(chars, among(family)), nil
}

// unrelate removes from the long form the mappings that are cut. None of those from chars may remain.
func (e *editor) unrelate(chars tables.Sequence, cut func(from, to tables.Sequence) bool) promise {
	e.removeMappings(cut)
	e.tidy(func(tables.Sequence) bool { return false })
	return promise{
		judge: func(c diff.Change) verdict {
			switch {
			case c.Verb != diff.Removed || !cut(c.Chars, c.Target) || c.Subject != diff.Variant:
				return e.leftOver(c)
			case c.Chars == chars:
				return expected
			}
			return follows
		},
		achieved: func(after *Result) error {
			for _, to := range e.family(chars) {
				if cut(chars, to) && after.mappingOf(chars, to) != nil {
					return byHand("the variant %s is not written in a list", view.Chars(to))
				}
			}
			return nil
		},
	}
}

// leftOver judges a difference that a removal did not aim at. With a set go its recommended
// forms, and the look-alikes and the sequences that were listed only for its sake.
func (e *editor) leftOver(c diff.Change) verdict {
	outside := !e.before.admits(c.Chars) && (c.Subject == diff.Character || !e.before.admits(c.Target))
	if shiftsForms(c) || c.Verb == diff.Removed && (c.Subject == diff.Rule || outside) {
		return follows
	}
	return broken
}

// removeMembers removes some members from their sets, and a set that would then be of no use.
func (e *editor) removeMembers(unwanted func(kind setKind, set *node, member tables.Sequence) bool) {
	var all []*node
	for _, kind := range setKinds {
		for _, set := range e.sets(kind) {
			leaving := where(set.items, func(m *node) bool { return unwanted(kind, set, m.chars()) })
			inUse := func(m *node) bool { return !slices.Contains(leaving, m) && e.before.admits(m.chars()) }
			if len(leaving) > 0 && (len(set.items)-len(leaving) < 2 || !slices.ContainsFunc(set.items, inUse)) {
				leaving = []*node{set}
			}
			all = append(all, leaving...)
		}
	}
	e.remove(all...)
}

// tidy removes the recommended forms and the notes that have lost what they speak of.
func (e *editor) tidy(gone func(tables.Sequence) bool) {
	equivalents, related := e.pairs(equivalent), e.pairs(equivalent, blocked)
	var all []*node
	for _, section := range e.named("recommended") {
		for _, forms := range section.items {
			from, _ := Chars(forms.key[0])
			all = append(all, unwantedOf(forms, func(form *node) bool {
				to := form.chars()
				return to != "" && !equivalents[pair{from, to}] && (to != from || gone(from))
			})...)
		}
	}
	for _, section := range e.named("notes") {
		all = append(all, where(section.items, func(note *node) bool {
			left, right, isMapping := strings.Cut(note.key[0], "->")
			from, _ := Chars(left)
			if to, _ := Chars(right); isMapping {
				return !related[pair{from, to}] && (gone(from) || gone(to) || e.related[pair{from, to}])
			}
			inSets, listed := pair{from, from}, e.before.admits(from) && (single(from) || e.top().get("repertoire").find(from) != nil)
			return !related[inSets] && (gone(from) || e.related[inSets] && !listed)
		})...)
	}
	e.remove(all...)
}
