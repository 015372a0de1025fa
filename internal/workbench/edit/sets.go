package edit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/internal/workbench/view"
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
	e.removeAll(func() *node {
		for _, set := range slices.Concat(e.sets(equivalent), e.sets(blocked)) {
			if set.find(chars) != nil {
				return set
			}
		}
		return nil
	})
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
	e.removeAll(func() *node {
		for _, kind := range []setKind{equivalent, blocked} {
			for _, set := range e.sets(kind) {
				i := slices.IndexFunc(set.items, func(m *node) bool { return unwanted(kind, set, m.chars()) })
				if i < 0 {
					continue
				}
				rest := slices.Delete(slices.Clone(set.items), i, i+1)
				if len(rest) < 2 || !slices.ContainsFunc(rest, func(m *node) bool { return admits(e.before, m.chars()) }) {
					return set
				}
				return set.items[i]
			}
		}
		return nil
	})
}

// removeMappings removes some of the variants of each [[entry]].
func (e *editor) removeMappings(unwanted func(from, to tables.Sequence) bool) {
	e.removeAll(func() *node {
		for _, entry := range e.named("entry") {
			from, variants := entry.get("char").chars(), entry.get("variants")
			for _, m := range variants.list() {
				if !unwanted(from, m.get("to").chars()) {
					continue
				}
				if len(variants.list()) == 1 {
					return variants
				}
				return m
			}
		}
		return nil
	})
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
	e.removeAll(func() *node {
		for _, section := range e.named("recommended") {
			for _, forms := range section.items {
				from, _ := Chars(forms.key[0])
				for _, form := range forms.list() {
					if to := form.chars(); to != "" && !equivalents[pair{from, to}] && (to != from || gone(from)) {
						return withoutForm(forms, form)
					}
				}
			}
		}
		for _, section := range e.named("notes") {
			for _, note := range section.items {
				left, right, isMapping := strings.Cut(note.key[0], "->")
				from, _ := Chars(left)
				to, _ := Chars(right)
				implied := !admits(e.before, from) || gone(from)
				if isMapping && !related[pair{from, to}] || !isMapping && implied && from != "" && !related[pair{from, from}] {
					return note
				}
			}
		}
		return nil
	})
}
