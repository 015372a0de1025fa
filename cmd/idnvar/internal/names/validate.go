package names

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
)

func validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate [--lang TAG | --table FILE | --zone FILE] [flags] NAME...",
		Short: "Check names against a table or a zone",
		Long: `Check the first label of each name against a table or a zone.
With several tables a name must be valid in each. With none, say which built-in
tables accept it.`,
		Example: `  idnvar validate --lang de grüße.example
  idnvar validate café.example
  idnvar validate --zone zone.toml --format jsonl --input names.txt`,
	}
	from, format, list := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV), namelist.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := from.OpenOrBuiltins()
		if err != nil {
			return err
		}
		last := "key"
		if !s.HasTables() {
			last = "accepted_by"
		}
		columns := rowColumns("unicode", "ascii", "disposition", last)
		if s.HasLists() {
			columns = append(columns, "lists")
		}
		v := validator{newDocument(cmd, *format, columns...), s}
		if !s.IsZone() {
			v.footer = builtinNote(s)
		}
		return v.answer(cmd, list, args, cheapRun, v.validate)
	}
	return cmd
}

type validator struct {
	document
	source *workbench.Source
}

func (v *validator) validate(out *batch.Output, e namelist.Entry) (found bool) {
	got := workbench.Verdict{Input: e.Text, Err: e.Err}
	if e.Err == nil {
		got = v.source.Judge(e.Text)
	}
	name, disposition := got.Primary.Name, got.Primary.Disposition
	switch {
	case v.format == cli.CSV:
		last := strings.Join(workbench.TableNames(got.Accepting), ", ")
		if got.Err == nil && v.source.HasTables() {
			last = string(v.source.Zone.Key(name))
		}
		row := rowOf(e.Text, got.Err == nil, got.Refusal(), name.Unicode(), name.ASCII(), display.Escape(string(disposition)), last)
		if v.source.HasLists() {
			row = append(row, listsCell(got.Lists()))
		}
		out.Buf = record.AppendRow(out.Buf, row...)
	case v.format != cli.Text:
		out.Buf = v.after(got.AppendJSON(v.before(out.Buf, out.First)))
	case got.Err != nil:
		out.Buf = appendRefusal(out.Buf, v.style, e.Text, got.Refusal(), otherTables(v.source, got))
	default:
		out.Buf = appendLine(out.Buf, display.Name(name.Unicode()), name.ASCII(), v.style.Primary(disposition))
		out.Buf = appendNotes(out.Buf, acceptedBy(workbench.TableNames(got.Accepting)), deviation(workbench.DeviationOf(v.source.Profile(), e.Text)))
	}
	if v.format == cli.Text && v.source.HasLists() {
		for _, l := range got.Lists() {
			out.Buf = appendNotes(out.Buf, l.String())
		}
	}
	return !got.Registrable()
}

func listsCell(lists []workbench.Listed) string {
	entries := make([]string, len(lists))
	for i, l := range lists {
		entries[i] = l.List + ": " + l.Label
	}
	return strings.Join(entries, "; ")
}
