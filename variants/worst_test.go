package variants_test

// A seeded search for the name that costs a registry the most under each table. It fills labels
// up to 63 octets with the characters that have the most variants, and then alters the worst.

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

var worstTries = flag.Int("worst.tries", 6, "names to try under each table in the search for the worst")

const (
	// The limits are set against an EPP check of 330 µs. A step takes about 20 ns.
	ordinaryCheck = 330 * time.Microsecond
	hundredChecks = int(100 * ordinaryCheck / 20)

	bundle = 100 // the default of max_variants
)

func eachBuiltinTable(tb testing.TB, visit func(name string, source *tables.Table)) {
	for _, edition := range builtin.Editions() {
		source, err := edition.Table()
		require.NoError(tb, err)
		visit(edition.String(), source)
	}
}

func eachCorpusTable(tb testing.TB, visit func(name string, source *tables.Table)) {
	for _, path := range corpus.Glob(tb, "tables/*/*") {
		if filepath.Base(path) == "MANIFEST.tsv" {
			continue
		}
		source, _, err := tablefile.Read(tb.Context(), path, tablefile.Options{})
		require.NoError(tb, err)
		visit(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), source)
	}
}

// A suspect is a valid name, with another that has the same key.
type suspect struct {
	name, neighbour charprep.Name
	steps           int
}

// work asks all that a registry may ask about a name, and returns the steps that it took.
func (s suspect) work(table *variants.Table) int {
	set, _ := variants.Of(s.name, table)
	_, _ = set.Count()
	listed := 0
	for _, d := range []tables.Disposition{tables.Activated, tables.Allocatable} {
		for v := range set.List(d) {
			if listed++; listed > bundle {
				break
			}
			_, _, _ = set.Match(v.Name)
		}
	}
	other, _ := variants.Of(s.neighbour, table)
	_, _ = set.Overlap(other)
	return set.Steps() + other.Steps()
}

type search struct {
	*rand.Rand
	table   *variants.Table
	entries []tables.Sequence // from the most mappings to the fewest
	varying int               // those that have any
	targets map[tables.Sequence][]tables.Mapping
}

// worstName returns the costliest name that it finds. That is zero if it finds no valid name.
func worstName(tb testing.TB, source *tables.Table) (worst suspect, table *variants.Table) {
	table, err := variants.Compile(source)
	require.NoError(tb, err)
	s := search{Rand: rand.New(rand.NewPCG(63, 24)), table: table, targets: map[tables.Sequence][]tables.Mapping{}}
	for _, e := range source.Entries {
		if !e.Outside() {
			s.entries, s.targets[e.Chars] = append(s.entries, e.Chars), e.Mappings
			s.varying += min(1, len(e.Mappings))
		}
	}
	slices.SortStableFunc(s.entries, func(a, b tables.Sequence) int { return len(s.targets[b]) - len(s.targets[a]) })

	var best []tables.Sequence
	for try := 0; try < *worstTries && len(s.entries) > 0; try++ {
		parts := s.fill(nil, s.alphabet())
		if try >= *worstTries/2 && len(best) > 0 {
			cut := s.IntN(len(best))
			parts = s.fill(slices.Delete(slices.Clone(best), cut, min(len(best), cut+1+s.IntN(4))), slices.Concat(best, s.alphabet()))
		}
		name, ok := s.name(parts)
		if !ok {
			continue
		}
		next := suspect{name: name, neighbour: s.neighbour(parts)}
		if next.steps = next.work(table); next.steps >= worst.steps {
			worst, best = next, parts
		}
	}
	return worst, table
}

// alphabet returns a few entries, of which most have many mappings.
func (s *search) alphabet() (some []tables.Sequence) {
	richest := cmp.Or(min(s.varying, 16<<s.IntN(8)), len(s.entries))
	for range 2 + s.IntN(20) {
		some = append(some, s.entries[s.IntN(richest)])
	}
	for range s.IntN(6) {
		some = append(some, s.entries[s.IntN(len(s.entries))])
	}
	return some
}

// fill inserts entries of an alphabet for as long as the name stays valid.
func (s *search) fill(parts, alphabet []tables.Sequence) []tables.Sequence {
	for misses := 0; misses < 30; misses++ {
		longer := slices.Insert(slices.Clone(parts), s.IntN(len(parts)+1), alphabet[s.IntN(len(alphabet))])
		if _, ok := s.name(longer); ok && len(longer) <= 63 {
			parts, misses = longer, 0
		}
	}
	return parts
}

// neighbour follows mappings, and mappings of their targets, so its result need not be a variant.
func (s *search) neighbour(parts []tables.Sequence) charprep.Name {
	for range 2 * len(parts) {
		other, i := slices.Clone(parts), s.IntN(len(parts))
		if mappings := s.targets[parts[i]]; len(mappings) > 0 {
			other[i] = mappings[s.IntN(len(mappings))].Target
		}
		if _, ok := s.name(other); ok {
			parts = other
		}
	}
	name, _ := s.name(parts)
	return name
}

func (s *search) name(parts []tables.Sequence) (_ charprep.Name, valid bool) {
	var label strings.Builder
	for _, part := range parts {
		label.WriteString(string(part))
	}
	name, err := charprep.IDNA2008.Prepare(label.String() + ".example")
	return name, err == nil && s.table.Accepts(name)
}

func TestNoNameCostsAHundredChecks(t *testing.T) {
	for kind, each := range map[string]func(testing.TB, func(string, *tables.Table)){"built-in": eachBuiltinTable, "corpus": eachCorpusTable} {
		t.Run(kind, func(t *testing.T) {
			most := 0
			each(t, func(name string, source *tables.Table) {
				worst, _ := worstName(t, source)
				assert.LessOrEqual(t, worst.steps, hundredChecks, "%s under %s", worst.name, name)
				most = max(most, worst.steps)
			})
			assert.Greater(t, most, hundredChecks/5, "the search finds no hard name")
		})
	}
}

func TestANameWhoseListingStopsIsRegistrableAndProtected(t *testing.T) {
	edition, err := builtin.ParseEdition("zh@2")
	require.NoError(t, err)
	source, err := edition.Table()
	require.NoError(t, err)
	zone, err := policy.NewZone(policy.Config{Name: prepare(t, "example"), Tables: []*tables.Table{source}})
	require.NoError(t, err)

	name := prepare(t, "面钟钟系台里历钟干复系钟干面干发系里复系面后系台发系面钟发.example")
	e, err := zone.Evaluate(name)
	require.NoError(t, err)
	decision := e.Decide(policy.Holder{Registrar: "a", Registrant: "a"}, nil)
	assert.Nil(t, decision.Refusal)
	assert.True(t, decision.Truncated)
	assert.ErrorIs(t, e.RecommendedErr(), variants.ErrSearchLimit)

	related, err := zone.Related(name, prepare(t, "面鍾鍾系台里歷鍾幹復系鍾幹面幹發系里復系面後系台發系面鍾發.example"))
	require.NoError(t, err)
	assert.True(t, related, "though the listing never gets to this variant")
	assert.LessOrEqual(t, suspect{name: name, neighbour: name}.work(zone.Compiled()[0]), hundredChecks)
}
