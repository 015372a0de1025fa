// Package impact finds what a change of table does to registered names.
package impact

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// maxRecommended is the most recommended variants of one name that are listed to compare
// them. It is the most that any bundle can hold.
const maxRecommended = 1000

// An Impact is what a change of table does to some registered names.
type Impact struct {
	Names       int              `json:"names"`
	Foreign     int              `json:"-"` // names that the old table refuses too
	Unread      int              `json:"-"` // lines that are not names
	Invalid     []Refusal        `json:"invalid"`
	Recommended []Recommendation `json:"recommended"`
	// Related has the groups that the new table connects and the old one does not, and
	// Unrelated the other way round.
	Related   [][]workbench.Name `json:"related"`
	Unrelated [][]workbench.Name `json:"unrelated"`
}

// Affected reports whether anything changes for some name.
func (i *Impact) Affected() bool {
	return len(i.Invalid)+len(i.Recommended)+len(i.Related)+len(i.Unrelated) > 0
}

// A Refusal is a name that only the old table accepts.
type Refusal struct {
	Name   workbench.Name `json:"name"`
	Reason string         `json:"reason"`
}

// A Recommendation is a change to a name's recommended set.
type Recommendation struct {
	Name      workbench.Name   `json:"name"`
	Added     []workbench.Name `json:"added"`
	Removed   []workbench.Name `json:"removed"`
	Truncated bool             `json:"truncated"` // one of the sets was too large to compare in full
}

// An Assessment works out an Impact, one name at a time.
type Assessment struct {
	before, after stage
	impact        Impact
}

type stage struct {
	table   *variants.Table
	grouper *policy.Grouper
}

// Assess starts to assess a change from one table to another.
func Assess(before, after *tables.Table) (*Assessment, error) {
	var stages [2]stage
	for i, t := range []*tables.Table{before, after} {
		compiled, err := variants.Compile(t)
		if err != nil {
			return nil, err
		}
		stages[i] = stage{compiled, policy.ForTables(compiled).NewGrouper()}
	}
	return &Assessment{before: stages[0], after: stages[1], impact: Impact{Invalid: []Refusal{}, Recommended: []Recommendation{}}}, nil
}

// Skip counts a line of the list that is not a name.
func (a *Assessment) Skip() { a.impact.Unread++ }

// Add takes one registered name into account.
func (a *Assessment) Add(name charprep.Name) {
	a.impact.Names++
	a.before.grouper.Add(name)
	a.after.grouper.Add(name)
	before, wasRefused := workbench.Registrable(name, a.before.table)
	after, refused := workbench.Registrable(name, a.after.table)
	switch {
	case wasRefused != nil && refused != nil:
		a.impact.Foreign++
	case refused != nil:
		a.impact.Invalid = append(a.impact.Invalid, Refusal{workbench.NameOf(name), refused.Error()})
	default:
		if wasRefused != nil {
			before, _ = variants.Of(name) // with no table, it cannot be refused
		}
		r := Recommendation{Name: workbench.NameOf(name)}
		r.Added, r.Removed = r.missing(after, before), r.missing(before, after)
		if len(r.Added)+len(r.Removed) > 0 || r.Truncated {
			a.impact.Recommended = append(a.impact.Recommended, r)
		}
	}
}

// missing returns the variants that from recommends and other does not.
func (r *Recommendation) missing(from, other *variants.Set) []workbench.Name {
	names, listed := []workbench.Name{}, 0
	for v := range from.List(tables.Activated) {
		if listed++; listed > maxRecommended {
			break
		}
		d, _, err := other.Match(v.Name)
		if r.Truncated = r.Truncated || err != nil; d != tables.Activated {
			names = append(names, workbench.NameOf(v.Name))
		}
	}
	r.Truncated = r.Truncated || listed > maxRecommended || from.Err() != nil
	return names
}

// Impact ends the assessment.
func (a *Assessment) Impact(ctx context.Context) (*Impact, error) {
	before, err := a.before.groups(ctx)
	if err != nil {
		return nil, err
	}
	after, err := a.after.groups(ctx)
	if err != nil {
		return nil, err
	}
	a.impact.Related, a.impact.Unrelated = notWithin(after, before), notWithin(before, after)
	return &a.impact, nil
}

func (s stage) groups(ctx context.Context) (groups [][]charprep.Name, _ error) {
	for group, err := range s.grouper.Groups(ctx) {
		if err != nil {
			return nil, err
		}
		groups = append(groups, slices.Clone(group))
	}
	return groups, nil
}

// notWithin returns those of groups that do not lie within one of others.
func notWithin(groups, others [][]charprep.Name) [][]workbench.Name {
	found, number := [][]workbench.Name{}, map[charprep.Name]int{}
	for i, group := range others {
		for _, name := range group {
			number[name] = i + 1
		}
	}
	for _, group := range groups {
		first := number[group[0]]
		if first == 0 || slices.ContainsFunc(group, func(name charprep.Name) bool { return number[name] != first }) {
			names := make([]workbench.Name, len(group))
			for i, name := range group {
				names[i] = workbench.NameOf(name)
			}
			found = append(found, names)
		}
	}
	return found
}
