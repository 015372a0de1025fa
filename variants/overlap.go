package variants

// Two sets overlap when their automata share a word. Three tests run, from the
// cheapest. One primary may be in the other set, which settles most related pairs. The
// derivation graphs may be unable to write the same thing, or the first such thing may
// be a variant of both, which settles nearly all the rest. Only then is the product of
// the two walks searched. Each test visits a pair of states at most once, whatever the
// size of the sets.

import (
	"iter"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// maxWitnesses is how many shared variants IDNA may refuse before two sets are taken
// to overlap anyway.
const maxWitnesses = 1000

// maxCrossing is the most pairs of nodes for which the second test is made.
const maxCrossing = 5_000_000

// Overlap reports whether two sets, each with its primary, have a name in common.
// They may come from different tables.
//
// A shared variant that IDNA refuses is no name, and does not count. But sets that
// share more than 1,000 of those are reported to overlap, as the safe answer.
func (s *Set) Overlap(other *Set) (bool, error) {
	_, found, err := s.Shared(other)
	return found, err
}

// Shared is [Set.Overlap], and also returns a name that the sets have in common. That
// is zero if they are only taken to overlap.
func (s *Set) Shared(other *Set) (_ charprep.Name, found bool, err error) {
	if !sameParent(s.primary.Name, other.primary.Name) {
		return charprep.Name{}, false, nil
	}
	if len(s.members) == 0 {
		s, other = other, s
	}
	switch _, found, err := s.Match(other.primary.Name); {
	case err != nil:
		return charprep.Name{}, false, err
	case found:
		return other.primary.Name, true, nil
	}
	for i := range s.members {
		for j := range other.members {
			if shared, found, err := meet(&s.members[i], &other.members[j], s.primary.Name); found || err != nil {
				return shared, found, err
			}
		}
	}
	return charprep.Name{}, false, nil
}

// meet finds a label of two members that could stand in place of name's.
func meet(a, b *member, name charprep.Name) (_ charprep.Name, found bool, err error) {
	if c := (crossing{a: a.graph(), b: b.graph()}); c.a.size()*c.b.size() <= maxCrossing {
		c.seen = make([]uint64, c.a.size()*c.b.size()/64+1)
		if !c.search(0, 0) {
			return charprep.Name{}, false, nil
		}
		slices.Reverse(c.word)
		word := string(c.word)
		if shared, err := name.WithLabel(word); err == nil && a.has(word) && b.has(word) {
			return shared, true, nil
		}
	}
	m := meeting{a: a.walk(), b: b.walk(), name: name, barren: map[statePair]bool{}}
	m.search(statePair{})
	return m.shared, m.found, m.err
}

// has reports true only if text is the member's label or one of its variants.
func (m *member) has(text string) bool {
	if text == m.text {
		return true
	}
	d, _ := m.graph().match(text)
	return d != tables.Invalid
}

// A crossing is a depth-first search for something that two graphs can both write.
type crossing struct {
	a, b *graph
	seen []uint64 // a bit for each pair of nodes
	word []rune   // what was found, backwards
}

func (c *crossing) search(x, y node) bool {
	i := int(x)*c.b.size() + int(y)
	if c.seen[i/64]&(1<<(i%64)) != 0 {
		return false
	}
	c.seen[i/64] |= 1 << (i % 64)
	if x == c.a.final && y == c.b.final {
		return true
	}
	for ours := range byTarget(c.a.from(x)) {
		for theirs := range byTarget(c.b.from(y)) {
			if r, ok := shared(ours, theirs); ok && c.search(ours[0].to, theirs[0].to) {
				c.word = append(c.word, r)
				return true
			}
		}
	}
	return c.a.nulls && slices.ContainsFunc(c.a.from(x), func(a arc) bool { return a.writes == nothing && c.search(a.to, y) }) ||
		c.b.nulls && slices.ContainsFunc(c.b.from(y), func(a arc) bool { return a.writes == nothing && c.search(x, a.to) })
}

// byTarget cuts arcs into runs that lead to one node. Most nodes have one such run.
func byTarget(arcs []arc) iter.Seq[[]arc] {
	return func(yield func([]arc) bool) {
		for len(arcs) > 0 {
			n := 1
			for n < len(arcs) && arcs[n].to == arcs[0].to {
				n++
			}
			if !yield(arcs[:n]) {
				return
			}
			arcs = arcs[n:]
		}
	}
}

// shared returns a code point that an arc of each list writes.
func shared(ours, theirs []arc) (rune, bool) {
	for _, x := range ours {
		for _, y := range theirs {
			if x.writes == y.writes && x.writes != nothing {
				return x.writes, true
			}
		}
	}
	return 0, false
}

// A meeting is a depth-first search for a word of two walks.
type meeting struct {
	a, b    *walk
	name    charprep.Name // gives the profile and the parent
	prefix  []rune
	barren  map[statePair]bool // no shared word goes on from these
	refused int
	shared  charprep.Name
	found   bool
	err     error
}

// search reports whether the walks share a word from here on, be it a name or not.
func (m *meeting) search(at statePair) (common bool) {
	m.a.expand(at.a)
	m.b.expand(at.b)
	switch {
	case m.a.err != nil:
		m.err = m.a.err
	case m.b.err != nil:
		m.err = m.b.err
	case len(m.barren) > maxStates:
		m.err = m.a.graph.table.tooComplex()
	case m.a.at(at.a) != tables.Invalid && m.b.at(at.b) != tables.Invalid:
		common = true
		shared, err := m.name.WithLabel(string(m.prefix))
		m.refused++
		m.shared, m.found = shared, err == nil || m.refused > maxWitnesses
	}
	mergeEdges(m.a.from(at.a), m.b.from(at.b), func(r rune, to statePair) bool {
		if m.found || m.err != nil {
			return false
		}
		if to.a != gone && to.b != gone && !m.barren[to] {
			m.prefix = append(m.prefix, r)
			common = m.search(to) || common
			m.prefix = m.prefix[:len(m.prefix)-1]
		}
		return true
	})
	if !common {
		m.barren[at] = true
	}
	return common
}
