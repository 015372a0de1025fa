package registry

import (
	"context"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

// batchSize is how many records one query reads, or one transaction writes one by one.
const batchSize = 500

// Export gives emit the domains of the zones, the hosts under them and the
// external hosts, from one snapshot.
func (r *Registry) Export(ctx context.Context, emit func(Record) error) error {
	return r.view().transact(ctx, read, func(t *tx) error {
		for _, zone := range t.zones.All() {
			if err := t.exportZone(ctx, zone, emit); err != nil {
				return err
			}
		}
		return t.exportHosts(ctx, emit)
	})
}

// exportZone begins with the domains that share a key, oldest first, because a
// holder's oldest domain decides what is allocatable and an import takes age from
// the order of its file. The rest follow by parent and name.
func (t *tx) exportZone(ctx context.Context, zone *policy.Zone, emit func(Record) error) error {
	first, err := t.sharingPrimaries(ctx, zone)
	if err != nil {
		return err
	}
	ledger, done := t.ledger(zone), make(map[epp.Name]bool, len(first))
	for _, primary := range first {
		b, err := ledger.Info(ctx, primary)
		if err == nil {
			err = t.exportDomain(ctx, b, emit)
		}
		if err != nil {
			return err
		}
		done[stored(primary)] = true
	}
	for b, err := range ledger.Bundles(ctx) {
		if err == nil && !done[stored(b.Primary)] {
			err = t.exportDomain(ctx, b, emit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *tx) exportDomain(ctx context.Context, b policy.Bundle, emit func(Record) error) error {
	d, err := t.domain(ctx, stored(b.Primary))
	if err != nil {
		return err
	}
	servers, err := t.nameServers(ctx, d.Name)
	if err != nil {
		return err
	}
	d.clear(epp.PendingTransfer) // the request is not exported
	record := &domainRecord{domain: *d, NameServers: servers[d.Name]}
	for _, table := range b.Tables {
		record.Languages = append(record.Languages, table.Name)
	}
	for _, v := range b.Variants {
		record.Variants = append(record.Variants, variantRecord{stored(v.Name), v.Status, servers[stored(v.Name)]})
	}
	return emit(Record{Domain: record})
}

func (t *tx) exportHosts(ctx context.Context, emit func(Record) error) error {
	for after := epp.Name(""); ; {
		hosts, err := rows(ctx, t, (*host).fields, selectHosts+"WHERE name > $1 ORDER BY name LIMIT $2", after, batchSize)
		if len(hosts) == 0 {
			return err
		}
		for _, h := range hosts {
			after = h.Name
			if _, _, elsewhere := t.zones.Existing(epp.Name(h.domain.String)); h.domain.Valid && elsewhere != nil {
				continue
			}
			if err := emit(Record{Host: &h}); err != nil {
				return err
			}
		}
	}
}
