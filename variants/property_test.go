package variants_test

import (
	"flag"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks override it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "7940", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A sample is a valid label with its set, from both implementations.
type sample struct {
	name charprep.Name
	set  *variants.Set
	want map[string]tables.Disposition // with the primary, and without what IDNA refuses
}

func isName(label string) bool {
	_, err := charprep.IDNA2008.Prepare(label)
	return err == nil
}

// samples draws labels, checks that the engine validates them as the naive reading
// does, and returns the valid ones.
func samples(t *rapid.T, letters []rune, reached map[string]int, sources ...*tables.Table) (found []sample, compiled []*variants.Table) {
	for _, source := range sources {
		table, err := variants.Compile(source)
		require.NoError(t, err)
		compiled = append(compiled, table)
	}
labels:
	for range 6 {
		label := randomLabel(t, letters)
		name, err := charprep.IDNA2008.Prepare(label)
		if err != nil {
			continue
		}
		want := map[string]tables.Disposition{}
		for i, source := range sources {
			one, ok := naive{source, reached}.set(label)
			if !ok {
				continue labels
			}
			d, err := compiled[i].Validate(name)
			require.Equal(t, strictest(one[label], tables.Invalid), d, "disposition of %q", label)
			require.Equal(t, d != tables.Invalid, compiled[i].Accepts(name))
			if d == tables.Invalid {
				require.ErrorAs(t, err, new(*variants.Error))
				continue labels
			}
			for text, d := range one {
				if text != label && (d == tables.Activated || want[text] == tables.Activated) {
					want[text] = tables.Activated
				} else {
					want[text] = strictest(want[text], d)
				}
			}
		}
		before := len(want)
		maps.DeleteFunc(want, func(text string, _ tables.Disposition) bool { return !isName(text) })
		reached["variant that IDNA refuses"] += before - len(want)
		set, err := variants.Of(name, compiled...)
		require.NoError(t, err)
		found = append(found, sample{name, set, want})
	}
	return found, compiled
}

func (s sample) check(t *rapid.T, letters []rune, keyer *variants.Keyer) {
	require.Equal(t, s.want[s.name.Label()], s.set.Primary().Disposition)
	listed := map[string]tables.Disposition{s.name.Label(): s.set.Primary().Disposition}
	tally := map[tables.Disposition]int64{}
	for _, d := range s.set.Dispositions() {
		for v := range s.set.List(d) {
			require.NotContains(t, listed, v.Name.Label(), "listed twice")
			require.Equal(t, keyer.Key(s.name), keyer.Key(v.Name))
			listed[v.Name.Label()] = v.Disposition
			tally[d]++
		}
	}
	require.NoError(t, s.set.Err())
	require.Equal(t, s.want, listed, "variants of %q", s.name)

	counts, err := s.set.Count()
	require.NoError(t, err)
	require.True(t, counts.Exact)
	counted := map[tables.Disposition]int64{}
	for d, n := range counts.ByDisposition {
		counted[d] = n.Int64()
	}
	require.Equal(t, tally, counted, "counts of %q", s.name)

	for _, text := range append(slices.Sorted(maps.Keys(s.want)), randomLabel(t, letters), randomLabel(t, letters)) {
		if other, err := charprep.IDNA2008.Prepare(text); err == nil {
			d, found, err := s.set.Match(other)
			require.NoError(t, err)
			require.Equal(t, s.want[text] != "", found, "%q as a variant of %q", text, s.name)
			require.Equal(t, strictest(s.want[text], tables.Invalid), d)
		}
	}
}

func TestSetsAgreeWithNaiveEnumeration(t *testing.T) {
	reached := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		letters := rapid.SampledFrom(alphabets).Draw(t, "alphabet")
		found, compiled := samples(t, letters, reached, randomTable(t, letters))
		for _, s := range found {
			s.check(t, letters, variants.NewKeyer(compiled...))
			for _, text := range append(slices.Sorted(maps.Keys(s.want)), randomLabel(t, letters)) {
				if other, err := charprep.IDNA2008.Prepare(text); err == nil && other != s.name {
					relation, err := compiled[0].Derive(s.name, other)
					require.NoError(t, err)
					require.Equal(t, strictest(s.want[text], tables.Invalid), relation.Disposition, "deriving %q from %q", text, s.name)
				}
			}
		}
	})
	for _, feature := range []string{
		"null variant", "insertion", "untyped variant", "complement", "intersection", "difference",
		"symmetric difference", "count", "custom disposition", "rule with trigger", "conflicting derivations",
		"only-variants differs from all-variants", "variant that IDNA refuses",
	} {
		assert.Greater(t, reached[feature], 50, "the random tables hardly reach: %s", feature)
	}
}

func TestUnionsAgreeWithNaiveEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		letters := rapid.SampledFrom(alphabets).Draw(t, "alphabet")
		found, compiled := samples(t, letters, map[string]int{}, randomTable(t, letters), randomTable(t, letters))
		keyer := variants.NewKeyer(compiled...)
		require.Equal(t, keyer.ID(), variants.NewKeyer(compiled[1], compiled[0]).ID(), "the order of the tables matters")
		for _, s := range found {
			s.check(t, letters, keyer)
		}
	})
}

func TestOverlapAgreesWithNaiveEnumeration(t *testing.T) {
	reached := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		letters := rapid.SampledFrom(alphabets).Draw(t, "alphabet")
		ours, first := samples(t, letters, reached, randomTable(t, letters))
		theirs, second := samples(t, letters, reached, randomTable(t, letters))
		keyer := variants.NewKeyer(first[0], second[0])
		all := slices.Concat(ours, theirs)
		for _, a := range all {
			for _, b := range all {
				want := slices.ContainsFunc(slices.Collect(maps.Keys(a.want)), func(text string) bool { return b.want[text] != "" })
				got, err := a.set.Overlap(b.set)
				require.NoError(t, err)
				require.Equal(t, want, got, "overlap of %q and %q", a.name, b.name)
				if want {
					require.Equal(t, keyer.Key(a.name), keyer.Key(b.name))
					if a.want[b.name.Label()] == "" && b.want[a.name.Label()] == "" {
						reached["third name"]++
					}
				}
			}
		}
	})
	assert.Greater(t, reached["third name"], 50, "hardly any sets meet only in a third name")
}
