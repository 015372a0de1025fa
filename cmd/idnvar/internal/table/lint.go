package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/lint"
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
			err = writeFindings(cmd.OutOrStdout(), found)
		}
		return cmp.Or(err, cli.Found(!found.Passed()))
	}
	return cmd
}

func writeFindings(out io.Writer, found lint.Report) error {
	w, style := bufio.NewWriter(out), term.StyleFor(out)
	colours := map[lint.Severity]func(string) string{lint.Error: style.Bad, lint.Warning: style.Caution, lint.Note: style.Dim}
	for _, f := range found.Findings {
		fmt.Fprintf(w, "%s: %s: %s %s\n", place(f.File, f.Line), colours[f.Severity](string(f.Severity)),
			display.Message(f.Problem), style.Dim("["+string(f.Code)+"]"))
		if f.Fix != "" {
			fmt.Fprintf(w, "  %s\n", display.Message(f.Fix))
		}
	}
	fmt.Fprintf(w, "%s, %s, %s\n", display.Count(found.Count(lint.Error), "error"), display.Count(found.Count(lint.Warning), "warning"), display.Count(found.Count(lint.Note), "note"))
	return w.Flush()
}

func place(file string, line int) string {
	if line == 0 {
		return display.Escape(file)
	}
	return fmt.Sprintf("%s:%d", display.Escape(file), line)
}
