package registry

import (
	"cmp"
	"context"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// These write and read the rows of a whole portfolio.

// Load inserts many rows.
func (t *Tx) Load(ctx context.Context, rows bulk.Rows) error {
	if t.store.Dialect() == sqlstore.SQLite {
		return rows.SQLite(ctx, t.SQL)
	}
	return rows.PostgreSQL(ctx, t.Exec)
}

// complete fills in what a portfolio may leave out.
func (t *Tx) complete(o *Object, kind string) {
	o.Creator = cmp.Or(o.Creator, o.Sponsor)
	if o.ROID == "" {
		o.ROID = newROID(kind)
	}
	if o.Created.IsZero() {
		o.Created = t.now
	}
}

// ImportDomains stores the rows of domains whose bundles the ledger has just added.
func (t *Tx) ImportDomains(ctx context.Context, domains []*Domain) error {
	rows := bulk.Rows{Table: "idnvard_domains", Columns: domainColumns}
	for _, d := range domains {
		if t.complete(&d.Object, "D"); d.Expires.IsZero() {
			d.Expires = defaultPeriod.After(t.now)
		}
		rows.Values = append(rows.Values, d.fields())
	}
	err := t.Load(ctx, rows)
	for _, d := range domains {
		if err == nil && d.first(epp.PendingCreate) != "" {
			err = t.requestReview(ctx, d.Name, d.Name, epp.TrID{Server: NewID()})
		}
	}
	return err
}

// ImportHost stores a host, unless its sponsor has it already.
func (t *Tx) ImportHost(ctx context.Context, h *Host) (policy.Outcome, error) {
	other, err := t.host(ctx, h.Name)
	if err != nil {
		return policy.Skipped, err
	}
	if other != nil && other.Sponsor == h.Sponsor {
		return policy.Present, nil
	}
	p, err := t.claim(ctx, h.Name, h)
	if err != nil {
		return policy.Skipped, err
	}
	t.complete(&h.Object, "H")
	if inserted, err := t.insertHost(ctx, h); !inserted {
		return policy.Skipped, cmp.Or(err, p.taken())
	}
	return policy.Added, nil
}

// HostsAfter returns the first hosts whose names follow after.
func (t *Tx) HostsAfter(ctx context.Context, after epp.Name, limit int) ([]Host, error) {
	return rows(ctx, t, (*Host).fields, selectHosts+"WHERE name > $1 ORDER BY name LIMIT $2", after, limit)
}
