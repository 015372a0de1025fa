package registry

import (
	"cmp"
	"context"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// sponsored finds a domain of the registrar's own.
func (t *tx) sponsored(ctx context.Context, text epp.Name) (*registration, error) {
	r, err := t.primary(ctx, text)
	if err != nil {
		return nil, err
	}
	return r, t.needSponsor(&r.object, r.element)
}

// domainRenew follows RFC 5731, section 3.2.3. Variants have no expiry of their own.
func (t *tx) domainRenew(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseDomainRenew(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	r, err := t.sponsored(ctx, c.Name)
	if err == nil {
		err = r.allows(r.element, epp.ServerRenewProhibited, epp.ClientRenewProhibited)
	}
	if err != nil {
		return nil, err
	}
	if r.Expires.Before(c.Expires) || !r.Expires.Before(c.Expires.AddDate(0, 0, 1)) {
		return nil, epp.Errorf(epp.ValuePolicyError, t.cmd.Body.Child("curExpDate"), "%s expires on %s", c.Name, r.Expires.Format(time.DateOnly))
	}
	if r.Expires, err = t.extend(r.Expires, cmp.Or(c.Period, defaultPeriod)); err != nil {
		return nil, err
	}
	t.touch(&r.object)
	return success(epp.RenewData(eppext.Spell(r.bundle.Primary, c.Name), r.Expires)), t.saveDomain(ctx, r.domain)
}

// domainUpdate follows RFC 5731, section 3.2.5.
func (t *tx) domainUpdate(ctx context.Context) (*epp.Response, error) {
	c, err := epp.ParseDomainUpdate(t.cmd.Body)
	if err != nil {
		return nil, err
	}
	remove, removeErr := t.hostNames(c.Remove.NameServers)
	add, addErr := t.hostNames(c.Add.NameServers)
	if err := cmp.Or(removeErr, addErr); err != nil {
		return nil, err
	}
	r, err := t.sponsored(ctx, c.Name)
	if err != nil {
		return nil, err
	}
	changes := len(remove) + len(add) + len(c.Remove.Contacts) + len(c.Add.Contacts) + len(c.Add.Statuses)
	if c.Registrant != nil || c.AuthInfo != nil {
		changes++
	}
	err = cmp.Or(r.allowsUpdate(r.element, c.Remove.Statuses, changes),
		r.editStatuses(epp.Domain, c.Remove.Statuses, c.Add.Statuses), r.editContacts(c.Remove.Contacts, c.Add.Contacts))
	if err == nil && c.Registrant != nil && *c.Registrant != r.Registrant {
		err = t.changeRegistrant(ctx, r, *c.Registrant)
	}
	if err == nil {
		err = t.delegate(ctx, r.Name, r.Name, remove, add)
	}
	if err != nil {
		return nil, err
	}
	if c.AuthInfo != nil {
		r.AuthInfo = *c.AuthInfo
	}
	t.touch(&r.object)
	return success(nil), t.saveDomain(ctx, r.domain)
}

// changeRegistrant also changes the related domains that the ledger moves with
// this one. That is an update of each, so each must allow it.
func (t *tx) changeRegistrant(ctx context.Context, r *registration, registrant epp.ContactID) error {
	moved, err := r.ledger.ChangeHolder(ctx, r.bundle.Primary, policy.Holder{Registrar: string(r.Sponsor), Registrant: string(registrant)})
	if err != nil {
		return eppext.Refusal(err, r.element)
	}
	r.Registrant = registrant
	for _, b := range moved {
		if b.Primary == r.bundle.Primary {
			continue
		}
		d, err := t.domain(ctx, stored(b.Primary))
		if err != nil {
			return err
		}
		err = cmp.Or(t.needSponsor(&d.object, r.element), d.allows(r.element, epp.ServerUpdateProhibited, epp.ClientUpdateProhibited))
		if err != nil {
			return related(err)
		}
		d.Registrant = epp.ContactID(b.Holder.Registrant)
		t.touch(&d.object)
		if err := t.saveDomain(ctx, d); err != nil {
			return err
		}
	}
	return nil
}

// related explains a refusal that is about a domain which the command did not name.
func related(refusal error) error {
	cause := epp.Failure(refusal).Cause
	return epp.Errorf(cause.Code, cause.Value, "related domains change holder together, and %s", cause.Reason)
}

// hostNames prepares the name servers in a domain command.
func (t *tx) hostNames(texts []epp.Name) ([]epp.Name, error) {
	var names []epp.Name
	for _, text := range texts {
		h, err := t.zones.Host(text)
		if err != nil {
			return nil, eppext.Refusal(err, t.quoteNameServer(text))
		}
		names = append(names, stored(h.Name))
	}
	return names, nil
}
