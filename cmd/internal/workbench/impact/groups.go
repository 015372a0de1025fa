package impact

// This file compares how the listed names stand to each other.

import (
	"context"
	"errors"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
)

// The search for blocked variants is quadratic in the size of a group, so it is bounded.
const (
	maxBlockers = 10        // reported for one name
	maxPairs    = 1_000_000 // tried in one group
)

var errCrowded = errors.New("its group is too large to say which of the others become its blocked variants")

// A grouping is the groups of one stage.
type grouping struct {
	groups [][]charprep.Name
	number map[charprep.Name]int // of each name's group, from 1
}

func (s *stage) grouping(ctx context.Context) (grouping, error) {
	g := grouping{number: map[charprep.Name]int{}}
	for group, err := range s.grouper.Groups(ctx) {
		if err != nil {
			return g, err
		}
		g.groups = append(g.groups, group)
		for _, name := range group {
			g.number[name] = len(g.groups)
		}
	}
	return g, nil
}

// connects reports whether names lie within one group.
func (g grouping) connects(names ...charprep.Name) bool {
	first := g.number[names[0]]
	return first > 0 && !slices.ContainsFunc(names, func(name charprep.Name) bool { return g.number[name] != first })
}

func (a *assessment) compareGroups(ctx context.Context) error {
	before, err := a.before.grouping(ctx)
	if err != nil {
		return err
	}
	after, err := a.after.grouping(ctx)
	if err != nil {
		return err
	}
	var rejudged []Group
	for _, group := range after.groups {
		isNew := !before.connects(group...)
		if isNew || slices.ContainsFunc(group, func(name charprep.Name) bool { return a.affected[name.ASCII()] }) {
			if err := a.findBlocked(ctx, group, before); err != nil {
				return err
			}
		}
		is := a.holders.Judge(a.after.zone, group...)
		if isNew {
			names := a.affectAll(group)
			a.impact.Related, a.impact.Groups = append(a.impact.Related, names), append(a.impact.Groups, Group{Names: names, Judgement: is})
		} else if was := a.holders.Judge(a.before.zone, group...); was.Verdict != is.Verdict {
			rejudged = append(rejudged, Group{a.affectAll(group), is, was.Verdict})
		}
	}
	if a.impact.Groups = append(append([]Group{}, a.impact.Groups...), rejudged...); !a.holders.Given() {
		a.impact.Groups = nil
	}
	for _, group := range before.groups {
		if !after.connects(group...) {
			a.impact.Unrelated = append(a.impact.Unrelated, a.affectAll(group))
		}
	}
	a.findClaimed(before)
	return nil
}

// findClaimed looks only within old groups, since a new one needs a decision anyway.
func (a *assessment) findClaimed(before grouping) {
	grouped := map[string]charprep.Name{}
	for name := range before.number {
		grouped[name.ASCII()] = name
	}
	a.claimed = []Group{}
	seen := map[[2]charprep.Name]bool{} // a name may gain a variant under several languages
	for _, r := range a.impact.Recommended {
		for _, added := range r.Added {
			pair := [2]charprep.Name{grouped[r.Name.ASCII], grouped[added.ASCII]}
			if seen[pair] || !before.connects(pair[:]...) {
				continue
			}
			seen[pair] = true
			if g := (Group{Judgement: a.holders.Judge(a.after.zone, pair[:]...)}); !g.Settled() {
				g.Names = a.affectAll(pair[:])
				a.claimed = append(a.claimed, g)
			}
		}
	}
}

func (a *assessment) affectAll(group []charprep.Name) []Name {
	names := make([]Name, len(group))
	for i, name := range group {
		names[i] = a.affect(name)
	}
	return names
}

// findBlocked reports the names of a group that become blocked variants of others.
func (a *assessment) findBlocked(ctx context.Context, group []charprep.Name, before grouping) error {
	blockers, pairs := make([]int, len(group)), 0
	for _, primary := range group {
		if err := ctx.Err(); err != nil {
			return err
		}
		if pairs > maxPairs {
			a.unjudged(primary, errCrowded)
			continue
		}
		views, kept := a.views(primary), view{"", a.before.kept(primary), a.after.kept(primary)}
		if len(views) == 0 {
			views = []view{kept}
		}
		for i, other := range group {
			if blockers[i] == maxBlockers || other.Label() == primary.Label() {
				continue
			}
			pairs++
			here, err := primary.WithLabel(other.Label())
			if err != nil {
				continue // too long under this parent, so it is no variant
			}
			for _, v := range views {
				was, is := tables.Invalid, a.dispositionOf(here, v.after, kept.after)
				if before.connects(primary, other) {
					was = a.dispositionOf(here, v.before, kept.before)
				}
				if is == tables.Blocked && was != tables.Blocked {
					blockers[i]++
					a.impact.Blocked = append(a.impact.Blocked, Blocked{a.affect(other), a.affect(primary), was, a.holders.Judge(a.after.zone, primary, other)})
					break
				}
			}
		}
	}
	return nil
}

// dispositionOf returns that of a variant in a name's own set. One that only the zone's
// other tables give is kept from everybody, and so is blocked.
func (a *assessment) dispositionOf(variant charprep.Name, own, kept reading) tables.Disposition {
	for _, r := range []reading{own, kept} {
		d, found, err := r.set.Match(variant)
		if a.unjudged(r.set.Primary().Name, err); found {
			return d
		}
	}
	return tables.Invalid
}
