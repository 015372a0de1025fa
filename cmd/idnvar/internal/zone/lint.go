package zone

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zonelint"
	"github.com/idnvar/idnvar/tables"
)

func lintCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lint [flags] FILE",
		Short: "Find what a zone's tables get wrong together",
		Long: `Find the mistakes in a zone file, and what its tables get wrong together: look-alikes
that nothing relates, tables that disagree on a character, labels that mix scripts,
letters that are erased from the key, missing aliases and addresses, and newer
editions of built-in tables.

The exit status is 1 if there is an error or a warning. For one table by itself, use
idnvar table lint.`,
		Example: `  idnvar zone lint zone.toml
  idnvar zone lint --format json zone.toml`,
		Args: oneZone,
	}
	format := cli.FormatFlag(cmd, cli.JSON)
	cli.EncodingFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var found zonelint.Report
		zone, text, err := source.ReadZoneText(cmd, args[0])
		if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
			found, err = zonelint.Mistakes(mistakes), nil
		} else if err == nil {
			found, err = zonelint.Zone(zone, args[0], text)
			found.Findings = append(zonelint.Reading(zone, args[0]), found.Findings...)
		}
		if err != nil {
			return err
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), found)
		} else {
			err = cli.WriteFindings(cmd.OutOrStdout(), found.Plain())
		}
		return cmp.Or(err, cli.Found(!found.Plain().Passed()))
	}
	return cmd
}
