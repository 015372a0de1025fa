package cli

import (
	"context"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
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

// A verdict heads a group of related domains in a report.
type verdict string

const (
	conflict verdict = "conflict" // the zone's policy forbids it
	unclear  verdict = "unclear"  // it may, for all that the registry knows
	related  verdict = "related"
)

// judge finds a group unclear if its domains are one holder's only because they
// all lack a registrant: they could belong to any customers of that registrar.
// Under first-come that matters only for one label under two parents.
func judge(zone *policy.Zone, g policy.Group) verdict {
	if g.Conflict {
		return conflict
	}
	seen := map[string]bool{}
	for _, r := range g.Records {
		bound := zone.Conflicts() == policy.SameHolder || seen[r.Name.Label()]
		somebody := policy.Holder{Registrar: r.Holder.Registrar, Registrant: "somebody"}
		if seen[r.Name.Label()] = true; bound && r.Holder.Registrant == "" && !zone.SameHolder(r.Holder, somebody) {
			return unclear
		}
	}
	return related
}

// A tally counts groups by their verdicts.
type tally struct {
	Conflict int `json:"conflict"`
	Unclear  int `json:"unclear"`
	Related  int `json:"related"`
}

func (t *tally) add(v verdict) {
	switch v {
	case conflict:
		t.Conflict++
	case unclear:
		t.Unclear++
	case related:
		t.Related++
	}
}

// A summary ends a report, since a large zone has many groups that need no decision.
type summary struct {
	All tally `json:"all"`
	New tally `json:"new"`
	// Undated are the groups that cannot be called new or old.
	Undated tally `json:"undated"`
}

// reportGroups is the report as text.
func reportGroups(c *cobra.Command, r *registry.Registry) error {
	_, err := report(c, asText, ledgers(r), (*policy.Ledger).Groups)
	return err
}

// A groupLister is [policy.Ledger.Groups] or [policy.Ledger.PreviewGroups].
type groupLister func(*policy.Ledger, context.Context) iter.Seq2[policy.Group, error]

// report lists related domains as they are found, and returns errFound if any need a decision.
func report(c *cobra.Command, f format, all []*policy.Ledger, groups groupLister) (s summary, _ error) {
	w := f.writer(c)
	for _, l := range all {
		for g, err := range groups(l, c.Context()) {
			if err != nil {
				return s, err
			}
			v := judge(l.Zone(), g)
			if s.All.add(v); g.Novelty == policy.NewGroup {
				s.New.add(v)
			} else if g.Novelty == "" {
				s.Undated.add(v)
			}
			if err := w.group(l.Zone(), v, g); err != nil {
				return s, err
			}
		}
	}
	if err := w.end(s); err != nil || s.All.Conflict+s.All.Unclear == 0 {
		return s, err
	}
	return s, errFound
}
