package registry

// An export must keep the ages of domains that share a key. The store's index cannot
// say which do: it knows one parent at a time, and until a reindex ends it may hold other
// keys than the zone's. So one pass counts the zone's own keys, by their hashes, and a
// second notes the primaries that have the shared ones.

import (
	"context"
	"hash/maphash"
	"maps"
	"slices"

	"github.com/idnvar/idnvar/charprep"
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
	var primaries []charprep.Name
	for _, key := range slices.Sorted(maps.Keys(shared)) {
		records, err := t.Bundles().Holding(ctx, shared[key]...) // which sqlstore gives oldest first
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			if stored(r.Name) == stored(r.Primary) {
				primaries = append(primaries, r.Name)
			}
		}
	}
	return primaries, nil
}

// sharedKeys maps each of the zone's keys that several bundles have to the primaries that have it.
func (t *tx) sharedKeys(ctx context.Context, zone *policy.Zone) (map[variants.Key][]charprep.Name, error) {
	type sighting struct {
		bundle  uint32 // the latest that has the key
		several bool
	}
	seed, seen := maphash.MakeSeed(), make(map[uint64]sighting)
	var bundle uint32
	see := func(name charprep.Name) {
		hash := maphash.Comparable(seed, zone.Key(name))
		if s, known := seen[hash]; s.bundle != bundle {
			seen[hash] = sighting{bundle, known}
		}
	}
	for b, err := range t.ledger(zone).Bundles(ctx) {
		if err != nil {
			return nil, err
		}
		bundle++
		see(b.Primary)
		for _, v := range b.Variants {
			see(v.Name)
		}
	}
	shared := make(map[variants.Key][]charprep.Name)
	for b, err := range t.ledger(zone).Bundles(ctx) {
		if err != nil {
			return nil, err
		}
		if key := zone.Key(b.Primary); seen[maphash.Comparable(seed, key)].several {
			shared[key] = append(shared[key], b.Primary)
		}
	}
	return shared, nil
}
