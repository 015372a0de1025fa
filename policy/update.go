package policy

import (
	"cmp"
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

// Update makes changes to the variants of a domain, in order: all of them or, with an error,
// none. The edit's Domains are that one, and then a new one for each [Promote]. A refusal is
// an [*Error].
func (z *Zone) Update(primary charprep.Name, registered []Record, changes ...Change) (Edit, error) {
	z = z.usable()
	return z.update(primary, registered, z.neighbours(primary, registered), changes)
}

func (z *Zone) update(primary charprep.Name, registered []Record, n *neighbours, changes []Change) (Edit, error) {
	before, refusal := z.domain(primary, registered)
	if refusal != nil {
		return Edit{}, refusal
	}
	u := updater{zone: z, Bundle: before, sets: z.Reevaluate(before), neighbours: n}
	u.Variants = slices.Clone(u.Variants)
	for _, c := range changes {
		step, known := steps[c.Op]
		name := z.adopt(c.Name)
		switch {
		case !known:
			return Edit{}, fmt.Errorf("%.40q is not an operation on a variant", c.Op)
		case same(name, primary):
			return Edit{}, isPrimary(name)
		}
		if refusal := step(&u, name); refusal != nil {
			return Edit{}, refusal
		}
	}
	return z.edit([]Bundle{before}, append([]Bundle{u.Bundle}, u.promoted...), u.removed), nil
}

var steps = map[Op]func(*updater, charprep.Name) *Error{
	Add: (*updater).add, Remove: (*updater).remove, Activate: (*updater).activate, Reserve: (*updater).reserve, Promote: (*updater).promote,
}

// An updater keeps a bundle, and the names around it, as the changes so far have left them.
type updater struct {
	Bundle
	zone       *Zone
	sets       *Evaluation
	neighbours *neighbours
	promoted   []Bundle
	removed    []charprep.Name
}

// addition says whether name could be added to b, whose sets e has.
func (e *Evaluation) addition(b Bundle, name charprep.Name, n *neighbours) Offer {
	offer := e.consider(name, b.claim(), n)
	if b.index(name) >= 0 {
		offer.Refusal = taken(offer.Name, b.Primary)
	} else if offer.Refusal == nil {
		offer.Refusal = cmp.Or(e.zone.roomIn(b, offer.Name), n.roomFor(b.claim().on(offer.Name), 0))
	}
	return offer
}

func (u *updater) add(name charprep.Name) *Error {
	if refusal := u.sets.addition(u.Bundle, name, u.neighbours).Refusal; refusal != nil {
		return refusal
	}
	u.neighbours.add(new(u.zone.record(u.Bundle, u.zone.provision(&u.Bundle, name))))
	return nil
}

func (u *updater) remove(name charprep.Name) *Error {
	i := u.index(name)
	if i < 0 {
		return conflict(CodeNotFound, name, u.Primary, "it is not provisioned as a variant of %s")
	}
	if u.Variants = slices.Delete(u.Variants, i, i+1); len(u.Variants) == 0 {
		u.Variants = nil
	}
	u.removed = append(u.removed, name)
	u.neighbours.remove(name)
	return nil
}

func (u *updater) reserve(name charprep.Name) *Error {
	if u.index(name) < 0 {
		if refusal := u.add(name); refusal != nil {
			return refusal
		}
	}
	u.Variants[u.index(name)].Status = Reserved
	return nil
}

func (u *updater) activate(name charprep.Name) *Error {
	var refusal *Error
	switch status, provisioned := u.Status(name); {
	case status == Active:
		return nil
	case provisioned: // the tables may have changed since it was reserved
		refusal = u.sets.consider(name, u.claim(), u.neighbours).Refusal
	default:
		refusal = u.reserve(name)
	}
	if refusal != nil {
		return refusal
	}
	if most := u.zone.maxActive; u.active() >= most {
		return refuse(CodeTooManyActive, name, "a bundle may have at most %s", count(most, "active variant"))
	}
	u.Variants[u.index(name)].Status = Active
	return nil
}

// promote takes name out of the bundle and decides on it as on a new domain. Its
// own recommended variants come with it where they are free; the old primary is
// often one of them, so their absence never refuses it.
func (u *updater) promote(name charprep.Name) *Error {
	if u.remove(name) != nil { // it need not be provisioned, if it could be
		if _, refusal := u.sets.offers(name); refusal != nil {
			return refusal
		}
	}
	e, refusal := u.zone.evaluate(name, u.languagesFor(name), nil)
	if refusal != nil {
		return refusal
	}
	c := u.claim().on(name)
	c.primary = name
	d := e.decide(c, u.neighbours, nil, &shortlist{}, false)
	if d.Refusal != nil {
		return d.Refusal
	}
	u.promoted = append(u.promoted, d.Bundle)
	for _, r := range u.zone.Records(d.Bundle) {
		u.neighbours.add(&r)
	}
	return nil
}

// languagesFor returns the languages of a promoted variant: those of the bundle
// that accept it, since a variant from a union need not be valid in all. If none
// does, it returns them all, for a refusal that says why.
func (u *updater) languagesFor(name charprep.Name) []Language {
	var fitting []Language
	for _, t := range accepting(name, u.sets.tables) {
		fitting = append(fitting, Language(t.Name()))
	}
	switch {
	case len(fitting) == 0:
		return u.languages()
	case len(u.Tables) > 0:
		return fitting
	case !isIDN(name):
		return nil
	}
	// The bundle has no language, so take the first that makes name its variant.
	for _, l := range fitting {
		under := u.zone.Reevaluate(Bundle{Primary: u.Primary, Tables: []TableRef{{Name: l}}})
		if _, refusal := under.offers(name); refusal == nil {
			return []Language{l}
		}
	}
	return fitting[:1]
}
