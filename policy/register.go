package policy

import (
	"context"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// A register is some records as domains, for the steps that work on groups of them. Those
// change its bundles in place, and the edit is what differs at the end.
type register struct {
	zone    *Zone
	before  []Bundle           // oldest first
	domains map[string]*Bundle // by the ASCII form of the primary, if that has a record
	byKey   map[variants.Key][]member
	age     map[*Bundle]int
}

// A member is one name of a domain.
type member struct {
	*Bundle
	reach *reach
}

func (z *Zone) register(records []Record) *register {
	g := &register{z, z.bundles(records), map[string]*Bundle{}, map[variants.Key][]member{}, map[*Bundle]int{}}
	all := map[string]*Bundle{}
	for i, b := range g.before {
		g.age[&b], all[b.Primary.ASCII()] = i, &b
		for _, name := range b.names() {
			key := z.Key(name)
			g.byKey[key] = append(g.byKey[key], member{&b, z.reach(name)})
		}
	}
	for _, r := range records {
		if r.isPrimary() {
			g.domains[r.Name.ASCII()] = all[r.Name.ASCII()]
		}
	}
	return g
}

// find checks the records, and finds the domains with some primaries.
func (z *Zone) find(registered []Record, primaries ...charprep.Name) (*register, []*Bundle, *Error) {
	if len(primaries) == 0 {
		return nil, nil, refuse(CodeNotFound, charprep.Name{}, "no domain is named")
	}
	if err := damage(registered, !z.name.IsZero()); err != nil {
		return nil, nil, &Error{Code: CodeBadRecord, Name: primaries[0], Err: err}
	}
	g := z.register(registered)
	var named []*Bundle
	for _, name := range primaries {
		if g.domains[name.ASCII()] == nil || !z.Contains(name) {
			_, refusal := z.domain(name, registered) // which says why
			return nil, nil, refusal
		}
		named = append(named, g.domains[name.ASCII()])
	}
	return g, named, nil
}

// relatives lists the wanted domains that must have one holder with any of a group. If onward
// is set, it goes on from each that it finds.
func (g *register) relatives(group []*Bundle, wanted func(*Bundle) bool, onward bool) iter.Seq[*Bundle] {
	return func(yield func(*Bundle) bool) {
		found, left := setOf(group), map[variants.Key][]member{}
		for queue := slices.Clone(group); len(queue) > 0; queue = queue[1:] {
			for _, name := range queue[0].names() {
				key, reach := g.zone.Key(name), g.zone.reach(name)
				if _, known := left[key]; !known {
					left[key] = slices.Clone(g.byKey[key])
				}
				left[key] = slices.DeleteFunc(left[key], func(m member) bool { return found[m.Bundle] || !wanted(m.Bundle) })
				for _, m := range left[key] {
					if found[m.Bundle] || !reach.binds(m.reach) {
						continue
					}
					if found[m.Bundle] = true; onward {
						queue = append(queue, m.Bundle)
					}
					if !yield(m.Bundle) {
						return
					}
				}
			}
		}
	}
}

// first returns one of the group's own relatives, or nil.
func (g *register) first(group []*Bundle, wanted func(*Bundle) bool) *Bundle {
	for b := range g.relatives(group, wanted, false) {
		return b
	}
	return nil
}

// together returns the group of a domain: itself, and then the others from the oldest.
func (g *register) together(ctx context.Context, start *Bundle) ([]*Bundle, error) {
	group := []*Bundle{start}
	own := func(b *Bundle) bool { return g.zone.SameHolder(b.Holder, start.Holder) && b.Apart == start.Apart }
	for b := range g.relatives(group, own, true) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if g.domains[b.Primary.ASCII()] == nil { // to move its variant alone would split it
			return nil, conflict(CodeBadRecord, start.Primary, b.Primary, "the related domain %s is not among the records, though a variant of it is")
		}
		group = append(group, b)
	}
	slices.SortFunc(group[1:], func(a, b *Bundle) int { return g.age[a] - g.age[b] })
	return group, nil
}

// keepApart gives a group the mark that it needs among its holder's other domains.
func (g *register) keepApart(group []*Bundle) {
	mark := Mark(0)
	if g.first(group, func(b *Bundle) bool { return g.zone.SameHolder(b.Holder, group[0].Holder) }) != nil {
		mark = g.freshMark(group)
	}
	for _, b := range group {
		b.Apart = mark
	}
}

// freshMark returns one that no other domain on the group's keys has.
func (g *register) freshMark(group []*Bundle) Mark {
	own, used, seen := setOf(group), map[Mark]bool{}, map[variants.Key]bool{}
	for _, b := range group {
		for _, name := range b.names() {
			if key := g.zone.Key(name); !seen[key] {
				seen[key] = true
				for _, m := range g.byKey[key] {
					used[m.Apart] = used[m.Apart] || !own[m.Bundle]
				}
			}
		}
	}
	mark := Mark(1)
	for used[mark] {
		mark++
	}
	return mark
}

func (g *register) changed(b *Bundle) bool {
	was := g.before[g.age[b]]
	return b.Holder != was.Holder || b.Apart != was.Apart
}

// edit returns what has become of some domains.
func (g *register) edit(domains []*Bundle) Edit {
	before := make([]Bundle, len(domains))
	for i, b := range domains {
		before[i] = g.before[g.age[b]]
	}
	return g.zone.edit(before, values(domains), nil)
}

func values(domains []*Bundle) []Bundle {
	all := make([]Bundle, len(domains))
	for i, b := range domains {
		all[i] = *b
	}
	return all
}
