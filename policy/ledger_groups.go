package policy

// The report of related domains looks at the records of one key at a time. Where the
// store's index has the zone's keys under one parent, it says which keys are shared.
// Otherwise two passes over the zone find them; see ledger_scan.go.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/variants"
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
		if len(k.Writing) > 1 || len(k.Reading) > 1 {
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
		earlier, err := l.earlier(ctx)
		before := past{notes{ctx, l.store}, earlier, map[Digest]*Zone{"": nil}}
		if err == nil {
			err = candidates(func(records []Record) error {
				groups, err := l.zone.Groups(ctx, records)
				for _, g := range groups {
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
	gather := func(keys ...variants.Key) ([]Record, error) {
		records, err := (&view{reader: l.store, zone: l.zone, keying: k}).gather(ctx, keys, everything)
		if errors.Is(err, errMoved) { // to go on could miss groups
			err = fmt.Errorf("%w: a reindex of zone %s began during the report; wait for it to finish", ErrReindex, l.zone.name)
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

// A Novelty says whether a group is owed to the latest change of policy.
type Novelty string

// A Novelty is empty if the store does not have the policy from before the change, or if
// there has been none.
const (
	NewGroup Novelty = "new" // the earlier policy did not connect these names, or differed on whether they conflict
	OldGroup Novelty = "old"
)

// A past has the policy that each parent had before the zone's.
type past struct {
	notes    notes
	policies map[string]Digest // by parent
	zones    map[Digest]*Zone  // as they are needed; nil if the store does not have it
}

func (p past) novelty(ctx context.Context, g Group) (_ Novelty, err error) {
	id := p.policies[parentOf(g.Records[0].Name)]
	if slices.ContainsFunc(g.Records, func(r Record) bool { return p.policies[parentOf(r.Name)] != id }) {
		return NewGroup, nil // the parents were in different zones
	}
	old, known := p.zones[id]
	if !known {
		old, err = recall(p.notes, id)
		p.zones[id] = old
	}
	if old == nil {
		return "", err
	}
	was, err := old.groupRecords(ctx, g.Records)
	if len(was) == 1 && len(was[0]) == len(g.Records) && g.Conflict == (old.Judge(g.Records) == VerdictConflict) {
		return OldGroup, nil
	}
	return NewGroup, err
}
