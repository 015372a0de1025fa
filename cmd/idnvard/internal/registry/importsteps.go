package registry

import (
	"cmp"
	"context"
	"slices"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// complete fills in what a record may leave out.
func (t *tx) complete(o *object, kind string) {
	o.Creator = cmp.Or(o.Creator, o.Sponsor)
	if o.ROID == "" {
		o.ROID = newROID(kind)
	}
	if o.Created.IsZero() {
		o.Created = t.now
	}
}

// load inserts many rows.
func (t *tx) load(ctx context.Context, rows bulk.Rows) error {
	if t.store.Dialect() == sqlstore.SQLite {
		return rows.SQLite(ctx, t.sql)
	}
	return rows.PostgreSQL(ctx, t.exec)
}

// inZone returns the lines of a batch of domains that are in a zone. Its parents stay
// mixed, because the order of the lines is the age of the domains.
func inZone(batch []line, zone *policy.Zone) []line {
	return slices.DeleteFunc(slices.Clone(batch), func(l line) bool { return !zone.Contains(l.Domain.existing.Name) })
}

func (t *tx) importDomains(ctx context.Context, batch []line) ([]Finding, error) {
	findings := make([]Finding, 0, len(batch))
	added := bulk.Rows{Table: "idnvard_domains", Columns: domainColumns}
	var pending []epp.Name
	for _, zone := range t.zones.All() {
		lines := inZone(batch, zone)
		results, err := t.importBundles(ctx, zone, lines)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			d := &lines[i].Domain.domain
			f := Finding{Line: lines[i].number, Name: d.Name, Outcome: result.Outcome}
			if result.Problem != nil {
				f.Problem = result.Problem
			}
			if findings = append(findings, f); result.Outcome != policy.Added {
				continue
			}
			if t.complete(&d.object, "D"); d.Expires.IsZero() {
				d.Expires = defaultPeriod.After(t.now)
			}
			if added.Values = append(added.Values, d.fields()); d.first(epp.PendingCreate) != "" {
				pending = append(pending, d.Name)
			}
		}
	}
	err := t.load(ctx, added)
	for i := 0; err == nil && i < len(pending); i++ {
		err = t.requestReview(ctx, pending[i], pending[i], epp.TrID{Server: NewID()})
	}
	return findings, err
}

// importBundles returns a result for each line, in order.
func (t *tx) importBundles(ctx context.Context, zone *policy.Zone, lines []line) (results []policy.Imported, err error) {
	if len(lines) == 0 {
		return nil, nil
	}
	domains := func(yield func(policy.Existing, error) bool) {
		for _, l := range lines {
			if !yield(l.Domain.existing, nil) {
				return
			}
		}
	}
	results = make([]policy.Imported, 0, len(lines))
	err = t.ledger(zone).Import(ctx, domains, func(r policy.Imported) { results = append(results, r) })
	return results, err
}

// importHosts makes a finding of a refusal, and goes on.
func (t *tx) importHosts(ctx context.Context, batch []line) ([]Finding, error) {
	findings := make([]Finding, len(batch))
	for i, l := range batch {
		f, err := t.importHost(ctx, l)
		if failure(err) != nil {
			return nil, err
		}
		f.Line, f.Problem = l.number, err
		findings[i] = f
	}
	return findings, nil
}

func (t *tx) importHost(ctx context.Context, l line) (Finding, error) {
	h := l.Host
	f := Finding{Name: h.Name, Outcome: policy.Skipped}
	other, err := t.host(ctx, h.Name)
	if other != nil && other.Sponsor == h.Sponsor {
		f.Outcome = policy.Present
	}
	if err != nil || f.Outcome == policy.Present {
		return f, err
	}
	p, err := t.claim(ctx, h.Name, h)
	if err != nil {
		return f, err
	}
	t.complete(&h.object, "H")
	if inserted, err := t.insertHost(ctx, h); !inserted {
		return f, cmp.Or(err, p.taken())
	}
	f.Outcome = policy.Added
	return f, nil
}
