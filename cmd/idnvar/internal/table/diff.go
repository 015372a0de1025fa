package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/source"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/diff"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
	"github.com/idnvar/idnvar/tables"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [flags] OLD NEW",
		Short: "Show what changes in meaning between two tables, and its impact on names",
		Long: `Show what changes in meaning between two tables, which may be in different formats.

With --input, a list of registered names, it also shows the impact: names that become
invalid, recommended sets that change, and names that become related to each other.
The exit status is 1 if anything changes.`,
		Example: `  idnvar table diff de mine.toml
  idnvar table diff old.xml new.toml --input registered.txt --format html > change.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML), addLimit(cmd)
	names, profile := namelist.AddFlags(cmd), cli.ProfileFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 2 {
			return cli.Usagef("give two tables, the old and the new: each a file, or the tag of a built-in table")
		}
		before, err := from.load(args[0])
		if err != nil {
			return err
		}
		after, err := from.load(args[1])
		if err != nil {
			return err
		}
		c := comparison{changes: diff.Tables(before, after), identical: before.Digest() == after.Digest()}
		if names.Given() {
			if err := c.assess(cmd, before, after, names, *profile); err != nil {
				return err
			}
		}
		if *format == cli.JSON {
			err = writeJSON(cmd.OutOrStdout(), c.document())
		} else {
			r := newReport(cmd.OutOrStdout(), *format, fmt.Sprintf("From %s to %s", args[0], args[1]), languageOf(after))
			c.write(r, most.under(*format))
			err = r.end()
		}
		return cmp.Or(err, cli.Found(len(c.changes) > 0 || c.affected() || c.unreadable > 0))
	}
	return cmd
}

type comparison struct {
	changes    []diff.Change
	identical  bool
	impact     *diff.Impact // nil without --input
	unreadable int          // lines that are not names
}

func (c *comparison) assess(cmd *cobra.Command, before, after *tables.Table, names *namelist.Flags, profile charprep.Profile) error {
	assessment, err := diff.Assess(before, after)
	if err != nil {
		return err
	}
	list, err := names.Open(nil)
	if err != nil {
		return err
	}
	defer list.Close()
	list.Quiet()
	for e := range list.All() {
		name, err := source.Prepare(profile, e.Text)
		if err = cmp.Or(e.Err, err); err != nil {
			c.unreadable++
			list.Notef("%snot a name: %v", list.Place(e), err)
			continue
		}
		assessment.Add(name)
	}
	if err := list.Err(); err != nil {
		return err
	}
	c.impact, err = assessment.Impact(cmd.Context())
	return err
}

func (c *comparison) affected() bool {
	i := c.impact
	return i != nil && len(i.Invalid)+len(i.Recommended)+len(i.Related)+len(i.Unrelated) > 0
}

func (c *comparison) write(r report, most int) {
	switch {
	case len(c.changes) > 0:
		r.paragraph(term.Count(len(c.changes), "change"))
	case c.identical:
		r.paragraph("No change: the two tables give the same results.")
	default:
		r.paragraph("No change found, though the two tables put things differently.")
	}
	for _, part := range []struct {
		subject diff.Subject
		heading string
	}{
		{diff.Language, "Language"}, {diff.Character, "Characters"}, {diff.Variant, "Variants"},
		{diff.Rule, "Rules"}, {diff.Disposition, "Dispositions, each shown by one example"},
	} {
		changes := slices.DeleteFunc(slices.Clone(c.changes), func(c diff.Change) bool { return c.Subject != part.subject })
		section(r, most, changes, part.heading, []string{"Change", "What", "Meaning"}, func(c diff.Change) []markup { return changeRow(r, c) })
	}
	if c.impact != nil {
		c.writeImpact(r, most)
	}
}

func changeRow(r report, c diff.Change) []markup {
	what := r.prose(c.What)
	switch c.Subject {
	case diff.Character:
		what = join(" ", orNothing(r, c.Chars), r.detail(term.CodePoints(string(c.Chars))+" "+namesOf(c.Chars)))
	case diff.Variant:
		codes := term.CodePoints(string(c.Chars)) + " to " + cmp.Or(term.CodePoints(string(c.Target)), "nothing")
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
