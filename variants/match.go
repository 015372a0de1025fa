package variants

// Matching follows one given label through the derivation graph, so it costs the
// length of that label times the choices at a position. The label is at hand, so its
// eligibility and the rules are evaluated on it directly, and no state is built.

import (
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// Match reports whether name is the primary or one of its variants, and with which
// disposition.
func (s *Set) Match(name charprep.Name) (tables.Disposition, bool, error) {
	if !sameParent(name, s.primary.Name) {
		return tables.Invalid, false, nil
	}
	text := name.Label()
	if text == s.primary.Name.Label() {
		return s.primary.Disposition, true, nil
	}
	d := tables.Invalid
	for i := range s.members {
		if !s.members[i].scope.varies {
			continue
		}
		one, err := s.members[i].graph().match(text)
		if err != nil {
			return tables.Invalid, false, err
		}
		d = united(d, one)
	}
	return d, d != tables.Invalid, nil
}

func sameParent(a, b charprep.Name) bool { return parentOf(a) == parentOf(b) }

func parentOf(name charprep.Name) string {
	_, parent, _ := strings.Cut(name.ASCII(), ".")
	return parent
}

// match returns the disposition of a label as a variant, which is Invalid if it is none.
func (g *graph) match(text string) (tables.Disposition, error) {
	var bufs [2][8]item
	live, ok := g.complete(append(bufs[0][:0], item{}))
	next := bufs[1][:0]
	for _, r := range text {
		if !ok || len(live) == 0 {
			break
		}
		next = next[:0]
		for _, it := range live {
			for _, a := range g.from(it.node) {
				if a.writes == r {
					next = append(next, g.take(it, a))
				}
			}
		}
		next, ok = g.complete(next)
		live, next = next, live
	}
	if !ok {
		return tables.Invalid, g.table.tooComplex()
	}
	if live = g.finished(live); len(live) == 0 {
		return tables.Invalid, nil
	}
	var l label
	if l.read(g.table, text); l.length == 0 || l.eligibleUpTo() < l.length {
		return tables.Invalid, nil
	}
	return g.table.asVariant(l.verdict(live).source.Disposition), nil
}
