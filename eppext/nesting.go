package eppext

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
)

// withholdNested makes each zone withhold the names that lead to other zones.
// A zone that refuses such a name as a primary may still give it out as a variant.
func (z *Zones) withholdNested() error {
	nested := make(map[*policy.Zone][]charprep.Name)
	for _, zone := range z.all {
		for _, inner := range zone.Parents() {
			outer, domain := z.enclosing(inner.Name())
			switch {
			case outer == nil || withholds(outer, domain):
			case accepts(outer, domain):
				return fmt.Errorf("zone %s lies inside zone %s, where anybody could register %s: withhold that name there",
					inner.Name(), outer.Name(), domain)
			default:
				nested[firstParent(outer)] = append(nested[firstParent(outer)], domain)
			}
		}
	}
	for outer, names := range nested {
		guarded := outer.Withholding(names...)
		z.all[slices.Index(z.all, outer)] = guarded
		for _, parent := range guarded.Parents() {
			z.byName[parent.Name().ASCII()] = parent
		}
	}
	return nil
}

// withholds reports whether the zone lists that very name as withheld.
func withholds(zone *policy.Zone, name charprep.Name) bool {
	_, err := zone.Validate(name)
	refusal, _ := errors.AsType[*policy.Error](err)
	return refusal != nil && refusal.Code == policy.CodeWithheld && same(refusal.Conflict, name)
}

// accepts reports whether a name is valid in the zone under some language or none.
func accepts(zone *policy.Zone, name charprep.Name) bool {
	return slices.ContainsFunc(append(zone.Tables(), policy.TableRef{}), func(t policy.TableRef) bool {
		_, err := zone.Validate(name, t.Name)
		return err == nil
	})
}

// Vacant returns an error if a parent lies inside a zone of z, where a bundle has
// its name, a name above it, or one that is related to either. The handler gives
// out no such name, but it may be older than the parent: call Vacant before serving
// any of a zone's [policy.Zone.Parents] for the first time.
func (z *Zones) Vacant(ctx context.Context, store policy.Store, parent charprep.Name) error {
	outer, domain := z.enclosing(parent)
	if outer == nil {
		return nil
	}
	related, err := policy.NewLedger(outer, store).Related(ctx, domain)
	if err != nil {
		return fmt.Errorf("cannot tell whether %s is free for zone %s: %w", domain, parent, err)
	}
	if len(related) > 0 {
		return fmt.Errorf("zone %s needs the name %s, and the domain %s has that name or a related one", parent, domain, related[0].Primary)
	}
	return nil
}
