package policy

// Without the stored key function there is no way to find related names while they have
// keys of two kinds. This is the reindex for that case, which stops the zone.

import (
	"context"

	"github.com/idnvar/idnvar/charprep"
)

// reindexIfUnknown rekeys a parent, unless that can be done while it serves.
func (r *reindexer) reindexIfUnknown(ctx context.Context, parent charprep.Name) error {
	known := false
	err := r.writeLive(ctx, func(tx LiveTx) error {
		states, _, err := tx.Gather(ctx, Span{Zones: []charprep.Name{parent}})
		if err != nil {
			return err
		}
		keyer, err := r.zone.function(ctx, tx, states[0].functions(r.zone.KeyerID())[0])
		known = keyer != nil && !states[0].Reindexing
		return err
	})
	for first, bundles := true, pageSize; err == nil && !known && bundles == pageSize; first = false {
		err = r.store.Write(ctx, func(tx Tx) (err error) {
			bundles, err = r.zone.reindexPage(ctx, tx, parent, first)
			return err
		})
		if err == nil {
			r.count(bundles)
		}
	}
	return err
}

// reindexPage rekeys the next bundles, and returns how many there were.
func (z *Zone) reindexPage(ctx context.Context, tx Tx, parent charprep.Name, first bool) (int, error) {
	own := z.KeyerID()
	index, err := tx.LockZone(ctx, parent)
	switch {
	case err != nil:
		return 0, err
	case index.Keyer != own && !first:
		return 0, takenOver(parent)
	case index.Keyer != own:
		index = Index{Keyer: own, Reindexing: true}
	case !index.Reindexing:
		return 0, nil
	}

	records, err := tx.Page(ctx, parent, index.After, pageSize)
	if err != nil {
		return 0, err
	}
	changed, bundles, last := rekeyRecords(records, z.keyer())
	if err := tx.Update(ctx, changed...); err != nil {
		return 0, err
	}
	if index.After = last; bundles < pageSize {
		index = Index{Keyer: own}
	}
	return bundles, tx.SetIndex(ctx, parent, index)
}
