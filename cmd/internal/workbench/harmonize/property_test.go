package harmonize

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
	"github.com/idnvar/idnvar/cmd/internal/workbench/lint"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/tablefile"
	"github.com/idnvar/idnvar/variants"
)

const seeds = 300

func TestProperties(t *testing.T) {
	labels := worktest.Labels(3)
	completed := 0
	for seed := range uint64(seeds) {
		r, sequences := rand.New(rand.NewPCG(seed, 0)), seed%2 == 1
		table, others := worktest.Random(t, r, sequences), []*tables.Table{}
		for range r.IntN(3) {
			others = append(others, worktest.Random(t, r, sequences))
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			tried := slices.Clone(labels)
			for range 60 {
				tried = append(tried, worktest.Pick(r, labels...)+worktest.Pick(r, labels...))
			}
			result := harmonizeAndCheck(t, table, others, tried)
			if !sequences {
				assert.Empty(t, result.LeftOut, "only sequences stand in the way")
			}
			if len(result.LeftOut) == 0 {
				assert.Empty(t, gaps(result.Table))
				completed += min(1, len(result.Added))
			}
			if t.Failed() {
				for _, table := range append(others, table, result.Table) {
					t.Log(toml(t, table))
				}
			}
		})
	}
	assert.Greater(t, completed, seeds/2)
}

func TestRealTables(t *testing.T) {
	read := func(path string) *tables.Table {
		table, _, err := tablefile.Read(t.Context(), path, tablefile.Options{})
		require.NoError(t, err)
		return table
	}
	others := []*tables.Table{
		read(corpus.Path(t, "tables/icann-other/lgr-second-level-common-31may22-en.xml")), read(corpus.Path(t, "tables/icann-2024/und-Arab.xml")),
	}
	for _, name := range []string{
		"icann-2024/ar.xml", "icann-2024/de.xml", "icann-2024/hi.xml", "icann-2024/und-Latn.xml", "icann-2024/und-Mlym.xml",
		"published/google_grek.txt", "published/pdt_arab_script.txt", "published/se_yiddish.xml",
	} {
		path := corpus.Path(t, "tables", name)
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			table, r := read(path), rand.New(rand.NewPCG(1, 0))
			var parts, labels []string
			for _, e := range table.Entries {
				parts = append(parts, string(e.Chars))
			}
			for range 300 {
				labels = append(labels, worktest.Pick(r, parts...)+worktest.Pick(r, parts...)+worktest.Pick(r, "", worktest.Pick(r, parts...)))
			}
			result := harmonizeAndCheck(t, table, others, labels)
			assert.Empty(t, gaps(result.Table))
		})
	}
}

// harmonizeAndCheck has the engine show that each label is judged as before, that it keeps
// its variants with their dispositions, and that any new one is blocked.
func harmonizeAndCheck(t *testing.T, table *tables.Table, others []*tables.Table, labels []string) Result {
	result, err := Table(t.Context(), table, others...)
	require.NoError(t, err)
	result.Table = throughTOML(t, result.Table)
	before, after := compile(t, table), compile(t, result.Table)
	for _, label := range slices.Concat(labels, stringsOf(result.VariantOnly)) {
		name, err := charprep.IDNA2008.Prepare(label)
		if err != nil {
			continue
		}
		was, _ := before.Validate(name)
		is, _ := after.Validate(name)
		if !assert.Equal(t, was, is, label) {
			break
		}
		if was == tables.Invalid {
			continue
		}
		old, err := variants.Of(name, before)
		require.NoError(t, err)
		now, err := variants.Of(name, after)
		require.NoError(t, err)
		for _, sets := range [][2]*variants.Set{{old, now}, {now, old}} {
			for _, d := range sets[0].Dispositions() {
				if sets[0] == now && d == tables.Blocked {
					continue
				}
				for v := range sets[0].List(d) {
					if got, _, _ := sets[1].Match(v.Name); got != d {
						t.Errorf("%s to %s: %s against %s", label, v.Name, d, got)
						return result
					}
				}
			}
		}
	}
	return result
}

func stringsOf(all []tables.Sequence) (texts []string) {
	for _, chars := range all {
		texts = append(texts, string(chars))
	}
	return texts
}

func gaps(table *tables.Table) []lint.Finding {
	return slices.DeleteFunc(lint.Table(table, charprep.UTS46).Findings, func(f lint.Finding) bool {
		return f.Code != "not-symmetric" && f.Code != "not-transitive"
	})
}

func toml(t *testing.T, table *tables.Table) string {
	var text bytes.Buffer
	require.NoError(t, table.WriteTOML(&text))
	return text.String()
}

func throughTOML(t *testing.T, table *tables.Table) *tables.Table {
	read, err := tables.Parse("harmonized.toml", []byte(toml(t, table)))
	require.NoError(t, err)
	return read
}

func compile(t *testing.T, table *tables.Table) *variants.Table {
	compiled, err := variants.Compile(table)
	require.NoError(t, err)
	return compiled
}

func prepare(t *testing.T, label string) charprep.Name {
	name, err := charprep.IDNA2008.Prepare(label)
	require.NoError(t, err)
	return name
}
