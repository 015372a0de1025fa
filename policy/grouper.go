package policy

// A Grouper must hold millions of names, so it keeps no pointer for any. A name
// costs its ASCII form and 2 bytes in a chunk of text, and a 16-byte entry in one
// of 1,024 shards. Shards are sorted one at a time, which keeps the sort within
// the processor's cache, and only names that share a hash are prepared again.

import (
	"cmp"
	"context"
	"hash/maphash"
	"iter"
	"slices"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/variants"
)

const (
	shardCount = 1024
	chunkSize  = 1 << 16
)

// A Grouper finds the related names in a list. It is for one goroutine at a time.
type Grouper struct {
	zone     *Zone
	seed     maphash.Seed
	profiles []charprep.Profile
	chunks   [][]byte // for each name: its place in profiles, its length, its ASCII form
	shards   [shardCount][]entry
}

type entry struct {
	hash   uint64 // of the bucket
	offset offset
}

// An offset is where a name starts in the chunks. Later names have greater ones.
type offset uint64

// NewGrouper returns a grouper with no names.
func (z *Zone) NewGrouper() *Grouper { return &Grouper{zone: z.usable(), seed: maphash.MakeSeed()} }

// Add adds a name, whether or not the zone would accept it. A name that is added
// again counts once.
func (g *Grouper) Add(name charprep.Name) {
	if name.IsZero() {
		return
	}
	profile := slices.Index(g.profiles, name.Profile())
	if profile < 0 {
		profile, g.profiles = len(g.profiles), append(g.profiles, name.Profile())
	}
	text, last := name.ASCII(), len(g.chunks)-1
	if last < 0 || len(g.chunks[last])+2+len(text) > chunkSize {
		g.chunks, last = append(g.chunks, make([]byte, 0, chunkSize)), last+1
	}
	at := offset(last)*chunkSize + offset(len(g.chunks[last]))
	g.chunks[last] = append(append(g.chunks[last], byte(profile), byte(len(text))), text...)

	hash := maphash.Comparable(g.seed, bucket{g.zone.space(name), g.zone.Key(name)})
	g.shards[hash%shardCount] = append(g.shards[hash%shardCount], entry{hash, at})
}

type bucket struct {
	space string
	key   variants.Key
}

// Groups lists each group of two or more names that chains of related names
// connect; see [Zone.Related]. Names, and groups by their first names, come in
// the order in which they were added.
func (g *Grouper) Groups(ctx context.Context) iter.Seq2[[]charprep.Name, error] {
	return func(yield func([]charprep.Name, error) bool) {
		groups, err := g.find(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		for _, group := range groups {
			names, err := g.names(group)
			if !yield(names, err) || err != nil {
				return
			}
		}
	}
}

func (g *Grouper) find(ctx context.Context) ([][]offset, error) {
	var groups [][]offset
	for _, shard := range &g.shards {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		slices.SortFunc(shard, func(a, b entry) int { return cmp.Compare(a.hash, b.hash) })
		for len(shard) > 0 {
			n := 1
			for n < len(shard) && shard[n].hash == shard[0].hash {
				n++
			}
			if n > 1 {
				found, err := g.split(ctx, shard[:n])
				if err != nil {
					return nil, err
				}
				groups = append(groups, found...)
			}
			shard = shard[n:]
		}
	}
	slices.SortFunc(groups, func(a, b []offset) int { return cmp.Compare(a[0], b[0]) })
	return groups, nil
}

// split returns the groups among entries with one hash.
func (g *Grouper) split(ctx context.Context, entries []entry) ([][]offset, error) {
	offsets := make([]offset, len(entries))
	for i, e := range entries {
		offsets[i] = e.offset
	}
	slices.SortFunc(offsets, func(a, b offset) int { return cmp.Or(slices.Compare(g.text(a), g.text(b)), cmp.Compare(a, b)) })
	offsets = slices.CompactFunc(offsets, func(a, b offset) bool { return slices.Equal(g.text(a), g.text(b)) })
	if len(offsets) < 2 {
		return nil, nil
	}
	slices.Sort(offsets)

	names, err := g.names(offsets)
	if err != nil {
		return nil, err
	}
	sets, err := g.zone.connect(ctx, names)
	if err != nil {
		return nil, err
	}
	var groups [][]offset
	for _, part := range sets.parts() {
		if len(part) > 1 {
			groups = append(groups, pick(offsets, part))
		}
	}
	return groups, nil
}

func (g *Grouper) stored(at offset) []byte { return g.chunks[at/chunkSize][at%chunkSize:] }

func (g *Grouper) text(at offset) []byte {
	stored := g.stored(at)
	return stored[2:][:stored[1]]
}

func (g *Grouper) names(offsets []offset) ([]charprep.Name, error) {
	names := make([]charprep.Name, len(offsets))
	for i, at := range offsets {
		var err error
		if names[i], err = g.profiles[g.stored(at)[0]].Prepare(string(g.text(at))); err != nil {
			return nil, err
		}
	}
	return names, nil
}
