package policy

// This file splits names that share a key into connected groups.
//
// Nearly every key has a few names, and each is compared with each group so far
// until it overlaps one member. That is linear if they are all related, and
// quadratic if none is. So where a key has many names, those with small sets are
// listed instead, and meet in a map of their members. What stays quadratic is
// many unrelated names with one key that each have a large set.

import (
	"context"
	"slices"

	"github.com/idnvar/idnvar/charprep"
)

const (
	fewNames = 32  // up to here, comparing pairs is cheaper than listing
	smallSet = 256 // the most variants that are listed for one name
)

// connect partitions names by the chains of related names between them.
func (z *Zone) connect(ctx context.Context, names []charprep.Name) (partition, error) {
	reaches := make([]*reach, len(names))
	for i, name := range names {
		reaches[i] = z.reach(name)
	}
	sets, large := newPartition(len(names)), slices.Repeat([]bool{true}, len(names))
	if len(names) > fewNames {
		if err := joinSmall(ctx, reaches, sets, large); err != nil {
			return nil, err
		}
	}
	groups := slices.DeleteFunc(sets.parts(), func(part []int) bool { return large[part[0]] })
	for i := range names {
		if !large[i] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		merged := []int{i}
		groups = slices.DeleteFunc(groups, func(group []int) bool {
			touches := slices.ContainsFunc(group, func(j int) bool { return reaches[i].mayMeet(reaches[j]) })
			if touches {
				sets.join(i, group[0])
				if len(group) > len(merged) {
					group, merged = merged, group // copy the shorter
				}
				merged = append(merged, group...)
			}
			return touches
		})
		groups = append(groups, merged)
	}
	return sets, nil
}

// joinSmall joins the related names that have small sets, and notes that they are not large.
func joinSmall(ctx context.Context, names []*reach, sets partition, large []bool) error {
	type member struct{ space, label string }
	having := map[member][]int{}
	for i, r := range names {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, label := range r.members() {
			m := member{r.space, label}
			large[i], having[m] = false, append(having[m], i)
		}
	}
	for m, all := range having {
		// ASCII names that only meet in a third are not related; see [Zone.Related].
		if slices.ContainsFunc(all, func(i int) bool { return isIDN(names[i].name) || names[i].name.Label() == m.label }) {
			for _, i := range all {
				sets.join(i, all[0])
			}
		}
	}
	return nil
}

// members lists the labels of a name and its variants, or returns nil if they are too many.
func (r *reach) members() []string {
	set, err := r.build()
	r.set = nil // which is large once it has been listed
	if err != nil {
		return nil
	}
	members := []string{r.name.Label()}
	for _, d := range set.Dispositions() {
		for v := range set.List(d) {
			if len(members) > smallSet {
				return nil
			}
			members = append(members, v.Name.Label())
		}
	}
	if set.Err() != nil {
		return nil
	}
	return members
}

// groupRecords returns the groups of records with one key that span two or more
// bundles.
func (z *Zone) groupRecords(ctx context.Context, records []Record) ([][]Record, error) {
	spans := func(group []Record) bool {
		return slices.ContainsFunc(group, func(r Record) bool { return !same(r.primary(), group[0].primary()) })
	}
	if !spans(records) {
		return nil, nil
	}
	sets, err := z.connect(ctx, namesOf(records))
	if err != nil {
		return nil, err
	}
	bundles := map[string]int{}
	for i, r := range records {
		if j, ok := bundles[r.primary().ASCII()]; ok {
			sets.join(i, j)
		}
		bundles[r.primary().ASCII()] = i
	}
	var groups [][]Record
	for _, part := range sets.parts() {
		if group := pick(records, part); spans(group) {
			groups = append(groups, group)
		}
	}
	return groups, nil
}

// A partition is a union-find forest over 0..n-1. Each part's root is its least
// member.
type partition []int

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) root(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(i, j int) {
	i, j = p.root(i), p.root(j)
	p[max(i, j)] = min(i, j)
}

// parts returns the parts in ascending order, within and between them.
func (p partition) parts() [][]int {
	var parts [][]int
	place := make([]int, len(p))
	for i := range p {
		root := p.root(i)
		if root == i {
			place[i], parts = len(parts), append(parts, nil)
		}
		parts[place[root]] = append(parts[place[root]], i)
	}
	return parts
}
