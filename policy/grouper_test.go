package policy_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

func group(tb testing.TB, zone *policy.Zone, list []charprep.Name) [][]charprep.Name {
	g := zone.NewGrouper()
	for _, name := range list {
		g.Add(name)
	}
	return zt.Collect(tb, g.Groups(tb.Context()))
}

func TestGroups(t *testing.T) {
	list := names("süß", "alone", "grün", "gruén", "grün.sub", "alone", "señor", "suess", "süß", "gruen.sub", "gruen.other")
	assert.Equal(t, [][]charprep.Name{names("süß", "suess"), names("grün", "gruén"), names("grün.sub", "gruen.sub")},
		group(t, zt.Zone(t, policy.Config{}), append(list, charprep.Name{})))
}

// groupNaively compares every pair.
func groupNaively(t *testing.T, zone *policy.Zone, list []charprep.Name) (groups [][]charprep.Name) {
	seen := map[charprep.Name]bool{}
	for _, first := range list {
		if seen[first] {
			continue
		}
		members := []charprep.Name{first}
		seen[first] = true
		for i := 0; i < len(members); i++ {
			for _, other := range list {
				related, err := zone.Related(members[i], other)
				require.NoError(t, err)
				if related && !seen[other] {
					members, seen[other] = append(members, other), true
				}
			}
		}
		slices.SortFunc(members, func(a, b charprep.Name) int { return slices.Index(list, a) - slices.Index(list, b) })
		if len(members) > 1 {
			groups = append(groups, members)
		}
	}
	return groups
}

func TestGroupsAgreeWithComparingEveryPair(t *testing.T) {
	// Nine é give a set too large to list; nine e, with the same key, do not.
	zone := zt.Zone(t, with(zt.Table("de", slices.Concat(modelTables["de"], []string{"é allocatable e"})...), zt.Table("fr", modelTables["fr"]...)))
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		list := make([]charprep.Name, 10+10*seed)
		for i := range list {
			label := strings.Repeat([]string{"e", "é"}[random.IntN(2)], 9)
			for range 4 {
				label += string(modelLetters[random.IntN(len(modelLetters))])
			}
			list[i] = zt.Name(label)
		}
		require.Equal(t, groupNaively(t, zone, list), group(t, zone, list), "seed %d", seed)
	}
}

// related returns the ith of many labels that are all related, with large sets.
func related(i int) string {
	return strings.NewReplacer("xe", "é", "x", "e").Replace(zt.Crowd(i))
}

func TestGroupsOfOneHugeKey(t *testing.T) {
	const n = 5000
	unrelated, alike := make([]charprep.Name, n), make([]charprep.Name, n)
	for i := range n {
		unrelated[i], alike[i] = zt.Name("ü"+zt.Crowd(i)), zt.Name(related(i))
	}
	odd := zt.Name("u" + zt.Crowd(77))
	assert.Equal(t, [][]charprep.Name{{unrelated[77], odd}}, group(t, zt.Zone(t, with(zt.Erasing())), append(unrelated, odd)))
	assert.Equal(t, [][]charprep.Name{alike}, group(t, zt.Zone(t, policy.Config{}), alike))
}

func TestGroupsStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var last error
	for _, last = range zt.Zone(t, policy.Config{}).NewGrouper().Groups(ctx) {
		continue
	}
	assert.ErrorIs(t, last, context.Canceled)
}

func TestCorpusCollisions(t *testing.T) {
	pairs := map[string][][]string{}
	for _, c := range corpus.Cases[struct {
		Table string
		Names []string
	}](t, "expected", "collisions.jsonl") {
		pairs[c.Table] = append(pairs[c.Table], c.Names)
	}
	for stem, pairs := range pairs {
		table, _, err := tablefile.Read(t.Context(), corpus.Path(t, "tables", "icann-2022", stem+".xml"), tablefile.Options{})
		require.NoError(t, err)
		compiled, err := variants.Compile(table)
		require.NoError(t, err)
		zone, list := policy.ForTables(compiled), names(slices.Concat(pairs...)...)
		groups := group(t, zone, list)
		assert.Equal(t, groupNaively(t, zone, list), groups, stem)
		for _, pair := range pairs {
			assert.True(t, slices.ContainsFunc(groups, func(g []charprep.Name) bool {
				return slices.Contains(g, zt.Name(pair[0])) && slices.Contains(g, zt.Name(pair[1]))
			}), "%s: %v", stem, pair)
		}
	}
}

// BenchmarkGrouper prepares and groups names of which one in 25 is in a pair. It
// reports the heap that is live while the groups are read.
func BenchmarkGrouper(b *testing.B) {
	zone := zt.Zone(b, policy.Config{})
	for _, n := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			var memory runtime.MemStats
			for b.Loop() {
				g, groups := zone.NewGrouper(), 0
				for i := range n {
					if i%50 == 1 {
						g.Add(zt.Name(fmt.Sprintf("gruen-%08d", i-1)))
					} else {
						g.Add(zt.Name(fmt.Sprintf("grün-%08d", i)))
					}
				}
				for _, err := range g.Groups(b.Context()) {
					require.NoError(b, err)
					if groups++; groups == 1 {
						runtime.GC()
						runtime.ReadMemStats(&memory)
					}
				}
				require.Equal(b, n/50, groups)
			}
			b.ReportMetric(float64(memory.HeapAlloc)/float64(n), "live-B/name")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(n*b.N), "ns/name")
		})
	}
}

// BenchmarkGrouperOneKey groups names that all have one key. The last case is the
// quadratic one.
func BenchmarkGrouperOneKey(b *testing.B) {
	for _, c := range []struct {
		name   string
		n      int
		config policy.Config
		label  func(int) string
	}{
		{"related", 10_000, policy.Config{}, related},
		{"unrelated-small-sets", 10_000, with(zt.Erasing()), func(i int) string { return "uu" + zt.Crowd(i) }},
		{"unrelated-large-sets", 2000, with(zt.Erasing()), func(i int) string { return "uuuuuuuuuu" + zt.Crowd(i) }},
	} {
		zone, list := zt.Zone(b, c.config), make([]charprep.Name, c.n)
		for i := range list {
			list[i] = zt.Name(c.label(i))
		}
		b.Run(fmt.Sprint(c.name, "/", c.n), func(b *testing.B) {
			for b.Loop() {
				group(b, zone, list)
			}
		})
	}
}
