package variants_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/variants"
)

func icann(tb testing.TB, release, stem string) *variants.Table {
	tb.Helper()
	source, err := lgr.Parse(stem, corpus.Read(tb, "tables", release, stem+".xml"))
	require.NoError(tb, err)
	table, err := variants.Compile(source)
	require.NoError(tb, err)
	return table
}

// setOf returns nil if IDNA or the table refuses the label.
func setOf(label string, table *variants.Table) *variants.Set {
	name, err := charprep.IDNA2008.Prepare(label)
	if err != nil {
		return nil
	}
	set, _ := variants.Of(name, table)
	return set
}

func labelsOf(set *variants.Set, dispositions ...tables.Disposition) []string {
	var labels []string
	for _, d := range dispositions {
		for v := range set.List(d) {
			labels = append(labels, v.Name.Label())
		}
	}
	return labels
}

func TestCorpusVariants(t *testing.T) {
	type expected struct {
		Label       string
		Disposition tables.Disposition
		Counts      map[tables.Disposition]int64
		SHA256      string
	}
	for _, path := range corpus.Glob(t, "expected/variants/*.jsonl") {
		stem := strings.TrimSuffix(filepath.Base(path), ".jsonl")
		source, err := lgr.Parse(stem, corpus.Read(t, "tables/icann-2022", stem+".xml"))
		require.NoError(t, err)
		for form, source := range forms(t, source) {
			t.Run(stem+"/"+form, func(t *testing.T) {
				table, err := variants.Compile(source)
				require.NoError(t, err)
				for _, want := range corpus.Cases[expected](t, "expected/variants", stem+".jsonl") {
					set := setOf(want.Label, table)
					if set == nil {
						assert.Equal(t, want.Disposition, tables.Invalid, want.Label)
						continue
					}
					got := expected{want.Label, set.Primary().Disposition, map[tables.Disposition]int64{}, digest(set)}
					counts, err := set.Count()
					require.NoError(t, err)
					for d, n := range counts.ByDisposition {
						got.Counts[d] = n.Int64()
					}
					assert.Equal(t, want, got)
				}
			})
		}
	}
}

// forms returns a table as it came, taken to TOML, and taken back to RFC 7940.
func forms(t *testing.T, source *tables.Table) map[string]*tables.Table {
	var toml, xml bytes.Buffer
	require.NoError(t, source.WriteTOML(&toml))
	imported, err := tables.Parse("imported.toml", toml.Bytes())
	require.NoError(t, err)
	require.NoError(t, lgr.Write(&xml, imported))
	exported, err := lgr.Parse("exported.xml", xml.Bytes())
	require.NoError(t, err)
	return map[string]*tables.Table{"original": source, "imported": imported, "exported": exported}
}

func digest(set *variants.Set) string {
	var lines []string
	for _, d := range set.Dispositions() {
		for _, label := range labelsOf(set, d) {
			lines = append(lines, fmt.Sprintf("%s\t%s\n", label, d))
		}
	}
	slices.Sort(lines)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(lines, ""))))
}

func TestCorpusRegistrySystemTests(t *testing.T) {
	loaded := map[string]*variants.Table{}
	for _, c := range corpus.Cases[struct{ Table, Label, Variant, Expect string }](t, "expected/rst.jsonl") {
		if loaded[c.Table] == nil {
			loaded[c.Table] = icann(t, "icann-2024", c.Table)
		}
		set := setOf(c.Label, loaded[c.Table])
		if c.Variant == "" {
			assert.Equal(t, c.Expect == "valid", set != nil && set.Primary().Disposition != tables.Blocked, "%+v", c)
			continue
		}
		d := tables.Invalid
		if variant, err := charprep.IDNA2008.Prepare(c.Variant); set != nil && err == nil && variant != set.Primary().Name {
			d, _, err = set.Match(variant)
			require.NoError(t, err)
		}
		assert.Equal(t, c.Expect == "allocatable", d == tables.Allocatable || d == tables.Activated, "%+v", c)
	}
}

type hugeCase struct {
	Table, Label, Total string
	Allocatable         []string
}

func TestCorpusHugeSets(t *testing.T) {
	for _, c := range corpus.Cases[hugeCase](t, "expected/huge.jsonl") {
		set := setOf(c.Label, icann(t, "icann-2022", c.Table))
		counts, err := set.Count()
		require.NoError(t, err)
		want, _ := new(big.Int).SetString(c.Total, 10)
		assert.Equal(t, want, counts.Total(), c.Label)
		if c.Allocatable != nil {
			assert.ElementsMatch(t, c.Allocatable, labelsOf(set, tables.Activated, tables.Allocatable))
		}
	}
}

func TestCorpusLongCompoundsListInFull(t *testing.T) {
	for _, c := range []struct{ release, table, label string }{
		{"icann-other", "full-variant-de", "vereinigtes-königreich-großbritannien-und-nordirland"},
		{"icann-2024", "fr", "arroseraient-fraîchissez-argentons-euthanasions-vernissa"},
		{"icann-2024", "und-Latn", "frühreifstervernarbtenumgehacktenumschlagendverpachten"},
	} {
		set := setOf(c.label, icann(t, c.release, c.table))
		listed := 0
		for _, d := range set.Dispositions() {
			listed += len(first(1000, set, d))
		}
		assert.NoError(t, set.Err(), c.label)
		assert.Greater(t, listed, 22, c.label)
	}
}

func TestCorpusCollisions(t *testing.T) {
	type collision struct {
		Table string
		Names [2]string
	}
	byTable := map[string][]collision{}
	for _, c := range corpus.Cases[collision](t, "expected/collisions.jsonl") {
		byTable[c.Table] = append(byTable[c.Table], c)
	}
	for _, stem := range slices.Sorted(maps.Keys(byTable)) {
		table := icann(t, "icann-2022", stem)
		keyer := variants.NewKeyer(table)
		for _, c := range byTable[stem] {
			a, b := setOf(c.Names[0], table), setOf(c.Names[1], table)
			require.True(t, a != nil && b != nil, "%+v", c)
			assert.Equal(t, keyer.Key(a.Primary().Name), keyer.Key(b.Primary().Name), "%+v", c)
			related, err := a.Overlap(b)
			require.NoError(t, err)
			assert.True(t, related, "%+v", c)
		}
	}
}
