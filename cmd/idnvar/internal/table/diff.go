package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/diff"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/impact"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [flags] OLD NEW",
		Short: "Show what changes in meaning between two tables, and its impact on names",
		Long: `Show what changes in meaning between two tables, which may be in different formats.

With --input, a list of registered names, it also shows the impact: names that become
invalid, every change to their variants, and names that become related to each other.
The exit status is 1 if anything changes.`,
		Example: `  idnvar table diff de mine.toml
  idnvar table diff old.xml new.toml --input registered.txt --format html > change.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML), addLimit(cmd)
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
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), c)
		} else {
			r := newReport(cmd.OutOrStdout(), *format, fmt.Sprintf("From %s to %s", args[0], args[1]), languageOf(after))
			writeDiff(r, c, most.under(*format))
			err = r.end()
		}
		return cmp.Or(err, cli.Found(!c.Quiet()))
	}
	return cmd
}

func writeDiff(r report, c diff.Report, most int) {
	switch {
	case len(c.Changes) > 0:
		r.paragraph(display.Count(len(c.Changes), "change"))
	case c.Identical:
		r.paragraph("No change: the two tables give the same results.")
	default:
		r.paragraph("No change found, though the two tables put things differently.")
	}
	writeSummary(r, c.Impact)
	writeImpact(r, c.Impact, most)
	writeChanges(r, "", c.Changes, most)
}

// writeChanges writes the changes within one table, under headings that end in suffix.
func writeChanges(r report, suffix string, all []diff.Change, most int) {
	for _, part := range []struct {
		subject diff.Subject
		heading string
	}{
		{diff.Language, "Language"}, {diff.Character, "Characters"}, {diff.Variant, "Variants"},
		{diff.Rule, "Rules"}, {diff.Disposition, "Dispositions, each shown by one example"},
	} {
		changes := slices.DeleteFunc(slices.Clone(all), func(c diff.Change) bool { return c.Subject != part.subject })
		section(r, most, changes, part.heading+suffix, []string{"Change", "What", "Meaning"}, func(c diff.Change) []markup { return changeRow(r, c) })
	}
}

func changeRow(r report, c diff.Change) []markup {
	what := r.prose(c.What)
	switch c.Subject {
	case diff.Character:
		what = join(" ", orNothing(r, c.Chars), r.detail(display.CodePoints(string(c.Chars))+" "+namesOf(c.Chars)))
	case diff.Variant:
		codes := display.CodePoints(string(c.Chars)) + " to " + cmp.Or(display.CodePoints(string(c.Target)), "nothing")
		what = join(" ", orNothing(r, c.Chars), "to", orNothing(r, c.Target), r.detail("("+codes+")"))
	}
	meaning := c.New
	switch {
	case c.Old != "" && c.New != "":
		meaning = "was " + c.Old + ", now " + c.New
	case c.Old != "":
		meaning = "was " + c.Old
	}
	return []markup{r.prose(string(c.Verb)), what, r.prose(meaning)}
}
