package zone

import (
	"slices"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/changes"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zonediff"
)

func writeDiff(r report.Writer, found zonediff.Report, most int) {
	if found.Identical {
		r.Paragraph("No change: the two zones give the same results.")
	} else {
		r.Paragraph(display.Count(len(found.Changes), "change"))
	}
	if found.KeysChange {
		r.Paragraph("Keys change: reindex the registry to put the new zone into service.")
	} else if !found.Identical {
		r.Paragraph("Keys stay the same.")
	}
	changes.WriteSummary(r, found.Impact)
	changes.WriteImpact(r, found.Impact, most)

	for _, part := range []struct {
		subject diff.Subject
		heading string
	}{
		{zonediff.Setting, "Settings"}, {zonediff.VariantZone, "Variant zones"}, {zonediff.Table, "Tables"}, {zonediff.Related, "Related tables"},
	} {
		some := slices.DeleteFunc(slices.Clone(found.Changes), func(c zonediff.Change) bool { return c.Subject != part.subject })
		report.Section(r, most, some, part.heading, []string{"Change", "What", "Meaning"}, func(c zonediff.Change) []report.Markup {
			if c.Parent != "" {
				c.What += " under " + display.Name(c.Parent)
			}
			return changes.Row(r, c.Change)
		})
	}
	report.Section(r, most, found.Metadata, "What the tables say of themselves", []string{"Change", "What", "Text"}, func(c zonediff.Change) []report.Markup {
		c.What += " of " + c.Table
		return changes.Row(r, c.Change)
	})
	var names []string
	within := map[string][]diff.Change{}
	for _, c := range found.Changes {
		if c.Table != "" {
			if within[c.Table] == nil {
				names = append(names, c.Table)
			}
			within[c.Table] = append(within[c.Table], c.Change)
		}
	}
	for _, name := range names {
		changes.Write(r, ", in table "+name, within[name], most)
	}
}
