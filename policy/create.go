package policy

import (
	"cmp"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// A Decision says whether a holder may have a name, and what comes with it.
type Decision struct {
	Refusal    *Error      // nil if the name is available
	Evaluation *Evaluation // nil if the zone refuses the name whatever is registered

	// Offers has the variants that were asked for, and then the recommended ones,
	// also when the primary is refused. Truncated is set if more are recommended
	// than a bundle can hold; those are left out.
	Offers    []Offer
	Truncated bool

	Bundle Bundle // what to provision; zero with a Refusal
	// Alone is set if no registered name is related to any in Bundle, as is usual. If it is
	// not set, some may be.
	Alone bool
}

// An Offer says whether one variant is available.
type Offer struct {
	Name        charprep.Name
	Recommended bool
	Refusal     *Error // nil if it is available
}

// Create says whether holder may have the primary as a new domain, with the recommended
// variants and those in explicit. An explicit variant that is unavailable refuses the
// primary. If nothing does, store [Zone.Records] of the decision's Bundle.
//
// More than [MaxSharing]+1 registered records need not be read. Of each, Create uses Name,
// Primary, Holder, Apart and the names of its Tables.
func (e *Evaluation) Create(holder Holder, registered []Record, explicit ...charprep.Name) Decision {
	return e.create(holder, e.zone.neighbours(e.name(), registered), explicit, &shortlist{})
}

func (e *Evaluation) create(holder Holder, n *neighbours, explicit []charprep.Name, listed *shortlist) Decision {
	d := e.check(holder, n, explicit, listed)
	if refusal := holder.check(e.name()); refusal != nil {
		d.Refusal, d.Bundle = refusal, Bundle{}
	}
	return d
}

// Decide is [Evaluation.Create] for a check, where the applicant may not be known yet. It
// takes an empty holder for a stranger to everybody.
func (e *Evaluation) Decide(holder Holder, registered []Record, explicit ...charprep.Name) Decision {
	return e.check(holder, e.zone.neighbours(e.name(), registered), explicit, &shortlist{})
}

func (e *Evaluation) check(holder Holder, n *neighbours, explicit []charprep.Name, listed *shortlist) Decision {
	name := e.name()
	c := claim{name: name, primary: name, holder: holder, mark: n.markFor(name, holder)}
	return e.decide(c, n, explicit, listed, e.zone.config.RequireRecommended)
}

// A shortlist has the recommended variants that a decision looks at. Those are no more than
// a bundle can hold, available or not, so that a recommended set of any size costs the same.
type shortlist struct {
	optional bool // see [Application.Brief]
	made     bool
	variants []variants.Variant
	more     bool
}

// of lists the variants, unless it has done so already.
func (s *shortlist) of(e *Evaluation) []variants.Variant {
	if !s.made {
		s.made = true
		for v := range e.Recommended() {
			if s.more = len(s.variants) == e.zone.maxVariants; s.more {
				break
			}
			s.variants = append(s.variants, v)
		}
	}
	return s.variants
}

// activate does to a new bundle what [Application.Activate] asks, as an update would.
func (a Application) activate(d Decision, n *neighbours) Decision {
	if !a.Activate || d.Refusal != nil {
		return d
	}
	u := updater{Bundle: d.Bundle, zone: d.Evaluation.zone, sets: d.Evaluation, neighbours: n}
	for _, name := range a.Variants {
		if d.Refusal = u.activate(name); d.Refusal != nil {
			u.Bundle = Bundle{}
			break
		}
	}
	d.Bundle = u.Bundle
	return d
}

// A decider gathers a decision. The first refusal stands.
type decider struct {
	Decision
	claim      claim
	neighbours *neighbours
	offered    map[string]bool
}

func (e *Evaluation) decide(c claim, n *neighbours, explicit []charprep.Name, listed *shortlist, needRecommended bool) Decision {
	var d decider
	d.Evaluation, d.claim, d.neighbours = e, c, n
	d.Bundle.Primary, d.Bundle.Holder, d.Bundle.Apart, d.Bundle.Tables = c.name, c.holder, c.mark, e.Tables()
	if e.Primary().Disposition == tables.Blocked && c.excused == nil {
		d.refuse(blocked(c.name, Language(joinNames(e.refs))))
	}
	if len(n.all) > 0 || n.crowded || n.damaged != nil { // most names are spared this
		d.refuse(n.judge(c))
		d.refuse(n.roomFor(c, 0))
	}
	d.offerExplicit(explicit)
	if matter := d.Refusal == nil && (needRecommended || len(n.all) > 0); matter || !listed.optional {
		d.offerRecommended(listed, needRecommended)
	}
	if d.Alone = !n.passedOver; d.Refusal != nil {
		d.Bundle = Bundle{}
	}
	return d.Decision
}

func (d *decider) refuse(refusal *Error) {
	if d.Refusal == nil {
		d.Refusal = refusal
	}
}

func (d *decider) offerExplicit(names []charprep.Name) {
	for _, name := range names {
		if d.offered[name.ASCII()] {
			continue
		}
		d.refuse(d.offer(name))
	}
}

func (d *decider) offerRecommended(listed *shortlist, need bool) {
	e := d.Evaluation
	for _, v := range listed.of(e) {
		if d.offered[v.Name.ASCII()] {
			continue
		}
		// A variant that the holder already has is not one that it goes without.
		if refusal := d.offer(v.Name); refusal != nil && need && !refusal.own {
			unavailable := conflict(CodeRecommendedUnavailable, d.claim.name, v.Name, "its recommended variant %s is unavailable")
			unavailable.reason += ": " + refusal.Reason()
			d.refuse(unavailable)
		}
	}
	d.Truncated = listed.more
	if err := e.RecommendedErr(); err != nil {
		d.Truncated = true
		if need {
			d.refuse(tooComplex(d.claim.name, err))
		}
	}
	if d.Truncated && need {
		d.refuse(refuse(CodeTooManyVariants, d.claim.name, "it has more recommended variants than the %d that a bundle may hold", e.zone.maxVariants))
	}
}

// offer provisions name in the bundle if it can, and records the outcome.
func (d *decider) offer(name charprep.Name) *Error {
	z, offer := d.Evaluation.zone, d.Evaluation.consider(name, d.claim, d.neighbours)
	if offer.Refusal == nil {
		offer.Refusal = cmp.Or(z.roomIn(d.Bundle, offer.Name), d.neighbours.roomFor(d.claim.on(offer.Name), 1+len(d.Bundle.Variants)))
	}
	if offer.Refusal == nil {
		z.provision(&d.Bundle, offer.Name)
	}
	if d.offered == nil {
		d.offered = map[string]bool{}
	}
	d.offered[name.ASCII()] = true
	d.Offers = append(d.Offers, offer)
	return offer.Refusal
}

// consider says whether name may be a variant in the bundle that c is about,
// given room for it.
func (e *Evaluation) consider(name charprep.Name, c claim, n *neighbours) Offer {
	name, refusal := e.zone.admit(name)
	if refusal != nil {
		return Offer{Name: name, Refusal: refusal}
	}
	disposition, refusal := e.offers(name)
	if refusal == nil {
		refusal = e.zone.permits(name, e.exempt)
	}
	if refusal == nil {
		refusal = n.judge(c.on(name))
	}
	return Offer{Name: name, Recommended: e.Recommends(disposition), Refusal: refusal}
}
