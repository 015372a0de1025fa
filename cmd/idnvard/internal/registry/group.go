package registry

// Related domains change holder together, under every parent of their zone. This file
// has what a new registrant and a transfer have in common.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// changeRegistrant also changes the related domains that the ledger moves with
// this one. That is an update of each, so each must allow it.
func (t *tx) changeRegistrant(ctx context.Context, r *registration, registrant epp.ContactID) error {
	to := policy.Holder{Registrar: string(r.Sponsor), Registrant: string(registrant)}
	moved, err := r.ledger.ChangeHolder(ctx, r.bundle.Primary, to)
	if err == nil {
		err = r.keepApart(ctx, moved, to)
	}
	if err != nil {
		return eppext.Refusal(err, r.element)
	}
	r.Registrant = registrant
	for _, b := range moved[1:] {
		d, err := t.domain(ctx, stored(b.Primary))
		if err != nil {
			return err
		}
		err = cmp.Or(t.needSponsor(&d.object, r.element), d.allows(r.element, epp.ServerUpdateProhibited, epp.ClientUpdateProhibited))
		if err != nil {
			return related(err)
		}
		if err := t.followRegistrant(ctx, d, r.domain); err != nil {
			return err
		}
	}
	return nil
}

// followRegistrant gives d the registrant of a related domain, and tells the sponsor,
// whose command did not name d and whose own records would otherwise go wrong.
func (t *tx) followRegistrant(ctx context.Context, d, leader *domain) error {
	d.Registrant = leader.Registrant
	t.touch(&d.object)
	if err := t.saveDomain(ctx, d); err != nil {
		return err
	}
	data := epp.DomainData{Name: d.Name, ROID: d.ROID, Registrant: d.Registrant, History: d.history()}
	return t.enqueue(ctx, d.Sponsor, fmt.Sprintf("Registrant changed with that of the related domain %s.", leader.Name), data.Element())
}

// keepApart refuses to give a group a holder with no registrant, if a related domain
// outside the group has that holder too. They may be different customers', and the
// next new registrant for one would take both. Only an import or a change of tables
// can have made them related. Under first-come, only those that share a label count.
func (r *registration) keepApart(ctx context.Context, group []policy.Bundle, to policy.Holder) error {
	zone := r.ledger.Zone()
	if to.Registrant != "" || zone.SameHolder(to, policy.Holder{Registrar: to.Registrar, Registrant: "any"}) {
		return nil
	}
	for _, member := range group {
		for _, record := range zone.Records(member) {
			others, err := r.ledger.Related(ctx, record.Name)
			if err != nil {
				return err
			}
			for _, other := range others {
				isOther := func(b policy.Bundle) bool { return stored(b.Primary) == stored(other.Primary) }
				twin := func(r policy.Record) bool { return r.Name.Label() == record.Name.Label() }
				bound := zone.Conflicts() != policy.FirstCome || slices.ContainsFunc(zone.Records(other), twin)
				if bound && other.Holder == to && !slices.ContainsFunc(group, isOther) {
					return errors.Join(errOutsider, epp.Errorf(epp.AssociationProhibits, r.element,
						"%s needs a registrant, to tell its holder from that of the related domain %s", r.Name, stored(other.Primary)))
				}
			}
		}
	}
	return nil
}

// errOutsider means that a change of holder would take a domain for which it was not
// requested. A reindex or an import can make domains related while a transfer is pending.
var errOutsider = errors.New("a related domain is not part of the change of holder")

const aboutRelated = "related domains change holder together, and "

// related explains a refusal that is about a domain which the command did not name.
func related(refusal error) error {
	cause := epp.Failure(refusal).Cause
	return epp.Errorf(cause.Code, cause.Value, "%s%s", aboutRelated, cause.Reason)
}

// WrongGuess reports whether a response says that a client does not know the password
// of the domain that it named. A client that does know it has guessed nothing,
// though a related domain may have another.
func WrongGuess(response *epp.Response) bool {
	return response.Code == epp.InvalidAuthInfo && !strings.HasPrefix(response.Cause.Reason, aboutRelated)
}
