package diff

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

func newSide(t *view.Table) side {
	s := side{t, map[tables.Identifier]tables.Digest{}}
	tagged := map[tables.Tag][]tables.Range{}
	for _, e := range t.Table.Entries {
		first, _ := utf8.DecodeRuneInString(string(e.Chars))
		for _, tag := range e.Tags {
			tagged[tag] = append(tagged[tag], tables.Range{First: first, Last: max(first, e.Last)})
		}
	}
	// A tag stands for its set, and a reference for its definition. To keep the work
	// linear, each operand is replaced by a literal that spells its digest.
	known := map[tables.Identifier]tables.Digest{}
	var digest func(e tables.Expr) tables.Digest
	tags := map[tables.Tag]tables.Digest{}
	digest = func(e tables.Expr) tables.Digest {
		var d tables.Digest
		switch e.Op {
		case tables.OpTag:
			if tags[e.Tag] == "" {
				tags[e.Tag] = digest(tables.Expr{Op: tables.OpSet, Ranges: tagged[e.Tag]})
			}
			d = tags[e.Tag]
		case tables.OpClassRef, tables.OpRuleRef:
			d = known[e.Name]
		default:
			node := e
			node.Count, node.Sub = nil, nil
			for _, sub := range e.Sub {
				node.Sub = append(node.Sub, tables.Expr{Op: tables.OpLiteral, Chars: tables.Sequence(digest(sub))})
			}
			d = digestOf(node)
		}
		if e.Count == nil || *e.Count == (tables.Count{Min: 1, Max: 1}) {
			return d
		}
		return digestOf(tables.Expr{Op: tables.OpLiteral, Chars: tables.Sequence(d), Count: e.Count})
	}
	for _, d := range slices.Concat(t.Classes, t.Rules) {
		known[d.Name] = digest(d.Expr)
	}
	note := func(c tables.Condition) {
		if c.Rule != "" {
			s.digests[c.Rule] = known[c.Rule]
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

// digestOf returns the digest of a table that only tests an expression.
func digestOf(e tables.Expr) tables.Digest {
	bare := tables.Table{Rules: []tables.Definition{{Name: "r", Expr: e}}, Actions: []tables.Action{{Match: tables.Condition{Rule: "r"}}}}
	return bare.Digest()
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
			changes = append(changes, Change{Subject: Rule, Verb: Removed, What: view.Action(action)})
		}
	}
	for i, action := range b.Actions {
		if action.Match.Rule != "" && counterpart(b, i, a) < 0 {
			changes = append(changes, Change{Subject: Rule, Verb: Added, What: view.Action(action)})
		}
	}
	return append(changes, reordered(a, b)...)
}

// reordered returns each action on a rule that has overtaken one with another disposition.
// That decides the labels that meet both.
func reordered(a, b side) (changes []Change) {
	places := make([]int, len(a.Actions))
	for i, action := range a.Actions {
		if places[i] = -1; action.Match.Rule == "" {
			continue
		}
		places[i] = counterpart(a, i, b)
		for j, earlier := range a.Actions[:i] {
			if 0 <= places[i] && places[i] < places[j] && earlier.Disposition != action.Disposition && earlier.Match.Rule != action.Match.Rule {
				other := fmt.Sprintf("%q", view.Action(earlier))
				changes = append(changes, Change{
					Subject: Rule, Verb: Changed, What: view.Action(action), Old: "after " + other, New: "before it",
				})
				break
			}
		}
	}
	return changes
}

// counterpart returns the action of other that tests the same rule as action i of s, to
// the same end, or -1.
func counterpart(s side, i int, other side) int {
	a := s.Actions[i]
	same := func(b tables.Action) bool {
		return a.Disposition == b.Disposition && s.sameTest(a.Match, other, b.Match)
	}
	exact := slices.IndexFunc(other.Actions, func(b tables.Action) bool {
		return same(b) && a.Trigger == b.Trigger && slices.Equal(a.Types, b.Types)
	})
	if exact >= 0 {
		return exact
	}
	return slices.IndexFunc(other.Actions, same)
}

func (s side) sameTest(c tables.Condition, other side, d tables.Condition) bool {
	return c == d || c.Not == d.Not && s.digests[c.Rule] == other.digests[d.Rule]
}
