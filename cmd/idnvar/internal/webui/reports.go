package webui

// The page's reports, each of which is that of a command.

import (
	"errors"
	"fmt"
	"strings"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/statement"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/diff"
	"github.com/idnvar/idnvar/cmd/internal/workbench/harmonize"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/cmd/internal/workbench/measure"
	"github.com/idnvar/idnvar/cmd/internal/workbench/review"
	"github.com/idnvar/idnvar/cmd/internal/workbench/zoneshow"
)

// impactOf takes the registered names as its body.
func impactOf(j *job) (*result, error) {
	var notes []string
	list, err := j.names(func(note string) { notes = append(notes, note) })
	if err != nil {
		return nil, err
	}
	before, after := j.other.table.Model(), j.own.table.Model()
	found := diff.Tables(before, after)
	lines := list.Registered(func(text string) (charprep.Name, error) { return workbench.Prepare(j.profile, text) })
	found.Impact, err = impact.OfTables(j.ctx, before, after, j.meter.count(lines))
	if list.Close(); errors.Is(err, collisions.ErrNoNames) {
		return nil, errors.Join(list.Undecodable(), err)
	} else if err != nil {
		return nil, err
	}
	found.Impact.Conclusion.ReadInPart(j.doubted...)
	return j.report(fmt.Sprintf("From %s to %s, for the names in %s", j.titles.other, j.titles.own, j.titles.list), func(r report.Writer) {
		table.WriteDiff(r, found, j.most(maxRows))
		report.Section(r, j.most(maxRows), notes, "How the list was read", []string{"Note"}, func(note string) []report.Markup { return []report.Markup{r.Prose(note)} })
	})
}

// measureOf takes the words as its body.
func measureOf(j *job) (*result, error) {
	const examples = 25
	words, err := j.words()
	if err != nil {
		return nil, err
	}
	m, err := measure.Table(j.ctx, j.own.table.Model(), j.profile, words.List, j.most(examples))
	if err != nil {
		return nil, err
	}
	m.Conclusion.ReadInPart(j.doubted...)
	out, err := j.report(fmt.Sprintf("Table %s on the words of %s", j.titles.own, j.titles.list), func(r report.Writer) { table.WriteMeasure(r, m) })
	if out.Document != nil {
		out.Document.Clipped = m.ExamplesLeftOut
	}
	return out, err
}

func reviewOf(j *job) (*result, error) {
	graded, err := review.Table(j.ctx, j.own.table.Model(), j.other.table.Model())
	if err != nil {
		return nil, err
	}
	graded.Conclusion.ReadInPart(j.doubted...)
	return j.report(fmt.Sprintf("Review of %s against %s", j.titles.own, j.titles.other), func(r report.Writer) {
		table.WriteReview(r, graded, j.most(maxRows), func(f review.Finding) report.Markup {
			if d, onPage := r.(*document); onPage {
				return d.buttons(f, j.own.table, j.other.table)
			}
			return ""
		})
	})
}

func harmonized(j *job) (*result, error) {
	other := *j.other.table.Model()
	other.File = j.titles.other // which the report gives as the source of each mapping
	h, err := harmonize.Table(j.ctx, j.own.table.Model(), &other)
	if err != nil {
		return nil, err
	}
	out, err := j.report(fmt.Sprintf("A copy of %s, with the variants that are missing by symmetry, by transitivity or from %s", j.titles.own, j.titles.other),
		func(r report.Writer) { table.WriteHarmonized(r, h, j.most(maxRows), j.doubted) })
	if err == nil && len(h.Added) > 0 {
		var text strings.Builder
		err = h.Table.WriteTOML(&text)
		out.Table = text.String()
	}
	return out, err
}

func (s *server) policy(j *job) (*result, error) {
	zone, err := s.zone(ref(j.query.Get("zone")))
	if err != nil {
		return nil, err
	}
	const rows = 50 // of ten characters each
	shown := zoneshow.Zone(zone)
	return j.report(shown.Title(), func(r report.Writer) { statement.Write(r, shown, j.most(rows)) })
}
