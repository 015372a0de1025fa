package policy

import (
	"cmp"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Link is some mappings of one table, which make one label a variant of another.
type Link struct {
	From, To string // labels
	Table    string
	Steps    []variants.Step
}

// Chain shows why two names are related. It has one link if either is a variant of the
// other, and two if both have a third name as a variant. It is empty if they have one label,
// if they are not related, or if their sets are too complex to say.
func (z *Zone) Chain(a, b charprep.Name) []Link {
	z = z.usable()
	x, y := z.reach(a), z.reach(b)
	if related, _ := x.meets(y); !related || a.Label() == b.Label() {
		return nil
	}
	from, to := x.set.Primary().Name, y.set.Primary().Name // under one parent
	if link := cmp.Or(z.link(from, to), z.link(to, from)); link != nil {
		return []Link{*link}
	}
	third, _, _ := x.set.Shared(y.set)
	first, second := z.link(from, third), z.link(to, third)
	if first == nil || second == nil {
		return nil
	}
	return []Link{*first, *second}
}

func (z *Zone) link(from, to charprep.Name) *Link {
	for _, t := range z.RelatingTo(from) {
		if r, err := t.Derive(from, to); err == nil && r.Disposition != tables.Invalid && len(r.Derivations) > 0 {
			return &Link{from.Label(), to.Label(), t.Name(), r.Derivations[0].Steps}
		}
	}
	return nil
}
