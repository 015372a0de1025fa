package table

// The diff of two zones holds those of their tables, and so is laid out here.

import (
	"io"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/cli"
	"github.com/idnvar/idnvar/internal/workbench/diff"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/zonediff"
)

// A ZoneDiffWriter writes the diff of two zones as text or as a page.
type ZoneDiffWriter struct{ most *limit }

// NewZoneDiffWriter adds --limit to cmd.
func NewZoneDiffWriter(cmd *cobra.Command) ZoneDiffWriter { return ZoneDiffWriter{addLimit(cmd)} }

// Write writes one report.
func (w ZoneDiffWriter) Write(out io.Writer, format cli.Format, title string, found zonediff.Report) error {
	r, most := newReport(out, format, title, language.Und), w.most.under(format)
	if found.Identical {
		r.paragraph("No change: the two zones give the same results.")
	} else {
		r.paragraph(display.Count(len(found.Changes), "change"))
	}
	if found.KeysChange {
		r.paragraph("Keys change: reindex the registry to put the new zone into service.")
	} else if !found.Identical {
		r.paragraph("Keys stay the same.")
	}
	writeSummary(r, found.Impact)
	writeImpact(r, found.Impact, most)

	for _, part := range []struct {
		subject diff.Subject
		heading string
	}{
		{zonediff.Setting, "Settings"}, {zonediff.VariantZone, "Variant zones"}, {zonediff.Table, "Tables"}, {zonediff.Related, "Related tables"},
	} {
		changes := slices.DeleteFunc(slices.Clone(found.Changes), func(c zonediff.Change) bool { return c.Subject != part.subject })
		section(r, most, changes, part.heading, []string{"Change", "What", "Meaning"}, func(c zonediff.Change) []markup {
			if c.Parent != "" {
				c.What += " under " + display.Name(c.Parent)
			}
			return changeRow(r, c.Change)
		})
	}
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
		writeChanges(r, ", in table "+name, within[name], most)
	}
	return r.end()
}
