package policy

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// This file is what an operator does to groups of domains.

// A Move is an operator's change of holder, as after a ruling. Nobody has to agree to it.
type Move struct {
	Names []charprep.Name
	To    Holder // with no Registrant, each domain keeps its own
	// Alone takes the named domains out of their groups. Otherwise those go with them.
	Alone bool
}

// Moved is domains that were together, and have moved together.
type Moved struct {
	From    Holder // of the first
	Domains []Bundle
}

// Move carries out a move. Domains that were not together are not together afterwards,
// even if they are related and now have one holder. Those that stay as they are are left out.
// A refusal is an [*Error].
func (z *Zone) Move(ctx context.Context, m Move, registered []Record) (Edit, []Moved, error) {
	z = z.usable()
	g, named, refusal := z.find(registered, m.Names...)
	if refusal != nil {
		return Edit{}, nil, refusal
	}
	if refusal := m.To.check(m.Names[0]); refusal != nil {
		return Edit{}, nil, refusal
	}
	var changed []*Bundle
	var moved []Moved
	isNamed, done := setOf(named), map[*Bundle]bool{}
	for _, start := range named {
		if done[start] {
			continue
		}
		group, err := g.together(ctx, start)
		if err != nil {
			return Edit{}, nil, err
		}
		from, to := start.Holder, Holder{m.To.Registrar, cmp.Or(m.To.Registrant, start.Holder.Registrant)}
		stays := z.SameHolder(from, to)
		if m.Alone || stays {
			group = slices.DeleteFunc(group, func(b *Bundle) bool { return !isNamed[b] })
		}
		if m.Alone || !stays {
			g.handOver(group, to)
		}
		for _, b := range group {
			if done[b] = true; isNamed[b] {
				b.Holder.Registrant = cmp.Or(m.To.Registrant, b.Holder.Registrant)
			}
		}
		if slices.ContainsFunc(group, g.changed) {
			changed, moved = append(changed, group...), append(moved, Moved{from, values(group)})
		}
	}
	return g.edit(changed), moved, nil
}

// Join makes one group of related domains that are apart, and of those that are together
// with them. They must have one holder. If they are one group already, the edit is empty. A refusal is an [*Error].
func (z *Zone) Join(ctx context.Context, primaries []charprep.Name, registered []Record) (Edit, error) {
	z = z.usable()
	g, named, refusal := z.find(registered, primaries...)
	if refusal != nil {
		return Edit{}, refusal
	}
	var all []*Bundle
	groups := 0
	for _, b := range named {
		if !z.SameHolder(b.Holder, named[0].Holder) {
			return Edit{}, conflict(CodeHoldersDiffer, b.Primary, named[0].Primary, "it has another holder than %s: move one of them first")
		}
		if slices.Contains(all, b) {
			continue
		}
		group, err := g.together(ctx, b)
		if err != nil {
			return Edit{}, err
		}
		all, groups = append(all, group...), groups+1
	}
	if groups == 1 {
		return Edit{}, nil
	}
	g.keepApart(all)
	joined, err := g.together(ctx, named[0])
	if err != nil {
		return Edit{}, err
	}
	for _, b := range named {
		if !slices.Contains(joined, b) {
			return Edit{}, conflict(CodeNotRelated, b.Primary, named[0].Primary, "the zone does not keep it with %s, so there is nothing to join")
		}
	}
	return g.edit(all), nil
}

func setOf(domains []*Bundle) map[*Bundle]bool {
	set := make(map[*Bundle]bool, len(domains))
	for _, b := range domains {
		set[b] = true
	}
	return set
}
