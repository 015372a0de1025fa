// Package zonefile writes a zone's delegations as a DNS master file.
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
	"github.com/idnvar/idnvar/policy"
)

// An Apex is what the zone says of itself. Names are A-labels.
type Apex struct {
	Servers []epp.Name // at least one; the first is the SOA's primary server
	Mailbox epp.Name   // as a domain name
	Serial  uint32
	TTL     uint32
}

// Write writes the SOA, the zone's own name servers, and what the registry publishes.
func Write(ctx context.Context, out io.Writer, r *registry.Registry, zone *policy.Zone, apex Apex) error {
	const hour = 3600
	w := writer{bufio.NewWriter(out), apex.TTL}
	name := epp.Name(zone.Name().ASCII())
	err := w.write(&dns.SOA{
		Hdr: w.header(name, dns.TypeSOA), Ns: fqdn(apex.Servers[0]), Mbox: fqdn(apex.Mailbox),
		Serial: apex.Serial, Refresh: hour, Retry: hour / 4, Expire: 14 * 24 * hour, Minttl: min(hour, apex.TTL),
	})
	if err == nil {
		err = w.Delegation(name, apex.Servers)
	}
	if err == nil {
		err = r.Publish(ctx, zone, apex.Servers, w)
	}
	if err != nil {
		return err
	}
	return w.out.Flush()
}

type writer struct {
	out *bufio.Writer
	ttl uint32
}

func (w writer) Delegation(name epp.Name, servers []epp.Name) error {
	for _, server := range servers {
		if err := w.write(&dns.NS{Hdr: w.header(name, dns.TypeNS), Ns: fqdn(server)}); err != nil {
			return err
		}
	}
	return nil
}

func (w writer) Glue(host epp.Name, addrs []netip.Addr) error {
	for _, addr := range addrs {
		var record dns.RR = &dns.AAAA{Hdr: w.header(host, dns.TypeAAAA), AAAA: addr.AsSlice()}
		if addr.Is4() {
			record = &dns.A{Hdr: w.header(host, dns.TypeA), A: addr.AsSlice()}
		}
		if err := w.write(record); err != nil {
			return err
		}
	}
	return nil
}

func (w writer) header(name epp.Name, kind uint16) dns.RR_Header {
	return dns.RR_Header{Name: fqdn(name), Rrtype: kind, Class: dns.ClassINET, Ttl: w.ttl}
}

func (w writer) write(record dns.RR) error {
	_, err := fmt.Fprintln(w.out, record)
	return err
}

func fqdn(name epp.Name) string { return dns.Fqdn(string(name)) }
