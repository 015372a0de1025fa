package names

import (
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

func normalizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "normalize [flags] NAME...",
		Short: "Give the Unicode and ASCII forms of names",
		Long:  "Check names against the IDNA rules alone, with no table, and give their Unicode and ASCII forms.",
		Example: `  idnvar normalize Grüße.example xn--mnchen-3ya.example
  idnvar normalize --profile nameprep straße.example
  idnvar normalize --format csv --input names.txt`,
	}
	profile, format, list := cli.ProfileFlag(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV), namelist.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		n := normalizer{newDocument(cmd, *format, rowColumns("unicode", "ascii")...), *profile}
		return n.answer(cmd, list, args, cheapRun, n.normalize)
	}
	return cmd
}

type normalizer struct {
	document
	profile charprep.Profile
}

func (n *normalizer) normalize(out *batch.Output, e namelist.Entry) (refused bool) {
	got := workbench.Normalized{Input: e.Text, Err: e.Err}
	if e.Err == nil {
		got = workbench.Normalize(n.profile, e.Text)
	}
	name, err := got.Name, got.Err
	switch {
	case n.format == cli.CSV:
		out.Buf = appendRow(out.Buf, e.Text, got.Refusal(), name.Unicode(), name.ASCII())
	case n.format != cli.Text:
		out.Buf = n.after(got.AppendJSON(n.before(out.Buf, out.First)))
	case err != nil:
		out.Buf = appendRefusal(out.Buf, n.style, e.Text, got.Refusal())
	default:
		out.Buf = appendLine(out.Buf, display.Name(name.Unicode()), name.ASCII())
		out.Buf = appendNotes(out.Buf, deviation(workbench.DeviationOf(n.profile, e.Text)))
	}
	return err != nil
}
