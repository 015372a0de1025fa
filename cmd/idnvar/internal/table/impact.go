package table

import (
	"fmt"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/table/diff"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/term"
)

func (c *comparison) writeImpact(r report, most int) {
	impact := c.impact
	r.section("Impact on " + term.Count(impact.Names, "name"))
	if impact.Foreign > 0 {
		r.paragraph("Neither table accepts " + term.Count(impact.Foreign, "name") + ".")
	}
	if c.unreadable > 0 {
		r.paragraph("Left out: " + term.Count(c.unreadable, "line") + " with no valid name.")
	}
	if !c.affected() {
		r.paragraph("No name is affected.")
	}
	counted := func(heading string, n int) string { return fmt.Sprintf("%s (%d)", heading, n) }
	beside := func(primary charprep.Name, names []charprep.Name) markup {
		shown := make([]markup, len(names))
		for i, name := range names {
			shown[i] = r.variant(primary.Unicode(), name.Unicode())
		}
		return join(", ", shown...)
	}

	section(r, most, impact.Invalid, counted("Names that become invalid", len(impact.Invalid)), []string{"Name", "Why"},
		func(refusal diff.Refusal) []markup {
			return []markup{r.chars(refusal.Name.Unicode()), r.prose(refusal.Reason)}
		})
	section(r, most, impact.Recommended, counted("Recommended sets that change", len(impact.Recommended)), []string{"Name", "Change"},
		func(change diff.Recommendation) []markup {
			var parts []markup
			if len(change.Added) > 0 {
				parts = append(parts, "gains "+beside(change.Name, change.Added))
			}
			if len(change.Removed) > 0 {
				parts = append(parts, "loses "+beside(change.Name, change.Removed))
			}
			if change.Truncated {
				parts = append(parts, "too large to compare in full")
			}
			return []markup{r.chars(change.Name.Unicode()), join("; ", parts...)}
		})
	group := func(names []charprep.Name) []markup { return []markup{beside(names[0], names)} }
	section(r, most, impact.Related, counted("Groups of names that become related", len(impact.Related)), []string{"Names"}, group)
	section(r, most, impact.Unrelated, counted("Groups of related names that come apart", len(impact.Unrelated)), []string{"Names"}, group)
}

type comparisonJSON struct {
	Identical bool          `json:"identical"`
	Changes   []diff.Change `json:"changes"`
	Impact    *impactJSON   `json:"impact,omitempty"`
}

type impactJSON struct {
	Names       int                  `json:"names"`
	Invalid     []refusalJSON        `json:"invalid"`
	Recommended []recommendationJSON `json:"recommended"`
	Related     [][]nameJSON         `json:"related"`
	Unrelated   [][]nameJSON         `json:"unrelated"`
}

type nameJSON struct {
	Unicode string `json:"unicode"`
	ASCII   string `json:"ascii"`
}

type refusalJSON struct {
	Name   nameJSON `json:"name"`
	Reason string   `json:"reason"`
}

type recommendationJSON struct {
	Name      nameJSON   `json:"name"`
	Added     []nameJSON `json:"added"`
	Removed   []nameJSON `json:"removed"`
	Truncated bool       `json:"truncated"`
}

func (c *comparison) document() comparisonJSON {
	doc := comparisonJSON{Identical: c.identical, Changes: c.changes}
	if c.impact == nil {
		return doc
	}
	name := func(n charprep.Name) nameJSON { return nameJSON{n.Unicode(), n.ASCII()} }
	names := func(all []charprep.Name) []nameJSON { return each(all, name) }
	doc.Impact = &impactJSON{
		Names:   c.impact.Names,
		Invalid: each(c.impact.Invalid, func(r diff.Refusal) refusalJSON { return refusalJSON{name(r.Name), r.Reason} }),
		Recommended: each(c.impact.Recommended, func(r diff.Recommendation) recommendationJSON {
			return recommendationJSON{name(r.Name), names(r.Added), names(r.Removed), r.Truncated}
		}),
		Related:   each(c.impact.Related, names),
		Unrelated: each(c.impact.Unrelated, names),
	}
	return doc
}

// each converts a list. The result is never nil, so that JSON has [] for an empty one.
func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
