package impact

import (
	"math/big"
	"slices"

	"github.com/idnvar/idnvar/cmd/internal/workbench/coverage"
	"github.com/idnvar/idnvar/cmd/internal/workbench/display"
	"github.com/idnvar/idnvar/policy"
)

// Decide is the part of an [Impact] that somebody must decide on before the change is made.
// One more table gives nearly every name new variants, and that alone asks nothing of anybody.
type Decide struct {
	Names int `json:"names"` // the distinct names in the lists below, and in Invalid and Unjudged

	// Conflicts are the groups whose holders the zone would now keep apart. Unclear are those
	// of which the list does not say enough: with no holders, every new group.
	Conflicts []Group `json:"conflicts"`
	Unclear   []Group `json:"unclear"`
	// Claimed are pairs that were related already, and may have different holders. The first
	// name gains the second as a recommended variant.
	Claimed []Group `json:"claimed"`
	// Lost has the names that lose a variant which came with them, or may.
	Lost []Recommendation `json:"lost"`
}

// Loses reports whether a variant goes, or may be among those that are not listed.
func (r Recommendation) Loses() bool { return len(r.Removed) > 0 || r.Truncated }

// Settled reports whether the group's names may stand together as they are held.
func (g Group) Settled() bool {
	return g.Verdict == policy.VerdictRelated || g.Verdict == policy.VerdictApart
}

func (i *Impact) decide(claimed []Group, lostBySettings []Recommendation) Decide {
	d := Decide{Conflicts: []Group{}, Unclear: []Group{}, Claimed: claimed, Lost: []Recommendation{}}
	groups := i.Groups
	if groups == nil {
		for _, names := range i.Related {
			groups = append(groups, Group{Names: names})
		}
	}
	names := map[string]bool{}
	for _, g := range groups {
		switch {
		case g.Settled():
		case g.Verdict == policy.VerdictConflict:
			d.Conflicts = append(d.Conflicts, g)
		default:
			d.Unclear = append(d.Unclear, g)
		}
	}
	for _, g := range slices.Concat(d.Conflicts, d.Unclear, d.Claimed) {
		for _, name := range g.Names {
			names[name.ASCII] = true
		}
	}
	for _, r := range slices.Concat(i.Recommended, lostBySettings) {
		if r.Loses() {
			d.Lost, names[r.Name.ASCII] = append(d.Lost, r), true
		}
	}
	for _, f := range slices.Concat(i.Invalid, i.Unjudged) {
		names[f.Name.ASCII] = true
	}
	d.Names = len(names)
	return d
}

func (i *Impact) conclude(list coverage.List) {
	const inPart = ", but the list was not judged in full"
	on := "Impact on " + display.Count(i.Names, "name")
	claim := coverage.Claim{Text: on + ". No name is affected", Hedged: on + ": none found" + inPart}
	switch {
	case i.Decide.Names > 0:
		claim = coverage.Claim{Found: true, Text: on + ": " + display.Number(big.NewInt(int64(i.Decide.Names))) + " to decide on"}
	case i.Affected > 0:
		claim = coverage.Claim{Found: true, Text: on + ": none to decide on", Hedged: on + ": none found to decide on" + inPart}
	}
	list.Noun, list.Taken, list.Unread = "name", i.Names, i.Unread
	list.Hosts, list.Limited, list.Refused = i.Hosts, len(i.Unjudged), i.Foreign
	i.Conclusion = list.Conclude(claim)
}
