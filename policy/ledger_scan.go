package policy

// A scan finds the keys that several bundles share without the store's index, which may
// hold other keys than the zone's, and knows one parent at a time. A first pass keeps 8
// bytes for each bundle. A second keeps the primaries of those that share a key.

import (
	"context"
	"errors"
	"hash/maphash"
	"iter"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

// scan calls each with the records of every key of the zone's own that several bundles
// have, in the order of the keys.
func (l *Ledger) scan(ctx context.Context, each func([]Record) error) error {
	seed := maphash.MakeSeed()
	var hashes []uint64
	err := l.eachKey(ctx, func(_ charprep.Name, key variants.Key) { hashes = append(hashes, maphash.String(seed, string(key))) })
	if err != nil {
		return err
	}
	slices.Sort(hashes)
	shared := map[variants.Key][]charprep.Name{}
	err = l.eachKey(ctx, func(primary charprep.Name, key variants.Key) {
		hash := maphash.String(seed, string(key))
		if i, _ := slices.BinarySearch(hashes, hash); i+1 < len(hashes) && hashes[i+1] == hash {
			shared[key] = append(shared[key], primary)
		}
	})
	if err != nil {
		return err
	}

	const namesAtOnce = 100
	for keys := slices.Sorted(maps.Keys(shared)); len(keys) > 0; {
		primaries, n := slices.Clone(shared[keys[0]]), 1
		for ; n < len(keys) && len(primaries)+len(shared[keys[n]]) <= namesAtOnce; n++ {
			primaries = append(primaries, shared[keys[n]]...)
		}
		records, err := l.store.Holding(ctx, primaries...)
		if err != nil {
			return err
		}
		byKey := map[variants.Key][]Record{}
		for _, r := range records {
			r.Key = l.zone.Key(r.Name)
			byKey[r.Key] = append(byKey[r.Key], r)
		}
		for _, key := range keys[:n] {
			if err := each(byKey[key]); err != nil {
				return err
			}
		}
		keys = keys[n:]
	}
	return nil
}

// OldestFirst lists the zone's bundles in an order in which [Ledger.Import] keeps their
// ages. Age matters only among those that share a key, so these come first, and the rest
// as [Ledger.Bundles] gives them. The store should be one transaction's.
func (l *Ledger) OldestFirst(ctx context.Context) iter.Seq2[Bundle, error] {
	return func(yield func(Bundle, error) bool) {
		done := map[string]bool{}
		err := l.scan(ctx, func(records []Record) error {
			for _, r := range records {
				if !r.isPrimary() {
					continue
				}
				b, err := l.Info(ctx, r.Name)
				if err != nil {
					return err
				}
				if done[r.Name.ASCII()] = true; !yield(b, nil) {
					return errStopped
				}
			}
			return nil
		})
		if err != nil {
			if !errors.Is(err, errStopped) {
				yield(Bundle{}, err)
			}
			return
		}
		for b, err := range l.Bundles(ctx) {
			if !done[b.Primary.ASCII()] && !yield(b, err) {
				return
			}
		}
	}
}

// eachKey calls f once for each key that a name in a bundle has.
func (l *Ledger) eachKey(ctx context.Context, f func(primary charprep.Name, key variants.Key)) error {
	var keys []variants.Key
	for b, err := range l.Bundles(ctx) {
		if err != nil {
			return err
		}
		keys = keys[:0]
		for _, name := range b.names() {
			if key := l.zone.Key(name); !slices.Contains(keys, key) {
				keys = append(keys, key)
				f(b.Primary, key)
			}
		}
	}
	return nil
}
