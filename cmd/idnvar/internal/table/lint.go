package table

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/tables"
)

func lintCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lint [flags] TABLE",
		Short: "Find what a table gets wrong, or may not mean",
		Long: `Find what a table gets wrong, or may not mean.

An error is something that can never take effect as written, a warning takes effect
but may surprise, and a note is harmless. The exit status is 1 if there is an error
or a warning.`,
		Example: `  idnvar table lint de.toml
  idnvar table lint --profile nameprep de`,
	}
	from, format, profile := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var found lint.Report
		t, warnings, err := from.withWarnings(args)
		if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
			found = lint.Mistakes(mistakes)
		} else if err != nil {
			return err
		} else {
			found = lint.Table(t, *profile, warnings...)
		}

		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), found)
		} else {
			err = cli.WriteFindings(cmd.OutOrStdout(), found)
		}
		return cmp.Or(err, cli.Found(!found.Passed()))
	}
	return cmd
}
