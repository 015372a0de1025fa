package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A setKind is the key of a list of sets.
type setKind string

const (
	equivalent setKind = "equivalent"
	blocked    setKind = "blocked"
)

func (d *document) sets(kind setKind) []*node { return d.sections[0].get(string(kind)).list() }

// addSet extends a set whose members are all among the new ones, if there is one.
func (e *editor) addSet(kind setKind, given []tables.Sequence) (intent, error) {
	var members []tables.Sequence
	for _, m := range given {
		if !slices.Contains(members, m) {
			members = append(members, m)
		}
	}
	if len(members) < 2 {
		return intent{}, errors.New("a set needs two or more members")
	}
	var smaller *node
	for _, set := range e.sets(kind) {
		if !slices.ContainsFunc(members, func(m tables.Sequence) bool { return set.find(m) == nil }) {
			return intent{}, errors.New("the table has that set already")
		}
		if !slices.ContainsFunc(set.items, func(m *node) bool { return !slices.Contains(members, m.chars()) }) {
			smaller = set
		}
	}
	var lacking []string
	for _, m := range members {
		if smaller.find(m) == nil {
			lacking = append(lacking, quote(m))
		}
	}
	if items := strings.Join(lacking, ", "); smaller != nil {
		e.appendItem(smaller, items)
	} else {
		e.appendTo(string(kind), "["+items+"]")
	}

	return intent{mapping: among(members), achieved: func(after *view.Table) error {
		for _, from := range members {
			for _, to := range members {
				if from == to || !admits(after, from) {
					continue
				}
				m := mappingOf(after, from, to)
				if m == nil || (m.Effect == tables.Blocked) != (kind == blocked) || m.Effect == tables.Invalid {
					return byHand("the table's own entries and actions would keep %s and %s from being %s", view.Chars(from), view.Chars(to), kind)
				}
			}
		}
		return nil
	}}, nil
}

func among(members []tables.Sequence) func(from, to tables.Sequence) bool {
	return func(from, to tables.Sequence) bool {
		return from != to && slices.Contains(members, from) && slices.Contains(members, to)
	}
}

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

func (e *editor) removeVariant(chars, variant tables.Sequence) (intent, error) {
	if mappingOf(e.before, chars, variant) == nil {
		return intent{}, fmt.Errorf("%s is no variant of %s", view.Chars(variant), view.Chars(chars))
	}
	within := among(e.family(chars))
	cut := func(from, to tables.Sequence) bool { return within(from, to) && (from == variant || to == variant) }
	e.removeMembers(func(_ setKind, set *node, member tables.Sequence) bool {
		return member == variant && set.find(chars) != nil
	})
	return e.unrelate(chars, cut), nil
}

func (e *editor) removeSets(chars tables.Sequence) (intent, error) {
	family := e.family(chars)
	if len(family) == 1 {
		return intent{}, fmt.Errorf("%s has no variants", view.Chars(chars))
	}
	e.remove(where(slices.Concat(e.sets(equivalent), e.sets(blocked)), func(set *node) bool { return set.find(chars) != nil })...)
	return e.unrelate(chars, among(family)), nil
}

// unrelate removes from the long form the mappings that are cut. None of those from chars may remain.
func (e *editor) unrelate(chars tables.Sequence, cut func(from, to tables.Sequence) bool) intent {
	family := e.family(chars)
	e.removeMappings(cut)
	e.tidy(func(tables.Sequence) bool { return false })
	return intent{mapping: func(from, to tables.Sequence) bool {
		return cut(from, to) || !admits(e.before, from) && !admits(e.before, to)
	}, achieved: func(after *view.Table) error {
		for _, to := range family {
			if cut(chars, to) && mappingOf(after, chars, to) != nil {
				return byHand("the variant %s is not written in a list", view.Chars(to))
			}
		}
		return nil
	}}
}

// removeMembers removes some members from their sets, and a set that would then be of no use.
func (e *editor) removeMembers(unwanted func(kind setKind, set *node, member tables.Sequence) bool) {
	var all []*node
	for _, kind := range []setKind{equivalent, blocked} {
		for _, set := range e.sets(kind) {
			leaving := where(set.items, func(m *node) bool { return unwanted(kind, set, m.chars()) })
			inUse := func(m *node) bool { return !slices.Contains(leaving, m) && admits(e.before, m.chars()) }
			if len(leaving) > 0 && (len(set.items)-len(leaving) < 2 || !slices.ContainsFunc(set.items, inUse)) {
				leaving = []*node{set}
			}
			all = append(all, leaving...)
		}
	}
	e.remove(all...)
}

// removeMappings removes some of the variants of each [[entry]].
func (e *editor) removeMappings(unwanted func(from, to tables.Sequence) bool) {
	var all []*node
	for _, entry := range e.named("entry") {
		from := entry.get("char").chars()
		all = append(all, unwantedOf(entry.get("variants"), func(m *node) bool { return unwanted(from, m.get("to").chars()) })...)
	}
	e.remove(all...)
}

// A pair is the two ends of a mapping.
type pair struct{ from, to tables.Sequence }

// pairs returns the mappings that the sets of some kinds stand for.
func (d *document) pairs(kinds ...setKind) map[pair]bool {
	all := map[pair]bool{}
	for _, kind := range kinds {
		for _, set := range d.sets(kind) {
			members := make([]tables.Sequence, len(set.items))
			for i, m := range set.items {
				members[i] = m.chars()
			}
			for _, from := range members {
				for _, to := range members {
					all[pair{from, to}] = true
				}
			}
		}
	}
	return all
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
			inSets, listed := pair{from, from}, admits(e.before, from) && (single(from) || e.sections[0].get("repertoire").find(from) != nil)
			return !related[inSets] && (gone(from) || e.related[inSets] && !listed)
		})...)
	}
	e.remove(all...)
}
