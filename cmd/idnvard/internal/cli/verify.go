package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

type discrepancy struct {
	Kind policy.DiscrepancyKind `json:"kind"`
	workbench.Name
	Registry  *party `json:"registry,omitempty"`
	Ledger    *party `json:"ledger,omitempty"`
	VariantOf string `json:"variant_of,omitempty"` // in the ledger
}

// A party is a [policy.Holder].
type party struct {
	Registrar  string `json:"registrar"`
	Registrant string `json:"registrant,omitempty"`
}

// partyOf returns nil for no holder.
func partyOf(h policy.Holder) *party {
	if h == (policy.Holder{}) {
		return nil
	}
	return new(party(h))
}

func (a *app) verifyCommand() *cobra.Command {
	format := asText
	c := &cobra.Command{
		Use: "verify", Short: "Compare the ledger with the registry's own domains", Args: cobra.NoArgs,
		Long: "List the domains that the ledger lacks, that only the ledger has, that the two give different holders, or\n" +
			"whose names in the ledger are damaged. Importing a domain again mends all but its holder.\n" +
			"It reads one snapshot and changes nothing. The exit status is 1 if they differ.",
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			ctx, out, compared := c.Context(), jsonList{out: c.OutOrStdout(), member: "differences"}, 0
			found := 0
			err := r.View().Do(ctx, registry.Read, func(t *registry.Tx) error {
				for _, zone := range t.Zones.All() {
					counted := func(yield func(policy.Existing, error) bool) {
						t.Holders(ctx, zone)(func(d policy.Existing, err error) bool { compared++; return yield(d, err) })
					}
					for d, err := range t.Ledger(zone).Verify(ctx, counted) {
						if found++; err == nil && format == asJSON {
							err = addTo(&out, discrepancyOf(d))
						} else if err == nil {
							_, err = fmt.Fprintln(c.OutOrStdout(), discrepancyText(d))
						}
						if err != nil {
							return err
						}
					}
				}
				return nil
			})
			if err == nil && format == asJSON {
				err = endList(&out, "domains", compared)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(c.ErrOrStderr(), "%s compared with the ledger: %s\n", display.Count(compared, "domain"), display.Count(found, "difference"))
			if found > 0 {
				return errFound
			}
			return nil
		}),
	}
	format.addFlag(c)
	return c
}

func discrepancyOf(d policy.Discrepancy) discrepancy {
	out := discrepancy{Kind: d.Kind, Name: workbench.NameOf(d.Name), Registry: partyOf(d.Registry), Ledger: partyOf(d.Ledger.Holder)}
	if d.Kind == policy.Missing {
		out.VariantOf = d.Ledger.Primary.ASCII()
	}
	return out
}

func discrepancyText(d policy.Discrepancy) string {
	text := fmt.Sprintf("%s: %s ", d.Kind, shown(d.Name))
	switch {
	case d.Kind == policy.Extra:
		return text + "is only in the ledger, for " + holderText(d.Ledger.Holder)
	case d.Kind == policy.Damaged:
		return text + "has a name in the ledger with a wrong key or holder, so strangers could get its variants"
	case d.Kind != policy.Missing:
		return text + "is held by " + holderText(d.Registry) + ", but in the ledger by " + holderText(d.Ledger.Holder)
	case !d.Ledger.Primary.IsZero():
		return text + "is a domain, but the ledger has it as a variant of " + shown(d.Ledger.Primary)
	}
	return text + "is not in the ledger, so strangers could get its variants"
}
