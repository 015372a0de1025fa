package registry

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"time"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/escrow"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// Escrow writes a deposit of the IDN objects under some parents, from one snapshot.
func (r *Registry) Escrow(ctx context.Context, out io.Writer, parents []Parent) error {
	tables, err := escrow.Tables(convert(parents, func(p Parent) *policy.Zone { return p.zone })...)
	if err != nil {
		return err
	}
	return r.View().Do(ctx, Read, func(t *Tx) error {
		// The snapshot is that of the first query, so the watermark comes after one.
		if _, err := t.Names(ctx, "SELECT name FROM idnvard_domains LIMIT 1"); err != nil {
			return err
		}
		watermark := time.Now()
		return escrow.Write(out, watermark, tables, func(yield func(escrow.NNDN, error) bool) {
			for _, p := range parents {
				for _, names := range []iter.Seq2[escrow.NNDN, error]{t.variantsUnder(ctx, p), escrow.BlockedNames(ctx, p.zone, t.Bundles().Holding, watermark)} {
					for n, err := range names {
						if !yield(n, err) {
							return
						}
					}
				}
			}
		})
	})
}

// variantsUnder ends at the first error.
func (t *Tx) variantsUnder(ctx context.Context, p Parent) iter.Seq2[escrow.NNDN, error] {
	const batchSize = 500
	return func(yield func(escrow.NNDN, error) bool) {
		var batch []policy.Bundle
		flush := func() (more bool) {
			names, err := t.variantsOf(ctx, p.zone, batch)
			if batch = batch[:0]; err != nil {
				yield(escrow.NNDN{}, err)
				return false
			}
			return !slices.ContainsFunc(names, func(n escrow.NNDN) bool { return !yield(n, nil) })
		}
		for b, err := range t.Ledger(p.zone).Bundles(ctx) {
			if err != nil {
				yield(escrow.NNDN{}, err)
				return
			}
			if len(b.Variants) == 0 || Stored(b.Primary.Parent()) != p.Name {
				continue
			}
			if batch = append(batch, b); len(batch) == batchSize && !flush() {
				return
			}
		}
		flush()
	}
}

func (t *Tx) variantsOf(ctx context.Context, zone *policy.Zone, bundles []policy.Bundle) (all []escrow.NNDN, _ error) {
	primaries := bulk.List(convert(bundles, func(b policy.Bundle) epp.Name { return Stored(b.Primary) }))
	objects, err := rows(ctx, t, (*Object).fields, t.queryFor(bulk.Lookup{Columns: objectColumns, Table: "idnvard_domains", Key: "name"}), primaries)
	if err != nil {
		return nil, err
	}
	delegated, err := t.Names(ctx, t.queryFor(bulk.Lookup{Columns: "name", Table: "idnvard_delegations", Key: "domain"}), primaries)
	if err != nil {
		return nil, err
	}
	slices.Sort(delegated)
	domains := map[epp.Name]Object{}
	for _, d := range objects {
		domains[d.Name] = d
	}
	for _, b := range bundles {
		d, found := domains[Stored(b.Primary)]
		if !found {
			return nil, fmt.Errorf("%s has a bundle and no domain: idnvard verify lists all such", b.Primary)
		}
		for _, n := range escrow.Variants(zone, b, d.Created, d.first(epp.PendingCreate) != "") {
			_, n.OwnServers = slices.BinarySearch(delegated, Stored(n.Name))
			all = append(all, n)
		}
	}
	return all, nil
}

func (t *Tx) queryFor(l bulk.Lookup) string {
	if t.store.Dialect() == sqlstore.SQLite {
		return l.SQLite()
	}
	return l.PostgreSQL()
}
