package table

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/changes"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [flags] OLD NEW",
		Short: "Show what changes in meaning between two tables, and its impact on names",
		Long: `Show what changes in meaning between two tables, which may be in different formats.

With --input, a list of registered names, it also shows the impact: names that become
invalid, every change to their variants, and names that become related to each other.
The exit status is 1 if the meaning changes. Another version, date or description is
shown, but does not count.`,
		Example: `  idnvar table diff de mine.toml
  idnvar table diff old.xml new.toml --input registered.txt --format html > change.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML, cli.CSV), report.AddLimit(cmd)
	names, profile := namelist.AddFlags(cmd).WithHolders(), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 2 {
			return cli.Usagef("give two tables, the old and the new: each a file, or the tag of a built-in table%s", namelist.Hint(args[min(2, len(args)):]))
		}
		before, err := from.load(args[0])
		if err != nil {
			return err
		}
		after, err := from.load(args[1])
		if err != nil {
			return err
		}
		c := diff.Tables(before, after)
		if names.Given() {
			list, err := names.Open(nil)
			if err != nil {
				return err
			}
			prepare := func(text string) (charprep.Name, error) { return workbench.Prepare(*profile, text) }
			c.Impact, err = impact.OfTables(cmd.Context(), before, after, list.Registered(prepare))
			if list.Close(); err != nil {
				return err
			}
			c.Impact.Conclusion.ReadInPart(from.doubted...)
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), c)
		} else {
			r := report.New(cmd.OutOrStdout(), *format, fmt.Sprintf("From %s to %s", args[0], args[1]), languageOf(after))
			changes.WriteDoubts(r, c.Impact, from.doubted)
			WriteDiff(r, c, most.Under(*format))
			err = r.End()
		}
		return cmp.Or(err, cli.Found(!c.Quiet()))
	}
	return cmd
}

// WriteDiff writes a section with at most so many rows, or with 0 all. So do the other reports.
func WriteDiff(r report.Writer, c diff.Report, most int) {
	switch {
	case len(c.Changes) > 0:
		r.Paragraph(display.Count(len(c.Changes), "change"))
	case c.Identical:
		r.Paragraph("No change: the two tables give the same results.")
	case c.Impact != nil && c.Impact.Affected > 0:
		r.Paragraph("The two tables put things differently, and only the names show how that matters.")
	default:
		r.Paragraph("No change found, though the two tables put things differently.")
	}
	changes.WriteSummary(r, c.Impact)
	changes.WriteImpact(r, c.Impact, most)
	changes.Write(r, "", c.Changes, most)
	report.Section(r, 0, c.Metadata, "What the table says of itself", []string{"Change", "What", "Text"}, func(c diff.Change) []report.Markup { return changes.Row(r, c) })
}
