// Package zone holds the commands that work on zone files.
package zone

import (
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
)

// Command returns the zone command with its subcommands.
func Command() *cobra.Command {
	return cli.Group(&cobra.Command{
		Use:   "zone",
		Short: "Check and compare zone files",
		Long: `Check and compare zone files.

A zone file names a parent domain, its tables and its rules.`,
	},
		lintCommand(),
		diffCommand(),
	)
}
