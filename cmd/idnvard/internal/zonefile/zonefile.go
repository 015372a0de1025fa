// Package zonefile writes the DNS master file of one of a registry's parents.
package zonefile

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/netip"

	"github.com/miekg/dns"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
)

// Settings are what the operator says of the registry's own zones. Names are
// A-labels. The same settings serve for the file of every parent.
type Settings struct {
	Servers   []epp.Name                // at least one; a zone's first is its SOA's primary server
	ServersOf map[epp.Name][]epp.Name   // for parents that have others
	Addresses map[epp.Name][]netip.Addr // of those servers; they go before a host object's
	Mailbox   epp.Name                  // as a domain name
	Serial    uint32
	TTL       uint32
}

func (s Settings) delegation(parent epp.Name) registry.Delegation {
	if servers := s.ServersOf[parent]; len(servers) > 0 {
		return registry.Delegation{Name: parent, Servers: servers}
	}
	return registry.Delegation{Name: parent, Servers: s.Servers}
}

// Write writes the SOA and name servers of origin, the delegations of the served
// zones inside it, and what the registrars publish there. If the zone would not
// work as the settings have it, nothing is written.
func Write(ctx context.Context, out io.Writer, r *registry.Registry, origin registry.Parent, s Settings) error {
	return r.Publish(ctx, origin, func(p registry.Publication) error {
		f := &file{Settings: s, origin: origin.Name, published: p, out: bufio.NewWriter(out), glued: make(map[epp.Name]bool)}
		for _, zone := range nextInside(origin.Name, r.Parents()) {
			f.inner = append(f.inner, s.delegation(zone))
		}
		if err := f.check(ctx); err != nil {
			return err
		}
		return f.write(ctx)
	})
}

type file struct {
	Settings
	origin    epp.Name
	inner     []registry.Delegation // of served zones
	published registry.Publication
	out       *bufio.Writer
	glued     map[epp.Name]bool // hosts
}

// own returns the name servers of the origin and of the zones inside it.
func (f *file) own() []registry.Delegation {
	return append([]registry.Delegation{f.delegation(f.origin)}, f.inner...)
}

func (f *file) write(ctx context.Context) error {
	const hour = 3600
	err := f.record(&dns.SOA{
		Hdr: f.header(f.origin, dns.TypeSOA), Ns: fqdn(f.delegation(f.origin).Servers[0]), Mbox: fqdn(f.Mailbox),
		Serial: f.Serial, Refresh: hour, Retry: hour / 4, Expire: 14 * 24 * hour, Minttl: min(hour, f.TTL),
	})
	if err != nil {
		return err
	}
	for _, d := range f.own() {
		if err := f.delegate(ctx, d); err != nil {
			return err
		}
	}
	if err := f.published.Delegations(ctx, func(d registry.Delegation) error { return f.delegate(ctx, d) }); err != nil {
		return err
	}
	return f.out.Flush()
}

func (f *file) delegate(ctx context.Context, d registry.Delegation) error {
	for _, server := range d.Servers {
		if err := f.record(&dns.NS{Hdr: f.header(d.Name, dns.TypeNS), Ns: fqdn(server)}); err != nil {
			return err
		}
	}
	for _, server := range d.Servers {
		if err := f.glue(ctx, server); err != nil {
			return err
		}
	}
	return nil
}

// glue writes the addresses of a host, once, if it is in the zone or under it.
func (f *file) glue(ctx context.Context, host epp.Name) error {
	if !within(host, f.origin) || f.glued[host] {
		return nil
	}
	f.glued[host] = true
	addrs, err := f.addresses(ctx, host)
	if err != nil {
		return err
	}
	for _, addr := range addrs {
		var record dns.RR = &dns.AAAA{Hdr: f.header(host, dns.TypeAAAA), AAAA: addr.AsSlice()}
		if addr.Is4() {
			record = &dns.A{Hdr: f.header(host, dns.TypeA), A: addr.AsSlice()}
		}
		if err := f.record(record); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) addresses(ctx context.Context, host epp.Name) ([]netip.Addr, error) {
	if addrs := f.Addresses[host]; len(addrs) > 0 {
		return addrs, nil
	}
	return f.published.Addresses(ctx, host)
}

func (f *file) header(name epp.Name, kind uint16) dns.RR_Header {
	return dns.RR_Header{Name: fqdn(name), Rrtype: kind, Class: dns.ClassINET, Ttl: f.TTL}
}

func (f *file) record(record dns.RR) error {
	_, err := fmt.Fprintln(f.out, record)
	return err
}

func fqdn(name epp.Name) string { return dns.Fqdn(string(name)) }
