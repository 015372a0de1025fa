package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// targets reports the mappings whose variants can never be eligible.
func (l *linter) targets() {
	inSequence := map[rune]bool{}
	for i := range l.Entries {
		for _, r := range l.Entries[i].Chars {
			inSequence[r] = true
		}
	}
	stranger := func(r rune) bool { return !inSequence[r] && l.Find(tables.Sequence(r)) == nil }
	for i := range l.Entries {
		for _, v := range l.Entries[i].Variants {
			if strings.ContainsFunc(string(v.Target), stranger) {
				l.report(v.Line, Error, "target-outside",
					"Add it to the repertoire. To reserve it without offering it, put the two in a blocked set.",
					"%s has the variant %s, which is outside the repertoire, so that variant is never reserved",
					view.Chars(l.Entries[i].Chars), view.Chars(v.Target))
			}
		}
	}
}

// leadsTo returns the distinct targets of the mappings of chars, in order.
func (l *linter) leadsTo(chars tables.Sequence) []tables.Sequence {
	var targets []tables.Sequence
	if e := l.Find(chars); e != nil && e.Standing != view.SwitchedOff {
		for _, v := range e.Variants {
			targets = append(targets, v.Target)
		}
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// harmonize is the fix for a mapping that is missing.
const harmonize = ` "idnvar table harmonize" adds what is missing, as blocked.`

// symmetry is RFC 8228, section 3. A null variant is exempt: RFC 7940, section 5.3.3
// advises against a reverse that takes effect.
func (l *linter) symmetry() {
	for i := range l.Entries {
		e := &l.Entries[i]
		for _, v := range e.Variants {
			switch back := l.Contexts(v.Target, e.Chars); {
			case v.Target == "" || e.Standing == view.SwitchedOff:
			case slices.Contains(back, v.Context) || slices.Contains(back, tables.Condition{}): // the other direction reports its own excess
			case len(back) > 0:
				l.report(v.Line, Note, "not-symmetric", "Give both directions the same context, unless the two contexts mean the same."+harmonize,
					"%s and %s are variants of each other under different contexts", view.Chars(e.Chars), view.Chars(v.Target))
			case !l.Composes(v.Target, e.Chars):
				l.report(v.Line, Warning, "not-symmetric", fmt.Sprintf("Map %s back to %s.", view.Glyphs(v.Target), view.Glyphs(e.Chars))+harmonize,
					"%s has the variant %s, but not the other way round", view.Chars(e.Chars), view.Chars(v.Target))
			}
		}
	}
}

// transitivity is RFC 8228, section 3. It reports the first gap of each entry.
func (l *linter) transitivity() {
	// Members of one complete set have the same closed neighbourhood, so comparing
	// those spares a table of large sets the cubic search.
	targets, neighbourhood, ids := map[tables.Sequence][]tables.Sequence{}, map[tables.Sequence]int{}, map[string]int{}
	for i := range l.Entries {
		if chars := l.Entries[i].Chars; len(l.Entries[i].Variants) > 0 {
			targets[chars] = append(l.leadsTo(chars), chars)
			slices.Sort(targets[chars])
			key := fmt.Sprintf("%q", targets[chars])
			if ids[key] == 0 {
				ids[key] = len(ids) + 1
			}
			neighbourhood[chars] = ids[key]
		}
	}
	for i := range l.Entries {
		e := &l.Entries[i]
		for _, v := range e.Variants {
			if neighbourhood[v.Target] == neighbourhood[e.Chars] || e.Standing == view.SwitchedOff {
				continue
			}
			gap := slices.IndexFunc(targets[v.Target], func(far tables.Sequence) bool {
				_, found := slices.BinarySearch(targets[e.Chars], far)
				return !found && !l.Composes(e.Chars, far)
			})
			if gap >= 0 {
				a, b, c := view.Glyphs(e.Chars), view.Glyphs(v.Target), view.Glyphs(targets[v.Target][gap])
				l.report(v.Line, Warning, "not-transitive", fmt.Sprintf("Put %s, %s and %s in one set.", a, b, c)+harmonize,
					"%s has the variant %s, which has the variant %s, but %s does not", view.Chars(e.Chars), b, view.Chars(targets[v.Target][gap]), a)
				break
			}
		}
	}
}
