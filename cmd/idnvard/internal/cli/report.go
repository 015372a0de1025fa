package cli

import (
	"context"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/idnvar/idnvar/policy"
)

func (a *app) reportCommand() *cobra.Command {
	format := asText
	c := &cobra.Command{
		Use: "report", Short: "List related domains again, as the latest reindex did", Args: cobra.NoArgs,
		Long: "List the domains that are related now, and mark the groups that the latest change of tables made.\n" +
			"The exit status is 1 if some are, or may be, related against the zone's policy.",
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			if err := r.NeedInForce(c.Context()); err != nil {
				return fmt.Errorf("%w; idnvard reindex --dry-run reports on tables that are not in force", err)
			}
			return reportChange(c, format, ledgers(r), (*policy.Ledger).Groups)
		}),
	}
	format.addFlag(c)
	return c
}

// ledgers returns one for each zone file.
func ledgers(r *registry.Registry) (all []*policy.Ledger) {
	for _, zone := range r.Zones().All() {
		all = append(all, r.Ledger(zone))
	}
	return all
}

// reportGroups is the report as text.
func reportGroups(c *cobra.Command, r *registry.Registry) error {
	_, err := report(c, asText, ledgers(r), (*policy.Ledger).Groups)
	return err
}

// A groupLister is [policy.Ledger.Groups] or [policy.Ledger.PreviewGroups].
type groupLister func(*policy.Ledger, context.Context) iter.Seq2[policy.Group, error]

// report lists related domains as they are found, and returns errFound if any need a decision.
func report(c *cobra.Command, f format, all []*policy.Ledger, list groupLister) (s groups.Counts, _ error) {
	w := f.writer(c)
	for _, l := range all {
		for g, err := range list(l, c.Context()) {
			if err != nil {
				return s, err
			}
			s.Add(g)
			if err := w.group(groups.Of(l.Zone(), g)); err != nil {
				return s, err
			}
		}
	}
	if err := w.end(s); err != nil || s.All.Conflict+s.All.Unclear == 0 {
		return s, err
	}
	return s, errFound
}
