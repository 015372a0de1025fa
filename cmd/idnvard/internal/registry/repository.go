package registry

// This file is what a registry writes to embed the IDN handler: the methods of
// eppext.Repository. That of eppext.PromotionReviewer is in review.go.

import (
	"cmp"
	"context"
	"time"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// Domain implements [eppext.Repository].
func (t *Tx) Domain(ctx context.Context, primary, name charprep.Name) (*epp.DomainData, error) {
	d, err := t.DomainRow(ctx, Stored(primary))
	if err != nil {
		return nil, err
	}
	servers, err := t.NameServers(ctx, d.Name)
	if err != nil {
		return nil, err
	}
	var derived []epp.StatusValue
	if len(servers[d.Name]) == 0 && len(servers[Stored(name)]) == 0 {
		derived = append(derived, epp.Inactive)
	}
	hosts, err := t.subordinates(ctx, d.Name, Stored(name))
	return &epp.DomainData{
		Name: d.Name, ROID: d.ROID, Statuses: d.shownStatuses(derived...),
		Registrant: d.Registrant, Contacts: d.ContactList(), NameServers: servers[Stored(name)], Hosts: hosts,
		History: d.history(), Expires: d.Expires, AuthInfo: d.AuthInfo,
	}, err
}

// CreateDomain implements [eppext.Repository].
func (t *Tx) CreateDomain(ctx context.Context, n eppext.NewDomain) (created, expires time.Time, err error) {
	c := n.Request
	d := &Domain{Object: t.newObject("D", Stored(n.Name)), Registrant: c.Registrant, AuthInfo: c.AuthInfo}
	d.Expires, err = t.extend(t.now, cmp.Or(c.Period, defaultPeriod))
	if err := cmp.Or(err, d.EditContacts(nil, c.Contacts)); err != nil {
		return created, expires, err
	}
	if n.Review {
		d.Set(status{Value: epp.PendingCreate})
	}
	err = t.Exec(ctx, insertDomain, d.fields()...)
	if err == nil && n.Review {
		err = t.requestReview(ctx, d.Name, eppext.Spell(n.Name, c.Name), t.cmd.TrID)
	}
	if err == nil {
		err = t.delegate(ctx, d.Name, d.Name, nil, convert(n.NameServers, Stored))
	}
	return d.Created, d.Expires, err
}

// UpdateDomain implements [eppext.Repository].
func (t *Tx) UpdateDomain(ctx context.Context, u eppext.Update) error {
	d, err := t.DomainRow(ctx, Stored(u.Primary))
	if err != nil {
		return err
	}
	for _, change := range u.Undelegate {
		if err := t.delegate(ctx, d.Name, Stored(change.Name), convert(change.NameServers, Stored), nil); err != nil {
			return err
		}
	}
	for _, variant := range u.Removed {
		if err := t.release(ctx, d.Name, Stored(variant)); err != nil {
			return err
		}
	}
	for _, change := range u.Delegate {
		if err := t.delegate(ctx, d.Name, Stored(change.Name), nil, convert(change.NameServers, Stored)); err != nil {
			return err
		}
	}
	for _, variant := range u.Promoted {
		if err := t.promote(ctx, *d, Stored(variant)); err != nil {
			return err
		}
	}
	for _, variant := range u.Reserved {
		if err := t.keepGlue(ctx, d.Name, Stored(variant)); err != nil {
			return err
		}
	}
	t.touch(&d.Object)
	return t.saveDomain(ctx, d)
}

// DeleteDomain implements [eppext.Repository].
func (t *Tx) DeleteDomain(ctx context.Context, primary charprep.Name) error {
	hosts, err := t.Names(ctx, "SELECT name FROM idnvard_hosts WHERE domain = $1 ORDER BY name", Stored(primary))
	if err := cmp.Or(err, refuseOrphans(hosts)); err != nil {
		return err
	}
	return t.Exec(ctx, "DELETE FROM idnvard_domains WHERE name = $1", Stored(primary))
}

// release forgets a variant that has been removed from its bundle.
func (t *Tx) release(ctx context.Context, primary, variant epp.Name) error {
	hosts, err := t.subordinates(ctx, primary, variant)
	if err := cmp.Or(err, refuseOrphans(hosts)); err != nil {
		return err
	}
	return t.Exec(ctx, "DELETE FROM idnvard_delegations WHERE domain = $1 AND name = $2", primary, variant)
}

// keepGlue refuses to take a variant out of the DNS while a host under it is in use.
func (t *Tx) keepGlue(ctx context.Context, primary, variant epp.Name) error {
	hosts, err := t.subordinates(ctx, primary, variant)
	if err != nil {
		return err
	}
	for _, name := range hosts {
		h, err := t.host(ctx, name) // its lock waits for a link that is being made
		if err != nil {
			return err
		}
		linked, err := t.linked(ctx, h, "")
		if linked {
			err = epp.Errorf(epp.AssociationProhibits, epp.IDN.Text("name", string(variant)), "the subordinate host %s is in use, and would lose its glue", name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// refuseOrphans keeps hosts from losing their superordinate name (RFC 5731, section 3.2.2).
func refuseOrphans(hosts []epp.Name) error {
	if len(hosts) == 0 {
		return nil
	}
	return epp.Errorf(epp.AssociationProhibits, epp.Domain.Text("host", string(hosts[0])),
		"the subordinate host %s must first be deleted or renamed", hosts[0])
}

// promote makes a variant a domain like its primary. It takes the expiry and the
// statuses too, so that promotion neither renews a name nor escapes a hold.
func (t *Tx) promote(ctx context.Context, primary Domain, variant epp.Name) error {
	d := primary
	d.Object = t.newObject("D", variant)
	d.Statuses = primary.Statuses
	servers, err := t.NameServers(ctx, primary.Name)
	if err == nil {
		err = t.Exec(ctx, insertDomain, d.fields()...)
	}
	if err == nil {
		err = t.Exec(ctx, "UPDATE idnvard_hosts SET domain = $2 WHERE domain = $1 AND superordinate = $2", primary.Name, variant)
	}
	switch {
	case err != nil:
		return err
	case len(servers[variant]) == 0: // it was served by the primary's, and still should be
		return t.delegate(ctx, variant, variant, nil, servers[primary.Name])
	}
	return t.Exec(ctx, "UPDATE idnvard_delegations SET domain = $2 WHERE domain = $1 AND name = $2", primary.Name, variant)
}
