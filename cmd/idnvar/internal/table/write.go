package table

// The commands whose output is a table.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
)

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import [flags] TABLE",
		Short: "Write a table of any format as TOML",
		Long:  "Write a table of any format as TOML, in the short form whenever that says the same.",
		Example: `  idnvar table import lgr-second-level-german.xml --output de.toml
  idnvar table import --lang sv characters.csv`,
	}
	return converts(cmd, func(w io.Writer, t *tables.Table) error { return t.WriteTOML(w) })
}

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export [flags] TABLE",
		Short:   "Write a table as RFC 7940 XML, the format that IANA takes",
		Example: "  idnvar table export de.toml --output de.xml",
	}
	return converts(cmd, func(w io.Writer, t *tables.Table) error {
		warnOfFindings(cmd, lint.Table(t, charprep.UTS46))
		for _, note := range view.ExportNotes(t) {
			cli.Notef(cmd, "%s", note)
		}
		return lgr.Write(w, t)
	})
}

func warnOfFindings(cmd *cobra.Command, found lint.Report) {
	const most = 5
	grave := slices.DeleteFunc(slices.Clone(found.Findings), func(f lint.Finding) bool { return f.Severity != lint.Error })
	for _, f := range grave[:min(len(grave), most)] {
		cli.Notef(cmd, "%s: error: %s", cli.Place(f.File, f.Line), f.Problem)
	}
	if warning := found.ExportWarning(); warning != "" {
		cli.Notef(cmd, "warning: %s", warning)
	}
}

func converts(cmd *cobra.Command, write func(io.Writer, *tables.Table) error) *cobra.Command {
	from, deliver := addLoader(cmd), addOutput(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		t, err := from.one(args)
		if err != nil {
			return err
		}
		var buf bytes.Buffer
		if err := write(&buf, t); err != nil {
			return err
		}
		return deliver(buf.Bytes())
	}
	return cmd
}

// addOutput adds --output, and returns the function that sends a whole table there.
func addOutput(cmd *cobra.Command) func([]byte) error {
	path := cmd.Flags().StringP("output", "o", "", "new `FILE` to write, instead of standard output")
	return func(data []byte) error {
		if *path == "" || *path == "-" {
			_, err := cmd.OutOrStdout().Write(data)
			return err
		}
		f, err := os.OpenFile(*path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			return fmt.Errorf("%s exists, and is left as it is; remove it or choose another name", *path)
		} else if err != nil {
			return err
		}
		_, err = f.Write(data)
		if err = errors.Join(err, f.Close()); err != nil {
			return errors.Join(err, os.Remove(*path)) // half a table may still load
		}
		return nil
	}
}
