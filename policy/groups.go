package policy

import (
	"context"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/variants"
)

// A Group is provisioned names from two or more bundles, connected by being
// related or in one bundle.
type Group struct {
	Records  []Record // oldest first
	Verdict  Verdict
	Conflict bool // Verdict is [VerdictConflict]
	Novelty  Novelty
}

// A Verdict says whether a group needs a decision.
type Verdict string

// The verdicts. The first two need a decision.
const (
	VerdictConflict Verdict = "conflict" // the zone would not let these domains stand together
	VerdictUnclear  Verdict = "unclear"  // they may be one customer's or not; see [Zone.Compare]
	VerdictApart    Verdict = "apart"    // they have one holder, and change holder singly; see [Mark]
	VerdictRelated  Verdict = "related"  // they may stand together
)

// Groups finds the groups of related domains among some records, which come oldest first.
// They may have any number of keys.
func (z *Zone) Groups(ctx context.Context, registered []Record) ([]Group, error) {
	z = z.usable()
	if err := damage(registered, !z.name.IsZero()); err != nil {
		return nil, &Error{Code: CodeBadRecord, Err: err}
	}
	byKey := map[variants.Key][]Record{}
	for _, r := range registered {
		key := z.Key(r.Name)
		byKey[key] = append(byKey[key], r)
	}
	var groups []Group
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		found, err := z.groupRecords(ctx, byKey[key])
		if err != nil {
			return nil, err
		}
		for _, records := range found {
			verdict := z.Judge(records)
			groups = append(groups, Group{Records: records, Verdict: verdict, Conflict: verdict == VerdictConflict})
		}
	}
	return groups, nil
}

// Judge gives the verdict on the records of one group. It uses their names, primaries, holders and marks.
func (z *Zone) Judge(group []Record) Verdict {
	z = z.usable()
	if z.Conflicts() == Block {
		return VerdictConflict
	}
	type party struct {
		circle
		Mark
	}
	verdict, first, firstOfParty := VerdictRelated, map[circle]Record{}, map[party]Record{}
	for _, r := range group {
		p := party{z.circle(r.Name), r.Apart}
		if _, seen := first[p.circle]; !seen {
			first[p.circle] = r
		}
		if _, seen := firstOfParty[p]; !seen {
			firstOfParty[p] = r
		}
		switch holders := z.Compare(first[p.circle].Holder, r.Holder); {
		case holders == Different:
			return VerdictConflict
		case holders == Unknown && !same(firstOfParty[p].primary(), r.primary()):
			verdict = VerdictUnclear
		case first[p.circle].Apart != r.Apart && verdict == VerdictRelated:
			verdict = VerdictApart
		}
	}
	return verdict
}
