package changes

import (
	"fmt"
	"math/big"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/report"
	"github.com/idnvar/idnvar/cmd/internal/workbench"
	"github.com/idnvar/idnvar/cmd/internal/workbench/collisions"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/cmd/internal/workbench/impact"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// An impactSection is one list of an impact, which the summary counts under the same heading.
type impactSection struct {
	heading string
	size    int
	write   func()
}

func sectionOf[T any](w impactWriter, heading string, items []T, columns []string, row func(T) []report.Markup) impactSection {
	return impactSection{heading, len(items), func() {
		report.Section(w.Writer, w.most, items, fmt.Sprintf("%s (%d)", heading, len(items)), columns, row)
	}}
}

// WriteSummary writes the lines that say how much there is, and what was not judged.
func WriteSummary(r report.Writer, found *impact.Impact) {
	if found == nil {
		return
	}
	names := display.Count(found.Names, "name")
	switch {
	case found.Affected > 0:
		r.Paragraph(fmt.Sprintf("Impact on %s: %s affected.", names, display.Number(big.NewInt(int64(found.Affected)))))
	case found.Unread > 0 || found.Hosts > 0 || found.Foreign == found.Names:
		r.Paragraph("Impact on " + names + ": none found, but the list was not judged in full.")
	default:
		r.Paragraph("Impact on " + names + ". No name is affected.")
	}
	for _, caveat := range []struct {
		n            int
		noun, format string
	}{
		{found.GroupsWith(policy.VerdictConflict), "group", "Newly in conflict: %s."},
		{found.GroupsWith(policy.VerdictUnclear), "group", "Unclear, for want of holders: %s."},
		{found.Unread, "line", "Left out: %s with no name that could be judged."},
		{found.Hosts, "name", "Judged by a first label such as www, which is probably not the registered one: %s."},
		{found.Foreign, "name", "Refused both before and after: %s."},
	} {
		if caveat.n > 0 {
			r.Paragraph(fmt.Sprintf(caveat.format, display.Count(caveat.n, caveat.noun)))
		}
	}
	for _, s := range (impactWriter{Writer: r}).sections(found) {
		if s.size > 0 {
			r.Paragraph(fmt.Sprintf("%s: %d", s.heading, s.size))
		}
	}
}

// WriteImpact writes the lists that the summary counts.
func WriteImpact(r report.Writer, found *impact.Impact, most int) {
	if found != nil {
		for _, s := range (impactWriter{r, most}).sections(found) {
			s.write()
		}
	}
}

func (w impactWriter) sections(found *impact.Impact) []impactSection {
	var related, rejudged []impact.Group
	for _, g := range found.Groups {
		if g.Was == "" {
			related = append(related, g)
		} else {
			rejudged = append(rejudged, g)
		}
	}
	groupColumns, blockedColumns := []string{"Names", "Holders"}, []string{"Name", "Change", "Holders"}
	if found.Groups == nil {
		related, groupColumns, blockedColumns = groupsOf(found.Related), groupColumns[:1], blockedColumns[:2]
	}
	why, change := []string{"Name", "Why"}, []string{"Name", "Change"}
	return []impactSection{
		sectionOf(w, "Names that could not be judged, and may be affected", found.Unjudged, why, w.finding),
		sectionOf(w, "Names that become invalid", found.Invalid, why, w.finding),
		sectionOf(w, "Names that become blocked variants of listed names", found.Blocked, blockedColumns, w.blocked),
		sectionOf(w, "Groups of names that become related", related, groupColumns, w.group),
		sectionOf(w, "Groups that the zone now judges differently", rejudged, groupColumns, w.group),
		sectionOf(w, "Groups of related names that come apart", groupsOf(found.Unrelated), groupColumns[:1], w.group),
		sectionOf(w, "Recommended sets that change", found.Recommended, change, w.recommendation),
		sectionOf(w, "Changes of disposition", found.Dispositions, []string{"Name", "Change", "Of"}, w.shift),
		sectionOf(w, "Effects of the zone's settings", found.Settings, change, w.finding),
		sectionOf(w, "Names that become valid", found.Valid, []string{"Name", "Why it was refused"}, w.finding),
	}
}

func groupsOf(all [][]impact.Name) []impact.Group {
	groups := make([]impact.Group, len(all))
	for i, names := range all {
		groups[i].Names = names
	}
	return groups
}

// An impactWriter makes the rows.
type impactWriter struct {
	report.Writer
	most int // rows of a section, or 0 for all
}

// namesInRow is the most variants in one row, where the rows are limited.
const namesInRow = 8

// listed returns a name with its holder, and with what tells it from primary marked.
func (w impactWriter) listed(primary, name impact.Name) report.Markup {
	shown := w.Chars(name.Unicode)
	if primary != name {
		shown = w.Variant(primary.Unicode, name.Unicode)
	}
	if holder := collisions.Describe(policy.Holder{Registrar: name.Registrar, Registrant: name.Registrant}); holder != "" {
		shown += " (" + w.Chars(holder) + ")"
	}
	return shown
}

func (w impactWriter) name(name impact.Name) report.Markup { return w.listed(name, name) }

func (w impactWriter) under(language policy.Language) report.Markup {
	if language == "" {
		return ""
	}
	return w.Prose("if registered as " + string(language))
}

func (w impactWriter) finding(f impact.Finding) []report.Markup {
	return []report.Markup{w.name(f.Name), w.Prose(f.Reason)}
}

func (w impactWriter) judged(j collisions.Judgement, cells ...report.Markup) []report.Markup {
	if j == (collisions.Judgement{}) {
		return cells
	}
	return append(cells, w.Prose(j.String()))
}

func (w impactWriter) blocked(b impact.Blocked) []report.Markup {
	was := "was no variant"
	if b.Was != tables.Invalid {
		was = "was " + string(b.Was)
	}
	return w.judged(b.Judgement, w.listed(b.Of, b.Name), "is now a blocked variant of "+w.name(b.Of)+"; "+w.Prose(was))
}

func (w impactWriter) group(g impact.Group) []report.Markup {
	shown := make([]report.Markup, len(g.Names))
	for i, name := range g.Names {
		shown[i] = w.listed(g.Names[0], name)
	}
	cells := w.judged(g.Judgement, report.Join(", ", shown...))
	if g.Was != "" {
		cells[1] += "; " + w.Prose("was "+string(g.Was))
	}
	return cells
}

func (w impactWriter) recommendation(change impact.Recommendation) []report.Markup {
	var parts []report.Markup
	add := func(verb report.Markup, names []workbench.Name) {
		var shown []report.Markup
		for i, name := range names {
			if w.most > 0 && i == namesInRow {
				shown = append(shown, w.Prose(fmt.Sprintf("and %d more", len(names)-i)))
				break
			}
			shown = append(shown, w.Variant(change.Name.Unicode, name.Unicode))
		}
		if len(names) > 0 {
			parts = append(parts, verb+report.Join(", ", shown...))
		}
	}
	add("gains ", change.Added)
	add("loses ", change.Removed)
	if change.Truncated {
		parts = append(parts, "too many to list in full")
	}
	return []report.Markup{w.name(change.Name), report.Join("; ", append(parts, w.under(change.Language))...)}
}

func (w impactWriter) shift(s impact.Shift) []report.Markup {
	how := w.Disposition(s.From) + " to " + w.Disposition(s.To)
	switch {
	case s.Scope == impact.Kept && s.From == tables.Invalid:
		how = "now related"
	case s.Scope == impact.Kept:
		how = "no longer related"
	case s.From == tables.Invalid:
		how = "new, " + w.Disposition(s.To)
	case s.To == tables.Invalid:
		how = "gone, was " + w.Disposition(s.From)
	}
	which := w.Variant(s.Name.Unicode, s.First.Unicode)
	switch n, _ := new(big.Int).SetString(string(s.Count), 10); {
	case s.Scope == impact.Primary:
		which = "the name itself"
	case !s.Exact:
		which = w.Prose("up to "+display.Number(n)+" variants, such as") + " " + which
	case s.Count != "1":
		which = w.Prose(display.Number(n)+" variants, such as") + " " + which
	}
	return []report.Markup{w.name(s.Name), how, report.Join("; ", which, w.under(s.Language))}
}
