package registry

import (
	"context"
	"net/netip"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Parent is a name that domains are registered under. Each has a zone of its
// own in the DNS.
type Parent struct {
	Name epp.Name // A-labels
	zone *policy.Zone
}

// Parents returns every parent that is served.
func (r *Registry) Parents() []Parent {
	var parents []Parent
	for _, zone := range r.Zones().All() {
		for _, parent := range zone.Parents() {
			parents = append(parents, Parent{Stored(parent.Name()), parent})
		}
	}
	return parents
}

// A Publication is what the registrars have in the DNS under one parent, at one
// moment: the primaries and active variants that are not held and have name
// servers. Its names are A-labels.
type Publication struct {
	tx     *Tx
	parent Parent
}

// Publish gives write a publication, which lasts until it returns.
func (r *Registry) Publish(ctx context.Context, parent Parent, write func(Publication) error) error {
	return r.View().Do(ctx, Read, func(t *Tx) error { return write(Publication{t, parent}) })
}

// A Delegation is a name and its name servers.
type Delegation struct {
	Name    epp.Name
	Servers []epp.Name
}

// Delegations gives visit each delegation, and stops at its first error.
func (p Publication) Delegations(ctx context.Context, visit func(Delegation) error) error {
	for b, err := range p.tx.Ledger(p.parent.zone).Bundles(ctx) {
		if err != nil {
			return err
		}
		if Stored(b.Primary.Parent()) != p.parent.Name {
			continue // it is in a variant zone
		}
		delegations, err := p.bundle(ctx, b)
		for i := 0; err == nil && i < len(delegations); i++ {
			err = visit(delegations[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Servers returns the name servers of a name directly under the parent, or none
// if it is not published.
func (p Publication) Servers(ctx context.Context, text epp.Name) ([]epp.Name, error) {
	name, err := charprep.Legacy.Prepare(string(text))
	if err != nil {
		return nil, err
	}
	r, err := p.tx.provisioned(ctx, p.parent.zone, name, epp.Domain.Text("name", string(text)))
	if err != nil {
		return nil, Failure(err)
	}
	delegations, err := p.bundle(ctx, r.bundle)
	for _, d := range delegations {
		if d.Name == text {
			return d.Servers, nil
		}
	}
	return nil, err
}

func (p Publication) bundle(ctx context.Context, b policy.Bundle) ([]Delegation, error) {
	primary := Stored(b.Primary)
	servers, err := p.tx.NameServers(ctx, primary)
	if err != nil || len(servers) == 0 {
		return nil, err
	}
	d, err := p.tx.DomainRow(ctx, primary)
	if err != nil || d.held() {
		return nil, err
	}
	var delegations []Delegation
	for _, v := range append([]policy.Variant{{Name: b.Primary, Status: policy.Active}}, b.Variants...) {
		hosts := servers[Stored(v.Name)]
		if len(hosts) == 0 {
			hosts = servers[primary]
		}
		if v.Status == policy.Active && len(hosts) > 0 {
			delegations = append(delegations, Delegation{Stored(v.Name), hosts})
		}
	}
	return delegations, nil
}

// Addresses returns those of a host object in any served zone. One under a
// reserved or held name has none, since its glue would put that name into the DNS.
func (p Publication) Addresses(ctx context.Context, name epp.Name) ([]netip.Addr, error) {
	at, err := p.tx.place(ctx, name)
	if err != nil || at.under == nil || !at.inDNS() {
		return nil, Failure(err)
	}
	h, err := p.tx.host(ctx, name)
	if h == nil {
		return nil, err
	}
	return h.Addrs, nil
}

func (p *place) inDNS() bool {
	s, _ := p.under.bundle.Status(p.Superordinate)
	return !p.under.held() && (Stored(p.Superordinate) == p.under.Name || s == policy.Active)
}

// Failure returns err unless it is a refusal.
func Failure(err error) error {
	if err != nil && epp.Failure(err).Code == epp.CommandFailed {
		return err
	}
	return nil
}
