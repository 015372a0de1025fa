package registry

import (
	"context"
	"net/netip"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// A Publisher receives what a zone has in the DNS. Names are A-labels.
type Publisher interface {
	Delegation(name epp.Name, servers []epp.Name) error
	Glue(host epp.Name, addrs []netip.Addr) error
}

// Publish gives p the zone's primaries and active variants that are not held and
// have name servers, from one snapshot. It gives the glue of those servers, and
// of the zone's own, once each.
func (r *Registry) Publish(ctx context.Context, zone *policy.Zone, own []epp.Name, p Publisher) error {
	return r.view().transact(ctx, read, func(t *tx) error {
		w := &publication{tx: t, zone: zone, out: p, seen: make(map[epp.Name]bool)}
		if err := w.glue(ctx, own); err != nil {
			return err
		}
		for b, err := range t.ledger(zone).Bundles(ctx) {
			if err == nil {
				err = w.bundle(ctx, b)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

type publication struct {
	*tx
	zone *policy.Zone
	out  Publisher
	seen map[epp.Name]bool // hosts
}

func (w *publication) bundle(ctx context.Context, b policy.Bundle) error {
	primary := stored(b.Primary)
	servers, err := w.nameServers(ctx, primary)
	if err != nil || len(servers) == 0 {
		return err
	}
	d, err := w.domain(ctx, primary)
	if err != nil || d.held() {
		return err
	}
	names := []epp.Name{primary}
	for _, v := range b.Variants {
		if v.Status == policy.Active {
			names = append(names, stored(v.Name))
		}
	}
	for _, name := range names {
		hosts := servers[name]
		if len(hosts) == 0 {
			hosts = servers[primary]
		}
		if err := w.out.Delegation(name, hosts); err != nil {
			return err
		}
		if err := w.glue(ctx, hosts); err != nil {
			return err
		}
	}
	return nil
}

func (w *publication) glue(ctx context.Context, hosts []epp.Name) error {
	for _, name := range hosts {
		if w.seen[name] {
			continue
		}
		w.seen[name] = true
		p, err := w.place(ctx, name)
		if err != nil && epp.Failure(err).Code == epp.CommandFailed {
			return err
		}
		if p.Zone != w.zone || p.under == nil || !p.inDNS() {
			continue
		}
		h, err := w.host(ctx, name)
		if h != nil {
			err = w.out.Glue(name, h.Addrs)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// inDNS reports whether the name above a host may be published. Glue would
// otherwise put a reserved or held name into the DNS.
func (p *place) inDNS() bool {
	s, _ := p.under.bundle.Status(p.Superordinate)
	return !p.under.held() && (p.Superordinate == p.under.bundle.Primary || s == policy.Active)
}
