package portfolio

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/policy"
)

// inZone returns the lines of a batch of domains that are in a zone. Its parents stay
// mixed, because the order of the lines is the age of the domains.
func inZone(batch []line, zone *policy.Zone) []line {
	return slices.DeleteFunc(slices.Clone(batch), func(l line) bool { return !zone.Contains(l.Domain.existing.Name) })
}

func importDomains(ctx context.Context, t *registry.Tx, batch []line) ([]Finding, error) {
	findings := make([]Finding, 0, len(batch))
	var added []*registry.Domain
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
			if findings = append(findings, f); result.Outcome == policy.Added {
				added = append(added, d)
			}
		}
	}
	return findings, t.ImportDomains(ctx, added)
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
