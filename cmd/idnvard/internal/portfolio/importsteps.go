package portfolio

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/bulk"
	"github.com/idnvar/idnvar/policy"
)

// inZone returns the lines of a batch of domains that are in a zone. Its parents stay
// mixed, because the order of the lines is the age of the domains.
func inZone(batch []line, zone *policy.Zone) []line {
	return slices.DeleteFunc(slices.Clone(batch), func(l line) bool { return !zone.Contains(l.Domain.existing.Name) })
}

func importDomains(ctx context.Context, t *registry.Tx, batch []line) ([]Finding, error) {
	findings := make([]Finding, 0, len(batch))
	var held []*registry.Domain
	names := map[epp.Name]bool{}
	for _, zone := range t.Zones.All() {
		lines := inZone(batch, zone)
		results, err := importBundles(ctx, t, zone, lines)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			d := &lines[i].Domain.Domain
			f := Finding{Line: lines[i].number, Name: d.Name, Outcome: result.Outcome}
			if result.Problem != nil {
				f.Problem = result.Problem
			}
			if findings = append(findings, f); result.Outcome != policy.Skipped {
				held, names[d.Name] = append(held, d), true
			}
		}
	}
	// After a hand edit a domain may have a row and no bundle, or the reverse. An import mends both.
	hasRow, err := among(ctx, t, bulk.Lookup{Columns: "name", Table: "idnvard_domains", Key: "name"}, names)
	if err != nil {
		return nil, err
	}
	return findings, t.ImportDomains(ctx, slices.DeleteFunc(held, func(d *registry.Domain) bool {
		had := hasRow[d.Name]
		hasRow[d.Name] = true // since it may have two lines
		return had
	}))
}

// importBundles returns a result for each line, in order.
func importBundles(ctx context.Context, t *registry.Tx, zone *policy.Zone, lines []line) (results []policy.Imported, err error) {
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
	err = t.Ledger(zone).Import(ctx, domains, func(r policy.Imported) { results = append(results, r) })
	return results, err
}

// importHosts makes a finding of a refusal, and goes on.
func importHosts(ctx context.Context, t *registry.Tx, batch []line) ([]Finding, error) {
	findings := make([]Finding, len(batch))
	for i, l := range batch {
		outcome, err := t.ImportHost(ctx, l.Host)
		if registry.Failure(err) != nil {
			return nil, err
		}
		findings[i] = Finding{l.number, l.Host.Name, outcome, err}
	}
	return findings, nil
}
