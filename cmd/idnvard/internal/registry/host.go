package registry

import (
	"cmp"
	"context"
	"database/sql"
	"net/netip"

	"github.com/idnvar/idnvar/eppext"
	"github.com/idnvar/idnvar/eppext/epp"
)

// A Host is the row of a host object (RFC 5732).
type Host struct {
	Object
	Addrs []netip.Addr `json:"addresses,omitempty"`
	// Null for an external host: the provisioned name above it, and that name's primary.
	superordinate sql.NullString
	Primary       sql.NullString `json:"-"`
}

const (
	hostColumns = objectColumns + ", addresses, superordinate, domain"
	hostValues  = "($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)"
	selectHosts = "SELECT " + hostColumns + " FROM idnvard_hosts "
)

func (h *Host) fields() []any {
	return append(h.Object.fields(), list[netip.Addr]{&h.Addrs}, &h.superordinate, &h.Primary)
}

// Host reads a host, or returns nil. A writer locks it.
func (t *Tx) host(ctx context.Context, name epp.Name) (*Host, error) {
	return row(ctx, t, (*Host).fields, t.locking(selectHosts+"WHERE name = $1", "FOR UPDATE"), name)
}

// insertHost reports false if the name is taken.
func (t *Tx) insertHost(ctx context.Context, h *Host) (bool, error) {
	return t.affects(ctx, "INSERT INTO idnvard_hosts ("+hostColumns+") VALUES "+hostValues+" ON CONFLICT DO NOTHING", h.fields()...)
}

// A place is a host name, and the domain that it is under.
type place struct {
	eppext.Host
	element *epp.Element
	under   *registration // nil if the name is external, or nothing is provisioned above it
}

// place prepares a host name. A writer gets the locks of the domain above it.
func (t *Tx) place(ctx context.Context, text epp.Name) (*place, error) {
	p := &place{element: epp.Host.Text("name", string(text))}
	var err error
	if p.Host, err = t.Zones.Host(text); err != nil || p.Zone == nil {
		return p, eppext.Refusal(err, p.element)
	}
	p.under, err = t.provisioned(ctx, p.Zone, p.Superordinate, p.element)
	if err != nil && epp.Failure(err).Code == epp.ObjectDoesNotExist {
		p.under, err = nil, nil
	}
	return p, err
}

// admits checks that a registrar may have a host in the place (RFC 5732, section 3.2.1).
func (t *Tx) admits(ctx context.Context, p *place, h *Host) error {
	switch {
	case p.Zone == nil:
		return nil
	case p.under == nil:
		return epp.Errorf(epp.ObjectDoesNotExist, p.element, "the superordinate name %s is not provisioned", Stored(p.Superordinate))
	case p.under.Sponsor != h.Sponsor:
		return epp.Errorf(epp.AuthorizationError, p.element, "the superordinate name %s has another sponsor", Stored(p.Superordinate))
	}
	others, err := t.Names(ctx, "SELECT name FROM idnvard_hosts WHERE domain = $1 AND name <> $2", p.under.Name, h.Name)
	if len(others) >= maxSubordinateHosts {
		return epp.Errorf(epp.ValuePolicyError, p.element, "a domain and its variants have at most %d subordinate hosts", maxSubordinateHosts)
	}
	return cmp.Or(err, p.under.allows(p.element))
}

// move gives a host its name.
func (t *Tx) move(ctx context.Context, h *Host, p *place) error {
	if err := t.admits(ctx, p, h); err != nil {
		return err
	}
	h.Name, h.superordinate, h.Primary = Stored(p.Name), sql.NullString{}, sql.NullString{}
	if p.under != nil {
		h.superordinate = sql.NullString{String: p.Superordinate.ASCII(), Valid: true}
		h.Primary = sql.NullString{String: string(p.under.Name), Valid: true}
	}
	return nil
}

// CanBeGlue reports whether an address can be that of a name server.
func CanBeGlue(addr netip.Addr) bool {
	return addr.IsValid() && !addr.IsUnspecified() && !addr.IsMulticast() && !addr.Is4In6() && addr.Zone() == ""
}

// EditAddrs leaves a host with addresses if, and only if, they can be glue.
func (h *Host) EditAddrs(remove, add []netip.Addr, element *epp.Element) (err error) {
	for _, addr := range add {
		if !CanBeGlue(addr) {
			return epp.Errorf(epp.ValuePolicyError, epp.AddrElement(addr), "%s cannot be the address of a name server", addr)
		}
	}
	switch h.Addrs, err = Edit(h.Addrs, remove, add, maxAddresses, epp.AddrElement); {
	case err != nil:
		return err
	case h.Primary.Valid && len(h.Addrs) == 0:
		return epp.Errorf(epp.ParameterMissing, element, "%s is in a zone of this registry, and needs an address for its glue", h.Name)
	case !h.Primary.Valid && len(h.Addrs) > 0:
		return epp.Errorf(epp.ValuePolicyError, epp.AddrElement(h.Addrs[0]), "%s is outside this registry's zones, and takes no address", h.Name)
	}
	return nil
}

// existingHost finds the host that a command names.
func (t *Tx) existingHost(ctx context.Context, text epp.Name) (*Host, *place, error) {
	p, err := t.place(ctx, text)
	if err != nil {
		return nil, nil, err
	}
	h, err := t.host(ctx, Stored(p.Name))
	if h == nil && err == nil {
		err = epp.Errorf(epp.ObjectDoesNotExist, p.element, "there is no host %s", text)
	}
	return h, p, err
}

// sponsoredHost finds a host that the registrar may change. A host moves with
// its domain, so it stays as it is while a transfer is pending.
func (t *Tx) sponsoredHost(ctx context.Context, text epp.Name) (*Host, *place, error) {
	h, p, err := t.existingHost(ctx, text)
	if err == nil {
		err = t.needSponsor(&h.Object, p.element)
	}
	if err == nil && p.under != nil {
		err = p.under.allows(p.element)
	}
	return h, p, err
}

// linked reports whether the host is a name server of a domain that some
// registrar other than except sponsors.
func (t *Tx) linked(ctx context.Context, h *Host, except epp.ClientID) (bool, error) {
	users, err := t.Names(ctx, `SELECT d.name FROM idnvard_delegations l JOIN idnvard_domains d ON d.name = l.domain
		WHERE l.host = $1 AND d.sponsor <> $2 LIMIT 1`, h.Name, except)
	return len(users) > 0, err
}
