package variants

import (
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// A Variant is a name with its disposition.
type Variant struct {
	Name        charprep.Name
	Disposition tables.Disposition
}

// A Set is a name and its variants. It remembers what it has worked out, so it is
// not safe for concurrent use.
type Set struct {
	primary Variant
	members []member
	dag     *dag      // of all the members, once it is needed
	stopped *stoppage // the latest listing that ended early
	first   [1]member // room for members, since there is seldom another

	listingSteps int // taken so far, by all its listings
}

// A member is the part of a set that one table gives.
type member struct {
	table *Table
	text  string
	scope scope
	g     *graph
	w     *walk
}

// Of returns the set of a name under some tables, at the cost of validating it.
//
// The name must be valid in each table, and the set is the union of theirs. A variant
// that any of them activates is activated; otherwise it has the most restrictive
// of its dispositions. With no table, the set holds the name alone.
func Of(name charprep.Name, in ...*Table) (*Set, error) {
	s := &Set{primary: Variant{name, tables.Valid}}
	s.members = s.first[:0]
	for i, t := range in {
		var l label
		l.read(t, name.Label())
		a, err := l.judge()
		if err != nil {
			return nil, err
		}
		d := a.source.Disposition
		if i > 0 {
			d = stricter(d, s.primary.Disposition)
		}
		s.primary.Disposition = d
		s.members = append(s.members, member{table: t, text: name.Label(), scope: l.scope})
	}
	return s, nil
}

// Primary returns the name itself, with the most restrictive disposition that any of
// the tables gives it.
func (s *Set) Primary() Variant { return s.primary }

// Dispositions returns those that the tables can give to a variant, from the least
// restrictive to the most. The set need not have a variant of each.
func (s *Set) Dispositions() []tables.Disposition {
	all := make([]tables.Disposition, 0, 4)
	for i := range s.members {
		t := s.members[i].table
		for _, d := range t.dispositions {
			if d = t.asVariant(d); !slices.Contains(all, d) {
				all = append(all, d)
			}
		}
	}
	if len(s.members) > 1 {
		slices.SortFunc(all, compareStrictness)
	}
	return all
}

func (m *member) graph() *graph {
	if m.g == nil {
		var l label
		l.read(m.table, m.text)
		m.g = new(graph)
		m.g.fill(&l)
	}
	return m.g
}

func (m *member) walk() *walk {
	if m.w == nil {
		m.w = newWalk(m.graph())
	}
	return m.w
}

func (m *member) build() (*dag, error) {
	if m.w == nil {
		var l label
		l.read(m.table, m.text)
		if d := m.table.walks.build(&l); d != nil {
			return d, nil
		}
	}
	return m.walk().finish()
}

// varies reports false only if the set has no variants.
func (s *Set) varies() bool {
	return slices.ContainsFunc(s.members, func(m member) bool { return m.scope.varies })
}

// mayHave reports false only if the set has no variant of disposition d.
func (s *Set) mayHave(d tables.Disposition) bool {
	if s.dag != nil {
		return s.dag.endingOf(d) != noWord
	}
	for i := range s.members {
		m := &s.members[i]
		for j := 0; m.scope.varies && j < len(m.table.actions); j++ {
			if a := &m.table.actions[j]; a.need&^m.scope.traces == 0 && m.table.asVariant(a.source.Disposition) == d {
				return true
			}
		}
	}
	return false
}

// build makes s.dag, whose words are the variants and the primary. The set has a member.
func (s *Set) build() error {
	if s.dag != nil {
		return nil
	}
	var all *dag
	for i := range s.members {
		d, err := s.members[i].build()
		if err != nil {
			return err
		}
		if i > 0 {
			if d, _ = unite(all, d); d == nil {
				return s.members[i].table.tooComplex()
			}
		}
		all = d
	}
	all.survey()
	s.dag = all
	return nil
}
