package changes

import (
	"fmt"
	"math/big"
	"slices"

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

// WriteSummary writes the lines that say how much there is: what was not judged, what needs
// a decision, and then the rest.
func WriteSummary(r report.Writer, found *impact.Impact) {
	if found == nil {
		return
	}
	count := func(sections []impactSection, weight report.Weight) {
		for _, s := range sections {
			if s.size > 0 {
				r.Figure(s.heading, s.size, weight)
			}
		}
	}
	w := impactWriter{Writer: r}
	r.Conclusion(found.Conclusion)
	count(w.toDecide(found), report.Grave)
	if found.Foreign > 0 {
		r.Paragraph("Refused both before and after: " + display.Count(found.Foreign, "name") + ".")
	}
	if n := found.Affected - found.Decide.Names; n > 0 {
		r.Paragraph("Affected in ways that need no decision: " + display.Count(n, "name") + ".")
	}
	count(w.rest(found), report.Light)
}

// longestAside is the most rows of a list that needs no decision, where rows are limited. A
// longer one would bury those that need one.
const longestAside = 20

// WriteImpact writes the lists that the summary counts.
func WriteImpact(r report.Writer, found *impact.Impact, most int) {
	if found == nil {
		return
	}
	w := impactWriter{r, most}
	for _, s := range w.toDecide(found) {
		s.write()
	}
	for _, s := range w.rest(found) {
		if most > 0 && s.size > longestAside {
			r.Section(fmt.Sprintf("%s (%d)", s.heading, s.size))
			r.Paragraph("These need no decision.")
			r.More(s.size, "row")
		} else {
			s.write()
		}
	}
}

// The columns of the lists.
var (
	why    = []string{"Name", "Why"}
	change = []string{"Name", "Change"}
)

// withHolders adds the column that only a list with holders can fill.
func withHolders(found *impact.Impact, columns ...string) []string {
	if found.Groups == nil {
		return columns
	}
	return append(columns, "Holders")
}

func (w impactWriter) toDecide(found *impact.Impact) []impactSection {
	groups := withHolders(found, "Names")
	return []impactSection{
		sectionOf(w, "New conflicts between holders", found.Decide.Conflicts, groups, w.group),
		sectionOf(w, "Groups of names that become related, and may have different holders", found.Decide.Unclear, groups, w.group),
		sectionOf(w, "Names that gain a variant which somebody else may hold", found.Decide.Claimed, groups, w.group),
		sectionOf(w, "Names that become invalid", found.Invalid, why, w.finding),
		sectionOf(w, "Names that lose a provisioned variant", found.Decide.Lost, change, w.recommendation),
		sectionOf(w, "Names that could not be judged, and may be affected", found.Unjudged, why, w.finding),
	}
}

func (w impactWriter) rest(found *impact.Impact) []impactSection {
	settled := slices.DeleteFunc(slices.Clone(found.Groups), func(g impact.Group) bool { return !g.Settled() })
	gains := slices.DeleteFunc(slices.Clone(found.Recommended), impact.Recommendation.Loses)
	return []impactSection{
		sectionOf(w, "Groups of related names that may stand together", settled, withHolders(found, "Names"), w.group),
		sectionOf(w, "Names that become blocked variants of listed names", found.Blocked, withHolders(found, "Name", "Change"), w.blocked),
		sectionOf(w, "Groups of related names that come apart", groupsOf(found.Unrelated), []string{"Names"}, w.group),
		sectionOf(w, "Names that gain a recommended variant", gains, change, w.recommendation),
		sectionOf(w, "Changes of disposition", found.Dispositions, []string{"Name", "Change", "Of"}, w.shift),
		sectionOf(w, "Effects of the zone's settings", found.Settings, change, w.finding),
		sectionOf(w, "Names that become valid", found.Valid, change, w.noLongerRefused),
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

// Where the rows are limited, so are the variants and the listed names in one.
const (
	namesInRow   = 8
	namesInGroup = 20
)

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

func (w impactWriter) noLongerRefused(f impact.Finding) []report.Markup {
	return []report.Markup{w.name(f.Name), w.Prose("was refused before: " + f.Reason)}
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
	var shown []report.Markup
	for i, name := range g.Names {
		if w.most > 0 && i == namesInGroup {
			shown = append(shown, w.Prose(fmt.Sprintf("and %d more", len(g.Names)-i)))
			break
		}
		shown = append(shown, w.listed(g.Names[0], name))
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
