package names

import (
	"iter"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/batch"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/internal/collect"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/variants"
)

const (
	defaultLimit = 20
	surveyLimit  = 5 // in text with no table, where a name may be shown under a dozen
)

func variantsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "variants [--lang TAG | --table FILE | --zone FILE] [flags] NAME...",
		Short: "Show the primary, recommended and reserved sets of names",
		Long: `Show the three sets of each name:

  primary      the name applied for, normalised
  recommended  the variants that are provisioned with it
  reserved     every other variant: its holder may activate the allocatable ones

With several tables a name must be valid in each, and the sets are their union.
With none, show it under each built-in table that accepts it, grouping those that agree.

With a zone, also show what a create would provision, and what the other tables and
parents keep from strangers.`,
		Example: `  idnvar variants café
  idnvar variants --lang de probestück.example
  idnvar variants --table arabic.xml --format html مكان > preview.html
  idnvar variants --zone zone.toml --limit 0 --format jsonl --input names.txt`,
	}
	from, format, list := source.AddFlags(cmd), cli.FormatFlag(cmd, cli.JSON, cli.JSONL, cli.CSV, cli.HTML), namelist.AddFlags(cmd)
	limit := cmd.Flags().Int("limit", defaultLimit, "list at most `N` names of each set; 0 lists them all")
	cli.Complete(cmd, "limit")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return cli.Usagef("--limit cannot be negative; 0 lists everything")
		}
		collect.Seldom()
		s, err := from.OpenOrBuiltins()
		if err != nil {
			return err
		}
		columns := rowColumns("set", "unicode", "ascii", "disposition", "unlisted")
		if s.IsZone() {
			columns = append(columns, "status", "table")
		} else if !s.HasTables() {
			columns = append(columns, "accepted_by")
			if *format == cli.Text && !cmd.Flags().Changed("limit") {
				*limit = surveyLimit
			}
		}
		l := lister{newDocument(cmd, *format, columns...), s, *limit}
		l.title, l.footer = "Variants", builtinNote(s)
		return l.answer(cmd, list, args, costlyRun, l.list)
	}
	return cmd
}

type lister struct {
	document
	source *workbench.Source
	limit  int
}

func (l *lister) list(out *batch.Output, e namelist.Entry) (found bool) {
	if e.Err != nil {
		return l.write(out, &workbench.Listing{Verdict: workbench.Verdict{Input: e.Text, Err: e.Err}})
	}
	if l.source.HasTables() {
		got := l.source.List(e.Text, l.limit)
		return l.write(out, &got)
	}
	for _, got := range l.source.Survey(e.Text, l.limit) {
		found = l.write(out, &got) || found
		out.First = false
	}
	return found
}

func (l *lister) write(out *batch.Output, got *workbench.Listing) (found bool) {
	switch l.format {
	case cli.Text:
		l.writeText(out, got)
	case cli.HTML:
		l.writeHTML(out, got)
	case cli.CSV:
		l.writeCSV(out, got)
	default:
		out.Buf = l.after(got.AppendJSON(l.before(out.Buf, out.First), func(b []byte) ([]byte, bool) {
			out.Buf = b
			more := out.Spill()
			return out.Buf, more
		}))
	}
	return !got.Passed()
}

// members lists a set for as long as out takes more.
func members(out *batch.Output, s *workbench.Set) iter.Seq[variants.Variant] {
	return func(yield func(variants.Variant) bool) {
		s.Members(func(v variants.Variant) bool { return yield(v) && out.Spill() })
	}
}
