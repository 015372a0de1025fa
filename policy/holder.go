package policy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// everything is the limit of a query that must miss nothing.
const everything = math.MaxInt32

// Together returns the domains that change holder with a primary, itself first:
// its holder's domains that are related to it, those related to them, and so on.
// Under [FirstCome] there are no others.
//
// A stranger's domain that became related through a change of tables or an import
// is never among them.
func (l *Ledger) Together(ctx context.Context, primary charprep.Name) ([]Bundle, error) {
	b, err := l.byPrimary(ctx, l.store, primary)
	if err != nil {
		return nil, err
	}
	return l.together(ctx, l.store, b, func(key variants.Key) ([]Record, error) {
		return l.sharing(ctx, key, everything)
	})
}

// ChangeHolder gives a domain a new holder, and the domains that [Ledger.Together]
// lists with it. It returns those that it changed, the named one first.
//
// In a zone where only the registrar counts, the others keep their registrants.
func (l *Ledger) ChangeHolder(ctx context.Context, primary charprep.Name, to Holder) ([]Bundle, error) {
	if refusal := to.check(primary); refusal != nil {
		return nil, refusal
	}
	return write(ctx, l, func(tx Tx) ([]Bundle, error) {
		b, err := l.lockBundle(ctx, tx, primary)
		if err != nil {
			return nil, err
		}
		moved := []Bundle{b}
		if !l.zone.SameHolder(b.Holder, to) {
			moved, err = l.together(ctx, tx, b, func(key variants.Key) ([]Record, error) {
				return l.lock(ctx, tx, key, everything)
			})
			if err != nil {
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
		return moved, tx.Update(ctx, records...)
	})
}

// together finds the connected group of start, outwards from it. A bundle nearly
// always has one key, but after a change of tables it may have several, and then
// the group can spread from key to key. So together reads the bundles again until
// they bring no new name: with a read that locks, that last pass is made under
// every lock that guards them.
func (l *Ledger) together(ctx context.Context, from Reader, start Bundle, read func(variants.Key) ([]Record, error)) ([]Bundle, error) {
	s := search{
		zone: l.zone, holder: start.Holder, read: read,
		primaries: []charprep.Name{start.Primary}, found: map[string]bool{start.Primary.ASCII(): true},
		outside: map[variants.Key][]neighbour{},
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
				if err := cmp.Or(ctx.Err(), s.follow(name)); err != nil {
					return nil, err
				}
			}
		}
		if len(followed) == known {
			return group, nil
		}
		records, err := from.Holding(ctx, s.primaries...)
		if err != nil {
			return nil, err
		}
		group = group[:1]
		for _, b := range l.zone.bundles(records) {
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
	zone      *Zone
	holder    Holder
	read      func(variants.Key) ([]Record, error)
	primaries []charprep.Name
	found     map[string]bool              // the ASCII forms of primaries
	outside   map[variants.Key][]neighbour // the holder's names not yet found, for each key read
}

// follow finds the bundles with a name that is related to name.
func (s *search) follow(name charprep.Name) error {
	key := s.zone.Key(name)
	candidates, ok := s.outside[key]
	if !ok {
		records, err := s.read(key)
		if err != nil {
			return err
		}
		for i, r := range records {
			if s.zone.Conflicts() != FirstCome && s.zone.SameHolder(r.Holder, s.holder) {
				candidates = append(candidates, neighbour{Record: &records[i], reach: s.zone.reach(r.Name)})
			}
		}
	}
	reach := s.zone.reach(name)
	s.outside[key] = slices.DeleteFunc(candidates, func(r neighbour) bool {
		primary := r.primary()
		if !s.found[primary.ASCII()] && mayOverlap(reach, r.reach) {
			s.found[primary.ASCII()], s.primaries = true, append(s.primaries, primary)
		}
		return s.found[primary.ASCII()]
	})
	return nil
}
