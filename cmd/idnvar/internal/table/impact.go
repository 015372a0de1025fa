package table

import (
	"fmt"
	"math/big"

	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/collisions"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/impact"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
)

// An impactSection is one list of an impact, which the summary counts under the same heading.
type impactSection struct {
	heading string
	size    int
	write   func()
}

func sectionOf[T any](w impactWriter, heading string, items []T, columns []string, row func(T) []markup) impactSection {
	return impactSection{heading, len(items), func() {
		section(w.report, w.most, items, fmt.Sprintf("%s (%d)", heading, len(items)), columns, row)
	}}
}

// writeSummary writes the lines that say how much there is, and what was not judged.
func writeSummary(r report, found *impact.Impact) {
	if found == nil {
		return
	}
	names := display.Count(found.Names, "name")
	switch {
	case found.Affected > 0:
		r.paragraph(fmt.Sprintf("Impact on %s: %s affected.", names, display.Number(big.NewInt(int64(found.Affected)))))
	case found.Unread > 0 || found.Hosts > 0 || found.Foreign == found.Names:
		r.paragraph("Impact on " + names + ": none found, but the list was not judged in full.")
	default:
		r.paragraph("Impact on " + names + ". No name is affected.")
	}
	for _, caveat := range []struct {
		n            int
		noun, format string
	}{
		{found.GroupsWith(collisions.Conflict), "group", "Newly in conflict: %s."},
		{found.GroupsWith(collisions.Unclear), "group", "Unclear, for want of holders: %s."},
		{found.Unread, "line", "Left out: %s with no name that could be judged."},
		{found.Hosts, "name", "Judged by a first label such as www, which is probably not the registered one: %s."},
		{found.Foreign, "name", "Refused both before and after: %s."},
	} {
		if caveat.n > 0 {
			r.paragraph(fmt.Sprintf(caveat.format, display.Count(caveat.n, caveat.noun)))
		}
	}
	for _, s := range (impactWriter{report: r}).sections(found) {
		if s.size > 0 {
			r.paragraph(fmt.Sprintf("%s: %d", s.heading, s.size))
		}
	}
}

func writeImpact(r report, found *impact.Impact, most int) {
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
	report
	most int // rows of a section, or 0 for all
}

// namesInRow is the most variants in one row, where the rows are limited.
const namesInRow = 8

// listed returns a name with its holder, and with what tells it from primary marked.
func (w impactWriter) listed(primary, name impact.Name) markup {
	shown := w.chars(name.Unicode)
	if primary != name {
		shown = w.variant(primary.Unicode, name.Unicode)
	}
	if holder := collisions.Describe(policy.Holder{Registrar: name.Registrar, Registrant: name.Registrant}); holder != "" {
		shown += " (" + w.chars(holder) + ")"
	}
	return shown
}

func (w impactWriter) name(name impact.Name) markup { return w.listed(name, name) }

func (w impactWriter) under(language policy.Language) markup {
	if language == "" {
		return ""
	}
	return w.prose("if registered as " + string(language))
}

func (w impactWriter) finding(f impact.Finding) []markup {
	return []markup{w.name(f.Name), w.prose(f.Reason)}
}

func (w impactWriter) judged(j collisions.Judgement, cells ...markup) []markup {
	if j == (collisions.Judgement{}) {
		return cells
	}
	return append(cells, w.prose(j.String()))
}

func (w impactWriter) blocked(b impact.Blocked) []markup {
	was := "was no variant"
	if b.Was != tables.Invalid {
		was = "was " + string(b.Was)
	}
	return w.judged(b.Judgement, w.listed(b.Of, b.Name), "is now a blocked variant of "+w.name(b.Of)+"; "+w.prose(was))
}

func (w impactWriter) group(g impact.Group) []markup {
	shown := make([]markup, len(g.Names))
	for i, name := range g.Names {
		shown[i] = w.listed(g.Names[0], name)
	}
	cells := w.judged(g.Judgement, join(", ", shown...))
	if g.Was != "" {
		cells[1] += "; " + w.prose("was "+string(g.Was))
	}
	return cells
}

func (w impactWriter) recommendation(change impact.Recommendation) []markup {
	var parts []markup
	add := func(verb markup, names []workbench.Name) {
		var shown []markup
		for i, name := range names {
			if w.most > 0 && i == namesInRow {
				shown = append(shown, w.prose(fmt.Sprintf("and %d more", len(names)-i)))
				break
			}
			shown = append(shown, w.variant(change.Name.Unicode, name.Unicode))
		}
		if len(names) > 0 {
			parts = append(parts, verb+join(", ", shown...))
		}
	}
	add("gains ", change.Added)
	add("loses ", change.Removed)
	if change.Truncated {
		parts = append(parts, "too many to list in full")
	}
	return []markup{w.name(change.Name), join("; ", append(parts, w.under(change.Language))...)}
}

func (w impactWriter) shift(s impact.Shift) []markup {
	how := w.disposition(s.From) + " to " + w.disposition(s.To)
	switch {
	case s.Scope == impact.Kept && s.From == tables.Invalid:
		how = "now related"
	case s.Scope == impact.Kept:
		how = "no longer related"
	case s.From == tables.Invalid:
		how = "new, " + w.disposition(s.To)
	case s.To == tables.Invalid:
		how = "gone, was " + w.disposition(s.From)
	}
	which := w.variant(s.Name.Unicode, s.First.Unicode)
	switch n, _ := new(big.Int).SetString(string(s.Count), 10); {
	case s.Scope == impact.Primary:
		which = "the name itself"
	case !s.Exact:
		which = w.prose("up to "+display.Number(n)+" variants, such as") + " " + which
	case s.Count != "1":
		which = w.prose(display.Number(n)+" variants, such as") + " " + which
	}
	return []markup{w.name(s.Name), how, join("; ", which, w.under(s.Language))}
}
