package edit

// Adding a set, and switching one between equivalent and blocked.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// A setKind is the key of a list of sets.
type setKind string

const (
	equivalent setKind = "equivalent"
	blocked    setKind = "blocked"
)

var setKinds = []setKind{equivalent, blocked}

// gives reports whether a disposition is one that the variants of such a set may have.
func (kind setKind) gives(d tables.Disposition) bool {
	if kind == blocked {
		return d == tables.Blocked
	}
	return forHolder(d)
}

func (d *document) sets(kind setKind) []*node { return d.top().get(string(kind)).list() }

func (e *editor) addSet(kind setKind, members []tables.Sequence) (promise, error) {
	return e.relate(kind, members, func(c diff.Change) bool { return c.Verb == diff.Added })
}

// switchSet switches the sets that hold a pair or, if it is in entries, the pair alone.
func (e *editor) switchSet(kind setKind, chars, variant tables.Sequence) (promise, error) {
	if e.before.mappingOf(chars, variant) == nil {
		return promise{}, fmt.Errorf("%s is no variant of %s", view.Chars(variant), view.Chars(chars))
	}
	members := []tables.Sequence{chars, variant}
	ofPair := among(members)
	for _, set := range slices.Concat(e.sets(equivalent), e.sets(blocked)) {
		if set.find(chars) != nil && set.find(variant) != nil {
			members = slices.Concat(membersOf(set), members)
		}
	}
	return e.relate(kind, members, func(c diff.Change) bool { return ofPair(c.Chars, c.Target) })
}

// relate makes a set of some members, whatever they were to each other. The user has asked for
// some of the variants that change, and must be shown the others.
func (e *editor) relate(kind setKind, given []tables.Sequence, asked func(diff.Change) bool) (promise, error) {
	members, err := e.checkMembers(kind, given)
	if err != nil {
		return promise{}, err
	}
	within := among(members)
	short := kind == blocked || !e.hasOwnActions()
	if err := e.clearSets(members, func(k setKind) bool { return k == kind && short }); err != nil {
		return promise{}, err
	}
	written := tables.VariantType(tables.Allocatable)
	if kind == blocked {
		written = tables.VariantType(tables.Blocked)
		e.bindBlocked()
	} else if !short {
		written = madeEquivalent
	}
	if short && len(e.mappings(within)) == 0 {
		e.listSet(kind, members)
	} else if err := e.writeMappings(kind, members, written); err != nil {
		return promise{}, err
	}
	e.tidy(func(tables.Sequence) bool { return false })

	return promise{
		judge: func(c diff.Change) verdict {
			switch {
			case c.Subject == diff.Variant && within(c.Chars, c.Target) && asked(c):
				return expected
			case c.Subject == diff.Variant && within(c.Chars, c.Target), shiftsForms(c):
				return follows
			case c.Subject == diff.Character && c.Verb == diff.Added && slices.Contains(members, c.Chars) && kind == blocked:
				return expected // a look-alike from outside the repertoire
			}
			return broken
		},
		achieved: func(after *Result) error {
			after.Added = members[0]
			return after.checkSet(kind, members, written)
		},
	}, nil
}

// checkMembers returns each member once.
func (e *editor) checkMembers(kind setKind, given []tables.Sequence) (members []tables.Sequence, err error) {
	for _, m := range given {
		if slices.Contains(members, m) {
			continue
		}
		members = append(members, m)
		for _, r := range m {
			part := tables.Sequence(r)
			if !e.before.admits(m) && !e.before.admits(part) && (kind == equivalent || e.before.stands(part, view.SwitchedOff)) {
				return nil, fmt.Errorf("%s is not in the repertoire: add it first", view.Chars(part))
			}
		}
	}
	if len(members) < 2 {
		return nil, errors.New("a set needs two or more members")
	}
	return members, nil
}

// clearSets removes the sets that a new one with some members takes the place of.
func (e *editor) clearSets(members []tables.Sequence, stays func(setKind) bool) error {
	var all []*node
	for _, kind := range setKinds {
		for _, set := range e.sets(kind) {
			shared := where(set.items, func(m *node) bool { return slices.Contains(members, m.chars()) })
			switch {
			case stays(kind) || len(shared) < 2:
			case len(shared) < len(set.items):
				return fmt.Errorf("%s and %s are in a larger %s set: switch all of that, or first remove the one as a variant of the other",
					view.Chars(shared[0].chars()), view.Chars(shared[1].chars()), kind)
			default:
				all = append(all, set)
			}
		}
	}
	e.remove(all...)
	return nil
}

// listSet writes a set in the short form. It extends one whose members are all among the new ones.
func (e *editor) listSet(kind setKind, members []tables.Sequence) {
	var smaller *node
	for _, set := range e.sets(kind) {
		if !slices.ContainsFunc(members, func(m tables.Sequence) bool { return set.find(m) == nil }) {
			return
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
		e.appendTo(e.top(), string(kind), "["+items+"]")
	}
}

// writeMappings writes a set in the long form. A mapping that does what the set asks stays as it is.
func (e *editor) writeMappings(kind setKind, members []tables.Sequence, written tables.VariantType) error {
	const most = 32 // each mapping is a change of its own to the text
	if len(members) > most {
		return byHand("a set of more than %d members cannot be written into this table's entries", most)
	}
	listed := e.pairs(kind)
	for _, from := range members {
		for _, to := range members {
			switch p := (pair{from, to}); {
			case from == to || listed[p]:
			case e.related[p] || e.before.mappingOf(from, to) == nil:
				if err := e.addMapping(from, to, written); err != nil {
					return err
				}
			default:
				e.retype(from, to, func(old tables.VariantType) tables.VariantType {
					if kind.gives(e.before.effectOf(old)) {
						return old
					}
					return written
				})
			}
		}
	}
	return nil
}

func (t *Table) effectOf(types ...tables.VariantType) tables.Disposition {
	return t.Decide(types, false, nil)
}

// checkSet checks that each member leads to every other. A mapping of the type that was written
// must do so whichever characters stand around it.
func (t *Table) checkSet(kind setKind, members []tables.Sequence, written tables.VariantType) error {
	holds := kind.gives(t.Decide([]tables.VariantType{written}, true, nil))
	for _, staying := range t.stayingTypes() {
		holds = holds && kind.gives(t.effectOf(written, staying))
	}
	for _, from := range members {
		for _, to := range members {
			if from == to || !t.admits(from) {
				continue
			}
			if m := t.mappingOf(from, to); m == nil || !kind.gives(m.Effect) || m.Type == written && !holds {
				return byHand("the table's own entries and actions would keep %s and %s from being %s", view.Chars(from), view.Chars(to), kind)
			}
		}
	}
	return nil
}

func among(members []tables.Sequence) func(from, to tables.Sequence) bool {
	return func(from, to tables.Sequence) bool {
		return from != to && slices.Contains(members, from) && slices.Contains(members, to)
	}
}

func membersOf(set *node) []tables.Sequence {
	members := make([]tables.Sequence, len(set.items))
	for i, m := range set.items {
		members[i] = m.chars()
	}
	return members
}

// A pair is the two ends of a mapping.
type pair struct{ from, to tables.Sequence }

// pairs returns the mappings that the sets of some kinds stand for.
func (d *document) pairs(kinds ...setKind) map[pair]bool {
	all := map[pair]bool{}
	for _, kind := range kinds {
		for _, set := range d.sets(kind) {
			members := membersOf(set)
			for _, from := range members {
				for _, to := range members {
					all[pair{from, to}] = true
				}
			}
		}
	}
	return all
}
