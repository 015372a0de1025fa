package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/review"
	"github.com/idnvar/idnvar/tables"
)

func reviewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "review [flags] TABLE --reference TABLE",
		Short: "Grade a table against a reference, before it is filed",
		Long: `Grade a table against a reference, such as ICANN's for its language, before it is filed.

The grades, from best to worst, are match, subset, note, manual-check and review, and
the worst finding decides. The exit status is 1 for manual-check and review.`,
		Example: `  idnvar table review mine.toml --reference lgr-second-level-german.xml
  idnvar table review mine.toml --reference de --format html > review.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML), addLimit(cmd)
	against := cmd.Flags().String("reference", "", "the `TABLE` to compare with")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *against == "" {
			return cli.Usagef("give the table to compare with, as --reference TABLE")
		}
		t, err := from.one(args)
		if err != nil {
			return err
		}
		reference, err := from.load(*against)
		if err != nil {
			return err
		}
		graded, err := review.Table(cmd.Context(), t, reference)
		if err != nil {
			return err
		}
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), graded)
		} else {
			r := newReport(cmd.OutOrStdout(), *format, fmt.Sprintf("Review of %s against %s", append(args, t.Name())[0], *against), languageOf(t))
			writeReview(r, graded, most.under(*format))
			err = r.end()
		}
		return cmp.Or(err, cli.Found(!graded.Passed()))
	}
	return cmd
}

var gradeWords = map[review.Grade]string{
	review.Match:       "The table means the same as the reference.",
	review.Subset:      "The table has fewer characters, and otherwise means the same.",
	review.Note:        "The table is stricter than the reference.",
	review.ManualCheck: "The table has differences that a reviewer must check.",
	review.Review:      "The table is looser than the reference: expect to be asked to change it.",
}

func writeReview(r report, graded review.Report, most int) {
	r.paragraph(fmt.Sprintf("Grade: %s. %s", graded.Grade, gradeWords[graded.Grade]))
	for _, remark := range graded.Remarks {
		r.paragraph(remark)
	}
	in := func(s review.Section) []review.Finding {
		return slices.DeleteFunc(slices.Clone(graded.Findings), func(f review.Finding) bool { return f.Section != s })
	}
	section(r, 0, graded.Sections, "Sections", []string{"Section", "Grade", "Findings"}, func(s review.SectionGrade) []markup {
		var count markup
		if n := len(in(s.Section)); n > 0 {
			count = r.prose(display.Count(n, "finding"))
		}
		return []markup{r.prose(string(s.Section)), r.word(string(s.Grade)), count}
	})
	for _, s := range graded.Sections {
		section(r, most, in(s.Section), "Findings: "+string(s.Section), []string{"Grade", "Finding"}, func(f review.Finding) []markup {
			return []markup{r.word(string(f.Grade)), r.below(r.prose(f.Problem), exampleOf(r, f.Example))}
		})
	}
}

func exampleOf(r report, e review.Example) markup {
	if e.Label == "" {
		return ""
	}
	subject, absent := r.chars(e.Label), "refused"
	if e.Variant != "" {
		subject, absent = join(" ", subject, "to", r.variant(e.Label, e.Variant), contrast(r, e.Variant, e.Label)), "no variant"
	}
	verdict := func(d tables.Disposition) markup {
		if d == tables.Invalid {
			return r.prose(absent)
		}
		return r.disposition(d)
	}
	var alone markup
	if e.Alone {
		alone = r.prose("(IDNA aside, which refuses it)")
	}
	if e.Table == e.Reference {
		return join(" ", "Tried:", subject, "is", verdict(e.Table), "in both", alone)
	}
	return join(" ", "Example:", subject, "is", verdict(e.Table), "in the table,", verdict(e.Reference), "in the reference", alone)
}
