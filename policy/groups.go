package policy

// The report of related domains looks at the records of one key at a time. Where the
// store's index has the zone's keys under one parent, it says which keys are shared.
// Otherwise two passes over the zone find them; see scan.go.

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/variants"
)

// A Group is provisioned names from two or more bundles, connected by being
// related or in one bundle.
type Group struct {
	Records []Record // oldest first
	// Conflict is set under [Block], and under [SameHolder] if the group has several
	// holders. A registrar's domains that have no registrant count as one holder's.
	// Under [FirstCome] it is set if one label has different holders under two parents.
	Conflict bool
	Novelty  Novelty
}

// A Novelty says whether a group is owed to the latest change of policy.
type Novelty string

// A Novelty is empty if the store does not have the policy from before the change, or if
// there has been none.
const (
	NewGroup Novelty = "new" // the earlier policy did not connect these names, or saw no conflict in them
	OldGroup Novelty = "old"
)

// Groups lists the groups of related domains in the zone. It is the report to read
// after [Ledger.Reindex] or [Ledger.Import], which leave every name registered, and it
// can be had again at any time. It fails with [ErrReindex] where a check would.
func (l *Ledger) Groups(ctx context.Context) iter.Seq2[Group, error] {
	return l.report(ctx, func(each func([]Record) error) error {
		k, err := l.keying(ctx)
		if err != nil {
			return err
		}
		if len(l.zone.zones) > 1 || len(k.reading) > 1 {
			return l.scan(ctx, each)
		}
		return l.eachSharedKey(ctx, k, each)
	})
}

// PreviewGroups is what [Ledger.Groups] would list after a reindex with this zone. It
// works whichever policy is in force, and changes nothing.
func (l *Ledger) PreviewGroups(ctx context.Context) iter.Seq2[Group, error] {
	return l.report(ctx, func(each func([]Record) error) error { return l.scan(ctx, each) })
}

var errStopped = errors.New("the caller has had enough")

// report lists the groups among the records that candidates gives, key by key.
func (l *Ledger) report(ctx context.Context, candidates func(each func([]Record) error) error) iter.Seq2[Group, error] {
	return func(yield func(Group, error) bool) {
		before, err := l.history(ctx)
		if err == nil {
			err = candidates(func(records []Record) error {
				groups, err := l.zone.groupRecords(ctx, records)
				for _, records := range groups {
					g := Group{Records: records, Conflict: l.zone.conflicting(records)}
					if g.Novelty, err = before.novelty(ctx, g); err != nil {
						break
					}
					if !yield(g, nil) {
						return errStopped
					}
				}
				return err
			})
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(Group{}, err)
		}
	}
}

func (l *Ledger) eachSharedKey(ctx context.Context, k *keying, each func([]Record) error) error {
	// Keys that moved meanwhile would make a short report a false one.
	gather := func(keys ...variants.Key) ([]Record, error) {
		records, err := l.view(nil, k).gather(ctx, keys, everything)
		if errors.Is(err, errMoved) {
			err = partlyReindexed(l.zone.name)
		}
		return records, err
	}
	for from := variants.Key(""); ; {
		keys, err := l.store.SharedKeys(ctx, l.zone.name, from, pageSize)
		if err != nil {
			return err
		}
		for _, key := range keys {
			records, err := gather(key)
			if err == nil {
				err = each(records)
			}
			if err != nil {
				return err
			}
			from = key + "\x00" // the least key after this one
		}
		if len(keys) < pageSize {
			_, err := gather()
			return err
		}
	}
}

func (z *Zone) conflicting(group []Record) bool {
	if z.Conflicts() == Block {
		return true
	}
	first := map[string]Holder{} // of each label, or of them all
	return slices.ContainsFunc(group, func(r Record) bool {
		label := ""
		if z.Conflicts() == FirstCome {
			label = r.Name.Label()
		}
		if _, ok := first[label]; !ok {
			first[label] = r.Holder
		}
		return !z.SameHolder(r.Holder, first[label])
	})
}
