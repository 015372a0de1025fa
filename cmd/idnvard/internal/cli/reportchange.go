package cli

// A list of groups is not all that an operator needs to hear of a change. An empty one
// may mean a misspelt zone, and a parent that the file has lost is in none.

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/internal/groups"
	"github.com/idnvar/idnvar/policy"
)

// reportChange is the report on a change of tables. It returns errFound for domains that
// no zone has any more, too.
func reportChange(c *cobra.Command, f format, all []*policy.Ledger, list groupLister) error {
	unserved := false
	for _, l := range all {
		if err := warnIfEmpty(c.Context(), c.ErrOrStderr(), l); err != nil {
			return err
		}
		dropped, err := l.Dropped(c.Context())
		if err != nil {
			return err
		}
		for _, parent := range dropped {
			if !slices.ContainsFunc(all, func(other *policy.Ledger) bool { return hasParent(other.Zone(), parent.ASCII()) }) {
				unserved = true
				fmt.Fprintf(c.ErrOrStderr(), "warning: %s has domains, but this change takes it out of zone %s: "+
					"they are not served until it is put back, or reindexed and served with a zone file of its own\n", parent, l.Zone().Name())
			}
		}
	}
	s, err := report(c, f, all, list)
	if err == nil && f == asText && s.All == (groups.Tally{}) {
		fmt.Fprintln(c.ErrOrStderr(), "groups: none")
	}
	if err == nil && unserved {
		return errFound
	}
	return err
}

func hasParent(zone *policy.Zone, ascii string) bool {
	return slices.ContainsFunc(zone.Parents(), func(parent *policy.Zone) bool { return parent.Name().ASCII() == ascii })
}

func warnIfEmpty(ctx context.Context, out io.Writer, l *policy.Ledger) error {
	for _, err := range l.Bundles(ctx) {
		return err
	}
	fmt.Fprintf(out, "warning: this database has no domains in zone %s\n", l.Zone().Name())
	return nil
}
