package cli

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/policy"
)

func (a *app) reindexCommand() *cobra.Command {
	return &cobra.Command{
		Use: "reindex", Short: "Rebuild the keys of zones whose tables have changed, and list related domains", Args: cobra.NoArgs,
		Long: "Rebuild the keys of zones whose tables have changed, and list the domains that are related.\n" +
			"They all stay registered. If it is stopped, run it again and it goes on from there.\n" +
			"The exit status is 1 if some are, or may be, related against the zone's policy.",
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			for _, zone := range r.Zones().All() {
				p := newProgress(c.ErrOrStderr(), fmt.Sprintf("bundles of %s reindexed", zone.Name()))
				if err := r.Ledger(zone).Reindex(c.Context(), p.set); err != nil {
					return err
				}
				p.print()
			}
			return reportGroups(c, r)
		}),
	}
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
func judge(zone *policy.Zone, g policy.Group) verdict {
	holder := g.Records[0].Holder
	somebody := policy.Holder{Registrar: holder.Registrar, Registrant: "somebody"}
	switch {
	case g.Conflict:
		return conflict
	case zone.Conflicts() == policy.SameHolder && holder.Registrant == "" && !zone.SameHolder(holder, somebody):
		return unclear
	}
	return related
}

// reportGroups lists related domains, and returns errFound if any need a decision.
// It ends with their number, since a large zone has many groups that need none.
func reportGroups(c *cobra.Command, r *registry.Registry) error {
	counts := make(map[verdict]int)
	for _, zone := range r.Zones().All() {
		for g, err := range r.Ledger(zone).Groups(c.Context()) {
			if err != nil {
				return err
			}
			v := judge(zone, g)
			counts[v]++
			if _, err := io.WriteString(c.OutOrStdout(), describeGroup(v, g)); err != nil {
				return err
			}
		}
	}
	if len(counts) > 0 {
		fmt.Fprintf(c.ErrOrStderr(), "groups: %d conflict and %d unclear, which need a decision; %d related, which need none\n",
			counts[conflict], counts[unclear], counts[related])
	}
	if counts[conflict]+counts[unclear] > 0 {
		return errFound
	}
	return nil
}

func describeGroup(v verdict, g policy.Group) string {
	text := string(v) + ":\n"
	for _, r := range g.Records {
		text += fmt.Sprintf("  %s  registrar %q, registrant %q", r.Name.ASCII(), r.Holder.Registrar, r.Holder.Registrant)
		if r.Primary != r.Name && !r.Primary.IsZero() {
			text += ", variant of " + r.Primary.ASCII()
		}
		if r.Name.IsIDN() {
			text += "  " + printable(r.Name.Unicode())
		}
		text += "\n"
	}
	return text
}

// A progress prints a count every few seconds, in lines that suit a log too.
type progress struct {
	out   io.Writer
	what  string
	count int
	last  time.Time
}

func newProgress(out io.Writer, what string) *progress {
	return &progress{out: out, what: what, last: time.Now()}
}

func (p *progress) set(count int) {
	if p.count = count; time.Since(p.last) >= 5*time.Second {
		p.print()
	}
}

func (p *progress) print() {
	p.last = time.Now()
	fmt.Fprintln(p.out, p.count, p.what)
}
