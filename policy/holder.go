package policy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// everything is the limit of a query that must miss nothing.
const everything = math.MaxInt32

// Together returns the domains that change holder with a primary, itself first:
// its holder's domains that are related to it, those related to them, and so on.
// They may be under any parent. Under [FirstCome] they are only those that share a
// label with it under another parent.
//
// A stranger's domain that became related through a change of tables or an import
// is never among them.
func (l *Ledger) Together(ctx context.Context, primary charprep.Name) ([]Bundle, error) {
	b, err := l.zone.byPrimary(ctx, l.store, primary)
	if err != nil {
		return nil, err
	}
	return read(l, func(v *view) ([]Bundle, error) { return v.together(ctx, b) })
}

// ChangeHolder gives a domain a new holder, and the domains that [Ledger.Together]
// lists with it. It returns those that it changed, the named one first.
//
// In a zone where only the registrar counts, the others keep their registrants.
func (l *Ledger) ChangeHolder(ctx context.Context, primary charprep.Name, to Holder) ([]Bundle, error) {
	if refusal := to.check(primary); refusal != nil {
		return nil, refusal
	}
	return write(ctx, l, func(v *view) ([]Bundle, error) {
		b, err := v.lockBundle(ctx, primary)
		if err != nil {
			return nil, err
		}
		moved := []Bundle{b}
		if !l.zone.SameHolder(b.Holder, to) {
			if moved, err = v.together(ctx, b); err != nil {
				return nil, err
			}
		}
		var records []Record
		for i := range moved {
			moved[i].Holder.Registrar = to.Registrar
			if i == 0 || !l.zone.config.HolderIsRegistrar {
				moved[i].Holder.Registrant = to.Registrant
			}
			records = append(records, l.zone.Records(moved[i])...)
		}
		return moved, v.update(ctx, records...)
	})
}

// together finds the connected group of start, outwards from it. A bundle nearly
// always has one key, but after a change of tables it may have several, and then
// the group can spread from key to key. So together reads the bundles again until
// they bring no new name: in a view that locks, that last pass is made under
// every lock that guards them.
func (v *view) together(ctx context.Context, start Bundle) ([]Bundle, error) {
	s := search{
		view: v, holder: start.Holder,
		primaries: []charprep.Name{start.Primary}, found: map[string]bool{start.Primary.ASCII(): true},
		outside: map[string][]neighbour{},
	}
	group, followed := []Bundle{start}, map[string]bool{}
	for {
		known := len(followed)
		for _, b := range group {
			for _, name := range b.names() {
				if followed[name.ASCII()] {
					continue
				}
				followed[name.ASCII()] = true
				if err := cmp.Or(ctx.Err(), s.follow(ctx, name)); err != nil {
					return nil, err
				}
			}
		}
		if len(followed) == known {
			return group, nil
		}
		records, err := v.Holding(ctx, s.primaries...)
		if err != nil {
			return nil, err
		}
		group = group[:1]
		for _, b := range v.zone.bundles(records) {
			if same(b.Primary, start.Primary) {
				group[0] = b
			} else {
				group = append(group, b)
			}
		}
	}
}

// A search gathers the primaries of one holder's related domains.
type search struct {
	*view
	holder    Holder
	primaries []charprep.Name
	found     map[string]bool        // the ASCII forms of primaries
	outside   map[string][]neighbour // the holder's names not yet found, for each set of keys read
}

// follow finds the bundles with a name that is related to name.
func (s *search) follow(ctx context.Context, name charprep.Name) error {
	key := fmt.Sprintf("%q", s.keying.keys(name))
	candidates, ok := s.outside[key]
	if !ok {
		records, err := s.sharing(ctx, name, everything)
		if err != nil {
			return err
		}
		for i, r := range records {
			if s.zone.SameHolder(r.Holder, s.holder) {
				candidates = append(candidates, neighbour{Record: &records[i], reach: s.zone.reach(r.Name)})
			}
		}
	}
	reach := s.zone.reach(name)
	s.outside[key] = slices.DeleteFunc(candidates, func(r neighbour) bool {
		primary := r.primary()
		if !s.found[primary.ASCII()] && reach.binds(r.reach) {
			s.found[primary.ASCII()], s.primaries = true, append(s.primaries, primary)
		}
		return s.found[primary.ASCII()]
	})
	return nil
}
