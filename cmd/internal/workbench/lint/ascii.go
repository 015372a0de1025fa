package lint

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
)

// asciiBridges reports two ASCII letters or digits that other characters join, as ı does if it is
// a variant of both i and l. Once that set is complete, mail keeps mall from others.
func (l *linter) asciiBridges() {
	links, lines := map[tables.Sequence][]tables.Sequence{}, map[tables.Sequence]int{}
	var letters []tables.Sequence
	for i := range l.Entries {
		e := &l.Entries[i]
		for _, v := range e.Variants {
			if e.Chars == "" || v.Target == "" || e.Standing == view.SwitchedOff {
				continue
			}
			for _, ends := range [][2]tables.Sequence{{e.Chars, v.Target}, {v.Target, e.Chars}} {
				if links[ends[0]] == nil && len(ends[0]) == 1 {
					letters, lines[ends[0]] = append(letters, ends[0]), v.Line
				}
				links[ends[0]] = append(links[ends[0]], ends[1])
			}
		}
	}
	slices.Sort(letters)
	l.bridged = map[[2]tables.Sequence]bool{}
	for _, a := range letters {
		reached, seen := []tables.Sequence{a}, map[tables.Sequence]bool{a: true}
		for i := 0; i < len(reached); i++ {
			for _, b := range links[reached[i]] {
				switch {
				case seen[b]:
				case len(b) > 1:
					reached, seen[b] = append(reached, b), true
				case i > 0 && a < b && (l.admits(a) || l.admits(b)) && !l.offers(a, b): // an author who offers w for v means it
					seen[b], l.bridged[[2]tables.Sequence{a, b}] = true, true
					l.report(lines[b], Warning, "ascii-bridge", "Remove the variant that joins them, or take "+view.Chars(b)+" out of its sets.",
						"%s and %s are joined by way of %s, so plain ASCII names that differ in them can block each other", a, b, view.Chars(reached[i]))
				}
			}
		}
	}
}

func (l *linter) admits(chars tables.Sequence) bool {
	e := l.Find(chars)
	return e != nil && e.Standing == view.Admitted
}

// offers reports whether the holder of a name with from may have it with to.
func (l *linter) offers(from, to tables.Sequence) bool {
	return l.admits(from) && slices.ContainsFunc(l.Find(from).Variants, func(v view.Variant) bool {
		return v.Target == to && (v.Effect == tables.Allocatable || v.Effect == tables.Activated)
	})
}
