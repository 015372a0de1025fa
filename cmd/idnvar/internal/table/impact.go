package table

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvar/internal/namelist"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/display"
	"github.com/idnvar/idnvar/internal/workbench/impact"
	"github.com/idnvar/idnvar/tables"
)

func assess(cmd *cobra.Command, before, after *tables.Table, names *namelist.Flags, profile charprep.Profile) (*impact.Impact, error) {
	assessment, err := impact.Assess(before, after)
	if err != nil {
		return nil, err
	}
	list, err := names.Open(nil)
	if err != nil {
		return nil, err
	}
	defer list.Close()
	list.Quiet()
	for e := range list.All() {
		name, err := workbench.Prepare(profile, e.Text)
		if err = cmp.Or(e.Err, err); err != nil {
			assessment.Skip()
			list.Notef("%snot a name: %v", list.Place(e), err)
			continue
		}
		assessment.Add(name)
	}
	if err := list.Err(); err != nil {
		return nil, err
	}
	return assessment.Impact(cmd.Context())
}

func writeImpact(r report, found *impact.Impact, most int) {
	r.section("Impact on " + display.Count(found.Names, "name"))
	if found.Foreign > 0 {
		r.paragraph("Neither table accepts " + display.Count(found.Foreign, "name") + ".")
	}
	if found.Unread > 0 {
		r.paragraph("Left out: " + display.Count(found.Unread, "line") + " with no valid name.")
	}
	if !found.Affected() {
		r.paragraph("No name is affected.")
	}
	counted := func(heading string, n int) string { return fmt.Sprintf("%s (%d)", heading, n) }
	beside := func(primary workbench.Name, names []workbench.Name) markup {
		shown := make([]markup, len(names))
		for i, name := range names {
			shown[i] = r.variant(primary.Unicode, name.Unicode)
		}
		return join(", ", shown...)
	}

	section(r, most, found.Invalid, counted("Names that become invalid", len(found.Invalid)), []string{"Name", "Why"},
		func(refusal impact.Refusal) []markup {
			return []markup{r.chars(refusal.Name.Unicode), r.prose(refusal.Reason)}
		})
	section(r, most, found.Recommended, counted("Recommended sets that change", len(found.Recommended)), []string{"Name", "Change"},
		func(change impact.Recommendation) []markup {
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
			return []markup{r.chars(change.Name.Unicode), join("; ", parts...)}
		})
	group := func(names []workbench.Name) []markup { return []markup{beside(names[0], names)} }
	section(r, most, found.Related, counted("Groups of names that become related", len(found.Related)), []string{"Names"}, group)
	section(r, most, found.Unrelated, counted("Groups of related names that come apart", len(found.Unrelated)), []string{"Names"}, group)
}
