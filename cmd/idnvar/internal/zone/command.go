// Package zone holds the commands that work on zone files.
package zone

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
)

// Command returns the zone command with its subcommands.
func Command() *cobra.Command {
	return cli.Group(&cobra.Command{
		Use:   "zone",
		Short: "Show, check and compare zone files",
		Long: `Show, check and compare zone files.

A zone file names a parent domain, its tables and its rules.`,
	},
		showCommand(),
		lintCommand(),
		diffCommand(),
	)
}

func oneZone(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("give one zone file")
	}
	return nil
}
