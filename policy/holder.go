package policy

import (
	"context"
	"math"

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

// together finds the connected group of start. A bundle nearly always has one
// key, but after a change of tables it may have several, and then the group can
// spread from key to key. So together reads the bundles again until they bring
// neither a new key nor a new bundle: with a read that locks, that last pass is
// made under every lock that guards them.
func (l *Ledger) together(ctx context.Context, from Reader, start Bundle, read func(variants.Key) ([]Record, error)) ([]Bundle, error) {
	group, keys := []Bundle{start}, map[variants.Key]bool{}
	var related [][]Record
	for {
		known := len(keys)
		for _, b := range group {
			for _, name := range b.names() {
				key := l.zone.Key(name)
				if keys[key] {
					continue
				}
				keys[key] = true
				found, err := l.relatedOf(ctx, start.Holder, key, read)
				if err != nil {
					return nil, err
				}
				related = append(related, found...)
			}
		}
		if len(keys) == known {
			return group, nil
		}
		records, err := from.Holding(ctx, linked(start.Primary, related)...)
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

// relatedOf returns the groups that one holder's records form within a key.
func (l *Ledger) relatedOf(ctx context.Context, holder Holder, key variants.Key, read func(variants.Key) ([]Record, error)) ([][]Record, error) {
	records, err := read(key)
	if err != nil || l.zone.Conflicts() == FirstCome {
		return nil, err
	}
	var own []Record
	for _, r := range records {
		if l.zone.SameHolder(r.Holder, holder) {
			own = append(own, r)
		}
	}
	return l.zone.groupRecords(ctx, own)
}

// linked returns start and the primaries that a chain of groups leads to from it.
func linked(start charprep.Name, groups [][]Record) []charprep.Name {
	primaries, places := []charprep.Name{start}, map[string]int{start.ASCII(): 0}
	sets := newPartition(1)
	for _, group := range groups {
		for _, r := range group {
			name := r.primary()
			if _, ok := places[name.ASCII()]; !ok {
				places[name.ASCII()], primaries, sets = len(sets), append(primaries, name), append(sets, len(sets))
			}
			sets.join(places[name.ASCII()], places[group[0].primary().ASCII()])
		}
	}
	return pick(primaries, sets.parts()[0])
}
