package variants

// Two sets overlap when their automata share a word. Three tests run, from the
// cheapest: whether either primary is in the other set, which settles nearly every
// related pair; whether the derivation graphs can write the same thing at all, which
// settles nearly every unrelated one; and only then a search of the product of the
// two walks. Each visits a pair of states at most once, whatever the size of the sets.

import (
	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// maxWitnesses is how many shared variants IDNA may refuse before two sets are taken
// to overlap anyway.
const maxWitnesses = 1000

// Overlap reports whether two sets, each with its primary, have a name in common.
// They may come from different tables.
//
// A shared variant that IDNA refuses is no name, and does not count. But sets that
// share more than 1,000 of those are reported to overlap, as the safe answer.
func (s *Set) Overlap(other *Set) (bool, error) {
	if !sameParent(s.primary.Name, other.primary.Name) {
		return false, nil
	}
	if _, found, err := s.Match(other.primary.Name); found || err != nil {
		return found, err
	}
	if _, found, err := other.Match(s.primary.Name); found || err != nil {
		return found, err
	}
	for i := range s.members {
		for j := range other.members {
			a, b := &s.members[i], &other.members[j]
			if !mayMeet(a.graph(), b.graph()) {
				continue
			}
			m := meeting{a: a.walk(), b: b.walk(), name: s.primary.Name, barren: map[statePair]bool{}}
			if m.search(statePair{}); m.found || m.err != nil {
				return m.found, m.err
			}
		}
	}
	return false, nil
}

// mayMeet reports false if no path of a writes the same as a path of b.
func mayMeet(a, b *graph) bool {
	if a.size()*b.size() > maxSteps {
		return true
	}
	type nodePair struct{ a, b node }
	seen := make([]uint64, a.size()*b.size()/64+1)
	stack := make([]nodePair, 1, 32)
	push := func(x, y node) {
		if i := int(x)*b.size() + int(y); seen[i/64]&(1<<(i%64)) == 0 {
			seen[i/64] |= 1 << (i % 64)
			stack = append(stack, nodePair{x, y})
		}
	}
	for len(stack) > 0 {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if at.a == a.final && at.b == b.final {
			return true
		}
		theirs := b.from(at.b)
		for _, y := range theirs {
			if y.writes == nothing {
				push(at.a, y.to)
			}
		}
		for _, x := range a.from(at.a) {
			if x.writes == nothing {
				push(x.to, at.b)
			}
			for _, y := range theirs {
				if x.writes == y.writes {
					push(x.to, y.to)
				}
			}
		}
	}
	return false
}

// A meeting is a depth-first search for a word of two walks.
type meeting struct {
	a, b    *walk
	name    charprep.Name // gives the profile and the parent
	prefix  []rune
	barren  map[statePair]bool // no shared word goes on from these
	refused int
	found   bool
	err     error
}

// search reports whether the walks share a word from here on, be it a name or not.
func (m *meeting) search(at statePair) (shared bool) {
	x, y := m.a.expand(at.a), m.b.expand(at.b)
	switch {
	case m.a.err != nil:
		m.err = m.a.err
	case m.b.err != nil:
		m.err = m.b.err
	case len(m.barren) > maxStates:
		m.err = m.a.graph.table.tooComplex()
	case x.disposition != tables.Invalid && y.disposition != tables.Invalid:
		shared = true
		_, err := m.name.WithLabel(string(m.prefix))
		m.refused++
		m.found = err == nil || m.refused > maxWitnesses
	}
	mergeEdges(x.edges, y.edges, func(r rune, to statePair) bool {
		if m.found || m.err != nil {
			return false
		}
		if to.a != gone && to.b != gone && !m.barren[to] {
			m.prefix = append(m.prefix, r)
			shared = m.search(to) || shared
			m.prefix = m.prefix[:len(m.prefix)-1]
		}
		return true
	})
	if !shared {
		m.barren[at] = true
	}
	return shared
}
