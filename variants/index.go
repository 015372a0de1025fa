package variants

// A state stands for a list of derivations, which cannot be the key of a Go map without
// being copied into a string. That took longer than the rest of a walk.

import (
	"math/bits"
	"math/rand/v2"
)

// seed keeps a table from being written so that its states collide.
var seed = rand.Uint64()

func hash(items []item, at readingID) uint32 {
	mix := func(h, with uint64) uint64 {
		high, low := bits.Mul64(h^with, 0x9E3779B97F4A7C15)
		return high ^ low
	}
	h := mix(seed, uint64(at))
	for _, it := range items {
		h = mix(mix(h, uint64(it.node)), uint64(it.trace))
	}
	return uint32(h)
}

// A stateIndex finds the states of a walk by their hashes.
type stateIndex struct {
	buckets []stateID    // the latest state in each, or gone; a power of two of them
	entries []indexEntry // by state
}

type indexEntry struct {
	key  uint32
	next stateID // an earlier state in the same bucket, or gone
}

func (x *stateIndex) reset() {
	x.entries = x.entries[:0]
	x.spread(64)
}

// first returns the latest state that may have a key, or gone.
func (x *stateIndex) first(key uint32) stateID { return *x.bucket(key) }

// add gives the next state a key, and returns it.
func (x *stateIndex) add(key uint32) stateID {
	if len(x.entries) == len(x.buckets) {
		x.spread(4 * len(x.buckets))
	}
	id := stateID(len(x.entries))
	x.entries, *x.bucket(key) = append(x.entries, indexEntry{key, x.first(key)}), id
	return id
}

func (x *stateIndex) bucket(key uint32) *stateID { return &x.buckets[key&uint32(len(x.buckets)-1)] }

// spread puts the states into so many buckets.
func (x *stateIndex) spread(buckets int) {
	x.buckets = append(x.buckets[:0], make([]stateID, buckets)...)
	for i := range x.buckets {
		x.buckets[i] = gone
	}
	for id := range x.entries {
		e := &x.entries[id]
		e.next, *x.bucket(e.key) = x.first(e.key), stateID(id)
	}
}
