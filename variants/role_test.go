package variants_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/variants"
)

func TestBlockingBlocksTheVariantsAndNotTheName(t *testing.T) {
	table := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`equivalent = [["ü", "ue"]]`)
	name, variant := prepare(t, "grün"), prepare(t, "gruen")
	for in, want := range map[*variants.Table]tables.Disposition{table: tables.Allocatable, table.Blocking(): tables.Blocked} {
		set, err := variants.Of(name, in)
		require.NoError(t, err)
		assert.Equal(t, tables.Valid, set.Primary().Disposition)
		assert.Contains(t, set.Dispositions(), want)
		assert.Equal(t, []string{"gruen"}, labelsOf(set, want))
		counts, err := set.Count()
		require.NoError(t, err)
		assert.Len(t, counts.ByDisposition, 1)
		matched, _, err := set.Match(variant)
		require.NoError(t, err)
		relation, err := in.Derive(name, variant)
		require.NoError(t, err)
		assert.Equal(t, []tables.Disposition{want, want}, []tables.Disposition{matched, relation.Disposition})
	}
}

func TestMappingsAloneApplyToAnyName(t *testing.T) {
	table, err := variants.CompileMappings(parse(t, `
entry = [
  {char = "o", when = "never", variants = [{to = "U+043E", type = "allocatable"}]},
  {char = "rn", variants = [{to = "m", when = "after-vowel"}]},
  {char = "a", tags = ["vowel"]}, {char = "m"}, {char = "U+043E"},
]
rule = [{name = "never", pattern = 'start end'}, {name = "after-vowel", pattern = 'look-behind(tag(vowel)) anchor'}]
action = [{disposition = "invalid"}]`))
	require.NoError(t, err)
	for label, want := range map[string][]string{"öl": nil, "go語": {"g\u043e語"}, "barn": {"bam"}, "urn": nil, "nr": nil} {
		set, err := variants.Of(prepare(t, label), table)
		require.NoError(t, err, label)
		assert.Equal(t, []tables.Disposition{tables.Blocked}, set.Dispositions())
		assert.Equal(t, want, labelsOf(set, tables.Blocked), label)
	}
}

func TestSharedNamesTheMeetingPoint(t *testing.T) {
	german := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`equivalent = [["ü", "ue"]]`)
	french := compile(t, `repertoire = ["a..z", "ü"]`+"\n"+`equivalent = [["ü", "u"]]`)
	a, err := variants.Of(prepare(t, "guest.example"), german)
	require.NoError(t, err)
	b, err := variants.Of(prepare(t, "gust.example"), french)
	require.NoError(t, err)
	shared, found, err := a.Shared(b)
	require.NoError(t, err)
	assert.True(t, found)
	assert.Equal(t, "güst.example", shared.Unicode())
}

// The names are made of a table's mapped characters in any order, so its rules refuse most.
func TestCorpusMappingsOfACompiledTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	related := 0
	for _, stem := range []string{"de", "und-Arab", "und-Deva", "und-Grek", "und-Latn", "und-Mlym", "und-Mymr", "he"} {
		source, err := lgr.Parse(stem, corpus.Read(t, "tables", "icann-2024", stem+".xml"))
		require.NoError(t, err)
		alone, err := variants.CompileMappings(source)
		require.NoError(t, err)
		whole := icann(t, "icann-2024", stem)
		keyer := variants.NewKeyer(whole)
		mapped := slices.DeleteFunc(slices.Clone(source.Entries), func(e tables.Entry) bool { return len(e.Mappings) == 0 })
		for range 200 {
			label := ""
			for range 1 + random.IntN(3) {
				label += string(mapped[random.IntN(len(mapped))].Chars)
			}
			name, err := charprep.IDNA2008.Prepare(label)
			if err != nil {
				continue
			}
			var got []string
			if reduced := whole.MappingsFor(name); reduced != nil {
				got = labelsOf(setOf(label, reduced), tables.Blocked)
			}
			require.ElementsMatch(t, labelsOf(setOf(label, alone), tables.Blocked), got, "%s under %s", label, stem)
			for _, variant := range got {
				require.Equal(t, keyer.Key(name), keyer.Key(prepare(t, variant)), "%s and %s under %s", label, variant, stem)
				related++
			}
		}
	}
	assert.Greater(t, related, 1000)
}
