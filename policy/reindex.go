package policy

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/variants"
)

// Reindex rebuilds the zone's keys with its key function, and does nothing if they
// are already right. It changes no bundle. Afterwards, [Ledger.Groups] lists the
// names that are now related.
//
// From its first step until its last, every server refuses checks and writes in
// the zone; after that, only those that still have the old tables do. Each step
// is committed, so a reindex that is stopped goes on from there when it is run
// again. After each, progress is called, if it is not nil, with the number of
// bundles that this run has done.
func (l *Ledger) Reindex(ctx context.Context, progress func(done int)) error {
	if l.zone.preview() {
		return errPreview
	}
	for done, first := 0, true; ; first = false {
		n, err := write(ctx, l, func(tx Tx) (int, error) { return l.reindexPage(ctx, tx, first) })
		if err != nil {
			return err
		}
		if done += n; progress != nil && n > 0 {
			progress(done)
		}
		if n < pageSize {
			return nil
		}
	}
}

// reindexPage rekeys the next bundles, and returns how many there were.
func (l *Ledger) reindexPage(ctx context.Context, tx Tx, first bool) (int, error) {
	zone, keyer := l.zone.Name(), l.zone.KeyerID()
	index, err := tx.LockZone(ctx, zone)
	switch {
	case err != nil:
		return 0, err
	case index.Keyer != keyer && !first:
		return 0, fmt.Errorf("%w: another reindex of zone %s, with other tables, has taken over", ErrReindex, zone.Unicode())
	case index.Keyer != keyer:
		index = Index{Keyer: keyer, Reindexing: true}
	case !index.Reindexing:
		return 0, nil
	}

	records, err := tx.Page(ctx, zone, index.After, pageSize)
	if err != nil {
		return 0, err
	}
	var changed []Record
	bundles := 0
	for _, r := range records {
		if r.isPrimary() {
			bundles, index.After = bundles+1, r.Name.ASCII()
		}
		if key := l.zone.Key(r.Name); key != r.Key {
			r.Key = key
			changed = append(changed, r)
		}
	}
	if err := tx.Update(ctx, changed...); err != nil {
		return 0, err
	}
	if bundles < pageSize {
		index = Index{Keyer: keyer}
	}
	return bundles, tx.SetIndex(ctx, zone, index)
}

// A Group is provisioned names from two or more bundles, connected by being
// related or in one bundle.
type Group struct {
	Records []Record // oldest first
	// Conflict is set under [Block], and under [SameHolder] if the group has several
	// holders. A registrar's domains that have no registrant count as one holder's.
	Conflict bool
}

// Groups lists the groups of related domains in the zone. It is the report to
// read after [Ledger.Reindex] or [Ledger.Import], which leave every name
// registered. It holds the records of one key at a time.
func (l *Ledger) Groups(ctx context.Context) iter.Seq2[Group, error] {
	return func(yield func(Group, error) bool) {
		if err := l.eachGroup(ctx, func(g Group) bool { return yield(g, nil) }); err != nil {
			yield(Group{}, err)
		}
	}
}

func (l *Ledger) eachGroup(ctx context.Context, yield func(Group) bool) error {
	for from := variants.Key(""); ; {
		keys, err := l.store.SharedKeys(ctx, l.zone.Name(), from, pageSize)
		if err != nil {
			return err
		}
		for _, key := range keys {
			records, err := l.sharing(ctx, key, everything)
			if err != nil {
				return err
			}
			groups, err := l.zone.groupRecords(ctx, records)
			if err != nil {
				return err
			}
			for _, records := range groups {
				if !yield(Group{records, l.zone.conflicting(records)}) {
					return nil
				}
			}
			from = key + "\x00" // the least key after this one
		}
		if len(keys) < pageSize {
			return l.Ready(ctx) // stale keys would make an empty report a false one
		}
	}
}

func (z *Zone) conflicting(group []Record) bool {
	stranger := func(r Record) bool { return !z.SameHolder(r.Holder, group[0].Holder) }
	return z.Conflicts() == Block || z.Conflicts() == SameHolder && slices.ContainsFunc(group, stranger)
}
