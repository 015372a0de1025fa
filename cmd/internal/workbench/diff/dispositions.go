package diff

// Variant types mean nothing by themselves: only the actions give them an effect, and often
// only in combination. So the things that can happen to a character in both tables are sorted
// into kinds, by their old and their new type, and the old and the new actions are run on
// every combination of up to three kinds, alone and with each rule that both tables test.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// maxKinds is the most kinds that are combined in threes. More are combined in pairs, and
// beyond ten times as many, not at all.
const maxKinds = 40

// The search ends after so many changes, or so many actions tried.
const (
	maxReported = 1000
	maxTried    = 50_000_000
)

// A use is how one table treats a character in a derivation.
type use struct {
	types    string // parted by spaces, which no type has
	unmapped bool
}

type kind struct {
	before, after use
	changes       bool
}

// An instance is the first thing found to be of its kind.
type instance struct {
	kind
	words string
}

func instances(a, b side) (found []instance) {
	seen := map[kind]bool{}
	add := func(k kind, words func() string) {
		if !seen[k] {
			seen[k], found = true, append(found, instance{k, words()})
		}
	}
	for i := range a.Entries {
		x := &a.Entries[i]
		for chars := range x.Members {
			y := b.Find(chars)
			if y == nil || x.Standing != y.Standing || !a.mayBeKept(x) && !b.mayBeKept(y) {
				continue
			}
			for _, before := range keeping(x) {
				for _, after := range keeping(y) {
					if before.Context == after.Context || before.Context.Rule == "" || after.Context.Rule == "" {
						add(kind{before.use, after.use, false}, func() string { return "keeps " + view.Glyphs(chars) })
					}
				}
			}
			for _, v := range x.Variants {
				j := slices.IndexFunc(y.Variants, func(w view.Variant) bool { return w.Target == v.Target && a.sameTest(v.Context, b, w.Context) })
				// A mapping whose own effect changed is reported as a variant.
				if j >= 0 && y.Variants[j].Effect == v.Effect {
					add(kind{use{types: string(v.Type)}, use{types: string(y.Variants[j].Type)}, true},
						func() string { return fmt.Sprintf("changes %s to %s", view.Glyphs(chars), view.Glyphs(v.Target)) })
				}
			}
		}
	}
	a.regroupings(b, func(whole, apart use, words func() string) { add(kind{whole, apart, false}, words) })
	b.regroupings(a, func(whole, apart use, words func() string) { add(kind{apart, whole, false}, words) })
	return found
}

// mayBeKept reports whether some primary may hold e. What makes it invalid alone may not in a mix.
func (s side) mayBeKept(e *view.Entry) bool {
	return e.Standing == view.Admitted || e.Standing == view.VariantOnly && !slices.ContainsFunc(e.Mappings, func(m tables.Mapping) bool {
		return m.Target == e.Chars && m.Context.Rule == "" && s.Bound(m.Type, tables.Invalid)
	})
}

type keep struct {
	use
	Context tables.Condition
}

// keeping returns the ways in which a derivation can leave e as it is.
func keeping(e *view.Entry) (ways []keep) {
	for _, m := range e.Reflexive() {
		ways = append(ways, keep{use{types: string(m.Type)}, m.Context})
	}
	switch {
	case ways == nil:
		ways = []keep{{use: use{unmapped: true}}}
	case len(ways) == 1 && ways[0].Context.Rule != "":
		ways = append(ways, keep{use{unmapped: true}, tables.Condition{Rule: ways[0].Context.Rule, Not: !ways[0].Context.Not}})
	}
	return ways
}

// A situation is an imagined label: what happens to its characters, and which one rule
// condition holds of it, if any.
type situation struct {
	parts []instance
	holds tables.Condition // in the old table
}

func (s situation) decide(old, table side, pick func(kind) use) tables.Disposition {
	var types []tables.VariantType
	unmapped := false
	for _, part := range s.parts {
		u := pick(part.kind)
		for name := range strings.FieldsSeq(u.types) {
			types = append(types, tables.VariantType(name))
		}
		unmapped = unmapped || u.unmapped
	}
	return table.Decide(types, unmapped, func(i int) bool {
		return s.holds.Rule != "" && old.sameTest(s.holds, table, table.Actions[i].Match)
	})
}

// includes reports whether s is other with more to it.
func (s situation) includes(other situation) bool {
	return (other.holds.Rule == "" || other.holds == s.holds) &&
		!slices.ContainsFunc(other.parts, func(part instance) bool { return !slices.Contains(s.parts, part) })
}

func (s situation) words() string {
	var parts []string
	for _, part := range s.parts {
		parts = append(parts, part.words)
	}
	subject := "a primary that "
	if slices.ContainsFunc(s.parts, func(part instance) bool { return part.changes }) {
		subject = "a variant that "
	}
	if s.holds.Rule == "" {
		return subject + view.Join(" and ", parts...)
	}
	return subject + view.Join(" and ", parts...) + ", " + view.When(tables.Action{Match: s.holds})
}

// decideAlike reports whether no search is needed: the same actions meet the same types.
func decideAlike(a, b side, all []instance) bool {
	return !slices.ContainsFunc(all, func(i instance) bool { return i.before != i.after }) &&
		slices.EqualFunc(a.Actions, b.Actions, func(x, y tables.Action) bool {
			return x.Disposition == y.Disposition && x.Trigger == y.Trigger && slices.Equal(x.Types, y.Types) && a.sameTest(x.Match, b, y.Match)
		})
}

// dispositions returns the simplest situations that the two tables decide differently. If
// the search is cut short, a last change says so.
func dispositions(a, b side) (changes []Change) {
	all := instances(a, b)
	if decideAlike(a, b, all) {
		return nil
	}
	conditions := []tables.Condition{{}}
	for i, action := range a.Actions {
		if action.Match.Rule != "" && counterpart(a, i, b) >= 0 && !slices.Contains(conditions, action.Match) {
			conditions = append(conditions, action.Match)
		}
	}
	most := 1
	if len(all) <= maxKinds {
		most = 3
	} else if len(all) <= 10*maxKinds {
		most = 2
	}

	var reported []situation
	tried, cut := 0, most < 3
	for size := 1; size <= most; size++ {
		combine(all, size, nil, func(parts []instance) {
			for _, holds := range conditions {
				if tried += 1 + len(a.Actions) + len(b.Actions); tried > maxTried || len(reported) == maxReported {
					cut = true
					return
				}
				s := situation{parts, holds}
				before := s.decide(a, a, func(k kind) use { return k.before })
				after := s.decide(a, b, func(k kind) use { return k.after })
				if before != after && !slices.ContainsFunc(reported, s.includes) {
					reported = append(reported, situation{slices.Clone(parts), holds})
					changes = append(changes, Change{Subject: Disposition, Verb: Changed, What: s.words(), Old: string(before), New: string(after)})
				}
			}
		})
	}
	if cut {
		changes = append(changes, Change{Subject: Disposition, Verb: Unknown, What: "other mixes of mappings", New: "too many to compare"})
	}
	return changes
}

// combine calls f with chosen and each choice of size more from rest.
func combine(rest []instance, size int, chosen []instance, f func([]instance)) {
	if size == 0 {
		f(chosen)
		return
	}
	for i := range rest {
		combine(rest[i+1:], size-1, append(chosen, rest[i]), f)
	}
}
