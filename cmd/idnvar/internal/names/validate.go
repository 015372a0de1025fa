package names

import (
	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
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
		v := validator{newDocument(cmd, *format, rowColumns("unicode", "ascii", "disposition", last)...), s}
		return v.answer(cmd, list, args, cheapRun, v.validate)
	}
	return cmd
}

type validator struct {
	document
	source *source.Source
}

// A verdict is what validate finds of one entry.
type verdict struct {
	name      charprep.Name // zero if the profile refuses it
	primary   variants.Variant
	accepting []*variants.Table // only when no table was named
	err       error
}

func judge(s *source.Source, e namelist.Entry) (v verdict) {
	if v.name, v.err = prepare(s, e); v.err != nil {
		return v
	}
	if !s.HasTables() {
		if v.accepting = s.Accepting(v.name); len(v.accepting) == 0 {
			v.err = errNoTable
			return v
		}
	}
	v.primary, v.err = s.Validate(v.name)
	return v
}

// found reports whether nobody could have the name.
func (v *verdict) found() bool { return v.err != nil || v.primary.Disposition == tables.Blocked }

func (v *validator) validate(out *batch.Output, e namelist.Entry) (found bool) {
	got := judge(v.source, e)
	name, disposition := got.primary.Name, got.primary.Disposition
	switch {
	case v.format == cli.CSV:
		last := joinTables(got.accepting)
		if got.err == nil && v.source.HasTables() {
			last = string(v.source.Zone.Key(name))
		}
		out.Buf = appendRow(out.Buf, e, got.err, name.Unicode(), name.ASCII(), term.Escape(string(disposition)), last)
	case v.format != cli.Text:
		out.Buf = v.closeObject(got.appendMembers(v.openAnswer(out, e, got.err), v.source))
	case got.err != nil:
		out.Buf = appendRefusal(out.Buf, v.style, e.Text, got.err, otherTables(v.source, got.name, got.err))
	default:
		out.Buf = appendLine(out.Buf, term.Name(name.Unicode()), name.ASCII(), v.style.Disposition(disposition))
		out.Buf = appendNotes(out.Buf, acceptedBy(got.accepting), deviation(v.source.Profile(), e.Text))
	}
	return got.found()
}

// appendMembers appends "primary" with "key" or "accepted_by", if the name is valid.
func (v *verdict) appendMembers(b []byte, s *source.Source) []byte {
	if v.err != nil {
		return b
	}
	b = record.AppendName(append(b, `,"primary":`...), v.primary.Name, v.primary.Disposition)
	if s.HasTables() {
		return record.AppendString(append(b, `,"key":`...), string(s.Zone.Key(v.primary.Name)))
	}
	b = append(b, `,"accepted_by":[`...)
	for i, t := range v.accepting {
		b = record.AppendString(comma(b, i), t.Name())
	}
	return append(b, ']')
}

// comma appends what goes before element i of a JSON array or object.
func comma(b []byte, i int) []byte {
	if i > 0 {
		return append(b, ',')
	}
	return b
}
