package policy

// A registry may serve both example and shop.example. Whoever registered the name
// shop.example would then own the inner zone, and whoever registered a variant of it would
// own its look-alike. So the outer zone withholds that name.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// Zones are the zones of one registry. They are immutable and safe to share.
type Zones struct {
	all      []*Zone          // each as its first parent sees it
	byName   map[string]*Zone // every parent, by its ASCII form
	unlisted error
}

// NewZones gathers zones, each with all its variant zones. It is an error for two to have a
// parent in common. Several of one zone's [Zone.Parents] count as that zone.
//
// A zone that has another inside is replaced by a copy that withholds the inner zone's
// name, so use the zones that [Zones.All] returns.
func NewZones(zones ...*Zone) (*Zones, error) {
	z := &Zones{byName: make(map[string]*Zone, len(zones))}
	for i, zone := range zones {
		switch {
		case zone.Name().IsZero():
			return nil, errors.New("a zone that is served needs a name")
		case slices.Contains(zones[:i], zone):
			return nil, fmt.Errorf("zone %s is given twice", zone.name)
		case slices.Contains(z.all, zone.zones[0]):
			continue
		}
		for _, parent := range zone.zones {
			if other := z.byName[parent.name.ASCII()]; other != nil {
				return nil, givenTwice(other, parent)
			}
			z.byName[parent.name.ASCII()] = parent
		}
		z.all = append(z.all, zone.zones[0])
	}
	z.withholdInner()
	return z, nil
}

// givenTwice is the error for two parents of one name.
func givenTwice(a, b *Zone) error {
	for _, parent := range []*Zone{a, b} {
		if first := parent.zones[0]; first != parent {
			return fmt.Errorf("zone %s is given twice: it is a variant zone of %s, and is served with that", a.name, first.name)
		}
	}
	return fmt.Errorf("zone %s is given twice", a.name)
}

func (z *Zones) withholdInner() {
	inside := map[*Zone][]innerZone{}
	for _, zone := range z.all {
		for _, inner := range zone.zones {
			outer, domain := z.Enclosing(inner.name)
			if outer == nil {
				continue
			}
			inside[outer.zones[0]] = append(inside[outer.zones[0]], innerZone{inner.name, domain})
			if z.unlisted == nil && outer.acceptsInSomeLanguage(domain) {
				z.unlisted = fmt.Errorf("zone %s lies inside zone %s, where anybody could register %s: withhold that name there", inner.name, outer.name, domain)
			}
		}
	}
	for outer, inner := range inside {
		ns := *outer.namespace
		ns.inner, ns.config.Withheld = inner, slices.Clone(ns.config.Withheld)
		for _, i := range inner {
			ns.config.Withheld = append(ns.config.Withheld, i.domain)
		}
		guarded := outer.with(ns)
		z.all[slices.Index(z.all, outer)] = guarded
		for _, parent := range guarded.zones {
			z.byName[parent.name.ASCII()] = parent
		}
	}
}

// An innerZone is one that lies at or under a domain of another.
type innerZone struct{ name, domain charprep.Name }

func (z *Zone) acceptsInSomeLanguage(name charprep.Name) bool {
	return slices.ContainsFunc(append(z.Tables(), TableRef{}), func(t TableRef) bool {
		_, err := z.Validate(name, t.Name)
		return err == nil
	})
}

// All returns the zones in the order given, one for each zone file. Their variant
// zones are among their [Zone.Parents].
func (z *Zones) All() []*Zone { return slices.Clone(z.all) }

// Parent finds a parent by its ASCII form, and returns the zone as that sees it, or nil.
func (z *Zones) Parent(ascii string) *Zone { return z.byName[ascii] }

// Enclosing returns the nearest zone above a name, and the name directly under
// that zone on the way there. The zone is nil if there is none.
func (z *Zones) Enclosing(name charprep.Name) (*Zone, charprep.Name) {
	for parent := name.Parent(); !parent.IsZero(); name, parent = parent, parent.Parent() {
		if zone := z.byName[parent.ASCII()]; zone != nil {
			return zone, name
		}
	}
	return nil, charprep.Name{}
}

// Unlisted returns an error if an inner zone's name is safe only because [NewZones] has
// withheld it. A server that is given the outer zone alone would let anybody have it.
func (z *Zones) Unlisted() error { return z.unlisted }

// Vacant returns an error if a parent lies inside one of the zones, where a bundle has
// its name, a name above it, or one that is related to either. No such name is given
// out, but it may be older than the parent: call Vacant before serving any of a zone's
// [Zone.Parents] for the first time.
func (z *Zones) Vacant(ctx context.Context, store Store, parent charprep.Name) error {
	outer, domain := z.Enclosing(parent)
	if outer == nil {
		return nil
	}
	related, err := NewLedger(outer, store).Related(ctx, domain)
	if err != nil {
		return fmt.Errorf("cannot tell whether %s is free for zone %s: %w", domain, parent, err)
	}
	if len(related) > 0 {
		return fmt.Errorf("zone %s needs the name %s, and the domain %s has that name or a related one", parent, domain, related[0].Primary)
	}
	return nil
}
