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
	order   []stateID // its postorder
	err     error
}

// A member is the part of a set that one table gives.
type member struct {
	table *Table
	text  string
	g     *graph
	w     *walk
}

// Of returns the set of a name under some tables, at the cost of validating it.
//
// The name must be valid in each table, and the set is the union of theirs. A variant
// that any of them activates is activated; otherwise it has the most restrictive
// of its dispositions. With no table, the set holds the name alone.
func Of(name charprep.Name, in ...*Table) (*Set, error) {
	s := &Set{primary: Variant{name, tables.Valid}, members: make([]member, len(in))}
	for i, t := range in {
		d, err := t.Validate(name)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			d = stricter(d, s.primary.Disposition)
		}
		s.primary.Disposition = d
		s.members[i] = member{table: t, text: name.Label()}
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
	for _, m := range s.members {
		for i := range m.table.actions {
			a := &m.table.actions[i]
			if d := m.table.asVariant(a.source.Disposition); d != tables.Invalid && a.need != never && !slices.Contains(all, d) {
				all = append(all, d)
			}
		}
	}
	slices.SortFunc(all, compareStrictness)
	return all
}

func (m *member) graph() *graph {
	if m.g == nil {
		var l label
		l.read(m.table, m.text)
		m.g = newGraph(&l)
	}
	return m.g
}

func (m *member) walk() *walk {
	if m.w == nil {
		m.w = newWalk(m.graph())
	}
	return m.w
}

// build makes s.dag, whose words are the variants and the primary.
func (s *Set) build() error {
	if s.dag != nil {
		return nil
	}
	all := &dag{states: []state{{disposition: tables.Invalid}}}
	for i := range s.members {
		d, err := s.members[i].walk().finish()
		if err != nil {
			return err
		}
		if i > 0 {
			var ok bool
			if d, ok = unite(all, d); !ok {
				return s.members[i].table.tooComplex()
			}
		}
		all = d
	}
	s.dag, s.order = all, all.postorder()
	return nil
}
