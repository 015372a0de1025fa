package registry

// Related domains change holder together, under every parent of their zone. This file
// has what a new registrant and a transfer have in common.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// changeRegistrant also changes the related domains that the ledger moves with
// this one. That is an update of each, so each must allow it.
func (t *Tx) changeRegistrant(ctx context.Context, r *registration, registrant epp.ContactID) error {
	to := policy.Holder{Registrar: string(r.Sponsor), Registrant: string(registrant)}
	moved, err := r.ledger.ChangeHolder(ctx, r.bundle.Primary, to)
	if err != nil {
		return eppext.Refusal(err, r.element)
	}
	r.Registrant = registrant
	for _, b := range moved[1:] {
		d, err := t.DomainRow(ctx, Stored(b.Primary))
		if err != nil {
			return err
		}
		err = cmp.Or(t.needSponsor(&d.Object, r.element), d.allows(r.element, epp.ServerUpdateProhibited, epp.ClientUpdateProhibited))
		if err != nil {
			return related(err)
		}
		if err := t.followRegistrant(ctx, d, r.Domain); err != nil {
			return err
		}
	}
	return nil
}

// followRegistrant gives d the registrant of a related domain, and tells the sponsor,
// whose command did not name d and whose own records would otherwise go wrong.
func (t *Tx) followRegistrant(ctx context.Context, d, leader *Domain) error {
	d.Registrant = leader.Registrant
	t.touch(&d.Object)
	if err := t.saveDomain(ctx, d); err != nil {
		return err
	}
	return t.tell(ctx, d, fmt.Sprintf("Registrant changed with that of the related domain %s.", leader.Name))
}

// errAboutRelated goes with a refusal that is about a domain which the command did not name.
var errAboutRelated = errors.New("related domains change holder together")

func related(refusal error) error {
	cause := epp.Failure(refusal).Cause
	return errors.Join(epp.Errorf(cause.Code, cause.Value, "%v, and %s", errAboutRelated, cause.Reason), errAboutRelated)
}
