package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/record"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/review"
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
  idnvar table review mine.toml --reference de.xml --format html > review.html`,
	}
	from, format, most := addLoader(cmd), cli.FormatFlag(cmd, cli.JSON, cli.HTML, cli.CSV), report.AddLimit(cmd)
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
		graded.Conclusion.ReadInPart(from.doubted...)
		if *format == cli.JSON {
			err = record.WriteDocument(cmd.OutOrStdout(), graded)
		} else {
			r := report.New(cmd.OutOrStdout(), *format, fmt.Sprintf("Review of %s against %s", append(args, t.Name())[0], *against), languageOf(t))
			WriteReview(r, graded, most.Under(*format), func(review.Finding) report.Markup { return "" })
			err = r.End()
		}
		return cmp.Or(err, cli.Found(!graded.Passed()))
	}
	return cmd
}

// WriteReview puts what actions gives below each finding.
func WriteReview(r report.Writer, graded review.Report, most int, actions func(review.Finding) report.Markup) {
	r.Conclusion(graded.Conclusion)
	for _, remark := range graded.Remarks {
		if remark != coverage.ModelWrittenReference {
			r.Paragraph(remark)
		}
	}
	in := func(s review.Section) []review.Finding {
		return slices.DeleteFunc(slices.Clone(graded.Findings), func(f review.Finding) bool { return f.Section != s })
	}
	report.Section(r, 0, graded.Sections, "Sections", []string{"Section", "Grade", "Findings"}, func(s review.SectionGrade) []report.Markup {
		var count report.Markup
		if n := len(in(s.Section)); n > 0 {
			count = r.Prose(display.Count(n, "finding"))
		}
		return []report.Markup{r.Prose(string(s.Section)), r.Word(string(s.Grade)), count}
	})
	for _, s := range graded.Sections {
		report.Section(r, most, in(s.Section), "Findings: "+string(s.Section), []string{"Grade", "Finding"}, func(f review.Finding) []report.Markup {
			return []report.Markup{r.Word(string(f.Grade)), r.Below(r.Prose(f.Problem), exampleOf(r, f.Example), actions(f))}
		})
	}
}

func exampleOf(r report.Writer, e review.Example) report.Markup {
	if e.Label == "" {
		return ""
	}
	subject, absent := r.Chars(e.Label), "refused"
	if e.Variant != "" {
		subject, absent = report.Join(" ", subject, "to", r.Variant(e.Label, e.Variant), report.Contrast(r, e.Variant, e.Label)), "no variant"
	}
	verdict := func(d tables.Disposition) report.Markup {
		if d == tables.Invalid {
			return r.Prose(absent)
		}
		return r.Disposition(d)
	}
	var alone report.Markup
	if e.Alone {
		alone = r.Prose("(IDNA aside, which refuses it)")
	}
	if e.Table == e.Reference {
		return report.Join(" ", "Tried:", subject, "is", verdict(e.Table), "in both", alone)
	}
	return report.Join(" ", "Example:", subject, "is", verdict(e.Table), "in the table,", verdict(e.Reference), "in the reference", alone)
}
