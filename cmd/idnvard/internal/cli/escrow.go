package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/registry"
)

func (a *app) escrowCommand() *cobra.Command {
	var origin string
	c := &cobra.Command{
		Use: "escrow", Short: "Write the IDN objects of an escrow deposit: tables, variants and withheld names", Args: cobra.NoArgs,
		Long: "Write an rde:deposit (RFC 9022) with an idnTableRef for each table, and an NNDN for each provisioned variant\n" +
			"and withheld name, to be merged into the registry's own deposit. It reads one snapshot and changes nothing.",
		Example: "  idnvard escrow --zone example.toml > idn.xml",
		PreRun:  func(*cobra.Command, []string) { a.options.NoMigrate = true }, // the wrong database must not pass for an empty registry
		RunE: a.with(zones|existing, func(c *cobra.Command, r *registry.Registry, _ []string) error {
			parents := r.Parents()
			if origin != "" {
				parent, err := served(parents, origin)
				if err != nil {
					return fmt.Errorf("--origin: %w", err)
				}
				parents = []registry.Parent{parent}
			}
			if err := r.NeedInForce(c.Context()); err != nil {
				return err
			}
			return r.Escrow(c.Context(), c.OutOrStdout(), parents)
		}),
	}
	c.Flags().StringVar(&origin, "origin", "", "the `name` of the one parent to write (default all of them)")
	return c
}
