package diff

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/view"
	"github.com/idnvar/idnvar/tables"
)

func newSide(t *tables.Table) side {
	s := side{view.Of(t), map[tables.Identifier]tables.Digest{}}
	tagged := map[tables.Tag][]tables.Range{}
	for _, e := range t.Entries {
		first, _ := utf8.DecodeRuneInString(string(e.Chars))
		for _, tag := range e.Tags {
			tagged[tag] = append(tagged[tag], tables.Range{First: first, Last: max(first, e.Last)})
		}
	}
	// A rule's digest is that of a table that holds nothing else, so its tags are
	// written out as sets.
	var untag func(e tables.Expr) tables.Expr
	untag = func(e tables.Expr) tables.Expr {
		if e.Op == tables.OpTag {
			e.Op, e.Ranges, e.Tag = tables.OpSet, tagged[e.Tag], ""
		}
		e.Sub = slices.Clone(e.Sub)
		for i := range e.Sub {
			e.Sub[i] = untag(e.Sub[i])
		}
		return e
	}
	bare := tables.Table{Classes: slices.Clone(t.Classes), Rules: slices.Clone(t.Rules)}
	for _, list := range [][]tables.Definition{bare.Classes, bare.Rules} {
		for i := range list {
			list[i].Expr = untag(list[i].Expr)
		}
	}
	note := func(c tables.Condition) {
		if _, ok := s.digests[c.Rule]; !ok && c.Rule != "" {
			bare.Actions = []tables.Action{{Match: tables.Condition{Rule: c.Rule}}}
			s.digests[c.Rule] = bare.Digest()
		}
	}
	for i := range s.Entries {
		note(s.Entries[i].Context)
		for _, m := range s.Entries[i].Mappings {
			note(m.Context)
		}
	}
	for _, a := range t.Actions {
		note(a.Match)
	}
	return s
}

// key is equal for conditions that test the same pattern in the same way.
func (s side) key(c tables.Condition) string {
	if c.Rule == "" {
		return ""
	}
	return fmt.Sprint(" ", c.Not, s.digests[c.Rule])
}

// rules returns the rules in use that changed under their names, and the actions that
// test a rule and that only one of the tables has.
func rules(a, b side) (changes []Change) {
	for _, name := range slices.Sorted(maps.Keys(a.digests)) {
		if digest, ok := b.digests[name]; ok && digest != a.digests[name] {
			c := Change{Subject: Rule, Verb: Changed, What: "rule " + string(name), Old: a.Rule(name).String(), New: b.Rule(name).String()}
			if c.Old == c.New {
				c.Old, c.New = "", "a class, a tag or a rule that it uses has changed"
			}
			changes = append(changes, c)
		}
	}
	for i, action := range a.Actions {
		if action.Match.Rule != "" && counterpart(a, i, b) < 0 {
			changes = append(changes, Change{Subject: Rule, Verb: Removed, What: string(action.Disposition) + " " + view.When(action)})
		}
	}
	for i, action := range b.Actions {
		if action.Match.Rule != "" && counterpart(b, i, a) < 0 {
			changes = append(changes, Change{Subject: Rule, Verb: Added, What: string(action.Disposition) + " " + view.When(action)})
		}
	}
	return changes
}

// counterpart returns the action of other that tests the same rule as action i of s, to
// the same end, or -1.
func counterpart(s side, i int, other side) int {
	a := s.Actions[i]
	return slices.IndexFunc(other.Actions, func(b tables.Action) bool {
		return a.Disposition == b.Disposition && s.sameTest(a.Match, other, b.Match)
	})
}

func (s side) sameTest(c tables.Condition, other side, d tables.Condition) bool {
	return c == d || s.key(c) == other.key(d)
}
