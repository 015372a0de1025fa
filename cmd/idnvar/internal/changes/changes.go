// Package changes writes what the diffs of tables and of zones share: the changes within a
// table, and their impact on names.
package changes

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/cmd/internal/workbench/view"
)

// WriteDoubts names the tables that were read in part, unless there is an impact, whose conclusion does.
func WriteDoubts(r report.Writer, found *impact.Impact, doubted []string) {
	if found == nil {
		for _, file := range doubted {
			r.Paragraph(coverage.ReadInPartWarning(file))
		}
	}
}

// Write writes the changes within one table, under headings that end in suffix.
func Write(r report.Writer, suffix string, all []diff.Change, most int) {
	for _, part := range []struct {
		subject diff.Subject
		heading string
	}{
		{diff.Language, "Language"}, {diff.Character, "Characters"}, {diff.Variant, "Variants"},
		{diff.Rule, "Rules"}, {diff.Disposition, "Dispositions, each shown by one example"},
	} {
		some := slices.DeleteFunc(slices.Clone(all), func(c diff.Change) bool { return c.Subject != part.subject })
		report.Section(r, most, some, part.heading+suffix, []string{"Change", "What", "Meaning"}, func(c diff.Change) []report.Markup { return Row(r, c) })
	}
}

// Row returns the cells of one change.
func Row(r report.Writer, c diff.Change) []report.Markup {
	what := r.Prose(c.What)
	switch c.Subject {
	case diff.Character:
		what = report.Join(" ", report.OrNothing(r, c.Chars), r.Detail(display.CodePoints(string(c.Chars))+" "+view.Names(c.Chars)))
	case diff.Variant:
		what = report.Join(" ", report.OrNothing(r, c.Chars), "to", report.OrNothing(r, c.Target), r.Detail("("+report.CodesOf(c.Chars, c.Target)+")"))
	}
	meaning := c.New
	switch {
	case c.Old != "" && c.New != "":
		meaning = "was " + c.Old + ", now " + c.New
	case c.Old != "":
		meaning = "was " + c.Old
	}
	return []report.Markup{r.Prose(string(c.Verb)), what, r.Prose(meaning)}
}
