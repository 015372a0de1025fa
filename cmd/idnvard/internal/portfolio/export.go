package portfolio

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// batchSize is how many records one query reads, or one transaction writes one by one.
const batchSize = 500

// Export gives emit the domains of the zones, the hosts under them and the
// external hosts, from one snapshot.
func Export(ctx context.Context, r *registry.Registry, emit func(Record) error) error {
	return r.View().Do(ctx, registry.Read, func(t *registry.Tx) error {
		for _, zone := range t.Zones.All() {
			for b, err := range t.Ledger(zone).OldestFirst(ctx) {
				if err == nil {
					err = exportDomain(ctx, t, b, emit)
				}
				if err != nil {
					return err
				}
			}
		}
		return exportHosts(ctx, t, emit)
	})
}

func exportDomain(ctx context.Context, t *registry.Tx, b policy.Bundle, emit func(Record) error) error {
	d, err := t.DomainRow(ctx, registry.Stored(b.Primary))
	if err != nil {
		return err
	}
	servers, err := t.NameServers(ctx, d.Name)
	if err != nil {
		return err
	}
	// A request is not exported, whether for a transfer or for variants.
	requested, err := t.VariantsUnderReview(ctx, d)
	if err != nil {
		return err
	}
	d.Clear(epp.PendingTransfer)
	d.Clear(epp.PendingUpdate)
	record := &domainRecord{Domain: *d, NameServers: servers[d.Name], Apart: b.Apart}
	for _, table := range b.Tables {
		record.Languages = append(record.Languages, table.Name)
	}
	for _, v := range b.Variants {
		if name := registry.Stored(v.Name); !slices.Contains(requested, name) {
			record.Variants = append(record.Variants, variantRecord{name, v.Status, servers[name]})
		}
	}
	return emit(Record{Domain: record})
}

func exportHosts(ctx context.Context, t *registry.Tx, emit func(Record) error) error {
	for after := epp.Name(""); ; {
		hosts, err := t.HostsAfter(ctx, after, batchSize)
		if len(hosts) == 0 {
			return err
		}
		for _, h := range hosts {
			after = h.Name
			if _, _, elsewhere := t.Zones.Existing(epp.Name(h.Primary.String)); h.Primary.Valid && elsewhere != nil {
				continue
			}
			if err := emit(Record{Host: &h}); err != nil {
				return err
			}
		}
	}
}
