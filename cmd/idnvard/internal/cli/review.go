package cli

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
	"github.com/idnvar/idnvar/eppext/epp"
)

func (a *app) reviewCommand() *cobra.Command {
	decide := func(use, short string, approved bool) *cobra.Command {
		var note string
		c := &cobra.Command{
			Use: use, Short: short, Args: cobra.ExactArgs(1),
			RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
				return r.Decide(c.Context(), whole(r, args[0]), approved, note)
			}),
		}
		c.Flags().StringVar(&note, "reason", "", "`text` for the registrar's service message")
		return c
	}
	list := &cobra.Command{Use: "list", Short: "List what waits, from the oldest domain", Args: cobra.NoArgs, RunE: a.with(existing, listReviews)}
	return group("review", "Decide on creates, promotions and new variants that wait for offline review", list,
		decide("approve DOMAIN", "Complete a create, or give a domain the variants that it asked for", true), decide("reject DOMAIN", "Undo a create, or take the new variants out of a domain", false))
}

// whole is [typed] for a command that gives its own refusal of a name that cannot be read.
func whole(r *registry.Registry, text string) epp.Name {
	if _, names, err := typed(r.Zones(), text); err == nil && !strings.Contains(text, ".") {
		return epp.Name(names[0].Unicode())
	}
	return epp.Name(text)
}

func listReviews(c *cobra.Command, r *registry.Registry, _ []string) error {
	reviews, err := r.Reviews(c.Context())
	if err != nil {
		return err
	}
	// The Unicode form comes last, where its width and direction upset no column.
	w := table(c, "CREATED\tREGISTRAR\tREGISTRANT\tDOMAIN\tUNICODE")
	for _, v := range reviews {
		name, err := charprep.Legacy.Prepare(string(v.Domain))
		if err != nil {
			return err
		}
		adding := ""
		for _, variant := range v.Variants {
			adding += ", adding " + shown(variant.Name)
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", v.Created.Format(time.RFC3339), v.Registrar,
			printable(string(cmp.Or(v.Registrant, "-"))), v.Domain, printable(name.Unicode()+adding))
	}
	return w.Flush()
}

func (a *app) statusCommand() *cobra.Command {
	var host bool
	var reason string
	change := func(use, short string, on bool) *cobra.Command {
		return &cobra.Command{
			Use: use, Short: short, Args: cobra.ExactArgs(2),
			RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, args []string) error {
				kind, name := epp.Domain, whole(r, args[0])
				if host {
					kind, name = epp.Host, epp.Name(args[0])
				}
				return r.SetStatus(c.Context(), kind, name, epp.Status{Value: epp.StatusValue(args[1]), Reason: reason}, on)
			}),
		}
	}
	add := change("add NAME STATUS", "Set a status, such as serverHold", true)
	add.Long = "Set a status. serverHold only takes a domain out of the DNS: its registrar could delete it and create it\n" +
		"again, or transfer it. To keep it, add serverDeleteProhibited, serverTransferProhibited and serverUpdateProhibited."
	add.Flags().StringVar(&reason, "reason", "", "`text` that the sponsor sees with the status")
	c := group("status", "Set and remove the server's statuses", add, change("remove NAME STATUS", "Remove a status", false))
	c.PersistentFlags().BoolVar(&host, "host", false, "NAME is a host, not a domain")
	return c
}
