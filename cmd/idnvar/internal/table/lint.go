package table

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/lint"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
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
		var findings []lint.Finding
		t, err := from.one(args)
		if mistakes, ok := errors.AsType[tables.Mistakes](err); ok {
			findings = lint.Mistakes(mistakes)
		} else if err != nil {
			return err
		} else {
			findings = lint.Table(t, *profile)
		}

		count := map[lint.Severity]int{}
		for _, f := range findings {
			count[f.Severity]++
		}
		if *format == cli.JSON {
			err = writeJSON(cmd.OutOrStdout(), map[string][]lint.Finding{"findings": findings})
		} else {
			err = writeFindings(cmd.OutOrStdout(), findings, count)
		}
		if err != nil {
			return err
		}
		return cli.Found(count[lint.Error]+count[lint.Warning] > 0)
	}
	return cmd
}

func writeFindings(out io.Writer, findings []lint.Finding, count map[lint.Severity]int) error {
	w, style := bufio.NewWriter(out), term.StyleFor(out)
	colours := map[lint.Severity]func(string) string{lint.Error: style.Bad, lint.Warning: style.Caution, lint.Note: style.Dim}
	for _, f := range findings {
		fmt.Fprintf(w, "%s: %s: %s %s\n", place(f.File, f.Line), colours[f.Severity](string(f.Severity)),
			term.Message(f.Problem), style.Dim("["+string(f.Code)+"]"))
		if f.Fix != "" {
			fmt.Fprintf(w, "  %s\n", term.Message(f.Fix))
		}
	}
	fmt.Fprintf(w, "%s, %s, %s\n", term.Count(count[lint.Error], "error"), term.Count(count[lint.Warning], "warning"), term.Count(count[lint.Note], "note"))
	return w.Flush()
}

func place(file string, line int) string {
	if line == 0 {
		return term.Escape(file)
	}
	return fmt.Sprintf("%s:%d", term.Escape(file), line)
}
