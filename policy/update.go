package policy

import (
	"context"
	"fmt"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

// An Op is something done to one variant of a bundle.
type Op string

// The operations of draft-chung-idnop-epp-idn-02, section 3.2.5. The last three
// also take an allocatable variant that is not yet provisioned.
const (
	Add      Op = "add"    // provision it, with the zone's starting status
	Remove   Op = "remove" // take it out of the bundle
	Activate Op = "activate"
	Reserve  Op = "reserve"
	Promote  Op = "promote" // make it a domain of its own, with the same holder
)

// A Change is one step of an update.
type Change struct {
	Op   Op
	Name charprep.Name
}

// Updated is the outcome of [Ledger.Update].
type Updated struct {
	Bundle   Bundle
	Promoted []Bundle // the new domains, one for each Promote
}

// Update makes the changes to a bundle in order: all of them or, with an error,
// none.
func (l *Ledger) Update(ctx context.Context, primary charprep.Name, changes ...Change) (Updated, error) {
	updated, err := write(ctx, l, func(v *view) (Updated, error) {
		b, err := v.lockBundle(ctx, primary)
		if err != nil {
			return Updated{}, err
		}
		u := updater{Updated: Updated{Bundle: b}, view: v, sets: l.zone.Reevaluate(b), budget: maxComparisons}
		for _, c := range changes {
			if err := u.apply(ctx, c); err != nil {
				return Updated{}, err
			}
		}
		return u.Updated, nil
	})
	return updated, lastDefence(primary, err)
}

// An updater writes each change as it goes, and keeps Bundle in step.
type updater struct {
	Updated
	*view
	sets   *Evaluation
	around *neighbours // of the primary; nil until needed, and after a promotion
	added  int         // variants that around does not have
	budget int         // what the changes so far have left of maxComparisons
}

func (u *updater) apply(ctx context.Context, c Change) error {
	b, name := &u.Bundle, u.zone.adopt(c.Name)
	if same(name, b.Primary) {
		return refuse(CodeIsPrimary, name, "it is the primary, not one of its variants")
	}
	i := b.index(name)
	switch c.Op {
	case Add:
		if i >= 0 {
			return taken(name, b.Primary)
		}
		return u.add(ctx, name)
	case Remove:
		if i < 0 {
			return conflict(CodeNotFound, name, b.Primary, "it is not provisioned as a variant of %s")
		}
		return u.remove(ctx, i)
	case Activate:
		return u.setStatus(ctx, name, Active)
	case Reserve:
		return u.setStatus(ctx, name, Reserved)
	case Promote:
		return u.promote(ctx, name)
	}
	return fmt.Errorf("%q is not an operation on a variant", c.Op)
}

// neighbours locks and reads the names that share a key with name.
func (u *updater) neighbours(ctx context.Context, name charprep.Name) (*neighbours, error) {
	n, err := u.view.neighbours(ctx, name)
	if err != nil {
		return nil, err
	}
	// Each promotion reads them all again, so reading counts as work too.
	if u.budget -= len(n.all); u.budget < 0 {
		return nil, crowded(name)
	}
	n.budget = u.budget
	return n, nil
}

// allowed returns why the bundle may not have name today, or nil.
func (u *updater) allowed(ctx context.Context, name charprep.Name) (err error) {
	if u.around == nil {
		if u.around, err = u.neighbours(ctx, u.Bundle.Primary); err != nil {
			return err
		}
		u.added = 0
	}
	refusal := u.sets.consider(name, u.Bundle.claim(), u.around).Refusal
	u.budget = u.around.budget
	return refusal.orNil()
}

func (u *updater) add(ctx context.Context, name charprep.Name) error {
	z, b := u.zone, &u.Bundle
	if err := u.allowed(ctx, name); err != nil {
		return err
	}
	if refusal := u.around.roomFor(b.claim().on(name), u.added); refusal != nil {
		return refusal
	}
	if refusal := z.provision(b, name); refusal != nil {
		return refusal
	}
	u.added++
	return u.insert(ctx, z.record(*b, b.Variants[len(b.Variants)-1]))
}

func (u *updater) remove(ctx context.Context, i int) error {
	name := u.Bundle.Variants[i].Name
	// A variant that the tables no longer generate has a key of its own.
	if !slices.Equal(u.keying.keys(name), u.keying.keys(u.Bundle.Primary)) {
		if _, err := u.sharing(ctx, name, 0); err != nil {
			return err
		}
	}
	if u.Bundle.Variants = slices.Delete(u.Bundle.Variants, i, i+1); len(u.Bundle.Variants) == 0 {
		u.Bundle.Variants = nil
	}
	return u.tx.Delete(ctx, name)
}

func (u *updater) setStatus(ctx context.Context, name charprep.Name, status Status) error {
	z, b := u.zone, &u.Bundle
	if b.index(name) < 0 {
		if err := u.add(ctx, name); err != nil {
			return err
		}
	}
	v := &b.Variants[b.index(name)]
	if v.Status == status {
		return nil
	}
	if status == Active {
		// The tables may have changed since the variant was reserved.
		if err := u.allowed(ctx, name); err != nil {
			return err
		}
		if b.active() >= z.maxActive {
			return refuse(CodeTooManyActive, name, "a bundle may have at most %s", count(z.maxActive, "active variant"))
		}
	}
	v.Status = status
	return u.update(ctx, z.record(*b, *v))
}

// promote takes name out of the bundle and decides on it as on a new domain. Its
// own recommended variants come with it where they are free; the old primary is
// often one of them, so their absence never refuses it.
func (u *updater) promote(ctx context.Context, name charprep.Name) error {
	z := u.zone
	if i := u.Bundle.index(name); i >= 0 {
		if err := u.remove(ctx, i); err != nil {
			return err
		}
	} else if _, refusal := u.sets.offers(name); refusal != nil {
		return refusal
	}
	e, refusal := z.evaluate(name, u.languagesFor(name))
	if refusal != nil {
		return refusal
	}
	n, err := u.neighbours(ctx, name)
	if err != nil {
		return err
	}
	d := e.decide(claim{name: name, primary: name, holder: u.Bundle.Holder, source: u.Bundle.Primary}, n, nil, false)
	if d.Refusal != nil {
		return d.Refusal
	}
	u.Promoted, u.around, u.budget = append(u.Promoted, d.Bundle), nil, n.budget
	return u.insert(ctx, z.Records(d.Bundle)...)
}

// languagesFor returns the languages of a promoted variant: those of the bundle
// that accept it, since a variant from a union need not be valid in all. If none
// does, it returns them all, for a refusal that says why.
func (u *updater) languagesFor(name charprep.Name) []Language {
	var all, fitting []Language
	for _, ref := range u.Bundle.Tables {
		all = append(all, ref.Name)
	}
	for _, t := range accepting(name, u.sets.tables) {
		fitting = append(fitting, Language(t.Name()))
	}
	switch {
	case len(fitting) == 0:
		return all
	case len(all) > 0:
		return fitting
	case !isIDN(name):
		return nil
	}
	// The bundle has no language, so take the first that makes name its variant.
	for _, l := range fitting {
		under := u.zone.Reevaluate(Bundle{Primary: u.Bundle.Primary, Tables: []TableRef{{Name: l}}})
		if _, refusal := under.offers(name); refusal == nil {
			return []Language{l}
		}
	}
	return fitting[:1]
}
