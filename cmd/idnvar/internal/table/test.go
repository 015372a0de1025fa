package table

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/examples"
)

func testCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [flags] TABLE",
		Short: "Check a table against the examples that it carries",
		Long: `Check a table against the examples that it carries. The exit status is 1 if one
fails, or if there are none. An example looks like this:

  [[example]]
  label       = "grüße"
  recommended = ["gruesse"]
  reserved    = ["grueße", "grüsse"]`,
		Example: "  idnvar table test de.toml",
	}
	from, format, profile := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := from.one(args)
		if err != nil {
			return err
		}
		results, err := examples.Run(t, *profile)
		if err != nil {
			return err
		}
		if len(results.Examples) == 0 {
			cli.Notef(cmd, "%s has no examples, so nothing was tested; see 'idnvar table test --help'", t.File)
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), results)
		} else {
			err = writeResults(cmd.OutOrStdout(), t.File, results)
		}
		return cmp.Or(err, cli.Found(!results.Passed()))
	}
	return cmd
}

func writeResults(out io.Writer, file string, results examples.Report) error {
	w, style := bufio.NewWriter(term.Wrapped(out)), term.StyleFor(out)
	for _, r := range results.Examples {
		if !r.Passed {
			fmt.Fprintf(w, "%s: %s: %s\n", cli.Place(file, r.Line), display.Name(r.Label), style.Bad("failed"))
		}
		for _, problem := range r.Problems {
			fmt.Fprintf(w, "  %s\n", display.Message(problem))
		}
	}
	fmt.Fprintf(w, "%d of %s passed\n", len(results.Examples)-results.Failures(), display.Count(len(results.Examples), "example"))
	return w.Flush()
}
