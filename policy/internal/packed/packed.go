// Package packed holds a long list of names, and finds them by key. Neither has a pointer for
// each name, so a million cost the garbage collector nothing.
package packed

import (
	"hash/maphash"
	"iter"
	"math/bits"
	"slices"
)

// Names are texts, in the order in which they were added.
type Names struct {
	text []byte
	ends []int
}

// Add appends a text.
func (n *Names) Add(text string) {
	n.text = append(n.text, text...)
	n.ends = append(n.ends, len(n.text))
}

// Len counts the texts.
func (n *Names) Len() int { return len(n.ends) }

// At returns the text at a place.
func (n *Names) At(place int) string {
	start := 0
	if place > 0 {
		start = n.ends[place-1]
	}
	return string(n.text[start:n.ends[place]])
}

// An Index finds places by key. It keeps only a hash of each key, so now and then it gives
// a place that has another.
type Index struct {
	entries []entry // in order
	// filter has a bit for the first bits of each hash. Nearly every key that is asked for is
	// absent, and this says so with one read of memory where a search takes twenty.
	filter []uint64
	shift  int
}

// An entry is a hash and, in its lower half, a place.
type entry uint64

func (e entry) hash() uint32 { return uint32(e >> 32) }
func (e entry) place() int   { return int(uint32(e)) }

var seed = maphash.MakeSeed()

func hashOf(key string) uint32 { return uint32(maphash.String(seed, key)) }

// NewIndex indexes the places below n. Where several have one hash, sift returns those to keep.
func NewIndex(n int, key func(place int) string, sift func(places []int) []int) *Index {
	all := make([]entry, n)
	for place := range all {
		all[place] = entry(hashOf(key(place)))<<32 | entry(place)
	}
	slices.Sort(all)

	const spareBits = 4 // so that one absent key in 16 or more passes the filter
	width := min(32, max(6, bits.Len(uint(n))+spareBits))
	x := &Index{entries: all[:0], filter: make([]uint64, 1<<(width-6)), shift: 32 - width}
	for len(all) > 0 {
		hash := all[0].hash()
		places := slices.Collect(leading(all, hash))
		if all = all[len(places):]; len(places) > 1 {
			places = sift(places)
		}
		for _, place := range places {
			x.entries = append(x.entries, entry(hash)<<32|entry(place))
		}
		bit := hash >> x.shift
		x.filter[bit/64] |= 1 << (bit % 64)
	}
	return x
}

// Find returns the places that may have a key, in order.
func (x *Index) Find(key string) []int {
	hash := hashOf(key)
	if bit := hash >> x.shift; x.filter[bit/64]&(1<<(bit%64)) == 0 {
		return nil
	}
	first, _ := slices.BinarySearch(x.entries, entry(hash)<<32)
	return slices.Collect(leading(x.entries[first:], hash))
}

// leading gives the places of the first entries, for as long as they have a hash.
func leading(entries []entry, hash uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, e := range entries {
			if e.hash() != hash || !yield(e.place()) {
				return
			}
		}
	}
}
