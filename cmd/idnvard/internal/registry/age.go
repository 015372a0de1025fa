package registry

// An export must keep the ages of domains that share a key. The store's index cannot
// say which do: it knows one parent at a time, and until a reindex ends it may hold other
// keys than the zone's. So one pass counts the zone's own keys, by their hashes, and a
// second notes how the shared ones are stored.

import (
	"context"
	"fmt"
	"hash/maphash"
	"maps"
	"math"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/variants"
)

// sharingPrimaries returns the primaries whose key another bundle has too, under any
// parent, oldest first within each key.
func (t *tx) sharingPrimaries(ctx context.Context, zone *policy.Zone) ([]charprep.Name, error) {
	shared, err := t.sharedKeys(ctx, zone)
	if err != nil {
		return nil, err
	}
	store, ok := t.Bundles().(policy.LiveReader)
	if !ok {
		return nil, fmt.Errorf("the store of zone %s does not know the ages of its names", zone.Name())
	}
	var primaries []charprep.Name
	span := policy.Span{Zones: convert(zone.Parents(), (*policy.Zone).Name), Limit: math.MaxInt32}
	for _, key := range slices.Sorted(maps.Keys(shared)) {
		span.Keys = shared[key]
		_, records, err := store.Gather(ctx, span)
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			if stored(r.Name) == stored(r.Primary) && zone.Key(r.Name) == key {
				primaries = append(primaries, r.Name)
			}
		}
	}
	return primaries, nil
}

// sharedKeys maps each of the zone's keys that several bundles have to the keys that
// their primaries are stored under.
func (t *tx) sharedKeys(ctx context.Context, zone *policy.Zone) (map[variants.Key][]variants.Key, error) {
	type sighting struct {
		bundle  uint32 // the latest that has the key
		several bool
	}
	seed, seen := maphash.MakeSeed(), make(map[uint64]sighting)
	var bundle uint32
	var primary epp.Name
	err := t.eachRecord(ctx, zone, func(r policy.Record) {
		if stored(r.Primary) != primary {
			bundle, primary = bundle+1, stored(r.Primary)
		}
		hash := maphash.Comparable(seed, zone.Key(r.Name))
		if s, known := seen[hash]; s.bundle != bundle {
			seen[hash] = sighting{bundle, known}
		}
	})
	if err != nil {
		return nil, err
	}
	shared := make(map[variants.Key][]variants.Key)
	return shared, t.eachRecord(ctx, zone, func(r policy.Record) {
		if stored(r.Name) != stored(r.Primary) {
			return
		}
		if key := zone.Key(r.Name); seen[maphash.Comparable(seed, key)].several && !slices.Contains(shared[key], r.Key) {
			shared[key] = append(shared[key], r.Key)
		}
	})
}

// eachRecord visits the records under all of a zone's parents, bundle by bundle.
func (t *tx) eachRecord(ctx context.Context, zone *policy.Zone, visit func(policy.Record)) error {
	for _, parent := range zone.Parents() {
		for after := ""; ; {
			records, err := t.Bundles().Page(ctx, parent.Name(), after, batchSize)
			if err != nil {
				return err
			}
			for _, r := range records {
				visit(r)
				after = r.Primary.ASCII()
			}
			if len(records) < batchSize {
				break
			}
		}
	}
	return nil
}
