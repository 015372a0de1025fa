package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/policy"
)

// An act is a [policy.Act].
type act struct {
	Time        time.Time       `json:"time"`
	Kind        policy.ActKind  `json:"act"`
	Zone        charprep.Name   `json:"zone"`
	Reason      string          `json:"reason"`
	Domains     []charprep.Name `json:"domains,omitempty"`
	From        []party         `json:"from,omitempty"`
	To          *party          `json:"to,omitempty"`
	Differences []string        `json:"differences,omitempty"`
}

func (a *app) historyCommand() *cobra.Command {
	format := asText
	c := &cobra.Command{
		Use: "history [NAME]", Short: "List the overrides, joins, moves and changes of policy, or those of one domain", Args: cobra.MaximumNArgs(1),
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
			all, err := history(c.Context(), r, args)
			out := jsonList{out: c.OutOrStdout(), member: "acts"}
			for i := 0; i < len(all) && err == nil; i++ {
				if format == asJSON {
					err = addTo(&out, all[i])
				} else {
					_, err = fmt.Fprintln(c.OutOrStdout(), printable(all[i].text()))
				}
			}
			if err == nil && format == asJSON {
				return endList(&out, "count", len(all))
			} else if err == nil && len(all) == 0 {
				fmt.Fprintln(c.ErrOrStderr(), "history: none")
			}
			return err
		}),
	}
	format.addFlag(c)
	return c
}

func history(ctx context.Context, r *registry.Registry, args []string) (all []act, _ error) {
	zones, name := r.Zones().All(), charprep.Name{}
	if zone, names, err := typed(r.Zones(), args...); err != nil {
		return nil, err
	} else if zone != nil {
		zones, name = []*policy.Zone{zone}, names[0]
	}
	for _, zone := range zones {
		acts, err := r.Ledger(zone).History(ctx, name)
		if err != nil {
			return nil, err
		}
		for _, done := range acts {
			if i := slices.IndexFunc(done.Domains, func(d charprep.Name) bool { return d.ASCII() == name.ASCII() }); i > 0 { // it may be among thousands
				done.Domains[0], done.Domains[i] = done.Domains[i], done.Domains[0]
			}
			a := act{done.Time.Truncate(time.Millisecond), done.Kind, zone.Name(), done.Reason, done.Domains, nil, partyOf(done.To), done.Differences}
			for _, h := range done.From {
				a.From = append(a.From, party(h))
			}
			all = append(all, a)
		}
	}
	slices.SortStableFunc(all, func(a, b act) int { return a.Time.Compare(b.Time) })
	return all, nil
}

func (a act) text() string {
	const mostNames = 10
	var names []string
	for _, name := range a.Domains[:min(len(a.Domains), mostNames)] {
		names = append(names, name.Unicode())
	}
	if more := len(a.Domains) - mostNames; more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	if a.Kind == policy.ActPolicy {
		names = []string{"of zone " + a.Zone.Unicode()}
	}
	lines := []string{fmt.Sprintf("%s  %s %s", a.Time.Format(time.RFC3339), a.Kind, strings.Join(names, ", "))}
	for _, from := range a.From {
		lines = append(lines, "from "+holderText(policy.Holder(from)))
	}
	if a.To != nil {
		lines = append(lines, "to "+holderText(policy.Holder(*a.To)))
	}
	lines = append(append(lines, a.Differences...), "reason: "+cmp.Or(a.Reason, "none was given"))
	return strings.Join(lines, "\n  ")
}
