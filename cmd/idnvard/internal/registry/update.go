package registry

import (
	"cmp"
	"context"
	"time"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// sponsored finds a domain of the registrar's own.
func (t *Tx) sponsored(ctx context.Context, text epp.Name) (*registration, error) {
	r, err := t.primary(ctx, text)
	if err != nil {
		return nil, err
	}
	return r, t.needSponsor(&r.Object, r.element)
}

// domainRenew follows RFC 5731, section 3.2.3. Variants have no expiry of their own.
func (t *Tx) domainRenew(ctx context.Context) (*epp.Response, error) {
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
	t.touch(&r.Object)
	return success(epp.RenewData(eppext.Spell(r.bundle.Primary, c.Name), r.Expires)), t.saveDomain(ctx, r.Domain)
}

// domainUpdate follows RFC 5731, section 3.2.5.
func (t *Tx) domainUpdate(ctx context.Context) (*epp.Response, error) {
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
		r.editStatuses(epp.Domain, c.Remove.Statuses, c.Add.Statuses), r.EditContacts(c.Remove.Contacts, c.Add.Contacts))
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
	t.touch(&r.Object)
	return success(nil), t.saveDomain(ctx, r.Domain)
}

// hostNames prepares the name servers in a domain command.
func (t *Tx) hostNames(texts []epp.Name) ([]epp.Name, error) {
	var names []epp.Name
	for _, text := range texts {
		h, err := t.Zones.Host(text)
		if err != nil {
			return nil, eppext.Refusal(err, t.quoteNameServer(text))
		}
		names = append(names, Stored(h.Name))
	}
	return names, nil
}
